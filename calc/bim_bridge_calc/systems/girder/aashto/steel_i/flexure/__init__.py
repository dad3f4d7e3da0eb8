"""Bending of one girder: proportions, strength, Service II, the deck's casting and wind.

Each edition yields limits, each a demand and a capacity at every station. ``check`` records them, and ``limits`` hands
the same ones to a load rating.
"""

import contextlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from bim_bridge.model import Dim
from bim_bridge_calc.codes.aashto.flexure import elastic
from bim_bridge_calc.core import CannotCheckError, CheckLog, DemandByLoad, Limit
from bim_bridge_calc.superstructure import Sense
from bim_bridge_calc.systems.girder.steel_i.girder import Flange, SteelGirder
from .. import lateral_moments
from . import proportions
from .limits import FLEXURE, NEEDS_RATIO, SERVICE, FlexuralLimit, Task, inconclusive_reasons
from .lrfd_9_10 import checks as current
from .lrfd_1994 import checks as first_edition
from .lrfd_1994.figures import Resistance, enter_alternative, resistance
from .transitions import evened

__all__ = ["RatedLimit", "Resistance", "check", "limits", "redistributed", "resistance"]
RATED = ("Strength I", "Service II")


@dataclass(frozen=True, eq=False, kw_only=True)
class RatedLimit(Limit):
    """A limit that applies where the live load adds to it, or is unknown."""

    sense: Sense
    flange: Flange | None
    """The flange whose stresses these are; None if they are moments."""


def by_load(limit: FlexuralLimit) -> RatedLimit:
    case, bending = limit.case, limit.case.bending
    moments, shed = case.girder.moments, 0.0 if case.girder.redistribution is None else case.girder.redistribution
    M_LL = moments.live("design", bending.sense)
    if limit.flange is None:
        dc = elastic.adverse_moment(sign=bending.sign, M_1=moments.dc1, M_2=moments.dc2)
        dw, live, added = (elastic.adverse_moment(sign=bending.sign, M_1=M) for M in (moments.dw, M_LL, shed))
    else:
        dc, dw, live = case.stress_by_load(limit.flange)
        added = elastic.adverse_stress(sign=bending.sign, M=shed, S=case.moduli(limit.flange).S_LT)
    holds = limit.holds if limit.rated_where is None else limit.rated_where
    possible = case.girder.in_continuous_span | (bending.sense == "max")
    lasting = limit.lateral
    if case.combination and np.any(lasting) and lateral_moments.is_bent_sideways(case.girder):
        grows = np.where(live > 0, lateral_moments.live_share(case.girder, case.combination, bending.sense), 0.0)
        live, lasting = live + grows * lasting / case.combination.live, (1 - grows) * lasting
    if limit.flange is None:
        fixed = elastic.fixed_moment(M_lat=lasting, M_rd=added)
    else:
        fixed = elastic.fixed_stress(f_lat=lasting, f_rd=added)
    return RatedLimit(
        limit.demand,
        limit.rated,
        Dim.MOMENT if limit.flange is None else Dim.STRESS,
        limit.article,
        case.name,
        id=limit.id,
        applies=np.asarray(holds & possible & ~(live <= 1e-9 * np.nanmax(np.abs(live), initial=0))),
        stand_in=NEEDS_RATIO if limit.by_stand_in.any() else None,
        at_best=np.where(limit.by_stand_in, limit.at_best, limit.rated) if limit.by_stand_in.any() else np.inf,
        inconclusive=limit.lacking,
        by_load=DemandByLoad(dc, dw, live, fixed),
        sense=bending.sense,
        flange=limit.flange,
    )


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
            own = method.proportions(girder if girder.keys.cross_frames is None else evened(girder))
            for limit in chain(own, proportions.of_cover_plates(girder)):
                log.record(replace(limit, id=f"{proportions.PROPORTIONS}.{limit.id}", **girder.along))
        for task in method.tasks(girder):
            with log.attempt(*task.ids):
                found = list(task.limits(girder))
                log.record(*map(FlexuralLimit.as_limit, found, inconclusive_reasons(girder, task, found)))
        if girder.code.examples_only and any(each.buckling_ratio for each in girder.keys.unbraced_lengths or ()):
            log.warnings.append("The 1994 edition takes no buckling_ratio from unbraced_lengths, so it is not used.")
        with contextlib.suppress(CannotCheckError):
            method.notes(girder, log)
        if girder.continuous.any() and girder.placement.needs_pours:
            log.not_checked("girder.construction.pours", "needs pours; only a deck cast all at once was checked")
        proportions.enter_exterior(girder, log)
    with contextlib.suppress(CannotCheckError):
        lateral_moments.enter_diagrams(girder, log)


def limits(girder: SteelGirder) -> list[RatedLimit]:
    """Every limit of strength and Service II, in each sense and flange. It raises if one cannot be worked out."""
    found = (limit for task in girder.rules.flexure.tasks(girder) if task.rated for limit in task.limits(girder))
    return [by_load(limit) for limit in found if limit.rated is not None and limit.case.name in RATED]


def redistributed(girder: SteelGirder) -> SteelGirder:
    """The girder with the moments of the strength limit state, after any redistribution that is chosen and allowed."""
    return girder.rules.flexure.redistributed(girder)
