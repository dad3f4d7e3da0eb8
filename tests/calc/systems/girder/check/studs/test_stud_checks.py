import math

import pytest

from bim_bridge.model.units import INCH, KIP
from bim_bridge_calc.codes.aashto.studs import INFINITE_LIFE_TRAFFIC_9, shear_range
from bim_bridge_calc.core.check_log import CheckLog
from bim_bridge_calc.systems.girder.aashto.steel_i import splices, studs
from bim_bridge_calc.systems.girder.steel_i.girder import steel_girder
from tests.support.detail_checks import CODES, FIRST, NINTH, SPLICE, TENTH, Run, detailed, steps, uniform, zones


def run(*pairs, stud=None, **changes):
    return Run(detailed(studs={"zones": zones(*pairs or [(54000, 135)])} | (stud or {}), **changes), studs)


@pytest.mark.parametrize("code", CODES)
def test_close_rows_pass_and_wide_ones_fail(code):
    assert {row.status for row in run((54000, 120), code=code).checks} == {"pass"}
    assert run((54000, 225), code=code).ids("fail") >= {"studs.pitch"}
    assert run((54000, 540), code=code).ids("fail") == {"studs.pitch", "studs.count"}


def test_a_zone_is_checked_between_the_stations():
    row = run((100, 100), (280, 180), (54000, 135)).row("studs.pitch")
    assert (row.status, row.station, row.demand) == ("fail", 100, 180)
    assert 141.3 < row.capacity < 143


@pytest.mark.parametrize(
    "given",
    [
        {"zones": zones((40500, 135))},
        {"zones": zones((54000, 135)), "first": "2.7 m"},
        {"zones": zones((13500, 135), (40500, 135, 0), (54000, 135))},
        {"zones": zones((13500, 135), (14310, 810), (54000, 135))},
        {"zones": []},
        {"per_row": 0},
    ],
    ids=["short of the end", "late start", "none well into the spans", "a hole", "no zones", "none in a row"],
)
def test_a_stretch_without_studs_fails(given):
    assert {"studs.pitch", "studs.pitch_max"} <= Run(detailed(studs=given), studs).ids("fail")


def test_a_zone_has_its_own_number_in_a_row():
    assert run((2700, 135, 2), (54000, 135)).row("studs.pitch").capacity == pytest.approx(141.275 * 2 / 3, rel=1e-3)


@pytest.mark.parametrize("gap", [(35560, 720), (35560, 720, 0)])
def test_the_rows_left_off_a_splice_plate_must_be_made_up(gap):
    made_up = run((33760, 135), (34840, 120), gap, (36640, 120), (54000, 135), splices=SPLICE)
    assert not made_up.ids("fail")
    assert made_up.row("studs.pitch", "splice 1").cautions
    assert not made_up.outcome.warnings
    bare = run((33240, 135), (34840, 160), gap, (37160, 160), (54000, 135), splices=SPLICE)
    assert [row.location for row in bare.checks if row.status == "fail"] == ["splice 1"]


def test_a_gap_much_longer_than_the_plate_is_not_excused():
    assert "studs.pitch" in run((34440, 120), (35960, 1520), (54000, 120), splices=SPLICE).ids("fail")


def test_a_gap_is_not_checked_while_the_splices_are_unknown():
    found = run((34840, 120), (35560, 720), (54000, 120), splices=None)
    assert not found.ids("fail")
    assert found.row("studs.pitch", "part of span 2").reason == "needs splices"


def test_rows_on_a_splice_plate_are_not_counted():
    """The plate runs from 34890 to 35510, and so takes the five rows from 34965 to 35505."""
    found = run(splices=SPLICE)
    assert "splice 1; they are not counted" in found.outcome.warnings[0]
    row = found.row("studs.pitch", "splice 1")
    assert row.demand == pytest.approx((810 + 24 * 135) / 25)
    assert "not counted" in row.reason
    assert run((54000, 160), splices=SPLICE).row("studs.pitch", "splice 1").status == "fail"


def test_given_rows_do_not_fail_for_a_plate_that_is_only_proposed():
    def at_the_splice(pitch):
        girder, log = steel_girder(detailed(studs={"zones": zones((54000, pitch))}), "G2"), CheckLog("Main")
        studs.check(girder, log, splices.check(girder, CheckLog("Main")))
        return next(row.status for row in log.outcome().checks if row.location == "splice 1")

    assert (at_the_splice(115), at_the_splice(160)) == ("proposed", "not_checked")


def test_rows_beyond_the_girder_are_not_counted():
    def most(end):
        return run((end, 540), code=TENTH, joints=[2], cross_frames=[]).row("studs.count", "span 2").ratio

    assert most(108000) == most(54540)


