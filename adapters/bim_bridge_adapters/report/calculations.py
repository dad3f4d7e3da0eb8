"""The calculation of each row."""

from collections.abc import Hashable, Iterator

from bim_bridge.model import Check, Dim, Rating, joined, listed, members, shown
from bim_bridge_adapters.remarks import assumptions_of, failing_of
from bim_bridge_adapters.scope import why_not
from . import anchors, words
from .blocks import Block, Calculation, Cell, Prose, Step
from .citations import Citations
from .index import Index
from .notation import Notation
from .steps import Worker

_RESTS_ON = "Rests on assumed values"
_MOST_MORE = 12  # Each calculation takes a page or two.
_UNITS = {"si": "N, mm and MPa", "us": "kip, inch and ksi"}


class Calculations:
    """Sets calculations in one notation. Members that share their analysis share their steps, which are set once."""

    def __init__(self, index: Index, notation: Notation) -> None:
        self.results, self.index, self.notation = index.results, index, notation
        self._citations = {row.name: Citations(self.results, row.name) for row in self.results.structures}
        self._steps: dict[Hashable, tuple[Step, ...]] = {}

    def governing(self) -> Iterator[Block]:
        """Those that are printed."""
        results, index = self.results, self.index
        if index.checks or index.ratings:
            yield Prose(
                "Each check is worked here at its governing place and for each other cause of failure, as are the"
                " worst failures and the worst check along each main member. In report.html every other row opens"
                " its own calculation too. Numbers are put in to six figures in"
                f" {_UNITS[results.units]}, with angles in radians, unless a formula is published in other units. Under"
                " each step are the values that it brings in, each with its meaning and its source. A"
                " constant is one of the code or of the method. A demand counts by its magnitude. Where a size must"
                " reach a limit, the limit is the demand and the size is the capacity."
            )
        also = {rows[0].anchor for rows in (*index.failing[:_MOST_MORE], *index.of_members[:_MOST_MORE])}
        for heading, family in index.families():
            yield Prose(heading, "heading")
            for worst, *others in family:
                failing = (rows for rows in others if rows[0].status == "fail")
                places = (joined(members(results, rows), rows[0].location, by=" ") for rows in failing)
                yield self.of_check(worst[0], listed(places, 12))
                yield from (self.of_check(rows[0]) for rows in others if rows[0].anchor in also)
        if index.ratings:
            yield Prose("Load rating", "heading")
            yield from map(self.of_rating, index.ratings)

    def of_check(self, check: Check, fails_also: str = "") -> Calculation:
        results, units = self.results, self.results.units
        alike, rated = self.index.alike.get(check.anchor, []), check.ratio is not None
        return Calculation(
            anchor=check.anchor,
            name=words.name_cell(check)._replace(link=""),
            place=joined(members(results, [check]), words.place(check, units), by=" · "),
            result=words.ratio_cell(check),
            status=words.check_status(check),
            facts=_stated(
                ("Article", check.article),
                ("Combination", check.combination),
                ("Case", check.reason) if rated else ("Why", why_not(check)),
                ("Fails at", failing_of(check, units)),
                ("The same on", members(results, alike, len(alike)) * (len(alike) > 1)),
            ),
            steps=self._worked(check) if rated else (),
            notes=_stated(
                ("Fails also at", fails_also),
                ("What would pass", words.remedy(check, units)),
                (_RESTS_ON, assumptions_of([check], 100 if check.status == "fail" else 5)),
                *(("Caution", caution) for caution in check.cautions),
            ),
            diagram=self.index.diagram(check),
        )

    def _worked(self, check: Check) -> tuple[Step, ...]:
        key = check.explain, check.structure, check.article, check.dim, check.demand, check.capacity, check.ratio
        if key not in self._steps:
            worker = Worker(self.notation, self.results.units, self._citations.get(check.structure))
            self._steps[key] = (*worker.steps(check.explain()), worker.ratio(check))
        return self._steps[key]

    def of_rating(self, rating: Rating) -> Calculation:
        results, factor = self.results, words.factor_cell(rating)
        return Calculation(
            anchor=anchors.of_rating(rating),
            name=Cell(f"{rating.vehicle}, {rating.level}"),
            place=joined(members(results, [rating]), shown(rating.station, Dim.DISTANCE, results.units), by=" · "),
            result=factor,
            status=Cell("rating factor" if rating.factor >= 1 else "below 1", factor.tone),
            facts=_stated(("Article", rating.article), ("Limit state", rating.limit_state), ("Check", rating.check)),
            steps=tuple(
                Worker(self.notation, results.units, self._citations.get(rating.structure)).steps(rating.explain())
            ),
            notes=_stated((_RESTS_ON, assumptions_of([rating])), *(("Caution", text) for text in rating.cautions)),
            diagram=Cell(""),
        )


def _stated(*pairs: tuple[str, str | None]) -> tuple[tuple[str, str], ...]:
    return tuple((name, text) for name, text in pairs if text)
