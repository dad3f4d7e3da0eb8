"""Steel-reinforced elastomeric bearings, 14.7.5 and 14.7.6, and the horizontal loads on any bearing."""

from typing import NamedTuple

import numpy as np

from bim_bridge.model import INCH, KSI
from bim_bridge_calc.core import constant, provision
from bim_bridge_calc.core.dimensions import Area, Flag, Force, Length, LineLoad, Ratio, Rotation, Stress
from bim_bridge_calc.core.functions import let, maximum, minimum, sqrt, where
from .cautions import unconfirmed

SYMBOLS = {
    "A": "plan area of the pad",
    "A_s": "stability factor A",
    "B_s": "stability factor B",
    "C_alpha": "factor on the hydrostatic stress",
    "D_a": "coefficient of the strain from compression",
    "D_r": "coefficient of the strain from rotation",
    "Delta": "shear deformation",
    "Delta_x": "shear deformation along the girder",
    "Delta_y": "shear deformation across the girder",
    "Delta_cy": "cyclic shear deformation",
    "Delta_st": "static shear deformation",
    "F_y": "yield strength of the shims",
    "G": "shear modulus of the elastomer",
    "L": "side of the pad in the direction considered",
    "L_u": "length of the bridge between joints",
    "N": "number of pads that share the load",
    "P": "reaction in Service I, without dynamic allowance",
    "P_axles": "weight of the design truck or tandem",
    "P_min": "least permanent reaction",
    "S": "shape factor of an inner layer",
    "W": "other side of the pad",
    "a_cr": "creep deflection over the first deflection",
    "alpha": "compression over rotation, at the pad's edge",
    "epsilon": "compressive strain",
    "gamma_a_cy": "cyclic shear strain from compression",
    "gamma_a_st": "static shear strain from compression",
    "gamma_r_cy": "cyclic shear strain from rotation",
    "gamma_r_st": "static shear strain from rotation",
    "gamma_s_cy": "cyclic shear strain from movement",
    "gamma_s_st": "static shear strain from movement",
    "h_c": "thickness of a cover",
    "h_ri": "thickness of an inner layer",
    "h_rt": "thickness of all the elastomer",
    "h_s": "thickness of a shim",
    "is_fixed": "whether the pad is kept from shearing",
    "is_held": "whether the deck is held in this direction",
    "k": "slenderness of the pad",
    "lanes": "number of loaded lanes, times the multiple presence factor",
    "n": "number of layers that take rotation",
    "n_i": "number of inner layers",
    "p": "length of the pad's edge, and of the edges of its holes",
    "sigma": "mean compressive stress",
    "sigma_L": "mean compressive stress from traffic",
    "sigma_cy": "cyclic compressive stress",
    "sigma_s": "mean compressive stress from all loads",
    "sigma_st": "static compressive stress",
    "theta": "rotation",
    "theta_cy": "cyclic rotation",
    "theta_st": "static rotation",
    "w_lane": "design lane load",
}

_HARDNESS = (50, 60, 70)
_MODULI = ((0.095, 0.130, 0.200), (0.130, 0.200, 0.300))
"""The least and the greatest shear modulus at each hardness, in ksi: Table 14.7.6.2-1."""
_CREEP = (0.25, 0.35, 0.45)
_SCATTER = 0.15
SPECIFIED_MODULI = {"A": (0.080 * KSI, 0.250 * KSI), "B": (0.080 * KSI, 0.175 * KSI)}
"""The range of the specified shear modulus that each method covers."""
MOST_SQUAT, MOST_SQUAT_IF_SQUARE = 22.0, 20.0
"""Method A holds below this S²/n (14.7.6.1); the second is for a nearly square pad of three layers or more."""
METHOD_A_ROTATION = 0.02
"""Method A has no check of rotation, as it presumes a small one. The code gives no figure, so this one is ours: it
strains the squattest square pad that the method allows by 3.2 of the 5 that Method B allows for all causes."""
LAYER_STRAIN, AXIAL_STRAIN, TOTAL_STRAIN = 0.09, 3.0, 5.0
"""The limits of 14.7.6.3.3, 14.7.5.3.3-2 and 14.7.5.3.3-1."""
LIVE_DEFLECTION = INCH / 8
"""At a deck joint, C14.7.5.3.6."""
MOVEMENT_FACTOR = 1.2
"""The load factor on uniform temperature, for deformations (Table 3.4.1-1)."""
WIND_ALONG, TRAFFIC_WIND_ALONG = 0.25, 0.4
"""The wind along a girder bridge, and on its traffic, as parts of that across it (3.8.1.2.3a, 3.8.1.3)."""


