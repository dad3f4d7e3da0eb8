"""Where a difference between model and calculation lies, for the writers that show it in the model."""

import math
from collections.abc import Sequence
from itertools import product

import numpy as np

from bim_bridge.model import Element, Finding, Floats, Place, Ref, Results, Solid, is_reinforcement
from bim_bridge.model.results import DECK_BAR

CORNERS = np.array(list(product((0, 1), repeat=3)))
_SIDES = ((0, 1, 3, 2), (4, 5, 7, 6), (0, 1, 5, 4), (2, 3, 7, 6), (0, 2, 6, 4), (1, 3, 7, 5))
BOX = np.array([triangle for a, b, c, d in _SIDES for triangle in ((a, b, c), (a, c, d))])
"""The triangles of a box, by its ``CORNERS``."""
_POINT_SIZE = 200.0
"""The side of the box that marks a place which has none: about as much as is seen from beside a girder."""
_MOST_BARS = 20_000
"""More bars than this would fill a picture, and take longer to draw than the bridge takes to check."""


def pictured(elements: Sequence[Element]) -> list[bool]:
    """Whether each is drawn in a picture of the model. It must have a shape, and not be one of very many bars."""
    bars = [len(each.solids) * is_reinforcement(each) for each in elements]
    most = math.inf if sum(bars) <= _MOST_BARS else 0
    return [bool(each.solids) and count <= most for each, count in zip(elements, bars, strict=True)]


def deck_bars(results: Results) -> set[Ref]:
    return {subject.ref for subject in results.subjects if subject.role == DECK_BAR}


def largest_first(finding: Finding) -> list[Place]:
    return sorted(finding.places, key=lambda place: -abs(place.size))


def box_of(place: Place) -> Solid:
    return place.box or Solid(np.array(place.point) + (CORNERS - 0.5) * _POINT_SIZE, BOX)


def edges_of(box: Solid) -> Floats:
    """(n, 2, 3): the edges of a box, without the diagonals of its sides, which are the longest of their triangles."""
    pairs = np.stack([box.faces, np.roll(box.faces, 1, axis=1)], axis=2)
    lengths = np.linalg.norm(box.vertices[pairs[..., 0]] - box.vertices[pairs[..., 1]], axis=2)
    kept = pairs[np.arange(3) != lengths.argmax(axis=1)[:, None]]
    return np.asarray(box.vertices[np.unique(np.sort(kept, axis=1), axis=0)])


def elements_of(finding: Finding, results: Results) -> list[Element]:
    """The elements that differ. Where the finding names none, the checked ones of its member stand for them."""
    refs, guids = set(finding.refs), set(finding.guids)
    if not refs and not guids:
        members = {finding.element, *(place.element for place in finding.places)} - {None}
        rows = (row for row in results.checks if row.structure == finding.structure)
        guids = {guid for row in rows if not members or row.element in members for guid in row.guids}
    return [element for element in results.elements if (element.ref in refs if refs else element.guid in guids)]


def place_on(element: Element, finding: Finding) -> Place | None:
    """The place that is nearest to an element; of several within its bounds, the largest."""
    places = largest_first(finding)
    if len(places) < 2 or not element.solids:
        return next(iter(places), None)
    bounds, points = np.concatenate([solid.bounds for solid in element.solids]), np.array([p.point for p in places])
    outside = points - np.clip(points, bounds.min(axis=0), bounds.max(axis=0))
    return places[int(np.linalg.norm(outside, axis=1).argmin())]
