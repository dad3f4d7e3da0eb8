"""The cross-frames and diaphragms. Each row speaks for one kind of member in one bay, at its worst frame."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import partial

import numpy as np

from bim_bridge.model import Dim, format_ratio, listed
from bim_bridge_calc.codes.aashto import bracing as code
from bim_bridge_calc.codes.aashto.flexure.lateral import MILD_SKEW
from bim_bridge_calc.core import CannotCheckError, CheckLog, Real
from bim_bridge_calc.superstructure.cross_frames import ROLES, CrossFrame
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder
from . import diaphragms, forces, layout, stability
from .connections import CONNECTION, FATIGUE, SLIP, End
from .frames import Frames, Kind
from .members import COMPRESSION, SLENDERNESS, TENSION, Members
from .rows import Rows

_SKEWED = 'a line girder does not give the forces that skew puts in the frames; set analysis.method = "refined"'


def check(girders: Sequence[SteelGirder], log: CheckLog) -> None:
    """``girders`` has one for each position from the left."""
    frames = Frames(girders)
    if len(girders) < 2 or not (frames.is_strict or frames.first.bridge.bracing):
        return
    rows = Rows(frames, log)
    attempt = partial(rows.attempt, bays=np.arange(len(girders) - 1))
    with attempt("members", TENSION, COMPRESSION):
        is_framed = bool(frames.each)
        with attempt("layout", layout.LAYOUT):
            layout.require_a_frame_at_each_brace(frames)
        if not is_framed:
            return
        _state_premises(frames, log)
        with attempt("forces from skew", "bracing.skew"):
            if not frames.refined and np.abs(frames.first.skews).max() > MILD_SKEW + 1e-9:
                raise CannotCheckError(_SKEWED)
        with attempt("layout", layout.LAYOUT):
            _check_layout(rows)
        loads, wanted = list[forces.Load](), [*frames.first.strength, None]
        for row in wanted.copy():
            with attempt("forces", TENSION, COMPRESSION):
                loads += [forces.in_service(frames, row)] if row else list(forces.while_casting(frames))
                wanted.remove(row)
        for kind in frames.kinds:
            with rows.attempt_on(kind.numbers, "members", TENSION, COMPRESSION, stops_all=True):
                _check_kind(kind, loads, rows, is_whole=not wanted)
        rows.close()
        _enter_values(frames, log)
        if frames.refined:
            _enter_forces(frames, log)


def _check_layout(rows: Rows) -> None:
    for bay, reason in layout.open_bays(rows.frames):
        with rows.attempt(f"layout in {CrossFrame.name_of(bay)}", layout.LAYOUT, bays=np.array([bay])):
            raise CannotCheckError(reason)
    if broken := layout.broken_lines(rows.frames):
        rows.log.warnings.append(
            f"A line of cross-frames is broken, as there is no frame in {listed(broken, 4)}. "
            "The bridge is checked without what is not there."
        )


def _check_form(kind: Kind, rows: Rows) -> None:
    """Its members may well pass, but a mechanism does not."""
    is_open = np.ones(len(kind.numbers), dtype=bool)
    for limit in layout.members(kind):
        rows.record(kind.numbers, [limit])
        is_open &= ~limit.fails
    if is_open.any() and (reason := layout.mechanism(kind)):
        rows.not_checked(kind.numbers[is_open], layout.MEMBERS, reason)
        if not kind.frames.is_strict:
            rows.log.leave_out(f"the cross-frames' stability ({reason})")


def _check_kind(kind: Kind, loads: Sequence[forces.Load], rows: Rows, *, is_whole: bool) -> None:
    frames, log = kind.frames, rows.log
    record, attempt = partial(rows.record, kind.numbers), partial(rows.attempt_on, kind.numbers)
    if (kind.depth + (kind.keys.top or 0.0) > frames.greatest(lambda girder: girder.depth)[kind.numbers] + 1).any():
        raise CannotCheckError("a cross-frame is deeper than its girders; check bracing.depth and top")
    if kind.frame.is_diaphragm:
        with attempt("diaphragms", diaphragms.FLEXURE):
            record(diaphragms.limits(kind, loads), location="diaphragm")
            diaphragms.require_stocky_web(kind)
        log.leave_out("the diaphragms' connections and fatigue")
    else:
        _check_form(kind, rows)
    for role in ROLES:
        for section in kind.frame.sections_of(role):
            with attempt("members", TENSION, COMPRESSION, SLENDERNESS, location=role, stops_all=True):
                _check_members(Members(kind, role, section), loads, rows, is_whole=is_whole)
    if stability.is_required(kind):
        with attempt("stiffness", stability.STIFFNESS):
            record(stability.limits(kind))
    with suppress(CannotCheckError):
        _advise(kind, log)


def _check_members(members: Members, loads: Sequence[forces.Load], rows: Rows, *, is_whole: bool) -> None:
    frames, role = members.kind.frames, members.role
    record = partial(rows.record, members.numbers, location=role)
    attempt = partial(rows.attempt_on, members.kind.numbers, location=role)
    record(members.details(loads if is_whole else None))
    _note_length(members, rows.log)
    rows.log.leave_out("the cross-frames' gussets and connection plates")
    with attempt("compression", COMPRESSION):
        limits, is_open = ([], False) if members.is_tie else members.in_compression(loads)
        record(limits)
        if is_open:
            raise CannotCheckError("the effective slenderness is over 200, where 6.9.4.4 ends; take a larger angle")
    capacity = members.yielding
    is_loaded = bool(frames.refined or frames.first.bridge.is_curved)
    with rows.attempt("connections", CONNECTION, TENSION, *[FATIGUE] * is_loaded, bays=members.kind.bays):
        end = End.of(members)
        record(end.details(), location=None)
        record(end.detailing())
        capacity = end.in_tension
        with attempt("connections", CONNECTION):
            record(end.strength(loads))
        with attempt("connections", SLIP):
            record(end.slip(forces.in_service(frames, frames.first.combinations["Service II"])) if is_loaded else ())
        with attempt("fatigue", FATIGUE):
            record(end.fatigue(forces.fatigue_range(frames)) if is_loaded else ())
    record(members.under(TENSION, loads, "max", capacity, "6.8.2.1"))


def _note_length(members: Members, log: CheckLog) -> None:
    key, role = f"{members.kind.frame.key_of(members.role)}.length", members.role
    if members.is_too_short.any():
        log.warnings.append(f"{key} is shorter than a {role} of these frames can be; it is taken from web to web.")
    elif np.any(members.length < members.unheld - 1):
        log.premise(f"Each {role} of a cross-frame is taken to be held both ways at its middle, as {key} implies")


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
                for section in kind.frame.sections_of(role):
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
