"""The slab in plan. Here x runs along the stations from the middle of the first support, and y from the left edge."""

import math
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Floats
from bim_bridge.model.slab import Bearings, Slab
from bim_bridge_calc.core import as_array, as_float, need
from .section import Section

ON_WEB = 25.0
"""A bearing this near the line of a web is under it."""
_SQUARE = math.radians(1)


class Bearing(NamedTuple):
    support: int
    y: float
    web: int
    """The nearest."""
    location: str


def typed_as(name: str | None, typed: Sequence[Slab]) -> Slab:
    """The project file's entry for a slab of this name; an empty one if there is none."""
    return next((slab for slab in typed if slab.name in (None, name)), Slab())


def skews_of(slab: Slab) -> tuple[float, ...] | None:
    if slab.skew is None and slab.support_angle is not None:
        return tuple(angle - math.pi / 2 for angle in slab.support_angle)
    return slab.skew


class Layout:
    def __init__(self, slab: Slab) -> None:
        self.slab, self.section = slab, Section(slab)
        self.spans = as_array(need(slab.spans, "spans"))
        self.skews = np.resize(need(skews_of(slab), "skew"), len(self.spans) + 1)
        self.last = len(self.spans)
        """The number of the last support, from 0."""

    def supports_at(self, y: Floats | float) -> Floats:
        """The x of each support line (rows) at each y."""
        lean = np.multiply.outer(self.section.width / 2 - as_array(y), np.tan(self.skews))
        return as_array((np.r_[0, np.cumsum(self.spans)] + lean).T)

    def stations_of(self, web: int) -> Floats:
        """The stations of the supports, along one web."""
        x = self.supports_at(self.section.webs[web].line)
        return np.asarray(x - x[0])

    def beam(self, support: int) -> float:
        """The width of the solid beam on a support."""
        inner = self.slab.pier_beam if 0 < support < self.last else None
        width = self.slab.end_beam if inner is None else inner
        return need(width, "end_beam") if self.section.holes else width or 0.0

    def overrun(self, support: int) -> float:
        if self.slab.overrun is not None:
            return self.slab.overrun
        return (self.slab.end_beam or 0.0) / 2 / math.cos(self.skews[support])

    def solid_length(self, support: int) -> float:
        """How far the voids stop short of a support line, along a web."""
        length = self.beam(support) / math.cos(self.skews[support])
        return length / 2 if 0 < support < self.last else max(length - self.overrun(support), 0.0)

    @cached_property
    def bearings(self) -> tuple[Bearing, ...]:
        places = [(support, y) for support in range(self.last + 1) for y in self._offsets(support)]
        webs = [self.section.web_at(y) for _, y in places]
        sharing, seen = Counter(zip((support for support, _ in places), webs, strict=True)), Counter[int]()
        bearings = []
        for (support, y), web in zip(places, webs, strict=True):
            seen[support] += 1
            location = f"support {support + 1}" + f" bearing {seen[support]}" * (sharing[support, web] > 1)
            bearings.append(Bearing(support, y, web, location))
        return tuple(bearings)

    def _offsets(self, support: int) -> list[float]:
        given, lines = self.slab.bearings or Bearings(), self.section.lines
        offsets = next((row.offsets for row in given.rows or () if support + 1 in row.supports), given.offsets)
        if offsets is None:
            return [as_float(lines[web - 1]) for web in sorted(need(given.webs, "bearings.webs"))]
        nearest = [float(lines[self.section.web_at(y)]) for y in offsets]
        return sorted(line if abs(line - y) <= ON_WEB else y for y, line in zip(offsets, nearest, strict=True))

    @property
    def drawn_bearing_size(self) -> float:
        """Nominal where it is unknown, so no check may use it."""
        return (self.slab.bearings or Bearings()).size or 400.0

    def corner(self, bearing: Bearing) -> str | None:
        """Whether it is the bearing of an "obtuse" or an "acute" corner."""
        row = [each.y for each in self.bearings if each.support == bearing.support]
        skew = self.skews[bearing.support]
        if 0 < bearing.support < self.last or abs(skew) < _SQUARE or len(row) < 2 or row[0] < bearing.y < row[-1]:
            return None
        is_ahead = (bearing.y == row[0]) == (skew > 0)
        return "obtuse" if is_ahead == (bearing.support == 0) else "acute"

    @property
    def roadway(self) -> tuple[float, float]:
        width = need(self.slab.roadway, "roadway")
        left = (self.section.width - width) / 2 if self.slab.roadway_from is None else self.slab.roadway_from
        return left, left + width


def both_sides(values: tuple[float, ...]) -> tuple[float, float]:
    """Left and right, from none, one for both, or two."""
    return (values[0], values[-1]) if values else (0.0, 0.0)
