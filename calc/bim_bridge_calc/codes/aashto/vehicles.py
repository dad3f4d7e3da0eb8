"""The design vehicles of AASHTO LRFD 3.6.1, and the rating vehicles of the Manual for Bridge Evaluation."""

import math
from dataclasses import dataclass, replace

import numpy as np

from bim_bridge.model import FOOT, KIP, Flags, Floats
from bim_bridge_calc.mechanics.influence_surfaces import Surfaces, bands, placings, side_by_side
from bim_bridge_calc.mechanics.moving_loads import Vehicle, crossing
from .distribution import DistributionRules, multiple_presence

KLF = KIP / FOOT
IMPACT = 0.33
FATIGUE_IMPACT = 0.15
TWO_TRUCK_SHARE = 0.9
"""The part of two trucks and their lane load that is taken over a pier, 3.6.1.3.1."""
_SIDESTEP = 300.0  # The step by which trucks and lanes are moved across a deck.


def in_line(vehicle: Vehicle, gap: float, *, or_more: bool) -> Vehicle:
    """Two of a vehicle at its shortest, with ``gap`` from the last axle of one to the first of the next."""
    spacings = (*vehicle.spacings, gap, *vehicle.spacings)
    slack = math.inf if or_more else 0.0
    return Vehicle(vehicle.axles * 2, spacings, len(vehicle.spacings), slack, vehicle.drops_axles)


@dataclass(frozen=True)
class DesignLoad:
    """HL-93. The SI editions round it, which makes theirs another load and not another unit."""

    truck: Vehicle
    tandem: Vehicle
    lane: float
    gap: float
    """The least distance between the two trucks of 3.6.1.3.1."""
    pedestrians: float

    @property
    def two_trucks(self) -> Vehicle:
        return in_line(self.truck, self.gap, or_more=True)

    @property
    def fatigue_truck(self) -> Vehicle:
        front, rear = self.truck.spacings
        return Vehicle(self.truck.axles, (front, rear + self.truck.slack))


def _us(kips: tuple[float, ...], feet: tuple[float, ...], *, drops_axles: bool = False) -> Vehicle:
    return Vehicle(tuple(axle * KIP for axle in kips), tuple(gap * FOOT for gap in feet), drops_axles=drops_axles)


HL93_SI = DesignLoad(
    truck=Vehicle((35e3, 145e3, 145e3), (4300, 4300), variable=1, slack=4700),
    tandem=Vehicle((110e3, 110e3), (1200,)),
    lane=9.3,
    gap=15000,
    pedestrians=3.6e-3,
)
HL93_US = DesignLoad(
    truck=replace(_us((8, 32, 32), (14, 14), drops_axles=True), variable=1, slack=16 * FOOT),
    tandem=_us((25, 25), (4,), drops_axles=True),
    lane=0.64 * KLF,
    gap=50 * FOOT,
    pedestrians=0.075 * KIP / FOOT**2,
)

LEGAL_TRUCKS = {
    "Type 3": _us((16, 17, 17), (15, 4)),
    "Type 3S2": _us((10, 15.5, 15.5, 15.5, 15.5), (11, 4, 22, 4)),
    "Type 3-3": _us((12, 12, 12, 16, 14, 14), (15, 4, 15, 16, 4)),
    "SU4": _us((12, 8, 17, 17), (10, 4, 4)),
    "SU5": _us((12, 8, 8, 17, 17), (10, 4, 4, 4)),
    "SU6": _us((11.5, 8, 8, 17, 17, 8), (10, 4, 4, 4, 4)),
    "SU7": _us((11.5, 8, 8, 17, 17, 8, 8), (10, 4, 4, 4, 4, 4)),
    "NRL": replace(_us((6, 8, 8, 17, 17, 8, 8, 8), (6, 4, 4, 4, 4, 4, 4), drops_axles=True), slack=8 * FOOT),
}
EMERGENCY_VEHICLES = {"EV2": _us((24, 33.5), (15,)), "EV3": _us((24, 31, 31), (15, 4))}


def hl93_on_surfaces(
    surfaces: Surfaces, roadway: tuple[float, float], over_pier: Flags, load: DesignLoad, rules: DistributionRules
) -> Floats:
    """The worst number of lanes in their worst places, each with its vehicle and lane load at their worst in it.

    Two trucks are tried on the surfaces that ``over_pier`` marks.
    """
    (count, width), loaded = rules.lanes(roadway[1] - roadway[0]), rules.gauge + 2 * rules.clearance
    centres, lanes = (placings(*roadway, each, _SIDESTEP) for each in (loaded, width))
    centres = np.union1d(centres, lanes)
    within = np.abs(lanes[:, None] - centres) <= max(width - loaded, 0) / 2 + 1e-3

    def in_lanes(effects: Floats) -> Floats:
        return np.asarray((effects[:, None] * within).max(axis=-1))

    edges, cells = surfaces.strips(*roadway)
    spread = load.lane / loaded * in_lanes(bands(cells.sum(axis=-1), edges, centres, loaded))
    axle = np.ascontiguousarray(np.moveaxis((1 + IMPACT) * surfaces.axle(centres, rules.gauge), -1, 0))
    truck, tandem = (crossing(axle, vehicle, surfaces.step) for vehicle in (load.truck, load.tandem))
    effect = in_lanes(np.maximum(truck, tandem)) + spread
    if over_pier.any():
        pair = in_lanes(crossing(axle[:, over_pier], load.two_trucks, surfaces.step))
        effect[over_pier] = np.maximum(effect[over_pier], TWO_TRUCK_SHARE * (pair + spread[over_pier]))
    totals = side_by_side(effect, lanes, width, count)
    return np.asarray(np.max([multiple_presence(n) * total for n, total in enumerate(totals, 1)], axis=0))
