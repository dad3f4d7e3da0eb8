"""Flexure by the 1994 edition. Expected values are the published example's, or worked here from its rules."""

import math

import pytest

from bim_bridge_calc.systems.girder.aashto.steel_i import flexure
from bim_bridge_calc.systems.girder.steel_i.girder import steel_girder
from tests.support.flexure_checks import failing, rows, steps
from tests.support.typed_bridges import example2

SPAN = {"top_flange": "325 x 20 mm", "web": "925 x 11 mm", "bottom_flange": "400 x 22 mm"}
PIER = {"top_flange": "400 x 22 mm", "web": "925 x 14 mm", "bottom_flange": "400 x 35 mm"}
R = math.sqrt(200_000 / 345)


def plates(span=None, pier=None, **changes):
    span, pier = SPAN | (span or {}), PIER | (pier or {})
    segments = [{"to": "18.8 m", **span}, {"to": "35.2 m", **pier}, {"to": "54 m", **span}]
    return example2(segments=segments, **changes)


def simple(section=None, frames=(0, 9, 18, 27), **changes):
    segments, frames = [{"to": "27 m", **SPAN, **(section or {})}], [f"{x} m" for x in frames]
    return example2(spans=["27 m"], segments=segments, cross_frames=frames, splices=[], **changes)


def test_example_2_gives_the_recomputed_ratios():
    found = rows(example2(pours=[]), "G2")
    assert found["flexure.sagging", "span 2"].ratio == pytest.approx(0.7825, abs=1e-4)
    assert found["flexure.hogging", "support 2"].ratio == pytest.approx(0.9563, abs=1e-4)
    assert found["service", "support 2"].ratio == pytest.approx(1.0076, abs=1e-4)
    assert found["ductility", "span 1"].ratio == pytest.approx(0.8931, abs=1e-4)
    assert [key for key, row in found.items() if row.status != "pass"] == [("service", "support 2")]
    assert not found["flexure.sagging", "span 1"].cautions


def test_a_pier_that_fails_without_redistribution_says_that_it_may_be_chosen():
    row = rows(example2(analysis={"redistribution": False}), "G2")["flexure.hogging", "support 2"]
    assert row.ratio == pytest.approx(0.9563 / 0.9, abs=2e-4)
    assert "analysis.redistribution = true" in row.reason


@pytest.mark.parametrize(
    ("bridge", "fault"),
    [
        (example2(steel={"yield_strength": "355 MPa"}), "stronger than 345"),
        (plates(pier={"web": "925 x 11 mm"}), "the web is not compact"),
        (plates(pier={"bottom_flange": "660 x 35 mm"}), "flange is not compact"),
        (plates(pier={"bottom_flange": "500 x 30 mm", "web": "925 x 13 mm"}), "together"),
        (example2(cross_frames=["11.1 m", "21 m", "33 m", "42.9 m"]), "too far apart"),
    ],
)
def test_redistribution_is_refused_where_it_is_not_allowed(bridge, fault):
    row, girder = rows(bridge, "G2")["flexure.hogging", "support 2"], steel_girder(bridge, "G2")
    assert fault in row.reason
    assert flexure.redistributed(girder).moments.dc1 == pytest.approx(girder.moments.dc1)


def test_a_span_beside_a_noncompact_pier_stops_at_1_3_times_its_yield_moment():
    girder = steel_girder(plates(pier={"web": "925 x 11 mm"}), "G2")
    row = rows(girder.bridge, "G2")["flexure.sagging", "span 1"]
    S_steel, S_3n, S_n = 9.293e6, 12.41e6, 13.37e6
    M_D1, M_D2 = (M[girder.sides(row.station)[0]] for M in girder.staged(girder.strength[0], "max")[:2])
    assert row.capacity == pytest.approx(1.3 * (M_D1 + M_D2 + (345 - M_D1 / S_steel - M_D2 / S_3n) * S_n), rel=1e-3)
    assert any("non-compact pier" in caution for caution in row.cautions)


def test_a_long_bay_at_the_pier_buckles_elastically():
    row = rows(plates(span=PIER, cross_frames=["13 m", "41 m"]), "G2")["flexure.hogging", "support 2"]
    r_t = 400 / math.sqrt(12 * (1 + 503.8 * 14 / (3 * 400 * 35)))
    assert row.capacity == pytest.approx(9.86 * steps(row)["C_b"] * 200_000 * (r_t / 14_000) ** 2, rel=1e-3)
    assert row.status == "fail"


def test_a_bay_whose_moment_peaks_midway_gets_no_gradient():
    row = rows(simple(), "G2")["construction.buckling", "span 1"]
    I_yc, J = 57.21e6, 2.697e6
    assert row.capacity == pytest.approx(
        3.14 * 200_000 * I_yc / 9000 * math.sqrt(0.772 * J / I_yc + 9.87 * (967 / 9000) ** 2), rel=1e-3
    )
    assert row.demand == pytest.approx(1.25 * 20.09 * 27_000**2 / 8)
    assert row.status == "fail"


def test_a_slender_web_sheds_load_and_loses_its_torsional_stiffness():
    section = {"top_flange": "400 x 20 mm", "web": "1800 x 10 mm", "bottom_flange": "400 x 20 mm"}
    row = rows(simple(section, loads={"dc1": "40 kN/m"}), "G2")["construction.buckling", "span 1"]
    S = (400 * 1840**3 - 390 * 1800**3) / 12 / 920
    R_b = 1 - 2.25 / (1200 + 300 * 2.25) * (180 - 5.76 * math.sqrt(200_000 * S / row.demand))
    L_p, L_r = 1.76 * 400 / math.sqrt(12) * R, 4.44 * R * math.sqrt(20 * 400**3 / 12 * 1840 / S)
    assert row.capacity == pytest.approx(R_b * 345 * S * (1 - 0.5 * (9000 - L_p) / (L_r - L_p)))
    assert row.cautions


