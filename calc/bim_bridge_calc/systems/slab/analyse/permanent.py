"""The permanent loads, as loads on the webs."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Floats
from bim_bridge.model.slab import SlabLoads
from bim_bridge_calc.core import need
from ..added_loads import WebLoad
from ..layout import Layout, both_sides
from .grid import Effects, Grid, together


class Strip(NamedTuple):
    """A line load that runs the whole length of the slab, and the web that takes it."""

    web: int
    y: float
    load: float


class Case(NamedTuple):
    effects: Effects
    deflections: Floats
    """At the stations."""


def solved(grid: Grid, weights: Sequence[WebLoad]) -> Case:
    places, forces, local = [], [], []
    for weight in weights:
        at, lumps = weight.lumped(grid.stations_on(weight.web))
        at = grid.load_stations.clear_of_the_grid(weight.web, at)
        places.append(grid.points_on(weight.web, grid.supports[0, weight.web] + at, weight.arm))
        forces.append(lumps)
        local.append(grid.load_stations.local_effects(weight.web, at, lumps, weight.arm))
    points, loads = together(places), np.concatenate(forces)[:, None]
    moved = grid.grillage.displacements(grid.grillage.end_loads(points) @ loads)
    effects = grid.effects(grid.readings.under(points, loads)[:, 0], np.sum(local, axis=0))
    return Case(effects, grid.grillage.deflections(grid.places, moved)[:, 0])


def own_strips(layout: Layout, unit_weight: float) -> list[Strip]:
    return [Strip(n, web.centroid[0], unit_weight * web.area) for n, web in enumerate(layout.section.webs)]


def surfacing_and_edges(layout: Layout) -> Iterator[Strip]:
    """The surfacing, and the load beside each kerb: half-way to the edge, or on the edge if it is a sidewalk's."""
    loads, section = layout.slab.loads or SlabLoads(), layout.section
    surfacing, edges = need(loads.surfacing, "loads.surfacing"), both_sides(need(loads.edges, "loads.edges"))
    left, right = layout.roadway
    for n, web in enumerate(section.webs):
        low, high = max(web.left, left), min(web.right, right)
        yield Strip(n, (low + high) / 2, surfacing * max(high - low, 0.0))
    walks = both_sides(loads.sidewalks or ())
    places = ((left - walks[0]) / 2, (right + walks[1] + section.width) / 2)
    yield from (Strip(section.web_at(y), y, load) for y, load in zip(places, edges, strict=True))


def within_spans(layout: Layout, strips: list[Strip]) -> Iterator[WebLoad]:
    for web, y, load in strips:
        length = layout.stations_of(web)[-1]
        yield WebLoad(web, y - layout.section.lines[web], 0.0, length, load * length)


def past_the_ends(layout: Layout, strips: list[Strip]) -> Iterator[WebLoad]:
    """What lies on the slab beyond its end supports goes straight to the ends of the webs."""
    for web, y, load in strips:
        for support in (0, layout.last):
            at = layout.stations_of(web)[support]
            yield WebLoad(web, y - layout.section.lines[web], at, at, load * layout.overrun(support))


def filled_voids(layout: Layout, unit_weight: float) -> Iterator[WebLoad]:
    """The concrete that fills the voids in the beams on the supports."""
    for support in range(layout.last + 1):
        for way in (-1, 1):
            is_outward = support + way in (-1, layout.last + 1)
            length = layout.overrun(support) if is_outward else layout.solid_length(support)
            for n, web in enumerate(layout.section.webs):
                for at in layout.stations_of(n)[support] + way * length * np.array([0.25, 0.75]):
                    yield WebLoad(n, 0.0, at, at, unit_weight * web.void_area * length / 2)
