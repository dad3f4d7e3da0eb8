"""The worst placing of traffic on influence surfaces. Every function gives the greatest effect, never below zero."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bim_bridge.model import Floats, Ints

_WIDEST_STRIP = 300.0
_HAIR = 1e-6


@dataclass(frozen=True, eq=False)
class Surfaces:
    """Influence surfaces, sampled at equal steps along some lines and straight between the lines."""

    x: Floats
    lines: Floats
    """Rising y."""
    ends: Floats
    """(2, lines): the x at which the deck begins and ends on each line."""
    ordinates: NDArray[Any]
    """(surfaces, lines, x). Single precision is kept throughout, and is much faster."""
    _weights: dict[tuple[bytes, bool], tuple[Ints, Floats, Floats]] = field(default_factory=dict)
    """The weights of ``along``, shared with the copies that ``replace`` makes for other ordinates."""

    @cached_property
    def step(self) -> float:
        return float(self.x[1] - self.x[0])

    def reversed(self) -> "Surfaces":
        return replace(self, ordinates=-self.ordinates)

    def along(self, y: Floats, *, wheels: bool = False) -> Floats:
        """(surfaces, y, x), zero off the deck. A step that an end cuts counts in part, but whole for a wheel."""
        key, kind = (y.tobytes(), wheels), self.ordinates.dtype
        if key not in self._weights:
            place = np.interp(y, self.lines, np.arange(len(self.lines)))
            line = np.minimum(place.astype(np.intp), len(self.lines) - 2)
            share = (place - line)[:, None]
            first, last = (np.interp(y, self.lines, end)[:, None] for end in self.ends)
            on = np.clip(np.minimum(self.x - first, last - self.x) / self.step + 0.5, 0, 1)
            on = on > _HAIR if wheels else on
            self._weights[key] = line, (on * (1 - share)).astype(kind), (on * share).astype(kind)
        # Not a matrix product: its threads would stall a busy machine.
        line, of_left, of_right = self._weights[key]
        left, right = (self.ordinates.take(each, axis=1) for each in (line, line + 1))
        left *= of_left
        right *= of_right
        left += right
        return left

    def axle(self, centres: Floats, gauge: float) -> Floats:
        """(surfaces, centres, x): the effect of a unit axle on two wheels, where it is adverse."""
        left, right = (self.along(centres + side * gauge / 2, wheels=True) for side in (-1, 1))
        left += right
        left /= 2
        return np.maximum(left, 0.0, out=left)

    def strips(self, left: float, right: float) -> tuple[Floats, Floats]:
        """The edges of narrow strips, and the effect of a unit pressure on each step of each, where it is adverse."""
        edges = np.linspace(left, right, int(np.ceil((right - left) / _WIDEST_STRIP - _HAIR)) + 1)
        middles = self.along((edges[:-1] + edges[1:]) / 2)
        middles *= self.step * float(edges[1] - edges[0])
        return edges, np.maximum(middles, 0.0, out=middles)


def _running(values: Floats) -> Floats:
    totals = np.zeros((*values.shape[:-1], values.shape[-1] + 1), dtype=values.dtype)
    np.cumsum(values, axis=-1, out=totals[..., 1:])
    return totals


def worst_stretch(cells: Floats, count: int) -> Floats:
    """The greatest sum of so many cells in a row, along the last axis."""
    totals, count = _running(cells), min(count, cells.shape[-1])
    return np.asarray((totals[..., count:] - totals[..., :-count]).max(axis=-1))


def bands(strips: Floats, edges: Floats, centres: Floats, width: float) -> Floats:
    """(surfaces, centres): the sum of the strips (columns) that a band about each centre covers."""
    low, high = centres - width / 2, centres + width / 2
    covered = np.minimum(edges[1:, None], high) - np.maximum(edges[:-1, None], low)
    return np.asarray(strips @ (np.maximum(covered, 0.0) / np.diff(edges)[:, None]))


def placings(left: float, right: float, width: float, step: float) -> Floats:
    """The centres of something so wide between two kerbs, in steps from each of them."""
    room = right - left - width
    if room <= 0:
        return np.array([(left + right) / 2])
    moves = np.arange(0, room + _HAIR, step)
    return np.unique(np.round(left + width / 2 + np.r_[moves, room - moves], 6))


def side_by_side(effects: Floats, centres: Floats, spacing: float, most: int) -> list[Floats]:
    """The greatest sum of effects (columns) at centres at least ``spacing`` apart: of up to one, two and so on."""
    clear = np.searchsorted(centres, centres - spacing + 1e-3, side="right")
    best, totals = np.zeros((len(effects), len(centres) + 1)), []
    for _ in range(most):
        best[:, 1:] = np.maximum.accumulate(effects + best[:, clear], axis=1)
        totals.append(best[:, -1].copy())
    return totals
