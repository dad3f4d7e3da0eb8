"""The layout, deck and loads of a girder bridge, whatever its girders are made of."""

import math
from collections.abc import Mapping
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field

from ..added_loads import GirderLoad
from ..fields import (
    Angle,
    Coordinate,
    Distance,
    Factor,
    Frozen,
    Load,
    Many,
    Measured,
    Ordinal,
    Size,
    Span,
    Station,
    overlay,
)
from ..structure import Structure
from ..units import Dim
from .bearings import Bearing
from .bracing import Bracing
from .construction import Construction, Wind
from .deck import Barrier, Deck, Median
from .forces import Forces
from .loads import Analysis, DistributionFactors, Loads, Pour, Sidewalk, Traffic
from .owner import Owner
from .plan import Curve, Flare, Radius
from .rating import LoadRating

Code = Literal["aashto-lrfd-1994", "aashto-lrfd-9", "aashto-lrfd-10"]
MOST_SPANS = 50
MOST_GIRDERS = 40
Cantilever = Annotated[float, Measured(Dim.DISTANCE, 0, 5e4)]


class HoldDown(Frozen):
    """A tie that holds each girder down on its bearing."""

    supports: Many[Ordinal]
    """The supports that have it, counted from 1."""
    resistance: Load
    """The hold-down's factored resistance, for one girder."""


class LineKeys(Frozen):
    """The keys of any girder type that may be given for all girders, or for some."""

    spans: Annotated[Many[Span], Field(min_length=1, max_length=MOST_SPANS)] | None = None
    """Between bearings; those of the bridge are on its centre line."""
    cross_frames: tuple[Station, ...] | None = None
    """Stations where the girder is braced."""
    loads: Loads | None = None
    forces: tuple[Forces, ...] | None = None
    """A designer's unfactored forces, in place of the analysis."""
    effective_width: Size | None = None
    """Width of slab that acts with the girder; by default the code's."""
    distribution: DistributionFactors | None = None
    hinges: Annotated[tuple[Station, ...], Field(max_length=MOST_SPANS)] | None = None
    """Stations within the spans where a pin and hanger or a seat passes shear and no moment; by default none."""
    cantilevers: Annotated[Many[Cantilever], Field(min_length=1, max_length=2)] | None = None
    """How far the girders run on past the first and the last support, or one value for both; by default not at all."""

    @property
    def cantilever_lengths(self) -> tuple[float, float]:
        """At the start and at the end."""
        lengths = self.cantilevers or (0.0,)
        return lengths[0], lengths[-1]


class SuperstructureLine(LineKeys):
    """What some girders have in place of the bridge's keys."""

    girders: Many[str]
    """The names of the girders: G1, G2 and so on from the left."""

    def own_end(self, bridge: "Superstructure") -> float:
        """Where the girder's section ends, if it has one of its own; infinite if it has the bridge's."""
        return math.inf

    def with_braces_moved(self, moves: Mapping[float, float | None]) -> Self:
        """This line with whatever stands at a cross-frame moved with it, or gone if the frame misses the girder."""
        return self


class Superstructure(LineKeys, Structure):
    """Girders under a concrete deck. Each girder type adds the keys of its own section."""

    line_type: ClassVar[type[SuperstructureLine]] = SuperstructureLine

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
    radius: Radius | None = None
    """Of the centre line, positive where it turns left; by default straight. Skew is then from the radial."""
    curves: tuple[Curve, ...] | None = None
    """The arcs and tangents of the centre line, in place of one radius."""
    flares: tuple[Flare, ...] | None = None
    """Where the spacing or the overhangs change along the bridge; by default they do not."""
    superelevation: Annotated[Factor, Field(le=0.15)] | None = None
    """The slope of the deck toward the centre of a curve; by default the worst from 0 to 0.12."""
    temperature_range: Annotated[float, Measured(Dim.TEMPERATURE, 0, 150)] | None = None
    """From the least design temperature to the greatest."""
    roadway: Span | None = None
    """Clear width for traffic, with any median; centred, unless barriers or sidewalks place it."""
    composite: bool = True
    """Whether the deck acts with the girders. Left out, it does if they have studs, and is otherwise unknown."""
    load_modifier: Factor | None = None
    """The product η of the ductility, redundancy and importance factors; by default 1."""
    deck: Deck | None = None
    barriers: tuple[Barrier, ...] | None = None
    """Barriers on the edges of the deck."""
    sidewalks: tuple[Sidewalk, ...] | None = None
    """Sidewalks."""
    medians: tuple[Median, ...] | None = None
    """Barriers within the roadway, which part it in two or more; by default none."""
    added_loads: tuple[GirderLoad, ...] | None = None
    """Permanent point and part-length loads, besides those that the model shows; by default none."""
    pours: tuple[Pour, ...] | None = None
    """The order in which the deck is cast; an empty list casts it in one pour."""
    hold_downs: tuple[HoldDown, ...] | None = None
    """Ties against uplift at the bearings; by default none are counted."""
    bracing: Bracing | None = None
    bearings: tuple[Bearing, ...] | None = None
    """The bearings: how they hold the girders and, for elastomeric pads, their sizes."""
    traffic: Traffic | None = None
    construction: Construction | None = None
    wind: Wind | None = None
    owner: Owner | None = None
    rating: LoadRating | None = None
    analysis: Analysis = Analysis()
    lines: tuple[SuperstructureLine, ...] = ()
    """Where some girders differ."""

    @property
    def girder_names(self) -> tuple[str, ...]:
        return tuple(f"G{number + 1}" for number in range(self.girders or 0))

    @property
    def is_curved(self) -> bool:
        return any(curve.radius for curve in self.curves) if self.curves else bool(self.radius)

    def line(self, girder: str) -> SuperstructureLine:
        """All that holds for one girder: the bridge's keys, overlaid by each entry of ``lines`` that names it."""
        line = self.line_type.model_construct(**{key: getattr(self, key) for key in self.line_type.model_fields})
        for override in self.lines:
            if girder in override.girders:
                line = overlay(line, override)
        return line.model_copy(update={"girders": (girder,)})
