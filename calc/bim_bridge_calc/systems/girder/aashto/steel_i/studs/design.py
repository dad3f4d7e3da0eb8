"""Designs the pitch zones of a girder's studs: few zones, in stock pitches, clear of plates and butt welds.

A girder that is symmetric gets a symmetric layout, so that it cannot be studded from the wrong end.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, groupby
from typing import NamedTuple

import numpy as np

from bim_bridge.model import INCH, Floats, Ints
from bim_bridge.model.girder import Studs, StudZone
from bim_bridge_calc.core import CannotCheckError, need
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder
from ..splices.joint import plate_changes
from .fatigue import stud_fatigue
from .plates import SplicePlate
from .spacing import MAKE_UP_REACH, Spacing, greatest_pitch
from .strength import Region, stud_strength, studs_within

ZONE_COST = 8.0
"""One more zone must save so many rows to be worth setting out."""


class Zone(NamedTuple):
    start: int
    spaces: int
    pitch: int

    @property
    def end(self) -> int:
        return self.start + self.spaces * self.pitch


def cheapest_zones(widest: Ints, least: int, row_cost: Floats, slack: tuple[int, int]) -> list[Zone]:
    """The zones with the least cost of rows and zones; none if no layout fits.

    No space is below ``least``, or wider than ``widest`` allows in any step that it covers. ``row_cost`` is that of a
    row at each end of each step. The first and the last row may stand up to ``slack`` inside the ends.
    """
    pitches = np.arange(least, max(least, int(widest.max())) + 1)
    allowed = pitches <= _widest_spaces(widest, int(pitches[-1]))[:, None]
    columns = np.arange(pitches.size)
    within = np.full(allowed.shape, np.inf)  # least cost up to a row that ends a space of each pitch
    opens = np.zeros(allowed.shape, dtype=bool)  # whether that space is the first of its zone
    first = np.full(row_cost.size, np.inf)
    first[: slack[0] + 1] = row_cost[: slack[0] + 1]
    closed = first.copy()  # least cost up to a row where a zone may begin
    for low in range(least, row_cost.size, least):
        rows = np.arange(low, min(low + least, row_cost.size))
        before = np.maximum(rows[:, None] - pitches, 0)
        going_on, afresh = within[before, columns], closed[before] + ZONE_COST
        opens[rows] = afresh < going_on
        within[rows] = np.where(allowed[rows], np.minimum(going_on, afresh) + row_cost[rows, None], np.inf)
        closed[rows] = np.minimum(first[rows], within[rows].min(axis=1))
    ends = within[::-1][: slack[1] + 1].min(axis=1)
    if not np.isfinite(ends.min()):
        return []
    row = row_cost.size - 1 - int(ends.argmin())
    zones: list[Zone] = []
    while not zones or closed[row] < first[row]:
        column, spaces = int(within[row].argmin()), 1
        pitch = int(pitches[column])
        while not opens[row, column]:
            row, spaces = row - pitch, spaces + 1
        row -= pitch
        zones.append(Zone(row, spaces, pitch))
    return zones[::-1]


def _widest_spaces(widest: Ints, most: int) -> Ints:
    """The widest space that may end at each end of each step."""
    padded = np.r_[np.zeros(most, dtype=np.intp), widest]
    behind = np.lib.stride_tricks.sliding_window_view(padded, most)[:, ::-1]
    spaces: Ints = (np.minimum.accumulate(behind, axis=1) >= np.arange(1, most + 1)).sum(axis=1)
    return spaces


@dataclass(frozen=True)
class Stock:
    step: float
    """Every pitch is a whole number of these."""
    widest: float
    """The customary limit, where the code allows more."""
    gauge_step: float


STOCK = {"si": Stock(10.0, 600.0, 5.0), "us": Stock(INCH / 2, 24 * INCH, INCH / 4)}
_CLEAR_OF_TIP = 100.0  # The deck ends with a cantilever, and must cover its last studs.
_CLEAR_OF_PLATE = 50.0
_CLEAR_OF_WELD = 50.0
_TRIES = 12
_ROUNDING = 1e-9
_MIRRORED = 5.0
"""Stations that are this near each other's mirror image are symmetric."""


def design(girder: SteelGirder, studs: Studs, plates: Sequence[SplicePlate]) -> Studs:
    """``studs`` with zones. Where no pitch is close enough it takes the closest allowed, and the check fails it."""
    return Designer(girder, studs, plates).layout()


