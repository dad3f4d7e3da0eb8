"""HL-93 on a refined model by exhaustive search, with none of the program's solver, paths or lane search.

It takes the stiffness matrix, one response's row and the deck's nodes. The bridge has one radius and no flare.
"""

import itertools
from typing import NamedTuple

import numpy as np
from scipy.sparse.linalg import splu

from bim_bridge_calc.systems.girder.aashto.refined_live_load import Use, deck_traffic

FOOT, KIP, G = 304.8, 4448.2216152605, 9806.65
STEP, SIDESTEP = FOOT / 4, FOOT / 4
TRUCKS = [((8, 32, 32), (0, 14, 14 + rear)) for rear in range(14, 31, 2)] + [((25, 25), (0, 4))]
PRESENCE = (1.2, 1.0, 0.85, 0.65)


class Placement(NamedTuple):
    effect: float
    forces: np.ndarray
    """On each node of the deck, by row and line, in X, Y and Z."""


class Search:
    def __init__(self, analysis):
        self.bridge, self.model = analysis.framing.bridge, analysis.structure.model("short_term")
        self.stations, self.offsets, _ = analysis.mesh.deck
        self.nodes, self.curvature = analysis.structure.slab.nodes, 1 / (self.bridge.radius or np.inf)
        self.active = np.flatnonzero(self.model.stiffness.diagonal())
        self.factors = splu(self.model.stiffness[self.active][:, self.active].tocsc())
        margin = self.bridge.barriers[0].width
        self.kerbs = self.offsets[0, -1] + margin, self.offsets[0, 0] - margin
        turn = self.stations * self.curvature
        self.right = np.stack([np.sin(turn), -np.cos(turn), 0 * turn], axis=-1)

    def _shares(self, stations, offset):
        """The nodes round each point, and their shares of a load there."""
        line = np.interp(-offset, -self.offsets[0], np.arange(self.offsets.shape[1]))
        j, v = min(int(line), self.offsets.shape[1] - 2), line - min(int(line), self.offsets.shape[1] - 2)
        crossings = self.stations[:, j] * (1 - v) + self.stations[:, j + 1] * v
        row = np.interp(stations, crossings, np.arange(len(crossings)))
        i = np.minimum(row.astype(int), len(crossings) - 2)
        u, on = row - i, (stations >= crossings[0] - 1e-6) & (stations <= crossings[-1] + 1e-6)
        return [((i + a, j + b), (u if a else 1 - u) * (v if b else 1 - v) * on) for a in (0, 1) for b in (0, 1)]

    def _path(self, offset):
        """Stations at equal steps along a path, of which one is at the first support."""
        first, last = self.stations.min() - 50 * FOOT, self.stations.max() + 50 * FOOT
        step = STEP / (1 - offset * self.curvature)
        return np.arange(first // step, last // step) * step

    def _wheels(self, offset, speed):
        """For a unit axle: each wheel's offset, its weight with the dynamic allowance, and its radial force."""
        C = 4 / 3 * speed**2 / G * self.curvature / (1 - offset * self.curvature)
        slope = np.sign(self.curvature) * (self.bridge.superelevation or 0.0)
        return [(offset - side * 3 * FOOT, 1.33 * (0.5 - side * slope) + side * C, C / 2) for side in (-1, 1)]

    def worst(self, row, sign):
        """The worst placing for a response, toward one sign."""
        moves = np.zeros(self.model.size)
        moves[self.active] = self.factors.solve(sign * row.toarray().ravel()[self.active])
        moves = moves.reshape(-1, 6)[self.nodes, :3]
        down, out = -moves[..., 2], (moves * self.right).sum(axis=-1)
        first, last = self.kerbs[0] + 5 * FOOT, self.kerbs[1] - 5 * FOOT
        centres = np.unique(np.r_[np.arange(first, last, SIDESTEP), np.arange(last, first, -SIDESTEP)])
        trucks = [self._truck(down, out, each) for each in centres]
        strips = np.arange(self.kerbs[0] + SIDESTEP / 4, self.kerbs[1], SIDESTEP / 2)
        lines = np.array([np.maximum(self._along(down, self._path(y), y), 0).sum() * STEP for y in strips])
        bands = [lines[np.abs(strips - each) < 5 * FOOT].mean() * 0.64 * KIP / FOOT for each in centres]
        lanes = []
        for lane in centres[(centres >= first + FOOT - 1e-6) & (centres <= last - FOOT + 1e-6)]:
            within = np.flatnonzero(np.abs(centres - lane) <= FOOT + 1e-6)
            truck, band = max(within, key=lambda n: trucks[n][0]), max(within, key=bands.__getitem__)
            lanes.append((lane, trucks[truck][0] + bands[band], trucks[truck][1], centres[band]))
        sets, best = [(each,) for each in lanes], (0.0, (), 0.0)
        for m in PRESENCE[: int(np.diff(self.kerbs)[0] // (12 * FOOT))]:
            best = max([best, *((m * sum(x[1] for x in each), each, m) for each in sets)], key=lambda x: x[0])
            sets = [(*each, x) for each in sets for x in lanes if x[0] >= each[-1][0] + 12 * FOOT - 1e-6]
        return Placement(sign * best[0], best[2] * sum(self._forces(down, *lane[2:]) for lane in best[1]))

    def _along(self, surface, stations, offset):
        return sum(surface[nodes] * share for nodes, share in self._shares(stations, offset))

    def _truck(self, down, out, offset):
        stations, best = self._path(offset), (0.0, None)
        for speed in {0.0, self.bridge.traffic.design_speed or 0.0}:
            wheels = self._wheels(offset, speed)
            unit = sum(P * self._along(down, stations, y) + H * self._along(out, stations, y) for y, P, H in wheels)
            for (axles, feet), way in itertools.product(TRUCKS, (1, -1)):
                shifts = [way * round(each * FOOT / STEP) for each in feet]
                effects = sum(P * KIP * np.roll(np.maximum(unit, 0), -n) for P, n in zip(axles, shifts, strict=True))
                if effects[at := effects.argmax()] > best[0]:
                    on = [(P * KIP, stations[at + n]) for P, n in zip(axles, shifts, strict=True) if unit[at + n] > 0]
                    best = effects[at], (wheels, on)
        return best

    def _forces(self, down, truck, band):
        forces, up = np.zeros(self.right.shape), np.array([0.0, 0.0, 1.0])
        for (y, P, H), (axle, station) in itertools.product(*truck) if truck else ():
            for (rows, line), share in self._shares(np.array([station]), y):
                forces[rows[0], line] += axle * share[0] * (H * self.right[rows[0], line] - P * up)
        for y in band + (np.arange(40) - 19.5) * FOOT / 4:
            stations = self._path(y)
            for (rows, line), share in self._shares(stations[self._along(down, stations, y) > 0], y):
                np.add.at(forces[:, line, 2], rows, -share * 0.64 * KIP / FOOT * STEP / 40)
        return forces


def ours_and_row(analysis, kind, index, sense):
    """One of the program's envelopes of a single vehicle in each lane, before it is put on a girder, and its row."""
    traffic = deck_traffic(analysis)
    load = traffic.code.design_load
    found = traffic.lanes(kind, sense, (load.truck, load.tandem), load.lane, 0.33, Use())
    index = int(found.argmax()) if index is None else index
    return (1 if sense == "max" else -1) * found[index], traffic.roadway.influence.wanted[kind].rows[[index]], index
