"""Section properties of an outline of lines and arcs, by Green's theorem along its true boundary.

Arcs are cut where they are level or plumb. Each piece then rises or falls throughout and turns a quarter at most, and
Gauss's rule integrates it to the last digit. Points are complex numbers, taken from a vertex of the outline itself.
"""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bim_bridge.model import Floats, Outline, Ring

Points = NDArray[np.complex128]
_QUARTER = math.pi / 2
_STRAIGHT = 1e-7
_MOST_ROUNDS = 40
_ROOTS, _WEIGHTS = np.polynomial.legendre.leggauss(10)
_STATIONS = (_ROOTS + 1) / 2


class _Edges(NamedTuple):
    """Pieces of boundary, each with the material on its left."""

    start: Points
    end: Points
    sweep: Floats

    def at(self, share: Floats) -> tuple[Points, Points]:
        """The points at (edges, n) shares of each edge's length, and their derivatives by that share."""
        half = self.sweep[:, None] / 2
        pace = (self.end - self.start)[:, None] / np.sinc(half / np.pi)
        chord = pace * share * np.sinc(half * share / np.pi) * np.exp(1j * half * (share - 1))
        return self.start[:, None] + chord, pace * np.exp(1j * half * (2 * share - 1))

    def samples(self, first: Floats | float = 0.0, last: Floats | float = 1.0) -> tuple[Floats, Floats, Floats]:
        """x, y and the weighted dy at the Gauss points between two shares of each edge."""
        span = np.reshape(last - first, (-1, 1))
        points, pace = self.at(np.reshape(first, (-1, 1)) + span * _STATIONS)
        return points.real, points.imag, pace.imag * span * _WEIGHTS / 2

    def share_at(self, level: float) -> Floats:
        """Where each edge reaches a height; its nearer end if it does not."""
        chord = self.end - self.start
        share = np.clip((level - self.start.imag) / np.where(chord.imag == 0, 1, chord.imag), 0, 1)
        cut = (share > 0) & (share < 1) & (self.sweep != 0)
        if cut.any():
            sweep, heading = self.sweep[cut], np.angle(chord[cut])
            curvature = 2 * np.sin(sweep / 2) / np.abs(chord[cut])
            cosine = np.cos(heading - sweep / 2) - (level - self.start.imag[cut]) * curvature
            share[cut] = (np.sign(heading) * np.arccos(np.clip(cosine, -1, 1)) - heading) / sweep + 0.5
        return np.asarray(np.clip(share, 0, 1))


@dataclass(frozen=True, eq=False)
class Properties:
    """Second moments are about the centroid; ``ixx`` is for bending about the horizontal axis."""

    area: float
    centroid: tuple[float, float]
    ixx: float
    iyy: float
    ixy: float
    bounds: tuple[float, float, float, float]
    """Left, bottom, right and top."""
    _edges: _Edges = field(repr=False)

    @property
    def width(self) -> float:
        return self.bounds[2] - self.bounds[0]

    @property
    def depth(self) -> float:
        return self.bounds[3] - self.bounds[1]

    @property
    def principal(self) -> tuple[float, float]:
        """The greatest and least second moments."""
        mean, radius = (self.ixx + self.iyy) / 2, math.hypot((self.ixx - self.iyy) / 2, self.ixy)
        return mean + radius, mean - radius

    @property
    def principal_angle(self) -> float:
        """From x to the major axis, anticlockwise, in (-π/2, π/2]; zero where every axis is principal."""
        noise = 1e-10 * (self.ixx + self.iyy)
        product, difference = (term if abs(term) > noise else 0.0 for term in (-2 * self.ixy, self.ixx - self.iyy))
        return math.atan2(product, difference) / 2

    @property
    def elastic_moduli(self) -> dict[str, float]:
        """To the ``top``, ``bottom``, ``left`` and ``right`` fibres."""
        (left, bottom, right, top), (x, y) = self.bounds, self.centroid
        return {
            "top": self.ixx / (top - y),
            "bottom": self.ixx / (y - bottom),
            "left": self.iyy / (x - left),
            "right": self.iyy / (right - x),
        }

    @cached_property
    def plastic_moduli(self) -> tuple[float, float]:
        """About the horizontal and the vertical line that halve the area."""
        start, end, sweep = self._edges
        turned = _Edges(1j * start, 1j * end, sweep)
        return _plastic_modulus(self._edges, self.area), _plastic_modulus(turned, self.area)


