"""The rows of a report in their order, and what each one links to."""

import re
from collections.abc import Hashable, Iterator

from bim_bridge.model import Check, Results, format_ratio, grouped, joined, members, severity
from bim_bridge_adapters.remarks import failing_of, in_order
from . import words
from .blocks import Cell
from .diagrams import capacity_diagrams

Alike = list[Check]
"""Rows that differ in their element alone, which a table gives on one line."""


def _numbers(check: Check) -> Hashable:
    ends = (station for stretch in check.failing for station in stretch)
    figures = (x is not None and f"{x:.7g}" for x in (check.station, check.demand, check.capacity, *ends))
    said = check.status, check.combination, check.article, check.reason, check.cautions, check.rests_on
    return check.structure, check.id, check.location, format_ratio(check.ratio or 0.0), *said, *figures


class Index:
    def __init__(self, results: Results) -> None:
        self.results = results
        same = grouped((row for row in results.checks if row.ratio is not None), _numbers)
        lines = (sorted(rows, key=lambda row: in_order(row.element)) for rows in same)
        self.lines: list[Alike] = sorted(lines, key=lambda rows: severity(rows[0]))
        """All that has a ratio, worst first."""
        self.alike = {row.anchor: rows for rows in self.lines for row in rows}
        self.checks = grouped(self.lines, lambda rows: (rows[0].structure, rows[0].id))
        """The lines of each check, worst first."""
        self.failing = [rows for rows in self.lines if rows[0].status == "fail"]
        levels = grouped(results.ratings, lambda rating: (rating.structure, rating.vehicle, rating.level))
        self.ratings = [min(rows, key=lambda row: row.factor) for rows in levels]
        self.diagrams = capacity_diagrams(results)
        self._diagram_of = {key: diagram.anchor for diagram in self.diagrams for key in diagram.checks}
        self.of_members = self._worst_of_members()

    def _worst_of_members(self) -> list[Alike]:
        """The worst line of each member, of the checks that are made all along it; worst first."""
        along = (row for rows in self.lines for row in rows if self.diagram(row).link)
        worst = (rows[0] for rows in grouped(along, lambda row: (row.structure, row.element)))
        return [self.alike[anchor] for anchor in dict.fromkeys(self.alike[row.anchor][0].anchor for row in worst)]

    def families(self) -> Iterator[tuple[str, list[list[Alike]]]]:
        """Under a heading for each structure and first word of an id, in the order of checking: each check's lines,
        worst first, in a list for each load and reason under which it fails. Those that pass end the last list."""
        keys = dict.fromkeys((row.structure, row.id) for row in self.results.checks)
        order = {key: n for n, key in enumerate(keys)}
        causes = []
        for lines in sorted(self.checks, key=lambda lines: order[lines[0][0].structure, lines[0][0].id]):
            failing = (rows for rows in lines if rows[0].status == "fail")
            causes += grouped(failing, lambda rows: (rows[0].combination, rows[0].reason)) or [[]]
            causes[-1] += (rows for rows in lines if rows[0].status != "fail")
        for family in grouped(causes, lambda lines: (lines[0][0].structure, lines[0][0].id.partition(".")[0])):
            first = family[0][0][0]
            name = first.id.partition(".")[0].replace("_", " ").capitalize()
            yield joined(first.structure * (len(self.results.structures) > 1), name, by=": "), family

    def where(self, rows: Alike) -> str:
        """Every element by name or in a range, with the place and the extent of a failure."""
        check, units = rows[0], self.results.units
        extent = "" if check.failing == ((check.station, check.station),) else failing_of(check, units)
        extent = re.sub(r"(?<=\d) (?!to)", "\u00a0", extent)  # a unit stays with its number
        place = joined(words.place(check, units), extent and f"fails at {extent}", by="; ")
        return joined(members(self.results, rows, len(rows)), place, by=" · ")

    def diagram(self, check: Check) -> Cell:
        anchor = self._diagram_of.get((check.structure, check.element, check.id, check.dim), "")
        return Cell("diagram" * bool(anchor), link=anchor)
