"""Alignments from their design parameters: the segments of IFC4X1 and IFC4X2, and the layouts of IFC4X3."""

import math
from collections.abc import Callable

import numpy as np

from bim_bridge.model import Floats
from .frames import point
from .step import Entity, UnreadableError
from .tracks import Grade, Track, chained, graded, spiral

SEGMENTS_2D = ("IFCLINESEGMENT2D", "IFCCIRCULARARCSEGMENT2D", "IFCTRANSITIONCURVESEGMENT2D")


def _helmert(t: Floats) -> Floats:
    return np.where(t < 0.5, 2 * t**2, 1 - 2 * (1 - t) ** 2)


# The share of the change in curvature that is reached at a share of the length. All others are taken as clothoids.
_TRANSITIONS: dict[str, Callable[[Floats], Floats]] = {
    "BLOSSCURVE": lambda t: 3 * t**2 - 2 * t**3,
    "COSINECURVE": lambda t: (1 - np.cos(np.pi * t)) / 2,
    "SINECURVE": lambda t: t - np.sin(math.tau * t) / math.tau,
    "HELMERTCURVE": _helmert,
    "BIQUADRATICPARABOLA": _helmert,
}


def _level(start: Entity, heading: float, length: float, radii: tuple[float | None, ...], kind: str = "") -> Track:
    """From values in the file's units. Radii are positive to the left, and zero or absent where it is straight."""
    file = start.file
    first, last = (1 / (radius * file.length) if radius else 0.0 for radius in radii)
    share, length = _TRANSITIONS.get(kind, lambda t: t), length * file.length
    if first != last and kind not in (*_TRANSITIONS, "CLOTHOID", "CLOTHOIDCURVE"):
        file.warn(f"A transition curve of the kind {kind or 'unstated'} is taken as a clothoid", start)
    if length <= 0:
        raise UnreadableError(f"the segment that starts at {start} has no length")
    return spiral(point(start), heading * file.angle, length, lambda s: first + (last - first) * share(s / length))


def segment_2d(segment: Entity) -> Track:
    start, heading, length = segment.take(3)
    if segment.kind == "IFCLINESEGMENT2D":
        return _level(start, heading, length, (0, 0))
    if segment.kind == "IFCCIRCULARARCSEGMENT2D":
        return _level(start, heading, length, (segment[3] if segment[4] else -segment[3],) * 2)
    if segment.kind == "IFCTRANSITIONCURVESEGMENT2D":
        radii = tuple((segment[3 + end] or 0) * (1 if segment[5 + end] else -1) for end in (0, 1))
        return _level(start, heading, length, radii, segment[7])
    raise segment.unsupported()


def alignment_curve(curve: Entity) -> Track:
    """An IfcAlignmentCurve."""
    horizontal, vertical = curve.take(2)
    plan = chained([segment_2d(each[3]) for each in horizontal[1] if each[3][2] != 0])
    grades = [_old_grade(each) for each in (vertical[0] if vertical else ()) if each[4] != 0]
    first_station = (horizontal[0] or 0) * curve.file.length
    if grades and grades[0].start >= first_station:
        grades = [grade._replace(start=grade.start - first_station) for grade in grades]
    return graded(plan, [grade.track() for grade in grades])


def _old_grade(segment: Entity) -> Grade:
    start, length, height, gradient, radius, crest = segment.take(6, start=3)
    change = 0.0 if radius is None else length / abs(radius) * (-1 if crest else 1)
    circular = segment.kind == "IFCALIGNMENT2DVERSEGCIRCULARARC"
    last = math.tan(math.asin(math.sin(math.atan(gradient)) + change)) if circular else gradient + change
    unit = segment.file.length
    return Grade(start * unit, length * unit, height * unit, gradient, last, circular)


def from_layouts(alignment: Entity, *, level: bool = False) -> Track | None:
    """An IFC4X3 alignment from the segments nested in it, if it has any."""
    horizontal, vertical = _designed(alignment, "HORIZONTAL"), [] if level else _designed(alignment, "VERTICAL")
    if not horizontal:
        return None
    if not level and _designed(alignment, "CANT"):
        alignment.file.warn("The cant of an alignment is ignored", alignment)
    plan = chained([_level(s[2], s[3], s[6], (s[4], s[5]), s[8]) for s in horizontal if s[6] != 0])
    return graded(plan, [_grade(segment).track() for segment in vertical if segment[3] != 0])


def _grade(segment: Entity) -> Grade:
    start, length, height, first, last, _, kind = segment.take(7, start=2)
    unit = segment.file.length
    if kind == "CLOTHOID":
        segment.file.warn("A vertical clothoid is taken as a parabola", segment)
    last = first if kind == "CONSTANTGRADIENT" else last
    return Grade(start * unit, length * unit, height * unit, first, last, kind == "CIRCULARARC")


def _designed(alignment: Entity, layout: str) -> list[Entity]:
    layouts = [each for each in _nested(alignment) if each.kind == f"IFCALIGNMENT{layout}"]
    return [each[7] for first in layouts[:1] for each in _nested(first) if each.kind == "IFCALIGNMENTSEGMENT"]


def _nested(whole: Entity) -> list[Entity]:
    return [part for relation in whole.file.of("IFCRELNESTS") if relation[4] is whole for part in relation[5]]
