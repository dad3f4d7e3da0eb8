"""The keys that the analysis of any girder type lacks, each with a typical value."""

import math
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from bim_bridge.model import Missing, as_toml
from bim_bridge.model.superstructure import Deck, Loads, Superstructure
from bim_bridge_calc.core import CannotCheckError
from bim_bridge_calc.superstructure import DeckCrossSection, GirderLine, supports_of
from bim_bridge_calc.superstructure.analysis.base import Analysis
from bim_bridge_calc.systems import absent
from .bearings.needs import for_refinement
from .editions import NEWEST
from .frame_needs import frame_needs

_BARRIERS = (
    '[{{ side = "both", weight = "7 kN/m", width = "{width:.0f} mm", height = "1070 mm", '
    'centroid = "{centroid:.0f} mm" }}]'
)
_BARRIER_CENTROID = 0.4  # The centroid as a share of the width, for a barrier with a sloping face.
_BARRIER_WIDTH, _BARRIER_WEIGHT, _SIDEWALK_PRESSURE = 450.0, 7.0, 4.8e-3
_BRACE_SPACING = 7000.0
_BARS = ((0.0070, 0.35), (0.0035, 0.75))  # Each layer's area and depth, as parts of the slab's.


def analysis_needs(
    analysis: Analysis, shape: Iterable[Missing], materials: Iterable[Missing], haunch: Iterable[Missing]
) -> Iterator[Missing]:
    """The girder type says what its own ``shape``, ``materials`` and ``haunch`` lack."""
    bridge, lines = analysis.framing.bridge, analysis.framing.lines
    deck, loaded = bridge.deck or Deck(), [line for line in lines if analysis.applies_loads(line.name)]
    yield from absent(bridge, {"code": f'"{NEWEST}"'})
    yield from absent([line.keys for line in lines], {"spans": '["30 m"]'}, typical=False)
    yield from absent(bridge, {"girders": "4"} | ({} if bridge.girders == 1 else {"spacing": '"3 m"'}), typical=False)
    yield from (*shape, *_plan(bridge, lines), *materials)
    yield from absent(bridge, {"deck.thickness": f'"{max(deck.structural_thickness or 0, 220):.0f} mm"'})
    yield from (*haunch, *absent(bridge, {"deck.strength": '"28 MPa"'}))
    if bridge.composite and any(map(_is_continuous, lines)):
        t = deck.structural_thickness or deck.thickness or 220
        layers = ", ".join(f'{{ area = "{t * part:.2f} mm2/mm", depth = "{t * at:.0f} mm" }}' for part, at in _BARS)
        yield from absent(
            bridge, {"bars": f"[{layers}]"} | ({} if deck.bars == () else {"bar_strength": '"420 MPa"'}), "deck."
        )
    if loaded:
        yield from _dead_loads(bridge, [line.loads for line in loaded])
    yield from _roadway(bridge)
    if bridge.is_curved and loaded:
        yield from absent(bridge, {"traffic.design_speed": '"60 km/h"'}, purpose="centrifugal force")
    if analysis.is_refined:
        yield from frame_needs(analysis, "The cross-frames, for the refined analysis.")
    yield from for_refinement(analysis)
    if any(map(_is_continuous, loaded)):
        purpose = "The order of the deck pours; an empty list casts the deck in one pour."
        yield from absent(bridge, {"pours": "[]"}, purpose=purpose)


def _is_continuous(line: GirderLine) -> bool:
    return bool(line.keys.spans and line.continuous.any())


def _plan(bridge: Superstructure, lines: Sequence[GirderLine]) -> Iterator[Missing]:
    usual = 0.35 * bridge.spacing[0] if bridge.spacing else 1000.0
    width = np.ptp(DeckCrossSection(bridge).girders) if bridge.girders and bridge.spacing else math.inf
    overhang = max(usual, ((bridge.roadway or 0) - width) / 2 + _BARRIER_WIDTH)
    yield from absent(bridge, {"overhang": f'"{overhang:.0f} mm"', "skew": '"0 deg"'})
    if lines[0].keys.spans:
        spans = bridge.spans or lines[0].keys.spans
        bays = [span / count for span in spans for count in [math.ceil(span / _BRACE_SPACING)] for _ in range(count)]
        braces = sorted({*supports_of(bays).tolist(), *lines[0].hinges, *lines[0].tips})
        stations = ", ".join(f'"{x / 1e3:.3f} m"' for x in braces)
        yield from absent([line.keys for line in lines], {"cross_frames": f"[{stations}]"})


def _dead_loads(bridge: Superstructure, loads: list[Loads]) -> Iterator[Missing]:
    if any(each.dc1 is None and each.forms is None for each in loads):
        yield Missing("loads.forms", '"0.72 kPa"')
    if any(each.dc1 is None and each.details is None for each in loads):
        yield Missing("loads.details", '"0.4 kN/m"')
    if any(each.dw is None and each.wearing_surface is None for each in loads):
        yield Missing("loads.wearing_surface", '"1.2 kPa"')
    if all(each.dc2 is not None for each in loads):
        return
    if any(each.weight is None for each in bridge.medians or ()):
        weighed = tuple(x.model_copy(update={"weight": x.weight or _BARRIER_WEIGHT}) for x in bridge.medians or ())
        yield Missing("medians", as_toml(weighed), "The median barriers, each with its weight.", typical=False)
    if bridge.barriers is None:
        width = _room_for_a_barrier(bridge)
        yield Missing("barriers", _BARRIERS.format(width=width, centroid=_BARRIER_CENTROID * width))
    elif any(item.weight is None for items in (bridge.barriers, bridge.sidewalks or ()) for item in items):
        weights = [(item.weight or _BARRIER_WEIGHT, item.side) for item in bridge.barriers]
        weights += [(item.weight or _SIDEWALK_PRESSURE * item.width, item.side) for item in bridge.sidewalks or ()]
        total = sum(weight * (2 if side == "both" else 1) for weight, side in weights)
        purpose = "The weight of the barriers and sidewalks on each girder, as not all of them give their own."
        yield Missing("loads.dc2", f'"{total / (bridge.girders or 1):.2f} kN/m"', purpose)


def _room_for_a_barrier(bridge: Superstructure) -> float:
    try:
        across = DeckCrossSection(bridge)
        return min(_BARRIER_WIDTH, max(math.floor((across.room - across.roadway) / 2), 0))
    except CannotCheckError:
        return _BARRIER_WIDTH


def _roadway(bridge: Superstructure) -> Iterator[Missing]:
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
