"""Live load distribution to spread boxes and U girders (types b, c) and to adjacent boxes (f), 4.6.2.2."""

from bim_bridge.model import FOOT, INCH
from bim_bridge_calc.core import Length, Ratio, let, maximum, minimum, provision, sqrt
from bim_bridge_calc.core.dimensions import Angle
from bim_bridge_calc.core.functions import tan
from .. import corroborated

SPREAD_RANGES = {"S": (6 * FOOT, 18 * FOOT), "L": (20 * FOOT, 140 * FOOT), "d": (18 * INCH, 65 * INCH)}
SPREAD_RANGES |= {"d_e": (0.0, 4.5 * FOOT), "N_b": (3, 1000), "skewed S": (6 * FOOT, 11.5 * FOOT)}
ADJACENT_RANGES = {"b": (35 * INCH, 60 * INCH), "L": (20 * FOOT, 120 * FOOT), "d_e": (-10 * FOOT, 2 * FOOT)}
ADJACENT_RANGES |= {"d": (17 * INCH, 60 * INCH)}
ADJACENT_RANGES |= {"N_b": (5, 20), "I": (40e3 * INCH**4, 610e3 * INCH**4), "J": (25e3 * INCH**4, 610e3 * INCH**4)}
_BOXES = corroborated("The distribution to boxes")
_S_AND_L, _L, _D_E = {"S": "ft", "L": "ft"}, {"L": "ft"}, {"d_e": "ft"}


@provision("Table 4.6.2.2.2b-1", symbol="g_1", published="us", units=_S_AND_L, caution=_BOXES)
def spread_moment_one_lane(*, S: Length, L: Length, d: Length) -> Ratio:
    """Moment in an interior spread box, one lane loaded."""
    return (S / 3.0) ** 0.35 * (S * d / (12 * L**2)) ** 0.25


@provision("Table 4.6.2.2.2b-1", symbol="g_2", published="us", units=_S_AND_L, caution=_BOXES)
def spread_moment_many_lanes(*, S: Length, L: Length, d: Length) -> Ratio:
    """Moment in an interior spread box, two or more lanes loaded."""
    return (S / 6.3) ** 0.6 * (S * d / (12 * L**2)) ** 0.125


@provision("Table 4.6.2.2.3a-1", symbol="g_1", published="us", units=_S_AND_L, caution=_BOXES)
def spread_shear_one_lane(*, S: Length, L: Length, d: Length) -> Ratio:
    """Shear in an interior spread box, one lane loaded."""
    return (S / 10) ** 0.6 * (d / (12 * L)) ** 0.1


@provision("Table 4.6.2.2.3a-1", symbol="g_2", published="us", units=_S_AND_L, caution=_BOXES)
def spread_shear_many_lanes(*, S: Length, L: Length, d: Length) -> Ratio:
    """Shear in an interior spread box, two or more lanes loaded."""
    return (S / 7.4) ** 0.8 * (d / (12 * L)) ** 0.1


@provision("Table 4.6.2.2.2d-1", symbol="e", published="us", units=_D_E, caution=_BOXES)
def spread_exterior_moment(*, d_e: Length) -> Ratio:
    """Moment in an exterior spread box as a multiple of that in an interior one."""
    return 0.97 + d_e / 28.5


@provision("Table 4.6.2.2.3b-1", symbol="e", published="us", units=_D_E, caution=_BOXES)
def spread_exterior_shear(*, d_e: Length) -> Ratio:
    """Shear in an exterior spread box as a multiple of that in an interior one."""
    return 0.8 + d_e / 10


@provision("Table 4.6.2.2.3c-1", symbol="g", published="us", units=_S_AND_L, caution=_BOXES)
def spread_skewed_shear(*, g: Ratio, S: Length, L: Length, d: Length, theta: Angle) -> Ratio:
    """Shear in a spread box on skewed supports."""
    return g * (1 + sqrt(L * d / 12) / (6 * S) * tan(theta))


