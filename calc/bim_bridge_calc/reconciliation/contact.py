"""Ways to measure the gaps between parts that are taken to touch."""

from collections.abc import Iterator, Sequence

import numpy as np

from bim_bridge.model import Floats
from bim_bridge_calc.recognition import Body
from .declared import Joint
from .gauging import probe
from .limits import FIT
from .solids import Solids, Space, distances, round_all

_DOWNWARD = Space(np.zeros(3), np.diag([1.0, 1.0, -1.0]))
_HIGHEST_PLINTH = 1500.0  # What lies further under a bearing is not its seat: the model has none.


def widest_steps(boxes: Floats) -> Floats:
    """For each box, the widest gap that must be crossed on the best way to it from the first."""
    steps, is_open = distances(boxes, boxes[0]), np.arange(len(boxes)) > 0
    while is_open.any():
        nearest = np.flatnonzero(is_open)[steps[is_open].argmin()]
        is_open[nearest] = False
        steps = np.minimum(steps, np.maximum(steps[nearest], distances(boxes, boxes[nearest])))
    return steps


def clearances(solids: Solids, bodies: Sequence[Body], space: Space, points: Floats) -> Floats:
    """From each point along the third axis to some bodies: zero inside one, and infinite if none lies that way."""
    if not len(points):
        return np.zeros(0)
    found = probe(*solids.triangles(solids.among(bodies), space), points[:, :2])
    return np.asarray(np.maximum(found.lowest(points[:, 2]) - points[:, 2], 0))


def _seated(solids: Solids, bearing: Sequence[Body], others: Sequence[Body]) -> float | None:
    """The gap under some bodies, such as the parts of a bearing; None if the model has no seat for it."""
    low, high = round_all(solids.scene.bounds[[body.index for body in bearing]])
    near = set(solids.scene.near(low - (0, 0, _HIGHEST_PLINTH), high)) - set(bearing)
    if not (under := [body for body in others if body in near]):
        return None
    foot = np.append((low + high)[:2] / 2, low[2] + FIT)
    gap = float(clearances(solids, under, _DOWNWARD, _DOWNWARD.local(foot[None]))[0]) - FIT
    return max(gap, 0.0) if gap < _HIGHEST_PLINTH else None


def seats(solids: Solids, row: Sequence[Joint], others: Sequence[Body], what: str) -> Iterator[Joint]:
    """The joints under some things that stand in a row. If one has a seat in the model, so must all."""
    drops = [_seated(solids, joint.bodies, others) for joint in row]
    for joint, drop in zip(row, drops, strict=True) if any(drop is not None for drop in drops) else ():
        yield joint._replace(what=what, gap=_HIGHEST_PLINTH if drop is None else drop)


def top_faces(body: Body, space: Space) -> Floats:
    """The corners of the faces on top of a body, in a space whose third axis is up. The top may slope by a tenth."""
    corners = space.points(body)[body.form.faces]
    sizes, normals = np.ptp(corners, axis=(0, 1)), body.form.normals
    is_flat = abs(normals[:, 2]) > 0.9 * np.linalg.norm(normals, axis=1)
    is_high = corners[:, :, 2].min(axis=1) > corners[:, :, 2].max() - min(0.1 * sizes[:2].max(), sizes[2] / 2)
    return np.asarray(corners[is_flat & is_high])


def in_a_row(
    what: str, element: str | None, space: Space, boxes: Floats, gaps: Floats, bodies: Sequence[Body], allowed: float
) -> Iterator[Joint]:
    """Many small joints along a member, such as studs. Neighbours whose gaps matter alike make one."""
    order = np.argsort(boxes[:, 0, 0], kind="stable")
    kinds = (gaps[order] > FIT).astype(int) + (gaps[order] > allowed)
    for run in np.split(order, np.flatnonzero(np.diff(kinds)) + 1):
        if len(run) and gaps[run].max() > FIT:
            box, own = round_all(boxes[run]), [bodies[n] for n in run.tolist()]
            gap, total = float(gaps[run].max()), float(gaps[run].sum())
            yield Joint(what, element, (box[0, 0], box[1, 0]), gap, space, box, own, allowed, total)


def box_at(points: Floats, reach: Floats | Sequence[float]) -> Floats:
    return np.array([points - reach, points + reach])
