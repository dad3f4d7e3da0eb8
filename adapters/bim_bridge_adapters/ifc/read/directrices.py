"""Any curve that something is swept or placed along, as a track."""

import math
from collections.abc import Callable
from itertools import pairwise

import numpy as np
from numpy.polynomial import Polynomial

from bim_bridge.model import Floats
from . import layouts, tracks
from .curves import edges
from .frames import direction, point, position
from .step import MALFORMED, CycleError, Entity, Typed, UnreadableError, plain, remembered
from .tracks import Track

_GAP = 100.0  # Segments whose ends are further apart than this, in mm, do not join.
_POLYNOMIAL_SPIRALS = ("IFCCLOTHOID", *(f"IFC{n}ORDERPOLYNOMIALSPIRAL" for n in ("SECOND", "THIRD", "SEVENTH")))


@remembered
def track(curve: Entity) -> Track:
    """Where an alignment's curve is faulty, its design parameters are used instead."""
    try:
        return _track(curve)
    except CycleError:
        raise
    except MALFORMED:
        for alignment in curve.file.of("IFCALIGNMENT"):
            level = curve.kind == "IFCCOMPOSITECURVE"
            if curve in _curves_of(alignment) and (designed := layouts.from_layouts(alignment, level=level)):
                curve.file.warn("An alignment's curve is faulty, so it is rebuilt from its design parameters", curve)
                return designed
        raise


def _track(curve: Entity) -> Track:
    match curve.kind:
        case "IFCALIGNMENTCURVE":
            return layouts.alignment_curve(curve)
        case "IFCGRADIENTCURVE":
            return tracks.graded(track(curve[2]), _segments(curve))
        case "IFCSEGMENTEDREFERENCECURVE":
            curve.file.warn("The cant of an alignment is ignored", curve)
            return track(curve[2])
        case "IFCOFFSETCURVEBYDISTANCES":
            return _offset(curve)
        case "IFCCOMPOSITECURVE" if curve[0][0].kind == "IFCCURVESEGMENT":
            return tracks.chained(_segments(curve))
        case "IFCLINE":
            start = point(curve[0])
            return tracks.straight(start, (np.add(start, np.multiply(direction(curve[1][0]), 1e9))).tolist())
        case kind if kind in layouts.SEGMENTS_2D:
            return layouts.segment_2d(curve)
    return tracks.chained([tracks.arc(a, via, b) if via else tracks.straight(a, b) for a, b, via in edges(curve)])


def station(curve: Entity, measure: Typed | float) -> float:
    """The station of a length along a curve, or of a value of the curve's own parameter."""
    value: float = plain(measure)
    if isinstance(measure, Typed) and measure.kind != "IFCPARAMETERVALUE":
        return value * curve.file.length
    match curve.kind:
        case "IFCPOLYLINE":
            lengths = [math.dist(a, b) for a, b in pairwise(map(point, curve[0]))]
            return float(np.interp(value, range(len(lengths) + 1), np.cumsum([0, *lengths])))
        case "IFCLINE":
            return float(value * curve[1][1] * curve.file.length)
        case "IFCCIRCLE":
            return float(value * curve.file.angle * curve[1] * curve.file.length)
    return value * curve.file.length


def distance(expression: Entity) -> tuple[float, float, float, float]:
    """The station of an IfcDistanceExpression or IfcPointByDistanceExpression, and its offsets ahead, left and up."""
    if not expression.kind.endswith("DISTANCEEXPRESSION"):
        raise expression.unsupported()
    along, unit = expression[0], expression.file.length
    left, up, ahead = ((value or 0.0) * unit for value in expression.take(3, start=1))
    return station(expression[4], along) if isinstance(along, Typed) else along * unit, ahead, left, up


def note_overrun(entity: Entity, line: Track, *stations: float) -> None:
    if min(stations) < line.stations[0] - _GAP or max(stations) > line.stations[-1] + _GAP:
        entity.file.warn("A distance lies beyond the end of its curve, which is taken to run straight on", entity)


def _offset(curve: Entity) -> Track:
    rows = np.array(sorted(map(distance, curve[1])))
    moved = tracks.offset(track(curve[0]), rows[:, 0], rows[:, 2:])
    if len(rows) > 1 and curve[1][0].kind == "IFCDISTANCEEXPRESSION":
        return Track(moved.stations - rows[0, 0], moved.points, moved.slopes)  # IFC4X1 starts at the first offset
    return moved


