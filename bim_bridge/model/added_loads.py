"""Permanent loads that act at a point or over part of the length: walls, planters, pipes."""

from typing import Any, Literal, Self

from pydantic import Field, model_validator

from .fields import Frozen, Length, LineLoad, Load, Many, Ordinal, Station


class AddedLoad(Frozen):
    """A permanent load besides those of ``loads``. It acts in full on every member that it lists."""

    name: str | None = None
    """What it is, for the report."""
    weight: LineLoad | None = None
    """For each unit of length or, with ``at``, in all."""
    start: Station | None = Field(None, alias="from")
    """Where a line load begins; by default at the first support."""
    to: Station | None = None
    """Where the load ends; by default at the last support."""
    at: Station | None = None
    """Where a point load stands."""
    force: Load | None = None
    """The weight of a point load, under the name that results give it."""

    @model_validator(mode="before")
    @classmethod
    def _weight_at_a_point(cls, given: Any) -> Any:
        if isinstance(given, dict) and given.get("at") is not None and "weight" in given and "force" not in given:
            return {("force" if key == "weight" else key): value for key, value in given.items()}
        return given

    @model_validator(mode="after")
    def _is_point_or_line(self) -> Self:
        if self.at is not None:
            if self.force is None or (self.weight, self.start, self.to) != (None, None, None):
                raise ValueError('a point load takes "at" and one weight, such as "68 kN", and no "from" or "to"')
        elif self.weight is None or self.force is not None:
            raise ValueError('give a weight such as "5 kN/m", or one such as "68 kN" with the station "at"')
        elif self.start is not None and self.to is not None and self.to <= self.start:
            raise ValueError('"to" must lie beyond "from"')
        return self


class GirderLoad(AddedLoad):
    """An added load on girders. Its stations are those of the girders that it lists, or else of the centre line."""

    case: Literal["dc1", "dc2", "dw"]
    """Whether the steel alone carries it (dc1), or the finished bridge does, as a component (dc2) or a utility (dw)."""
    girders: Many[str] | None = None
    """The girders that each carry it; by default all."""


class SlabLoad(AddedLoad):
    """An added load on a slab. Its stations are each web's own, from the first support line."""

    case: Literal["dc1", "dc2", "dw"] = "dc2"
    """Whether it acts when the tendons are stressed (dc1), or comes later, as a component (dc2) or a utility (dw)."""
    webs: Many[Ordinal] | None = None
    """The webs that each carry it, counted from 1 at the left; by default all."""
    offset: Length | None = None
    """In place of webs: where it stands, from the left edge. The web there takes it, with its torque."""
