"""Points that are tied rigidly to nodes, and sparse matrices over the nodes' unknowns."""

from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from bim_bridge.model import Floats, Ints

Sparse: TypeAlias = Any
UP = np.array([0.0, 0.0, 1.0])


class Points(NamedTuple):
    """Each lies straight above or below its node, and moves rigidly with it."""

    nodes: Ints
    rise: Floats
    """The height above the node."""

    def at(self, index: Any) -> "Points":
        return Points(self.nodes[index], self.rise[index])

    @property
    def ties(self) -> Floats:
        """For each point, the matrix that gives its six movements from those of its node."""
        ties = np.tile(np.eye(6), (*self.rise.shape, 1, 1))
        ties[..., 0, 4], ties[..., 1, 3] = self.rise, -self.rise
        return ties

    def along(self, directions: ArrayLike, size: int) -> Sparse:
        """For each point (row), its displacement in a direction."""
        weights = np.broadcast_to(directions, (*self.rise.shape, 3))[..., None, :] @ self.ties[..., :3, :]
        return rows_of(weights[..., 0, :], dofs_of(self.nodes[..., None]), size)

    def tied(self, stiffness: Floats) -> Floats:
        """The stiffness of elements between these points (elements, corners), at their nodes."""
        ties, each = np.zeros_like(stiffness), self.ties
        for corner in range(self.rise.shape[1]):
            ties[:, 6 * corner : 6 * corner + 6, 6 * corner : 6 * corner + 6] = each[:, corner]
        return np.asarray(ties.swapaxes(1, 2) @ stiffness @ ties)


def dofs_of(nodes: Ints) -> Ints:
    """The unknowns of the nodes along the last axis."""
    return (6 * nodes[..., None] + np.arange(6)).reshape(*nodes.shape[:-1], -1)


def rows_of(values: Floats, dofs: Ints, size: int) -> Sparse:
    """A row for each entry of the leading axes, with the last axis of ``values`` in the columns ``dofs``."""
    count, columns = values.shape[-1], np.broadcast_to(dofs, values.shape).ravel()
    starts = np.arange(0, values.size + 1, count)
    rows = sparse.csr_array((values.flatten(), columns.copy(), starts), shape=(len(starts) - 1, size))
    rows.sum_duplicates()
    rows.eliminate_zeros()
    return rows


def assembled(stiffness: Floats, dofs: Ints, size: int) -> Sparse:
    """The sum of the matrices of some elements."""
    rows, columns = (np.broadcast_to(each, stiffness.shape) for each in (dofs[..., :, None], dofs[..., None, :]))
    kept = stiffness != 0
    return sparse.csr_array((stiffness[kept], (rows[kept], columns[kept])), shape=(size, size))


def widened(matrix: Sparse, rows: int, columns: int) -> Sparse:
    """The same entries in a matrix with room for more unknowns."""
    starts = np.pad(matrix.indptr, (0, rows - matrix.shape[0]), mode="edge")
    return sparse.csr_array((matrix.data, matrix.indices, starts), shape=(rows, columns))


def to_the_left(headings: Floats) -> Floats:
    return np.asarray(np.cross(UP, headings))
