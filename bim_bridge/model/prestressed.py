"""A bridge of precast, pretensioned concrete girders under a cast-in-place deck."""

import math
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, Strict, model_validator

from .fields import (
    Area,
    ConcreteStrength,
    DxfPath,
    Factor,
    Frozen,
    Length,
    Load,
    Many,
    Measured,
    Modulus,
    Offset,
    Ordinal,
    Size,
    Span,
    Station,
    SteelStrength,
    Stress,
    UnitWeight,
    overlay,
)
from .outline import Outline, ring
from .superstructure.bridge import LineKeys, Superstructure, SuperstructureLine
from .superstructure.loads import Analysis
from .units import FILE_UNITS, Dim

DAY = 86_400.0
Age = Annotated[float, Measured(Dim.AGE, DAY / 4, 1e5 * DAY)]
FromEnd = Annotated[float, Measured(Dim.DISTANCE, 0, 1e5)]
AtEachEnd = Annotated[Many[FromEnd], Field(min_length=1, max_length=2)]
Points = Annotated[tuple[tuple[float, float], ...], Field(min_length=3, max_length=2000)]


class GirderOutline(Frozen):
    """The girder's section, as seen along the stations with the second coordinate up."""

    unit: Literal["mm", "cm", "dm", "m", "in", "ft"]
    """The unit of the coordinates."""
    points: Points
    """The corners of the section, in order round it."""
    voids: tuple[Points, ...] = ()
    """The corners of each void."""

    @property
    def outline(self) -> Outline:
        size = FILE_UNITS[self.unit]
        outer, *holes = (ring((x * size, y * size) for x, y in each) for each in (self.points, *self.voids))
        return Outline(outer, tuple(holes))

    @classmethod
    def of(cls, outline: Outline) -> Self:
        polygon = outline.polygon.simplify(0.05)
        outer, *holes = (
            tuple((round(x, 2) + 0.0, round(y, 2) + 0.0) for x, y in each.coords[:-1])
            for each in (polygon.exterior, *polygon.interiors)
        )
        return cls(unit="mm", points=outer, voids=tuple(holes))


class GirderConcrete(Frozen):
    """The concrete of the girders."""

    strength: ConcreteStrength | None = None
    """Cylinder strength, f'c."""
    release_strength: ConcreteStrength | None = None
    """Cylinder strength when the strands are released, f'ci."""
    unit_weight: Annotated[UnitWeight, Field(ge=1.2e-5, le=3e-5)] | None = None
    """Weight of the concrete with its steel; by default the code's for normal concrete of this strength."""
    modulus: Modulus | None = None
    """Young's modulus, Ec; by default the code's."""
    release_modulus: Modulus | None = None
    """Young's modulus at release, Eci; by default the code's."""
    aggregate_size: Annotated[Length, Field(le=50)] | None = None
    """The largest size of the aggregate, which helps a web with too few stirrups; by default none is counted."""


class Strand(Frozen):
    """One strand."""

    diameter: Annotated[Size, Field(ge=5, le=20)] | None = None
    """Nominal diameter."""
    area: Annotated[Area, Field(gt=0)] | None = None
    """Area of one strand; by default that of a seven-wire strand of a standard diameter."""
    tensile_strength: Annotated[SteelStrength, Field(ge=1400)] | None = None
    """Tensile strength, fpu."""
    modulus: Modulus | None = None
    """Young's modulus, Ep; by default the code's."""
    initial_stress: Annotated[Stress, Field(ge=100)] | None = None
    """The stress just before transfer."""
    relaxation: Literal["low", "stress-relieved"] | None = None
    """The kind of strand; by default of low relaxation."""


class StrandRow(Frozen):
    """Strands that follow one profile. Heights are above the soffit."""

    count: Annotated[int, Strict(), Field(ge=1, le=200)]
    """The number of strands."""
    height: Size
    """The height between the harp points."""
    end_height: Annotated[Many[Size], Field(min_length=1, max_length=2)] | None = None
    """The height of harped strands at the girder's ends: one value, or the start's and the end's."""
    harp_point: AtEachEnd | None = None
    """This row's own harp points, in place of the girder's."""
    debonded: AtEachEnd | None = None
    """The length that is sleeved from the girder's ends: one value, or the start's and the end's."""
    temporary: bool = False
    """Whether the strands are cut before the deck is cast."""
    offsets: Many[Offset] | None = None
    """Each strand's distance to the left of the centre line, for the rules of debonding and the flange tie."""


class LostStrands(Frozen):
    """Strands that are broken or exposed. They count for nothing after release, over the girder's whole length."""

    count: Ordinal
    """The number of strands."""
    height: Size
    """The height of their row above the soffit, at midspan."""


