import math

import numpy as np
import pytest

from bim_bridge.model.units import KSI
from bim_bridge_calc.systems.girder.aashto.steel_i import web
from bim_bridge_calc.systems.girder.steel_i.girder import steel_girder
from tests.support.detail_checks import CODES, FIRST, TENTH, Run, detailed, steps, uniform

E, V_P = 29000 * KSI, 0.58 * 345 * 1500 * 10


def every(spacing, first=1500, plate="150 x 14 mm"):
    """Stiffeners placed alike from each end of both spans."""
    half = np.r_[np.arange(first, 13500, spacing), 13500]
    at = np.unique(np.r_[half, 27000 - half, 27000 + half, 54000 - half])
    return [{"at": [f"{x} mm" for x in at], "plate": plate, "sides": 1}]


def slender(code=TENTH, **changes):
    return detailed(**{"code": code, "segments": uniform(), "stiffeners": every(3000)} | changes)


def resistance(bridge, x):
    girder = steel_girder(bridge, "G2")
    return web.shear_resistance(girder)[girder.sides(x)[1]]


def elastic_ratio(k):
    return 1.57 * E * k / 345 / 150**2


def test_an_end_panel_has_no_tension_field_and_the_next_has():
    assert resistance(slender(), 0) == pytest.approx(elastic_ratio(10) * V_P)
    C = elastic_ratio(6.25)
    assert resistance(slender(), 1500) == pytest.approx(V_P * (C + 0.87 * (1 - C) / math.sqrt(5)))


def test_small_flanges_anchor_less_of_the_tension_field():
    bridge, C = slender(segments=uniform("300 x 18 mm", bottom="300 x 18 mm")), elastic_ratio(6.25)
    assert resistance(bridge, 1500) == pytest.approx(V_P * (C + 0.87 * (1 - C) / (math.sqrt(5) + 2)))


@pytest.mark.parametrize(
    ("changes", "x"),
    [
        ({"stiffeners": every(3000, first=2300)}, 0),
        ({"stiffeners": every(4600)}, 1500),
        ({"bearing_stiffeners": []}, 0),
        ({"stiffeners": [], "cross_frames": ["1 m", "2 m", "3 m"]}, 1000),
    ],
    ids=["long end panel", "long interior panel", "nothing over the bearing", "cross-frames without plates"],
)
def test_a_panel_that_does_not_qualify_is_unstiffened(changes, x):
    assert resistance(slender(**changes), x) == pytest.approx(elastic_ratio(5) * V_P)


def test_the_panels_beside_a_joint_are_end_panels():
    assert resistance(slender(joints=[2]), 27000) == pytest.approx(resistance(slender(), 0))
    assert resistance(slender(), 27000) > 1.5 * resistance(slender(), 0)


@pytest.mark.parametrize("code", CODES)
def test_unknown_stiffeners_leave_a_pass_and_excuse_a_failure(code):
    assert Run(detailed(code=code, stiffeners=None), web).row("girder.shear").status == "pass"
    assert Run(slender(code, stiffeners=[]), web).row("girder.shear").status == "fail"
    row = Run(slender(code, stiffeners=None), web).row("girder.shear")
    assert (row.status, row.reason) == ("not_checked", "needs stiffeners")


def test_no_stiffener_could_save_a_web_that_yields():
    bridge = slender(stiffeners=None, segments=uniform(web="900 x 6 mm"))
    assert Run(bridge, web).row("girder.shear").status == "fail"


def test_moment_weakens_the_tension_field_of_1994():
    light, heavy = (
        steel_girder(slender(FIRST, segments=uniform(flange, bottom=flange), stiffeners=every(2000)), "G2")
        for flange in ("600 x 60 mm", "400 x 28 mm")
    )
    pier = light.sides(27000)[0]
    C = 1.52 * 200000 * 10 / 345 / 150**2
    whole = V_P * (C + 0.87 * (1 - C) / math.sqrt(2))
    assert web.shear_resistance(light)[pier] == pytest.approx(whole)
    assert C * V_P < web.shear_resistance(heavy)[pier] < 0.99 * whole


def test_a_result_that_rests_on_a_recalled_rule_says_so():
    assert not Run(detailed(), web).row("girder.shear").cautions
    assert any("interaction" in text for text in Run(slender(FIRST), web).row("girder.shear").cautions)


def test_a_hybrid_girder_of_1994_has_no_tension_field():
    flange = {"size": "450 x 35 mm", "steel": "HPS 70W"}
    bridge = slender(FIRST, segments=uniform(flange, bottom=flange))
    assert resistance(bridge, 1500) == pytest.approx(1.52 * 200000 * 6.25 / 345 / 150**2 * V_P)


@pytest.mark.parametrize("stiffeners", [[], every(3000)])
def test_a_girder_of_1994_that_is_hybrid_in_part_is_not_checked(stiffeners):
    flange = {"size": "450 x 35 mm", "steel": "HPS 70W"}
    segments = uniform(to="20 m") + uniform(flange, bottom=flange, to="34 m") + uniform()
    (row,) = Run(slender(FIRST, segments=segments, stiffeners=stiffeners), web).rows("girder.shear")
    assert row.status == "not_checked"
    assert "hybrid in part" in row.reason


