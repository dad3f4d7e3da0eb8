"""The permanent loads of a girder bridge of any type, to be held against the weights of its model."""

from collections.abc import Iterator, Sequence

import numpy as np

from bim_bridge.model import CONCRETE_WEIGHT, Floats
from bim_bridge.model.superstructure import Loads, Superstructure
from bim_bridge_calc.recognition import Body, is_service
from bim_bridge_calc.reconciliation.declared import Account
from bim_bridge_calc.reconciliation.spans import parts_of
from bim_bridge_calc.reconciliation.weighing import SURFACING
from bim_bridge_calc.superstructure import girder_spans, supports_of
from bim_bridge_calc.superstructure.analysis.base import Analysis
from .merging import B

ON_EDGES = ("barriers", "sidewalks", "medians", "dc2")
SAME_SPAN = 0.05
OTHER_LAYOUT = "The typed girders or spans are not those of the model, so it cannot be placed on them."


def stops_of(bridge: Superstructure, name: str, spans: Sequence[float] | None = None) -> Floats:
    """The stations of a girder's supports, or of those of ``spans``, and of the tips of its cantilevers."""
    supports, (before, after) = (
        supports_of(spans or girder_spans(bridge, name) or ()),
        bridge.line(name).cantilever_lengths,
    )
    return np.unique([0.0 - before, *supports, supports[-1] + after])


class CalculatedLoads:
    """The calculation's line loads, summed over each part of each girder's spans."""

    def __init__(self, analysis: Analysis, is_known: bool, scale: Floats | float = 1.0) -> None:
        """``scale`` is each part's length in the model over its length in the analysis."""
        self.bridge, self.is_known, self.scale = analysis.framing.bridge, is_known, scale
        self.lines = {name: analysis.line_loads(name) for name in analysis.framing.names if is_known}

    def has(self, item: str) -> bool:
        return any(line and item in line.items for line in self.lines.values())

    def of(self, *items: str) -> Floats | None:
        """The load of some items together; by default of all."""
        rows = []
        for name, line in self.lines.items():
            loads = [load for item, load in line.items.items() if item in items or not items] if line else [None]
            if line is None or any(load is None for load in loads):
                return None
            weights = np.r_[0, np.cumsum(np.sum([0 * line.nodes[1:], *loads], axis=0) * np.diff(line.nodes))]
            stops = stops_of(self.bridge, name)
            rows.append(np.diff(np.interp(parts_of(stops) + stops[0], line.nodes, weights)))
        return np.array(rows) * self.scale if rows else None


def typed_additions(bridge: Superstructure) -> Floats:
    supports = stops_of(bridge, "G1", bridge.spans)
    total = np.zeros(len(supports) - 1)
    for load in bridge.added_loads or ():
        count = len(load.girders or bridge.girder_names)
        if load.at is None:
            reach = np.clip(
                supports,
                supports[0] if load.start is None else load.start,
                supports[-1] if load.to is None else load.to,
            )
            total += count * (load.weight or 0.0) * np.diff(reach)
        else:
            total[np.searchsorted(supports[1:-1], load.at)] += count * (load.force or 0.0)
    return total


def as_heavy_as_measured(bridge: B, measured: Superstructure) -> B:
    """A typed value that is less than the measured one is a finding already, and is not made a second one."""
    changes: dict[str, object] = {}
    for key in ("barriers", "sidewalks"):
        if getattr(measured, key) and _edge_weight(measured, key) > _edge_weight(bridge, key):
            changes[key] = getattr(measured, key)
    if _median_weight(measured) > _median_weight(bridge):
        changes["medians"] = measured.medians
    if bridge.deck and measured.deck and (measured.deck.thickness or 0) > (bridge.deck.thickness or np.inf):
        changes["deck"] = bridge.deck.model_copy(update={"thickness": measured.deck.thickness})
    if bridge.loads and measured.loads:
        surfacing = measured.loads.wearing_surface
        if (surfacing or 0) > (bridge.loads.wearing_surface or 0):
            changes["loads"] = bridge.loads.model_copy(update={"wearing_surface": surfacing})
    return bridge.model_copy(update=changes) if changes else bridge


def _edge_weight(bridge: Superstructure, key: str) -> float:
    return float(sum((each.weight or 0.0) * (1 + (each.side == "both")) for each in getattr(bridge, key) or ()))


def _median_weight(bridge: Superstructure) -> float:
    return sum(each.weight or 0.0 for each in bridge.medians or ())


def _is_edging(body: Body) -> bool:
    return not _is_surfacing_or_service(body)


def _is_surfacing(body: Body) -> bool:
    return body.material == "surfacing"


def _is_surfacing_or_service(body: Body) -> bool:
    return _is_surfacing(body) or is_service(body.element)


def later_accounts(
    loads: CalculatedLoads,
    measured: Superstructure,
    edges: Sequence[Body] | None,
    surfacing: Sequence[Body],
    concrete: float,
) -> Iterator[Account]:
    """What is laid on the finished deck. ``edges`` are the barriers and sidewalks, unless they are weighed with it."""
    typed = "loads.dc2" if loads.has("dc2") else None if measured.barriers else "barriers"
    if edges is not None:
        usual = CONCRETE_WEIGHT if measured.barriers else concrete
        yield Account("barriers and sidewalks", edges, usual, loads.of(*ON_EDGES), "dc2", typed, covers=_is_edging)
    is_measured = (measured.loads or Loads()).wearing_surface is not None
    typed = "loads.dw" if loads.has("dw") else None if is_measured else "loads.wearing_surface"
    covers = _is_surfacing_or_service if loads.has("dw") else _is_surfacing
    yield Account("surfacing", surfacing, SURFACING, loads.of("surfacing", "dw"), "dw", typed, covers=covers)
