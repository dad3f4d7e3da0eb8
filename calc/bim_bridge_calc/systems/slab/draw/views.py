"""The cross-section, the plan and a web's elevation. In plan, stations run to the right and the left edge is on top."""

import math
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from bim_bridge.model import CentreLine, Chain, Dim, Face, Item, Leader, Line, Mark, Outline, Quantity, Text, rectangle
from bim_bridge_calc.core import CannotCheckError
from .. import profiles
from ..layout import Bearing, Layout
from ..section import Section


def cross_section(section: Section) -> Iterator[Item]:
    yield Face(section.outline(), "concrete", "tint")
    yield Chain.through("bottom", [0, *section.lines, section.width])
    yield Chain("bottom", (0, section.width))
    low = float(section.soffit(section.width / 2))
    if section.holes:
        hole = section.inner_holes[0]
        yield Chain(
            "left", (low, low + hole.centre - hole.height / 2, low + hole.centre + hole.height / 2, low + section.depth)
        )
    yield Chain("left", (low, low + section.depth))
    for web in section.webs:
        yield Text((web.line, float(section.soffit(web.line)) + web.depth / 2), web.name)


def seat(layout: Layout, bearing: Bearing) -> tuple[float, float]:
    return float(layout.supports_at(bearing.y)[bearing.support]), -bearing.y


def edge(layout: Layout) -> list[tuple[float, float]]:
    """The corners of the slab."""
    width = layout.section.width
    (a, b), (c, d) = layout.supports_at(np.array([0, width]))[[0, -1]] + [
        [-layout.overrun(0)],
        [layout.overrun(layout.last)],
    ]
    return [(a, 0.0), (c, 0.0), (d, -width), (b, -width)]


def plan(layout: Layout) -> Iterator[Item]:
    width = layout.section.width
    yield Line(edge(layout), "concrete", closed=True)
    for n, (left, right) in enumerate(layout.supports_at(np.array([0, width]))):
        yield CentreLine((right, -width), (left, 0.0), f"Support {n + 1}")
    yield Chain("bottom", tuple(layout.supports_at(width).tolist()))
    half = layout.drawn_bearing_size / 2
    with suppress(CannotCheckError):
        for bearing in layout.bearings:
            pad, skew = rectangle(-half, -half, half, half), layout.skews[bearing.support]
            turn = np.array([[math.cos(skew), -math.sin(skew)], [math.sin(skew), math.cos(skew)]])
            pad[:, :2] = pad[:, :2] @ turn + seat(layout, bearing)
            yield Face(Outline(pad), "bearing", "tint")


def web_lines(layout: Layout) -> Iterator[Item]:
    for web in layout.section.webs:
        first, last = layout.supports_at(web.line)[[0, -1]]
        yield Line([(first, -web.line), (last, -web.line)], "grid")
        yield Text((first + layout.spans[0] / 2, -web.line), web.name)


def elevation(layout: Layout, web: int) -> Iterator[Item]:
    supports, depth = layout.stations_of(web), layout.section.webs[web].depth
    yield Face(Outline(rectangle(-layout.overrun(0), 0, supports[-1] + layout.overrun(layout.last), depth)), "concrete")
    yield from (Mark((float(x), 0.0), "support") for x in supports)
    for tendon in profiles.in_web(layout.slab.tendons or (), web):
        x = np.array(tendon.at or np.linspace(0, supports[-1], 24 * layout.last + 1))
        z = profiles.heights(tendon, supports, x)
        yield Line(np.column_stack([x, z]).tolist(), "bar")
        low = int(z.argmin())
        yield Leader((x[low], z[low]), (f"{tendon.count} × tendon, lowest at ", Quantity(z[low], Dim.LENGTH)), "top")
