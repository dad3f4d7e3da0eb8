"""What a girder resists in stresses: bend-buckling of its web (6.10.1.9) and buckling of its flange (6.10.8.2)."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from bim_bridge_calc.codes.aashto import longitudinal_stiffeners
from bim_bridge_calc.codes.aashto.flexure import appendix_d6, lateral, section
from bim_bridge_calc.core import Real, maximum, minimum, where
from ...longitudinal import buckling_coefficient, could_count
from ...web_effects import BENDING_WAVE, buckling_thickness
from ..case import FlexuralCase
from ..limits import FlexuralLimit, on_flange, only
from ..transitions import Transitions, evened_section
from .nonprismatic import NonprismaticLengths
from .prismatic import Prismatic

_SHARPER = "the section changes between the braces; a buckling_ratio in unbraced_lengths may give more"


def web_buckling_limits(id: str, article: str, case: FlexuralCase, D_c: Real, R_h: Real) -> Iterator[FlexuralLimit]:
    limit = on_flange(id, article, case, case.bending.compression, bend_buckling(case, D_c, R_h))
    is_open = could_count(case.girder)
    yield from only(~is_open, [limit])
    yield from only(is_open, [replace(limit, lacking="needs stiffeners")])


def bend_buckling(case: FlexuralCase, D_c: Real, R_h: Real) -> Real:
    web, F_yc = case.girder.web, case.bending.c.F_y
    t_w = buckling_thickness(case.girder, BENDING_WAVE * web.width)
    sizes: dict[str, Real] = {"D": web.width, "t_w": t_w, "E": case.girder.E, "R_h": R_h, "F_yc": F_yc, "F_yw": web.F_y}
    plain = section.bend_buckling(D_c=D_c, **sizes)
    if not case.girder.keys.longitudinal_stiffeners:
        return plain
    counts, k = buckling_coefficient(case.girder, case.bending.compression, D_c)
    return where(counts, longitudinal_stiffeners.bend_buckling(k=k, **sizes), plain)


@dataclass(frozen=True, eq=False)
class Flanges(Prismatic):
    """The resistances of the flanges under one case."""

    @cached_property
    def evened(self) -> "Flanges":
        """The flanges, with short losses of section as the buckling of an unbraced length feels them."""
        bending = evened_section(self.case.bending)
        return self if bending is self.case.bending else Flanges(replace(self.case, bending=bending))

    @cached_property
    def nonprismatic(self) -> NonprismaticLengths:
        return NonprismaticLengths(self.evened, Transitions.of(self.case.girder))

    @cached_property
    def _notch(self) -> Real:
        """How much more the flange is stressed at a station than in the evened section."""
        sections = (self.evened.case.bending, self.case.bending)
        S_evened, S = (bending.moduli(bending.compression).S_NC for bending in sections)
        return S_evened / S

    @property
    def C_b(self) -> Real:
        return self.nonprismatic.C_b

    @property
    def F_cr(self) -> Real:
        return self.nonprismatic.buckling.F_cr

    @cached_property
    def lateral_buckling(self) -> Real:
        """A short loss lowers it little: its own section is held to local buckling and yield."""
        F_nc, notched = self.nonprismatic.buckling.F_nc, self._notch > 1 + 1e-9
        if not notched.any():
            return F_nc
        f_bu = self.case.f_c_positive
        return where(notched, appendix_d6.referred(F_w=F_nc, f_bu=f_bu, f_w=f_bu / self._notch), F_nc)

    @cached_property
    def F_nc(self) -> Real:
        return minimum(self.lateral_buckling, self.local_buckling)

    def first_order_length(self, f_bu: Real) -> Real:
        """The limit on a prismatic unbraced length; ``f_bu`` is the greatest in it."""
        F_yc = self.case.bending.c.F_y
        return self.rules.first_order_length(L_p=self.L_p, C_b=self.C_b, R_b=self.R_b, f_bu=f_bu, F_yc=F_yc)

    def amplification(self, f_c: Real, F_cr: Real) -> Real:
        """The amplification of lateral bending in the compression flange, 6.10.1.6."""
        lengths, f_bu = self.lengths, np.maximum(self.lengths.greatest(f_c / self._notch), 1e-6)
        L_b_max, F_cr = lengths.least(self.first_order_length(f_bu)), lengths.least(F_cr)
        if self.nonprismatic.is_special.any():
            r_t = appendix_d6.equivalent_radius(L_b=lengths.L_b, F_e=self.F_cr, E=self.case.girder.E)
            L_p, F_yc = self.rules.compact_length(r_t=r_t, **self.steel), self.case.bending.c.F_y
            equivalent = self.rules.first_order_length(L_p=L_p, C_b=1.0, R_b=1.0, f_bu=f_bu, F_yc=F_yc)
            L_b_max = where(self.nonprismatic.is_special, equivalent, L_b_max)
        return lateral.amplification(L_b=lengths.L_b, L_b_max=L_b_max, f_bu=f_bu, F_cr=F_cr)

    def amplified(self, f_l: Real) -> Real:
        """None stands for no lateral bending."""
        return None if f_l is None else lateral.amplified(AF=self.amplification(self.case.f_c, self.F_cr), f_l1=f_l)

    def in_buckling(self, f_l: Real) -> Real:
        """Lateral-torsional buckling takes the greatest lateral stress in the bay (6.10.1.6), but for a short loss."""
        if f_l is None:
            return None
        as_evened = self.case.bending.c.thickness >= self.evened.case.bending.c.thickness * (1 - 1e-9)
        return where(self.is_short, f_l, maximum(self.lengths.worst(f_l, as_evened), f_l))

    @cached_property
    def remedy(self) -> Real:
        """What a row adds if the compression flange fails."""
        could_give_more = self.nonprismatic.transitions.varied & ~self.nonprismatic.is_typed
        return np.where(could_give_more & (self.lateral_buckling < self.local_buckling), _SHARPER, "")
