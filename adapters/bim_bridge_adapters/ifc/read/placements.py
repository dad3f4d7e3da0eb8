"""Where a product stands in the world."""

import math

import numpy as np

from bim_bridge.model import Floats, Vector
from .directrices import distance, note_overrun, track
from .frames import IDENTITY, ORIGIN, X, Y, Z, cross, direction, frame, position
from .source import EXPORT_AGAIN
from .step import MALFORMED, Entity
from .tracks import curve_axes

_AT_CORNER = 0.01  # In mm: a distance this near to a corner's was rounded from it.
_SAME_TURN = math.radians(0.1)
"""Two readings of a direction that differ by less move the end of a 10 m member by under 20 mm."""
_AGREES = 10.0  # A linear placement and the Cartesian one beside it agree if they are this near, in mm.


def placement(entity: Entity | None) -> Floats:
    """An IfcObjectPlacement, with all that it is relative to. Each link of the chain is worked out once."""
    if entity is None:
        return IDENTITY
    known: dict[int, Floats] = entity.file.memory[placement]
    chain: dict[Entity, None] = {}
    link: Entity | None = entity
    while link is not None and link.id not in known:
        if link in chain:
            raise link.file.refusal("A placement is relative to itself", EXPORT_AGAIN, link)
        chain[link] = None
        link = _parent(link)
    world = IDENTITY if link is None else known[link.id]
    for link in reversed(chain):
        world = known[link.id] = world @ _relative(link)
    return world


def _parent(entity: Entity) -> Entity | None:
    if entity.kind not in ("IFCLOCALPLACEMENT", "IFCLINEARPLACEMENT"):
        raise entity.unsupported()
    first: Entity | None = entity[0]
    measured_along = entity.kind == "IFCLINEARPLACEMENT" and first and first.kind and "PLACEMENT" not in first.kind
    return None if measured_along else first


def _relative(entity: Entity) -> Floats:
    if entity.kind == "IFCLOCALPLACEMENT":
        return position(entity[1])
    # Each schema from IFC4X1 on orders the attributes anew, so they are told apart by their kinds.
    parts = {each.kind: each for each in entity.values if isinstance(each, Entity)}
    stated = position(parts["IFCAXIS2PLACEMENT3D"]) if "IFCAXIS2PLACEMENT3D" in parts else None
    try:
        found = _linear(linear, stated) if (linear := parts.get("IFCAXIS2PLACEMENTLINEAR")) else _old_linear(entity)
    except MALFORMED:
        if stated is None:
            raise
        entity.file.warn("A linear placement cannot be followed, so the Cartesian position beside it is used", entity)
        return stated
    if stated is None:
        return found
    if math.dist(stated[:3, 3], found[:3, 3]) < _AGREES:
        return stated
    entity.file.warn("A linear placement differs from the Cartesian position beside it, which is ignored", entity)
    return found


def _on_curve(curve: Entity, expression: Entity, *, upright: bool) -> tuple[Floats, Floats]:
    """The point, and the curve's axes there as rows."""
    along, *offsets = distance(expression)
    line = track(curve)
    note_overrun(expression, line, along)
    # At a corner, the tangent of the segment before it governs.
    corner = line.stations[np.abs(line.stations - along).argmin()]
    points, slopes = line.at(np.array([corner if abs(corner - along) < _AT_CORNER else along]), before=True)
    axes = curve_axes(slopes, upright)[0]
    return points[0] + offsets @ axes, axes


def _placed(origin: Floats, axes: Floats) -> Floats:
    transform = np.eye(4)
    transform[:3, :3], transform[:3, 3] = axes.T, origin
    return transform


def _linear(entity: Entity, stated: Floats | None) -> Floats:
    origin, axes = _on_curve(entity[0][4], entity[0], upright=False)
    settled = stated is not None and math.dist(stated[:3, 3], origin) < _AGREES
    return _placed(origin, turned_axes(entity, axes, settled=settled))


def _old_linear(entity: Entity) -> Floats:
    index = next((i for i, each in enumerate(entity.values) if each and each.kind == "IFCDISTANCEEXPRESSION"), 0)
    curve, expression, orientation = entity.values[index - 1], entity[index], entity[index + 1]
    origin, axes = _on_curve(curve, expression, upright=True)
    if orientation is not None:
        left, up = direction(orientation[0], Y), direction(orientation[1], Z)
        axes = _rows(up, cross(left, up)) @ axes
    return _placed(origin, axes)


def _rows(axis: Vector, reference: Vector) -> Floats:
    return frame(ORIGIN, axis, reference)[:3, :3].T


def turned_axes(entity: Entity, axes: Floats, *, settled: bool = False) -> Floats:
    """The axes of an IfcAxis2PlacementLinear as rows, given those of its curve.

    The standard measures Axis and RefDirection in the curve's axes, but many exporters write them in the model's.
    They are taken in the model's when RefDirection then runs nearer to the curve, or when Axis is given alone.
    Where the two readings differ that is a guess, and is said, unless a Cartesian position has ``settled`` it.
    """
    _, axis, reference = entity.take(3)
    up, ahead = direction(axis, Z), direction(reference, X)
    if reference is None and up == Z:
        return axes if axis is None else _rows(up, tuple(axes[0]))
    in_curve = _rows(up, ahead) @ axes
    in_model = _rows(up if axis else tuple(axes[2]), ahead if reference else tuple(axes[0]))
    by_model = reference is None or abs(axes[0] @ ahead) > abs(ahead[0]) + 1e-12
    if not settled and np.abs(in_model - in_curve).max() > _SAME_TURN:
        taken = "the model's axes, though the standard means the curve's"
        taken = taken if by_model else "the curve's axes, as in the standard, though many exporters mean the model's"
        entity.file.warn(f"The directions of a linear placement are taken in {taken}; check its skew", entity)
    return in_model if by_model else in_curve
