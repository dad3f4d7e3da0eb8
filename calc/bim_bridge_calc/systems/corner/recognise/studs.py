"""The studs that a model shows on an embedded length."""

from collections.abc import Iterator
from itertools import compress, islice
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Flags, Floats
from bim_bridge.model.corner import MOST_STUDS, CornerStuds, StudFace
from bim_bridge_calc.recognition import SAME_SIZE, Body, cut, tensile_strength_of
from bim_bridge_calc.recognition.superstructure.embedded import End
from bim_bridge_calc.recognition.superstructure.plates import Reading
from bim_bridge_calc.systems import drawn_twice
from ..layout import Stud, groups_of

_LONGEST = 400.0  # No stud is longer.
_DIAMETERS = (8.0, 40.0)  # Studs are made within this range.
_WELD = 6.0  # A stud may be drawn this far off its plate, to leave room for the weld.
_SUNK = 3.0  # A shank that goes further into its plate is a bolt's.
_ROUND = 0.85  # A shank is round if it is this share of its diameter wide both ways.


class _Seen(NamedTuple):
    stud: Stud
    diameter: float
    height: float
    bodies: list[Body]


def read_studs(end: End, reading: Reading, warnings: list[str]) -> tuple[CornerStuds | None, list[Body]]:
    """Of studs of several sizes, the least is given. A model with none leaves them unknown."""
    drawn = list(islice(_studs(end, reading), MOST_STUDS))
    if not drawn:
        return None, []
    is_twice = _overlapping(drawn)
    seen = list(compress(drawn, ~is_twice))
    warnings += drawn_twice("stud", (each.bodies[0].element for each in compress(drawn, is_twice)))
    diameters, heights = [each.diameter for each in drawn], [each.height for each in drawn]
    if np.ptp(diameters) > SAME_SIZE or np.ptp(heights) > 2:
        warnings.append("An embedded girder has studs of several sizes; all are taken as the thinnest and shortest.")
    bodies = [body for each in drawn for body in each.bodies]
    kinds = {(body.element.materials, body.element.type_name): body.element for body in bodies}
    strengths = [tensile_strength_of(element, warnings) or 0.0 for element in kinds.values()]
    studs = CornerStuds(
        diameter=min(diameters),
        height=min(heights),
        tensile_strength=min(strengths) or None,
        count=len(seen),
        groups=groups_of(each.stud for each in seen),
    )
    return studs, bodies


def _overlapping(studs: list[_Seen]) -> Flags:
    """Whether the shank of each runs into that of an earlier one."""
    faces = np.array([each.stud.face for each in studs])
    places = np.array([complex(each.stud.along, each.stud.across) for each in studs])
    is_met = (faces[:, None] == faces) & (abs(places[:, None] - places) < [each.diameter for each in studs])
    return np.asarray(np.tril(is_met, -1).any(axis=1))


def _studs(end: End, reading: Reading) -> Iterator[_Seen]:
    sizes = reading.sizes
    middle = reading.web_top - sizes.web_depth / 2
    small = [body for body in end.scene.near(*end.tip.box()) if np.ptp(body.form.vertices, axis=0).max() <= _LONGEST]
    points = [end.tip.local(body) - (end.start, 0, middle) for body in small]
    faces: tuple[tuple[StudFace, int, int, float, float], ...] = (
        ("top", 2, 1, sizes.web_depth / 2 + sizes.top_thickness, sizes.top_width),
        ("bottom", 2, -1, sizes.web_depth / 2 + sizes.bottom_thickness, sizes.bottom_width),
        ("left", 1, 1, sizes.web_thickness / 2, sizes.web_depth),
        ("right", 1, -1, sizes.web_thickness / 2, sizes.web_depth),
    )
    for face, axis, sign, level, width in faces if small else ():
        turned = [each[:, (axis, 0, 3 - axis)] * (sign, 1, 1) - (level, 0, 0) for each in points]
        boxes = np.array([(each.min(axis=0), each.max(axis=0)) for each in turned])
        centres = boxes[:, :, 1:].mean(axis=1)
        on_plate = (centres[:, 0] > 0) & (centres[:, 0] <= end.embedment) & (abs(centres[:, 1]) < width / 2)
        for index in np.flatnonzero(on_plate & (boxes[:, 0, 0] > -_SUNK) & (boxes[:, 0, 0] < _WELD)):
            if shank := _shank(turned[index], small[index]):
                (along, across), diameter = shank
                in_line = (abs(centres - (along, across)).max(axis=1) < diameter / 2) & (boxes[:, 0, 0] > -_SUNK)
                own = np.flatnonzero(in_line & (boxes[:, 0, 0] < boxes[index, 1, 0] + 1))
                stud = Stud(face, round(along, 1) + 0.0, round(across, 1) + 0.0)
                yield _Seen(stud, diameter, round(float(boxes[own, 1, 0].max()), 1), [small[n] for n in own])


def _shank(points: Floats, body: Body) -> tuple[tuple[float, float], float] | None:
    """The centre and diameter of a slender round body that stands along the first axis."""
    length = float(points[:, 0].max())
    corners = cut(points, body.form.faces, 0.47 * length).reshape(-1, 2)
    if not len(corners):
        return None
    centre = (corners.min(axis=0) + corners.max(axis=0)) / 2
    diameter = 2 * float(np.linalg.norm(corners - centre, axis=1).max())
    is_round = len(corners) > 16 and np.ptp(corners, axis=0).min() > _ROUND * diameter
    if not (is_round and _DIAMETERS[0] <= diameter <= _DIAMETERS[1] and length >= 2 * diameter):
        return None
    return (float(centre[0]), float(centre[1])), round(diameter, 1)
