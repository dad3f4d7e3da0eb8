"""The depth of the web along each segment of a girder: constant, straight or parabolic."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Floats
from bim_bridge.model.girder import Segment
from bim_bridge_calc.core import Real

RUNS_ON = 50.0
"""Two webs whose depths differ by no more than this where they meet are one line, with flanges of two thicknesses."""
LEAST_BEND = 0.005
"""A smaller change of slope is within the tolerance of fabrication, and loads a web by a negligible force."""
_DEPTH_STEP = 0.02  # Between stations the depth changes by this share at most, which gives moments to about 0.02 %.
_FEWEST_PARTS, _MOST_PARTS = 4, 48
_SAME_DEPTH = 0.005


class Soffit(NamedTuple):
    """One segment's depth of web, which stays as it is beyond its ends."""

    start: float
    end: float
    first: float
    last: float
    bow: float = 0.0
    """How much shallower the web is midway than a straight soffit would leave it."""

    @property
    def varies(self) -> bool:
        return abs(self.last - self.first) > _SAME_DEPTH

    def _share(self, x: Real) -> Real:
        return np.clip((x - self.start) / max(self.end - self.start, 1e-9), 0.0, 1.0)

    def depth(self, x: Real) -> Real:
        s = self._share(x)
        return self.first + (self.last - self.first) * s - 4 * self.bow * s * (1 - s)

    def slope(self, x: Real) -> Real:
        """The growth in depth for each unit of length."""
        return (self.last - self.first - 4 * self.bow * (1 - 2 * self._share(x))) / max(self.end - self.start, 1e-9)

    @property
    def curvature(self) -> float:
        return 8 * abs(self.bow) / max(self.end - self.start, 1e-9) ** 2

    def mean_depth(self, start: float, end: float) -> float:
        return float(self.depth(start) + 4 * self.depth((start + end) / 2) + self.depth(end)) / 6

    @property
    def divisions(self) -> Floats:
        """Stations within it, close enough for the section between two of them to be taken as constant."""
        if not self.varies:
            return np.zeros(0)
        parts = math.ceil((abs(self.last - self.first) + 2 * abs(self.bow)) / min(self.first, self.last) / _DEPTH_STEP)
        return np.linspace(self.start, self.end, min(max(parts, _FEWEST_PARTS), _MOST_PARTS) + 1)[1:-1]


def soffits_of(segments: Sequence[Segment], tip: float = 0.0) -> list[Soffit]:
    """A parabola is level at its shallow end, unless it runs on there from another: then it has that one's slope.

    ``tip`` is where the first segment begins.
    """
    soffits = []
    for start, segment in zip([tip, *(each.to for each in segments)], segments, strict=False):
        first = segment.web.width if segment.web else segment.end_web_depth or 0.0
        soffits.append(Soffit(start, segment.to, first, segment.end_web_depth or first))
    curved = [n for n, each in enumerate(segments) if each.soffit == "parabolic" and soffits[n].varies]
    for way in (1, -1):
        last, slope = None, 0.0
        for n in (n for n in curved[::way] if way * (soffits[n].last - soffits[n].first) > 0):
            own = soffits[n]
            shallow, deep = sorted((own.first, own.last))
            runs_on = last == n - way and abs(max(soffits[n - way][2:4]) - shallow) <= RUNS_ON
            rise = min(slope * runs_on * (own.end - own.start), 2 * (deep - shallow))
            soffits[n] = own = own._replace(bow=(deep - shallow - rise) / 4)
            last, slope = n, abs(float(own.slope(own.end if way > 0 else own.start)))
    return soffits


def bends(soffits: Sequence[Soffit]) -> list[float]:
    """The stations at which the bottom flange changes its slope at once."""
    return [a.end for a, b in pairwise(soffits) if abs(a.slope(a.end) - b.slope(b.start)) > LEAST_BEND]


def part_of(segment: Segment, soffit: Soffit, start: float, end: float) -> Segment:
    """The length of a segment between two stations."""
    if not soffit.varies:
        return segment.model_copy(update={"to": end})
    first, last = (
        whole if abs(x - at) <= RUNS_ON else round(float(soffit.depth(x)), 3)
        for x, at, whole in ((start, soffit.start, soffit.first), (end, soffit.end, soffit.last))
    )
    web = segment.web and segment.web.model_copy(update={"width": first})
    return segment.model_copy(update={"to": end, "web": web, "end_web_depth": last})
