"""Sparse matrices over the unknowns of the nodes."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from bim_bridge.model import Floats, Ints
from .nodes import Points, dofs_of

Sparse: TypeAlias = Any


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


def moves_of(points: Points, directions: ArrayLike, size: int) -> Sparse:
    """For each point (row), its displacement in a direction."""
    weights = np.broadcast_to(directions, (*points.rise.shape, 3))[..., None, :] @ points.ties[..., :3, :]
    return rows_of(weights[..., 0, :], dofs_of(points.nodes[..., None]), size)
