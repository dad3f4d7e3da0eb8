import numpy as np
import pytest

from bim_bridge.model.units import KSI
from bim_bridge_calc.systems.girder.aashto.steel_i import fatigue
from bim_bridge_calc.systems.girder.aashto.steel_i.fatigue.resistance import traffic
from bim_bridge_calc.systems.girder.steel_i.girder import steel_girder
from tests.support.detail_checks import CODES, FIRST, NINTH, TENTH, Run, detailed, uniform
from tests.support.published_splices import example3
from tests.support.typed_bridges import typed

LIGHT = [
    *uniform("250 x 12 mm", "700 x 10 mm", "250 x 14 mm", to="21 m"),
    *uniform("250 x 14 mm", "700 x 10 mm", "250 x 16 mm"),
]


def run(**changes):
    return Run(detailed(**changes), fatigue)


def row(name, **changes):
    return run(**changes).row(f"girder.fatigue.{name}")


@pytest.mark.parametrize("code", CODES)
def test_a_light_girder_fails_at_every_detail(code):
    bars = [{"area": "0.1 mm2/mm", "depth": "75 mm"}]
    failed = run(code=code, segments=LIGHT, deck={"bars": bars}).ids("fail")
    names = ("base_metal", "flange_weld", "stiffener", "studs", "butt_splice", "bars")
    assert failed == {f"girder.fatigue.{name}" for name in names}
    assert {each.status for each in run(code=code, segments=uniform()).checks} == {"pass"}


def test_the_range_of_a_bare_simple_span():
    segments = uniform("400 x 30 mm", "1200 x 12 mm", "400 x 30 mm")
    found = run(code=TENTH, composite=False, joints=[2], segments=segments, cross_frames=["13.5 m"])
    moment = found.girder.moments.fatigue_max[found.girder.sides(13500)[0]]
    weld = found.row("girder.fatigue.stiffener")
    assert weld.demand == pytest.approx(1.75 * moment * 600 / ((400 * 1260**3 - 388 * 1200**3) / 12))
    assert (weld.capacity, weld.combination) == (pytest.approx(12 * KSI), "Fatigue I")
    assert not found.rows("girder.fatigue.studs")


def test_light_traffic_takes_finite_life():
    weld = row("stiffener", code=TENTH, traffic={"adtt": 200, "single_lane_fraction": 1.0})
    assert weld.combination == "Fatigue II"
    assert weld.capacity == pytest.approx((44e8 / (365 * 75 * 200)) ** (1 / 3) * KSI)
    weld = row("stiffener", traffic={"adtt": 200, "single_lane_fraction": 1.0})
    assert weld.capacity == pytest.approx((14.4e11 / (365 * 75 * 200)) ** (1 / 3))
    assert weld.cautions


@pytest.mark.parametrize("code", [FIRST, TENTH])
def test_more_traffic_never_helps(code):
    ratios = [row("stiffener", code=code, traffic={"adtt": adtt}).ratio for adtt in (0, 100, 800, 1140, 1150, 9000)]
    assert ratios == sorted(ratios)
    assert ratios[0] < 0.2 * ratios[-1]


def test_two_girders_are_checked_for_infinite_life():
    lanes = {"moment": 1.2, "shear": 1.2, "fatigue_moment": 0.8, "fatigue_shear": 0.8}
    weld = row("stiffener", code=TENTH, traffic={"adtt": 200}, girders=2, spacing="9 m", lines=None, distribution=lanes)
    assert (weld.combination, weld.capacity) == ("Fatigue I", pytest.approx(12 * KSI))


def test_cycles_near_a_pier_and_on_a_short_span():
    girder = steel_girder(detailed(), "G2")
    assert (traffic(girder).n == np.where(abs(girder.stations - 27000) <= 2700.01, 1.5, 1)).all()
    short = {"spans": ["12 m"], "segments": uniform(to="12 m"), "cross_frames": [], "splices": []}
    assert set(traffic(steel_girder(detailed(**short), "G2")).n) == {2}
    assert set(traffic(steel_girder(detailed(code=TENTH, **short), "G2")).n) == {1}


