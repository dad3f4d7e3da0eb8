"""Each check of a prestressed girder can fail, and what is unknown is named."""

import pytest

import bim_bridge
from bim_bridge_calc.systems.girder.prestressed import PRESTRESSED_BRIDGE
from tests.support.precast_bridges import SAMPLE, SIMPLE, checked, ids, project_file, ratios, typed
from tests.support.typed_bridges import changed

ROWS, ZONES = SAMPLE["strands"], SAMPLE["stirrups"]


def zones(area, spacing, **keys):
    return {"stirrups": [ZONES[0], {"to": "46 ft", "area": area, "spacing": spacing, **keys}]}


def sleeved(*offsets, length="6 ft"):
    bonded = [f"{at} in" for at in range(-11, 12, 2) if at not in offsets and abs(at) > 1]
    debonded = {"count": len(offsets), "height": "2 in", "debonded": length, "offsets": [f"{at} in" for at in offsets]}
    return {"strands": [{"count": len(bonded), "height": "2 in", "offsets": bonded}, debonded, *ROWS[2:]]}


FAILURES = {
    "release.compression": {"concrete": {"release_strength": "3.5 ksi"}},
    "release.tension": {"strands": ROWS[:3], "top_bars": "0 in2"},
    "service.compression": {"concrete": {"strength": "5 ksi"}},
    "service.tension": {"exposure": "severe"},
    "service.deck": {"deck": {"strength": "1.2 ksi", "modulus": "4000 ksi"}, "owner": {"live_load_scale": 2.0}},
    "service.web": {"concrete": {"strength": "10.5 ksi"}, "owner": {"live_load_scale": 3.0}},
    "fatigue": {"concrete": {"strength": "3.5 ksi", "release_strength": "3.5 ksi"}},
    "strand_stress.initial": {"strand": {"initial_stress": "205 ksi"}},
    "strand_stress.service": {"losses": {"method": "given", "long_term": "0 ksi"}},
    "flexure.sagging": {"strands": ROWS[:2] + ROWS[3:]},
    "flexure.hogging": {"deck": {"bars": SIMPLE["deck"]["bars"]}},
    "minimum_reinforcement": {"deck": {"bars": [{"area": "0.1 in2/ft", "depth": "3 in"}]}},
    "shear": zones("0.22 in2", "12 in"),
    "stirrups.minimum": zones("0.1 in2", "12 in"),
    "stirrups.spacing": zones("3 in2", "30 in"),
    "longitudinal": {"end_bars": None, "end_distance": "4 in", "bearing_length": "4 in"},
    "interface": {"interface": "smooth"} | zones("0.62 in2", "9 in", ties="0 in2"),
    "ties.minimum": {"interface": "smooth"} | zones("0.62 in2", "9 in", ties="0.1 in2"),
    "ties.spacing": zones("5 in2", "50 in"),
    "splitting": {"stirrups": [ZONES[0] | {"spacing": "6 in"}, *ZONES[1:]]},
    "confinement": {"confinement": {"to": "6 ft"}},
    "flange_tie": {"flange_tie": "1 in2"},
    "debonding": sleeved(-7, 7, length="20 ft"),
    "debonding_pattern": sleeved(-11, 11),
    "pier.cracking": {"deck": {"pier_bar_spacing": "18 in"}},
    "pier.steel": {"deck": {"bars": SIMPLE["deck"]["bars"]}},
    "pier.connection": {"pier_connection": {"area": "2 in2"}},
    "lifting.stability": {"spans": ["170 ft"] * 2, "lifting": {"at": "1 ft"}},
    "lifting.compression": {"concrete": {"release_strength": "4 ksi"}},
    "lifting.tension": {"lifting": {"at": "18 ft"}, "top_bars": "0 in2"},
    "hauling.stability": {"hauling": {"roll_stiffness": "6000 kip*in/rad"}},
    "hauling.compression": {"concrete": {"strength": "4 ksi", "release_strength": "4 ksi"}},
    "hauling.tension": {"hauling": {"at": "18 ft"}, "top_bars": "0 in2"},
    "deflection": {"owner": {"deflection_limit": 5000.0}},
}


def test_the_typed_sample_passes_and_every_check_has_a_failure_below():
    outcome = checked(SAMPLE)
    assert {row.status for row in outcome.checks} == {"pass"}
    own = {id for id in ids(outcome, "pass") if not id.startswith(("deck.", "bearing."))}
    assert own - FAILURES.keys() == {"pier.restraint"}


@pytest.mark.slow
@pytest.mark.parametrize("id", FAILURES)
def test_each_check_can_fail(id):
    assert id in ids(checked(changed(SAMPLE, FAILURES[id])), "fail")


@pytest.mark.parametrize(
    ("offsets", "words"),
    [((7, -5), "not symmetric"), ((5, 7, -5, -7), "next to each other"), ((-11, 11), "outermost")],
)
def test_a_breach_of_the_debonding_pattern_is_named(offsets, words):
    rows = checked(changed(SIMPLE, sleeved(*offsets))).checks
    assert words in next(
        row.reason for row in rows if row.id == "prestressed.debonding_pattern" and row.status == "fail"
    )


