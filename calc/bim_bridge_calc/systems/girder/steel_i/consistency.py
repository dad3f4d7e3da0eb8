"""Where a bridge is at odds with itself. The analysis takes for granted that nothing here is found."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import cast

import numpy as np

from bim_bridge.model import Inconsistency, listed
from bim_bridge.model.girder import GirderBridge, Line
from bim_bridge.model.superstructure import Deck
from bim_bridge_calc.mechanics.beam import is_mechanism
from bim_bridge_calc.superstructure import Framing, girder_names
from bim_bridge_calc.superstructure.station_map import SAME_STATION, stations_in
from bim_bridge_calc.systems import edited
from ..consistency import (
    LONGEST_OVERRUN,
    added_load_problems,
    deck_problems,
    factor_problems,
    haunch_problems,
    list_problems,
    plan_problems,
    shown_length,
    span_problems,
    width_problems,
)
from .girder import SteelGirder, steel_analysis

_SHORTEST_PART = 100.0
_IN_THE_SLAB = 50.0  # Old decks are often cast round their top flanges, but not deeper than this.


def problems(bridge: GirderBridge) -> list[Inconsistency]:
    """Each group of tests relies on those before it."""
    for group in (list_problems, plan_problems, span_problems, _articulation, _contents):
        if found := list(group(bridge)):
            return list({(key, remedy): (key, cause, remedy) for key, cause, remedy in reversed(found)}.values())[::-1]
    return []


def _articulation(bridge: GirderBridge) -> Iterator[Inconsistency]:
    lines = Framing(bridge).lines
    for line in (line for line in lines if line.keys.spans and line.is_articulated):
        on = f"on {line.name}, " * any(line.name in own.girders and own.hinges is not None for own in bridge.lines)
        if any(0 < length < _SHORTEST_PART for length in line.keys.cantilever_lengths):
            yield "cantilevers", f"one is shorter than {shown_length(_SHORTEST_PART)}", "Give zero for none."
        faults = [(f"{on}the hinge at {shown_length(at)}", at) for at in line.hinges]
        if said := [text for text, at in faults if not 0 < at < line.length]:
            yield "hinges", f"{said[0]} is not between the end supports", "Give stations from the first bearing."
        elif said := [text for text, at in faults if np.abs(line.supports - at).min() < _SHORTEST_PART]:
            yield "hinges", f"{said[0]} is at a support", "List a support with no continuity under joints."
        elif (np.diff(line.hinges) < _SHORTEST_PART).any():
            yield "hinges", f"{on}two lie at the same place", "Give each hinge once."
        elif is_mechanism(line.supports, line.joints, line.hinges):
            stations = listed([shown_length(at) for at in line.hinges])
            remedy = "Each hinge needs a pier of its own to be continuous over: check hinges, joints and spans."
            yield "hinges", f"{on}those at {stations} make the girder a mechanism, which cannot stand", remedy
        splices = cast(Line, line.keys).splices or ()
        if said := [text for text, at in faults if any(abs(each.at - at) < _SHORTEST_PART for each in splices)]:
            yield "hinges", f"{said[0]} has a splice at it, which would pass moment", "Give one or the other."
    if len({(len(line.hinges), *(length > 0 for length in line.keys.cantilever_lengths)) for line in lines}) > 1:
        cause = "the girders differ in their number of hinges or cantilevers, though one deck joins them"
        yield "lines", cause, "Give every girder the same number."


def _contents(bridge: GirderBridge) -> Iterator[Inconsistency]:
    analysis = steel_analysis(edited(bridge, {"analysis.method": "line"}))
    girders = [SteelGirder.of(analysis, name) for name in girder_names(bridge)]
    yield from factor_problems(bridge)
    yield from deck_problems(bridge.deck or Deck())
    yield from width_problems(girders[0].line)
    yield from _pours(bridge)
    for girder in girders:
        yield from added_load_problems(girder.line)
        tests = (_segments, _stations, _losses, _attachments, _along_the_web, _forces)
        for key, cause, remedy in (problem for test in tests for problem in test(girder)):
            own = getattr(bridge.line(girder.name), key, None) != getattr(bridge, key, None) and hasattr(
                girder.keys, key
            )
            yield key, f"on {girder.name}, {cause}" if own else cause, remedy


def _pours(bridge: GirderBridge) -> Iterator[Inconsistency]:
    pours = sorted(bridge.pours or (), key=lambda pour: pour.start)
    if any(pour.to <= pour.start for pour in pours):
        yield "pours", "a pour ends before it begins", "Swap its from and to."
    elif pours and bridge.spans:
        before, after = bridge.line("G1").cantilever_lengths
        ends = [min(pours[0].start, -before), *(end for pour in pours for end in (pour.start, pour.to))]
        ends.append(max(ends[-1], sum(bridge.spans) + after))
        for end, start in zip(ends[::2], ends[1::2], strict=True):
            if abs(start - end) > SAME_STATION:
                cause = (
                    f"the deck from {shown_length(min(start, end))} is cast {'in no pour' if start > end else 'twice'}"
                )
                yield "pours", cause, "Let the pours cover the bridge once."
    if len({pour.stage is None for pour in pours}) > 1:
        yield "pours", "some pours have a stage and some do not", "Give a stage to all, or to none."


def _segments(girder: SteelGirder) -> Iterator[Inconsistency]:
    segments = girder.keys.segments or ()
    ends = [segment.to for segment in segments]
    before, after = girder.keys.cantilever_lengths
    if any(end <= start for start, end in pairwise([-before, *ends])) and (girder.keys.spans or len(ends) > 1):
        yield "segments", "they are out of order", "List them along the girder, each with the station where it ends."
    elif ends and girder.keys.spans and ends[-1] < girder.ends[1] - SAME_STATION:
        end = "tip of the cantilever" if after else "last bearing"
        cause = f"they stop at {shown_length(ends[-1])}, short of the {end} at {shown_length(girder.ends[1])}"
        yield "segments", cause, "Let the last one end there."
    for segment in segments:
        yield from haunch_problems("segments", segment)
        if segment.soffit == "parabolic" and segment.web and segment.end_web_depth is None:
            yield "segments", "a parabolic soffit has only one depth", "Give end_web_depth, or leave soffit out."
        if segment.web and (segment.end_web_depth or math.inf) < segment.web.thickness:
            yield "segments", "a web ends less deep than it is thick", "Check end_web_depth and its unit."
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
            if not girder.ends[0] - overrun <= station <= girder.ends[1] + overrun:
                at, length = shown_length(station), shown_length(girder.length)
                cause = f"the station {at} is off the girder, which is {length} long"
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


def _losses(girder: SteelGirder) -> Iterator[Inconsistency]:
    segments = girder.keys.segments or ()
    for loss in girder.keys.section_loss or ():
        if loss.to <= loss.start + SAME_STATION:
            yield "section_loss", "a length ends before it begins, or where it begins", "Check its from and to."
        for start, segment in zip([-np.inf, *(item.to for item in segments)], segments, strict=False):
            plate = getattr(segment, loss.plate)
            if plate and start < loss.to and loss.start < segment.to and loss.loss >= plate.thickness:
                yield "section_loss", f"nothing is left of the {loss.plate}", "Give the thickness lost, not that left."


def _attachments(girder: SteelGirder) -> Iterator[Inconsistency]:
    keys = girder.keys
    covers = sorted(keys.cover_plates or (), key=lambda each: (each.flange, each.start))
    if any(one.flange == other.flange and other.start < one.to - SAME_STATION for one, other in pairwise(covers)):
        yield (
            "cover_plates",
            "two overlap on one flange",
            "Give a stack as one plate, and its steps as fatigue_details.",
        )
    joints = girder.piece_ends[1:-1].tolist() if covers and keys.spans else []
    for at in (*joints, *(splice.at for splice in keys.splices or ())):
        if any(each.start + SAME_STATION < at < each.to - SAME_STATION for each in covers):
            cause = f"one runs across the splice or joint at {shown_length(at)}"
            yield "cover_plates", cause, "Give a plate for each side."
    segments = keys.segments or ()
    for start, segment in zip([-np.inf, *(item.to for item in segments)], segments, strict=False):
        haunch = girder.deck.haunch if segment.haunch is None else segment.haunch
        on_top = [x.thickness for x in covers if x.flange == "top" and x.start < segment.to and start < x.to]
        steel = max(on_top) + segment.top_flange.thickness if on_top and segment.top_flange else 0.0
        if haunch is not None and steel - haunch > _IN_THE_SLAB:
            yield (
                "cover_plates",
                "one stands deep in the slab",
                "Check its size; the haunch is from the top of the web.",
            )


def _along_the_web(girder: SteelGirder) -> Iterator[Inconsistency]:
    keys = girder.keys
    for soffit in (each for each in girder.section.soffits if each.first):
        places = [(x.depth or 0.0, at) for x in keys.fatigue_details or () for at in x.at]
        if any(soffit.start <= at <= soffit.end and depth > soffit.depth(at) + SAME_STATION for depth, at in places):
            yield "fatigue_details", "one lies below the web", "Give its depth from the top of the web."
        for each in keys.longitudinal_stiffeners or ():
            start, end = max(each.start, soffit.start), min(each.to, soffit.end)
            least = min(soffit.depth(start), soffit.depth(end))
            if end - start > SAME_STATION and not 0 < each.depth_in(least) < least:
                cause = f"one lies outside the web, which is {shown_length(least)} deep"
                yield "longitudinal_stiffeners", cause, "Check its depth, which is from the top of the web, or height."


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
            if (
                np.abs(
                    girder.supports[(girder.supports > girder.ends[0]) & (girder.supports < girder.ends[1])] - station
                ).min(initial=np.inf)
                > SAME_STATION
            ):
                yield "forces", f"the {kind} at {shown_length(station)} is given twice", "Give only a pier twice."
    for row in rows if girder.keys.spans else ():
        if row.reaction and np.abs(girder.supports - row.at).min() > SAME_STATION:
            yield "forces", f"there is a reaction at {shown_length(row.at)}, but no support", "Check the station."
