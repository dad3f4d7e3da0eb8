"""The deck, and what stands on it, in one cut across a bridge. Models and drawings share this."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from bim_bridge.model import CONCRETE_WEIGHT, STEEL_WEIGHT
from bim_bridge.model.superstructure import Barrier, Median, Sidewalk
from .. import Range, Slice, groups, layers, unite
from .notes import snap

SURFACING_WEIGHT = 22e-6
"""140 lb/ft³: bituminous surfacing."""
THINNEST_DECK = 75.0  # A thinner layer is a form, a plate or surfacing.
THICKEST_DECK = 700.0  # A thicker body over the girders is a beam or a wall.
_THICKEST_SURFACING = 200.0  # A thicker layer on the deck is a sidewalk or fill.
_HIGHEST_HAUNCH = 600.0  # A slab further above the flange does not rest on it.
_KERB = 60.0  # Whatever rises less than this above the deck is crossfall or rounding.
_HIGHEST_SIDEWALK = 400.0  # Whatever rises higher is a barrier.
_NARROWEST_SIDEWALK = 600.0  # A narrower step is a kerb, on which no pedestrians are counted.
_NUDGE = 0.0137  # Keeps a probe off the joints between strips of slab.
_LONE_REACH = 450.0  # The slab of a lone girder is gauged this far from its web, clear of the haunch.
_THICKEST_PANEL = 125  # A thinner slab under concrete is a precast panel, which counts with its topping.
_PANEL_JOINT = 15.0  # Pieces of slab that are this close side by side are one deck.
_CROSSFALL = 0.06  # The level of the slab is uncertain by this slope away from a girder.
_LEAST_SHARED = 0.3  # A piece of the slab shares this part of its thickness with it,
_LEAST_OVERLAP = 20.0  # and at least this much where the level is uncertain.
_STEEPEST_TOP = 0.1  # A steeper top is a kerb or a step, and is not carried on to the edge.
_DEEPEST_FILLER = 160  # A separate haunch begins no further below the slab than this.
_WIDE_LAYER = 0.4  # An unnamed layer over this share of the deck's width is surfacing.
_EDGE_REACH = 500.0  # A barrier stands within this distance of the edge of the deck.
_NARROWEST_MEDIAN, _WIDEST_MEDIAN = 200.0, 1500.0  # A narrower wall is a screen, and a wider one an island.
_HIGHEST_STANDING = 3000  # Whatever reaches higher above the deck is a mast or another bridge.


class _Strip(NamedTuple):
    """What stands on the deck between two offsets."""

    right: float
    left: float
    height: float
    weight: float
    owners: frozenset[int]


@dataclass
class MeasuredCrossSection:
    """Offsets are to the left, so the lists, which run from the left, have falling offsets."""

    thicknesses: list[float]
    """In the middle of each bay."""
    tops: list[float]
    """The level of the deck over each girder."""
    edges: Range
    """Right and left."""
    owners: dict[int, str]
    """The role of each slice that is understood."""
    barriers: list[Barrier] = field(default_factory=list)
    sidewalks: list[Sidewalk] = field(default_factory=list)
    surfacing: float | None = None
    """The surfacing's mean thickness."""
    roadway: float | None = None
    unplaced: set[int] = field(default_factory=set)
    """What stands on the deck away from its edges."""
    medians: list[Median] = field(default_factory=list)
    """The parts of that which are shaped as barriers, from the left. Their offsets are those of the cut."""


def read_deck(
    slices: Sequence[Slice], girders: Sequence[tuple[float, float]], thinnest: float = THINNEST_DECK
) -> MeasuredCrossSection | None:
    """``girders`` gives the offset and top level of each, from the left. None if a bay has no slab."""
    if len(girders) == 1:
        (offset, top), reach = girders[0], _LONE_REACH
        bays = [(offset + reach, top), (offset - reach, top)]
    else:
        bays = [((a[0] + b[0]) / 2 + _NUDGE, (a[1] + b[1]) / 2) for a, b in pairwise(girders)]
    slabs = [slab for offset, top in bays if (slab := _slab(slices, offset, top, thinnest))]
    if len(slabs) < len(bays):
        return None
    surface = _Surface(slices, [offset for offset, _ in bays], slabs, [offset for offset, _ in girders])
    section = MeasuredCrossSection(
        [high - low for low, high in slabs],
        [surface.top(offset + _NUDGE) for offset, _ in girders],
        surface.edges,
        {each.owner: "deck" for each in surface.deck},
    )
    others = [each for each in slices if each.owner not in section.owners]
    section.owners |= {each.owner: "haunch" for each in others if _is_haunch(each, girders, section.tops)}
    _read_surfacing(section, others, surface)
    _read_edges(
        section, _strips([each for each in slices if section.owners.get(each.owner, "deck") == "deck"], surface)
    )
    return section


