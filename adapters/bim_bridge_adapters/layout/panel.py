"""What is on the paper once it is placed: all that a writer has to be able to draw."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, NamedTuple

from bim_bridge.model import Face, Line, Point, Role, Symbols
from .lettering import HEIGHT, text_width


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @classmethod
    def around(cls, points: Iterable[Sequence[float]]) -> "Box":
        xs, ys = zip(*([(point[0], point[1]) for point in points] or [(0.0, 0.0)]), strict=True)
        return cls(min(xs), min(ys), max(xs), max(ys))

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def centre(self) -> Point:
        return (self.left + self.right) / 2, (self.bottom + self.top) / 2

    @property
    def corners(self) -> tuple[Point, ...]:
        return (self.left, self.bottom), (self.right, self.bottom), (self.right, self.top), (self.left, self.top)

    def grown(self, margin: float) -> "Box":
        return Box(self.left - margin, self.bottom - margin, self.right + margin, self.top + margin)

    def moved(self, x: float, y: float) -> "Box":
        return Box(self.left + x, self.bottom + y, self.right + x, self.top + y)

    def meets(self, other: "Box") -> bool:
        return (
            self.left < other.right and other.left < self.right and self.bottom < other.top and other.bottom < self.top
        )


@dataclass(frozen=True)
class Caption:
    """One line of text, held at half the height of its capitals."""

    text: str
    at: Point
    align: Literal["left", "centre", "right"] = "centre"
    role: Role = "text"
    height: float = HEIGHT
    bold: bool = False
    turned: bool = False
    """Whether the caption reads upward, and is centred."""

    @property
    def box(self) -> Box:
        (x, y), width, half = self.at, text_width(self.text, self.height, bold=self.bold), 0.8 * self.height
        if self.turned:
            return Box(x - half, y - width / 2, x + half, y + width / 2)
        left = x - width * {"left": 0.0, "centre": 0.5, "right": 1.0}[self.align]
        return Box(left, y - half, left + width, y + half)


@dataclass(frozen=True)
class Stroke:
    """Straight lines through points; filled, it is an arrowhead or the like."""

    points: tuple[Point, ...]
    role: Role = "text"
    filled: bool = False

    @classmethod
    def round(cls, box: Box, role: Role = "text") -> "Stroke":
        return cls((*box.corners, box.corners[0]), role)

    def broken(self, boxes: Sequence[Box]) -> Iterator["Stroke"]:
        """What is left of it outside the boxes of text."""
        reach = Box.around(self.points)
        near = [box for box in boxes if box.meets(reach)]
        if self.filled or not near:
            yield self
            return
        run: list[Point] = []
        for a, b in pairwise(self.points):
            for start, end in _outside(a, b, near):
                if run and math.dist(run[-1], start) > 1e-9:
                    yield Stroke(tuple(run), self.role)
                    run = []
                run += [end] if run else [start, end]
        if run:
            yield Stroke(tuple(run), self.role)


def _outside(a: Point, b: Point, boxes: Sequence[Box]) -> Iterator[tuple[Point, Point]]:
    done = 0.0
    for enter, leave in (*sorted(filter(None, (_within(a, b, box) for box in boxes))), (1.0, 1.0)):
        if enter > done:
            start, end = ((a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])) for t in (done, enter))
            yield start, end
        done = max(done, leave)


def _within(a: Point, b: Point, box: Box) -> tuple[float, float] | None:
    """The part of a line inside a box, as fractions of its length, after Liang and Barsky."""
    enter, leave = 0.0, 1.0
    for start, run, low, high in ((a[0], b[0] - a[0], box.left, box.right), (a[1], b[1] - a[1], box.bottom, box.top)):
        if run:
            near, far = sorted(((low - start) / run, (high - start) / run))
            enter, leave = max(enter, near), min(leave, far)
        elif not low < start < high:
            return None
    return (enter, leave) if enter < leave else None


@dataclass(frozen=True)
class Dimension:
    """One measurement between two points, with the lines and text that show it."""

    start: Point
    end: Point
    through: Point
    """A point of its dimension line."""
    prefix: str
    caption: Caption
    strokes: tuple[Stroke, ...]


@dataclass(frozen=True)
class Panel:
    """A view with its annotation, a table or the notes, on axes of its own."""

    box: Box
    strokes: tuple[Stroke, ...] = ()
    captions: tuple[Caption, ...] = ()
    dimensions: tuple[Dimension, ...] = ()
    geometry: tuple[Line | Face | Symbols, ...] = ()
    """Full size: divided by ``scale``, it lies on the same axes as the rest."""
    scale: float | None = None

    @property
    def lettering(self) -> tuple[Caption, ...]:
        return (*self.captions, *(dimension.caption for dimension in self.dimensions))


class Placed(NamedTuple):
    """A panel, and where its origin lies."""

    panel: Panel
    x: float
    y: float

    @property
    def box(self) -> Box:
        return self.panel.box.moved(self.x, self.y)


@dataclass(frozen=True)
class Page:
    width: float
    height: float
    frame: Panel
    """The border and the title block."""
    panels: tuple[Placed, ...]
