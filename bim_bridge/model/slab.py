"""A slab bridge, voided or solid. Places across it are measured from its left edge, looking along the stations."""

from typing import Annotated, ClassVar, Literal

from pydantic import BeforeValidator, Field, Strict

from .added_loads import SlabLoad
from .fields import (
    Angle,
    Area,
    AreaPerWidth,
    ConcreteStrength,
    Coordinate,
    Distance,
    Factor,
    Frozen,
    Length,
    LineLoad,
    Load,
    Many,
    Measured,
    Modulus,
    Ordinal,
    Pressure,
    Size,
    Span,
    Station,
    SteelStrength,
)
from .structure import Structure
from .units import Dim

MOST_WEBS = 40
MOST_SPANS = 12
RIGID = 1e15
"""The stiffness that "rigid" stands for."""

Fraction = Annotated[float, Strict(), Field(ge=0, le=0.6)]


def _rigid(given: object) -> object:
    return f"{RIGID:.0f} N/mm" if given == "rigid" else given


class Void(Frozen):
    """Voids of one size. One that is centred on an edge of the slab is a half."""

    at: Many[Length]
    """The centres of the voids, from the left edge."""
    width: Size
    """The diameter, if they are round."""
    height: Size | None = None
    """By default the width."""
    radius: Length | None = None
    """The radius of the corners; by default the largest that fits, which makes a circle or an oval."""
    centre: Size | None = None
    """Above the soffit; by default half the depth."""


class SlabOutline(Frozen):
    """The top and the soffit as straight lines between points, for cantilevers and crossfall."""

    at: tuple[Length, ...]
    """From the left edge to the right one; a place is repeated at a step."""
    soffit: tuple[Length, ...]
    """The level of the underside at each place."""
    top: tuple[Length, ...]
    """The level of the top at each place."""


class BearingRow(Frozen):
    """The bearings of some supports."""

    supports: Many[Ordinal]
    """Counted from 1."""
    offsets: Many[Length]
    """From the left edge, square to the axis."""


class Bearings(Frozen):
    """The bearings, which restrain vertical movement alone."""

    webs: Many[Ordinal] | None = None
    """The webs that have one at each support; all of them for a line support."""
    offsets: Many[Length] | None = None
    """In place of webs: where they stand, from the left edge and square to the axis."""
    rows: tuple[BearingRow, ...] | None = None
    """The supports whose bearings stand elsewhere."""
    stiffness: Annotated[float, Measured(Dim.LINE_LOAD, 1e3, RIGID), BeforeValidator(_rigid)] | None = None
    """Vertical stiffness of one bearing, or "rigid"."""
    size: Size | None = None
    """The shorter side of one bearing."""
    capacity: Load | None = None
    """The reaction that one bearing is rated for, under service loads."""
    hold_down: Load | None = None
    """The uplift that one bearing is tied down for."""


class SlabConcrete(Frozen):
    """The concrete of the slab."""

    strength: ConcreteStrength | None = None
    """Design cylinder strength."""
    modulus: Modulus | None = None
    """Young's modulus; by default the code's for the strength."""
    unit_weight: Annotated[float, Measured(Dim.UNIT_WEIGHT, 1e-5, 5e-5)] | None = None
    """With its steel; by default the code's 24.5 kN/m3."""


class Tendon(Frozen):
    """Post-tensioned tendons that follow one profile."""

    heights: Many[Size]
    """Above the soffit: at each support and midspan in turn, joined by parabolas; or one, if they are straight."""
    at: tuple[Station, ...] | None = None
    """Stations for the heights, which are then joined by straight lines. The first and last are the anchors."""
    webs: Many[Ordinal] | None = None
    """The webs that have them; by default all."""
    count: Ordinal = 1
    """How many each of those webs has."""
    area: Area | None = None
    """The steel of one tendon; by default prestress.area."""


class Prestress(Frozen):
    """The strand, and how it is stressed."""

    area: Area | None = None
    """The steel of one tendon."""
    tensile_strength: SteelStrength | None = None
    """The tensile strength of the strand."""
    yield_strength: SteelStrength | None = None
    """The yield strength of the strand."""
    bonded: bool | None = None
    """Whether the ducts are grouted."""
    jacking_stress: SteelStrength | None = None
    """In the strand at the jack."""
    stressed_from: Literal["start", "end", "both"] | None = None
    """Where the jacks stand."""
    anchor_set: Annotated[float, Measured(Dim.LENGTH, 0, 30)] | None = None
    """The draw-in of the wedges."""
    friction: Fraction | None = None
    """For each radian; by default the code's 0.3, for strand in a steel duct."""
    wobble: Annotated[float, Measured(Dim.CURVATURE, 0, 2e-5)] | None = None
    """Friction for each unit of length; by default the code's "0.004 1/m"."""
    relaxation: Fraction | None = None
    """The share of the stress that relaxation takes."""
    creep: Annotated[float, Strict(), Field(ge=0, le=6)] | None = None
    """The creep coefficient of the concrete."""
    shrinkage: Annotated[float, Strict(), Field(ge=0, le=0.002)] | None = None
    """The shrinkage strain of the concrete after stressing."""
    transfer_stress: SteelStrength | None = None
    """In the strand just after transfer, all along it, in place of the computed losses."""
    effective_stress: SteelStrength | None = None
    """In the strand after all losses, all along it, in place of the computed ones."""


