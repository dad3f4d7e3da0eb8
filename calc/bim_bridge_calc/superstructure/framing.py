"""Where things lie across the deck, and each girder's own spans and stations where the supports are not parallel."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import Any, TypeVar

import numpy as np

from bim_bridge.model.fields import Frozen
from bim_bridge.model.geometry import Floats
from bim_bridge.model.girder.bridge import GirderBridge, GirderKeys, Line
from bim_bridge.model.girder.studs import Studs
from bim_bridge.model.keys import stated
from bim_bridge.model.superstructure.deck import Barrier
from bim_bridge.model.superstructure.loads import Sidewalk
from bim_bridge_calc.core.check_log import need

T = TypeVar("T")
Edge = TypeVar("Edge", Barrier, Sidewalk)

SAME_STATION = 5.0
"""Stations closer than this are one."""
AT_SUPPORT = 600.0
"""A cross-frame this near a support is that support's, set off to clear the bearing stiffener or a skew."""
SIDES = ("left", "right")
NARROWEST_SIDEWALK = 610.0
"""Pedestrians are counted only on a wider one, 3.6.1.6."""
_NARROWEST_BARRIER = 150.0
_STATION_FIELDS = ("at", "start", "to", "first", "cross_frames")


def one_for_each(values: Sequence[float], count: int) -> Floats:
    """A key that is one value for all, or one for each."""
    return np.broadcast_to(np.array(values, dtype=float), count)


def supports_of(spans: Sequence[float]) -> Floats:
    return np.array(list(accumulate(spans, initial=0.0)))


def girder_names(bridge: GirderBridge) -> tuple[str, ...]:
    """A bridge that does not say how many girders it has is taken as one of them."""
    return bridge.girder_names or ("G1",)


def on_side(items: Sequence[Edge] | None, side: str) -> list[Edge]:
    return [item for item in items or () if item.side in (side, "both")]


@dataclass(frozen=True, eq=False)
class DeckCrossSection:
    """Positions across the deck, from G1 toward the right."""

    bridge: GirderBridge

    @cached_property
    def count(self) -> int:
        return need(self.bridge.girders, "girders")

    @cached_property
    def bays(self) -> Floats:
        return one_for_each(need(self.bridge.spacing, "spacing"), self.count - 1) if self.count > 1 else np.zeros(0)

    @cached_property
    def girders(self) -> Floats:
        return supports_of(self.bays.tolist())

    @cached_property
    def overhangs(self) -> Floats:
        """Left and right."""
        return one_for_each(need(self.bridge.overhang, "overhang"), 2)

    @cached_property
    def edges(self) -> Floats:
        return np.array([-self.overhangs[0], self.girders[-1] + self.overhangs[1]])

    def beside(self, girder: int) -> Floats:
        """The one or two bays next to a girder, counted from zero."""
        return self.bays[max(girder - 1, 0) : girder + 1]

    def tributary(self, girder: int) -> float:
        """The width of deck nearest to a girder, counted from zero."""
        left = self.bays[girder - 1] / 2 if girder else self.overhangs[0]
        return float(left + (self.bays[girder] / 2 if girder < self.count - 1 else self.overhangs[1]))

    @cached_property
    def sidewalk_widths(self) -> Floats:
        return np.array([sum(item.width for item in on_side(self.bridge.sidewalks, side)) for side in SIDES], float)

    @cached_property
    def barrier_widths(self) -> list[float | None]:
        """Left and right; None where it is unknown."""
        if self.bridge.barriers is None:
            return [None, None]
        widths = [[barrier.width for barrier in on_side(self.bridge.barriers, side)] for side in SIDES]
        return [None if None in side else max(filter(None, side), default=0.0) for side in widths]

    @cached_property
    def room(self) -> float:
        """The deck's width, less the barriers and sidewalks that are known."""
        return float(np.ptp(self.edges) - self.sidewalk_widths.sum() - sum(filter(None, self.barrier_widths)))

    @cached_property
    def roadway(self) -> float:
        placed = None not in self.barrier_widths and self.bridge.sidewalks is not None
        return need(self.bridge.roadway or (self.room if placed else None), "roadway")

    @cached_property
    def kerbs(self) -> Floats:
        """How far traffic can go, left and right. Width that nothing accounts for lies where no barrier is known."""
        unplaced = np.array([not width for width in self.barrier_widths], dtype=float)
        spare = (self.room - self.roadway) * unplaced / max(unplaced.sum(), 1)
        margins = np.array([width or 0.0 for width in self.barrier_widths]) + self.sidewalk_widths + spare
        return np.asarray(self.edges + margins * (1, -1))

    @cached_property
    def clear_width(self) -> float:
        """The roadway, or the width between the kerbs if nothing keeps traffic and surfacing off the rest."""
        between = float(np.ptp(self.kerbs))
        return (
            between
            if between > self.roadway + NARROWEST_SIDEWALK and self.bridge.sidewalks is not None
            else self.roadway
        )

    @cached_property
    def sidewalks(self) -> tuple[Sidewalk, ...]:
        """Unknown sidewalks are none if the roadway leaves no room for one."""
        if self.bridge.sidewalks is None and self.bridge.roadway:
            barriers = np.array([width or _NARROWEST_BARRIER for width in self.barrier_widths])
            beside = np.abs(self.edges - self.kerbs) - barriers
            if max(beside.max(), np.ptp(self.kerbs) - self.roadway) <= NARROWEST_SIDEWALK:
                return ()
        return need(self.bridge.sidewalks, "sidewalks")

    @cached_property
    def barrier_faces(self) -> Floats:
        """How far a truck can go if it mounts the sidewalks that allow it."""
        widths = [sum(item.width for item in on_side(self.sidewalks, side) if item.mountable) for side in SIDES]
        return np.asarray(self.kerbs + np.array(widths) * (-1, 1))

    def lever(self, girder: int, positions: Floats) -> Floats:
        """The share of a load at each position that a girder takes, with the deck hinged over the inner girders."""
        if self.count == 1:
            return np.ones_like(positions)
        bay = np.clip(np.searchsorted(self.girders, positions) - 1, 0, self.count - 2)
        across = (positions - self.girders[bay]) / self.bays[bay]
        return np.asarray((bay == girder) * (1 - across) + (bay + 1 == girder) * across)


