"""The solids of a model, seen in the axes of one member."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby, product

import numpy as np

from bim_bridge.model import Floats, Geometry, Ints, Ref, Solid, grouped
from bim_bridge_calc.recognition import Body, Form, Frame, Scene, concrete_of, is_built
from bim_bridge_calc.recognition.unrolling import Unrolling

_BOX_FACES = np.array(
    [(0, 1, 3), (0, 3, 2), (4, 6, 7), (4, 7, 5), (0, 4, 5), (0, 5, 1), (2, 3, 7), (2, 7, 6), (0, 2, 6), (0, 6, 4),
     (1, 5, 7), (1, 7, 3)]
)  # fmt: skip
_LONGEST_CHORD = 3000.0


@dataclass(frozen=True, eq=False)
class Space:
    """Coordinates along a member, across it and through it. The axes may be sheared, to take out a grade."""

    origin: Floats
    matrix: Floats
    """The matrix's columns turn a vector of the world into each coordinate."""
    unrolling: Unrolling | None = None
    """Where the member is curved, the origin and the matrix are those of the model as this unrolls it."""

    @classmethod
    def of(cls, frame: Frame, grade: float = 0.0, unrolling: Unrolling | None = None) -> "Space":
        """Along a frame, to its left, and above a line that rises from its origin."""
        level = cls(frame.origin, frame.local(frame.origin + np.eye(3)), unrolling)
        return level.then(np.array([[1, 0, -grade], [0, 1, 0], [0, 0, 1]]))

    def then(self, matrix: Floats) -> "Space":
        return replace(self, matrix=self.matrix @ matrix)

    def ordered(self, *axes: int) -> "Space":
        return replace(self, matrix=self.matrix[:, axes])

    def shifted(self, *point: float) -> "Space":
        """With its origin at one of its own points."""
        return replace(self, origin=self._unrolled(np.array(point)))

    def local(self, points: Floats) -> Floats:
        return ((self.unrolling.course.flat(points) if self.unrolling else points) - self.origin) @ self.matrix

    def _unrolled(self, points: Floats) -> Floats:
        return np.asarray(points @ np.linalg.inv(self.matrix) + self.origin)

    def world(self, points: Floats) -> Floats:
        return self.unrolling.course.world(self._unrolled(points)) if self.unrolling else self._unrolled(points)

    def stretch(self, stations: Floats, offsets: Floats) -> Floats | float:
        """The true volume of a unit of its own, which is larger on the outside of a curve."""
        if self.unrolling is None:
            return 1.0
        x, y, _ = self._unrolled(np.column_stack([stations, offsets, 0 * offsets])).T
        return self.unrolling.course.stretch(x, y)

    def _own(self, body: Body) -> Body:
        return self.unrolling.of(body) if self.unrolling else body

    def points(self, body: Body) -> Floats:
        body = self._own(body)
        return body.form.vertices @ self.matrix + (body.shift - self.origin) @ self.matrix

    def triangles(self, body: Body) -> Floats:
        return np.asarray(self.points(body)[self._own(body).form.faces])

    def boxes(self, bodies: Sequence[Body]) -> Floats:
        """(bodies, 2, 3): the least and greatest coordinates of each."""
        numbers: dict[Form, int] = {}
        bodies = list(map(self._own, bodies)) if self.unrolling else bodies
        form_of = [numbers.setdefault(body.form, len(numbers)) for body in bodies]
        views = ((form.vertices @ self.matrix).T for form in numbers)
        own = np.array([(view.min(axis=1), view.max(axis=1)) for view in views]).reshape(-1, 2, 3)
        shifts = (np.array([body.shift for body in bodies]).reshape(-1, 3) - self.origin) @ self.matrix
        return np.asarray(own[form_of] + shifts[:, None])

    def solid(self, box: Floats) -> Solid:
        """A box of its own, in the world. On a curve, it is a row of boxes, one of them at its middle."""
        faces = _BOX_FACES if np.linalg.det(self.matrix) > 0 else _BOX_FACES[:, ::-1]
        corners = np.array(list(product(*box.T)))
        count = 1 + 2 * int(np.ptp(box[:, 0]) / _LONGEST_CHORD / 2 + 0.5) if self.unrolling else 1
        ends = np.linspace(box[0, 0], box[1, 0], count + 1)
        parts = [np.column_stack([np.repeat(ends[n : n + 2], 4), corners[:, 1:]]) for n in range(count)]
        return Solid(self.world(np.concatenate(parts)), np.concatenate([faces + 8 * n for n in range(count)]))


