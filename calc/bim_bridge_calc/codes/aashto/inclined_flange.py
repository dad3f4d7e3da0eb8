"""The inclined bottom flange of a girder whose depth varies, 6.10.1.4. Its slope is the growth in the web's depth."""

from bim_bridge_calc.core import maximum, provision, sqrt
from bim_bridge_calc.core.dimensions import Area, Force, Length, Moment, Ratio, Stress
from .cautions import unconfirmed

STEEPEST = 0.364
"""The slope of 20°. Beyond it plane sections are no fair picture of a haunch."""
SHARPEST = 0.1
"""Of (b / 2)² / (R t). A flange with that curve bends across its width with 0.3 of the stress along it."""
_RULE = unconfirmed("The forces of an inclined bottom flange (C6.10.1.4)")


@provision("C6.10.1.4", symbol="P_h", caution=_RULE)
def horizontal_force(*, f_bot: Stress, A_f: Area, slope: Ratio) -> Force:
    """Horizontal part of the force in the bottom flange; tension is positive."""
    return f_bot * A_f / sqrt(1 + slope**2)


@provision("C6.10.1.4", symbol="V_w", caution=_RULE)
def web_shear(*, V: Force, P_max: Force, P_min: Force, slope: Ratio, sign: Ratio) -> Force:
    """Shear in the web, with the vertical part of the flange's force where that adds to it."""
    return V + sign * maximum(-sign * P_max * slope, -sign * P_min * slope, 0)


@provision("C6.10.1.4", symbol="V_w", caution=_RULE)
def shear_for_flow(*, V: Force, M_max: Moment, M_min: Moment, slope: Ratio, d: Length, sign: Ratio) -> Force:
    """The shear that changes the force in a flange or the deck, with the change of lever arm where that adds to it."""
    return V + sign * maximum(-sign * M_max * slope / d, -sign * M_min * slope / d, 0)


@provision("C6.10.1.4", symbol="P_v", caution=_RULE)
def bend_force(*, P_h: Force, slope_1: Ratio, slope_2: Ratio) -> Force:
    """Force on the web where the flange changes its slope; positive where it pushes."""
    return P_h * (slope_1 - slope_2)


@provision("C6.10.1.4", symbol="P_net", caution=_RULE)
def bend_force_over_bearing(*, P_v: Force, R_u: Force) -> Force:
    """What the reaction leaves of the flange's pull on the web; a pull is negative."""
    return P_v + R_u


@provision("C6.10.1.4", symbol="V_w", caution=_RULE)
def casting_web_shear(*, gamma_DC: Ratio, V_DC: Force, gamma_C: Ratio, V_C: Force, P_h: Force, slope: Ratio) -> Force:
    """Shear in the web while the deck is cast, in either direction, with the vertical part of the flange's force."""
    return abs(gamma_DC * V_DC - P_h * slope) + gamma_C * V_C


SYMBOLS = {
    "A_f": "area of the bottom flange",
    "M_max": "greatest moment",
    "M_min": "least moment",
    "P_h": "horizontal force in the bottom flange",
    "P_max": "greatest horizontal force in the bottom flange",
    "P_min": "least horizontal force in the bottom flange",
    "P_v": "force of the bottom flange on the web",
    "R_u": "greatest factored reaction",
    "V": "shear in the whole section",
    "V_C": "shear from construction loads",
    "d": "depth of the steel",
    "f_bot": "stress along the bottom flange",
    "sign": "1 for the greatest shear, -1 for the least",
    "slope": "slope of the bottom flange",
    "slope_1": "slope before the bend",
    "slope_2": "slope after the bend",
}
