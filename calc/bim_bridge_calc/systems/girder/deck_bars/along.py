"""The bars along a deck: their area in the poorest strip at each station, and the layers that come to it."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Flags, Floats
from bim_bridge.model.superstructure import BarLayer
from bim_bridge_calc.recognition.superstructure.deck_bars import Pieces, bundled
from bim_bridge_calc.recognition.superstructure.deck_site import DeckSite
from .stretches import HOLE, Stretch, merged

_GRIDS = (10.0, 100.0, 500.0, 2000.0)
"""Cut-offs are moved inward to the finest of these that leaves no more than ``_MOST_CHANGES``."""
_MOST_CHANGES = 200
_LONGEST_STEP = 5000.0  # The level of the bars is read at least this often.
_EDGE = 150.0  # The outermost bar may lie half a space and this far from the edge.
_WIDEST_SHARE = 450.0  # A bar stands for no more of the deck than this to each side.
_SAME_AREA = 1.03  # Areas within this ratio are one layer, of the lesser.


class Section(NamedTuple):
    """One face of the deck at one station."""

    area: float
    """For a unit width, in the poorest strip that has no hole; NaN if all have one."""
    depth: float
    """Of the centroid below the top of the concrete, in the strip where that is greatest."""
    spacing: float
    """The widest, holes apart."""
    diameter: float
    """The largest."""
    cover: float
    """The mean in the strip where it is least."""
    shown: float
    """The share of the deck's width that has bars."""
    hole: str
    """The girders that have a hole in their strips."""


_BARE = Section(np.nan, np.nan, np.nan, np.nan, np.nan, 0.0, "across the deck")


def _known_area(section: Section) -> float:
    return 0.0 if section.hole else section.area


def _spread(offsets: Floats, amounts: Floats, edges: Floats) -> Floats:
    """The sum up to each edge, with each bar spread half way to its neighbours."""
    halves = np.minimum(np.diff(offsets) / 2, _WIDEST_SHARE) if len(offsets) > 1 else np.array([_EDGE])
    halves = np.r_[halves[0], halves, halves[-1]][: len(offsets) + 1]
    marks = np.column_stack([offsets - halves[:-1], offsets + halves[1:]]).ravel()
    sums = np.cumsum(amounts)
    return np.asarray(np.interp(edges, marks, np.column_stack([sums - amounts, sums]).ravel()))


def _section(pieces: Pieces, station: float, site: DeckSite, *, is_top: bool, developed: bool) -> Section:
    """A strip is a girder's share of the deck. In the bottom, the middle half of each bay is one too."""
    own, shares = pieces.crossing(station, developed=developed)
    if len(own) < 2:
        return _BARE
    offsets = own.v[:, 0] + shares * (own.v[:, 1] - own.v[:, 0])
    order, first = bundled(offsets, own)
    own, offsets = own.where(order), offsets[order]
    girders = site.offsets(np.array([site.distance(station)]))[::-1, 0]
    reach = np.maximum(site.overhangs - _EDGE, 0)
    marks = np.r_[girders[0] - reach[1], (girders[1:] + girders[:-1]) / 2, girders[-1] + reach[0]]
    strips = np.column_stack([marks[:-1], marks[1:]])
    if not is_top:
        strips = np.vstack([strips, marks[1:-1, None] + np.outer(np.diff(girders), (-0.25, 0.25))])
    bars = np.add.reduceat(offsets, first) / np.diff(np.r_[first, len(offsets)])
    bars = np.r_[min(marks[0], bars[0]), bars, max(marks[-1], bars[-1])]
    spaces = np.diff(bars)
    over_girder = ((bars[:-1, None] < girders) & (bars[1:, None] > girders)).any(axis=1) & (not is_top)
    is_hole = spaces > np.where(over_girder, 1.5 * HOLE, HOLE)  # bottom bars are often left out over a flange
    holed = ((bars[:-1, None] < strips[:, 1]) & (bars[1:, None] > strips[:, 0]))[is_hole].any(axis=0)
    hole = ", ".join(f"G{n}" for n in np.flatnonzero(holed[: len(girders)][::-1]) + 1)
    hole = _BARE.hole if holed[: len(girders)].all() else hole and f"beside {hole}"
    shown = 1 - float(spaces[is_hole].sum() / spaces.sum())
    plain = spaces[1:-1][~(is_hole | over_girder)[1:-1]]
    spacing = float(plain.max()) if len(plain) else np.nan
    sums = np.zeros((3, (~holed).sum()))
    for area in np.unique(own.area).tolist():  # each size has its own spacing
        alike = own.area == area
        for total, weights in zip(sums, (np.ones(alike.sum()), own.depth[alike], own.cover[alike]), strict=True):
            total += np.diff(_spread(offsets[alike], area * weights, strips[~holed]))[:, 0]
    if holed.all() or not sums[0].all():
        return _BARE._replace(spacing=spacing, diameter=float(own.diameter.max()), shown=shown, hole=hole or _BARE.hole)
    area, depth, cover = sums[0] / np.diff(strips[~holed])[:, 0], sums[1] / sums[0], sums[2] / sums[0]
    return Section(area.min(), depth.max(), spacing, float(own.diameter.max()), cover.min(), shown, hole)


