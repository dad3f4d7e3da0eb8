"""A steel bridge in its model: its girders, and its other bodies by role."""

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bim_bridge.model import Floats, Ints, Recognition
from bim_bridge.model.girder import GirderBridge, Line
from bim_bridge_calc.recognition import Body
from bim_bridge_calc.recognition.superstructure.supports import Support, line_fit
from bim_bridge_calc.recognition.unrolling import in_plan
from bim_bridge_calc.reconciliation.solids import Solids, Space
from bim_bridge_calc.superstructure.deck_section import DeckCrossSection, supports_of
from ..recognise.girder import MeasuredGirder, Survey

DETAILS = ("stiffener", "bearing stiffener", "splice plate", "filler", "bolt", "stud", "weld", "hinge part")
"""The roles whose weight ``loads.details`` allows for, besides steel bracing."""
_OWN = ("girder", "deck", "haunch", "wearing surface", "bearing", "form", "dummy member")


@dataclass(frozen=True, eq=False)
class SurveyedGirder:
    """One girder. Its space has its own stations, and neither its grade nor its tilt."""

    girder: MeasuredGirder
    supports: tuple[Support, ...]
    measured: Line

    @cached_property
    def stops(self) -> Floats:
        """The supports, and the tips of any cantilevers, whose weights are compared as those of spans."""
        at, (before, after) = [each.at for each in self.supports], self.girder.cantilevers
        return np.unique([at[0] - before, *at, at[-1] + after])

    @cached_property
    def grade(self) -> float:
        length = self.girder.line.length
        return float(np.diff(self.girder.web_top([0.0, length]))[0]) / length

    @cached_property
    def _turn(self) -> Floats:
        c, s = math.cos(tilt := math.atan(self.girder.line.lean)), math.sin(tilt)
        return np.array([[1, 0, 0], [0, c, s], [0, -s, c]])

    @cached_property
    def frame_space(self) -> Space:
        return Space.of(self.girder.frame, 0.0, self.girder.unrolling)

    @cached_property
    def space(self) -> Space:
        upright = Space.of(self.girder.frame, self.grade, self.girder.unrolling)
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
        self.plan, self.roles = survey.plan, survey.roles
        self.solids = Solids(self.plan.scene if self.plan else first.girder.scene)
        self.space = Space.of(first.girder.frame, first.grade, self.plan.along_centre if self.plan else None)
        """The space of the whole bridge. On a curve it has the lengths of the centre line."""
        self.origins = first.girder.frame.local(np.array([each.girder.frame.origin for each in self.girders]))
        """In a flare, the offsets are the girders' mean ones."""
        self._by_role: dict[str | None, list[Body]] = defaultdict(list)
        for body in self.solids.bodies:
            self._by_role[self.roles.get(body.index)].append(body)

    def bodies(self, *roles: str | None) -> list[Body]:
        """None stands for those that were not recognised."""
        return [body for role in roles for body in self._by_role[role]]

    def of_girder(self, number: int, *roles: str) -> list[Body]:
        """The bodies that are nearer to a girder than to any other."""
        bodies = self.bodies(*roles)
        return [bodies[n] for n in np.flatnonzero(self._nearest[[body.index for body in bodies]] == number).tolist()]

    @cached_property
    def _nearest(self) -> Ints:
        first = self.girders[0].girder
        x, y, _ = (self.plan.along_centre.scene.boxes(first.frame) if self.plan else first.boxes).mean(axis=1).T
        return np.asarray(abs(y - self.offsets(x)).argmin(axis=0))

    def offsets(self, x: Floats) -> Floats:
        """(girders, ...): where they lie across the bridge's space."""
        if self.plan:
            return np.asarray(self.plan.offsets(x + self.space.origin[0]) - self.space.origin[1])
        return np.add.outer(self.origins[:, 1], 0 * x)

    def _own(self, number: int, x: Floats) -> Floats:
        """Places along the bridge's space, in a girder's frame."""
        if self.plan:
            x = self.plan.own(number, x + self.space.origin[0]) - self.space.origin[0]
        return np.asarray(x - self.origins[number, 0])

    @cached_property
    def edges(self) -> list[Body]:
        """The barriers and sidewalks. What stands on one edge alone is one only if the project file says so."""
        is_lopsided = {barrier.side for barrier in self.bridge.barriers or ()} in ({"left"}, {"right"})
        return self.bodies(*["barrier"] * bool(self.measured.barriers or is_lopsided), "sidewalk", "median barrier")

    @cached_property
    def recognised(self) -> set[Body]:
        return {*self.bodies(*_OWN), *self.edges}

    def web_tops(self, x: Floats) -> Floats:
        """(girders, ...): their levels in the bridge's space."""
        levels = [each.girder.web_top(self._own(number, x)) for number, each in enumerate(self.girders)]
        return np.asarray(np.array(levels) - self.girders[0].grade * x)

    def supports(self, number: int) -> Floats:
        """The supports of one girder, along the bridge's space."""
        x = np.array([each.at + self.origins[number, 0] for each in self.girders[number].supports])
        return self.plan.on_centre_line(number, x + self.space.origin[0]) - self.space.origin[0] if self.plan else x

    def past_supports(self, x: Floats, y: Floats) -> Floats:
        """(places, supports): how far along the bridge they lie past each line of support, which is straight."""
        assert self.plan
        origins, ways = self.plan.centre.at(self.space.origin[0] + self.zero + supports_of(self.measured.spans or ()))
        local = (in_plan(self.space.world(np.column_stack([x, y, 0 * x])))[:, None] - origins) / ways
        stations = x[:, None] - self.zero - supports_of(self.measured.spans or ())
        is_near = abs(local) < 2 * abs(np.subtract(*self.sides))  # further round a curve, the line is met again
        past = local.real - local.imag * np.tan(self.measured.skew or 0.0)
        return np.asarray(np.where(is_near, past, stations))

    @cached_property
    def zero(self) -> float:
        """Where the first support crosses the centre line."""
        if self.plan and self.measured.start:
            return float(self.space.local(np.array([*self.measured.start, 0.0]))[0])
        firsts = np.array([self.supports(number)[0] for number in range(len(self.girders))])
        return line_fit(self.origins[:, 1], firsts)[1]

    def overhangs(self, x: Floats) -> Floats:
        """(2, ...): left and right; zero without a deck."""
        if not self.measured.overhang:
            return np.zeros((2, *x.shape))
        stations, sections = zip(*DeckCrossSection(self.measured).along, strict=True)
        return np.array([np.interp(x - self.zero, stations, [each.overhangs[n] for each in sections]) for n in (0, 1)])

    def sides_at(self, x: Floats) -> tuple[Floats, Floats]:
        """The offsets of the right and the left edge of the deck."""
        offsets, (left, right) = self.offsets(x), self.overhangs(x)
        return offsets[-1] - right, offsets[0] + left

    @cached_property
    def sides(self) -> tuple[float, float]:
        """Where the deck reaches furthest."""
        right, left = self.sides_at(np.linspace(self.zero, self.supports(0)[-1]))
        return float(right.min()), float(left.max())
