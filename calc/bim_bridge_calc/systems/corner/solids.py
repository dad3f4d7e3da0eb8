"""The corner as solids and as outlines, for samples.

The girder runs along X from its buried end, with the middle of its web at level zero.
"""

from collections.abc import Iterator
from typing import NamedTuple

from bim_bridge.model import Material, Outline, Part, Prism, Vector, circle, rectangle, ring
from bim_bridge.model.corner import Abutment, AbutmentConcrete, Corner, CornerStuds, EmbeddedGirder, StudFace
from bim_bridge_calc.core import need
from bim_bridge_calc.mechanics.rounded import QUARTER_BULGE
from .analyse import Section
from .layout import FACES, Stud, studs_of

HEAD_WIDTH, HEAD_HEIGHT = 1.6, 0.5
"""The size of a stud's head, in diameters."""
_NOMINAL = 300.0  # The concrete that is drawn behind and above the girder where the wall's sizes are unknown.
_STUD_AXES: dict[StudFace, tuple[Vector, Vector]] = {
    "top": ((0, 1, 0), (0, 0, 1)),
    "left": ((0, 0, 1), (0, 1, 0)),
    "right": ((0, 0, 1), (0, -1, 0)),
    "bottom": ((0, 1, 0), (0, 0, -1)),
}
"""For each face, the directions across it and out of it."""


class Shape(NamedTuple):
    """The sizes to draw. Those that no check needs are nominal where they are unknown."""

    section: Section
    d: float
    """The embedment, which is also the X of the wall's face."""
    back: float
    """The X of the wall's back."""
    foot: float
    head: float
    """The levels of the wall's base and top."""

    @classmethod
    def of(cls, corner: Corner) -> "Shape":
        section, d, wall = Section.of(corner), need(corner.embedment, "embedment"), corner.abutment or Abutment()
        back = min(d - wall.thickness, 0.0) if wall.thickness else -_NOMINAL
        head = section.levels[1] + (_NOMINAL if wall.above is None else wall.above)
        return cls(section, d, back, -(wall.height or 2 * section.depth), head)

    @property
    def end(self) -> float:
        """The end of the stub."""
        return self.d + 2 * self.section.depth

    def wall(self, foot: float) -> Outline:
        """In a section along the girder, down to a level."""
        low, high = self.section.levels
        front = [(self.d, foot), (self.d, low), (0, low), (0, high), (self.d, high), (self.d, self.head)]
        return Outline(ring([*front, (self.back, self.head), (self.back, foot)]))


def profile(section: Section, x: float = 0.0) -> Outline:
    top, web, bottom, r = section
    (low, high), inner, side = section.levels, web.width / 2, web.thickness / 2
    stem = [
        (side + r, -inner, -QUARTER_BULGE),
        (side, r - inner, 0),
        (side, inner - r, -QUARTER_BULGE),
        (side + r, inner, 0),
    ]
    half = [(bottom.width / 2, low, 0.0), (bottom.width / 2, -inner, 0.0)]
    half += stem if r else [(side, -inner, 0.0), (side, inner, 0.0)]
    half += [(top.width / 2, inner, 0.0), (top.width / 2, high, 0.0)]
    bulges = [bulge for _, _, bulge in (half[-1], *half[:-1])]
    other = [(-y, z, bulge) for (y, z, _), bulge in zip(half, bulges, strict=True)]
    return Outline(ring([(x + y, z, bulge) for y, z, bulge in (*half, *reversed(other))]))


def foot_of(stud: Stud, section: Section) -> Vector:
    low, high = section.levels
    side = section.web.thickness / 2
    y, z = {"top": (stud.across, high), "bottom": (stud.across, low), "left": (side, stud.across)}.get(
        stud.face, (-side, stud.across)
    )
    return stud.along, y, z


def _along(outline: Outline, start: float, end: float) -> Prism:
    return Prism(outline, (start, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0), (end - start, 0.0, 0.0))


def _studs(given: CornerStuds, section: Section) -> Iterator[Part]:
    steel = Material("Stud steel", tensile_strength=given.tensile_strength)
    for face in FACES:
        if own := [stud for stud in studs_of(given.groups or ()) if stud.face == face]:
            d, h = need(given.diameter, "studs.diameter"), need(given.height, "studs.height")
            (across, (x, y, z)), neck = _STUD_AXES[face], h - HEAD_HEIGHT * d
            prisms = tuple(
                Prism(Outline(circle(0, 0, size)), (x * a, y * a, z * a), (1, 0, 0), across, (x * b, y * b, z * b))
                for size, a, b in ((d, 0.0, neck), (HEAD_WIDTH * d, neck, h - neck))
            )
            yield Part("Stud", "stud", prisms, steel, copies=tuple(foot_of(stud, section) for stud in own))


def solids(corner: Corner, *, pocket: bool = True) -> tuple[Part, ...]:
    shape, half = Shape.of(corner), need(corner.tributary_width, "tributary_width")
    steel = Material("Steel", yield_strength=(corner.girder or EmbeddedGirder()).yield_strength)
    concrete = Material("Concrete", compressive_strength=(corner.concrete or AbutmentConcrete()).strength)
    face, girder = rectangle(-half, shape.foot, half, shape.head), profile(shape.section)
    pocketed = _along(Outline(face), shape.back, 0.0), _along(Outline(face, (girder.outer,)), 0.0, shape.d)
    return (
        Part("Girder", "beam", (_along(girder, 0.0, shape.end),), steel),
        Part("Abutment", "wall", pocketed if pocket else (_along(Outline(face), shape.back, shape.d),), concrete),
        *_studs(corner.studs or CornerStuds(), shape.section),
    )


def outlines(corner: Corner) -> dict[str, list[Outline]]:
    """A section along the girder, and one across it beside that."""
    shape = Shape.of(corner)
    low, high = shape.section.levels
    steel = [Outline(rectangle(0, low, shape.end, high)), profile(shape.section, shape.end + shape.section.depth)]
    return {"STEEL": steel, "CONCRETE": [shape.wall(shape.foot)]}
