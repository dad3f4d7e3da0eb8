"""The long tables of a report."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from bim_bridge.model import Dim, Input, Results, Schedule, Value, grouped, joined, listed, members, shown
from bim_bridge.model.verdict import WORST_FIRST, severity
from bim_bridge_adapters.layout.lettering import wording
from bim_bridge_adapters.scope import why_not
from . import anchors, words
from .blocks import Cell, Column, Table, cells, columns
from .differences import is_added_load
from .index import Alike, Index

_CHECK_COLUMNS = (
    *columns(
        "Ratio", "Status", "Check", "Where", "Combination", "Demand / capacity", "Article",
        numbers=("Demand / capacity",), prose=("Check", "Where", "Combination"),
    ),
    Column("Diagram", "link"),
)  # fmt: skip


def check_table(title: str, index: Index, lines: Iterable[Alike]) -> Table:
    rows = tuple(
        cells(
            words.ratio_cell(check := rows[0]),
            words.check_status(check),
            words.name_cell(check),
            index.where(rows),
            check.combination if check.ratio is not None else why_not(check),
            words.sides(check, index.results.units),
            check.article,
            index.diagram(check),
        )
        for rows in lines
    )
    return Table(title, _CHECK_COLUMNS, rows)


def _not_checked(results: Results) -> Table:
    unchecked = (check for check in results.checks if check.status == "not_checked")
    rows = tuple(
        cells(
            words.check_status(group[0]),
            words.name_cell(group[0]),
            joined(members(results, group, len(group)), joined(*(row.location for row in group)), by=" · "),
            why_not(group[0]),
        )
        for group in grouped(unchecked, lambda check: (check.structure, check.id, why_not(check)))
    )
    note = "`bim-bridge init` writes a project file that asks for all that is needed."
    needs = any(row[-1].text.startswith("needs") for row in rows)
    prose = ("Check", "Where", "Why")
    return Table("Not checked", columns("Status", *prose, prose=prose), rows, note * needs)


def checks(index: Index) -> Iterator[Table]:
    results = index.results
    yield replace(check_table("Every failure", index, index.failing), anchor="failures")
    cures = tuple(
        cells(words.name_cell(rows[0]), index.where(rows), words.remedy(rows[0], results.units))
        for line in index.failing
        for rows in grouped((row for row in line if row.remedy), lambda row: row.remedy)
    )
    prose = ("Check", "Where", "Change")
    yield Table("What would pass", columns(*prose, prose=prose), cures, anchor="remedies")
    yield _not_checked(results)
    for heading, family in index.families():
        yield check_table(f"{heading}: the governing place of each check", index, (lines[0] for lines in family))
    every = check_table("Every check of every element", index, ([row] for row in sorted(results.checks, key=severity)))
    yield replace(every, long=True, printed=False, anchor="every-check")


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
    anchor = anchors.of_schedule(table.structure, table.name)
    return Table(title, tuple(map(style, range(width))), rows, long=len(rows) > 12, anchor=anchor)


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
    linked: set[str] = set()

    def key_cell(row: Input) -> Cell:
        """A key that has several values is linked at its first."""
        anchor = anchors.of_input(row.structure, row.key)
        cell = Cell(row.key, anchor=anchor * (anchor not in linked))
        linked.add(anchor)
        return cell

    for origin, title in titles.items():
        own = (row for row in results.inputs if row.origin == origin and not is_added_load(row))
        rows = tuple(
            cells(
                key_cell(group[0]),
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
