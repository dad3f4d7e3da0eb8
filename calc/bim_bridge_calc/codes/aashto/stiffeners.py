"""Transverse and bearing stiffeners, and the web over a bearing that has none."""

from dataclasses import dataclass

from bim_bridge.model import Dim
from bim_bridge_calc.core import cautioned, let, maximum, minimum, pi, provision, sqrt, where
from bim_bridge_calc.core.dimensions import Area, Flag, Force, Inertia, Length, Ratio, Real, Stress
from .cautions import recalled, unconfirmed
from .flexure.section import THINNEST_PLATE
from .shear import Formula

SLENDEREST_COLUMN = 120.0
WEB_STRIP = 9.0
"""Web thicknesses, each side of a bearing stiffener, that act with it."""


def minimum_thickness(t: float) -> Real:
    """The minimum thickness of a stiffener or a splice plate, 6.7.3, with a caution if ``t`` is near it."""
    doubt = unconfirmed("The least thickness of a stiffener or a splice plate")
    return cautioned(THINNEST_PLATE, doubt) if t < 1.15 * THINNEST_PLATE else THINNEST_PLATE


@provision("6.10.8.1.2", symbol="b_t,min", published="si")
def minimum_width_1994(*, d: Length, b_f: Length) -> Length:
    """Least projecting width of a transverse stiffener."""
    return maximum(let("b_d", 50 + d / 30), let("b_b", 0.25 * b_f))


@provision("6.10.11.1.2-1, -2", symbol="b_t,min", published="us")
def minimum_width(*, D: Length, b_f: Length) -> Length:
    """Least projecting width of a transverse stiffener."""
    return maximum(2 + D / 30, b_f / 4)


@provision("6.10.8.1.2", symbol="b_t,max")
def maximum_width_1994(*, t_p: Length, E: Stress, F_ys: Stress) -> Length:
    """Greatest projecting width of a transverse stiffener."""
    return minimum(let("b_y", 0.48 * t_p * sqrt(E / F_ys), Dim.LENGTH), let("b_16", 16 * t_p, Dim.LENGTH))


@provision("6.10.11.1.2-2", symbol="b_t,max")
def maximum_width(*, t_p: Length) -> Length:
    """Greatest projecting width of a transverse stiffener."""
    return 16 * t_p


@provision("", symbol="I_t")
def stiffener_inertia(*, b_t: Length, t_p: Length, t_w: Length, plates: Ratio) -> Inertia:
    """Inertia of pairs of plates about the middle of the web, or of one plate about the web's face."""
    return where(plates > 1, plates / 2 * t_p * (2 * b_t + t_w) ** 3 / 12, t_p * b_t**3 / 3)


@provision("", symbol="A_p")
def stiffener_area(*, b_t: Length, t_p: Length, plates: Ratio) -> Area:
    """Area of a stiffener."""
    return plates * b_t * t_p


@provision("6.10.8.1.3", symbol="I_t,min")
def minimum_inertia_1994(*, d_o: Length, D: Length, t_w: Length) -> Inertia:
    """Inertia that keeps a transverse stiffener straight while the web buckles."""
    return d_o * t_w**3 * maximum(let("J", 2.5 * (D / d_o) ** 2 - 2), 0.5)


@provision("6.10.8.1.4", symbol="A_s,min")
def minimum_area_1994(
    *, B: Ratio, D: Length, t_w: Length, C: Ratio, V_u: Force, V_r: Force, F_yw: Stress, F_ys: Stress
) -> Area:
    """Area that a transverse stiffener needs to anchor the tension field."""
    return maximum((0.15 * B * D * t_w * (1 - C) * V_u / V_r - 18 * t_w**2) * F_yw / F_ys, 0)


@provision("6.10.11.1.3-3, -5", symbol="I_t1")
def inertia_for_buckling(*, d_o: Length, D: Length, t_w: Length) -> Inertia:
    """Inertia that a transverse stiffener needs for the web to reach its buckling shear."""
    return minimum(d_o, D) * t_w**3 * let("J", maximum(2.5 / (d_o / D) ** 2 - 2, 0.5))


