"""Girders on curves and in flares: the centre line that they follow, and each of them pulled straight."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from bim_bridge.model import Axis, Floats
from .. import Frame, Scene, cut, groups
from ..fitting import Spline, fit_arcs
from ..unrolling import IN_PLAN, Course, Plane, Unrolling, at_level, in_plan
from .layout import GirderGroup
from .lines import MeasuredLine
from .notes import metres
from .pieces import GirderPiece, pieces_of, webs_in

STRAIGHT = 25.0
"""A line that bows less than this is straight within the tolerance of fabrication."""
_EXACT = 1.0  # Arcs that come this near to a line are those that it was drawn with,
_NOISE = 0.6  # allowing for this share of the exporter's rounding.
_ON_WEB = 150.0  # The vertices of a web lie this near the line that was traced through it.
_ONE_SECTION = 50.0
_INSIDE = 2.0  # A cut keeps this far from the vertices of a section.
_LONGEST_CHORD = 12e3  # A longer stretch with no vertex is meant to be straight,
_ODD_CHORD = 2.5  # and so is one that is so many times as long as most,
_STEP = 1500.0  # if it is longer than two of the steps in which it is then followed.
_GRID = 500.0
_FINE = 100.0  # A course is straight between points this far apart, which no size feels.
_PASSES = 3
_RUN_ON = 5000.0  # The curves are carried on this far past the girders, under the ends of the deck.
_KINK = 4 * _STEP  # A shorter arc between flatter ones stands for a kink.


class NotInPlan(Exception):  # noqa: N818
    """The keys of a bridge cannot describe how its girders run; the message says why."""


@dataclass(frozen=True, eq=False)
class _Parallel(GirderGroup):
    """Girders unrolled along their centre line, which leads them, so that cuts are radial."""

    @cached_property
    def lead(self) -> MeasuredLine:
        first, last = min(line.path[0, 0] for line in self.lines), max(line.path[-1, 0] for line in self.lines)
        path = np.array([(x, 0.0, *self.lines[0].path[0, 2:]) for x in (first, last)])
        return MeasuredLine((GirderPiece("web", path, 0.0),))


class MeasuredPlan:
    """Stations are those of ``centre``, from wherever it happens to begin, and offsets are to the left of it."""

    def __init__(self, group: GirderGroup, scene: Scene, rounding: float) -> None:
        self.source, self.scene, self.rounding = group, scene, rounding
        self.close = _EXACT + _NOISE * rounding
        self._webs = [_web_points(line, scene) for line in group.lines]
        self.axis = self._centre_line()
        self.centre = self._course(self.axis)
        self.places = [self.centre.flat(at_level(web))[:, :2] for web in self._webs]
        """For each girder, the station and offset of its web wherever the model fixes them."""
        self.along_centre = Unrolling(self.centre, scene)
        self._refuse_kinks()

    def _course(self, axis: Axis) -> Course:
        ends = axis.stations_of(at_level(np.concatenate([web[[0, -1]] for web in self._webs])))
        first, last = ends.min() - _RUN_ON, ends.max() + _RUN_ON
        stations = np.linspace(first, last, int((last - first) / _FINE))
        return Course(stations, in_plan(axis.point(stations)), np.unwrap(np.angle(in_plan(axis.tangent(stations)))))

    def _midway(self, course: Course) -> Plane:
        """Between the outer girders. Each is carried from vertex to vertex along a course that is like its own."""
        left, right = (course.flat(at_level(self._webs[n]))[:, :2] for n in (0, -1))
        (start, first), (last, end) = np.sort([left[[0, -1], 0], right[[0, -1], 0]], axis=0).T
        first, last = (first, last) if last - first > (end - start) / 3 else (start, end)
        x = np.linspace(first, last, max(int((last - first) / _GRID), 8))
        return in_plan(course.world(at_level(x + 0.5j * (np.interp(x, *left.T) + np.interp(x, *right.T)))))

    def _centre_line(self) -> Axis:
        lead = self._webs[self.source.lines.index(self.source.lead)]
        beyond = _RUN_ON + float(abs(self._webs[0][[0, -1]] - self._webs[-1][[0, -1]]).max())
        if self.source.lead.bow < self.source.lead.length / 10:
            middle = self._midway(self._course(fit_arcs(lead, np.inf)))
            if abs(((middle - middle[0]) * np.exp(-1j * np.angle(middle[-1] - middle[0]))).imag).max() < STRAIGHT:
                return fit_arcs(middle, np.inf)
        axis = fit_arcs(lead, STRAIGHT, beyond)
        for left in reversed(range(_PASSES)):
            axis = fit_arcs(self._midway(self._course(axis)), self.close * (1 + 2 * left), beyond)
        return axis

    def _refuse_kinks(self) -> None:
        first = min(each[0, 0] for each in self.places)
        for start, end, radius in self.axis.curves:
            beside = min(abs(self.axis.radius(at)) for at in (start - 1, end + 1))
            if end - start < _KINK and 2 * abs(radius) < beside:
                raise NotInPlan(
                    f"the girders are kinked in plan, about {metres((start + end) / 2 - first)} along the bridge"
                )
        for number, sag in enumerate(self.sags, 1):
            if sag > IN_PLAN + self.rounding:
                raise NotInPlan(
                    f"the girders are kinked in plan: the chords of G{number} lie up to {sag:.0f} mm from an arc "
                    f"through their ends, and only those within {IN_PLAN:g} mm are taken for it"
                )

    @cached_property
    def sags(self) -> list[float]:
        """How far the chords of each girder lie from the curve that it is read as."""
        middles = (self.centre.flat(at_level((web[1:] + web[:-1]) / 2))[:, 1] for web in self._webs)
        return [
            float(abs(middle - (own[1:, 1] + own[:-1, 1]) / 2).max())
            for middle, own in zip(middles, self.places, strict=True)
        ]

    @cached_property
    def _offsets(self) -> list[Floats]:
        """Of each girder at the points of the centre line. Rounded coordinates are smoothed."""
        found = []
        for x, y in (each.T for each in self.places):
            if self.rounding:
                y = Spline(x, y[:, None], 1).simplest(self.close + self.rounding / 2).at(x)[:, 0]
            inside = np.interp((x[0] + _STEP, x[-1] - _STEP), x, y)
            before, after = y[[0, -1]] + (y[[0, -1]] - inside) * _RUN_ON / _STEP
            found.append(
                np.interp(self.centre.stations, np.r_[x[0] - _RUN_ON, x, x[-1] + _RUN_ON], np.r_[before, y, after])
            )
        return found

    def offsets(self, stations: Floats | float) -> Floats:
        """(girders, stations)"""
        return np.array([np.interp(stations, self.centre.stations, each) for each in self._offsets])

    @cached_property
    def unrollings(self) -> list[Unrolling]:
        """One for each girder, whose X is the length that the analysis gives it, and whose Y is its mean offset."""
        x, found = self.centre.stations, []
        reach = _RUN_ON + abs(np.diff(self._offsets, axis=0)).max(initial=0)
        for y, own, line in zip(self._offsets, self.places, self.source.lines, strict=True):
            lengths = x - np.r_[0, np.cumsum((y[1:] + y[:-1]) / 2 * np.diff(self.centre.headings))]
            slopes = (np.interp(x + _GRID, x, y) - np.interp(x - _GRID, x, y)) / (2 * _GRID)
            headings = self.centre.headings + np.arctan(slopes / self.centre.stretch(x, y))
            points = in_plan(self.centre.world(at_level(x + 1j * y)))
            mean = float(np.interp(np.linspace(own[0, 0], own[-1, 0]), x, y).mean())
            chords = [piece.body for piece in line.pieces]
            found.append(Unrolling(Course(lengths, points, headings, mean), self.scene, reach, chords))
        return found

    def own(self, girder: int, stations: Floats) -> Floats:
        """The X in a girder's unrolling of some stations."""
        return np.asarray(np.interp(stations, self.centre.stations, self.unrollings[girder].course.stations))

    def own_spans(self, girder: int, spans: Sequence[float]) -> list[float]:
        """A girder's lengths opposite some spans of the centre line, which lie midway between its ends."""
        middle = self.places[girder][[0, -1], 0].mean()
        return list(np.diff(self.own(girder, middle - sum(spans) / 2 + np.cumsum([0.0, *spans]))).tolist())

    def in_own(self, girder: int, points: Floats) -> Floats:
        """Points of ``along_centre`` in a girder's unrolling."""
        return self.unrollings[girder].course.flat(self.centre.world(points))

    def frame_at(self, line: MeasuredLine, station: float) -> Frame:
        """In the model, along one of the straightened lines."""
        point, way = self.unrollings[self.straightened.lines.index(line)].course.at(line.path[0, 0] + station)
        return Frame(at_level(point), float(np.angle(way)))

    def on_centre_line(self, girder: int, own: Floats) -> Floats:
        return np.asarray(np.interp(own, self.unrollings[girder].course.stations, self.centre.stations))

    @cached_property
    def straightened(self) -> GirderGroup:
        """Each line is traced again in its own unrolling."""
        lines = []
        for number, (line, each) in enumerate(zip(self.source.lines, self.unrollings, strict=True), 1):
            bodies = (each.scene.bodies[index] for index in dict.fromkeys(piece.body for piece in line.pieces))
            pieces = [
                piece if piece.path[0, 0] < piece.path[-1, 0] else piece.reversed()
                for piece in pieces_of(bodies)
                if piece.kind == "web" and abs(piece.path[:, 1] - each.course.offset).max() < _ON_WEB
            ]
            if not pieces:
                raise NotInPlan(f"the web of G{number} could not be followed in plan")
            for piece in pieces:
                piece.path[:, 1] = each.course.offset
            lines.append(MeasuredLine(tuple(sorted(pieces, key=lambda piece: piece.path[0, 0]))))
        return GirderGroup(tuple(lines))

    @cached_property
    def parallel(self) -> GirderGroup:
        """The girders as they lie in ``along_centre``."""

        def moved(girder: int, piece: GirderPiece) -> GirderPiece:
            start, end = piece.path[[0, -1], 0]
            own = np.linspace(start, end, 2 + int((end - start) / _GRID))
            x, levels = self.on_centre_line(girder, own), (np.interp(own, *piece.path[:, (0, n)].T) for n in (2, 3))
            return replace(piece, path=np.column_stack([x, self.offsets(x)[girder], *levels]))

        lines = enumerate(self.straightened.lines)
        return _Parallel(tuple(MeasuredLine(tuple(moved(n, piece) for piece in line.pieces)) for n, line in lines))


