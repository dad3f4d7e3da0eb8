"""Trusses and arches: main members that rise and fall in an upright plane along the bridge."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Floats
from .. import Body, Form, Frame, Scene, angle_between, cut, groups, is_service, unite

_SHORTEST_MEMBER = 1200.0  # A shorter raking body is a gusset or a knee brace.
_SHORTEST_SPAN = 8000.0  # A shorter framework is a cross-frame or a railing.
_LONGEST_PANEL = 8000.0  # Members further apart than this belong to different frameworks.
_PARALLEL = math.radians(6)  # Members within this angle in plan lie in parallel planes.
_NEVER = ("IfcPile", "IfcRailing", "IfcStair", "IfcRamp", "IfcWall", "IfcSlab", "IfcFooting", "IfcRoof")
_LEAST_RISE = 500  # A lower member does not rise and fall.
_LEAST_RUN = 600  # A member shorter than this in plan is a post.
_WIDE_BODY = 2000  # A body this wide may hold a member that runs across it.
_LEAST_BOW = 50  # A piece of an arch bows by more than its length over this; camber is less.
_LEAST_RAKE = 0.15  # A flatter member only follows the grade of the road.
_WIDEST_FRAMEWORK = 15e3  # Planes further apart than this belong to different bridges.
_ONE_PANEL = 500.0  # Members this close along the bridge stand in one panel.
_STEADY = 0.97  # The slopes of an arch correlate with their stations at least so well.


@dataclass(frozen=True, eq=False)
class Framework:
    form: str
    """Either "truss" or "arch"."""
    bodies: tuple[Body, ...]
    frame: Frame
    box: Floats

    def holds(self, point: Floats, margin: float) -> bool:
        local = self.frame.local(point)
        return bool(((local > self.box[0] - margin) & (local < self.box[1] + margin)).all())


class _Rake(NamedTuple):
    """How a body rises along a heading."""

    heading: float
    slope: float
    bent: bool
    """Whether it is an arch rib in itself."""


def find_frameworks(scene: Scene) -> list[Framework]:
    """Cross-frames rise and fall too; the caller knows them by their lying across a bridge."""
    rakes: dict[Form, _Rake | None] = {}
    members = []
    tall = scene.is_large & (scene.bounds[:, 1, 2] - scene.bounds[:, 0, 2] > _LEAST_RISE)
    for body in (scene.bodies[index] for index in np.flatnonzero(tall)):
        if body.form not in rakes:
            rakes[body.form] = _rake(body.form)
        if (
            (rake := rakes[body.form])
            and not body.element.ifc_class.startswith(_NEVER)
            and not is_service(body.element)
        ):
            members.append((body, rake))
    found: list[Framework] = []
    while members:
        frame = Frame(members[0][0].shift, members[0][1].heading)
        parallel = [each for each in members if angle_between(each[1].heading, frame.heading) < _PARALLEL]
        members = [each for each in members if angle_between(each[1].heading, frame.heading) >= _PARALLEL]
        found += _frameworks(parallel, frame)
    return found


def _rake(form: Form) -> _Rake | None:
    length, width, height = form.size
    if math.hypot(length, height) < _SHORTEST_MEMBER or length < _LEAST_RUN:
        return None
    return _rake_along(form, form.heading) or (
        _rake_along(form, form.heading + math.pi / 2) if width > _WIDE_BODY else None
    )


def _rake_along(form: Form, heading: float) -> _Rake | None:
    points = form.seen(heading)
    start, length = points[:, 0].min(), np.ptp(points[:, 0])
    cuts = [cut(points, form.faces, start + share * length)[:, :, 1] for share in (0.213, 0.493, 0.787)]
    if not all(len(each) for each in cuts) or min(np.ptp(each) for each in cuts) > 0.5 * np.ptp(points[:, 2]):
        return None
    near, middle, far = ((each.min() + each.max()) / 2 for each in cuts)
    slope, bow = (far - near) / (0.574 * length), middle - (near + far) / 2
    bent = bow > length / _LEAST_BOW and cuts[1].max() - (cuts[0].max() + cuts[2].max()) / 2 > length / _LEAST_BOW
    return _Rake(heading, float(slope), bool(bent)) if bent or _LEAST_RAKE < abs(slope) < 4 else None


def _frameworks(members: list[tuple[Body, _Rake]], frame: Frame) -> Iterator[Framework]:
    boxes = np.array([body.box(frame) for body, _ in members])
    centres = boxes.mean(axis=1)
    for side in groups(centres[:, 1].tolist(), _WIDEST_FRAMEWORK):
        beside = (centres[:, 1] >= side[0]) & (centres[:, 1] <= side[-1])
        for run in unite(map(tuple, boxes[beside, :, 0].tolist()), _LONGEST_PANEL):
            chosen = np.flatnonzero(beside & (centres[:, 0] >= run[0]) & (centres[:, 0] <= run[-1]))
            own = [members[n] for n in chosen]
            slopes = np.array([rake.slope * math.cos(rake.heading - frame.heading) for _, rake in own])
            form = _form(slopes, centres[chosen, 0], any(rake.bent for _, rake in own))
            if form and run[-1] - run[0] >= _SHORTEST_SPAN:
                box = np.array([boxes[chosen, 0].min(axis=0), boxes[chosen, 1].max(axis=0)])
                yield Framework(form, tuple(body for body, _ in own), frame, box)


def _form(slopes: Floats, stations: Floats, bent: bool) -> str | None:
    """The pieces of an arch flatten steadily towards its crown; the diagonals of a truss do not."""
    if bent:
        return "arch"
    if min((slopes > 0).sum(), (slopes < 0).sum()) < 3 or len(groups(stations.tolist(), _ONE_PANEL)) < 4:
        return None
    return "arch" if np.corrcoef(slopes, stations)[0, 1] < -_STEADY else "truss"
