"""Stresses at a fibre of the girder under the fatigue truck. Heights are above mid-depth of the web."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bim_bridge.model import Flags
from bim_bridge_calc.codes.aashto import curved, fatigue
from bim_bridge_calc.core import Real, cached_method, where
from bim_bridge_calc.mechanics.i_section import Elastic
from bim_bridge_calc.superstructure import SENSES
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder, unstudded
from .. import lateral_moments
from .resistance import heaviest_factor


@cached_method
def deck_holds_tension(girder: SteelGirder) -> Flags:
    """Where the deck meets 6.10.1.7: it has 1 % of bars, or Service II leaves it below 0.9 of its cracking stress."""
    slab, staged = girder.slab, girder.staged(girder.combinations["Service II"], "min")
    tension = (staged.M_D2 + staged.M_L) / girder.short_term.S_at(slab.top) / slab.n
    uncracked = tension <= 0.9 * slab.f_r
    return np.asarray(uncracked | slab.has_least_bars)


def hogging_sections(girder: SteelGirder) -> tuple[Flags, Elastic, Elastic]:
    return deck_holds_tension(girder) & ~unstudded(girder).any(), girder.short_term, girder.cracked


def hogging_sections_1994(girder: SteelGirder) -> tuple[Flags, Elastic, Elastic]:
    return girder.hogging, girder.cracked, girder.steel


@dataclass(frozen=True, eq=False)
class Fibre:
    """One height of the section, at each station. Tension is positive."""

    girder: SteelGirder
    height: Real
    reach: Real = None
    """In a bottom flange that is bent sideways, how far the point lies from the middle of the web."""

    @cached_property
    def S_l(self) -> Real:
        bottom = self.girder.bottom
        return bottom.thickness * bottom.width**3 / 12 / self.reach

    def on(self, section: Elastic) -> dict[str, Real]:
        """An inclined bottom flange has a greater stress along itself."""
        y, outline = section.y_na - self.height, self.girder.section
        if outline.varies_in_depth:
            y = where(self.height <= -outline.web.width / 2, y / outline.cosine, y)
        return {"y": y, "I": section.I}

    @cached_property
    def f_sag(self) -> Real:
        girder = self.girder
        sections = (girder.steel, girder.short_term)
        both = (fatigue.sagging_stress(M_max=girder.moments.fatigue_max, **self.on(section)) for section in sections)
        return where(unstudded(girder), *both)

    @cached_property
    def f_hog(self) -> Real:
        girder, moment = self.girder, self.girder.moments.fatigue_min
        if not (girder.composite and girder.continuous.any()):
            return fatigue.hogging_stress(M_min=moment, **self.on(girder.short_term))
        flag, *sections = girder.rules.fatigue_sections(girder)
        alone, *both = (fatigue.hogging_stress(M_min=moment, **self.on(each)) for each in (girder.steel, *sections))
        return where(unstudded(girder), alone, where(flag, *both))

    def range(self, factor: Real) -> Real:
        Δf = fatigue.factored_range(gamma=factor, f_sag=self.f_sag, f_hog=self.f_hog)
        if self.reach is None:
            return Δf
        ΔM_lat = lateral_moments.fatigue_range(self.girder)
        return curved.range_with_lateral(Δf=Δf, gamma=factor, ΔM_lat=ΔM_lat, S_l=self.S_l)

    @cached_property
    def permanent(self) -> Real:
        """Surfacing may be absent, so it counts only where it adds tension."""
        return np.maximum(*(self._permanent(self.girder.long_term_moment(sense)) for sense in SENSES))

    def _permanent(self, lasting: Real) -> Real:
        girder, M = self.girder, self.girder.moments
        modulus = girder.long_term.S_at(self.height)
        if girder.continuous.any():
            modulus = np.where(lasting + M.dw < 0, girder.cracked.S_at(self.height), modulus)
        return M.dc1 / girder.steel.S_at(self.height) + lasting / modulus + np.maximum(M.dw / modulus, 0)

    @cached_property
    def heaviest_tension(self) -> Real:
        return fatigue.heaviest_tension(gamma=heaviest_factor(self.girder), f_sag=self.f_sag, f_hog=self.f_hog)

    @cached_property
    def exempt(self) -> Flags:
        """Where the fibre stays in compression under the heaviest truck, 6.6.1.2.1."""
        girder, sideways = self.girder, 0.0
        if self.reach is not None:
            M_l = lateral_moments.permanent(girder) + heaviest_factor(girder) * lateral_moments.fatigue_range(girder)
            sideways = M_l / self.S_l
        return np.asarray(self.permanent + self.heaviest_tension + sideways <= 0)
