"""The rows of nodes across the bridge. They follow the supports, and bend a little to meet each girder's details."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Flags, Floats, Ints
from bim_bridge_calc.core import CannotCheckError
from ...cross_frames import cross_frames_of
from ...plan import Plan
from ...section import GirderSection

ELEMENTS_IN_A_PANEL = 6
FEWEST_ELEMENTS, MOST_ELEMENTS = 24, 72
"""In a span, before the rows that its details add."""
_SHORTEST = 100.0  # Of two details of a girder that are closer than this, only the more important has a row.
_BEND = 0.3  # A row bends by up to this part of an element to meet a detail.
_LIVE_CUTS = 16  # Live load is worked out at the details, and at least this often in a span.
_JOINT = 1.0  # The two rows at a joint lie this far before and after it.
_WIDEST_ELEMENT, _WIDEST_OVERHANG = 1500.0, 1600.0
_MOST_NODES = 150_000


class _Row(NamedTuple):
    own: Floats
    is_live: bool = True
    is_braced: bool = False
    """Whether a cross-frame or a bearing may stand in it, so that forces jump there."""


def _details(section: GirderSection) -> dict[float, bool]:
    """The stations within the spans that need a row, each with whether it is a cross-frame's."""
    line, kept = section.line, dict.fromkeys(section.line.supports.tolist(), True)
    loads = [load.at for load in line.added_loads if load.at is not None]
    others = (*loads, *(end for pour in line.pours for end in (pour.start, pour.to)), *section.step_ends)
    frames = [
        x.stations[line.position - x.bay] for x in cross_frames_of(line.framing) if line.position - x.bay in (0, 1)
    ]
    for stations, is_frame in ((frames, True), (others, False)):
        for given in stations:
            nearest = float(line.nodes[np.abs(line.nodes - given).argmin()])
            at = nearest if abs(nearest - given) < _SHORTEST else given
            if all(abs(at - other) >= _SHORTEST for other in kept):
                kept[at] = is_frame
    return kept


def _rows_of_span(details: Sequence[dict[float, bool]], ends: Floats, fineness: float) -> Iterator[_Row]:
    """All but the row at the span's end. ``ends`` has each girder's station at the two supports."""
    lengths = ends[1] - ends[0]
    inner = [{at: x for at, x in own.items() if a < at < b} for own, a, b in zip(details, *ends, strict=True)]
    frames = np.mean([sum(own.values()) for own in inner])
    size = 1 / (fineness * float(np.clip(ELEMENTS_IN_A_PANEL * (frames + 1), FEWEST_ELEMENTS, MOST_ELEMENTS)))
    groups: list[dict[int, tuple[float, float]]] = []
    for part, girder, at in sorted(
        ((at - ends[0, n]) / lengths[n], n, at) for n, own in enumerate(inner) for at in own
    ):
        if not groups or girder in groups[-1] or part - min(groups[-1].values())[0] > _BEND * size:
            groups.append({})
        groups[-1][girder] = part, at
    parts = [0.0, *(float(np.mean([part for part, _ in group.values()])) for group in groups), 1.0]
    known = [
        np.array(
            [(0, a), *((x, group[n][1]) for x, group in zip(parts[1:], groups, strict=False) if n in group), (1, b)]
        ).T
        for n, (a, b) in enumerate(ends.T)
    ]
    braced = [True, *(any(inner[n][at] for n, (_, at) in group.items()) for group in groups)]
    for (start, end), is_braced in zip(pairwise(parts), braced, strict=True):
        count = max(math.ceil((end - start) / size - 0.2), 1)
        count += count % 2 * (count > 3)
        cuts = 2 * math.ceil((end - start) * _LIVE_CUTS * fineness / 2) if count > 2 else 1
        live = np.round(np.linspace(0, count, cuts + 1))
        for number, part in enumerate(np.linspace(start, end, count, endpoint=False)):
            yield _Row(np.array([np.interp(part, *each) for each in known]), number in live, is_braced and not number)


