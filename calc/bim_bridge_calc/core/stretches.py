"""A row of results for one stretch of its element, so that each piece of a member can carry its own."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bim_bridge.model import Check, Floats, Ints, Location
from bim_bridge.model.results import ratios_of
from .cache import cached_method
from .governing import Worst, numbers_among
from .limit import Limit

_SAME_STATION = 25.0  # A stiffener, or the end of a plate, is at a station that is this near.
_DETAIL_REACH = 1000.0  # A check of one station at a support or a splice takes in this much of the girder on each side.


@cached_method
def _grid_of(limit: Limit) -> tuple[Floats, Ints]:
    """All a limit's stations in order, in every location and whether it applies there or not; and their sides.

    A station is repeated at a jump: -1 marks the side before it, and 1 the side after.
    """
    grid = np.asarray(limit.stations, dtype=float)
    if grid.ndim != 1 or not (grid[1:] >= grid[:-1]).all():
        return np.unique(grid), np.zeros(1, dtype=np.intp)
    sides, repeats = np.zeros(grid.size, dtype=np.intp), grid[1:] == grid[:-1]
    sides[1:] += repeats
    sides[:-1] -= repeats
    return np.ascontiguousarray(grid), sides


class _Along:
    """One limit at the stations of one location."""

    def __init__(self, limit: Limit, worst: Worst) -> None:
        self.limit = limit
        self.demands, self.capacities, self.stations = numbers_among(limit, worst)
        self.ratios = ratios_of(self.demands, self.capacities)
        place = worst.location
        grid, sides = _grid_of(limit)
        sides = sides.take(worst.among, mode="wrap")
        # Single numbers are read from a memoryview several times as fast as from an array.
        self._grid: Sequence[float] = grid.data
        along = np.lexsort((sides, self.stations))
        self._places: Sequence[float] = self.stations[along].data
        self.is_detail = isinstance(place, Location) and place.kind != "span" and self._places[0] == self._places[-1]
        self._sides: Sequence[int] = sides[along].data
        self._worst_first = np.argsort(-np.where(np.isnan(self.ratios), np.inf, self.ratios), kind="stable")
        self._ranks: Sequence[int] = np.argsort(self._worst_first)[along].data

    @property
    def reach(self) -> tuple[float, float]:
        """No stretch that lies outside these stations takes in any of its own."""
        first, last = self._places[0], self._places[-1]
        low, high = self._outward(first - _DETAIL_REACH, -1), self._outward(last + _DETAIL_REACH, 1)
        return low - 2 * _SAME_STATION, high + 2 * _SAME_STATION

    def worst_between(self, start: float, end: float) -> int | None:
        """Nothing is known between two stations, so a stretch takes in the next one out at each end.

        A stretch of no length is a cross-frame, which has only what was compared at it.
        """
        if start == end:
            return self._worst_within(start - 4 * _SAME_STATION, end + 4 * _SAME_STATION)
        if self.is_detail:
            return self._worst_within(start - _DETAIL_REACH, end + _DETAIL_REACH)
        low, high = self._outward(start, -1), self._outward(end, 1)
        return self._worst_within(low, high, outer_sides=high - low <= 2 * _SAME_STATION)

    def _worst_within(self, low: float, high: float, *, outer_sides: bool = True) -> int | None:
        first, last = bisect_left(self._places, low), bisect_right(self._places, high)
        while not outer_sides and first < last and self._places[first] == low and self._sides[first] < 0:
            first += 1
        while not outer_sides and first < last and self._places[last - 1] == high and self._sides[last - 1] > 0:
            last -= 1
        return int(self._worst_first[min(self._ranks[first:last])]) if first < last else None

    def _outward(self, end: float, way: int) -> float:
        """The station at the end of a stretch, or else the next one that way."""
        first, last = bisect_left(self._grid, end - _SAME_STATION), bisect_right(self._grid, end + _SAME_STATION)
        if way > 0:
            return self._grid[max(first, last - 1)] if first < len(self._grid) else math.inf
        return self._grid[min(first, last - 1)] if last else -math.inf


@dataclass(frozen=True, eq=False)
class Compared:
    """All the limits that were compared under one row. Calling it is that row's ``between``."""

    limits: Sequence[tuple[Limit, Worst]]

    @cached_property
    def _along(self) -> list[_Along]:
        return [_Along(*each) for each in self.limits]

    @cached_property
    def _lies_anywhere(self) -> bool:
        return any(math.isnan(worst.station) for _, worst in self.limits)

    @cached_property
    def _reach(self) -> tuple[float, float]:
        lows, highs = zip(*(each.reach for each in self._along), strict=True)
        return min(lows), max(highs)

    @cached_method
    def _worst_between(self, start: float, end: float) -> tuple[_Along, int] | None:
        found = ((each, at) for each in self._along if (at := each.worst_between(start, end)) is not None)
        return max(found, key=lambda pair: pair[0].ratios[pair[1]], default=None)

    def __call__(self, row: Check, start: float, end: float) -> Check | None:
        if self._lies_anywhere:
            return row
        if end < self._reach[0] or start > self._reach[1]:
            return None
        if (found := self._worst_between(start, end)) is None:
            return None
        along, at = found
        arrays = {
            "station": along.stations,
            "demand": along.demands,
            "capacity": along.capacities,
            "ratio": along.ratios,
        }
        numbers = {name: float(array[at]) for name, array in arrays.items()}
        if (numbers["station"], numbers["ratio"]) == (row.station, row.ratio):
            return row
        own: dict[str, object] = {"reason": None, "explain": tuple}
        own |= {"article": along.limit.article, "combination": along.limit.combination}
        if numbers["ratio"] <= 1:
            is_proposed = any(limit.proposed for limit, _ in self.limits)
            own |= {"status": "proposed" if is_proposed else "pass", "failing": (), "remedy": None}
        return row.model_copy(update=own | numbers)
