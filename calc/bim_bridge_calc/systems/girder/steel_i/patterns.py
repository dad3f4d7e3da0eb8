"""Where each stud and bolt stands. Solids, drawings and checks share these, so that they cannot disagree."""

import math
from dataclasses import dataclass

import numpy as np

from bim_bridge.model import INCH, Plate
from bim_bridge.model.girder import FlangeSplice, Studs, WebSplice

_SLACK = 1.0  # a zone that is this near a whole number of spaces is one
NO_FILLER = INCH / 16 + 0.02
"""Plates that differ by no more than this are spliced without a filler."""


@dataclass(frozen=True)
class Run:
    """Equal spaces between rows of studs."""

    start: float
    spaces: int
    pitch: float
    per_row: int

    @property
    def end(self) -> float:
        return self.start + self.spaces * self.pitch


def stud_runs(studs: Studs) -> tuple[Run, ...]:
    """The zones as whole spaces. What a zone has over is a closing space; a zone without studs is one space."""
    runs, start = [], studs.first or 0.0
    for zone in studs.zones or ():
        length, count = zone.to - start, (studs.per_row or 0) if zone.per_row is None else zone.per_row
        spaces = math.floor((length + _SLACK) / zone.pitch) if count else 0
        rest = length - spaces * zone.pitch
        if spaces > 0:
            runs.append(Run(start, spaces, zone.pitch if rest > _SLACK else length / spaces, count))
        if length > 0 and rest > _SLACK:
            runs.append(Run(zone.to - rest, 1, rest, count))
        start = max(start, zone.to)
    return tuple(runs)


def stud_rows(studs: Studs) -> tuple[tuple[float, int], ...]:
    """The station and number of studs of each row. A row between two zones has the greater of their numbers."""
    rows: list[tuple[float, int]] = []
    for run in stud_runs(studs):
        shared = rows.pop()[1] if rows else 0
        rows.append((run.start, max(shared, run.per_row)))
        rows += [(run.start + space * run.pitch, run.per_row) for space in range(1, run.spaces + 1)]
    return tuple(row for row in rows if row[1])


def centred(count: int, spacing: float) -> tuple[float, ...]:
    """``count`` equally spaced offsets, in rising order about zero."""
    return tuple((number - (count - 1) / 2) * spacing for number in range(count))


@dataclass(frozen=True)
class BoltGroup:
    """A rectangular pattern on one side of a joint, and the plate that covers both sides."""

    along: tuple[float, ...]
    """Rising distances from the centre of the joint."""
    across: tuple[float, ...]
    """Rising offsets from the web for a flange, or from mid-depth for a web."""
    plate: Plate
    length: float
    """The length of the plate, over both sides."""

    @property
    def both_sides(self) -> tuple[float, ...]:
        return (*(-x for x in reversed(self.along)), *self.along)

    @property
    def holes(self) -> tuple[tuple[float, float], ...]:
        """Every bolt of both sides, as along and across."""
        return tuple((x, y) for x in self.both_sides for y in self.across)


def _spaced(first: float | None, count: int | None, spacing: float | None) -> tuple[float, ...]:
    """Nothing, if a size that is needed is unknown."""
    if first is None or not count or (count > 1 and spacing is None):
        return ()
    return tuple((first + np.arange(count) * (spacing or 0.0)).tolist())


def flange_bolts(flange: FlangeSplice | None) -> BoltGroup | None:
    """The bolts of a flange under its outer plate; None if the pattern is not wholly known."""
    if flange is None or flange.outer_plate is None or flange.end is None:
        return None
    along = _spaced(flange.first_row, flange.rows, flange.pitch)
    from_edge = _spaced(flange.edge, (flange.lines or 0) // 2, flange.gauge)
    if not along or not from_edge:
        return None
    right = [distance - flange.outer_plate.width / 2 for distance in from_edge]
    across = (*right, *(-y for y in reversed(right)))
    return BoltGroup(along, across, flange.outer_plate, 2 * (along[-1] + flange.end))


def web_bolts(web: WebSplice | None) -> BoltGroup | None:
    """The bolts of a web; None if the pattern is not wholly known."""
    if web is None or web.plates is None or web.end is None:
        return None
    along, down = _spaced(web.first_column, web.columns, web.gauge), _spaced(0.0, web.rows, web.pitch)
    if not along or not down:
        return None
    return BoltGroup(along, centred(len(down), web.pitch or 0.0), web.plates, 2 * (along[-1] + web.end))


@dataclass(frozen=True)
class Fastener:
    """The sizes of a headed stud or a heavy hex bolt, in proportion to its shank."""

    diameter: float

    @property
    def stud_head(self) -> tuple[float, float]:
        """Diameter and height."""
        return self.diameter + INCH / 2, self.diameter / 2

    @property
    def across_flats(self) -> float:
        return 1.5 * self.diameter + INCH / 8

    @property
    def bolt_head(self) -> float:
        return 0.625 * self.diameter

    @property
    def nut(self) -> float:
        return self.diameter

    @property
    def beyond_grip(self) -> float:
        """Length of shank for a washer, the nut and a thread or two more."""
        return self.diameter + 13 / 32 * INCH

    def length(self, grip: float) -> float:
        """The bolt to order, under the head: in quarters of an inch if its diameter is an inch size, else in 5 mm."""
        step = INCH / 4 if abs(math.remainder(self.diameter, INCH / 8)) < 0.01 else 5.0
        return step * math.ceil((grip + self.beyond_grip) / step - 1e-6)
