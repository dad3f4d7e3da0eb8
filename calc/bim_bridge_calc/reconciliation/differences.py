"""Differences between a model and its calculation, gathered into findings, and closed by ``accept``."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from bim_bridge.model import Acceptance, Dim, Finding, Label, Place, Quantity, Solid, format_label, grouped, listed
from bim_bridge.model.parsing import parse_quantity
from bim_bridge_calc.recognition import Body, Range
from .declared import Joint
from .limits import FIT

MISSING_KEY, WEIGHT_KEY, CONTACT_KEY = "model.missing", "model.weight", "model.contact"
_DIMS = {MISSING_KEY: Dim.VOLUME, WEIGHT_KEY: Dim.FORCE, CONTACT_KEY: Dim.LENGTH}
_SAME_SIZE = 1e-3
_LEAST_OF_ENTRY = 0.8
"""An entry that gives only a size is not meant for a difference much smaller, which may be a narrow, deep cut."""
_SAME_STATION = 10.0
_MOST_PLACES = 200  # A finding keeps the largest of its places; its size and its stretch are those of all.


@dataclass(frozen=True, eq=False)
class Difference:
    """One spot where the model differs from the calculation. Those with one heading make one finding."""

    key: str
    heading: tuple[str | Quantity, ...]
    element: str | None
    stations: Range
    size: float
    box: Solid
    bodies: Sequence[Body]
    is_negligible: bool = False
    severity: float = 0.0
    detail: Label = ""
    """Of a finding's differences, the most severe gives its detail."""
    advice: str = ""
    what: str | None = None
    """The kind, for ``accept``. With a kind, the severity is a percentage of a section or a gap in mm."""


def gap_at(joint: Joint) -> Difference | None:
    """None if the parts touch."""
    if joint.gap <= FIT:
        return None
    return Difference(
        CONTACT_KEY,
        (f"There is a gap between {joint.what}",),
        joint.element,
        joint.stations,
        joint.total or joint.gap,
        joint.space.solid(joint.box),
        joint.bodies,
        joint.gap <= joint.allowed,
        severity=joint.gap,
        detail=("the widest gap is ", Quantity(round(joint.gap, 1), Dim.LENGTH)),
        what=joint.what,
    )


def findings_of(differences: Sequence[Difference], structure: str) -> list[Finding]:
    return [_finding(alike, structure) for alike in grouped(differences, lambda each: (each.key, each.heading))]


def _finding(alike: Sequence[Difference], structure: str) -> Finding:
    first, worst = alike[0], max(alike, key=lambda each: each.severity)
    elements = sorted({each.element for each in alike if each.element}, key=lambda name: (len(name), name))
    size, dim = _rounded(sum(each.size for each in alike)), _DIMS[first.key]
    label = (*first.heading, *_where(alike, elements), ": ", Quantity(size, dim), " in all" * (len(alike) > 1))
    label += (", " if first.key == MISSING_KEY else "; ", *worst.detail) if worst.detail else ()
    label += (f". {first.advice}".rstrip(),)
    outermost = min(alike, key=lambda each: each.stations[0]), max(alike, key=lambda each: each.stations[1])
    kept = {*sorted(alike, key=lambda each: -each.size)[: _MOST_PLACES - 2], *outermost}
    owners = dict.fromkeys(body.element for each in alike for body in each.bodies)
    return Finding(
        key=first.key,
        structure=structure,
        element=elements[0] if len(elements) == 1 else None,
        model=size,
        project=None,
        unit=dim.internal,
        description=format_label(label, "si"),
        label=label,
        what=first.what,
        worst=float(math.ceil(round(worst.severity, 3))) if first.what else None,
        places=tuple(_place(each) for each in alike if each in kept),
        guids=tuple(dict.fromkeys(owner.guid for owner in owners)),
        refs=tuple(owner.ref for owner in owners),
        dim=dim,
    )


def _rounded(size: float) -> float:
    return float(f"{size:.5g}")


def _where(alike: Sequence[Difference], elements: Sequence[str]) -> Iterator[str | Quantity]:
    start = round(min(each.stations[0] for each in alike)) + 0.0
    end = round(max(each.stations[1] for each in alike)) + 0.0
    yield f" ({listed(elements)}, " if elements else " ("
    yield f"{len(alike)} places " * (len(alike) > 1)
    if end - start < _SAME_STATION:
        yield from ("at ", Quantity(start, Dim.DISTANCE), ")")
    else:
        yield from ("from ", Quantity(start, Dim.DISTANCE), " to ", Quantity(end, Dim.DISTANCE), ")")


def _place(difference: Difference) -> Place:
    boxes = difference.box.vertices.reshape(-1, 8, 3)
    x, y, z = (round(each, 1) + 0.0 for each in boxes[len(boxes) // 2].mean(axis=0).tolist())
    start, end = (round(float(station), 1) + 0.0 for station in difference.stations)
    size = _rounded(difference.size)
    return Place(element=difference.element, start=start, end=end, size=size, point=(x, y, z), box=difference.box)


def accepted(findings: Sequence[Finding], entries: Sequence[Acceptance]) -> list[Finding]:
    """One entry closes one finding, so a new difference cannot hide behind the entry for an old one."""
    closed: dict[int, int] = {}

    def close(entry: int, tried: set[int]) -> bool:
        for number in sorted(range(len(findings)), key=lambda n: -_size(findings[n])):
            if number not in tried and _covers(entries[entry], findings[number]):
                tried.add(number)
                if number not in closed or close(closed[number], tried):
                    closed[number] = entry
                    return True
        return False

    for entry in range(len(entries)):
        close(entry, set())
    return [each.model_copy(update={"accepted": number in closed}) for number, each in enumerate(findings)]


def _size(finding: Finding) -> float:
    assert isinstance(finding.model, float)
    return finding.model


def _covers(entry: Acceptance, finding: Finding) -> bool:
    """Whether a difference is no larger than an entry says, and lies where it says. An unreadable one covers none."""
    if entry.key != finding.key or entry.element not in (None, finding.element) or len(entry.model) != 1:
        return False
    try:
        size = parse_quantity(entry.model[0], finding.dim)
    except ValueError:
        return False
    if entry.what not in (None, finding.what):
        return False
    if entry.worst is None or finding.worst is None:
        is_no_worse = _size(finding) >= _LEAST_OF_ENTRY * size
    else:
        is_no_worse = finding.worst <= entry.worst
    return (
        is_no_worse
        and _size(finding) <= size * (1 + _SAME_SIZE)
        and all(
            (entry.start is None or place.start >= entry.start - _SAME_STATION)
            and (entry.to is None or place.end <= entry.to + _SAME_STATION)
            for place in finding.places
        )
    )
