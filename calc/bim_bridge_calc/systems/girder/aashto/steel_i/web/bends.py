"""The web where the bottom flange changes its slope, and so loads it with a concentrated force (6.10.1.4, D6.5)."""

from contextlib import suppress

import numpy as np

from bim_bridge.model import Dim, Location
from bim_bridge_calc.codes.aashto import inclined_flange
from bim_bridge_calc.codes.aashto import stiffeners as formulas
from bim_bridge_calc.core import CannotCheckError, CheckLog, Real, as_float, constant, maximum, minimum, take
from bim_bridge_calc.superstructure import SAME_STATION, SENSES
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder
from bim_bridge_calc.systems.girder.steel_i.soffits import RUNS_ON, bends
from .transverse import yield_strength
from .welds import welds_of

BEND, DEPTH = "girder.flange_bend", "girder.varying_depth"
_NEAR = 150.0  # A stiffener this near a bend takes its force, which spreads about as far through the flange.
_STEEP = "the bottom flange slopes by more than 20°, where the girder no longer acts as a beam"
_STEP = "the web's depth changes in a step, and the flange's force across that is not checked; see end_web_depth"
_SHARP = "the bottom flange curves so sharply that it bends across its width, and that bending is not checked"


def check(girder: SteelGirder, log: CheckLog) -> None:
    with suppress(CannotCheckError):  # the checks that need the same keys name them
        note_limits(girder, log)
    if not girder.section.varies_in_depth:
        return
    with log.attempt(BEND, article="6.10.1.4"):
        for x in bends_of(girder):
            _check_bend(girder, x, log)
            log.leave_out("the welds at a bend in the bottom flange, and that flange's bending across its width")


def bends_of(girder: SteelGirder) -> list[float]:
    return [x for x in bends(girder.section.soffits) if _is_within_a_length(girder, x)]


def _is_within_a_length(girder: SteelGirder, x: float) -> bool:
    return bool(girder.line.ends[0] < x < girder.line.ends[1] and np.abs(girder.piece_ends - x).min() > SAME_STATION)


def note_limits(girder: SteelGirder, log: CheckLog) -> None:
    """What neither the checks nor a rating cover of a web whose depth varies."""
    section, flange = girder.section, girder.bottom
    is_stepped = np.append(np.abs(girder.web.steps) > RUNS_ON, False)
    is_stepped[is_stepped] = [_is_within_a_length(girder, x) for x in girder.stations[is_stepped].tolist()]
    if not section.varies_in_depth:
        log.leave_out(*["the force of the bottom flange across a step in the web's depth"] * bool(is_stepped.any()))
        return
    curvature = np.array([each.curvature for each in section.soffits])[girder.line.segment]
    is_sharp = curvature * (flange.width / 2) ** 2 > inclined_flange.SHARPEST * flange.original_thickness
    is_steep = np.abs(section.slope) > inclined_flange.STEEPEST
    for reason, stations in ((_STEEP, is_steep), (_STEP, is_stepped), (_SHARP, is_sharp)):
        for location in dict.fromkeys(girder.locations[stations].tolist()):
            log.not_checked(DEPTH, reason, article="6.10.1.4", location=location)


def _check_bend(girder: SteelGirder, x: float, log: CheckLog) -> None:
    """A flange that pulls on the web over a bearing does so only with what exceeds the reaction."""
    sides, support = girder.sides(x), int(np.abs(girder.supports - x).argmin())
    slopes = {f"slope_{n}": as_float(girder.section.slope[at]) for n, at in enumerate(sides, 1)}
    is_over_a_bearing = abs(girder.supports[support] - x) <= _NEAR
    for at in sides:
        place = Location("support", support + 1) if is_over_a_bearing else girder.locations[at]
        row: dict[str, Real] = {"stations": girder.stations[at], "location": place}
        row["unknown"] = "stiffeners" if girder.keys.stiffeners is None else None
        pulled, pushed = _resistances(girder, at, x)
        for combination in girder.strength:
            for sense in SENSES:
                force = inclined_flange.bend_force(P_h=take(girder.flange_force(combination, sense), at), **slopes)
                if is_over_a_bearing and not force > 0:
                    R_u = take(girder.reaction(combination, "max"), support)
                    if (force := inclined_flange.bend_force_over_bearing(P_v=force, R_u=R_u)) >= 0:
                        continue
                capacity, article = (pushed, "D6.5") if force > 0 else (pulled, "D6.5.2")
                log.record(*girder.limits(BEND, {combination.name: force}, capacity, Dim.FORCE, article, **row))


def _resistances(girder: SteelGirder, at: int, x: float) -> tuple[Real, Real]:
    """To a pull and to a push, with no length of bearing. Only a pair of stiffeners counts, as a column."""
    t_f, t_w, F_yw = girder.bottom.thickness[at], girder.web.thickness[at], girder.web.F_y[at]
    web = {"N": 0.0, "t_w": t_w, "F_yw": F_yw, "at_end": False}
    yielding = formulas.web_yielding(k=t_f + (welds_of(girder).flange or 0.0), **web)
    found = yielding, minimum(yielding, formulas.web_crippling(d=girder.depth[at], t_f=t_f, E=girder.E, **web))
    rules = girder.rules.bearing_stiffeners
    for each in girder.keys.stiffeners or ():
        if each.plate and each.sides == 2 and any(abs(station - x) <= _NEAR for station in each.at):
            sizes = {"b_t": each.plate.width, "t_p": each.plate.thickness, "plates": 2}
            F_ys, strip = yield_strength(girder, each.plate), constant(2 * formulas.WEB_STRIP) * t_w
            A_s = rules.column_area(A_p=formulas.stiffener_area(**sizes), t_w=t_w, strip=strip, F_yw=F_yw, F_ys=F_ys)
            I_t = formulas.stiffener_inertia(t_w=t_w, **sizes)
            KL_r = rules.column_slenderness(D=girder.web.width[at], I_t=I_t, A_s=A_s)
            column = rules.column_resistance(KL_r=KL_r, A_s=A_s, F_ys=F_ys, E=girder.E)
            found = maximum(found[0], column), maximum(found[1], column)
    return found
