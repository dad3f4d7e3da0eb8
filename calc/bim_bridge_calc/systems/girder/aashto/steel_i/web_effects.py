"""What the checks of shear and of flexure share about a web: its worst shear, and its thickness in buckling."""

import functools
from collections.abc import Iterable

import numpy as np

from bim_bridge_calc.core import Real, cautioned, where
from bim_bridge_calc.superstructure import SENSES, Combination
from ...steel_i.girder import SteelGirder

SHEAR_WAVE, BENDING_WAVE = 1.25, 0.7
"""The length of a buckle in a long web, in web depths."""
_SHORT, _LONG = 0.25, 0.5
"""Parts of a buckle's length. A loss up to the first counts by its share, and one from the second in full."""
_EVENED = (
    "A short loss of web counts in buckling by its share of a buckle's length, and in yield in full; that is "
    "reasoning, not a rule of the code."
)


def largest(values: Iterable[Real]) -> Real:
    """At each station the value of greatest magnitude, with its sign and its working; NaN if any is."""
    return functools.reduce(lambda a, b: where((np.abs(a) >= np.abs(b)) | np.isnan(a), a, b), values)


def shear_envelope(girder: SteelGirder, combination: Combination) -> Real:
    return largest(girder.shear(combination, sense) for sense in SENSES)


def buckling_thickness(girder: SteelGirder, wave: Real) -> Real:
    """The thickness that is as flexible as the web over a buckle of length ``wave``; the true one in a long loss."""
    web = girder.web
    if not (lost := web.thickness < web.original_thickness).any():
        return web.thickness
    excess = (web.original_thickness / web.thickness) ** 3 - 1
    summed = np.append(0, np.cumsum(np.diff(girder.line.nodes) * excess[girder.after]))
    wave = np.minimum(wave, girder.ends[1] - girder.ends[0])
    start = np.clip(girder.stations - wave / 2, girder.ends[0], girder.ends[1] - wave)
    mean = (np.interp(start + wave, girder.line.nodes, summed) - np.interp(start, girder.line.nodes, summed)) / wave
    share = np.interp(mean / np.where(lost, excess, 1.0), (0, _SHORT, _LONG), (0, _SHORT, 1))
    evened = web.original_thickness / np.cbrt(1 + share * excess)
    return where(lost & (share < 1), cautioned(evened, _EVENED), web.thickness)
