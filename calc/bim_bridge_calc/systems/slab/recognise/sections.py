"""A slab's cross-section from a polygon, with x to the right as one looks along the stations."""

import math
from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np
import shapely

from bim_bridge.model import Floats, Outline
from bim_bridge.model.slab import Slab, SlabOutline, Void
from bim_bridge_calc.recognition import ROUND, crossings, edges_of
from ..consistency import problems
from ..section import AT_EDGE, Hole, Section

_STRAIGHT = 0.5  # A point this near a line lies on it but for rounding.
_SMALLEST_VOID = 150.0  # A smaller hole is a duct or a drain.
_CELL = 1.5  # A void wider than so many depths is the cell of a box.
_NARROWEST = 2000.0  # A narrower section with voids is a beam,
_SHALLOWEST_VOIDED = 300  # and a thinner one is a hollow-core plank.
_OUT_OF_ROUND = 0.03  # A void is round if its width and height differ by less than this share.
_MISFIT = 0.03  # The section as read must have the area of the cut to within this share.


class MeasuredSection(NamedTuple):
    slab: Slab
    """The slab's keys of section."""
    holes: list[Hole]
    not_covered: str | None = None

    @property
    def has_row_of_voids(self) -> bool:
        """Three or more, alike, small beside the slab and at one level."""
        width, depth = self.slab.width or 0.0, self.slab.depth or 0.0
        if len(self.holes) < 3 or width < max(_NARROWEST, 3 * depth) or depth < _SHALLOWEST_VOIDED:
            return False
        levels, heights = np.array([(hole.centre, hole.height) for hole in self.holes]).T
        return bool(max(np.ptp(levels), np.ptp(heights)) < depth / 4) and all(
            h.width < _CELL * depth for h in self.holes
        )


def read_section(polygon: Any) -> MeasuredSection:
    left, bottom, right, _ = polygon.bounds
    polygon = shapely.transform(polygon, lambda points: points - (left, bottom))
    body, width = shapely.Polygon(polygon.exterior), round(right - left, 1)
    at, soffit, top = _faces(body, width)
    depth = round(float(np.interp(width / 2, at, top - soffit)), 1)
    filled = shapely.Polygon([*zip(at, soffit, strict=True), *zip(at[::-1], top[::-1], strict=True)]).buffer(0)
    shapes = [*map(shapely.Polygon, polygon.interiors), *_notches(filled, body, width)]
    holes = sorted(_hole(shape, at, soffit) for shape in shapes if np.ptp(shape.bounds[1::2]) >= _SMALLEST_VOID)
    is_rectangle = max(np.ptp(soffit), np.ptp(top)) <= _STRAIGHT
    outline = None if is_rectangle else SlabOutline(at=at.tolist(), soffit=soffit.tolist(), top=top.tolist())
    slab = Slab(width=width, depth=depth, outline=outline).model_copy(update=_void_keys(holes, width, depth))
    return MeasuredSection(slab, holes, _objection(slab, holes, polygon.area))


def _faces(body: Any, width: float) -> Floats:
    """Rows of place, soffit and top, with no point that lies on a straight line."""
    edges = edges_of(Outline.of(body))
    points: list[Floats] = []
    for y in np.unique(np.round(edges[:, 0, 0], 1)):
        for side in (y - 0.06, y + 0.06):
            if levels := crossings(edges, side):
                point = np.array([min(y, width), levels[0], levels[-1]])
                points += [] if points and np.abs(point - points[-1]).max() <= _STRAIGHT else [point]
    kept = [0]
    for n in range(2, len(points)):
        start, chord = points[kept[-1]], points[n] - points[kept[-1]]
        strays = np.cross(np.array(points[kept[-1] + 1 : n]) - start, chord / np.linalg.norm(chord))
        kept += [n - 1] * bool(np.linalg.norm(strays, axis=1).max() > _STRAIGHT)
    return np.round(np.array([points[n] for n in (*kept, -1)]).T, 1) + 0.0


def _notches(filled: Any, body: Any, width: float) -> list[Any]:
    """Each half void in an edge, with its mirror image."""
    wholes = []
    for part in shapely.get_parts(filled.difference(body).buffer(-1).buffer(1, join_style="mitre")):
        for edge in (0.0, width):
            if not part.is_empty and min(abs(side - edge) for side in part.bounds[::2]) < AT_EDGE:
                points = shapely.get_coordinates(part)
                wholes.append(shapely.multipoints(np.r_[points, points * (-1, 1) + (2 * edge, 0)]).convex_hull)
    return wholes


def _hole(shape: Any, at: Floats, soffit: Floats) -> Hole:
    left, bottom, right, top = shape.bounds
    width, height, radius = right - left, top - bottom, shapely.minimum_bounding_radius(shape)
    y, z = shape.centroid.coords[0]
    if shape.area > ROUND * math.pi * radius**2 and abs(width - height) < _OUT_OF_ROUND * width:
        width = height = round(2 * radius, 1)
        radius = width / 2
    else:  # the corners that give it its area
        width, height, z = round(width, 1), round(height, 1), (bottom + top) / 2
        radius = min(round(math.sqrt(max(width * height - shape.area, 0) / (4 - math.pi))), width / 2, height / 2)
    return Hole(round(y, 1) + 0.0, round(z - float(np.interp(y, at, soffit)), 1), width, height, radius)


def _void_keys(holes: list[Hole], width: float, depth: float) -> dict[str, object]:
    if not holes:
        return {"void_diameter": 0.0}
    D = holes[len(holes) // 2].width
    regular = [Hole(y, depth / 2, D, D, D / 2) for y in np.linspace(0, width, len(holes))]
    if np.allclose(holes, regular, rtol=0, atol=AT_EDGE):
        return {"webs": len(holes) - 1, "void_diameter": float(D)}
    alike = defaultdict(list)
    for hole in holes:
        alike[hole._replace(at=0.0)].append(hole.at)
    voids = tuple(
        Void(at=tuple(places), width=hole.width, centre=hole.centre).model_copy(
            update={} if hole.is_round else {"height": float(hole.height), "radius": float(hole.radius)}
        )
        for hole, places in alike.items()
    )
    return {"webs": 1 + sum(AT_EDGE < hole.at < width - AT_EDGE for hole in holes), "voids": voids}


def _objection(slab: Slab, holes: list[Hole], area: float) -> str | None:
    if any(hole.width > _CELL * (slab.depth or 0.0) for hole in holes):
        return "it is a box girder, not a voided slab"
    if faults := problems(slab):
        return faults[0][1]
    if abs(Section(slab).areas.sum() / area - 1) > _MISFIT:
        return "its section is not a slab with one row of voids"
    return None
