"""The bars that lie in a deck, in four layers, and the length over which each of them counts."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, replace
from itertools import pairwise
from typing import Literal, NamedTuple, Self

import numpy as np

from bim_bridge.model import Flags, Floats, Ints
from ..reinforcement import Reinforcement
from .deck_site import DeckSite

Face = Literal["top", "bottom"]
Development = Callable[[Floats, Floats], Floats]
"""The development lengths of bars of these diameters, with these clear covers."""

_PIECE = 1500.0  # A bar is followed through the concrete in pieces no longer than this.
_IN_THE_SLAB = 2 / 3  # With less of its length there, a bar is one of a barrier, a diaphragm or a girder.
_WIDEST_DRAIN = 310.0  # A little more than the widest hole in a deck that reconciliation passes over.
_STEEPEST = 0.25  # A piece that rises more steeply is a hook or a crank.
_ALONG, _ACROSS = np.cos(np.radians(20)), np.sin(np.radians(60))
"""Cosines of the angle to the girders: a piece is along the bridge above the first, and across it below the second."""
_AT_AN_EDGE = 250.0  # A bar across the deck that ends this near an edge is taken to be anchored there.
_AT_AN_END = 600.0  # Likewise a bar along it, this near an end support or a joint.
_LONGEST_LAP = 3000.0
_WIDEST_LAP = 150.0  # The bars of a lap are no further apart, nor than a fifth of the lap.
_BUTTED = 50.0  # Bars in line that overlap by no more are one bar in pieces, or are coupled.
_WIDEST_GAP = 10.0  # So are those whose ends are this near. A wider gap may be the cover at a joint.
_JUST_OUTSIDE = 150.0  # Bars this near to a face of the slab, and outside it, may be a layer that is out of place.
_WIDEST_SPACING = 450.0
_CANDIDATES = 6
_SAME_BAR = 2.0  # Pieces whose ends agree to this are one bar, drawn twice.


@dataclass(frozen=True, eq=False)
class Pieces:
    """Straight pieces of bars, each with its two ends in the order of ``u``.

    Along the bridge ``u`` is the station and ``v`` the offset; across it they are the offset and the distance.
    """

    bar: Ints
    ends: Floats
    """(pieces, 2, 3), in the world."""
    u: Floats
    v: Floats
    depth: Floats
    """Of the middle of each, below the top of the concrete."""
    cover: Floats
    """Clear, to the nearer face."""
    diameter: Floats
    area: Floats
    drawn: Floats
    """(pieces, 2): the range of ``u`` over which each stands for its line of bars. Bars that lap share none."""
    developed: Floats
    """The part of that in which the bar is developed."""

    def __len__(self) -> int:
        return len(self.bar)

    def where(self, chosen: Flags | Ints) -> Self:
        return type(self)(*(getattr(self, field.name)[chosen] for field in fields(self)))

    def crossing(self, at: float, *, developed: bool = True) -> tuple[Self, Floats]:
        """The pieces that count at one value of ``u``, and the share of each one's length at which they cross it."""
        ranges = self.developed if developed else self.drawn
        own = self.where(np.flatnonzero((ranges[:, 0] <= at) & (at < ranges[:, 1])))
        return own, (at - own.u[:, 0]) / (own.u[:, 1] - own.u[:, 0])


class ShortLap(NamedTuple):
    point: Floats
    length: float
    needed: float


class Layer(NamedTuple):
    pieces: Pieces
    short_laps: list[ShortLap]
    butted: Floats
    """(places, 3): where ends meet in line with no lap."""


class DeckLayers(NamedTuple):
    layers: dict[tuple[bool, Face], Layer]
    """By whether they run along the bridge, and by face."""
    found: Ints
    """All the bars that lie in the slab."""
    outside: set[Face]
    """The faces that have a whole layer of bars just outside the concrete."""


class _Runs(NamedTuple):
    """Pieces that follow each other in one bar and one layer. The arrays of pairs are for the low and the high end."""

    of_piece: Ints
    tips: Ints
    """(runs, 2): the piece at each end."""
    beyond: Floats
    """(runs, 2): how much more of the bar lies in the slab past each end."""
    stretch: Floats
    """True length for each unit of ``u``."""