class StirrupZone(Frozen):
    """Stirrups at one spacing, from the end of the zone before. The zones run in from both ends of the girder."""

    to: FromEnd
    """Where the zone ends."""
    area: Area
    """The area of all the legs of one stirrup."""
    spacing: Size
    """From each stirrup to the next; the first of a zone is this far into it."""
    ties: Area | None = None
    """The area of the legs that reach into the deck; by default all of them."""


class Confinement(Frozen):
    """The bars round the strands in the bottom flange, at each end."""

    diameter: Size
    """The diameter of the bars."""
    spacing: Size
    """From each bar to the next."""
    to: FromEnd
    """How far from the girder's end they reach."""


class Lifting(Frozen):
    """How the girder is lifted from its bed, on upright cables and with the concrete's release strength."""

    at: FromEnd
    """From each end of the girder to its lifting loops."""
    loop_height: Length = 0.0
    """How far above the girder's top a rigid loop holds the roll axis; by default not at all."""


class Hauling(Frozen):
    """How the girder is carried to the site, with the concrete's full strength."""

    at: FromEnd
    """From each end of the girder to its bunks."""
    roll_stiffness: Annotated[float, Measured(Dim.ROTATIONAL_STIFFNESS, 1e8, 1e12)]
    """The roll stiffness of the truck and its trailer together."""
    roll_centre_height: Size
    """The height of the roll centre above the road."""
    soffit_height: Size
    """The height of the girder's soffit above the road."""
    wheel_spacing: Size
    """Between the centres of the wheels on the two sides."""
    superelevation: Annotated[Factor, Field(le=0.15)] = 0.06
    """The steepest cross slope of the route."""


class PrecastKeys(Frozen):
    """The keys of one precast girder. They may be given for all girders, or for some girders or spans."""

    outline: GirderOutline | None = None
    section: DxfPath | None = None
    """A DXF file that shows the section, in place of the outline."""
    length: Span | None = None
    """The girder's length as cast. With end_distance it gives the span, where spans are not given."""
    end_distance: AtEachEnd | None = None
    """From the centre of a bearing to the girder's end: one value, or the start's and the end's."""
    bearing_length: Length | None = None
    """The length of a bearing along the girder; by default its face is taken to lie at its centre."""
    bearing_width: Size | None = None
    """The width of a bearing across the girder, for the flange tie of the 10th edition."""
    concrete: GirderConcrete | None = None
    strand: Strand | None = None
    strands: Annotated[tuple[StrandRow, ...], Field(max_length=200)] | None = None
    """The rows of strands. They are never assumed."""
    lost_strands: tuple[LostStrands, ...] | None = None
    """Strands that no longer act; by default none."""
    harp_point: AtEachEnd | None = None
    """From the girder's ends to the harp points: one value, or the start's and the end's."""
    stirrups: Annotated[tuple[StirrupZone, ...], Field(max_length=200)] | None = None
    """The zones of stirrups, to midspan."""
    bar_strength: SteelStrength | None = None
    """Yield strength of the girder's stirrups and bars."""
    confinement: Confinement | None = None
    top_bars: Area | None = None
    """The area of the bonded bars along the top flange, which raise the limit on tension at release."""
    end_bars: Area | None = None
    """The area of bottom bars that are developed from the bearings to the critical sections; by default none."""
    flange_tie: Area | None = None
    """The area of the bars across the bottom flange, from the end to h/4 past the bearing (10th edition)."""
    interface: Literal["roughened", "smooth"] | None = None
    """Whether the top of the girder is roughened to an amplitude of 6 mm (1/4 in)."""
    lifting: Lifting | None = None
    hauling: Hauling | None = None

    def overlaid(self, top: "PrecastKeys") -> Self:
        """These keys, with whatever ``top`` knows in their place. An outline or a section replaces both whole."""
        own = {key: getattr(top, key) for key in PrecastKeys.model_fields}
        shape = {key: own[key] for key in ("outline", "section")} if top.outline or top.section else {}
        return overlay(self, PrecastKeys.model_construct(**own)).model_copy(update=shape)  # type: ignore[return-value]


class SpanKeys(PrecastKeys):
    """What the girders of some spans have in place of the bridge's keys."""

    span: Many[Ordinal]
    """The spans, counted from 1."""


class Diaphragm(Frozen):
    """A diaphragm that is on the girders before the deck has set."""

    at: Station
    """The station of the diaphragm."""
    weight: Load
    """The weight on each girder."""


