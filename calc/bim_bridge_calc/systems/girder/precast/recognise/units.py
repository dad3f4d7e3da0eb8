"""Precast girders as they are measured in a model, each from one end to the other."""

import math
from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from bim_bridge.model import Element, Floats, Outline
from bim_bridge_calc.recognition import Body, Frame, Scene, crossings, region
from bim_bridge_calc.recognition.hints import words
from bim_bridge_calc.recognition.superstructure.layout import GirderGroup
from bim_bridge_calc.recognition.superstructure.lines import MeasuredLine
from bim_bridge_calc.recognition.superstructure.pieces import GirderPiece
from ..shape import Shape, centred

_SHARES = (0.1213, 0.2513, 0.3813, 0.5013, 0.6213, 0.7513, 0.8813)  # Off round numbers, where diaphragms stand.
_JOINT = 10.0  # Pieces that are further apart than this are two girders.
_TOUCHING = 3.0
_WIDEST_GIRDER = 3600.0
_THICKEST_FLANGE = 450.0
_RECTANGLE = 0.98  # A cut that fills this share of its box is a rectangle, and may be only the web of a girder.
_SHARED_LENGTH = 0.8  # The parts of one girder run together for this share of its length.
_LONGEST_END_BLOCK = 3000.0
_STEEPEST_TILT = 0.18  # In radians: a soffit that slopes more than this across is not the girder's own bottom.
_LIKE_DEPTH = 0.6  # A line that is shallower than this share of the others, and lies higher, is a kerb or an edge cap.
_KERB = 50.0  # It stands at least this far above the girders.
_NOT_GIRDER = ("haunch", "hnch", "deck", "topping", "overlay")


class UnreadableGirderError(Exception):
    """A girder is not of a kind that is covered. The message says why."""


