"""Each girder's own spans and stations, which differ from the centre line's where the supports are not parallel."""

import functools
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numpy as np

from bim_bridge.model import marker, stated
from bim_bridge.model.fields import ALONG_GIRDER, Frozen, Measured
from bim_bridge.model.superstructure import Superstructure, SuperstructureLine
from .deck_section import DeckCrossSection, supports_of

T = TypeVar("T")
SAME_STATION = 5.0
"""Stations closer than this are one."""


def girder_spans(bridge: Superstructure, name: str) -> tuple[float, ...] | None:
    """A girder's spans: its own if it has them, else the bridge's as the skews lengthen or shorten them."""
    given = [line.spans for line in bridge.lines if name in line.girders and line.spans]
    if given or not bridge.spans or len(set(bridge.skew or ())) < 2 or not (bridge.girders and bridge.spacing):
        return given[-1] if given else bridge.spans
    positions = DeckCrossSection(bridge).girders
    to_the_left = positions[-1] / 2 - positions[bridge.girder_names.index(name)]
    return tuple((bridge.spans + to_the_left * np.diff(np.tan(bridge.skew or ()))).tolist())


def station_map(bridge: Superstructure, name: str) -> Callable[[float], float]:
    """Turns a station of the centre line into the girder's, in proportion within each span."""
    spans = girder_spans(bridge, name)
    if not spans or not bridge.spans or spans == bridge.spans:
        return float
    centre = supports_of(bridge.spans)
    shifts = supports_of(spans) - centre
    return lambda station: station + float(np.interp(station, centre, shifts))


def girder_input(bridge: Superstructure, name: str) -> SuperstructureLine:
    """All that holds for one girder, in its own stations.

    Stations given for the whole bridge are those of its centre line. Those given in ``lines`` are the girder's own,
    unless its segments there end where the centre line does.
    """
    spans = girder_spans(bridge, name)
    line = bridge.line(name).model_copy(update={"spans": spans})
    if not spans or not bridge.spans or spans == bridge.spans:
        return line
    end = line.own_end(bridge)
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
