"""The strength of a stud, and how many each region of a girder needs."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from bim_bridge.model import Floats, Location
from bim_bridge.model.girder import Studs
from bim_bridge_calc.codes.aashto import curved
from bim_bridge_calc.codes.aashto import studs as rules
from bim_bridge_calc.codes.aashto.shear import Formula
from bim_bridge_calc.core import CannotCheckError, Real, as_float, cautioned_where, maximum, need, take
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder, unstudded

_TIE = 1e-6
_PEAK_REACH = 0.4
"""A peak is sought within this part of a span of its middle: one at a support would leave a region no length."""
_HALF_WAY = (
    "The span sags little under dead load, so its point of zero moment is taken half way from its peak to the pier."
)


@dataclass(frozen=True, eq=False)
class Region:
    """A length of girder whose studs together pass ``force`` to the deck."""

    start: float
    end: float
    force: Real
    location: str


class StudStrength:
    """By the 10th edition."""

    def __init__(self, girder: SteelGirder, studs: Studs) -> None:
        self.girder, self.bare = girder, unstudded(girder)
        self.stud = {"d": need(studs.diameter, "studs.diameter")}
        self.stud["F_u"] = need(studs.tensile_strength, "studs.tensile_strength")

    def Q_r(self) -> Real:
        return rules.strength_10(**self.stud)

    def count(self, region: Region) -> Real:
        return rules.count(P=region.force, Q_r=self.Q_r())

    def regions(self) -> Iterator[Region]:
        """From the largest live load moment of each span to each of its supports. A bare pier adds no force."""
        girder = self.girder
        for span in range(len(girder.spans)):
            peak, P_p = self._peak(span, girder.moments.live_max, rules.sagging_force)
            for support in (span, span + 1):
                force, at = P_p, self._beside(support, span)
                if girder.continuous[support] and not self.bare[at]:
                    force = rules.force_to_pier(P_p=P_p, P_pier=take(self._steel(), at), **self._deck(at))
                yield self._region(peak, girder.supports[support], force, span)

    def _region(self, one: float, other: float, force: Real, span: int) -> Region:
        start, end = sorted((as_float(one), as_float(other)))
        if curvature := np.abs(self.girder.line.curvature[self.girder.within(start, end)]).max(initial=0.0):
            force = curved.stud_force(P_T=force, L=end - start, R=1 / curvature)
        return Region(start, end, force, Location("span", span + 1))

    def _beside(self, support: int, span: int) -> int:
        """The station of a support that belongs to the span."""
        return self.girder.sides(self.girder.supports[support])[support == span]

    def _steel(self) -> Real:
        top, web, bottom = self.girder.top, self.girder.web, self.girder.bottom
        return rules.steel_force(
            F_yw=web.F_y, A_w=web.area, F_yt=top.F_y, A_t=top.area, F_yb=bottom.F_y, A_b=bottom.area
        )

    def _deck(self, at: int) -> dict[str, Real]:
        slab = self.girder.slab
        return {"f_c": slab.f_c, "b_s": take(slab.width, at), "t_s": slab.thickness}

    def _peak(self, span: int, moments: Real, force: Formula) -> tuple[float, Real]:
        """Where a span has its greatest moment, and the force in the deck there."""
        girder = self.girder
        from_middle = np.abs(girder.stations - girder.supports[span : span + 2].mean())
        inside = np.flatnonzero(from_middle <= _PEAK_REACH * girder.spans[span] + 1e-3)
        values = np.asarray(moments)[inside]
        if np.isnan(values).any():
            raise CannotCheckError("the forces given do not cover the whole girder")
        peaks = inside[values >= values.max() - _TIE * abs(values.max())]
        forces = [force(P_steel=take(self._steel(), at), **self._deck(at)) for at in peaks]
        return as_float(girder.stations[peaks[[0, -1]]].mean()), maximum(*forces)


class StudStrength9(StudStrength):
    def Q_r(self) -> Real:
        return rules.strength_9(f_c=self.girder.slab.f_c, E_c=self.girder.slab.E_c, **self.stud)


class StudStrength1994(StudStrength):
    """The first edition divides a span at its points of contraflexure too."""

    def Q_r(self) -> Real:
        return rules.strength_1994(f_c=self.girder.slab.f_c, E_c=self.girder.slab.E_c, **self.stud)

    def count(self, region: Region) -> Real:
        return rules.count_1994(P=region.force, Q_r=self.Q_r())

    def regions(self) -> Iterator[Region]:
        girder = self.girder
        moments = girder.moment(girder.combinations["Strength I"], "max")
        for span in range(len(girder.spans)):
            peak, V_h = self._peak(span, moments, rules.sagging_force_1994)
            for support in (span, span + 1):
                end = girder.supports[support]
                if not girder.continuous[support]:
                    yield self._region(peak, end, V_h, span)
                    continue
                zero, moved = self._zero_moment(peak, end)
                bars = girder.slab.bar_area[self._beside(support, span)]
                in_bars = rules.hogging_force_1994(A_r=bars, F_yr=girder.slab.F_yr if bars else 0.0)
                yield self._region(peak, zero, cautioned_where(moved, V_h, _HALF_WAY), span)
                if not self.bare[self._beside(support, span)]:
                    yield self._region(zero, end, in_bars, span)

    def _zero_moment(self, peak: float, pier: float) -> tuple[float, bool]:
        """Dead load contraflexure, but at least half way to the pier; and whether it was moved there."""
        half_way, turns = (peak + pier) / 2, self.girder.contraflexure
        beyond = turns[(turns - half_way) * (pier - turns) > 0]
        return (as_float(beyond[0]), False) if beyond.size else (half_way, True)


def stud_strength(girder: SteelGirder, studs: Studs) -> StudStrength:
    return girder.rules.stud_strength(girder, studs)


def studs_within(girder: SteelGirder, region: Region, stations: Floats, counts: Floats) -> float:
    """A row on the border of two regions counts half in each. Rows past an end bearing count with the region there."""
    start = -np.inf if region.start == 0 else region.start
    end = np.inf if region.end == girder.length else region.end
    after, before = (np.sign(np.round(distance, 3)) for distance in (stations - start, end - stations))
    return as_float((counts * (after + before) / 2).sum())
