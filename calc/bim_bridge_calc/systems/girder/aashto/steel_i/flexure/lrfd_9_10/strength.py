"""The strength limits of one case: 6.10.7, 6.10.8 and Appendix A6."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bim_bridge.model import Flags
from bim_bridge_calc.codes.aashto import unconfirmed
from bim_bridge_calc.codes.aashto.flexure import buckling, lateral, section
from bim_bridge_calc.core import CannotCheckError, Mask, Real, cautioned, where
from bim_bridge_calc.systems.girder.steel_i.girder import Flange, SteelGirder
from ..case import FlexuralCase, FlexuralSection
from ..limits import WIND, FlexuralLimit, on_flange, on_moment, only
from .flange_lateral_bending import Lateral
from .plastification import Plastification
from .resistance import Flanges

LATERAL_BENDING = "girder.lateral_bending"
_UNCAPPED = unconfirmed("Lifting the cap of 1.3 Rh My beside piers that meet Appendix B6")
_STRONGEST_WEB = 1.2


def in_stresses(id: str, article: str, case: FlexuralCase, flange: Flange, F_n: Real, f_l: Real) -> FlexuralLimit:
    """The one-third rule; ``f_l`` is None where the flange is not bent sideways."""
    if f_l is None:
        return on_flange(id, article, case, flange, F_n)
    demand = lateral.third_rule(f_bu=case.stress[flange], f_l=f_l)
    return on_flange(id, article, case, flange, F_n, demand=demand, lateral=lateral.lateral_term(f_l=f_l, k=3))


def in_moments(id: str, article: str, case: FlexuralCase, M_n: Real, f_l: Real, S_x: Real) -> FlexuralLimit:
    if f_l is None:
        return on_moment(id, article, case, M_n)
    demand = lateral.third_rule_in_moments(M_u=case.M_u, f_l=f_l, S_x=S_x)
    return on_moment(id, article, case, M_n, demand=demand, lateral=lateral.lateral_moment_term(f_l=f_l, S_x=S_x))


def lateral_limits(id: str, case: FlexuralCase, f_l: Lateral) -> Iterator[FlexuralLimit]:
    for flange, stress in f_l.items():
        if stress is not None:
            yield FlexuralLimit(
                id, "6.10.1.6", case, stress, lateral.lateral_limit(F_yf=case.bending.plate(flange).F_y), flange
            )


def require_usual_web(girder: SteelGirder) -> None:
    if (girder.web.F_y > _STRONGEST_WEB * np.minimum(girder.top.F_y, girder.bottom.F_y)).any():
        raise CannotCheckError("the web is over 1.2 times as strong as a flange (6.10.1.3); give it that strength")


def require_nonslender_flange(flanges: Flanges) -> None:
    """The line of local buckling ends at λrf, which 6.10.2.2 keeps a new girder from passing by much."""
    case, bending = flanges.case, flanges.case.bending
    lambda_rf = buckling.noncompact_flange_limit(E=case.girder.E, F_yr=flanges.F_yr)
    if (case.acts(bending.compression) & (bending.lambda_f > np.maximum(lambda_rf, section.MOST_SLENDER_FLANGE))).any():
        raise CannotCheckError(f"the {bending.compression} flange is slender, and 6.10.8.2.2 gives it no resistance")


def is_compact(bending: FlexuralSection) -> Flags:
    """Whether a composite section in positive flexure is compact, 6.10.6.2.2. None of a curved bridge is."""
    girder, web = bending.girder, bending.girder.web
    return np.asarray(
        (np.maximum(girder.top.F_y, girder.bottom.F_y) <= section.STRONGEST_COMPACT)
        & (web.width <= section.MOST_SLENDER_WEB * web.thickness * (1 + 1e-12))
        & (bending.lambda_wp <= section.compact_web_limit(E=girder.E, F_yc=girder.top.F_y))
        & ~girder.section.is_stiffened
        & (not girder.bridge.is_curved)
    )


def uncapped_resistance(bending: FlexuralSection) -> Real:
    plastic = bending.plastic
    return section.compact_resistance(M_p=plastic.M_p, D_p=plastic.D_p, D_t=plastic.D_t)


def compact_resistance(flanges: Flanges, ductile_piers: Mask = False) -> Real:
    """``ductile_piers`` is where the span's piers can turn as Appendix B6 asks."""
    case, M_n = flanges.case, uncapped_resistance(flanges.case.bending)
    capped = section.continuous_resistance(M_n=M_n, R_h=flanges.R_h, M_y=case.M_y)
    continuous = where(ductile_piers & (capped < M_n), cautioned(M_n, _UNCAPPED), capped)
    return where(case.girder.in_continuous_span, continuous, M_n)


def deck_stress(case: FlexuralCase) -> Real:
    """At the top of the deck, with compression positive."""
    girder, staged = case.girder, case.staged
    S_deck = -girder.short_term.S_at(girder.slab.top)
    return section.deck_stress(M_D2=staged.M_D2, M_L=staged.M_L, S_deck=S_deck, n=girder.slab.n)


