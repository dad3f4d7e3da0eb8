"""The web: shear, stiffeners and welds."""

import math
from collections.abc import Iterator

from bim_bridge.model.girder.bridge import GirderBridge, Line
from bim_bridge.model.girder.stiffeners import Welds
from bim_bridge.model.structure import Missing
from bim_bridge_calc.core.check_log import CheckLog
from bim_bridge_calc.superstructure.framing import girder_names
from bim_bridge_calc.systems.girder.aashto.steel_i.web import bearings, shear, transverse, welds
from bim_bridge_calc.systems.girder.aashto.steel_i.web.resistance import shear_resistance
from bim_bridge_calc.systems.girder.steel_i.girder import Girder

__all__ = ["check", "needs", "shear_resistance"]


def check(girder: Girder, log: CheckLog) -> None:
    for part in (shear, transverse, bearings, welds):
        part.check(girder, log)


def needs(bridge: GirderBridge) -> Iterator[Missing]:
    lines = [bridge.line(name) for name in girder_names(bridge)]
    if any(line.stiffeners is None for line in lines):
        yield Missing("stiffeners", "[]", "shear and fatigue; list them with the cross-frames' connection plates")
    if any(line.bearing_stiffeners is None for line in lines):
        yield Missing("bearing_stiffeners", _typical_bearing_stiffeners(lines), "the web over the bearings")
    yield from dict.fromkeys(missing for line in lines for missing in _weld_needs(line))
    if not (bridge.steel and bridge.steel.tensile):
        yield Missing("steel.tensile_strength", f'"{_typical_tensile_strength(bridge):.0f} MPa"', "welds")


def _weld_needs(line: Line) -> Iterator[Missing]:
    given, stiffeners = line.welds or Welds(), line.bearing_stiffeners or ()
    welded = any(not segment.fillet for segment in line.segments or ())
    rolled = any(segment.fillet for segment in line.segments or ())
    if welded and given.flange is None:
        yield Missing("welds.flange", '"8 mm"', "the web-to-flange welds")
    if (welded or stiffeners) and given.strength is None:
        yield Missing("welds.strength", '"485 MPa"', "welds")
    if given.stiffener is None and any(item.weld is None for item in stiffeners):
        yield Missing("welds.stiffener", '"8 mm"', "bearing stiffeners")
    if given.clip is None and any(item.clip is None for item in stiffeners):
        yield Missing("welds.clip", '"25 mm"', "bearing stiffeners")
    if rolled and given.sole_plate is None and all(item.supports for item in stiffeners):
        yield Missing("welds.sole_plate", '"250 mm"', "the web over a bearing without stiffeners")


def _typical_bearing_stiffeners(lines: list[Line]) -> str:
    """Plates that reach nearly to the edge of the narrowest bottom flange."""
    flanges = [item.bottom_flange.width for line in lines for item in line.segments or () if item.bottom_flange]
    width = max(10 * math.floor((min(flanges, default=400.0) / 2 - 15) / 10), 50)
    return f'[{{ plate = "{width} x {5 * math.ceil(width / 30)} mm" }}]'


def _typical_tensile_strength(bridge: GirderBridge) -> float:
    return 1.3 * ((bridge.steel and bridge.steel.yield_strength) or 345.0)
