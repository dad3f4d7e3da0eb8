"""The rating factor of each limit at each station, from the resistances that the design checks use."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from bim_bridge.model.superstructure.rating import LoadRating
from bim_bridge.model.units import Dim
from bim_bridge_calc.codes.aashto import loads
from bim_bridge_calc.codes.aashto import rating as manual
from bim_bridge_calc.core.provision import Real
from bim_bridge_calc.mechanics.beam import Flags
from bim_bridge_calc.systems.girder.aashto.rating_loads import Loading, State
from bim_bridge_calc.systems.girder.aashto.steel_i import flexure, web
from bim_bridge_calc.systems.girder.steel_i.girder import SENSES, Combination, Girder

SHEAR = "girder.shear"
_COMBINATIONS: dict[State, str] = {"strength": "Strength I", "service": "Service II"}


@dataclass(frozen=True, eq=False)
class Factors:
    """One limit under one loading."""

    check: str
    article: str
    state: State
    RF: Real
    applies: Flags
    unsettled: Real = False
    """Where the factor is below 1 only by a stand-in rule."""


@dataclass(frozen=True, eq=False)
class Rater:
    girder: Girder
    loading: Loading

    @property
    def keys(self) -> LoadRating:
        return self.girder.bridge.rating or LoadRating()

    @cached_property
    def phi_c(self) -> float:
        return self.keys.condition_factor or manual.CONDITION_FACTORS[self.keys.condition or "good"]

    @cached_property
    def phi_s(self) -> float:
        if self.keys.system_factor:
            return self.keys.system_factor
        across = self.girder.cross_section
        usual = manual.system_factor(across.count, across.bays.min(initial=np.inf))
        return self.girder.value_or_default(None, "rating.system_factor", usual, Dim.NONE, "MBE 6A.4.2.4")

    @cached_property
    def combinations(self) -> dict[State, Combination]:
        """The manual's factors, with no load modifier and none of the owner's rules for design."""
        strength, service = (self.girder.edition.combinations[name] for name in _COMBINATIONS.values())
        if self.keys.surfacing_measured:
            strength = replace(strength, dw=strength.dw._replace(max=manual.MEASURED_SURFACING_FACTOR))
        return {
            "strength": replace(strength, live=self.loading.strength),
            "service": replace(service, live=self.loading.service),
        }

    def loaded(self, state: State) -> Girder:
        """The girder under this loading, so that what depends on the moments, such as Cb, is that of this vehicle."""
        girder = self.girder.with_live(partial(self.loading.effects, self.girder, state))
        girder.combinations = {row.name: row for row in self.combinations.values()}
        girder.strength = (self.combinations["strength"],)
        return girder

    def _load_factors(self, state: State, dc: Real, dw: Real) -> dict[str, Real]:
        row = self.combinations[state]
        return {
            "gamma_DC": loads.dc_factor(adverse=dc >= 0, eta=1.0, gamma_max=row.dc.max, gamma_min=row.dc.min),
            "gamma_DW": loads.dw_factor(adverse=dw >= 0, eta=1.0, gamma_max=row.dw.max, gamma_min=row.dw.min),
            "gamma_LL": loads.live_factor(eta=1.0, gamma=row.live),
        }

    def in_flexure(self) -> Iterator[Factors]:
        limits = flexure.limits(self.loaded("strength"))
        if self.loading.alone == ("strength",):
            service = [limit for limit in flexure.limits(self.loaded("service")) if limit.state == "service"]
            limits = [limit for limit in limits if limit.state == "strength"] + service
        for limit in limits:
            phi = manual.condition_and_system(phi_c=self.phi_c, phi_s=self.phi_s) if limit.state == "strength" else 1.0
            letter, rule = ("M", manual.rating_in_moments) if limit.flange is None else ("f", manual.rating_in_stresses)
            effects = {"r": limit.capacity, "DC": limit.dc, "DW": limit.dw, "LL": limit.live, "fixed": limit.fixed}
            named = {f"{letter}_{name}": effect for name, effect in effects.items()}
            named |= {"phi_cs": phi, **self._load_factors(limit.state, limit.dc, limit.dw)}
            RF = rule(**named)
            at_best = RF if limit.at_best is None else rule(**named | {f"{letter}_r": limit.at_best})
            yield Factors(limit.id, limit.article, limit.state, RF, limit.applies, (RF < 1) & (at_best >= 1))

    def in_shear(self) -> Iterator[Factors]:
        girder = self.loaded("strength")
        V_r, shears = web.shear_resistance(girder), girder.shears
        phi = manual.condition_and_system(phi_c=self.phi_c, phi_s=1.0)
        for sign, sense in zip((1, -1), SENSES, strict=True):
            dc, dw = sign * (shears.dc1 + shears.dc2), sign * shears.dw
            live = manual.adverse_shear(sign=sign, V_LL=shears.live("design", sense))
            factors = self._load_factors("strength", dc, dw)
            RF = manual.rating_in_shear(phi_cs=phi, V_r=V_r, V_DC=dc, V_DW=dw, V_LL=live, **factors)
            yield Factors(SHEAR, "MBE 6A.6.10", "strength", RF, np.asarray(~(live <= 0)))
