"""A girder's plates, slab and section properties at each station: the second layer of ``Girder``."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, Self

import numpy as np

from bim_bridge.model.geometry import Floats
from bim_bridge.model.girder.bridge import overlay
from bim_bridge.model.materials import Steel
from bim_bridge.model.sections import ISection, Plate
from bim_bridge.model.units import Dim
from bim_bridge_calc.codes.aashto import composite_section
from bim_bridge_calc.codes.aashto.deck import HEAVIEST_LIGHTWEIGHT, density_factor, modulus_of_rupture
from bim_bridge_calc.core.cache import cached_method
from bim_bridge_calc.core.check_log import CannotCheckError, need
from bim_bridge_calc.core.provenance import cautioned, cautions_at
from bim_bridge_calc.core.provision import Real
from bim_bridge_calc.mechanics import i_section
from bim_bridge_calc.mechanics.beam import Beam, Flags
from bim_bridge_calc.mechanics.i_section import Block, Elastic, Piece
from bim_bridge_calc.superstructure.stations import PLATES, Stations

SectionStage = Literal["steel", "long_term", "short_term"]
_PAST_THE_STUDIES = (
    "The tributary effective width (4.6.2.6.1) is established only for overhangs up to half the girder spacing "
    "and spans of at least twice that spacing."
)


def steel_of(plate: Plate, usual: Steel | None) -> Steel:
    """A plate's own steel. The bridge's fills in what that leaves open, unless it is plainly another steel."""
    own, usual = plate.steel or Steel(), usual or Steel()
    F_y, usual_F_y = own.yield_at(plate.thickness), usual.yield_at(plate.thickness)
    if F_y is None and not own.grade:
        return overlay(usual, own)
    alike = F_y and (usual.tensile or 0) > F_y and abs((usual_F_y or F_y) - F_y) < 0.01 * F_y
    return own.model_copy(update={"tensile_strength": usual.tensile}) if alike and own.tensile is None else own


@dataclass(frozen=True, eq=False)
class Plates:
    """One of the three plates, at each station, as section loss leaves it."""

    girder: "Sections"
    key: str

    @cached_property
    def width(self) -> Floats:
        """Of the web, its depth D."""
        return np.asarray(self.girder.segment_sizes[2 * PLATES.index(self.key)][self.girder.segment])

    @cached_property
    def original_thickness(self) -> Floats:
        return np.asarray(self.girder.segment_sizes[2 * PLATES.index(self.key) + 1][self.girder.segment])

    @cached_property
    def thickness(self) -> Floats:
        girder = self.girder
        losses = [x.loss * girder.within(x.start, x.to) for x in girder.line.section_loss or () if x.plate == self.key]
        return np.asarray(self.original_thickness - np.max(losses, axis=0, initial=0.0))

    @cached_property
    def area(self) -> Floats:
        return self.width * self.thickness

    @cached_property
    def _by_segment(self) -> list[tuple[Plate, Steel]]:
        plates = [need(getattr(segment, self.key), f"segments.{self.key}") for segment in self.girder.segments]
        return [(plate, steel_of(plate, self.girder.bridge.steel)) for plate in plates]

    @cached_property
    def F_y(self) -> Floats:
        strengths = [need(steel.yield_at(plate.thickness), "steel.yield_strength") for plate, steel in self._by_segment]
        return np.array(strengths)[self.girder.segment]

    @cached_property
    def F_u(self) -> Floats:
        keys = [f"segments.{self.key}.steel" if plate.steel else "steel" for plate, _ in self._by_segment]
        pairs = zip(self._by_segment, keys, strict=True)
        return np.array([need(steel.tensile, f"{key}.tensile_strength") for (_, steel), key in pairs])[
            self.girder.segment
        ]


@dataclass(frozen=True, eq=False)
class DeckShare:
    """The deck over one girder. Heights are above mid-depth of the web."""

    girder: "Sections"

    @cached_property
    def thickness(self) -> float:
        """The structural thickness, t_s."""
        deck = self.girder.deck
        return need(deck.structural_thickness or deck.thickness, "deck.thickness")

    @cached_property
    def overhang_thickness(self) -> float:
        """For its weight: the overhang's mean, but at least the whole thickness of the deck."""
        whole = need(self.girder.deck.thickness, "deck.thickness")
        return max(float(np.mean(self.girder.deck.overhang_thickness or whole)), whole)

    @cached_property
    def haunch(self) -> Floats:
        """From the top of the web to the underside of the slab: the least, unless the girder is ``deepened``."""
        return self.greatest_haunch if self.girder.is_deepened else self.least_haunch

    @cached_property
    def greatest_haunch(self) -> Floats:
        girder = self.girder
        haunches = [item.greatest_haunch or girder.deck.greatest_haunch or 0.0 for item in girder.segments]
        return np.asarray(np.maximum(np.array(haunches)[girder.segment], self.least_haunch))

    @cached_property
    def least_haunch(self) -> Floats:
        girder = self.girder
        haunches = [girder.deck.haunch if item.haunch is None else item.haunch for item in girder.segments]
        return np.array([need(haunch, "deck.haunch") for haunch in haunches])[girder.segment]

    @cached_property
    def centre(self) -> Floats:
        """The height of mid-slab."""
        return self.girder.web.width / 2 + self.haunch + self.thickness / 2

    @cached_property
    def top(self) -> Floats:
        """The height of the top of the structural slab."""
        return self.centre + self.thickness / 2

    @cached_property
    def f_c(self) -> float:
        return need(self.girder.deck.strength, "deck.strength")

    @cached_property
    def unit_weight(self) -> float:
        """With its bars."""
        girder = self.girder
        usual = girder.edition.concrete_weight
        return girder.value_or_default(girder.deck.unit_weight, "deck.unit_weight", usual, Dim.UNIT_WEIGHT, "3.5.1")

    @property
    def w_c(self) -> float:
        """The unit weight without the bars."""
        return self.unit_weight - self.girder.edition.bar_allowance

    @property
    def is_lightweight(self) -> bool:
        return self.w_c < HEAVIEST_LIGHTWEIGHT * (1 - 1e-9)

    @cached_property
    def density_factor(self) -> Real:
        return density_factor(w_c=self.w_c) if self.is_lightweight else 1.0

    @cached_property
    def f_r(self) -> Real:
        return modulus_of_rupture(f_c=self.f_c, lambda_c=self.density_factor)

    @cached_property
    def E_c(self) -> Real:
        girder, edition = self.girder, self.girder.edition
        if girder.deck.modulus:
            return girder.deck.modulus
        modulus = edition.concrete_modulus(w_c=self.w_c, f_c=self.f_c)
        return girder.value_or_default(None, "deck.modulus", modulus, Dim.STRESS, "5.4.2.4")

    @cached_property
    def n(self) -> Real:
        """The short-term modular ratio."""
        if self.girder.deck.modular_ratio:
            return self.girder.deck.modular_ratio
        ratio = composite_section.modular_ratio(E=self.girder.E, E_c=self.E_c)
        return self.girder.value_or_default(None, "deck.modular_ratio", ratio, Dim.NONE, "the ratio of the moduli")

    @cached_property
    def effective_span(self) -> Floats:
        """The distance between the points of contraflexure or the free ends on either side of each station."""
        girder = self.girder
        ends = np.unique([*girder.supports[girder.ends_at], *girder.contraflexure])
        return np.diff(ends)[np.searchsorted(ends, girder.inside) - 1]

    @cached_property
    def width(self) -> Real:
        """The effective width at each station, 4.6.2.6."""
        girder, across = self.girder, self.girder.cross_section
        if girder.line.effective_width:
            return np.full(len(girder.stations), girder.line.effective_width)
        if girder.edition.tributary_width:
            width = np.full(len(girder.stations), across.tributary(girder.position))
            return cautioned(width, _PAST_THE_STUDIES) if self._is_unusually_wide else width
        if across.count == 1:
            raise CannotCheckError("the code gives no effective width for a lone girder; give effective_width")
        sizes = {"L_eff": self.effective_span, "t_s": self.thickness, "b_f": girder.top.width}
        interior = composite_section.interior_width_1994(S=across.beside(girder.position).mean(), **sizes)
        if not girder.exterior:
            return interior
        overhang = across.overhangs[min(girder.position, 1)]
        return composite_section.exterior_width_1994(b_int=interior, overhang=overhang, **sizes)

    @property
    def _is_unusually_wide(self) -> bool:
        girder, across = self.girder, self.girder.cross_section
        bay = across.beside(girder.position).max(initial=0.0)
        overhang = across.overhangs[min(girder.position, 1)] if girder.exterior else 0.0
        return bool(overhang > bay / 2 + 1 or girder.spans.min() < 2 * bay)

    @cached_property
    def bars(self) -> tuple[Piece, ...]:
        """Each layer's area within the effective width, zero where it is cut off, and its height."""
        return tuple(
            Piece(layer.area * self.width * self.girder.within(layer.start, layer.to), self.top - layer.depth)
            for layer in self.girder.bar_layers
        )

    @cached_property
    def bar_area(self) -> Floats:
        """Of all layers within the effective width."""
        return np.asarray(sum((layer.area for layer in self.bars), np.zeros(len(self.girder.stations))))

    @property
    def has_least_bars(self) -> Flags:
        """Where the bars come to 1 % of its area, as 6.10.1.7 asks of a deck in tension."""
        return np.asarray(self.bar_area >= 0.01 * (1 - 1e-9) * self.width * self.thickness)

    @cached_property
    def F_yr(self) -> float:
        return need(self.girder.deck.bar_strength, "deck.bar_strength")

    def transformed(self, ratio: Real) -> Piece:
        return Piece(self.width * self.thickness / ratio, self.centre, self.thickness)


