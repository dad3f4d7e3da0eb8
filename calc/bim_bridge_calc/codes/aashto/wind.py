"""Wind pressure on a superstructure of I girders, by the 9th and 10th editions (3.8.1.2)."""

from bim_bridge.model import FOOT, unit
from bim_bridge_calc.codes.cautions import unconfirmed
from bim_bridge_calc.core import provision
from bim_bridge_calc.core.dimensions import Area, Length, LineLoad, Moment, Pressure, Ratio, Speed
from bim_bridge_calc.core.functions import ln, maximum

STRENGTH_V_SPEED = 80 * unit("mph").size
SERVICE_I_SPEED = 70 * unit("mph").size
EXPOSURES = {
    "B": {"z_0": 0.9834 * FOOT, "c": 6.87, "k": 345.6},
    "C": {"z_0": 0.0984 * FOOT, "c": 7.35, "k": 478.4},
    "D": {"z_0": 0.0164 * FOOT, "c": 7.65, "k": 616.1},
}
FINISHED_DRAG, BARE_DRAG = 1.3, 2.2
"""The drag coefficients of a bridge with its deck, and of a bare steel girder."""
IDLE_FACTORS = {"six weeks": 0.65, "a year": 0.73, "five years": 0.84}
"""R on the site's wind speed, by the longest time that the steel stands without its deck."""
_WAKE = 3.0  # A girder is in the wake of the one before it up to a spacing of so many depths.
_GUIDE = unconfirmed(
    "The drag on bare girders", "the AASHTO Guide Specifications for Wind Loads on Bridges During Construction"
)


@provision("3.8.1.2.1", symbol="K_z", published="us", units={"Z": "ft", "z_0": "ft"})
def exposure_factor(*, Z: Length, z_0: Length, c: Ratio, k: Ratio) -> Ratio:
    """Exposure and elevation coefficient at the height Z."""
    return (2.5 * ln(maximum(Z, 33) / z_0) + c) ** 2 / k


@provision("3.8.1.2.1-1", symbol="P_z", published="us", units={"V": "mph", "return": "ksf"})
def pressure(*, V: Speed, K_z: Ratio, G: Ratio = 1.0, C_D: Ratio = FINISHED_DRAG) -> Pressure:
    """Design wind pressure from a 3-second gust."""
    return 2.56e-6 * V**2 * K_z * G * C_D


def drag_shares(count: int, spacing_to_depth: float) -> list[float]:
    """The drag on each bare girder from the windward one, as a part of the drag on that one."""
    nearest = [1.0, 0.0, 0.25, 0.25, 0.25] if spacing_to_depth <= _WAKE else [1.0, 0.25]
    return (nearest + [0.5] * count)[:count]


@provision("Guide Specifications 4.2.1", symbol="P_idle", caution=_GUIDE)
def idle_pressure(*, P_z: Pressure, R: Ratio) -> Pressure:
    """Pressure on the windward bare girder of an idle site, from that on the finished bridge in Strength III."""
    return P_z * R**2 * BARE_DRAG / FINISHED_DRAG


@provision("C4.6.2.7.1", symbol="M_w")
def idle_moment(*, W: LineLoad, k_own: Ratio, L_b: Length, k_mean: Ratio, m_plan: Area) -> Moment:
    """Lateral moment in a flange from its own drag between the cross-frames, and from the mean drag over the spans.

    W is the wind on a flange of the windward girder, and m_plan the moment of a unit line load in plan.
    """
    return k_own * W * L_b**2 / 10 + k_mean * W * m_plan


SYMBOLS = {
    "C_D": "drag coefficient",
    "G": "gust effect factor",
    "K_z": "exposure and elevation coefficient",
    "L_b": "spacing of the cross-frames",
    "P_z": "design wind pressure",
    "R": "reduction of the wind speed during construction",
    "V": "speed of the 3-second gust",
    "W": "wind on a flange of the windward girder",
    "Z": "height of the structure",
    "c": "first constant of the exposure category",
    "k": "second constant of the exposure category",
    "k_mean": "mean drag of the girders over the windward one's",
    "k_own": "this girder's drag over the windward one's",
    "m_plan": "moment of a unit line load in plan",
    "z_0": "roughness length",
}
