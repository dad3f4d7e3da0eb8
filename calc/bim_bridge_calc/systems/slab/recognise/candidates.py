"""Which concrete of a model is plainly a slab bridge, and which way it spans."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from bim_bridge.model.geometry import Element, Floats, Geometry
from bim_bridge.model.slab import Slab
from bim_bridge_calc.recognition.bodies import Body, Scene, angle_between
from bim_bridge_calc.recognition.hints import is_bearing
from bim_bridge_calc.systems.slab.recognise.blocks import Block, headings
from bim_bridge_calc.systems.slab.recognise.gathering import gathered
from bim_bridge_calc.systems.slab.recognise.prevailing import prevailing
from bim_bridge_calc.systems.slab.recognise.sections import MeasuredSection
from bim_bridge_calc.systems.slab.recognise.supports import Supports, supports_of
from bim_bridge_calc.systems.slab.section import Section

_DEPTHS = (200.0, 3000.0)  # A thinner slab is a deck on girders, and a deeper one a footing.
_THINNEST_LAYER = _DEPTHS[0] / 2
"""Of a slab that is split through its thickness."""
_LEAST_SIDE = 2000.0  # A smaller slab carries no lane of traffic.
_DEEPER_THAN_A_FLOOR = 400.0  # A thinner slab without bearings may be the floor of a building.
_SLENDER = 6
"""A slab spans at least so many depths; a footing or a pier cap does not."""
_NEAR = 1000  # The supports of a slab come within this distance of it.
_FURTHEST_ALIGNMENT = 50e3  # An alignment further away than this is that of another road.
_ALONG_ROAD = 0.2  # In radians: a slab within this angle follows the road.
_WIDEST_GIRDER_BAY = 5000  # Supports that are closer than this are girders.
_THINNEST_PIER = 600  # A body on a slab is a pier if it is thicker than this,
_PIER_RISE = 2000  # and taller by this much more.
_STANDS_ON = 500  # A foot this near the top of the slab stands on it.


class Candidate(NamedTuple):
    block: Block
    polygon: Any
    """Its typical section."""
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
    """That way along a line in which the stations grow."""
    starts = [complex(*centre[:2]) - complex(*slab.start) for slab in typed if slab.start]
    way = float(np.angle(min(starts, key=abs))) if starts else _alignment(centre, geometry)
    if way is None:
        way = 0.0 if abs(math.cos(heading)) >= abs(math.sin(heading)) - 1e-9 else math.pi / 2
    return heading if math.cos(heading - way) > 0 else heading + math.pi


def _viewed(block: Block, near: list[Body]) -> Iterator[Candidate]:
    """As a slab that spans along the block, if it can be one."""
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
