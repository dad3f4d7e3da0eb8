"""The plan of a bridge: its girder lines, their supports, and where the cross-frames meet them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bim_bridge.model import Axis, Dim, Flags, Floats, GirderLoad, Ints, Location, LocationKind, Structure, UnitSystem
from bim_bridge.model.superstructure import BarLayer, Deck, Loads, Owner, Pour, Superstructure
from bim_bridge_calc.core import CannotCheckError, Source, as_array, as_float, need, sourced
from .abutments import Abutments, corners_of
from .deck_section import DeckCrossSection, girder_names, one_for_each, supports_of
from .plan import Plan, plan_of
from .station_map import SAME_PLACE, girder_input, map_stations, square_frames, station_map

AT_SUPPORT = 600.0
"""A cross-frame this near a support is that support's, set off to clear the bearing stiffener or a skew."""
Labels = NDArray[Any]
"""A ``Location`` for each station, support or bearing."""


def _if_complete(values: tuple[float, ...] | None, count: int) -> tuple[float, ...] | None:
    """A key that is one value for all, or one for each; None if it is neither."""
    return tuple(one_for_each(values, count).tolist()) if values and count >= 0 and len(values) in (1, count) else None


def numbered(kind: LocationKind, count: int) -> Labels:
    return np.array([Location(kind, number + 1) for number in range(count)], dtype=object)


@dataclass(frozen=True, eq=False)
class Framing:
    """The girder lines of one bridge. It knows no section and no design code."""

    bridge: Superstructure
    others: Sequence[Structure] = ()
    """The other structures of the project, among which corners may hold the ends of the girders."""
    stock: UnitSystem = "si"
    """Whether the bridge is dimensioned in metric or in inch sizes."""

    @cached_property
    def names(self) -> tuple[str, ...]:
        return girder_names(self.bridge)

    @cached_property
    def cross_section(self) -> DeckCrossSection:
        return DeckCrossSection(self.bridge)

    @cached_property
    def plan(self) -> Plan:
        for key in ("girders", "spacing")[: 1 + (self.bridge.girders != 1)]:
            need(getattr(self.bridge, key), key)
        return need(plan_of(self.bridge), "spans")

    @cached_property
    def is_straight(self) -> bool:
        """Whether the girders are straight and parallel, or too little is known to lay them out otherwise."""
        return not (self.bridge.is_curved or self.bridge.flares) or plan_of(self.bridge) is None

    @cached_property
    def lines(self) -> tuple["GirderLine", ...]:
        """From the left."""
        return tuple(GirderLine(self, name) for name in self.names)

    @cached_property
    def offsets(self) -> tuple[float, ...] | None:
        """How far each girder lies to the left of the centre line, which is midway between the outer ones."""
        count = self.bridge.girders
        bays = () if count == 1 else _if_complete(self.bridge.spacing, (count or 0) - 1)
        return tuple(sum(bays) / 2 - at for at in accumulate(bays, initial=0.0)) if count and bays is not None else None

    @cached_property
    def deck_edges(self) -> tuple[float, float] | None:
        """The offsets of the left and the right edge."""
        offsets, overhangs = self.offsets, _if_complete(self.bridge.overhang, 2)
        return (offsets[0] + overhangs[0], offsets[-1] - overhangs[1]) if offsets and overhangs else None

    @cached_property
    def drawn_skews(self) -> tuple[float, ...]:
        """The skew of each support line, for drawing. It is square where it is unknown."""
        count = len(self.bridge.spans or self.bridge.line("G1").spans or ()) + 1
        return _if_complete(self.bridge.skew, count) or (0.0,) * count

    def support_point(self, support: int, offset: float) -> tuple[float, float]:
        """Where the line of a support, counted from zero, crosses an offset."""
        x, y, _ = self.lines[0].axis.point(self.lines[0].supports[support]).tolist()
        return x + (offset - y) * math.tan(self.drawn_skews[min(support, len(self.drawn_skews) - 1)]), offset

    def cross_frames(self, *names: str) -> tuple[tuple[float, float], ...]:
        """Frames between two girders, by a station on each: along the supports, else square, else along the skew."""
        left, right = (self.lines[self.names.index(name)] for name in names)
        ours, theirs = list(left.keys.cross_frames or ()), list(right.keys.cross_frames or ())
        if self.bridge.bracing and self.bridge.bracing.frames is not None:
            return tuple(sorted(frame.at for frame in self.bridge.bracing.frames if frame.bay == right.position))
        is_shared = all(self.bridge.line(name).cross_frames == self.bridge.cross_frames for name in names)
        if is_shared and (square := square_frames(self.bridge, left.position)) is not None:
            return tuple(sorted(square.values()))
        if ours == theirs or (is_shared and not self.is_straight):
            return tuple(zip(ours, theirs, strict=True))
        frames, ahead = [], left.axis.origin[0] - right.axis.origin[0]
        opposite = [at + ahead for at in ours]
        if not self.is_straight:
            opposite = self.plan.own(right.position, self.plan.on_centre_line(left.position, ours)).tolist()
        supports: list[list[float]] = [line.supports.tolist() if line.keys.spans else [] for line in (left, right)]
        wanted = [*zip(*supports, strict=False), *zip(ours, opposite, strict=True), *((at, at) for at in ours)]
        for here, there in wanted:
            a = next((at for at in ours if abs(at - here) < SAME_PLACE), None)
            b = next((at for at in theirs if abs(at - there) < SAME_PLACE), None)
            if a is not None and b is not None:
                frames.append((a, b))
                ours.remove(a)
                theirs.remove(b)
        if supports[0] != supports[1] and len(ours) == len(theirs):  # they fan out between the supports
            frames += zip(sorted(ours), sorted(theirs), strict=True)
        return tuple(sorted(frames))

    @cached_property
    def is_integral(self) -> bool:
        """Whether a corner ends the bridge. A corner that ends one of several bridges may end this one."""
        try:
            return bool(corners_of(self.bridge, self.others))
        except CannotCheckError:
            return True


