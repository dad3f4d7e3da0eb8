"""A steel bridge in its model: its girders, and its other bodies by role."""

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bim_bridge.model import Floats, Recognition
from bim_bridge.model.girder import GirderBridge, Line
from bim_bridge_calc.recognition import Body
from bim_bridge_calc.recognition.superstructure.supports import Support
from bim_bridge_calc.reconciliation.solids import Solids, Space
from ..recognise.girder import MeasuredGirder, Survey

DETAILS = ("stiffener", "bearing stiffener", "splice plate", "filler", "bolt", "stud", "weld")
"""The roles whose weight ``loads.details`` allows for, besides steel bracing."""
_OWN = ("girder", "deck", "haunch", "wearing surface", "bearing", "form", "dummy member")


@dataclass(frozen=True, eq=False)
class SurveyedGirder:
    """One girder. Its space has its own stations, and neither its grade nor its tilt."""

    girder: MeasuredGirder
    supports: tuple[Support, ...]
    measured: Line

    @cached_property
    def grade(self) -> float:
        length = self.girder.line.length
        return float(np.diff(self.girder.web_top([0.0, length]))[0]) / length

    @cached_property
    def _turn(self) -> Floats:
        c, s = math.cos(tilt := math.atan(self.girder.line.lean)), math.sin(tilt)
        return np.array([[1, 0, 0], [0, c, s], [0, -s, c]])

    @cached_property
    def space(self) -> Space:
        upright = Space.of(self.girder.frame, self.grade)
        return upright.shifted(self.girder.zero, 0.0, self._middle).then(self._turn)

    @cached_property
    def _middle(self) -> float:
        return float(self.girder.web_top(0.0)) - self.girder.line.depth / 2

    def web_top(self, stations: Floats) -> tuple[Floats, Floats]:
        """The offset and level of the web's top in the girder's space."""
        x, half = stations + self.girder.zero, self.girder.line.depth / 2
        camber = self.girder.web_top(x) - half - self.grade * x - self._middle
        return camber * self._turn[2, 1], camber * self._turn[2, 2] + half

    def sizes(self, stations: Floats) -> Floats:
        return self.girder.sizes(stations + self.girder.zero)

    @cached_property
    def steepest(self) -> float:
        """A cut that is square to the girder leans by as much."""
        x = np.linspace(0, self.girder.line.length, 21)
        return float(min(abs(np.diff(self.girder.web_top(x)) / np.diff(x)).max(), 0.15))


class SurveyedBridge:
    def __init__(self, bridge: GirderBridge, found: Recognition[GirderBridge]) -> None:
        survey: Survey = found.surveys[0]
        self.bridge, self.measured, self.rounding, self.warnings = (
            bridge,
            found.structure,
            found.tolerance,
            found.warnings,
        )
        self.girders = [
            SurveyedGirder(girder, tuple(supports), self.measured.line(girder.name))
            for girder, supports in zip(survey.girders, survey.supports, strict=True)
        ]
        first = self.girders[0]
        self.solids, self.roles = Solids(first.girder.scene), survey.roles
        self.space = Space.of(first.girder.frame, first.grade)
        """The space of the whole bridge."""
        self.origins = self.space.local(np.array([each.girder.frame.origin for each in self.girders]))
        self._by_role: dict[str | None, list[Body]] = defaultdict(list)
        for body in self.solids.bodies:
            self._by_role[self.roles.get(body.index)].append(body)

    def bodies(self, *roles: str | None) -> list[Body]:
        """None stands for those that were not recognised."""
        return [body for role in roles for body in self._by_role[role]]

    def of_girder(self, number: int, *roles: str) -> list[Body]:
        """The bodies that are nearer to a girder than to any other."""
        bodies = self.bodies(*roles)
        boxes = self.girders[0].girder.boxes[[body.index for body in bodies]]
        nearest = abs(boxes[:, :, 1].mean(axis=1)[:, None] - self.origins[:, 1]).argmin(axis=1)
        return [bodies[n] for n in np.flatnonzero(nearest == number).tolist()]

    @cached_property
    def edges(self) -> list[Body]:
        """The barriers and sidewalks. What stands on one edge alone is one only if the project file says so."""
        is_lopsided = {barrier.side for barrier in self.bridge.barriers or ()} in ({"left"}, {"right"})
        return self.bodies("barrier", "sidewalk") if self.measured.barriers or is_lopsided else self.bodies("sidewalk")

    @cached_property
    def recognised(self) -> set[Body]:
        return {*self.bodies(*_OWN), *self.edges}

    def web_tops(self, x: Floats) -> Floats:
        """(girders, ...): their levels in the bridge's space."""
        levels = [each.girder.web_top(x - start) for each, start in zip(self.girders, self.origins[:, 0], strict=True)]
        return np.asarray(np.array(levels) - self.girders[0].grade * x)

    def supports(self, number: int) -> Floats:
        """The supports of one girder, along the bridge's space."""
        return np.array([each.at + self.origins[number, 0] for each in self.girders[number].supports])

    @cached_property
    def sides(self) -> tuple[float, float]:
        """The offsets of the edges of the deck or, without one, of the outer girders."""
        overhang = self.measured.overhang or (0.0,)
        return float(self.origins[-1, 1]) - overhang[-1], float(self.origins[0, 1]) + overhang[0]
