"""Buckling of a compression flange that only the cross-frames hold (6.10.8.2), and of a narrow unit (6.10.3.4.2)."""

from bim_bridge.model import Dim
from bim_bridge_calc.core import Inertia, Length, Moment, Ratio, Stress, provision
from bim_bridge_calc.core.functions import let, maximum, minimum, pi, sqrt, where
from ..cautions import unconfirmed


@provision("6.10.8.2.2", symbol="F_yr")
def yield_onset_stress(*, F_yc: Stress, F_yw: Stress) -> Stress:
    """Flange stress at which yielding begins, residual stress included."""
    return maximum(minimum(0.7 * F_yc, F_yw), 0.5 * F_yc)


@provision("6.10.8.2.3", symbol="F_yr")
def yield_onset_stress_10th(*, F_yc: Stress) -> Stress:
    """Flange stress at which lateral-torsional buckling turns inelastic."""
    return 0.5 * F_yc


@provision("6.10.8.2.2", symbol="lambda_pf")
def compact_flange_limit(*, E: Stress, F_yc: Stress) -> Ratio:
    """Greatest slenderness of a compact flange."""
    return 0.38 * sqrt(E / F_yc)


@provision("6.10.8.2.2", symbol="lambda_rf")
def noncompact_flange_limit(*, E: Stress, F_yr: Stress) -> Ratio:
    """Greatest slenderness of a noncompact flange."""
    return 0.56 * sqrt(E / F_yr)


@provision("6.10.8.2.2", symbol="F_nc,FLB")
def local_buckling(
    *, lambda_f: Ratio, lambda_pf: Ratio, R_b: Ratio, R_h: Ratio, F_yc: Stress, F_yr: Stress, E: Stress
) -> Stress:
    """Local buckling resistance of the compression flange."""
    lambda_rf = noncompact_flange_limit(E=E, F_yr=F_yr)
    loss = (1 - F_yr / (R_h * F_yc)) * (lambda_f - lambda_pf) / (lambda_rf - lambda_pf)
    return where(lambda_f <= lambda_pf, R_b * R_h * F_yc, (1 - loss) * R_b * R_h * F_yc)


@provision("6.10.8.2.3", symbol="L_p")
def L_p_9th(*, r_t: Length, E: Stress, F_yc: Stress) -> Length:
    """Unbraced length up to which the flange does not buckle sideways."""
    return 1.0 * r_t * sqrt(E / F_yc)


@provision("6.10.8.2.3", symbol="L_p")
def L_p_10th(*, r_t: Length, E: Stress, F_yc: Stress) -> Length:
    """Unbraced length up to which the flange does not buckle sideways."""
    return 1.1 * r_t * sqrt(E / F_yc)


@provision("6.10.8.2.3", symbol="L_r")
def L_r(*, r_t: Length, E: Stress, F_yr: Stress) -> Length:
    """Unbraced length beyond which the flange buckles elastically."""
    return pi * r_t * sqrt(E / F_yr)


@provision("6.10.8.2.3", symbol="C_b")
def moment_gradient_9th(*, f_0: Stress, f_mid: Stress, f_2: Stress) -> Ratio:
    """Moment gradient factor, from the flange's compression at the braces and midway."""
    f_1 = let("f_1", maximum(2 * f_mid - f_2, f_0), Dim.STRESS)
    return where((f_2 > 0) & (f_mid <= f_2), minimum(1.75 - 1.05 * (f_1 / f_2) + 0.3 * (f_1 / f_2) ** 2, 2.3), 1)


@provision("6.10.8.2.3", symbol="C_b")
def moment_gradient_10th(*, M_max: Moment, M_A: Moment, M_B: Moment, M_C: Moment) -> Ratio:
    """Moment gradient factor, from the greatest moment that compresses the flange and those at the quarter points."""
    return where(M_max > 0, maximum(12.5 * M_max / (2.5 * M_max + 3 * abs(M_A) + 4 * abs(M_B) + 3 * abs(M_C)), 1), 1)


@provision("6.10.8.2.3", symbol="F_cr")
def elastic_buckling(*, C_b: Ratio, R_b: Ratio, E: Stress, L_b: Length, r_t: Length) -> Stress:
    """Elastic lateral-torsional buckling stress."""
    return C_b * R_b * pi**2 * E / (L_b / r_t) ** 2


@provision("6.10.8.2.3", symbol="F_nc,LTB")
def lateral_buckling(
    *,
    L_b: Length,
    L_p: Length,
    L_r: Length,
    C_b: Ratio,
    R_b: Ratio,
    R_h: Ratio,
    F_yc: Stress,
    F_yr: Stress,
    F_cr: Stress,
) -> Stress:
    """Lateral-torsional buckling resistance of the compression flange."""
    F_max = let("F_max", R_b * R_h * F_yc, Dim.STRESS)
    inelastic = C_b * (1 - (1 - F_yr / (R_h * F_yc)) * (L_b - L_p) / (L_r - L_p)) * F_max
    return where(L_b <= L_p, F_max, minimum(where(L_b <= L_r, inelastic, F_cr), F_max))


@provision("6.10.3.4.2", symbol="I_eff")
def effective_lateral_inertia(*, I_yc: Inertia, I_yt: Inertia, t: Length, c: Length) -> Inertia:
    """Effective lateral second moment of a singly symmetric girder."""
    return I_yc + t / c * I_yt


@provision("6.10.3.4.2", symbol="M_max", caution=unconfirmed("Global buckling of a narrow unit"))
def global_buckling_share(
    *, C_bs: Ratio, w_g: Length, E: Stress, L: Length, I_eff: Inertia, I_x: Inertia, N_b: Ratio
) -> Moment:
    """One girder's share of the moment that a unit of two or three may carry before the deck has hardened."""
    M_gs = let("M_gs", C_bs * pi**2 * w_g * E / L**2 * sqrt(I_eff * I_x), Dim.MOMENT)
    return 0.7 * M_gs / N_b


SYMBOLS = {
    "C_bs": "system moment gradient factor",
    "F_max": "resistance without buckling",
    "I_eff": "effective lateral inertia",
    "I_x": "major-axis inertia of one girder",
    "L": "span length",
    "M_A": "moment at the first quarter point",
    "M_B": "moment midway between the braces",
    "M_C": "moment at the third quarter point",
    "M_gs": "elastic buckling moment of the unit",
    "M_max": "greatest moment between the braces",
    "c": "from the centroid to the compression flange",
    "f_0": "flange stress at the other brace",
    "f_1": "equivalent stress at the other brace",
    "f_2": "greater compression at a brace",
    "f_mid": "flange stress midway",
    "t": "from the centroid to the tension flange",
    "w_g": "width between the outer girders",
}
