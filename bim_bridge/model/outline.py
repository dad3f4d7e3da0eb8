"""A plane region bounded by straight lines and circular arcs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

Ring = NDArray[np.float64]
"""(n, 3) rows of x, y and the bulge of the edge to the next row: tan(sweep / 4), positive anticlockwise."""

_ARC_STEP = np.radians(3)
_PLAN_RADIUS = 10_000.0
"""An arc of a larger radius is a curve of the road, on which a small turn makes a long chord."""
_CHORD_RISE = 0.5
"""How far a chord may leave such a curve: too little to part a stiffener from its web."""
_MOST_CHORDS = 1000


def ring(points: Iterable[Sequence[float]]) -> Ring:
    """A ring from (x, y) or (x, y, bulge) points; the first is not repeated at the end."""
    return np.array([(*point, 0.0)[:3] for point in points], dtype=float)


def circle(x: float, y: float, diameter: float) -> Ring:
    return ring([(x + diameter / 2, y, 1), (x - diameter / 2, y, 1)])


def rectangle(left: float, bottom: float, right: float, top: float) -> Ring:
    return ring([(left, bottom), (right, bottom), (right, top), (left, top)])


def chords_in(sweep: float, radius: float) -> int:
    """How many chords an arc needs to keep close to its curve."""
    step = np.sqrt(8 * _CHORD_RISE / abs(radius)) if abs(radius) >= _PLAN_RADIUS else np.inf
    return int(np.clip(np.ceil(abs(sweep) / step), 1, _MOST_CHORDS))


def flatten(boundary: Ring, step: float = _ARC_STEP) -> NDArray[np.float64]:
    """(m, 2) points round a ring, with each arc cut into chords that turn by at most ``step``."""
    if not boundary[:, 2].any():
        return boundary[:, :2]
    starts = boundary[:, 0] + 1j * boundary[:, 1]
    pieces = []
    for start, end, bulge in zip(starts, np.roll(starts, -1), boundary[:, 2], strict=True):
        sweep = 4 * np.arctan(bulge)
        if abs(sweep) < 1e-9:
            pieces.append(np.array([start]))
            continue
        fewest = chords_in(sweep, abs(end - start) / (2 * np.sin(sweep / 2)))
        turns = np.linspace(0, sweep, max(2, fewest, int(np.ceil(abs(sweep) / step - 1e-9))), endpoint=False)
        pieces.append(start + (end - start) * np.expm1(1j * turns) / np.expm1(1j * sweep))
    points = np.concatenate(pieces)
    return np.column_stack([points.real, points.imag])


@dataclass(frozen=True, eq=False)
class Outline:
    """A boundary and its holes, each running either way round."""

    outer: Ring
    holes: tuple[Ring, ...] = ()

    @classmethod
    def of(cls, polygon: Any) -> "Outline":
        """From a shapely polygon."""
        return cls(ring(polygon.exterior.coords[:-1]), tuple(ring(hole.coords[:-1]) for hole in polygon.interiors))

    @cached_property
    def polygon(self) -> Any:
        """The outline as a shapely polygon, with arcs as fine chords."""
        import shapely

        return shapely.Polygon(flatten(self.outer), [flatten(hole) for hole in self.holes])
