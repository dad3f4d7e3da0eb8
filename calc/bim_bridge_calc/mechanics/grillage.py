"""A plane grid of Euler-Bernoulli members with St Venant torsion, loaded square to its plane.

Deflections and loads are positive downward, reactions upward, and moments when they sag; shear is the slope of the
moment. A node has three freedoms: its deflection, and the slopes of that along x and y. A member's end has the same
three in its own axes. The stiffness is factorised once, for every load case and influence surface.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from bim_bridge.model import Floats, Ints

MOMENT, SHEAR, TORQUE = range(3)
_BENDING = np.array([0, 1, 3, 4])
_BEAM = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
_CASES_AT_ONCE, _ORDINATES_AT_ONCE = 16, 100_000  # what a processor's cache holds


class Points(NamedTuple):
    """Places where loads act."""

    member: Ints
    share: Floats
    """A share of the member's length, from its first node."""
    arm: Floats
    """From the member's axis to the load; for a member along x, towards +y."""


class ResponsePoints(NamedTuple):
    """Results to read. Each is a weighted sum of forces in members."""

    member: Ints
    share: Floats
    force: Ints
    """MOMENT, SHEAR or TORQUE."""
    weights: Any
    """Sparse: a row for each result, a column for each of those forces."""


def factorised(stiffness: Any) -> Any:
    """A positive definite matrix needs no pivoting, so it keeps the order that fills in least."""
    settings = {"diag_pivot_thresh": 0, "relax": 8, "panel_size": 2, "options": {"SymmetricMode": True}}
    return splu(sparse.csc_array(stiffness), "MMD_AT_PLUS_A", **settings)


def _rows(values: Floats, columns: Ints, width: int) -> Any:
    """A sparse matrix with the same number of entries in every row."""
    each = values.shape[-1]
    starts = np.arange(0, values.size + 1, each)
    columns = np.broadcast_to(columns, values.shape)
    return sparse.csr_array((values.flatten(), columns.flatten(), starts), shape=(len(starts) - 1, width))


def _ends_of(members: Ints) -> Ints:
    return 6 * members[:, None] + np.arange(6)


class Grillage:
    """``springs`` holds the vertical stiffness at each of the nodes ``supports``; infinity is a rigid one."""

    def __init__(
        self, nodes: Floats, members: Ints, bending: Floats, torsion: Floats, supports: Ints, springs: Floats
    ) -> None:
        self.nodes, self.members, self.supports, self.springs = nodes, members, supports, springs
        self.bending, self.torsion = bending, torsion
        chords = nodes[members[:, 1]] - nodes[members[:, 0]]
        self.lengths = np.hypot(*chords.T)
        turns = self._turns(*(chords.T / self.lengths))
        dofs = (3 * members[:, :, None] + np.arange(3)).reshape(-1, 1, 6)
        self.free = np.ones(3 * len(nodes), dtype=bool)
        self.free[3 * supports[np.isinf(springs)]] = False
        self.to_members = _rows(turns, dofs, len(self.free))
        self.to_members.eliminate_zeros()
        self.to_forces = _rows(self._member_stiffness() @ turns, dofs, len(self.free))
        self.to_forces.eliminate_zeros()
        diagonal = 1.0 - self.free
        np.add.at(diagonal, 3 * supports, np.where(np.isinf(springs), 0.0, springs))
        kept = sparse.diags_array(self.free * 1.0)
        stiffness = kept @ (self.to_members.T @ self.to_forces) @ kept + sparse.diags_array(diagonal)
        self._factors = factorised(stiffness)

    @staticmethod
    def _turns(cos: Floats, sin: Floats) -> Floats:
        turns = np.zeros((len(cos), 6, 6))
        for end in (0, 3):
            turns[:, end, end] = 1
            turns[:, end + 1, end + 1] = turns[:, end + 2, end + 2] = cos
            turns[:, end + 1, end + 2], turns[:, end + 2, end + 1] = sin, -sin
        return turns

    def _member_stiffness(self) -> Floats:
        L = self.lengths[:, None]
        scale = L ** np.array([0, 1, 0, 1])
        k = np.zeros((len(L), 6, 6))
        k[:, _BENDING[:, None], _BENDING] = _BEAM * scale[:, None] * (scale * self.bending[:, None] / L**3)[:, :, None]
        k[:, 2::3, 2::3] = (self.torsion / self.lengths)[:, None, None] * np.array([[1, -1], [-1, 1]])
        return k

    def solve(self, nodal: Floats) -> Floats:
        """The movements of every freedom (rows) under loads on them, for each case (columns)."""
        moved = np.empty(nodal.shape)
        for first in range(0, nodal.shape[1], _CASES_AT_ONCE):
            cases = slice(first, first + _CASES_AT_ONCE)
            moved[:, cases] = self._factors.solve(nodal[:, cases] * self.free[:, None])
        return moved

    def end_loads(self, points: Points) -> Any:
        """Sparse: what a unit load at each point (columns) puts on the held ends of its member."""
        a, L = points.share, self.lengths[points.member]
        b = 1 - a
        shapes = [
            b * b * (1 + 2 * a),
            L * a * b * b,
            b * points.arm,
            a * a * (1 + 2 * b),
            -L * a * a * b,
            a * points.arm,
        ]
        return _rows(np.column_stack(shapes), _ends_of(points.member), 6 * len(self.members)).T

    def prestress_loads(self, points: Points, moments: Floats) -> Floats:
        """The end loads equivalent to a primary moment, given as its integral over the stretch of each point."""
        a, L = points.share, self.lengths[points.member]
        curvatures = [(6 - 12 * a) / L**2, (4 - 6 * a) / L, 0 * a, (12 * a - 6) / L**2, (2 - 6 * a) / L, 0 * a]
        return np.asarray(
            _rows(np.column_stack(curvatures), _ends_of(points.member), 6 * len(self.members)).T @ moments
        )

    def displacements(self, end_loads: Floats) -> Floats:
        return self.solve(self.to_members.T @ end_loads)

    def deflections(self, points: Points, displacements: Floats) -> Floats:
        """On the cubic that joins the ends of each member."""
        return np.asarray(self.end_loads(points).T @ (self.to_members @ displacements))

    def quadrature(self, members: Ints) -> tuple[Points, Floats]:
        """Points and their lengths that stand for a spread load exactly, at the ends and the middle of a member."""
        shares = np.add.outer([0.25, 0.75], np.array([-0.25, 0.25]) / np.sqrt(3)).ravel()
        member = np.repeat(members, 4)
        return Points(member, np.tile(shares, len(members)), np.zeros(len(member))), self.lengths[member] / 4

    def reactions(self) -> ResponsePoints:
        """The reaction of each support, from the shears of the members that meet it."""
        support = np.full(len(self.nodes), -1)
        support[self.supports] = np.arange(len(self.supports))
        member, end = np.nonzero(support[self.members] >= 0)
        entries = (1.0 - 2 * end, (support[self.members[member, end]], np.arange(len(member))))
        weights = sparse.csr_array(entries, shape=(len(self.supports), len(member)))
        return ResponsePoints(member, end.astype(np.float64), np.full(len(member), SHEAR), weights)


