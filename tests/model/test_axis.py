"""An axis of tangents and arcs, against the geometry of a circle."""

import math

import numpy as np
import pytest

from bim_bridge.model.axis import Axis, Curve

R = 100e3
QUARTER = Axis((0.0, 0.0, 5.0), (1.0, 0.0, 0.0), (Curve(10e3, 10e3 + math.pi * R / 2, R),))


def test_a_quarter_turn_to_the_left_and_the_tangents_beside_it():
    end = QUARTER.curves[0].end
    assert QUARTER.point([-1e3, end, end + 2e3]) == pytest.approx(
        np.array([(-1e3, 0, 5), (110e3, R, 5), (110e3, 102e3, 5)])
    )
    assert QUARTER.point(10e3 + math.pi * R / 6, 3e3) == pytest.approx(
        [10e3 + 97e3 / 2, R - 97e3 * math.sqrt(3) / 2, 5]
    )
    assert QUARTER.tangent(end + 1) == pytest.approx([0, 1, 0], abs=1e-12)
    assert [QUARTER.radius(station) for station in (0, 50e3, 200e3)] == [math.inf, R, math.inf]


@pytest.mark.parametrize("seed", range(5))
def test_a_point_is_located_where_it_was_placed_and_a_mirrored_radius_mirrors_it(seed):
    random = np.random.default_rng(seed)
    curves = (Curve(0.0, 40e3, random.uniform(50e3, 300e3)), Curve(55e3, 120e3, -random.uniform(50e3, 300e3)))
    turn, stations, offsets = random.uniform(0, 7), random.uniform(-5e3, 130e3, 50), random.uniform(-8e3, 8e3, 50)
    axis = Axis((5e8, -3e9, 1e4), (math.cos(turn), math.sin(turn), 0.0), curves)
    located = axis.locate(axis.point(stations, offsets) + np.array([0, 0, 700]))
    assert located == pytest.approx(np.column_stack([stations, offsets, np.full(50, 700)]), abs=1e-3)
    left, right = (Axis((0, 0, 0), (1, 0, 0), tuple(c._replace(radius=k * c.radius) for c in curves)) for k in (1, -1))
    assert left.point(stations, offsets) == pytest.approx(right.point(stations, -offsets) * (1, -1, 1))


def test_the_stations_of_a_column_are_its_heights():
    column = Axis((1e3, 2e3, 3e3), (0.0, 0.0, 1.0))
    assert column.point(4e3) == pytest.approx([1e3, 2e3, 7e3])
    assert column.stations_of(np.array([(9e3, 0, 5e3)])) == pytest.approx([2e3])
