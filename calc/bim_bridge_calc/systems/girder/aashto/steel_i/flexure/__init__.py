"""Bending of one girder: proportions, strength, Service II, the deck's casting and wind.

Each edition yields limits, each a demand and a capacity at every station. ``check`` records them, and ``limits`` hands
the same ones to a load rating.
"""

import contextlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from bim_bridge_calc.core.check_log import CannotCheckError, CheckLog
from bim_bridge_calc.core.limit import Limit
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure import inconclusive, proportions
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.limits import FLEXURE, SERVICE, FlexuralLimit, Task
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.lrfd_9_10 import checks as current
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.lrfd_1994 import checks as first_edition
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.lrfd_1994.figures import (
    Resistance,
    enter_alternative,
    resistance,
)
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.rating import RATED, RatedLimit, by_load
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.transitions import evened
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder

__all__ = ["RatedLimit", "Resistance", "check", "limits", "redistributed", "resistance"]


@dataclass(frozen=True)
class FlexureMethod:
    """How an edition checks flexure."""

    proportions: Callable[[SteelGirder], Iterator[Limit]]
    tasks: Callable[[SteelGirder], Iterator[Task]]
    notes: Callable[[SteelGirder, CheckLog], None]
    """Enters its values, and whatever else is not a limit."""
    redistributed: Callable[[SteelGirder], SteelGirder]


FLEXURE_METHOD = FlexureMethod(
    proportions.of_current_editions, current.tasks, current.enter_notes, current.redistributed
)
FLEXURE_METHOD_1994 = FlexureMethod(
    proportions.of_first_edition, first_edition.tasks, enter_alternative, first_edition.redistributed
)


def check(girder: SteelGirder, log: CheckLog) -> None:
    with log.attempt(proportions.PROPORTIONS, FLEXURE["max"], SERVICE):
        method = girder.rules.flexure
        with log.attempt(proportions.PROPORTIONS):
            for limit in method.proportions(girder if girder.keys.cross_frames is None else evened(girder)):
                log.record(replace(limit, id=f"{proportions.PROPORTIONS}.{limit.id}", **girder.along))
        for task in method.tasks(girder):
            with log.attempt(*task.ids):
                found = list(task.limits(girder))
                log.record(*map(FlexuralLimit.as_limit, found, inconclusive.inconclusive_reasons(girder, task, found)))
        if girder.code.examples_only and any(each.buckling_ratio for each in girder.keys.unbraced_lengths or ()):
            log.warnings.append("The 1994 edition takes no buckling_ratio from unbraced_lengths, so it is not used.")
        with contextlib.suppress(CannotCheckError):
            method.notes(girder, log)
        if girder.continuous.any() and girder.placement.needs_pours:
            log.not_checked("girder.construction.pours", "needs pours; only a deck cast all at once was checked")
        proportions.enter_exterior(girder, log)


def limits(girder: SteelGirder) -> list[RatedLimit]:
    """Every limit of strength and Service II, in each sense and flange. It raises if one cannot be worked out."""
    found = (limit for task in girder.rules.flexure.tasks(girder) if task.rated for limit in task.limits(girder))
    return [by_load(limit) for limit in found if limit.rated is not None and limit.case.name in RATED]


def redistributed(girder: SteelGirder) -> SteelGirder:
    """The girder with the moments of the strength limit state, after any redistribution that is chosen and allowed."""
    return girder.rules.flexure.redistributed(girder)
