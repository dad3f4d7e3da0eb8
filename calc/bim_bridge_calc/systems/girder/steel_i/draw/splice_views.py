"""The views of a field splice. X is measured from the centre of the joint."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from bim_bridge.model import Outline, circle, rectangle
from bim_bridge.model.drawing import CentreLine, Chain, Face, Item, Leader, Line, Point, Symbols, View
from ..arrangement import Shape
from ..patterns import Fastener
from ..splice_parts import Connection, Place, Ply, PlyRole, Range
from .elevation import box
from .words import Words, ply_size

_STUB = 90.0  # How much girder is shown past the longest plate.
_DEEP = 1400.0
"""A deeper web plate is drawn too small for the dimensions between its columns, and gets a view of its top."""


@dataclass(frozen=True)
class Joint:
    """A splice, ready to draw."""

    shapes: tuple[Shape, Shape]
    connections: tuple[Connection, ...]
    gap: float
    bolt: Fastener
    hole: float
    marks: Mapping[tuple[Place, PlyRole, tuple[float, float, float]], str]
    """By place, role and sizes."""

    def name(self, connection: Connection, ply: Ply) -> Words:
        alike = sum((other.role, other.sizes) == (ply.role, ply.sizes) for other in connection.plies)
        kind = "fill" if ply.role == "filler" else "PL"
        return (f"({self.marks[connection.place, ply.role, ply.sizes]}) {alike} {kind} ", *ply_size(*ply.sizes))

    def sides(self, reach: float) -> Iterator[tuple[Range, Shape]]:
        """From the end of each girder to where it is broken off."""
        yield (-self.gap / 2, -reach - _STUB), self.shapes[0]
        yield (self.gap / 2, reach + _STUB), self.shapes[1]


def _different(connection: Connection) -> list[Ply]:
    """The last ply of each kind."""
    return list({(ply.role, ply.sizes): ply for ply in connection.plies}.values())


def _break_line(x: float, low: float, high: float) -> Line:
    middle, kink = (low + high) / 2, min((high - low) / 16, _STUB / 3)
    zigzag = ((x, middle - kink), (x - kink, middle - kink / 2), (x + kink, middle + kink / 2), (x, middle + kink))
    return Line(((x, low - kink), *zigzag, (x, high + kink)), "dimension")


def _holes(joint: Joint, at: Sequence[Point]) -> Symbols:
    radius = joint.hole / 2
    cross = (Line(((-radius * 1.4, 0), (radius * 1.4, 0))), Line(((0, -radius * 1.4), (0, radius * 1.4))))
    return Symbols("bolt", (Line(circle(0, 0, joint.hole).tolist(), closed=True), *cross), tuple(at), "bolt")


def _bolts_from_the_side(joint: Joint, connection: Connection, places: Sequence[float]) -> Symbols:
    """The head, nut and stick-through; the shank is hidden in the plies."""
    head, nut = connection.grip
    bolt, onward, grip = joint.bolt, math.copysign(1, nut - head), nut - head
    parts = (
        (bolt.across_flats, (-onward * bolt.bolt_head, 0.0)),
        (bolt.across_flats, (grip, grip + onward * bolt.nut)),
        (bolt.diameter, (grip + onward * bolt.nut, grip + onward * bolt.beyond_grip)),
    )
    if connection.place == "web":
        figure = tuple(box(along, (-width / 2, width / 2), "bolt") for width, along in parts)
        return Symbols("bolt side", figure, tuple((head, place) for place in places), "bolt")
    figure = tuple(box((-width / 2, width / 2), along, "bolt") for width, along in parts)
    return Symbols("bolt side", figure, tuple((place, head) for place in places), "bolt")


def _along(joint: Joint, connection: Connection, base: float) -> Iterator[Chain]:
    """From plate end to plate end through every bolt and both girder ends, then the whole plate."""
    bolts = connection.bolts
    ends = (-bolts.length / 2, bolts.length / 2)
    left = Chain.through("top", bolts.both_sides[: len(bolts.along)])
    stops = (ends[0], *left.stops, -joint.gap / 2, joint.gap / 2, *(-x for x in reversed(left.stops)), ends[1])
    yield Chain("top", stops, ("", *left.prefixes, "", "", "", *left.prefixes[::-1], ""), base)
    yield Chain("top", ends, base=base)


def _across(connection: Connection, edges: Range) -> Chain:
    inner = Chain.through("left", (connection.level + each for each in connection.bolts.across))
    return Chain("left", (edges[0], *inner.stops, edges[1]), ("", *inner.prefixes, ""), -connection.bolts.length / 2)


def web_elevation(joint: Joint) -> View:
    items: list[Item] = []
    reach = max(each.bolts.length for each in joint.connections) / 2
    for (end, cut), shape in joint.sides(reach):
        items += [Line(((cut, z), (end, z))) for z in (shape.bottom, shape.web_bottom, shape.web_top, shape.top)]
        items += [Line(((end, shape.bottom), (end, shape.top))), _break_line(cut, shape.bottom, shape.top)]
    for connection in joint.connections:
        plate = connection.plies[0]
        if connection.place == "web":
            items.append(box(plate.x, plate.z, "plate"))
            items.append(_holes(joint, [(x, connection.level + z) for x, z in connection.bolts.holes]))
            through, whole = _along(joint, connection, plate.z[1])
            items += [*[through] * (connection.bolts.plate.width <= _DEEP), whole, _across(connection, plate.z)]
            web = joint.shapes[0]
            items.append(Chain("left", (web.web_bottom, *plate.z, web.web_top), base=plate.x[0]))
        else:
            for ply in _different(connection):
                items.append(Face(_section(ply.x, ply.z), "plate", "solid" if ply.role == "filler" else "none"))
            items.append(_bolts_from_the_side(joint, connection, connection.bolts.both_sides))
    low, high = min(shape.bottom for shape in joint.shapes), max(shape.top for shape in joint.shapes)
    return View("Web elevation", (*items, CentreLine((0, high), (0, low - _STUB), "CL splice")), group="web")


def web_detail(joint: Joint) -> Iterator[View]:
    for web in (each for each in joint.connections if each.place == "web" and each.bolts.plate.width > _DEEP):
        (left, right), top, rows = web.plies[0].x, web.bolts.plate.width / 2, web.bolts.across[-2:]
        cut = rows[0] - 2 * joint.hole
        items: tuple[Item, ...] = (
            Line(((left, cut), (left, top), (right, top), (right, cut)), "plate"),
            *(Line(((x, cut), (x, top)), "hidden") for x in (-joint.gap / 2, joint.gap / 2)),
            _holes(joint, [(x, z) for x in web.bolts.both_sides for z in rows]),
            *_along(joint, web, top),
            Chain("left", (*rows, top)),
        )
        yield View("Top of web plates", items)


def _section(across: Range, up: Range) -> Outline:
    return Outline(rectangle(across[0], up[0], across[1], up[1]))


def flange_plan(joint: Joint, connection: Connection) -> View:
    """From above, with the inner plates dashed."""
    items: list[Item] = []
    outer, top = connection.plies[0], connection.place == "top flange"
    halves = []
    for (end, cut), shape in joint.sides(outer.x[1]):
        half, covered = (shape.top_flange if top else shape.bottom_flange).width / 2, math.copysign(outer.x[1], cut)
        halves.append(half)
        items += [Line(((cut, y), (end, y))) for y in (-half, half)]
        items += [Line(((end, -half), (end, half)), "hidden"), _break_line(cut, -half, half)]
        items += [Line(((cut, y), (covered, y)), "hidden") for y in (-shape.web.thickness / 2, shape.web.thickness / 2)]
    inner = [ply.y for ply in connection.plies if ply.role == "inner plate"]
    items += [Line(((outer.x[0], y), (outer.x[1], y)), "hidden") for y in sorted(sum(inner, ()))[1:-1]]
    items += [box(outer.x, outer.y, "plate"), _holes(joint, connection.bolts.holes)]
    items += [*_along(joint, connection, outer.y[1]), _across(connection, outer.y)]
    items.append(Chain("left", outer.y, base=outer.x[0]))
    if inner:
        items.append(Chain("right", tuple(sorted(y for edges in inner for y in edges)), base=outer.x[1]))
    for side, half in zip(("left", "right"), halves, strict=True):
        if abs(half - outer.y[1]) > 0.5:  # the girder's own edge distance differs from the plate's
            line = connection.bolts.across[-1]
            items.append(Chain("left" if side == "left" else "right", (-half, -line, line, half)))
    for ply in _different(connection):
        spot = {"outer plate": outer.x[0] * 0.9, "inner plate": outer.x[1] * 0.9}.get(ply.role, sum(ply.x) / 2)
        words = f"({joint.marks[connection.place, ply.role, ply.sizes]}) {ply.role.removesuffix(' plate')}"
        items.append(Leader((spot, outer.y[0]), words, "bottom"))
    reach = max(*halves, outer.y[1])
    return View(f"Plan of {connection.place}", (*items, CentreLine((0, reach), (0, -reach), "CL splice")), "flanges")


def splice_section(joint: Joint) -> View:
    """Through the side that has the fillers, with every plate named."""
    filled = [ply.x[0] > -joint.gap for each in joint.connections for ply in each.plies if ply.role == "filler"]
    after = 2 * sum(filled) > len(filled)
    items: list[Item] = [Face(joint.shapes[after].outline(), "steel", "steel")]
    for connection in joint.connections:
        for ply in connection.plies:
            here = ply.role != "filler" or (ply.x[0] > -joint.gap) == after
            cut = Face(_section(ply.y, ply.z), "plate", "solid" if ply.role == "filler" else "tint")
            items.append(cut if here else box(ply.y, ply.z, "hidden"))
        places = [connection.level + each for each in connection.bolts.across]
        items.append(_bolts_from_the_side(joint, connection, places))
        between = [(a + b) / 2 for a, b in pairwise(places)] or places
        for number, ply in enumerate(_different(connection)):
            level = between[max(len(between) // 2 - number, 0)] if connection.place == "web" else sum(ply.z) / 2
            items.append(Leader((max(map(abs, ply.y)), level), joint.name(connection, ply)))
    return View(f"Section {'after' if after else 'before'} the joint", tuple(items), group="web")
