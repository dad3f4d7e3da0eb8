"""Web stiffeners and welds."""

from typing import Any, Literal, Self

from pydantic import Field, model_validator

from ..fields import Frozen, Length, Many, Ordinal, Size, Station, SteelStrength
from ..sections import Plate


class Stiffener(Frozen):
    """Transverse stiffeners or cross-frame connection plates of one size."""

    at: Many[Station]
    """The stations of the stiffeners."""
    plate: Plate | None = None
    """Projecting width x thickness."""
    sides: Literal[1, 2] | None = None
    """One plate, or a pair."""


class BearingStiffener(Frozen):
    """A pair of plates over a bearing."""

    supports: Many[Ordinal] | None = None
    """The supports that have it, counted from 1; by default all."""
    plate: Plate | None = None
    """Projecting width x thickness of one plate."""
    clip: Length | None = None
    """Width cut from the corner to clear the flange weld."""
    weld: Size | None = None
    """Leg of the fillet welds to the web."""
    pairs: Ordinal | None = None
    """Pairs of plates over one bearing; by default one."""


class LongitudinalStiffener(Frozen):
    """A plate along one side of the web."""

    plate: Plate
    """Projecting width x thickness."""
    depth: Size | None = None
    """From the top of the web down to the middle of the plate."""
    height: Size | None = None
    """In place of ``depth``, from the bottom of the web up: the plate then follows the soffit."""
    start: Station = Field(alias="from")
    """Where the plate begins."""
    to: Station
    """Where the plate ends."""
    side: Literal["left", "right"] | None = None
    """The side of the web, which matters on a curve; by default the worse."""
    end_radius: Length | None = None
    """The radius to which its ends and their welds are ground, for fatigue; by default they are square."""

    @model_validator(mode="after")
    def _has_a_place(self) -> Self:
        if self.to <= self.start:
            raise ValueError("the stiffener ends before it begins, or where it begins; check its from and to")
        if (self.depth is None) == (self.height is None):
            raise ValueError("a longitudinal stiffener takes either a depth or a height; give one of them")
        return self

    def depth_in(self, web_depth: Any) -> Any:
        """Below the top of a web of one depth, or of an array of them."""
        return web_depth - self.height if self.height else self.depth + 0 * web_depth


class Welds(Frozen):
    """The welds of a girder."""

    flange: Size | None = None
    """Leg of the web-to-flange welds."""
    strength: SteelStrength | None = None
    """Classification strength of the weld metal, Fexx."""
    stiffener: Size | None = None
    """Leg of the welds between bearing stiffeners and the web, where a stiffener does not give its own."""
    clip: Length | None = None
    """Width cut from a bearing stiffener's corner to clear the flange weld, where it does not give its own."""
    butt_splices: Literal["ground", "as_welded"] | None = None
    """Whether the butt welds at plate changes are ground flush (fatigue category B) or not (C)."""
    sole_plate: Size | None = None
    """Length along the girder of the plate over a bearing, which spreads the reaction into an unstiffened web."""
