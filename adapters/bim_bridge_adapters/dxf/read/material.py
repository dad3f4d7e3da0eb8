"""Which loops are material, which are voids, and which are reinforcing bars."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import shapely

from .furniture import is_circle
from .loops import distinct, rings_of
from .reading import Reading, Shape, polygons, sources_of, thickness

LARGEST_BAR = 60.0
_THINNEST_REINFORCED = 100.0


class Material(NamedTuple):
    parts: list[Shape]
    bars: list[Shape]
    embedded: list[Shape]


def material_of(loops: list[Shape], hatched: Sequence[Shape], reading: Reading) -> Material:
    """Lines decide. A hatch adds material only where they give none: with no outline round it, or filling a void."""
    found = _nested(loops, reading)
    if bare := _uncovered(hatched, found.parts):
        shells = shapely.STRtree([shapely.Polygon(part.geometry.exterior) for part in found.parts])
        fills = [area for area in bare if len(shells.query(area.geometry.representative_point(), "within"))]
        reading.warn_of(fills, "A hatched void is taken as filled with material")
        found = _nested(distinct(loops + rings_of(bare), reading), reading)
        found.parts.extend(distinct(_uncovered(bare, found.parts + found.bars), reading))
    reading.warn_of(
        found.embedded, "An outline inside another shares an edge with a part, so is taken as a part, not a void"
    )
    reading.warn_of(found.bars, "Small circles are taken as reinforcing bars, not voids")
    return found


def _nested(loops: list[Shape], reading: Reading) -> Material:
    """A loop clear inside material is a void, and one inside a void is material again."""
    tree = shapely.STRtree([loop.geometry for loop in loops])
    inner: dict[Shape, list[Shape]] = {}
    embedded = []
    for index, loop in enumerate(loops):
        larger = [loops[other] for other in sorted(tree.query(loop.geometry), reverse=True) if other < index]
        parent = next((other for other in larger if _holds(other, loop, reading)), None)
        if parent in inner and not _share_an_edge(parent, loop, reading):
            inner[parent].append(loop)
            continue
        if parent is None or 10 * parent.geometry.area > loops[0].geometry.area:  # a flange may fill most of a haunch
            _refuse_stacked(loop, [other for other in larger if other in inner and parent in (None, other)], reading)
        inner[loop] = []
        embedded += [loop] * (parent in inner)
    for void in _cast_in(inner, reading):
        inner = {loop: [other for other in within if other is not void] for loop, within in inner.items()} | {void: []}
        embedded.append(void)
    parts, bars = [], []
    for loop, within in inner.items():
        own = _bars(loop, within)
        voids = [void for void in within if void not in own]
        body = (
            loop.geometry.difference(shapely.union_all([void.geometry for void in voids])) if voids else loop.geometry
        )
        parts += [Shape(piece, sources_of([loop, *voids])) for piece in polygons(body)]
        bars += own
    return Material(parts, bars, embedded)


def _cast_in(inner: dict[Shape, list[Shape]], reading: Reading) -> list[Shape]:
    """What looks like a void but stands on another part: a flange or a stud's head, buried in the slab."""
    parts = list(inner)
    tree = shapely.STRtree([part.geometry.exterior for part in parts])
    return [
        void
        for parent, within in inner.items()
        for void in within
        if any(
            parts[index] is not parent
            and _share_an_edge(parts[index], void, reading)
            and not _holds(void, parts[index], reading)
            for index in tree.query(void.geometry.exterior, "dwithin", reading.tolerance)
        )
    ]


def _holds(outer: Shape, inner: Shape, reading: Reading) -> bool:
    outside = inner.geometry.difference(outer.geometry).area
    return bool(outside <= min(reading.tolerance * inner.geometry.length, 0.01 * inner.geometry.area))


def _share_an_edge(outer: Shape, inner: Shape, reading: Reading) -> bool:
    edge = inner.geometry.exterior
    shapely.prepare(edge)
    if is_circle(inner.geometry) or not shapely.dwithin(edge, outer.geometry.exterior, reading.tolerance):
        return False
    shared = edge.intersection(outer.geometry.exterior.buffer(reading.tolerance, quad_segs=1)).length
    return bool(shared > 12 * reading.tolerance)


def _refuse_stacked(loop: Shape, others: list[Shape], reading: Reading) -> None:
    """Two versions of a section, one over the other, must not be read as their union."""
    for other in others:
        apart = not {source.layer for source in loop.sources} & {source.layer for source in other.sources}
        common = loop.geometry.intersection(other.geometry).area
        if common > other.geometry.area / 2 and (apart or not _holds(other, loop, reading)):
            cause = f"Outlines are drawn on top of one another, at {reading.point(loop.start)}"
            raise reading.refusal(cause, "Choose one with --layer, or move them apart.", loop.sources | other.sources)


def _bars(loop: Shape, within: list[Shape]) -> list[Shape]:
    """Two or more circles of one bar's size in a part that is thick enough to be concrete."""
    if thickness(loop.geometry) < _THINNEST_REINFORCED:
        return []
    by_size = defaultdict(list)
    for void in within:
        if is_circle(void.geometry) and (size := diameter(void.geometry)) <= LARGEST_BAR:
            by_size[round(size)].append(void)
    return [bar for bars in by_size.values() if len(bars) > 1 for bar in bars]


def diameter(circle: Any) -> float:
    return float(2 * shapely.minimum_bounding_radius(circle))


def _uncovered(areas: Sequence[Shape], parts: list[Shape]) -> list[Shape]:
    tree = shapely.STRtree([part.geometry for part in parts])

    def cover(area: Any) -> float:
        return float(shapely.area(shapely.intersection(area, tree.geometries[tree.query(area)])).sum() / area.area)

    return [area for area in areas if cover(area.geometry) < 0.5]
