"""Headed shear studs: fatigue, strength and proportions."""

from dataclasses import dataclass, replace

from bim_bridge.model import INCH, KIP, KSI, Dim
from bim_bridge_calc.core import Area, Force, Inertia, Length, Ratio, SectionModulus, ShearFlow, Stress, provision
from bim_bridge_calc.core.functions import let, log10, maximum, minimum, pi, sqrt, where
from .cautions import recalled, unconfirmed

INFINITE_LIFE_TRAFFIC_9 = 1090.0
"""Single-lane trucks a day from which the 9th edition takes Fatigue I: there its two resistances allow one pitch."""
CROSS_FRAME_FORCE = 25 * KIP
"""C6.10.10.1.2: the range of cross-frame force at the top flange of a skewed bridge, without a refined analysis."""
CROSS_FRAME_SPREAD = 48 * INCH
"""The length of deck that takes it; half as much at an end support."""
LEAST_TENSILE_STRENGTH = 60 * KSI
"""The minimum tensile strength of a stud's steel, 6.4.4."""
LEAST_GAUGE = 4.0
"""In stud diameters."""


@provision("6.10.7.4.2", symbol="Z_r", published="si")
def fatigue_resistance_1994(*, d: Length, N: Ratio) -> Force:
    """Fatigue resistance of one stud."""
    return maximum(let("α", 238 - 29.5 * log10(N)), 38.0 / 2) * d**2


@provision("6.10.10.2", symbol="Z_r", published="us")
def fatigue_resistance_9(*, d: Length, N: Ratio, ADTT_SL: Ratio, ADTT_inf: Ratio) -> Force:
    """Fatigue resistance of one stud: for infinite life under Fatigue I, or finite life under Fatigue II."""
    return where(ADTT_inf <= ADTT_SL, 5.5, 34.5 - 4.28 * log10(N)) * d**2


@provision("C6.6.1.2.3-1", symbol="ADTT_inf")
def infinite_life_traffic_10(*, n: Ratio, gamma_I: Ratio, gamma_II: Ratio) -> Ratio:
    """Single-lane traffic above which a stud is designed for infinite life."""
    return 1040e8 / (gamma_II * 7.0 / gamma_I) ** 5 / (365 * 75 * n)


@provision("6.6.1.2.5", symbol="ΔF_n", published="us")
def fatigue_stress_10(*, N: Ratio, ADTT_SL: Ratio, ADTT_inf: Ratio) -> Stress:
    """Range of shear stress that a stud resists: its threshold under Fatigue I, or finite life under Fatigue II."""
    return where(ADTT_inf <= ADTT_SL, 7.0, (1040e8 / N) ** (1 / 5))


@provision("6.10.10.2-1", symbol="Z_r")
def fatigue_resistance_10(*, ΔF_n: Stress, d: Length) -> Force:
    """Fatigue resistance of one stud."""
    return ΔF_n * pi * d**2 / 4


@provision("", symbol="V")
def shear_between(*, V_1: Force, V_2: Force, xi: Ratio) -> Force:
    """Shear at the part xi of the way from one station to the next."""
    return V_1 + xi * (V_2 - V_1)


@provision("3.4.1", symbol="V_f")
def shear_range(*, gamma: Ratio, V_max: Force, V_min: Force) -> Force:
    """Factored range of vertical shear under the fatigue truck, which also leaves the bridge."""
    return gamma * (maximum(V_max, 0) - minimum(V_min, 0))


@provision("6.10.7.4.1b", symbol="p_max")
def pitch_1994(*, n: Ratio, Z_r: Force, I: Inertia, V_f: Force, Q: SectionModulus) -> Length:
    """Widest pitch that fatigue allows for rows of n studs."""
    return n * Z_r * I / (V_f * Q)


@provision("6.10.10.1.2-5", symbol="F_fat")
def radial_shear(*, F_rc: Force, w: Length) -> ShearFlow:
    """Range of shear across the flange, from a cross-frame of a skewed bridge."""
    return F_rc / w


@provision("6.10.10.1.2-2, -3", symbol="V_sr")
def shear_flow_range(*, V_f: Force, Q: SectionModulus, I: Inertia, F_fat: ShearFlow) -> ShearFlow:
    """Range of horizontal shear between the deck and the girder."""
    return sqrt(let("V_fat", V_f * Q / I, Dim.SHEAR_FLOW) ** 2 + F_fat**2)


