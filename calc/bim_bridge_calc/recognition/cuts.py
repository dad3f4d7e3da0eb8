"""Plane cuts through triangles, and what can be read from the edges that they leave.

A cut is a bag of edges, never chained into rings, so that a mesh with gaps or flipped faces still measures. The
inside is found by counting crossings.
"""

from bisect import bisect_left
from collections.abc import Iterable
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from bim_bridge.model import Floats, Ints, Outline, flatten

Edges = Floats
"""(n, 2, 2): the two ends of each edge, as across and up."""
Range = tuple[float, float]

_SAME_LEVEL = 0.1  # No plate is thinner than this, so closer levels are one.
_STRAIGHT = 0.6  # An edge that strays less than this is straight, as exporters round to half a millimetre.
_FINEST = 1e-4  # The grid on which outlines are united; finer than any real gap.
_SHORT_BAND = 50  # A band lower than this gets less slack, so that a fillet is not taken for a straight side.
_HAIRLINE = 0.01  # Plates that touch may miss each other by this much through rounding.


def cut(points: Floats, faces: Ints, at: float) -> Edges:
    """Where the plane on which the first coordinate is ``at`` meets the triangles."""
    beyond = (points[:, 0] > at)[faces]
    met = np.flatnonzero((beyond[:, 0] != beyond[:, 1]) | (beyond[:, 0] != beyond[:, 2]))
    beyond, faces = beyond[met], faces[met]
    crossed = beyond != beyond[:, (1, 2, 0)]
    rows, corners = np.nonzero(crossed)
    one, other = faces[rows, corners], faces[rows, (corners + 1) % 3]
    flip = beyond[rows, corners]
    near, far = points[np.where(flip, other, one)], points[np.where(flip, one, other)]
    share = (at - near[:, :1]) / (far[:, :1] - near[:, :1])
    return (near[:, 1:] + share * (far[:, 1:] - near[:, 1:])).reshape(-1, 2, 2)


def edges_round(corners: Floats) -> Edges:
    """The edges of one closed ring."""
    return np.stack([corners, np.roll(corners, -1, axis=0)], axis=1)


def edges_of(outline: Outline) -> Edges:
    return np.concatenate([edges_round(flatten(ring)) for ring in (outline.outer, *outline.holes)])


def crossings(edges: Edges, across: float) -> list[float]:
    """The levels, rising, at which an upright line meets the edges."""
    met = edges[(edges[:, 0, 0] > across) != (edges[:, 1, 0] > across)]
    start, step = met[:, 0], met[:, 1] - met[:, 0]
    return sorted((start[:, 1] + step[:, 1] * (across - start[:, 0]) / step[:, 0]).tolist())


def layers(edges: Edges, across: float) -> list[Range]:
    """The stretches of an upright line that lie inside. A lone surface is a layer of no thickness."""
    levels = crossings(edges, across)
    levels += levels[-1:] * (len(levels) % 2)
    return list(zip(levels[::2], levels[1::2], strict=True))


def unite(ranges: Iterable[Range], gap: float = 0.0) -> list[Range]:
    """In order, with those that overlap or lie within ``gap`` of each other made one."""
    united: list[Range] = []
    for low, high in sorted(ranges):
        if united and low <= united[-1][1] + gap:
            united[-1] = united[-1][0], max(united[-1][1], high)
        else:
            united.append((low, high))
    return united


def groups(values: Iterable[float], gap: float) -> list[list[float]]:
    """The values in order, parted wherever they step by more than ``gap``."""
    found: list[list[float]] = []
    for value in sorted(values):
        if found and value - found[-1][-1] <= gap:
            found[-1].append(value)
        else:
            found.append([value])
    return found


class Band(NamedTuple):
    """A trapezium with a level top and bottom. ``foot`` and ``head`` are its extents across at those levels."""

    bottom: float
    top: float
    foot: Range
    head: Range

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def left(self) -> float:
        return (self.foot[0] + self.head[0]) / 2

    @property
    def right(self) -> float:
        return (self.foot[1] + self.head[1]) / 2

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2

    @property
    def lean(self) -> float:
        """How far its middle moves across for each unit of height."""
        return (sum(self.head) - sum(self.foot)) / 2 / self.height

    @property
    def is_rectangle(self) -> bool:
        return max(abs(self.head[0] - self.foot[0]), abs(self.head[1] - self.foot[1])) < _STRAIGHT

    def flipped(self) -> "Band":
        """Upside down, about level zero."""
        return Band(-self.top, -self.bottom, self.head, self.foot)


