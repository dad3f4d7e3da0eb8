"""The reactions and the rotations at the bearings of one girder, in Service I and without dynamic allowance."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from bim_bridge.model import Floats
from bim_bridge_calc.core import CannotCheckError, analysed, as_array, constant
from bim_bridge_calc.mechanics import influence
from bim_bridge_calc.mechanics.moving_loads import envelopes
from bim_bridge_calc.superstructure import SENSES, Component, Sense
from bim_bridge_calc.superstructure.bearings import seats_of
from bim_bridge_calc.superstructure.effects import PERMANENT
from ..girder import LrfdGirder
from ..live_load import LiveLoads, vehicle_of

_NEAR = 1e-3  # The slope at a support is taken over this part of the span.


@dataclass(frozen=True, eq=False)
class GirderActions:
    """Each array has one entry for each bearing. Rotations are magnitudes: in the plane of the web, and across it."""

    shortening: ClassVar[float] = 0.0
    """The strain from creep and shrinkage, where the project gives none."""
    has_two_in_a_row: ClassVar[bool] = False
    """Whether each span has its own bearing on a continuous pier."""

    girder: LrfdGirder

    @cached_property
    def sides(self) -> list[list[int]]:
        """The one or two ends of spans on each bearing. The ends are counted along the girder, from zero."""
        return [[span + support - 2 for span in spans] for support, spans in seats_of(self.girder.line)]

    def greater_side(self, at_ends: Floats) -> Floats:
        return analysed(
            as_array([np.abs(at_ends[ends]).max() for ends in self.sides]), "the rotation of the girder's end"
        )

    @cached_property
    def end_stations(self) -> list[int]:
        """The index of the station at each end of each span."""
        spans = range(len(self.girder.spans))
        return [int(np.flatnonzero(self.girder.line.interval == span)[end]) for span in spans for end in (0, -1)]

    @property
    def shares(self) -> tuple[Floats, Floats]:
        """The greater and the lesser part of a reaction that one bearing takes, where a support has two in a row."""
        return constant((np.ones(len(self.sides)), np.ones(len(self.sides))))

    def traffic(self, component: Component, sense: Sense) -> Floats:
        """A designer's own forces keep the dynamic allowance that they have."""
        girder, analysis = self.girder, self.girder.analysis
        if not analysis.applies_loads(girder.name):
            return np.asarray(girder.effects.of("design", component, sense))
        live: LiveLoads = analysis.traffic(girder.name) if analysis.is_refined else girder.live  # type: ignore[attr-defined]
        return as_array(live.design(component, sense, impact=0.0))

    def greatest_from_traffic(self, component: Component) -> Floats:
        return as_array(np.abs(as_array([self.traffic(component, sense) for sense in SENSES])).max(axis=0))

    def permanent(self, component: Component) -> Floats:
        return as_array(sum(self.girder.effects.of(case, component) for case in PERMANENT))

    @cached_property
    def dead(self) -> Floats:
        """The wearing surface counts only where it adds."""
        return as_array(self.shares[0] * (self.permanent("reaction") - np.minimum(self.girder.reactions.dw, 0)))

    @cached_property
    def least_dead(self) -> Floats:
        return as_array(self.shares[1] * (self.permanent("reaction") - np.maximum(self.girder.reactions.dw, 0)))

    @cached_property
    def live(self) -> Floats:
        return self.shares[0] * self.traffic("reaction", "max")

    @cached_property
    def least_live(self) -> Floats:
        return self.shares[0] * self.traffic("reaction", "min")

    def _with_twist(self, rotation: Floats) -> Floats:
        """A line girder turns about its support line, which twists it where that is skewed."""
        return np.stack([rotation, rotation * np.abs(np.tan(self.girder.skews[self.girder.bearings]))], axis=-1)

    def bending_rotation(self) -> Floats:
        """Under the permanent loads, from the curvature along each span."""
        girder, section, ends = self.girder, self.girder.section, []
        curvature = sum(girder.effects.of(x, "moment") / (section.E * section.inertia(y)) for x, y in PERMANENT.items())
        if girder.line.is_articulated:
            return self.greater_side(self._slopes(as_array(curvature)))
        for span, length in enumerate(girder.spans):
            x, own = girder.stations[girder.span == span], as_array(curvature)[girder.span == span]
            part = (x - x[0]) / length
            ends += [np.trapezoid(own * lever, x) for lever in (1 - part, part)]
        return self.greater_side(as_array(ends))

    def _slopes(self, curvature: Floats) -> Floats:
        """At the ends of the spans, from the deflection of the next station, as a hinge lets a span kink."""
        girder, at = self.girder, np.array(self.end_stations)
        near = at + np.resize([1, -1], len(at))
        drop, h = (
            as_array(sum(girder.placement.deflections().values())),
            np.abs(girder.stations[near] - girder.stations[at]),
        )
        return np.asarray(drop[near] / h + h * (2 * curvature[at] + curvature[near]) / 6)

    @cached_property
    def rotation(self) -> Floats:
        """Under all permanent loads, as if no camber made up for it."""
        if self.girder.analysis.is_refined:
            return np.abs(np.stack([self.permanent("rotation"), self.permanent("twist")], axis=-1))
        return self._with_twist(self.bending_rotation())

    @cached_property
    def live_rotation(self) -> Floats:
        girder, owner, load = self.girder, self.girder.line.owner, self.girder.code.design_load
        if girder.analysis.is_refined:
            return np.stack([self.greatest_from_traffic(each) for each in ("rotation", "twist")], axis=-1)
        if girder.line.abutments:
            raise CannotCheckError("the rotations and movements of an integral frame are not worked out; give demands")
        beam, step = girder.beam.model(girder.beam.stiffness("short_term")), _NEAR * girder.spans
        near = np.ravel([girder.supports[:-1] + step, girder.supports[1:] - step], order="F")
        vehicles = [load.truck, load.tandem, *(vehicle_of(x, drops_axles=True) for x in owner.design_vehicles or ())]
        *axles, line = np.abs(envelopes(influence.deflection_lines(beam, near).rows, len(near), beam, vehicles))
        lane = np.max(axles, axis=0) + (load.lane if owner.lane_load is None else owner.lane_load) * line
        g = np.broadcast_to(as_array(girder.live.factor("moment")), girder.stations.shape)[self.end_stations]
        drop = (g * (owner.live_load_scale or 1.0) * lane + girder.live.pedestrians * line).max(axis=0)
        return self._with_twist(self.greater_side(drop / np.repeat(step, 2)) / np.ravel(girder.section.E)[0])

    @cached_property
    def neutral_axis(self) -> Floats:
        """Its height above each bearing, under traffic."""
        section = self.girder.section
        return self.greater_side(np.asarray(section.short_term.y_na + section.extent.depth_below)[self.end_stations])
