"""The permanent loads of a steel bridge, each with the bodies of the model that it stands for."""

from collections.abc import Iterator, Sequence

import numpy as np

from bim_bridge.model import CONCRETE_WEIGHT, Floats
from bim_bridge.model.girder import GirderBridge
from bim_bridge.model.superstructure import Loads
from bim_bridge_calc.recognition import Body, is_service
from bim_bridge_calc.reconciliation.declared import Account, Carrier, Platform
from bim_bridge_calc.reconciliation.spans import by_span, parts_of
from bim_bridge_calc.reconciliation.weighing import STEEL, SURFACING
from bim_bridge_calc.superstructure import girder_spans, supports_of
from ..girder import steel_analysis
from .site import DETAILS, SurveyedBridge

_SAME_SPAN = 0.05
_TYPED_FORCES = "The typed forces must include it."
_OTHER_LAYOUT = "The typed girders or spans are not those of the model, so it cannot be placed on them."


def carriers(surveyed: SurveyedBridge) -> list[Carrier]:
    return [
        Carrier(each.girder.name, surveyed.origins[n, 1], surveyed.supports(n))
        for n, each in enumerate(surveyed.girders)
    ]


def platform(surveyed: SurveyedBridge) -> Platform:
    bridge, lines = surveyed.bridge, carriers(surveyed)
    is_alike = bridge.girder_names == tuple(line.name for line in lines) and all(
        len(spans := girder_spans(bridge, line.name) or ()) == len(line.supports) - 1
        and np.allclose(spans, np.diff(line.supports), rtol=_SAME_SPAN)
        for line in lines
    )
    has_forces = not all(map(steel_analysis(bridge).applies_loads, bridge.girder_names))
    loads = _Loads(bridge, is_alike and not has_forces)
    heavier = _as_heavy_as_measured(bridge, surveyed.measured)
    top = _highest(surveyed, surveyed.bodies("deck", "barrier", "sidewalk", "wearing surface"))
    depths = np.array([each.girder.line.depth + each.sizes(np.zeros(1))[5, 0] for each in surveyed.girders])

    def levels(x: Floats) -> tuple[Floats, Floats]:
        tops = surveyed.web_tops(x)
        return (tops.T - depths).T.min(axis=0), tops.max(axis=0) + top

    whole = loads.of()
    return Platform(
        surveyed.space,
        lines,
        surveyed.sides,
        levels,
        list(_accounts(surveyed, loads if heavier is bridge else _Loads(heavier, loads.is_known))),
        None if whole is None else by_span(whole).sum(axis=0) + _typed_additions(bridge),
        cannot_add=_TYPED_FORCES if has_forces else None if is_alike else _OTHER_LAYOUT,
    )


def _highest(surveyed: SurveyedBridge, bodies: Sequence[Body]) -> float:
    """How far the deck and what is on it rise above the webs."""
    points = np.concatenate([np.zeros((0, 3)), *map(surveyed.space.points, bodies)])
    return float((points[:, 2] - surveyed.web_tops(points[:, 0]).max(axis=0)).max(initial=0))


class _Loads:
    """The calculation's line loads, summed over each part of each girder's spans."""

    def __init__(self, bridge: GirderBridge, is_known: bool) -> None:
        self.bridge, self.is_known = bridge, is_known
        analysis = steel_analysis(bridge)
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
            rows.append(
                np.diff(np.interp(parts_of(supports_of(girder_spans(self.bridge, name) or ())), line.nodes, weights))
            )
        return np.array(rows) if rows else None


def _typed_additions(bridge: GirderBridge) -> Floats:
    supports = supports_of(bridge.spans or girder_spans(bridge, "G1") or ())
    total = np.zeros(len(supports) - 1)
    for load in bridge.added_loads or ():
        count = len(load.girders or bridge.girder_names)
        if load.at is None:
            reach = np.clip(supports, load.start or 0.0, supports[-1] if load.to is None else load.to)
            total += count * (load.weight or 0.0) * np.diff(reach)
        else:
            total[np.searchsorted(supports[1:-1], load.at)] += count * (load.force or 0.0)
    return total


def _as_heavy_as_measured(bridge: GirderBridge, measured: GirderBridge) -> GirderBridge:
    """A typed value that is less than the measured one is a finding already, and is not made a second one."""
    changes: dict[str, object] = {}
    for key in ("barriers", "sidewalks"):
        if getattr(measured, key) and _edge_weight(measured, key) > _edge_weight(bridge, key):
            changes[key] = getattr(measured, key)
    if bridge.deck and measured.deck and (measured.deck.thickness or 0) > (bridge.deck.thickness or np.inf):
        changes["deck"] = bridge.deck.model_copy(update={"thickness": measured.deck.thickness})
    if bridge.loads and measured.loads:
        surfacing = measured.loads.wearing_surface
        if (surfacing or 0) > (bridge.loads.wearing_surface or 0):
            changes["loads"] = bridge.loads.model_copy(update={"wearing_surface": surfacing})
    return bridge.model_copy(update=changes) if changes else bridge


