"""Plots of a slab: its plate moments, the two models side by side, and the envelopes of its most loaded web."""

from collections.abc import Iterator
from typing import Literal

import numpy as np

from bim_bridge.model import Dim, Field, Outcome, Plot, PlotAxis, Series
from ..analyse.deck import Deck
from . import views
from .sheets import plate_moments

_STATION = PlotAxis("Station", Dim.DISTANCE)
_LOADS = {
    "dead": "Dead load",
    "traffic_max": "Traffic, most",
    "traffic_min": "Traffic, least",
    "secondary": "Secondary",
}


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
