"""Shear resistance of a web, and the limits that keep it from flexing under traffic. φv is 1.0 in every edition."""

from collections.abc import Callable
from dataclasses import dataclass

from bim_bridge_calc.core import let, maximum, minimum, provision, sqrt, where
from bim_bridge_calc.core.dimensions import Area, Force, Length, Moment, Ratio, Real, Stress
from .cautions import recalled

Formula = Callable[..., Real]

WIDEST_PANEL = 3.0
"""A panel longer than so many web depths is unstiffened."""
WIDEST_END_PANEL = 1.5
SLENDEREST_UNSTIFFENED_WEB = 150.0


def _plastic_shear(*, F_yw: Stress, D: Length, t_w: Length) -> Force:
    """Plastic shear force of the web."""
    return 0.58 * F_yw * D * t_w


def _buckling_coefficient(*, d_o: Length, D: Length) -> Ratio:
    """Shear buckling coefficient of a stiffened panel."""
    return 5 + 5 / (d_o / D) ** 2


def _buckling_shear(*, C: Ratio, V_p: Force) -> Force:
    """Shear at which the web yields or buckles, with no tension field."""
    return C * V_p


def _tension_field(*, V_p: Force, C: Ratio, d_o: Length, D: Length) -> Force:
    """Shear resistance of an interior panel, with its tension field."""
    return V_p * (C + 0.87 * (1 - C) / sqrt(1 + (d_o / D) ** 2))


def _factored_resistance(*, V_n: Force, phi_v: Ratio = 1.0) -> Force:
    """Factored shear resistance."""
    return phi_v * V_n


@provision("6.10.9.3.2-4 to -6", symbol="C")
def buckling_ratio(*, D: Length, t_w: Length, k: Ratio, E: Stress, F_yw: Stress) -> Ratio:
    """Shear buckling resistance over shear yield strength."""
    s = let("s", sqrt(E * k / F_yw))
    return where(D / t_w <= 1.12 * s, 1, where(D / t_w <= 1.40 * s, 1.12 * s / (D / t_w), 1.57 * s**2 / (D / t_w) ** 2))


@provision("6.10.9.3.2-1, -2, -8", symbol="V_n")
def interior_panel(*, V_p: Force, C: Ratio, d_o: Length, D: Length, t_w: Length, A_f: Area) -> Force:
    """Shear resistance of an interior panel; flanges of a small total area A_f anchor less of the tension field."""
    diagonal = sqrt(1 + (d_o / D) ** 2)
    return V_p * (C + 0.87 * (1 - C) / where(2 * D * t_w / A_f <= 2.5, diagonal, diagonal + d_o / D))


@provision("6.10.7.2", symbol="V_n")
def unstiffened_1994(*, D: Length, t_w: Length, E: Stress, F_yw: Stress) -> Force:
    """Shear resistance of an unstiffened web."""
    stocky, slender = let("λ_p", 2.46 * sqrt(E / F_yw)), let("λ_r", 3.07 * sqrt(E / F_yw))
    buckling = where(D / t_w <= slender, 1.48 * t_w**2 * sqrt(E * F_yw), 4.55 * t_w**3 * E / D)
    return where(D / t_w <= stocky, 0.58 * F_yw * D * t_w, buckling)


@provision("6.10.7.3.3a", symbol="C")
def buckling_ratio_1994(*, D: Length, t_w: Length, k: Ratio, E: Stress, F_yw: Stress) -> Ratio:
    """Shear buckling resistance over shear yield strength."""
    s = let("s", sqrt(E * k / F_yw))
    return where(D / t_w <= 1.10 * s, 1, where(D / t_w <= 1.38 * s, 1.10 * s / (D / t_w), 1.52 * s**2 / (D / t_w) ** 2))


@provision("6.10.7.3.3a", symbol="R", caution=recalled("The interaction of moment and shear"))
def compact_interaction_1994(*, M_u: Moment, M_r: Moment, M_p: Moment, M_y: Moment) -> Ratio:
    """Share of the tension-field resistance that the moment in a compact panel leaves."""
    reduced = where(M_r > 0.75 * M_y, 0.6 + 0.4 * (M_r - M_u) / (M_r - 0.75 * M_y), 0)
    return where(M_u <= maximum(0.5 * M_p, 0.75 * M_y), 1, reduced)


@provision("6.10.7.3.3b", symbol="R", caution=recalled("The interaction of moment and shear"))
def noncompact_interaction_1994(*, f_u: Stress, F_r: Stress, F_y: Stress) -> Ratio:
    """Share of the tension-field resistance that the flange stress in a non-compact panel leaves."""
    reduced = where(F_r > 0.75 * F_y, 0.6 + 0.4 * (F_r - f_u) / (F_r - 0.75 * F_y), 0)
    return where(f_u <= 0.75 * F_y, 1, reduced)


