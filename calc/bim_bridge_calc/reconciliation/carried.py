"""What a structure carries besides itself. It is found by contact, never by name."""

from collections.abc import Sequence
from itertools import compress

import numpy as np

from bim_bridge.model import Flags, Floats
from bim_bridge_calc.recognition import Body
from .declared import Platform, Post
from .limits import CONNECTION, FIT
from .solids import distances
from .spans import Spans

BRACKET = 500.0
"""What floats this near a superstructure hangs from it, as models often leave out hangers and brackets."""
_AT_SUPPORT = 2500.0
_LONGEST_PIER = 12_000.0
"""A pier or an abutment lies so near a line of support, is no longer than this, and reaches below the soffit."""
_DEEPEST_HANGER = 2500.0
_WIDEST_HANGER = 3000.0
"""What lies clear under a superstructure and reaches so far out at a side is a bank or a road, unless it is hung."""


def apart_from(platform: Platform, bodies: Sequence[Body]) -> Floats:
    """How far each body is from the space that a superstructure takes up."""
    boxes = platform.space.boxes(bodies)
    supports = np.array([carrier.supports for carrier in platform.carriers])
    soffits, tops = platform.levels(np.linspace(boxes[:, 0, 0], boxes[:, 1, 0], 5))
    low = np.broadcast_arrays(supports.min(), platform.sides[0], soffits.min(axis=0))
    high = np.broadcast_arrays(supports.max(), platform.sides[1], tops.max(axis=0))
    gaps = np.maximum(boxes[:, 0] - np.column_stack(high), np.column_stack(low) - boxes[:, 1])
    return np.asarray(np.linalg.norm(np.maximum(gaps, 0), axis=1))


def on_platform(platform: Platform, spans: Spans, free: Sequence[Body]) -> tuple[list[Body], list[Body]]:
    """The bodies that it carries; then those that touch it and reach so far down that they may stand on the ground."""
    if not free:
        return [], []
    boxes, apart = platform.space.boxes(free), apart_from(platform, free)
    low, high = boxes[:, 0], boxes[:, 1]
    soffits, tops = platform.levels(np.linspace(low[:, 0], high[:, 0], 5))
    soffit, top = soffits.min(axis=0), tops.max(axis=0)
    is_deep = low[:, 2] < soffit - _DEEPEST_HANGER
    is_ground = _substructure(platform, spans, free, boxes, (soffit, top), is_deep)
    sticks_out = np.maximum(high[:, 1] - platform.sides[1], platform.sides[0] - low[:, 1]) > _WIDEST_HANGER
    is_bank = sticks_out & (high[:, 2] < soffits.max(axis=0) - FIT)
    may_hang = ~is_ground & ~is_deep
    carried = _reached(boxes, may_hang & ~is_bank & (apart < BRACKET), may_hang)
    is_deep &= ~is_ground
    doubtful = is_deep & (((apart < CONNECTION) & ~is_bank) | _touching(boxes, carried, is_deep & ~is_bank))
    return list(compress(free, carried)), list(compress(free, doubtful))


def _substructure(
    platform: Platform,
    spans: Spans,
    bodies: Sequence[Body],
    boxes: Floats,
    levels: tuple[Floats, Floats],
    is_deep: Flags,
) -> Flags:
    """What lies beyond the ends, the piers and abutments, and what stands on those below the deck."""
    (soffit, top), low, high, centres = levels, boxes[:, 0], boxes[:, 1], boxes.mean(axis=1)
    is_low = low[:, 2] < soffit - 2 * CONNECTION
    nearest, furthest = np.array([spans.past_the_ends(platform.space.points(body)) for body in bodies]).T
    is_outside = (furthest > -nearest) & (-nearest < np.where(is_low, _AT_SUPPORT, BRACKET))
    supports = spans.supports_at(centres[:, 1])
    at_support = abs(supports - centres[:, :1]).min(axis=1) < _AT_SUPPORT
    at_support &= high[:, 0] - low[:, 0] < _LONGEST_PIER + spans.greatest_skew * (high[:, 1] - low[:, 1])
    on_line = ((low[:, :1] - BRACKET < supports) & (supports < high[:, :1] + BRACKET)).any(axis=1)
    under_carrier = ((low[:, 1:2] < spans.offsets) & (spans.offsets < high[:, 1:2])).any(axis=1)
    is_pier = at_support & on_line & (is_deep | (is_low & under_carrier))
    return np.asarray(is_outside | _reached(boxes, is_pier, at_support & (low[:, 2] < (soffit + top) / 2)))


def on_post(post: Post, free: Sequence[Body], others: Sequence[Body]) -> tuple[list[Body], float]:
    """The bodies that touch its free length or each other, and its share of them.

    Whatever reaches down to the concrete that holds it is not carried. It shares the weight, as other structures do.
    """
    if not free:
        return [], 1.0
    boxes = post.space.boxes([*free, *others])
    is_inside = ((boxes[:, 0, 1:] > post.box[0, 1:]) & (boxes[:, 1, 1:] < post.box[1, 1:])).all(axis=1)
    is_clear = (boxes[:, 0, 0] > post.box[0, 0] + CONNECTION) | (is_inside & (boxes[:, 0, 0] > post.box[0, 0] - FIT))
    is_clear[len(free) :] = False
    apart = distances(boxes, post.box)
    reached = _reached(boxes, is_clear & (apart <= CONNECTION), is_clear)
    holding = np.flatnonzero(
        _touching(boxes, reached, ~is_clear & (apart > CONNECTION) & (boxes[:, 1, 0] > post.box[0, 0] + CONNECTION))
    )
    places = np.unique((boxes[holding, :, 1:].mean(axis=1) / BRACKET).round(), axis=0)
    return list(compress(free, reached)), 1 / (1 + len(places))


def _touching(boxes: Floats, sources: Flags, among: Flags) -> Flags:
    found, candidates = np.zeros(len(boxes), dtype=bool), np.flatnonzero(among)
    if len(candidates) < sources.sum():
        found[candidates] = [distances(boxes[sources], boxes[n]).min() <= CONNECTION for n in candidates]
    elif len(candidates):
        for source in np.flatnonzero(sources):
            found[candidates] |= distances(boxes[candidates], boxes[source]) <= CONNECTION
    return found


def _reached(boxes: Floats, seeds: Flags, through: Flags) -> Flags:
    """The seeds, and all that is in touch with them by way of some boxes."""
    reached, newest = seeds.copy(), seeds
    while (newest := _touching(boxes, newest, through & ~reached)).any():
        reached |= newest
    return reached
