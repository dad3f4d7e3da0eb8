"""The stations at which a girder is analysed and checked."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from bim_bridge.model import Flags, Floats, Ints
from bim_bridge_calc.core import CannotCheckError, analysed, as_array, from_inputs, need
from .deck_section import DeckCrossSection
from .framing import Framing, GirderLine, Labels, numbered
from .station_map import SAME_STATION

if TYPE_CHECKING:
    from .section import GirderSection

MOST_STATIONS = 4000
BESIDE_HINGE = 1000.0
"""A cross-frame this near a hinge or a tip holds it, and is set off to clear the hinge's own parts."""


@dataclass(frozen=True, eq=False)
class BracedLengths:
    """The lengths between cross-frames. A support counts as one, and a hinge or a tip ends a length too."""

    braces: Floats
    """The stations of the braces."""
    panel: Ints
    """The length that each station lies in. A brace has two stations, one in each length."""
    points: Ints
    """For each length (row), the stations at its start, its quarter points and its end (five columns)."""
    loose: tuple[float, ...] = ()
    """The hinges and tips among ``braces`` that have no cross-frame near them."""

    @property
    def is_cantilever(self) -> Flags:
        """Whether each station lies in a length that is free to move sideways at one end."""
        is_loose = np.isin(self.braces, self.loose)
        return np.asarray((is_loose[:-1] | is_loose[1:])[self.panel])

    @property
    def L_b(self) -> Floats:
        """At each station."""
        return np.diff(self.braces)[self.panel]


