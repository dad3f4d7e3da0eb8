"""The members and gussets of one cross-frame in its own plane, for the model and the sheets alike.

A point is its distance from the left web and its level. No key gives the outline of a gusset or how far a member
stops short of its joint: those are nominal.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Floats, Outline, Plate
from bim_bridge.model.girder import Line
from bim_bridge.model.superstructure import BraceConnection, SteelAngle
from bim_bridge_calc.core import need
from bim_bridge_calc.superstructure.cross_frames import CrossFrame, Joint, Role
from bim_bridge_calc.superstructure.station_map import SAME_PLACE
from .arrangement import Shape

_CLEAR = 20.0  # Between parts that do not touch.
_OFF_WEB = 45.0  # A gusset stops this far from the middle of a web, to clear the connection plate's weld.
_USUAL_LAP = 150.0
_PAST_BOLT = 40.0


class Member(NamedTuple):
    role: Role
    joints: tuple[Joint, Joint]
    angle: SteelAngle
    line: Floats
    """(2, 2): its centroid at both joints."""
    ends: Floats
    """(2, 2): its centroid where the steel ends."""
    way: Floats
    heel: Floats
    """Unit vectors: along it from the left, and square to that toward its heel."""
    is_behind: bool
    """Whether it lies on the far face of the gussets, as the second diagonal of an X does."""

    def leg(self, ends: Floats) -> Floats:
        """The corners of the connected leg between two points of the centroid, those at the heel first."""
        back = self.angle.centroid(self.angle.connected)
        return np.vstack([ends + back * self.heel, ends[::-1] + (back - self.angle.connected) * self.heel])


def connection_plate(line: Line, supports: Sequence[float], at: float) -> Plate | None:
    """The stiffener at a station, to which a frame is joined."""
    plates = [each.plate for each in line.stiffeners or () if any(abs(x - at) < SAME_PLACE for x in each.at)] + [
        each.plate
        for each in line.bearing_stiffeners or ()
        for number, x in enumerate(supports, 1)
        if abs(x - at) < SAME_PLACE and number in (each.supports or (number,))
    ]
    return next(filter(None, plates), None)


@dataclass(frozen=True, eq=False)
class FrameShape:
    frame: CrossFrame
    width: float
    """Between the middles of the webs, along the frame."""
    girders: tuple[Shape, Shape]
    plates: tuple[Plate | None, Plate | None]

    def levels(self, depth: float) -> Floats:
        """Of the top and the bottom of a frame so deep, at each web."""
        top = self.frame.keys.top
        tops = [each.web_top - ((each.web.width - depth) / 2 if top is None else top) for each in self.girders]
        return np.array([tops, np.subtract(tops, depth)])

    @property
    def beam_ends(self) -> tuple[float, float]:
        """Where a diaphragm ends."""
        return _OFF_WEB, self.width - _OFF_WEB

    def _point(self, joint: Joint) -> Floats:
        levels = self.levels(need(self.frame.keys.depth, "bracing.depth"))[int(joint[1] == "bottom")]
        return np.array([joint[0] * self.width, np.interp(joint[0], (0, 1), levels)])

    @cached_property
    def lap(self) -> float:
        """The length over which a member lies on its gusset."""
        given = self.frame.keys.connection or BraceConnection()
        if given.bolts and given.pitch:
            return (given.bolts - 1) * given.pitch + 2 * (given.end or _PAST_BOLT)
        return given.length or _USUAL_LAP

    @cached_property
    def members(self) -> list[Member]:
        """A chord is one member from web to web. It raises unless all are angles."""
        bars, members = self.frame.bars, []
        deepest = max((bar.section.angle.connected for bar in bars if bar.section.angle), default=0.0)
        for bar in bars:
            is_chord, angle = bar.role != "diagonal", need(bar.section.angle, f"{self.frame.key_of(bar.role)}.angle")
            if is_chord and bar.start[0]:
                continue
            joints = (bar.start, (1, bar.end[1]) if is_chord else bar.end)
            line = np.array([self._point(joint) for joint in joints])
            way = (line[1] - line[0]) / (length := math.dist(*line))
            past_chord = 0.0 if is_chord else (deepest + _CLEAR) / abs(way[1])
            short = [min(max(past_chord, self._past_plate(x) / way[0]), length / 5) for x, _ in joints]
            ends = line + np.outer([short[0], -short[1]], way)
            heel = np.array([-way[1], way[0]]) * (-1 if bar.role == "bottom chord" else 1)
            is_behind = self.frame.keys.type == "x" and not is_chord and bar.start[1] == "bottom"
            members.append(Member(bar.role, joints, angle, line, ends, way, heel, is_behind))
        return members

    def _past_plate(self, across: float) -> float:
        if across not in (0, 1):
            return 0.0
        plate = self.plates[int(across)]
        return _OFF_WEB + (plate.width if plate else _CLEAR)

    @cached_property
    def gusset_thickness(self) -> float:
        given = self.frame.keys.connection and self.frame.keys.connection.gusset
        return given or max(each.angle.thickness for each in self.members)

    def gussets(self) -> Iterator[Outline]:
        """One at each joint, round the ends of its members. Where no connection plate is given, it reaches the web."""
        import shapely

        corners: dict[Joint, list[Floats]] = {}
        for each in self.members:
            for joint, centre, end, sign in zip(each.joints, each.line, each.ends, (1, -1), strict=True):
                corners.setdefault(joint, []).append(each.leg(np.array([centre, end + sign * self.lap * each.way])))
        low, high = min(each.web_bottom for each in self.girders), max(each.web_top for each in self.girders)
        left, right = (_OFF_WEB if x else y.web.thickness / 2 for x, y in zip(self.plates, self.girders, strict=True))
        room = shapely.box(left, low + _CLEAR, self.width - right, high - _CLEAR)
        for points in corners.values():
            yield Outline.of(shapely.MultiPoint(np.vstack(points)).convex_hull.intersection(room))
