"""Precast girders in a refined analysis. Each carries itself and the wet deck alone, and shares the later loads."""

from dataclasses import replace
from typing import ClassVar

from bim_bridge.model import Floats
from bim_bridge_calc.core import Real, cached_method
from bim_bridge_calc.superstructure import Component, GirderSection, PermanentCase, Sense
from bim_bridge_calc.superstructure.analysis.refined import RefinedAnalysis
from bim_bridge_calc.superstructure.deck_placement import DeckPlacement
from bim_bridge_calc.superstructure.effects import LoadEffects
from .girder import LrfdPrecastBeam


class _BeamInDeck(LrfdPrecastBeam):
    def __init__(self, section: GirderSection, analysis: RefinedAnalysis) -> None:
        super().__init__(section)
        self.analysis = analysis

    def later_moment(self) -> Floats:
        dc2, dw = (self.analysis.effects(self.line.name).of(case, "moment") for case in ("dc2", "dw"))
        return dc2 + dw  # type: ignore[no-any-return]


class RefinedPrecastAnalysis(RefinedAnalysis):
    prefix: ClassVar[str] = "prestressed"

    @cached_method
    def beam(self, name: str) -> LrfdPrecastBeam:
        return _BeamInDeck(self.section(name), self)

    def permanent(self, name: str, case: PermanentCase, component: Component, _: Sense = "max") -> Real:
        if case != "dc1":
            return super().permanent(name, case, component)
        if component in ("moment", "shear", "reaction"):
            return getattr(self.beam(name).permanent(case), component)
        return 0 * super().permanent(name, "dc2", component)

    @cached_method
    def effects(self, name: str) -> LoadEffects:
        return replace(super().effects(name), placement=DeckPlacement(self.beam(name)))
