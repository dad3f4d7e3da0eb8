"""Bending of one girder: proportions, strength, Service II, the deck's casting and wind.

Each edition yields ``Limit`` objects, a demand and a capacity at every station. ``check`` enters them in the ledger,
and ``limits`` hands the same ones to a load rating.
"""

import contextlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from bim_bridge_calc.core.check_log import CannotCheckError, CheckLog
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure import inconclusive, proportions
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure import limits as rows
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.keys import needs
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.limits import FLEXURE, SERVICE, Task
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.lrfd_9_10 import checks as current
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.lrfd_1994 import checks as first_edition
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.lrfd_1994.figures import (
    Resistance,
    enter_alternative,
    resistance,
)
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.rating import RATED, RatedLimit, by_load
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.transitions import evened
from bim_bridge_calc.systems.girder.steel_i.girder import Girder

__all__ = ["RatedLimit", "Resistance", "check", "limits", "needs", "redistributed", "resistance"]


@dataclass(frozen=True)
class _Method:
    """How an edition checks flexure."""

    proportions: Callable[[Girder], Iterator[proportions.Proportion]]
    tasks: Callable[[Girder], Iterator[Task]]
    notes: Callable[[Girder, CheckLog], None]
    """Enters its values, and whatever else is not a limit."""
    redistributed: Callable[[Girder], Girder]


_CURRENT = _Method(proportions.of_current_editions, current.tasks, current.enter_notes, current.redistributed)
_METHODS = {
    "aashto-lrfd-1994": _Method(
        proportions.of_first_edition, first_edition.tasks, enter_alternative, first_edition.redistributed
    ),
    "aashto-lrfd-9": _CURRENT,
    "aashto-lrfd-10": _CURRENT,
}


def check(girder: Girder, log: CheckLog) -> None:
    with log.attempt(proportions.PROPORTIONS, FLEXURE["max"], SERVICE):
        method = _METHODS[girder.code]
        with log.attempt(proportions.PROPORTIONS):
            for proportion in method.proportions(girder if girder.line.cross_frames is None else evened(girder)):
                proportions.enter(girder, log, proportion)
        for task in method.tasks(girder):
            with log.attempt(*task.ids):
                found = list(task.limits(girder))
                rows.enter(log, found, inconclusive.inconclusive_reasons(girder, task, found))
        if girder.edition.examples_only and any(each.buckling_ratio for each in girder.line.unbraced_lengths or ()):
            log.warnings.append("The 1994 edition takes no buckling_ratio from unbraced_lengths, so it is not used.")
        with contextlib.suppress(CannotCheckError):
            method.notes(girder, log)
        if girder.continuous.any() and girder.bridge.pours is None and not girder.line.forces:
            log.not_checked("girder.construction.pours", "needs pours; only a deck cast all at once was checked")
        proportions.enter_exterior(girder, log)


def limits(girder: Girder) -> list[RatedLimit]:
    """Every limit of strength and Service II, in each sense and flange. It raises if one cannot be worked out."""
    found = (limit for task in _METHODS[girder.code].tasks(girder) if task.rated for limit in task.limits(girder))
    return [by_load(limit) for limit in found if limit.rated is not None and limit.case.name in RATED]


def redistributed(girder: Girder) -> Girder:
    """The girder with the moments of the strength limit state, after any redistribution that is chosen and allowed."""
    return _METHODS[girder.code].redistributed(girder)
