"""Exact influence lines of a continuous beam: a cubic between each pair of nodes, by Müller-Breslau's principle."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from bim_bridge.model import Floats, Ints
from .beam import Beam

_GAUSS = np.polynomial.legendre.leggauss(32)  # So many, as a line may change its sign between two nodes.
_INSIDE_TIP = 1e-7  # A part of the length. The shear at a tip is taken so far within it, to leave room for an axle.


@dataclass(frozen=True, eq=False)
class InfluenceLines:
    nodes: Floats
    cubics: Floats
    """By power, line and element: the coefficients in the distance from the element's start."""
    anchors: Floats
    """For each line, the one place where it may peak sharply or jump."""

    def rows(self, which: slice) -> "InfluenceLines":
        return InfluenceLines(self.nodes, self.cubics[:, which], self.anchors[which])

    def at(self, positions: Floats, side: Literal["left", "right"] = "right") -> Floats:
        """Each line's ordinates at its own row of ``positions``; zero off the beam. ``side`` matters at a jump."""
        _, lines, elements = self.cubics.shape
        padded = np.zeros((4, lines, elements + 2))
        padded[:, :, 1:-1] = self.cubics
        piece = np.searchsorted(self.nodes, positions, side=side)
        offset = positions - np.concatenate([self.nodes[:1], self.nodes])[piece]
        piece += np.arange(lines)[:, None] * (elements + 2)
        ordinates: Floats = padded[3].take(piece)
        for power in (2, 1, 0):
            ordinates *= offset
            ordinates += padded[power].take(piece)
        return ordinates

    def areas(self, sign: float) -> Floats:
        """The area of the part of each line that has this sign."""
        h = np.diff(self.nodes)
        powers = ((_GAUSS[0] + 1) / 2 * h[:, None]) ** np.arange(4)[:, None, None]
        ordinates = np.einsum("ple,peg->leg", self.cubics, powers)
        return np.asarray(np.maximum(sign * ordinates, 0.0) @ _GAUSS[1] @ h / 2)


def moment_lines(beam: Beam, stations: Floats) -> InfluenceLines:
    """The lines of the moment at each of ``stations``."""
    beam = beam.refined(stations)
    cubics = _pier_lines(beam, beam.unit_moments[:, np.searchsorted(beam.nodes, stations)].T)
    simple = _simple_moments(beam, stations[:, None], beam.nodes)
    cubics[0] += simple[:, :-1]
    cubics[1] += np.diff(simple) / beam.lengths
    return InfluenceLines(beam.nodes, cubics, stations)


def shear_lines(beam: Beam, stations: Floats, spans: Ints) -> InfluenceLines:
    """The lines of the shear at each of ``stations``. ``spans``, as ``Beam.span_of``, gives the side of a support."""
    count, (first, last), inset = len(beam.spans), beam.supports[[0, -1]], _INSIDE_TIP * np.ptp(beam.nodes)
    is_before, is_after = spans < 0, spans >= count
    stations = np.where(
        is_before | is_after, np.clip(stations, beam.nodes[0] + inset, beam.nodes[-1] - inset), stations
    )
    beam, span = beam.refined(stations), np.clip(spans, 0, count - 1)
    slope = (spans == span)[:, None] / beam.spans[span, None]
    cubics = _pier_lines(beam, np.diff(beam.unit_moments[:, beam.support_nodes]).T[span] * slope)
    within, starts = beam.span_of == spans[:, None], beam.nodes[:-1]
    cubics[0] += within * ((starts >= stations[:, None]) - (starts - beam.supports[span, None]) * slope)
    cubics[0] -= within * is_before[:, None]
    cubics[1] -= within * slope
    for side, root, end_span in ((-1, first, 0), (count, last, count - 1)):
        if (on_cantilever := beam.span_of == side).any():
            lever = on_cantilever * (spans == end_span)[:, None] * slope
            cubics[0] -= lever * (starts - root)
            cubics[1] -= lever
    return InfluenceLines(beam.nodes, cubics, stations)


def reaction_lines(beam: Beam) -> InfluenceLines:
    """The lines of the reaction at each bearing."""
    spans = np.arange(len(beam.spans))
    at_start, at_end = shear_lines(beam, beam.supports[:-1], spans), shear_lines(beam, beam.supports[1:], spans)
    starts, ends = beam.bearings
    anchors = np.sort(np.concatenate([beam.supports, beam.supports[list(beam.joints)]]))
    cubics = starts @ at_start.cubics - ends @ at_end.cubics
    cubics[0, 0] += at_start.nodes[:-1] < beam.supports[0]
    cubics[0, -1] += at_start.nodes[:-1] >= beam.supports[-1]
    return InfluenceLines(at_start.nodes, cubics, anchors)


def deflection_lines(beam: Beam, stations: Floats) -> InfluenceLines:
    """The lines of the deflection at each of ``stations``: by reciprocity, the shape under a unit load there."""
    beam = beam.refined(stations)
    simple = _simple_moments(beam, beam.nodes, stations[:, None])
    added, turns = beam.closing(beam.bend(simple)[2], simple[:, beam.hinge_nodes])
    return InfluenceLines(beam.nodes, _shapes(beam, simple + added, turns), stations)


def _simple_moments(beam: Beam, at: Floats, load: Floats) -> Floats:
    """The moment at some places under a unit load at others, were the beam cut over its piers and whole at hinges."""
    x, first, last = beam.supports, beam.supports[0], beam.supports[-1]
    here, there = np.clip(at, first, last), np.clip(load, first, last)
    span = np.minimum(np.searchsorted(x, here, side="right") - 1, len(beam.spans) - 1)
    start, end = x[span], x[span + 1]
    moments = np.maximum((np.minimum(here, there) - start) * (end - np.maximum(here, there)) / (end - start), 0.0)
    if beam.nodes[0] < first:
        moments -= np.maximum(np.minimum(at, first) - load, 0.0) * np.interp(at, x[:2], (1.0, 0.0))
    if beam.nodes[-1] > last:
        moments -= np.maximum(load - np.maximum(at, last), 0.0) * np.interp(at, x[-2:], (0.0, 1.0))
    return np.asarray(moments)


def _pier_lines(beam: Beam, weights: Floats) -> Floats:
    """The lines of sums of the pier moments, one for each row of ``weights``."""
    return _shapes(beam, *beam.closing(weights, np.zeros((len(weights), len(beam.hinges)))))


def _shapes(beam: Beam, moments: Floats, turns: Floats) -> Floats:
    """The deflected shapes, as cubics, under moments that are straight between the nodes."""
    deflection, slope, _ = beam.bend(moments, turns=turns)
    curvature, growth = moments[:, :-1] / beam.rigidity, np.diff(moments) / (beam.rigidity * beam.lengths)
    return np.stack([deflection[:, :-1], slope, -curvature / 2, -growth / 6])
