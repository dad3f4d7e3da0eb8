"""Design forces of a bolted field splice in the 1994 edition (6.13.1, 6.13.6.1.4), as its design examples work them."""

from bim_bridge.model import Dim
from bim_bridge_calc.core import Area, Force, Inertia, Length, Moment, Ratio, Stress, let, maximum, minimum, provision


@provision("6.13.1", symbol="M_r")
def steel_yield_moment(*, I: Inertia, c_t: Length, c_b: Length, F_yt: Stress, F_yb: Stress) -> Moment:
    """Moment at which the bare steel first yields."""
    return minimum(F_yt * I / c_t, F_yb * I / c_b)


@provision("6.13.1", symbol="M_design")
def design_moment(*, M_u: Moment, M_r: Moment) -> Moment:
    """Design moment of the splice, and no less than the factored moment."""
    least, mean = let("M_75", 0.75 * M_r, Dim.MOMENT), let("M_mean", (abs(M_u) + M_r) / 2, Dim.MOMENT)
    return maximum(least, mean, abs(M_u))


@provision("6.13.6.1.4b", symbol="V_design")
def design_shear(*, V_u: Force, V_r: Force, M_u: Moment, M_design: Moment) -> Force:
    """Design shear of the splice."""
    mean = let("V_mean", (abs(V_u) + V_r) / 2, Dim.FORCE)
    return maximum(0.75 * V_r, mean, let("V_scaled", abs(V_u) * M_design / abs(M_u), Dim.FORCE))


@provision("6.13.1", symbol="P_design")
def flange_design_force(*, f_u: Stress, F_y: Stress, A_g: Area) -> Force:
    """Design force of a flange splice."""
    return maximum(0.75 * F_y * A_g, let("P_mean", (abs(f_u) + F_y) / 2 * A_g, Dim.FORCE))


@provision("", symbol="share")
def inner_share_with_filler(*, t_f: Length, t_filler: Length, t_outer: Length, t_inner: Length) -> Ratio:
    """Part of the flange force in the inner plates, where a filler holds the outer plate off."""
    e_o = let("e_o", t_f / 2 + t_filler + t_outer / 2, Dim.LENGTH)
    return e_o / (e_o + let("e_i", t_f / 2 + t_inner / 2, Dim.LENGTH))


@provision("", symbol="I_w")
def plate_inertia(*, h: Length, t: Length, y: Length) -> Inertia:
    """Inertia of an upright plate about an axis at y from its centre."""
    return t * h**3 / 12 + t * h * y**2


@provision("6.13.6.1.4b", symbol="M_total")
def web_moment(*, M_design: Moment, I_w: Inertia, I: Inertia, V_design: Force, e: Length) -> Moment:
    """The web's part of the design moment, and that of the shear about the bolt group."""
    return let("M_web", M_design * I_w / I, Dim.MOMENT) + let("M_e", V_design * e, Dim.MOMENT)


@provision("", symbol="f_b")
def web_plate_bending(*, M_total: Moment, h: Length, t: Length, y: Length) -> Stress:
    """Bending stress in the web plates, about the neutral axis of the steel at y from their centre."""
    return M_total * (h / 2 + abs(y)) / let("I_pl", t * h**3 / 12 + t * h * y**2, Dim.INERTIA)


@provision("6.13.6.1.4a", symbol="Δf_pl")
def web_plate_stress_range(*, f_range: Stress, V_range: Force, e: Length, h: Length, t: Length) -> Stress:
    """Stress range at an edge of the web plates: the girder's, and that of the eccentric shear."""
    return f_range + 6 * V_range * e / (t * h**2)


@provision("", symbol="V_lim")
def web_plate_service_shear(*, F_y: Stress, A_g: Area) -> Force:
    """Greatest Service II shear in the web plates."""
    return 0.58 * 0.80 * F_y * A_g


@provision("6.10.3.2", symbol="F_lim")
def plate_service_stress(*, F_y: Stress) -> Stress:
    """Greatest Service II stress in a flange plate."""
    return 0.80 * F_y


@provision("", symbol="I_p")
def polar_inertia(*, n: Ratio, m: Ratio, s: Length, g: Length, y: Length) -> Area:
    """Polar inertia of n rows of m bolts, about a point at y above their centre."""
    return n * m * ((s**2 * (n**2 - 1) + g**2 * (m**2 - 1)) / 12 + y**2)