@provision("6.10.10.1.2-1", symbol="p_max")
def pitch(*, n: Ratio, Z_r: Force, V_sr: ShearFlow) -> Length:
    """Widest pitch that fatigue allows for rows of n studs."""
    return n * Z_r / V_sr


@provision("", symbol="p")
def mean_pitch(*, length: Length, studs: Ratio, n: Ratio) -> Length:
    """Mean pitch of rows of n studs, over a splice plate and the rows that make up for it."""
    return length * n / studs


def _strength(*, d: Length, f_c: Stress, E_c: Stress, F_u: Stress, phi_sc: Ratio = 0.85) -> Force:
    """Factored resistance of one stud: the concrete crushes, or the shank breaks."""
    A_sc = let("A_sc", pi * d**2 / 4, Dim.AREA)
    concrete, steel = let("Q_c", 0.5 * A_sc * sqrt(f_c * E_c), Dim.FORCE), let("Q_s", A_sc * F_u, Dim.FORCE)
    return phi_sc * minimum(concrete, steel)


strength_1994 = provision("6.10.7.4.4c", symbol="Q_r")(_strength)
strength_9 = provision("6.10.10.4.1-1, 6.10.10.4.3-1", symbol="Q_r")(_strength)


@provision("6.10.10.4.1-1, 6.10.10.4.3-1", symbol="Q_r")
def strength_10(*, d: Length, F_u: Stress, phi_sc: Ratio = 1.0) -> Force:
    """Factored resistance of one stud."""
    return phi_sc * let("Q_n", 0.70 * let("A_sc", pi * d**2 / 4, Dim.AREA) * F_u, Dim.FORCE)


@provision("", symbol="P_steel")
def steel_force(*, F_yw: Stress, A_w: Area, F_yt: Stress, A_t: Area, F_yb: Stress, A_b: Area) -> Force:
    """Yield force of the web and the two flanges."""
    return F_yw * A_w + F_yt * A_t + F_yb * A_b


def _sagging_force(*, f_c: Stress, b_s: Length, t_s: Length, P_steel: Force) -> Force:
    """Force in the deck at the largest sagging moment."""
    return minimum(let("P_deck", 0.85 * f_c * b_s * t_s, Dim.FORCE), P_steel)


sagging_force_1994 = provision("6.10.7.4.4b", symbol="V_h")(_sagging_force)
sagging_force = provision("6.10.10.4.2-2, -3", symbol="P_p")(_sagging_force)


@provision("6.10.7.4.4b", symbol="V_h")
def hogging_force_1994(*, A_r: Area, F_yr: Stress) -> Force:
    """Force in the deck's bars over a pier."""
    return A_r * F_yr


@provision("6.10.10.4.2-6 to -8", symbol="P_T")
def force_to_pier(*, P_p: Force, f_c: Stress, b_s: Length, t_s: Length, P_pier: Force) -> Force:
    """Force between the largest sagging moment and a pier, whose steel yields at P_pier."""
    return P_p + let("P_n", minimum(0.45 * f_c * b_s * t_s, P_pier), Dim.FORCE)


def _count(*, P: Force, Q_r: Force) -> Ratio:
    """Studs needed in a region."""
    return P / Q_r


count_1994 = provision("6.10.7.4.4a", symbol="n")(_count)
count = provision("6.10.10.4.1-2", symbol="n")(_count)


@provision("", symbol="limit")
def in_diameters(*, k: Ratio, d: Length) -> Length:
    """A limit of k stud diameters."""
    return k * d


@provision("", symbol="g")
def maximum_gauge(*, b_f: Length, n: Ratio, d: Length, edge: Length) -> Length:
    """Widest spacing across the flange that leaves the least edge distance."""
    return (b_f - 2 * edge - d) / (n - 1)


@provision("", symbol="edge")
def edge_distance(*, b_f: Length, n: Ratio, g: Length, d: Length) -> Length:
    """Clear distance from the outer stud to the edge of the flange."""
    return (b_f - (n - 1) * g - d) / 2


@provision("", symbol="h_p")
def penetration(*, h: Length, t_h: Length) -> Length:
    """Length of stud in the slab, above a haunch of t_h over the flange."""
    return h - t_h


@provision("", symbol="c")
def cover(*, t_deck: Length, h_p: Length) -> Length:
    """Concrete over the head of a stud."""
    return t_deck - h_p


