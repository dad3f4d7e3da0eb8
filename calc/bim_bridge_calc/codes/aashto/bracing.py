"""Cross-frames and diaphragms: their forces, their members, and what they must give as braces (6.7.4, 6.8, 6.9)."""

from dataclasses import dataclass
from typing import Literal

from bim_bridge.model import INCH, Dim
from bim_bridge_calc.core import let, maximum, pi, provision, sqrt, where
from bim_bridge_calc.core.dimensions import (
    Angle,
    Area,
    Force,
    Inertia,
    Length,
    LineLoad,
    Moment,
    Pressure,
    Ratio,
    RotationalStiffness,
    SectionModulus,
    Stress,
)
from bim_bridge_calc.core.functions import cos
from .cautions import corroborated, recalled

SYMBOLS = {
    "A_d": "area of a diagonal",
    "A_e": "area that carries the stress range",
    "A_g": "gross area",
    "A_h": "area of the lesser chord",
    "A_n": "net area",
    "a": "reach of the overhang brackets",
    "b": "width of the wider leg",
    "b_c": "width of the connected leg",
    "b_o": "width of the outstanding leg",
    "b_s": "width of the connection plate",
    "beta_act": "stiffness of the frame and its girders",
    "beta_br": "stiffness of the frame",
    "beta_g": "stiffness of the girders in their own planes",
    "beta_sec": "stiffness of the web against distortion",
    "C_b": "moment gradient factor",
    "c": "part of the frame's shear that one diagonal takes, for its run",
    "D": "depth of the web",
    "d_h": "diameter of a hole",
    "E": "modulus of the steel",
    "F_nc": "resistance of the compression flange",
    "F_u": "tensile strength",
    "F_y": "yield strength",
    "gamma": "load factor",
    "gamma_C": "load factor on construction loads",
    "gamma_DC": "load factor on DC",
    "gamma_DW": "load factor on DW",
    "gamma_LL": "load factor on live load",
    "gamma_TU": "load factor on temperature",
    "gamma_WS": "load factor on wind on the structure",
    "H": "factored lateral load on the frame",
    "h": "height that catches the wind",
    "h_1": "height of web above the frame",
    "h_2": "height of web below the frame",
    "h_b": "depth between the chords",
    "h_o": "distance between the flanges' centres",
    "I_b": "second moment of the diaphragm",
    "I_eff": "effective lateral second moment of the girder",
    "I_x": "second moment of the girder",
    "k": "factor for the depth or the level of the brace",
    "k_1": "multiple of the brace's moment",
    "k_2": "multiple of the moment from curvature",
    "k_f": "factor on the fatigue load for cross-frames",
    "L": "span",
    "L_b": "length of girder that the frame braces",
    "L_c": "length of the connection",
    "L_d": "length of a diagonal",
    "L_w": "length of bridge whose wind the frame takes",
    "l": "length of the member",
    "lambda_eff": "effective slenderness",
    "M": "factored moment that the girders put on the frame",
    "M_br": "moment that a stability brace must resist",
    "M_c": "moment from curvature",
    "M_o": "moment from the overhang brackets",
    "M_u": "factored moment in the girder",
    "n": "number of frames within the span",
    "n_g": "number of girders",
    "P_a": "factored force from the analysis",
    "P_C": "force from construction loads",
    "P_DC": "force from DC",
    "P_DW": "force from DW",
    "P_e": "elastic buckling load",
    "P_LL": "force from live load",
    "P_m": "weight of the finishing machine",
    "P_o": "squash load",
    "P_s": "factored force by statics, either way",
    "P_TU": "force from temperature",
    "P_WL": "force from wind on traffic",
    "P_WS": "force from wind on the structure",
    "P_z": "design wind pressure",
    "phi_c": "resistance factor in compression",
    "phi_sb": "resistance factor of stability bracing",
    "phi_u": "resistance factor for fracture",
    "Q": "reduction for slender legs",
    "q_w": "resistance of a unit length of weld",
    "R": "radius of the girder",
    "R_p": "reduction for punched holes",
    "r": "factor on the stiffness of angles",
    "r_x": "radius of gyration about the axis parallel to the connected leg",
    "r_z": "least radius of gyration",
    "S": "length of the frame between the webs",
    "S_x": "elastic section modulus",
    "s": "slenderness of the leg, over the root of E/Fy",
    "t": "thickness",
    "t_s": "thickness of the connection plate",
    "t_w": "thickness of the web",
    "theta": "angle of the frame from square",
    "U": "shear lag factor",
    "U_min": "shear lag factor that the number of bolts allows",
    "w_C": "construction load on the brackets",
    "w_DC": "wet concrete on the brackets",
    "w_WL": "wind on traffic",
    "x_bar": "distance from the connected face to the centroid",
    "ΔP": "range of force under the fatigue truck",
}
LEAST_THICKNESS = 5 / 16 * INCH
LEAST_DEPTH = {"plate": 0.75, "rolled": 0.5}
"""What a frame's depth should be, as a part of its girder's, 6.7.4.2.1."""
FULL_DEPTH = 0.8
"""A frame of this part of its girder's depth does not distort the web."""
SLENDEREST_STRUT, SLENDEREST_TIE = {True: 120.0, False: 140.0}, {True: 200.0, False: 240.0}
"""By whether the member is primary, 6.9.3 and 6.8.4. A tie is never in compression."""
SLENDEREST_ANGLE, MOST_UNEQUAL = 200.0, 1.7
"""The limits of 6.9.4.4, on the effective slenderness and on the ratio of the legs."""
SHEAR_LAG_BY_BOLTS = {3: 0.6, 4: 0.8}
_ONE_LEG = "6.9.4.4"


