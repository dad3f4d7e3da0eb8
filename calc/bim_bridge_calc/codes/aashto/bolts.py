"""High-strength bolts and the plates that they join (6.13.2 to 6.13.5)."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from bim_bridge.model import INCH, KIP, KSI, Dim
from bim_bridge_calc.core import Area, Force, Length, Ratio, Real, Stress, cautioned, let, minimum, pi, provision, where
from .cautions import recalled, unconfirmed


@dataclass(frozen=True)
class BoltSize:
    """A row of the bolt tables."""

    diameter: float
    hole: float
    edge: float
    """Least edge distance at a rolled or gas-cut edge."""
    sheared_edge: float
    pretension: Mapping[str, float]


def _inch(d: float, hole: float, edge: float, sheared: float, a325: float, a490: float) -> BoltSize:
    return BoltSize(d * INCH, hole * INCH, edge * INCH, sheared * INCH, {"A325": a325 * KIP, "A490": a490 * KIP})


def _metric(d: float, hole: float, edge: float, sheared: float, a325: float, a490: float) -> BoltSize:
    return BoltSize(d, hole, edge, sheared, {"A325": a325 * 1e3, "A490": a490 * 1e3})


SIZES = (
    _inch(5 / 8, 11 / 16, 7 / 8, 9 / 8, 19, 24),
    _inch(3 / 4, 13 / 16, 1, 5 / 4, 28, 35),
    _inch(7 / 8, 15 / 16, 9 / 8, 3 / 2, 39, 49),
    _inch(1, 9 / 8, 5 / 4, 7 / 4, 51, 64),
    _inch(9 / 8, 5 / 4, 3 / 2, 2, 56, 80),
    _inch(5 / 4, 11 / 8, 13 / 8, 9 / 4, 71, 102),
    _metric(16, 18, 22, 28, 91, 114),
    _metric(20, 22, 26, 34, 142, 179),
    _metric(22, 24, 28, 38, 176, 221),
    _metric(24, 26, 30, 42, 205, 257),
    _metric(27, 30, 34, 48, 267, 334),
    _metric(30, 33, 38, 52, 326, 408),
    _metric(36, 39, 46, 64, 475, 595),
)


def bolt_size(diameter: float) -> BoltSize | None:
    """The tabulated bolt of this diameter, if there is one."""
    nearest = min(SIZES, key=lambda size: abs(size.diameter - diameter))
    return nearest if abs(nearest.diameter - diameter) <= 0.3 else None


@provision("6.13.2.7", symbol="R_r")
def shear_plane_resistance(*, c: Ratio, d: Length, F_ub: Stress, phi_s: Ratio = 0.8) -> Force:
    """Factored resistance of one shear plane of a bolt; c depends on whether threads lie in it."""
    return phi_s * c * let("A_b", pi * d**2 / 4, Dim.AREA) * F_ub


@provision("6.13.2.7", symbol="R_rb")
def bolt_shear_resistance(*, R_r: Force, N_s: Ratio, R_joint: Ratio = 1.0, R_filler: Ratio = 1.0) -> Force:
    """Factored shear resistance of one bolt, reduced in a long joint and through a filler."""
    return R_filler * R_joint * N_s * R_r


@provision("6.13.2.8-1", symbol="R_n")
def slip_resistance(*, K_h: Ratio, K_s: Ratio, N_s: Ratio, P_t: Force) -> Force:
    """Slip resistance of one bolt."""
    return K_h * K_s * N_s * P_t


@provision("6.13.2.8-1", symbol="R_nc")
def slip_after_creep(*, R_n: Force, K_c: Ratio) -> Force:
    """Slip resistance of one bolt on galvanized faying surfaces."""
    return K_c * R_n


@provision("", symbol="R_group")
def group_resistance(*, N_b: Ratio, R: Force) -> Force:
    """Resistance of bolts that share a force equally."""
    return N_b * R


@provision("", symbol="L_c")
def clear_end_distance(*, L_e: Length, d_h: Length) -> Length:
    """Clear distance from a hole to the end of the plate."""
    return L_e - d_h / 2


@provision("", symbol="L_c")
def clear_spacing(*, s: Length, d_h: Length) -> Length:
    """Clear distance between two holes."""
    return s - d_h


@provision("6.13.2.9", symbol="R_r")
def hole_bearing(*, L_c: Length, d: Length, t: Length, F_u: Stress, phi_bb: Ratio = 0.8) -> Force:
    """Factored bearing resistance at one standard hole."""
    return phi_bb * where(L_c >= 2 * d, 2.4 * d * t * F_u, 1.2 * L_c * t * F_u)


@provision("6.13.2.9", symbol="R_line")
def line_bearing(*, R_end: Force, R_inner: Force, n: Ratio) -> Force:
    """Bearing resistance of a line of n holes along the force."""
    return R_end + (n - 1) * R_inner


@provision("6.13.2.6.1", symbol="s_min")
def minimum_spacing(*, d: Length) -> Length:
    """Least distance between the centres of standard holes."""
    return 3 * d


@provision("6.13.2.6.2", symbol="s_max", published="us")
def sealing_pitch(*, t: Length) -> Length:
    """Greatest spacing along a free edge of an outside plate."""
    return minimum(4 + 4 * t, 7)


@provision("6.13.2.6.2", symbol="s_max", published="si", caution=recalled("The rule for the sealing pitch"))
def sealing_pitch_1994(*, t: Length) -> Length:
    """Greatest spacing along a free edge of an outside plate."""
    return minimum(100 + 4 * t, 175)


@provision("6.13.2.6.6", symbol="e_max", published="us")
def maximum_edge(*, t: Length) -> Length:
    """Greatest edge distance in an outside plate."""
    return minimum(8 * t, 5)


@provision("6.13.2.6.6", symbol="e_max", published="si", caution=recalled("The rule for the greatest edge distance"))
def maximum_edge_1994(*, t: Length) -> Length:
    """Greatest edge distance in an outside plate."""
    return minimum(8 * t, 125)


@provision("6.8.3", symbol="A_n")
def net_area(*, b: Length, t: Length, n: Ratio, d_h: Length) -> Area:
    """Net area across n holes."""
    return (b - n * d_h) * t


@provision("6.8.2.1-1", symbol="P_r")
def tension_yield(*, F_y: Stress, A_g: Area, phi_y: Ratio = 0.95) -> Force:
    """Factored resistance to yield on the gross section."""
    return phi_y * F_y * A_g


@provision("6.8.2.1-2", symbol="P_r")
def tension_fracture(*, F_u: Stress, A_n: Area, R_p: Ratio = 1.0, phi_u: Ratio = 0.8) -> Force:
    """Factored resistance to fracture on the net section."""
    return phi_u * F_u * A_n * R_p


@provision("6.13.5.2", symbol="A_ne")
def plate_net_area(*, A_n: Area, A_g: Area) -> Area:
    """The net area that a splice plate may count."""
    return minimum(A_n, 0.85 * A_g)


@provision("6.13.5.3", symbol="R_r")
def shear_yield(*, F_y: Stress, A_vg: Area, phi_v: Ratio = 1.0) -> Force:
    """Factored resistance of plates to shear yield."""
    return phi_v * 0.58 * F_y * A_vg


@provision("6.13.5.3", symbol="R_r")
def shear_fracture(*, F_u: Stress, A_vn: Area, R_p: Ratio = 1.0, phi_vu: Ratio = 0.8) -> Force:
    """Factored resistance of plates to shear fracture."""
    return phi_vu * 0.58 * R_p * F_u * A_vn


@provision("6.13.4", symbol="A_vg")
def block_gross_shear_area(*, planes: Ratio, n: Ratio, s: Length, L_e: Length, t: Length) -> Area:
    """Gross area of the shear planes of a block, each along n holes."""
    return planes * ((n - 1) * s + L_e) * t


@provision("6.13.4", symbol="A_vn")
def block_net_shear_area(*, A_vg: Area, planes: Ratio, n: Ratio, d_h: Length, t: Length) -> Area:
    """Net area of the shear planes of a block."""
    return A_vg - planes * (n - 0.5) * d_h * t


@provision("6.13.4", symbol="A_tn")
def block_net_tension_area(*, b_t: Length, n: Ratio, d_h: Length, t: Length) -> Area:
    """Net area of the tension planes of a block, which cross n holes in all."""
    return (b_t - n * d_h) * t


@provision("6.13.4-1", symbol="R_r")
def block_shear(*, A_vg: Area, A_vn: Area, A_tn: Area, F_y: Stress, F_u: Stress, R_p: Ratio = 1.0) -> Force:
    """Factored resistance to block shear rupture."""
    return 0.8 * R_p * (0.58 * minimum(F_u * A_vn, F_y * A_vg) + F_u * A_tn)


@provision("6.13.4", symbol="R_r")
def block_shear_1994(*, A_vg: Area, A_vn: Area, A_tg: Area, A_tn: Area, F_y: Stress, F_u: Stress) -> Force:
    """Factored resistance to block shear rupture."""
    return 0.8 * where(A_tn >= 0.58 * A_vn, 0.58 * F_y * A_vg + F_u * A_tn, 0.58 * F_u * A_vn + F_y * A_tg)


@dataclass(frozen=True)
class BoltRules:
    """What an edition says of bolts."""

    tensile_strength: Callable[[str, BoltSize], Real]
    pretension: Callable[[str, BoltSize], Real]
    standard_hole: Callable[[BoltSize], float]
    least_edge: Callable[[BoltSize], Real]
    hole_allowance: float
    """Added to a hole's diameter in calculations."""
    shear_coefficient: Mapping[str, float]
    """By threads "included" and "excluded"."""
    long_joint: float
    long_joint_factor: Real
    surface: Mapping[str, Real]
    galvanized_factor: float
    galvanizing_lowers_fatigue: bool
    """Whether a galvanized joint is of category D, on its net section."""
    punched_factor: Real
    sealing_pitch: Callable[..., Real]
    greatest_edge: Callable[..., Real]
    block_shear: Callable[..., Real]
    """Takes the arguments of both formulas."""