@provision("Table 4.6.2.2.2e-1", symbol="g", caution=_BOXES)
def skewed_moment(*, g: Ratio, theta: Angle) -> Ratio:
    """Moment in a box on skewed supports."""
    return g * minimum(1.05 - 0.25 * tan(theta), 1)


@provision("Table 4.6.2.2.2b-1", symbol="g_1", published="us", units=_L, caution=_BOXES)
def adjacent_moment_one_lane(*, N_b: Ratio, b: Length, L: Length, I_J: Ratio) -> Ratio:
    """Moment in an interior adjacent box, one lane loaded."""
    return let("k", maximum(2.5 * N_b**-0.2, 1.5)) * sqrt(b / (33.3 * L)) * I_J**0.25


@provision("Table 4.6.2.2.2b-1", symbol="g_2", published="us", units=_L, caution=_BOXES)
def adjacent_moment_many_lanes(*, N_b: Ratio, b: Length, L: Length, I_J: Ratio) -> Ratio:
    """Moment in an interior adjacent box, two or more lanes loaded."""
    return let("k", maximum(2.5 * N_b**-0.2, 1.5)) * (b / 305) ** 0.6 * (b / (12 * L)) ** 0.2 * I_J**0.06


@provision("Table 4.6.2.2.3a-1", symbol="g_1", published="us", units=_L, caution=_BOXES)
def adjacent_shear_one_lane(*, b: Length, L: Length, I_J: Ratio) -> Ratio:
    """Shear in an interior adjacent box, one lane loaded."""
    return (b / (130 * L)) ** 0.15 * I_J**0.05


@provision("Table 4.6.2.2.3a-1", symbol="g_2", published="us", units=_L, caution=_BOXES)
def adjacent_shear_many_lanes(*, b: Length, L: Length, I_J: Ratio) -> Ratio:
    """Shear in an interior adjacent box, two or more lanes loaded."""
    return (b / 156) ** 0.4 * (b / (12 * L)) ** 0.1 * I_J**0.05 * maximum(b / 48, 1)


@provision("Table 4.6.2.2.2d-1", symbol="e", published="us", units=_D_E, caution=_BOXES)
def adjacent_exterior(*, d_e: Length, k_1: Ratio, k_2: Ratio) -> Ratio:
    """An exterior adjacent box as a multiple of an interior one, by the table's two constants."""
    return maximum(k_1 + d_e / k_2, 1)


ADJACENT_EXTERIOR = {("moment", False): (1.125, 30), ("moment", True): (1.04, 25), ("shear", False): (1.25, 20)}
"""Those constants, by the effect and by whether several lanes are loaded."""


@provision("Table 4.6.2.2.3b-1", symbol="e", published="us", units=_D_E, caution=_BOXES)
def adjacent_exterior_shear(*, d_e: Length, b: Length) -> Ratio:
    """Shear in an exterior adjacent box as a multiple of that in an interior one, two or more lanes loaded."""
    return (1 + sqrt(maximum(d_e + b / 12 - 2, 0) / 40)) * minimum(48 / b, 1)


@provision("Table 4.6.2.2.3c-1", symbol="g", published="us", units=_L, caution=_BOXES)
def adjacent_skewed_shear(*, g: Ratio, L: Length, d: Length, theta: Angle) -> Ratio:
    """Shear in an adjacent box on skewed supports."""
    return g * (1 + 12 * L / (90 * d) * sqrt(tan(theta)))


SYMBOLS = {
    "I_J": "moment of inertia over torsion constant",
    "L": "span length",
    "S": "spacing of the girders",
    "b": "width of the box",
    "d": "depth of the box",
    "g": "distribution factor without skew",
    "k": "factor for the number of boxes",
    "k_1": "first constant of the table",
    "k_2": "second constant of the table",
    "theta": "angle of skew",
}