def _segments(curve: Entity) -> list[Track]:
    pieces = [_segment(segment) for segment in curve[0] if plain(segment[3]) != 0]
    for first, second in pairwise(pieces):
        if math.dist(first.points[-1], second.points[0]) > _GAP + 0.005 * first.length:
            raise UnreadableError(f"the segments of {curve} do not join")
    return pieces


def _segment(segment: Entity) -> Track:
    """An IfcCurveSegment: a stretch of its parent, moved so that it starts at its placement and along its X axis."""
    _, placement, start, length, parent = segment.take(5)
    start, length = station(parent, start), station(parent, length)
    if parent.kind == "IFCPOLYNOMIALCURVE":
        own = _polynomial(parent, start, length)
    else:
        sense, curvature = math.copysign(1, length), _curvature(parent, abs(length))
        own = tracks.spiral((0, 0, 0), 0, abs(length), lambda along: sense * curvature(start + sense * along))
    axes = position(placement)
    return Track(own.stations, own.points @ axes[:3, :3].T + axes[:3, 3], own.slopes @ axes[:3, :3].T)


def _curvature(parent: Entity, length: float) -> Callable[[Floats], Floats]:
    if parent.kind == "IFCLINE" or (parent.kind == "IFCPOLYLINE" and len(parent[0]) == 2):
        return np.zeros_like
    if parent.kind not in ("IFCCIRCLE", "IFCCOSINESPIRAL", "IFCSINESPIRAL", *_POLYNOMIAL_SPIRALS):
        raise parent.unsupported()
    terms = [(value or 0.0) * parent.file.length for value in parent.values[1:]]
    if parent.kind == "IFCCOSINESPIRAL":
        return lambda s: _series(terms[1:], s) + np.cos(np.pi * s / length) / terms[0]
    if parent.kind == "IFCSINESPIRAL":
        return lambda s: _series(terms[1:], s) + np.sin(math.tau * s / length) / terms[0]
    return lambda s: _series([*terms, 0.0] if parent.kind == "IFCCLOTHOID" else terms, s)


def _series(terms: list[float], along: Floats) -> Floats:
    """The curvature from a spiral's terms, which are lengths, from the highest power down to the constant."""
    parts = ((along / abs(term)) ** power / term for power, term in enumerate(reversed(terms)) if term)
    return sum(parts, np.zeros_like(along))


def _polynomial(curve: Entity, start: float, length: float) -> Track:
    """Moved to start at the origin, along X."""
    unit = curve.file.length
    shape = Polynomial(curve[1]) + 1j * Polynomial(curve[2])
    slope = shape.deriv()
    fine = np.linspace(start, start + 1.05 * length / abs(slope(start / unit)), 513) / unit
    run = np.append(0, np.cumsum(np.abs(np.diff(shape(fine))))) * unit
    bend = float(np.abs(slope.deriv()(fine) / slope(fine) ** 2).max()) / unit
    stations = np.linspace(0, abs(length), tracks.chord_count(abs(length), bend) + 1)
    where = np.interp(stations, run, fine)
    headings = np.sign(length) * slope(where) / np.abs(slope(where))
    points = (shape(where) - shape(where[0])) * unit
    return Track(stations, tracks.in_space(points / headings[0]), tracks.in_space(headings / headings[0]))


def _curves_of(alignment: Entity) -> list[Entity]:
    """The directrix's curves, the one that says most first."""
    found = [alignment[7]] if isinstance(alignment[7], Entity) else []
    for shape in alignment[6][2] if alignment[6] else ():
        found += [item for item in shape[3] if item.kind.endswith(("CURVE", "POLYLINE", "BYDISTANCES"))]
    found += [curve[2] for curve in found if curve.kind == "IFCGRADIENTCURVE"]
    return sorted(found, key=lambda curve: curve.kind not in ("IFCALIGNMENTCURVE", "IFCGRADIENTCURVE"))


def alignment_points(alignment: Entity) -> Floats | None:
    """In its own axes; None if it has neither a curve nor a layout."""
    curves = _curves_of(alignment)
    line = track(curves[0]) if curves else layouts.from_layouts(alignment)
    return None if line is None else line.at(line.knots(line.stations[0], line.stations[-1]))[0]
