"""A slab as the parts of a model, and as the outline of a drawing."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from bim_bridge.model import Material, Outline, Part, Prism, circle, flatten, rectangle, ring
from bim_bridge.model.slab import Slab
from . import profiles
from .layout import Layout
from .section import Section

_UP = (0.0, 0.0, 1.0)
_FACET = math.radians(7.5)
_BEARING_HEIGHT, _DUCT = 100.0, 70.0
_TENDON_PIECES = 16


def outlines(slab: Slab) -> dict[str, list[Outline]]:
    return {"SLAB": [Section(slab).outline()]}


def solids(slab: Slab) -> tuple[Part, ...]:
    """Along world X, with the middle of the first support's soffit at the origin. Supports must be parallel."""
    layout = Layout(slab)
    strength = slab.concrete.strength if slab.concrete else None
    concrete = Material("Concrete", compressive_strength=strength)
    return Part("Slab", "slab", tuple(_blocks(layout)), concrete), *_bearings(layout), *_tendons(layout)


def _blocks(layout: Layout) -> Iterator[Prism]:
    """Solid on each support, and voided between."""
    section, skew = layout.section, float(layout.skews[0])
    supports = layout.supports_at(0.0)
    ends = [x + way * layout.solid_length(n) for n, x in enumerate(supports) for way in (-1, 1)]
    ends[0], ends[-1] = supports[0] - layout.overrun(0), supports[-1] + layout.overrun(layout.last)
    for n, (start, end) in enumerate(pairwise(ends if section.holes else [ends[0], ends[-1]])):
        square = section.outline(solid=n % 2 == 0)
        outer, *holes = (ring(flatten(each, _FACET) / [math.cos(skew), 1]) for each in (square.outer, *square.holes))
        if end - start > 1:
            origin, across = (float(start), section.width / 2, 0.0), (-math.sin(skew), -math.cos(skew), 0.0)
            yield Prism(Outline(outer, tuple(holes)), origin, across, _UP, (float(end - start), 0.0, 0.0))


def _bearings(layout: Layout) -> Iterator[Part]:
    half = layout.drawn_bearing_size / 2
    for bearing in layout.bearings:
        x, skew = float(layout.supports_at(bearing.y)[bearing.support]), layout.skews[bearing.support]
        origin = (x, layout.section.width / 2 - bearing.y, float(layout.section.soffit(bearing.y)) - _BEARING_HEIGHT)
        axes = (math.cos(skew), -math.sin(skew), 0.0), (math.sin(skew), math.cos(skew), 0.0)
        pad = Prism(Outline(rectangle(-half, -half, half, half)), origin, *axes, (0.0, 0.0, _BEARING_HEIGHT))
        yield Part(f"Bearing W{bearing.web + 1}, {bearing.location}", "bearing", (pad,))


def _tendons(layout: Layout) -> Iterator[Part]:
    duct, section = Outline(circle(0, 0, _DUCT)), layout.section
    for n, web in enumerate(section.webs):
        supports, first = layout.stations_of(n), float(layout.supports_at(web.line)[0])
        for tendon in profiles.in_web(layout.slab.tendons or (), n):
            x = np.array(tendon.at or np.linspace(0, supports[-1], _TENDON_PIECES * layout.last + 1))
            z = profiles.heights(tendon, supports, x) + section.soffit(web.line)
            pieces = tuple(
                Prism(duct, (first + x0, section.width / 2 - web.line, z0), (0, 1, 0), _UP, (x1 - x0, 0.0, z1 - z0))
                for (x0, z0), (x1, z1) in pairwise(zip(x.tolist(), z.tolist(), strict=True))
            )
            pitch = min(2 * _DUCT, web.thickness / tendon.count)
            shifts = tuple((0.0, pitch * (k - (tendon.count - 1) / 2), 0.0) for k in range(tendon.count))
            yield Part(f"Tendon {web.name}", "tendon", pieces, copies=shifts)
