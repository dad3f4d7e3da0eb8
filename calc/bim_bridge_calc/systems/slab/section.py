"""The cross-section, cut into webs at the centres of its voids."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Floats, Outline, Ring, circle, flatten, ring
from bim_bridge.model.slab import Slab
from bim_bridge_calc.core import analysed, as_array, as_float, need
from bim_bridge_calc.mechanics.rounded import Rounded

AT_EDGE = 1.0
"""A void centred this near an edge is a half."""
_FULL_DEPTH = 0.75  # What is shallower than this share of the depth is a cantilever.
_SOLID_FLANGE = 0.2
_LAYERS = 400


class Hole(NamedTuple):
    """One void: a rectangle with round corners, ``centre`` above the soffit."""

    at: float
    centre: float
    width: float
    height: float
    radius: float

    @property
    def shape(self) -> Rounded:
        return Rounded(self.height, self.width, self.radius)

    @property
    def is_round(self) -> bool:
        return self.width == self.height == 2 * self.radius

    def ring(self, soffit: float) -> Ring:
        if self.is_round:
            return circle(self.at, soffit + self.centre, self.width)
        return ring(self.shape.ring + np.array([self.at, soffit + self.centre, 0]))


class Cut(NamedTuple):
    """The upright cut between two webs, through the centre of the void, for each unit of length."""

    depth: float
    inertia: float
    top: float
    bottom: float
    """The thicknesses of the flanges. Those of a solid slab are notional."""

    @property
    def lever_arm(self) -> float:
        return self.depth - (self.top + self.bottom) / 2


@dataclass(frozen=True, eq=False)
class Web:
    """One longitudinal member. Levels are above its own soffit."""

    name: str
    left: float
    right: float
    line: float
    thickness: float
    """Between its voids."""
    core: float
    """The web's width, less any cantilever."""
    depth: float
    area: float
    centroid: tuple[float, float]
    own_inertia: float
    void_area: float
    levels: Floats
    """The faces of thin level layers, from its lowest fibre to its highest."""
    layers: Floats
    """The area of each."""
    cuts: tuple[Cut, ...]
    """The cuts beside the web."""


