"""Solids that the file gives face by face: tessellations, Breps and surface models."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from bim_bridge.model import Floats, Ints, Solid
from . import limits
from .frames import point, point_list
from .meshes import joined
from .shells import oriented
from .step import Entity, StepFile, UnreadableError, remembered
from .triangles import faces_to_triangles

_points = remembered(point_list)


def triangulated(item: Entity) -> Sequence[Solid]:
    coordinates, _, _, triangles, order = item.take(5)
    if order and isinstance(order[0], list):
        order = None  # the first IFC4 has the normals' indices here
    vertices = _ordered(item, _points(coordinates), order)
    numbers = np.array(triangles, dtype=float)
    if numbers.min() == 0 and numbers.max() == len(vertices) - 1:
        item.file.warn("Points of a mesh are numbered from 0 instead of 1, and are read so", item)
        numbers += 1
    return [_solid(item, vertices, _indices(item, numbers, len(vertices)))]


def polygonal(item: Entity) -> Sequence[Solid]:
    coordinates, _, faces, order = item.take(4)
    vertices = _ordered(item, _points(coordinates), order)
    loops = [[[int(index) - 1 for index in loop] for loop in (face[0], *(face[1] or ()))] for face in faces]
    _indices(item, [index + 1 for face in loops for loop in face for index in loop], len(vertices))
    return [_solid(item, vertices, faces_to_triangles(vertices, loops))]


def brep(item: Entity) -> Sequence[Solid]:
    """A Brep whose faces are plane and whose edges are straight, with its voids."""
    voids = [_shell(void) for void in item[1] or ()]
    return [joined([_shell(item[0]), *(Solid(void.vertices, void.faces[:, ::-1]) for void in voids)])]


def surface_model(item: Entity) -> Sequence[Solid]:
    return [_faces(item, [face for shell in item[0] for face in shell[0]])]


def _indices(item: Entity, numbers: Any, count: int) -> Ints:
    indices = np.array(numbers, dtype=np.intp) - 1
    if indices.min() < 0 or indices.max() >= count:
        raise UnreadableError(f"{item} uses a point that is not in its list")
    return indices


def _ordered(item: Entity, vertices: Floats, order: list[float] | None) -> Floats:
    return vertices[_indices(item, order, len(vertices))] if order else vertices


def _solid(item: Entity, vertices: Floats, faces: Ints) -> Solid:
    """Without the points that it does not use, as items may share one list."""
    if faces.shape[1:] != (3,) or not len(faces):
        raise UnreadableError(f"{item} has no triangles")
    used, faces = np.unique(faces, return_inverse=True)
    if np.abs(vertices[used]).max() > limits.FURTHEST:
        raise UnreadableError(f"{item} is impossibly large")
    solid = Solid(vertices[used], oriented(vertices[used], faces.reshape(-1, 3)))
    listed_meshes(item.file)[item.id] = solid
    return solid


def listed_meshes(file: StepFile) -> dict[int, Solid]:
    """The solids read so far whose coordinates the file lists, each in its own axes."""
    return file.memory[listed_meshes]


def _shell(shell: Entity) -> Solid:
    return _faces(shell, shell[0])


def _faces(owner: Entity, faces: Iterable[Entity]) -> Solid:
    numbers: dict[Entity, int] = {}
    loops = []
    for face in faces:
        if face.kind != "IFCFACE" and face[1].kind != "IFCPLANE":
            raise face[1].unsupported()
        loops.append([[numbers.setdefault(each, len(numbers)) for each in _corners(bound)] for bound in face[0]])
    vertices = np.array([point(each) for each in numbers])
    return _solid(owner, vertices, faces_to_triangles(vertices, loops))


def _corners(bound: Entity) -> list[Entity]:
    loop, forwards = bound.values
    corners = loop[0] if loop.kind == "IFCPOLYLOOP" else [each for edge in loop[0] for each in _edge_points(edge)]
    if corners[0] is corners[-1]:
        corners = corners[:-1]
    return corners[::-1] if forwards is False else corners


def _edge_points(oriented: Entity) -> list[Entity]:
    """The points of an edge, without its last."""
    _, _, edge, forwards = oriented.take(4)
    start, end, curve, same_sense = edge.take(4)
    if curve is not None and curve.kind == "IFCTRIMMEDCURVE" and curve[0].kind == "IFCLINE":
        curve = curve[0]
    if curve is not None and curve.kind not in ("IFCLINE", "IFCPOLYLINE"):
        raise curve.unsupported()
    between = curve[0][1:-1] if curve is not None and curve.kind == "IFCPOLYLINE" else []
    points = [start[0], *(between[::-1] if same_sense is False else between), end[0]]
    return points[:0:-1] if forwards is False else points[:-1]
