"""Round bars as centre lines. A deck may hold a hundred thousand, so none is meshed until its triangles are needed."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .geometry import Element, Floats, Ints, Solid

_ROUND = 1e-6  # A bulge this near to 1 is a half circle, and a cosine this near to 1 is square.


class Rod(Solid):
    """A solid round bar. Reading ``vertices``, ``faces`` or ``sweep`` makes its mesh, which costs a millisecond."""

    path: Floats
    """(n, 3) points of its centre line, with bends as chords."""
    radius: float
    _make_mesh: Callable[..., Solid]
    _arguments: tuple[object, ...]

    __setattr__ = object.__setattr__  # that of a frozen dataclass is slow

    def __init__(self, path: Floats, radius: float, make_mesh: Callable[..., Solid], *arguments: object) -> None:
        self.path, self.radius, self._make_mesh, self._arguments = path, radius, make_mesh, arguments

    def __getattr__(self, name: str) -> Any:
        if name not in ("vertices", "faces"):
            raise AttributeError(name)
        return getattr(self.mesh, name)

    def __repr__(self) -> str:
        return f"Rod({self.path.tolist()}, {self.radius})"

    @cached_property
    def mesh(self) -> Solid:
        return self._make_mesh(*self._arguments)

    @property
    def sweep(self) -> Any:
        return self.mesh.sweep

    @cached_property
    def bounds(self) -> Floats:
        return np.asarray(CentreLines.of([(self.path, self.radius, 0)]).bounds[0])


@dataclass(frozen=True, eq=False)
class CentreLines:
    """Many round bars as arrays. Line ``i`` runs through ``points[starts[i] : starts[i + 1]]``."""

    points: Floats
    starts: Ints
    radii: Floats
    owners: Ints
    """For each line, the position of its element among those that were given."""

    @classmethod
    def of(cls, lines: Iterable[tuple[Floats, float, int]]) -> "CentreLines":
        """From the path, the radius and the owner of each."""
        rows = list(lines)
        return cls.joined([row[0] for row in rows], [row[1] for row in rows], [row[2] for row in rows])

    @classmethod
    def joined(cls, paths: Sequence[Floats], radii: Sequence[float], owners: Sequence[int]) -> "CentreLines":
        points, starts = np.concatenate([np.empty((0, 3)), *paths]), np.cumsum([0, *map(len, paths)])
        return cls(points, starts, np.array(radii, dtype=float), np.array(owners, dtype=np.intp))

    def __len__(self) -> int:
        return len(self.radii)

    @cached_property
    def legs(self) -> tuple[Floats, Floats, Ints]:
        """The start and the end of every straight piece, in order, and the line that each belongs to."""
        first = np.delete(np.arange(len(self.points)), self.starts[1:] - 1)
        return self.points[first], self.points[first + 1], np.repeat(np.arange(len(self)), np.diff(self.starts) - 1)

    @cached_property
    def lengths(self) -> Floats:
        start, end, line = self.legs
        return np.asarray(np.bincount(line, np.linalg.norm(end - start, axis=1), len(self)), dtype=float)

    @cached_property
    def bounds(self) -> Floats:
        """(lines, 2, 3): the box round each bar, whose ends are square and whose corners are mitred."""
        if not len(self):
            return np.empty((0, 2, 3))
        start, end, line = self.legs
        along = (end - start) / np.linalg.norm(end - start, axis=1, keepdims=True)
        onward = np.where((np.roll(line, -1) == line)[:, None], np.roll(along, -1, axis=0), along)
        onward[-1] = along[-1]
        first = self.starts[:-1] - np.arange(len(self))
        # A face is the disk square to its leg, slid along the leg onto the plane that halves the corner.
        slide = (along + onward) / np.maximum(1 + (along * onward).sum(axis=1, keepdims=True), _ROUND)
        squares = 1 - 2 * along * slide + along**2 * (slide**2).sum(axis=1, keepdims=True)
        reach = np.sqrt(np.maximum(squares, 0)) * self.radii[line, None]
        at_start = np.sqrt(np.maximum(1 - along[first] ** 2, 0)) * self.radii[:, None]
        low = np.minimum(np.minimum.reduceat(end - reach, first), start[first] - at_start)
        high = np.maximum(np.maximum.reduceat(end + reach, first), start[first] + at_start)
        return np.stack([low, high], axis=1)


def points_of(solid: Solid) -> Floats:
    """The points that are held for a solid: its vertices, or the centre line of a rod."""
    return solid.path if isinstance(solid, Rod) else solid.vertices


def bounds_of(solids: Sequence[Solid]) -> Floats:
    """(solids, 2, 3): the bounds of each, those of the rods all at once."""
    rods = CentreLines.of((each.path, each.radius, n) for n, each in enumerate(solids) if isinstance(each, Rod))
    bounds, is_mesh = np.empty((len(solids), 2, 3)), np.ones(len(solids), bool)
    bounds[rods.owners], is_mesh[rods.owners] = rods.bounds, False
    bounds[is_mesh] = np.reshape([solids[n].bounds for n in np.flatnonzero(is_mesh).tolist()], (-1, 2, 3))
    return bounds


def is_reinforcement(element: Element) -> bool:
    return element.ifc_class.startswith("IfcReinforcing")


def centre_line(solid: Solid) -> tuple[Floats, float] | None:
    """The path and the radius of a rod, or of a circle that is swept square to itself. None for any other solid."""
    if isinstance(solid, Rod):
        return solid.path, solid.radius
    if (sweep := solid.sweep) is None or len(sweep.profiles) != 1 or sweep.profiles[0].holes:
        return None
    ring = sweep.profiles[0].outer.tolist()
    if len(ring) != 2 or abs(ring[0][2] * ring[1][2] - 1) > _ROUND or abs(ring[0][2] - ring[1][2]) > _ROUND:
        return None
    (x0, y0, _), (x1, y1, _) = ring
    along = sweep.path[1] - sweep.path[0]
    is_square = np.hypot(along @ sweep.x_axis, along @ sweep.y_axis) ** 2 < _ROUND * (along @ along)
    is_centred = abs(x0 + x1) + abs(y0 + y1) < _ROUND
    if not (is_square if len(sweep.path) == 2 else is_centred):
        return None
    centre = (x0 + x1) / 2 * sweep.x_axis + (y0 + y1) / 2 * sweep.y_axis
    return sweep.path + centre, float(np.hypot(x1 - x0, y1 - y0)) / 2


def centre_lines(elements: Iterable[Element]) -> tuple[CentreLines, list[tuple[int, Solid]]]:
    """The round bars among some elements' solids, and every other solid with the position of its element."""
    paths, radii, owners, others = [], [], [], []
    for number, element in enumerate(elements):
        for solid in element.solids:
            if line := centre_line(solid):
                paths.append(line[0])
                radii.append(line[1])
                owners.append(number)
            else:
                others.append((number, solid))
    return CentreLines.joined(paths, radii, owners), others
