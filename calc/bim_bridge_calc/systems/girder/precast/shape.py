"""The properties of a precast girder's section, of any outline. Heights are above its soffit."""

import functools
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from bim_bridge.model import Floats, Outline, flatten
from bim_bridge.model.prestressed import GirderOutline
from bim_bridge_calc.core import analysed, as_array

Form = Literal["single web", "stems", "box", "U", "solid"]
_STRIPS = 400
_WEB_ZONE = (0.1, 0.9)  # Outside these shares of the depth, a narrow width is a chamfer or a rounded corner.
_FACE = 0.04  # A face that is not flat is measured this share of the depth inside it.
_CROSSFALL = 0.08
_NECK = 0.7  # A section has a web, and is not solid, if it narrows to this share of its width.
_BULB = 1.15  # The bottom bulb ends where the section is this many times as wide as the web.


@dataclass(frozen=True, eq=False)
class Shape:
    outline: Outline
    """With its soffit at level zero and its centroid on the centre line."""

    @cached_property
    def _edges(self) -> Floats:
        """(edges, 2, 2), anticlockwise round the section and clockwise round its voids."""
        rings = []
        for number, boundary in enumerate((self.outline.outer, *self.outline.holes)):
            points = flatten(boundary)
            following = np.roll(points, -1, axis=0)
            turn = np.sum(points[:, 0] * following[:, 1] - following[:, 0] * points[:, 1])
            edges = np.stack([points, following], axis=1)
            rings.append(edges if (turn > 0) == (number == 0) else edges[:, ::-1])
        return np.concatenate(rings)

    def _moment(self, order: int, axis: int = 1) -> float:
        """The integral over the area of one coordinate to a power, by Green's theorem."""
        (x_0, y_0), (x_1, y_1) = self._edges[:, 0].T, self._edges[:, 1].T
        a, b = (y_0, y_1) if axis else (x_0, x_1)
        terms = sum(a**k * b ** (order - k) for k in range(order + 1))
        return float(np.sum((x_0 * y_1 - x_1 * y_0) * terms) / ((order + 1) * (order + 2)))

    @cached_property
    def A(self) -> float:
        return self._moment(0)

    @cached_property
    def y_b(self) -> float:
        """The height of the centroid."""
        return self._moment(1) / self.A

    @cached_property
    def I(self) -> float:  # noqa: E743
        return self._moment(2) - self.A * self.y_b**2

    @cached_property
    def I_y(self) -> float:
        return self._moment(2, 0) - self._moment(1, 0) ** 2 / self.A

    @cached_property
    def h(self) -> float:
        return float(self._edges[:, :, 1].max())

    @cached_property
    def width(self) -> float:
        return float(np.ptp(self._edges[:, :, 0]))

    @cached_property
    def volume_to_surface(self) -> float:
        """Half of the surface of a void counts, as it is poorly ventilated."""
        polygon = self.outline.polygon
        return float(2 * self.A / (polygon.length + polygon.exterior.length))

    def _crossings(self, levels: Floats, axis: int = 1) -> tuple[Floats, Floats]:
        """(levels, edges): where each edge crosses a level, and 1 or -1 as it rises or falls there, or else 0."""
        (a, b), (c, d), at = self._edges[:, :, axis].T, self._edges[:, :, 1 - axis].T, levels[:, None]
        sign = ((a <= at) & (at < b)).astype(float) - ((b <= at) & (at < a))
        return c + (d - c) * (at - a) / np.where(a == b, 1, b - a), sign

    def widths(self, heights: Floats) -> Floats:
        """The width of concrete at some heights."""
        places, signs = self._crossings(heights)
        return np.asarray((places * signs).sum(axis=1))

    def thicknesses(self, offsets: Floats) -> Floats:
        """The depth of concrete at some places across."""
        places, signs = self._crossings(offsets, 0)
        return np.asarray(-(places * signs).sum(axis=1))

    def stretches(self, height: float) -> Floats:
        """(n, 2): the two sides of each stretch of concrete at a height."""
        places, signs = self._crossings(np.array([height]))
        return np.sort(places[signs != 0]).reshape(-1, 2)

    @cached_property
    def _table(self) -> Floats:
        """Heights, and below each of them the area and its first and second moments about the soffit."""
        heights = np.unique(np.append(np.linspace(0, self.h, _STRIPS + 1), self._edges[:, :, 1]))
        middles = (heights[:-1] + heights[1:]) / 2
        areas = self.widths(middles) * np.diff(heights)
        return np.array([heights, *(np.append(0, np.cumsum(areas * middles**power)) for power in range(3))])

    def below(self, heights: Floats, order: int = 0) -> Floats:
        """The area below some heights, or its first or second moment about the soffit."""
        return as_array(analysed(np.interp(heights, self._table[0], self._table[1 + order]), "section properties"))

    @cached_property
    def _web_zone(self) -> tuple[Floats, Floats]:
        heights = self.h * np.linspace(*_WEB_ZONE, 161)
        widths, middle = self.widths(heights), len(heights) // 2
        flange = middle + int(widths[middle:].argmax())  # above its widest, a flange with a crossfall runs out
        end = flange + 1 if widths[flange] > _BULB * widths[middle] else None
        return heights[:end], widths[:end]

    @cached_property
    def b_v(self) -> float:
        """The least width, of all the webs together."""
        return float(self._web_zone[1].min())

    @cached_property
    def web_heights(self) -> tuple[float, float]:
        """The heights between which the section is no more than its webs."""
        heights, widths = self._web_zone
        thin = heights[widths <= _BULB * self.b_v]
        return float(thin.min()), float(thin.max())

    @cached_property
    def webs(self) -> Floats:
        """(n, 2): the two faces of each web."""
        return self.stretches(sum(self.web_heights) / 2)

    def _face(self, share: float) -> float:
        """The width of the top (1) or the bottom (0), which may follow a crossfall."""
        (across, up), levels = np.diff(self._edges, axis=1)[:, 0].T, self._edges[:, :, 1].mean(axis=1)
        outward = across * (-1 if share else 1)
        is_face = (np.abs(up) < _CROSSFALL * outward) & (np.abs(levels - share * self.h) < _CROSSFALL * self.width + 1)
        is_face &= np.abs(levels - share * self.h) < self.h / 4
        return float(outward[is_face].sum()) or float(self.widths(np.array([abs(share - _FACE) * self.h]))[0])

    @cached_property
    def top_width(self) -> float:
        """The width in contact with the deck."""
        return self._face(1)

    @cached_property
    def bottom_width(self) -> float:
        return self._face(0)

    @cached_property
    def flange_widths(self) -> tuple[float, float]:
        """From tip to tip, in the upper half and in the lower."""
        across, up = self._edges[:, 0].T
        return float(np.ptp(across[up >= self.h / 2])), float(np.ptp(across[up <= self.h / 2]))

    @cached_property
    def form(self) -> Form:
        if self.outline.holes:
            return "box"
        if len(self.webs) > 1:
            return "U" if len(self.stretches(_FACE * self.h)) == 1 else "stems"
        return "single web" if self.b_v < _NECK * self.width else "solid"

    @property
    def words(self) -> str:
        """The section in a few words, for a finding."""
        sizes = f"{self.h:.0f} mm deep, web {self.b_v:.0f} mm, top {self.top_width:.0f} mm, area {self.A:.0f} mm2"
        return f"{self.form}, {sizes}"

    @cached_property
    def _cell(self) -> tuple[float, float, float, float, float] | None:
        """Of a box with one void: that void's width and height, and the thickness of a web, the bottom and the top."""
        if len(self.outline.holes) != 1:
            return None
        (left, low), (right, high) = (bound(flatten(self.outline.holes[0]), axis=0) for bound in (np.min, np.max))
        return right - left, high - low, self.b_v / 2, low, self.h - high

    @cached_property
    def J(self) -> float:
        """The torsion constant, by the formulas of C4.6.2.2.1 for a closed cell and for a stocky section."""
        if self._cell is None:
            return self.A**4 / (40 * (self.I + self.I_y))
        width, height, web, bottom, top = self._cell
        b, d = width + web, height + (bottom + top) / 2
        return 4 * (b * d) ** 2 / (2 * d / web + b / bottom + b / top)

    @cached_property
    def wall_slenderness(self) -> float:
        """The greatest ratio of a wall's clear length to its thickness; zero for a section that is not a box."""
        if self._cell is None:
            return 0.0
        width, height, web, bottom, top = self._cell
        return max(width / min(bottom, top), height / web)


def centred(outline: Outline) -> Outline:
    """The outline with its soffit at level zero and its centroid on the centre line."""
    polygon = outline.polygon
    shift = np.array([polygon.centroid.x, polygon.bounds[1], 0.0])
    return Outline(outline.outer - shift, tuple(hole - shift for hole in outline.holes))


@functools.lru_cache(maxsize=64)
def shape_of(outline: GirderOutline) -> Shape:
    return Shape(centred(outline.outline))


def is_same_section(one: Shape, other: Shape) -> bool:
    """Whether two outlines agree, as far as drawings go, in all that the checks take from them."""
    sizes = [(each.A, each.I, each.h, each.y_b, each.b_v, each.top_width) for each in (one, other)]
    return one.form == other.form and bool(np.allclose(sizes[0], sizes[1], rtol=0.005, atol=1.0))
