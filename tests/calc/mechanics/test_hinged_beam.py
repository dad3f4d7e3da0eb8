"""Beams with hinges and cantilevers, against statics and an independent stiffness method."""

import numpy as np
import pytest

from bim_bridge_calc.mechanics import influence
from bim_bridge_calc.mechanics.beam import Beam, is_mechanism
from bim_bridge_calc.mechanics.moving_loads import Vehicle, envelopes, grid_step, placing
from tests.support.influence_lines import assert_lines_integrate_to_the_direct_solution


def random_beam(seed):
    random = np.random.default_rng(seed)
    count = int(random.integers(1, 6))
    supports = np.concatenate([[0], np.cumsum(random.uniform(1e4, 6e4, count))])
    ends = np.array([0, supports[-1]]) + random.uniform(2e3, 8e3, 2) * (random.random(2) < 0.7) * (-1, 1)
    hinges = ()
    for at in random.uniform(0, supports[-1], count):
        hinges = more if not is_mechanism(supports, (), more := tuple(sorted((*hinges, at)))) else hinges
    nodes = np.unique([*supports, *ends, *hinges, *random.uniform(*ends, 8)])
    return Beam(nodes, random.uniform(1, 4, len(nodes) - 1) * 1e15, supports, hinges=hinges), random


def by_stiffness_method(beam, load, points):
    """Deflections and reactions from Hermite elements. A hinge has a second rotation."""
    count = len(beam.nodes)
    size, after = 2 * count + len(beam.hinges), 2 * np.arange(count) + 1
    after[beam.hinge_nodes] = np.arange(2 * count, size)
    K, f = np.zeros((size, size)), np.zeros(size)
    f[: 2 * count : 2] = points
    for n, (h, EI, w) in enumerate(zip(beam.lengths, beam.rigidity, load, strict=True)):
        k = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]) * EI / h**3
        own = [2 * n, after[n], 2 * n + 2, 2 * n + 3]
        K[np.ix_(own, own)] += k * np.outer([1, h, 1, h], [1, h, 1, h])
        f[own] += w * h * np.array([1 / 2, h / 12, 1 / 2, -h / 12])
    free, u = np.setdiff1d(np.arange(size), 2 * beam.support_nodes), np.zeros(size)
    u[free] = np.linalg.solve(K[np.ix_(free, free)], f[free])
    return u[: 2 * count : 2], (f - K @ u)[2 * beam.support_nodes]


@pytest.mark.parametrize("seed", range(12))
def test_it_agrees_with_the_stiffness_method(seed):
    beam, random = random_beam(seed)
    load, points = random.uniform(0, 30, len(beam.lengths)), random.uniform(0, 1e5, len(beam.nodes))
    deflection, reactions = by_stiffness_method(beam, load, points)
    response = beam.solve(load, points)
    assert response.deflection == pytest.approx(deflection, abs=1e-4 * np.abs(deflection).max())
    assert response.reactions == pytest.approx(reactions, abs=1e-4 * reactions.max())


@pytest.mark.parametrize("seed", range(12))
def test_influence_lines_integrate_to_the_direct_solution(seed):
    assert_lines_integrate_to_the_direct_solution(*random_beam(seed))


@pytest.mark.parametrize("seed", range(6))
def test_a_truck_finds_the_peaks_at_hinges_and_tips(seed):
    beam, _ = random_beam(seed)
    truck, lines = Vehicle((35e3, 145e3, 145e3), (4300.0, 4300.0)), influence.moment_lines(beam, beam.nodes)
    found, lane = envelopes(lines.rows, len(beam.nodes), beam, [truck])
    fronts = np.add.outer(beam.nodes, [*truck.offsets, *-truck.offsets]).ravel()
    fronts = np.r_[fronts + 1e-6, fronts - 1e-6, np.arange(-2e4, beam.nodes[-1] + 1e4, 100)]

    def at(x):
        return lines.at(np.tile(x, (len(beam.nodes), 1)))

    axles = list(zip(truck.axles, truck.offsets, strict=True))
    least = np.min([sum(P * at(fronts - way * x).clip(max=0) for P, x in axles) for way in (1, -1)], axis=(0, 2))
    assert found.min == pytest.approx(least, abs=5e-4 * -least.min() + 1e-3)
    assert lane.max + lane.min == pytest.approx(beam.solve(1.0).moment, abs=1e-8 * lane.max.max())


def test_an_axle_stands_on_the_tip():
    beam = Beam(np.array([0.0, 20e3, 23_333.0]), np.ones(2), np.array([0.0, 20e3]))
    axle, shear = Vehicle((1.0,), ()), influence.shear_lines(beam, beam.nodes[-1:], np.array([1]))
    assert envelopes(shear.rows, 1, beam, [axle])[0].max == pytest.approx([1])
    line = influence.moment_lines(beam, np.array([20e3]))
    assert placing(line, axle, -1.0, grid_step(beam, [axle]), beam.peaks) == (23_330,)


@pytest.mark.parametrize(
    ("joints", "hinges", "stands"),
    [
        ((), (12, 18), True),
        ((), (8, 22), True),
        ((), (8, 12), True),
        ((), (2, 8), False),
        ((), (8, 15, 22), False),
        ((1,), (8,), False),
        ((1,), (15,), True),
    ],
)
def test_mechanisms(joints, hinges, stands):
    assert is_mechanism(np.array([0.0, 10, 20, 30]), joints, hinges) != stands
