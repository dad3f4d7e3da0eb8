"""What is closed but is no section: frames, title blocks, tables, boxed labels and arrowheads."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from .content import Content
from .reading import Curve, Reading, Shape

_PAPER_ASPECTS = (math.sqrt(2), 11 / 8.5, 17 / 11, 36 / 24)


class Furniture:
    def __init__(self, content: Content, hatched: Sequence[Shape], reading: Reading) -> None:
        self._reading = reading
        texts = np.array([text for text in content.texts if np.isfinite(text).all()]).reshape(-1, 3)
        self._texts, self._text_areas = shapely.STRtree(shapely.points(texts[:, :2])), texts[:, 2]
        measured = [each.points for each in content.dimensions if np.isfinite(each.points).all()]
        self._dimensions = shapely.STRtree([shapely.multipoints(points) for points in measured])
        self._hatched = shapely.STRtree([area.geometry for area in hatched])

    def frames(self, loops: Sequence[Shape]) -> list[Shape]:
        """The sheet's borders, and the title block that hangs on them."""
        tree = shapely.STRtree([loop.geometry for loop in loops])
        found = [loop for loop in loops if _is_upright_box(loop.geometry) and self._is_frame(loop.geometry, tree)]
        for shape in found:  # grows as it goes
            outer = tree.query(shape.geometry, "within")
            touching = tree.query(shape.geometry.exterior, "dwithin", self._reading.tolerance)
            for index in np.union1d(outer, touching):
                if loops[index] not in found and _is_upright_box(loops[index].geometry):
                    found.append(loops[index])
        return found

    def labels(self, loops: Sequence[Shape]) -> list[Shape]:
        """Boxes, tables and bubbles that are full of text, stand apart, and are smaller than what else is drawn."""
        tree = shapely.STRtree([loop.geometry for loop in loops])
        plain = [_is_upright_box(loop.geometry) or is_circle(loop.geometry) for loop in loops]
        lettered = [simple and self._is_lettered(loop.geometry) for simple, loop in zip(plain, loops, strict=True)]
        largest = max((loop.size for loop, full in zip(loops, lettered, strict=True) if not full), default=0.0)
        found: set[int] = set()
        for index in np.flatnonzero(lettered).tolist():
            near = tree.query(loops[index].geometry, "dwithin", self._reading.tolerance)
            if all(plain[other] and loops[other].size < largest for other in near):
                found.update(near)
        return [loops[index] for index in sorted(found)]

    def _is_lettered(self, box: Any) -> bool:
        letters = self._text_areas[self._texts.query(box, "intersects")].sum()
        return bool(letters > 0.04 * box.area) and not self._is_section(box)

    def _is_section(self, box: Any) -> bool:
        """Dimensioned, or hatched along its edge."""
        edge, tolerance = box.exterior, self._reading.widest_gap
        hatches = self._hatched.geometries[self._hatched.query(edge, "dwithin", tolerance)]
        hatched = any(hatch.envelope.area > box.area / 2 for hatch in hatches)
        return hatched or bool(len(self._dimensions.query(edge, "dwithin", tolerance)))

    def _is_frame(self, box: Any, loops: Any) -> bool:
        """A slab with voids is a rectangle round other loops too, so a frame needs a sign of being one."""
        tolerance = self._reading.tolerance
        within = loops.geometries[loops.query(box.buffer(tolerance, quad_segs=1), "contains")]
        clear = [loop for loop in within if loop.distance(box.exterior) > tolerance]
        if not clear or self._is_section(box):
            return False
        cells = [loop for loop in within if loop.area < box.area / 4 and _is_upright_box(loop)]
        if any(cell.distance(box.exterior) <= tolerance and self._has_text(cell) for cell in cells):
            return True
        if _are_pipes(clear, box):
            return False
        left, bottom, right, top = box.bounds
        aspect = max(right - left, top - bottom) / min(right - left, top - bottom)
        ground = box.difference(shapely.union_all(clear))
        signs = (
            any(abs(aspect / paper - 1) < 0.005 for paper in _PAPER_ASPECTS),
            self._has_text(ground),
            len(self._dimensions.query(box, "contains")) > 0,
            any(loop.area < 0.6 * loop.convex_hull.area for loop in clear),
            ground.area > 0.9 * box.area and not any(map(is_circle, clear)),
            len(self._hatched.query(box, "contains")) > 0,
            len(shapely.STRtree(clear).query(clear, "contains_properly")[0]) > 0,
        )
        return sum(signs) >= 2 and aspect < 3 and ground.area > box.area / 3

    def _has_text(self, area: Any) -> bool:
        return bool(len(self._texts.query(area, "intersects")))


def arrowheads(loops: Sequence[Shape], strays: Sequence[Curve], reading: Reading) -> list[Shape]:
    """Small triangles on the end of a loose line."""
    ends = shapely.STRtree([shapely.multipoints(stray.ends) for stray in strays])
    small = max((loop.size for loop in loops), default=0.0) / 10
    triangles = [loop for loop in loops if loop.size < small and len(loop.geometry.exterior.coords) == 4]
    return [loop for loop in triangles if len(ends.query(loop.geometry, "dwithin", reading.tolerance))]


def is_circle(polygon: Any) -> bool:
    return bool(4 * math.pi * polygon.area > 0.985 * polygon.length**2)


def _are_pipes(loops: Sequence[Any], box: Any) -> bool:
    """Nothing but circles, of which the largest are several, alike, and a tenth of the box: the pipes of a pier."""
    largest = max(loop.area for loop in loops)
    alike = sum(loop.area > 0.995 * largest for loop in loops)
    return all(map(is_circle, loops)) and alike > 1 and bool(alike * largest > 0.1 * box.area)


def _is_upright_box(polygon: Any) -> bool:
    """A rectangle, perhaps less the corner that a title block takes."""
    box = polygon.envelope
    return bool(polygon.area > 0.75 * box.area and abs(polygon.length / box.length - 1) < 1e-3)
