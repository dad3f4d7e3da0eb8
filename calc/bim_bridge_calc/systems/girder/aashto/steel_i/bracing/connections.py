"""The ends of the angles: their net sections, their bolts or welds, and fatigue."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from bim_bridge.model import INCH, Dim
from bim_bridge.model.girder import Bolts
from bim_bridge.model.superstructure import BraceConnection
from bim_bridge_calc.codes.aashto import bolts, corroborated, unconfirmed, welds
from bim_bridge_calc.codes.aashto import bracing as code
from bim_bridge_calc.core import CannotCheckError, Limit, Real, cautioned, maximum, minimum, need, take
from bim_bridge_calc.superstructure import SENSES, ComponentEffects
from bim_bridge_calc.systems import value_at
from ..fatigue.resistance import heaviest_factor, resistance
from ..splices.bolt import Block, Bolt
from ..splices.joint import Ply
from . import forces
from .members import Members

CONNECTION, SLIP, BOLTS, DETAILING, FATIGUE = (
    f"bracing.{name}" for name in ("connection", "slip", "bolts", "detailing", "fatigue")
)
_KEY = "bracing.connection"
_WORST = {"grade": "A325", "threads": "included", "surface_class": "A"}
_BEST = {"grade": "A490", "threads": "excluded", "surface_class": "B", "end": 150.0}
_TO_TOE = 0.4
"""From the line of bolts to the toe, as a part of the leg; the usual gauges leave that much or more."""
_LEAST_BOLTS = 2
_WIDEST_CLEARANCE = 5 / 16 * INCH + 0.1
"""No round hole of the code's table, not even an oversize one, is wider than its bolt by more."""
_OVERSIZE = unconfirmed("The greatest size of a hole")
_CATEGORIES = corroborated("The fatigue categories of an angle's ends, and the load factor on cross-frames")


