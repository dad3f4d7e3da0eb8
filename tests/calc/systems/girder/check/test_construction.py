"""The deck's casting, the idle site and the supports' bracing, and keys that are taken at their worst."""

import numpy as np
import pytest

from bim_bridge.model.units import FOOT, INCH, KIP, KSI
from bim_bridge_calc.codes.aashto.wind import drag_shares
from bim_bridge_calc.core.check_log import CheckLog
from bim_bridge_calc.systems.girder.aashto import steel_i, supports
from bim_bridge_calc.systems.girder.system import GIRDER_BRIDGE
from bim_bridge_calc.systems.system import Context
from tests.support.flexure_checks import ONE_SPAN, THREE_SPANS, bridge, feet, rows, segment, steps
from tests.support.plain_bridge import FROM_GEOMETRY, SIMPLE, at, girder
from tests.support.typed_bridges import brief, changed, typed

L, KIP_FT = 30e3, KIP * FOOT
BRACKETS = {"bracket_load": "4 kN/m", "finishing_machine": "20 kN"}


def whole(table):
    return {(row.element, row.id, row.location): row for row in steel_i.check(typed(table), Context()).checks}


def of_supports(girder, id):
    log = CheckLog("Main")
    supports.check(girder, log)
    return {row.location: row for row in log.outcome().checks if row.id == id}


def test_one_pour_is_checked_with_each_span_wet_and_the_other_empty():
    g = girder()
    steel = g.beam.dead.girder[0]
    forward, backward, _ = g.placement.stages
    assert (forward.name, backward.name) == ("deck cast up to support 2", "deck cast back to support 2")
    assert at(g, forward.moment, 30) == pytest.approx(-steel * L**2 / 8 - (16 - steel) * L**2 / 16)
    assert forward.reaction[2] == pytest.approx(3 / 8 * steel * L - (16 - steel) * L / 16)
    assert backward.reaction == pytest.approx(forward.reaction[::-1])


def test_a_pour_with_a_direction_has_one_front_and_simple_spans_have_none():
    one_way = girder(pours=[{"from": "0 m", "to": "60 m", "direction": "backward"}])
    assert [stage.name for stage in one_way.placement.stages] == ["pour 1 back to support 2", "pour 1"]
    assert len(girder(joints=[2]).placement.stages) == 1


def test_separate_lengths_of_a_stage_follow_each_other_unless_they_are_simultaneous():
    pours = [{"from": f"{a} m", "to": f"{b} m", "stage": n} for a, b, n in ((0, 22, 1), (38, 60, 1), (22, 38, 2))]
    counts = [len(girder(pours=pours, construction={"simultaneous": both}).placement.stages) for both in (None, True)]
    assert counts == [6, 4]


def test_a_flange_that_carries_the_whole_wet_deck_fails_at_the_front_of_the_pour():
    frames = feet(0, 33, 66, 82, 100, 118, 134, 167, 200)
    table = brief("girder-us", pours=[], cross_frames=frames, construction={"bracket_share": 0.4})
    row = rows(typed(table))["construction.yielding", "span 1"]
    assert (row.status, row.combination) == ("fail", "Construction, deck cast up to support 2: 1.4 (DC + C)")


@pytest.mark.parametrize(
    ("name", "share", "part"), [("G1", None, 1), ("G2", None, 0.4), ("G2", 1, 0), ("G1", 0.4, 0.4), ("G2", 0.4, 0.4)]
)
def test_the_brackets_and_the_finishing_machine_have_weight(name, share, part):
    g = girder(name, **SIMPLE, construction=BRACKETS | {"bracket_share": share})
    for machine, moment in ((True, 4 * L**2 / 8 + 20e3 * L / 4), (False, 4 * L**2 / 8)):
        assert np.max(g.placement.construction_moments(machine=machine)["max"]) == pytest.approx(part * moment)


def test_the_weight_of_the_brackets_is_in_the_casting_moment():
    row = rows(bridge(ONE_SPAN))["construction.tension", "span 1"]
    assert steps(row)["M_u"] / KIP_FT == pytest.approx(1.4 * ((1.308 + 0.275) * 90**2 / 8 + 3 * 90 / 4))
    assert rows(bridge(THREE_SPANS))["construction.yielding", "span 1"].status == "fail"


def test_the_drag_on_the_girders_behind_the_first():
    assert drag_shares(7, 2.0) == [1, 0, 0.25, 0.25, 0.25, 0.5, 0.5]
    assert drag_shares(4, 3.5) == [1, 0.25, 0.5, 0.5]


def test_the_bare_steel_stands_in_the_wind_of_an_idle_site():
    row = rows(bridge(ONE_SPAN, wind={"idle_factor": 0.73}))["wind.idle", "span 1"]
    W = 2.56e-6 * (0.73 * 115) ** 2 * 2.2 * 44.5 / 12 / 2
    assert steps(row)["M_w"] / KIP_FT == pytest.approx(W * (18**2 / 10 + 1.5 / 4 * 90**2 / 8), rel=5e-3)


