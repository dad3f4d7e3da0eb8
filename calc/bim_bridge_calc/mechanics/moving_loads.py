"""The greatest and least effects of vehicles that cross a beam, or a path on a deck, in either direction.

Each influence line is sampled once, on a grid that passes through its own peak and whose step divides the axle
spacings. A vehicle is then a sum of shifted copies of the samples, with every axle landing exactly on the peak in turn,
and a variable spacing is a running maximum. Where no step divides the spacings, the samples are interpolated and the
placings with an axle on the peak are added. A line with another sharp peak, at a hinge or the tip of a cantilever, is
sampled again through that.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Literal, NamedTuple

import numpy as np

from bim_bridge.model import Floats
from .beam import Beam
from .influence import InfluenceLines

STEPS_IN_A_SPAN = 120
"""The least number of grid steps in the shortest span."""
_MOST_STEPS = 20_000
_SAMPLES_AT_ONCE = 40_000  # what a processor's cache holds
_RESOLUTION = 0.1
_WAYS = {"forward": (1,), "backward": (-1,), "either": (1, -1)}


@dataclass(frozen=True)
class Vehicle:
    """A train of axles, front first."""

    axles: tuple[float, ...]
    spacings: tuple[float, ...]
    variable: int = 0
    """The spacing, counted from 0, that may grow by up to ``slack``."""
    slack: float = 0.0
    drops_axles: bool = True
    """Whether an axle that lessens the effect is left off."""
    heading: Literal["forward", "backward", "either"] = "either"
    """Forward is along the stations."""

    @property
    def offsets(self) -> Floats:
        return np.concatenate([[0.0], np.cumsum(self.spacings)])


class Envelope(NamedTuple):
    max: Floats
    min: Floats


def grid_step(beam: Beam, vehicles: Sequence[Vehicle]) -> float:
    """A step fine enough for the shortest span which, if it can, divides every spacing."""
    finest = float(beam.supports[-1] - beam.supports[0]) / _MOST_STEPS
    wanted = max(float(beam.spans.min()) / STEPS_IN_A_SPAN / (2 if beam.hinges else 1), finest)
    lengths = [length for vehicle in vehicles for length in (*vehicle.spacings, vehicle.slack) if length < math.inf]
    common = math.gcd(*(round(length / _RESOLUTION) for length in lengths)) * _RESOLUTION
    return common / math.ceil(common / wanted - 1e-9) if common >= max(wanted / 8, finest) else wanted


def envelopes(
    lines: Callable[[slice], InfluenceLines], count: int, beam: Beam, vehicles: Sequence[Vehicle]
) -> list[Envelope]:
    """The envelope of each vehicle and, last, that of a unit line load on the adverse lengths.

    ``lines`` gives any slice of the ``count`` influence lines, so that only a few are held at a time.
    """
    step = grid_step(beam, vehicles)
    batch = max(8, int(_SAMPLES_AT_ONCE * step / (beam.supports[-1] - beam.supports[0])))
    parts = [
        _over_peaks(lines(slice(first, first + batch)), beam.peaks, vehicles, step) for first in range(0, count, batch)
    ]
    both = np.concatenate(parts, axis=-1)
    both[both < 1e-11 * both.max(axis=(1, 2), keepdims=True)] = 0.0  # rounding must not give a zero a sign
    return [Envelope(most, 0.0 - least) for most, least in both]


def _over_peaks(lines: InfluenceLines, peaks: Floats, vehicles: Sequence[Vehicle], step: float) -> Floats:
    """``_extremes``, with an axle tried on each line's highest and lowest of the ``peaks`` too."""
    found = _extremes(lines, vehicles, step)
    if peaks.size:
        places = np.broadcast_to(peaks, (len(lines.anchors), len(peaks)))
        for sign in (1.0, -1.0):
            heights = np.maximum(sign * lines.at(places, "left"), sign * lines.at(places, "right"))
            through = replace(lines, anchors=peaks[heights.argmax(axis=1)])
            found = np.maximum(found, _extremes(through, vehicles, step))
        found[-1] = lines.areas(1.0), lines.areas(-1.0)
    return found