def test_all_the_trucks_are_in_one_lane_by_default():
    girder = steel_girder(detailed(traffic={"single_lane_fraction": None}), "G2")
    assert traffic(girder).ADTT_SL == 2000
    assert "traffic.single_lane_fraction" in girder.line.defaults


def test_a_flange_that_stays_in_compression_is_exempt():
    assert not run(joints=[2]).rows("girder.fatigue.studs")
    assert run().rows("girder.fatigue.studs")


def test_a_deck_without_its_bars_does_not_carry_hogging():
    few = {"bars": [{"area": "1 mm2/mm", "depth": "75 mm"}]}
    assert row("studs", code=TENTH, deck=few).demand > 4 * row("studs", code=TENTH).demand


def test_nor_does_a_deck_without_studs_over_the_pier():
    zones = [{"to": f"{to} m", "pitch": "150 mm", "per_row": n} for to, n in ((21, 3), (33, 0), (54, 3))]
    assert row("flange_weld", code=TENTH, studs={"zones": zones}).demand > row("flange_weld", code=TENTH).demand


def test_an_unknown_stiffener_may_stand_at_the_worst_place():
    assert {(each.status, each.reason) for each in run(stiffeners=None).rows("girder.fatigue.stiffener")} >= {
        ("not_checked", "needs stiffeners")
    }
    assert run(stiffeners=None, segments=uniform()).ids("not_checked") == set()
    assert row("stiffener", stiffeners=[{"at": "14.85 m"}]).status == "fail"


def test_a_butt_splice_is_as_good_as_its_finish():
    assert row("butt_splice").capacity == 55
    assert row("butt_splice", welds={"butt_splices": "as_welded"}).status == "fail"
    assert "girder.fatigue.butt_splice" in run(welds={"butt_splices": None}).ids("not_checked")
    assert row("butt_splice", welds={"butt_splices": None}, segments=LIGHT).status == "fail"


def test_a_bolted_splice_is_no_butt_weld():
    assert [each.location for each in run().rows("girder.fatigue.butt_splice")] == ["span 1"]


def test_only_a_painted_grade_is_of_category_a():
    def category(grade):
        return row("base_metal", code=TENTH, steel={"grade": grade}).reason

    assert (category("A709 50"), category("A709 50W")) == ("category A", "category B")


def test_a_skewed_connection_plate_loses_its_category_in_the_tenth_edition():
    def least(code):
        profiles = run(code=code, skew="50 deg").outcome.profiles
        return min(each.capacity.min() for each in profiles if each.id == "girder.fatigue.stiffener") / KSI

    assert (least(NINTH), least(TENTH)) == pytest.approx((12, (11e8 / (365 * 75 * 1.5 * 1700)) ** (1 / 3)))


def test_unknown_traffic_is_not_guessed():
    assert {(each.status, each.reason) for each in run(traffic=None).rows("girder.fatigue.stiffener")} == {
        ("not_checked", "needs traffic.adtt")
    }


def test_a_girder_acts_alone_where_it_has_no_studs():
    zones = [{"to": "19.5 m", "pitch": "150 mm"}, {"to": "34.5 m", "pitch": "15 m"}, {"to": "54 m", "pitch": "150 mm"}]
    segments = uniform("400 x 30 mm", "1200 x 12 mm", "400 x 30 mm")
    girder = steel_girder(detailed(code=TENTH, segments=segments, studs={"zones": zones}), "G2")
    at, M = girder.sides(22200)[0], girder.moments
    expected = (M.fatigue_max[at] - M.fatigue_min[at]) * 600 / ((400 * 1260**3 - 388 * 1200**3) / 12)
    assert fatigue.Fibre(girder, 600.0).range(1.0)[at] == pytest.approx(expected)


def test_a_stretch_that_the_forces_do_not_reach_asks_for_them():
    assert Run(typed(example3()), fatigue, name="G1").row("girder.fatigue.base_metal", "span 2").reason == (
        "needs forces for this stretch"
    )
