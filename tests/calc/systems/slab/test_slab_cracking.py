"""The bars for flexural tension, diagonal tension with torsion, and the rules that only stand in for others."""

import numpy as np
import pytest

from bim_bridge_calc.systems.slab.check.cracking import tension_zone
from bim_bridge_calc.systems.slab.section import Section
from tests.support.slab_bridges import SOLID, SQUARE, checked, slab

pytestmark = pytest.mark.slow


def row(outcome, id, element):
    (found,) = (c for c in outcome.checks if (c.id, c.element) == (f"slab.{id}", element))
    return found


def test_the_tension_zone_of_a_rectangle_is_a_triangle_of_stress():
    web = Section(slab(**SOLID)).webs[3]
    for sign in (1, -1):
        zone = tension_zone(web, sign, np.array([2.0]), np.array([2.0 / 301]))
        assert np.ravel(zone) == pytest.approx((1050 * 301, 2.0 * 1050 * 301 / 2))


def test_allowed_tension_needs_bars_to_carry_it():
    """The face has 2.6 MPa, and the tension ends 185 mm up. The void that begins at 150 mm takes off 0.5 %."""
    outcome = checked(support_angle="90 deg", bars__longitudinal="800 mm2/m")
    bars = row(outcome, "tension_bars", "W1")
    assert row(outcome, "service.tension", "W1").status == "pass"
    assert (bars.status, bars.combination) == ("fail", "D + 1.35 L, sagging")
    assert bars.demand == pytest.approx(0.995 * 2.6 * 185 / 2 / 180, rel=2e-3)
    assert {"fatigue", "temperature difference"} <= {each.limit_state for each in outcome.unchecked}
    assert {"roadway_from", "analysis.torsion_factor"} <= {each.key for each in outcome.inputs}


def test_torsion_adds_to_diagonal_tension_and_only_an_edge_web_fails_by_the_whole_flow():
    outcome = checked(support_angle="45 deg", loads__surfacing="45 kPa")
    assert row(outcome, "torsion.diagonal_tension", "W8").demand > row(outcome, "shear.diagonal_tension", "W8").demand
    by_status = {c.element: c.status for c in outcome.checks if c.id == "slab.shear.with_torsion"}
    assert (by_status["W1"], by_status["W8"]) == ("fail", "fail")
    assert {by_status[f"W{n}"] for n in range(2, 8)} - {"pass"} == {"not_checked"}


@pytest.mark.parametrize(("surfacing", "status"), [(2, "pass"), (40, "not_checked"), (80, "fail")])
def test_traffic_alone_does_not_fail_the_limit_for_dead_load(surfacing, status):
    outcome = checked(**SQUARE, void_diameter="750 mm", loads__surfacing=f"{surfacing} kPa")
    assert row(outcome, "shear.diagonal_tension", "W4").status == status