class Section:
    def __init__(self, slab: Slab) -> None:
        self.width, self.depth = need(slab.width, "width"), need(slab.depth, "depth")
        shape = slab.outline
        points = (shape.at, shape.soffit, shape.top) if shape else ((0, self.width), (0, 0), (self.depth,) * 2)
        self.at, self._soffit, self._top = as_array(points, dtype=float)
        self.holes = _holes(slab, self.width, self.depth)
        self._strips = slab.webs

    def soffit(self, y: Floats | float) -> Floats:
        return as_array(np.interp(y, self.at, self._soffit))

    def top(self, y: Floats | float) -> Floats:
        return as_array(np.interp(y, self.at, self._top))

    @cached_property
    def deep_stretches(self) -> list[tuple[float, float]]:
        """Where the section is of full depth. A slab has one such stretch, and a deck on ribs has several."""
        spare = self._top - self._soffit - _FULL_DEPTH * self.depth
        ends = [as_float(self.at[0])] if spare[0] >= 0 else []
        for (a, b), (p, q) in zip(pairwise(self.at), pairwise(spare), strict=True):
            ends += [float(a + (b - a) * p / (p - q))] if (p >= 0) != (q >= 0) else []
        ends += [self.width] * (len(ends) % 2)
        return list(zip(ends[::2], ends[1::2], strict=True))

    @cached_property
    def core(self) -> tuple[float, float]:
        """The slab between its cantilevers."""
        return max(self.deep_stretches, key=lambda stretch: stretch[1] - stretch[0])

    @property
    def has_cantilevers(self) -> bool:
        return max(self.core[0], self.width - self.core[1]) > self.depth / 3

    @cached_property
    def inner_holes(self) -> list[Hole]:
        return [hole for hole in self.holes if AT_EDGE < hole.at < self.width - AT_EDGE]

    @cached_property
    def _joints(self) -> list[float]:
        if self.holes:
            return [hole.at for hole in self.inner_holes]
        count = self._strips or min(max(round((self.core[1] - self.core[0]) / max(self.depth, 1000.0)), 4), 16)
        return [float(y) for y in np.linspace(*self.core, count + 1)[1:-1]]

    @cached_property
    def cuts(self) -> tuple[Cut, ...]:
        holes = {hole.at: hole for hole in self.holes}
        return analysed(tuple(self._cut(y, holes.get(y)) for y in self._joints), "section properties")

    def _cut(self, y: float, hole: Hole | None) -> Cut:
        h = as_float(self.top(y) - self.soffit(y))
        if hole is None:
            return Cut(h, h**3 / 12, _SOLID_FLANGE * h, _SOLID_FLANGE * h)
        D, c = hole.height, hole.centre
        return Cut(h, (h**3 - D**3) / 12 - h * D / (h - D) * (c - h / 2) ** 2, h - c - D / 2, c - D / 2)

    @cached_property
    def webs(self) -> tuple[Web, ...]:
        sides = enumerate(pairwise([0.0, *self._joints, self.width]))
        return tuple(analysed(self._web(n, *each), "section properties") for n, each in sides)

    def _web(self, n: int, left: float, right: float) -> Web:
        before, after = ([hole for hole in self.holes if abs(hole.at - side) <= AT_EDGE] for side in (left, right))
        low, high = max(left, self.core[0]), min(right, self.core[1])
        first, last = low + sum(hole.width for hole in before) / 2, high - sum(hole.width for hole in after) / 2
        line, holes = (first + last) / 2, before + after
        y, dy = _columns(np.unique(np.clip(self.at, left, right)))
        under, over = self.soffit(y) - self.soffit(line), self.top(y) - self.soffit(line)
        voids = sum(hole.shape.area for hole in holes) / 2
        area = float((over - under) @ dy) - voids
        z = (float((over**2 - under**2) @ dy) - sum(hole.shape.area * hole.centre for hole in holes)) / 2 / area
        hollow = sum(hole.shape.inertia + hole.shape.area * (hole.centre - z) ** 2 for hole in holes) / 2
        inward = [(hole, way) for side, way in ((before, 1), (after, -1)) for hole in side]
        hollow_y = sum(hole.shape.area * (hole.at + way * 2 * hole.width / (3 * math.pi)) for hole, way in inward) / 2
        levels = np.linspace(under.min(), over.max(), _LAYERS + 1)
        layers = np.diff(np.clip(levels[:, None], under, over) @ dy)
        middles = (levels[:-1] + levels[1:]) / 2
        layers -= sum(hole.shape.widths(middles - hole.centre) for hole in holes) * np.diff(levels) / 2
        return Web(
            name=f"W{n + 1}",
            left=left,
            right=right,
            line=line,
            thickness=last - first,
            core=high - low,
            depth=as_float(self.top(line) - self.soffit(line)),
            area=area,
            centroid=((float(((over - under) * y) @ dy) - hollow_y) / area, z),
            own_inertia=float(((over - z) ** 3 - (under - z) ** 3) @ dy) / 3 - hollow,
            void_area=voids,
            levels=levels,
            layers=layers,
            cuts=self.cuts[max(n - 1, 0) : n + 1],
        )

    @cached_property
    def lines(self) -> Floats:
        return as_array([web.line for web in self.webs])

    @cached_property
    def areas(self) -> Floats:
        return as_array([web.area for web in self.webs])

    @cached_property
    def axis(self) -> float:
        """The level of the centroid of the whole, about which every web bends."""
        return as_float(np.average([web.centroid[1] for web in self.webs], weights=self.areas))

    @cached_property
    def inertias(self) -> Floats:
        about_axis = [web.own_inertia + web.area * (web.centroid[1] - self.axis) ** 2 for web in self.webs]
        return analysed(as_array(about_axis), "section properties")

    @cached_property
    def torsion_constants(self) -> Floats:
        """Twice the transverse inertia for each unit of width, which is h³/6 in a solid slab."""
        return np.array([2 * np.mean([cut.inertia for cut in web.cuts]) * web.core for web in self.webs])

    def web_at(self, y: float) -> int:
        return int(np.searchsorted(self._joints, y))

    def outline(self, *, solid: bool = False) -> Outline:
        """With x from the left edge and y up. ``solid`` fills the voids, as at a support."""
        points = [*zip(self.at, self._soffit, strict=True), *zip(self.at[::-1], self._top[::-1], strict=True)]
        outer = ring(dict.fromkeys(points))
        if solid:
            return Outline(outer)
        if len(self.inner_holes) < len(self.holes):
            import shapely

            notched = shapely.Polygon(outer[:, :2])
            for hole in set(self.holes) - set(self.inner_holes):
                notched -= shapely.Polygon(flatten(hole.ring(float(self.soffit(hole.at)))))
            outer = Outline.of(notched.normalize()).outer
        return Outline(outer, tuple(hole.ring(float(self.soffit(hole.at))) for hole in self.inner_holes))


def _columns(breaks: Floats) -> tuple[Floats, Floats]:
    """Gauss points and their widths, which integrate the straight pieces of an outline exactly."""
    edges = np.r_[np.linspace(breaks[:-1], breaks[1:], 16, endpoint=False).T.ravel(), breaks[-1]]
    widths = np.diff(edges)
    points = edges[:-1, None] + widths[:, None] * (1 + np.array([-1, 1]) / math.sqrt(3)) / 2
    return points.ravel(), np.repeat(widths / 2, 2)


def _holes(slab: Slab, width: float, depth: float) -> list[Hole]:
    if slab.voids is None:
        D = need(slab.void_diameter, "void_diameter")
        places = np.linspace(0, width, need(slab.webs, "webs") + 1) if D else ()
        return [Hole(as_float(y), depth / 2, D, D, D / 2) for y in places]
    holes = []
    for void in slab.voids:
        height = void.height or void.width
        radius = min(void.width / 2, height / 2, math.inf if void.radius is None else void.radius)
        holes += [Hole(y, void.centre or depth / 2, void.width, height, radius) for y in void.at]
    return sorted(holes)
