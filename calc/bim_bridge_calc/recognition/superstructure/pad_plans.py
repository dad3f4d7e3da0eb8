"""What a pad loses in plan: its holes, and any part that its shims do not reach."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from bim_bridge.model import INCH
from ..bodies import Body, Frame

_MOST_SIDE_COVER = INCH / 2  # Elastomer further than this beyond the shims is no side cover, and carries little.
_USUAL_SIDE_COVER = INCH / 8
_LEAST_HOLE = 20.0  # In mm². A smaller one is a flaw of the mesh.
_FACE = 0.1  # The top and the underside lie within this part of the thickness.
_FLAT = 0.9  # The cosine of the steepest face that belongs to them.


def outline_of(body: Body, frame: Frame) -> Any:
    """Its convex hull in plan."""
    import shapely

    return shapely.MultiPoint(body.points(frame)[:, :2]).convex_hull


def _faces(body: Body, frame: Frame) -> Iterator[Any]:
    """Its top and its underside, in plan."""
    import shapely

    normals, faces = body.form.normals, body.form.faces
    is_flat = abs(normals[:, 2]) > _FLAT * np.linalg.norm(normals, axis=1)
    heights = body.form.vertices @ (np.sign(normals[is_flat, 2]) @ normals[is_flat])
    for way in (heights, -heights):
        own = faces[is_flat & (way[faces].min(axis=1) >= way.max() - _FACE * np.ptp(way))]
        yield shapely.union_all(shapely.polygons(body.points(frame)[own][..., :2]))


def holes_in(layers: Sequence[Body], dowels: Sequence[Body], frame: Frame) -> tuple[float, ...]:
    """The diameters of the holes through any layer, and of those that the dowels need.

    A slot, a notch or a pocket counts as a round hole through the pad with as long an edge, which is on the safe side.
    """
    import shapely

    lost = [face.convex_hull.difference(face) for body in layers for face in _faces(body, frame)]
    parts = shapely.get_parts(shapely.union_all([*lost, *(outline_of(each, frame) for each in dowels)]))
    return tuple(sorted(float(math.ceil(part.length / math.pi - 0.05)) for part in parts if part.area > _LEAST_HOLE))


def reinforced_part(block: Body, shims: Sequence[Body], frame: Frame) -> tuple[float, float] | None:
    """The sides of the pad that these shims would make, if they leave more than a side cover of this one bare."""
    import shapely

    whole = outline_of(block, frame)
    common = shapely.intersection_all([whole, *(outline_of(each, frame) for each in shims)])
    if not common.area:
        return 0.0, 0.0
    # A corner lies further from the shim's corner than a side does from its side.
    sides = [np.diff(np.reshape(each.bounds, (2, 2)), axis=0)[0] for each in (whole, common)]
    if (sides[0] - sides[1]).max() <= 2 * _MOST_SIDE_COVER + 0.1 and common.buffer(2 * _MOST_SIDE_COVER).covers(whole):
        return None
    fullness = min(common.area / sides[1].prod() / (whole.area / sides[0].prod()), 1.0)
    length, width = np.minimum(sides[1] * math.sqrt(fullness) + 2 * _USUAL_SIDE_COVER, sides[0]).tolist()
    return length, width