class PadShape(NamedTuple):
    D_a: float
    D_r: float
    side: float
    """The side of the rectangle that is as stable, as a part of the pad's own size (14.7.5.3.4)."""
    heights: float
    """The least number of heights that the pad is wide, in Method A (14.7.6.3.6)."""


RECTANGULAR, ROUND = PadShape(1.4, 0.5, 1.0, 3.0), PadShape(1.0, 0.375, 0.8, 4.0)


class PadRules(NamedTuple):
    """What differs between the editions, in 14.7.5.1 and 14.7.5.3.5."""

    least_shim: float = 0.0625 * INCH
    least_cover: float = 0.0
    free_cover: float = 0.0
    """A cover may be this thick however thin the inner layers are."""


PADS, PADS_10 = PadRules(), PadRules(0.0747 * INCH, INCH / 4, 5 / 16 * INCH)


def shear_moduli(specified: float | None, hardness: int | None) -> tuple[float, float] | None:
    """The least and the greatest shear modulus of an elastomer, 14.7.5.2; None if neither key is known."""
    if specified:
        return constant(1 - _SCATTER) * specified, constant(1 + _SCATTER) * specified
    if hardness is None:
        return None
    least, most = (float(np.interp(hardness, _HARDNESS, row)) * KSI for row in _MODULI)
    return least, most


def creep_factor(specified: float | None, hardness: int | None) -> float:
    """Table 14.7.6.2-1. A specified modulus takes the value of the hardness in whose range it lies."""
    if specified:
        return _CREEP[int(np.searchsorted(_MODULI[0][1:], specified / KSI, side="right"))]
    return float(np.interp(hardness or _HARDNESS[-1], _HARDNESS, _CREEP))


@provision("14.7.5.1-1", symbol="S")
def shape_factor(*, L: Length, W: Length, h_ri: Length) -> Ratio:
    """Shape factor of an inner layer. A round pad has its diameter for both sides."""
    return L * W / (2 * h_ri * (L + W))


@provision("C14.7.5.1", symbol="S")
def shape_factor_with_holes(*, A: Area, p: Length, h_ri: Length) -> Ratio:
    """Shape factor of an inner layer with holes: its net area over the area that is free to bulge."""
    return A / (h_ri * p)


@provision("14.7.5.3.2", symbol="h_rt")
def elastomer_thickness(*, n_i: Ratio, h_ri: Length, h_c: Length) -> Length:
    """Thickness of all the elastomer."""
    return n_i * h_ri + 2 * h_c


@provision("14.7.6.3.6", symbol="h")
def pad_height(*, h_rt: Length, n_i: Ratio, h_s: Length) -> Length:
    """Height of the pad with its shims."""
    return h_rt + (n_i + 1) * h_s


@provision("14.7.5.3.3", symbol="n")
def rotating_layers(*, n_i: Ratio, h_ri: Length, h_c: Length) -> Ratio:
    """Number of layers that take rotation: a cover of half a layer or more counts as a half."""
    return where(h_c >= h_ri / 2, n_i + 1, n_i)


