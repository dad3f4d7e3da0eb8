"""The first screen: the verdict, the worst checks, and what is left open."""

from collections import Counter
from collections.abc import Sequence

from bim_bridge.model import Check, Dim, Results, format_ratio, severity
from bim_bridge.model.phrases import counted, grouped, joined, members, shown, shown_weight
from bim_bridge.model.verdict import failing_on_assumptions, is_met_limit, is_open, is_overload, nothing_checked
from bim_bridge_adapters import scope
from . import words
from .blocks import Cell, Items, Summary, Table, cells, columns
from .calculations import Index, alike

_WORST, _MOST_FAILING, _MOST_ITEMS = 8, 12, 4


def summary(results: Results, index: Index) -> Summary:
    tables = (_worst(results, index), ratings(results, index))
    return Summary(
        status=results.status,
        headline=headline(results),
        tally=tally(results),
        tables=tuple(table for table in tables if table.rows),
        lists=_open_points(results),
        warnings=_brief("Warnings", results.warnings),
        remarks=(*scope.what_to_supply(results), *scope.left_out(results)),
    )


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
    excluded, cautioned = sum(bool(check.excluded) for check in results.checks), len(scope.cautioned(results))
    reasons = [reason for reason in results.incomplete if reason not in headline(results).lower()]
    parts = (
        f"{counted(counts['pass'], 'check')} passing" * bool(counts["pass"]),
        *reasons[:_MOST_ITEMS],
        f"{counted(len(reasons) - _MOST_ITEMS, 'more gap')} under Scope" * (len(reasons) > _MOST_ITEMS),
        f"{excluded} excluded by the project file" * bool(excluded),
        f"{counted(cautioned, 'result')} with a caution (*)" * bool(cautioned),
    )
    return joined(*parts, by="; ")


def _worst_row(results: Results, index: Index, rows: list[Check]) -> tuple[Cell, ...]:
    check, same = rows[0], alike(rows)
    others = sum(row.status == "fail" for row in rows) - len(same)
    return cells(
        words.ratio_cell(check),
        words.check_status(check),
        index.name(check),
        joined(members(results, same, 4), words.place(check, results.units), by=" · ")
        + f" (and {others} more)" * (others > 0),
        words.sides(check, results.units),
    )


def _worst(results: Results, index: Index) -> Table:
    """Each check that fails, then those under load. Limits that are met get one line, however closely."""
    rated = sorted((check for check in results.checks if check.ratio is not None), key=severity)
    ranked = grouped(rated, lambda check: (check.structure, check.id))
    failing = [rows for rows in ranked if rows[0].status == "fail"]
    loaded = [rows for rows in ranked if rows[0].status != "fail" and not is_met_limit(rows[0])]
    limits = [rows for rows in ranked if is_met_limit(rows[0])]
    if not loaded:
        loaded, limits = limits, []
    notes = [f"{len(failing) - _MOST_FAILING} more that fail are under Checks."] * (len(failing) > _MOST_FAILING)
    if limits:
        closest = limits[0][0]
        notes.append(
            f"Not ranked here: {counted(len(limits), 'limit')} with no load combination, met. The closest is"
            f" {closest.id}, at {format_ratio(closest.ratio or 0)}."
        )
    chosen = failing[:_MOST_FAILING] + loaded[: max(_WORST - len(failing), 0)]
    sides = ("Demand / capacity",)
    header = columns("Ratio", "Status", "Check", "Where", *sides, numbers=sides, prose=("Where",))
    return Table("Worst checks", header, tuple(_worst_row(results, index, rows) for rows in chosen), " ".join(notes))


def ratings(results: Results, index: Index) -> Table:
    rows = tuple(
        cells(
            Cell(rating.vehicle + " *" * bool(rating.cautions), link=anchor),
            rating.level,
            words.factor_cell(rating),
            shown_weight(rating.capacity, results.units),
            shown_weight(rating.posting, results.units),
            joined(members(results, [rating]), shown(rating.station, Dim.DISTANCE, results.units), by=" · "),
            joined(rating.limit_state, rating.check),
        )
        for anchor, rating in index.ratings.items()
    )
    numbers = ("Factor", "Capacity", "Posting")
    header = columns("Vehicle", "Level", *numbers, "Where", "Governed by", numbers=numbers, prose=("Governed by",))
    return Table("Load rating", header, rows, "Factors and weights are rounded down.")


def _brief(title: str, lines: Sequence[str], *, alarming: bool = False, none: str = "") -> Items:
    """The first few lines. ``none`` stands for them where there are none."""
    most = _MOST_ITEMS + (len(lines) == _MOST_ITEMS + 1)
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
