"""What a curve in plan adds to the loads on a girder bridge, and to the rules for its girders."""

import math

from bim_bridge.model import FOOT, GRAVITY
from bim_bridge_calc.core import (
    Force,
    Length,
    Moment,
    Ratio,
    SectionModulus,
    ShearFlow,
    Stress,
    maximum,
    minimum,
    provision,
    sqrt,
)
from bim_bridge_calc.core.dimensions import Area
from .cautions import corroborated, unconfirmed

FLAT_CURVE = 0.06
"""Girders whose arc span over their radius is less may be analysed as straight, 4.6.1.2.4b."""
NEARLY_RADIAL = math.radians(10)
ARC_SPAN_FACTORS = (1.0, 0.9, 0.8)
"""The arc span of 4.6.1.2.4b as a part of the span, with neither end continuous, one or both."""
CENTRIFUGAL_HEIGHT = 6 * FOOT
"""Above the roadway, 3.6.3."""
STRENGTH_TRUCK, FATIGUE_TRUCK = 4 / 3, 1.0
"""The factor f of 3.6.3."""
STEEPEST_SUPERELEVATION = 0.12
SYMBOLS = {
    "g_0": "lanes on the girder if it were straight",
    "N": "greatest number of loaded lanes times its multiple presence factor",
    "lean": "horizontal part of the traffic's weight toward the girder, from centrifugal force and superelevation",
    "h": "height of the centrifugal force above the roadway",
    "x": "distance of the girder from the middle of all girders",
    "sum_x2": "sum of the squares of those distances",
    "A_bot": "area of the bottom flange",
    "D": "depth of the web",
    "L": "length of the arc",
    "L_b": "unbraced length",
    "L_r": "unbraced length at which the flange buckles at the onset of yield",
    "M": "major-axis moment",
    "M_lDC": "lateral moment from the structure's weight",
    "M_lDW": "lateral moment from surfacing",
    "M_lmax": "greatest lateral moment from the moving loads",
    "M_lmin": "least lateral moment from the moving loads",
    "P_T": "force along the girder",
    "R": "radius of the girder",
    "S_l": "lateral section modulus at the point",
    "gamma": "load factor for fatigue",
    "gamma_C": "load factor on construction loads",
    "gamma_DC": "load factor on the structure's weight",
    "gamma_DW": "load factor on surfacing",
    "gamma_LL": "load factor on live load",
    "sigma_flg": "fatigue stress range in the bottom flange",
    "w": "length of deck that takes the force",
    "ΔM_lat": "range of lateral moment",
    "Δf": "stress range from major-axis bending",
}


def centrifugal_factor(f: float, v: float, R: float) -> float:
    """The radial force as a part of an axle's weight, 3.6.3-1."""
    return f * v**2 / (GRAVITY * R)


@provision("3.6.3", symbol="g")
def overturned_lanes(*, g_0: Ratio, N: Ratio, lean: Ratio, h: Length, x: Length, sum_x2: Area) -> Ratio:
    """Lanes on a girder of a flat curve, with its share of their overturning when the cross-section turns rigidly."""
    return g_0 + N * lean * h * x / sum_x2


@provision("C4.6.1.2.4b-1", symbol="M_lat", caution=corroborated("The estimate of lateral bending on a curve"))
def lateral_moment(*, M: Moment, L_b: Length, R: Length, D: Length) -> Moment:
    """Lateral moment in a flange from the curvature of a girder that is analysed as straight."""
    return abs(M) * L_b**2 / (10 * R * D)


@provision("6.10.1.6", symbol="M_lat")
def factored_lateral_moment(
    *, gamma_DC: Ratio, M_lDC: Moment, gamma_DW: Ratio, M_lDW: Moment, gamma_LL: Ratio, M_lmax: Moment, M_lmin: Moment
) -> Moment:
    """Lateral moment in a flange from the refined analysis, with the worse side of the envelope of live load."""
    lasting = gamma_DC * M_lDC + gamma_DW * M_lDW
    return maximum(lasting + gamma_LL * M_lmax, -lasting - gamma_LL * M_lmin)


@provision("6.10.1.6", symbol="M_lat")
def casting_lateral_moment(*, gamma_DC: Ratio, M_lDC: Moment, gamma_C: Ratio, M_lmax: Moment, M_lmin: Moment) -> Moment:
    """Lateral moment in a flange from the refined analysis, while the deck is cast."""
    return maximum(gamma_DC * M_lDC + gamma_C * M_lmax, -gamma_DC * M_lDC - gamma_C * M_lmin)


@provision("6.10.5.1", symbol="Δf", caution=unconfirmed("Adding the range of lateral stress at a detail of a flange"))
def range_with_lateral(*, Δf: Stress, gamma: Ratio, ΔM_lat: Moment, S_l: SectionModulus) -> Stress:
    """Stress range at a point of a flange that is also bent sideways."""
    return Δf + gamma * ΔM_lat / S_l


@provision(
    "6.7.4.2.1-1",
    symbol="L_b,max",
    published="us",
    units={"L_r": "ft", "R": "ft", "return": "ft"},
    caution=unconfirmed("The spacing of cross-frames on a curve"),
)
def frame_spacing(*, L_r: Length, R: Length) -> Length:
    """Greatest spacing of the cross-frames of a curved girder."""
    return minimum(L_r, R / 10, 30)


@provision("6.10.10.1.2-4", symbol="F_fat1", caution=unconfirmed("The studs' radial fatigue shear from curvature"))
def radial_fatigue_shear(*, A_bot: Area, sigma_flg: Stress, L_b: Length, w: Length, R: Length) -> ShearFlow:
    """Range of radial shear on the studs at a cross-frame, from the curvature of the bottom flange."""
    return A_bot * sigma_flg * L_b / (w * R)


@provision("6.10.10.4.2-1", symbol="P", caution=unconfirmed("The studs' radial force on a curve"))
def stud_force(*, P_T: Force, L: Length, R: Length) -> Force:
    """Force on the studs of an arc of a curved girder, with its radial part."""
    return sqrt(P_T**2 + (P_T * L / R) ** 2)
