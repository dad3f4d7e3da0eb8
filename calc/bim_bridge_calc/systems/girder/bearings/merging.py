"""The bearings of the model with those of the project file, compared bearing by bearing."""

from collections.abc import Iterator, Sequence
from typing import Any

from bim_bridge.model import Dim, dim_of, grouped
from bim_bridge.model.keys import stated
from bim_bridge.model.superstructure import Bearing
from bim_bridge.model.superstructure.bearings import PAD_KEYS, ModelledBearing
from bim_bridge_calc.codes.aashto.bearings import shear_moduli
from bim_bridge_calc.superstructure.bearings import PLACE_KEYS, bearing_at, overridden
from bim_bridge_calc.systems import Merger, agree

_PLAN = ("length", "width", "diameter")


def _contradictions(ours: ModelledBearing, theirs: Bearing, slack: float) -> Iterator[tuple[str, Any, Any]]:
    """Each key with the model's value and the typed one. A block without layers only sets bounds on a pad."""
    implied = theirs.kind or ("elastomeric" if any(getattr(theirs, key) for key in PAD_KEYS) else None)
    if ours.kind and implied and ours.kind != implied:
        yield "kind", ours.kind, implied
        return
    for key, value in stated(ours).items():
        typed = getattr(theirs, key, None)
        is_bound = ours.block and key in _PLAN
        if typed is not None and not is_bound and not agree(value, typed, dim_of(Bearing, key), slack):
            yield key, value, typed
    if ours.block:
        room = (*(ours.plan or ours.block[:2]), ours.block[2])
        wanted = (theirs.diameter or theirs.length, theirs.diameter or theirs.width, theirs.height)
        for key, most, size in zip(("length", "width", "height"), room, wanted, strict=True):
            if size and size > most and not agree(most, size, Dim.LENGTH, slack):
                yield key, most, size
    elif ours.plan and theirs.plan and bool(ours.diameter) != bool(theirs.diameter):
        yield "length", ours.plan, theirs.plan
    if ours.layers and (theirs.pads or 1) > 1 and not ours.pads:
        yield "pads", 1, theirs.pads
    mine, yours = (shear_moduli(each.shear_modulus, each.hardness) for each in (ours, theirs))
    is_by_hardness = bool(ours.shear_modulus) != bool(theirs.shear_modulus)
    if mine and yours and is_by_hardness and min(mine[1], yours[1]) < max(mine[0], yours[0]):
        yield "shear_modulus", sum(mine) / 2, sum(yours) / 2


def _left_open(ours: ModelledBearing, theirs: Bearing, merger: Merger) -> dict[str, Any]:
    """What only the model says of one bearing. Its contradictions become findings."""
    girder, support = ours.girders and ours.girders[0], (ours.supports or (0,))[0]
    contradicted = list(_contradictions(ours, theirs, merger.found.tolerance))
    for key, model, typed in contradicted:
        dim = dim_of(Bearing, key) if key in Bearing.model_fields else Dim.LENGTH
        merger.contradict(
            f"bearings.{key}", girder or None, model, typed, dim, f"the project file, at support {support}"
        )
    if contradicted and contradicted[0][0] == "kind":
        ours = ModelledBearing(fixity=ours.fixity)
    kept = overridden(ours, theirs)
    return {
        key: value
        for key, value in stated(kept).items()
        if key not in (*PLACE_KEYS, "block") and getattr(theirs, key) is None
    }


def merged_bearings(
    measured: Sequence[Bearing] | None, typed: tuple[Bearing, ...] | None, merger: Merger
) -> tuple[Bearing, ...] | None:
    """The typed entries, and after them entries with all that only the model says. Equal bearings share an entry."""
    found = []
    for ours in (each for each in measured or () if isinstance(each, ModelledBearing)):
        theirs = bearing_at(typed or (), (ours.girders or ("G1",))[0], (ours.supports or (0,))[0], ours.spans or ())
        if keys := _left_open(ours, theirs, merger):
            found.append(ModelledBearing.model_construct(**keys, **{key: getattr(ours, key) for key in PLACE_KEYS}))
    merger.findings[:] = dict.fromkeys(merger.findings)
    for key in ("girders", "supports"):
        found = [_as_one(alike, key) for alike in grouped(found, lambda each, key=key: _but_for(each, key))]  # type: ignore[misc]
    found.sort(key=lambda each: -(each.area or 0.0))  # Of two in a row under a continuous girder, the smaller counts.
    first = len(typed or ())
    for number, entry in enumerate(found, first):
        merger.merge(entry, ModelledBearing(), ("bearings", number))
    return (*(typed or ()), *found) if found else typed


def _but_for(entry: Bearing, key: str) -> tuple[Any, ...]:
    return tuple(value for name, value in entry if name != key)


def _as_one(alike: Sequence[ModelledBearing], key: str) -> ModelledBearing:
    places = tuple(dict.fromkeys(place for each in alike for place in getattr(each, key) or ()))
    return alike[0].model_copy(update={key: places or None})
