"""The whole bridge as a plane frame, shaken along its length or across it.

Each way, a joint has a translation with the shaking, the slope of the pier, and one more freedom: along the bridge
its settlement, and across it its turn in plan. So a pier bends and shortens, or bends and twists, by the same code.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bim_bridge.model import GRAVITY
from bim_bridge.model.pier import Damping, FrameAnalysis, FrameDeck, PierFrame, Springs
from bim_bridge_calc.core import CannotCheckError, as_float, need
from bim_bridge_calc.mechanics.dynamic_frame import GAUSS_POINTS, HELD, Action, Bending, DynamicFrame, End, LinearForm
from bim_bridge_calc.mechanics.modes import Modes, Rayleigh, UnstableError, modes_of
from bim_bridge_calc.mechanics.rounded import Rounded
from ..layout import Direction, deck_weight
from .column import Column, Hinge, weight_key

DAMPING = {"deck": 0.03, "piers": 0.02, "foundations": 0.10}
SECOND_PERIOD = 0.3
"""Rayleigh damping meets the main mode's ratio here too, or at a third of its period if that is less."""
_LEAST_SWAY = 0.1
"""The least sway of a pier's top, over the mode's own. A pier with less in every mode is stiffer than the last."""
_DECK_MEMBERS = 4
_SHAFT_MEMBERS = {"linear": 4, "takeda": 8}
_RIGID = 1000.0
_MODULUS_OVER_SHEAR_MODULUS = 2.3


class Joint(NamedTuple):
    sway: LinearForm
    tilt: LinearForm
    third: LinearForm


class Member(NamedTuple):
    bottom: float
    top: float
    bending: Bending
    in_shaft: bool


@dataclass(frozen=True, eq=False)
class FramedColumn:
    """A column in its frame, and what can be read from it."""

    column: Column
    sways: dict[float, LinearForm]
    """By station."""
    members: tuple[Member, ...]
    springs: dict[Hinge, Action]

    @property
    def top(self) -> LinearForm:
        return self.sways[self.column.height]

    @property
    def gauges(self) -> list[LinearForm]:
        bendings = [member.bending for member in self.members]
        read = [gauge for each in bendings for gauge in (*each.moments, each.shear)]
        shaft = [gauge for member in self.members if member.in_shaft for gauge in member.bending.curvatures]
        return [*self.sways.values(), *read, *shaft]

    @property
    def traced(self) -> list[LinearForm]:
        return [
            self.top,
            self.members[0].bending.shear,
            *(gauge for spring in self.springs.values() for gauge in spring),
        ]


