"""The outlines of IFC's parametric profiles, centred on their bounding boxes."""

import cmath
import math
from collections.abc import Callable, Sequence

import numpy as np

from bim_bridge.model import Outline, Ring, circle, ring
from .step import Entity, UnreadableError

Corner = tuple[float, float, float]
"""x, y and the radius that rounds it."""


def _sizes(profile: Entity, required: int, optional: int = 0) -> list[float]:
    """The leading lengths of a profile in mm. Optional ones are zero when left out."""
    values = profile.take(required + optional, start=3)
    if not all(value is not None and value > 0 for value in values[:required]):
        raise UnreadableError(f"{profile} has a size that is missing or not positive")
    return [(value or 0.0) * profile.file.length for value in values]


def _slope(profile: Entity, index: int) -> float:
    return math.tan((profile[index] or 0.0) * profile.file.angle)


def _require(profile: Entity, fits: bool) -> None:
    if not fits:
        raise UnreadableError(f"{profile} has plates that are thicker than the whole section")


def _rounded(corners: Sequence[Corner]) -> Ring:
    """A polygon with an arc at each corner that has a radius."""
    points = [complex(x, y) for x, y, _ in corners]
    rows: list[tuple[complex, float]] = []
    for index, (here, (_, _, radius)) in enumerate(zip(points, corners, strict=True)):
        if radius <= 0:
            rows.append((here, 0.0))
            continue
        before, after = here - points[index - 1], points[(index + 1) % len(points)] - here
        turn = cmath.phase(after / before)
        setback = min(radius * abs(math.tan(turn / 2)), abs(before), abs(after))
        rows += [(here - setback * before / abs(before), math.tan(turn / 4)), (here + setback * after / abs(after), 0)]
    apart = (row for row, following in zip(rows, rows[1:] + rows[:1], strict=True) if abs(row[0] - following[0]) > 1e-9)
    return ring((where.real, where.imag, bulge) for where, bulge in apart)


def _symmetric(right: list[Corner]) -> Outline:
    return Outline(_rounded(right + [(-x, y, radius) for x, y, radius in reversed(right)]))


def _box(width: float, depth: float, radius: float) -> Ring:
    return _rounded([(x * width / 2, y * depth / 2, radius) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))])


def _flange(
    width: float, thickness: float, web: float, face: float, fillet: float, edge: float, slope: float
) -> list[Corner]:
    """Half a flange whose outer face is at y = ``face``, from its tip to the web. It is measured at quarter width."""
    inward = -math.copysign(1, face)
    tip = face + inward * (thickness - slope * width / 4)
    root = tip + inward * slope * (width - web) / 2
    return [(width / 2, face, 0), (width / 2, tip, edge), (web / 2, root, fillet)]


def _i_shape(profile: Entity) -> Outline:
    width, depth, web, flange, fillet, edge = _sizes(profile, 4, 2)
    _require(profile, 2 * flange < depth and web <= width)
    bottom, top = (_flange(width, flange, web, y, fillet, edge, _slope(profile, 9)) for y in (-depth / 2, depth / 2))
    return _symmetric(bottom + top[::-1])


def _asymmetric_i(profile: Entity) -> Outline:
    width, depth, web, flange, fillet, top_width, top_flange, top_fillet, edge = _sizes(profile, 4, 5)
    if len(profile.values) <= 12:
        edge = 0.0  # IFC2X3 has the centre of gravity in this place
    if not top_flange:
        profile.file.warn("An I-section gives no thickness for its top flange, so the bottom's is taken", profile)
    top_flange, top_edge = top_flange or flange, (profile[13] or 0.0) * profile.file.length
    _require(profile, flange + top_flange < depth and web <= min(width, top_width))
    bottom = _flange(width, flange, web, -depth / 2, fillet, edge, _slope(profile, 12))
    top = _flange(top_width, top_flange, web, depth / 2, top_fillet, top_edge, _slope(profile, 14))
    return _symmetric(bottom + top[::-1])


def _t_shape(profile: Entity) -> Outline:
    depth, width, web, flange, fillet, edge, web_edge = _sizes(profile, 4, 3)
    _require(profile, flange < depth and web <= width)
    taper = _slope(profile, 10) * (depth - flange) / 2
    face, tip, (x, y, _) = _flange(width, flange, web, depth / 2, fillet, edge, _slope(profile, 11))
    return _symmetric([(web / 2 - taper, -depth / 2, web_edge), (x + taper, y, fillet), tip, face])


