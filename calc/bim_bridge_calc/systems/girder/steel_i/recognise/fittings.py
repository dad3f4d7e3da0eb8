"""The bodies on and about a girder, placed relative to it: plates, and studs and bolts."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Floats, Ints, Plate, Steel
from bim_bridge_calc.recognition import Body, Form, Range, crossings, cut, steel_of
from bim_bridge_calc.recognition.superstructure.notes import Notes, snap
from bim_bridge_calc.recognition.superstructure.plates import WIDEST_FLANGE, Sizes
from .girder import MeasuredGirder

_WIDEST_HEAD = 85.0  # The washer of the largest structural bolt is narrower than this.
_LONGEST_SHANK = 450.0  # No stud or bolt is longer.
_ONE_AXIS = 12.0  # Parts whose middles are this close are the head, nut and shank of one fastener.
_PROUD = 5  # A fitting within the web may stand this far past a flange through rounding.
_FITTING_REACH = 400.0  # Fittings lie within this height above and below the girder,
_FASTENER_REACH = 600.0  # and fasteners within this height.
_OVAL = 0.2  # A fastener is round in plan to within this share of its width,
_TILT = 0.1  # allowing for this tilt.
_INSIDE_FLANGE = 170  # A flange bolt has its middle no further inside the flange than this,
_CLEAR_OF_WEB = 15  # and there it stands at least this far from the web.
_HIGHEST_STUD = 500  # No stud has its middle further above the flange.
_WEB_BOLT_REACH = 130  # A web bolt has its middle this near the web.
_LEAST_TURN = 0.02  # In radians: a smaller turn is a point on a straight side.


@dataclass(frozen=True, eq=False)
class Fitting:
    """A body's extents along the girder, to the left of its web, and above the top of its web."""

    body: Body
    x: Range
    y: Range
    z: Range
    section: Sizes
    """The girder's, at its middle."""

    @property
    def length(self) -> float:
        return self.x[1] - self.x[0]

    @property
    def width(self) -> float:
        return self.y[1] - self.y[0]

    @property
    def height(self) -> float:
        return self.z[1] - self.z[0]

    @property
    def middle(self) -> float:
        return (self.x[0] + self.x[1]) / 2

    @property
    def side(self) -> int:
        """1 to the left of the web, -1 to the right, 0 across it. It may be drawn into the web, but not beyond."""
        face = self.section.web_thickness / 2 + 1
        if abs(sum(self.y)) > self.section.web_thickness and self.width < face:  # as thin as a filler, on one face
            return 1 if sum(self.y) > 0 else -1
        return int(self.y[0] > -face) - int(self.y[1] < face)

    @property
    def off_web(self) -> float:
        """From the face of the web to its nearer edge."""
        return max(self.y[0], -self.y[1]) - self.section.web_thickness / 2

    @property
    def is_within_web(self) -> bool:
        return (
            -self.section.web_depth - self.section.bottom_thickness - _PROUD < self.z[0]
            and self.z[1] < self.section.top_thickness + _PROUD
        )

    def outward(self, flange: int) -> Range:
        """The fitting's levels beyond the inner face of the top (1) or bottom (-1) flange."""
        return self.z if flange > 0 else (-self.section.web_depth - self.z[1], -self.section.web_depth - self.z[0])

    def off_flange(self, flange: int) -> float:
        """From the outer face of a flange to its nearer face."""
        return self.outward(flange)[0] - (self.section.top_thickness if flange > 0 else self.section.bottom_thickness)

    def thickness(self, rounding: float) -> float:
        """The thickness of a plate, however it lies."""
        found = self.body.form.thickness
        return snap(max(round(found / rounding), 1) * rounding if rounding else max(found, 0.5))

    def plate(self, width: float, usual: Steel | None, notes: Notes) -> Plate:
        steel = steel_of(self.body.element, notes.warnings)
        return Plate(
            width=snap(width), thickness=self.thickness(notes.rounding), steel=None if steel == usual else steel
        )


def least_plate(plates: Sequence[Plate], usual: Steel | None) -> Plate:
    """For plates that are checked as alike: the least width, the least thickness and the weakest steel."""
    weakest = min(plates, key=lambda plate: ((own := plate.steel or usual) and own.yield_at(plate.thickness)) or 0.0)
    width, thickness = min(plate.width for plate in plates), min(plate.thickness for plate in plates)
    return Plate(width=width, thickness=thickness, steel=weakest.steel)


def fittings_of(girder: MeasuredGirder) -> list[Fitting]:
    """All but the girder itself, its studs and bolts, and what is wider than a flange."""
    near = girder.beside(WIDEST_FLANGE / 2, _FITTING_REACH)
    sizes = girder.boxes[near, 1] - girder.boxes[near, 0]
    found = near[(sizes[:, 1] <= WIDEST_FLANGE) & ~_is_fastener(sizes, 1) & ~_is_fastener(sizes, 2)].tolist()
    return [fitting_of(girder, girder.scene.bodies[index]) for index in found if index not in girder.bodies]


def fitting_of(girder: MeasuredGirder, body: Body) -> Fitting:
    points = girder.relative(body.points(girder.frame))
    x, y, z = zip(points.min(axis=0).tolist(), points.max(axis=0).tolist(), strict=True)
    return Fitting(body, x, y, z, girder.section(sum(x) / 2))


class Fastener(NamedTuple):
    """A stud or a bolt: the bodies on one axis, upright or through the web."""

    x: float
    across: float
    """To the left of the web or, for one through the web, above its top."""
    reach: Range
    """Along its own axis: above the top of the web or, for one through the web, to the left."""
    diameter: float | None
    """The diameter of the fastener's longest body."""
    shank: Range
    bodies: tuple[Body, ...]


