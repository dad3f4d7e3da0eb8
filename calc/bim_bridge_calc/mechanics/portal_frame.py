"""A beam built into a leg at each end. The frame is free to sway, and the beam does not shorten under its thrust.

The redundants are the moments at the two ends of the beam, which join those over its piers, and its axial force, which
is condensed out. A moment is positive when it puts the inside of the frame in tension; so is a tensile force.
"""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Floats
from .beam import Beam

_PIN = 1e7  # A pin is a spring so many times more flexible than its leg.
_GAUSS = np.polynomial.legendre.leggauss(3)


class Leg(NamedTuple):
    height: float
    rigidity: float
    pinned: bool = False

    def samples(self) -> tuple[Floats, Floats]:
        """Depths below the beam, and the flexibility that each stands for; the last is the base."""
        points, weights = _GAUSS
        depths = np.append((points + 1) / 2, 1.0) * self.height
        return depths, np.append(weights / 2, _PIN * self.pinned) * self.height / self.rigidity


class Earth(NamedTuple):
    """A line load that pushes a leg inward, from ``above`` the beam down to the base."""

    top: float
    growth: float
    above: float = 0.0

    def moment(self, depth: Floats) -> Floats:
        loaded = depth + self.above
        return -(self.top * loaded**2 / 2 + self.growth * loaded**3 / 6)


class Restraint(NamedTuple):
    """What a load with no part on the beam leaves in it."""

    moment: Floats
    """At each node."""
    axial: float


@dataclass(frozen=True, eq=False)
class Portal(Beam):
    legs: tuple[Leg, Leg] = field(kw_only=True)

    def _in_leg(self, side: int) -> tuple[Floats, Floats, Floats]:
        """The leg's samples, and the moment at each (column) from a unit of each redundant (row)."""
        depths, flexibilities = self.legs[side].samples()
        unit = np.zeros((3, len(depths)))
        unit[side], unit[2] = 1.0, -depths
        return depths, flexibilities, unit

    @cached_property
    def _legs(self) -> Floats:
        """The flexibility of the legs for the two end moments and the axial force."""
        return np.asarray(sum((unit * flexible) @ unit.T for _, flexible, unit in map(self._in_leg, (0, 1))))

    @cached_property
    def thrust(self) -> Floats:
        """The axial force that goes with a unit moment at each end, under loads on the beam."""
        return np.asarray(-self._legs[2, :2] / self._legs[2, 2])

    @cached_property
    def unit_moments(self) -> Floats:
        """The unit moments of the piers, and then of the two ends."""
        units = np.eye(len(self.supports))[[*self.piers, 0, -1]]
        return np.array([np.interp(self.nodes, self.supports, unit) for unit in units])

    def bend(
        self, moment: Floats, middle: Floats | None = None, turns: Floats | None = None
    ) -> tuple[Floats, Floats, Floats]:
        """The kinks over the piers are followed by the rotations of the two ends."""
        deflection, slope, kinks = super().bend(moment, middle, turns)
        mid = (moment[..., -2] + moment[..., -1]) / 2 if middle is None else middle[..., -1]
        turn = self.lengths[-1] * (moment[..., -2] + 4 * mid + moment[..., -1]) / (6 * self.rigidity[-1])
        ends = np.stack([slope[..., 0], turn - slope[..., -1]], axis=-1)
        return deflection, slope, np.concatenate([kinks, ends], axis=-1)

    @cached_property
    def restraint(self) -> Floats:
        flexibility = self.bend(self.unit_moments)[2]
        flexibility[-2:, -2:] += self._legs[:2, :2] + np.outer(self._legs[:2, 2], self.thrust)
        return np.asarray(-np.linalg.inv(flexibility), dtype=float)

    def imposed(
        self, *, stretch: float = 0.0, curvature: Floats | float = 0.0, earth: tuple[Earth, Earth] | None = None
    ) -> Restraint:
        """Under a free lengthening of the beam, a free sagging curvature of its elements, and earth on the legs."""
        gaps = np.array([0.0, 0.0, stretch])
        for side, load in enumerate(earth or ()):
            depths, flexibilities, unit = self._in_leg(side)
            gaps += unit @ (flexibilities * load.moment(depths))
        kinks = (self.unit_moments[:, :-1] + self.unit_moments[:, 1:]) / 2 @ (curvature * self.lengths)
        kinks[-2:] += gaps[:2] + self.thrust * gaps[2]
        redundants = kinks @ self.restraint
        return Restraint(
            redundants @ self.unit_moments, float(self.thrust @ redundants[-2:] - gaps[2] / self._legs[2, 2])
        )
