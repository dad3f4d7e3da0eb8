"""A girder bent in one sense, and the same under one combination of loads."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Flags
from bim_bridge_calc.codes.aashto import composite_section
from bim_bridge_calc.codes.aashto.flexure import elastic
from bim_bridge_calc.core import CannotCheckError, Real, as_array, cached_method, minimum, where
from bim_bridge_calc.mechanics.i_section import Elastic
from bim_bridge_calc.superstructure import Combination, Labels, Sense
from bim_bridge_calc.systems.girder.steel_i.girder import Flange, SteelGirder, unstudded
from bim_bridge_calc.systems.girder.steel_i.section import Plastic, Plates
from ...combinations import Staged

FLANGES: tuple[Flange, ...] = ("top", "bottom")
_NO_STRESS = 1e-6
_NO_MOMENT = 1.0
_WELL_BELOW_YIELD = 0.5


def senses(girder: SteelGirder) -> tuple[Sense, ...]:
    """Sagging, and hogging if the girder is continuous anywhere."""
    return ("max", "min") if girder.continuous.any() else ("max",)


def nearest_pier(girder: SteelGirder) -> Real:
    """For each station, the nearer of its span's continuous supports, counted from zero."""
    left, right = girder.span, girder.span + 1
    nearer_left = 2 * girder.inside < girder.supports[left] + girder.supports[right]
    return np.where(girder.continuous[left] & (nearer_left | ~girder.continuous[right]), left, right)


def _require_studs(girder: SteelGirder, sense: Sense, M_u: Real) -> None:
    """Where there are none, the deck may be counted only if the steel could well do without it."""
    bare = unstudded(girder)
    if sense == "min":
        if girder.slab.bar_area[bare & girder.hogging].any():
            raise CannotCheckError("the bars over a pier act only with studs; give deck.bars = [] to omit them")
    elif bare.any():
        M_y = np.minimum(girder.top.F_y * girder.steel.S_top, girder.bottom.F_y * girder.steel.S_bottom)
        if (bare & (M_u > _WELL_BELOW_YIELD * M_y)).any():
            raise CannotCheckError("the studs are left off where the girder sags and needs the deck")


class Moduli(NamedTuple):
    """A flange's section moduli: for the steel's loads, the later permanent ones, and live load."""

    S_NC: Real
    S_LT: Real
    S_ST: Real


