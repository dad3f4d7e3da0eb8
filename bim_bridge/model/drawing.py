"""A drawing as the calculation describes it. Writers only scale, place and format it.

Geometry is full size, in mm, with Y up. Nothing here has a text size or a place on the paper: the writers choose the
scales, stack the dimensions and keep the text apart. A line break in a label is a newline.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from .outline import Outline
from .plot import Field
from .units import Dim, Label, Quantity

Point = tuple[float, float]
Side = Literal["top", "bottom", "left", "right"]
Role = Literal[
    "steel", "plate", "brace", "concrete", "bar", "stud", "bolt", "bearing", "hidden", "centre", "grid",
    "dimension", "text", "load", "check", "contour", "pass", "fail", "caution",
]  # fmt: skip
"""What a thing is, which gives its layer, colour and line. "check" is for diagrams that a fabricator turns off."""


@dataclass(frozen=True)
class Line:
    """Straight lines and arcs through (x, y) or (x, y, bulge) points; a bulge is that of a ring of an ``Outline``."""

    points: Sequence[Sequence[float]]
    role: Role = "steel"
    closed: bool = False


@dataclass(frozen=True)
class Face:
    """An outline with its holes, hatched where the view cuts it."""

    outline: Outline
    role: Role = "steel"
    fill: Literal["none", "solid", "tint", "steel", "concrete"] = "none"


@dataclass(frozen=True)
class Symbols:
    """One full-size figure at many points, such as a stud. It is a block in a DXF file."""

    name: str
    figure: tuple[Line, ...]
    at: tuple[Point, ...]
    role: Role = "steel"


@dataclass(frozen=True)
class Mark:
    """A sign of one size on the paper, whatever the scale, with its tip at a point."""

    at: Point
    kind: Literal["support", "arrow", "dot"]
    angle: float = 0.0
    """The way an arrow points, anticlockwise from +X."""
    role: Role = "bearing"


@dataclass(frozen=True)
class Text:
    """Words centred on a point, or as near it as other text allows."""

    at: Point
    label: Label
    role: Role = "text"


@dataclass(frozen=True)
class Leader:
    """Words outside the view, with an arrow to a point. A side without dimensions is clearest."""

    at: Point
    label: Label
    side: Side = "right"
    role: Role = "text"


@dataclass(frozen=True)
class CentreLine:
    """A centre line. With a label, it runs on past ``end`` and the dimensions to its name."""

    start: Point
    end: Point
    label: Label = ""


@dataclass(frozen=True)
class Chain:
    """Dimensions end to end on one side of a view. Those of one side stack outward in the order given."""

    side: Side
    stops: tuple[float, ...]
    """Rising X for the top or bottom, rising Y for the left or right."""
    prefixes: tuple[Label, ...] = ()
    """Words before each measurement, which is always the writer's own."""
    base: float | None = None
    """The other coordinate, where the extension lines begin; by default the edge of the view."""
    role: Role = "dimension"

    @classmethod
    def through(cls, side: Side, points: Iterable[float], base: float | None = None) -> "Chain":
        """Through every point, with a run of equal spaces as one dimension: "3 @ 75 = 225"."""
        ordered = sorted(points)
        runs: list[list[tuple[float, float]]] = []
        for a, b in pairwise(ordered):
            if runs and abs(b - a - (runs[-1][0][1] - runs[-1][0][0])) < 0.01:
                runs[-1].append((a, b))
            elif b - a > 0.01:
                runs.append([(a, b)])
        prefixes = ((f"{len(run)} @ ", Measure(run[0][1] - run[0][0]), " = ") if run[1:] else "" for run in runs)
        return cls(side, (*ordered[:1], *(run[-1][1] for run in runs)), tuple(prefixes), base)


@dataclass(frozen=True)
class Measure(Quantity):
    """A length in a label that reads as the dimensions do: bare millimetres, or feet, inches and sixteenths."""

    dim: Dim = Dim.LENGTH
    bare: bool = True
    exact: bool = True
    """Decimals where sixteenths would be rounded, as a pitch that the reader multiplies must be."""


Item = Line | Face | Symbols | Mark | Text | Leader | CentreLine | Chain | Field
"""A ``Field`` is drawn as labelled contour lines."""


@dataclass(frozen=True)
class View:
    title: Label
    items: tuple[Item, ...]
    group: str | None = None
    """Views of one group have one scale."""
    aligned: bool = False
    """Whether the view stands under the view before it, at the same scale and with X in line."""
    to_scale: bool = True
    """False for a diagram, whose scale is not stated."""


@dataclass(frozen=True)
class Table:
    title: Label
    header: tuple[Label, ...]
    rows: tuple[tuple[Label, ...], ...]
    roles: tuple[Role, ...] = ()
    """For each row, to colour those that pass or fail."""


@dataclass(frozen=True)
class Drawing:
    """One sheet. What no readable scale fits on it runs on to another."""

    name: str
    """Unique within its structure, and fit for a file name."""
    title: str
    structure: str
    views: tuple[View, ...] = ()
    tables: tuple[Table, ...] = ()
    notes: tuple[Label, ...] = ()
    warning: str = ""
    """A few words that stand out in the title block, such as "Proposed"."""
