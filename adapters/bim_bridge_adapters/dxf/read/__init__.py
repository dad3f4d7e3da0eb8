"""Reads the sections on a DXF sheet.

The entities shown become curves (``content``), the curves closed loops (``loops``), and the loops that are no frame or
label (``furniture``) become parts with voids (``material``). Parts that touch are one region (``regions``).
"""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import shapely

from bim_bridge.model import FILE_UNITS, InputError, Region, Sheet
from ..document import open_document, reporting_damage
from . import dimensions
from .ambiguities import account_for, ask_about_dashed, closed_figures, refuse_open_webs
from .arcs import Arcs
from .census import refuse_early
from .content import Content, content_of
from .furniture import Furniture, arrowheads, is_circle
from .layers import is_reinforcement
from .loops import distinct, hatched_areas, linework_of, rings_of
from .material import LARGEST_BAR, diameter, material_of
from .omissions import account_for_widths, warn_of_hatches, warn_of_unread
from .reading import Curve, Reading, Shape, place, quoted, sources_of
from .regions import regions_of

__all__ = ["read_sheet"]


def read_sheet(path: Path, *, layers: Sequence[str] = (), unit: str | None = None) -> Sheet:
    """The sections in model space, in mm. ``layers`` narrows what is read; ``unit`` overrides the file's own."""
    dimensions.check_stated(unit, path.name)
    document, _, repairs = open_document(path, lambda data: refuse_early(data, path.name, layers, unit))
    with reporting_damage(path.name), np.errstate(all="ignore"):
        declared = dimensions.declared_unit(document)
        reading = Reading(path.name, FILE_UNITS[unit or declared or "mm"], warnings=list(repairs))
        content = content_of(document, layers, reading)
    regions = _regions(content, reading, chosen=bool(layers))
    if not regions:
        raise _nothing_found(content, reading)
    dimensions.check_declared(unit or declared, regions[0], reading, stated=unit is not None)
    if unit and declared not in (None, unit):
        reading.warnings.append(f"The file says that its unit is {declared}; it is read in {unit}, as stated.")
    dimensions.warn_of_scale(content.dimensions, reading)
    if content.unread.total():
        reading.warnings.append(f"Not read: {_unread(content)}. Explode or bind any that is part of a section.")
    warn_of_unread(content, document, reading)
    return Sheet(path.name, regions, reading.unit, tuple(reading.warnings))


def _regions(content: Content, reading: Reading, *, chosen: bool) -> tuple[Region, ...]:
    """Where the user has ``chosen`` the layers, a dashed outline on them counts as any other."""
    drawn = content.curves + content.dashed * chosen + [curve for hatch in content.hatches for curve in hatch]
    size = max((curve.size for curve in drawn), default=0.0)
    if size < 1e-6:
        return ()
    reading.tolerance, reading.widest_gap = min(0.1, 1e-4 * size), min(2.0, 2e-3 * size)
    arcs = Arcs(reading.tolerance)
    hatched = hatched_areas([hatch for hatch in content.hatches if hatch and not _reinforces(hatch[0])], arcs, reading)
    dashed = closed_figures(content.dashed, reading)
    curves = [curve for curve in content.curves if not _reinforces(curve)] + [*dashed] * chosen
    lines = linework_of(curves, hatched, arcs, reading)
    furniture = Furniture(content, hatched, reading)
    everything = distinct(lines.loops + rings_of(hatched), reading)
    frames = furniture.frames(everything)
    rest = [loop for loop in everything if loop not in frames]
    symbols = furniture.labels(rest) + arrowheads(rest, lines.strays, reading)
    reading.warn_of(frames, "Rectangles are taken as the sheet's frame and title block")
    reading.warn_of(symbols, "Boxed text and arrowheads are taken as annotation")
    material = material_of(_without(lines.loops, frames + symbols), _without(hatched, symbols), reading)
    _warn_of_doubts(_without(lines.faces, frames), lines.dividers, material.parts, reading)
    account_for(lines.strays, material.parts, arcs, reading)
    refuse_open_webs(curves, material.parts, reading)
    if not chosen:
        ask_about_dashed([*dashed.values()], material.parts, hatched, reading)
    read = sources_of(dashed) if chosen else frozenset()
    _warn_of_annotation([curve for curve in content.annotation if not curve.sources <= read], reading)
    bars = material.bars + _bars([curve for curve in drawn if _reinforces(curve)], reading)
    if not material.parts:
        return ()
    regions = regions_of(material.parts, bars, lines.dividers, arcs, reading)
    account_for_widths(content, regions, hatched, reading)
    warn_of_hatches(content, _without(hatched, symbols), material.parts + bars, reading)
    sections = shapely.STRtree([region.outline.polygon for region in regions])
    loose = [bar for bar in bars if not len(sections.query(bar.geometry.centroid, "within"))]
    reading.warn_of(loose, "Bars that lie in no section are not counted")
    return regions


