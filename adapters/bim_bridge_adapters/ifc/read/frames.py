"""Points, directions and the 4 × 4 matrices of axis placements and transformation operators, in mm.

Single vectors are plain tuples: for three numbers, that is ten times as quick as numpy.
"""

import math
from collections.abc import Sequence

import numpy as np

from bim_bridge.model import Floats, Vector
from .step import Entity, UnreadableError, remembered

ORIGIN: Vector = (0.0, 0.0, 0.0)
X: Vector = (1.0, 0.0, 0.0)
Y: Vector = (0.0, 1.0, 0.0)
Z: Vector = (0.0, 0.0, 1.0)
IDENTITY = np.eye(4)


def point(entity: Entity) -> Vector:
    if entity.kind != "IFCCARTESIANPOINT":
        raise entity.unsupported()
    xyz, unit = entity[0], entity.file.length
    return xyz[0] * unit, xyz[1] * unit, xyz[2] * unit if len(xyz) > 2 else 0.0


def point_list(entity: Entity) -> Floats:
    """(n, 3) from an IfcCartesianPointList2D or 3D."""
    points = np.array(entity[0], dtype=float) * entity.file.length
    return points if points.shape[1] == 3 else np.column_stack([points, np.zeros(len(points))])


def direction(entity: Entity | None, default: Vector = Z) -> Vector:
    if entity is None:
        return default
    x, y, z = (*entity[0], 0.0)[:3]
    size = math.hypot(x, y, z)
    if entity.kind != "IFCDIRECTION" or size == 0:
        raise UnreadableError(f"{entity} is not a direction")
    return x / size, y / size, z / size


def dot(a: Sequence[float], b: Sequence[float]) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def square_to(axis: Vector, towards: Vector) -> Vector:
    """The unit vector square to ``axis`` that is nearest to ``towards``; failing that, to X or Y."""
    for hint in (towards, X, Y):
        along = dot(hint, axis)
        x, y, z = hint[0] - along * axis[0], hint[1] - along * axis[1], hint[2] - along * axis[2]
        if (size := math.hypot(x, y, z)) > 1e-9:
            break
    return x / size, y / size, z / size


def matrix(x: Sequence[float], y: Sequence[float], z: Sequence[float], origin: Sequence[float]) -> Floats:
    rows = x[0], y[0], z[0], origin[0], x[1], y[1], z[1], origin[1], x[2], y[2], z[2], origin[2], 0.0, 0.0, 0.0, 1.0
    return np.array(rows).reshape(4, 4)


def frame(origin: Vector, axis: Vector, reference: Vector) -> Floats:
    x = square_to(axis, reference)
    return matrix(x, cross(axis, x), axis, origin)


def apply(transform: Floats, points: Floats) -> Floats:
    return points @ transform[:3, :3].T + transform[:3, 3]


def position(entity: Entity | None) -> Floats:
    """An IfcAxis2Placement2D or 3D, which may be left out."""
    return IDENTITY if entity is None else _position(entity)


@remembered
def _position(entity: Entity) -> Floats:
    if entity.kind == "IFCAXIS2PLACEMENT2D":
        return frame(point(entity[0]), Z, direction(entity[1], X))
    if entity.kind == "IFCAXIS2PLACEMENT3D":
        return frame(point(entity[0]), direction(entity[1], Z), direction(entity[2], X))
    raise entity.unsupported()


@remembered
def operator(entity: Entity) -> Floats:
    """An IfcCartesianTransformationOperator, which may scale and mirror."""
    if not entity.kind.startswith("IFCCARTESIANTRANSFORMATIONOPERATOR"):
        return position(entity)
    first, second, origin, scale = entity.take(4)
    third, scale_y, scale_z = entity.take(3, start=4) if "3D" in entity.kind else (None, entity[4], 1.0)
    z = direction(third, Z)
    towards_y = direction(second, Y)
    x = square_to(z, cross(towards_y, z) if first is None and "2D" in entity.kind else direction(first, X))
    y = cross(z, x)
    # In space an omitted Axis2 is (0, 1, 0), which may mirror; in the plane it follows Axis1.
    mirror = -1.0 if (second is not None or "3D" in entity.kind) and dot(y, towards_y) < -1e-9 else 1.0
    scale = 1.0 if scale is None else scale
    scales = [scale, mirror * (scale if scale_y is None else scale_y), scale if scale_z is None else scale_z, 1.0]
    if not all(scales):
        raise UnreadableError(f"{entity} has a scale of zero")
    return matrix(x, y, z, point(origin)) * np.array(scales, dtype=np.float64)
