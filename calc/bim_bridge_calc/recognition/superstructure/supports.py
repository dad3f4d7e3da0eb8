"""Where each girder is held: on bearings, else on the piers and abutments beneath it, else at its ends."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from bim_bridge.model import Floats, grouped, listed
from .. import Body, Frame, Range, Scene, groups, is_service, layers, unite
from ..bearings import UNDER_GIRDER, named_bearings, stacked
from .layout import GirderGroup
from .lines import MeasuredLine
from .notes import Notes, metres, snap

Basis = Literal["bearings", "substructure", "girder_ends"]
Soffit = Callable[[float], float]
FrameAt = Callable[[MeasuredLine, float], Frame]
"""Where a station of a line lies in the model."""

ONE_PIER = 2500.0
"""Bearings closer than this stand on one pier."""
_TALLEST_BEARING = UNDER_GIRDER.tallest
_LONGEST_SEAT = 6000.0  # A longer body under a girder is the ground or a floor, and no pier.
_LEAST_PIER = 250.0  # A thinner body under a girder is a plate or a bracket.
_OPEN_JOINT = 40.0  # A narrower gap in a girder is that of a splice.
_MOST_OFF_LINE = 300.0  # The bearings of one support lie within this distance of a straight line.
OUT_OF_LINE = "the girders are not in line"
_ONE_PLACE = 300  # Pads, seats and gaps this close along a girder belong together.
_BESIDE_SEAT = 100  # A joint lies over a pier if it reaches no further past the seat.
_WIDEST_JOINT = 600.0  # A wider gap in a steel girder is a missing piece.
_BESIDE_LINE = 200  # A support reaches to within this distance of the line in plan.
_INTO_GIRDER = 100  # A bearing may be drawn this far up into the girder.
_NAMED_REACH = 500  # A named bearing may stop this far below the girder, as its sole plate may be absent;
_UNNAMED_REACH = 30  # any other block must touch it but for a shim.
_LOWEST_BLOCK = 60  # An unnamed stack is a bearing only if it is higher than a splice plate,
_LONGEST_BLOCK = 1200  # and shorter than one.
_SAME_STEP = 50  # Tops this close are one step of a seat.


@dataclass(frozen=True)
class Support:
    at: float
    """A station of the line."""
    basis: Basis
    joint: bool = False
    offset: float = 0.0
    """The offset of the bearing, to the left of the line."""
    beside: tuple[int, ...] = ()
    """The bodies of a bearing that does not stand under the line."""


@dataclass(frozen=True)
class Spans:
    """The supports of a whole bridge, on its centre line."""

    start: tuple[float, float]
    lengths: tuple[float, ...]
    skews: tuple[float, ...]
    joints: tuple[int, ...]
    basis: Basis


class _Pad(NamedTuple):
    station: float
    offset: float
    top: float
    body: Body


def find_supports(
    line: MeasuredLine, soffit: Soffit, scene: Scene, notes: Notes, spliced: Sequence[float] = ()
) -> list[Support]:
    """``spliced`` are the stations at which plates join the pieces of the line."""
    pads, piers = _beneath(line, soffit, scene, notes)
    seats = _seats(line, soffit, piers)
    bearings = _bearings(line, soffit, pads, [span for span, _ in seats], notes)
    breaks = [(end, start) for end, start in line.breaks() if all(abs(at - end) > _ONE_PLACE for at in spliced)]
    supports = [
        replace(_on_bearings(line, group, breaks, notes), offset=bearings[group[0]])
        for group in groups(bearings, ONE_PIER)
    ]
    simple_beam = line.kind == "beam" and all(min(a, line.length - b) < ONE_PIER for (a, b), _ in seats)
    for (start, end), body in seats:
        notes.taken.add(body.index)
        if not simple_beam and all(abs(support.at - (start + end) / 2) > ONE_PIER for support in supports):
            parted = [(a + b) / 2 for a, b in breaks if start - _BESIDE_SEAT < a and b < end + _BESIDE_SEAT]
            supports.append(Support(parted[0] if parted else (start + end) / 2, "substructure", bool(parted)))
    if not any(ONE_PIER < support.at < line.length - ONE_PIER for support in supports):
        widest = math.inf if line.kind == "beam" else _WIDEST_JOINT
        supports += [Support((a + b) / 2, "girder_ends", True) for a, b in breaks if _OPEN_JOINT < b - a < widest]
    return _with_ends(line, supports)


def _with_ends(line: MeasuredLine, supports: list[Support]) -> list[Support]:
    reach = min(max(ONE_PIER, line.depth), line.length / 4)
    ends = [at for at in (0.0, line.length) if all(abs(support.at - at) > reach for support in supports)]
    return sorted([*supports, *(Support(at, "girder_ends") for at in ends)], key=lambda support: support.at)


def _beneath(line: MeasuredLine, soffit: Soffit, scene: Scene, notes: Notes) -> tuple[list[_Pad], list[Body]]:
    """The small bodies under the line, with their stations, and the large ones that may reach under it."""
    low, high = scene.bounds[:, 0], scene.bounds[:, 1]
    near = np.flatnonzero(scene.is_large & (low[:, 2] < line.path[:, 2].max()))
    stations, offsets = line.locate((low[near] + high[near]) / 2)
    radii = np.linalg.norm(high[near, :2] - low[near, :2], axis=1) / 2
    close = (abs(offsets) < radii + _BESIDE_LINE) & (stations > -radii) & (stations < line.length + radii)
    pads, piers = [], []
    for index, station, offset in zip(near[close].tolist(), stations[close].tolist(), offsets[close], strict=True):
        body, level = scene.bodies[index], soffit(station)
        if low[index, 2] > level - 5 or is_service(body.element) or any(piece.body == index for piece in line.pieces):
            continue
        length, width, height = body.form.size
        if (
            UNDER_GIRDER.fits(body, height)
            and abs(offset) < max(length, width) / 2
            and high[index, 2] < level + _INTO_GIRDER
        ):
            if index not in notes.taken:
                pads.append(_Pad(station, float(offset), float(high[index, 2]), body))
        elif height >= _LEAST_PIER and high[index, 2] > level - _TALLEST_BEARING - 0.1 * length:
            at_end = min(station, line.length - station) < ONE_PIER
            piers += [body] if at_end or _is_grounded(body, scene) else []
    return pads, piers


def _is_grounded(body: Body, scene: Scene) -> bool:
    """Whether it is tall, or stands on something that is; a water main that hangs under the girders is neither."""
    low, high = scene.bounds[body.index]
    below = scene.near(low - (0, 0, _SAME_STEP), np.append(high[:2], low[2]))
    return any(each.form.size[2] >= _TALLEST_BEARING and each.centre[2] <= body.centre[2] for each in below)


def _bearings(
    line: MeasuredLine, soffit: Soffit, pads: list[_Pad], seats: list[Range], notes: Notes
) -> dict[float, float]:
    """The offset of each bearing by its station.

    A false support would shorten a span: within the length, a thin plate counts only by its name or on a pier.
    """
    found, at = {}, {pad.body: pad.station for pad in pads}
    for bodies in stacked(sorted(at, key=at.__getitem__), lambda stack, body: at[body] - at[stack[-1]] <= _ONE_PLACE):
        stack, by_name = [pad for pad in pads if pad.body in bodies], named_bearings(bodies)
        named = [pad for pad in stack if pad.body in by_name]
        station, offset, _, highest = max(named or stack, key=lambda pad: pad.top)
        touching = max(pad.top for pad in stack) > soffit(station) - (
            _NAMED_REACH if named else _UNNAMED_REACH + notes.rounding
        )
        at_end = min(station, line.length - station) < ONE_PIER
        on_pier = any(start - _ONE_PLACE < station < end + _ONE_PLACE for start, end in seats)
        block = sum(pad.body.form.size[2] for pad in stack) >= _LOWEST_BLOCK and highest.form.size[0] <= _LONGEST_BLOCK
        if touching and (named or at_end or on_pier or block):
            found[station] = offset
            if not (named or at_end or on_pier):
                notes.uncertain_keys.append("spans")
                notes.warnings.append(
                    "An unnamed block with no pier under it looks like a bearing; spans are asked for."
                )
            notes.mention((pad.body for pad in stack), "bearing", "bearings are not covered; their reactions are given")
    return found


def _on_bearings(line: MeasuredLine, stations: list[float], breaks: list[Range], notes: Notes) -> Support:
    first, last = stations[0], stations[-1]
    if first < ONE_PIER or last > line.length - ONE_PIER:
        return Support(first if first < line.length / 2 else last, "bearings")
    parted = [(end + start) / 2 for end, start in breaks if first - _ONE_PLACE < end and start < last + _ONE_PLACE]
    butted = any(first < line.station_of(piece.path[0]) < last for piece in line.pieces)
    if len(stations) > 1:
        notes.warnings.append("Two bearings of a girder on one pier are taken as one support between them.")
    return Support(parted[0] if parted else (first + last) / 2, "bearings", bool(parted) or butted)


def _seats(line: MeasuredLine, soffit: Soffit, piers: list[Body]) -> list[tuple[Range, Body]]:
    """The stretches of the line with a pier close beneath them or round them; of each pier, only its highest step.

    A seat that runs on past an end of the line counts whole, up to its back wall: a bearing is in its middle.
    """
    steps: list[tuple[Range, float, Body]] = []
    for body in piers:
        station = min(max(line.station_of(body.centre), 0.0), line.length)
        edges = body.cut_along(line.frame(station), 0.0) + np.array([station, 0.0])
        marks = np.append(np.clip(edges[:, :, 0], -ONE_PIER, line.length + ONE_PIER), (0, line.length))
        for start, end in pairwise(np.unique(marks.round(2)).tolist()):
            level, beyond = soffit((start + end) / 2), not 0 < (start + end) / 2 < line.length
            tops = [
                min(high - level, 0.0)
                for low, high in layers(edges, (start + end) / 2)
                if high > level - _TALLEST_BEARING and min(high, level) - low >= _LEAST_PIER
                if not (beyond and high > level + _SAME_STEP)
            ]
            steps += [((start, end), max(tops), body)] if tops else []
    seats = []
    for start, end in unite((span for span, _, _ in steps), 1.0):
        own = [step for step in steps if start <= step[0][0] <= end]
        if not (under := [step for step in own if 0 < sum(step[0]) / 2 < line.length]):
            continue
        _, highest, body = max(under, key=lambda step: step[1])
        level_steps = [span for span, top, _ in own if abs(top - highest) < _SAME_STEP]
        first, last = min(span[0] for span in level_steps), max(span[1] for span in level_steps)
        least = _LEAST_PIER if 0 < start < end < line.length - 1 else 0
        if min(last, line.length) - max(first, 0) <= _LONGEST_SEAT and end - start >= least:
            seats.append(((max(first, -last), min(last, 2 * line.length - first)), body))
    return seats


def span_lengths(line: MeasuredLine, supports: Sequence[Support]) -> list[float]:
    """Separate beams with no bearings span their own lengths."""
    halves = [
        sum((b - a) / 2 for a, b in line.breaks() if a < each.at < b) if line.kind == "beam" else 0.0
        for each in supports
    ]
    return [b.at - a.at - before - after for (a, before), (b, after) in pairwise(zip(supports, halves, strict=True))]


def spans_of(
    group: GirderGroup, supports: Sequence[Sequence[Support]], notes: Notes, frame_at: FrameAt = MeasuredLine.frame
) -> Spans:
    """Girders that have more or fewer supports than most are left out, with a reason not to check the bridge."""
    counts = [len(each) for each in supports]
    count = min(counts, key=lambda each: (-counts.count(each), each))
    if len(set(counts)) > 1:
        notes.not_covered.append(f"the girders have different numbers of supports: {_places(supports)}")
    alike = [(line, each) for line, each in zip(group.lines, supports, strict=True) if len(each) == count]
    points = np.array(
        [[frame_at(line, held.at).world(np.array([0, held.offset, 0])) for held in each] for line, each in alike]
    )
    middle_line, middle_supports = alike[len(alike) // 2]
    skews = []
    for number, support in enumerate(middle_supports):
        along, across, _ = frame_at(middle_line, support.at).local(points[:, number]).T
        slope, centre = line_fit(across, along)
        skews.append(skew_of(slope) if abs(slope) * np.ptp(across) > 0.02 else 0.0)
        if (miss := abs(along - centre - slope * (across - (across[0] + across[-1]) / 2)).max()) > _MOST_OFF_LINE:
            odd = group.lines.index(
                alike[int(abs(along - np.median(along - slope * across) - slope * across).argmax())][0]
            )
            notes.not_covered.append(f"{OUT_OF_LINE} at support {number + 1}: G{odd + 1} is off by {metres(miss)}")
    offsets = middle_line.locate(points[:, 0])[1]
    lengths = np.array([span_lengths(line, each) for line, each in alike])
    bases = {support.basis for _, each in alike for support in each}
    basis: Basis = "bearings" if "bearings" in bases else "substructure" if "substructure" in bases else "girder_ends"
    if basis != "bearings" or len(bases) > 1:
        told = {
            "bearings": "bearings",
            "substructure": "the piers and abutments beneath",
            "girder_ends": "the girder ends",
        }
        sources = " and ".join(text for key, text in told.items() if key in bases)
        single = " With no piers or typed spans, a continuous girder reads as one span." * (basis == "girder_ends")
        notes.warnings.append(
            f"Not every support has a bearing in the model: spans are measured from {sources}.{single * (count == 2)}"
        )
    x, y, _ = (points[0, 0] + points[-1, 0]) / 2
    joints = tuple(n + 1 for n in range(1, count - 1) if any(each[n].joint for _, each in alike))
    if any(not each[number - 1].joint for number in joints for _, each in alike):
        notes.not_covered.append("some girders are continuous over a pier and others are not")
    return Spans(
        (snap(x), snap(y)), tuple(snap(line_fit(offsets, each)[1]) for each in lengths.T), tuple(skews), joints, basis
    )


def _places(supports: Sequence[Sequence[Support]]) -> str:
    """Where the girders are supported, with those that have as many supports together."""
    return "; ".join(
        f"{listed(f'G{n + 1}' for n, _ in alike)} at {listed(metres(each.at - own[0].at) for each in own)}"
        for alike in grouped(enumerate(supports), lambda each: len(each[1]))
        for _, own in alike[:1]
    )


def skew_of(slope: float) -> float:
    """To a thousandth of a degree, so that a support drawn at a limit of the code is not read as just past it."""
    return math.radians(round(math.degrees(math.atan(slope)), 3)) + 0.0


def line_fit(offsets: Floats, values: Floats) -> tuple[float, float]:
    """The slope of the best straight line, and its value midway between the outer girders."""
    spread = offsets - offsets.mean()
    slope = float(spread @ values / (spread @ spread)) if np.ptp(offsets) > 1 else 0.0
    return slope, float(values.mean() + slope * (spread[0] + spread[-1]) / 2)