@provision("6.10.7.3.3", symbol="V_n")
def shear_with_moment_1994(*, R: Ratio, V_tf: Force, V_cr: Force) -> Force:
    """Shear resistance of an interior panel that also carries moment."""
    return maximum(R * V_tf, V_cr)


@provision("6.10.7.3.2", symbol="d_o,max", caution=recalled("The stiffener spacing for handling"))
def handling_spacing_1994(*, D: Length, t_w: Length) -> Length:
    """Widest stiffener spacing at which a web with D/tw over 150 can be handled."""
    return D * minimum((260 / (D / t_w)) ** 2, 3)


@provision("6.10.5.1.4a", symbol="D_c")
def web_in_compression_1994(*, f_top: Stress, f_bot: Stress, d: Length, t_fc: Length, D: Length) -> Length:
    """Depth of web in compression under the top flange, from the summed stresses at the faces of the steel."""
    return where(f_bot > f_top, minimum(maximum(d * f_top / (f_top - f_bot) - t_fc, 0), D), D)


@provision("6.10.4.3", symbol="F_cf")
def fatigue_flange_limit_1994(*, D_c: Length, t_w: Length, E: Stress, F_yw: Stress) -> Stress:
    """Flange compression below which the web does not flex under traffic."""
    slenderness, limit = let("λ_w", 2 * D_c / t_w), let("λ_lim", 5.70 * sqrt(E / F_yw))
    return where(slenderness <= limit, F_yw, minimum(32.5 * E / slenderness**2, F_yw))


@provision("6.10.10.1", symbol="V_u")
def casting_shear_1994(*, gamma_DC: Ratio, V_DC: Force) -> Force:
    """Factored shear while the deck is cast."""
    return gamma_DC * abs(V_DC)


@provision("3.4.2.1", symbol="V_u")
def casting_shear(*, eta: Ratio, gamma_DC: Ratio, V_DC: Force, V_C: Force) -> Force:
    """Factored shear while the deck is cast, with the construction loads."""
    return eta * maximum(gamma_DC * abs(V_DC) + 1.5 * V_C, 1.4 * (abs(V_DC) + V_C))


tension_field_1994 = provision("6.10.7.3.3", symbol="V_tf")(_tension_field)


@dataclass(frozen=True)
class ShearRules:
    """What an edition says of shear."""

    article: str
    construction_article: str
    fatigue_article: str
    plastic_shear: Formula
    buckling_coefficient: Formula
    buckling_ratio: Formula
    buckling_shear: Formula
    factored_resistance: Formula
    fatigue_load: tuple[str, float]
    """The combination, and the multiple of it, that stands for the heaviest truck in the web's life."""


SHEAR_RULES = ShearRules(
    article="6.10.9.1",
    construction_article="6.10.3.3",
    fatigue_article="6.10.5.3",
    plastic_shear=provision("6.10.9.3.2-3", symbol="V_p")(_plastic_shear),
    buckling_coefficient=provision("6.10.9.3.2-7", symbol="k")(_buckling_coefficient),
    buckling_ratio=buckling_ratio,
    buckling_shear=provision("6.10.9.2-1, 6.10.9.3.3-1", symbol="V_cr")(_buckling_shear),
    factored_resistance=provision("6.10.9.1-1", symbol="V_r")(_factored_resistance),
    fatigue_load=("Fatigue I", 1.0),
)
SHEAR_RULES_1994 = ShearRules(
    article="6.10.7.1",
    construction_article="6.10.10.3",
    fatigue_article="6.10.4.4",
    plastic_shear=provision("6.10.7.3.3", symbol="V_p")(_plastic_shear),
    buckling_coefficient=provision("6.10.7.3.3a", symbol="k")(_buckling_coefficient),
    buckling_ratio=buckling_ratio_1994,
    buckling_shear=provision("6.10.7.3.3c", symbol="V_cr")(_buckling_shear),
    factored_resistance=provision("6.10.7.1", symbol="V_r")(_factored_resistance),
    fatigue_load=("Fatigue", 2.0),
)


SYMBOLS = {
    "A_f": "area of both flanges",
    "C": "buckling resistance over shear yield strength",
    "F_r": "factored resistance of the flange",
    "R": "reduction for moment",
    "V_C": "shear from construction loads",
    "V_p": "plastic shear force",
    "V_tf": "resistance with the tension field",
    "d": "depth of the steel",
    "f_bot": "stress at the bottom of the steel",
    "f_top": "stress at the top of the steel",
    "f_u": "factored flange stress",
    "k": "shear buckling coefficient",
    "s": "slenderness parameter",
    "λ_lim": "slenderness up to which the web does not flex",
    "λ_p": "slenderness up to which the web yields",
    "λ_r": "slenderness beyond which buckling is elastic",
    "λ_w": "slenderness of the web in compression",
}
