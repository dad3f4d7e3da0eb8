"""Cover plates, and the fatigue details that no other key describes."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from ..fields import Frozen, Length, Many, Station
from ..sections import Plate

Category = Literal["A", "B", "B'", "C", "C'", "D", "E", "E'"]


class CoverPlate(Plate):
    """A plate welded to the outer face of a flange. Its ``size`` is width x thickness."""

    flange: Literal["top", "bottom"]
    """The flange that it lies on."""
    start: Station = Field(alias="from")
    """Where the plate begins."""
    to: Station
    """Where the plate ends."""
    end_weld: bool | None = None
    """Whether a weld runs across each end; by default the worse is taken."""

    @model_validator(mode="after")
    def _has_length(self) -> Self:
        if self.to <= self.start:
            raise ValueError("the cover plate ends before it begins, or where it begins; check its from and to")
        return self

    @property
    def terminal(self) -> float:
        """The length at each end in which its welds pick up its force, so that it adds no strength there."""
        return (1.5 if self.end_weld else 2.0) * self.width


def _with_plain_prime(given: object) -> object:
    return given.upper().replace("′", "'").replace("’", "'") if isinstance(given, str) else given


class FatigueDetail(Frozen):
    """A weld, a hole or an attachment, with its category from Table 6.6.1.2.3-1."""

    at: Annotated[Many[Station], Field(min_length=1)]
    """The stations that have it."""
    to: Station | None = None
    """Where it ends, if it runs on from the first of them, as a line of rivets does."""
    plate: Literal["top_flange", "web", "bottom_flange"]
    """The plate that has it. On a flange it is taken at the outer face."""
    depth: Length | None = None
    """On the web, how far it lies below the top of that; by default at the worse edge."""
    category: Annotated[Category, BeforeValidator(_with_plain_prime)]
    """The detail category."""
    name: str | None = None
    """What the results call it, such as "gusset"."""

    @model_validator(mode="after")
    def _has_a_place(self) -> Self:
        if self.to is not None and self.to <= max(self.at):
            raise ValueError("the detail ends before it begins; let to lie beyond at, or leave it out")
        if self.depth is not None and self.plate != "web":
            raise ValueError('depth places a detail on the web; leave it out, or set plate = "web"')
        return self
