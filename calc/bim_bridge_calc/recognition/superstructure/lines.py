"""Pieces chained end to end into lines."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from bim_bridge.model import Floats
from .. import Frame
from .pieces import GirderPiece, Kind

SHORTEST = 3000.0  # A shorter line is a cross-beam or a bracket.
_WIDEST_GAP = {"web": 1000.0, "beam": 3000.0, "flat": 100.0}
_SIDESTEP = {"web": 40.0, "beam": 600.0, "flat": 40.0}
_OVERLAP = 300.0  # The pieces of one girder may lap by this much at a splice.
_LONGEST_SEAT, _HIGHEST_SEAT = 1000.0, 400.0  # At a hinge, one web may lap so far over another, and so high above it.
_BESIDE = 3.0  # A plate this far off the line of a web is not in its plane.
_SHARPEST_KINK = math.radians(20)  # The chords of a curved girder meet at less than this angle.
_LEAST_STEP = 100  # A point that advances less than this is the same point of the next piece.
_END_ZONE = 400  # End plates and skewed cuts disturb a line within this distance of its ends.
_TANGENT_BASE = 1000.0  # A tangent is taken over this distance each way, so that rounding does not turn it.
_DRIFT = 0.1  # Across a gap, the next piece may stray sideways by this share of the gap.


@dataclass(frozen=True, eq=False)
class MeasuredLine:
    """Pieces in order, all running the same way. Its stations are measured in plan from its first point."""

    pieces: tuple[GirderPiece, ...]

    @property
    def kind(self) -> Kind:
        return self.pieces[0].kind

    @cached_property
    def path(self) -> Floats:
        """The pieces' paths, without the points that stand still or turn back where two pieces meet."""
        rows = [*self.pieces[0].path]
        for piece in self.pieces[1:]:
            onward = piece.path[-1, :2] - piece.path[0, :2]
            ahead = (piece.path[:, :2] - rows[-1][:2]) @ onward / np.linalg.norm(onward)
            rows += [*piece.path[ahead > _LEAST_STEP]] or [piece.path[-1]] * bool(ahead[-1] > 0)
        return np.array(rows)

    @cached_property
    def stations(self) -> Floats:
        return np.append(0.0, np.cumsum(np.linalg.norm(np.diff(self.path[:, :2], axis=0), axis=1)))

    @property
    def length(self) -> float:
        return float(self.stations[-1])

    @cached_property
    def depth(self) -> float:
        return float(np.median(self.path[:, 3] - self.path[:, 2]))

    @cached_property
    def _inner(self) -> Floats:
        """The path without its ends, where end plates and skewed cuts would mislead."""
        inner = self.path[(self.stations > _END_ZONE) & (self.stations < self.length - _END_ZONE), :3]
        return inner if len(inner) > 1 and math.dist(inner[0], inner[-1]) > self.length / 4 else self.path[:, :3]

    @cached_property
    def lean(self) -> float:
        return max(self.pieces, key=lambda piece: math.dist(piece.path[0], piece.path[-1])).lean

    @cached_property
    def heading(self) -> float:
        """The heading of the line's chord."""
        east, north, _ = self._inner[-1] - self._inner[0]
        return math.atan2(north, east)

    @cached_property
    def bow(self) -> float:
        """The line's greatest distance in plan from its chord."""
        return float(abs(Frame(self._inner[0], self.heading).local(self._inner)[:, 1]).max())

    def reversed(self) -> "MeasuredLine":
        return MeasuredLine(tuple(piece.reversed() for piece in reversed(self.pieces)))

    def at(self, station: float) -> Floats:
        """x, y, bottom and top."""
        return np.array([np.interp(station, self.stations, column) for column in self.path.T])

    def frame(self, station: float) -> Frame:
        """Along its tangent, with the origin on the line at level zero."""
        reach = min(_TANGENT_BASE, self.length / 4)
        east, north = (self.at(station + reach) - self.at(station - reach))[:2]
        return Frame(np.append(self.at(station)[:2], 0.0), math.atan2(north, east))

    def locate(self, points: Floats) -> tuple[Floats, Floats]:
        """The stations of some points in plan, and their offsets to the left. The line runs on past its ends."""
        keep = [0, -1] if self.bow < 1 else slice(None)
        corners, stations = self.path[keep, :2] @ (1, 1j), self.stations[keep]
        lengths = np.diff(stations)
        local = ((points[:, :2] @ (1, 1j))[:, None] - corners[:-1]) * np.conj(np.diff(corners)) / lengths
        nearest = abs(local - np.clip(local.real, 0, lengths)).argmin(axis=1)
        found = local[np.arange(len(points)), nearest]
        return stations[nearest] + found.real, found.imag

    def station_of(self, point: Floats) -> float:
        return float(self.locate(point[None])[0][0])

    def offset_of(self, point: Floats) -> float:
        return float(self.locate(point[None])[1][0])

    def stem_starts(self) -> Floats:
        return np.array([piece.path[0] for piece in self.pieces])

    def meetings(self) -> list[tuple[float, float]]:
        """The station where each piece but the last ends, and where the next begins."""
        ends = self.locate(np.array([piece.path[end] for piece in self.pieces for end in (0, -1)]))[0].tolist()
        return list(zip(ends[1::2], ends[2::2], strict=False))

    def breaks(self) -> list[tuple[float, float]]:
        """The stations between which one piece has ended and the next has not begun."""
        return [(end, start) for end, start in self.meetings() if start - end > 1]


