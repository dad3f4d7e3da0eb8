"""How a girder's section changes within its unbraced lengths, whatever the loads."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Flags, Floats, Ints
from bim_bridge_calc.codes.aashto.flexure.appendix_d6 import GREATEST_STEP, NEAR_THE_END, STEP_REACH
from bim_bridge_calc.core import Real, cached_method
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder
from bim_bridge_calc.systems.girder.steel_i.section import Plates, SteelSection
from .case import FlexuralSection
from .unbraced_lengths import END, MIDDLE, QUARTER, SLIVER, START, THREE_QUARTERS, UnbracedLengths

FADE = 0.05
"""The share of the unbraced length over which a rule that turns on the place of a step gives way to the next."""
_SAME_DEPTH = 1.02  # A web that steps in depth by more than this factor is no plate change that Method A knows.
_ROUNDING = 1 + 1e-3  # Sizes in millimetres may stand for inch sizes that are just on a limit.


@dataclass(frozen=True, eq=False)
class _EvenedPlates(Plates):
    @cached_property
    def thickness(self) -> Floats:
        """No loss is deeper than one that is as flexible over a quarter of the unbraced length as the plate is."""
        line, whole = self.section.line, self.original_thickness
        left = Plates(self.section, self.key).thickness / whole
        flexibility = np.append(0, np.cumsum(np.diff(line.nodes) / left[line.after]))
        reach = STEP_REACH * line.unbraced.L_b / 2
        start, end = (np.clip(line.stations + shift, *line.ends) for shift in (-reach, reach))
        mean = (end - start) / (np.interp(end, line.nodes, flexibility) - np.interp(start, line.nodes, flexibility))
        deepest = np.fmax.reduceat(1 - np.maximum(left, mean), line.unbraced.points[:, START])
        return np.asarray(whole * np.maximum(left, 1 - deepest[line.unbraced.panel]))


class _EvenedSection(SteelSection):
    plates_type = _EvenedPlates

    @staticmethod
    @cached_method
    def of(section: SteelSection) -> "_EvenedSection":
        return _EvenedSection(section.line, section.editions)


@cached_method
def evened(girder: SteelGirder) -> SteelGirder:
    """The girder as a whole unbraced length buckles: a short loss of section counts by its share of the flexibility."""
    if isinstance(girder.section, _EvenedSection) or not any(each.loss for each in girder.keys.section_loss or ()):
        return girder
    return replace(girder, section=_EvenedSection.of(girder.section))


def evened_section(bending: FlexuralSection) -> FlexuralSection:
    girder = evened(bending.girder)
    return bending if girder is bending.girder else FlexuralSection.of(girder, bending.sense, bare=bending.bare)


class Relief(NamedTuple):
    """Short ends of the unbraced lengths that buckling may ignore."""

    counted: Flags
    """The other stations."""
    weight: Floats
    """How far, from 0 to 1, for each station's length."""


class _End(NamedTuple):
    """The stations between a step and the brace near it."""

    bay: int
    at_start: bool
    side: Ints
    rest: Ints
    always: float
    """The end's weight under any moments."""
    at_low_moment: float
    """The end's weight where its brace has the smaller moment."""


