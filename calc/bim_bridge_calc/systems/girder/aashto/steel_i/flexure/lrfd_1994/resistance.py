"""What a section resists by the first edition: whether it is compact, and its strength if it is not."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bim_bridge.model import Flags
from bim_bridge_calc.codes.aashto import recalled
from bim_bridge_calc.codes.aashto.flexure import elastic
from bim_bridge_calc.codes.aashto.flexure import lrfd_1994 as code
from bim_bridge_calc.core import CannotCheckError, Real, cautioned, where
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder
from ..case import FlexuralCase, FlexuralSection
from ..transitions import evened_section
from ..unbraced_lengths import END, MIDDLE, START, UnbracedLengths

_PEAK_INSIDE = "The moment peaks between the braces, which the 1994 moment gradient factor does not allow for."


def require_homogeneous(girder: SteelGirder) -> None:
    if (girder.web.F_y < np.maximum(girder.top.F_y, girder.bottom.F_y) * (1 - 1e-9)).any():
        raise CannotCheckError("the web is weaker than a flange, and hybrid girders are not covered in this edition")


@dataclass(frozen=True, eq=False)
class Compactness:
    """Whether each section reaches its plastic moment, 6.10.5.2. It rests on the elastic moments."""

    bending: FlexuralSection

    @cached_property
    def _steel(self) -> dict[str, Real]:
        return {"E": self.bending.girder.E, "F_yc": self.bending.c.F_y}

    @cached_property
    def web_limit(self) -> Real:
        return code.compact_web_limit(**self._steel)

    @cached_property
    def flange_limit(self) -> Real:
        return code.compact_flange_limit(**self._steel)

    @cached_property
    def web_usage(self) -> Real:
        return self.bending.lambda_wp / self.web_limit

    @cached_property
    def flange_usage(self) -> Real:
        return self.bending.lambda_f / self.flange_limit

    @cached_property
    def M_l(self) -> Real:
        """The smaller factored moment at the bay's two braces; if one is unknown, the greatest that is known."""
        girder, lengths = self.bending.girder, UnbracedLengths.of(self.bending.girder)
        M = np.max(
            [self.bending.sign * girder.factored("moment", row, self.bending.sense) for row in girder.strength], 0
        )
        smaller = np.minimum(lengths.at(M, START), lengths.at(M, END))
        return np.where(np.isnan(smaller), lengths.greatest(M), smaller)

    @cached_property
    def r_y(self) -> Real:
        bending = evened_section(self.bending)
        return UnbracedLengths.of(self.bending.girder).least(np.sqrt(bending.I_y / bending.girder.steel.A))

    @cached_property
    def bracing_limit(self) -> Real:
        return code.compact_bracing_limit(M_l=self.M_l, M_p=self.bending.plastic.M_p, r_y=self.r_y, **self._steel)

    @cached_property
    def _of_the_plates(self) -> dict[str, Flags]:
        bending, web = self.bending, {"the web is not compact": self.web_usage <= 1}
        if bending.is_held(bending.compression):
            return web
        together = code.slenderness_interaction(lambda_w=bending.lambda_wp, lambda_f=bending.lambda_f, **self._steel)
        apart = np.minimum(self.web_usage, self.flange_usage) <= 0.75
        return web | {
            "the compression flange is not compact": self.flange_usage <= 1,
            "web and flange together are not compact": apart | (together <= 1),
        }

    @cached_property
    def requirements(self) -> dict[str, Flags]:
        """Where each is met, by what is wrong if it is not."""
        if self.bending.is_braced(self.bending.compression):
            return self._of_the_plates
        braced = self.bending.girder.unbraced.L_b <= self.bracing_limit
        return self._of_the_plates | {"the cross-frames are too far apart for a compact section": braced}

    @cached_property
    def compact_if_braced(self) -> Flags:
        return np.asarray(np.all(list(self._of_the_plates.values()), axis=0))

    @cached_property
    def compact(self) -> Flags:
        return np.asarray(np.all(list(self.requirements.values()), axis=0))

    def faults(self, support: int) -> list[str]:
        """Why the section over a support is not compact."""
        girder = self.bending.girder
        both = list(girder.sides(girder.supports[support]))
        return [fault for fault, met in self.requirements.items() if not met[both].all()]


def beside_noncompact_pier(girder: SteelGirder) -> Flags:
    """Whether each station's span has a pier that is not compact."""
    piers = Compactness(FlexuralSection.of(girder, "min"))
    stiff = np.array([bool(continuous and piers.faults(number)) for number, continuous in enumerate(girder.continuous)])
    return np.asarray((stiff[:-1] | stiff[1:])[girder.span])


def compact_resistance(case: FlexuralCase, M_p: Real) -> Real:
    whole = code.compact_resistance(M_p=M_p)
    if not case.bending.is_held(case.bending.compression):
        return whole
    capped = code.resistance_beside_noncompact_pier(M_p=M_p, M_y=case.M_y)
    return where(beside_noncompact_pier(case.girder), capped, whole)


