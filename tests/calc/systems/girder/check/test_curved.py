"""The checks of girders on a curve or under a refined analysis."""

import functools

import numpy as np
import pytest

from bim_bridge_calc.core import CheckLog
from bim_bridge_calc.systems import Context
from bim_bridge_calc.systems.girder.aashto import supports
from bim_bridge_calc.systems.girder.aashto.precast.girder import precast_analysis
from bim_bridge_calc.systems.girder.aashto.record import record_rules
from bim_bridge_calc.systems.girder.aashto.steel_i import composite, fatigue, flexure
from bim_bridge_calc.systems.girder.aashto.steel_i.studs.fatigue import stud_fatigue
from bim_bridge_calc.systems.girder.aashto.steel_i.studs.strength import stud_strength
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder
from bim_bridge_calc.systems.girder.system import GIRDER_BRIDGE
from tests.support import precast_bridges
from tests.support.refined_bridges import analysed, continuous, in_service
from tests.support.typed_bridges import brief, changed, typed

CASTING = {key: brief("girder")[key] for key in ("construction", "wind")}
STUDS = {"diameter": "22 mm", "height": "150 mm", "per_row": 3, "tensile_strength": "415 MPa"}
S_LATERAL = 32 * 500**2 / 6


def _table(**changes):
    return changed(in_service(studs=STUDS, stiffeners=[], analysis=None, **CASTING), changes)


def _girder(name="G3", **changes):
    return SteelGirder.of(analysed(_table(**changes)), name)


def _rows(girder, part=flexure):
    part.check(girder, log := CheckLog(""))
    return {row.id: row for row in sorted(log.outcome().checks, key=lambda row: row.ratio or np.inf)}


@functools.cache
def _outer():
    return _girder()


@pytest.mark.parametrize(
    ("changes", "is_refined"),
    [
        ({}, True),
        ({"radius": "499 m"}, True),
        ({"radius": "-501 m"}, False),
        ({"radius": "501 m", "skew": "11 deg"}, True),
        ({"radius": None, "skew": "55 deg"}, False),
        ({"radius": None, "skew": "65 deg"}, True),
        ({"radius": None, "girders": 2}, True),
        ({"radius": None, "girders": 2, "bracing": None}, False),
        ({"radius": None, "girders": 2, "distribution": {"moment": 1.0, "shear": 1.0}}, False),
        ({"radius": None, "flares": [{"at": "30 m", "spacing": "3 m"}]}, True),
        ({"radius": None, "analysis": {"method": "refined"}}, True),
    ],
)
def test_the_refined_analysis_is_chosen_where_line_girders_are_not_allowed(changes, is_refined):
    assert analysed(_table(**changes)).is_refined is is_refined


def test_line_girders_on_a_sharp_curve_are_not_checked():
    row = _rows(_girder(analysis={"method": "line"}))["girder.flexure.sagging"]
    assert row.status == "not_checked"
    assert "4.6.1.2.4b" in row.reason


def test_a_curved_girder_is_checked_in_stresses_with_a_third_of_its_lateral_stress():
    girder, row = _outer(), _rows(_outer())["girder.flexure.sagging"]
    at = list(girder.sides(row.station))
    M, M_l = (
        [1.25 * of("dc1"), 1.25 * of("dc2") + 1.5 * of("dw"), 1.75 * of("design")]
        for of in (functools.partial(girder.effects.of, component=each) for each in ("moment", "lateral_bottom"))
    )
    f_bu = sum(
        each / x.S_bottom for each, x in zip(M, (girder.steel, girder.long_term, girder.short_term), strict=True)
    )
    assert (row.article, row.capacity) == ("6.10.7.2", 345)
    assert row.demand == pytest.approx((f_bu + sum(M_l) / S_LATERAL / 3)[at].max())
    assert row.status == "fail"


def test_a_flat_curve_takes_the_estimate_of_lateral_bending_and_loses_its_plastic_moment():
    flat, straight = (_girder("G2", radius=radius) for radius in ("600 m", None))
    rows, M_u = _rows(flat), flat.moment(flat.combinations["Strength I"], "max").max()
    assert rows["girder.lateral_bending"].demand == pytest.approx(M_u * 5000**2 / (10 * 600_000 * 1400) / S_LATERAL)
    assert rows["girder.construction.yielding"].ratio > _rows(straight)["girder.construction.yielding"].ratio
    assert (rows["girder.flexure.sagging"].article, _rows(straight)["girder.flexure.sagging"].article) == (
        "6.10.7.2",
        "6.10.7.1",
    )


