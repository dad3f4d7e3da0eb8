"""A steel I girder at each station: its plates, and its elastic and plastic properties."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import cast

import numpy as np

from bim_bridge.model import Flags, Floats, Ints, ISection, Plate, Steel, steel_of
from bim_bridge.model.girder import GirderBridge, Line, LongitudinalStiffener, Segment
from bim_bridge_calc.core import Real, analysed, as_array, as_float, need, worked
from bim_bridge_calc.mechanics import i_section
from bim_bridge_calc.mechanics.i_section import Block, Elastic, Piece
from bim_bridge_calc.mechanics.spatial.girders import PlateGirder
from bim_bridge_calc.superstructure import girder_input
from bim_bridge_calc.superstructure.framing import AT_SUPPORT
from bim_bridge_calc.superstructure.section import Extent, GirderSection
from .plastic_working import DeckForce, plastic_steps
from .plates import PLATES as PLATES
from .plates import Plates as Plates
from .plates import as_one_plate, cover_sizes
from .soffits import Soffit, soffits_of

_STIFFENER_GAP = 60.0  # A longitudinal stiffener may stop this far short of the middle of a transverse one.


@dataclass(frozen=True, eq=False)
class Plastic:
    """A section at its plastic moment, Appendix D6.1 (A6.1 in 1994)."""

    M_p: Real
    """The magnitude of the plastic moment."""
    y_p: Floats
    """Height of the plastic axis above mid-depth of the web."""
    D_p: Floats
    """From the top of the slab, or of the steel if it is not composite, down to the plastic axis."""
    D_t: Floats
    """From there to the bottom of the steel."""
    D_cp: Floats
    """Depth of web in compression."""


def steel_input(bridge: GirderBridge, name: str) -> Line:
    """All that holds for one steel girder, in its own stations."""
    return cast(Line, girder_input(bridge, name))


class SteelSection(GirderSection):
    """Heights are above mid-depth of the web, and the haunch is measured from the top of the web."""

    plates_type = Plates
    negligible_stress = 10.0  # 3 % of the usual yield strength.

    @cached_property
    def keys(self) -> Line:
        return cast(Line, self.line.keys)

    @cached_property
    def usual_steel(self) -> Steel | None:
        """The bridge's steel, which a plate has unless it names its own."""
        return cast(GirderBridge, self.line.bridge).steel

    @cached_property
    def segments(self) -> tuple[Segment, ...]:
        return need(self.keys.segments or None, "segments")

    @cached_property
    def segment_ends(self) -> Sequence[float]:
        return [segment.to for segment in self.segments]

    @cached_property
    def segment_sizes(self) -> Floats:
        """For each segment (column): width and thickness of the top flange, the web and the bottom flange."""
        plates = [[need(getattr(segment, key), f"segments.{key}") for segment in self.segments] for key in PLATES]
        return as_array([[getattr(plate, size) for plate in row] for row in plates for size in ("width", "thickness")])

    @cached_property
    def segment_inertia(self) -> Floats:
        return np.asarray(i_section.elastic(i_section.plates(*self.segment_sizes)).I)

    @cached_property
    def soffits(self) -> list[Soffit]:
        return soffits_of(self.keys.segments or (), -self.keys.cantilever_lengths[0])

    @cached_property
    def varies_in_depth(self) -> bool:
        return any(each.varies for each in self.soffits)

    def depths(self, stations: Floats, segments: Ints) -> Floats:
        """The depth of the web at some stations, each in its segment."""
        return np.array([self.soffits[n].depth(x) for x, n in zip(stations.tolist(), segments.tolist(), strict=True)])

    def _sizes(self, stations: Floats, segments: Ints) -> Floats:
        sizes = np.array(self.segment_sizes[:, segments])
        sizes[2] = self.depths(stations, segments) if self.varies_in_depth else sizes[2]
        return sizes

    @cached_property
    def tapers(self) -> Flags:
        """Whether each station lies in a segment whose depth varies."""
        return np.array([each.varies for each in self.soffits])[self.line.segment]

    @cached_property
    def slope(self) -> Floats:
        """That of the bottom flange: positive where the web grows deeper along the stations."""
        line = self.line
        slopes = [self.soffits[n].slope(x) for x, n in zip(line.stations.tolist(), line.segment.tolist(), strict=True)]
        return as_array(analysed(np.array(slopes) * self.tapers, "the slope of the soffit"))

    @cached_property
    def cosine(self) -> Floats | float:
        """Of the bottom flange's inclination."""
        return 1 / np.hypot(1, self.slope) if self.varies_in_depth else 1.0

    def inclined(self, section: Elastic) -> Elastic:
        return replace(section, S_bottom=section.S_bottom * self.cosine) if self.varies_in_depth else section

    def over_elements(self, values: Real) -> Real:
        if not self.varies_in_depth:
            return values
        starts, own = np.flatnonzero(self.line.after), np.asarray(values)
        means = np.sqrt(own[starts] * own[starts + 1])[self.line.element]
        return analysed(np.where(self.tapers, means, own), "the mean between two stations")

    @cached_property
    def weighed_area(self) -> Real:
        area = self.as_built.A
        if self.varies_in_depth:
            area = self.over_elements(area + self.pieces[2 + bool(self.keys.cover_plates)].area * (1 / self.cosine - 1))
        for each in self.keys.longitudinal_stiffeners or ():
            area = area + each.plate.area * self.line.within(each.start, each.to)
        return area

    def along(self, stiffener: LongitudinalStiffener) -> Flags:
        """The stations of a longitudinal stiffener, and of the gap that is left at each end of it."""
        nodes, element = self.line.nodes, self.line.element
        is_gap = (nodes[:-1] >= stiffener.start - _STIFFENER_GAP) & (nodes[1:] <= stiffener.to + _STIFFENER_GAP)
        return np.asarray(self.line.within(stiffener.start, stiffener.to) | is_gap[element])

    @cached_property
    def is_stiffened(self) -> Flags:
        """Whether the web has a longitudinal stiffener, at each station."""
        nowhere = np.zeros(len(self.line.stations), dtype=bool)
        return np.asarray(np.any([nowhere, *map(self.along, self.keys.longitudinal_stiffeners or ())], axis=0))

    @cached_property
    def step_ends(self) -> Sequence[float]:
        covers = (end for each in self.keys.cover_plates or () for end in (each.start, each.to))
        return sorted({*(end for end in covers if self.line.ends[0] < end < self.line.ends[1]), *self.segment_ends})

    @cached_property
    def inertia_steps(self) -> tuple[Sequence[float], Floats]:
        if not (self.keys.cover_plates or self.varies_in_depth):
            return self.segment_ends, self.segment_inertia
        ends = sorted({*self.step_ends, *self.points()})
        middles = np.array(ends) - np.diff(ends, prepend=self.line.ends[0]) / 2
        plates = i_section.plates(*self._sizes(middles, np.searchsorted(self.segment_ends[:-1], middles)))
        covers = (cover_sizes(flange.covers, middles) for flange in (self.top, self.bottom))
        return ends, np.asarray(i_section.elastic(i_section.covered(plates, *covers)).I)

    @property
    def is_prismatic(self) -> bool:
        return not (np.ptp(self.segment_sizes, axis=1).any() or self.keys.cover_plates or self.varies_in_depth)

    def changes(self) -> Iterator[float]:
        keys = self.keys
        yield from (segment.to for segment in keys.segments or ())
        yield from (splice.at for splice in keys.splices or ())
        yield from keys.cross_frames or ()
        yield from (at for stiffener in keys.stiffeners or () for at in stiffener.at)
        for ranges in (self.line.deck.bars, keys.section_loss):
            yield from (end for item in ranges or () for end in (item.start, item.to) if end is not None)
        for each in keys.cover_plates or ():
            yield from (each.start, each.to, each.start + each.terminal, each.to - each.terminal)
        yield from (at for each in keys.fatigue_details or () for at in (*each.at, each.to) if at is not None)
        yield from (end for each in keys.longitudinal_stiffeners or () for end in (each.start, each.to))

    def points(self) -> Iterator[float]:
        return (x for each in self.soffits for x in each.divisions.tolist())

    @property
    def suits_refinement(self) -> bool:
        return bool(self.keys.cross_frames)

    @property
    def lateral_modulus(self) -> Floats:
        return self.bottom.thickness * self.bottom.width**2 / 6

    def in_space(self, at: Ints, datum: Floats, rows: Floats, is_braced: Flags) -> PlateGirder:
        stiffeners = np.zeros((len(rows), 2))
        for row in np.flatnonzero(is_braced):
            stiffeners[row] = self._connection_plate(float(rows[row]))
        first, last = (self._sizes(ends, self.line.segment[at]) for ends in (rows[:-1], rows[1:]))
        sizes = (first + last) / 2
        middle = datum + (np.asarray(self.web.width)[at] - sizes[2]) / 2
        if self.keys.cover_plates:
            top = as_one_plate(sizes[0], sizes[1], self.top.whole_cover[:, at])
            sizes = np.array([*top, *sizes[2:4], *as_one_plate(sizes[4], sizes[5], self.bottom.whole_cover[:, at])])
        return PlateGirder(sizes, middle, middle + self.as_built.y_na[at], self.E, stiffeners, last[2] - first[2])

    def _connection_plate(self, station: float) -> tuple[float, float]:
        """The width and thickness of one plate through the web that is as stiff as the stiffener at a brace.

        Where none is given, it is as wide as the narrower flange and as thick as the web.
        """
        line, at = self.line, self.line.sides(station)[0]
        t_w, support = float(self.web.original_thickness[at]), int(np.abs(line.supports - station).argmin())
        found: list[tuple[Plate | None, int | None]] = [
            (each.plate, each.sides)
            for each in self.keys.stiffeners or ()
            if any(abs(x - station) < AT_SUPPORT / 2 for x in each.at)
        ]
        if abs(line.supports[support] - station) < AT_SUPPORT / 2:
            over = (
                each for each in self.keys.bearing_stiffeners or () if support + 1 in (each.supports or (support + 1,))
            )
            found += [(each.plate, 2) for each in over]
        widths = [
            (2 * plate.width + t_w if sides == 2 else 4 ** (1 / 3) * plate.width, plate.thickness)
            for plate, sides in found
            if plate
        ]
        return max(widths, default=(float(min(self.top.width[at], self.bottom.width[at])), t_w))

    @cached_property
    def least_haunch(self) -> Floats:
        haunches = [self.line.deck.haunch if item.haunch is None else item.haunch for item in self.segments]
        return as_array([need(haunch, "deck.haunch") for haunch in haunches])[self.line.segment]

    @cached_property
    def greatest_haunch(self) -> Floats:
        haunches = [item.greatest_haunch or self.line.deck.greatest_haunch or 0.0 for item in self.segments]
        return as_array(np.maximum(as_array(haunches)[self.line.segment], self.least_haunch))

    @cached_property
    def extent(self) -> Extent:
        top, web = self.top, self.web
        below = web.width / 2 + self.bottom.covered_thickness
        return Extent(top.width, web.thickness, below, web.width / 2, top.original_thickness)

    @cached_property
    def unit_weight(self) -> float:
        return self.code.steel_unit_weight(self.line)

    @property
    def steel_modulus(self) -> float:
        return self.E

    @property
    def modular_ratio(self) -> Real:
        return self.slab.n

    @property
    def expansion(self) -> float:
        return self.code.steel_expansion

    @cached_property
    def top(self) -> Plates:
        return self.plates_type(self, "top_flange")

    @cached_property
    def web(self) -> Plates:
        return self.plates_type(self, "web")

    @cached_property
    def bottom(self) -> Plates:
        return self.plates_type(self, "bottom_flange")

    @cached_property
    def fillet(self) -> Floats:
        """The root radius; zero where the girder is welded."""
        return as_array([segment.fillet or 0.0 for segment in self.segments])[self.line.segment]

    @cached_property
    def depth(self) -> Floats:
        """The depth of the steel."""
        return self.top.covered_thickness + self.web.width + self.bottom.covered_thickness

    @cached_property
    def E(self) -> float:
        return (self.usual_steel and self.usual_steel.modulus) or self.code.steel_modulus(self.line)

    def plates_at(self, index: int) -> ISection:
        """The plates at a station, less any loss, each with its steel."""
        segment, plates = self.segments[self.line.segment[index]], {}
        for key, along in zip(PLATES, (self.top, self.web, self.bottom), strict=True):
            plate = need(getattr(segment, key), f"segments.{key}")
            changes = {"thickness": as_float(along.thickness[index]), "steel": steel_of(plate, self.usual_steel)}
            plates[key] = plate.model_copy(update=changes | {"width": as_float(along.width[index])})
        return ISection(fillet=segment.fillet, **plates)

    @cached_property
    def net_plates(self) -> list[tuple[Piece, Plates]]:
        """From the top down, each with the plate whose strength it has."""
        plates = [self.top, self.web, self.bottom]
        pieces = i_section.plates(*(size for plate in plates for size in (plate.width, plate.thickness)))
        if self.keys.cover_plates:
            pieces = i_section.covered(pieces, self.top.cover, self.bottom.cover)
            plates = [self.top, *plates, self.bottom]
        return list(zip(pieces, plates, strict=True))

    @cached_property
    def net_pieces(self) -> list[Piece]:
        return [piece for piece, _ in self.net_plates] + i_section.fillets(self.web.width, self.fillet)

    @cached_property
    def pieces(self) -> list[Piece]:
        sizes = self.segment_sizes[:, self.line.segment]
        plates = i_section.plates(sizes[0], sizes[1], self.web.width, *sizes[3:])
        if self.keys.cover_plates:
            plates = i_section.covered(plates, self.top.whole_cover, self.bottom.whole_cover)
        return plates + i_section.fillets(self.web.width, self.fillet)

    @cached_property
    def cracked(self) -> Elastic:
        """With the bars alone."""
        return self._with(list(self.slab.bars)) if self.line.bridge.composite else self.bare

    @cached_property
    def plastic_steel(self) -> Plastic:
        """The bare girder, in sagging."""
        return self._plastic([], sagging=True)

    @cached_property
    def plastic_sagging(self) -> Plastic:
        """With the slab, and without its bars."""
        if not self.line.bridge.composite:
            return self.plastic_steel
        return self._plastic([Block(self.slab.transformed(1.0), 0.85 * self.slab.f_c, 0.0)], sagging=True)

    @cached_property
    def plastic_hogging(self) -> Plastic:
        """With the bars."""
        bars = self.slab.bars if self.line.bridge.composite else ()
        return self._plastic([Block(layer, self.slab.F_yr, self.slab.F_yr) for layer in bars], sagging=False)

    def horizontal_strength(self, plate: Plates) -> Real:
        """The part of a plate's yield strength that acts along the girder."""
        return plate.F_y * self.cosine if plate is self.bottom and self.varies_in_depth else plate.F_y

    def _plastic(self, deck: list[Block], *, sagging: bool) -> Plastic:
        steel = [Block(piece, *[self.horizontal_strength(plate)] * 2) for piece, plate in self.net_plates]
        moment, axis = i_section.plastic([*steel, *deck])
        force: DeckForce = "none" if not deck else "slab" if sagging else "bars"
        moment, axis = worked((moment, axis), "plastic section", partial(plastic_steps, self, force))
        D = self.web.width
        top = self.slab.top if deck else D / 2 + self.top.covered_thickness
        compressed = np.clip(D / 2 - axis if sagging else D / 2 + axis, 0, D)
        moment = self._on_width(moment) if deck else moment
        return Plastic(moment, axis, top - axis, top + D / 2 + self.bottom.covered_thickness, compressed)
