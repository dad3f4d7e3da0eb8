"""One girder while the deck is placed, from the model of the whole bridge."""

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from bim_bridge.model import Flags, Floats
from bim_bridge_calc.core import Real, analysed, cached_method, need
from bim_bridge_calc.mechanics.spatial.model import Responses
from ...deck_placement import DeckPlacement
from ...effects import SENSES, Sense
from ...line_beam import Actions

if TYPE_CHECKING:
    from . import RefinedAnalysis


class RefinedPlacement(DeckPlacement):
    """The brackets and the screed rails stand at the edges of the deck, and the model shares out their loads."""

    def __init__(self, analysis: "RefinedAnalysis", name: str) -> None:
        super().__init__(analysis.beam(name))
        self.analysis = analysis

    def _actions(self, responses: Responses) -> Actions:
        kinds = ("moment", "shear", "reaction", "deflection", "lateral_top", "lateral_bottom")
        moment, shear, reaction, deflection, *lateral = (
            self.analysis.read(self.line.name, responses, x) for x in kinds
        )
        return analysed(
            Actions(moment, shear, reaction, deflection * self.section.E, np.array(lateral)),
            "the model in three dimensions",
        )

    @cached_property
    def erected(self) -> Actions:
        return self._actions(self.analysis.loads.erected)

    def _of_pour(self, wet: Flags, hardened: Flags) -> Responses:
        at = self.analysis.mesh.station_indexes(self.line.position)
        return self.analysis.loads.poured(wet[at], hardened[at])

    def _poured(self, wet: Flags, hardened: Flags) -> Actions:
        return self._actions(self._of_pour(wet, hardened))

    @cached_property
    def whole_stages(self) -> dict[str, Responses]:
        """Every response of the bridge once it is erected, and at each of ``stages``."""
        total = self.analysis.loads.erected
        found = {"steel and forms": total}
        for step in self.pour_steps:
            found |= {front.name: total + self._of_pour(front.wet, step.hardened) for front in step.fronts}
            found[step.name] = total = total + self._of_pour(step.wet, step.hardened)
        return found

    def deflections(self) -> dict[str, Floats]:
        loads, E = self.analysis.loads, self.section.E
        own = self._actions(loads.own_weight).deflection
        parts, formwork = {"Steel": own}, self.erected.deflection - own
        if self.line.pours:
            parts |= {"Forms and details": formwork} | {
                step.name.capitalize(): step.added.deflection for step in self.pour_steps
            }
        else:
            parts["Rest of DC1"] = formwork + self.pour_steps[0].added.deflection
        parts |= {case.upper(): self._actions(loads.permanent(case)).deflection for case in ("dc2", "dw")}
        return {name: deflection / E for name, deflection in parts.items()}

    @cached_method
    def construction_actions(self, *, machine: bool = True) -> dict[Sense, Actions]:
        return {sense: self._actions(each) for sense, each in self.analysis.loads.crew(machine=machine).items()}

    def construction_moments(self, *, machine: bool = True) -> dict[Sense, Real]:
        return {sense: each.moment for sense, each in self.construction_actions(machine=machine).items()}

    def construction_shear(self) -> Real:
        """On an exterior girder the finishing machine may stand right beside the station."""
        for key in ("load", "bracket_load", "finishing_machine"):
            need(getattr(self.given, key), f"construction.{key}")
        without, moving = (self.construction_actions(machine=each) for each in (False, True))
        beside = (self.given.finishing_machine or 0.0) * self.line.exterior
        return np.max([(np.abs(without[x].shear) + beside, np.abs(moving[x].shear)) for x in SENSES], axis=(0, 1))
