"""A frame pushed by a growing load of one pattern, from one corner of a spring's skeleton to the next."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from bim_bridge.model import Floats
from .dynamic_frame import DynamicFrame, LinearForm

_FLAT = 1e-7  # The slope after yield as a part of the first, which keeps a mechanism solvable.


@dataclass(frozen=True, eq=False)
class Pushover:
    """Straight between its points."""

    frame: DynamicFrame
    factors: Floats
    """The factors of the load."""
    readings: Floats

    def read(self, gauge: LinearForm) -> Floats:
        return np.asarray(self.frame.matrix([gauge]) @ self.readings.T, dtype=float).ravel()


def push(frame: DynamicFrame, load: Floats, limits: Mapping[LinearForm, float]) -> Pushover:
    """Until one of the gauges of ``limits`` reaches its limit. A spring that turns back retraces its skeleton."""
    laws = [(part.skeleton, part.initial) for part in frame.springs if part.skeleton]
    corners = np.array([skeleton.corners for skeleton, _ in laws])
    inner = np.diff(corners[:, 1]) / np.diff(corners[:, 0])
    slopes = np.column_stack([_FLAT * inner[:, 1], inner, _FLAT * inner[:, 1]])
    ends = np.pad(corners[:, 0], ((0, 0), (1, 1)), constant_values=(-np.inf, np.inf))
    x, each = np.array([skeleton.deformation(force) for skeleton, force in laws]), np.arange(len(laws))
    line = (x[:, None] > corners[:, 0]).sum(axis=1)
    linear, strains = frame.stiffness(frame.linear_parts), frame.strains(frame.springs)
    gauges, bounds = frame.matrix(list(limits)), np.array(list(limits.values()))
    factors, readings = [0.0], [np.r_[np.zeros(len(load)), [force for _, force in laws], 1.0]]
    for _ in range(10 * len(laws)):
        tangents = slopes[each, line]
        moved = np.atleast_1d(spsolve(sparse.csc_array(linear + strains.T @ strains.multiply(tangents[:, None])), load))
        if not load @ moved > 0:  # the dead load overturns it from here on
            break
        rates = strains @ moved
        change = np.r_[moved, tangents * rates, 0.0]
        to_corner = _reach(ends[each, line + (rates > 0)] - x, rates)
        to_limit = _reach(np.sign(gauges @ change) * bounds - gauges @ readings[-1], gauges @ change).min()
        gain = min(to_corner.min(), to_limit)
        if not np.isfinite(gain):
            break
        factors.append(factors[-1] + gain)
        readings.append(readings[-1] + gain * change)
        if gain == to_limit:
            break
        x += gain * rates
        line += np.where(to_corner <= gain * (1 + 1e-9), np.sign(rates), 0).astype(int)
    return Pushover(frame, np.array(factors), np.array(readings))


def _reach(distances: Floats, rates: Floats) -> Floats:
    reach: Floats = np.divide(distances, rates, out=np.full(len(rates), np.inf), where=rates != 0)
    return reach.clip(min=0)
