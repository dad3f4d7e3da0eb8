"""The terminal's account of a run: the worst checks first, then what was not checked, then the verdict."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from bim_bridge.model import Check, Dim, Results, format_factor, format_ratio
from bim_bridge.model.phrases import counted, grouped, joined, listed, members, shown, shown_weight
from bim_bridge.model.verdict import failing_on_assumptions, is_met_limit, is_open, is_overload, severity
from bim_bridge_adapters import scope
from bim_bridge_adapters.remarks import (
    ONE_LIST,
    accepting_line,
    failing_of,
    how_to_close,
    in_order,
    name_of,
    remedies,
    status_of,
)
from .terminal import STYLES, Terminal

_WORST, _MOST_FAILING, _MOST_FINDINGS, _MOST_NEGLIGIBLE = 10, 30, 30, 3
_CHECK_HEADER = ("Ratio", "Status", "Check", "Element", "Place", "Demand / capacity", "Article")
_RATING_HEADER = ("Vehicle", "Level", "Factor", "Capacity", "Posting", "Member", "Station", "Limit state")


def print_results(results: Results, written: Sequence[Path], stale: Sequence[Path]) -> None:
    terminal = Terminal()
    for row in results.structures:
        terminal.line(joined(row.name, row.kind.replace("_", " "), row.code), "bold")
    terminal.items("The calculation takes as true", scope.premises(results), 30)
    terminal.table("Worst checks", _CHECK_HEADER, _worst_checks(results))
    if limits := _leading(filter(is_met_limit, results.checks))[:3]:
        closest = ", ".join(f"{group[0].id} {format_ratio(group[0].ratio or 0)}" for group in limits)
        terminal.line(f" Closest limits of size and spacing: {closest}")
    terminal.table("Load rating", _RATING_HEADER, _ratings(results))
    failing = [check for check in results.checks if check.status == "fail" and check.reason]
    terminal.items("Where it fails", list(_extents(results)), _WORST)
    terminal.items("Failing on assumed values, the most direct first", scope.assumed_failures(results, 3))
    terminal.items("On the failures", list(dict.fromkeys(f"{check.id}: {check.reason}" for check in failing)), 6)
    terminal.items("Remedies, each tried alone", remedies(results), 15)
    terminal.items("Not checked", list(_not_checked(results)), 25)
    proposed = grouped((c for c in results.checks if c.status == "proposed"), lambda check: check.id.partition(".")[0])
    terminal.items(
        "Proposed, as none were given",
        [f"{group[0].id.partition('.')[0]}: {members(results, group)}" for group in proposed],
    )
    terminal.table("Permanent weight", scope.WEIGHTS_HEADER, scope.weights(results))
    print_findings(terminal, results)
    terminal.items("Assumed", scope.assumed(results), 60)
    terminal.items("Cautions", _cautions(results), 5)
    terminal.items("Warnings", results.warnings)
    terminal.items("Written", [listed(map(str, _folded(written)), 10)] if written else [])
    terminal.items("Left by an earlier run, and not brought up to date", [listed(map(str, stale))] if stale else [])
    terminal.line()
    terminal.line(_verdict(results), STYLES[results.status])
    for line in (*scope.what_to_supply(results), *scope.left_out(results)):
        terminal.line(line)
    if kinds := scope.unchecked_kinds(results, 12):
        terminal.line(f"Parts not checked: {kinds}.")


def _leading(checks: Iterable[Check]) -> list[list[Check]]:
    """The worst row of each check, with the elements that share its ratio; failures element by element."""
    rated = sorted((check for check in checks if check.ratio is not None), key=severity)
    alike = grouped(rated, lambda check: (check.structure, check.id, check.status, round(check.ratio or 0, 4)))
    groups = grouped(alike, lambda rows: (rows[0].structure, rows[0].id, rows[0].status == "fail" and rows[0].element))
    return [group[0] for group in groups]


def _worst_checks(results: Results) -> Iterator[tuple[str, ...]]:
    leading = _leading(check for check in results.checks if not is_met_limit(check))
    failing = sum(group[0].status == "fail" for group in leading)
    for group in leading[: min(max(_WORST, failing), _MOST_FAILING)]:
        check = group[0]
        yield (
            format_ratio(check.ratio or 0),
            status_of(check),
            name_of(check) + "*" * bool(check.cautions),
            members(results, group),
            joined(check.location, shown(check.station, Dim.DISTANCE, results.units)),
            " / ".join(shown(value, check.dim, results.units) for value in (check.demand, check.capacity)),
            check.article or "",
        )


def _extents(results: Results) -> Iterator[str]:
    """A line for each check, and each set of members that fail it in the same stretches."""
    failures = sorted((check for check in results.checks if check.failing), key=severity)
    merged = (
        rows[0].model_copy(update={"failing": tuple(sorted({ends for row in rows for ends in row.failing}))})
        for rows in grouped(failures, lambda check: (check.structure, check.id, check.element))
    )
    for group in grouped(merged, lambda check: (check.structure, check.id, check.failing)):
        named = members(results, sorted(group, key=lambda check: in_order(check.element)))
        yield f"{name_of(group[0])}, {named}: {failing_of(group[0], results.units)}"


def _ratings(results: Results) -> Iterator[tuple[str, ...]]:
    for group in grouped(results.ratings, lambda rating: (rating.structure, rating.vehicle, rating.level)):
        rating = min(group, key=lambda row: row.factor)
        yield (
            rating.vehicle,
            rating.level,
            format_factor(rating.factor) + "*" * bool(rating.cautions) + " (assumed)" * bool(rating.rests_on),
            shown_weight(rating.capacity, results.units),
            shown_weight(rating.posting, results.units),
            members(results, [rating]),
            shown(rating.station, Dim.DISTANCE, results.units),
            f"{rating.limit_state}, {rating.check}",
        )


def _not_checked(results: Results) -> Iterator[str]:
    yield from scope.not_checked(results, 4)
    if not results.ratings and any(is_open(row) and (row.reason or "").startswith("needs") for row in results.checks):
        yield "`bim-bridge init` writes a project file that asks for all that is missing."


def print_findings(terminal: Terminal, results: Results, rest: str = "results.json") -> None:
    """The findings, each open one with what closes it, and then a few of the differences that are too small."""
    found = list(scope.disagreements(results))
    for number, (said, finding) in enumerate(found[:_MOST_FINDINGS]):
        heading = "" if number else "Findings"
        if finding.accepted:
            terminal.items(heading, [f"{said}; accepted"])
        elif finding.is_difference:
            terminal.items(heading, [f"{said}. If that is meant, accept it with:"])
            terminal.line(f"    {accepting_line([finding], results.units)}")  # never wrapped, so it can be pasted
        else:
            terminal.items(heading, [f"{said}. {how_to_close(finding, results.units)}"])
    if len(found) > _MOST_FINDINGS:
        terminal.items("", [f"and {len(found) - _MOST_FINDINGS} more, in {rest}"])
    if len(found) > 1 and any(row.is_difference and not row.accepted for row in results.findings):
        terminal.items("", [ONE_LIST])
    terminal.items("Too small to matter", scope.negligible(results), _MOST_NEGLIGIBLE, rest)


def _cautions(results: Results) -> list[str]:
    counts = Counter(caution for row in scope.cautioned(results) for caution in row.cautions)
    return [f"* {caution} ({counted(count, 'result')})" for caution, count in counts.most_common()]


def _folded(paths: Sequence[Path]) -> Iterator[Path]:
    return (path.with_stem("*") if path.suffix in (".svg", ".csv") else path for path in reversed(paths))


def _verdict(results: Results) -> str:
    counts = Counter(check.status for check in results.checks)
    legal = {rating.vehicle for rating in results.ratings if is_overload(rating)}
    assumed = len(failing_on_assumptions(results.checks))
    firm = counts["fail"] - assumed
    cautioned = len(scope.cautioned(results))
    parts = [
        firm and f"{counted(firm, 'check')} failing",
        assumed and f"{counted(assumed, 'check')} failing on assumed values",
        legal and f"{counted(len(legal), 'legal load')} with a factor below 1{scope.if_overloads_are_assumed(results)}",
        counts["pass"] and f"{counted(counts['pass'], 'check')} passing",
        results.ratings and not legal and "no legal load has a factor below 1",
        *results.incomplete,
        *scope.exclusions(results),
        cautioned and f"{counted(cautioned, 'result')} with a caution",
    ]
    return f"{results.status.upper()}: {'; '.join(str(part) for part in parts if part)}."