def test_cross_frames_too_far_apart_on_a_curve_fail():
    assert _rows(_outer())["girder.frame_spacing"].status == "pass"
    rows = _rows(_girder(cross_frames=["0 m", "15 m", "30 m"]))
    assert rows["girder.frame_spacing"].demand == pytest.approx(15_000 * 122.75 / 120)
    assert rows["girder.frame_spacing"].status == rows["girder.lateral_bending"].status == "fail"


def test_the_buckling_of_a_narrow_curved_unit_is_not_passed():
    assert _rows(_outer())["girder.construction.global_buckling"].status == "not_checked"


def test_fatigue_at_a_connection_plate_takes_the_lateral_range_at_the_end_of_its_weld():
    plates = [{"at": _table()["cross_frames"], "plate": "150 x 14 mm", "sides": 2}]
    girder = _girder(stiffeners=plates)
    row = _rows(girder, fatigue)["girder.fatigue.stiffener"]
    M, M_l = (
        np.subtract(*(girder.effects.of("fatigue", each, x) for x in ("max", "min")))
        for each in ("moment", "lateral_bottom")
    )
    ranges = M / girder.short_term.S_at(-700.0) + M_l * 157 / (32 * 500**3 / 12)
    assert row.demand == pytest.approx(
        girder.combinations[row.combination].live * ranges[list(girder.sides(row.station))].max()
    )


def test_the_studs_take_the_radial_forces_of_the_curve():
    curved, straight = _outer(), _girder(radius=None)
    ours, plain = (next(stud_strength(each, each.keys.studs).regions()) for each in (curved, straight))
    assert ours.force == pytest.approx(plain.force * np.hypot(1, (ours.end - ours.start) / 122_750))
    studs = stud_fatigue(curved, curved.keys.studs, np.zeros(0))
    by_shear = 3 * studs.Z_r.range / (studs.V_f * curved.short_term.Q_deck[0] / curved.short_term.I[0])
    at_a_frame = np.abs(studs.pieces.middle - curved.length / 2) < 600
    assert (studs.pitch(3) < 0.98 * by_shear)[:, at_a_frame].all()


def test_a_curved_girder_needs_studs_throughout():
    zones = [{"to": "20 m", "pitch": "200 mm"}]
    assert _rows(_girder(studs={"zones": zones}), composite)["studs.composite"].status == "not_checked"


def test_the_inner_girder_of_a_sharp_curve_lifts():
    assert (
        _rows(_girder("G1", radius="1000 m", analysis={"method": "refined"}), supports)["bearing.uplift"].status
        == "pass"
    )
    rows = _rows(_girder("G1", radius="45 m"), supports)
    assert (rows["bearing.uplift"].status, rows["girder.flexure.hogging"].status) == ("fail", "not_checked")


def test_a_girder_that_is_held_at_both_ends_is_not_passed():
    assert _rows(_girder(bearings=[{"fixity": "fixed"}]), supports)["girder.axial"].status == "not_checked"


def test_arching_earns_no_rating():
    outcome = GIRDER_BRIDGE.rate.run(typed(_table(bearings=[{"fixity": "fixed"}])), Context())
    assert not outcome.ratings
    assert any("arch" in row.reason for row in outcome.checks)


def test_precast_girders_that_are_held_at_both_ends_are_not_passed():
    held = {"girders": 2, "diaphragms": [], "bearings": [{"fixity": "fixed"}], "roadway": None}
    assert "axial" in precast_bridges.ids(precast_bridges.checked(changed(precast_bridges.SIMPLE, held)), "not_checked")


@pytest.mark.parametrize(("range_", "words"), [(None, "needs temperature_range"), ("65 K", "resist temperature")])
def test_two_fixed_piers_stress_the_girders_as_they_expand(range_, words):
    held = [{"fixity": "free"}, {"supports": [2, 3], "fixity": "fixed"}]
    girder = SteelGirder.of(analysed(continuous(bearings=held, temperature_range=range_)), "G2")
    assert words in _rows(girder, supports)["girder.axial"].reason


def test_a_flare_at_one_end_does_not_steady_a_narrow_unit():
    narrow = {"radius": None, "girders": 2, "spacing": "2 m"}
    plain, flared = (
        _girder("G1", **narrow, flares=each) for each in (None, [{"at": "26 m"}, {"at": "30 m", "spacing": "3.2 m"}])
    )
    capacities = [_rows(each)["girder.construction.global_buckling"].capacity for each in (plain, flared)]
    assert capacities[1] == pytest.approx(capacities[0], rel=2e-3)


