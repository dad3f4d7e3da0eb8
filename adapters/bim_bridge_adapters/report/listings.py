"""The long tables of a report."""

from collections.abc import Iterator, Sequence

from bim_bridge.model import Check, Dim, Results, Schedule, Value, grouped, joined, listed, members, shown
from bim_bridge.model.verdict import WORST_FIRST, severity
from bim_bridge_adapters.layout.lettering import wording
from bim_bridge_adapters.scope import why_not
from . import words
from .blocks import Cell, Column, Table, cells, columns
from .calculations import Index, alike, by_family
from .differences import is_added_load

_MOST_ROWS = 5000
_CHECK_COLUMNS = columns(
    "Ratio", "Status", "Check", "Where", "Combination", "Demand / capacity", "Article",
    numbers=("Demand / capacity",), prose=("Where", "Combination"),
)  # fmt: skip


def _check_row(results: Results, index: Index, rows: Sequence[Check]) -> tuple[Cell, ...]:
    check = rows[0]
    return cells(
        words.ratio_cell(check),
        words.check_status(check),
        index.name(check),
        joined(members(results, rows), words.place(check, results.units), by=" · "),
        check.combination if check.ratio is not None else why_not(check),
        words.sides(check, results.units),
        check.article,
    )


def _not_checked(results: Results) -> Table:
    unchecked = (check for check in results.checks if check.status == "not_checked")
    rows = tuple(
        cells(
            words.check_status(group[0]),
            group[0].id,
            joined(members(results, group), listed(row.location for row in group if row.location), by=" · "),
            why_not(group[0]),
        )
        for group in grouped(unchecked, lambda check: (check.structure, check.id, why_not(check)))
    )
    note = "`bim-bridge init` writes a project file that asks for all that is needed."
    needs = any(row[-1].text.startswith("needs") for row in rows)
    return Table("Not checked", columns("Status", "Check", "Where", "Why", prose=("Where", "Why")), rows, note * needs)


def checks(results: Results, index: Index) -> Iterator[Table]:
    ordered = sorted(results.checks, key=severity)
    failing = grouped(
        (check for check in ordered if check.status == "fail"),
        lambda check: (check.structure, check.id, check.location, round(check.ratio or 0, 6)),
    )
    yield Table("Every failure", _CHECK_COLUMNS, tuple(_check_row(results, index, rows) for rows in failing))
    cures = ((rows[0], words.remedy(rows[0], results.units), rows) for rows in failing)
    yield Table(
        "What would pass",
        columns("Check", "Where", "Change", prose=("Change",)),
        tuple(
            cells(index.name(check), joined(members(results, rows), check.location, by=" · "), cure)
            for check, cure, rows in cures
            if cure
        ),
    )
    yield _not_checked(results)
    for heading, family in by_family(results, index):
        rows = tuple(_check_row(results, index, alike(rows)) for rows in family)
        yield Table(f"{heading}: the governing place of each check", _CHECK_COLUMNS, rows)
    rows = tuple(_check_row(results, index, [check]) for check in ordered[:_MOST_ROWS])
    note = f"The first {_MOST_ROWS} of {len(ordered)}; results.json has them all." * (len(ordered) > _MOST_ROWS)
    yield Table("Every check of every element", _CHECK_COLUMNS, rows, note, long=True, printed=False)


def schedule(results: Results, table: Schedule) -> Table:
    def style(position: int) -> Column:
        texts = [row[position].text for row in rows if row[position].text]
        longest = max(map(len, texts), default=0)
        if position and longest < 24 and all(text[0] in "+-−–0123456789" for text in texts):
            return Column(table.header[position], "number")
        return Column(table.header[position], "prose" if longest > 30 else "word")

    width = len(table.header)
    rows = tuple(
        cells(*[*(wording(label, results.units) for label in row), *[""] * width][:width]) for row in table.rows
    )
    title = f"{table.structure}: {table.title}" if len(results.structures) > 1 else table.title
    return Table(title, tuple(map(style, range(width))), rows, long=len(rows) > 12)


def values(results: Results) -> Table:
    def key(row: Value) -> tuple[str | None, ...]:
        station = shown(row.station, Dim.DISTANCE, results.units)
        return row.structure, row.id, joined(row.location, station), shown(row.value, row.dim, results.units)

    groups = [rows for same in grouped(results.values, lambda v: (v.structure, v.id)) for rows in grouped(same, key)]
    rows = tuple(cells(group[0].id, members(results, group), *key(group[0])[2:]) for group in groups)
    header = columns("Name", "Element", "Place", "Value", numbers=("Value",), prose=("Element", "Place"))
    return Table("Values", header, rows, long=len(rows) > 30)


def inputs(results: Results) -> Iterator[Table]:
    """A table for each origin. A value from the model names the element that it was read from."""
    names = {row.guid: row.name or row.guid for row in results.coverage}
    titles = {
        "assumed": "Assumed",
        "project": "From the project file",
        "model": "Read from the model",
        "default": "Taken by default, where nothing gave a value",
    }
    for origin, title in titles.items():
        own = (row for row in results.inputs if row.origin == origin and not is_added_load(row))
        rows = tuple(
            cells(
                group[0].key,
                members(results, group),
                shown(group[0].value, group[0].dim, results.units),
                listed((names.get(row.source, row.source) for row in group if row.source), 4),
            )
            for group in grouped(own, lambda row: (row.structure, row.key, shown(row.value, row.dim, results.units)))
        )
        yield Table(
            title, columns("Key", "Of", "Value", "Source", prose=("Value", "Source")), rows, long=len(rows) > 30
        )


def coverage(results: Results) -> Table:
    ordered = sorted(results.coverage, key=lambda row: WORST_FIRST.index(row.status))
    rows = tuple(
        cells(
            words.status_cell(group[0].status),
            group[0].kind,
            str(len(group)),
            listed((row.name or row.guid for row in group), 2),
            group[0].reason,
        )
        for group in grouped(ordered, lambda row: (row.status, row.kind, row.reason))
    )
    header = columns("Status", "Kind", "Count", "Names", "Why", numbers=("Count",), prose=("Names", "Why"))
    return Table("Every part of the input files", header, rows, long=len(rows) > 30)


def files(results: Results) -> Table:
    rows = tuple(cells(file.name, file.sha256) for file in results.files)
    return Table("Input files", (Column("File", "prose"), Column("SHA-256", "code")), rows)


def structures(results: Results) -> Table:
    rows = tuple(cells(row.name, row.kind.replace("_", " "), row.code or "–") for row in results.structures)
    return Table("Structures", columns("Name", "Kind", "Code and edition", prose=("Name",)), rows)
