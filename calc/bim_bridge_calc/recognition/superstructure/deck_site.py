"""Where a deck lies in its model: places in plan by station and offset, and the levels of its concrete."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from bim_bridge.model import Axis, Floats
from .. import Body
from .deck import Cut

_SAMPLES = 41  # A girder's offset is taken as straight between so many places.
_PAIRS = 300_000  # So many pairs of a point and a triangle are tried at once, which bounds the memory.
_ON_EDGE = 1e-9
_KERB = 75.0
"""Concrete that rises this far above the plane of the nearest bay is a kerb or a barrier in the slab's own solid."""


@dataclass(frozen=True, eq=False)
class DeckSite:
    """Its places are a distance along one girder's axis and an offset to the left of it."""

    slab: Sequence[Body]
    cuts: Sequence[Cut]
    axes: Sequence[Axis]
    """Those of the girders, from the left."""
    supports: Floats
    """(girders, supports, 3): where each girder is held, in the world."""
    spans: Sequence[float]
    """On the centre line."""

    @cached_property
    def axis(self) -> Axis:
        middle = self.axes[len(self.axes) // 2]
        x, y, _ = middle.direction
        return replace(middle, direction=(x / math.hypot(x, y), y / math.hypot(x, y), 0.0))

    @cached_property
    def thickest(self) -> float:
        return max(max(cut.section.thicknesses) for cut in self.cuts)

    @cached_property
    def overhangs(self) -> Floats:
        """The narrowest that prevail, left and right."""
        return np.asarray(np.quantile([cut.overhangs for cut in self.cuts], 0.25, axis=0))

    def place(self, points: Floats) -> Floats:
        """The last axis becomes distance and offset."""
        return self.axis.locate(points)[..., :2]

    @cached_property
    def _girders(self) -> list[Floats]:
        ends = (axis.stations_of(own[[0, -1]]) for axis, own in zip(self.axes, self.supports, strict=True))
        marks = (np.linspace(first, last, _SAMPLES) for first, last in ends)
        return [self.place(axis.point(own)) for axis, own in zip(self.axes, marks, strict=True)]

    def offsets(self, distances: Floats) -> Floats:
        """(girders, distances)."""
        return np.array([np.interp(distances, *own.T) for own in self._girders])

    @cached_property
    def lines(self) -> Floats:
        """The mean offset of each girder."""
        return np.array([own[:, 1].mean() for own in self._girders])

    def parallel(self, places: Floats) -> Floats:
        """The offsets that places would have if each girder lay on its line all along, as those of a flare do not."""
        if max(np.ptp(own[:, 1]) for own in self._girders) < 1:
            return places[..., 1]
        offsets, at = self.offsets(places[..., 0]), places[..., 1]
        shares = np.clip((offsets[:-1] - at) / (offsets[:-1] - offsets[1:]), 0, 1)
        beyond = np.maximum(at - offsets[0], 0) + np.minimum(at - offsets[-1], 0)
        return np.asarray(self.lines[0] + np.tensordot(np.diff(self.lines), shares, 1) + beyond)

    @cached_property
    def _support_lines(self) -> list[Floats]:
        rows = self.place(self.supports).transpose(1, 0, 2)
        return [np.polyfit(row[:, 1], row[:, 0], 2 if self.axis.curves and len(row) > 2 else 1) for row in rows]

    def stations(self, places: Floats) -> Floats:
        """The stations of the centre line that a project file would give: they run parallel to the supports."""
        distances, offsets = places[..., 0], places[..., 1]
        behind = np.polyval(self._support_lines[0], offsets)
        stations = np.minimum(distances - behind, 0)
        for span, line in zip(self.spans, self._support_lines[1:], strict=True):
            ahead = np.polyval(line, offsets)
            stations, behind = stations + span * np.clip((distances - behind) / (ahead - behind), 0, 1), ahead
        return np.asarray(stations + np.maximum(distances - behind, 0))

    def distance(self, station: float) -> float:
        """Where a station crosses the axis."""
        return float(np.interp(station, np.cumsum([0, *self.spans]), [line[-1] for line in self._support_lines]))

    @cached_property
    def _triangles(self) -> Floats:
        """The faces of the slab that are not upright."""
        bodies = [body.true for body in self.slab]
        normals = np.concatenate([body.form.normals for body in bodies])
        corners = np.concatenate([body.form.vertices[body.form.faces] + body.shift for body in bodies])
        return np.asarray(corners[abs(normals[:, 2]) > 1e-3 * np.linalg.norm(normals, axis=1)])

    @cached_property
    def box(self) -> Floats:
        return np.array([self._triangles.min(axis=(0, 1)), self._triangles.max(axis=(0, 1))])

    def concrete(self, points: Floats) -> tuple[Floats, Floats]:
        """The highest and the lowest level of the slab's solids at each point in plan; NaN where there are none."""
        top, bottom = np.full(len(points), -np.inf), np.full(len(points), np.inf)
        along, reach = points @ self.axis.direction, self._triangles @ self.axis.direction
        order = np.argsort(along)
        first = np.searchsorted(along[order], reach.min(axis=1))
        counts = np.searchsorted(along[order], reach.max(axis=1), side="right") - first
        origins, sides = self._triangles[:, 0], self._triangles[:, 1:] - self._triangles[:, :1]
        (ux, uy, uz), (vx, vy, vz) = sides.transpose(1, 2, 0)
        area = ux * vy - uy * vx
        for batch in np.split(np.arange(len(counts)), np.flatnonzero(np.diff(np.cumsum(counts) // _PAIRS)) + 1):
            face = np.repeat(batch, counts[batch])
            before = np.cumsum(counts[batch]) - counts[batch]
            point = order[np.arange(len(face)) + np.repeat(first[batch] - before, counts[batch])]
            x, y = (points[point, n] - origins[face, n] for n in (0, 1))
            u, v = (x * vy[face] - y * vx[face]) / area[face], (y * ux[face] - x * uy[face]) / area[face]
            hit = np.flatnonzero((u > -_ON_EDGE) & (v > -_ON_EDGE) & (u + v < 1 + _ON_EDGE))
            levels = origins[face[hit], 2] + u[hit] * uz[face[hit]] + v[hit] * vz[face[hit]]
            np.maximum.at(top, point[hit], levels)
            np.minimum.at(bottom, point[hit], levels)
        return np.where(top > -np.inf, top, np.nan), np.where(top > -np.inf, bottom, np.nan)

    def levels(self, points: Floats) -> tuple[Floats, Floats]:
        """The top and the soffit of the slab, without what rises from it."""
        top, bottom = self.concrete(points)
        if len(thick := np.flatnonzero(top - bottom > self.thickest + _KERB)):
            distances, offsets = self.place(points[thick]).T
            girders = self.offsets(distances)
            bay = np.clip((girders > offsets).sum(axis=0) - 1, 0, len(girders) - 2)
            left, right = (np.take_along_axis(girders, bay[None] + side, axis=0)[0] for side in (0, 1))
            at = np.array([0.6 * left + 0.4 * right, 0.4 * left + 0.6 * right])
            near, far = (self.concrete(self.axis.point(distances, each))[0] for each in at)
            plane = near + (far - near) * (offsets - at[0]) / (at[1] - at[0])
            top[thick] = np.where(top[thick] > plane + _KERB, plane, top[thick])
        return top, bottom
