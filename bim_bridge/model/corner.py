"""The corner of an integral bridge: a steel girder whose end is embedded in its abutment."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field, model_validator

from .fields import (
    ConcreteStrength,
    Coordinate,
    Count,
    DxfPath,
    Factor,
    Force,
    Frozen,
    Length,
    Many,
    Measured,
    Modulus,
    Moment,
    Offset,
    Ordinal,
    Pressure,
    Size,
    Span,
    SteelStrength,
    UnitWeight,
)
from .sections import ISection
from .structure import Structure
from .units import Dim

Casting = Literal["A", "B", "C", "D"]
StudFace = Literal["top", "left", "right", "bottom"]
Partial = Annotated[Factor, Field(ge=1, le=3)]
Warming = Annotated[float, Measured(Dim.TEMPERATURE, 0, 100)]
MOST_STUDS = 2000


class EmbeddedGirder(ISection):
    """The girder's section at the face of the abutment."""

    section: DxfPath | None = None
    """A DXF file that shows the section, in place of the three plates."""
    yield_strength: SteelStrength | None = None
    """Yield strength of the web."""
    modulus: Modulus | None = None
    """Young's modulus; by default 200 GPa."""


class AbutmentConcrete(Frozen):
    """The concrete round the girder."""

    strength: ConcreteStrength | None = None
    """Characteristic cylinder strength of the abutment, f'ck."""
    modulus: Modulus | None = None
    """Young's modulus; by default JSCE's for that strength."""


class CornerForces(Frozen):
    """One case of design forces on one girder at the face of the abutment. They count by magnitude."""

    limit_state: Literal["ultimate", "service"]
    """Moment and shear are checked at the ultimate state, and the studs at both."""
    name: str | None = None
    """For the results; by default the limit state and a number."""
    moment: Moment | None = None
    """Bending moment; sagging is positive."""
    shear: Force | None = None
    """Shear."""
    axial: Force | None = None
    """Axial force; tension is positive."""


class StudGroup(Frozen):
    """Studs on one face, one at each pair of ``along`` and ``across``."""

    face: StudFace
    """On the top flange, under the bottom flange, or on a side of the web, looking out of the abutment."""
    along: Annotated[Many[Length], Field(min_length=1, max_length=200)]
    """From the buried end of the girder."""
    across: Annotated[Many[Offset], Field(min_length=1, max_length=100)]
    """On a flange, to the left of the web; on the web, above its middle."""


class CornerStuds(Frozen):
    """The headed studs of one girder's embedded length."""

    diameter: Size | None = None
    """The diameter of the shank of a stud."""
    height: Size | None = None
    """The height of a stud, with its head."""
    tensile_strength: SteelStrength | None = None
    """Tensile strength of a stud."""
    casting: Casting | None = None
    """JSCE's type for the direction of casting, "A" to "D", which sets the slip limit."""
    count: Annotated[Count, Field(le=MOST_STUDS)] | None = None
    """How many there are; with neither this nor groups, they are designed."""
    groups: tuple[StudGroup, ...] | None = None
    """Where they stand."""
    cover: Length | None = None
    """Least concrete between a stud and a face of the abutment; by default 40 mm."""
    seat: Length | None = None
    """Length of the bottom flange kept free for the temporary support; by default 600 mm."""

    @property
    def placed(self) -> int | None:
        return None if self.groups is None else sum(len(group.along) * len(group.across) for group in self.groups)

    @model_validator(mode="after")
    def _is_consistent(self) -> "CornerStuds":
        if None not in (self.count, self.placed) and self.count != self.placed:
            raise ValueError(f"the groups hold {self.placed} studs and count says {self.count}; leave count out")
        if (self.placed or 0) > MOST_STUDS:
            raise ValueError(f"the groups hold more than {MOST_STUDS} studs; give those of one girder end")
        return self


