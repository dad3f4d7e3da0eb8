"""The property sets that an element's results become."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from bim_bridge.model import (
    Element,
    code_of,
    element_status,
    grouped,
    is_under_load,
    joined,
    joint_standing,
    own_checks,
    severity,
)
from bim_bridge.model.results import Check, ElementResult, Fasteners, Finding, Rating, Results
from bim_bridge_adapters import remarks
from bim_bridge_adapters.places import place_on

PREFIX = "BimBridge_"
RESULT, PROPOSED, FINDING = f"{PREFIX}Result", f"{PREFIX}Proposed", f"{PREFIX}Finding"

_WHOSE = {
    "Structure": ("IfcLabel", "The structure that it belongs to."),
    "Element": ("IfcLabel", "The member that it belongs to, as the results name it."),
}
_RESULT = {
    "Status": ("IfcLabel", "pass, fail, incomplete or not_checked."),
    "Ratio": ("IfcRatioMeasure", "The greatest demand over capacity, of all checks along it; above 1 fails."),
    "Check": ("IfcLabel", "The id of that check."),
    "Title": ("IfcLabel", "That check in words."),
    "Article": ("IfcLabel", "Its article in the code."),
    "Combination": ("IfcLabel", "Its load combination."),
    "Location": ("IfcLabel", "Its span, support or splice."),
    "Station": ("IfcLengthMeasure", "Its station along the member."),
    "Demand": ("IfcReal", "Its demand, in Unit."),
    "Capacity": ("IfcReal", "Its capacity, in Unit."),
    "Unit": ("IfcLabel", "The unit of Demand and Capacity, made of N, mm, MPa, s and rad."),
    "RestsOn": ("IfcText", "The assumed keys behind it, the most direct first."),
    "Failing": ("IfcText", "For each check that it fails, the stations of its member at which the ratio is over 1."),
    "Remedy": ("IfcText", "For the checks that fail, the smallest changes found that cure them, in SI units."),
    "NotChecked": ("IfcText", "The checks that were not made, and why."),
    "LoadRatio": ("IfcRatioMeasure", "The greatest ratio of the checks under load: for colouring."),
    "LoadCheck": ("IfcLabel", "The id of that check."),
    "LoadTitle": ("IfcLabel", "That check in words."),
    "Reason": ("IfcText", "Why the status is not pass."),
    "Cautions": ("IfcText", "Rules that are unconfirmed, or used outside their tested range."),
    **_WHOSE,
    "Code": ("IfcLabel", "The design code and its edition."),
    "Verdict": ("IfcLabel", "That of the whole run: pass, fail or incomplete."),
    "Program": ("IfcLabel", "The program and its version."),
    "GeometryHash": ("IfcLabel", "Of the file's shapes and materials as checked; inspect warns if they now differ."),
}
_FINDING = {
    "Status": ("IfcLabel", "open, or accepted by the project file."),
    "Key": ("IfcLabel", "model.missing, model.weight or model.contact."),
    "Description": ("IfcText", "What differs, where and by how much, in SI units."),
    "Size": ("IfcReal", "The size of the whole difference, in Unit."),
    "Unit": ("IfcLabel", "mm3 of material, N of weight or mm of gap."),
    "From": ("IfcLengthMeasure", "Its first station."),
    "To": ("IfcLengthMeasure", "Its last station."),
    **{axis: ("IfcLengthMeasure", f"The world {axis} of its place nearest to this element.") for axis in "XYZ"},
    "Accept": ("IfcText", "The line of the project file that closes it."),
    **_WHOSE,
}
DEFINITIONS = {
    RESULT: ("IfcElement", "The result of the structural checks of an element.", _RESULT),
    FINDING: (
        "IfcElement",
        f"Where the element differs from what was calculated. Further ones are {FINDING}2 and so on, the open first.",
        _FINDING,
    ),
    PROPOSED: (
        "IfcMechanicalFastener",
        "Marks a fastener that the program proposed. It is not the designer's, and is never read as input.",
        {**_WHOSE, "Material": ("IfcLabel", "The material that the proposal takes.")},
    ),
}
"""For each set with a fixed name: what it applies to, what it is for, and each property's type and meaning."""
_TYPES = {name: kind for _, _, properties in DEFINITIONS.values() for name, (kind, _) in properties.items()}


class Property(NamedTuple):
    name: str
    type: str
    value: str | float


PropertySet = tuple[str, tuple[Property, ...]]


def property_sets(subjects: Sequence[ElementResult], results: Results, geometry: str) -> Iterator[PropertySet]:
    """The result, then one set for each group of checks, then the load ratings. ``geometry`` is the file's hash.

    An element has one set of each name, however many structures it is a subject of: a viewer would show only one.
    """
    checks = sorted((check for subject in subjects for check in own_checks(subject)), key=severity)
    ratings = [rating for subject in subjects for rating in subject.ratings]
    rows: list[Check | Rating] = [*checks, *ratings]
    about = _defined(
        Reason=joined(*(subject.reason for subject in subjects), by="; "),
        Cautions=joined(*(caution for row in rows for caution in row.cautions), by="; "),
        Structure=joined(*(subject.structure for subject in subjects)),
        Element=joined(*(subject.element for subject in subjects)),
        Code=joined(*(code_of(results, subject.structure) for subject in subjects)),
        Verdict=results.status,
        Program=f"bim-bridge {results.version}",
        GeometryHash=geometry,
    )
    yield RESULT, (*_defined(Status=joint_standing(subjects)), *_governing(checks), *_under_load(checks), *about)
    doubted = {subject.structure for subject in subjects if subject.incomplete}
    for group in sorted(grouped(checks, _set_name), key=lambda group: _set_name(group[0])):
        status = element_status(group, incomplete=any(check.structure in doubted for check in group))
        yield _set_name(group[0]), (*_defined(Status=status), *_governing(group), *_each(group))
    if ratings:
        yield f"{PREFIX}Rating", tuple(_ratings(ratings))