def _is_fastener(sizes: Floats, axis: int) -> np.ndarray:
    return (sizes[:, 0] <= _WIDEST_HEAD) & (sizes[:, 3 - axis] <= _WIDEST_HEAD) & (sizes[:, axis] <= _LONGEST_SHANK)


def upright_fasteners(girder: MeasuredGirder, flange: int) -> list[Fastener]:
    """The fasteners at the top (1) or bottom (-1) flange."""
    near, centres = _small(girder, 2)
    top_width, _, depth, web, bottom_width, _, _ = girder.sizes(centres[:, 0])
    beyond = centres[:, 2] if flange > 0 else -depth - centres[:, 2]
    on_flange = abs(centres[:, 1]) < (top_width if flange > 0 else bottom_width) / 2
    boxes = girder.boxes[near]
    round_in_plan = abs(np.ptp(boxes[:, :, 0], axis=1) - np.ptp(boxes[:, :, 1], axis=1)) < _OVAL * np.ptp(
        boxes[:, :, 0], axis=1
    ) + _TILT * np.ptp(boxes[:, :, 2], axis=1)
    inside = (beyond > -np.minimum(_INSIDE_FLANGE, depth / 3)) & (
        (beyond > 0) | (abs(centres[:, 1]) > web / 2 + _CLEAR_OF_WEB)
    )
    chosen = on_flange & round_in_plan & inside & (beyond < _HIGHEST_STUD)
    found = list(_on_axes(girder, near[chosen], centres[chosen], 2))
    # What lies wholly between the flanges is the nut of a web bolt, which may be as long as it is wide.
    faces = -girder.sizes(np.array([each.x for each in found]))[2] * (flange < 0)
    return [each for each, face in zip(found, faces, strict=True) if flange * (each.reach[flange > 0] - face) > 0]


def web_fasteners(girder: MeasuredGirder, taken: set[int]) -> list[Fastener]:
    near, centres = _small(girder, 1)
    depth = girder.sizes(centres[:, 0])[2]
    free = np.array([index not in taken for index in near.tolist()], dtype=bool)
    chosen = free & (abs(centres[:, 1]) < _WEB_BOLT_REACH) & (centres[:, 2] < 0) & (centres[:, 2] > -depth)
    return list(_on_axes(girder, near[chosen], centres[chosen], 1))


def _small(girder: MeasuredGirder, axis: int) -> tuple[Ints, Floats]:
    near = girder.beside(WIDEST_FLANGE / 2, _FASTENER_REACH)
    near = near[_is_fastener(girder.boxes[near, 1] - girder.boxes[near, 0], axis)]
    return near, girder.relative(girder.boxes[near].mean(axis=1))


def _parted(order: Ints, values: Floats) -> list[Ints]:
    order = order[np.argsort(values[order], kind="stable")]
    return np.split(order, np.flatnonzero(np.diff(values[order]) > _ONE_AXIS) + 1) if len(order) else []


def _on_axes(girder: MeasuredGirder, indices: Ints, centres: Floats, axis: int) -> Iterator[Fastener]:
    bodies = [girder.scene.bodies[index] for index in indices.tolist()]
    rods = {form: _rod(form, girder.frame.heading, axis) for form in {body.form for body in bodies}}
    places = centres.tolist()
    for row in _parted(np.arange(len(bodies)), centres[:, 0]):
        for part in _parted(row, centres[:, 3 - axis]):
            own = [(rods[bodies[n].form], places[n]) for n in part.tolist()]
            reaches = [(place[axis] - rod.length / 2, place[axis] + rod.length / 2) for rod, place in own]
            longest = max(range(len(own)), key=lambda n: own[n][0].length)
            rod, place = own[longest]
            reach = min(low for low, _ in reaches), max(high for _, high in reaches)
            x, across = place[0] + rod.centre[0], place[3 - axis] + rod.centre[1]
            yield Fastener(x, across, reach, rod.diameter, reaches[longest], tuple(bodies[n] for n in part.tolist()))


class _Rod(NamedTuple):
    length: float
    diameter: float | None
    centre: tuple[float, float]
    """The centre of the rod's shank, from the middle of its box."""


def _rod(form: Form, heading: float, axis: int) -> _Rod:
    """A faceted shank has its corners on the true circle. A square one is as thick as it is across its flats."""
    points = (form.seen(heading) - form.box(heading).mean(axis=0))[:, (axis, 0, 3 - axis)]
    through = crossings(cut(points[:, (1, 2, 0)], form.faces, 0.013), 0.017)  # a tilted rod is shorter than its box
    length = through[-1] - through[0] if len(through) > 1 else float(np.ptp(points[:, 0]))
    edges = cut(points, form.faces, 0.003 * length)
    if not len(edges):
        return _Rod(length, None, (0.0, 0.0))
    corners = _corners(edges)
    centre = corners.mean(axis=0)
    across = 2 * float(np.linalg.norm(corners - centre, axis=1).mean())
    diameter = across if len(corners) > 4 else across / 2**0.5
    return _Rod(length, snap(diameter) if diameter > 5 else None, (float(centre[0]), float(centre[1])))


def _corners(edges: Floats) -> Floats:
    """The points of a convex cut at which it turns."""
    points = np.unique(edges.reshape(-1, 2).round(5), axis=0) @ (1, 1j)
    points = points[np.argsort(np.angle(points - points.mean()))]
    turns = abs(np.angle((np.roll(points, -1) - points) * np.conj(points - np.roll(points, 1))))
    corners = points[turns > _LEAST_TURN] if (turns > _LEAST_TURN).any() else points
    return np.column_stack([corners.real, corners.imag])
