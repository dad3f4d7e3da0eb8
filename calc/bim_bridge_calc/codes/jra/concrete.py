"""Prestressed and reinforced concrete: Specifications for Highway Bridges (2012), Parts I and III.

Stresses here are positive in compression, as the code has them, except where a name says tension.
"""

from bim_bridge.model import Dim
from bim_bridge_calc.core import Area, Force, Inertia, Length, Moment, Ratio, Stress, provision
from bim_bridge_calc.core.dimensions import Angle, AreaPerWidth, MomentPerWidth, PerLength, SectionModulus, ShearFlow
from bim_bridge_calc.core.functions import exp, let, maximum, minimum, pi, sin, sqrt, where
from .cautions import second_hand, unconfirmed

BLOCK_DEPTH, BLOCK_STRESS = 0.8, 0.85
"""The stress block of III 4.2.4, as shares of the neutral axis's depth and of the design strength."""
MODULAR_RATIO = 15.0
"""For the stresses in a cracked reinforced section."""
FRICTION, WOBBLE = 0.3, 0.004e-3
"""The friction and wobble coefficients of strand in a steel duct."""
LOSSES_CAUTION = unconfirmed("The losses of prestress (I 2.2.4)")
_BLOCK = unconfirmed("The stress block and crushing strain of concrete (III 4.2.4)")


@provision("I 2.2.4", symbol="sigma_px")
def stress_after_friction(*, sigma_pj: Stress, mu: Ratio, alpha: Angle, lambda_: PerLength, x: Length) -> Stress:
    """Stress in a tendon after friction, a length x and a turn alpha from its jack."""
    return sigma_pj * exp(-(mu * alpha + lambda_ * x))


@provision("I 2.2.4", symbol="sigma_pi")
def stress_after_set(*, sigma_px: Stress, Delta_sigma_set: Stress) -> Stress:
    """Stress in a tendon once its wedges have drawn in."""
    return sigma_px - Delta_sigma_set


@provision("", symbol="n")
def modular_ratio(*, E_p: Stress, E_c: Stress) -> Ratio:
    """Modular ratio of the tendons."""
    return E_p / E_c


@provision("I 2.2.4", symbol="sigma_c")
def concrete_at_tendons(*, P: Force, A: Area, M_P: Moment, M_S: Moment, M_D: Moment, e: Length, I: Inertia) -> Stress:
    """Compression in the concrete at the tendons, a distance e below the axis."""
    return maximum(P / A - (M_P + M_S + M_D) * e / I, 0)


@provision("I 2.2.4", symbol="sigma_pt")
def stress_at_transfer(*, sigma_pi: Stress, n: Ratio, sigma_cpg: Stress) -> Stress:
    """Stress in tendons that are stressed one after another, less the mean loss by elastic shortening."""
    return sigma_pi - n * sigma_cpg / 2


@provision("I 2.2.4", symbol="sigma_pe")
def effective_stress(
    *,
    sigma_pt: Stress,
    sigma_cp: Stress,
    sigma_cpt: Stress,
    E_p: Stress,
    n: Ratio,
    phi: Ratio,
    epsilon_s: Ratio,
    gamma: Ratio,
) -> Stress:
    """Stress in the tendons after creep, shrinkage and relaxation."""
    restraint = 1 + n * sigma_cpt / sigma_pt * (1 + phi / 2)
    return (
        sigma_pt - let("Delta_sigma", (n * phi * sigma_cp + E_p * epsilon_s) / restraint, Dim.STRESS) - gamma * sigma_pt
    )


@provision("", symbol="sigma_pmax")
def highest_stress(*, sigma_p: Stress, sigma_pi_max: Stress, sigma_pi: Stress) -> Stress:
    """Stress in the most stressed of a web's tendons, which loses the same share as their mean."""
    return sigma_p * sigma_pi_max / sigma_pi


@provision("", symbol="P_p")
def tendon_force(*, A_p: Area, sigma_p: Stress) -> Force:
    """Force in the tendons of the web."""
    return A_p * sigma_p


@provision("", symbol="M_P")
def primary_moment(*, P_p: Force, e: Length) -> Moment:
    """Primary moment of the tendons; e is positive where they add to the moment that is checked."""
    return P_p * e


@provision("", symbol="S_p")
def tendon_shear(*, P_p: Force, theta: Angle) -> Force:
    """Shear that the slope of the tendons carries."""
    return P_p * sin(theta)


@provision("", symbol="P")
def shared_thrust(*, A: Area, P_all: Force, A_all: Area, M_plan: Moment, y: Length, I_plan: Inertia) -> Force:
    """The web's share of the force in all the slab's tendons, and of their moment in plan."""
    return A * (P_all / A_all + M_plan * y / I_plan)


