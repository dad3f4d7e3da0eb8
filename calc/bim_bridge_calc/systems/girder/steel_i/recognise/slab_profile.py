"""The slab in cuts along the bridge: its haunch over the whole of each girder, and its thinnest pieces."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise
from statistics import median
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Floats
from bim_bridge_calc.recognition import Body, Edges, Range, unite
from bim_bridge_calc.recognition.superstructure.deck import Cut, thickness_of
from bim_bridge_calc.recognition.superstructure.notes import Notes, metres, snap
from .fittings import Fitting
from .girder import MeasuredGirder

_OFF_AXIS = 0.0137  # A cut this far off the web runs along no edge of the mesh.
_SHORTEST_STEP = 25.0  # A shorter interval is a joint between two pours.
_BESIDE_FLANGE = 400.0
"""How far from a flange the soffit is taken, to be clear of a haunch that is one solid with the slab."""
_EVEN = 1.0  # A haunch that varies by less than this is constant.
_BARRIER_STEP = 50.0  # A slab that is thicker over a girder by this much has a barrier cast with it.
_LEAST_COVER = 50.0  # The least cover over the head of a stud, 6.10.10.1.4.
_SHORTEST_PIECE = 1500.0  # Less of a thinner slab than this is a local difference.
_DECK_JOINT = 150.0  # A narrower gap in the deck is a joint.
_INTO_SLAB = 10  # A flange drawn further into the slab than this contradicts the haunch.
_APPROACH = 3000  # A slab that runs further past the girders includes an approach slab.


class Haunch(NamedTuple):
    """From the top of the web to the slab, along one run of a girder."""

    least: float
    greatest: float


def _cuts_along(girder: MeasuredGirder, slab: Sequence[Body], offset: float) -> list[Edges]:
    over = [
        girder.own(body) for body in slab if girder.boxes[body.index, 0, 1] < offset < girder.boxes[body.index, 1, 1]
    ]
    return [edges for body in over if len(edges := body.cut_along(girder.frame, offset))]


def _intervals(cuts: Sequence[Edges], marks: Sequence[float], between: Range) -> Floats:
    """(n, 2): the stretches between vertices, in each of which every level changes in a straight line."""
    stations = np.concatenate([*(edges[:, :, 0].ravel() for edges in cuts), marks, between])
    stations = np.unique(stations.clip(*between).round(2))
    pairs = np.column_stack([stations[:-1], stations[1:]])
    return np.asarray(pairs[pairs[:, 1] - pairs[:, 0] >= _SHORTEST_STEP])


def _envelope(cuts: Sequence[Edges], intervals: Floats) -> tuple[Floats, Floats]:
    """The lowest and the highest level at both ends of each interval; NaN where nothing is cut."""
    edges = np.concatenate([np.empty((0, 2, 2)), *cuts])
    first, last = np.searchsorted(intervals.mean(axis=1), np.sort(edges[:, :, 0], axis=1)).T
    which = np.repeat(np.arange(len(edges)), last - first)
    where = np.arange(len(which)) - np.repeat(np.cumsum(last - first) - last, last - first)
    start, step = edges[which, 0], edges[which, 1] - edges[which, 0]
    levels = start[:, 1:] + step[:, 1:] * (intervals[where] - start[:, :1]) / step[:, :1]
    bottom, top = np.full((2, *intervals.shape), np.nan)
    np.fmin.at(bottom, where, levels)
    np.fmax.at(top, where, levels)
    return bottom, top


def _prevailing(values: Floats, intervals: Floats) -> float:
    """The median by length of values at both ends of each interval; NaN if there is none."""
    middles = values.mean(axis=1)
    order = np.argsort(middles)[: np.isfinite(middles).sum()]
    lengths = np.cumsum(np.diff(intervals[order]))
    return float(middles[order[np.searchsorted(lengths, lengths[-1] / 2)]]) if len(order) else np.nan


def haunches(
    girder: MeasuredGirder, between: Range, slab: Sequence[Body], cuts: Sequence[Cut], number: int, notes: Notes
) -> list[Haunch]:
    """For each run of a girder, from its part that lies ``between`` the end bearings."""
    thickness = thickness_of(cuts, notes.rounding) or 0.0
    over = _cuts_along(girder, slab, _OFF_AXIS)
    _note_extent(girder, unite(((each[:, :, 0].min(), each[:, :, 0].max()) for each in over), _DECK_JOINT), notes)
    reach = max(run.sizes.top_width for run in girder.runs if run.sizes) / 2 + _BESIDE_FLANGE + _OFF_AXIS
    beside = _cuts_along(girder, slab, reach if number else -reach)
    stations = [girder.line.station_of(cut.points[number]) for cut in cuts]
    cut_tops = [cut.section.tops[number] - float(girder.web_top(x)) for cut, x in zip(cuts, stations, strict=True)]
    usual = median(cut_tops)
    marks = [*(x for x, _ in girder.heights), *(run.end for run in girder.runs)]
    intervals = _intervals([*over, *beside], marks, between)
    web = girder.web_top(intervals + np.array([0.01, -0.01]))
    tops = _envelope(over, intervals)[1] - web
    excesses = np.interp(stations, intervals.ravel(), tops.ravel()) - cut_tops
    if (excess := np.median(np.nan_to_num(excesses))) > _BARRIER_STEP:
        tops -= excess  # a barrier or a sidewalk over the girder is one solid with the slab
    heights = _of_the_whole_slab(tops, _envelope(beside, intervals)[0] - web, intervals) - thickness
    found = []
    for run in girder.runs:
        inside = (intervals.mean(axis=1) > run.start) & (intervals.mean(axis=1) < run.end)
        inside &= np.isfinite(heights).all(axis=1)
        own = heights[inside] if inside.any() else np.array([usual - thickness])
        if np.ptp(own) <= 2 * notes.rounding and inside.any():
            own = np.array([_prevailing(own, intervals[inside])])
        found.append(Haunch(float(own.min()), float(own.max() if np.ptp(own) > _EVEN else own.min())))
    if min(each.least for each in found) < -_INTO_SLAB - notes.rounding:
        notes.gaps.append(
            f"the slab reaches below the top of the web of {girder.name}, but is checked as if it lay on it"
        )
    return [Haunch(*(snap(max(value, 0.0)) for value in each)) for each in found]


def _of_the_whole_slab(tops: Floats, soffits: Floats, intervals: Floats) -> Floats:
    """The level of the top, without the patches and recesses where the soffit does not rise or fall with it."""
    depth, usual = _prevailing(tops - soffits, intervals), _prevailing(tops, intervals)
    if np.isnan(depth):
        return tops
    by_soffit = soffits + depth
    lesser = np.median([tops, by_soffit, np.full_like(tops, usual)], axis=0)
    return np.asarray(np.where(abs(tops - by_soffit) <= _EVEN, tops, lesser))


def _note_extent(girder: MeasuredGirder, spans: list[Range], notes: Notes) -> None:
    length = girder.line.length
    bare = length - sum(max(min(end, length) - max(start, 0), 0) for start, end in spans)
    if bare > _SHORTEST_PIECE and not (_reaches_ends(spans, length) and bare <= length / 4):
        notes.gaps.append(f"{metres(bare)} of {girder.name} has no deck over it in the model")
    if spans and max(-spans[0][0], spans[-1][1] - length) > _APPROACH:
        notes.gaps.append(
            f"the deck runs on past the end of {girder.name}, where girders may be missing from the model"
        )


def _reaches_ends(spans: list[Range], length: float) -> bool:
    """Then what is bare between them is an opening, which reconciliation finds."""
    return bool(spans) and max(spans[0][0], 0) + max(length - spans[-1][1], 0) <= _SHORTEST_PIECE


def thinnest_piece(girders: Sequence[MeasuredGirder], slab: Sequence[Body]) -> float | None:
    """Of a slab in several pieces, the least thickness that prevails in any, at the middle of a bay."""
    least = []
    for left, right in pairwise(girders if len(slab) > 1 else ()):
        (start, bay, _), (end, _, _) = left.local(right.world(np.array([(0, 0, 0), (right.line.length, 0, 0)])))
        cuts = _cuts_along(left, slab, bay / 2 + _OFF_AXIS)
        intervals = _intervals(cuts, (), (max(start, 0), min(left.line.length, end)))
        bottom, top = _envelope(cuts, intervals)
        pieces = []
        for edges in cuts:
            own = (intervals.mean(axis=1) > edges[:, :, 0].min()) & (intervals.mean(axis=1) < edges[:, :, 0].max())
            if np.isfinite(thickness := _prevailing((top - bottom)[own], intervals[own])):
                pieces.append((thickness, own))
        covered = np.zeros(len(intervals), dtype=bool)
        for thickness, own in sorted(pieces, key=lambda piece: piece[0]):
            covered |= own
            if np.diff(intervals[covered]).sum() >= _SHORTEST_PIECE:
                least.append(thickness)
                break
    return min(least, default=None)


def note_tall_studs(girder: MeasuredGirder, haunches: Sequence[Haunch], thickness: float, notes: Notes) -> None:
    """The checks see the shortest studs, which are the worst for all but their cover."""
    ends = [run.end for run in girder.runs[:-1]]
    covers = [(haunches[bisect_left(ends, x)].least + thickness - head, x) for x, head in girder.tall_studs]
    if covers and (least := min(covers))[0] < _LEAST_COVER:
        notes.gaps.append(
            f"the taller studs of {girder.name} may have only {least[0]:.0f} mm of cover, "
            f"as at {metres(girder.station(least[1]))}; only the shortest are checked"
        )


def claim_haunches(fittings: Sequence[Fitting], haunches: Sequence[Haunch], thickness: float, notes: Notes) -> None:
    """Whatever fills the space from a top flange to the slab, unless it is said to be steel."""
    slack = 5 + notes.rounding
    lowest, highest = min(each.least for each in haunches), max(each.greatest for each in haunches)
    filling = [
        each.body
        for each in fittings
        if each.body.index not in notes.taken and each.body.material != "steel" and each.side == 0
        if -5 < each.z[0] < max(highest, each.section.top_thickness + slack)
        if lowest - slack < each.z[1] < highest + thickness + slack
    ]
    notes.mention_unchecked(filling, "haunch")
