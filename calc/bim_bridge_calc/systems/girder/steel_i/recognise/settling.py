"""From the sections that the cuts of a girder show to its lengths of plate, its faults and its local defects."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from bim_bridge_calc.recognition import SAME_SIZE
from bim_bridge_calc.recognition.superstructure.notes import snap
from bim_bridge_calc.recognition.superstructure.plates import STIFFENED, Sizes, Steels
from ..soffits import RUNS_ON
from .haunching import Cut, chords_of, squared

if TYPE_CHECKING:
    from .girder import MeasuredGirder

STEPPED = "a short step in its bottom flange"
_SHORTEST_RUN = 45.0  # A shorter stretch is the gap of a splice, and no length of plate.
THICKEST_STIFFENER = 80.0  # A longer body on the web is no stiffener.
_RAGGED_END = 700.0  # Copes and skewed cuts disturb the section within this distance of an end.
LONGEST_TRANSITION = 1500.0  # The taper between two flange plates is shorter than this.
_SAME = 0.05  # Plates that differ by less than this are the same but for float noise.
_LOCAL = 0.25  # A fault over no more than this share of a girder, and twice that in all, leaves its plates prevailing.
_WIDEST_CUT = 1000.0  # A longer stretch with no steel at all is a missing piece.
LEAST_INTERVAL = 200  # A shorter interval gives no slope that can be trusted.
_STEEPEST_JOINT = 0.15  # A square joint leans with the grade, up to this slope.
ROUNDINGS = 1.5  # A size is the difference of two rounded coordinates, and errs by so many roundings.


@dataclass(frozen=True)
class Run:
    """A stretch with one section, or with one ``fault`` in place of it."""

    start: float
    end: float
    sizes: Sizes | None = None
    steels: Steels = (None, None, None)
    fault: str = ""
    taper: float = 0.0
    """How much deeper its web grows than ``sizes`` says."""
    cut: Cut | None = field(default=None, compare=False)

    @property
    def length(self) -> float:
        return self.end - self.start


def settle(girder: "MeasuredGirder", pieces: list[Run], rounding: float) -> None:
    """Merges equal neighbours, drops the slivers at joints and ragged ends, and closes the runs up."""
    slopes = [abs(b[1] - a[1]) / (b[0] - a[0]) for a, b in pairwise(girder.heights) if b[0] - a[0] > LEAST_INTERVAL]
    sliver = _SHORTEST_RUN + 1.2 * min(max(slopes, default=0.0), _STEEPEST_JOINT) * girder.line.depth
    ragged = min(_RAGGED_END, girder.line.length / 20)
    runs = _merged(pieces, rounding)
    inner = [run for run in runs if run.end > ragged and run.start < girder.line.length - ragged]
    girder.faults = [run for run in inner if run.fault and run.length > max(sliver, THICKEST_STIFFENER)]
    sound = [run for run in runs if run.sizes and run.length > sliver]
    for start, end in zip(
        [0.0, *(run.end for run in sound)], [*(run.start for run in sound), girder.line.length], strict=True
    ):
        if end - start > LONGEST_TRANSITION and not any(start - 1 < run.start < end for run in girder.faults):
            girder.faults.append(Run(start, end, fault="no one section"))
    notches = list(_notches(_merged(sound, rounding), rounding))
    sound = [run for run in sound if not any(each.start <= run.start < each.end for each in notches)]
    _set_aside_defects(girder, notches)
    girder.swellings = list(_swellings(_merged(sound, rounding), rounding))
    kept = [run for run in sound if not any(each.start <= run.start < each.end for each in girder.swellings)]
    girder.heights = [
        point
        for ends in zip(girder.heights[::2], girder.heights[1::2], strict=True)
        if any(run.start <= ends[0][0] and ends[1][0] <= run.end for run in kept)
        for point in ends
    ]
    sound = _merged(kept, rounding)
    joints = [
        (a + b) / 2 for a, b in girder.line.meetings() if any(e.start < b + 1 and a - 1 < e.end for e in girder.defects)
    ]
    ends = [0.0, *(_boundary(before, after, sliver, joints) for before, after in pairwise(sound)), girder.line.length]
    girder.runs = [
        replace(run, start=start, end=end, sizes=Sizes(*map(snap, run.sizes or ())))
        for run, (start, end) in zip(sound, pairwise(ends), strict=False)
    ]


def _notches(runs: list[Run], rounding: float) -> Iterator[Run]:
    """Short stretches where a flange reads narrower than on both sides, as it does between two holes."""
    long = [run for run in runs if run.length > LONGEST_TRANSITION or run in (runs[0], runs[-1])]
    for (before, one), (after, other) in pairwise((run, run.sizes) for run in long if run.sizes):
        usual = np.minimum(one, other)[0:5:4] - SAME_SIZE - ROUNDINGS * rounding
        for run in runs:
            inside = before.end <= run.start < after.start and run.steels in (before.steels, after.steels)
            if inside and run.sizes and (usual > run.sizes[0:5:4]).any():
                yield Run(run.start, run.end, fault="holes or notches in a flange")


def _set_aside_defects(girder: "MeasuredGirder", notches: list[Run]) -> None:
    """Reconciliation finds what is missing there, so the rest of the bridge can be checked."""
    length = girder.line.length
    local = [
        run
        for run in girder.faults
        if run.length <= _LOCAL * length and run.fault != STIFFENED
        if run.length <= _WIDEST_CUT or not girder.is_absent(run)
    ]
    local = local if sum(run.length for run in local) <= 2 * _LOCAL * length else []
    girder.faults = [run for run in girder.faults if run not in local]
    girder.defects = sorted([*local, *notches], key=lambda run: run.start)


def _swellings(runs: list[Run], rounding: float) -> Iterator[Run]:
    """What splice plates look like when they are one mesh with the girder."""
    long = [(run, run.sizes) for run in runs if run.sizes and run.length > LONGEST_TRANSITION]
    for (before, one), (after, other) in pairwise(long):
        usual = np.maximum(one, other)[1:6:2] + 2 + rounding
        between = [run.sizes[1:6:2] for run in runs if run.sizes and before.end <= run.start < after.start]
        if after.start - before.end < 2 * LONGEST_TRANSITION and any((usual < each).any() for each in between):
            yield Run(before.end, after.start)


def _boundary(before: Run, after: Run, sliver: float, joints: list[float]) -> float:
    """The middle of a joint; a longer transition counts as the lighter section. ``joints`` lie in defects."""
    if after.start - before.end <= 2 * sliver or not (before.sizes and after.sizes):
        return (before.end + after.start) / 2
    if within := [joint for joint in joints if before.end - sliver <= joint <= after.start + sliver]:
        return within[0]
    return after.start if before.sizes.area < after.sizes.area else before.end


def _merged(runs: list[Run], rounding: float) -> list[Run]:
    wide = _SAME + ROUNDINGS * rounding
    limits = Sizes(wide, _SAME, wide, wide, wide, _SAME, SAME_SIZE)
    merged: list[Run] = []
    for run in runs:
        last = merged[-1] if merged else None
        if last and last.fault and run.fault:
            merged[-1] = replace(max(last, run, key=lambda each: each.length), start=last.start, end=run.end)
        elif last and last.sizes and run.sizes and last.steels == run.steels and _alike(last.sizes, run.sizes, limits):
            merged[-1] = replace(
                last, end=run.end, sizes=Sizes(*map(min, last.sizes, run.sizes)), taper=max(last.taper, run.taper)
            )
        else:
            merged.append(run)
    return merged


def _alike(one: Sizes, other: Sizes, limits: Sizes) -> bool:
    return all(abs(a - b) <= limit for a, b, limit in zip(one, other, limits, strict=True))


def settle_haunched(girder: "MeasuredGirder", pieces: list[Run]) -> None:
    """Its plates are settled as if it had one depth."""
    cuts = squared([run.cut for run in pieces if run.cut])
    depth, each = girder.line.depth, iter(cuts)
    level = [replace(x, sizes=next(each).sizes._replace(web_depth=depth), taper=0.0) if x.cut else x for x in pieces]
    settle(girder, level, 0.0)
    sound = [x.chord for x in cuts if not any(run.start <= x.chord.start < run.end for run in girder.swellings)]
    girder.chords = chords_of(sound) if sound and girder.runs else []
    for chord in sound if girder.chords else ():
        middle = (chord.start + chord.end) / 2
        is_inner = _RAGGED_END < middle < girder.line.length - _RAGGED_END and chord.end - chord.start > _SHORTEST_RUN
        if is_inner and abs(chord.depth(middle) - girder.section(middle).web_depth) > RUNS_ON:
            girder.defects.append(Run(chord.start, chord.end, fault=STEPPED))
