"""Cuts solids. Planes and plain holes are done directly, and other cuts by carving. Each result is verified."""

import math
from collections.abc import Callable, Sequence
from itertools import groupby

import numpy as np

from bim_bridge.model import Floats, Ints, Outline, Solid, rectangle
from .carving import Carving
from .curves import TOUCHING, closed_ring
from .frames import X, Z, frame, position
from .loft import loops_of, swept
from .meshes import volume, welded
from .profiles import transformed
from .shells import is_sealed
from .step import CycleError, Entity, UnreadableError
from .sweeps import prism_frames
from .triangles import cover, plane_axes, signed_area

KINDS = ("IFCBOOLEANRESULT", "IFCBOOLEANCLIPPINGRESULT")
_HALF_SPACES = ("IFCHALFSPACESOLID", "IFCBOXEDHALFSPACE", "IFCPOLYGONALBOUNDEDHALFSPACE")

Solids = Sequence[Solid]


def evaluate(item: Entity, read: Callable[[Entity], Solids]) -> Solids:
    """A boolean result. Exporters chain hundreds by their first operands, so a loop follows those."""
    chain: dict[Entity, None] = {}
    while item.kind in KINDS:
        if item in chain:
            raise CycleError(f"{item} is defined in terms of itself")
        chain[item] = None
        item = item[1]
    solids = read(item)
    for operation, steps in groupby(reversed(chain), key=lambda step: step[0]):
        operands = [step[2] for step in steps]
        if operation == "DIFFERENCE":
            solids = _difference(solids, operands, read)
        elif operation == "UNION":
            first, *others = *solids, *(part for each in operands for part in read(each))
            solids = Carving(first).with_added(others)
        elif operation == "INTERSECTION":
            for operand in operands:
                solids = _intersection(solids, operand, read)
        else:
            raise UnreadableError(f"{next(iter(chain))} has no valid operator")
    if not solids:
        raise UnreadableError(f"{next(iter(chain))} leaves nothing")
    return solids


def _difference(solids: Solids, operands: list[Entity], read: Callable[[Entity], Solids]) -> Solids:
    tools: list[Solid] = []
    for operand in operands:
        if operand.kind not in _HALF_SPACES:
            tools += read(operand)
        elif operand.kind == "IFCPOLYGONALBOUNDEDHALFSPACE" and not _bounds_all(operand, solids):
            tools += _bounded_tool(operand, solids)
        else:
            solids = clip(solids, *_plane(operand))
    return subtract(solids, tools)[0]


def _intersection(solids: Solids, operand: Entity, read: Callable[[Entity], Solids]) -> Solids:
    if operand.kind in _HALF_SPACES[:2]:
        origin, normal = _plane(operand)
        return clip(solids, origin, -normal)
    tools = _bounded_tool(operand, solids) if operand.kind in _HALF_SPACES else read(operand)
    return [part for a in solids for b in tools if _boxes_overlap(a, b) for part in Carving(a).within(b)]


def subtract(solids: Solids, tools: Solids) -> tuple[Solids, set[Solid]]:
    """What is left, and the tools that took something. A solid that none reaches stays as it is, with its sweep."""
    left: list[Solid] = []
    used: set[Solid] = set()
    for solid in solids:
        near = [tool for tool in tools if _boxes_overlap(solid, tool)]
        if not near:
            left.append(solid)
        elif holed := drilled(solid, near):
            left.append(holed)
        else:
            carving = Carving(solid)
            near = list(filter(carving.is_reached_by, near))
            left += carving.without(near) if near else [solid]
        used.update(near)
    return left, used


def _boxes_overlap(a: Solid, b: Solid) -> bool:
    return bool((np.minimum(a.bounds[1] - b.bounds[0], b.bounds[1] - a.bounds[0]) > TOUCHING).all())


def _plane(half_space: Entity) -> tuple[Floats, Floats]:
    """A point of its boundary, and the normal that points into it."""
    surface, normal_points_out = half_space.take(2)
    if surface.kind != "IFCPLANE":
        raise surface.unsupported()
    axes = position(surface[0])
    return axes[:3, 3], axes[:3, 2] * (-1 if normal_points_out else 1)


def _in_own_axes(half_space: Entity, solids: Solids) -> Floats:
    axes = position(half_space[2])
    return np.asarray((np.concatenate([solid.vertices for solid in solids]) - axes[:3, 3]) @ axes[:3, :3])


def _bounds_all(half_space: Entity, solids: Solids) -> bool:
    """Whether its polygon takes in all that its plane would cut off, and so changes nothing."""
    import shapely

    origin, normal = _plane(half_space)
    if not (cut_off := clip(solids, origin, -normal)):
        return True
    shadow = shapely.multipoints(_in_own_axes(half_space, cut_off)[:, :2]).convex_hull
    return bool(Outline(closed_ring(half_space[3])).polygon.buffer(TOUCHING).covers(shadow))


def _bounded_tool(half_space: Entity, solids: Solids) -> Solids:
    """As much of the half-space as can reach the solids."""
    heights = _in_own_axes(half_space, solids)[:, 2]
    frames = prism_frames(position(half_space[2]), Z, float(np.ptp(heights)) + 2)
    frames[:, 0] += position(half_space[2])[:3, 2] * (heights.min() - 1)
    origin, normal = _plane(half_space)
    return clip([swept(Outline(closed_ring(half_space[3])), frames)], origin, -normal)


