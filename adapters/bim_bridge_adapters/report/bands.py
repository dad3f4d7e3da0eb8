"""The ratio along a member in even cells, so that the 3D view shows where it is heavily used."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bim_bridge.model.axis import Axis
from bim_bridge.model.geometry import Floats
from bim_bridge.model.phrases import grouped
from bim_bridge.model.results import Check, Profile
from bim_bridge.model.verdict import is_met_limit
from bim_bridge_adapters.report.diagrams import broken, ends_of, envelope, stations_of

CELLS = 400
_REACH = 2
"""A check's governing place colours so many cells on each side, so that it can be seen."""


class Band(NamedTuple):
    start: float
    end: float
    ratios: Floats
    """NaN where no check applies."""


def band(checks: Sequence[Check], profiles: Sequence[Profile]) -> Band | None:
    """From the ``checks`` of a part that are under load or fail, and all the ``profiles`` of its member."""
    rows = [row for row in checks if row.ratio is not None and not is_met_limit(row)]
    ids = {row.id for row in rows}
    own = grouped((profile for profile in profiles if profile.id in ids), lambda profile: profile.id)
    start, end = ends_of(profiles) if own else (0.0, 0.0)
    if start == end:
        return None
    size = (end - start) / CELLS
    centres, ratios = start + (np.arange(CELLS) + 0.5) * size, np.full(CELLS, np.nan)

    def mark(station: float, ratio: float, reach: int) -> None:
        cell = min(max(int((station - start) / size), 0), CELLS - 1)
        near = slice(max(cell - reach, 0), cell + reach + 1)
        ratios[near] = np.fmax(ratios[near], ratio)

    for group in own:
        whole = envelope(group)
        x, _, _, ratio = broken(whole, stations_of(profiles, group[0].id)).T
        x = np.where(np.isnan(x), np.roll(x, 1), x)
        ratios = np.fmax(ratios, np.interp(centres, x, np.minimum(ratio, 2), left=np.nan, right=np.nan))
        for station, value in whole[:, [0, 3]].tolist():
            mark(station, min(value, 2), 1)
    for row in rows:
        mark(row.station or start, row.ratio or 0.0, CELLS if row.station is None else _REACH)
    return Band(start, end, ratios)


def on_chord(found: Band, axis: Axis) -> tuple[Floats, Floats, Floats]:
    """The start of a member, its chord, and its ratios in equal cells along that chord, by which a viewer colours it.

    A cell takes the worst ratio of all the stations that lie square to it.
    """
    start, end = axis.point([found.start, found.end])
    if not axis.curves:
        return start, end - start, found.ratios
    along = axis.point(np.linspace(found.start, found.end, 4 * CELLS, endpoint=False)) - start
    cells = (CELLS * along @ (end - start) / np.sum((end - start) ** 2)).astype(int).clip(0, CELLS - 1)
    ratios = np.full(CELLS, np.nan)
    np.fmax.at(ratios, cells, found.ratios.repeat(4))
    return start, end - start, ratios