@dataclass(frozen=True)
class BracingRules:
    """What an edition says of cross-frames."""

    phi_c: float = 0.95
    fatigue_factor: float = 1.0
    """On the load factors of fatigue, 3.4.5."""
    stability: Literal["required", "advised"] | None = "advised"
    cautions: tuple[str, ...] = ()


BRACING_1994 = BracingRules(0.9, stability=None, cautions=(recalled("Taking later editions' rules for single angles"),))
BRACING_9TH = BracingRules()
BRACING_10TH = BracingRules(fatigue_factor=0.65, stability="required")


@provision("3.4.1", symbol="P_a")
def factored_force(
    *, gamma_DC: Ratio, P_DC: Force, gamma_DW: Ratio, P_DW: Force, gamma_LL: Ratio, P_LL: Force
) -> Force:
    """Factored force in a member from the refined analysis, positive in the sense that is checked."""
    return gamma_DC * P_DC + gamma_DW * P_DW + gamma_LL * P_LL


@provision("3.4.1", symbol="P_a")
def with_weather(*, P_a: Force, gamma_WS: Ratio, P_WS: Force, P_WL: Force, gamma_TU: Ratio, P_TU: Force) -> Force:
    """The same with wind and temperature, each acting the worse way."""
    return P_a + gamma_WS * P_WS + P_WL + gamma_TU * P_TU


@provision("3.4.2.1", symbol="P_a")
def casting_force(*, gamma_DC: Ratio, P_DC: Force, gamma_C: Ratio, P_C: Force) -> Force:
    """Factored force in a member at the worst stage of casting."""
    return gamma_DC * P_DC + gamma_C * P_C


@provision("4.6.2.7.1", symbol="H")
def wind_on_frame(*, gamma_WS: Ratio, P_z: Pressure, h: Length, w_WL: LineLoad, L_w: Length) -> Force:
    """Factored wind that a frame carries between the deck and the bottom flanges."""
    return (gamma_WS * P_z * h + w_WL) * L_w


@provision("C6.10.3.4", symbol="M_o")
def bracket_couple(
    *, gamma_DC: Ratio, w_DC: LineLoad, gamma_C: Ratio, w_C: LineLoad, P_m: Force, a: Length, L_b: Length
) -> Moment:
    """Moment with which the overhang brackets twist an exterior girder at a frame."""
    return ((gamma_DC * w_DC + gamma_C * w_C) * L_b + gamma_C * P_m) * a


@provision("C4.6.1.2.4b", symbol="M_c", caution=corroborated("The estimate of a cross-frame's forces on a flat curve"))
def curvature_couple(*, M_u: Moment, L_b: Length, R: Length) -> Moment:
    """Moment with which a curved girder twists at a frame."""
    return abs(M_u) * L_b / R


