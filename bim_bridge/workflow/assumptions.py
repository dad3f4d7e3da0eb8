"""Tells each row which assumed values it rests on."""

from collections.abc import Iterator, Sequence
from functools import cache

from bim_bridge.model.corner import Corner
from bim_bridge.model.keys import unnumbered
from bim_bridge.model.results import Outcome
from bim_bridge.model.structure import is_among
from bim_bridge.workflow.assembly import AssembledStructure
from bim_bridge_calc.superstructure.abutments import bridge_of
from bim_bridge_calc.systems.dependence import behind


def with_assumptions(outcome: Outcome, item: AssembledStructure, everything: Sequence[AssembledStructure]) -> Outcome:
    """The outcome of one structure, with ``rests_on`` in each row that has a number."""
    own = _assumed(item)
    borrowed = [f"{other.name}: {key}" for other in _framed_with(item, everything) for key in _assumed(other).values()]
    if not own and not borrowed:
        return outcome

    @cache
    def resting(id: str, rating: bool) -> dict[str, tuple[str, ...]]:
        return {"rests_on": tuple(dict.fromkeys([*(own[key] for key in behind(id, own, rating=rating)), *borrowed]))}

    checks = (row if row.ratio is None else row.model_copy(update=resting(row.id, False)) for row in outcome.checks)
    ratings = (row.model_copy(update=resting(row.check, True)) for row in outcome.ratings)
    return outcome.model_copy(update={"checks": tuple(checks), "ratings": tuple(ratings)})


def _assumed(item: AssembledStructure) -> dict[str, str]:
    """Each assumed key with its name for the user: that in the project file's list ``assumed``, if it is there."""
    keys = [unnumbered(row.key) for row in item.inputs if row.origin == "assumed"]
    keys += [listed for listed in item.structure.assumed if not any(is_among(key, [listed]) for key in keys)]
    return {key: next((listed for listed in item.typed.assumed if is_among(key, [listed])), key) for key in keys}


def _framed_with(item: AssembledStructure, everything: Sequence[AssembledStructure]) -> Iterator[AssembledStructure]:
    """A bridge and the corners that are tied to it are one frame, so each rests on what is assumed of the others."""
    structures = [each.structure for each in everything]

    def frame(each: AssembledStructure) -> int:
        bridge = isinstance(each.structure, Corner) and each.structure.is_tied and bridge_of(each.structure, structures)
        return id(bridge or each.structure)

    return (other for other in everything if other is not item and frame(other) == frame(item))
