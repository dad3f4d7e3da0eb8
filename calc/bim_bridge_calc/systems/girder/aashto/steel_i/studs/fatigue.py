"""The widest pitch that fatigue allows, anywhere along a girder."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bim_bridge.model import Dim, Flags, Floats, Ints
from bim_bridge.model.girder import Studs
from bim_bridge_calc.codes.aashto import corroborated, curved, unconfirmed
from bim_bridge_calc.codes.aashto import studs as rules
from bim_bridge_calc.codes.aashto.studs import CROSS_FRAME_FORCE, CROSS_FRAME_SPREAD, INFINITE_LIFE_TRAFFIC_9
from bim_bridge_calc.core import Real, as_array, cautioned_where, constant, maximum, need, take, where
from bim_bridge_calc.superstructure import SENSES
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder
from ..fatigue.ranges import Fibre
from ..fatigue.resistance import FINITE_LIFE_1994, Resistance, Traffic, for_life, for_life_1994, life_factors, traffic
from ..lateral_moments import is_bent_sideways, radius

_NO_SKEW = math.radians(1)
_SQUARE = math.radians(20) + 1e-9  # Up to this skew the cross-frames put no fatigue load on the studs.
_SKEW_CAUTION = unconfirmed(
    "The commentary's estimate of a cross-frame's fatigue force, which is meant for exterior girders"
)
_SLIGHT_SKEW = corroborated("That the cross-frames put no fatigue force on the studs up to 20° of skew")
_SHORTEST = 1e-3
_LOOSEST = 1e6  # Stands for the pitch where there is no range of shear at all.


def is_skewed_for_studs(skews: Iterable[float]) -> bool:
    """Whether the cross-frames put a fatigue force on the studs."""
    return any(abs(skew) > _SQUARE for skew in skews)


@dataclass(frozen=True, eq=False)
class Pieces:
    """The girder cut at its stations and at other places, so that nothing jumps within a piece.

    An array has a column for each piece, and may have two rows, for its start and its end.
    """

    girder: SteelGirder
    cuts: Floats

    @cached_property
    def x(self) -> Floats:
        girder = self.girder
        ends = np.union1d(girder.line.nodes, np.clip(self.cuts, *girder.ends))
        return np.stack([ends[:-1], ends[1:]])[:, np.diff(ends) > _SHORTEST]

    @cached_property
    def middle(self) -> Floats:
        return np.asarray(self.x.mean(axis=0))

    @cached_property
    def station(self) -> Ints:
        """The station that each piece follows, whose section it has."""
        return np.searchsorted(self.girder.stations, self.middle) - 1

    @cached_property
    def along(self) -> dict[str, Real]:
        return {"stations": self.x, "location": self.girder.locations[self.station]}

    def shear(self, values: Real) -> Real:
        start, end = self.girder.stations[self.station], self.girder.stations[self.station + 1]
        V_1, V_2, xi = take(values, self.station), take(values, self.station + 1), (self.x - start) / (end - start)
        return where(xi == 0, V_1, where(xi == 1, V_2, rules.shear_between(V_1=V_1, V_2=V_2, xi=xi)))


class StudFatigue:
    """By the 10th edition, on the pieces between ``cuts``."""

    def __init__(self, girder: SteelGirder, studs: Studs, cuts: Floats) -> None:
        self.girder, self.studs, self.d = girder, studs, need(studs.diameter, "studs.diameter")
        self.pieces = Pieces(girder, np.r_[cuts, self._cuts()])

    @cached_property
    def trucks(self) -> Traffic:
        return traffic(self.girder, self.pieces.middle, self.girder.span[self.pieces.station])

    @cached_property
    def Z_r(self) -> Resistance:
        trucks = self.trucks
        limit = rules.infinite_life_traffic_10(n=trucks.n, **life_factors(self.girder))
        stress = rules.fatigue_stress_10(N=trucks.N, ADTT_SL=trucks.ADTT_SL, ADTT_inf=limit)
        return for_life(self.girder, rules.fatigue_resistance_10(ΔF_n=stress, d=self.d), limit <= trucks.ADTT_SL, limit)

    @cached_property
    def V_f(self) -> Real:
        V, between = self.girder.shears, self.pieces.shear
        V_max, V_min = V.fatigue_max, V.fatigue_min
        if self.girder.section.varies_in_depth:
            M = self.girder.moments.fatigue_max, self.girder.moments.fatigue_min
            V_max, V_min = self.girder.for_flow(V_max, "max", *M), self.girder.for_flow(V_min, "min", *M)
        return rules.shear_range(gamma=self.Z_r.factor, V_max=between(V_max), V_min=between(V_min))

    def pitch(self, per_row: Real) -> Real:
        """At both ends of each piece, for rows of so many studs."""
        pitch = self._pitch(per_row)
        return where(np.isinf(pitch), _LOOSEST, pitch)

    def _pitch(self, per_row: Real) -> Real:
        section, at = self.girder.short_term, self.pieces.station
        V_sr = rules.shear_flow_range(V_f=self.V_f, Q=section.Q_deck[at], I=take(section.I, at), F_fat=self._radial())
        return rules.pitch(n=per_row, Z_r=self.Z_r.range, V_sr=V_sr)

    def _cuts(self) -> Floats:
        """The ends of the lengths of deck that take the cross-frames' forces."""
        frames = self._frames()
        return np.append(frames - CROSS_FRAME_SPREAD / 2, frames + CROSS_FRAME_SPREAD / 2)

    def _frames(self) -> Floats:
        girder = self.girder
        if not (is_skewed_for_studs(girder.skews) or is_bent_sideways(girder)):
            return np.zeros(0)
        return np.union1d(girder.supports, need(girder.keys.cross_frames, "cross_frames"))

    def _radial(self) -> Real:
        girder, frames = self.girder, self._frames()
        if not frames.size:
            return cautioned_where(np.abs(girder.skews).max() > _NO_SKEW, 0.0, _SLIGHT_SKEW)
        spread = constant(np.where(self._near(girder.piece_ends), CROSS_FRAME_SPREAD / 2, CROSS_FRAME_SPREAD))
        sides = np.array([girder.sides(x) for x in frames])
        nearest = sides[np.searchsorted((frames[:-1] + frames[1:]) / 2, self.pieces.middle)]
        F_fat = self._from_frames(nearest[:, 0], spread)
        if girder.bridge.is_curved:
            F_fat = maximum(F_fat, *(self._from_curvature(side, spread) for side in nearest.T))
        return where(self._near(frames), F_fat, 0.0)

    def _from_frames(self, at: Ints, w: Floats) -> Real:
        """A typed force comes before an analysed one, and that before the commentary's estimate."""
        girder, given = self.girder, self.studs.cross_frame_force
        if given is None and girder.analysis.is_refined:
            most, least = (girder.effects.of("fatigue", "frame_force", sense)[at] for sense in SENSES)
            return rules.radial_shear(F_rc=self.Z_r.factor * (most - least), w=w)
        if given is None and not is_skewed_for_studs(girder.skews):
            return 0.0
        F_rc = girder.line.value_or_default(
            given, "studs.cross_frame_force", CROSS_FRAME_FORCE, Dim.FORCE, "C6.10.10.1.2"
        )
        return cautioned_where(given is None, rules.radial_shear(F_rc=F_rc, w=w), _SKEW_CAUTION)

    def _from_curvature(self, at: Ints, w: Floats) -> Real:
        girder = self.girder
        sigma_flg = self.Z_r.factor * as_array(Fibre(girder, -girder.section.extent.depth_below).range(1.0))[at]
        A_bot, L_b, R = girder.bottom.area[at], girder.unbraced.L_b[at], radius(girder)[at]
        return curved.radial_fatigue_shear(A_bot=A_bot, sigma_flg=sigma_flg, L_b=L_b, w=w, R=R)

    def _near(self, stations: Floats) -> Flags:
        reach = CROSS_FRAME_SPREAD / 2
        passed = np.searchsorted(stations, self.pieces.middle - reach, side="right")
        return np.asarray(np.searchsorted(stations, self.pieces.middle + reach) > passed)


