"""The report's tables of how the model compares with the calculation."""

from collections.abc import Iterator, Sequence

from bim_bridge.model import Finding, Input, Results, grouped, joined, listed, members, shown
from bim_bridge_adapters import remarks, scope
from .blocks import Cell, Table, cells, columns

_ADDED = "added_loads["
_TYPED_TOO = "The calculation also carries typed loads that a model need not show, such as a future wearing surface."
_ORIGINS = {"model": "weighed in the model", "project": "the project file"}


def numbered(results: Results) -> list[tuple[int, Finding]]:
    """The differences with the numbers that they have in the table and in the 3D view, the open ones first."""
    rows = (row for row in results.findings if row.is_difference)
    return list(enumerate(sorted(rows, key=lambda row: row.accepted), 1))


def tables(results: Results) -> Iterator[Table]:
    units = results.units
    rows = tuple(
        cells(
            Cell(str(number), "accepted" * row.accepted, mark=number if row.places else None),
            Cell("accepted") if row.accepted else Cell("open", "incomplete"),
            joined(row.key, members(results, [row]), by=" · "),
            remarks.contradiction(row, units),
            "" if row.accepted else remarks.accepting_line([row], units),
        )
        for number, row in numbered(results)
    )
    prose = ("What differs", "The line that accepts it")
    note = f"{remarks.ONE_LIST} An entry lapses if the difference grows or leaves its stretch."
    header = columns("No.", "Status", "Key", *prose, prose=prose)
    yield Table("Where the model differs from the calculation", header, rows, note * any(row[-1].text for row in rows))
    header = columns(*scope.WEIGHTS_HEADER, numbers=scope.WEIGHTS_HEADER[1:], prose=scope.WEIGHTS_HEADER[:1])
    yield Table("Permanent weight", header, tuple(cells(*row) for row in scope.weights(results)), _TYPED_TOO)
    rows = tuple(
        cells(joined(row.key, members(results, [row]), by=" · "), remarks.contradiction(row, units))
        for row in results.negligible
    )
    header = columns("Key", prose[0], prose=prose)
    yield Table("Differences that are too small to matter", header, rows, long=len(rows) > 12)


def is_added_load(row: Input) -> bool:
    """Whether it has its place in the table of added loads. One that is assumed is listed with the assumed too."""
    return row.key.startswith(_ADDED) and row.origin in _ORIGINS


def added_loads(results: Results) -> Table:
    """A row for each load, where the tables of inputs would give one to each of its keys."""
    names = {row.guid: row.name or row.guid for row in results.coverage}

    def described(rows: Sequence[Input]) -> tuple[Cell, ...]:
        value = {row.key.partition("].")[2]: shown(row.value, row.dim, results.units) for row in rows}
        ends = joined(*(f"{end} {value[end]}" for end in ("from", "to", "at") if end in value), by=" ")
        sources = listed((names.get(row.source, row.source) for row in rows if row.source), 2)
        return cells(
            value.get("name") or rows[0].key.partition(".")[0],
            value.get("weight") or value.get("force"),
            ends or "the whole length",
            joined(
                rows[0].structure * (len(results.structures) > 1),
                value.get("girders") or ("webs" in value and f"webs {value['webs']}") or "every member",
                by=" ",
            ),
            value.get("case", "").upper(),
            joined(_ORIGINS.get(rows[0].origin, rows[0].origin), sources, by=": "),
        )

    own = (row for row in results.inputs if row.key.startswith(_ADDED))
    loads = grouped(own, lambda row: (row.structure, row.element, row.origin == "model", row.key.partition("]")[0]))
    prose = ("Load", "On each of", "Source")
    header = columns("Load", "Weight", "Where", "On each of", "Case", "Source", numbers=("Weight",), prose=prose)
    return Table("Added loads", header, tuple(map(described, loads)), long=len(loads) > 30)
