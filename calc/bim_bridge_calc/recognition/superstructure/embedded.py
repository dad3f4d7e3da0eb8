"""The ends of girders that run into concrete.

A girder is built in only where the concrete stands on both sides of it for its whole depth, and goes on well below it.
A girder on bearings, or one cast into a diaphragm that stands on bearings, is not.

Lines along the girder probe the wall for its faces. Where those next to the girder do not end alike, more are made
further out, and a face is the plane on which most of them end. Reconciliation reports what falls short of it.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import combinations, product

import numpy as np

from bim_bridge.model import Conflict, Flags, Floats, Ref
from .. import CLEARANCES, Body, Concrete, Range, Scene, Slice, cut
from ..i_section import THICKEST_WEB
from ..tolerances import ROUGHLY_PARALLEL, SAME_SIZE
from .layout import GirderGroup
from .lines import MeasuredLine
from .notes import Notes
from .pieces import GirderPiece, webs_in
from .plates import NotAnI, Reading, read_i
from .supports import find_supports

ABUTMENT, ON_BEARINGS = "integral abutment", "abutment with bearings"
"""The roles of concrete that a girder runs into."""
SHALLOWEST = 250.0  # A shallower web is that of a brace or an insert, and of no girder.
LEAST_BELOW = 400.0  # An abutment goes on this far below the girder, which an end diaphragm does not.
_LONGEST_STUB = 12.0  # In depths; a girder that spans is more slender.
_WALL = 20_000.0  # The concrete of one abutment lies within this distance of the end of a girder.
_PAST_THE_BACK = 500.0  # How far a girder may stick out of the back of its wall.
_STUD_HOLE = 50.0  # A probe runs on across a gap this wide, which a stud leaves in the concrete.
_USUAL_FLANGE = 600.0  # Stands for the width of a flange that could not be read.
_REACH = 600.0  # Studs and the concrete that bears lie within this distance of the steel.
_LONGEST = 6000.0  # No girder is embedded further than this.
_SAME_GRADE, _MOSTLY = 1e-4, 0.85  # Edges are parallel if so much of their area has this same grade.
_ALONG = (0.313, 0.571, 0.137, 0.891, 0.029, 0.443, 0.729)  # Where sections are read, as shares of a length.
_UNDER_FLANGE = 150  # A bearing is sought this far below the bottom flange,
_AROUND = 100  # and this far round that point.
_STICKS_OUT = 10  # A girder leaves the wall by more than rounding; else it is cast in whole.
_OUTSIDE = 1500.0  # The section outside the wall is read within this distance of its face.
_GOOD_PART = 0.4  # The wall goes on below if it does so on this share of the lines probed.
Probe = Callable[[float, float], Range | None]
"""The concrete on a line along the girder, by its offset to the left and its level as a share of the depth."""
LEVELS = (0.013, -0.49, 0.45)  # Shares of the depth: near the middle of the web, and near each flange.
_FURTHER = (0.0, 350.0, 700.0, 1050.0, 1400.0)  # Probes at these distances reach past any recess round a girder.
_ON_PLANE = 3.0  # Points this near a plane lie on it but for rounding.


@dataclass(frozen=True, eq=False)
class Tip:
    """One end of a web, with axes along it into the span, to the left and up, from the middle of its depth."""

    web: Body
    origin: Floats
    axes: Floats
    depth: float
    length: float

    def world(self, x: float, y: float, z: float) -> Floats:
        return np.asarray(self.origin + self.axes @ (x, y, z))

    def local(self, body: Body) -> Floats:
        return np.asarray((body.form.vertices + (body.shift - self.origin)) @ self.axes)

    def box(self) -> tuple[Floats, Floats]:
        """Round all that may belong to its embedded length."""
        ends = np.array([self.origin, self.world(min(self.length, _LONGEST), 0, 0)])
        reach = (_REACH, _REACH, self.depth / 2 + _REACH)
        return ends.min(axis=0) - reach, ends.max(axis=0) + reach

    def read(self, steel: Sequence[Body], stations: Sequence[float]) -> list[Reading]:
        """For each piece that the stations meet, its commonest section; of equally common ones, the first."""
        pieces = defaultdict(list)
        for at in stations:
            slices = [
                Slice(b.index, edges, b.material) for b in steel if len(edges := cut(self.local(b), b.form.faces, at))
            ]
            with suppress(NotAnI):
                reading = read_i(slices, {b.index for b in steel if b.material == self.web.material})
                pieces[reading.owners].append(reading)
        return [_commonest(readings) for readings in pieces.values()]


def _commonest(readings: list[Reading]) -> Reading:
    return max(
        readings,
        key=lambda one: sum(np.allclose(one.sizes, each.sizes, rtol=0, atol=SAME_SIZE) for each in readings),
    )


@dataclass(frozen=True, eq=False)
class End:
    """A tip in concrete."""

    tip: Tip
    scene: Scene
    concrete: Concrete
    reading: Reading | None
    clearance: float
    start: float
    faces: Range
    """Where the concrete ends beside the right and the left edge of the wider flange."""
    pieces: tuple[Reading, ...] = ()
    """The section of each piece that the embedded length is made of."""
    plies: Mapping[Ref, set[Ref]] = field(default_factory=dict)
    """For an element that stands for a plate split through its thickness, the others that make it up."""

    @property
    def embedment(self) -> float:
        return min(self.faces) - self.start

    @cached_property
    def has_bearing(self) -> bool:
        under = (self.tip.world(x, 0, -self.tip.depth / 2 - _UNDER_FLANGE) for x in (self.start, min(self.faces)))
        points = np.array(list(under))
        near = self.scene.near(points.min(axis=0) - _AROUND, points.max(axis=0) + _AROUND)
        return any(body.element.ifc_class == "IfcBearing" for body in near)

    @cached_property
    def hosts(self) -> list[Body]:
        """The concrete beside and under the embedded length."""
        tip, side = self.tip, _half_width(self.reading) + self.clearance
        lines = [(way * side, share * tip.depth) for way in (-1, 1) for share in (-0.45, 0, 0.3)]
        points = (tip.world(self.start, y, z) for y, z in (*lines, (0.0, -tip.depth / 2 - LEAST_BELOW / 2)))
        return list(
            dict.fromkeys(b for point in points for b in self.concrete.on(point, tip.axes[:, 0], self.embedment))
        )


def tips_of(piece: GirderPiece, scene: Scene) -> tuple[Tip, Tip]:
    """At its start, and at its end."""
    length = float(np.linalg.norm(piece.path[-1, :2] - piece.path[0, :2]))
    tips = []
    for first, second in (piece.path[:2], piece.path[:-3:-1]):
        origin, ahead = (np.append(row[:2], row[2:].mean()) for row in (first, second))
        tips.append(Tip(scene.bodies[piece.body], origin, _axes(ahead - origin), float(first[3] - first[2]), length))
    return _straightened(tips[0]), _straightened(tips[1])


def _axes(way: Floats) -> Floats:
    along = way / np.linalg.norm(way)
    left = np.array([-along[1], along[0], 0]) / np.hypot(*along[:2])
    return np.column_stack([along, left, np.cross(along, left)])


def _straightened(tip: Tip) -> Tip:
    """A notch tilts the line that was traced through a web. Where its edges are parallel, they give the true grade."""
    form, level = tip.web.form, np.cross(tip.axes[:, 1], (0, 0, 1))
    normals = form.normals[abs(form.normals[:, 2]) > ROUGHLY_PARALLEL * np.linalg.norm(form.normals, axis=1)]
    if not len(normals):
        return tip
    grades, areas = -(normals @ level) / normals[:, 2], abs(normals[:, 2])
    grade = grades[areas.argmax()]
    is_parallel = areas[abs(grades - grade) < _SAME_GRADE].sum() > _MOSTLY * areas.sum()
    if not is_parallel or abs(tip.axes[2, 0] / (tip.axes[:, 0] @ level) - grade) < _SAME_GRADE:
        return tip
    tip = replace(tip, axes=_axes(level + np.array([0, 0, grade])))
    points = tip.local(tip.web)
    cuts = (cut(points, form.faces, share * points[:, 0].max()) for share in _ALONG)
    webs = [web for edges in cuts for web in webs_in(edges) if abs(web.centre) < THICKEST_WEB]
    if (web := max(webs, key=lambda each: each.height, default=None)) is None:
        return tip
    return replace(tip, origin=tip.world(0, 0, (web.bottom + web.top) / 2), depth=web.height)


def ends_of(line: MeasuredLine, scene: Scene) -> list[End]:
    """The ends of a girder that are in concrete."""
    if line.kind != "web":
        return []
    outer = _outermost(line.pieces, scene), _outermost([piece.reversed() for piece in line.pieces[::-1]], scene)
    return [end for end in outer if end]


def _outermost(pieces: Sequence[GirderPiece], scene: Scene) -> End | None:
    """A girder may be modelled in pieces shorter than its embedment."""
    tip = tips_of(pieces[0], scene)[0]
    return end_of(replace(tip, length=math.dist(pieces[0].path[0, :2], pieces[-1].path[-1, :2])), scene)


def is_stub(group: GirderGroup, scene: Scene) -> bool:
    """Whether it is only a piece of girder that sticks out of an abutment, which is a corner and no bridge."""

    def sticks_out(line: MeasuredLine) -> bool:
        if line.length > _LONGEST_STUB * line.depth or len(ends_of(line, scene)) != 1:
            return False
        supports = find_supports(line, lambda station: float(line.at(station)[2]) - 30, scene, Notes())
        return sum(support.basis != "girder_ends" for support in supports) <= 1

    return all(map(sticks_out, group.lines))


def note_abutments(group: GirderGroup, scene: Scene, notes: Notes) -> None:
    """The corner system takes it from here. A bearing inside the concrete leaves it in doubt which is meant."""
    for end in (end for line in group.lines for end in ends_of(line, scene)):
        notes.mention(end.hosts, ON_BEARINGS if end.has_bearing else ABUTMENT, "abutments are no part of the girder")
        if end.has_bearing:
            notes.conflicts.append(
                Conflict("girder_ends", None, "on bearings", "embedded in the abutment", "the model")
            )


def _half_width(reading: Reading | None) -> float:
    return (max(reading.sizes.top_width, reading.sizes.bottom_width) if reading else _USUAL_FLANGE) / 2


def is_flanked(tip: Tip, concrete: Concrete) -> bool:
    """A quick first test: whether there is concrete on both sides."""
    places = list(product((_USUAL_FLANGE / 2, _REACH, 2 * _REACH), LEVELS[:2]))
    return all(any(_probe(tip, concrete, way * y, z) for y, z in places) for way in (-1, 1))


def end_of(tip: Tip, scene: Scene) -> End | None:
    if tip.depth < SHALLOWEST:
        return None
    near = [body for body in scene.near(*tip.box()) if scene.is_large[body.index]]
    close = Concrete.among(near)
    if not is_flanked(tip, close):
        return None
    around = scene.near(tip.origin - _WALL, tip.origin + _WALL)
    concrete = Concrete.among(body for body in around if scene.is_large[body.index])
    steel = [body for body in near if body not in close.bodies]
    reading = next(iter(tip.read(steel, [share * min(tip.length, _LONGEST / 2) for share in _ALONG])), None)
    half = _half_width(reading)
    for choice in concrete.choices():
        for clear, least_met in ((CLEARANCES[0], 4), (CLEARANCES[1], 1)):
            if not (sides := beside(partial(_probe, tip, choice), half + clear, least_met=least_met)):
                continue
            right, left = sides
            middle, skew = np.mean([right, left], axis=0), (left[1] - right[1]) / 2 * half / (half + clear)
            start, faces = float(middle[0]), (float(middle[1] - skew), float(middle[1] + skew))
            if (
                start < min(faces)
                and max(faces) < tip.length - _STICKS_OUT
                and _goes_on_below(tip, choice, half, (start, min(faces)))
            ):
                at_face = [max(faces) + offset for offset in (-37.0, 61.0, -113.0)]
                outside = [max(faces) + share * min(tip.length - max(faces), _OUTSIDE) for share in _ALONG]
                pieces = tip.read(steel, [*at_face, *(start + share * (min(faces) - start) for share in _ALONG)])
                pieces = pieces or tip.read(steel, outside)
                return End(tip, scene, choice, next(iter(pieces), reading), clear, start, faces, tuple(pieces))
    return None


def _probe(tip: Tip, concrete: Concrete, offset: float, share: float) -> Range | None:
    return concrete.run(tip.world(0, offset, share * tip.depth), tip.axes[:, 0], (1, _PAST_THE_BACK), _STUD_HOLE)


def _goes_on_below(tip: Tip, concrete: Concrete, half: float, length: Range) -> bool:
    """Beside the middle of the embedded length or, as a recess may lie there, on a good part of the lines round it."""

    def goes_on(share: float, offset: float) -> bool:
        point = tip.world(length[0] + share * (length[1] - length[0]), offset, 0)
        run = concrete.run(point, np.array([0.0, 0.0, -1.0]))
        return run is not None and run[1] >= tip.depth / 2 + LEAST_BELOW

    offsets = [way * (half + CLEARANCES[1] + more) for more in (0.0, _REACH, 2 * _REACH) for way in (-1, 1)]
    if all(goes_on(0.53, offset) for offset in offsets[:2]):
        return True
    return bool(np.mean([goes_on(*place) for place in product((0.03, 0.35, 0.65, 0.97), offsets)]) > _GOOD_PART)


def beside(probe: Probe, offset: float, *, least_met: int) -> tuple[Range, Range] | None:
    """The lengths over which concrete stands at every level, on the right and on the left.

    ``least_met`` of the six nearest lines must meet concrete.
    """
    places = np.array([(way * (offset + more), z) for more, way, z in product(_FURTHER, (-1, 1), LEVELS)])
    near = _runs(probe, places[:6])
    is_met = np.isfinite(near[:, 0])
    if is_met.sum() < least_met:
        return None
    terms = np.column_stack([np.ones(len(places)), places[:, 0] / offset, places[:, 1]])
    if not (np.ptp(near, axis=0) < _ON_PLANE).all():
        runs = np.concatenate([near, _runs(probe, places[6:])])
        if not np.isfinite(runs[:, 0]).reshape(-1, 6).any(axis=0).all():
            return None
        for column, (ends, outer) in enumerate(zip(runs.T, (np.fmin, np.fmax), strict=True)):
            plane, is_on = _plane(terms, ends)
            if is_on.sum() > np.isfinite(ends).sum() / 2:
                near[:, column] = outer(near[:, column], plane[:6])
    if np.isnan(near.reshape(2, 3, 2)).all(axis=1).any():
        return None
    right, left = ((max(float(np.nanmax(low)), 0.0), float(np.nanmin(high))) for low, high in (near[:3].T, near[3:].T))
    return right, left


def _runs(probe: Probe, places: Floats) -> Floats:
    """A row for each line; NaN where it meets nothing. What lies behind the end of the girder does not count."""
    return np.maximum([probe(y, z) or (np.nan, np.nan) for y, z in places.tolist()], 0.0)


def _plane(terms: Floats, ends: Floats) -> tuple[Floats, Flags]:
    """The squarest plane that the most ends lie on: its value on each line, and whether that line ends on it."""
    triples = np.array(list(combinations(np.flatnonzero(np.isfinite(ends)), 3)))
    triples = triples[np.abs(np.linalg.det(terms[triples])) > 0.1]
    planes = np.linalg.solve(terms[triples], ends[triples][..., None])[..., 0] @ terms.T
    is_on = np.abs(planes - ends) < _ON_PLANE
    best = np.lexsort((np.ptp(planes, axis=1), -is_on.sum(axis=1)))[0]
    return planes[best], is_on[best]
