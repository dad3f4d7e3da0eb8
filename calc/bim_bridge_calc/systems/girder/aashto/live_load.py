"""Traffic on one girder: the envelopes of one lane, and the girder's share of them."""

from collections.abc import Mapping, Sequence
from functools import cached_property, partial
from typing import TYPE_CHECKING, cast

import numpy as np

from bim_bridge.model import Dim, Flags, Floats
from bim_bridge.model.superstructure import DistributionFactors, Owner, Traffic, Truck
from bim_bridge_calc.codes.aashto import curved, loads, unconfirmed
from bim_bridge_calc.codes.aashto.distribution import Rule, multiple_presence
from bim_bridge_calc.codes.aashto.vehicles import FATIGUE_IMPACT, IMPACT, TWO_TRUCK_SHARE
from bim_bridge_calc.core import (
    Real,
    analysed,
    cached_method,
    cautioned,
    constant,
    maximum,
    need,
    resting_on,
    take,
    where,
)
from bim_bridge_calc.mechanics.moving_loads import Vehicle
from bim_bridge_calc.superstructure import WORST, Component, GirderLine, LineBeam, LoadCase, MovingLoad, Sense
from bim_bridge_calc.superstructure.analysis.line_girder import LIVE_CASES
from bim_bridge_calc.superstructure.deck_section import NARROWEST_SIDEWALK
from .distribution import Distribution, Effect

if TYPE_CHECKING:
    from .design_code import Edition

_MOUNTED = unconfirmed("The case of a truck on the sidewalk (3.6.1.6), which governs")
_RULES: dict[Component, tuple[str, Rule, Rule]] = {
    "moment": ("M", loads.lane_moment, loads.girder_moment),
    "shear": ("V", loads.lane_shear, loads.girder_shear),
    "reaction": ("R", loads.lane_reaction, loads.girder_reaction),
}


def vehicle_of(truck: Truck, *, drops_axles: bool) -> Vehicle:
    return Vehicle(truck.axles, truck.spacings, drops_axles=drops_axles)


def lean_on_curve(line: GirderLine, f: float) -> list[tuple[float, float]]:
    """For a vehicle at speed and a slow one: its centrifugal factor on a unit curvature, and the superelevation."""
    speed = need((line.bridge.traffic or Traffic()).design_speed, "traffic.design_speed")
    why, given = "the steepest that roads have for a slow truck, and none for one at speed", line.bridge.superelevation
    steepest = line.value_or_default(given, "superelevation", curved.STEEPEST_SUPERELEVATION, Dim.NONE, why)
    return [(curved.centrifugal_factor(f, speed, 1.0), given or 0.0), (0.0, steepest)]


