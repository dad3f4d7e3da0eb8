"""A cast-in-place deck (4.6.2.1, Section 5, 9.7). Everything is for a unit width of slab."""

from bim_bridge.model import FOOT, KIP, Dim
from bim_bridge_calc.core import Force, Length, Moment, Ratio, Stress, let, maximum, minimum, provision, sqrt
from bim_bridge_calc.core.dimensions import AreaPerWidth, Inertia, MomentPerWidth, Pressure, ShearFlow, UnitWeight
from .cautions import corroborated, recalled

_STRIPS_1994 = recalled("The rule for strip widths between girders")
HEAVIEST_LIGHTWEIGHT = 0.135 * KIP / FOOT**3
"""Concrete that is lighter than this, without its bars, is lightweight (5.2)."""


@provision("5.4.2.8-2", symbol="lambda_c", published="us", units={"w_c": "kcf"})
def density_factor(*, w_c: UnitWeight) -> Ratio:
    """Factor on the tensile strength of lightweight concrete."""
    return maximum(minimum(7.5 * w_c, 1), 0.75)


@provision("5.4.2.6", symbol="f_r", published="us")
def modulus_of_rupture(*, f_c: Stress, lambda_c: Ratio) -> Stress:
    """Modulus of rupture of concrete of any density."""
    return 0.24 * lambda_c * sqrt(f_c)


@provision("5.10.8.2.1a", symbol="l_d", published="us", caution=corroborated("The development length of bars"))
def development_length(
    *, d_b: Length, f_y: Stress, f_c: Stress, lambda_cf: Ratio, lambda_rc: Ratio, lambda_c: Ratio
) -> Length:
    """Development length of a straight bar in tension, with less than 12 in of concrete below it."""
    return maximum(2.4 * d_b * f_y / sqrt(f_c) * lambda_cf * lambda_rc / lambda_c, 12.0)


@provision("9.7.2.3", symbol="L_eff")
def effective_length(*, S: Length, b_f: Length, t_w: Length) -> Length:
    """Between the flange tips, plus one flange overhang."""
    return S - b_f + (b_f - t_w) / 2


@provision("9.7.2.4", symbol="ratio")
def span_to_depth(*, L_eff: Length, t_s: Length) -> Ratio:
    """Slenderness of the slab."""
    return L_eff / t_s


@provision("9.7.2.4", symbol="t_core")
def core_depth(*, t_s: Length, c_top: Length, c_bottom: Length) -> Length:
    """Between the outer faces of the top and bottom bars."""
    return t_s - c_top - c_bottom


@provision("Table 4.6.2.1.3-1", symbol="E", published="us", units={"S": "ft"})
def sagging_strip(*, S: Length) -> Length:
    """Width of the strip for positive moment."""
    return 26.0 + 6.6 * S


@provision("Table 4.6.2.1.3-1", symbol="E", published="us", units={"S": "ft"})
def hogging_strip(*, S: Length) -> Length:
    """Width of the strip for negative moment."""
    return 48.0 + 3.0 * S


@provision("Table 4.6.2.1.3-1", symbol="E", published="us", units={"X": "ft"})
def overhang_strip(*, X: Length) -> Length:
    """Width of the strip in an overhang."""
    return 45.0 + 10.0 * X


@provision("Table 4.6.2.1.3-1", symbol="E", published="si", caution=_STRIPS_1994)
def sagging_strip_1994(*, S: Length) -> Length:
    """Width of the strip for positive moment."""
    return 660 + 0.55 * S


@provision("Table 4.6.2.1.3-1", symbol="E", published="si", caution=_STRIPS_1994)
def hogging_strip_1994(*, S: Length) -> Length:
    """Width of the strip for negative moment."""
    return 1220 + 0.25 * S


@provision("Table 4.6.2.1.3-1", symbol="E", published="si")
def overhang_strip_1994(*, X: Length) -> Length:
    """Width of the strip in an overhang."""
    return 1140 + 0.833 * X


