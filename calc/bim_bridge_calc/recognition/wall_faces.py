"""Where the wall that holds a girder begins and ends, although it has holes and recesses.

Lines along the girder probe the concrete. Where those next to the girder do not end alike, more are made further
out, and the face is the plane on which most of them end. Reconciliation reports what falls short of it.
"""

from collections.abc import Callable
from itertools import combinations, product

import numpy as np
from numpy.typing import NDArray

from bim_bridge.model.geometry import Floats
from bim_bridge_calc.recognition.cuts import Range

Probe = Callable[[float, float], Range | None]
"""The concrete on a line along the girder, by its offset to the left and its level as a share of the depth."""

LEVELS = (0.013, -0.49, 0.45)  # Shares of the depth: near the middle of the web, and near each flange.
_FURTHER = (0.0, 350.0, 700.0, 1050.0, 1400.0)  # Probes at these distances reach past any recess round a girder.
_ON_PLANE = 3.0  # Points this near a plane lie on it but for rounding.


def beside(probe: Probe, offset: float, *, least_met: int) -> tuple[Range, Range] | None:
    """The lengths over which concrete stands at every level, on the right and on the left.

    ``least_met`` of the six nearest lines must meet concrete.
    """
    places = np.array([(way * (offset + more), z) for more, way, z in product(_FURTHER, (-1, 1), LEVELS)])
    near = _runs(probe, places[:6])
    is_met = np.isfinite(near[:, 0])
    if is_met.sum() < least_met:
        return None
    terms = np.column_stack([np.ones(len(places)), places[:, 0] / offset, places[:, 1]])
    if not (np.ptp(near, axis=0) < _ON_PLANE).all():
        runs = np.concatenate([near, _runs(probe, places[6:])])
        if not np.isfinite(runs[:, 0]).reshape(-1, 6).any(axis=0).all():
            return None
        for column, (ends, outer) in enumerate(zip(runs.T, (np.fmin, np.fmax), strict=True)):
            plane, is_on = _plane(terms, ends)
            if is_on.sum() > np.isfinite(ends).sum() / 2:
                near[:, column] = outer(near[:, column], plane[:6])
    if np.isnan(near.reshape(2, 3, 2)).all(axis=1).any():
        return None
    right, left = ((max(float(np.nanmax(low)), 0.0), float(np.nanmin(high))) for low, high in (near[:3].T, near[3:].T))
    return right, left


def _runs(probe: Probe, places: Floats) -> Floats:
    """A row for each line; NaN where it meets nothing. What lies behind the end of the girder does not count."""
    return np.maximum([probe(y, z) or (np.nan, np.nan) for y, z in places.tolist()], 0.0)


def _plane(terms: Floats, ends: Floats) -> tuple[Floats, NDArray[np.bool_]]:
    """The squarest plane that the most ends lie on: its value on each line, and whether that line ends on it."""
    triples = np.array(list(combinations(np.flatnonzero(np.isfinite(ends)), 3)))
    triples = triples[np.abs(np.linalg.det(terms[triples])) > 0.1]
    planes = np.linalg.solve(terms[triples], ends[triples][..., None])[..., 0] @ terms.T
    is_on = np.abs(planes - ends) < _ON_PLANE
    best = np.lexsort((np.ptp(planes, axis=1), -is_on.sum(axis=1)))[0]
    return planes[best], is_on[best]