@dataclass(frozen=True, eq=False)
class Noncompact:
    """The compression flange of a section that stays elastic, 6.10.5.3 to 6.10.6.4."""

    case: FlexuralCase

    @cached_property
    def lengths(self) -> UnbracedLengths:
        return UnbracedLengths.of(self.case.girder)

    @cached_property
    def _steel(self) -> dict[str, Real]:
        return {"E": self.case.girder.E, "F_yc": self.case.bending.c.F_y}

    def stocky_web_limit(self, f_c: Real) -> Real:
        bending = self.case.bending
        return code.stocky_web_limit(A_c=bending.c.area, A_t=bending.t.area, E=bending.girder.E, f_c=f_c)

    def load_shedding(self, f_c: Real) -> Real:
        case, limit = self.case, self.stocky_web_limit(f_c)
        shed = code.load_shedding(D_c=case.D_c, t_w=case.girder.web.thickness, A_c=case.bending.c.area, lambda_rw=limit)
        return where(case.lambda_w <= limit, 1.0, shed)

    @cached_property
    def R_b(self) -> Real:
        return self.load_shedding(self.case.f_c_positive)

    @cached_property
    def web_limit(self) -> Real:
        return code.web_limit(E=self.case.girder.E, f_c=self.case.f_c_positive)

    @cached_property
    def flange_limit(self) -> Real:
        lambda_w = np.maximum(self.case.lambda_w, 1.0)
        return code.flange_limit(E=self.case.girder.E, f_c=self.case.f_c_positive, lambda_w=lambda_w)

    @cached_property
    def r_t(self) -> Real:
        """The least in the bay."""
        bending = evened_section(self.case.bending)
        return self.lengths.least(bending.r_t if bending.composite else code.flange_radius(b_f=bending.c.width))

    @cached_property
    def L_p(self) -> Real:
        return code.braced_length(r_t=self.r_t, **self._steel)

    @cached_property
    def C_b(self) -> Real:
        """The moment gradient modifier: 1 where the moment midway between braces passes both ends, or is unknown."""
        case, lengths = self.case, self.lengths
        force = case.f_c * case.bending.c.area
        M_0, M_1, P_0, P_1 = (lengths.at(values, end) for values in (case.M, force) for end in (START, END))
        P_l, P_h = np.where(M_0 < M_1, P_0, P_1), np.where(M_0 < M_1, P_1, P_0)
        C_b, M_h = code.moment_gradient(P_l=P_l, P_h=P_h), np.maximum(M_0, M_1)
        C_b = where(P_l < -1e-6 * P_h, cautioned(C_b, recalled("The moment gradient in reverse curvature")), C_b)
        C_b = where(lengths.greatest(case.M) > M_h * (1 + 1e-9), cautioned(C_b, _PEAK_INSIDE), C_b)
        C_b = where((P_h > 0) & (lengths.at(case.M, MIDDLE) <= M_h), C_b, 1.0)
        return lengths.gradient(C_b, case.bending.compression, bare=case.bending.bare)

    @cached_property
    def J(self) -> Real:
        bending = evened_section(self.case.bending)
        web, c, t = bending.girder.web, bending.c, bending.t
        sizes = {"b_c": c.width, "t_c": c.thickness, "b_t": t.width, "t_t": t.thickness}
        return self.lengths.least(code.torsion_constant(D=web.width, t_w=web.thickness, **sizes))

    @cached_property
    def S_xc(self) -> Real:
        return self.case.bending.moduli(self.case.bending.compression).S_NC

    @cached_property
    def M_y(self) -> Real:
        return code.steel_yield_moment(F_yc=self.case.bending.c.F_y, S_xc=self.S_xc)

    @cached_property
    def M_n(self) -> Real:
        """Mn of the steel alone. It buckles as the weakest section between braces, and yields as its own."""
        case, L_b, evened = self.case, self.lengths.L_b, evened_section(self.case.bending)
        E, d, I_yc = case.girder.E, self.lengths.least(evened.girder.depth), self.lengths.least(evened.I_yc)
        stocky = code.stocky_buckling(C_b=self.C_b, I_yc=I_yc, J=self.J, d=d, L_b=L_b, E=E, M_y=self.M_y)
        L_r = code.L_r(I_yc=I_yc, d=d, S_xc=self.S_xc, **self._steel)
        slender = code.slender_buckling(C_b=self.C_b, R_b=self.R_b, M_y=self.M_y, L_b=L_b, L_p=self.L_p, L_r=L_r)
        is_stocky = self.lengths.throughout(case.lambda_w <= self.stocky_web_limit(case.bending.c.F_y))
        braced = code.braced_steel_resistance(R_b=self.R_b, M_y=self.M_y)
        cannot_buckle = case.bending.is_braced(case.bending.compression) | (L_b <= self.L_p)
        return where(cannot_buckle, braced, where(is_stocky, stocky, slender))

    @cached_property
    def F_n(self) -> Real:
        bending = self.case.bending
        if not bending.composite:
            return elastic.resistance_as_stress(M_n=self.M_n, S_xc=self.S_xc)
        braced = code.flange_resistance(R_b=self.R_b, F_yf=bending.c.F_y)
        if bending.is_held(bending.compression):
            return braced
        buckling = code.composite_buckling(
            C_b=self.C_b, R_b=self.R_b, L_b=self.lengths.L_b, r_t=self.r_t, **self._steel
        )
        return where(self.lengths.L_b <= self.L_p, braced, buckling)
