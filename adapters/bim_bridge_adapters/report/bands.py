"""The ratios along a member in equal cells, by which the 3D view colours it."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Axis, Floats, grouped
from bim_bridge.model.results import Check, Profile
from bim_bridge.model.verdict import is_met_limit
from .diagrams import broken, ends_of, envelope, stations_of

CELLS = 400
_REACH = 2  # A check's governing place colours so many cells on each side, so that it can be seen.


class Band(NamedTuple):
    start: float
    end: float
    ratios: Floats
    """NaN where no check applies."""


class Bands:
    """From all the ``profiles`` of one member. Its parts share the ratios of each check."""

    def __init__(self, profiles: Sequence[Profile]) -> None:
        self.profiles = {own[0].id: own for own in grouped(profiles, lambda profile: profile.id)}
        self.start, self.end = ends_of(profiles) if profiles else (0.0, 0.0)
        self.size = (self.end - self.start) / CELLS
        self._ratios = cache(self._ratios_of)
        self._stations = cache(lambda family: stations_of(profiles, family))

    def of(self, checks: Sequence[Check]) -> Band | None:
        """From the ``checks`` of a part that are under load or fail."""
        rows = [row for row in checks if row.ratio is not None and not is_met_limit(row)]
        ids = self.profiles.keys() & {row.id for row in rows}
        if not ids or self.start == self.end:
            return None
        ratios: Floats = np.fmax.reduce([self._ratios(id) for id in ids])
        for row in rows:
            self._mark(ratios, row.station or self.start, row.ratio or 0.0, CELLS if row.station is None else _REACH)
        return Band(self.start, self.end, ratios)

    def _ratios_of(self, id: str) -> Floats:
        whole, centres = envelope(self.profiles[id]), self.start + (np.arange(CELLS) + 0.5) * self.size
        x, _, _, ratio = broken(whole, self._stations(id.partition(".")[0])).T
        x = np.where(np.isnan(x), np.roll(x, 1), x)
        ratios: Floats = np.interp(centres, x, np.minimum(ratio, 2), left=np.nan, right=np.nan)
        for station, value in whole[:, [0, 3]].tolist():
            self._mark(ratios, station, min(value, 2), 1)
        return ratios

    def _mark(self, ratios: Floats, station: float, ratio: float, reach: int) -> None:
        cell = min(max(int((station - self.start) / self.size), 0), CELLS - 1)
        near = slice(max(cell - reach, 0), cell + reach + 1)
        ratios[near] = np.fmax(ratios[near], ratio)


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
