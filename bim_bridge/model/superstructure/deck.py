"""The deck slab and the barriers on it."""

import math
from typing import Annotated, Literal

from pydantic import Field

from ..fields import (
    Area,
    AreaPerWidth,
    ConcreteStrength,
    Factor,
    Frozen,
    Length,
    LineLoad,
    Load,
    Many,
    Modulus,
    Moment,
    MomentPerWidth,
    Offset,
    Size,
    Station,
    SteelStrength,
    UnitWeight,
)
from ..units import INCH

BarSize = Literal["#3", "#4", "#5", "#6", "#7", "#8", "#9", "10M", "15M", "20M", "25M", "30M"]
_INCH_BARS = {3: 0.11, 4: 0.20, 5: 0.31, 6: 0.44, 7: 0.60, 8: 0.79}
BAR_SIZES = {
    **{f"#{number}": (number / 8 * INCH, area * INCH**2) for number, area in _INCH_BARS.items()},
    "#9": (1.128 * INCH, INCH**2),
    "10M": (11.3, 100.0),
    "15M": (16.0, 200.0),
    "20M": (19.5, 300.0),
    "25M": (25.2, 500.0),
    "30M": (29.9, 700.0),
}
"""Nominal diameter and area of each size."""


class BarLayer(Frozen):
    """A layer of bars along the bridge."""

    area: AreaPerWidth
    """Area for each unit of deck width."""
    depth: Size
    """Below the top of the structural slab."""
    start: Station | None = Field(default=None, alias="from")
    """Where the layer begins; by default the start of the bridge."""
    to: Station | None = None
    """Where the layer ends; by default the end of the bridge."""


class Bars(Frozen):
    """A layer of bars across the bridge: ``{ size = "#5", spacing = "6 in" }``, or with a diameter for the size."""

    size: BarSize | None = None
    """Size of the bars, which stands for their diameter and area."""
    diameter: Size | None = None
    """Diameter of a bar."""
    area: Area | None = None
    """Area of one bar, or of one bundle; by default that of the size or the diameter."""
    spacing: Size | None = None
    """From centre to centre."""

    @property
    def bar_diameter(self) -> float | None:
        return self.diameter or (BAR_SIZES[self.size][0] if self.size else None)

    @property
    def bar_area(self) -> float | None:
        if self.area is not None:
            return self.area
        if self.diameter:
            return math.pi * self.diameter**2 / 4
        return BAR_SIZES[self.size][1] if self.size else None


class BarrierDesign(Frozen):
    """What the overhang must know of the concrete barrier on it. Give resistance and length, or wall_moment."""

    test_level: Literal["TL-2", "TL-3", "TL-4", "TL-5"] | None = None
    """The barrier's crash test level, which sets the design forces."""
    base_moment: MomentPerWidth | None = None
    """The barrier's resistance at its base as a cantilever, Mc."""
    resistance: Load | None = None
    """The barrier's resistance to vehicle impact away from its joints, Rw."""
    length: Size | None = None
    """Length of the yield line pattern under that impact, Lc."""
    end_resistance: Load | None = None
    """Rw at a joint or an end."""
    end_length: Size | None = None
    """Lc at a joint or an end."""
    wall_moment: Annotated[Moment, Field(gt=0)] | None = None
    """The barrier's resistance about a vertical axis, Mw + Mb, from which Rw and Lc are worked out."""
    cantilever_moment: MomentPerWidth | None = None
    """Mc averaged over its height, for Rw and Lc; by default base_moment."""
    transverse_force: Load | None = None
    """The owner's Ft, in place of the test level's."""
    vertical_force: Load | None = None
    """The owner's Fv, in place of the test level's."""
    continuous: bool | None = None
    """Whether it is structurally continuous and composite with the overhang; by default it is not counted so."""
    weight: LineLoad | None = None
    """Weight of one barrier, where ``barriers`` does not give it."""
    height: Size | None = None
    """Height above the deck, where ``barriers`` does not give it."""


class Deck(Frozen):
    """A cast-in-place concrete deck."""

    thickness: Size | None = None
    """Whole thickness, which gives its weight."""
    structural_thickness: Size | None = None
    """Thickness less any sacrificial surface; by default the whole."""
    haunch: Length | None = None
    """From the top of the web to the underside of the slab; the least, where it varies."""
    greatest_haunch: Length | None = None
    """The greatest, where the haunch varies; by default the same."""
    strength: ConcreteStrength | None = None
    """Cylinder strength, f'c."""
    unit_weight: UnitWeight | None = None
    """Weight of the concrete with its bars; by default the code's for normal concrete."""
    modulus: Modulus | None = None
    """Young's modulus; by default the code's."""
    modular_ratio: Factor | None = None
    """Short-term ratio n of steel to concrete; by default from the moduli."""
    bar_strength: SteelStrength | None = None
    """Yield strength of the bars."""
    bars: tuple[BarLayer, ...] | None = None
    """Layers of bars along the bridge."""
    bar_diameter: Size | None = None
    """Largest diameter of the bars along the bridge, over the piers."""
    bar_spacing: Size | None = None
    """Widest spacing of the bars along the bridge, in either layer."""
    pier_bar_spacing: Size | None = None
    """The widest spacing of the longitudinal bars over the piers; by default bar_spacing."""
    method: Literal["empirical", "strip"] | None = None
    """How the slab between the girders was designed."""
    top_cover: Size | None = None
    """Clear cover of the top bars across the bridge, below the top of the structural slab."""
    bottom_cover: Size | None = None
    """Clear cover of the bottom bars across the bridge."""
    top_bars: Bars | None = None
    """Top bars across the bridge."""
    bottom_bars: Bars | None = None
    """Bottom bars across the bridge."""
    overhang_bars: Bars | None = None
    """All the top bars across the overhangs and the outer girders; by default top_bars."""
    overhang_thickness: Annotated[Many[Size], Field(min_length=1, max_length=2)] | None = None
    """Whole thickness of the overhangs: one value, or at the edge and at the girder; by default the deck's."""
    end_zone_factor: Factor | None = None
    """How many times the bars are multiplied at the ends of a skewed deck of empirical design."""
    exposure_class: Literal[1, 2] | None = None
    """For crack control: 1 where cracks can be tolerated, 2 where corrosion is a concern."""
    sidewalk_weight: LineLoad | None = None
    """Weight of one sidewalk, where ``sidewalks`` does not give it."""
    barrier: BarrierDesign | None = None


class Barrier(Frozen):
    """A barrier on an edge of the deck."""

    side: Literal["left", "right", "both"] = "both"
    """The edge that the barrier stands on, looking along the stations."""
    weight: LineLoad | None = None
    """Weight of one barrier."""
    width: Length | None = None
    """From the edge of the deck to its traffic face."""
    height: Length | None = None
    """Above the deck."""
    centroid: Length | None = None
    """From the edge of the deck to its centre of gravity."""


class Median(Frozen):
    """A barrier within the roadway, along the whole bridge. Traffic cannot cross it."""

    offset: Offset = 0.0
    """From the centre line, midway between the outer girders, to its middle; positive to the left. By default zero."""
    width: Size
    """Between its two traffic faces."""
    weight: LineLoad | None = None
    """Its weight."""
    height: Size | None = None
    """Above the deck."""
    sharing: Literal["nearest", "equal"] | None = None
    """Which girders carry its weight; by default all alike if they share the barriers so, and else the nearest."""
