"""What the specifications prescribe for concrete and steel, in slabs and piers alike."""

import numpy as np

from bim_bridge_calc.core import CannotCheckError, Real, Stress, minimum, provision
from .cautions import second_hand, unconfirmed

POISSON = 1 / 6
STEEL_MODULUS = 200e3
UNIT_WEIGHT = 24.5e-6
"""I 2.2.1: reinforced and prestressed concrete."""
STRENGTHS = (21, 24, 27, 30, 40, 50, 60)
"""The design strengths of concrete that the tables list."""


def _interpolated(*, sigma_ck: Stress, ck_1: Stress, ck_2: Stress, sigma_1: Stress, sigma_2: Stress) -> Stress:
    """From the code's table, between the two nearest strengths."""
    return sigma_1 + (sigma_2 - sigma_1) * (sigma_ck - ck_1) / (ck_2 - ck_1)


class Table:
    """A stress by the concrete's design strength. ``values`` are those of the highest of ``STRENGTHS``.

    ``is_seen`` says that an outside program has the same values.
    """

    def __init__(
        self, rule: str, article: str, symbol: str, values: tuple[float, ...], *, is_seen: bool = False
    ) -> None:
        self.strengths, self.values = STRENGTHS[-len(values) :], values
        self.caution = (second_hand if is_seen else unconfirmed)(f"{rule} ({article})")
        self._between = provision(f"JRA {article}", symbol=symbol, caution=self.caution)(_interpolated)

    def at(self, strength: float) -> Real:
        if not self.strengths[0] <= strength <= self.strengths[-1]:
            raise CannotCheckError(f"the code's table covers concrete of {self.strengths[0]} to {STRENGTHS[-1]} MPa")
        n = max(int(np.searchsorted(self.strengths, strength)), 1)
        (ck_1, ck_2), (sigma_1, sigma_2) = self.strengths[n - 1 : n + 1], self.values[n - 1 : n + 1]
        return self._between(sigma_ck=strength, ck_1=ck_1, ck_2=ck_2, sigma_1=sigma_1, sigma_2=sigma_2)


MODULUS = Table("The modulus of concrete", "I 3.3", "E_c", (23.5e3, 25e3, 26.5e3, 28e3, 31e3, 33e3, 35e3), is_seen=True)
WEB_CRUSHING = Table(
    "The shear stress that crushes concrete", "III 4.3.4", "tau_max", (2.8, 3.2, 3.6, 4, 5.3, 6, 6), is_seen=True
)


def modulus(strength: float) -> Real:
    if not STRENGTHS[0] <= strength <= STRENGTHS[-1]:
        raise CannotCheckError("the code gives no modulus for this concrete: give concrete.modulus")
    return MODULUS.at(strength)


_CAP = unconfirmed("The cap of 345 MPa on steel for shear, torsion and confinement")


@provision("JRA Parts III and V", symbol="sigma_sy", published="si", caution=_CAP)
def counted_yield(*, sigma_y: Stress) -> Stress:
    """The yield strength that counts in stirrups, hoops and steel for torsion."""
    return minimum(sigma_y, 345)


SYMBOLS = {
    "ck_1": "strength of the column below",
    "ck_2": "strength of the column above",
    "sigma_1": "value in the column below",
    "sigma_2": "value in the column above",
    "sigma_y": "yield strength of the bars",
}
