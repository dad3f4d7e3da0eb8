"""Confined concrete, after Hoshikuma, Kawashima, Nagaya and Taylor."""

from dataclasses import dataclass

import numpy as np

from bim_bridge.model import Floats
from bim_bridge_calc.core import Area, Length, Ratio, Stress, minimum, provision
from ..cautions import unconfirmed
from .terms import PAPER

CAUTION = unconfirmed("The constants of confined concrete, the cracking stress, the hinge length and Takeda's rules")
SHAPE_FACTORS = {"round": (1.0, 1.0), "other": (0.2, 0.4)}
"""α and β."""


@provision(f"{PAPER}, Eq. 1", symbol="A_h")
def strand_as_hoop(*, A_pc: Area, sigma_pcy: Stress, sigma_sy: Stress) -> Area:
    """The hoop that is as strong as a strand."""
    return A_pc * sigma_pcy / sigma_sy


@provision("JRA V, 9.4", symbol="rho_s", caution=CAUTION)
def confinement_ratio(*, A_h: Area, s: Length, d: Length) -> Ratio:
    """Volumetric ratio of the confining steel."""
    return minimum(4 * A_h / (s * d), 0.018)


@provision("JRA V, 9.4", symbol="sigma_cc", caution=CAUTION)
def confined_strength(*, sigma_ck: Stress, alpha: Ratio, rho_s: Ratio, sigma_sy: Stress) -> Stress:
    """Strength of confined concrete."""
    return sigma_ck + 3.8 * alpha * rho_s * sigma_sy


@provision("JRA V, 9.4", symbol="epsilon_cc", caution=CAUTION)
def peak_strain(*, sigma_ck: Stress, beta: Ratio, rho_s: Ratio, sigma_sy: Stress) -> Ratio:
    """Strain at the greatest stress."""
    return 0.002 + 0.033 * beta * rho_s * sigma_sy / sigma_ck


@provision("JRA V, 9.4", symbol="E_des", caution=CAUTION)
def falling_slope(*, sigma_ck: Stress, rho_s: Ratio, sigma_sy: Stress) -> Stress:
    """Slope of the curve past its peak."""
    return 11.2 * sigma_ck**2 / (rho_s * sigma_sy)


@provision("JRA V, 9.4", symbol="epsilon_cu", caution=CAUTION)
def ultimate_strain_type2(*, epsilon_cc: Ratio, sigma_cc: Stress, E_des: Stress) -> Ratio:
    """Ultimate strain in a Type II motion: a fifth of the strength is lost."""
    return epsilon_cc + 0.2 * sigma_cc / E_des


@dataclass(frozen=True)
class Confined:
    E_c: float
    rho_s: float
    sigma_cc: float
    epsilon_cc: float
    E_des: float
    epsilon_cu: float
    """For Type II; that for Type I is ``epsilon_cc``."""

    @classmethod
    def of(cls, sigma_ck: float, E_c: float, rho_s: float, sigma_sy: float, *, is_round: bool) -> "Confined":
        alpha, beta = SHAPE_FACTORS["round" if is_round else "other"]
        shared = {"sigma_ck": sigma_ck, "rho_s": rho_s, "sigma_sy": sigma_sy}
        sigma_cc, epsilon_cc = confined_strength(alpha=alpha, **shared), peak_strain(beta=beta, **shared)
        E_des = falling_slope(**shared)
        epsilon_cu = ultimate_strain_type2(epsilon_cc=epsilon_cc, sigma_cc=sigma_cc, E_des=E_des)
        return cls(*map(float, (E_c, rho_s, sigma_cc, epsilon_cc, E_des, epsilon_cu)))

    @property
    def n(self) -> float:
        return self.E_c * self.epsilon_cc / (self.E_c * self.epsilon_cc - self.sigma_cc)

    def stress(self, strain: Floats) -> Floats:
        """Nothing in tension, and nothing past the ultimate strain, where the cover has spalled."""
        rising = np.clip(strain, 0, self.epsilon_cc)
        stress = self.E_c * rising * (1 - (rising / self.epsilon_cc) ** (self.n - 1) / self.n)
        return np.where(strain > self.epsilon_cu, 0.0, stress - self.E_des * np.maximum(strain - self.epsilon_cc, 0))


SYMBOLS = {
    "A_h": "area of one hoop",
    "A_pc": "area of the strand",
    "E_des": "slope of the curve past its peak",
    "alpha": "shape factor on strength",
    "beta": "shape factor on strain",
    "d": "effective length of the confining steel",
    "epsilon_cc": "strain at the greatest stress",
    "rho_s": "volumetric ratio of the confining steel",
    "s": "pitch of the confining steel",
    "sigma_cc": "strength of confined concrete",
    "sigma_pcy": "yield strength of the strand",
}
