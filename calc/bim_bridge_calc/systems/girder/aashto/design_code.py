"""AASHTO LRFD as a ``DesignCode``, with its rules for the deck that acts with a girder."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, cast

import numpy as np

from bim_bridge.model import Dim, Flags, Floats
from bim_bridge.model.superstructure import Bearing
from bim_bridge_calc.codes.aashto import bearings, composite_section, recalled
from bim_bridge_calc.codes.aashto.deck import HEAVIEST_LIGHTWEIGHT, density_factor, modulus_of_rupture
from bim_bridge_calc.codes.aashto.deck_rules import DeckRules
from bim_bridge_calc.codes.aashto.distribution import DistributionRules, Rule
from bim_bridge_calc.codes.aashto.prestress.details import PrestressRules
from bim_bridge_calc.codes.aashto.restraint import CONCRETE_EXPANSION, EXPANSION
from bim_bridge_calc.codes.aashto.vehicles import DesignLoad
from bim_bridge_calc.codes.jsce import materials
from bim_bridge_calc.core import CannotCheckError, Real, analysed, as_array, cautioned
from bim_bridge_calc.superstructure import Combination, DeckShare, GirderLine, GirderSection, LineBeam
from .combinations import factored, with_project_factors
from .live_load import LiveLoads
from .method import calls_for_refinement, require_flat_curve

if TYPE_CHECKING:
    from bim_bridge_calc.superstructure.analysis.refined import RefinedAnalysis

_ANGLES = 0.65
_PAST_THE_STUDIES = (
    "The tributary effective width (4.6.2.6.1) is established only for overhangs up to half the girder spacing "
    "and spans of at least twice that spacing."
)


class Overturning(NamedTuple):
    """The winds that lift a bearing."""

    under_deck: float
    on_traffic: float
    traffic_height: float
    on_side: float | None = None
    """The pressure on the side of the bridge, where the edition has one for every site."""


@dataclass(frozen=True, eq=False)
class Edition:
    """One edition of the specifications."""

    title: str
    E: float
    steel_weight: float
    concrete_weight: float
    """The unit weight of normal concrete with its bars."""
    bar_allowance: float
    """The part of that unit weight which is the bars'."""
    concrete_modulus: Rule
    tributary_width: bool
    """Whether the effective width is the whole tributary width."""
    design_load: DesignLoad
    distribution: DistributionRules
    overturning: Overturning
    combinations: Mapping[str, Combination]
    casting_factor: float
    """The load factor on the girder and the wet deck, for splices and for tension in the deck."""
    deck: DeckRules
    steel_i: str
    """Names the checks of steel I girders in ``steel_i.rules``, which only such a girder loads."""
    prestress: PrestressRules | None = None
    """None for an edition whose rules for pretensioned girders are not covered."""
    examples_only: bool = False
    """Whether the edition is known only through its design examples."""
    angles_under_deck: float = _ANGLES
    """The part of an angle's area that counts in a cross-frame's stiffness once the deck has set, 4.6.3.3.4."""
    pads: bearings.PadRules = bearings.PADS

    steel_expansion = EXPANSION
    concrete_expansion = CONCRETE_EXPANSION
    abutment_modulus = staticmethod(materials.concrete_modulus)
    factored = staticmethod(factored)
    require_line_girder = staticmethod(require_flat_curve)
    calls_for_refinement = staticmethod(calls_for_refinement)

    def recalled(self, value: Real, rule: str) -> Real:
        """``value``, with a caution if the edition is known only through examples, none of which has this rule."""
        return cautioned(value, recalled(rule)) if self.examples_only else value

    def steel_modulus(self, line: GirderLine) -> float:
        return line.value_or_default(None, "steel.modulus", self.E, Dim.STRESS, "6.4.1")

    def steel_unit_weight(self, line: GirderLine) -> float:
        return line.value_or_default(None, "steel.unit_weight", self.steel_weight, Dim.UNIT_WEIGHT, "3.5.1")

    def deck_share(self, section: GirderSection) -> "LrfdDeckShare":
        return LrfdDeckShare(section)

    def traffic(self, beam: LineBeam) -> LiveLoads:
        return LiveLoads(beam)

    def traffic_on_surfaces(self, analysis: "RefinedAnalysis", name: str) -> LiveLoads:
        from .refined_live_load import RefinedLiveLoads

        return RefinedLiveLoads(analysis, name)

    def angle_stiffness(self, *, under_deck: bool) -> float:
        return self.angles_under_deck if under_deck else _ANGLES

    def pad_stiffness(self, bearing: Bearing) -> float:
        moduli = bearings.shear_moduli(bearing.shear_modulus, bearing.hardness)
        if not (moduli and bearing.is_pad and bearing.area and bearing.layers and bearing.layer):
            return 0.0
        h_rt = bearing.layers * bearing.layer + 2 * (bearing.cover or 0.0)
        return (bearing.pads or 1) * moduli[1] * bearing.area / h_rt

    def combinations_for(self, line: GirderLine) -> Mapping[str, Combination]:
        return with_project_factors(self.combinations, line)


