"""Where there is material, in many sections of many meshes at once.

A mesh changes smoothly between the stations of its vertices, and a section between the offsets of its corners. So
sections in every such interval, each probed in every such strip, miss nothing. The inside is found by counting
crossings, which needs neither closed rings nor faces that point outward.
"""

from typing import NamedTuple

import numpy as np

from bim_bridge.model import Flags, Floats, Ints

_NARROWEST = 0.02
_MOST_INTERVALS = 4000
"""Where a mesh has more stations than this, as a fine curved one may, the nearest of them are taken together."""


class Gauging(NamedTuple):
    """The strips of all sections in order, and the layers of material in them. No two layers overlap."""

    section: Ints
    right: Floats
    left: Floats
    """For each strip: its section, and its least and greatest offset."""
    strip: Ints
    low: Floats
    high: Floats
    owner: Ints
    """For each layer: its strip, its levels and its body."""

    @property
    def middle(self) -> Floats:
        return (self.right + self.left) / 2

    @property
    def width(self) -> Floats:
        return self.left - self.right

    def thickness(self, floor: Floats, ceiling: Floats) -> Floats:
        """The thickness of the material in each strip, between two levels of that strip."""
        inside = np.minimum(self.high, ceiling[self.strip]) - np.maximum(self.low, floor[self.strip])
        return np.bincount(self.strip, np.maximum(inside, 0), len(self.section)).astype(float)

    def lowest(self, above: Floats) -> Floats:
        """For each section, where the first material begins that reaches above a level; infinite if there is none."""
        found, sections = np.full(len(above), np.inf), self.section[self.strip]
        reaching = self.high > above[sections]
        np.minimum.at(found, sections[reaching], self.low[reaching])
        return found


def intervals(marks: Floats, start: float, end: float, longest: float, shortest: float) -> Floats:
    """The ends of intervals from ``start`` to ``end``, with none across a mark, and at least two between marks."""
    marks = np.unique(np.r_[start, marks[(marks > start) & (marks < end)], end])
    marks = marks[np.r_[True, np.diff(np.floor(marks / shortest)) > 0]]
    most = _MOST_INTERVALS * max(1.0, (end - start) / 50e3)
    while len(marks) > most:
        shortest *= 2
        marks = marks[np.r_[True, np.diff(np.floor(marks / shortest)) > 0]]
    marks = np.r_[marks[:-1] if len(marks) > 1 else marks, end]
    lengths = np.diff(marks)
    counts = np.maximum(np.ceil(lengths / longest), 1 + (lengths > 20 * shortest)).astype(np.intp)
    which, step = _runs(np.zeros_like(counts), counts)
    return np.append(marks[which] + lengths[which] * step / counts[which], end)


def _runs(first: Ints, last: Ints) -> tuple[Ints, Ints]:
    """Every number from each ``first`` up to its ``last``, with the position that it came from."""
    counts = np.maximum(last - first, 0)
    which = np.repeat(np.arange(len(counts)), counts)
    return which, np.arange(len(which)) - np.repeat(np.cumsum(counts) - counts - first, counts)


def within(triangles: Floats, right: float, left: float) -> Flags:
    """Which triangles reach between two offsets."""
    across = triangles[:, :, 1].T
    return np.asarray((across.max(axis=0) >= right) & (across.min(axis=0) <= left))


def _edges(triangles: Floats, stations: Floats, offsets: Floats) -> tuple[Ints, Ints, Floats, Floats]:
    """Where the sections meet the triangles: the triangle, the section, and the two ends as offset and level."""
    ordered = np.take_along_axis(triangles, np.argsort(triangles[:, :, 0], axis=1)[:, :, None], axis=1)
    face, section = _runs(np.searchsorted(stations, ordered[:, 0, 0]), np.searchsorted(stations, ordered[:, 2, 0]))
    across = triangles[:, :, 1].T
    met = (across.max(axis=0)[face] > offsets[section, 0]) & (across.min(axis=0)[face] < offsets[section, -1])
    face, section = face[met], section[met]
    a, b, c, at = ordered[face, 0], ordered[face, 1], ordered[face, 2], stations[section, None]
    is_early = at < b[:, :1]

    def between(near: Floats, far: Floats) -> Floats:
        return near[:, 1:] + (far[:, 1:] - near[:, 1:]) * ((at - near[:, :1]) / (far[:, :1] - near[:, :1]))

    return face, section, between(a, c), between(np.where(is_early, a, b), np.where(is_early, b, c))


