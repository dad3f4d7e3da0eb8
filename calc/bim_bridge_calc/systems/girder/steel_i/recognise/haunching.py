"""The soffit of a girder whose depth varies: the chords of a model, and the lines and parabolas through them."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from bim_bridge.model import INCH, Floats
from bim_bridge.model.girder import Segment
from bim_bridge_calc.recognition.superstructure.notes import snap
from bim_bridge_calc.recognition.superstructure.plates import Sizes, square_to_axis
from ..soffits import RUNS_ON, Soffit

LEAST_HAUNCHING = 50.0  # A girder is haunched if its depth varies by more than this,
HAUNCHING_SHARE = 0.04  # and by more than this share.
FACETED = "The soffit is drawn with chords, and is checked as the parabola through their corners."
_SHORTEST_HAUNCH = 1000.0  # A shorter slope is a cope.
_LEVEL = 0.02  # A web whose depth changes by less than this between two cuts is level.
_IN_LINE = 0.1  # Points this close to a line are on it.
_SAME_PLATE = 0.2  # A faceted flange measures this much thicker or thinner from place to place.
_STEEPEST_SET_OUT = 1.065  # An upright cut is so much longer at a slope of 20°.
_LEAST_CHANGE = 0.5  # A segment whose depth changes by less has one depth.
_BLUR = 30.0  # The corner of two chords may lie this far within either.
_SLIVER = 300.0  # A shorter chord that meets neither neighbour is a detail, and no part of the soffit.
_FEWEST_CHORDS = 4  # Fewer are straight lengths, with bends between them.
_ON_PARABOLA = 0.003  # As a share of its rise. A circular soffit is as close.


class Cut(NamedTuple):
    """What upright cuts show between two stations."""

    sizes: Sizes
    chord: Soffit
    grade: float

    @property
    def slopes(self) -> bool:
        return abs(self.chord.last - self.chord.first) > _LEVEL


def is_haunched(cuts: Sequence[Cut]) -> bool:
    for way, same in groupby(cuts, lambda cut: np.sign(cut.chord.last - cut.chord.first) * cut.slopes):
        chords = [cut.chord for cut in same]
        change = sum(abs(each.last - each.first) for each in chords)
        is_long = chords[-1].end - chords[0].start > _SHORTEST_HAUNCH
        if way and is_long and change > max(LEAST_HAUNCHING, HAUNCHING_SHARE * min(each.first for each in chords)):
            return True
    return False


def squared(cuts: Sequence[Cut]) -> list[Cut]:
    """With each plate's true thickness, which is one for all the chords of a flange, and the true depth."""
    found, plates = [], [0]
    for sizes, chord, grade in cuts:
        slopes = abs(chord.last - chord.first) > _LEVEL
        probe = sizes._replace(web_depth=1000.0, bottom_thickness=10.0) if slopes else sizes
        cosine = square_to_axis(probe, grade).web_depth / probe.web_depth
        across = 1 / math.hypot(1, chord.slope(chord.start) - grade) if slopes else cosine
        own = sizes._replace(top_thickness=sizes.top_thickness * cosine, bottom_thickness=sizes[5] * across)
        found.append(Cut(own, chord._replace(first=chord.first * cosine, last=chord.last * cosine), grade))
    for (one, other), (before, after) in zip(pairwise(found), pairwise(cuts), strict=True):
        is_sheared = before.slopes and after.slopes and abs(before.sizes[5] - after.sizes[5]) < _LEVEL
        plates.append(plates[-1] + (not is_sheared and abs(one.sizes[5] - other.sizes[5]) > _SAME_PLATE))
    for _, same in groupby(range(len(cuts)), plates.__getitem__):
        if sloping := [n for n in same if cuts[n].slopes]:
            thickness = _thickness(*(np.array([each[n].sizes[5] for n in sloping]) for each in (cuts, found)))
            for n in sloping:
                found[n] = found[n]._replace(sizes=found[n].sizes._replace(bottom_thickness=thickness))
    return found


def _thickness(upright: Floats, square: Floats) -> float:
    """Of a sloping flange. One that is a round size only in an upright cut was set out upright, and is meant so."""
    along = float(np.median(square) if np.ptp(square) < _SAME_PLATE else square.min())
    is_set_out = np.ptp(upright) < _LEVEL and _is_stock(float(upright.mean())) and not _is_stock(along)
    return float(upright.mean()) if is_set_out and upright.max() < _STEEPEST_SET_OUT * square.min() else along


