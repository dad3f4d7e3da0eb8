"""The concrete of a possible slab, and a view of it in which it is level and square."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import median
from typing import Any

import numpy as np
import shapely

from bim_bridge.model import Floats
from bim_bridge_calc.recognition import OFF_GRID, Body, Frame, angle_between
from bim_bridge_calc.recognition.cuts import Range, crossings, cut, layers, region, unite

WORLD = Frame(np.zeros(3), 0.0)
TOUCH = 5.0  # Bodies this close touch, but for rounding.
_SIDE = math.radians(10)  # Edges within this angle are the same side of a slab.
_GRADE_CUTS = (0.19, 0.31, 0.39, 0.61, 0.69, 0.81)
"""In pairs about the middle, so that a vertical curve gives its chord and one spoilt cut is outvoted."""
_LEVELS = 97  # So many levels follow a vertical curve; a prime misses regular joints.


def footprint(bodies: list[Body]) -> Any:
    return shapely.linestrings(np.concatenate([body.points(WORLD)[:, :2] for body in bodies])).convex_hull


def headings(bodies: list[Body]) -> list[float]:
    """The directions of its longest side in plan, and of the longest that crosses that."""
    sides = np.diff(shapely.get_coordinates(footprint(bodies).simplify(2.0)) @ np.array([1, 1j]))
    angles = np.angle(sides[np.argsort(-np.round(np.abs(sides)), kind="stable")]).tolist()
    return [angles[0], *[angle for angle in angles if angle_between(angle, angles[0]) > _SIDE][:1]]


@dataclass(frozen=True, eq=False)
class Block:
    """A block's coordinates are along, from the left edge and up; ``squared`` takes out skew and grade too."""

    bodies: list[Body]
    frame: Frame
    grade: float = 0.0

    @classmethod
    def along(cls, bodies: list[Body], heading: float) -> "Block":
        rough = Frame(bodies[0].shift, heading)
        points = np.concatenate([body.points(rough) for body in bodies])
        corner = np.array([points[:, 0].min(), points[:, 1].max(), points[:, 2].min()])
        level = cls(bodies, Frame(rough.world(corner), heading))
        first, last = level.whole
        places = [first + share * (last - first) for share in _GRADE_CUTS] if last > first else []
        cuts = [(x, np.concatenate(edges)[:, :, 1]) for x in places if (edges := level.edges_at(x))]
        grades = [
            min(float(ahead.max() - behind.max()), float(ahead.min() - behind.min()), key=abs) / (b - a)
            for (a, behind), (b, ahead) in zip(cuts[: len(cuts) // 2], cuts[::-1], strict=False)
        ]
        return replace(level, grade=median(grades)) if grades else level

    def own(self, body: Body) -> Floats:
        x, y, z = body.points(self.frame).T
        return np.column_stack([x, -y, z - self.grade * x])

    @cached_property
    def _plan(self) -> Floats:
        points = np.concatenate([self.own(body)[:, :2] for body in self.bodies])
        return np.asarray(shapely.get_coordinates(shapely.linestrings(points).convex_hull.simplify(2.0)))

    @cached_property
    def width(self) -> float:
        return float(self._plan[:, 1].max())

    @cached_property
    def ends(self) -> Floats:
        """For the first end and the last: its x at the middle of the width, and the tangent of its skew."""
        starts, steps = self._plan[:-1], np.diff(self._plan, axis=0)
        lines = []
        for n in (steps[:, 1].argmax(), steps[:, 1].argmin()):
            slope = steps[n, 0] / steps[n, 1]
            lines.append((starts[n, 0] + slope * (self.width / 2 - starts[n, 1]), -slope))
        return np.array(sorted(lines))

    @cached_property
    def whole(self) -> Range:
        """The squared x between which a cut crosses the whole width."""
        spread = abs(self.ends[0, 1] - self.ends[1, 1]) * self.width / 4
        return float(self.ends[0, 0] + spread), float(self.ends[1, 0] - spread)

    def squared(self, body: Body) -> Floats:
        points = self.own(body)
        points[:, 0] -= self.ends[:, 1].mean() * (self.width / 2 - points[:, 1])
        return points

    @cached_property
    def _points(self) -> dict[Body, Floats]:
        return {body: self.squared(body) for body in self.bodies}

    @cached_property
    def hosts(self) -> dict[Body, Body]:
        """For each body that lies wholly inside another, that one."""
        boxes = {body: (points.min(axis=0), points.max(axis=0)) for body, points in self._points.items()}
        return {
            body: host
            for body, (low, high) in boxes.items()
            for host, (least, most) in boxes.items()
            if (low > least + TOUCH)[1:].all()
            and (high < most - TOUCH)[1:].all()
            and least[0] < (low[0] + high[0]) / 2 < most[0]
        }

    def is_cavity(self, body: Body) -> bool:
        """A closed void is a shell of its own within the solid that it was cut from."""
        return body in self.hosts and body.shift is self.hosts[body].shift

    def _cuts(self, axes: tuple[int, int, int], at: float) -> Iterator[Floats]:
        """One for each solid that the plane meets, with its cavities."""
        shells = defaultdict(list)
        for body, points in self._points.items():
            shells[self.hosts[body] if self.is_cavity(body) else body].append(cut(points[:, axes], body.form.faces, at))
        return (edges for edges in map(np.concatenate, shells.values()) if len(edges))

    def edges_at(self, x: float) -> list[Floats]:
        return list(self._cuts((0, 1, 2), x))

    def section_at(self, x: float) -> Any:
        """The section, as a shapely geometry."""
        return region(self.edges_at(x))

    def solid_along(self, y: float, z: float) -> list[Range]:
        """The stretches of a line along the slab that lie in concrete."""
        return unite(
            (each for edges in self._cuts((1, 2, 0), y + OFF_GRID) for each in layers(edges, z + OFF_GRID)), TOUCH
        )

    def soffit_along(self, y: float, depth: float) -> Callable[[Floats], Floats]:
        """The level of the soffit by its own x, which a vertical curve may change.

        It runs straight across any stretch where the slab is not of this depth, as at a hole or a recess.
        """
        edges = np.concatenate(list(self._cuts((1, 0, 2), y + OFF_GRID)))
        places = np.linspace(edges[:, :, 0].min() + 5, edges[:, :, 0].max() - 5, _LEVELS) + OFF_GRID
        x, soffit, top = np.array([(at, z[0], z[-1]) for at in places if (z := crossings(edges, at))]).T
        misfit = np.abs(top - soffit - depth)
        is_whole = misfit <= misfit.min() + TOUCH
        own = x[is_whole] + self.ends[:, 1].mean() * (self.width / 2 - y)
        return lambda at: np.asarray(np.interp(at, own, soffit[is_whole]))

    def world(self, x: float, y: float, z: float) -> tuple[float, float, float]:
        a, b, c = self.frame.world(np.array([x, -y, z + self.grade * x])).tolist()
        return a, b, c
