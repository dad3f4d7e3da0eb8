"""Plate sizes out of the many noisy readings that a curved mesh gives when its coordinates are rounded."""

from itertools import pairwise

import numpy as np

from bim_bridge.model import Floats

_SURE = 4.0  # A change of plate is one that is so many standard errors large,
_LEAST_CHANGE = np.array([1.5, 0.6, 1.5, 1.0, 1.5, 0.6, 1.0])  # and, for each of the sizes, so many roundings.
_LEAST_SCATTER = 0.15
_MOST_TRIALS = 300
_SCATTER = 1.5  # The scatter of readings is about so many times the median step from one to the next.


def steadied(readings: Floats, lengths: Floats, rounding: float) -> Floats:
    """Each row of ``Sizes`` replaced by the mean, to the millimetre, of the stretch of like rows that it is in."""
    scatter = _SCATTER * np.median(abs(np.diff(readings, axis=0)), axis=0) if len(readings) > 1 else 0.0
    found, waiting = readings.copy(), [(0, len(readings))]
    while waiting:
        start, end = waiting.pop()
        own = readings[start:end]
        if stretch := _standing_out(own, np.minimum(scatter, rounding), rounding):
            ends = sorted({start, start + stretch[0], start + stretch[1], end})
            waiting += pairwise(ends)
        else:
            found[start:end] = np.average(own, axis=0, weights=lengths[start:end]).round()
    return found


def _standing_out(readings: Floats, scatter: Floats, rounding: float) -> tuple[int, int] | None:
    """The stretch that differs most surely from the rest, if any does."""
    count = len(readings)
    marks = np.linspace(0, count, min(count, _MOST_TRIALS) + 1).round().astype(int)
    first, last = (marks[each] for each in np.triu_indices(len(marks), 1))
    first, last = (each[last - first < count] for each in (first, last))
    sums, inside = np.r_[0 * readings[:1], readings.cumsum(axis=0)], (last - first)[:, None]
    within = sums[last] - sums[first]
    change = abs(within / inside - (sums[-1] - within) / (count - inside))
    sureness = change / np.sqrt(1 / inside + 1 / (count - inside)) / np.maximum(scatter, _LEAST_SCATTER * rounding)
    sureness = (sureness * (change > _LEAST_CHANGE * rounding)).max(axis=1)
    best = int(sureness.argmax()) if count > 1 else None
    return (int(first[best]), int(last[best])) if best is not None and sureness[best] > _SURE else None
