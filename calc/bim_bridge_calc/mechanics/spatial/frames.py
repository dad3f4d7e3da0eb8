"""Cross-frames and diaphragms, in their own plane.

Each moves with four points: the top and bottom edges of the left girder, and then of the right. A point has two
unknowns, toward the right girder and up. Between its edges a web moves in a straight line.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from bim_bridge.model import Floats


def _on_web(side: int, level: float, edges: Floats) -> Floats:
    """The two displacements of a point of a web, and the web's rotation, from the frame's eight unknowns."""
    top, bottom = edges[side]
    share, moves = (level - bottom) / (top - bottom), np.zeros((3, 8))
    moves[:2, 4 * side : 4 * side + 4] = np.hstack([share * np.eye(2), (1 - share) * np.eye(2)])
    moves[2, [4 * side, 4 * side + 2]] = np.array([-1, 1]) / (top - bottom)
    return moves


class PlaneFrame(ABC):
    @abstractmethod
    def matrices(self, width: float, edges: Floats) -> tuple[Floats, Floats]:
        """The stiffness, and the rows that give its forces. ``edges`` has the top and bottom level of each girder."""


@dataclass(frozen=True)
class Truss(PlaneFrame):
    """Pin-ended bars. Its forces are theirs, with tension positive."""

    joints: tuple[tuple[float, float], ...]
    """For each, the part of the way from the left web to the right, and its level."""
    bars: tuple[tuple[int, int], ...]
    EA: tuple[float, ...]

    def matrices(self, width: float, edges: Floats) -> tuple[Floats, Floats]:
        moves = np.zeros((len(self.joints), 2, 8 + 2 * len(self.joints)))
        for number, (across, level) in enumerate(self.joints):
            if across in (0, 1):
                moves[number, :, :8] = _on_web(int(across), level, edges)[:2]
            else:
                moves[number, :, 8 + 2 * number : 10 + 2 * number] = np.eye(2)
        starts, ends = np.array(self.bars).T
        spans = (np.array(self.joints)[ends] - np.array(self.joints)[starts]) * (width, 1)
        lengths = np.linalg.norm(spans, axis=1, keepdims=True)
        stretch = np.einsum("bi,bij->bj", spans / lengths, moves[ends] - moves[starts])
        forces = np.array(self.EA)[:, None] / lengths * stretch
        whole = stretch.T @ forces
        condensed = np.vstack([np.eye(8), -np.linalg.pinv(whole[8:, 8:], 1e-10, hermitian=True) @ whole[8:, :8]])
        return condensed.T @ whole @ condensed, forces @ condensed


@dataclass(frozen=True)
class CrossBeam(PlaneFrame):
    """A beam that is built into both webs. Its forces are the tension, the shear, and the moment at each end."""

    levels: tuple[float, float]
    EA: float
    EI: float
    GA: float

    def matrices(self, width: float, edges: Floats) -> tuple[Floats, Floats]:
        (u_1, w_1, turn_1), (u_2, w_2, turn_2) = (_on_web(side, self.levels[side], edges) for side in (0, 1))
        slope = (self.levels[1] - self.levels[0]) / width
        length, chord = width * np.hypot(1, slope), (w_2 - w_1 - slope * (u_2 - u_1)) / (width * (1 + slope**2))
        strains = np.array(
            [(u_2 - u_1 + slope * (w_2 - w_1)) * width / length, turn_2 - turn_1, turn_1 + turn_2 - 2 * chord]
        )
        swaying = 3 * self.EI / length / (1 + 12 * self.EI / (self.GA * length**2))
        N, M_even, M_sway = forces = np.array([[self.EA / length], [self.EI / length], [swaying]]) * strains
        return strains.T @ forces, np.array([N, 2 * M_sway / length, M_even - M_sway, M_even + M_sway])
