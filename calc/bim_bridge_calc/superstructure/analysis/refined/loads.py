"""The permanent loads, the casting of the deck, wind and temperature on the three-dimensional model."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from operator import add

import numpy as np

from bim_bridge.model import Flags, Floats
from bim_bridge.model.superstructure import Barrier, Construction
from bim_bridge_calc.core import CannotCheckError, Real, cached_method, need
from bim_bridge_calc.mechanics.spatial.model import Model, Responses, VerticalLoad
from ...dead_loads import DeadLoads
from ...deck_section import SIDES, on_side
from ...effects import PERMANENT, PermanentCase, SectionStage, Sense
from .mesh import Mesh
from .structure import SpatialBridge

_STRIPS = 24  # A width of pressure is taken as so many line loads.
_MOVED_AT_ONCE = 64


def shares(positions: Floats, at: Floats) -> Floats:
    """The share of a load in each row that goes to each line. Past the outer lines it is by the lever rule."""
    line = np.clip((positions <= at[:, None]).sum(axis=1) - 1, 0, positions.shape[1] - 2)
    rows, found = np.arange(len(at)), np.zeros(positions.shape)
    part = (at - positions[rows, line]) / (positions[rows, line + 1] - positions[rows, line])
    found[rows, line], found[rows, line + 1] = 1 - part, part
    return found


def _lumped(mesh: Mesh, girder: int, load: Real, points: Floats | float) -> tuple[Floats, Floats]:
    """A girder's line load and point loads, as ``VerticalLoad`` has them. The total and its moment are kept."""
    line, own = mesh.sections[girder].line, mesh.own[:, girder]
    cuts = np.union1d(line.nodes, own)
    middles = (cuts[:-1] + cuts[1:]) / 2
    per_length = np.broadcast_to(np.asarray(load, dtype=float), line.stations.shape)[line.after]
    weights = np.r_[
        per_length[np.searchsorted(line.nodes, middles) - 1] * np.diff(cuts), np.broadcast_to(points, line.nodes.shape)
    ]
    places = np.r_[middles, line.nodes]
    element = np.asarray(np.clip(np.searchsorted(own, places) - 1, 0, len(own) - 2))
    part = (places - own[element]) / np.diff(own)[element]
    spread, at_rows, is_at_a_row = np.zeros((len(own) - 1, 2)), np.zeros(len(own)), np.isin(part.round(9), (0, 1))
    np.add.at(at_rows, (element + part.round().astype(np.intp))[is_at_a_row], weights[is_at_a_row])
    np.add.at(spread, element[~is_at_a_row], (weights * np.array([1 - part, part])).T[~is_at_a_row])
    return spread, at_rows


