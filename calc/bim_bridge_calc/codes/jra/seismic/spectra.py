"""The standard acceleration spectra of Level 2 earthquakes."""

from typing import NamedTuple

import numpy as np

from bim_bridge.model import Floats, unit
from ..cautions import unconfirmed

CAUTION = unconfirmed("The Level 2 spectra")
ZONE_FACTORS_2012 = {
    "A1": {1: 1.2, 2: 1.0},
    "A2": {1: 1.0, 2: 1.0},
    "B1": {1: 1.2, 2: 0.85},
    "B2": {1: 1.0, 2: 0.85},
    "C": {1: 0.8, 2: 0.7},
}
"""By zone and type of motion. In 1996 the factor of Type II served both types."""
MOTIONS_OF_A_TYPE = 3
MEAN_CAUTION = unconfirmed("Judging by the mean of three motions of a type (V 6.3)")


class Shape(NamedTuple):
    """In gal: rise × T^rising, but at least ``floor``; then the plateau; then fall / T^falling."""

    rise: float
    rising: float
    start: float
    plateau: float
    end: float
    fall: float
    falling: float
    floor: float = 0.0


_TYPE_1 = {
    "1996": (
        Shape(700, 0, 0.0, 700, 1.4, 980, 1),
        Shape(1505, 1 / 3, 0.18, 850, 1.6, 1360, 1, floor=700),
        Shape(1511, 1 / 3, 0.29, 1000, 2.0, 2000, 1, floor=700),
    ),
    "2012": (
        Shape(2579, 1 / 3, 0.16, 1400, 0.6, 840, 1),
        Shape(2153, 1 / 3, 0.22, 1300, 0.9, 1170, 1),
        Shape(1719, 1 / 3, 0.34, 1200, 1.4, 1680, 1),
    ),
}
_TYPE_2 = (
    Shape(4463, 2 / 3, 0.3, 2000, 0.7, 1104, 5 / 3),
    Shape(3224, 2 / 3, 0.4, 1750, 1.2, 2371, 5 / 3),
    Shape(2381, 2 / 3, 0.5, 1500, 1.5, 2948, 5 / 3),
)


def standard_spectrum(
    periods: Floats, *, type: int, ground: int, zone: float = 1.0, edition: str = "1996", damping: float = 0.05
) -> Floats:
    shape = (_TYPE_1[edition] if type == 1 else _TYPE_2)[ground - 1]
    short = np.maximum(shape.rise * periods**shape.rising, shape.floor)
    long = np.where(periods > shape.end, shape.fall / periods**shape.falling, shape.plateau)
    for_damping = 1.5 / (40 * damping + 1) + 0.5
    return np.asarray(np.where(periods < shape.start, short, long) * zone * for_damping * unit("gal").size)
