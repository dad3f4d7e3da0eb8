"""The permanent line loads that the calculation takes, item by item, to be held against a model's weight."""

from dataclasses import dataclass

import numpy as np

from bim_bridge.model.geometry import Floats
from bim_bridge.model.girder.bridge import GirderBridge
from bim_bridge_calc.core.check_log import CannotCheckError
from bim_bridge_calc.superstructure.dead_loads import DeadLoads
from bim_bridge_calc.superstructure.framing import girder_names
from bim_bridge_calc.systems.girder.steel_i.section import Sections

_SOURCES = {"deck": "slab", "surfacing": "dw"}
"""The items that ``DeadLoads`` knows by another name."""


@dataclass(frozen=True, eq=False)
class LineLoads:
    """Those of one girder, without ``added_loads``."""

    nodes: Floats
    """The girder's own stations, from its first bearing to its last."""
    items: dict[str, Floats | None]
    """The load between each node and the next; None where it is unknown.

    A typed "dc1" stands in place of "details", "deck", "haunch" and "forms", and of "steel" if it includes that; a
    typed "dc2" in place of "barriers" and "sidewalks"; a typed "dw" in place of "surfacing". With a designer's forces
    there are no items.
    """

    def weight(self, item: str, start: float = -np.inf, end: float = np.inf) -> float | None:
        """Of one item between two stations."""
        load = self.items[item]
        return None if load is None else float(load @ np.diff(np.clip(self.nodes, start, end)))


def line_loads(bridge: GirderBridge) -> dict[str, LineLoads | None]:
    """By girder; None for one whose spans are unknown. Nothing is analysed."""
    return {name: _of_girder(Sections(bridge, name)) for name in girder_names(bridge)}


def _of_girder(girder: Sections) -> LineLoads | None:
    try:
        nodes = girder.nodes
    except CannotCheckError:
        return None
    dead = DeadLoads(girder)
    typed = dead.given
    items = ["details", "deck", "haunch", "forms"] if typed.dc1 is None else ["dc1"]
    items += [] if typed.dc1 is not None and typed.includes_steel else ["steel"]
    items += ["barriers", "sidewalks"] if typed.dc2 is None else ["dc2"]
    items += ["surfacing"] if typed.dw is None else ["dw"]
    return LineLoads(nodes, {} if girder.line.forces else {item: _along(dead, item) for item in items})


def _along(dead: DeadLoads, item: str) -> Floats | None:
    try:
        load = dead.given.dc1 if item == "dc1" else getattr(dead, _SOURCES.get(item, item))
    except CannotCheckError:
        return None
    return np.asarray(np.broadcast_to(np.asarray(load, dtype=float), dead.girder.stations.shape)[dead.girder.after])
