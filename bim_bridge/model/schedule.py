"""Tables that a calculation hands to the writers."""

from dataclasses import dataclass

from .geometry import Floats
from .units import Dim, Label


@dataclass(frozen=True)
class Schedule:
    """A table for people, such as cambers or reactions."""

    name: str
    title: str
    structure: str
    header: tuple[str, ...]
    rows: tuple[tuple[Label, ...], ...]


@dataclass(frozen=True, eq=False)
class History:
    """Columns of numbers for other programs, such as a response in time. Each column has a title and a dimension."""

    name: str
    structure: str
    columns: tuple[tuple[str, Dim, Floats], ...]
