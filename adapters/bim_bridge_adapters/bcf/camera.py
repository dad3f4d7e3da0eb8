"""Where a topic's place is in the model, and where to stand to see it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from bim_bridge.model import Axis, Element, ElementResult, Floats

FIELD_OF_VIEW = 60.0
"""Horizontal, in degrees, as BCF 2.1 has it; its schema allows none wider."""
WIDTH, HEIGHT = 900, 560
_HALF_HEIGHT = math.tan(math.radians(FIELD_OF_VIEW / 2)) * HEIGHT / WIDTH  # of the view, at a distance of one
_UP = np.array([0.0, 0.0, 1.0])
_AROUND, _ABOVE = math.radians(30), math.radians(20)
_REACH = 250.0  # An element that comes this near a station is at that place.
_LEAST_RADIUS = 1200.0
_SURROUNDINGS = 1.3  # The view of a box is so many times its size.

Place = tuple[str | None, float | None]


@dataclass(frozen=True, eq=False)
class Camera:
    eye: Floats
    target: Floats
    exact: bool
    """Whether the target is a station of a member, and not just the middle of some elements."""

    @cached_property
    def axes(self) -> Floats:
        """To the right, up and ahead, as rows."""
        ahead = _unit(self.target - self.eye)
        right = _unit(np.cross(ahead, _UP))
        return np.array([right, np.cross(right, ahead), ahead])

    def project(self, points: Floats, width: int, height: int) -> Floats:
        """Column and row, each times the depth, and the depth."""
        focus = focal_length(height)
        lens = np.array([[focus, 0, (width - 1) / 2], [0, -focus, (height - 1) / 2], [0, 0, 1]])
        return np.asarray((points - self.eye) @ (lens @ self.axes).T)


def focal_length(height: int) -> float:
    return height / 2 / _HALF_HEIGHT


def _unit(vector: Floats) -> Floats:
    return np.asarray(vector / np.linalg.norm(vector))


def triangles_of(element: Element) -> Floats:
    return np.concatenate([np.empty((0, 3, 3)), *(solid.vertices[solid.faces] for solid in element.solids)])


def at_places(subjects: Sequence[ElementResult], places: Sequence[Place], reach: float = _REACH) -> list[Element]:
    """The subjects with a shape that lie at any of the places; all of an element's, where that cannot be told."""
    shaped = [(each, each.source) for each in subjects if isinstance(each.source, Element) and each.source.solids]
    names = np.array([subject.element or "" for subject, _ in shaped])
    starts, ends = np.array([_extent(*pair) for pair in shaped]).reshape(-1, 2).T
    found = np.zeros(len(shaped), dtype=bool)
    for name, station in dict.fromkeys(places if shaped else ()):
        own = np.isin(names, [name, ""] if name else names)
        near = own & False if station is None else own & (starts - reach <= station) & (station <= ends + reach)
        found |= near if near.any() else own
    return [element for (_, element), chosen in zip(shaped, found, strict=True) if chosen or not found.any()]


def _extent(subject: ElementResult, element: Element) -> tuple[float, float]:
    """The element's first and last stations, where it has an axis."""
    return subject.axis.extent_of(element) if subject.axis else (math.nan, math.nan)


def size_of(element: Element) -> float:
    return float(np.linalg.norm(np.ptp(np.concatenate([solid.bounds for solid in element.solids]), axis=0)))


def aim(here: Sequence[Element], axis: Axis | None, station: float | None, middle: Floats) -> Camera:
    """Looks at the cut through a station, or else at the whole, from the side away from the model's ``middle``."""
    triangles = np.concatenate([triangles_of(element) for element in here])
    points = triangles.reshape(-1, 3)
    direction = axis.tangent(station or 0.0) if axis else _UP
    cut = None if axis is None or station is None else _cut(triangles, axis, station)
    shown = points if cut is None else cut
    target, (*across, height) = (shown.min(axis=0) + shown.max(axis=0)) / 2, np.ptp(shown, axis=0)
    size, is_level = math.hypot(*across, height) / 2, abs(direction[2]) < 0.9
    if is_level and axis and cut is not None and station is not None:  # a slab's cut holds all its webs
        target[:2], size = axis.point(station)[:2], min(size, 2 * height)
    along = _unit(direction * (1, 1, 0)) if is_level else _longest_way(points)
    back = _way_back(target - middle, along)
    if cut is None:
        return _fitted(Camera(target + back, target, exact=False), points)
    distance = max(3 * size, _LEAST_RADIUS) / math.sin(math.atan(_HALF_HEIGHT))
    return Camera(target + distance * back, target, exact=True)


def aim_at(points: Floats, axis: Axis | None, middle: Floats) -> Camera:
    """Looks at a box, from far enough to see what is round it."""
    target = (points.min(axis=0) + points.max(axis=0)) / 2
    is_level = axis is not None and abs(axis.direction[2]) < 0.9
    along = _unit(axis.tangent(axis.stations_of(target)) * (1, 1, 0)) if axis and is_level else _longest_way(points)
    camera = Camera(target + _way_back(target - middle, along), target, exact=False)
    fitted = _fitted(camera, target + _SURROUNDINGS * (points - target), 2 * _LEAST_RADIUS)
    return replace(fitted, exact=bool(np.ptp(points, axis=0).max() < _LEAST_RADIUS))


def _way_back(outwards: Floats, along: Floats) -> Floats:
    """From what is looked at to the eye: aside and a little above, away from the middle of the model."""
    along, side = (way if outwards @ way > -_REACH else -way for way in (along, np.cross(along, _UP)))
    level = math.cos(_AROUND) * side + math.sin(_AROUND) * along
    return np.asarray(math.cos(_ABOVE) * level + math.sin(_ABOVE) * _UP)


def _fitted(camera: Camera, points: Floats, least: float = _LEAST_RADIUS / 2) -> Camera:
    """Moved back until all the points are in a view half as wide again as it is high."""
    right, up, ahead = camera.axes @ (points - camera.target).T
    spread = np.maximum(np.maximum(abs(right) / 1.5, abs(up)), least)
    distance = (1.15 * spread / _HALF_HEIGHT - ahead).max()
    return Camera(camera.target - distance * camera.axes[2], camera.target, exact=False)


def _longest_way(points: Floats) -> Floats:
    plan = (points[:, :2] - points[:, :2].mean(axis=0)) @ np.array([1, 1j])
    moment = (plan**2).sum()
    angle = float(np.angle(moment)) / 2 if abs(moment) > 0.05 * (abs(plan) ** 2).sum() else 0.0
    return np.array([math.cos(angle), math.sin(angle), 0.0])


def _cut(triangles: Floats, axis: Axis, station: float) -> Floats | None:
    """Where edges cross the station. In the gap of a joint, the corners on either side of it."""
    starts, ends = triangles.reshape(-1, 3), np.roll(triangles, 1, axis=1).reshape(-1, 3)
    before, after = (axis.stations_of(points) - station for points in (starts, ends))
    crossing = before * after < 0
    shares = before[crossing] / (before - after)[crossing]
    points = starts[crossing] + shares[:, None] * (ends - starts)[crossing]
    points = points if len(points) else starts[abs(before) <= _REACH]
    return points if len(points) else None
