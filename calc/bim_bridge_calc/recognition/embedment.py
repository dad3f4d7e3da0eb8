"""How far steel runs into concrete, in a model or on a sheet.

Concrete is probed along lines just clear of the steel, so the answer is the same whether it has a pocket cut for the
steel or simply overlaps it.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Claim, Element, Floats, ISection, Outline, Recognition, Ref, Sheet, flatten
from bim_bridge.model.corner import Corner, EmbeddedGirder
from .bodies import Body
from .cuts import Range, cut, edges_of, layers, unite
from .hints import is_bearing, is_built, is_service, material_kind
from .i_section import fit_i

CLEARANCES = (30.0, 180.0)
"""From the steel to the probes: first for concrete cast against it, then for a pocket that is to be grouted."""
LOOSE_POCKET = "the concrete stands clear of the steel; it is measured as if the pocket were filled"
_JOINT = 5.0  # Two pours that are this close are one body of concrete.
_THINNEST = 60.0  # A thinner body is a plate or a lining, and not mass concrete.
_OFF_EDGES = 0.0137  # A probe through a round number would often run along an edge.
_CAST = ("IfcFooting", "IfcWall", "IfcSlab")
_BELOW_FACE = 0.93  # The sides are probed at this share of the embedment, just inside the concrete.
_FEWEST_CORNERS = 12  # The outline of a plain I section has so many.


def may_be_concrete(element: Element) -> bool:
    return (
        is_built(element)
        and material_kind(element) in ("concrete", None)
        and not (is_service(element) or _is_seat(element))
    )


def _is_seat(element: Element) -> bool:
    return is_bearing(element) and not element.ifc_class.startswith(_CAST)


def reaching(elements: Iterable[Element], low: Floats, high: Floats) -> list[Element]:
    """The bodies whose bounds reach into a box of the world."""
    return [
        element
        for element in elements
        if any(len(s.faces) and (s.bounds[1] >= low).all() and (s.bounds[0] <= high).all() for s in element.solids)
    ]


@dataclass(frozen=True, eq=False)
class Concrete:
    """The bodies that steel may be embedded in."""

    bodies: tuple[Body, ...]

    @classmethod
    def among(cls, bodies: Iterable[Body]) -> "Concrete":
        return cls(
            tuple(
                b
                for b in bodies
                if b.material != "steel" and (_is_cast(b) or _is_massive(b)) and may_be_concrete(b.element)
            )
        )

    def choices(self) -> Iterator["Concrete"]:
        """What is said to be concrete and then, in case that holds nothing, all that may be: it could be soil."""
        said = Concrete(tuple(filter(_is_cast, self.bodies)))
        yield from (said, self) if len(said.bodies) < len(self.bodies) else (said,)

    @cached_property
    def _spheres(self) -> tuple[Floats, Floats]:
        boxes = np.array([body.form.box(0.0) + body.shift for body in self.bodies]).reshape(-1, 2, 3)
        return boxes.mean(axis=1), np.linalg.norm(boxes[:, 1] - boxes[:, 0], axis=1) / 2

    def _met(self, point: Floats, direction: Floats) -> Iterator[tuple[Body, Range]]:
        first = np.cross(direction, np.eye(3)[abs(direction).argmin()])
        first /= np.linalg.norm(first)
        axes = np.column_stack([first, np.cross(direction, first), direction])
        centres, radii = self._spheres
        for index in np.flatnonzero(np.linalg.norm((centres - point) @ axes[:, :2], axis=1) < radii + 1):
            body = self.bodies[index]
            points = (body.form.vertices + (body.shift - point)) @ axes
            if (points[:, :2].min(axis=0) < 1).all() and (points[:, :2].max(axis=0) > -1).all():
                yield from ((body, each) for each in layers(cut(points, body.form.faces, _OFF_EDGES), _OFF_EDGES / 3))

    def run(self, point: Floats, direction: Floats, within: Range = (0.0, 0.0), joint: float = _JOINT) -> Range | None:
        """The first unbroken length of concrete on a line, measured from a point, that reaches into ``within``."""
        runs = unite((each for _, each in self._met(point, direction)), joint)
        return next(((low, high) for low, high in runs if low <= within[1] and high >= within[0] and high > low), None)

    def on(self, point: Floats, direction: Floats, length: float) -> list[Body]:
        """The bodies that a line passes through within a length from a point."""
        return [body for body, (low, high) in self._met(point, direction) if low < length - 1 and high > 1]


def _is_cast(body: Body) -> bool:
    return body.material == "concrete" or body.element.ifc_class.startswith(_CAST)


def _is_massive(body: Body) -> bool:
    """Thicker on average than a steel member."""
    form = body.form
    return 2 * abs(form.signed_volume) > _THINNEST * float(np.linalg.norm(form.normals, axis=1).sum())


def measured(length: float) -> float:
    """A length without the noise of measuring it."""
    return round(float(length), 2) + 0.0


class SheetOutline(NamedTuple):
    """One outline of a sheet."""

    ref: Ref
    outline: Outline

    @property
    def box(self) -> Floats:
        points = flatten(self.outline.outer)
        return np.array([points.min(axis=0), points.max(axis=0)])


def outlines_on(sheet: Sheet) -> list[SheetOutline]:
    return [SheetOutline(region.ref, part) for region in sheet.regions for part in region.parts or (region.outline,)]


class EmbeddedMember(NamedTuple):
    """A member in a section along it, with one end in a larger outline."""

    embedment: float
    length: float
    beyond: float
    """The concrete past its end."""
    sides: tuple[float, float]
    """The concrete on its lower and its upper side, by the sheet's coordinates."""
    refs: tuple[Ref, ...]


