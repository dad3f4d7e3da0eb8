"""The results as a spreadsheet, in the reader's units. Numbers are numbers, unrounded; text is never a formula."""

import io
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from itertools import chain, islice
from typing import Any, NamedTuple

import xlsxwriter  # type: ignore[import-untyped, unused-ignore]

from bim_bridge.model import Datum, Diagram, Results, format_factor, format_unit, severity, title_of
from bim_bridge.model.phrases import RATED_WEIGHT, grouped, joined, rated_weight, shown
from bim_bridge.model.units import Dim, Label, Quantity, UnitSystem, unit
from bim_bridge_adapters import remarks, scope
from bim_bridge_adapters.layout.lettering import wording
from bim_bridge_adapters.report import words
from bim_bridge_adapters.report.summary import headline, tally

Entry = str | float | None
Row = Sequence[Entry]

ROWS_A_SHEET = 1_000_000
_RATIO_FORMAT = '[>=1.001]0.000;[>1]"1.001";0.000'  # none above 1 reads as 1.000
_COLOURS = {
    "fail": "#b3261e",
    "not checked": "#8a5a00",
    "incomplete": "#8a5a00",
    "open": "#8a5a00",
    "proposed": "#5b3fa0",
}


class Sheet(NamedTuple):
    name: str
    header: Sequence[str]
    rows: Iterable[Row]


class Measures:
    """Numbers and the names of their units, in one system."""

    def __init__(self, system: UnitSystem) -> None:
        self.system = system
        self.station_title = self.title("Station", Dim.DISTANCE)

    def size(self, dim: Dim) -> float:
        return unit(dim.shown(self.system)).size

    def name(self, dim: Dim) -> str:
        return format_unit(dim.shown(self.system))

    def title(self, text: str, dim: Dim) -> str:
        return f"{text} ({self.name(dim)})" if self.name(dim) else text

    def of(self, value: Datum, dim: Dim = Dim.DISTANCE) -> Entry:
        if isinstance(value, int | float) and not isinstance(value, bool):
            return value / self.size(dim)
        return shown(value, dim, self.system)


def write_workbook(results: Results) -> bytes:
    buffer, measures = io.BytesIO(), Measures(results.units)
    with xlsxwriter.Workbook(buffer, {"in_memory": True, "nan_inf_to_errors": True}) as book:
        book.set_properties({"title": wording(results.title, results.units), "created": datetime(2000, 1, 1)})
        for make in _SHEETS:
            name, header, rows = make(results, measures)
            rest, count = iter(rows), 1
            while page := list(islice(rest, ROWS_A_SHEET)):
                _write(book, name if count == 1 else f"{name} {count}", header, page)
                count += 1
    return buffer.getvalue()


def _write(book: Any, name: str, header: Sequence[str], rows: Sequence[Row]) -> None:
    sheet = book.add_worksheet(name)
    heading = book.add_format({"bold": True, "bottom": 1, "bg_color": "#f1f4f7", "text_wrap": True, "valign": "top"})
    ratio = book.add_format({"num_format": _RATIO_FORMAT})
    tones = {word: book.add_format({"font_color": colour, "bold": True}) for word, colour in _COLOURS.items()}
    ratios = header.index("Ratio") if "Ratio" in header else None
    for column, title in enumerate(header):
        sheet.write_string(0, column, title, heading)
        texts = (entry for row in rows[:2000] for entry in row[column : column + 1] if isinstance(entry, str))
        sheet.set_column(column, column, min(max(11, min(len(title), 24), *map(len, texts)) + 2, 70))
    for number, row in enumerate(rows, 1):
        for column, entry in enumerate(row):
            if isinstance(entry, str):
                _write_text(sheet, number, column, entry, tones.get(entry))
            elif entry is not None:
                sheet.write_number(number, column, entry, ratio if column == ratios else None)
    sheet.freeze_panes(1, 0)
    if all(header):
        sheet.autofilter(0, 0, len(rows), len(header) - 1)


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    text = text if text.isprintable() else wording(text, "si")
    if text.startswith("<r>"):  # XlsxWriter would take it for its own markup
        sheet.write_rich_string(row, column, text[0], text[1], text[2:])
    elif text:
        sheet.write_string(row, column, text, style)