class Designer:
    """Lengths are in whole steps from the first row, which is at the first bearing or just within a tip."""

    def __init__(self, girder: SteelGirder, studs: Studs, plates: Sequence[SplicePlate]) -> None:
        self.girder, self.studs, self.plates = girder, studs, plates
        self.stock, self.n = STOCK[girder.line.framing.stock], need(studs.per_row, "studs.per_row")
        closest = girder.rules.studs.least_pitch * need(studs.diameter, "studs.diameter")
        self.least = math.ceil(closest / self.stock.step - _ROUNDING)
        before, after = (min(length, _CLEAR_OF_TIP) for length in girder.keys.cantilever_lengths)
        self.start = girder.ends[0] + before
        self.length = girder.ends[1] - after - self.start
        self.steps = self._whole(self.length)
        self.places: Floats = np.asarray(self.start + np.arange(self.steps + 1) * self.stock.step)
        """Where a row may stand."""
        self.middles = self.places[:-1] + self.stock.step / 2
        self.strength = stud_strength(girder, studs)

    def _whole(self, length: float) -> int:
        return math.floor(length / self.stock.step + _ROUNDING)

    @cached_property
    def for_fatigue(self) -> Ints:
        """The widest pitch in each step."""
        fatigue = stud_fatigue(self.girder, self.studs, self.places)
        limit = np.minimum(greatest_pitch(fatigue.pieces), self.stock.widest)
        allowed = np.minimum(np.min(fatigue.pitch(self.n), axis=0), limit)
        if np.isnan(allowed).any():
            raise CannotCheckError("the forces given do not cover the whole girder")
        widest = np.full(self.steps, np.inf)
        step = (fatigue.pieces.middle - self.start) // self.stock.step
        np.minimum.at(widest, np.clip(step, 0, self.steps - 1).astype(int), allowed)
        return np.asarray(widest / self.stock.step * (1 + 1e-14), dtype=np.intp)

    @cached_property
    def row_cost(self) -> Floats:
        """A row beside a butt weld of the top flange, or beside a joint, costs more than a zone that avoids it."""
        girder = self.girder
        changes = np.diff([girder.top.width, girder.top.original_thickness]).any(axis=0)
        avoided = np.r_[girder.stations[1:][changes], girder.piece_ends[1:-1]]
        near = np.abs(self.places[:, None] - avoided) < _CLEAR_OF_WELD
        return np.asarray(1 + 1.5 * ZONE_COST * near.any(axis=1))

    def layout(self) -> Studs:
        """Tightens the pitch wherever the check finds a region or a gap short, until it finds none."""
        widest, regions = self.for_fatigue.copy(), list(self.strength.regions())
        needed = [float(self.strength.count(region)) / self.n for region in regions]
        gaps = self._gaps(widest)
        for tried in range(_TRIES):
            for region, rows in zip(regions, needed, strict=True):
                self._tighten(widest, region, rows, gaps)
            studs = self._zoned(np.maximum(widest, self.least), gaps)
            spacing = Spacing(self.girder, studs, self.plates)
            short = [gap.plate for gap in spacing.gaps() if gap.mean > gap.allowed]
            have = [studs_within(self.girder, region, spacing.stations, spacing.counts) for region in regions]
            lacking = [number for number, region in enumerate(regions) if have[number] < self.strength.count(region)]
            if not short and not lacking:
                break
            for number in lacking:
                needed[number] += 1 + tried
            for plate in filter(gaps.__contains__, short):
                self._make_up(widest, gaps[plate], closer=1)
        return studs

    def _gaps(self, widest: Ints) -> dict[SplicePlate, tuple[int, int]]:
        """The last row before each splice plate and the first after it; the rows beside it are closed up."""
        gaps, free = {}, 0
        for plate in self.plates:
            reach = plate.length / 2 + _CLEAR_OF_PLATE
            start, end = self._whole(plate.at - self.start - reach), self._whole(plate.at - self.start + reach) + 1
            if plate.length and free + 2 * self.least < start and end + 2 * self.least < self.steps:
                self._make_up(widest, (start, end))
                gaps[plate], free = (start, end), end
        return gaps

    def _make_up(self, widest: Ints, gap: tuple[int, int], closer: int = 0) -> None:
        """Closes up the rows beside a gap so that their mean pitch with it is allowed, or as far as they may be."""
        length = gap[1] - gap[0] + self.least
        beside = slice(
            max(gap[0] - int(MAKE_UP_REACH * (gap[1] - gap[0])), 0), gap[1] + int(MAKE_UP_REACH * (gap[1] - gap[0]))
        )
        allowed, room = self.for_fatigue[beside].min(), widest[beside].size - length
        pitch = int(min(room / max((room + length) / max(allowed, 1) - 1, 1), widest[beside].min() - closer))
        widest[beside] = np.minimum(widest[beside], max(pitch, self.least))

    def _tighten(self, widest: Ints, region: Region, rows: float, gaps: dict[SplicePlate, tuple[int, int]]) -> None:
        """Caps the pitch in a region, so that it holds so many rows."""
        inside = (self.middles > region.start) & (self.middles < region.end)
        for start, end in gaps.values():
            inside[start:end] = False
        cap = int(widest[inside].max(initial=0))
        while cap > self.least and np.sum(1 / np.clip(widest[inside], self.least, cap)) < rows:
            cap -= 1
        widest[inside] = np.minimum(widest[inside], cap)

    @cached_property
    def is_symmetric(self) -> bool:
        """In its supports, joints, plate sizes and splices. The loads need not be, as the worse half rules both."""
        girder, plates = self.girder, sorted(self.plates, key=lambda plate: plate.at)
        changes = plate_changes(girder)
        places = (girder.supports, girder.piece_ends, changes, [plate.at for plate in plates])
        if not all(np.allclose(np.add(x, np.flip(x)), sum(girder.ends), rtol=0, atol=_MIRRORED) for x in places):
            return False
        sizes = np.array(girder.segment_sizes)
        sizes[2] = [each.first + each.last for each in girder.section.soffits]
        sizes = sizes[:, np.r_[True, np.diff(sizes).any(axis=0)]]
        lengths = [plate.length for plate in plates]
        return bool(np.allclose(sizes, sizes[:, ::-1]) and np.allclose(lengths, lengths[::-1]))

    def _zoned(self, widest: Ints, gaps: dict[SplicePlate, tuple[int, int]]) -> Studs:
        edges = [end for gap in gaps.values() for end in gap]
        layouts = list(self._symmetric(widest, edges)) if self.is_symmetric else []
        layouts = layouts or [self._spaces(self._zones(widest, [0, *edges, self.steps]))]
        runs = min(layouts, key=lambda runs: sum(spaces + ZONE_COST for spaces, _ in runs))
        ends = (self.start + end for end in accumulate(spaces * pitch for spaces, pitch in runs))
        typed = tuple(StudZone(to=end, pitch=pitch) for end, (_, pitch) in zip(ends, runs, strict=True))
        return self.studs.model_copy(update={"first": self.start, "zones": typed})

    def _spaces(self, zones: Sequence[Zone]) -> list[tuple[int, float]]:
        return [(zone.spaces, zone.pitch * self.stock.step) for zone in zones]

    def _symmetric(self, widest: Ints, edges: Sequence[int]) -> Iterator[list[tuple[int, float]]]:
        """The first half and its mirror image, with a row on the middle, or with a space or a splice across it."""
        length, step, middle = self.length, self.stock.step, self.steps // 2
        is_whole = length - self.steps * step < 0.5
        mirror = widest[::-1] if is_whole else np.minimum(widest, np.r_[widest[1:], widest[-1]])[::-1]
        widest, edges = np.minimum(widest, mirror), [edge for edge in edges if edge < middle]
        if len(edges) % 2:
            halves = [(edges.pop(), self.least // 2)]
        else:
            reach, last = int(widest[middle]), (self.steps - self.least) // 2
            allowed = int(widest[max(middle - reach // 2 - 1, 0) : middle + 1].min()) * step
            halves = [(middle, 0)] if is_whole and self.steps % 2 == 0 and self.row_cost[middle] == 1 else []
            halves.append((last, last - math.ceil((length - allowed) / 2 / step - _ROUNDING)))
        for end, slack in halves:
            with suppress(CannotCheckError):
                half = self._zones(widest, [0, *edges, end], slack)
                across = length - 2 * half[-1].end * step
                runs = [*self._spaces(half), *[(1, across)] * (across > 0.5), *self._spaces(half[::-1])]
                alike = [list(group) for _, group in groupby(runs, key=lambda run: round(run[1], 3))]
                yield [(sum(spaces for spaces, _ in group), group[0][1]) for group in alike]

    def _zones(self, widest: Ints, ends: Sequence[int], last_slack: int | None = None) -> list[Zone]:
        """``ends`` holds those of each length that has studs. One space reaches over each gap between them."""
        zones: list[Zone] = []
        for start, end in zip(ends[::2], ends[1::2], strict=True):
            found = self._between(widest, start, end, last_slack if end == ends[-1] else None)
            if zones:
                zones.append(Zone(zones[-1].end, 1, found[0].start - zones[-1].end))
            zones += found
        return zones

    def _between(self, widest: Ints, start: int, end: int, most_slack: int | None) -> list[Zone]:
        """The first and last rows may draw back a little, where that saves a zone."""
        slacks = (self.least // 2, self.least - 1) if most_slack is None else (most_slack,) * (most_slack >= 0)
        for slack in slacks if end > start else ():
            ends = (self.least // 2 if start else 0, slack)
            if zones := cheapest_zones(widest[start:end], self.least, self.row_cost[start : end + 1], ends):
                return [zone._replace(start=start + zone.start) for zone in zones]
        raise CannotCheckError("the girder is too short for a layout of studs")
