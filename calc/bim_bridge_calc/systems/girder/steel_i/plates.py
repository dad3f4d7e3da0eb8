"""The three plates of a steel I girder at each station, and the cover plates on its flanges."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from bim_bridge.model import Floats, Plate, Steel, steel_of
from bim_bridge.model.girder import CoverPlate
from bim_bridge_calc.core import analysed, as_array, constant, from_inputs, need, where

if TYPE_CHECKING:
    from .section import SteelSection

PLATES = ("top_flange", "web", "bottom_flange")
_LEAST_STEP = 2.0  # A station may lie a little off the end of a sloping segment, and so off its depth.


def cover_sizes(covers: Iterable[CoverPlate], stations: Floats, *, developed: bool = False) -> Floats:
    """Two rows: the width and the thickness of the plate at each station, zero where there is none."""
    sizes = np.zeros((2, len(stations)))
    for each in covers:
        idle = each.terminal * developed
        sizes[:, (stations > each.start + idle) & (stations < each.to - idle)] = [[each.width], [each.thickness]]
    return from_inputs(sizes, "cover_plates") if sizes.any() else constant(sizes)


def as_one_plate(b: Floats, t: Floats, cover: Floats) -> tuple[Floats, Floats]:
    """The width and thickness of a plate with the area and the lateral inertia of a flange and its cover plate."""
    if not cover.any():
        return b, t
    area = b * t + cover[0] * cover[1]
    width = np.sqrt((t * b**3 + cover[1] * cover[0] ** 3) / area)
    return width, area / width


@dataclass(frozen=True, eq=False)
class Plates:
    """One of the three plates, at each station, as section loss leaves it.

    A flange's width and thickness are its own, so that it buckles locally and bends sideways without its cover plate.
    """

    section: "SteelSection"
    key: str

    @cached_property
    def width(self) -> Floats:
        """The width of each plate; for the web, its depth D."""
        section = self.section
        at_starts = as_array(section.segment_sizes[2 * PLATES.index(self.key)][section.line.segment])
        if self.key != "web" or not section.varies_in_depth:
            return at_starts
        depths = section.depths(section.line.stations, section.line.segment)
        return as_array(where(section.tapers, analysed(depths, "the depth of the web along its soffit"), at_starts))

    @cached_property
    def steps(self) -> Floats:
        """How much the width changes at once from each station to the next, as a smooth change of depth does not."""
        steps = np.diff(np.asarray(self.width))
        if self.key != "web" or not self.section.varies_in_depth:
            return steps
        return np.asarray(steps * (np.diff(self.section.line.segment) > 0) * (np.abs(steps) > _LEAST_STEP))

    @cached_property
    def original_thickness(self) -> Floats:
        return as_array(self.section.segment_sizes[2 * PLATES.index(self.key) + 1][self.section.line.segment])

    @cached_property
    def thickness(self) -> Floats:
        line, keys = self.section.line, self.section.keys
        losses = [x.loss * line.within(x.start, x.to) for x in keys.section_loss or () if x.plate == self.key]
        return as_array(self.original_thickness - np.max(losses, axis=0, initial=0.0))

    @cached_property
    def covers(self) -> list[CoverPlate]:
        return [each for each in self.section.keys.cover_plates or () if f"{each.flange}_flange" == self.key]

    @cached_property
    def whole_cover(self) -> Floats:
        """The width and the thickness of the cover plate, from end to end. They give weight and stiffness."""
        return cover_sizes(self.covers, self.section.line.inside)

    @cached_property
    def cover(self) -> Floats:
        """The same between its terminal lengths. They give stresses and strength."""
        return cover_sizes(self.covers, self.section.line.inside, developed=True)

    @cached_property
    def covered_thickness(self) -> Floats:
        return self.thickness + self.cover[1] if self.covers else self.thickness

    @cached_property
    def as_one(self) -> tuple[Floats, Floats]:
        """The width and thickness with which it and its cover plate buckle sideways."""
        return as_one_plate(self.width, self.thickness, self.cover)

    @cached_property
    def area(self) -> Floats:
        """With the cover plate."""
        return self.as_one[0] * self.as_one[1]

    @cached_property
    def _by_segment(self) -> list[tuple[Plate, Steel]]:
        plates = [need(getattr(segment, self.key), f"segments.{self.key}") for segment in self.section.segments]
        return [(plate, steel_of(plate, self.section.usual_steel)) for plate in plates]

    @cached_property
    def F_y(self) -> Floats:
        """A flange and its cover plate have the strength of the weaker."""
        F_y = self.own_F_y
        for each in self.covers:
            steel = steel_of(each, self.section.usual_steel)
            strength = need(steel.yield_at(each.thickness), "steel.yield_strength")
            is_weaker = (strength < F_y) & self.section.line.within(each.start + each.terminal, each.to - each.terminal)
            F_y = as_array(where(is_weaker, from_inputs(strength, "steel.grade"), F_y))
        return F_y

    @cached_property
    def own_F_y(self) -> Floats:
        strengths = [need(steel.yield_at(plate.thickness), "steel.yield_strength") for plate, steel in self._by_segment]
        return as_array([from_inputs(each, "steel.grade") for each in strengths])[self.section.line.segment]

    @cached_property
    def F_u(self) -> Floats:
        keys = [f"segments.{self.key}.steel" if plate.steel else "steel" for plate, _ in self._by_segment]
        pairs = zip(self._by_segment, keys, strict=True)
        return as_array(
            [from_inputs(need(steel.tensile, f"{key}.tensile_strength"), "steel.grade") for (_, steel), key in pairs]
        )[self.section.line.segment]
