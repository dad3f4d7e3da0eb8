"""A line of precast girders as the shared superstructure sees it. The datum of its heights is the soffit."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from typing import ClassVar, Self

import numpy as np

from bim_bridge.model import FOOT, INCH, KIP, Dim, Flags, Floats, Ints
from bim_bridge.model.prestressed import GirderConcrete
from bim_bridge.model.superstructure import BarLayer
from bim_bridge_calc.codes.aashto.composite_section import concrete_modulus
from bim_bridge_calc.codes.aashto.deck import HEAVIEST_LIGHTWEIGHT, density_factor
from bim_bridge_calc.codes.aashto.prestress.materials import (
    TRANSFER_DIAMETERS,
    development_factor,
    development_length,
    plain_unit_weight,
)
from bim_bridge_calc.core import CannotCheckError, Real, analysed, as_array, as_float, cached_method, need
from bim_bridge_calc.mechanics.i_section import Piece
from bim_bridge_calc.mechanics.spatial.girders import SolidGirder
from bim_bridge_calc.superstructure.section import Extent, GirderSection
from .layout import PrecastUnit, units_of

_STEEL_ALLOWANCE = 0.005 * KIP / FOOT**3
_FARTHEST_DECK_SUPPORT = 15 * INCH  # 4.6.2.1.6.
_SHEAR_DEPTHS = (
    0.72,
    0.8,
    0.85,
    0.9,
    0.95,
    1.0,
)  # The critical section lies near one of these shares of the whole depth.
_DEVELOPING = (0.6, 0.95, 1.0, 1.05)  # Shares of the development length, which the losses have yet to settle.
_ROUND_MIDSPAN = (0.5, 0.475, 0.525)  # The greatest moment lies between the twentieth points.
_AFTER_LOSSES = 0.8


class PrecastSection(GirderSection):
    """One section carries both lasting and brief loads. Only the least haunch is counted, and only as a lever arm."""

    long_term_factor: ClassVar[float] = 1

    @cached_property
    def units(self) -> tuple[PrecastUnit, ...]:
        return units_of(self.line)

    def per(self, value: Callable[[PrecastUnit], Real]) -> Floats:
        """A value of each girder, at each station."""
        return as_array([value(unit) for unit in self.units], dtype=float)[self.line.span]

    def concrete(self, unit: PrecastUnit) -> GirderConcrete:
        return unit.keys.concrete or GirderConcrete()

    def f_c(self, unit: PrecastUnit) -> float:
        return need(self.concrete(unit).strength, "concrete.strength")

    def f_ci(self, unit: PrecastUnit) -> float:
        return need(self.concrete(unit).release_strength, "concrete.release_strength")

    @cached_method
    def weight_of(self, unit: PrecastUnit) -> float:
        """The unit weight with the steel."""
        if given := self.concrete(unit).unit_weight:
            return given
        usual = as_float(plain_unit_weight(f_c=self.f_c(unit))) + _STEEL_ALLOWANCE
        return self.line.value_or_default(None, "concrete.unit_weight", usual, Dim.UNIT_WEIGHT, "3.5.1")

    def _w_c(self, unit: PrecastUnit) -> float:
        """The unit weight for stiffness. A heavy typed weight allows for steel, and makes the concrete no stiffer."""
        return min(self.weight_of(unit) - _STEEL_ALLOWANCE, float(plain_unit_weight(f_c=self.f_c(unit))))

    @cached_method
    def lambda_c(self, unit: PrecastUnit) -> Real:
        w_c = self._w_c(unit)
        return density_factor(w_c=w_c) if w_c < HEAVIEST_LIGHTWEIGHT * (1 - 1e-9) else 1.0

    def _modulus(self, unit: PrecastUnit, key: str, strength: Callable[[PrecastUnit], float]) -> float:
        if given := getattr(self.concrete(unit), key):
            return float(given)
        usual = as_float(concrete_modulus(w_c=self._w_c(unit), f_c=strength(unit)))
        return self.line.value_or_default(None, f"concrete.{key}", usual, Dim.STRESS, "5.4.2.4")

    @cached_method
    def E_c(self, unit: PrecastUnit) -> float:
        return self._modulus(unit, "modulus", self.f_c)

    @cached_method
    def E_ci(self, unit: PrecastUnit) -> float:
        return self._modulus(unit, "release_modulus", self.f_ci)

    @cached_property
    def E(self) -> Real:
        return self.per(self.E_c)

    @property
    def expansion(self) -> float:
        return self.code.concrete_expansion

    @cached_property
    def unit_weight(self) -> Real:
        return self.per(self.weight_of)

    @property
    def segment_ends(self) -> Sequence[float]:
        return self.line.supports[1:].tolist()  # type: ignore[no-any-return]

    @cached_property
    def segment_inertia(self) -> Floats:
        return np.array([unit.shape.I for unit in self.units])

    @cached_property
    def is_prismatic(self) -> bool:
        return len({(unit.keys.outline, unit.keys.concrete) for unit in self.units}) == 1

    @cached_property
    def pieces(self) -> list[Piece]:
        """One rectangle with the girder's area and inertia, between two of no area that mark its faces."""
        A, y_b, I, h = self.per(lambda unit: (unit.shape.A, unit.shape.y_b, unit.shape.I, unit.shape.h)).T
        return [Piece(0.0, h - 1, 2.0), Piece(A, y_b, np.sqrt(12 * I / A)), Piece(0.0, 1.0, 2.0)]

    @cached_property
    def extent(self) -> Extent:
        sizes = self.per(lambda unit: (unit.shape.top_width, unit.shape.b_v, unit.shape.h))
        top, web, h = analysed(sizes, "section properties").T
        return Extent(top_width=top, web_thickness=web, depth_below=0 * h, haunch_base=h)

    @property
    def suits_refinement(self) -> bool:
        return all(unit.shape.form == "single web" for unit in self.units)

    def in_space(self, at: Ints, datum: Floats, rows: Floats, is_braced: Flags) -> SolidGirder:
        if not self.suits_refinement:
            raise CannotCheckError("the refined analysis covers only precast girders with a single web")
        shapes = self.per(lambda unit: [getattr(unit.shape, key) for key in ("A", "I", "I_y", "J", "y_b", "h")])
        A, I, I_y, J, y_b, h = shapes[at].T
        return SolidGirder(self.E[at], A, I, I_y, J, datum + y_b, datum, h)

    @property
    def deck_support(self) -> float:
        return min(as_float(self.extent.top_width.min()) / 3, _FARTHEST_DECK_SUPPORT)

    @cached_property
    def deepened(self) -> Self:
        return self

    def _depth(self, unit: PrecastUnit) -> float:
        deck = self.line.deck
        return unit.shape.h + (deck.haunch or 0.0) + (deck.structural_thickness or deck.thickness or 0.0)

    def effective_extent(self, layer: BarLayer) -> tuple[float | None, float | None]:
        """Where deck bars count. They run on past that by the depth or a twentieth of the span, 5.10.8.1.2a."""
        shift = max(max(map(self._depth, self.units)), float(self.line.spans.max()) / 20)
        start = None if layer.start is None or layer.start <= 0 else layer.start + shift
        return start, None if layer.to is None or layer.to >= self.line.length else layer.to - shift

    def changes(self) -> Iterator[float]:
        """The bearings at continuous piers, the harp points, and the ends of the stirrup zones and of deck bars."""
        for unit in self.units:
            with suppress(CannotCheckError):
                yield from unit.bearings
            with suppress(CannotCheckError):
                for zone in unit.zones:
                    if zone.to < unit.length / 2:
                        yield from _on(unit, (zone.to, unit.length - zone.to))
            with suppress(CannotCheckError):
                for row in unit.rows:
                    yield from _on(unit, unit.profile(row)[0][1:-1].tolist())
        with suppress(CannotCheckError):
            for layer in self.line.deck.bars or () if self.line.continuous.any() else ():
                yield from (end for end in self.effective_extent(layer) if end is not None)

    def points(self) -> Iterator[float]:
        """Midspan, the faces of the bearings, the critical sections, and where strands begin and end their transfer."""
        for unit in self.units:
            with suppress(CannotCheckError):
                yield from (*unit.faces, *np.interp(_ROUND_MIDSPAN, (0, 1), unit.bearings).tolist())
                for share in _SHEAR_DEPTHS:
                    reach = min(share * self._depth(unit), (unit.faces[1] - unit.faces[0]) / 2)
                    yield from (unit.faces[0] + reach, unit.faces[1] - reach)
            with suppress(CannotCheckError):
                yield from _on(unit, transfer_points(unit))
                yield from _on(unit, _development_points(unit))


