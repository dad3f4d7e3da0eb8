"""The web's shear resistance at each station."""

from functools import cached_property, partial

import numpy as np

from bim_bridge.model import Flags
from bim_bridge_calc.codes.aashto import recalled, shear
from bim_bridge_calc.core import CannotCheckError, Real, cautioned, cautioned_where, minimum, take, where
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder
from ..flexure.lrfd_1994.figures import Resistance, resistance
from ..web_effects import SHEAR_WAVE, buckling_thickness
from .panels import panels_of

_UNSTIFFENED_K = 5.0


class Web:
    """By the current editions. Each station has its own thickness and steel, and the length of its panel."""

    def __init__(self, girder: SteelGirder) -> None:
        self.girder, self.rules, self.panels = girder, girder.rules.shear, panels_of(girder)
        t_w = buckling_thickness(girder, np.minimum(SHEAR_WAVE * girder.web.width, self.panels.d_o))
        self.sizes = {"D": girder.web.width, "t_w": t_w, "F_yw": girder.web.F_y}

    def _within_yield(self, V: Real) -> Real:
        """A short loss, which counts less in buckling, may still yield."""
        web = self.girder.web
        if self.sizes["t_w"] is web.thickness:
            return V
        return minimum(V, self.rules.plastic_shear(D=web.width, t_w=web.thickness, F_yw=web.F_y))

    @cached_property
    def V_p(self) -> Real:
        return self.rules.plastic_shear(**self.sizes)

    @cached_property
    def C(self) -> Real:
        """A panel whose depth varies buckles as if it were all as deep as its deep end."""
        sizes = self.sizes | {"D": self.panels.greatest_depth}
        k = self.rules.buckling_coefficient(d_o=self.panels.d_o, D=sizes["D"])
        return self.rules.buckling_ratio(k=where(self.panels.stiffened, k, _UNSTIFFENED_K), E=self.girder.E, **sizes)

    @cached_property
    def V_cr(self) -> Real:
        """The resistance without a tension field."""
        return self._within_yield(self.rules.buckling_shear(C=self.C, V_p=self.V_p))

    @cached_property
    def tension_field(self) -> Flags:
        """Where tension-field action is counted."""
        return self.panels.interior

    @cached_property
    def V_n(self) -> Real:
        if not self.tension_field.any():
            return self.V_cr
        return where(self.tension_field, self._within_yield(self._with_tension_field()), self.V_cr)

    @cached_property
    def V_r(self) -> Real:
        return self.rules.factored_resistance(V_n=self.V_n)

    def _with_tension_field(self) -> Real:
        panels, flanges = self.panels, self.girder.top.area + self.girder.bottom.area
        least = take(flanges, self.panels.peak(-flanges))
        field = partial(shear.interior_panel, V_p=self.V_p, C=self.C, d_o=panels.d_o, t_w=self.sizes["t_w"], A_f=least)
        shallow = field(D=panels.least_depth)
        return minimum(shallow, field(D=panels.greatest_depth)) if self.girder.section.varies_in_depth else shallow


class Web1994(Web):
    """The first edition has formulas of its own for an unstiffened web, and lets moment weaken the tension field."""

    @cached_property
    def _hybrid(self) -> Flags:
        girder = self.girder
        hybrid = girder.web.F_y < np.maximum(girder.top.F_y, girder.bottom.F_y)
        if hybrid.any() and not hybrid.all():
            raise CannotCheckError("the girder is hybrid in part, which this edition's shear rules do not cover")
        return np.asarray(hybrid)

    @cached_property
    def tension_field(self) -> Flags:
        return self.panels.interior & ~self._hybrid

    @cached_property
    def V_cr(self) -> Real:
        plain = shear.unstiffened_1994(E=self.girder.E, **self.sizes)
        plain = cautioned_where(
            plain >= self.V_p * (1 - 1e-12), plain, recalled("The shear resistance of a stocky web")
        )
        panel = self.rules.buckling_shear(C=self.C, V_p=self.V_p)
        panel = cautioned_where(self._hybrid, panel, recalled("The loss of the tension field in a hybrid girder"))
        panel = cautioned(panel, recalled("The buckling shear of a stiffened panel"))
        return self._within_yield(where(self.panels.stiffened & (panel > plain), panel, plain))

    def _with_tension_field(self) -> Real:
        V_tf = shear.tension_field_1994(V_p=self.V_p, C=self.C, d_o=self.panels.d_o, D=self.girder.web.width)
        R = interaction_1994(self.girder)
        return shear.shear_with_moment_1994(R=take(R, self.panels.peak(-R)), V_tf=V_tf, V_cr=self.V_cr)


def web_of(girder: SteelGirder) -> Web:
    return girder.rules.web(girder)


def shear_resistance(girder: SteelGirder) -> Real:
    """The factored shear resistance at each station, counting only the stiffeners that are known."""
    return web_of(girder).V_r


def interaction_1994(girder: SteelGirder) -> Real:
    """The factor R at each station, under the worst moment of either sense; NaN where the moment is unknown."""
    combinations = (combination for combination in girder.strength if not combination.wind)
    return minimum(*(_factor(bent) for row in combinations for bent in resistance(girder, row).values()))


def _factor(bent: Resistance) -> Real:
    compact = shear.compact_interaction_1994(M_u=bent.M_u, M_r=bent.M_r, M_p=bent.M_p, M_y=bent.M_y)
    other = shear.noncompact_interaction_1994(f_u=bent.f_u, F_r=bent.F_r, F_y=bent.F_y)
    return where(np.isnan(bent.M_u), np.nan, where(bent.compact, compact, other))
