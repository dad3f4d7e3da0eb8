"""The checks of cross-frames and diaphragms. Expected values are worked here from statics and the articles."""

import functools
import math

import pytest

from bim_bridge.model import INCH, KIP
from bim_bridge.model.superstructure import SteelAngle
from bim_bridge.model.verdict import verdict
from bim_bridge_calc.systems import Context
from bim_bridge_calc.systems.girder.aashto.steel_i.needs import needs
from bim_bridge_calc.systems.girder.steel_i.remedy.frames import for_frames
from tests.support.cross_frames import BOLTED, CURVED, L127, checked, having, measured, row, span
from tests.support.typed_bridges import typed
from tests.verification import section_bracing

approx = functools.partial(pytest.approx, rel=2e-3)
TINY = {"angle": "30 x 30 x 3 mm"}
BEAM = {"top_flange": "200 x 16 mm", "web": "700 x 10 mm", "bottom_flange": "200 x 16 mm"}
WELDED = dict.fromkeys(BOLTED) | {"weld": "8 mm", "length": "200 mm"}
L_D = math.hypot(1400, 1150)


@functools.cache
def straight():
    return checked(span())


@functools.cache
def curved():
    return checked(span(**CURVED, bracing={"chords": {"angle": "152 x 152 x 16 mm"}, "diagonals": L127}))


def at(check, station):
    return check.between(check, station, station)


def value(outcome, id, location):
    return next(x.value for x in outcome.values if (x.id, x.location) == (f"bracing.{id}", location))


@pytest.mark.parametrize("name", section_bracing.NAMES)
def test_the_published_examples_are_met(name):
    for id, printed, _, tolerance, ours in section_bracing.figures(name):
        assert ours == pytest.approx(printed, abs=tolerance), id


@pytest.mark.parametrize(("size", "r_x", "r_z"), [("6 x 6 x 3/4 in", 1.82, 1.17), ("6 x 4 x 1/2 in", 1.14, 0.864)])
def test_an_angle_has_the_radii_of_the_tables(size, r_x, r_z):
    assert SteelAngle.model_validate(size).radii == pytest.approx((r_x * INCH, r_z * INCH), rel=0.01)


def test_a_typed_angle_has_the_resistances_of_the_published_example():
    connection = dict.fromkeys(BOLTED) | {"bolts": 2, "pitch": "3 in", "hole": "1.125 in"}
    frames = {"chords": {"angle": "6 x 6 x 3/4 in"}, "connection": connection, "steel": "A709 50W"}
    outcome = checked(span(spacing="132 in", bracing=frames))
    assert value(outcome, "resistance.tension", "top chord") == pytest.approx(175 * KIP, rel=0.01)
    assert value(outcome, "resistance.compression", "top chord") == pytest.approx(126.4 * KIP, rel=0.01)
    assert value(outcome, "slenderness", "bottom chord") == pytest.approx(113, rel=0.01)


def test_sound_frames_pass_with_nothing_left_open():
    assert {each.status for each in straight().checks} == {"pass"}


def test_a_frame_takes_the_wind_of_its_panel_or_of_its_support():
    outcome = checked(span(code="aashto-lrfd-9"))
    chord, diagonal = (row(outcome, "compression", role) for role in ("bottom chord", "diagonal"))
    assert at(chord, 12e3).demand == approx(2e-3 * 1450 / 2 * 6000)
    assert at(diagonal, 12e3).demand == approx(2e-3 * 1450 / 2 * 6000 * L_D / 2800)
    assert at(chord, 0).demand == approx(2e-3 * (1425 + 60 + 220 + 900) * 15e3 * 3 / 4)


def test_the_outer_frames_hold_the_overhang_brackets():
    loads = {"bracket_load": "3 kN/m", "bracket_concrete": "2 kN/m", "finishing_machine": "13 kN"}
    outcome = checked(span(code="aashto-lrfd-9", construction=loads))
    outer, inner = (at(row(outcome, "tension", "top chord", bay), 12e3) for bay in ("G3-G4", "G2-G3"))
    assert outer.demand == approx(((1.25 * 2 + 1.5 * 3) * 6000 + 1.5 * 13e3) * 1000 / 1150)
    assert inner.combination == "Strength III"