@provision("4.6.2.1", symbol="M_LL")
def wheel_moment(*, P: Force, X: Length, E: Length, m: Ratio, IM: Ratio) -> MomentPerWidth:
    """Moment from wheels on a strip; X is their arm, or the sum of their influence ordinates."""
    return m * (1 + IM) * P * X / E


@provision("3.6.1.6", symbol="M_LL")
def with_pedestrians(*, scale: Ratio, M_wheels: MomentPerWidth, M_PL: MomentPerWidth) -> MomentPerWidth:
    """Live load moment, with wheels as heavy as the owner asks and with pedestrians."""
    return scale * M_wheels + M_PL


@provision("3.6.1.3.4", symbol="M_LL")
def line_load_moment(*, w: ShearFlow, X: Length, m: Ratio, IM: Ratio) -> MomentPerWidth:
    """Moment from the line load that stands for the wheels beside a continuous barrier."""
    return m * (1 + IM) * w * X


@provision("", symbol="M_DC")
def overhang_dead_moment(
    *, q_slab: Pressure, L: Length, P_barrier: ShearFlow, x_barrier: Length, M_sidewalk: MomentPerWidth
) -> MomentPerWidth:
    """Moment of the slab, the barrier and any sidewalk at L from the edge."""
    return let("P_slab", q_slab * L, Dim.SHEAR_FLOW) * L / 2 + P_barrier * x_barrier + M_sidewalk


@provision("", symbol="M_DW")
def overhang_surfacing_moment(*, q_DW: Pressure, L: Length) -> MomentPerWidth:
    """Moment of the surfacing at L from the kerb."""
    return let("P_DW", q_DW * L, Dim.SHEAR_FLOW) * L / 2


@provision("3.4.1", symbol="M_u")
def factored_moment(
    *,
    gamma_DC: Ratio,
    M_DC: MomentPerWidth,
    gamma_DW: Ratio,
    M_DW: MomentPerWidth,
    gamma_LL: Ratio,
    M_LL: MomentPerWidth,
) -> MomentPerWidth:
    """Moment in the slab under a load combination."""
    return gamma_DC * M_DC + gamma_DW * M_DW + gamma_LL * M_LL


@provision("", symbol="d_s")
def bar_depth(*, h: Length, cover: Length, d_b: Length) -> Length:
    """From the compressed face to the centre of the bars."""
    return h - cover - d_b / 2


@provision("", symbol="a")
def stress_block(*, A_s: AreaPerWidth, f_y: Stress, f_c: Stress, T: ShearFlow) -> Length:
    """Depth of the compression block, with any tension in the slab."""
    return maximum(A_s * f_y - T, 0) / (0.85 * f_c)


@provision("", symbol="M_n")
def nominal_moment(*, A_s: AreaPerWidth, f_y: Stress, d_s: Length, a: Length) -> MomentPerWidth:
    """Nominal resistance in flexure."""
    return A_s * f_y * (d_s - a / 2)


@provision("", symbol="M_n")
def nominal_moment_in_tension(
    *, A_s: AreaPerWidth, f_y: Stress, d_s: Length, a: Length, T: ShearFlow
) -> MomentPerWidth:
    """Nominal resistance in flexure of a slab that is also pulled."""
    return A_s * f_y * (d_s - a / 2) - T * (d_s - a) / 2


@provision("", symbol="M_r")
def factored_resistance(*, phi: Ratio, M_n: MomentPerWidth) -> MomentPerWidth:
    """Factored resistance in flexure."""
    return phi * M_n


@provision("5.6.2.2", symbol="c", published="us")
def neutral_axis(*, a: Length, f_c: Stress) -> Length:
    """Depth of the neutral axis at the nominal resistance."""
    return a / let("beta_1", maximum(minimum(0.85 - 0.05 * (f_c - 4), 0.85), 0.65))


