"""The lines of the girders, the deck's edges and the supports in plan, for models and drawings."""

import cmath
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bim_bridge.model import Floats
from .framing import Framing, GirderLine
from .paths import Path

_ITERATIONS = 30


def _breaks(framing: Framing) -> list[float]:
    """The stations of the centre line at which a curve or a flare changes."""
    return [
        *(to for to, _ in framing.plan.curves[:-1]),
        *(at for at, _ in framing.plan.widths if framing.bridge.flares),
    ]


def girder_path(line: GirderLine) -> Path:
    """In the girder's own stations."""
    if line.framing.is_straight:
        return Path.straight(*line.axis.origin[:2])
    plan, girder = line.framing.plan, line.position
    breaks = plan.own(girder, _breaks(line.framing)).tolist()
    return Path.fitted(lambda own: plan.points(girder, own), 0.0, line.length, breaks)


@dataclass(frozen=True, eq=False)
class DeckPlan:
    """Its spans, and the offsets of its girders, must be known."""

    framing: Framing

    @cached_property
    def centre(self) -> Path:
        if self.framing.is_straight:
            return Path.straight(0.0, 0.0)
        return Path.fitted(self.framing.plan.centre.point, 0.0, sum(self.framing.plan.spans), _breaks(self.framing))

    @cached_property
    def edges(self) -> tuple[Path, Path]:
        """Left and right, in the stations of the centre line. They are the outer girders if no overhang is known."""
        framing = self.framing
        if framing.is_straight:
            offsets = framing.deck_edges or framing.offsets or (0.0,)
            return Path.straight(0.0, offsets[0]), Path.straight(0.0, offsets[-1])
        plan, (stations, sections) = framing.plan, zip(*framing.cross_section.along, strict=True)
        overhangs = np.array([each.overhangs if framing.deck_edges else (0.0, 0.0) for each in sections]) * (1, -1)

        def edge(side: int) -> Path:
            def points(at: Floats) -> Floats:
                return plan.centre.point(at, plan.offset(side, at) + np.interp(at, stations, overhangs[:, side]))

            first, last = plan.crossings[[0, -1], side].tolist()
            return Path.fitted(points, first, last, _breaks(framing))

        return edge(0), edge(-1)

    def support(self, number: int) -> tuple[complex, complex]:
        """Where the line of a support, counted from zero, crosses the centre line, and its direction to the left."""
        framing = self.framing
        across = 1j * cmath.exp(-1j * framing.drawn_skews[min(number, len(framing.drawn_skews) - 1)])
        if framing.is_straight:
            return complex(*framing.support_point(number, 0.0)), across
        point, heading = self.centre.at(sum(framing.plan.spans[:number]))
        return point, heading * across

    def meets(self, path: Path, support: int, offset: float = 0.0) -> float:
        """The station at which a line ``offset`` to the left of an edge crosses the line of a support."""
        origin, across = self.support(support)
        station = origin.real if self.framing.is_straight else sum(self.framing.plan.spans[:support])
        for _ in range(_ITERATIONS):
            point, heading = path.at(station)
            station -= ((point + 1j * heading * offset - origin) / across).imag / (heading / across).imag
        return station

    def beyond(self, support: int, overrun: float) -> float:
        """How far the deck is shown past a support: to the tip of any cantilever there, and otherwise ``overrun``."""
        lines = self.framing.lines
        if 0 < support < len(lines[0].spans):
            return overrun
        return max(line.keys.cantilever_lengths[support > 0] for line in lines) or overrun

    def outline(self, overrun: float, first: int, last: int) -> list[tuple[float, float, float]]:
        """The corners of the deck, anticlockwise, from ``overrun`` before one support to as far past another."""
        left, right = self.edges
        before, after = self.beyond(first, overrun), self.beyond(last, overrun)
        ahead = right.corners(self.meets(right, first) - before, self.meets(right, last) + after)
        return [*ahead, *left.corners(self.meets(left, last) + after, self.meets(left, first) - before)]
