"""A finite beam on a Winkler foundation, in closed form.

The beam is free at x = 0 and carries a moment and a shear at its other end. Both are positive when they come from a
load beyond that end which acts in the direction of positive deflection.
"""

from dataclasses import dataclass

import numpy as np

from bim_bridge.model import Floats

_MOST_ROUNDS = 30


@dataclass(frozen=True, eq=False)
class WinklerResponse:
    """The state of a beam on a foundation."""

    x: Floats
    deflection: Floats
    reaction: Floats
    """For each unit of length, with the sign of the deflection."""
    moment: Floats
    shear: Floats

    @property
    def reversal(self) -> float | None:
        """The change of sign of the reaction that lies nearest the loaded end."""
        y = self.deflection
        changes = np.flatnonzero((y[:-1] > 0) != (y[1:] > 0))
        if not len(changes):
            return None
        at = changes[-1]
        return float(self.x[at] + (self.x[at + 1] - self.x[at]) * y[at] / (y[at] - y[at + 1]))


def characteristic(k: float, EI: float) -> float:
    """The wave number β."""
    return float((k / (4 * EI)) ** 0.25)


def closed_form(length: float, EI: float, k: float, moment: float, shear: float, points: int = 101) -> WinklerResponse:
    """Two waves, each dying away from one end, so that no term overflows however long the beam."""
    root, x = characteristic(k, EI) * (1 + 1j), np.linspace(0, length, points)

    def waves(order: int) -> Floats:
        rising, falling = root**order * np.exp(root * (x - length)), (-root) ** order * np.exp(-root * x)
        return np.column_stack([rising.real, rising.imag, falling.real, falling.imag])

    moments, shears = EI * waves(2), -EI * waves(3)
    conditions = np.array([moments[0] / length, shears[0], moments[-1] / length, shears[-1]])
    constants = np.linalg.solve(conditions, (0, 0, moment / length, shear))
    y = waves(0) @ constants
    return WinklerResponse(x, y, k * y, moments @ constants, shears @ constants)


def on_springs(
    length: float, EI: float, k: tuple[float, float], moment: float, shear: float, points: int = 101
) -> WinklerResponse:
    """``k`` is the foundation's modulus against negative deflection, and against positive."""
    x = np.linspace(0, length, points)
    share = np.gradient(x) * np.r_[0.5, np.ones(points - 2), 0.5]
    arm = length - x
    near, far = np.minimum.outer(arm, arm), np.maximum.outer(arm, arm)
    cantilever = near**2 * (3 * far - near) / (6 * EI)
    rigid = np.column_stack([np.ones(points), -arm / length])
    loads = np.r_[np.zeros(points), shear, moment / length]
    moduli = np.full(points, np.mean(k))
    for _ in range(_MOST_ROUNDS):
        flexibility = (cantilever + np.diag(1 / (moduli * share))) * np.mean(k) * length
        forces = np.linalg.solve(np.block([[flexibility, -rigid], [rigid.T, np.zeros((2, 2))]]), loads)[:points]
        used, moduli = moduli, np.where(forces > 0, k[1], k[0])
        if (used == moduli).all():
            break
    reaction = forces / share
    shears = np.cumsum(forces) - forces * np.r_[1, np.full(points - 2, 0.5), 0]
    return WinklerResponse(x, reaction / used, reaction, -np.maximum(np.subtract.outer(x, x), 0) @ forces, shears)
