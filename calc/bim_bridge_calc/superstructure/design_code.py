"""What the superstructure asks of a design code. One edition of a code is one value."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Protocol

from bim_bridge.model.superstructure import Bearing
from bim_bridge_calc.core import Real
from .effects import Combination, Component, LoadCase, LoadEffects, MovingLoad, Sense
from .framing import GirderLine

if TYPE_CHECKING:
    from .analysis.base import Analysis
    from .analysis.refined import RefinedAnalysis
    from .line_beam import LineBeam
    from .section import DeckShare, GirderSection


class TrafficModel(Protocol):
    """The code's traffic on one girder."""

    @property
    def cases(self) -> Mapping[str, LoadCase]:
        """The live load cases that the code's combinations name."""

    def case_of(self, load: MovingLoad) -> LoadCase:
        """The girder's share of any other moving load."""


class DesignCode(Protocol):
    """Materials, load models and combinations. The checks of each girder type belong to the code's own package."""

    @property
    def steel_expansion(self) -> float:
        """The thermal strain of steel for each degree Celsius."""

    @property
    def concrete_expansion(self) -> float:
        """That of concrete."""

    def steel_modulus(self, line: GirderLine) -> float: ...

    def steel_unit_weight(self, line: GirderLine) -> float: ...

    def abutment_modulus(self, strength: float) -> float:
        """The modulus of the concrete of an integral abutment."""

    def deck_share(self, section: "GirderSection") -> "DeckShare":
        """The deck over a girder, with the code's materials and effective width."""

    def traffic(self, beam: "LineBeam") -> TrafficModel: ...

    def traffic_on_surfaces(self, analysis: "RefinedAnalysis", name: str) -> TrafficModel: ...

    def calls_for_refinement(self, analysis: "Analysis") -> bool:
        """Whether the bridge of this analysis of line girders should be analysed in three dimensions instead."""

    def require_line_girder(self, line: GirderLine) -> None:
        """Raise ``CannotCheckError`` if the plan of the bridge does not let a girder be analysed as a straight line."""

    def angle_stiffness(self, *, under_deck: bool) -> float:
        """The part of the area of a single angle that counts in a cross-frame's stiffness."""

    def pad_stiffness(self, bearing: Bearing) -> float:
        """The greatest horizontal stiffness of an elastomeric pad; zero for a bearing that is not known to be one."""

    def combinations_for(self, line: GirderLine) -> Mapping[str, Combination]:
        """The load combinations by name, with whatever the project overrides."""

    def factored(self, effects: LoadEffects, component: Component, combination: Combination, sense: Sense) -> Real:
        """One side of the envelope of a combination."""


Editions = Mapping[str, DesignCode]
"""Design codes by the name that a project file gives them."""
