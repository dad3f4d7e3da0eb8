"""The paths that vehicles take along the deck, and the responses whose influence surfaces they are moved over."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from bim_bridge.model import FOOT, Flags, Floats
from bim_bridge_calc.mechanics.spatial.influence import Influence, Paths, Wanted
from bim_bridge_calc.mechanics.spatial.matrices import Sparse, rows_of
from bim_bridge_calc.mechanics.spatial.model import AT_BEARINGS
from bim_bridge_calc.mechanics.spatial.nodes import to_the_left
from .loads import SpatialLoads, shares

_FEWEST_STEPS = 80  # In the shortest span. The step is a foot, or that halved until there are so many.
_SAME_PATH = 40.0
_ALONG_GIRDERS = ("moment", "shear", "lateral_bottom", "frame_force", "deflection")


@dataclass(frozen=True, eq=False)
class Roadway:
    """Positions are from the left edge of the deck at its widest. Where it is narrower, the paths close up evenly."""

    loads: SpatialLoads
    gauge: float
    clearance: float
    """From a wheel to a kerb."""

    @cached_property
    def _across(self) -> Floats:
        """By row, the position of each line."""
        return np.asarray(self.loads.lines - self.loads.lines[:, :1])

    @cached_property
    def lines(self) -> Floats:
        return np.asarray(self._across[self._across[:, -1].argmax()])

    def kerbs(self, *, mounted: bool) -> tuple[float, float]:
        left, right = self.loads.margins(mounted=mounted).tolist()
        return left, float(self.lines[-1]) - right

    def reach(self, *, mounted: bool) -> Floats:
        """The first and the last position of the middle of a vehicle."""
        (left, right), room = self.kerbs(mounted=mounted), self.gauge / 2 + self.clearance
        return np.array([min(left + room, (left + right) / 2), max(right - room, (left + right) / 2)])

    @cached_property
    def centres(self) -> Floats:
        """Of the paths. An effect changes its slope across the deck only where a wheel crosses a line of the mesh."""
        ends = np.unique([self.reach(mounted=True), self.reach(mounted=False)])
        kinks = np.sort(np.add.outer(self.lines, (-self.gauge / 2, self.gauge / 2)).ravel())
        kinks = kinks[(kinks > ends[0]) & (kinks < ends[-1]) & (np.abs(kinks[:, None] - ends).min(axis=1) > _SAME_PATH)]
        groups = np.split(kinks, np.flatnonzero(np.diff(kinks) > _SAME_PATH) + 1)
        return np.sort([*ends, *(group.mean() for group in groups if group.size)])

    @cached_property
    def _step(self) -> float:
        shortest = min(section.line.spans.min() for section in self.loads.mesh.sections)
        return float(FOOT / 2 ** np.clip(np.ceil(np.log2(_FEWEST_STEPS * FOOT / shortest)), 0, 2))

    def _track(self, centre: float, side: float) -> tuple[Floats, Floats, Floats]:
        """Where a wheel crosses each row: its shares of the lines, its station and the length along its path."""
        mesh, (first, last) = self.loads.mesh, self.reach(mounted=True)
        narrower = self.lines[-1] - self._across[:, -1]
        local = centre - narrower * (centre - first) / max(last - first, 1.0)
        weights = shares(self._across, local + side * self.gauge / 2)
        stations, offsets = (weights * mesh.deck[0]).sum(axis=1), mesh.deck[1][:, 0] - local
        return weights, stations, mesh.plan.length_at(float(offsets.mean()), stations)

    def _wheel(self, weights: Floats, crossings: Floats, steps: Floats) -> tuple[Floats, Floats]:
        """At each step, the nodes that carry a wheel and their shares.

        A surface has its peaks in the rows where live load is worked out, so the step nearest to each is moved onto it.
        """
        mesh, places = self.loads.mesh, steps.copy()
        gaps = np.r_[~mesh.joined, False].astype(float) - np.r_[False, ~mesh.joined]
        for rows in (np.flatnonzero(mesh.live_cuts[:, 0]), np.flatnonzero(mesh.live_cuts[:, 1]) + 1, mesh.bearing_rows):
            nearest = np.round((crossings[rows] - steps[0]) / self._step - gaps[rows] / 2 * 0.98).astype(np.intp)
            places[nearest] = crossings[rows]
        along = np.interp(places, crossings, np.arange(len(crossings)))
        row = np.minimum(along.astype(np.intp), len(crossings) - 2)
        on_deck, line = (
            (places >= crossings[0]) & (places <= crossings[-1]),
            np.minimum((weights != 0).argmax(axis=1), weights.shape[1] - 2),
        )
        rows = row[:, None] + np.array([0, 0, 1, 1])
        lines = line[rows] + np.array([0, 1, 0, 1])
        parts = np.repeat(np.stack([1 - along + row, along - row], axis=1), 2, axis=1) * on_deck[:, None]
        return rows * weights.shape[1] + lines, parts * weights[rows, lines]

    @cached_property
    def _paths(self) -> Paths:
        tracks = [[self._track(centre, side) for side in (-1, 1)] for centre in self.centres.tolist()]
        starts = [min(lengths[0] for *_, lengths in both) - self._step for both in tracks]
        longest = max(lengths[-1] - start for both, start in zip(tracks, starts, strict=True) for *_, lengths in both)
        steps, curvatures = np.arange(int(longest / self._step) + 3) * self._step, []
        wheels: tuple[list[tuple[Floats, Floats]], ...] = ([], [])
        for both, start in zip(tracks, starts, strict=True):
            for found, (weights, _, lengths) in zip(wheels, both, strict=True):
                found.append(self._wheel(weights, lengths, start + steps))
            stations, lengths = np.mean([track[1:] for track in both], axis=0)
            curvature = self.loads.mesh.plan.curvature(np.interp(start + steps, lengths, stations))
            curvatures.append(curvature / np.interp(start + steps, lengths, np.gradient(lengths, stations)))
        left, right = (self._matrix(*(np.stack(x, axis=1) for x in zip(*each, strict=True))) for each in wheels)
        return Paths(self._step, len(tracks), (left, right), np.stack(curvatures, axis=1).ravel())

    def _matrix(self, nodes: Floats, weights: Floats) -> Sparse:
        return rows_of(weights, nodes.astype(np.intp), self._across.size)

    @cached_property
    def _wanted(self) -> dict[str, Wanted]:
        bridge, mesh = self.loads.bridge, self.loads.mesh
        model, count = bridge.model("short_term"), len(mesh.sections)
        is_live: Flags = np.repeat(mesh.live_cuts.ravel(), count)
        rows = np.repeat(model.skeleton.cut_rows.ravel(), count)[is_live]
        wanted = {kind: Wanted(sparse.csr_array(model.rows[kind][is_live]), rows) for kind in _ALONG_GIRDERS}
        ahead = np.repeat(np.nonzero(mesh.live_cuts)[1] == 0, count).astype(float)
        jumps = np.tile(bridge.slab.owners, len(rows) // count) * (2 * ahead - 1)
        wanted["shear"] = wanted["shear"]._replace(jumps=jumps, ahead=ahead)
        wanted |= {kind: Wanted(model.rows[kind], np.repeat(mesh.bearing_rows, count)) for kind in AT_BEARINGS}
        return wanted | {"bars": Wanted(model.rows["bars"], model.bracing.rows)}

    @cached_property
    def influence(self) -> Influence:
        bridge, mesh = self.loads.bridge, self.loads.mesh
        right = -to_the_left(mesh.plan.centre.tangent(mesh.deck[0])) if mesh.plan.centre.curves else None
        return Influence(bridge.model("short_term"), bridge.slab, self._wanted, self._paths, mesh.spans, right)

    def of_girder(self, girder: int, kind: str, values: Floats) -> Floats:
        """From a value for each of the influence's responses, those at a girder's stations or at its bearings."""
        if kind == "bars":
            return values
        mesh = self.loads.mesh
        own = values.reshape(-1, len(mesh.sections))[:, girder]
        return own if kind in AT_BEARINGS else mesh.at_stations(girder, own, mesh.live_cuts)
