"""Where the studs stand on the embedded length: laying them out, and measuring a layout."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, product
from math import floor, inf, remainder
from typing import NamedTuple

from bim_bridge.model import INCH
from bim_bridge.model.corner import MOST_STUDS, StudFace, StudGroup
from bim_bridge_calc.codes.jsce import studs as rules
from .analyse import Section

FACES: tuple[StudFace, ...] = ("top", "left", "right", "bottom")
_ONE_ROW = 2.0
_USUAL_LINES = 3
_USUAL_GAUGE = 80.0
_FREE_MIDDLE = 0.2  # The share of the web's depth, about its middle, that is kept free of studs.
_FROM_FLANGE = 75.0  # Room for the welding gun.


class Stud(NamedTuple):
    face: StudFace
    along: float
    across: float


def studs_of(groups: Iterable[StudGroup]) -> list[Stud]:
    return [Stud(group.face, *place) for group in groups for place in product(group.along, group.across)]


def groups_of(studs: Iterable[Stud]) -> tuple[StudGroup, ...]:
    """The lines of a face that have the same rows make one group."""
    lines: dict[tuple[StudFace, float], list[float]] = defaultdict(list)
    for stud in sorted(studs, key=lambda stud: (FACES.index(stud.face), stud.across, stud.along)):
        lines[stud.face, stud.across].append(stud.along)
    grids: dict[tuple[StudFace, tuple[float, ...]], list[float]] = defaultdict(list)
    for (face, across), rows in lines.items():
        grids[face, tuple(rows)].append(across)
    return tuple(StudGroup(face=face, along=rows, across=tuple(across)) for (face, rows), across in grids.items())


@dataclass(frozen=True)
class Room:
    """The embedded length, and the limits on studs of one size."""

    section: Section
    embedment: float
    diameter: float
    cover: float
    seat: float

    @property
    def least_pitch(self) -> float:
        return float(rules.minimum_pitch(d_ss=self.diameter))

    @property
    def least_gauge(self) -> float:
        return float(rules.minimum_gauge(d_ss=self.diameter))

    def width(self, face: StudFace) -> float:
        return {"top": self.section.top, "bottom": self.section.bottom}.get(face, self.section.web).width

    def lay_out(self, count: int) -> list[Stud] | None:
        """The regular pattern with the fewest studs beyond ``count``; None if none holds so many."""
        patterns = [studs for studs in self._patterns() if len(studs) >= count]
        return min(patterns, key=len, default=None)

    @property
    def most(self) -> int:
        return max(map(len, self._patterns()), default=0)

    def _patterns(self) -> Iterator[list[Stud]]:
        """Common rows on every face, the widest pitch first; on the web, the lines nearest the flanges first."""
        for rows in self._rows():
            under = self._beside_the_seat(rows)
            for lines, gauge in ((_USUAL_LINES, max(_USUAL_GAUGE, self.least_gauge)), (MOST_STUDS, self.least_gauge)):
                studs = [Stud("top", *place) for place in product(rows, self._flange_lines("top", lines))]
                studs += [Stud("bottom", *place) for place in product(under, self._flange_lines("bottom", lines))]
                levels = self._web_levels(gauge)
                for number, level in enumerate(levels, 1):
                    studs += [Stud(face, x, side * level) for x in rows for side in (1, -1) for face in FACES[1:3]]
                    if lines == _USUAL_LINES or number == len(levels):
                        yield studs[:MOST_STUDS]
                if not levels:
                    yield studs

    def _rows(self) -> Iterator[list[float]]:
        margin = self._up(max(self.cover, rules.EDGE) + self.diameter)
        length = self.embedment - 2 * margin
        if 0 <= length < self.least_pitch:
            yield [round(self.embedment / 2) + 0.0]
        for spaces in range(1, min(floor(length / self.least_pitch), 100) + 1):
            pitch = self._down(length / spaces)
            if self.least_pitch <= pitch <= rules.WIDEST_PITCH:
                first = self._down((self.embedment - spaces * pitch) / 2)
                yield [first + row * pitch for row in range(spaces + 1)]

    def _beside_the_seat(self, rows: Sequence[float]) -> list[float]:
        """Without the fewest rows, nearest the middle, that leave the temporary support its length."""
        kept = sorted(rows, key=lambda x: -abs(x - self.embedment / 2))
        while kept and self.free_length(kept) < self.seat:
            kept.pop()
        return sorted(kept)

    def free_length(self, rows: Iterable[float]) -> float:
        start, end = self.free_stretch(rows)
        return end - start

    def free_stretch(self, rows: Iterable[float]) -> tuple[float, float]:
        """The longest clear of these rows."""
        radius = self.diameter / 2
        start, end = max(pairwise([-radius, *sorted(rows), self.embedment + radius]), key=lambda two: two[1] - two[0])
        return start + radius, end - radius

    def _flange_lines(self, face: StudFace, most: int) -> list[float]:
        clear = self.width(face) - self.diameter - 2 * rules.EDGE
        spaces = min(most - 1, floor(clear / self._up(self.least_gauge)))
        gauge = self._down(clear / max(spaces, 1))
        return [(line - spaces / 2) * gauge for line in range(spaces + 1)]

    def _web_levels(self, gauge: float) -> list[float]:
        depth, gauge = self.section.web.width, self._up(gauge)
        outer = depth / 2 - self._up(_FROM_FLANGE + self.section.fillet)
        return [outer - n * gauge for n in range(floor((outer - max(_FREE_MIDDLE * depth, gauge) / 2) / gauge) + 1)]

    def spacings(self, studs: Sequence[Stud]) -> tuple[float, float]:
        """The least pitch of studs that are too close across to count as two lines, and the least gauge in a row."""
        pitch = gauge = inf
        for face in FACES:
            own = sorted(stud[1:] for stud in studs if stud.face == face)
            for number, (x, y) in enumerate(own):
                for other_x, other_y in own[number + 1 :]:
                    if other_x - x > max(pitch, _ONE_ROW):
                        break
                    if other_x - x <= _ONE_ROW:
                        gauge = min(gauge, abs(other_y - y))
                    elif abs(other_y - y) < self.least_gauge:
                        pitch = other_x - x
        return pitch, gauge

    def widest_pitch(self, studs: Sequence[Stud]) -> float:
        """Between the rows of a face, but for the space left for the temporary support."""
        widest = 0.0
        for face in FACES:
            rows = sorted({stud.along for stud in studs if stud.face == face})
            spaces = sorted(after - before for before, after in pairwise(rows))
            widest = max([widest, *(spaces[:-1] if face == "bottom" and self.seat else spaces)])
        return widest

    def edge(self, studs: Sequence[Stud]) -> float:
        """The least clear distance from a shank to the edge of its plate."""
        return min(min(self.width(s.face) / 2 - abs(s.across), s.along) for s in studs) - self.diameter / 2

    def _up(self, length: float) -> float:
        return -self._down(-length)

    def _down(self, length: float) -> float:
        """To 10 mm, or to half an inch where the studs are of an inch size."""
        step = INCH / 2 if abs(remainder(self.diameter, INCH / 8)) < 1e-3 else 10.0
        return floor(length / step + 1e-9) * step