def distances(boxes: Floats, box: Floats) -> Floats:
    """From one box to each of several; zero where they meet."""
    apart = np.maximum(np.maximum(boxes[:, 0] - box[1], box[0] - boxes[:, 1]), 0)
    return np.asarray(np.sqrt((apart**2).sum(axis=1)))


def round_all(boxes: Floats) -> Floats:
    """The box that holds several."""
    return np.array([boxes[:, 0].min(axis=0), boxes[:, 1].max(axis=0)])


@dataclass(frozen=True, eq=False)
class Solids:
    """The bodies of a scene, with each closed hollow given to the body that it lies in."""

    scene: Scene

    @classmethod
    def built(cls, geometry: Geometry) -> "Solids":
        """The solids of all that is built."""
        return cls(Scene(filter(is_built, geometry.elements)))

    @cached_property
    def hollows(self) -> dict[Body, list[Body]]:
        """A hollow is a shell of the same solid as its host, which lies within the host and faces the other way."""
        found = defaultdict(list)
        for _, group in groupby(self.scene.bodies, key=lambda body: id(body.shift)):
            if len(shells := list(group)) == 1:
                continue
            volumes = np.array([shell.form.signed_volume for shell in shells])
            volumes *= np.sign(volumes[abs(volumes).argmax()])
            boxes = self.scene.bounds[[shell.index for shell in shells]]
            for inner in np.flatnonzero(volumes < 0):
                around = ((boxes[:, 0] < boxes[inner, 0]) & (boxes[:, 1] > boxes[inner, 1])).all(axis=1)
                if len(hosts := np.flatnonzero(around & (volumes > -volumes[inner]))):
                    found[shells[hosts[volumes[hosts].argmin()]]].append(shells[inner])
        return dict(found)

    @cached_property
    def _hollow(self) -> set[Body]:
        return {hollow for hollows in self.hollows.values() for hollow in hollows}

    @cached_property
    def bodies(self) -> list[Body]:
        return self.among(self.scene.bodies)

    def among(self, bodies: Iterable[Body]) -> list[Body]:
        """Each once, as it is in the world, and without the hollows."""
        return [body for body in dict.fromkeys(body.true for body in bodies) if body not in self._hollow]

    @cached_property
    def _by_ref(self) -> dict[Ref, list[Body]]:
        return {alike[0].element.ref: alike for alike in grouped(self.bodies, lambda body: body.element.ref)}

    def same(self, bodies: Iterable[Body]) -> list[Body]:
        """This scene's bodies for those of another scene of the same models."""
        return [
            own
            for body in bodies
            for own in self._by_ref.get(body.element.ref, ())
            if own.form.faces.shape == body.form.faces.shape and np.allclose(own.centre, body.centre, rtol=0, atol=0.01)
        ]

    def without_twins(self, bodies: Sequence[Body], others: Collection[Body]) -> list[Body]:
        """Without those that are one of some others drawn a second time."""
        if not bodies:
            return []
        boxes = self.scene.bounds.round().reshape(-1, 6).tolist()
        drawn = {(*boxes[body.index], len(body.form.faces)) for body in others}
        return [body for body in bodies if (*boxes[body.index], len(body.form.faces)) not in drawn]

    def concrete(self, bodies: Iterable[Body], own: Collection[Body], strength: float | None) -> list[Body]:
        """The bodies that can stand for a concrete: its ``own``, and any other that is said to be as strong."""

        def is_as_strong(body: Body) -> bool:
            return body.material == "concrete" and (concrete_of(body.element, [])[0] or 0.0) >= (strength or 0.0)

        return [body for body in bodies if body in own or is_as_strong(body)]

    def of(self, refs: Iterable[Ref]) -> list[Body]:
        return [body for ref in dict.fromkeys(refs) for body in self._by_ref.get(ref, ())]

    def triangles(self, bodies: Sequence[Body], space: Space) -> tuple[Floats, Ints]:
        """The corners of every face, and for each face the position of its body in ``bodies``."""
        shells = [(n, shell) for n, body in enumerate(bodies) for shell in (body, *self.hollows.get(body, ()))]
        corners = [space.triangles(shell) for _, shell in shells]
        owners = np.repeat(np.array([n for n, _ in shells], dtype=np.intp), [len(each) for each in corners])
        return np.concatenate([np.zeros((0, 3, 3)), *corners]), owners
