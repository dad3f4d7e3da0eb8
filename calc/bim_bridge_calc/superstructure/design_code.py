"""What the superstructure asks of a design code. One edition of a code is one value."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Protocol

from bim_bridge_calc.core import Real
from .effects import Combination, Component, LoadCase, LoadEffects, MovingLoad, Sense
from .framing import GirderLine

if TYPE_CHECKING:
    from .line_beam import LineBeam
    from .section import DeckShare, GirderSection


class TrafficModel(Protocol):
    """The code's traffic on one girder that is analysed alone."""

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

    def steel_modulus(self, line: GirderLine) -> float: ...

    def steel_unit_weight(self, line: GirderLine) -> float: ...

    def abutment_modulus(self, strength: float) -> float:
        """The modulus of the concrete of an integral abutment."""

    def deck_share(self, section: "GirderSection") -> "DeckShare":
        """The deck over a girder, with the code's materials and effective width."""

    def traffic(self, beam: "LineBeam") -> TrafficModel: ...

    def combinations_for(self, line: GirderLine) -> Mapping[str, Combination]:
        """The load combinations by name, with whatever the project overrides."""

    def factored(self, effects: LoadEffects, component: Component, combination: Combination, sense: Sense) -> Real:
        """One side of the envelope of a combination."""


Editions = Mapping[str, DesignCode]
"""Design codes by the name that a project file gives them."""
