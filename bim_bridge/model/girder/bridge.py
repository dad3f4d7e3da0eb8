"""The bridge as a whole, and its girder lines."""

from typing import Annotated, ClassVar, Literal, Self, TypeVar

from pydantic import Field, Strict, model_validator

from bim_bridge.model.added_loads import GirderLoad
from bim_bridge.model.fields import (
    Angle,
    Coordinate,
    Distance,
    DxfPath,
    Factor,
    Frozen,
    Length,
    Load,
    Many,
    Ordinal,
    Size,
    Span,
    Station,
)
from bim_bridge.model.girder.splices import Bolts, Splice
from bim_bridge.model.girder.stiffeners import BearingStiffener, Stiffener, Welds
from bim_bridge.model.girder.studs import Studs
from bim_bridge.model.materials import Steel
from bim_bridge.model.sections import ISection
from bim_bridge.model.structure import Structure
from bim_bridge.model.superstructure.construction import Construction, Wind
from bim_bridge.model.superstructure.deck import Barrier, Deck
from bim_bridge.model.superstructure.forces import Forces
from bim_bridge.model.superstructure.loads import Analysis, DistributionFactors, Loads, Pour, Sidewalk, Traffic
from bim_bridge.model.superstructure.owner import Owner
from bim_bridge.model.superstructure.rating import LoadRating, SectionLoss

F = TypeVar("F", bound=Frozen)
Code = Literal["aashto-lrfd-1994", "aashto-lrfd-9", "aashto-lrfd-10"]
MOST_SPANS = 50
MOST_GIRDERS = 40


class Design(Frozen):
    """Limits and prices for ``bim-bridge design``. No other command reads them."""

    max_depth: Size | None = None
    """Greatest depth of the steel girder, over its flanges; by default there is no limit."""
    objective: Literal["steel", "cost"] | None = None
    """What to make least: the steel, which is the default, or its cost with that of shop splices and stiffeners."""
    shipping_length: Span | None = None
    """Longest piece of girder; by default 36 m (120 ft)."""
    shop_splice_price: Load | None = None
    """The weight of steel that costs as much as one butt weld in a flange or web; by default 300 kg."""
    stiffener_price: Load | None = None
    """The weight of steel that costs as much as fitting one stiffener plate; by default 50 kg."""
    max_ratio: Annotated[Factor, Field(ge=0.5, le=1)] | None = None
    """Greatest ratio of the girders' flexure, shear, fatigue and deflection checks; by default 1."""


class UnbracedLength(Frozen):
    """A value in place of the computed one. Later entries override earlier ones."""

    at: Annotated[Many[Station], Field(min_length=1)]
    """A station within each length that it holds for; that of a brace names the lengths on both sides."""
    flange: Literal["top", "bottom"]
    """The flange in compression."""
    casting: bool = False
    """Whether it holds for the bare steel, up to the hardening of the deck, and not for the finished bridge."""
    moment_gradient: Annotated[float, Strict(), Field(ge=1, le=5)] | None = None
    """The factor Cb, for every combination."""
    buckling_ratio: Annotated[float, Strict(), Field(gt=0, le=1000)] | None = None
    """The elastic buckling load over the factored load (γe): that of Strength I, or the least while casting."""

    @model_validator(mode="after")
    def _has_one_value(self) -> Self:
        if (self.moment_gradient is None) == (self.buckling_ratio is None):
            raise ValueError("an unbraced length takes either moment_gradient or buckling_ratio; give one of them")
        return self


class Segment(ISection):
    """A length of girder with one section, from the end of the segment before."""

    to: Station
    """Where it ends."""
    section: DxfPath | None = None
    """A DXF file that shows the section, in place of the three plates."""
    haunch: Length | None = None
    """From the top of the web to the slab, where it differs from the deck's."""
    greatest_haunch: Length | None = None
    """The greatest haunch along the segment, where it differs from the deck's."""


class HoldDown(Frozen):
    """A tie that holds each girder down on its bearing."""

    supports: Many[Ordinal]
    """The supports that have it, counted from 1."""
    resistance: Load
    """Its factored resistance, for one girder."""


