"""What a section resists in moments, by Appendix A6."""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from bim_bridge.model import Flags
from bim_bridge_calc.codes.aashto.flexure import appendix_a6, appendix_d6, lateral, section
from bim_bridge_calc.core import Real, minimum, where
from ..case import FlexuralCase
from .flange_lateral_bending import is_framing_unknown, is_skewed, is_staggered
from .resistance import Flanges


@dataclass(frozen=True, eq=False)
class Plastification:
    flanges: Flanges

    @property
    def case(self) -> FlexuralCase:
        return self.flanges.case

    @cached_property
    def requirements(self) -> dict[str, Flags]:
        """Where each holds over the whole bay, by what is wrong if it does not (6.10.6.2.3)."""
        flanges, bending, girder = self.flanges, self.case.bending, self.case.girder
        strongest = np.max([plate.F_y for plate in (girder.top, girder.web, girder.bottom)], axis=0)
        met = {
            "the bridge is curved": not girder.bridge.is_curved,
            "the skew is over 20°": not is_skewed(girder),
            "the cross-frames are staggered": not is_staggered(girder),
            "construction.framing is not given": not is_framing_unknown(girder),
            "the steel is stronger than 70 ksi": strongest <= section.STRONGEST_COMPACT,
            "the web's depth varies": ~girder.section.tapers,
            "the web has a longitudinal stiffener": ~girder.section.is_stiffened,
            "the web is slender": self.case.lambda_w <= flanges.lambda_rw,
            "Iyc / Iyt is below 0.3": bending.I_yc >= appendix_a6.LEAST_FLANGE_RATIO * bending.I_yt,
        }
        return {
            fault: flanges.lengths.throughout(np.broadcast_to(flags, strongest.shape)) for fault, flags in met.items()
        }

    @cached_property
    def allowed(self) -> Flags:
        return np.asarray(np.all(list(self.requirements.values()), axis=0))

    @cached_property
    def why_not(self) -> Real:
        faults = [f"Appendix A6 is not used, as {fault}" for fault in self.requirements]
        return np.select([~met for met in self.requirements.values()], faults, "")

    @cached_property
    def _web(self) -> dict[str, Real]:
        bending, flanges, t_w = self.case.bending, self.flanges, self.case.girder.web.thickness
        depths = {"D_cp": np.maximum(bending.D_cp, t_w), "D_c": np.maximum(bending.D_c, t_w)}
        return {"M_p": bending.plastic.M_p, "R_h": flanges.R_h, "lambda_rw": flanges.lambda_rw, **depths}

    @cached_property
    def lambda_pw(self) -> Real:
        return appendix_a6.compact_web_limit(M_y=self.case.M_y, **self._web, **self.flanges.steel)

    def _factor(self, M_yf: Real) -> Real:
        t_w = self.case.girder.web.thickness
        return appendix_a6.plastification(M_yf=M_yf, lambda_pw=self.lambda_pw, t_w=t_w, **self._web)

    @cached_property
    def R_pc(self) -> Real:
        return self._factor(self.case.M_yc)

    @cached_property
    def R_pt(self) -> Real:
        return self._factor(self.case.M_yt)

    @cached_property
    def S_xc(self) -> Real:
        return lateral.yield_modulus(M_yf=self.case.M_yc, F_yf=self.case.bending.c.F_y)

    @cached_property
    def S_xt(self) -> Real:
        return lateral.yield_modulus(M_yf=self.case.M_yt, F_yf=self.case.bending.t.F_y)

    @cached_property
    def M_max(self) -> Real:
        return appendix_a6.yielding(R_p=self.R_pc, M_yf=self.case.M_yc)

    @cached_property
    def M_nt(self) -> Real:
        return appendix_a6.yielding(R_p=self.R_pt, M_yf=self.case.M_yt)

    @cached_property
    def F_yr(self) -> Real:
        bending = self.case.bending
        strengths = {"F_yc": bending.c.F_y, "F_yt": bending.t.F_y, "F_yw": bending.girder.web.F_y}
        return appendix_a6.yield_onset_stress(**strengths, R_h=self.flanges.R_h, S_xc=self.S_xc, S_xt=self.S_xt)

    @cached_property
    def local_buckling(self) -> Real:
        girder, web = self.case.girder, self.case.girder.web
        lambda_rf = appendix_a6.noncompact_flange_limit(
            rolled=girder.fillet > 0, D=web.width, t_w=web.thickness, E=girder.E, F_yr=self.F_yr
        )
        slenderness = {
            "lambda_f": self.case.bending.lambda_f,
            "lambda_pf": self.flanges.lambda_pf,
            "lambda_rf": lambda_rf,
        }
        return appendix_a6.local_buckling(M_max=self.M_max, F_yr=self.F_yr, S_xc=self.S_xc, **slenderness)

    @cached_property
    def J(self) -> Real:
        web, c, t = self.case.girder.web, self.case.bending.c, self.case.bending.t
        sizes = {"b_fc": c.width, "t_fc": c.thickness, "b_ft": t.width, "t_ft": t.thickness}
        return appendix_a6.torsion_constant(D=web.width, t_w=web.thickness, **sizes)

    @cached_property
    def _torsion(self) -> dict[str, Real]:
        girder = self.case.girder
        return {"J": self.J, "h": (girder.depth + girder.web.width) / 2, "E": girder.E}

    @cached_property
    def _onset(self) -> Real:
        return self.flanges.rules.onset_a6(self.case.bending, self.F_yr)

    def _elastic_length(self, r_t: Real) -> Real:
        bending = self.case.bending
        S_xc = bending.moduli(bending.compression).S_ST if self.flanges.rules.elastic_modulus_in_a6 else self.S_xc
        return appendix_a6.L_r(S_xc=S_xc, F_yr=self._onset, r_t=r_t, **self._torsion)

    @cached_property
    def L_r(self) -> Real:
        return self._elastic_length(self.case.bending.r_t)

    def _buckling(self, C_b: Real, r_t: Real = None) -> tuple[Real, Real]:
        """Each section's resistance and elastic buckling stress, as if it ran from brace to brace."""
        flanges, L_b, S_xc = self.flanges, self.flanges.lengths.L_b, self.S_xc
        if r_t is None:
            r_t, L_p, L_r = self.case.bending.r_t, flanges.L_p, self.L_r
        else:
            L_p, L_r = flanges.rules.compact_length(r_t=r_t, **flanges.steel), self._elastic_length(r_t)
        F_cr = appendix_a6.elastic_buckling(C_b=C_b, L_b=L_b, S_xc=S_xc, r_t=r_t, **self._torsion)
        M_nc = appendix_a6.lateral_buckling(
            M_max=self.M_max, C_b=C_b, F_yr=self._onset, F_cr=F_cr, S_xc=S_xc, L_b=L_b, L_p=L_p, L_r=L_r
        )
        return M_nc, F_cr

    def _by_ratio(self, gamma_e: Real) -> tuple[Real, Real]:
        """The resistance from a buckling ratio. Each section is taken to be as near its limit as the nearest."""
        lengths, M = self.flanges.lengths, np.maximum(self.case.M, 1.0)
        f_bu = lengths.greatest(M / self.M_max) * self.M_max / self.S_xc
        F_e = appendix_d6.buckling_stress(gamma_e=gamma_e, f_bu=f_bu)
        r_t = appendix_d6.equivalent_radius_with_torsion(L_b=lengths.L_b, F_e=F_e, S_xc=self.S_xc, **self._torsion)
        F_cr = appendix_d6.buckling_stress(gamma_e=gamma_e, f_bu=lengths.greatest(M / self.S_xc))
        return self._buckling(1.0, r_t)[0], F_cr

    @cached_property
    def _of_the_bay(self) -> tuple[Real, Real]:
        """By the rules of ``Lengths``, where the section changes or a buckling ratio is typed."""
        flanges, nonprismatic = self.flanges, self.flanges.nonprismatic
        M_nc, F_cr = self._buckling(flanges.C_b)
        evened = self if flanges.evened is flanges else Plastification(flanges.evened)
        if (varied := nonprismatic.transitions.varied).any():
            own = cache(lambda each: evened._buckling(each.C_b))
            uniform = {"C_b": 1.0, "L_b": flanges.lengths.L_b, "S_xc": evened.S_xc, "r_t": evened.case.bending.r_t}
            by_method_a = evened._by_ratio(
                nonprismatic.method_a(appendix_a6.elastic_buckling(**uniform, **evened._torsion))
            )
            M_A, F_A = map(nonprismatic.bounded, by_method_a, own(nonprismatic.whole))
            M_n = nonprismatic.greatest(lambda each: each.least(own(each)[0]), M_A, appendix_d6.moment_between)
            F_n = nonprismatic.greatest(lambda each: each.as_stress(own(each)[1]), F_A)
            M_nc, F_cr = where(varied, M_n, M_nc), where(varied, F_n, F_cr)
        if nonprismatic.is_typed.any():
            M_n, F_n = evened._by_ratio(nonprismatic.typed_ratio)
            M_nc, F_cr = where(nonprismatic.is_typed, M_n, M_nc), where(nonprismatic.is_typed, F_n, F_cr)
        return M_nc, F_cr

    @property
    def lateral_buckling(self) -> Real:
        return self._of_the_bay[0]

    @property
    def F_cr(self) -> Real:
        return self._of_the_bay[1]

    @cached_property
    def M_nc(self) -> Real:
        return minimum(self.lateral_buckling, self.local_buckling)

    def amplified(self, f_l: Real) -> Real:
        """None stands for no lateral bending."""
        if f_l is None:
            return None
        return lateral.amplified(AF=self.flanges.amplification(self.case.M / self.S_xc, self.F_cr), f_l1=f_l)
