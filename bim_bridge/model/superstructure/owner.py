"""An owner's own rules, which override the code's."""

from typing import Annotated, Literal, Self

from pydantic import Field, Strict, model_validator

from ..fields import Factor, Frozen, LineLoad, Load, Span

MOST_AXLES = 40
Positive = Annotated[Factor, Field(gt=0)]
CombinationName = Literal[
    "Strength I",
    "Strength II",
    "Strength III",
    "Strength IV",
    "Strength V",
    "Service I",
    "Service II",
    "Fatigue",
    "Fatigue I",
    "Fatigue II",
]


class Truck(Frozen):
    """A vehicle, as its axles from the front."""

    name: str
    """What the results call it."""
    axles: Annotated[tuple[Annotated[Load, Field(gt=0)], ...], Field(min_length=1, max_length=MOST_AXLES)]
    """The load on each axle."""
    spacings: tuple[Span, ...] = ()
    """From each axle to the next."""

    @model_validator(mode="after")
    def _has_a_spacing_between_axles(self) -> Self:
        if len(self.spacings) != len(self.axles) - 1:
            raise ValueError(f"{len(self.axles)} axles need {len(self.axles) - 1} spacings, not {len(self.spacings)}")
        return self


class LoadFactors(Frozen):
    """Factors of one combination, in place of the code's."""

    combination: CombinationName
    """The name of the load combination."""
    dc_max: Factor | None = None
    """On the structure's weight where it adds."""
    dc_min: Factor | None = None
    """On the structure's weight where it relieves."""
    dw_max: Factor | None = None
    """On surfacing where it adds."""
    dw_min: Factor | None = None
    """On surfacing where it relieves."""
    live: Positive | None = None
    """On live load."""
    wind: Factor | None = None
    """On wind."""


class Owner(Frozen):
    """The owner's rules."""

    load_factors: tuple[LoadFactors, ...] | None = None
    """Load factors in place of the code's."""
    live_load_scale: Positive | None = None
    """Multiplies the whole of HL-93, but not the fatigue or deflection loads."""
    design_vehicles: tuple[Truck, ...] | None = None
    """Vehicles that are tried beside the design truck and tandem, each with the lane load."""
    lane_load: LineLoad | None = None
    """In place of the design lane load."""
    permit_vehicles: tuple[Truck, ...] | None = None
    """The vehicles of Strength II, which is checked only if there are some."""
    deflection_limit: Annotated[float, Strict(), Field(ge=100, le=5000)] | None = None
    """The span divided by the greatest live load deflection; by default 800, or 1000 with sidewalks."""
