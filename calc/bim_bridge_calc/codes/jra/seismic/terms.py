"""What the seismic provisions share."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated

from bim_bridge.model.units import Dim
from bim_bridge_calc.core.dimensions import Real
from bim_bridge_calc.core.functions import where

Curvature = Annotated[Real, Dim.CURVATURE]
Rotation = Annotated[Real, Dim.ROTATION]
RotationalStiffness = Annotated[Real, Dim.ROTATIONAL_STIFFNESS]

TYPES = {1: "Type I", 2: "Type II"}
"""Plate-boundary and inland earthquakes."""
PAPER = "Iemura and Kato"
TABLE_4 = f"{PAPER}, Table 4"


def from_table(x: Real, table: Sequence[tuple[float, float]]) -> Real:
    """Straight between the entries, and level beyond the ends."""
    result: Real = table[-1][1]
    for (x_0, y_0), (x_1, y_1) in reversed(list(pairwise(table))):
        result = where(x < x_1, y_0 + round(y_1 - y_0, 9) * (x - x_0) / round(x_1 - x_0, 9), result)
    return where(x <= table[0][0], table[0][1], result)
