"""The studs that carry the axial force: how many, and where."""

from collections.abc import Sequence
from contextlib import suppress
from math import inf
from typing import NamedTuple

from bim_bridge.model import Dim, Label, Quantity, Schedule
from bim_bridge.model.corner import Abutment
from bim_bridge_calc.codes.jsce import studs as rules
from bim_bridge_calc.codes.jsce.corner import SOURCE as PAPER
from bim_bridge_calc.core import CannotCheckError, Real, need
from .analyse import Case, Joint
from .layout import Room, Stud, studs_of

STUDS = "corner.studs"
_ROOM = "corner.studs.room"
_NOT_PLACED = "The studs' places are not given: this shows only that so many fit, as the drawing has them."
_ANY_CASTING = "The direction of casting is not given, so the lowest slip limit is taken."


class Placed(NamedTuple):
    """The studs to draw."""

    room: Room
    studs: Sequence[Stud]
    proposed: bool


def room_of(joint: Joint) -> Room:
    given = joint.studs
    cover = joint.value_or_default(given.cover, "studs.cover", rules.COVER, Dim.LENGTH, rules.DETAILING)
    seat = joint.value_or_default(given.seat, "studs.seat", rules.SEAT, Dim.LENGTH)
    return Room(joint.section, joint.d, need(given.diameter, "studs.diameter"), cover, seat)


def check_studs(joint: Joint, cases: Sequence[Case], lacking: str | None) -> Placed | None:
    """``lacking`` says why there are no cases, if there are none."""
    log, placed, needed = joint.log, None, None
    with suppress(CannotCheckError):
        needed = _record(joint, cases)
    count = _counted(joint)
    with log.attempt(_ROOM if joint.studs.groups is None else "corner.studs.pitch", article=rules.DETAILING):
        placed = None if count == 0 else _place(joint, count, needed)
    if count is None and needed is not None:
        count = len(placed.studs) if placed and placed.studs else needed
    for ultimate, state in ((True, "an ultimate"), (False, "a service")):
        with log.attempt(STUDS, article=rules.SOURCE):
            own = [case for case in cases if case.ultimate == ultimate and case.axial is not None]
            if not own:
                raise CannotCheckError(lacking or f"needs forces.axial in {state} case")
            for case in own:
                _strength(joint, case, count)
    return placed


def _counted(joint: Joint) -> int | None:
    """Studs that lie outside the concrete carry nothing."""
    given = joint.studs
    outside = sum(stud.along > (joint.corner.embedment or inf) for stud in studs_of(given.groups or ()))
    count = given.placed if given.count is None else given.count
    return None if count is None else max(count - outside, 0)


def _one_stud(joint: Joint, case: Case) -> Real:
    return joint.stud_strength if case.ultimate else joint.slip_limit(joint.studs.casting or "C")


def _strength(joint: Joint, case: Case, count: int | None) -> None:
    """Without the direction of casting, only a pass at the lowest slip limit or a failure at the highest stands."""
    if count == 0 and not joint.studs.diameter:
        capacity = 0.0
    else:
        capacity = rules.group_strength(V=_one_stud(joint, case), n=need(count, "studs.count"))
    guessed = not (case.ultimate or joint.studs.casting)
    if guessed and count and abs(case.axial) > capacity:
        if abs(case.axial) <= count * joint.slip_limit("A"):
            raise CannotCheckError("needs studs.casting")
        capacity, guessed = rules.group_strength(n=count, V=joint.slip_limit("A")), False
    joint.log.check(
        STUDS,
        case.axial,
        capacity,
        Dim.FORCE,
        rules.SOURCE,
        case.name,
        cautions=[_ANY_CASTING] * guessed,
        proposed=_counted(joint) is None,
    )


