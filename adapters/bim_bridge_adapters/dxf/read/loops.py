"""From curves to closed loops, and the lines that belong to none."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np
import shapely

from .arcs import Arcs
from .chains import cycles, welded
from .faces import faces_between
from .reading import Curve, Reading, Shape, polygons, thickness

MOST_LOOPS = 5000
MOST_OVERLAPS = 100_000


@dataclass(frozen=True)
class Linework:
    loops: list[Shape]
    """Polygons without holes, largest first."""
    dividers: list[Shape]
    """Straight lines across a loop."""
    faces: list[Shape]
    """The loops that forking lines enclose, which are less sure than the rest."""
    strays: list[Curve]


def linework_of(curves: Sequence[Curve], hatched: Sequence[Shape], arcs: Arcs, reading: Reading) -> Linework:
    """Rings are sought within each layer first, as outlines on different layers often share corners."""
    by_layer = defaultdict(list)
    for curve in welded(curves, reading):
        by_layer[min(curve.sources).layer].append(curve)
    found = [cycles(layer) for layer in by_layer.values()]
    rings = [ring for closed, _ in found for ring in closed]
    reading.limit(len(rings), MOST_LOOPS, "closed outlines")
    loops = [loop for ring in rings for loop in _loops(ring, arcs, reading)]
    loose = _off_boundaries([curve for _, rest in found for curve in rest], loops, arcs, reading)
    rings, loose = cycles(loose)
    loops = distinct(loops + [loop for ring in rings for loop in _loops(ring, arcs, reading)], reading)
    lines = {curve: Shape(shapely.linestrings(arcs.flatten(curve.path)), curve.sources) for curve in loose}
    dividers = _dividers(list(lines.values()), loops, reading)
    faces, unused = faces_between([line for line in lines.values() if line not in dividers], loops, reading)
    strays = _off_boundaries([curve for curve in loose if lines[curve] in unused], hatched, arcs, reading)
    return Linework(
        distinct(loops + faces, reading), [line for line in lines.values() if line in dividers], faces, strays
    )


def hatched_areas(hatches: Sequence[Sequence[Curve]], arcs: Arcs, reading: Reading) -> list[Shape]:
    """What each hatch covers: inside an odd number of its boundaries."""
    areas = []
    for boundaries in filter(None, hatches):
        rings = [points for curve in boundaries if len(points := arcs.flatten(curve.path)) > 3]
        shells = [shapely.union_all(polygons(shapely.make_valid(shapely.Polygon(points)))) for points in rings]
        covered = polygons(reduce(shapely.symmetric_difference, shells, shapely.Polygon()))
        areas += [Shape(area, boundaries[0].sources) for area in covered if thickness(area) > reading.tolerance]
    return areas


def rings_of(areas: Sequence[Shape]) -> list[Shape]:
    return [Shape(shapely.Polygon(ring), area.sources) for area in areas for ring in shapely.get_rings(area.geometry)]


def distinct(loops: Sequence[Shape], reading: Reading) -> list[Shape]:
    """Largest first, with a loop that is drawn twice kept once."""
    reading.limit(len(loops), MOST_LOOPS, "closed outlines")
    shapes = np.array([loop.geometry for loop in loops], dtype=object)
    areas, bounds, kept = shapely.area(shapes), shapely.bounds(shapes), dict(enumerate(loops))
    one, other = shapely.STRtree(shapes).query(shapes)
    reading.limit(len(one), MOST_OVERLAPS, "overlaps between outlines")
    alike = (one < other) & (abs(bounds[one] - bounds[other]).max(axis=1, initial=0) < reading.widest_gap)
    for first, second in zip(one[alike], other[alike], strict=True):
        if first in kept and second in kept:
            slack = max(reading.tolerance * shapes[first].length, 0.001 * areas[first])
            if shapes[first].symmetric_difference(shapes[second]).area < slack:
                kept[first] = Shape(shapes[first], kept[first].sources | kept.pop(second).sources)
    return sorted(kept.values(), key=lambda loop: -loop.geometry.area)


def _loops(ring: Curve, arcs: Arcs, reading: Reading) -> list[Shape]:
    """One loop as a rule; none for a ring of no area; more for one that runs out to its void and back."""
    points = arcs.flatten(ring.path)
    if len(points) < 4:
        return []
    polygon = shapely.Polygon(points)
    pieces = [polygon] if polygon.is_valid else polygons(shapely.make_valid(polygon))
    pieces = [piece for piece in pieces if thickness(piece) > reading.tolerance / 2]
    # The signed area is the area covered unless a lobe runs the other way round, or the ring laps itself.
    if abs(sum(piece.area for piece in pieces) - polygon.area) > reading.tolerance * polygon.length / 2:
        cause = f"The outline crosses itself at {reading.point(_crossing(points))}"
        raise reading.refusal(cause, "Redraw it there, or choose other layers with --layer.", ring.sources)
    return rings_of([Shape(piece, ring.sources) for piece in pieces])


def _crossing(points: Any) -> Any:
    edges = shapely.linestrings(np.stack([points[:-1], points[1:]], axis=1))
    crossing = shapely.STRtree(edges).query(edges, "crosses")
    if crossing.size:
        return shapely.get_coordinates(shapely.intersection(*edges[crossing[:, 0]]))[0]
    return [float(word) for word in shapely.is_valid_reason(shapely.Polygon(points)).split("[")[1][:-1].split()]


def _off_boundaries(curves: list[Curve], areas: Sequence[Shape], arcs: Arcs, reading: Reading) -> list[Curve]:
    """Without the curves that only go over the edge of an area again."""
    if not curves or not areas:
        return curves
    lines = [shapely.linestrings(arcs.flatten(curve.path)) for curve in curves]
    edges = np.array([area.geometry.boundary for area in areas], dtype=object)
    near = np.unique(shapely.STRtree(lines).query(edges, "dwithin", reading.tolerance)[0])
    bands = shapely.buffer(edges[near], 2 * reading.tolerance, quad_segs=2)
    doubled = set(shapely.STRtree(lines).query(bands, "covers")[1])
    return [curve for index, curve in enumerate(curves) if index not in doubled]


def _dividers(lines: list[Shape], loops: list[Shape], reading: Reading) -> set[Shape]:
    """The straight lines inside a loop that end on it, or on it and on another loop within it."""
    straight = [line for line in lines if len(line.geometry.coords) == 2]
    if not straight or not loops:
        return set()
    shells = np.array([loop.geometry for loop in loops], dtype=object)
    edges, found = shapely.STRtree(shapely.boundary(shells)), set()
    for line in straight:
        first, last = (edges.query(end, "dwithin", reading.tolerance) for end in line.geometry.boundary.geoms)
        middle = line.geometry.centroid
        if len(first) and len(last) and shapely.contains(shells[np.union1d(first, last)], middle).any():
            found.add(line)
    return found
