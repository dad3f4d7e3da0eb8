"""The bare steel while the deck is cast, 6.10.3."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from bim_bridge_calc.codes.aashto import unconfirmed
from bim_bridge_calc.codes.aashto.flexure import buckling, elastic, lateral
from bim_bridge_calc.core import CannotCheckError, Real, cautioned, minimum, where
from bim_bridge_calc.superstructure import Stage
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder
from ..case import FlexuralCase, FlexuralSection, senses
from ..limits import WIND, FlexuralLimit, on_flange, on_moment, only
from ..wind import is_braced_in_plan
from . import flange_lateral_bending
from .flange_lateral_bending import Lateral
from .plastification import Plastification
from .resistance import Flanges, web_buckling_limits
from .strength import in_stresses, lateral_limits

YIELDING, BUCKLING, WEB, TENSION, LATERAL_BENDING, GLOBAL_BUCKLING = (
    f"girder.construction.{name}"
    for name in ("yielding", "buckling", "web", "tension", "lateral_bending", "global_buckling")
)
IDLE_WIND = f"{WIND}.idle"
_BY_A6 = unconfirmed("Lateral-torsional buckling by Appendix A6 while the deck is cast")


class Factors(NamedTuple):
    """The load factors of 3.4.2.1, on the structure and on construction loads."""

    name: str
    gamma_DC: float
    gamma_C: float


CASTING = (Factors("1.25 DC + 1.5 C", 1.25, 1.5), Factors("1.4 (DC + C)", 1.4, 1.4))
_IN_WIND = Factors("1.25 (DC + C) + WS", 1.25, 1.25)


def cases(
    girder: SteelGirder, combinations: tuple[Factors, ...] = CASTING, *, machine: bool = True
) -> Iterator[tuple[FlexuralCase, Stage, Factors]]:
    girder.placement.require_construction_load()
    M_C, eta = girder.placement.construction_moments(machine=machine), girder.casting_eta
    for stage in girder.placement.stages:
        for factors in (Factors(row.name, eta * row.gamma_DC, eta * row.gamma_C) for row in combinations):
            for sense in senses(girder):
                name, gamma_DC, gamma_C = factors
                M_u = elastic.casting_moment(gamma_DC=gamma_DC, M_DC=stage.moment, gamma_C=gamma_C, M_C=M_C[sense])
                yield FlexuralCase.on_steel(girder, f"Construction, {stage.name}: {name}", sense, M_u), stage, factors


def _compression_flange(flanges: Flanges, f_l: Real) -> tuple[Real, Real]:
    """The flange's resistance, and its lateral stress with the amplification that goes with that."""
    if not flanges.case.girder.bridge.appendix_a6:
        return flanges.F_nc, flanges.amplified(f_l)
    plastic = Plastification(flanges)
    by_a6 = cautioned(elastic.resistance_as_stress(M_n=plastic.lateral_buckling, S_xc=plastic.S_xc), _BY_A6)
    F_nc = where(plastic.allowed, minimum(by_a6, flanges.local_buckling), flanges.F_nc)
    return F_nc, None if f_l is None else where(plastic.allowed, plastic.amplified(f_l), flanges.amplified(f_l))


def flange_limits(case: FlexuralCase, stage: Stage, f_l: Lateral) -> Iterator[FlexuralLimit]:
    """A top flange under hardened concrete can only yield."""
    flanges, c, t = Flanges(case), case.bending.compression, case.bending.tension
    free = ~stage.hardened | (c == "bottom")
    if "top" in f_l:
        f_l = f_l | {"top": where(stage.hardened, 0.0, f_l["top"])}
    F_nc, amplified = _compression_flange(flanges, f_l.get(c))
    f_l = f_l | {c: amplified}
    for id, article, flange in ((YIELDING, "6.10.3.2.1-1", c), (TENSION, "6.10.3.2.2", t)):
        demand = None if f_l.get(flange) is None else lateral.tip_stress(f_bu=case.stress[flange], f_l=f_l[flange])
        yields = on_flange(id, article, case, flange, flanges.yielding(flange), demand=demand)
        held = stage.hardened & (flange == "top")
        yield from only(~held, [yields])
        yield from only(held, [replace(yields, article="6.10.3.2.3")])
    buckles = in_stresses(BUCKLING, "6.10.3.2.1-2", case, c, F_nc, flanges.in_buckling(amplified))
    buckles = replace(buckles, at_best=flanges.local_buckling, remedy=flanges.remedy)
    web = web_buckling_limits(WEB, "6.10.3.2.1-3", case, case.D_c, flanges.R_h)
    yield from only(free, [buckles, *web])
    yield from lateral_limits(LATERAL_BENDING, case, f_l)