def girder_spans(bridge: GirderBridge, name: str) -> tuple[float, ...] | None:
    """A girder's spans: its own if it has them, else the bridge's as the skews lengthen or shorten them."""
    given = [line.spans for line in bridge.lines if name in line.girders and line.spans]
    if given or not bridge.spans or len(set(bridge.skew or ())) < 2 or not (bridge.girders and bridge.spacing):
        return given[-1] if given else bridge.spans
    positions = DeckCrossSection(bridge).girders
    to_the_left = positions[-1] / 2 - positions[bridge.girder_names.index(name)]
    return tuple((bridge.spans + to_the_left * np.diff(np.tan(bridge.skew or ()))).tolist())


def station_map(bridge: GirderBridge, name: str) -> Callable[[float], float]:
    """Turns a station of the centre line into the girder's, in proportion within each span."""
    spans = girder_spans(bridge, name)
    if not spans or not bridge.spans or spans == bridge.spans:
        return float
    centre = supports_of(bridge.spans)
    shifts = supports_of(spans) - centre
    return lambda station: station + float(np.interp(station, centre, shifts))


def girder_input(bridge: GirderBridge, name: str) -> Line:
    """All that holds for one girder, in its own stations.

    Stations given for the whole bridge are those of its centre line. Those given in ``lines`` are the girder's own,
    unless its segments there end where the centre line does.
    """
    spans = girder_spans(bridge, name)
    line = bridge.line(name).model_copy(update={"spans": spans})
    if not spans or not bridge.spans or spans == bridge.spans:
        return line
    end = line.segments[-1].to if line.segments and line.segments != bridge.segments else np.inf
    on_centre_line = abs(end - sum(bridge.spans)) <= SAME_STATION < abs(end - sum(spans))
    stretch = station_map(bridge, name)
    changes = {
        key: map_stations(getattr(line, key), stretch, key)
        for key in GirderKeys.model_fields
        if on_centre_line or stations_in(getattr(line, key), key) == stations_in(getattr(bridge, key), key)
    }
    return line.model_copy(update=changes)


def stations_in(value: object, key: str) -> list[float]:
    found: list[float] = []

    def note(station: float) -> float:
        found.append(station)
        return station

    map_stations(value, note, key)
    return found


def map_stations(value: T, stretch: Callable[[float], float], key: str = "") -> T:
    """``value`` with every station in it moved. A stud zone keeps its number of spaces."""
    result: Any = value
    if isinstance(value, tuple):
        result = tuple(map_stations(item, stretch, key) for item in value)
    elif isinstance(value, Frozen):
        result = value.model_copy(
            update={name: map_stations(item, stretch, name) for name, item in stated(value).items()}
        )
    elif isinstance(value, float) and key in _STATION_FIELDS:
        result = stretch(value)
    if isinstance(value, Studs) and value.zones:
        old, new = (
            np.diff([studs.first or 0.0, *(zone.to for zone in studs.zones or ())]) for studs in (value, result)
        )
        scales = np.divide(new, old, out=np.ones(len(old)), where=old > 0).tolist()
        zones = (z.model_copy(update={"pitch": z.pitch * scale}) for z, scale in zip(result.zones, scales, strict=True))
        result = result.model_copy(update={"zones": tuple(zones)})
    return result  # type: ignore[no-any-return]
