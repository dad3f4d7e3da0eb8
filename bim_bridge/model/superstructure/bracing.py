"""The cross-frames and diaphragms between the girders."""

import math
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, model_validator

from ..fields import Area, Count, Factor, Frozen, Length, Ordinal, Size, Station
from ..materials import Steel
from ..parsing import parse_sizes
from ..sections import ISection, Plate

FrameType = Literal["x", "k", "inverted_k", "z", "inverted_z", "diaphragm"]


class SteelAngle(Frozen):
    """An angle: ``"127 x 127 x 12.7 mm"``, with the connected leg first."""

    connected: Size
    """The width of the leg that is joined to the gusset or connection plate."""
    outstanding: Size
    """The width of the other leg."""
    thickness: Size
    """Thickness."""

    @model_validator(mode="before")
    @classmethod
    def _from_size(cls, given: Any) -> Any:
        if not isinstance(given, str):
            return given
        sizes = parse_sizes(given)
        if len(sizes) != 3 or sizes[2] >= min(sizes[:2]):
            raise ValueError(f'"{given}" is not an angle; write leg x leg x thickness, such as "127 x 127 x 12.7 mm"')
        return {key: f"{size!r} mm" for key, size in zip(cls.model_fields, sizes, strict=True)}

    def __str__(self) -> str:
        return f"{self.connected:g} x {self.outstanding:g} x {self.thickness:g} mm"

    @property
    def area(self) -> float:
        return (self.connected + self.outstanding - self.thickness) * self.thickness

    def centroid(self, leg: float) -> float:
        """From the heel, along the leg of this width."""
        return self.thickness / 2 + leg * self.thickness * (leg - self.thickness) / (2 * self.area)

    @property
    def radii(self) -> tuple[float, float]:
        """Of gyration: about the axis parallel to the connected leg, and the least."""
        a, b, t, area = self.connected, self.outstanding, self.thickness, self.area
        x, y = self.centroid(b), self.centroid(a)
        parallel, square = (t * b**3 + (a - t) * t**3) / 3 / area - x**2, (t * a**3 + (b - t) * t**3) / 3 / area - y**2
        product = t**2 * (a**2 + b**2 - t**2) / 4 / area - x * y
        return math.sqrt(parallel), math.sqrt((parallel + square) / 2 - math.hypot((parallel - square) / 2, product))


class BraceSection(Frozen):
    """The section of a chord or a diagonal."""

    angle: SteelAngle | None = None
    """A single angle."""
    area: Area | None = None
    """The area of any other section, which serves the analysis only. Zero means that there is no such member."""

    @model_validator(mode="after")
    def _has_one_section(self) -> Self:
        if self.angle and self.area is not None:
            raise ValueError("angle and area both give the member's section; leave one of them out")
        return self

    def __str__(self) -> str:
        return str(self.angle) if self.angle else f"an area of {self.area:g} mm2" if self.area else "none"

    @property
    def gross_area(self) -> float:
        return self.angle.area if self.angle else self.area or 0.0


class Brace(BraceSection):
    """A frame's top chord, its bottom chord or its diagonals."""

    length: Size | None = None
    """The length over which it buckles, as between the connection plates; by default from web to web."""
    others: tuple[BraceSection, ...] | None = None
    """More sections, where such members differ within a frame. Each is checked; the analysis takes only the first."""

    def __str__(self) -> str:
        return " and ".join(map(BraceSection.__str__, self.sections))

    @property
    def sections(self) -> tuple["Brace", ...]:
        """Each of its sections as a member of its own."""
        if not self.others:
            return (self,)
        return tuple(Brace(angle=each.angle, area=each.area, length=self.length) for each in (self, *self.others))


class BraceConnection(Frozen):
    """Each end of an angle: one line of bolts, or a fillet weld along both edges of the connected leg."""

    bolts: Count | None = None
    """The number of bolts."""
    pitch: Size | None = None
    """Their spacing along the member."""
    hole: Size | None = None
    """Hole diameter; by default the standard one for the bolt."""
    diameter: Size | None = None
    """Bolt diameter; by default that of the bolt whose standard hole is nearest."""
    punched: bool | None = None
    """Whether the holes are punched full size; by default they are drilled or reamed."""
    end: Size | None = None
    """From the last bolt to the end of the member; by default the least that the code allows."""
    grade: Literal["A325", "A490"] | None = None
    """Grade of the bolts; by default the weaker."""
    threads: Literal["included", "excluded"] | None = None
    """Whether threads lie in the shear plane; by default they do."""
    surface_class: Literal["A", "B", "C", "D"] | None = None
    """Slip class of the faying surfaces; by default A."""
    weld: Size | None = None
    """Leg of the fillet welds, in place of bolts. Their metal is ``welds.strength``."""
    length: Size | None = None
    """The length of each of the two welds."""
    gusset: Size | None = None
    """Thickness of the gusset; by default it is taken as no thinner than the angle."""

    @model_validator(mode="after")
    def _is_of_one_kind(self) -> Self:
        if (self.weld or self.length) and (self.bolts or self.pitch or self.hole or self.diameter):
            raise ValueError("a connection is bolted or welded; give either bolts and pitch, or weld and length")
        if self.hole and ((self.diameter or 0) >= self.hole or (self.pitch and self.pitch <= self.hole)):
            raise ValueError("hole must be more than diameter and less than pitch; correct one of them")
        return self


class FrameKeys(Frozen):
    """The keys that may be given for all cross-frames, or for one."""

    type: FrameType | None = None
    """The diagonals of a "k" meet on the bottom chord, of an "inverted_k" on the top; that of a "z" rises rightward."""
    depth: Size | None = None
    """Between the chords."""
    top: Length | None = None
    """From the top of the web down to the top chord, or the top of a diaphragm; by default the frame is centred."""
    chords: Brace | None = None
    top_chord: Brace | None = None
    """In place of ``chords``, where the top one differs."""
    diagonals: Brace | None = None
    diaphragm: ISection | None = None
    concrete: Plate | None = None
    """The depth x thickness of a concrete diaphragm between precast girders. It has the deck's modulus."""
    stiffness_factor: Annotated[Factor, Field(gt=0, le=1)] | None = None
    """The part of a member's area that counts in the stiffness; by default the code's for angles, and otherwise 1."""
    steel: Steel | None = None
    """The steel of the members; by default the girders'."""
    connection: BraceConnection | None = None


class Frame(FrameKeys):
    """One cross-frame, with what it has in place of the keys of all."""

    bay: Ordinal
    """The bay, counted from 1 at the left."""
    at: tuple[Station, Station]
    """The stations at which it meets the left and the right girder, each in that girder's own."""


class Bracing(FrameKeys):
    """The cross-frames. Their stations are the girders' ``cross_frames``."""

    is_typed: ClassVar[bool] = True
    """Whether the project file has this table, and so asks for the frames to be checked in full."""

    layout: Literal["parallel", "square"] | None = None
    """Whether the frames between the supports run parallel to them, which is the default, or square to the girders."""
    frames: tuple[Frame, ...] | None = None
    """Every frame, one by one, as a model shows them; by default they follow from the girders' cross_frames."""
    fit: Literal["no_load", "steel", "total"] | None = None
    """The dead load under which the frames are detailed to fit; by default none, which is what is analysed."""


class MeasuredBracing(Bracing):
    """The cross-frames as a model alone shows them."""

    is_typed: ClassVar[bool] = False
