"""Girder bridges from the geometry of models and drawings."""

from collections.abc import Sequence

from bim_bridge.model import Geometry, Recognition
from bim_bridge.model.girder import GirderBridge
from bim_bridge_calc.recognition import Scene, corner_on
from bim_bridge_calc.recognition.superstructure.curved import MeasuredPlan, NotInPlan
from bim_bridge_calc.recognition.superstructure.layout import GirderGroup
from bim_bridge_calc.recognition.superstructure.models import bridges_in_models
from bim_bridge_calc.recognition.superstructure.notes import Notes
from bim_bridge_calc.recognition.superstructure.out_of_scope import SuperstructureType, out_of_scope_bridge
from bim_bridge_calc.recognition.superstructure.plates import explained
from bim_bridge_calc.recognition.superstructure.sheets import View, view_of
from bim_bridge_calc.recognition.superstructure.walls import embedded_ends
from .drawings import bridge_from, compared
from .girder import MeasuredGirder, measure
from .steel import steel_bridge

_LAST_RESORT = 99
"""A sheet goes to a bridge that is not covered only if it conflicts with every other in more ways than this."""


def steel_bridges(geometry: Geometry, typed: Sequence[GirderBridge]) -> list[Recognition[GirderBridge]]:
    """The girder bridges of the models alone, without the sheets."""
    return bridges_in_models(geometry, typed, _read_steel)


def _read_steel(
    name: str, group: GirderGroup, kind: SuperstructureType, scene: Scene, notes: Notes, typed: GirderBridge
) -> Recognition[GirderBridge]:
    try:
        plan = None if kind.is_straight else MeasuredPlan(group, scene, notes.rounding)
        girders = _measured(group, scene, plan, notes)
    except NotInPlan as reason:
        return out_of_scope_bridge(name, group, kind._replace(reasons=(str(reason),)), scene, notes)
    if faults := [f"{each.name} has {each.fault}{explained(each.fault)}" for each in girders if not each.runs]:
        return out_of_scope_bridge(
            name, group, kind._replace(form="steel girders", reasons=tuple(faults)), scene, notes
        )
    return steel_bridge(name, plan.straightened if plan else group, girders, scene, notes, typed, plan)


def _measured(group: GirderGroup, scene: Scene, plan: MeasuredPlan | None, notes: Notes) -> list[MeasuredGirder]:
    if plan is None:
        return [measure(f"G{n}", line, group.lead.heading, scene, notes) for n, line in enumerate(group.lines, 1)]
    return [
        measure(f"G{n}", line, 0.0, own.scene, notes, own)
        for n, (line, own) in enumerate(zip(plan.straightened.lines, plan.unrollings, strict=True), 1)
    ]


def recognise(geometry: Geometry, typed: Sequence[GirderBridge] = ()) -> tuple[Recognition[GirderBridge], ...]:
    """Every girder bridge that is shown. ``typed`` gives only hints: where each starts, and its name."""
    found = steel_bridges(geometry, typed)
    unmatched: dict[str | None, list[View]] = {}
    for view in map(view_of, geometry.sheets):
        is_precast = any(ref in geometry.claimed for ref in view.uncovered)
        if not (view.girders or (view.uncovered and not is_precast)) or _is_a_corner(view, geometry, found, typed):
            continue
        options = {
            n: compared(each, view)
            for n, each in enumerate(found)
            if view.sheet.structure in (None, each.structure.name)
        }
        if options:
            best = min(
                options,
                key=lambda n: (
                    len(options[n].conflicts) - len(found[n].conflicts) + _LAST_RESORT * bool(found[n].not_covered)
                ),
            )
            found[best] = options[best]
        else:
            unmatched.setdefault(view.sheet.structure, []).append(view)
    only = typed[0].name if len(typed) == 1 and not found else None
    named: dict[str, list[View]] = {}
    for name, views in unmatched.items():
        named.setdefault(name or only or "Main", []).extend(views)
    return (*found, *(bridge_from(name, views) for name, views in named.items()))


def _is_a_corner(
    view: View, geometry: Geometry, found: Sequence[Recognition[GirderBridge]], typed: Sequence[GirderBridge]
) -> bool:
    """A lone section that is drawn in an abutment, or is that of a model which holds only corners."""
    if view.is_typical or found or typed:
        return False
    return bool(corner_on(view.sheet) or (view.girders and embedded_ends(list(geometry.elements))))
