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
from bim_bridge_calc.recognition import SAME_SIZE, Body, Frame, Scene, groups, steel_of
from bim_bridge_calc.recognition.fitting import fit_arcs
from bim_bridge_calc.recognition.superstructure.curved import MeasuredPlan
from bim_bridge_calc.recognition.superstructure.lines import MeasuredLine
from bim_bridge_calc.recognition.superstructure.notes import Notes, snap
from bim_bridge_calc.recognition.superstructure.plates import (
    STIFFENED,
    TAPERED,
    WIDEST_FLANGE,
    NotAnI,
    Reading,
    Sizes,
    Steels,
    Strip,
    read_i,
    square_to_axis,
)
from bim_bridge_calc.recognition.superstructure.steadying import steadied
from bim_bridge_calc.recognition.superstructure.supports import Support
from bim_bridge_calc.recognition.unrolling import Unrolling, in_plan

_SHORTEST_STEP = 25.0  # Rounding leaves ramps shorter than this between plates.
_SHORTEST_RUN = 45.0  # A shorter stretch is the gap of a splice, and no length of plate.
_THICKEST_STIFFENER = 80.0  # A longer body on the web is no stiffener.
_RAGGED_END = 700.0  # Copes and skewed cuts disturb the section within this distance of an end.
_LONGEST_TRANSITION = 1500.0  # The taper between two flange plates is shorter than this.
_SAME = 0.05  # Plates that differ by less than this are the same but for float noise.
_LOCAL = 0.25  # A fault over no more than this share of a girder, and twice that in all, leaves its plates prevailing.
_WIDEST_CUT = 1000.0  # A longer stretch with no steel at all is a missing piece.
_GRADE_BASE = 1000  # A grade is taken over this distance each way, so that rounding does not tilt it.
_OFF_CENTRE = 40  # A plate of the girder is centred on its line to within this.
_THICKEST_WEB = 60  # A wider plate on the line is a flange,
_SHALLOWEST_WEB = 100  # and a lower one is no web.
_CROWD_STEP = 100  # Where vertices crowd, the girder is cut at this step.
_LEAST_INTERVAL = 200  # A shorter interval gives no slope that can be trusted.
_STEEPEST_JOINT = 0.15  # A square joint leans with the grade, up to this slope.
_AXIS_POINTS, _ON_AXIS = 400, 10.0  # The axis of a curved girder is fitted to so many points, and so closely.
_ROUNDINGS = 1.5  # A size is the difference of two rounded coordinates, and errs by so many roundings.