def transfer_points(unit: PrecastUnit) -> list[float]:
    """The distances at which each row begins and ends its transfer."""
    if not unit.rows:
        return []
    l_t = TRANSFER_DIAMETERS * need(unit.keys.strand.diameter if unit.keys.strand else None, "strand.diameter")
    return [
        at
        for start, end in sorted(set(map(unit.bonded, unit.rows)))
        for n in (0, 1)
        for at in (start + n * l_t, end - n * l_t)
    ]


def _development_points(unit: PrecastUnit) -> list[float]:
    """The distances round the end of each row's development, where the resistance stops growing."""
    strand = unit.keys.strand
    if not (strand and strand.diameter and strand.tensile_strength and strand.initial_stress):
        return []
    stresses = {"f_ps": strand.tensile_strength, "f_pe": _AFTER_LOSSES * strand.initial_stress}
    points = []
    for start, end in sorted({unit.bonded(row) for row in unit.rows if not row.temporary}):
        for at, sign, is_sleeved in ((start, 1, start > 0), (end, -1, end < unit.length)):
            kappa = float(development_factor(np.array(unit.shape.h), np.array(is_sleeved)))
            l_d = float(development_length(kappa=kappa, d_b=strand.diameter, **stresses))
            points += [at + sign * share * l_d for share in _DEVELOPING]
    return points


def _on(unit: PrecastUnit, distances: Sequence[float]) -> list[float]:
    """The stations of those distances that lie between the bearings."""
    return [unit.start + at for at in distances if unit.bearings[0] < unit.start + at < unit.bearings[1]]
