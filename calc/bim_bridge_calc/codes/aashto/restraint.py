"""What earth, temperature and shrinkage do to a girder that is built into its abutments."""

from bim_bridge_calc.core import Area, Force, Length, Moment, PerLength, Ratio, ShearFlow, Stress, provision
from .cautions import unconfirmed

EXPANSION = 11.7e-6
"""The thermal expansion of steel, for each degree Celsius (6.4.1)."""
CONCRETE_EXPANSION = 10.8e-6
"""That of normal-weight concrete (5.4.2.2)."""
_UNCONFIRMED = unconfirmed("The factors on earth pressure, temperature and shrinkage")


@provision("3.4.1-1", symbol="M_R", caution=_UNCONFIRMED)
def restraint_moment(
    *, gamma_EH: Ratio, M_EH: Moment, gamma_LS: Ratio, M_LS: Moment, gamma_TU: Ratio, M_TU: Moment, M_SH: Moment
) -> Moment:
    """Factored moment from earth, its surcharge, temperature and shrinkage."""
    return gamma_EH * M_EH + gamma_LS * M_LS + gamma_TU * (M_TU + M_SH)


@provision("3.4.1-1", symbol="F_R", caution=_UNCONFIRMED)
def restraint_force(
    *, gamma_EH: Ratio, F_EH: Force, gamma_LS: Ratio, F_LS: Force, gamma_TU: Ratio, F_TU: Force, F_SH: Force
) -> Force:
    """Factored force from earth, its surcharge, temperature and shrinkage."""
    return gamma_EH * F_EH + gamma_LS * F_LS + gamma_TU * (F_TU + F_SH)


@provision("3.4.1-1", symbol="M_u")
def framed_moment(*, M_u: Moment, M_R: Moment) -> Moment:
    """Factored moment, with that from the restraint of the frame."""
    return M_u + M_R


@provision("3.4.1-1", symbol="M_D2")
def framed_long_term_moment(*, M_D2: Moment, M_R: Moment) -> Moment:
    """Factored moment on the long-term section, with that from the restraint of the frame."""
    return M_D2 + M_R


@provision("3.4.1-1", symbol="F_u")
def framed_force(*, F_u: Force, F_R: Force) -> Force:
    """Factored force, with that from the restraint of the frame."""
    return F_u + F_R


@provision("3.4.1-1", symbol="q_u")
def framed_flow(*, q_u: ShearFlow, V_R: Force, z_LT: Length) -> ShearFlow:
    """Factored shear flow, with that from the restraint of the frame."""
    return q_u + V_R / z_LT


@provision("", symbol="P_u")
def thrust(*, M_A: Moment, M_B: Moment, c_A: PerLength, c_B: PerLength) -> Force:
    """Axial force that goes with the end moments of the loads on the deck."""
    return c_A * M_A + c_B * M_B


@provision(
    "6.10.6.1",
    symbol="P_0",
    caution=unconfirmed("The limit under which an axial force is neglected"),
)
def negligible_axial_force(*, F_y: Stress, A_s: Area) -> Force:
    """The greatest axial force with which a girder is checked in flexure alone."""
    return 0.1 * 0.95 * F_y * A_s


SYMBOLS = {
    "A_s": "area of the steel",
    "F_EH": "force from earth pressure",
    "F_LS": "force from live load surcharge",
    "F_R": "factored force from restraint",
    "F_SH": "force from shrinkage",
    "F_TU": "force from uniform temperature",
    "F_u": "factored force without restraint",
    "M_A": "moment at the first end",
    "M_B": "moment at the second end",
    "M_EH": "moment from earth pressure",
    "M_LS": "moment from live load surcharge",
    "M_R": "moment from restraint",
    "M_SH": "moment from shrinkage",
    "M_TU": "moment from uniform temperature",
    "V_R": "factored shear from restraint",
    "c_A": "thrust of a unit moment at the first end",
    "c_B": "thrust of a unit moment at the second end",
    "gamma_EH": "load factor on earth pressure",
    "gamma_LS": "load factor on live load surcharge",
    "gamma_TU": "load factor on temperature and shrinkage",
    "q_u": "factored shear flow without restraint",
    "z_LT": "I over Q of the long-term section",
}
