"""Divides a length into a few zones of equal spaces, by dynamic programming. All lengths are whole steps."""

from typing import NamedTuple

import numpy as np

from bim_bridge.model.geometry import Floats, Ints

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
