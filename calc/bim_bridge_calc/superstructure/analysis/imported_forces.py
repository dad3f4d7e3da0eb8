"""A designer's forces, laid on the girder's stations. Where they say nothing the value is NaN."""

import numpy as np

from bim_bridge.model.geometry import Floats
from bim_bridge.model.superstructure.forces import Forces
from bim_bridge_calc.core.check_log import CannotCheckError
from bim_bridge_calc.superstructure.dead_loads import Case, DeadLoads, Kind, Stage
from bim_bridge_calc.superstructure.framing import SAME_STATION
from bim_bridge_calc.superstructure.stations import Stations

WIDEST_GAP = 0.1
"""Values are interpolated between stations that are no further apart than this part of the span."""


def given(girder: Stations, kind: Kind, load: str) -> Floats:
    """One column of the designer's table, at each station or bearing."""
    rows = [row for row in girder.line.forces or () if getattr(getattr(row, kind), load, None) is not None]
    if not rows:
        raise CannotCheckError(f"needs forces.{kind}.{load}")
    if kind == "reaction":
        return _at_bearings(girder, rows, load)
    values = np.full(len(girder.stations), np.nan)
    seen = set()
    for row in rows:
        before, after = girder.sides(row.at)
        value = getattr(getattr(row, kind), load)
        if before in seen:
            values[after] = value
        elif kind == "shear" and girder.span[before] != girder.span[after] and not _twice(girder, row):
            values[after if _is_after_the_support(row) else before] = value
        else:
            values[before : after + 1] = value
        seen.add(before)
    return _interpolated(girder, values)


def added_to_given(dead: DeadLoads, case: Case, kind: Kind) -> Floats | float:
    """The effect of the added loads of a case, which the designer's forces are taken to leave out."""
    if not any(load.case == case for load in dead.girder.added_loads):
        return 0.0
    return np.asarray(getattr(dead.under_added(case), kind))


def _twice(girder: Stations, row: Forces) -> bool:
    return sum(abs(other.at - row.at) <= SAME_STATION and bool(other.shear) for other in girder.line.forces or ()) > 1


def _is_after_the_support(row: Forces) -> bool:
    """A shear given once at a pier belongs to the side that its sign shows."""
    return sum(value or 0.0 for _, value in row.shear or ()) > 0


def _at_bearings(girder: Stations, rows: list[Forces], load: str) -> Floats:
    values = np.full(len(girder.bearings), np.nan)
    for row in rows:
        here = np.flatnonzero(np.abs(girder.supports[girder.bearings] - row.at) <= SAME_STATION)
        values[here[np.isnan(values[here])][:1]] = getattr(row.reaction, load)
    return values


def _interpolated(girder: Stations, values: Floats) -> Floats:
    index, x = np.arange(len(values)), girder.stations
    known = np.isfinite(values)
    left = np.maximum.accumulate(np.where(known, index, 0))
    right = np.minimum.accumulate(np.where(known, index, index[-1])[::-1])[::-1]
    gap = x[right] - x[left]
    close = (girder.span[left] == girder.span[right]) & (gap <= 1.01 * WIDEST_GAP * girder.spans[girder.span])
    part = np.divide(x - x[left], gap, out=np.zeros(len(x)), where=gap > 0)
    return np.where(close, values[left] + part * (values[right] - values[left]), np.nan)


def given_casting(dead: DeadLoads) -> tuple[Stage, ...]:
    """The designer's worst stage, all on the bare steel. With ``pours = []`` and none given, it is DC1."""
    girder = dead.girder

    def column(kind: Kind, size: int) -> Floats:
        for load in ("casting", "dc1") if girder.bridge.pours == () else ("casting",):
            if any(getattr(getattr(row, kind), load, None) is not None for row in girder.line.forces or ()):
                return given(girder, kind, load) + added_to_given(dead, "dc1", kind)
        return np.full(size, np.nan)

    count = len(girder.stations)
    moment, shear = column("moment", count), column("shear", count)
    reaction = column("reaction", len(girder.bearings))
    if np.isnan([*moment, *shear, *reaction]).all():
        raise CannotCheckError("needs forces.moment.casting")
    nowhere = np.zeros(count, dtype=bool)
    return (Stage("deck casting", moment, shear, reaction, np.zeros(count), nowhere, ~nowhere),)
