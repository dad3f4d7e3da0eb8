"""The bearings under girders of any type: the checks of pads, and a schedule of loads for every kind."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from bim_bridge.model import Dim, Label, Quantity, listed
from bim_bridge.model.results import Schedule
from bim_bridge.model.superstructure import Superstructure
from bim_bridge.model.superstructure.bearings import ModelledBearing
from bim_bridge_calc.codes.aashto.bearings import METHOD_A_ROTATION
from bim_bridge_calc.core import CannotCheckError, CheckLog, Limit, Real, analysed, need
from ..editions import edition_of
from ..girder import LrfdGirder
from ..supports import lift_and_hold
from .contradictions import contradictions
from .demands import ACROSS, ALONG, Seat, seats
from .limits import PAD_CHECKS, PadLimits
from .vertical import GirderActions

ANCHORAGE, MOVEMENT, RESTRAINT = "bearing.anchorage", "bearing.movement", "bearing.restraint"
OF_PADS = (*PAD_CHECKS, ANCHORAGE)
_MAIN = tuple(PAD_CHECKS)[:4]
_NO_KIND = "needs bearings.kind, or the sizes of a pad"
_OF_TODAY = "Pads are checked to the 9th edition, as the rules of 1994 for them are not covered."
_COLUMNS: dict[str, tuple[str, Dim, Callable[[Seat], Real]]] = {
    "Permanent": ("", Dim.FORCE, lambda seat: seat.dead),
    "Traffic, most": ("", Dim.FORCE, lambda seat: seat.live),
    "Traffic, least": ("", Dim.FORCE, lambda seat: seat.analysed("least_live")),
    "Force along": ("force.along", Dim.FORCE, lambda seat: seat.forces[ALONG]),
    "Force across": ("force.across", Dim.FORCE, lambda seat: seat.forces[ACROSS]),
    "Movement along": ("movement.along", Dim.LENGTH, lambda seat: seat.movement(ALONG)),
    "Movement across": ("movement.across", Dim.LENGTH, lambda seat: seat.movement(ACROSS)),
    "Rotation, static": ("rotation.static", Dim.ROTATION, lambda seat: seat.rotation(ALONG)),
    "Rotation, traffic": ("rotation.live", Dim.ROTATION, lambda seat: seat.live_rotation(ALONG)),
    "Twist, static": ("twist.static", Dim.ROTATION, lambda seat: seat.rotation(ACROSS)),
    "Twist, traffic": ("twist.live", Dim.ROTATION, lambda seat: seat.live_rotation(ACROSS)),
}
"""By heading: the end of the id of its values, if it has any."""


def is_required(bridge: Superstructure, *, is_refined: bool) -> bool:
    """Whether what is unknown of the bearings makes the answer incomplete. Otherwise it is only named."""
    return is_refined or any(not isinstance(entry, ModelledBearing) for entry in bridge.bearings or ())


def check(
    bridge: Superstructure, girders: Sequence[LrfdGirder], log: CheckLog, kind: type[GirderActions] = GirderActions
) -> list[Seat]:
    """``girders`` has the girder that stands for each, from the left. Their analysis may be of other bearings."""
    required = is_required(bridge, is_refined=girders[0].analysis.is_refined)
    if not (required or bridge.bearings):
        log.leave_out("bearings, but for uplift")
        return []
    actions = {girder: kind(girder) for girder in girders}
    found = seats(bridge, [actions[girder] for girder in girders])
    unknown = [each for seat in found for each in _check_seat(bridge, seat, log.for_element(seat.name), required)]
    rows = tuple(_record(seat, log.for_element(seat.name)) for seat in found)
    title = "Bearings in Service I, without dynamic allowance"
    log.schedules.append(Schedule("bearings", title, log.structure, ("Bearing", "Kind", "Fixity", *_COLUMNS), rows))
    _state(found, unknown, log)
    log.contradictions += contradictions(found, log.structure, bridge.accept)
    if found and found[0].place and girders[0].analysis.is_refined:
        for number, girder in enumerate(girders):
            with suppress(CannotCheckError):  # The unknown is named by the movements.
                log.for_element(girder.name).record(*_restraint(found[0], girder, number))
    return found


def _check_seat(bridge: Superstructure, seat: Seat, log: CheckLog, required: bool) -> list[str]:
    """Gives why checks could not be made, unless they are ``required`` and so have rows that say it."""
    edition, limits, unmade = edition_of(bridge), list[Limit](), dict[str, str]()
    checks = (PAD_CHECKS if seat.keys.is_pad else {}) | {ANCHORAGE: PadLimits.anchorage}
    pad = PadLimits(seat, edition.pads)
    for id, rule in checks.items():
        try:
            if id in ("bearing.cover", "bearing.shim_size"):
                need(bridge.code, "code")
            limits += [replace(limit, id=id) for limit in rule(pad)]
        except CannotCheckError as error:
            unmade[id] = str(error)
    try:
        seat.need_restraint_checked()
    except CannotCheckError as error:
        unmade[RESTRAINT] = str(error)
    if not (seat.keys.is_pad or seat.keys.kind):
        unmade |= dict.fromkeys(_MAIN, _NO_KIND)
    elif not seat.keys.is_pad and required:
        with log.attempt(MOVEMENT, location=seat.location, article="14.4"):
            seat.movement(ALONG)
    cautions = [_OF_TODAY] * (edition.examples_only and seat.keys.is_pad)
    if required:
        for id, reason in unmade.items():
            log.not_checked(id, reason, location=seat.location)
    else:
        unmade |= {limit.id: str(limit.inconclusive) for limit in limits if limit.inconclusive and limit.fails}
        limits = [limit for limit in limits if limit.id not in unmade]
        cautions += [
            f"Not every check of this pad could be made: {reason}." for reason in dict.fromkeys(unmade.values())
        ]
    log.record(*(replace(limit, cautions=(*limit.cautions, *cautions)) for limit in limits))
    return [] if required else list(unmade.values())


def _record(seat: Seat, log: CheckLog) -> tuple[Label, ...]:
    """Enters the bearing's values, and gives its row of the schedule."""

    def value(name: str, dim: Dim, of: Callable[[Seat], Real]) -> Label:
        with suppress(CannotCheckError):
            if np.isfinite(number := float(of(seat))):
                if name:
                    log.value(f"bearing.{name}", number, dim, station=seat.station, location=seat.location)
                return (Quantity(round(number, 5 if dim is Dim.ROTATION else 1) + 0.0, dim),)
        return "unknown"

    value("force", Dim.FORCE, lambda seat: np.hypot(*seat.forces))
    for load in ("temperature", "wind", "braking", "traffic") if seat.typed.movement is None else ():
        value(f"force.{load}", Dim.FORCE, lambda seat, load=load: np.hypot(*seat.in_service[load][1]))  # type: ignore[misc]
    if seat.keys.is_pad:
        value("shape_factor", Dim.NONE, lambda seat: seat.pad.S)
        value("deflection.long_term", Dim.LENGTH, lambda seat: PadLimits(seat).deflections()[1])
    kind = "elastomeric" if seat.keys.is_pad else seat.keys.kind or "unknown"
    name, fixity = ", ".join(filter(None, (seat.name, seat.location))), seat.keys.fixity or "unknown"
    return name, kind, fixity.replace("_", " "), *(value(*column) for column in _COLUMNS.values())


