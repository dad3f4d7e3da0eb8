"""The outlines of the barriers, for drawings and for models."""

from bim_bridge.model import CONCRETE_WEIGHT, Point
from bim_bridge.model.superstructure import Superstructure
from bim_bridge_calc.superstructure import Framing


def barrier_sections(bridge: Superstructure) -> dict[str, tuple[Point, ...]]:
    """By side, as Y and Z. No key gives a barrier's shape: it is a trapezium, as near its weight as can be."""
    edges, deck = Framing(bridge).deck_edges, bridge.deck
    if edges is None or deck is None or deck.thickness is None:
        return {}
    sections: dict[str, tuple[Point, ...]] = {}
    for barrier in bridge.barriers or ():
        if not barrier.width or not barrier.height:
            continue
        base, foot, head = barrier.width, deck.thickness, deck.thickness + barrier.height
        area = barrier.weight / (deck.unit_weight or CONCRETE_WEIGHT) if barrier.weight else None
        top = base / 2 if area is None else min(max(2 * area / barrier.height - base, base / 4), base)
        for side, edge, inward in (("left", edges[0], -1), ("right", edges[1], 1)):
            if barrier.side in (side, "both"):
                sections[side] = ((edge, foot), (edge + inward * base, foot), (edge + inward * top, head), (edge, head))
    return sections
