"""Shear in the web: at strength, while the deck is cast, and under traffic."""

from dataclasses import replace

import numpy as np

from bim_bridge.model.superstructure.construction import Construction
from bim_bridge.model.units import Dim
from bim_bridge_calc.codes.aashto import shear
from bim_bridge_calc.codes.aashto.cautions import recalled
from bim_bridge_calc.codes.aashto.shear import SLENDEREST_UNSTIFFENED_WEB
from bim_bridge_calc.core.check_log import CheckLog, need
from bim_bridge_calc.core.provision import Real
from bim_bridge_calc.superstructure.dead_loads import carry, relative_stiffness
from bim_bridge_calc.systems.girder.aashto.steel_i.thin_web import BENDING_WAVE, buckling_thickness
from bim_bridge_calc.systems.girder.aashto.steel_i.web.entries import cautioned_where, enter, shear_envelope
from bim_bridge_calc.systems.girder.aashto.steel_i.web.panels import unknown_stiffeners
from bim_bridge_calc.systems.girder.aashto.steel_i.web.resistance import Web, web_of
from bim_bridge_calc.systems.girder.steel_i.girder import Combination, Girder, Hogging, Sense

SHEAR, CASTING, HANDLING = "girder.shear", "girder.shear.construction", "girder.shear.handling"
FATIGUE_SHEAR, FATIGUE_FLEXURE = "girder.fatigue.web_shear", "girder.fatigue.web_flexure"


def heaviest_truck(girder: Girder) -> Combination:
    """The permanent loads, unfactored, with the heaviest truck in the life of the bridge."""
    name, multiple = shear.RULES[girder.code].fatigue_load
    whole, truck = girder.combinations["Service I"], girder.combinations[name]
    return replace(truck, dc=whole.dc, dw=whole.dw, live=multiple * truck.live)


class Shear:
    """By the current editions."""

    def __init__(self, girder: Girder, log: CheckLog) -> None:
        self.girder, self.log = girder, log
        self.web: Web = web_of(girder)
        self.gamma_DC = girder.combinations["Strength I"].dc.max
        self.along = {"stations": girder.stations, "location": girder.locations}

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
        enter(
            self.log,
            SHEAR,
            {combination.name: shear_envelope(girder, combination) for combination in girder.strength},
            capacity=web.V_r,
            dim=Dim.FORCE,
            article=web.rules.article,
            unknown=unknown_stiffeners(girder),
            at_best=web.V_p,
            **self.along,
        )

    def _without_tension_field(self, id: str, demands: dict[str, Real], article: str) -> None:
        """Other panels meet this by their strength check, which counts no tension field."""
        row: dict[str, Real] = {"dim": Dim.FORCE, "applies": self.web.panels.interior, **self.along}
        enter(self.log, id, demands, capacity=self.web.V_cr, article=article, **row)

    def casting_shears(self) -> dict[str, Real]:
        factors = {"eta": self.girder.casting_eta, "gamma_DC": self.gamma_DC, "V_C": self._construction_shear()}
        return {stage.name: shear.casting_shear(V_DC=stage.shear, **factors) for stage in self.girder.casting}

    def _construction_shear(self) -> Real:
        """Line loads on every span; on an exterior girder the finishing machine too, right beside the station."""
        girder, given = self.girder, self.girder.bridge.construction or Construction()
        if girder.line.forces:
            return 0.0
        load, machine = need(given.load, "construction.load"), 0.0
        if girder.exterior:
            load += need(given.bracket_load, "construction.bracket_load")
            machine = need(given.finishing_machine, "construction.finishing_machine")
        return np.abs(carry(girder, load, relative_stiffness(girder, "steel")).shear) + machine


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
        stages, gamma = self.girder.casting, self.girder.casting_eta * self.gamma_DC
        return {stage.name: shear.casting_shear_1994(gamma_DC=gamma, V_DC=stage.shear) for stage in stages}

    def _handling(self) -> None:
        D, t_w = self.girder.web.width, self.girder.web.thickness
        enter(
            self.log,
            HANDLING,
            {None: self.web.panels.d_o},
            capacity=shear.handling_spacing_1994(D=D, t_w=t_w),
            dim=Dim.LENGTH,
            article="6.10.7.3.2",
            applies=D / t_w > SLENDEREST_UNSTIFFENED_WEB * (1 + 1e-9),
            unknown=unknown_stiffeners(self.girder),
            **self.along,
        )

    def _flexing(self, sense: Sense) -> None:
        girder, truck = self.girder, heaviest_truck(self.girder)
        f_cf, D_c = compression_under_traffic(girder, sense)
        t_w = buckling_thickness(girder, BENDING_WAVE * girder.web.width)
        limit = shear.fatigue_flange_limit_1994(D_c=D_c, t_w=t_w, E=girder.E, F_yw=girder.web.F_y)
        limit = cautioned_where(limit < girder.web.F_y, limit, recalled("The limit on the flexing of a slender web"))
        row: dict[str, Real] = {"dim": Dim.STRESS, "applies": ~(f_cf >= 0), **self.along}
        enter(self.log, FATIGUE_FLEXURE, {truck.name: f_cf}, capacity=limit, article="6.10.4.3", **row)


def compression_under_traffic(girder: Girder, sense: Sense) -> tuple[Real, Real]:
    """Under the heaviest truck: the stress in the flange that this sense compresses, and the depth Dc."""
    moments, D = girder.staged(heaviest_truck(girder), sense), girder.web.width
    if sense == "min":
        return girder.stress(moments, "bottom"), np.clip(D / 2 + girder.cracked.y_na, 0, D)
    hogging: Hogging = "cracked" if girder.continuous.any() else "uncracked"
    top, bottom = girder.stress(moments, "top", hogging), girder.stress(moments, "bottom", hogging)
    return top, shear.web_in_compression_1994(f_top=top, f_bot=bottom, d=girder.depth, t_fc=girder.top.thickness, D=D)


_RULES = {"aashto-lrfd-1994": Shear1994, "aashto-lrfd-9": Shear, "aashto-lrfd-10": Shear}


def check(girder: Girder, log: CheckLog) -> None:
    with log.attempt(SHEAR):
        _RULES[girder.code](girder, log).check()
