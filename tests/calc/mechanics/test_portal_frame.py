"""Kleinlogel's closed forms, with k = (I_beam / I_leg) (h / L)."""

import numpy as np
import pytest

from bim_bridge_calc.mechanics.influence import moment_lines
from bim_bridge_calc.mechanics.portal_frame import Earth, Leg, Portal

L, H, BEAM, LEG = 20e3, 6e3, 9e15, 4e15
K = BEAM / LEG * H / L


def portal(pinned, far=None):
    leg = Leg(H, LEG, pinned)
    return Portal(np.linspace(0, L, 9), np.full(8, BEAM), np.array([0, L]), legs=(leg, far or leg))


def close(expected):
    return pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(("pinned", "divisor", "arm"), [(True, 4 * (2 * K + 3), H), (False, 6 * (K + 2), 2 * H / 3)])
def test_uniform_load(pinned, divisor, arm):
    frame = portal(pinned)
    moment, corner = frame.solve(30.0).moment, -30 * L**2 / divisor
    assert moment[[0, 4, 8]] == close([corner, 30 * L**2 / 8 + corner, corner])
    assert frame.thrust @ moment[[0, -1]] == close(corner / arm)


def test_a_point_load_off_centre_sways_the_frame():
    a = 0.3
    hinged, fixed = (moment_lines(portal(pinned), np.array([0.0, L])).at(np.full((2, 1), a * L)) for pinned in (1, 0))
    assert hinged.ravel() == close([-3 * a * (1 - a) * L / (2 * (2 * K + 3))] * 2)
    sway = (1 - 2 * a) / (2 * (6 * K + 1))
    assert fixed.ravel() == close([-a * (1 - a) * L * (1 / (K + 2) + side * sway) for side in (1, -1)])


def test_warming_pushes_the_legs_apart():
    hinged, fixed = (portal(pinned).imposed(stretch=7.0) for pinned in (True, False))
    assert hinged.axial == close(-3 * BEAM * 7.0 / (L * H**2 * (2 * K + 3)))
    assert hinged.moment == close(hinged.axial * H)
    assert fixed.moment == close(-3 * BEAM * 7.0 / (L * H * (K + 2)))
    assert fixed.axial == close(-3 * BEAM * 7.0 * (2 * K + 1) / (L * H**2 * K * (K + 2)))


def test_earth_on_both_legs():
    growth, even = 0.03, 50.0
    hinged, fixed = (portal(pinned).imposed(earth=(Earth(0, growth),) * 2) for pinned in (True, False))
    assert hinged.moment == close(-7 * growth * H**3 * K / (60 * (2 * K + 3)))
    assert hinged.axial == close(-growth * H**2 / 6 + hinged.moment[0] / H)
    assert fixed.moment == close(-growth * H**3 * K / (30 * (K + 2)))
    assert portal(False).imposed(earth=(Earth(even, 0),) * 2).moment == close(-even * H**2 * K / (12 * (K + 2)))


def test_load_on_one_leg():
    moment = portal(True).imposed(earth=(Earth(50.0, 0), Earth(0, 0))).moment
    far = -50 * H**2 * (5 * K + 6) / (8 * (2 * K + 3))
    assert moment[[0, -1]] == close([50 * H**2 / 2 + far, far])


def test_free_curvature():
    assert portal(True).imposed(curvature=1e-7).moment == close(-3 * BEAM * 1e-7 / (2 * K + 3))
    assert portal(False).imposed(curvature=1e-7).moment == close(-2 * BEAM * 1e-7 / (K + 2))


def test_unlike_legs_on_pins_carry_one_thrust():
    frame = portal(True, Leg(H / 2, 3 * LEG, pinned=True))
    ends = frame.solve(30.0).moment[[0, -1]]
    assert ends[0] < 0
    assert ends == close(frame.thrust @ ends * np.array([H, H / 2]))
