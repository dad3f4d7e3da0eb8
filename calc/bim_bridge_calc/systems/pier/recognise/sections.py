"""A pier's section from what a model or a drawing shows of it, with X across the bridge and Y along it."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from pydantic import ValidationError

from bim_bridge.model import Floats, Outline
from bim_bridge.model.pier import Bars, Pier, Pipes, Void
from bim_bridge_calc.mechanics.rounded import Rounded
from ..layout import Direction
from ..shape import as_layers, as_rows

SMALLEST_PIPE = 200.0  # A smaller ring is a duct or a drain.
LARGEST_BAR = 70.0  # No bar is thicker.
_MISFIT = 0.015  # A section is a rounded rectangle if it misses one by less than this share of its area.
_OFF_CENTRE = 20.0  # A void this near the middle is centred.
_SAME_CIRCLE = 0.02  # Centres or diameters within this share of a diameter are the same.
_FEWEST_POINTS = 8  # Fewer points are a polygon, and no circle.
_OUT_OF_ROUND = 0.01  # Points on a circle have one radius to within this share,
_WIDEST_TURN = 0.8  # and leave no gap wider than this, in radians.
_SMALL_CHAMFERS = 0.001  # Chamfers that take less than this share of the area are left out.
_FULL_ROUND = 0.97  # Corners that take this share of the width make a whole semicircle.
_PIPE_HOLE = 1.05  # A hole up to so many diameters wide is the one that was left for a pipe.
_SAME_WALL = 0.3  # Pipes whose walls differ by less than this are alike.


class UnreadableError(Exception):
    """The section or the frame is not covered. The message says why."""


class Circle(NamedTuple):
    x: float
    y: float
    diameter: float

    def is_about(self, other: "Circle") -> bool:
        return math.dist(self[:2], other[:2]) < _SAME_CIRCLE * max(self.diameter, other.diameter)


class Pipe(NamedTuple):
    outside: Circle
    thickness: float | None


class MeasuredSection(NamedTuple):
    """One level cut through a pier."""

    outline: Any
    """A shapely polygon, whose holes may be those of the pipes."""
    pipes: Sequence[Pipe]
    bars: Sequence[Circle]


def circle_through(points: Floats) -> Circle | None:
    """The circle on which eight or more points lie, spread all round it."""
    if len(points) < _FEWEST_POINTS:
        return None
    centre, local = points.mean(axis=0), points - points.mean(axis=0)
    (x, y, _), *_ = np.linalg.lstsq(np.column_stack([2 * local, np.ones(len(local))]), (local**2).sum(axis=1))
    radii = np.hypot(local[:, 0] - x, local[:, 1] - y)
    turns = np.sort(np.arctan2(local[:, 1] - y, local[:, 0] - x))
    if np.ptp(radii) > _OUT_OF_ROUND * radii.mean() or np.diff(turns, append=turns[0] + 2 * np.pi).max() > _WIDEST_TURN:
        return None
    return Circle(float(centre[0] + x), float(centre[1] + y), round(2 * float(radii.mean()), 1))


def _fitted(polygon: Any, what: str) -> Rounded:
    """Chamfers count as round corners of the same area, and small ones as none."""
    import shapely

    left, bottom, right, top = polygon.bounds
    depth, width = round(top - bottom), round(right - left)
    lost = max(0.0, (top - bottom) * (right - left) - polygon.area)
    radius = math.sqrt(lost / (4 - math.pi)) if lost > _SMALL_CHAMFERS * depth * width else 0.0
    if 2 * radius > _FULL_ROUND * min(depth, width):
        radius = min(depth, width) / 2
        depth, width = (max(depth, width),) * 2 if abs(depth - width) < _SAME_CIRCLE * depth else (depth, width)
    shape = Rounded(
        depth, width, min(depth, width) / 2 if 2 * radius > _FULL_ROUND * min(depth, width) else round(radius)
    )
    centred = shapely.transform(polygon, lambda xy: xy - ((left + right) / 2, (bottom + top) / 2))
    if not min(depth, width) or centred.symmetric_difference(Outline(shape.ring).polygon).area > _MISFIT * polygon.area:
        raise UnreadableError(f"{what} is not a rectangle, a circle or round-ended, square to the bridge")
    return shape


def pier_from(seen: MeasuredSection, *, turned: bool = False) -> Pier:
    """``turned`` takes X as along the bridge."""
    import shapely

    if seen.outline.geom_type != "Polygon" or seen.outline.is_empty:
        raise UnreadableError("its section is not in one piece")
    left, bottom, right, top = seen.outline.bounds

    def placed(xy: Floats) -> Floats:
        local = xy - ((left + right) / 2, (bottom + top) / 2)
        return np.asarray(local[..., ::-1] * (-1, 1) if turned else local)

    def moved(circle: Circle) -> Circle:
        x, y = placed(np.array(circle[:2])).tolist()
        return Circle(x, y, circle.diameter)

    body = shapely.transform(seen.outline, placed)
    pipes = [Pipe(moved(pipe.outside), pipe.thickness) for pipe in seen.pipes]
    outer, bars = _fitted(shapely.Polygon(body.exterior), "its outline"), list(map(moved, seen.bars))
    try:
        return Pier(
            depth=outer.depth,
            width=outer.width,
            corner_radius=outer.radius,
            void=_void([shapely.Polygon(hole) for hole in body.interiors], pipes),
            pipes=_pipes(pipes),
            bars=Bars(layers=as_layers(bars, Direction.ALONG), layers_across=as_layers(bars, Direction.ACROSS))
            if bars
            else None,
        )
    except ValidationError:
        raise UnreadableError("its sizes are not those of a pier") from None


def _void(holes: Sequence[Any], pipes: Sequence[Pipe]) -> Void:
    def is_pipe(hole: Any) -> bool:
        own = Circle(hole.centroid.x, hole.centroid.y, math.sqrt(4 * hole.area / math.pi))
        return any(own.is_about(pipe.outside) and own.diameter < _PIPE_HOLE * pipe.outside.diameter for pipe in pipes)

    voids = [hole for hole in holes if hole.area > SMALLEST_PIPE**2 / 2 and not is_pipe(hole)]
    if not voids:
        return Void(depth=0, width=0)
    if len(voids) > 1 or math.hypot(voids[0].centroid.x, voids[0].centroid.y) > _OFF_CENTRE:
        raise UnreadableError("it has several hollows, or one off its centre")
    shape = _fitted(voids[0], "its hollow")
    return Void(depth=shape.depth, width=shape.width, corner_radius=shape.radius)


def _pipes(pipes: Sequence[Pipe]) -> Pipes | None:
    if not pipes:
        return None
    diameters, walls = [pipe.outside.diameter for pipe in pipes], [pipe.thickness or 0.0 for pipe in pipes]
    if max(diameters) - min(diameters) > 2 or max(walls) - min(walls) > _SAME_WALL:
        raise UnreadableError("its pipes are not all of one size")
    centres = [(pipe.outside.x, pipe.outside.y) for pipe in pipes]
    rows = {way.key("rows"): as_rows(centres, way) for way in Direction}
    return Pipes.model_validate({"diameter": min(diameters), "thickness": min(walls) or None, **rows})
