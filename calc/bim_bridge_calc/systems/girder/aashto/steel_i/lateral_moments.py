"""Lateral moments in the flanges from the plan of the bridge: analysed, or estimated for a flat curve."""

from typing import TYPE_CHECKING, cast

import numpy as np

from bim_bridge.model import Dim
from bim_bridge_calc.codes.aashto import curved
from bim_bridge_calc.core import CheckLog, Real, as_array, cached_method
from bim_bridge_calc.superstructure import SENSES, Combination, ComponentEffects, Sense, Stage
from ...steel_i.girder import Flange, SteelGirder
from ..combinations import unfactored

if TYPE_CHECKING:
    from bim_bridge_calc.superstructure.analysis.refined.placement import RefinedPlacement

_STRAIGHT = 1e12
"""Stands for the radius of a tangent."""


def is_bent_sideways(girder: SteelGirder) -> bool:
    return girder.analysis.is_refined or girder.bridge.is_curved


def radius(girder: SteelGirder) -> Real:
    """Its magnitude at each station."""
    return 1 / np.maximum(np.abs(girder.line.curvature), 1 / _STRAIGHT)


def _estimate(girder: SteelGirder, M: Real) -> Real:
    return curved.lateral_moment(M=M, L_b=girder.unbraced.L_b, R=radius(girder), D=girder.web.width)


def _analysed(girder: SteelGirder, combination: Combination, sense: Sense) -> dict[str, Real]:
    """Each load has the factor that it has in the girder's own bending."""
    own = ComponentEffects(girder.effects, "lateral_bottom")
    (dc1, dc2, dw, most), (*_, least) = (unfactored(own, combination, each) for each in SENSES)
    moments = {"M_lDC": dc1 + dc2, "M_lDW": dw, "M_lmax": most, "M_lmin": least}
    return girder.factors("moment", combination, sense)._asdict() | moments


def when_finished(girder: SteelGirder, combination: Combination, sense: Sense) -> Real:
    """Factored, in a flange that the deck does not hold."""
    if girder.analysis.is_refined:
        return curved.factored_lateral_moment(**_analysed(girder, combination, sense))
    return _estimate(girder, girder.moment(combination, sense))


def live_share(girder: SteelGirder, combination: Combination, sense: Sense) -> Real:
    """The part of that moment which grows with the live load."""
    if girder.analysis.is_refined:
        parts = _analysed(girder, combination, sense)
        whole, lasting = (curved.factored_lateral_moment(**parts | more) for more in ({}, {"gamma_LL": 0.0}))
    else:
        whole, lasting = (np.abs(girder.moment(each, sense)) for each in (combination, combination.without_live_load()))
    return np.clip(1 - np.asarray(lasting) / np.maximum(whole, 1.0), 0, 1)


def while_casting(
    girder: SteelGirder, stage: Stage, M_u: Real, gamma_DC: float, gamma_C: float, *, machine: bool
) -> dict[Flange, Real]:
    """Factored, without the overhang brackets' own thrust. ``M_u`` is the girder's moment."""
    flanges: tuple[Flange, ...] = ("top", "bottom")
    if not girder.analysis.is_refined:
        return dict.fromkeys(flanges, _estimate(girder, M_u))
    crew = [np.zeros((2, 1))] * 2
    if gamma_C:
        actions = cast("RefinedPlacement", girder.placement).construction_actions(machine=machine)
        crew = [as_array(each.lateral) for each in actions.values()]
    return {
        flange: curved.casting_lateral_moment(gamma_DC=gamma_DC, M_lDC=dead, gamma_C=gamma_C, M_lmax=most, M_lmin=least)
        for flange, dead, most, least in zip(flanges, as_array(stage.lateral), *crew, strict=True)
    }


def enter_diagrams(girder: SteelGirder, log: CheckLog) -> None:
    """The magnitude of the first-order stress at a flange's tip, unfactored, as far as the loads are known."""
    if not girder.analysis.is_refined:
        return
    bottom, top = (ComponentEffects(girder.effects, each) for each in ("lateral_bottom", "lateral_top"))
    for name, plate, own, loads in (
        ("top", girder.top, top, ("dc1",)),
        ("bottom", girder.bottom, bottom, ("dc1", "dc2", "dw", "live")),
    ):
        for load in loads:
            M_l = np.maximum(own.live_max, -own.live_min) if load == "live" else np.abs(getattr(own, load))
            stress = M_l / (plate.thickness * plate.width**2 / 6)
            log.diagram(f"girder.lateral_stress.{name}.{load}", girder.stations, stress, Dim.STRESS)


@cached_method
def fatigue_range(girder: SteelGirder) -> Real:
    """In the bottom flange, under one passage of the fatigue truck, unfactored."""
    if girder.analysis.is_refined:
        own = ComponentEffects(girder.effects, "lateral_bottom")
        return own.fatigue_max - own.fatigue_min
    return _estimate(girder, girder.moments.fatigue_max - girder.moments.fatigue_min)


def permanent(girder: SteelGirder) -> Real:
    """Its magnitude in the bottom flange, unfactored."""
    own = ComponentEffects(girder.effects, "lateral_bottom" if girder.analysis.is_refined else "moment")
    moment = own.dc1 + own.dc2 + own.dw
    return np.abs(moment) if girder.analysis.is_refined else _estimate(girder, moment)
