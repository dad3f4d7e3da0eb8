"""The moduli that the JSCE standard specifications prescribe."""

import numpy as np

STEEL_MODULUS = 200_000.0
CONCRETE_SOURCE = "JSCE concrete specification, by strength"
_STRENGTHS = (18, 24, 30, 40, 50, 60, 70, 80)
_MODULI = (22e3, 25e3, 28e3, 31e3, 33e3, 35e3, 37e3, 38e3)


def concrete_modulus(strength: float) -> float:
    """The modulus of normal-weight concrete."""
    return float(np.interp(strength, _STRENGTHS, _MODULI))
