"""The chords and diagonals of the cross-frames, which are single angles held by one leg."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from bim_bridge.model import Dim, Flags, Floats, Ints
from bim_bridge.model.superstructure import Brace, SteelAngle
from bim_bridge_calc.codes.aashto import bolts, unconfirmed
from bim_bridge_calc.codes.aashto import bracing as code
from bim_bridge_calc.core import CannotCheckError, Limit, Real, analysed, cached_method, cautioned, need, take
from bim_bridge_calc.superstructure import Sense
from bim_bridge_calc.superstructure.cross_frames import Role
from .frames import Kind

if TYPE_CHECKING:
    from .forces import Load

TENSION, COMPRESSION, SLENDERNESS, THICKNESS = (
    f"bracing.{name}" for name in ("tension", "compression", "slenderness", "thickness")
)
_CONNECTIONS = 500.0
"""The most by which the length between the connections can be less than that from web to web."""
_SLENDER_LEG = unconfirmed("The factor Q in place of a slender leg's effective width")


@cached_method
def acts_as(kind: Kind) -> str:
    """Its type; but an X whose diagonals are too slender to be struts has one at work, on a straight line girder."""
    frames = kind.frames
    if kind.keys.type == "x" and not (frames.refined or kind.frame.lacking or frames.first.bridge.is_curved):
        diagonals = (Members(kind, "diagonal", each) for each in kind.frame.sections_of("diagonal") if each.angle)
        if any(np.max(each.slenderness) > code.SLENDEREST_STRUT[False] for each in diagonals):
            return "ties"
    return need(kind.keys.type, "bracing.type")


@dataclass(frozen=True, eq=False)
class Members:
    """The bars of one role in the frames of one kind. Arrays have an entry for each bar."""

    kind: Kind
    role: Role
    section: Brace

    @cached_property
    def _places(self) -> list[int]:
        return [number for number, bar in enumerate(self.kind.frame.bars) if bar.role == self.role]

    @cached_property
    def numbers(self) -> Ints:
        """The frame of each."""
        return self.kind.numbers.repeat(len(self._places))

    @cached_property
    def slots(self) -> Ints:
        """Where its force lies among those of the analysis."""
        return (self.kind.frames.first_forces[self.kind.numbers, None] + self._places).ravel()

    @cached_property
    def angle(self) -> SteelAngle:
        if self.section.angle is None:
            key = self.kind.frame.key_of(self.role)
            raise CannotCheckError(f"only single angles are checked, and {key} has an area in place of an angle")
        return self.section.angle

    @cached_property
    def between_joints(self) -> Floats:
        """A chord counts from web to web, as nothing holds its middle out of the frame's plane."""
        return (self.kind.L_d if self.role == "diagonal" else self.kind.width).repeat(len(self._places))

    @cached_property
    def unheld(self) -> Floats:
        """The least length that the frame leaves between the connections, if nothing holds the member on the way."""
        return np.maximum(self.between_joints - _CONNECTIONS, self.between_joints / 2)

    @cached_property
    def is_too_short(self) -> Flags:
        """Where the typed length cannot be true, even if the member is held at its middle by those that meet it."""
        is_met = len(self._places) > 1 and (self.role != "diagonal" or self.kind.keys.type == "x")
        return np.asarray((self.section.length or np.inf) < self.unheld / (2 if is_met else 1) - 1)

    @cached_property
    def length(self) -> Real:
        if self.is_too_short.any():
            return np.where(self.is_too_short, self.between_joints, self.section.length or 0.0)
        return self.section.length or self.between_joints

    @property
    def is_tie(self) -> bool:
        return self.role == "diagonal" and acts_as(self.kind) == "ties"

    @cached_method
    def _by_statics(self, load: "Load") -> Real:
        """A diagonal shares a load on one girder with the other diagonal only through the chords."""
        H, M_br, M_c, M_o = (take(each, self.numbers) for each in (load.H, load.M_br, load.M_c, load.M_o))
        kind, is_x = self.kind, acts_as(self.kind) == "x"
        if self.role != "diagonal":
            M = code.frame_moment(k_1=0 if is_x else 1, M_br=M_br, k_2=1, M_c=M_c, M_o=M_o)
            return code.chord_force(M=M, h_b=kind.depth, H=H)
        if kind.frame.lacking and len(self._places) > 1:  # In wind, the deck stands in for a top chord.
            M_o, H = 2 * M_o, 2 * H if "bottom chord" in kind.frame.lacking else H
        M, S = code.frame_moment(k_1=2, M_br=M_br, k_2=2, M_c=M_c, M_o=M_o), kind.frames.width[self.numbers]
        return code.diagonal_force(c=0.5 if is_x else 1, M=M, h_b=kind.depth, H=H, L_d=self.between_joints, S=S)

    def force(self, load: "Load", sense: Sense) -> Real:
        """The greatest tension, or the greatest compression as a positive number."""
        P_a = take(load.analysed[sense], self.slots) if self.kind.frames.refined else np.zeros(len(self.numbers))
        return code.member_force(P_a=P_a, P_s=self._by_statics(load))

    def under(
        self, id: str, loads: Sequence["Load"], sense: Sense, capacity: Real, article: str, **fields: Any
    ) -> Iterator[Limit]:
        cautions = self.kind.frames.first.rules.bracing.cautions
        for load in loads:
            yield Limit(
                self.force(load, sense), capacity, Dim.FORCE, article, load.name, None, cautions, id=id, **fields
            )

    @property
    def yielding(self) -> Real:
        return bolts.tension_yield(F_y=self.kind.F_y(self.angle.thickness), A_g=self.angle.area)

    def _effective_slenderness(self, length: Real) -> Real:
        angle, (r_x, r_z) = self.angle, analysed(self.angle.radii, "section properties")
        if angle.outstanding >= code.MOST_UNEQUAL * angle.connected:
            raise CannotCheckError("6.9.4.4 does not cover so unequal an angle that is held by its short leg")
        return code.angle_slenderness(l=length, r_x=r_x, r_z=r_z, b_c=angle.connected, b_o=angle.outstanding)

    def buckling(self, length: Real) -> Real:
        angle, girder = self.angle, self.kind.frames.first
        steel = {"F_y": self.kind.F_y(angle.thickness), "E": girder.E}
        Q = code.slender_leg_factor(b=max(angle.connected, angle.outstanding), t=angle.thickness, **steel)
        return code.compression_resistance(
            phi_c=girder.rules.bracing.phi_c,
            Q=cautioned(Q, _SLENDER_LEG) if Q < 1 else Q,
            A_g=angle.area,
            lambda_eff=self._effective_slenderness(length),
            **steel,
        )

    @property
    def slenderness(self) -> Real:
        return code.slenderness(l=self.length, r_z=analysed(self.angle.radii[1], "section properties"))

    @property
    def _shortest(self) -> Real:
        """The diagonals of a K may hold its chord at the middle."""
        parts = 1 if self.role == "diagonal" else len(self._places)
        if not self.section.length:
            return self.unheld / parts
        return np.where(self.is_too_short, self.unheld / parts, self.section.length)

    @property
    def _stand_in(self) -> str | None:
        key = f"{self.kind.frame.key_of(self.role)}.length"
        if self.is_too_short.any():
            return f"the member is taken from web to web, as {key} is shorter than the frame allows; correct it"
        return None if self.section.length else f"the member is taken from web to web; give {key}"

    def in_compression(self, loads: Sequence["Load"]) -> tuple[list[Limit], bool]:
        """Past the end of the rule a failure stands and a pass does not; the flag says if any is left open so."""
        doubt = {"stand_in": self._stand_in, "at_best": self.buckling(self._shortest)}
        limits = list(self.under(COMPRESSION, loads, "min", self.buckling(self.length), "6.9.4.4", **doubt))
        is_past = self._effective_slenderness(self.length) > code.SLENDEREST_ANGLE
        is_pressed = np.any([limit.demand > 0 for limit in limits], axis=0)
        is_open = (is_past & is_pressed & ~np.any([limit.fails for limit in limits], axis=0)).any()
        return [replace(limit, applies=~is_past | limit.fails) for limit in limits], bool(is_open)

    def details(self, loads: Sequence["Load"] | None) -> Iterator[Limit]:
        """Where ``loads`` are not all known, it is taken to be in compression."""
        frames, is_primary = self.kind.frames, self.kind.frames.first.bridge.is_curved
        is_strut: Real = not self.is_tie
        if frames.refined and loads:
            is_strut = np.any([self.force(load, "min") > 0 for load in loads], axis=0)
        limit = np.where(is_strut, code.SLENDEREST_STRUT[is_primary], code.SLENDEREST_TIE[is_primary])
        doubt = {"stand_in": self._stand_in, "at_best": limit * self.length / self._shortest}
        yield Limit(self.slenderness, limit, Dim.NONE, "6.8.4, 6.9.3", id=SLENDERNESS, **doubt)
        yield Limit(code.LEAST_THICKNESS, self.angle.thickness, Dim.LENGTH, "6.7.3", id=THICKNESS)