def _extremes(lines: InfluenceLines, vehicles: Sequence[Vehicle], step: float) -> Floats:
    """By load, sign and line: the magnitude of the extreme effect."""
    anchors = lines.anchors[:, None]
    before = np.ceil((anchors - lines.nodes[0]) / step).astype(np.intp)
    grid = np.arange(math.ceil((lines.nodes[-1] - lines.nodes[0]) / step) + 2)
    samples = lines.at(anchors + (grid - before) * step)
    limits = np.stack([lines.at(anchors, "left")[:, 0], lines.at(anchors, "right")[:, 0]])
    on_anchor = (np.arange(len(anchors)), before[:, 0])
    result = np.empty((len(vehicles) + 1, 2, len(anchors)))
    for side, sign in enumerate((1.0, -1.0)):
        signed = sign * samples
        signed[on_anchor] = (sign * limits).max(axis=0)
        adverse = np.maximum(signed, 0.0)
        jump = np.ptp(np.maximum(sign * limits, 0.0), axis=0)
        result[-1, side] = (adverse.sum(axis=1) - jump / 2) * step
        kinds = {vehicle.drops_axles for vehicle in vehicles}
        by_position = {drops: np.ascontiguousarray((adverse if drops else signed).T) for drops in kinds}
        for number, vehicle in enumerate(vehicles):
            most = crossing(_near_the_peaks(by_position[vehicle.drops_axles], vehicle, step), vehicle, step)
            if np.abs(vehicle.offsets / step - np.round(vehicle.offsets / step)).max() > 1e-6:
                most = np.maximum(most, _with_an_axle_on_the_peak(lines, vehicle, sign))
            result[number, side] = np.maximum(most, 0.0)
    return result


def _near_the_peaks(ordinates: Floats, vehicle: Vehicle, step: float) -> Floats:
    """Without the ends of a long beam, on which the vehicle cannot have its greatest effect on any of these lines.

    That effect is at least half the heaviest axle times the peak, even between two steps. Some axle must then stand
    where the ordinate is at least this over the whole weight, and the others are within a vehicle's length of it.
    """
    if not vehicle.drops_axles or vehicle.slack == math.inf:
        return ordinates
    least = ordinates.max(axis=0) * max(vehicle.axles) / (2 * sum(vehicle.axles))
    rows = np.flatnonzero((ordinates > least).any(axis=1))
    length = math.ceil((sum(vehicle.spacings) + vehicle.slack) / step) + 2
    return ordinates[max(rows[0] - length, 0) : rows[-1] + length + 1] if rows.size else ordinates


def placing(
    line: InfluenceLines, vehicle: Vehicle, sign: float, step: float, peaks: Sequence[float] = ()
) -> tuple[float, ...]:
    """The stations of the axles that count, front first and to 10 mm, at a vehicle's extreme effect on one line."""
    line = InfluenceLines(*map(np.asarray, (line.nodes, line.cubics, line.anchors)))
    lines = [line, *(replace(line, anchors=np.array([peak])) for peak in peaks)]
    found = (_placing(each, vehicle, sign, step, way) for each in lines for way in _WAYS[vehicle.heading])
    return max(found, key=lambda each: each[0] * (1 + 1e-9 * each[1]))[2]


