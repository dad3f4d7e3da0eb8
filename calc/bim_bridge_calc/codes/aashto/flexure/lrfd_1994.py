"""Flexure by the first edition (1994), for homogeneous girders: its hybrid factor Rh is 1 throughout."""

from bim_bridge.model import Dim
from bim_bridge_calc.core import Length, Ratio, let, minimum, provision, sqrt, where
from bim_bridge_calc.core.dimensions import Area, Force, Inertia, LineLoad, Moment, Pressure, SectionModulus, Stress
from ..cautions import recalled

STRONGEST_TO_REDISTRIBUTE = 345.0
"""MPa (6.10.2.2)."""
REDISTRIBUTED_SHARE = 0.1
WIND_PRESSURE = 0.0024
"""MPa, at 160 km/h (3.8.1.2)."""
WIND_HEIGHT = 10_000.0
"""mm: above it the pressure grows with the height."""


@provision("6.10.1.1", symbol="I_yc/I_y")
def flange_share(*, I_yc: Inertia, I_y: Inertia) -> Ratio:
    """The compression flange's share of the lateral stiffness."""
    return I_yc / I_y


@provision("6.10.2.2", symbol="M")
def redistributed(*, M_e: Moment, M_pier: Moment) -> Moment:
    """Moment once a tenth of the pier moments, joined by straight lines, has been shed."""
    return M_e - REDISTRIBUTED_SHARE * M_pier


@provision("6.10.5.2.2b", symbol="D_p,max")
def ductility_limit(*, d: Length, t_s: Length, t_h: Length) -> Length:
    """Greatest depth of the plastic neutral axis at which the deck does not crush early."""
    return (d + t_s + t_h) / 7.5


@provision("Standard Specifications (1995) 10.50.1.1.2", symbol="D'")
def ductile_depth_1995(*, beta: Ratio, D_p_max: Length) -> Length:
    """Depth of the plastic neutral axis up to which the 1995 alternative gives the plastic moment."""
    return beta * D_p_max


@provision("Standard Specifications (1995) 10.50.1.1.2", symbol="M_n")
def sagging_resistance_1995(*, M_p: Moment, F_y: Stress, S_n: SectionModulus, D_p: Length, D_1: Length) -> Moment:
    """The 1995 alternative to the plastic moment and its ductility limit."""
    M_y = let("M_y", F_y * S_n, Dim.MOMENT)
    return where(D_p <= D_1, M_p, (5 * M_p - 0.85 * M_y) / 4 + (0.85 * M_y - M_p) / 4 * (D_p / D_1))


@provision("6.10.5.2.3b", symbol="lambda_pw")
def compact_web_limit(*, E: Stress, F_yc: Stress) -> Ratio:
    """Greatest slenderness of a compact web."""
    return 3.76 * sqrt(E / F_yc)


@provision("6.10.5.2.3c", symbol="lambda_pf")
def compact_flange_limit(*, E: Stress, F_yc: Stress) -> Ratio:
    """Greatest slenderness of a compact flange."""
    return 0.382 * sqrt(E / F_yc)


@provision("Standard Specifications 10.48.1.1", symbol="u")
def slenderness_interaction(*, lambda_w: Ratio, lambda_f: Ratio, E: Stress, F_yc: Stress) -> Ratio:
    """Web and flange together, as a share of their limit; it counts where each passes 75 % of its own."""
    return (lambda_w + 9.35 * lambda_f) / (6.25 * sqrt(E / F_yc))


@provision("6.10.5.2.3d", symbol="L_b,max")
def compact_bracing_limit(*, M_l: Moment, M_p: Moment, r_y: Length, E: Stress, F_yc: Stress) -> Length:
    """Greatest unbraced length of a compact section."""
    return (0.124 - 0.0759 * (M_l / M_p)) * r_y * E / F_yc


@provision("6.10.5.2", symbol="M_n")
def compact_resistance(*, M_p: Moment) -> Moment:
    """A compact section reaches its plastic moment."""
    return M_p


@provision("6.10.5.2.2a", symbol="M_n", caution=recalled("The resistance of a compact span beside a non-compact pier"))
def resistance_beside_noncompact_pier(*, M_p: Moment, M_y: Moment) -> Moment:
    """A compact span may shed little moment to a pier that is not compact."""
    return minimum(1.3 * M_y, M_p)


@provision("6.10.5.3.2b", symbol="lambda_w,max")
def web_limit(*, E: Stress, f_c: Stress) -> Ratio:
    """Greatest slenderness of a web without longitudinal stiffeners."""
    return 6.77 * sqrt(E / f_c)


