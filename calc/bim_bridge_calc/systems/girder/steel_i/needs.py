"""The keys that the analysis lacks, each with a typical value."""

import math
from collections.abc import Iterator

import numpy as np

from bim_bridge.model.girder.bridge import GirderBridge
from bim_bridge.model.structure import Missing
from bim_bridge.model.superstructure.deck import Deck
from bim_bridge.model.superstructure.loads import Loads
from bim_bridge_calc.codes.aashto.editions import NEWEST
from bim_bridge_calc.core.check_log import CannotCheckError
from bim_bridge_calc.superstructure.framing import DeckCrossSection, girder_names, supports_of
from bim_bridge_calc.superstructure.stations import PLATES
from bim_bridge_calc.systems.girder.steel_i.section import Sections, steel_of

_SEGMENTS = '[{ to = "30 m", top_flange = "400 x 25 mm", web = "1300 x 14 mm", bottom_flange = "500 x 35 mm" }]'
_BARRIERS = (
    '[{{ side = "both", weight = "7 kN/m", width = "{width:.0f} mm", height = "1070 mm", '
    'centroid = "{centroid:.0f} mm" }}]'
)
_BARRIER_CENTROID = 0.4
"""As a part of its width, for a barrier with a sloping face."""
_BARRIER_WIDTH, _BARRIER_WEIGHT, _SIDEWALK_PRESSURE = 450.0, 7.0, 4.8e-3
_BRACE_SPACING = 7000.0
_BARS = ((0.0070, 0.35), (0.0035, 0.75))
"""Each layer's area and depth, as parts of the slab's."""


def needs(bridge: GirderBridge) -> Iterator[Missing]:
    girders = [Sections(bridge, name) for name in girder_names(bridge)]
    analysed = [girder for girder in girders if not girder.line.forces]
    if bridge.code is None:
        yield Missing("code", f'"{NEWEST}"')
    yield from _shape(bridge, girders)
    yield from _materials(bridge, girders)
    if analysed:
        yield from _dead_loads(bridge, [girder.line.loads or Loads() for girder in analysed])
    yield from _roadway(bridge)
    if bridge.pours is None and any(map(_is_continuous, analysed)):
        yield Missing("pours", "[]", "The order of the deck pours; an empty list casts the deck in one pour.")


def _is_continuous(girder: Sections) -> bool:
    return bool(girder.line.spans and girder.continuous.any())


def _shape(bridge: GirderBridge, girders: list[Sections]) -> Iterator[Missing]:
    spans = girders[0].line.spans
    if any(not girder.line.spans for girder in girders):
        yield Missing("spans", '["30 m"]', typical=False)
    if bridge.girders is None:
        yield Missing("girders", "4", typical=False)
    if bridge.spacing is None and bridge.girders != 1:
        yield Missing("spacing", '"3 m"', typical=False)
    plates = [[getattr(item, key) for item in girder.line.segments or () for key in PLATES] for girder in girders]
    if any(not each or None in each for each in plates):
        yield Missing("segments", _SEGMENTS, typical=False)
    if bridge.overhang is None:
        usual = 0.35 * bridge.spacing[0] if bridge.spacing else 1000.0
        width = np.ptp(DeckCrossSection(bridge).girders) if bridge.girders and bridge.spacing else math.inf
        yield Missing("overhang", f'"{max(usual, ((bridge.roadway or 0) - width) / 2 + _BARRIER_WIDTH):.0f} mm"')
    if bridge.skew is None:
        yield Missing("skew", '"0 deg"')
    if spans and any(girder.line.cross_frames is None for girder in girders):
        spans = bridge.spans or spans
        bays = [span / count for span in spans for count in [math.ceil(span / _BRACE_SPACING)] for _ in range(count)]
        yield Missing("cross_frames", "[" + ", ".join(f'"{x / 1e3:.3f} m"' for x in supports_of(bays)) + "]")


def _materials(bridge: GirderBridge, girders: list[Sections]) -> Iterator[Missing]:
    deck, segments = bridge.deck or Deck(), [item for girder in girders for item in girder.line.segments or ()]
    plates = [plate for segment in segments for key in PLATES if (plate := getattr(segment, key))]
    if any(steel_of(plate, bridge.steel).yield_at(plate.thickness) is None for plate in plates) or not (
        plates or bridge.steel
    ):
        yield Missing("steel.yield_strength", '"345 MPa"')
    if deck.thickness is None:
        yield Missing("deck.thickness", f'"{max(deck.structural_thickness or 0, 220):.0f} mm"')
    if deck.haunch is None and (not segments or any(segment.haunch is None for segment in segments)):
        thickest = max((segment.top_flange.thickness for segment in segments if segment.top_flange), default=25)
        yield Missing("deck.haunch", f'"{thickest + 25:.0f} mm"')
    if deck.strength is None:
        yield Missing("deck.strength", '"28 MPa"')
    if bridge.composite and any(map(_is_continuous, girders)):
        if deck.bars is None:
            t = deck.structural_thickness or deck.thickness or 220
            layers = (f'{{ area = "{t * part:.2f} mm2/mm", depth = "{t * at:.0f} mm" }}' for part, at in _BARS)
            yield Missing("deck.bars", f"[{', '.join(layers)}]")
        if deck.bar_strength is None and deck.bars != ():
            yield Missing("deck.bar_strength", '"420 MPa"')


def _dead_loads(bridge: GirderBridge, loads: list[Loads]) -> Iterator[Missing]:
    if any(each.dc1 is None and each.forms is None for each in loads):
        yield Missing("loads.forms", '"0.72 kPa"')
    if any(each.dc1 is None and each.details is None for each in loads):
        yield Missing("loads.details", '"0.4 kN/m"')
    if any(each.dw is None and each.wearing_surface is None for each in loads):
        yield Missing("loads.wearing_surface", '"1.2 kPa"')
    if all(each.dc2 is not None for each in loads):
        return
    if bridge.barriers is None:
        width = _room_for_a_barrier(bridge)
        yield Missing("barriers", _BARRIERS.format(width=width, centroid=_BARRIER_CENTROID * width))
    elif any(item.weight is None for items in (bridge.barriers, bridge.sidewalks or ()) for item in items):
        weights = [(item.weight or _BARRIER_WEIGHT, item.side) for item in bridge.barriers]
        weights += [(item.weight or _SIDEWALK_PRESSURE * item.width, item.side) for item in bridge.sidewalks or ()]
        total = sum(weight * (2 if side == "both" else 1) for weight, side in weights)
        purpose = "The weight of the barriers and sidewalks on each girder, as not all of them give their own."
        yield Missing("loads.dc2", f'"{total / (bridge.girders or 1):.2f} kN/m"', purpose)


def _room_for_a_barrier(bridge: GirderBridge) -> float:
    try:
        across = DeckCrossSection(bridge)
        return min(_BARRIER_WIDTH, max(math.floor((across.room - across.roadway) / 2), 0))
    except CannotCheckError:
        return _BARRIER_WIDTH


def _roadway(bridge: GirderBridge) -> Iterator[Missing]:
    across = DeckCrossSection(bridge)
    try:
        _ = across.sidewalks
    except CannotCheckError:
        if bridge.sidewalks is None:
            yield Missing("sidewalks", "[]")
    if bridge.roadway is None and None in across.barrier_widths:
        try:
            width = across.room - _BARRIER_WIDTH * across.barrier_widths.count(None)
        except CannotCheckError:
            yield Missing("roadway", '"10 m"', typical=False)
        else:
            yield Missing("roadway", f'"{max(width, across.room / 2) / 1e3:.3f} m"')
