"""First-order lateral stresses in the flanges, from curvature, skew, wind and overhang brackets."""

import numpy as np

from bim_bridge.model import Dim
from bim_bridge.model.superstructure import Construction, Wind
from bim_bridge_calc.codes.aashto.flexure import elastic, lateral
from bim_bridge_calc.core import Real, cautioned, need, where
from bim_bridge_calc.superstructure import Combination, Stage
from bim_bridge_calc.systems.girder.aashto.wind_pressure import design_pressure, gust_pressure
from bim_bridge_calc.systems.girder.steel_i.girder import Flange, SteelGirder
from ... import lateral_moments
from ..case import FLANGES, FlexuralCase
from ..wind import idle_wind_moment, wind_moment_before_deck

Lateral = dict[Flange, Real]
"""The stress in each flange that is bent sideways at all."""

_ESTIMATE = "Lateral bending from skew is the estimate of C6.10.1; construction.skew_stress takes an analysed value."


def construction_of(girder: SteelGirder) -> Construction:
    return girder.bridge.construction or Construction()


def is_skewed(girder: SteelGirder) -> bool:
    return bool(np.abs(girder.skews).max() > lateral.MILD_SKEW + 1e-9)


def is_staggered(girder: SteelGirder) -> bool:
    return construction_of(girder).framing == "staggered"


def is_framing_unknown(girder: SteelGirder) -> bool:
    """The cross-frames of a square bridge are taken to run in unbroken lines."""
    return construction_of(girder).framing is None and bool(girder.skews.any())


def together(first: Lateral, second: Lateral) -> Lateral:
    both = {
        flange: lateral.combined_stress(f_la=first[flange], f_lb=second[flange]) for flange in first.keys() & second
    }
    return first | second | both


def _stress(girder: SteelGirder, flange: Flange, M_l: Real) -> Real:
    plate = girder.top if flange == "top" else girder.bottom
    return elastic.lateral_stress(M_l=M_l, b_f=plate.width, t_f=plate.thickness)


def _free_flanges(case: FlexuralCase) -> list[Flange]:
    return [flange for flange in FLANGES if not case.bending.is_held(flange)]


def _unfactored_skew_stress(girder: SteelGirder) -> Real:
    """A layout that is unknown is taken as staggered."""
    construction = construction_of(girder)
    if girder.analysis.is_refined:
        return 0.0
    if construction.skew_stress is not None:
        return construction.skew_stress
    if construction.framing == "contiguous" or not is_skewed(girder):
        return 0.0
    usual = lateral.EXTERIOR_SKEW_STRESS if girder.exterior else lateral.INTERIOR_SKEW_STRESS
    return cautioned(usual, _ESTIMATE)


def from_framing(case: FlexuralCase, combination: Combination) -> Lateral:
    """From the curves and skews of the finished bridge."""
    girder, skew = case.girder, _from_skew(case, combination)
    if not lateral_moments.is_bent_sideways(girder):
        return skew
    M_l = lateral_moments.when_finished(girder, combination, case.bending.sense)
    return together(skew, {flange: _stress(girder, flange, M_l) for flange in _free_flanges(case)})


def while_casting(case: FlexuralCase, stage: Stage, gamma_DC: float, gamma_C: float, *, machine: bool) -> Lateral:
    """From the curves of the bare steel and, in a refined analysis, from its skews."""
    if not lateral_moments.is_bent_sideways(case.girder):
        return {}
    moments = lateral_moments.while_casting(case.girder, stage, case.M_u, gamma_DC, gamma_C, machine=machine)
    return {flange: _stress(case.girder, flange, M_l) for flange, M_l in moments.items()}


def _from_skew(case: FlexuralCase, combination: Combination) -> Lateral:
    if not (f_skew := _unfactored_skew_stress(case.girder)):
        return {}
    factors, stresses = case.girder.factors("moment", combination, case.bending.sense)._asdict(), {}
    for flange in _free_flanges(case):
        f_DC, f_DW, f_LL = case.stress_by_load(flange)
        stresses[flange] = lateral.skew_stress(f_skew=f_skew, f_DC=f_DC, f_DW=f_DW, f_LL=f_LL, **factors)
    return stresses


def in_service(case: FlexuralCase, combination: Combination) -> Lateral:
    """On the finished bridge, under a combination."""
    girder, skew = case.girder, from_framing(case, combination)
    if not combination.wind:
        return skew
    P_z = design_pressure(girder.bridge.wind or Wind(), combination)
    W = lateral.wind_on_flange(eta=combination.eta, gamma=combination.wind, P_z=P_z, h=girder.depth / 2)
    M_w = elastic.wind_moment(W=W, L_b=girder.unbraced.L_b)
    return together(skew, {flange: _stress(girder, flange, M_w) for flange in _free_flanges(case)})


def from_wind_before_deck(girder: SteelGirder) -> Lateral:
    """The top flange takes the wind on the wet deck too."""
    wind, gamma = girder.bridge.wind or Wind(), girder.combinations["Strength III"].wind
    P_z = gust_pressure(wind, wind.construction_speed, "wind.construction_speed")
    deck = need(girder.deck.thickness, "deck.thickness") + girder.section.greatest_haunch - girder.top.covered_thickness
    heights: Lateral = {"top": girder.depth / 2 + deck, "bottom": girder.depth / 2}
    eta = girder.casting_eta
    loads = {flange: lateral.wind_on_flange(eta=eta, gamma=gamma, P_z=P_z, h=h) for flange, h in heights.items()}
    return {flange: _stress(girder, flange, wind_moment_before_deck(girder, W)) for flange, W in loads.items()}


def from_wind_while_idle(girder: SteelGirder) -> Lateral:
    M_w = idle_wind_moment(girder)
    return {flange: _stress(girder, flange, M_w) for flange in FLANGES}


def from_brackets(girder: SteelGirder, gamma_DC: float, gamma_C: float, stage: Stage, *, machine: bool) -> Lateral:
    """Brackets stand wherever the deck has not hardened. The finishing machine is taken midway between braces."""
    if girder.bridge.girders and not girder.exterior:
        return {}
    given, across = construction_of(girder), girder.cross_section
    a = across.overhangs[min(girder.position, 1)] if across.count > 1 else across.overhangs.max()
    if not a:
        return {}
    P_DC = given.bracket_concrete
    if P_DC is None:
        P_DC = lateral.concrete_on_brackets(w_c=girder.slab.unit_weight, t_s=girder.slab.overhang_thickness, a=a)
        girder.line.value_or_default(None, "construction.bracket_concrete", P_DC, Dim.LINE_LOAD, "C6.10.3.4")
    in_wet_bay = np.logical_or.reduceat(stage.wet, girder.unbraced.points[:, 0])[girder.unbraced.panel]
    M_l = lateral.bracket_moment(
        gamma_DC=gamma_DC,
        P_DC=where(in_wet_bay, P_DC, 0.0),
        gamma_C=gamma_C,
        P_C=need(given.bracket_load, "construction.bracket_load"),
        P_m=need(given.finishing_machine, "construction.finishing_machine") if machine else 0.0,
        a=a * ~stage.hardened,
        h=np.minimum(need(given.bracket_depth, "construction.bracket_depth"), girder.depth),
        L_b=girder.unbraced.L_b,
    )
    return {flange: _stress(girder, flange, M_l) for flange in FLANGES}
