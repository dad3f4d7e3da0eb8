"""Warnings of what the reader passed over or had to decide, where that may change a section."""

import math
from collections.abc import Sequence
from typing import Any

import shapely

from bim_bridge.model import Region
from .content import Content
from .material import LARGEST_BAR, diameter
from .reading import Curve, Reading, Shape, polygons, quoted, thickness

_THINNEST_WALL = 3.0  # A narrower polyline is only a bold line.
_NOTICEABLE = 0.02  # The share of a hatch or a section under which a difference is taken as loose drafting.
_MASKED = 0.1  # The share of a part that a wipeout must hide to be more than the background of a label.
_CORNERS_OF_A_SECTION = 8  # A T has this many, and no border or title block does.


def warn_of_unread(content: Content, document: Any, reading: Reading) -> None:
    if content.unseen:
        reading.warnings.append(
            f"Lines that are invisible, or on layers that are off, frozen or kept for results, are not read: "
            f"on {quoted(content.unseen, 5)}. --layer reads a layer that is off or frozen."
        )
    layouts = [
        layout.name
        for layout in document.layouts
        if not layout.is_modelspace
        and any(line.is_closed and len(line) >= _CORNERS_OF_A_SECTION for line in layout.query("LWPOLYLINE POLYLINE"))
    ]
    if layouts:
        reading.warnings.append(f"Outlines in paper space are not read: in the layout(s) {quoted(layouts, 5)}.")
    reading.warn_of(_shapes(content.clipped_away), "What a block's clipping boundary hides is left out")
    reading.warn_of(_shapes(content.cut_by_clip), "Figures that a block's clipping boundary cuts are read whole")
    if content.tilted:
        what = (
            f"Lines up to {max(content.tilted.values()):.0f}° out of the XY plane are read as seen from above, "
            "which shortens them. If they are a section, turn it into that plane"
        )
        reading.warn_of(_shapes(list(content.tilted)), what)


def account_for_widths(content: Content, regions: Sequence[Region], hatched: Sequence[Shape], reading: Reading) -> None:
    """A polyline's width may be a bold pen or a wall. Where nothing else tells which, the user is asked."""
    tree, hatches = (
        shapely.STRtree([region.outline.polygon for region in regions]),
        shapely.STRtree([area.geometry for area in hatched]),
    )
    near = []
    for curve, width in content.wide.items():
        touched = [regions[index] for index in tree.query(curve.line, "dwithin", width / 2 + reading.tolerance)]
        near += [curve] * bool(touched)
        for region in touched:
            body = region.outline.polygon
            plain = not (region.parts or region.bars or body.interiors or len(hatches.query(body.centroid, "within")))
            stout = thickness(body) > 2 * width and body.area > 0.6 * body.convex_hull.area
            outlined = curve.line.buffer(width).intersection(body.exterior).length > body.length / 5
            if width >= _THINNEST_WALL and plain and stout and outlined:
                cause = (
                    f"The polyline at {reading.point(curve.ends[0])} is {width:.4g} mm wide, so it may be the walls "
                    "of a hollow section or the outline of a solid one"
                )
                remedy = (
                    "If it is hollow, draw both faces of its walls. If it is solid, hatch it or set the width to 0."
                )
                raise reading.refusal(cause, remedy, curve.sources)
    if near:
        widest = max(content.wide[curve] for curve in near)
        what = f"Polylines up to {widest:.4g} mm wide are read as their centre lines, so their width adds no material"
        reading.warn_of(_shapes(near), what)


def warn_of_hatches(content: Content, hatched: Sequence[Shape], parts: Sequence[Shape], reading: Reading) -> None:
    """Where a hatch or a mask shows other material than the lines do, the lines decide."""
    tree, hatches = (shapely.STRtree([each.geometry for each in shapes]) for shapes in (parts, hatched))
    texts = shapely.STRtree([shapely.Point(text.x, text.y) for text in content.texts if math.isfinite(text.x + text.y)])

    def bare(area: Any, cover: Any) -> Any:
        return area.difference(shapely.union_all(cover.geometries[cover.query(area)]))

    beyond = [
        area
        for area in hatched
        if sum(piece.area for piece in polygons(bare(area.geometry, tree)) if thickness(piece) > reading.widest_gap)
        > _NOTICEABLE * area.geometry.area
    ]
    islands = [
        Shape(hole, area.sources)
        for area in hatched
        for hole in map(shapely.Polygon, area.geometry.interiors)
        if not len(texts.query(hole, "intersects"))
        and bare(hole, hatches).area > hole.area / 2
        and diameter(hole) > LARGEST_BAR
        and any(part.contains(hole.buffer(reading.widest_gap)) for part in tree.geometries[tree.query(hole)])
    ]
    masks = [
        mask
        for mask in content.masks
        if any(
            part.intersection(mask.geometry).area > _MASKED * part.area
            for part in tree.geometries[tree.query(mask.geometry)]
        )
    ]
    reading.warn_of(beyond, "Hatching that runs past its outline adds no material")
    reading.warn_of(islands, "A gap in hatching that has no outline of its own is taken as solid")
    reading.warn_of(masks, "What a wipeout hides is read as if it showed")


def _shapes(curves: Sequence[Curve]) -> list[Shape]:
    return [Shape(curve.line, curve.sources) for curve in curves]