class StudFatigue9(StudFatigue):
    @cached_property
    def Z_r(self) -> Resistance:
        trucks, limit = self.trucks, INFINITE_LIFE_TRAFFIC_9
        capacity = rules.fatigue_resistance_9(d=self.d, N=trucks.N, ADTT_SL=trucks.ADTT_SL, ADTT_inf=limit)
        return for_life(self.girder, capacity, limit <= trucks.ADTT_SL, limit)


class StudFatigue1994(StudFatigue):
    """The first edition takes the girder and its bars alone where it hogs, and knows no force from cross-frames."""

    @cached_property
    def Z_r(self) -> Resistance:
        capacity = rules.fatigue_resistance_1994(d=self.d, N=self.trucks.N)
        finite = capacity > rules.fatigue_resistance_1994(d=self.d, N=np.inf)
        return for_life_1994(self.girder, cautioned_where(finite, capacity, FINITE_LIFE_1994), np.nan)

    @cached_property
    def cracked(self) -> Flags:
        """For each station, whether the studs there serve the bars alone."""
        girder = self.girder
        return girder.hogging & (girder.slab.bar_area > 0) if girder.continuous.any() else girder.hogging

    def _cuts(self) -> Floats:
        return np.zeros(0)

    def _pitch(self, per_row: Real) -> Real:
        girder, at = self.girder, self.pieces.station
        whole, bars = girder.short_term, girder.cracked if self.cracked.any() else girder.short_term
        I, Q = where(self.cracked, bars.I, whole.I), where(self.cracked, bars.Q_deck, whole.Q_deck)
        return rules.pitch_1994(n=per_row, Z_r=self.Z_r.range, I=take(I, at), V_f=self.V_f, Q=take(Q, at))


def stud_fatigue(girder: SteelGirder, studs: Studs, cuts: Floats) -> StudFatigue:
    return girder.rules.stud_fatigue(girder, studs, cuts)