def _record(joint: Joint, cases: Sequence[Case]) -> int | None:
    """Enter the strength of a stud and the number needed in every state, and give the number that governs."""
    log = joint.log
    states = {"ultimate": joint.stud_strength} | {f"slip {kind}": joint.slip_limit(kind) for kind in rules.SLIP_LIMITS}
    log.value("corner.stud_strength", joint.stud_strength, Dim.FORCE)
    if joint.studs.casting:
        log.value("corner.stud_slip_limit", joint.slip_limit(joint.studs.casting), Dim.FORCE)
    loaded = [case for case in cases if case.axial is not None]
    if not loaded:
        return None
    rows: list[tuple[Label, ...]] = []
    for state, V in states.items():
        if forces := [abs(case.axial) for case in loaded if case.ultimate == (state == "ultimate")]:
            n = rules.studs_needed(N_sd=max(forces), V=V)
            log.value(f"corner.studs_for.{state.lower().replace(' ', '_')}", n, Dim.NONE)
            applies = " (applies)" * (state == f"slip {joint.studs.casting}")
            rows.append((state + applies, (Quantity(max(forces), Dim.FORCE),), (Quantity(V, Dim.FORCE),), f"{n:.0f}"))
    factors = ", ".join(
        f"γ{s} {joint.factor(f'stud_{key}'):g}" for s, key in zip("csb", ("concrete", "steel", "member"), strict=True)
    )
    header = ("State", "Axial force", "One stud", "Needed")
    log.schedules.append(
        Schedule(
            "-".join(filter(None, ("studs", log.element))),
            f"Studs needed, with {factors}",
            log.structure,
            header,
            tuple(rows),
        )
    )
    needed = max(int(rules.studs_needed(N_sd=case.axial, V=_one_stud(joint, case))) for case in loaded)
    log.value("corner.studs_needed", needed, Dim.NONE)
    return needed


def _place(joint: Joint, count: int | None, needed: int | None) -> Placed | None:
    wanted = needed if count is None else count
    if not wanted:
        return None
    room = room_of(joint)
    if joint.studs.groups is not None:
        studs = [stud for stud in studs_of(joint.studs.groups) if stud.along <= joint.d]
        _spacing(joint, room, studs)
        return Placed(room, studs, proposed=False)
    joint.log.check(
        _ROOM,
        wanted,
        room.most,
        Dim.NONE,
        rules.DETAILING,
        cautions=[rules.UNCONFIRMED, *[_NOT_PLACED] * (count is not None)],
        proposed=count is None,
    )
    _head_cover(joint, room)
    return Placed(room, (room.lay_out(wanted) or [])[:count], proposed=True)


def _limit(joint: Joint, id: str, least: Real, size: float) -> None:
    article = rules.DETAILING if id != "seat" else PAPER
    cautions = [rules.UNCONFIRMED] * (id != "seat")
    joint.log.check(f"{STUDS}.{id}", least, max(size, 0.0), Dim.LENGTH, article, cautions=cautions)


def _head_cover(joint: Joint, room: Room) -> None:
    above = (joint.corner.abutment or Abutment()).above
    if above is not None and joint.studs.height:
        _limit(joint, "head_cover", room.cover, above - joint.studs.height)


def _spacing(joint: Joint, room: Room, studs: Sequence[Stud]) -> None:
    if not studs:
        return
    pitch, gauge = room.spacings(studs)
    if pitch < inf:
        _limit(joint, "pitch", rules.minimum_pitch(d_ss=room.diameter), pitch)
    if gauge < inf:
        _limit(joint, "gauge", rules.minimum_gauge(d_ss=room.diameter), gauge)
    _limit(joint, "widest_pitch", room.widest_pitch(studs), rules.WIDEST_PITCH)
    _limit(joint, "edge", rules.EDGE, room.edge(studs))
    _limit(joint, "cover", room.cover, joint.d - max(stud.along for stud in studs) - room.diameter / 2)
    _limit(joint, "seat", room.seat, room.free_length(stud.along for stud in studs if stud.face == "bottom"))
    if any(stud.face == "top" for stud in studs):
        if (joint.corner.abutment or Abutment()).above is None:
            joint.log.not_checked(f"{STUDS}.head_cover", "needs abutment.above", article=rules.DETAILING)
        _head_cover(joint, room)