def bands(edges: Edges, holes: float = 0.0, least: float = 0.0) -> list[Band]:
    """The inside as trapezia, each as tall as its sides stay straight. Gaps across up to ``holes`` are filled.

    Steps in level lower than ``least`` are passed over, which saves the work of following every fillet.
    """
    steps = _steps(edges, least)
    middles = [(bottom + top) / 2 for bottom, top in steps]
    met: list[list[tuple[float, float]]] = [[] for _ in steps]
    for (y0, z0), (y1, z1) in edges.tolist():
        first, last = sorted((bisect_left(middles, z0), bisect_left(middles, z1)))
        for n in range(first, last):
            lean = (y1 - y0) / (z1 - z0)
            met[n].append((y0 + lean * (middles[n] - z0), lean * (steps[n][1] - middles[n])))
    done: list[Band] = []
    growing: list[Band] = []
    for (bottom, top), sides in zip(steps, met, strict=True):
        row = [_grown(Band(bottom, top, *extents), growing) for extents in _insides(sorted(sides), holes)]
        done += growing
        growing = row
    return done + growing


def _steps(edges: Edges, least: float) -> list[Range]:
    """Of heights that are nearly one, that of the widest edge counts: the diagonal of a side may be cut just below."""
    order = np.argsort(edges[:, :, 1], axis=None)
    heights, widths = edges[:, :, 1].ravel()[order], abs(edges[:, 0, 0] - edges[:, 1, 0])[order // 2]
    is_new = np.diff(heights, prepend=-np.inf) > _SAME_LEVEL
    levels = heights[np.lexsort((-widths, np.cumsum(is_new)))][is_new].tolist()
    return [(bottom, top) for bottom, top in pairwise(levels) if top - bottom >= least]


def _insides(met: list[tuple[float, float]], holes: float) -> list[tuple[Range, Range]]:
    pairs: list[tuple[tuple[float, float], tuple[float, float]]] = []
    for left, right in zip(met[::2], met[1::2], strict=False):
        joined = pairs and left[0] - pairs[-1][1][0] <= holes + _FINEST
        pairs.append((pairs.pop()[0] if joined else left, right))
    return [((a - da, b - db), (a + da, b + db)) for (a, da), (b, db) in pairs if b - a > _SAME_LEVEL]


def _grown(band: Band, below: list[Band]) -> Band:
    """``band`` joined to the one that it continues, which is then taken out of ``below``."""
    bottom, top, (left, right), head = band
    for index, (base, level, foot, (under_left, under_right)) in enumerate(below):
        if level == bottom and abs(under_left - left) < _SAME_LEVEL and abs(under_right - right) < _SAME_LEVEL:
            share = (level - base) / (top - base)
            slack = _STRAIGHT * min(1.0, (top - bottom) / _SHORT_BAND, (level - base) / _SHORT_BAND) + _SAME_LEVEL / 10
            kinks = foot[0] + share * (head[0] - foot[0]) - left, foot[1] + share * (head[1] - foot[1]) - right
            if abs(kinks[0]) < slack and abs(kinks[1]) < slack:
                del below[index]
                return Band(base, top, foot, head)
    return band


def region(cuts: Iterable[Edges]) -> Any:
    """The insides of several cuts, united, as a shapely geometry."""
    import shapely

    insides = [face for edges in cuts if len(edges) > 2 for face in _faces(edges)]
    united = shapely.union_all(insides, grid_size=_FINEST)
    if united.geom_type == "MultiPolygon":  # plates that touch may miss each other by a rounding error
        united = united.buffer(_HAIRLINE, join_style="mitre").buffer(-_HAIRLINE, join_style="mitre")
    return united.simplify(10 * _FINEST)


def _faces(edges: Edges) -> list[Any]:
    import shapely

    lines = shapely.get_parts(shapely.union_all(shapely.linestrings(edges), grid_size=_FINEST))
    faces = shapely.get_parts(shapely.polygonize(lines))
    if len(faces) == 0:  # the mesh has a gap here
        return [shapely.Polygon(_corners(band)).buffer(0) for band in bands(edges)]
    inner = shapely.get_coordinates(shapely.point_on_surface(faces))
    return [face for face, (y, z) in zip(faces, inner, strict=True) if np.searchsorted(crossings(edges, y), z) % 2]


def _corners(band: Band) -> list[tuple[float, float]]:
    return [(y, band.bottom) for y in band.foot] + [(y, band.top) for y in reversed(band.head)]
