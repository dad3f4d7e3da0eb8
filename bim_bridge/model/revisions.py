"""How the rows of two runs are matched: by what they check and where, as exporters make new GlobalIds."""

import hashlib
import math
from collections.abc import Sequence
from typing import NamedTuple

from .results import Check, Finding

_SAME_PLACE = 100.0  # Stretches this near each other are one place, as a gap or a point has no length to share.


class RowKey(NamedTuple):
    structure: str
    element: str | None
    id: str
    location: str | None


def row_key(check: Check) -> RowKey:
    return RowKey(check.structure, check.element, check.id, check.location)


class Spot(NamedTuple):
    """What a finding is about and where, by which a later run knows it again although its size has changed."""

    kind: str
    """A token of its structure, key, element and source."""
    stretch: tuple[float, float]
    point: tuple[float, ...]

    @classmethod
    def of(cls, finding: Finding) -> "Spot":
        names = ascii((finding.structure, finding.key, finding.element, finding.source))
        largest = max(finding.places, key=lambda place: abs(place.size), default=None)
        kind = hashlib.sha256(names.encode()).hexdigest()[:8]
        return cls(kind, finding.stretch or (0.0, 0.0), largest.point if largest else (0.0, 0.0, 0.0))

    def meets(self, other: "Spot") -> bool:
        (start, end), (first, last) = self.stretch, other.stretch
        return self.kind == other.kind and max(start, first) <= min(end, last) + _SAME_PLACE


def known_again(spots: Sequence[Spot], earlier: Sequence[Spot]) -> dict[int, int]:
    """For the position of a spot, that of the earlier one which it is. Each has one partner, the nearest first."""
    pairs = sorted(
        (math.dist(spot.point, was.point), now, then)
        for now, spot in enumerate(spots)
        for then, was in enumerate(earlier)
        if spot.meets(was)
    )
    partners: dict[int, int] = {}
    for _, now, then in pairs:
        if now not in partners and then not in partners.values():
            partners[now] = then
    return partners


def wholly_passing(checks: Sequence[Check]) -> set[RowKey]:
    """The rows that pass with no stretch of them left unchecked, in which an earlier failure could still lie."""
    others = {row_key(check) for check in checks if check.status != "pass"}
    unchecked = {row_key(check) for check in checks if check.status == "not_checked"}
    return {
        key
        for key in {row_key(check) for check in checks} - others
        if unchecked.isdisjoint(
            key._replace(location=place) for place in (None, "part of it", f"part of {key.location}")
        )
    }