def _is_stock(size: float) -> bool:
    return any(abs(size - round(size / step) * step) < _LEVEL / 2 for step in (0.5, INCH / 16))


def _on_line(chord: Soffit, x: float) -> float:
    return chord.first + float(chord.slope(x)) * (x - chord.start)


def _corner(before: Soffit, after: Soffit) -> float | None:
    turn = float(after.slope(after.start) - before.slope(before.end))
    x = after.start + (_on_line(before, after.start) - after.first) / turn if turn else math.inf
    is_near = max(before.end - _BLUR, before.start + 1) <= x <= min(after.start + _BLUR, after.end - 1)
    return x if is_near else None


def chords_of(pieces: Sequence[Soffit]) -> list[Soffit]:
    """Lengths that lie in line as one, each run on to meet the next."""
    lines: list[Soffit] = []
    for piece in pieces:
        whole = lines[-1]._replace(end=piece.end, last=piece.last) if lines else piece
        places = ((lines[-1].end, lines[-1].last), (piece.start, piece.first)) if lines else ()
        if places and all(abs(whole.depth(x) - depth) <= _IN_LINE for x, depth in places):
            lines[-1] = whole
        else:
            lines.append(piece)
    meets = [False, *(_corner(*pair) is not None for pair in pairwise(lines)), False]
    kept = [x for n, x in enumerate(lines) if x.end - x.start > _SLIVER or meets[n] or meets[n + 1]] or lines
    if len(kept) < len(lines):
        return chords_of(kept)
    joints = (_corner(*pair) or (pair[0].end + pair[1].start) / 2 for pair in pairwise(lines))
    ends = pairwise([lines[0].start, *joints, lines[-1].end])
    return [Soffit(a, b, _on_line(line, a), _on_line(line, b)) for line, (a, b) in zip(lines, ends, strict=True)]


def fitted(chords: Sequence[Soffit]) -> Iterator[Soffit]:
    """Each run of chords that is a parabola with a level shallow end, as one; any other chord as it is."""
    for way, same in groupby(chords, lambda chord: np.sign(chord.last - chord.first) * chord.varies):
        run = list(same)
        counts = range(len(run) if way else 0, _FEWEST_CHORDS - 1, -1)
        parts = ((run[:n], run[n:]) if way > 0 else (run[-n:], run[:-n]) for n in counts)
        found = ([curve, *rest] for part, rest in parts if (curve := _parabola(part)))
        yield from sorted(next(found, run))


def _parabola(chords: Sequence[Soffit]) -> Soffit | None:
    rise = abs(chords[-1].last - chords[0].first)
    curve = Soffit(chords[0].start, chords[-1].end, chords[0].first, chords[-1].last, rise / 4)
    corners = [point for each in chords for point in ((each.start, each.first), (each.end, each.last))]
    return curve if all(abs(curve.depth(x) - depth) <= _ON_PARABOLA * rise for x, depth in corners) else None


def along_soffits(segments: Sequence[Segment], soffits: Sequence[Soffit], zero: float, tip: float) -> Iterator[Segment]:
    """The segments, cut where the soffit changes its line, each with its depths.

    Their stations are from ``zero``, and the first begins at ``tip``.
    """
    for start, segment in zip([tip - zero, *(each.to for each in segments)], segments, strict=False):
        cuts = [snap(each.end - zero) for each in soffits[:-1]]
        cuts = [x for x in cuts if start + RUNS_ON < x < segment.to - RUNS_ON]
        for near, far in pairwise([start, *cuts, segment.to]):
            soffit = next((each for each in soffits if each.end > zero + (near + far) / 2), soffits[-1])
            first, last = (snap(float(soffit.depth(zero + x))) for x in (near, far))
            changes: dict[str, object] = {"web": segment.web and segment.web.model_copy(update={"width": first})}
            if abs(last - first) > _LEAST_CHANGE:
                changes |= {"end_web_depth": last, "soffit": "parabolic" if soffit.bow else "straight"}
            yield segment.model_copy(update=changes | {"to": far})