@dataclass(frozen=True, eq=False)
class FlexuralSection:
    """The section at each station, named by which flange is in compression."""

    girder: SteelGirder
    sense: Sense
    bare: bool = False
    """Before the deck has hardened."""

    @staticmethod
    @cached_method
    def of(girder: SteelGirder, sense: Sense, *, bare: bool = False) -> "FlexuralSection":
        return FlexuralSection(girder, sense, bare)

    @property
    def sign(self) -> int:
        return 1 if self.sense == "max" else -1

    @property
    def composite(self) -> bool:
        return self.girder.composite and not self.bare

    @property
    def compression(self) -> Flange:
        return "top" if self.sense == "max" else "bottom"

    @property
    def tension(self) -> Flange:
        return "bottom" if self.sense == "max" else "top"

    def plate(self, flange: Flange) -> Plates:
        return self.girder.top if flange == "top" else self.girder.bottom

    @property
    def c(self) -> Plates:
        return self.plate(self.compression)

    @property
    def t(self) -> Plates:
        return self.plate(self.tension)

    def is_held(self, flange: Flange) -> bool:
        """Whether a flange is joined to the deck."""
        return self.composite and flange == "top"

    def is_braced(self, flange: Flange) -> bool:
        """Whether the deck braces a flange along its length. Under a rating's vehicle, contact may do that."""
        girder, rating = self.girder, self.girder.bridge.rating
        by_contact = bool(girder.rated_under and rating and rating.deck_braces_flange)
        return self.is_held(flange) or (by_contact and flange == "top" and not self.bare)

    @cached_property
    def locations(self) -> Labels:
        """Sagging belongs to a span, and hogging to a pier."""
        girder = self.girder
        if self.sense == "max":
            return girder.locations
        return np.asarray(girder.support_locations[nearest_pier(girder)])

    @cached_property
    def section(self) -> Elastic:
        """What carries live load at the strength limit state."""
        if not self.composite:
            return self.girder.steel
        return self.girder.short_term if self.sense == "max" else self.girder.cracked

    @cached_property
    def plastic(self) -> Plastic:
        if not self.composite:
            return self.girder.plastic_steel
        return self.girder.plastic_sagging if self.sense == "max" else self.girder.plastic_hogging

    def _compressed(self, axis: Real) -> Real:
        D = self.girder.web.width
        return np.clip(D / 2 - self.sign * axis, 0, D)

    @cached_property
    def D_c(self) -> Real:
        return self._compressed(self.section.y_na)

    @cached_property
    def D_cp(self) -> Real:
        return self._compressed(self.plastic.y_p)

    @cached_property
    def lambda_f(self) -> Real:
        return elastic.flange_slenderness(b_f=self.c.width, t_f=self.c.thickness)

    @cached_property
    def lambda_wp(self) -> Real:
        """The web's slenderness at the plastic moment."""
        return elastic.plastic_web_slenderness(D_cp=self.D_cp, t_w=self.girder.web.thickness)

    @cached_property
    def I_yc(self) -> Real:
        return elastic.flange_inertia(b_f=self.c.as_one[0], t_f=self.c.as_one[1])

    @cached_property
    def I_yt(self) -> Real:
        return elastic.flange_inertia(b_f=self.t.as_one[0], t_f=self.t.as_one[1])

    @cached_property
    def I_y(self) -> Real:
        web = self.girder.web
        return elastic.lateral_inertia(I_yc=self.I_yc, I_yt=self.I_yt, D=web.width, t_w=web.thickness)

    @cached_property
    def r_t(self) -> Real:
        t_w, (b_fc, t_fc) = self.girder.web.thickness, self.c.as_one
        return elastic.effective_radius(b_fc=b_fc, t_fc=t_fc, D_c=self.D_c, t_w=t_w)

    def moduli(self, flange: Flange) -> Moduli:
        """At the strength limit state."""
        steel = self.girder.steel
        lasting = self.girder.long_term if self.composite and self.sense == "max" else self.section
        return Moduli(*(getattr(section, f"S_{flange}") for section in (steel, lasting, self.section)))


