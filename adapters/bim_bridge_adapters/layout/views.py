"""One view at one scale, with its dimensions, labels and title."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import count
from typing import get_args

import numpy as np

from bim_bridge.model import FOOT, Field, Floats, Quantity, UnitSystem, flatten, format_inches, format_unit, ring
from bim_bridge.model.drawing import CentreLine, Chain, Face, Leader, Line, Mark, Point, Side, Symbols, Text, View
from .contours import contour_lines, levels
from .lettering import LEADING, text_width, wording, wrap
from .margins import Callout, Margin, arrowhead
from .panel import Box, Caption, Panel, Stroke

TITLE_HEIGHT = 2.6
_LABEL_WIDTH, _TITLE_WIDTH = 75.0, 200.0
_SHORTEST_LABELLED_CONTOUR = 1 / 15  # of the field
_DECADES = (100, 1000, 10_000, 100_000)
_METRIC = tuple(decade * step for decade in _DECADES for step in (1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 7.5))
_ENGINEERS = tuple(decade * step for decade in _DECADES for step in (2.4, 3.6, 4.8, 6, 7.2, 9.6, 12, 18))
SCALES: dict[UnitSystem, tuple[float, ...]] = {
    "si": (2, 5, 10, 15, 20, 25, 30, 40, 50, 75, *_METRIC),
    "us": (2, 4, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, *_ENGINEERS),
}
_LAST_IN_INCHES = 192


def _points(line: Line) -> Floats:
    vertices = ring(line.points).reshape(-1, 3)
    if not line.closed:
        vertices[-1:, 2] = 0
    return flatten(vertices)


def extent(view: View) -> Box:
    """The extent of a view's geometry, full size."""
    clouds = [np.empty((0, 2))]
    for item in view.items:
        match item:
            case Line():
                clouds.append(_points(item))
            case Face():
                clouds.append(flatten(item.outline.outer))
            case Symbols() if item.at and item.figure:
                figure = np.concatenate([_points(line) for line in item.figure])
                clouds += [np.add(item.at, figure.min(axis=0)), np.add(item.at, figure.max(axis=0))]
            case CentreLine():
                clouds.append(np.array([item.start, item.end]))
            case Mark() | Text() | Leader():
                clouds.append(np.array([item.at]))
            case Field():
                clouds.append(item.points)
    points = np.concatenate(clouds)
    return Box.around([points.min(axis=0).tolist(), points.max(axis=0).tolist()] if len(points) else [])


