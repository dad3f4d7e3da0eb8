import json
import math

import numpy as np
import pytest

from bim_bridge.model.outline import Outline, circle, flatten, rectangle, ring
from bim_bridge_calc.recognition.shapes import describe, fit_i, shape_of
from tests.support.known_outlines import i_outline, moved, voided_slab

ROLLED = {"top": (300, 24), "web": (652, 13), "bottom": (300, 24)}


def sizes(section):
    plates = (section.top_flange, section.web, section.bottom_flange)
    return [size for plate in plates for size in (plate.width, plate.thickness)] + [section.fillet]


def mirrored(right):
    return Outline(ring(right + [(-x, y) for x, y in reversed(right)]))


@pytest.mark.parametrize("seed", range(20))
def test_a_welded_girder_of_any_size_tilt_and_position(seed):
    chance = np.random.default_rng(seed)
    top, bottom = ((chance.uniform(250, 1200), chance.uniform(12, 80)) for _ in range(2))
    web, weld = (chance.uniform(400, 4000), chance.uniform(8, 40)), chance.choice([0, 6, 12])
    outline = moved(i_outline(top, web, bottom, weld, bulge=0), chance.uniform(-0.08, 0.08), (1e8, 1e8))
    assert sizes(fit_i(outline)) == pytest.approx([*top, *web, *bottom, 0], abs=1e-3)


@pytest.mark.parametrize("facets", [None, 2, 4, 16])
def test_a_rolled_shape_in_arcs_or_facets(facets):
    outline = i_outline(**ROLLED, root=28)
    if facets:
        outline = Outline.of(Outline(ring(flatten(outline.outer, math.pi / 2 / facets)[::-1])).polygon.segmentize(40))
    assert sizes(fit_i(outline)) == pytest.approx([300, 24, 652, 13, 300, 24, 28], abs=1e-3)


def test_flanges_that_follow_a_cross_fall_on_a_plumb_web():
    points = i_outline().outer.copy()
    points[:, 1] += 0.025 * points[:, 0]
    assert sizes(fit_i(Outline(points))) == pytest.approx([400, 20, 1600, 12, 600, 30, 0], rel=1e-3)


OTHERS = [
    ("concrete_i", mirrored([(330, 0), (330, 203), (102, 432), (102, 1016), (254, 1168), (254, 1372)])),
    ("concrete_i", i_outline((900, 120), (1200, 150), (600, 150))),
    ("irregular_i", mirrored([(90, 0), (90, 15), (6, 29), (6, 581), (90, 595), (90, 610)])),
    ("irregular_i", mirrored([(100, -25), (100, 0), (150, 0), (150, 20), (6, 20), (6, 780), (150, 780), (150, 800)])),
    ("t", mirrored([(200, 0), (200, 900), (600, 900), (600, 1100)])),
    ("channel", Outline(ring([(0, 0), (90, 0), (90, 15), (9, 15), (9, 285), (90, 285), (90, 300), (0, 300)]))),
    ("u", mirrored([(900, 0), (1200, 1400), (1000, 1400), (750, 250)])),
    ("angle", Outline(ring([(0, 0), (100, 0), (100, 10), (10, 10), (10, 150), (0, 150)]))),
    ("other", Outline(ring([(-80, 0), (5, 0), (5, 290), (80, 290), (80, 300), (-5, 300), (-5, 10), (-80, 10)]))),
    ("other", moved(i_outline(), math.pi / 2)),
    ("rectangle", moved(Outline(rectangle(0, 0, 3000, 220)), 0.02)),
    ("circle", Outline(circle(0, 0, 900))),
    ("tube", Outline(circle(0, 0, 900), (circle(0, 0, 880),))),
    ("box", Outline(rectangle(0, 0, 900, 600), (rectangle(12, 12, 888, 588),))),
    ("voided_slab", voided_slab()),
    (
        "voided_slab",
        Outline(rectangle(0, 0, 4e3, 900), tuple(rectangle(y, 200, y + 800, 700) for y in (4e2, 16e2, 28e2))),
    ),
    ("box", Outline(rectangle(0, 0, 9e3, 2e3), tuple(rectangle(y, 200, y + 2600, 1800) for y in (3e2, 32e2, 61e2)))),
]


@pytest.mark.parametrize(("name", "outline"), OTHERS)
def test_nothing_else_is_taken_for_plates(name, outline):
    assert fit_i(outline) is None
    assert shape_of(outline) == name


def test_the_entry_is_plain_json():
    slab = Outline(rectangle(-1000, 1650, 1000, 1870))
    entry = describe(Outline.of(slab.polygon.union(i_outline().polygon)), parts=(slab, i_outline()))
    assert repr(json.loads(json.dumps(entry, allow_nan=False))) == repr(entry)
    assert (entry["area"], entry["depth"], entry["width"]) == pytest.approx((485_200, 1870, 2000))
    assert "plates" not in entry
    assert entry["torsion_constant"] > 2000 * 220**3 / 3.3
    assert entry["parts"][1]["plates"] == {"top_flange": [400, 20], "web": [1600, 12], "bottom_flange": [600, 30]}
