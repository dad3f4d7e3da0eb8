"""The keys of the bars across a deck, and their covers."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from bim_bridge.model import Dim
from bim_bridge.model.superstructure import Bars
from bim_bridge.model.superstructure.deck import BAR_SIZES
from bim_bridge_calc.recognition.superstructure.deck_bars import Face, Pieces
from bim_bridge_calc.recognition.superstructure.notes import snap
from bim_bridge_calc.systems import defaulted
from .across import BarsAcross, Layout
from .reading import LEAST_COVER, SAME_LEVEL, SHOWN_WHOLE, PartialLayer, Reading
from .stretches import places

_KEYS: dict[str, tuple[Face, str]] = {
    "top_bars": ("top", "the top bars across it"),
    "overhang_bars": ("top", "the bars of the overhangs"),
    "bottom_bars": ("bottom", "the bottom bars across it"),
}
_LIGHTER, _HEAVIER = 0.98, 1.05
"""The model's steel agrees with the typed between these ratios; 150 mm is drawn for 6 in, and #4 as a plain circle."""
_MUCH_HEAVIER = 1.5  # With more than this, the limit on the most steel may govern.
_WIDER = 1.03
_WIDEST = (1.5, 450.0)  # No space may be wider than so many thicknesses, or than so much, 5.10.3.2.
_DOUBLED = 0.9  # An end zone has its bars if it has this share of them.
_THINNER = 0.95
_SHALLOWER = 15.0  # A cover may be this much less in places, as under a crown, since that does not weaken the slab.


def _as_key(layout: Layout) -> Bars:
    area, spacing = round(layout.area, 2), snap(layout.spacing)
    for size, (diameter, nominal) in BAR_SIZES.items():
        if abs(diameter - layout.diameter) < 0.01 and abs(nominal - area) < 1e-3 * area:
            return Bars.model_construct(size=size, spacing=spacing)
    return Bars.model_construct(diameter=layout.diameter, area=area, spacing=spacing)


def _words(bars: Bars) -> str:
    return f"{bars.size if bars.size and not bars.area else f'{bars.bar_area:.0f} mm2'} at {bars.spacing:.0f} mm"


def _steel(bars: Bars) -> float:
    return (bars.bar_area or 0.0) / (bars.spacing or 1.0)


def read_across(reading: Reading, faces: Mapping[Face, Pieces]) -> None:
    everywhere = reading.usual.method == "empirical"
    whole: dict[Face, list[tuple[BarsAcross, Bars]]] = {"top": [], "bottom": []}
    for key, (face, name) in _KEYS.items():
        shown = (
            BarsAcross(key, faces[face], reading.site, reading.ends, everywhere=everywhere) if face in faces else None
        )
        if shown and shown.layout and shown.shown >= SHOWN_WHOLE:
            whole[face].append((shown, _read_bars(reading, shown, shown.layout)))
        else:
            counted = _counted(reading, key)
            reading.partial.append(
                PartialLayer(key, face, name, shown.shown if shown else 0.0, _words(counted) if counted else None)
            )
            if shown and counted:
                _hold_typical(reading, shown, counted)
    for face, layers in whole.items():
        if layers:
            reading.whole[False, face] = None
            _read_cover(reading, face, layers)


def _counted(reading: Reading, key: str) -> Bars | None:
    """The checks take the top bars for those of the overhangs, unless these are given."""
    bars = getattr(reading.typed, key)
    if key == "overhang_bars" and not bars:
        bars = defaulted(reading.typed.top_bars or Bars(), dict(reading.taken.get("top_bars", ())))
    return bars if bars and bars.bar_diameter and bars.spacing else None