def _summary(results: Results, measures: Measures) -> Sheet:
    lists = {
        "Supply first": list(results.supply_first),
        "Limit states not checked": scope.limit_states_left_out(results),
        "Taken as true": scope.premises(results),
        "Structure": [joined(row.name, row.kind.replace("_", " "), row.code) for row in results.structures],
        "Not checked": [*scope.not_checked(results), *scope.parts_not_checked(results)],
        "Assumed": [*scope.proposed(results), *scope.assumed(results)],
        "Finding": scope.findings(results),
        "Warning": list(results.warnings),
        "Caution": scope.cautions(results),
        "Input file": [f"{file.name}, SHA-256 {file.sha256}" for file in results.files],
        "Program": [f"bim-bridge {results.version}"],
    }
    rows = [("Project", results.title), ("Verdict", results.status), ("", headline(results)), ("", tally(results))]
    return Sheet(
        "Summary", ("Summary", ""), [*rows, *((name, line) for name, lines in lists.items() for line in lines)]
    )


def _checks(results: Results, measures: Measures) -> Sheet:
    header = (
        "Structure", "Element", "Check", "Location", measures.station_title, "Combination", "Demand", "Capacity",
        "Unit", "Ratio", "Status", "Article", "Reason", "Excluded", "What would pass", "Cautions", "Rests on",
        "Title", "Fails at",
    )  # fmt: skip
    rows = (
        (
            *(row.structure, row.element, row.id, row.location, measures.of(row.station), row.combination),
            *(measures.of(row.demand, row.dim), measures.of(row.capacity, row.dim), measures.name(row.dim), row.ratio),
            *(words.status_cell(row.status).text, row.article, row.reason, row.excluded),
            *(words.remedy(row, results.units), "; ".join(row.cautions), ", ".join(row.rests_on)),
            *(row.title, remarks.failing_of(row, results.units)),
        )
        for row in sorted(results.checks, key=severity)
    )
    return Sheet("Checks", header, rows)


def _stations(results: Results, measures: Measures) -> Sheet:
    def rows() -> Iterator[Row]:
        for row in results.profiles:
            size, name = measures.size(row.dim), measures.name(row.dim)
            stations = (row.stations / measures.size(Dim.DISTANCE)).tolist()
            numbers = (each.tolist() for each in (row.demand, row.capacity, row.ratios))
            for x, demand, capacity, share in zip(stations, *numbers, strict=True):
                ratio: Entry = "no capacity" if capacity <= 0 < demand else share
                yield (
                    row.structure,
                    row.element,
                    row.id,
                    row.combination,
                    x,
                    demand / size,
                    capacity / size,
                    name,
                    ratio,
                )

    header = (
        "Structure",
        "Element",
        "Check",
        "Combination",
        measures.station_title,
        "Demand",
        "Capacity",
        "Unit",
        "Ratio",
    )
    return Sheet("Stations", header, rows())


