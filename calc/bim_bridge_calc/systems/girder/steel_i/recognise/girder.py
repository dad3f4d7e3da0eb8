"""One steel I girder, straight or pulled straight, measured along its length."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from bim_bridge.model import Axis, Floats, Ints, Steel
from bim_bridge_calc.recognition import Body, Frame, Scene, groups, steel_of
from bim_bridge_calc.recognition.fitting import fit_arcs
from bim_bridge_calc.recognition.superstructure.curved import MeasuredPlan
from bim_bridge_calc.recognition.superstructure.lines import MeasuredLine
from bim_bridge_calc.recognition.superstructure.notes import Notes, snap
from bim_bridge_calc.recognition.superstructure.plates import (
    TAPERED,
    WIDEST_FLANGE,
    NotAnI,
    Reading,
    Sizes,
    Strip,
    read_i,
    square_to_axis,
)
from bim_bridge_calc.recognition.superstructure.steadying import steadied
from bim_bridge_calc.recognition.superstructure.supports import Support
from bim_bridge_calc.recognition.unrolling import Unrolling, in_plan
from ..soffits import Soffit
from .haunching import Cut, is_haunched
from .settling import LEAST_INTERVAL, LONGEST_TRANSITION, ROUNDINGS, THICKEST_STIFFENER, settle, settle_haunched
from .settling import Run as Run

_SHORTEST_STEP = 25.0  # Rounding leaves ramps shorter than this between plates.
_GRADE_BASE = 1000  # A grade is taken over this distance each way, so that rounding does not tilt it.
_OFF_CENTRE = 40  # A plate of the girder is centred on its line to within this.
_THICKEST_WEB = 60  # A wider plate on the line is a flange,
_SHALLOWEST_WEB = 100  # and a lower one is no web.
_CROWD_STEP = 100  # Where vertices crowd, the girder is cut at this step.
_AXIS_POINTS, _ON_AXIS = 400, 10.0  # The axis of a curved girder is fitted to so many points, and so closely.


@dataclass(eq=False)
class MeasuredGirder:
    """A girder in a frame with its origin at the start of the web, at level zero. Its stations begin at ``zero``."""

    name: str
    line: MeasuredLine
    frame: Frame
    scene: Scene
    runs: list[Run] = field(default_factory=list)
    faults: list[Run] = field(default_factory=list)
    """Stretches that are no I section, and too long to be read past."""
    defects: list[Run] = field(default_factory=list)
    """Openings, notches and the like, over which ``runs`` carry on the plates from both sides."""
    swellings: list[Run] = field(default_factory=list)
    """Short stretches that are thicker than the girder on both sides, and are left out of ``runs``."""
    strips: list[Strip] = field(default_factory=list)
    """Its cover plates; until those are read, only the lengths that are one solid with it."""
    chords: list[Soffit] = field(default_factory=list)
    """The depth of its web, if that varies. It then stands in place of the depth in ``runs``."""
    bodies: dict[int, Body] = field(default_factory=dict)
    heights: list[tuple[float, float]] = field(default_factory=list)
    """The level of the top of the web, at rising distances."""
    leans: list[tuple[float, float]] = field(default_factory=list)
    """The lean of a curved web at rising distances. It changes where an arc is tilted to the grade."""
    tall_studs: list[tuple[float, float]] = field(default_factory=list)
    """Studs taller than its shortest: where each is, and how far its head is above the web."""
    fused: bool = False
    narrows: bool = False
    """Whether a flange tapers in plan, over more than a transition."""
    is_raked: bool = False
    """Whether it is set out square to its grade, and not upright."""
    zero: float = 0.0
    hinges: list[float] = field(default_factory=list)
    cantilevers: tuple[float, float] = (0.0, 0.0)
    unrolling: Unrolling | None = None
    """On a curve or in a flare, each girder has a scene of its own, in which it is straight and has its true length."""

    def own(self, body: Body) -> Body:
        """A body of any girder's scene, as it lies in this one's."""
        return self.unrolling.of(body) if self.unrolling else body

    def world(self, points: Floats) -> Floats:
        """Points of its frame, in the model."""
        points = self.frame.world(points)
        return self.unrolling.course.world(points) if self.unrolling else points

    def local(self, points: Floats) -> Floats:
        """Points of the model, in its frame."""
        return self.frame.local(self.unrolling.course.flat(points) if self.unrolling else points)

    def axis(self, end: float) -> Axis:
        """In the model, as far as ``end``. It is level with the top of the web at station zero."""
        level = float(self.web_top(self.zero))
        if self.unrolling is None:
            x, y, z = self.world(np.array([self.zero, 0.0, level])).tolist()
            return Axis((x, y, z), (math.cos(self.frame.heading), math.sin(self.frame.heading), 0.0))
        axis = fit_arcs(in_plan(self.world(np.linspace((self.zero, 0, 0), (end, 0, 0), _AXIS_POINTS))), _ON_AXIS)
        return replace(axis, origin=(*axis.origin[:2], level))

    def opposite(self, other: "MeasuredGirder", x: float) -> tuple[float, float]:
        """Square across from a place on it: the offset of another girder, and the place in that one's frame."""
        offset = 0.0
        for _ in range(3):
            there, miss, _ = other.local(self.world(np.array([x, offset, 0.0]))).tolist()
            offset -= miss
        return offset, there

    @cached_property
    def boxes(self) -> Floats:
        return self.scene.boxes(self.frame)

    @property
    def fault(self) -> str:
        """What it has over the greatest length in place of an I section."""
        return max(self.faults, key=lambda run: run.length).fault if self.faults else "no I section"

    def is_absent(self, run: Run) -> bool:
        """Whether none of the girder is cut in the middle of a stretch, and no other plate runs through it low down."""
        middle, near = (run.start + run.end) / 2, self.beside(1.0, 20.0)
        low, high = self.boxes[near].transpose(1, 0, 2)
        through = (low[:, 0] < run.start + 1) & (high[:, 0] > run.end - 1) & (high[:, 1] - low[:, 1] <= WIDEST_FLANGE)
        if any(len(body.cut(self.frame, middle)) for body in self.bodies.values()):
            return False
        cuts = (self.scene.bodies[index].cut(self.frame, middle) for index in near[through].tolist())
        return not any((edges[:, :, 1] < self.line.at(middle)[2:].mean()).any() for edges in cuts)

    def station(self, x: float) -> float:
        return snap(x - self.zero)

    def sizes(self, x: ArrayLike) -> Floats:
        """The fields of ``Sizes``, each with the shape of ``x``."""
        index = np.searchsorted([run.end for run in self.runs[:-1]], np.asarray(x, dtype=float))
        sizes = np.array([run.sizes for run in self.runs])[index].T
        if self.chords:
            sizes[2] = np.interp(np.asarray(x, dtype=float), *self._depths).T
        return np.asarray(sizes)

    @cached_property
    def _depths(self) -> tuple[Floats, Floats]:
        table = np.array(self.chords)
        return table[:, :2].ravel(), table[:, 2:4].ravel()

    def section(self, x: float) -> Sizes:
        sizes = next((run.sizes for run in self.runs if x <= run.end), self.runs[-1].sizes) or Sizes(0, 0, 0, 0, 0, 0)
        return sizes._replace(web_depth=float(np.interp(x, *self._depths))) if self.chords else sizes

    def web_top(self, x: ArrayLike) -> Floats:
        return np.asarray(np.interp(np.asarray(x, dtype=float), *self._heights))

    def level_across(self, start: float, end: float) -> None:
        """Carries the top of the web straight across a stretch, in place of what was measured there."""
        pairs = zip(self.heights[::2], self.heights[1::2], strict=True)
        self.heights = [point for ends in pairs if ends[0][0] < start or end < ends[1][0] for point in ends]
        vars(self).pop("_heights", None)

    def slope(self, x: ArrayLike) -> Floats:
        """The slope of the axis if the girder is raked, and else zero."""
        x = np.clip(x, self.heights[0][0] + _GRADE_BASE, self.heights[-1][0] - _GRADE_BASE)
        return (self.web_top(x + _GRADE_BASE) - self.web_top(x - _GRADE_BASE)) / (2 * _GRADE_BASE) * self.is_raked

    def lean(self, x: Floats) -> Floats | float:
        return np.interp(x, *np.transpose(self.leans)) if self.leans else self.line.lean

    def relative(self, points: Floats) -> Floats:
        """Points of its frame as along, to the left of the web and above its top, whatever its grade and tilt."""
        x, y, z = points.T
        z = z - self.web_top(x) + self.line.depth / 2
        if self.is_raked:
            slope = self.slope(x)
            x, z = x + z * slope / (1 + slope**2), z / np.hypot(1, slope)
        c, s = np.cos(tilt := np.arctan(self.lean(x))), np.sin(tilt)
        return np.column_stack([x, c * y - s * z, s * y + c * z - self.line.depth / 2])

    def cover(self, x: Floats, flange: int) -> Floats:
        """The thickness of the cover plate on the top (1) or the bottom (-1) flange."""
        plates = [each.thickness * (x >= each.start) * (x <= each.end) for each in self.strips if each.flange == flange]
        return np.asarray(np.max([0 * x, *plates], axis=0))

    def soffit(self, x: float) -> float:
        section = self.section(x)
        return float(self.web_top(x)) - section.web_depth - section.bottom_thickness

    @cached_property
    def _heights(self) -> tuple[Floats, Floats]:
        distances, levels = np.array(self.heights).T
        return distances, levels

    def beside(self, reach: float, margin: float) -> Ints:
        """The bodies that come within ``reach`` of the web in plan, and within ``margin`` of its levels."""
        low, high = self.boxes[:, 0], self.boxes[:, 1]
        bottom, top = self.line.path[:, 2].min() - margin, self.line.path[:, 3].max() + margin
        return np.flatnonzero(
            ((high > (-100, -reach, bottom)) & (low < (self.line.length + 100, reach, top))).all(axis=1)
        )


