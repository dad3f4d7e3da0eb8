"""The cross-section, the plan and a web's elevation. In plan, stations run to the right and the left edge is on top."""

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import Literal

import numpy as np

from bim_bridge.model.drawing import CentreLine, Chain, Face, Item, Leader, Line, Mark, Text
from bim_bridge.model.outline import Outline, rectangle
from bim_bridge.model.plot import Field, Plot, PlotAxis, Series
from bim_bridge.model.results import Outcome
from bim_bridge.model.units import Dim, Quantity
from bim_bridge_calc.core.check_log import CannotCheckError
from bim_bridge_calc.systems.slab import profiles
from bim_bridge_calc.systems.slab.analyse.deck import Deck
from bim_bridge_calc.systems.slab.draw import views
from bim_bridge_calc.systems.slab.draw.sheets import plate_moments
from bim_bridge_calc.systems.slab.layout import Bearing, Layout
from bim_bridge_calc.systems.slab.section import Section

_STATION = PlotAxis("Station", Dim.DISTANCE)
_LOADS = {
    "dead": "Dead load",
    "traffic_max": "Traffic, most",
    "traffic_min": "Traffic, least",
    "secondary": "Secondary",
}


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


def _series(outcome: Outcome, id: str, web: str, label: str, style: Literal["line", "dashed"] = "line") -> list[Series]:
    found = (diagram for diagram in outcome.diagrams if (diagram.id, diagram.element) == (f"slab.{id}", web))
    return [Series(label, diagram.stations, diagram.values, style) for diagram in found]


def plots(deck: Deck, outcome: Outcome) -> Iterator[Plot]:
    name, layout, bending = deck.slab.name or "Main", deck.layout, deck.plate.bending
    corners = np.array([*views.edge(layout), views.edge(layout)[0]])
    seats = np.array([views.seat(layout, bearing) for bearing in layout.bearings])
    around = (Series("", corners[:, 0], corners[:, 1]), Series("Bearings", seats[:, 0], seats[:, 1], "points"))
    twisting = Field.on_grid("Twisting moment", Dim.MOMENT_PER_WIDTH, bending.x, -bending.y, -bending.m_xy)
    for file, field in (("plate-moment", plate_moments(deck)), ("plate-twist", twisting)):
        axes = PlotAxis("Along the slab", Dim.DISTANCE), PlotAxis("From the left edge", Dim.DISTANCE)
        yield Plot(file, f"{field.label} in the plate, under self weight", name, *axes, around, field)
    webs = deck.section.webs
    both = [
        series
        for web in dict.fromkeys((webs[0].name, webs[(len(webs) - 1) // 2].name))
        for series in (
            *_series(outcome, "moment.self_weight", web, f"{web}, grillage"),
            *_series(outcome, "plate.moment.self_weight", web, f"{web}, plate", "dashed"),
        )
    ]
    yield Plot(
        "models", "Grillage and plate under self weight", name, _STATION, PlotAxis("Moment", Dim.MOMENT), tuple(both)
    )
    rated = [
        check for check in outcome.checks if check.element and check.ratio is not None and "tendon" not in check.id
    ]
    if rated:
        web = max(rated, key=lambda check: round(check.ratio or 0.0, 6)).element or ""
        for force, dim in (("moment", Dim.MOMENT), ("shear", Dim.FORCE), ("torque", Dim.MOMENT)):
            series = tuple(
                each for load, label in _LOADS.items() for each in _series(outcome, f"{force}.{load}", web, label)
            )
            axis = PlotAxis(force.title(), dim)
            yield Plot(f"{force}-{web}", f"{axis.title} in {web}", name, _STATION, axis, series, element=web)
