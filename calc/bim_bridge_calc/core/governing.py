"""Finds where a demand comes nearest to its capacity, in each location of a check."""

import math
from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise
from typing import Any, NamedTuple

import numpy as np

from bim_bridge.model import Floats
from bim_bridge.model.results import ratios_of
from .dimensions import Real
from .limit import Limit, as_labels
from .provenance import Positions, is_single, spread

_NEXT_TO_NOTHING = 1e-100
_THE_ONLY = np.zeros(1, dtype=np.intp)


class Worst(NamedTuple):
    """The governing station of one location."""

    location: str | None
    demand: float
    capacity: float
    station: float
    position: int
    among: Positions
    """All the positions of that location that were compared."""
    shape: tuple[int, ...] = ()
    """What the limit's fields broadcast to; positions are flat ones in it."""


class Comparison(NamedTuple):
    worst: Sequence[Worst] = ()
    unsound: Sequence[str | None] = ()
    """The locations in which some number is not finite."""
    along: tuple[Floats, Floats, Floats] | None = None
    """The stations, demands and capacities that were compared, if there are several."""


def compare(limit: Limit, applies: Real) -> Comparison:
    """Compares a limit at the stations that ``applies`` marks."""
    demand, capacity, location = limit.demand, limit.capacity, limit.location
    stations = np.nan if limit.stations is None else limit.stations
    if not isinstance(location, np.ndarray) and all(map(is_single, (demand, capacity, stations, applies))):
        worst = Worst(location, abs(float(demand)), float(capacity), float(stations), 0, _THE_ONLY)
        if not applies:
            return Comparison()
        return Comparison([worst]) if _sound(worst.demand, worst.capacity) else Comparison((), [worst.location])
    labels = as_labels(location)
    shape = np.broadcast(demand, capacity, stations, applies, labels).shape
    live = spread(applies, shape, bool).ravel().nonzero()[0]
    if not live.size:
        return Comparison()
    demands, capacities, xs, labels = (
        _at(value, shape, live) for value in (np.abs(demand), capacity, stations, labels)
    )
    unsound = []
    if not (sound := np.isfinite(demands) & np.isfinite(capacities)).all():
        unsound = list(dict.fromkeys(labels[~sound].tolist()))
        live, demands, capacities, xs, labels = (each[sound] for each in (live, demands, capacities, xs, labels))
    ranks, found = demands / np.maximum(capacities, _NEXT_TO_NOTHING), []
    for label, here in _by_label(labels).items():
        at = here[ranks[here].argmax()]
        numbers = float(demands[at]), float(capacities[at]), float(xs[at])
        found.append(Worst(label, *numbers, int(live[at]), live[here], shape))
    return Comparison(found, unsound, (xs, demands, capacities) if live.size > 1 else None)


def numbers_among(limit: Limit, worst: Worst) -> tuple[Floats, Floats, Floats]:
    """The demands, capacities and stations of which ``worst`` is the worst."""
    fields = (limit.demand, limit.capacity, limit.stations)
    demands, capacities, stations = (_at(value, worst.shape, worst.among) for value in fields)
    return np.abs(demands), capacities, stations


def failing_stretches(compared: Iterable[tuple[Limit, Worst]]) -> tuple[tuple[float, float], ...]:
    """The runs of neighbouring stations over 1, under any of some limits. Runs that overlap or meet are one."""
    over: dict[tuple[float, ...], set[float]] = {}
    for limit, worst in compared:
        if not math.isnan(worst.station):
            demands, capacities, xs = numbers_among(limit, worst)
            grid = tuple(np.unique(limit.stations).tolist())
            over.setdefault(grid, set()).update(xs[ratios_of(demands, capacities) > 1].tolist())
    runs = (list(run) for grid, xs in over.items() for fails, run in groupby(grid, xs.__contains__) if fails)
    stretches: list[tuple[float, float]] = []
    for start, end in sorted((run[0], run[-1]) for run in runs):
        if stretches and start <= stretches[-1][1]:
            start, end = stretches[-1][0], max(end, stretches.pop()[1])
        stretches.append((start, end))
    return tuple(stretches)


def _sound(demand: float, capacity: float) -> bool:
    return math.isfinite(demand) and math.isfinite(capacity)


def _at(value: Any, shape: tuple[int, ...], positions: Positions) -> Any:
    array = np.asarray(value)
    if array.dtype.kind in "biu":
        array = array.astype(float)
    return (array if array.shape == shape else spread(array, shape, array.dtype)).take(positions)


def _by_label(labels: Any) -> dict[str | None, Positions]:
    """The positions of each label, in order. They come in long runs, so only the first of each run is looked at."""
    ends = [0, *((labels[1:] != labels[:-1]).nonzero()[0] + 1).tolist(), len(labels)] if len(labels) else []
    found: dict[str | None, Positions] = {}
    for label, (start, end) in zip(labels[ends[:-1]].tolist(), pairwise(ends), strict=True):
        found[label] = np.r_[found[label], start:end] if label in found else np.arange(start, end)
    return found
