"""Extrusions, revolutions and primitives."""

import math
from collections.abc import Sequence

import numpy as np

from bim_bridge.model import Floats, Outline, Solid, Vector, circle, rectangle
from bim_bridge.model.outline import chords_in
from .frames import Z, apply, direction, point, position
from .loft import lofted, loops_of, swept
from .meshes import outward, placed
from .profiles import note_unlike, outlines, sound_outlines
from .step import Entity, UnreadableError
from .triangles import fill


def prism_frames(axes: Floats, along: Vector, depth: float) -> Floats:
    """The frames at the two ends of an extrusion from the XY plane of ``axes``."""
    frames = np.array([axes.T[[3, 0, 1], :3]] * 2)
    frames[1, 0] += axes[:3, :3] @ along * depth
    return frames


def extruded(item: Entity) -> Sequence[Solid]:
    profile, axes, towards, depth, end_profile = item.take(5)
    along = direction(towards)
    if abs(along[2]) < 1e-9 and abs(agreement := position(axes)[:3, 2] @ along) > 0.999:
        item.file.warn("An extrusion's direction lies in its profile, so it is taken in the element's axes", item)
        along = (0.0, 0.0, math.copysign(1, agreement))
    if abs(depth * along[2]) < 1e-12:
        raise UnreadableError(f"{item} has no depth")
    return _between(profile, end_profile, prism_frames(position(axes), along, depth * item.file.length))


def revolved(item: Entity) -> Sequence[Solid]:
    profile, axes, hinge, angle, end_profile = item.take(5)
    angle *= item.file.angle
    if not 0 < abs(angle) <= math.tau * 1.0001:
        raise UnreadableError(f"{item} turns by an angle that does not fit the file's unit")
    centre, axis = np.array(point(hinge[0])), np.array(direction(hinge[1]))
    fewest = chords_in(angle, float(np.linalg.norm(np.cross(centre, axis))))
    turns = np.linspace(0, angle, max(8, math.ceil(abs(angle) / math.radians(3)), fewest) + 1)[:, None, None]
    start = np.array([-centre, (1, 0, 0), (0, 1, 0)])
    axial = np.outer(start @ axis, axis)
    frames = axial + (start - axial) * np.cos(turns) + np.cross(axis, start) * np.sin(turns)
    frames[:, 0] += centre
    return placed(_between(profile, end_profile, frames), position(axes))


def _between(profile: Entity, end_profile: Entity | None, frames: Floats) -> list[Solid]:
    if end_profile is None:
        return [swept(outline, frames) for outline in sound_outlines(profile)]
    note_unlike(end_profile, (profile, end_profile))
    ends = zip(outlines(profile), outlines(end_profile), strict=True)
    return [lofted(pair, (0, len(frames) - 1), np.linspace(0, 1, len(frames)), frames) for pair in ends]


def block(item: Entity) -> Sequence[Solid]:
    x, y, z = (size * item.file.length for size in item.take(3, start=1))
    return [swept(Outline(rectangle(0, 0, x, y)), prism_frames(position(item[0]), Z, z))]


def cylinder(item: Entity) -> Sequence[Solid]:
    height, radius = (size * item.file.length for size in item.take(2, start=1))
    return [swept(Outline(circle(0, 0, 2 * radius)), prism_frames(position(item[0]), Z, height))]


def cone(item: Entity) -> Sequence[Solid]:
    height, radius = (size * item.file.length for size in item.take(2, start=1))
    return [_pointed(item, Outline(circle(0, 0, 2 * radius)), (0, 0, height))]


def pyramid(item: Entity) -> Sequence[Solid]:
    """Like a block, it has a corner of its base at its origin."""
    x, y, height = (size * item.file.length for size in item.take(3, start=1))
    return [_pointed(item, Outline(rectangle(0, 0, x, y)), (x / 2, y / 2, height))]


def _pointed(item: Entity, base: Outline, apex: Vector) -> Solid:
    if min(item.values[1:]) <= 0:
        raise UnreadableError(f"{item} has a size that is not positive")
    (loop,) = loops_of(base)
    rim = np.arange(len(loop))
    walls = np.column_stack([rim, np.roll(rim, -1), np.full(len(loop), len(loop))])
    vertices = np.vstack([np.column_stack([loop, np.zeros(len(loop))]), apex])
    return outward(apply(position(item[0]), vertices), np.concatenate([fill([loop])[:, ::-1], walls]))