def test_a_stiffener_beside_an_end_bearing_anchors_no_tension_field():
    bridge = slender(TENTH, stiffeners=[{"at": ["100 mm", "2100 mm"], "plate": "150 x 14 mm", "sides": 2}])
    k = 5 + 5 / (2000 / 1500) ** 2
    assert resistance(bridge, 1350) == pytest.approx(1.57 * 199948 * k / 345 / 150**2 * V_P, rel=1e-4)


def test_a_stiffener_thinner_than_five_sixteenths_fails():
    stiffeners = [{"at": "3 m", "plate": "110 x 7 mm", "sides": 2}]
    row = Run(slender(TENTH, stiffeners=stiffeners), web).row("stiffeners.transverse.thickness")
    assert (row.status, row.demand) == ("fail", pytest.approx(7.9375))


def test_a_very_slender_web_of_1994_needs_stiffeners_for_handling():
    segments = uniform(web="1600 x 8 mm")
    row = Run(slender(FIRST, segments=segments), web).row("girder.shear.handling")
    assert (row.status, row.demand, row.capacity) == ("fail", 3000, pytest.approx(1600 * 1.3**2))
    assert Run(slender(FIRST, segments=segments, stiffeners=every(2500)), web).row(row.id).status == "pass"
    assert not Run(slender(FIRST), web).rows(row.id)


@pytest.mark.parametrize("code", [FIRST, TENTH])
@pytest.mark.parametrize("id", ["girder.shear.construction", "girder.fatigue.web_shear"])
def test_casting_and_traffic_may_not_call_on_the_tension_field(code, id):
    assert Run(slender(code, segments=uniform(web="1500 x 12 mm")), web).row(id).status == "pass"
    assert Run(slender(code, segments=uniform(web="1500 x 7 mm")), web).row(id).status == "fail"
    assert not Run(detailed(code=code), web).rows(id)


def test_casting_shear_of_a_simple_span():
    row = Run(slender(joints=[2]), web).row("girder.shear.construction")
    assert row.demand == pytest.approx(1.4 * (20.09 + 1.5) * (13500 - 1500))


def test_every_pour_is_checked():
    pours = [{"from": "0 m", "to": "27 m"}, {"from": "27 m", "to": "54 m"}]
    run = Run(slender(pours=pours), web)
    names = {profile.combination for profile in run.outcome.profiles if profile.id == "girder.shear.construction"}
    assert names == {"Construction, pour 1", "Construction, pour 2"}


def test_a_slender_web_of_1994_flexes_under_traffic():
    bridge = slender(FIRST, segments=uniform("300 x 20 mm", "1500 x 6 mm", "300 x 25 mm"))
    row = Run(bridge, web).row("girder.fatigue.web_flexure")
    assert row.status == "fail"
    assert row.capacity == pytest.approx(32.5 * 200000 / steps(row)["λ_w"] ** 2)
    assert row.cautions


def transverse(name, code=TENTH, **changes):
    return Run(slender(code, **changes), web).row(f"stiffeners.transverse.{name}")


@pytest.mark.slow
@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize(
    ("name", "plate"), [("width", "95 x 14 mm"), ("slenderness", "150 x 9 mm"), ("inertia", "60 x 8 mm")]
)
def test_a_transverse_stiffener_that_is_too_small_fails(code, name, plate):
    assert transverse(name, code).status == "pass"
    assert transverse(name, code, stiffeners=every(3000, plate=plate)).status == "fail"


def test_a_tension_field_in_use_asks_more_of_a_stiffener():
    idle = transverse("inertia", segments=uniform(web="1500 x 16 mm"))
    assert steps(idle)["ρ_w"] == 0
    used = steps(transverse("inertia"))
    assert used["I_t1"] < used["I_t,min"] < used["I_t2"]


def test_the_area_of_1994():
    segments = uniform("600 x 50 mm", "1500 x 8 mm", "600 x 50 mm")
    assert transverse("area", FIRST, segments=segments, stiffeners=every(3000, plate="190 x 18 mm")).status == "pass"
    assert transverse("area", FIRST, segments=segments, stiffeners=every(3000, plate="100 x 10 mm")).status == "fail"


def test_the_widest_flange_is_that_of_the_field_piece():
    segments = [*uniform(to="20 m"), *uniform(bottom="700 x 35 mm", to="34 m"), *uniform()]
    stiffeners = [{"at": "3 m", "plate": "130 x 12 mm", "sides": 1}]
    statuses = [
        transverse("width", segments=segments, stiffeners=stiffeners, splices=splices).status
        for splices in ([{"at": "20 m"}], [], None)
    ]
    assert statuses == ["pass", "fail", "not_checked"]


def test_a_stiffener_of_unknown_size_is_not_checked():
    run = Run(slender(stiffeners=[{"at": "1.5 m"}]), web)
    assert run.row("stiffeners.transverse.inertia", None).reason == "needs stiffeners.plate"