@dataclass(frozen=True, eq=False)
class SpatialLoads:
    """All responses are unfactored."""

    bridge: SpatialBridge
    dead: Sequence[DeadLoads]

    @property
    def mesh(self) -> Mesh:
        return self.bridge.mesh

    def _on_girders(self, loads: Iterable[Real], case: PermanentCase | None = None) -> VerticalLoad:
        """A line load on each girder, with the added loads of a case."""
        lumps = []
        for number, (dead, load) in enumerate(zip(self.dead, loads, strict=True)):
            line, points = dead.added(case) if case else (0.0, 0.0)
            lumps.append(_lumped(self.mesh, number, load + line, points))
        spread, points = (np.stack(each, axis=-1) for each in zip(*lumps, strict=True))
        return VerticalLoad(spread, points)

    def _along(self, positions: Floats, at: Floats, weight: Floats | float) -> Floats:
        """The lumps of a line load at a distance from the left in each row, on lines that lie at ``positions``."""
        mesh = self.mesh
        offsets, stations = mesh.offsets[:, 0] - at, (shares(self._girders, at) * mesh.stations).sum(axis=1)
        lengths = np.linalg.norm(np.diff(mesh.plan.centre.point(stations, offsets), axis=0), axis=1) * mesh.joined
        each = shares(positions, at) * np.reshape(weight, (-1, 1))
        return np.asarray(np.stack([each[:-1], each[1:]], axis=1) * lengths[:, None, None] / 2)

    @cached_property
    def _girders(self) -> Floats:
        """By row, the distance of each girder to the right of the first."""
        return np.asarray(self.mesh.offsets[:, :1] - self.mesh.offsets)

    @cached_property
    def lines(self) -> Floats:
        """The same for the lines of the deck."""
        return np.asarray(self.mesh.offsets[:, :1] - self.mesh.deck[1])

    def _inside_edge(self, side: str, distance: float) -> Floats:
        return np.asarray(self.lines[:, 0] + distance if side == "left" else self.lines[:, -1] - distance)

    @cached_property
    def _concrete(self) -> Floats:
        """The wet deck. Brackets carry each overhang, so its weight goes to the girders by the lever rule."""
        spread = self._on_girders(dead.concrete for dead in self.dead).spread
        for side, number in zip(SIDES, (0, -1), strict=True):
            if (dead := self.dead[number]).given.dc1 is None:
                edge, girder, slab = self._inside_edge(side, 0.0), self._girders[:, number], dead.section.slab
                weight = slab.unit_weight * slab.overhang_thickness * np.abs(edge - girder)
                overhang = self._along(self._girders, (edge + girder) / 2, weight)
                spread += overhang
                spread[..., number] -= overhang.sum(axis=-1)
        return spread

    @cached_property
    def own_weight(self) -> Responses:
        return self.bridge.model("bare").under(self._on_girders(dead.girder for dead in self.dead))

    @cached_property
    def erected(self) -> Responses:
        """The girders, and all else of DC1 that is on before the first pour."""
        return self.bridge.model("bare").under(
            self._on_girders((dead.dc1 - dead.concrete for dead in self.dead), "dc1")
        )

    def poured(self, wet: Flags, hardened: Flags) -> Responses:
        """The concrete over some elements, while that over others has hardened."""
        return self._poured(wet.tobytes(), hardened.tobytes())

    @cached_method
    def _poured(self, wet: bytes, hardened: bytes) -> Responses:
        if self._last_casting.get("hardened") != hardened:
            self._last_casting.update(hardened=hardened, model=self.bridge.while_casting(np.frombuffer(hardened, bool)))
        model = self._last_casting["model"]
        assert isinstance(model, Model)
        return model.under(VerticalLoad(self._concrete * np.frombuffer(wet, bool)[:, None, None]))

    @cached_property
    def _last_casting(self) -> dict[str, object]:
        """Only the model of the latest pour is kept, as each is large."""
        return {}

    @cached_method
    def permanent(self, case: PermanentCase) -> Responses:
        """DC1 has the deck cast all at once. A load that is not typed for each girder lies where it stands."""
        if case == "dc1":
            everywhere = np.ones(len(self.mesh.joined), dtype=bool)
            return self.erected + self.poured(everywhere, ~everywhere)
        model, typed = self.bridge.model(PERMANENT[case]), [getattr(dead.given, case) for dead in self.dead]
        if None in typed and any(each is not None for each in typed):
            raise CannotCheckError(f"loads.{case} is given for some girders only; give it for all of them, or for none")
        if None not in typed:
            return model.under(self._on_girders((getattr(dead, case) for dead in self.dead), case))
        lumps = (self._along(self.lines, *each) for each in (self._barriers() if case == "dc2" else self._surfacing()))
        on_deck = VerticalLoad(sum(lumps, np.zeros((len(self.mesh.joined), 2, self.lines.shape[1]))))
        return model.under(on_deck) + model.under(self._on_girders([0.0] * len(typed), case))

    def _barriers(self) -> Iterator[tuple[Floats, float]]:
        line = self.dead[0].line
        across = line.cross_section
        for side, barrier_width in zip(SIDES, across.barrier_widths, strict=True):
            for barrier in on_side(need(line.bridge.barriers, "barriers"), side):
                yield self._inside_edge(side, _centroid(barrier)), need(barrier.weight, "barriers.weight")
            start = barrier_width or 0.0
            for sidewalk in on_side(across.sidewalks, side):
                for part in (0.25, 0.75):
                    yield (
                        self._inside_edge(side, start + part * sidewalk.width),
                        need(sidewalk.weight, "sidewalks.weight") / 2,
                    )
                start += sidewalk.width
        for at, median in across.medians:
            yield np.full(len(self.lines), at), need(median.weight, "medians.weight")

    def _surfacing(self) -> Iterator[tuple[Floats, Floats]]:
        pressure = max(need(dead.given.wearing_surface, "loads.wearing_surface") for dead in self.dead)
        if pressure:
            left, right = map(self._inside_edge, SIDES, self.margins(mounted=False))
            for part in (np.arange(_STRIPS) + 0.5) / _STRIPS:
                yield left + part * (right - left), pressure * (right - left) / _STRIPS
            for at, median in self.dead[0].line.cross_section.medians:  # It takes the place of the surfacing.
                yield np.full(len(left), at), np.full(len(left), -pressure * median.width)

    def margins(self, *, mounted: bool) -> Floats:
        """From each edge of the deck to the traffic. A flare widens the roadway, and leaves these as they are."""
        narrowest = min(
            (each for _, each in self.dead[0].line.cross_section.along), key=lambda each: np.ptp(each.edges)
        )
        return np.asarray((narrowest.edges - (narrowest.barrier_faces if mounted else narrowest.kerbs)) * (-1, 1))

    @cached_method
    def crew(self, *, machine: bool) -> dict[Sense, Responses]:
        """The construction loads on the bare girders: line loads on the adverse spans, the machine at its worst."""
        given, model = self.dead[0].line.bridge.construction or Construction(), self.bridge.model("bare")
        spread = self._on_girders([given.load or 0.0] * len(self.dead)).spread
        for side in SIDES if given.bracket_load else ():
            if np.abs((edge := self._inside_edge(side, 0.0)) - self._girders[:, -SIDES.index(side)]).any():
                spread += self._along(self._girders, edge, given.bracket_load or 0.0)
        spans = self.mesh.spans[:, None, None]
        by_span = [model.under(VerticalLoad(spread * (spans == span))) for span in np.unique(spans)]
        most, least = (reduce(add, (_clipped(each, limit) for each in by_span)) for limit in (np.maximum, np.minimum))
        if machine and given.finishing_machine:
            return {
                "max": most + self._machine[0] * given.finishing_machine,
                "min": least + self._machine[1] * given.finishing_machine,
            }
        return {"max": most, "min": least}

    @cached_property
    def _machine(self) -> tuple[Responses, Responses]:
        """The greatest and least responses to a unit load on each screed rail, which lie on the edges of the deck."""
        model = self.bridge.model("bare")
        rails = sum(shares(self._girders, self._inside_edge(side, 0.0)) for side in SIDES)
        stops = np.union1d(np.flatnonzero(self.mesh.live_cuts[:, 0]), self.mesh.bearing_rows)
        most = least = model.responses(np.zeros(model.size))
        for rows in np.array_split(stops, -(-len(stops) // _MOVED_AT_ONCE)):
            forces = np.zeros((model.size, len(rows)))
            forces[6 * model.skeleton.top[rows] + 2, np.arange(len(rows))[:, None]] = -np.asarray(rails)[rows]
            found = model.under_forces(forces)
            most = Responses({name: np.maximum(most[name], each.max(axis=-1)) for name, each in found.items()})
            least = Responses({name: np.minimum(least[name], each.min(axis=-1)) for name, each in found.items()})
        return most, least

    def on_finished_girders(self, loads: Iterable[Real]) -> Responses:
        """A brief line load down on each girder: one number, or one a station."""
        return self.bridge.model("short_term").under(self._on_girders(loads))

    def wind(self, stage: SectionStage, top: Sequence[Real], bottom: Sequence[Real]) -> Responses:
        """Line loads to the left on the top and the bottom flange of each girder: one number, or one a station."""
        forces = []
        for loads in (top, bottom):
            spread = self._on_girders(loads).spread
            forces.append(np.pad(spread[:, 0], ((0, 1), (0, 0))) + np.pad(spread[:, 1], ((1, 0), (0, 0))))
        return self.bridge.model(stage).pushed(*forces)

    @cached_property
    def expansion(self) -> Responses:
        """Under a unit strain of the whole finished bridge, as from a uniform rise of temperature."""
        return self.bridge.model("short_term").expanded(self.bridge.held)


def _centroid(barrier: Barrier) -> float:
    """From the edge of the deck. Where it is unknown, it is taken at the middle of the barrier."""
    return (barrier.width or 0.0) / 2 if barrier.centroid is None else barrier.centroid


def _clipped(responses: Responses, limit: np.ufunc) -> Responses:
    return Responses({name: limit(values, 0.0) for name, values in responses.items()})
