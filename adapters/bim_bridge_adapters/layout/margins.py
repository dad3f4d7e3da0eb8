"""What stands outside a view, on one of its sides: tiers of dimensions, then the labels of leaders and centre lines."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal, NamedTuple

from bim_bridge.model import Chain, Point, Role, Side, UnitSystem
from .lettering import HEIGHT, LEADING, measurement, spread, text_width, wording
from .panel import Box, Caption, Dimension, Stroke

TICK = 0.6
LIFT = 0.5 * HEIGHT + 0.9
"""From a dimension line to the middle of its text."""
_TIER = 5.5
_CLEAR = 1.2
_ROW_OVERHANG = 70.0
_ARROW_LENGTH, _ARROW_HALF_WIDTH = 2.0, 0.35


def arrowhead(tip: Point, tail: Point, role: Role) -> Stroke:
    angle = math.atan2(tail[1] - tip[1], tail[0] - tip[0])
    cos, sin = math.cos(angle), math.sin(angle)
    x, y = tip[0] + _ARROW_LENGTH * cos, tip[1] + _ARROW_LENGTH * sin
    barbs = ((x - side * _ARROW_HALF_WIDTH * sin, y + side * _ARROW_HALF_WIDTH * cos) for side in (1, -1))
    return Stroke((tip, *barbs), role, filled=True)


class Callout(NamedTuple):
    """Lines of text that belong to a point. With a ``heading``, a centre line runs on that way to meet them."""

    at: Point
    lines: list[str]
    role: Role
    heading: Point | None = None


@dataclass
class Margin:
    """One side of a view. Along it runs u; v is the distance out from the view's edge."""

    side: Side
    body: Box
    used: float = 1.0
    strokes: list[Stroke] = field(default_factory=list)
    captions: list[Caption] = field(default_factory=list)
    dimensions: list[Dimension] = field(default_factory=list)

    @property
    def upright(self) -> bool:
        return self.side in ("left", "right")

    @property
    def outward(self) -> int:
        return 1 if self.side in ("top", "right") else -1

    @property
    def lettering(self) -> list[Caption]:
        return [*self.captions, *(dimension.caption for dimension in self.dimensions)]

    def point(self, u: float, v: float) -> Point:
        across = getattr(self.body, self.side) + self.outward * v
        return (across, u) if self.upright else (u, across)

    def local(self, point: Point) -> Point:
        across, u = point if self.upright else point[::-1]
        return u, (across - getattr(self.body, self.side)) * self.outward

    def add_chain(self, chain: Chain, scale: float, units: UnitSystem) -> None:
        """A tier. Text stands over its line; what does not fit there moves out to a row beyond, on a leader."""
        prefixes = (*chain.prefixes, *[""] * len(chain.stops))
        spans = sorted(
            (min(ends) / scale, max(ends) / scale, wording(prefix, units).replace("\n", " "))
            for ends, prefix in zip(pairwise(chain.stops), prefixes, strict=False)
            if abs(ends[1] - ends[0]) > 0.01
        )
        if not spans:
            return
        texts = [prefix + measurement((b - a) * scale, units) for a, b, prefix in spans]
        lift = LIFT if self.side in ("top", "left") else -LIFT
        line = self.used + (2.5 if lift > 0 and self.dimensions else _TIER - 0.5)
        spots = self._text_spots([(a, b) for a, b, _ in spans], texts, line, lift, chain.role)
        base = 0.0 if chain.base is None else self.local((chain.base / scale, chain.base / scale))[1]
        for (a, b, prefix), text, spot in zip(spans, texts, spots, strict=True):
            lines = [((a, line), (b, line))]
            for u in (a, b):
                lines += [((u, base + 0.8), (u, line + 1.0)), ((u - TICK, line - TICK), (u + TICK, line + TICK))]
            strokes = tuple(Stroke((self.point(*start), self.point(*end)), chain.role) for start, end in lines)
            caption = Caption(text, self.point(*spot), role=chain.role, turned=self.upright)
            ends = self.point(a, base), self.point(b, base), self.point(a, line)
            self.dimensions.append(Dimension(*ends, prefix, caption, strokes))
        self.used = max(line + 1.0, *(v + 0.8 * HEIGHT for _, v in spots))

    def _text_spots(self, spans: list[Point], texts: list[str], line: float, lift: float, role: Role) -> list[Point]:
        widths = [text_width(text) for text in texts]
        spots = [((a + b) / 2, line + lift) for a, b in spans]
        tight = [n for n, (a, b) in enumerate(spans) if widths[n] + _CLEAR > b - a]
        for n, way in ((len(spans) - 1, 1), (0, -1)):  # short text at either end stands beside the chain
            if n in tight and n - way not in tight and widths[n] < 16:
                tight.remove(n)
                end = spans[n][way > 0]
                spots[n] = end + way * (_CLEAR + widths[n] / 2), line + lift
                self._stroke(role, (end, line), (end + way * (_CLEAR + widths[n]), line))
        first = line + max(lift + LEADING + 0.8, LEADING + 0.5)
        places = self._rows([spots[n][0] for n in tight], [widths[n] for n in tight])
        for n, (u, row) in zip(tight, places, strict=True):
            v, middle = first + row * (LEADING + 0.6), spots[n][0]
            reach = min(max(middle, u - widths[n] / 2), u + widths[n] / 2)
            self._stroke(role, (middle, line), (reach, v - 0.8 * HEIGHT))
            spots[n] = u, v
        return spots

    def _rows(self, wanted: Sequence[float], widths: Sequence[float]) -> list[tuple[float, int]]:
        """The position and row of each text: one row if they fit beside the view, else several in turn."""
        room = (self.body.height if self.upright else self.body.width) + _ROW_OVERHANG
        rows = math.ceil(sum(width + 2 for width in widths) / room * 1.15) or 1
        placed = [spread(wanted[row::rows], widths[row::rows], 2.0) for row in range(rows)]
        return [(placed[n % rows][n // rows], n % rows) for n in range(len(wanted))]

    def _stroke(self, role: Role, *points: Point) -> None:
        self.strokes.append(Stroke(tuple(self.point(*point) for point in points), role))

    def add_callouts(self, callouts: Sequence[Callout]) -> None:
        """Level text beyond the dimensions, in the order of its points, so that no two leaders cross."""
        ordered = sorted(callouts, key=self._aim)
        wanted = [self._aim(each) for each in ordered]
        if self.upright:
            places = spread(wanted, [len(each.lines) * LEADING for each in ordered], 1.0)
            for each, u in zip(ordered, places, strict=True):
                self._beside(each, u)
        elif ordered:
            depth = max(len(each.lines) for each in ordered) * LEADING + 1.0
            widths = [max(map(text_width, each.lines)) for each in ordered]
            for each, (u, row) in zip(ordered, self._rows(wanted, widths), strict=True):
                self._over(each, u, self.used + 3.5 + row * depth)

    def _aim(self, callout: Callout) -> float:
        """Where a leader leaves the dimensions."""
        u, v = self.local(callout.at)
        if callout.heading is None:
            return u
        on_u, on_v = self.local((callout.at[0] + callout.heading[0], callout.at[1] + callout.heading[1]))
        return u + (on_u - u) / (on_v - v) * (self.used - v)

    def _lead(self, callout: Callout, *path: Point) -> None:
        start = self.local(callout.at)
        if callout.heading:
            self._stroke("centre", start, (self._aim(callout), self.used), *path)
        else:
            self._stroke(callout.role, start, *path)
            self.strokes.append(arrowhead(callout.at, self.point(*path[0]), callout.role))

    def _beside(self, callout: Callout, u: float) -> None:
        v = self.used + (2.0 if callout.heading else 5.0)
        self._lead(callout, (u, v), (u, v + 1.5))
        align: Literal["left", "right"] = "left" if self.side == "right" else "right"
        top = u + (len(callout.lines) - 1) * LEADING / 2
        for n, line in enumerate(callout.lines):
            self.captions.append(Caption(line, self.point(top - n * LEADING, v + 2.5), align, callout.role))

    def _over(self, callout: Callout, u: float, v: float) -> None:
        self._lead(callout, (u, v))
        for n, line in enumerate(callout.lines[:: -self.outward]):
            self.captions.append(Caption(line, self.point(u, v + (n + 0.55) * LEADING), role=callout.role))
