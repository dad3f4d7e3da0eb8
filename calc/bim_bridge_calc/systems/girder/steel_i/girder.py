"""One girder, station by station. Every check is written against this.

    girder = Girder(bridge, "G2", context)
    with ledger.attempt("girder.shear"):
        for combination in girder.strength:
            for sense in SENSES:
                V_u = girder.shear(combination, sense)
                ledger.check("girder.shear", demand=V_u, stations=girder.stations, location=girder.locations, ...)

Each part is worked out when it is first asked for, and raises ``CannotCheckError``, naming the key, if its own inputs
are unknown. Arrays have one entry for each of ``stations``; reactions have one for each of ``bearings``. Sagging,
tension and upward reactions are positive. The class is built in three layers:

``stations.Stations``
    bridge, line, deck, name, context, code, edition, exterior, position, composite, cross_section; spans, supports,
    length, skews, continuous, ends_at, bearings, bearing_locations; stations, locations, span, segment, after,
    inside, ``sides(x)``, ``within(a, b)``; contraflexure, hogging, unbraced.
``sections.Sections``
    top, web, bottom (width, thickness, area, F_y, F_u), fillet, depth, E, ``section(index)``; slab (width, thickness,
    haunch, centre, top, n, f_c, E_c, bars, bar_area, F_yr); steel, long_term, short_term, cracked (A, y_na, I, S_top,
    S_bottom, Q_deck, ``S_at(y)``); plastic_sagging, plastic_hogging, plastic_steel (M_p, D_p, D_t, D_cp).
``Girder``
    moments, shears, reactions (dc1, dc2, dw, live_max, live_min, fatigue_max, fatigue_min), casting; combinations,
    strength, ``moment``, ``shear``, ``reaction``, ``staged``, ``stress``; ``with_live``, ``with_redistribution``.

With a designer's ``forces`` the stations are the same, and an effect is NaN where the table does not reach. The ledger
reports NaN as not checked, so let it through: write ``applies=~(M_u <= 0)``, not ``applies=M_u > 0``.
"""

import copy
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from bim_bridge.model.superstructure.owner import LoadFactors
from bim_bridge.model.units import Dim
from bim_bridge_calc.codes.aashto import composite_section, loads, restraint
from bim_bridge_calc.codes.aashto.loads import Combination, LiveLoad, Permanent
from bim_bridge_calc.core.cache import cached_method
from bim_bridge_calc.core.check_log import need
from bim_bridge_calc.core.provenance import take
from bim_bridge_calc.core.provision import Real, where
from bim_bridge_calc.mechanics.beam import Flags
from bim_bridge_calc.superstructure.analysis.imported_forces import added_to_given, given, given_casting
from bim_bridge_calc.superstructure.analysis.integral_frame import Restraints
from bim_bridge_calc.superstructure.dead_loads import Case, DeadLoads, Kind, Stage
from bim_bridge_calc.systems.girder.aashto.live_load import SENSES, LiveLoads, Sense
from bim_bridge_calc.systems.girder.steel_i.section import Sections

__all__ = ["SENSES", "Combination", "Effects", "Flange", "Girder", "Hogging", "Kind", "Sense", "Stage", "Staged"]

Flange = Literal["top", "bottom"]
Hogging = Literal["cracked", "uncracked", "steel"]
"""What carries the later loads where together they hog: steel and bars, the whole slab, or the steel alone."""
LiveEffects = Callable[[Kind, Sense], Real]
_FACTORED: dict[Kind, tuple[str, Callable[..., Real]]] = {
    "moment": ("M", loads.factored_moment),
    "shear": ("V", loads.factored_shear),
    "reaction": ("R", loads.factored_reaction),
}


