"""The cross-section of a pier, with X across the bridge and Y along it."""

import math
from collections.abc import Iterable

from bim_bridge.model import Outline, Point, circle
from bim_bridge.model.pier import Layer, Pier, PipeRow
from bim_bridge_calc.mechanics.rounded import Rounded
from .layout import Direction, has_pipes

_SAME_LAYER = 5.0


def facing(shape: Rounded, way: Direction) -> Rounded:
    """With its depth the way that it bends."""
    return way.pick(shape, Rounded(shape.width, shape.depth, shape.radius))


def outer_of(pier: Pier) -> Rounded | None:
    return Rounded(pier.depth, pier.width, pier.corner_radius or 0.0) if pier.depth and pier.width else None


def void_of(pier: Pier) -> Rounded | None:
    void = pier.void
    return Rounded(void.depth, void.width, void.corner_radius or 0.0) if void and void.depth and void.width else None


def ring_of_bars(pier: Pier) -> list[Point]:
    """The centres of the bars, where they are given as a ring."""
    bars, outer, void = pier.bars, outer_of(pier), void_of(pier)
    if not (outer and bars and bars.diameter and bars.spacing and bars.cover):
        return []
    paths = [outer.grown(-bars.cover), *([void.grown(bars.cover)] if void else [])]
    return [point for path in paths for point in path.spaced(bars.spacing)]


def gathered(items: Iterable[tuple[float, float]]) -> list[tuple[float, float]]:
    """Offsets with an amount each, in falling order, with those at one offset added up."""
    groups: list[list[tuple[float, float]]] = []
    for item in sorted(items, reverse=True):
        if groups and groups[-1][0][0] - item[0] <= _SAME_LAYER:
            groups[-1].append(item)
        else:
            groups.append([item])
    totals = [sum(amount for _, amount in group) for group in groups]
    return [
        (round(sum(offset * amount for offset, amount in group) / total, 1) + 0.0, total)
        for group, total in zip(groups, totals, strict=True)
    ]


def as_layers(bars: Iterable[tuple[float, float, float]], way: Direction) -> tuple[Layer, ...]:
    """From each bar's x, y and diameter. X runs to the right, and offsets across to the left."""
    areas = gathered((way.pick(y, -x), math.pi * diameter**2 / 4) for x, y, diameter in bars)
    return tuple(Layer(offset=offset, area=round(area, 1)) for offset, area in areas)


def as_rows(centres: Iterable[Point], way: Direction) -> tuple[PipeRow, ...]:
    counts = gathered((way.pick(y, -x), 1) for x, y in centres)
    return tuple(PipeRow(offset=offset, count=round(count)) for offset, count in counts)


def layers_of(pier: Pier, way: Direction) -> tuple[Layer, ...] | None:
    """The layers as listed; else, if none is listed either way, those of the ring."""
    bars = pier.bars
    if bars is None:
        return None
    if bars.layers is not None or bars.layers_across is not None:
        return way.pick(bars.layers, bars.layers_across)
    return as_layers(((x, y, bars.diameter or 0.0) for x, y in ring_of_bars(pier)), way) or None


def rows_of(pier: Pier, way: Direction) -> tuple[PipeRow, ...] | None:
    return way.pick(pier.pipes.rows, pier.pipes.rows_across) if pier.pipes and has_pipes(pier) else ()


def pipe_centres(pier: Pier) -> list[Point]:
    """Where the rows leave no doubt: each row takes the places across that have most pipes left to place."""
    along, across = rows_of(pier, Direction.ALONG), rows_of(pier, Direction.ACROSS)
    if not along or not across:
        return []
    left, centres = {-row.offset: row.count for row in across}, []
    for row in sorted(along, key=lambda row: -row.count):
        for x in sorted(left, key=lambda x: (-left[x], -abs(x)))[: row.count]:
            left[x] -= 1
            centres.append((x, row.offset))
    return [] if any(left.values()) else sorted(centres)


def concrete_outline(pier: Pier) -> Outline | None:
    """With a hole for the void and for each pipe."""
    outer, void = outer_of(pier), void_of(pier)
    diameter = pier.pipes.diameter if pier.pipes else None
    pipes = [circle(x, y, diameter) for x, y in pipe_centres(pier)] if diameter else []
    return outer and Outline(outer.ring, (*([void.ring] if void else []), *pipes))


def pipe_outlines(pier: Pier) -> list[Outline]:
    pipes = pier.pipes
    if not (pipes and pipes.diameter and pipes.thickness):
        return []
    bore = pipes.diameter - 2 * pipes.thickness
    return [Outline(circle(x, y, pipes.diameter), (circle(x, y, bore),)) for x, y in pipe_centres(pier)]
