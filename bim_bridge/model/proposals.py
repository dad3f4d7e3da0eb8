"""The fasteners that we designed, for a writer to add to the model."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from .fields import Frozen
from .geometry import Part, Ref


@dataclass(frozen=True, eq=False)
class Proposal:
    """The fasteners that we designed for one element."""

    structure: str
    element: str
    on: str
    """The role of the subjects that they are fixed to."""
    top: float
    """How far the top of those is above the element's axis at station zero."""
    parts: Callable[[], Iterable[Part]]
    """X is the station and Y to the left. The Z of each copy is from that top, at the copy's own station."""
    keys: Frozen | None = None
    """The keys that would give the element these details in a project file."""


@dataclass(frozen=True, eq=False)
class Fasteners:
    """A part of a proposal in world coordinates, and an element of the model that it is fixed to."""

    structure: str
    element: str
    host: Ref
    part: Part