def _noncompact(id: str, flanges: Flanges, f_l: Lateral) -> Iterator[FlexuralLimit]:
    case, girder = flanges.case, flanges.case.girder
    F_nc = section.compression_flange_resistance(R_b=flanges.R_b, R_h=flanges.R_h, F_yc=girder.top.F_y)
    yield on_flange(id, "6.10.7.2", case, "top", F_nc)
    yield in_stresses(id, "6.10.7.2", case, "bottom", flanges.yielding("bottom"), f_l.get("bottom"))
    if id != WIND:
        f_deck, limit = deck_stress(case), section.deck_limit(f_c=girder.slab.f_c)
        yield FlexuralLimit("girder.flexure.deck", "6.10.7.2.1", case, f_deck, limit, holds=~(f_deck <= 0))


def _composite_sagging(id: str, flanges: Flanges, f_l: Lateral, ductile_piers: Real) -> Iterator[FlexuralLimit]:
    case, compact = flanges.case, is_compact(flanges.case.bending)
    S_xt = lateral.yield_modulus(M_yf=case.M_yt, F_yf=case.bending.t.F_y)
    M_n = compact_resistance(flanges, ductile_piers)
    yield from only(compact, [in_moments(id, "6.10.7.1", case, M_n, f_l.get("bottom"), S_xt)])
    yield from only(~compact, _noncompact(id, flanges, f_l))
    yield from lateral_limits(WIND if id == WIND else LATERAL_BENDING, case, f_l)


def _by_stresses(id: str, flanges: Flanges, f_l: Lateral) -> Iterator[FlexuralLimit]:
    case, c, t = flanges.case, flanges.case.bending.compression, flanges.case.bending.tension
    if case.bending.is_braced(c):
        F_nc = section.compression_flange_resistance(R_b=flanges.R_b, R_h=flanges.R_h, F_yc=case.bending.c.F_y)
        yield on_flange(id, "6.10.8.1.3", case, c, F_nc)
    else:
        f_l = f_l | {c: flanges.amplified(f_l.get(c))}
        buckles = in_stresses(id, "6.10.8.1.1", case, c, flanges.F_nc, flanges.in_buckling(f_l[c]))
        yield replace(buckles, at_best=flanges.local_buckling, remedy=flanges.remedy)
    article = "6.10.8.1.3" if case.bending.is_braced(t) else "6.10.8.1.2"
    yield in_stresses(id, article, case, t, flanges.yielding(t), f_l.get(t))
    yield from lateral_limits(WIND if id == WIND else LATERAL_BENDING, case, f_l)


def _by_moments(id: str, plastic: Plastification, f_l: Lateral) -> Iterator[FlexuralLimit]:
    case, c, t = plastic.case, plastic.case.bending.compression, plastic.case.bending.tension
    if case.bending.is_braced(c):
        yield replace(on_moment(id, "A6.1.3", case, plastic.M_max), limited_by=c)
    else:
        f_l = f_l | {c: plastic.amplified(f_l.get(c))}
        buckles = in_moments(id, "A6.1.1", case, plastic.M_nc, plastic.flanges.in_buckling(f_l[c]), plastic.S_xc)
        yield replace(buckles, at_best=plastic.local_buckling, limited_by=c)
    article = "A6.1.4" if case.bending.is_braced(t) else "A6.1.2"
    yield replace(in_moments(id, article, case, plastic.M_nt, f_l.get(t), plastic.S_xt), limited_by=t)
    yield from lateral_limits(WIND if id == WIND else LATERAL_BENDING, case, f_l)


def _takes_appendix_a6(case: FlexuralCase) -> bool:
    """A flange that a rating takes as braced by the deck goes with the appendix, unless the key rules that out."""
    bridge = case.girder.bridge
    by_default = case.bending.is_braced(case.bending.compression) and "appendix_a6" not in bridge.model_fields_set
    return bridge.appendix_a6 or by_default


def limits(id: str, case: FlexuralCase, f_l: Lateral, ductile_piers: Real = False) -> Iterator[FlexuralLimit]:
    require_usual_web(case.girder)
    flanges = Flanges(case)
    if case.bending.is_held(case.bending.compression):
        yield from _composite_sagging(id, flanges, f_l, ductile_piers)
        return
    require_nonslender_flange(flanges)
    f_l = {flange: stress for flange, stress in f_l.items() if not case.bending.is_braced(flange)}
    if not _takes_appendix_a6(case):
        yield from _by_stresses(id, flanges, f_l)
    else:
        plastic = Plastification(flanges)
        yield from only(plastic.allowed, _by_moments(id, plastic, f_l))
        for limit in only(~plastic.allowed, _by_stresses(id, flanges, f_l)):
            yield replace(limit, reason=plastic.why_not)
