import functools

import pytest

from bim_bridge.model.units import FOOT, KIP
from bim_bridge_calc.codes.aashto import rating as manual
from bim_bridge_calc.core.check_log import CheckLog
from bim_bridge_calc.systems.girder.aashto.rating import Rater
from bim_bridge_calc.systems.girder.aashto.rating_loads import loadings
from bim_bridge_calc.systems.girder.aashto.steel_i import flexure, web
from bim_bridge_calc.systems.girder.aashto.steel_i.rating import LIMITS, rate
from bim_bridge_calc.systems.system import Context
from tests.support.plain_bridge import SIMPLE, at, girder, plain
from tests.support.printed_workings import is_true
from tests.support.typed_bridges import changed

KNOWN = {"composite": True, "stiffeners": [], "rating": {"condition": "good"}, "traffic": {"adtt": 3000}}
HEAVY = {"name": "Crane", "axles": ["20 kip"] * 6, "spacings": ["10 ft"] * 5}
WEB_LOSS = [{"plate": "web", "from": "0 m", "to": "2 m", "loss": "6 mm"}]


def rated(**changes):
    return rate(plain(**changed(KNOWN | SIMPLE, changes)), Context())


@functools.cache
def sound():
    return rated()


def find(outcome, vehicle, level="legal", element="G2"):
    return next(row for row in outcome.ratings if (row.vehicle, row.level, row.element) == (vehicle, level, element))


FLEXURE, SHEAR = LIMITS


def least(vehicle, limits, state="Strength I", **changes):
    g = girder(**changed(KNOWN | SIMPLE, changes))
    found = Rater(g, LIMITS).factors(limits, next(loading for loading in loadings(g) if loading.name == vehicle))
    return min(RF[limit.applies].min() for limit, RF, _ in found if limit.combination == state and limit.applies.any())


def test_a_sound_bridge_is_rated_whole_for_every_vehicle():
    outcome = sound()
    assert not outcome.checks
    assert {row.vehicle for row in outcome.ratings} == {
        *("HL-93", "Type 3", "Type 3S2", "Type 3-3", "SU4", "SU5", "SU6", "SU7", "NRL", "EV2", "EV3")
    }
    assert len(outcome.ratings) == 12 * 5
    su7, design = find(outcome, "SU7"), find(outcome, "HL-93", "inventory")
    assert (su7.capacity, su7.posting, design.capacity) == (pytest.approx(su7.factor * 77.5 * KIP), None, None)
    steps = su7.explain()
    assert all(is_true(step, units) for step in steps for units in ("si", "us"))
    assert next(step.result.value for step in steps if step.result.name == "RF") == pytest.approx(su7.factor)


def test_shear_and_service_in_closed_form():
    g, L = girder(**SIMPLE | KNOWN), 30e3
    end = KIP * (17 + 17 * (1 - 4 * FOOT / L) + 16 * (1 - 19 * FOOT / L))
    spare = web.shear_resistance(g)[0] - (1.25 * 19 + 1.5 * 2) * L / 2
    assert least("Type 3", SHEAR) == pytest.approx(spare / (1.375 * 1.33 * g.live.factor("shear") * end))
    middle = KIP * (31 * L / 4 + 31 * (L / 4 - 2 * FOOT) + 24 * (L / 4 - 7.5 * FOOT))
    dead = L**2 / 8 * (16 / g.steel.S_bottom[0] + 5 / g.long_term.S_bottom[0])
    live = 1.3 * 1.33 * at(g, g.live.factor("moment"), 15) * middle / g.short_term.S_bottom[0]
    assert least("EV3", FLEXURE, "Service II") == pytest.approx((0.95 * g.bottom.F_y[0] - dead) / live)


