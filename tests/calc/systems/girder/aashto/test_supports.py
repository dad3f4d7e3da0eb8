import pytest

from bim_bridge.model.units import FOOT, KIP
from bim_bridge_calc.core.check_log import CheckLog
from bim_bridge_calc.systems.girder.aashto import supports
from tests.support.plain_bridge import PLATES, SIMPLE, girder

LOPSIDED = {"spans": ["14 m", "46 m"]}


def rows(id, name="G2", **changes):
    log = CheckLog("Main")
    supports.check(girder(name, **changes), log.for_element(name))
    return {row.location: row for row in log.outcome().checks if row.id == id}


def test_deflection_is_the_closed_form_for_one_axle_at_midspan_and_two_beside_it():
    g, L = girder(**SIMPLE), 30e3
    axles = ((32 * KIP, L / 2), (32 * KIP, L / 2 - 14 * FOOT), (8 * KIP, L / 2 - 14 * FOOT))
    truck = sum(P * a * (3 * L**2 - 4 * a**2) for P, a in axles) / (48 * g.E * g.short_term.I[0])
    row = rows("girder.deflection", **SIMPLE)["span 1"]
    assert 1 <= row.demand / (0.85 * 3 / 5 * 1.33 * truck) < 1.015  # the worst placing is a little further on
    assert (row.capacity, row.status) == (L / 800, "pass")


def test_a_shallow_girder_or_a_stricter_owner_fails_deflection():
    shallow = [{"to": "30 m", **PLATES, "web": "600 x 14 mm"}]
    assert rows("girder.deflection", **SIMPLE | {"segments": shallow})["span 1"].status == "fail"
    assert rows("girder.deflection", **SIMPLE, owner={"deflection_limit": 3000})["span 1"].status == "fail"
    with_sidewalk = rows("girder.deflection", **SIMPLE, roadway="9 m", sidewalks=[{"side": "left", "width": "2 m"}])
    assert with_sidewalk["span 1"].capacity == 30


def test_uplift_sets_the_live_load_against_the_least_weight():
    row = rows("bearing.uplift", pours=None)["support 1"]
    assert row.capacity == pytest.approx(0.9 * 19 * 3 / 8 * 30e3)
    assert row.demand == pytest.approx(-1.75 * girder().reactions.live_min[0])
    assert row.status == "pass"


def test_a_short_end_span_lifts_unless_it_is_tied_down():
    assert [row.status for row in rows("bearing.uplift", **LOPSIDED).values()] == ["fail", "pass", "pass"]
    tied = rows("bearing.uplift", **LOPSIDED, hold_downs=[{"supports": 1, "resistance": "900 kN"}])["support 1"]
    assert (tied.status, tied.capacity) == ("pass", 900e3)


def test_a_pour_can_lift_a_bearing_that_the_whole_deck_holds_down():
    keys = {"spans": ["26 m", "34 m"], "loads": {"dc1": "40 kN/m"}}
    pours = [{"from": "26 m", "to": "60 m"}, {"from": "0 m", "to": "26 m"}]
    assert rows("bearing.uplift", **keys, pours=None)["support 1"].status == "pass"
    assert "give loads.forms" in rows("bearing.uplift", **keys)["support 1"].reason
    row = rows("bearing.uplift", **keys, pours=pours)["support 1"]
    assert (row.status, row.combination) == ("fail", "Construction, pour 1")


def test_wind_lifts_the_windward_girder():
    keys = SIMPLE | {"barriers": [{"height": "1 m"}]}
    assert rows("girder.wind.uplift", "G1", **keys)[None].reason == "needs wind.speed"
    lift = 0.020 * KIP / FOOT**2 * (12e3 / 5 + 12e3**2 / 4 * 0.08e-3) + 3e-3 * 2630**2 / 2 * 0.08e-3
    row = rows("girder.wind.uplift", "G1", **keys, wind={"pressure": "3 kPa"})["support 1"]
    assert (row.demand, row.status) == (pytest.approx(lift * 15e3), "pass")
    assert rows("girder.wind.uplift", "G1", **keys, wind={"pressure": "60 kPa"})["support 1"].status == "fail"


def test_wind_that_an_owner_adds_to_a_combination_lifts_too_and_hides_no_other_uplift():
    keys = SIMPLE | {"barriers": [{"height": "1 m"}], "wind": {"pressure": "3 kPa"}}
    owner = {"load_factors": [{"combination": "Strength I", "wind": 30, "live": 2.5}]}
    row = rows("girder.wind.uplift", "G1", **keys, owner=owner)["support 1"]
    assert (row.combination, row.status) == ("Strength I", "fail")
    spans = {"spans": ["10 m", "50 m"]}
    assert rows("bearing.uplift", "G2", **spans, owner=owner)["support 1"].combination == "Strength I"


def test_a_span_that_a_designers_forces_do_not_cover_is_not_checked():
    loads = ("dc1", "dc2", "dw", "live_max", "live_min")
    effects = {"moment": dict.fromkeys(loads, "1 kN*m"), "shear": dict.fromkeys(loads, "-1 kN")}
    found = rows("girder.forces", forces=[{"at": f"{x} m", **effects} for x in range(0, 40, 3)])
    assert {location: row.status for location, row in found.items()} == {"span 2": "not_checked"}


def test_hogging_forces_in_a_simple_span_are_not_passed_over():
    moment = dict.fromkeys(("dc1", "dc2", "dw", "live_max"), "10 kN*m") | {"live_min": "-500 kN*m"}
    found = rows("girder.flexure.hogging", **SIMPLE, forces=[{"at": "20 m", "moment": moment}])
    assert found["span 1"].status == "not_checked"
