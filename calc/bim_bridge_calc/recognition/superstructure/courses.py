"""A slab that is modelled in layers of one concrete, joined in a cut."""

from collections.abc import Sequence
from itertools import permutations

import numpy as np

from bim_bridge.model.outline import Outline
from bim_bridge_calc.recognition.bodies import Body, Scene, Slice
from bim_bridge_calc.recognition.cuts import edges_of, layers, region
from bim_bridge_calc.recognition.superstructure.cross_section import THICKEST_DECK, extent
from bim_bridge_calc.recognition.tolerances import NEAR_MIDDLE

NARROWEST_COURSE = 900.0
"""Haunches and barriers, which may be of the deck's concrete too, are narrower."""
_COVERED = 0.8
"""The share of a slab's width that a layer covers; it may stop at the barriers, but a sidewalk is no layer."""
_TOUCH = 0.5  # Layers this close lie on each other; the gap is rounding.


def is_same_concrete(one: Body, other: Body) -> bool:
    named = one.element is other.element or bool(one.element.materials)
    return named and one.material == other.material == "concrete" and one.element.materials == other.element.materials


def joined_courses(slices: Sequence[Slice], scene: Scene) -> tuple[list[Slice], dict[int, int]]:
    """The slices with the layers of each slab as one, and for each layer the owner of the slice that it went into."""
    wide = [
        each
        for each in slices
        if each.material in (None, "concrete") and np.ptp(each.edges[:, :, 0]) >= NARROWEST_COURSE
    ]
    resting: dict[int, list[tuple[Slice, float]]] = {}
    for lower, upper in permutations(wide, 2):
        if width := _shared_width(lower, upper, scene):
            resting.setdefault(lower.owner, []).append((upper, width))
    hosts = {each.owner: each.owner for each in wide}
    for lower in wide:
        uppers = resting.get(lower.owner, [])
        if sum(width for _, width in uppers) >= _COVERED * np.ptp(lower.edges[:, :, 0]):
            members = {hosts[lower.owner], *(hosts[upper.owner] for upper, _ in uppers)}
            hosts = {owner: min(members) if host in members else host for owner, host in hosts.items()}
    hosts = {owner: host for owner, host in hosts.items() if owner != host}
    joined = [
        _united(each, [other for other in wide if hosts.get(other.owner) == each.owner])
        for each in slices
        if each.owner not in hosts
    ]
    return joined, hosts


def _shared_width(lower: Slice, upper: Slice, scene: Scene) -> float:
    """Over which one lies on the other as a layer of it. Where no material is named, only equal halves count."""
    (right, left), (other_right, other_left) = extent(lower), extent(upper)
    right, left = max(right, other_right), min(left, other_left)
    if left - right < NARROWEST_COURSE:
        return 0.0
    one, other = scene.bodies[lower.owner], scene.bodies[upper.owner]
    unnamed = not (one.element.materials or other.element.materials)
    alike = unnamed and one.element.ifc_class == other.element.ifc_class
    offset = right + NEAR_MIDDLE * (left - right)
    for bottom, middle in layers(lower.edges, offset):
        for base, top in layers(upper.edges, offset):
            halves = alike and abs(top - base - (middle - bottom)) < _TOUCH
            if abs(base - middle) < _TOUCH and top - base <= THICKEST_DECK and (halves or is_same_concrete(one, other)):
                return left - right
    return 0.0


def _united(host: Slice, others: Sequence[Slice]) -> Slice:
    if not others:
        return host
    import shapely

    whole = region(each.edges for each in (host, *others))
    closed = whole.buffer(_TOUCH, join_style="mitre").buffer(-_TOUCH, join_style="mitre")
    return host._replace(edges=np.concatenate([edges_of(Outline.of(part)) for part in shapely.get_parts(closed)]))