@provision("5.7.2.2", symbol="c", published="si")
def neutral_axis_1994(*, a: Length, f_c: Stress) -> Length:
    """Depth of the neutral axis at the nominal resistance."""
    return a / let("beta_1", maximum(minimum(0.85 - 0.05 * (f_c - 28) / 7, 0.85), 0.65))


@provision("5.5.4.2", symbol="phi")
def flexure_factor(*, c: Length, d_s: Length, epsilon_cl: Ratio) -> Ratio:
    """Resistance factor, by the strain in the bars."""
    epsilon_t = let("epsilon_t", 0.003 * (d_s - c) / c)
    return maximum(minimum(0.75 + 0.15 * (epsilon_t - epsilon_cl) / (0.005 - epsilon_cl), 0.9), 0.75)


@provision("5.6.2.1", symbol="c_max")
def max_neutral_axis_depth(*, d_s: Length, epsilon_cl: Ratio) -> Length:
    """The deepest neutral axis at which the bars still yield."""
    return 0.003 / (0.003 + epsilon_cl) * d_s


@provision("5.7.3.3.1", symbol="c_max", caution=recalled("The rule for the most steel in a slab"))
def max_neutral_axis_depth_1994(*, d_s: Length) -> Length:
    """The deepest neutral axis allowed."""
    return 0.42 * d_s


@provision("5.6.3.3", symbol="M_min", published="us")
def minimum_resistance(*, M_u: MomentPerWidth, f_c: Stress, h: Length, lambda_c: Ratio = 1.0) -> MomentPerWidth:
    """Least factored resistance, so that the slab does not fail as it cracks."""
    return minimum(1.33 * M_u, let("M_cr", 1.6 * 0.75 * 0.24 * lambda_c * sqrt(f_c) * h**2 / 6))


@provision("5.7.3.3.2", symbol="A_min", caution=recalled("The rule for the least steel in a slab"))
def minimum_steel_1994(*, f_c: Stress, f_y: Stress, h: Length) -> AreaPerWidth:
    """Least tension steel."""
    return 0.03 * f_c / f_y * h


@provision("", symbol="f_ss")
def service_bar_stress(*, M_s: MomentPerWidth, A_s: AreaPerWidth, d_s: Length, n: Ratio) -> Stress:
    """Stress in the bars of the cracked section."""
    rho_n = let("rho_n", n * A_s / d_s)
    k = let("k", sqrt(rho_n**2 + 2 * rho_n) - rho_n)
    return M_s / (A_s * (1 - k / 3) * d_s)


@provision("5.6.7-1", symbol="f_sa", published="us")
def crack_stress_limit(*, gamma_e: Ratio, s: Length, d_c: Length, h: Length, f_y: Stress) -> Stress:
    """Greatest service stress for bars at this spacing."""
    beta_s = let("beta_s", 1 + d_c / (0.7 * (h - d_c)))
    return minimum(700 * gamma_e / (beta_s * (s + 2 * d_c)), 0.6 * f_y)


@provision("5.7.3.4-1", symbol="f_sa", caution=recalled("The rule for crack control"))
def crack_stress_limit_1994(*, Z: ShearFlow, s: Length, d_c: Length, f_y: Stress) -> Stress:
    """Greatest service stress for bars at this spacing."""
    return minimum(Z / (d_c * let("A", 2 * d_c * s, Dim.AREA)) ** (1 / 3), 0.6 * f_y)


@provision("9.7.3.2", symbol="A_dist", published="us", units={"S": "ft"})
def distribution_steel(*, S: Length, A_s: AreaPerWidth) -> AreaPerWidth:
    """Bottom bars along the bridge, as a part of those across it."""
    return minimum(let("percent", 220 / sqrt(S)), 67) / 100 * A_s


@provision("9.7.3.2", symbol="A_dist", published="si")
def distribution_steel_1994(*, S: Length, A_s: AreaPerWidth) -> AreaPerWidth:
    """Bottom bars along the bridge, as a part of those across it."""
    return minimum(let("percent", 3840 / sqrt(S)), 67) / 100 * A_s


