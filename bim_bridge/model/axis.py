"""The line along which the stations of a member are measured."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .geometry import Element, Floats, Vector
from .rods import points_of


class Curve(NamedTuple):
    """A circular arc in plan between two stations."""

    start: float
    end: float
    radius: float
    """Positive where the axis turns to the left."""


class _Leg(NamedTuple):
    """A tangent or an arc. Points and headings in plan are complex numbers, and are those at the station ``at``."""

    start: float
    end: float
    at: float
    point: complex
    heading: complex
    curvature: float

    def headings(self, stations: Floats) -> NDArray[np.complex128]:
        return np.asarray(self.heading * np.exp(1j * self.curvature * (stations - self.at)))

    def points(self, stations: Floats) -> NDArray[np.complex128]:
        if not self.curvature:
            return np.asarray(self.point + self.heading * (stations - self.at))
        return np.asarray(self.point + (self.headings(stations) - self.heading) / (1j * self.curvature))

    def nearest(self, points: NDArray[np.complex128]) -> Floats:
        """The station on this leg that is nearest to each point."""
        if not self.curvature:
            return np.asarray(np.clip(self.at + ((points - self.point) / self.heading).real, self.start, self.end))
        centre, middle = self.point + 1j * self.heading / self.curvature, np.array((self.start + self.end) / 2)
        turn = np.angle((points - centre) / (self.points(middle) - centre))
        return np.asarray(np.clip(middle + turn / self.curvature, self.start, self.end))


@dataclass(frozen=True)
class Axis:
    """Tangents and arcs at a constant grade. It runs on straight past its curves, both ways."""

    origin: Vector
    """The world point of station zero."""
    direction: Vector
    """The unit direction of the stations there."""
    curves: tuple[Curve, ...] = ()
    """In the order of their stations. Only the first may begin before zero, and it must then reach zero."""

    def _legs(self) -> Iterator[_Leg]:
        leg = _Leg(-np.inf, np.inf, 0.0, complex(*self.origin[:2]), complex(*self.direction[:2]), 0.0)
        if self.curves and (first := self.curves[0]).start < 0:
            arc, at = leg._replace(curvature=1 / first.radius), np.array(first.start)
            leg = leg._replace(at=first.start, point=complex(arc.points(at)), heading=complex(arc.headings(at)))
        for curve in self.curves:
            for station, curvature in ((curve.start, 1 / curve.radius), (curve.end, 0.0)):
                yield leg._replace(end=station)
                at = np.array(station)
                leg = _Leg(station, np.inf, station, complex(leg.points(at)), complex(leg.headings(at)), curvature)
        yield leg

    def _in_plan(self, stations: Floats) -> tuple[NDArray[np.complex128], NDArray[np.complex128]]:
        legs = list(self._legs())
        within = [stations <= leg.end for leg in legs]
        points, headings = ([of(leg, stations) for leg in legs] for of in (_Leg.points, _Leg.headings))
        return np.select(within, points), np.select(within, headings)

    def point(self, station: ArrayLike, offset: ArrayLike = 0.0) -> Floats:
        """The world point at each station, moved level to the left by ``offset``. Its coordinates are the last axis."""
        stations = np.asarray(station, dtype=float)
        plan, heading = self._in_plan(stations)
        if np.any(offset):
            plan = plan + 1j * heading / np.abs(heading) * np.asarray(offset)
        return np.stack(np.broadcast_arrays(plan.real, plan.imag, self.origin[2] + stations * self.direction[2]), -1)

    def tangent(self, station: ArrayLike) -> Floats:
        """The unit direction of the stations at each station."""
        heading = self._in_plan(np.asarray(station, dtype=float))[1]
        return np.stack(np.broadcast_arrays(heading.real, heading.imag, self.direction[2]), axis=-1)

    def radius(self, station: float) -> float:
        """Infinite on a tangent."""
        return next((curve.radius for curve in self.curves if curve.start <= station <= curve.end), np.inf)

    def stations_of(self, points: Floats) -> Floats:
        """The station of the nearest point of the axis, for each world point."""
        if not self.curves:
            return np.asarray((points - self.origin) @ self.direction)
        plan = points[..., 0] + 1j * points[..., 1]
        stations = np.array([leg.nearest(plan) for leg in self._legs()])
        nearest = np.abs(self._in_plan(stations)[0] - plan).argmin(axis=0)
        return np.asarray(np.take_along_axis(stations, nearest[None], axis=0)[0])

    def extent_of(self, element: Element) -> tuple[float, float]:
        """The first and last station of an element that has a shape."""
        along = self.stations_of(np.concatenate([points_of(solid) for solid in element.solids]))
        return float(along.min()), float(along.max())

    def locate(self, points: Floats) -> Floats:
        """Each world point as its station, its offset to the left and its height above the axis."""
        stations = self.stations_of(points)
        apart, ahead = points - self.point(stations), self.tangent(stations)
        left = (ahead[..., 0] * apart[..., 1] - ahead[..., 1] * apart[..., 0]) / np.hypot(*self.direction[:2])
        return np.stack([stations, left, apart[..., 2]], axis=-1)
