"""Each kind of DXF curve as a path of lines and arcs in the plane of the sheet."""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from ezdxf.entities.boundary_paths import ArcEdge, EllipseEdge, LineEdge, PolylinePath
from ezdxf.math import OCS, Matrix44, Vec3

from bim_bridge.model import Floats, flatten

CURVES = frozenset({"LINE", "ARC", "CIRCLE", "LWPOLYLINE", "POLYLINE", "ELLIPSE", "SPLINE"})
_SPLINE_FRAME_POINT = 16
_FINE = math.radians(0.5)
_X_Y_BULGE = [0, 1, 4]
_LEVEL = 0.1  # Points whose heights differ by less are level.


def path_of(entity: Any, matrix: Matrix44) -> Floats:
    """The path of an entity of ``CURVES``, which ``matrix`` takes from its block to the sheet."""
    kind, dxf = entity.dxftype(), entity.dxf
    if kind == "LINE":
        return _through((dxf.start, dxf.end), matrix)
    if kind == "ELLIPSE":
        return _through(_ellipse(entity.construction_tool()), matrix)
    if kind == "SPLINE":
        return _through(_spline(entity.construction_tool()), matrix)
    if kind == "POLYLINE" and entity.is_3d_polyline:
        points = list(entity.points())
        return _through(points + points[: entity.is_closed], matrix)
    if kind in ("ARC", "CIRCLE"):
        angles = (dxf.start_angle, dxf.end_angle) if kind == "ARC" else (0, 360)
        return _placed(_arc(dxf.center, abs(dxf.radius), *angles), entity, dxf.center.z, matrix)
    if kind == "LWPOLYLINE":
        rows = _filled_out(_corners(entity)[:, _X_Y_BULGE].tolist(), entity)
        return _placed(rows + rows[: entity.closed], entity, dxf.elevation, matrix)
    vertices = [vertex.dxf for vertex in entity.vertices if not vertex.dxf.flags & _SPLINE_FRAME_POINT]
    rows = _filled_out([(vertex.location.x, vertex.location.y, vertex.bulge) for vertex in vertices], entity)
    return _placed(rows + rows[: entity.is_closed], entity, Vec3(dxf.elevation).z, matrix)


def width_of(entity: Any) -> float:
    """The greatest width of a polyline, in its own units; none for a dot, whose path takes its width in."""
    if entity.dxftype() == "LWPOLYLINE":
        rows: Any = _corners(entity)[:, _X_Y_BULGE]
    elif entity.dxftype() == "POLYLINE":
        rows = [(*vertex.dxf.location.vec2, vertex.dxf.bulge) for vertex in entity.vertices]
    else:
        return 0.0
    return 0.0 if _is_dot(rows, entity) else _width(entity)


def tilt_of(entity: Any, matrix: Matrix44) -> float:
    """The angle, in degrees, by which a curve or a hatch leaves the plane of the sheet."""
    kind = entity.dxftype()
    if kind == "LINE":
        points = [entity.dxf.start, entity.dxf.end]
    elif kind == "SPLINE":
        points = Vec3.list(entity.control_points if len(entity.control_points) else entity.fit_points)
    elif kind == "POLYLINE" and entity.is_3d_polyline:
        points = list(entity.points())
    else:
        plane = OCS(entity.dxf.extrusion)
        normal = matrix.transform_direction(plane.ux).cross(matrix.transform_direction(plane.uy))
        return math.degrees(math.atan2(normal.magnitude_xy, abs(normal.z)))
    steps = (matrix.transform_direction(end - start) for start, end in pairwise(points))
    angles = (math.atan2(abs(step.z), step.magnitude_xy) for step in steps if abs(step.z) > _LEVEL)
    return math.degrees(max(angles, default=0.0))


def _corners(polyline: Any) -> Floats:
    """Of an LWPOLYLINE: rows of x, y, the two widths and the bulge. ``get_points`` is far slower."""
    return np.asarray(polyline.lwpoints.values, dtype=float).reshape(-1, 5)


def _width(polyline: Any) -> float:
    dxf = polyline.dxf
    if polyline.dxftype() == "LWPOLYLINE":
        return float(max([dxf.const_width, *_corners(polyline)[:, 2:4].ravel().tolist()]))
    own = (vertex.dxf.get(name, 0.0) for vertex in polyline.vertices for name in ("start_width", "end_width"))
    return float(max([dxf.default_start_width, dxf.default_end_width, *own]))


def _is_dot(rows: Any, polyline: Any) -> bool:
    """A filled DONUT, as bars are often drawn: two half circles that are as wide as their own diameter."""
    halves = len(rows) == 2 and polyline.is_closed and abs(rows[0][2] * rows[1][2] - 1) < 1e-6
    return halves and math.isclose(_width(polyline), math.dist(rows[0][:2], rows[1][:2]), rel_tol=0.01)


