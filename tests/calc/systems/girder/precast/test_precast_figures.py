"""The prestressed girder against published figures and closed forms."""

import math

import numpy as np
import pytest

from bim_bridge.model import FOOT, INCH, KIP, KSI
from bim_bridge.model.prestressed import GirderOutline
from bim_bridge_calc.systems.girder.precast.shape import shape_of
from tests.support.precast_bridges import CASES, SAMPLE, SIMPLE, at, checked, ids, rated, ratios, value
from tests.support.typed_bridges import changed
from tests.verification.section_prestressed import OUTSIDE, figures

KIP_FT = KIP * FOOT
BOX = {
    "unit": "in",
    "points": [[-24, 0], [24, 0], [24, 33], [-24, 33]],
    "voids": [[[-19, 5.5], [19, 5.5], [19, 27.5], [-19, 27.5]]],
}
BOXES = changed(SIMPLE, {"strands": [{"count": 22, "height": "2.5 in"}], "lifting": None, "hauling": None}) | {
    "outline": BOX
}


@pytest.mark.parametrize("name", CASES)
def test_the_published_cases(name):
    outside = {
        (name, id, station)
        for id, station, printed, _, slack, ours in figures(name)
        if not abs(ours - printed) <= slack
    }
    assert outside == {each for each in OUTSIDE if each[0] == name}
    assert all(
        0.94 < ours / printed < 1 for id, station, printed, *_, ours in figures(name) if (name, id, station) in outside
    )


@pytest.mark.parametrize(
    ("widths", "A", "y_b", "I", "b_v"),
    [
        ([(0, 26), (8, 26), (17, 8), (40, 8), (46, 20), (54, 20)], 789, 24.73, 260_730, 8),
        ([(0, 26), (6, 26), (10.5, 6), (64.5, 6), (66.5, 10), (68.5, 42), (72, 42)], 767, 36.60, 545_894, 6),
    ],
    ids=["AASHTO IV", "BT-72"],
)
@pytest.mark.parametrize("way", [1, -1])
def test_standard_shapes_have_their_published_properties_drawn_anywhere_either_way_round(widths, A, y_b, I, b_v, way):
    points = [(b / 2 + 7, z - 300) for z, b in widths] + [(7 - b / 2, z - 300) for z, b in reversed(widths)]
    shape = shape_of(GirderOutline(unit="in", points=points[::way]))
    assert (shape.A / INCH**2, shape.y_b / INCH, shape.I / INCH**4) == pytest.approx((A, y_b, I), rel=1e-3)
    assert (shape.b_v / INCH, shape.top_width / INCH, shape.form) == (
        pytest.approx(b_v),
        pytest.approx(widths[-1][1]),
        "single web",
    )


def test_a_box_has_two_webs_and_the_torsion_constant_of_a_closed_cell():
    shape = shape_of(GirderOutline(**BOX))
    assert (shape.form, shape.b_v, shape.A) == (
        "box",
        pytest.approx(10 * INCH),
        pytest.approx((48 * 33 - 38 * 22) * INCH**2),
    )
    assert pytest.approx(4 * (43 * 27.5) ** 2 / (2 * 27.5 / 5 + 2 * 43 / 5.5)) == shape.J / INCH**4


def test_spread_boxes_take_their_own_distribution_factors():
    outcome = checked(BOXES)
    assert at(outcome, "distribution.moment") == pytest.approx((9 / 6.3) ** 0.6 * (9 * 33 / (12 * 75**2)) ** 0.125)
    assert at(outcome, "distribution.shear") == pytest.approx((9 / 7.4) ** 0.8 * (33 / (12 * 75)) ** 0.1)


def test_adjacent_boxes_take_theirs_and_the_topping_is_named_as_left_out():
    outcome = checked(changed(BOXES, {"girders": 9, "spacing": "48.5 in", "overhang": "24 in"}))
    I_J = (48 * 33**3 - 38 * 22**3) / 12 / (4 * (43 * 27.5) ** 2 / (2 * 27.5 / 5 + 2 * 43 / 5.5))
    assert at(outcome, "distribution.moment") == pytest.approx(
        2.5 * 9**-0.2 * (48 / 305) ** 0.6 * (48 / 900) ** 0.2 * I_J**0.06
    )
    assert not any(row.id.startswith("deck.") for row in outcome.checks)
    assert "the topping" in repr(outcome)


def test_boxes_outside_the_range_of_the_factors_are_not_checked():
    outcome = checked(
        changed(BOXES, {"girders": 4, "spacing": "48.5 in", "overhang": "24 in", "barriers": [], "roadway": "14 ft"})
    )
    assert "the number of girders, 4" in next(row.reason for row in outcome.checks if row.id == "prestressed.shear")


def test_strain_compatibility_gives_a_little_more_than_the_closed_formula():
    outcome, A_ps, d_p = checked(SIMPLE), 20 * 0.217, 54 + 8 - (12 * 2 + 8 * 4) / 20
    c = A_ps * 270 / (0.85 * 4 * 0.85 * 108 + 0.28 * A_ps * 270 / d_p)
    M_n = A_ps * 270 * (1 - 0.28 * c / d_p) * (d_p - 0.85 * c / 2) / 12
    assert 1 < at(outcome, "moment.resistance", 37.5 * FOOT) / KIP_FT / M_n < 1.03