def _state(found: Sequence[Seat], unknown: Sequence[str], log: CheckLog) -> None:
    keys = [seat.keys for seat in found]
    if others := sorted({each.kind for each in keys if each.kind and not each.is_pad}):
        log.leave_out(f"the {listed(others)} bearings, whose loads are scheduled")
    if not all(each.is_pad or each.fixity in (None, "fixed") for each in keys):
        log.premise("Bearings other than steel-reinforced pads are taken to move without resistance")
    if _NO_KIND in unknown:
        log.leave_out("bearings, but for uplift")
    if lacking := [reason for reason in dict.fromkeys(unknown) if reason != _NO_KIND]:
        log.leave_out(f"some checks of the elastomeric pads ({listed(lacking, 3)})")
    if any(each.anchorage is None and each.fixity not in (None, "free") for each in keys):
        log.leave_out("anchors and guides")
    if any(seat.is_one_of_two_fixed for seat in found):
        log.leave_out("the girders and the supports under the force between two fixed bearings")
    if any(seat.keys.is_pad and seat.pad.method == "A" for seat in found):
        log.premise(f"Method A does not check a pad's rotation, and is used up to {METHOD_A_ROTATION:g} rad")
    if any(each.is_pad for each in keys):
        log.leave_out("sole plates and seats")
    if any(seat.keys.is_pad and seat.typed.rotation is None for seat in found):
        log.premise("The sole plates make up for the grade, and the pads stand upright once the deck is on")


def _restraint(seat: Seat, girder: LrfdGirder, number: int) -> Iterator[Limit]:
    """Uplift with what the refined model shows of temperature and wind, where the bearing stays down without them."""
    plan = need(seat.place, "spans").plan
    strain = girder.section.expansion * need(girder.bridge.temperature_range, "temperature_range") / 2
    thermal = strain * np.abs(need(plan.refined, "analysis.method").loads.expansion["reaction"][:, number])
    for combination in girder.strength:
        pull = combination["TU"].max * thermal
        with suppress(CannotCheckError):  # Without a speed, the wind is named as not checked by the girders.
            if combination.wind:
                pull = pull + np.abs([each["reaction"][:, number] for each in plan.blown(combination)]).max(axis=0)
        lift, hold = lift_and_hold(girder, combination, combination.eta * pull)
        yield Limit(
            lift,
            hold,
            Dim.FORCE,
            "3.4.1",
            combination.name,
            id=RESTRAINT,
            stations=girder.supports[girder.bearings],
            location=girder.bearing_locations,
            applies=lift_and_hold(girder, combination)[0] <= hold,
        )
