"""Bounded curves as chains of straight and circular edges, in mm."""

import cmath
import math
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from bim_bridge.model import Floats, Ring, Vector
from .frames import apply, direction, point, point_list, position
from .step import Entity, Typed, UnreadableError, plain, remembered

TOUCHING = 1e-3
"""Points nearer than this, in mm, are one point."""
_GAP = 1.0  # Ends further apart than this, in mm, were not parted by rounding alone.


class Edge(NamedTuple):
    start: Vector
    end: Vector
    via: Vector | None = None
    """A point between the ends, if it is an arc."""


@remembered
def edges(curve: Entity) -> list[Edge]:
    match curve.kind:
        case "IFCPOLYLINE":
            return _straight([point(each) for each in curve[0]])
        case "IFCINDEXEDPOLYCURVE":
            return _indexed(curve)
        case "IFCCOMPOSITECURVE" | "IFC2DCOMPOSITECURVE":
            return _composite(curve)
        case "IFCTRIMMEDCURVE":
            return _trimmed(curve)
        case "IFCCIRCLE" | "IFCELLIPSE":
            return conic(curve, 0.0, math.tau)
    raise curve.unsupported()


def _straight(points: list[Vector]) -> list[Edge]:
    return [Edge(start, end) for start, end in pairwise(points) if math.dist(start, end) > TOUCHING]


def _vectors(points: Floats) -> list[Vector]:
    return [(x, y, z) for x, y, z in points.tolist()]


def _reversed(chain: list[Edge]) -> list[Edge]:
    return [Edge(edge.end, edge.start, edge.via) for edge in reversed(chain)]


def _indexed(curve: Entity) -> list[Edge]:
    points = _vectors(point_list(curve[0]))
    if not curve[1]:
        return _straight(points)
    numbered = dict(enumerate(points, start=1))
    chain = []
    for segment in curve[1]:
        on = [numbered[index] for index in segment.value]
        chain += [Edge(on[0], on[2], on[1])] if segment.kind == "IFCARCINDEX" else _straight(on)
    return chain


def _composite(curve: Entity) -> list[Edge]:
    """Exporters state the sense of segments wrongly, so each is turned to meet its neighbour if it fits better so."""
    pieces = list(filter(None, map(_piece, curve[0])))
    if sum(map(len, pieces)) > 1_000_000:
        raise UnreadableError(f"{curve} has more than a million edges")
    chain = list(pieces[0])
    if len(pieces) > 1 and _gap(chain[0].start, pieces[1]) + TOUCHING < _gap(chain[-1].end, pieces[1]):
        chain = _reversed(chain)
    for piece in pieces[1:]:
        backwards = math.dist(chain[-1].end, piece[-1].end) + TOUCHING < math.dist(chain[-1].end, piece[0].start)
        onward = _reversed(piece) if backwards else piece
        if math.dist(chain[-1].end, onward[0].start) > _GAP:
            curve.file.warn("The segments of a curve do not meet, and are joined straight across the gaps", curve)
        chain += onward
    return chain


def parameter_range(curve: Entity) -> float:
    """How far the parameter of a bounded curve runs: 1 for each edge of a polyline, and an arc's angle."""
    if curve.kind.endswith("COMPOSITECURVE"):
        parents = [segment[2] for segment in curve[0] if "COMPOSITECURVESEGMENT" in segment.kind]
        return sum(map(parameter_range, parents)) if parents else math.inf
    if curve.kind != "IFCTRIMMEDCURVE":
        return len(edges(curve)) if curve.kind in ("IFCPOLYLINE", "IFCINDEXEDPOLYCURVE") else math.inf
    basis, chain = curve[0], edges(curve)
    if basis.kind == "IFCLINE":
        return float(sum(math.dist(edge.start, edge.end) for edge in chain) / (basis[1][1] * curve.file.length))
    radius = max(_radii(basis))
    turns = (2 * math.asin(min(math.dist(edge.start, edge.via or edge.end) / (2 * radius), 1)) for edge in chain)
    return sum(turns) * (2 if chain[0].via else 1) / curve.file.angle


def _piece(segment: Entity) -> list[Edge]:
    if "COMPOSITECURVESEGMENT" not in segment.kind:
        raise segment.unsupported()
    _, same_sense, parent = segment.take(3)
    piece = edges(parent)
    if len(piece) == 2 and piece[1:] == _reversed(piece[:1]):
        piece = piece[:1]  # Allplan closes each straight segment by running back along it
    return _reversed(piece) if same_sense is False else piece


