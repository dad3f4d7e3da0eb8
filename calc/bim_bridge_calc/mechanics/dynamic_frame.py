"""A frame of straight members, lumped masses and nonlinear springs, loaded in its plane or square to it.

Everything that resists is a ``Element``: a deformation, which is a sum of degrees of freedom, and the force that it
takes. A beam is two parts, its curvatures at the Gauss points, which is exact while it is linear.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from bim_bridge.model import Floats
from .skeleton import Skeleton

GAUSS_POINTS = ((1 - 1 / math.sqrt(3)) / 2, (1 + 1 / math.sqrt(3)) / 2)
Term = tuple[str, int]


@dataclass(frozen=True, eq=False)
class LinearForm:
    """A linear combination of degrees of freedom, forces of nonlinear springs, and the number one."""

    terms: Mapping[Term, float] = field(default_factory=dict)

    def __add__(self, other: "LinearForm") -> "LinearForm":
        shared = {term: self.terms.get(term, 0.0) + factor for term, factor in other.terms.items()}
        return LinearForm({**self.terms, **shared})

    def __mul__(self, factor: float) -> "LinearForm":
        return LinearForm({term: factor * own for term, own in self.terms.items()})

    def __sub__(self, other: "LinearForm") -> "LinearForm":
        return self + other * -1


HELD = LinearForm()
"""In place of a degree of freedom that cannot move."""
ONE = LinearForm({("one", 0): 1.0})


class Element(NamedTuple):
    strain: LinearForm
    stiffness: float
    """For periods and damping; for a linear part, in all else too."""
    damping: float
    """The element's ratio of critical damping."""
    viscous: bool
    """Whether it has a dashpot in proportion to its stiffness."""
    skeleton: Skeleton | None
    initial: float
    """The element's force before anything moves."""


class Action(NamedTuple):
    """What can be read from a part."""

    deformation: LinearForm
    force: LinearForm


class End(NamedTuple):
    """The deflection and the slope at the end of a beam."""

    deflection: LinearForm
    slope: LinearForm


class Bending(NamedTuple):
    """What can be read from a beam. Moment has the sign of curvature."""

    moments: tuple[LinearForm, LinearForm]
    """At its two ends."""
    shear: LinearForm
    curvatures: tuple[LinearForm, LinearForm]
    """At the Gauss points."""


class DynamicFrame:
    def __init__(self) -> None:
        self.masses: list[float] = []
        self.excited: list[bool] = []
        """Whether each degree of freedom lies the way that the ground moves."""
        self.parts: list[Element] = []
        self.springs: list[Element] = []
        """The parts that are nonlinear."""

    def dof(self, *, excited: bool = False) -> LinearForm:
        self.masses.append(0.0)
        self.excited.append(excited)
        return LinearForm({("freedom", len(self.masses) - 1): 1.0})

    def add_mass(self, mass: float, *dofs: LinearForm) -> None:
        for dof in dofs:
            for _, number in dof.terms:
                self.masses[number] += mass

    def add(
        self,
        strain: LinearForm,
        stiffness: float,
        damping: float,
        *,
        viscous: bool = True,
        skeleton: Skeleton | None = None,
        initial: float = 0.0,
    ) -> Action:
        """A spring, or a member in tension or torsion. Initial forces must balance among themselves."""
        self.parts.append(Element(strain, stiffness, damping, viscous, skeleton, initial))
        if skeleton is None:
            return Action(strain + ONE * (initial / stiffness), strain * stiffness + ONE * initial)
        self.springs.append(self.parts[-1])
        return Action(
            strain + ONE * skeleton.deformation(initial), LinearForm({("spring", len(self.springs) - 1): 1.0})
        )

    def add_beam(
        self,
        start: End,
        end: End,
        length: float,
        rigidity: float,
        damping: float,
        *,
        skeletons: Sequence[Skeleton | None] = (None, None),
        initial: tuple[float, float] = (0.0, 0.0),
    ) -> Bending:
        """``skeletons`` give moment against curvature at the Gauss points; ``initial`` are the moments at the ends."""
        chord, half = (end.deflection - start.deflection) * (1 / length), length / 2
        first, second = (
            self.add(
                (start.slope - chord) * (3 * at - 2) + (end.slope - chord) * (3 * at - 1),
                rigidity / half,
                damping,
                skeleton=skeleton and skeleton.stretched(half),
                initial=initial[0] + at * (initial[1] - initial[0]),
            )
            for at, skeleton in zip(GAUSS_POINTS, skeletons, strict=True)
        )
        rise = (second.force - first.force) * math.sqrt(3)
        moments = (first.force - rise * GAUSS_POINTS[0], second.force + rise * GAUSS_POINTS[0])
        return Bending(moments, rise * (1 / length), (first.deformation * (1 / half), second.deformation * (1 / half)))

    def matrix(self, sums: Sequence[LinearForm]) -> Any:
        """Sums as rows, whose columns are the degrees of freedom, the springs' forces and the one."""
        firsts = {"freedom": 0, "spring": len(self.masses), "one": len(self.masses) + len(self.springs)}
        entries = [
            (row, firsts[kind] + number, factor)
            for row, each in enumerate(sums)
            for (kind, number), factor in each.terms.items()
            if factor
        ]
        rows, columns, values = np.array(entries).reshape(-1, 3).T
        return sparse.csr_array((values, (rows.astype(int), columns.astype(int))), (len(sums), firsts["one"] + 1))

    def strains(self, parts: Sequence[Element]) -> Any:
        return self.matrix([part.strain for part in parts])[:, : len(self.masses)]

    def stiffness(self, parts: Sequence[Element]) -> Any:
        strains = self.strains(parts)
        return strains.T @ strains.multiply(np.array([part.stiffness for part in parts])[:, None])

    @property
    def linear_parts(self) -> list[Element]:
        return [part for part in self.parts if part.skeleton is None]

    @property
    def driven(self) -> Floats:
        """The mass that the ground shakes, on each degree of freedom."""
        return np.asarray(np.array(self.masses) * self.excited, dtype=float)