class Stations(GirderLine):
    """A girder line with its stations. Arrays have one entry for each of ``stations``."""

    def __init__(
        self, framing: Framing, name: str, section: Callable[[], "GirderSection"], wanted: Sequence[float]
    ) -> None:
        """The girder's ``section`` says where it changes, and its analysis asks for the ``wanted`` stations."""
        super().__init__(framing, name)
        self._section, self._wanted = section, wanted

    @cached_property
    def contraflexure(self) -> Floats:
        """The stations of dead load contraflexure: those of a uniform load on all spans of the bare girder."""
        if not self.continuous.any():
            return np.zeros(0)
        section = self._section()
        steps, inertia = section.inertia_steps
        ends = as_array(steps[:-1])
        nodes = np.unique(np.clip([*self.part_ends, *ends], *self.ends))
        return section.beam_model(nodes, inertia[np.searchsorted(ends, nodes[1:])]).contraflexure

    def _breaks(self) -> Iterator[float]:
        """Where something changes, so that both sides are stations; the earlier wins where two coincide."""
        yield from self.part_ends
        yield from self._section().changes()
        yield from self.keys.cross_frames or ()
        for ranges in (self.deck.bars, self.pours):
            yield from (end for item in ranges or () for end in (item.start, item.to) if end is not None)
        yield from (load.at for load in self.added_loads if load.at is not None)

    def _points(self) -> Iterator[float]:
        yield from self._wanted
        yield from self._section().points()
        yield from _divisions(self.supports, 20)
        yield from _divisions(self.part_ends, 10) if self.is_articulated else ()
        if self.keys.cross_frames is not None:
            yield from _divisions(self._braces(self.keys.cross_frames), 4)
        for load in self.added_loads:
            ends = [end for end in (load.start, load.to) if end is not None]
            yield from (*ends, sum(ends) / 2) if len(ends) > 1 else ends

    def _braces(self, cross_frames: Sequence[float]) -> Floats:
        braces = np.sort(_distinct([*self.part_ends, *cross_frames], self.ends))
        return from_inputs(braces, "cross_frames", "spans")

    @cached_property
    def stations(self) -> Floats:
        """Twentieth points, quarter points of the unbraced lengths, and twice each place where something changes.

        Of such a pair the first lies just before the place, and the second just after.
        """
        try:
            turns = self.contraflexure
        except CannotCheckError:
            turns = np.zeros(0)
        given = [*self._breaks(), *turns]
        if len(set(given)) + len(self._wanted) <= MOST_STATIONS:
            breaks = _distinct(given, self.ends)
            inner = breaks[(breaks > self.ends[0]) & (breaks < self.ends[1])]
            stations = np.sort(np.concatenate([inner, _distinct([*breaks, *self._points()], self.ends)]))
            if len(stations) <= MOST_STATIONS:
                return analysed(stations, "a station of the calculation")
        raise CannotCheckError(
            f"the girder needs more than {MOST_STATIONS} stations; split the bridge at its joints into several bridges"
        )

    @cached_property
    def nodes(self) -> Floats:
        """The stations, each once."""
        return np.unique(self.stations)

    @cached_property
    def node(self) -> Ints:
        """The node of each station."""
        return np.searchsorted(self.nodes, self.stations)

    @cached_property
    def after(self) -> Flags:
        """Whether each station belongs to the length of girder that starts there, and not to the one that ends."""
        return np.append(np.diff(self.stations) > 0, False)

    @cached_property
    def element(self) -> Ints:
        """The length between two nodes that each station belongs to."""
        return self.node - ~self.after

    @cached_property
    def inside(self) -> Floats:
        """For each station, a point well inside its element: compare this with a range to see which side it is on."""
        return as_array((self.nodes[self.element] + self.nodes[self.element + 1]) / 2)

    @cached_property
    def interval(self) -> Ints:
        """The span of each station: -1 on a cantilever before the first, and the number of spans after the last."""
        return np.searchsorted(self.supports, self.inside) - 1

    @cached_property
    def span(self) -> Ints:
        """The span of each station, counted from zero. A cantilever counts with the end span that holds it."""
        return np.clip(self.interval, 0, len(self.spans) - 1)

    @cached_property
    def part(self) -> Ints:
        """For each station, the length between two of ``part_ends`` that it lies in."""
        return np.searchsorted(self.part_ends, self.inside) - 1

    @cached_property
    def part_lengths(self) -> Floats:
        """At each station. It is the span, unless that has a hinge or the station is on a cantilever."""
        return np.diff(self.part_ends)[self.part] if self.is_articulated else self.spans[self.span]

    @cached_property
    def on_cantilever(self) -> Flags:
        """Whether each station lies past an end support, or on an arm that carries the girder beyond a hinge."""
        arms = [self.part[at] for hinge in self.hinges for at in self.sides(hinge) if self.hogging[at]]
        return np.asarray((self.interval != self.span) | (np.isin(self.part, arms) & self.in_continuous_span))

    @cached_property
    def locations(self) -> Labels:
        """The span of each station, as a location."""
        return numbered("span", len(self.spans))[self.span]

    @cached_property
    def segment(self) -> Ints:
        """The segment of each station."""
        return np.searchsorted(self._section().segment_ends[:-1], self.inside)

    @cached_property
    def curvature(self) -> Floats:
        """At each station; positive where the girder turns left."""
        if not self.bridge.is_curved:
            return np.zeros(len(self.stations))
        return analysed(self.framing.plan.curvature_of(self.position, self.inside), "the girder's curvature in plan")

    def across(self, width: Callable[[DeckCrossSection], float]) -> Floats | float:
        """A width in the deck's cross-section: one number or, in a flare, one for each station."""
        if not self.bridge.flares:
            return width(self.cross_section)
        stations, widths = np.array([(at, width(section)) for at, section in self.cross_section.along]).T
        return np.asarray(np.interp(self.framing.plan.on_centre_line(self.position, self.inside), stations, widths))

    @cached_property
    def tributary(self) -> Floats | float:
        """The width of deck that is nearest to the girder."""
        return self.across(lambda section: section.tributary(self.position))

    @cached_property
    def hogging(self) -> Flags:
        """Whether each station lies between the points of dead load contraflexure on either side of a pier."""
        if not self.continuous.any():
            return np.zeros(len(self.stations), dtype=bool)
        ends, steps = self._section().inertia_steps
        inertia = steps[np.searchsorted(ends[:-1], self.inside)][self.after]
        response = self._section().beam_model(self.nodes, inertia).solve(1.0)
        middles = (response.moment[:-1] + response.moment[1:]) / 2 + np.diff(self.nodes) ** 2 / 8
        return np.asarray(middles[self.element] < 0)

    @cached_property
    def unbraced(self) -> BracedLengths:
        braces = self._braces(need(self.keys.cross_frames, "cross_frames"))
        points = [
            [self.sides(start)[1], *(self.sides(x)[0] for x in np.linspace(start, end, 5)[1:])]
            for start, end in pairwise(braces)
        ]
        rows = np.array(points, dtype=np.intp)
        panels = np.searchsorted(rows[:, 0], np.arange(len(self.stations)), side="right") - 1
        return BracedLengths(braces, panels, rows, self.loose_ends)

    @cached_property
    def loose_ends(self) -> tuple[float, ...]:
        """The hinges and tips that no cross-frame is known to hold."""
        frames = np.array(self.keys.cross_frames or ())
        ends = sorted((*self.hinges, *self.tips))
        return tuple(end for end in ends if np.abs(frames - end).min(initial=np.inf) > BESIDE_HINGE)

    def sides(self, station: float) -> tuple[int, int]:
        """The indexes just before and just after the station nearest to this one; the same where nothing changes."""
        stations = self.stations
        nearest = stations[abs(stations - station).argmin()]
        return int(stations.searchsorted(nearest)), int(stations.searchsorted(nearest, "right")) - 1

    def within(self, start: float | None, end: float | None) -> Flags:
        """Whether each station lies in a range, on the inner side of its ends; None is the end of the girder."""
        return (self.inside > (-np.inf if start is None else start)) & (self.inside < (np.inf if end is None else end))

    @cached_property
    def in_continuous_span(self) -> Flags:
        """Whether each station lies in a span, or a part between hinges, that is continuous at one end or both."""
        is_held = np.isin(self.part_ends, self.supports[self.continuous])
        return np.asarray((is_held[:-1] | is_held[1:])[self.part])


def _divisions(ends: Floats, parts: int) -> Floats:
    return np.linspace(ends[:-1], ends[1:], parts, endpoint=False).T.ravel()


def _distinct(stations: Sequence[float], ends: tuple[float, float]) -> Floats:
    """The stations on the girder, without any that lies next to an earlier one."""
    kept: dict[int, float] = {}
    for station in map(float, stations):
        cell = int(station // SAME_STATION)
        is_new = all(abs(kept.get(cell + n, np.inf) - station) > SAME_STATION for n in (-1, 0, 1))
        if is_new and ends[0] <= station <= ends[1]:
            kept[cell] = station
    return np.array(list(kept.values()))