@dataclass(frozen=True, eq=False)
class Mesh:
    """Arrays are by row and girder, or by element and girder. An element lies between two rows."""

    plan: Plan
    sections: Sequence[GirderSection]
    fineness: float = 1.0
    """Multiplies the number of elements, along the bridge and across it."""

    @cached_property
    def _rows(self) -> list[_Row]:
        supports, line = np.stack([each.line.supports for each in self.sections], axis=1), self.sections[0].line
        details, rows = [_details(each) for each in self.sections], list[_Row]()
        for span in range(len(line.spans)):
            first, *others = _rows_of_span(details, supports[span : span + 2], self.fineness)
            apart = (-_JOINT, _JOINT) if span in line.joints else (0.0,)
            rows += [*(first._replace(own=first.own + each) for each in apart), *others]
        if len(rows) * len(self.sections) * 4 > _MOST_NODES:
            raise CannotCheckError("the bridge is too large for a refined analysis; split it at its joints")
        return [*rows, _Row(supports[-1], True, True)]

    @cached_property
    def own(self) -> Floats:
        """Each girder's own stations."""
        return np.array([row.own for row in self._rows])

    @cached_property
    def middles(self) -> Floats:
        """The same at the middle of each element."""
        return (self.own[:-1] + self.own[1:]) / 2

    @cached_property
    def joined(self) -> Flags:
        line = self.sections[0].line
        return np.asarray((np.abs(self.middles[:, :1] - line.supports[list(line.joints)]) > _JOINT).all(axis=1))

    @cached_property
    def lengths(self) -> Floats:
        return np.asarray(np.diff(self.own, axis=0) * self.joined[:, None])

    @cached_property
    def spans(self) -> Ints:
        """The span of each element."""
        return np.searchsorted(self.sections[0].line.supports, self.middles[:, 0] + _JOINT / 2) - 1

    @cached_property
    def bearing_rows(self) -> Ints:
        line = self.sections[0].line
        return np.flatnonzero((np.abs(self.own[:, :1] - line.supports) < 2 * _JOINT).any(axis=1))

    @cached_property
    def live_cuts(self) -> Flags:
        """By element and end, whether live load is worked out there. Where nothing jumps, one side serves for both."""
        starts, ends = [row.is_live for row in self._rows[:-1]], [row.is_braced for row in self._rows[1:]]
        return np.asarray(np.stack([starts, ends], axis=1) & self.joined[:, None])

    @cached_property
    def stations(self) -> Floats:
        """On the centre line."""
        return np.stack([self.plan.on_centre_line(n, own) for n, own in enumerate(self.own.T)], axis=1)

    @cached_property
    def offsets(self) -> Floats:
        return np.stack([self.plan.offset(n, stations) for n, stations in enumerate(self.stations.T)], axis=1)

    def station_indexes(self, girder: int) -> Ints:
        """For each element, a station of the girder that has its section."""
        stations = self.sections[girder].line.stations
        return np.searchsorted(stations, self.middles[:, girder], side="right") - 1

    def rows_at(self, girder: int, station: float) -> list[int]:
        """The nearest row, and at a joint both."""
        apart = np.abs(self.own[:, girder] - station)
        return np.flatnonzero(apart <= apart.min() + 2.5 * _JOINT).tolist()

    def at_stations(self, girder: int, values: Floats, cuts: Flags | None = None) -> Floats:
        """A girder's values by element and end, or at some of those ``cuts``, at the stations of its checks."""
        line, own = self.sections[girder].line, self.own[:, girder]
        if cuts is None:
            cuts = np.stack([self.joined] * 2, axis=1)
            values = values[cuts]
        inward = np.stack([own[:-1] + 1e-7, own[1:] - 1e-7], axis=1)
        inward[:-1, 1][~self.joined[1:]] += _JOINT
        inward[1:, 0][~self.joined[:-1]] -= _JOINT
        return np.asarray(np.interp(line.stations + np.where(line.after, 1e-6, -1e-6), inward[cuts], values))

    @cached_property
    def deck(self) -> tuple[Floats, Floats, Ints]:
        """The stations and offsets of the deck's nodes by row and line, and the lines that lie over the girders.

        A bay has an odd number of elements, so that each line is nearer to one girder than to the other.
        """
        across, t, y = self.sections[0].line.cross_section, self.stations, self.offsets
        counts = [2 * math.ceil((max(bay / _WIDEST_ELEMENT, 3) * self.fineness - 1) / 2) + 1 for bay in across.bays]
        parts = np.concatenate([*(bay + np.arange(count) / count for bay, count in enumerate(counts)), [len(counts)]])
        weights = np.array([np.interp(parts, np.arange(t.shape[1]), each) for each in np.eye(t.shape[1])])
        stations, offsets = [t @ weights], [y @ weights]
        lean = (t[:, :1] - t[:, -1:]) / (y[:, :1] - y[:, -1:])
        known = [at for at, _ in across.along], np.array([section.overhangs for _, section in across.along])
        beyond = []
        for side, sign in ((0, 1), (-1, -1)):
            count = math.ceil(across.overhangs[side] / _WIDEST_OVERHANG * self.fineness - 1e-3)
            reach = np.maximum(np.interp(t[:, side], known[0], known[1][:, side]), _SHORTEST / 10)[:, None]
            out = sign * reach * np.arange(1, count + 1)[::-sign] / max(count, 1)
            stations.insert(0 if sign > 0 else 2, t[:, side, None] + lean * out)
            offsets.insert(0 if sign > 0 else 2, y[:, side, None] + out)
            beyond.append(count)
        return np.hstack(stations), np.hstack(offsets), beyond[0] + np.cumsum([0, *counts])