def _cut_up(bars: Reinforcement, site: DeckSite) -> tuple[Floats, Ints]:
    """The ends of every piece of the bars that come near the slab, and its bar."""
    start, end, bar = bars.lines.legs
    low, high = site.box[0] - _JUST_OUTSIDE, site.box[1] + _JUST_OUTSIDE
    is_near = ((np.maximum(start, end) > low) & (np.minimum(start, end) < high)).all(axis=1)
    lengths = np.linalg.norm(end - start, axis=1)
    is_slab_size = lengths < 2 * np.linalg.norm(np.ptp(site.box, axis=0))
    leg = np.flatnonzero(is_near & is_slab_size & (lengths > 0) & (bars.areas[bar] > 0))
    counts = np.ceil(lengths[leg] / _PIECE).astype(np.intp)
    number = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
    shares = (number[:, None] + np.array([0, 1])) / np.repeat(counts, counts)[:, None]
    leg = np.repeat(leg, counts)
    return start[leg, None] + shares[..., None] * (end - start)[leg, None], bar[leg]


def _drawn_once(bars: Reinforcement, bar: Ints) -> Flags:
    """For each piece, whether its bar is the thinnest of those that have the same ends and length."""
    lines, own = bars.lines, np.unique(bar)
    own = own[np.argsort(bars.areas[own], kind="stable")]
    first, last = lines.points[lines.starts[own]], lines.points[lines.starts[own + 1] - 1]
    marks = np.rint(np.column_stack([first + last, abs(last - first), lines.lengths[own]]) / _SAME_BAR + 0.123)
    order = np.lexsort(marks.T)
    return np.isin(bar, own[order[np.r_[True, np.diff(marks[order], axis=0).any(axis=1)]]])


def _is_a_layer(points: Floats, lengths: Floats, site: DeckSite) -> bool:
    """Whether some pieces would cover half of the middle of every bay, which the bars of other parts do not reach."""
    if not len(points):
        return False
    offsets = site.parallel(site.place(points))
    return all(
        lengths[abs(offsets - (left + right) / 2) < (left - right) / 4].sum() * _WIDEST_SPACING
        > (left - right) / 4 * sum(site.spans)
        for left, right in pairwise(site.lines.tolist())
    )


def _levels_round(points: Floats, ways: Floats, site: DeckSite) -> tuple[Floats, Floats]:
    """The top and the soffit at points of bars. Where a bar is drawn through a drain, they are those beside it."""
    top, soffit = site.levels(points)
    if len(bare := np.flatnonzero(np.isnan(top))):
        beside = [site.levels(points[bare] + side * _WIDEST_DRAIN * ways[bare]) for side in (-1, 1)]
        top[bare], soffit[bare] = np.mean(beside, axis=0)
    return top, soffit


def layers_of(bars: Reinforcement, site: DeckSite, development: Development, ends: Sequence[float]) -> DeckLayers:
    """``ends`` are the stations at which the deck is parted: its first and last supports, and its joints."""
    tips, bar = _cut_up(bars, site)
    middles, lengths = tips.mean(axis=1), np.linalg.norm(tips[:, 1] - tips[:, 0], axis=1)
    top, soffit = _levels_round(middles, (tips[:, 1] - tips[:, 0]) / lengths[:, None], site)
    depth, thickness = top - middles[:, 2], np.minimum(top - soffit, site.thickest)
    is_flat = abs(tips[:, 1, 2] - tips[:, 0, 2]) < _STEEPEST * lengths
    beyond: dict[Face, Floats] = {"top": -depth, "bottom": depth - thickness}
    strays = {face: is_flat & (by >= 0) & (by < _JUST_OUTSIDE) for face, by in beyond.items()}
    outside = {face for face, own in strays.items() if _is_a_layer(middles[own], lengths[own], site)}
    inside = (depth > 0) & (depth < thickness)
    inside &= (np.bincount(bar, lengths * inside, len(bars.lines)) >= _IN_THE_SLAB * bars.lines.lengths)[bar]
    if not len(found := np.unique(bar[inside])):
        return DeckLayers({}, found, outside)
    inside &= _drawn_once(bars, bar)
    reached = np.cumsum(lengths * inside)
    first, last = np.searchsorted(bar, bar), np.searchsorted(bar, bar, side="right") - 1
    past = np.column_stack([reached - lengths - (reached - lengths * inside)[first], reached[last] - reached])
    flat = np.flatnonzero(inside & is_flat)
    places = site.place(tips[flat])
    steps = places[:, 1] - places[:, 0]
    cosines, layers = abs(steps[:, 0]) / np.hypot(*steps.T), {}
    for is_along, lies_so in ((True, cosines > _ALONG), (False, cosines < _ACROSS)):
        for face, is_top in (("top", True), ("bottom", False)):
            chosen = lies_so & ((depth < thickness / 2)[flat] == is_top)
            own, at = flat[chosen], places[chosen]
            if len(own):
                u, v = (site.stations(at), at[..., 1]) if is_along else (site.parallel(at), at[..., 0])
                diameter = bars.diameters[bar[own]]
                cover = (depth[own] if is_top else middles[own, 2] - soffit[own]) - diameter / 2
                pieces = Pieces(bar[own], tips[own], u, v, depth[own], cover, diameter, bars.areas[bar[own]], u, u)
                pieces, runs = _in_runs(pieces, own, past[own], lengths[own])
                limits = _limits_along(pieces, runs, ends) if is_along else _limits_across(pieces, runs, site)
                layers[is_along, face] = _counted(pieces, runs, limits, development)
    return DeckLayers(layers, found, outside)  # type: ignore[arg-type]