def measure(
    name: str, line: MeasuredLine, heading: float, scene: Scene, notes: Notes, unrolling: Unrolling | None = None
) -> MeasuredGirder:
    """Cuts between the stations of the vertices, so that no change of plate can fall between two cuts."""
    girder = MeasuredGirder(name, line, Frame(np.append(line.path[0, :2], 0.0), heading), scene, unrolling=unrolling)
    near = girder.beside(1.0, 20.0)
    length, width, height = np.ptp(girder.boxes[near], axis=1).T
    centred = (abs(girder.boxes[near, :, 1].sum(axis=1)) < width / 2 + _OFF_CENTRE) & (length > THICKEST_STIFFENER)
    webs = {piece.body for piece in line.pieces} | set(
        near[centred & (width <= _THICKEST_WEB) & (height > _SHALLOWEST_WEB)].tolist()
    )
    flanges = near[centred & (width > _THICKEST_WEB) & (width <= WIDEST_FLANGE)].tolist()
    bodies = [scene.bodies[index] for index in sorted({*webs, *flanges})]
    extents = girder.boxes[[body.index for body in bodies], :, 0]
    steels: dict[tuple[int, str], Steel | None] = {}
    pieces = []
    for start, end in _intervals(girder, bodies):
        here = [bodies[n] for n in np.flatnonzero((extents[:, 0] < end - 1) & (extents[:, 1] > start + 1))]
        try:
            reading, heights, cut = _read(girder, here, webs, (start, end), notes.rounding)
        except NotAnI as fault:
            pieces.append(Run(start, end, fault=str(fault)))
            continue
        keys = list(zip(reading.owners, ("top flange", "web", "bottom flange"), strict=True))
        for key in set(keys) - set(steels):
            steels[key] = steel_of(scene.bodies[key[0]].element, notes.warnings, key[1])
        own, taper = (steels[keys[0]], steels[keys[1]], steels[keys[2]]), abs(cut.chord.last - cut.chord.first)
        pieces.append(Run(start, end, reading.sizes, own, taper=taper, cut=cut))
        girder.bodies |= {owner: scene.bodies[owner] for owner in reading.owners}
        for flange, band, key in zip((1, -1), reading.covers, keys[::2], strict=True):
            girder.strips += [Strip(flange, start, end, band.width, band.height, steels[key])] if band else []
        girder.heights += heights
        girder.leans += [((start + end) / 2, reading.lean)] if unrolling and not notes.rounding else []
        girder.fused |= reading.fused
        notes.warnings += [TAPERED] * reading.tapered
    if unrolling and notes.rounding and (read := [n for n, run in enumerate(pieces) if run.sizes]):
        sizes, lengths = np.array([pieces[n].sizes for n in read]), np.array([pieces[n].length for n in read])
        for n, row in zip(read, steadied(sizes, lengths, notes.rounding).tolist(), strict=True):
            pieces[n] = replace(pieces[n], sizes=Sizes(*row))
    if not notes.rounding and is_haunched([run.cut for run in pieces if run.cut]):
        settle_haunched(girder, pieces)
    else:
        settle(girder, pieces, notes.rounding)
    return girder


