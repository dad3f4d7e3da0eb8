"""The solids of the models as connected bodies, to be boxed and cut in any direction in plan.

Bodies that differ only by a shift share one ``Form``, so that a thousand studs are measured once.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Element, Flags, Floats, Ints, Solid, Sweep
from .cuts import Edges, Range, cut
from .hints import MaterialKind, material_kind
from .tolerances import ROUGHLY_PARALLEL

_WELD = 1e-3  # Vertices closer than this are one; it is above float noise at map coordinates.
_FASTENER = 90.0  # A body no wider than this in plan is a stud or a bolt.
_PARALLEL = math.radians(1.5)  # Faces within this angle are sides of one straight member.
_MOST_SIDES = 0.45  # With less of the surface facing one way, the body is curved and the mean is taken.
_OFF_CELL = 0.123  # Shifts the grid, so that round coordinates do not fall on the edge of a cell.


def turned(points: Floats, heading: float) -> Floats:
    """World points as along, to the left and up, for one who looks along ``heading``."""
    c, s = math.cos(heading), math.sin(heading)
    rotation: Floats = np.array([[c, -s, 0], [s, c, 0], [0, 0, 1]])
    return points @ rotation


def angle_between(one: float, other: float) -> float:
    """Between two lines in plan, whichever way each runs."""
    return abs((one - other + math.pi / 2) % math.pi - math.pi / 2)


@dataclass(frozen=True, eq=False)
class Frame:
    """Level axes: along ``heading``, to its left, and up."""

    origin: Floats
    heading: float

    def local(self, points: Floats) -> Floats:
        return turned(points - self.origin, self.heading)

    def world(self, points: Floats) -> Floats:
        return turned(points, -self.heading) + self.origin


@dataclass(frozen=True, eq=False)
class Form:
    """A connected mesh, placed near the origin."""

    vertices: Floats
    faces: Ints
    _views: dict[float, Floats] = field(default_factory=dict)
    _boxes: dict[float, Floats] = field(default_factory=dict)
    _prisms: dict[float, bool] = field(default_factory=dict)

    def seen(self, heading: float) -> Floats:
        if heading not in self._views:
            self._views[heading] = turned(self.vertices, heading)
        return self._views[heading]

    def box(self, heading: float) -> Floats:
        if heading not in self._boxes:
            along = turned(self.vertices, heading).T.copy()
            self._boxes[heading] = np.array([along.min(axis=1), along.max(axis=1)])
        return self._boxes[heading]

    def is_prism(self, heading: float) -> bool:
        """Whether every face lies along a heading or square to it, so that its section changes only in steps."""
        if heading not in self._prisms:
            along = abs(self.normals @ (math.cos(heading), math.sin(heading), 0))
            areas = np.linalg.norm(self.normals, axis=1)
            self._prisms[heading] = bool(((along <= 1e-7 * areas) | (along >= (1 - 1e-7) * areas)).all())
        return self._prisms[heading]

    @cached_property
    def normals(self) -> Floats:
        """The normal of each face, as long as its area."""
        corners = self.vertices[self.faces]
        u, v = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
        return (u[:, (1, 2, 0)] * v[:, (2, 0, 1)] - u[:, (2, 0, 1)] * v[:, (1, 2, 0)]) / 2

    @cached_property
    def signed_volume(self) -> float:
        """Negative if its faces point inward. It is true only of a closed mesh whose faces agree."""
        return float((self.vertices[self.faces[:, 0]] * self.normals).sum()) / 3

    @cached_property
    def heading(self) -> float:
        """The direction in plan of most of its sides. Skewed ends do not turn it; of a curve, it is the chord's."""
        plan = self.normals[:, 0] + 1j * self.normals[:, 1]
        doubled = -(plan**2) / np.maximum(np.linalg.norm(self.normals, axis=1), 1e-12)
        weights, turns = abs(doubled), np.angle(doubled)
        if weights.sum() < 1e-9:
            return 0.0
        step = 2 * _PARALLEL
        commonest = np.bincount(((turns + math.pi) / step).astype(int), weights).argmax() * step - math.pi + step / 2
        near = np.cos(turns - commonest) > math.cos(step)
        return float(
            np.angle(doubled[near].sum() if weights[near].sum() > _MOST_SIDES * weights.sum() else doubled.sum()) / 2
        )

    @cached_property
    def size(self) -> tuple[float, float, float]:
        """Along its own heading, across it, and up."""
        low, high = self.box(self.heading).tolist()
        return high[0] - low[0], high[1] - low[1], high[2] - low[2]

    @cached_property
    def thickness(self) -> float:
        """Square to the direction that most of its surface faces: of a plate, its thickness, however it lies."""
        areas = np.maximum(np.linalg.norm(self.normals, axis=1), 1e-12)
        rough = np.linalg.eigh((self.normals.T / areas) @ self.normals)[1][:, 2]
        facing = self.normals @ rough
        normal = (np.sign(facing) * (abs(facing) >= ROUGHLY_PARALLEL * areas)) @ self.normals
        return float(np.ptp(self.vertices @ (normal / np.linalg.norm(normal) if normal.any() else rough)))


