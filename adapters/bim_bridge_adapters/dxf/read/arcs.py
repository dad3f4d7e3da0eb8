"""Arcs into chords, so that shapely can work on them, and the chords of its answers back into arcs."""

import math
from itertools import groupby
from typing import Any

import numpy as np
import shapely

from bim_bridge.model import Floats, Outline, Ring


class Arcs:
    """Remembers every arc that it cuts. Points are complex numbers."""

    def __init__(self, tolerance: float) -> None:
        self._tolerance = tolerance
        self._circles: list[tuple[complex, float]] = []
        self._chords: list[Any] = []
        self._index: tuple[Any, Any] | None = None

    def flatten(self, path: Floats) -> Floats:
        """Arcs are cut at fixed bearings from their centres, so that two along one circle share their points."""
        curved = np.flatnonzero(abs(path[:-1, 2]) > 1e-7)
        if not len(curved):
            return path[:, :2]
        points = path[:, 0] + 1j * path[:, 1]
        pieces = np.split(points, curved + 1)
        for index, row in enumerate(curved):
            pieces[index] = np.append(pieces[index], self._cut(points[row], points[row + 1], path[row, 2]))
        points = np.concatenate(pieces)
        return np.column_stack([points.real, points.imag])

    def _cut(self, start: complex, end: complex, bulge: float) -> Any:
        if abs(end - start) * max(1, abs(bulge)) < self._tolerance:
            return []
        centre = (start + end) / 2 + 1j * (end - start) * (1 - bulge**2) / (4 * bulge)
        radius, sweep = abs(start - centre), 4 * math.atan(bulge)
        halvings = np.clip(math.ceil(math.log2(math.pi * math.sqrt(radius / self._tolerance))), 6, 11)
        step, first = math.tau / 2**halvings, np.angle(start - centre)
        low, high = sorted((first, first + sweep))
        bearings = np.arange(math.ceil(low / step + 0.05), math.floor(high / step - 0.05) + 1) * step
        inner = centre + radius * np.exp(
            1j * (bearings[:: 1 if sweep > 0 else -1] if len(bearings) else first + sweep / 2)
        )
        self._circles.append((centre, radius))
        self._chords.append(np.hstack([start, inner, end]))
        self._index = None
        return inner

    def outline(self, polygon: Any) -> Outline:
        return Outline(self._ring(polygon.exterior), tuple(self._ring(hole) for hole in polygon.interiors))

    def _ring(self, boundary: Any) -> Ring:
        points = shapely.get_coordinates(boundary) @ np.array([1, 1j])
        rows = []
        for arc, run in groupby(enumerate(self._arcs_under(points)), key=lambda pair: pair[1]):
            indices = [index for index, _ in run]
            stretch = points[indices[0] : indices[-1] + 2]
            if arc < 0:
                rows += [(point.real, point.imag, 0.0) for point in stretch[:-1]]
            else:
                spokes = stretch - self._circles[arc][0]
                rows.append((stretch[0].real, stretch[0].imag, math.tan(np.angle(spokes[1:] / spokes[:-1]).sum() / 4)))
        return np.array(rows)

    def _arcs_under(self, points: Any) -> Any:
        """For each edge, the arc on one of whose chords it lies, or -1. No arc that is cut is a full turn."""
        found = np.full(len(points) - 1, -1)
        if not self._chords:
            return found
        tree, arcs = self._indexed()
        middles, *ends = (
            shapely.points(z.real, z.imag) for z in ((points[:-1] + points[1:]) / 2, points[:-1], points[1:])
        )
        edges, chords = tree.query(middles, "dwithin", self._tolerance)
        misses = np.maximum(*(shapely.distance(end[edges], tree.geometries[chords]) for end in ends)) / self._tolerance
        order = np.lexsort((chords, np.round(misses, 3)))[::-1]
        order = order[misses[order] <= 1]
        found[edges[order]] = arcs[chords[order]]  # the best is written last
        return found

    def _indexed(self) -> tuple[Any, Any]:
        """A tree of all chords, and the arc of each."""
        if self._index is None:
            pairs = np.concatenate([np.column_stack([points[:-1], points[1:]]) for points in self._chords])
            arcs = np.repeat(np.arange(len(self._chords)), [len(points) - 1 for points in self._chords])
            self._index = shapely.STRtree(shapely.linestrings(pairs.real, pairs.imag)), arcs
        return self._index
