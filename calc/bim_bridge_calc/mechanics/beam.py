"""A continuous beam on rigid supports whose stiffness changes in steps.

The unknowns are the moments over the supports. Every integral is of a polynomial and is exact, so no result depends
on a mesh. Loads and deflections are positive downward, sagging moments and upward reactions are positive.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bim_bridge.model import Floats, Ints


@dataclass(frozen=True, eq=False)
class Response:
    """What a load does to a beam."""

    moment: Floats
    """At each node."""
    deflection: Floats
    """At each node."""
    shear_at_start: Floats
    """The shear at the start of each element."""
    shear_at_end: Floats
    reactions: Floats
    """At each bearing."""


@dataclass(frozen=True, eq=False)
class Beam:
    nodes: Floats
    """Ascending; the supports are among them, and the first and last are supports."""
    rigidity: Floats
    """EI of each element between two nodes."""
    supports: Floats
    hinges: tuple[int, ...] = ()
    """The inner supports, counted from 0, over which the beam is cut."""

    def refined(self, points: Floats) -> "Beam":
        """The same beam with nodes at ``points``, and otherwise only where it needs them."""
        steps = self.nodes[1:-1][np.diff(self.rigidity) != 0]
        nodes = np.unique(np.concatenate([self.supports, steps, points]))
        parents = np.searchsorted(self.nodes, nodes[:-1], side="right") - 1
        return Beam(nodes, self.rigidity[parents], self.supports, self.hinges)

    @cached_property
    def spans(self) -> Floats:
        return np.diff(self.supports)

    @cached_property
    def lengths(self) -> Floats:
        return np.diff(self.nodes)

    @cached_property
    def span_of(self) -> Ints:
        """The span of each element."""
        return np.searchsorted(self.supports, self.nodes[:-1], side="right") - 1

    @cached_property
    def support_nodes(self) -> Ints:
        return np.searchsorted(self.nodes, self.supports)

    @cached_property
    def piers(self) -> Ints:
        """The supports over which the beam is continuous."""
        return np.array([n for n in range(1, len(self.spans)) if n not in self.hinges], dtype=np.intp)

    @cached_property
    def bearings(self) -> tuple[Floats, Floats]:
        """Whether each bearing (row) takes the start, and the end, of each span (column). A hinge has two bearings."""
        first = np.arange(len(self.spans)) + np.cumsum([n in self.hinges for n in range(len(self.spans))])
        rows = np.arange(len(self.supports) + len(self.hinges))[:, None]
        return (rows == first).astype(float), (rows == first + 1).astype(float)

    @cached_property
    def unit_moments(self) -> Floats:
        """The moment at each node (column) when that over one pier (row) is 1 and the others are 0."""
        rows = [np.interp(self.nodes, self.supports, unit) for unit in np.eye(len(self.supports))[self.piers]]
        return np.reshape(rows, (len(self.piers), len(self.nodes)))

    def bend(self, moment: Floats, middle: Floats | None = None) -> tuple[Floats, Floats, Floats]:
        """The deflections at the nodes, the slopes where the elements start, and the kinks over the piers.

        ``moment`` is given at the nodes, along the last axis, and ``middle`` midway between them if it is curved.
        """
        start, end = moment[..., :-1] / self.rigidity, moment[..., 1:] / self.rigidity
        mid = (start + end) / 2 if middle is None else middle / self.rigidity
        h = self.lengths
        slope = _running_sum(-h * (start + 4 * mid + end) / 6)[..., :-1]
        drop = _running_sum(slope * h - h**2 * (start + 2 * mid) / 6)
        chords = np.diff(drop[..., self.support_nodes]) / self.spans
        chord = chords[..., self.span_of]
        deflection = drop - _running_sum(chord * h)
        deflection[..., self.support_nodes] = 0.0
        return deflection, slope - chord, -np.diff(chords)[..., self.piers - 1]

    @cached_property
    def restraint(self) -> Floats:
        """The pier moments that close a unit kink over each pier."""
        return np.asarray(-np.linalg.inv(self.bend(self.unit_moments)[2]), dtype=float)

    def solve(self, load: Floats | float, points: Floats | float = 0.0) -> Response:
        """The response to a line load that is uniform along each element, and to a point load at each node.

        A point load over a support goes straight into it, in halves where a hinge has two bearings.
        """
        h, points = self.lengths, np.broadcast_to(points, self.nodes.shape)
        weight = load * h
        cantilever = _running_sum(-(_running_sum(weight) + np.cumsum(points))[:-1] * h - weight * h / 2)
        simple = cantilever - np.interp(self.nodes, self.supports, cantilever[self.support_nodes])

        def bent(moment: Floats) -> tuple[Floats, Floats, Floats]:
            return self.bend(moment, (moment[:-1] + moment[1:]) / 2 + weight * h / 8)

        moment = simple + bent(simple)[2] @ self.restraint @ self.unit_moments
        mean_shear = np.diff(moment) / h
        at_start, at_end = mean_shear + weight / 2, mean_shear - weight / 2
        starts, ends = self.bearings
        reactions = starts @ at_start[self.support_nodes[:-1]] - ends @ at_end[self.support_nodes[1:] - 1]
        seats = np.sort([*range(len(self.supports)), *self.hinges])
        reactions += (points[self.support_nodes] / np.bincount(seats))[seats]
        return Response(moment, bent(moment)[0], at_start, at_end, reactions)

    @cached_property
    def contraflexure(self) -> Floats:
        """Where the moment of a uniform load on all spans changes sign."""
        over_supports = self.solve(1.0).moment[self.support_nodes]
        left, L = over_supports[:-1], self.spans
        peak = L / 2 + np.diff(over_supports) / L
        reach = np.sqrt(np.maximum(peak**2 + 2 * left, 0.0))
        roots = np.stack([peak - reach, peak + reach])
        inside = (reach > 0) & (roots > 1e-6 * L) & (roots < (1 - 1e-6) * L)
        return np.sort((self.supports[:-1] + roots)[inside])


def _running_sum(steps: Floats) -> Floats:
    """The sums of the steps before each node, starting with zero."""
    sums = np.zeros((*steps.shape[:-1], steps.shape[-1] + 1))
    np.cumsum(steps, axis=-1, out=sums[..., 1:])
    return sums
