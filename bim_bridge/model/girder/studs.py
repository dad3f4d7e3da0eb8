"""Headed shear studs."""

from itertools import pairwise
from typing import Self

from ..fields import Count, Frozen, Load, Size, Station, SteelStrength


class StudZone(Frozen):
    """Rows at one pitch, from the end of the zone before. A gap, as over a splice plate, is a zone of one space."""

    to: Station
    """Where the zone ends."""
    pitch: Size
    """Spacing of the rows."""
    per_row: Count | None = None
    """Studs in a row, where it differs in this zone; zero for none."""


class Studs(Frozen):
    """The studs of a girder. Without zones a layout is designed, and reported as proposed."""

    diameter: Size | None = None
    """Shank diameter."""
    height: Size | None = None
    """Length after welding."""
    per_row: Count | None = None
    """Studs in a row across the flange."""
    gauge: Size | None = None
    """Spacing across the flange; by default the widest that fits."""
    tensile_strength: SteelStrength | None = None
    """Least tensile strength."""
    first: Station | None = None
    """Station of the first row; by default the first bearing."""
    zones: tuple[StudZone, ...] | None = None
    """Pitch zones, in order along the girder."""
    cross_frame_force: Load | None = None
    """Factored fatigue range of a cross-frame's force on the top flange, past 20° of skew; else 25 kip is tried."""

    def moved_from(self, before: Self) -> Self:
        """Each zone keeps its number of spaces."""
        old, new = (
            pairwise([studs.first or 0.0, *(zone.to for zone in studs.zones or ())]) for studs in (before, self)
        )
        scales = ((d - c) / (b - a) if b > a else 1.0 for (a, b), (c, d) in zip(old, new, strict=True))
        zones = [z.model_copy(update={"pitch": z.pitch * k}) for z, k in zip(self.zones or (), scales, strict=True)]
        return self.model_copy(update={"zones": tuple(zones)}) if zones else self
