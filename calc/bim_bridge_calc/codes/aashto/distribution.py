"""Live load distribution to steel girders under a concrete deck, AASHTO LRFD 4.6.2.2, in lanes for each girder."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from bim_bridge.model import FOOT, INCH
from bim_bridge_calc.core import Angle, Area, Inertia, Length, Ratio, Real, maximum, provision, sqrt, tan
from .cautions import recalled

Rule = Callable[..., Real]
_FEET = {"S": "ft", "L": "ft", "d_e": "ft"}
MOST_SKEW = math.radians(60)


def multiple_presence(lanes: int) -> float:
    """Table 3.6.1.1.2-1."""
    return {1: 1.2, 2: 1.0, 3: 0.85}.get(lanes, 0.65)


@provision("4.6.2.2.1-1", symbol="K_g")
def longitudinal_stiffness(*, n: Ratio, I: Inertia, A: Area, e_g: Length) -> Inertia:
    """Longitudinal stiffness parameter."""
    return n * (I + A * e_g**2)


@provision("4.6.2.2.2b", symbol="K")
def stiffness_ratio(*, K_g: Inertia, L: Length, t_s: Length) -> Ratio:
    """Stiffness of the girder against that of the slab."""
    return K_g / (L * t_s**3)


@provision("Table 4.6.2.2.2b-1", symbol="g", published="us", units=_FEET)
def moment_one_lane(*, S: Length, L: Length, K: Ratio) -> Ratio:
    """Moment in an interior girder, one lane loaded."""
    return 0.06 + (S / 14) ** 0.4 * (S / L) ** 0.3 * K**0.1


@provision("Table 4.6.2.2.2b-1", symbol="g", published="us", units=_FEET)
def moment_many_lanes(*, S: Length, L: Length, K: Ratio) -> Ratio:
    """Moment in an interior girder, two or more lanes loaded."""
    return 0.075 + (S / 9.5) ** 0.6 * (S / L) ** 0.2 * K**0.1


@provision("Table 4.6.2.2.3a-1", symbol="g", published="us", units=_FEET)
def shear_one_lane(*, S: Length) -> Ratio:
    """Shear in an interior girder, one lane loaded."""
    return 0.36 + S / 25


@provision("Table 4.6.2.2.3a-1", symbol="g", published="us", units=_FEET)
def shear_many_lanes(*, S: Length) -> Ratio:
    """Shear in an interior girder, two or more lanes loaded."""
    return 0.2 + S / 12 - (S / 35) ** 2


@provision("Table 4.6.2.2.2d-1", symbol="e", published="us", units=_FEET)
def exterior_moment(*, d_e: Length) -> Ratio:
    """Moment in an exterior girder as a multiple of that in an interior one."""
    return 0.77 + d_e / 9.1


@provision("Table 4.6.2.2.3b-1", symbol="e", published="us", units=_FEET)
def exterior_shear(*, d_e: Length) -> Ratio:
    """Shear in an exterior girder as a multiple of that in an interior one."""
    return 0.6 + d_e / 10


@provision("4.6.2.2.2b", symbol="g", published="si")
def moment_one_lane_1994(*, S: Length, L: Length, K: Ratio) -> Ratio:
    """Moment in an interior girder, one lane loaded."""
    return 0.06 + (S / 4300) ** 0.4 * (S / L) ** 0.3 * K**0.1


@provision("4.6.2.2.2b", symbol="g", published="si")
def moment_many_lanes_1994(*, S: Length, L: Length, K: Ratio) -> Ratio:
    """Moment in an interior girder, two or more lanes loaded."""
    return 0.075 + (S / 2900) ** 0.6 * (S / L) ** 0.2 * K**0.1


@provision("4.6.2.2.3a", symbol="g", published="si")
def shear_one_lane_1994(*, S: Length) -> Ratio:
    """Shear in an interior girder, one lane loaded."""
    return 0.36 + S / 7600


@provision("4.6.2.2.3a", symbol="g", published="si")
def shear_many_lanes_1994(*, S: Length) -> Ratio:
    """Shear in an interior girder, two or more lanes loaded."""
    return 0.2 + S / 3600 - (S / 10700) ** 2


@provision("4.6.2.2.2d", symbol="e", published="si")
def exterior_moment_1994(*, d_e: Length) -> Ratio:
    """Moment in an exterior girder as a multiple of that in an interior one."""
    return 0.77 + d_e / 2800


@provision("4.6.2.2.3b", symbol="e", published="si")
def exterior_shear_1994(*, d_e: Length) -> Ratio:
    """Shear in an exterior girder as a multiple of that in an interior one."""
    return 0.6 + d_e / 3000


@provision("4.6.2.2.2d, 4.6.2.2.3b", symbol="g")
def exterior_many_lanes(*, e: Ratio, g_interior: Ratio) -> Ratio:
    """Exterior girder, two or more lanes loaded."""
    return e * g_interior


@provision("4.6.2.2.2d, 4.6.2.2.3b", symbol="g")
def exterior_lever_rule(*, m: Ratio, S: Length, d_e: Length, a_1: Length, a_2: Length) -> Ratio:
    """Exterior girder by the lever rule, with the wheels of one truck a_1 and a_2 from the barrier."""
    return m * (maximum(S + d_e - a_1, 0) + maximum(S + d_e - a_2, 0)) / (2 * S)


@provision("4.6.2.2.1", symbol="g")
def lever_rule(*, m: Ratio, wheels: Ratio) -> Ratio:
    """Lever rule, from the wheel loads that reach the girder when the deck is hinged over its neighbours."""
    return m * wheels / 2


@provision("C4.6.2.2.2d-1", symbol="g")
def rigid_section(*, m: Ratio, N_L: Ratio, N_b: Ratio, X_ext: Length, sum_e: Length, sum_x2: Area) -> Ratio:
    """Exterior girder, with the cross-section deflecting and turning as a rigid body."""
    return m * (N_L / N_b + X_ext * sum_e / sum_x2)


@provision("Table 4.6.2.2.3c-1", symbol="g")
def skewed_shear(*, g: Ratio, K: Ratio, theta: Angle) -> Ratio:
    """Shear on skewed supports."""
    return g * (1 + 0.2 * (1 / K) ** 0.3 * tan(theta))


@provision("Table 4.6.2.2.2e-1", symbol="g")
def skewed_moment(*, g: Ratio, K: Ratio, S: Length, L: Length, theta: Angle) -> Ratio:
    """Moment on supports skewed by 30° or more."""
    return g * (1 - 0.25 * K**0.25 * sqrt(S / L) * tan(theta) ** 1.5)


@provision("3.6.1.1.2", symbol="g")
def single_truck(*, g_1: Ratio) -> Ratio:
    """One truck alone on the bridge: the one-lane factor without its multiple presence."""
    return g_1 / 1.2


@provision("2.5.2.6.2", symbol="g")
def equal_deflection(*, m: Ratio, N_L: Ratio, N_b: Ratio) -> Ratio:
    """All lanes loaded, and all girders deflecting alike."""
    return m * N_L / N_b


@dataclass(frozen=True)
class Formulas:
    """For one effect: an interior girder with one lane and with more, and the exterior girder's multiple."""

    one_lane: Rule
    many_lanes: Rule
    exterior: Rule


