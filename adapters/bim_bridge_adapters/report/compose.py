"""Puts the parts of a report in the order in which a reviewer reads them."""

from collections.abc import Iterable, Iterator

from bim_bridge.model import Drawing, Plot, Results, joined, listed
from bim_bridge_adapters import scope
from bim_bridge_adapters.svg.plot import render_plot
from bim_bridge_adapters.svg.sheet import render_drawing
from . import differences, listings
from .blocks import Block, Figure, Figures, Items, Prose, Report, Section, is_empty
from .calculations import Calculations
from .diagrams import CapacityDiagram, printed
from .index import Index
from .summary import digest, summary

_AUTHORSHIP = (
    "The provisions were written and read a second time by language models, from worked examples and public sources,"
    " without the specifications themselves at hand. An engineer must review what is signed."
)
_SIGNERS = ("Prepared by", "Checked by", "Approved by")


def compose(calculations: Calculations) -> Report:
    results, index = calculations.results, calculations.index
    program = f"bim-bridge {results.version}".strip()
    job = results.job.captions()
    title_block = {"Project": results.title, **job, "Program": program}
    tables = (*(listings.schedule(results, table) for table in results.schedules), listings.values(results))
    sections = (
        _section("understood", "The bridge as understood", [_sheets(results, results.understood(), title_block)]),
        _section("scope", "Scope and cautions", _scope(results)),
        _section("differences", "Differences", differences.tables(results)),
        _section("checks", "Checks", listings.checks(index)),
        _section("diagrams", "Diagrams", _diagrams(index)),
        _section("calculations", "Calculations", calculations.governing()),
        _section("tables", "Tables", tables),
        _section("drawings", "Drawings", [_sheets(results, results.drawings, title_block)]),
        _section("inputs", "Inputs", (differences.added_loads(results), *listings.inputs(results))),
    )
    return Report(
        title=results.title or "Bridge check",
        structures=listed((f"{row.name} ({row.kind.replace('_', ' ')})" for row in results.structures), 4),
        editions=listed(row.code for row in results.structures if row.code),
        program=program,
        summary=summary(index),
        sections=tuple(section for section in sections if section.blocks),
        record=tuple(table for table in (listings.structures(results), listings.files(results)) if table.rows),
        job={caption: text for caption, text in job.items() if caption not in _SIGNERS},
        people={caption: job.get(caption, "") for caption in _SIGNERS},
        authorship=_AUTHORSHIP,
        digest=tuple(block for block in digest(index) if not is_empty(block)),
    )


def _section(anchor: str, title: str, blocks: Iterable[Block]) -> Section:
    return Section(anchor, title, tuple(block for block in blocks if not is_empty(block)))


def _titled(results: Results, figure: Drawing | Plot) -> str:
    return joined(figure.structure * (len(results.structures) > 1), figure.title, by=": ")


def _sheets(results: Results, drawings: Iterable[Drawing], title_block: dict[str, str]) -> Figures:
    figures = (
        Figure(_titled(results, drawing), render_drawing(drawing, units=results.units, title_block=title_block))
        for drawing in drawings
    )
    return Figures(tuple(figures), "sheets")


def _plots(results: Results, plots: Iterable[Plot]) -> Figures:
    return Figures(tuple(Figure(plot.title, render_plot(plot, units=results.units)) for plot in plots), "plots")


def figure_of(results: Results, diagram: CapacityDiagram) -> Figure:
    return Figure(diagram.plot.title, render_plot(diagram.plot, units=results.units), diagram.anchor)


def _diagrams(index: Index) -> Iterator[Block]:
    results = index.results
    for structure in results.structures:
        if plots := [plot for plot in results.plots if plot.structure == structure.name]:
            yield from [Prose(structure.name, "heading")] * (len(results.structures) > 1)
            yield _plots(results, plots)
    if diagrams := printed(index.diagrams):
        yield Prose("Demand against capacity", "heading")
        yield Prose(
            "The checks that fail or are most heavily used, on their worst members. In report.html each row under load"
            " links to its own diagram."
        )
        yield Figures(tuple(figure_of(results, diagram) for diagram in diagrams), "plots")


def _scope(results: Results) -> Iterator[Block]:
    yield Items("Why the result is incomplete", results.incomplete)
    yield Items("Failing on assumed values, the most direct first", tuple(scope.assumed_failures(results, 6)))
    yield Items("Not checked", tuple(scope.not_checked(results)))
    yield Items("Assumed or proposed", (*scope.proposed(results), *scope.assumed(results)))
    yield Items("Findings", tuple(scope.findings(results)))
    yield Items("Warnings", results.warnings)
    yield Items("Cautions (*)", tuple(scope.cautions(results)))
    yield listings.coverage(results)
