"""The elements and the solver of the refined analysis, against closed forms and a general sparse solver."""

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import spsolve
from scipy.spatial.transform import Rotation

from bim_bridge_calc.core import CannotCheckError
from bim_bridge_calc.mechanics.spatial.elements import beams, shells
from bim_bridge_calc.mechanics.spatial.frames import CrossBeam, Truss
from bim_bridge_calc.mechanics.spatial.solver import BlockSolver

CORNERS = np.array([[0.0, 0, 0], [900, 100, 0], [1100, 700, 0], [-100, 500, 0]])
EDGES = np.array([[0.0, -1000], [0, -1000]])


def _energy(stiffness, moves):
    return moves.ravel() @ stiffness @ moves.ravel() / 2


@pytest.mark.parametrize("seed", range(3))
def test_a_rigid_movement_strains_no_element(seed):
    random = np.random.default_rng(seed)
    corners, (shift, turn) = Rotation.random(random_state=seed).apply(CORNERS), random.normal(size=(2, 3))
    moves = np.hstack([shift + np.cross(turn, corners), np.tile(turn, (4, 1))])
    shell = shells(corners[None], 3e6, 5e7, 0.3)[0]
    beam = beams(corners[None, :2], corners[None, 3], *np.array([[2e9], [1e11], [3e13], [2e11]]))[0]
    assert np.abs(shell @ moves.ravel()).max() < 1e-9 * np.abs(shell).max()
    assert np.abs(beam @ moves[:2].ravel()).max() < 1e-9 * np.abs(beam).max()


def test_a_distorted_shell_has_the_energy_of_a_constant_strain_and_of_a_constant_curvature():
    (x, y, _), area = CORNERS.T, abs(np.cross(CORNERS[2] - CORNERS[0], CORNERS[3] - CORNERS[1])[2]) / 2
    shell, stretched, bent = shells(CORNERS[None], 3e6, 5e7, 0.3)[0], np.zeros((4, 6)), np.zeros((4, 6))
    stretched[:, 0] = 1e-3 * x
    bent[:, 2], bent[:, 3], bent[:, 4] = 1e-6 * x * y, 1e-6 * x, -1e-6 * y
    assert _energy(shell, stretched) == pytest.approx(3e6 / (1 - 0.3**2) * 1e-6 * area / 2)
    assert _energy(shell, bent) == pytest.approx(5e7 / (1 + 0.3) * 1e-12 * area)


def test_the_frames_have_the_torsional_stiffness_of_yura():
    """Both webs turn alike, and neither rises."""
    turned, S, h, EA = np.array([-500.0, 0, 500, 0] * 2), 3000, 1000, 5e8
    joints = ((0, 0), (1, 0), (0, -1000), (1, -1000), (0.5, -1000))
    x = Truss(joints[:4], ((0, 1), (2, 3), (0, 3), (2, 1)), (EA,) * 4)
    k = Truss(joints, ((0, 1), (2, 4), (4, 3), (0, 4), (4, 1)), (EA,) * 5)
    beam = CrossBeam((-500, -500), EA, 2e13, 1e30)
    expected = (
        EA * S**2 * h**2 / np.hypot(S, h) ** 3,
        2 * EA * S**2 * h**2 / (8 * np.hypot(S / 2, h) ** 3 + S**3),
        6 * 2e13 / S,
    )
    assert [_energy(each.matrices(S, EDGES)[0], turned) for each in (x, k, beam)] == pytest.approx(expected)


def _chain(random, nodes=60):
    links = sparse.diags_array([1.0] * 4, offsets=range(4), shape=(nodes, nodes))
    root = sparse.kron(links, np.ones((6, 6))).toarray() * random.normal(size=(6 * nodes, 6 * nodes))
    return sparse.csr_array(root @ root.T + np.eye(6 * nodes))


@pytest.mark.parametrize("loaded", [0, 25, 57])
@pytest.mark.parametrize("wanted", [slice(0, 30), slice(100, 250), slice(330, 360)])
def test_a_local_solution_is_that_of_a_general_solver(loaded, wanted):
    random = np.random.default_rng(loaded)
    stiffness, loads = _chain(random), np.zeros((3, 360))
    loads[:, 6 * loaded : 6 * loaded + 18] = random.normal(size=(3, 18))
    solver, expected = BlockSolver(stiffness, [np.arange(60.0)]), spsolve(stiffness.tocsc(), loads.T)
    assert solver.solve(loads.T) == pytest.approx(expected, abs=1e-10)
    assert solver.local(sparse.csr_array(loads), np.arange(360)[wanted]) == pytest.approx(expected[wanted], abs=1e-10)


def test_a_mechanism_is_not_solved():
    free = beams(CORNERS[None, :2], CORNERS[None, 3], *np.array([[2e9], [1e11], [3e13], [2e11]]))[0]
    with pytest.raises(CannotCheckError, match="mechanism"):
        BlockSolver(sparse.csr_array(free), [np.arange(2.0)])
