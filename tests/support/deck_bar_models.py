"""A deck whose bars are placed one by one, apart from the code that writes them into a sample.

A bar is its diameter and its points: along the bridge, to the left of G2, and below the top of the slab.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Geometry, Material, Rod
from bim_bridge_calc.systems import Merger
from bim_bridge_calc.systems.girder.steel_i.assemble import assemble
from tests.support.memory_models import PLAIN, element, elements, model, moved, only, parts
from tests.support.typed_bridges import changed, typed

LENGTH, PIER, EDGE = 24e3, 12e3, 3950.0
BRIDGE = changed(
    PLAIN,
    {
        "spans": ["12 m", "12 m"],
        "spacing": "3 m",
        "overhang": "1 m",
        "segments": [PLAIN["segments"][0] | {"to": "24 m"}],
    },
)
BASIC = [{"area": "800 mm2/m", "depth": "74 mm"}, {"area": "800 mm2/m", "depth": "171 mm"}]
TYPED = {
    "top_bars": {"size": "15M", "spacing": "150 mm"},
    "bottom_bars": {"size": "15M", "spacing": "200 mm"},
    "top_cover": "50 mm",
    "bottom_cover": "25 mm",
    "bars": [*BASIC, {"area": "800 mm2/m", "depth": "74 mm", "from": "8 m", "to": "16 m"}],
    "bar_diameter": "16 mm",
    "bar_spacing": "250 mm",
    "bar_strength": "420 MPa",
}
"""What ``layers`` places, as a project file types it."""
STEEL = (Material("A615M Grade 420"),)


class Bar(NamedTuple):
    diameter: float
    points: np.ndarray

    @property
    def x(self):
        return self.points[:, 0].mean()

    @property
    def y(self):
        return self.points[:, 1].mean()

    def moved(self, x=0.0, y=0.0, down=0.0):
        return self._replace(points=self.points + np.array([x, y, down]))


def bar(*points, diameter=16.0):
    return Bar(diameter, np.array(points, dtype=float))


def across(spacing, depth, diameter=16.0, y=(-EDGE, EDGE), x=(0.0, LENGTH)):
    return [bar((at, y[0], depth), (at, y[1], depth), diameter=diameter) for at in np.arange(x[0], x[1] + 1, spacing)]


def along(spacing, depth, diameter=16.0, x=(0.0, LENGTH), first=-3875.0):
    return [bar((x[0], y, depth), (x[1], y, depth), diameter=diameter) for y in np.arange(first, EDGE, spacing)]


def layers(**changes):
    """In a slab of 220 mm. The bars over the pier run on for 800 mm past the typed layer."""
    return {
        "top": across(150, 58),
        "bottom": across(200, 187),
        "top_along": along(250, 74),
        "bottom_along": along(250, 171),
        "pier": along(250, 74, x=(7200, 16800), first=-3750),
    } | changes


@cache
def _recognised(skew, fall):
    own = elements(parts(BRIDGE, skew=f"{skew} deg"))
    slab = next(each for each in own if each.name == "Deck").solids[0].vertices
    own = moved(own, lambda x, y, z: (x, y, z + fall * x + fall * _on_girders(y, is_concrete=np.ptp(y) > 5e3)))
    return own, only(own), (slab[:, 1].min() + slab[:, 1].max()) / 2, slab[:, 2].max()


def _on_girders(y, is_concrete):
    """The slab slopes across the bridge, and each other part is lifted whole."""
    return y if is_concrete else y.mean()


def rod(path, diameter):
    return Rod(path, diameter / 2, None)  # any call for its mesh fails


class Read(NamedTuple):
    deck: object
    findings: list
    warnings: str
    merger: Merger

    @property
    def keys(self):
        return {finding.key for finding in self.findings}

    @property
    def said(self):
        return "; ".join(str(finding.model) for finding in self.findings)


def read(bars, keys=None, *, skew=0, fall=0.0, shape=rod, materials=STEEL, properties=None, others=()):
    """The deck of a model with one element for each layer of ``bars``, and a project file with these keys.

    ``fall`` is the deck's slope, both along and across the bridge.
    """
    own, found, middle, top = _recognised(skew, fall)
    fields = {"ifc_class": "IfcReinforcingBar", "materials": materials, "properties": properties or {}}

    def placed(points):
        x, y, z = (points * (1, 1, -1) + (0, middle, top)).T
        return np.column_stack([x, y, z + fall * (x + y)])

    steel = [
        element(*(shape(placed(each.points), each.diameter) for each in layer), name=name, **fields)
        for name, layer in bars.items()
        if layer
    ]
    merger = Merger("Main", found, (), assume=False)
    geometry = Geometry((model([*own, *steel, *others]),), ())
    bridge = assemble(found.structure, typed({"deck": keys or {}}), geometry, merger)
    return Read(bridge.deck, merger.findings, " ".join(merger.warnings), merger)
