"""The piers of a frame with their shared keys filled in, and the two ways in which they are bent."""

from enum import Enum
from typing import TypeVar

from bim_bridge.model import stated
from bim_bridge.model.pier import Pier, PierFrame, Springs
from bim_bridge_calc.systems import fill

T = TypeVar("T")


class Direction(Enum):
    ALONG = "along"
    ACROSS = "across"

    def pick(self, along: T, across: T) -> T:
        return along if self is Direction.ALONG else across

    def id(self, name: str) -> str:
        return self.pick("pier.", "pier.across.") + name

    def key(self, name: str) -> str:
        """A key of the project file that has a twin for the other way."""
        return name + self.pick("", "_across")


def with_shared(pier: Pier, shared: Pier | None) -> Pier:
    """A pier's own ties, bars, rows and base shut out shared ones of another kind. Shared strand goes with pipes."""
    if shared is None:
        return pier
    shut: dict[str, object] = {"name": None}
    if (pier.hoops is None) != (pier.strand is None):
        shut["strand" if pier.hoops else "hoops"] = None
    elif pier.hoops is None and shared.hoops and shared.strand:
        shut["hoops" if has_pipes(pier if pier.pipes else shared) else "strand"] = None
    if pier.bars and shared.bars and (pier.bars.diameter or pier.bars.layers):
        shut["bars"] = shared.bars.model_copy(update={"layers": None, "layers_across": None})
    if pier.pipes is None and shared.pipes and not (shared.pipes.rows or shared.pipes.diameter):
        shut["pipes"] = None  # a grade alone puts no pipes into an ordinary pier
    if pier.pipes and shared.pipes and pier.pipes.rows is not None:
        shut["pipes"] = shared.pipes.model_copy(update={"rows_across": None})
    if isinstance(pier.base, Springs) and shared.base == "fixed":
        shut["base"] = None
    return fill(pier, shared.model_copy(update=shut))


def piers_of(frame: PierFrame) -> tuple[Pier, ...]:
    """Each with a name. The shared keys stand at every inner support if none is listed; so does a lone whole pier."""
    count = max(1, len(frame.spans or ()) - 1)
    listed = frame.piers or (Pier(),) * count
    if len(listed) == 1 and listed[0].height and frame.all_piers is None:
        names = [name for number in range(2, count + 2) if (name := f"P{number}") != listed[0].name]
        listed += tuple(listed[0].model_copy(update={"name": name}) for name in names[: count - 1])
    return tuple(
        with_shared(pier, frame.all_piers).model_copy(update={"name": pier.name or f"P{number}"})
        for number, pier in enumerate(listed, 1)
    )


def deck_weight(frame: PierFrame) -> float | None:
    deck = frame.deck
    if deck and deck.weight is None and deck.self_weight is not None and deck.superimposed is not None:
        return deck.self_weight + deck.superimposed
    return deck.weight if deck else None


def has_pipes(pier: Pier) -> bool:
    return pier.pipes is not None and pier.pipes.rows != () and bool(stated(pier.pipes))


def describe(frame: PierFrame) -> dict[str, object]:
    """The frame's entry in ``inspect --json``."""
    piers = piers_of(frame)
    return {
        "spans": frame.spans,
        "piers": [pier.name for pier in piers],
        "heights": [pier.height for pier in piers],
        "pipes": [sum(row.count for row in pier.pipes.rows or ()) if pier.pipes else 0 for pier in piers],
    }
