"""The section and the forces that a corner takes from the girder bridge that it ends."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from bim_bridge.model import Dim, Label, Quantity, Schedule, grouped, listed, overlay, steel_of
from bim_bridge.model.corner import Corner, EmbeddedGirder
from bim_bridge.model.girder import GirderBridge
from bim_bridge_calc.core import CannotCheckError, CheckLog, Real, cautioned, need, take, where
from bim_bridge_calc.superstructure import SENSES, DeckCrossSection, Girder, girder_names
from bim_bridge_calc.superstructure.abutments import bridge_of, held_by
from bim_bridge_calc.systems import Context
from .analyse import PLATES, Case, typed_cases, unlike_plates

Framed = Callable[[GirderBridge, Context], Sequence[Sequence[Girder]]]
"""Analyses a bridge as a frame, and gives its girders in groups that are alike."""
_MIXED = "The forces are AASHTO's combinations, set against resistances that were proposed with JSCE's."


class GirderEnd(NamedTuple):
    """Girders that are alike at a corner."""

    names: Sequence[str | None]
    corner: Corner
    """With their section."""
    cases: list[Case]
    lacking: str | None
    """Why there are no cases."""


def girder_ends(corner: Corner, context: Context, log: CheckLog, framed: Framed) -> list[GirderEnd]:
    typed = GirderEnd([None], corner, typed_cases(corner), None if corner.forces else "needs forces")
    if not corner.is_tied:
        if any(isinstance(each, GirderBridge) for each in context.others):
            log.warnings.append(f"{corner.name} has no support, so the girder bridge is not analysed with it.")
        return [typed]
    try:
        named = bridge_of(corner, context.others)
        bridge = need(named if isinstance(named, GirderBridge) else None, "bridge, the name of a girder bridge")
        _, support, held = held_by(corner, bridge)
        at = 0 if need(support, "support") == 1 else -1
    except CannotCheckError as error:
        return [typed._replace(lacking=typed.lacking and str(error))]
    bare = corner.model_copy(update={"girder": None})
    theirs = {name: _with_section(bare, bridge, name, at).girder for name in held}
    if other := [name for name in held if unlike_plates(corner.girder, theirs[name])]:
        reason = f"its own plates, with which it is checked, are not those of {listed(other)}: correct one or the other"
        log.not_checked("corner.section", reason)
    if corner.forces is None:
        try:
            groups = framed(bridge, replace(context, others=(corner, *(s for s in context.others if s is not bridge))))
            return list(_from_the_frame(corner, bridge, groups, held, at, log))
        except CannotCheckError as error:
            typed = typed._replace(lacking=f"needs forces, or the frame: {error}")
    own = {name: _with_section(corner, bridge, name, at) for name in held}
    return [typed._replace(names=names, corner=own[names[0]]) for names in grouped(held, own.get)]


def _with_section(corner: Corner, bridge: GirderBridge, name: str, at: int) -> Corner:
    corner = _within_its_share(corner, bridge, name)
    if not (segments := bridge.line(name).segments):
        return corner
    end = segments[at].model_copy(update={"web": segments[at].end_web}) if at else segments[0]
    plates = {key: getattr(end, key) for key in PLATES}
    bare = {key: plate and plate.model_copy(update={"steel": None}) for key, plate in plates.items()}
    f_y = steel_of(end.web, bridge.steel).yield_at(end.web.thickness) if end.web else None
    theirs = EmbeddedGirder(**bare, fillet=end.fillet, yield_strength=f_y)
    return corner.model_copy(update={"girder": overlay(theirs, corner.girder or EmbeddedGirder())})


def _within_its_share(corner: Corner, bridge: GirderBridge, name: str) -> Corner:
    """An inner girder has no more wall than lies half way to its neighbours, whatever is typed."""
    names = girder_names(bridge)
    if not (corner.tributary_width and bridge.spacing and name in names[1:-1]):
        return corner
    share = DeckCrossSection(bridge).tributary(names.index(name))
    return corner.model_copy(update={"tributary_width": min(corner.tributary_width, share)})


def _from_the_frame(
    corner: Corner,
    bridge: GirderBridge,
    groups: Sequence[Sequence[Girder]],
    held: Sequence[str],
    at: int,
    log: CheckLog,
) -> Iterator[GirderEnd]:
    for group in groups:
        if names := [girder.name for girder in group if girder.name in held]:
            cases = list(_cases(group[0], at))
            _record(cases, names, log)
            yield GirderEnd(names, _with_section(corner, bridge, names[0], at), cases, None)


def _cases(girder: Girder, at: int) -> Iterator[Case]:
    """Each side of the envelope of moment, with the greatest shear and axial force of the combination.

    They are those at the support, which lies inside the wall, and so are no less than at its face.
    """
    for combination in (*girder.strength, girder.combinations["Service I"]):
        shear, axial = (
            _larger(*(take(effect(combination, sense), at) for sense in SENSES))
            for effect in (girder.shear, partial(girder.factored, "axial"))
        )
        for sense in SENSES:
            forces = take(girder.moment(combination, sense), at), shear, axial
            name = f"{combination.name}, {sense}"
            yield Case(name, combination in girder.strength, *(cautioned(force, _MIXED) for force in forces))


def _larger(greatest: Real, least: Real) -> Real:
    return where(abs(greatest) >= abs(least), greatest, least)


def _record(cases: Sequence[Case], names: Sequence[str], log: CheckLog) -> None:
    dims = {"moment": Dim.MOMENT, "shear": Dim.FORCE, "axial": Dim.FORCE}
    for case in cases:
        for key, dim in dims.items():
            log.for_element(names[0]).value(f"corner.forces.{key}", getattr(case, key), dim, location=case.name)
    rows: list[tuple[Label, ...]] = [
        (case.name, *((Quantity(float(getattr(case, key)), dim),) for key, dim in dims.items())) for case in cases
    ]
    title, header = f"Forces from the frame, {', '.join(names)}", ("Case", "Moment", "Shear", "Axial force")
    log.schedules.append(Schedule(f"forces-{names[0]}", title, log.structure, header, tuple(rows)))
