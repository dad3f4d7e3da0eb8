"""What shape a section has, and its entry in ``inspect --json``."""

import math
from collections.abc import Sequence
from typing import Any

from bim_bridge.model import Outline
from bim_bridge_calc.mechanics.outline_properties import properties
from .i_section import THICKEST_WEB, fit_i
from .tolerances import ROUND

__all__ = ["describe", "fit_i", "shape_of"]
_RECTANGLE = 0.98  # A shape that fills this much of its box is a rectangle with small chamfers.
_OBLONG = 1.5  # A void or a slab is oblong once it is so many times as wide as the section is deep.
_MOST_VOIDS = 0.6  # With more void than this share of the area, the section is a box and no voided slab.
_SLAB_SOLIDITY = 0.8  # A slab fills this much of its hull; thin cantilevers leave the rest.
_LEAST_CELLS = 0.2  # The cells of a box take at least this share of its area,
_CELL_SOLIDITY = 0.9  # and each is convex but for its haunches.
_LEAST_POCKET = 0.04  # A smaller share of the hull is a chamfer or a drip, and no pocket.
_POCKET_SOLIDITY = 0.85  # The pockets of the standard shapes are convex but for their fillets.
_TRIANGLE = 0.58  # A triangle fills half its box, and a trapezium more.
_LIKE_POCKETS = 0.2  # The pockets beside a web differ in area by less than this share.
_OFF_CENTRE = 0.05  # A centroid within this share of a width from the middle is in the middle.


def describe(
    outline: Outline, *, parts: Sequence[Outline] = (), torsion: bool = True, plastic: bool = True
) -> dict[str, Any]:
    """A section's shape and properties, as plain numbers in mm. Its parts are described without their torsion."""
    found, section = properties(outline), fit_i(outline)
    entry: dict[str, Any] = {
        "shape": "i" if section else _other_shape(outline),
        "area": found.area,
        "ixx": found.ixx,
        "depth": found.depth,
        "width": found.width,
        "holes": len(outline.holes),
    }
    if section:
        plates = {"top_flange": section.top_flange, "web": section.web, "bottom_flange": section.bottom_flange}
        entry["plates"] = {name: [plate.width, plate.thickness] for name, plate in plates.items() if plate}
        entry["fillet"] = section.fillet
    entry |= {
        "centroid": list(found.centroid),
        "iyy": found.iyy,
        "ixy": found.ixy if abs(found.ixy) > 1e-10 * (found.ixx + found.iyy) else 0.0,
        "principal": {"major": found.principal[0], "minor": found.principal[1], "angle": found.principal_angle},
        "elastic_moduli": found.elastic_moduli,
    }
    if plastic:
        entry["plastic_moduli"] = dict(zip("xy", found.plastic_moduli, strict=True))
    if torsion:
        from bim_bridge_calc.mechanics.torsion import torsion_constant

        entry["torsion_constant"] = torsion_constant(outline)
    if len(parts) > 1:
        entry["parts"] = [describe(part, torsion=False) for part in parts]
    return entry


def shape_of(outline: Outline) -> str:
    """One of i, concrete_i, irregular_i, t, channel, u, angle, rectangle, circle, tube, box, voided_slab and other."""
    return "i" if fit_i(outline) else _other_shape(outline)


def _other_shape(outline: Outline) -> str:
    import shapely

    polygon = shapely.transform(outline.polygon, lambda points: points - outline.outer[0, :2])
    if not polygon.is_valid:
        return "other"
    body = shapely.Polygon(polygon.exterior)
    if outline.holes:
        return _hollow_shape(body, [shapely.Polygon(hole) for hole in polygon.interiors])
    if _is_round(body):
        return "circle"
    return "rectangle" if _fullness(body) > _RECTANGLE else _open_shape(body)


def _hollow_shape(body: Any, voids: list[Any]) -> str:
    left, bottom, right, top = body.bounds
    if _is_round(body):
        return "tube" if len(voids) == 1 and _is_round(voids[0]) else "other"
    are_small = all(void.bounds[2] - void.bounds[0] < _OBLONG * (top - bottom) for void in voids)
    is_wide_and_thick = (
        right - left >= 3 * (top - bottom) and sum(void.area for void in voids) < _MOST_VOIDS * body.area
    )
    if len(voids) >= 3 and are_small and is_wide_and_thick:
        return "voided_slab"
    if all(map(_is_round, voids)):
        return (
            "voided_slab" if right - left > _OBLONG * (top - bottom) and _solidity(body) > _SLAB_SOLIDITY else "other"
        )
    cells = sum(void.area for void in voids) > _LEAST_CELLS * body.area and min(map(_solidity, voids)) > _CELL_SOLIDITY
    return "box" if cells else "other"


def _open_shape(body: Any) -> str:
    """Told by the pockets between a shape and its convex hull: how many, and whether three- or four-sided."""
    import shapely

    hull = body.convex_hull
    pockets = [part for part in shapely.get_parts(hull.difference(body)) if part.area > _LEAST_POCKET * hull.area]
    if not pockets or min(map(_solidity, pockets)) < _POCKET_SOLIDITY:
        return "other"
    triangles = [_fullness(pocket) < _TRIANGLE for pocket in pockets]
    if triangles == [True]:
        return "angle"
    left, bottom, right, top = body.bounds
    if triangles == [False]:
        return (
            "u"
            if pockets[0].bounds[3] > top - 0.01 * (top - bottom) > pockets[0].centroid.y and _mirrored(body)
            else "channel"
        )
    if len(pockets) != 2 or abs(pockets[0].area - pockets[1].area) > _LIKE_POCKETS * pockets[0].area:
        return "other"
    middle = body.intersection(shapely.LineString([(left, (bottom + top) / 2), (right, (bottom + top) / 2)]))
    if all(triangles):
        opposite = pockets[0].centroid.distance(pockets[1].centroid) / 2
        return (
            "t" if body.centroid.distance(shapely.MultiPolygon(pockets).centroid) > _OFF_CENTRE * opposite else "other"
        )
    if not _mirrored(body) or middle.geom_type != "LineString" or middle.length > (right - left) / 2:
        return "other"
    return "concrete_i" if middle.length > THICKEST_WEB else "irregular_i"


def _mirrored(body: Any) -> bool:
    """Whether the centroid is midway between the sides, as in a shape that is the same to left and right."""
    left, _, right, _ = body.bounds
    return bool(abs(body.centroid.x - (left + right) / 2) < _OFF_CENTRE * (right - left))


def _is_round(polygon: Any) -> bool:
    """A circle, or a regular polygon of twelve sides or more."""
    import shapely

    return bool(polygon.area > ROUND * math.pi * shapely.minimum_bounding_radius(polygon) ** 2)


def _fullness(polygon: Any) -> float:
    """The share that it fills of the least rectangle round it: a half for a triangle."""
    return float(polygon.area / polygon.minimum_rotated_rectangle.area)


def _solidity(polygon: Any) -> float:
    return float(polygon.area / polygon.convex_hull.area)
