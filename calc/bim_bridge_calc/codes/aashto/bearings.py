"""Steel-reinforced elastomeric bearings, 14.7.5 and 14.7.6."""

import numpy as np

from bim_bridge.model import KSI

_HARDNESS = (50, 60, 70)
_MODULI = ((0.095, 0.130, 0.200), (0.130, 0.200, 0.300))
"""The least and the greatest shear modulus at each hardness, in ksi: Table 14.7.6.2-1."""
_SCATTER = 0.15


def shear_moduli(specified: float | None, hardness: int | None) -> tuple[float, float] | None:
    """The least and the greatest shear modulus of an elastomer, 14.7.5.2; None if neither key is known."""
    if specified:
        return (1 - _SCATTER) * specified, (1 + _SCATTER) * specified
    if hardness is None:
        return None
    least, most = (float(np.interp(hardness, _HARDNESS, row)) * KSI for row in _MODULI)
    return least, most
