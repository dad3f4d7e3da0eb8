"""The movements of the bearings in plan, and their horizontal forces.

A refined analysis gives those from temperature, from traffic and from wind across the bridge. For the rest, and for
line girders, each length of deck between joints is a rigid body on the bearings' springs.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, cast

import numpy as np

from bim_bridge.model import Flags, Floats
from bim_bridge.model.superstructure import Bearing, Traffic
from bim_bridge.model.superstructure.bearings import HELD
from bim_bridge_calc.codes.aashto import bearings as code
from bim_bridge_calc.codes.aashto import curved
from bim_bridge_calc.codes.aashto.distribution import multiple_presence
from bim_bridge_calc.core import CannotCheckError, cached_method, need
from bim_bridge_calc.superstructure import Combination, Component
from ..girder import LrfdGirder
from ..supports import exposed_height, side_pressure
from .pad import Pad
from .vertical import GirderActions

if TYPE_CHECKING:
    from bim_bridge_calc.mechanics.spatial.model import Responses
    from bim_bridge_calc.superstructure.analysis.refined import RefinedAnalysis

_RIGID = 1e10
_LOOSE = "the bearings leave the bridge free to slide or turn in plan; check bearings.fixity"
_KINDS: tuple[tuple[Component, Component], ...] = (
    ("movement_along", "movement_across"),
    ("force_along", "force_across"),
)


class InPlan(NamedTuple):
    """Magnitudes by girder, bearing and direction: along the girder, and across it."""

    movement: Floats
    force: Floats


@dataclass(frozen=True, eq=False)
class PlanActions:
    actions: Sequence[GirderActions]
    """Of each girder from the left."""
    keys: Sequence[Sequence[Bearing]]

    @property
    def girder(self) -> LrfdGirder:
        return self.actions[0].girder

    @cached_property
    def refined(self) -> "RefinedAnalysis | None":
        if not self.girder.analysis.is_refined:
            return None
        analysis = cast("RefinedAnalysis", self.girder.analysis)
        if reason := analysis.structure.why_not_held:
            raise CannotCheckError(reason)
        return analysis

    @cached_property
    def held(self) -> Flags:
        return np.array([[HELD[need(each.fixity, "bearings.fixity")] for each in own] for own in self.keys])

    @cached_property
    def units(self) -> list[Flags]:
        """The bearings of each length of the bridge between its joints."""
        unit = np.cumsum(np.diff(self.girder.bearings, prepend=-1) == 0)
        return [unit == number for number in np.unique(unit)]

    @cached_property
    def springs(self) -> Floats:
        """A bearing of another kind than a pad slides without friction."""
        need(self.girder.bridge.girders, "girders")
        if self.girder.line.abutments:
            raise CannotCheckError("the rotations and movements of an integral frame are not worked out; give demands")
        if any(each.girder.line.hinges for each in self.actions):
            raise CannotCheckError("it is not known which hinges let the girders expand; give demands")
        springs = np.zeros(self.held.shape)
        for at in np.ndindex(springs.shape[:2]):
            keys = self.keys[at[0]][at[1]]
            seat, pad = keys.support_stiffness or _RIGID, 0.0
            if keys.is_pad and not self.held[at].all():
                pad = Pad(keys).stiffness
            springs[at] = np.where(self.held[at], seat, pad * seat / (pad + seat))
        if not all(springs[:, unit].any(axis=(0, 1)).all() for unit in self.units):
            raise CannotCheckError(_LOOSE)
        return springs

    @cached_property
    def _supports(self) -> Floats:
        """The station of each bearing, as the mean of the girders'."""
        return np.asarray(np.mean([each.girder.supports[each.girder.bearings] for each in self.actions], axis=0))

    def _cantilevers(self, unit: Flags) -> Floats:
        """How far a unit of the deck runs on before its first bearing, and after its last."""
        return np.asarray(np.max([x.girder.keys.cantilever_lengths for x in self.actions], axis=0) * unit[[0, -1]])

    def _length(self, unit: Flags) -> float:
        return float(np.ptp(self._supports[unit]) + self._cantilevers(unit).sum())

    @cached_property
    def _offsets(self) -> Floats:
        return np.array(need(self.girder.analysis.framing.offsets, "spacing"))[:, None]

    def _from_springs(self, movement: Floats) -> InPlan:
        return InPlan(np.abs(movement), np.abs(movement) * self.springs)

    def _read(self, responses: "Responses") -> InPlan:
        return InPlan(*(np.abs(np.stack([responses[kind].T for kind in pair], axis=-1)) for pair in _KINDS))

    def _from_still_point(self, places: Floats, direction: int) -> Floats:
        found, places = np.zeros(self.held.shape[:2]), np.broadcast_to(places, self.held.shape[:2])
        for unit in self.units:
            found[:, unit] = places[:, unit] - np.average(places[:, unit], weights=self.springs[:, unit, direction])
        return found

    @cached_property
    def expansion(self) -> InPlan:
        """Under a unit strain. A support is taken to grow with the deck between the bearings that it holds."""
        _ = self.springs
        if self.refined:
            return self._read(self.refined.loads.expansion)
        offsets = self._offsets
        along = self._supports + offsets * np.tan(self.girder.skews[self.girder.bearings])
        movement = np.stack([self._from_still_point(along, 0), self._from_still_point(offsets, 1)], axis=-1)
        strained = np.stack([self._from_still_point(self._supports, 0), movement[..., 1] * ~self.held[..., 1]], axis=-1)
        force = self._from_springs(strained).force
        for unit in self.units:  # A line girder has no finite force between two rigid supports.
            is_rigid = (self.springs[..., 0] == _RIGID) & unit
            force[is_rigid & (is_rigid.any(axis=0).sum() > 1), 0] = np.nan
        return InPlan(np.abs(movement), force)

    def _pushed_along(self, forces: Sequence[float]) -> Floats:
        """The movements under a force on each unit."""
        movement = np.zeros(self.springs.shape)
        for unit, force in zip(self.units, forces, strict=True):
            movement[:, unit, 0] = force / self.springs[:, unit, 0].sum()
        return movement

    @cached_property
    def _lanes(self) -> float:
        across, lanes = self.girder.cross_section, self.girder.code.distribution.lanes
        parted = across.roadways(across.kerbs, across.clear_width) if across.medians else []
        count = max(lanes(across.clear_width)[0], sum(lanes(width)[0] for _, width in parted))
        scale = self.girder.line.owner.live_load_scale or 1.0
        return scale * max(n * float(multiple_presence(n)) for n in range(1, count + 1))

    @property
    def _axles(self) -> float:
        return sum(self.girder.code.design_load.truck.axles)

    @cached_property
    def braking_forces(self) -> Floats:
        """On each unit."""
        lengths, lane = np.array([self._length(x) for x in self.units]), self.girder.code.design_load.lane
        forces: Floats = code.braking_force(lanes=self._lanes, P_axles=self._axles, w_lane=lane, L_u=lengths)
        return forces

    @cached_property
    def braking(self) -> InPlan:
        return self._from_springs(self._pushed_along(self.braking_forces.tolist()))

    def _at_each_support(self, forces: Floats | float) -> Floats:
        """The movements across the bridge, if each support takes a force alone."""
        stiffness, movement = self.springs[..., 1].sum(axis=0), np.zeros(self.springs.shape)
        movement[..., 1] = np.divide(forces, stiffness, where=stiffness > 0, out=np.zeros(stiffness.shape))
        return movement

    @cached_property
    def _side_load(self) -> Floats:
        """The movements under a unit line load across line girders. A guide takes at least its own length of it.

        Springs along the girders resist the turning of the deck only where a single support holds it across.
        """
        movement, beam, levers = (
            np.zeros(self.springs.shape),
            self.girder.beam,
            self._from_still_point(self._offsets, 0),
        )
        for unit in self.units:
            x, k = self._supports[unit], self.springs[:, unit, 1].sum(axis=0)
            arms, is_alone = x - np.average(x, weights=k), np.count_nonzero(k) == 1
            if is_alone and np.count_nonzero(self.springs[:, unit, 0].any(axis=1)) < 2:
                raise CannotCheckError(_LOOSE)
            couples = levers[:, unit] * is_alone
            middle = (arms[0] + arms[-1] + np.diff(self._cantilevers(unit))[0]) / 2
            turn = middle / (k @ arms**2 + (self.springs[:, unit, 0] * couples**2).sum())
            movement[:, unit, 0] = self._length(unit) * np.abs(turn * couples)
            movement[:, unit, 1] = self._length(unit) * np.abs(1 / k.sum() + turn * arms)
        own = self._at_each_support(np.abs(beam.solve(1.0, np.ones(len(self.girder.stations))).reaction))
        return np.where(self.held, np.maximum(movement, own), movement)

    @cached_method
    def blown(self, combination: Combination) -> list["Responses"]:
        """The refined model under the wind from each side."""
        analysis, (on_side, on_traffic) = need(self.refined, "analysis.method"), self._wind_loads(combination)
        extent, count = self.girder.section.extent, len(self.actions)
        low = on_side * float(np.max(extent.depth_below + extent.haunch_base) / 2 / exposed_height(self.girder)[1])
        return [
            analysis.loads.wind("short_term", (on_side + on_traffic - low) * one, low * one)
            for one in np.eye(count)[[0, -1]]
        ]

    def _wind_loads(self, combination: Combination) -> tuple[float, float]:
        """The factored line loads on the side of the bridge, and on its traffic."""
        on_side = combination.wind * side_pressure(self.girder, combination) * exposed_height(self.girder)[1]
        return float(on_side), self.girder.code.overturning.on_traffic * bool(combination.live)

    @cached_method
    def wind(self, combination: Combination) -> InPlan:
        """With the combination's factor on it."""
        on_side, on_traffic = self._wind_loads(combination)
        load = code.WIND_ALONG * on_side + code.TRAFFIC_WIND_ALONG * on_traffic
        along = self._from_springs(self._pushed_along([load * self._length(unit) for unit in self.units]))
        if self.refined:
            across = np.max([self._read(each) for each in self.blown(combination)], axis=0)
        else:
            across = np.array(self._from_springs((on_side + on_traffic) * self._side_load))
        return InPlan(*(across + along))

    @cached_property
    def traffic(self) -> InPlan:
        """With the centrifugal force. A line girder moves by its rotation here, and by that where it is fixed."""
        _ = self.springs
        if self.refined:
            both = [[[x.greatest_from_traffic(kind) for kind in pair] for x in self.actions] for pair in _KINDS]
            return InPlan(*np.swapaxes(both, -1, -2))
        swing, bridge = np.array([x.live_rotation[:, 0] * x.neutral_axis for x in self.actions]), self.girder.bridge
        movement = np.zeros(self.springs.shape)
        if bridge.is_curved:
            speed = need((bridge.traffic or Traffic()).design_speed, "traffic.design_speed")
            radius = min(abs(curve.radius) for curve in self.girder.analysis.framing.plan.centre.curves)
            C = curved.centrifugal_factor(curved.STRENGTH_TRUCK, speed, radius)
            movement = self._at_each_support(C * self._lanes * self._axles)
        for unit in self.units:
            fixed = self.held[..., 0] & unit
            movement[..., 0] += np.where(fixed, 0.0, unit * (swing + swing[fixed].max(initial=0.0)))
        force = self._from_springs(movement).force
        for unit in self.units:
            fixed = self.held[..., 0] & unit
            force[fixed, 0] = force[:, unit, 0].sum() / max(fixed.sum(), 1)
        return InPlan(movement, force)

    @cached_property
    def permanent(self) -> InPlan:
        """The forces alone, as the pads are taken to stand upright once the deck is on."""
        none = np.zeros(self.springs.shape)
        if not self.refined:
            return InPlan(none, none)
        forces = np.abs([[each.permanent(kind) for kind in _KINDS[1]] for each in self.actions])
        return InPlan(none, np.swapaxes(forces, -1, -2) * self.held)
