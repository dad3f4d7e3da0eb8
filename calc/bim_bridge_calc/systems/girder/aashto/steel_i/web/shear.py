"""Shear in the web: at strength, while the deck is cast, and under traffic."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from bim_bridge.model import Dim
from bim_bridge_calc.codes.aashto import inclined_flange, rating, recalled, shear
from bim_bridge_calc.codes.aashto.shear import SLENDEREST_UNSTIFFENED_WEB
from bim_bridge_calc.core import CheckLog, DemandByLoad, Limit, Real, cautioned_where, maximum, where
from bim_bridge_calc.superstructure import SENSES, Combination, LoadFactor, Sense
from bim_bridge_calc.systems.girder.steel_i.girder import Hogging, SteelGirder
from ..flexure.case import FlexuralCase, senses
from ..flexure.lrfd_9_10 import casting
from ..web_effects import BENDING_WAVE, buckling_thickness, shear_envelope
from .panels import LONG_PANEL, unknown_stiffeners
from .resistance import Web, shear_resistance, web_of

SHEAR, CASTING, HANDLING = "girder.shear", "girder.shear.construction", "girder.shear.handling"
FATIGUE_SHEAR, FATIGUE_FLEXURE = "girder.fatigue.web_shear", "girder.fatigue.web_flexure"


def heaviest_truck(girder: SteelGirder) -> Combination:
    """The permanent loads, unfactored, with the heaviest truck in the life of the bridge."""
    name, multiple = girder.rules.shear.fatigue_load
    whole, truck = girder.combinations["Service I"], girder.combinations[name]
    return truck.with_factors(DC=whole["DC"], DW=whole["DW"], LL=LoadFactor(multiple * truck.live))


class Shear:
    """By the current editions."""

    def __init__(self, girder: SteelGirder, log: CheckLog) -> None:
        self.girder, self.log = girder, log
        self.web: Web = web_of(girder)
        self.gamma_DC = girder.combinations["Strength I"]["DC"].max

    def check(self) -> None:
        rules = self.web.rules
        with self.log.attempt(SHEAR, article=rules.article):
            self._strength()
        if self.web.panels.interior.any():
            with self.log.attempt(CASTING, article=rules.construction_article):
                demands = {f"Construction, {name}": V_u for name, V_u in self.casting_shears().items()}
                self._without_tension_field(CASTING, demands, rules.construction_article)
            with self.log.attempt(FATIGUE_SHEAR, article=rules.fatigue_article):
                truck = heaviest_truck(self.girder)
                demands = {truck.name: shear_envelope(self.girder, truck)}
                self._without_tension_field(FATIGUE_SHEAR, demands, rules.fatigue_article)

    def _strength(self) -> None:
        girder, web = self.girder, self.web
        self.log.record(
            *self.girder.limits(
                SHEAR,
                {combination.name: shear_envelope(girder, combination) for combination in girder.strength},
                web.V_r,
                Dim.FORCE,
                web.rules.article,
                unknown=unknown_stiffeners(girder),
                at_best=web.V_p,
                reason=np.where(web.panels.too_long, LONG_PANEL, "") if web.panels.too_long.any() else None,
            )
        )

    def _without_tension_field(self, id: str, demands: dict[str, Real], article: str) -> None:
        """Other panels meet this by their strength check, which counts no tension field."""
        self.log.record(
            *self.girder.limits(id, demands, self.web.V_cr, Dim.FORCE, article, applies=self.web.panels.interior)
        )

    def casting_shears(self) -> dict[str, Real]:
        factors = {
            "eta": self.girder.casting_eta,
            "gamma_DC": self.gamma_DC,
            "V_C": self.girder.placement.construction_shear(),
        }
        shears = {each.name: shear.casting_shear(V_DC=each.shear, **factors) for each in self.girder.placement.stages}
        return self._with_inclined_flange(shears) if self.girder.section.varies_in_depth else shears

    def _with_inclined_flange(self, shears: dict[str, Real]) -> dict[str, Real]:
        """A flange may add to the shear, or take more than all of it and so reverse it."""
        girder, worst = self.girder, dict(shears)
        given = {"V_C": girder.placement.construction_shear(), "slope": girder.section.slope}
        for case, stage, (_, gamma_DC, gamma_C) in casting.cases(girder):
            P_h = girder.force_at(case.stress["bottom"])
            V_w = inclined_flange.casting_web_shear(
                gamma_DC=gamma_DC, V_DC=stage.shear, gamma_C=gamma_C, P_h=P_h, **given
            )
            worst[stage.name] = where(girder.section.tapers, maximum(worst[stage.name], V_w), worst[stage.name])
        return worst


class Shear1994(Shear):
    """The first edition also limits the spacing of stiffeners for handling, and the web's flexing under moment."""

    def check(self) -> None:
        super().check()
        self._handling()
        with self.log.attempt(FATIGUE_FLEXURE, article="6.10.4.3"):
            self._flexing("max")
            if self.girder.continuous.any():
                self._flexing("min")

    def casting_shears(self) -> dict[str, Real]:
        stages, gamma = self.girder.placement.stages, self.girder.casting_eta * self.gamma_DC
        return {stage.name: shear.casting_shear_1994(gamma_DC=gamma, V_DC=stage.shear) for stage in stages}

    def _handling(self) -> None:
        D, t_w = self.girder.web.width, self.girder.web.thickness
        self.log.record(
            *self.girder.limits(
                HANDLING,
                {None: self.web.panels.d_o},
                shear.handling_spacing_1994(D=D, t_w=t_w),
                Dim.LENGTH,
                "6.10.7.3.2",
                applies=D / t_w > SLENDEREST_UNSTIFFENED_WEB * (1 + 1e-9),
                unknown=unknown_stiffeners(self.girder),
            )
        )

    def _flexing(self, sense: Sense) -> None:
        girder, truck = self.girder, heaviest_truck(self.girder)
        f_cf, D_c = compression_under_traffic(girder, sense)
        t_w = buckling_thickness(girder, BENDING_WAVE * girder.web.width)
        limit = shear.fatigue_flange_limit_1994(D_c=D_c, t_w=t_w, E=girder.E, F_yw=girder.web.F_y)
        limit = cautioned_where(limit < girder.web.F_y, limit, recalled("The limit on the flexing of a slender web"))
        self.log.record(
            *self.girder.limits(
                FATIGUE_FLEXURE, {truck.name: f_cf}, limit, Dim.STRESS, "6.10.4.3", applies=~(f_cf >= 0)
            )
        )