def _without_wind(case: FlexuralCase, stage: Stage, factors: Factors, *, machine: bool) -> Lateral:
    _, gamma_DC, gamma_C = factors
    return flange_lateral_bending.together(
        flange_lateral_bending.from_brackets(case.girder, gamma_DC, gamma_C, stage, machine=machine),
        flange_lateral_bending.while_casting(case, stage, gamma_DC, gamma_C, machine=machine),
    )


def limits(girder: SteelGirder) -> Iterator[FlexuralLimit]:
    for case, stage, factors in cases(girder):
        yield from flange_limits(case, stage, _without_wind(case, stage, factors, machine=True))


def limits_in_wind(girder: SteelGirder) -> Iterator[FlexuralLimit]:
    yield from _while_casting(girder)
    yield from _while_idle(girder)


def _while_idle(girder: SteelGirder) -> Iterator[FlexuralLimit]:
    """The erected steel and its forms in a storm, before any concrete is placed."""
    wind, nowhere = flange_lateral_bending.from_wind_while_idle(girder), np.zeros(len(girder.stations), dtype=bool)
    erected = girder.placement.erected
    stage = Stage("idle site", erected.moment, erected.shear, erected.reaction, 0 * erected.moment, nowhere, nowhere)
    stage, gamma_DC = replace(stage, lateral=erected.lateral), girder.casting_eta * _IN_WIND.gamma_DC
    M_u = elastic.casting_moment(gamma_DC=gamma_DC, M_DC=stage.moment, gamma_C=0, M_C=0)
    for sense in senses(girder):
        case = FlexuralCase.on_steel(girder, f"Construction, {stage.name}: 1.25 DC + WS", sense, M_u)
        f_l = flange_lateral_bending.while_casting(case, stage, gamma_DC, 0.0, machine=False)
        f_l = flange_lateral_bending.together(wind, f_l)
        yield from (replace(limit, id=IDLE_WIND) for limit in flange_limits(case, stage, f_l))


def _while_casting(girder: SteelGirder) -> Iterator[FlexuralLimit]:
    """No concrete is placed in such a wind, so the finishing machine is off."""
    wind = flange_lateral_bending.from_wind_before_deck(girder)
    for case, stage, factors in cases(girder, (_IN_WIND,), machine=False):
        f_l = flange_lateral_bending.together(_without_wind(case, stage, factors, machine=False), wind)
        yield from (replace(limit, id=WIND) for limit in flange_limits(case, stage, f_l))


def _span_mean(girder: SteelGirder, values: Real) -> Real:
    """The mean over the sagging part of each station's span."""
    weights = np.diff(girder.line.nodes)[girder.line.element] * girder.after * np.where(girder.hogging, 1e-9, 1.0)
    return (np.bincount(girder.span, weights * values) / np.bincount(girder.span, weights))[girder.span]


def global_buckling(girder: SteelGirder) -> Iterator[FlexuralLimit]:
    """The global buckling of a unit of two or three girders, each taken to be like this one.

    The Cbs of a continuous span is on its greatest moment of either sign, which is mostly that at a pier.
    """
    if is_braced_in_plan(girder):
        return
    if girder.line.is_articulated:
        raise CannotCheckError("the formula for a narrow unit is not for spans with hinges or cantilevers")
    bending, across, half = FlexuralSection.of(girder, "max", bare=True), girder.cross_section, girder.web.width / 2
    c, t = half + girder.top.thickness / 2 - girder.steel.y_na, half + girder.bottom.thickness / 2 + girder.steel.y_na
    M_max = buckling.global_buckling_share(
        C_bs=np.where(girder.in_continuous_span, 2.0, 1.1),
        w_g=across.narrowest.girders[-1],
        E=girder.E,
        L=girder.spans[girder.span],
        I_eff=_span_mean(girder, buckling.effective_lateral_inertia(I_yc=bending.I_yc, I_yt=bending.I_yt, t=t, c=c)),
        I_x=_span_mean(girder, girder.steel.I),
        N_b=across.count,
    )
    for case, stage, _ in cases(girder):
        yield from only(~stage.hardened, [on_moment(GLOBAL_BUCKLING, "6.10.3.4.2", case, M_max)])
