"""Loads and their combinations: Specifications for Highway Bridges (Japan Road Association, 2012), Parts I and III.

Effects are signed so that the direction being checked is positive. L includes impact, and S is the secondary effect
of prestress.
"""

from bim_bridge_calc.core import Force, Length, Moment, MomentPerWidth, Ratio, maximum, minimum, provision, where
from .cautions import second_hand, unconfirmed

LIVE_LOAD_CAUTION = unconfirmed("Live load B and its impact (I 2.2.2, 2.2.3)")
_COMBINATIONS = second_hand("The ultimate load combinations (III 2.2)")

# I 2.2.2, the L load of live load B, for spans up to LONGEST_SPAN. Outside the main width it is halved.
P1_MOMENT, P1_SHEAR, P2, CROWD = 10e-3, 12e-3, 3.5e-3, 3.5e-3
P1_LENGTH, MAIN_WIDTH, LONGEST_SPAN = 10_000.0, 5500.0, 80_000.0
# The T load: axles side by side, of which the third and later are halved.
AXLE, AXLE_GAUGE, AXLE_WIDTH = 200e3, 1750.0, 2750.0
SHORT_SPAN = 15_000.0
"""Below this the T load may govern a main member."""


@provision("I 2.2.3", symbol="i", published="si", units={"L": "m"})
def lane_impact(*, L: Length) -> Ratio:
    """Impact on the L load, for prestressed concrete."""
    return 10 / (25 + L)


@provision("I 2.2.3", symbol="i", published="si", units={"L": "m"})
def axle_impact(*, L: Length) -> Ratio:
    """Impact on the T load."""
    return 20 / (50 + L)


@provision("I 2.2.2", symbol="k_T", published="si", units={"L": "m"})
def axle_factor(*, L: Length) -> Ratio:
    """Factor on the T load of live load B, for the axles that follow it."""
    return where(L <= 4, 1, minimum(L / 32 + 7 / 8, 1.5))


def _ultimate(D: Ratio, L: Ratio, S: Ratio) -> Ratio:
    return maximum(1.3 * D + 2.5 * L, D + 2.5 * L, 1.7 * (D + L)) + S


@provision("III 2.2", symbol="M_d", caution=_COMBINATIONS)
def ultimate_moment(*, M_D: Moment, M_L: Moment, M_S: Moment) -> Moment:
    """Moment under the worst ultimate combination."""
    return _ultimate(M_D, M_L, M_S)


@provision("III 2.2", symbol="M_td", caution=_COMBINATIONS)
def ultimate_torque(*, T_D: Moment, T_L: Moment, T_S: Moment) -> Moment:
    """Torque under the worst ultimate combination."""
    return _ultimate(T_D, T_L, T_S)


@provision("III 2.2", symbol="S_h", caution=_COMBINATIONS)
def ultimate_shear(*, S_D: Force, S_L: Force, S_S: Force) -> Force:
    """Shear under the worst ultimate combination."""
    return _ultimate(S_D, S_L, S_S)


@provision("III 2.2", symbol="m_d", caution=_COMBINATIONS)
def ultimate_transverse_moment(*, m_D: MomentPerWidth, m_L: MomentPerWidth, m_S: MomentPerWidth) -> MomentPerWidth:
    """Transverse moment under the worst ultimate combination."""
    return _ultimate(m_D, m_L, m_S)


@provision("III 2.2", symbol="M")
def service_moment(*, M_D: Moment, M_L: Moment, M_S: Moment, M_P: Moment) -> Moment:
    """Moment on the concrete, with the primary moment of the tendons."""
    return M_D + M_L + M_S + M_P


@provision("III 6.5", symbol="M")
def moment_for_tension_bars(*, M_D: Moment, M_L: Moment, M_S: Moment, M_P: Moment) -> Moment:
    """Moment on the concrete, with the live load raised to guard against cracks that stay open."""
    return M_D + 1.35 * M_L + M_S + M_P


@provision("III 2.2", symbol="M_t")
def service_torque(*, T_D: Moment, T_L: Moment, T_S: Moment) -> Moment:
    """Torque in service."""
    return T_D + T_L + T_S


@provision("III 2.2", symbol="S")
def service_shear(*, S_D: Force, S_L: Force, S_S: Force, S_p: Force) -> Force:
    """Shear on the concrete, less what the slope of the tendons carries."""
    return S_D + S_L + S_S - S_p


@provision("III 2.2", symbol="m")
def service_transverse_moment(*, m_D: MomentPerWidth, m_L: MomentPerWidth, m_S: MomentPerWidth) -> MomentPerWidth:
    """Transverse moment in service."""
    return m_D + m_L + m_S


@provision("III 2.2", symbol="R")
def service_reaction(*, R_D: Force, R_L: Force, R_S: Force) -> Force:
    """Reaction in service."""
    return R_D + R_L + R_S


@provision("I 4.1.2", symbol="R_U", caution=unconfirmed("Uplift under twice the live load (I 4.1.2)"))
def uplift(*, R_D: Force, R_L: Force) -> Force:
    """What lifts a bearing: twice the live load's pull, and any of the permanent loads."""
    return 2 * R_L + maximum(-R_D, 0)


@provision("I 4.1.2", symbol="R_H")
def holding_down(*, R_D: Force, R_tie: Force) -> Force:
    """What holds a bearing down: the permanent reaction, and its ties."""
    return maximum(R_D, 0) + R_tie


SYMBOLS = {
    "L": "span length",
    "R_D": "reaction from dead load",
    "R_L": "reaction from live load",
    "R_S": "secondary reaction of the tendons",
    "R_tie": "resistance of the hold-down",
    "S_D": "shear from dead load",
    "S_L": "shear from live load",
    "S_S": "secondary shear of the tendons",
    "T_D": "torque from dead load",
    "T_L": "torque from live load",
    "T_S": "secondary torque of the tendons",
    "m_D": "transverse moment from dead load",
    "m_L": "transverse moment from live load",
    "m_S": "secondary transverse moment of the tendons",
}
