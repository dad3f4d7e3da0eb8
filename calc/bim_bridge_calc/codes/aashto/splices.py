"""Design forces of a bolted field splice since the 8th edition (6.13.6.1.3), and what every edition shares."""

from bim_bridge.model import Dim
from bim_bridge_calc.core import let, maximum, minimum, provision, sqrt, where
from bim_bridge_calc.core.dimensions import Area, Force, Length, Moment, Ratio, SectionModulus, Stress
from .cautions import unconfirmed


@provision("6.13.6.1.3b-1", symbol="P_fy")
def flange_design_yield(*, F_yf: Stress, F_u: Stress, A_n: Area, A_g: Area) -> Force:
    """Design yield resistance of a flange, which its splice must develop."""
    return F_yf * let("A_e", minimum(0.80 * F_u / (0.95 * F_yf) * A_n, A_g), Dim.AREA)


@provision("C6.13.6.1.3b", symbol="share")
def share_by_area(*, A_pl: Area, A_other: Area) -> Ratio:
    """Part of the flange force in the plates on one face: a half if both faces are within 10 % in area."""
    return where(minimum(A_pl, A_other) >= 0.9 * maximum(A_pl, A_other), 0.5, A_pl / (A_pl + A_other))


@provision("", symbol="P_pl")
def plate_force(*, P: Force, share: Ratio) -> Force:
    """Force in the plates on one face of the flange, and in the shear plane beside them."""
    return share * P


@provision("6.13.6.1.4-1", symbol="R")
def filler_factor(*, A_f: Area, A_connected: Area, A_plates: Area) -> Ratio:
    """Reduction of the shear resistance of bolts through a filler."""
    gamma = let("gamma", A_f / minimum(A_connected, A_plates))
    return (1 + gamma) / (1 + 2 * gamma)


@provision("C6.13.6.1.3b", symbol="M_fl")
def flange_couple(*, P_top: Force, P_bottom: Force, D: Length, t_top: Length, t_bottom: Length) -> Moment:
    """Moment that the flanges resist alone, in negative flexure or without the deck."""
    return minimum(P_top, P_bottom) * (D + t_top / 2 + t_bottom / 2)


@provision("C6.13.6.1.3b", symbol="M_fl")
def deck_couple(*, P_bottom: Force, D: Length, t_bottom: Length, t_haunch: Length, t_s: Length) -> Moment:
    """Moment that the bottom flange resists with the deck."""
    return P_bottom * (D + t_bottom / 2 + t_haunch + t_s / 2)


@provision("C6.13.6.1.3c", symbol="H_w")
def web_force(*, M_u: Moment, M_fl: Moment, D: Length) -> Force:
    """Horizontal force in the web from the moment that the flanges leave."""
    return maximum(abs(M_u) - M_fl, 0) / (D / 4)


@provision("C6.13.6.1.3c", symbol="H_w")
def composite_web_force(*, M_u: Moment, M_fl: Moment, D: Length, t_haunch: Length, t_s: Length) -> Force:
    """Horizontal force in the web from the moment that the bottom flange and the deck leave."""
    return maximum(abs(M_u) - M_fl, 0) / (D / 2 + t_haunch + t_s / 2)


@provision("", symbol="R")
def resultant(*, V: Force, H: Force) -> Force:
    """Resultant of a vertical and a horizontal force."""
    return sqrt(V**2 + H**2)


@provision("6.10.1.8-1", symbol="F_t")
def stress_limit_at_holes(*, A_n: Area, A_g: Area, F_u: Stress, F_yt: Stress) -> Stress:
    """Greatest stress on the gross section of a tension flange with holes."""
    return minimum(0.84 * A_n / A_g * F_u, F_yt)


@provision("", symbol="P_fl")
def flange_force(*, f: Stress, A_g: Area) -> Force:
    """Force in a flange, by its magnitude."""
    return abs(f) * A_g


@provision("", symbol="f_pl")
def plate_stress(*, P_pl: Force, A_pl: Area) -> Stress:
    """Stress on the gross section of splice plates."""
    return P_pl / A_pl


@provision(
    "Table 6.6.1.2.3-1",
    symbol="Δf_n",
    caution=unconfirmed("That a galvanized joint is of fatigue category D, on its net section,"),
)
def galvanized_stress_range(*, f_range: Stress, A_g: Area, A_n: Area) -> Stress:
    """Stress range on the net section of a galvanized joint."""
    return f_range * A_g / A_n


@provision("3.4.2.1", symbol="M_u")
def casting_moment(*, gamma: Ratio, M_DC: Moment) -> Moment:
    """Factored moment while the deck is cast."""
    return gamma * M_DC


@provision("3.4.2.1", symbol="V_u")
def casting_shear(*, gamma: Ratio, V_DC: Force) -> Force:
    """Factored shear while the deck is cast."""
    return gamma * V_DC


@provision("", symbol="f")
def staged_stress(
    *, M_D1: Moment, S_NC: SectionModulus, M_D2: Moment, S_LT: SectionModulus, M_L: Moment, S_ST: SectionModulus
) -> Stress:
    """Stress at one level, each moment on the section that carries it; a modulus is negative above its axis."""
    return M_D1 / S_NC + M_D2 / S_LT + M_L / S_ST


SYMBOLS = {
    "A_connected": "area of the flange that is joined",
    "A_e": "effective area of the flange",
    "A_f": "area of the fillers",
    "A_other": "area of the plates on the other face",
    "A_pl": "area of the plates on this face",
    "A_plates": "area of the splice plates",
    "H": "horizontal force",
    "M_fl": "moment that the flanges resist",
    "P": "force in the flange",
    "P_bottom": "design force of the bottom flange",
    "P_pl": "force in the plates",
    "P_top": "design force of the top flange",
    "V": "vertical force",
    "f": "stress in the flange",
    "f_range": "stress range on the gross section",
    "share": "part of the force in these plates",
    "t_bottom": "thickness of the bottom flange",
    "t_haunch": "from the top of the web to the slab",
    "t_top": "thickness of the top flange",
    "filler_factor.gamma": "fillers' area over the lesser area joined",
}
