"""The upright bodies of a model that are piers, and what stands in them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bim_bridge.model import Floats
from bim_bridge.model.pier import Bars, Pier, PierConcrete, Pipes
from bim_bridge_calc.recognition import Body, Edges, Frame, Scene, cut, region
from bim_bridge_calc.recognition.hints import is_bearing, is_built, is_service, steel_of, weakest_concrete
from bim_bridge_calc.systems import fill
from .sections import (
    LARGEST_BAR,
    SMALLEST_PIPE,
    Circle,
    MeasuredSection,
    Pipe,
    UnreadableError,
    circle_through,
    pier_from,
)

_LEAST_SIDE = 500.0  # A thinner upright is a post or a wall, and no pier shaft.
_LONGEST_SIDE = 25_000.0  # A longer one is an abutment.
_LEAST_HEIGHT = 3000.0  # A lower one is a pedestal.
_TOUCHING = 50.0  # Lifts this close stand on each other.
_LEVELS = (0.031, 0.263, 0.497, 0.739, 0.967)
"""Where a pier is cut, as parts of its height; none is likely to be a joint between lifts."""
_LOCAL = 0.11  # A change of section is local if it is gone this part of the height above and below.
_NEVER_PIERS = ("IfcPile", "IfcFooting", "IfcCaisson", "IfcDeepFoundation", "IfcRailing", "IfcBeam", "IfcSlab")
_TALLER_THAN_WIDE = 1.2  # A squatter block than this is a footing.
_LIKE_PLAN = 0.15  # The next lift of a shaft has the same plan to within this share.
_SAME_BARS = 1.01  # Cuts whose bars differ by less than this factor have the same bars.


@dataclass(frozen=True, eq=False)
class Shaft:
    """Lifts of concrete, one on another."""

    lifts: tuple[Body, ...]
    bounds: Floats
    scene: Scene

    @property
    def centre(self) -> Floats:
        return np.asarray(self.bounds.mean(axis=0))

    @cached_property
    def within(self) -> list[Body]:
        """The bodies that stand inside it."""
        low, high = self.bounds
        boxes = self.scene.bounds
        inside = ((boxes[:, 0, :2] > low[:2] - 1) & (boxes[:, 1, :2] < high[:2] + 1)).all(axis=1)
        shared = np.minimum(boxes[:, 1, 2], high[2]) - np.maximum(boxes[:, 0, 2], low[2])
        bodies = (self.scene.bodies[index] for index in np.flatnonzero(inside & (shared > 2 * _TOUCHING)))
        return [body for body in bodies if body not in self.lifts]

    @cached_property
    def pipes(self) -> dict[Body, Pipe]:
        """With their centres in the world's axes."""
        found = {body: _as_pipe(body) for body in self.within if _may_be_pipe(body)}
        return {body: pipe for body, pipe in found.items() if pipe}

    @property
    def bars(self) -> list[Body]:
        return [body for body in self.scene.near(*self.bounds) if body.element.ifc_class == "IfcReinforcingBar"]

    @property
    def is_composite(self) -> bool:
        boxes = self.scene.bounds[[body.index for body in self.pipes]]
        return bool(((boxes[:, 0, 2] < self.centre[2]) & (self.centre[2] <= boxes[:, 1, 2])).any())


def _may_be_pipe(body: Body) -> bool:
    element = body.element
    drain = is_service(element) and max(body.form.size[:2]) < 3 * SMALLEST_PIPE
    return is_built(element) and body.material != "concrete" and not drain and not is_bearing(element)


def _as_pipe(body: Body) -> Pipe | None:
    """By the thinner of its ends, so that a hole in its wall leaves it a pipe."""
    points = body.form.vertices + body.shift
    ends = [_as_ring(points[np.abs(points[:, 2] - level) < 1]) for level in (points[:, 2].min(), points[:, 2].max())]
    return min(filter(None, ends), key=lambda pipe: pipe.thickness or 0.0, default=None) or _as_ring(points)