class Plane:
    """A column that is None is a sliding pier of which too little is known; the deck passes over it on a roller."""

    def __init__(self, bridge: PierFrame, way: Direction, columns: Sequence[Column | None]) -> None:
        self.bridge, self.way, self.frame = bridge, way, DynamicFrame()
        self.options = bridge.analysis or FrameAnalysis()
        self.members = self.options.members or "takeda"
        self.damping = DAMPING | (bridge.damping or Damping()).model_dump(exclude_none=True)
        self.deck: dict[float, Joint] = {}
        """By station."""
        seats = self._add_deck(columns) if need(bridge.spans, "spans") else [self._lone_top(columns[0])]
        self.piers = [self._add_pier(column, seat) for column, seat in zip(columns, seats, strict=True) if column]

    @cached_property
    def modes(self) -> Modes:
        try:
            return modes_of(self.frame)
        except UnstableError:
            raise CannotCheckError("the frame is unstable: it buckles under its own weight") from None

    @property
    def period(self) -> float:
        return float(self.modes.periods[self.modes.main])

    @cached_property
    def periods(self) -> tuple[float, ...]:
        """The main period, then that of each other mode that sways some pier most, as a sliding pier has its own."""
        modes = self.modes
        tops = self.frame.matrix([pier.top for pier in self.piers])[:, : len(modes.shapes)] @ modes.shapes
        sways = np.abs(tops * (self.frame.driven @ modes.shapes))
        found = np.where(sways.max(axis=1) > _LEAST_SWAY, np.argmax(sways * modes.periods, axis=1), -1)
        return tuple(dict.fromkeys((self.period, *modes.periods[found].tolist())))

    @property
    def rayleigh(self) -> Rayleigh:
        """Met at the longest of the periods, as any mode beyond it is damped too much."""
        ratio = float(self.modes.damping[self.modes.main])
        return Rayleigh.through(ratio, max(self.periods), min(SECOND_PERIOD, self.period / 3))

    def _joint(self, *, sway: bool = True, tilt: bool = True, third: bool = True) -> Joint:
        new = self.frame.dof
        return Joint(new(excited=True) if sway else HELD, new() if tilt else HELD, new() if third else HELD)

    def _weigh(self, joint: Joint, weight: float) -> None:
        self.frame.add_mass(weight / GRAVITY, joint.sway, self.way.pick(joint.third, HELD))

    def _lone_top(self, column: Column | None) -> Joint:
        joint = self._joint(third=self.way is Direction.ALONG)
        self._weigh(joint, column.load if column else 0.0)
        return joint

    def _add_deck(self, columns: Sequence[Column | None]) -> list[Joint]:
        """Gives the joints over the piers."""
        deck, spans, along = self.bridge.deck or FrameDeck(), self.bridge.spans or (), self.way is Direction.ALONG
        weight, E = need(deck_weight(self.bridge), weight_key(self.bridge)), need(deck.modulus, "deck.modulus")
        if along:
            rigidity, lengthwise = E * need(deck.inertia, "deck.inertia"), E * need(deck.area, "deck.area")
        else:
            rigidity = E * need(deck.lateral_inertia, "deck.lateral_inertia")
            lengthwise = E / _MODULUS_OVER_SHEAR_MODULUS * need(deck.torsion_constant, "deck.torsion_constant")
        abutments = self.bridge.abutments or ("sliding",)
        holding = [column for column in columns if column and column.pier.top != "sliding"]
        if along and not holding and "pinned" not in abutments:
            raise CannotCheckError("nothing holds the deck along the bridge: every support slides")

        def end(held: str) -> Joint:
            return self._joint(sway=along and held == "sliding", tilt=along, third=not along)

        supports = [end(abutments[0]), *(self._joint(third=bool(column)) for column in columns), end(abutments[-1])]
        for start, span, (first, last) in zip(np.cumsum([0, *spans]), spans, pairwise(supports), strict=False):
            joints, length = [first, *(self._joint() for _ in range(_DECK_MEMBERS - 1)), last], span / _DECK_MEMBERS
            self.deck |= {float(start + number * length): joint for number, joint in enumerate(joints)}
            for a, b in pairwise(joints):
                ends = [End(each.third, each.tilt) if along else End(each.sway, each.third) for each in (a, b)]
                self.frame.add_beam(ends[0], ends[1], length, rigidity, self.damping["deck"])
                self.frame.add(b.sway - a.sway if along else b.tilt - a.tilt, lengthwise / length, self.damping["deck"])
                self._weigh(a, weight * length / 2)
                self._weigh(b, weight * length / 2)
        return supports[1:-1]

    def _add_pier(self, column: Column, seat: Joint) -> FramedColumn:
        stations, clear, L_p = self._stations(column), column.clear_height, float(column.hinge_length)
        joints = [self._footing(column), *(self._joint() for _ in stations[2:]), self._head(column, seat)]
        below, above, springs = list(joints), list(joints), {}
        for hinge in column.hinges:
            at, turned = stations.index(hinge.station), self.frame.dof()
            side = above if hinge.location == "base" else below
            side[at] = joints[at]._replace(tilt=turned)
            springs[hinge] = self._add_hinge(column, hinge, above[at].tilt - below[at].tilt)
        members = []
        for (bottom, top), a, b in zip(pairwise(stations), above, below[1:], strict=False):
            middle = (bottom + top) / 2
            in_shaft = L_p < middle < clear - L_p * column.is_framed
            bending = self._add_member(column, (bottom, top), (a, b), in_shaft=in_shaft)
            members += [Member(bottom, top, bending, in_shaft)] * (middle < clear)
        return FramedColumn(
            column, {z: joint.sway for z, joint in zip(stations, joints, strict=True)}, tuple(members), springs
        )

    def _stations(self, column: Column) -> list[float]:
        L_p, clear = as_float(column.hinge_length), column.clear_height
        shaft = np.linspace(L_p, clear - L_p * column.is_framed, _SHAFT_MEMBERS[self.members] + 1)
        return sorted({0.0, *shaft.tolist(), clear, column.height})

    def _footing(self, column: Column) -> Joint:
        base = column.pier.base
        if not isinstance(base, Springs):
            need(base, f"base of {column.name}")
            return Joint(HELD, HELD, HELD)
        sway, tilt = (
            need(getattr(base, key), f"base.{key} of {column.name}")
            for key in map(self.way.key, ("horizontal", "rotation"))
        )
        third = self.way.pick(base.vertical, None)
        joint = self._joint(third=third is not None)
        for dof, stiffness in zip(joint, (sway, tilt, third), strict=True):
            if stiffness:
                self.frame.add(dof, stiffness, self.damping["foundations"])
        self._weigh(joint, base.weight or 0.0)
        return joint

    def _head(self, column: Column, seat: Joint) -> Joint:
        """The top of the pier, which shares with the deck what its bearings hold."""
        if column.pier.top == "monolithic":
            return seat
        if self.way is Direction.ACROSS:
            return seat._replace(third=self.frame.dof())
        if not self.bridge.spans:
            return seat
        slides = column.pier.top == "sliding"
        return Joint(self.frame.dof(excited=True) if slides else seat.sway, self.frame.dof(), seat.third)

    def _add_hinge(self, column: Column, hinge: Hinge, turn: LinearForm) -> Action:
        skeleton, initial = hinge.skeleton, self._initial(column, hinge.station)
        if not -skeleton.negative.F_y < initial < skeleton.positive.F_y:
            raise CannotCheckError(f"the initial moment yields the {hinge.location} of {column.name}")
        stiffness = skeleton.first_stiffness
        return self.frame.add(turn, stiffness, self.damping["piers"], viscous=False, skeleton=skeleton, initial=initial)

    def _initial(self, column: Column, station: float) -> float:
        given = self.way.pick(column.pier.initial_moments, None)
        return given.base + (given.top - given.base) * station / column.clear_height if given else 0.0

    def _add_member(
        self, column: Column, stations: tuple[float, float], joints: tuple[Joint, Joint], *, in_shaft: bool
    ) -> Bending:
        (bottom, top), (a, b), damping = stations, joints, self.damping["piers"]
        length, degrading = top - bottom, in_shaft and self.members == "takeda"
        self.frame.add(b.third - a.third, self.way.pick(axial_rigidity, torsional_rigidity)(column) / length, damping)
        if self.options.p_delta:
            self.frame.add(b.sway - a.sway, -column.axial(bottom + length / 2) / length, damping, viscous=False)
        for joint in joints:
            self._weigh(joint, column.weight * length / 2 * (bottom < column.clear_height))
        return self.frame.add_beam(
            End(a.sway, a.tilt),
            End(b.sway, b.tilt),
            length,
            column.yield_rigidity * (1 if in_shaft else _RIGID),
            damping,
            skeletons=[column.skeleton_at(bottom + at * length) if degrading else None for at in GAUSS_POINTS],
            initial=(self._initial(column, bottom), self._initial(column, top)),
        )


def axial_rigidity(column: Column) -> float:
    return float(column.section.E_c) * column.section.uncracked[0]


def torsional_rigidity(column: Column) -> float:
    """The outline's less the void's, and as much softened by cracking as the pier is in bending."""
    section = column.section
    constant = _torsion_constant(section.outer) - (_torsion_constant(section.void) if section.void else 0.0)
    return constant * column.yield_rigidity / section.uncracked[2] / _MODULUS_OVER_SHEAR_MODULUS


def _torsion_constant(shape: Rounded) -> float:
    """St Venant's estimate for a compact shape, A⁴ / 40 I_p."""
    return shape.area**3 / 40 / ((shape.depth**2 + shape.width**2) / 12 * shape.area / (shape.depth * shape.width))