@dataclass(frozen=True, eq=False)
class End:
    members: Members
    given: BraceConnection

    @classmethod
    def of(cls, members: Members) -> "End":
        return cls(members, need(members.kind.keys.connection, _KEY))

    @property
    def is_welded(self) -> bool:
        return bool(self.given.weld or self.given.length)

    @cached_property
    def bolt(self) -> Bolt:
        given, rules = self.given, self.members.kind.frames.first.rules.bolts
        hole = need(given.hole or given.diameter, f"{_KEY}.diameter")
        nearest = min(bolts.SIZES, key=lambda size: abs(rules.standard_hole(size) - hole))
        chosen: dict[str, Any] = {key: getattr(given, key) or worst for key, worst in _WORST.items()}
        sizes: dict[str, Any] = {
            "diameter": given.diameter or nearest.diameter,
            "hole": given.hole,
            "punched": given.punched,
        }
        return Bolt(Bolts.model_construct(**sizes, **chosen), rules)

    @cached_property
    def count(self) -> int:
        if (count := need(self.given.bolts, f"{_KEY}.bolts")) < _LEAST_BOLTS:
            raise CannotCheckError("the rules for an angle need two bolts or more at each end")
        return count

    @property
    def pitch(self) -> float:
        return need(self.given.pitch, f"{_KEY}.pitch")

    @property
    def _end(self) -> float:
        return self.given.end or float(self.bolt.least_edge)

    @cached_property
    def U(self) -> Real:
        angle = self.members.angle
        x_bar = angle.centroid(angle.outstanding)
        if self.is_welded:
            return code.shear_lag(x_bar=x_bar, L_c=need(self.given.length, f"{_KEY}.length"), U_min=0)
        U_min = code.SHEAR_LAG_BY_BOLTS.get(min(self.count, max(code.SHEAR_LAG_BY_BOLTS)), 0.0)
        return code.shear_lag(x_bar=x_bar, L_c=(self.count - 1) * self.pitch, U_min=U_min)

    @cached_property
    def A_n(self) -> Real:
        angle = self.members.angle
        return angle.area if self.is_welded else code.net_area(A_g=angle.area, d_h=self.bolt.d_h, t=angle.thickness)

    @cached_property
    def in_tension(self) -> Real:
        """The member's factored resistance."""
        members, R_p = self.members, 1.0 if self.is_welded else self.bolt.R_p
        F_u = members.kind.F_u(members.angle.thickness)
        return minimum(members.yielding, code.tension_fracture(F_u=F_u, A_n=self.A_n, R_p=R_p, U=self.U))

    def _strength(self) -> Real:
        """The least of the welds and the metal beside them, or of the bolts, their holes and block shear."""
        kind, angle = self.members.kind, self.members.angle
        t = min(angle.thickness, self.given.gusset or angle.thickness)
        ply = Ply(angle.connected, t, kind.F_y(t), kind.F_u(t))
        if self.is_welded:
            F_exx = need(value_at(kind.frames.first.keys, "welds.strength"), "welds.strength")
            q_w, L_c = welds.fillet(w=need(self.given.weld, f"{_KEY}.weld"), F_exx=F_exx), self.given.length or 0.0
            return minimum(code.weld_resistance(q_w=q_w, L_c=L_c), bolts.shear_fracture(F_u=ply.F_u, A_vn=2 * L_c * t))
        bolt, line = self.bolt, {"spacing": self.pitch, "end": self._end}
        is_long = (self.count - 1) * self.pitch > bolt.rules.long_joint
        R = bolt.rules.long_joint_factor * bolt.flange_plane if is_long else bolt.flange_plane
        toe = Block("toe", 1, _TO_TOE * angle.connected, 0.5)
        return minimum(
            bolts.group_resistance(N_b=self.count, R=R),
            bolt.line_bearing(ply, self.count, **line),
            bolt.block_shear(replace(ply, t=angle.thickness), toe, count=self.count, **line),
        )

    def _doubt(self, *keys: str) -> tuple[str | None, "End"]:
        """What is taken at its worst among these keys, and the same end with each at its best."""
        absent = [key for key in keys if getattr(self.given, key) is None and not self.is_welded]
        said = f"the worst is taken for {', '.join(f'{_KEY}.{key}' for key in absent)}" if absent else None
        return said, replace(self, given=self.given.model_copy(update={key: _BEST[key] for key in absent}))

    def strength(self, loads: Sequence[forces.Load]) -> Iterator[Limit]:
        stand_in, best = self._doubt("grade", "threads", "end")
        doubt, capacity = {"stand_in": stand_in, "at_best": best._strength()}, self._strength()
        for load in loads:
            P_u = maximum(*(self.members.force(load, sense) for sense in SENSES))
            yield Limit(P_u, capacity, Dim.FORCE, "6.13", load.name, id=CONNECTION, **doubt)

    def slip(self, load: forces.Load) -> Iterator[Limit]:
        if not self.is_welded:
            stand_in, best = self._doubt("grade", "surface_class")
            capacity, at_best = (bolts.group_resistance(N_b=self.count, R=end.bolt.slip(1)) for end in (self, best))
            P_u = maximum(*(self.members.force(load, sense) for sense in SENSES))
            yield Limit(P_u, capacity, Dim.FORCE, "6.13.2.8", load.name, id=SLIP, stand_in=stand_in, at_best=at_best)

    def details(self) -> Iterator[Limit]:
        if not self.is_welded:
            count = need(self.given.bolts, f"{_KEY}.bolts")
            yield Limit(_LEAST_BOLTS, count, Dim.NONE, "6.13.1", reason="the number of bolts", id=BOLTS)
            if count > 1:
                least = bolts.minimum_spacing(d=self.bolt.d)
                yield Limit(least, self.pitch, Dim.LENGTH, "6.13.2.6.1", reason="their spacing", id=BOLTS)

    def detailing(self) -> Iterator[Limit]:
        """Whether such ends can be made on this member at all."""
        angle, given, limit = self.members.angle, self.given, partial(Limit, dim=Dim.LENGTH, id=DETAILING)
        if self.is_welded:
            lap, leg = need(given.length, f"{_KEY}.length"), need(given.weld, f"{_KEY}.weld")
            yield limit(leg, angle.thickness, article="6.13.3.4", reason="the weld's leg, on the angle's thickness")
        else:
            bolt = self.bolt
            said = "the hole, for its bolt"
            yield limit(bolt.hole, bolt.d + _WIDEST_CLEARANCE, article="6.13.2.4.2", reason=said, cautions=[_OVERSIZE])
            needed = angle.thickness + bolt.d + bolt.least_edge
            said = "the connected leg, for a washer and the edge distance"
            yield limit(needed, angle.connected, article="6.13.2.6.6", reason=said)
            if given.end:
                yield limit(bolt.least_edge, given.end, article="6.13.2.6.5", reason="the end distance")
            lap = (self.count - 1) * self.pitch + 2 * self._end if (given.bolts or 0) > 1 else 2 * self._end
        said = "the connections of both ends, within the member's length"
        yield limit(2 * lap, self.members.between_joints, article="6.13.1", reason=said)

    def fatigue(self, passage: forces.Load) -> Iterator[Limit]:
        """A member that stays in compression under the heaviest truck is exempt."""
        members, frames = self.members, self.members.kind.frames
        category = "E'" if self.is_welded else self.bolt.category
        limits = [resistance(girder, category) for girder in frames.girders]
        A_e = self.A_n if category == "D" else members.angle.area
        ΔP, k_f = members.force(passage, "max"), frames.first.rules.bracing.fatigue_factor
        if frames.refined:
            own = ComponentEffects(frames.first.effects, "bars")
            heaviest = own.dc1 + own.dc2 + heaviest_factor(frames.first) * own.fatigue_max
            is_pulled = take(heaviest, members.slots) > 0
        bays, at = frames.bays[members.numbers], frames.indexes[0, 0, members.numbers]
        for bay in np.unique(bays).tolist():
            limit, own_at = limits[bay], np.where(bays == bay, at, 0)
            Δf = code.stress_range(k_f=k_f, gamma=limit.factor[own_at], ΔP=ΔP, U=self.U, A_e=A_e)
            capacity = cautioned(take(limit.range, own_at), _CATEGORIES)
            for name in np.unique(limit.combination).tolist():
                applies = (bays == bay) & (limit.combination[own_at] == name) & (not frames.refined or is_pulled)
                said = f"category {category}"
                yield Limit(Δf, capacity, Dim.STRESS, "6.6.1.2", name, said, id=FATIGUE, applies=applies)
