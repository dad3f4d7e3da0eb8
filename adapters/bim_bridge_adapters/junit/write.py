"""One suite a structure and one case a row. A last case holds the verdict, so that an incomplete run is not green."""

from collections.abc import Sequence
from xml.etree.ElementTree import Element

from bim_bridge.model import Check, Dim, Finding, Rating, Results, UnitSystem, is_overload, joined, shown
from bim_bridge_adapters import remarks
from bim_bridge_adapters.xml_text import document, node


def write_junit(results: Results) -> bytes:
    suites, units = [], results.units
    for name in (structure.name for structure in results.structures):
        cases = [
            *(_check(check, units) for check in results.checks if check.structure == name),
            *(_rating(rating, units) for rating in results.ratings if rating.structure == name),
            *(_finding(finding, units) for finding in results.findings if finding.structure == name),
        ]
        suites.append(_counted("testsuite", name, cases))
    gaps = "; ".join(results.incomplete)
    whole = node("error", gaps, message=gaps, type="incomplete") if gaps or results.status == "incomplete" else None
    suites.append(_counted("testsuite", "verdict", [node("testcase", whole, classname="verdict", name="complete")]))
    return document(_counted("testsuites", "bim-bridge", suites))


def _counted(tag: str, name: str, children: Sequence[Element]) -> Element:
    kinds = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}
    counts = {key: sum(1 for child in children for _ in child.iter(kind)) for key, kind in kinds.items()}
    return node(tag, *children, name=name, **counts)


def _case(row: Check | Rating | Finding, name: str, outcome: str | None, message: str, *notes: str | None) -> Element:
    text = "\n".join(filter(None, (message, *notes)))
    result = node(outcome, text, message=message) if outcome else node("system-out", text)
    return node("testcase", result, classname=".".join(filter(None, (row.structure, row.element))), name=name)


def _check(check: Check, units: UnitSystem) -> Element:
    numbers, remedy = remarks.numbers_of(check, units), remarks.remedy_of(check, units)
    outcome, message = {
        "pass": (None, numbers),
        "fail": ("failure", numbers),
        "proposed": ("skipped", f"proposed, not given: {numbers}"),
        "not_checked": ("skipped", f"excluded: {check.excluded}" if check.excluded else f"not checked: {numbers}"),
    }[check.status]
    notes = [
        joined(check.title, remarks.place_of(check, units), remarks.basis_of(check)),
        remedy and f"Remedy: {remedy}",
    ]
    notes.append(_rests_on(check))
    notes += [f"Caution: {caution}" for caution in check.cautions]
    return _case(check, joined(check.id, check.location), outcome, message, *notes)


def _rests_on(row: Check | Rating) -> str | None:
    return f"Rests on assumed values: {remarks.assumptions_of([row])}" if row.rests_on else None


def _rating(rating: Rating, units: UnitSystem) -> Element:
    outcome = "failure" if is_overload(rating) else None
    return _case(
        rating,
        joined("rating", rating.vehicle, rating.level),
        outcome,
        remarks.rating_of(rating, units),
        _rests_on(rating),
    )


def _finding(finding: Finding, units: UnitSystem) -> Element:
    outcome = None if finding.accepted else "error"
    stations = " to ".join(shown(station, Dim.DISTANCE, units) for station in finding.stretch or ())
    notes = [remarks.extent_of(place, finding, units) for place in finding.places]
    notes.append("Accepted by the project file." if finding.accepted else remarks.how_to_close(finding, units))
    name = joined("finding", finding.key, stations)
    return _case(finding, name, outcome, remarks.contradiction(finding, units), *notes)
