"""A section as fibres that stay plane. Here compression is positive, and positive curvature compresses positive y."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Floats

_HALVINGS = 32


class Fibres(NamedTuple):
    """The fibres of one material."""

    y: Floats
    areas: Floats
    stress: Callable[[Floats], Floats]
    """From strain."""


class SectionState(NamedTuple):
    curvature: Floats
    moment: Floats
    """About y = 0."""


def elastic_plastic(modulus: float, strength: float) -> Callable[[Floats], Floats]:
    return lambda strain: np.clip(modulus * strain, -strength, strength)


@dataclass(frozen=True, eq=False)
class FibreSection:
    groups: tuple[Fibres, ...]

    def resultants(self, level: Floats, strain: Floats, curvature: Floats) -> tuple[Floats, Floats]:
        """The axial force and moment of each plane that has ``strain`` at y = ``level``."""
        force, moment = np.zeros(len(curvature)), np.zeros(len(curvature))
        for y, areas, stress in self.groups:
            stresses = stress(strain[:, None] + curvature[:, None] * (y - level[:, None]))
            force += stresses @ areas
            moment += stresses @ (areas * y)
        return force, moment

    def bend(self, axial: float, level: Floats, strain: Floats, most: float) -> SectionState:
        """The planes through those strains that carry ``axial``; NaN where no curvature up to ``most`` does."""
        low, high = np.zeros(len(strain)), np.full(len(strain), most)
        over = self.resultants(level, strain, low)[0] > axial
        bracketed = over != (self.resultants(level, strain, high)[0] > axial)
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            before = (self.resultants(level, strain, middle)[0] > axial) == over
            low, high = np.where(before, middle, low), np.where(before, high, middle)
        moment = self.resultants(level, strain, low)[1]
        return SectionState(np.where(bracketed, low, np.nan), np.where(bracketed, moment, np.nan))