def test_a_long_span_needs_a_truss_in_plan_before_its_deck_is_cast():
    long = {"spans": feet(180), "cross_frames": feet(*range(0, 181, 18))}
    long["segments"] = [segment(180, "18 x 1.25", "78 x 0.625", "22 x 2")]
    found = [rows(bridge(ONE_SPAN | long, wind={"lateral_bracing": truss})) for truss in (False, True)]
    assert [each["wind.idle", "span 1"].status for each in found] == ["fail", "pass"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("id", "key", "changes", "kind", "worst"),
    [
        ("girder.wind.idle", "wind.idle_factor", {"wind": {"speed": "215 mph"}}, 0.65, 0.84),
        ("girder.construction.yielding", "construction.bracket_share", {"construction": {"load": "1.0 klf"}}, 0.4, 1),
        ("girder.fatigue.stiffener", "traffic.single_lane_fraction", {"deck": {"modular_ratio": 12}}, 0.8, 1),
    ],
)
def test_a_failure_at_the_worst_value_of_an_absent_key_asks_for_it(id, key, changes, kind, worst):
    table, name = key.split(".")
    absent, kindly, badly = (
        whole(brief("girder-us", **changes | {table: changes.get(table, {}) | {name: value}}))["G1", id, "span 1"]
        for value in (None, kind, worst)
    )
    assert (absent.status, kindly.status, badly.status) == ("not_checked", "pass", "fail")
    assert absent.reason.startswith(f"give {key};")


def test_an_interior_girder_that_fails_only_under_its_share_of_the_brackets_asks_for_it():
    def status(share):
        construction = {"load": "0.75 klf", "bracket_share": share}
        return whole(changed(ONE_SPAN, {"construction": construction}))["G2", "girder.construction.buckling", "span 1"]

    assert [status(share).status for share in (None, 1, 0.5)] == ["not_checked", "pass", "fail"]


@pytest.mark.slow
def test_the_handbooks_first_example_fails_however_its_brackets_are_shared():
    assert whole(THREE_SPANS)["G1", "girder.construction.yielding", "span 1"].status == "fail"


def test_a_share_of_the_brackets_below_an_equal_one_is_refused():
    def faults(share):
        return [key for key, *_ in GIRDER_BRIDGE.problems(bridge(ONE_SPAN, construction={"bracket_share": share}))]

    assert (faults(0.25), faults(0.5)) == (["construction.bracket_share"], [])


def test_an_idle_site_has_most_of_the_wind():
    with pytest.raises(ValueError, match="idle_factor"):
        bridge(ONE_SPAN, wind={"idle_factor": 0.073})


@pytest.mark.slow
def test_a_barrier_without_its_mean_moment_is_a_premise():
    for given, stated in ((None, True), ("14 kip*ft/ft", False)):
        outcome = steel_i.check(typed(brief("girder-us", deck={"barrier": {"cantilever_moment": given}})), Context())
        assert any("cantilever_moment" in each.text for each in outcome.premises) == stated


def test_a_support_without_a_cross_frame_is_named():
    assert not of_supports(girder(), "girder.support_bracing")
    bare = of_supports(girder(cross_frames=["0.3 m", "15 m", "45 m", "60 m"]), "girder.support_bracing")
    assert {place: row.status for place, row in bare.items()} == {"support 2": "not_checked"}


def test_only_the_least_haunch_holds_a_bearing_down():
    keys = SIMPLE | {"loads": FROM_GEOMETRY, "barriers": []}
    even, varying = (girder(**keys, deck={"greatest_haunch": size}) for size in (None, "300 mm"))
    assert varying.reactions.dc1 - varying.placement.uncertain_reaction == pytest.approx(even.reactions.dc1)


def test_traffic_and_surfacing_reach_the_barriers_whatever_roadway_is_typed():
    keys = {"barriers": [{"weight": "7 kN/m", "width": "450 mm"}], "loads": FROM_GEOMETRY, "roadway": "7.5 m"}
    g = girder(**keys)
    assert (g.live.distribution().lanes, g.beam.dead.dw) == (3, pytest.approx(1.2e-3 * 11.1e3 / 5))


def test_a_lightweight_deck_cracks_sooner():
    slab = girder(deck={"unit_weight": "0.115 kcf", "strength": "4 ksi"}).slab
    assert (slab.density_factor, slab.f_r / KSI) == pytest.approx((0.825, 0.825 * 0.48))
    assert girder().slab.density_factor == 1


@pytest.mark.slow
def test_the_least_strength_of_a_deck_and_the_least_height_of_a_barrier():
    barriers = [{"weight": "0.525 klf", "width": "18 in", "height": "20 in"}]
    found = whole(brief("girder-us", deck={"strength": "14 MPa"}, barriers=barriers))
    assert found["Deck", "deck.strength", None].ratio == pytest.approx(4 * KSI / 14)
    low = found["Deck", "deck.barrier.height", "left overhang"]
    assert (low.demand, low.ratio, low.status) == (pytest.approx(32 * INCH), pytest.approx(1.6), "fail")


@pytest.mark.slow
def test_a_remedy_is_not_blamed_for_a_row_that_only_asks_for_a_key():
    weak = typed(brief("girder-us", deck={"strength": "3.9 ksi"}, construction={"load": "1.0 klf"}))
    outcome = GIRDER_BRIDGE.remedy(weak, Context(), steel_i.check(weak, Context()))
    (row,) = (row for row in outcome.checks if row.id == "deck.strength")
    assert "concrete" in row.remedy
    assert "construction" not in row.remedy
