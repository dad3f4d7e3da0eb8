"""Fillet welds in shear, and their least sizes."""

from bim_bridge.model import Dim
from bim_bridge_calc.core import Force, Length, Ratio, ShearFlow, Stress, let, minimum, provision, where


@provision("6.13.3.4", symbol="w_min", published="si")
def minimum_size_1994(*, t_thick: Length, t_thin: Length) -> Length:
    """Least leg of a fillet weld; it need not exceed the thinner part."""
    return minimum(where(t_thick > 19, 8, 6), t_thin)


@provision("Table 6.13.3.4-1", symbol="w_min", published="us")
def minimum_size(*, t_thick: Length, t_thin: Length) -> Length:
    """Least leg of a fillet weld; it need not exceed the thinner part."""
    return minimum(where(t_thick > 0.75, 0.3125, 0.25), t_thin)


@provision("6.13.3.2.4b, 6.13.5.3", symbol="q_w")
def fillet_1994(*, w: Length, F_exx: Stress, F_y: Stress, phi_e2: Ratio = 0.80) -> ShearFlow:
    """Factored shear resistance of one fillet weld, for each unit of its length."""
    metal, base = let("R_weld", 0.6 * phi_e2 * F_exx, Dim.STRESS), let("R_base", 0.58 * F_y, Dim.STRESS)
    return 0.707 * w * minimum(metal, base)


@provision("6.13.3.2.4", symbol="q_w")
def fillet(*, w: Length, F_exx: Stress, phi_e2: Ratio = 0.80) -> ShearFlow:
    """Factored shear resistance of one fillet weld, for each unit of its length."""
    return 0.707 * w * 0.6 * phi_e2 * F_exx


@provision("6.13.5.3", symbol="q_r")
def welded_tee_1994(*, q_w: ShearFlow, t: Length, F_y: Stress) -> ShearFlow:
    """Factored shear resistance of a plate of thickness t with a fillet weld on each face."""
    return minimum(2 * q_w, 0.58 * F_y * t)


@provision("6.13.5.3", symbol="q_r")
def welded_tee(*, q_w: ShearFlow, t: Length, F_u: Stress, phi_vu: Ratio = 0.80) -> ShearFlow:
    """Factored shear resistance of a plate of thickness t with a fillet weld on each face."""
    return minimum(2 * q_w, phi_vu * 0.58 * F_u * t)


@provision("6.13.3.3", symbol="R_r")
def stiffener_welds(*, q_r: ShearFlow, D: Length, clip: Length, plates: Ratio) -> Force:
    """Factored resistance of the welds that join bearing stiffeners to the web."""
    return plates * q_r * let("L_w", D - 2 * clip, Dim.LENGTH)


@provision("", symbol="q_u")
def staged_shear_flow(
    *,
    gamma_DC: Ratio,
    V_DC1: Force,
    V_DC2: Force,
    gamma_DW: Ratio,
    V_DW: Force,
    gamma_LL: Ratio,
    V_LL: Force,
    z_NC: Length,
    z_LT: Length,
    z_ST: Length,
) -> ShearFlow:
    """Factored horizontal shear beside a flange, each load on the section that carries it, with z = I / Q."""
    return gamma_DC * V_DC1 / z_NC + (gamma_DC * V_DC2 + gamma_DW * V_DW) / z_LT + gamma_LL * V_LL / z_ST


SYMBOLS = {
    "F_exx": "strength of the weld metal",
    "L_w": "length of the weld",
    "R_base": "strength of the base metal in shear",
    "R_weld": "factored strength of the weld metal in shear",
    "clip": "size of the clip",
    "phi_e2": "resistance factor for weld metal in shear",
    "plates": "number of plates",
    "q_r": "resistance of the pair of welds, per length",
    "q_w": "resistance of one weld, per length",
    "t": "thickness of the plate",
    "t_thick": "thickness of the thicker part",
    "t_thin": "thickness of the thinner part",
    "w": "leg of the weld",
    "z_LT": "I over Q of the long-term section",
    "z_NC": "I over Q of the steel alone",
    "z_ST": "I over Q of the short-term section",
}
