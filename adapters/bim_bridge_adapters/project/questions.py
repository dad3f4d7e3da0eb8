"""The order in which keys are asked for, and their examples in one system of units."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from bim_bridge.model import Dim, Missing, UnitSystem, is_among
from bim_bridge.model.units import unit

GIRDERS = "The girders. These keys unlock the analysis, and the girders' flexure, shear and service checks."
_GROUPS = {
    "The rating. These keys unlock the rating factors.": "rating",
    "Fatigue. These keys unlock the fatigue checks, and are needed for the studs.": "traffic.adtt welds.butt_splices",
    "Casting and wind. These keys unlock the checks of the bare girders, and of wind.": "pours construction wind",
    "Bearing stiffeners and welds. These keys unlock their checks.": "bearing_stiffeners welds steel.tensile_strength",
    "Studs and splices. These keys unlock their checks, and a proposal where none is modelled.": "studs bolts splices",
    "Cross-frames. These keys unlock their checks, and a refined analysis.": "bracing",
    "Bearings. These keys unlock their checks.": "bearings temperature_range",
    "The deck. These keys unlock the checks of its bars, across and along the bridge.": (
        "deck.method deck.top_cover deck.bottom_cover deck.exposure_class deck.top_bars deck.bottom_bars "
        "deck.bars deck.bar_strength deck.bar_spacing deck.bar_diameter deck.pier_bar_spacing"
    ),
    "The overhang. These keys unlock its checks under a collision with the barrier.": "deck.overhang_bars deck.barrier",
}
"""The keys of a girder bridge that can wait, by what they unlock. Any other decides the girders."""

_UNITS = [(dim.shown("si"), dim.shown("us")) for dim in Dim if dim.shown("si") != dim.shown("us")]
_COUNTERPARTS: dict[UnitSystem, dict[str, str]] = {
    "si": {us: si for si, us in _UNITS},
    "us": dict(_UNITS) | {"kPa": "psf", "kN/m3": "pcf", "mm2/mm": "in2/ft"},
}
_METRIC_BARS = {'"#5"': '"15M"', '"#6"': '"20M"'}
_MEASURE = re.compile(r'"(-?[\d.]+(?: x [\d.]+)*) ([^" ]+)"')
_NEAR = 0.02
"""How far an example may move to become a round number."""
_FITTED = 200.0
"""An example longer than this, in mm, may have been made to fit the bridge, so it is never rounded up."""
_STEPS = {"in": (1, 1 / 2, 1 / 4, 1 / 8, 1 / 16), "mm": (5, 1)}


def grouped(missing: Sequence[Missing], decisive: Sequence[str]) -> Iterator[tuple[str, list[Missing]]]:
    """The keys of a girder bridge under their headings. Those that are ``decisive`` come first in any case."""

    def heading(key: str) -> str:
        later = (heading for heading, keys in _GROUPS.items() if is_among(key, keys.split()))
        return GIRDERS if key in decisive else next(later, GIRDERS)

    for each in (GIRDERS, *_GROUPS):
        if group := [entry for entry in missing if heading(entry.key) == each]:
            yield each, group


def in_units(missing: Missing, units: UnitSystem) -> Missing:
    """A typical value becomes a round number of the other system; a measured one is only converted."""

    def converted(match: re.Match[str]) -> str:
        if (name := _COUNTERPARTS[units].get(match[2])) is None:
            return match[0]
        values = (float(number) * unit(match[2]).size / unit(name).size for number in match[1].split(" x "))
        return f'"{" x ".join(f"{_round(x, name) if missing.typical else x:.6g}" for x in values)} {name}"'

    example = _MEASURE.sub(converted, missing.example)
    return replace(missing, example=re.sub('"#."', _metric_bar, example) if units == "si" else example)


def _metric_bar(match: re.Match[str]) -> str:
    return _METRIC_BARS.get(match[0], match[0])


def _round(value: float, name: str) -> float:
    if name in ("ft", "m"):  # stations must keep their places
        return round(value, 2)
    if name in _STEPS and value * unit(name).size > _FITTED:
        step = 0.5 if name == "in" else 5
        return step * math.floor(value / step + 0.02)
    rounded = [step * round(value / step) for step in _STEPS.get(name, ())]
    rounded += [float(f"{value:.{digits}g}") for digits in (1, 2, 3)]
    return next(each for each in rounded if abs(each - value) <= _NEAR * abs(value))