def properties(outline: Outline) -> Properties:
    """Raises ValueError for an outline that encloses nothing."""
    origin = complex(*outline.outer[0, :2])
    rings = [_edges(outline.outer, origin, 1), *(_edges(hole, origin, -1) for hole in outline.holes)]
    edges = _Edges(*(np.concatenate(column) for column in zip(*rings, strict=True)))
    x, y, dy = edges.samples()
    area = float((x * dy).sum())
    if not area > 0:
        raise ValueError("the outline encloses no area")
    centre = complex((x * x * dy).sum() / 2, (x * y * dy).sum()) / area
    x, y, corners = x - centre.real, y - centre.imag, edges.start + origin
    return Properties(
        area=area,
        centroid=((centre + origin).real, (centre + origin).imag),
        ixx=float((x * y * y * dy).sum()),
        iyy=float((x * x * x * dy).sum() / 3),
        ixy=float((x * x * y * dy).sum() / 2),
        bounds=(
            float(corners.real.min()),
            float(corners.imag.min()),
            float(corners.real.max()),
            float(corners.imag.max()),
        ),
        _edges=_Edges(edges.start - centre, edges.end - centre, edges.sweep),
    )


def _edges(ring: Ring, origin: complex, sense: int) -> _Edges:
    """A ring's edges, anticlockwise for a sense of 1 and clockwise for -1."""
    start = ring[:, 0] + 1j * ring[:, 1] - origin
    sweep = 4 * np.arctan(ring[:, 2])
    edges = _quartered(_Edges(start, np.roll(start, -1), np.where(abs(sweep) < _STRAIGHT, 0.0, sweep)))
    x, _, dy = edges.samples()
    return edges if sense * (x * dy).sum() >= 0 else _Edges(edges.end, edges.start, -edges.sweep)


def _quartered(edges: _Edges) -> _Edges:
    if not edges.sweep.any():
        return edges
    sweep = edges.sweep[:, None]
    heading = np.angle(edges.end - edges.start)[:, None] - sweep / 2
    turns = (-np.sign(sweep) * heading) % _QUARTER + _QUARTER * np.arange(4)
    cuts = np.minimum(turns / np.maximum(abs(sweep), _STRAIGHT), 1) * (sweep != 0)
    shares = np.pad(cuts, ((0, 0), (1, 1)), constant_values=(0, 1))
    points, steps = edges.at(shares)[0], np.diff(shares)
    kept = steps > 1e-12
    return _Edges(points[:, :-1][kept], points[:, 1:][kept], (steps * sweep)[kept])


def _plastic_modulus(edges: _Edges, area: float) -> float:
    """Twice the first moment of the lower half about the centroid, which is the edges' origin."""
    first, last = edges.start.imag, edges.end.imag
    rising, low, high, level = last > first, float(first.min()), float(first.max()), 0.0
    for _ in range(_MOST_ROUNDS):  # Newton's steps towards the halving line, or bisection where they would stray
        share = edges.share_at(level)
        x, y, dy = edges.samples(np.where(rising, 0, share), np.where(rising, share, 1))
        modulus, lacking = 2 * (x * (level - y) * dy).sum() - level * area, area / 2 - (x * dy).sum()
        if abs(lacking) < 1e-9 * area:  # the modulus is least at that line, so its error is the square of this
            break
        low, high = (level, high) if lacking > 0 else (low, level)
        width = edges.at(share[:, None])[0][:, 0].real @ (1.0 * (last > level) - (first > level))
        level = level + lacking / width if abs(lacking) < width * (high - low) else (low + high) / 2
    return float(modulus)