def test_the_stiffness_and_the_strength_of_a_brace_are_those_of_the_tenth_edition():
    outcome, E, M = checked(span(wind={"pressure": "0.1 kPa"})), 200e3, 1.4 * 20 * 30e3**2 / 8
    C_b, I_y = 12.5 / (2.5 + 6 * 0.99 + 4), 2 * 25 * 400**3 / 12
    I_x = 14 * 1400**3 / 12 + 2 * 400 * 25 * 712.5**2
    frame = 2 * 0.65 * E * 2800**2 * 1150**2 / (8 * L_D**3 / 1847.75 + 2800**3 / 3064.51)
    needed = 2.4 * 30e3 * (M / C_b) ** 2 / (4 * E * I_y)
    check = row(outcome, "stiffness")
    assert check.demand == approx(needed / 0.8)
    assert check.capacity == approx(1 / (1 / frame + 30e3**3 / (54 * 2800**2 * E * I_x)))
    M_br = needed * 6000 / (500 * 1425)
    assert row(outcome, "compression", "diagonal").demand == approx(2 * M_br / 1150 * L_D / 2800)


def test_a_narrow_bridge_fails_in_stiffness_and_is_only_warned_of_by_the_ninth_edition():
    narrow = {"girders": 2, "spacing": "1.5 m", "loads": {"dc1": "30 kN/m"}}
    assert row(checked(span(**narrow)), "stiffness").status == "fail"
    ninth = checked(span(code="aashto-lrfd-9", **narrow))
    assert "stiffness" not in having(ninth, "fail")
    assert any("10th edition" in each for each in ninth.warnings)


def test_a_shallow_frame_distorts_the_web_and_asks_for_its_connection_plates():
    shallow = {"bracing": {"depth": "500 mm"}}
    plated, bare = checked(span(**shallow)), checked(span(stiffeners=[], **shallow))
    assert row(plated, "stiffness").demand == approx(1.5 * row(straight(), "stiffness").demand)
    assert "connection plate" in row(bare, "stiffness").reason
    assert any("shallower" in each for each in plated.warnings)


@pytest.mark.parametrize("kind", ["x", "k", "inverted_k", "z"])
def test_angles_of_30_mm_fail_even_if_only_a_model_shows_them(kind):
    outcome = checked(measured(bracing={"type": kind, "chords": TINY, "diagonals": TINY, "connection": None}))
    assert {"slenderness", "compression", "thickness"} <= having(outcome, "fail")


def test_slender_diagonals_of_an_x_work_in_tension_alone():
    ties = checked(span(bracing={"type": "x", "diagonals": {"angle": "90 x 90 x 8 mm"}}))
    struts = checked(span(bracing={"type": "x", "diagonals": L127}))
    assert not having(ties, "fail")
    assert row(ties, "slenderness", "diagonal").capacity == 240
    assert row(ties, "tension", "diagonal").demand == approx(2 * row(struts, "tension", "diagonal").demand)


def test_a_member_that_fails_only_from_web_to_web_asks_for_its_length():
    angle = {"angle": "100 x 100 x 10 mm"}
    assert "bracing.chords.length" in row(checked(span(bracing={"chords": angle})), "slenderness", "top chord").reason
    given = checked(span(bracing={"chords": angle | {"length": "2500 mm"}}))
    assert row(given, "slenderness", "top chord").status == "pass"


@pytest.mark.parametrize(
    ("frames", "named"),
    [({"connection": None}, "bracing.connection"), ({"chords": {"angle": None, "area": "3000 mm2"}}, "bracing.chords")],
)
def test_what_is_unknown_is_open_under_a_typed_table_and_otherwise_only_named(frames, named):
    assert any(named in each.reason for each in checked(span(bracing=frames)).checks if each.ratio is None)
    outcome = checked(measured(bracing=frames))
    assert {each.status for each in outcome.checks} == {"pass"}
    assert any(named in each.limit_state for each in outcome.unchecked)


def test_a_failure_on_the_safe_side_does_not_open_the_verdict_of_an_older_project():
    windy = {"wind": {"pressure": "12 kPa"}}
    assert "one bearing" in row(checked(span(**windy)), "compression", "bottom chord").reason
    outcome = checked(measured(**windy))
    assert verdict(outcome.checks, incomplete=False) == "pass"
    assert "at 0.00 m, 30.00 m" in row(outcome, "compression", "part of bottom chord").reason
    assert any("one bearing" in each.limit_state for each in outcome.unchecked)


def test_a_line_girder_says_that_it_lacks_the_forces_from_skew():
    assert "refined" in row(checked(span(skew="30 deg")), "skew").reason
    assert "skew" not in having(checked(span(skew="15 deg")), "not_checked")


def test_a_frame_that_is_deeper_than_its_girders_is_not_checked():
    assert "bracing.depth" in row(checked(span(bracing={"depth": "1.6 m"})), "compression").reason


