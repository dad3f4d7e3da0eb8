"""The vehicles that a bridge is rated for, each with its load factors."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

import numpy as np

from bim_bridge.model import FOOT, Dim, Flags
from bim_bridge.model.superstructure.rating import LoadRating, Permit
from bim_bridge_calc.codes.aashto import rating as manual
from bim_bridge_calc.codes.aashto.vehicles import EMERGENCY_VEHICLES, IMPACT, LEGAL_TRUCKS, in_line
from bim_bridge_calc.core import Real, where
from bim_bridge_calc.mechanics.moving_loads import Vehicle
from bim_bridge_calc.superstructure import WORST, Component, MovingLoad, Sense, Stations
from .girder import LrfdGirder
from .live_load import LiveLoads, vehicle_of

Level = Literal["inventory", "operating", "legal", "permit"]
State = Literal["strength", "service"]
LaneEffects = Callable[[LiveLoads, Component, Sense], Real]
DESIGN_LOAD = "HL-93"
_EMERGENCY = "The 1.3 on emergency vehicles is FHWA's factor of 2016; later editions of the manual may ask for more."
_SHORT_SPAN = 40 * FOOT
_TOO_SHORT = "The manual lowers the dynamic allowance for a smooth road only on spans over 40 ft (C6A.4.4.3)."


@dataclass(frozen=True)
class Loading:
    name: str
    level: Level
    strength: Real
    """The live load factor at the strength limit state."""
    service: float
    lane: LaneEffects
    """The vehicle's effects in one lane, with their dynamic allowance."""
    weight: float | None = None
    alone: tuple[State, ...] = ()
    """The limit states at which it takes the distribution of a single truck."""
    cautions: tuple[str, ...] = ()

    def with_caution(self, caution: str) -> "Loading":
        return replace(self, cautions=(*self.cautions, caution))

    def at(self, state: State) -> MovingLoad:
        return MovingLoad(self.lane, is_alone=state in self.alone, is_design_load=self.name == DESIGN_LOAD)


def loadings(girder: LrfdGirder) -> Iterator[Loading]:
    keys, traffic = girder.bridge.rating or LoadRating(), girder.bridge.traffic
    adtt = girder.line.value_or_default(
        traffic.adtt if traffic else None, "traffic.adtt", manual.HEAVY_TRAFFIC, Dim.NONE, "MBE 6A.4.4.2.3"
    )
    legal = keys.legal_load_factor or manual.legal_load_factor(ADTT=adtt)
    yield Loading(DESIGN_LOAD, "inventory", 1.75, 1.3, _design_load)
    yield Loading(DESIGN_LOAD, "operating", 1.35, 1.0, _design_load)
    impact = IMPACT if keys.impact is None else keys.impact
    short = (_TOO_SHORT,) if impact < IMPACT and np.diff(girder.line.part_ends).min() <= _SHORT_SPAN else ()
    states = [(truck.name, vehicle_of(truck, drops_axles=False)) for truck in keys.legal_vehicles or ()]
    for name, vehicle in (*LEGAL_TRUCKS.items(), *states):
        yield Loading(
            name, "legal", legal, 1.3, partial(_truck, vehicle, None, impact), sum(vehicle.axles), cautions=short
        )
    if girder.continuous.any() or _long(girder.line).any():
        weight = sum(LEGAL_TRUCKS["Type 3-3"].axles)
        yield Loading("Lane-type", "legal", legal, 1.3, partial(_lane_type, impact), weight, cautions=short)
    emergency = girder.line.value_or_default(
        keys.emergency_load_factor, "rating.emergency_load_factor", manual.EMERGENCY_FACTOR, Dim.NONE, "FHWA, 2016"
    )
    cautions = (_EMERGENCY, *short) if keys.emergency_load_factor is None else short
    for name, vehicle in EMERGENCY_VEHICLES.items():
        lane = partial(_truck, vehicle, _with_emergency, impact)
        yield Loading(name, "legal", emergency, 1.3, lane, sum(vehicle.axles), cautions=cautions)
    for permit in keys.permits or ():
        own = _permit(girder, permit, adtt, impact if permit.impact is None else permit.impact)
        yield replace(own, cautions=short) if permit.impact is None else own


def _permit(girder: LrfdGirder, permit: Permit, adtt: float, impact: float) -> Loading:
    vehicle = vehicle_of(permit, drops_axles=False)
    usual = manual.SPECIAL_PERMIT_FACTORS.get(permit.type)
    factor = (
        permit.load_factor
        or usual
        or manual.routine_permit_factor(adtt, _weight_per_length(vehicle, girder.ends[1] - girder.ends[0]))
    )
    alone: tuple[State, ...] = ("strength", "service") if permit.type == "escorted" else ("strength",) if usual else ()
    lane = partial(_truck, vehicle, _with_permit, impact)
    return Loading(permit.name, "permit", factor, 1.0, lane, sum(permit.axles), alone)


def _weight_per_length(vehicle: Vehicle, room: float) -> float:
    """The weight per length of the vehicle, or of its heaviest axles that fit on the bridge, whichever is less."""
    x, axles = vehicle.offsets, np.array(vehicle.axles)
    heaviest = max(((x >= first) & (x <= first + room) for first in x), key=lambda group: axles[group].sum())
    return float(min(axles[group].sum() / max(np.ptp(x[group]), 1.0) for group in (heaviest, x >= 0)))


def _long(line: Stations) -> Flags:
    return (line.spans > manual.LONG_SPAN * (1 + 1e-6))[line.span]


def _with_emergency(live: LiveLoads, component: Component, sense: Sense) -> Flags:
    return _long(live.line) | live.line.in_continuous_span


def _with_permit(live: LiveLoads, component: Component, sense: Sense) -> Flags:
    return _long(live.line) | (live.line.hogging if component == "shear" else sense == "min")


def _design_load(live: LiveLoads, component: Component, sense: Sense) -> Real:
    return live.design_lane(component, sense)


def _truck(
    vehicle: Vehicle,
    with_lane_load: LaneEffects | None,
    impact: float,
    live: LiveLoads,
    component: Component,
    sense: Sense,
) -> Real:
    uniform = manual.LANE_LOAD * with_lane_load(live, component, sense) if with_lane_load else 0.0
    return live.lane(component, sense, [vehicle], uniform, impact=impact)


def _lane_type(impact: float, live: LiveLoads, component: Component, sense: Sense) -> Real:
    """Three quarters of a Type 3-3, or over the piers of two of them, with a lane load: 6A.4.4.2.1a."""
    whole = LEGAL_TRUCKS["Type 3-3"]
    truck = replace(whole, axles=tuple(manual.LANE_TYPE_SHARE * axle for axle in whole.axles))
    one = live.lane(component, sense, [truck], manual.LANE_LOAD, impact=impact)
    if not (piers := live.at_piers(component, sense)).any():
        return one
    pair = in_line(truck, manual.LANE_TYPE_GAP, or_more=False)
    two = live.lane(component, sense, [pair], manual.LANE_LOAD, impact=impact)
    return where(piers, WORST[sense](one, two), one)
