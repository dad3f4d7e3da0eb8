"""Envelopes of traffic, with impact, from the influence surface of every force."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Flags, Floats
from bim_bridge.model.slab import SlabLoads
from bim_bridge_calc.codes.aashto.distribution import DISTRIBUTION_1994
from bim_bridge_calc.codes.aashto.vehicles import HL93_SI, hl93_on_surfaces
from bim_bridge_calc.codes.jra import loads as jra
from bim_bridge_calc.core import CannotCheckError, need
from bim_bridge_calc.mechanics import influence_surfaces as moving
from bim_bridge_calc.mechanics.influence_surfaces import Surfaces
from bim_bridge_calc.systems import Progress
from ..layout import both_sides
from .grid import Effects, Grid, together

_STEP = 100.0  # Along the slab. It divides every axle spacing, and is shorter than a tyre's contact.


class ForceKinds(NamedTuple):
    """What the placing of traffic must know of each force."""

    span: Floats
    is_shear: Flags
    is_transverse: Flags
    two_trucks: Flags


def live_load_b(surfaces: Surfaces, rows: ForceKinds, roadway: tuple[float, float]) -> Floats:
    """The L load, with p1 at its own worst place in each strip; or the T load, where it may govern."""
    edges, cells = surfaces.strips(*roadway)
    p1 = np.where(rows.is_shear, jra.P1_SHEAR, jra.P1_MOMENT)[:, None]
    strips = p1 * moving.worst_stretch(cells, round(jra.P1_LENGTH / surfaces.step)) + jra.P2 * cells.sum(axis=-1)
    centres = moving.placings(*roadway, jra.MAIN_WIDTH, edges[1] - edges[0])
    main = moving.bands(strips, edges, centres, jra.MAIN_WIDTH).max(axis=1)
    effect = (strips.sum(axis=1) + main) / 2 * (1 + np.asarray(jra.lane_impact(L=rows.span)))
    is_short = rows.span < jra.SHORT_SPAN
    if (chosen := is_short | rows.is_transverse).any():
        factor = (1 + jra.axle_impact(L=rows.span)) * np.where(is_short, jra.axle_factor(L=rows.span), 1.0)
        axles = _t_load(replace(surfaces, ordinates=surfaces.ordinates[chosen]), roadway)
        effect[chosen] = np.maximum(effect[chosen], factor[chosen] * axles)
    return np.asarray(effect)


def _t_load(surfaces: Surfaces, roadway: tuple[float, float]) -> Floats:
    """A wheel may stand 250 mm from a kerb, which is half its tyre."""
    centres = moving.placings(*roadway, jra.AXLE_GAUGE + 500, jra.AXLE_WIDTH / 10)
    each = jra.AXLE * surfaces.axle(centres, jra.AXLE_GAUGE).max(axis=-1)
    totals = moving.side_by_side(each, centres, jra.AXLE_WIDTH, 2 + int(np.ptp(centres) / jra.AXLE_WIDTH))
    return (totals[1] + totals[-1]) / 2


def hl93(surfaces: Surfaces, rows: ForceKinds, roadway: tuple[float, float]) -> Floats:
    return hl93_on_surfaces(surfaces, roadway, rows.two_trucks, HL93_SI, DISTRIBUTION_1994)


_LOADS: dict[str, tuple[Callable[[Surfaces, ForceKinds, tuple[float, float]], Floats], float]] = {
    "jra-b": (live_load_b, jra.CROWD),
    "hl-93": (hl93, HL93_SI.pedestrians),
}


def _rows(grid: Grid, sign: int) -> ForceKinds:
    layout = grid.layout
    spans = layout.spans
    at_supports = np.convolve(np.r_[spans[0], spans, spans[-1]], [0.5, 0.5], "valid")
    seats = np.array([bearing.support for bearing in layout.bearings])
    webs, beams = spans[grid.load_stations.own.span], at_supports[np.repeat([n for n, _ in grid.beams], 2).astype(int)]
    crossings = spans[np.searchsorted(np.cumsum(spans)[:-1], grid.crossings.x)]
    lengths = [webs, webs, webs, crossings, beams, beams, at_supports[seats]]
    kind = np.repeat(Effects._fields, [len(each) for each in lengths])
    two_trucks = (kind == "moment") & (sign < 0 < layout.last - 1)
    two_trucks[-len(seats) :] = (seats > 0) & (seats < layout.last)
    is_shear = np.isin(kind, ("shear", "torque", "beam_shear", "reaction"))
    return ForceKinds(np.concatenate(lengths), is_shear, kind == "transverse", two_trucks)


def envelopes(grid: Grid, progress: Progress) -> dict[int, Effects]:
    """By sign: the magnitudes of the greatest effects (1) and of the least (-1)."""
    layout, section = grid.layout, grid.section
    given = layout.slab.loads or SlabLoads()
    place, crowd = _LOADS[need(given.traffic, "loads.traffic")]
    if layout.spans.max() > jra.LONGEST_SPAN:
        raise CannotCheckError("traffic is covered for spans of up to 80 m")
    (left, right), walks = layout.roadway, both_sides(need(given.sidewalks, "loads.sidewalks"))
    sidewalks = [(a, b) for a, b in ((left - walks[0], left), (right, right + walks[1])) if b > a]
    lines = np.r_[0.0, section.lines, section.width]
    ends = layout.supports_at(lines)[[0, -1]]
    count = int(np.ceil(np.ptp(ends) / _STEP - 1e-6))
    x = (ends.min() + ends.max()) / 2 + _STEP * (np.arange(count) - (count - 1) / 2)
    webs = [section.web_at(y) for y in lines]
    points = together([grid.points_on(web, x, y - section.lines[web]) for web, y in zip(webs, lines, strict=True)])
    rows = {sign: _rows(grid, sign) for sign in (1, -1)}
    found = {sign: np.empty(len(rows[sign].span)) for sign in rows}
    surfaces = Surfaces(x, lines, ends, np.empty(0))
    for some, ordinates in grid.readings.influences(points):
        surfaces = replace(surfaces, ordinates=ordinates.astype(np.float32).reshape(-1, len(lines), count))
        for sign, signed in ((1, surfaces), (-1, surfaces.reversed())):
            people = sum(crowd * signed.strips(*walk)[1].sum(axis=(1, 2)) for walk in sidewalks)
            found[sign][some] = (
                place(signed, ForceKinds._make(each[some] for each in rows[sign]), (left, right)) + people
            )
        progress("Influence surfaces", some.stop, len(found[1]))
    return {sign: grid.effects(values) for sign, values in found.items()}