@dataclass(frozen=True)
class DistributionRules:
    """An edition's formulas, their ranges, and its traffic across the deck."""

    moment: Formulas
    shear: Formulas
    ranges: dict[str, tuple[float, float]]
    lane_width: float
    two_lanes_from: float
    """The narrowest roadway that has two lanes."""
    gauge: float
    clearance: float
    """From a wheel to the edge of its lane."""
    usual_overhang: float
    """The greatest d_e that 4.6.2.2.1 expects, although the tables reach further."""
    falls_back_on_lever_rule: bool
    """Whether three girders, and spacings past the range, are covered."""
    skew_caution: str | None = None
    presence_caution: str | None = None
    """For three or more loaded lanes."""

    def lanes(self, roadway: float) -> tuple[int, float]:
        """The number of design lanes and their width, 3.6.1.1.1."""
        whole = int(roadway / self.lane_width + 1e-6)
        if whole < 2 and roadway >= self.two_lanes_from * (1 - 1e-6):
            return 2, roadway / 2
        return max(whole, 1), min(self.lane_width, roadway)


DISTRIBUTION_1994 = DistributionRules(
    moment=Formulas(moment_one_lane_1994, moment_many_lanes_1994, exterior_moment_1994),
    shear=Formulas(shear_one_lane_1994, shear_many_lanes_1994, exterior_shear_1994),
    ranges={"S": (1100, 4900), "L": (6000, 73000), "t_s": (110, 300), "K_g": (0, math.inf), "d_e": (-300, 1700)},
    lane_width=3600,
    two_lanes_from=6000,
    gauge=1800,
    clearance=600,
    usual_overhang=910,
    falls_back_on_lever_rule=False,
    skew_caution=recalled("The skew corrections (4.6.2.2.2e, 4.6.2.2.3c)"),
    presence_caution=recalled("Multiple presence for three or more lanes (3.6.1.1.2)"),
)
DISTRIBUTION = DistributionRules(
    moment=Formulas(moment_one_lane, moment_many_lanes, exterior_moment),
    shear=Formulas(shear_one_lane, shear_many_lanes, exterior_shear),
    ranges={
        "S": (3.5 * FOOT, 16 * FOOT),
        "L": (20 * FOOT, 240 * FOOT),
        "t_s": (4.5 * INCH, 12 * INCH),
        "K_g": (1e4 * INCH**4, 7e6 * INCH**4),
        "d_e": (-1 * FOOT, 5.5 * FOOT),
    },
    lane_width=12 * FOOT,
    two_lanes_from=20 * FOOT,
    gauge=6 * FOOT,
    clearance=2 * FOOT,
    usual_overhang=3 * FOOT,
    falls_back_on_lever_rule=True,
)


SYMBOLS = {
    "A": "area of the girder",
    "I": "moment of inertia of the girder alone",
    "K": "stiffness of the girder against that of the slab",
    "K_g": "longitudinal stiffness parameter",
    "L": "span length",
    "N_L": "number of loaded lanes",
    "S": "spacing of the girders",
    "X_ext": "offset of the exterior girder from the centre",
    "a_1": "from the barrier to the first wheel",
    "a_2": "from the barrier to the second wheel",
    "e": "correction for an exterior girder",
    "e_g": "from the girder's centroid to the deck's",
    "g": "distribution factor without skew",
    "g_1": "distribution factor with one lane loaded",
    "g_interior": "distribution factor of an interior girder",
    "m": "multiple presence factor",
    "n": "modular ratio",
    "sum_e": "sum of the trucks' offsets from the centre",
    "theta": "angle of skew",
    "wheels": "wheel loads that reach the girder",
}
