"""Concrete and strand (5.4), and how a strand takes up its force (5.9.4.3)."""

import numpy as np

from bim_bridge.model import INCH, KSI, Floats
from bim_bridge_calc.core import Length, Ratio, Stress, as_array, let, maximum, minimum, provision
from bim_bridge_calc.core.dimensions import UnitWeight
from .. import corroborated, unconfirmed

STRAND_MODULUS = 28_500 * KSI
BAR_MODULUS = 29_000 * KSI
CRUSHING_STRAIN = 0.003
STRAND_AREAS = {
    diameter * INCH: area * INCH**2
    for diameter, area in ((3 / 8, 0.085), (7 / 16, 0.115), (0.5, 0.153), (0.52, 0.167), (0.6, 0.217), (0.62, 0.240))
} | {0.7 * INCH: 0.294 * INCH**2}
"""The area of a seven-wire strand of Grade 270, by its diameter."""
YIELD_SHARE = {"low": 0.90, "stress-relieved": 0.85}
"""fpy over fpu, Table 5.4.4.1-1."""
TRANSFER_SHARE = {"low": 0.75, "stress-relieved": 0.70}
"""The greatest stress just before transfer, over fpu, Table 5.9.2.2-1."""
SERVICE_SHARE = 0.80
"""The greatest stress in service, over fpy."""
TRANSFER_DIAMETERS = 60


def standard_area(diameter: float) -> float | None:
    return next((area for size, area in STRAND_AREAS.items() if abs(size - diameter) < 0.1), None)


def block_factors(f_c: Floats) -> tuple[Floats, Floats]:
    """α1 and β1 of the rectangular stress block, 5.6.2.2."""
    return np.clip(0.85 - 0.02 * (f_c / KSI - 10), 0.75, 0.85), np.clip(0.85 - 0.05 * (f_c / KSI - 4), 0.65, 0.85)


def strand_stress(strain: Floats, E_p: Floats, f_py: Floats, f_pu: Floats) -> Floats:
    """The power formula of Devalapura and Tadros. Its constants for Grade 270 are scaled by modulus and yield."""
    knee, hardening = 112.4 * (E_p / STRAND_MODULUS) * (243 * KSI / f_py), 887 / 28_500
    curve = hardening + (1 - hardening) / (1 + np.abs(knee * strain) ** 7.36) ** (1 / 7.36)
    return as_array(np.minimum(E_p * strain * curve, f_pu))


def development_factor(depth: Floats, is_debonded: Floats) -> Floats:
    """κ of 5.9.4.3.2."""
    return np.where(is_debonded, 2.0, np.where(depth > 24 * INCH, 1.6, 1.0))


def developed_stress(l_px: Floats, d_b: Floats, kappa: Floats, f_pe: Floats, f_ps: Floats) -> Floats:
    """The stress that a strand can reach a bonded length from its end, 5.9.4.3.2."""
    l_t = TRANSFER_DIAMETERS * d_b
    l_d = np.maximum(kappa * (f_ps - 2 / 3 * f_pe) / KSI * d_b, l_t + 1)
    beyond = np.clip((l_px - l_t) / (l_d - l_t), 0, 1)
    return as_array(np.minimum(f_pe * np.clip(l_px / l_t, 0, 1) + beyond * (f_ps - f_pe), f_ps))


@provision(
    "Table 3.5.1-1",
    symbol="w_c",
    published="us",
    units={"return": "kcf"},
    caution=unconfirmed("The unit weight of concrete over 5 ksi"),
)
def plain_unit_weight(*, f_c: Stress) -> UnitWeight:
    """Unit weight of normal concrete without its steel."""
    return maximum(0.145, minimum(0.140 + 0.001 * f_c, 0.155))


@provision("5.9.4.3.2-1", symbol="l_d", published="us", caution=corroborated("The development length of strand"))
def development_length(*, kappa: Ratio, f_ps: Stress, f_pe: Stress, d_b: Length) -> Length:
    """Development length of a strand."""
    return kappa * (f_ps - 2 / 3 * f_pe) * d_b


@provision("5.4.2.3.2-1", symbol="ψ", published="us")
def creep(*, V_S: Length, H: Ratio, f_ci: Stress, t: Ratio, t_i: Ratio) -> Ratio:
    """Creep coefficient, t days after loading at an age of t_i days."""
    k_s = let("k_s", maximum(1.45 - 0.13 * V_S, 1))
    k_td = let("k_td", t / (12 * maximum(100 - 4 * f_ci, 0) / (f_ci + 20) + t))
    return 1.9 * k_s * (1.56 - 0.008 * H) * 5 / (1 + f_ci) * k_td * t_i**-0.118


@provision("5.4.2.3.3-1", symbol="ε_sh", published="us")
def shrinkage(*, V_S: Length, H: Ratio, f_ci: Stress, t: Ratio) -> Ratio:
    """Shrinkage strain, t days after curing ends."""
    k_s = let("k_s", maximum(1.45 - 0.13 * V_S, 1))
    k_td = let("k_td", t / (12 * maximum(100 - 4 * f_ci, 0) / (f_ci + 20) + t))
    return 0.00048 * k_s * (2 - 0.014 * H) * 5 / (1 + f_ci) * k_td


SYMBOLS = {
    "H": "relative humidity, in per cent",
    "V_S": "volume over surface",
    "d_b": "diameter of the strand",
    "f_pe": "strand stress after losses",
    "f_ps": "strand stress at nominal resistance",
    "k_s": "size factor",
    "k_td": "time development factor",
    "kappa": "multiplier for depth and debonding",
    "t": "days since loading or curing",
    "t_i": "age at loading, in days",
}