def _in_runs(pieces: Pieces, numbers: Ints, past: Floats, lengths: Floats) -> tuple[Pieces, _Runs]:
    """``numbers`` count all the pieces in the order of their bars, and ``past`` is what lies before and after each."""
    backward = pieces.u[:, 1] < pieces.u[:, 0]
    begins = np.r_[True, (np.diff(numbers) > 1) | (np.diff(pieces.bar) > 0) | (backward[1:] != backward[:-1])]
    first = np.flatnonzero(begins)
    tips = np.column_stack([first, np.r_[first[1:], len(begins)] - 1])

    def rising(pairs: Floats, flipped: Flags) -> Floats:
        return np.where(flipped.reshape(-1, *[1] * (pairs.ndim - 1)), pairs[:, ::-1], pairs)

    u = rising(pieces.u, backward)
    runs = _Runs(
        np.cumsum(begins) - 1,
        rising(tips, backward[first]).astype(np.intp),
        rising(past[tips, (0, 1)], backward[first]),
        np.add.reduceat(lengths, first) / np.maximum(np.add.reduceat(u[:, 1] - u[:, 0], first), 1e-9),
    )
    return replace(pieces, u=u, v=rising(pieces.v, backward), ends=rising(pieces.ends, backward)), runs


def _limits_along(pieces: Pieces, runs: _Runs, ends: Sequence[float]) -> Floats:
    """(runs, 2): how far each end counts if it is anchored, and else NaN."""
    tips, parted = pieces.u[runs.tips, (0, 1)], np.array(ends)
    inside = np.clip(tips, parted[0], parted[-1])
    nearest = parted[abs(inside[..., None] - parted).argmin(axis=-1)]
    return np.where(abs(inside - nearest) < _AT_AN_END, nearest, np.nan)


def _limits_across(pieces: Pieces, runs: _Runs, site: DeckSite) -> Floats:
    tips = pieces.ends[runs.tips, (0, 1)]
    outward = tips - pieces.ends[runs.tips, (1, 0)]
    past = tips + _AT_AN_EDGE * outward / np.linalg.norm(outward, axis=-1, keepdims=True)
    is_edge = np.isnan(site.concrete(past.reshape(-1, 3))[0]).reshape(-1, 2)
    return np.where(is_edge, pieces.u[runs.tips, (0, 1)], np.nan)