@pytest.mark.parametrize(
    ("keys", "id", "words"),
    [
        ({"continuity_age": "28 d"}, "pier.restraint", "restraint moments"),
        (
            {"strands": ROWS[:3], "top_bars": None, "concrete": {"release_strength": "8 ksi"}},
            "release.tension",
            "needs top_bars",
        ),
        (
            {"strands": [{key: each for key, each in row.items() if key != "offsets"} for row in ROWS]},
            "debonding_pattern",
            "needs strands.offsets",
        ),
        ({"diaphragms": None}, "flexure.sagging", "needs diaphragms"),
        ({"end_distance": None}, "shear", "needs end_distance"),
        ({"losses": {"elastic_gains": True}}, "service.tension", "elastic_gains"),
    ],
)
def test_what_cannot_be_settled_is_not_checked_and_says_why(keys, id, words):
    rows = [row for row in checked(changed(SAMPLE, keys)).checks if row.id == f"prestressed.{id}"]
    assert {row.status for row in rows} == {"not_checked"}
    assert words in rows[0].reason


def test_the_deck_bars_are_checked_for_shear_where_the_positive_moment_is_the_greater():
    layers = [{"area": "0.2 in2/ft", "depth": f"{depth} in"} for depth in (3, 6)]
    bars = [*layers, {"area": "1.6 in2/ft", "depth": "3 in", "from": "68 ft", "to": "112 ft"}]
    assert "longitudinal" in ids(checked(changed(SAMPLE, {"deck": {"bars": bars}})), "not_checked")


def test_a_bearing_that_is_wider_than_the_flange_does_not_relieve_its_tie():
    flush, wider = (ratios(checked(changed(SIMPLE, {"bearing_width": width}))) for width in ("26 in", "36 in"))
    assert wider == flush


def test_stirrups_that_stop_short_of_midspan_leave_none_there():
    assert "stirrups.minimum" in ids(checked(changed(SIMPLE, {"stirrups": ZONES[:2]})), "fail")


def test_lifting_and_hauling_are_named_where_their_supports_are_not_given(tmp_path):
    results = bim_bridge.check(project_file(tmp_path, changed(SIMPLE, {"lifting": None, "hauling": None})))
    assert results.status == "pass"
    assert "lifting of the girders" in results.model_dump_json()
    assert "hauling of the girders" in results.model_dump_json()


@pytest.mark.parametrize(
    ("keys", "key"),
    [
        ({"strands": [{"count": 2, "height": "60 in"}]}, "strands"),
        ({"strands": [{"count": 2, "height": "20 in", "offsets": ["9 in", "-9 in"]}]}, "strands"),
        ({"harp_point": "50 ft"}, "harp_point"),
        ({"concrete": {"release_strength": "9 ksi"}}, "concrete.release_strength"),
        ({"strand": {"area": "4.34 in2"}}, "strand.area"),
        ({"outline": {"points": [[0, 0], [20, 50], [20, 0], [0, 50]]}}, "outline"),
        ({"stirrups": ZONES[::-1]}, "stirrups"),
        ({"by_span": [{"span": 3, "top_bars": "1 in2"}]}, "by_span"),
        ({"continuous_for": "nothing"}, "pier_bearing_offset"),
        ({"lost_strands": [{"count": 30, "height": "2 in"}]}, "lost_strands"),
        ({"composite": False}, "composite"),
        ({"by_span": [{"span": 1}], "lines": [{"girders": "G1", "by_span": [{"span": 3}]}]}, "by_span"),
        ({"length": "120 ft"}, "length"),
        ({"end_distance": "30 in"}, "end_distance"),
        ({"spacing": "30 in"}, "spacing"),
    ],
)
def test_keys_that_cannot_be_meant_are_refused(keys, key):
    assert {problem[0] for problem in PRESTRESSED_BRIDGE.problems(typed(changed(SAMPLE, keys)))} == {key}


def test_neither_strands_nor_an_outline_is_ever_typical():
    never = {missing.key for missing in PRESTRESSED_BRIDGE.check.needs(typed({})) if not missing.typical}
    assert {"strands", "outline", "spans", "strand.diameter"} <= never


@pytest.mark.slow
@pytest.mark.parametrize(
    ("id", "words"),
    [
        ("service.tension", "more straight strands"),
        ("release.compression", "strength at release"),
        ("shear", "stirrups"),
        ("flexure.hogging", "deck bars"),
    ],
)
def test_a_remedy_names_what_would_pass(id, words, tmp_path):
    results = bim_bridge.check(project_file(tmp_path, changed(SAMPLE, FAILURES[id])))
    remedies = [row.remedy for row in results.checks if row.id == f"prestressed.{id}" and row.status == "fail"]
    assert remedies
    assert all(words in remedy for remedy in remedies)
