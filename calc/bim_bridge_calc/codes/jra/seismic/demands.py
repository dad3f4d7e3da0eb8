"""Demands from the extremes of a time history, and the skeleton of the shaft that they are judged by."""

from bim_bridge_calc.core import Curvature, Force, Length, Moment, Ratio, Rotation, maximum, provision, where
from ..cautions import unconfirmed
from .terms import PAPER

_HISTORY = "time history"
_SHAFT = f"{PAPER}, 6.3 (9) d"
ARTICLE = "JRA V, 5.3"
_CAUTION = unconfirmed("The least lateral strength of 0.4 cz W")


@provision(_HISTORY, symbol="theta")
def peak_rotation(*, theta_max: Rotation, theta_min: Rotation) -> Rotation:
    """Peak rotation of the hinge."""
    return maximum(abs(theta_max), abs(theta_min))


@provision(_HISTORY, symbol="S")
def peak_shear(*, S_max: Force, S_min: Force) -> Force:
    """Peak shear."""
    return maximum(abs(S_max), abs(S_min))


@provision(_HISTORY, symbol="delta")
def peak_sway(*, delta_max: Length, delta_min: Length) -> Length:
    """Peak sway of the top."""
    return maximum(abs(delta_max), abs(delta_min))


@provision(_HISTORY, symbol="delta_R")
def sway_at_rest(*, delta_rest: Length) -> Length:
    """Mean sway in the second half of the rest."""
    return abs(delta_rest)


@provision("mechanics", symbol="M")
def moment_between(*, M_base: Moment, M_top: Moment, z: Length, H: Length) -> Moment:
    """A moment of the skeleton, straight between the base and the top."""
    return M_base + (M_top - M_base) * z / H


@provision("mechanics", symbol="phi")
def curvature_between(*, phi_base: Curvature, phi_top: Curvature, z: Length, H: Length) -> Curvature:
    """A curvature of the skeleton, straight between the base and the top."""
    return phi_base + (phi_top - phi_base) * z / H


@provision("mechanics", symbol="phi_max")
def curvature_on_skeleton(
    *, M_max: Moment, M_cr: Moment, M_y: Moment, phi_cr: Curvature, phi_y: Curvature
) -> Curvature:
    """Curvature that the peak moment needs. Past yield the second line runs on, so that the excess shows."""
    return where(M_max <= M_cr, phi_cr * M_max / M_cr, phi_cr + (phi_y - phi_cr) * (M_max - M_cr) / (M_y - M_cr))


@provision(_SHAFT, symbol="mu_phi")
def curvature_ductility(*, phi_max: Curvature, phi_y: Curvature) -> Ratio:
    """Peak curvature over yield curvature."""
    return phi_max / phi_y


@provision(_SHAFT, symbol="mu_phi")
def linear_ductility(*, M_max: Moment, M_y: Moment) -> Ratio:
    """Peak curvature over yield curvature, in a linear member."""
    return M_max / M_y


@provision(_SHAFT, symbol="phi")
def shaft_curvature(*, mu_phi: Ratio, phi_y: Curvature) -> Curvature:
    """Curvature between the hinges."""
    return mu_phi * phi_y


@provision("JRA V, 9.3", symbol="P_a")
def lateral_strength(*, M_base: Moment, M_top: Moment, H: Length) -> Force:
    """Lateral force at which the hinges of a pier have yielded."""
    return (M_base + M_top) / H


@provision("mechanics", symbol="W_U")
def held_weight(*, W_deck: Force, P_a: Force, P_all: Force) -> Force:
    """The part of the deck's weight that a pier holds along the bridge, once all that hold it have yielded."""
    return W_deck * P_a / P_all


@provision(ARTICLE, symbol="P_min", caution=_CAUTION)
def minimum_lateral_strength(*, c_z: Ratio, W_U: Force, W_P: Force) -> Force:
    """Least lateral strength, from the weight that the pier holds and half its own."""
    return 0.4 * c_z * (W_U + 0.5 * W_P)


SYMBOLS = {
    "H": "height of the pier",
    "M_base": "moment at the base",
    "M_max": "peak moment",
    "M_top": "moment at the top",
    "P_a": "lateral strength of the pier",
    "P_all": "lateral strength of all that hold the deck",
    "S_max": "greatest shear in the motion",
    "S_min": "least shear in the motion",
    "W_P": "weight of the pier",
    "W_U": "weight of deck that the pier holds",
    "W_deck": "weight of the deck",
    "c_z": "zone factor",
    "delta_max": "greatest sway in the motion",
    "delta_min": "least sway in the motion",
    "delta_rest": "mean sway at rest",
    "mu_phi": "curvature ductility",
    "phi_base": "curvature at the base",
    "phi_max": "peak curvature",
    "phi_top": "curvature at the top",
    "theta_max": "greatest rotation in the motion",
    "theta_min": "least rotation in the motion",
    "z": "height above the base",
}