def clip(solids: Solids, origin: Floats, normal: Floats) -> Solids:
    """Without what lies on the side of a plane that ``normal`` points to."""
    kept = []
    for solid in solids:
        heights = (solid.vertices - origin) @ normal
        if heights.max() <= TOUCHING:
            kept.append(solid)
        elif heights.min() < -TOUCHING:
            vertices, faces = welded(*_below(solid, np.where(np.abs(heights) <= TOUCHING, 0.0, heights)))
            faces = np.concatenate([faces, _lid(vertices, faces, origin, normal)])
            # The walls are the solid's own, so a lid that closes them can only be the right one.
            closed = is_sealed(faces)
            kept += [Solid(vertices, faces)] if closed else Carving(solid).without([_beyond(solid, origin, normal)])
    return kept


def _beyond(solid: Solid, origin: Floats, normal: Floats) -> Solid:
    """A block on the side of a plane that ``normal`` points to, which takes in all of the solid that is there."""
    centre, reach = solid.bounds.mean(axis=0), float(np.linalg.norm(solid.bounds[1] - solid.bounds[0])) + 1
    axes = frame(tuple(centre - normal * ((centre - origin) @ normal)), tuple(normal), X)
    return swept(Outline(rectangle(-reach, -reach, reach, reach)), prism_frames(axes, Z, reach))


def _below(solid: Solid, heights: Floats) -> tuple[Floats, Ints]:
    """The parts of the faces that lie at negative heights."""
    low = heights[solid.faces] < 0
    vertices, faces = solid.vertices.tolist(), solid.faces[low.all(axis=1)].tolist()
    for triangle in solid.faces[low.any(axis=1) & ~low.all(axis=1)].tolist():
        corners = []
        for a, b in zip(triangle, triangle[1:] + triangle[:1], strict=True):
            if heights[a] < 0:
                corners.append(a)
            if (heights[a] < 0) != (heights[b] < 0):
                under, over = (a, b) if heights[a] < 0 else (b, a)
                share = heights[over] / (heights[over] - heights[under])
                corners.append(len(vertices))
                vertices.append(solid.vertices[over] + share * (solid.vertices[under] - solid.vertices[over]))
        faces += [[corners[0], corners[i], corners[i + 1]] for i in range(1, len(corners) - 1)]
    return np.array(vertices), np.array(faces)


def _lid(vertices: Floats, faces: Ints, origin: Floats, normal: Floats) -> Ints:
    """Triangles over the hole that a cut has left; none if its rim crosses itself."""
    import shapely

    on_plane = np.abs((vertices - origin) @ normal) <= 2 * TOUCHING
    sides = np.sort(faces[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2), axis=1)
    sides, uses = np.unique(sides[on_plane[sides].all(axis=1)], axis=0, return_counts=True)
    flat, rim = vertices @ plane_axes(normal), np.flatnonzero(on_plane)
    try:
        area = shapely.build_area(shapely.multilinestrings(flat[sides[uses % 2 == 1]]))
        return rim[cover(area, flat[rim])]
    except (KeyError, shapely.errors.GEOSException):
        return faces[:0]


def drilled(solid: Solid, tools: Sequence[Solid]) -> Solid | None:
    """The solid less the tools, or None unless they all pass right through it, clear of its edges and each other."""
    if solid.sweep is None or (frames := _prism(solid)) is None:
        return None
    holes = [hole for tool in tools if (hole := _hole(frames, tool)) is not None]
    (profile,) = solid.sweep.profiles
    outline = Outline(profile.outer, (*profile.holes, *(hole.outer for hole in holes)))
    if len(holes) < len(tools) or not outline.polygon.is_valid:
        return None
    holed = swept(outline, frames)
    lost = volume(solid.vertices, solid.faces) - volume(holed.vertices, holed.faces)
    depth = abs(np.linalg.det([*frames[0, 1:], frames[1, 0] - frames[0, 0]]))
    bored = depth * sum(signed_area(loops_of(hole)[0]) for hole in holes)
    return holed if is_sealed(holed.faces) and math.isclose(lost, bored, rel_tol=1e-4) else None


def _prism(solid: Solid) -> Floats | None:
    """The frames at its ends, if it is one profile moved along a line without turning."""
    sweep = solid.sweep
    if sweep is None or len(sweep.path) != 2 or len(sweep.profiles) != 1:
        return None
    frames = np.array([(origin, sweep.x_axis, sweep.y_axis) for origin in sweep.path])
    half = len(solid.vertices) // 2
    moved = solid.vertices[-half:] - solid.vertices[:half]
    return frames if np.abs(moved - (sweep.path[1] - sweep.path[0])).max() < TOUCHING else None


def _hole(frames: Floats, tool: Solid) -> Outline | None:
    """The tool's profile in the solid's, if it is parallel to the solid and reaches both its faces."""
    if tool.sweep is None or tool.sweep.profiles[0].holes or (own := _prism(tool)) is None:
        return None
    run = frames[1, 0] - frames[0, 0]
    depth = float(np.linalg.norm(run))
    into_solid = np.linalg.inv(np.array([frames[0, 1], frames[0, 2], run / depth]))
    ends, axes = (own[:, 0] - frames[0, 0]) @ into_solid, own[0, 1:] @ into_solid
    parallel = np.abs(ends[0, :2] - ends[1, :2]).max() < TOUCHING and np.abs(axes[:, 2]).max() < 1e-7
    if not (parallel and ends[:, 2].min() < TOUCHING and ends[:, 2].max() > depth - TOUCHING):
        return None
    transform = np.eye(4)
    transform[:2, :2], transform[:2, 3] = axes[:, :2].T, ends[0, :2]
    return transformed(tool.sweep.profiles[0], transform)
