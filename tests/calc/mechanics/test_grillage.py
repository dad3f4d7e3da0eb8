import itertools

import numpy as np
import pytest

from bim_bridge_calc.mechanics import influence_surfaces as moving
from bim_bridge_calc.mechanics.grillage import MOMENT, SHEAR, TORQUE, Grillage, Points, Responses, joined, means
from bim_bridge_calc.mechanics.moving_loads import Vehicle, crossing


def test_crossed_beams_share_a_load_by_their_stiffness():
    turn = np.exp(0.7j)
    nodes = np.array([0, -2, 2, -3j, 3j]) * turn
    members, rigid = np.array([[1, 0], [0, 2], [3, 0], [0, 4]]), np.full(4, np.inf)
    grillage = Grillage(np.c_[nodes.real, nodes.imag], members, np.full(4, 5.0), np.ones(4), np.arange(1, 5), rigid)
    centre = Points(np.array([0]), np.array([1.0]), np.zeros(1))
    short, long = 48 * 5 / 4**3, 48 * 5 / 6**3
    reactions = Responses(grillage, grillage.reactions()).under(centre, np.ones((1, 1)))[:, 0]
    assert reactions == pytest.approx(np.repeat([short, long], 2) / (short + long) / 2)
    assert grillage.displacements(grillage.end_loads(centre).toarray())[0, 0] == pytest.approx(1 / (short + long))


@pytest.mark.parametrize("seed", range(3))
def test_any_grid_is_in_equilibrium_and_reciprocal(seed):
    random = np.random.default_rng(seed)
    nodes = np.indices((5, 4)).reshape(2, -1).T + random.uniform(-0.3, 0.3, (20, 2))
    members = np.array([(n, n + 4) for n in range(16)] + [(n, n + 1) for n in range(20) if n % 4 < 3])
    supports = np.array([0, 3, 17, 19])
    grillage = Grillage(nodes, members, *random.uniform(1, 3, (2, 31)), supports, np.array([np.inf, 5, 50, np.inf]))
    points = Points(random.integers(31, size=40), random.uniform(size=40), random.uniform(-1, 1, 40))
    loads = random.uniform(size=(40, 1))
    places = random.integers(31, size=(9, 2)), random.uniform(size=(9, 2))
    readings = Responses(grillage, joined(grillage.reactions(), *(means(*places, f) for f in (MOMENT, SHEAR, TORQUE))))
    found = readings.under(points, loads)
    first, last = (nodes[members[points.member, end]] @ [1, 1j] for end in (0, 1))
    where = first + (last - first) * (points.share + 1j * points.arm / np.abs(last - first))
    assert found[:4].sum() == pytest.approx(loads.sum())
    assert nodes[supports] @ [1, 1j] @ found[:4] == pytest.approx(where @ loads)
    assert np.vstack([ordinates for _, ordinates in readings.influences(points)]) @ loads == pytest.approx(found)


@pytest.mark.parametrize("slack", [0, 3, 4, np.inf])
def test_a_crossing_is_the_worst_of_every_placing(slack):
    line, vehicle = np.random.default_rng(1).uniform(size=(6, 25)) ** 6, Vehicle((1, 4, 3), (2, 3), 1, slack)
    padded = np.pad(line, ((0, 0), (70, 70)))
    every = [
        padded[:, front] + 4 * padded[:, front + 2 * way] + 3 * padded[:, front + (5 + extra) * way]
        for front in range(35, 130)
        for way in (1, -1)
        for extra in range(int(min(slack, 25)) + 1)
    ]
    assert crossing(line.T, vehicle, 1.0) == pytest.approx(np.max(every, axis=0))


def test_side_by_side_is_the_worst_of_every_choice():
    random = np.random.default_rng(2)
    centres, effects = np.sort(random.uniform(0, 10, 12)), random.uniform(size=(5, 12))
    for most, found in enumerate(moving.side_by_side(effects, centres, 3.0, 3), 1):
        choices = (each for n in range(1, most + 1) for each in itertools.combinations(range(12), n))
        sums = [effects[:, each].sum(axis=1) for each in choices if (np.diff(centres[list(each)]) >= 3).all()]
        assert found == pytest.approx(np.max(sums, axis=0))