class LrfdDeckShare(DeckShare):
    @property
    def code(self) -> Edition:
        return cast(Edition, self.section.code)

    @cached_property
    def unit_weight(self) -> float:
        usual = self.code.concrete_weight
        return self.line.value_or_default(self.keys.unit_weight, "deck.unit_weight", usual, Dim.UNIT_WEIGHT, "3.5.1")

    @property
    def w_c(self) -> float:
        """The unit weight without the bars."""
        return self.unit_weight - self.code.bar_allowance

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
        if self.keys.modulus:
            return self.keys.modulus
        modulus = self.code.concrete_modulus(w_c=self.w_c, f_c=self.f_c)
        return self.line.value_or_default(None, "deck.modulus", modulus, Dim.STRESS, "5.4.2.4")

    @cached_property
    def n(self) -> Real:
        if self.keys.modular_ratio:
            return self.keys.modular_ratio
        ratio = composite_section.modular_ratio(E=self.section.steel_modulus, E_c=self.E_c)
        return self.line.value_or_default(None, "deck.modular_ratio", ratio, Dim.NONE, "the ratio of the moduli")

    @cached_property
    def effective_span(self) -> Floats:
        """The distance between the points of contraflexure or the free ends on either side of each station."""
        line = self.line
        ends = np.unique([*line.piece_ends, *line.contraflexure])
        return analysed(np.diff(ends)[np.searchsorted(ends, line.inside) - 1], "the points of contraflexure")

    @cached_property
    def width(self) -> Real:
        """The effective width of 4.6.2.6."""
        line, across = self.line, self.line.cross_section
        if line.keys.effective_width:
            return np.broadcast_to(as_array(line.keys.effective_width), line.stations.shape)
        if self.code.tributary_width:
            width = np.broadcast_to(as_array(line.tributary), line.stations.shape)
            return cautioned(width, _PAST_THE_STUDIES) if self._is_unusually_wide else width
        if across.count == 1:
            raise CannotCheckError("the code gives no effective width for a lone girder; give effective_width")
        sizes: Any = {"L_eff": self.effective_span, "t_s": self.thickness, "b_f": self.section.extent.top_width}
        interior = composite_section.interior_width_1994(S=across.beside(line.position).mean(), **sizes)
        if not line.exterior:
            return interior
        overhang = across.overhangs[min(line.position, 1)]
        return composite_section.exterior_width_1994(b_int=interior, overhang=overhang, **sizes)

    @property
    def _is_unusually_wide(self) -> bool:
        line, across = self.line, self.line.cross_section
        bay = across.beside(line.position).max(initial=0.0)
        overhang = across.overhangs[min(line.position, 1)] if line.exterior else 0.0
        return bool(overhang > bay / 2 + 1 or line.spans.min() < 2 * bay)

    @property
    def has_least_bars(self) -> Flags:
        """Where the bars come to 1 % of the deck's area, as 6.10.1.7 asks of a deck in tension."""
        return np.asarray(self.bar_area >= 0.01 * (1 - 1e-9) * self.width * self.thickness)
