"""Puts the lists that any girder bridge has in one form, so that the measured and the typed can be compared."""

from typing import TypeVar

from bim_bridge.model import dim_of
from bim_bridge.model.superstructure import Superstructure
from bim_bridge_calc.systems import agree

B = TypeVar("B", bound=Superstructure)


def listed_like(measured: B, typed: B) -> B:
    """Where one value may stand for all, the measured list in the form that was typed."""
    changes = {}
    for key in ("spacing", "overhang", "skew"):
        ours, theirs = getattr(measured, key), getattr(typed, key)
        if not ours:
            continue
        dim = dim_of(Superstructure, key)
        if len(set(ours)) == 1:
            changes[key] = ours[:1] * len(theirs or ours[:1])
        elif theirs and len(theirs) == 1 and all(agree(value, theirs[0], dim) for value in ours):
            changes[key] = theirs
    return measured.model_copy(update=changes)


def by_side(bridge: B) -> B:
    if not bridge.barriers:
        return bridge
    sided = [
        barrier.model_copy(update={"side": side})
        for side in ("left", "right")
        for barrier in bridge.barriers
        if barrier.side in (side, "both")
    ]
    return bridge.model_copy(update={"barriers": tuple(sided)})
