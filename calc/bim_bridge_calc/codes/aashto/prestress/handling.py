"""The lateral stability of a girder that hangs from loops or rides on a truck (5.5.4.3), after Mast (1989, 1993)."""

from bim_bridge.model import Dim
from bim_bridge_calc.core import Inertia, Length, Moment, Ratio, Stress, let, maximum, provision, sqrt
from bim_bridge_calc.core.dimensions import LineLoad
from .. import corroborated

AGAINST_CRACKING, AGAINST_FAILURE = 1.0, 1.5
"""The least factors of safety."""
HAULING_IMPACT = 0.2
LIFTING_SWEEP, HAULING_SWEEP = 1 / 1920, 1 / 960
"""Sweep over length: 1/8 in for each 10 ft, and half of that when the girder leaves its bed."""
LOOP_OFFSET, BUNK_OFFSET = 6.35, 25.4
_MAST = corroborated("Mast's method for stability in handling")


@provision("", symbol="z_0")
def lateral_deflection(*, w: LineLoad, E: Stress, I_y: Inertia, L: Length, a: Length) -> Length:
    """Sideways deflection of the centre of mass, with the whole weight on the weak axis."""
    l = let("l", L - 2 * a, Dim.LENGTH)
    return w / (12 * E * I_y * L) * (l**5 / 10 - a**2 * l**3 + 3 * a**4 * l + 6 / 5 * a**5)


@provision("", symbol="θ_max")
def cracking_tilt(*, f_r: Stress, f_top: Stress, I_y: Inertia, b: Length, M_g: Moment) -> Ratio:
    """The tilt, in radians, at which the tip of the top flange cracks."""
    return maximum(f_r - f_top, 0) * 2 * I_y / b / abs(M_g)


@provision("5.5.4.3", symbol="FS_cr", caution=_MAST)
def hanging_safety(*, y_r: Length, z_0: Length, e_i: Length, theta_max: Ratio) -> Ratio:
    """Factor of safety of a hanging girder against cracking."""
    return y_r * theta_max / (z_0 * theta_max + e_i)


@provision("5.5.4.3", symbol="FS_f", caution=_MAST)
def hanging_safety_at_failure(*, y_r: Length, z_0: Length, e_i: Length) -> Ratio:
    """Factor of safety of a hanging girder against failure."""
    theta = let("θ", sqrt(e_i / (2.5 * z_0)))
    return y_r * theta / (z_0 * (1 + 2.5 * theta) * theta + e_i)


@provision("5.5.4.3", symbol="FS_cr", caution=_MAST)
def hauling_safety(*, r: Length, y: Length, z_0: Length, e_i: Length, alpha: Ratio, theta_max: Ratio) -> Ratio:
    """Factor of safety of a girder on a truck against cracking."""
    return r * maximum(theta_max - alpha, 0) / ((z_0 + y) * theta_max + e_i)


@provision("5.5.4.3", symbol="FS_r", caution=_MAST)
def rollover_safety(
    *, r: Length, y: Length, z_0: Length, e_i: Length, alpha: Ratio, z_max: Length, h_r: Length
) -> Ratio:
    """Factor of safety against rolling over."""
    theta = let("θ", (z_max - h_r * alpha) / r + alpha)
    return r * (theta - alpha) / ((z_0 * (1 + 2.5 * theta) + y) * theta + e_i)


@provision("", symbol="f")
def tip_stress(*, f: Stress, M_g: Moment, theta: Ratio, b: Length, I_y: Inertia) -> Stress:
    """The least stress at the tip of a flange of a tilted girder."""
    return f - abs(M_g) * theta * b / (2 * I_y)


SYMBOLS = {
    "I_y": "lateral inertia of the girder",
    "L": "length of the girder",
    "M_g": "moment from the girder's weight",
    "a": "overhang beyond the support",
    "alpha": "cross slope of the road",
    "b": "width of the flange",
    "e_i": "initial eccentricity of the centre of mass",
    "f": "stress in the upright girder",
    "f_top": "stress in the top flange",
    "h_r": "height of the roll axis above the road",
    "l": "length between the supports",
    "r": "radius of stability",
    "theta": "tilt",
    "theta_max": "tilt at cracking",
    "w": "weight of the girder, per length",
    "y": "height of the centre of mass above the roll axis",
    "y_r": "height of the roll axis above the centre of mass",
    "z_0": "sideways deflection of the centre of mass",
    "z_max": "from the truck's centre to its tyres",
    "θ": "tilt at failure",
}