@provision("", symbol="M")
def frame_moment(*, k_1: Ratio, M_br: Moment, k_2: Ratio, M_c: Moment, M_o: Moment) -> Moment:
    """The moments on a frame that a member feels: for a diagonal or for shear, those at both ends."""
    return k_1 * M_br + k_2 * M_c + M_o


@provision("", symbol="P_s")
def chord_force(*, M: Moment, h_b: Length, H: Force) -> Force:
    """Force in a chord, by statics."""
    return M / h_b + H


@provision("", symbol="P_s")
def diagonal_force(*, c: Ratio, M: Moment, h_b: Length, H: Force, L_d: Length, S: Length) -> Force:
    """Force in a diagonal, by statics."""
    return c * (M / h_b + H) * L_d / S


@provision("", symbol="P_u")
def member_force(*, P_a: Force, P_s: Force) -> Force:
    """Factored force in a member, in the sense that is checked."""
    return maximum(P_a + P_s, 0)


@provision("Table 6.8.2.2-1", symbol="U")
def shear_lag(*, x_bar: Length, L_c: Length, U_min: Ratio) -> Ratio:
    """Shear lag factor of an angle that is held by one leg."""
    return maximum(1 - x_bar / L_c, U_min)


@provision("6.8.3", symbol="A_n")
def net_area(*, A_g: Area, d_h: Length, t: Length) -> Area:
    """Net area of an angle with one line of holes."""
    return A_g - d_h * t


@provision("6.8.2.1-2", symbol="P_r")
def tension_fracture(*, F_u: Stress, A_n: Area, R_p: Ratio, U: Ratio, phi_u: Ratio = 0.8) -> Force:
    """Factored resistance to fracture on the effective net section."""
    return phi_u * F_u * A_n * R_p * U


@provision("6.8.4, 6.9.3", symbol="l/r")
def slenderness(*, l: Length, r_z: Length) -> Ratio:
    """Slenderness about the weakest axis."""
    return l / r_z


@provision(_ONE_LEG, symbol="lambda_eff")
def angle_slenderness(*, l: Length, r_x: Length, r_z: Length, b_c: Length, b_o: Length) -> Ratio:
    """Effective slenderness of a single angle that is held by one leg, which allows for the eccentricity."""
    equal = let("lambda_eff", where(l / r_x <= 80, 72 + 0.75 * l / r_x, 32 + 1.25 * l / r_x))
    return where(b_c >= b_o, equal, maximum(equal + 4 * ((b_o / b_c) ** 2 - 1), 0.95 * l / r_z))


@provision("6.9.4.2", symbol="Q")
def slender_leg_factor(*, b: Length, t: Length, F_y: Stress, E: Stress) -> Ratio:
    """Reduction for the local buckling of an angle's leg."""
    s = let("s", b / t * sqrt(F_y / E))
    return where(s <= 0.45, 1, where(s <= 0.91, 1.34 - 0.76 * s, 0.53 / s**2))


@provision("6.9.4.1.1", symbol="P_r")
def compression_resistance(*, phi_c: Ratio, Q: Ratio, F_y: Stress, A_g: Area, E: Stress, lambda_eff: Ratio) -> Force:
    """Factored resistance of a member in compression."""
    P_o, P_e = let("P_o", Q * F_y * A_g, Dim.FORCE), let("P_e", pi**2 * E * A_g / lambda_eff**2, Dim.FORCE)
    return phi_c * where(P_e / P_o >= 0.44, 0.658 ** (P_o / P_e) * P_o, 0.877 * P_e)


@provision("6.6.1.2.2-1", symbol="γΔf")
def stress_range(*, k_f: Ratio, gamma: Ratio, ΔP: Force, U: Ratio, A_e: Area) -> Stress:
    """Factored stress range at the end of an angle."""
    return k_f * gamma * ΔP / (U * A_e)


@provision("6.13.3.2.4", symbol="R_r")
def weld_resistance(*, q_w: LineLoad, L_c: Length) -> Force:
    """Factored resistance of a fillet weld along each edge of the connected leg."""
    return 2 * q_w * L_c


@provision("6.10.8.1", symbol="M_r")
def diaphragm_resistance(*, F_nc: Stress, S_x: SectionModulus) -> Moment:
    """Factored flexural resistance of a diaphragm."""
    return F_nc * S_x


