"""The keys of each bearing."""

from collections.abc import Iterable, Sequence

from bim_bridge.model import overlay
from bim_bridge.model.superstructure import Bearing
from .framing import GirderLine

PLACE_KEYS = ("supports", "girders", "spans")
_RIVALS = ((("diameter",), ("length", "width")), (("shear_modulus",), ("hardness",)))
"""Keys that say the same thing in two ways. An entry that gives it one way clears the other."""


def overridden(below: Bearing, entry: Bearing) -> Bearing:
    cleared = [
        key
        for pair in _RIVALS
        for ours, theirs in (pair, pair[::-1])
        if any(getattr(entry, each) for each in ours)
        for key in theirs
    ]
    return overlay(below.model_copy(update=dict.fromkeys(cleared)), entry)


def bearing_at(entries: Iterable[Bearing], girder: str, support: int, spans: Sequence[int] = ()) -> Bearing:
    """All that holds for the bearing under these spans, or under any. Supports and spans are counted from 1."""
    found = Bearing()
    for entry in entries:
        if (
            (entry.girders is None or girder in entry.girders)
            and (entry.supports is None or support in entry.supports)
            and (entry.spans is None or set(spans or (support - 1, support)) & set(entry.spans))
        ):
            found = overridden(found, entry)
    return found.model_copy(update=dict.fromkeys(PLACE_KEYS))


def seats_of(line: GirderLine) -> list[tuple[int, tuple[int, ...]]]:
    """The support of each bearing and the spans on it, counted from 1, in the order of the girder's reactions."""
    seats: list[tuple[int, tuple[int, ...]]] = []
    for number in range(1, len(line.supports) + 1):
        spans = tuple(span for span in (number - 1, number) if 0 < span < len(line.supports))
        seats += [(number, (span,)) for span in spans] if number - 1 in line.joints else [(number, spans)]
    return seats


def bearings_of(line: GirderLine) -> list[Bearing]:
    """All that holds for each bearing of a girder, in the order of its reactions."""
    return [bearing_at(line.bridge.bearings or (), line.name, *seat) for seat in seats_of(line)]
