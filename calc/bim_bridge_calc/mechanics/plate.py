"""An orthotropic Reissner-Mindlin plate of nine-node quadrilaterals, on a mesh of rows and columns.

Signs are those of the grillage. The shear stiffness is split as Arnold and Brezzi propose: as much as an element can
take without locking is integrated fully, and the rest at 2 × 2 points. So the plate may be thick or very thin.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from skfem import Basis, BilinearForm, ElementQuad2, LinearForm, MeshQuad

from bim_bridge.model import Floats, Ints
from .grillage import factorised

Spread = Floats | float
"""One value, or an array that broadcasts to the (columns, rows) of elements."""
_VALUE, _X, _Y = -1, 0, 1


class Rigidity(NamedTuple):
    """For each unit of width. ``xy`` is D (1 − ν) / 2 in an isotropic plate, and ``coupling`` is ν D."""

    x: Spread
    y: Spread
    coupling: Spread
    xy: Spread
    shear: Spread


@dataclass(frozen=True, eq=False)
class Bending:
    """A solved plate. Moments are for each unit of width, on the grid of its 2 × 2 points."""

    deflections: Floats
    """On the grid of nodes, which has twice the elements and one more each way."""
    reactions: Floats
    x: Floats
    y: Floats
    m_x: Floats
    m_y: Floats
    m_xy: Floats

    @property
    def principal(self) -> tuple[Floats, Floats]:
        mean, radius = (self.m_x + self.m_y) / 2, np.hypot((self.m_x - self.m_y) / 2, self.m_xy)
        return mean + radius, mean - radius

    @property
    def design(self) -> tuple[Floats, Floats]:
        """The sagging moments that steel along x and along y must resist, with the twisting term (Wood and Armer)."""
        return self.m_x + np.abs(self.m_xy), self.m_y + np.abs(self.m_xy)


class Plate:
    """``x`` and ``y`` are the corners of the elements, as two arrays of one two-dimensional shape."""

    def __init__(self, x: Floats, y: Floats, rigidity: Rigidity) -> None:
        self.shape = (x.shape[0] - 1, x.shape[1] - 1)
        corner = np.arange(x.size).reshape(x.shape)
        quads = np.array(
            [part.ravel() for part in (corner[:-1, :-1], corner[1:, :-1], corner[1:, 1:], corner[:-1, 1:])]
        )
        mesh, element = MeshQuad(np.array([x.ravel(), y.ravel()]), quads), ElementQuad2()
        self._full, self._reduced = Basis(mesh, element, intorder=5), Basis(mesh, element, intorder=3)
        self._rigidity = Rigidity(*map(self._by_element, rigidity))
        self.nodes = self._on_grid(self._full.element_dofs.T, np.rint(2 * element.doflocs.T).astype(int), 1)
        """The number of each node, on their grid."""
        self.count = self.nodes.size

    def _by_element(self, value: Spread) -> Floats:
        return np.broadcast_to(value, self.shape).reshape(-1, 1)

    def _on_grid(self, values: Any, places: Ints, extra: int = 0) -> Any:
        """Values by element and by place within it, as one grid."""
        column, row = (2 * index.reshape(-1, 1) for index in np.indices(self.shape))
        grid = np.zeros([2 * count + extra for count in self.shape], dtype=values.dtype)
        grid[column + places[0], row + places[1]] = values
        return grid

    def _stiffness(self) -> Any:
        D, full = self._rigidity, self._full
        sound = 1 / (1 / D.shear + full.dx.sum(axis=1, keepdims=True) / np.minimum(D.x, D.y))

        def bending(factor: Spread, test: int, trial: int) -> Any:
            return _product(full, factor, test, trial)

        def shear(test: int, trial: int) -> Any:
            return _product(full, sound, test, trial) + _product(self._reduced, D.shear - sound, test, trial)

        tilt, w_x, w_y = shear(_VALUE, _VALUE), -shear(_X, _VALUE), -shear(_Y, _VALUE)
        cross = bending(D.coupling, _X, _Y) + bending(D.xy, _Y, _X)
        return sparse.block_array(
            [
                [shear(_X, _X) + shear(_Y, _Y), w_x, w_y],
                [w_x.T, bending(D.x, _X, _X) + bending(D.xy, _Y, _Y) + tilt, cross],
                [w_y.T, cross.T, bending(D.y, _Y, _Y) + bending(D.xy, _X, _X) + tilt],
            ],
            format="csr",
        )

    def _load(self, spread: Spread) -> Floats:
        each = self._by_element(spread)
        return np.asarray(LinearForm(lambda v, _: each * v).assemble(self._full))

    def solve(
        self,
        pressure: Spread,
        *,
        held: Ints | None = None,
        pads: Any = None,
        spring: float = 0.0,
        arm: Spread = 0.0,
        nodal: Spread = 0.0,
    ) -> Bending:
        """Under a pressure that acts ``arm`` further along y, with the nodes ``held`` from deflecting.

        Each row of the sparse ``pads`` weights the nodes whose mean deflection a spring resists. ``nodal`` adds loads
        from ``forces_along``.
        """
        pads = sparse.csr_array((0, self.count)) if pads is None else pads
        pads = sparse.hstack([pads, sparse.csr_array((pads.shape[0], 2 * self.count))], format="csr")
        loads = np.r_[self._load(pressure), np.zeros(self.count), self._load(pressure * arm)] + nodal
        free = np.setdiff1d(np.arange(len(loads)), [] if held is None else held)
        stiffness = (self._stiffness() + spring * (pads.T @ pads))[free][:, free]
        moved = np.zeros(len(loads))
        moved[free] = factorised(stiffness).solve(loads[free])
        w, *slopes = moved.reshape(3, -1)
        (xx, xy), (yx, yy) = (self._reduced.interpolate(slope).grad for slope in slopes)
        D, places = self._rigidity, np.rint(self._reduced.X).astype(int)
        moments = (-D.x * xx - D.coupling * yy, -D.y * yy - D.coupling * xx, -D.xy * (xy + yx))
        fields = (self._on_grid(np.asarray(each), places) for each in (*self._reduced.global_coordinates(), *moments))
        return Bending(w[self.nodes], spring * (pads @ moved), *fields)

    def forces_along(self, row: int, corners: Floats, at: Floats, forces: Floats, *, arm: float = 0.0) -> Floats:
        """The nodal loads of forces that stand ``arm`` beside a line of the mesh, whose corners are at these places."""
        column, shapes = _shapes(corners, np.clip(at, corners[0], corners[-1]))
        nodes = self.nodes[2 * column[:, None] + np.arange(3), 2 * row]
        down = np.bincount(nodes.ravel(), (shapes * forces[:, None]).ravel(), self.count)
        return np.concatenate([down, np.zeros(self.count), arm * down])

    def pad(self, column: int, edges: Floats, low: float, high: float) -> Any:
        """The weights for the mean deflection from ``low`` to ``high`` along a line of the mesh with these edges."""
        y = low + (high - low) * (np.arange(24) + 0.5) / 24
        row, shapes = _shapes(edges, y)
        nodes = self.nodes[2 * column, 2 * row[:, None] + np.arange(3)].ravel()
        return sparse.csr_array((shapes.ravel() / len(y), (0 * nodes, nodes)), shape=(1, self.count))


def _shapes(corners: Floats, at: Floats) -> tuple[Ints, Floats]:
    """For places on a line of the mesh: the element of each, and the weights of its three nodes on that line."""
    element = np.clip(np.searchsorted(corners, at) - 1, 0, len(corners) - 2)
    t = (at - corners[element]) / np.diff(corners)[element]
    return element, np.column_stack([(1 - t) * (1 - 2 * t), 4 * t * (1 - t), t * (2 * t - 1)])


def _product(basis: Any, factor: Spread, test: int, trial: int) -> Any:
    """The matrix of the integral of two shape functions, or of their slopes."""

    def part(field: Any, which: int) -> Any:
        return field if which == _VALUE else field.grad[which]

    return sparse.csr_array(BilinearForm(lambda u, v, _: factor * part(v, test) * part(u, trial)).assemble(basis))
