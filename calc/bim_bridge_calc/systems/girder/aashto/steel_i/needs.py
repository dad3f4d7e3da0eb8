"""The keys that the checks of steel I girders lack, each with a typical value."""

import math
from collections.abc import Iterator, Sequence

from bim_bridge.model import Missing, Plate, steel_of
from bim_bridge.model.girder import GirderBridge, GirderKeys, Line
from bim_bridge.model.superstructure import Deck
from bim_bridge_calc.codes.aashto.flexure.lateral import MILD_SKEW
from bim_bridge_calc.codes.aashto.flexure.lrfd_1994 import WIND_HEIGHT
from bim_bridge_calc.codes.aashto.studs import LEAST_GAUGE
from bim_bridge_calc.superstructure import SAME_STATION, girder_names
from bim_bridge_calc.superstructure.analysis.base import Analysis
from bim_bridge_calc.systems import absent, value_at
from ...steel_i.girder import BESIDE_PLATE, SteelGirder, steel_analysis
from ...steel_i.patterns import stud_runs
from ...steel_i.section import PLATES
from .. import deck, frame_needs
from ..bearings.needs import needs as bearing_needs
from ..editions import edition_of
from ..needs import analysis_needs
from ..rating import has_condition
from .composite import is_unknown

_SEGMENTS = '[{ to = "30 m", top_flange = "400 x 25 mm", web = "1300 x 14 mm", bottom_flange = "500 x 35 mm" }]'
_BOLTS = {"diameter": '"0.875 in"', "grade": '"A325"', "threads": '"excluded"', "surface_class": '"B"'}
_CASTING_AND_WIND = {
    "construction.load": ('"1.5 kN/m"', "removable forms, workers and equipment on each girder during casting"),
    "construction.bracket_load": ('"4 kN/m"', "forms, screed rail, railing and walkway on the overhang brackets"),
    "construction.finishing_machine": ('"13 kN"', "the finishing machine's weight on one screed rail"),
    "wind.speed": ('"185 km/h"', "the site's 3-second gust, for Strength III"),
    "wind.exposure": ('"C"', "the site's wind exposure category"),
    "wind.height": ('"10 m"', "the height of the superstructure above the ground or water"),
    "wind.construction_speed": ('"32 km/h"', "the gust while the deck is cast"),
}
_RATED = ("construction.framing", "stiffeners", "bearing_stiffeners")
"""The keys of flexure and of the web that a rating needs too."""


def needs(bridge: GirderBridge) -> Iterator[Missing]:
    """The keys that the checks lack, each once."""
    named = set()
    for missing in _for_checks(bridge):
        if missing.key not in named:
            named.add(missing.key)
            yield missing


def _for_checks(bridge: GirderBridge) -> Iterator[Missing]:
    """No key is sought before it is asked for, as typical values are put in by asking again for the first."""
    lines, analysis = _lines(bridge), steel_analysis(bridge)
    yield from _for_analysis(bridge, lines, analysis)
    yield from _composite(bridge, lines)
    yield from _flexure(bridge, lines, analysis)
    yield from _web(bridge, lines)
    yield from _fatigue(bridge, lines)
    yield from _studs(bridge, lines, analysis)
    yield from _splices(bridge, lines)
    yield from deck.needs(bridge)
    yield from frame_needs.for_checks(analysis)
    yield from bearing_needs(analysis)


def for_rating(bridge: GirderBridge) -> Iterator[Missing]:
    lines, analysis = _lines(bridge), steel_analysis(bridge)
    yield from (missing for missing in _for_analysis(bridge, lines, analysis) if missing.key != "pours")
    yield from _composite(bridge, lines)
    yield from (each for each in (*_flexure(bridge, lines, analysis), *_web(bridge, lines)) if each.key in _RATED)
    if not has_condition(bridge):
        yield Missing("rating.condition", '"good"')


def for_analysis(bridge: GirderBridge) -> Iterator[Missing]:
    return _for_analysis(bridge, _lines(bridge), steel_analysis(bridge))


def _for_analysis(bridge: GirderBridge, lines: list[Line], analysis: Analysis) -> Iterator[Missing]:
    shape, materials = [], []
    segments, plates = [each for line in lines for each in line.segments or ()], _plates(lines, *PLATES)
    if len(plates) < len(PLATES) * len(segments) or not all(line.segments for line in lines):
        shape.append(Missing("segments", _SEGMENTS, typical=False))
    if any(steel_of(each, bridge.steel).yield_at(each.thickness) is None for each in plates) or not (
        plates or bridge.steel
    ):
        materials.append(Missing("steel.yield_strength", '"345 MPa"'))
    thickest = max((flange.thickness for flange in _plates(lines, "top_flange")), default=25)
    has_own = segments and all(segment.haunch is not None for segment in segments)
    haunch = absent(bridge, {} if has_own else {"deck.haunch": f'"{thickest + 25:.0f} mm"'})
    return analysis_needs(analysis, shape, materials, haunch)


def _lines(bridge: GirderBridge) -> list[Line]:
    return [bridge.line(name) for name in girder_names(bridge)]


def _plates(lines: Sequence[GirderKeys], *keys: str) -> list[Plate]:
    return [plate for line in lines for each in line.segments or () for key in keys if (plate := getattr(each, key))]


def _composite(bridge: GirderBridge, lines: list[Line]) -> Iterator[Missing]:
    if any(is_unknown(bridge, line) for line in lines):
        yield Missing("composite", "true", "Whether studs or other connectors make the deck act with the girders.")


