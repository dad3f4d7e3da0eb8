"""Where the tendons lie."""

from collections.abc import Iterator

import numpy as np

from bim_bridge.model import Floats
from bim_bridge.model.slab import Tendon

ANCHOR = 30.0
"""A station this near an anchor has the tendon."""
_KINK = 5.0
"""A tendon that strays less than this from the straight line between two stations is as good as read by them."""


def in_web(tendons: tuple[Tendon, ...], web: int) -> list[Tendon]:
    return [tendon for tendon in tendons if tendon.webs is None or web + 1 in tendon.webs]


def extent(tendon: Tendon, supports: Floats) -> tuple[float, float]:
    """The stations of its anchors, or of the end supports if it passes them."""
    first, last = (tendon.at[0], tendon.at[-1]) if tendon.at else (0.0, np.inf)
    return max(first, 0.0), min(last, float(supports[-1]))


def heights(tendon: Tendon, supports: Floats, x: Floats) -> Floats:
    """Above the soffit, at stations of a web whose supports are at these."""
    if tendon.at:
        return np.asarray(np.interp(x, tendon.at, tendon.heights))
    given = np.resize(tendon.heights, 2 * len(supports) - 1)
    span = np.clip(np.searchsorted(supports, x) - 1, 0, len(supports) - 2)
    t = (x - supports[span]) / np.diff(supports)[span]
    start, middle, end = (given[2 * span + n] for n in range(3))
    return np.asarray(start * (1 - t) * (1 - 2 * t) + middle * 4 * t * (1 - t) + end * t * (2 * t - 1))


def unseen(tendon: Tendon, supports: Floats, stations: Floats) -> Iterator[float]:
    """What these stations would step over: both sides of an anchor within the spans, and the sharpest turns."""
    first, last = extent(tendon, supports)
    for anchor in (first, last):
        if ANCHOR < anchor < supports[-1] - ANCHOR:
            yield from (anchor - ANCHOR - 1, anchor + ANCHOR + 1)
    turns = np.array([x for x in tendon.at or () if first < x < last])
    ends = np.unique(np.clip(stations, first, last))
    strays = heights(tendon, supports, turns) - np.interp(turns, ends, heights(tendon, supports, ends))
    between = np.searchsorted(ends, turns)
    for way in (strays, -strays):
        for n in np.unique(between[way > _KINK]):
            yield float(turns[np.where(between == n, way, 0).argmax()])
