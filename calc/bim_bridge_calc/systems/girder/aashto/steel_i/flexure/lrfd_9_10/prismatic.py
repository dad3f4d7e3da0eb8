"""What each section resists in stresses, taken alone: the web's factors (6.10.1.10) and buckling (6.10.8.2)."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Flags
from bim_bridge_calc.codes.aashto import longitudinal_stiffeners
from bim_bridge_calc.codes.aashto.flexure import buckling, section
from bim_bridge_calc.core import Real, cached_method, cautioned, need, where
from bim_bridge_calc.mechanics.i_section import Elastic
from bim_bridge_calc.systems.girder.steel_i.girder import Flange, SteelGirder
from ...longitudinal import buckling_coefficient
from ..case import FlexuralCase
from ..unbraced_lengths import UnbracedLengths
from .rules import BucklingRules


class Buckling(NamedTuple):
    """The lateral-torsional buckling of a flange."""

    F_nc: Real
    F_cr: Real
    """The elastic buckling stress."""


@cached_method
def hybrid_factor(girder: SteelGirder, carrier: Elastic) -> Real:
    top, web, bottom = girder.top, girder.web, girder.bottom
    if np.all(np.maximum(top.F_y, bottom.F_y) <= web.F_y):
        return 1.0
    below = carrier.y_na >= 0
    A_fn, f_n = np.where(below, (bottom.area, bottom.F_y), (top.area, top.F_y))
    D_n = web.width / 2 + np.abs(carrier.y_na)
    return section.hybrid_factor(D_n=D_n, t_w=web.thickness, A_fn=A_fn, F_yw=web.F_y, f_n=f_n)


@dataclass(frozen=True, eq=False)
class Prismatic:
    """Each station's section under one case, as if it ran from brace to brace."""

    case: FlexuralCase

    @property
    def rules(self) -> BucklingRules:
        return need(self.case.girder.rules.buckling, "code")

    @cached_property
    def lengths(self) -> UnbracedLengths:
        return UnbracedLengths.of(self.case.girder)

    @cached_property
    def steel(self) -> dict[str, Real]:
        """The two arguments that most provisions take."""
        return {"E": self.case.girder.E, "F_yc": self.case.bending.c.F_y}

    @cached_property
    def R_h(self) -> Real:
        return hybrid_factor(self.case.girder, self.case.bending.section)

    @cached_property
    def a_wc(self) -> Real:
        c, t_w = self.case.bending.c, self.case.girder.web.thickness
        return section.web_to_flange(D_c=np.maximum(self.case.D_c, t_w), t_w=t_w, b_fc=c.width, t_fc=c.thickness)

    @cached_property
    def lambda_rw(self) -> Real:
        return section.noncompact_web_limit(a_wc=self.a_wc, **self.steel)

    @cached_property
    def R_b(self) -> Real:
        case, web = self.case, self.case.girder.web
        exempt = case.bending.is_held(case.bending.compression) & (
            web.width <= section.MOST_SLENDER_WEB * web.thickness
        )
        if case.bending.bare or exempt.all():
            return 1.0
        R_b = section.load_shedding(a_wc=self.a_wc, lambda_w=case.lambda_w, lambda_rw=self.lambda_rw)
        if caution := self.rules.web_limit_caution:
            R_b = where((R_b < 1) & (3.1 + 5 / self.a_wc < 5.7), cautioned(R_b, caution), R_b)
        if case.girder.keys.longitudinal_stiffeners:
            counts, k = buckling_coefficient(case.girder, case.bending.compression, case.D_c)
            sizes = {"D": web.width, "t_w": web.thickness, **self.steel}
            R_b = where(counts & (R_b < 1), longitudinal_stiffeners.load_shedding(k=k, R_b0=R_b, **sizes), R_b)
        return where(exempt, 1.0, R_b)

    def yielding(self, flange: Flange) -> Real:
        return section.flange_yielding(R_h=self.R_h, F_yf=self.case.bending.plate(flange).F_y)

    @cached_property
    def F_yr(self) -> Real:
        return buckling.yield_onset_stress(F_yc=self.case.bending.c.F_y, F_yw=self.case.girder.web.F_y)

    @cached_property
    def lambda_pf(self) -> Real:
        return buckling.compact_flange_limit(**self.steel)

    @cached_property
    def local_buckling(self) -> Real:
        slenderness = {"lambda_f": self.case.bending.lambda_f, "lambda_pf": self.lambda_pf}
        return buckling.local_buckling(**slenderness, R_b=self.R_b, R_h=self.R_h, F_yr=self.F_yr, **self.steel)

    @cached_property
    def L_p(self) -> Real:
        return self.rules.compact_length(r_t=self.case.bending.r_t, **self.steel)

    @cached_property
    def is_short(self) -> Flags:
        """Where the bay is too short to buckle sideways."""
        return self.lengths.throughout(self.lengths.L_b <= self.L_p)

    @cached_property
    def _onset(self) -> Real:
        return self.rules.onset(self.case.bending, self.F_yr)

    @cached_property
    def L_r(self) -> Real:
        return buckling.L_r(r_t=self.case.bending.r_t, E=self.case.girder.E, F_yr=self._onset)

    @cached_property
    def f_bu(self) -> Real:
        """The greatest compression in the bay."""
        return self.lengths.greatest(self.case.f_c_positive)

    @cached_property
    def is_known(self) -> Flags:
        """Where the moments are known throughout the bay."""
        return self.lengths.throughout(np.isfinite(self.case.M))

    @cached_property
    def is_loaded(self) -> Flags:
        """Where they are, and compress the flange somewhere in the bay."""
        return np.asarray(self.is_known & (self.lengths.greatest(self.case.f_c) > 0))

    def moment_gradient(self, f_c: Real) -> Real:
        """Cb, given the flange's compression at each station."""
        computed = where(self.is_known, self.rules.moment_gradient(self.case.M, f_c, self.lengths), 1.0)
        return self.lengths.gradient(computed, self.case.bending.compression, bare=self.case.bending.bare)

    def buckling(self, C_b: Real, r_t: Real) -> Buckling:
        L_b, E, F_yc = self.lengths.L_b, self.case.girder.E, self.case.bending.c.F_y
        F_cr = buckling.elastic_buckling(C_b=C_b, R_b=self.R_b, E=E, L_b=L_b, r_t=r_t)
        L_p, L_r = (self.L_p, self.L_r) if r_t is self.case.bending.r_t else self._lengths(r_t)
        factors = {"C_b": C_b, "R_b": self.R_b, "R_h": self.R_h}
        F_nc = buckling.lateral_buckling(L_b=L_b, L_p=L_p, L_r=L_r, F_yc=F_yc, F_yr=self._onset, F_cr=F_cr, **factors)
        return Buckling(F_nc, F_cr)

    def _lengths(self, r_t: Real) -> tuple[Real, Real]:
        L_r = buckling.L_r(r_t=r_t, E=self.case.girder.E, F_yr=self._onset)
        return self.rules.compact_length(r_t=r_t, **self.steel), L_r
