"""Where the 9th and 10th editions differ in flexure."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from bim_bridge_calc.codes.aashto.flexure import buckling, lateral
from bim_bridge_calc.core import Real, cautioned, where
from ..case import FlexuralSection
from ..unbraced_lengths import END, MIDDLE, QUARTER, START, THREE_QUARTERS, UnbracedLengths

_ROLLED = "Sources differ on Fyr for a rolled beam in 6.10.8.2.3; the lower value, 0.5 Fyc, is taken."


@dataclass(frozen=True)
class BucklingRules:
    compact_length: Callable[..., Real]
    first_order_length: Callable[..., Real]
    moment_gradient: Callable[[Real, Real, UnbracedLengths], Real]
    """From the moment and the flange's compression."""
    onset: Callable[[FlexuralSection, Real], Real]
    """Fyr of lateral-torsional buckling, given that of local buckling."""
    onset_a6: Callable[[FlexuralSection, Real], Real]
    elastic_modulus_in_a6: bool
    """Whether Lr of Appendix A6 takes the elastic section modulus, and not Myc / Fyc."""
    web_limit_caution: str | None


def _gradient_from_stresses(_: Real, f_c: Real, lengths: UnbracedLengths) -> Real:
    ends = lengths.at(f_c, START), lengths.at(f_c, END)
    return buckling.moment_gradient_9th(f_0=np.minimum(*ends), f_mid=lengths.at(f_c, MIDDLE), f_2=np.maximum(*ends))


def _gradient_from_moments(M: Real, _: Real, lengths: UnbracedLengths) -> Real:
    M_A, M_B, M_C = (lengths.at(M, point) for point in (QUARTER, MIDDLE, THREE_QUARTERS))
    return buckling.moment_gradient_10th(M_max=lengths.greatest(M), M_A=M_A, M_B=M_B, M_C=M_C)


def _same_onset(_: FlexuralSection, F_yr: Real) -> Real:
    return F_yr


def _halved_onset(bending: FlexuralSection, _: Real) -> Real:
    half = buckling.yield_onset_stress_10th(F_yc=bending.c.F_y)
    return where(bending.girder.fillet > 0, cautioned(half, _ROLLED), half)


def _halved_onset_if_welded(bending: FlexuralSection, F_yr: Real) -> Real:
    return where(bending.girder.fillet > 0, F_yr, buckling.yield_onset_stress_10th(F_yc=bending.c.F_y))


BUCKLING_9TH = BucklingRules(
    compact_length=buckling.L_p_9th,
    first_order_length=lateral.first_order_length_9th,
    moment_gradient=_gradient_from_stresses,
    onset=_same_onset,
    onset_a6=_same_onset,
    elastic_modulus_in_a6=False,
    web_limit_caution="Sources differ on whether λrw varies with awc in the 9th edition; the lower value is taken.",
)
BUCKLING_10TH = BucklingRules(
    compact_length=buckling.L_p_10th,
    first_order_length=lateral.first_order_length_10th,
    moment_gradient=_gradient_from_moments,
    onset=_halved_onset,
    onset_a6=_halved_onset_if_welded,
    elastic_modulus_in_a6=True,
    web_limit_caution=None,
)