def _as_ring(points: Floats) -> Pipe | None:
    plan = np.unique(points[:, :2].round(2), axis=0)
    radii = np.hypot(*(plan - plan.mean(axis=0)).T)
    outer = radii > (radii.min() + radii.max()) / 2
    outside, inside = circle_through(plan[outer]), circle_through(plan[~outer])
    if not (outside and inside and outside.diameter >= SMALLEST_PIPE):
        return None
    thickness = round((outside.diameter - inside.diameter) / 2, 1)
    return Pipe(outside, thickness) if 2 <= thickness <= outside.diameter / 12 else None


def _may_be_lift(body: Body) -> bool:
    element, (short, long) = body.element, sorted(body.form.size[:2])
    other = element.ifc_class.startswith(_NEVER_PIERS) or is_service(element) or is_bearing(element)
    concrete = body.material in (None, "concrete") and is_built(element)
    return concrete and not other and short >= _LEAST_SIDE and long <= _LONGEST_SIDE


def shafts_in(scene: Scene) -> list[Shaft]:
    stacks: list[list[Body]] = []
    for body in sorted(filter(_may_be_lift, scene.bodies), key=lambda body: scene.bounds[body.index, 0, 2]):
        stack = next(
            (stack for stack in stacks if _continues(scene.bounds[stack[-1].index], scene.bounds[body.index])), None
        )
        if stack:
            stack.append(body)
        else:
            stacks.append([body])
    shafts = []
    for stack in stacks:
        boxes = scene.bounds[[body.index for body in stack]]
        bounds = np.array([boxes[:, 0].min(axis=0), boxes[:, 1].max(axis=0)])
        if bounds[1, 2] - bounds[0, 2] >= max(_LEAST_HEIGHT, _TALLER_THAN_WIDE * min(stack[0].form.size[:2])):
            shafts.append(Shaft(tuple(stack), bounds, scene))
    inner = {body for shaft in shafts for body in shaft.within}
    return [shaft for shaft in shafts if shaft.lifts[0] not in inner]


def _continues(below: Floats, above: Floats) -> bool:
    plan = float((below[1, :2] - below[0, :2]).min())
    return bool(abs(above[0, 2] - below[1, 2]) < _TOUCHING and np.abs(above - below)[:, :2].max() < _LIKE_PLAN * plan)


def _level_cut(body: Body, frame: Frame, level: float) -> Edges:
    """With X to the right of the bridge and Y along it."""
    return cut(body.points(frame)[:, (2, 1, 0)] * (1, -1, 1), body.form.faces, level)


def _bars_at(bars: Sequence[Body], frame: Frame, level: float) -> Iterator[Circle]:
    for bar in bars:
        points = _level_cut(bar, frame, level).reshape(-1, 2)
        if len(points):
            centre = (points.min(axis=0) + points.max(axis=0)) / 2
            if (diameter := 2 * float(np.hypot(*(points - centre).T).max())) <= LARGEST_BAR:
                yield Circle(float(centre[0]), float(centre[1]), round(diameter, 1))


def _seen(shaft: Shaft, frame: Frame, level: float) -> MeasuredSection:
    outline = region(_level_cut(lift, frame, level) for lift in shaft.lifts)
    pipes = []
    for body, ((x, y, diameter), thickness) in shaft.pipes.items():
        if body.box(frame)[0, 2] <= level < body.box(frame)[1, 2]:
            along, left, _ = frame.local(np.array([x, y, 0.0])).tolist()
            pipes.append(Pipe(Circle(-left, along, diameter), thickness))
    return MeasuredSection(outline, pipes, list(_bars_at(shaft.bars, frame, level)))


