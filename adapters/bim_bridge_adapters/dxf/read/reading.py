"""What the steps of reading one sheet share. Lengths are in mm; messages give the drawing's own coordinates."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import shapely

from bim_bridge.model import Floats, InputError, Problem, flatten, listed
from ..document import COPY_OUT

_COARSE = np.radians(2)


class Source(NamedTuple):
    """The entity of model space that drew something, and the layer that it shows on."""

    handle: str
    layer: str


@dataclass(frozen=True, eq=False)
class Curve:
    """Lines and arcs end to end."""

    path: Floats
    """(n, 3) rows of x, y and the bulge to the next row. A closed curve repeats its first point."""
    sources: frozenset[Source]

    @cached_property
    def size(self) -> float:
        return float(np.hypot(*np.ptp(self.path[:, :2], axis=0)))

    @cached_property
    def line(self) -> Any:
        """The curve as a shapely geometry, good enough to say what it meets."""
        return shapely.linestrings(flatten(np.vstack([self.path[:-1], self.path[-1] * (1, 1, 0)]), _COARSE))

    @property
    def ends(self) -> Floats:
        return self.path[[0, -1], :2]

    def reversed(self) -> "Curve":
        path = self.path[::-1].copy()
        path[:-1, 2], path[-1, 2] = -path[1:, 2], -path[0, 2]
        return Curve(path, self.sources)


@dataclass(frozen=True, eq=False)
class Shape:
    """A shapely geometry, and what drew it."""

    geometry: Any
    sources: frozenset[Source]

    @cached_property
    def size(self) -> float:
        left, bottom, right, top = self.geometry.bounds
        return float(np.hypot(right - left, top - bottom))

    @property
    def start(self) -> tuple[float, float]:
        x, y = getattr(self.geometry, "exterior", self.geometry).coords[0]
        return x, y


@dataclass
class Reading:
    file: str
    unit: float
    tolerance: float = 0.0
    """Points nearer than this are one."""
    widest_gap: float = 0.0
    """Two loose ends nearer than this are joined, with a warning."""
    warnings: list[str] = field(default_factory=list)

    def point(self, point: Sequence[float] | Floats) -> str:
        x, y = (round(float(value) / self.unit, 4) + 0.0 for value in point[:2])
        return f"({x:.12g}, {y:.12g})"

    def refusal(self, cause: str, remedy: str, sources: Iterable[Source] = ()) -> InputError:
        return InputError(Problem(self.file, cause, remedy, place(sources)))

    def limit(self, count: int, most: int, what: str) -> None:
        if count > most:
            remedy = f"{COPY_OUT} Choosing its layers with --layer may be enough."
            raise self.refusal(f"The drawing is past the limit of {most:,} {what}", remedy)

    def warn_of(self, shapes: Sequence[Shape], what: str) -> None:
        """One warning for all shapes of a kind, which says where the largest are."""
        if shapes:
            points = [self.point(shape.start) for shape in sorted(shapes, key=lambda shape: -shape.size)[:3]]
            more = f" and {len(shapes) - 3} more" * (len(shapes) > 3)
            self.warnings.append(f"{what}: at {', '.join(points)}{more}; {place(sources_of(shapes))}.")


def sources_of(things: Iterable[Curve | Shape]) -> frozenset[Source]:
    return frozenset(source for thing in things for source in thing.sources)


def place(sources: Iterable[Source]) -> str:
    layers = {source.layer for source in sources}
    return f"layer{'s' * (len(layers) > 1)} {quoted(layers, 5)}" if layers else ""


def quoted(names: Iterable[str], most: int = 60) -> str:
    """Names of layers in order, with those that are numbers first."""
    ordered = sorted(names, key=lambda name: (not name.isdecimal(), len(name) * name.isdecimal(), name))
    return listed((f'"{name}"' for name in ordered), most)


def thickness(polygon: Any) -> float:
    """The mean thickness of a thin shape; half the side of a square."""
    return float(2 * polygon.area / polygon.length)


def polygons(geometry: Any) -> list[Any]:
    parts = shapely.get_parts(shapely.get_parts(geometry))
    return [part for part in parts if part.geom_type == "Polygon" and not part.is_empty]
