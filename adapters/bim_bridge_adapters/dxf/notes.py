"""What is written beside a section, and where there is room for it. Lengths are in the drawing's own units."""

import textwrap
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count
from typing import Any, NamedTuple

import shapely

from bim_bridge.model import code_of, format_factor, format_ratio, is_met_limit, joined, listed
from bim_bridge.model.results import Check, ElementResult, Results, Verdict
from bim_bridge_adapters.remarks import if_assumed

_WORST, _REASONS, _COLUMNS = 5, 4, 72
_LINE_PITCH = 1.7
_NOTE_SHARE = 0.035  # The height of the text beside the square root of the area that the section's bounds cover.


class Line(NamedTuple):
    text: str
    status: Verdict


class Note(NamedTuple):
    lines: Sequence[Line]
    height: float
    box: tuple[float, float, float, float]
    leader: tuple[float, float, float, float]

    @property
    def status(self) -> Verdict:
        statuses = {line.status for line in self.lines}
        return "fail" if "fail" in statuses else "incomplete" if "incomplete" in statuses else "pass"

    def baselines(self) -> Iterator[tuple[Line, float, float]]:
        for row, line in enumerate(self.lines):
            yield line, self.box[0] + self.height, self.box[3] - self.height * (2 + row * _LINE_PITCH)


def lines_for(subjects: Sequence[ElementResult], results: Results) -> list[Line]:
    """A section that no result speaks for is said to be unchecked, so that silence is never a pass."""
    distinct = dict.fromkeys(tuple(_lines(subject, results)) for subject in subjects)
    lines = [line for block in distinct for line in block] or [
        Line("NOT CHECKED: no structure uses this section", "incomplete")
    ]
    if results.status != "pass" and all(line.status == "pass" for line in lines):
        lines.append(Line(f"The run as a whole: {results.status.upper()}; see its results", results.status))
    return [
        Line(text, line.status)
        for line in lines
        for text in textwrap.wrap(line.text, _COLUMNS, subsequent_indent="    ", max_lines=4, placeholder=" ...")
    ]


def _lines(subject: ElementResult, results: Results) -> Iterator[Line]:
    code = code_of(results, subject.structure)
    name = joined(subject.structure, subject.element, by=" ")
    word = subject.status.upper().replace("_", " ")
    status: Verdict = "incomplete" if subject.status == "not_checked" else subject.status
    yield Line(f"{name} ({subject.role}): {word}" + f", {code}" * bool(code), status)
    if subject.reason:
        yield Line(f"  {subject.reason}", status)
    done = sorted((check for check in subject.checks if check.status != "not_checked"), key=is_met_limit)
    done.sort(key=lambda check: (check.status != "fail", -(check.ratio or 0.0)))
    yield from map(_check_line, done[:_WORST])
    if failing := sum(check.status == "fail" for check in done[_WORST:]):
        yield Line(f"  and {failing} more that fail", "fail")
    if proposed := sum(check.status == "proposed" for check in done[_WORST:]):
        yield Line(f"  and {proposed} more on details that are only proposed", "incomplete")
    if subject.ratings:
        least = min(subject.ratings, key=lambda rating: rating.factor)
        yield Line(
            f"  least rating factor {format_factor(least.factor)}: {least.vehicle}, {least.level}{if_assumed(least)}",
            status,
        )
    yield from _unchecked(subject.checks)


def _check_line(check: Check) -> Line:
    words = joined(check.id, check.location, check.article, "with a caution" * bool(check.cautions))
    if check.status == "fail" and check.rests_on:
        words += f", on assumed values: {listed(check.rests_on, 2)}"
    ratio = "" if check.ratio is None else f"{format_ratio(check.ratio)} "
    status: Verdict = "fail" if check.status == "fail" else "pass" if check.status == "pass" else "incomplete"
    return Line(f"  {ratio}{check.status.upper()} {words}", status)


def _unchecked(checks: Sequence[Check]) -> Iterator[Line]:
    by_reason: dict[str, dict[str, None]] = defaultdict(dict)
    for check in checks:
        if check.status == "not_checked":
            by_reason[f"excluded: {check.excluded}" if check.excluded else check.reason or ""][check.id] = None
    for reason, ids in list(by_reason.items())[:_REASONS]:
        yield Line(f"  NOT CHECKED {listed(ids, 3)}" + f": {reason}" * bool(reason), "incomplete")
    if rest := sum(map(len, list(by_reason.values())[_REASONS:])):
        yield Line(f"  and {rest} more not checked", "incomplete")


class Placer:
    """Finds each note the nearest room that is clear of the drawing and of the notes before it."""

    def __init__(self, drawn: Sequence[Any]) -> None:
        self._drawn = shapely.STRtree(drawn)
        self._boxes: list[Any] = []
        self._leaders: list[Any] = []

    def place(self, lines: Sequence[Line], section: Any) -> Note:
        left, bottom, right, top = section.bounds
        height = float(f"{_NOTE_SHARE * ((right - left) * (top - bottom)) ** 0.5:.2g}")
        width = height * (2 + max(_width(line.text) for line in lines))
        depth = height * (3 + (len(lines) - 1) * _LINE_PITCH)
        for ring in count():
            gap = 2 * height * 1.25**ring
            for x, y in _around(section.bounds, width, depth, gap):
                box = shapely.box(x, y, x + width, y + depth)
                leader = shapely.shortest_line(box, section)
                # Far out, a leader may cross a note: a section that is hemmed in still gets one.
                if self._is_clear(box, height) and (
                    gap > 3 * width or not shapely.intersects(leader, self._boxes).any()
                ):
                    self._boxes.append(box)
                    self._leaders.append(leader)
                    return Note(lines, height, box.bounds, (*leader.coords[0], *leader.coords[1]))
        raise AssertionError

    def _is_clear(self, box: Any, margin: float) -> bool:
        ours = shapely.dwithin(box, self._boxes + self._leaders, margin).any()
        return not ours and not len(self._drawn.query(box, "dwithin", margin))


def _around(bounds: Sequence[float], width: float, depth: float, gap: float) -> Iterator[tuple[float, float]]:
    """Lower left corners of a box at this gap from the bounds: right, below, above, left, then the corners."""
    left, bottom, right, top = bounds
    east, west, north, south = right + gap, left - gap - width, top + gap, bottom - gap - depth
    yield from ((east, top - depth), (east, bottom), (left, south), (right - width, south), (left, north))
    yield from ((right - width, north), (west, top - depth), (east, south), (east, north), (west, south), (west, north))


def _width(text: str) -> float:
    """In text heights, generously: fonts differ between CAD programs."""
    return sum(
        1.45 if unicodedata.east_asian_width(c) in "WF" or c in "MW@%m" else 1.05 if c.isupper() else 0.8 for c in text
    )