@dataclass(frozen=True, eq=False)
class MeasuredUnit:
    bodies: tuple[Body, ...]
    frame: Frame
    """Any level frame that runs along the girder."""

    @cached_property
    def box(self) -> Floats:
        boxes = np.array([body.box(self.frame) for body in self.bodies])
        return np.array([boxes[:, 0].min(axis=0), boxes[:, 1].max(axis=0)])

    @cached_property
    def elements(self) -> list[Element]:
        return list(dict.fromkeys(body.element for body in self.bodies))

    @cached_property
    def _cuts(self) -> list[tuple[float, Any]]:
        """Each station with the section there, as a polygon. A joint between two solids is closed."""
        found = []
        for at in self.box[0, 0] + np.multiply(_SHARES, self.box[1, 0] - self.box[0, 0]):
            cut = region(body.cut(self.frame, at) for body in self.bodies)
            cut = cut.buffer(0.3, join_style="mitre").buffer(-0.3, join_style="mitre")
            if cut.geom_type == "Polygon" and not cut.is_empty:
                found.append((float(at), cut))
        if len(found) < len(_SHARES) - 2:
            raise UnreadableGirderError("has no one section along its length")
        return found

    @cached_property
    def _typical(self) -> Any:
        """The cut of middling area, so that neither a thickening nor a defect is taken for the section."""
        return sorted((cut for _, cut in self._cuts), key=lambda cut: cut.area)[(len(self._cuts) - 1) // 2]

    @cached_property
    def tilt(self) -> float:
        """The angle by which the soffit rises to the left."""
        corners = np.array(self._typical.convex_hull.exterior.coords)
        steps, levels = np.diff(corners, axis=0), (corners[:-1, 1] + corners[1:, 1]) / 2
        slopes = np.arctan(steps[:, 1] / np.where(steps[:, 0] == 0, 1e-9, steps[:, 0]))
        is_soffit = (np.abs(slopes) < _STEEPEST_TILT) & (levels < corners[:, 1].min() + 0.25 * np.ptp(corners[:, 1]))
        return float(slopes[np.argmax(np.abs(steps[:, 0]) * is_soffit)]) if is_soffit.any() else 0.0

    @cached_property
    def turn(self) -> Floats:
        """Takes the tilt out of offsets and levels that it multiplies from the right."""
        c, s = math.cos(self.tilt), math.sin(self.tilt)
        return np.array([[c, -s], [s, c]])

    def _upright(self, cut: Any) -> Any:
        import shapely

        return shapely.transform(cut, lambda points: points @ self.turn)

    @cached_property
    def _soffits(self) -> Floats:
        """For each cut that is as deep as the typical one: its station, its centre and its lowest level, upright."""
        depth, rows = np.ptp(self._upright(self._typical).bounds[1::2]), []
        for at, cut in self._cuts:
            left, bottom, right, top = self._upright(cut).bounds
            rows += [(at, (left + right) / 2, bottom)] * bool(abs(top - bottom - depth) < max(0.02 * depth, 25))
        if len(rows) < len(self._cuts) - 1:
            raise UnreadableGirderError("varies in depth")
        return np.array(rows)

    @cached_property
    def grade(self) -> float:
        (start, _, low), (end, _, high) = self._soffits[[0, -1]]
        return float((high - low) / (end - start))

    @cached_property
    def shape(self) -> Shape:
        """Square to the girder, and seen along the stations."""
        import shapely

        scale = (-1, math.cos(math.atan(self.grade)))
        return Shape(
            centred(Outline.of(shapely.transform(self._upright(self._typical), lambda p: p * scale).simplify(0.02)))
        )

    @cached_property
    def centre(self) -> float:
        """The upright offset of the centroid."""
        upright = self._upright(self._typical)
        return float(np.median(self._soffits[:, 1]) + upright.centroid.x - sum(upright.bounds[::2]) / 2)

    def soffit(self, stations: Floats) -> Floats:
        """The upright level of the soffit, with any camber, at stations of the frame."""
        at, _, levels = self._soffits.T
        return np.asarray(np.polyval(np.polyfit(at - at[0], levels, 2), stations - at[0]))

    def point(self, station: float, offset: float = 0.0, height: float = 0.0) -> Floats:
        """The world point at a station of the frame, to the left of the centre line and above the soffit."""
        upright = np.array([self.centre + offset, float(self.soffit(np.array(station))) + height])
        return self.frame.world(np.array([station, *(self.turn @ upright)]))

    @cached_property
    def ends(self) -> tuple[float, float]:
        """The stations of the ends in the frame, midway between the outer webs and at half their height."""
        height, found = sum(self.shape.web_heights) / 2, []
        for offset in -self.shape.webs[[0, -1]].mean(axis=1):
            _, y, level = self.frame.local(self.point(self._soffits[0, 0], offset, height))
            edges = np.concatenate([body.cut_along(self.frame, y + 0.013) for body in self.bodies])
            edges = edges - np.stack([0 * edges[..., 0], self.grade * (edges[..., 0] - self._soffits[0, 0])], axis=-1)
            along = crossings(edges[:, :, ::-1], level)
            found.append((along[0], along[-1]) if len(along) > 1 else tuple(self.box[:, 0]))
        start, end = np.mean(found, axis=0).tolist()
        return start, end

    def measure(self) -> None:
        """Raises ``UnreadableGirderError`` now, if the girder has no one section."""
        _ = self.ends

    @property
    def stretch(self) -> float:
        """A length along the girder over its length in plan."""
        return math.hypot(1, self.grade)

    @property
    def length(self) -> float:
        return (self.ends[1] - self.ends[0]) * self.stretch

    @property
    def ragged(self) -> float:
        """How far a skewed or battered end reaches past its own middle."""
        return max(self.ends[0] - self.box[0, 0], self.box[1, 0] - self.ends[1], 0.0)

    def local(self, world: Floats) -> Floats:
        """World points as distances from the first end, to the left of the centre line and above the soffit."""
        points = self.frame.local(world)
        y, z = np.moveaxis(points[..., 1:] @ self.turn, -1, 0)
        height = (z - self.soffit(points[..., 0])) / self.stretch
        along = (points[..., 0] - self.ends[0]) * self.stretch + self.grade * (height - sum(self.shape.web_heights) / 2)
        return np.stack([along, y - self.centre, height], axis=-1)

    def holds(self, world: Floats) -> bool:
        x, y, z = self.local(world)
        return bool(0 < x < self.length and abs(y) < self.shape.width / 2 and 0 < z < self.shape.h)

    def as_piece(self) -> GirderPiece:
        rows = []
        for station in self.ends:
            x, y, top = self.point(station, 0.0, self.shape.h)
            rows.append((x, y, self.point(station)[2], top))
        return GirderPiece("beam", np.array(rows), self.shape.width, body=self.bodies[0].index)


def _is_cast_later(body: Body) -> bool:
    return body.element.ifc_class.startswith("IfcSlab") or any(
        word in words(body.element).lower() for word in _NOT_GIRDER
    )


def _parts(piece: GirderPiece, scene: Scene, frame: Frame, others: Set[int]) -> frozenset[Body]:
    """The solids of one girder: its element's, its end blocks and, for a bare web, its flanges and other webs.

    ``others`` are the bodies of the pieces of its line, which are not taken as blocks.
    """
    own, boxes = scene.bodies[piece.body], scene.boxes(frame)
    box, sizes = boxes[own.index], boxes[:, 1] - boxes[:, 0]
    shared = np.minimum(boxes[:, 1], box[1]) - np.maximum(boxes[:, 0], box[0])
    is_long = (shared[:, 0] > _SHARED_LENGTH * np.maximum(sizes[:, 0], sizes[own.index, 0])) & (
        sizes[:, 1] < _WIDEST_GIRDER
    )
    middle = float(box[:, 0].mean()) + 0.013
    cuts = {
        n: region([scene.bodies[n].cut(frame, middle)])
        for n in np.flatnonzero(is_long & (shared[:, 2] > -_THICKEST_FLANGE)).tolist()
    }
    cuts = {n: cut for n, cut in cuts.items() if not cut.is_empty and scene.bodies[n].material != "steel"}
    if own.index not in cuts:
        return frozenset([own])
    web, parts = cuts[own.index], {own.index}
    touching = [
        n for n, cut in cuts.items() if cut.distance(web) < _TOUCHING and min(shared[n, 1], sizes[n, 1]) > _TOUCHING
    ]
    parts |= {n for n in touching if scene.bodies[n].element is own.element}
    if web.area > _RECTANGLE * web.envelope.area:
        flanges = [
            n for n in touching if sizes[n, 1] > sizes[own.index, 1] + _TOUCHING and not _is_cast_later(scene.bodies[n])
        ]
        parts.update(flanges)
        left, right = min(boxes[n, 0, 1] for n in parts) - _TOUCHING, max(boxes[n, 1, 1] for n in parts) + _TOUCHING
        between = (boxes[:, 0, 1] > left) & (boxes[:, 1, 1] < right) & (shared[:, 2] > _TOUCHING)
        parts |= {n for n in cuts if between[n] and any(cuts[n].distance(cuts[each]) < _TOUCHING for each in flanges)}
    low, high = boxes[list(parts), 0].min(axis=0), boxes[list(parts), 1].max(axis=0)
    within = (
        (boxes[:, 0, 1] > low[1] - _TOUCHING)
        & (boxes[:, 1, 1] < high[1] + _TOUCHING)
        & (shared[:, 2] > -_THICKEST_FLANGE)
    )
    loose = [n for n in np.flatnonzero(within).tolist() if n not in others and _is_block(scene.bodies[n], own)]
    while blocks := [
        n
        for n in loose
        if n not in parts and boxes[n, 0, 0] < high[0] + _TOUCHING and boxes[n, 1, 0] > low[0] - _TOUCHING
    ]:
        parts.update(blocks)
        low, high = boxes[list(parts), 0].min(axis=0), boxes[list(parts), 1].max(axis=0)
    return frozenset(scene.bodies[n] for n in parts)


def _is_block(body: Body, girder: Body) -> bool:
    """Whether a solid in line with a girder is a part of it: of its element, or a short one of its assembly."""
    one, other = body.element, girder.element
    is_sibling = other.parent is not None and (one.parent, one.ifc_class) == (other.parent, other.ifc_class)
    return one is other or (is_sibling and body.material != "steel" and body.form.size[0] < _LONGEST_END_BLOCK)


def girder_lines(group: GirderGroup) -> list[MeasuredLine]:
    """The group's lines, without the kerbs and edge caps that lie beside the girders."""
    depth = float(np.median([line.depth for line in group.lines]))
    tops = group.across(0.5)[1][:, 2]
    pairs = zip(group.lines, tops, strict=True)
    return [line for line, top in pairs if line.depth > _LIKE_DEPTH * depth or top < np.median(tops) + _KERB]


def is_gap(line: MeasuredLine, end: float, start: float, scene: Scene) -> bool:
    """Whether a line is parted between two stations, and not just bridged by a short solid of the same element."""
    if start - end <= _JOINT:
        return False
    x, y, bottom, top = line.at((end + start) / 2)
    elements = {scene.bodies[piece.body].element for piece in line.pieces}
    others = (body for body in scene.near(np.array([x, y, bottom]), np.array([x, y, top])) if body.element in elements)
    return not any(
        len(body.cut(line.frame((end + start) / 2), 0.0)) for body in others if body.form.size[0] < _LONGEST_END_BLOCK
    )


def units_on(line: MeasuredLine, scene: Scene, supports: Sequence[float], piers: Sequence[float]) -> list[MeasuredUnit]:
    """Pieces that butt are one girder, unless one of the inner ``supports`` lies under their joint.

    ``piers`` are the stations at which other girders are parted; a joint there is over a pier too.
    """
    runs: list[list[GirderPiece]] = [[line.pieces[0]]]
    left = list(supports)
    for piece, (end, start) in zip(line.pieces[1:], line.meetings(), strict=True):
        under = [at for at in left if end - _LONGEST_END_BLOCK / 2 < at < start + _LONGEST_END_BLOCK / 2]
        left = [at for at in left if at not in under]
        is_apart = (
            under or is_gap(line, end, start, scene) or any(abs(at - end) < _LONGEST_END_BLOCK / 2 for at in piers)
        )
        runs[-1:] = [runs[-1], [piece]] if is_apart else [[*runs[-1], piece]]
    if left:
        raise UnreadableGirderError("runs on over a pier, as no pretensioned girder of one span does")
    units, others = [], {piece.body for piece in line.pieces}
    for run in runs:
        own = MeasuredLine(tuple(run))
        if own.bow > 25:
            raise UnreadableGirderError("is curved in plan")
        frame = Frame(own.path[0, :3] * (1, 1, 0), own.heading)
        bodies = frozenset().union(*(_parts(piece, scene, frame, others) for piece in run))
        units.append(MeasuredUnit(tuple(sorted(bodies, key=lambda body: body.index)), frame))
    return units


def distinct(lines: Sequence[list[MeasuredUnit]]) -> Iterator[list[MeasuredUnit]]:
    """The two webs of one box may each have been a line."""
    for before, units in pairwise([[], *lines]):
        if not before or set(before[0].bodies).isdisjoint(units[0].bodies):
            yield units
