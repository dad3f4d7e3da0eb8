"""The checks of an integral corner."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from bim_bridge.model import Dim, Outcome
from bim_bridge.model.corner import Abutment, Corner
from bim_bridge_calc.codes.jsce import corner as rules
from bim_bridge_calc.core import CannotCheckError, CheckLog, Real, need
from bim_bridge_calc.mechanics.bisection import first_true
from bim_bridge_calc.mechanics.elastic_foundation import WinklerResponse
from bim_bridge_calc.systems import Context
from . import draw, frame
from .analyse import Case, Joint, completed
from .check_studs import check_studs

_EQ_8, _EQ_15 = f"{rules.SOURCE} Eq. 8", f"{rules.SOURCE} Eq. 15"
_PANEL = "The shear between the two bearing blocks exceeds the web's strength, so the concrete must share it."
_LONGEST_EMBEDMENT = 1e5


def check(corner: Corner, context: Context, framed: frame.Framed) -> Outcome:
    whole = CheckLog(corner.name or "")
    _scope(corner, whole)
    for number, (names, own, given, lacking) in enumerate(frame.girder_ends(corner, context, whole, framed)):
        log = whole.for_element(names[0])
        joint, cases = Joint(own, log), completed(given)
        if own.tributary_width != corner.tributary_width:
            whole.warnings.append(f"{whole.structure}: tributary_width is cut to the spacing for the inner girders.")
        _moment(joint, cases, lacking)
        _shear(joint, cases, lacking)
        earlier = len(whole.schedules)
        placed = check_studs(joint, cases, lacking)
        elastic = None
        with suppress(CannotCheckError):
            elastic = _elastic(joint, cases)
        suffix = f"-{names[0]}" if number else ""
        checks = [row for row in whole.outcome().checks if row.element == names[0]]
        whole.drawings += draw.details(own, placed, elastic, checks, whole.schedules[earlier:], names, suffix)
        whole.plots += draw.plots(joint, elastic, suffix)
        for name in names[1:]:
            whole.for_element(name).repeat(names[0] or "")
    return whole.outcome()


def _scope(corner: Corner, log: CheckLog) -> None:
    if corner.friction is None:
        log.premise(f"The flanges are bare against the concrete, with the tested friction of {rules.FRICTION:g}")
    if (corner.abutment or Abutment()).above is None:
        log.premise("There is concrete over the top flange to bear on and to cover its studs; give abutment.above")
    if not corner.is_tied:
        log.leave_out("the girder outside the concrete")
    elif corner.forces is None:
        log.leave_out("braking, earthquake and gradients of temperature on the frame")
        log.leave_out("backfill placed before the deck has set, internal stresses of shrinkage, and flexible piles")
    log.leave_out("break-out of the concrete round the flanges and studs", "fatigue and cracking at the corner")
    log.leave_out("the abutment's reinforcement and footing")


def _ultimate(cases: Sequence[Case], effect: str, lacking: str | None) -> list[Case]:
    """The ultimate cases that give this effect. ``lacking`` says why there are no cases, if there are none."""
    if own := [case for case in cases if case.ultimate and getattr(case, effect) is not None]:
        return own
    raise CannotCheckError(lacking or f"needs forces.{effect} in an ultimate case")


def _moment(joint: Joint, cases: Sequence[Case], lacking: str | None) -> None:
    log, l = joint.log, joint.corner.notional_cantilever
    sheared = [case for case in cases if case.ultimate and case.shear is not None]
    with suppress(CannotCheckError):
        _record_capacity(joint)
    with suppress(CannotCheckError):  # whatever it lacks, the moment names
        for case in sheared if l or joint.corner.forces else ():
            Q_2, Q_2R = joint.face_block(joint.d, case), joint.block(joint.d)
            log.check("corner.bearing", Q_2, Q_2R, Dim.FORCE, _EQ_8, case.name)
    with log.attempt("corner.moment", article=_EQ_8):
        bending = _ultimate(cases, "moment", lacking)
        for case in bending:
            M_Rd = joint.moment_capacity(joint.d, _arm(joint, case))
            demand = joint.moment(case)
            log.check(
                "corner.moment", demand, M_Rd, Dim.MOMENT, _EQ_8, case.name, cautions=list(_cautions(joint, bending))
            )

        def suffices(d: float) -> bool:
            return all(joint.moment(case) <= joint.moment_capacity(d, _arm(joint, case)) for case in bending) and all(
                joint.face_block(d, case) <= joint.block(d) for case in sheared
            )

        log.value("corner.embedment_needed", first_true(suffices, 0.0, _LONGEST_EMBEDMENT), Dim.LENGTH)


def _cautions(joint: Joint, bending: Sequence[Case]) -> Iterator[str]:
    if joint.mechanism["mu"] > rules.FRICTION:
        yield f"The friction is more than the {rules.FRICTION:g} with which the formula met its one test."
    with suppress(CannotCheckError):
        if joint.corner.forces and max(abs(case.moment) for case in bending) > joint.plastic_moment:
            yield "The moment exceeds the plastic moment of the steel alone, which is not checked here."


def _arm(joint: Joint, case: Case) -> Real:
    """The frame's own forces say where their load acts."""
    l = joint.corner.notional_cantilever
    if l is None and joint.corner.forces is None and case.shear and case.moment:
        return rules.shear_span(M=case.moment, V=case.shear)
    return rules.load_arm(l=need(l, "notional_cantilever"))