class LiveLoads:
    distribution_type: type[Distribution] = Distribution

    def __init__(self, beam: LineBeam) -> None:
        self.beam, self.line, self.owner = beam, beam.line, beam.line.owner

    @property
    def code(self) -> "Edition":
        return cast("Edition", self.beam.section.code)

    @cached_property
    def cases(self) -> Mapping[str, LoadCase]:
        return {
            case: LoadCase("short_term", effect)
            for case, effect in zip(LIVE_CASES, (self.design, self.permit, self.fatigue), strict=True)
        }

    def case_of(self, load: MovingLoad) -> LoadCase:
        return LoadCase("short_term", partial(self.effect_of, load))

    def effect_of(self, load: MovingLoad, component: Component, sense: Sense) -> Real:
        lane = load.lane(self, component, sense)
        return self.on_girder(component, sense, lane, single=load.is_alone, with_pedestrians=load.with_pedestrians)

    def envelope(self, component: Component, vehicle: Vehicle | None, sense: Sense) -> Real:
        """The effect of a vehicle without dynamic allowance; for None, of a unit line load on the adverse lengths."""
        load = self.code.design_load
        effect = getattr(self.beam.envelope(component, vehicle, [load.truck, load.tandem, load.fatigue_truck]), sense)
        if vehicle is None:
            return analysed(effect, "a unit line load on the adverse lengths")
        return analysed(effect, self.name_of(vehicle), partial(self.beam.placing, component, vehicle, sense))

    def name_of(self, vehicle: Vehicle) -> str:
        return self._names.get(vehicle) or f"vehicle of {len(vehicle.axles)} axles"

    @cached_property
    def _names(self) -> dict[Vehicle, str]:
        load = self.code.design_load
        names = {load.truck: "design truck", load.tandem: "design tandem", load.fatigue_truck: "fatigue truck"}
        return names | {load.two_trucks: "two design trucks"}

    def lane(
        self,
        component: Component,
        sense: Sense,
        vehicles: Sequence[Vehicle],
        uniform: Real = 0.0,
        *,
        impact: float = IMPACT,
        share: float = 1.0,
    ) -> Real:
        """The effect of one lane: the worst of some vehicles with its dynamic allowance, and a line load."""
        letter, rule, _ = _RULES[component]
        axles = WORST[sense](*(self.envelope(component, vehicle, sense) for vehicle in vehicles))
        spread = uniform * self.envelope(component, None, sense)
        effects = {f"{letter}_axles": axles, f"{letter}_uniform": analysed(spread, "lane load on the adverse lengths")}
        return rule(share=share, IM=impact, **effects)

    def at_piers(self, component: Component, sense: Sense) -> Flags:
        """Where two trucks are tried: hogging between the points of contraflexure, and the reactions of piers."""
        line = self.line
        if component == "reaction":
            is_inner = (line.bearings > 0) & (line.bearings < len(line.spans))
            return np.asarray(line.continuous[line.bearings] & (is_inner | bool(line.abutments)))
        return line.hogging & (component == "moment" and sense == "min")

    def design_lane(
        self, component: Component, sense: Sense, owner: Owner | None = None, impact: float = IMPACT
    ) -> Real:
        """HL-93 in one lane, with the owner's changes if they are passed."""
        vehicles, uniform, scale = self._design_loading(owner or Owner())
        one = self.lane(component, sense, vehicles, uniform, impact=impact, share=scale)
        if not (piers := self.at_piers(component, sense)).any():
            return one
        trucks = [self.code.design_load.two_trucks]
        two = self.lane(component, sense, trucks, uniform, impact=impact, share=constant(TWO_TRUCK_SHARE) * scale)
        return where(piers, WORST[sense](one, two), one)

    def _design_loading(self, owner: Owner) -> tuple[list[Vehicle], float, float]:
        """The single vehicles, the lane load, and the factor on both."""
        load, others = self.code.design_load, owner.design_vehicles or ()
        vehicles = [load.truck, load.tandem, *(vehicle_of(truck, drops_axles=True) for truck in others)]
        return vehicles, load.lane if owner.lane_load is None else owner.lane_load, owner.live_load_scale or 1.0

    def governing(self, component: Component, sense: Sense, at: int) -> tuple[Vehicle, float, float]:
        """The vehicle that gives the design load's effect at a station, its own effect, and that of the lane load."""
        vehicles, uniform, scale = self._design_loading(self.owner)
        vehicle = max(vehicles, key=lambda each: abs(self.envelope(component, each, sense)[at]))
        one = self.lane(component, sense, [vehicle], uniform, share=scale)[at]
        if abs(self.design_lane(component, sense, self.owner)[at]) > abs(one):
            vehicle = self.code.design_load.two_trucks
        return (
            vehicle,
            self.envelope(component, vehicle, sense)[at],
            uniform * self.envelope(component, None, sense)[at],
        )

    def distribution(self, *, hogging: bool = False, mounted: bool = False) -> Distribution:
        """The code's factors, for traffic on the roadway or, ``mounted``, on the sidewalks too."""
        across = self.line.cross_section
        kerbs = across.barrier_faces if mounted else across.kerbs
        return self.distribution_type(
            self.beam.section,
            self.code.distribution,
            kerbs,
            across.clear_width + float(np.ptp(kerbs) - np.ptp(across.kerbs)),
            hogging,
        )

    @cached_method
    def factor(
        self, component: Component, sense: Sense = "max", *, single: bool = False, mounted: bool = False
    ) -> Real:
        """The lanes on the girder at each station or bearing; ``single`` for one truck alone on the bridge."""
        line, effect = self.line, _effect(component)
        given = getattr(line.keys.distribution or DistributionFactors(), f"fatigue_{effect}" if single else effect)
        if given is not None:
            return given
        factor = self._code_factor(
            effect, hogging=component == "moment" and sense == "min", single=single, mounted=mounted
        )
        if component != "reaction":
            return factor
        beside = np.array([line.sides(station) for station in line.supports[line.bearings]])
        return maximum(*(take(factor, index) for index in beside.T))

    @cached_method
    def _code_factor(self, effect: Effect, *, hogging: bool, single: bool, mounted: bool) -> Real:
        factors = self.distribution(hogging=hogging, mounted=mounted)
        g_0 = factors.single_truck(effect) if single else factors.governing(effect)
        if not self.line.bridge.is_curved or self.line.cross_section.count == 1:
            return g_0
        N = 1.0 if single else max(n * multiple_presence(n) for n in range(1, factors.lanes + 1))
        x = self.line.cross_section.girders - self.line.cross_section.girders.mean()
        lever = {"h": curved.CENTRIFUGAL_HEIGHT, "x": abs(x[self.line.position]), "sum_x2": (x**2).sum()}
        toward = self.line.curvature * np.sign(x[self.line.position])
        leans = lean_on_curve(self.line, curved.FATIGUE_TRUCK if single else curved.STRENGTH_TRUCK)
        lean = np.max([0 * toward, *(force * toward - slope * np.sign(toward) for force, slope in leans)], axis=0)
        return curved.overturned_lanes(g_0=g_0, N=N, lean=lean, **lever)

    @cached_property
    def pedestrians(self) -> float:
        """The pedestrian load on the girder: an equal share of each sidewalk, or the lever rule's if that is more."""
        line, across = self.line, self.line.cross_section
        if not self._sidewalks:
            return 0.0
        widths = across.sidewalk_widths
        shares = np.maximum(across.lever(line.position, across.kerbs + widths * (-0.5, 0.5)), 1 / across.count)
        return float(self.code.design_load.pedestrians * (widths * shares)[widths > NARROWEST_SIDEWALK].sum())

    @cached_property
    def _sidewalks(self) -> bool:
        return bool(self.line.bridge.sidewalks != () and self.line.cross_section.sidewalks)

    def on_girder(
        self, component: Component, sense: Sense, lane: Real, *, single: bool = False, with_pedestrians: bool = False
    ) -> Real:
        """The girder's share of the effect of a lane. With pedestrians, the worse of the two uses of the sidewalks."""
        letter, _, rule = _RULES[component]

        def share(pedestrian_effect: Real, *, mounted: bool) -> Real:
            g = self.factor(component, sense, single=single, mounted=mounted)
            return rule(g=g, **{f"{letter}_lane": lane, f"{letter}_PL": pedestrian_effect})

        if not (with_pedestrians and self._sidewalks):
            return share(0.0, mounted=False)
        pedestrian_effect = self.pedestrians * self.envelope(component, None, sense)
        with_crowd = share(self.code.recalled(pedestrian_effect, "The pedestrian load (3.6.1.6)"), mounted=False)
        return WORST[sense](with_crowd, cautioned(share(0.0, mounted=True), _MOUNTED))

    def design(self, component: Component, sense: Sense, impact: float = IMPACT) -> Real:
        if component == "deflection":
            return self.deflection()
        lane = partial(LiveLoads.design_lane, owner=self.owner, impact=impact)
        return self.effect_of(MovingLoad(lane, with_pedestrians=True), component, sense)

    def deflection(self) -> Real:
        (truck, lane), g = self.deflections, self.distribution().deflection
        return loads.live_deflection(g=g, IM=IMPACT, Delta_truck=truck, Delta_lane=lane)

    def permit(self, component: Component, sense: Sense) -> Real:
        """The owner's permit vehicles, taken in every lane."""
        vehicles = [vehicle_of(truck, drops_axles=False) for truck in self.owner.permit_vehicles or ()]
        load = MovingLoad(lambda live, *effect: live.lane(*effect, vehicles), with_pedestrians=True)
        return self.effect_of(load, component, sense)

    @cached_property
    def deflections(self) -> tuple[Floats, Floats]:
        """The greatest deflection at each station under one design truck, and under the lane load."""
        section, load = self.beam.section, self.code.design_load
        truck, lane = self.beam.moving("deflection", self.beam.model(section.inertia("short_term")), [load.truck])
        E = resting_on(section.E, section.slab.width) if self.line.bridge.composite else section.E
        return analysed(truck.max / E, "design truck"), analysed(load.lane * lane.max / E, "lane load")

    def fatigue_lane(self, component: Component, sense: Sense) -> Real:
        return self.lane(component, sense, [self.code.design_load.fatigue_truck], impact=FATIGUE_IMPACT)

    def fatigue(self, component: Component, sense: Sense) -> Real:
        return self.on_girder(component, sense, self.fatigue_lane(component, sense), single=True)


def _effect(component: Component) -> Effect:
    return "moment" if component == "moment" else "shear"