class SlabBars(Frozen):
    """Reinforcing bars. Areas are for each unit of the slab's width or length."""

    yield_strength: SteelStrength | None = None
    """The yield strength of all bars."""
    inset: Size | None = None
    """From either face to the centre of its transverse bars."""
    longitudinal: AreaPerWidth | None = None
    """In each face. They carry torsion and the tension that service allows; only tendons count in ultimate bending."""
    transverse_top: AreaPerWidth | None = None
    """Square to the webs."""
    transverse_bottom: AreaPerWidth | None = None
    """Square to the webs."""
    stirrups: Many[AreaPerWidth] | None = None
    """All legs in one web, over their pitch: one value, or one for each web."""


class SlabLoads(Frozen):
    """What the slab carries besides itself."""

    surfacing: Pressure | None = None
    """On the roadway."""
    edges: Many[LineLoad] | None = None
    """All that stands beside the roadway (kerb, barrier, sidewalk): one value for each side, or left and right."""
    sidewalks: Many[Distance] | None = None
    """The width that people walk on, next to the roadway: one value for each side, or left and right."""
    traffic: Literal["jra-b", "hl-93"] | None = None
    """The live load."""


class SlabAnalysis(Frozen):
    """Choices of modelling."""

    grid: Literal["orthogonal", "parallel"] = "orthogonal"
    """Cross members square to the webs, or parallel to the supports."""
    bays: Annotated[int, Strict(), Field(ge=6, le=40)] = 10
    """No bay of the grid is longer than a span over this."""
    torsion_factor: Annotated[Factor, Field(ge=0.01, le=1)] = 1.0
    """On every torsion constant, to allow for cracking."""


class Slab(Structure):
    """A straight slab of one section, on bearings, continuous over its inner supports."""

    kind: ClassVar[str] = "slab"

    code: Literal["jra-2012"] | None = None
    """The design code: the Japanese Specifications for Highway Bridges, Parts I and III."""
    start: tuple[Coordinate, Coordinate] | None = None
    """A point of the model near the first support."""
    spans: Annotated[Many[Span], Field(min_length=1, max_length=MOST_SPANS)] | None = None
    """Between the support lines, along the middle of the width."""
    skew: Many[Angle] | None = None
    """Zero when square, positive when the left end lies ahead: one value, or one for each support."""
    support_angle: Many[Angle] | None = None
    """In place of skew: 90 degrees more than it."""
    width: Span | None = None
    """Overall, square to the axis."""
    depth: Size | None = None
    """At the middle of the width."""
    outline: SlabOutline | None = None
    """Where the section is not a rectangle."""
    webs: Annotated[int, Strict(), Field(ge=2, le=MOST_WEBS)] | None = None
    """How many there are; in a solid slab, how many strips it is analysed and checked as."""
    void_diameter: Length | None = None
    """One void at mid-depth between each pair of webs and a half at each edge; zero for a solid slab."""
    voids: tuple[Void, ...] | None = None
    """In place of void_diameter: any row of voids."""
    end_beam: Length | None = None
    """The width of the solid beam along each end support, square to it."""
    pier_beam: Length | None = None
    """The cross beam at the inner supports; by default as at the ends."""
    overrun: Length | None = None
    """How far the slab runs past its end supports, along the axis; by default to the back of the end beam."""
    roadway: Span | None = None
    """Between the kerbs."""
    roadway_from: Distance | None = None
    """From the left edge to the left kerb; by default the roadway is centred."""
    bearings: Bearings | None = None
    concrete: SlabConcrete | None = None
    tendons: tuple[Tendon, ...] | None = None
    """The longitudinal tendons; [] for a reinforced slab."""
    prestress: Prestress | None = None
    bars: SlabBars | None = None
    loads: SlabLoads | None = None
    added_loads: tuple[SlabLoad, ...] | None = None
    """Permanent point and part-length loads, besides those that the model shows; by default none."""
    analysis: SlabAnalysis | None = None
