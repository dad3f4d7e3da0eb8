"""A pier frame as solids and outlines, for samples."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate
from typing import Any

import numpy as np

from bim_bridge.model import Material, Outline, Part, Prism, circle
from bim_bridge.model.pier import FrameDeck, Pier, PierFrame
from bim_bridge_calc.mechanics.rounded import Rounded
from . import shape
from .layout import has_pipes, piers_of

_CHAMFER = 25.0


def solids(frame: PierFrame, *, bars: bool = False) -> tuple[Part, ...]:
    """The deck's axis lies along X at Z = 0. What is unknown is left out."""
    piers, supports = piers_of(frame), tuple(accumulate(frame.spans or (), initial=0.0))
    box = _box(frame.deck, min(pier.rigid_length or math.inf for pier in piers)) if frame.spans else None
    parts = []
    if box:
        prism = Prism(box, (0, 0, 0), (0, 1, 0), (0, 0, 1), (supports[-1], 0, 0))
        mix = Material("Concrete", compressive_strength=frame.deck.strength if frame.deck else None)
        parts.append(Part("Deck", "beam", (prism,), mix))
    for pier, x in zip(piers, supports[1:] or supports, strict=False):
        soffit = pier.rigid_length or (float(box.outer[:, 1].max()) if box else 0.0)
        parts += _of_pier(pier, x, soffit, bars=bars)
    return tuple(parts)


def outlines(frame: PierFrame) -> Mapping[str, Sequence[Outline]]:
    """The section of the first composite pier, or else of the first pier."""
    piers = piers_of(frame)
    pier = next(filter(has_pipes, piers), piers[0])
    concrete = shape.concrete_outline(pier)
    if concrete is None:
        return {}
    void = shape.void_of(pier)
    edge = concrete.outer if pier.corner_radius else Outline.of(_chamfered(Outline(concrete.outer).polygon)).outer
    body = Outline(edge, (void.ring,) if void else ())
    return {"CONCRETE": [body], "PIPES": shape.pipe_outlines(pier), "REBAR": _bars(pier)}


def _chamfered(polygon: Any) -> Any:
    return polygon.buffer(-_CHAMFER, join_style="mitre").buffer(_CHAMFER, join_style="bevel")


def _bars(pier: Pier) -> list[Outline]:
    diameter = (pier.bars.diameter if pier.bars else None) or 0.0
    return [Outline(circle(x, y, diameter)) for x, y in shape.ring_of_bars(pier)]


def _of_pier(pier: Pier, x: float, soffit: float, *, bars: bool) -> Iterator[Part]:
    concrete, height, name = shape.concrete_outline(pier), pier.height, pier.name or ""
    if not (concrete and height):
        return

    def upright(outline: Outline) -> Prism:
        return Prism(outline, (x, 0, -height), (0, -1, 0), (1, 0, 0), (0, 0, height - soffit))

    mix = Material("Concrete", compressive_strength=pier.concrete.strength if pier.concrete else None)
    yield Part(name, "column", (upright(concrete),), mix)
    steel = Material("Steel pipe", yield_strength=pier.pipes.yield_strength if pier.pipes else None)
    for number, outline in enumerate(shape.pipe_outlines(pier), 1):
        yield Part(f"{name} pipe {number}", "column", (upright(outline),), steel)
    if bars and pier.bars and _bars(pier):
        steel = Material("Reinforcement", yield_strength=pier.bars.yield_strength)
        yield Part(f"{name} bars", "bar", tuple(map(upright, _bars(pier))), steel)


def _box(deck: FrameDeck | None, half_depth: float) -> Outline | None:
    """The hollow rectangle of the deck's area and inertia whose lateral inertia is nearest the deck's."""
    if not (deck and deck.area and deck.inertia):
        return None
    D = 2 * half_depth if math.isfinite(half_depth) else 2.6 * math.sqrt(deck.inertia / deck.area)
    B = np.arange(100.0, 40_000.0, 1.0)
    with np.errstate(all="ignore"):
        d = np.sqrt((B * D**3 - 12 * deck.inertia) / (B * D - deck.area))
        b = (B * D - deck.area) / d
        misfit = np.abs((D * B**3 - d * b**3) / 12 - (deck.lateral_inertia or deck.inertia))
    possible = np.flatnonzero((b > 0) & (b < B) & (d < D))
    if not possible.size:
        return None
    best = possible[np.argmin(misfit[possible])]
    return Outline(Rounded(D, float(B[best])).ring, (Rounded(float(d[best]), float(b[best])).ring,))
