"""Load-induced fatigue: traffic, detail categories and their resistance."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from bim_bridge.model import INCH, KSI
from bim_bridge.model.girder.attachments import Category as Category
from bim_bridge_calc.core import maximum, minimum, provision, where
from bim_bridge_calc.core.dimensions import Inertia, Length, Moment, Ratio, Stress, StressCubed
from .cautions import corroborated

NEAR_PIER = 0.1
"""The share of a span, each side of a pier, in which a truck gives one and a half cycles."""
SINGLE_LANE_FRACTIONS = (1.0, 0.85, 0.80)
"""Table 3.6.1.4.2-1, for one, two and more lanes."""


class Curve(NamedTuple):
    """The S-N line of a detail category."""

    A: float
    threshold: float


_CURVES_1994: Mapping[Category, Curve] = {
    "A": Curve(82.0e11, 165.0),
    "B": Curve(39.3e11, 110.0),
    "B'": Curve(20.0e11, 82.7),
    "C": Curve(14.4e11, 69.0),
    "C'": Curve(14.4e11, 82.7),
    "D": Curve(7.21e11, 48.3),
    "E": Curve(3.61e11, 31.0),
    "E'": Curve(1.28e11, 17.9),
}


def _in_ksi(A: float, threshold: float) -> Curve:
    return Curve(A * KSI**3, threshold * KSI)


_CURVES: Mapping[Category, Curve] = {
    "A": _in_ksi(250e8, 24),
    "B": _in_ksi(120e8, 16),
    "B'": _in_ksi(61e8, 12),
    "C": _in_ksi(44e8, 10),
    "C'": _in_ksi(44e8, 12),
    "D": _in_ksi(22e8, 7),
    "E": _in_ksi(11e8, 4.5),
    "E'": _in_ksi(3.9e8, 2.6),
}


@provision("3.6.1.4.2-1", symbol="ADTT_SL")
def single_lane_traffic(*, p: Ratio, ADTT: Ratio) -> Ratio:
    """Trucks a day in the busiest lane."""
    return p * ADTT


@provision("6.6.1.2.5", symbol="N")
def cycles(*, n: Ratio, ADTT_SL: Ratio) -> Ratio:
    """Stress cycles in 75 years, at n for each truck."""
    return 365 * 75 * n * ADTT_SL


@provision("6.6.1.2.5-1", symbol="ΔF_n")
def resistance_1994(*, A: StressCubed, N: Ratio, ΔF_TH: Stress) -> Stress:
    """Nominal fatigue resistance: finite life, but no less than half the threshold."""
    return maximum((A / N) ** (1 / 3), ΔF_TH / 2)


@provision("6.6.1.2.5", symbol="ADTT_inf")
def infinite_life_traffic_1994(*, A: StressCubed, ΔF_TH: Stress, n: Ratio) -> Ratio:
    """Single-lane traffic above which half the threshold governs."""
    return A / (ΔF_TH / 2) ** 3 / (365 * 75 * n)


@provision("C6.6.1.2.3-1", symbol="ADTT_inf")
def infinite_life_traffic(*, A: StressCubed, ΔF_TH: Stress, n: Ratio, gamma_I: Ratio, gamma_II: Ratio) -> Ratio:
    """Single-lane traffic above which a detail is designed for infinite life."""
    return A / (gamma_II * ΔF_TH / gamma_I) ** 3 / (365 * 75 * n)


@provision("6.6.1.2.5-1, -2", symbol="ΔF_n")
def resistance(*, A: StressCubed, N: Ratio, ΔF_TH: Stress, ADTT_SL: Ratio, ADTT_inf: Ratio) -> Stress:
    """Nominal fatigue resistance: the threshold under Fatigue I, or finite life under Fatigue II."""
    return where(ADTT_inf < ADTT_SL, ΔF_TH, (A / N) ** (1 / 3))


@provision("6.6.1.2.2-1", symbol="γΔf")
def factored_range(*, gamma: Ratio, f_sag: Stress, f_hog: Stress) -> Stress:
    """Factored stress range, from the stresses under the fatigue truck's largest sagging and hogging moments."""
    return gamma * (maximum(f_sag, f_hog, 0) + maximum(-f_sag, -f_hog, 0))


@provision("6.6.1.2.1", symbol="f_t")
def heaviest_tension(*, gamma: Ratio, f_sag: Stress, f_hog: Stress) -> Stress:
    """Tension under the heaviest truck; a detail with more permanent compression than this is exempt."""
    return gamma * maximum(f_sag, f_hog, 0)


@provision("", symbol="f_sag")
def sagging_stress(*, M_max: Moment, y: Length, I: Inertia) -> Stress:
    """Stress at y below the neutral axis, under the fatigue truck's greatest moment."""
    return M_max * y / I


@provision("", symbol="f_hog")
def hogging_stress(*, M_min: Moment, y: Length, I: Inertia) -> Stress:
    """Stress at y below the neutral axis, under the fatigue truck's least moment."""
    return M_min * y / I


@provision("5.5.3.2", symbol="f_min")
def minimum_bar_stress(*, M_DC2: Moment, M_DW: Moment, y: Length, I: Inertia, gamma: Ratio, f_sag: Stress) -> Stress:
    """Least stress in a bar under the permanent loads and the fatigue load, tension positive."""
    return (M_DC2 + M_DW) * y / I + gamma * f_sag


@provision("5.5.3.2-1", symbol="f_f", published="si")
def bar_resistance_1994(*, f_min: Stress, r_h: Ratio = 0.3) -> Stress:
    """Stress range that a straight bar may carry; r_h is the base radius of its ribs over their height."""
    return 145 - 0.33 * f_min + 55 * r_h


@provision(
    "5.5.3.2-1",
    symbol="ΔF_TH",
    published="us",
    caution=corroborated("The fatigue threshold of bars"),
)
def bar_resistance(*, f_min: Stress, f_y: Stress) -> Stress:
    """Constant-amplitude fatigue threshold of a straight bar."""
    return 26 - 22 * f_min / minimum(maximum(f_y, 60), 100)


@dataclass(frozen=True)
class FatigueRules:
    """What an edition says of fatigue."""

    curves: Mapping[Category, Curve]
    short_span: float
    """A truck gives two cycles on a span no longer than this."""
    thick_flange: float = 0.8 * INCH
    """The end of a cover plate is of category E' on a thicker flange than this."""


FATIGUE = FatigueRules(_CURVES, short_span=0.0)
FATIGUE_1994 = FatigueRules(_CURVES_1994, short_span=12_000.0, thick_flange=20.0)


SYMBOLS = {
    "A": "constant of the detail category",
    "M_max": "greatest moment from the fatigue truck",
    "M_min": "least moment from the fatigue truck",
    "N": "stress cycles",
    "f_hog": "stress under the fatigue truck's least moment",
    "f_min": "least stress in the bar",
    "f_sag": "stress under the fatigue truck's greatest moment",
    "n": "cycles for each truck",
    "p": "share of the trucks in one lane",
    "r_h": "base radius of the ribs over their height",
    "y": "depth below the neutral axis",
    "ΔF_TH": "constant-amplitude fatigue threshold",
}
