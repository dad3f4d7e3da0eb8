"""The numbered part of a structure that a result speaks for."""

from typing import Literal, Self

LocationKind = Literal["span", "support", "splice", "hinge"]


class Location(str):
    """Reads as "span 2", and keeps its kind and its number, so that nothing has to parse the text."""

    kind: LocationKind
    number: int
    """Counted from 1 along the bridge."""

    def __new__(cls, kind: LocationKind, number: int) -> Self:
        location = super().__new__(cls, f"{kind} {number}")
        location.kind, location.number = kind, int(number)
        return location

    def __reduce__(self) -> tuple[type[Self], tuple[LocationKind, int]]:
        return type(self), (self.kind, self.number)
