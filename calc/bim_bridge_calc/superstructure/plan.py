"""Where the girders lie in plan, on curves and in flares.

A place is given by its station on the centre line, which is midway between the outer girders, and its offset to the
left. Each girder also has its own stations, which are lengths along it from its first bearing.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from bim_bridge.model import Axis, Floats
from bim_bridge.model.axis import Curve
from bim_bridge.model.superstructure import Superstructure
from bim_bridge_calc.core import as_array
from .deck_section import DeckCrossSection, one_for_each, supports_of

_RUN_ON = 2.0
"""How many widths of the bridge the first and the last curve run on, for each unit of the tangent of the skew."""
_FAR = 1e8
_ITERATIONS = 60


@dataclass(frozen=True)
class Plan:
    """The first support crosses the centre line at the origin, where that line runs along X."""

    spans: tuple[float, ...]
    skews: tuple[float, ...]
    curves: tuple[tuple[float, float], ...]
    """The end and the radius of each arc or tangent."""
    widths: tuple[tuple[float, tuple[float, ...]], ...]
    """Stations, each with the offset of every girder there."""

    @cached_property
    def centre(self) -> Axis:
        width = max(np.ptp(offsets) for _, offsets in self.widths)
        beyond = width * _RUN_ON * (1 + float(np.tan(np.abs(self.skews)).max()))
        ends = [-beyond, *(to for to, _ in self.curves[:-1]), sum(self.spans) + beyond]
        arcs = (Curve(*both, radius) for both, (_, radius) in zip(pairwise(ends), self.curves, strict=False) if radius)
        return Axis((0.0, 0.0, 0.0), (1.0, 0.0, 0.0), tuple(arcs))

    def curvature(self, stations: ArrayLike) -> Floats:
        """Of the centre line; positive where it turns left."""
        stations = np.asarray(stations, dtype=float)
        found = np.zeros(stations.shape)
        for curve in self.centre.curves:
            found[(stations >= curve.start) & (stations < curve.end)] = 1 / curve.radius
        return found

    def offset(self, girder: int, stations: ArrayLike) -> Floats:
        """Of a girder, counted from zero, at stations of the centre line."""
        known = [at for at, _ in self.widths], [offsets[girder] for _, offsets in self.widths]
        return as_array(np.interp(as_array(stations, dtype=float), *known))

    @cached_property
    def _breaks(self) -> Floats:
        ends = [end for curve in self.centre.curves for end in curve[:2]]
        ends += np.linspace(0, self.widths[-1][0], 33).tolist() if ends else []  # a flare on an arc is no arc
        return np.unique([-_FAR, *ends, *(at for at, _ in self.widths), _FAR])

    def _length_along(self, offsets: Floats) -> Floats:
        """The length from station zero to each of ``_breaks``, along a line with these offsets between them."""
        turn = self.curvature((self._breaks[:-1] + self._breaks[1:]) / 2) * np.diff(self._breaks)
        shorter = np.cumsum([0.0, *(offsets * turn)])
        return np.asarray(self._breaks - shorter + np.interp(0.0, self._breaks, shorter))

    def length_at(self, offset: float, stations: Floats) -> Floats:
        """The length from station zero to each station, along a line at a constant offset."""
        return np.asarray(np.interp(stations, self._breaks, self._length_along(np.array(offset))))

    @cached_property
    def _lengths(self) -> list[Floats]:
        """For each girder, its own station at each of ``_breaks``."""
        middles = (self._breaks[:-1] + self._breaks[1:]) / 2
        lengths = [self._length_along(self.offset(girder, middles)) for girder in range(len(self.widths[0][1]))]
        return [each - np.interp(at, self._breaks, each) for each, at in zip(lengths, self.crossings[0], strict=True)]

    def own(self, girder: int, stations: ArrayLike) -> Floats:
        """A girder's own stations, square or radial to those of the centre line."""
        return np.asarray(np.interp(np.asarray(stations, dtype=float), self._breaks, self._lengths[girder]).round(6))

    def on_centre_line(self, girder: int, own: ArrayLike) -> Floats:
        """The inverse of ``own``."""
        return as_array(np.interp(as_array(own, dtype=float), self._lengths[girder], self._breaks).round(6))

    @cached_property
    def crossings(self) -> Floats:
        """The station of the centre line at which each support line (row), which is straight, meets each girder."""
        supports, girders = supports_of(self.spans), range(len(self.widths[0][1]))
        origins, ahead = (_in_plan(each(supports))[:, None] for each in (self.centre.point, self.centre.tangent))
        stations, lean = np.repeat(supports[:, None], len(girders), axis=1), np.tan(self.skews)[:, None]
        for _ in range(_ITERATIONS):
            offsets = np.stack([self.offset(girder, stations[:, girder]) for girder in girders], axis=1)
            local = (_in_plan(self.centre.point(stations, offsets)) - origins) / ahead
            miss = local.real - lean * local.imag
            stations = stations - miss / (1 - offsets * self.curvature(stations))
            if np.abs(miss).max() < 1e-7:
                break
        return stations

    def spans_of(self, girder: int) -> tuple[float, ...]:
        return tuple(np.diff(self.own(girder, self.crossings[:, girder])).tolist())

    def points(self, girder: int, own: ArrayLike) -> Floats:
        """The points of a girder at its own stations. Their coordinates are the last axis."""
        stations = self.on_centre_line(girder, own)
        return self.centre.point(stations, self.offset(girder, stations))

    def curvature_of(self, girder: int, own: ArrayLike) -> Floats:
        stations = self.on_centre_line(girder, own)
        curvature = self.curvature(stations)
        return as_array(curvature / (1 - self.offset(girder, stations) * curvature))

    def axis_of(self, girder: int) -> Axis:
        """Exact for a concentric girder and for one in a single straight flare; ``points`` is so for any."""
        first = self.crossings[0, girder]
        origin, heading = self.points(girder, 0.0), self.centre.tangent(first)
        if not self.centre.curves:
            heading = self.points(girder, sum(self.spans_of(girder))) - origin
        curves = []
        for start, end, radius in self.centre.curves:
            own = self.own(girder, [start, end]).tolist()
            if own[1] > 0:
                curves.append(Curve(own[0], own[1], radius - float(self.offset(girder, (start + end) / 2))))
        x, y, _ = (heading / np.linalg.norm(heading)).tolist()
        return Axis((float(origin[0]), float(origin[1]), 0.0), (x, y, 0.0), tuple(curves))


def _in_plan(vectors: Floats) -> Floats:
    return np.asarray(vectors[..., 0] + 1j * vectors[..., 1])


_plan = lru_cache(maxsize=16)(Plan)


def plan_of(bridge: Superstructure) -> Plan | None:
    """None while the spans, the girders or their spacing are unknown. A skew that is unknown is taken as none."""
    spans = bridge.spans or bridge.line("G1").spans
    if not (spans and bridge.girders and (bridge.spacing or bridge.girders == 1)):
        return None
    skews = tuple(one_for_each(bridge.skew or (0.0,), len(spans) + 1).tolist())
    curves = tuple((curve.to, curve.radius) for curve in bridge.curves or ()) or ((sum(spans), bridge.radius or 0.0),)
    sections = ((at, across.girders) for at, across in DeckCrossSection(bridge).along)
    return _plan(spans, skews, curves, tuple((at, tuple((x[-1] / 2 - x).tolist())) for at, x in sections))
