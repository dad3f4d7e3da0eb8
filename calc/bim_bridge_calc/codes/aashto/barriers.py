"""A concrete barrier under collision, and what it does to the overhang (Appendix A13)."""

from dataclasses import dataclass

from bim_bridge.model import FOOT, INCH, KIP
from bim_bridge_calc.core import Force, Length, Moment, MomentPerWidth, Ratio, ShearFlow, pi, provision, sqrt, tan


@dataclass(frozen=True)
class RailForces:
    """A column of Table A13.2-1."""

    F_t: float
    L_t: float
    F_v: float
    L_v: float


RAIL_FORCES = {
    level: RailForces(F_t * KIP, L_t * FOOT, F_v * KIP, L_v * FOOT)
    for level, (F_t, L_t, F_v, L_v) in {
        "TL-2": (27, 4, 4.5, 18),
        "TL-3": (54, 4, 4.5, 18),
        "TL-4": (54, 3.5, 18, 18),
        "TL-5": (124, 8, 80, 40),
    }.items()
}
_LEAST_HEIGHTS = {"TL-2": (27, 685.0), "TL-3": (27, 685.0), "TL-4": (32, 810.0), "TL-5": (42, 1070.0)}
"""The heights of Table A13.2-1: in inches, and in millimetres as the metric editions round them."""


def minimum_height(test_level: str, height: float) -> float:
    """The minimum height of a barrier for its test level. One of this ``height`` may meet the metric figure instead."""
    inches, metric = _LEAST_HEIGHTS[test_level]
    return metric if metric <= height < inches * INCH * (1 - 1e-9) else inches * INCH


@provision("A13.3.1", symbol="L_c")
def critical_length(*, L_t: Length, H: Length, M_w: Moment, M_c: MomentPerWidth, k: Ratio) -> Length:
    """Length of the yield line pattern; k is 8 within a segment and 1 at its end, and M_w includes any beam."""
    return L_t / 2 + sqrt((L_t / 2) ** 2 + k * H * M_w / M_c)


@provision("A13.3.1", symbol="R_w")
def wall_resistance(*, L_c: Length, L_t: Length, H: Length, M_w: Moment, M_c: MomentPerWidth, k: Ratio) -> Force:
    """Resistance of the barrier to transverse vehicle impact."""
    return 2 / (2 * L_c - L_t) * (k * M_w + M_c * L_c**2 / H)


@provision("", symbol="L_s")
def spread(*, x: Length, ends: Ratio) -> Length:
    """Length of deck gained at x from the barrier face, spreading at 30° from one or both ends of the pattern."""
    return ends * x * tan(pi / 6)


@provision("A13.4.2-1", symbol="T")
def deck_tension(*, R_w: Force, L_c: Length, H: Length, L_s: Length) -> ShearFlow:
    """Tension in the deck as the barrier fails."""
    return R_w / (L_c + 2 * H + L_s)


@provision("A13.4.1", symbol="M_CT")
def collision_moment(*, M_c: MomentPerWidth, L_c: Length, L_s: Length) -> MomentPerWidth:
    """Moment in the deck as the barrier fails."""
    return M_c * L_c / (L_c + L_s)


@provision("A13.4.1", symbol="M_CT")
def vertical_collision_moment(*, F_v: Force, L_v: Length, x: Length) -> MomentPerWidth:
    """Moment in the deck from a vehicle lying on the barrier."""
    return F_v / L_v * x


@provision("A13.4.1", symbol="M_u")
def collision_total(
    *, gamma_DC: Ratio, M_DC: MomentPerWidth, gamma_DW: Ratio, M_DW: MomentPerWidth, M_CT: MomentPerWidth
) -> MomentPerWidth:
    """Moment in the deck from its dead load and a collision."""
    return gamma_DC * M_DC + gamma_DW * M_DW + M_CT


SYMBOLS = {
    "F_v": "vertical force of a vehicle on the barrier",
    "H": "height of the barrier",
    "L_c": "length of the yield line pattern",
    "L_s": "length gained by spreading",
    "L_t": "length over which the impact acts",
    "L_v": "length over which the vertical force acts",
    "M_CT": "moment from the collision",
    "M_c": "barrier's resistance about its base, per length",
    "M_w": "barrier's resistance about a vertical axis",
    "R_w": "barrier's resistance to impact",
    "ends": "ends from which the force spreads",
    "k": "8 within a segment, 1 at its end",
    "x": "distance to the section",
}
