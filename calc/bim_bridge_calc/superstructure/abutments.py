"""The corners that hold the ends of a girder, and the legs that they give its frame."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from bim_bridge.model import Structure, overlay
from bim_bridge.model.corner import AbutmentConcrete, Corner, PortalFrame
from bim_bridge.model.superstructure import Superstructure
from bim_bridge_calc.core import CannotCheckError
from bim_bridge_calc.mechanics.portal_frame import Leg
from .deck_section import girder_names


class HeldEnd(NamedTuple):
    """A corner, and the support and girders of the bridge that it holds."""

    corner: Corner
    support: int | None
    girders: tuple[str, ...]


def bridge_of(corner: Corner, structures: Sequence[Structure]) -> Superstructure | None:
    named = [each for each in structures if isinstance(each, Superstructure) and corner.bridge in (None, each.name)]
    return named[0] if len(named) == 1 else None


def held_by(corner: Corner, bridge: Superstructure) -> HeldEnd:
    """A model's corners are numbered in the model's own direction, which the bridge's ``start`` may reverse."""
    names, support = girder_names(bridge), corner.support
    girders = corner.girders or tuple(names)
    if bridge.start and bridge.spans and corner.position:
        nearer = 1 if 2 * math.dist(bridge.start, corner.position) < sum(bridge.spans) else len(bridge.spans) + 1
        if nearer != support:
            return HeldEnd(corner, nearer, tuple(b for a, b in zip(names[::-1], names, strict=True) if a in girders))
    return HeldEnd(corner, support, girders)


def corners_of(bridge: Superstructure, others: Sequence[Structure]) -> list[HeldEnd]:
    held = []
    for corner in (each for each in others if isinstance(each, Corner) and each.is_tied):
        its = bridge_of(corner, (bridge, *others))
        if its is None:
            raise CannotCheckError(f"it is not clear which bridge corner {corner.name} ends; give its bridge")
        held += [held_by(corner, bridge)] * (its is bridge)
    return held


@dataclass(frozen=True)
class Abutments:
    """The two corners of one girder."""

    corners: tuple[Corner, Corner]
    exterior: bool

    @classmethod
    def of(cls, bridge: Superstructure, name: str, others: Sequence[Structure]) -> "Abutments | None":
        """None for a girder on bearings."""
        if not (held := corners_of(bridge, others)):
            return None
        if len(bridge.spans or ()) > 1:
            raise CannotCheckError("the frame is analysed only for a single span")
        for corner, support, girders in held:
            if support not in (1, 2) or not set(girders) <= set(girder_names(bridge)):
                raise CannotCheckError(f"corner {corner.name} needs support, 1 or 2, and girders that the bridge has")
        start, end = ([each.corner for each in held if each.support == n and name in each.girders] for n in (1, 2))
        if len(start) != 1 or len(end) != 1:
            raise CannotCheckError(f"the frame is analysed only with one corner at each end of {name}")
        return cls((start[0], end[0]), name not in girder_names(bridge)[1:-1])

    def need(self, side: int, key: str) -> Any:
        """A dotted key of one corner. What ``frame`` lacks there is taken from the other."""
        corner = self.corners[side]
        shared = overlay(self.corners[1 - side].frame or PortalFrame(), corner.frame or PortalFrame())
        value: Any = corner.model_copy(update={"frame": shared})
        for part in key.split("."):
            if (value := getattr(value, part)) is None:
                raise CannotCheckError(f"needs {key} of corner {corner.name}")
        return value

    @property
    def carries_the_deck(self) -> bool:
        """Whether the corners have set before the deck is cast."""
        sequences = {self.need(side, "frame.sequence") for side in (0, 1)}
        if len(sequences) > 1:
            raise CannotCheckError("the two corners give different sequences")
        return "corner_first" in sequences

    def width(self, side: int, tributary: float) -> float:
        """The width of wall that acts with the girder. It can pass the deck's only outside the outer girders."""
        return max(self.corners[side].tributary_width or 0.0, tributary) if self.exterior else tributary

    def leg(self, side: int, tributary: float, E: float, concrete_modulus: Callable[[float], float]) -> Leg:
        """One leg of the frame, with its rigidity over the girder's modulus, as the girder's inertia is."""
        height, thickness, base, share = (
            self.need(side, f"abutment.{key}") for key in ("height", "thickness", "base", "stiffness")
        )
        given = (self.corners[side].concrete or AbutmentConcrete()).modulus
        E_c = given or concrete_modulus(self.need(side, "concrete.strength"))
        return Leg(height, share * E_c / E * self.width(side, tributary) * thickness**3 / 12, base == "pinned")
