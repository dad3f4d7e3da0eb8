"""Cross-frames that lack a member, cannot be built or are not there. Forces are from the equilibrium of each girder."""

import functools
import math

import pytest

from bim_bridge.model.verdict import verdict
from bim_bridge_calc.core import CheckLog
from bim_bridge_calc.systems import Context, edited
from bim_bridge_calc.systems.girder.steel_i.remedy import _Workshop
from bim_bridge_calc.systems.girder.steel_i.remedy.frames import for_frames
from tests.support.cross_frames import BOLTED, L127, SPAN, checked, having, measured, row, span
from tests.support.typed_bridges import typed

approx = functools.partial(pytest.approx, rel=2e-3)
NONE = {"angle": None, "area": "0 mm2"}
NO_TOP, NO_BOTTOM = {"top_chord": {"area": "0 mm2"}}, {"chords": NONE, "top_chord": L127}
WELDED = dict.fromkeys(BOLTED) | {"weld": "8 mm", "length": "200 mm"}
FLAT_BARS = {"diagonals": {"area": "1000 mm2"}}


def frames(without=lambda bay, x: False, own=lambda bay, x: {}):
    places = [(bay, x) for bay in (1, 2, 3) for x in range(0, 31, 6) if not without(bay, x)]
    return {"frames": [{"bay": bay, "at": [f"{x} m"] * 2, **own(bay, x)} for bay, x in places]}


def diagonal_at_12_m(kind, lacking, **changes):
    bracing = {"type": kind, "diagonals": L127} | lacking
    check = row(checked(span(code="aashto-lrfd-9", bracing=bracing, **changes)), "tension", "diagonal")
    run = 2800 if kind == "x" else 1400
    return check.between(check, 12e3, 12e3).demand * run / math.hypot(run, 1150)


@pytest.mark.parametrize(
    ("kind", "lacking", "share"),
    [("x", NO_BOTTOM, 1), ("inverted_k", NO_BOTTOM, 1), ("x", NO_TOP, 0.5), ("k", NO_TOP, 0.5), ("x", {}, 0.5)],
)
def test_without_a_bottom_chord_one_diagonal_takes_all_the_wind(kind, lacking, share):
    assert diagonal_at_12_m(kind, lacking) == approx(share * 2e-3 * 1450 / 2 * 6000)


@pytest.mark.parametrize(
    ("kind", "lacking"), [("x", NO_TOP), ("x", NO_BOTTOM), ("x", {"chords": NONE}), ("k", NO_TOP)], ids=str
)
def test_a_diagonal_that_meets_the_girder_alone_takes_the_whole_couple_of_the_brackets(kind, lacking):
    force = diagonal_at_12_m(kind, lacking, construction={"finishing_machine": "40 kN"})
    assert force == approx(1.5 * 40e3 * 1000 / 1150)


@pytest.mark.parametrize(
    ("kind", "lacking", "status"),
    [
        ("x", NO_TOP, "pass"),
        ("x", NO_BOTTOM, "pass"),
        ("x", {"chords": NONE}, "incomplete"),
        ("k", NO_TOP, "incomplete"),
        ("inverted_k", NO_BOTTOM, "incomplete"),
        ("z", NO_TOP, "incomplete"),
        ("k", NO_BOTTOM, "fail"),
        ("inverted_k", NO_TOP, "fail"),
        ("z", {"chords": NONE}, "fail"),
        ("x", {"diagonals": NONE}, "fail"),
    ],
)
def test_a_mechanism_does_not_pass(kind, lacking, status):
    changes = {"code": "aashto-lrfd-9", "bracing": {"type": kind, "diagonals": L127} | lacking}
    outcome, older = checked(span(**changes)), checked(measured(**changes))
    assert verdict(outcome.checks, incomplete=False) == status
    assert verdict(older.checks, incomplete=False) == status.replace("incomplete", "pass")
    if status != "pass":
        assert "mechanism" in row(outcome, "members").reason
        assert "mechanism" in row(older, "members").reason


def test_struts_that_lean_on_another_frame_are_left_open():
    outcome = checked(span(bracing=frames(own=lambda bay, x: {"diagonals": {"area": "0 mm2"}} if bay > 1 else {})))
    assert "lean-on" in row(outcome, "members", element="G3-G4").reason


def test_the_remedy_replaces_a_stocky_diagonal_that_is_too_slender():
    bridge = typed(span(bracing={"diagonals": {"others": [{"angle": "60 x 60 x 20 mm"}], "length": "1800 mm"}}))
    outcome = checked(bridge)
    assert row(outcome, "slenderness", "diagonal").status == "fail"
    assert 0 < for_frames(bridge, Context(), outcome)["G1-G2", "bracing.slenderness", "diagonal"].ratio <= 1


@pytest.mark.parametrize("length", ["500 mm", "1400 mm"])
def test_a_typed_length_that_the_frame_does_not_allow_hides_nothing(length):
    outcome = checked(span(bracing={"chords": {"angle": "76 x 76 x 9.5 mm", "length": length}}))
    check = row(outcome, "slenderness", "top chord")
    assert (check.status, check.demand) == ("fail", pytest.approx(2800 / 14.9, rel=0.01))
    assert any("bracing.chords.length" in each for each in outcome.warnings)