def _cuts_of(shaft: Shaft, frame: Frame, base: float, top: float) -> list[Pier]:
    """One for each level, all of one shape. A cut that meets a local hole or recess is made again beside it."""
    seen: dict[float, MeasuredSection] = {}
    read: dict[float, Pier | UnreadableError] = {}

    def shape_at(share: float) -> Pier | None:
        if share not in read:
            seen[share] = _seen(shaft, frame, base + share * (top - base))
            try:
                read[share] = pier_from(seen[share])
            except UnreadableError as error:
                read[share] = error
        return pier.model_copy(update={"bars": None}) if isinstance(pier := read[share], Pier) else None

    shapes = [shape_at(share) for share in _LEVELS]
    usual = max(shapes, key=lambda shape: shapes.count(shape) if shape else 0)
    whole, cuts = seen[_LEVELS[shapes.index(usual)]], []
    for share, shape in zip(_LEVELS, shapes, strict=True):
        at = share
        if shape != usual and len(seen[share].pipes) == len(whole.pipes) and _lies_in(seen[share], whole):
            beside = [each for each in (share - _LOCAL, share + _LOCAL) if 0 < each < 1]
            at = beside[0] if all(shape_at(each) == usual for each in beside) else share
        if isinstance(pier := read[at], UnreadableError):
            raise pier
        cuts.append(pier)
    if any(each.model_copy(update={"bars": None}) != usual for each in cuts):
        raise UnreadableError("its outline, hollow or pipes change over its height")
    return cuts


def _lies_in(part: MeasuredSection, whole: MeasuredSection) -> bool:
    """Whether it only lacks concrete, which holding the calculation against the model then finds."""
    return bool(part.outline.difference(whole.outline).area < 1e-3 * whole.outline.area)


def section_of(shaft: Shaft, frame: Frame, top: float, warnings: list[str], gaps: list[str]) -> Pier:
    """Below ``top``, with its materials. ``frame`` has its origin at the world's level zero."""
    base = float(shaft.bounds[0, 2])
    cuts = _cuts_of(shaft, frame, base, top)
    areas = [sum(layer.area for layer in each.bars.layers or ()) if each.bars else 0.0 for each in cuts]
    if max(areas) > _SAME_BARS * min(areas):
        gaps.append("its bars change over its height, and the fewest are taken throughout")
    pier = cuts[int(np.argmin(areas))]
    strength, modulus = weakest_concrete((lift.element for lift in shaft.lifts), warnings)
    materials = Pier(concrete=PierConcrete(strength=strength, modulus=modulus) if strength or modulus else None)
    if pier.pipes and (pipes := _yield_strength(list(shaft.pipes), pier.pipes.thickness or 0.0, warnings)):
        materials = materials.model_copy(update={"pipes": Pipes(yield_strength=pipes)})
    upright = [bar for bar in shaft.bars if bar.form.size[2] > _LEAST_HEIGHT]
    if pier.bars and (bars := _yield_strength(upright, 0.0, warnings)):
        materials = materials.model_copy(update={"bars": Bars(yield_strength=bars)})
    return fill(pier, materials)


def _yield_strength(bodies: Sequence[Body], thickness: float, warnings: list[str]) -> float | None:
    steels = [steel_of(element, warnings) for element in {body.element for body in bodies}]
    return min((steel.yield_at(thickness) or 0.0 if steel else 0.0 for steel in steels), default=0.0) or None


def heading_of(shafts: Sequence[Shaft], alignments: Sequence[Floats]) -> float:
    """Through the piers that are furthest apart, the way that stations grow. A lone pier's thin way is along."""
    centres = np.array([shaft.centre[:2] for shaft in shafts])
    spread = centres[:, np.argmax(np.ptp(centres, axis=0))]
    x, y = centres[spread.argmax()] - centres[spread.argmin()]
    form = shafts[0].lifts[0].form
    heading = math.atan2(y, x) if len(shafts) > 1 else form.heading + math.pi / 2 * (form.size[0] > form.size[1] + 1)
    cos, sin = math.cos(heading), math.sin(heading)
    ahead = (alignments[0][-1] - alignments[0][0])[:2] @ (cos, sin) if alignments else max(cos, sin, key=abs)
    return heading + math.pi * bool(ahead < 0)
