"""Makes a model small enough for a web page: copies share one shape, and what is still too much is simplified."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product

import numpy as np

from bim_bridge.model import Floats, Ints, Rod, Solid

MOST_STORED, MOST_DRAWN = 250_000, 500_000
"""Triangles in the file, and on the screen."""
_SMALL = 600.0  # Up to this size a part, such as a stud or a bolt, may be shown as its box.
_MASSIVE, _LARGE, _BROAD = 100.0, 800.0, 1500.0
_SQUARE_SIDE = 0.886  # In diameters: the side of a square with the area of a circle.
_CORNERS = np.array(list(product((0, 1), repeat=3)))
_BOX = np.array([
    (0, 1, 3), (0, 3, 2), (4, 6, 7), (4, 7, 5), (0, 4, 5), (0, 5, 1),
    (2, 3, 7), (2, 7, 6), (0, 2, 6), (0, 6, 4), (1, 5, 7), (1, 7, 3),
])  # fmt: skip


@dataclass(eq=False)
class Shape:
    """Triangles about a local origin, and the parts that have a copy of them, each with its place."""

    vertices: Floats
    faces: Ints
    copies: list[tuple[int, Floats]] = field(default_factory=list)
    simplified: bool = False

    @cached_property
    def size(self) -> float:
        return float(np.linalg.norm(np.ptp(self.vertices, axis=0)))

    @property
    def drawn(self) -> int:
        return len(self.faces) * len(self.copies)

    @property
    def is_massive(self) -> bool:
        """Whether it is large and thick, as concrete is and plates are not: by twice its volume over its area."""
        if self.size < _LARGE:
            return False
        volume = abs((self.vertices[self.faces[:, 0]] * self._areas()).sum()) / 3
        return bool(2 * volume > _MASSIVE * np.linalg.norm(self._areas(), axis=1).sum())

    @property
    def is_broad(self) -> bool:
        """Whether it covers a wide strip of the plan, as a wearing surface does."""
        return self.size > _BROAD and bool(np.abs(self._areas()[:, 2]).sum() / 2 > _BROAD * self.size)

    def _areas(self) -> Floats:
        """The area of each triangle, as a vector along its normal."""
        a, b, c = self.vertices[self.faces].transpose(1, 0, 2)
        return np.asarray(np.cross(b - a, c - a) / 2)


def shapes_of(solids: Iterable[tuple[int, Solid]]) -> list[Shape]:
    """Solids, each with the number of its part. Those that differ only in place share a shape."""
    shapes: dict[tuple[bytes, bytes | float], Shape] = {}
    for part, solid in solids:
        points, form = (solid.path, solid.radius) if isinstance(solid, Rod) else (solid.vertices, solid.faces.tobytes())
        if form and np.isfinite(local := points - points[0]).all():
            key = (np.rint(local * 5 + 0.013).astype(np.int64).tobytes(), form)  # off the round sizes
            if key not in shapes:
                shapes[key] = _tube(local, solid.radius) if isinstance(solid, Rod) else Shape(local, solid.faces)
            shapes[key].copies.append((part, points[0]))
    return list(shapes.values())


def _tube(path: Floats, radius: float) -> Shape:
    """A rod, as a square bar along each piece of its centre line."""
    along = np.diff(path, axis=0)
    along /= np.linalg.norm(along, axis=1, keepdims=True)
    across = np.cross(along, np.eye(3)[np.abs(along).argmin(axis=1)])
    across /= np.linalg.norm(across, axis=1, keepdims=True)
    aside = radius * (2 * _CORNERS[:, 1:] - 1) @ np.stack([across, np.cross(along, across)], axis=1) * _SQUARE_SIDE
    corners = np.stack([path[:-1], path[1:]], axis=1)[:, _CORNERS[:, 0]] + aside
    return Shape(corners.reshape(-1, 3), (_BOX + len(_CORNERS) * np.arange(len(along))[:, None, None]).reshape(-1, 3))


def _box(shape: Shape) -> tuple[Floats, Ints]:
    """Square to the world or along the shape's own axes, whichever is smaller."""
    own = np.linalg.eigh(np.cov(shape.vertices.T))[1]
    axes = min((np.eye(3), own), key=lambda axes: np.ptp(shape.vertices @ axes, axis=0).prod())
    local = shape.vertices @ axes
    return (local.min(axis=0) + _CORNERS * np.ptp(local, axis=0)) @ axes.T, _BOX


def _clustered(shape: Shape, cell: float) -> tuple[Floats, Ints]:
    """One vertex for each cube of a grid (Rossignac and Borrel). A plate thinner than a cube becomes a sheet."""
    cubes = ((shape.vertices - shape.vertices.min(axis=0)) // cell).astype(np.int64)
    keys = np.ravel_multi_index(tuple(cubes.T), tuple(cubes.max(axis=0) + 1))
    _, first, merged = np.unique(keys, return_index=True, return_inverse=True)
    faces = np.sort(merged[shape.faces], axis=1)
    faces = faces[(faces[:, 0] < faces[:, 1]) & (faces[:, 1] < faces[:, 2])]
    faces = faces[np.lexsort(faces.T)]
    return shape.vertices[first], faces[np.diff(faces, axis=0, prepend=-1).any(axis=1)]


def _simplify(shape: Shape, most: int) -> None:
    cell, simpler = max(shape.size / 2**14, 4.0), (shape.vertices, shape.faces)
    while shape.size > _SMALL and len(simpler[1]) > most > len(_BOX):
        simpler, cell = _clustered(Shape(*simpler), cell), cell * 2
    shape.vertices, shape.faces = simpler if 0 < len(simpler[1]) <= most else _box(shape)
    shape.simplified = True


def _is_too_much(shapes: list[Shape]) -> bool:
    return sum(len(shape.faces) for shape in shapes) > MOST_STORED or sum(shape.drawn for shape in shapes) > MOST_DRAWN


def within_budget(shapes: list[Shape], wanted: set[int]) -> list[Shape]:
    """Small parts become boxes; then the finest meshes are coarsened; then the smallest parts not ``wanted`` go."""
    if _is_too_much(shapes):
        for shape in shapes:
            if len(shape.faces) > len(_BOX) and shape.size <= _SMALL:
                _simplify(shape, len(_BOX))
    for most in (50_000, 10_000, 2000, 400):
        if _is_too_much(shapes):
            for shape in shapes:
                if len(shape.faces) > most:
                    _simplify(shape, most)
    if not _is_too_much(shapes):
        return shapes
    kept, stored, drawn = [], 0, 0
    for shape in sorted(shapes, key=lambda s: (s.size <= _SMALL, wanted.isdisjoint(p for p, _ in s.copies), -s.size)):
        del shape.copies[(MOST_DRAWN - drawn) // len(shape.faces) :]
        if shape.copies and stored + len(shape.faces) <= MOST_STORED:
            kept.append(shape)
            stored, drawn = stored + len(shape.faces), drawn + shape.drawn
    return kept
