"""Bolts as a rectangular pattern. A pattern is never read as fuller than it is."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from bim_bridge_calc.recognition.cuts import groups
from bim_bridge_calc.recognition.superstructure.notes import snap

_IN_LINE = 6.0  # Bolts this nearly in line are one row, as holes are oversize.
_EVEN = 1.0  # Pitches that differ by less than this are equal but for rounding.


class Pattern(NamedTuple):
    """The bolts on one side of a joint. A spacing is None where there is one bolt."""

    along: int
    across: int
    along_spacing: float | None
    across_spacing: float | None
    first: float
    """From the joint to the nearest bolt."""
    last: float
    extent: tuple[float, float]
    """Across."""
    regular: bool

    @property
    def total(self) -> int:
        return self.along * self.across


def pattern(bolts: Sequence[tuple[float, float]], *, halves: bool, slack: float = 0.0) -> Pattern | None:
    """From each bolt's distance from the joint and its offset across. With ``halves`` a web parts the lines in two.

    An irregular pattern is given the least spacings, and no more bolts in a line than its poorest line has.
    """
    if not bolts:
        return None
    rows, lines = (groups((bolt[axis] for bolt in bolts), _IN_LINE + slack) for axis in (0, 1))
    along, across = ([sum(group) / len(group) for group in each] for each in (rows, lines))
    sides = [[-y for y in reversed(across) if y < 0], [y for y in across if y > 0]] if halves else [across]
    pitches = [b - a for a, b in pairwise(along)]
    gauges = [b - a for side in sides for a, b in pairwise(side)]
    width = len(sides) * min(map(len, sides))
    fewest_in_row = min(map(len, rows)) // len(sides) * len(sides)
    counts = max(
        (min(map(len, lines)), width), (len(rows), min(fewest_in_row, width)), key=lambda each: each[0] * each[1]
    )
    even = all(max(each, default=0) - min(each, default=0) <= _EVEN + slack for each in (pitches, gauges))
    mirrored = not halves or (width == len(across) and abs(across[0] + across[-1]) <= _IN_LINE + slack)
    return Pattern(
        *counts,
        snap(min(pitches)) if pitches else None,
        snap(min(gauges)) if gauges else None,
        along[0],
        along[-1],
        (across[0], across[-1]),
        regular=even and mirrored and counts[0] * counts[1] == len(bolts),
    )
