"""Tables that a calculation hands to the writers."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from .geometry import Floats
from .units import Dim, Label


class Deferred(Sequence[tuple[Label, ...]]):
    """Rows that are worked out when they are first read."""

    def __init__(self, make: Callable[[], Iterable[tuple[Label, ...]]]) -> None:
        self._make = make

    @cached_property
    def _rows(self) -> tuple[tuple[Label, ...], ...]:
        return tuple(self._make())

    def __getitem__(self, index: Any) -> Any:
        return self._rows[index]

    def __len__(self) -> int:
        return len(self._rows)


@dataclass(frozen=True)
class Schedule:
    """A table for people, such as cambers or reactions."""

    name: str
    title: str
    structure: str
    header: tuple[str, ...]
    rows: Sequence[tuple[Label, ...]]


@dataclass(frozen=True, eq=False)
class History:
    """Columns of numbers for other programs, such as a response in time. Each column has a title and a dimension."""

    name: str
    structure: str
    columns: tuple[tuple[str, Dim, Floats], ...]