@provision("", symbol="sigma_p")
def tendon_stress_in_service(*, sigma_pe: Stress, n: Ratio, M: Moment, e: Length, I: Inertia) -> Stress:
    """Stress in a tendon, with what the loads added since grouting put into it."""
    return sigma_pe + n * maximum(M * e, 0) / I


@provision("III 4.2.3", symbol="sigma_c")
def compressive_stress(*, P: Force, A: Area, M: Moment, Z: SectionModulus) -> Stress:
    """Compression in the fibre that the moment compresses."""
    return P / A + M / Z


@provision("III 4.2.3", symbol="sigma_t")
def tensile_stress(*, P: Force, A: Area, M: Moment, Z: SectionModulus) -> Stress:
    """Tension, if any, in the fibre that the moment stretches."""
    return maximum(M / Z - P / A, 0)


@provision("III 4.2.3", symbol="sigma_b")
def bending_stress(*, M: Moment, Z: SectionModulus) -> Stress:
    """Tension from bending alone."""
    return maximum(M, 0) / Z


@provision("III 3.2", symbol="sigma_n", caution=second_hand("No tension under dead load (III 3.2)"))
def precompression(*, P: Force, A: Area) -> Stress:
    """Under dead load no tension is allowed, so bending may take no more than the axial compression."""
    return P / A


@provision("III 4.2.4", symbol="epsilon_cu", published="si")
def ultimate_strain(*, sigma_ck: Stress) -> Ratio:
    """Strain at which the concrete crushes."""
    return where(sigma_ck <= 50, 0.0035, maximum(0.0035 - 0.0001 * (sigma_ck - 50), 0.0025))


@provision("III 4.2.4", symbol="epsilon_p")
def strand_strain(*, sigma_pe: Stress, E_p: Stress, epsilon_cu: Ratio, d: Length, x: Length) -> Ratio:
    """Strain in bonded strand when the concrete crushes."""
    return sigma_pe / E_p + epsilon_cu * (d - x) / x


@provision("III 4.2.4", symbol="sigma_p", caution=unconfirmed("The stress in strand at failure (III 4.2.4)"))
def strand_stress(*, epsilon_p: Ratio, sigma_pu: Stress, E_p: Stress) -> Stress:
    """Stress in strand: elastic to 0.84 of its strength, then straight to 0.93 at a strain of 1.5 %."""
    knee = let("epsilon_y", 0.84 * sigma_pu / E_p)
    hardened = sigma_pu * minimum(0.84 + 0.09 * (epsilon_p - knee) / (0.015 - knee), 0.93)
    return where(epsilon_p <= knee, E_p * epsilon_p, hardened)


@provision("III 4.2.4", symbol="M_u", caution=_BLOCK)
def flexural_strength(*, A_p: Area, sigma_p: Stress, d: Length, y_c: Length) -> Moment:
    """Ultimate moment of the tendons about the centroid of the stress block."""
    return A_p * sigma_p * (d - y_c)


@provision("III 4.3.3", symbol="sigma_I")
def diagonal_tension(*, S: Force, Q: SectionModulus, I: Inertia, b_w: Length, P: Force, A: Area) -> Stress:
    """Principal tension at the centroid."""
    tau, sigma_x = let("tau", S * Q / (I * b_w), Dim.STRESS), let("sigma_x", P / A, Dim.STRESS)
    return sqrt(sigma_x**2 / 4 + tau**2) - sigma_x / 2


@provision("III 4.4.3", symbol="sigma_I")
def diagonal_tension_with_torsion(
    *, S: Force, Q: SectionModulus, I: Inertia, b_w: Length, q: ShearFlow, P: Force, A: Area
) -> Stress:
    """Principal tension at the centroid, if the whole flow of the flanges turns down into the web."""
    tau, sigma_x = let("tau", (S * Q / I + q) / b_w, Dim.STRESS), let("sigma_x", P / A, Dim.STRESS)
    return sqrt(sigma_x**2 / 4 + tau**2) - sigma_x / 2


@provision("III 4.4.3", symbol="sigma_I")
def flange_diagonal_tension(*, q: ShearFlow, t: Length, P: Force, A: Area) -> Stress:
    """Principal tension that torsion gives in the thinner flange, under the mean compression."""
    tau, sigma_x = let("tau_t", q / t, Dim.STRESS), let("sigma_x", P / A, Dim.STRESS)
    return sqrt(sigma_x**2 / 4 + tau**2) - sigma_x / 2


@provision("III 6.5", symbol="a_req", caution=second_hand("The bars for flexural tension (III 6.5)"))
def tension_bars(*, sigma_t: Stress, T_c: Force, A_t: Area, sigma_sa: Stress, s: Length) -> AreaPerWidth:
    """Bars that carry all the tension in the concrete, and are 0.5 % of the area in tension."""
    return where(sigma_t > 0, maximum(T_c / sigma_sa, 0.005 * A_t) / s, 0)


