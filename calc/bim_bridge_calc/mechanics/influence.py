"""Exact influence lines of a continuous beam: a cubic between each pair of nodes, by Müller-Breslau's principle."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from bim_bridge.model import Floats, Ints
from .beam import Beam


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


def moment_lines(beam: Beam, stations: Floats) -> InfluenceLines:
    """The lines of the moment at each of ``stations``."""
    beam = beam.refined(stations)
    cubics = _pier_lines(beam, beam.unit_moments[:, np.searchsorted(beam.nodes, stations)].T)
    simple = _simple_span_moments(beam, stations)
    cubics[0] += simple[:, :-1]
    cubics[1] += np.diff(simple) / beam.lengths
    return InfluenceLines(beam.nodes, cubics, stations)


def shear_lines(beam: Beam, stations: Floats, spans: Ints) -> InfluenceLines:
    """The lines of the shear at each of ``stations``; ``spans`` says on which side of a support each lies."""
    beam = beam.refined(stations)
    length = beam.spans[spans, None]
    cubics = _pier_lines(beam, np.diff(beam.unit_moments[:, beam.support_nodes]).T[spans] / length)
    within, starts = beam.span_of == spans[:, None], beam.nodes[:-1]
    cubics[0] += within * ((starts >= stations[:, None]) - (starts - beam.supports[spans, None]) / length)
    cubics[1] -= within / length
    return InfluenceLines(beam.nodes, cubics, stations)


def reaction_lines(beam: Beam) -> InfluenceLines:
    """The lines of the reaction at each bearing."""
    spans = np.arange(len(beam.spans))
    at_start, at_end = shear_lines(beam, beam.supports[:-1], spans), shear_lines(beam, beam.supports[1:], spans)
    starts, ends = beam.bearings
    anchors = np.sort(np.concatenate([beam.supports, beam.supports[list(beam.hinges)]]))
    return InfluenceLines(at_start.nodes, starts @ at_start.cubics - ends @ at_end.cubics, anchors)


def deflection_lines(beam: Beam, stations: Floats) -> InfluenceLines:
    """The lines of the deflection at each of ``stations``: by reciprocity, the shape under a unit load there."""
    beam = beam.refined(stations)
    simple = _simple_span_moments(beam, stations)
    moments = simple + beam.bend(simple)[2] @ beam.restraint @ beam.unit_moments
    return InfluenceLines(beam.nodes, _shapes(beam, moments), stations)


def _simple_span_moments(beam: Beam, stations: Floats) -> Floats:
    """The moment at each node under a unit load at each station, were the spans not joined."""
    span = np.minimum(np.searchsorted(beam.supports, stations, side="right") - 1, len(beam.spans) - 1)[:, None]
    start, end, x = beam.supports[span], beam.supports[span + 1], stations[:, None]
    moments = (np.minimum(beam.nodes, x) - start) * (end - np.maximum(beam.nodes, x)) / (end - start)
    return np.asarray(np.maximum(moments, 0.0))


def _pier_lines(beam: Beam, weights: Floats) -> Floats:
    """The lines of sums of the pier moments, one for each row of ``weights``."""
    return _shapes(beam, weights @ beam.restraint @ beam.unit_moments)


def _shapes(beam: Beam, moments: Floats) -> Floats:
    """The deflected shapes, as cubics, under moments that are straight between the nodes."""
    deflection, slope, _ = beam.bend(moments)
    curvature, growth = moments[:, :-1] / beam.rigidity, np.diff(moments) / (beam.rigidity * beam.lengths)
    return np.stack([deflection[:, :-1], slope, -curvature / 2, -growth / 6])
