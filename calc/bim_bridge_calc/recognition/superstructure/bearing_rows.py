"""Rows of bearings that miss their curved girders, as where a model sets out its piers on another line."""

from collections.abc import Iterator, Sequence

import numpy as np

from bim_bridge.model import Floats, grouped
from .. import Body, is_bearing
from .curved import MeasuredPlan
from .notes import Notes, metres
from .supports import ONE_PIER, Support

_HEIGHT = 1500.0  # A bearing has its middle no further than this above or below the foot of the web.
_STEEPEST_SKEW = 2.0  # The next bearing of a row lies no more than so many bays ahead.


def on_rows(plan: MeasuredPlan, supports: Sequence[Sequence[Support]], notes: Notes) -> list[list[Support]]:
    """A row that has one named bearing for each girder, none of them a bay out of place, is a support of them all."""
    found = [list(own) for own in supports]
    for row in _rows(plan):
        misses = []
        for number, ((station, offset, _), bodies) in enumerate(row):
            line, own = plan.straightened.lines[number], found[number]
            at = float(plan.own(number, station) - line.path[0, 0])
            if not any(each.basis == "bearings" and abs(each.at - at) < ONE_PIER for each in own):
                near = [each for each in own if abs(each.at - at) < ONE_PIER]
                new = Support(at, "bearings", any(each.joint for each in near), beside=tuple(x.index for x in bodies))
                found[number] = sorted([new, *(each for each in own if each not in near)], key=lambda each: each.at)
                notes.mention(bodies, "bearing", "it does not stand under its girder")
                beyond = max(-at, at - line.length, 0.0)
                misses.append((abs(complex(offset - plan.offsets(station)[number], beyond)), number, at))
        if misses:
            miss, number, at = max(misses)
            notes.gaps.append(
                f"the bearings {metres(at)} along G{number + 1} do not all stand under their girders: its own is "
                f"{metres(miss)} from it in plan; every girder is checked as if it reached its bearing and stood on it"
            )
    return found


def _rows(plan: MeasuredPlan) -> Iterator[list[tuple[Floats, list[Body]]]]:
    """Each from the left, with the middle of every bearing."""
    scene, lines = plan.along_centre.scene, plan.parallel.lines
    bay = abs(np.diff([line.path[0, 1] for line in lines])).min(initial=np.inf) if len(lines) > 1 else 0.0
    placed = []
    large = (scene.bodies[index] for index in np.flatnonzero(scene.is_large))
    for bodies in grouped((body for body in large if is_bearing(body.element)), lambda body: body.element):
        boxes = scene.bounds[[body.index for body in bodies]]
        x, y, z = middle = (boxes[:, 0].min(axis=0) + boxes[:, 1].max(axis=0)) / 2
        path = lines[abs(plan.offsets(x) - y).argmin()].path
        is_under = abs(z - np.interp(x, path[:, 0], path[:, 2])) < _HEIGHT and abs(plan.offsets(x) - y).min() < bay
        if is_under and path[0, 0] - ONE_PIER < x < path[-1, 0] + ONE_PIER:
            placed.append((middle, list(bodies)))
    placed.sort(key=lambda each: each[0][0])
    ends = np.flatnonzero(np.diff([middle[0] for middle, _ in placed]) > _STEEPEST_SKEW * bay) + 1
    for numbers in np.split(np.arange(len(placed)), ends):
        row = sorted((placed[n] for n in numbers), key=lambda each: -each[0][1])
        middles = np.array([middle for middle, _ in row])
        if len(row) == len(lines) and abs(middles[:, 1] - plan.offsets(middles[:, 0]).diagonal()).max() < bay:
            yield row