def _printed_for_m22(size: BoltSize, value: float, what: str) -> Real:
    return value if size.diameter == 22 else cautioned(value, recalled(f"The rule for {what} of this bolt"))


def _tensile_strength_1994(grade: str, size: BoltSize) -> Real:
    if grade == "A490":
        return cautioned(1035.0, recalled("The rule for the strength of A490 bolts"))
    return 830.0 if size.diameter <= 27 else cautioned(725.0, recalled("The rule for the strength of large bolts"))


def _pretension_1994(grade: str, size: BoltSize) -> Real:
    if (grade, size.diameter) == ("A325", 22):
        return 182e3
    return cautioned(size.pretension[grade], "The pretension of this bolt is that of later tables, not the 1994 one.")


def _pretension(grade: str, size: BoltSize) -> Real:
    if grade == "A325" and size.diameter > 1.1 * INCH:
        return cautioned(size.pretension[grade], "Sources differ on the pretension of this bolt; the lower is taken.")
    return size.pretension[grade]


def _current(galvanized_factor: float) -> BoltRules:
    return BoltRules(
        tensile_strength=lambda grade, _: {"A325": 120 * KSI, "A490": 150 * KSI}[grade],
        pretension=_pretension,
        standard_hole=lambda size: size.hole,
        least_edge=lambda size: size.edge,
        hole_allowance=0.0,
        shear_coefficient={"excluded": 0.56, "included": 0.45},
        long_joint=38 * INCH,
        long_joint_factor=0.83,
        surface={"A": 0.3, "B": 0.5, "C": 0.3, "D": cautioned(0.45, unconfirmed("Ks of class D"))},
        galvanized_factor=galvanized_factor,
        galvanizing_lowers_fatigue=True,
        punched_factor=cautioned(0.9, unconfirmed("That Rp for punched holes applies to every rupture")),
        sealing_pitch=sealing_pitch,
        greatest_edge=maximum_edge,
        block_shear=lambda A_tg, **rest: block_shear(**rest),
    )


