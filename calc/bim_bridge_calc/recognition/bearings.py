"""What counts as a bearing, for girders, slabs and the decks of pier frames alike."""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

from .bodies import Body
from .hints import is_bearing


class PadSize(NamedTuple):
    """The sizes within which a body may be a part of a bearing."""

    narrowest: float
    widest: float
    tallest: float
    tallest_if_named: float

    def fits(self, body: Body, height: float) -> bool:
        length, width, _ = body.form.size
        if not self.narrowest <= min(length, width) <= max(length, width) <= self.widest:
            return False
        return bool(height <= self.tallest or (height <= self.tallest_if_named and is_bearing(body.element)))


UNDER_GIRDER = PadSize(0.0, 2000.0, 1000.0, 1000.0)
"""A deep girder may stand on a steel rocker with small parts, on a pedestal."""
UNDER_SLAB = PadSize(100.0, 1500.0, 500.0 - 1e-9, math.inf)
"""Under a slab a wider or a taller block is the head of a column, unless it is named a bearing."""


def named_bearings(bodies: Iterable[Body]) -> list[Body]:
    """The bodies whose class or name says that they are bearings."""
    return [body for body in bodies if is_bearing(body.element)]


def stacked(pads: Iterable[Body], joins: Callable[[list[Body], Body], bool]) -> list[list[Body]]:
    """The plates and pads of each bearing. In the order given, a pad goes to the first stack that it ``joins``."""
    stacks: list[list[Body]] = []
    for pad in pads:
        if stack := next((stack for stack in stacks if joins(stack, pad)), None):
            stack.append(pad)
        else:
            stacks.append([pad])
    return stacks
