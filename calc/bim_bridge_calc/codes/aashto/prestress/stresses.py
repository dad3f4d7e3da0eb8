"""Stresses in the concrete and their limits, 5.9.2.3. Tension is positive, and y is the height above a centroid."""

from bim_bridge.model import Dim
from bim_bridge_calc.core import (
    Area,
    Flag,
    Force,
    Inertia,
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
from bim_bridge_calc.core.dimensions import SectionModulus
from .. import corroborated, unconfirmed

AT_RELEASE, PERMANENT, ALL_LOADS, IN_FATIGUE, TILTED = 0.65, 0.45, 0.60, 0.40, 0.70
"""The limits on compression, as shares of the strength."""


@provision("", symbol="f_g")
def on_girder(*, P: Force, e: Length, M: Moment, A: Area, I: Inertia, y: Length) -> Stress:
    """Stress from the prestress and the loads on the girder alone."""
    return -P / A + (P * e - M) * y / I


@provision("", symbol="f")
def in_service(
    *,
    f_g: Stress,
    M_s: Moment,
    gamma: Ratio,
    M_LL: Moment,
    P_d: Force,
    e_d: Length,
    A_c: Area,
    I_c: Inertia,
    y_c: Length,
) -> Stress:
    """Stress in the girder, with that from the later loads and the deck's shrinkage on the composite section."""
    return f_g - P_d / A_c - (M_s + gamma * M_LL + P_d * e_d) * y_c / I_c


@provision("", symbol="f_d")
def in_deck(*, M_s: Moment, gamma: Ratio, M_LL: Moment, I_c: Inertia, y_c: Length, n: Ratio) -> Stress:
    """Stress in the deck; the relief from its shrinkage is not counted."""
    return -(M_s + gamma * M_LL) * y_c / (n * I_c)


@provision("5.5.3.1", symbol="f", caution=corroborated("The limit on compression in fatigue"))
def in_fatigue(*, f_perm: Stress, gamma: Ratio, M_LL: Moment, I_c: Inertia, y_c: Length) -> Stress:
    """Half the stress from prestress and permanent loads, with that from the fatigue truck."""
    return f_perm / 2 - gamma * M_LL * y_c / I_c


@provision("5.9.2.3", symbol="f_ca")
def compression_limit(*, k: Ratio, phi_w: Ratio, f_c: Stress) -> Stress:
    """Limit on compression."""
    return k * phi_w * f_c


@provision("5.6.4.7.2c", symbol="φ_w", caution=unconfirmed("The reduction for slender walls"))
def wall_factor(*, lambda_w: Ratio) -> Ratio:
    """Reduction for the slender walls of a box."""
    return maximum(1 - 0.025 * (lambda_w - 15), 0.75)


@provision("Table 5.9.2.3.1b-1", symbol="f_ta", published="us")
def release_tension_limit(*, f_ci: Stress, lambda_c: Ratio, has_bars: Flag) -> Stress:
    """Limit on tension before losses, with or without bonded bars that carry it."""
    return where(has_bars, 0.24 * lambda_c * sqrt(f_ci), minimum(0.0948 * lambda_c * sqrt(f_ci), 0.2))


@provision("Table 5.9.2.3.2b-1", symbol="f_ta", published="us")
def service_tension_limit(*, f_c: Stress, lambda_c: Ratio, is_severe: Flag) -> Stress:
    """Limit on tension in the precompressed zone in Service III."""
    root = let("f_0", lambda_c * sqrt(f_c))
    return where(is_severe, minimum(0.0948 * root, 0.3), minimum(0.19 * root, 0.6))


@provision("5.9.2.3.3", symbol="f_1", caution=corroborated("The principal tension in the web"))
def principal_tension(
    *, f: Stress, V_g: Force, Q: SectionModulus, I: Inertia, V_c: Force, Q_c: SectionModulus, I_c: Inertia, b_w: Length
) -> Stress:
    """Principal tension, from the shears on the girder alone and on the composite section."""
    tau = let("τ", (V_g * Q / I + V_c * Q_c / I_c) / b_w, Dim.STRESS)
    return f / 2 + sqrt(f**2 / 4 + tau**2)


@provision("5.9.2.3.3", symbol="f_ta", published="us")
def principal_tension_limit(*, f_c: Stress, lambda_c: Ratio) -> Stress:
    """Limit on principal tension."""
    return 0.110 * lambda_c * sqrt(f_c)


@provision("", symbol="P_req")
def force_needed(*, f_b: Stress, f_ta: Stress, A: Area, I: Inertia, e: Length, y_b: Length) -> Force:
    """Effective prestress force that brings the bottom's tension in Service III down to its limit."""
    return maximum(f_b - f_ta, 0) / (1 / A + e * y_b / I)


SYMBOLS = {
    "A": "area of the girder",
    "A_c": "area of the composite section",
    "M": "moment on the girder alone",
    "M_s": "permanent moment on the composite section",
    "P": "force in the strands",
    "P_d": "force from the deck's shrinkage",
    "Q": "first moment in the girder alone",
    "Q_c": "first moment in the composite section",
    "V_c": "shear on the composite section",
    "V_g": "shear on the girder alone",
    "b_w": "width of the web",
    "e": "eccentricity of the strands",
    "e_d": "eccentricity of the deck in the composite section",
    "f": "normal stress",
    "f_0": "root of the strength, with the density factor",
    "f_b": "stress at the bottom without prestress",
    "f_g": "stress from the loads on the girder alone",
    "f_perm": "stress from prestress and permanent loads",
    "f_ta": "limit on tension",
    "has_bars": "bonded bars carry the tension",
    "is_severe": "the exposure is severe",
    "k": "share of the strength that is allowed",
    "lambda_w": "slenderness of the wall",
    "n": "modular ratio",
    "phi_w": "reduction for slender walls",
    "y": "depth below the girder's centroid",
    "y_b": "from the centroid to the bottom",
    "y_c": "depth below the composite centroid",
    "τ": "shear stress",
}
