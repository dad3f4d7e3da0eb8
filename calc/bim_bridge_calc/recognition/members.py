"""Any element as a member: its axis, its length, and its section at half that length."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from bim_bridge.model import Element, Floats, Model, Outline, Rod, Solid, Sweep, points_of
from .bodies import Form, connected, turned
from .cuts import Edges, cut, region
from .i_section import fit_i
from .shapes import describe
from .tolerances import ROUGHLY_PARALLEL

_LINEAR = ("IfcBeam", "IfcColumn", "IfcMember", "IfcPile")
_OFF_HALF = 0.013  # A cut at exactly half the length would often fall on a joint between two solids.
_CURVE_CUTS = 24  # So many cuts follow a quarter circle to a thousandth of its radius.
_WIDEST_FLANGE = 1500.0  # A wider part of a cut is a slab that was exported with the girder.
_SQUARE = 0.01  # As a cosine: directions this near to square are square but for rounding.
_UPRIGHT = 0.99  # As a cosine: a member within 8° of plumb is a column.
_NOT_ROLLED = 0.99999  # As a cosine: a profile turned by more than a quarter of a degree is not upright.
_STEEP = 0.7  # As a cosine: 45° divides upright from level, and the ends of a member from its sides.
_MOST_SIDES = 0.8  # The direction is trusted only if it rests on this share of the sides' area.
_OBLIQUE_SHARE = 0.25  # With more of its surface oblique to its chord, a member may be curved.
_LEAST_BOW = 200  # A member bows if it leaves its chord by its length over this; camber is less.
_SLENDER = 8  # A body shorter than so many of its widths is too stout to show a curve.
_SHORT_PIECE = 20  # A piece of a member is at least its width over this long; a thinner one is a plate.


class MemberAxis(NamedTuple):
    length: float
    middle: Floats
    tangent: Floats


def describe_members(model: Model) -> list[dict[str, Any]]:
    """The ``members`` of ``inspect --json``. A section is None where the shape is a surface with no inside."""
    known: dict[bytes, tuple[float, dict[str, Any] | None]] = {}
    members = []
    for element in model.elements:
        if solids := [solid for solid in element.solids if isinstance(solid, Rod) or len(solid.faces)]:
            key = _congruence(element, solids)
            if key not in known:
                known[key] = _measure(element, solids)
            length, section = known[key]
            named = {"guid": element.guid, "step_id": element.ref.id, "class": element.ifc_class, "name": element.name}
            members.append({**named, "length": round(length, 2), "section": section})
    return members


def _congruence(element: Element, solids: Sequence[Solid]) -> bytes:
    """A key shared by elements that differ only by a shift or, unless they may stand upright, by a turn in plan."""
    points = np.concatenate([points_of(solid) for solid in solids]) - points_of(solids[0])[0]
    reach = np.hypot(points[:, 0], points[:, 1])
    if reach.max() > np.ptp(points[:, 2]) and not element.ifc_class.startswith(("IfcColumn", "IfcPile")):
        east, north, _ = points[np.argmax(reach > 0.9 * reach.max())]
        points = turned(points, math.atan2(north, east))
    grid = np.rint(points * 1e2 + 0.123).astype(np.int64).tobytes()
    forms = (f"{len(s.path)} {s.radius} ".encode() if isinstance(s, Rod) else s.faces.tobytes() for s in solids)
    return b"".join([element.ifc_class.encode(), grid, *forms])


def _measure(element: Element, solids: Sequence[Solid]) -> tuple[float, dict[str, Any] | None]:
    origin = solids[0].vertices[0]
    forms = [form for solid in solids for form in connected(solid.vertices - origin, solid.faces)]
    sweep = _guiding_sweep(element, solids)
    if sweep and len(solids) == 1:
        axis = _along(sweep.path - origin)
        if len(sweep.profiles) == 1 and _is_upright(sweep):
            return axis.length, _described(sweep.profiles[0])
    elif sweep and len(sweep.path) == 2:
        axis = _straight(forms, _along(sweep.path).tangent)
    else:
        axis = _from_mesh(forms, upright=element.ifc_class.startswith(("IfcColumn", "IfcPile")))
    return axis.length, _section(_cuts(forms, axis.middle + _OFF_HALF * axis.tangent, axis.tangent))


def _guiding_sweep(element: Element, solids: Sequence[Solid]) -> Sweep | None:
    """The longest sweep, if it runs along the member: a slab is swept upward, and some pier caps obliquely."""
    sweeps = [solid.sweep for solid in solids if solid.sweep and len(solid.sweep.path) > 1]
    if len(sweeps) < len(solids):
        return None
    sweep = max(sweeps, key=lambda each: _along(each.path).length)
    length, _, tangent = _along(sweep.path)
    square = len(sweep.path) > 2 or abs(tangent @ np.cross(sweep.x_axis, sweep.y_axis)) > ROUGHLY_PARALLEL
    extent = max(float(np.ptp(each.profiles[0].outer[:, :2], axis=0).max()) for each in sweeps)
    lies_right = (abs(tangent[2]) > _STEEP) == element.ifc_class.startswith(("IfcColumn", "IfcPile"))
    short_piece = element.ifc_class.startswith(_LINEAR) and lies_right and length > extent / _SHORT_PIECE
    return sweep if length > 0 and square and (length >= extent or short_piece) else None


def _is_upright(sweep: Sweep) -> bool:
    """Whether the profile, as drawn, is the section square to the path with its depth upright."""
    tangent = _along(sweep.path[:2]).tangent
    square = max(abs(tangent @ sweep.x_axis), abs(tangent @ sweep.y_axis)) < _SQUARE
    return bool(square and (abs(tangent[2]) > _UPRIGHT or sweep.y_axis @ _axes(tangent)[:, 2] > _NOT_ROLLED))


def _along(path: Floats) -> MemberAxis:
    steps = np.diff(path, axis=0)
    lengths = np.linalg.norm(steps, axis=1)
    ends = np.cumsum(lengths)
    index = int(np.searchsorted(ends, ends[-1] / 2))
    tangent = steps[index] / (lengths[index] or 1.0)
    return MemberAxis(float(ends[-1]), path[index + 1] - (ends[index] - ends[-1] / 2) * tangent, tangent)


def _axes(tangent: Floats) -> Floats:
    """Columns: along, across and up. The section of an upright member has its depth along world Y."""
    across = np.cross((0.0, 1.0, 0.0) if abs(tangent[2]) > _UPRIGHT else (0.0, 0.0, 1.0), tangent)
    across /= np.linalg.norm(across)
    return np.column_stack([tangent, across, np.cross(tangent, across)])


def _cuts(forms: Sequence[Form], point: Floats, tangent: Floats) -> list[Edges]:
    axes = _axes(tangent)
    return [edges for form in forms if len(edges := cut((form.vertices - point) @ axes, form.faces, 0.0))]


def _straight(forms: Sequence[Form], tangent: Floats) -> MemberAxis:
    axes = _axes(tangent)
    points = np.concatenate([form.vertices for form in forms]) @ axes
    low, high = points.min(axis=0), points.max(axis=0)
    return MemberAxis(float(high[0] - low[0]), axes @ (low + high) / 2, tangent)


def _from_mesh(forms: Sequence[Form], *, upright: bool) -> MemberAxis:
    """The direction that the sides run in: the one most nearly square to the normals, once the ends are left out."""
    normals = np.concatenate([form.normals for form in forms])
    areas = np.maximum(np.linalg.norm(normals, axis=1), 1e-12)
    normals = normals / areas[:, None]
    directions = np.linalg.eigh((normals.T * areas) @ normals)[1].T
    if upright:
        tangent = directions[abs(directions[:, 2]).argmax()]
    else:
        tangent = max(
            directions,
            key=lambda each: _straight(forms, each).length * (1 - (normals @ each) ** 2 @ areas / areas.sum()),
        )
    for limit in (0.7, 0.3, 0.1):
        sides = abs(normals @ tangent) < limit
        values, vectors = np.linalg.eigh((normals[sides].T * areas[sides]) @ normals[sides])
        if (
            values[1] > 1e-6 * values[2]
            and areas[sides].sum() > _MOST_SIDES * areas[abs(normals @ tangent) < _STEEP].sum()
        ):
            tangent = vectors[:, 0]
    axis = _straight(forms, tangent * math.copysign(1, tangent[abs(tangent).argmax()]))
    oblique = abs(normals @ tangent)
    bent = areas[(oblique > _SQUARE) & (oblique < 0.8)].sum() > _OBLIQUE_SHARE * areas.sum()
    return (_curved(forms, axis) if bent and len(forms) <= _CURVE_CUTS else None) or axis


def _curved(forms: Sequence[Form], chord: MemberAxis) -> MemberAxis | None:
    """Through the middles of cuts along the chord; None if these are in line, or the body is too stout to tell."""
    axes, middles, sizes = _axes(chord.tangent), [], []
    for share in np.linspace(-0.44, 0.44, _CURVE_CUTS):
        point = chord.middle + share * chord.length * chord.tangent
        if not (cuts := _cuts(forms, point, chord.tangent)):
            return None
        ends = np.concatenate(cuts).reshape(-1, 2)
        middles.append(point + axes[:, 1:] @ (ends.min(axis=0) + ends.max(axis=0)) / 2)
        sizes.append(np.ptp(ends, axis=0))
    path = np.array(middles)
    bow = abs((path[_CURVE_CUTS // 2] - (path[0] + path[-1]) / 2) @ axes[:, 1:])
    if not ((bow > chord.length / _LEAST_BOW) & (np.median(sizes, axis=0) < chord.length / _SLENDER)).any():
        return None
    points = np.concatenate([form.vertices for form in forms])
    tips = [
        _tip(points, end, end - before, 0.2 * chord.length + np.max(sizes)) for end, before in (path[:2], path[:-3:-1])
    ]
    length, middle, _ = _along(np.array([tips[0], *path, tips[1]]))
    nearest = int(np.clip(np.linalg.norm(path - middle, axis=1).argmin(), 2, _CURVE_CUTS - 3))
    return MemberAxis(length, middle, _along(path[[nearest - 2, nearest + 2]]).tangent)


def _tip(points: Floats, end: Floats, onward: Floats, reach: float) -> Floats:
    onward = onward / np.linalg.norm(onward)
    ahead = (points[np.linalg.norm(points - end, axis=1) < reach] - end) @ onward
    return end + onward * float(ahead.max(initial=0.0))


def _section(cuts: list[Edges]) -> dict[str, Any] | None:
    """Pieces that do not touch are listed as parts, under the area and bounds of them all."""
    import shapely

    whole = region(cuts)
    pieces = sorted((part for part in shapely.get_parts(whole) if part.area > 0), key=lambda part: -part.area)
    if not pieces:
        return None
    if len(pieces) == 1:
        section = _described(Outline.of(pieces[0]))
    else:
        section = _scattered(
            [describe(Outline.of(each), torsion=False, plastic=False) for each in pieces], whole.bounds
        )
    narrow = [edges for edges in cuts if np.ptp(edges[:, :, 0]) < _WIDEST_FLANGE]
    if "plates" not in section and 0 < len(narrow) < len(cuts):
        steel = region(narrow)
        if steel.geom_type == "Polygon" and not steel.is_empty and fit_i(Outline.of(steel)):
            return section | {"shape": "composite_i", "plates": _described(Outline.of(steel))["plates"]}
    return section


def _described(outline: Outline) -> dict[str, Any]:
    return _described_rings(tuple(np.round(ring, 6).tobytes() for ring in (outline.outer, *outline.holes)))


@lru_cache(maxsize=256)
def _described_rings(rings: tuple[bytes, ...]) -> dict[str, Any]:
    """Most members share a few sections."""
    outer, *holes = (np.frombuffer(ring).reshape(-1, 3) for ring in rings)
    return describe(Outline(outer, tuple(holes)), torsion=False)


def _scattered(parts: list[dict[str, Any]], bounds: Sequence[float]) -> dict[str, Any]:
    area = sum(part["area"] for part in parts)
    level = sum(part["area"] * part["centroid"][1] for part in parts) / area
    return {
        "shape": "other",
        "area": area,
        "ixx": sum(part["ixx"] + part["area"] * (part["centroid"][1] - level) ** 2 for part in parts),
        "depth": bounds[3] - bounds[1],
        "width": bounds[2] - bounds[0],
        "holes": sum(part["holes"] for part in parts),
        "parts": parts,
    }
