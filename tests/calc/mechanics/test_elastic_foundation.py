import numpy as np
import pytest

from bim_bridge_calc.mechanics.elastic_foundation import characteristic, closed_form, on_springs

EI, K = 1.25e15, 25e3


@pytest.mark.parametrize("length", [50, 500, 1660, 5000])
def test_closed_form_agrees_with_springs(length):
    exact, springs = closed_form(length, EI, K, 3e8, 1e5, 301), on_springs(length, EI, (K, K), 3e8, 1e5, 301)
    for key in ("deflection", "reaction", "moment", "shear"):
        expected = getattr(exact, key)
        assert getattr(springs, key) == pytest.approx(expected, abs=1e-3 * np.abs(expected).max())


def test_a_very_long_beam_is_hetenyis_semi_infinite_one():
    beta, state = characteristic(K, EI), closed_form(1e7, EI, K, 3e8, 1e5)
    assert state.deflection[-1] == pytest.approx(2 * beta * (1e5 + beta * 3e8) / K)


def test_reactions_balance_the_loads():
    random = np.random.default_rng(5)
    for _ in range(10):
        length, moment, shear = random.uniform(200, 3000), random.uniform(-1e9, 1e9), random.uniform(1e5, 1e6)
        for state in (
            closed_form(length, EI, K, moment, shear, 2001),
            on_springs(length, EI, (K, 2 * K), moment, shear),
        ):
            assert np.trapezoid(state.reaction, state.x) == pytest.approx(shear, rel=1e-3)
            assert np.trapezoid(state.reaction * (state.x - length), state.x) == pytest.approx(moment, rel=1e-3)


def test_a_rigid_beam_turns_nearer_its_stiffer_side():
    """Under a moment alone the two triangles of pressure are equal: k a² is the same on both sides."""
    state = on_springs(900, 1e22, (K, 4 * K), 3e8, 0.0, 301)
    assert state.reversal == pytest.approx(600, abs=1)
