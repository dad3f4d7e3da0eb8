"""Weights placed along a platform and shared among its carriers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Floats, Ints
from .declared import Carrier

PARTS = 30
"""The weights of model and calculation are compared in so many parts of each span."""
_UNLIKE_SPANS = 2.0  # Beside a span that is this many times shorter, the error would pass the noise of measuring.
_POINT = 1e-6


class Weights(NamedTuple):
    """Small weights, each spread evenly from one station to another, at one offset."""

    start: Floats
    end: Floats
    offset: Floats
    force: Floats
    owner: Ints

    def only(self, rows: Ints | np.ndarray) -> "Weights":
        return Weights(self.start[rows], self.end[rows], self.offset[rows], self.force[rows], self.owner[rows])


def parts_of(supports: Floats) -> Floats:
    """The ends of the parts of a carrier's spans, from its first support."""
    count = len(supports) - 1
    return np.asarray(np.interp(np.arange(count * PARTS + 1) / PARTS, np.arange(count + 1), supports) - supports[0])


def by_span(parts: Floats) -> Floats:
    """The sums over each span of something that is given for each part."""
    return np.asarray(parts.reshape(*parts.shape[:-1], -1, PARTS).sum(axis=-1))


@dataclass(frozen=True, eq=False)
class Spans:
    """A position is counted in spans from the first support, along lines that follow the skew of the supports."""

    carriers: Sequence[Carrier]
    by_lever: bool
    flared: Callable[[Floats], Floats] | None = None

    @cached_property
    def offsets(self) -> Floats:
        return np.array([carrier.offset for carrier in self.carriers])

    @cached_property
    def count(self) -> int:
        return len(self.carriers[0].supports) - 1

    @cached_property
    def _lines(self) -> Floats:
        """The slope of each support line, and its station at offset zero."""
        supports = np.array([carrier.supports for carrier in self.carriers])
        return np.polyfit(self.offsets, supports, 1) if len(supports) > 1 else np.array([0 * supports[0], supports[0]])

    @property
    def greatest_skew(self) -> float:
        return float(abs(self._lines[0]).max())

    def supports_at(self, offsets: Floats) -> Floats:
        """(offsets, supports)"""
        return np.asarray(offsets[:, None] * self._lines[0] + self._lines[1])

    def past_the_ends(self, points: Floats) -> tuple[float, float]:
        """How far the nearest and the furthest of some points lie past an end support; negative within the spans."""
        first, last = (points[:, 0] - points[:, 1] * self._lines[0, end] - self._lines[1, end] for end in (0, -1))
        if first.min() < 0 < last.max():
            return -np.inf, 0.0
        past = -first if -first.min() > last.max() else last
        return float(past.min()), float(past.max())

    def positions(self, stations: Floats, offsets: Floats) -> Floats:
        slopes, bases = self._lines
        span = np.clip(np.searchsorted(bases, stations - offsets * slopes.mean()) - 1, 0, self.count - 1)
        behind, ahead = (offsets * slopes[n] + bases[n] for n in (span, span + 1))
        return np.asarray(span + (stations - behind) / (ahead - behind))

    def station(self, carrier: int, position: float) -> float:
        own = self.carriers[carrier]
        supports = own.supports if own.stations is None else own.stations
        return float(np.interp(position, np.arange(len(supports)), supports - supports[0])) + own.first

    def shares(self, offsets: Floats) -> tuple[Ints, Ints, Floats]:
        """Two carriers for each offset, and the share of the second. An overhang is wholly its carrier's."""
        order = np.argsort(self.offsets)
        place = np.interp(offsets, self.offsets[order], np.arange(len(order)))
        place = place if self.by_lever else place.round()
        first = place.astype(np.intp)
        return order[first], order[np.minimum(first + 1, len(order) - 1)], place - first

    def _as_parallel(self, weights: Weights) -> Floats:
        """Offsets that are as far through each bay as the weights are. The carriers run from the left."""
        if self.flared is None:
            return weights.offset
        lines = self.flared((weights.start + weights.end) / 2)
        crossed = ((lines[:-1] - weights.offset) / -np.diff(lines, axis=0)).clip(0, 1)
        return np.asarray(self.offsets[0] + np.diff(self.offsets) @ crossed)

    def _cut_at_supports(self, weights: Weights) -> Weights:
        """A weight is spread evenly in position, which would move it from a long span into a much shorter one."""
        lengths = np.diff(self._lines[1])
        is_unlike = np.maximum(lengths[1:], lengths[:-1]) > _UNLIKE_SPANS * np.minimum(lengths[1:], lengths[:-1])
        for support in np.flatnonzero(is_unlike) + 1:
            at = np.clip(self.supports_at(weights.offset)[:, support], weights.start, weights.end)
            is_cut = (weights.start < at) & (at < weights.end)
            own, rest = weights.only(is_cut), weights.only(~is_cut)
            share = (at[is_cut] - own.start) / (own.end - own.start)
            before = own._replace(end=at[is_cut], force=own.force * share)
            after = own._replace(start=at[is_cut], force=own.force * (1 - share))
            weights = Weights._make(np.concatenate(each) for each in zip(rest, before, after, strict=True))
        return weights

    def spread(self, weights: Weights, edges: Floats | None = None) -> Floats:
        """(carriers, parts): the weight between each two positions; by default in the parts of the spans."""
        edges = np.arange(self.count * PARTS + 1) / PARTS if edges is None else edges
        weights = self._cut_at_supports(weights)
        start = self.positions(weights.start, weights.offset)
        end = np.maximum(self.positions(weights.end, weights.offset), start + _POINT)
        one, other, share = self.shares(self._as_parallel(weights))
        rate, size = weights.force / (end - start), len(edges) + 1
        slopes, moments = np.zeros((2, len(self.carriers) * size))
        for knot, sign in ((start, 1), (end, -1)):  # the weight up to a position is a sum of ramps
            for carrier, own in ((one, sign * rate * (1 - share)), (other, sign * rate * share)):
                index = carrier * size + np.searchsorted(edges, knot)
                slopes += np.bincount(index, own, len(slopes))
                moments += np.bincount(index, own * knot, len(slopes))
        slope, moment = (each.reshape(-1, size).cumsum(axis=1)[:, :-1] for each in (slopes, moments))
        return np.asarray(np.maximum(np.diff(slope * edges - moment, axis=1), 0))