def _intervals(girder: MeasuredGirder, bodies: list[Body]) -> Iterator[tuple[float, float]]:
    """Where vertices crowd, as round a hole, the crowd is sampled in steps."""
    points = np.concatenate([body.points(girder.frame) for body in bodies])
    stations = np.clip(points[abs(points[:, 1]) <= WIDEST_FLANGE / 2, 0], 0, girder.line.length)
    marks = []
    for crowd in groups([0.0, *np.unique(stations.round(3)).tolist(), girder.line.length], _SHORTEST_STEP):
        marks += np.linspace(crowd[0], crowd[-1], 2 + int((crowd[-1] - crowd[0]) // _CROWD_STEP)).tolist()
    return ((start, end) for start, end in pairwise(marks) if end - start >= _SHORTEST_STEP)


def _read(
    girder: MeasuredGirder, bodies: list[Body], webs: set[int], between: tuple[float, float], slack: float
) -> tuple[Reading, list[tuple[float, float]], Cut]:
    """From a cut at each quarter point of an interval: its least section, the levels of its ends, and both cuts."""
    start, end = between
    near = read_i([body.slice(girder.frame, start + (end - start) / 4) for body in bodies], webs, slack, covers=True)
    if all(body.form.is_prism(girder.frame.heading) for body in bodies) and end - start > LEAST_INTERVAL:
        level = Soffit(start, end, near.sizes.web_depth, near.sizes.web_depth)
        return near, [(start, near.web_top), (end, near.web_top)], Cut(near.sizes, level, 0.0)
    far = read_i([body.slice(girder.frame, end - (end - start) / 4) for body in bodies], webs, slack, covers=True)
    one, other = np.array(near.sizes), np.array(far.sizes)
    girder.narrows |= end - start > LONGEST_TRANSITION and bool(abs(one - other)[0:5:4].max() > 1 + ROUNDINGS * slack)
    least = np.maximum(np.minimum(one, other) - abs(one - other) / 2, np.minimum(one, other) / 2)
    if girder.unrolling and slack:  # every chord tapers, by the rounding of its ends
        least, girder.narrows = (one + other) / 2, False
    rise = far.web_top - near.web_top
    sizes = square_to_axis(Sizes(*least.tolist()), 2 * rise / (end - start))
    chord = Soffit(start, end, (3 * one[2] - other[2]) / 2, (3 * other[2] - one[2]) / 2)
    cut = Cut(Sizes(*least.tolist()), chord, 2 * rise / (end - start))
    if cut.slopes:  # a mitred flange thickens and thins along each chord
        cut = cut._replace(sizes=cut.sizes._replace(bottom_thickness=(one[5] + other[5]) / 2))
    is_long = end - start > (LEAST_INTERVAL if girder.unrolling else _GRADE_BASE)
    girder.is_raked |= is_long and sizes.web_depth < least[2] and (bool(slack) or not cut.slopes)
    heights = [(start, near.web_top - rise / 2), (end, far.web_top + rise / 2)]
    return near._replace(sizes=sizes), heights, cut


class Survey(NamedTuple):
    """The girders from the left, and the supports of each."""

    girders: Sequence[MeasuredGirder]
    supports: Sequence[Sequence[Support]]
    roles: Mapping[int, str]
    """What each body of the girders' scene was recognised as, by its index."""
    plan: MeasuredPlan | None = None
    """None if the girders are straight and parallel."""
