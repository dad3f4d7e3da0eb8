"""Proportions, the web's effect on the flanges, and composite sections in sagging (6.10.1 to 6.10.7)."""

from bim_bridge.model import INCH
from bim_bridge_calc.core import let, maximum, minimum, provision, sqrt, where
from bim_bridge_calc.core.dimensions import Area, Inertia, Length, Moment, Ratio, SectionModulus, Stress
from ..cautions import unconfirmed

STRONGEST_COMPACT = 485.0
"""MPa: 70 ksi, as its metric grade rounds it (6.10.6.2)."""
THINNEST_PLATE = 5 / 16 * INCH
"""6.7.3."""
THINNEST_ROLLED_WEB = INCH / 4
MOST_SLENDER_WEB = 150.0
MOST_SLENDER_FLANGE = 12.0


@provision("6.10.2.1.1-1", symbol="D/t_w")
def web_proportion(*, D: Length, t_w: Length) -> Ratio:
    """Depth of the web over its thickness."""
    return D / t_w


@provision("6.10.2.2-2", symbol="b_f,min")
def minimum_flange_width(*, D: Length) -> Length:
    """Least width of a flange."""
    return D / 6


@provision("6.10.2.2-3", symbol="t_f,min")
def minimum_flange_thickness(*, t_w: Length) -> Length:
    """Least thickness of a flange."""
    return 1.1 * t_w


@provision("6.10.2.2-4", symbol="I_y,max/I_y,min")
def flange_imbalance(*, I_yc: Inertia, I_yt: Inertia) -> Ratio:
    """Lateral stiffness of the stiffer flange over that of the other."""
    return maximum(I_yc / I_yt, I_yt / I_yc)


@provision("6.10.1.3", symbol="F_yw,min", published="us", caution=unconfirmed("The weakest web of a hybrid girder"))
def minimum_web_strength(*, F_yf: Stress) -> Stress:
    """Least yield strength of the web of a hybrid girder."""
    return maximum(0.7 * F_yf, 36)


@provision("6.10.1.10.1-1", symbol="R_h")
def hybrid_factor(*, D_n: Length, t_w: Length, A_fn: Area, F_yw: Stress, f_n: Stress) -> Ratio:
    """Hybrid factor: the web yields before the flange."""
    beta = let("beta", 2 * D_n * t_w / A_fn)
    rho = let("rho", minimum(F_yw / f_n, 1))
    return (12 + beta * (3 * rho - rho**3)) / (12 + 2 * beta)


@provision("6.10.1.10.2", symbol="a_wc")
def web_to_flange(*, D_c: Length, t_w: Length, b_fc: Length, t_fc: Length) -> Ratio:
    """Twice the web's area in compression over the compression flange's."""
    return 2 * D_c * t_w / (b_fc * t_fc)


@provision("6.10.1.10.2", symbol="lambda_rw")
def noncompact_web_limit(*, a_wc: Ratio, E: Stress, F_yc: Stress) -> Ratio:
    """Slenderness beyond which a web is slender."""
    return minimum(maximum(3.1 + 5 / a_wc, 4.6), 5.7) * sqrt(E / F_yc)


@provision("6.10.1.10.2", symbol="R_b")
def load_shedding(*, a_wc: Ratio, lambda_w: Ratio, lambda_rw: Ratio) -> Ratio:
    """Load-shedding factor: a slender web buckles, and leaves its share to the flange."""
    return where(lambda_w <= lambda_rw, 1, 1 - a_wc / (1200 + 300 * a_wc) * (lambda_w - lambda_rw))


@provision("6.10.1.9.1", symbol="F_crw")
def bend_buckling(*, D: Length, D_c: Length, t_w: Length, E: Stress, R_h: Ratio, F_yc: Stress, F_yw: Stress) -> Stress:
    """Bend-buckling resistance of the web."""
    k = let("k", where(D_c < D, 9 / (maximum(D_c, t_w) / D) ** 2, 7.2))
    return minimum(0.9 * E * k / (D / t_w) ** 2, R_h * F_yc, F_yw / 0.7)


@provision("6.10.4.2.2", symbol="f_max")
def service_limit(*, R_h: Ratio, F_yf: Stress) -> Stress:
    """Flange stress that leaves no permanent deflection in a composite girder."""
    return 0.95 * R_h * F_yf


@provision("6.10.4.2.2-3", symbol="f_max")
def noncomposite_service_limit(*, R_h: Ratio, F_yf: Stress) -> Stress:
    """Flange stress that leaves no permanent deflection in a non-composite girder."""
    return 0.80 * R_h * F_yf


@provision("6.10.1.1.1d", symbol="f_deck")
def deck_stress(*, M_D2: Moment, M_L: Moment, S_deck: SectionModulus, n: Ratio) -> Stress:
    """Stress at the top of the deck, on the short-term section."""
    return (M_D2 + M_L) / (n * S_deck)


@provision("6.10.6.2.2-1", symbol="lambda_pw")
def compact_web_limit(*, E: Stress, F_yc: Stress) -> Ratio:
    """Greatest slenderness of the web of a compact section in sagging."""
    return 3.76 * sqrt(E / F_yc)


@provision("6.10.7.1.2", symbol="M_n")
def compact_resistance(*, M_p: Moment, D_p: Length, D_t: Length) -> Moment:
    """Resistance of a compact composite section in sagging."""
    return where(D_p <= 0.1 * D_t, M_p, M_p * (1.07 - 0.7 * D_p / D_t))


@provision("6.10.7.1.2-3", symbol="M_n")
def continuous_resistance(*, M_n: Moment, R_h: Ratio, M_y: Moment) -> Moment:
    """In a continuous span, yielding must shed little moment to the piers."""
    return minimum(M_n, 1.3 * R_h * M_y)


@provision("6.10.7.2.2-1", symbol="F_nc")
def compression_flange_resistance(*, R_b: Ratio, R_h: Ratio, F_yc: Stress) -> Stress:
    """Resistance of a compression flange that the deck holds."""
    return R_b * R_h * F_yc


@provision("6.10.8.3", symbol="F_n")
def flange_yielding(*, R_h: Ratio, F_yf: Stress) -> Stress:
    """Resistance of a flange to yielding."""
    return R_h * F_yf


@provision(
    "6.10.7.2.1", symbol="f_deck,max", caution=unconfirmed("The limit on the deck's stress in a noncompact section")
)
def deck_limit(*, f_c: Stress) -> Stress:
    """Greatest compression in the deck of a noncompact section."""
    return 0.6 * f_c


@provision("6.10.7.3-1", symbol="D_p,max")
def ductility_limit(*, D_t: Length) -> Length:
    """Greatest depth of the plastic neutral axis at which the deck does not crush early."""
    return 0.42 * D_t


SYMBOLS = {
    "A_fn": "area of the flange on the side of the deeper web",
    "D_n": "greater distance from the neutral axis to a flange",
    "S_deck": "section modulus at the top of the deck",
    "a_wc": "twice the web's area in compression over the flange's",
    "beta": "twice that web's area over the flange's",
    "f_n": "stress in that flange at first yield",
    "k": "bend-buckling coefficient",
    "n": "modular ratio",
    "rho": "web's strength over the flange's stress",
}