def test_the_deck_bars_over_the_pier_act_as_reinforced_concrete():
    top, bottom = (0.37 + 1.06) * 9 * 60, 0.37 * 9 * 60
    a = (top + bottom) / (0.85 * 8 * 26)
    M_n = (top * (59 - a / 2) + bottom * (56 - a / 2)) / 12
    assert at(checked(SAMPLE), "moment.resistance_hogging", 90 * FOOT) / KIP_FT == pytest.approx(-0.9 * M_n, rel=1e-3)


def test_the_approximate_loss():
    loss = (10 * 202.5 * 20 * 0.217 / 659 + 12) * (1.7 - 0.7) * 5 / 6 + 2.4
    assert at(checked(SIMPLE), "loss.long_term", 37.5 * FOOT) / KSI == pytest.approx(loss)


def test_the_girders_carry_the_deck_as_simple_spans_and_the_reactions_sum_to_the_load():
    outcome = checked(changed(SAMPLE, {"loads": {"dc1": "1 klf"}, "concrete": {"unit_weight": "150 pcf"}}))
    w, span = 1 + 659 / 144 * 0.15, 90 - 1.25
    assert at(outcome, "moment.dc1", span / 2 * FOOT) / KIP_FT == pytest.approx(w * span**2 / 8)
    assert at(outcome, "moment.dc1", 90 * FOOT) == 0
    reactions = [row.value / KIP for row in outcome.values if (row.id, row.element) == ("bearing.reaction.dc1", "G2")]
    assert reactions == pytest.approx([w * span / 2, w * (span + 2.5), w * span / 2])


def test_camber_of_straight_strands():
    table = changed(
        SIMPLE,
        {
            "strands": [{"count": 10, "height": "2 in"}],
            "concrete": {"release_modulus": "4000 ksi", "unit_weight": "150 pcf"},
        },
    )
    outcome, L = checked(table), 76.5 * 12
    P = 10 * 0.217 * (202.5 - at(outcome, "loss.elastic", 25 * FOOT) / KSI)
    camber = (P * 25.63 * L**2 / 8 - 5 * 659 * 0.15 / 1728 * L**4 / 384) / (4000 * 268_077)
    assert value(outcome, "camber.release") / INCH == pytest.approx(camber, rel=0.01)


def test_without_strands_the_force_that_is_needed_is_given_and_no_strand_is_assumed():
    outcome = checked(changed(SIMPLE, {"strands": None}))
    f_b = at(outcome, "loads_only.service3_bottom", 37.5 * FOOT) / KSI
    P = (f_b - 0.19 * math.sqrt(8)) / (1 / 659 + (27.63 - 5.4) * 27.63 / 268_077)
    assert value(outcome, "force_needed") / KIP == pytest.approx(P, rel=2e-3)
    assert {"flexure.sagging", "service.tension", "shear", "release.tension"} <= ids(outcome, "not_checked")


@pytest.mark.parametrize("seed", range(2))
def test_a_bridge_that_is_turned_end_for_end_gives_the_same_ratios(seed):
    spans, harps = (
        np.random.default_rng(seed).uniform(*limits, 2).round(1).tolist() for limits in ((70, 90), (22, 33))
    )

    def worst(way):
        keys = {"spans": [f"{each} ft" for each in spans[::way]], "harp_point": [f"{each} ft" for each in harps[::way]]}
        table = changed(SAMPLE, keys | {"deck": {"bars": [{"area": "1.8 in2/ft", "depth": "3 in"}]}})
        rows = [row for row in checked(table).checks if row.id.startswith("prestressed.")]
        return {id: max(row.ratio for row in rows if row.id == id) for id in {row.id for row in rows}}

    assert worst(1) == pytest.approx(worst(-1), rel=2e-3, abs=1e-6)


def test_rows_may_be_split_or_given_span_by_span():
    singles = [row | {"count": 1, "offsets": [offset]} for row in SAMPLE["strands"] for offset in row["offsets"]]
    by_span = changed(
        SAMPLE,
        {"strands": None, "by_span": [{"span": 1, "strands": singles}, {"span": 2, "strands": SAMPLE["strands"]}]},
    )
    assert ratios(checked(by_span)) == pytest.approx(ratios(checked(SAMPLE)))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "id"),
    [
        ("flexure", "flexure.sagging"),
        ("shear", "shear"),
        ("longitudinal", "longitudinal"),
        ("service3", "service.tension"),
    ],
)
def test_a_bridge_under_its_rating_factor_times_the_live_load_is_just_at_its_limit(name, id):
    factor = value(rated(SIMPLE), f"rating.{name}.inventory")
    outcome = checked(changed(SIMPLE, {"owner": {"live_load_scale": factor}}))
    assert ratios(outcome)[f"prestressed.{id}", "G2", "span 1"] == pytest.approx(1, abs=2e-3)


@pytest.mark.slow
def test_lost_strands_lower_the_rating_and_leave_release_alone():
    damaged = changed(SIMPLE, {"lines": [{"girders": ["G2"], "lost_strands": [{"count": 4, "height": "2 in"}]}]})
    before, after = rated(SIMPLE), rated(damaged)
    assert value(after, "rating.flexure.inventory") < 0.8 * value(before, "rating.flexure.inventory")
    assert value(after, "rating.flexure.inventory", "G3") == value(before, "rating.flexure.inventory", "G3")
    assert at(checked(damaged), "stress.release_bottom", 9e3) == pytest.approx(
        at(checked(SIMPLE), "stress.release_bottom", 9e3)
    )