def test_half_the_length_of_a_member_that_others_meet_is_a_premise():
    outcome = checked(span(bracing={"type": "x", "diagonals": {"length": "1400 mm"}}))
    assert any("at its middle" in each.text for each in outcome.premises)
    assert not outcome.warnings


@pytest.mark.parametrize(
    ("changes", "demand", "capacity"),
    [
        ({"connection": {"bolts": 13, "end": "40 mm"}}, 2 * (12 * 75 + 80), math.hypot(1400, 1150)),
        ({"connection": {"hole": "50 mm"}}, 50, 30.04),
        ({"connection": {"end": "15 mm"}}, 28.6, 15),
        ({"diagonals": {"angle": "50 x 75 x 10 mm"}}, 10 + 22 + 28.6, 50),
        ({"connection": WELDED | {"length": "1 m"}}, 2000, math.hypot(1400, 1150)),
        ({"connection": WELDED | {"weld": "12 mm"}}, 12, 9.5),
    ],
)
def test_a_connection_that_cannot_be_made_fails(changes, demand, capacity):
    check = row(checked(span(welds={"strength": "485 MPa"}, bracing=changes)), "detailing", "diagonal")
    assert check.status == "fail"
    assert (check.demand, check.capacity) == pytest.approx((demand, capacity), rel=0.025)


def test_a_bay_without_frames_is_open_and_its_girders_stiffen_only_their_own_pair():
    bracing = frames(without=lambda bay, x: bay == 2)
    outcome, E, I_x = checked(span(bracing=bracing)), 200e3, 14 * 1400**3 / 12 + 2 * 400 * 25 * 712.5**2
    assert "no frame in span 1" in row(outcome, "layout", element="G2-G3").reason
    frame = 2 * 0.65 * E * 2800**2 * 1150**2 / (8 * math.hypot(1400, 1150) ** 3 / 1847.75 + 2800**3 / 3064.51)
    assert row(outcome, "stiffness").capacity == approx(1 / (1 / frame + 30e3**3 / (12 * 2800**2 * E * I_x)))
    older = checked(measured(bracing=bracing))
    assert any("G2-G3" in each.limit_state for each in older.unchecked)
    assert "layout" not in having(older, "not_checked")


def test_one_missing_frame_is_named_and_one_at_a_support_is_open():
    outcome = checked(span(bracing=frames(without=lambda bay, x: (bay, x) == (2, 12))))
    assert any("G2-G3 at 12.00 m." in each for each in outcome.warnings)
    assert row(outcome, "stiffness").station == 12e3
    at_end = checked(span(bracing=frames(without=lambda bay, x: (bay, x) == (2, 30))))
    assert "at support 2" in row(at_end, "layout", element="G2-G3").reason
    assert "layout" in having(checked(span(bracing={"frames": []})), "not_checked")


def test_staggered_frames_still_join_all_the_girders():
    stations = {1: (6, 12, 18, 24), 2: (3, 9, 15, 21, 27), 3: (6, 12, 18, 24)}
    own = [{"bay": bay, "at": [f"{x} m"] * 2} for bay, inner in stations.items() for x in (0, *inner, 30)]
    lines = [{"girders": ["G2", "G3"], "cross_frames": [f"{x} m" for x in range(0, 31, 3)]}]
    outcome = checked(span(lines=lines, bracing={"frames": own}))
    assert not outcome.warnings
    assert row(outcome, "stiffness").capacity == approx(row(checked(span()), "stiffness").capacity)


@pytest.mark.parametrize(("bridge", "status"), [(span, "incomplete"), (measured, "pass")])
def test_no_row_passes_for_frames_that_were_dropped_from_it(bridge, status):
    outcome = checked(bridge(bracing=frames(own=lambda bay, x: FLAT_BARS if (bay, x) == (1, 12) else {})))
    passed = {x.id for x in outcome.checks if (x.element, x.location) == ("G1-G2", "diagonal")}
    beside = [x for x in outcome.checks if x.status == "not_checked"]
    assert {(x.id, x.element, x.location) for x in beside} == {(id, "G1-G2", "part of diagonal") for id in passed}
    assert all(x.reason.startswith("at 12.00 m, only single angles") for x in beside)
    assert verdict(outcome.checks, incomplete=False) == status


@pytest.mark.slow
def test_a_remedy_for_the_girders_is_tried_on_the_frames_too():
    """With a deeper web the girders catch more wind, and the frames are too shallow to brace them as before."""
    bridge = typed(span(stiffeners=[]))
    deeper = typed(span(segments=[SPAN["segments"][0] | {"web": "2400 x 16 mm"}])).segments
    rows = _Workshop(bridge, Context(), CheckLog("").outcome()).recheck_all(edited(bridge, {"segments": deeper}))
    assert "bracing.stiffness" not in {x.id for x in checked(bridge).checks if x.status != "pass"}
    assert "bracing.stiffness" in {x.id for x in rows if x.status != "pass"}
