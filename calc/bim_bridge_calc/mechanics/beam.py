"""A continuous beam on rigid supports whose stiffness changes in steps.

The unknowns are the moments over the supports and the turns of the hinges. Every integral is of a polynomial and is
exact, so no result depends on a mesh. Loads and deflections are positive downward, sagging moments and upward reactions
are positive.
"""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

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
    """Ascending; the supports and hinges are among them. Any beyond the end supports are on cantilevers."""
    rigidity: Floats
    """EI of each element between two nodes."""
    supports: Floats
    joints: tuple[int, ...] = ()
    """The inner supports, counted from 0, over which the beam is cut."""
    hinges: tuple[float, ...] = field(default=(), kw_only=True)
    """The places within the spans that pass shear and no moment."""

    def refined(self, points: Floats) -> Self:
        """The same beam with nodes at ``points``, and otherwise only where it needs them."""
        steps = self.nodes[1:-1][np.diff(self.rigidity) != 0]
        nodes = np.unique(np.concatenate([self.supports, self.peaks, steps, points]))
        parents = np.searchsorted(self.nodes, nodes[:-1], side="right") - 1
        return replace(self, nodes=nodes, rigidity=self.rigidity[parents])

    @cached_property
    def peaks(self) -> Floats:
        """The hinges and the tips of the cantilevers, where any influence line may have a sharp peak."""
        ends = self.nodes[[0, -1]]
        return np.sort(np.concatenate([self.hinges, ends[ends != self.supports[[0, -1]]]]))

    @cached_property
    def spans(self) -> Floats:
        return np.diff(self.supports)

    @cached_property
    def lengths(self) -> Floats:
        return np.diff(self.nodes)

    @cached_property
    def span_of(self) -> Ints:
        """The span of each element: -1 before the first support, and the number of spans after the last."""
        return np.searchsorted(self.supports, self.nodes[:-1], side="right") - 1

    @cached_property
    def support_nodes(self) -> Ints:
        return np.searchsorted(self.nodes, self.supports)

    @cached_property
    def hinge_nodes(self) -> Ints:
        return np.searchsorted(self.nodes, self.hinges)

    @cached_property
    def piers(self) -> Ints:
        """The supports over which the beam is continuous."""
        return np.array([n for n in range(1, len(self.spans)) if n not in self.joints], dtype=np.intp)

    @cached_property
    def bearings(self) -> tuple[Floats, Floats]:
        """Whether each bearing (row) takes the start, and the end, of each span (column). A joint has two bearings."""
        first = np.arange(len(self.spans)) + np.cumsum([n in self.joints for n in range(len(self.spans))])
        rows = np.arange(len(self.supports) + len(self.joints))[:, None]
        return (rows == first).astype(float), (rows == first + 1).astype(float)

    @cached_property
    def unit_moments(self) -> Floats:
        """The moment at each node (column) when that over one pier (row) is 1 and the others are 0."""
        rows = [np.interp(self.nodes, self.supports, unit) for unit in np.eye(len(self.supports))[self.piers]]
        return np.reshape(rows, (len(self.piers), len(self.nodes)))

    def bend(
        self, moment: Floats, middle: Floats | None = None, turns: Floats | None = None
    ) -> tuple[Floats, Floats, Floats]:
        """The deflections at the nodes, the slopes where the elements start, and the kinks over the piers.

        ``moment`` is given at the nodes, along the last axis, and ``middle`` midway between them if it is curved.
        ``turns`` are those of the hinges, positive as sagging.
        """
        start, end = moment[..., :-1] / self.rigidity, moment[..., 1:] / self.rigidity
        mid = (start + end) / 2 if middle is None else middle / self.rigidity
        h = self.lengths
        slope = _running_sum(-h * (start + 4 * mid + end) / 6)[..., :-1]
        if turns is not None and self.hinges:
            slope = slope - turns @ (self.hinge_nodes[:, None] <= np.arange(len(h)))
        drop = _running_sum(slope * h - h**2 * (start + 2 * mid) / 6)
        chords = np.diff(drop[..., self.support_nodes]) / self.spans
        chord = chords[..., np.clip(self.span_of, 0, len(self.spans) - 1)]
        deflection = drop - _running_sum(chord * h)
        deflection -= deflection[..., self.support_nodes[:1]]
        deflection[..., self.support_nodes] = 0.0
        return deflection, slope - chord, -np.diff(chords)[..., self.piers - 1]

    @cached_property
    def restraint(self) -> Floats:
        """The pier moments and then the hinges' turns that undo a unit kink over each pier, or moment at each hinge."""
        kinks, at_hinges = self.bend(self.unit_moments)[2], self.unit_moments[:, self.hinge_nodes]
        flexibility = np.block([[kinks, at_hinges], [at_hinges.T, np.zeros((len(self.hinges),) * 2)]])
        return np.asarray(-np.linalg.inv(flexibility), dtype=float)

    def closing(self, kinks: Floats, at_hinges: Floats) -> tuple[Floats, Floats]:
        """The moments at the nodes, and the turns of the hinges, that undo these kinks and moments at the hinges."""
        redundants, count = np.concatenate([kinks, at_hinges], axis=-1) @ self.restraint, len(self.unit_moments)
        return redundants[..., :count] @ self.unit_moments, redundants[..., count:]

    def _simple_moments(self, weight: Floats, points: Floats) -> Floats:
        """At the nodes, were the beam cut over every pier and whole at its hinges."""
        h, x, last = self.lengths, self.nodes, self.supports[-1]
        shear = _running_sum(weight) + np.cumsum(points)
        unsupported = _running_sum(-shear[:-1] * h - weight * h / 2)
        closing = unsupported[self.support_nodes]
        closing[0], closing[-1] = 0.0, unsupported[-1] + shear[-1] * (x[-1] - last)
        return np.asarray(unsupported - np.interp(x, self.supports, closing) + shear[-1] * np.maximum(x - last, 0))

    def solve(self, load: Floats | float, points: Floats | float = 0.0) -> Response:
        """The response to a line load that is uniform along each element, and to a point load at each node.

        A point load over a support goes straight into it, in halves where a joint has two bearings.
        """
        h, points = self.lengths, np.broadcast_to(points, self.nodes.shape)
        weight = load * h
        simple = self._simple_moments(weight, points)

        def bent(moment: Floats, turns: Floats | None = None) -> tuple[Floats, Floats, Floats]:
            return self.bend(moment, (moment[:-1] + moment[1:]) / 2 + weight * h / 8, turns)

        added, turns = self.closing(bent(simple)[2], simple[self.hinge_nodes])
        moment = simple + added
        moment[np.searchsorted(self.nodes, self.peaks)] = 0.0
        mean_shear = np.diff(moment) / h
        at_start, at_end = mean_shear + weight / 2, mean_shear - weight / 2
        starts, ends = self.bearings
        reactions = starts @ at_start[self.support_nodes[:-1]] - ends @ at_end[self.support_nodes[1:] - 1]
        reactions[0] -= np.append(0.0, at_end)[self.support_nodes[0]]
        reactions[-1] += np.append(at_start, 0.0)[self.support_nodes[-1]]
        seats = np.sort([*range(len(self.supports)), *self.joints])
        reactions += (points[self.support_nodes] / np.bincount(seats))[seats]
        return Response(moment, bent(moment, turns)[0], at_start, at_end, reactions)

    @cached_property
    def contraflexure(self) -> Floats:
        """Where the moment of a uniform load on all spans changes sign."""
        over_supports = self.solve(1.0).moment[self.support_nodes]
        left, L = over_supports[:-1], self.spans
        peak = L / 2 + np.diff(over_supports) / L
        reach = np.sqrt(np.maximum(peak**2 + 2 * left, 0.0))
        roots = np.stack([peak - reach, peak + reach])
        inside = (reach > 0) & (roots > 1e-6 * L) & (roots < (1 - 1e-6) * L)
        found = np.sort((self.supports[:-1] + roots)[inside])
        for hinge in self.hinges:
            found[np.abs(found - hinge) < 1e-6 * L.max()] = hinge
        return found


def is_mechanism(supports: Floats, joints: tuple[int, ...], hinges: tuple[float, ...]) -> bool:
    """Whether the hinges can turn with no bending anywhere. Such a beam cannot be solved."""
    nodes = np.union1d(supports, hinges)
    beam = Beam(nodes, np.ones(len(nodes) - 1), supports, joints, hinges=hinges)
    at_hinges = beam.unit_moments[:, beam.hinge_nodes]
    return bool(len(hinges) > (np.linalg.matrix_rank(at_hinges, tol=1e-9) if at_hinges.size else 0))


def _running_sum(steps: Floats) -> Floats:
    """The sums of the steps before each node, starting with zero."""
    sums = np.zeros((*steps.shape[:-1], steps.shape[-1] + 1))
    np.cumsum(steps, axis=-1, out=sums[..., 1:])
    return sums
