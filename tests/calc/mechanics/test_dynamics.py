"""Frames, their modes, pushover and time history, against closed forms."""

import subprocess
import sys

import numpy as np
import pytest
from scipy import sparse

from bim_bridge_calc.mechanics import banded, compiling, dynamics
from bim_bridge_calc.mechanics.dynamic_frame import HELD, DynamicFrame, End
from bim_bridge_calc.mechanics.dynamics import Dynamics
from bim_bridge_calc.mechanics.modes import Rayleigh, UnstableError, modes_of
from bim_bridge_calc.mechanics.pushover import push
from bim_bridge_calc.mechanics.skeleton import Skeleton, Trilinear

SIDE = Trilinear(1, 100, 5, 200)
TAKEDA = Skeleton(SIDE, SIDE)
PLASTIC = Skeleton(SIDE, SIDE, bilinear=True)
NOISE = np.random.default_rng(1).normal(0, 400, 100).repeat(20)


def one_mass(skeleton=None, initial=0.0):
    frame = DynamicFrame()
    sway = frame.dof(excited=True)
    frame.add_mass(1.0, sway)
    return frame, sway, frame.add(sway, 40.0, 0.05, skeleton=skeleton, initial=initial)


def cantilever(members, skeleton=None):
    """Of length, rigidity and mass one."""
    frame, ends, bendings = DynamicFrame(), [End(HELD, HELD)], []
    for _ in range(members):
        ends.append(End(frame.dof(excited=True), frame.dof()))
        bendings.append(frame.add_beam(*ends[-2:], 1 / members, 1.0, 0.02, skeletons=[skeleton] * 2))
        frame.add_mass(0.5 / members, ends[-2].deflection, ends[-1].deflection)
    return frame, ends[-1].deflection, bendings


def test_the_banded_solver_agrees_with_a_dense_one_and_knows_an_unstable_matrix():
    random = np.random.default_rng(0)
    lower = np.triu(np.tril(random.normal(size=(30, 30)) * (random.random((30, 30)) < 0.4), -1), -6)
    matrix, x = lower + lower.T + 9 * np.eye(30), random.normal(size=30)
    room, expected = banded.room_for(sparse.csr_array(matrix)), np.linalg.solve(matrix, x)
    room.band[:] = banded.as_band(matrix, room)
    assert banded.factorise(room)
    banded.solve(room, x)
    assert x == pytest.approx(expected)
    room.band[:] = banded.as_band(matrix - 9 * np.eye(30), room)
    assert not banded.factorise(room)


@pytest.mark.parametrize("members", [40, 320])
def test_a_cantilever_has_the_periods_and_masses_of_beam_theory(members):
    modes = modes_of(cantilever(members)[0])
    assert 2 * np.pi / modes.periods[:3] == pytest.approx([3.5160, 22.034, 61.697], rel=3e-3)
    assert modes.mass_ratios[:2] == pytest.approx([0.6131, 0.1883], rel=0.015)


def test_damping_is_weighted_by_strain_energy_and_met_at_both_periods():
    frame, sway, _ = one_mass()
    frame.add(sway, 120.0, 0.01)
    assert modes_of(frame).damping == pytest.approx([0.02])
    a_0, a_1 = Rayleigh.through(0.02, 2.0, 0.3)
    assert [a_0 * T / (4 * np.pi) + a_1 * np.pi / T for T in (2.0, 0.3)] == pytest.approx([0.02, 0.02])


@pytest.mark.parametrize("stiffness", [-40.0, -50.0])
def test_a_mechanism_or_a_buckled_frame_has_no_modes(stiffness):
    frame, sway, _ = one_mass()
    frame.add(sway, stiffness, 0.0)
    with pytest.raises(UnstableError):
        modes_of(frame)


def test_a_sudden_acceleration_gives_the_damped_step_response():
    frame, sway, _ = one_mass()
    omega, zeta = np.sqrt(40), 0.05
    response = Dynamics(frame, Rayleigh(zeta * omega, zeta / omega), [], [sway]).respond(np.full(3001, -40.0), 0.001)
    t, damped = response.times, omega * np.sqrt(1 - zeta**2)
    exact = 1 - np.exp(-zeta * omega * t) * (np.cos(damped * t) + zeta * omega / damped * np.sin(damped * t))
    assert response.traces[sway] == pytest.approx(exact, abs=1e-4)
    assert response.factorisations == 1


@pytest.mark.parametrize(("initial", "peak"), [(0.0, 10.0), (-40.0, 8.0), (40.0, 32.0)])
def test_a_plastic_spring_under_a_sudden_load_goes_as_far_as_energy_says(initial, peak):
    """With R left to yield, at x = R / 40, the load's work 150 u equals R (u - x / 2)."""
    frame, sway, _ = one_mass(PLASTIC, initial)
    response = Dynamics(frame, Rayleigh(0, 0), [sway]).respond(np.full(3001, -150.0), 0.001)
    assert response.peak(sway) == pytest.approx(peak, rel=1e-4)


def test_the_energy_of_a_yielding_frame_balances_and_agrees_with_its_loops():
    frame, _, spring = one_mass(TAKEDA, initial=120.0)
    response = Dynamics(frame, Rayleigh(0.3, 0), [], spring).respond(NOISE, 0.005)
    x, force = (response.traces[gauge] for gauge in spring)
    assert (x[0], force[0]) == pytest.approx((1.8, 120))
    assert np.abs(x).max() > 10
    assert response.energy.springs == pytest.approx(np.trapezoid(force - 120, x))
    assert response.energy.error < 1e-6
    assert 1 < response.factorisations < len(NOISE) / 5


def test_a_step_that_does_not_converge_is_divided(monkeypatch):
    frame, tip, _ = cantilever(3, TAKEDA.stretched(100))
    solver, ground = Dynamics(frame, Rayleigh(0.1, 0.001), [tip]), 8 * NOISE[::4]
    whole, divided = (solver.respond(ground, 0.05, iterations=count) for count in (12, 2))
    assert (whole.stopped, divided.stopped) == (None, None)
    assert divided.divided > whole.divided
    assert divided.peak(tip) == pytest.approx(whole.peak(tip), rel=0.02)
    assert divided.energy.error < 1e-6
    monkeypatch.setattr(dynamics, "HALVINGS", 0)
    assert solver.respond(ground, 0.05, iterations=2).stopped > 0


def test_pushover_of_a_cantilever_follows_statics():
    frame, tip, bendings = cantilever(8, TAKEDA)
    load = frame.matrix([tip]).toarray()[0, : len(frame.masses)]
    curve = push(frame, load, {bendings[0].moments[0]: 195.0})
    assert curve.read(bendings[3].shear) == pytest.approx(-curve.factors)
    assert curve.factors[-1] == pytest.approx(195)
    arms = np.linspace(0, 1, 2001)
    exact = np.trapezoid([SIDE.deformation(195 * arm) * arm for arm in arms], arms)
    assert curve.read(tip)[-1] == pytest.approx(exact, rel=2e-3)


def test_code_is_compiled_where_no_cache_can_be_written():
    """A function with no file behind it has nowhere to be cached, like one in a read-only install with no home."""
    scope = {}
    exec("def double(x):\n    return 2 * x", scope)
    assert compiling.compiled(scope["double"])(4) == 8


@pytest.mark.slow
def test_numba_is_not_loaded_until_a_pier_is_checked():
    code = "import sys, bim_bridge_calc.systems.table; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
