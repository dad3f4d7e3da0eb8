"""The limits of strength and Service II, load by load, as a load rating needs them."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from bim_bridge.model.units import Dim
from bim_bridge_calc.codes.aashto.flexure import elastic
from bim_bridge_calc.core.provision import Real
from bim_bridge_calc.mechanics.beam import Flags
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.case import in_continuous_span
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.limits import Limit
from bim_bridge_calc.systems.girder.steel_i.girder import Flange, Sense

RATED = ("Strength I", "Service II")


@dataclass(frozen=True, eq=False)
class RatedLimit:
    """It is met while γDC dc + γDW dw + γLL live + fixed ≤ capacity. An effect is negative where it relieves."""

    id: str
    article: str
    state: Literal["strength", "service"]
    sense: Sense
    flange: Flange | None
    """The flange whose stresses these are; None if they are moments."""
    dim: Dim
    applies: Flags
    """Where the limit holds and the live load adds to it, or is unknown."""
    capacity: Real
    dc: Real
    dw: Real
    live: Real
    """Of the girder's design load; ``Girder.with_live`` gives it another."""
    lateral: Real
    """The factored lateral bending term, at the design load."""
    redistribution: Real
    """The effect of the factored moment that Appendix B6 adds, at the design load."""
    at_best: Real = None
    """Where the capacity is a stand-in anywhere, the most that the true rule could give."""

    @property
    def fixed(self) -> Real:
        """What no load factor multiplies."""
        if self.flange is None:
            return elastic.fixed_moment(M_lat=self.lateral, M_rd=self.redistribution)
        return elastic.fixed_stress(f_lat=self.lateral, f_rd=self.redistribution)


def by_load(limit: Limit) -> RatedLimit:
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
    possible = in_continuous_span(case.girder) | (bending.sense == "max")
    return RatedLimit(
        id=limit.id,
        article=limit.article,
        state="strength" if case.name == "Strength I" else "service",
        sense=bending.sense,
        flange=limit.flange,
        dim=Dim.MOMENT if limit.flange is None else Dim.STRESS,
        applies=np.asarray(holds & possible & ~(live <= 1e-9 * np.nanmax(np.abs(live), initial=0))),
        capacity=limit.rated,
        dc=dc,
        dw=dw,
        live=live,
        lateral=limit.lateral,
        redistribution=added,
        at_best=np.where(limit.by_stand_in, limit.at_best, limit.rated) if limit.by_stand_in.any() else None,
    )
