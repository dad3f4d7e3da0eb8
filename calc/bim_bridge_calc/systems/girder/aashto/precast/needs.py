"""The keys that a prestressed bridge lacks. Strands and the girder's shape have examples, but are never assumed."""

from collections.abc import Iterator, Sequence

from bim_bridge.model import Missing
from bim_bridge.model.prestressed import Losses, PrestressedBridge, SpanKeys
from bim_bridge_calc.codes.aashto.prestress.materials import standard_area
from bim_bridge_calc.superstructure import girder_names
from bim_bridge_calc.systems import absent
from ...precast.shape import shape_of
from .. import deck
from ..bearings.needs import needs as bearing_needs
from ..editions import edition_of
from ..needs import analysis_needs
from ..rating import has_condition
from .girder import PrecastGirder, precast_analysis
from .premises import is_topping

_OUTLINE = '{ unit = "mm", points = [[-300, 0], [300, 0], [300, 200], [90, 400], [90, 1200], [500, 1300], [500, 1400], '
_OUTLINE += "[-500, 1400], [-500, 1300], [-90, 1200], [-90, 400], [-300, 200]] }"
_STRANDS = '[{ count = 10, height = "50 mm" }, { count = 10, height = "100 mm" }]'
_STIRRUPS = '[{{ to = "400 mm", area = "400 mm2", spacing = "50 mm" }}, '
_STIRRUPS += '{{ to = "{half:.0f} m", area = "400 mm2", spacing = "200 mm" }}]'
_STRAND = {"strand.tensile_strength": '"1860 MPa"', "strand.initial_stress": '"1395 MPa"'}
_AGES = {"release_age": '"1 d"', "deck_age": '"120 d"', "final_age": '"20000 d"'}
_NOT_FOR_PRECAST = ("cross_frames", "pours", "loads.details")


def _units(bridge: PrestressedBridge) -> list[SpanKeys]:
    return [unit for name in girder_names(bridge) for unit in bridge.line(name).by_span or ()]


def _for_analysis(bridge: PrestressedBridge, units: Sequence[SpanKeys]) -> Iterator[Missing]:
    shape = absent([unit for unit in units if not unit.section], {"outline": _OUTLINE}, typical=False)
    materials = absent(units, {"concrete.strength": '"45 MPa"', "end_distance": '"250 mm"'})
    purpose = "From the girder's top to the slab: only the depth that is sure to remain at midspan. It has weight too."
    haunch = absent(bridge, {"deck.haunch": '"0 mm"'}, purpose=purpose)
    shared = analysis_needs(precast_analysis(bridge), shape, materials, haunch)
    yield from (missing for missing in shared if missing.key not in _NOT_FOR_PRECAST)
    lines = [bridge.line(name) for name in girder_names(bridge)]
    yield from absent([line for line in lines if not (line.loads and line.loads.dc1)], {"diaphragms": "[]"})
    if bridge.is_continuous:
        yield from absent(bridge, {"pier_bearing_offset": '"400 mm"'})


def _losses(keys: Losses) -> dict[str, str]:
    if keys.method == "given":
        return {"long_term": '"200 MPa"'}
    return {"method": '"approximate"', "humidity": "70"} | (_AGES if keys.method == "refined" else {})


def _for_strength(bridge: PrestressedBridge, units: Sequence[SpanKeys]) -> Iterator[Missing]:
    yield from absent(units, {"strands": _STRANDS}, typical=False)
    stressed = [unit for unit in units if unit.strands != ()]
    yield from absent(stressed, {"strand.diameter": '"15.24 mm"'}, typical=False)
    odd = [
        unit for unit in stressed if unit.strand and unit.strand.diameter and not standard_area(unit.strand.diameter)
    ]
    yield from absent(odd, {"strand.area": '"140 mm2"'}, typical=False)
    harped = [unit for unit in units if any(row.end_height and not row.harp_point for row in unit.strands or ())]
    yield from absent(harped, {"harp_point": '"10 m"'}, typical=False)
    weakest = min((unit.concrete.strength for unit in units if unit.concrete and unit.concrete.strength), default=45.0)
    yield from absent(stressed, _STRAND)
    yield from absent(units, {"concrete.release_strength": f'"{0.8 * weakest:.0f} MPa"'})
    if stressed:
        yield from absent(bridge, _losses(bridge.losses or Losses()), "losses.")
    yield from absent(bridge, {"exposure": '"moderate"'})
    half = max([*(bridge.spans or ()), *(unit.length or 0.0 for unit in units), 30e3]) / 2e3 + 2
    yield from absent(units, {"stirrups": _STIRRUPS.format(half=half), "bar_strength": '"420 MPa"'})


def _for_details(bridge: PrestressedBridge, units: Sequence[SpanKeys]) -> Iterator[Missing]:
    yield from absent(units, {"interface": '"roughened"'})
    shapes = {unit: shape_of(unit.outline) for unit in units if unit.outline}
    reach = 1.5 * max((shape.h for shape in shapes.values()), default=2000.0) + 1
    bars = f'{{ diameter = "10 mm", spacing = "150 mm", to = "{reach:.0f} mm" }}'
    yield from absent(
        [unit for unit in units if unit.strands != () and not (unit in shapes and shapes[unit].form == "box")],
        {"confinement": bars},
    )
    if (rules := edition_of(bridge).prestress) and rules.has_flange_tie:
        single = [
            unit
            for unit, shape in shapes.items()
            if shape.form == "single web" and shape.bottom_width >= 1.5 * shape.b_v
        ]
        width = 0.9 * min((shapes[unit].bottom_width for unit in single), default=0.0)
        yield from absent(single, {"bearing_width": f'"{width:.0f} mm"', "flange_tie": '"1000 mm2"'})
    if bridge.is_continuous:
        connection = '{ area = "3000 mm2", height = "150 mm" }'
        yield from absent(bridge, {"continuity_age": '"90 d"', "pier_connection": connection})
        yield from absent(bridge, {"deck.bar_spacing": '"150 mm"', "deck.exposure_class": "1"})


def _once(found: Iterator[Missing]) -> Iterator[Missing]:
    first: dict[str, Missing] = {}
    for missing in found:
        first.setdefault(missing.key, missing)
    return iter(first.values())


def needs(bridge: PrestressedBridge) -> Iterator[Missing]:
    def found() -> Iterator[Missing]:
        units, analysis = _units(bridge), precast_analysis(bridge)
        for part in (_for_analysis, _for_strength, _for_details):
            yield from part(bridge, units)
        yield from bearing_needs(analysis)
        if not is_topping(PrecastGirder.of(analysis, "G1")):
            yield from (
                missing for missing in deck.needs(analysis.framing.bridge) if missing.key != "deck.bar_diameter"
            )

    return _once(found())


def for_rating(bridge: PrestressedBridge) -> Iterator[Missing]:
    units = _units(bridge)
    condition = [] if has_condition(bridge) else [Missing("rating.condition", '"good"')]
    return _once(iter([*_for_analysis(bridge, units), *_for_strength(bridge, units), *condition]))


def confirmations(bridge: PrestressedBridge) -> Iterator[Missing]:
    yield from absent(_units(bridge), {"top_bars": '"800 mm2"'})
    if not (bridge.loads and bridge.loads.dc1):
        purpose = "The deepest haunch, which gives its weight."
        yield from absent(bridge, {"deck.greatest_haunch": '"75 mm"'}, purpose=purpose)
    if bridge.span_count("G1") > 1 and bridge.continuous_for is None:
        purpose = 'Whether the spans are made continuous: "composite loads" if they are, or else "nothing".'
        yield Missing("continuous_for", '"nothing"', purpose)
