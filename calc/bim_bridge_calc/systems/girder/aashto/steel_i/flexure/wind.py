"""How wind reaches the flanges, in every edition (C4.6.2.7.1)."""

import numpy as np

from bim_bridge.model import Dim
from bim_bridge.model.superstructure import Wind
from bim_bridge_calc.codes.aashto import wind as code
from bim_bridge_calc.codes.aashto.flexure import elastic, lateral
from bim_bridge_calc.core import Real, as_float, constant
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder
from ...wind_pressure import design_pressure


def takes_wind(girder: SteelGirder) -> bool:
    """An exterior girder does; so may the one girder of a bridge that does not say how many it has."""
    return girder.exterior or not girder.bridge.girders


def is_braced_in_plan(girder: SteelGirder) -> bool:
    return bool(girder.bridge.wind and girder.bridge.wind.lateral_bracing)


def takes_wind_before_deck(girder: SteelGirder) -> bool:
    """Without a truss in plan, every girder has a share."""
    return takes_wind(girder) or not is_braced_in_plan(girder)


def wind_moment_before_deck(girder: SteelGirder, W: Real) -> Real:
    """The lateral moment in a flange under the line load ``W``."""
    L_b = girder.unbraced.L_b
    if is_braced_in_plan(girder):
        return elastic.wind_moment(W=W if takes_wind(girder) else 0.0, L_b=L_b)
    L = girder.spans[girder.span]
    if girder.line.is_articulated:  # The simple span that has the same moment, where that is longer.
        L = np.maximum(L, np.sqrt(8 * np.abs(girder.beam.solve(1.0, np.ones(len(L)), "erection").moment)))
    span = {"W": W, "L": L, "N_b": girder.cross_section.count}
    if takes_wind(girder):
        return elastic.wind_moment_without_deck(L_b=L_b, **span)
    return elastic.shared_wind_moment(**span)


def idle_wind_moment(girder: SteelGirder) -> Real:
    """The lateral moment in each flange of the bare steel. Without a truss, the girders bend together in plan."""
    wind, combination = girder.bridge.wind or Wind(), girder.combinations["Strength III"]
    longest = code.IDLE_FACTORS["five years"]
    R = girder.line.value_or_default(
        wind.idle_factor, "wind.idle_factor", longest, Dim.NONE, "steel that stands for five years"
    )
    P_z = code.idle_pressure(P_z=design_pressure(wind, combination), R=R)
    h = as_float(girder.depth.max()) / 2
    W = lateral.wind_on_flange(eta=girder.casting_eta, gamma=combination.wind, P_z=P_z, h=h)
    if is_braced_in_plan(girder):
        return code.idle_moment(W=W, k_own=1.0, L_b=girder.unbraced.L_b, k_mean=0.0, m_plan=0.0)
    across = girder.cross_section
    shares = constant(tuple(code.drag_shares(across.count, across.bays.max(initial=0.0) / (2 * h))))
    inertia = sum(plate.original_thickness * plate.width**3 / 12 for plate in (girder.top, girder.bottom))
    return code.idle_moment(
        W=W,
        k_own=1.0 if takes_wind(girder) else max(shares[1:]),
        L_b=girder.unbraced.L_b,
        k_mean=sum(shares) / len(shares),
        m_plan=np.abs(girder.beam.solve(1.0, np.asarray(inertia), "erection").moment),
    )
