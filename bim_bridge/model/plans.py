"""A drawing of the user's that is to be marked with the results along its members."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, Strict, model_validator

from .fields import Frozen, Station

_Ordinate = Annotated[float, Strict(), Field(gt=-1e13, lt=1e13)]
_LEAST_RUN = 100.0


class KnownPoint(Frozen):
    """A point on a member's centre line."""

    at: tuple[_Ordinate, _Ordinate]
    """X and Y in model space, in the drawing's own units, as the CAD program's ID command gives them."""
    station: Station
    """The member's station there."""


class Plan(Frozen):
    """A general plan or elevation in DXF, to be marked with ratios and failures. Nothing is read from it."""

    file: str
    """Relative to the project file."""
    view: Literal["plan", "elevation"]
    """A plan shows the members side by side, as the model places them; an elevation shows them on one line."""
    points: tuple[KnownPoint, KnownPoint]
    """Two points of one member, far apart."""
    element: str | None = None
    """The member that the points are on; by default the first in a plan, and the worst of all in an elevation."""
    structure: str | None = None
    """The structure that it shows, where there are several."""

    @model_validator(mode="after")
    def _apart(self) -> Self:
        first, second = self.points
        if math.dist(first.at, second.at) < 1e-6 or abs(first.station - second.station) < _LEAST_RUN:
            raise ValueError("the two points must differ in both place and station")
        return self
