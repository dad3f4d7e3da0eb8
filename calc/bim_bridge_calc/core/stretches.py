"""A row of results for one stretch of its element, so that each piece of a member can carry its own."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bim_bridge.model import Check, Location
from bim_bridge.model.results import ratios_of
from .governing import Worst, numbers_among
from .limit import Limit, Mask

_SAME_STATION = 25.0  # A stiffener, or the end of a plate, is at a station that is this near.
_DETAIL_REACH = 1000.0  # A check of one station at a support or a splice takes in this much of the girder on each side.


class _Along:
    """One limit at the stations of one location."""

    def __init__(self, limit: Limit, worst: Worst) -> None:
        self.limit = limit
        self.demands, self.capacities, self.stations = numbers_among(limit, worst)
        self.ratios = ratios_of(self.demands, self.capacities)
        place = worst.location
        self.is_detail = isinstance(place, Location) and place.kind != "span" and not np.ptp(self.stations)
        self.grid = np.asarray(limit.stations, dtype=float)
        """All the limit's stations, in every location and whether it applies there or not."""
        self.sides = np.zeros(self.stations.size, dtype=int)
        """A station is repeated at a jump: -1 marks the side before it, and 1 the side after."""
        if self.grid.ndim == 1 and ((steps := np.diff(self.grid)) >= 0).all():
            self.sides = (np.r_[False, steps == 0].astype(int) - np.r_[steps == 0, False])[worst.among % self.grid.size]

    def worst_between(self, start: float, end: float) -> int | None:
        """Nothing is known between two stations, so a stretch takes in the next one out at each end.

        A stretch of no length is a cross-frame, which has only what was compared at it.
        """
        if start == end:
            return self._worst_within(start - 4 * _SAME_STATION, end + 4 * _SAME_STATION)
        if self.is_detail:
            return self._worst_within(start - _DETAIL_REACH, end + _DETAIL_REACH)
        low, high = self._outward(start, -1), self._outward(end, 1)
        beyond = ((self.stations == low) & (self.sides < 0)) | ((self.stations == high) & (self.sides > 0))
        return self._worst_within(low, high, ~beyond | (high - low <= 2 * _SAME_STATION))

    def _worst_within(self, low: float, high: float, counts: Mask = True) -> int | None:
        within = np.flatnonzero((low <= self.stations) & (self.stations <= high) & counts)
        return int(within[self.ratios[within].argmax()]) if within.size else None

    def _outward(self, end: float, way: int) -> float:
        """The station at the end of a stretch, or else the next one that way."""
        past = way * (self.grid - end)
        near, beyond = self.grid[abs(past) <= _SAME_STATION], self.grid[past > 0]
        if near.size:
            return float(way * (way * near).max())
        return float(way * (way * beyond).min(initial=math.inf))


@dataclass(frozen=True, eq=False)
class Compared:
    """All the limits that were compared under one row. Calling it is that row's ``between``."""

    limits: Sequence[tuple[Limit, Worst]]

    @cached_property
    def _along(self) -> list[_Along]:
        return [_Along(*each) for each in self.limits]

    def __call__(self, row: Check, start: float, end: float) -> Check | None:
        if any(math.isnan(worst.station) for _, worst in self.limits):
            return row
        found = [(each, at) for each in self._along if (at := each.worst_between(start, end)) is not None]
        if not found:
            return None
        along, at = max(found, key=lambda pair: pair[0].ratios[pair[1]])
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