def contoured(view: View, units: UnitSystem) -> View:
    """The view with each field as its contours: lines with their levels, and their unit in its title."""
    title = wording(view.title, units)
    items = [item for item in view.items if not isinstance(item, Field)]
    for field in (item for item in view.items if isinstance(item, Field)):
        name = format_unit(field.dim.shown(units))
        title += f". Contours: {field.label}" + f" ({name})" * bool(name)
        for level in levels(field, units):
            for line in contour_lines(field, level):
                items.append(Line(line.tolist(), "contour"))
                if np.ptp(line, axis=0).max() > np.ptp(field.points, axis=0).max() * _SHORTEST_LABELLED_CONTOUR:
                    x, y = line[len(line) // 2].tolist()
                    items.append(Text((x, y), (Quantity(level, field.dim, bare=True),), "contour"))
    return replace(view, title=title.removeprefix(". "), items=tuple(items))


def _on_paper(point: Sequence[float], scale: float) -> Point:
    return point[0] / scale, point[1] / scale


def _mark(mark: Mark, scale: float) -> Iterator[Stroke]:
    x, y = tip = _on_paper(mark.at, scale)
    if mark.kind == "support":
        yield Stroke((tip, (x - 1.2, y - 2.0), (x + 1.2, y - 2.0)), mark.role, filled=True)
    elif mark.kind == "dot":
        turns = (n * math.pi / 6 for n in range(12))
        yield Stroke(tuple((x + 0.7 * math.cos(a), y + 0.7 * math.sin(a)) for a in turns), mark.role, filled=True)
    else:
        tail = x - 9 * math.cos(mark.angle), y - 9 * math.sin(mark.angle)
        yield from (Stroke((tail, tip), mark.role), arrowhead(tip, tail, mark.role))


def _callouts(view: View, scale: float, units: UnitSystem) -> Iterator[tuple[Side, Callout]]:
    for item in view.items:
        if isinstance(item, Leader):
            lines = wrap(wording(item.label, units), _LABEL_WIDTH)
            yield item.side, Callout(_on_paper(item.at, scale), lines, item.role)
        elif isinstance(item, CentreLine) and item.label and item.start != item.end:
            x, y = item.end[0] - item.start[0], item.end[1] - item.start[1]
            side: Side = ("right" if x > 0 else "left") if abs(x) > 3 * abs(y) else ("top" if y > 0 else "bottom")
            lines = wrap(wording(item.label, units), _LABEL_WIDTH)
            yield side, Callout(_on_paper(item.end, scale), lines, "text", (x, y))


def _settle(text: Text, scale: float, units: UnitSystem, taken: list[Box]) -> tuple[list[Caption], list[Stroke]]:
    """Free text at the nearest clear place. A contour's level is shown on its line or not at all."""
    (x, y), lines = _on_paper(text.at, scale), wrap(wording(text.label, units), _LABEL_WIDTH)
    width, depth = max(map(text_width, lines)), len(lines) * LEADING
    box = Box(x - width / 2, y - depth / 2, x + width / 2, y + depth / 2).grown(0.2)
    shifts = (
        (right * n * (width / 2 + 1), up * n * LEADING / 2)
        for n in count()
        for right, up in ((0, 1), (0, -1), (1, 0), (-1, 0))
    )
    dx, dy = next(shift for shift in shifts if not any(box.moved(*shift).meets(other) for other in taken))
    if text.role == "contour" and (dx or dy):
        return [], []
    taken.append(box.moved(dx, dy))
    top = y + dy + (depth - LEADING) / 2
    captions = [Caption(line, (x + dx, top - n * LEADING), role=text.role) for n, line in enumerate(lines)]
    return captions, [Stroke(((x, y), (x + dx, y + dy)), "grid")] if math.hypot(dx, dy) > 1.5 * LEADING else []


def _title(view: View, scale: float, units: UnitSystem, x: float, top: float) -> tuple[list[Caption], list[Stroke]]:
    if not view.title:
        return [], []
    lines = wrap(wording(view.title, units), _TITLE_WIDTH, TITLE_HEIGHT, bold=True)
    step = 1.7 * TITLE_HEIGHT
    captions = [
        Caption(line, (x, top - (n + 1) * step), height=TITLE_HEIGHT, bold=True) for n, line in enumerate(lines)
    ]
    rule = Box.around(corner for caption in captions for corner in caption.box.corners).grown(0.1)
    note = scale_name(scale, units) if view.to_scale else "Not to scale"
    captions.append(Caption(note, (x, rule.bottom - 2.2), height=1.8))
    return captions, [Stroke(rule.corners[:2], "steel")]


def _reach(body: Box, strokes: Sequence[Stroke], captions: Sequence[Caption]) -> Box:
    points = [point for stroke in strokes for point in stroke.points]
    return Box.around([*body.corners, *points, *(corner for caption in captions for corner in caption.box.corners)])


def _margins(view: View, body: Box, scale: float, units: UnitSystem) -> list[Margin]:
    """The four sides. Where the text of an end would meet that of the top or bottom, the end moves out."""
    callouts = list(_callouts(view, scale, units))
    margins: list[Margin] = []
    for side in get_args(Side):
        taken = [caption.box.grown(0.3) for margin in margins for caption in margin.lettering]
        for start in count(1.0, 2.0):
            margin = Margin(side, body, start)
            for chain in (item for item in view.items if isinstance(item, Chain) and item.side == side):
                margin.add_chain(chain, scale, units)
            margin.add_callouts([callout for where, callout in callouts if where == side])
            if not any(caption.box.meets(box) for caption in margin.lettering for box in taken):
                break
        margins.append(margin)
    return margins


def lay_out_view(view: View, full_size: Box, scale: float, units: UnitSystem) -> Panel:
    """``full_size`` is the view's extent. Lines of annotation break where they would cross text."""
    strokes = [stroke for item in view.items if isinstance(item, Mark) for stroke in _mark(item, scale)]
    body = _reach(Box(*(edge / scale for edge in full_size)), strokes, ())
    for item in view.items:
        if isinstance(item, CentreLine):
            strokes.append(Stroke((_on_paper(item.start, scale), _on_paper(item.end, scale)), "centre"))
        elif isinstance(item, Line) and item.role in ("contour", "grid") and not item.closed:
            strokes.append(Stroke(tuple(_on_paper(point, scale) for point in _points(item).tolist()), item.role))
    margins = _margins(view, body, scale, units)
    strokes += [stroke for margin in margins for stroke in margin.strokes]
    captions = [caption for margin in margins for caption in margin.captions]
    dimensions = [dimension for margin in margins for dimension in margin.dimensions]
    taken = [caption.box.grown(0.1) for margin in margins for caption in margin.lettering]
    for text in sorted((item for item in view.items if isinstance(item, Text)), key=lambda t: t.role == "contour"):
        words, leader = _settle(text, scale, units, taken)
        captions, strokes = captions + words, strokes + leader
    strokes = [piece for stroke in strokes for piece in stroke.broken(taken)]
    dimensions = [replace(d, strokes=tuple(p for s in d.strokes for p in s.broken(taken))) for d in dimensions]
    lines = [*strokes, *(stroke for dimension in dimensions for stroke in dimension.strokes)]
    reach = _reach(body, lines, [*captions, *(dimension.caption for dimension in dimensions)])
    title, rule = _title(view, scale, units, body.centre[0], reach.bottom)
    geometry = tuple(
        item
        for item in view.items
        if isinstance(item, Face | Symbols)
        or (isinstance(item, Line) and (item.role not in ("contour", "grid") or item.closed))
    )
    box = _reach(reach, rule, title).grown(0.5)
    return Panel(box, (*strokes, *rule), (*captions, *title), tuple(dimensions), geometry, scale)


def scale_name(scale: float, units: UnitSystem) -> str:
    """``1:20``, an architect's ``3/4" = 1'-0"`` or an engineer's ``1" = 20'``."""
    if units == "si":
        return f"1:{scale:.0f}"
    if scale > _LAST_IN_INCHES:
        return f"1\" = {scale / 12:.0f}'"
    inches = Fraction(12, round(scale))
    return (f'{inches}"' if inches < 1 else format_inches(FOOT / scale)) + " = 1'-0\""
