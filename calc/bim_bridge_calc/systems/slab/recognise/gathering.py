"""Which bodies of a model are cast together as one slab."""

from collections import defaultdict

import numpy as np

from bim_bridge_calc.recognition.bodies import Body
from bim_bridge_calc.recognition.hints import concrete_of
from bim_bridge_calc.systems.slab.recognise.blocks import TOUCH, WORLD, footprint

_COVERED = 0.95
"""A layer that leaves more of the one below it bare than this allows is an overlay or a kerb."""
_CARRIED = 0.35
"""The least share of a layer that lies on the one below, which may be only the webs between voids."""
_THICKER_THAN_AN_OVERLAY = 200.0  # A thinner layer on a slab is surfacing.
_BELOW_TOP = 50  # A part of the slab begins this far below its top; a kerb does not.
_SHARED_DEPTH = 0.6  # A body continues a slab if this share of its depth is level with it.
_APPROACH_WIDTH = 0.4  # An approach slab has more than this share of the slab's width,
_APPROACH_DEPTH = 0.7  # and less than this share of its depth.


def gathered(seed: Body, others: list[Body]) -> list[Body]:
    """A body with all that is cast with it. An approach slab is thinner, lies past its ends, and is left out."""
    group, rest = [seed], [body for body in others if body is not seed]
    newest = [seed]
    while newest:
        beside = [body for body in rest if _continues(body, newest) and not _is_approach(body, seed)]
        ours = _layers(group)
        stacked = [body for new in _layers(rest) if any(_is_stacked(new, each) for each in ours) for body in new]
        newest = list(dict.fromkeys([*beside, *stacked]))
        rest = [body for body in rest if body not in newest]
        group += newest
    return group


def _continues(body: Body, group: list[Body]) -> bool:
    """Whether it touches a body of the group at that body's level: as a cantilever, an end block or the next span."""
    low, high = body.box(WORLD)
    for other in group:
        least, most = other.box(WORLD)
        if (low > most + TOUCH).any() or (high < least - TOUCH).any():
            continue
        shared = min(high[2], most[2]) - max(low[2], least[2])
        is_part = body.element is other.element and shared > -TOUCH and low[2] < most[2] - _BELOW_TOP
        is_level = shared > _SHARED_DEPTH * (high[2] - low[2]) and high[2] - low[2] < 2 * (most[2] - least[2])
        if (is_part or is_level) and footprint([body]).distance(footprint([other])) <= TOUCH:
            return True
    return False


def _is_approach(body: Body, seed: Body) -> bool:
    is_broad = min(body.form.size[:2]) > _APPROACH_WIDTH * min(seed.form.size[:2])
    return body.element is not seed.element and is_broad and body.form.thickness < _APPROACH_DEPTH * seed.form.thickness


def _layers(bodies: list[Body]) -> list[list[Body]]:
    """The bodies of one element that lie between the same two levels."""
    alike = defaultdict(list)
    for body in bodies:
        alike[body.element, *np.round(body.box(WORLD)[:, 2]).tolist()].append(body)
    return list(alike.values())


def _is_stacked(one: list[Body], other: list[Body]) -> bool:
    """Whether they are two layers of one slab that is split through its thickness."""
    lower, upper = sorted((one, other), key=lambda layer: float(layer[0].centre[2]))
    if upper[0].box(WORLD)[0, 2] > lower[0].box(WORLD)[1, 2] + TOUCH or not _is_one_concrete(lower[0], upper[0]):
        return False
    below, above = footprint(lower), footprint(upper)
    is_covered = above.intersection(below).area >= _COVERED * below.area
    return bool(is_covered and sum(footprint([body]).area for body in lower) >= _CARRIED * above.area)


def _is_one_concrete(lower: Body, upper: Body) -> bool:
    """A thick layer of another concrete counts too if both strengths are known, as the weaker is then taken."""
    one, other = lower.element, upper.element
    if one is other or one.ifc_class != other.ifc_class or not one.materials:
        return one is other
    is_thick = min(lower.form.thickness, upper.form.thickness) >= _THICKER_THAN_AN_OVERLAY
    return one.materials == other.materials or (is_thick and all(concrete_of(each, [])[0] for each in (one, other)))
