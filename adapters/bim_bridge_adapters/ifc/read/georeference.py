"""Files with different map conversions, brought into the coordinates of one of them."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from bim_bridge.model import Floats, Model, points_of
from .frames import IDENTITY, position
from .meshes import placed
from .step import MALFORMED, Entity, StepFile, UnreadableError, plain
from .units import factor

_STEELWORK = ("IfcBeam", "IfcPlate", "IfcMember")
_OPERATIONS = ("IFCMAPCONVERSION", "IFCMAPCONVERSIONSCALED", "IFCRIGIDOPERATION")
_OLD_NAMES = ("Eastings", "Northings", "OrthogonalHeight", "XAxisAbscissa", "XAxisOrdinate", "Scale")
_SAME_PLACE = 0.01


class Conversion(NamedTuple):
    """Where a model's origin lies on the map, in mm, and the angle from east to its X."""

    origin: tuple[float, float, float] = (0.0, 0.0, 0.0)
    angle: float = 0.0
    scale: float = 1.0
    """A length on the map over the same on the ground."""


@dataclass(frozen=True, eq=False)
class MappedModel(Model):
    conversion: Conversion | None = None
    doubts: tuple[str, ...] = ()
    """Warnings that are given only where it is placed beside another file."""


def conversion_of(file: StepFile) -> Conversion | None:
    for entity in (*file.of(*_OPERATIONS), *_old_conversions(file)):
        try:
            unit, (east, north, height, cosine, sine, scale) = _stated(entity)
            on_map = (scale or 1.0) * unit / file.length  # exporters disagree on whether Scale includes the units
            angle = math.atan2(sine or 0.0, 1.0 if cosine is None else cosine)
            origin = float(east * unit), float(north * unit), float((height or 0.0) * unit)
        except MALFORMED:
            file.warn("A map conversion cannot be read, or is in degrees of latitude and longitude", entity)
            continue
        if np.isfinite([*origin, angle]).all():
            return Conversion(origin, angle, on_map if abs(on_map - 1) < 0.01 else 1.0)
    return None


def _old_conversions(file: StepFile) -> list[Entity]:
    """IFC2X3 has no entity for one, so a property set stands in."""
    return [each for each in file.of("IFCPROPERTYSET") if "set_mapconversion'" in each.text.lower()]


def _stated(entity: Entity) -> tuple[float, list[Any]]:
    """The map's unit in mm, and the values that an IfcMapConversion has."""
    if entity.kind == "IFCPROPERTYSET":
        values = {member[0]: plain(member[2]) for member in entity[4]}
        return entity.file.length, [values.get(name) for name in _OLD_NAMES]
    system = entity[1]
    unit = factor(system[6]) if system.kind == "IFCPROJECTEDCRS" and system[6] else entity.file.length
    if entity.kind != "IFCRIGIDOPERATION":
        return unit, entity.take(6, start=2)
    if "ANGLE" in entity.text:
        raise UnreadableError(f"{entity} is in angles")
    return unit, [*map(plain, entity.take(3, start=2)), None, None, None]


def placing_doubts(file: StepFile) -> tuple[str, ...]:
    """What is ignored in a file that could only matter beside another."""
    doubts = []
    if len({entity.text.partition(",")[2] for entity in file.of(*_OPERATIONS)}) > 1:
        doubts.append("Of its map conversions only the first is used.")
    for context in file.of("IFCGEOMETRICREPRESENTATIONCONTEXT"):
        with suppress(*MALFORMED):
            if context[2] == 3 and not np.allclose(position(context[4]), IDENTITY, atol=1e-6):
                doubts.append("Its WorldCoordinateSystem is ignored in placing it beside the other files.")
    return tuple(dict.fromkeys(doubts))


def in_one_frame(models: Sequence[Model]) -> tuple[Model, ...]:
    """The file with the most steelwork stays where it is, as details are written back into it."""
    if len(models) < 2:
        return tuple(models)
    fixed = max(models, key=lambda model: sum(each.ifc_class.startswith(_STEELWORK) for each in model.elements))
    return tuple(_beside(model, fixed) for model in models)


def _beside(model: Model, fixed: Model) -> Model:
    """A file with no conversion may be in map coordinates or in the other's own: the nearer reading is taken."""
    stated = [each.conversion if isinstance(each, MappedModel) else None for each in (model, fixed)]
    own, other = (each or Conversion() for each in stated)
    turn = _turn(own.angle - other.angle)
    shift = np.subtract(own.origin, other.origin) / (other.scale, other.scale, 1.0) @ _turn(-other.angle)
    if isinstance(model, MappedModel) and model.doubts:
        model = replace(model, warnings=(*model.warnings, *model.doubts))
    here, there = _middle(model), _middle(fixed)
    if abs(own.angle - other.angle) < 1e-9 and np.linalg.norm(shift) < _SAME_PLACE:
        return model
    if None in stated and math.dist(here, there) <= math.dist(here @ turn + shift, there):
        said = f"Only one of it and {fixed.file} has a map conversion. They are taken to share their coordinates."
        return replace(model, warnings=(*model.warnings, said))
    why = "their map conversions" if None not in stated else "the one map conversion that they have between them"

    transform = np.eye(4)
    transform[:3] = np.column_stack([turn.T, shift])
    return replace(
        model,
        elements=tuple(replace(each, solids=tuple(placed(each.solids, transform))) for each in model.elements),
        alignments=tuple(points @ turn + shift for points in model.alignments),
        warnings=(*model.warnings, f"It is moved into the coordinates of {fixed.file} by {why}"),
    )


def _turn(angle: float) -> Floats:
    """Turns rows of points anticlockwise in plan."""
    c, s = math.cos(angle), math.sin(angle)
    return np.array([[c, s, 0], [-s, c, 0], [0, 0, 1]])


def _middle(model: Model) -> Floats:
    corners = [points_of(each.solids[0])[0] for each in model.elements if each.solids]
    return np.asarray(np.median(corners or [np.zeros(3)], axis=0))