@dataclass(frozen=True)
class Run:
    """A stretch with one section, or with one ``fault`` in place of it."""

    start: float
    end: float
    sizes: Sizes | None = None
    steels: Steels = (None, None, None)
    fault: str = ""
    taper: float = 0.0
    """How much deeper its web grows than ``sizes`` says."""

    @property
    def length(self) -> float:
        return self.end - self.start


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
        return np.asarray(np.array([run.sizes for run in self.runs])[index].T)

    def section(self, x: float) -> Sizes:
        return next((run.sizes for run in self.runs if x <= run.end), self.runs[-1].sizes) or Sizes(0, 0, 0, 0, 0, 0)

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
    centred = (abs(girder.boxes[near, :, 1].sum(axis=1)) < width / 2 + _OFF_CENTRE) & (length > _THICKEST_STIFFENER)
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
            reading, heights, taper = _read(girder, here, webs, (start, end), notes.rounding)
        except NotAnI as fault:
            pieces.append(Run(start, end, fault=str(fault)))
            continue
        keys = list(zip(reading.owners, ("top flange", "web", "bottom flange"), strict=True))
        for key in set(keys) - set(steels):
            steels[key] = steel_of(scene.bodies[key[0]].element, notes.warnings, key[1])
        pieces.append(Run(start, end, reading.sizes, (steels[keys[0]], steels[keys[1]], steels[keys[2]]), taper=taper))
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
    _settle(girder, pieces, notes.rounding)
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
) -> tuple[Reading, list[tuple[float, float]], float]:
    """From a cut at each quarter point of an interval: its least section, the levels of its ends, and its taper."""
    start, end = between
    near = read_i([body.slice(girder.frame, start + (end - start) / 4) for body in bodies], webs, slack, covers=True)
    if all(body.form.is_prism(girder.frame.heading) for body in bodies) and end - start > _LEAST_INTERVAL:
        return near, [(start, near.web_top), (end, near.web_top)], 0.0
    far = read_i([body.slice(girder.frame, end - (end - start) / 4) for body in bodies], webs, slack, covers=True)
    one, other = np.array(near.sizes), np.array(far.sizes)
    girder.narrows |= end - start > _LONGEST_TRANSITION and bool(abs(one - other)[0:5:4].max() > 1 + _ROUNDINGS * slack)
    least = np.maximum(np.minimum(one, other) - abs(one - other) / 2, np.minimum(one, other) / 2)
    if girder.unrolling and slack:  # every chord tapers, by the rounding of its ends
        least, girder.narrows = (one + other) / 2, False
    rise = far.web_top - near.web_top
    sizes = square_to_axis(Sizes(*least.tolist()), 2 * rise / (end - start))
    girder.is_raked |= (
        end - start > (_LEAST_INTERVAL if girder.unrolling else _GRADE_BASE) and sizes.web_depth < least[2]
    )
    heights = [(start, near.web_top - rise / 2), (end, far.web_top + rise / 2)]
    return near._replace(sizes=sizes), heights, 2 * abs(far.sizes.web_depth - near.sizes.web_depth)


def _settle(girder: MeasuredGirder, pieces: list[Run], rounding: float) -> None:
    """Merges equal neighbours, drops the slivers at joints and ragged ends, and closes the runs up."""
    slopes = [abs(b[1] - a[1]) / (b[0] - a[0]) for a, b in pairwise(girder.heights) if b[0] - a[0] > _LEAST_INTERVAL]
    sliver = _SHORTEST_RUN + 1.2 * min(max(slopes, default=0.0), _STEEPEST_JOINT) * girder.line.depth
    ragged = min(_RAGGED_END, girder.line.length / 20)
    runs = _merged(pieces, rounding)
    inner = [run for run in runs if run.end > ragged and run.start < girder.line.length - ragged]
    girder.faults = [run for run in inner if run.fault and run.length > max(sliver, _THICKEST_STIFFENER)]
    sound = [run for run in runs if run.sizes and run.length > sliver]
    for start, end in zip(
        [0.0, *(run.end for run in sound)], [*(run.start for run in sound), girder.line.length], strict=True
    ):
        if end - start > _LONGEST_TRANSITION and not any(start - 1 < run.start < end for run in girder.faults):
            girder.faults.append(Run(start, end, fault="no one section"))
    notches = list(_notches(_merged(sound, rounding), rounding))
    sound = [run for run in sound if not any(each.start <= run.start < each.end for each in notches)]
    _set_aside_defects(girder, notches)
    girder.swellings = list(_swellings(_merged(sound, rounding), rounding))
    kept = [run for run in sound if not any(each.start <= run.start < each.end for each in girder.swellings)]
    girder.heights = [
        point
        for ends in zip(girder.heights[::2], girder.heights[1::2], strict=True)
        if any(run.start <= ends[0][0] and ends[1][0] <= run.end for run in kept)
        for point in ends
    ]
    sound = _merged(kept, rounding)
    joints = [
        (a + b) / 2 for a, b in girder.line.meetings() if any(e.start < b + 1 and a - 1 < e.end for e in girder.defects)
    ]
    ends = [0.0, *(_boundary(before, after, sliver, joints) for before, after in pairwise(sound)), girder.line.length]
    girder.runs = [
        replace(run, start=start, end=end, sizes=Sizes(*map(snap, run.sizes or ())))
        for run, (start, end) in zip(sound, pairwise(ends), strict=False)
    ]