def test_a_brace_without_a_frame_is_not_passed():
    frames = [{"bay": bay, "at": [f"{x} m"] * 2} for bay in (1, 2, 3) for x in (0, 6, 18, 24, 30)]
    assert "12.00 m" in row(checked(span(bracing={"frames": frames})), "layout").reason


def test_bolts_and_welds_are_checked():
    assert row(straight(), "connection", "top chord").capacity == approx(4 * 0.8 * 0.56 * math.pi * 121 * 827.4)
    assert "bolts" in having(checked(span(bracing={"connection": {"bolts": 1}})), "fail")
    assert "bolts" in having(checked(span(bracing={"connection": {"pitch": "50 mm"}})), "fail")
    short = {"connection": WELDED | {"weld": "3 mm", "length": "10 mm"}}
    check = row(checked(span(welds={"strength": "485 MPa"}, bracing=short)), "connection", "top chord")
    assert (check.status, check.capacity) == ("fail", approx(2 * 10 * 0.707 * 3 * 0.48 * 485))


def test_a_diaphragm_is_checked_in_flexure_and_shear():
    outcome = checked(span(bracing={"type": "diaphragm", "diaphragm": BEAM}))
    H = 2e-3 * 2605 * 15e3 * 3 / 4
    assert row(outcome, "shear", "diaphragm").demand == approx(H * 1450 / 2800)
    assert {each.status for each in outcome.checks} == {"pass"}
    small = {"top_flange": "30 x 3 mm", "web": "60 x 1 mm", "bottom_flange": "30 x 3 mm"}
    failing = having(checked(span(bracing={"type": "diaphragm", "diaphragm": small}, girders=2)), "fail")
    assert {"flexure", "shear", "stiffness", "thickness"} <= failing


def test_a_flat_curve_takes_the_estimate_and_needs_whole_frames():
    outcome = checked(span(radius="1500 m"))
    assert row(outcome, "slenderness", "top chord").capacity == 120
    assert at(row(outcome, "tension", "top chord"), 12e3).demand > 1.4 * 20 * 12e3 * 18e3 / 2 * 6000 / 1500e3 / 1150
    assert row(outcome, "fatigue", "top chord").demand > 0
    assert "members" in having(checked(span(radius="1500 m", bracing={"top_chord": {"area": "0 mm2"}})), "fail")


@pytest.mark.slow
def test_a_refined_analysis_gives_each_member_its_force():
    outcome = curved()
    forces = [each for each in outcome.values if each.id == "bracing.force.dc1"]
    assert len(forces) == 2 * 6 * 5
    for role in ("top chord", "bottom chord", "diagonal"):
        own = [each.value for each in forces if (each.element, each.location) == ("G1-G2", role)]
        assert row(outcome, "tension", role).demand >= 1.4 * max(own)
        assert row(outcome, "compression", role).demand >= -1.4 * min(own)
    assert not having(outcome, "not_checked")


@pytest.mark.slow
def test_welded_angles_on_a_curve_fail_in_fatigue_and_two_bolts_slip():
    light = {"diagonals": {"angle": "64 x 64 x 6 mm"}}
    welded = span(
        **CURVED, traffic={"adtt": 20000}, welds={"strength": "485 MPa"}, bracing=light | {"connection": WELDED}
    )
    check = row(checked(welded), "fatigue", "diagonal")
    assert (check.status, check.capacity) == ("fail", approx(17.93))
    two = checked(span(**CURVED, bracing={"connection": {"bolts": 2, "diameter": "16 mm", "surface_class": "A"}}))
    assert {"slip", "connection"} <= having(two, "fail")


def test_the_typical_frames_fit_the_girders():
    shallow = [{"to": "30 m", "top_flange": "400 x 25 mm", "web": "800 x 14 mm", "bottom_flange": "400 x 25 mm"}]
    asked = {each.key: each.example for each in needs(typed(span(**CURVED, bracing=None, segments=shallow)))}
    assert asked["bracing.depth"] == '"660 mm"'
    assert "bracing.connection" in asked
    assert not [each for each in needs(measured(bracing={"connection": None})) if each.key.startswith("bracing")]


@pytest.mark.slow
def test_the_remedy_is_the_least_angle_that_passes():
    bridge = typed(span(bracing={"chords": TINY}))
    remedy = for_frames(bridge, Context(), checked(bridge))["G1-G2", "bracing.slenderness", "top chord"]
    assert [each.value for each in remedy.change if not isinstance(each, str)] == [120, 120, 12]
