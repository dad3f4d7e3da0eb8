"""Traffic on the influence surfaces of a refined analysis: the worst number of lanes, in their worst places."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, cast

import numpy as np

from bim_bridge.model import Flags, Floats
from bim_bridge_calc.codes.aashto import curved
from bim_bridge_calc.codes.aashto.distribution import multiple_presence
from bim_bridge_calc.codes.aashto.vehicles import FATIGUE_IMPACT, IMPACT
from bim_bridge_calc.core import Real, analysed, cached_method
from bim_bridge_calc.mechanics.influence_surfaces import placings, side_by_side
from bim_bridge_calc.mechanics.moving_loads import Vehicle, on_all_roadways
from bim_bridge_calc.mechanics.spatial.influence import Lean
from bim_bridge_calc.superstructure import SENSES, WORST, Component, MovingLoad, Sense
from bim_bridge_calc.superstructure.analysis.refined import RefinedAnalysis
from bim_bridge_calc.superstructure.analysis.refined.roadway import Roadway
from bim_bridge_calc.superstructure.deck_section import NARROWEST_SIDEWALK
from .live_load import LiveLoads, lean_on_curve

if TYPE_CHECKING:
    from .design_code import Edition

_SIDESTEPS = 24  # Lanes are moved across the deck in so many steps to their own width.
_STRIPS = 20  # A band of load is taken as so many line loads.
_SIGNS: dict[Sense, int] = {"max": 1, "min": -1}
_DEFLECTION_TRUCK = 0.25  # The part of the truck that goes with the lane load, 3.6.1.3.2.


class Use(NamedTuple):
    """How the deck is used."""

    alone: bool = False
    """By one vehicle, without multiple presence."""
    mounted: bool = False
    """By trucks on the sidewalks too."""


def _between(known: Floats, wanted: Floats) -> Floats:
    """The weights that interpolate from values at some positions (rows) to others (further axes)."""
    return np.array([np.interp(wanted, known, each) for each in np.eye(len(known))])


@dataclass(frozen=True, eq=False)
class DeckTraffic:
    """Magnitudes for all the responses of one kind, which every girder's traffic shares."""

    analysis: RefinedAnalysis
    code: "Edition"

    @cached_property
    def roadway(self) -> Roadway:
        return Roadway(self.analysis.loads, self.code.distribution.gauge, self.code.distribution.clearance)

    def leans(self, f: float, impact: float) -> list[Lean]:
        """On a curve, a vehicle at speed and a slow one. The centrifugal force has no dynamic allowance."""
        line = self.analysis.mesh.sections[0].line
        if not line.bridge.is_curved:
            return [Lean()]
        lever = curved.CENTRIFUGAL_HEIGHT / self.roadway.gauge
        return list(dict.fromkeys(Lean(force / (1 + impact), lever, slope) for force, slope in lean_on_curve(line, f)))

    @cached_method
    def _crossings(self, kind: str, vehicles: tuple[Vehicle, ...], lean: Lean, senses: tuple[Sense, ...]) -> Floats:
        signs = [_SIGNS[sense] for sense in senses]
        return np.asarray(self.roadway.influence.vehicles(kind, vehicles, lean, signs).max(axis=0))

    def _vehicles(self, kind: str, sense: Sense, vehicles: tuple[Vehicle, ...], impact: float) -> Floats:
        """By response and path. Both senses are worked out together, unless only one of them is ever asked for."""
        is_one_sided = kind == "deflection" or (kind == "moment" and vehicles == (self.code.design_load.two_trucks,))
        senses = (sense,) if is_one_sided else SENSES
        leans = [Lean()] if kind == "deflection" else self.leans(curved.STRENGTH_TRUCK, impact)
        return np.asarray(
            np.max([self._crossings(kind, vehicles, lean, senses)[senses.index(sense)] for lean in leans], 0)
        )

    @cached_method
    def _layout(self, left: float, right: float, width: float) -> tuple[Floats, Floats]:
        """The centres of the lanes and, for each, the positions in it at which the middle of its load is tried."""
        roadway, rules = self.roadway, self.code.distribution
        lanes = placings(left, right, width, width / _SIDESTEPS)
        play = max(min(width, right - left) - rules.gauge - 2 * rules.clearance, 0.0) / 2
        first = np.searchsorted(roadway.centres, lanes - play)
        most = int((np.searchsorted(roadway.centres, lanes + play) - first).max())
        paths = roadway.centres[np.minimum(first[:, None] + np.arange(most), len(roadway.centres) - 1)]
        return lanes, np.clip(np.c_[lanes - play, paths, lanes + play], lanes[:, None] - play, lanes[:, None] + play)

    def _roadways(self, use: Use) -> list[tuple[float, float, int, float]]:
        """The kerbs of each, its number of lanes and their width."""
        across, rules = self.analysis.framing.cross_section, self.code.distribution
        edge = float(across.edges[0]) if across.medians else 0.0
        parts = across.roadways(np.add(self.roadway.kerbs(mounted=use.mounted), edge), self._width(use))
        return [(float(kerbs[0]) - edge, float(kerbs[1]) - edge, *rules.lanes(width)) for kerbs, width in parts]

    def _width(self, use: Use) -> float:
        """The width that sets the number of lanes."""
        narrowest = min(
            (each for _, each in self.analysis.framing.cross_section.along), key=lambda each: np.ptp(each.edges)
        )
        return float(narrowest.clear_width + np.ptp(self.roadway.kerbs(mounted=use.mounted)) - np.ptp(narrowest.kerbs))

    def band(self, kind: str, sense: Sense, centres: Floats, width: float) -> Floats:
        """By response and centre, the effect of a unit line load that is spread over a width."""
        strips = centres[..., None] + width * ((np.arange(_STRIPS) + 0.5) / _STRIPS - 0.5)
        weights = _between(self.roadway.lines, strips).mean(axis=-1)
        return np.tensordot(self.roadway.influence.lines(kind)[SENSES.index(sense)], weights, 1)

    @cached_method
    def lanes(
        self, kind: str, sense: Sense, vehicles: tuple[Vehicle, ...], uniform: float, impact: float, use: Use
    ) -> Floats:
        """Each lane has the worst of the vehicles, and the line load, each at its worst place within it."""
        rules, on_paths, found = self.code.distribution, self._vehicles(kind, sense, vehicles, impact), []
        for left, right, count, width in self._roadways(use):
            lanes, places = self._layout(left, right, width)
            effects = (1 + impact) * np.tensordot(on_paths, _between(self.roadway.centres, places), 1).max(axis=-1)
            if uniform:
                effects += uniform * self.band(kind, sense, places, rules.gauge + 2 * rules.clearance).max(axis=-1)
            found.append([effects.max(axis=-1)] if use.alone else list(side_by_side(effects, lanes, width, count)))
        totals = on_all_roadways(found)
        if use.alone:
            return np.asarray(totals[0])
        return np.asarray(np.max([multiple_presence(n) * total for n, total in enumerate(totals, 1)], axis=0))

    @cached_method
    def passage(self, kind: str) -> Floats:
        """By sense and response: the extremes of the one passage of the fatigue truck that has the greatest range."""
        truck, leans = (self.code.design_load.fatigue_truck,), self.leans(curved.FATIGUE_TRUCK, FATIGUE_IMPACT)
        left, right = self.roadway.reach(mounted=False)
        paths = (self.roadway.centres >= left) & (self.roadway.centres <= right)
        both = np.concatenate([self._crossings(kind, truck, lean, SENSES)[..., paths] for lean in leans], axis=-1)
        return np.asarray((1 + FATIGUE_IMPACT) * both[:, np.arange(both.shape[1]), both.sum(axis=0).argmax(axis=-1)])

    @cached_method
    def pedestrians(self, kind: str, sense: Sense) -> Floats | float:
        widths, (left, right) = self.analysis.framing.cross_section.sidewalk_widths, self.roadway.kerbs(mounted=False)
        sidewalks = zip((left - widths[0] / 2, right + widths[1] / 2), widths.tolist(), strict=True)
        effects = (
            width * self.band(kind, sense, np.array(at), width) for at, width in sidewalks if width > NARROWEST_SIDEWALK
        )
        return self.code.design_load.pedestrians * sum(effects, 0.0)


