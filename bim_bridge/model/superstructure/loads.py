"""Loads, traffic and the choices of the analysis."""

from typing import Annotated, Literal

from pydantic import Field

from ..fields import Count, Factor, Frozen, LineLoad, Ordinal, Pressure, Size, Speed, Station

Lanes = Annotated[Factor, Field(gt=0, le=10)]


class Loads(Frozen):
    """Dead loads. A load on each girder, where given, replaces the one worked out from the geometry."""

    dc1: LineLoad | None = None
    """On each girder before the deck has set."""
    dc2: LineLoad | None = None
    """On each girder after the deck has set: barriers, medians and sidewalks."""
    dw: LineLoad | None = None
    """On each girder: surfacing and utilities."""
    includes_steel: bool | None = None
    """Whether dc1 includes the girder's own weight; by default it does not."""
    wearing_surface: Pressure | None = None
    """Surfacing, present and future, over the roadway."""
    forms: Pressure | None = None
    """Stay-in-place forms between the flanges."""
    details: LineLoad | None = None
    """Cross-frames, stiffeners, splices and studs, on each girder."""


class Traffic(Frozen):
    """Truck traffic, for fatigue and for centrifugal force."""

    adtt: Count | None = None
    """Trucks a day in one direction."""
    single_lane_fraction: Factor | None = None
    """The share of trucks in the busiest lane: 1, 0.85 or 0.8 for one, two or more lanes; by default 1."""
    design_speed: Speed | None = None
    """The design speed of the road, on a curve."""


class Sidewalk(Frozen):
    """A sidewalk inside a barrier."""

    side: Literal["left", "right", "both"] = "both"
    """The edge that the sidewalk lies along, looking along the stations."""
    width: Size
    """From the barrier's face to the kerb."""
    weight: LineLoad | None = None
    """The sidewalk's own weight."""
    mountable: bool = True
    """Whether trucks can mount it; false where a traffic barrier stands on the kerb."""


class Pour(Frozen):
    """A length of deck that is cast in one go."""

    start: Station = Field(alias="from")
    """Where the pour begins."""
    to: Station
    """Where the pour ends."""
    stage: Ordinal | None = None
    """The pour's turn, which lengths cast together share; by default its place in the list."""
    direction: Literal["forward", "backward"] | None = None
    """The way that the concrete advances, forward being along the stations; by default both are checked."""


class DistributionFactors(Frozen):
    """Lanes carried by a girder, from a refined analysis, in place of the code's formulas and corrections."""

    moment: Lanes | None = None
    """For moment, with multiple presence."""
    shear: Lanes | None = None
    """For shear and reactions, with multiple presence."""
    fatigue_moment: Lanes | None = None
    """For the moment of a single truck, without multiple presence."""
    fatigue_shear: Lanes | None = None
    """For the shear of a single truck, without multiple presence."""


class Analysis(Frozen):
    """Choices of the analysis."""

    method: Literal["line", "refined"] | None = None
    """Each girder alone, or the whole bridge in three dimensions; by default "line" where the code allows it."""
    stiffness: Literal["staged", "composite"] = "staged"
    """Each load on the section that carries it, or all on the short-term composite section."""
    redistribution: bool = False
    """Whether pier moments are redistributed where the code allows it."""
    barrier_sharing: Literal["equal", "outer_two", "exterior"] = "equal"
    """Which girders share the weight of a barrier or sidewalk: all, the two nearest, or the nearest."""
    skew_reduction: bool = False
    """Whether live load moments are reduced for a skew of 30° or more."""
