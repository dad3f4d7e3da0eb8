"""The material that the checks of the cross-frames count on: each member's usual section, from end to end."""

from collections.abc import Iterator, Sequence

import numpy as np

from bim_bridge.model import Floats
from bim_bridge_calc.recognition import Body
from bim_bridge_calc.reconciliation.declared import Member
from bim_bridge_calc.reconciliation.gauging import gauge
from bim_bridge_calc.reconciliation.limits import BOLT_HOLE
from bim_bridge_calc.reconciliation.solids import Space
from .frames import DrawnFrame, is_relied_on
from .site import SurveyedBridge

_LONGEST_COPE = 400.0  # What is cut away from the very end of a member, and no further than this, is a cope or a mitre.
_SIDE = 0.05  # A face is a side of a member if it is turned from its axis by less than this.
_LEAST_SIDES = 0.8  # With less of its surface along one axis, a body is several members in one.
_CUTS = np.linspace(0.1037, 0.9037, 9)
_BLUR = 1.0  # A step in a section may lie this far to either side.


def braces(surveyed: SurveyedBridge, frames: Sequence[DrawnFrame]) -> Iterator[Member]:
    """Rounded coordinates show nothing of so thin a member. Recognition says so, and of a frame that is one body."""
    shown = surveyed.measured.bracing
    tables = (shown, *(shown.frames or ())) if shown else ()
    is_checked = any(x.diaphragm or any(y and y.angle for y in (x.chords, x.diagonals)) for x in tables)
    if not surveyed.rounding and (is_checked or is_relied_on(surveyed)):
        yield from filter(None, (_brace(surveyed, frame, body) for frame in frames for body in frame.members))


def _space(body: Body) -> Space | None:
    """Along a member, across it in the frame's plane, and through that plane. None unless it is one straight member."""
    normals = body.form.normals
    areas = np.maximum(np.linalg.norm(normals, axis=1), 1e-12)
    axis = np.linalg.eigh(np.cov(body.form.vertices[body.form.faces].reshape(-1, 3).T))[1][:, -1]
    for slack in (10 * _SIDE, _SIDE):
        is_side = abs(normals @ axis) < slack * areas
        axis = np.linalg.eigh((normals.T * is_side / areas) @ normals)[1][:, 0]
    through = np.cross(axis, (0, 0, 1))
    if areas[is_side].sum() < _LEAST_SIDES * areas.sum() or np.linalg.norm(through) < _SIDE:
        return None
    units = normals[is_side] / areas[is_side, None]
    facing = (
        areas[is_side] * (abs(units @ through) > 0.9 * np.linalg.norm(through)) * np.sign(units @ through)
    ) @ units
    through = facing - (facing @ axis) * axis if facing.any() else through
    through /= np.linalg.norm(through)
    return Space(body.shift, np.column_stack([axis, np.cross(through, axis), through]))


def _brace(surveyed: SurveyedBridge, frame: DrawnFrame, body: Body) -> Member | None:
    """None where nothing can be missing, as when all its vertices lie at its two ends."""
    if (space := _space(body)) is None:
        return None
    points = space.points(body)
    (start, right, low), (end, left, high) = points.min(axis=0).tolist(), points.max(axis=0).tolist()
    if body not in surveyed.solids.hollows and (np.minimum(points[:, 0] - start, end - points[:, 0]) < _BLUR).all():
        return None
    offsets = np.tile([right, left], (len(_CUTS), 1))
    found = gauge(*surveyed.solids.triangles([body], space), start + _CUTS * (end - start), offsets)
    thickness = found.thickness(*(np.full(len(found.section), level) for level in (low - 1, high + 1)))
    usual = (
        found.section == np.argsort(np.bincount(found.section, thickness * found.width, len(_CUTS)))[len(_CUTS) // 2]
    )
    if not usual.any():
        return None
    steps, thickness = found.left[usual][:-1], thickness[usual]

    def need(_: Floats, y: Floats) -> tuple[Floats, Floats, Floats]:
        least = np.min([thickness[np.searchsorted(steps, y + side * _BLUR)] for side in (-1, 0, 1)], axis=0)
        return np.full_like(y, low - 1), np.full_like(y, high + 1), least

    def is_cope(box: Floats) -> bool:
        is_at_end = min(box[0, 0] - start, end - box[1, 0]) < 2 * _BLUR
        return bool(is_at_end and box[1, 0] - box[0, 0] <= _LONGEST_COPE)

    def is_bolted(world: Floats) -> bool:
        """A notch of a bolt hole's size has its middle nearer to an edge."""
        return bool(abs(space.local(world)[1] - (right + left) / 2) < (left - right - BOLT_HOLE) / 2 - _BLUR)

    return Member(
        "cross-frame member",
        frame.name,
        "steel",
        space,
        [body],
        (start + _BLUR, end - _BLUR),
        lambda _: (right + _BLUR, left - _BLUR),
        need,
        station=frame.station,
        is_meant=is_cope,
        is_bolted=is_bolted,
    )
