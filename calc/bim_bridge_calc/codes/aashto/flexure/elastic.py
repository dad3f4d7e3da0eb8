"""Ratios, stresses and moments of an I section that are the same in every edition."""

from bim_bridge_calc.core import maximum, minimum, provision, sqrt, where
from bim_bridge_calc.core.dimensions import Inertia, Length, LineLoad, Moment, Ratio, SectionModulus, Stress


@provision("", symbol="lambda_w")
def web_slenderness(*, D_c: Length, t_w: Length) -> Ratio:
    """Slenderness of the web in compression."""
    return 2 * D_c / t_w


@provision("", symbol="lambda_w")
def plastic_web_slenderness(*, D_cp: Length, t_w: Length) -> Ratio:
    """Slenderness of the web in compression at the plastic moment."""
    return 2 * D_cp / t_w


@provision("", symbol="lambda_f")
def flange_slenderness(*, b_f: Length, t_f: Length) -> Ratio:
    """Slenderness of a flange."""
    return b_f / (2 * t_f)


@provision("", symbol="I_yf")
def flange_inertia(*, b_f: Length, t_f: Length) -> Inertia:
    """Lateral second moment of a flange."""
    return t_f * b_f**3 / 12


@provision("", symbol="I_y")
def lateral_inertia(*, I_yc: Inertia, I_yt: Inertia, D: Length, t_w: Length) -> Inertia:
    """Lateral second moment of the steel."""
    return I_yc + I_yt + D * t_w**3 / 12


@provision("", symbol="r_t")
def effective_radius(*, b_fc: Length, t_fc: Length, D_c: Length, t_w: Length) -> Length:
    """Lateral radius of gyration of the compression flange with a third of the web in compression."""
    return b_fc / sqrt(12 * (1 + D_c * t_w / (3 * b_fc * t_fc)))


@provision("", symbol="D_c")
def compressed_depth(*, f_c: Stress, f_t: Stress, d: Length, t_fc: Length, D: Length) -> Length:
    """Depth of web in compression, from the summed stresses: compression in one flange, tension in the other."""
    return where(f_c + f_t > 0, minimum(maximum(d * f_c / (f_c + f_t) - t_fc, 0), D), D)


@provision("3.4.2", symbol="M_u")
def casting_moment(*, gamma_DC: Ratio, M_DC: Moment, gamma_C: Ratio, M_C: Moment) -> Moment:
    """Factored moment of the steel and the deck so far, and of the construction load."""
    return gamma_DC * M_DC + gamma_C * M_C


@provision("", symbol="M")
def adverse_moment(*, sign: Ratio, M_1: Moment, M_2: Moment = 0.0) -> Moment:
    """Unfactored moment, positive in the sense being checked."""
    return sign * (M_1 + M_2)


@provision("", symbol="f")
def adverse_stress(*, sign: Ratio, M: Moment, S: SectionModulus) -> Stress:
    """Unfactored flange stress, positive in the sense being checked."""
    return sign * M / S


@provision("", symbol="f_DC")
def adverse_dead_stress(
    *, sign: Ratio, M_DC1: Moment, S_NC: SectionModulus, M_DC2: Moment, S_LT: SectionModulus
) -> Stress:
    """Unfactored flange stress from the structure's weight, positive in the sense being checked."""
    return sign * (M_DC1 / S_NC + M_DC2 / S_LT)


@provision("", symbol="f_top")
def top_stress(*, M_u: Moment, S_top: SectionModulus) -> Stress:
    """Stress in the top flange of the steel alone; tension is positive."""
    return -M_u / S_top


@provision("", symbol="f_bot")
def bottom_stress(*, M_u: Moment, S_bot: SectionModulus) -> Stress:
    """Stress in the bottom flange of the steel alone; tension is positive."""
    return M_u / S_bot


@provision("", symbol="F_n")
def resistance_as_stress(*, M_n: Moment, S_xc: SectionModulus) -> Stress:
    """A moment resistance as a stress in the compression flange."""
    return M_n / S_xc


@provision("", symbol="M_n")
def resistance_as_moment(*, F_n: Stress, S_x: SectionModulus) -> Moment:
    """A flange's resistance as a moment."""
    return F_n * S_x


@provision("", symbol="M_yf")
def yield_moment(
    *, F_yf: Stress, M_D1: Moment, M_D2: Moment, S_NC: SectionModulus, S_LT: SectionModulus, S_ST: SectionModulus
) -> Moment:
    """The factored permanent moments, and the further moment that first yields a flange."""
    return M_D1 + M_D2 + (F_yf - M_D1 / S_NC - M_D2 / S_LT) * abs(S_ST)


@provision("", symbol="M_y")
def first_yield(*, F_y: Stress, S: SectionModulus) -> Moment:
    """Moment at first yield of a part that one section loads."""
    return F_y * S


@provision("C4.6.2.7.1", symbol="M_w")
def wind_moment(*, W: LineLoad, L_b: Length) -> Moment:
    """Lateral moment in a flange that spans between cross-frames."""
    return W * L_b**2 / 10


@provision("C4.6.2.7.1", symbol="M_w")
def wind_moment_without_deck(*, W: LineLoad, L_b: Length, L: Length, N_b: Ratio) -> Moment:
    """Lateral moment in a flange while the girders alone carry the wind to the supports."""
    return W * L_b**2 / 10 + W * L**2 / (8 * N_b)


@provision("C4.6.2.7.1", symbol="M_w")
def shared_wind_moment(*, W: LineLoad, L: Length, N_b: Ratio) -> Moment:
    """Lateral moment in the flange of an interior girder, which the cross-frames bend with the others."""
    return W * L**2 / (8 * N_b)


@provision("", symbol="f_l")
def lateral_stress(*, M_l: Moment, b_f: Length, t_f: Length) -> Stress:
    """Stress at the tip of a flange that is bent sideways."""
    return 6 * M_l / (t_f * b_f**2)


@provision("", symbol="M_0")
def fixed_moment(*, M_lat: Moment, M_rd: Moment) -> Moment:
    """The part of a demand that no load factor multiplies: lateral bending and redistribution."""
    return M_lat + M_rd


@provision("", symbol="f_0")
def fixed_stress(*, f_lat: Stress, f_rd: Stress) -> Stress:
    """The part of a demand that no load factor multiplies: lateral bending and redistribution."""
    return f_lat + f_rd


SYMBOLS = {
    "F_n": "nominal resistance of the flange",
    "L": "span length",
    "M": "unfactored moment",
    "M_1": "first moment that is summed",
    "M_2": "second moment that is summed",
    "M_C": "moment from construction loads",
    "M_l": "lateral moment in the flange",
    "S": "section modulus",
    "S_bot": "section modulus at the bottom of the steel",
    "S_top": "section modulus at the top of the steel",
    "W": "factored wind on the flange",
    "d": "depth of the steel",
    "f_c": "stress in the compression flange",
    "f_lat": "stress that stands for lateral bending",
    "f_rd": "stress from redistribution",
    "f_t": "stress in the tension flange",
}
