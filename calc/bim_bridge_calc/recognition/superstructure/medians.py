"""Barriers within the roadway of a model."""

from collections.abc import Sequence

import numpy as np

from bim_bridge.model.superstructure import Median
from .. import Body, Scene
from ..hints import is_furniture
from .deck import Cut
from .layout import GirderGroup
from .notes import Notes, snap

ROLE = "median barrier"
_IN_LINE = 50.0  # A median lies in the same place, and is as wide, in every cut to within this.


def read_medians(group: GirderGroup, scene: Scene, cuts: Sequence[Cut], notes: Notes) -> tuple[Median, ...]:
    """From the left, each as in its middle cut by weight. None are read unless every cut shows the same ones.

    Traffic may cross wherever one stops short, and its weight is then found as that of any other thing on the deck.
    """
    rows = [[_from_centre_line(each, cut) for each in cut.section.medians] for cut in cuts]
    if len(cuts) < 3 or len({len(row) for row in rows}) > 1 or not rows[0]:
        return ()
    if np.ptp([[(each.offset, each.width) for each in row] for row in rows], axis=0).max() > _IN_LINE:
        return ()
    medians = tuple(sorted(own, key=lambda each: each.weight or 0.0)[len(own) // 2] for own in zip(*rows, strict=True))
    if not (bodies := _bodies(group, scene, cuts[0], medians, notes)):  # It is one solid with the deck.
        return ()
    notes.mention_unchecked(bodies, ROLE)
    notes.sources["medians"] = notes.sources.get("barriers", "")
    return medians


def _from_centre_line(median: Median, cut: Cut) -> Median:
    return median.model_copy(update={"offset": snap(median.offset - (cut.girders[0][0] + cut.girders[-1][0]) / 2)})


def _bodies(group: GirderGroup, scene: Scene, cut: Cut, medians: Sequence[Median], notes: Notes) -> list[Body]:
    """The cuts meet only some of the pieces; the others are known by lying in line with those."""
    line, centres, girders = group.lines[0], scene.bounds.mean(axis=1), np.array(cut.girders)[::-1, 0]
    stations, offsets = line.locate(centres)
    rise = (
        np.interp(offsets, girders - girders[-1], cut.section.tops[::-1]) - line.at(line.station_of(cut.points[0]))[3]
    )
    above = centres[:, 2] - np.interp(stations, line.stations, line.path[:, 3]) - rise
    offsets = offsets + np.ptp(girders) / 2
    is_near = np.any(
        [(abs(offsets - x.offset) < x.width / 2) & (above > 0) & (above < (x.height or 0)) for x in medians], axis=0
    )
    found = (scene.bodies[index] for index in np.flatnonzero(is_near & scene.is_large).tolist())
    return [
        body
        for body in found
        if body.index not in notes.taken and group.covers(body.centre, _IN_LINE) and not is_furniture(body.element)
    ]
