"""Which concrete of a model is plainly a slab bridge, and which way it spans."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from bim_bridge.model import Element, Floats, Geometry
from bim_bridge.model.slab import Slab
from bim_bridge_calc.recognition import Body, Scene, angle_between, concrete_of, is_bearing
from ..section import Section
from .blocks import TOUCH, WORLD, Block, footprint, headings
from .prevailing import prevailing
from .sections import MeasuredSection
from .supports import Supports, supports_of

_DEPTHS = (200.0, 3000.0)  # A thinner slab is a deck on girders, and a deeper one a footing.
_THINNEST_LAYER = _DEPTHS[0] / 2  # The thinnest layer of a slab that is split through its thickness.
_LEAST_SIDE = 2000.0  # A smaller slab carries no lane of traffic.
_DEEPER_THAN_A_FLOOR = 400.0  # A thinner slab without bearings may be the floor of a building.
_SLENDER = 6  # A slab spans at least so many depths; a footing or a pier cap does not.
_NEAR = 1000  # The supports of a slab come within this distance of it.
_FURTHEST_ALIGNMENT = 50e3  # An alignment further away than this is that of another road.
_ALONG_ROAD = 0.2  # In radians: a slab within this angle follows the road.
_WIDEST_GIRDER_BAY = 5000  # Supports that are closer than this are girders.
_THINNEST_PIER = 600  # A body on a slab is a pier if it is thicker than this,
_PIER_RISE = 2000  # and taller by this much more.
_STANDS_ON = 500  # A foot this near the top of the slab stands on it.
_COVERED = 0.95  # A layer that leaves more of the one below it bare than this allows is an overlay or a kerb.
_CARRIED = 0.35  # The least share of a layer that lies on the one below, which may be only the webs between voids.
_THICKER_THAN_AN_OVERLAY = 200.0  # A thinner layer on a slab is surfacing.
_BELOW_TOP = 50  # A part of the slab begins this far below its top; a kerb does not.
_SHARED_DEPTH = 0.6  # A body continues a slab if this share of its depth is level with it.
_APPROACH_WIDTH = 0.4  # An approach slab has more than this share of the slab's width,
_APPROACH_DEPTH = 0.7  # and less than this share of its depth.


class Candidate(NamedTuple):
    block: Block
    polygon: Any
    """The candidate's typical section."""
    shown: MeasuredSection
    supports: Supports

    @property
    def is_plain(self) -> bool:
        depth, supports = self.shown.slab.depth or 0.0, self.supports
        if self.shown.has_row_of_voids:
            return True
        return supports.least_span > _SLENDER * depth and (supports.has_bearings or depth >= _DEEPER_THAN_A_FLOOR)


def candidates(
    geometry: Geometry, elements: list[Element], decks: list[Element], typed: Sequence[Slab]
) -> list[Candidate]:
    """Where none is plain but a slab is typed, the largest that may be one."""
    scene, may_be = Scene(elements), set(decks)
    concrete = [body for body in scene.bodies if body.element.ifc_class != "IfcWall" and _may_be_slab(body)]
    seeds = [body for body in concrete if body.element in may_be and _is_flat(body)]
    found, taken = [], set[Body]()
    for seed in sorted(seeds, key=lambda body: -round(body.form.size[0] * body.form.size[1] * body.form.thickness, -6)):
        if seed in taken:
            continue
        bodies = gathered(seed, [body for body in concrete if body not in taken])
        taken.update(bodies)
        if sum(body.form.thickness for body in bodies) < _DEPTHS[0]:
            continue
        box = scene.bounds[[body.index for body in bodies]]
        low, high = box[:, 0].min(axis=0), box[:, 1].max(axis=0)
        near = [body for body in scene.near(low - _NEAR, high + _NEAR) if body not in bodies]
        options = [
            option
            for heading in headings(bodies)
            for option in _viewed(Block.along(bodies, _forward(heading, (low + high) / 2, geometry, typed)), near)
        ]
        if options and not _carries_a_structure(options[0], near, geometry):
            best = max(options, key=lambda option: _likeness(option, geometry))
            found += [] if _is_on_girders(best, options) else [best]
    plain = [each for each in found if each.is_plain]
    return plain or (found[:1] if len(typed) == 1 else [])


