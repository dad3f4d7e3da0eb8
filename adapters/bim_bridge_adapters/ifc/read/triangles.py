"""Cuts plane polygons into triangles, using no points but their own."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np

from bim_bridge.model import Floats, Ints


def signed_area(loop: Floats) -> float:
    x, y = (loop - loop[0]).T
    return float(x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2


@cache
def _fan(count: int) -> Ints:
    return np.array([(0, index, index + 1) for index in range(1, count - 1)], dtype=np.intp).reshape(-1, 3)


def _is_convex(loop: Floats) -> bool:
    points = [complex(x, y) for x, y in loop.tolist()]
    return all(
        ((points[i] - points[i - 1]) * (points[i - 1] - points[i - 2]).conjugate()).imag > 0 for i in range(len(points))
    )


def fill(loops: Sequence[Floats]) -> Ints:
    """Anticlockwise triangles that index the loops laid end to end: an anticlockwise one, then its clockwise holes."""
    if len(loops) == 1 and _is_convex(loops[0]):
        return _fan(len(loops[0]))
    import shapely

    points = np.concatenate(loops)
    polygon = shapely.Polygon(loops[0], list(loops[1:]))
    try:
        return cover(polygon if polygon.is_valid else shapely.make_valid(polygon), points)
    except (KeyError, shapely.errors.GEOSException):
        # The polygon crosses itself. Fans overlap, but they still close the mesh and add up to the right area.
        starts = np.cumsum([0, *map(len, loops)])
        return np.concatenate([_fan(len(loop)) + start for loop, start in zip(loops, starts, strict=False)])


def cover(area: Any, points: Floats) -> Ints:
    """Anticlockwise triangles over a shapely area, as indices of ``points``, which hold all its corners."""
    import shapely

    corners = shapely.get_coordinates(shapely.constrained_delaunay_triangles(area)).reshape(-1, 4, 2)[:, :3]
    numbers = {(x, y): index for index, (x, y) in enumerate(points.tolist())}
    triangles = np.array([numbers[x, y] for x, y in corners.reshape(-1, 2).tolist()], dtype=np.intp).reshape(-1, 3)
    a, b = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
    return np.where((a[:, 0] * b[:, 1] < a[:, 1] * b[:, 0])[:, None], triangles[:, ::-1], triangles)


def plane_axes(normal: Floats) -> Floats:
    """(3, 2): projects points onto the coordinate plane nearest to theirs, as seen from the normal's side."""
    axis = int(np.abs(normal).argmax())
    return np.eye(3)[:, [(axis + 1) % 3, (axis + 2) % 3][:: 1 if normal[axis] > 0 else -1]]


def _normal(loop: Floats) -> Floats:
    spokes = loop - loop[0]
    products = spokes[:-1].T @ spokes[1:]
    return np.asarray((products - products.T)[[1, 2, 0], [2, 0, 1]])


def faces_to_triangles(vertices: Floats, faces: Sequence[Sequence[Sequence[int]]]) -> Ints:
    """Each face is its loops of vertex indices, the outer one first."""
    triangles, quads, others = [], [], []
    for loops in faces:
        if len(loops) == 1 and len(loops[0]) == 3:
            triangles.append(loops[0])
        elif len(loops) == 1 and len(loops[0]) == 4:
            quads.append(loops[0])
        elif len(loops[0]) >= 3:
            others.append(_face(vertices, [np.array(loop, dtype=np.intp) for loop in loops if len(loop) >= 3]))
    if quads:
        others.append(_split_quads(vertices, np.array(quads, dtype=np.intp)))
    return np.concatenate([np.array(triangles, dtype=np.intp).reshape(-1, 3), *others])


def _split_quads(vertices: Floats, quads: Ints) -> Ints:
    """Each by the diagonal that lies inside it."""
    a, b, c, d = vertices[quads.T]
    folded = (np.cross(b - a, c - a) * np.cross(c - a, d - a)).sum(axis=1) <= 0
    return np.where(folded[:, None], quads[:, [1, 2, 3, 1, 3, 0]], quads[:, [0, 1, 2, 0, 2, 3]]).reshape(-1, 3)


def _face(vertices: Floats, loops: list[Ints]) -> Ints:
    if len(loops) > 1:
        loops = sorted(loops, key=lambda loop: -np.abs(_normal(vertices[loop])).max())
    axes = plane_axes(_normal(vertices[loops[0]]))
    loops[1:] = [hole if signed_area(vertices[hole] @ axes) < 0 else hole[::-1] for hole in loops[1:]]
    return np.concatenate(loops)[fill([vertices[loop] @ axes for loop in loops])]
