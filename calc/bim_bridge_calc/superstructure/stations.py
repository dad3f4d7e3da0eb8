"""A girder's supports and the stations at which it is checked: the first layer of ``Girder``."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from bim_bridge.model.added_loads import GirderLoad
from bim_bridge.model.geometry import Floats
from bim_bridge.model.girder.bridge import Code, GirderBridge, Line, Segment
from bim_bridge.model.superstructure.deck import BarLayer, Deck
from bim_bridge.model.superstructure.loads import Pour
from bim_bridge.model.units import Dim
from bim_bridge_calc.codes.aashto.editions import EDITIONS, Edition
from bim_bridge_calc.core.check_log import CannotCheckError, need
from bim_bridge_calc.mechanics import i_section
from bim_bridge_calc.mechanics.beam import Beam, Flags, Indexes
from bim_bridge_calc.mechanics.portal_frame import Leg, Portal
from bim_bridge_calc.superstructure.abutments import Abutments
from bim_bridge_calc.superstructure.framing import (
    SAME_STATION,
    DeckCrossSection,
    girder_input,
    girder_names,
    map_stations,
    one_for_each,
    station_map,
    supports_of,
)
from bim_bridge_calc.systems.context import Context

MOST_STATIONS = 4000
PLATES = ("top_flange", "web", "bottom_flange")
Labels = NDArray[np.str_]


@dataclass(frozen=True, eq=False)
class BracedLengths:
    """The lengths between cross-frames. A support counts as one."""

    braces: Floats
    """Their stations."""
    panel: Indexes
    """The length that each station lies in. A brace has two stations, one in each length."""
    points: Indexes
    """For each length (row), the stations at its start, its quarter points and its end (five columns)."""

    @property
    def L_b(self) -> Floats:
        """At each station."""
        return np.diff(self.braces)[self.panel]


class Stations:
    def __init__(self, bridge: GirderBridge, name: str, context: Context | None = None) -> None:
        self.bridge, self.name, self.context = bridge, name, context or Context()
        self.line: Line = girder_input(bridge, name)
        """All that the bridge says of this girder, in the girder's own spans and stations."""
        self.position = girder_names(bridge).index(name)
        """From the left, counted from zero."""
        self.exterior = bool(bridge.girders) and self.position in (0, len(bridge.girder_names) - 1)
        self.composite = bridge.composite
        self.cross_section = DeckCrossSection(bridge)
        self.own = station_map(bridge, name)
        """Turns a station of the bridge's centre line into this girder's."""
        self.deck: Deck = map_stations(bridge.deck or Deck(), self.own)
        """The deck's keys, in this girder's stations."""
        self.defaults: dict[str, tuple[float, Dim, str]] = {}
        """The code's values that have been used so far: by key, the value, its dimension and its article."""

    def value_or_default(self, given: float | None, key: str, default: float, dim: Dim, article: str) -> float:
        """What the project gives, or else the code's value, which is noted."""
        if given is None:
            self.defaults[key] = (float(default), dim, article)
        return default if given is None else given

    @cached_property
    def code(self) -> Code:
        return need(self.bridge.code, "code")

    @cached_property
    def edition(self) -> Edition:
        return EDITIONS[self.code]

    @cached_property
    def spans(self) -> Floats:
        return np.array(need(self.line.spans, "spans"))

    @cached_property
    def supports(self) -> Floats:
        """The station of each support."""
        return supports_of(self.spans.tolist())

    @cached_property
    def length(self) -> float:
        return float(self.supports[-1])

    @cached_property
    def skews(self) -> Floats:
        """At each support."""
        return one_for_each(need(self.bridge.skew, "skew"), len(self.supports))

    @cached_property
    def hinges(self) -> tuple[int, ...]:
        """The supports with a joint, counted from zero."""
        return tuple(sorted({number - 1 for number in self.bridge.joints or ()}))

    @cached_property
    def frame(self) -> Abutments | None:
        """The corners that it is built into, if it is."""
        return Abutments.of(self.bridge, self.name, self.context.others)

    @cached_property
    def legs(self) -> tuple[Leg, Leg]:
        frame, width = need(self.frame, "corners"), self.cross_section.tributary(self.position)
        E = (self.bridge.steel and self.bridge.steel.modulus) or self.edition.E
        return frame.leg(0, width, E), frame.leg(1, width, E)

    def held(self, nodes: Floats, inertia: Floats) -> Beam:
        """The finished girder as a beam on its supports, or as that of its frame."""
        if self.frame:
            return Portal(nodes, inertia, self.supports, legs=self.legs)
        return Beam(nodes, inertia, self.supports, self.hinges)

    @cached_property
    def continuous(self) -> Flags:
        """For each support, whether the girder is continuous over it, or into it."""
        if self.frame:
            return np.ones(len(self.supports), dtype=bool)
        return np.array([0 < n < len(self.spans) and n not in self.hinges for n in range(len(self.supports))])

    @cached_property
    def ends_at(self) -> Flags:
        """For each support, whether the steel ends there. Where it is built in, it is ``continuous`` too."""
        return ~self.continuous | bool(self.frame)

    @cached_property
    def bearings(self) -> Indexes:
        """The support of each bearing, counted from zero; a joint has two. Reactions come in this order."""
        return np.sort(np.array([*range(len(self.supports)), *self.hinges], dtype=np.intp))

    @cached_property
    def support_locations(self) -> Labels:
        return np.array([f"support {number + 1}" for number in range(len(self.supports))])

    @cached_property
    def bearing_locations(self) -> Labels:
        return self.support_locations[self.bearings]

    @cached_property
    def segments(self) -> tuple[Segment, ...]:
        return need(self.line.segments or None, "segments")

    @cached_property
    def segment_sizes(self) -> Floats:
        """For each segment (column): width and thickness of the top flange, the web and the bottom flange."""
        plates = [[need(getattr(segment, key), f"segments.{key}") for segment in self.segments] for key in PLATES]
        return np.array([[getattr(plate, size) for plate in row] for row in plates for size in ("width", "thickness")])

    @cached_property
    def pours(self) -> tuple[Pour, ...]:
        return map_stations(self.bridge.pours or (), self.own)

    @cached_property
    def added_loads(self) -> tuple[GirderLoad, ...]:
        """Those that this girder carries, in its own stations."""
        loads = self.bridge.added_loads or ()
        return tuple(
            load if load.girders else map_stations(load, self.own)
            for load in loads
            if load.girders is None or self.name in load.girders
        )

    @cached_property
    def contraflexure(self) -> Floats:
        """The stations of dead load contraflexure: those of a uniform load on all spans of the bare steel."""
        if not self.continuous.any():
            return np.zeros(0)
        ends = np.array([segment.to for segment in self.segments[:-1]])
        nodes = np.unique(np.clip([*self.supports, *ends], 0, self.length))
        inertia = i_section.elastic(i_section.plates(*self.segment_sizes)).I
        return self.held(nodes, inertia[np.searchsorted(ends, nodes[1:])]).contraflexure

    def _breaks(self) -> Iterator[float]:
        """Where something changes, so that both sides are stations; the earlier wins where two coincide."""
        line = self.line
        yield from self.supports
        yield from (segment.to for segment in line.segments or ())
        yield from (splice.at for splice in line.splices or ())
        yield from line.cross_frames or ()
        yield from (at for stiffener in line.stiffeners or () for at in stiffener.at)
        for ranges in (self.deck.bars, line.section_loss, self.pours):
            yield from (end for item in ranges or () for end in (item.start, item.to) if end is not None)
        yield from (load.at for load in self.added_loads if load.at is not None)

    def _points(self) -> Iterator[float]:
        yield from (forces.at for forces in self.line.forces or ())
        yield from _divisions(self.supports, 20)
        if self.line.cross_frames is not None:
            yield from _divisions(self._braces(self.line.cross_frames), 4)
        for load in self.added_loads:
            ends = [end for end in (load.start, load.to) if end is not None]
            yield from (*ends, sum(ends) / 2) if len(ends) > 1 else ends

    def _braces(self, cross_frames: Sequence[float]) -> Floats:
        return np.sort(_distinct([*self.supports, *cross_frames], self.length))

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
        if len(set(given)) + len(self.line.forces or ()) <= MOST_STATIONS:
            breaks = _distinct(given, self.length)
            inner = breaks[(breaks > 0) & (breaks < self.length)]
            stations = np.sort(np.concatenate([inner, _distinct([*breaks, *self._points()], self.length)]))
            if len(stations) <= MOST_STATIONS:
                return stations
        raise CannotCheckError(
            f"the girder needs more than {MOST_STATIONS} stations; split the bridge at its joints into several bridges"
        )

    @cached_property
    def nodes(self) -> Floats:
        """The stations, each once."""
        return np.unique(self.stations)

    @cached_property
    def node(self) -> Indexes:
        """The node of each station."""
        return np.searchsorted(self.nodes, self.stations)

    @cached_property
    def after(self) -> Flags:
        """Whether each station belongs to the length of girder that starts there, and not to the one that ends."""
        return np.append(np.diff(self.stations) > 0, False)

    @cached_property
    def element(self) -> Indexes:
        """The length between two nodes that each station belongs to."""
        return self.node - ~self.after

    @cached_property
    def inside(self) -> Floats:
        """For each station, a point well inside its element: compare this with a range to see which side it is on."""
        return np.asarray((self.nodes[self.element] + self.nodes[self.element + 1]) / 2)

    @cached_property
    def span(self) -> Indexes:
        """The span of each station, counted from zero."""
        return np.searchsorted(self.supports, self.inside) - 1

    @cached_property
    def locations(self) -> Labels:
        """Of each station: "span 1" and so on."""
        return np.array([f"span {number + 1}" for number in range(len(self.spans))])[self.span]

    @cached_property
    def segment(self) -> Indexes:
        """The segment of each station."""
        return np.searchsorted([segment.to for segment in self.segments[:-1]], self.inside)

    @cached_property
    def hogging(self) -> Flags:
        """Whether each station lies between the points of dead load contraflexure on either side of a pier."""
        if not self.continuous.any():
            return np.zeros(len(self.stations), dtype=bool)
        inertia = i_section.elastic(i_section.plates(*self.segment_sizes)).I[self.segment][self.after]
        response = self.held(self.nodes, inertia).solve(1.0)
        middles = (response.moment[:-1] + response.moment[1:]) / 2 + np.diff(self.nodes) ** 2 / 8
        return np.asarray(middles[self.element] < 0)

    @cached_property
    def unbraced(self) -> BracedLengths:
        braces = self._braces(need(self.line.cross_frames, "cross_frames"))
        points = [
            [self.sides(start)[1], *(self.sides(x)[0] for x in np.linspace(start, end, 5)[1:])]
            for start, end in pairwise(braces)
        ]
        rows = np.array(points, dtype=np.intp)
        return BracedLengths(braces, np.searchsorted(rows[:, 0], np.arange(len(self.stations)), side="right") - 1, rows)

    def sides(self, station: float) -> tuple[int, int]:
        """The indexes just before and just after the station nearest to this one; the same where nothing changes."""
        stations = self.stations
        nearest = stations[abs(stations - station).argmin()]
        return int(stations.searchsorted(nearest)), int(stations.searchsorted(nearest, "right")) - 1

    def within(self, start: float | None, end: float | None) -> Flags:
        """Whether each station lies in a range, on the inner side of its ends; None is the end of the girder."""
        return (self.inside > (-np.inf if start is None else start)) & (self.inside < (np.inf if end is None else end))

    @cached_property
    def bar_layers(self) -> tuple[BarLayer, ...]:
        return need(self.deck.bars, "deck.bars")


def _divisions(ends: Floats, parts: int) -> Floats:
    return np.linspace(ends[:-1], ends[1:], parts, endpoint=False).T.ravel()


def _distinct(stations: Sequence[float], length: float) -> Floats:
    """Those on the girder, without any that lies next to an earlier one."""
    kept: dict[int, float] = {}
    for station in map(float, stations):
        cell = int(station // SAME_STATION)
        if 0 <= station <= length and all(abs(kept.get(cell + n, np.inf) - station) > SAME_STATION for n in (-1, 0, 1)):
            kept[cell] = station
    return np.array(list(kept.values()))
