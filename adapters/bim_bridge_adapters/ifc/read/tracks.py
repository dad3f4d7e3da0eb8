"""A curve that is measured along its length, and the ways to build one. It knows nothing of IFC."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bim_bridge.model import Flags, Floats
from . import limits
from .step import UnreadableError

SAG = 1.0  # How far a chord may lie from its curve, in mm.
ARC_TURN = math.radians(10)  # The greatest turn of one chord of an arc.
LEAST_SWEEP = 1e-9  # An arc that turns by less, in radians, is straight.
_STEPS = 16  # Steps of integration between two knots.
UP = np.array([0.0, 0.0, 1.0])


@dataclass(frozen=True, eq=False)
class Track:
    """Points and their derivatives at rising stations, with cubics between. A station is repeated at a corner.

    The knots are close enough to be the corners of a mesh. Past its ends a track runs straight on.
    """

    stations: Floats
    points: Floats
    slopes: Floats

    @property
    def length(self) -> float:
        return float(self.stations[-1] - self.stations[0])

    def at(self, stations: Floats, before: bool | Flags = False) -> tuple[Floats, Floats]:
        """Points and derivatives; at a corner, those just after it or just ``before``."""
        inside = np.clip(stations, self.stations[0], self.stations[-1])
        left, right = np.searchsorted(self.stations, inside, "left"), np.searchsorted(self.stations, inside, "right")
        i = np.clip(np.where(before, left, right) - 1, 0, len(self.stations) - 2)
        run = np.maximum(self.stations[i + 1] - self.stations[i], 1e-9)[:, None]
        t = (inside - self.stations[i])[:, None] / run
        chord, first, last = (self.points[i + 1] - self.points[i]) / run, self.slopes[i], self.slopes[i + 1]
        square, cube = 3 * chord - 2 * first - last, first + last - 2 * chord
        slopes = first + t * (2 * square + 3 * t * cube)
        points = self.points[i] + run * t * (first + t * (square + t * cube))
        return points + (stations - inside)[:, None] * slopes, slopes

    def knots(self, start: float, end: float) -> Floats:
        """``start``, ``end`` and the knots well between them."""
        between = self.stations[(self.stations > start + 1e-3) & (self.stations < end - 1e-3)]
        return np.concatenate([[start], _distinct(between), [end]])


def _distinct(stations: Floats) -> Floats:
    stations = np.sort(stations)
    return stations[np.diff(stations, prepend=-np.inf) > 1e-3]


def unit(vectors: Floats) -> Floats:
    scaled: Floats = vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)
    return scaled


def curve_axes(slopes: Floats, upright: bool = False) -> Floats:
    """(n, 3, 3): rows of ahead, left and up. Left is level; up is plumb if ``upright``, else square to the curve."""
    left = np.cross(UP, slopes)
    plumb = np.linalg.norm(left, axis=1, keepdims=True) < 1e-9
    left = unit(np.where(plumb, [0.0, 1.0, 0.0], left))
    ahead = unit(np.where(plumb | (not upright), slopes, slopes * [1, 1, 0]))
    return np.stack([ahead, left, np.cross(ahead, left)], axis=1)


def chord_count(length: float, curvature: float, turn: float = math.radians(3)) -> int:
    count = max(length * math.sqrt(curvature / (8 * SAG)), length * curvature / turn, 1.0)
    if not count <= limits.CURVE_POINTS or length * curvature > 20 * math.tau:
        raise UnreadableError("a curve is impossibly long or tightly wound")
    return math.ceil(count)


def straight(start: Sequence[float], end: Sequence[float]) -> Track:
    points, length = np.array([start, end]), math.dist(start, end)
    return Track(np.array([0.0, length]), points, np.array([(points[1] - points[0]) / length] * 2))


def arc(start: Sequence[float], via: Sequence[float], end: Sequence[float]) -> Track:
    """Through three points in space."""
    a, b = np.subtract(via, start), np.subtract(end, via)
    normal = np.cross(a, b)
    sweep = 2 * math.atan2(np.linalg.norm(normal), a @ b)
    if sweep < LEAST_SWEEP:
        return straight(start, end)
    radius = math.dist(start, end) / (2 * math.sin(sweep / 2))
    chord = unit(a + b)
    inward = np.cross(unit(normal), chord)
    turns = np.linspace(-sweep / 2, sweep / 2, chord_count(radius * sweep, 1 / radius, ARC_TURN) + 1)[:, None]
    points = radius * (np.sin(turns) * chord - np.cos(turns) * inward)
    slopes = np.cos(turns) * chord + np.sin(turns) * inward
    return Track(radius * (turns[:, 0] + sweep / 2), points - points[0] + start, slopes)


def spiral(start: Sequence[float], heading: float, length: float, curvature: Callable[[Floats], Floats]) -> Track:
    """A level curve whose curvature, positive to the left, is a function of the distance along it."""
    count = chord_count(length, float(np.abs(curvature(np.linspace(0, length, 9))).max()))
    stations, step = np.linspace(0, length, count * _STEPS + 1, retstep=True)
    turns = curvature(stations[:-1] + step / 2) * step
    headings = heading + np.append(0, np.cumsum(turns))
    chords = step * np.sinc(turns / math.tau) * np.exp(1j * (headings[:-1] + turns / 2))
    points, slopes = np.append(0, np.cumsum(chords))[::_STEPS], np.exp(1j * headings[::_STEPS])
    return Track(stations[::_STEPS], in_space(points) + start, in_space(slopes))


def in_space(points: NDArray[np.complex128]) -> Floats:
    return np.column_stack([points.real, points.imag, np.zeros(len(points))])


def chained(pieces: Sequence[Track]) -> Track:
    """End to end, with stations that run on from zero."""
    if not pieces:
        raise UnreadableError("a curve has no length")
    starts = np.cumsum([0, *(piece.length for piece in pieces)])
    return Track(
        np.concatenate([piece.stations - piece.stations[0] + at for piece, at in zip(pieces, starts, strict=False)]),
        np.concatenate([piece.points for piece in pieces]),
        np.concatenate([piece.slopes for piece in pieces]),
    )


class Grade(NamedTuple):
    """One segment of a vertical alignment."""

    start: float
    length: float
    height: float
    first: float
    last: float
    """The gradients at its ends."""
    circular: bool = False

    def track(self) -> Track:
        """In the plane of station and height."""
        mean = (self.first + self.last) / 2
        if self.circular:
            mean = math.tan((math.atan(self.first) + math.atan(self.last)) / 2)
        ends = np.array([self.start, self.start + self.length])
        points = np.column_stack([ends, [self.height, self.height + mean * self.length], [0, 0]])
        whole = Track(ends, points, np.array([(1, self.first, 0), (1, self.last, 0)]))
        count = chord_count(self.length, abs(self.last - self.first) / self.length)
        stations = np.linspace(ends[0], ends[1], count + 1)
        return Track(stations, *whole.at(stations))


def graded(plan: Track, pieces: Sequence[Track]) -> Track:
    """A plan with heights from ``pieces``, which lie in the plane of station and height. Stations stay level."""
    if not pieces:
        return plan
    pieces = sorted(pieces, key=lambda piece: piece.points[0, 0])
    points, slopes = np.concatenate([each.points for each in pieces]), np.concatenate([each.slopes for each in pieces])
    stations = np.minimum.accumulate(points[::-1, 0])[::-1]  # a piece ends where the next begins
    slopes = slopes / slopes[:, :1]
    profile = Track(stations, points + (stations - points[:, 0])[:, None] * slopes, slopes)
    knots, before = _both_sides(plan, stations)
    (where, heading), (height, gradient) = plan.at(knots, before), profile.at(knots, before)
    return Track(
        knots, np.column_stack([where[:, :2], height[:, 1]]), np.column_stack([heading[:, :2], gradient[:, 1]])
    )


def _both_sides(track: Track, more: Floats) -> tuple[Floats, Flags]:
    """Each inner knot twice, to be taken just before and just after."""
    knots = _distinct(np.clip(np.concatenate([track.stations, more]), track.stations[0], track.stations[-1]))
    return np.repeat(knots, 2)[1:-1], np.tile([True, False], len(knots))[1:-1]


def offset(basis: Track, stations: Floats, offsets: Floats) -> Track:
    """Moved by (left, up) offsets that vary linearly between stations. It keeps the stations of its basis."""
    knots, before = _both_sides(basis, stations)

    def moved(where: Floats) -> Floats:
        points, slopes = basis.at(where, before)
        left, up = (np.interp(where, stations, values)[:, None] for values in offsets.T)
        return np.asarray(points + left * curve_axes(slopes)[:, 1] + up * UP)

    nudge, points = np.where(before, -0.1, 0.1), moved(knots)
    return Track(knots, points, (moved(knots + nudge) - points) / nudge[:, None])