@dataclass(frozen=True, eq=False)
class FlexuralCase:
    """One side of the envelope of a combination. Moments and stresses keep their signs."""

    bending: FlexuralSection
    name: str
    M_u: Real
    staged: Staged
    combination: Combination | None = None
    uncracked: Real = False
    """Where the deck is counted in tension."""
    bars_count: Real = True
    """Where the bars of a cracked deck are."""

    @staticmethod
    @cached_method
    def of(girder: SteelGirder, combination: Combination, sense: Sense) -> "FlexuralCase":
        M_u = girder.moment(combination, sense)
        if girder.composite:
            _require_studs(girder, sense, M_u)
        return FlexuralCase(
            FlexuralSection.of(girder, sense), combination.name, M_u, girder.staged(combination, sense), combination
        )

    @classmethod
    def on_steel(cls, girder: SteelGirder, name: str, sense: Sense, M_u: Real) -> "FlexuralCase":
        return cls(FlexuralSection.of(girder, sense, bare=True), name, M_u, Staged(M_u, 0.0, 0.0))

    @property
    def girder(self) -> SteelGirder:
        return self.bending.girder

    @cached_property
    def cracks(self) -> Flags:
        """Where the deck does not carry the later loads. In sagging it always does: its tension only relieves."""
        return np.asarray(self.staged.deck_in_tension & ~np.asarray(self.uncracked) & (self.bending.sense == "min"))

    def moduli(self, flange: Flange) -> Moduli:
        girder, key = self.girder, f"S_{flange}"
        if not self.bending.composite:
            return self.bending.moduli(flange)
        whole = FlexuralSection.of(girder, "max").moduli(flange)
        if not self.cracks.any():
            return whole
        S = where(self.bars_count, getattr(girder.cracked, key), whole.S_NC)
        return Moduli(whole.S_NC, where(self.cracks, S, whole.S_LT), where(self.cracks, S, whole.S_ST))

    @cached_property
    def stress(self) -> dict[Flange, Real]:
        """At the outer face of each flange; tension is positive."""
        if self.bending.bare:
            steel = self.girder.steel
            return {
                "top": elastic.top_stress(M_u=self.M_u, S_top=steel.S_top),
                "bottom": elastic.bottom_stress(M_u=self.M_u, S_bot=steel.S_bottom),
            }
        moments = self.staged._asdict()
        return {
            "top": composite_section.top_stress(**moments, **self.moduli("top")._asdict()),
            "bottom": composite_section.bottom_stress(**moments, **self.moduli("bottom")._asdict()),
        }

    def stress_by_load(self, flange: Flange) -> tuple[Real, Real, Real]:
        """A flange's unfactored stress from DC, DW and live load, each positive if it has this sense."""
        moments, sign, (S_NC, S_LT, S_ST) = self.girder.moments, self.bending.sign, self.moduli(flange)
        live = moments.live(self.combination.live_load if self.combination else "design", self.bending.sense)
        return (
            elastic.adverse_dead_stress(sign=sign, M_DC1=moments.dc1, S_NC=S_NC, M_DC2=moments.dc2, S_LT=S_LT),
            elastic.adverse_stress(sign=sign, M=moments.dw, S=S_LT),
            elastic.adverse_stress(sign=sign, M=live, S=S_ST),
        )

    @cached_property
    def M(self) -> Real:
        """The moment, positive in this sense."""
        return self.bending.sign * self.M_u

    @cached_property
    def f_c(self) -> Real:
        """Compression in the compression flange."""
        return -self.stress[self.bending.compression]

    @cached_property
    def f_c_positive(self) -> Real:
        """The compressive stress, kept above zero for a formula that divides by it."""
        return np.maximum(self.f_c, _NO_STRESS)

    @cached_method
    def acts(self, flange: Flange | None) -> Flags:
        """Where the moment, or a flange's stress, has this sense or is unknown."""
        if flange is None:
            idle = self.M <= _NO_MOMENT
        else:
            idle = (self.f_c if flange == self.bending.compression else self.stress[flange]) <= _NO_STRESS
        return np.asarray(~idle & (self.girder.in_continuous_span | (self.bending.sense == "max")))

    @cached_property
    def summed_D_c(self) -> Real:
        """Depth of web in compression, from the stresses of all stages."""
        girder, bending = self.girder, self.bending
        stresses = {"f_c": self.f_c_positive, "f_t": as_array(self.stress[bending.tension])}
        if girder.section.varies_in_depth:
            bottom = "f_t" if bending.tension == "bottom" else "f_c"
            stresses[bottom] = stresses[bottom] * girder.section.cosine
        return elastic.compressed_depth(
            **stresses, d=girder.depth, t_fc=bending.c.covered_thickness, D=girder.web.width
        )

    @cached_property
    def D_c(self) -> Real:
        """At the strength limit state."""
        return self.summed_D_c if self.bending.is_held(self.bending.compression) else self.bending.D_c

    @cached_property
    def lambda_w(self) -> Real:
        return elastic.web_slenderness(D_c=self.D_c, t_w=self.girder.web.thickness)

    def yield_moment(self, flange: Flange) -> Real:
        bending = self.bending
        F_yf, moduli = bending.plate(flange).F_y, bending.moduli(flange)
        if not bending.composite:
            return elastic.first_yield(F_y=F_yf, S=moduli.S_NC)
        M_D1, M_D2 = bending.sign * self.staged.M_D1, bending.sign * self.staged.M_D2
        return elastic.yield_moment(F_yf=F_yf, M_D1=M_D1, M_D2=M_D2, **moduli._asdict())

    @cached_property
    def M_yc(self) -> Real:
        return self.yield_moment(self.bending.compression)

    @cached_property
    def M_yt(self) -> Real:
        """In hogging it stops at first yield of the bars too."""
        girder, flange = self.girder, self.yield_moment(self.bending.tension)
        if not self.bending.is_held(self.bending.tension):
            return flange
        moduli = [np.where(bars.area > 0, abs(girder.cracked.S_at(bars.height)), np.inf) for bars in girder.slab.bars]
        return minimum(flange, *(elastic.first_yield(F_y=girder.slab.F_yr, S=S) for S in moduli))

    @cached_property
    def M_y(self) -> Real:
        return minimum(self.M_yc, self.M_yt)
