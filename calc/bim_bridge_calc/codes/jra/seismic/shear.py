"""Shear strength of a pier: concrete, ties and pipes."""

from bim_bridge_calc.core import Area, Force, Length, Ratio, Stress, minimum, provision
from ..cautions import unconfirmed
from .terms import TABLE_4, from_table

CYCLIC_FACTORS = {1: 0.6, 2: 0.8}
STRENGTHS = (21.0, 40.0)
"""The concretes that the tables cover."""
_CAUTION = unconfirmed("The factors for cyclic loading and the tables of shear stress (V 9.5)")


@provision("JRA V, 9.5", symbol="tau_c", published="si")
def concrete_stress(*, sigma_ck: Stress) -> Stress:
    """Mean shear stress that concrete carries."""
    return from_table(sigma_ck, ((21, 0.33), (24, 0.35), (27, 0.36), (30, 0.37), (40, 0.41)))


@provision("JRA V, 9.5", symbol="c_e", published="si", units={"d": "m"})
def depth_factor(*, d: Length) -> Ratio:
    """Factor for the effective depth."""
    return from_table(d, ((1, 1.0), (3, 0.7), (5, 0.6), (10, 0.5)))


@provision("JRA V, 9.5", symbol="p_t")
def tension_steel_percent(*, A_st: Area, b_e: Length, d: Length) -> Ratio:
    """Steel on the tension side of the centre, in per cent."""
    return 100 * A_st / (b_e * d)


@provision("JRA V, 9.5", symbol="c_pt")
def steel_factor(*, p_t: Ratio) -> Ratio:
    """Factor for the tension steel. The table begins at 0.2 %; below that it is taken down to nothing."""
    return from_table(p_t, ((0, 0.0), (0.2, 0.9), (0.3, 1.0), (0.5, 1.2), (1.0, 1.5)))


@provision("JRA V, 9.5", symbol="S_c", caution=_CAUTION)
def concrete_share(*, c_c: Ratio, c_e: Ratio, c_pt: Ratio, tau_c: Stress, b_e: Length, d: Length) -> Force:
    """Shear that the concrete carries."""
    return c_c * c_e * c_pt * tau_c * b_e * d


@provision(TABLE_4, symbol="S_s")
def tie_share(*, A_w: Area, sigma_y: Stress, d: Length, a: Length, H: Length) -> Force:
    """Shear that level hoops or strand carry; a crack cuts no more of them than the height holds."""
    return A_w * sigma_y * minimum(d / 1.15, H) / a


@provision(TABLE_4, symbol="S_t", published="si")
def pipe_share(*, A_t: Area) -> Force:
    """Shear that the pipes carry, at 59 N/mm² on half their area."""
    return 59 * A_t / 2


@provision(TABLE_4, symbol="S_u")
def shear_strength(*, S_c: Force, S_s: Force, S_t: Force) -> Force:
    """Shear strength."""
    return S_c + S_s + S_t


@provision("JRA III, 4.3.4", symbol="S_uc")
def crushing_strength(*, tau_max: Stress, b_e: Length, d: Length, S_t: Force) -> Force:
    """Shear at which the concrete crushes, however many ties there are, with that of the pipes."""
    return tau_max * b_e * d + S_t


SYMBOLS = {
    "A_st": "area of the tension steel",
    "A_t": "area of the pipes",
    "A_w": "area of the legs of one hoop or turn",
    "H": "height of the pier",
    "S_t": "shear that the pipes carry",
    "a": "pitch of the hoops or strand",
    "b_e": "effective width",
    "c_c": "factor for load reversal",
    "c_e": "factor for the effective depth",
    "c_pt": "factor for the tension steel",
    "d": "effective depth",
    "p_t": "tension steel, in per cent",
    "sigma_y": "yield strength of the hoops or strand",
}
