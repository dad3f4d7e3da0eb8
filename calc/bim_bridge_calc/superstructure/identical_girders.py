"""Which girders are the same in every way, so that one can be worked out for all."""

import numpy as np

from bim_bridge.model.fields import Frozen
from bim_bridge.model.girder.bridge import GirderBridge
from bim_bridge.model.results import Outcome
from bim_bridge.model.units import FOOT
from bim_bridge_calc.superstructure.framing import SIDES, girder_names, on_side
from bim_bridge_calc.systems.context import Context
from bim_bridge_calc.systems.girder.steel_i.girder import Girder

_LEVER_RULE_FROM = 16 * FOOT


def identical_groups(bridge: GirderBridge, context: Context) -> list[list[Girder]]:
    """All the girders, in groups, from the left."""
    girders = [Girder(bridge, name, context) for name in girder_names(bridge)]
    lines = [_rounded(girder.line.model_copy(update={"girders": ()})) for girder in girders]
    mirrored, repeating = lines == lines[::-1] and _is_symmetric(bridge), _interiors_carry_alike(bridge)
    groups: dict[object, list[Girder]] = {}
    for girder, line in zip(girders, lines, strict=True):
        place = min(girder.position, len(girders) - 1 - girder.position) if mirrored else girder.position
        added = [_rounded(load.model_copy(update={"girders": (), "name": None})) for load in girder.added_loads]
        kind = (line, None if repeating and not girder.exterior else place, girder.frame, *sorted(map(repr, added)))
        groups.setdefault(kind, []).append(girder)
    return list(groups.values())


def representatives(groups: list[list[Girder]]) -> list[Girder]:
    """For each girder from the left, the first of its group."""
    firsts = {girder.position: group[0] for group in groups for girder in group}
    return [firsts[position] for position in sorted(firsts)]


def sort_by_girder(outcome: Outcome, bridge: GirderBridge) -> Outcome:
    """The same rows, girder by girder in their order across the deck, and then the rest."""
    places = {name: place for place, name in enumerate(girder_names(bridge))}
    rows = {
        name: tuple(sorted(getattr(outcome, name), key=lambda row: places.get(row.element, len(places))))
        for name in ("checks", "values", "diagrams")
    }
    return outcome.model_copy(update=rows)


def _rounded(value: object) -> object:
    """The same keys, without the noise of measuring them."""
    if isinstance(value, Frozen):
        return tuple((name, _rounded(item)) for name, item in value)
    if isinstance(value, tuple):
        return tuple(map(_rounded, value))
    return float(f"{round(value, 9):.7g}") if isinstance(value, float) else value


def _is_symmetric(bridge: GirderBridge) -> bool:
    edges = [
        [_rounded(item.model_copy(update={"side": "both"})) for items in lists for item in items]
        for lists in ((on_side(bridge.barriers, side), on_side(bridge.sidewalks, side)) for side in SIDES)
    ]
    widths = (bridge.spacing or (), bridge.overhang or ())
    return edges[0] == edges[1] and all(_rounded(each) == _rounded(each[::-1]) for each in widths)


def _interiors_carry_alike(bridge: GirderBridge) -> bool:
    bays = bridge.spacing or (0.0,)
    even = bool(np.ptp(bays) < 1e-3) and bays[0] <= _LEVER_RULE_FROM
    return even and not bridge.sidewalks and bridge.analysis.barrier_sharing != "outer_two"