@dataclass(frozen=True, eq=False)
class Plastic:
    """A section at its plastic moment, Appendix D6.1 (A6.1 in 1994)."""

    M_p: Real
    """Its magnitude."""
    y_p: Floats
    """Height of the plastic axis above mid-depth of the web."""
    D_p: Floats
    """From the top of the slab, or of the steel if it is not composite, down to the plastic axis."""
    D_t: Floats
    """From there to the bottom of the steel."""
    D_cp: Floats
    """Depth of web in compression."""


class Sections(Stations):
    is_deepened = False

    @cached_property
    def deepened(self) -> Self:
        """The same girder with its slab at the greatest haunch; itself if the haunch does not vary."""
        if (self.slab.haunch == self.slab.greatest_haunch).all():
            return self
        other = type(self)(self.bridge, self.name, self.context)
        other.is_deepened, other.defaults = True, self.defaults
        return other

    @property
    def at_each_haunch(self) -> tuple[Self, ...]:
        """For a check that either the least haunch or the greatest may govern."""
        return tuple(dict.fromkeys((self, self.deepened)))

    @cached_property
    def top(self) -> Plates:
        return Plates(self, "top_flange")

    @cached_property
    def web(self) -> Plates:
        return Plates(self, "web")

    @cached_property
    def bottom(self) -> Plates:
        return Plates(self, "bottom_flange")

    @cached_property
    def slab(self) -> DeckShare:
        return DeckShare(self)

    @cached_property
    def fillet(self) -> Floats:
        """The root radius; zero where the girder is welded."""
        return np.array([segment.fillet or 0.0 for segment in self.segments])[self.segment]

    @cached_property
    def depth(self) -> Floats:
        """Of the steel."""
        return self.top.thickness + self.web.width + self.bottom.thickness

    @cached_property
    def E(self) -> float:
        given = self.bridge.steel.modulus if self.bridge.steel else None
        return given or self.value_or_default(None, "steel.modulus", self.edition.E, Dim.STRESS, "6.4.1")

    def section(self, index: int) -> ISection:
        """The plates at a station, less any loss, each with its steel."""
        segment, plates = self.segments[self.segment[index]], {}
        for key, along in zip(PLATES, (self.top, self.web, self.bottom), strict=True):
            plate = need(getattr(segment, key), f"segments.{key}")
            changes = {"thickness": float(along.thickness[index]), "steel": steel_of(plate, self.bridge.steel)}
            plates[key] = plate.model_copy(update=changes)
        return ISection(fillet=segment.fillet, **plates)

    @cached_property
    def _pieces(self) -> list[Piece]:
        sizes = [size for plate in (self.top, self.web, self.bottom) for size in (plate.width, plate.thickness)]
        return i_section.plates(*sizes) + i_section.fillets(self.web.width, self.fillet)

    @cached_property
    def _original_pieces(self) -> list[Piece]:
        return i_section.plates(*self.segment_sizes[:, self.segment]) + i_section.fillets(self.web.width, self.fillet)

    @cached_property
    def steel(self) -> Elastic:
        """The bare girder. In a girder that is not composite, the next three are this one too."""
        return i_section.elastic(self._pieces)

    @cached_property
    def long_term(self) -> Elastic:
        """With the slab at 3n."""
        return self._with([self.slab.transformed(3 * self.slab.n)]) if self.composite else self.steel

    @cached_property
    def short_term(self) -> Elastic:
        """With the slab at n."""
        return self._with([self.slab.transformed(self.slab.n)]) if self.composite else self.steel

    @cached_property
    def cracked(self) -> Elastic:
        """With the bars alone."""
        return self._with(list(self.slab.bars)) if self.composite else self.steel

    def _with(self, deck: list[Piece]) -> Elastic:
        section = i_section.elastic(self._pieces, deck)
        return replace(section, **{key: self._doubted(getattr(section, key)) for key in ("I", "S_top", "S_bottom")})

    def _doubted(self, value: Real) -> Real:
        """A property that rests on the effective width shares its caution."""
        for caution in set(cautions_at(self.slab.width, self.stations.shape, np.arange(len(self.stations)))):
            value = cautioned(value, caution)
        return value

    @cached_property
    def original_steel(self) -> Elastic:
        """The bare girder before any loss, which gives its weight and stiffness."""
        return i_section.elastic(self._original_pieces)

    @cached_method
    def original_inertia(self, carrier: SectionStage) -> Floats:
        if carrier == "steel" or not self.composite:
            return np.asarray(self.original_steel.I)
        slab = self.slab.transformed(self.slab.n * (3 if carrier == "long_term" else 1))
        return np.asarray(i_section.elastic(self._original_pieces, [slab]).I)

    def beam(self, inertia: Floats) -> Beam:
        """The girder with this inertia at each station. Its deflections are times E."""
        return self._beam(inertia[self.after].tobytes())

    @cached_method
    def _beam(self, inertia: bytes) -> Beam:
        """Many loads act on the same section, and share the beam's solution."""
        return self.held(self.nodes, np.frombuffer(inertia))

    @cached_property
    def plastic_steel(self) -> Plastic:
        """The bare girder, in sagging."""
        return self._plastic([], sagging=True)

    @cached_property
    def plastic_sagging(self) -> Plastic:
        """With the slab, and without its bars."""
        if not self.composite:
            return self.plastic_steel
        return self._plastic([Block(self.slab.transformed(1.0), 0.85 * self.slab.f_c, 0.0)], sagging=True)

    @cached_property
    def plastic_hogging(self) -> Plastic:
        """With the bars."""
        bars = self.slab.bars if self.composite else ()
        return self._plastic([Block(layer, self.slab.F_yr, self.slab.F_yr) for layer in bars], sagging=False)

    def _plastic(self, deck: list[Block], *, sagging: bool) -> Plastic:
        plates = zip(self._pieces, (self.top, self.web, self.bottom), strict=False)
        moment, axis = i_section.plastic([*(Block(piece, plate.F_y, plate.F_y) for piece, plate in plates), *deck])
        D = self.web.width
        top = self.slab.top if deck else D / 2 + self.top.thickness
        compressed = np.clip(D / 2 - axis if sagging else D / 2 + axis, 0, D)
        moment = self._doubted(moment) if deck else moment
        return Plastic(moment, axis, top - axis, top + D / 2 + self.bottom.thickness, compressed)
