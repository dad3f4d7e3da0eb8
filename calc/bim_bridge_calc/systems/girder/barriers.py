"""The outlines of the barriers, for drawings and for models."""

from bim_bridge.model import CONCRETE_WEIGHT, Point
from bim_bridge.model.superstructure import Deck, Superstructure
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
        top = _top_width(base, barrier.height, barrier.weight, deck)
        for side, edge, inward in (("left", edges[0], -1), ("right", edges[1], 1)):
            if barrier.side in (side, "both"):
                sections[side] = ((edge, foot), (edge + inward * base, foot), (edge + inward * top, head), (edge, head))
    return sections


def median_sections(bridge: Superstructure) -> list[tuple[Point, ...]]:
    """From the left, as Y and Z. Each is an even trapezium, as near its weight as can be."""
    deck, sections = bridge.deck, list[tuple[Point, ...]]()
    for median in sorted(bridge.medians or (), key=lambda each: -each.offset):
        if deck and deck.thickness and median.height and Framing(bridge).deck_edges:
            y, base, foot, head = median.offset, median.width, deck.thickness, deck.thickness + median.height
            top = _top_width(base, median.height, median.weight, deck)
            sections.append(((y + base / 2, foot), (y - base / 2, foot), (y - top / 2, head), (y + top / 2, head)))
    return sections


def _top_width(base: float, height: float, weight: float | None, deck: Deck) -> float:
    if not weight:
        return base / 2
    return min(max(2 * weight / (deck.unit_weight or CONCRETE_WEIGHT) / height - base, base / 4), base)