def _read_bars(reading: Reading, shown: BarsAcross, layout: Layout) -> Bars:
    """Returns the bars that the checks will count."""
    key, read = shown.key, _as_key(layout)
    typed = getattr(reading.typed, key)
    if typed is None:
        reading.taken[key] = used = read
    else:
        rest: dict[str, Any] = {"spacing": read.spacing} if typed.bar_diameter else dict(read)
        if lacking := {name: value for name, value in rest.items() if value and getattr(typed, name) is None}:
            reading.taken[key] = Bars.model_construct(**lacking)
        used = defaulted(typed, lacking)
    # A typed spacing may be square to bars that follow the skew, and the model's is measured along the girders.
    ratio = layout.steel / _steel(used)
    is_wider = layout.spacing * layout.cosine >= _WIDER * (used.spacing or layout.spacing)
    if typed and (is_wider or not _LIGHTER * layout.cosine < ratio < _MUCH_HEAVIER):
        reading.contradict(key, _words(read), _words(used))
    elif ratio > _HEAVIER:
        reading.differ_safely(key, _words(read), _words(used))
    widest = max(min(_WIDEST[0] * reading.structural, _WIDEST[1]), layout.spacing, used.spacing or 0.0) + 1
    if lacks := shown.lacking(min(_steel(used), layout.steel / _LIGHTER if typed else np.inf)):
        reading.contradict(key, f"as little as {100 * lacks[0].value:.0f} % of the bars {places(lacks)}", _words(used))
    elif gaps := shown.wider_than(widest):
        reading.contradict(key, f"a space of {gaps[0].value:.0f} mm {places(gaps)}", _words(used))
    if holes := shown.holes():
        reading.contradict(key, f"none that are developed {places(holes)}", _words(used))
    if key == "bottom_bars":
        _hold_end_zones(reading, shown, used)
    return used


def _hold_end_zones(reading: Reading, shown: BarsAcross, used: Bars) -> None:
    factor = reading.typed.end_zone_factor
    if factor and factor > 1 and reading.usual.method == "empirical":
        times = shown.end_zone_steel(float(-np.diff(reading.site.lines).max())) / _steel(used)
        if times < _DOUBLED * factor:
            reading.merger.contradict("deck.end_zone_factor", None, round(times, 2), factor, Dim.NONE)


def _hold_typical(reading: Reading, shown: BarsAcross, counted: Bars) -> None:
    """A single bar shows its size alone."""
    if (layout := shown.layout) and layout.steel < _LIGHTER * layout.cosine * _steel(counted):
        reading.merger.contradict(f"deck.{shown.key}", None, _words(_as_key(layout)), _words(counted), Dim.NONE)
    elif not layout and 0 < shown.thickest < _THINNER * (counted.bar_diameter or 0.0):
        said = f"bars of {shown.thickest:.3g} mm"
        reading.merger.contradict(f"deck.{shown.key}", None, said, _words(counted), Dim.NONE)


def _read_cover(reading: Reading, face: Face, layers: Sequence[tuple[BarsAcross, Bars]]) -> None:
    """The greatest that lasts, since that gives the least strength."""
    key, above = f"{face}_cover", reading.sacrificial * (face == "top")
    typed, slack = getattr(reading.typed, key), SAME_LEVEL + reading.merger.found.tolerance
    greatest = max(each.layout.cover for each, _ in layers if each.layout)
    read = max(snap(greatest - above), 0.5)
    if typed is None:
        reading.taken[key] = read
    elif not -max(slack, _SHALLOWER) <= read - typed <= slack or greatest < LEAST_COVER <= typed + above:
        reading.merger.contradict(f"deck.{key}", None, read, typed, Dim.LENGTH)
    elif read < typed - slack:
        reading.differ_safely(key, f"{read:.0f} mm", f"{typed:.0f} mm")
    least = max(greatest - _SHALLOWER, min(greatest - 0.5, LEAST_COVER))
    most = max(greatest, (typed or 0.0) + above) + slack
    arm = reading.structural + above - most
    if others := [each for layer, used in layers for each in layer.covers_outside(least, most, _steel(used), arm)]:
        reading.contradict(key, f"{others[0].value - above:.0f} mm {places(others)}", f"{typed or read:.0f} mm")