@provision("6.10.11.1.3-4, -6", symbol="I_t2")
def inertia_for_tension_field(*, D: Length, b_t: Length, t_p: Length, E: Stress, F_yw: Stress, F_ys: Stress) -> Inertia:
    """Inertia that a transverse stiffener needs for the whole tension field."""
    F_crs = let("F_crs", minimum(0.31 * E / (b_t / t_p) ** 2, F_ys), Dim.STRESS)
    return D**4 * let("ρ_t", maximum(F_yw / F_crs, 1)) ** 1.3 * (F_yw / E) ** 1.5 / 40


@provision("6.10.11.1.3", symbol="ρ_w")
def tension_field_share(*, V_u: Force, V_cr: Force, V_r: Force) -> Ratio:
    """The share of a panel's tension field that its shear calls on."""
    return where((V_u > V_cr) & (V_r > V_cr), minimum((V_u - V_cr) / (V_r - V_cr), 1), 0)


@provision("6.10.11.1.3", symbol="I_t,min")
def minimum_inertia(*, I_t1: Inertia, I_t2: Inertia, rho_w: Ratio) -> Inertia:
    """Least inertia of a transverse stiffener."""
    return where(I_t2 > I_t1, I_t1 + (I_t2 - I_t1) * rho_w, I_t2)


def _greatest_bearing_width(*, t_p: Length, E: Stress, F_ys: Stress) -> Length:
    """Greatest projecting width of a bearing stiffener."""
    return 0.48 * t_p * sqrt(E / F_ys)


def _bearing_area(*, b_t: Length, t_p: Length, clip: Length, b_f: Length, t_w: Length, plates: Ratio) -> Area:
    """Area of the plates that bears on the flange: outside the clip, and inside the flange's edge."""
    return plates * maximum(minimum(b_t, (b_f - t_w) / 2) - clip, 0) * t_p


@provision("6.10.8.2.3", symbol="B_r")
def bearing_resistance_1994(*, A_pn: Area, F_ys: Stress, phi_b: Ratio = 1.0) -> Force:
    """Factored bearing resistance of the fitted ends."""
    return phi_b * A_pn * F_ys


@provision("6.10.11.2.3-1, -2", symbol="R_sb,r")
def bearing_resistance(*, A_pn: Area, F_ys: Stress, phi_b: Ratio = 1.0) -> Force:
    """Factored bearing resistance of the fitted ends."""
    return phi_b * 1.4 * A_pn * F_ys


def _column_area(*, A_p: Area, t_w: Length, strip: Length, F_yw: Stress, F_ys: Stress) -> Area:
    """Area of the column: the plates, and a strip of web that is shortened if its steel is weaker."""
    return A_p + strip * t_w * minimum(F_yw / F_ys, 1)


def _column_slenderness(*, D: Length, I_t: Inertia, A_s: Area) -> Ratio:
    """Slenderness of the column, over three quarters of the web's depth."""
    return 0.75 * D / let("r_s", sqrt(I_t / A_s), Dim.LENGTH)


@provision("6.9.2.1, 6.9.4.1", symbol="P_r")
def column_resistance_1994(*, KL_r: Ratio, A_s: Area, F_ys: Stress, E: Stress, phi_c: Ratio = 0.90) -> Force:
    """Factored axial resistance of the column."""
    λ = let("λ", (KL_r / pi) ** 2 * F_ys / E)
    return phi_c * let("P_n", where(λ <= 2.25, 0.66**λ * F_ys * A_s, 0.88 * F_ys * A_s / λ), Dim.FORCE)


@provision("6.9.2.1-1, 6.9.4.1.1", symbol="P_r")
def column_resistance(*, KL_r: Ratio, A_s: Area, F_ys: Stress, E: Stress, phi_c: Ratio = 0.95) -> Force:
    """Factored axial resistance of the column."""
    P_o, P_e = let("P_o", F_ys * A_s, Dim.FORCE), let("P_e", pi**2 * E * A_s / KL_r**2, Dim.FORCE)
    return phi_c * let("P_n", where(P_e / P_o >= 0.44, 0.658 ** (P_o / P_e) * P_o, 0.877 * P_e), Dim.FORCE)


