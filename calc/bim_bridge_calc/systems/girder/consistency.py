"""Where the layout, the deck or the loads of a girder bridge of any type are at odds with each other."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from bim_bridge.model import Dim, Inconsistency, Quantity, format_quantity
from bim_bridge.model.superstructure import Deck, Superstructure
from bim_bridge_calc.core import CannotCheckError
from bim_bridge_calc.superstructure import DeckCrossSection, Framing, GirderLine, girder_names, girder_spans
from .aashto.editions import EDITIONS

LONGEST_OVERRUN = 1500.0
"""How far a girder, and what is fixed to it, may run past an end bearing."""
_SHORTEST_SPAN = 100.0
_STEEPEST_SKEW = math.radians(85)
_TIGHTEST = 1.0  # The least radius, in widths between the outer girders.
_SLACK = 25.0
_ROUNDED = 0.01  # A share may be typed to two decimals.


def shown_length(length: float) -> str:
    metres, feet = (format_quantity(Quantity(length, Dim.DISTANCE), units) for units in ("si", "us"))
    return f"{metres} ({feet})"


def list_problems(bridge: Superstructure) -> Iterator[Inconsistency]:
    names = girder_names(bridge)
    for line in bridge.lines:
        for name in line.girders if bridge.girders else ():
            if name not in names:
                yield "lines", f'there is no girder "{name}"', f"Name girders from G1 to {names[-1]}."
        if not line.girders:
            yield "lines", "an entry names no girder", 'Give it a list such as girders = ["G1"].'
    for number, load in enumerate(bridge.added_loads or (), 1):
        if load.girders == ():
            yield "added_loads", f"entry {number} names no girder", "List its girders, or leave the key out for all."
        for name in load.girders or () if bridge.girders else ():
            if name not in names:
                cause = f'entry {number} is on "{name}", but there is no such girder'
                yield "added_loads", cause, f"Name girders from G1 to {names[-1]}."
    counts = {len(spans) for spans in (bridge.spans, *(line.spans for line in bridge.lines)) if spans}
    if len(counts) > 1:
        yield "lines", "the girders do not all have the same number of spans", "Give each one length for every span."
    spans = max(counts, default=None)
    for key, values, count, what in (
        ("spacing", bridge.spacing, bridge.girders and bridge.girders - 1, "bay"),
        ("overhang", bridge.overhang, 2, "side"),
        ("skew", bridge.skew, spans and spans + 1, "support"),
    ):
        if values is not None and len(values) not in (1, len(values) or 1 if count is None else count):
            yield key, f"there are {len(values)} values", f"Give one value, or one for each {what} ({count})."
    if any(abs(skew) > _STEEPEST_SKEW for skew in bridge.skew or ()):
        yield "skew", "a support lies almost along the bridge", "Give the angle from square: 0 deg is a square support."
    for number in bridge.joints or ():
        if spans and not 1 < number <= spans:
            yield "joints", f"support {number} is not an inner one", "Count the supports from 1 at the start."


def plan_problems(bridge: Superstructure) -> Iterator[Inconsistency]:
    if bridge.radius and bridge.curves:
        yield "curves", "radius is given too", "Give one radius, or the list of curves."
    for key, stations in (
        ("curves", [x.to for x in bridge.curves or ()]),
        ("flares", [x.at for x in bridge.flares or ()]),
    ):
        if any(after <= before for before, after in pairwise([0.0, *stations])):
            yield key, "they are out of order", "List them along the bridge, with stations above zero."
            return
    if bridge.curves and bridge.spans:
        *before, last = (curve.to for curve in bridge.curves)
        if not max(before, default=0.0) < (length := sum(bridge.spans)) <= last + LONGEST_OVERRUN:
            yield (
                "curves",
                f"the last does not hold the end of the bridge, at {shown_length(length)}",
                "Let it end there.",
            )
    if (bridge.is_curved or bridge.flares) and not bridge.spans and any(line.spans for line in bridge.lines):
        yield "spans", "only the girders' own are given", "Give those of the centre line too."
    for flare in bridge.flares or ():
        for values, count in ((flare.spacing, bridge.girders and bridge.girders - 1), (flare.overhang, 2)):
            if values is not None and count is not None and len(values) not in (1, count):
                yield "flares", f"one has {len(values)} values", "Give one, or one for each bay and each side."
                return
    radii = [abs(radius) for radius in (bridge.radius, *(each.radius for each in bridge.curves or ())) if radius]
    if (
        radii
        and bridge.girders
        and bridge.spacing
        and min(radii) < _TIGHTEST * np.ptp(DeckCrossSection(bridge).girders)
    ):
        yield "curves" if bridge.curves else "radius", "it is less than the bridge is wide", "Check it and its unit."
    names, supports = bridge.girder_names, len(bridge.spans or ()) + 1
    for entry in bridge.bearings or ():
        for name in set(entry.girders or ()) - set(names) if names else ():
            yield "bearings", f'there is no girder "{name}"', f"Name girders from G1 to {names[-1]}."
        if bridge.spans and (number := max(entry.supports or (0,))) > supports:
            yield "bearings", f"there is no support {number}", f"Count them from 1 to {supports}."
        if bridge.spans and (number := max(entry.spans or (0,))) >= supports:
            yield "bearings", f"there is no span {number}", f"Count them from 1 to {supports - 1}."
        if () in (entry.girders, entry.supports, entry.spans):
            yield "bearings", "an entry has an empty list, and so is for no bearing", "Leave the key out to mean all."
        if entry.diameter and (entry.length or entry.width):
            yield "bearings", "a pad has a diameter, and a length or a width too", "Give one or the other."
    for frame in (bridge.bracing and bridge.bracing.frames) or ():
        if names and frame.bay >= len(names):
            yield "bracing.frames", f"there is no bay {frame.bay}", f"Count them from 1 to {len(names) - 1}."


def span_problems(bridge: Superstructure) -> Iterator[Inconsistency]:
    for name in girder_names(bridge):
        if min(girder_spans(bridge, name) or (math.inf,)) < _SHORTEST_SPAN:
            yield "skew", f"two supports meet or cross before they reach {name}", "Check the skews and their signs."


def factor_problems(bridge: Superstructure) -> Iterator[Inconsistency]:
    if bridge.load_modifier is not None and not 0.95 <= bridge.load_modifier <= 2:
        yield (
            "load_modifier",
            f"it is {bridge.load_modifier:g}",
            "Give one from 0.95, the least that 1.3.2 allows, to 2.",
        )
    share, count = bridge.construction and bridge.construction.bracket_share, bridge.girders or 0
    if share and count > 2 and share < 2 / count - _ROUNDED:
        yield (
            "construction.bracket_share",
            f"it is {share:g}, less than if all {count} girders shared both rows of brackets equally",
            f"Give from {2 / count:.2f} to 1.",
        )
    for row in (bridge.owner and bridge.owner.load_factors) or ():
        if bridge.code and row.combination not in (known := EDITIONS[bridge.code].combinations):
            yield "owner.load_factors", f"{bridge.code} has no {row.combination}", f"Use one of {', '.join(known)}."
        if "Fatigue" in row.combination and any((row.dc_max, row.dc_min, row.dw_max, row.dw_min, row.wind)):
            yield "owner.load_factors", f"{row.combination} has live load alone", "Give it only the key live."


def deck_problems(deck: Deck) -> Iterator[Inconsistency]:
    if deck.thickness and deck.structural_thickness and deck.structural_thickness > deck.thickness + 0.5:
        yield "deck.structural_thickness", "it is more than the whole thickness", "Give at most deck.thickness."
    yield from haunch_problems("deck.greatest_haunch", deck)
    if deck.modular_ratio is not None and not 3 <= deck.modular_ratio <= 20:
        yield "deck.modular_ratio", f"it is {deck.modular_ratio:g}", "Give the short-term ratio n, from 3 to 20."
    if deck.unit_weight is not None and deck.unit_weight < 1e-5:
        yield "deck.unit_weight", "it is lighter than any structural concrete", "Check the number and its unit."
    thickness = deck.structural_thickness or deck.thickness
    for layer in deck.bars or ():
        if thickness and layer.depth >= thickness:
            yield "deck.bars", "a layer lies below the slab", "Give its depth from the top of the structural slab."
        if layer.start is not None and layer.to is not None and layer.to <= layer.start:
            yield "deck.bars", "a layer ends before it begins", "Swap its from and to."


def haunch_problems(key: str, keys: Any) -> Iterator[Inconsistency]:
    if keys.haunch is not None and keys.greatest_haunch is not None and keys.greatest_haunch < keys.haunch - 0.5:
        yield key, "greatest_haunch is less than haunch", "Give the least as haunch, and the greatest beside it."


def width_problems(girder: GirderLine) -> Iterator[Inconsistency]:
    bridge, across = girder.bridge, girder.cross_section
    if not (bridge.girders and bridge.overhang and (bridge.spacing or bridge.girders == 1)):
        return
    if across.room <= 0:
        yield "overhang", "the barriers and sidewalks leave no room for a roadway", "Check their widths and the deck's."
    elif bridge.roadway and bridge.roadway > across.room + _SLACK:
        cause = f"it is {shown_length(bridge.roadway)} wide, but the deck has room for {shown_length(across.room)}"
        yield "roadway", cause, "Check it against spacing, overhang, barriers and sidewalks."
    elif bridge.medians and not bridge.flares:
        yield from _median_problems(across)


def _median_problems(across: DeckCrossSection) -> Iterator[Inconsistency]:
    try:
        kerbs = across.kerbs
    except CannotCheckError:
        kerbs = across.edges
    faces = [kerbs[0], *(at + side * each.width / 2 for at, each in across.medians for side in (-1, 1)), kerbs[1]]
    remedy = "Check each width, and each offset from the centre line."
    if (np.diff(faces) < -_SLACK).any():
        yield "medians", "one stands outside the roadway, or in another", remedy
    elif not across.roadways(kerbs, 0.0):
        yield "medians", "they leave no room for a truck", remedy


def added_load_problems(girder: GirderLine) -> Iterator[Inconsistency]:
    for load in girder.added_loads if girder.keys.spans else ():
        stations = [station for station in (load.at, load.start, load.to) if station is not None]
        first, last = girder.ends
        off = [station for station in stations if not first - LONGEST_OVERRUN <= station <= last + LONGEST_OVERRUN]
        if load.to is None and load.start is not None and load.start >= last:
            off.append(load.start)
        if load.start is None and load.to is not None and load.to <= first:
            off.append(load.to)
        if off:
            cause = (
                f"the load at {shown_length(off[0])} is off {girder.name}, which is {shown_length(girder.length)} long"
            )
            yield "added_loads", cause, "Give stations from the girder's first bearing."


def layout_problems(bridge: Superstructure) -> list[Inconsistency]:
    """All of the above. Each group of tests relies on those before it."""
    if found := list(list_problems(bridge)) or list(plan_problems(bridge)) or list(span_problems(bridge)):
        return found
    lines = Framing(bridge).lines
    found = [*factor_problems(bridge), *deck_problems(bridge.deck or Deck()), *width_problems(lines[0])]
    return found + [problem for line in lines for problem in added_load_problems(line)]
