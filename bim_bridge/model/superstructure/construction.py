"""What bends the flanges sideways: the deck's casting, the framing, and wind."""

from typing import Annotated, Literal

from pydantic import Field

from ..fields import Distance, Factor, Frozen, LineLoad, Load, Pressure, Size, Speed, Stress


class Construction(Frozen):
    """How the girders are framed, and what they carry while the deck is cast."""

    load: LineLoad | None = None
    """On each girder while the deck is cast: removable forms, workers and equipment."""
    bracket_depth: Size | None = None
    """From the top flange down to where the overhang brackets bear on the web."""
    bracket_concrete: LineLoad | None = None
    """Wet concrete at the tip of the brackets; by default half the weight of the overhang."""
    bracket_load: LineLoad | None = None
    """Forms, screed rail, railing and walkway at the tip of the brackets."""
    finishing_machine: Load | None = None
    """The finishing machine's weight on one screed rail."""
    bracket_share: Annotated[Factor, Field(gt=0, le=1)] | None = None
    """The part of the brackets' load and the machine that an exterior girder carries; by default the worst for each."""
    simultaneous: bool | None = None
    """Whether separate lengths of one stage of pours are placed at the same time; by default one after the other."""
    framing: Literal["contiguous", "staggered"] | None = None
    """Whether the cross-frames of a skewed bridge run in unbroken lines, parallel to the supports."""
    skew_stress: Stress | None = None
    """Unfactored lateral flange stress from skew, by a refined analysis; by default the code's estimate."""
    widening: bool = True
    """Whether the bridge may ever be widened, so that an exterior girder must be as strong as an interior one."""


class Wind(Frozen):
    """Wind on the girders."""

    speed: Speed | None = None
    """The site's 3-second gust, for Strength III."""
    exposure: Literal["B", "C", "D"] | None = None
    """Exposure category: B is wooded or built up, C open, D flat or water."""
    height: Distance | None = None
    """The height of the superstructure above the ground or water."""
    construction_speed: Speed | None = None
    """The gust that the owner sets for the time when the deck is cast."""
    idle_factor: Annotated[Factor, Field(ge=0.6, le=1)] | None = None
    """R on the site's gust for the bare steel: 0.65 if it stands up to six weeks, 0.73 for a year; by default 0.84."""
    pressure: Pressure | None = None
    """Design pressure for Strength III, in place of the one that the code gives."""
    lateral_bracing: bool | None = None
    """Whether a truss in plan carries the wind to the supports before the deck has hardened."""