def _l_shape(profile: Entity) -> Outline:
    depth, width, thickness, fillet, edge = _sizes(profile, 1, 4)
    x, y, slope = (width or depth) / 2, depth / 2, _slope(profile, 8)
    _require(profile, 0 < thickness < 2 * min(x, y))
    # The inner faces rise from the tips of the legs, and meet at the root.
    across = (thickness + slope * (2 * y - thickness - slope * 2 * x)) / (1 - slope**2)
    root = (across - x, thickness + slope * (2 * x - across) - y, fillet)
    tips = (x, thickness - y, edge), (thickness - x, y, edge)
    return Outline(_rounded([(-x, -y, 0), (x, -y, 0), tips[0], root, tips[1], (-x, y, 0)]))


def _u_shape(profile: Entity) -> Outline:
    depth, width, web, flange, fillet, edge = _sizes(profile, 4, 2)
    _require(profile, 2 * flange < depth and web < width)
    x, y, slope = width / 2, depth / 2, _slope(profile, 9)
    lower = [(-x, -y, 0.0), (x, -y, 0.0), (x, flange - slope * x - y, edge)]
    lower.append((web - x, flange + slope * (x - web) - y, fillet))
    return Outline(_rounded(lower + [(a, -b, radius) for a, b, radius in reversed(lower)]))


def _c_shape(profile: Entity) -> Outline:
    depth, width, wall, lip, inner = _sizes(profile, 4, 1)
    _require(profile, 2 * wall < min(depth, width))
    x, y, outer = width / 2, depth / 2, inner + wall if inner else 0.0
    lower = [(-x, -y, outer), (x, -y, outer), (x, lip - y, 0.0), (x - wall, lip - y, 0.0)]
    lower += [(x - wall, wall - y, inner), (wall - x, wall - y, inner)]
    return Outline(_rounded(lower + [(a, -b, radius) for a, b, radius in reversed(lower)]))


def _z_shape(profile: Entity) -> Outline:
    depth, width, web, flange, fillet, edge = _sizes(profile, 4, 2)
    _require(profile, flange < depth and web < width)
    profile.file.warn("A Z-section's flange width is taken to include its web; some programs mean half of it", profile)
    x, y = width - web / 2, depth / 2
    lower = [(-web / 2, -y, 0.0), (x, -y, 0.0), (x, flange - y, edge), (web / 2, flange - y, fillet)]
    return Outline(_rounded(lower + [(-a, -b, radius) for a, b, radius in lower]))


def _rectangle(profile: Entity) -> Outline:
    return Outline(_box(*_sizes(profile, 2, 1)))


def _hollow_rectangle(profile: Entity) -> Outline:
    width, depth, wall, inner, outer = _sizes(profile, 3, 2)
    _require(profile, 2 * wall < min(width, depth))
    return Outline(_box(width, depth, outer), (_box(width - 2 * wall, depth - 2 * wall, inner),))


def _circle(profile: Entity) -> Outline:
    radius, wall = _sizes(profile, 2) if "HOLLOW" in profile.kind else (*_sizes(profile, 1), 0.0)
    _require(profile, wall <= radius)
    return Outline(circle(0, 0, 2 * radius), (circle(0, 0, 2 * (radius - wall)),) if 0 < wall < radius else ())


def _ellipse(profile: Entity) -> Outline:
    a, b = _sizes(profile, 2)
    return Outline(ring((a * math.cos(t), b * math.sin(t)) for t in np.radians(np.arange(0, 360, 2))))


def _trapezium(profile: Entity) -> Outline:
    bottom, top, depth, offset = _sizes(profile, 3, 1)
    left, y = -bottom / 2, depth / 2
    return Outline(ring([(left, -y), (-left, -y), (left + offset + top, y), (left + offset, y)]))


PARAMETRIC: dict[str, Callable[[Entity], Outline]] = {
    "IFCISHAPEPROFILEDEF": _i_shape,
    "IFCASYMMETRICISHAPEPROFILEDEF": _asymmetric_i,
    "IFCTSHAPEPROFILEDEF": _t_shape,
    "IFCLSHAPEPROFILEDEF": _l_shape,
    "IFCUSHAPEPROFILEDEF": _u_shape,
    "IFCCSHAPEPROFILEDEF": _c_shape,
    "IFCZSHAPEPROFILEDEF": _z_shape,
    "IFCRECTANGLEPROFILEDEF": _rectangle,
    "IFCROUNDEDRECTANGLEPROFILEDEF": _rectangle,
    "IFCRECTANGLEHOLLOWPROFILEDEF": _hollow_rectangle,
    "IFCCIRCLEPROFILEDEF": _circle,
    "IFCCIRCLEHOLLOWPROFILEDEF": _circle,
    "IFCELLIPSEPROFILEDEF": _ellipse,
    "IFCTRAPEZIUMPROFILEDEF": _trapezium,
}
