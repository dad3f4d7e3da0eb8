"""Curves and flares of a girder bridge in plan."""

from typing import Annotated

from pydantic import AfterValidator

from ..fields import Distance, Frozen, Many, Measured, Span, Station
from ..units import Dim

_TIGHTEST = 10_000.0


def _not_too_tight(radius: float) -> float:
    if 0 < abs(radius) < _TIGHTEST:
        raise ValueError("a radius under 10 m is too small to be meant here; check the number and its unit")
    return radius


Radius = Annotated[float, Measured(Dim.DISTANCE, -1e9, 1e9), AfterValidator(_not_too_tight)]


class Curve(Frozen):
    """An arc or a tangent of the centre line, from the end of the one before."""

    to: Station
    """Where it ends. The first and the last run on past the end supports."""
    radius: Radius = 0.0
    """Positive where it turns left; left out or zero for a tangent."""


class Flare(Frozen):
    """The width of the bridge at a further station. It changes evenly from the width before."""

    at: Station
    """The station on the centre line. The bridge's own spacing and overhang hold at station zero."""
    spacing: Many[Span] | None = None
    """One value, or one for each bay from the left; by default as before."""
    overhang: Many[Distance] | None = None
    """One value, or left and right; by default as before."""
