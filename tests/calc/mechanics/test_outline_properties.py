import math

import numpy as np
import pytest

from bim_bridge.model.outline import Outline, circle, rectangle, ring
from bim_bridge_calc.mechanics.outline_properties import properties
from tests.support.known_outlines import i_outline, moved


def exactly(value):
    return pytest.approx(value, rel=1e-11)


def test_a_tube():
    tube = properties(moved(Outline(circle(0, 0, 1200), (circle(0, 0, 1160),)), angle=0.3))
    assert tube.area == exactly(math.pi * (1200**2 - 1160**2) / 4)
    assert tube.principal == exactly((math.pi * (1200**4 - 1160**4) / 64,) * 2)
    assert tube.plastic_moduli == exactly(((1200**3 - 1160**3) / 6,) * 2)
    assert tube.bounds == exactly((-600, -600, 600, 600))
    assert tube.principal_angle == 0


def test_a_half_disc():
    half = properties(Outline(ring([(1, 0, 1), (-1, 0, 0)])))
    assert half.centroid[1] == exactly(4 / (3 * math.pi))
    assert half.ixx == exactly(math.pi / 8 - 8 / (9 * math.pi))
    assert half.plastic_moduli[0] == pytest.approx(0.3540, abs=1e-4)  # Roark, table A.1


def test_an_arc_of_more_than_half_a_turn():
    sector = properties(Outline(ring([(0, 0), (1, 0, math.tan(3 * math.pi / 8)), (0, -1)])))
    assert sector.area == exactly(3 * math.pi / 4)
    assert sector.bounds == exactly((-1, -1, 1, 1))


def test_an_equal_angle():
    angle = properties(Outline(ring([(0, 0), (100, 0), (100, 10), (10, 10), (10, 100), (0, 100)])))
    assert angle.ixy == exactly(1000 * 50 * 5 + 900 * 5 * 55 - 54500**2 / 1900)
    assert angle.principal_angle == exactly(math.pi / 4)
    assert angle.principal == exactly((angle.ixx - angle.ixy, angle.ixx + angle.ixy))


def test_a_plate_girder():
    girder = properties(i_outline((400, 20), (1600, 12), (600, 30)))
    below = (45200 / 2 - 18000) / 12
    above = 1600 - below
    assert girder.plastic_moduli[0] == exactly(18000 * (below + 15) + 6 * (below**2 + above**2) + 8000 * (above + 10))
    height = (18000 * 15 + 19200 * 830 + 8000 * 1640) / 45200
    inertia = (600 * 30**3 + 12 * (1630**3 - 30**3) + 400 * (1650**3 - 1630**3)) / 3 - 45200 * height**2
    assert girder.elastic_moduli["top"] == exactly(inertia / (1650 - height))
    assert girder.elastic_moduli["bottom"] == exactly(inertia / height)


@pytest.mark.parametrize("seed", range(5))
def test_position_and_direction_change_nothing(seed):
    chance = np.random.default_rng(seed)
    outline = Outline(i_outline(root=25).outer, (rectangle(-100, 5, 50, 20)[::-1], circle(200, 15, 12)))
    angle = chance.uniform(-1, 1)
    here, there = properties(outline), properties(moved(outline, angle, chance.uniform(-1e9, 1e9, 2)))
    assert (there.area, *there.principal) == pytest.approx((here.area, *here.principal), rel=1e-7)
    assert there.principal_angle - here.principal_angle == pytest.approx(angle)


def test_an_outline_of_no_area_is_an_error():
    with pytest.raises(ValueError, match="no area"):
        properties(Outline(ring([(0, 0), (1, 0), (2, 0)])))
