"""Earth pressure, temperature and shrinkage on the frame of an integral bridge."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from bim_bridge.model.geometry import Floats
from bim_bridge_calc.codes.aashto import restraint as code
from bim_bridge_calc.codes.aashto.loads import Combination
from bim_bridge_calc.core.provision import Real
from bim_bridge_calc.mechanics.portal_frame import Earth, Portal, Restraint
from bim_bridge_calc.superstructure.abutments import Abutments
from bim_bridge_calc.superstructure.dead_loads import Kind, stiffness
from bim_bridge_calc.systems.girder.aashto.live_load import Sense
from bim_bridge_calc.systems.girder.steel_i.section import Sections, SectionStage

Effect = Kind | Literal["axial"]
_NO_EARTH = Earth(0.0, 0.0)


@dataclass(frozen=True, eq=False)
class Restraints:
    """Each load has several states, of which the worst is taken at each station."""

    girder: Sections
    frame: Abutments

    def portal(self, carrier: SectionStage) -> Portal:
        girder = self.girder
        return Portal(girder.nodes, stiffness(girder, carrier)[girder.after], girder.supports, legs=girder.legs)

    def _earth(self, side: int, which: int, *, surcharge: bool = False) -> Earth:
        """With the least coefficient or the greatest, from the top of the deck down."""
        girder, frame = self.girder, self.frame
        K = sorted(frame.need(side, "frame.backfill.coefficients"))[which]
        width = K * frame.width(side, girder.cross_section.tributary(girder.position))
        above = float(girder.slab.top[-side])
        if surcharge:
            return Earth(width * frame.need(side, "frame.backfill.surcharge"), 0.0, above)
        return Earth(0.0, width * frame.need(side, "frame.backfill.unit_weight"), above)

    @cached_property
    def states(self) -> dict[str, list[Restraint]]:
        girder, lasting, brief = self.girder, self.portal("long_term"), self.portal("short_term")
        rise, fall, shrinkage = (
            max(self.frame.need(side, f"frame.{key}") for side in (0, 1))
            for key in ("temperature_rise", "temperature_fall", "shrinkage")
        )
        traffic = [(_NO_EARTH, self._earth(side, -1, surcharge=True)) for side in (0, 1)]
        degree = girder.E * code.EXPANSION * girder.length
        return {
            "EH": [lasting.imposed(earth=(self._earth(0, which), self._earth(1, which))) for which in (0, -1)],
            "LS": [brief.imposed(earth=(one, other)) for one in traffic[0] for other in traffic[1]],
            "TU": [brief.imposed(stretch=degree * change) for change in (rise, -fall)],
            "SH": [lasting.imposed(), self._shrunk(lasting, shrinkage)],
        }

    def _shrunk(self, portal: Portal, strain: float) -> Restraint:
        """A deck that shrinks shortens the girder and makes it sag."""
        girder, section = self.girder, self.girder.long_term
        shortening = (1 - girder.steel.A / section.A)[girder.after] @ portal.lengths
        curvature = np.asarray(section.Q_deck / section.I)[girder.after]
        return portal.imposed(stretch=-girder.E * strain * shortening, curvature=girder.E * strain * curvature)

    def _effect(self, state: Restraint, effect: Effect) -> Floats:
        shear = (state.moment[-1] - state.moment[0]) / self.girder.length
        if effect == "reaction":
            return np.array([shear, -shear])
        along = {"moment": state.moment[self.girder.node], "shear": shear, "axial": state.axial}[effect]
        return np.broadcast_to(along, self.girder.stations.shape)

    def envelope(self, load: str, effect: Effect, sense: Sense) -> Floats:
        """Unfactored."""
        effects = np.array([self._effect(state, effect) for state in self.states[load]])
        return np.asarray(effects.max(axis=0) if sense == "max" else effects.min(axis=0))

    def factored(self, effect: Effect, combination: Combination, sense: Sense) -> Real:
        factors, eta = code.STRENGTH if "Strength" in combination.name else code.SERVICE, combination.eta
        letter, rule = ("M", code.restraint_moment) if effect == "moment" else ("F", code.restraint_force)
        loads = {f"{letter}_{load}": self.envelope(load, effect, sense) for load in self.states}
        adverse = loads[f"{letter}_EH"] * (1 if sense == "max" else -1) >= 0
        gamma_EH = np.where(adverse, eta * factors.earth.max, min(1 / eta, 1) * factors.earth.min)
        gamma_LS = eta * combination.live * (combination.live_load != "fatigue")
        return rule(gamma_EH=gamma_EH, gamma_LS=gamma_LS, gamma_TU=eta * factors.imposed, **loads)
