"""Gives a deck the keys that the bars of its model show, and holds those that were typed against them.

A layer that the model has over less than half of the deck is typical bars: it gives no key, and contradicts a typed
one only where it is lighter, or where the model has the other layers. Of any other layer, every stretch with less than
is counted is a finding. A model that differs on the safe side gives a warning.
"""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, TypeVar, cast

import numpy as np

from bim_bridge.model import Claim, Dim, Geometry, Ints, counted, listed
from bim_bridge.model.results import DECK_BAR
from bim_bridge.model.superstructure import Deck, Superstructure, SuperstructureLine
from bim_bridge_calc.recognition import label
from bim_bridge_calc.recognition.reinforcement import Reinforcement, fibre_material, reinforcement_of, yield_strengths
from bim_bridge_calc.recognition.superstructure.deck_bars import DeckLayers, Face, Layer, layers_of
from bim_bridge_calc.recognition.superstructure.deck_site import DeckSite
from bim_bridge_calc.recognition.superstructure.notes import metres
from bim_bridge_calc.systems import Merger, defaulted, edited, value_at
from .development import development_lengths
from .keys_across import read_across
from .keys_along import read_along
from .reading import Reading

B = TypeVar("B", bound=Superstructure)

MEASURED_WITH = ("deck.structural_thickness", "deck.strength", "deck.bar_strength", "deck.unit_weight", "deck.method")
"""The keys on which the reading of the bars depends."""
_SAME_GRADE = 0.02  # Grade 60 and Grade 420 are one steel.
_NOT_COUNTED = "the model has too few bars of this layer of the deck, so they are not counted"
_NO_LAYER = "these bars lie in the deck, but in none of its four layers"


def with_deck_bars(bridge: B, geometry: Geometry, merger: Merger, *, is_continuous: bool = True) -> B:
    """``bridge`` is the typed one, with all else that the model gives."""
    site = next((each for each in merger.found.surveys if isinstance(each, DeckSite)), None)
    if site is None or bridge.deck is None or not (bars := reinforcement_of(geometry.elements)).elements:
        return bridge
    if any(_middle_line(merger).cantilever_lengths):
        merger.warnings.append("The bars of a deck with cantilevers are not read, nor held against the typed ones.")
        return bridge
    if bars.unread:
        merger.warnings.append(
            f"{counted(len(bars.unread), 'reinforcing element')} could not be read as bars, and none of them counts "
            f"in the deck: {listed(map(label, bars.unread), 3)}."
        )
    reading = _reading(bridge, site, merger, is_continuous)
    layers, found, outside = _layers(bars, reading)
    if not (len(found) or outside):
        return bridge
    read_across(reading, {face: layer.pieces for (is_along, face), layer in layers.items() if not is_along})
    read_along(reading, {face: layer.pieces for (is_along, face), layer in layers.items() if is_along})
    reading.hold_partial_layers(outside)
    if not len(found):
        return bridge
    _note_laps(layers, reading)
    _claim(bars, found, layers, reading)
    used = np.concatenate([found[:0], *(layers[key].pieces.bar for key in reading.whole)])
    _note_sizes(bars, used, merger)
    _read_strength(bars, used, reading)
    reading.explain()
    merger.sources |= {f"deck.{key}": _source(key, bars, layers, reading) for key in reading.taken}
    taken = merger.merge(Deck.model_construct(**reading.taken), Deck(), ("deck",))
    return edited(bridge, {f"deck.{key}": _completed(getattr(bridge.deck, key), taken, key) for key in reading.taken})


def _middle_line(merger: Merger) -> SuperstructureLine:
    """As the model shows it."""
    read = cast(Superstructure, merger.found.structure)
    return read.line(f"G{(read.girders or 1) // 2 + 1}")


def _source(key: str, bars: Reinforcement, layers: Mapping[tuple[bool, Face], Layer], reading: Reading) -> str:
    """The element that has the most of the bars which gave a key."""
    is_along = not key.endswith(("_bars", "_cover"))
    face: Face = "bottom" if key.startswith("bottom") else "top"
    pieces = layers[(is_along, face) if (is_along, face) in reading.whole else next(iter(reading.whole))].pieces
    if key == "overhang_bars":
        pieces = pieces.crossing(float(reading.site.lines[0]), developed=False)[0] or pieces
    return bars.elements[int(np.bincount(bars.lines.owners[pieces.bar]).argmax())].guid


def _completed(typed: Any, taken: Deck, key: str) -> Any:
    """A table of bars may be typed in part."""
    read = getattr(taken, key)
    return read if typed is None else defaulted(typed, dict(read))


