"""Lines that would be passed over although they may change a section. The user is asked; nothing is guessed."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from bim_bridge.model import InputError
from .arcs import Arcs
from .chains import bridged, chains, cycles, is_closed, welded
from .material import LARGEST_BAR
from .reading import Curve, Reading, Shape, Source, sources_of, thickness

_WIDEST_FLANGE = 1600.0
_HALF_A_WEB = 40.0
_LEAST_TURN = math.radians(170)
_SYMBOL = 0.05  # Beside the largest section, the size under which an open figure clear of every section is a symbol.


def closed_figures(curves: Sequence[Curve], reading: Reading) -> dict[Curve, Shape]:
    """The rings that some curves form, each with the area inside it."""
    arcs, unheard = Arcs(reading.tolerance), replace(reading, warnings=[])
    rings = {ring: arcs.flatten(ring.path) for ring in cycles(welded(curves, unheard))[0]}
    shapes = {ring: Shape(shapely.Polygon(points), ring.sources) for ring, points in rings.items() if len(points) > 3}
    return {ring: shape for ring, shape in shapes.items() if shape.geometry.is_valid}


def ask_about_dashed(
    figures: Sequence[Shape], parts: Sequence[Shape], hatched: Sequence[Shape], reading: Reading
) -> None:
    """A dashed outline may be a void or a girder, or lie behind the cut. A hatch over it says that it is no void."""
    tree, hatches = (shapely.STRtree([each.geometry for each in shapes]) for shapes in (parts, hatched))
    for figure in figures:
        area = figure.geometry
        if figure.size <= 1.5 * LARGEST_BAR or len(hatches.query(area.representative_point(), "within")):
            continue
        near = tree.geometries[tree.query(area, "dwithin", reading.tolerance)]
        inside = bool(shapely.contains_properly(near, area).any())
        apart = shapely.area(shapely.intersection(near, area)).sum() < area.area / 2
        if inside or (len(near) and apart and area.area < 0.4 * area.convex_hull.area):
            where = "inside a section" if inside else "against a section"
            cause = f"A dashed outline lies {where}, at {reading.point(figure.start)}"
            whole = sources_of(parts) | figure.sources
            remedy = (
                f"If it is a {'void' if inside else 'girder'}, draw it in full lines, or {_reading_only(whole)}. "
                f"If it is not, {_leaving_out(figure.sources, parts)}."
            )
            raise reading.refusal(cause, remedy, figure.sources)


def refuse_open_webs(curves: Sequence[Curve], parts: Sequence[Shape], reading: Reading) -> None:
    """A lone line from the middle of a flange up to another part is a web that has lost its other face."""
    tree = shapely.STRtree([part.geometry for part in parts])
    for curve in curves:
        foot, head = sorted(curve.ends, key=lambda end: end[1])
        rise = head[1] - foot[1]
        if len(curve.path) > 2 or curve.path[0, 2] or abs(head[0] - foot[0]) > 0.1 * rise:
            continue
        under, beside, over = (
            tree.geometries[tree.query(shapely.Point(point), "dwithin", reading.tolerance)]
            for point in (foot, (foot + head) / 2, head)
        )
        if len(over) and not len(beside) and any(_is_flange(plate, foot[0], rise) for plate in under):
            cause = f"The outline is open: the web from {reading.point(foot)} to {reading.point(head)} is one line"
            remedy = (
                f"Draw both its faces, a web's thickness apart. If it is no web, {_leaving_out(curve.sources, parts)}."
            )
            raise reading.refusal(cause, remedy, curve.sources)


def _reading_only(sources: frozenset[Source]) -> str:
    names = [f'"{layer}"' for layer in sorted({source.layer for source in sources})]
    flags = " ".join(f"--layer {name}" for name in names)
    return f"give {flags} (in a project file, layers = [{', '.join(names)}] in its entry of drawings)"


def _leaving_out(stray: frozenset[Source], parts: Sequence[Shape]) -> str:
    """Choosing layers can leave a line out only if no section is drawn on its layer."""
    sections = sources_of(parts)
    shared = {source.layer for source in stray} & {source.layer for source in sections}
    return "move it to a layer that is off" if shared else f"turn its layer off, or {_reading_only(sections)}"


def _is_flange(plate: object, web: float, depth: float) -> bool:
    left, _, right, _ = np.asarray(shapely.bounds(plate)).tolist()
    flat = 4 * thickness(plate) < right - left < min(_WIDEST_FLANGE, 1.5 * depth)
    return bool(flat and abs(web - (left + right) / 2) <= _HALF_A_WEB)


def account_for(strays: Sequence[Curve], parts: Sequence[Shape], arcs: Arcs, reading: Reading) -> None:
    figures = {Shape(shapely.linestrings(arcs.flatten(each.path)), each.sources) for each in bridged(strays)}
    ordered = sorted(figures, key=lambda figure: (-figure.size, figure.start))
    tree = shapely.STRtree([part.geometry for part in parts])
    symbol = _SYMBOL * max((part.size for part in parts), default=0.0)
    turned = [figure for figure in ordered if _turns_back(figure) or not parts]
    broken = [
        figure
        for figure in turned
        if figure.size > symbol or len(tree.query(figure.geometry, "dwithin", reading.tolerance))
    ]
    if broken:
        pieces = chains(strays)
        raise InputError(*(_refusal(figure, pieces, reading).problems[0] for figure in broken[:5]))
    reading.warn_of(turned, "Small open figures are ignored")
    lines = [figure for figure in ordered if figure not in turned]
    reading.warn_of(lines, "Loose lines that close no outline are taken as annotation")


def _turns_back(figure: Shape) -> bool:
    """Whether it goes round something, as three sides of a box do, and a leader or a break line does not."""
    steps = np.diff(shapely.get_coordinates(figure.geometry) @ np.array([1, 1j]))
    steps = steps[steps != 0]
    if figure.geometry.convex_hull.area < 1e-3 * figure.size**2:
        return False
    turn = abs(np.angle(steps[1:] / steps[:-1]).sum())
    return bool(turn > _LEAST_TURN or (len(steps) > 2 and abs(steps.sum()) < abs(steps).sum() / 2))


def _refusal(figure: Shape, pieces: Sequence[Curve], reading: Reading) -> InputError:
    line = figure.geometry
    ends = [line.coords[0], line.coords[-1]]
    if line.is_closed:  # only by the gaps that were bridged
        ends = [
            end for piece in pieces if piece.sources <= figure.sources and not is_closed(piece) for end in piece.ends
        ]
        ends = sorted(ends, key=lambda end: math.dist(end, line.coords[0]))[:2] or [line.coords[0]] * 2
    first, last = sorted(ends, key=tuple)
    gap = math.dist(first, last) / reading.unit
    cause = f"The outline is open: there is a gap of {gap:.4g} between {reading.point(first)} and {reading.point(last)}"
    remedy = "Close it there; if it is not a section, choose the section's layers with --layer."
    return reading.refusal(cause, remedy, figure.sources)
