"""The areas that loose lines enclose where they fork, or end on other lines: a web between flanges, a haunch."""

from collections import defaultdict
from typing import Any

import numpy as np
import shapely

from .reading import Reading, Shape, sources_of, thickness

MOST_MEETINGS = 50_000
MOST_FACES = 1000


def faces_between(lines: list[Shape], loops: list[Shape], reading: Reading) -> tuple[list[Shape], set[Shape]]:
    """The faces that are material, as loops; and the lines that bound no face."""
    edges = [Shape(shapely.linestrings(loop.geometry.exterior.coords), loop.sources) for loop in loops]
    held = _held_at_both_ends(lines, edges, reading)
    if not held:
        return [], set(lines)
    tree = shapely.STRtree([line.geometry for line in held])
    edges = [edge for edge in edges if len(tree.query(edge.geometry, "dwithin", reading.tolerance))]
    faces = _polygonized([shape.geometry for shape in held + edges], reading)
    reading.limit(len(faces), MOST_FACES, "areas between loose lines")
    own, used, shells = {}, set(), shapely.STRtree([loop.geometry for loop in loops])
    for index, face in enumerate(faces):
        near = [held[i] for i in tree.query(face.exterior, "dwithin", reading.tolerance)]
        along = [line for line in near if _shared(face.exterior, line.geometry, reading)]
        used.update(along)
        if along and not _is_rest_of_a_loop(face, shells, reading):
            own[index] = Shape(shapely.Polygon(face.exterior), sources_of(along))
    around = shapely.STRtree(faces)
    air = [index for index in own if _is_air(faces[index], around, reading)]
    reading.warn_of([own[index] for index in air], "The space between parts drawn in loose lines is taken as empty")
    return [shape for index, shape in own.items() if index not in air], set(lines) - used


def _is_rest_of_a_loop(face: Any, loops: Any, reading: Reading) -> bool:
    """What is left of an outline round something that is drawn on its edge, as a stud is in a slab."""
    around = loops.geometries[loops.query(face.representative_point(), "within")]
    slack = reading.tolerance * face.length
    return any(face.area > 0.9 * loop.area and face.difference(loop).area < slack for loop in around)


def _held_at_both_ends(lines: list[Shape], edges: list[Shape], reading: Reading) -> list[Shape]:
    """Drops each line that has a free end, then those that this leaves with one."""
    if not lines:
        return []
    shapes = np.array([shape.geometry for shape in lines + edges], dtype=object)
    ends = np.column_stack([shapely.get_point(shapes[: len(lines)], index) for index in (0, -1)]).ravel()
    tree, holders, holds = shapely.STRtree(shapes), defaultdict(set), defaultdict(list)
    for end, point in enumerate(ends):
        holders[end] = set(tree.query(point, "dwithin", reading.tolerance).tolist()) - {end // 2}
        reading.limit(len(holders[end]) ** 2, MOST_MEETINGS, "meetings of loose lines")
        for holder in holders[end]:
            holds[holder].append(end)
    waiting, dropped = [end for end in range(len(ends)) if not holders[end]], set()
    while waiting:
        if (line := waiting.pop() // 2) not in dropped:
            dropped.add(line)
            for end in holds[line]:
                holders[end].discard(line)
                waiting += [end] * (not holders[end])
    return [line for index, line in enumerate(lines) if index not in dropped]


def _polygonized(lines: list[Any], reading: Reading) -> list[Any]:
    tree, meetings = shapely.STRtree(lines), 0
    ends = shapely.points([line.coords[index] for line in lines for index in (0, -1)])
    end_tree, snapped = shapely.STRtree(ends), []
    for line in lines:
        meetings += len(tree.query(line, "intersects"))
        reading.limit(meetings, MOST_MEETINGS, "meetings of loose lines")
        near = shapely.multipoints(ends[end_tree.query(line, "dwithin", reading.tolerance)])
        snapped.append(shapely.snap(line, near, reading.tolerance))
    faces = shapely.get_parts(shapely.polygonize(shapely.get_parts(shapely.union_all(snapped))))
    return [face for face in faces if thickness(face) > reading.tolerance]


def _shared(boundary: Any, other: Any, reading: Reading) -> float:
    """The length along which two lines run together; zero where they only meet or cross."""
    length = float(boundary.intersection(other.buffer(reading.tolerance, quad_segs=1)).length)
    return length if length > 12 * reading.tolerance else 0.0


def _is_air(face: Any, faces: Any, reading: Reading) -> bool:
    """A bay between two thin webs, or a cell that is closed all round by parts thinner than itself."""
    left, bottom, right, top = face.bounds
    inside, own = face.representative_point(), thickness(face)
    reach = 2 * (right - left)
    row = faces.geometries[
        faces.query(shapely.box(left - reach, inside.y, right + reach, inside.y + 1e-6), "intersects")
    ]
    webs = [web for web in row if 8 * thickness(web) < own and web.bounds[3] - web.bounds[1] > 0.8 * (top - bottom)]
    if {web.centroid.x < inside.x for web in webs} == {True, False}:
        return True
    near = faces.geometries[faces.query(face.exterior, "dwithin", reading.tolerance)]
    walls = [wall for wall in near if wall is not face and not shapely.Polygon(wall.exterior).contains(inside)]
    lengths = np.array([_shared(face.exterior, wall.exterior, reading) for wall in walls])
    thinner = np.array([1.5 * thickness(wall) < own for wall in walls], dtype=bool)
    return bool(lengths.sum() > 0.99 * face.exterior.length and lengths[thinner].sum() > lengths.sum() / 2)
