"""What the analysis puts on the bearings, against closed forms."""

import numpy as np
import pytest
from pytest import approx

import bim_bridge
from bim_bridge.model import FOOT, KIP
from bim_bridge_calc.systems.girder.system import GIRDER_BRIDGE
from tests.support import precast_bridges
from tests.support.bearings import PAD, checked, row, value
from tests.support.plain_bridge import PLAIN, SIMPLE, girder
from tests.support.refined_bridges import continuous
from tests.support.typed_bridges import changed, typed

STRAIN = 1.2 * 11.7e-6 * 60
K = 1.15 * 135e3 / 73
BRAKING = 3 * 0.85 * 18 * KIP
FIXED_AT_1 = [PAD | {"fixity": "free"}, {"supports": [1], "fixity": "fixed"}]
POTS = [{"kind": "pot", "fixity": "free"}, {"supports": [1], "fixity": "fixed"}]
HEIGHT = 35 + 1300 + 75 + 220 + 1000
WIND = 2.56e-6 * 70**2 * 1.3 * KIP / FOOT**2 * HEIGHT + 0.1 * KIP / FOOT


def table(bearings, base=SIMPLE, **changes):
    keys = {"bearings": bearings, "temperature_range": "60 degC", "deck": {"barrier": {"height": "1 m"}}}
    return changed(changed(changed(PLAIN, base), keys), changes)


@pytest.fixture(scope="module")
def simple():
    return checked(table(FIXED_AT_1))


def test_the_rotations_of_a_simple_span(simple):
    own = girder(**SIMPLE)
    EI = {stage: own.section.E * own.section.inertia(stage)[0] for stage in ("bare", "long_term", "short_term")}
    dead = (16 / EI["bare"] + 5 / EI["long_term"]) * 30e3**3 / 24
    assert value(simple, "rotation.static", "G2", 2) - 0.005 == approx(dead, rel=0.01)
    x = np.linspace(0, 21e3, 500)[:, None] + np.array([0, 14, 28]) * FOOT
    truck = max(
        (x * (30e3**2 - x**2) / (6 * 30e3) @ (np.array(axles) * KIP)).max() for axles in ((8, 32, 32), (32, 32, 8))
    )
    live = np.max(own.live.factor("moment")) * (truck + 0.64 * KIP / FOOT * 30e3**3 / 24) / EI["short_term"]
    assert value(simple, "rotation.live", "G2", 2) == approx(live, rel=0.002)


def test_the_reaction_has_no_dynamic_allowance(simple):
    lane = KIP * (32 + 32 * (1 - 14 * FOOT / 30e3) + 8 * (1 - 28 * FOOT / 30e3) + 0.64 * 15e3 / FOOT)
    stress = np.max(girder(**SIMPLE).live.factor("shear")) * lane / 135e3
    assert row(simple, "deflection", "G2", 2).demand == approx(stress / (4.8 * 0.85 * 7.5**2) * 73, rel=1e-3)


def test_the_free_end_moves_by_temperature_and_by_the_rotation_of_both_ends(simple):
    section = girder(**SIMPLE).section
    swing = [value(simple, "rotation.live", name, 2) for name in ("G2", "G1")]
    height = (section.short_term.y_na + section.extent.depth_below)[0]
    assert value(simple, "movement.along", "G2", 2) == approx(
        STRAIN * 30e3 + height * (swing[0] + max(swing)), rel=0.01
    )
    assert value(simple, "movement.along", "G2", 1) == 0


def test_the_fixed_bearings_take_the_braking_and_the_pads_push(simple):
    assert value(simple, "force.braking", "G3", 1) == approx(BRAKING / 5, rel=1e-4)
    assert value(simple, "force.temperature", "G3", 1) == approx(K * STRAIN * 30e3, rel=1e-4)


def test_a_deck_on_pads_alone_moves_from_its_middle_and_sways():
    outcome = checked(table([PAD | {"fixity": "free"}]))
    assert value(outcome, "force.temperature", "G3", 1) == approx(K * STRAIN * 15e3, rel=1e-4)
    assert value(outcome, "force.braking", "G3", 1) == approx(BRAKING / 10, rel=1e-4)
    assert value(outcome, "movement.across", "G3", 1) == approx(WIND * 15e3 / (5 * K), rel=1e-3)
    assert any("braking" in caution for caution in row(outcome, "shear", "G3", 1).cautions)


