"""The bridge at one stage of its life: its skeleton, and as much of its deck as has hardened."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from bim_bridge.model import Flags, Floats, Ints
from bim_bridge_calc.core import Real
from .elements import shells
from .girders import CONCRETE_POISSON
from .matrices import Sparse, assembled, moves_of, rows_of, widened
from .nodes import dofs_of, to_the_left
from .skeleton import WAYS, Bracing, Skeleton
from .solver import BlockSolver

AT_BEARINGS = ("reaction", "force_along", "force_across", "movement_along", "movement_across", "rotation", "twist")
_ORDERINGS = (0.0, 0.5, 1.0)
"""The nodes are ordered by their row, by their station or between the two. The last suits square frames on a skew."""


class Responses(dict[str, Floats]):
    """All that one load does, by the name of the response. Further axes, if any, are further loads."""

    def __add__(self, other: "Responses") -> "Responses":
        return Responses({name: values + other[name] for name, values in self.items()})

    def __mul__(self, factor: float) -> "Responses":
        return Responses({name: values * factor for name, values in self.items()})

    def __rmul__(self, factor: float) -> "Responses":
        return self * factor


def _corners(x: NDArray[Any]) -> NDArray[Any]:
    return np.stack([x[:-1, :-1], x[:-1, 1:], x[1:, 1:], x[1:, :-1]], axis=2)


@dataclass(frozen=True, eq=False)
class Slab:
    """The deck's mesh, by row and by line along the bridge. Lines are counted from the left."""

    skeleton: Skeleton
    plan: Floats
    stations: Floats
    girder_lines: Ints
    thickness: float

    @cached_property
    def nodes(self) -> Ints:
        """Over a girder the node is the girder's top one. The others follow the skeleton's."""
        nodes: Ints = np.zeros(self.stations.shape, dtype=np.intp)
        between = np.setdiff1d(np.arange(nodes.shape[1]), self.girder_lines)
        nodes[:, between] = self.skeleton.size // 6 + np.arange(len(nodes) * len(between)).reshape(len(nodes), -1)
        nodes[:, self.girder_lines] = self.skeleton.top
        return nodes

    @cached_property
    def owners(self) -> Floats:
        """By line and girder, 1 where the line is of the girder's share of the deck."""
        nearest = np.abs(np.arange(self.plan.shape[1])[:, None] - self.girder_lines).argmin(axis=1)
        return np.asarray(np.eye(len(self.girder_lines))[nearest])

    @property
    def size(self) -> int:
        return max(6 * (int(self.nodes.max()) + 1), self.skeleton.size)

    @cached_property
    def elements(self) -> tuple[Ints, Floats]:
        """Their unknowns, and their stiffness for a unit modulus. The corners run round from the left at the start."""
        nodes, corners = _corners(self.nodes), _corners(self.plan)
        t = np.array(self.thickness)
        stiffness = shells(corners.reshape(-1, 4, 3), t, t**3 / 12, CONCRETE_POISSON).reshape(*nodes.shape[:2], 24, 24)
        return dofs_of(nodes), stiffness * self.skeleton.joined[:, None, None, None]

    @cached_property
    def shear(self) -> Sparse:
        """The vertical force in each girder's share of the deck at each cut, for a unit modulus."""
        (dofs, stiffness), girders = self.elements, sparse.csr_array(self.owners.T)
        left, right = (
            np.stack([stiffness[..., 6 * a + 2, :], -stiffness[..., 6 * b + 2, :]], 1) for a, b in ((0, 3), (1, 2))
        )
        cuts = sparse.eye_array(2 * len(dofs))
        sides = ((girders[:, :-1], left), (girders[:, 1:], right))
        return sparse.csr_array(sum(sparse.kron(cuts, own) @ rows_of(x, dofs[:, None], self.size) for own, x in sides))


class HardDeck(NamedTuple):
    slab: Slab
    E: float
    hardened: Flags
    """For each element of the girders."""
    gain: Floats
    """By element and girder, the composite inertia over the same without the slab's own."""


class VerticalLoad(NamedTuple):
    """Downward loads on the girders or, with a column for each of its lines, on the deck."""

    spread: Floats
    """By element, end and line: the part of the load within the element that goes to that end."""
    points: Floats | float = 0.0
    """By row and line."""


