"""Load and resistance factor rating, by part A of section 6 of the Manual for Bridge Evaluation."""

import math

import numpy as np

from bim_bridge.model import FOOT
from bim_bridge_calc.core import Force, Moment, Ratio, Stress, maximum, minimum, provision
from .vehicles import KLF

CONDITION_FACTORS = {"good": 1.0, "fair": 0.95, "poor": 0.85}
"""Table 6A.4.2.3-1."""
SPECIAL_PERMIT_FACTORS = {"escorted": 1.1, "single_trip": 1.2, "multiple_trip": 1.4}
"""Table 6A.4.5.4.2a-1."""
EMERGENCY_FACTOR = 1.3
MEASURED_SURFACING_FACTOR = 1.25
HEAVY_TRAFFIC = 5000
"""The daily trucks that are taken where the count is unknown."""
TWO_LANES_FROM = 18 * FOOT
"""The narrowest roadway that is rated with two lanes, 6A.2.3.2; design has them from 20 ft."""
LANE_LOAD = 0.2 * KLF
LONG_SPAN = 200 * FOOT
LANE_TYPE_SHARE, LANE_TYPE_GAP = 0.75, 30 * FOOT
_ROUTINE_TRAFFIC = (100, 1000, HEAVY_TRAFFIC)
_ROUTINE_FACTORS = {2 * KLF: (1.30, 1.35, 1.40), 3 * KLF: (1.20, 1.25, 1.35), math.inf: (1.15, 1.20, 1.30)}


def system_factor(girders: int, spacing: float) -> float:
    """Table 6A.4.2.4-1, for flexure; two girders are taken as welded."""
    if girders <= 2 or (girders == 3 and spacing <= 6 * FOOT + 1):
        return 0.85
    return 0.95 if girders == 4 and spacing <= 4 * FOOT + 1 else 1.0


def routine_permit_factor(adtt: float, weight_per_length: float) -> float:
    """Table 6A.4.5.4.2a-1: straight between the traffic counts, and in steps of weight."""
    column = next(factors for most, factors in _ROUTINE_FACTORS.items() if weight_per_length <= most * (1 + 1e-9))
    return float(np.interp(adtt, _ROUTINE_TRAFFIC, column))


@provision("MBE Table 6A.4.4.2.3a-1", symbol="gamma")
def legal_load_factor(*, ADTT: Ratio) -> Ratio:
    """Factor on legal trucks."""
    return 1.3 + 0.15 * minimum(maximum(ADTT - 1000, 0), 4000) / 4000


@provision("MBE 6A.4.2.1-3", symbol="phi_cs")
def condition_and_system(*, phi_c: Ratio, phi_s: Ratio) -> Ratio:
    """Product of the condition and system factors."""
    return maximum(phi_c * phi_s, 0.85)


@provision("MBE 6A.4.2.1-1", symbol="RF")
def rating_in_moments(
    *,
    phi_cs: Ratio,
    M_r: Moment,
    gamma_DC: Ratio,
    M_DC: Moment,
    gamma_DW: Ratio,
    M_DW: Moment,
    M_fixed: Moment,
    gamma_LL: Ratio,
    M_LL: Moment,
) -> Ratio:
    """Rating factor in moments."""
    return maximum((phi_cs * M_r - gamma_DC * M_DC - gamma_DW * M_DW - M_fixed) / (gamma_LL * M_LL), 0)


@provision("MBE 6A.4.2.1-1", symbol="RF")
def rating_in_stresses(
    *,
    phi_cs: Ratio,
    f_r: Stress,
    gamma_DC: Ratio,
    f_DC: Stress,
    gamma_DW: Ratio,
    f_DW: Stress,
    f_fixed: Stress,
    gamma_LL: Ratio,
    f_LL: Stress,
) -> Ratio:
    """Rating factor in flange stresses."""
    return maximum((phi_cs * f_r - gamma_DC * f_DC - gamma_DW * f_DW - f_fixed) / (gamma_LL * f_LL), 0)


@provision("MBE 6A.4.2.1-1", symbol="RF")
def rating_in_shear(
    *,
    phi_cs: Ratio,
    V_r: Force,
    gamma_DC: Ratio,
    V_DC: Force,
    gamma_DW: Ratio,
    V_DW: Force,
    gamma_LL: Ratio,
    V_LL: Force,
) -> Ratio:
    """Rating factor in shear."""
    return maximum((phi_cs * V_r - gamma_DC * V_DC - gamma_DW * V_DW) / (gamma_LL * V_LL), 0)


@provision("", symbol="V_LL")
def adverse_shear(*, sign: Ratio, V_LL: Force) -> Force:
    """Live load shear, counted positive in the sense that is rated."""
    return sign * V_LL


@provision("MBE 6A.4.4.4-1", symbol="RT")
def safe_load(*, RF: Ratio, W: Force) -> Force:
    """The weight that a vehicle of this kind may have."""
    return RF * W


@provision("MBE 6A.8.3-1", symbol="W_post")
def posting_load(*, RF: Ratio, W: Force) -> Force:
    """Safe posting load; below a factor of 0.3 the vehicle is barred."""
    return W * maximum(RF - 0.3, 0) / 0.7


SYMBOLS = {
    "M_fixed": "moment that no load factor multiplies",
    "RF": "rating factor",
    "W": "weight of the vehicle",
    "f_fixed": "stress that no load factor multiplies",
    "f_r": "resistance of the flange",
    "phi_c": "condition factor",
    "phi_cs": "product of the condition and system factors",
    "phi_s": "system factor",
}