def _edge_weight(bridge: GirderBridge, key: str) -> float:
    return float(sum((each.weight or 0.0) * (1 + (each.side == "both")) for each in getattr(bridge, key) or ()))


def _accounts(surveyed: SurveyedBridge, loads: _Loads) -> Iterator[Account]:
    bridge, measured = surveyed.bridge, surveyed.measured
    concrete = (bridge.deck and bridge.deck.unit_weight) or CONCRETE_WEIGHT
    girders, slab, edges = surveyed.bodies("girder"), surveyed.bodies("deck", "haunch"), surveyed.edges
    braces = [body for body in surveyed.bodies("cross-frame", "bracing") if body.material != "concrete"]
    details = [*surveyed.bodies(*DETAILS), *braces, *_loose_steel(surveyed)]
    on_edges = ("barriers", "sidewalks", "dc2")
    # Where one solid is both deck and barrier, their weights are compared together.
    with_slab = on_edges * bool((measured.barriers or measured.sidewalks) and not edges)
    steel = None
    if any(each.girder.fused for each in surveyed.girders):
        girders, slab, steel = [], [*girders, *slab], _steel_for_concrete(surveyed, concrete)
    if loads.has("dc1"):
        calculated = loads.of("dc1", "steel", "details", "deck", "haunch", "forms", *with_slab)
        yield Account("steel and concrete", slab, concrete, calculated, "dc1", "loads.dc1", details, steel, girders)
    else:
        # Rounded coordinates make a plate seem far heavier or lighter than it is.
        yield Account("steel", [], STEEL, None if surveyed.rounding else loads.of("steel"), "dc1", steel=girders)
        yield Account("steel details", [], STEEL, loads.of("details"), "dc1", "loads.details", small=details)
        calculated = loads.of("deck", "haunch", *with_slab, *["steel"] * (steel is not None))
        yield Account("deck concrete", slab, concrete, calculated, "dc1", embedded=steel)
    typed = "loads.dc2" if loads.has("dc2") else None if measured.barriers else "barriers"
    if not with_slab:
        usual = CONCRETE_WEIGHT if measured.barriers else concrete
        yield Account("barriers and sidewalks", edges, usual, loads.of(*on_edges), "dc2", typed, covers=_is_edging)
    is_measured = (measured.loads or Loads()).wearing_surface is not None
    typed = "loads.dw" if loads.has("dw") else None if is_measured else "loads.wearing_surface"
    covers = _is_surfacing_or_service if loads.has("dw") else _is_surfacing
    surfacing = surveyed.bodies("wearing surface")
    yield Account("surfacing", surfacing, SURFACING, loads.of("surfacing", "dw"), "dw", typed, covers=covers)


def _steel_for_concrete(surveyed: SurveyedBridge, concrete: float) -> Floats:
    """What the girders weigh more than as much concrete, where they are one solid with the slab."""
    rows = []
    for number, measured in enumerate(surveyed.girders):
        edges = parts_of(surveyed.supports(number))
        sizes = measured.sizes((edges[:-1] + edges[1:]) / 2)
        rows.append((sizes[0:6:2] * sizes[1:6:2]).sum(axis=0) * np.diff(edges) * (STEEL - concrete))
    return np.array(rows)


def _loose_steel(surveyed: SurveyedBridge) -> list[Body]:
    """Gussets, cleats and whatever else of steel lies among the girders and was not recognised."""
    bodies = [body for body in surveyed.bodies(None) if body.material == "steel" and not is_service(body.element)]
    boxes = surveyed.space.boxes(bodies)
    x, y, z = boxes.mean(axis=1).T
    tops, depth = surveyed.web_tops(x), max(each.girder.line.depth for each in surveyed.girders)
    among = (y > surveyed.origins[-1, 1] - 500) & (y < surveyed.origins[0, 1] + 500)
    among &= (z < tops.max(axis=0) + 100) & (z > tops.min(axis=0) - depth - 100)
    weighs_little = np.array([np.prod(body.form.size) * STEEL < 5e3 for body in bodies], dtype=bool)
    return [bodies[n] for n in np.flatnonzero(among & weighs_little)]


def _is_edging(body: Body) -> bool:
    return not _is_surfacing_or_service(body)


def _is_surfacing(body: Body) -> bool:
    return body.material == "surfacing"


def _is_surfacing_or_service(body: Body) -> bool:
    return _is_surfacing(body) or is_service(body.element)
