"""Solids that follow a directrix: sectioned solids, swept areas and swept disks."""

import math
from collections.abc import Sequence
from functools import partial
from itertools import pairwise

import numpy as np

from bim_bridge.model import Floats, Outline, Rod, Solid, circle
from .curves import parameter_range
from .directrices import distance, note_overrun, station, track
from .frames import X, direction, point, position, square_to
from .layouts import SEGMENTS_2D
from .loft import lofted, swept
from .meshes import placed
from .placements import turned_axes
from .profiles import note_unlike, outlines, sound_outlines
from .step import Entity, Typed, UnreadableError, plain
from .tracks import UP, Track, curve_axes, unit

_UNIT_MISTAKES = (10.0, 100.0, 1000.0, 25.4, 304.8, 12.0)
_NEARLY_SQUARE = math.cos(math.radians(85))
DOUBLING_BACK, THINNEST_ROD = -0.999, 0.01
"""The cosine of a turn, and a radius in mm. Past either, a disk is meshed at once, so that a fault shows in reading."""
_BY_PARAMETER = ("IFCPOLYLINE", "IFCLINE", "IFCCIRCLE", "IFCALIGNMENTCURVE", "IFCGRADIENTCURVE", *SEGMENTS_2D)


def course(line: Track, stations: Floats) -> tuple[Floats, Floats, Floats]:
    """Points, and the directions in which the line arrives at each and leaves it."""
    points, leaving = line.at(stations)
    arriving = line.at(stations, before=True)[1]
    arriving[0], leaving[-1] = leaving[0], arriving[-1]
    return points, unit(arriving), unit(leaving)


def _mitred(frames: Floats, arriving: Floats, leaving: Floats) -> Floats:
    """Frames that suit the arriving direction, slid along it onto the plane that halves each corner."""
    mitre = arriving + leaving
    lean = (frames[:, 1:] @ (mitre - 2 * arriving)[:, :, None]) / (arriving * mitre).sum(axis=1)[:, None, None]
    frames[:, 1:] -= lean * arriving[:, None]
    return frames


def sectioned(item: Entity) -> Sequence[Solid]:
    """An IfcSectionedSolidHorizontal. A profile's X axis points to the left and its Y axis up."""
    directrix, profiles, positions, upright = item.take(4)
    if len(profiles) != len(positions) or len(profiles) < 2:
        raise UnreadableError(f"{item} does not have a position for each of two or more sections")
    line = track(directrix)
    rows = np.array([_section_place(each) for each in positions])
    order = np.argsort(rows[:, 0], kind="stable")
    rows, profiles, positions = rows[order], [profiles[i] for i in order], [positions[i] for i in order]
    given = _fitted(item, rows[:, 0], line)
    note_overrun(item, line, *given)
    runs = [line.knots(start, end) for start, end in pairwise(given)]
    stations = np.concatenate([runs[0][:1], *(run[1:] for run in runs)])
    at = np.cumsum([0, *(len(run) - 1 for run in runs)])
    points, arriving, leaving = course(line, stations)
    axes = curve_axes(arriving, upright is True)
    # Each section as an offset and two axes, measured in the curve's axes, in which they can be blended.
    own = np.array([[rows[i, 1:], *_section_axes(each, axes[at[i]])] for i, each in enumerate(positions)])
    blends = [_blend(own[i], own[i + 1], run)[1:] for i, run in enumerate(runs)]
    frames = np.concatenate([own[:1], *blends]) @ axes
    frames[:, 0] += points
    frames = _mitred(frames, axes[:, 0], curve_axes(leaving, upright is True)[:, 0])
    if len(set(profiles)) == 1:
        return [swept(outline, frames) for outline in sound_outlines(profiles[0])]
    note_unlike(item, profiles)
    return [lofted(part, at.tolist(), stations, frames) for part in zip(*map(outlines, profiles), strict=True)]


def _blend(first: Floats, last: Floats, stations: Floats) -> Floats:
    run = stations - stations[0]
    shares = run / run[-1] if run[-1] else np.array([0.0, 1.0])
    return np.asarray(first + shares[:, None, None] * (last - first))


def _section_place(place: Entity) -> tuple[float, float, float, float]:
    location = place[0] if place.kind == "IFCAXIS2PLACEMENTLINEAR" else place
    if location.kind != "IFCCARTESIANPOINT":
        return distance(location)
    place.file.warn("A section is placed by a Cartesian point, whose X is taken as the distance along", place)
    along, left, up = point(location)
    return along, 0.0, left, up


def _section_axes(place: Entity, axes: Floats) -> Floats:
    """The profile's X and Y, in the curve's axes."""
    own = turned_axes(place, axes) @ axes.T if place.kind == "IFCAXIS2PLACEMENTLINEAR" else np.eye(3)
    # RefDirection is the section's normal; but one that lies across the curve can only mean the profile's X axis.
    if abs(own[0, 0]) >= _NEARLY_SQUARE:
        return own[1:]
    place.file.warn("A section's RefDirection lies across its curve, so it is taken as the profile's X axis", place)
    return own[[0, 2]]