def _record_capacity(joint: Joint) -> None:
    log = joint.log
    log.value("corner.bearing_width", joint.b_e, Dim.LENGTH)
    log.value("corner.bearing_strength", joint.sigma_m, Dim.STRESS)
    l = need(joint.corner.notional_cantilever, "notional_cantilever")
    log.value("corner.moment_capacity", joint.moment_capacity(joint.d, rules.load_arm(l=l)), Dim.MOMENT)
    other = rules.moment_capacity_about_the_middle(Q_2R=joint.block(joint.d), d=joint.d, l=l, **joint.mechanism)
    log.value("corner.moment_capacity_eq13", other, Dim.MOMENT)


def _shear(joint: Joint, cases: Sequence[Case], lacking: str | None) -> None:
    log = joint.log
    with log.attempt("corner.shear", article=_EQ_15):
        own, V_Rd, panel = _ultimate(cases, "shear", lacking), joint.shear_capacity, 0.0
        with suppress(CannotCheckError):
            panel = max(rules.tip_block(Q_2=joint.face_block(joint.d, case), V_d=joint.shear(case)) for case in own)
            log.value("corner.panel_shear", panel, Dim.FORCE)
        cautions = [_PANEL] * bool(panel > V_Rd)
        for case in own:
            log.check("corner.shear", joint.shear(case), V_Rd, Dim.FORCE, _EQ_15, case.name, cautions=cautions)


def _elastic(joint: Joint, cases: Sequence[Case]) -> tuple[Case, WinklerResponse] | None:
    """Under the greatest service moment or, with none, the greatest of all. It has no limit."""
    case = max((case for case in cases if case.moment), key=lambda c: (not c.ultimate, abs(c.moment)), default=None)
    if case is None:
        return None
    state, log = joint.bedded(case), joint.log
    log.diagram("corner.elastic.reaction", state.x, state.reaction, Dim.LINE_LOAD)
    log.diagram("corner.elastic.pressure", state.x, draw.pressures(joint.section, state), Dim.STRESS)
    log.diagram("corner.elastic.moment", state.x, -state.moment, Dim.MOMENT)
    log.diagram("corner.elastic.shear", state.x, state.shear, Dim.FORCE)
    log.value("corner.elastic.deflection", state.deflection[-1], Dim.LENGTH)
    if state.reversal is not None:
        log.value("corner.elastic.reversal", state.reversal, Dim.LENGTH)
    return case, state
