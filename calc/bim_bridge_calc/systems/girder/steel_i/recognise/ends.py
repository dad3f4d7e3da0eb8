"""How far the girders of a model run past their end bearings."""

from collections.abc import Sequence

from bim_bridge_calc.recognition.superstructure.notes import snap
from bim_bridge_calc.recognition.superstructure.supports import Support
from .girder import MeasuredGirder

_SAME_OVERRUN = 2.0  # Ends that differ by less than this are cut alike.


def overrun_of(girders: Sequence[MeasuredGirder], supports: Sequence[Sequence[Support]]) -> float | None:
    """None unless the model shows every end support, and all the ends are alike."""
    if any(own[end].basis == "girder_ends" for own in supports for end in (0, -1)):
        return None
    pairs = zip(girders, supports, strict=True)
    ends = [length for girder, own in pairs for length in (own[0].at, girder.line.length - own[-1].at)]
    cantilevers = [length for girder in girders for length in girder.cantilevers]
    ends = [length for length, cantilever in zip(ends, cantilevers, strict=True) if not cantilever]
    return snap(min(ends)) if ends and min(ends) >= 0 and max(ends) - min(ends) < _SAME_OVERRUN else None