@cached_method
def deck_traffic(analysis: RefinedAnalysis) -> DeckTraffic:
    return DeckTraffic(analysis, cast("Edition", analysis.mesh.sections[0].code))


class RefinedLiveLoads(LiveLoads):
    """Here ``lane`` gives the effect of all the lanes that are loaded, and nothing is distributed."""

    def __init__(self, analysis: RefinedAnalysis, name: str, use: Use | None = None) -> None:
        super().__init__(analysis.beam(name))
        self.analysis, self.use = analysis, use or Use()

    def _own(self, component: Component, sense: Sense, magnitudes: Floats) -> Floats:
        return 0.0 + _SIGNS[sense] * deck_traffic(self.analysis).roadway.of_girder(
            self.line.position, component, magnitudes
        )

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
        def under(line_load: float) -> Floats:
            traffic = deck_traffic(self.analysis)
            return self._own(
                component, sense, traffic.lanes(component, sense, tuple(vehicles), line_load, impact, self.use)
            )

        return analysed(
            share * sum(under(load) * (np.asarray(uniform) == load) for load in np.unique(uniform).tolist()),
            "lanes on the influence surface",
        )

    def at_piers(self, component: Component, sense: Sense) -> Flags:
        """The lateral moment that goes with two trucks is taken too."""
        if component == "lateral_bottom":
            return self.line.hogging
        return super().at_piers(component, sense) if component in ("moment", "reaction") else np.zeros(1, dtype=bool)

    def effect_of(self, load: MovingLoad, component: Component, sense: Sense) -> Real:
        def under(*, mounted: bool) -> Real:
            return load.lane(
                RefinedLiveLoads(self.analysis, self.line.name, Use(load.is_alone, mounted)), component, sense
            )

        if not (load.with_pedestrians and self._sidewalks):
            return under(mounted=False)
        crowd = deck_traffic(self.analysis).pedestrians(component, sense)
        with_crowd = under(mounted=False) + (self._own(component, sense, np.asarray(crowd)) if np.ndim(crowd) else 0.0)
        return WORST[sense](with_crowd, under(mounted=True))

    def deflection(self) -> Real:
        """Straight girders are taken to deflect alike, and curved ones each by itself (2.5.2.6.2)."""
        if not self.line.bridge.is_curved:
            return cast(LiveLoads, self.beam.traffic).deflection()
        load = self.code.design_load
        with_lane = self.lane("deflection", "max", [load.truck], load.lane / _DEFLECTION_TRUCK, share=_DEFLECTION_TRUCK)
        return np.maximum(self.lane("deflection", "max", [load.truck]), with_lane)

    def fatigue(self, component: Component, sense: Sense) -> Real:
        return self._own(component, sense, deck_traffic(self.analysis).passage(component)[SENSES.index(sense)])