class CornerFactors(Frozen):
    """Partial factors."""

    structure: Partial | None = None
    """On moment and shear, γi; by default 1.1."""
    concrete: Partial | None = None
    """On the concrete in bearing; by default 1.3."""
    stud_concrete: Partial | None = None
    """On the concrete round a stud, γc; by default 1.3."""
    stud_steel: Partial | None = None
    """On the steel of a stud, γs; by default 1.3."""
    stud_member: Partial | None = None
    """On the strength of a stud, γb; by default 1.3."""


class Abutment(Frozen):
    """The wall, as a leg of the portal frame."""

    height: Span | None = None
    """From its base up to the middle of the girder's web."""
    thickness: Size | None = None
    """Along the bridge."""
    above: Length | None = None
    """Concrete over the top flange."""
    base: Literal["fixed", "pinned"] | None = None
    """How the foot of the abutment is held: "fixed" or "pinned"."""
    stiffness: Annotated[Factor, Field(ge=0.05, le=1)] | None = None
    """The share of its gross flexural stiffness that the abutment keeps after cracking and creep."""


class Backfill(Frozen):
    """The earth behind the wall."""

    unit_weight: UnitWeight | None = None
    """The unit weight of the backfill."""
    coefficients: Annotated[Many[Annotated[Factor, Field(le=15)]], Field(min_length=1, max_length=2)] | None = None
    """The coefficients of earth pressure: the least and the greatest, as the deck shortens and lengthens."""
    surcharge: Pressure | None = None
    """The surcharge of traffic on the backfill."""


class PortalFrame(Frozen):
    """What the analysis of the frame needs besides the bridge. One corner may give it for both."""

    sequence: Literal["corner_first", "deck_first"] | None = None
    """Whether the corners are cast before the deck, "corner_first", or after it, "deck_first"."""
    backfill: Backfill | None = None
    temperature_rise: Warming | None = None
    """The superstructure's rise above its temperature when the corners were cast."""
    temperature_fall: Warming | None = None
    """The superstructure's fall below its temperature when the corners were cast."""
    shrinkage: Annotated[Factor, Field(le=0.002)] | None = None
    """Free shrinkage strain of the deck."""


class Corner(Structure):
    """One end of one or more like girders, embedded in an abutment."""

    kind: ClassVar[str] = "corner"

    bridge: str | None = None
    """The girder bridge that it ends, where there are several."""
    support: Ordinal | None = None
    """The support of that bridge, counted from 1: the first or the last."""
    girders: Many[str] | None = None
    """The girders of that bridge that it holds; by default all."""
    position: tuple[Coordinate, Coordinate] | None = None
    """Where the corner stands in the model, which tells the ends of the bridge apart."""
    embedment: Size | None = None
    """From the face of the abutment to the buried end of the girder, d."""
    tributary_width: Size | None = None
    """This girder's share of the abutment's width, at most half of it, Bc."""
    notional_cantilever: Span | None = None
    """The length l of the uniformly loaded cantilever that stands for the span; the load acts at half of it."""
    friction: Annotated[Factor, Field(le=1)] | None = None
    """Between the flanges and the concrete; by default 0.6."""
    bearing_width: Size | None = None
    """Width of flange that bears, be; by default the web, two flange thicknesses and two fillets."""
    bearing_strength: Annotated[float, Measured(Dim.STRESS, 1, 2000)] | None = None
    """Design bearing strength, σm; by default the concrete's times the root of Bc over be."""
    foundation_modulus: Annotated[float, Measured(Dim.STRESS, 10, 1e6)] | None = None
    """Reaction for each unit of length and of deflection, k; by default the concrete's modulus."""
    girder: EmbeddedGirder | None = None
    concrete: AbutmentConcrete | None = None
    forces: tuple[CornerForces, ...] | None = None
    """Design forces on one girder, ultimate and service; a corner of a girder bridge may leave them to the frame."""
    studs: CornerStuds | None = None
    factors: CornerFactors | None = None
    abutment: Abutment | None = None
    frame: PortalFrame | None = None

    @property
    def is_tied(self) -> bool:
        """Whether it ends a girder bridge."""
        return (self.bridge, self.support, self.girders) != (None, None, None)