class Losses(Frozen):
    """How the long-term loss of prestress is found."""

    method: Literal["approximate", "refined", "given"] | None = None
    """By 5.9.3.3, by 5.9.3.4, or as long_term gives it."""
    humidity: Annotated[Factor, Field(ge=10)] | None = None
    """The mean relative humidity, in percent."""
    long_term: Stress | None = None
    """The loss after elastic shortening, for the method "given"."""
    release_age: Age | None = None
    """The girder's age at release, such as "1 d" with steam curing."""
    deck_age: Age | None = None
    """The girder's age when the deck is cast."""
    final_age: Age | None = None
    """The girder's age at the end of its life."""
    elastic_gains: bool = False
    """Whether the stress that later loads add to the strands is counted."""
    deck_shrinkage: Annotated[Factor, Field(le=1)] | None = None
    """The share of the deck's shrinkage that the refined method counts, in strands and concrete alike; by default 1."""


class PierConnection(Frozen):
    """The steel that joins the bottoms of two girders across a pier."""

    area: Area
    """The area of the bars on each girder, which are taken to be developed at the girder's end."""
    height: Size
    """The height of their centroid above the soffit."""


class PrestressedAnalysis(Analysis):
    """Choices of the analysis."""

    service3_factor: Annotated[Factor, Field(ge=0.8, le=2)] | None = None
    """The factor on live load in Service III; by default 1 where elastic gains are counted, and otherwise 0.8."""


class PrecastLineKeys(PrecastKeys, LineKeys):
    by_span: tuple[SpanKeys, ...] | None = None
    """Where the girders of some spans differ."""
    diaphragms: tuple[Diaphragm, ...] | None = None
    """The diaphragms between the supports; where loads.dc1 is given, by default none besides it."""


class PrecastLine(SuperstructureLine, PrecastLineKeys):
    """What some girders have in place of the bridge's keys."""


class PrestressedBridge(Superstructure, PrecastLineKeys):
    """Straight precast girders, each over one span, under a composite deck."""

    kind: ClassVar[str] = "prestressed_bridge"
    line_type = PrecastLine

    code: Literal["aashto-lrfd-9", "aashto-lrfd-10"] | None = None
    """The edition to check to."""
    composite: bool = True
    """Whether the deck acts with the girders. Girders without such a deck are not covered."""
    exposure: Literal["moderate", "severe"] | None = None
    """The risk of corrosion, which sets the limit on tension in service."""
    losses: Losses | None = None
    continuous_for: Literal["composite loads", "nothing"] | None = None
    """Whether the spans are made continuous for the loads that follow the deck; by default they are simple."""
    pier_bearing_offset: Length | None = None
    """From the centre of a continuous pier to the bearings on it. Spans then run between the piers' centres."""
    continuity_age: Age | None = None
    """The least age of the girders when they are made continuous."""
    pier_connection: PierConnection | None = None
    analysis: PrestressedAnalysis = PrestressedAnalysis()
    lines: tuple[PrecastLine, ...] = ()
    """Where some girders differ."""

    @model_validator(mode="after")
    def _has_one_section(self) -> Self:
        owners: list[PrecastLineKeys] = [self, *self.lines]
        tables = [table for owner in owners for table in (owner, *(owner.by_span or ()))]
        if any(table.outline and table.section for table in tables):
            raise ValueError("outline and section both give the girder's section; leave one of them out")
        return self

    @property
    def is_continuous(self) -> bool:
        return self.continuous_for == "composite loads"

    def span_count(self, girder: str) -> int:
        """The number of spans of a girder line: as many as are listed or, failing that, as ``by_span`` numbers."""
        owners: list[PrecastLineKeys] = [self, *(line for line in self.lines if girder in line.girders)]
        listed = [len(owner.spans) for owner in owners if owner.spans]
        numbers = (number for owner in owners for table in owner.by_span or () for number in table.span)
        return listed[-1] if listed else max(numbers, default=1)

    def precast(self, girder: str, span: int) -> SpanKeys:
        """All that holds for the girder of one span, counted from 1. Later and narrower entries win."""
        keys = SpanKeys(span=(span,))
        for owner in (self, *(line for line in self.lines if girder in line.girders)):
            for table in (owner, *(each for each in owner.by_span or () if span in each.span)):
                keys = keys.overlaid(table)
        return keys

    def line(self, girder: str) -> PrecastLine:
        """All that holds for one girder line. Its ``by_span`` has one whole entry for each span."""
        line = super().line(girder)
        assert isinstance(line, PrecastLine)
        whole = tuple(self.precast(girder, span + 1) for span in range(self.span_count(girder)))
        return line.model_copy(update=dict.fromkeys(PrecastKeys.model_fields) | {"by_span": whole})


def at_ends(values: tuple[float, ...] | None, default: float = math.nan) -> tuple[float, float]:
    """A key that is one value for both ends of a girder, or one for each."""
    return (values[0], values[-1]) if values else (default, default)
