"""The slab as an orthotropic plate, under its own weight or the added loads."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import sparse

from bim_bridge.model import Floats
from bim_bridge.model.slab import SlabAnalysis
from bim_bridge_calc.mechanics.plate import Bending, Plate, Rigidity
from ..added_loads import WebLoad
from ..layout import Layout

_COLUMNS = 16  # The number of elements in a span. Each web has two rows.
_STIFFEST = 1e11


@dataclass(frozen=True, eq=False)
class PlateComparison:
    layout: Layout
    bending: Bending
    edges: Floats
    """The y of the lines of the mesh."""
    columns: Floats
    """The x of the plate's columns of nodes."""

    def deflection(self, web: int) -> tuple[Floats, Floats]:
        """Stations and values."""
        corners = self.columns[:, 2 * web + 1]
        x = np.interp(np.arange(2 * len(corners) - 1) / 2, np.arange(len(corners)), corners)
        return x - x[0], self.bending.deflections[:, 4 * web + 2]

    def over_web(self, field: Floats, web: int) -> tuple[Floats, Floats]:
        """Stations, and a field of moments summed over the width of a web."""
        rows, widths = slice(4 * web, 4 * web + 4), np.repeat(np.diff(self.edges)[2 * web : 2 * web + 2], 2) / 2
        line = self.edges[2 * web + 1]
        x = [np.interp(line, y[rows], x[rows]) for x, y in zip(self.bending.x, self.bending.y, strict=True)]
        return np.array(x) - self.columns[0, 2 * web + 1], field[:, rows] @ widths


def second_opinion(
    layout: Layout,
    added: Sequence[WebLoad] = (),
    *,
    modulus: float,
    poisson: float,
    spring: float,
    unit_weight: float,
    columns: int = _COLUMNS,
) -> PlateComparison:
    """The plate spans between the cantilevers, whose stiffness and weight go to the outer webs. It has no end beams."""
    section = layout.section
    sides = np.clip([*(web.left for web in section.webs), section.width], *section.core)
    edges = np.sort(np.r_[sides, section.lines])
    shares = np.linspace(0, 1, columns, endpoint=False)
    shares -= 0.1 * np.sin(2 * np.pi * shares)  # closer near the supports
    supports = layout.supports_at(edges)
    x = np.concatenate([*(a + np.outer(shares, b - a) for a, b in pairwise(supports)), supports[-1:]])
    widths, E, G = np.diff(sides), modulus / (1 - poisson**2), modulus / (2 * (1 + poisson))
    j = section.torsion_constants / widths
    twist = G * j / 2 * (layout.slab.analysis or SlabAnalysis()).torsion_factor
    by_web = (E * section.inertias / widths, E * j / 2, poisson * E * j / 2, twist, 5 / 6 * G * section.areas / widths)
    plate = Plate(x, np.broadcast_to(edges, x.shape), Rigidity(*(np.repeat(each, 2) for each in by_web)))
    pads = []
    for bearing in layout.bearings:
        half = section.webs[bearing.web].thickness / 2
        half = min(half, bearing.y - edges[0], edges[-1] - bearing.y, section.depth / 2)
        pads.append(plate.pad(bearing.support * columns, edges, bearing.y - half, bearing.y + half))
    arms = np.array([web.centroid[0] for web in section.webs]) - (sides[:-1] + sides[1:]) / 2
    pressure = np.repeat(unit_weight * section.areas / widths, 2)
    nodal = np.zeros(3 * plate.count)
    for load in added:
        row = 2 * load.web + 1
        corners = x[:, row] - x[0, row]
        nodal += plate.forces_along(row, corners, *load.lumped(corners), arm=load.arm)
    seats, spring = sparse.vstack(pads), min(spring, _STIFFEST)
    bending = plate.solve(pressure, pads=seats, spring=spring, arm=np.repeat(arms, 2), nodal=nodal)
    return PlateComparison(layout, bending, edges, x)
