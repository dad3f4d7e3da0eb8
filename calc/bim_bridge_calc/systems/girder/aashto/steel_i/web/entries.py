"""Ways of entering rows that the checks of the web, of fatigue and of studs share."""

import functools
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from bim_bridge_calc.core.check_log import CheckLog
from bim_bridge_calc.core.provenance import cautioned
from bim_bridge_calc.core.provision import Real, where
from bim_bridge_calc.systems.girder.steel_i.girder import SENSES, Combination, Girder


def largest(values: Iterable[Real]) -> Real:
    """At each station the value of greatest magnitude, with its sign and its working; NaN if any is."""
    return functools.reduce(lambda a, b: where((np.abs(a) >= np.abs(b)) | np.isnan(a), a, b), values)


def shear_envelope(girder: Girder, combination: Combination) -> Real:
    return largest(girder.shear(combination, sense) for sense in SENSES)


def cautioned_where(doubtful: Real, value: Real, caution: str) -> Real:
    return where(doubtful, cautioned(value, caution), value)


def enter(
    log: CheckLog,
    id: str,
    demands: Mapping[Any, Real],
    *,
    capacity: Real,
    location: Real,
    article: str,
    applies: Real = True,
    unknown: str | None = None,
    at_best: Real = np.inf,
    **row: Any,
) -> None:
    """Enter the demand of each combination, against a capacity that the key ``unknown``, if any, could only raise.

    A pass stands. A location that fails is not checked and names the key, unless it fails even ``at_best``.
    NaN marks the stations that a designer's forces do not reach.
    """
    unreached, applies, places = np.broadcast_arrays(np.isnan(largest(demands.values()) + capacity), applies, location)
    for place in dict.fromkeys(places[applies & unreached].tolist()):
        log.not_checked(id, "needs forces for this stretch", location=place, article=article)
    applies = applies & ~unreached
    if unknown:
        worst = np.abs(largest(demands.values()))
        hopeless = applies & (worst > np.maximum(at_best, capacity))
        open_places = np.setdiff1d(places[applies & (worst > capacity)], places[hopeless])
        for place in open_places.tolist():
            log.not_checked(id, f"needs {unknown}", location=place, article=article)
        applies = applies & ~np.isin(places, open_places)
    for name, demand in demands.items():
        log.check(
            id,
            demand=demand,
            capacity=capacity,
            combination=name,
            location=location,
            article=article,
            applies=applies,
            **row,
        )
