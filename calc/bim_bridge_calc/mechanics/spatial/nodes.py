"""Points that are tied rigidly to nodes."""

from typing import Any, NamedTuple

import numpy as np

from bim_bridge.model import Floats, Ints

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

    def tied(self, stiffness: Floats) -> Floats:
        """The stiffness of elements between these points (elements, corners), at their nodes."""
        ties, each = np.zeros_like(stiffness), self.ties
        for corner in range(self.rise.shape[1]):
            ties[:, 6 * corner : 6 * corner + 6, 6 * corner : 6 * corner + 6] = each[:, corner]
        return np.asarray(ties.swapaxes(1, 2) @ stiffness @ ties)


def dofs_of(nodes: Ints) -> Ints:
    """The unknowns of the nodes along the last axis."""
    return (6 * nodes[..., None] + np.arange(6)).reshape(*nodes.shape[:-1], -1)


def to_the_left(headings: Floats) -> Floats:
    return np.asarray(np.cross(UP, headings))
