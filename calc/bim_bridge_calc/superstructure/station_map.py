"""Each girder's own spans and stations, which differ from the centre line's on a curve or between unlike skews."""

import functools
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numpy as np

from bim_bridge.model import marker, stated
from bim_bridge.model.fields import ALONG_GIRDER, Frozen, Measured
from bim_bridge.model.superstructure import Superstructure, SuperstructureLine
from .deck_section import DeckCrossSection, supports_of
from .plan import Plan, plan_of

T = TypeVar("T")
SAME_STATION = 5.0
"""Stations closer than this are one."""
SAME_PLACE = 50.0
"""Typed stations of two girders that are closer than this are meant to lie in line."""


def _unless_parallel(bridge: Superstructure) -> Plan | None:
    """The plan of a bridge whose girders are not straight and parallel."""
    return plan_of(bridge) if bridge.spans and (bridge.is_curved or bridge.flares) else None


def girder_spans(bridge: Superstructure, name: str) -> tuple[float, ...] | None:
    """A girder's spans: its own if it has them, else the bridge's as curves and skews lengthen or shorten them."""
    given = [line.spans for line in bridge.lines if name in line.girders and line.spans]
    if not given and (plan := _unless_parallel(bridge)):
        return plan.spans_of(bridge.girder_names.index(name))
    if given or not bridge.spans or len(set(bridge.skew or ())) < 2 or not (bridge.girders and bridge.spacing):
        return given[-1] if given else bridge.spans
    positions = DeckCrossSection(bridge).girders
    to_the_left = positions[-1] / 2 - positions[bridge.girder_names.index(name)]
    return tuple((bridge.spans + to_the_left * np.diff(np.tan(bridge.skew or ()))).tolist())


def station_map(bridge: Superstructure, name: str) -> Callable[[float], float]:
    """Turns a station of the centre line into the girder's, in proportion within each span."""
    spans = girder_spans(bridge, name)
    if spans and (plan := _unless_parallel(bridge)):
        girder, supports = bridge.girder_names.index(name), supports_of(plan.spans)
        ahead = plan.on_centre_line(girder, supports_of(spans)) - supports
        return lambda station: float(plan.own(girder, station + np.interp(station, supports, ahead)))
    if not spans or not bridge.spans or spans == bridge.spans:
        return float
    centre = supports_of(bridge.spans)
    shifts = supports_of(spans) - centre
    return lambda station: station + float(np.interp(station, centre, shifts))


def square_frames(bridge: Superstructure, bay: int) -> dict[float, tuple[float, float]] | None:
    """For the bridge's ``cross_frames``, if they run square or radial: where each meets the two girders of a bay.

    A station at a support lies along it. Any other passes through the bay if it meets both its girders.
    """
    is_square = bridge.bracing and bridge.bracing.layout == "square" and bridge.spans
    if not is_square or bridge.cross_frames is None or (plan := plan_of(bridge)) is None:
        return None
    supports = [supports_of(girder_spans(bridge, name) or ()) for name in bridge.girder_names[bay : bay + 2]]
    frames = {}
    for station in sorted(bridge.cross_frames):
        nearest = int((apart := np.abs(supports_of(plan.spans) - station)).argmin())
        ends = []
        for girder, own in enumerate(supports, bay):
            at = own[nearest] if apart[nearest] < SAME_PLACE else plan.own(girder, station)
            ends.append(float(next((x for x in own if abs(x - at) < SAME_PLACE), at)))
        if all(0 <= at <= own[-1] for at, own in zip(ends, supports, strict=True)):
            frames[station] = ends[0], ends[1]
    return frames


def _with_square_frames(bridge: Superstructure, name: str, line: SuperstructureLine) -> SuperstructureLine:
    if not bridge.bracing or name not in bridge.girder_names or bridge.line(name).cross_frames != bridge.cross_frames:
        return line
    girder = bridge.girder_names.index(name)
    beside = [(bay, square_frames(bridge, bay)) for bay in (girder - 1, girder) if 0 <= bay < (bridge.girders or 0) - 1]
    if not beside or beside[0][1] is None:
        return line
    met = {station: ends[girder - bay] for bay, frames in beside for station, ends in (frames or {}).items()}
    moves = dict(zip(line.cross_frames or (), map(met.get, bridge.cross_frames or ()), strict=True))
    return line.with_braces_moved(moves).model_copy(update={"cross_frames": tuple(sorted(set(met.values())))})


def girder_input(bridge: Superstructure, name: str) -> SuperstructureLine:
    """All that holds for one girder, in its own stations.

    Stations given for the whole bridge are those of its centre line. Those given in ``lines`` are the girder's own,
    unless its segments there end where the centre line does.
    """
    return _with_square_frames(bridge, name, _in_own_stations(bridge, name))


def _in_own_stations(bridge: Superstructure, name: str) -> SuperstructureLine:
    spans = girder_spans(bridge, name)
    line = bridge.line(name).model_copy(update={"spans": spans})
    if not spans or not bridge.spans or (spans == bridge.spans and not bridge.is_curved):
        return line
    end = line.own_end(bridge) - line.cantilever_lengths[1]
    on_centre_line = abs(end - sum(bridge.spans)) <= SAME_STATION < abs(end - sum(spans))
    moved = map_stations(line, station_map(bridge, name))
    shared = (key for key, _ in line if on_centre_line or stations_in(line, key) == stations_in(bridge, key))
    return line.model_copy(update={key: getattr(moved, key) for key in shared})


def stations_in(table: Frozen, key: str) -> list[float]:
    """All the stations under one key of a table."""
    found: list[float] = []

    def note(station: float) -> float:
        found.append(station)
        return station

    map_stations(getattr(table, key), note, _holds_stations(type(table), key))
    return found


@functools.cache
def _holds_stations(owner: type[Frozen], key: str) -> bool:
    return marker(owner, key, Measured) == ALONG_GIRDER


def map_stations(value: T, move: Callable[[float], float], is_station: bool = False) -> T:
    """``value`` with every field of the type ``Station`` moved. A table may adjust itself in ``moved_from``."""
    result: Any = value
    if isinstance(value, tuple):
        result = tuple(map_stations(item, move, is_station) for item in value)
    elif isinstance(value, Frozen):
        fields = {
            key: map_stations(item, move, _holds_stations(type(value), key)) for key, item in stated(value).items()
        }
        result = value.model_copy(update=fields).moved_from(value)
    elif isinstance(value, float) and is_station:
        result = move(value)
    return cast(T, result)