def _web_points(line: MeasuredLine, scene: Scene) -> Plane:
    """The middle of the web at each section that has vertices, which a mesh has on the true curve."""
    found = np.array(sorted(each for piece in line.pieces for each in _sections(line, piece, scene)))
    if len(found) < 2:
        raise NotInPlan("the webs could not be followed in plan")
    points = in_plan(found[np.diff(found[:, 0], prepend=-np.inf) > _ONE_SECTION, 1:])
    chords = abs(np.diff(points))
    longest = min(max(_ODD_CHORD * float(np.median(chords)), 2 * _STEP), _LONGEST_CHORD)
    counts = np.where(chords > longest, chords // _STEP, 1).astype(int).tolist()
    parts = (np.linspace(*ends, count, endpoint=False) for ends, count in zip(pairwise(points), counts, strict=True))
    return np.concatenate([*parts, points[-1:]])


def _sections(line: MeasuredLine, piece: GirderPiece, scene: Scene) -> Iterator[tuple[float, float, float]]:
    body = scene.bodies[piece.body]
    points = body.form.vertices + body.shift
    stations, offsets = line.locate(points)
    start, end = line.locate(piece.path[[0, -1]])[0]
    crowds = groups(stations[abs(offsets) < _ON_WEB].clip(start, end).tolist(), _ONE_SECTION)
    for crowd in crowds:
        middle = (crowd[0] + crowd[-1]) / 2
        inward = 1 if middle < (start + end) / 2 else -1
        frame, (_, _, bottom, top) = line.frame(middle), line.at(middle)
        local = frame.local(points)
        for step in (_INSIDE, 2 * _ONE_SECTION, 8 * _ONE_SECTION):  # an end may be raked, and a stiffener in the way
            edges = cut(local, body.form.faces, inward * step)
            edges = edges[abs(edges[:, :, 0]).min(axis=1) < 4 * _ON_WEB]
            webs = webs_in(edges, (top - bottom) / 2) if len(edges) else []
            if webs and abs((web := min(webs, key=lambda each: abs(each.centre))).centre) < _ON_WEB:
                offset = web.centre + web.lean * (top + bottom - web.top - web.bottom) / 2
                x, y, _ = frame.world(np.array([inward * step, offset, 0.0])).tolist()
                yield middle + inward * step, x, y
                break
