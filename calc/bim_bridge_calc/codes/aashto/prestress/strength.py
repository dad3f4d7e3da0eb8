"""Flexure (5.6.3), shear (5.7.3) and the interface with the deck (5.7.4)."""

from typing import NamedTuple

from bim_bridge.model import KSI, Dim
from bim_bridge_calc.core import (
    Force,
    Length,
    Moment,
    Ratio,
    Stress,
    let,
    maximum,
    minimum,
    provision,
    sqrt,
    where,
)
from bim_bridge_calc.core.dimensions import Angle, AreaPerWidth, SectionModulus, ShearFlow
from bim_bridge_calc.core.functions import pi, tan
from .. import corroborated, unconfirmed

SHEAR_FACTOR, DEBONDED_SHEAR_FACTOR = 0.90, 0.85
"""5.5.4.2."""
STRONGEST_TIE = 60 * KSI
STRONGEST_STIRRUP = 100 * KSI


class Surface(NamedTuple):
    """The cohesion and friction of an interface, 5.7.4.4."""

    c: float
    mu: float
    K_1: float
    K_2: float


SURFACES = {"roughened": Surface(0.28 * KSI, 1.0, 0.3, 1.8 * KSI), "smooth": Surface(0.075 * KSI, 0.6, 0.2, 0.8 * KSI)}
LIGHTWEIGHT_K_2 = 1.3 * KSI
WAIVED_INTERFACE_STRESS = 0.210 * KSI


@provision("5.5.4.2", symbol="φ")
def flexure_factor(*, c: Length, d_t: Length, phi_t: Ratio) -> Ratio:
    """Resistance factor, by the net strain in the furthest steel."""
    epsilon_t = let("ε_t", 0.003 * (d_t - c) / c)
    return minimum(maximum(0.75 + (phi_t - 0.75) * (epsilon_t - 0.002) / 0.003, 0.75), phi_t)


@provision("5.6.3.2.5", symbol="M_r")
def flexural_resistance(*, phi: Ratio, T: Force, z: Length) -> Moment:
    """Factored resistance, from the force in the steel and its lever arm at equilibrium."""
    return phi * let("M_n", T * z, Dim.MOMENT)


@provision("5.6.3.3-1", symbol="M_cr")
def cracking_moment(
    *, gamma_3: Ratio, f_r: Stress, f_cpe: Stress, S_c: SectionModulus, S_nc: SectionModulus, M_dnc: Moment
) -> Moment:
    """Factored cracking moment."""
    return gamma_3 * ((1.6 * f_r + 1.1 * f_cpe) * S_c - M_dnc * (S_c / S_nc - 1))


@provision("5.6.3.3", symbol="M_min")
def minimum_resistance(*, M_cr: Moment, M_u: Moment) -> Moment:
    """The least factored resistance, so that the girder does not fail as it cracks."""
    return maximum(minimum(M_cr, 1.33 * abs(M_u)), 0)


@provision("3.4.1", symbol="M_u")
def negative_moment(
    *,
    gamma_1: Ratio,
    M_DC1: Moment,
    gamma_2: Ratio,
    M_DC2: Moment,
    gamma_DW: Ratio,
    M_DW: Moment,
    gamma_LL: Ratio,
    M_LL: Moment,
) -> Moment:
    """Least factored moment, with the loads on the simple spans at a factor of their own."""
    return gamma_1 * M_DC1 + gamma_2 * M_DC2 + gamma_DW * M_DW + gamma_LL * M_LL


@provision("5.7.2.8", symbol="d_v")
def shear_depth(*, z: Length, d_e: Length, h: Length) -> Length:
    """Effective shear depth."""
    return maximum(z, 0.9 * d_e, 0.72 * h)


@provision("5.7.3.4.2-4", symbol="ε_s")
def shear_strain(*, M_u: Moment, V_u: Force, V_p: Force, d_v: Length, P_o: Force, EA_s: Force, EA_c: Force) -> Ratio:
    """Strain at the tension steel. The concrete on that side helps only where the strain is negative."""
    V = let("V_net", abs(V_u - V_p), Dim.FORCE)
    N = let("N", maximum(abs(M_u) / d_v, V) + V - P_o, Dim.FORCE)
    return where(0.006 * EA_s < N, 0.006, where(N > 0, N / EA_s, maximum(N / (EA_s + EA_c), -0.0004)))


@provision("5.7.3.4.2-1", symbol="β")
def beta(*, epsilon_s: Ratio, k_x: Ratio) -> Ratio:
    """Factor for the tension that cracked concrete carries."""
    return 4.8 / (1 + 750 * epsilon_s) * k_x


@provision(
    "5.7.3.4.2-2", symbol="k_x", published="us", caution=corroborated("The size effect without minimum stirrups")
)
def size_effect(*, d_v: Length, a_g: Length) -> Ratio:
    """Reduction where the stirrups are fewer than the minimum. The aggregate's size is a_g."""
    return 51 / (39 + let("s_xe", minimum(maximum(1.38 * d_v / (a_g + 0.63), 12), 80)))


@provision("5.7.3.4.2-3", symbol="θ")
def crack_angle(*, epsilon_s: Ratio) -> Angle:
    """Angle of the diagonal compression."""
    return (29 + 3500 * epsilon_s) * pi / 180


@provision("5.7.3.3-3", symbol="V_c", published="us")
def concrete_shear(*, beta: Ratio, lambda_c: Ratio, f_c: Stress, b_v: Length, d_v: Length) -> Force:
    """Shear that the concrete carries."""
    return 0.0316 * beta * lambda_c * sqrt(f_c) * b_v * d_v