@provision("III 3.2", symbol="sigma_ci", caution=unconfirmed("The strength of concrete at stressing (III 3.2)"))
def strength_at_stressing(*, sigma_c: Stress) -> Stress:
    """The strength that the concrete must have reached before the tendons are stressed."""
    return 1.7 * sigma_c


@provision("III 4.3.4", symbol="S_d")
def shear_demand(*, S_h: Force, S_p: Force) -> Force:
    """Ultimate shear, with that of the tendons where they slope the wrong way."""
    return maximum(S_h + maximum(-S_p, 0), 0)


@provision("III 4.3.4", symbol="S_uc")
def web_crushing(*, tau_max: Stress, b_w: Length, d: Length, S_p: Force) -> Force:
    """Shear that crushes the web."""
    return tau_max * b_w * d + maximum(S_p, 0)


@provision("III 4.3.4", symbol="k", caution=unconfirmed("The gain in shear from prestress (III 4.3.4)"))
def prestress_factor(*, P: Force, A: Area, Z: SectionModulus, M_P: Moment, M_d: Moment) -> Ratio:
    """Gain in the concrete's shear from the moment that decompresses the section."""
    M_0 = let("M_0", maximum(P * Z / A + M_P, 0), Dim.MOMENT)
    return where(M_d > M_0, 1 + M_0 / M_d, where(M_0 > 0, 2, 1))


@provision("III 4.3.4", symbol="S_c")
def concrete_shear(*, k: Ratio, tau_c: Stress, b_w: Length, d: Length) -> Force:
    """Shear that the concrete carries."""
    return k * tau_c * b_w * d


@provision("III 4.3.4", symbol="S_s", caution=second_hand("The lever arm of stirrups, d / 1.15 (III 4.3.4)"))
def stirrup_shear(*, a_w: AreaPerWidth, sigma_sy: Stress, d: Length) -> Force:
    """Shear that upright stirrups carry."""
    return a_w * sigma_sy * d / 1.15


@provision("III 4.3.4", symbol="S_us")
def shear_strength(*, S_c: Force, S_s: Force, S_p: Force) -> Force:
    """Shear that breaks the web in diagonal tension."""
    return S_c + S_s + maximum(S_p, 0)


@provision("Imamura et al. 4.4", symbol="q")
def flange_shear_flow(*, M_td: Moment, z: Length, s: Length) -> ShearFlow:
    """The torque of a web as a couple of forces in the planes of its flanges, over its width."""
    return let("H", M_td / z, Dim.FORCE) / s


@provision("Imamura et al. 4.4", symbol="a_t")
def flange_steel(*, q: ShearFlow, sigma_sy: Stress) -> AreaPerWidth:
    """Steel that each flange needs in each direction for that flow."""
    return q / sigma_sy


@provision("III 4.4.4", symbol="tau_t")
def flange_shear_stress(*, q: ShearFlow, t: Length) -> Stress:
    """Shear stress in the thinner flange."""
    return q / t


@provision("III 4.4.4", symbol="tau")
def shear_with_torsion(*, S_d: Force, S_p: Force, q: ShearFlow, b_w: Length, d: Length) -> Stress:
    """Shear stress in a web, if the whole flow of its flanges turns down into it."""
    return maximum(S_d - maximum(S_p, 0), 0) / (b_w * d) + q / b_w


@provision("III 4.2.4", symbol="m_u", caution=_BLOCK)
def transverse_strength(
    *, a_s: AreaPerWidth, sigma_sy: Stress, sigma_ck: Stress, d: Length, t: Length
) -> MomentPerWidth:
    """Ultimate transverse moment, with a stress block no deeper than the flange or than lets the bars yield."""
    a = let("a", minimum(a_s * sigma_sy / (BLOCK_STRESS * sigma_ck), t, 0.4 * d), Dim.LENGTH)
    return BLOCK_STRESS * sigma_ck * a * (d - a / 2)


@provision("Imamura et al. 4.2", symbol="a_req")
def transverse_steel(*, a_t: AreaPerWidth, m_d: MomentPerWidth, m_u: MomentPerWidth, a_s: AreaPerWidth) -> AreaPerWidth:
    """Transverse steel for torsion, on top of the share of the bars that bending takes."""
    return a_t + where(m_u > 0, a_s * maximum(m_d, 0) / m_u, 0)


