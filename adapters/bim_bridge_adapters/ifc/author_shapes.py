"""Prisms as IFC representation items."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from bim_bridge.model import Floats, Outline, Prism, Ring


def as_extrusion(prism: Prism) -> tuple[Floats, Floats, Floats]:
    """The prism's origin, its axes as rows, and its sweep, from the end that IFC needs: it extrudes only towards +Z."""
    frame = np.array([prism.x_axis, prism.y_axis, np.cross(prism.x_axis, prism.y_axis)])
    origin, sweep = np.array(prism.origin), np.array(prism.sweep)
    return (origin + sweep, frame, -sweep) if frame[2] @ sweep < 0 else (origin, frame, sweep)


def is_circle(boundary: Ring) -> bool:
    return len(boundary) == 2 and bool((boundary[:, 2] == 1).all())


class Shapes:
    """Makes geometry in a file whose length unit is ``unit`` millimetres."""

    def __init__(self, file: Any, unit: float) -> None:
        self.file, self.unit = file, unit

    def _lengths(self, values: Any) -> Any:
        return (np.round(np.asarray(values, dtype=float) / self.unit, 10) + 0.0).tolist()

    def point(self, coordinates: Iterable[float]) -> Any:
        return self.file.createIfcCartesianPoint(self._lengths(tuple(coordinates)))

    def direction(self, vector: Any) -> Any:
        return self.file.createIfcDirection((np.round(np.asarray(vector) / np.linalg.norm(vector), 14) + 0.0).tolist())

    def axes(self, origin: Iterable[float], z_axis: Any = None, x_axis: Any = None) -> Any:
        turned = () if z_axis is None else (self.direction(z_axis), self.direction(x_axis))
        return self.file.createIfcAxis2Placement3D(self.point(origin), *turned)

    def extrusion(self, prism: Prism) -> Any:
        if prism.curvature:
            return self._revolution(prism)
        origin, frame, sweep = as_extrusion(prism)
        return self.file.createIfcExtrudedAreaSolid(
            self._profile(prism.outline),
            self.axes(origin, frame[2], frame[0]),
            self.direction(frame @ sweep),
            self._lengths(np.linalg.norm(sweep)),
        )

    def swept_disk(self, prism: Prism) -> Any:
        """As bars are usually written. None but for a circle about the origin, swept straight and square."""
        outer = prism.outline.outer
        is_square = np.allclose(np.array([prism.x_axis, prism.y_axis]) @ prism.sweep, 0, atol=1e-6)
        if prism.curvature or prism.outline.holes or not (is_square and is_circle(outer)) or outer[:, :2].sum(0).any():
            return None
        path = self.file.createIfcPolyline([self.point(prism.origin), self.point(np.add(prism.origin, prism.sweep))])
        return self.file.createIfcSweptDiskSolid(path, self._lengths(np.linalg.norm(outer[0, :2])))

    def _revolution(self, prism: Prism) -> Any:
        normal = np.cross(prism.x_axis, prism.y_axis)
        angle = prism.curvature * (normal @ prism.sweep)
        hinge = self.file.createIfcAxis1Placement(
            self.point((1 / prism.curvature, 0, 0)), self.direction((0, angle, 0))
        )
        axes = self.axes(prism.origin, normal, prism.x_axis)
        return self.file.createIfcRevolvedAreaSolid(self._profile(prism.outline), axes, hinge, abs(float(angle)))

    def mesh(self, prism: Prism) -> Any:
        import shapely

        polygon = shapely.orient_polygons(prism.outline.polygon)
        rings = [ring.coords[:-1] for ring in (polygon.exterior, *polygon.interiors)]
        index = {point: number for number, point in enumerate(point for ring in rings for point in ring)}
        frames, count = prism.frames(), len(index)
        last = count * (len(frames) - 1)
        caps = shapely.orient_polygons(shapely.get_parts(shapely.constrained_delaunay_triangles(polygon)))
        faces = []
        for cap in caps:
            a, b, c = (index[point] for point in cap.exterior.coords[:-1])
            faces += [(a, c, b), (a + last, b + last, c + last)]
        for ring in rings:
            for start, end in zip(ring, ring[1:] + ring[:1], strict=True):
                for band in range(0, last, count):
                    a, b = index[start] + band, index[end] + band
                    faces += [(a, b, b + count), (a, b + count, a + count)]
        sections = frames[:, :1] + np.array(list(index)) @ frames[:, 1:]
        outward = 1 if np.cross(prism.x_axis, prism.y_axis) @ prism.sweep > 0 else -1
        points = self.file.createIfcCartesianPointList3D(self._lengths(sections.reshape(-1, 3)))
        return self.file.createIfcTriangulatedFaceSet(
            Coordinates=points, Closed=True, CoordIndex=(np.array(faces)[:, ::outward] + 1).tolist()
        )

    def _profile(self, outline: Outline) -> Any:
        outer = outline.outer
        if outline.holes:
            holes = [self._curve(hole) for hole in outline.holes]
            return self.file.createIfcArbitraryProfileDefWithVoids("AREA", None, self._curve(outer), holes)
        if is_circle(outer):
            centre = self.file.createIfcAxis2Placement2D(self.point(outer[:, :2].mean(axis=0)))
            radius = self._lengths(np.linalg.norm(outer[0] - outer[1]) / 2)
            return self.file.createIfcCircleProfileDef("AREA", None, centre, radius)
        return self.file.createIfcArbitraryClosedProfileDef("AREA", None, self._curve(outer))

    def _curve(self, ring: Ring) -> Any:
        points, segments = list(ring[:, :2]), []
        for number, (start, end) in enumerate(zip(ring, np.roll(ring, -1, axis=0), strict=True), 1):
            following = number % len(ring) + 1
            if start[2]:
                dx, dy = end[:2] - start[:2]
                points.append((start[:2] + end[:2]) / 2 + start[2] / 2 * np.array([dy, -dx]))
                segments.append(self.file.createIfcArcIndex((number, len(points), following)))
            else:
                segments.append(self.file.createIfcLineIndex((number, following)))
        listed = self.file.createIfcCartesianPointList2D(self._lengths(points))
        return self.file.createIfcIndexedPolyCurve(listed, segments, False)
