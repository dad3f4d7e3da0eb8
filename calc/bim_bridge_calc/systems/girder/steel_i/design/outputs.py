"""A design in its two halves: what its model shows, and what its project file must say."""

from bim_bridge.model.girder.bridge import GirderBridge
from bim_bridge.model.keys import stated
from bim_bridge.model.materials import CONCRETE_WEIGHT, Steel
from bim_bridge.model.structure import is_among
from bim_bridge_calc.superstructure.deck_section import on_side
from bim_bridge_calc.systems.editing import edited
from bim_bridge_calc.systems.girder.steel_i.arrangement import barrier_sections

_MODELLED = (
    "spans", "girders", "spacing", "overhang", "skew", "deck.thickness", "deck.haunch", "segments",
    "cross_frames", "stiffeners", "bearing_stiffeners", "splices", "studs", "welds.clip", "bolts.diameter",
)  # fmt: skip


def as_typed(bridge: GirderBridge) -> GirderBridge:
    """What the model does not show, with the materials, so that they are plain to see."""
    lines = (edited(line, {"splices": None, "studs": None}) for line in bridge.lines)
    own = tuple(line for line in lines if len(stated(line)) > 1)
    unseen: dict[str, object] = {key: () for key in ("splices", "stiffeners") if not getattr(bridge.line("G1"), key)}
    lists = {"lines": own or None, "accept": None, "assumed": bridge.assumed or None}
    return edited(bridge, {**dict.fromkeys(_MODELLED), **unseen, **lists})


def as_modelled(bridge: GirderBridge) -> GirderBridge:
    """Without the materials and barriers that are assumed, as a model cannot say so of them.

    Nor has it barriers that the solids would show wrongly: without the sidewalks, the roadway would be too wide.
    """
    unstated = {"steel": Steel(), "deck.strength": None, "deck.modulus": None, "barriers": None}
    changes = {key: value for key, value in unstated.items() if _is_partly_assumed(bridge, key)}
    if bridge.sidewalks or not _has_plain_barriers(bridge):
        changes["barriers"] = None
    return edited(bridge, changes)


def _is_partly_assumed(bridge: GirderBridge, key: str) -> bool:
    return is_among(key, bridge.assumed) or any(is_among(each, [key]) for each in bridge.assumed)


def _has_plain_barriers(bridge: GirderBridge) -> bool:
    """No key gives a barrier's shape. Whether the nominal one bears out what the brief says of each."""
    for side, corners in barrier_sections(bridge).items():
        (edge, foot), (face, _), (top, head) = corners[:3]
        base, cap = abs(face - edge), abs(top - edge)
        weight = CONCRETE_WEIGHT * (base + cap) / 2 * (head - foot)
        centroid = (base**2 + base * cap + cap**2) / (3 * (base + cap))
        for barrier in on_side(bridge.barriers, side):
            if abs((barrier.weight or 0.0) / weight - 1) > 0.01 or abs((barrier.centroid or centroid) - centroid) > 0.1:
                return False
    return True
