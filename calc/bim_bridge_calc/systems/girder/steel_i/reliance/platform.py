"""The permanent loads of a steel bridge, each with the bodies of the model that it stands for."""

from collections.abc import Iterator, Sequence

import numpy as np

from bim_bridge.model import CONCRETE_WEIGHT, Floats
from bim_bridge_calc.recognition import Body, is_service
from bim_bridge_calc.reconciliation.declared import Account, Carrier, Platform
from bim_bridge_calc.reconciliation.spans import by_span, parts_of
from bim_bridge_calc.reconciliation.weighing import STEEL
from ...weights import (
    ON_EDGES,
    OTHER_LAYOUT,
    SAME_SPAN,
    CalculatedLoads,
    as_heavy_as_measured,
    later_accounts,
    stops_of,
    typed_additions,
)
from ..girder import steel_analysis
from .site import DETAILS, SurveyedBridge

_TYPED_FORCES = "The typed forces must include it."


def carriers(surveyed: SurveyedBridge) -> list[Carrier]:
    found = []
    for n, each in enumerate(surveyed.girders):
        along = each.stops + surveyed.origins[n, 0] if any(each.girder.cantilevers) else surveyed.supports(n)
        found.append(Carrier(each.girder.name, surveyed.origins[n, 1], along, each.stops, -each.girder.cantilevers[0]))
    return found


def platform(surveyed: SurveyedBridge) -> Platform:
    bridge, lines = surveyed.bridge, carriers(surveyed)
    is_alike = bridge.girder_names == tuple(line.name for line in lines) and all(
        len(stops := stops_of(bridge, line.name)) == len(line.supports)
        and np.allclose(np.diff(stops), np.diff(measured.stops), rtol=SAME_SPAN)
        for line, measured in zip(lines, surveyed.girders, strict=True)
    )
    has_forces = not all(map(steel_analysis(bridge).applies_loads, bridge.girder_names))
    loads = CalculatedLoads(steel_analysis(bridge), is_alike and not has_forces)
    heavier = as_heavy_as_measured(bridge, surveyed.measured)
    top = _highest(surveyed, surveyed.bodies("deck", "barrier", "median barrier", "sidewalk", "wearing surface"))
    depths = np.array([each.girder.line.depth + each.sizes(np.zeros(1))[5, 0] for each in surveyed.girders])

    def levels(x: Floats) -> tuple[Floats, Floats]:
        tops = surveyed.web_tops(x)
        return (tops.T - depths).T.min(axis=0), tops.max(axis=0) + top

    whole, (before, after) = loads.of(), surveyed.girders[0].girder.cantilevers
    spans = [f"span {number}" for number in range(1, len(surveyed.girders[0].supports))]
    return Platform(
        surveyed.space,
        lines,
        surveyed.sides,
        levels,
        list(
            _accounts(
                surveyed, loads if heavier is bridge else CalculatedLoads(steel_analysis(heavier), loads.is_known)
            )
        ),
        None if whole is None else by_span(whole).sum(axis=0) + typed_additions(bridge),
        cannot_add=_TYPED_FORCES if has_forces else None if is_alike else OTHER_LAYOUT,
        flared=surveyed.offsets if surveyed.measured.flares else None,
        locations=[*["first cantilever"] * (before > 0), *spans, *["last cantilever"] * (after > 0)],
    )


def _highest(surveyed: SurveyedBridge, bodies: Sequence[Body]) -> float:
    """How far the deck and what is on it rise above the webs."""
    points = np.concatenate([np.zeros((0, 3)), *map(surveyed.space.points, bodies)])
    return float((points[:, 2] - surveyed.web_tops(points[:, 0]).max(axis=0)).max(initial=0))


def details_of(surveyed: SurveyedBridge) -> list[Body]:
    """The bodies that ``loads.details`` stands for."""
    braces = [body for body in surveyed.bodies("cross-frame", "bracing") if body.material != "concrete"]
    return [*surveyed.bodies(*DETAILS), *braces, *_loose_steel(surveyed)]


def _accounts(surveyed: SurveyedBridge, loads: CalculatedLoads) -> Iterator[Account]:
    bridge, measured = surveyed.bridge, surveyed.measured
    concrete = (bridge.deck and bridge.deck.unit_weight) or CONCRETE_WEIGHT
    girders = surveyed.bodies("girder", "cover plate", "longitudinal stiffener")
    slab, edges, details = surveyed.bodies("deck", "haunch"), surveyed.edges, details_of(surveyed)
    # Where one solid is both deck and barrier, their weights are compared together.
    with_slab = ON_EDGES * bool((measured.barriers or measured.sidewalks) and not edges)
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
    yield from later_accounts(
        loads, measured, None if with_slab else edges, surveyed.bodies("wearing surface"), concrete
    )


def _steel_for_concrete(surveyed: SurveyedBridge, concrete: float) -> Floats:
    """What the girders weigh more than as much concrete, where they are one solid with the slab."""
    rows = []
    for measured in surveyed.girders:
        edges = parts_of(measured.stops) - measured.girder.cantilevers[0]
        sizes = measured.sizes((edges[:-1] + edges[1:]) / 2)
        rows.append((sizes[0:6:2] * sizes[1:6:2]).sum(axis=0) * np.diff(edges) * (STEEL - concrete))
    return np.array(rows)


def _loose_steel(surveyed: SurveyedBridge) -> list[Body]:
    """Gussets, cleats and whatever else of steel lies among the girders and was not recognised."""
    bodies = [body for body in surveyed.bodies(None) if body.material == "steel" and not is_service(body.element)]
    boxes = surveyed.space.boxes(bodies)
    x, y, z = boxes.mean(axis=1).T
    tops, depth = surveyed.web_tops(x), max(each.girder.line.depth for each in surveyed.girders)
    among = (y > surveyed.offsets(x)[-1] - 500) & (y < surveyed.offsets(x)[0] + 500)
    among &= (z < tops.max(axis=0) + 100) & (z > tops.min(axis=0) - depth - 100)
    weighs_little = np.array([np.prod(body.form.size) * STEEL < 5e3 for body in bodies], dtype=bool)
    return [bodies[n] for n in np.flatnonzero(among & weighs_little)]
