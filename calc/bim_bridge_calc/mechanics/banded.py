"""A symmetric banded solver, L D Lᵀ, that visits only the places of the band which can hold a number."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from bim_bridge.model import Floats
from .compiling import compiled

Places = NDArray[np.uint32]
"""Unsigned, so that compiled code need not allow for counting from the end."""


class Entries(NamedTuple):
    """A sparse matrix as a plain list."""

    rows: Places
    columns: Places
    values: Floats

    @classmethod
    def of(cls, matrix: Any) -> "Entries":
        """Column by column."""
        listed = sparse.coo_array(sparse.csc_array(matrix))
        return cls(listed.row.astype(np.uint32), listed.col.astype(np.uint32), listed.data.astype(float))


class Factors(NamedTuple):
    lower: Entries
    """L below its diagonal, column by column."""
    starts: Places
    """Where each column begins in ``lower``."""
    inverse_pivots: Floats
    band: Floats
    """The matrix to factorise, which that destroys: ``band[j, d]`` is row j + d of column j."""


def room_for(pattern: Any) -> Factors:
    """For any matrix whose entries are among those of a symmetric ``pattern``."""
    below = sparse.csc_array(sparse.tril(pattern, -1))
    size = below.shape[0]
    filled = [set(below.indices[below.indptr[j] : below.indptr[j + 1]].tolist()) for j in range(size)]
    for column in filled:
        if column:
            filled[min(column)] |= column - {min(column)}
    counts = [len(column) for column in filled]
    rows = np.array([row for column in filled for row in sorted(column)], dtype=np.uint32)
    columns = np.repeat(np.arange(size, dtype=np.uint32), counts)
    band = np.zeros((size, int((rows - columns).max(initial=0)) + 1))
    starts = np.cumsum([0, *counts]).astype(np.uint32)
    return Factors(Entries(rows, columns, np.zeros(len(rows))), starts, np.zeros(size), band)


def as_band(matrix: Any, room: Factors) -> Floats:
    lower, band = sparse.coo_array(sparse.tril(matrix)), np.zeros_like(room.band)
    np.add.at(band, (lower.col, lower.row - lower.col), lower.data)
    return band


@compiled
def factorise(factors: Factors) -> bool:
    """False if the matrix is not positive definite."""
    (rows, _, values), starts, inverse_pivots, band = factors
    for j in range(len(inverse_pivots)):
        if not band[j, 0] > 0:
            return False
        inverse_pivots[j] = 1 / band[j, 0]
        for p in range(starts[j], starts[j + 1]):
            values[p] = band[j, rows[p] - j] * inverse_pivots[j]
            for q in range(p, starts[j + 1]):
                band[rows[p], rows[q] - rows[p]] -= values[p] * band[j, rows[q] - j]
    return True


@compiled
def solve(factors: Factors, x: Floats) -> None:
    """Turn a right-hand side into its solution."""
    rows, columns, values = factors.lower
    for p in range(len(values)):
        x[rows[p]] -= values[p] * x[columns[p]]
    for j in range(len(x)):
        x[j] *= factors.inverse_pivots[j]
    for back in range(len(values)):
        q = np.uint64(len(values) - 1 - back)
        x[columns[q]] -= values[q] * x[rows[q]]


@compiled
def multiply(matrix: Entries, x: Floats, product: Floats) -> None:
    rows, columns, values = matrix
    for i in range(len(product)):
        product[i] = 0.0
    for p in range(len(values)):
        product[rows[p]] += values[p] * x[columns[p]]