@dataclass(frozen=True)
class StudLimits:
    """An edition's limits on the size and spacing of studs, and their articles."""

    height_article: str
    pitch_article: str
    across_article: str
    cover_article: str
    count_article: str
    bare_pier_article: str
    least_height: float
    """In diameters."""
    least_pitch: float
    """In diameters."""
    greatest_pitch: float
    shallow_web: float
    """A web shallower than this halves the greatest pitch."""
    edge: float
    embedment: float
    """The least penetration into the slab, and the least cover."""
    cautions: tuple[str, ...] = ()
    """On the limits across the flange and in the slab."""
    size_cautions: tuple[str, ...] = ()
    """On the least height and the least pitch."""
    least_height_in_lightweight: float | None = None
    """In diameters, where the edition asks more of a stud in lightweight concrete."""


def _current(least_height: float, least_pitch: float, *size_cautions: str) -> StudLimits:
    return StudLimits(
        height_article="6.10.10.1.1",
        pitch_article="6.10.10.1.2",
        across_article="6.10.10.1.3",
        cover_article="6.10.10.1.4",
        count_article="6.10.10.4.1",
        bare_pier_article="6.10.10.3",
        least_height=least_height,
        least_pitch=least_pitch,
        greatest_pitch=48 * INCH,
        shallow_web=24 * INCH,
        edge=INCH,
        embedment=2 * INCH,
        size_cautions=size_cautions,
    )


STUD_LIMITS_1994 = StudLimits(
    height_article="6.10.7.4.1a",
    pitch_article="6.10.7.4.1b",
    across_article="6.10.7.4.1c",
    cover_article="6.10.7.4.1d",
    count_article="6.10.7.4.4a",
    bare_pier_article="6.10.7.4.3",
    least_height=4.0,
    least_pitch=6.0,
    greatest_pitch=600.0,
    shallow_web=0.0,
    edge=25.0,
    embedment=50.0,
    cautions=(recalled("The limit on a stud's gauge, edge distance, penetration and cover"),),
)
STUD_LIMITS_9TH = _current(4.0, 6.0, unconfirmed("The 9th edition's limit on a stud's height and least pitch"))
STUD_LIMITS_10TH = replace(_current(5.0, 4.0), least_height_in_lightweight=7.0)


SYMBOLS = {
    "A_b": "area of the bottom flange",
    "A_r": "area of the deck's bars",
    "A_sc": "area of the stud's shank",
    "A_t": "area of the top flange",
    "A_w": "area of the web",
    "F_fat": "range of radial shear, per length",
    "F_rc": "range of force from the cross-frame",
    "F_u": "tensile strength of the stud",
    "F_yb": "yield strength of the bottom flange",
    "F_yr": "yield strength of the deck's bars",
    "F_yt": "yield strength of the top flange",
    "N": "stress cycles",
    "P": "force in the region",
    "P_deck": "crushing force of the deck",
    "P_n": "force over the pier",
    "P_p": "force at the greatest sagging moment",
    "P_pier": "yield force of the steel at the pier",
    "P_steel": "yield force of the steel",
    "Q_c": "strength when the concrete crushes",
    "Q_n": "nominal resistance of one stud",
    "Q_r": "factored resistance of one stud",
    "Q_s": "strength when the shank breaks",
    "V_1": "shear at the station before",
    "V_2": "shear at the station after",
    "V_f": "factored range of shear",
    "V_fat": "range of shear along the girder, per length",
    "V_max": "greatest shear from the fatigue truck",
    "V_min": "least shear from the fatigue truck",
    "V_sr": "range of horizontal shear, per length",
    "Z_r": "fatigue resistance of one stud",
    "b_s": "effective width of the deck",
    "d": "diameter of the stud",
    "edge": "clear distance to the flange's edge",
    "g": "spacing across the flange",
    "h": "height of the stud",
    "h_p": "length of stud in the slab",
    "k": "number of diameters",
    "length": "length of the stretch",
    "n": "studs in a row",
    "phi_sc": "resistance factor for shear connectors",
    "studs": "number of studs in the stretch",
    "t_deck": "thickness of the deck",
    "t_h": "depth of the haunch over the flange",
    "w": "length of deck that takes the force",
    "xi": "part of the way between the stations",
    "ΔF_n": "nominal fatigue resistance",
    "α": "fatigue coefficient",
    "infinite_life_traffic_10.n": "cycles for each truck",
}
