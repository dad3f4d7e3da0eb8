import pytest

from bim_bridge.model.units import INCH
from bim_bridge_calc.systems.girder.aashto.steel_i import web
from tests.support.detail_checks import CODES, FIRST, TENTH, Run, detailed, steps, uniform


def pier(id, **changes):
    return Run(detailed(**changes), web).row(id, "support 2")


def rolled(web_size="860 x 24 mm", **changes):
    segments = uniform("420 x 40 mm", web_size, "420 x 40 mm", fillet="20 mm")
    return detailed(**{"code": TENTH, "segments": segments, "bearing_stiffeners": []} | changes)


@pytest.mark.parametrize("code", CODES)
def test_a_sound_girder_passes_every_check(code):
    run = Run(detailed(code=code), web)
    assert {row.status for row in run.checks} == {"pass"}
    assert {"stiffeners.bearing.column", "welds.flange.shear", "welds.stiffener.size"} <= run.ids("pass")


@pytest.mark.parametrize("code", [FIRST, TENTH])
@pytest.mark.parametrize(
    ("id", "stiffener"),
    [
        ("stiffeners.bearing.width", {"plate": "190 x 16 mm"}),
        ("stiffeners.bearing.bearing", {"clip": "100 mm"}),
        ("stiffeners.bearing.column", {"plate": "100 x 12 mm"}),
        ("stiffeners.bearing.slenderness", {"plate": "10 x 10 mm"}),
        ("welds.stiffener.size", {"weld": "6 mm"}),
        ("welds.stiffener.shear", {"weld": "3 mm"}),
    ],
)
def test_a_weak_bearing_stiffener_fails(code, id, stiffener):
    assert pier(id, code=code, bearing_stiffeners=[{"plate": "190 x 25 mm"} | stiffener]).status == "fail"


def test_no_plate_bears_beyond_the_flange():
    row = pier("stiffeners.bearing.bearing", bearing_stiffeners=[{"plate": "260 x 25 mm"}])
    assert row.capacity == pytest.approx(2 * ((400 - 14) / 2 - 25) * 25 * 345)


def test_two_pairs_bear_twice_as_much():
    two = [{"plate": "190 x 25 mm"}, {"plate": "190 x 25 mm", "pairs": 2, "supports": 2}]
    id = "stiffeners.bearing.bearing"
    assert pier(id, bearing_stiffeners=two).capacity == pytest.approx(2 * pier(id).capacity)


def test_a_weak_web_over_a_pier_is_no_part_of_the_column():
    flange = {"size": "450 x 35 mm", "steel": "HPS 100W"}
    row = pier("stiffeners.bearing.column", code=TENTH, segments=uniform(flange, bottom=flange))
    assert steps(row)["A_s"] == 2 * 190 * 25
    assert row.cautions
    assert not pier(row.id, code=TENTH).cautions


def test_each_girder_end_at_a_joint_has_its_own_section():
    segments = [*uniform(to="27 m"), *uniform(bottom="250 x 35 mm")]
    row = pier("stiffeners.bearing.bearing", joints=[2], segments=segments)
    assert row.capacity == pytest.approx(2 * (120 - 25) * 25 * 345)


@pytest.mark.parametrize("code", CODES)
def test_a_plate_girder_must_have_bearing_stiffeners(code):
    id = "stiffeners.bearing.required"
    assert pier(id, code=code, bearing_stiffeners=[{"plate": "190 x 25 mm", "supports": [1, 3]}]).status == "fail"
    assert pier(id, code=code, bearing_stiffeners=None).reason == "needs bearing_stiffeners"


@pytest.mark.parametrize("id", ["girder.web.yielding", "girder.web.crippling"])
def test_a_rolled_beam_may_do_without_them(id):
    plate = {"sole_plate": "300 mm"}
    assert Run(rolled(welds=plate), web).row(id, "support 2").status == "pass"
    assert Run(rolled("860 x 10 mm", welds=plate), web).row(id, "support 2").status == "fail"
    assert Run(rolled("860 x 10 mm"), web).row(id, "support 2").reason == "needs welds.sole_plate"


def test_a_rolled_beam_of_1994_needs_them_past_three_quarters_of_its_shear_resistance():
    id = "stiffeners.bearing.required"
    row = Run(rolled(code=FIRST), web).row(id, "support 2")
    assert (row.status, row.capacity) == ("pass", pytest.approx(0.75 * 0.58 * 345 * 860 * 24))
    assert Run(rolled("860 x 11 mm", code=FIRST), web).row(id, "support 2").status == "fail"


def test_a_rolled_beam_has_no_flange_welds():
    assert not Run(rolled(welds=None), web).rows("welds.flange.shear")


@pytest.mark.parametrize("code", [FIRST, TENTH])
def test_small_flange_welds_fail(code):
    assert Run(detailed(code=code, welds={"flange": "7 mm"}), web).ids("fail") == {"welds.flange.size"}
    assert "welds.flange.shear" in Run(detailed(code=code, welds={"flange": "3 mm"}), web).ids("fail")


def test_flange_welds_of_a_bare_girder_carry_vq_over_i():
    run = Run(detailed(composite=False, segments=uniform("400 x 30 mm", "1200 x 12 mm", "400 x 30 mm")), web)
    inertia = (400 * 1260**3 - 388 * 1200**3) / 12
    assert run.row("welds.flange.shear").demand == pytest.approx(run.row("girder.shear").demand * 12000 * 615 / inertia)


@pytest.mark.parametrize("thickness", ["0.75 in", "19.05 mm"])
def test_a_three_quarter_inch_plate_takes_a_quarter_inch_weld_in_any_unit(thickness):
    flange = f"400 mm x {thickness}"
    run = Run(detailed(code=TENTH, segments=uniform(flange, bottom=flange)), web)
    assert run.row("welds.flange.size").demand == pytest.approx(INCH / 4)
