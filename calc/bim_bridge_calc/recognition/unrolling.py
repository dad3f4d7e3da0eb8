"""The bodies of a model as they would lie if a curved line through it were pulled straight.

Heights and offsets from the line are kept. A chord whose ends are on a curve is taken for that curve.
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bim_bridge.model import Floats
from .bodies import Body, Form, Scene

Plane = NDArray[np.complex128]
"""Points in plan."""

IN_PLAN = 50.0
"""How far a model may lie from the plan that is read: so much lever arm changes no force that matters."""
_FAR = 1e7
_GUESSES = 32
_STEPS = 5
_MOST_SPLITS = 14
_TINY = 200.0  # A smaller body is a stud, a bolt or a part of one.
_SHORT = 450.0  # A body no longer than this along the line is moved whole, so that it keeps its sizes.
_LONGEST_FLAT = 3000.0  # No splice plate or bearing is longer,
_BESIDE = 800.0  # or reaches further from its girder.
_GRIP = 100.0  # The parts of a bolt have their middles this near its plate.
_ROUND = 0.15  # A round body is as wide one way as another, to within this share.
_ALIKE = 0.02  # Turned bodies whose vertices are this close share one form.


def in_plan(points: Floats) -> Plane:
    return np.asarray(points[..., 0] + 1j * points[..., 1])


def at_level(plan: Plane, levels: ArrayLike = 0.0) -> Floats:
    return np.stack(np.broadcast_arrays(plan.real, plan.imag, levels), axis=-1)


@dataclass(frozen=True, eq=False)
class Course:
    """A smooth line in plan, by close points. It runs on straight past them, both ways."""

    stations: Floats
    points: Plane
    headings: Floats
    offset: float = 0.0
    """Where the line lies across the unrolled model."""

    @cached_property
    def _ends(self) -> tuple[Floats, Plane]:
        first, last = self.points[[0, -1]] + _FAR * np.exp(1j * self.headings[[0, -1]]) * (-1, 1)
        return np.r_[self.stations[0] - _FAR, self.stations, self.stations[-1] + _FAR], np.r_[first, self.points, last]

    def at(self, stations: ArrayLike) -> tuple[Plane, Plane]:
        """Its points and its unit directions."""
        x = np.asarray(stations, dtype=float)
        return np.asarray(np.interp(x, *self._ends)), np.exp(1j * np.interp(x, self.stations, self.headings))

    def curvature(self, stations: Floats) -> Floats:
        """Positive where it turns left."""
        ahead, behind = (np.interp(stations + step, self.stations, self.headings) for step in (0.5, -0.5))
        return np.asarray(ahead - behind)

    def stretch(self, stations: Floats, offsets: Floats) -> Floats:
        """The true length of a unit of unrolled length."""
        return np.asarray(1 - (offsets - self.offset) * self.curvature(stations))

    def flat(self, points: Floats) -> Floats:
        """Points of the world, unrolled."""
        plan, guesses = in_plan(points), np.linspace(self.stations[0], self.stations[-1], _GUESSES)
        stations = guesses[abs(plan[..., None] - self.at(guesses)[0]).argmin(axis=-1)]
        for _ in range(_STEPS):
            origins, ways = self.at(stations)
            local = (plan - origins) / ways + 1j * self.offset
            stations = stations + local.real / np.maximum(self.stretch(stations, local.imag), 0.3)
        return at_level(stations + 1j * local.imag, points[..., 2])

    def world(self, points: Floats) -> Floats:
        origins, ways = self.at(points[..., 0])
        return at_level(origins + 1j * ways * (points[..., 1] - self.offset), points[..., 2])


@dataclass(frozen=True, eq=False)
class Unrolling:
    """A scene unrolled along X. Every body keeps its index, and has the body that it was as ``true``."""

    course: Course
    source: Scene
    reach: float = np.inf
    """Small bodies further than this from the line are put in their place, but not turned."""
    chords: Collection[int] = ()
    """The bodies that make up the line. They follow it although they are straight, as do their flanges."""
    _others: dict[Body, Body] = field(default_factory=dict)

    @cached_property
    def scene(self) -> Scene:
        return Scene.of(list(self._bodies()))

    def of(self, body: Body) -> Body:
        """Any body as it lies here, whether it is the world's or another unrolling's."""
        true = body.true
        if true.index < len(self.source.bodies) and self.source.bodies[true.index] is true:
            return self.scene.bodies[true.index]
        if true not in self._others:
            self._others[true] = self._bent(true)
        return self._others[true]

    def _bodies(self) -> Iterator[Body]:
        bodies, bounds = self.source.bodies, self.source.bounds
        centres, sizes = bounds.mean(axis=1), np.ptp(bounds, axis=1)
        places = self.course.flat(centres)
        is_tiny = sizes[:, :2].max(axis=1) < _TINY
        is_far = abs(places[:, 1] - self.course.offset) > np.where(is_tiny, _BESIDE, self.reach)
        is_far &= sizes[:, :2].max(axis=1) < _LONGEST_FLAT
        anchors, ways = places[:, 0].copy(), self.course.at(places[:, 0])[1]
        bent, hosts, tiny = {}, [], np.flatnonzero(is_tiny & ~is_far)
        chords = places[list(self.chords), 0]
        for n in np.flatnonzero(~is_tiny & ~is_far).tolist():
            length, width = _extents(in_plan(bodies[n].form.vertices) / ways[n])
            may_be_flat = length < _LONGEST_FLAT and abs(places[n, 1] - self.course.offset) + width / 2 < _BESIDE
            may_be_flat &= not (length > _SHORT and (abs(chords - places[n, 0]) < _GRIP).any())
            if length > _SHORT:
                bent[n] = self._bent(bodies[n])
                area = np.prod(_extents(in_plan(bent[n].form.vertices))) * self.course.stretch(*places[n, :2])
                area *= abs(np.diff(self.course.at(anchors[n] + np.array([-0.5, 0.5]))[0])[0])  # over 1 in a flare
                if may_be_flat and length * width < area + 1:  # it is straight, and was not made to the curve
                    del bent[n]
            if may_be_flat and n not in bent:
                hosts.append((length, width, n))
        for length, width, n in sorted(hosts):  # bolts go with their plate
            within = abs(places[tiny] - places[n]) < (length / 2, width / 2 + _GRIP, sizes[n, 2] / 2 + _GRIP)
            anchors[tiny[within.all(axis=1)]] = anchors[n]
        origins, ways = self.course.at(anchors)
        moved = at_level(anchors + (in_plan(centres) - origins) / ways + 1j * self.course.offset, centres[:, 2])
        rounds = {form for form in {bodies[n].form for n in tiny.tolist()} if _is_round(form)}
        shifts, known = moved - centres + np.array([body.shift for body in bodies]), dict[bytes, Form]()
        for n, (body, stays) in enumerate(zip(bodies, is_far.tolist(), strict=True)):
            if n in bent:
                yield bent[n]
            elif stays or body.form in rounds:
                yield Body(n, body.element, body.form, shifts[n], body.sweep, body)
            else:
                points = body.form.vertices + (body.shift - centres[n])
                first, points = (
                    at_level(in_plan(each) / ways[n], each[..., 2]) for each in (points[0], points - points[0])
                )
                key = np.rint(points / _ALIKE + 0.123).astype(np.int64).tobytes() + body.form.faces.tobytes()
                form = known.setdefault(key, Form(points, body.form.faces))
                yield Body(n, body.element, form, moved[n] + first, body.sweep, body)

    def _bent(self, body: Body) -> Body:
        """An edge that bends as it is unrolled is halved, until its parts do not.

        It is too long to be a chord of the curve, or it runs askew across it, as the end of a deck may.
        """
        points, faces = body.form.vertices + body.shift, body.form.faces
        flat = self.course.flat(points)
        done, most = [], IN_PLAN * 1.25
        for _ in range(_MOST_SPLITS):
            ahead = faces[:, (1, 2, 0)]
            edges = in_plan(flat[ahead] - flat[faces])
            lengths = abs(edges)
            is_long, sags = lengths > _LONGEST_FLAT, np.zeros(faces.shape)
            if not is_long.any():
                break
            one, other = faces[is_long], ahead[is_long]
            for share in (0.3, 0.7):  # the middle of a reverse curve lies on its chord
                within = self.course.flat(points[one] + share * (points[other] - points[one]))
                sag = abs((in_plan(within - flat[one]) / edges[is_long]).imag) * lengths[is_long]
                sags[is_long] = np.maximum(sags[is_long], sag)
            is_split = sags.max(axis=1) > most
            done.append(faces[~is_split])
            worst = np.where(sags > most, lengths, 0)[is_split].argmax(axis=1)
            a, b, c = np.take_along_axis(faces[is_split], (worst[:, None] + (0, 1, 2)) % 3, axis=1).T
            middles, new = (points[a] + points[b]) / 2, len(points) + np.arange(len(a))
            points, flat = np.r_[points, middles], np.r_[flat, self.course.flat(middles)]
            faces = np.r_[np.column_stack([a, new, c]), np.column_stack([new, b, c])]
        return replace(body, form=Form(flat - flat[0], np.concatenate([*done, faces])), shift=flat[0], was=body)


def _extents(plan: Plane) -> tuple[float, float]:
    return float(np.ptp(plan.real)), float(np.ptp(plan.imag))


def _is_round(form: Form) -> bool:
    """Whether turning it in plan changes nothing, so that its copies can go on sharing one form."""
    widths = np.ptp((in_plan(form.vertices)[:, None] * np.exp(0.25j * np.pi * np.arange(4))).real, axis=0)
    return bool(np.ptp(widths) < _ROUND * widths.max())