def _forces(results: Results, measures: Measures) -> Sheet:
    """A column for each diagram. A station has two rows where any of them jumps."""
    titles = list(dict.fromkeys(measures.title(row.id, row.dim) for row in results.diagrams))

    def rows(diagrams: Sequence[Diagram]) -> Iterator[Row]:
        table: dict[float, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
        for diagram in diagrams:
            title, size = measures.title(diagram.id, diagram.dim), measures.size(diagram.dim)
            for station, value in zip(diagram.stations, diagram.values, strict=True):
                table[station][title].append(value / size)
        for station, found in sorted(table.items()):
            jumps = any(len(values) > 1 for values in found.values())
            for side, end in (("before", 0), ("after", -1)) if jumps else (("", 0),):
                entries = (found[title][end] if title in found else None for title in titles)
                yield diagrams[0].structure, diagrams[0].element, measures.of(station), side, *entries

    members = grouped(results.diagrams, lambda row: (row.structure, row.element))
    header = ("Structure", "Element", measures.station_title, "Side", *titles)
    return Sheet("Forces", header, chain.from_iterable(map(rows, members)))


def _values(results: Results, measures: Measures) -> Sheet:
    rows = (
        (
            v.structure,
            v.element,
            v.id,
            v.location,
            measures.of(v.station),
            measures.of(v.value, v.dim),
            measures.name(v.dim),
        )
        for v in results.values
    )
    return Sheet("Values", ("Structure", "Element", "Name", "Location", measures.station_title, "Value", "Unit"), rows)


def _ratings(results: Results, measures: Measures) -> Sheet:
    weight = RATED_WEIGHT[results.units][1]
    header = (
        "Structure", "Vehicle", "Level", "Factor, rounded down", f"Capacity ({weight})", f"Posting ({weight})",
        "Element", measures.station_title, "Limit state", "Check", "Article", "Cautions", "Rests on", "Title",
    )  # fmt: skip
    rows = (
        (
            *(row.structure, row.vehicle, row.level, float(format_factor(row.factor))),
            *(rated_weight(force, results.units) for force in (row.capacity, row.posting)),
            *(row.element, measures.of(row.station), row.limit_state, row.check, row.article, "; ".join(row.cautions)),
            *(", ".join(row.rests_on), title_of(row.check)),
        )
        for row in results.ratings
    )
    return Sheet("Ratings", header, rows)


def _schedules(results: Results, measures: Measures) -> Sheet:
    """One under another. A column of quantities of one dimension holds numbers, with the unit in its heading."""

    def quantity(label: Label) -> Quantity | None:
        return label[0] if len(label) == 1 and isinstance(label[0], Quantity) else None

    def column(title: str, labels: Sequence[Label]) -> list[Entry]:
        dims = {found.dim for found in map(quantity, labels) if found}
        if len(dims) != 1:
            return [title, *(wording(label, results.units) for label in labels)]
        entries = (measures.of(q.value, q.dim) if (q := quantity(x)) else wording(x, results.units) for x in labels)
        return [measures.title(title, dims.pop()), *entries]

    def rows() -> Iterator[Row]:
        for table in results.schedules:
            padded = [(*row, *[""] * len(table.header)) for row in table.rows]
            yield (f"{table.structure}: {table.title}",)
            yield from zip(
                *(column(title, [row[n] for row in padded]) for n, title in enumerate(table.header)), strict=True
            )
            yield ()

    width = max((len(table.header) for table in results.schedules), default=1)
    return Sheet("Tables", ("Tables", *[""] * max(width - 1, 1)), rows())


def _workings(results: Results, measures: Measures) -> Sheet:
    """The working of every row, where the report has those of the governing ones."""
    rows = (
        (row.structure, row.element, row.id, row.location, count, step.article, step.title, step.text(results.units))
        for row in results.checks
        for count, step in enumerate(row.explain(), 1)
    )
    return Sheet("Workings", ("Structure", "Element", "Check", "Location", "Step", "Article", "What", "Working"), rows)


def _differences(results: Results, measures: Measures) -> Sheet:
    """A row for each place where the model differs from the calculation."""

    def rows() -> Iterator[Row]:
        found = [(row, "accepted" if row.accepted else "open") for row in results.findings if row.is_difference]
        for row, status in (*found, *((row, "negligible") for row in results.negligible)):
            dim, said = remarks.dim_of(row), remarks.contradiction(row, results.units)
            line = remarks.accepting_line([row], results.units) if status == "open" else None
            places: list[tuple[str | None, Datum, tuple[float | None, ...]]]
            places = [(p.element or row.element, p.size, (p.start, p.end, *p.point)) for p in row.places]
            for element, size, where in places or [(row.element, row.model, (None,) * 5)]:
                yield (
                    *(row.structure, element, row.key, status, measures.of(size, dim), measures.name(dim)),
                    *(*map(measures.of, where), said, ", ".join(row.guids), line),
                )

    where = (measures.title(name, Dim.DISTANCE) for name in ("From", "To", "X", "Y", "Z"))
    header = ("Structure", "Element", "Key", "Status", "Size", "Unit", *where, "What differs", "GlobalIds", "To accept")
    return Sheet("Differences", header, rows())


def _weights(results: Results, measures: Measures) -> Sheet:
    rows = (
        (row.structure, row.location, *(measures.of(weight, Dim.FORCE) for weight in (row.model, row.calculation)))
        for row in results.weights
    )
    titles = (measures.title(title, Dim.FORCE) for title in scope.WEIGHTS_HEADER[1:])
    return Sheet("Weights", ("Structure", "Location", *titles), rows)


def _inputs(results: Results, measures: Measures) -> Sheet:
    rows = (
        (
            *(row.structure, row.element, row.key, measures.of(row.value, row.dim)),
            *("" if isinstance(row.value, tuple) else measures.name(row.dim), row.origin, row.source),
        )
        for row in results.inputs
    )
    return Sheet("Inputs", ("Structure", "Element", "Key", "Value", "Unit", "Origin", "Source"), rows)


def _coverage(results: Results, measures: Measures) -> Sheet:
    rows = (
        (row.file, row.guid, row.step_id, row.name, row.kind, words.status_cell(row.status).text, row.reason)
        for row in results.coverage
    )
    return Sheet("Coverage", ("File", "GlobalId or handle", "STEP id", "Name", "Kind", "Status", "Reason"), rows)


_SHEETS = (
    _summary, _checks, _differences, _weights, _stations, _forces, _values, _ratings, _schedules, _workings, _inputs,
    _coverage,
)  # fmt: skip
