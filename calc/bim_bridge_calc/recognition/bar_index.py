"""Finds the bars in one part of a model, so that only those are meshed."""

from collections.abc import Iterable
from itertools import groupby

import numpy as np

from bim_bridge.model import Element, Floats, bounds_of, copied


class BarIndex:
    def __init__(self, bars: Iterable[Element]) -> None:
        self._solids = [(element, solid) for element in bars for solid in element.solids]
        self._bounds = bounds_of([solid for _, solid in self._solids])

    def reaching(self, boxes: Iterable[Floats], least_height: float = 0.0) -> list[Element]:
        """The bars that reach into any of some boxes of the world, each with only those of its solids that do."""
        low, high = self._bounds[:, 0], self._bounds[:, 1]
        chosen = np.zeros(len(low), bool)
        for box in boxes:
            chosen |= ((high >= box[0]) & (low <= box[1])).all(axis=1)
        pairs = (self._solids[n] for n in np.flatnonzero(chosen & (high[:, 2] - low[:, 2] >= least_height)).tolist())
        owned = groupby(pairs, lambda pair: pair[0])
        return [copied(element, solids=tuple(solid for _, solid in own)) for element, own in owned]