@dataclass(frozen=True, eq=False)
class Effects:
    """The unfactored moments, shears or reactions of each load. Live loads are distributed and include impact."""

    girder: "Girder"
    kind: Kind

    def _permanent(self, load: Case) -> Real:
        if self.girder.line.forces:
            return given(self.girder, self.kind, load) + added_to_given(self.girder.dead, load, self.kind)
        return getattr(getattr(self.girder.dead, f"under_{load}"), self.kind)

    @cached_property
    def dc1(self) -> Real:
        """With the deck cast all at once."""
        return self._permanent("dc1")

    @cached_property
    def dc2(self) -> Real:
        return self._permanent("dc2")

    @cached_property
    def dw(self) -> Real:
        return self._permanent("dw")

    @cached_method
    def live(self, load: LiveLoad, sense: Sense) -> Real:
        girder = self.girder
        if girder.other_live and load != "fatigue":
            return girder.other_live(self.kind, sense)
        if girder.line.forces:
            return given(girder, self.kind, f"{'live' if load == 'design' else load}_{sense}")
        return getattr(girder.live, load)(self.kind, sense)

    @property
    def live_max(self) -> Real:
        """The design load, with pedestrians."""
        return self.live("design", "max")

    @property
    def live_min(self) -> Real:
        return self.live("design", "min")

    @property
    def fatigue_max(self) -> Real:
        return self.live("fatigue", "max")

    @property
    def fatigue_min(self) -> Real:
        return self.live("fatigue", "min")

    @cached_method
    def factors(self, combination: Combination, sense: Sense) -> "Factors":
        sign, eta, dc, dw = 1 if sense == "max" else -1, combination.eta, combination.dc, combination.dw
        weight = sign * (self.dc1 + self.dc2) if dc.max != dc.min else 0.0
        surfacing = sign * self.dw if dw.max != dw.min else 0.0
        return Factors(
            loads.dc_factor(adverse=weight >= 0, eta=eta, gamma_max=dc.max, gamma_min=dc.min),
            loads.dw_factor(adverse=surfacing >= 0, eta=eta, gamma_max=dw.max, gamma_min=dw.min),
            loads.live_factor(eta=eta, gamma=combination.live),
        )

    def in_combination(self, combination: Combination, sense: Sense) -> tuple[Real, Real, Real, Real]:
        """DC1, DC2, DW and live load, unfactored; a load that the combination leaves out need not be known."""
        dc1, dc2 = (self.dc1, self.dc2) if any(combination.dc) else (0.0, 0.0)
        live = self.live(combination.live_load, sense) if combination.live else 0.0
        return dc1, dc2, self.dw if any(combination.dw) else 0.0, live

    @cached_method
    def factored(self, combination: Combination, sense: Sense) -> Real:
        letter, rule = _FACTORED[self.kind]
        names = (f"{letter}_{load}" for load in ("DC1", "DC2", "DW", "LL"))
        effects = dict(zip(names, self.in_combination(combination, sense), strict=True))
        return rule(**self.factors(combination, sense)._asdict(), **effects)


class Factors(NamedTuple):
    """A combination's factors at each station, with the load modifier in them."""

    gamma_DC: Real
    gamma_DW: Real
    gamma_LL: Real


class Staged(NamedTuple):
    """A factored moment, by the section that carries each part."""

    M_D1: Real
    """On the steel."""
    M_D2: Real
    """On the long-term section, with any redistribution moment."""
    M_L: Real
    """On the short-term section."""

    @property
    def deck_in_tension(self) -> Flags:
        return np.asarray(self.M_D2 + self.M_L < 0)