@provision("6.7.4.2.2-2, -3", symbol="beta_req")
def required_stiffness(
    *, k: Ratio, L: Length, M_u: Moment, C_b: Ratio, n: Ratio, E: Stress, I_eff: Inertia, phi_sb: Ratio = 0.8
) -> RotationalStiffness:
    """Torsional stiffness that a brace needs while the deck is cast."""
    return k * L * (M_u / C_b) ** 2 / (phi_sb * n * E * I_eff)


@provision("6.7.4.2.2-14, -15", symbol="M_br")
def brace_moment(
    *,
    k: Ratio,
    L: Length,
    M_u: Moment,
    C_b: Ratio,
    n: Ratio,
    E: Stress,
    I_eff: Inertia,
    L_b: Length,
    h_o: Length,
    theta: Angle,
) -> Moment:
    """Moment that a brace must resist, for a girder that starts out of line by a five-hundredth of its length."""
    return k * L * (M_u / C_b) ** 2 / (n * E * I_eff) * L_b / (500 * h_o) / cos(theta)


@provision("6.7.4.2.2-8", symbol="beta_br")
def x_frame_stiffness(*, r: Ratio, E: Stress, A_d: Area, S: Length, h_b: Length, L_d: Length) -> RotationalStiffness:
    """Torsional stiffness of an X frame in which both diagonals work."""
    return r * E * A_d * S**2 * h_b**2 / L_d**3


@provision("6.7.4.2.2-7", symbol="beta_br")
def z_frame_stiffness(
    *, r: Ratio, E: Stress, A_d: Area, A_h: Area, S: Length, h_b: Length, L_d: Length
) -> RotationalStiffness:
    """Torsional stiffness of a frame in which one diagonal works."""
    return r * E * S**2 * h_b**2 / (2 * L_d**3 / A_d + S**3 / A_h)


@provision("6.7.4.2.2-9", symbol="beta_br", caution=corroborated("The stiffness of a K frame"))
def k_frame_stiffness(
    *, r: Ratio, E: Stress, A_d: Area, A_h: Area, S: Length, h_b: Length, L_d: Length
) -> RotationalStiffness:
    """Torsional stiffness of a K frame."""
    return 2 * r * E * S**2 * h_b**2 / (8 * L_d**3 / A_d + S**3 / A_h)


@provision("6.7.4.2.2-10, -11", symbol="beta_br", caution=corroborated("The stiffness of a diaphragm"))
def diaphragm_stiffness(*, k: Ratio, E: Stress, I_b: Inertia, S: Length) -> RotationalStiffness:
    """Torsional stiffness of a diaphragm: k is 6 at or above mid-depth, and 2 below it."""
    return k * E * I_b / S


@provision("6.7.4.2.2-12", symbol="beta_sec", caution=corroborated("The stiffness of the web beside a shallow brace"))
def web_stiffness(
    *, E: Stress, D: Length, h_1: Length, h_2: Length, t_w: Length, t_s: Length, b_s: Length
) -> RotationalStiffness:
    """Stiffness of the web and its connection plate above and below a brace, in series."""
    above = h_1**3 / (1.5 * h_1 * t_w**3 + t_s * b_s**3)
    return 3.3 * E * D**2 / 12 / (above + h_2**3 / (1.5 * h_2 * t_w**3 + t_s * b_s**3))


@provision("6.7.4.2.2-13", symbol="beta_g")
def girder_stiffness(*, n_g: Ratio, S: Length, E: Stress, I_x: Inertia, L: Length) -> RotationalStiffness:
    """Torsional stiffness that the girders give by bending in their own planes."""
    return 24 * (n_g - 1) ** 2 * S**2 * E * I_x / (n_g * L**3)


@provision("6.7.4.2.2-6", symbol="beta_act")
def brace_stiffness(*, beta_br: RotationalStiffness, theta: Angle, beta_g: RotationalStiffness) -> RotationalStiffness:
    """Torsional stiffness of a frame and its girders, in series."""
    return 1 / (1 / (beta_br * cos(theta) ** 2) + 1 / beta_g)


@provision("6.7.4.2.2-6", symbol="beta_act")
def with_web(*, beta_act: RotationalStiffness, beta_sec: RotationalStiffness) -> RotationalStiffness:
    """The same with the distortion of the web."""
    return 1 / (1 / beta_act + 1 / beta_sec)