@provision("6.10.5.3.3c", symbol="lambda_f,max")
def flange_limit(*, E: Stress, f_c: Stress, lambda_w: Ratio) -> Ratio:
    """Greatest slenderness of a non-compact compression flange."""
    return 1.38 * sqrt(E / (f_c * sqrt(lambda_w)))


@provision("6.10.5.3", symbol="f_c,max")
def stress_at_limit(*, f_c: Stress, lambda_: Ratio, lambda_max: Ratio) -> Stress:
    """The flange stress at which a plate reaches its slenderness limit."""
    return f_c * (lambda_max / lambda_) ** 2


@provision("6.10.5.4.2", symbol="lambda_rw")
def stocky_web_limit(*, A_c: Area, A_t: Area, E: Stress, f_c: Stress) -> Ratio:
    """Slenderness up to which a web sheds no load to the compression flange."""
    return let("lambda_b", where(A_c >= A_t, 5.76, 4.64)) * sqrt(E / f_c)


@provision("6.10.5.4.2", symbol="R_b", caution=recalled("Load shedding from a slender web"))
def load_shedding(*, D_c: Length, t_w: Length, A_c: Area, lambda_rw: Ratio) -> Ratio:
    """Load-shedding factor of a slender web."""
    a_r = let("a_r", 2 * D_c * t_w / A_c)
    return 1 - a_r / (1200 + 300 * a_r) * (2 * D_c / t_w - lambda_rw)


@provision("6.10.5.3", symbol="F_n", caution=recalled("The strength of a non-compact section"))
def flange_resistance(*, R_b: Ratio, F_yf: Stress) -> Stress:
    """Resistance of a flange of a non-compact section."""
    return R_b * F_yf


@provision("6.10.3.2", symbol="f_max")
def service_limit(*, R_b: Ratio, F_yf: Stress) -> Stress:
    """Flange stress that leaves no permanent deflection in a composite girder."""
    return 0.95 * R_b * F_yf


@provision("6.10.3.2", symbol="f_max")
def noncomposite_service_limit(*, R_b: Ratio, F_yf: Stress) -> Stress:
    """Flange stress that leaves no permanent deflection in a non-composite girder."""
    return 0.80 * R_b * F_yf


@provision("6.10.10.2.4", symbol="r_t")
def flange_radius(*, b_f: Length) -> Length:
    """Lateral radius of gyration of the compression flange alone."""
    return b_f / sqrt(12)


@provision("6.10.5.3.3d", symbol="L_p")
def braced_length(*, r_t: Length, E: Stress, F_yc: Stress) -> Length:
    """Unbraced length up to which a non-compact section does not buckle sideways."""
    return 1.76 * r_t * sqrt(E / F_yc)


@provision("6.10.5.5.2", symbol="P")
def flange_force(*, f: Stress, A_c: Area) -> Force:
    """Force in the compression flange."""
    return f * A_c


@provision("6.10.5.5.2", symbol="C_b")
def moment_gradient(*, P_l: Force, P_h: Force) -> Ratio:
    """Moment gradient factor, from the flange's force at the two braces."""
    return minimum(1.75 - 1.05 * (P_l / P_h) + 0.3 * (P_l / P_h) ** 2, 2.3)


@provision("6.10.5.5", symbol="F_n", caution=recalled("Lateral-torsional buckling of a composite section"))
def composite_buckling(*, C_b: Ratio, R_b: Ratio, L_b: Length, r_t: Length, E: Stress, F_yc: Stress) -> Stress:
    """Lateral-torsional buckling of the bottom flange of a composite section."""
    L_r = let("L_r", 4.44 * r_t * sqrt(E / F_yc), Dim.LENGTH)
    inelastic = C_b * R_b * F_yc * (1.33 - 0.187 * (L_b / r_t) * sqrt(F_yc / E))
    return minimum(where(L_b <= L_r, inelastic, 9.86 * C_b * R_b * E * (r_t / L_b) ** 2), R_b * F_yc)


@provision("6.10.6.4.1", symbol="J")
def torsion_constant(*, D: Length, t_w: Length, b_c: Length, t_c: Length, b_t: Length, t_t: Length) -> Inertia:
    """St Venant torsion constant."""
    return (D * t_w**3 + b_c * t_c**3 + b_t * t_t**3) / 3


@provision("6.10.6.4.1", symbol="M_y")
def steel_yield_moment(*, F_yc: Stress, S_xc: SectionModulus) -> Moment:
    """Moment that yields the compression flange of the steel alone."""
    return F_yc * S_xc


