"""What differs when a girder bridge is built into its abutments."""

import math
from collections.abc import Callable
from itertools import product

from bim_bridge.model import Dim, Outcome, listed
from bim_bridge.model.corner import Corner
from bim_bridge.model.girder import GirderBridge
from bim_bridge_calc.codes.aashto import restraint as code
from bim_bridge_calc.core import CannotCheckError, CheckLog, minimum
from bim_bridge_calc.superstructure import SENSES, Framing, girder_names
from bim_bridge_calc.superstructure.analysis.integral_frame import RESTRAINT_CASES
from bim_bridge_calc.systems import Context
from ...steel_i.girder import SteelGirder, identical_groups

Run = Callable[[GirderBridge, Context], Outcome]
_IDS = tuple(f"girder.{id}" for id in ("flexure.sagging", "flexure.hogging", "shear", "service"))
_WHY = "the girder is built into its abutments, and its end moments are not known"
_LOOSE = (
    "the girder is analysed on bearings, but corner {} may build it into an abutment: give the corner its support, or "
    "exclude this check if it belongs to another bridge"
)
_UNLIKE_DEPTH = 1.25
_MILD_SKEW = math.radians(20)
_SCOPE = (
    "the frame leaves out braking, gradients of temperature, and backfill placed before the deck has set. The deck's "
    "bars are taken to be anchored in the abutments."
)


def is_integral(bridge: GirderBridge, context: Context) -> bool:
    """Whether a corner ends it, or may."""
    return Framing(bridge, context.others).is_integral or bool(_loose_corners(bridge, context))


def _loose_corners(bridge: GirderBridge, context: Context) -> list[str]:
    """The names of the corners that are tied to no bridge, and may be meant for this one."""
    corners = (each for each in context.others if isinstance(each, Corner) and not each.is_tied)
    return [corner.name or "" for corner in corners if not _stands_alone(corner, bridge)]


def _stands_alone(corner: Corner, bridge: GirderBridge) -> bool:
    """Whether it has forces of its own, on a girder far deeper or shallower than every end of the bridge."""
    if not (corner.forces and corner.girder and (web := corner.girder.web)):
        return False
    lines = [bridge.line(name).segments for name in girder_names(bridge)]
    ends = [end for each in lines for end in ((each[0].web, each[-1].end_web) if each else (None,))]
    return all(end and max(end.width / web.width, web.width / end.width) > _UNLIKE_DEPTH for end in ends)


def framed(bridge: GirderBridge, context: Context) -> list[list[SteelGirder]]:
    """The girders in groups that are alike. It raises unless the frame of each can be analysed."""
    if bridge.analysis.redistribution:
        raise CannotCheckError("moments are not redistributed in a frame; switch off analysis.redistribution")
    groups = identical_groups(bridge, context)
    for girder, *_ in groups:
        girder.moment(girder.strength[0], "min")
    return groups


def check(bridge: GirderBridge, context: Context, run: Run) -> Outcome:
    """The usual checks with the frame's forces, or none at all. Beside a loose corner they are made on bearings."""
    log = CheckLog(bridge.name or "")
    if not Framing(bridge, context.others).is_integral:
        reason = _LOOSE.format(listed(_loose_corners(bridge, context)))
        for name in girder_names(bridge):
            log.for_element(name).not_checked("girder.ends", reason)
        return _together(run(bridge, context), log.outcome())
    try:
        groups = framed(bridge, context)
    except CannotCheckError as error:
        for name in girder_names(bridge):
            for id in _IDS:
                log.for_element(name).not_checked(id, f"{_WHY}: {error}")
        return log.outcome()
    log.warnings.append(f"{log.structure}: {_SCOPE}")
    for first, *others in groups:
        _record(first, log.for_element(first.name))
        with log.for_element(first.name).attempt("girder.axial", article="6.10.6.1"):
            _axial(first, log.for_element(first.name))
        for other in others:
            log.for_element(other.name).repeat(first.name)
    if max(map(abs, bridge.skew or (0.0,))) > _MILD_SKEW + 1e-9:
        log.not_checked("girder.frame", "plane frames miss the twist that earth gives a bridge skewed over 20°")
    return _together(run(bridge, context), log.outcome())


def _together(usual: Outcome, more: Outcome) -> Outcome:
    keys = ("checks", "diagrams", "warnings", "unchecked", "premises")
    joined = {key: getattr(usual, key) + getattr(more, key) for key in keys}
    return usual.model_copy(update=joined)


def rate(bridge: GirderBridge) -> Outcome:
    log = CheckLog(bridge.name or "")
    log.not_checked(
        "girder.rating", "integral bridges are not rated, nor is a girder that may end in an integral corner"
    )
    return log.outcome()


def _record(girder: SteelGirder, log: CheckLog) -> None:
    for (case, name), sense in product(RESTRAINT_CASES.items(), SENSES):
        log.diagram(
            f"girder.moment.{name}_{sense}", girder.stations, girder.effects.of(case, "moment", sense), Dim.MOMENT
        )


def _axial(girder: SteelGirder, log: CheckLog) -> None:
    """The checks of flexure leave out the thrust, which they may only while it is small."""
    F_y = minimum(girder.top.F_y, girder.web.F_y, girder.bottom.F_y)
    limit = code.negligible_axial_force(F_y=F_y, A_s=girder.steel.A)
    forces = [(row.name, girder.factored("axial", row, sense)) for row in girder.strength for sense in SENSES]
    if any((abs(force) > limit).any() for _, force in forces):
        raise CannotCheckError("the frame's axial force is too large to neglect, and flexure with it is not covered")
    for name, force in forces:
        log.record(*girder.limits("girder.axial", {name: force}, limit, Dim.FORCE, "6.10.6.1"))
