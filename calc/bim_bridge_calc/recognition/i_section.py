"""The plates of a steel I section, measured from its outline."""

import math
from typing import Any, NamedTuple

import numpy as np

from bim_bridge.model import Floats, ISection, Outline, Plate, flatten
from .cuts import crossings, edges_round

THICKEST_WEB = 80.0
"""The heaviest rolled shapes have 78 mm; the thinnest precast webs, 100 mm."""
_THICKEST_FLANGE = 150.0  # No plate is rolled thicker, so a thicker flange is concrete.
_THINNEST = 0.5  # A thinner plate is a doubled line, and not steel.
_LARGEST_FILLET = 50.0  # The root radius of the heaviest rolled shapes is below this.
_STEEPEST_TILT = math.radians(10)  # Crossfall and superelevation tilt a girder by less than this.
_MISFIT = 0.015
"""The share of the area that the plates may add to the outline, or leave out of it away from the fillets."""
_OFF_WEB = 0.1  # A flange further off its web than this share of its width is that of a channel or an angle.
_MOST_EXTRA = 0.15  # Fillets add less than this share to the area of the plates.
_ON_WEB = 0.05  # An edge within this share of the web's thickness lies on its face,
_PLUMB = 0.01  # and runs along the face if it leans less than this.
_LEAST_CORNER = 0.19  # A round corner fills 0.215 of the square on its leg,
_FULLEST_CORNER = 0.35  # and 0.293 in two facets; a weld fills 0.5.


class _Flange(NamedTuple):
    width: float
    thickness: float
    face: float
    """The height of the side that meets the web, at the web."""
    corners: list[tuple[float, float]]


def fit_i(outline: Outline) -> ISection | None:
    """The plates of a welded or rolled I that stands within 10° of plumb; None for any other shape.

    Weld chamfers are left out. Tapered flanges, cover plates and precast girders are not three plates, and give None.
    """
    if outline.holes:
        return None
    points = _plumb(flatten(outline.outer))
    faces = np.array(crossings(edges_round(points[:, ::-1]), 0.0))
    if len(faces) != 2:
        return None
    points = points - (faces.mean(), 0)
    web = float(faces[1] - faces[0])
    top, bottom = _flange(points, web, 1), _flange(points, web, -1)
    if not (top and bottom and _THINNEST <= web <= THICKEST_WEB and top.face - bottom.face > 3 * web):
        return None
    clear = top.face - bottom.face
    fillet = _fillet(points, web, top, bottom)
    if fillet is None:
        return None
    return ISection(
        top_flange=_plate(top.width, top.thickness),
        web=_plate(clear, web),
        bottom_flange=_plate(bottom.width, bottom.thickness),
        fillet=round(fillet, 4),
    )


def _plate(width: float, thickness: float) -> Plate:
    return Plate(width=round(width, 4), thickness=round(thickness, 4))


def _plumb(points: Floats) -> Floats:
    """The points about the middle of their bounds, turned so that the nearly upright edges are upright."""
    z = (points - (points.min(axis=0) + points.max(axis=0)) / 2) @ np.array([1, 1j])
    edges = np.roll(z, -1) - z
    edges = np.where(edges.imag < 0, -edges, edges)
    upright = edges[(abs(np.angle(edges) - math.pi / 2) <= _STEEPEST_TILT) & (edges != 0)]
    if len(upright):
        upright = upright[np.argsort(np.angle(upright))]
        lengths = np.cumsum(abs(upright))
        median = upright[np.searchsorted(lengths, lengths[-1] / 2)]
        z = z * 1j * abs(median) / median
    return np.column_stack([z.real, z.imag])


def _flange(points: Floats, web: float, side: int) -> _Flange | None:
    """The flange above (side 1) or below (side -1), gauged halfway along each outstand. It may slope as a whole."""
    half = points[side * points[:, 1] > 0]
    left, right = float(half[:, 0].min()), float(half[:, 0].max())
    if right - left < 3 * web or abs(right + left) > _OFF_WEB * (right - left):
        return None
    gauges = (left - web / 2) / 2, (right + web / 2) / 2
    cuts = [np.array([y for y in crossings(edges_round(points), x) if side * y > 0]) for x in gauges]
    if any(len(cut) != 2 for cut in cuts):
        return None
    slopes = (cuts[1] - cuts[0]) / (gauges[1] - gauges[0])
    under, over = cuts[0] - slopes * gauges[0]
    secant = math.hypot(1, slopes.mean())
    width, thickness = (right - left) * secant, float(over - under) / secant
    if abs(slopes).max() > math.tan(_STEEPEST_TILT) or not _THINNEST <= thickness <= min(_THICKEST_FLANGE, width / 3):
        return None
    corners = [(x, under + slopes[0] * x) for x in (left, right)] + [(x, over + slopes[1] * x) for x in (right, left)]
    return _Flange(width, thickness, float(under if side > 0 else over), corners)


def _fillet(points: Floats, web: float, top: _Flange, bottom: _Flange) -> float | None:
    """The root radius, zero for a welded section; None if the outline is more than plates and their four corners."""
    import shapely

    drawn: Any = shapely.make_valid(shapely.Polygon(points))
    pieces = [shapely.Polygon(top.corners), shapely.Polygon(bottom.corners)]
    plates = shapely.union_all([*shapely.make_valid(pieces), shapely.box(-web / 2, bottom.face, web / 2, top.face)])
    reach = web / 2 + _LARGEST_FILLET
    roots = shapely.union_all([shapely.box(-reach, y - reach, reach, y + reach) for y in (top.face, bottom.face)])
    extra = drawn.difference(plates)
    if max(plates.difference(drawn).area, extra.difference(roots).area) > _MISFIT * drawn.area:
        return None
    if extra.area > _MOST_EXTRA * drawn.area:
        return None
    step = np.roll(points, -1, axis=0) - points
    on_web = (abs(abs(points[:, 0]) - web / 2) < _ON_WEB * web) & (abs(step[:, 0]) < _PLUMB * abs(step[:, 1]))
    leg = float(2 * (top.face - bottom.face) - abs(step[on_web, 1]).sum()) / 4
    # A corner fills 0.215 of the square on its leg when round, 0.293 in two facets, and 0.5 as a weld.
    rounded = 1 < leg <= _LARGEST_FILLET and _LEAST_CORNER < extra.area / 4 / leg**2 < _FULLEST_CORNER
    return leg if rounded else 0.0
