"""A precast bridge as the parts of a model and the outlines of a drawing. The girders' top is at level zero."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from bim_bridge.model import Material, Outline, Part, Prism, Vector, circle, rectangle, ring
from bim_bridge.model.prestressed import PrestressedBridge, StrandRow
from bim_bridge.model.superstructure import Superstructure
from bim_bridge_calc.codes.aashto.prestress.materials import YIELD_SHARE
from bim_bridge_calc.core import need
from bim_bridge_calc.superstructure import Framing
from bim_bridge_calc.superstructure.bearings import bearing_at
from ..barriers import barrier_sections, median_sections
from ..bearings.solids import bearing_parts
from .layout import PrecastUnit, as_analysed, units_of
from .strands import strand_steel

_LEFT, _UP = (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)
_PIER_GAP = 300.0  # Between the ends of two girders that are not made continuous.
_PAD = 75.0
_COVER = 30.0
_INTO_DECK = 110.0


def _mirrored(outline: Outline, across: float = 0.0, up: float = 0.0) -> Outline:
    """An outline that is seen along the stations, with its first coordinate to the left instead."""
    outer, *holes = (each * (-1, 1, -1) + (across, up, 0) for each in (outline.outer, *outline.holes))
    return Outline(outer, tuple(holes))


def _along(outline: Outline, start: Vector, end: Vector) -> Prism:
    x, y, z = np.subtract(end, start).tolist()
    return Prism(outline, start, _LEFT, _UP, (x, y, z))


def strand_offsets(unit: PrecastUnit, row: StrandRow) -> tuple[float, ...]:
    """A row that gives no offsets is spread over the concrete, for drawing alone."""
    if row.offsets:
        return row.offsets
    alike = [each for each in unit.rows if abs(each.height - row.height) < 5 and not (each.end_height or each.offsets)]
    peers = [row] if row.end_height else alike
    sides = unit.shape.webs if row.end_height else unit.shape.stretches(row.height)
    before, total = sum(each.count for each in peers[: peers.index(row)]), sum(each.count for each in peers)
    per = math.ceil(total / len(sides))
    places = [
        -(a + b) / 2 + (n - (per - 1) / 2) * min(50.8, (b - a - 2 * _COVER) / per) for a, b in sides for n in range(per)
    ]
    return tuple(sorted(places, key=abs, reverse=True)[before : before + row.count])


def _strands(unit: PrecastUnit, origin: Vector, name: str) -> Iterator[Part]:
    """A debonded strand is drawn over its bonded length."""
    steel, kind = strand_steel(unit), "low" if strand_steel(unit).is_low_relaxation else "stress-relieved"
    material = Material("Prestressing strand", YIELD_SHARE[kind] * steel.f_pu, steel.f_pu)
    for number, row in enumerate(unit.rows, 1):
        corners, heights = unit.profile(row)
        x = np.unique(np.clip(corners, *unit.bonded(row)))
        points = [
            (origin[0] + a, origin[1], origin[2] + z) for a, z in zip(x, np.interp(x, corners, heights), strict=True)
        ]
        prisms = tuple(_along(Outline(circle(0, 0, steel.d_b)), *ends) for ends in pairwise(points))
        copies = tuple((0.0, offset, 0.0) for offset in strand_offsets(unit, row))
        label = f"{name} {'temporary strand' if row.temporary else 'strand'}, row {number}"
        yield Part(label, "tendon", prisms, material, name, copies, (steel.d_b, steel.area))


def stirrup_places(unit: PrecastUnit) -> list[tuple[float, float]]:
    """The distance and the area of each stirrup, from the first end to the last."""
    half, behind = [], 0.0
    for zone in unit.zones:
        count = int((min(zone.to, unit.length / 2) - behind + 0.5) // zone.spacing)
        half += [(behind + zone.spacing * (n + 1), zone.area) for n in range(count)]
        behind = zone.to
    gap = unit.length - 2 * half[-1][0] if half else 0.0
    middle = [(unit.length / 2, half[-1][1])] if half and gap > unit.zones[-1].spacing + 0.5 else []
    return [*half, *middle, *((unit.length - at, area) for at, area in reversed(half) if at < unit.length / 2 - 1)]


def _stirrups(unit: PrecastUnit, origin: Vector, name: str) -> Iterator[Part]:
    places, webs = stirrup_places(unit), unit.shape.webs
    material = Material("Reinforcing steel", need(unit.keys.bar_strength, "bar_strength"))
    offsets = -webs.mean(axis=1) if len(webs) > 1 else -(webs[0] + (_COVER, -_COVER))
    for area in dict.fromkeys(area for _, area in places):
        diameter = math.sqrt(4 * area / len(offsets) / math.pi)
        height, bar = unit.shape.h + _haunch(unit.line.bridge) + _INTO_DECK - _COVER, Outline(circle(0, 0, diameter))
        legs = tuple(
            Prism(bar, (origin[0], origin[1] + y, origin[2] + _COVER), (1.0, 0.0, 0.0), _LEFT, (0.0, 0.0, height))
            for y in offsets.tolist()
        )
        copies = tuple((at, 0.0, 0.0) for at, own in places if own == area)
        yield Part(f"{name} stirrup", "stirrup", legs, material, name, copies, (diameter, area / len(offsets)))


def _girder(unit: PrecastUnit, shift: float, offset: float) -> Iterator[Part]:
    keys, name, shape = unit.keys, f"{unit.line.name} span {unit.span + 1}", unit.shape
    origin, concrete = (shift + unit.start, offset, -shape.h), need(keys.concrete, "concrete")
    stated = {
        "ReleaseStrength": concrete.release_strength,
        "InitialTension": keys.strand and keys.strand.initial_stress,
    }
    stresses = {f"Pset_PrecastConcreteElementGeneral.{key}": value for key, value in stated.items() if value}
    prism = _along(_mirrored(shape.outline), origin, (origin[0] + unit.length, offset, -shape.h))
    yield Part(
        name,
        "beam",
        (prism,),
        Material("Girder concrete", compressive_strength=concrete.strength),
        name,
        stresses=stresses,
    )
    yield from _strands(unit, origin, name) if keys.strands else ()
    yield from _stirrups(unit, origin, name) if keys.stirrups else ()
    length, width = keys.bearing_length or 200.0, keys.bearing_width or 0.9 * shape.bottom_width
    for support, station in enumerate(unit.bearings, unit.span + 1):
        bearing = bearing_at(unit.line.bridge.bearings or (), unit.line.name, support, (unit.span + 1,))
        if typed := bearing_parts(bearing, f"{name} bearing", (shift + station, offset, -shape.h)):
            yield from typed
            continue
        pad = Outline(rectangle(-width / 2, -_PAD, width / 2, 0))
        ends = [(shift + station + sign * length / 2, offset, -shape.h) for sign in (-1, 1)]
        yield Part(f"{name} bearing", "bearing", (_along(pad, *ends),))


def _haunch(bridge: Superstructure) -> float:
    deck = need(bridge.deck, "deck")
    return deck.greatest_haunch or deck.haunch or 0.0


def _deck_outlines(bridge: PrestressedBridge, framing: Framing) -> dict[str, list[Outline]]:
    """With the first coordinate to the left."""
    left, right = need(framing.deck_edges, "overhang")
    haunch, thickness = _haunch(bridge), need(need(bridge.deck, "deck").thickness, "deck.thickness")
    soffit = [(right, haunch)]
    for line in reversed(framing.lines):
        y, half = line.axis.origin[1], units_of(line)[0].shape.top_width / 2
        soffit += [(y - half, haunch), (y - half, 0.0), (y + half, 0.0), (y + half, haunch)] * (haunch > 0)
    slab = Outline(ring([*soffit, (left, haunch), (left, haunch + thickness), (right, haunch + thickness)]))
    barriers = [Outline(ring((y, z + haunch) for y, z in points)) for points in barrier_sections(bridge).values()]
    return {"Deck": [slab], "Barriers": barriers}


def solids(given: PrestressedBridge) -> list[Part]:
    """The girders have square ends, and the deck follows the skew of the first support. Diaphragms are not drawn."""
    bridge = as_analysed(given)
    framing, parts, reach = Framing(bridge), list[Part](), []
    for line in framing.lines:
        shift, before = line.axis.origin[0], None
        for unit in units_of(line):
            if before and not unit.is_joined[0]:
                shift += before.overhangs[1] + unit.overhangs[0] + _PIER_GAP
            parts += _girder(unit, shift, line.axis.origin[1])
            before = unit
        reach.append(shift - line.axis.origin[0] + line.length + (before.overhangs[1] if before else 0.0))
    first, lean = units_of(framing.lines[0])[0].start, math.tan(framing.drawn_skews[0])
    concrete = Material("Deck concrete", compressive_strength=need(bridge.deck, "deck").strength)
    across = (lean / math.hypot(1, lean), 1 / math.hypot(1, lean), 0.0)
    for layer, outlines in _deck_outlines(bridge, framing).items():
        for outline in outlines:
            stretched = Outline(outline.outer * (math.hypot(1, lean), 1, 1))
            prism = Prism(stretched, (first, 0.0, 0.0), across, _UP, (max(reach) - first, 0.0, 0.0))
            parts.append(Part(layer.removesuffix("s"), "slab" if layer == "Deck" else "barrier", (prism,), concrete))
    return parts


def outlines(given: PrestressedBridge) -> dict[str, list[Outline]]:
    """The typical section of the first span, seen along the stations."""
    bridge = as_analysed(given)
    framing = Framing(bridge)
    shapes = [(line.axis.origin[1], units_of(line)[0].shape) for line in framing.lines]
    girders = [_mirrored(_mirrored(shape.outline, offset, -shape.h)) for offset, shape in shapes]
    deck = _deck_outlines(bridge, framing)
    deck["Barriers"] += [Outline(ring((y, z + _haunch(bridge)) for y, z in own)) for own in median_sections(bridge)]
    return {"Girders": girders} | {layer: list(map(_mirrored, own)) for layer, own in deck.items()}
