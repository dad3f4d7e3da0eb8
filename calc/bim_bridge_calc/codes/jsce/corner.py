"""A girder embedded in an abutment, after Kyono, Morita, Ohyama and Kurita.

The flanges bear on two blocks, each half the embedment long, and friction on them adds a couple.
"""

from bim_bridge_calc.core import Force, Length, Moment, Ratio, Stress, minimum, provision, sqrt

SOURCE = "Kyono et al."
FRICTION = 0.6
STRUCTURE_FACTOR = 1.1
MATERIAL_FACTOR = 1.3
HIGHEST_BEARING = 12.0
"""The bearing strength over the cylinder strength, past which the square-root rule is not known to hold."""
_INFERRED = "Kyono et al. give no rule for {}; this one is inferred from their example."


@provision(SOURCE, symbol="b_e", caution=_INFERRED.format("the bearing width"))
def bearing_width(*, t_w: Length, t_f: Length, r: Length, b_f: Length) -> Length:
    """Width of flange that bears on the concrete."""
    return minimum(t_w + 2 * t_f + 2 * r, b_f)


@provision(SOURCE, symbol="sigma_m", caution=_INFERRED.format("the bearing strength"))
def bearing_strength(*, f_ck: Stress, gamma_c: Ratio, B_c: Length, b_e: Length) -> Stress:
    """Design bearing strength under a narrow strip."""
    return f_ck / gamma_c * sqrt(B_c / b_e)


@provision(f"{SOURCE} Eq. 8", symbol="Q_2R")
def block_capacity(*, sigma_m: Stress, b_e: Length, d: Length) -> Force:
    """What the block at the face can bear."""
    return sigma_m * b_e * d / 2


@provision(f"{SOURCE} Eq. 8", symbol="h_0")
def load_arm(*, l: Length) -> Length:
    """From the face to the resultant of the load on the notional cantilever."""
    return l / 2


@provision(f"{SOURCE} Eq. 8", symbol="h_0")
def shear_span(*, M: Moment, V: Force) -> Length:
    """From the face to where a load would give this moment and shear."""
    return abs(M) / abs(V)


@provision(f"{SOURCE} Eq. 8", symbol="M_Rd")
def moment_capacity(*, Q_2R: Force, d: Length, h: Length, mu: Ratio, h_0: Length) -> Moment:
    """Moment at the face when the block there crushes."""
    return Q_2R * (d / 2 + mu * h) / (3 * d / 4 + h_0 + mu * h) * h_0


@provision(f"{SOURCE} Eq. 13", symbol="M_rd")
def moment_capacity_about_the_middle(*, Q_2R: Force, d: Length, h: Length, mu: Ratio, l: Length) -> Moment:
    """The moment capacity, with the arm measured from the middle of the embedment."""
    return Q_2R * (d / 2 + mu * h) / (d / 4 + l / 2 + mu * h) * l / 2


@provision(f"{SOURCE} Eq. 8", symbol="Q_2")
def face_block(*, M_d: Moment, V_d: Force, d: Length, h: Length, mu: Ratio) -> Force:
    """Force on the block at the face, by the equilibrium behind Eq. 8."""
    return (M_d + V_d * (3 * d / 4 + mu * h)) / (d / 2 + mu * h)


@provision(f"{SOURCE} Eq. 10", symbol="Q_1")
def tip_block(*, Q_2: Force, V_d: Force) -> Force:
    """Force on the block at the buried end, which is the shear between the blocks."""
    return Q_2 - V_d


@provision(f"{SOURCE} Eq. 14", symbol="M_d")
def design_moment(*, gamma_i: Ratio, M_sd: Moment) -> Moment:
    """Moment with the structure factor."""
    return gamma_i * abs(M_sd)


@provision(f"{SOURCE} Eq. 15", symbol="V_d")
def design_shear(*, gamma_i: Ratio, V_sd: Force) -> Force:
    """Shear with the structure factor."""
    return gamma_i * abs(V_sd)


@provision(f"{SOURCE} Eq. 15", symbol="V_Rd")
def web_shear(*, f_y: Stress, h_w: Length, t_w: Length) -> Force:
    """Shear yield of the encased web."""
    return f_y / sqrt(3) * h_w * t_w


SYMBOLS = {
    "B_c": "girder's share of the abutment's width",
    "M": "moment at the face",
    "M_d": "design moment",
    "M_sd": "moment from the analysis",
    "Q_2": "force on the block at the face",
    "Q_2R": "what the block at the face can bear",
    "V": "shear at the face",
    "V_d": "design shear",
    "V_sd": "shear from the analysis",
    "b_e": "width of flange that bears",
    "b_f": "width of the flange",
    "d": "embedded length",
    "f_ck": "characteristic strength of the concrete",
    "f_y": "yield strength of the steel",
    "gamma_c": "material factor of the concrete",
    "gamma_i": "structure factor",
    "h": "depth of the girder",
    "h_0": "from the face to the load",
    "h_w": "clear depth of the web",
    "l": "length of the notional cantilever",
    "mu": "coefficient of friction",
    "r": "radius of the fillet",
    "sigma_m": "design bearing strength",
    "t_f": "thickness of the flange",
    "t_w": "thickness of the web",
}
