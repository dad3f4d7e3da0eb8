"""The grillage of a slab, after Imamura, Mohri and Kakuta (1999), and the places where its forces are read."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from bim_bridge.model import Flags, Floats, Ints
from bim_bridge.model.slab import RIGID, SlabAnalysis
from bim_bridge_calc.core import analysed, as_array
from bim_bridge_calc.mechanics.grillage import (
    MOMENT,
    SHEAR,
    TORQUE,
    Grillage,
    Points,
    ResponsePoints,
    Responses,
    joined,
    means,
)
from .. import profiles
from ..added_loads import WebLoad, web_loads
from ..layout import Layout

_CLOSEST = 1 / 400  # Cross lines nearer than this share of a span are one.
_HAIR = 1e-4  # A load keeps this far from a station of the grid, so that it is plainly on one side of it.


class Stations(NamedTuple):
    """Each node, and the middle of each long member. An inner support is in both spans."""

    web: Ints
    span: Ints
    at: Floats
    is_node: Flags
    """Whether diagrams show it."""


class LoadStations:
    """A force at an added station lies on the straight line between the grid's stations on either side, but for what
    the loads between those two add to it. So it keeps the means that are taken at the nodes, and a small load changes
    little. A point load has two stations, one for each side.
    """

    def __init__(self, own: Stations, loads: Sequence[WebLoad], others: Iterable[tuple[int, float]] = ()) -> None:
        """``others`` are further places to read, each a web and a station."""
        self.own = own
        wanted = {(load.web, x, False) for load in loads for x in (load.start, load.end)}
        wanted |= {(load.web, load.start, True) for load in loads if load.end <= load.start}
        wanted |= {(web, x, False) for web, x in others}
        rows = {(int(self._behind(web, x)), self._on_web(web, x), is_past) for web, x, is_past in wanted}
        table = as_array(sorted(rows)).reshape(-1, 3)
        self._first, self._at, self._is_past = table[:, 0].astype(np.intp), table[:, 1], table[:, 2] > 0
        self._share = (self._at - own.at[self._first]) / (own.at[self._first + 1] - own.at[self._first])
        added: tuple[NDArray[Any], ...] = (
            own.web[self._first],
            own.span[self._first],
            self._at,
            np.ones(len(table), dtype=bool),
        )
        self.stations = Stations(*(np.insert(a, self._first + 1, b) for a, b in zip(own, added, strict=True)))

    def _on_web(self, web: int, x: float) -> float:
        return float(np.clip(x, 0.0, self.own.at[self.own.web == web][-1]))

    def _behind(self, web: int, x: Floats | float) -> Ints:
        """The last of the grid's stations that is not beyond x, short of the web's end."""
        ours = np.flatnonzero(self.own.web == web)
        return np.asarray(ours[np.clip(np.searchsorted(self.own.at[ours], x, "right") - 1, 0, len(ours) - 2)])

    def clear_of_the_grid(self, web: int, x: Floats) -> Floats:
        """Stations for loads. One past the end of a web is at that end."""
        first = self._behind(web, x)
        return np.asarray(np.clip(x, self.own.at[first] + _HAIR, self.own.at[first + 1] - _HAIR))

    def spread(self, values: Floats, added: Floats | float = 0.0) -> Floats:
        """At all the stations, from the values at the grid's own."""
        between = (1 - self._share) * values[self._first] + self._share * values[self._first + 1]
        return np.insert(values, self._first + 1, between + added)

    def local_effects(self, web: int, x: Floats, forces: Floats, arm: float) -> Floats:
        """(3, added stations): the moment, shear and torque that loads on a web add to the straight lines."""
        station, load = np.nonzero(self._first[:, None] == self._behind(web, x))
        first, share = self._first[station], self._share[station]
        start, length = self.own.at[first], self.own.at[first + 1] - self.own.at[first]
        place = np.clip((x[load] - start) / length, 0, 1)
        is_passed = (place - share) * length < np.where(self._is_past[station], 2 * _HAIR, -2 * _HAIR)
        moment, step = length * (np.minimum(place, share) - place * share), share - is_passed
        parts = forces[load] * np.array([moment, step, arm * step])
        return np.array([np.bincount(station, each, len(self._first)) for each in parts])


class Effects(NamedTuple):
    """The effects of one load, or one side of an envelope."""

    moment: Floats
    shear: Floats
    torque: Floats
    """At the stations."""
    transverse: Floats
    """The moment for each unit of length, at the crossings."""
    beam_moment: Floats
    beam_shear: Floats
    """At both ends of each member of the beams on the supports."""
    reaction: Floats