def means(members: Ints, shares: Floats, force: int, weights: Floats | float = 1.0) -> ResponsePoints:
    """Gauges that each read the mean of a force at two places: a row of ``members`` and ``shares``."""
    columns = np.arange(members.size).reshape(-1, 2)
    halves = _rows(np.broadcast_to(weights, members.shape) / 2, columns, members.size)
    return ResponsePoints(members.ravel(), shares.ravel(), np.full(members.size, force), halves)


def joined(*gauges: ResponsePoints) -> ResponsePoints:
    member, share, force, weights = zip(*gauges, strict=True)
    return ResponsePoints(
        np.concatenate(member), np.concatenate(share), np.concatenate(force), sparse.block_diag(weights, format="csr")
    )


@dataclass(frozen=True, eq=False)
class Responses:
    """What some gauges of a grillage read under any load."""

    grillage: Grillage
    gauges: ResponsePoints

    def _of_end_forces(self) -> Any:
        member, share, force, weights = self.gauges
        reach = share * self.grillage.lengths[member]
        values = [np.where(force == MOMENT, -reach, -1.0 * (force == SHEAR)), force == MOMENT, -1.0 * (force == TORQUE)]
        return weights @ _rows(np.column_stack(values), _ends_of(member)[:, :3], 6 * len(self.grillage.members))

    def _of_loads_passed(self, points: Points) -> Any:
        """The part of each unit load that stands between a gauge and the start of the gauge's own member."""
        member, share, force, weights = self.gauges
        count = len(self.grillage.members)
        here, there = (_rows(np.ones((len(each), 1)), each[:, None], count) for each in (member, points.member))
        gauge, point = (here @ there.T).nonzero()
        behind = share[gauge] - points.share[point]
        parts = np.choose(force[gauge], [behind * self.grillage.lengths[member[gauge]], 1.0, points.arm[point]])
        parts = -parts * ((behind > 0) | (share[gauge] == 1))
        return weights @ sparse.csr_array((parts, (gauge, point)), shape=(len(member), len(points.member)))

    def restrained(self, end_loads: Floats) -> Floats:
        """The forces that end loads leave: of prestress, its secondary effects. A column for each case."""
        forces = self.grillage.to_forces @ self.grillage.displacements(end_loads) - end_loads
        return np.asarray(self._of_end_forces() @ forces)

    def under(self, points: Points, loads: Floats) -> Floats:
        """The readings for loads at points (rows), with a column for each case."""
        held = self.grillage.end_loads(points) @ loads
        return np.asarray(self.restrained(held) + self._of_loads_passed(points) @ loads)

    def influences(self, points: Points) -> Iterator[tuple[slice, Floats]]:
        """The readings (rows) for a unit load at each point (columns), by reciprocity, a few gauges at a time."""
        ends, held = self._of_end_forces(), self.grillage.end_loads(points)
        direct = sparse.csr_array(self._of_loads_passed(points) - ends @ held)
        kinks, nodal = sparse.csr_array(ends @ self.grillage.to_forces), held.T @ self.grillage.to_members
        batch = max(4, _ORDINATES_AT_ONCE // len(points.member))
        for first in range(0, ends.shape[0], batch):
            rows = slice(first, min(first + batch, ends.shape[0]))
            yield rows, (nodal @ self.grillage.solve(kinks[rows].toarray().T)).T + direct[rows].toarray()
