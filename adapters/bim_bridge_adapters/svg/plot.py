"""A plot as an SVG file."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import cycle

import numpy as np

from bim_bridge.model import Dim, Floats, Point, UnitSystem, format_number, format_unit, unit
from bim_bridge.model.plot import Field, Plot, PlotAxis, Series
from bim_bridge_adapters.layout.contours import levels, region_above, round_steps
from bim_bridge_adapters.layout.lettering import LEADING, text_width, wording, wrap
from bim_bridge_adapters.layout.panel import Box, Caption
from bim_bridge_adapters.layout.pens import PENS, TINT
from .markup import document, number, pair, polyline, text

_WIDTH, _LEFT, _RIGHT, _HEIGHT = 180.0, 22.0, 172.0, 66.0
# After Okabe and Ito: they stay apart for readers who are colour-blind.
_COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#555555", "#7a5195", "#8c8c00")
_MEANINGS = {"limit": "#000000", "pass": PENS["pass"].colour, "fail": PENS["fail"].colour}
_WHITE, _BLUE, _RED = np.array([247, 247, 247]), np.array([49, 117, 181]), np.array([202, 62, 56])


@dataclass(frozen=True)
class _Frame:
    """The rectangle of the axes, and the values at its edges in internal units."""

    box: Box
    values: Box

    def place(self, points: Floats) -> Floats:
        scale = self.box.width / self.values.width, self.box.height / self.values.height
        return np.asarray((points - self.values[:2]) * scale + self.box[:2], dtype=float)


def render_plot(plot: Plot, *, units: UnitSystem) -> str:
    """180 mm wide, to fit a page of a report, and as tall as its title and legend need."""
    title = wording(plot.title, units)
    heading = wrap(title, _RIGHT - _LEFT, 2.6, bold=True)
    body = [text(Caption(line, (_LEFT, -5 - 4.4 * n), "left", height=2.6, bold=True)) for n, line in enumerate(heading)]
    frame = _frame(plot, units, -5 - 4.4 * len(heading) - LEADING * bool(plot.marks))
    colours, foot = _colours(plot.series, units), frame.box.bottom - 15
    if plot.field:
        body += _bands(plot.field, frame, units, foot)
        foot -= 14
    body += [*_axes(plot, frame, units), *_marks(plot, frame, units)]
    for series, colour in zip(plot.series, colours, strict=True):
        base = float(frame.place(np.zeros(2))[1])
        body += _series(frame.place(_points(series)), series.style, colour, base)
    legend, foot = _legend(plot.series, colours, units, foot)
    return document(title, _WIDTH, -foot, [*body, *legend])


def _points(series: Series) -> Floats:
    return np.column_stack([np.asarray(series.x, dtype=float), np.asarray(series.y, dtype=float)])


def _size(dim: Dim, units: UnitSystem) -> float:
    return unit(dim.shown(units)).size


def _ticks(low: float, high: float, size: float, count: int) -> list[float]:
    return [tick * size for tick in round_steps(low / size, high / size, count)]


def _frame(plot: Plot, units: UnitSystem, top: float) -> _Frame:
    """The y axis ends on round numbers; so does x, unless a line runs its whole length."""
    clouds = [np.empty((0, 2)), *map(_points, plot.series), *([plot.field.points] if plot.field else [])]
    points = np.concatenate(clouds)
    points = points[np.isfinite(points).all(axis=1)]
    data = Box.around([points.min(axis=0), points.max(axis=0)] if len(points) else [])
    if any(series.style == "area" for series in plot.series):
        data = data._replace(bottom=min(data.bottom, 0), top=max(data.top, 0))
    if plot.field and data.width and data.height:
        height = min(max((_RIGHT - _LEFT) * data.height / data.width, 30), 120)
        per_mm = 1.06 * max(data.width / (_RIGHT - _LEFT), data.height / height)
        x, y = (_RIGHT - _LEFT) * per_mm / 2, height * per_mm / 2
        return _Frame(Box(_LEFT, top - height, _RIGHT, top), Box(-x, -y, x, y).moved(*data.centre))
    xs = _ticks(data.left, data.right, _size(plot.x.dim, units), 8)
    ys = _ticks(data.bottom, data.top * 1.02 if data.top > 0 else data.top, _size(plot.y.dim, units), 7)
    if data.width > 1e-9 * abs(data.right) and plot.x.dim in (Dim.DISTANCE, Dim.TIME):
        xs = [data.left, data.right]
    return _Frame(Box(_LEFT, top - _HEIGHT, _RIGHT, top), Box(xs[0], ys[0], xs[-1], ys[-1]))


def _named(axis: PlotAxis, units: UnitSystem) -> str:
    name = format_unit(axis.dim.shown(units))
    return wording(axis.title, units) + (f" ({name})" if name else "")


def _line(points: Sequence[Point], colour: str, width: float, more: str = "") -> str:
    return f'<path d="{polyline(points)}" stroke="{colour}" stroke-width="{width}"{more}/>'


def _axes(plot: Plot, frame: _Frame, units: UnitSystem) -> Iterator[str]:
    box, values = frame.box, frame.values
    for k, axis in enumerate((plot.x, plot.y)):
        size, slack = _size(axis.dim, units), 1e-9 * (values[k + 2] - values[k])
        for tick in _ticks(values[k], values[k + 2], size, max(round((box[k + 2] - box[k]) / (18, 9.5)[k]), 2)):
            if values[k] - slack <= tick <= values[k + 2] + slack:
                at, label = float(frame.place(np.array([tick, tick]))[k]), format_number(tick / size, 6)
                ends = ((box.left, at), (box.right, at)) if k else ((at, box.bottom), (at, box.top))
                yield _line(ends, "#000", 0.15, f' stroke-opacity="{0.14 if tick else 0.7}"')
                yield text(Caption(label, (box.left - 1.5, at), "right") if k else Caption(label, (at, box.bottom - 4)))
    yield _line((*box.corners, box.corners[0]), "#000", 0.2)
    yield text(Caption(_named(plot.x, units), (box.centre[0], box.bottom - 8)))
    yield text(Caption(_named(plot.y, units), (4, box.centre[1]), turned=True))


def _marks(plot: Plot, frame: _Frame, units: UnitSystem) -> Iterator[str]:
    """A name that would meet the one before is left out."""
    free = -np.inf
    for x, label in sorted(plot.marks, key=lambda mark: mark[0]):
        at = float(frame.place(np.array([x, 0.0]))[0])
        if _LEFT - 0.01 <= at <= _RIGHT + 0.01:
            yield _line(((at, frame.box.bottom), (at, frame.box.top + 1)), "#666", 0.2, ' stroke-dasharray="3 1 .6 1"')
            caption = Caption(wording(label, units), (at, frame.box.top + 3.5), height=1.8)
            if caption.box.left > free:
                free = caption.box.right + 1
                yield text(caption)


def _colours(series: Sequence[Series], units: UnitSystem) -> list[str]:
    labels = [wording(each.label, units) for each in series]
    free = dict.fromkeys(label for label, each in zip(labels, series, strict=True) if not each.meaning)
    given = dict(zip(free, cycle(_COLOURS)))
    return [
        _MEANINGS[each.meaning] if each.meaning else given[label] for label, each in zip(labels, series, strict=True)
    ]


def _series(points: Floats, style: str, colour: str, base: float) -> Iterator[str]:
    gaps = np.flatnonzero(~np.isfinite(points).all(axis=1))
    for part in np.split(points.round(2), gaps):
        run = part[np.isfinite(part).all(axis=1)]
        if style == "points" or (len(run) and (run == run[0]).all()):  # a line of no length would not be seen
            dots = "".join(f"M{pair(point)}h.01" for point in run.tolist())
            yield f'<path d="{dots}" stroke="{colour}" stroke-width="1.6" stroke-linecap="round"/>'
        elif len(run):
            line = run[np.r_[True, np.diff(run, axis=0).any(axis=1)]].tolist()
            if style == "area":
                shade = polyline([(line[0][0], base), *line, (line[-1][0], base)])
                yield f'<path d="{shade}z" fill="{colour}" fill-opacity="{TINT}"/>'
            yield _line(
                line, colour, 0.2 if len(line) > 1000 else 0.4, ' stroke-dasharray="1.6 1"' * (style == "dashed")
            )


def _legend(series: Sequence[Series], colours: Sequence[str], units: UnitSystem, y: float) -> tuple[list[str], float]:
    """Entries in rows from the level ``y`` down, and the level of the foot of the figure."""
    entries: dict[str, tuple[str, str]] = {}
    for each, colour in zip(series, colours, strict=True):
        entries.setdefault(wrap(wording(each.label, units), _RIGHT - _LEFT - 10)[0], (each.style, colour))
    entries.pop("", None)
    body, x = [], _LEFT
    for label, (style, colour) in entries.items():
        if x > _LEFT and x + 8 + text_width(label) > _RIGHT:
            x, y = _LEFT, y - 4.5
        sample = np.array([(x + 3, y)] if style == "points" else [(x, y), (x + 6, y)])
        body += [*_series(sample, style, colour, y - 1.2), text(Caption(label, (x + 8, y), "left"))]
        x += 14 + text_width(label)
    return body, y - 4 if entries else y + 3


def _bands(field: Field, frame: _Frame, units: UnitSystem, y: float) -> Iterator[str]:
    """Filled contours, red above zero and blue below, and their key at the level ``y``."""
    steps, size = levels(field, units), _size(field.dim, units)
    width = (_RIGHT - _LEFT) / max(len(steps) - 1, 1)
    for n, level in enumerate(steps):
        x = _LEFT + n * width
        yield text(Caption(format_number(level / size), (x, y - 5.5), height=1.8))
        if n + 1 < len(steps):
            share = (level + steps[n + 1]) / 2 / max(-steps[0], steps[-1])
            red, green, blue = (_WHITE + abs(share) * ((_RED if share > 0 else _BLUE) - _WHITE)).round().astype(int)
            paint = f'fill="#{red:02x}{green:02x}{blue:02x}" stroke="#777" stroke-width="0.1"'
            rings = "".join(polyline(frame.place(ring).tolist()) + "z" for ring in region_above(field, level))
            yield f'<path d="{rings}" fill-rule="evenodd" {paint}/>'
            yield f'<path d="M{pair((x, y))}h{number(width)}v3h{number(-width)}z" {paint}/>'
    yield text(Caption(_named(PlotAxis(field.label, field.dim), units), ((_LEFT + _RIGHT) / 2, y - 10)))