class Girder(Sections):
    other_live: LiveEffects | None = None
    redistribution: Real = None
    """The factored moment that ``with_redistribution`` added, if any."""

    @cached_property
    def dead(self) -> DeadLoads:
        """The permanent line loads."""
        return DeadLoads(self)

    @cached_property
    def live(self) -> LiveLoads:
        """Envelopes of one lane, and distribution factors."""
        return LiveLoads(self)

    @cached_property
    def moments(self) -> Effects:
        return Effects(self, "moment")

    @cached_property
    def shears(self) -> Effects:
        return Effects(self, "shear")

    @cached_property
    def reactions(self) -> Effects:
        return Effects(self, "reaction")

    def effects(self, kind: Kind) -> Effects:
        return {"moment": self.moments, "shear": self.shears, "reaction": self.reactions}[kind]

    @cached_property
    def casting(self) -> tuple[Stage, ...]:
        """The girder as each pour reaches each pier, and after each pour; unfactored."""
        return given_casting(self.dead) if self.line.forces else self.dead.casting

    @cached_property
    def eta(self) -> float:
        """The load modifier at the strength limit state."""
        return self.value_or_default(self.bridge.load_modifier, "load_modifier", 1.0, Dim.NONE, "1.3.2")

    @property
    def casting_eta(self) -> float:
        """The load modifier raises the loads while the deck is cast, but does not lower them."""
        return max(self.eta, 1.0)

    @cached_property
    def combinations(self) -> dict[str, Combination]:
        """By name, with the load modifier and the owner's factors. Strength II is there only with permit vehicles.

        "Strength I" to "Strength V", "Service I", "Service II", and "Fatigue I" and "Fatigue II" (1994: "Fatigue").
        """
        owner, table = self.live.owner, dict(self.edition.combinations)
        if not owner.permit_vehicles:
            del table["Strength II"]
        for override in owner.load_factors or ():
            if override.combination in table:
                table[override.combination] = _overridden(table[override.combination], override)
        return {name: replace(row, eta=self.eta) if "Strength" in name else row for name, row in table.items()}

    @cached_property
    def strength(self) -> tuple[Combination, ...]:
        """The strength combinations. Those with wind have a ``wind`` factor; the effects here leave the wind out."""
        return tuple(row for name, row in self.combinations.items() if "Strength" in name)

    def factors(self, kind: Kind, combination: Combination, sense: Sense) -> Factors:
        """A permanent load takes its greater factor where it acts in this sense, and its lesser where it does not."""
        return self.effects(kind).factors(combination, sense)

    def factored(self, kind: Kind, combination: Combination, sense: Sense) -> Real:
        """The elastic envelope of a combination."""
        effect = self.effects(kind).factored(combination, sense)
        if not (self.restraints and any(combination.dc)):
            return effect
        more = self.restraints.factored(kind, combination, sense)
        return (
            restraint.framed_moment(M_u=effect, M_R=more)
            if kind == "moment"
            else restraint.framed_force(F_u=effect, F_R=more)
        )

    @cached_property
    def restraints(self) -> Restraints | None:
        """Earth, temperature and shrinkage, where the girder is built into its abutments."""
        return Restraints(self, self.frame) if self.frame else None

    def long_term_moment(self, sense: Sense) -> Real:
        """DC2, with the earth and shrinkage of a frame at this side of their envelopes; unfactored."""
        if not self.restraints:
            return self.moments.dc2
        M_EH, M_SH = (self.restraints.envelope(load, "moment", sense) for load in ("EH", "SH"))
        return restraint.framed_long_term_moment(M_D2=self.moments.dc2, M_R=M_EH + M_SH)

    @property
    def permanent_hogging(self) -> Flags:
        """``hogging``, and wherever else the earth behind a frame makes the permanent moment hog."""
        if not self.restraints:
            return self.hogging
        return np.asarray(self.hogging | (self.moments.dc1 + self.long_term_moment("min") + self.moments.dw < 0))

    def axial(self, combination: Combination, sense: Sense) -> Real:
        """The frame's force in the girder, with both its end moments at this side of their envelopes."""
        restraints, M = need(self.restraints, "corners"), self.moments.factored(combination, sense)
        c_A, c_B = restraints.portal("steel").thrust
        F_u = restraint.thrust(M_A=take(M, 0), M_B=take(M, -1), c_A=c_A, c_B=c_B)
        return restraint.framed_force(F_u=F_u, F_R=restraints.factored("axial", combination, sense))

    def moment(self, combination: Combination, sense: Sense) -> Real:
        elastic = self.factored("moment", combination, sense)
        if self.redistribution is None:
            return elastic
        return loads.redistributed_moment(M_e=elastic, M_rd=self.redistribution)

    def shear(self, combination: Combination, sense: Sense) -> Real:
        return self.factored("shear", combination, sense)

    def reaction(self, combination: Combination, sense: Sense) -> Real:
        return self.factored("reaction", combination, sense)

    @cached_method
    def staged(self, combination: Combination, sense: Sense) -> Staged:
        gamma_DC, gamma_DW, gamma_LL = self.factors("moment", combination, sense)
        dc1, dc2, dw, live = self.moments.in_combination(combination, sense)
        later = loads.long_term_moment(gamma_DC=gamma_DC, M_DC2=dc2, gamma_DW=gamma_DW, M_DW=dw)
        if self.restraints and any(combination.dc):
            later = restraint.framed_long_term_moment(
                M_D2=later, M_R=self.restraints.factored("moment", combination, sense)
            )
        if self.redistribution is not None:
            later = loads.redistributed_long_term_moment(M_D2=later, M_rd=self.redistribution)
        first = loads.moment_on_steel(gamma_DC=gamma_DC, M_DC1=dc1)
        return Staged(first, later, loads.short_term_moment(gamma_LL=gamma_LL, M_LL=live))

    def stress(self, moments: Staged, flange: Flange, hogging: Hogging = "cracked") -> Real:
        """The stress at the outer face of a flange, under the moments that ``staged`` gives."""
        key = f"S_{flange}"
        S_NC, S_LT, S_ST = (getattr(section, key) for section in (self.steel, self.long_term, self.short_term))
        if hogging != "uncracked" and (cracks := moments.deck_in_tension).any():
            S = getattr(self.cracked if hogging == "cracked" else self.steel, key)
            S_LT, S_ST = where(cracks, S, S_LT), where(cracks, S, S_ST)
        rule = composite_section.top_stress if flange == "top" else composite_section.bottom_stress
        return rule(S_NC=S_NC, S_LT=S_LT, S_ST=S_ST, **moments._asdict())

    def with_live(self, effects: LiveEffects) -> "Girder":
        """The same girder under another live load, which ``effects(kind, sense)`` gives as ``live_max`` does."""
        other = self._copy()
        other.other_live = effects
        other.moments, other.shears, other.reactions = (
            Effects(other, kind) for kind in ("moment", "shear", "reaction")
        )
        return other

    def with_redistribution(self, moment: Real) -> "Girder":
        """The same girder with a factored moment added to ``moment`` and to the long-term part of ``staged``."""
        other = self._copy()
        other.redistribution = moment
        return other

    def _copy(self) -> "Girder":
        """A copy that shares the analysis, done or not."""
        _ = self.dead, self.live, self.effects("moment"), self.slab, self.top, self.web, self.bottom
        return copy.copy(self)


def _overridden(row: Combination, owner: LoadFactors) -> Combination:
    def pick(given: float | None, usual: float) -> float:
        return usual if given is None else given

    return replace(
        row,
        dc=Permanent(pick(owner.dc_max, row.dc.max), pick(owner.dc_min, row.dc.min)),
        dw=Permanent(pick(owner.dw_max, row.dw.max), pick(owner.dw_min, row.dw.min)),
        live=pick(owner.live, row.live),
        wind=pick(owner.wind, row.wind),
    )
