"""A solver for many loads on a long structure, whose matrix is tridiagonal in dense blocks.

Elimination from both ends gives, for each block, a matrix that carries a solution on to the next where there is no
load. A local load then costs one matrix product for each block in which its solution is wanted.
"""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.linalg import lapack

from bim_bridge.model import Floats, Ints
from bim_bridge_calc.core import CannotCheckError
from .matrices import Sparse
from .nodes import dofs_of

_LEAST_PIVOT = 1e-6
"""A smaller Cholesky pivot of a matrix with a unit diagonal is rounding: the structure is a mechanism."""
_SMALLEST_BLOCK = 6
UNSTABLE = "the girders, cross-frames and bearings form a mechanism; check bracing and the fixity of the bearings"


def _inverse(matrix: Floats) -> Floats:
    with np.errstate(invalid="ignore", divide="ignore"):
        scale = np.outer(*[np.diag(matrix) ** -0.5] * 2)
    factor, failed = lapack.dpotrf(matrix * scale, lower=True)
    if failed or not np.diag(factor).min() > _LEAST_PIVOT:
        raise CannotCheckError(UNSTABLE)
    root, _ = lapack.dtrtri(factor, lower=True)
    return np.asarray(root.T @ root * scale)


def _partition(links: Sparse, order: Ints) -> Ints:
    """Where each block of nodes begins, so that none is linked to any block but its neighbours."""
    ordered = links[order][:, order]
    reach = np.maximum.accumulate(np.maximum.reduceat(ordered.indices, ordered.indptr[:-1]))
    starts = [0, min(_SMALLEST_BLOCK, len(order))]
    while starts[-1] < len(order):
        starts.append(min(max(int(reach[starts[-1] - 1]) + 1, starts[-1] + _SMALLEST_BLOCK), len(order)))
    return np.array(starts)


class BlockSolver:
    def __init__(self, stiffness: Sparse, places: Sequence[Floats]) -> None:
        """Each of ``places`` is a way to order the nodes along the structure. The cheapest is taken."""
        entries, count = stiffness.tocoo(), stiffness.shape[0] // 6
        links = sparse.csr_array((entries.data**2, (entries.row // 6, entries.col // 6)), shape=(count, count))
        active = np.flatnonzero(links.diagonal())
        orders = [active[np.argsort(place[active], kind="stable")] for place in places]
        order, starts = min(((each, _partition(links, each)) for each in orders), key=lambda x: sum(np.diff(x[1]) ** 3))
        self.size, self.dofs, self.starts = stiffness.shape[0], dofs_of(order), 6 * starts
        self.position = np.full(self.size, -1)
        """Of each unknown in the solver's order; -1 for one that has no stiffness."""
        self.position[self.dofs] = np.arange(len(self.dofs))
        self._matrix = stiffness[self.dofs][:, self.dofs]
        self._inverses: list[Floats] = []
        self._backward: list[Floats] = []
        """For each block, the matrix that gives its solution from that of the next."""
        carried: Floats | float = 0.0
        for number in range(len(starts) - 1):
            own, onward = self._blocks(number)
            self._inverses.append(_inverse(own + carried))
            self._backward.append(-self._inverses[-1] @ onward)
            carried = onward.T @ self._backward[-1]

    def _blocks(self, number: int) -> tuple[Floats, Floats]:
        """A block of the diagonal, and the one to its right."""
        start, end, after = self.starts[np.minimum([number, number + 1, number + 2], len(self.starts) - 1)]
        both = self._matrix[start:end, start:after].toarray()
        return both[:, : end - start], both[:, end - start :]

    @cached_property
    def _forward(self) -> list[Floats]:
        """For each block but the last, the matrix that gives the solution of the next from its own."""
        matrices, (remaining, _) = [], self._blocks(len(self._inverses) - 1)
        for number in reversed(range(len(self._inverses) - 1)):
            own, onward = self._blocks(number)
            matrices.append(-_inverse(remaining) @ onward.T)
            remaining = own + onward @ matrices[-1]
        return matrices[::-1]

    def solve(self, loads: Floats) -> Floats:
        """The displacements under loads (columns) that may lie anywhere."""
        result = np.zeros(loads.shape)
        result[self.dofs] = np.concatenate(self._within(loads[self.dofs], 0, len(self._inverses) - 1))
        return result

    def _within(self, loads: Floats, first: int, last: int) -> list[Floats]:
        """The solution in the blocks that hold all the loads."""
        parts = [loads[a:b] for a, b in pairwise(self.starts[first : last + 2] - self.starts[first])]
        for number in range(1, len(parts)):
            parts[number] = parts[number] + self._backward[first + number - 1].T @ parts[number - 1]
        parts[-1] = self._inverses[last] @ parts[-1]
        if last < len(self._inverses) - 1:
            loop = self._backward[last] @ self._forward[last]
            parts[-1] = np.asarray(np.linalg.solve(np.eye(len(loop)) - loop, parts[-1]))
        for number in reversed(range(len(parts) - 1)):
            parts[number] = self._inverses[first + number] @ parts[number]
            parts[number] += self._backward[first + number] @ parts[number + 1]
        return parts

    def local(self, loads: Sparse, wanted: Ints) -> Floats:
        """The ``wanted`` unknowns (rows) under sparse loads (rows) that lie near each other."""
        ordered, places = loads[:, self.dofs], self.position[wanted]
        ends = [ordered.indices.min(), ordered.indices.max(), places.min(), places.max()]
        first, last, begin, end = (np.searchsorted(self.starts, ends, side="right") - 1).tolist()
        parts = self._within(ordered[:, self.starts[first] : self.starts[last + 1]].toarray().T, first, last)
        for number in range(last, end):
            parts.append(self._forward[number] @ parts[-1])
        parts.reverse()
        for number in reversed(range(begin, first)):
            parts.append(self._backward[number] @ parts[-1])
        return np.asarray(np.concatenate(parts[::-1])[places - self.starts[min(begin, first)]])
