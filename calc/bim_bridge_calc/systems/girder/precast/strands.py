"""The strands at some places along a line of precast girders."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Dim, Flags, Floats, Ints
from bim_bridge.model.prestressed import Strand
from bim_bridge_calc.codes.aashto.prestress import materials
from bim_bridge_calc.core import Real, analysed, as_array, constant, from_inputs, need
from bim_bridge_calc.core.check_log import need_all
from .layout import PrecastUnit
from .section import PrecastSection

_NO_STRAND = Strand(diameter=12.7, area=1.0, tensile_strength=1860.0, initial_stress=1395.0, modulus=2e5)
"""Stands in for the strand of a girder that has none, whose rows have no area."""


class StrandSteel(NamedTuple):
    d_b: Real
    area: Real
    f_pu: Real
    f_py: Real
    f_pi: Real
    E_p: Real
    is_low_relaxation: Real


def strand_steel(unit: PrecastUnit) -> StrandSteel:
    given, default = (unit.keys.strand or Strand()) if unit.rows else _NO_STRAND, unit.line.value_or_default
    need_all("strand", {key: getattr(given, key) for key in ("diameter", "tensile_strength", "initial_stress")})
    d_b, f_pu, kind = given.diameter or 0.0, given.tensile_strength or 0.0, given.relaxation or "low"
    area = need(given.area or constant(materials.standard_area(d_b)), "strand.area")
    area = default(given.area, "strand.area", area, Dim.AREA, "ASTM A416")
    E_p = default(given.modulus, "strand.modulus", materials.STRAND_MODULUS, Dim.STRESS, "5.4.4.2")
    return StrandSteel(d_b, area, f_pu, materials.YIELD_SHARE[kind] * f_pu, given.initial_stress, E_p, kind == "low")


class Rows(NamedTuple):
    """Each field is (rows, places)."""

    cast: Real
    """The area as cast."""
    kept: Real
    """The area that acts in service: without temporary strands and lost ones."""
    height: Real
    slope: Real
    bonded: Real
    """The bonded length to the nearer end of the strand; negative in its sleeve."""
    is_temporary: Real
    is_debonded: Real
    """Whether the row is sleeved at the nearer end of the girder."""


@dataclass(frozen=True, eq=False)
class Places:
    """Some places, each in one girder. Arrays have one entry for each."""

    section: PrecastSection
    span: Ints
    stations: Floats
    inside: Floats
    """A station beside each, which says on which side of a harp point it lies."""

    def per(self, value: Callable[[PrecastUnit], Real]) -> Floats:
        return as_array([value(unit) for unit in self.section.units], dtype=float)[self.span]

    @cached_property
    def length(self) -> Floats:
        return analysed(self.per(lambda unit: unit.length), "the length of the girder")

    @cached_property
    def x(self) -> Floats:
        """The distance from the girder's first end."""
        return analysed(
            np.clip(self.stations - self.per(lambda unit: unit.start), 0, self.length), "a station of the calculation"
        )

    @cached_property
    def _properties(self) -> Floats:
        return analysed(
            self.per(lambda unit: (unit.shape.A, unit.shape.I, unit.shape.y_b, unit.shape.h)).T, "section properties"
        )

    A = property(lambda self: self._properties[0])
    I = property(lambda self: self._properties[1])
    y_b = property(lambda self: self._properties[2])
    h = property(lambda self: self._properties[3])

    def below(self, heights: Floats, order: int = 0) -> Floats:
        """The area of the girder below a height at each place, or a moment of it about the soffit."""
        shapes = [unit.shape for unit in self.section.units]
        if len(set(shapes)) == 1:
            return shapes[0].below(heights, order)
        return np.array([shape.below(heights, order) for shape in shapes])[self.span, np.arange(len(heights))]

    @cached_property
    def steel(self) -> StrandSteel:
        return StrandSteel(*self.per(strand_steel).T)

    @cached_property
    def rows(self) -> Rows:
        units = self.section.units
        table = np.zeros((len(Rows._fields), max(1, *(len(unit.rows) for unit in units)), len(self.span)))
        for unit in units:
            here = self.span == unit.span
            x, inside, area = self.x[here], self.inside[here] - unit.start, strand_steel(unit).area
            for number, (row, kept) in enumerate(zip(unit.rows, unit.kept(), strict=True)):
                (corners, heights), (start, end) = unit.profile(row), unit.bonded(row)
                slopes = np.diff(heights) / np.maximum(np.diff(corners), 1e-9)
                fields = Rows(
                    cast=row.count * area,
                    kept=0 if row.temporary else kept * area,
                    height=np.interp(x, corners, heights),
                    slope=slopes[np.searchsorted(corners[1:-1], inside)],
                    bonded=np.minimum(x - start, end - x),
                    is_temporary=row.temporary,
                    is_debonded=np.where(x < unit.length / 2, start > 0, end < unit.length),
                )
                for field, values in zip(table, fields, strict=True):
                    field[number, here] = values
        return Rows(*from_inputs(table, "strands", "strand"))

    @cached_property
    def transferred(self) -> Floats:
        """The share of its force that each row has put into the concrete."""
        return as_array(np.clip(self.rows.bonded / (materials.TRANSFER_DIAMETERS * self.steel.d_b), 0, 1))

    @property
    def has_sleeves(self) -> Flags:
        """Where some strand is debonded."""
        return np.asarray(((self.rows.bonded < 0) & (self.rows.cast > 0) & (self.rows.is_temporary == 0)).any(axis=0))

    def group(self, areas: Floats) -> tuple[Floats, Floats]:
        """The transferred area of some rows, and the depth of its centroid below the girder's."""
        weights = areas * (self.transferred + constant(1e-9) * (self.rows.bonded >= 0) + 1e-18)
        total = weights.sum(axis=0)
        height = (weights * self.rows.height).sum(axis=0) / np.where(total > 0, total, 1)
        return (areas * self.transferred).sum(axis=0), np.where(total > 0, self.y_b - height, 0.0)


def at_stations(section: PrecastSection) -> Places:
    line = section.line
    return Places(section, line.span, line.stations, line.inside)
