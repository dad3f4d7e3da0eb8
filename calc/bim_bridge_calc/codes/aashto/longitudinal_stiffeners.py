"""Webs with a longitudinal stiffener: 6.10.1.9.2, 6.10.1.10.2, 6.10.2.1.2 and 6.10.11.3."""

from bim_bridge.model import INCH, Dim
from bim_bridge_calc.core import let, maximum, minimum, provision, sqrt, where
from bim_bridge_calc.core.dimensions import Area, Flag, Inertia, Length, Moment, Ratio, SectionModulus, Stress
from .cautions import corroborated, unconfirmed
from .fatigue import Category

MOST_SLENDER_WEB = 300.0
WIDEST_PANEL, WIDEST_PANEL_AT_BEST = 1.5, 2.0
"""In web depths. Editions differ, and the shorter is taken."""
PANEL_CAUTION = unconfirmed("The longest panel of a longitudinally stiffened web, 1.5 D")
END_CAUTION = unconfirmed("The fatigue category at the end of a longitudinal stiffener")
_STRIP = unconfirmed("The strip of web, 18 thicknesses wide, that acts with a longitudinal stiffener")
_THICK = 25.0  # The code has 1 in, for which a metric plate of 25 mm stands.
_RADII: tuple[tuple[float, Category], ...] = ((24 * INCH, "B"), (6 * INCH, "C"), (2 * INCH, "D"), (0.0, "E"))


def end_category(t_s: float, radius: float | None) -> Category:
    """Condition 4.3 of Table 6.6.1.2.3-1. ``radius`` is that of a transition whose weld is ground smooth."""
    if radius:
        return next(category for least, category in _RADII if radius >= least * (1 - 1e-6))
    return "E'" if t_s >= _THICK * (1 - 1e-6) else "E"


@provision("6.10.1.9.2", symbol="k", caution=corroborated("The bend-buckling coefficient of a stiffened web"))
def bend_buckling_coefficient(*, d_s: Length, D_c: Length, D: Length) -> Ratio:
    """Bend-buckling coefficient of a web with a longitudinal stiffener."""
    above = maximum(5.17 / (d_s / D) ** 2, 9 / (D_c / D) ** 2)
    return where(D_c < D, where(d_s / D_c >= 0.4, above, 11.64 / ((D_c - d_s) / D) ** 2), 7.2)


@provision("6.10.1.9.1-1", symbol="F_crw")
def bend_buckling(*, k: Ratio, D: Length, t_w: Length, E: Stress, R_h: Ratio, F_yc: Stress, F_yw: Stress) -> Stress:
    """Bend-buckling resistance of a web with a longitudinal stiffener."""
    return minimum(0.9 * E * k / (D / t_w) ** 2, R_h * F_yc, F_yw / 0.7)


@provision("6.10.1.10.2", symbol="R_b", caution=unconfirmed("Load shedding from a longitudinally stiffened web"))
def load_shedding(*, k: Ratio, D: Length, t_w: Length, E: Stress, F_yc: Stress, R_b0: Ratio) -> Ratio:
    """Load-shedding factor: 1 if the stiffened web does not buckle, and else that without the stiffener."""
    return where(D / t_w <= 0.95 * sqrt(E * k / F_yc), 1, R_b0)


@provision("", symbol="f_s")
def stiffener_stress(
    *, M_D1: Moment, S_NC: SectionModulus, M_D2: Moment, S_LT: SectionModulus, M_L: Moment, S_ST: SectionModulus
) -> Stress:
    """Flexural stress at the level of the stiffener; tension is positive."""
    return M_D1 / S_NC + M_D2 / S_LT + M_L / S_ST


@provision("6.10.11.3.1-1", symbol="f_s,max")
def stress_limit(*, R_h: Ratio, F_ys: Stress) -> Stress:
    """Greatest flexural stress in a longitudinal stiffener."""
    return R_h * F_ys


@provision("6.10.11.3.2-1", symbol="b_l,max")
def maximum_width(*, t_s: Length, E: Stress, F_ys: Stress) -> Length:
    """Greatest projecting width of a longitudinal stiffener."""
    return 0.48 * t_s * sqrt(E / F_ys)


@provision("6.10.11.3.3", symbol="A_w", caution=_STRIP)
def web_strip(*, t_w: Length, F_yw: Stress, F_ys: Stress) -> Area:
    """Area of the web that acts with the stiffener."""
    return 18 * t_w**2 * minimum(F_yw / F_ys, 1)


@provision("6.10.11.3.3", symbol="I_l")
def inertia(*, b_l: Length, t_s: Length, t_w: Length, A_w: Area) -> Inertia:
    """Inertia of the stiffener and the strip of web about their own neutral axis."""
    A_l = let("A_l", b_l * t_s, Dim.AREA)
    return (A_l * b_l**2 + A_w * t_w**2) / 12 + A_l * A_w / (A_l + A_w) * ((b_l + t_w) / 2) ** 2


@provision("6.10.11.3.3", symbol="r")
def radius_of_gyration(*, I_l: Inertia, b_l: Length, t_s: Length, A_w: Area) -> Length:
    """Radius of gyration of the stiffener and the strip of web."""
    return sqrt(I_l / (b_l * t_s + A_w))


@provision("6.10.11.3.3-3 to -5", symbol="beta", caution=unconfirmed("The limit of 12 on the curvature parameter Z"))
def curvature_factor(*, d_o: Length, R: Length, t_w: Length, is_inside: Flag) -> Ratio:
    """Factor on the inertia that a stiffener needs on a curved web."""
    Z = let("Z", minimum(0.95 * d_o**2 / (R * t_w), 12))
    return 1 + Z / where(is_inside, 12, 6)


@provision("6.10.11.3.3-1", symbol="I_l,min")
def minimum_inertia(*, D: Length, t_w: Length, d_o: Length, beta: Ratio) -> Inertia:
    """Inertia that keeps a longitudinal stiffener straight while the web buckles."""
    return D * t_w**3 * maximum(2.4 * (d_o / D) ** 2 - 0.13, 0) * beta


@provision("6.10.11.3.3-2", symbol="r_min")
def minimum_radius(*, d_o: Length, E: Stress, F_ys: Stress, F_yc: Stress, R_h: Ratio) -> Length:
    """Radius of gyration that a longitudinal stiffener needs as a column. None serves in a far weaker steel."""
    return 0.16 * d_o * sqrt(F_ys / E) / sqrt(maximum(1 - 0.6 * F_yc / (R_h * F_ys), 0.0001))


@provision(
    "6.10.11.1.3", symbol="I_t,min", caution=unconfirmed("The transverse stiffener of a longitudinally stiffened web")
)
def transverse_inertia(*, b_t: Length, b_l: Length, D: Length, d_o: Length, I_l: Inertia) -> Inertia:
    """Inertia that a transverse stiffener needs to hold a longitudinal one."""
    return b_t / b_l * D / (3 * d_o) * I_l


SYMBOLS = {
    "A_l": "area of the stiffener",
    "A_w": "area of the strip of web",
    "I_l": "inertia of the longitudinal stiffener",
    "R": "radius of the girder in plan",
    "R_b0": "load-shedding factor without the stiffener",
    "Z": "curvature parameter",
    "b_l": "projecting width of the longitudinal stiffener",
    "b_t": "projecting width of the transverse stiffener",
    "beta": "factor for curvature",
    "d_s": "from the compression flange to the stiffener",
    "is_inside": "the stiffener is on the side of the centre of the curve",
    "k": "bend-buckling coefficient",
    "t_s": "thickness of the stiffener",
}
