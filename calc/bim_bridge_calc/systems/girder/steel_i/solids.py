"""A typed bridge as solids, for the IFC author. Whatever is unknown is left out.

The spacing of several pairs of bearing stiffeners and the hangers of hinges are nominal. So are bearings,
cross-frames and the girders' ends past the bearings, unless their keys are given. The deck is level.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Outline, Plate, Ring, Steel, circle, overlay, rectangle, ring
from bim_bridge.model.geometry import Material, Part, PartKind, Prism, Vector
from bim_bridge.model.girder import Bolts, GirderBridge, Splice, Welds
from bim_bridge_calc.superstructure import Framing
from bim_bridge_calc.superstructure.bearings import bearing_at
from bim_bridge_calc.superstructure.deck_plan import DeckPlan
from bim_bridge_calc.superstructure.paths import Path, turned, vector
from ..barriers import barrier_sections, median_sections
from ..bearings.solids import bearing_parts
from ..deck_bars.solids import bar_parts
from . import arrangement
from .arrangement import Piece, PlacedGirder, Point, Shape, Stretch
from .frame_solids import frame_solids
from .patterns import Fastener, centred, stud_rows
from .splice_parts import Connection, connections

X, Y, Z = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)
_BEARING_LENGTH, _BEARING_HEIGHT = 300.0, 80.0
_PAIR_SPACING = 200.0
_HANGER_WIDTH, _HANGER_THICKNESS = 160.0, 25.0
_CHORD = 500.0  # On a curve, a plate that is not level is made of straight lengths no longer than this.


def solids(bridge: GirderBridge, *, plates: bool = False) -> tuple[Part, ...]:
    """Stations start along +X and G1 lies on the left, at +Y; the soffit of the slab is at Z = 0.

    A shipping piece is one beam, or with ``plates`` an assembly of plates. A piece of several steels is always
    plates, as a part has one material, and so is one whose depth varies.
    """
    if Framing(bridge).offsets is None:
        return ()
    girders = arrangement.place_girders(bridge)
    parts: list[Part] = []
    for girder in girders:
        for piece in girder.pieces(girder.overrun, gaps=True):
            parts += _piece(bridge, girder, piece, plates)
        parts += [*_bearings(bridge, girder), *_stiffeners(bridge, girder), *_studs(girder)]
        parts += [*_cover_plates(bridge, girder), *_hangers(bridge, girder)]
        parts += _longitudinal_stiffeners(bridge, girder)
        for number, splice in enumerate(sorted(girder.line.splices or (), key=lambda each: each.at), 1):
            parts += _splice(bridge, girder, splice, f"{girder.name} splice {number}")
    parts += frame_solids(bridge, girders, _steel)
    concrete = list(_concrete(bridge, girders))
    return (*parts, *concrete, *(bar_parts(Framing(bridge), girders[0].overrun) if concrete else ()))


def _steel(thickness: float, *choices: Steel | None) -> Material | None:
    steel = next((choice for choice in choices if choice), None)
    if steel is None:
        return None
    return Material(steel.grade or "Structural steel", steel.yield_at(thickness), steel.tensile, modulus=steel.modulus)


def _plate_steel(bridge: GirderBridge, plate: Plate) -> Material | None:
    return _steel(plate.thickness, plate.steel, bridge.steel)


def _upright(plan: Ring, bottom: float, top: float) -> Prism:
    return Prism(Outline(plan), (0.0, 0.0, min(bottom, top)), X, Y, (0.0, 0.0, abs(top - bottom)))


def _crosswise(elevation: Ring, near: float, far: float) -> Prism:
    return Prism(Outline(elevation), (0.0, min(near, far), 0.0), Z, X, (0.0, abs(far - near), 0.0))


def _along(girder: PlacedGirder, side: Sequence[Point], right: float, left: float) -> tuple[Prism, ...]:
    """A plate between two offsets. Its side view runs along its lower edge, and back along its upper one."""
    stations, levels = np.transpose(side)
    start, end, turn = float(stations[0]), float(stations.max()), int(stations.argmax()) + 1
    if not (np.ptp(levels[:turn]) or np.ptp(levels[turn:])):
        return girder.path.swept(rectangle(right, levels[0], left, levels[-1]), start, end)
    prisms = []
    for leg, near, far in girder.path.between(start, end):
        ends = np.linspace(near, far, 1 + (math.ceil((far - near) / _CHORD) if leg.curvature else 1)).tolist()
        for a, b in pairwise(ends):
            corners: list[Point] = []
            for edge, way in ((np.array(side[:turn]), 1), (np.array(side[: turn - 1 : -1]), -1)):
                x = np.r_[a, edge[(edge[:, 0] > a) & (edge[:, 0] < b), 0], b][::way]
                corners += zip(np.interp(x, *edge.T).tolist(), (x - (a + b) / 2).tolist(), strict=True)
            prisms.append(girder.path.placed(_crosswise(ring(corners), right, left), (a + b) / 2))
    return tuple(prisms)


def _tapered(girder: PlacedGirder, stretch: Stretch, name: str, plate: Plate) -> tuple[Prism, ...]:
    if name == "web":
        return _along(girder, stretch.band(None, 0.0), -plate.thickness / 2, plate.thickness / 2)
    return _along(girder, stretch.band(0.0, plate.thickness), -plate.width / 2, plate.width / 2)


def _plates(shape: Shape) -> Iterator[tuple[str, PartKind, Plate, Ring]]:
    top, web, bottom = shape.top_flange, shape.web, shape.bottom_flange
    yield "top flange", "flange", top, rectangle(-top.width / 2, shape.web_top, top.width / 2, shape.top)
    yield "web", "web", web, rectangle(-web.thickness / 2, shape.web_bottom, web.thickness / 2, shape.web_top)
    half = bottom.width / 2
    yield "bottom flange", "flange", bottom, rectangle(-half, shape.bottom, half, shape.web_bottom)


def _beam(bridge: GirderBridge, girder: PlacedGirder, name: str, stretches: tuple[Stretch, ...]) -> Part:
    prisms = tuple(
        prism for each in stretches for prism in girder.path.swept(each.shape.outline(), each.start, each.end)
    )
    return Part(name, "beam", prisms, _plate_steel(bridge, stretches[0].shape.bottom_flange))


def _piece(bridge: GirderBridge, girder: PlacedGirder, piece: Piece, plates: bool) -> Iterator[Part]:
    steels = {_plate_steel(bridge, plate) for each in piece.stretches for _, _, plate, _ in _plates(each.shape)}
    if len(steels) == 1 and not plates and not any(each.soffit for each in piece.stretches):
        yield _beam(bridge, girder, piece.mark, piece.stretches)
        return
    for number, stretch in enumerate(piece.stretches, 1):
        if stretch.shape.fillet:  # a rolled shape is not made of plates
            yield _beam(bridge, girder, f"{piece.mark} length {number}", (stretch,))
            continue
        for name, kind, plate, section in _plates(stretch.shape):
            prisms = girder.path.swept(section, stretch.start, stretch.end)
            if stretch.soffit and name != "top flange":
                prisms = _tapered(girder, stretch, name, plate)
            yield Part(f"{piece.mark} {name} {number}", kind, prisms, _plate_steel(bridge, plate), piece.mark)


def _cover_plates(bridge: GirderBridge, girder: PlacedGirder) -> Iterator[Part]:
    for number, plate in enumerate(girder.line.cover_plates or (), 1):
        half = plate.width / 2
        prisms = tuple(prism for side in girder.sides_of(plate) for prism in _along(girder, side, -half, half))
        if prisms:
            yield Part(f"{girder.name} cover plate {number}", "cover_plate", prisms, _plate_steel(bridge, plate))


def _hangers(bridge: GirderBridge, girder: PlacedGirder) -> Iterator[Part]:
    """A plate on each side of the web, across the gap of each hinge."""
    for number, station in enumerate(girder.hinges, 1):
        if shape := girder.shape_at(station):
            face, clear = shape.web.thickness / 2, shape.web.width / 6
            section = rectangle(face, shape.web_bottom + clear, face + _HANGER_THICKNESS, shape.web_top - clear)
            for side, letter in ((1, "L"), (-1, "R")):
                prism = girder.path.block(section * (side, 1, 1), station, -_HANGER_WIDTH / 2, _HANGER_WIDTH / 2)
                steel = _steel(_HANGER_THICKNESS, bridge.steel)
                yield Part(f"{girder.name} hanger {number}{letter}", "hanger", (prism,), steel)


def _longitudinal_stiffeners(bridge: GirderBridge, girder: PlacedGirder) -> Iterator[Part]:
    """One whose side is not given lies opposite the transverse stiffeners."""
    for number, each in enumerate(girder.line.longitudinal_stiffeners or (), 1):
        way, prisms = {"left": 1, "right": -1, None: 1 if girder.y > 0 else -1}[each.side], list[Prism]()
        for stretch, side in zip(girder.between(each.start, each.to), girder.sides_of(each), strict=True):
            root = stretch.shape.web.thickness / 2
            prisms += _along(girder, side, *sorted((way * root, way * (root + each.plate.width))))
        if prisms:
            name = f"{girder.name} longitudinal stiffener {number}"
            yield Part(name, "stiffener", tuple(prisms), _plate_steel(bridge, each.plate))


def _bearings(bridge: GirderBridge, girder: PlacedGirder) -> Iterator[Part]:
    for number, station in enumerate(girder.supports, 1):
        if shape := girder.shape_at(station):
            soffit = shape.bottom - girder.cover_at(station, "bottom")
            keys, top = (
                bearing_at(bridge.bearings or (), girder.name, number),
                girder.path.point(station, 0, soffit),
            )
            if typed := bearing_parts(keys, f"{girder.name} bearing {number}", top, girder.path.at(station)[1]):
                yield from typed
                continue
            half = shape.bottom_flange.width / 2
            pad = rectangle(-half, soffit - _BEARING_HEIGHT, half, soffit)
            prism = girder.path.block(pad, station, -_BEARING_LENGTH / 2, _BEARING_LENGTH / 2)
            yield Part(f"{girder.name} bearing {number}", "bearing", (prism,), Material("Elastomer"))


def _stiffeners(bridge: GirderBridge, girder: PlacedGirder) -> Iterator[Part]:
    inward = -1 if girder.y > 0 else 1
    placed: list[tuple[str, float, Plate, tuple[int, ...], float]] = []
    for each in girder.line.stiffeners or ():
        if each.plate and each.sides:
            placed += [("stiffener", at, each.plate, (inward, -inward)[: each.sides], 0.0) for at in each.at]
    for pair in girder.line.bearing_stiffeners or ():
        stations = [at for number, at in enumerate(girder.supports, 1) if number in (pair.supports or (number,))]
        clip = (girder.line.welds or Welds()).clip if pair.clip is None else pair.clip
        if pair.plate:
            for shift in centred(pair.pairs or 1, _PAIR_SPACING):
                placed += [("bearing stiffener", at + shift, pair.plate, (1, -1), clip or 0.0) for at in stations]
    for number, (name, at, plate, sides, clip) in enumerate(sorted(placed, key=lambda each: each[1]), 1):
        if (shape := girder.shape_at(at)) is None:
            continue
        for side in sides:
            section = _stiffener_section(shape, plate.width, clip) * (side, 1, 1)
            prism = girder.path.block(section, at, -plate.thickness / 2, plate.thickness / 2)
            mark = f"{girder.name} {name} {number}{'L' if side > 0 else 'R'}"
            yield Part(mark, "stiffener", (prism,), _plate_steel(bridge, plate))


def _stiffener_section(shape: Shape, width: float, clip: float) -> Ring:
    root, low, high = shape.web.thickness / 2, shape.web_bottom, shape.web_top
    if not 0 < clip < width:
        return rectangle(root, low, root + width, high)
    tip, toe = root + width, root + clip
    return ring([(toe, low), (tip, low), (tip, high), (toe, high), (root, high - clip), (root, low + clip)])


def _studs(girder: PlacedGirder) -> Iterator[Part]:
    studs = girder.line.studs
    if studs is None or studs.diameter is None or studs.height is None:
        return
    copies = tuple(
        girder.path.point(station, offset, shape.top + girder.cover_at(station, "top"))
        for station, count in stud_rows(studs)
        if (shape := girder.shape_at(station)) and (count == 1 or studs.gauge)
        for offset in centred(count, studs.gauge or 0.0)
    )
    head, depth = Fastener(studs.diameter).stud_head
    neck = studs.height - depth
    prisms = (_upright(circle(0, 0, studs.diameter), 0, neck), _upright(circle(0, 0, head), neck, studs.height))
    if copies:
        material = Material("ASTM A108", tensile_strength=studs.tensile_strength)
        yield Part(f"{girder.name} stud", "stud", prisms, material, copies=copies)


class _Tilt(NamedTuple):
    """Turns the splice of a bottom flange down with its slope, about the foot of the web at the joint."""

    angle: float
    level: float

    def turn(self, way: Vector) -> Vector:
        (x, y, z), c, s = way, math.cos(self.angle), math.sin(self.angle)
        return c * x + s * z, y, c * z - s * x

    def prism(self, prism: Prism) -> Prism:
        if not self.angle:
            return prism
        x, y, z = self.turn((*prism.origin[:2], prism.origin[2] - self.level))
        return Prism(
            prism.outline,
            (x, y, z + self.level),
            self.turn(prism.x_axis),
            self.turn(prism.y_axis),
            self.turn(prism.sweep),
        )


def _splice(bridge: GirderBridge, girder: PlacedGirder, splice: Splice, name: str) -> Iterator[Part]:
    before, after = girder.shape_at(splice.at), girder.shape_at(splice.at, after=True)
    bolts = overlay(girder.line.bolts or Bolts(), splice.bolts or Bolts())
    slope = girder.slope_at(splice.at)
    for connection in connections(splice, before, after, centred=True) if before and after else ():
        tilt = _Tilt(math.atan(slope) * (connection.place == "bottom flange"), before.web_bottom if before else 0.0)
        for number, ply in enumerate(connection.plies, 1):
            section = rectangle(ply.y[0], ply.z[0], ply.y[1], ply.z[1])
            yield Part(
                f"{name} {connection.place} {ply.role} {number}",
                "filler" if ply.role == "filler" else "splice_plate",
                (girder.path.placed(tilt.prism(Path.straight(0.0, 0.0).block(section, 0.0, *ply.x)), splice.at),),
                _steel(ply.sizes[0], ply.steel, splice.steel, bridge.steel),
            )
        if bolts.diameter:
            prisms, holes = _bolts(connection, Fastener(bolts.diameter))
            point, heading = girder.path.at(splice.at)
            prisms = tuple(turned(tilt.prism(prism), heading) for prism in prisms)
            copies = tuple(vector(point + heading * complex(x, y), z) for x, y, z in map(tilt.turn, holes))
            material = Material(f"ASTM F3125 Grade {bolts.grade}") if bolts.grade else None
            yield Part(f"{name} {connection.place} bolt", "bolt", prisms, material, copies=copies)


def _bolts(connection: Connection, bolt: Fastener) -> tuple[tuple[Prism, ...], tuple[Vector, ...]]:
    head, nut = connection.grip
    onward = math.copysign(1, nut - head)
    radius = bolt.across_flats / math.sqrt(3)
    hexagon = ring((radius * math.cos(k * math.pi / 3), radius * math.sin(k * math.pi / 3)) for k in range(6))
    bodies = (
        (circle(0, 0, bolt.diameter), head, nut + onward * bolt.beyond_grip),
        (hexagon, head - onward * bolt.bolt_head, head),
        (hexagon, nut, nut + onward * bolt.nut),
    )
    if connection.place == "web":
        copies = tuple((along, 0.0, connection.level + up) for along, up in connection.bolts.holes)
        return tuple(_crosswise(*body) for body in bodies), copies
    copies = tuple((along, across, 0.0) for along, across in connection.bolts.holes)
    return tuple(_upright(*body) for body in bodies), copies


def _concrete(bridge: GirderBridge, girders: tuple[PlacedGirder, ...]) -> Iterator[Part]:
    deck, edges, first = bridge.deck, Framing(bridge).deck_edges, girders[0]
    if deck is None or deck.thickness is None or edges is None or not first.supports:
        return
    concrete = Material("Concrete", compressive_strength=deck.strength, modulus=deck.modulus)
    plan, last = DeckPlan(Framing(bridge)), len(first.supports) - 1
    outline = ring(plan.outline(first.overrun, 0, last))
    yield Part("Deck", "slab", (_upright(outline, 0.0, deck.thickness),), concrete)
    for girder in girders:
        prisms = tuple(
            prism
            for piece in girder.pieces(girder.overrun)
            for each in piece.stretches
            if each.shape.top < -0.01 and (half := each.shape.top_flange.width / 2)
            for prism in girder.path.swept(rectangle(-half, each.shape.top, half, 0.0), each.start, each.end)
        )
        if prisms:
            yield Part(f"{girder.name} haunch", "haunch", prisms, concrete)
    for side, section in barrier_sections(bridge).items():
        path, edge = plan.edges[side == "right"], edges[side == "right"]
        starts, stops = ([plan.meets(path, support, y - edge) for y, _ in section] for support in (0, last))
        reach = max(starts) - plan.beyond(0, first.overrun), min(stops) + plan.beyond(last, first.overrun)
        prisms = path.swept(ring((y - edge, z) for y, z in section), *reach)
        yield Part(f"Barrier, {side}", "barrier", prisms, concrete)
    for number, section in enumerate(median_sections(bridge), 1):
        starts, stops = ([plan.meets(plan.centre, support, y) for y, _ in section] for support in (0, last))
        reach = max(starts) - plan.beyond(0, first.overrun), min(stops) + plan.beyond(last, first.overrun)
        yield Part(f"Median barrier {number}", "barrier", plan.centre.swept(ring(section), *reach), concrete)
