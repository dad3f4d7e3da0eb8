"""Bridges of precast girders from the geometry of models and drawings."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from bim_bridge.model import Geometry, Recognition, grouped
from bim_bridge.model.prestressed import PrestressedBridge
from bim_bridge_calc.recognition import Scene
from bim_bridge_calc.recognition.shapes import shape_of
from bim_bridge_calc.recognition.superstructure.lines import MeasuredLine
from bim_bridge_calc.recognition.superstructure.models import PRECAST_GIRDER, Candidate, candidates
from bim_bridge_calc.recognition.superstructure.notes import Notes
from bim_bridge_calc.recognition.superstructure.out_of_scope import classify, out_of_scope_bridge
from bim_bridge_calc.recognition.superstructure.supports import find_supports
from bim_bridge_calc.systems import held_against
from .bridge import FORM, precast_bridge
from .sheets import compared, drawn_girders, from_sheets
from .units import MeasuredUnit, UnreadableGirderError, distinct, girder_lines, is_gap, units_on


def _units(line: MeasuredLine, others: Sequence[MeasuredLine], scene: Scene) -> list[MeasuredUnit]:
    supports = find_supports(line, lambda at: float(line.at(at)[2]), scene, Notes())
    gaps = [
        each.at((end + start) / 2)
        for each in others
        for end, start in each.meetings()
        if is_gap(each, end, start, scene)
    ]
    inner = [each.at for each in supports[1:-1] if each.basis != "girder_ends"]
    return units_on(line, scene, inner, list(map(line.station_of, gaps)))


def _is_prestressed(lines: Sequence[Sequence[MeasuredUnit]], geometry: Geometry) -> bool:
    """Solid beams may be of timber or of reinforced concrete, unless they hold tendons or are the webs of boxes."""
    units = [unit for line in lines for unit in line]
    tendons = (each for each in geometry.elements if each.ifc_class == "IfcTendon" and each.solids)
    middles = [each.solids[0].bounds.mean(axis=0) for each in tendons]
    return all(unit.shape.form != "solid" for unit in units) or any(units[0].holds(middle) for middle in middles)


def _read(
    found: Candidate, geometry: Geometry, typed: Sequence[PrestressedBridge]
) -> Recognition[PrestressedBridge] | None:
    if found.group.lead.kind != "beam" or found.carrying:
        return None
    kind = classify(found.group, found.scene, found.notes.rounding)
    if kind.form == "arch":
        return None
    lines: list[list[MeasuredUnit]] = []
    try:
        for line in (girders := girder_lines(found.group)):
            lines.append(_units(line, girders, found.scene))
            for unit in lines[-1]:
                unit.measure()
        lines = list(distinct(lines))
        if kind.form != FORM and not typed and not _is_prestressed(lines, geometry):
            return None
        if len({len(units) for units in lines}) > 1:
            raise UnreadableGirderError("has another number of spans than the others")
    except UnreadableGirderError as error:
        if kind.form != FORM:
            return None
        reasons = (f"a precast girder {error}",)
        other = out_of_scope_bridge(found.name, found.group, kind._replace(reasons=reasons), found.scene, found.notes)
        claims = tuple(
            replace(claim, role=PRECAST_GIRDER) if claim.role == "girder" else claim for claim in other.claims
        )
        return replace(other, structure=PrestressedBridge(name=found.name, start=other.structure.start), claims=claims)  # type: ignore[arg-type,return-value]
    found.notes.taken -= {piece.body for line in found.group.lines for piece in line.pieces}
    is_continuous = any(bridge.is_continuous for bridge in typed if bridge.name in (found.name, None))
    return precast_bridge(found.name, lines, found.scene, list(geometry.elements), found.notes, is_continuous)


def recognise(geometry: Geometry, typed: Sequence[PrestressedBridge] = ()) -> list[Recognition[PrestressedBridge]]:
    """``typed`` gives only hints: where each bridge starts, its name, and whether its spans are made continuous."""
    found = [bridge for each in candidates(geometry, typed) if (bridge := _read(each, geometry, typed))]
    names, alone = {None, *(bridge.name for bridge in typed)}, []
    for sheet in geometry.sheets:
        girders = drawn_girders(sheet)
        is_plainly_precast = girders and all(shape_of(each.outline) == "concrete_i" for each in girders)
        if girders and (held := held_against(found, sheet, partial(compared, sheet=sheet))):
            found = held
        elif girders and ((typed and sheet.structure in names) or (is_plainly_precast and not geometry.models)):
            alone.append(sheet)
    only = typed[0].name if len(typed) == 1 and not found else None
    by_name = grouped(alone, lambda sheet: sheet.structure or only or "Main")
    return [*found, *(from_sheets(sheets[0].structure or only or "Main", sheets) for sheets in by_name)]
