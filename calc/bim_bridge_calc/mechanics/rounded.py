"""The one shape of a pier, of its hollow and of a void in a slab."""

import math
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Floats, Point, Ring, rectangle, ring

QUARTER_BULGE = math.tan(math.pi / 8)
"""The bulge of a quarter of a circle."""


class Rounded(NamedTuple):
    """A rectangle with round corners, centred on the origin: so also a circle, or a wall with round ends."""

    depth: float
    width: float
    radius: float = 0.0

    def grown(self, by: float) -> "Rounded":
        return Rounded(self.depth + 2 * by, self.width + 2 * by, max(0.0, self.radius + by) if self.radius else 0.0)

    @property
    def area(self) -> float:
        return self.depth * self.width - (4 - math.pi) * self.radius**2

    @property
    def inertia(self) -> float:
        """About the axis along its width."""
        r, c = self.radius, self.depth / 2 - self.radius
        corners = math.pi * r**4 / 4 + 8 * c * r**3 / 3 + math.pi * (r * c) ** 2
        return ((self.width - 2 * r) * self.depth**3 + 2 * r * (2 * c) ** 3) / 12 + corners

    @property
    def is_round(self) -> bool:
        return 2 * self.radius >= 0.99 * max(self.depth, self.width)

    def widths(self, y: Floats) -> Floats:
        into_corner = np.clip(np.abs(y) - (self.depth / 2 - self.radius), 0, self.radius)
        cut = self.radius - np.sqrt(self.radius**2 - into_corner**2)
        return np.where(np.abs(y) < self.depth / 2, self.width - 2 * cut, 0.0)

    def clearance(self, x: float, y: float) -> float:
        """How far inside a point lies; negative outside."""
        dx, dy = abs(x) - self.width / 2 + self.radius, abs(y) - self.depth / 2 + self.radius
        return self.radius - math.hypot(max(dx, 0), max(dy, 0)) - min(max(dx, dy), 0)

    @property
    def ring(self) -> Ring:
        x, y, r = self.width / 2, self.depth / 2, self.radius
        if not r:
            return rectangle(-x, -y, x, y)
        half = [(x, y - r, QUARTER_BULGE), (x - r, y, 0), (r - x, y, QUARTER_BULGE), (-x, y - r, 0)]
        points = [*half, *((-a, -b, bulge) for a, b, bulge in half)]
        following = [*points[1:], points[0]]
        return ring(
            point for point, after in zip(points, following, strict=True) if math.dist(point[:2], after[:2]) > 1e-9
        )

    def spaced(self, spacing: float) -> list[Point]:
        """Points round it, no further apart than ``spacing``, with one at each end of every side and corner."""
        corners, points = self.ring, []
        for (x, y, bulge), (to_x, to_y, _) in zip(corners, np.roll(corners, -1, axis=0), strict=True):
            start, chord, turn = complex(x, y), complex(to_x - x, to_y - y), math.pi / 2 if bulge else 0.0
            count = math.ceil((turn * self.radius or abs(chord)) / spacing - 1e-6)
            shares = np.arange(count) / max(count, 1)
            points += list(start + chord * (np.expm1(1j * turn * shares) / np.expm1(1j * turn) if turn else shares))
        return [(float(point.real), float(point.imag)) for point in points]