def _slab(slices: Sequence[Slice], offset: float, top: float, thinnest: float) -> Range | None:
    """The lowest slab above the flanges, with those that overlap it, and with the topping of a thin precast panel."""
    found = sorted(
        (low, high, each.material or "")
        for each in slices
        for low, high in layers(each.edges, offset)
        if thinnest <= high - low <= THICKEST_DECK and high > top + thinnest / 2 and low < top + _HIGHEST_HAUNCH
    )
    found = [layer for layer in found if layer[2] != "surfacing"] or (found if thinnest < THINNEST_DECK else [])
    if not found:
        return None
    low, high, _ = found[0]
    for above, upper, material in found[1:]:
        topping = (
            high - low < _THICKEST_PANEL
            and above < high + 1
            and material == "concrete"
            and upper - above >= THINNEST_DECK
        )
        if topping or above < high - (upper - above) / 2:
            high = max(high, upper)
    return low, high


class _Surface:
    """The slices that make up the slab, and the level of its top, carried on under a barrier that is one with it."""

    def __init__(self, slices: Sequence[Slice], bays: list[float], slabs: list[Range], girders: list[float]) -> None:
        self.offsets, self.levels = bays[::-1], [high for _, high in slabs][::-1]
        self.thickness = min(high - low for low, high in slabs)
        candidates = [each for each in slices if self._lies_in_slab(each)]
        spans = unite((extent(each) for each in candidates), _PANEL_JOINT)
        spans = [span for span in spans if span[1] > min(bays) and span[0] < max(bays)] or [(min(bays), max(bays))]
        self.edges = spans[0][0], spans[-1][1]
        self.deck = [each for each in candidates if self.edges[0] <= extent(each)[0] < self.edges[1]]
        self._carry_on(0, (bays[-1] + girders[-1]) / 2, self.edges[0])
        self._carry_on(-1, (bays[0] + girders[0]) / 2, self.edges[1])

    def _lies_in_slab(self, each: Slice) -> bool:
        right, left = extent(each)
        for offset in (*(y for y in self.offsets if right < y < left), (right + left) / 2 + _NUDGE):
            top = float(np.interp(offset, self.offsets, self.levels))
            beyond = _CROSSFALL * min(abs(offset - y) for y in self.offsets)
            for low, high in layers(each.edges, offset):
                shared = min(high, top) - max(low, top - self.thickness)
                if (
                    shared > max(_LEAST_SHARED * self.thickness - beyond, _LEAST_OVERLAP if beyond else 0.0)
                    and low < top - self.thickness / 3
                ):
                    return True
        return False

    def _carry_on(self, end: int, outer: float, edge: float) -> None:
        offset, level = self.offsets[end], self.levels[end]
        highest = self._highest(outer)
        slope = 0.0 if highest is None else (highest - level) / (outer - offset)
        if (edge - offset) * (1 if end else -1) > 0:
            place = len(self.offsets) if end else 0
            self.offsets.insert(place, edge)
            self.levels.insert(place, level + (slope if abs(slope) <= _STEEPEST_TOP else 0.0) * (edge - offset))

    def _highest(self, offset: float) -> float | None:
        return max((high for each in self.deck for _, high in layers(each.edges, offset)), default=None)

    def top(self, offset: float) -> float:
        expected, highest = float(np.interp(offset, self.offsets, self.levels)), self._highest(offset)
        return highest if highest is not None and highest < expected + _KERB else expected


def extent(each: Slice) -> Range:
    return float(each.edges[:, :, 0].min()), float(each.edges[:, :, 0].max())


def _is_haunch(each: Slice, girders: Sequence[tuple[float, float]], tops: list[float]) -> bool:
    (right, low), (left, high) = each.edges.min(axis=(0, 1)), each.edges.max(axis=(0, 1))
    over = [(top, deck) for (offset, top), deck in zip(girders, tops, strict=True) if right < offset < left]
    return (
        each.material != "steel"
        and len(over) == 1
        and low > over[0][0] - _DEEPEST_FILLER
        and over[0][0] + 1 < high <= over[0][1]
    )


def _read_surfacing(section: MeasuredCrossSection, slices: list[Slice], surface: _Surface) -> None:
    """A wide, thin layer on the deck; some exporters give only its upper surface."""
    found = []
    for each in slices:
        right, left = extent(each)
        if each.material == "surfacing" or left - right > _WIDE_LAYER * (section.edges[1] - section.edges[0]):
            offsets = [right + (left - right) * (number + 0.5) / 8 + _NUDGE for number in range(8)]
            heights = [max((high - surface.top(y) for _, high in layers(each.edges, y)), default=0.0) for y in offsets]
            if min(heights) > 0 and np.median(heights) <= _THICKEST_SURFACING * (
                2 if each.material == "surfacing" else 1
            ):
                found.append((right, left, float(np.mean(heights))))
                section.owners[each.owner] = "wearing surface"
    if found:
        section.surfacing = snap(max(height for _, _, height in found))
        section.roadway = snap(sum(left - right for right, left in unite(each[:2] for each in found)))


