"""What is drawn on a plan or an elevation: ratios along each member, and a cloud and a note at each failure."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, count, groupby, pairwise
from typing import Any, NamedTuple

import numpy as np
import shapely

from bim_bridge.model import Check, Results, UnitSystem, Verdict, counted, format_ratio, joined
from bim_bridge.model.verdict import is_doubted, is_overload, unsettled_checks
from bim_bridge_adapters import remarks, scope
from bim_bridge_adapters.layout.lettering import text_width, wrap
from .notes import Line, Note
from .plan_members import Member, Stretch

_PARTS = 20
_HEIGHTS_IN_A_LENGTH = 140
_NOTE_WIDTH, _CLOUD_WIDTH = 42, 3.8  # In text heights.
_BEARINGS = np.radians([side + turn for turn in (0, 15, -15, 30, -30, 45, -45, 60, -60) for side in (0, 180)])
"""The directions in which room for a note is sought, from square to its member."""
_MOST_IN_A_NOTE, _MOST_IN_THE_KEY = 4, 8


class Stroke(NamedTuple):
    status: Verdict
    start: complex
    end: complex


class Arc(NamedTuple):
    status: Verdict
    centre: complex
    radius: float
    angles: tuple[float, float]


class Words(NamedTuple):
    status: Verdict
    start: complex
    height: float
    angle: float
    text: str


Mark = Stroke | Arc | Words | Note


class _Cloud(NamedTuple):
    member: Member
    start: float
    end: float
    stretches: list[Stretch]


def line_of(member: Member) -> Any:
    return shapely.LineString([(point.real, point.imag) for point in map(member.at, member.stations(*member.extent))])


class Marker:
    """``drawn`` is the room that the drawing takes, which notes keep clear of."""

    def __init__(self, members: Sequence[Member], results: Results, drawn: Sequence[Any]) -> None:
        self._members, self._results = members, results
        lines = [line_of(member) for member in members]
        left, bottom, right, top = shapely.total_bounds(drawn)
        longest = max([*(line.length for line in lines), 0.0]) or max(right - left, top - bottom, 1.0) / 2
        gaps = [one.distance(other) / (_CLOUD_WIDTH + 1.2) for one, other in combinations(lines, 2)]
        height = min([longest / _HEIGHTS_IN_A_LENGTH, *(gap for gap in gaps if gap > longest / 1000)])
        self._height = float(f"{height:.2g}")
        self._drawn = shapely.STRtree([*drawn, *(line.buffer(_CLOUD_WIDTH * height, quad_segs=1) for line in lines)])
        self._boxes: list[Any] = []

    def marks(self, start: complex) -> Iterator[Mark]:
        """The key goes near ``start``. Clouds of which the same is said share a numbered note."""
        alike: dict[tuple[object, tuple[str, ...]], list[_Cloud]] = defaultdict(list)
        for member in self._members:
            yield from self._ratios(member)
            for cloud in self._clouds(member):
                alike[member.view, tuple(failure_lines(member, cloud.stretches, self._results.units))].append(cloud)
        for number, ((_, texts), clouds) in enumerate(alike.items(), 1):
            for member, near, far, _ in clouds:
                yield from self._outline(member, near, far)
                yield self._words(member, "fail", (near + far) / 2, f"({number})", -1.6)
            member, near, far, _ = clouds[0]
            heading = f"({number}) FAILS: {joined(*(cloud.member.name for cloud in clouds))}"
            lines = [Line(text, "fail") for text in (heading, *texts)]
            yield self._note(lines, member.at((near + far) / 2), 1j * member.along((near + far) / 2))
        yield self._note(list(key_lines(self._members, self._results)), start, 1j)

    def _parts(self, member: Member) -> list[tuple[float, float]]:
        start, end = member.extent
        least = 6 * self._height / abs(member.step)
        if end - start < least:
            return [((start + end - least) / 2, (start + end + least) / 2)]
        return list(pairwise(np.linspace(start, end, int(min((end - start) // least, _PARTS)) + 1).tolist()))

    def _words(
        self, member: Member, status: Verdict, station: float, text: str, rise: float, back: float = 0.0
    ) -> Words:
        """Text along a member and the right way up, centred ``back`` before a station."""
        ahead = member.along(station)
        along = ahead if (round(ahead.real, 9), ahead.imag) > (0, 0) else -ahead
        start = (
            member.at(station)
            - back * ahead
            + along * complex(-text_width(text, self._height) / 2, rise * self._height)
        )
        return Words(status, start, self._height, math.degrees(cmath.phase(along)), text)

    def _ratios(self, member: Member) -> Iterator[Mark]:
        sound, parts = standing_apart_from_failures(member, self._results), self._parts(member)
        for station in (parts[0][0], *(far for _, far in parts)):
            tick = 0.4j * self._height * member.along(station)
            yield Stroke(sound, member.at(station) - tick, member.at(station) + tick)
        for near, far in parts:
            if (ratio := member.worst_in(near, far)) is not None:
                yield self._words(member, "fail" if ratio > 1 else sound, (near + far) / 2, format_ratio(ratio), 0.5)
        status: Verdict = "fail" if any(check.status == "fail" for check in member.checks) else sound
        back = 3 * self._height + text_width(member.name, self._height) / 2
        yield self._words(member, status, parts[0][0], member.name, -0.5, back)

    def _clouds(self, member: Member) -> Iterator[_Cloud]:
        """Each takes in whole parts, so that it cuts through no number."""
        stretches = list(member.failing())

        def within(near: float, far: float) -> list[Stretch]:
            return [each for each in stretches if each.start <= far and each.end >= near]

        for fails, run in groupby(self._parts(member), key=lambda part: bool(within(*part))):
            if fails:
                parts = list(run)
                yield _Cloud(member, parts[0][0], parts[-1][1], within(parts[0][0], parts[-1][1]))

    def _outline(self, member: Member, near: float, far: float) -> Iterator[Arc]:
        """Arcs of 120°, anticlockwise."""
        sides = [
            (member.at(x), 0.5j * _CLOUD_WIDTH * self._height * member.along(x)) for x in member.stations(near, far)
        ]
        corners = [*(point - left for point, left in sides), *(point + left for point, left in reversed(sides))]
        for start, end in pairwise([*corners, corners[0]]):
            number = max(round(abs(end - start) / (1.3 * self._height)), 1)
            chord = (end - start) / number
            outward = math.degrees(cmath.phase(-1j * chord))
            for at in range(number):
                centre = start + chord * (at + 0.5 + 0.5j / math.sqrt(3))
                yield Arc("fail", centre, abs(chord) / math.sqrt(3), ((outward - 60) % 360, (outward + 60) % 360))

    def _note(self, lines: Sequence[Line], near: complex, across: complex) -> Note:
        """In the nearest clear room. It has no leader, which would cross the other members."""
        height = 0.8 * self._height
        lines = [Line(text, line.status) for line in lines for text in wrap(line.text, _NOTE_WIDTH, 1.0)]
        width = height * (2 + 1.08 * max(text_width(line.text, 1.0) for line in lines))
        half = complex(width, height * (3 + 1.7 * (len(lines) - 1))) / 2
        for ring in count():
            spots = near + across * height * (4 + ring) * 1.01**ring * np.exp(1j * _BEARINGS)
            boxes = shapely.box((spots - half).real, (spots - half).imag, (spots + half).real, (spots + half).imag)
            for box in np.delete(boxes, self._drawn.query(boxes, "dwithin", height)[0]):
                if not shapely.dwithin(box, self._boxes, height).any():
                    self._boxes.append(box)
                    return Note(lines, height, box.bounds, (0.0, 0.0, 0.0, 0.0))
        raise AssertionError


def standing_apart_from_failures(member: Member, results: Results) -> Verdict:
    """A low ratio is in the colour of a pass only where nothing of its member is unsettled."""
    unsettled = any(unsettled_checks(member.checks)) or is_doubted(results, member.checks[0].structure)
    return "incomplete" if unsettled else "pass"


def _said(check: Check, units: UnitSystem, *names: str | None) -> str:
    remedy = remarks.remedy_of(check, units)
    what = joined(*names, check.id, remarks.place_of(check, units))
    said = f"- {what}: {joined(remarks.numbers_of(check, units), remarks.basis_of(check))}"
    return said + f". Remedy: {remedy}" * bool(remedy)


def failure_lines(member: Member, stretches: Sequence[Stretch], units: UnitSystem) -> Iterator[str]:
    """The worst row of each check in a cloud; where that row lies in another cloud, the ratio alone."""
    start, end = min(each.start for each in stretches), max(each.end for each in stretches)
    rows = [c for c in member.checks if c.status == "fail" and c.station is not None and start <= c.station <= end]
    several = len({check.element for check in member.checks}) > 1
    ids = list(dict.fromkeys(each.id for each in sorted(stretches, key=lambda each: -each.ratio)))
    for id in ids[:_MOST_IN_A_NOTE]:
        if groups := remarks.alike(row for row in rows if row.id == id):
            yield _said(groups[0][0], units, *(row.element for row in groups[0] if several))
        else:
            yield f"- {id}: ratio {format_ratio(max(each.ratio for each in stretches if each.id == id))}"
    if rest := ids[_MOST_IN_A_NOTE:]:
        yield f"- and {', '.join(rest)}"


def key_lines(members: Sequence[Member], results: Results) -> Iterator[Line]:
    """The verdict, what the numbers mean, and every failure that has no cloud."""
    codes = joined(*(row.code for row in results.structures))
    yield Line(joined(f"bim-bridge {results.version}: {results.status.upper()}", codes), results.status)
    meaning = "Each number is the worst ratio of demand to capacity between its ticks, under load or failing."
    yield Line(meaning if members else "No check has a station on this drawing.", results.status)
    yield from (Line(f"INCOMPLETE: {reason}", "incomplete") for reason in results.incomplete)
    yield from (Line(advice, "incomplete") for advice in scope.what_to_supply(results))
    shown = {id(check) for member in members for check in member.checks if check.station is not None}
    others = remarks.alike(check for check in results.checks if check.status == "fail" and id(check) not in shown)
    lines = [
        _said(group[0], results.units, group[0].structure, *(check.element for check in group))
        for group in others[:_MOST_IN_THE_KEY]
    ]
    if rest := sum(map(len, others[_MOST_IN_THE_KEY:])):
        lines.append(f"- and {counted(rest, 'more failure')}, in results.json")
    overloads = filter(is_overload, results.ratings)
    lines += [f"- {remarks.rating_of(rating, results.units)}" for rating in overloads]
    yield from (Line(text, "fail") for text in ["FAILING, with no place on this drawing:"] * bool(lines) + lines)
