"""Web stiffeners and welds."""

from typing import Literal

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
