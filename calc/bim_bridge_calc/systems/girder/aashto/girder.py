"""A girder of any type under AASHTO LRFD. The deck, the supports and the rating are checked on this."""

from collections.abc import Iterator
from functools import cached_property
from typing import cast

import numpy as np

from bim_bridge.model import Dim, Flags
from bim_bridge_calc.codes.aashto import restraint
from bim_bridge_calc.core import CannotCheckError, DemandByLoad, Limit, Real
from bim_bridge_calc.superstructure import Combination, Component, ComponentEffects, Girder, PermanentCase, Sense
from .combinations import Factors, Staged, factors, load_modifier, staged
from .design_code import Edition, LrfdDeckShare
from .live_load import LiveLoads


class LrfdGirder(Girder):
    """``combinations`` has "Strength I" to "Strength V", "Service I" and "II", and the edition's for fatigue."""

    @cached_property
    def code(self) -> Edition:
        return cast(Edition, self.section.code)

    @cached_property
    def slab(self) -> LrfdDeckShare:
        return cast(LrfdDeckShare, self.section.slab)

    @property
    def live(self) -> LiveLoads:
        """The envelopes of one lane, and the distribution factors."""
        return cast(LiveLoads, self.beam.traffic)

    @property
    def casting_eta(self) -> float:
        """The load modifier raises the loads while the deck is cast, but does not lower them."""
        return max(load_modifier(self.line), 1.0)

    def factors(self, component: Component, combination: Combination, sense: Sense) -> Factors:
        return factors(self.effects, component, combination, sense)

    def staged(self, combination: Combination, sense: Sense) -> Staged:
        return staged(self.effects, combination, sense)

    def strength_limit(
        self, id: str, article: str, component: Component, sense: Sense, capacity: Real
    ) -> Iterator[Limit]:
        """A resistance against one side of the envelope of each strength combination, ready to record and to rate."""
        sign, own = 1 if sense == "max" else -1, ComponentEffects(self.effects, component)
        dim = Dim.MOMENT if component == "moment" else Dim.FORCE
        for row in self.strength:
            demand = self.factored(component, row, sense)
            by_load = DemandByLoad(sign * (own.dc1 + own.dc2), sign * own.dw, sign * own.live(row.live_load, sense))
            applies = ~((by_load.live if self.rated_under else sign * demand) <= 0)
            yield from self.limits(id, {row.name: demand}, capacity, dim, article, applies=applies, by_load=by_load)

    def dead_deflection(self, case: PermanentCase) -> Real:
        """Downward, at each station. DC1 has the deck cast in its pours."""
        parts = self.placement.deflections()
        later = {"dc2": parts.pop("DC2"), "dw": parts.pop("DW")}
        return sum(parts.values()) if case == "dc1" else later[case]

    def connectors_over_piers(self) -> Iterator[float]:
        """The number of shear connectors in a unit length, for each run of them where the girder hogs."""
        raise CannotCheckError("the shear connectors over the piers are not known")

    def long_term_moment(self, sense: Sense) -> Real:
        """DC2, with the earth and shrinkage of a frame at this side of their envelopes; unfactored."""
        if "EH" not in self.effects.cases:
            return self.moments.dc2
        M_EH, M_SH = (self.effects.of(case, "moment", sense) for case in ("EH", "SH"))
        return restraint.framed_long_term_moment(M_D2=self.moments.dc2, M_R=M_EH + M_SH)

    @property
    def permanent_hogging(self) -> Flags:
        """``hogging``, and wherever else the earth behind a frame makes the permanent moment hog."""
        if "EH" not in self.effects.cases:
            return self.hogging
        return np.asarray(self.hogging | (self.moments.dc1 + self.long_term_moment("min") + self.moments.dw < 0))
