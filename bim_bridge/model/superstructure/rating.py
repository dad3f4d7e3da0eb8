"""The state of an existing bridge, and the vehicles to rate it for."""

from typing import Annotated, Literal

from pydantic import Field

from ..fields import Factor, Frozen, Length, Station
from .owner import Positive, Truck

Reduction = Annotated[Factor, Field(gt=0, le=1.2)]
Allowance = Annotated[Factor, Field(le=1)]


class SectionLoss(Frozen):
    """Thickness lost from a plate over a length. Where lengths overlap, the greater loss counts."""

    plate: Literal["top_flange", "web", "bottom_flange"]
    """The plate."""
    start: Station = Field(alias="from")
    """Where the loss begins."""
    to: Station
    """Where the loss ends."""
    loss: Length
    """Thickness lost, averaged over the plate's width."""


class Permit(Truck):
    """A vehicle that needs a permit."""

    type: Literal["routine", "escorted", "single_trip", "multiple_trip"] = "routine"
    """A routine permit, or a special one: escorted and alone, one trip in traffic, or many."""
    load_factor: Positive | None = None
    """The permit's live load factor at the strength limit state; by default the manual's."""
    impact: Allowance | None = None
    """The permit's dynamic allowance, such as 0 at a crawl; by default ``rating.impact``."""


class LoadRating(Frozen):
    """What a load rating needs besides the bridge."""

    condition: Literal["good", "fair", "poor"] | None = None
    """The condition of the girders: an inspection rating of 6 or more, of 5, or of 4 or less."""
    condition_factor: Reduction | None = None
    """In place of the factor that the condition gives."""
    system_factor: Reduction | None = None
    """For flexure; by default the manual's, from the number and spacing of the girders."""
    deck_braces_flange: bool | None = None
    """Whether a sound deck in full contact braces the top flange of a girder that is not composite; by default not."""
    surfacing_measured: bool | None = None
    """Whether the thickness of the surfacing was measured, which lowers its factor to 1.25."""
    legal_load_factor: Positive | None = None
    """On legal trucks; by default the manual's, from the truck traffic."""
    emergency_load_factor: Positive | None = None
    """On emergency vehicles; by default 1.3."""
    impact: Allowance | None = None
    """The owner's dynamic allowance on legal, emergency and permit trucks; by default 0.33, which HL-93 keeps."""
    legal_vehicles: tuple[Truck, ...] | None = None
    """The state's own legal trucks, rated beside the manual's."""
    permits: tuple[Permit, ...] | None = None
    """Permit vehicles."""
