"""Headed studs: their strength by the JSCE guidelines for hybrid structures, and their spacing by JRA Part II."""

from bim_bridge.model.corner import Casting
from bim_bridge_calc.codes.cautions import unconfirmed
from bim_bridge_calc.core import Area, Force, Length, Ratio, Stress, provision
from bim_bridge_calc.core.functions import ceil, maximum, pi, sqrt

SOURCE = "JSCE hybrid structures"
DETAILING = "JRA Part II, studs"
SLIP_LIMITS: dict[Casting, float] = {"A": 0.5, "B": 0.43, "C": 0.3, "D": 0.5}
STOUTEST = 4.0
"""The formula holds for studs taller than so many diameters."""
WIDEST_PITCH = 600.0
EDGE = 25.0
COVER = 40.0
SEAT = 600.0
UNCONFIRMED = unconfirmed("The limits on the spacing and cover of studs", "the JRA specifications")


@provision(SOURCE, symbol="A_ss")
def shank_area(*, d_ss: Length) -> Area:
    """Area of the shank."""
    return pi * d_ss**2 / 4


@provision(
    SOURCE,
    symbol="V_c",
    published="si",
    caution=unconfirmed("The 10000 N in a stud's strength, which Kyono et al. print as 1000", "the JSCE guidelines"),
)
def concrete_side(*, A_ss: Area, h_ss: Length, d_ss: Length, f_ck: Stress, gamma_c: Ratio, gamma_b: Ratio) -> Force:
    """Strength of one stud when the concrete crushes."""
    return (31 * A_ss * sqrt(h_ss / d_ss * f_ck / gamma_c) + 10000) / gamma_b


@provision(SOURCE, symbol="V_s")
def steel_side(*, A_ss: Area, f_suk: Stress, gamma_s: Ratio, gamma_b: Ratio) -> Force:
    """Strength of one stud when its shank breaks."""
    return A_ss * f_suk / gamma_s / gamma_b


@provision(SOURCE, symbol="V_slip")
def slip_limit(*, alpha: Ratio, V_sud: Force) -> Force:
    """Load on one stud at the slip limit; alpha follows the direction of casting."""
    return alpha * V_sud


@provision(SOURCE, symbol="N_Rd")
def group_strength(*, n: Ratio, V: Force) -> Force:
    """Axial force that the studs carry together."""
    return n * V


@provision(SOURCE, symbol="n_req")
def studs_needed(*, N_sd: Force, V: Force) -> Ratio:
    """Studs for the axial force."""
    return ceil(abs(N_sd) / V)


@provision(DETAILING, symbol="p_min", published="si")
def minimum_pitch(*, d_ss: Length) -> Length:
    """Least spacing along the girder."""
    return maximum(5 * d_ss, 100)


@provision(DETAILING, symbol="g_min", published="si")
def minimum_gauge(*, d_ss: Length) -> Length:
    """Least spacing across the girder."""
    return d_ss + 30


SYMBOLS = {
    "A_ss": "area of the shank",
    "N_sd": "design axial force",
    "V": "strength of one stud",
    "V_sud": "design strength of one stud",
    "alpha": "factor for the direction of casting",
    "d_ss": "diameter of the stud",
    "f_ck": "characteristic strength of the concrete",
    "f_suk": "tensile strength of the stud",
    "gamma_b": "member factor",
    "gamma_c": "material factor of the concrete",
    "gamma_s": "material factor of the stud",
    "h_ss": "height of the stud",
    "n": "number of studs",
}