@dataclass(frozen=True, eq=False)
class Model:
    skeleton: Skeleton
    bracing: Bracing
    stations: Floats
    """By row and girder, the station on the centre line."""
    deck: HardDeck | None = None

    @property
    def size(self) -> int:
        return self.deck.slab.size if self.deck else self.skeleton.size

    @cached_property
    def stiffness(self) -> Sparse:
        whole = widened(self.skeleton.stiffness + self.bracing.stiffness + self.skeleton.supports, self.size, self.size)
        if not self.deck:
            return whole
        (dofs, stiffness), hardened = self.deck.slab.elements, self.deck.hardened
        return whole + assembled(self.deck.E * stiffness[hardened], dofs[hardened], self.size)

    def _by_node(self, of_girders: Floats, of_deck: Floats | None) -> Floats:
        values = np.zeros((self.size // 6, *of_girders.shape[2:]))
        if self.deck:
            values[self.deck.slab.nodes] = of_deck
        values[self.skeleton.top] = values[self.skeleton.top + self.skeleton.top.size] = of_girders
        return values

    @cached_property
    def solver(self) -> BlockSolver:
        own, across = self.stations, self.deck.slab.stations if self.deck else self.stations
        rows = own.mean(axis=1, keepdims=True)
        places = [self._by_node(rows + part * (own - rows), rows + part * (across - rows)) for part in _ORDERINGS]
        return BlockSolver(self.stiffness, places)

    @cached_property
    def rows(self) -> dict[str, Sparse]:
        """Each response. The moment is about the centroid of a bare girder, and about mid-slab under the deck.

        The second keeps the stress of the bottom flange true where the deck passes force from one girder to another.
        """
        skeleton, deck = self.skeleton, self.deck
        rows = {
            name: widened(x, x.shape[0], self.size) for name, x in (skeleton.responses | self.bracing.responses).items()
        }
        arm = np.stack([girder.centroid for girder in skeleton.girders], axis=1)

        def scaled(responses: Sparse, factors: Real) -> Sparse:
            return sparse.csr_array(sparse.diags_array(np.repeat(factors[:, None], 2, axis=1).ravel()) @ responses)

        if deck:
            hardened = np.broadcast_to(deck.hardened[:, None], arm.shape)
            arm = np.where(hardened, 0.0, arm)
            rows["moment"] = scaled(rows["moment"], np.where(hardened, deck.gain, 1.0))
            rows["shear"] = rows["shear"] + scaled(deck.slab.shear, deck.E * hardened)
        return rows | {"moment": rows["moment"] + scaled(rows["axial"], arm)}

    def shape_of(self, name: str) -> tuple[int, ...]:
        if name == "bars":
            return (len(self.bracing.rows),)
        return self.skeleton.springs.shape[:2] if name in AT_BEARINGS else (len(self.skeleton.joined), 2, -1)

    def responses(self, displacements: Floats) -> Responses:
        more, girders = displacements.shape[1:], len(self.skeleton.girders)
        shapes = {name: [girders if n < 0 else n for n in self.shape_of(name)] for name in self.rows}
        return Responses(
            {name: (rows @ displacements).reshape(*shapes[name], *more) for name, rows in self.rows.items()}
        )

    def under_forces(self, forces: Floats) -> Responses:
        return self.responses(self.solver.solve(forces))

    def under(self, load: VerticalLoad) -> Responses:
        on_girders = load.spread.shape[2] == len(self.skeleton.girders)
        slab = None if on_girders or not self.deck else self.deck.slab
        nodes, forces = slab.nodes if slab else self.skeleton.top, np.zeros(self.size)
        forces[6 * nodes + 2] = -(load.points + np.pad(load.spread[:, 0], ((0, 1), (0, 0))))
        forces[6 * nodes[1:] + 2] -= load.spread[:, 1]
        found = self.under_forces(forces)
        found["shear"] += (load.spread @ slab.owners if slab else load.spread) * np.array([[1], [-1]])
        return found

    def pushed(self, top: Floats, bottom: Floats) -> Responses:
        """Under horizontal forces to the left, by row and girder, at the girders' top and bottom edges."""
        left, edges = to_the_left(self.skeleton.headings), zip(self.skeleton.edges, (top, bottom), strict=True)
        return self.under_forces(np.sum([moves_of(edge, left, self.size).T @ each.ravel() for edge, each in edges], 0))

    def expanded(self, held: Flags) -> Responses:
        """Under a unit strain of the whole bridge in plan, which only its bearings resist.

        ``held`` is like the skeleton's springs. Each support grows with the deck between the bearings that it holds.
        """
        skeleton, plan = self.skeleton, self.deck.slab.plan if self.deck else None
        free = np.zeros((self.size // 6, 6))
        free[:, :3] = self._by_node(skeleton.plan, plan)
        points, ahead = (each[skeleton.bearing_rows] @ (1, 1j, 0) for each in (skeleton.plan, skeleton.headings))
        apart = (points - np.average(points, axis=1, weights=held.any(axis=2).sum(axis=0) + 1e-12)[:, None]) / ahead
        pulls = np.stack([apart.real, apart.imag], axis=-1) * held * skeleton.springs
        forces = sum(self.rows[f"movement_{way}"].T @ pulls[..., n].ravel() for n, way in enumerate(WAYS))
        found = self.under_forces(forces - widened(skeleton.supports, self.size, self.size) @ free.ravel())
        moved = self.responses(free.ravel())
        moved.update({f"force_{way}": moved[f"force_{way}"] + pulls[..., n] for n, way in enumerate(WAYS)})
        return Responses(found | {name: found[name] + moved[name] for name in AT_BEARINGS})