def chain(pieces: Sequence[GirderPiece]) -> list[MeasuredLine]:
    """The lines that are long and slender enough to be girders. The ends of piece n are numbered 2n and 2n + 1."""
    partner: dict[int, int] = {}
    for _, one, other in sorted(_meetings(pieces)):
        if one not in partner and other not in partner:
            partner[one], partner[other] = other, one
    lines, seen = [], set[int]()
    for first in range(2 * len(pieces)):
        if first in partner or first // 2 in seen:
            continue
        run, end = [], int(first)
        while end >= 0:
            seen.add(end // 2)
            run.append(pieces[end // 2].reversed() if end % 2 else pieces[end // 2])
            end = partner.get(end ^ 1, -1)
        if sum(math.dist(piece.path[0, :2], piece.path[-1, :2]) for piece in run) >= SHORTEST:
            lines.append(MeasuredLine(tuple(run)))
    return [line for line in lines if line.length >= 4 * line.depth]


def _meetings(pieces: Sequence[GirderPiece]) -> Iterator[tuple[float, int, int]]:
    """Pairs of ends that face each other, with the distance between them. A plate that lies on a web comes last."""
    ends = []
    cells: dict[tuple[Kind, int, int], list[int]] = defaultdict(list)
    for piece in pieces:
        rows = piece.path.tolist()
        for (x, y, bottom, top), inner in ((rows[0], rows[1]), (rows[-1], rows[-2])):
            point, outward = complex(x, y), complex(x - inner[0], y - inner[1])
            ends.append((point, outward / abs(outward), bottom, top))
            column, row = (int(value // _WIDEST_GAP[piece.kind]) for value in (x, y))
            for across, up in product((-1, 0, 1), repeat=2):
                for other in cells.get((piece.kind, column + across, row + up), ()):
                    is_long = min(map(_length, (piece, pieces[other // 2]))) > SHORTEST
                    if other // 2 != (len(ends) - 1) // 2 and _meet(ends[other], ends[-1], piece.kind, is_long):
                        step = (point - ends[other][0]) / ends[other][1]
                        is_beside = not is_long and step.real < -_BESIDE and abs(step.imag) > _BESIDE
                        yield abs(step) + _WIDEST_GAP[piece.kind] * is_beside, other, len(ends) - 1
            cells[piece.kind, column, row].append(len(ends) - 1)


def _length(piece: GirderPiece) -> float:
    return math.dist(piece.path[0, :2], piece.path[-1, :2])


def _meet(
    one: tuple[complex, complex, float, float], other: tuple[complex, complex, float, float], kind: Kind, is_long: bool
) -> bool:
    step = (other[0] - one[0]) / one[1]
    facing = (-other[1] / one[1]).real > math.cos(_SHARPEST_KINK)
    in_line = -_OVERLAP < step.real < _WIDEST_GAP[kind] and abs(step.imag) < _SIDESTEP[kind] + _DRIFT * abs(step.real)
    shared = min(one[3], other[3]) - max(one[2], other[2])
    is_level = shared > 0.5 * min(one[3] - one[2], other[3] - other[2])
    laps = kind == "web" and -_LONGEST_SEAT < step.real < -_BESIDE and abs(step.imag) < _BESIDE
    is_seated = laps and (is_long if is_level else -_HIGHEST_SEAT < shared <= 0)
    return facing and ((in_line and is_level) or is_seated)