def embedded_on(sheet: Sheet, width: float, *, upright: bool) -> list[EmbeddedMember]:
    """Every member of this width, drawn as one outline or as its plates, that runs into another outline."""
    order = (0, 1) if upright else (1, 0)
    drawn = [(each.ref, edges_of(each.outline)[:, :, order]) for each in outlines_on(sheet)]
    boxes = np.array([(edges.min(axis=(0, 1)), edges.max(axis=(0, 1))) for _, edges in drawn]).reshape(-1, 2, 2)
    found = []
    for members in _members(boxes, width):
        low, high = boxes[members, 0].min(axis=0), boxes[members, 1].max(axis=0)
        hosts = [
            each for each, box in zip(drawn, boxes, strict=True) if box[0, 0] < low[0] - 1 or box[1, 0] > high[0] + 1
        ]
        for sign in (1,) if upright else (1, -1):
            tip = np.array([low[0], low[1] if sign > 0 else high[1]])
            turned = [(ref, (edges - tip) * (1, sign)) for ref, edges in hosts]
            if sunk := _sunk(turned, width, float(high[1] - low[1])):
                found.append(sunk._replace(refs=tuple(dict.fromkeys((*(drawn[n][0] for n in members), *sunk.refs)))))
    return found


def _members(boxes: Floats, width: float) -> Iterator[list[int]]:
    """Outlines side by side that begin and end together, and together are as wide as the member."""
    seen: set[tuple[int, ...]] = set()
    for low, high in boxes[boxes[:, 1, 0] - boxes[:, 0, 0] < width + 1]:
        along = (abs(boxes[:, :, 1] - (low[1], high[1])) < 1).all(axis=1)
        members = np.flatnonzero(along & (boxes[:, 0, 0] > low[0] - 1) & (boxes[:, 1, 0] < low[0] + width + 1))
        if abs(boxes[members, 1, 0].max() - low[0] - width) < 1 and tuple(members) not in seen:
            seen.add(tuple(members))
            yield members.tolist()


def _sunk(hosts: Sequence[tuple[Ref, Floats]], width: float, length: float) -> EmbeddedMember | None:
    """The member's end is at level zero, from zero to ``width`` across, and it runs upward."""

    def run(across: float, level: float, order: tuple[int, int] = (0, 1)) -> Range | None:
        runs = unite((each for _, edges in hosts for each in layers(edges[:, :, order], across)), _JOINT)
        return next(((low, high) for low, high in runs if low <= level <= high), None)

    lines = (-CLEARANCES[0], width + CLEARANCES[0])
    left, right = (run(across, 1.0) for across in lines)
    if not (left and right) or (embedment := min(left[1], right[1])) > length - 1:
        return None
    under, before, after = run(width / 2, -1.0), *(run(_BELOW_FACE * embedment, across, (1, 0)) for across in lines)
    sides = (measured(-before[0]) if before else 0.0, measured(after[1] - width) if after else 0.0)
    refs = tuple(
        ref for ref, edges in hosts if any(low < embedment and high > 0 for low, high in layers(edges, lines[0]))
    )
    return EmbeddedMember(measured(embedment), measured(length), measured(-under[0]) if under else 0.0, sides, refs)


def corner_on(sheet: Sheet, *, expected: bool = False) -> Recognition[Corner] | None:
    """One I section that is cast into another outline, or has a section along it that runs into one.

    Where a corner is ``expected``, an I section alone will do.
    """
    sections: dict[ISection, list[Ref]] = {}
    cast_in = False
    for region in sheet.regions:
        holes = [Outline(hole) for hole in region.outline.holes]
        for outline in (region.outline, *region.parts, *holes):
            if len(outline.outer) >= _FEWEST_CORNERS and (section := fit_i(outline)):
                sections.setdefault(section, []).append(region.ref)
                cast_in |= outline in holes
    if len(sections) != 1:
        return None
    ((section, refs),) = sections.items()
    if not (section.top_flange and section.web and section.bottom_flange):
        return None
    depth = section.top_flange.thickness + section.web.width + section.bottom_flange.thickness
    sunk = min(embedded_on(sheet, depth, upright=False), key=lambda each: each.embedment, default=None)
    if not (sunk or cast_in or expected):
        return None
    corner = Corner(girder=EmbeddedGirder(**dict(section)), embedment=sunk.embedment if sunk else None)
    claims = tuple(
        Claim(ref, "corner", checks=("corner.",)) for ref in dict.fromkeys((*refs, *(sunk.refs if sunk else ())))
    )
    return Recognition(corner, claims, sources=dict.fromkeys(("girder", "embedment"), sheet.file))