def _gap(where: Vector, piece: list[Edge]) -> float:
    return min(math.dist(where, piece[0].start), math.dist(where, piece[-1].end))


def _trimmed(curve: Entity) -> list[Edge]:
    basis, first, second, forwards, master = curve.take(5)
    trims = _trim(first, master), _trim(second, master)
    if basis.kind == "IFCLINE":
        return _straight([_on_line(basis, trim) for trim in trims])
    if basis.kind not in ("IFCCIRCLE", "IFCELLIPSE"):
        raise basis.unsupported()
    start, end = (_angle_on(basis, trim) for trim in trims)
    sense = -1 if forwards is False else 1
    sweep = (sense * (end - start)) % math.tau
    whole = sweep < (1e-4 if abs(end - start) > math.pi else 1e-9)  # a degree's size is rounded in the file
    return conic(basis, start, sense * (math.tau if whole else sweep))


def _trim(choices: list[Any], master: str) -> Entity | float:
    """A point if there is one, since exporters mistake the unit of angles; unless the parameter is said to rule."""
    chosen: Entity | float = plain(min(choices, key=lambda each: isinstance(each, Typed) != (master == "PARAMETER")))
    return chosen


def _on_line(line: Entity, trim: Entity | float) -> Vector:
    if isinstance(trim, Entity):
        return point(trim)
    (x, y, z), (dx, dy, dz) = point(line[0]), direction(line[1][0])
    distance = trim * line[1][1] * line.file.length
    return x + distance * dx, y + distance * dy, z + distance * dz


def _radii(curve: Entity) -> tuple[float, float]:
    first, second = curve.take(2, start=1)
    return first * curve.file.length, (second or first) * curve.file.length


def _angle_on(curve: Entity, trim: Entity | float) -> float:
    if isinstance(trim, Entity):
        axes = position(curve[0])
        x, y, _ = (point(trim) - axes[:3, 3]) @ axes[:3, :3]
        a, b = _radii(curve)
        return math.atan2(y / b, x / a)
    if abs(trim * curve.file.angle) > 2.01 * math.tau:
        raise UnreadableError(f"{curve} is trimmed at an angle of {trim:g}, which does not fit the file's unit")
    return trim * curve.file.angle


def conic(curve: Entity, start: float, sweep: float) -> list[Edge]:
    """Part of a circle as one or two arcs, or of an ellipse as fine chords."""
    a, b = _radii(curve)
    count = (2 if abs(sweep) < 4 else 4) if a == b else math.ceil(abs(sweep) / math.radians(2))
    angles = [start + sweep * step / count for step in range(count + 1)]
    points = _vectors(apply(position(curve[0]), np.array([(a * math.cos(t), b * math.sin(t), 0) for t in angles])))
    if a != b:
        return _straight(points)
    return [Edge(points[i], points[i + 2], points[i + 1]) for i in range(0, count, 2)]


def open_ring(chain: list[Edge]) -> Ring:
    """A plane chain as rows of x, y and bulge, with its last point."""
    rows = []
    for edge, following in zip(chain, [*chain[1:], None], strict=True):
        rows.append((edge.start[0], edge.start[1], _bulge(edge)))
        if following is None or math.dist(edge.end, following.start) > TOUCHING:
            rows.append((edge.end[0], edge.end[1], 0.0))
    return np.array(rows)


@remembered
def closed_ring(curve: Entity) -> Ring:
    """A profile's boundary. One that is left open is closed with a straight line."""
    rows = open_ring(edges(curve))
    if len(rows) and math.dist(rows[0, :2], rows[-1, :2]) <= TOUCHING:
        rows = rows[:-1]
    if len(rows) < 2 or (len(rows) == 2 and not rows[:, 2].any()):
        raise UnreadableError(f"{curve} encloses no area")
    # Many exporters leave out the repeated first corner of a polygon, which leaves nothing to guess.
    is_polygon = curve.kind in ("IFCPOLYLINE", "IFCINDEXEDPOLYCURVE")
    if not is_polygon and math.dist(edges(curve)[0].start, edges(curve)[-1].end) > _GAP:
        curve.file.warn("An outline is left open, and is closed with a straight line", curve)
    return rows


def _bulge(edge: Edge) -> float:
    if edge.via is None:
        return 0.0
    start, via, end = (complex(x, y) for x, y, _ in (edge.start, edge.via, edge.end))
    return math.tan(cmath.phase((end - via) * (via - start).conjugate()) / 2)
