"""A bridge of steel I girders: the keys that it has besides those of any superstructure."""

import math
from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Literal, Self, cast

from pydantic import Field, Strict, model_validator

from ..fields import DxfPath, Factor, Frozen, Length, Load, Many, Size, Span, Station
from ..materials import Steel
from ..rolled import rolled_shape
from ..sections import ISection, Plate
from ..superstructure import SectionLoss
from ..superstructure.bridge import LineKeys, Superstructure, SuperstructureLine
from .attachments import CoverPlate, FatigueDetail
from .splices import Bolts, Splice
from .stiffeners import BearingStiffener, LongitudinalStiffener, Stiffener, Welds
from .studs import Studs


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


_LINE_KEYS = (
    "spans segments cross_frames unbraced_lengths stiffeners bearing_stiffeners splices bolts studs welds loads "
    "forces effective_width distribution section_loss cover_plates fatigue_details hinges cantilevers true_sizes "
    "longitudinal_stiffeners "
)
_BRIDGE_KEYS = (
    f"name accept unit_weights properties assumed examples {_LINE_KEYS} code start joints girders spacing "
    "overhang skew radius curves flares superelevation temperature_range roadway "
    "composite load_modifier steel deck barriers sidewalks medians added_loads pours hold_downs bracing bearings "
    "traffic construction wind appendix_a6 stock owner rating design analysis lines "
)


class _LineOrder:
    """Results list their inputs in the order of the fields, and pydantic takes that from the last base."""

    __annotations__ = dict.fromkeys(_LINE_KEYS.split(), object)


class _BridgeOrder:
    __annotations__ = dict.fromkeys(_BRIDGE_KEYS.split(), object)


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
    """Where the segment ends."""
    shape: str | None = None
    """A rolled shape in place of the three plates, such as "W33x130", "IPE 600", "HE 600 B" or "H-900x300x16x28"."""
    section: DxfPath | None = None
    """A DXF file that shows the section, in place of the three plates."""
    haunch: Length | None = None
    """From the top of the web to the slab, where it differs from the deck's."""
    greatest_haunch: Length | None = None
    """The greatest haunch along the segment, where it differs from the deck's."""
    end_web_depth: Size | None = None
    """The depth of the web where the segment ends, if it varies; ``web`` then has that where it begins."""
    soffit: Literal["straight", "parabolic"] | None = None
    """How the depth varies; by default straight. A parabola is level at its shallow end, or runs on from one there."""

    @model_validator(mode="after")
    def _is_welded_if_it_tapers(self) -> Self:
        if self.shape and self.end_web_depth and self.web and abs(self.end_web_depth - self.web.width) > 1:
            raise ValueError("a rolled shape has one depth; give its three plates, or leave end_web_depth out")
        return self

    @model_validator(mode="before")
    @classmethod
    def _from_shape(cls, given: Any) -> Any:
        """A plate or a fillet that is given too replaces that of the shape."""
        if not isinstance(given, dict) or not isinstance(given.get("shape"), str):
            return given
        if given.get("section"):
            raise ValueError("a segment takes either a shape or a section; give one of them")
        return rolled_shape(given["shape"]).keys | given

    @property
    def end_web(self) -> Plate | None:
        """The web where the segment ends."""
        return self.web and self.web.model_copy(update={"width": self.end_web_depth or self.web.width})

    @property
    def shape_name(self) -> str | None:
        """The usual name of its shape, unless a plate of that has been changed."""
        if self.shape is None:
            return None
        whole = Segment(to=self.to, shape=self.shape)
        pairs = ((getattr(self, key), getattr(whole, key)) for key in ("top_flange", "web", "bottom_flange"))
        is_whole = all(ours and math.isclose(ours.area, theirs.area, rel_tol=1e-3) for ours, theirs in pairs)
        return rolled_shape(self.shape).name if is_whole else None


class TrueSizes(Frozen):
    """The designer's sizes of plates that a model with rounded coordinates shows. Each is held against the model."""

    top_flange: Many[Size] | None = None
    """The thickness in each of the model's segments, in order; or one for all."""
    web: Many[Size] | None = None
    """The thickness in each of the model's segments, in order; or one for all."""
    bottom_flange: Many[Size] | None = None
    """The thickness in each of the model's segments, in order; or one for all."""
    stiffeners: Plate | None = None
    """Projecting width x thickness of all the model's transverse stiffeners and connection plates."""
    bearing_stiffeners: Plate | None = None
    """Projecting width x thickness of all the model's bearing stiffeners."""


class GirderKeys(LineKeys, _LineOrder):
    """The keys that may be given for all girders, or for some."""

    segments: tuple[Segment, ...] | None = None
    """Plate sizes along the girder."""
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
    section_loss: tuple[SectionLoss, ...] | None = None
    """Steel lost to corrosion or holes; by default none."""
    cover_plates: tuple[CoverPlate, ...] | None = None
    """Plates welded on the flanges; by default none."""
    fatigue_details: tuple[FatigueDetail, ...] | None = None
    """Details besides the welds, studs and cover plates that the other keys describe; by default none."""
    true_sizes: TrueSizes | None = None
    longitudinal_stiffeners: tuple[LongitudinalStiffener, ...] | None = None
    """Plates along the web; by default none."""


class Line(SuperstructureLine, GirderKeys):
    """What some girders have in place of the bridge's keys."""

    def own_end(self, bridge: Superstructure) -> float:
        is_own = self.segments != cast(GirderBridge, bridge).segments
        return self.segments[-1].to if self.segments and is_own else math.inf

    def with_braces_moved(self, moves: Mapping[float, float | None]) -> Self:
        def moved(plates: Stiffener) -> Stiffener:
            stations = (moves.get(at, at) for at in plates.at)
            return plates.model_copy(update={"at": tuple(sorted(at for at in stations if at is not None))})

        return self.model_copy(update={"stiffeners": self.stiffeners and tuple(map(moved, self.stiffeners))})


class GirderBridge(Superstructure, GirderKeys, _BridgeOrder):
    """A bridge of steel I girders under a concrete deck."""

    kind: ClassVar[str] = "girder_bridge"
    line_type = Line

    steel: Steel | None = None
    appendix_a6: bool = False
    """Whether Appendix A6 gives the flexural resistance of the sections that qualify for it."""
    stock: Literal["si", "us"] | None = None
    """Whether proposed details take metric or inch sizes; by default those that the plates have."""
    overrun: Length | None = None
    """How far the girders run past their end bearings, for drawings; by default 1 ft, which the sheets say."""
    design: Design | None = None
    lines: tuple[Line, ...] = ()
    """Where some girders differ."""

    def line(self, girder: str) -> Line:
        return cast(Line, super().line(girder))
