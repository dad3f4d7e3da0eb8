"""Appendix A6: sections whose web is not slender may pass their yield moment."""

from bim_bridge.model import Dim
from bim_bridge_calc.core import let, maximum, minimum, pi, provision, sqrt, where
from bim_bridge_calc.core.dimensions import Flag, Inertia, Length, Moment, Ratio, SectionModulus, Stress

LEAST_FLANGE_RATIO = 0.3
"""The minimum ratio of Iyc to Iyt (A6.1-2)."""


@provision("A6.2.1-2", symbol="lambda_pw(Dcp)")
def compact_web_limit(
    *, M_p: Moment, M_y: Moment, R_h: Ratio, lambda_rw: Ratio, D_cp: Length, D_c: Length, E: Stress, F_yc: Stress
) -> Ratio:
    """Greatest slenderness of a compact web."""
    return minimum(sqrt(E / F_yc) / (0.54 * M_p / (R_h * M_y) - 0.09) ** 2, lambda_rw * D_cp / D_c)


@provision("A6.2", symbol="R_p")
def plastification(
    *,
    M_p: Moment,
    M_yf: Moment,
    R_h: Ratio,
    lambda_pw: Ratio,
    lambda_rw: Ratio,
    D_cp: Length,
    D_c: Length,
    t_w: Length,
) -> Ratio:
    """Web plastification factor of a flange."""
    lambda_pw_Dc = minimum(lambda_pw * D_c / D_cp, lambda_rw)
    loss = (1 - R_h * M_yf / M_p) * (2 * D_c / t_w - lambda_pw_Dc) / (lambda_rw - lambda_pw_Dc)
    noncompact = where(2 * D_c / t_w < lambda_rw, minimum(1 - loss, 1) * M_p / M_yf, minimum(R_h, M_p / M_yf))
    return where(2 * D_cp / t_w <= lambda_pw, M_p / M_yf, noncompact)


@provision("A6.1", symbol="M_n")
def yielding(*, R_p: Ratio, M_yf: Moment) -> Moment:
    """Resistance to the yielding of a flange."""
    return R_p * M_yf


@provision("A6.3.2", symbol="F_yr")
def yield_onset_stress(
    *, F_yc: Stress, F_yt: Stress, F_yw: Stress, R_h: Ratio, S_xc: SectionModulus, S_xt: SectionModulus
) -> Stress:
    """Compression flange stress at which yielding begins anywhere, residual stress included."""
    return maximum(minimum(0.7 * F_yc, R_h * F_yt * S_xt / S_xc, F_yw), 0.5 * F_yc)


@provision("A6.3.2", symbol="lambda_rf")
def noncompact_flange_limit(*, rolled: Flag, D: Length, t_w: Length, E: Stress, F_yr: Stress) -> Ratio:
    """Greatest slenderness of a noncompact flange."""
    k_c = let("k_c", where(rolled, 0.76, minimum(maximum(4 / sqrt(D / t_w), 0.35), 0.76)))
    return 0.95 * sqrt(E * k_c / F_yr)


@provision("A6.3.2", symbol="M_nc,FLB")
def local_buckling(
    *, M_max: Moment, F_yr: Stress, S_xc: SectionModulus, lambda_f: Ratio, lambda_pf: Ratio, lambda_rf: Ratio
) -> Moment:
    """Local buckling resistance."""
    loss = (1 - F_yr * S_xc / M_max) * (lambda_f - lambda_pf) / (lambda_rf - lambda_pf)
    return where(lambda_f <= lambda_pf, M_max, minimum(1 - loss, 1) * M_max)


@provision("A6.3.3", symbol="J")
def torsion_constant(*, D: Length, t_w: Length, b_fc: Length, t_fc: Length, b_ft: Length, t_ft: Length) -> Inertia:
    """St Venant torsion constant."""
    flanges = b_fc * t_fc**3 / 3 * (1 - 0.63 * t_fc / b_fc) + b_ft * t_ft**3 / 3 * (1 - 0.63 * t_ft / b_ft)
    return D * t_w**3 / 3 + flanges


@provision("A6.3.3", symbol="L_r")
def L_r(*, r_t: Length, J: Inertia, S_xc: SectionModulus, h: Length, E: Stress, F_yr: Stress) -> Length:
    """Unbraced length beyond which the section buckles elastically."""
    X = let("X", J / (S_xc * h))
    return 1.95 * r_t * E / F_yr * sqrt(X) * sqrt(1 + sqrt(1 + 6.76 * (F_yr / (E * X)) ** 2))


@provision("A6.3.3", symbol="F_cr")
def elastic_buckling(
    *, C_b: Ratio, L_b: Length, r_t: Length, J: Inertia, S_xc: SectionModulus, h: Length, E: Stress
) -> Stress:
    """Elastic lateral-torsional buckling stress, with the section's torsional stiffness."""
    return C_b * pi**2 * E / (L_b / r_t) ** 2 * sqrt(1 + 0.078 * J / (S_xc * h) * (L_b / r_t) ** 2)


@provision("A6.3.3", symbol="M_nc,LTB")
def lateral_buckling(
    *,
    M_max: Moment,
    L_b: Length,
    L_p: Length,
    L_r: Length,
    C_b: Ratio,
    F_yr: Stress,
    F_cr: Stress,
    S_xc: SectionModulus,
) -> Moment:
    """Lateral-torsional buckling resistance."""
    M_yr = let("M_yr", F_yr * S_xc, Dim.MOMENT)
    inelastic = C_b * (1 - (1 - M_yr / M_max) * (L_b - L_p) / (L_r - L_p)) * M_max
    return where(L_b <= L_p, M_max, minimum(where(L_b <= L_r, inelastic, F_cr * S_xc), M_max))


SYMBOLS = {
    "M_max": "resistance without buckling",
    "M_yr": "moment at the onset of yielding",
    "R_p": "web plastification factor",
    "X": "torsional parameter",
    "h": "distance between the flanges' centres",
    "k_c": "flange buckling coefficient",
    "rolled": "the section is rolled",
}