def _may_be_slab(body: Body) -> bool:
    return body.material in ("concrete", None) and not is_bearing(body.element)


def _is_flat(body: Body) -> bool:
    length, breadth, height = body.form.size
    is_low = _THINNEST_LAYER <= height <= _DEPTHS[1] + max(length, breadth) / 10
    return min(length, breadth) >= _LEAST_SIDE and is_low and body.form.thickness >= _THINNEST_LAYER


def _alignment(point: Floats, geometry: Geometry) -> float | None:
    """The heading of the nearest piece of any alignment."""
    lines = [line[:, :2] @ np.array([1, 1j]) for model in geometry.models for line in model.alignments if len(line) > 1]
    if not lines:
        return None
    starts, steps = (np.concatenate(each) for each in zip(*((line[:-1], np.diff(line)) for line in lines), strict=True))
    starts, steps = starts[steps != 0] - complex(*point[:2]), steps[steps != 0]
    gaps = np.abs(starts + steps * np.clip((-starts / steps).real, 0, 1))
    return float(np.angle(steps[gaps.argmin()])) if gaps.min(initial=math.inf) < _FURTHEST_ALIGNMENT else None


def _forward(heading: float, centre: Floats, geometry: Geometry, typed: Sequence[Slab]) -> float:
    """The direction along a line in which the stations grow."""
    starts = [complex(*centre[:2]) - complex(*slab.start) for slab in typed if slab.start]
    way = float(np.angle(min(starts, key=abs))) if starts else _alignment(centre, geometry)
    if way is None:
        way = 0.0 if abs(math.cos(heading)) >= abs(math.sin(heading)) - 1e-9 else math.pi / 2
    return heading if math.cos(heading - way) > 0 else heading + math.pi


def _viewed(block: Block, near: list[Body]) -> Iterator[Candidate]:
    """The candidate as a slab that spans along the block, if it can be one."""
    if not (typical := prevailing(block)):
        return
    polygon, shown, _ = typical
    if _DEPTHS[0] <= (shown.slab.depth or 0.0) <= min(_DEPTHS[1], block.width / 2):
        plain = shown.slab.model_copy(update={"voids": (), "webs": None})
        yield Candidate(block, polygon, shown, supports_of(block, Section(plain), polygon.bounds[1], near))


def _likeness(option: Candidate, geometry: Geometry) -> tuple[bool, bool, bool, float, float]:
    """Voids run along a slab, and so does the road. Failing those, it spans the longer way between its supports."""
    block, supports = option.block, option.supports
    road = _alignment(block.frame.origin, geometry)
    follows = road is not None and angle_between(road, block.frame.heading) < _ALONG_ROAD
    return option.shown.has_row_of_voids, follows, not supports.on_girders, supports.least_span, np.ptp(block.whole)


def _is_on_girders(best: Candidate, options: list[Candidate]) -> bool:
    """From the side, girders look like walls; but a slab spans further between walls than a deck on girders."""
    if best.shown.has_row_of_voids or (best.supports.has_bearings and not best.supports.on_girders):
        return False
    is_close = len(best.supports.rows) > 2 or best.supports.least_span < _WIDEST_GIRDER_BAY
    return best.supports.on_girders or (is_close and any(option.supports.on_girders for option in options[:1]))


