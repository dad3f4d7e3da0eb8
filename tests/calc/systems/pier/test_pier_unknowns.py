"""No key that is left out, and no rule that is left out, favours a pier."""

import math

import numpy as np
import pytest

from bim_bridge.model.errors import InputError
from bim_bridge.model.motion import Motion
from bim_bridge.model.pier import MotionEntry, Site
from bim_bridge_calc.systems.pier.analyse.section import section_of
from bim_bridge_calc.systems.pier.analyse.strength import shear_strength
from bim_bridge_calc.systems.pier.check.unknowns import _continuous_reactions
from bim_bridge_calc.systems.pier.consistency import problems
from bim_bridge_calc.systems.pier.layout import Direction, piers_of
from bim_bridge_calc.systems.pier.needs import needs
from bim_bridge_calc.systems.pier.records import record_of
from bim_bridge_calc.systems.pier.site import zone_factor
from tests.support.pier_frames import ALONE, checked, frame, row, value

HOOPS = {"area": "387 mm2", "yield_strength": "345 MPa", "pitch": "150 mm", "effective_length": "1000 mm"}
ORDINARY = {"pipes": [], "strand": None, "hoops": HOOPS}


@pytest.mark.parametrize(
    ("site", "factors"),
    [
        ({"zone_factor": 0.85}, (0.85, 0.85)),
        ({"zone_factor": 0.85, "spectra": "2012"}, (1.2, 0.85)),
        ({"zone_factor": 1.0, "spectra": "2012"}, (1.2, 1.0)),
        ({"zone_factor": 0.7, "spectra": "2012"}, (0.8, 0.7)),
        ({"zone_factor": 1.5, "spectra": "2012"}, (1.8, 1.5)),
        ({"zone_factor": 0.85, "zone_factor_type1": 1.0}, (1.0, 0.85)),
        ({"zone": "A1"}, (1.2, 1.0)),
        ({"zone": "A2"}, (1.0, 1.0)),
        ({"zone": "B1"}, (1.2, 0.85)),
        ({"zone": "B2"}, (1.0, 0.85)),
        ({"zone": "C"}, (0.8, 0.7)),
        ({"zone": "B1", "spectra": "1996"}, (0.85, 0.85)),
    ],
)
def test_each_type_of_motion_has_its_zone_factor(site, factors):
    assert (zone_factor(Site(**site), 1), zone_factor(Site(**site), 2)) == pytest.approx(factors)


def test_a_zone_stands_in_place_of_the_factors():
    assert list(needs(frame(ALONE, site={"zone": "B1", "zone_factor": None}))) == []
    assert [key for key, _, _ in problems(frame(ALONE, site={"zone": "B1"}))] == ["site"]


def test_the_zone_is_asked_for_only_by_a_row_that_it_decides():
    def least(height, **site):
        bridge = frame(ALONE, all_piers={"height": height}, site={"zone_factor": None, **site}, motions=None)
        return row(checked(bridge), "pier.least_strength")

    unsure = {"zone_factor": 0.85, "spectra": "2012"}
    assert (least("20 m", zone="B1").status, least("20 m", zone="B2").status) == ("fail", "pass")
    assert (least("20 m", **unsure).status, least("20 m", **unsure).reason[:15]) == ("not_checked", "needs site.zone")
    assert (least("30 m", **unsure).status, least("12 m", **unsure).status) == ("fail", "pass")
    assert least("12 m", **unsure).ratio == least("12 m", zone="B1").ratio


def test_the_2012_type_1_motion_in_zone_b1_is_not_scaled_by_the_factor_of_type_2():
    def peak(**site):
        return np.abs(checked(frame(ALONE, site=site)).histories[0].columns[1][2]).max()

    assert peak(zone_factor=0.85, spectra="2012") == pytest.approx(1.2 * peak(zone_factor_type1=1.0), rel=2e-3)


