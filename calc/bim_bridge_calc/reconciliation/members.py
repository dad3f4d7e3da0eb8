"""The members that several systems count on: plates, I sections and round things."""

import math
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace

import numpy as np

from bim_bridge.model import Floats
from bim_bridge_calc.recognition import Body, Range
from .declared import Member
from .limits import Kind
from .solids import Space

TOP_FLANGE, WEB, BOTTOM_FLANGE = "top flange", "web", "bottom flange"
_CLEAR = 1.0  # A gauge keeps this far inside the edge of a plate.
_ROUND_STRIPS = 32
_FLAT_OF_FACET = 0.96
"""The share of its radius that a circle keeps at the middle of a side, if it is drawn with twelve."""


def i_section(
    element: str | None,
    space: Space,
    bodies: Sequence[Body],
    extent: Range,
    sizes: Callable[[Floats], Floats],
    web_top: Callable[[Floats], tuple[Floats, Floats]],
    rounding: float,
    *,
    has_tapered_flanges: bool = False,
    twist: Callable[[Floats], Floats | float] = lambda _: 0.0,
    astray: Sequence[tuple[str, float, float]] = (),
) -> Iterator[Member]:
    """The girder's three plates, in a space that is along it, to its left and up.

    ``sizes`` gives the width and thickness of the top flange, the web and the bottom flange at some stations, and
    ``web_top`` the offset and level of the top of the web. A plate is looked for a little beyond its place.
    ``twist`` is how far the top of the web lies to the left of that offset, and its foot to the right. ``astray``
    names a flange and two stations between which it was not found on the web, so it counts only in its very place.
    """
    clear, play = _CLEAR + rounding, 5.0 + 2 * rounding

    def flange(what: str, row: int) -> Member:
        def sides(x: Floats) -> tuple[Floats, Floats]:
            centre, half = web_top(x)[0] + twist(x) * (-1 if row else 1), sizes(x)[row] / 2 - clear
            return centre - half, centre + half

        def need(x: Floats, _: Floats) -> tuple[Floats, Floats, Floats]:
            own = sizes(x)
            thickness = own[row + 1]
            middle = web_top(x)[1] + (-own[2] - thickness / 2 if row else thickness / 2)
            reach = 1.5 * thickness + play + 0.04 * own[2]
            for start, end in (each[1:] for each in astray if each[0] == what):
                reach = np.where((start < x) & (x < end), thickness / 2 + play, reach)
            return middle - reach, middle + reach, thickness * (0.4 if has_tapered_flanges else 1.0)

        return Member(what, element, "steel", space, bodies, extent, sides, need, rounding)

    def levels(x: Floats) -> tuple[Floats, Floats]:
        top = web_top(x)[1]
        return top - sizes(x)[2] + clear, top - clear

    def web(x: Floats, _: Floats) -> tuple[Floats, Floats, Floats]:
        centre, thickness = web_top(x)[0], sizes(x)[3]
        return centre - thickness - 4 * play, centre + thickness + 4 * play, thickness

    yield flange(TOP_FLANGE, 0)
    yield Member(WEB, element, "steel", space.ordered(0, 2, 1), bodies, extent, levels, web, rounding)
    yield flange(BOTTOM_FLANGE, 4)


def plate(
    what: str, element: str | None, space: Space, bodies: Sequence[Body], box: Floats, thickness: float
) -> Member:
    """A flat plate that fills a box of a space whose third axis goes through it."""
    (start, right, low), (end, left, high) = box.tolist()

    def need(x: Floats, _: Floats) -> tuple[Floats, Floats, Floats]:
        return np.full_like(x, low - 1), np.full_like(x, high + 1), np.full_like(x, thickness)

    extent = start + _CLEAR, end - _CLEAR
    return Member(what, element, "steel", space, bodies, extent, lambda _: (right + _CLEAR, left - _CLEAR), need)


def by_area(
    what: str,
    element: str | None,
    kind: Kind,
    space: Space,
    bodies: Sequence[Body],
    box: Floats,
    area: float,
    filled: Collection[Body] = (),
) -> Member:
    """A member that has an area in every section of a box."""
    whole = plate(what, element, space, bodies, box, area / (box[1, 1] - box[0, 1] - 2 * _CLEAR))
    return replace(whole, kind=kind, by_area=True, filled=filled)


def tube(
    what: str, element: str | None, space: Space, bodies: Sequence[Body], extent: Range, diameter: float, wall: float
) -> Member:
    """Round the first axis of a space."""
    reach = 0.55 * diameter
    box = np.array([(extent[0], -reach, -reach), (extent[1], reach, reach)])
    return by_area(what, element, "steel", space, bodies, box, math.pi * (diameter - wall) * wall)


def cylinder(
    what: str,
    element: str | None,
    space: Space,
    bodies: Sequence[Body],
    extent: Range,
    radius: float,
    filled: Collection[Body] = (),
) -> Member:
    """Concrete round the first axis of a space, a little inside a circle, which a model draws with flat sides."""
    inner = _FLAT_OF_FACET * radius

    def need(_: Floats, y: Floats) -> tuple[Floats, Floats, Floats]:
        half = np.sqrt(np.maximum(inner**2 - y**2, 0))
        return -half, half, 2 * half

    whole = Member(what, element, "concrete", space, bodies, extent, lambda _: (-inner, inner), need)
    return replace(whole, strips=_ROUND_STRIPS, filled=filled)