def _filled_out(rows: Any, polyline: Any) -> Any:
    """The outside of a dot; the rows of any other polyline as they are."""
    if not _is_dot(rows, polyline):
        return rows
    return [(1.5 * one[0] - 0.5 * other[0], 1.5 * one[1] - 0.5 * other[1], one[2]) for one, other in (rows, rows[::-1])]


def boundaries_of(hatch: Any, matrix: Matrix44) -> Iterator[Floats]:
    """The closed paths of a hatch, but for those that only keep it off a text."""
    for boundary in hatch.paths:
        if isinstance(boundary, PolylinePath):
            rows = list(boundary.vertices)
        else:
            rows = _in_order([_edge(edge) for edge in boundary.edges])
        if rows and not boundary.path_type_flags & 8:
            yield _placed([*rows, rows[0]], hatch, Vec3(hatch.dxf.elevation).z, matrix)


def _edge(edge: Any) -> Floats:
    if isinstance(edge, ArcEdge):
        return np.array(_arc(edge.center, edge.radius, edge.start_angle, edge.end_angle))
    if isinstance(edge, LineEdge):
        return _through((edge.start, edge.end), Matrix44())
    return _through((_ellipse if isinstance(edge, EllipseEdge) else _spline)(edge.construction_tool()), Matrix44())


def _in_order(edges: list[Floats]) -> list[Any]:
    """The rows of edges that follow one another, each turned to start where the last ended."""

    def reach(point: Floats, edge: Floats) -> float:
        return min(math.dist(point[:2], edge[0, :2]), math.dist(point[:2], edge[-1, :2]))

    rows: list[Any] = []
    for index, edge in enumerate(edges):
        if index:
            backward = math.dist(rows[-1][:2], edge[-1, :2]) < math.dist(rows[-1][:2], edge[0, :2])
        else:
            backward = len(edges) > 1 and reach(edge[0], edges[1]) < reach(edge[-1], edges[1])
        rows.extend(np.column_stack([edge[::-1, :2], -np.roll(edge[::-1, 2], -1)]) if backward else edge)
    return rows


def _arc(centre: Any, radius: float, start: float, end: float) -> list[tuple[float, float, float]]:
    sweep = math.radians((end - start) % 360 or (360 if end != start else 0))
    count = 2 if sweep > math.pi else 1
    angles = math.radians(start) + sweep * np.arange(count + 1) / count
    bulges = [math.tan(sweep / count / 4)] * count + [0.0]
    return list(zip(centre.x + radius * np.cos(angles), centre.y + radius * np.sin(angles), bulges, strict=True))


def _ellipse(ellipse: Any) -> Iterable[Vec3]:
    span = ellipse.param_span
    return list(ellipse.vertices(ellipse.start_param + np.linspace(0, span, math.ceil(span / _FINE) + 2)))


def _spline(spline: Any) -> Iterable[Vec3]:
    """Points at every knot, where a spline may have a corner, and enough between them to follow each span."""
    knots = np.unique(spline.knots()[spline.degree : spline.count + 1])
    steps = 1 if spline.degree == 1 else int(np.clip(2000 // len(knots), 8, 128))
    stations = np.interp(np.arange((len(knots) - 1) * steps + 1) / steps, np.arange(len(knots)), knots)
    return list(spline.points(stations))


def _through(points: Iterable[Any], matrix: Matrix44) -> Floats:
    return np.array([(point.x, point.y, 0.0) for point in matrix.transform_vertices(Vec3.list(points))]).reshape(-1, 3)


def _placed(rows: Any, entity: Any, elevation: float, matrix: Matrix44) -> Floats:
    """From an entity's own plane to the sheet. A mirror reverses arcs; unequal scales make them fine chords."""
    path, plane = np.array(rows, dtype=float).reshape(-1, 3), entity.ocs()
    origin = matrix.transform(plane.to_wcs((0, 0, elevation)))
    x, y = (complex(*matrix.transform_direction(axis).vec2) for axis in (plane.ux, plane.uy))
    if min(abs(y - 1j * x), abs(y + 1j * x)) > 1e-9 * abs(x) and len(path) and np.isfinite(path).all():
        path[-1, 2] = 0
        path = np.pad(flatten(path, _FINE), ((0, 0), (0, 1)))
    points = complex(origin.x, origin.y) + path[:, 0] * x + path[:, 1] * y
    return np.column_stack([points.real, points.imag, path[:, 2] * np.sign((x.conjugate() * y).imag)])
