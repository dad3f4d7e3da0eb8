"""A plot as the calculation describes it. Values are in internal units; the writer gives them the reader's."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from .geometry import Floats, Ints
from .units import Dim, Label

Numbers = Sequence[float] | Floats


@dataclass(frozen=True)
class PlotAxis:
    title: str = ""
    dim: Dim = Dim.NONE


@dataclass(frozen=True, eq=False)
class Series:
    """Points in the order in which they are joined. NaN breaks the line."""

    label: Label
    """For the legend. Series with the same label share a colour and an entry; an empty one has no entry."""
    x: Numbers
    y: Numbers
    style: Literal["line", "dashed", "points", "area"] = "line"
    """An area is a line that is shaded down to zero."""
    meaning: Literal["limit", "pass", "fail"] | None = None
    """Gives it the colour that says so, in place of the next free one."""


@dataclass(frozen=True, eq=False)
class Field:
    """A value over a plane, linear within each triangle. The writers choose round contour levels."""

    label: str
    dim: Dim
    points: Floats
    """(n, 2)."""
    triangles: Ints
    """(m, 3) rows of ``points``."""
    values: Floats
    """(n,). Triangles with a NaN are left blank."""

    @classmethod
    def on_grid(cls, label: str, dim: Dim, x: Floats, y: Floats, values: Floats) -> "Field":
        """From three arrays of one two-dimensional shape; the grid may be skew."""
        node = np.arange(values.size).reshape(values.shape)
        a, b, c, d = (corner.ravel() for corner in (node[:-1, :-1], node[1:, :-1], node[1:, 1:], node[:-1, 1:]))
        triangles = np.concatenate([np.column_stack([a, b, c]), np.column_stack([a, c, d])])
        return cls(label, dim, np.column_stack([x.ravel(), y.ravel()]), triangles, values.ravel())


@dataclass(frozen=True)
class Plot:
    """Series or contours on one pair of axes."""

    name: str
    """Unique within its structure, and fit for a file name."""
    title: str
    structure: str
    x: PlotAxis = PlotAxis()
    y: PlotAxis = PlotAxis()
    series: tuple[Series, ...] = ()
    field: Field | None = None
    """Filled contours behind the series, with both axes to one scale."""
    marks: tuple[tuple[float, Label], ...] = ()
    """Named places along x, such as supports."""
    element: str | None = None
    """The element that it shows, where it is only one."""
