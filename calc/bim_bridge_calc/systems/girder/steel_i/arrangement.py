"""Where girders, deck and cross-frames lie. The stations start along X; Y is left, Z up from the slab soffit."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import cast

import numpy as np

from bim_bridge.model import ISection, Outline, Plate, ring
from bim_bridge.model.girder import CoverPlate, GirderBridge, Line, LongitudinalStiffener
from bim_bridge_calc.mechanics.rounded import QUARTER_BULGE
from bim_bridge_calc.superstructure.deck_plan import girder_path
from bim_bridge_calc.superstructure.framing import Framing, GirderLine
from bim_bridge_calc.superstructure.paths import Path
from bim_bridge_calc.superstructure.station_map import SAME_PLACE
from .soffits import Soffit, soffits_of

Point = tuple[float, float]
END_OVERRUN = 304.8
"""How far a girder is shown past its end bearings, where ``overrun`` is not given."""
_JOINT_GAP = 50.8
_CHORDS = 24  # So many chords lie within 0.05 % of the rise of a parabola.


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
    """A length of girder with the same plates. Its shape is that where its segment begins."""

    start: float
    end: float
    shape: Shape
    soffit: Soffit | None = None
    """Only where the depth of its web varies."""

    def shape_at(self, station: float) -> Shape:
        if self.soffit is None:
            return self.shape
        return replace(self.shape, web=self.shape.web.model_copy(update={"width": float(self.soffit.depth(station))}))

    @property
    def volume(self) -> float:
        web = self.shape.web
        deeper = self.soffit.mean_depth(self.start, self.end) - web.width if self.soffit else 0.0
        return (self.end - self.start) * (self.shape.area + deeper * web.thickness)

    def underside(self, below: float = 0.0) -> list[Point]:
        """The stations and levels of a line that follows the bottom of the web, so far beneath it at right angles."""
        if (soffit := self.soffit) is None:
            return [(x, self.shape.web_bottom - below) for x in (self.start, self.end)]
        corners = np.linspace(soffit.start, soffit.end, 1 + (_CHORDS if soffit.bow else 1)).tolist()
        stations = [self.start, *(x for x in corners if self.start + 1 < x < self.end - 1), self.end]
        return [
            (x, self.shape.web_top - float(soffit.depth(x)) - below * math.hypot(1, soffit.slope(x))) for x in stations
        ]

    def band(self, upper: float | None, lower: float) -> list[Point]:
        """The side view of a plate between two such lines; with no upper one, of the web."""
        top = [(x, self.shape.web_top) for x in (self.start, self.end)] if upper is None else self.underside(upper)
        return [*self.underside(lower), *reversed(top)]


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
        inside = min(max(station + (0.5 if after else -0.5), self.ends[0]), self.ends[1])
        return next((each.shape_at(station) for each in self.stretches if each.start <= inside <= each.end), None)

    def between(self, start: float, end: float) -> Iterator[Stretch]:
        """The part of each stretch that lies between two stations."""
        for each in (stretch for piece in self.pieces(self.overrun) for stretch in piece.stretches):
            if min(each.end, end) - max(each.start, start) > 1:
                yield replace(each, start=max(each.start, start), end=min(each.end, end))

    def slope_at(self, station: float) -> float:
        """That of the bottom flange; at a bend, the lesser of the two."""
        soffits = [each.soffit for each in self.between(station - 2, station + 2)]
        return min((float(each.slope(station)) if each else 0.0 for each in soffits), key=abs, default=0.0)

    def cover_at(self, station: float, flange: str) -> float:
        """The thickness of the cover plate on a flange."""
        plates = (each for each in self.line.cover_plates or () if each.flange == flange)
        return max((each.thickness for each in plates if each.start <= station <= each.to), default=0.0)

    def sides_of(
        self, plate: CoverPlate | LongitudinalStiffener, start: float = -math.inf, end: float = math.inf
    ) -> Iterator[list[Point]]:
        """The side view of a plate along the girder, on each stretch of that between two stations."""
        for each in self.between(max(start, plate.start), min(end, plate.to)):
            shape = each.shape
            if isinstance(plate, CoverPlate):
                t, low = plate.thickness, shape.top if plate.flange == "top" else None
                below = shape.bottom_flange.thickness
            else:
                t = plate.plate.thickness
                low, below = plate.depth and shape.web_top - plate.depth - t / 2, -t / 2
            if low is not None:
                yield [(each.start, low), (each.end, low), (each.end, low + t), (each.start, low + t)]
            else:
                yield [(x, z + (getattr(plate, "height", None) or 0.0)) for x, z in each.band(below, below + t)]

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
                    each.soffit,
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
        Stretch(start, end, shape, soffit if soffit.varies else None)
        for segment, soffit, (start, end) in zip(segments, soffits_of(segments, ends[0]), pairwise(ends), strict=True)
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
