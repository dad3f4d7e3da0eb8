"""Which rows are worked in full, and their calculations."""

from collections.abc import Hashable, Iterator

from bim_bridge.model import Check, Dim, Rating, Results, grouped, joined, listed, members, severity, shown
from bim_bridge_adapters.remarks import assumptions_of
from . import words
from .blocks import Block, Calculation, Cell, Prose
from .notation import Notation
from .steps import Known, Worker

_RESTS_ON = "Rests on assumed values"
_UNITS = {"si": "N, mm and MPa", "us": "kip, inch and ksi"}


def cause(check: Check) -> Hashable:
    """Rows with one cause share a calculation: a check's passes, or its failures under one load for one reason."""
    return check.structure, check.id, *((check.combination, check.reason) if check.status == "fail" else ())


class Index:
    """The rows that are worked in full, and the anchor of the calculation that speaks for any row."""

    def __init__(self, results: Results) -> None:
        rated = sorted((check for check in results.checks if check.ratio is not None), key=severity)
        self.checks: list[list[Check]] = []
        """For each calculation its rows, worst first."""
        self._anchors: dict[Hashable, str] = {}
        for rows in grouped(rated, lambda check: (check.structure, check.id)):
            failures = grouped((check for check in rows if check.status == "fail"), cause)
            for group in failures or [rows]:
                self.checks.append(group)
                self._anchors[cause(group[0])] = anchor = f"check-{len(self.checks)}"
                self._anchors.setdefault((group[0].structure, group[0].id), anchor)
        levels = grouped(results.ratings, lambda rating: (rating.structure, rating.vehicle, rating.level))
        self.ratings = {f"rating-{n}": min(rows, key=lambda row: row.factor) for n, rows in enumerate(levels, 1)}

    def anchor(self, check: Check) -> str:
        return "" if check.ratio is None else self._anchors[cause(check)]

    def name(self, check: Check) -> Cell:
        return Cell(check.id + " *" * bool(check.cautions), link=self.anchor(check))


def alike(rows: list[Check]) -> list[Check]:
    """The first row, and those of other elements that are the same in every number."""
    first = rows[0]
    return [
        row
        for row in rows
        if (row.location, row.status) == (first.location, first.status)
        and abs((row.ratio or 0) - (first.ratio or 0)) < 1e-6
    ]


def by_family(results: Results, index: Index) -> Iterator[tuple[str, list[list[Check]]]]:
    """The calculations under a heading for each structure and first word of an id, in the order of checking."""
    order = {key: n for n, key in enumerate(dict.fromkeys((row.structure, row.id) for row in results.checks))}
    ordered = sorted(index.checks, key=lambda rows: order[rows[0].structure, rows[0].id])
    for family in grouped(ordered, lambda rows: (rows[0].structure, rows[0].id.partition(".")[0])):
        first = family[0][0]
        name = first.id.partition(".")[0].replace("_", " ").capitalize()
        yield (f"{first.structure}: {name}" if len(results.structures) > 1 else name), family


def calculations(results: Results, index: Index, notation: Notation) -> Iterator[Block]:
    if index.checks or index.ratings:
        yield Prose(
            "Each check is worked at its governing place, and again for each other cause of failure. Numbers are put in"
            f" to six figures in {_UNITS[results.units]}, with angles in radians, unless a formula is published in"
            " other units. Under each step are the values that it brings in: inputs, section properties, results of"
            " the analysis and constants of the code, named where their source is certain. A demand counts by its"
            " magnitude. Where a size must reach a limit, the limit is the demand and the size is the capacity."
        )
    for heading, family in by_family(results, index):
        yield Prose(heading, "heading")
        yield from (_check(results, rows, index.anchor(rows[0]), notation) for rows in family)
    if index.ratings:
        yield Prose("Load rating", "heading")
        yield from (_rating(results, rating, anchor, notation) for anchor, rating in index.ratings.items())


def _known(results: Results, row: Check | Rating) -> Iterator[Known]:
    """The inputs of a row's element, and the results of its analysis at the row's station."""
    here = (row.structure, row.element)
    for given in results.inputs:
        if given.structure == row.structure and given.element in (row.element, None) and type(given.value) is float:
            yield given.key, given.dim, given.value
    yield from ((v.id, v.dim, v.value) for v in results.values if (v.structure, v.element) == here)
    for diagram in results.diagrams:
        if (diagram.structure, diagram.element) == here:
            points = zip(diagram.stations, diagram.values, strict=True)
            yield from ((diagram.id, diagram.dim, value) for x, value in points if x == row.station)


def _stated(*pairs: tuple[str, str | None]) -> tuple[tuple[str, str], ...]:
    return tuple((name, text) for name, text in pairs if text)


def _check(results: Results, rows: list[Check], anchor: str, notation: Notation) -> Calculation:
    check, units = rows[0], results.units
    worker = Worker(notation, units, _known(results, check))
    others = (joined(members(results, [row]), row.location, by=" ") for row in rows[1:] if row.status == "fail")
    return Calculation(
        anchor=anchor,
        name=check.id,
        place=joined(members(results, alike(rows)), words.place(check, units), by=" · "),
        result=words.ratio_cell(check),
        status=words.check_status(check),
        facts=_stated(("Article", check.article), ("Combination", check.combination), ("Case", check.reason)),
        steps=(*worker.steps(check.explain()), worker.ratio(check)),
        notes=_stated(
            ("Fails also at", listed(others, 12)),
            ("What would pass", words.remedy(check, units)),
            (_RESTS_ON, assumptions_of([check], 100 if check.status == "fail" else 5)),
            *(("Caution", caution) for caution in check.cautions),
        ),
    )


def _rating(results: Results, rating: Rating, anchor: str, notation: Notation) -> Calculation:
    station, factor = shown(rating.station, Dim.DISTANCE, results.units), words.factor_cell(rating)
    return Calculation(
        anchor=anchor,
        name=f"{rating.vehicle}, {rating.level}",
        place=joined(members(results, [rating]), station, by=" · "),
        result=factor,
        status=Cell("rating factor" if rating.factor >= 1 else "below 1", factor.tone),
        facts=_stated(("Article", rating.article), ("Limit state", rating.limit_state), ("Check", rating.check)),
        steps=tuple(Worker(notation, results.units, _known(results, rating)).steps(rating.explain())),
        notes=_stated((_RESTS_ON, assumptions_of([rating])), *(("Caution", caution) for caution in rating.cautions)),
    )