def compression_under_traffic(girder: SteelGirder, sense: Sense) -> tuple[Real, Real]:
    """Under the heaviest truck: the stress in the flange that this sense compresses, and the depth Dc."""
    moments, D = girder.staged(heaviest_truck(girder), sense), girder.web.width
    if sense == "min":
        return girder.stress(moments, "bottom"), np.clip(D / 2 + girder.cracked.y_na, 0, D)
    hogging: Hogging = "cracked" if girder.continuous.any() else "uncracked"
    top, bottom = girder.stress(moments, "top", hogging), girder.stress(moments, "bottom", hogging)
    return top, shear.web_in_compression_1994(
        f_top=top, f_bot=bottom, d=girder.depth, t_fc=girder.top.covered_thickness, D=D
    )


def check(girder: SteelGirder, log: CheckLog) -> None:
    with log.attempt(SHEAR):
        girder.rules.shear_checks(girder, log).check()


def rated_limits(girder: SteelGirder) -> Iterator[Limit]:
    """The shear resistance against each sense of shear, for a load rating."""
    V_r, shears, lacking = shear_resistance(girder), girder.shears, unknown_stiffeners(girder)
    for sign, sense in zip((1, -1), SENSES, strict=True):
        dc, dw = sign * (shears.dc1 + shears.dc2), sign * shears.dw
        by_load = DemandByLoad(dc, dw, rating.adverse_shear(sign=sign, V_LL=shears.live("design", sense)))
        said = Dim.FORCE, "MBE 6A.6.10", girder.strength[0].name
        known: dict[str, Any] = {"applies": ~(by_load.live <= 0), "inconclusive": f"needs {lacking}" if lacking else ""}
        yield Limit(girder.shear(girder.strength[0], sense), V_r, *said, id=SHEAR, by_load=by_load, **known)
        for parts in _from_inclined_flange(girder, sign) if girder.section.varies_in_depth else ():
            both = DemandByLoad(*(own + added for own, added in zip(by_load[:3], parts, strict=True)))
            known["applies"] = girder.section.tapers & ~(both.live <= 0)
            yield Limit(girder.shear(girder.strength[0], sense), V_r, *said, id=SHEAR, by_load=both, **known)


def _from_inclined_flange(girder: SteelGirder, sign: int) -> Iterator[list[Real]]:
    """What DC, DW and live load add to one sense of shear, under each sense of moment."""
    for sense in senses(girder):
        case = FlexuralCase.of(girder, girder.strength[0], sense)
        lever = -sign * case.bending.sign * girder.section.slope
        yield [girder.force_at(stress) * lever for stress in case.stress_by_load("bottom")]
