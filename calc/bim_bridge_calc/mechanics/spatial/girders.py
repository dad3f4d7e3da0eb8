"""A girder in space: a web of shells between flanges that are beams, or one solid beam.

It has a top node in each row of the mesh, and a plate girder has a bottom node too. An element lies between two rows,
and its 24 unknowns are those of the top and bottom nodes at its start, and then at its end.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from bim_bridge.model import Floats, Ints
from .elements import beams, shells
from .nodes import UP, Points, to_the_left

STEEL_POISSON, CONCRETE_POISSON = 0.3, 0.2
_TOP, _BOTTOM = (0, 2), (1, 3)
_ROUND_THE_WEB = (1, 3, 2, 0)


def at_rows(values: Floats) -> Floats:
    """The mean of the elements beside each row."""
    return np.asarray((np.r_[values[:1], values] + np.r_[values, values[-1:]]) / 2)


def _rectangles(ends: Floats, toward_y: Floats, E: float, b: Floats, t: Floats) -> Floats:
    """Thin plates as beams, with the width ``b`` along their local y."""
    return beams(
        ends, toward_y, E * b * t, E * b * t**3 / 12, E * t * b**3 / 12, E / (1 + STEEL_POISSON) * b * t**3 / 6
    )


class SpatialGirder(ABC):
    """Arrays have an entry for each element. Levels are above mid-slab, where the top nodes lie."""

    centroid: Floats

    @property
    @abstractmethod
    def edges(self) -> tuple[Floats, Floats]:
        """The levels in each row between which cross-frames are joined. A bearing acts at the lower."""

    @abstractmethod
    def points(self, top: Ints, bottom: Ints) -> tuple[Points, Points]:
        """Those two edges, given the nodes."""

    @abstractmethod
    def parts(self, plan: Floats) -> tuple[Floats, Floats, Floats]:
        """The stiffness of the elements: of the top flange, of the bottom flange, and of the rest."""

    def plates(self, plan: Floats, headings: Floats) -> tuple[Ints, Floats]:
        """The rows that have a stiffener, and its stiffness between the top and the bottom node."""
        return np.zeros(0, dtype=np.intp), np.zeros((0, 12, 12))

    def _corners(self, plan: Floats, slots: tuple[int, ...], levels: Floats) -> Floats:
        rows = np.arange(len(plan) - 1)[:, None] + np.array(slots) // 2
        return np.asarray(plan[rows] + levels[..., None] * UP)

    def _placed(self, stiffness: Floats, slots: tuple[int, ...], corners: Floats) -> Floats:
        """The stiffness between some corners, as that of the whole element at its nodes."""
        rows = np.arange(len(corners))[:, None] + np.array(slots) // 2
        rise = corners[..., 2] - self.edges[1][rows] * (np.array(slots) % 2)
        whole, dofs = np.zeros((len(corners), 24, 24)), (6 * np.array(slots)[:, None] + np.arange(6)).ravel()
        whole[:, dofs[:, None], dofs] = Points(rows, rise).tied(stiffness)
        return whole


@dataclass(frozen=True, eq=False)
class PlateGirder(SpatialGirder):
    sizes: Floats
    """Six rows: the width and the thickness of the top flange, the web and the bottom flange."""
    middle: Floats
    """The level of mid-depth of the web."""
    centroid: Floats
    E: float
    stiffeners: Floats
    """For each row of the mesh, the whole width and the thickness of a stiffener; zero where there is none."""
    deepening: Floats | float = 0.0
    """How much deeper the web is at the end of each element than at its start; ``sizes`` has the mean."""

    @property
    def _flanges(self) -> tuple[Floats, Floats]:
        _, t_top, D, _, _, t_bottom = self.sizes
        return self.middle + (D + t_top) / 2, self.middle - (D + t_bottom) / 2

    @property
    def edges(self) -> tuple[Floats, Floats]:
        starts, ends = self._soffit.T
        return at_rows(self._flanges[0]), (np.r_[starts[:1], ends] + np.r_[starts, ends[-1:]]) / 2

    @property
    def _soffit(self) -> Floats:
        """The level of the bottom flange at both ends of each element."""
        return np.asarray(self._flanges[1][:, None] + np.multiply.outer(self.deepening, (0.5, -0.5)))

    def points(self, top: Ints, bottom: Ints) -> tuple[Points, Points]:
        return Points(top, self.edges[0]), Points(bottom, np.zeros(len(bottom)))

    def parts(self, plan: Floats) -> tuple[Floats, Floats, Floats]:
        """The web reaches the flanges' mid-planes, and is thinned so as to keep its true inertia."""
        (top, bottom), (D, t_w), left = self._flanges, self.sizes[2:4], to_the_left(np.diff(plan, axis=0))
        flanges = []
        for slots, level, (b, t) in ((_TOP, top[:, None], self.sizes[:2]), (_BOTTOM, self._soffit, self.sizes[4:])):
            ends = self._corners(plan, slots, level)
            flanges.append(self._placed(_rectangles(ends, left, self.E, b, t), slots, ends))
        corners = self._corners(plan, _ROUND_THE_WEB, np.column_stack([self._soffit, top, top]))
        web = shells(corners, self.E * t_w * (D / (top - bottom)) ** 3, self.E * t_w**3 / 12, STEEL_POISSON)
        return flanges[0], flanges[1], self._placed(web, _ROUND_THE_WEB, corners)

    def plates(self, plan: Floats, headings: Floats) -> tuple[Ints, Floats]:
        rows = np.flatnonzero(self.stiffeners[:, 0])
        levels = np.stack(self.edges, axis=1)[rows]
        ends = plan[rows, None] + levels[..., None] * UP
        plates = _rectangles(ends, to_the_left(headings[rows]), self.E, *self.stiffeners[rows].T)
        return rows, Points(np.stack([rows, rows], axis=1), levels * (1, 0)).tied(plates)


@dataclass(frozen=True, eq=False)
class SolidGirder(SpatialGirder):
    """A concrete girder, whose section keeps its shape."""

    E: Floats
    A: Floats
    I: Floats
    I_lateral: Floats
    J: Floats
    centroid: Floats
    soffit: Floats
    depth: Floats

    @property
    def edges(self) -> tuple[Floats, Floats]:
        return at_rows(self.soffit + self.depth), at_rows(self.soffit)

    def points(self, top: Ints, bottom: Ints) -> tuple[Points, Points]:
        return Points(top, self.edges[0]), Points(top, self.edges[1])

    def parts(self, plan: Floats) -> tuple[Floats, Floats, Floats]:
        ends, E = self._corners(plan, _TOP, self.centroid[:, None]), self.E
        GJ = E / (2 + 2 * CONCRETE_POISSON) * self.J
        beam = beams(ends, to_the_left(np.diff(plan, axis=0)), E * self.A, E * self.I, E * self.I_lateral, GJ)
        whole = self._placed(beam, _TOP, ends)
        return np.zeros_like(whole), np.zeros_like(whole), whole