def _laps(pieces: Pieces, runs: _Runs, limits: Floats, needed: Floats) -> tuple[Ints, Ints, Floats]:
    """The runs whose high ends are carried on by others, those others, and the length of each lap."""
    heads, tails = (np.flatnonzero(np.isnan(limits[:, end])) for end in (1, 0))
    if not (len(heads) and len(tails)):
        return heads[:0], tails[:0], np.zeros(0)
    from scipy.spatial import KDTree

    u, v = pieces.u[runs.tips, (0, 1)], pieces.v[runs.tips, (0, 1)]
    slopes = (np.diff(pieces.v) / np.maximum(np.diff(pieces.u), 1e-9))[runs.tips[:, 0], 0]
    keys = np.stack([u / _LONGEST_LAP, (v - np.median(slopes) * u) / _WIDEST_LAP], axis=-1)
    found = KDTree(keys[tails, 0]).query(keys[heads, 1], k=_CANDIDATES, distance_upper_bound=1.5)[1]
    rows, columns = np.nonzero(found < len(tails))
    one, other = heads[rows], tails[found[rows, columns]]
    overlap = u[one, 1] - u[other, 0]
    apart, lap = abs(v[one, 1] - v[other, 0] - slopes[other] * overlap), overlap * runs.stretch[other]
    diameter = pieces.diameter[runs.tips[one, 1]]
    is_whole = (lap >= np.minimum(needed[one], needed[other])) & (apart <= np.minimum(_WIDEST_LAP, lap / 5) + 1)
    is_lap = np.where(lap > _BUTTED, is_whole | (apart < 3 * diameter), (lap > -_WIDEST_GAP) & (apart < diameter / 2))
    is_lap &= (lap < _LONGEST_LAP) & (u[other] > u[one] + _BUTTED).all(axis=1)
    order = np.flatnonzero(is_lap)[np.argsort(apart[is_lap], kind="stable")]
    for own in (one, other):  # each end is in one lap, with the nearest bar
        order = order[np.sort(np.unique(own[order], return_index=True)[1])]
    return one[order], other[order], lap[order]


def _counted(pieces: Pieces, runs: _Runs, limits: Floats, development: Development) -> Layer:
    """An end that is neither anchored nor lapped is cut off. At a lap the thicker bar counts while it is developed."""
    u, first = pieces.u[runs.tips, (0, 1)], runs.tips[:, 0]
    covers = np.bincount(runs.of_piece, pieces.cover) / np.bincount(runs.of_piece)
    needed = development(pieces.diameter[first], covers)
    uncoated = development(pieces.diameter[first], np.full(len(first), np.nan))
    inner = u + np.maximum(needed[:, None] - runs.beyond, 0) / runs.stretch[:, None] * (1, -1)
    drawn, developed = (np.where(np.isnan(limits), each, limits) for each in (u, inner))
    one, other, laps = _laps(pieces, runs, limits, uncoated)
    low, high = np.sort([u[other, 0], u[one, 1]], axis=0)
    growth = pieces.area[first[other]] - pieces.area[first[one]]
    change = np.select([growth > 1, growth < -1], [inner[other, 0], inner[one, 1]], (low + high) / 2)
    developed[one, 1] = developed[other, 0] = np.clip(change, low, high)
    drawn[one, 1] = drawn[other, 0] = np.select([growth > 1, growth < -1], [low, high], (low + high) / 2)
    own = pieces.u.copy()
    own[runs.tips, (0, 1)] = -np.inf, np.inf  # an end piece reaches as far as its run counts

    def within(ranges: Floats) -> Floats:
        own_run = ranges[runs.of_piece]
        return np.column_stack([np.maximum(own[:, 0], own_run[:, 0]), np.minimum(own[:, 1], own_run[:, 1])])

    least = np.minimum(uncoated[one], uncoated[other])
    short = np.flatnonzero((laps > _BUTTED) & (laps < least - 1))
    return Layer(
        replace(pieces, drawn=within(drawn), developed=within(developed)),
        [ShortLap(pieces.ends[first[other[n]], 0], float(laps[n]), float(least[n])) for n in short.tolist()],
        pieces.ends[first[other[laps <= _BUTTED]], 0],
    )


def bundled(places: Floats, pieces: Pieces) -> tuple[Ints, Ints]:
    """The pieces in the order of their places, without any that lies within another; and the first of each bundle."""
    order = np.lexsort((pieces.area, places.round()))
    for back in (1, 2):
        one, other = order[:-back], order[back:]
        apart = np.hypot(places[other] - places[one], pieces.depth[other] - pieces.depth[one])
        is_within = apart < (pieces.diameter[one] + pieces.diameter[other]) / 4
        order = np.delete(order, np.flatnonzero(is_within) + back)
    touching = pieces.diameter[order[:-1]] + pieces.diameter[order[1:]]
    return order, np.flatnonzero(np.r_[True, np.diff(places[order]) > touching])
