"""The deck as part of a girder: its modulus, its effective width, and the stresses that add up stage by stage."""

from bim_bridge_calc.core import minimum, provision, sqrt, where
from bim_bridge_calc.core.dimensions import Length, Moment, Ratio, SectionModulus, Stress, UnitWeight
from .cautions import recalled

EXTERIOR_WIDTH_1994 = recalled("The effective width of an exterior girder (4.6.2.6)")


@provision("5.4.2.4", symbol="E_c", published="si", units={"w_c": "kgf/m3"})
def concrete_modulus_1994(*, w_c: UnitWeight, f_c: Stress) -> Stress:
    """Modulus of concrete, of normal density or lighter."""
    return where(w_c >= 2250, 4800 * sqrt(f_c), 0.043 * w_c**1.5 * sqrt(f_c))


@provision("5.4.2.4-1", symbol="E_c", published="us", units={"w_c": "kcf"})
def concrete_modulus(*, w_c: UnitWeight, f_c: Stress) -> Stress:
    """Modulus of concrete."""
    return 120000 * w_c**2 * f_c**0.33


@provision("4.6.2.6", symbol="b_eff")
def interior_width_1994(*, L_eff: Length, t_s: Length, b_f: Length, S: Length) -> Length:
    """Effective width of the slab on an interior girder."""
    return minimum(L_eff / 4, 12 * t_s + b_f / 2, S)


@provision("4.6.2.6", symbol="b_eff", caution=EXTERIOR_WIDTH_1994)
def exterior_width_1994(*, b_int: Length, L_eff: Length, t_s: Length, b_f: Length, overhang: Length) -> Length:
    """Effective width of the slab on an exterior girder."""
    return b_int / 2 + minimum(L_eff / 8, 6 * t_s + b_f / 4, overhang)


@provision("", symbol="f_top")
def top_stress(
    *, M_D1: Moment, S_NC: SectionModulus, M_D2: Moment, S_LT: SectionModulus, M_L: Moment, S_ST: SectionModulus
) -> Stress:
    """Stress in the top flange, each moment on the section that carries it; tension is positive."""
    return -(M_D1 / S_NC + M_D2 / S_LT + M_L / S_ST)


@provision("", symbol="f_bot")
def bottom_stress(
    *, M_D1: Moment, S_NC: SectionModulus, M_D2: Moment, S_LT: SectionModulus, M_L: Moment, S_ST: SectionModulus
) -> Stress:
    """Stress in the bottom flange, each moment on the section that carries it; tension is positive."""
    return M_D1 / S_NC + M_D2 / S_LT + M_L / S_ST


@provision("", symbol="n")
def modular_ratio(*, E: Stress, E_c: Stress) -> Ratio:
    """Short-term ratio of the moduli of steel and concrete."""
    return E / E_c


SYMBOLS = {
    "L_eff": "effective span",
    "S": "mean spacing of the girders",
    "b_int": "effective width on an interior girder",
    "overhang": "width of the overhang",
}