def _changes(pieces: Pieces, ranges: Floats, length: float) -> tuple[Floats, float]:
    """The stations at which the area of the bars changes, and their grid. A lap of equal bars changes none."""
    counts = ranges[:, 1] > ranges[:, 0]
    at, index = np.unique(np.clip(ranges[counts], 0, length).round(3), return_inverse=True)
    steps = np.bincount(index.ravel(), np.outer(pieces.area[counts], (1, -1)).ravel(), len(at))
    at, steps = at[abs(steps) > 1], steps[abs(steps) > 1]
    for grid in _GRIDS:
        moved = grid * np.where(steps > 0, np.ceil((at - 1) / grid), np.floor((at + 1) / grid))
        if len(found := np.unique(moved[(at > 1) & (at < length - 1)])) <= _MOST_CHANGES:
            break
    return np.asarray(found[(found > 0) & (found < length)]), grid


class BarsAlong:
    """One face of the deck, in steps between ``marks``: as its bars are drawn, or as they are developed."""

    def __init__(self, pieces: Pieces, site: DeckSite, *, is_top: bool, developed: bool) -> None:
        length = float(sum(site.spans))
        even = np.linspace(0, length, int(length / _LONGEST_STEP) + 2)
        changes, grid = _changes(pieces, pieces.developed if developed else pieces.drawn, length)
        is_clear = abs(even[:, None] - changes).min(axis=1, initial=np.inf) > _GRIDS[-1] / 2
        self.marks = np.unique(np.r_[0.0, even[is_clear], changes, length])
        self.middles = (self.marks[1:] + self.marks[:-1]) / 2
        # On a coarse grid, bars begin and end far within a step.
        tried = [self.middles] if grid <= _GRIDS[1] else [self.marks[:-1] + 1, self.marks[1:] - 1]
        self.sections = [
            min((_section(pieces, at, site, is_top=is_top, developed=developed) for at in step), key=_known_area)
            for step in np.transpose(tried).tolist()
        ]
        self.area, self.depth, self.spacing, self.diameter, self.cover, shown = np.array(
            [each[:-1] for each in self.sections]
        ).T
        self.shown = float(shown @ np.diff(self.marks)) / length * bool(np.isfinite(self.area).any())
        """The share of the deck over which the model has these bars."""

    def holes(self) -> list[Stretch]:
        rows = zip(self.marks.tolist(), self.marks[1:].tolist(), self.sections, strict=False)
        return merged(Stretch(start, end, 0.0, each.hole) for start, end, each in rows if each.hole)

    def at(self, stations: Floats) -> tuple[Floats, Floats]:
        """The area and the depth."""
        steps = np.searchsorted(self.marks, stations) - 1
        return self.area[steps], self.depth[steps]

    def near(self, stations: Sequence[float], reaches: Sequence[float]) -> Flags:
        """For each step, whether it comes within its reach of one of some stations."""
        low, high = np.subtract(stations, reaches), np.add(stations, reaches)
        return np.asarray(((self.marks[:-1, None] < high) & (self.marks[1:, None] > low)).any(axis=1))

    @cached_property
    def _filled(self) -> Floats:
        """The areas, where a step that is all holes has the lesser of those on its two sides."""
        known = np.flatnonzero(np.isfinite(self.area))
        after = np.searchsorted(known, np.arange(len(self.area)))
        sides = self.area[known[np.clip([after - 1, after], 0, len(known) - 1)]]
        return np.asarray(np.where(np.isfinite(self.area), self.area, sides.min(axis=0)))

    def layers(self, sacrificial: float, deepest: float) -> Iterator[BarLayer]:
        """One for the whole length, and one for each further rise in area, as far as that rise reaches unbroken."""
        below = 0.0
        for level in np.unique(self._filled).tolist():
            if level <= below * _SAME_AREA:
                continue
            for first, last in np.flatnonzero(np.diff(np.r_[False, self._filled >= level, False])).reshape(-1, 2):
                depths = self.depth[first:last]
                depth = np.nanmax(depths if np.isfinite(depths).any() else self.depth) - sacrificial
                yield BarLayer.model_construct(
                    area=round(level - below, 5),
                    depth=round(float(np.clip(depth, 1.0, deepest)), 2),
                    start=float(self.marks[first]) if first else None,
                    to=float(self.marks[last]) if last < len(self.area) else None,
                )
            below = level
