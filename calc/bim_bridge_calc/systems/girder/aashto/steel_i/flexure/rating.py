"""The limits of strength and Service II, load by load, as a load rating needs them."""

from dataclasses import dataclass

import numpy as np

from bim_bridge.model.units import Dim
from bim_bridge_calc.codes.aashto.flexure import elastic
from bim_bridge_calc.core.limit import DemandByLoad, Limit
from bim_bridge_calc.superstructure.effects import Sense
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.limits import NEEDS_RATIO, FlexuralLimit
from bim_bridge_calc.systems.girder.steel_i.girder import Flange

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
    if limit.flange is None:
        fixed = elastic.fixed_moment(M_lat=limit.lateral, M_rd=added)
    else:
        fixed = elastic.fixed_stress(f_lat=limit.lateral, f_rd=added)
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
        by_load=DemandByLoad(dc, dw, live, fixed),
        sense=bending.sense,
        flange=limit.flange,
    )