@pytest.mark.slow
@pytest.mark.parametrize("code", ["aashto-lrfd-1994", "aashto-lrfd-10"])
def test_the_design_check_is_just_met_under_the_inventory_factor_times_hl93(code):
    keys = KNOWN | {"code": code}
    factor = find(rate(plain(**keys), Context()), "HL-93", "inventory").factor
    g, log = girder(**keys, owner={"live_load_scale": factor}), CheckLog("Main")
    flexure.check(g, log)
    web.check(g, log)
    rated_ids = ("girder.flexure.sagging", "girder.flexure.hogging", "girder.service", "girder.shear")
    assert max(row.ratio for row in log.outcome().checks if row.id in rated_ids) == pytest.approx(1, abs=0.01)


def test_condition_and_system_factors_reduce_strength_alone_and_stop_at_their_floor():
    poor, worse = {"condition": "poor"}, {"condition": "poor", "system_factor": 0.85}
    assert least("SU4", FLEXURE, rating=poor) < 0.85 * least("SU4", FLEXURE)
    assert least("SU4", FLEXURE, rating=poor) == least("SU4", FLEXURE, rating=worse)
    assert least("SU4", FLEXURE, "Service II", rating=poor) == least("SU4", FLEXURE, "Service II")
    assert least("SU4", SHEAR, rating={"system_factor": 0.85}) == least("SU4", SHEAR)
    assert least("SU4", SHEAR, rating={"surfacing_measured": True}) > least("SU4", SHEAR)


def test_a_corroded_web_is_posted_and_its_bearing_is_named():
    outcome = rated(section_loss=WEB_LOSS)
    row = find(outcome, "SU7")
    assert (row.check, row.station, row.factor < 1) == ("girder.shear", 0, True)
    assert any("6.10.2" in caution for caution in row.cautions)
    assert row.posting == pytest.approx(77.5 * KIP * max(row.factor - 0.3, 0) / 0.7)
    assert {(check.id, check.location) for check in outcome.checks} == {("girder.rating.details", "support 1")}


@pytest.mark.slow
def test_what_is_unknown_is_named_and_gives_no_false_factor():
    assert {row.reason for row in rated(section_loss=WEB_LOSS, stiffeners=None).checks} >= {"needs stiffeners"}
    assert not rated(stiffeners=None).checks
    assert "needs rating.condition" in rated(rating=None).checks[0].reason
    unbraced = rate(plain(**KNOWN, cross_frames=None), Context())
    assert unbraced.checks[0].reason == "needs cross_frames"
    assert not unbraced.ratings


def test_a_designers_forces_rate_hl93_where_they_are_given():
    def effects(unit, live):
        dead = dict.fromkeys(("dc1", "dc2", "dw"), f"50 {unit}")
        return dead | {"live_max": f"{live} {unit}", "live_min": f"0 {unit}"}

    forces = [{"at": "3 m", "moment": effects("kN*m", 500), "shear": effects("kN", 1200)}]
    outcome = rated(forces=forces)
    assert {row.vehicle for row in outcome.ratings} == {"HL-93"}
    expected = (web.shear_resistance(girder())[0] - 4 * 50e3) / (1.75 * 1200e3)
    assert find(outcome, "HL-93", "inventory").factor == pytest.approx(expected)
    assert "inventory" not in {row.level for row in rated(forces=forces, stiffeners=None).ratings}


def test_permits_take_their_own_factors_and_distribution():
    g = girder(**SIMPLE)
    permits = [HEAVY | {"name": kind, "type": kind} for kind in ("routine", "escorted", "single_trip")]
    routine, escorted, single = (least(each["name"], SHEAR, rating={"permits": permits}) for each in permits)
    assert escorted / single == pytest.approx(1.2 / 1.1)
    assert escorted / routine == pytest.approx(1.3 / 1.1 * g.live.factor("shear") / g.live.factor("shear", single=True))
    service = [least(each["name"], FLEXURE, "Service II", rating={"permits": permits}) for each in permits]
    assert service[0] == pytest.approx(service[2])
    assert service[1] > service[0]


