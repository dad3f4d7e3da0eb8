"""Influence surfaces of the finished bridge, and the worst that vehicles and line loads do on each path along it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from bim_bridge.model import Floats, Ints
from bim_bridge_calc.core import cached_method
from ..moving_loads import Vehicle, crossing
from .matrices import Sparse
from .model import Model, Slab
from .nodes import dofs_of

_SOLVED_AT_ONCE, _MOVED_AT_ONCE = 128, 16
_KEPT = 40_000_000
"""The most ordinates of one kind of response that are kept. Larger surfaces are solved again for each vehicle."""
_NEARBY, _NOTICEABLE = 0.35, 0.005
"""Vehicles are tried on a response's own span, those beside it, and any other whose mean ordinate is this part of the
greatest of its sign, and this part of the greatest of either sign."""


class Paths(NamedTuple):
    """Lines along the deck that the middles of vehicles follow, each sampled at equal steps of its own length."""

    step: float
    number: int
    wheels: tuple[Sparse, Sparse]
    """For the left and the right wheel: by step and path (row), the share of each node of the deck (column)."""
    curvatures: Floats
    """By step and path, flattened; positive where it turns left."""


class Lean(NamedTuple):
    """What a unit axle does on a curve, besides its weight. It is toward the outside of the curve."""

    force: float = 0.0
    """The horizontal force for a unit curvature."""
    lever: float = 0.0
    """The weight that a unit of that force moves from the inner wheel to the outer."""
    slope: float = 0.0
    """The superelevation, which moves weight back."""


class Batch(NamedTuple):
    responses: Ints
    rows: slice
    """The rows of the mesh that the surfaces cover."""
    ordinates: NDArray[Any]
    """By row, line, direction and response. The directions are down and, on a curve, to the right."""


class Wanted(NamedTuple):
    """Some responses of one kind."""

    rows: Sparse
    mesh_rows: Ints
    """The row of the mesh that each lies in."""
    jumps: Floats | None = None
    """By line and response, how the surface of a shear differs on the far side of its own row."""
    ahead: Floats | None = None
    """For each, 1 where that far side is ahead, and 0 where it is behind."""


@dataclass(frozen=True, eq=False)
class Influence:
    model: Model
    slab: Slab
    wanted: dict[str, Wanted]
    paths: Paths
    spans: Ints
    """The span of each element."""
    to_the_right: Floats | None
    """At each node of the deck; None on a straight bridge."""

    @cached_property
    def _halves(self) -> Floats:
        """By row and line: half the length of the element behind, and of that ahead (first axis)."""
        halves = np.linalg.norm(np.diff(self.slab.plan, axis=0), axis=-1) * self.model.skeleton.joined[:, None] / 2
        return np.array([np.pad(halves, (pad, (0, 0))) for pad in ((1, 0), (0, 1))])

    @cached_property
    def _by_span(self) -> dict[str, NDArray[Any]]:
        """By span, response and line: the effect of a unit load along that line in that span."""
        found: dict[str, list[Floats]] = {kind: [] for kind in self.wanted}
        nodes, lines = self.slab.nodes, np.arange(self.slab.nodes.shape[1])
        for span in range(self.spans[-1] + 1):
            loads, within = np.zeros((self.model.size, len(lines))), (self.spans == span)[:, None]
            lengths = self._halves[0] * np.pad(within, ((1, 0), (0, 0))) + self._halves[1] * np.pad(
                within, ((0, 1), (0, 0))
            )
            loads[6 * nodes + 2, lines] = -lengths
            displacements = self.model.solver.solve(loads)
            for kind, wanted in self.wanted.items():
                found[kind].append((wanted.rows @ displacements).astype(np.float32))
        return {kind: np.array(each) for kind, each in found.items()}

    def _reach(self, kind: str, responses: Ints) -> tuple[int, int]:
        """The first and the last span on which vehicles are tried."""
        own, last = (
            self.spans[np.minimum(self.wanted[kind].mesh_rows[responses], len(self.spans) - 1)],
            int(self.spans[-1]),
        )
        if last < 3:
            return 0, last
        means = self._by_span[kind][:, responses] / np.bincount(self.spans, 2 * self._halves[1, :-1, 0])[:, None, None]
        most = np.array([means.max(axis=2), -means.min(axis=2)])
        limit = np.maximum(_NEARBY * most.max(axis=1, keepdims=True), _NOTICEABLE * most.max(axis=(0, 1)))
        spans = [own.min() - 1, own.max() + 1, *np.flatnonzero((most > limit).any(axis=(0, 2)))]
        return max(int(min(spans)), 0), min(int(max(spans)), last)

    def _solved(self, kind: str) -> Iterator[Batch]:
        wanted = self.wanted[kind]
        alive = np.flatnonzero(np.diff(wanted.rows.indptr))
        alive = alive[np.argsort(wanted.mesh_rows[alive], kind="stable")]
        stretches = self.spans[np.minimum(wanted.mesh_rows[alive], len(self.spans) - 1)]
        for together in np.split(alive, np.flatnonzero(np.diff(stretches)) + 1) if alive.size else ():
            for responses in np.array_split(together, -(-len(together) // _SOLVED_AT_ONCE)):
                first, last = self._reach(kind, responses)
                rows = slice(*(np.searchsorted(self.spans, [first, last + 1]) + np.array([0, 1])).tolist())
                dofs = dofs_of(self.slab.nodes[rows][..., None])[..., 2 if self.to_the_right is None else 0 : 3]
                moves = self.model.solver.local(wanted.rows[responses], dofs.ravel()).reshape(*dofs.shape, -1)
                ways = [-moves[:, :, -1]]
                if self.to_the_right is not None:
                    ways.append(np.einsum("rld,rldm->rlm", self.to_the_right[rows, :, :2], moves[:, :, :2]))
                yield Batch(responses, rows, np.stack(ways, axis=2).astype(np.float32))

    @cached_property
    def _kept(self) -> dict[str, list[Batch]]:
        return {}

    def surfaces(self, kind: str) -> Iterator[Batch]:
        if kind in self._kept:
            yield from self._kept[kind]
            return
        kept, size = list[Batch](), 0
        for batch in self._solved(kind):
            size += batch.ordinates.size
            kept = [*kept, batch] if size <= _KEPT else []
            yield batch
        if size <= _KEPT:
            self._kept[kind] = kept

    def _far_side(self, kind: str, batch: Batch) -> tuple[tuple[Any, ...], Floats] | None:
        """Where each surface jumps, as an index that gives responses by lines, and its ordinates on the far side."""
        wanted = self.wanted[kind]
        if wanted.jumps is None:
            return None
        where = (wanted.mesh_rows[batch.responses] - batch.rows.start, slice(None), 0, np.arange(len(batch.responses)))
        return where, batch.ordinates[where] + wanted.jumps[:, batch.responses].T

    @cached_method
    def lines(self, kind: str) -> Floats:
        """By sign, response and line: the magnitude of the effect of a unit line load on the adverse lengths."""
        wanted, signs = self.wanted[kind], np.array([1.0, -1.0])[:, None, None]
        found = np.zeros((2, wanted.rows.shape[0], self.slab.nodes.shape[1]))
        for batch in self.surfaces(kind):
            down, lengths = batch.ordinates[:, :, 0], self._halves[:, batch.rows].copy()
            lengths[0, 0] = lengths[1, -1] = 0.0
            areas = np.array([np.einsum("rl,rlm->ml", lengths.sum(axis=0), np.maximum(x, 0)) for x in (down, -down)])
            if (jump := self._far_side(kind, batch)) and wanted.ahead is not None:
                beyond = lengths[wanted.ahead[batch.responses].astype(np.intp), jump[0][0]]
                areas += beyond * (np.maximum(signs * jump[1], 0) - np.maximum(signs * batch.ordinates[jump[0]], 0))
            within = self.spans[batch.rows.start : batch.rows.stop - 1]
            if (others := np.setdiff1d(self.spans, within)).size:
                areas += np.maximum(signs[:, None] * self._by_span[kind][others[:, None], batch.responses], 0).sum(
                    axis=1
                )
            found[:, batch.responses] = areas
        return found

    @cached_method
    def _axles(self, lean: Lean) -> Sparse:
        """By step and path (row), the weight of each ordinate."""
        (left, right), curvatures = self.paths.wheels, self.paths.curvatures
        if self.to_the_right is None:
            return sparse.csr_array((left + right) / 2, dtype=np.float32)
        force = lean.force * curvatures
        shift = sparse.diags_array(lean.lever * (force - lean.slope * np.sign(curvatures)))
        ways = (left + right) / 2 + shift @ (right - left), sparse.diags_array(force / 2) @ (left + right)
        both = sparse.csr_array(
            sum(map(sparse.kron, ways, (sparse.csr_array([x]) for x in np.eye(2)))), dtype=np.float32
        )
        both.eliminate_zeros()
        return both

    @cached_method
    def _axles_on(self, lean: Lean, first: int, end: int) -> Sparse:
        """The same for the steps that touch some rows of the mesh."""
        per_row = self._axles(lean).shape[1] // len(self.slab.nodes)
        weights = self._axles(lean)[:, first * per_row : end * per_row]
        steps = np.flatnonzero(np.diff(weights.indptr))[[0, -1]] // self.paths.number
        return weights[steps[0] * self.paths.number : (steps[1] + 1) * self.paths.number]

    def vehicles(self, kind: str, vehicles: Sequence[Vehicle], lean: Lean, signs: Sequence[int] = (1, -1)) -> Floats:
        """By vehicle, sign, response and path: the magnitude of the greatest effect."""
        found = np.zeros((len(vehicles), len(signs), self.wanted[kind].rows.shape[0], self.paths.number))
        for batch in self.surfaces(kind):
            weights, jump = self._axles_on(lean, batch.rows.start, batch.rows.stop), self._far_side(kind, batch)
            sides = [batch.ordinates]
            if jump:
                sides = [batch.ordinates.copy() for _ in signs]
                for side, sign in zip(sides, signs, strict=True):
                    side[jump[0]] = sign * np.maximum(sign * side[jump[0]], sign * jump[1])
            for first in range(0, len(batch.responses), _MOVED_AT_ONCE):
                some = slice(first, first + _MOVED_AT_ONCE)
                responses = batch.responses[some]
                sampled = [weights @ side[..., some].reshape(-1, len(responses)) for side in sides]
                for number, sign in enumerate(signs):
                    signed = sign * sampled[number if jump else 0].reshape(-1, self.paths.number, len(responses))
                    adverse = np.maximum(signed, 0) if any(each.drops_axles for each in vehicles) else signed
                    for effects, vehicle in zip(found, vehicles, strict=True):
                        most = crossing(adverse if vehicle.drops_axles else signed, vehicle, self.paths.step)
                        effects[number, responses] = np.maximum(most.T, 0)
        return found