def _fitted(item: Entity, stations: Floats, line: Track) -> Floats:
    """The sections' stations, mended where they are plainly in another unit than their directrix."""
    start, end = line.stations[0], line.stations[-1]
    if stations[-1] - stations[0] < 1e-3:
        raise UnreadableError(f"{item} has no length")
    if stations[0] >= start - 0.1 * line.length and stations[-1] <= end + 0.1 * line.length:
        return stations
    for ratio in _UNIT_MISTAKES:
        if math.isclose(stations[-1] / ratio, end, rel_tol=1e-3):
            item.file.warn(f"Sections lie at {ratio:g} times the length of their directrix, and are fitted to it", item)
            return stations / ratio
    raise UnreadableError(f"{item} has sections far beyond the end of its directrix")


def _stretch(
    directrix: Entity, start: Typed | float | None, end: Typed | float | None
) -> tuple[Floats, Floats, Floats]:
    """The course of a directrix between two parameters."""
    line = track(directrix)
    ends = [line.stations[0], line.stations[-1]]
    for index, value in enumerate((start, end)):
        is_length = isinstance(value, Typed) and value.kind != "IFCPARAMETERVALUE"
        if value is not None and (is_length or directrix.kind in _BY_PARAMETER):
            ends[index] = station(directrix, value)
        elif plain(value) and (index == 0 or not _is_end(directrix, plain(value), line)):
            said = f"A sweep {'ends' if index else 'starts'} part way along a compound curve"
            directrix.file.warn(f"{said}, but is read over all of it", directrix)
    if abs(ends[1] - ends[0]) < 1e-3:
        raise UnreadableError(f"the stretch of {directrix} that is swept has no length")
    return course(line, line.knots(min(ends), max(ends)))


def _is_end(curve: Entity, parameter: float, line: Track) -> bool:
    """Whether it reaches the end of a compound curve, by the standard's count or as a length."""
    as_length = math.isclose(parameter * curve.file.length, line.length, rel_tol=0.01)
    return as_length or parameter > 0.99 * parameter_range(curve)


def swept_area(item: Entity) -> Sequence[Solid]:
    """A profile whose X axis follows a fixed direction, or the normal of the plane that the directrix lies in."""
    profile, axes, directrix, start, end, reference = item.take(6)
    if reference.kind not in ("IFCDIRECTION", "IFCPLANE"):
        raise reference.unsupported()
    fixed = position(reference[0])[:3, 2] if reference.kind == "IFCPLANE" else np.array(direction(reference))
    points, arriving, leaving = _stretch(directrix, start, end)
    x = unit(fixed - (arriving @ fixed)[:, None] * arriving)
    y = np.cross(arriving, x)
    if directrix.kind in SEGMENTS_2D and fixed @ UP > 0.99:
        item.file.warn("Profiles swept along bare alignment segments are stood upright, as Constructivity means", item)
        x, y = y, x  # with X to the right
    frames = _mitred(np.stack([points, x, y], axis=1), arriving, leaving)
    return placed([swept(outline, frames) for outline in sound_outlines(profile)], position(axes))


def swept_disk(item: Entity) -> Sequence[Solid]:
    directrix, radius, inner, start, end = item.take(5)
    if not 0 <= (inner or 0) < radius:
        raise UnreadableError(f"{item} has no radius, or none larger than its bore")
    if item[5]:
        item.file.warn("The rounded bends of a swept disk are read as sharp", item)
    points, arriving, leaving = _stretch(directrix, start, end)
    radii = [each * item.file.length for each in (radius, inner) if each]
    mesh = partial(disk_mesh, points, arriving, leaving, radii)
    turns = np.concatenate([arriving[:-1] * arriving[1:], arriving * leaving]).sum(axis=1)
    is_plain = not inner and turns.min() > DOUBLING_BACK and np.diff(points, axis=0).any(axis=1).all()
    return [Rod(points, radii[0], mesh) if is_plain and radii[0] > THINNEST_ROD else mesh()]


def disk_mesh(points: Floats, arriving: Floats, leaving: Floats, radii: Sequence[float]) -> Solid:
    """``radii`` are the outer one and, of a tube, the inner one."""
    x = _untwisted(arriving)
    frames = _mitred(np.stack([points, x, np.cross(arriving, x)], axis=1), arriving, leaving)
    rings = [circle(0, 0, 2 * radius) for radius in radii]
    return swept(Outline(rings[0], tuple(rings[1:])), frames)


def _untwisted(directions: Floats) -> Floats:
    """A direction square to each of these, carried from one to the next by the least turn."""
    across = [np.array(square_to(tuple(directions[0]), X))]
    for before, after in pairwise(directions):
        across.append(across[-1] - (across[-1] @ after) / (1 + before @ after) * (before + after))
    return np.array(across)
