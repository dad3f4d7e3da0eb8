"""Traffic on one girder: the envelopes of one lane, and the girder's share of them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np

from bim_bridge.model.geometry import Floats
from bim_bridge.model.superstructure.loads import DistributionFactors
from bim_bridge.model.superstructure.owner import Owner, Truck
from bim_bridge_calc.codes.aashto import loads
from bim_bridge_calc.codes.aashto.cautions import unconfirmed
from bim_bridge_calc.codes.aashto.distribution import Rule
from bim_bridge_calc.codes.aashto.vehicles import FATIGUE_IMPACT, IMPACT
from bim_bridge_calc.core.cache import cached_method
from bim_bridge_calc.core.provenance import cautioned, resting_on, take
from bim_bridge_calc.core.provision import Real, maximum, minimum, where
from bim_bridge_calc.mechanics import influence
from bim_bridge_calc.mechanics.beam import Beam, Flags
from bim_bridge_calc.mechanics.moving_loads import Envelope, Vehicle, envelopes
from bim_bridge_calc.superstructure.dead_loads import Kind, relative_stiffness
from bim_bridge_calc.superstructure.framing import NARROWEST_SIDEWALK
from bim_bridge_calc.systems.girder.aashto.distribution import Distribution, Effect
from bim_bridge_calc.systems.girder.steel_i.section import Sections

Sense = Literal["max", "min"]
"""The upper envelope, toward sagging and positive shear, or the lower."""
SENSES: tuple[Sense, Sense] = ("max", "min")
WORST = {"max": maximum, "min": minimum}
_MOUNTED = unconfirmed("The case of a truck on the sidewalk (3.6.1.6), which governs")
_RULES: dict[Kind, tuple[str, Rule, Rule]] = {
    "moment": ("M", loads.lane_moment, loads.girder_moment),
    "shear": ("V", loads.lane_shear, loads.girder_shear),
    "reaction": ("R", loads.lane_reaction, loads.girder_reaction),
}


def vehicle_of(truck: Truck, *, drops_axles: bool) -> Vehicle:
    return Vehicle(truck.axles, truck.spacings, drops_axles=drops_axles)


@dataclass(frozen=True, eq=False)
class LiveLoads:
    girder: Sections
    _known: dict[tuple[Kind, Vehicle | None], Envelope] = field(default_factory=dict)

    @cached_property
    def owner(self) -> Owner:
        return self.girder.bridge.owner or Owner()

    @cached_property
    def beam(self) -> Beam:
        return self.girder.beam(relative_stiffness(self.girder, "short_term"))

    def solve(self, kind: Kind, vehicles: Sequence[Vehicle]) -> None:
        """Work out several envelopes in one go, which is quicker than one by one."""
        wanted = [vehicle for vehicle in dict.fromkeys(vehicles) if (kind, vehicle) not in self._known]
        if not wanted:
            return
        girder, beam = self.girder, self.beam
        if kind == "reaction":
            lines = influence.reaction_lines(beam)
            found, spread = envelopes(lines.rows, len(lines.anchors), beam, wanted), np.arange(len(lines.anchors))
        elif kind == "moment":
            x, spread = girder.nodes, girder.node
            found = envelopes(lambda rows: influence.moment_lines(beam, x[rows]), len(x), beam, wanted)
        else:
            _, first, spread = np.unique(girder.node + girder.span, return_index=True, return_inverse=True)
            x, spans = girder.stations[first], girder.span[first]
            found = envelopes(lambda rows: influence.shear_lines(beam, x[rows], spans[rows]), len(x), beam, wanted)
        for vehicle, envelope in zip((*wanted, None), found, strict=True):
            self._known.setdefault((kind, vehicle), Envelope(envelope.max[spread], envelope.min[spread]))

    def envelope(self, kind: Kind, vehicle: Vehicle | None, sense: Sense) -> Real:
        """Of one vehicle without dynamic allowance, or for None of a unit line load on the adverse lengths."""
        if (kind, None) not in self._known:
            load = self.girder.edition.design_load
            self.solve(kind, [load.truck, load.tandem, load.fatigue_truck])
        self.solve(kind, [vehicle] if vehicle else [])
        return getattr(self._known[kind, vehicle], sense)

    def lane(
        self,
        kind: Kind,
        sense: Sense,
        vehicles: Sequence[Vehicle],
        uniform: Real = 0.0,
        *,
        impact: float = IMPACT,
        share: float = 1.0,
    ) -> Real:
        """The effect of one lane: the worst of some vehicles with its dynamic allowance, and a line load."""
        letter, rule, _ = _RULES[kind]
        axles = WORST[sense](*(self.envelope(kind, vehicle, sense) for vehicle in vehicles))
        effects = {f"{letter}_axles": axles, f"{letter}_uniform": uniform * self.envelope(kind, None, sense)}
        return rule(share=share, IM=impact, **effects)

    def at_piers(self, kind: Kind, sense: Sense) -> Flags:
        """Where two trucks are tried: hogging between the points of contraflexure, and the reactions of piers."""
        girder = self.girder
        if kind == "reaction":
            return girder.continuous[girder.bearings]
        return girder.hogging & (kind == "moment" and sense == "min")

    def design_lane(self, kind: Kind, sense: Sense, owner: Owner | None = None) -> Real:
        """HL-93 in one lane, with the owner's changes if they are passed."""
        load, owner = self.girder.edition.design_load, owner or Owner()
        uniform, scale = load.lane if owner.lane_load is None else owner.lane_load, owner.live_load_scale or 1.0
        others = [vehicle_of(truck, drops_axles=True) for truck in owner.design_vehicles or ()]
        one = self.lane(kind, sense, [load.truck, load.tandem, *others], uniform, share=scale)
        if not (piers := self.at_piers(kind, sense)).any():
            return one
        two = self.lane(kind, sense, [load.two_trucks], uniform, share=0.9 * scale)
        return where(piers, WORST[sense](one, two), one)

    def distribution(self, *, hogging: bool = False, mounted: bool = False) -> Distribution:
        """The code's factors, for traffic on the roadway or, ``mounted``, on the sidewalks too."""
        across = self.girder.cross_section
        kerbs = across.barrier_faces if mounted else across.kerbs
        return Distribution(
            self.girder, kerbs, across.clear_width + float(np.ptp(kerbs) - np.ptp(across.kerbs)), hogging
        )

    @cached_method
    def factor(self, kind: Kind, sense: Sense = "max", *, single: bool = False, mounted: bool = False) -> Real:
        """The lanes on the girder at each station or bearing; ``single`` for one truck alone on the bridge."""
        girder, effect = self.girder, _effect(kind)
        given = getattr(girder.line.distribution or DistributionFactors(), f"fatigue_{effect}" if single else effect)
        if given is not None:
            return given
        factor = self._code_factor(effect, hogging=kind == "moment" and sense == "min", single=single, mounted=mounted)
        if kind != "reaction":
            return factor
        beside = np.array([girder.sides(station) for station in girder.supports[girder.bearings]])
        return maximum(*(take(factor, index) for index in beside.T))

    @cached_method
    def _code_factor(self, effect: Effect, *, hogging: bool, single: bool, mounted: bool) -> Real:
        factors = self.distribution(hogging=hogging, mounted=mounted)
        return factors.single_truck(effect) if single else factors.governing(effect)

    @cached_property
    def pedestrians(self) -> float:
        """Their line load on the girder: of each sidewalk an equal share, or that of the lever rule if it is more."""
        girder, across = self.girder, self.girder.cross_section
        if not self._sidewalks:
            return 0.0
        widths = across.sidewalk_widths
        shares = np.maximum(across.lever(girder.position, across.kerbs + widths * (-0.5, 0.5)), 1 / across.count)
        return float(girder.edition.design_load.pedestrians * (widths * shares)[widths > NARROWEST_SIDEWALK].sum())

    @cached_property
    def _sidewalks(self) -> bool:
        return bool(self.girder.bridge.sidewalks != () and self.girder.cross_section.sidewalks)

    def on_girder(
        self, kind: Kind, sense: Sense, lane: Real, *, single: bool = False, with_pedestrians: bool = False
    ) -> Real:
        """The girder's share of the effect of a lane. With ``walkers``, the worse of the two uses of the sidewalks."""
        letter, _, rule = _RULES[kind]

        def share(pedestrian_effect: Real, *, mounted: bool) -> Real:
            g = self.factor(kind, sense, single=single, mounted=mounted)
            return rule(g=g, **{f"{letter}_lane": lane, f"{letter}_PL": pedestrian_effect})

        if not (with_pedestrians and self._sidewalks):
            return share(0.0, mounted=False)
        pedestrian_effect = self.pedestrians * self.envelope(kind, None, sense)
        with_crowd = share(
            self.girder.edition.recalled(pedestrian_effect, "The pedestrian load (3.6.1.6)"), mounted=False
        )
        return WORST[sense](with_crowd, cautioned(share(0.0, mounted=True), _MOUNTED))

    def design(self, kind: Kind, sense: Sense) -> Real:
        return self.on_girder(kind, sense, self.design_lane(kind, sense, self.owner), with_pedestrians=True)

    def permit(self, kind: Kind, sense: Sense) -> Real:
        """The owner's permit vehicles, taken in every lane."""
        vehicles = [vehicle_of(truck, drops_axles=False) for truck in self.owner.permit_vehicles or ()]
        return self.on_girder(kind, sense, self.lane(kind, sense, vehicles), with_pedestrians=True)

    @cached_property
    def sag(self) -> tuple[Floats, Floats]:
        """The greatest deflection at each station under one design truck, and under the lane load."""
        girder, load = self.girder, self.girder.edition.design_load
        beam, x = girder.beam(girder.original_inertia("short_term")), girder.nodes
        truck, lane = envelopes(lambda rows: influence.deflection_lines(beam, x[rows]), len(x), beam, [load.truck])
        E = resting_on(girder.E, girder.slab.width) if girder.composite else girder.E
        return truck.max[girder.node] / E, load.lane * lane.max[girder.node] / E

    def fatigue_lane(self, kind: Kind, sense: Sense) -> Real:
        return self.lane(kind, sense, [self.girder.edition.design_load.fatigue_truck], impact=FATIGUE_IMPACT)

    def fatigue(self, kind: Kind, sense: Sense) -> Real:
        return self.on_girder(kind, sense, self.fatigue_lane(kind, sense), single=True)


def _effect(kind: Kind) -> Effect:
    return "moment" if kind == "moment" else "shear"