def test_a_continuous_bridge_adds_the_lane_type_load_and_a_lane_load_behind_emergency_vehicles():
    g = girder(**KNOWN)
    by_name = {loading.name: loading for loading in loadings(g)}
    pier = {name: at(g, by_name[name].lane(g.live, "moment", "min"), 30) for name in ("Type 3-3", "Lane-type", "EV2")}
    lane = -0.2 * KIP / FOOT * 30e3**2 / 8
    assert 1.5 * pier["Type 3-3"] + lane < pier["Lane-type"] < 1.3 * pier["Type 3-3"] + lane
    assert pier["EV2"] == pytest.approx(1.33 * -0.0962 * 57.5 * KIP * 30e3 + lane, rel=0.03)


def test_a_roadway_of_18_ft_is_rated_with_two_lanes():
    def lanes(roadway):
        row = find(rated(girders=4, spacing="5 ft", overhang="2.5 ft", roadway=roadway), "SU7")
        return next(step.result.value for step in row.explain() if step.result.name == "g")

    g = girder(**SIMPLE, girders=4, spacing="5 ft", overhang="2.5 ft", roadway="18 ft")
    L, K = 30e3 / FOOT, at(g, g.live.distribution().K, 15)
    assert lanes("18 ft") == pytest.approx(0.075 + (5 / 9.5) ** 0.6 * (5 / L) ** 0.2 * K**0.1)
    assert lanes("17.9 ft") == pytest.approx(0.36 + 5 / 25), "with one lane, shear governs"
    assert g.live.distribution().lanes == 1


def test_what_no_source_confirms_and_a_sidewalk_that_trucks_can_mount_are_cautioned():
    def says(outcome, vehicle, word):
        return any(word in caution for caution in find(outcome, vehicle).cautions)

    assert says(sound(), "EV3", "2016")
    assert not find(sound(), "SU7").cautions
    keys = {"emergency_load_factor": 1.4, "surfacing_measured": True}
    other = rated(rating=keys, sidewalks=[{"side": "left", "width": "1.5 m"}], roadway="9.5 m")
    assert [says(other, "EV3", word) for word in ("2016", "measured", "sidewalk")] == [False, True, True]


def test_the_manuals_tables():
    assert [manual.legal_load_factor(ADTT=count) for count in (0, 3000, 9000)] == pytest.approx([1.3, 1.375, 1.45])
    klf = KIP / FOOT
    assert [manual.routine_permit_factor(1000, w * klf) for w in (1.9, 2.5, 3.1)] == [1.35, 1.25, 1.20]
    assert [manual.system_factor(n, s * FOOT) for n, s in ((2, 20), (3, 6), (3, 8), (4, 4))] == [0.85, 0.85, 1, 0.95]


def test_each_limit_state_has_its_own_factor():
    row = find(sound(), "Type 3")
    factors = {(each.check, each.limit_state): each.factor for each in row.limits}
    assert factors == {
        ("girder.flexure.sagging", "Strength I"): least("Type 3", FLEXURE),
        ("girder.service", "Service II"): least("Type 3", FLEXURE, "Service II"),
        ("girder.shear", "Strength I"): least("Type 3", SHEAR),
    }
    assert (row.limits[0].factor, row.limits[0].station) == (row.factor, row.station)


def test_the_owners_impact_is_for_legal_and_permit_loads_alone():
    permits = [HEAVY, HEAVY | {"name": "Crawler", "impact": 0}]
    smooth = rated(rating={"impact": 0.1, "permits": permits})
    assert find(smooth, "SU7").factor == pytest.approx(find(sound(), "SU7").factor * 1.33 / 1.1)
    assert find(smooth, "Crawler", "permit").factor == pytest.approx(find(smooth, "Crane", "permit").factor * 1.1)
    assert find(smooth, "HL-93", "inventory").factor == find(sound(), "HL-93", "inventory").factor