def _placing(
    line: InfluenceLines, vehicle: Vehicle, sign: float, step: float, way: int
) -> tuple[float, int, tuple[float, ...]]:
    """The effect, the way and the stations. The axles before and behind the variable spacing are moved apart."""
    offsets, anchor, reach = way * np.asarray(vehicle.offsets), line.anchors[0], vehicle.offsets[-1] + step
    first, last = ((x - anchor) // step for x in (line.nodes[0] - reach, line.nodes[-1] + reach))
    fronts = anchor + way * np.unique(way * np.r_[np.arange(first, last + 1) * step, offsets])
    stations = fronts[:, None] - offsets
    stations[np.abs(stations - anchor) < 1e-6] = anchor
    ordinates = np.maximum(*(sign * line.at(stations.reshape(1, -1), side) for side in ("left", "right")))
    effects = (np.maximum(ordinates, 0) if vehicle.drops_axles else ordinates).reshape(stations.shape) * vehicle.axles
    is_ahead = np.arange(len(offsets)) <= vehicle.variable
    ahead, behind = effects[:, is_ahead].sum(axis=1), effects[:, ~is_ahead].sum(axis=1)
    least = np.searchsorted(way * fronts, way * fronts - vehicle.slack - 1e-6)
    reaches = np.column_stack([least, np.arange(len(least)) + 1]).ravel()
    best = int((totals := ahead + np.maximum.reduceat(np.r_[behind, 0.0], reaches)[::2]).argmax())
    rear = best - int(behind[least[best] : best + 1][::-1].argmax())
    axles = np.where(is_ahead, best, rear), np.arange(len(offsets))
    return (
        float(totals[best]),
        way,
        tuple(stations[axles][np.abs(effects[axles]) > 1e-9 * totals[best]].round(-1).tolist()),
    )


def crossing(ordinates: Floats, vehicle: Vehicle, step: float) -> Floats:
    """The greatest effect of a vehicle that moves along the first axis of the effects of a unit axle, ``step`` apart.

    The other axes are those of the result: influence lines, or influence surfaces and the paths across them.
    """
    return np.asarray(np.max([_one_way(ordinates[::way], vehicle, step) for way in _WAYS[vehicle.heading]], axis=0))


def _one_way(ordinates: Floats, vehicle: Vehicle, step: float) -> Floats:
    shifts = np.round(vehicle.offsets / step, 6)
    positions = len(ordinates) + math.ceil(shifts[-1]) + 1
    slack = int(min(vehicle.slack / step + 1e-6, positions))
    effect = np.zeros((positions + (slack if slack < positions else 0), *ordinates.shape[1:]), dtype=ordinates.dtype)
    for axle in reversed(range(len(shifts))):
        if slack and axle == vehicle.variable:
            _keep_running_maximum(effect, slack)
        whole, part = int(shifts[axle]), float(shifts[axle] % 1)
        effect[whole : whole + len(ordinates)] += vehicle.axles[axle] * (1 - part) * ordinates
        if part:
            effect[whole + 1 : whole + 1 + len(ordinates)] += vehicle.axles[axle] * part * ordinates
    return np.asarray(effect.max(axis=0))


def _keep_running_maximum(effect: Floats, reach: int) -> None:
    """Replace each row by the greatest of itself and the ``reach`` rows before it."""
    if reach >= len(effect) - 1:
        np.maximum.accumulate(effect, axis=0, out=effect)
        return
    done = 0
    while done < reach:
        shift = min(done + 1, reach - done)
        effect[shift:] = np.maximum(effect[shift:], effect[:-shift])
        done += shift


def _with_an_axle_on_the_peak(lines: InfluenceLines, vehicle: Vehicle, sign: float) -> Floats:
    apart = np.subtract.outer(vehicle.offsets, vehicle.offsets)
    positions = lines.anchors[:, None] + np.multiply.outer(_WAYS[vehicle.heading], apart).ravel()
    ordinates = np.maximum(sign * lines.at(positions, "left"), sign * lines.at(positions, "right"))
    if vehicle.drops_axles:
        ordinates = np.maximum(ordinates, 0.0)
    return np.asarray((ordinates.reshape(len(positions), -1, len(apart)) @ np.array(vehicle.axles)).max(axis=1))


def on_all_roadways(roadways: Sequence[Sequence[Floats]]) -> list[Floats]:
    """The greatest effect of one lane, two lanes and so on, given the same for each roadway by itself."""
    best = list(roadways[0])
    for own in roadways[1:]:
        sums: list[list[Floats]] = [[] for _ in range(len(best) + len(own) + 1)]
        for (m, one), (n, other) in product(enumerate([0 * own[0], *best]), enumerate([0 * own[0], *own])):
            sums[m + n].append(one + other)
        best = [np.max(each, axis=0) for each in sums[1:]]
    return best