class GirderLine:
    """One girder in plan, in its own stations. Each part raises ``CannotCheckError`` if its own keys are unknown."""

    def __init__(self, framing: Framing, name: str) -> None:
        self.framing, self.name = framing, name
        self.bridge, self.cross_section = framing.bridge, framing.cross_section
        self.keys = girder_input(self.bridge, name)
        """All that the bridge says of this girder."""
        self.position = framing.names.index(name)
        """The girder's number from the left, counted from zero."""
        self.exterior = bool(self.bridge.girders) and self.position in (0, len(framing.names) - 1)
        self._from_centre_line = station_map(self.bridge, name)
        self.deck: Deck = map_stations(self.bridge.deck or Deck(), self._from_centre_line)
        self.loads = self.keys.loads or Loads()
        self.owner = self.bridge.owner or Owner()
        self.defaults: dict[str, tuple[float, Dim, str]] = {}
        """The code's values that have been used so far: by key, the value, its dimension and its article."""

    def value_or_default(self, given: float | None, key: str, default: float, dim: Dim, article: str) -> float:
        """What the project gives, or else the code's value, which is noted."""
        if given is None:
            self.defaults[key] = (float(default), dim, article)
        return sourced(default, Source("default", key)) if given is None else given

    @cached_property
    def axis(self) -> Axis:
        """The centre line starts along X from the origin. Where the spacing is unknown, every girder lies on it."""
        if not self.framing.is_straight:
            return self.framing.plan.axis_of(self.position)
        offset = self.framing.offsets[self.position] if self.framing.offsets else 0.0
        return Axis((offset * math.tan(self.framing.drawn_skews[0]), offset, 0.0), (1.0, 0.0, 0.0))

    @cached_property
    def spans(self) -> Floats:
        return as_array(need(self.keys.spans, "spans"))

    @cached_property
    def supports(self) -> Floats:
        """The station of each support."""
        return supports_of(self.spans.tolist())

    @cached_property
    def length(self) -> float:
        """Between the end supports."""
        return as_float(self.supports[-1])

    @cached_property
    def ends(self) -> tuple[float, float]:
        """The first and the last station: those of the end supports, or of the tips of cantilevers."""
        before, after = map(float, self.keys.cantilever_lengths)
        return 0.0 - before, self.length + after if after else self.length

    @cached_property
    def hinges(self) -> tuple[float, ...]:
        """The stations of the hinges within the spans, in order."""
        return tuple(sorted(map(float, self.keys.hinges or ())))

    @cached_property
    def tips(self) -> tuple[float, ...]:
        """The stations of the free ends of the cantilevers."""
        return tuple(end for end, length in zip(self.ends, self.keys.cantilever_lengths, strict=True) if length)

    @property
    def is_articulated(self) -> bool:
        """Whether the girder has a hinge or a cantilever."""
        return bool(self.keys.hinges or any(self.keys.cantilever_lengths))

    @cached_property
    def part_ends(self) -> Floats:
        """The supports, hinges and tips, in order. A part of the girder lies between each two."""
        return np.union1d(self.supports, [*self.hinges, *self.tips]) if self.is_articulated else self.supports

    @cached_property
    def piece_ends(self) -> Floats:
        """Where the steel stops, in order: at the girder's ends, its joints and its hinges."""
        at_supports = self.supports[self.ends_at]
        return np.union1d(at_supports, [*self.hinges, *self.tips]) if self.is_articulated else at_supports

    @cached_property
    def skews(self) -> Floats:
        """The skew of each support."""
        return one_for_each(need(self.bridge.skew, "skew"), len(self.supports))

    @cached_property
    def joints(self) -> tuple[int, ...]:
        """The supports with a joint, counted from zero."""
        return tuple(sorted({number - 1 for number in self.bridge.joints or ()}))

    @cached_property
    def abutments(self) -> Abutments | None:
        """The corners that the girder is built into, or None if it stands on bearings."""
        abutments = Abutments.of(self.bridge, self.name, self.framing.others)
        if abutments and self.is_articulated:
            raise CannotCheckError("the frame of an integral bridge is not analysed with hinges or cantilevers")
        return abutments

    @cached_property
    def continuous(self) -> Flags:
        """For each support, whether the girder is continuous over it, or into it."""
        if self.abutments:
            return np.ones(len(self.supports), dtype=bool)
        before, after = self.keys.cantilever_lengths
        return np.array([before > 0, *(n not in self.joints for n in range(1, len(self.spans))), after > 0])

    @cached_property
    def ends_at(self) -> Flags:
        """For each support, whether the girder ends there. Where it is built in, it is ``continuous`` too."""
        return ~self.continuous | bool(self.abutments)

    @cached_property
    def bearings(self) -> Ints:
        """The support of each bearing, counted from zero; a joint has two. Reactions come in this order."""
        return np.sort(np.array([*range(len(self.supports)), *self.joints], dtype=np.intp))

    @cached_property
    def support_locations(self) -> Labels:
        return numbered("support", len(self.supports))

    @cached_property
    def bearing_locations(self) -> Labels:
        return self.support_locations[self.bearings]

    @cached_property
    def pours(self) -> tuple[Pour, ...]:
        return map_stations(self.bridge.pours or (), self._from_centre_line)

    @cached_property
    def added_loads(self) -> tuple[GirderLoad, ...]:
        """The point and part-length loads that this girder carries."""
        return tuple(
            load if load.girders else map_stations(load, self._from_centre_line)
            for load in self.bridge.added_loads or ()
            if load.girders is None or self.name in load.girders
        )

    @cached_property
    def bar_layers(self) -> tuple[BarLayer, ...]:
        return need(self.deck.bars, "deck.bars")
