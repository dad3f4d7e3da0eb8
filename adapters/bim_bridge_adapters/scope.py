"""What the verdict leaves open, in sentences: what was not checked, assumed, contradicted or in doubt."""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence

from bim_bridge.model import Check, Dim, Finding, Rating, Results, failing_on_assumptions, is_overload, unnumbered
from bim_bridge.model.phrases import counted, grouped, listed, members, shown
from bim_bridge.model.results import AN_ASSEMBLY, NO_BRACING_TABLE
from bim_bridge_adapters.remarks import assumptions_of, contradiction, in_order

WEIGHTS_HEADER = ("Place", "In the model", "In the calculation")


def why_not(check: Check) -> str:
    if check.excluded == NO_BRACING_TABLE:
        return f"{check.reason}; {NO_BRACING_TABLE}"
    return f"excluded by the project file: {check.excluded}" if check.excluded else check.reason or ""


def exclusions(results: Results) -> list[str]:
    """The counts of the checks that were not made, and that leave the verdict alone."""
    unasked = sum(check.excluded == NO_BRACING_TABLE for check in results.checks)
    excluded = sum(bool(check.excluded) for check in results.checks) - unasked
    counts = {
        f"{excluded} excluded by the project file": excluded,
        f"{counted(unasked, 'check')} of the cross-frames not made": unasked,
    }
    return [text for text, count in counts.items() if count]


def not_checked(results: Results, most: int = 2) -> list[str]:
    """A line for each reason, naming ``most`` of its checks, with what the project file excludes last."""
    rows = sorted((row for row in results.checks if row.status == "not_checked"), key=lambda row: bool(row.excluded))
    return [
        f"{listed((row.id for row in group), most)} ({members(results, group)}): {why_not(group[0])}"
        for group in grouped(rows, why_not)
    ]


def unchecked_kinds(results: Results, most: int) -> str:
    """The kinds, as in "pile (12), bearing (8)"; empty if every part was checked."""
    kinds = Counter(
        row.kind or "part" for row in results.coverage if row.status == "not_checked" and row.reason != AN_ASSEMBLY
    )
    return listed((f"{kind} ({count})" for kind, count in kinds.most_common()), most)


def parts_not_checked(results: Results) -> list[str]:
    return [f"Parts of the model: {kinds}"] if (kinds := unchecked_kinds(results, 8)) else []


def _of(results: Results, structure: str) -> str:
    """What begins a line about one structure, where there are several."""
    return f"{structure}: " * (len(results.structures) > 1)


def limit_states_left_out(results: Results) -> list[str]:
    """A line for each structure."""
    return [
        _of(results, rows[0].structure) + "; ".join(dict.fromkeys(row.limit_state for row in rows))
        for rows in grouped(results.unchecked, lambda row: row.structure)
    ]


def left_out(results: Results) -> list[str]:
    """What was left out, as sentences, to stand under the verdict."""
    return [f"Limit states that apply and were not checked: {line}." for line in limit_states_left_out(results)]


def premises(results: Results) -> list[str]:
    return list(dict.fromkeys(f"{_of(results, row.structure)}{row.text.rstrip('.')}." for row in results.premises))


def assumed(results: Results) -> list[str]:
    rows = (row for row in results.inputs if row.origin == "assumed")
    return [
        _of(results, group[0].structure)
        + f"{unnumbered(group[0].key)} = {listed((shown(row.value, row.dim, results.units) for row in group), 5)}"
        for group in grouped(rows, lambda row: (row.structure, unnumbered(row.key)))
    ]


def assumed_failures(results: Results, most: int) -> list[str]:
    """A line for each check or vehicle that fails on assumed values, naming ``most`` of them."""
    rows = failing_on_assumptions(results.checks, results.ratings)
    return [
        f"{_name(group[0])} ({members(results, sorted(group, key=lambda row: in_order(row.element)))}): "
        + assumptions_of(group, most)
        for group in grouped(rows, lambda row: (row.structure, _name(row)))
    ]


def _name(row: Check | Rating) -> str:
    return row.id if isinstance(row, Check) else row.vehicle


def if_overloads_are_assumed(results: Results) -> str:
    """What ends a count of the legal loads that rate below 1."""
    overloads = [rating for rating in results.ratings if is_overload(rating)]
    assumed = sum(bool(rating.rests_on) for rating in overloads)
    return f"{', some' * (assumed < len(overloads))} on assumed values" * bool(assumed)


def what_to_supply(results: Results) -> list[str]:
    """A sentence to stand under the verdict, if any failure rests on assumed values."""
    said = (
        f"Supply first: {listed(results.supply_first, 5)}. With true values, a failure on assumed ones may go or grow."
    )
    return [said] * bool(results.supply_first)


def proposed(results: Results) -> list[str]:
    rows = (row for row in results.checks if row.status == "proposed")
    return [
        f"{group[0].id.partition('.')[0]} ({members(results, group)}): proposed by the program, as none were given"
        for group in grouped(rows, lambda row: row.id.partition(".")[0])
    ]


def disagreements(results: Results) -> Iterator[tuple[str, Finding]]:
    """What the sources say, once for all the elements of which they say the same. The open ones come first."""
    rows = sorted(results.findings, key=lambda row: row.accepted)
    for group in grouped(rows, _matter):
        yield _said(results, group), group[0]


def _matter(row: Finding) -> Hashable:
    """A difference has its own place and its own entry of ``accept``, so it shares no line."""
    return id(row) if row.is_difference else (row.structure, row.key, row.model, row.project, row.source, row.accepted)


def _said(results: Results, alike: Sequence[Finding]) -> str:
    return f"{alike[0].key} ({members(results, alike)}): {contradiction(alike[0], results.units)}"


def negligible(results: Results) -> list[str]:
    return [_said(results, [row]) for row in results.negligible]


def weights(results: Results) -> list[tuple[str, str, str]]:
    """The rows under ``WEIGHTS_HEADER``."""
    return [
        (
            _of(results, row.structure) + row.location,
            shown(row.model, Dim.FORCE, results.units),
            shown(row.calculation, Dim.FORCE, results.units) or "unknown",
        )
        for row in results.weights
    ]


def findings(results: Results) -> list[str]:
    return [f"{said}; {'accepted' if finding.accepted else 'open'}" for said, finding in disagreements(results)]


def cautioned(results: Results) -> list[Check | Rating]:
    rows: list[Check | Rating] = [*results.checks, *results.ratings]
    return [row for row in rows if row.cautions]


def cautions(results: Results) -> list[str]:
    pairs = ((text, _name(row)) for row in cautioned(results) for text in row.cautions)
    return [
        f"{group[0][0]} ({counted(len(group), 'result')}: {listed((name for _, name in group), 4)})"
        for group in grouped(pairs, lambda pair: pair[0])
    ]
