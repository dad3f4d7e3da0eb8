"""The bearings under a steel girder."""

from collections.abc import Iterator, Sequence

import numpy as np

from bim_bridge.model.superstructure import Bearing
from bim_bridge_calc.recognition.superstructure.bearings import read_bearing, read_support
from bim_bridge_calc.recognition.superstructure.notes import Notes
from bim_bridge_calc.recognition.superstructure.supports import ONE_PIER, Support
from .girder import MeasuredGirder


def read_bearings(
    girder: MeasuredGirder, supports: Sequence[Support], notes: Notes, *, is_lone: bool
) -> Iterator[Bearing]:
    """A lone girder stands for all those that the project file gives."""
    indices = np.array([index for index, role in notes.roles.items() if role == "bearing"], dtype=np.intp)
    boxes, name = girder.boxes[indices], None if is_lone else girder.name
    (x, y, _), half_widths = boxes.mean(axis=1).T, np.ptp(boxes[:, :, 1], axis=1) / 2
    for number, support in enumerate(supports, 1):
        reach = np.maximum(half_widths, girder.section(support.at).bottom_width / 2)
        under = (np.abs(x - support.at) < ONE_PIER) & (np.abs(y - support.offset) < reach)
        bodies = [girder.scene.bodies[index] for index in support.beside or indices[under]]
        if number == len(supports):
            yield from read_bearing(bodies, girder.frame, name, number, None, notes)
        else:
            yield from read_support(bodies, girder.frame, name, number, notes)