@provision("6.13.6.1.4a", symbol="P_h")
def horizontal_bolt_force(*, M_total: Moment, y_b: Length, I_p: Area) -> Force:
    """Horizontal force on the bolt farthest from the neutral axis."""
    return M_total * y_b / I_p


@provision("", symbol="P_row")
def row_force(*, P_h: Force, m: Ratio) -> Force:
    """Horizontal force on a row of m bolts."""
    return m * P_h


@provision("6.13.6.1.4a", symbol="P_v")
def vertical_bolt_force(*, V: Force, N_b: Ratio, M: Moment, x_b: Length, I_p: Area) -> Force:
    """Vertical force on a corner bolt."""
    return let("P_s", abs(V) / N_b, Dim.FORCE) + M * x_b / I_p


@provision("", symbol="M_e")
def eccentric_moment(*, V: Force, e: Length) -> Moment:
    """Moment of the shear about the bolt group."""
    return abs(V) * e


@provision("", symbol="y_0")
def stress_free_depth(*, f_edge: Stress, f_far: Stress, D: Length) -> Length:
    """From an edge of the web to the neutral axis of the summed stresses, held within the web."""
    return D * minimum(abs(f_edge / (f_edge - f_far)), 1)


@provision("", symbol="y")
def axis_offset(*, y_0: Length, D: Length) -> Length:
    """From the middle of the web to that axis."""
    return y_0 - D / 2


@provision("6.13.2.1.1", symbol="P_h")
def horizontal_slip_force(
    *, f_edge: Stress, f_far: Stress, D: Length, w: Length, t_w: Length, m: Ratio, M_e: Moment, y_b: Length, I_p: Area
) -> Force:
    """Horizontal force on a bolt of an outer row, which carries a strip of web w deep."""
    f_avg = let("f_avg", f_edge + (f_far - f_edge) * w / (2 * D), Dim.STRESS)
    return let("P_strip", abs(f_avg) * w * t_w / m, Dim.FORCE) + let("P_e", M_e * y_b / I_p, Dim.FORCE)


SYMBOLS = {
    "F_yb": "yield strength of the bottom flange",
    "F_yt": "yield strength of the top flange",
    "I_p": "polar inertia of the bolt group",
    "I_pl": "inertia of the web plates",
    "I_w": "inertia of the web",
    "M": "moment on the bolt group",
    "M_75": "three quarters of the resistance",
    "M_design": "design moment of the splice",
    "M_e": "moment of the shear about the bolt group",
    "M_mean": "mean of moment and resistance",
    "M_total": "moment on the web splice",
    "M_web": "web's part of the design moment",
    "N_b": "number of bolts",
    "P_e": "bolt force from the eccentric shear",
    "P_h": "horizontal force on a bolt",
    "P_mean": "force at the mean of stress and yield",
    "P_s": "share of the shear on one bolt",
    "P_strip": "bolt force from the strip of web",
    "V": "shear",
    "V_design": "design shear of the splice",
    "V_mean": "mean of shear and resistance",
    "V_range": "range of shear",
    "V_scaled": "shear raised as the moment is",
    "c_b": "from the neutral axis to the bottom",
    "c_t": "from the neutral axis to the top",
    "e": "from the joint to the centre of the bolt group",
    "e_i": "arm of the inner plates",
    "e_o": "arm of the outer plate",
    "f_avg": "mean stress in the strip",
    "f_edge": "stress at this edge of the web",
    "f_far": "stress at the far edge of the web",
    "f_range": "stress range in the girder",
    "f_u": "factored flange stress",
    "g": "gauge of the bolts",
    "h": "depth of the plate",
    "m": "bolts in a row",
    "n": "number of rows",
    "s": "spacing of the rows",
    "t": "thickness of the plates",
    "t_filler": "thickness of the filler",
    "t_inner": "thickness of the inner plates",
    "t_outer": "thickness of the outer plate",
    "w": "depth of the strip of web",
    "x_b": "horizontal arm of the corner bolt",
    "y": "offset of the neutral axis",
    "y_0": "from the edge of the web to the neutral axis",
    "y_b": "vertical arm of the farthest bolt",
}