def test_the_mean_pitch_does_not_turn_on_a_rounding():
    def ratio(error):
        pairs = (33400, 120), (34840 + error, 120), (35560 - error, 720), (54000, 120)
        return run(*pairs, splices=SPLICE).row("studs.pitch", "splice 1").ratio

    assert ratio(1e-3) == pytest.approx(ratio(-1e-3), rel=1e-5)


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("bare", [(34440, 120, 0), (34440, 14880)], ids=["a zone of none", "one long space"])
def test_a_pier_without_studs_is_not_checked(code, bare):
    found = run((19560, 120), bare, (54000, 120), code=code)
    assert not found.ids("fail")
    assert found.ids("not_checked") == {"studs.contraflexure"}
    assert "no studs over the pier" in found.row("studs.contraflexure", "support 2").reason


def test_a_range_of_shear_includes_the_empty_bridge():
    assert shear_range(gamma=1.0, V_max=50.0, V_min=10.0) == 50


def test_the_two_resistances_of_the_ninth_edition_meet_at_1090_trucks():
    alpha = 5.5 * 0.8 / 1.75
    assert 10 ** ((34.5 - alpha) / 4.28) / (365 * 75) == pytest.approx(INFINITE_LIFE_TRAFFIC_9, abs=5)


def test_rules_that_no_source_shows_carry_a_caution():
    ninth, tenth = run(code=NINTH), run(code=TENTH)
    assert ninth.row("studs.height", None).cautions == ninth.row("studs.pitch_min").cautions != ()
    assert not tenth.row("studs.height", None).cautions
    assert any("20°" in text for text in run(code=TENTH, skew="15 deg").row("studs.pitch").cautions)
    assert not any("20°" in text for text in tenth.row("studs.pitch").cautions)


def test_an_uneven_zone_is_closed_by_a_short_space():
    found = run((54000, 130))
    assert not found.ids("fail")
    assert "whole number" in found.row("studs.pitch_min").cautions[0]
    assert [(zone.to, zone.pitch) for zone in found.layout.studs.zones] == [(53950, 130), (54000, 50)]


def test_studs_are_counted_from_the_peak_to_the_support():
    row = run(joints=[2], segments=uniform(), code=TENTH, cross_frames=[]).row("studs.count")
    assert row.capacity == pytest.approx(3 * 13500 / 135, rel=0.11)
    assert row.demand == pytest.approx(345 * 40750 / (0.7 * 400 * math.pi * 19**2 / 4))


def test_the_ninth_edition_changes_to_infinite_life_at_1090_trucks():
    def working(adtt):
        row = run(code=NINTH, joints=[2], traffic={"adtt": adtt, "single_lane_fraction": 1.0}).row("studs.pitch")
        return row.combination, steps(row)["Z_r"] / KIP / (19 / INCH) ** 2

    assert working(1090) == ("Fatigue I", pytest.approx(5.5))
    assert working(500) == ("Fatigue II", pytest.approx(34.5 - 4.28 * math.log10(365 * 75 * 500)))


def test_skew_adds_the_cross_frames_force():
    assert "F_fat" not in steps(run(code=TENTH, skew="20 deg").row("studs.pitch"))
    row = run(code=TENTH, skew="30 deg").row("studs.pitch")
    assert steps(row)["F_fat"] == pytest.approx(25 * KIP / (24 * INCH))
    assert row.cautions
    assert not run(code=TENTH, skew="30 deg", stud={"cross_frame_force": "0 kN"}).ids("fail")


@pytest.mark.parametrize("code", [FIRST, TENTH])
@pytest.mark.parametrize(
    ("id", "stud"),
    [
        ("studs.height", {"height": "75 mm"}),
        ("studs.penetration", {"height": "78 mm"}),
        ("studs.cover", {"height": "200 mm"}),
        ("studs.gauge", {"gauge": "70 mm"}),
        ("studs.gauge", {"per_row": 5}),
        ("studs.edge_distance", {"gauge": "135 mm"}),
        ("studs.pitch_min", {"zones": zones((54000, 75))}),
    ],
)
def test_a_stud_that_does_not_fit_fails(code, id, stud):
    assert id in run(code=code, stud=stud).ids("fail")


def test_the_gauge_is_by_default_the_widest_that_fits():
    found = run()
    assert found.girder.line.defaults["studs.gauge"][0] == (325 - 50 - 19) / 2
    assert found.layout.studs.gauge == 125


def test_unknown_studs_are_not_guessed():
    found = Run(detailed(studs=None), studs)
    assert found.layout is None
    assert {row.status for row in found.checks} == {"not_checked"}
    assert found.row("studs.pitch", None).reason == "needs studs.diameter, studs.tensile_strength, studs.per_row"


def test_a_girder_that_is_not_composite_has_no_studs():
    found = Run(detailed(composite=False), studs)
    assert (found.layout, found.checks) == (None, ())
