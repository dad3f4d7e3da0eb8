"""The plates of a steel I girder at each station, and its elastic and plastic properties."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import cast

import numpy as np

from bim_bridge.model import Floats, Ints, ISection, Plate, Steel, steel_of
from bim_bridge.model.girder import GirderBridge, Line, Segment
from bim_bridge_calc.core import Real, as_array, as_float, from_inputs, need, worked
from bim_bridge_calc.mechanics import i_section
from bim_bridge_calc.mechanics.i_section import Block, Elastic, Piece
from bim_bridge_calc.mechanics.spatial.girders import PlateGirder
from bim_bridge_calc.superstructure import girder_input
from bim_bridge_calc.superstructure.framing import AT_SUPPORT
from bim_bridge_calc.superstructure.section import Extent, GirderSection
from .plastic_working import DeckForce, plastic_steps

PLATES = ("top_flange", "web", "bottom_flange")


@dataclass(frozen=True, eq=False)
class Plates:
    """One of the three plates, at each station, as section loss leaves it."""

    section: "SteelSection"
    key: str

    @cached_property
    def width(self) -> Floats:
        """The width of each plate; for the web, its depth D."""
        return as_array(self.section.segment_sizes[2 * PLATES.index(self.key)][self.section.line.segment])

    @cached_property
    def original_thickness(self) -> Floats:
        return as_array(self.section.segment_sizes[2 * PLATES.index(self.key) + 1][self.section.line.segment])

    @cached_property
    def thickness(self) -> Floats:
        line, keys = self.section.line, self.section.keys
        losses = [x.loss * line.within(x.start, x.to) for x in keys.section_loss or () if x.plate == self.key]
        return as_array(self.original_thickness - np.max(losses, axis=0, initial=0.0))

    @cached_property
    def area(self) -> Floats:
        return self.width * self.thickness

    @cached_property
    def _by_segment(self) -> list[tuple[Plate, Steel]]:
        plates = [need(getattr(segment, self.key), f"segments.{self.key}") for segment in self.section.segments]
        return [(plate, steel_of(plate, self.section.usual_steel)) for plate in plates]

    @cached_property
    def F_y(self) -> Floats:
        strengths = [need(steel.yield_at(plate.thickness), "steel.yield_strength") for plate, steel in self._by_segment]
        return as_array([from_inputs(each, "steel.grade") for each in strengths])[self.section.line.segment]

    @cached_property
    def F_u(self) -> Floats:
        keys = [f"segments.{self.key}.steel" if plate.steel else "steel" for plate, _ in self._by_segment]
        pairs = zip(self._by_segment, keys, strict=True)
        return as_array(
            [from_inputs(need(steel.tensile, f"{key}.tensile_strength"), "steel.grade") for (_, steel), key in pairs]
        )[self.section.line.segment]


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

    @property
    def is_prismatic(self) -> bool:
        return not np.ptp(self.segment_sizes, axis=1).any()

    def changes(self) -> Iterator[float]:
        keys = self.keys
        yield from (segment.to for segment in keys.segments or ())
        yield from (splice.at for splice in keys.splices or ())
        yield from keys.cross_frames or ()
        yield from (at for stiffener in keys.stiffeners or () for at in stiffener.at)
        for ranges in (self.line.deck.bars, keys.section_loss):
            yield from (end for item in ranges or () for end in (item.start, item.to) if end is not None)

    @property
    def suits_refinement(self) -> bool:
        return bool(self.keys.cross_frames)

    @property
    def lateral_modulus(self) -> Floats:
        return self.bottom.thickness * self.bottom.width**2 / 6

    def in_space(self, at: Ints, datum: Floats, braced: Floats) -> PlateGirder:
        stiffeners = np.zeros((len(braced), 2))
        for row in np.flatnonzero(np.isfinite(braced)):
            stiffeners[row] = self._connection_plate(float(braced[row]))
        sizes = self.segment_sizes[:, self.line.segment[at]]
        return PlateGirder(sizes, datum, datum + self.as_built.y_na[at], self.E, stiffeners)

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
        return Extent(
            top.width, web.thickness, web.width / 2 + self.bottom.thickness, web.width / 2, top.original_thickness
        )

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
        return self.top.thickness + self.web.width + self.bottom.thickness

    @cached_property
    def E(self) -> float:
        return (self.usual_steel and self.usual_steel.modulus) or self.code.steel_modulus(self.line)

    def plates_at(self, index: int) -> ISection:
        """The plates at a station, less any loss, each with its steel."""
        segment, plates = self.segments[self.line.segment[index]], {}
        for key, along in zip(PLATES, (self.top, self.web, self.bottom), strict=True):
            plate = need(getattr(segment, key), f"segments.{key}")
            changes = {"thickness": as_float(along.thickness[index]), "steel": steel_of(plate, self.usual_steel)}
            plates[key] = plate.model_copy(update=changes)
        return ISection(fillet=segment.fillet, **plates)

    @cached_property
    def net_pieces(self) -> list[Piece]:
        sizes = [size for plate in (self.top, self.web, self.bottom) for size in (plate.width, plate.thickness)]
        return i_section.plates(*sizes) + i_section.fillets(self.web.width, self.fillet)

    @cached_property
    def pieces(self) -> list[Piece]:
        return i_section.plates(*self.segment_sizes[:, self.line.segment]) + i_section.fillets(
            self.web.width, self.fillet
        )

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

    def _plastic(self, deck: list[Block], *, sagging: bool) -> Plastic:
        plates = zip(self.net_pieces, (self.top, self.web, self.bottom), strict=False)
        moment, axis = i_section.plastic([*(Block(piece, plate.F_y, plate.F_y) for piece, plate in plates), *deck])
        force: DeckForce = "none" if not deck else "slab" if sagging else "bars"
        moment, axis = worked((moment, axis), "plastic section", partial(plastic_steps, self, force))
        D = self.web.width
        top = self.slab.top if deck else D / 2 + self.top.thickness
        compressed = np.clip(D / 2 - axis if sagging else D / 2 + axis, 0, D)
        moment = self._on_width(moment) if deck else moment
        return Plastic(moment, axis, top - axis, top + D / 2 + self.bottom.thickness, compressed)