def gauge(triangles: Floats, owners: Ints, stations: Floats, offsets: Floats, filled: Flags | None = None) -> Gauging:
    """Sections at rising ``stations``, each between the first and last of its row of ``offsets``.

    No strip lies across any of those offsets. A body that is marked in ``filled`` counts with all that it encloses.
    """
    near = within(triangles, offsets.min(), offsets.max())
    triangles, owners = triangles[near], owners[near]
    face, section, one, other = _edges(triangles, stations, offsets)
    least, pitch = offsets.min(), np.ptp(offsets) + 10
    base = pitch * np.arange(len(stations)) - least  # lays the sections side by side on one line
    ends = np.clip(np.sort([one[:, 0], other[:, 0]], axis=0), offsets[section, 0], offsets[section, -1]) + base[section]
    marks = np.unique(np.r_[ends.ravel(), (offsets + base[:, None]).ravel()])
    sections = ((marks + 5) // pitch).astype(np.intp)
    kept = np.flatnonzero((np.diff(sections) == 0) & (np.diff(marks) > _NARROWEST))
    sections, middles = sections[kept], (marks[kept] + marks[kept + 1]) / 2
    edge, strip = _runs(np.searchsorted(middles, ends[0]), np.searchsorted(middles, ends[1]))
    one, step = one[edge], (other - one)[edge]
    levels = one[:, 1] + step[:, 1] * ((middles - base[sections])[strip] - one[:, 0]) / step[:, 0]
    layers = _united(*_paired(strip, owners[face[edge]], levels, filled))
    return Gauging(sections, marks[kept] - base[sections], marks[kept + 1] - base[sections], *layers)


def _paired(strip: Ints, owner: Ints, levels: Floats, filled: Flags | None) -> tuple[Ints, Floats, Floats, Ints]:
    """A probe enters a body at each odd crossing and leaves it at the next."""
    order = np.lexsort((levels, owner, strip))
    strip, owner, levels = strip[order], owner[order], levels[order]
    goes_on = (np.diff(strip) == 0) & (np.diff(owner) == 0)
    positions = np.arange(len(goes_on))
    entering = (positions - np.maximum.accumulate(np.where(np.r_[False, goes_on][:-1], 0, positions))) % 2 == 0
    inside = np.flatnonzero(goes_on & (entering if filled is None else entering | filled[owner[:-1]]))
    return strip[inside], levels[inside], levels[inside + 1], owner[inside]


def _united(strip: Ints, low: Floats, high: Floats, owner: Ints) -> tuple[Ints, Floats, Floats, Ints]:
    """Where bodies overlap, the one that begins lower keeps what they share, so that nothing counts twice."""
    if not len(strip):
        return strip, low, high, owner
    order = np.lexsort((low, strip))
    strip, low, high, owner = strip[order], low[order], high[order], owner[order]
    lift = strip * (high.max() - low.min() + 1)
    low = np.maximum(low, np.r_[-np.inf, np.maximum.accumulate(high + lift)[:-1]] - lift)
    kept = high > low + 1e-4
    return strip[kept], low[kept], high[kept], owner[kept]


def probe(triangles: Floats, owners: Ints, points: Floats) -> Gauging:
    """One narrow section at each point, given as station and offset, in any order."""
    order = np.argsort(points[:, 0])
    found = gauge(triangles, owners, points[order, 0], points[order, 1:2] + (0.1, 0.2))
    return found._replace(section=order[found.section])
