"""The first screen: the verdict, the worst checks, and what is left open."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from string import digits

from bim_bridge.model import Check, Dim, Rating, Results, format_ratio, title_of
from bim_bridge.model.phrases import counted, grouped, joined, members, shown, shown_weight
from bim_bridge.model.verdict import failing_on_assumptions, is_met_limit, is_open, is_overload, nothing_checked
from bim_bridge_adapters import remarks, scope
from . import anchors, words
from .blocks import Cell, Items, Summary, Table, cells, columns
from .index import Alike, Index
from .listings import check_table

_WORST, _MOST_FAILING, _MOST_ITEMS = 8, 12, 4
_MOST_MEMBERS = 24  # More failing members than this are named in ranges, so that they fit the first screen.
_MOST_OF_MEMBERS, _OF_A_FAMILY, _MOST_OF_KINDS, _MOST_CAUTIONS = 12, 3, 30, 10  # The digest stays within two pages.
_NO_REMEDY = "No remedy was found, or none was sought."


def summary(index: Index) -> Summary:
    results = index.results
    tables = (_worst(index), ratings(index))
    return Summary(
        status=results.status,
        headline=headline(results),
        tally=tally(results),
        tables=tuple(table for table in tables if table.rows),
        lists=_open_points(results),
        warnings=_brief("Warnings", results.warnings),
        remarks=(*scope.what_to_supply(results), *scope.left_out(results)),
        failing=_failing_members(index),
        remedies=_remedies(results) if index.failing else None,
    )


def _failing_members(index: Index) -> tuple[Cell, ...]:
    """Each leads to the calculation of its worst failure."""
    results = index.results
    overloads = sorted(filter(is_overload, results.ratings), key=lambda rating: rating.factor)
    failures: list[Check | Rating] = [*(row for rows in index.failing for row in rows), *overloads]
    worst = [rows[0] for rows in grouped(failures, lambda row: (row.structure, row.element))]
    worst.sort(key=lambda row: (row.structure, (row.element or "").rstrip(digits), remarks.in_order(row.element)))
    if len(worst) > _MOST_MEMBERS:
        return (Cell(members(results, worst, len(worst)), link="failures"),)
    return tuple(
        Cell(members(results, [row]), link=row.anchor, aside=format_ratio(row.ratio or 0.0) + remarks.if_assumed(row))
        if isinstance(row, Check)
        else Cell(members(results, [row]), link=anchors.of_rating(row), aside=f"RF {words.factor_cell(row).text}")
        for row in worst
    )


def _remedies(results: Results) -> Items:
    lines = remarks.remedies(results)
    uncured = sum(check.status == "fail" and not check.remedy for check in results.checks)
    rest = f"{counted(uncured, 'failure')} without one" * bool(uncured)
    more = Cell(joined(f"{counted(len(lines), 'change')} in all, check by check", rest, by="; "), link="remedies")
    return Items("What would pass", tuple(lines[:2] or [_NO_REMEDY]), more=more if lines else None)


def digest(index: Index) -> Iterator[Table | Items]:
    """What a reader of the first pages alone needs beyond the first screen."""
    if len(index.of_members) > 1:
        yield _first_lines("The worst check along each main member", index, index.of_members, _MOST_OF_MEMBERS)
    governing = [lines[0] for lines in index.checks if not is_met_limit(lines[0][0])]
    if len(governing) > _WORST:
        families = grouped(governing, lambda rows: (rows[0].structure, rows[0].id.partition(".")[0]))
        lines = [rows for family in families for rows in family[:_OF_A_FAMILY]]
        yield _first_lines(f"The {_OF_A_FAMILY} worst checks of each kind", index, lines, _MOST_OF_KINDS)
    yield _brief("Cautions (*)", scope.cautions(index.results), most=_MOST_CAUTIONS)


def _first_lines(title: str, index: Index, lines: list[Alike], most: int) -> Table:
    note = f"{len(lines) - most} more are left out here." * (len(lines) > most)
    return replace(check_table(title, index, lines[:most]), note=note)


def headline(results: Results) -> str:
    assumed = len(failing_on_assumptions(results.checks))
    firm = sum(check.status == "fail" for check in results.checks) - assumed
    legal = {rating.vehicle for rating in results.ratings if is_overload(rating)}
    if results.status == "fail":
        low = f"the factor is below 1 for {counted(len(legal), 'legal load')}{scope.if_overloads_are_assumed(results)}"
        guessed = f"{_fail(assumed)} on assumed values"
        text = joined(_fail(firm) * bool(firm), guessed * bool(assumed), low * bool(legal), by=", and ")
        return f"{text[:1].upper()}{text[1:]}."
    if results.status == "incomplete":
        rated = not nothing_checked(results.checks, results.ratings)
        return "No check that was made fails, but this is not a pass." if rated else "Nothing was checked."
    return "No legal load has a factor below 1." if results.ratings else "Every check that was made passes."


def _fail(count: int) -> str:
    return f"{counted(count, 'check')} {'fails' if count == 1 else 'fail'}"


def tally(results: Results) -> str:
    counts = Counter(check.status for check in results.checks)
    cautioned = len(scope.cautioned(results))
    reasons = [reason for reason in results.incomplete if reason not in headline(results).lower()]
    parts = (
        f"{counted(counts['pass'], 'check')} passing" * bool(counts["pass"]),
        *reasons[:_MOST_ITEMS],
        f"{counted(len(reasons) - _MOST_ITEMS, 'more gap')} under Scope" * (len(reasons) > _MOST_ITEMS),
        *scope.exclusions(results),
        f"{counted(cautioned, 'result')} with a caution (*)" * bool(cautioned),
    )
    return joined(*parts, by="; ")


def _worst_row(index: Index, lines: list[Alike]) -> tuple[Cell, ...]:
    check = lines[0][0]
    others = sum(row.status == "fail" for rows in lines[1:] for row in rows)
    named = {row.element for row in lines[0]}
    equal = (row for rows in lines for row in rows if words.ratio_cell(row) == words.ratio_cell(check))
    also = members(index.results, (row for row in equal if row.element not in named), 3)
    return cells(
        words.ratio_cell(check),
        words.check_status(check),
        words.name_cell(check),
        index.where(lines[0]) + (f" (and {others} more)" if others else f" (also {also})" * bool(also)),
        words.sides(check, index.results.units),
    )


def _worst(index: Index) -> Table:
    """Each check that fails, then those under load. Limits that are met get one line, however closely."""
    failing = [lines for lines in index.checks if lines[0][0].status == "fail"]
    loaded = [lines for lines in index.checks if lines[0][0].status != "fail" and not is_met_limit(lines[0][0])]
    limits = [lines for lines in index.checks if is_met_limit(lines[0][0])]
    if not loaded:
        loaded, limits = limits, []
    notes = [f"{len(failing) - _MOST_FAILING} more that fail are under Checks."] * (len(failing) > _MOST_FAILING)
    if limits:
        closest = limits[0][0][0]
        notes.append(
            f"Not ranked here: {counted(len(limits), 'limit')} with no load combination, met. The closest is"
            f" “{closest.title}”, at {format_ratio(closest.ratio or 0)}."
        )
    chosen = failing[:_MOST_FAILING] + loaded[: max(_WORST - len(failing), 0)]
    sides = ("Demand / capacity",)
    header = columns("Ratio", "Status", "Check", "Where", *sides, numbers=sides, prose=("Check", "Where"))
    return Table("Worst checks", header, tuple(_worst_row(index, lines) for lines in chosen), " ".join(notes))


def ratings(index: Index) -> Table:
    results = index.results
    rows = tuple(
        cells(
            Cell(rating.vehicle + " *" * bool(rating.cautions), link=anchors.of_rating(rating)),
            rating.level,
            words.factor_cell(rating),
            shown_weight(rating.capacity, results.units),
            shown_weight(rating.posting, results.units),
            joined(members(results, [rating]), shown(rating.station, Dim.DISTANCE, results.units), by=" · "),
            Cell(joined(rating.limit_state, title_of(rating.check)), aside=rating.check),
        )
        for rating in index.ratings
    )
    numbers = ("Factor", "Capacity", "Posting")
    header = columns("Vehicle", "Level", *numbers, "Where", "Governed by", numbers=numbers, prose=("Governed by",))
    return Table("Load rating", header, rows, "Factors and weights are rounded down.")


def _brief(
    title: str, lines: Sequence[str], *, alarming: bool = False, none: str = "", most: int = _MOST_ITEMS
) -> Items:
    """The first few lines. ``none`` stands for them where there are none."""
    most += len(lines) == most + 1
    more = Cell(f"and {len(lines) - most} more", link="scope") if len(lines) > most else None
    return Items(title, tuple(lines[:most] or filter(None, [none])), "incomplete" * alarming, more)


def _open_points(results: Results) -> tuple[Items, ...]:
    unchecked = [*scope.parts_not_checked(results), *scope.not_checked(results)]
    in_scope = f"Nothing within the scope of these checks{'; see the warnings' * bool(results.warnings)}."
    if results.unchecked:
        in_scope = "The limit states named under the verdict."
    assumed = [*scope.proposed(results), *scope.assumed(results)]
    defaults = sum(row.origin == "default" for row in results.inputs)
    prescribed = f"Nothing but {counted(defaults, 'default')}, listed under Inputs." if defaults else "Nothing."
    unaccepted = not all(row.accepted for row in results.findings)
    premises = tuple(scope.premises(results))
    return (
        *[Items("The calculation takes as true", premises)] * bool(premises),
        _brief("Not checked", unchecked, alarming=any(map(is_open, results.checks)), none=in_scope),
        _brief("Assumed", assumed, alarming=bool(assumed), none=prescribed),
        _brief("Findings", scope.findings(results), alarming=unaccepted, none="None."),
    )
