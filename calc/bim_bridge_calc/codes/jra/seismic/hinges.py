"""The trilinear skeleton of a section, its plastic hinge, and how far that may turn."""

from bim_bridge_calc.core import Area, Force, Length, Moment, Ratio, Stress, let, maximum, minimum, provision
from bim_bridge_calc.core.dimensions import Curvature, Inertia, LineLoad, Rotation, RotationalStiffness, UnitWeight
from ..cautions import unconfirmed
from .concrete import CAUTION
from .terms import PAPER, TABLE_4

COMPOSITE_DUCTILITIES = {1: 6.0, 2: 12.0}
"""Allowable curvature ductility of a pier with pipes and strand, and of no other, by type of motion."""
SAFETY_FACTORS = {"A": {1: 2.4, 2: 1.2}, "B": {1: 3.0, 2: 1.5}}
"""The safety factors of an ordinary reinforced pier, by importance and type of motion."""
_REINFORCED = unconfirmed("The yield point and the safety factors of an ordinary reinforced pier")


@provision("mechanics", symbol="W")
def deck_load(*, w: LineLoad, L_1: Length, L_2: Length) -> Force:
    """Weight of the deck on half of each span beside the pier."""
    return w * (L_1 + L_2) / 2


@provision("mechanics", symbol="N")
def axial_force(*, W: Force, gamma_c: UnitWeight, A_c: Area, L_above: Length) -> Force:
    """Dead load on the top, with the weight of the pier above the section."""
    return W + gamma_c * A_c * L_above


@provision("mechanics", symbol="h")
def framed_shear_span(*, H: Length, L_rigid: Length) -> Length:
    """Shear span of a pier that is built in at both ends: half its clear height."""
    return (H - L_rigid) / 2


@provision("JRA V, 9.3", symbol="sigma_bt", published="si", caution=CAUTION)
def cracking_stress(*, sigma_ck: Stress) -> Stress:
    """Tensile strength of concrete in bending."""
    return 0.23 * sigma_ck ** (2 / 3)


@provision("JRA V, 9.3", symbol="M_cr")
def cracking_moment(*, I: Inertia, y_t: Length, sigma_bt: Stress, N: Force, A: Area) -> Moment:
    """Cracking moment of the section with its steel."""
    return I / y_t * (sigma_bt + N / A)


@provision("JRA V, 9.3", symbol="phi_cr")
def cracking_curvature(*, M_cr: Moment, E_c: Stress, I: Inertia) -> Curvature:
    """Curvature at cracking."""
    return M_cr / (E_c * I)


@provision(f"{PAPER}, Eq. 3", symbol="M_y")
def composite_moment(*, M_RC: Moment) -> Moment:
    """Strength of a composite section: the fibre section's greatest moment, less for slip of the pipes."""
    return 0.9 * M_RC


@provision(f"{PAPER}, Fig. 6", symbol="phi_y")
def composite_yield_curvature(
    *, phi_cr: Curvature, phi_y0: Curvature, M_cr: Moment, M_y0: Moment, M_y: Moment
) -> Curvature:
    """Where the line from cracking through first yield reaches the strength."""
    return phi_cr + (phi_y0 - phi_cr) * (M_y - M_cr) / (M_y0 - M_cr)


@provision("JRA V, 9.3", symbol="M_y", caution=_REINFORCED)
def reinforced_moment(*, M_u1: Moment, M_u2: Moment) -> Moment:
    """Strength of a section without pipes: the lesser of its two ultimate moments."""
    return minimum(M_u1, M_u2)


@provision("JRA V, 9.3", symbol="phi_y", caution=_REINFORCED)
def reinforced_yield_curvature(*, phi_y0: Curvature, M_y0: Moment, M_y: Moment) -> Curvature:
    """Where the line from the origin through first yield reaches the strength."""
    return phi_y0 * M_y / M_y0


@provision("JRA V, 9.3", symbol="L_p", caution=CAUTION)
def hinge_length(*, h: Length, D: Length) -> Length:
    """Length of the plastic hinge, from the shear span and the depth."""
    return minimum(maximum(0.2 * h - 0.1 * D, 0.1 * D), 0.5 * D)


@provision(TABLE_4, symbol="alpha_p")
def moment_ratio(*, L_p: Length, h: Length) -> Ratio:
    """Moment at the far end of the hinge, as a part of that at the near end."""
    return 1 - L_p / h


@provision(TABLE_4, symbol="L_cr")
def cracked_length(*, M_cr: Moment, M_y: Moment, h: Length) -> Length:
    """Length that is cracked at yield."""
    return (1 - M_cr / M_y) * h


@provision(TABLE_4, symbol="gamma_p")
def curvature_ratio(*, phi_cr: Curvature, phi_y: Curvature, L_p: Length, L_cr: Length) -> Ratio:
    """Curvature at the far end of the hinge, as a part of that at the near end."""
    return phi_cr / phi_y + (1 - phi_cr / phi_y) * (1 - L_p / L_cr)


