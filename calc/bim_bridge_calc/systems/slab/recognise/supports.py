"""What a slab stands on: its bearings in rows, or else the piers and walls that reach its soffit."""

import math
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Element, Ref
from bim_bridge_calc.recognition import Body, cut, groups, is_bearing
from bim_bridge_calc.recognition.bearings import UNDER_SLAB, named_bearings, stacked
from ..section import Section
from .blocks import TOUCH, WORLD, Block

_REACH = 300.0  # How far below the soffit a support may stop.
_ROW = 1500.0  # Supports nearer than this along the slab are in one row.
_ONE_SEAT, _OVERLAP = 150.0, 0.9
"""Pads are one bearing if their centres are within this distance, or within this share of the smaller one."""
_NOT_PIERS = ("IfcPile", "IfcFooting", "IfcCourse", "IfcPavement")
_THINNEST_HEAD = 50  # A thinner head only grazes the slab.
_SHORTEST_GIRDER = 4000  # A support that runs further than this along the slab is a girder.
_JOINED = 20  # A pier this near the soffit is cast with the slab.
_LEAST_LEVER = 500  # Bearings closer than this across the slab give no skew.
_IN_LINE = 100  # Bearings this near one line are a straight row.


class Seat(NamedTuple):
    """One bearing, in the block's own coordinates."""

    x: float
    y: float
    size: float
    refs: tuple[Ref, ...]
    twice: tuple[Element, ...] = ()
    """The bodies that lie in the place of a like part."""


class Row(NamedTuple):
    x: float
    """At the middle of the width."""
    skew: float
    seats: tuple[Seat, ...] = ()
    is_straight: bool = True


class Supports(NamedTuple):
    rows: list[Row]
    has_joined_pier: bool
    """Whether, beside the rows of bearings, a pier reaches the slab without any."""
    on_girders: bool

    @property
    def has_bearings(self) -> bool:
        return any(row.seats for row in self.rows)

    @property
    def least_span(self) -> float:
        return float(np.diff([row.x for row in self.rows]).min()) if len(self.rows) > 1 else 0.0


def supports_of(block: Block, section: Section, base: float, near: list[Body]) -> Supports:
    """``base`` is the level of the section's lowest point."""
    first, last = block.ends[:, 0]
    pads, piers, girders = [], [], False
    for body in near:
        points = block.squared(body)
        (x0, y0, z0), (x1, y1, z1) = points.min(axis=0), points.max(axis=0)
        soffit = base + float(section.soffit(np.clip((y0 + y1) / 2, *section.core)))
        if x1 < first or x0 > last or y1 < 0 or y0 > block.width or z0 > soffit - 5 or z1 < soffit - _REACH:
            continue
        length, breadth, _ = body.form.size
        if UNDER_SLAB.fits(body, z1 - z0):
            pads.append(body)
        elif not body.element.ifc_class.startswith(_NOT_PIERS) and min(length, breadth) >= UNDER_SLAB.narrowest:
            level = min(soffit, z1) - 10
            head = cut(points[:, (2, 0, 1)], body.form.faces, level).reshape(-1, 2)
            head = np.clip(head, (first, section.core[0]), (last, section.core[1]))
            if len(head) and np.ptp(head, axis=0).min() > _THINNEST_HEAD:
                girders |= bool(np.ptp(head[:, 0]) > max(3 * np.ptp(head[:, 1]), _SHORTEST_GIRDER))
                piers.append(((head[:, 0].min() + head[:, 0].max()) / 2, z1 > soffit - _JOINED))
    if rows := list(_rows(block, _seats(block, _bearing_pads(pads, near), near))):
        joined = any(touches and min(abs(x - row.x) for row in rows) > _ROW for x, touches in piers)
        return Supports(rows, joined, girders)
    places = [float(np.mean(group)) for group in groups((x for x, _ in piers), _ROW)]
    return Supports([Row(x, math.atan(np.interp(x, *block.ends.T))) for x in places], False, girders)


def _seats(block: Block, pads: list[Body], near: list[Body]) -> list[Seat]:
    """The plates and pads that stand on one another are one bearing, as small as the smallest."""

    def centre(body: Body) -> complex:
        points = block.own(body)
        return complex(*(points.min(axis=0) + points.max(axis=0))[:2] / 2)

    centres = {body: centre(body) for body in near if body in pads or is_bearing(body.element)}

    def joins(stack: list[Body], pad: Body) -> bool:
        return bool(abs(centres[pad] - centres[stack[0]]) <= max(_ONE_SEAT, _OVERLAP * min(stack[0].form.size[:2])))

    seats = []
    for stack in stacked(sorted(pads, key=lambda body: min(body.form.size[:2])), joins):
        here = centres[stack[0]]
        parts = (body for body, there in centres.items() if body in stack or abs(there - here) <= _ONE_SEAT)
        twice = tuple(other.element for one, other in combinations(stack, 2) if _is_copy(one, other))
        refs = tuple(dict.fromkeys(body.element.ref for body in parts))
        seats.append(Seat(here.real, here.imag, min(stack[0].form.size[:2]), refs, twice))
    return seats


def _is_copy(one: Body, other: Body) -> bool:
    is_alike = np.allclose(sorted(one.form.size), sorted(other.form.size), rtol=0, atol=TOUCH)
    return is_alike and bool(abs(one.centre[2] - other.centre[2]) < one.form.size[2] / 2)


def _bearing_pads(pads: list[Body], near: list[Body]) -> list[Body]:
    """Where some are said to be bearings, a block that is not, and stands on nothing, only hangs from the slab."""

    def stands(pad: Body) -> bool:
        foot = np.r_[pad.centre[:2], pad.box(WORLD)[0, 2] - 2 * TOUCH]
        return any((body.box(WORLD)[0] <= foot).all() and (foot <= body.box(WORLD)[1]).all() for body in near)

    named = named_bearings(pads)
    return [pad for pad in pads if not named or pad in named or stands(pad)]


def _rows(block: Block, seats: list[Seat]) -> Iterator[Row]:
    def squared(seat: Seat) -> float:
        return seat.x - float(np.interp(seat.x, *block.ends.T)) * (block.width / 2 - seat.y)

    for group in groups(map(squared, seats), _ROW):
        row = sorted((seat for seat in seats if group[0] <= squared(seat) <= group[-1]), key=lambda seat: seat.y)
        x, lever = np.array([(seat.x, block.width / 2 - seat.y) for seat in row]).T
        lean = np.polyfit(lever, x, 1)[0] if np.ptp(lever) > _LEAST_LEVER else np.interp(x[0], *block.ends.T)
        middles = x - lean * lever
        yield Row(float(middles.mean()), math.atan(lean), tuple(row), bool(np.ptp(middles) < _IN_LINE))
