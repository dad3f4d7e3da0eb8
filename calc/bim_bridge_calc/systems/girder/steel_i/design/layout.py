"""Where things lie along the girders: cross-frames, plate changes, field splices and pours."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from bim_bridge.model import Floats, Ints
from bim_bridge.model.girder import GirderBridge
from bim_bridge.model.superstructure import Pour
from bim_bridge_calc.mechanics.beam import Beam
from bim_bridge_calc.superstructure import supports_of
from bim_bridge_calc.systems import Catalogue, nearest, up, value_at
from .errors import CannotDesignError

_WIDEST_BAY = 7000.0
_PAST_THE_BRACE = 300.0
"""The heavier plate runs so far past a cross-frame, so that its whole unbraced length is of one section."""
_SHORTEST_PLATE, _SHORTEST_PIECE = 2500.0, 4000.0
_FROM_A_PIER, _FROM_AN_END = (0.22, 0.1), (0.2,)  # Where the plates may change, as parts of the span.


@dataclass(frozen=True, eq=False)
class Layout:
    """In stations of the centre line. Every girder is framed alike."""

    bridge: GirderBridge
    catalogue: Catalogue
    roomier: float = 1.0
    """Multiplies the room that is kept free for splice plates."""

    @cached_property
    def supports(self) -> Floats:
        return supports_of(self.bridge.spans or ())

    @cached_property
    def joints(self) -> tuple[int, ...]:
        return tuple(sorted({number - 1 for number in self.bridge.joints or ()}))

    @cached_property
    def ends(self) -> list[float]:
        """The supports at which a girder ends."""
        return [float(self.supports[number]) for number in (0, *self.joints, -1)]

    @cached_property
    def piers(self) -> list[tuple[float, float, float]]:
        """The station of each support that the girders run over, with the spans before and after it."""
        x = self.supports.tolist()
        return [(b, b - a, c - b) for a, b, c in zip(x, x[1:], x[2:], strict=False) if b not in self.ends]

    @cached_property
    def room(self) -> float:
        """What a field splice needs on each side of its joint."""
        return up(self.roomier * max(900.0, float(np.diff(self.supports).max()) / 45), 3 * self.catalogue.station)

    def rounded(self, station: float) -> float:
        """To a round distance from the nearest support, so that a symmetric bridge stays so."""
        support = float(self.supports[np.abs(self.supports - station).argmin()])
        return support + nearest(station - support, self.catalogue.station)

    @cached_property
    def cross_frames(self) -> tuple[float, ...]:
        if self.bridge.cross_frames:
            inner = [x for x in self.bridge.cross_frames if np.abs(self.supports - x).min() > 600]
        else:
            inner = [
                self.rounded(x)
                for start, end in pairwise(self.supports.tolist())
                for x in np.linspace(start, end, max(math.ceil((end - start) / _WIDEST_BAY), 2) + 1)[1:-1].tolist()
            ]
        return tuple(sorted({*inner, *self.supports.tolist()}))

    def _changes(self) -> Iterator[tuple[float, int]]:
        """Places for a change of plates, each a cross-frame if one is near, and the side of the lighter plates."""
        frames = np.array(self.cross_frames)
        for start, end in pairwise(self.supports.tolist()):
            span = end - start
            for support, inward in ((start, 1), (end, -1)):
                at_end = support in self.ends
                parts = _FROM_AN_END[: span >= 18e3] if at_end else _FROM_A_PIER[: 1 + (span >= 42e3)]
                for part in parts:
                    wanted = support + inward * part * span
                    brace = float(frames[np.abs(frames - wanted - inward).argmin()])
                    near = abs(brace - wanted) <= 0.125 * span and brace != support
                    yield brace if near else self.rounded(wanted), -inward if at_end else inward

    @cached_property
    def splices(self) -> tuple[float, ...]:
        """Few, at small dead load moments, and at changes of plate where they can be."""
        longest = value_at(self.bridge, "design.shipping_length") or self.catalogue.shipping_length
        frames = np.array(self.cross_frames)
        at_changes = {x + side * self.room for x, side in self._changes()}
        places = at_changes | {x + side * self.room for x in self.cross_frames for side in (-1, 1)}
        places |= {self.rounded(x) for a, b in pairwise(self.cross_frames) for x in np.linspace(a, b, 5)[1:-1].tolist()}
        free = [x for x in places if 0 < x < self.supports[-1] and np.abs(frames - x).min() >= self.room - 1]
        x = np.unique([*free, *self.supports])
        moments = np.abs(Beam(x, np.ones(len(x) - 1), self.supports, self.joints).solve(1.0).moment)
        costs = np.where(np.isin(x, free), 1.5 + 2 * moments / moments.max() - np.isin(x, list(at_changes)), np.inf)
        joints: list[float] = []
        for start, end in pairwise(self.ends):
            within = (x >= start) & (x <= end)
            joints += _cheapest_joints(x[within], costs[within], longest) if end - start > longest else []
        return tuple(joints)

    @cached_property
    def cuts(self) -> Floats:
        """The ends of the segments, from the first bearing to the last."""
        cuts, past = [*self.ends, *self.splices], up(_PAST_THE_BRACE, self.catalogue.station)
        for x, side in self._changes():
            if min(abs(x + side * past - other) for other in cuts) >= max(_SHORTEST_PLATE, 1.5 * self.room):
                cuts.append(x + side * past)
        return np.sort(cuts)

    @cached_property
    def lengths(self) -> Floats:
        return np.diff(self.cuts)

    @cached_property
    def pieces(self) -> list[Ints]:
        """The segments of each shipping piece."""
        numbers = np.searchsorted(np.sort([*self.ends, *self.splices]), self.cuts[:-1] + self.lengths / 2)
        return [np.flatnonzero(numbers == number) for number in np.unique(numbers)]

    def segments_at(self, station: float) -> Ints:
        """One, or the two that meet there."""
        return np.flatnonzero((self.cuts[:-1] <= station + 200) & (self.cuts[1:] >= station - 200))

    @cached_property
    def pours(self) -> tuple[Pour, ...]:
        """The sagging lengths first and together, so that the deck over the piers is not cracked by them."""
        if not self.piers:
            return ()
        edges = [self.rounded(x) for at, before, after in self.piers for x in (at - before / 4, at + after / 4)]
        lengths = pairwise([0.0, *edges, float(self.supports[-1])])
        keys = ({"from": start, "to": end, "stage": 1 + number % 2} for number, (start, end) in enumerate(lengths))
        return tuple(map(Pour.model_validate, keys))


def _cheapest_joints(x: Floats, costs: Floats, longest: float) -> list[float]:
    """Between the first and the last of ``x``, leaving no piece too long or too short."""
    routes: dict[float, tuple[float, list[float]]] = {float(x[0]): (0.0, [])}
    for here, cost in zip(x[1:].tolist(), [*costs[1:-1].tolist(), 0.0], strict=True):
        before = [route for there, route in routes.items() if _SHORTEST_PIECE <= here - there <= longest]
        if before and math.isfinite(cost):
            total, joints = min(before)
            routes[here] = (round(total + cost, 9), [*joints, here])
    if x[-1] not in routes:
        raise CannotDesignError(
            "no field splices fit between the cross-frames within the shipping length", "Raise design.shipping_length."
        )
    return routes[x[-1]][1][:-1]