@dataclass(frozen=True, eq=False)
class Transitions:
    girder: SteelGirder

    @staticmethod
    @cached_method
    def of(girder: SteelGirder) -> "Transitions":
        return Transitions(girder)

    @cached_property
    def lengths(self) -> UnbracedLengths:
        return UnbracedLengths.of(self.girder)

    @cached_property
    def stepped(self) -> Flags:
        """The lengths within which a plate changes."""
        return np.isin(self.lengths.bay, self.lengths.bay[self.lengths.changes])

    @cached_property
    def varied(self) -> Flags:
        """The lengths that change section or have lost section."""
        return np.asarray(self.stepped | self.lengths.tapered | ~self.lengths.throughout(~self.lengths.lost))

    @cached_property
    def _I_y(self) -> Floats:
        """In proportion to the lateral second moments of the top and the bottom flange, as built."""
        flanges = (self.girder.top, self.girder.bottom)
        return np.array([x.original_thickness * x.width**3 + x.cover[1] * x.cover[0] ** 3 for x in flanges])

    @cached_property
    def _ends(self) -> list[_End]:
        x, lengths, found = self.girder.stations, self.lengths, []
        for step in lengths.changes.tolist():
            start, end = self.girder.unbraced.points[lengths.bay[step], [START, END]]
            at_start, L_b = bool(x[step] - x[start] < x[end] - x[step]), float(lengths.L_b[step])
            distance = min(x[step] - x[start], x[end] - x[step])
            before, after = np.arange(start, step + 1), np.arange(step + 1, end + 1)
            side, rest = (before, after) if at_start else (after, before)
            always = float(np.interp(distance, (SLIVER, SLIVER + FADE * L_b), (1, 0)))
            near = float(np.interp((distance - 1e-3) / L_b, (NEAR_THE_END, NEAR_THE_END + FADE), (1, 0)))
            weakest = [self._I_y[:, part].min(axis=1) for part in (side, rest)]
            stiff = bool((GREATEST_STEP * _ROUNDING * weakest[0] >= weakest[1]).all())
            if always or (near and stiff):
                found.append(_End(int(lengths.bay[step]), at_start, side, rest, always, max(always, near * stiff)))
        return found

    def reliefs(self, M: Real) -> Iterator[Relief]:
        """In each length the end that is more surely negligible under the moments ``M``, and then both ends."""
        best: dict[int, dict[bool, tuple[float, Ints]]] = {}
        for end in self._ends:
            near, far = (end.side[0], end.rest[-1]) if end.at_start else (end.side[-1], end.rest[0])
            low = M[near] < M[far] and M[end.side].max() <= M[end.rest].max()
            weight, ends = end.at_low_moment if low else end.always, best.setdefault(end.bay, {})
            earlier = ends.get(end.at_start)
            if weight and (earlier is None or (weight, len(end.side)) > (earlier[0], len(earlier[1]))):
                ends[end.at_start] = weight, end.side
        for count in (1, 2):
            counted, weights = np.ones(len(M), dtype=bool), np.zeros(len(M))
            for bay, ends in best.items():
                if len(ends) >= count:
                    taken = sorted(ends.values(), key=lambda each: -each[0])[:count]
                    counted[np.concatenate([side for _, side in taken])] = False
                    weights[self.lengths.bay == bay] = taken[-1][0]
            if weights.any():
                yield Relief(counted, weights)

    @cached_property
    def _presence(self) -> Floats:
        """How far each station's section counts in Method A; one that barely reaches past a brace does not."""
        presence = np.ones(len(self.girder.stations))
        for end in self._ends:
            presence[end.side] = np.minimum(presence[end.side], 1 - end.always)
        return presence

    @cached_property
    def nearness(self) -> dict[int, Floats]:
        """For each quarter point, how far each station's section counts there."""
        x, lengths = self.girder.stations, self.lengths
        distances = {
            point: np.abs(x - lengths.at(x, point)) / lengths.L_b for point in (QUARTER, MIDDLE, THREE_QUARTERS)
        }
        fading = (STEP_REACH, STEP_REACH + FADE)
        return {point: self._presence * np.interp(each, fading, (1, 0)) for point, each in distances.items()}

    @cached_property
    def d_S(self) -> Floats:
        """How far the shear centre shifts within each length, and how far a soffit that is not straight bows it."""
        girder, lengths = self.girder, self.lengths
        top, bottom = ((girder.web.width + plate.original_thickness) / 2 for plate in (girder.top, girder.bottom))
        height = (self._I_y[0] * top - self._I_y[1] * bottom) / self._I_y.sum(axis=0)
        shift = self._presence * (height - lengths.at(height, MIDDLE))
        d_S = lengths.greatest(shift) + lengths.greatest(-shift)
        if not lengths.tapered.any():
            return np.asarray(d_S)
        x, D = girder.stations, girder.web.width
        share = (x - lengths.at(x, START)) / lengths.L_b
        bow = np.abs(D - (1 - share) * lengths.at(D, START) - share * lengths.at(D, END)) / 2
        return np.asarray(d_S + lengths.greatest(bow) * lengths.tapered)

    @cached_property
    def gentle(self) -> Flags:
        """The lengths whose steps are within the limit of Method A."""
        girder, lengths, x = evened(self.girder), self.lengths, self.girder.stations
        flanges = (girder.top, girder.bottom)
        gentle = np.all([GREATEST_STEP * each.thickness >= each.original_thickness for each in flanges], axis=0)
        depths = girder.web.width[0] + np.append(0, np.cumsum(girder.web.steps))
        for step in lengths.changes:
            near = (lengths.bay == lengths.bay[step]) & (x >= x[step]) & (x - x[step] < STEP_REACH * lengths.L_b - 1e-3)
            near &= self._presence > 0
            if near.any():
                I_y, D = self._I_y[:, near], depths[near]
                within = (I_y.max(axis=1) <= GREATEST_STEP * _ROUNDING * I_y.min(axis=1)).all()
                gentle[step] &= within and D.max() <= _SAME_DEPTH * D.min()
        return lengths.throughout(gentle)
