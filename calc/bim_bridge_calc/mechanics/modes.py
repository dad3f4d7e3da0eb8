"""Natural modes of a frame, and Rayleigh damping from the ratios of its parts."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse import linalg

from bim_bridge.model import Floats
from .dynamic_frame import DynamicFrame

_MOST_FOR_DENSE = 300


class UnstableError(Exception):
    """The frame is a mechanism, or buckles."""


@dataclass(frozen=True, eq=False)
class Modes:
    """Longest period first."""

    periods: Floats
    shapes: Floats
    """(degrees of freedom, modes), each of unit modal mass."""
    mass_ratios: Floats
    """The effective mass, as a part of all that is shaken."""
    damping: Floats
    """The parts' ratios, weighted by their strain energy."""

    @property
    def main(self) -> int:
        """The mode that moves most mass."""
        return int(np.argmax(self.mass_ratios))


class Rayleigh(NamedTuple):
    """C = a_0 M + a_1 K."""

    a_0: float
    a_1: float

    @classmethod
    def through(cls, ratio: float, first_period: float, second_period: float) -> "Rayleigh":
        first, second = 2 * np.pi / first_period, 2 * np.pi / second_period
        return cls(2 * ratio * first * second / (first + second), 2 * ratio / (first + second))


def modes_of(frame: DynamicFrame, count: int = 12) -> Modes:
    """Found from the flexibility between the masses, so that degrees of freedom without mass do no harm."""
    masses = np.array(frame.masses)
    roots = sparse.csc_array(sparse.diags_array(np.sqrt(masses)))[:, np.flatnonzero(masses)]
    size = roots.shape[1]
    try:
        solve = linalg.splu(sparse.csc_array(frame.stiffness(frame.parts))).solve
    except RuntimeError as error:
        raise UnstableError from error
    if size <= _MOST_FOR_DENSE:
        values, vectors = np.linalg.eigh(roots.T @ solve(roots.toarray()))
    else:
        flexibility = linalg.LinearOperator((size, size), lambda x: roots.T @ solve(roots @ x), dtype=float)
        values, vectors = linalg.eigsh(flexibility, count, v0=np.linspace(1, 2, size))
    kept = np.argsort(-np.abs(values))[:count]
    if not (values[kept] > 0).all():
        raise UnstableError
    shapes = solve(roots @ vectors[:, kept]) / values[kept]
    shares = frame.driven @ shapes
    stiffnesses, ratios = np.array([(part.stiffness, part.damping) for part in frame.parts]).T
    energies = stiffnesses[:, None] * (frame.strains(frame.parts) @ shapes) ** 2
    return Modes(
        2 * np.pi * np.sqrt(values[kept]),
        shapes * np.where(shares < 0, -1, 1),
        shares**2 / frame.driven.sum(),
        ratios @ energies / energies.sum(axis=0),
    )