@provision("14.7.5.1", symbol="h_c,max")
def greatest_cover(*, h_ri: Length, h_c: Length) -> Length:
    """Greatest thickness of a cover, where the edition allows any pad a cover of h_c."""
    return maximum(0.7 * h_ri, h_c)


@provision("14.7.5.3.3", symbol="sigma")
def compressive_stress(*, P: Force, N: Ratio, A: Area) -> Stress:
    """Mean compressive stress."""
    return P / (N * A)


@provision("14.7.6.3.2", symbol="sigma_s")
def total_stress(*, sigma_st: Stress, sigma_cy: Stress) -> Stress:
    """Mean compressive stress from all loads."""
    return sigma_st + sigma_cy


@provision("14.7.6.3.2-7", symbol="sigma_max", published="us")
def stress_limit(*, G: Stress, S: Ratio, is_fixed: Flag) -> Stress:
    """Greatest compressive stress by Method A."""
    return where(is_fixed, 1.1, 1.0) * minimum(1.25 * G * S, 1.25)


@provision("C14.7.5.3.6-1", symbol="epsilon")
def compressive_strain(*, sigma: Stress, G: Stress, S: Ratio) -> Ratio:
    """Compressive strain of an inner layer."""
    return sigma / (4.8 * G * S**2)


@provision("14.7.5.3.6", symbol="delta")
def deflection(*, epsilon: Ratio, h_rt: Length, a_cr: Ratio = 0.0) -> Length:
    """Compressive deflection of the pad."""
    return epsilon * h_rt * (1 + a_cr)


@provision("14.7.6.3.6", symbol="h_max")
def height_limit(*, L: Length, W: Length, k: Ratio) -> Length:
    """Greatest height of a pad by Method A."""
    return minimum(L, W) / k


@provision("14.4.2.1", symbol="theta_st")
def static_rotation(*, theta: Rotation) -> Rotation:
    """Static rotation, with the allowance for uncertainties."""
    return abs(theta) + 0.005


@provision("14.7.5.3.2", symbol="Delta")
def movement(*, Delta_st: Length, Delta_cy: Length) -> Length:
    """Shear deformation in one direction, in Service I."""
    return Delta_st + Delta_cy


@provision("14.7.5.3.2", symbol="Delta_s")
def shear_deformation(*, Delta_x: Length, Delta_y: Length) -> Length:
    """Greatest shear deformation."""
    return sqrt(Delta_x**2 + Delta_y**2)


@provision("14.7.5.3.2-1", symbol="h_rt,min")
def least_elastomer(*, Delta: Length) -> Length:
    """Least thickness of elastomer for the shear deformation."""
    return 2 * Delta


@provision("14.7.5.3.3-3", symbol="gamma_a")
def axial_strain(*, D_a: Ratio, sigma: Stress, G: Stress, S: Ratio) -> Ratio:
    """Shear strain from compression."""
    return D_a * sigma / (G * S)


@provision("14.7.5.3.3-6", symbol="gamma_r")
def rotation_strain(*, D_r: Ratio, L: Length, h_ri: Length, theta: Rotation, n: Ratio) -> Ratio:
    """Shear strain from rotation."""
    return D_r * (L / h_ri) ** 2 * theta / n


@provision("14.7.5.3.3-10", symbol="gamma_s")
def shear_strain(*, Delta: Length, h_rt: Length) -> Ratio:
    """Shear strain from movement."""
    return Delta / h_rt


@provision("14.7.5.3.3-1", symbol="gamma")
def combined_strain(
    *, gamma_a_st: Ratio, gamma_r_st: Ratio, gamma_s_st: Ratio, gamma_a_cy: Ratio, gamma_r_cy: Ratio, gamma_s_cy: Ratio
) -> Ratio:
    """Sum of the shear strains."""
    return gamma_a_st + gamma_r_st + gamma_s_st + 1.75 * (gamma_a_cy + gamma_r_cy + gamma_s_cy)


