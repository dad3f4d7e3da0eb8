"""The entry in ``inspect --json`` of a girder bridge that is only typed."""

import math

from bim_bridge.model.superstructure import Superstructure


def describe(bridge: Superstructure) -> dict[str, object]:
    spacing, skew = bridge.spacing, bridge.skew
    if spacing and len(spacing) == 1 and bridge.girders:
        spacing *= bridge.girders - 1
    if skew and len(skew) == 1 and bridge.spans:
        skew *= len(bridge.spans) + 1
    return {
        "start": bridge.start,
        "girders": bridge.girders,
        "spacing": spacing,
        "spans": bridge.spans,
        "skew_deg": skew and [math.degrees(angle) for angle in skew],
        "curved": bridge.is_curved,
        "deck_thickness": bridge.deck and bridge.deck.thickness,
    }