@provision("5.10.6", symbol="A_st", published="us", units={"return": "in2/ft"})
def shrinkage_steel(*, b: Length, h: Length, f_y: Stress) -> AreaPerWidth:
    """Shrinkage and temperature steel, in each face and direction."""
    return minimum(maximum(1.30 * b * h / (2 * (b + h) * f_y), 0.11), 0.60)


@provision("5.10.8.2", symbol="A_st", published="si", caution=recalled("The rule for shrinkage steel"))
def shrinkage_steel_1994(*, h: Length, f_y: Stress) -> AreaPerWidth:
    """Shrinkage and temperature steel, half of it in each face."""
    return 0.75 * h / f_y / 2


@provision("", symbol="A_pier")
def pier_steel(*, t_s: Length, part: Ratio) -> AreaPerWidth:
    """One percent of the slab, or the part of that which belongs in one layer."""
    return part * 0.01 * t_s


@provision("6.10.1.1.1d", symbol="f_deck")
def deck_tension(*, M_LT: Moment, M_ST: Moment, y: Length, I: Inertia, n: Ratio) -> Stress:
    """Stress at the top of the deck, y above the neutral axis of the short-term section; tension is positive."""
    return -(M_LT + M_ST) * y / (n * I)


@provision("6.10.1.7", symbol="f_crack", published="us")
def cracking_stress(*, f_c: Stress, lambda_c: Ratio = 1.0) -> Stress:
    """Tension in the deck beyond which it needs one percent of steel: φ times the modulus of rupture."""
    return 0.9 * 0.24 * lambda_c * sqrt(f_c)


SYMBOLS = {
    "A": "area of concrete round one bar",
    "A_s": "area of the bars, per width",
    "E": "width of the strip",
    "L": "distance to the section",
    "L_eff": "effective length of the slab",
    "M_DC": "moment from the slab and what stands on it",
    "M_LT": "moment on the long-term section",
    "M_ST": "moment on the short-term section",
    "M_cr": "cracking moment",
    "M_s": "service moment",
    "M_sidewalk": "moment from the sidewalk's weight",
    "M_wheels": "moment from the wheels",
    "P": "wheel load",
    "P_DW": "weight of the surfacing",
    "P_barrier": "weight of the barrier",
    "P_slab": "weight of the slab",
    "S": "span of the slab",
    "T": "tension in the slab",
    "X": "arm of the load, or the sum of its ordinates",
    "Z": "crack width parameter",
    "a": "depth of the compression block",
    "b": "width of the deck",
    "beta_1": "stress block factor",
    "beta_s": "strain at the face over that at the bars",
    "c": "depth of the neutral axis",
    "c_bottom": "cover to the bottom bars",
    "c_top": "cover to the top bars",
    "cover": "cover to the bars",
    "d_b": "diameter of the bars",
    "d_c": "from the tension face to the centre of the bars",
    "d_s": "effective depth",
    "epsilon_cl": "strain limit of a compression-controlled section",
    "epsilon_t": "net tensile strain",
    "gamma_e": "exposure factor",
    "h": "thickness of the slab",
    "k": "depth of the cracked section's axis over the effective depth",
    "lambda_cf": "coating factor",
    "lambda_rc": "confinement factor",
    "m": "multiple presence factor",
    "n": "modular ratio",
    "part": "share of the steel that is checked",
    "percent": "percentage of the main bars",
    "q_DW": "pressure of the surfacing",
    "q_slab": "pressure of the slab's weight",
    "rho_n": "reinforcement ratio times the modular ratio",
    "s": "spacing of the bars",
    "scale": "owner's factor on the wheels",
    "w": "line load beside the barrier",
    "x_barrier": "arm of the barrier's weight",
    "y": "height above the neutral axis",
    "effective_length.S": "spacing of the girders",
}