@provision(f"{PAPER}, 6.3 (4) d", symbol="theta_cr")
def cracking_rotation(*, phi_cr: Curvature, L_p: Length, alpha_p: Ratio) -> Rotation:
    """Rotation of the spring that moves the top as far as the hinge zone does at cracking."""
    return phi_cr * L_p * (1 + alpha_p**2) / 2


@provision(f"{PAPER}, 6.3 (4) d", symbol="theta_y")
def yield_rotation(*, phi_y: Curvature, L_p: Length, alpha_p: Ratio, gamma_p: Ratio) -> Rotation:
    """Rotation of the spring that moves the top as far as the hinge zone does at yield."""
    return phi_y * L_p * (1 + gamma_p * alpha_p) / 2


@provision(TABLE_4, symbol="mu_theta")
def composite_ductility(*, mu_phi: Ratio, alpha_p: Ratio, gamma_p: Ratio) -> Ratio:
    """Allowable rotation ductility of a composite pier."""
    return 1 + 2 * let("beta_p", (1 + alpha_p) / 2) * (mu_phi - 1) / (1 + gamma_p * alpha_p)


@provision("JRA V, 9.2", symbol="mu_theta", caution=_REINFORCED)
def reinforced_ductility(
    *, phi_u: Curvature, phi_y: Curvature, L_p: Length, alpha_p: Ratio, theta_y: Rotation, alpha: Ratio
) -> Ratio:
    """Allowable rotation ductility of an ordinary pier: its plastic rotation at crushing, over a safety factor."""
    return 1 + maximum(phi_u - phi_y, 0) * L_p * let("beta_p", (1 + alpha_p) / 2) / (alpha * theta_y)


@provision(f"{PAPER}, Eq. 4", symbol="theta_ua")
def allowable_rotation(*, theta_y: Rotation, mu_theta: Ratio) -> Rotation:
    """Allowable rotation of the hinge."""
    return theta_y * mu_theta


@provision(TABLE_4, symbol="delta_Ra")
def allowable_residual(*, h: Length) -> Length:
    """Allowable residual displacement."""
    return h / 100


@provision("mechanics", symbol="delta_F")
def foundation_sway(*, M_y: Moment, h: Length, k_h: LineLoad, k_r: RotationalStiffness) -> Length:
    """Sway that the springs of the foundation add when the base yields."""
    return M_y / h / k_h + M_y / k_r * h


@provision("mechanics", symbol="delta_y")
def yield_displacement(
    *, n: Ratio, theta_y: Rotation, phi_y: Curvature, h: Length, L_p: Length, delta_F: Length
) -> Length:
    """Sway at which a pier of n shear spans yields, with that of its foundation."""
    return n * (theta_y * h + phi_y * (h - L_p) ** 3 / (3 * h)) + delta_F


@provision("JRA V, 5.2", symbol="delta_R", caution=unconfirmed("The factor 0.6 on residual displacement"))
def estimated_residual(*, delta_max: Length, delta_y: Length) -> Length:
    """Residual displacement from the peak, for a pier with no stiffness after yield."""
    return 0.6 * maximum(delta_max - delta_y, 0)


SYMBOLS = {
    "A": "area of the section with its steel",
    "A_c": "area of the concrete",
    "D": "depth of the section",
    "H": "height of the pier",
    "L_1": "span before the pier",
    "L_2": "span after the pier",
    "L_above": "height of pier above the section",
    "L_cr": "length that is cracked at yield",
    "L_p": "length of the plastic hinge",
    "L_rigid": "length within the deck",
    "M_RC": "greatest moment of the fibre section",
    "M_u1": "ultimate moment in a Type I motion",
    "M_u2": "ultimate moment in a Type II motion",
    "M_y0": "moment at first yield",
    "N": "axial force",
    "W": "dead load on the top",
    "alpha": "safety factor",
    "alpha_p": "moment at the far end of the hinge over that at the near end",
    "beta_p": "mean moment in the hinge over that at the near end",
    "delta_F": "sway from the foundation",
    "delta_max": "peak sway",
    "delta_y": "sway at yield",
    "gamma_c": "unit weight of the concrete",
    "gamma_p": "curvature at the far end of the hinge over that at the near end",
    "h": "shear span",
    "k_h": "horizontal stiffness of the foundation",
    "k_r": "rotational stiffness of the foundation",
    "mu_phi": "allowable curvature ductility",
    "mu_theta": "allowable rotation ductility",
    "n": "shear spans in the pier",
    "phi_u": "ultimate curvature",
    "phi_y0": "curvature at first yield",
    "sigma_bt": "tensile strength of concrete in bending",
    "theta_y": "rotation at yield",
    "w": "weight of the deck, per length",
    "y_t": "from the centroid to the tension face",
    "allowable_residual.h": "height of the pier",
}