def _carries_a_structure(option: Candidate, near: list[Body], geometry: Geometry) -> bool:
    """Whether a bearing, a pier or a part of another structure stands on it, as on a footing or a pier cap."""
    block, top = option.block, option.polygon.bounds[3]
    claimed = Scene(
        e for e in geometry.elements if geometry.claimed.get(e.ref) in ("girder", "bearing", "pier", "column")
    )
    is_deck = option.shown.has_row_of_voids or (option.is_plain and option.supports.has_bearings)
    stout = [
        body
        for body in near
        if is_bearing(body.element)
        or (not is_deck and min(body.form.size) > _THINNEST_PIER < body.form.size[2] - _PIER_RISE)
    ]
    for body in (*stout, *claimed.bodies):
        points = block.squared(body)
        x, y, _ = points.mean(axis=0)
        if abs(points[:, 2].min() - top) < _STANDS_ON and block.whole[0] < x < block.whole[1] and 0 < y < block.width:
            return True
    return False


def gathered(seed: Body, others: list[Body]) -> list[Body]:
    """A body with all that is cast with it. An approach slab is thinner, lies past its ends, and is left out."""
    group, rest = [seed], [body for body in others if body is not seed]
    newest = [seed]
    while newest:
        beside = [body for body in rest if _continues(body, newest) and not _is_approach(body, seed)]
        ours = _layers(group)
        stacked = [body for new in _layers(rest) if any(_is_stacked(new, each) for each in ours) for body in new]
        newest = list(dict.fromkeys([*beside, *stacked]))
        rest = [body for body in rest if body not in newest]
        group += newest
    return group


def _continues(body: Body, group: list[Body]) -> bool:
    """Whether it touches a body of the group at that body's level: as a cantilever, an end block or the next span."""
    low, high = body.box(WORLD)
    for other in group:
        least, most = other.box(WORLD)
        if (low > most + TOUCH).any() or (high < least - TOUCH).any():
            continue
        shared = min(high[2], most[2]) - max(low[2], least[2])
        is_part = body.element is other.element and shared > -TOUCH and low[2] < most[2] - _BELOW_TOP
        is_level = shared > _SHARED_DEPTH * (high[2] - low[2]) and high[2] - low[2] < 2 * (most[2] - least[2])
        if (is_part or is_level) and footprint([body]).distance(footprint([other])) <= TOUCH:
            return True
    return False


def _is_approach(body: Body, seed: Body) -> bool:
    is_broad = min(body.form.size[:2]) > _APPROACH_WIDTH * min(seed.form.size[:2])
    return body.element is not seed.element and is_broad and body.form.thickness < _APPROACH_DEPTH * seed.form.thickness


def _layers(bodies: list[Body]) -> list[list[Body]]:
    """The bodies of one element that lie between the same two levels."""
    alike = defaultdict(list)
    for body in bodies:
        alike[body.element, *np.round(body.box(WORLD)[:, 2]).tolist()].append(body)
    return list(alike.values())


def _is_stacked(one: list[Body], other: list[Body]) -> bool:
    """Whether they are two layers of one slab that is split through its thickness."""
    lower, upper = sorted((one, other), key=lambda layer: float(layer[0].centre[2]))
    if upper[0].box(WORLD)[0, 2] > lower[0].box(WORLD)[1, 2] + TOUCH or not _is_one_concrete(lower[0], upper[0]):
        return False
    below, above = footprint(lower), footprint(upper)
    is_covered = above.intersection(below).area >= _COVERED * below.area
    return bool(is_covered and sum(footprint([body]).area for body in lower) >= _CARRIED * above.area)


def _is_one_concrete(lower: Body, upper: Body) -> bool:
    """A thick layer of another concrete counts too if both strengths are known, as the weaker is then taken."""
    one, other = lower.element, upper.element
    if one is other or one.ifc_class != other.ifc_class or not one.materials:
        return one is other
    is_thick = min(lower.form.thickness, upper.form.thickness) >= _THICKER_THAN_AN_OVERLAY
    return one.materials == other.materials or (is_thick and all(concrete_of(each, [])[0] for each in (one, other)))
