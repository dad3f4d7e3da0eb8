"""How far a deck bar must run past a section to count there."""

import numpy as np

from bim_bridge.model import Floats
from bim_bridge.model.superstructure import Deck
from bim_bridge_calc.codes.aashto import deck as code

_WEAK_CONCRETE, _STRONG_BARS = 21.0, 520.0
"""For strengths that are unknown: the ends of the usual range that give the longest length."""
_CONFINED = 0.4  # The least confinement factor, which a cover of two diameters reaches.
_BARS_WEIGHT = 0.8e-6  # The unit weight of a deck includes this much for its bars.


def development_lengths(deck: Deck, diameters: Floats, covers: Floats) -> Floats:
    """By the current editions, whose lengths exceed those of 1994 for the sizes of a deck.

    A model seldom says how its bars are coated, so they are taken as epoxy-coated. A cover of NaN gives the least
    length that the code could ask: that of a bar which is bare and well confined.
    """
    is_least = np.isnan(covers)
    confinement = np.where(is_least, _CONFINED, np.clip(diameters / (np.maximum(covers, 0) + diameters / 2), 0.4, 1))
    coating = np.where(is_least, 1.0, np.where(covers < 3 * diameters - 0.5, 1.5, 1.2))
    density = code.density_factor(w_c=deck.unit_weight - _BARS_WEIGHT) if deck.unit_weight else 1.0
    length = code.development_length(
        d_b=diameters,
        f_y=deck.bar_strength or _STRONG_BARS,
        f_c=deck.strength or _WEAK_CONCRETE,
        lambda_cf=coating,
        lambda_rc=confinement,
        lambda_c=density,
    )
    return np.asarray(length, dtype=float)
