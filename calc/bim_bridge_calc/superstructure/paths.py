"""The line of a girder or a deck edge in plan as tangents and arcs, for models and drawings.

Points and headings in plan are complex numbers.
"""

import cmath
import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np

from bim_bridge.model import Floats, Outline, Prism, Ring, Vector

_SHORTEST_LEG = 50.0
"""A change of curve or flare this near to the last is passed over, as three close points fix no arc."""
_STRAIGHT = 1e-9
"""A leg that turns by less than this, in radians, is a tangent."""


class Leg(NamedTuple):
    """A tangent or an arc between two stations. It runs on past them."""

    start: float
    end: float
    point: complex
    heading: complex
    curvature: float = 0.0
    stretch: float = 1.0
    """Its true length for each unit of station, which is a little over one in a flare."""

    @classmethod
    def through(cls, start: float, end: float, first: complex, middle: complex, last: complex) -> Self:
        half, chord = cmath.phase((last - middle) / (middle - first)), last - first
        if abs(half) < _STRAIGHT:
            return cls(start, end, first, chord / abs(chord), 0.0, abs(chord) / (end - start))
        length, heading = abs(chord) * half / math.sin(half), chord / abs(chord) * cmath.exp(-1j * half)
        return cls(start, end, first, heading, 2 * half / length, length / (end - start))

    def at(self, station: float) -> tuple[complex, complex]:
        """The point and the heading."""
        run = (station - self.start) * self.stretch
        half = cmath.exp(0.5j * self.curvature * run)
        chord = 2 * half.imag / self.curvature if self.curvature else run
        return self.point + self.heading * half * chord, self.heading * half * half


def vector(plan: complex, z: float = 0.0) -> Vector:
    return plan.real, plan.imag, z


@dataclass(frozen=True)
class Path:
    """Its first and last legs run on past its ends."""

    legs: tuple[Leg, ...]

    @classmethod
    def straight(cls, x: float, y: float) -> Self:
        """Along X, with station zero at this point."""
        return cls((Leg(0.0, math.inf, complex(x, y), 1 + 0j),))

    @classmethod
    def fitted(cls, points: Callable[[Floats], Floats], start: float, end: float, breaks: Iterable[float]) -> Self:
        """One leg between each two ``breaks`` of the line whose points at any stations are given."""
        ends = [start]
        for at in sorted(breaks):
            if ends[-1] + _SHORTEST_LEG < at < end - _SHORTEST_LEG:
                ends.append(at)
        legs = (
            Leg.through(*both, *(complex(x, y) for x, y, _ in points(np.linspace(*both, 3)).tolist()))
            for both in pairwise([*ends, end])
        )
        return cls(tuple(legs))

    def leg_at(self, station: float) -> Leg:
        return next((leg for leg in self.legs if station < leg.end), self.legs[-1])

    def at(self, station: float) -> tuple[complex, complex]:
        """The point and the heading."""
        return self.leg_at(station).at(station)

    def point(self, station: float, offset: float = 0.0, z: float = 0.0) -> Vector:
        """The point that lies ``offset`` to the left of a station, at the level ``z``."""
        point, heading = self.at(station)
        return vector(point + 1j * heading * offset, z)

    def between(self, start: float, end: float) -> Iterator[tuple[Leg, float, float]]:
        """Each leg between two stations, with the stations of the part of it that lies there."""
        changes = (leg.end for leg in self.legs[:-1] if start + 1 < leg.end < end - 1)
        for near, far in pairwise([start, *changes, end]):
            yield self.leg_at((near + far) / 2), near, far

    def corners(self, start: float, end: float) -> list[tuple[float, float, float]]:
        """The line from one station to another, which may lie behind it, as x, y and the bulge that follows."""
        legs = list(self.between(min(start, end), max(start, end)))
        if end < start:
            legs = [(leg, far, near) for leg, near, far in reversed(legs)]
        bulges = [math.tan(leg.curvature * leg.stretch * (far - near) / 4) for leg, near, far in legs]
        points = [*(leg.at(near)[0] for leg, near, _ in legs), self.at(end)[0]]
        return [(point.real, point.imag, bulge) for point, bulge in zip(points, [*bulges, 0.0], strict=True)]

    def swept(self, section: Outline | Ring, start: float, end: float) -> tuple[Prism, ...]:
        """A section, given to the left and upward, that follows the line between two stations."""
        outline, prisms = section if isinstance(section, Outline) else Outline(section), []
        for leg, near, far in self.between(start, end):
            point, heading = leg.at(near)
            sweep = vector(heading * (far - near) * leg.stretch)
            prisms.append(Prism(outline, vector(point), vector(1j * heading), (0.0, 0.0, 1.0), sweep, leg.curvature))
        return tuple(prisms)

    def placed(self, prism: Prism, station: float) -> Prism:
        """A prism that is given about a station, with X along the line, Y to the left and Z up, set in its place."""
        point, heading = self.at(station)
        return turned(prism, heading, point)

    def block(self, section: Outline | Ring, station: float, back: float, ahead: float) -> Prism:
        """A section, given to the left and upward, drawn straight along the tangent at a station."""
        (prism,) = Path.straight(0.0, 0.0).swept(section, back, ahead)
        return self.placed(prism, station)


def turned(prism: Prism, heading: complex, shift: complex = 0j) -> Prism:
    """Turned in plan about the origin so that X runs along ``heading``, and then moved."""
    origin, *axes = (
        vector(complex(x, y) * heading + moved, z)
        for (x, y, z), moved in ((prism.origin, shift), (prism.x_axis, 0), (prism.y_axis, 0), (prism.sweep, 0))
    )
    return Prism(prism.outline, origin, axes[0], axes[1], axes[2], prism.curvature)