def test_one_fixed_line_takes_the_wind_as_a_cantilever():
    outcome = checked(table(POTS))
    assert value(outcome, "force.across", "G3", 1) == approx(WIND * 30e3 / 5, rel=1e-3)
    couple = WIND * 30e3 * 15e3 * 5e3 / (2 * (5e3**2 + 2.5e3**2))
    assert value(outcome, "force.along", "G1", 1) - value(outcome, "force.along", "G3", 1) == approx(couple, rel=1e-3)


def test_the_wind_blows_on_a_cantilever_too():
    longer = {"cantilevers": ["0 m", "6 m"], "segments": [SIMPLE["segments"][0] | {"to": "36 m"}]}
    outcome = checked(table(POTS, **longer))
    assert value(outcome, "force.across", "G3", 1) == approx(WIND * 36e3 / 5, rel=1e-3)
    couple = WIND * 36e3 * 18e3 * 5e3 / (2 * (5e3**2 + 2.5e3**2))
    assert value(outcome, "force.along", "G1", 1) - value(outcome, "force.along", "G3", 1) == approx(couple, rel=1e-3)


def test_other_kinds_are_scheduled_and_named():
    outcome = checked(table(POTS))
    assert not outcome.checks
    assert "the pot bearings, whose loads are scheduled" in [each.limit_state for each in outcome.unchecked]
    (schedule,) = outcome.schedules
    assert len(schedule.rows) == 10
    assert schedule.rows[0][3][0].value == approx(21 * 15e3)


def test_a_skew_twists_a_line_girder():
    outcome = checked(table(FIXED_AT_1, skew="30 deg"))
    assert value(outcome, "twist.live", "G2", 2) == approx(value(outcome, "rotation.live", "G2", 2) / 3**0.5)


def test_the_two_bearings_at_a_joint_may_differ():
    entries = [PAD | {"fixity": "free"}, {"supports": [1], "fixity": "fixed"}]
    outcome = checked(table([*entries, {"supports": [2], "spans": [2], "fixity": "fixed"}], {}, joints=[2]))
    moved = [x.value for x in outcome.values if (x.id, x.element) == ("bearing.movement.along", "G3")]
    assert moved == approx([0, moved[3], 0, moved[1]])
    assert moved[1] > STRAIN * 30e3


def test_two_rigid_supports_give_no_force():
    outcome = checked(table([PAD | {"fixity": "fixed", "anchorage": "100 kN"}]))
    assert "support_stiffness" in row(outcome, "anchorage", "G1", 1).reason
    outcome = checked(table([PAD | {"fixity": "fixed", "support_stiffness": "5 kN/mm"}]))
    assert value(outcome, "force.temperature", "G3", 1) == approx(5e3 * STRAIN * 15e3)


def test_a_failure_that_camber_would_cure_asks_for_it():
    def strain(**keys):
        long = PAD | {"fixity": "fixed", "length": "700 mm", "layers": 6, "layer": "10 mm"}
        return row(checked(table([long | keys, {"supports": [2], "fixity": "free"}])), "strain", "G2", 1)

    assert "bearings.levelled" in strain().reason
    assert (strain(levelled=False).status, strain(levelled=True).status) == ("fail", "pass")


@pytest.mark.parametrize(
    ("entries", "changes", "id", "key"),
    [
        (FIXED_AT_1, {"temperature_range": None}, "shear", "temperature_range"),
        (POTS, {"temperature_range": None}, "movement", "temperature_range"),
        ([PAD], {}, "shear", "bearings"),
        ([{"fixity": "free"}], {}, "compression", "bearings"),
    ],
)
def test_with_a_table_an_unknown_is_not_checked_and_is_asked_for(entries, changes, id, key):
    given = table(entries, **changes)
    assert key in row(checked(given), id, "G1", 2).reason
    assert key in [missing.key for missing in GIRDER_BRIDGE.check.needs(typed(given))]


def test_without_a_table_the_bearings_are_only_named():
    outcome = checked(PLAIN)
    assert not outcome.checks
    assert [each.limit_state for each in outcome.unchecked] == ["bearings, but for uplift"]


@pytest.mark.slow
def test_precast_girders_shorten_and_have_two_pads_on_a_pier():
    outcome = precast_bridges.checked(precast_bridges.SAMPLE)
    pad = 1.15 * 0.11 * KIP / 25.4**2 * 254 * 609.6 / (3.625 * 25.4)
    moved = (1.2 * 6e-6 * 80 + 0.0005) * 90 * FOOT
    assert value(outcome, "force.temperature", "G2", 1) == approx(pad * np.hypot(moved, moved / 20), rel=1e-3)
    whole = sum(value(outcome, f"reaction.{case}", "G2", 2) for case in ("dc1", "dc2", "dw"))
    stress = whole / 2 / (254 * 609.6)
    assert row(outcome, "compression", "G2", 2).demand == approx(1.4 * stress / (0.85 * 0.7584 * 120 / 17), rel=1e-3)