@provision("5.7.3.3-4", symbol="V_s")
def stirrup_shear(*, a_v: AreaPerWidth, f_y: Stress, d_v: Length, theta: Angle) -> Force:
    """Shear that the stirrups carry."""
    return a_v * f_y * d_v / tan(theta)


@provision("5.7.3.3", symbol="V_r")
def shear_resistance(*, phi: Ratio, V_c: Force, V_s: Force, V_p: Force, f_c: Stress, b_v: Length, d_v: Length) -> Force:
    """Factored resistance in shear."""
    return phi * (minimum(V_c + V_s, 0.25 * f_c * b_v * d_v) + V_p)


@provision("5.7.2.5-1", symbol="a_vmin", published="us", units={"return": "in2/in"})
def minimum_stirrups(*, lambda_c: Ratio, f_c: Stress, b_v: Length, f_y: Stress) -> AreaPerWidth:
    """The least area of stirrups in a unit length."""
    return 0.0316 * lambda_c * sqrt(f_c) * b_v / f_y


@provision("5.7.2.6", symbol="s_max", published="us", caution=corroborated("The greatest spacing of stirrups"))
def maximum_spacing(*, V_u: Force, V_p: Force, phi: Ratio, b_v: Length, d_v: Length, f_c: Stress) -> Length:
    """The greatest spacing of stirrups."""
    v_u = let("v_u", abs(V_u - phi * V_p) / (phi * b_v * d_v))
    return where(v_u < 0.125 * f_c, minimum(0.8 * d_v, 24), minimum(0.4 * d_v, 12))


@provision("5.7.3.5-1", symbol="T_u")
def longitudinal_tension(
    *, M_u: Moment, V_u: Force, V_p: Force, V_s: Force, d_v: Length, theta: Angle, phi_f: Ratio, phi_v: Ratio
) -> Force:
    """Tension that moment and shear put on the longitudinal steel."""
    V = let("V", V_u / phi_v, Dim.FORCE)
    return abs(M_u) / (phi_f * d_v) + (abs(V - V_p) - 0.5 * minimum(V_s, V)) / tan(theta)


@provision("5.7.3.5", symbol="T_max", caution=unconfirmed("The cap on the tension from moment and shear"))
def greatest_tension(*, M_max: Moment, phi_f: Ratio, d_v: Length) -> Force:
    """Tension from the greatest moment alone, which the steel need not exceed."""
    return abs(M_max) / (phi_f * d_v)


@provision("5.7.4.5", symbol="v_ui")
def interface_shear(*, V_u: Force, d_v: Length) -> ShearFlow:
    """Shear on a unit length of the interface."""
    return abs(V_u) / d_v


@provision("5.7.4.3", symbol="v_ri")
def interface_resistance(
    *,
    phi: Ratio,
    c: Stress,
    mu: Ratio,
    K_1: Ratio,
    K_2: Stress,
    b_vi: Length,
    a_vf: AreaPerWidth,
    f_y: Stress,
    f_c: Stress,
) -> ShearFlow:
    """Factored resistance of a unit length of the interface. The deck's weight on it is not counted."""
    return phi * minimum(c * b_vi + mu * a_vf * f_y, K_1 * f_c * b_vi, K_2 * b_vi)


@provision(
    "5.7.4.2",
    symbol="a_vfmin",
    published="us",
    units={"return": "in2/in", "v_ui": "kip/in"},
    caution=corroborated("The minimum area of interface ties"),
)
def minimum_ties(*, v_ui: ShearFlow, phi: Ratio, c: Stress, mu: Ratio, b_vi: Length, f_y: Stress) -> AreaPerWidth:
    """The least area of ties across a unit length of the interface."""
    return minimum(0.05 * b_vi, maximum(1.33 * v_ui / phi - c * b_vi, 0) / mu) / f_y


SYMBOLS = {
    "EA_c": "axial stiffness of the concrete on the tension side",
    "EA_s": "axial stiffness of the steel on the tension side",
    "K_1": "share of the concrete's strength that resists interface shear",
    "K_2": "greatest interface shear stress",
    "M_cr": "cracking moment",
    "M_dnc": "dead load moment on the girder alone",
    "M_max": "greatest factored moment in the span",
    "N": "net force on the tension side",
    "P_o": "locked-in force of the strands",
    "S_c": "section modulus of the composite section",
    "S_nc": "section modulus of the girder alone",
    "T": "force in the tension steel",
    "V": "factored shear over its resistance factor",
    "V_c": "shear that the concrete carries",
    "V_net": "shear less the prestress's part",
    "V_p": "vertical part of the prestress",
    "V_s": "shear that the stirrups carry",
    "a_g": "size of the aggregate",
    "a_v": "area of the stirrups, per length",
    "a_vf": "area of the ties, per length",
    "b_v": "width of the web",
    "b_vi": "width of the interface",
    "beta": "factor for tension in cracked concrete",
    "c": "cohesion",
    "d_e": "effective depth",
    "d_t": "depth to the furthest tension steel",
    "d_v": "effective shear depth",
    "epsilon_s": "strain at the tension steel",
    "f_cpe": "compression from prestress at the tension face",
    "gamma_1": "load factor on the loads on the simple spans",
    "gamma_2": "load factor on the later dead load",
    "gamma_3": "yield strength over tensile strength of the steel",
    "h": "depth of the section",
    "k_x": "size effect factor",
    "mu": "friction factor",
    "phi_t": "resistance factor of a tension-controlled section",
    "s_xe": "crack spacing parameter",
    "theta": "angle of the diagonal compression",
    "v_u": "shear stress",
    "v_ui": "interface shear, per length",
    "z": "lever arm",
    "ε_t": "net tensile strain",
    "flexure_factor.c": "depth of the neutral axis",
}
