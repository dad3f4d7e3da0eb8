"""Where girders, deck and cross-frames lie. The stations start along X; Y is left, Z up from the slab soffit."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import cast

from bim_bridge.model import ISection, Outline, Plate, ring
from bim_bridge.model.girder import CoverPlate, GirderBridge, Line
from bim_bridge_calc.mechanics.rounded import QUARTER_BULGE
from bim_bridge_calc.superstructure.deck_plan import girder_path
from bim_bridge_calc.superstructure.framing import Framing, GirderLine
from bim_bridge_calc.superstructure.paths import Path
from bim_bridge_calc.superstructure.station_map import SAME_PLACE

Point = tuple[float, float]
END_OVERRUN = 304.8
"""How far a girder is shown past its end bearings, where ``overrun`` is not given."""
_JOINT_GAP = 50.8


@dataclass(frozen=True)
class Shape:
    """An I section with all its plates known, hung with the top of its web at the level ``web_top``."""

    top_flange: Plate
    web: Plate
    bottom_flange: Plate
    fillet: float = 0.0
    web_top: float = 0.0

    @classmethod
    def of(cls, section: ISection, web_top: float = 0.0) -> "Shape | None":
        if section.top_flange is None or section.web is None or section.bottom_flange is None:
            return None
        return cls(section.top_flange, section.web, section.bottom_flange, section.fillet or 0.0, web_top)

    @property
    def top(self) -> float:
        return self.web_top + self.top_flange.thickness

    @property
    def web_bottom(self) -> float:
        return self.web_top - self.web.width

    @property
    def bottom(self) -> float:
        return self.web_bottom - self.bottom_flange.thickness

    @property
    def area(self) -> float:
        return self.top_flange.area + self.web.area + self.bottom_flange.area + (4 - math.pi) * self.fillet**2

    def outline(self, x: float = 0.0) -> Outline:
        """The section, with its web on ``x``."""
        low, high, web, r = self.bottom_flange.width / 2, self.top_flange.width / 2, self.web.thickness / 2, self.fillet
        foot, head = self.web_bottom, self.web_top
        side = [(low, self.bottom, 0.0), (low, foot, 0.0)]
        if r:
            side += [(web + r, foot, -QUARTER_BULGE), (web, foot + r, 0.0)]
            side += [(web, head - r, -QUARTER_BULGE), (web + r, head, 0.0)]
        else:
            side += [(web, foot, 0.0), (web, head, 0.0)]
        side += [(high, head, 0.0), (high, self.top, 0.0)]
        back = [(x - side[i][0], side[i][1], side[i - 1][2]) for i in reversed(range(len(side)))]
        return Outline(ring([(x + across, z, bulge) for across, z, bulge in side] + back))


@dataclass(frozen=True)
class Stretch:
    """A length of girder with one shape."""

    start: float
    end: float
    shape: Shape


@dataclass(frozen=True)
class Piece:
    """A shipping piece: the girder between splices, joints, hinges and ends."""

    mark: str
    start: float
    end: float
    stretches: tuple[Stretch, ...]


@dataclass(frozen=True)
class PlacedGirder:
    name: str
    line: Line
    x: float
    y: float
    """Where its first bearing lies. Everything else is in its own stations."""
    supports: tuple[float, ...]
    joints: tuple[float, ...]
    stretches: tuple[Stretch, ...]
    """From its first station to its last, but for segments with a plate unknown."""
    path: Path
    """Its line in plan, which sets anything at one of its stations."""
    overrun: float = END_OVERRUN
    hinges: tuple[float, ...] = ()
    cantilevers: tuple[float, float] = (0.0, 0.0)

    @property
    def length(self) -> float:
        return self.supports[-1] if self.supports else max((each.end for each in self.stretches), default=0.0)

    @property
    def ends(self) -> tuple[float, float]:
        """The first and the last station: those of the end bearings, or of the tips of cantilevers."""
        return 0.0 - self.cantilevers[0], self.length + self.cantilevers[1]

    def reach(self, overrun: float) -> tuple[float, float]:
        """Where the steel stops. A cantilever has no overrun."""
        return 0.0 - (self.cantilevers[0] or overrun), self.length + (self.cantilevers[1] or overrun)

    def shape_at(self, station: float, *, after: bool = False) -> Shape | None:
        """At a change of section, the shape before it unless ``after``."""
        station = min(max(station + (0.5 if after else -0.5), self.ends[0]), self.ends[1])
        return next((each.shape for each in self.stretches if each.start <= station <= each.end), None)

    def cover_at(self, station: float, flange: str) -> float:
        """The thickness of the cover plate on a flange."""
        plates = (each for each in self.line.cover_plates or () if each.flange == flange)
        return max((each.thickness for each in plates if each.start <= station <= each.to), default=0.0)

    def lengths_of(self, plate: CoverPlate) -> Iterator[tuple[float, float, float, float]]:
        """A cover plate on each stretch of the girder: its start and end, and its lower and upper level."""
        for each in (stretch for piece in self.pieces(self.overrun) for stretch in piece.stretches):
            start, end = max(each.start, plate.start), min(each.end, plate.to)
            low = each.shape.top if plate.flange == "top" else each.shape.bottom - plate.thickness
            if end - start > 1:
                yield start, end, low, low + plate.thickness

    def pieces(self, overrun: float = 0.0, *, gaps: bool = False) -> tuple[Piece, ...]:
        """Between the centres of the joints, or with ``gaps`` between the ends of the steel."""
        first, last = self.ends
        cuts = {splice.at: splice.gap or 0.0 for splice in self.line.splices or () if first < splice.at < last}
        cuts |= dict.fromkeys((*self.joints, *self.hinges), _JOINT_GAP) | dict.fromkeys(self.reach(overrun), 0.0)
        pieces = []
        for number, (left, right) in enumerate(pairwise(sorted(cuts)), 1):
            start, end = left + gaps * cuts[left] / 2, right - gaps * cuts[right] / 2
            within = [each for each in self.stretches if min(each.end, right) - max(each.start, left) > 1]
            stretches = tuple(
                Stretch(
                    start if each.start <= max(left, first) + 1 else each.start,
                    end if each.end >= min(right, last) - 1 else each.end,
                    each.shape,
                )
                for each in within
            )
            pieces.append(Piece(f"{self.name}-{number}" if len(cuts) > 2 else self.name, start, end, stretches))
        return tuple(pieces)


def _place(bridge: GirderBridge, line: GirderLine) -> PlacedGirder:
    keys = cast(Line, line.keys)
    supports = tuple(line.supports.tolist()) if keys.spans else ()
    joints = tuple(supports[number - 1] for number in bridge.joints or () if 1 < number < len(supports))
    segments = keys.segments or ()
    cantilevers = keys.cantilever_lengths if supports else (0.0, 0.0)
    ends = [0.0 - cantilevers[0], *(segment.to for segment in segments)]
    if segments and supports and ends[-1] >= (last := line.ends[1]) - SAME_PLACE:
        ends = [*(min(end, last) for end in ends[:-1]), last]
    thickest = max((segment.top_flange.thickness for segment in segments if segment.top_flange), default=0.0)
    haunch = thickest if bridge.deck is None or bridge.deck.haunch is None else bridge.deck.haunch
    stretches = tuple(
        Stretch(start, end, shape)
        for segment, (start, end) in zip(segments, pairwise(ends), strict=True)
        if end > start and (shape := Shape.of(segment, -(haunch if segment.haunch is None else segment.haunch)))
    )
    return PlacedGirder(
        line.name,
        keys,
        *line.axis.origin[:2],
        supports,
        joints,
        stretches,
        girder_path(line),
        END_OVERRUN if bridge.overrun is None else bridge.overrun,
        line.hinges,
        cantilevers,
    )


def place_girders(bridge: GirderBridge) -> tuple[PlacedGirder, ...]:
    """Every girder; one, if their number is unknown."""
    return tuple(_place(bridge, line) for line in Framing(bridge).lines)
