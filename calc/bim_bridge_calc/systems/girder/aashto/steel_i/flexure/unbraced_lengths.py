"""The unbraced lengths of a girder, here called bays. Every result has one entry for each station."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from bim_bridge.model import Flags, Floats, Ints
from bim_bridge_calc.core import CannotCheckError, Real, as_array, cached_method, is_single, take, where
from bim_bridge_calc.systems.girder.steel_i.girder import Flange, SteelGirder

START, QUARTER, MIDDLE, THREE_QUARTERS, END = range(5)
NEEDS_GRADIENT = "needs forces along the whole unbraced length"
SLIVER = 25.0
"""A plate that changes closer than this to a brace changes at the brace."""


@dataclass(frozen=True, eq=False)
class UnbracedLengths:
    girder: SteelGirder

    @staticmethod
    @cached_method
    def of(girder: SteelGirder) -> "UnbracedLengths":
        return UnbracedLengths(girder)

    @cached_property
    def L_b(self) -> Real:
        return self.girder.unbraced.L_b

    @property
    def bay(self) -> Ints:
        return self.girder.unbraced.panel

    @property
    def _starts(self) -> Ints:
        return self.girder.unbraced.points[:, START]

    def at(self, values: Real, point: int) -> Real:
        """The value at a point of each station's bay."""
        return as_array(values)[self.girder.unbraced.points[self.bay, point]]

    def greatest(self, values: Real) -> Real:
        """The greatest known value in the bay."""
        return take(as_array(values), np.lexsort((-np.asarray(values), self.bay))[self._starts][self.bay])

    def throughout(self, flags: Flags) -> Flags:
        return np.asarray(np.logical_and.reduceat(flags, self._starts)[self.bay])

    def least(self, values: Real, among: Real = True) -> Real:
        """The least known value in the bay, with its working."""
        if is_single(values):
            return values
        order = np.lexsort((np.where(among, values, np.nan), self.bay))
        return take(values, order[self._starts][self.bay])

    def worst(self, values: Real, among: Real = True) -> Real:
        """The greatest known value in the bay, with its working."""
        return take(values, np.lexsort((np.where(among, -values, np.nan), self.bay))[self._starts][self.bay])

    def beside(self, support: int) -> Flags:
        """The bay on each side of a support."""
        return np.isin(self.bay, self.bay[list(self.girder.sides(self.girder.supports[support]))])

    def require_moments_beside(self, support: int) -> None:
        """A designer's forces may leave gaps."""
        if np.isnan(self.girder.moments.dc1[self.beside(support)]).any():
            raise CannotCheckError(f"{NEEDS_GRADIENT} on each side of support {support + 1}")

    @cached_property
    def changes(self) -> Ints:
        """The stations just before a change of plate within a bay. A loss of section is none, nor is a taper."""
        plates = (self.girder.top, self.girder.web, self.girder.bottom)
        widths = [x.width[0] + np.append(0, np.cumsum(x.steps)) for x in plates]
        sizes = np.array([*widths, *(size for x in plates for size in (x.original_thickness, x.F_y, *x.cover))])
        differ = ~np.isclose(sizes[:, 1:], sizes[:, :-1], rtol=1e-3).all(axis=0)
        return np.flatnonzero(differ & (self.bay[1:] == self.bay[:-1]))

    @cached_property
    def lost(self) -> Flags:
        """The stations that have lost section."""
        plates = (self.girder.top, self.girder.web, self.girder.bottom)
        return np.asarray(np.any([plate.thickness < plate.original_thickness for plate in plates], axis=0))

    @cached_property
    def tapered(self) -> Flags:
        """The bays in which the web's depth varies."""
        return ~self.throughout(~self.girder.section.tapers)

    @cached_property
    def prismatic(self) -> Flags:
        """The bays whose plates change at the braces, if at all."""
        x = self.girder.stations
        clear = np.minimum(x - self.at(x, START), self.at(x, END) - x) > SLIVER
        return ~np.isin(self.bay, self.bay[self.changes[clear[self.changes]]]) & ~self.tapered

    @cached_method
    def typed(self, key: Literal["moment_gradient", "buckling_ratio"], flange: Flange, *, bare: bool) -> Floats:
        """What ``unbraced_lengths`` gives each station's bay; NaN where it gives nothing or the other key."""
        girder, values = self.girder, np.full(len(self.bay), np.nan)
        for entry in girder.keys.unbraced_lengths or ():
            if (entry.flange, entry.casting) == (flange, bare):
                at, x = np.clip(entry.at, *girder.ends)[:, None], girder.stations
                named = ((at >= self.at(x, START) - SLIVER) & (at <= self.at(x, END) + SLIVER)).any(axis=0)
                values[named] = getattr(entry, key) or np.nan
        return values

    def gradient(self, computed: Real, flange: Flange, *, bare: bool) -> Real:
        """Cb as typed, or else as computed. That of an unbraced cantilever is 1."""
        if self.girder.unbraced.loose:
            computed = where(self.girder.unbraced.is_cantilever, 1.0, computed)
        typed = self.typed("moment_gradient", flange, bare=bare)
        return computed if np.isnan(typed).all() else where(np.isnan(typed), computed, typed)
