"""The bearings under the girders."""

import math
from typing import Annotated, Literal

from pydantic import Field, Strict

from ..fields import Factor, Frozen, Length, Load, Many, Measured, Ordinal, Size, SteelStrength
from ..units import Dim

Fixity = Literal["free", "fixed", "guided", "guided_across"]
BearingKind = Literal["elastomeric", "plain", "sliding", "pot", "disc", "spherical", "rocker", "roller", "other"]
Rotation = Annotated[float, Measured(Dim.ROTATION, -0.2, 0.2)]
Movement = Annotated[float, Measured(Dim.LENGTH, -2000, 2000)]
HELD: dict[Fixity, tuple[bool, bool]] = {
    "free": (False, False),
    "fixed": (True, True),
    "guided": (False, True),
    "guided_across": (True, False),
}
"""Whether a bearing holds its girder along it, and across it."""
PAD_KEYS = ("length", "width", "diameter", "layers", "layer", "cover", "shim", "shear_modulus", "hardness")


class BearingDemands(Frozen):
    """What one bearing takes in Service I, in place of the analysis. What is left out comes from the analysis."""

    dead: Load | None = None
    """The reaction from all permanent loads."""
    live: Load | None = None
    """The reaction from traffic, without dynamic allowance."""
    movement: Movement | None = None
    """The static movement along the girder, with any load factor on temperature in it."""
    live_movement: Movement | None = None
    """The movement from traffic; by default none where ``movement`` is given."""
    rotation: Rotation | None = None
    """The static rotation in the plane of the web. The allowance of 0.005 rad is still added."""
    live_rotation: Rotation | None = None
    """The rotation from traffic."""
    rotation_across: Rotation | None = None
    """The static rotation about the girder's axis; by default none where ``rotation`` is given."""


class Bearing(Frozen):
    """Bearings of one kind. Later entries override earlier ones."""

    supports: Many[Ordinal] | None = None
    """The supports that have it, counted from 1; by default all."""
    girders: Many[str] | None = None
    """The girders that stand on it; by default all."""
    spans: Many[Ordinal] | None = None
    """The spans that stand on it, to tell apart the two bearings at a joint; by default all."""
    kind: BearingKind | None = None
    """Only an "elastomeric" pad, with shims, is checked; its sizes imply it. A "plain" pad has no shims."""
    fixity: Fixity | None = None
    """A "guided" bearing slides along the girder alone, and a "guided_across" one across it alone."""
    support_stiffness: Annotated[float, Measured(Dim.SHEAR_FLOW, 1, 1e9)] | None = None
    """The horizontal stiffness of the pier or abutment under one bearing, where it is held; by default rigid."""
    method: Literal["A", "B"] | None = None
    """The method that a pad is designed by; by default "B" with a shear modulus, and "A" with a hardness alone."""
    length: Size | None = None
    """Of an elastomeric pad, along the girder."""
    width: Size | None = None
    """Of the pad, across the girder."""
    diameter: Size | None = None
    """Of a round pad, in place of its length and width."""
    holes: Many[Size] | None = None
    """The diameter of each hole through the pad, for dowels or anchor rods; by default none."""
    pads: Annotated[Ordinal, Field(le=4)] | None = None
    """The number of equal pads side by side, which share the girder's reaction; by default one."""
    layers: Annotated[Ordinal, Field(le=60)] | None = None
    """The number of inner layers of elastomer."""
    layer: Size | None = None
    """The thickness of an inner layer."""
    cover: Length | None = None
    """The thickness of the top cover, and of the bottom one."""
    shim: Size | None = None
    """The thickness of a steel shim. There is one more than there are inner layers."""
    shim_strength: SteelStrength | None = None
    """The shims' yield strength."""
    shear_modulus: Annotated[float, Measured(Dim.STRESS, 0.2, 5)] | None = None
    """The elastomer's specified shear modulus."""
    hardness: Annotated[int, Strict(), Field(ge=50, le=70)] | None = None
    """The elastomer's hardness on the Shore A scale, where no shear modulus is specified."""
    bonded: bool | None = None
    """Whether the pad is bonded to outer steel plates. It is asked for only where the pad's edge would lift."""
    anchorage: Load | None = None
    """The factored horizontal resistance of its anchors, keepers or guides; zero if friction alone holds it."""
    levelled: bool | None = None
    """Whether camber or a bevelled plate leaves the bearing level under permanent load; by default the worse case."""
    shortening: Annotated[Factor, Field(le=0.003)] | None = None
    """The strain from creep and shrinkage once the girders are set; by default 0.0005 if precast, and none if steel."""
    demands: BearingDemands | None = None

    @property
    def is_pad(self) -> bool:
        """Whether it is a steel-reinforced elastomeric bearing."""
        if self.kind:
            return self.kind == "elastomeric"
        return any(getattr(self, key) is not None for key in (*PAD_KEYS, "method"))

    @property
    def plan(self) -> tuple[float, float] | None:
        """The size of a pad along the girder and across it."""
        if self.diameter:
            return self.diameter, self.diameter
        return (self.length, self.width) if self.length and self.width else None

    @property
    def area(self) -> float | None:
        """Of one pad, less its holes."""
        if not self.plan:
            return None
        whole = math.prod(self.plan) * (math.pi / 4 if self.diameter else 1)
        return max(whole - sum(math.pi / 4 * hole**2 for hole in self.holes or ()), 0.0)

    @property
    def height(self) -> float | None:
        """Of a pad with its shims."""
        if not (self.layers and self.layer and self.shim) or self.cover is None:
            return None
        return self.layers * self.layer + (self.layers + 1) * self.shim + 2 * self.cover

    @property
    def shim_levels(self) -> list[float]:
        """The height of the underside of each shim in the pad."""
        pitch = (self.layer or 0.0) + (self.shim or 0.0)
        return [(self.cover or 0.0) + n * pitch for n in range((self.layers or 0) + 1)] if self.height else []


class ModelledBearing(Bearing):
    """What the model says of a bearing, as against the project file."""

    block: tuple[float, float, float] | None = None
    """The length, width and height of its solids, where they show no layers. A typed pad must fit in them."""