def test_a_pier_with_less_than_the_least_lateral_strength_fails():
    outcome = checked(frame(ALONE))
    least = row(outcome, "pier.least_strength")
    assert least.demand == pytest.approx(0.4 * (7000e3 + 0.5 * 24.5e3 * 3 * 3 * 30))
    assert least.capacity == pytest.approx(value(outcome, "pier.moment_capacity", "P1", "base") / 30e3)
    assert (least.status, round(least.ratio, 2)) == ("fail", 1.57)
    named = " ".join(each.limit_state for each in outcome.unchecked)
    assert all(word in named for word in ("Level 1", "foundations", "bearings"))


def test_the_piers_that_hold_a_deck_share_all_its_weight():
    outcome = checked(frame(all_piers=ORDINARY, motions=None))
    rows = [row(outcome, "pier.least_strength", name) for name in ("P1", "P2")]
    assert sum(each.demand for each in rows) == pytest.approx(0.4e3 * (280 * 217 + 0.5 * 24.5 * 5 * 6.5 * (50 + 55)))
    hinges = (value(outcome, "pier.moment_capacity", "P1", place) for place in ("top", "base"))
    assert rows[0].capacity == pytest.approx(sum(hinges) / 50e3)
    across = row(outcome, "pier.across.least_strength").demand
    assert across == pytest.approx(0.4e3 * (280 * 79 + 0.5 * 24.5 * 5 * 6.5 * 50))


def test_a_composite_pier_that_lacks_the_least_strength_is_named():
    outcome = checked(frame(motions=None, piers=[{"height": "85 m"}] * 2))
    assert any("least lateral strength" in each.limit_state for each in outcome.unchecked)


def strength_of(**keys):
    return shear_strength(section_of(piers_of(frame(ALONE, all_piers=keys))[0], Direction.ALONG), 2)


def test_the_effective_depth_runs_to_the_centroid_of_the_tension_bars():
    layers = [{"offset": f"{side * y} mm", "area": "23800 mm2"} for side in (1, -1) for y in (850, 750, 650)]
    strength = strength_of(depth="2 m", width="4 m", bars={"layers": layers})
    c_e, c_pt = 1 - 0.3 * 0.75 / 2, 1.5  # 71,400 mm² is 1.02 % of 4000 × 1750
    assert strength.d == 1750
    assert strength.S_u == pytest.approx(0.8 * c_e * c_pt * 0.35 * 4000 * 1750 + 5 * 387.1 * 345 * 1750 / 1.15 / 150)


def test_side_bars_leave_the_effective_depth_alone_and_a_ring_counts_by_its_radius():
    assert strength_of().d == pytest.approx(2850)
    assert strength_of(corner_radius="1.5 m").d == pytest.approx(math.sqrt(math.pi) / 2 * 2850, rel=1e-3)


@pytest.mark.slow
def test_a_pass_that_a_rigid_length_could_undo_asks_for_it():
    def shear(**keys):
        piers = [{"height": "35 m"}] * 2
        bridge = frame(deck={"lateral_inertia": None}, piers=piers, all_piers={"strand": {"pitch": "110 mm"}, **keys})
        return row(checked(bridge), "pier.shear")

    assert (shear(rigid_length="0 m").status, shear(rigid_length="3.9 m").status) == ("pass", "fail")
    assert (shear().status, shear().reason[:18]) == ("not_checked", "needs rigid_length")


def test_reactions_of_equal_spans_are_those_of_the_tables():
    assert _continuous_reactions(np.ones(2)) == pytest.approx([1.25])
    assert _continuous_reactions(np.ones(4)) == pytest.approx([32 / 28, 26 / 28, 32 / 28])


def test_the_vertical_column_of_a_record_is_refused():
    motion = Motion("jma.csv", np.arange(12.0).reshape(3, 4), "gal", 0.01, vertical=(3,))
    assert record_of(MotionEntry(type=2, column=2), motion).accelerations[0] == 40
    with pytest.raises(InputError, match="column 3 is the vertical"):
        record_of(MotionEntry(type=2, column=3), motion)
