"""Stretches of a deck in which its bars differ from those that are counted, and the words for them."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from bim_bridge.model import grouped, listed
from bim_bridge_calc.recognition.superstructure.notes import metres

HOLE = 750.0
"""A wider space between bars is no spacing that a code allows, but a part of the deck where none are drawn."""


class Stretch(NamedTuple):
    start: float
    end: float
    value: float
    where: str
    """Across the deck, as in "over G2"."""


def merged(stretches: Iterable[Stretch], rank: Callable[[float], float] = float) -> list[Stretch]:
    """With those of one place that touch as one. It has the value that ranks least, and the least come first."""
    found: list[Stretch] = []
    for own in grouped(sorted(stretches), lambda each: each.where):
        found.append(own[0])
        for each in own[1:]:
            last = found[-1]
            if each.start > last.end + 1:
                found.append(each)
            else:
                found[-1] = last._replace(end=max(last.end, each.end), value=min(last.value, each.value, key=rank))
    return sorted(found, key=lambda each: (round(rank(each.value), 2), round(each.start - each.end), each.where))


def places(stretches: Sequence[Stretch]) -> str:
    """The words change with the whole length, so that a finding which was accepted opens again if it grows."""
    words = [f"{each.where} from {metres(max(each.start, 0))} to {metres(each.end)}".strip() for each in stretches]
    length = sum(each.end - each.start for each in stretches)
    return listed(words, 2) + f" ({metres(length)} in all)" * (len(words) > 3)
