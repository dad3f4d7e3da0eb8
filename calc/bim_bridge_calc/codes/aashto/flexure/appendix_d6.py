"""Lateral-torsional buckling where the section changes between the braces: 6.10.8.2.3c and Appendix D6.6."""

from bim_bridge_calc.core import let, maximum, pi, provision, sqrt, where
from bim_bridge_calc.core.dimensions import Flag, Inertia, Length, Moment, Ratio, SectionModulus, Stress
from ..cautions import unconfirmed

GREATEST_STEP = 2.0
"""Method A holds while the lateral second moment of neither flange steps by more than this factor."""
STEP_REACH = 0.25
"""A share of the unbraced length. Closer steps count as one, and a quarter point takes the worst this near it."""
NEAR_THE_END = 0.2
"""A share of the unbraced length. A smaller section this near the brace with the smaller moment may be ignored."""
_METHOD_A = unconfirmed("Method A of the 10th edition's Appendix D6.6, as another program reads it")


@provision("D6.6.2", symbol="C_be")
def gradient(*, r_max: Ratio, r_A: Ratio, r_B: Ratio, r_C: Ratio) -> Ratio:
    """Gradient factor, from the greatest ratio of flange stress to buckling stress and those at the quarter points."""
    return 12.5 * r_max / (2.5 * r_max + 3 * r_A + 4 * r_B + 3 * r_C)


@provision("D6.6.2", symbol="chi")
def geometry_factor(*, d_S: Length, L_b: Length) -> Ratio:
    """Reduction for the shift of the shear centre between the braces."""
    return 1 - 4 * d_S / L_b


@provision("D6.6.2", symbol="gamma_e", caution=_METHOD_A)
def buckling_ratio(*, chi: Ratio, C_be: Ratio, r_max: Ratio, gentle: Flag) -> Ratio:
    """Elastic buckling load over the factored load; at least that of the worst section under uniform moment."""
    return where(gentle, maximum(chi * C_be, 1), 1) / r_max


@provision("6.10.8.2.3c", symbol="F_e")
def buckling_stress(*, gamma_e: Ratio, f_bu: Stress, R_b: Ratio = 1.0) -> Stress:
    """Flange stress at elastic buckling."""
    return R_b * gamma_e * f_bu


@provision("6.10.8.2.3c", symbol="r_t")
def equivalent_radius(*, L_b: Length, F_e: Stress, E: Stress) -> Length:
    """Radius of gyration of a prismatic flange that buckles at the same stress under uniform moment."""
    return L_b / pi * sqrt(F_e / E)


@provision("A6.3.3", symbol="r_t", caution=unconfirmed("Appendix A6 with a buckling ratio"))
def equivalent_radius_with_torsion(
    *, L_b: Length, F_e: Stress, E: Stress, J: Inertia, S_xc: SectionModulus, h: Length
) -> Length:
    """The equivalent radius for Appendix A6, whose elastic buckling stress counts the section's torsional stiffness."""
    b = let("b", (pi**2 * E / F_e) ** 2)
    a = let("a", 0.039 * J / (S_xc * h) * b)
    return L_b / sqrt(a + sqrt(a**2 + b))


@provision("", symbol="F")
def referred(*, F_w: Stress, f_bu: Stress, f_w: Stress) -> Stress:
    """A limit on a section whose stress is f_w, as a limit on the stress f_bu that the same loads cause here."""
    return F_w * f_bu / f_w


@provision("", symbol="F")
def stress_between(*, R_0: Stress, R_1: Stress, w: Ratio) -> Stress:
    """Between the limit R_0 with a short end section counted and R_1 with it ignored."""
    return R_0 + w * (R_1 - R_0)


@provision("", symbol="M")
def moment_between(*, R_0: Moment, R_1: Moment, w: Ratio) -> Moment:
    """Between the resistance R_0 with a short end section counted and R_1 with it ignored."""
    return R_0 + w * (R_1 - R_0)


SYMBOLS = {
    "C_be": "moment gradient factor",
    "F_e": "flange stress at elastic buckling",
    "F_w": "limit on the governing section",
    "R_0": "resistance with the short section counted",
    "R_1": "resistance with the short section ignored",
    "a": "torsional term",
    "b": "flexural term",
    "chi": "geometry factor",
    "d_S": "shift of the shear centre",
    "f_w": "flange stress in the governing section",
    "gamma_e": "elastic buckling load ratio",
    "gentle": "the changes of section are within the method's range",
    "h": "distance between the flanges' centres",
    "r_A": "stress over buckling stress at the first quarter point",
    "r_B": "stress over buckling stress midway",
    "r_C": "stress over buckling stress at the third quarter point",
    "r_max": "greatest stress over buckling stress",
    "w": "weight of the second resistance",
}
