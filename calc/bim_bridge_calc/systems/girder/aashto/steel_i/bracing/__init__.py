"""The cross-frames and diaphragms. Each row speaks for one kind of member in one bay, at its worst frame."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial, reduce

import numpy as np

from bim_bridge.model import Dim, Ints, format_ratio, grouped, listed
from bim_bridge_calc.codes.aashto import bracing as code
from bim_bridge_calc.codes.aashto import unconfirmed
from bim_bridge_calc.codes.aashto.flexure.lateral import MILD_SKEW
from bim_bridge_calc.core import CannotCheckError, CheckLog, Limit, Real
from bim_bridge_calc.superstructure.cross_frames import ROLES, CrossFrame
from bim_bridge_calc.superstructure.station_map import SAME_PLACE
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder
from . import diaphragms, forces, stability
from .connections import CONNECTION, FATIGUE, SLIP, End
from .frames import Frames, Kind
from .members import COMPRESSION, SLENDERNESS, TENSION, Members

_FIT = "The frames are detailed to fit under dead load, which can add to their forces on a curve; that is not analysed."
_WHOLE_FRAME = unconfirmed("That a frame on a curve needs diagonals and both chords")
_LOOSE = "needs bearings.fixity, which decides the forces in the frames at the supports"
_ONE_BEARING = "one bearing is taken to hold all the wind at a support, which a refined analysis would settle"
_SKEWED = 'a line girder does not give the forces that skew puts in the frames; set analysis.method = "refined"'


def check(girders: Sequence[SteelGirder], log: CheckLog) -> None:
    """``girders`` has one for each position from the left."""
    frames = Frames(girders)
    if len(girders) < 2 or not (frames.is_strict or frames.first.bridge.bracing):
        return
    attempt = partial(frames.attempt, log, bays=np.arange(len(girders) - 1))
    with attempt("members", TENSION, COMPRESSION):
        if not frames.each:
            return
        _state_premises(frames, log)
        with attempt("forces from skew", "bracing.skew"):
            if not frames.refined and np.abs(frames.first.skews).max() > MILD_SKEW + 1e-9:
                raise CannotCheckError(_SKEWED)
        with attempt("layout", "bracing.layout"):
            _require_a_frame_at_each_brace(frames)
        loads, wanted = list[forces.Load](), [*frames.first.strength, None]
        for row in wanted.copy():
            with attempt("forces", TENSION, COMPRESSION):
                loads += [forces.in_service(frames, row)] if row else list(forces.while_casting(frames))
                wanted.remove(row)
        for kind in frames.kinds:
            with frames.attempt(log, "members", TENSION, COMPRESSION, bays=kind.bays):
                _check_kind(kind, loads, log, is_whole=not wanted)
        _enter_values(frames, log)
        if frames.refined:
            _enter_forces(frames, log)


def _with_doubts(frames: Frames, numbers: Ints, limit: Limit) -> Limit:
    """How the bearings hold the bridge sideways decides the forces in the frames over them."""
    if not limit.combination:
        return limit
    if frames.first.bridge.is_curved and frames.given.fit in ("steel", "total"):
        limit = replace(limit, cautions=(*limit.cautions, _FIT))
    if frames.refined and frames.refined.structure.why_not_held:
        return replace(limit, inconclusive=np.where(frames.at_support[numbers], _LOOSE, ""))
    if frames.refined or not any(row.wind and row.name == limit.combination for row in frames.first.strength):
        return limit
    relief = np.where(frames.at_support[numbers], forces.worst_share(frames) * (len(frames.girders) - 1), 1.0)
    at_best = relief * (limit.at_best if limit.stand_in else limit.capacity)
    return replace(limit, at_best=at_best, stand_in="; ".join(filter(None, (limit.stand_in, _ONE_BEARING))))


def _settled(limits: Sequence[Limit]) -> Iterator[Limit]:
    """A member that surely fails under one load is in no doubt under another."""
    for own in grouped(limits, lambda limit: limit.id):
        surely = reduce(np.logical_or, (x.fails & (not x.stand_in or x.demand > x.at_best) for x in own))
        yield from (replace(x, at_best=np.where(surely, x.capacity, x.at_best)) for x in own)


def _record(frames: Frames, numbers: Ints, limits: Iterable[Limit], log: CheckLog, location: str | None = None) -> None:
    """Limits with an entry for each of these frames, bay by bay."""
    bays, stations = frames.bays[numbers], frames.stations[0, numbers]
    views = [(bays == bay, log.for_element(CrossFrame.name_of(bay))) for bay in np.unique(bays).tolist()]
    for limit in _settled([_with_doubts(frames, numbers, each) for each in limits]):
        applies = limit.applies
        if (
            limit.stand_in
            and not frames.is_strict
            and (undecided := limit.fails & (limit.demand <= limit.at_best)).any()
        ):
            applies = applies & ~undecided
            log.leave_out(f"{limit.id} of some cross-frames, which fail only on the safe side ({limit.stand_in})")
        for in_bay, view in views:
            view.record(replace(limit, applies=in_bay & applies, stations=stations, location=location))


def _check_kind(kind: Kind, loads: Sequence[forces.Load], log: CheckLog, *, is_whole: bool) -> None:
    frames = kind.frames
    record, attempt = partial(_record, frames, kind.numbers, log=log), partial(frames.attempt, log, bays=kind.bays)
    if (kind.depth + (kind.keys.top or 0.0) > frames.greatest(lambda girder: girder.depth)[kind.numbers] + 1).any():
        raise CannotCheckError("a cross-frame is deeper than its girders; check bracing.depth and top")
    if kind.frame.is_diaphragm:
        with attempt("diaphragms", diaphragms.FLEXURE):
            record(diaphragms.limits(kind, loads), location="diaphragm")
            diaphragms.require_stocky_web(kind)
        log.leave_out("the diaphragms' connections and fatigue")
    elif frames.first.bridge.is_curved:
        count = len({bar.role for bar in kind.frame.bars})
        record([Limit(len(ROLES), count, Dim.NONE, "6.7.4.2.1", cautions=[_WHOLE_FRAME], id="bracing.members")])
    for role in ROLES:
        if section := kind.frame.section_of(role):
            with attempt("members", TENSION, COMPRESSION, SLENDERNESS, location=role):
                _check_members(Members(kind, role, section), loads, log, is_whole=is_whole)
    if stability.is_required(kind):
        with attempt("stiffness", stability.STIFFNESS):
            record(stability.limits(kind))
    with suppress(CannotCheckError):
        _advise(kind, log)


def _check_members(members: Members, loads: Sequence[forces.Load], log: CheckLog, *, is_whole: bool) -> None:
    frames, role = members.kind.frames, members.role
    record = partial(_record, frames, members.numbers, log=log, location=role)
    attempt = partial(frames.attempt, log, bays=members.kind.bays, location=role)
    record(members.details(loads if is_whole else None))
    log.leave_out("the cross-frames' gussets and connection plates")
    with attempt("compression", COMPRESSION):
        limits, is_open = ([], False) if members.is_tie else members.in_compression(loads)
        record(limits)
        if is_open:
            raise CannotCheckError("the effective slenderness is over 200, where 6.9.4.4 ends; take a larger angle")
    capacity = members.yielding
    is_loaded = bool(frames.refined or frames.first.bridge.is_curved)
    with attempt("connections", CONNECTION, TENSION, *[FATIGUE] * is_loaded, location=None):
        end = End.of(members)
        record(end.details(), location=None)
        capacity = end.in_tension
        with attempt("connections", CONNECTION):
            record(end.strength(loads))
        with attempt("connections", SLIP):
            record(end.slip(forces.in_service(frames, frames.first.combinations["Service II"])) if is_loaded else ())
        with attempt("fatigue", FATIGUE):
            record(end.fatigue(forces.fatigue_range(frames)) if is_loaded else ())
    record(members.under(TENSION, loads, "max", capacity, "6.8.2.1"))


def _require_a_frame_at_each_brace(frames: Frames) -> None:
    for number, (name, girder) in enumerate(zip(frames.first.line.framing.names, frames.girders, strict=True)):
        held = frames.stations[np.array([frames.bays == number, frames.bays == number - 1])]
        for at in girder.keys.cross_frames or ():
            if np.abs(held - at).min(initial=np.inf) > SAME_PLACE:
                raise CannotCheckError(f"{name} is taken as braced at {at / 1e3:.2f} m, where no frame meets it")


def _advise(kind: Kind, log: CheckLog) -> None:
    """What the code only recommends, or only a later edition requires."""
    frames = kind.frames
    bays = listed([CrossFrame.name_of(bay) for bay in np.unique(kind.bays).tolist()])
    least = frames.greatest(
        lambda x: np.where(x.fillet, code.LEAST_DEPTH["rolled"], code.LEAST_DEPTH["plate"]) * x.depth
    )
    if not stability.is_full_depth(kind, least).all():
        log.warnings.append(
            f"Cross-frames in {bays} are shallower than 6.7.4.2 recommends: "
            "three quarters of a plate girder's depth, or half of a rolled beam's."
        )
    if frames.first.rules.bracing.stability and not stability.is_required(kind):
        ratio = max((np.asarray(x.demand / x.at_best) * x.applies).max() for x in stability.limits(kind))
        if ratio > 1:
            log.warnings.append(
                f"As braces of the bare girders, cross-frames in {bays} would have the ratio {format_ratio(ratio)} "
                "in stiffness by the 10th edition (6.7.4.2.2). It is not counted in the verdict."
            )


def _state_premises(frames: Frames, log: CheckLog) -> None:
    bridge = frames.first.bridge
    if any(frame.keys.steel is None for frame in frames.each):
        log.premise("The cross-frames are taken to be of the girders' steel, as bracing.steel is not given")
    if not frames.refined:
        sources = "wind, casting and an estimate of the curvature" if bridge.is_curved else "wind and casting"
        log.premise(f"The cross-frames take {sources}; a line girder gives them no force from unequal deflections")
    if bridge.is_curved and frames.given.fit is None:
        log.premise("The cross-frames are taken to fit with no load on the girders, as bracing.fit is not given")
    log.leave_out("wind on the cross-frames before the deck has set")


def _enter_values(frames: Frames, log: CheckLog) -> None:
    """The worst of each bay's resistances and slenderness."""
    worst: dict[tuple[int, str, str], list[float]] = {}
    for kind in frames.kinds:
        for role in ROLES:
            with suppress(CannotCheckError):
                if section := kind.frame.section_of(role):
                    members = Members(kind, role, section)
                    for id, values in _figures(members):
                        for bay, value in zip(*np.broadcast_arrays(frames.bays[members.numbers], values), strict=True):
                            worst.setdefault((int(bay), id, role), []).append(value)
    for (bay, id, location), values in sorted(worst.items()):
        value, dim = (max(values), Dim.NONE) if id == SLENDERNESS else (min(values), Dim.FORCE)
        log.for_element(CrossFrame.name_of(bay)).value(id, value, dim, location=location)


def _enter_forces(frames: Frames, log: CheckLog) -> None:
    with suppress(CannotCheckError):
        dc1 = frames.first.effects.of("dc1", "bars")
        for frame, first in zip(frames.each, frames.first_forces, strict=True):
            view = log.for_element(frame.name)
            for slot, bar in enumerate(frame.bars, first):
                view.value("bracing.force.dc1", dc1[slot], Dim.FORCE, station=frame.stations[0], location=bar.role)


def _figures(members: Members) -> Iterable[tuple[str, Real]]:
    yield SLENDERNESS, members.slenderness
    yield "bracing.resistance.compression", members.buckling(members.length)
    yield "bracing.resistance.tension", End.of(members).in_tension