@provision("6.10.6.4.1-1", symbol="M_n")
def stocky_buckling(*, C_b: Ratio, I_yc: Inertia, J: Inertia, d: Length, L_b: Length, E: Stress, M_y: Moment) -> Moment:
    """Lateral-torsional buckling of the steel alone, with a stocky web."""
    return minimum(3.14 * E * C_b * (I_yc / L_b) * sqrt(0.772 * (J / I_yc) + 9.87 * (d / L_b) ** 2), M_y)


@provision("6.10.6.4.1", symbol="L_r")
def L_r(*, I_yc: Inertia, d: Length, S_xc: SectionModulus, E: Stress, F_yc: Stress) -> Length:
    """Unbraced length beyond which the steel alone buckles elastically."""
    return 4.44 * sqrt(I_yc * d / S_xc * E / F_yc)


@provision("6.10.6.4.1", symbol="M_n", caution=recalled("Lateral-torsional buckling with a slender web"))
def slender_buckling(*, C_b: Ratio, R_b: Ratio, M_y: Moment, L_b: Length, L_p: Length, L_r: Length) -> Moment:
    """Lateral-torsional buckling of the steel alone, with a slender web."""
    share = where(L_b <= L_r, 1 - 0.5 * (L_b - L_p) / (L_r - L_p), 0.5 * (L_r / L_b) ** 2)
    return minimum(C_b * share, 1) * R_b * M_y


@provision("6.10.6.3", symbol="M_n")
def braced_steel_resistance(*, R_b: Ratio, M_y: Moment) -> Moment:
    """Resistance of the steel alone, closely braced."""
    return R_b * M_y


@provision("C4.6.2.7.1", symbol="W", caution=recalled("Wind on the flanges"))
def wind_on_flange(*, eta: Ratio, gamma: Ratio, P_D: Pressure, d: Length) -> LineLoad:
    """Factored wind on the lower half of the girder, which its bottom flange carries."""
    return eta * gamma * P_D * d / 2


@provision("6.10.5.7", symbol="b_f,net")
def width_left_by_wind(*, b_f: Length, t_f: Length, M_w: Moment, F_yf: Stress) -> Length:
    """Width of a compact flange that is left once its edges carry the wind."""
    left = let("u", 1 - 4 * M_w / (t_f * b_f**2 * F_yf))
    return where(left > 0, b_f * sqrt(left), 0)


@provision("6.10.5.7", symbol="f")
def stress_with_wind(*, f_u: Stress, f_w: Stress) -> Stress:
    """Stress at the tip of a non-compact flange."""
    return abs(f_u) + f_w


@provision("6.10.5.7", symbol="M_p")
def plastic_moment_with_wind(
    *, M_p0: Moment, b_f: Length, b_net: Length, t_f: Length, F_yf: Stress, e: Length
) -> Moment:
    """Plastic moment without the flange's edges; e is their mean lever arm as the plastic axis moves."""
    return where(b_net > 0, M_p0 - (b_f - b_net) * t_f * F_yf * e, 0)


SYMBOLS = {
    "A_c": "area of the compression flange",
    "A_t": "area of the tension flange",
    "D_1": "depth of the plastic axis up to which the plastic moment is reached",
    "D_p_max": "ductility limit on the depth of the plastic axis",
    "I_y": "lateral inertia of the steel",
    "M_l": "lower moment at the ends of the unbraced length",
    "M_p0": "plastic moment of the whole section",
    "M_pier": "pier moments, joined by straight lines",
    "M_w": "lateral moment from wind",
    "P_D": "design wind pressure",
    "P_h": "greater flange force at a brace",
    "P_l": "lesser flange force at a brace",
    "S_n": "short-term section modulus",
    "a_r": "twice the web's area in compression over the flange's",
    "b_c": "width of the compression flange",
    "b_net": "width of flange left by the wind",
    "b_t": "width of the tension flange",
    "beta": "factor for the grade of steel",
    "d": "depth of the steel",
    "e": "mean lever arm of the flange's edges",
    "f": "flange stress",
    "f_c": "factored stress in the compression flange",
    "f_u": "factored flange stress",
    "f_w": "lateral stress from wind",
    "lambda": "slenderness of the plate",
    "lambda_b": "web buckling coefficient",
    "lambda_max": "greatest slenderness of the plate",
    "r_y": "lateral radius of gyration of the steel",
    "t_c": "thickness of the compression flange",
    "t_h": "depth of the haunch",
    "t_t": "thickness of the tension flange",
    "u": "share of the flange's lateral strength that is left",
}