class Crossings(NamedTuple):
    """Where the cross members are read: midway between two webs, and on each inner web."""

    web: Floats
    """A half more than the web on the left, or the web itself."""
    x: Floats


class Grid:
    def __init__(self, layout: Layout, *, modulus: float, poisson: float, spring: float) -> None:
        self.layout, self.section, self.choices = layout, layout.section, layout.slab.analysis or SlabAnalysis()
        self.supports = layout.supports_at(self.section.lines)
        self.x = self._parallel_lines() if self.choices.grid == "parallel" else self._orthogonal_lines()
        """(cross lines, webs): where they meet; NaN off the slab."""
        on = np.isfinite(self.x)
        self.node = np.where(on, np.cumsum(on).reshape(on.shape) - 1, -1)
        self._points = [
            (x, y) for x, y in zip(self.x[on], np.broadcast_to(self.section.lines, on.shape)[on], strict=True)
        ]
        self._members: list[tuple[int, int, float, float]] = []
        self.along = [self._add_web(web) for web in range(len(self.section.webs))]
        """The members of each web."""
        self._across = [self._add_cross_members(bay) for bay in range(len(self.section.cuts))]
        self.beams: list[tuple[int, int]] = []
        """The support and the number of each member along a support."""
        seats = np.array([node for support in range(layout.last + 1) for node in self._add_beam(support)])
        table = np.array(self._members)
        torsion = modulus / (2 * (1 + poisson)) * self.choices.torsion_factor * table[:, 3]
        springs = np.full(len(seats), np.inf if spring >= RIGID else spring)
        ends = table[:, :2].astype(np.intp)
        self.grillage = Grillage(np.array(self._points), ends, modulus * table[:, 2], torsion, seats, springs)
        own, members, shares = self._stations()
        self.added_loads = web_loads(layout)
        self.load_stations = LoadStations(own, self.added_loads, self._of_tendons(own))
        self.stations = self.load_stations.stations
        self.places = together(
            [self.points_on(n, self.supports[0, n] + self.stations_on(n)) for n in range(len(self.along))]
        )
        """The places of the stations."""
        self.crossings, transverse = self._crossings()
        beams = np.repeat(np.array([member for _, member in self.beams], dtype=np.intp), 4).reshape(-1, 2)
        gauges = [
            *(means(members, shares, force) for force in (MOMENT, SHEAR, TORQUE)),
            transverse,
            *(means(beams, np.resize([0.0, 0.0, 1.0, 1.0], beams.shape), force) for force in (MOMENT, SHEAR)),
            self.grillage.reactions(),
        ]
        self._splits = np.cumsum([each.weights.shape[0] for each in gauges])[:-1]
        self.readings = Responses(self.grillage, joined(*gauges))

    def _parallel_lines(self) -> Floats:
        spans = [np.linspace(a, b, self.choices.bays, endpoint=False) for a, b in pairwise(self.supports)]
        return np.concatenate([*spans, self.supports[-1:]])

    def _orthogonal_lines(self) -> Floats:
        """A line through every point of a web on a support, and equal bays in the gaps."""
        spans, places = self.layout.spans, np.sort(self.supports, axis=None)
        lines = [places[0]]
        for x in places:
            if (gap := x - lines[-1]) > _CLOSEST * spans.min():
                span = spans[np.searchsorted(np.cumsum(spans)[:-1], x - gap / 2)]
                lines += list(np.linspace(lines[-1], x, int(np.ceil(gap * self.choices.bays / span - 1e-6)) + 1)[1:])
        grid = np.repeat(as_array(lines)[:, None], self.supports.shape[1], axis=1)
        nearest = np.abs(grid[:, None] - self.supports).argmin(axis=0)
        grid[nearest, np.arange(grid.shape[1])] = self.supports
        return np.where((grid >= self.supports[0]) & (grid <= self.supports[-1]), grid, np.nan)

    def _add(self, first: int, second: int, inertia: float, torsion: float) -> int:
        self._members.append((first, second, inertia, torsion))
        return len(self._members) - 1

    def nodes_of(self, web: int) -> tuple[Ints, Floats]:
        """The nodes of a web, and their x."""
        on = self.node[:, web] >= 0
        return self.node[on, web], self.x[on, web]

    def _add_web(self, web: int) -> Ints:
        I, J = self.section.inertias[web], self.section.torsion_constants[web]
        return np.array([self._add(a, b, I, J) for a, b in pairwise(self.nodes_of(web)[0])])

    def _add_cross_members(self, bay: int) -> dict[int, tuple[int, float]]:
        """By cross line, each member and the width that it stands for: half-way to the next, or to the slab's end."""
        lines = np.flatnonzero((self.node[:, bay : bay + 2] >= 0).all(axis=1))
        pairs, spacing = self.x[lines, bay : bay + 2], np.diff(self.section.lines)[bay]
        middles, ends = pairs.mean(axis=1), self.supports[[0, -1], bay : bay + 2].mean(axis=1)
        widths = np.diff(np.r_[ends[0], (middles[:-1] + middles[1:]) / 2, ends[1]])
        widths *= spacing / np.hypot(spacing, pairs[:, 1] - pairs[:, 0])
        i_t = self.section.cuts[bay].inertia
        return {
            int(line): (self._add(self.node[line, bay], self.node[line, bay + 1], i_t * b, 2 * i_t * b), b)
            for line, b in zip(lines, widths, strict=True)
        }

    def _add_beam(self, support: int) -> list[int]:
        """Add the beam on a support, and give the nodes of its bearings."""
        on_webs = self.node.T[(self.x == self.supports[support]).T]
        nodes = dict(zip(self.section.lines.tolist(), on_webs.tolist(), strict=True))
        seats, h = [each.y for each in self.layout.bearings if each.support == support], self.section.depth
        width = self.layout.beam(support)
        for y in seats:
            if y not in nodes:
                nodes[y], width = len(self._points), width or h / 2
                self._points.append((self.layout.supports_at(y)[support], y))
        for a, b in pairwise(sorted(nodes)) if width else ():
            self.beams.append((support, self._add(nodes[a], nodes[b], width * h**3 / 12, width * h**3 / 6)))
        return [nodes[y] for y in seats]

    def _stations(self) -> tuple[Stations, Ints, Floats]:
        """With the two places whose mean each station reads: either side of a node, but one side at a support."""
        rows: list[tuple[float, ...]] = []
        for web, members in enumerate(self.along):
            x = self.nodes_of(web)[1]
            for span, (first, last) in enumerate(pairwise(np.searchsorted(x, self.supports[:, web]))):
                for n in range(first, last + 1):
                    before = (members[n - 1], 1) if n > first else (members[n], 0)
                    after = (members[n], 0) if n < last else before
                    rows.append((web, span, x[n] - x[0], True, *before, *after))
                    if n < last and x[n + 1] - x[n] > self.layout.spans[span] / 25:
                        rows.append((web, span, (x[n] + x[n + 1]) / 2 - x[0], False, *(members[n], 0.5) * 2))
        table = as_array(rows)
        whole = table.astype(np.intp)
        return Stations(whole[:, 0], whole[:, 1], table[:, 2], whole[:, 3] > 0), whole[:, 4::2], table[:, 5::2]

    def _of_tendons(self, own: Stations) -> Iterator[tuple[int, float]]:
        for web in range(len(self.along)):
            supports, stations = self.layout.stations_of(web), own.at[own.web == web]
            for tendon in profiles.in_web(self.layout.slab.tendons or (), web):
                yield from ((web, x) for x in profiles.unseen(tendon, supports, stations))

    def _crossings(self) -> tuple[Crossings, ResponsePoints]:
        rows = []
        for bay, members in enumerate(self._across):
            for line, (member, b) in members.items():
                rows.append((bay + 0.5, self.x[line, bay : bay + 2].mean(), *(member, 0.5, 1 / b) * 2))
                if bay and (left := self._across[bay - 1].get(line)):
                    rows.append((bay, self.x[line, bay], left[0], 1, 2 / (b + left[1]), member, 0, 2 / (b + left[1])))
        table = np.array(rows)
        gauges = means(table[:, 2::3].astype(np.intp), table[:, 3::3], MOMENT, table[:, 4::3])
        return Crossings(table[:, 0], table[:, 1]), gauges

    def effects(self, readings: Floats, local: Floats | None = None) -> Effects:
        """``local`` is what the loads beside each added station put into it."""
        parts = np.split(readings, self._splits)
        along = map(self.load_stations.spread, parts[:3], np.zeros(3) if local is None else local)
        return analysed(Effects(*along, *parts[3:]), "the grillage")

    def stations_on(self, web: int) -> Floats:
        return np.asarray(self.stations.at[self.stations.web == web])

    def points_on(self, web: int, x: Floats, arm: float = 0.0) -> Points:
        """Places along a web. Those past its ends are at its ends."""
        nodes = self.nodes_of(web)[1]
        n = np.clip(np.searchsorted(nodes, x) - 1, 0, len(nodes) - 2)
        return Points(self.along[web][n], np.clip((x - nodes[n]) / np.diff(nodes)[n], 0, 1), np.full(len(x), arm))


def together(points: list[Points]) -> Points:
    return Points(*map(np.concatenate, zip(*points, strict=True)))
