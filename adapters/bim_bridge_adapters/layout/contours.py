"""Round numbers for axes and levels, and the contours of a field."""

import math
from collections.abc import Iterator

import numpy as np

from bim_bridge.model import Field, Floats, UnitSystem, unit


def round_steps(low: float, high: float, count: int) -> list[float]:
    """About ``count`` steps of 1, 2 or 5 times a power of ten, from ``low`` or less to ``high`` or more."""
    if high - low <= 1e-9 * max(abs(low), abs(high), 1e-200):
        margin = abs(low) / 10 or 1.0
        low, high = low - margin, high + margin
    least = (high - low) / count
    power = 10.0 ** math.floor(math.log10(least))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least * 0.8)
    return [n * step for n in range(math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9) + 1)]


def levels(field: Field, units: UnitSystem) -> list[float]:
    """Levels that span the field and are round in the reader's units, in internal units."""
    size, values = unit(field.dim.shown(units)).size, field.values[np.isfinite(field.values)]
    return [level * size for level in round_steps(values.min() / size, values.max() / size, 10)] if values.size else []


def _cut(field: Field, level: float) -> Iterator[tuple[list[Floats], list[Floats]]]:
    """For each triangle that reaches the level: its part at or above it, and where its edges cross it."""
    values = field.values[field.triangles]
    for a, b, c in field.triangles[np.isfinite(values).all(axis=1) & (values >= level).any(axis=1)].tolist():
        part, crossings = [], []
        for start, end in ((a, b), (b, c), (c, a)):
            if field.values[start] >= level:
                part.append(field.points[start])
            if (field.values[start] >= level) != (field.values[end] >= level):
                i, j = sorted((start, end))  # so that both triangles of an edge get the very same point
                share = (level - field.values[i]) / (field.values[j] - field.values[i])
                crossings.append((1 - share) * field.points[i] + share * field.points[j])
                part.append(crossings[-1])
        yield part, crossings


def contour_lines(field: Field, level: float) -> list[Floats]:
    """Each as (n, 2) points."""
    import shapely

    pieces = [crossings for _, crossings in _cut(field, level) if crossings]
    merged = shapely.line_merge(shapely.MultiLineString(pieces))
    return [shapely.get_coordinates(line) for line in shapely.get_parts(merged) if line.length]


def region_above(field: Field, level: float) -> list[Floats]:
    """The rings of where the field reaches the level, to be filled even-odd."""
    import shapely

    parts = [polygon for part, _ in _cut(field, level) if (polygon := shapely.Polygon(part)).is_valid]
    rings = shapely.get_rings(shapely.get_parts(shapely.union_all(parts)))
    return [shapely.get_coordinates(shapely.simplify(ring, 0)) for ring in rings]