def test_a_braced_noncomposite_beam_reaches_its_plastic_moment():
    section = {"top_flange": "400 x 35 mm", "web": "925 x 16 mm", "bottom_flange": "400 x 35 mm"}
    found = rows(simple(section, frames=range(0, 28, 2), composite=False), "G2")
    assert found["flexure.sagging", "span 1"].capacity == pytest.approx(345 * (400 * 35 * 960 + 16 * 925**2 / 4))
    assert found["service", "span 1"].capacity == pytest.approx(0.8 * 345)
    assert ("ductility", "span 1") not in found


def test_wind_takes_the_edges_off_a_compact_flange():
    bridge = example2(analysis={"redistribution": False})
    row = rows(bridge, "G1")["wind", "span 1"]
    M_w = 0.95 * 0.4 * 0.0024 * 967 / 2 * 11_100**2 / 10
    assert row.combination == "Strength V"
    assert steps(row)["b_f,net"] == pytest.approx(math.sqrt(400**2 - 4 * M_w / (22 * 345)))
    narrower = plates(span={"bottom_flange": f"{steps(row)['b_f,net']} x 22 mm"})
    assert steps(row)["M_p"] == pytest.approx(steel_girder(narrower, "G1").plastic_sagging.M_p[10], rel=1e-3)


def test_an_interior_girder_shares_the_wind_until_the_deck_has_set():
    row = rows(example2(), "G2")["wind", "support 2"]
    assert steps(row)["M_w"] == pytest.approx(1.4 * 0.0024 * 982 / 2 * 27_000**2 / (8 * 4))
    assert ("wind", "support 2") not in rows(example2(wind={"lateral_bracing": True}), "G2")


def test_the_exterior_pier_of_example_2_is_braced_too_far_apart_to_be_compact():
    girder = steel_girder(example2(), "G1")
    brace, pier = girder.sides(22_200)[1], girder.sides(27_000)[0]
    M = -girder.moment(girder.strength[0], "min")
    assert 0.9 * M[pier] == pytest.approx(6.51e9, rel=1e-3)
    assert (0.124 - 0.0759 * M[brace] / 6.31e9) * 92.25 * 200_000 / 345 == pytest.approx(4796, abs=1)
    row = rows(girder.bridge, "G1")["flexure.hogging", "support 2"]
    assert (row.status, row.capacity) == ("fail", 345)
    assert "too far apart" in row.reason


def test_a_tall_bridge_needs_its_own_wind_pressure():
    assert "wind.pressure" in rows(example2(wind={"height": "25 m"}))["wind", None].reason


@pytest.mark.parametrize(
    ("bridge", "id"),
    [
        (plates(span={"bottom_flange": "300 x 14 mm"}), "flexure.sagging"),
        (plates(pier={"bottom_flange": "400 x 28 mm"}), "flexure.hogging"),
        (example2(deck={"strength": "21 MPa"}), "ductility"),
        (plates(span={"top_flange": "160 x 20 mm"}), "proportions.flange_ratio"),
        (plates(span={"top_flange": "500 x 10 mm"}), "construction.flange"),
        (plates(span={"web": "925 x 4 mm"}), "construction.web"),
        (plates(pier={"top_flange": "250 x 12 mm"}), "construction.tension"),
        (plates(pier={"web": "925 x 5 mm"}), "slenderness.web"),
        (plates(pier={"bottom_flange": "700 x 18 mm"}), "slenderness.flange"),
    ],
)
def test_each_check_can_fail(bridge, id):
    assert id in failing(bridge, "G2")


def test_a_section_that_is_not_ductile_passes_while_it_stays_elastic():
    row = rows(plates(span={"bottom_flange": "500 x 40 mm"}), "G2")["ductility", "span 1"]
    assert (row.status, row.capacity) == ("pass", 345)


def test_ductility_does_not_fail_where_a_designers_forces_say_nothing():
    moments = dict.fromkeys(("dc1", "dc2", "dw", "live_max", "live_min"), "500 kN*m")
    bridge = simple({"bottom_flange": "500 x 40 mm"}, forces=[{"at": "13.5 m", "moment": moments}])
    found = rows(bridge, "G2")
    assert found["ductility", "span 1"].status == "pass"
    assert "needs forces" in found["ductility", "part of span 1"].reason


def test_hybrid_girders_are_not_checked():
    found = rows(plates(pier={"bottom_flange": {"size": "400 x 35 mm", "steel": "HPS 70W"}}), "G1")
    for id in ("flexure.sagging", "flexure.hogging", "service", "ductility", "construction.buckling", "wind"):
        assert [row.status for (name, _), row in found.items() if name == id] == ["not_checked"]
        assert "hybrid" in found[id, None].reason


def test_the_shear_check_gets_the_resistance_at_each_station():
    girder = steel_girder(example2(), "G2")
    hogging, pier, thin = flexure.resistance(girder)["min"], girder.sides(27_000)[0], girder.sides(18_800)[0]
    assert (hogging.M_u[pier], hogging.M_r[pier]) == pytest.approx((6.18039e9, 6.46251e9), rel=1e-4)
    assert hogging.compact[pier]
    assert not hogging.compact[thin]
    assert 0 < hogging.f_u[thin] < hogging.F_r[thin] <= 345
