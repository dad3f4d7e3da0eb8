"""Appendix B6: moment redistribution from the piers, by its simplified method."""

import math

from bim_bridge_calc.core import Flag, Length, Moment, Ratio, Stress, let, maximum, minimum, provision, sqrt, where

GREATEST_SKEW = math.radians(10)
GREATEST_SHARE = 0.2
AMPLE_ROTATION = 0.009
"""rad: piers that can turn further lift the cap on the spans' resistance (6.10.7.1.2)."""


@provision("B6.2.1-2", symbol="lambda_w,max")
def web_limit(*, E: Stress, F_yc: Stress) -> Ratio:
    """Greatest slenderness of the web beside the pier."""
    return 6.8 * sqrt(E / F_yc)


@provision("B6.2.4-1", symbol="L_b,max")
def bracing_limit(*, M_1: Moment, M_2: Moment, r_t: Length, E: Stress, F_yc: Stress) -> Length:
    """Greatest unbraced length beside the pier."""
    return (0.1 - 0.06 * (M_1 / M_2)) * r_t * E / F_yc


@provision("B6.5.1-1", symbol="lambda_w,max")
def ultracompact_web_limit(*, E: Stress, F_yc: Stress) -> Ratio:
    """Greatest slenderness of a web that enhances the pier's rotation."""
    return 2.3 * sqrt(E / F_yc)


@provision("B6.5", symbol="s")
def flange_parameter(*, b_fc: Length, t_fc: Length, E: Stress, F_yc: Stress) -> Ratio:
    """Normalised slenderness of the compression flange."""
    return b_fc / t_fc * sqrt(F_yc / E)


@provision("B6.5", symbol="M_pe,0")
def uncapped_moment(*, c: Ratio, s: Ratio, D: Length, b_fc: Length, M_n: Moment) -> Moment:
    """Moment that the pier holds while it turns, before its cap."""
    r = let("r", D / b_fc)
    return (c - 2.3 * s - 0.35 * r + 0.39 * s * r) * M_n


@provision("B6.5", symbol="M_pe")
def strength_moment(*, enhanced: Flag, s: Ratio, D: Length, b_fc: Length, M_n: Moment) -> Moment:
    """Effective plastic moment at the strength limit state."""
    return minimum(uncapped_moment(c=where(enhanced, 2.78, 2.63), s=s, D=D, b_fc=b_fc, M_n=M_n), M_n)


@provision("B6.5", symbol="M_pe")
def service_moment(*, enhanced: Flag, s: Ratio, D: Length, b_fc: Length, M_n: Moment) -> Moment:
    """Effective plastic moment in Service II."""
    return where(enhanced, M_n, minimum(uncapped_moment(c=2.90, s=s, D=D, b_fc=b_fc, M_n=M_n), M_n))


@provision("B6.4.2.1", symbol="M_rd")
def redistribution_moment(*, M_e: Moment, M_lat: Moment, M_pe: Moment) -> Moment:
    """What the pier sheds: the elastic moment, with any lateral bending, beyond its effective plastic moment."""
    return maximum(abs(M_e) + M_lat - M_pe, 0)


@provision("B6.4.2.1", symbol="M_rd,max")
def maximum_redistribution(*, M_e: Moment) -> Moment:
    """The most that a pier may shed."""
    return GREATEST_SHARE * abs(M_e)


@provision("B6.4.2.1", symbol="M")
def moment_left(*, M_e: Moment, M_lat: Moment, M_rd: Moment) -> Moment:
    """Moment at the pier once some is shed."""
    return abs(M_e) + M_lat - M_rd


@provision("B6.6.2", symbol="theta_RL")
def rotation_capacity(*, enhanced: Flag, s: Ratio, D: Length, b_fc: Length) -> Ratio:
    """Plastic rotation, in radians, at which the pier's moment begins to fall."""
    r = let("r", D / b_fc)
    return where(enhanced, 0.137, 0.128) - 0.143 * s - 0.0216 * r + 0.0241 * s * r


SYMBOLS = {
    "M_1": "moment at the brace with the smaller moment",
    "M_2": "moment at the brace with the larger moment",
    "M_pe": "effective plastic moment",
    "c": "constant of the equation",
    "enhanced": "the pier has enhanced rotation capacity",
    "r": "web depth over flange width",
    "s": "normalised slenderness of the flange",
}