def _notches(runs: list[Run], rounding: float) -> Iterator[Run]:
    """Short stretches where a flange reads narrower than on both sides, as it does between two holes."""
    long = [run for run in runs if run.length > _LONGEST_TRANSITION or run in (runs[0], runs[-1])]
    for (before, one), (after, other) in pairwise((run, run.sizes) for run in long if run.sizes):
        usual = np.minimum(one, other)[0:5:4] - SAME_SIZE - _ROUNDINGS * rounding
        for run in runs:
            inside = before.end <= run.start < after.start and run.steels in (before.steels, after.steels)
            if inside and run.sizes and (usual > run.sizes[0:5:4]).any():
                yield Run(run.start, run.end, fault="holes or notches in a flange")


def _set_aside_defects(girder: MeasuredGirder, notches: list[Run]) -> None:
    """Reconciliation finds what is missing there, so the rest of the bridge can be checked."""
    length = girder.line.length
    local = [
        run
        for run in girder.faults
        if run.length <= _LOCAL * length and run.fault != STIFFENED
        if run.length <= _WIDEST_CUT or not girder.is_absent(run)
    ]
    local = local if sum(run.length for run in local) <= 2 * _LOCAL * length else []
    girder.faults = [run for run in girder.faults if run not in local]
    girder.defects = sorted([*local, *notches], key=lambda run: run.start)


def _swellings(runs: list[Run], rounding: float) -> Iterator[Run]:
    """What splice plates look like when they are one mesh with the girder."""
    long = [(run, run.sizes) for run in runs if run.sizes and run.length > _LONGEST_TRANSITION]
    for (before, one), (after, other) in pairwise(long):
        usual = np.maximum(one, other)[1:6:2] + 2 + rounding
        between = [run.sizes[1:6:2] for run in runs if run.sizes and before.end <= run.start < after.start]
        if after.start - before.end < 2 * _LONGEST_TRANSITION and any((usual < each).any() for each in between):
            yield Run(before.end, after.start)


def _boundary(before: Run, after: Run, sliver: float, joints: list[float]) -> float:
    """The middle of a joint; a longer transition counts as the lighter section. ``joints`` lie in defects."""
    if after.start - before.end <= 2 * sliver or not (before.sizes and after.sizes):
        return (before.end + after.start) / 2
    if within := [joint for joint in joints if before.end - sliver <= joint <= after.start + sliver]:
        return within[0]
    return after.start if before.sizes.area < after.sizes.area else before.end


def _merged(runs: list[Run], rounding: float) -> list[Run]:
    wide = _SAME + _ROUNDINGS * rounding
    limits = Sizes(wide, _SAME, wide, wide, wide, _SAME, SAME_SIZE)
    merged: list[Run] = []
    for run in runs:
        last = merged[-1] if merged else None
        if last and last.fault and run.fault:
            merged[-1] = replace(max(last, run, key=lambda each: each.length), start=last.start, end=run.end)
        elif last and last.sizes and run.sizes and last.steels == run.steels and _alike(last.sizes, run.sizes, limits):
            merged[-1] = replace(
                last, end=run.end, sizes=Sizes(*map(min, last.sizes, run.sizes)), taper=max(last.taper, run.taper)
            )
        else:
            merged.append(run)
    return merged


def _alike(one: Sizes, other: Sizes, limits: Sizes) -> bool:
    return all(abs(a - b) <= limit for a, b, limit in zip(one, other, limits, strict=True))


class Survey(NamedTuple):
    """The girders from the left, and the supports of each."""

    girders: Sequence[MeasuredGirder]
    supports: Sequence[Sequence[Support]]
    roles: Mapping[int, str]
    """What each body of the girders' scene was recognised as, by its index."""
    plan: MeasuredPlan | None = None
    """None if the girders are straight and parallel."""