def is_bearing(subject: ElementResult) -> bool:
    """Whether it is the bearing at one support, which has its loads even if it is of a kind that is not checked."""
    return subject.role == "bearing" and subject.location is not None


def bearing_sets(subjects: Sequence[ElementResult], results: Results) -> Iterator[PropertySet]:
    """The reactions, forces, movements and rotations of a bearing. Of two at a joint, the greater is given."""
    places = {(each.structure, each.element, each.location) for each in subjects if is_bearing(each)}
    own = (
        row
        for row in (results.values if places else ())
        if row.id.startswith("bearing.") and (row.structure, row.element, row.location) in places
    )
    greatest = (max(alike, key=lambda row: abs(row.value)) for alike in grouped(own, lambda row: row.id))
    named = ((row.id.removeprefix("bearing.") + f" ({row.unit})" * bool(row.unit), row.value) for row in greatest)
    if properties := tuple(Property(name, "IFCREAL", value) for name, value in sorted(named)):
        yield f"{PREFIX}BearingActions", properties


def finding_sets(element: Element, findings: Sequence[Finding]) -> Iterator[PropertySet]:
    """A set for each difference that concerns an element. The first is open if any is."""
    for number, finding in enumerate(sorted(findings, key=lambda row: row.accepted), 1):
        place, size = place_on(element, finding), finding.model
        properties = _defined(
            Status="accepted" if finding.accepted else "open",
            Key=finding.key,
            Description=remarks.contradiction(finding, "si"),
            Size=float(size) if isinstance(size, int | float) else None,
            Unit=finding.unit,
            **dict(zip(("From", "To"), finding.stretch or (), strict=False)),
            **dict(zip("XYZ", place.point if place else (), strict=False)),
            Accept=None if finding.accepted else remarks.accepting_line([finding], "si"),
            Structure=finding.structure,
            Element=finding.element,
        )
        yield FINDING + str(number) * (number > 1), tuple(properties)


def proposal_properties(fasteners: Fasteners) -> list[Property]:
    material = fasteners.part.material.name if fasteners.part.material else None
    return _defined(Structure=fasteners.structure, Element=fasteners.element, Material=material)


def _defined(**values: str | float | None) -> list[Property]:
    """Properties with the types that ``DEFINITIONS`` gives them. Those that have nothing to say are left out."""
    return [Property(name, _TYPES[name].upper(), value) for name, value in values.items() if value not in (None, "")]


def _set_name(check: Check) -> str:
    return _set_of(check.id)


@cache
def _set_of(id: str) -> str:
    return PREFIX + "".join(part.title().replace("_", "") for part in id.split(".")[:2])


def _worst(checks: Sequence[Check]) -> Check | None:
    return max((check for check in checks if check.ratio is not None), key=lambda c: c.ratio or 0, default=None)


def _under_load(checks: Sequence[Check]) -> Iterator[Property]:
    """Detailing limits are often met exactly, which would make every element look alike."""
    if worst := _worst([check for check in checks if is_under_load(check)]):
        yield from _defined(LoadRatio=worst.ratio, LoadCheck=worst.id, LoadTitle=worst.title)


def _governing(checks: Sequence[Check]) -> Iterator[Property]:
    if worst := _worst(checks):
        yield from _defined(Ratio=worst.ratio, Check=worst.id, Title=worst.title)
        yield from _defined(Article=worst.article, Combination=worst.combination)
        yield from _defined(Location=worst.location, Station=worst.station)
        yield from _defined(Demand=worst.demand, Capacity=worst.capacity, Unit=worst.unit)
        yield from _defined(RestsOn=remarks.assumptions_of([worst]))
    unchecked = (f"{check.id}: {check.reason}" for check in checks if check.status == "not_checked")
    mended = grouped((check for check in checks if check.remedy), lambda check: check.remedy_change or check.remedy)
    remedies = (f"{worst.id}: {worst.remedy}." for worst, *_ in mended)
    extents = (f"{check.id}: {remarks.failing_of(check, 'si')}" for check in checks if check.failing)
    yield from _defined(Failing=joined(*extents, by="; "))
    yield from _defined(Remedy=joined(*remedies, by=" "), NotChecked=joined(*unchecked, by="; "))


def _each(checks: Sequence[Check]) -> Iterator[Property]:
    worst: dict[str, float] = {}
    for check in checks:
        if check.ratio is not None:
            worst[check.id] = max(worst.get(check.id, 0.0), check.ratio)
    if len(worst) > 1:
        yield from (Property(id, "IFCRATIOMEASURE", ratio) for id, ratio in sorted(worst.items()))


def _ratings(ratings: Sequence[Rating]) -> Iterator[Property]:
    least = {(rating.vehicle, rating.level): rating for rating in sorted(ratings, key=lambda r: -r.factor)}
    for (vehicle, level), rating in sorted(least.items()):
        yield Property(f"{vehicle} {level}", "IFCRATIOMEASURE", rating.factor)
        yield Property(f"{vehicle} {level} Member", "IFCLABEL", rating.element)
        yield Property(f"{vehicle} {level} Station", "IFCLENGTHMEASURE", rating.station)
        yield Property(f"{vehicle} {level} LimitState", "IFCLABEL", f"{rating.limit_state}, {rating.check}")
    yield from _defined(RestsOn=remarks.assumptions_of(least.values()))
