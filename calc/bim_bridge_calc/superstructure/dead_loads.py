"""The permanent loads on one girder."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Floats, GirderLoad
from bim_bridge_calc.core import CannotCheckError, Real, cached_method, need
from .deck_section import SIDES, Edge, on_side
from .effects import PermanentCase
from .section import GirderSection

_ATTRIBUTES = {"steel": "girder", "deck": "slab", "surfacing": "dw"}
"""The items of ``LineLoads`` that ``DeadLoads`` knows by another name."""


class AddedLoads(NamedTuple):
    line: Floats
    """The line load at each station."""
    points: Floats
    """The point load at each node."""


@dataclass(frozen=True, eq=False)
class LineLoads:
    """The permanent line loads of one girder without ``added_loads``, item by item, to be held against a model."""

    nodes: Floats
    """The girder's own stations, from one end to the other."""
    items: dict[str, Floats | None]
    """The load between each node and the next; None where it is unknown.

    A typed "dc1" stands in place of "details", "deck", "haunch" and "forms", and of "steel" if it includes that; a
    typed "dc2" in place of "barriers", "sidewalks" and "medians"; a typed "dw" in place of "surfacing".
    """

    def weight(self, item: str, start: float = -np.inf, end: float = np.inf) -> float | None:
        """The weight of one item between two stations."""
        load = self.items[item]
        return None if load is None else float(load @ np.diff(np.clip(self.nodes, start, end)))


class DeadLoads:
    """Line loads, each one number or one for each station."""

    def __init__(self, section: GirderSection) -> None:
        self.section, self.line, self.given = section, section.line, section.line.loads

    @cached_property
    def girder(self) -> Real:
        return self.section.unit_weight * self.section.weighed_area

    @cached_property
    def slab(self) -> Real:
        line, across, thickness = self.line, self.line.cross_section, need(self.line.deck.thickness, "deck.thickness")
        sides = [line.position == 0, line.position == across.count - 1]
        slab, width, overhangs = self.section.slab, line.tributary, line.across(lambda at: at.overhangs[sides].sum())
        return slab.unit_weight * (thickness * width + (slab.overhang_thickness - thickness) * overhangs)

    @cached_property
    def haunch(self) -> Real:
        return self.section.slab.unit_weight * (self.section.extent.top_width * self.haunch_depth)

    @cached_property
    def haunch_depth(self) -> Real:
        """The concrete between the top of the girder and the slab, at its deepest."""
        return np.maximum(self.section.greatest_haunch - self.section.extent.in_haunch, 0)

    @cached_property
    def forms(self) -> Real:
        """Half of the forms in each bay beside the girder."""
        bays, pressure = self.line.cross_section.beside(self.line.position), need(self.given.forms, "loads.forms")
        width = self.line.across(lambda section: section.beside(self.line.position).sum())
        return pressure * ((width - len(bays) * self.section.extent.top_width) / 2)

    @cached_property
    def details(self) -> float:
        return need(self.given.details, "loads.details")

    @cached_property
    def dc1(self) -> Real:
        if self.given.dc1 is None:
            return self.girder + self.slab + self.haunch + self.forms + self.details
        return self.given.dc1 + (0.0 if self.given.includes_steel else self.girder)

    @cached_property
    def concrete(self) -> Real:
        """The part of DC1 that comes with the pours. Of a typed DC1 that is all but the girder's own weight."""
        return self.slab + self.haunch if self.given.dc1 is None else np.maximum(self.dc1 - self.girder, 0.0)

    @cached_property
    def dc2(self) -> float:
        if self.given.dc2 is not None:
            return self.given.dc2
        on_edges = self.barriers + self.sidewalks
        return on_edges + self.medians if self.line.bridge.medians else on_edges

    @cached_property
    def medians(self) -> float:
        across, total = self.line.cross_section, 0.0
        for at, median in across.medians:
            nearest = float(across.lever(self.line.position, np.array([at]))[0])
            share = 1 / across.count if across.shares_equally(median) else nearest
            total += need(median.weight, "medians.weight") * share
        return total

    @cached_property
    def barriers(self) -> float:
        return self._share_of(need(self.line.bridge.barriers, "barriers"), "barriers.weight")

    @cached_property
    def sidewalks(self) -> float:
        return self._share_of(self.line.cross_section.sidewalks, "sidewalks.weight")

    def _share_of(self, items: Sequence[Edge], key: str) -> float:
        shares = (need(item.weight, key) * self._share_of_edge(side) for side in SIDES for item in on_side(items, side))
        return sum(shares, 0.0)

    def _share_of_edge(self, side: str) -> float:
        count, position = self.line.cross_section.count, self.line.position
        girders = {"equal": count, "outer_two": min(2, count), "exterior": 1}[self.line.bridge.analysis.barrier_sharing]
        return 1 / girders if (position if side == "left" else count - 1 - position) < girders else 0.0

    @cached_property
    def dw(self) -> Real:
        if self.given.dw is not None:
            return self.given.dw
        pressure, across = need(self.given.wearing_surface, "loads.wearing_surface"), self.line.cross_section
        return pressure * (self.line.across(lambda section: section.paved_width) / across.count) if pressure else 0.0

    @cached_method
    def added(self, case: PermanentCase) -> AddedLoads:
        """The point and part-length loads of a case."""
        return self.spread([load for load in self.line.added_loads if load.case == case])

    def spread(self, loads: Sequence[GirderLoad]) -> AddedLoads:
        """Whatever lies past an end of the girder stands on that end."""
        x = self.line.nodes
        line, points = np.zeros(len(x) - 1), np.zeros(len(x))
        for load in loads:
            if load.at is not None:
                points[np.abs(x - load.at).argmin()] += load.force or 0.0
                continue
            start, end = x[0] if load.start is None else load.start, x[-1] if load.to is None else load.to
            weights = (load.weight or 0.0) * np.diff(np.clip([-np.inf, *x, np.inf], start, end))
            line += weights[1:-1] / np.diff(x)
            points[[0, -1]] += weights[[0, -1]]
        return AddedLoads(line[self.line.element], points)

    def by_item(self) -> dict[str, Floats | None]:
        """The items of ``LineLoads``."""
        typed = self.given
        items = ["details", "deck", "haunch", "forms"] if typed.dc1 is None else ["dc1"]
        items += [] if typed.dc1 is not None and typed.includes_steel else ["steel"]
        items += (
            ["barriers", "sidewalks", *["medians"] * bool(self.line.bridge.medians)] if typed.dc2 is None else ["dc2"]
        )
        items += ["surfacing"] if typed.dw is None else ["dw"]
        return {item: self._between_nodes(item) for item in items}

    def _between_nodes(self, item: str) -> Floats | None:
        try:
            load = self.given.dc1 if item == "dc1" else getattr(self, _ATTRIBUTES.get(item, item))
        except CannotCheckError:
            return None
        return np.asarray(np.broadcast_to(np.asarray(load, dtype=float), self.line.stations.shape)[self.line.after])
