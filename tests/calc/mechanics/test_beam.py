import numpy as np
import pytest

from bim_bridge_calc.mechanics.beam import Beam
from tests.support.influence_lines import assert_lines_integrate_to_the_direct_solution


def prismatic(*spans, joints=()):
    supports = np.concatenate([[0.0], np.cumsum(spans)])
    return Beam(supports, np.ones(len(spans)), supports, joints)


def random_beam(seed):
    random = np.random.default_rng(seed)
    count = int(random.integers(1, 6))
    supports = np.concatenate([[0], np.cumsum(random.uniform(5e3, 6e4, count))])
    nodes = np.sort([*supports, *random.uniform(0, supports[-1], 12)])
    joints = tuple(n for n in range(1, count) if random.random() < 0.25)
    return Beam(nodes, random.uniform(1, 4, len(nodes) - 1) * 1e15, supports, joints), random


def by_stiffness_method(beam, load):
    """Deflections and reactions from Hermite elements, an independent solution of a beam without joints."""
    size = 2 * len(beam.nodes)
    K, f = np.zeros((size, size)), np.zeros(size)
    for n, (h, EI, w) in enumerate(zip(beam.lengths, beam.rigidity, load, strict=True)):
        k = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]) * EI / h**3
        K[2 * n : 2 * n + 4, 2 * n : 2 * n + 4] += k * np.outer([1, h, 1, h], [1, h, 1, h])
        f[2 * n : 2 * n + 4] += w * h * np.array([1 / 2, h / 12, 1 / 2, -h / 12])
    free, u = np.setdiff1d(np.arange(size), 2 * beam.support_nodes), np.zeros(size)
    u[free] = np.linalg.solve(K[np.ix_(free, free)], f[free])
    return u[::2], (f - K @ u)[2 * beam.support_nodes]


def test_equal_spans_give_the_textbook_coefficients():
    two, three = prismatic(10, 10).solve(1.0), prismatic(10, 10, 10).solve(1.0)
    assert two.moment == pytest.approx([0, -12.5, 0])
    assert two.reactions == pytest.approx([3.75, 12.5, 3.75])
    assert three.moment == pytest.approx([0, -10, -10, 0])
    assert prismatic(10, 10).contraflexure == pytest.approx([7.5, 12.5])


def test_a_joint_leaves_simple_spans_on_two_bearings():
    response = prismatic(10, 20, joints=(1,)).refined(np.array([20.0])).solve(1.0)
    assert response.reactions == pytest.approx([5, 5, 10, 10])
    assert response.moment == pytest.approx([0, 0, 50, 0])
    assert response.deflection[2] == pytest.approx(5 * 20**4 / 384)


def test_a_short_span_between_long_ones_hogs_throughout():
    assert len(prismatic(40, 8, 40).contraflexure) == 2


@pytest.mark.parametrize("seed", range(8))
def test_a_stepped_beam_agrees_with_the_stiffness_method(seed):
    beam, random = random_beam(seed)
    beam = Beam(beam.nodes, beam.rigidity, beam.supports)
    load = random.uniform(0, 30, len(beam.lengths))
    deflection, reactions = by_stiffness_method(beam, load)
    response = beam.solve(load)
    assert response.deflection == pytest.approx(deflection, abs=1e-4 * np.abs(deflection).max())
    assert response.reactions == pytest.approx(reactions, abs=1e-4 * reactions.max())
    assert response.reactions.sum() == pytest.approx(load @ beam.lengths)


@pytest.mark.parametrize("seed", range(8))
def test_influence_lines_integrate_to_the_direct_solution(seed):
    assert_lines_integrate_to_the_direct_solution(*random_beam(seed))
