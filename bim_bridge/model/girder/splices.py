"""Bolted field splices. A pattern is that of one side of the joint; the other side mirrors it."""

from typing import Literal

from ..fields import Count, Frozen, Length, Load, Size, Station
from ..materials import Steel
from ..sections import Plate


class Bolts(Frozen):
    """High-strength bolts in a slip-critical joint."""

    diameter: Size | None = None
    """Nominal diameter."""
    grade: Literal["A325", "A490"] | None = None
    """Grade, to ASTM F3125."""
    hole: Size | None = None
    """Hole diameter; by default the code's standard hole."""
    threads: Literal["included", "excluded"] | None = None
    """Whether threads lie in the shear planes of the flange splices."""
    web_threads: Literal["included", "excluded"] | None = None
    """Whether threads lie in the shear planes of the web splice; by default they do."""
    surface_class: Literal["A", "B", "C", "D"] | None = None
    """Slip class of the faying surfaces."""
    galvanized: bool | None = None
    """Whether the faying surfaces are galvanized, coated or not; by default only those of class C."""
    punched: bool | None = None
    """Whether the holes are punched full size; by default they are drilled or reamed."""
    pretension: Load | None = None
    """Least tension of an installed bolt; by default the code's."""


class FlangeSplice(Frozen):
    """The plates and bolts of one flange."""

    outer_plate: Plate | None = None
    """Width x thickness."""
    inner_plates: Plate | None = None
    """Width x thickness of each of the two, flush with the outer plate's edges; without them it acts alone."""
    filler: Length | None = None
    """Thickness of the filler on the thinner flange; by default the difference between the flanges."""
    lines: Count | None = None
    """Bolts across the flange, half on each side of the web."""
    rows: Count | None = None
    """Bolts along the girder."""
    pitch: Size | None = None
    """Spacing along the girder."""
    gauge: Size | None = None
    """Spacing across, between lines on the same side of the web."""
    edge: Size | None = None
    """From the outer line to the edge of the outer plate."""
    end: Size | None = None
    """From the last row to the end of the plates."""
    first_row: Size | None = None
    """From the centre of the joint to the first row."""


class WebSplice(Frozen):
    """The pair of plates on the web and their bolts, centred on the web's depth."""

    plates: Plate | None = None
    """Depth x thickness of each of the two."""
    rows: Count | None = None
    """Bolts down the web."""
    columns: Count | None = None
    """Bolts along the girder."""
    pitch: Size | None = None
    """Spacing down the web."""
    gauge: Size | None = None
    """Spacing along the girder."""
    end: Size | None = None
    """From the last column to the end of the plates."""
    first_column: Size | None = None
    """From the centre of the joint to the first column."""


class Splice(Frozen):
    """A field splice. A flange or web that is left out is designed, and reported as proposed."""

    at: Station
    """Station of the joint."""
    gap: Length | None = None
    """Between the girder ends."""
    steel: Steel | None = None
    """Steel of the plates; by default the bridge's."""
    bolts: Bolts | None = None
    top_flange: FlangeSplice | None = None
    web: WebSplice | None = None
    bottom_flange: FlangeSplice | None = None