@provision("14.7.5.3.4-2", symbol="A_s")
def stability_a(*, h_rt: Length, L: Length, W: Length) -> Ratio:
    """Stability factor A."""
    return 1.92 * h_rt / L / sqrt(1 + 2 * L / W)


@provision("14.7.5.3.4-3", symbol="B_s")
def stability_b(*, S: Ratio, L: Length, W: Length) -> Ratio:
    """Stability factor B."""
    return 2.67 / ((S + 2) * (1 + L / (4 * W)))


@provision("14.7.5.3.4-4", symbol="sigma_max")
def stability_limit(*, G: Stress, S: Ratio, A_s: Ratio, B_s: Ratio, is_held: Flag) -> Stress:
    """Greatest stress for stability. A pad so squat that the code sets no limit is given 100 G S."""
    k = let("k", where(is_held, A_s, 2 * A_s) - B_s)
    return G * S / maximum(k, 0.01)


@provision("14.7.5.4", symbol="sigma")
def weighted_stress(*, sigma_st: Stress, sigma_cy: Stress) -> Stress:
    """Compressive stress, with the greater weight on its cyclic part."""
    return sigma_st + 1.75 * sigma_cy


@provision("14.7.5.4", symbol="theta")
def weighted_rotation(*, theta_st: Rotation, theta_cy: Rotation) -> Rotation:
    """Rotation, with the greater weight on its cyclic part."""
    return theta_st + 1.75 * theta_cy


@provision("14.7.5.4-1", symbol="theta_max")
def lift_off_rotation(*, epsilon: Ratio, n: Ratio, S: Ratio) -> Rotation:
    """Rotation from which the edge of a pad lifts."""
    return 3 * epsilon * n / S


@provision("14.7.5.3.3-12", symbol="sigma_hyd", caution=unconfirmed("The coefficient 1.6 in the hydrostatic stress"))
def hydrostatic_stress(*, G: Stress, S: Ratio, epsilon: Ratio, theta: Rotation, n: Ratio) -> Stress:
    """Greatest tension within a pad that is bonded to outer plates, once its edge is pulled up."""
    alpha = let("alpha", epsilon * n / (S * theta))
    C_alpha = let("C_alpha", 4 / 3 * ((alpha**2 + 1 / 3) ** 1.5 - alpha * (1 - alpha**2)))
    return 3 * G * S**3 * theta / n * C_alpha


@provision("14.7.5.3.3-11", symbol="sigma_max")
def hydrostatic_limit(*, G: Stress) -> Stress:
    """Greatest hydrostatic tension."""
    return 2.25 * G


@provision("14.7.5.3.5-1", symbol="h_s,min")
def shim_for_service(*, h_ri: Length, sigma_s: Stress, F_y: Stress) -> Length:
    """Least thickness of a shim against yielding."""
    return 3 * h_ri * sigma_s / F_y


@provision("14.7.5.3.5-2", symbol="h_s,min", published="us")
def shim_for_fatigue(*, h_ri: Length, sigma_L: Stress) -> Length:
    """Least thickness of a shim without holes against fatigue."""
    return 2 * h_ri * sigma_L / 24


@provision("14.6.3.1-2", symbol="H")
def shear_force(*, G: Stress, N: Ratio, A: Area, Delta: Length, h_rt: Length) -> Force:
    """Horizontal force that shears the pad."""
    return G * N * A * Delta / h_rt


@provision("14.8.3.1", symbol="H_max")
def friction(*, P_min: Force) -> Force:
    """Horizontal force that friction holds."""
    return 0.2 * P_min


@provision("3.6.4", symbol="BR", caution=unconfirmed("The braking force (3.6.4) and the wind along the bridge"))
def braking_force(*, lanes: Ratio, P_axles: Force, w_lane: LineLoad, L_u: Length) -> Force:
    """Braking force, with all lanes going one way."""
    return lanes * maximum(0.25 * P_axles, 0.05 * (P_axles + w_lane * L_u))