@provision("III 4.2.3", symbol="sigma_s", caution=second_hand("The modular ratio of 15 (III 3.3)"))
def cracked_bar_stress(*, m: MomentPerWidth, a_s: AreaPerWidth, d: Length, n: Ratio) -> Stress:
    """Stress in the transverse bars of the cracked section."""
    np_ = let("np", n * a_s / d)
    return maximum(m, 0) / (a_s * d * (1 - let("k", sqrt(np_**2 + 2 * np_) - np_) / 3))


@provision("III 4.6", symbol="b_p", caution=unconfirmed("The perimeter for punching (III 4.6)"))
def punching_perimeter(
    *, straight: Length, corners: Ratio, d: Length, in_voids: Length, b_w: Length, s: Length
) -> Length:
    """Perimeter at half the depth from a bearing, less its free sides and what it loses to voids."""
    return straight + corners * pi * d / 4 - in_voids * (1 - b_w / s)


@provision("III 4.6", symbol="tau_p")
def punching_stress(*, R: Force, b_p: Length, d: Length) -> Stress:
    """Punching shear stress round a bearing."""
    return maximum(R, 0) / (b_p * d)


@provision("", symbol="R_c")
def corner_reaction(*, R: Force, R_plate: Force, R_grid: Force) -> Force:
    """Reaction at an obtuse corner, raised by as much as the plate finds more than the grillage under dead load."""
    return R * where(R_grid > 0, maximum(R_plate / R_grid, 1), 1)


SYMBOLS = {
    "A_all": "area of the whole slab",
    "A_p": "area of the tendons",
    "A_t": "area of concrete in tension",
    "Delta_sigma": "loss by creep and shrinkage",
    "Delta_sigma_set": "loss by anchor set",
    "H": "force in the plane of a flange",
    "I_plan": "inertia of the slab in plan",
    "M": "moment on the section",
    "M_0": "moment that decompresses the section",
    "M_d": "ultimate moment",
    "M_plan": "moment of all the tendons in plan",
    "M_td": "ultimate torque",
    "P": "axial force from prestress",
    "P_all": "force in all the tendons",
    "P_p": "force in the web's tendons",
    "Q": "first moment about the centroid",
    "R": "reaction",
    "R_grid": "dead load reaction of the grillage",
    "R_plate": "dead load reaction of the plate",
    "S": "shear on the concrete",
    "S_d": "ultimate shear",
    "S_h": "ultimate shear from the loads",
    "T_c": "tension in the concrete",
    "Z": "section modulus",
    "a": "depth of the stress block",
    "a_s": "area of the bars, per width",
    "a_t": "steel for torsion, per width",
    "a_w": "area of the stirrups, per length",
    "alpha": "turn of the tendon from its jack",
    "b_p": "punching perimeter",
    "b_w": "width of the web",
    "corners": "corners of the perimeter",
    "d": "effective depth",
    "e": "eccentricity of the tendons",
    "epsilon_cu": "strain at which the concrete crushes",
    "epsilon_p": "strain in the strand",
    "epsilon_s": "shrinkage strain",
    "epsilon_y": "strain at the end of the elastic range",
    "gamma": "apparent relaxation",
    "in_voids": "length of perimeter that crosses voids",
    "k": "gain from prestress",
    "lambda": "friction per length",
    "m": "transverse moment in service",
    "m_d": "ultimate transverse moment",
    "m_u": "transverse strength",
    "mu": "friction per radian",
    "n": "modular ratio",
    "np": "reinforcement ratio times the modular ratio",
    "phi": "creep coefficient",
    "q": "shear flow in the flanges",
    "s": "width of slab that belongs to the web",
    "sigma_c": "compression in the concrete",
    "sigma_cp": "lasting compression at the tendons",
    "sigma_cpg": "compression at the tendons at transfer",
    "sigma_cpt": "compression at the tendons from prestress alone",
    "sigma_p": "stress in the tendons",
    "sigma_pe": "effective stress in the tendons",
    "sigma_pi": "tendon stress after anchor set",
    "sigma_pi_max": "stress of the most stressed tendon after anchor set",
    "sigma_pj": "stress at the jack",
    "sigma_pt": "tendon stress just after transfer",
    "sigma_px": "tendon stress after friction",
    "sigma_sa": "allowable stress in the bars",
    "sigma_t": "tension in the extreme fibre",
    "sigma_x": "mean compression",
    "straight": "straight length of the perimeter",
    "t": "thickness of the flange",
    "tau": "shear stress",
    "tau_t": "shear stress from torsion",
    "theta": "slope of the tendons",
    "x": "depth of the neutral axis",
    "y": "offset of the web in plan",
    "y_c": "depth of the stress block's centroid",
    "z": "distance between the flanges' centres",
    "cracked_bar_stress.k": "depth of the neutral axis over the effective depth",
    "stress_after_friction.x": "length from the jack",
}
