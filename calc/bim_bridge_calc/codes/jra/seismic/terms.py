"""What the seismic provisions share."""

from collections.abc import Sequence
from itertools import pairwise

from bim_bridge_calc.core import Number, where

TYPES = {1: "Type I", 2: "Type II"}
"""Plate-boundary and inland earthquakes."""
PAPER = "Iemura and Kato"
TABLE_4 = f"{PAPER}, Table 4"


def from_table(x: Number, table: Sequence[tuple[float, float]]) -> Number:
    """Straight between the entries, and level beyond the ends."""
    result: Number = table[-1][1]
    for (x_0, y_0), (x_1, y_1) in reversed(list(pairwise(table))):
        result = where(x < x_1, y_0 + round(y_1 - y_0, 9) * (x - x_0) / round(x_1 - x_0, 9), result)
    return where(x <= table[0][0], table[0][1], result)