@provision("6.10.8.2.1", symbol="V_max", caution=recalled("The shear at which a rolled beam needs bearing stiffeners"))
def unstiffened_bearing_shear_1994(*, V_n: Force, phi_b: Ratio = 1.0) -> Force:
    """Shear above which a rolled beam needs bearing stiffeners."""
    return 0.75 * phi_b * V_n


@provision("D6.5.2", symbol="R_r")
def web_yielding(*, k: Length, N: Length, t_w: Length, F_yw: Stress, at_end: Flag, phi_b: Ratio = 1.0) -> Force:
    """Factored resistance of the web to yielding over a bearing of length N."""
    return phi_b * let("R_n", where(at_end, 2.5 * k + N, 5 * k + N) * F_yw * t_w, Dim.FORCE)


@provision("D6.5.3", symbol="R_r")
def web_crippling(
    *, N: Length, d: Length, t_w: Length, t_f: Length, E: Stress, F_yw: Stress, at_end: Flag, phi_w: Ratio = 0.80
) -> Force:
    """Factored resistance of the web to crippling over a bearing of length N."""
    spread = where(at_end & (N / d > 0.2), 4 * N / d - 0.2, 3 * N / d)
    R_n = where(at_end, 0.4, 0.8) * t_w**2 * (1 + spread * (t_w / t_f) ** 1.5) * sqrt(E * F_yw * t_f / t_w)
    return phi_w * let("R_n", R_n, Dim.FORCE)


@dataclass(frozen=True)
class BearingRules:
    """What an edition says of bearing stiffeners. Its sub-articles 1 to 4 are need, width, bearing and column."""

    article: str
    greatest_width: Formula
    bearing_area: Formula
    bearing_resistance: Formula
    column_area: Formula
    column_slenderness: Formula
    column_resistance: Formula


def _bearing_rules(article: str, bearing: Formula, column: Formula) -> BearingRules:
    return BearingRules(
        article=article,
        greatest_width=provision(f"{article}.2", symbol="b_t,max")(_greatest_bearing_width),
        bearing_area=provision(f"{article}.3", symbol="A_pn")(_bearing_area),
        bearing_resistance=bearing,
        column_area=provision(f"{article}.4b", symbol="A_s")(_column_area),
        column_slenderness=provision(f"{article}.4a", symbol="KL_r")(_column_slenderness),
        column_resistance=column,
    )


BEARING_STIFFENERS = _bearing_rules("6.10.11.2", bearing_resistance, column_resistance)
BEARING_STIFFENERS_1994 = _bearing_rules("6.10.8.2", bearing_resistance_1994, column_resistance_1994)


SYMBOLS = {
    "A_p": "area of the plates",
    "A_pn": "area of the plates in bearing",
    "A_s": "area of the column",
    "B": "factor for one plate or a pair",
    "C": "buckling resistance over shear yield strength",
    "F_crs": "local buckling stress of the stiffener",
    "I_t": "inertia of the plates",
    "I_t1": "inertia needed for shear buckling",
    "I_t2": "inertia needed for the whole tension field",
    "J": "bending rigidity parameter",
    "KL_r": "slenderness of the column",
    "N": "length of bearing",
    "P_e": "elastic buckling load",
    "P_n": "nominal axial resistance",
    "P_o": "squash load",
    "R_n": "nominal resistance",
    "at_end": "the bearing is at the end of the girder",
    "b_16": "limit from the thickness",
    "b_b": "limit from the flange's width",
    "b_d": "limit from the girder's depth",
    "b_t": "projecting width of the stiffener",
    "b_y": "limit from local buckling",
    "clip": "size of the clip",
    "d": "depth of the steel",
    "k": "from the flange's outer face to the toe of the fillet",
    "phi_w": "resistance factor for web crippling",
    "plates": "number of plates",
    "r_s": "radius of gyration of the column",
    "rho_w": "share of the tension field that is used",
    "strip": "width of web that acts with the plates",
    "t_p": "thickness of the stiffener",
    "λ": "column slenderness parameter",
    "ρ_t": "web's strength over the stiffener's buckling stress",
}
