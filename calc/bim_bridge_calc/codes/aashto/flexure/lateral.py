"""Lateral bending of the flanges (6.10.1.6): what causes it, and how it adds to the bending of the girder."""

import math

from bim_bridge.model import KSI
from bim_bridge_calc.core import Length, maximum, provision, sqrt, where
from bim_bridge_calc.core.dimensions import Force, LineLoad, Moment, Pressure, Ratio, SectionModulus, Stress, UnitWeight

MILD_SKEW = math.radians(20)
"""Up to it, skew bends no flange sideways (C6.10.1) and Appendix A6 may be used (6.10.6.2.3)."""
INTERIOR_SKEW_STRESS, EXTERIOR_SKEW_STRESS = 10 * KSI, 7.5 * KSI
UNSTABLE = 1000.0
"""Stands for the amplification of a flange that is past its elastic buckling stress."""


@provision("C6.10.1", symbol="f_l")
def skew_stress(
    *, f_skew: Stress, f_DC: Stress, f_DW: Stress, f_LL: Stress, gamma_DC: Ratio, gamma_DW: Ratio, gamma_LL: Ratio
) -> Stress:
    """Lateral stress from skew, shared between the loads like the major-axis stress, and factored."""
    whole = abs(f_DC) + abs(f_DW) + abs(f_LL)
    return where(whole > 0, f_skew * (gamma_DC * abs(f_DC) + gamma_DW * abs(f_DW) + gamma_LL * abs(f_LL)) / whole, 0)


@provision("C4.6.2.7.1", symbol="W")
def wind_on_flange(*, eta: Ratio, gamma: Ratio, P_z: Pressure, h: Length) -> LineLoad:
    """Factored wind on the height that a flange carries."""
    return eta * gamma * P_z * h


@provision("C6.10.3.4", symbol="P_DC")
def concrete_on_brackets(*, w_c: UnitWeight, t_s: Length, a: Length) -> LineLoad:
    """Half of the wet overhang rests on the tips of the brackets."""
    return w_c * t_s * a / 2


@provision("C6.10.3.4", symbol="M_l")
def bracket_moment(
    *, gamma_DC: Ratio, P_DC: LineLoad, gamma_C: Ratio, P_C: LineLoad, P_m: Force, a: Length, h: Length, L_b: Length
) -> Moment:
    """Lateral moment in a flange from overhang brackets of reach a and depth h."""
    return ((gamma_DC * P_DC + gamma_C * P_C) * L_b**2 / 12 + gamma_C * P_m * L_b / 8) * a / h


@provision("6.10.1.6", symbol="f_l1")
def combined_stress(*, f_la: Stress, f_lb: Stress) -> Stress:
    """First-order lateral stress from two causes."""
    return f_la + f_lb


@provision("6.10.1.6-2", symbol="L_b,max")
def first_order_length_9th(*, L_p: Length, C_b: Ratio, R_b: Ratio, f_bu: Stress, F_yc: Stress) -> Length:
    """Unbraced length up to which lateral bending is not amplified."""
    return 1.2 * L_p * sqrt(C_b * R_b / (f_bu / F_yc))


@provision("6.10.1.6-2", symbol="L_b,max")
def first_order_length_10th(*, L_p: Length, C_b: Ratio, R_b: Ratio, f_bu: Stress, F_yc: Stress) -> Length:
    """Unbraced length up to which lateral bending is not amplified."""
    return 1.1 * L_p * sqrt(C_b * R_b / (f_bu / F_yc))


@provision("6.10.1.6-4", symbol="AF")
def amplification(*, L_b: Length, L_b_max: Length, f_bu: Stress, F_cr: Stress) -> Ratio:
    """Second-order growth of lateral bending in a compression flange."""
    return where(L_b <= L_b_max, 1, where(f_bu < F_cr, maximum(0.85 / (1 - f_bu / F_cr), 1), UNSTABLE))


@provision("6.10.1.6-4", symbol="f_l")
def amplified(*, AF: Ratio, f_l1: Stress) -> Stress:
    """Second-order lateral stress."""
    return AF * f_l1


@provision("6.10.1.6-1", symbol="f_l,max")
def lateral_limit(*, F_yf: Stress) -> Stress:
    """Greatest lateral stress for which the resistances hold."""
    return 0.6 * F_yf


@provision("6.10.3.2", symbol="f")
def tip_stress(*, f_bu: Stress, f_l: Stress) -> Stress:
    """Stress at the tip of a flange."""
    return abs(f_bu) + f_l


@provision("6.10.4.2.2", symbol="f")
def half_rule(*, f_f: Stress, f_l: Stress) -> Stress:
    """Service stress with half of the lateral stress."""
    return abs(f_f) + f_l / 2


@provision("6.10.8.1", symbol="f")
def third_rule(*, f_bu: Stress, f_l: Stress) -> Stress:
    """Flange stress with a third of the lateral stress."""
    return abs(f_bu) + f_l / 3


@provision("", symbol="M")
def third_rule_in_moments(*, M_u: Moment, f_l: Stress, S_x: SectionModulus) -> Moment:
    """Moment with a third of the lateral stress."""
    return abs(M_u) + f_l * S_x / 3


@provision("", symbol="S_x")
def yield_modulus(*, M_yf: Moment, F_yf: Stress) -> SectionModulus:
    """The section modulus that gives a flange's yield moment."""
    return M_yf / F_yf


@provision("", symbol="f_lat")
def lateral_term(*, f_l: Stress, k: Ratio) -> Stress:
    """The part of the factored lateral stress that counts against a flange."""
    return f_l / k


@provision("", symbol="M_lat")
def lateral_moment_term(*, f_l: Stress, S_x: SectionModulus) -> Moment:
    """The part of the factored lateral stress that counts against a moment."""
    return f_l * S_x / 3


SYMBOLS = {
    "AF": "amplification factor",
    "L_b_max": "unbraced length up to which there is no amplification",
    "P_C": "line load of construction on the brackets",
    "P_DC": "wet concrete on the brackets",
    "P_m": "load of the finishing machine",
    "P_z": "design wind pressure",
    "a": "width of the overhang",
    "f_f": "flange stress in service",
    "f_l1": "first-order lateral stress",
    "f_la": "lateral stress from the first cause",
    "f_lb": "lateral stress from the second cause",
    "f_skew": "unfactored lateral stress from skew",
    "h": "height exposed to the wind",
    "k": "divisor of the lateral stress",
    "bracket_moment.h": "depth of the brackets",
    "concrete_on_brackets.t_s": "thickness of the overhang",
}
