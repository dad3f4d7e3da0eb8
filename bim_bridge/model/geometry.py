"""Shapes as the readers find them, and as the IFC author takes them. They are in mm, with Z (or a sheet's Y) up."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .motion import Motion
from .outline import Outline, chords_in

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Flags = NDArray[np.bool_]
PropertyValue = str | float | bool
Vector = tuple[float, float, float]
PartKind = Literal[
    "beam", "flange", "web", "stiffener", "splice_plate", "filler", "stud", "bolt", "brace", "gusset", "bearing",
    "slab", "haunch", "barrier", "surfacing", "wall", "column", "footing", "bar", "stirrup", "tendon", "cover_plate",
    "hanger",
]  # fmt: skip


class Scaled(float):
    """A property whose unit the file states, in internal units."""

    written: float
    """The number as the file writes it."""

    @classmethod
    def of(cls, written: float, scale: float) -> "Scaled":
        value = cls(written * scale)
        value.written = written
        return value


class Ref(NamedTuple):
    """Names one thing in one input file: a STEP id (real GlobalIds repeat), or the index of a sheet's region."""

    file: str
    id: int


@dataclass(frozen=True, eq=False)
class Sweep:
    """What a solid was made from, where the file says so. It is exact where the mesh is faceted."""

    path: Floats
    """(n, 3) points along the line that the profile's origin follows."""
    profiles: tuple[Outline, ...]
    """The first and last sections at least, in the profile's own axes; a single one if it is constant."""
    x_axis: Floats
    y_axis: Floats
    """The world directions of the first profile's axes."""


@dataclass(frozen=True, eq=False)
class Solid:
    """One body as triangles, in world coordinates. It is meant to be closed, but real files have gaps."""

    vertices: Floats
    faces: Ints
    sweep: Sweep | None = None

    @cached_property
    def bounds(self) -> Floats:
        """(2, 3): the least and greatest coordinates."""
        return np.array([self.vertices.min(axis=0), self.vertices.max(axis=0)])


@dataclass(frozen=True)
class Material:
    """A material as the model states it. Strengths are in MPa, and may be implausible."""

    name: str = ""
    yield_strength: float | None = None
    tensile_strength: float | None = None
    compressive_strength: float | None = None
    modulus: float | None = None
    unit_weight: float | None = None
    """In N/mm3, from its mass density."""


@dataclass(frozen=True, eq=False)
class Element:
    """One product of a model. Its class and names are hints; its solids are the truth."""

    ref: Ref
    guid: str
    ifc_class: str
    name: str = ""
    predefined_type: str = ""
    type_name: str = ""
    """The element's ObjectType, else the name of its type."""
    parent: Ref | None = None
    """The element that aggregates it."""
    solids: tuple[Solid, ...] = ()
    materials: tuple[Material, ...] = ()
    properties: Mapping[str, PropertyValue] = field(default_factory=dict)
    """By "set.property", its type's included. Measures with a known unit are ``Scaled``."""
    unread: str | None = None
    """Why some or all of its shape could not be read. An assembly with no shape of its own is not unread."""


@dataclass(frozen=True, eq=False)
class Model:
    """One IFC file."""

    file: str
    elements: tuple[Element, ...]
    schema: str = ""
    exporter: str = ""
    unit: float = 1.0
    """The length of the file's unit, as read."""
    alignments: tuple[Floats, ...] = ()
    """Each as (n, 3) points in the direction of its stations."""
    rounding: float = 0.0
    """The step that the exporter rounded coordinates to, if it is coarse enough to change a plate; else zero."""
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Region:
    """One section on a sheet. Outlines that share an edge are one region, and are kept as its parts."""

    ref: Ref
    outline: Outline
    parts: tuple[Outline, ...] = ()
    bars: tuple[tuple[float, float, float], ...] = ()
    """Reinforcing bars drawn inside it, as x, y and diameter."""
    handles: tuple[str, ...] = ()
    layers: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Sheet:
    """One DXF file, and where the project file says that it applies."""

    file: str
    regions: tuple[Region, ...]
    """Largest first."""
    unit: float = 1.0
    warnings: tuple[str, ...] = ()
    structure: str | None = None
    element: str | None = None
    start: float | None = None
    end: float | None = None


@dataclass(frozen=True, eq=False)
class Geometry:
    """Everything that was read."""

    models: tuple[Model, ...] = ()
    sheets: tuple[Sheet, ...] = ()
    linked: Mapping[str, Sheet] = field(default_factory=dict)
    """The sheets that a key of a structure names, by the path as it was typed."""
    motions: Mapping[str, Motion] = field(default_factory=dict)
    """The ground motions that a key of a structure names, likewise."""
    claimed: Mapping[Ref, str] = field(default_factory=dict)
    """What the systems asked so far have recognised, by role, so that a girder bridge's deck is not also a slab."""

    @property
    def elements(self) -> Iterator[Element]:
        return (element for model in self.models for element in model.elements)


@dataclass(frozen=True, eq=False)
class Prism:
    """An outline, placed at ``origin`` on two unit axes square to each other, and swept along ``sweep``."""

    outline: Outline
    origin: Vector
    x_axis: Vector
    y_axis: Vector
    sweep: Vector
    curvature: float = 0.0
    """Bends the sweep, at the same length, into an arc that turns towards ``x_axis``. It must start square to both."""

    def frames(self) -> Floats:
        """(n, 3, 3): the origin and the two axes at each end, and on an arc at enough places between."""
        start, length = np.array([self.origin, self.x_axis, self.y_axis]), float(np.linalg.norm(self.sweep))
        if not self.curvature:
            return np.array([start, start + np.outer((1, 0, 0), self.sweep)])
        angle, ahead = length * self.curvature, np.divide(self.sweep, length)
        turns = np.linspace(0, angle, max(8, chords_in(angle, 1 / self.curvature)) + 1)[:, None]
        inward = start[1] * np.cos(turns) - ahead * np.sin(turns)
        return np.stack(np.broadcast_arrays(start[0] + (start[1] - inward) / self.curvature, inward, start[2]), axis=1)


@dataclass(frozen=True, eq=False)
class Part:
    """One element of a model, or one for each of ``copies``."""

    name: str
    kind: PartKind
    prisms: tuple[Prism, ...]
    material: Material | None = None
    assembly: str | None = None
    """Parts with the same name here are aggregated."""
    copies: tuple[Vector, ...] = ((0.0, 0.0, 0.0),)
    """Where the part stands, as shifts of its prisms."""
    nominal: tuple[float, float] | None = None
    """The diameter and the area of a bar or a strand."""
    stresses: Mapping[str, float] = field(default_factory=dict)
    """Properties that are stresses, by "set.property"."""
    properties: Mapping[str, str | tuple[bool, ...]] = field(default_factory=dict)
    """Properties that are words or lists of flags, likewise."""
    predefined_type: str | None = None
    """The IFC predefined type, in place of the usual one of its kind."""