@pytest.mark.slow
def test_a_straight_refined_model_agrees_with_line_girders():
    given = continuous((24, 24), radius=None, temperature_range="60 degC")
    given["bearings"][0] |= PAD
    refined, line = (checked(changed(given, {"analysis": {"method": each}})) for each in ("refined", "line"))
    for name, tolerance in (("force.temperature", 0.03), ("force.wind", 0.25), ("rotation.static", 0.1)):
        assert value(refined, name, "G2", 1) == approx(value(line, name, "G2", 1), rel=tolerance), name
    assert value(refined, "rotation.live", "G2", 1) == approx(value(line, "rotation.live", "G2", 1), rel=0.25)


@pytest.mark.slow
def test_restrained_temperature_lifts_a_bearing():
    """Girders that are fixed at the foot of two supports bend as they grow, and that pulls on the third."""
    given = continuous((24, 23), radius=None, temperature_range="140 degC", analysis={"method": "refined"})
    given["bearings"] = [{"kind": "pot", "fixity": "guided"}, {"supports": [1, 2], "fixity": "fixed"}]
    assert row(checked(given), "restraint", "G2", 3).status == "fail"
    given["bearings"][1]["supports"] = [2]
    outcome = checked(given)
    assert row(outcome, "restraint", "G2", 3).status == "pass"
    assert value(outcome, "force.temperature", "G1", 2) < 1e3  # The pier grows with the deck.


@pytest.mark.parametrize("fixity", ["fixed", "guided_across"])
def test_holding_the_girders_at_two_supports_is_no_cure(fixity):
    wind = {"speed": "185 km/h", "exposure": "C", "height": "10 m"}

    def outcome(**keys):
        return checked(table([PAD | {"fixity": fixity, "layers": 1} | keys], wind=wind))

    assert row(checked(table([*FIXED_AT_1, {"layers": 1}])), "shear", "G3", 2).status == "fail"
    assert "support_stiffness" in row(outcome(), "restraint", "G3", 2).reason
    assert "needs bearings.anchorage" in row(outcome(support_stiffness="50 kN/mm"), "restraint", "G3", 2).reason
    anchored = outcome(support_stiffness="50 kN/mm", anchorage="200 kN")
    assert row(anchored, "anchorage", "G3", 2).status == "fail"
    assert not [each for each in anchored.checks if each.id == "bearing.restraint"]
    assert any("two fixed bearings" in each.limit_state for each in anchored.unchecked)


def contradicted(demands, **keys):
    found = checked(table([*FIXED_AT_1, {"demands": demands} | keys])).contradictions
    return {each.key.removeprefix("bearings.demands."): each.model for each in found}


def test_typed_demands_far_below_the_analysis_are_findings():
    low = {"dead": "100 kN", "live": "50 kN", "movement": "2 mm", "rotation": "0 rad", "live_rotation": "0 rad"}
    found = contradicted(low)
    assert set(found) == {"dead", "live", "movement", "live_rotation"}
    assert found["dead"] == approx(21 * 15e3)
    assert found["movement"] > STRAIN * 30e3
    assert "rotation" in contradicted(low, levelled=False)
    assert not contradicted({"dead": "300 kN", "live": "600 kN", "movement": "-25 mm", "live_rotation": "0.004 rad"})


def test_a_typed_load_that_alone_keeps_a_pad_from_slipping_is_a_finding():
    high = {"dead": "700 kN", "movement": "36 mm"}
    assert contradicted(high) == approx({"dead": 19 * 15e3})  # without the wearing surface
    assert not contradicted(high, anchorage="200 kN")


@pytest.mark.slow
def test_the_finding_of_a_typed_demand_is_open_until_it_is_accepted(tmp_path):
    def run(**keys):
        bridge = table([*FIXED_AT_1, {"demands": {"dead": "100 kN"}}], **keys)
        (tmp_path / "p.toml").write_text(f"girder_bridges = [{precast_bridges.as_toml(bridge)}]", encoding="utf-8")
        return bim_bridge.check(tmp_path / "p.toml", remedies=False)

    assert "1 open finding" in run().incomplete
    (finding,) = run(accept=[{"key": "bearings.demands.dead", "model": "315 kN"}]).findings
    assert finding.accepted