_CLASS_A_1994 = cautioned(0.33, recalled("The rule for Ks of classes A and C"))
BOLTS_1994 = BoltRules(
    tensile_strength=_tensile_strength_1994,
    pretension=_pretension_1994,
    standard_hole=lambda size: min(size.hole, size.diameter + (2 if size.diameter < 26 else 3)),
    least_edge=lambda size: _printed_for_m22(size, size.sheared_edge, "the least edge distance"),
    hole_allowance=2.0,
    shear_coefficient={"excluded": 0.48, "included": 0.38},
    long_joint=1270.0,
    long_joint_factor=cautioned(0.8, recalled("The rule for long joints")),
    surface={"A": _CLASS_A_1994, "B": 0.5, "C": _CLASS_A_1994},
    galvanized_factor=1.0,
    galvanizing_lowers_fatigue=False,
    punched_factor=1.0,
    sealing_pitch=sealing_pitch_1994,
    greatest_edge=maximum_edge_1994,
    block_shear=lambda R_p, **rest: block_shear_1994(**rest),
)
BOLTS_9TH = _current(galvanized_factor=1.0)
BOLTS_10TH = _current(galvanized_factor=0.8)


SYMBOLS = {
    "A_b": "area of the bolt's shank",
    "A_tg": "gross area in tension",
    "A_tn": "net area in tension",
    "A_vg": "gross area in shear",
    "A_vn": "net area in shear",
    "F_ub": "tensile strength of the bolt",
    "K_c": "creep factor",
    "K_h": "hole size factor",
    "K_s": "surface condition factor",
    "L_c": "clear distance along the force",
    "L_e": "from the centre of the end hole to the end of the plate",
    "N_b": "number of bolts",
    "N_s": "shear planes of a bolt",
    "P_t": "least pretension of the bolt",
    "R": "resistance of one bolt",
    "R_end": "bearing resistance at the end hole",
    "R_filler": "reduction for a filler",
    "R_inner": "bearing resistance at an inner hole",
    "R_joint": "reduction for a long joint",
    "R_n": "slip resistance of one bolt",
    "R_p": "reduction for punched holes",
    "R_r": "factored resistance of one shear plane",
    "b": "width of the plate",
    "b_t": "gross width in tension",
    "c": "shear strength over tensile strength",
    "d": "diameter of the bolt",
    "d_h": "diameter of the hole",
    "n": "number of holes",
    "phi_bb": "resistance factor for bolts bearing on steel",
    "phi_s": "resistance factor for bolts in shear",
    "phi_u": "resistance factor for fracture",
    "phi_y": "resistance factor for yielding",
    "planes": "number of shear planes",
    "s": "pitch of the bolts",
    "t": "thickness of the plate",
}
