"""The strength of a stud, and how many each region of a girder needs."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from bim_bridge.model import Floats, Location
from bim_bridge.model.girder import Studs
from bim_bridge_calc.codes.aashto import curved
from bim_bridge_calc.codes.aashto import studs as rules
from bim_bridge_calc.codes.aashto.shear import Formula
from bim_bridge_calc.core import (
    CannotCheckError,
    Real,
    as_float,
    cautioned,
    cautioned_where,
    maximum,
    minimum,
    need,
    take,
)
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder, unstudded

_TIE = 1e-6
_PEAK_REACH = 0.4
"""A peak is sought within this part of a span of its middle: one at a support would leave a region no length."""
_BY_THE_MOMENT = (
    "The force in the deck at the root of a cantilever is taken as no more than its factored moment over half the "
    "girder's depth; that is reasoning, not a rule of the code."
)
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
        """Of each span or, where it has hinges, of each part. A cantilever is one region."""
        line = self.girder.line
        for part in range(len(line.part_ends) - 1):
            ends = np.flatnonzero(line.part == part)[[0, -1]].tolist()
            if not line.on_cantilever[ends[0]]:
                yield from self._from_peak(ends)
            elif not self.bare[root := next(filter(self._is_pier, ends))]:
                start, end = line.stations[ends]
                yield self._region(start, end, self._at_pier(0.0, root), line.span[root])

    def _from_peak(self, ends: list[int]) -> Iterator[Region]:
        """From the largest live load moment to the station at each end. A bare pier adds no force."""
        girder = self.girder
        peak, P_p = self._peak(ends, girder.moments.live_max, rules.sagging_force)
        for at in ends:
            force = self._at_pier(P_p, at) if self._is_pier(at) and not self.bare[at] else P_p
            yield self._region(peak, girder.stations[at], force, girder.span[at])

    def _is_pier(self, at: int) -> bool:
        """Whether a station is over a support at which the girder is continuous."""
        return bool(self.girder.stations[at] in self.girder.supports[self.girder.continuous])

    def _at_pier(self, P_p: Real, at: int) -> Real:
        """The force of a region that ends at a pier, and has ``P_p`` at its other end."""
        P_pier = minimum(take(self._steel(), at), limit) if (limit := self._root_limit(at)) else take(self._steel(), at)
        return rules.force_to_pier(P_p=P_p, P_pier=P_pier, **self._deck(at))

    def _root_limit(self, at: int) -> Real:
        """Over an end support, the most that the moment of the cantilever can put in the deck; elsewhere None."""
        girder = self.girder
        if girder.line.abutments or girder.stations[at] not in girder.supports[[0, -1]]:
            return None
        M_u = max(abs(girder.moment(row, "min")[at]) for row in girder.strength)
        return cautioned(M_u / (girder.depth[at] / 2), _BY_THE_MOMENT)

    def _region(self, one: float, other: float, force: Real, span: int) -> Region:
        start, end = sorted((as_float(one), as_float(other)))
        if curvature := np.abs(self.girder.line.curvature[self.girder.within(start, end)]).max(initial=0.0):
            force = curved.stud_force(P_T=force, L=end - start, R=1 / curvature)
        return Region(start, end, force, Location("span", span + 1))

    def _steel(self) -> Real:
        top, web, bottom = self.girder.top, self.girder.web, self.girder.bottom
        return rules.steel_force(
            F_yw=web.F_y, A_w=web.area, F_yt=top.F_y, A_t=top.area, F_yb=bottom.F_y, A_b=bottom.area
        )

    def _deck(self, at: int) -> dict[str, Real]:
        slab = self.girder.slab
        return {"f_c": slab.f_c, "b_s": take(slab.width, at), "t_s": slab.thickness}

    def _peak(self, ends: list[int], moments: Real, force: Formula) -> tuple[float, Real]:
        """Where the girder has its greatest moment between two stations, and the force in the deck there."""
        girder = self.girder
        from_middle = np.abs(girder.stations - girder.stations[ends].mean())
        inside = np.flatnonzero(from_middle <= _PEAK_REACH * np.ptp(girder.stations[ends]) + 1e-3)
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

    def _from_peak(self, ends: list[int]) -> Iterator[Region]:
        girder = self.girder
        moments = girder.moment(girder.combinations["Strength I"], "max")
        peak, V_h = self._peak(ends, moments, rules.sagging_force_1994)
        for at in ends:
            end, span = girder.stations[at], girder.span[at]
            if not self._is_pier(at):
                yield self._region(peak, end, V_h, span)
                continue
            zero, moved = self._zero_moment(peak, end)
            yield self._region(peak, zero, cautioned_where(moved, V_h, _HALF_WAY), span)
            if not self.bare[at]:
                yield self._region(zero, end, self._at_pier(0.0, at), span)

    def _at_pier(self, P_p: Real, at: int) -> Real:
        """The force in the bars. The region begins where the deck has none."""
        bars = self.girder.slab.bar_area[at]
        in_bars = rules.hogging_force_1994(A_r=bars, F_yr=self.girder.slab.F_yr if bars else 0.0)
        return minimum(in_bars, limit) if (limit := self._root_limit(at)) else in_bars

    def _zero_moment(self, peak: float, pier: float) -> tuple[float, bool]:
        """Dead load contraflexure, but at least half way to the pier; and whether it was moved there."""
        half_way, turns = (peak + pier) / 2, self.girder.contraflexure
        beyond = turns[(turns - half_way) * (pier - turns) > 0]
        return (as_float(beyond[0]), False) if beyond.size else (half_way, True)


def stud_strength(girder: SteelGirder, studs: Studs) -> StudStrength:
    return girder.rules.stud_strength(girder, studs)


def studs_within(girder: SteelGirder, region: Region, stations: Floats, counts: Floats) -> float:
    """A row on the border of two regions counts half in each. Rows past an end count with the region there."""
    start = -np.inf if region.start == girder.ends[0] else region.start
    end = np.inf if region.end == girder.ends[1] else region.end
    after, before = (np.sign(np.round(distance, 3)) for distance in (stations - start, end - stations))
    return as_float((counts * (after + before) / 2).sum())
