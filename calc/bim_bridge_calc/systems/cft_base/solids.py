"""The base as solids and as outlines, for samples. The tube stands on the origin, at the top of the footing."""

from typing import NamedTuple

from bim_bridge.model import Material, Outline, Part, Prism, circle, rectangle, ring
from bim_bridge.model.cft_base import CftBase, Fill, Footing, Tube
from bim_bridge_calc.core import need
from .analyse import diameter_of


class Shape(NamedTuple):
    """The sizes to draw. Those that no check needs are nominal where they are unknown."""

    D: float
    t: float
    d: float
    height: float
    half_width: float
    depth: float

    @classmethod
    def of(cls, base: CftBase) -> "Shape":
        D, d, footing = diameter_of(base), need(base.embedment, "embedment"), base.footing or Footing()
        t = need((base.tube or Tube()).thickness, "tube.thickness")
        return cls(D, t, d, base.height or 2 * D, D / 2 + (footing.beside or 1.5 * D), d + (footing.below or D))

    def footing(self) -> Outline:
        """In a section through the tube."""
        left = [(-self.D / 2, -self.d), (-self.D / 2, 0), (-self.half_width, 0), (-self.half_width, -self.depth)]
        return Outline(ring([*left, *((-x, y) for x, y in reversed(left))]))

    def tube(self, x: float = 0.0, y: float = 0.0) -> Outline:
        return Outline(circle(x, y, self.D), (circle(x, y, self.D - 2 * self.t),))


def _upright(outline: Outline, bottom: float, top: float) -> Prism:
    return Prism(outline, (0.0, 0.0, bottom), (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, top - bottom))


def solids(base: CftBase, *, pocket: bool = True) -> tuple[Part, ...]:
    shape = Shape.of(base)
    plan = rectangle(-shape.half_width, -shape.half_width, shape.half_width, shape.half_width)
    under, round_it = Outline(plan), Outline(plan, (circle(0, 0, shape.D),))
    lifts = (_upright(under, -shape.depth, -shape.d), _upright(round_it, -shape.d, 0))
    steel = Material("Steel", yield_strength=(base.tube or Tube()).yield_strength)
    fill = Material("Fill concrete", compressive_strength=(base.fill or Fill()).strength)
    footing = Material("Footing concrete", compressive_strength=(base.footing or Footing()).strength)
    core = Outline(circle(0, 0, shape.D - 2 * shape.t))
    return (
        Part("Tube", "column", (_upright(shape.tube(), -shape.d, shape.height),), steel),
        Part("Fill", "column", (_upright(core, -shape.d, shape.height),), fill),
        Part("Footing", "footing", lifts if pocket else (_upright(under, -shape.depth, 0),), footing),
    )


def outlines(base: CftBase) -> dict[str, list[Outline]]:
    """A section through the footing, and one across the tube beside it."""
    shape = Shape.of(base)
    column = Outline(rectangle(-shape.D / 2, -shape.d, shape.D / 2, shape.height))
    return {"STEEL": [column, shape.tube(shape.half_width + shape.D, shape.height / 2)], "CONCRETE": [shape.footing()]}