def test_a_load_that_is_typed_for_some_girders_does_not_move_the_barriers_of_the_others():
    girder = _girder(lines=[{"girders": ["G1"], "loads": {"dc2": "6 kN/m"}}])
    assert "some girders only" in _rows(girder)["girder.flexure.sagging"].reason


def test_centrifugal_force_loads_the_outer_line_girder_of_a_flat_curve():
    slow, fast = (_girder(radius="520 m", traffic={"design_speed": f"{v} m/s"}) for v in (0, 30))
    lean = 4 / 3 * 30**2 / (9.80665 * 522.75) - 0.04
    assert fast.live.factor("moment") - slow.live.factor("moment") == pytest.approx(2 * lean * 1828.8 / 5500)


def test_traffic_on_a_curve_needs_its_speed_and_grows_with_it():
    assert "traffic.design_speed" in _rows(_girder(traffic={"design_speed": None}))["girder.flexure.sagging"].reason
    fast = _girder(traffic={"design_speed": "70 km/h"})
    assert fast.moments.live_max.max() > 1.02 * _outer().moments.live_max.max()


def test_the_results_show_both_analyses_and_say_what_the_bearings_lack():
    girder = _outer()
    record_rules([girder.of(girder.analysis, name) for name in ("G1", "G2", "G3")], log := CheckLog(""))
    (table,) = (each for each in log.schedules if each.name == "refined-and-line")
    inner, _, outer = (float(row[-1]) for row in table.rows if row[1:4] == ("Moment", "middle of span 1", "Permanent"))
    assert inner < 0.7 < 1.3 < outer
    assert [row.reason for row in log.outcome().checks] == ["needs bearings.fixity"]


@pytest.mark.slow
def test_a_rating_is_the_factor_on_live_load_that_uses_up_the_resistance():
    """The lateral bending of the live load grows with it."""
    wide = [{"to": "30 m", "top_flange": "500 x 30 mm", "web": "1400 x 22 mm", "bottom_flange": "650 x 65 mm"}]
    table = _table(
        segments=wide,
        rating={"condition": "good", "system_factor": 1.0},
        stiffeners=[{"at": [f"{n} m" for n in range(1, 30)]}],
    )
    ratings = GIRDER_BRIDGE.rate.run(typed(table), Context()).ratings
    row = min((each for each in ratings if each.level == "inventory"), key=lambda each: each.factor)
    assert row.factor > 1.2
    owner = {
        "load_factors": [
            {"combination": name, "live": row.factor * live}
            for name, live in (("Strength I", 1.75), ("Service II", 1.3))
        ]
    }
    assert _rows(SteelGirder.of(analysed(table | {"owner": owner}), row.element))[row.check].ratio == pytest.approx(
        1, abs=2e-3
    )


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"curves": [{"to": "30 m"}]}, "curves"),
        ({"radius": None, "curves": [{"to": "20 m", "radius": "100 m"}]}, "curves"),
        ({"flares": [{"at": "20 m", "spacing": ["3 m"] * 3}]}, "flares"),
        ({"bearings": [{"girders": ["G9"]}]}, "bearings"),
        ({"bearings": [{"supports": [3]}]}, "bearings"),
    ],
)
def test_a_plan_at_odds_with_itself_is_refused(changes, key):
    assert [problem[0] for problem in GIRDER_BRIDGE.problems(typed(_table(**changes)))] == [key]


@pytest.mark.slow
def test_precast_girders_past_the_range_of_the_factors_share_the_later_loads():
    table = changed(precast_bridges.SIMPLE, {"girders": 2, "diaphragms": [], "bearings": None, "roadway": None})
    analysis = precast_analysis(precast_bridges.typed(table))
    assert analysis.is_refined
    for case in ("dc1", "dc2", "dw"):
        expected = analysis.beam("G1").permanent(case).moment.max()
        assert analysis.effects("G1").of(case, "moment").max() == pytest.approx(expected, rel=0.01)
    assert "flexure.sagging" not in precast_bridges.ids(precast_bridges.checked(table), "not_checked")


@pytest.mark.slow
def test_a_concrete_diaphragm_evens_out_precast_girders():
    refined = changed(precast_bridges.SIMPLE, {"analysis": {"method": "refined"}, "diaphragms": [], "bearings": None})
    walls = {
        "diaphragms": [{"at": "37.5 ft", "weight": "2 kip"}],
        "bracing": {"type": "diaphragm", "concrete": "30 x 8 in"},
    }
    without, stiffer = (precast_analysis(precast_bridges.typed(each)) for each in (refined, refined | walls))
    alone, shared = (each.effects("G2").of("design", "moment").max() for each in (without, stiffer))
    assert shared < alone < without.beam("G2").traffic.design("moment", "max").max() < 1.35 * alone
