"""What one bearing takes: the project file's own demands, or else those of the analysis."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Dim, Floats, Location
from bim_bridge.model.superstructure import Bearing, Superstructure
from bim_bridge.model.superstructure.bearings import BearingDemands
from bim_bridge_calc.codes.aashto import bearings as code
from bim_bridge_calc.core import CannotCheckError, Real, analysed, as_array, need, resting_on
from bim_bridge_calc.superstructure import Combination
from bim_bridge_calc.superstructure.bearings import bearing_at, seats_of
from ..girder import LrfdGirder
from .horizontal import InPlan, PlanActions
from .pad import Pad
from .vertical import GirderActions

ALONG, ACROSS = 0, 1
_HOLDING_ALONG = ("fixed", "guided_across")
_TWO_FIXED = (
    "two supports hold the girders along the bridge; free one, or give bearings.support_stiffness and "
    "bearings.anchorage for the force between them"
)


class Analysed(NamedTuple):
    plan: PlanActions
    girder: int
    bearing: int


@dataclass(frozen=True, eq=False)
class Seat:
    """One bearing. Each part raises ``CannotCheckError`` if its own inputs are unknown."""

    name: str
    """Of its girder."""
    support: int | None
    keys: Bearing
    place: Analysed | None = None
    """None while the spans are unknown."""
    spans: tuple[int, ...] | None = None
    """Those that stand on it."""

    @property
    def count(self) -> int:
        """The number of its pads."""
        plan, girder, _ = self._at
        return (self.keys.pads or 1) * (len(self.spans or ()) if plan.actions[girder].has_two_in_a_row else 1)

    @property
    def location(self) -> Location | None:
        return Location("support", self.support) if self.support else None

    @property
    def station(self) -> float | None:
        return float(self.girder.supports[self.support - 1]) if self.place and self.support else None

    @property
    def is_at_a_joint(self) -> bool:
        """Whether the deck ends over it, or may."""
        return not (self.place and self.support and self.girder.continuous[self.support - 1])

    @cached_property
    def pad(self) -> Pad:
        return Pad(self.keys)

    @property
    def typed(self) -> BearingDemands:
        return self.keys.demands or BearingDemands()

    @property
    def _at(self) -> Analysed:
        return need(self.place, "spans, or bearings.demands")

    @property
    def girder(self) -> LrfdGirder:
        return self._at.plan.actions[self._at.girder].girder

    def analysed(self, name: str) -> Real:
        """One of the ``GirderActions``."""
        return getattr(self._at.plan.actions[self._at.girder], name)[self._at.bearing]

    def _typed_or_analysed(self, key: str, name: str) -> Real:
        given = getattr(self.typed, key)
        return max(self.analysed(name), 0.0) if given is None else given

    dead = property(lambda self: self._typed_or_analysed("dead", "dead"))
    least_dead = property(lambda self: self._typed_or_analysed("dead", "least_dead"))
    live = property(lambda self: self._typed_or_analysed("live", "live"))

    @property
    def may_be_levelled(self) -> bool:
        return self.keys.levelled is None and self.typed.rotation is None

    def rotation(self, direction: int) -> Real:
        """The static rotation, with the allowance for uncertainties."""
        given = (self.typed.rotation, self.typed.rotation_across)[direction]
        if given is None:
            is_level = self.keys.levelled or self.typed.rotation is not None
            given = 0.0 if is_level else self.analysed("rotation")[direction]
        return code.static_rotation(theta=given)

    def live_rotation(self, direction: int) -> Real:
        given = self.typed.live_rotation
        return self.analysed("live_rotation")[direction] if given is None else abs(given) * (direction == ALONG)

    def is_held(self, direction: int) -> bool:
        """Whether a bearing holds the deck in this direction, as far as is known."""
        holding = ("fixed", ("guided_across", "guided")[direction])
        if self.place is None or direction == ACROSS:
            others = [own[self.place.bearing] for own in self.place.plan.keys] if self.place else [self.keys]
        else:
            unit = next(unit for unit in self.place.plan.units if unit[self.place.bearing])
            others = [own[number] for own in self.place.plan.keys for number in np.flatnonzero(unit).tolist()]
        return any(each.fixity in holding for each in others)

    @property
    def is_one_of_two_fixed(self) -> bool:
        """Whether it holds line girders along the bridge, and so does a bearing at another support."""
        if self.place is None or self.girder.analysis.is_refined or self.keys.fixity not in _HOLDING_ALONG:
            return False
        plan = self.place.plan
        unit = next(unit for unit in plan.units if unit[self.place.bearing])
        holds = np.array([[each.fixity in _HOLDING_ALONG for each in own] for own in plan.keys])
        return bool(holds[:, unit].any(axis=0).sum() > 1)

    def _own(self, effects: InPlan) -> Floats:
        """Its movements, which are none where it is held, and its forces (rows), in each direction."""
        at = self._at[1:]
        return analysed(
            as_array([effects.movement[at] * ~self._at.plan.held[at], effects.force[at]]),
            "the bridge in plan on its bearings",
        )

    @cached_property
    def _strain(self) -> float:
        girder, usual = self.girder, self._at.plan.actions[0].shortening
        thermal = girder.section.expansion * need(girder.bridge.temperature_range, "temperature_range")
        shortening = self.keys.shortening or 0.0
        if usual:
            why = "the shrinkage of 5.4.2.3.1 after a year"
            shortening = girder.line.value_or_default(self.keys.shortening, "bearings.shortening", usual, Dim.NONE, why)
        return code.MOVEMENT_FACTOR * thermal + shortening

    def by_load(self, combination: Combination) -> dict[str, Floats]:
        """The factored movements and forces (rows) in each direction."""
        plan = self._at.plan
        loads = {
            "temperature": self._own(plan.expansion) * self._strain * combination["TU"].max,
            "permanent": self._own(plan.permanent) * combination["DC"].max,
            "braking": self._own(plan.braking) * combination.live,
            "traffic": self._own(plan.traffic) * combination.live,
            "wind": self._own(plan.wind(combination)) if combination.wind else np.zeros((2, 2)),
        }
        return {name: combination.eta * effects for name, effects in loads.items()}

    @cached_property
    def in_service(self) -> dict[str, Floats]:
        _ = self._at.plan.springs  # Its unknowns are named before those of the girder.
        return self.by_load(self.girder.combinations["Service I"])

    def movements(self, direction: int) -> tuple[Real, Real]:
        """The static and the cyclic movement."""
        static, cyclic = (None if x is None else abs(x) for x in (self.typed.movement, self.typed.live_movement))
        if static is not None:
            return (static, cyclic or 0.0) if direction == ALONG else (0.0, 0.0)
        if self.keys.fixity == "fixed":
            return 0.0, 0.0
        moved = {name: effects[0, direction] for name, effects in self.in_service.items()}
        if cyclic is None or direction == ACROSS:
            cyclic = moved["traffic"] + moved["braking"]
        if not self.is_held(ALONG):
            cyclic = resting_on(cyclic, self._at.plan.braking_forces.max())
        return moved["temperature"] + moved["wind"], cyclic

    def movement(self, direction: int) -> Real:
        static, cyclic = self.movements(direction)
        return code.movement(Delta_st=static, Delta_cy=cyclic)

    @cached_property
    def deformation(self) -> Real:
        return code.shear_deformation(Delta_x=self.movement(ALONG), Delta_y=self.movement(ACROSS))

    @property
    def _is_typed_pad(self) -> bool:
        return self.typed.movement is not None and self.keys.is_pad and self.keys.fixity in (None, "free")

    def need_restraint_checked(self) -> None:
        """The movement that such bearings prevent becomes a force, which only their anchorage is checked for."""
        if self.is_one_of_two_fixed:
            self._forces(self.in_service)
            need(self.keys.anchorage, "bearings.anchorage, as two supports hold the girders along the bridge")

    def _forces(self, loads: dict[str, Floats]) -> Floats:
        if np.isnan(forces := np.sum([effects[1] for effects in loads.values()], axis=0)).any():
            raise CannotCheckError(_TWO_FIXED)
        return np.asarray(forces)

    @cached_property
    def forces(self) -> Floats:
        """In Service I, in each direction."""
        if self._is_typed_pad:
            return np.array([self.pad.force(self.movement(each)) for each in (ALONG, ACROSS)])
        return self._forces(self.in_service)

    def factored_forces(self) -> dict[str, Real]:
        """The whole horizontal force in each strength combination. A typed movement gives one."""
        if self._is_typed_pad:
            return {"Service I": self.pad.force(self.deformation)}
        _ = self.in_service
        braking = self._at.plan.braking_forces.max()
        return {x.name: resting_on(np.hypot(*self._forces(self.by_load(x))), braking) for x in self.girder.strength}


def seats(bridge: Superstructure, actions: Sequence[GirderActions]) -> list[Seat]:
    """Every bearing, girder by girder. While the layout is unknown, they are those that the entries name."""
    entries, lines = bridge.bearings or (), actions[0].girder.analysis.framing.lines
    named = (name for entry in entries for name in entry.girders or ())
    names = list(dict.fromkeys([*(line.name for line in lines), *(() if bridge.girders else named)]))
    if not all(line.keys.spans for line in lines) or len(names) > len(lines):
        supports: list[int | None] = [*sorted({number for entry in entries for number in entry.supports or ()})]
        supports += [None] * (not supports or any(entry.supports is None and entry.demands for entry in entries))
        return [Seat(name, number, bearing_at(entries, name, number or 0)) for name in names for number in supports]
    places = seats_of(lines[0])
    plan = PlanActions(actions, [[bearing_at(entries, name, *place) for place in places] for name in names])
    built_in = (1, len(lines[0].supports)) if lines[0].framing.is_integral else ()
    return [
        Seat(name, support, plan.keys[girder][number], Analysed(plan, girder, number), spans)
        for girder, name in enumerate(names)
        for number, (support, spans) in enumerate(places)
        if support not in built_in
    ]
