"""Where a bridge is at odds with itself. The analysis takes for granted that nothing here is found."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from bim_bridge.model import Dim, Inconsistency, Quantity, format_quantity
from bim_bridge.model.girder import GirderBridge, Segment
from bim_bridge.model.superstructure import Deck
from bim_bridge_calc.superstructure import girder_names
from bim_bridge_calc.superstructure.station_map import SAME_STATION, girder_spans, stations_in
from ..aashto.editions import EDITIONS
from .girder import SteelGirder, steel_analysis

LONGEST_OVERRUN = 1500.0
"""How far a girder, and what is fixed to it, may run past an end bearing."""
_SHORTEST_SPAN = 100.0
_STEEPEST_SKEW = math.radians(85)
_SLACK = 25.0
_ROUNDED = 0.01  # A share may be typed to two decimals.


def problems(bridge: GirderBridge) -> list[Inconsistency]:
    """Each group of tests relies on those before it."""
    for group in (_lists, _spans, _contents):
        if found := list(group(bridge)):
            return list({(key, remedy): (key, cause, remedy) for key, cause, remedy in reversed(found)}.values())[::-1]
    return []


def _shown(length: float) -> str:
    metres, feet = (format_quantity(Quantity(length, Dim.DISTANCE), units) for units in ("si", "us"))
    return f"{metres} ({feet})"


def _lists(bridge: GirderBridge) -> Iterator[Inconsistency]:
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


def _spans(bridge: GirderBridge) -> Iterator[Inconsistency]:
    for name in girder_names(bridge):
        if min(girder_spans(bridge, name) or (math.inf,)) < _SHORTEST_SPAN:
            yield "skew", f"two supports meet or cross before they reach {name}", "Check the skews and their signs."


def _contents(bridge: GirderBridge) -> Iterator[Inconsistency]:
    analysis = steel_analysis(bridge)
    girders = [SteelGirder.of(analysis, name) for name in girder_names(bridge)]
    yield from _factors(bridge)
    yield from _deck(bridge.deck or Deck())
    yield from _widths(girders[0])
    yield from _pours(bridge)
    for girder in girders:
        yield from _added_loads(girder)
        for key, cause, remedy in (*_segments(girder), *_stations(girder), *_losses(girder), *_forces(girder)):
            own = getattr(bridge.line(girder.name), key, None) != getattr(bridge, key, None) and hasattr(
                girder.keys, key
            )
            yield key, f"on {girder.name}, {cause}" if own else cause, remedy


def _factors(bridge: GirderBridge) -> Iterator[Inconsistency]:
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


def _deck(deck: Deck) -> Iterator[Inconsistency]:
    if deck.thickness and deck.structural_thickness and deck.structural_thickness > deck.thickness + 0.5:
        yield "deck.structural_thickness", "it is more than the whole thickness", "Give at most deck.thickness."
    yield from _haunches("deck.greatest_haunch", deck)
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


def _haunches(key: str, keys: Deck | Segment) -> Iterator[Inconsistency]:
    if keys.haunch is not None and keys.greatest_haunch is not None and keys.greatest_haunch < keys.haunch - 0.5:
        yield key, "greatest_haunch is less than haunch", "Give the least as haunch, and the greatest beside it."


def _widths(girder: SteelGirder) -> Iterator[Inconsistency]:
    bridge, across = girder.bridge, girder.cross_section
    if not (bridge.girders and bridge.overhang and (bridge.spacing or bridge.girders == 1)):
        return
    if across.room <= 0:
        yield "overhang", "the barriers and sidewalks leave no room for a roadway", "Check their widths and the deck's."
    elif bridge.roadway and bridge.roadway > across.room + _SLACK:
        cause = f"it is {_shown(bridge.roadway)} wide, but the deck has room for {_shown(across.room)}"
        yield "roadway", cause, "Check it against spacing, overhang, barriers and sidewalks."


def _pours(bridge: GirderBridge) -> Iterator[Inconsistency]:
    pours = sorted(bridge.pours or (), key=lambda pour: pour.start)
    if any(pour.to <= pour.start for pour in pours):
        yield "pours", "a pour ends before it begins", "Swap its from and to."
    elif pours and bridge.spans:
        ends = [min(pours[0].start, 0.0), *(end for pour in pours for end in (pour.start, pour.to))]
        ends.append(max(ends[-1], sum(bridge.spans)))
        for end, start in zip(ends[::2], ends[1::2], strict=True):
            if abs(start - end) > SAME_STATION:
                cause = f"the deck from {_shown(min(start, end))} is cast {'in no pour' if start > end else 'twice'}"
                yield "pours", cause, "Let the pours cover the bridge once."
    if len({pour.stage is None for pour in pours}) > 1:
        yield "pours", "some pours have a stage and some do not", "Give a stage to all, or to none."


def _segments(girder: SteelGirder) -> Iterator[Inconsistency]:
    segments = girder.keys.segments or ()
    ends = [segment.to for segment in segments]
    if any(end <= start for start, end in pairwise([0.0, *ends])) and (girder.keys.spans or len(ends) > 1):
        yield "segments", "they are out of order", "List them along the girder, each with the station where it ends."
    elif ends and girder.keys.spans and ends[-1] < girder.length - SAME_STATION:
        cause = f"they stop at {_shown(ends[-1])}, short of the last bearing at {_shown(girder.length)}"
        yield "segments", cause, "Let the last one end there."
    for segment in segments:
        yield from _haunches("segments", segment)
        flanges = [plate for plate in (segment.top_flange, segment.bottom_flange) if plate]
        if segment.web and any(flange.width < segment.web.thickness for flange in flanges):
            yield "segments", "a flange is narrower than the web is thick", "Check the sizes and their units."


def _stations(girder: SteelGirder) -> Iterator[Inconsistency]:
    if not girder.keys.spans:
        return
    places = {key: stations_in(girder.keys, key) for key, _ in girder.keys}
    places["deck.bars"] = stations_in(girder.deck, "bars")
    places["pours"] = [station for pour in girder.line.pours for station in (pour.start, pour.to)]
    for key, stations in places.items():
        overrun = {"forces": SAME_STATION, "splices": -SAME_STATION}.get(key, LONGEST_OVERRUN)
        for station in stations:
            if not -overrun <= station <= girder.length + overrun:
                cause = f"the station {_shown(station)} is off the girder, which is {_shown(girder.length)} long"
                yield key, cause, "Give stations from the girder's first bearing."
    for key, items in (
        ("bearing_stiffeners", girder.keys.bearing_stiffeners),
        ("hold_downs", girder.bridge.hold_downs),
    ):
        number = max((number for item in items or () for number in item.supports or ()), default=0)
        if number > len(girder.supports):
            yield key, f"there is no support {number}", f"Count them from 1 to {len(girder.supports)}."
    if (np.diff(sorted(splice.at for splice in girder.keys.splices or ())) <= SAME_STATION).any():
        yield "splices", "two lie at the same station", "Give each splice once."
    zones = girder.keys.studs.zones if girder.keys.studs else None
    if any(after.to <= before.to for before, after in pairwise(zones or ())):
        yield "studs", "the zones are out of order", "List them along the girder, each with the station where it ends."


def _added_loads(girder: SteelGirder) -> Iterator[Inconsistency]:
    for load in girder.line.added_loads if girder.keys.spans else ():
        stations = [station for station in (load.at, load.start, load.to) if station is not None]
        off = [station for station in stations if not -LONGEST_OVERRUN <= station <= girder.length + LONGEST_OVERRUN]
        if load.to is None and load.start is not None and load.start >= girder.length:
            off.append(load.start)
        if load.start is None and load.to is not None and load.to <= 0:
            off.append(load.to)
        if off:
            cause = f"the load at {_shown(off[0])} is off {girder.name}, which is {_shown(girder.length)} long"
            yield "added_loads", cause, "Give stations from the girder's first bearing."


def _losses(girder: SteelGirder) -> Iterator[Inconsistency]:
    segments = girder.keys.segments or ()
    for loss in girder.keys.section_loss or ():
        if loss.to <= loss.start + SAME_STATION:
            yield "section_loss", "a length ends before it begins, or where it begins", "Check its from and to."
        for start, segment in zip([0.0, *(item.to for item in segments)], segments, strict=False):
            plate = getattr(segment, loss.plate)
            if plate and start < loss.to and loss.start < segment.to and loss.loss >= plate.thickness:
                yield "section_loss", f"nothing is left of the {loss.plate}", "Give the thickness lost, not that left."


def _forces(girder: SteelGirder) -> Iterator[Inconsistency]:
    rows = girder.keys.forces or ()
    for effects in (effects for row in rows for effects in (row.moment, row.shear, row.reaction) if effects):
        for most, least in ((effects.live_max, effects.live_min), (effects.fatigue_max, effects.fatigue_min)):
            if most is not None and least is not None and most < least:
                yield "forces", "a greatest live load effect is below the least", "Give both with their signs."
    for kind in ("moment", "shear", "reaction"):
        stations = np.sort([row.at for row in rows if getattr(row, kind)])
        if (stations[2:] - stations[:-2] <= SAME_STATION).any():
            yield "forces", "a station is given more than twice", "Give it once, or once for each side."
        for station in stations[1:][np.diff(stations) <= SAME_STATION] if girder.keys.spans else ():
            if np.abs(girder.supports[1:-1] - station).min(initial=np.inf) > SAME_STATION:
                yield "forces", f"the {kind} at {_shown(station)} is given twice", "Give only a pier twice."
    for row in rows if girder.keys.spans else ():
        if row.reaction and np.abs(girder.supports - row.at).min() > SAME_STATION:
            yield "forces", f"there is a reaction at {_shown(row.at)}, but no support", "Check the station."