def _reading(bridge: Superstructure, site: DeckSite, merger: Merger, is_continuous: bool) -> Reading:
    usual = defaulted(bridge, merger.usual).deck or Deck()
    measured = value_at(merger.found.structure, "deck") or Deck()
    whole = measured.structural_thickness or measured.thickness or site.thickest
    structural = usual.structural_thickness or usual.thickness or whole
    sacrificial = min(whole, usual.thickness or whole) - structural
    # Where the model shows no supports, its stations begin at the girders' ends and not at the typed bearings.
    spans = bridge.spans or tuple(site.spans)
    shift = max(sum(site.spans) - sum(spans), 0.0) / 2 if len(site.spans) == 1 else 0.0
    supports = np.cumsum([shift, *spans]) if len(site.spans) == 1 else np.cumsum([0.0, *site.spans])
    inner = dict(enumerate(supports[1:-1].tolist(), 2))
    joints = [at for number, at in inner.items() if not is_continuous or number in (bridge.joints or ())]
    hinges = _middle_line(merger).hinges or ()
    reaches = np.minimum(np.diff(supports)[:-1], np.diff(supports)[1:]).tolist()
    return Reading(
        site=site,
        typed=bridge.deck or Deck(),
        usual=usual,
        merger=merger,
        sacrificial=max(sacrificial, 0.0),
        structural=structural,
        shift=shift,
        ends=[0.0, *sorted([*joints, *hinges]), float(sum(site.spans))],
        piers={at: span for at, span in zip(inner.values(), reaches, strict=True) if at not in joints},
        counts_top_spacing=bridge.kind == "prestressed_bridge",
    )


def _layers(bars: Reinforcement, reading: Reading) -> DeckLayers:
    """Until it is known which bars are the deck's, the strongest steel of the model gives the development lengths."""
    strengths = yield_strengths(bars.elements, np.arange(len(bars.elements))) - {None}
    strength = reading.typed.bar_strength or max(filter(None, strengths), default=reading.usual.bar_strength)
    deck = reading.usual.model_copy(update={"bar_strength": strength})
    return layers_of(bars, reading.site, partial(development_lengths, deck), reading.ends)


def _note_laps(layers: Mapping[tuple[bool, Face], Layer], reading: Reading) -> None:
    for is_along, face in reading.whole:
        layer, key = layers[is_along, face], "bars" if is_along else f"{face}_bars"
        if laps := layer.short_laps:
            worst = min(laps, key=lambda lap: round(lap.length / lap.needed, 3))
            at = metres(float(reading.site.stations(reading.site.place(worst.point))))
            said = f"{counted(len(laps), 'short lap')} in the {face}, as of {worst.length:.0f} mm at {at}"
            reading.contradict(key, said, f"at least {worst.needed:.0f} mm", "the code's development length")
    if butted := [point for key in reading.whole for point in layers[key].butted]:
        at = metres(float(reading.site.stations(reading.site.place(butted[0]))))
        reading.merger.warnings.append(
            f"In {counted(len(butted), 'place')}, as at {at}, the deck's bars meet end to end with no lap; "
            "they are taken as coupled."
        )


def _claim(bars: Reinforcement, found: Ints, layers: Mapping[tuple[bool, Face], Layer], reading: Reading) -> None:
    """An element is checked with the deck if any of its bars lies in a layer that counts."""
    grades = np.zeros(len(bars.elements), dtype=np.intp)
    grades[bars.lines.owners[found]] = 1
    for key, layer in layers.items():
        np.maximum.at(grades, bars.lines.owners[layer.pieces.bar], 3 if key in reading.whole else 2)
    reasons: Sequence[str | None] = (None, f"{_NO_LAYER}, or in the place of others", _NOT_COUNTED, None)
    reading.merger.claims += [
        Claim(element.ref, DECK_BAR, "Deck", ("deck.",) * (grade == 3), reason=reasons[grade], minor=True)
        for element, grade in zip(bars.elements, grades.tolist(), strict=True)
        if grade
    ]


def _note_sizes(bars: Reinforcement, used: Ints, merger: Merger) -> None:
    for bar in used[bars.stated[used] > 0][:1].tolist():
        source = f"the NominalDiameter of {label(bars.elements[bars.lines.owners[bar]])}; the lesser is taken"
        drawn, stated = round(2 * float(bars.lines.radii[bar]), 2), float(bars.stated[bar])
        merger.contradict("deck.bar_diameter", None, drawn, stated, Dim.LENGTH, source)


def _read_strength(bars: Reinforcement, used: Ints, reading: Reading) -> None:
    owners, typed = np.unique(bars.lines.owners[used]), reading.typed.bar_strength
    strengths = yield_strengths(bars.elements, owners)
    least = min(filter(None, strengths), default=None)
    if fibre := fibre_material(bars.elements, owners):
        reading.merger.contradict("deck.bar_strength", None, fibre, "steel", Dim.NONE, "the checks of the deck")
    elif least and typed:
        if least < (1 - _SAME_GRADE) * typed:
            reading.merger.contradict("deck.bar_strength", None, least, typed, Dim.STRESS)
        elif least > (1 + _SAME_GRADE) * typed:
            reading.differ_safely("bar_strength", f"{least:.0f} MPa", f"{typed:.0f} MPa")
    elif least and None in strengths:
        reading.merger.warnings.append("Some of the deck's bars state no grade, so deck.bar_strength is not read.")
    elif least:
        reading.taken["bar_strength"] = least