def _strips(slices: list[Slice], surface: _Surface) -> list[_Strip]:
    """From the right. Each is gauged at two points, which gives the weight and centroid of a trapezium exactly."""
    raised = [
        each
        for each in slices
        if (each.edges[:, :, 1] > np.interp(each.edges[:, :, 0], surface.offsets, surface.levels) + _KERB).any()
    ]
    marks = [group[0] for group in groups((y for each in raised for y in each.edges[:, :, 0].ravel().tolist()), 0.01)]
    strips = []
    for right, left in pairwise(marks):
        if left < surface.edges[0] - _EDGE_REACH or right > surface.edges[1] + _EDGE_REACH:
            continue
        middle, half = (right + left) / 2, (left - right) / 2
        gauged = [_standing(raised, middle + side * half / 3**0.5, surface) for side in (-1, 1)]
        if owners := gauged[0][2] | gauged[1][2]:
            (one, near, _), (other, far, _) = gauged
            peak = (one + other) / 2 + abs(one - other) / 2 * 3**0.5
            slant = (far - near) / 2 * 3**0.5 * 2 / 3
            weights = [((near + far) / 2 + side * slant) * half for side in (-1, 1)]
            strips += [_Strip(right, middle, peak, weights[0], owners), _Strip(middle, left, peak, weights[1], owners)]
    return strips


def _standing(slices: list[Slice], offset: float, surface: _Surface) -> tuple[float, float, frozenset[int]]:
    """The height above the deck at one offset, the weight on a unit of its area, and whose these are."""
    top = surface.top(offset)
    above = [
        (each, max(low, top), high) for each in slices for low, high in layers(each.edges, offset) if high > top + 1
    ]
    above = [layer for layer in above if layer[1] < top + _HIGHEST_STANDING]
    steel = sum(high - low for each, low, high in above if each.material == "steel")
    concrete = sum(
        high - low for low, high in unite((low, high) for each, low, high in above if each.material != "steel")
    )
    height = max((high - top for _, _, high in above), default=0.0)
    return height, steel * STEEL_WEIGHT + concrete * CONCRETE_WEIGHT, frozenset(each.owner for each, _, _ in above)


def _read_edges(section: MeasuredCrossSection, strips: list[_Strip]) -> None:
    """Barriers are what stands within reach of an edge; a wide, low part of that is a sidewalk."""
    faces = []
    sides: tuple[tuple[Literal["left", "right"], float, int], ...] = (
        ("left", section.edges[1], -1),
        ("right", section.edges[0], 1),
    )
    half = (section.edges[1] - section.edges[0]) / 2
    for side, edge, inward in sides:
        reach, own = _EDGE_REACH, []
        for strip in strips[::inward]:
            near, far = sorted((inward * (strip.right - edge), inward * (strip.left - edge)))
            if near <= reach + 1 and far < half:
                own.append((near, far, strip))
                reach = far if own[:-1] or strip.height else reach
        tall = max((far for _, far, strip in own if strip.height > _HIGHEST_SIDEWALK), default=0.0)
        width = tall if reach - tall >= _NARROWEST_SIDEWALK else reach
        barrier = [each for each in own if each[1] <= width]
        if (weight := sum(strip.weight for _, _, strip in barrier)) > 0:
            centroid = sum(strip.weight * (near + far) / 2 for near, far, strip in barrier) / weight
            height = snap(max(strip.height for _, _, strip in barrier))
            sizes = {"width": snap(width), "height": height, "centroid": snap(max(centroid, 0.0))}
            section.barriers.append(Barrier(side=side, weight=round(weight, 4), **sizes))
        if own and width < reach:
            walk = sum(strip.weight for _, far, strip in own if far > width)
            section.sidewalks.append(Sidewalk(side=side, width=snap(reach - width), weight=round(walk, 4)))
        faces += [reach] if own else []
        for _, far, strip in own:
            section.owners = dict.fromkeys(strip.owners, "barrier" if far <= width else "sidewalk") | section.owners
        strips = [strip for strip in strips if strip not in [each[2] for each in own]]
    section.unplaced = {owner for strip in strips if strip.height > _KERB for owner in strip.owners}
    section.medians = list(_medians([strip for strip in strips if strip.height > _KERB or strip.weight > 0]))[::-1]
    if len(faces) == 2:
        section.roadway = snap(2 * half - sum(faces))


def _medians(strips: list[_Strip]) -> Iterator[Median]:
    """From the right."""
    for right, left in unite(((strip.right, strip.left) for strip in strips), 1.0):
        own = [strip for strip in strips if right <= strip.right < left]
        height, weight = max(strip.height for strip in own), sum(strip.weight for strip in own)
        if height > _HIGHEST_SIDEWALK and _NARROWEST_MEDIAN <= left - right <= _WIDEST_MEDIAN:
            sizes = {"width": snap(left - right), "height": snap(height), "weight": round(weight, 4)}
            yield Median.model_validate({"offset": (left + right) / 2, **sizes})
