"""A drawing as an SVG file."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from bim_bridge.model import Drawing, Face, Line, Role, Symbols, UnitSystem
from bim_bridge_adapters.layout.lettering import wording
from bim_bridge_adapters.layout.panel import Panel, Placed
from bim_bridge_adapters.layout.pens import DASHES, HATCHES, PENS, TINT
from bim_bridge_adapters.layout.sheet import lay_out
from .markup import document, number, pair, polyline, text


def render_drawing(drawing: Drawing, *, units: UnitSystem, title_block: Mapping[str, str]) -> str:
    """The sheet at its true size. If it runs on to more pages, they stand one under another."""
    pages = lay_out(drawing, units, title_block)
    body = []
    for count, page in enumerate(pages, 1):
        for panel, x, y in (Placed(page.frame, 0, 0), *page.panels):
            body += [f'<g transform="translate({pair((x, y - count * page.height))})">', *_panel(panel), "</g>"]
    return document(wording(drawing.title, units), pages[0].width, pages[0].height * len(pages), body)


def _steps(points: Sequence[Sequence[float]], closed: bool, scale: float) -> str:
    """Path data from a first point on. It is relative, so that one string serves every copy of a symbol."""
    data = []
    for a, b in zip(points, [*points[1:], *points[: int(closed)]], strict=False):
        step = [round(b[k] / scale, 2) - round(a[k] / scale, 2) for k in (0, 1)]
        if bulge := (a[2] if len(a) > 2 else 0.0):
            radius = number(math.hypot(*step) * (1 + bulge**2) / (4 * abs(bulge)))
            data.append(f"a{radius} {radius} 0 {abs(bulge) > 1:d} {bulge < 0:d} {pair(step)}")
        else:
            data.append(f"l{pair(step)}")
    return "".join(data) + "z" * closed


def _path(line: Line, scale: float, copies: Sequence[Sequence[float]] = ((0, 0),)) -> str:
    if not len(line.points):
        return ""
    first, steps = line.points[0], _steps(list(line.points), line.closed, scale)
    return "".join(f"M{pair(((first[0] + x) / scale, (first[1] + y) / scale))}{steps}" for x, y in copies)


def _hatching(face: Face, scale: float) -> str:
    import shapely

    polygon, step = shapely.make_valid(face.outline.polygon), HATCHES[face.fill] * math.sqrt(2) * scale
    left, bottom, right, top = polygon.bounds
    starts = (n * step for n in range(math.floor((left - top) / step), math.ceil((right - bottom) / step)))
    lines = shapely.MultiLineString([((x + bottom, bottom), (x + top, top)) for x in starts])
    pieces = shapely.get_parts(polygon.intersection(lines))
    return "".join(polyline(shapely.get_coordinates(piece) / scale) for piece in pieces if piece.length)


def _panel(panel: Panel) -> Iterator[str]:
    scale = panel.scale or 1.0
    paths: dict[Role, list[str]] = defaultdict(list)
    for item in panel.geometry:
        if isinstance(item, Symbols):
            paths[item.role] += [_path(line, scale, item.at) for line in item.figure]
        elif isinstance(item, Line):
            paths[item.role].append(_path(item, scale))
        else:
            rings = (item.outline.outer, *item.outline.holes)
            data = "".join(_path(Line(ring.tolist(), closed=True), scale) for ring in rings)
            paths[item.role].append(data)
            if item.fill in HATCHES:
                paths["grid"].append(_hatching(item, scale))
            elif item.fill != "none":
                opacity = TINT if item.fill == "tint" else 1
                yield f'<path d="{data}" fill="{PENS[item.role].colour}" fill-opacity="{opacity}" fill-rule="evenodd"/>'
    for stroke in (*panel.strokes, *(stroke for dimension in panel.dimensions for stroke in dimension.strokes)):
        if stroke.filled:
            yield f'<path d="{polyline(stroke.points)}z" fill="{PENS[stroke.role].colour}"/>'
        else:
            paths[stroke.role].append(polyline(stroke.points))
    for role in sorted(paths, key=lambda role: role != "grid"):
        pen = PENS[role]
        dashes = f' stroke-dasharray="{" ".join(map(number, DASHES[pen.dash]))}"' if DASHES[pen.dash] else ""
        data = "".join(dict.fromkeys(paths[role]))
        yield f'<path class="{pen.layer}" stroke="{pen.colour}" stroke-width="{pen.weight}"{dashes} d="{data}"/>'
    yield from map(text, panel.lettering)
