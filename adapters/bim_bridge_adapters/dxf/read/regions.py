"""Parts that touch, gathered into regions."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from shapely.ops import split

from bim_bridge.model import Ref, Region
from .arcs import Arcs
from .material import diameter
from .reading import Reading, Shape, polygons, sources_of, thickness

MOST_SECTIONS = 300
_STEEPEST_JOINT = 0.15


def regions_of(
    parts: Sequence[Shape], bars: Sequence[Shape], dividers: Sequence[Shape], arcs: Arcs, reading: Reading
) -> tuple[Region, ...]:
    """Largest first; equal ones from the left."""
    shapes = _snapped([part.geometry for part in parts], reading.tolerance)
    tree, joints = shapely.STRtree(shapes), shapely.STRtree([line.geometry for line in dividers if _is_level(line)])
    centres = shapely.STRtree([bar.geometry.centroid for bar in bars])
    bodies = [_without_slivers(body, reading) for body in polygons(shapely.union_all(shapes))]
    reading.limit(len(bodies), MOST_SECTIONS, "sections")
    bodies.sort(key=lambda body: (-float(f"{body.area:.6g}"), body.bounds))
    regions: list[Region] = []
    overlapping = []
    for body in bodies:
        near = sorted(tree.query(body, "intersects"))
        members = [parts[index] for index in near if body.intersects(shapes[index].representative_point())]
        if sum(member.geometry.area for member in members) > 1.001 * body.area + reading.tolerance * body.length:
            overlapping.append(Shape(body, sources_of(members)))
        pieces = [piece for member in members for piece in _divided(member.geometry, joints, reading)]
        sources = sources_of(members)
        regions.append(
            Region(
                ref=Ref(reading.file, len(regions)),
                outline=arcs.outline(members[0].geometry if len(members) == 1 else body),
                parts=tuple(map(arcs.outline, pieces)) if len(pieces) > 1 else (),
                bars=tuple(_bar(bars[index].geometry) for index in sorted(centres.query(body, "contains"))),
                handles=tuple(sorted({source.handle for source in sources}, key=lambda text: (len(text), text))),
                layers=tuple(sorted({source.layer for source in sources})),
            )
        )
    reading.warn_of(overlapping, "Outlines overlap, and what they share is counted once")
    return tuple(regions)


def _snapped(shapes: list[Any], tolerance: float) -> list[Any]:
    """Gives neighbours each other's corners, so that no hair's breadth is left between them."""
    for first, second in shapely.STRtree(shapes).query(np.array(shapes, dtype=object), "dwithin", tolerance).T:
        if first != second:
            shapes[first] = shapely.snap(shapes[first], shapes[second], tolerance)
    return [shape if shape.is_valid else shapely.union_all(polygons(shapely.make_valid(shape))) for shape in shapes]


def _without_slivers(body: Any, reading: Reading) -> Any:
    holes = [hole for hole in body.interiors if thickness(shapely.Polygon(hole)) > reading.tolerance]
    return shapely.Polygon(body.exterior, holes)


def _is_level(line: Shape) -> bool:
    left, bottom, right, top = line.geometry.bounds
    return bool(top - bottom < _STEEPEST_JOINT * (right - left))


def _divided(part: Any, joints: Any, reading: Reading) -> list[Any]:
    """A part cut at the level lines across it, as between a slab and a flange that are drawn in one outline."""
    lines = joints.geometries[sorted(joints.query(part, "intersects"))]
    if not len(lines):
        return [part]
    ends = shapely.get_coordinates(lines).reshape(-1, 2, 2)
    ends += (ends - ends[:, ::-1]) * (2 * reading.tolerance / shapely.length(lines))[:, None, None]
    pieces = polygons(split(part, shapely.multilinestrings(ends)))
    return sorted((piece for piece in pieces if thickness(piece) > reading.tolerance), key=lambda piece: -piece.area)


def _bar(circle: Any) -> tuple[float, float, float]:
    return circle.centroid.x, circle.centroid.y, round(diameter(circle), 3)