def _without(shapes: list[Shape], dropped: list[Shape]) -> list[Shape]:
    boxes = {shape.geometry.bounds for shape in dropped}
    return [shape for shape in shapes if shape.geometry.bounds not in boxes]


def _reinforces(curve: Curve) -> bool:
    return is_reinforcement(min(curve.sources).layer)


def _closed(curves: list[Curve], arcs: Arcs, reading: Reading) -> list[Shape]:
    rings = [curve for curve in curves if np.hypot(*np.subtract(*curve.ends)) < reading.tolerance]
    points = [arcs.flatten(ring.path) for ring in rings]
    shapes = [
        Shape(shapely.Polygon(each), ring.sources) for each, ring in zip(points, rings, strict=True) if len(each) > 3
    ]
    return [shape for shape in shapes if shape.geometry.is_valid]


def _bars(curves: list[Curve], reading: Reading) -> list[Shape]:
    if curves:
        reading.warnings.append(f"What is on {place(sources_of(curves))} is taken as reinforcement, not as voids.")
    circles = [shape for shape in _closed(curves, Arcs(reading.tolerance), reading) if is_circle(shape.geometry)]
    large = [circle for circle in circles if diameter(circle.geometry) > LARGEST_BAR]
    reading.warn_of(
        large, f"Circles of over {LARGEST_BAR:g} mm on a layer for reinforcement are neither bars nor voids"
    )
    return distinct([circle for circle in circles if diameter(circle.geometry) <= LARGEST_BAR], reading)


def _warn_of_doubts(faces: list[Shape], dividers: list[Shape], parts: list[Shape], reading: Reading) -> None:
    tree = shapely.STRtree([part.geometry for part in parts])
    faces, dividers = (
        [shape for shape in shapes if len(tree.query(shape.geometry, "dwithin", reading.tolerance))]
        for shapes in (faces, dividers)
    )
    reading.warn_of(faces, "Areas closed by loose lines that fork, or end on other lines, are taken as outlines")
    reading.warn_of(dividers, "Lines across an outline or a void add no material and remove none")


def _warn_of_annotation(curves: list[Curve], reading: Reading) -> None:
    if curves:
        reading.warnings.append(
            f"{len(curves)} dashed or annotation line(s) are ignored, on {place(sources_of(curves))}; "
            "--layer reads a layer whatever its name."
        )


def _unread(content: Content) -> str:
    return ", ".join(f"{count} × {kind}" for kind, count in sorted(content.unread.items()) if count)


def _nothing_found(content: Content, reading: Reading) -> InputError:
    hints = ["Draw the section in model space, in the XY plane, or choose its layers with --layer."]
    if content.layers:
        hints.append(f"The layers in use are {quoted(content.layers)}.")
    if content.annotation:
        hints.append(f"Dashed, or named like annotation: {place(sources_of(content.annotation))}.")
    if content.hidden:
        hints.append(f"Off or frozen: {quoted(content.hidden)}.")
    if content.clipped_away:
        hints.append("A block's clipping boundary hides some lines.")
    if content.unread.total():
        hints.append(f"Not read: {_unread(content)}; explode or bind these.")
    return reading.refusal("No closed outline was found", " ".join(hints))
