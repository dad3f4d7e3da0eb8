"""Corners from the geometry of models and drawings."""

from collections.abc import Sequence
from functools import partial

from bim_bridge.model import Conflict, Geometry, Recognition
from bim_bridge.model.corner import Corner
from bim_bridge_calc.recognition import SAME_SIZE, corner_on
from bim_bridge_calc.systems import held_against, renamed, with_more
from ..analyse import unlike_plates
from .models import BridgeFinder, corners_in_models


def recognise(geometry: Geometry, typed: Sequence[Corner], bridges_in: BridgeFinder) -> list[Recognition[Corner]]:
    found = corners_in_models(geometry, bridges_in, expected=bool(typed))
    found = [_named(each, found, typed) for each in found]
    for sheet in geometry.sheets:
        names = [each.structure.name for each in found] + [corner.name for corner in typed]
        free = not any(ref.file == sheet.file for ref in geometry.claimed)
        if not (free and sheet.structure in (None, *names) and (drawn := corner_on(sheet, expected=bool(names)))):
            continue
        if held := held_against(found, sheet, partial(_compared, drawn=drawn, file=sheet.file)):
            found = held
        else:
            wanted = [sheet.structure] if sheet.structure else [corner.name for corner in typed] or [None]
            found += [renamed(drawn, name or "A1") for name in wanted]
    return found


def _named(
    one: Recognition[Corner], found: Sequence[Recognition[Corner]], typed: Sequence[Corner]
) -> Recognition[Corner]:
    """The project file's name for the only corner at the same support."""
    support, taken = one.structure.support, [each.structure.name for each in found]
    theirs = [corner.name for corner in typed if support and corner.support == support and corner.name not in taken]
    alone = sum(each.structure.support == support for each in found) == 1
    return renamed(one, theirs[0]) if alone and len(theirs) == 1 and theirs[0] else one


def _compared(known: Recognition[Corner], drawn: Recognition[Corner], file: str) -> Recognition[Corner]:
    ours, theirs = known.structure, drawn.structure
    conflicts = [
        Conflict(f"girder.{key}", None, f"{a.width:g} x {a.thickness:g} mm", f"{b.width:g} x {b.thickness:g} mm", file)
        for key, (a, b) in unlike_plates(ours.girder, theirs.girder).items()
    ]
    if ours.embedment and theirs.embedment and abs(ours.embedment - theirs.embedment) > SAME_SIZE:
        conflicts.insert(0, Conflict("embedment", None, ours.embedment, theirs.embedment, file))
    return with_more(known, drawn.claims, conflicts)
