"""The rules of the verdict, all in one place. Silence is never a pass."""

from collections.abc import Iterable, Iterator, Sequence

from .geometry import Element
from .phrases import counted
from .results import Check, ElementResult, ElementStatus, Finding, Input, Rating, Results, Verdict

EXIT_STATUS: dict[Verdict, int] = {"pass": 0, "fail": 1, "incomplete": 3}
WORST_FIRST: tuple[ElementStatus, ...] = ("fail", "incomplete", "not_checked", "pass")

_NEVER_MAIN = (
    "IfcCable", "IfcCourse", "IfcCovering", "IfcDistribution", "IfcDuct", "IfcEarthworks", "IfcFlow", "IfcFurni",
    "IfcGeo", "IfcKerb", "IfcLight", "IfcPavement", "IfcPile", "IfcPipe", "IfcRail", "IfcSign", "IfcStair",
    "IfcSurfaceFeature", "IfcTrack",
)  # fmt: skip


def may_be_main_member(element: Element) -> bool:
    """Any class may hide a girder, but for those that plainly mean something else."""
    return not element.ifc_class.startswith(_NEVER_MAIN)


def is_open(check: Check) -> bool:
    return check.status == "not_checked" and check.excluded is None


def undecided(check: Check, reason: str) -> Check:
    """The row of a check whose result an unknown could reverse."""
    place = check.model_dump(include={"id", "structure", "element", "location", "article"})
    return Check(**place, status="not_checked", reason=reason)


def is_overload(rating: Rating) -> bool:
    """Of the ratings, only that of a legal load fails a bridge."""
    return rating.level == "legal" and not rating.factor >= 1


def is_under_load(check: Check) -> bool:
    """Whether a row has a load combination or, like a full-strength splice, compares forces or moments."""
    return check.combination is not None or (check.unit or "").startswith("N")


def is_met_limit(check: Check) -> bool:
    """A least size or spacing that is met. Designers meet these exactly, so they would crowd out the rest."""
    return check.status != "fail" and not is_under_load(check)


def severity(check: Check) -> tuple[bool, float]:
    """Sorts the worst first, and what was not checked last."""
    return check.ratio is None, -(check.ratio or 0.0)


def unsettled_inputs(inputs: Iterable[Input], findings: Iterable[Finding]) -> Iterator[str]:
    """What keeps checks from being a pass, however low their ratios."""
    if assumed := {(row.structure, row.key) for row in inputs if row.origin == "assumed"}:
        yield f"{counted(len(assumed), 'value')} assumed"
    if unaccepted := sum(not finding.accepted for finding in findings):
        yield counted(unaccepted, "open finding")


def is_doubted(results: Results, structure: str) -> bool:
    """Whether a structure has an assumed value, an open finding or a gap, so that no check of it is a whole pass."""
    inputs = (row for row in results.inputs if row.structure == structure)
    findings = (row for row in results.findings if row.structure == structure)
    gaps = (subject.incomplete for subject in results.subjects if subject.structure == structure)
    return any(unsettled_inputs(inputs, findings)) or any(gaps)


def nothing_checked(checks: Iterable[Check], ratings: Sequence[Rating]) -> bool:
    return not ratings and all(check.ratio is None for check in checks)


def unsettled_checks(checks: Sequence[Check], ratings: Sequence[Rating] = ()) -> Iterator[str]:
    if nothing_checked(checks, ratings):
        yield "nothing was checked"
    if unchecked := sum(map(is_open, checks)):
        yield f"{counted(unchecked, 'check')} not made"
    if proposed := sum(check.status == "proposed" for check in checks):
        yield f"{counted(proposed, 'check')} of details that were proposed, not given"


def fails(checks: Iterable[Check], ratings: Iterable[Rating] = ()) -> bool:
    """A failure cannot be excluded."""
    return any(check.status == "fail" for check in checks) or any(map(is_overload, ratings))


def failing_on_assumptions(checks: Iterable[Check], ratings: Iterable[Rating] = ()) -> list[Check | Rating]:
    """The failures that true values may cure, or make worse; worst first."""
    failures = sorted((check for check in checks if check.status == "fail"), key=severity)
    rows: list[Check | Rating] = [*failures, *sorted(filter(is_overload, ratings), key=lambda rating: rating.factor)]
    return [row for row in rows if row.rests_on]


def supply_first(checks: Iterable[Check], ratings: Iterable[Rating] = ()) -> tuple[str, ...]:
    return tuple(dict.fromkeys(row.rests_on[0] for row in failing_on_assumptions(checks, ratings)))


def verdict(checks: Sequence[Check], ratings: Sequence[Rating] = (), *, incomplete: bool) -> Verdict:
    """``doubtful`` is any reason for an incomplete answer that the rows themselves do not show."""
    if fails(checks, ratings):
        return "fail"
    return "incomplete" if incomplete or any(unsettled_checks(checks, ratings)) else "pass"


def element_status(checks: Sequence[Check], ratings: Sequence[Rating] = (), *, incomplete: bool) -> ElementStatus:
    """The verdict on one element."""
    if nothing_checked(checks, ratings):
        return "not_checked"
    return verdict(checks, ratings, incomplete=incomplete)


def own_checks(subject: ElementResult) -> tuple[Check, ...]:
    """The checks of a piece, each at its worst along that piece; worst first.

    What has no station, or was not checked, may lie anywhere, so every piece has it.
    """
    if subject.stretch is None:
        return subject.checks
    rows = (
        row.between(row, *subject.stretch) if row.between and row.element == subject.element else row
        for row in subject.checks
    )
    own = sorted(filter(None, rows), key=severity)
    return subject.checks if nothing_checked(own, ()) else tuple(own)


def governing_results(subjects: Sequence[ElementResult]) -> list[ElementResult]:
    """Of the structures that share one part, those that check it, worst first; or those that list it, if none does."""
    checking = [subject for subject in subjects if subject.checks or subject.ratings]
    return sorted(checking or subjects, key=lambda subject: WORST_FIRST.index(subject.status))


def joint_standing(subjects: Sequence[ElementResult]) -> ElementStatus:
    """The verdict on a part that several structures may share, as a bridge and its corner share a girder."""
    statuses = {subject.status for subject in governing_results(subjects)} or {"not_checked"}
    return "fail" if "fail" in statuses else statuses.pop() if len(statuses) == 1 else "incomplete"