def _flexure(bridge: GirderBridge, lines: list[Line], analysis: Analysis) -> Iterator[Missing]:
    wanted = {"wind.lateral_bracing": ("false", "whether a truss in plan carries the wind during casting")}
    if edition_of(bridge).overturning.on_side is None:
        wanted |= _CASTING_AND_WIND
        if value_at(bridge, "wind.pressure") is not None:
            del wanted["wind.speed"]
        if depths := [web.width for web in _plates((bridge, *bridge.lines), "web")]:
            wanted["construction.bracket_depth"] = f'"{min(depths):.0f} mm"', "how far down the overhang brackets bear"
        skew = max(map(abs, bridge.skew or (0.0,)))
        is_estimated = skew > MILD_SKEW + 1e-9 and not analysis.is_refined
        if is_estimated or (skew and (bridge.analysis.redistribution or bridge.appendix_a6)):
            example = '"staggered"' if skew > MILD_SKEW + 1e-9 else '"contiguous"'
            wanted["construction.framing"] = example, "whether the cross-frames run in unbroken lines"
    elif (value_at(bridge, "wind.height") or 0) > WIND_HEIGHT:
        wanted["wind.pressure"] = '"3.6 kPa"', "the wind pressure at the bridge's height"
    for key, (example, purpose) in wanted.items() if bridge.code else ():
        yield from absent(bridge, {key: example}, purpose=purpose)


def _web(bridge: GirderBridge, lines: list[Line]) -> Iterator[Missing]:
    """The typical bearing stiffeners reach nearly to the edge of the narrowest bottom flange."""
    purpose = "shear and fatigue; list them with the cross-frames' connection plates"
    yield from absent(lines, {"stiffeners": "[]"}, purpose=purpose)
    narrowest = min((flange.width for flange in _plates(lines, "bottom_flange")), default=400.0)
    width = max(10 * math.floor((narrowest / 2 - 15) / 10), 50)
    plates = f'[{{ plate = "{width} x {5 * math.ceil(width / 30)} mm" }}]'
    yield from absent(lines, {"bearing_stiffeners": plates}, purpose="the web over the bearings")
    for line in lines:
        stiffeners, rolled = line.bearing_stiffeners or (), [bool(segment.fillet) for segment in line.segments or ()]
        for key, example, purpose, applies in (
            ("flange", '"8 mm"', "the web-to-flange welds", not all(rolled)),
            ("strength", '"485 MPa"', "welds", stiffeners or not all(rolled)),
            ("stiffener", '"8 mm"', "bearing stiffeners", any(item.weld is None for item in stiffeners)),
            ("clip", '"25 mm"', "bearing stiffeners", any(item.clip is None for item in stiffeners)),
            (
                "sole_plate",
                '"250 mm"',
                "the web over a bearing without stiffeners",
                any(rolled) and all(item.supports for item in stiffeners),
            ),
        ):
            yield from absent(line, {key: example} if applies else {}, "welds.", purpose)
    if not (bridge.steel and bridge.steel.tensile):
        F_u = 1.3 * (value_at(bridge, "steel.yield_strength") or 345.0)
        yield Missing("steel.tensile_strength", f'"{F_u:.0f} MPa"', "welds")


def _fatigue(bridge: GirderBridge, lines: list[Line]) -> Iterator[Missing]:
    yield from absent(bridge, {"traffic.adtt": "2000"}, purpose="fatigue")
    for line in lines:
        changes = [segment.to for segment in (line.segments or ())[:-1]]
        if any(all(abs(x - splice.at) > SAME_STATION for splice in line.splices or ()) for x in changes):
            yield from absent(line, {"welds.butt_splices": '"ground"'}, purpose="fatigue at plate changes")


def _studs(bridge: GirderBridge, lines: list[Line], analysis: Analysis) -> Iterator[Missing]:
    if not bridge.composite:
        return
    flanges, slab = _plates(lines, "top_flange"), bridge.deck or Deck()
    d = max((line.studs.diameter for line in lines if line.studs and line.studs.diameter), default=22.0)
    across = int((min((flange.width for flange in flanges), default=400.0) - 52 - d) // (LEAST_GAUGE * d)) + 1
    thicknesses = [flange.thickness for flange in flanges] or [25.0]
    haunch = (slab.greatest_haunch or slab.haunch or max(thicknesses) + 25) - min(thicknesses)
    diameters = 7 if bridge.code and SteelGirder.of(analysis, girder_names(bridge)[0]).slab.is_lightweight else 5
    height, per_row = 25 * math.ceil(max(haunch + 75, diameters * d, 125) / 25), min(max(across, 1), 3)
    typical = {
        "diameter": '"22 mm"',
        "height": f'"{height} mm"',
        "per_row": str(per_row),
        "tensile_strength": '"415 MPa"',
    }
    yield from absent(lines, typical, "studs.", "shear studs")


def _splices(bridge: GirderBridge, lines: list[Line]) -> Iterator[Missing]:
    """The steel's strength, the traffic and the stiffeners that a splice needs are asked for by the other checks."""
    for line in lines:
        runs = stud_runs(line.studs) if line.splices is None and line.studs and line.studs.zones else ()
        if any(run.spaces == 1 and run.pitch > BESIDE_PLATE for run in runs):
            purpose = "The field splices, whose plates may explain a long space between the studs."
            yield Missing("splices", '[{ at = "20 m" }]', purpose, typical=False)
        for splice in (each for each in line.splices or () if any(getattr(each, part) for part in PLATES)):
            lacking = {key: text for key, text in _BOLTS.items() if getattr(splice.bolts, key, None) is None}
            yield from absent(line, lacking, "bolts.", "the field splices")