@dataclass(frozen=True, eq=False)
class Body:
    """One connected part of an element."""

    index: int
    element: Element
    form: Form
    shift: Floats
    sweep: Sweep | None = None
    was: "Body | None" = None

    @property
    def true(self) -> "Body":
        """As it lies in the world, where this is a body of an unrolled scene."""
        return self.was or self

    @cached_property
    def material(self) -> MaterialKind:
        return material_kind(self.element)

    @property
    def centre(self) -> Floats:
        """The centre of the body's box in the world."""
        return np.asarray(self.shift + self.form.box(0.0).mean(axis=0))

    def points(self, frame: Frame) -> Floats:
        return self.form.seen(frame.heading) + frame.local(self.shift)

    def box(self, frame: Frame) -> Floats:
        return self.form.box(frame.heading) + frame.local(self.shift)

    def cut(self, frame: Frame, at: float) -> Edges:
        """Square to the frame, as to the left and up."""
        return cut(self.points(frame), self.form.faces, at)

    def slice(self, frame: Frame, at: float) -> "Slice":
        return Slice(self.index, self.cut(frame, at), self.material)

    def cut_along(self, frame: Frame, offset: float) -> Edges:
        """Upright and parallel to the frame, as along and up."""
        return cut(self.points(frame)[:, (1, 0, 2)], self.form.faces, offset)


class Slice(NamedTuple):
    """The cut through one body, or one outline of a drawing."""

    owner: int
    edges: Edges
    material: MaterialKind = None
    """What its class or material says that it is made of."""


class Scene:
    """All the bodies of some elements."""

    def __init__(self, elements: Iterable[Element]) -> None:
        self.bodies: list[Body] = []
        known: dict[bytes, list[Form]] = {}
        for element in elements:
            for solid in element.solids:
                if len(solid.faces):
                    self._add(element, solid, known)
        self._number_forms()

    @classmethod
    def of(cls, bodies: list[Body]) -> "Scene":
        """Each body must be at its own index."""
        scene = cls(())
        scene.bodies = bodies
        scene._number_forms()
        return scene

    def _number_forms(self) -> None:
        self.forms = list(dict.fromkeys(body.form for body in self.bodies))
        numbers = {form: number for number, form in enumerate(self.forms)}
        self._form_of = np.array([numbers[body.form] for body in self.bodies], dtype=np.intp)
        self._shifts = np.array([body.shift for body in self.bodies]).reshape(-1, 3)

    def _add(self, element: Element, solid: Solid, known: dict[bytes, list[Form]]) -> None:
        shift = solid.vertices[0]
        vertices = solid.vertices - shift
        key = np.rint(vertices / _WELD + _OFF_CELL).astype(np.int64).tobytes() + solid.faces.tobytes()
        if key not in known:
            known[key] = list(connected(vertices, solid.faces))
        sweep = solid.sweep if len(known[key]) == 1 else None
        self.bodies += [Body(len(self.bodies) + n, element, form, shift, sweep) for n, form in enumerate(known[key])]

    def boxes(self, frame: Frame) -> Floats:
        """(bodies, 2, 3): the least and greatest coordinates of each."""
        own = np.array([form.box(frame.heading) for form in self.forms]).reshape(-1, 2, 3)
        return own[self._form_of] + frame.local(self._shifts)[:, None]

    @cached_property
    def bounds(self) -> Floats:
        """The boxes in the world's axes."""
        return self.boxes(Frame(np.zeros(3), 0.0))

    def near(self, low: Floats, high: Floats) -> list[Body]:
        """The bodies whose boxes reach into a box of the world."""
        inside = ((self.bounds[:, 1] >= low) & (self.bounds[:, 0] <= high)).all(axis=1)
        return [self.bodies[index] for index in np.flatnonzero(inside)]

    def across(self, frame: Frame, width: Range, height: Range) -> list[Slice]:
        """The cuts at a frame's origin of the bodies, larger than a bolt, that reach into a window."""
        corners = frame.world(np.array([(0, width[0], height[0]), (0, width[1], height[1])]))
        near = self.near(corners.min(axis=0), corners.max(axis=0))
        slices = (body.slice(frame, 0.0) for body in near if self.is_large[body.index])
        return [each for each in slices if len(each.edges)]

    @cached_property
    def is_large(self) -> Flags:
        """For each body, whether it is larger in plan than any stud or bolt across."""
        return np.asarray((self.bounds[:, 1, :2] - self.bounds[:, 0, :2]).max(axis=1, initial=0) > _FASTENER)


def connected(vertices: Floats, faces: Ints) -> Iterator[Form]:
    """The parts of a mesh. Closed shells stay apart even where they touch; loose faces are joined by their corners."""
    if len(faces) <= 12 and len(vertices) <= 8:
        yield Form(vertices, faces)
        return
    if not _is_closed(faces, len(vertices)):
        vertices, faces = _welded(vertices, faces)
    labels = vertex_labels(faces, len(vertices))
    if not labels.any():
        yield Form(vertices, faces)
        return
    order = np.argsort(labels[faces[:, 0]], kind="stable")
    for part in np.split(faces[order], np.flatnonzero(np.diff(labels[faces[order, 0]])) + 1):
        used, renumbered = np.unique(part, return_inverse=True)
        yield Form(vertices[used], renumbered.reshape(-1, 3))


def _is_closed(faces: Ints, count: int) -> bool:
    ahead = faces[:, (1, 2, 0)]
    edges = np.sort((np.minimum(faces, ahead).astype(np.int64) * count + np.maximum(faces, ahead)).ravel())
    return len(edges) % 2 == 0 and bool((edges[::2] == edges[1::2]).all())


def _welded(vertices: Floats, faces: Ints) -> tuple[Floats, Ints]:
    grid = np.rint(vertices / _WELD + _OFF_CELL).astype(np.int64)
    _, first, renumbered = np.unique(grid, axis=0, return_index=True, return_inverse=True)
    return vertices[first], renumbered.ravel()[faces]


def vertex_labels(faces: Ints, count: int) -> Ints:
    """For each vertex, the lowest that it is connected to."""
    labels = np.arange(count)
    while True:
        corners = labels[faces]
        lowest = corners.min(axis=1)
        if (corners == lowest[:, None]).all():
            return labels
        np.minimum.at(labels, corners.ravel(), np.repeat(lowest, 3))
        while ((onward := labels[labels]) != labels).any():
            labels = onward
