"""What the loads do along a girder, worked out once for all its splices."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from bim_bridge.model import Flags
from bim_bridge_calc.codes.aashto import splices as code
from bim_bridge_calc.core import Real, constant, where
from bim_bridge_calc.mechanics.i_section import Elastic
from bim_bridge_calc.superstructure import SENSES, Combination, Component, ComponentEffects, Sense
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder
from ...combinations import Staged
from ..flexure import redistributed
from ..web.resistance import shear_resistance


@dataclass(frozen=True, eq=False)
class Envelope:
    """One load case in one sense, at each station."""

    name: str
    M: Real
    V: Real
    """The greater in magnitude of either sense; peak moment and peak shear are taken together."""
    staged: Staged
    on_deck: bool
    """Whether the hardened deck can help to carry it."""


def _hogging_on_bars(girder: SteelGirder, moments: Staged, index: int) -> tuple[Elastic, Elastic]:
    if moments.M_D2[index] + moments.M_L[index] < 0:
        return girder.cracked, girder.cracked
    return girder.long_term, girder.short_term


def _hogging_on_steel(girder: SteelGirder, moments: Staged, index: int) -> tuple[Elastic, Elastic]:
    return (
        girder.steel if moments.M_D2[index] < 0 else girder.long_term,
        girder.steel if moments.M_L[index] < 0 else girder.short_term,
    )


def _without_relief(combination: Combination) -> Combination:
    """No surfacing relieves the load, and no load modifier lessens it."""
    if not combination.is_strength:
        return combination
    return replace(combination.with_factors(DW=combination["DW"]._replace(min=0.0)), eta=max(combination.eta, 1.0))


@dataclass(frozen=True)
class Loading:
    """How an edition loads a splice."""

    carriers: Callable[[SteelGirder, Staged, int], tuple[Elastic, Elastic]]
    """The sections that carry the long-term and the short-term moment at a station."""
    in_reversal: Callable[[Combination], Combination]
    """A combination, where the live load acts against the dead."""


SPLICE_LOADING = Loading(_hogging_on_bars, lambda combination: combination)
SPLICE_LOADING_1994 = Loading(_hogging_on_steel, _without_relief)


@dataclass(frozen=True, eq=False)
class Actions:
    girder: SteelGirder

    @property
    def loading(self) -> Loading:
        return self.girder.rules.splice_loading

    def _reverses(self, component: Component, sense: Sense) -> Flags:
        effects = ComponentEffects(self.girder.effects, component)
        return np.asarray((effects.dc1 + effects.dc2) * (1 if sense == "max" else -1) < 0)

    def shear(self, combination: Combination, sense: Sense) -> Real:
        both = (self.girder.shear(each, sense) for each in (self.loading.in_reversal(combination), combination))
        return where(self._reverses("shear", sense), *both)

    def _envelopes(self, combination: Combination) -> Iterator[Envelope]:
        greatest, least = (self.shear(combination, sense) for sense in SENSES)
        V = where(np.abs(greatest) >= np.abs(least), greatest, least)
        both = (self.loading.in_reversal(combination), combination)
        for girder in self._girders:
            for sense in SENSES:
                parts = zip(*((girder.moment(each, sense), *girder.staged(each, sense)) for each in both), strict=True)
                M, *staged = (where(self._reverses("moment", sense), *part) for part in parts)
                yield Envelope(combination.name, M, V, Staged(*staged), girder.composite)

    @cached_property
    def _girders(self) -> tuple[SteelGirder, ...]:
        """With the elastic moments, and with any that are redistributed: the splice must carry both."""
        return tuple(dict.fromkeys((self.girder, redistributed(self.girder))))

    @cached_property
    def strength(self) -> tuple[Envelope, ...]:
        return tuple(each for combination in self.girder.strength for each in self._envelopes(combination))

    @cached_property
    def service(self) -> tuple[Envelope, ...]:
        return tuple(self._envelopes(self.girder.combinations["Service II"]))

    @cached_property
    def casting(self) -> tuple[Envelope, ...]:
        gamma, envelopes = self.girder.casting_eta * constant(self.girder.code.casting_factor), []
        crew = self.girder.placement.construction_moments()
        for stage in self.girder.placement.stages:
            M_C = np.where(stage.moment < 0, crew["min"], crew["max"])
            M, M_D1, M_L = (
                code.casting_moment(gamma=gamma, M_DC=moment)
                for moment in (stage.moment + M_C, stage.bare_moment + M_C, stage.composite_moment)
            )
            V = code.casting_shear(gamma=gamma, V_DC=stage.shear)
            envelopes.append(Envelope(f"Construction, {stage.name}", M, V, Staged(M_D1, 0 * M, M_L), on_deck=False))
        return tuple(envelopes)

    @cached_property
    def V_r(self) -> Real:
        return shear_resistance(self.girder)
