"""The diaphragms of a precast bridge, as weights on its girders."""

from collections.abc import Sequence

import numpy as np

from bim_bridge.model import CONCRETE_WEIGHT, STEEL_WEIGHT, Floats
from bim_bridge.model.prestressed import (
    Diaphragm,
)
from bim_bridge_calc.recognition import Body, is_service
from bim_bridge_calc.recognition.superstructure.notes import Notes, snap
from .survey import Survey

_THICKEST_DIAPHRAGM = 900.0


def read_diaphragms(survey: Survey, zeros: Floats, notes: Notes) -> list[list[Diaphragm]]:
    """Each girder takes the nearest part of a diaphragm. ``zeros`` are the stations of the first seats."""
    scene, found = survey.scene, [list[Diaphragm]() for _ in survey.units]
    for span, units in enumerate(zip(*survey.units, strict=True)):
        lead = units[len(units) // 2]
        boxes, offsets = scene.boxes(lead.frame), lead.frame.local(survey.points(span, 0))[:, 1]
        limits = np.array([np.inf, *(offsets[:-1] + offsets[1:]) / 2, -np.inf])
        is_across = (np.ptp(boxes[:, :, 1], axis=1) > 0.3 * np.min(-np.diff(offsets), initial=np.inf)) & scene.is_large
        for body in (scene.bodies[n] for n in np.flatnonzero(is_across) if n not in notes.taken):
            x, y, z = lead.local(body.centre)
            box = boxes[body.index]
            is_thin = min(body.form.size[:2]) < _THICKEST_DIAPHRAGM and np.ptp(box[:, 0]) < 2 * np.ptp(box[:, 1])
            is_between = offsets[-1] < box[:, 1].mean() < offsets[0] and 0 < x < lead.length
            if not (
                is_thin and is_between and abs(z - lead.shape.h / 2) < lead.shape.h / 2 + 0.06 * abs(y)
            ) or is_service(body.element):
                continue
            notes.mention([body], "diaphragm", "diaphragms are not checked; their weight is a load")
            weight = abs(body.form.signed_volume) * _unit_weight(body)
            for number, share in enumerate(-np.diff(np.clip(limits, *box[:, 1])) / np.ptp(box[:, 1])):
                if share > 0:
                    unit = units[number]
                    first, final = survey.seats[number][span]
                    last = (final.station - first.station) * unit.stretch - 1
                    at = (unit.frame.local(body.centre)[0] - first.station) * unit.stretch
                    found[number].append(
                        Diaphragm(at=zeros[number, span] + min(max(at, 0.0), last), weight=share * weight)
                    )
    return [_together(each) for each in found]


def _unit_weight(body: Body) -> float:
    stated = [each.unit_weight for each in body.element.materials if each.unit_weight]
    return max(stated) if stated else STEEL_WEIGHT if body.material == "steel" else CONCRETE_WEIGHT


def _together(diaphragms: Sequence[Diaphragm]) -> list[Diaphragm]:
    """Those on the two sides of a girder, as one."""
    joined: list[Diaphragm] = []
    for each in sorted(diaphragms, key=lambda each: each.at):
        same = [joined.pop()] if joined and each.at - joined[-1].at < 50 else []
        joined.append(Diaphragm(at=snap(float(each.at)), weight=round(sum(one.weight for one in (*same, each)), 1)))
    return joined