class GirderKeys(Frozen):
    """The keys that may be given for all girders, or for some."""

    spans: Annotated[Many[Span], Field(min_length=1, max_length=MOST_SPANS)] | None = None
    """Between bearings; those of the bridge are on its centre line."""
    segments: tuple[Segment, ...] | None = None
    """Plate sizes along the girder."""
    cross_frames: tuple[Station, ...] | None = None
    """Stations where the girder is braced."""
    unbraced_lengths: tuple[UnbracedLength, ...] | None = None
    """Moment gradient factors or buckling ratios from another analysis; by default they are computed."""
    stiffeners: tuple[Stiffener, ...] | None = None
    """Transverse stiffeners and connection plates."""
    bearing_stiffeners: tuple[BearingStiffener, ...] | None = None
    """Stiffeners over the bearings."""
    splices: tuple[Splice, ...] | None = None
    """Bolted field splices."""
    bolts: Bolts | None = None
    """For every splice, where it does not say otherwise."""
    studs: Studs | None = None
    welds: Welds | None = None
    loads: Loads | None = None
    forces: tuple[Forces, ...] | None = None
    """A designer's unfactored forces, in place of the analysis."""
    effective_width: Size | None = None
    """Width of slab that acts with the girder; by default the code's."""
    distribution: DistributionFactors | None = None
    section_loss: tuple[SectionLoss, ...] | None = None
    """Steel lost to corrosion or holes; by default none."""


class Line(GirderKeys):
    """What some girders have in place of the bridge's keys."""

    girders: Many[str]
    """Their names: G1, G2 and so on from the left."""


class GirderBridge(GirderKeys, Structure):
    """A straight bridge of steel I girders under a concrete deck."""

    kind: ClassVar[str] = "girder_bridge"

    code: Code | None = None
    """The edition to check to."""
    start: tuple[Coordinate, Coordinate] | None = None
    """A point of the model near the first support, which sets the direction of the stations."""
    joints: tuple[Ordinal, ...] | None = None
    """The inner supports, counted from 1 at the start of the bridge, where the girders are not continuous."""
    girders: Annotated[Ordinal, Field(le=MOST_GIRDERS)] | None = None
    """Number of girders."""
    spacing: Many[Span] | None = None
    """Between girders: one value, or one for each bay from the left."""
    overhang: Many[Distance] | None = None
    """From the outer girder to the edge of the deck: one value, or left and right."""
    skew: Many[Angle] | None = None
    """Zero when square, positive when the left end lies ahead: one value, or one for each support."""
    roadway: Span | None = None
    """Clear width for traffic; centred, unless barriers or sidewalks place it."""
    composite: bool = True
    """Whether the deck acts with the girders. Left out, it does if they have studs, and is otherwise unknown."""
    load_modifier: Factor | None = None
    """The product η of the ductility, redundancy and importance factors; by default 1."""
    steel: Steel | None = None
    deck: Deck | None = None
    barriers: tuple[Barrier, ...] | None = None
    """Barriers on the edges of the deck."""
    sidewalks: tuple[Sidewalk, ...] | None = None
    """Sidewalks."""
    added_loads: tuple[GirderLoad, ...] | None = None
    """Permanent point and part-length loads, besides those that the model shows; by default none."""
    pours: tuple[Pour, ...] | None = None
    """The order in which the deck is cast; an empty list casts it in one pour."""
    hold_downs: tuple[HoldDown, ...] | None = None
    """Ties against uplift at the bearings; by default none are counted."""
    traffic: Traffic | None = None
    construction: Construction | None = None
    wind: Wind | None = None
    appendix_a6: bool = False
    """Whether Appendix A6 gives the flexural resistance of the sections that qualify for it."""
    stock: Literal["si", "us"] | None = None
    """Whether proposed details take metric or inch sizes; by default those that the plates have."""
    owner: Owner | None = None
    rating: LoadRating | None = None
    design: Design | None = None
    analysis: Analysis = Analysis()
    lines: tuple[Line, ...] = ()
    """Where some girders differ."""

    @property
    def girder_names(self) -> tuple[str, ...]:
        return tuple(f"G{number + 1}" for number in range(self.girders or 0))

    def line(self, girder: str) -> Line:
        """All that holds for one girder: the bridge's keys, overlaid by each entry of ``lines`` that names it."""
        line = Line.model_construct(girders=(girder,), **{key: getattr(self, key) for key in GirderKeys.model_fields})
        for override in self.lines:
            if girder in override.girders:
                line = overlay(line, override)
        return line.model_copy(update={"girders": (girder,)})


def overlay(base: F, top: F) -> F:
    """``base``, with whatever ``top`` knows in its place."""
    changes = {}
    for key, value in top:
        below = getattr(base, key)
        if value is not None:
            changes[key] = overlay(below, value) if isinstance(value, Frozen) and below is not None else value
    return base.model_copy(update=changes)
