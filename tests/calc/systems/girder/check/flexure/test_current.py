"""Flexure by the 9th and 10th editions. Expected values are the handbook's, or worked here from the rules."""

import math

import numpy as np
import pytest

from bim_bridge.model.units import FOOT, INCH, KIP, KSI
from bim_bridge_calc.codes.aashto import wind
from bim_bridge_calc.codes.aashto.flexure import appendix_b6, buckling
from bim_bridge_calc.systems.girder.aashto.steel_i import flexure
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.lrfd_9_10.plastification import Plastification
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.lrfd_9_10.resistance import Flanges
from bim_bridge_calc.systems.girder.steel_i.girder import steel_girder
from tests.support.flexure_checks import (
    ONE_SPAN,
    THREE_SPANS,
    TWO_SPANS,
    bridge,
    failing,
    feet,
    outcome,
    rows,
    segment,
    steps,
)
from tests.verification.cases_flexure import pier_of_example_2

KIP_FT = KIP * FOOT
B6 = {"analysis": {"redistribution": True}}
PIER = ("flexure.hogging", "support 2")


def two_spans(start=63, span=("14 x 0.75", "42 x 0.5", "16 x 1.25"), pier=("14 x 1.125", "42 x 0.5", "16 x 1.25")):
    return TWO_SPANS | {"segments": [segment(start, *span), segment(180 - start, *pier), segment(180, *span)]}


def one_span(top="16 x 1", web="42 x 0.5", bottom="18 x 1.5", flanges=None):
    return ONE_SPAN | {"segments": [segment(90, top, web, bottom, flanges)]}


@pytest.mark.parametrize("table", [ONE_SPAN, THREE_SPANS, TWO_SPANS | B6])
def test_sound_designs_pass_with_nothing_left_unchecked(table):
    """The handbook gives its brackets and its finishing machine no weight, and its exterior girders have none spare."""
    weightless = {"bracket_load": "0 plf", "finishing_machine": "0 kip"}
    assert {row.status for row in outcome(bridge(table, construction=weightless)).checks} == {"pass"}


def test_the_handbooks_pier_sheds_its_printed_moment():
    plastic = Plastification(Flanges(pier_of_example_2()))
    M_n, flange = min(plastic.M_nc[0], plastic.M_nt[0]), {"D": 42 * INCH, "b_fc": 16 * INCH}
    s = appendix_b6.flange_parameter(b_fc=16 * INCH, t_fc=1.25 * INCH, E=29_000 * KSI, F_yc=50 * KSI)
    M_pe = appendix_b6.strength_moment(enhanced=False, s=s, M_n=M_n, **flange)
    assert appendix_b6.uncapped_moment(c=2.63, s=s, M_n=M_n, **flange) / KIP_FT == pytest.approx(5013, abs=10)
    M_rd = appendix_b6.redistribution_moment(M_e=-5365 * KIP_FT, M_lat=0, M_pe=M_pe)
    assert M_rd / KIP_FT == pytest.approx(512, abs=10)
    assert appendix_b6.rotation_capacity(enhanced=False, s=s, **flange) == pytest.approx(0.029, abs=5e-4)


def test_the_handbooks_pier_fails_without_redistribution_and_says_so():
    row = rows(bridge(TWO_SPANS, appendix_a6=True))[PIER]
    assert (row.status, row.article) == ("fail", "A6.1.1")
    assert (row.demand / KIP_FT, row.capacity / KIP_FT) == pytest.approx((5365, 4853), rel=0.015)
    assert "analysis.redistribution = true" in row.reason


def test_what_the_pier_sheds_goes_into_the_span():
    elastic, shed = rows(bridge(TWO_SPANS, appendix_a6=True)), rows(bridge(TWO_SPANS, **B6))
    M_rd = shed["redistribution", "support 2"].demand
    assert M_rd == pytest.approx(elastic[PIER].demand - elastic[PIER].capacity)
    before, after = elastic["flexure.sagging", "span 1"], shed["flexure.sagging", "span 1"]
    assert after.demand - before.demand == pytest.approx(0.4 * M_rd)
    assert after.capacity > before.capacity == pytest.approx(1.3 * 4931 * KIP_FT, rel=0.005)


def test_shedding_more_than_a_fifth_fails():
    assert {"redistribution", "flexure.hogging"} <= failing(bridge(TWO_SPANS, loads={"dc1": "2 klf"}, **B6))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("table", "fault"),
    [
        (TWO_SPANS | {"skew": "15 deg"}, "skew"),
        (TWO_SPANS | {"cross_frames": feet(20, 45, 70, 110, 135, 160)}, "too far apart"),
        (TWO_SPANS | {"bearing_stiffeners": []}, "bearing stiffener"),
        (TWO_SPANS | {"splices": [{"at": "95 ft"}]}, "splice"),
        (two_spans(start=84), "a plate changes"),
        (two_spans(pier=("14 x 1.125", "42 x 0.4375", "16 x 1.25")), "tension field"),
        (two_spans(pier=("14 x 1.125", "42 x 0.5", "22 x 1")), "not compact"),
        (two_spans(pier=("16 x 1.5", "42 x 0.5", "16 x 1.25")), "Dcp"),
    ],
)
def test_a_pier_that_does_not_qualify_keeps_its_elastic_moment(table, fault):
    found = rows(bridge(table, **B6))
    assert fault in found[PIER].reason
    assert ("redistribution", "support 2") not in found


def test_redistribution_is_incomplete_while_the_bearing_stiffeners_are_unknown():
    found = rows(bridge(TWO_SPANS, bearing_stiffeners=None, **B6))
    assert found["redistribution.details", None].reason == "needs bearing_stiffeners"


def test_appendix_a6_gives_way_where_the_web_is_slender():
    row = rows(bridge(THREE_SPANS, appendix_a6=True))[PIER]
    assert row.article == "6.10.8.1.1"
    assert "the web is slender" in row.reason


def test_the_thin_side_of_a_transition_governs_the_hybrid_pier():
    row = rows(bridge(THREE_SPANS))[PIER]
    assert row.station == pytest.approx(125 * FOOT)
    assert row.capacity == pytest.approx(58.62 * KSI, rel=2e-3)


@pytest.mark.parametrize(
    ("stresses", "C_b"), [((0, 50, 100), 1.75), ((0, 75, 100), 1.3), ((0, 110, 100), 1), ((-100, 0, 100), 2.3)]
)
def test_the_moment_gradient_of_the_9th(stresses, C_b):
    assert buckling.moment_gradient_9th(**dict(zip(("f_0", "f_mid", "f_2"), stresses, strict=True))) == pytest.approx(
        C_b
    )


def test_the_10th_gives_less_for_inelastic_buckling():
    ninth, tenth = (
        rows(bridge(ONE_SPAN, code=code))["construction.buckling", "span 1"]
        for code in ("aashto-lrfd-9", "aashto-lrfd-10")
    )
    r_t, root = steps(ninth)["r_t"] / INCH, math.sqrt(29_000 / 50)
    L_r = math.pi * r_t * math.sqrt(29_000 / 35)
    assert ninth.capacity / KSI == pytest.approx(50 - 15 * (216 - r_t * root) / (L_r - r_t * root))
    assert tenth.capacity < ninth.capacity


def test_brackets_bend_the_flanges_of_exterior_girders_alone():
    row = rows(bridge(ONE_SPAN))["construction.tension", "span 1"]
    concrete = 0.150 * 8.5 / 12 * 3.5 / 2
    M_l = 1.4 * ((concrete + 0.275) * 18**2 / 12 + 3 * 18 / 8) * 12
    assert steps(row)["f_l"] / KSI == pytest.approx(M_l / (1.5 * 18**2 / 6))
    assert "f_l" not in steps(rows(bridge(ONE_SPAN), "G2")["construction.tension", "span 1"])


def test_a_construction_load_adds_to_the_casting_moment():
    crew_alone = {"load": "0.2 klf", "bracket_share": 1}
    row = rows(bridge(ONE_SPAN, construction=crew_alone), "G2")["construction.tension", "span 1"]
    assert steps(row)["M_u"] / KIP_FT == pytest.approx(1.4 * 1.508 * 90**2 / 8)


def test_casting_an_end_span_first_is_worse_than_casting_the_whole_deck():
    staged, whole = (
        rows(bridge(THREE_SPANS, **pours))["construction.buckling", "span 1"] for pours in ({}, {"pours": None})
    )
    assert "pour 1" in staged.combination
    assert staged.ratio > 1.2 * whole.ratio
    assert rows(bridge(THREE_SPANS, pours=None))["construction.pours", None].status == "not_checked"


def test_wind_pressure_follows_the_exposure():
    factors = [wind.exposure_factor(Z=10 * FOOT, **wind.EXPOSURES[name]) for name in "BCD"]
    assert factors == pytest.approx([0.71, 1.00, 1.15], abs=0.006)
    row = rows(bridge(ONE_SPAN, construction={"bracket_load": "0 plf"}))["wind", "span 1"]
    W = 2.56e-6 * 80**2 * 1.3 * 44.5 / 12 / 2
    assert row.combination == "Strength V"
    assert steps(row)["f_l"] / KSI == pytest.approx(W * 18**2 / 10 * 12 / (1.5 * 18**2 / 6))


def test_skew_adds_its_estimate_unless_the_cross_frames_are_contiguous():
    def span(framing):
        return rows(bridge(ONE_SPAN, skew="30 deg", construction={"framing": framing}), "G2")["service", "span 1"]

    assert 5.0 < (span("staggered").demand - span("contiguous").demand) / KSI < 6.5


def test_a_failure_that_an_unknown_could_mend_is_not_checked():
    table = one_span(bottom="17 x 1.25") | {"skew": "30 deg"}
    assert "service" in failing(bridge(table, construction={"framing": "staggered"}))
    assert "service" not in failing(bridge(table, construction={"framing": "contiguous"}))
    assert rows(bridge(table))["service", "span 1"].reason == "needs construction.framing"


def test_the_deck_counts_at_service_only_with_enough_bars_and_studs():
    def top_modulus(**changes):
        girder = steel_girder(bridge(THREE_SPANS, **changes), "G2")
        (limit,) = (
            x for x in flexure.limits(girder) if (x.combination, x.sense, x.flange) == ("Service II", "min", "top")
        )
        pier = girder.sides(140 * FOOT)[0]
        S = -girder.moments.live_min[pier] / limit.by_load.live[pier]
        return "cracked" if np.isclose(S, girder.cracked.S_top[pier]) else "whole"

    assert top_modulus() == "whole"
    assert top_modulus(deck={"bars": [{"area": "1 in2/ft", "depth": "4.37 in"}]}) == "cracked"
    assert top_modulus(loads={"dc2": "1.5 klf"}) == "cracked"


def test_bars_over_a_pier_without_studs_are_not_counted_in_silence():
    zones = [{"to": "70 ft", "pitch": "9 in"}, {"to": "110 ft", "pitch": "40 ft", "per_row": 0}]
    assert "studs" in rows(bridge(TWO_SPANS, studs={"zones": zones}))["flexure.hogging", None].reason


@pytest.mark.parametrize(("at", "bolt_rows", "is_bare"), [(45, 16, False), (45, 8, True), (30, 16, True)])
def test_a_long_gap_in_the_studs_is_let_pass_only_over_a_splice_plate_about_as_long(at, bolt_rows, is_bare):
    """The gap is 108 in. Sixteen rows of bolts make a plate of 98 in, and eight one of 50 in."""
    zones = [{"to": f"{to} ft", "pitch": pitch} for to, pitch in [(40.5, "9 in"), (49.5, "9 ft"), (90, "9 in")]]
    sizes = {"pitch": "3 in", "edge": "2 in", "end": "2 in", "first_row": "2 in"}
    splice = {"at": f"{at} ft", "top_flange": {"outer_plate": "14 x 0.5 in", "lines": 2, "rows": bolt_rows, **sizes}}
    found = rows(bridge(ONE_SPAN, studs={"zones": zones, "per_row": 3}, splices=[splice]))
    assert any("studs are left off" in (row.reason or "") for row in found.values()) == is_bare


def test_a_span_without_studs_is_not_taken_as_composite():
    def sagging(table, start, end, length):
        zones = [(start, "9 in", 3), (end, f"{end - start} ft", 0), (length, "9 in", 3)]
        studs = {"zones": [{"to": f"{to} ft", "pitch": pitch, "per_row": count} for to, pitch, count in zones]}
        return [row for (id, _), row in rows(bridge(table, studs=studs)).items() if id == "flexure.sagging"]

    (row,) = sagging(ONE_SPAN, 20, 70, 90)
    assert "studs are left off" in row.reason
    short = bridge(ONE_SPAN, studs={"zones": [{"to": "30 ft", "pitch": "9 in"}]})
    assert rows(short)["flexure.sagging", None].reason == row.reason
    assert {row.status for row in sagging(TWO_SPANS, 72, 108, 180)} == {"pass"}


def test_buckling_takes_the_greatest_lateral_stress_between_the_braces():
    segments = [segment(25, "12 x 1", "42 x 0.5", "18 x 1.5"), segment(90, "13 x 1", "42 x 0.5", "18 x 1.5")]
    row = rows(bridge(ONE_SPAN, segments=segments, cross_frames=feet(20, 40, 50, 60, 75)))[
        "construction.buckling", "span 1"
    ]
    M_l = 1.4 * ((0.150 * 8.5 / 12 * 3.5 / 2 + 0.275) * 20**2 / 12 + 3 * 20 / 8) * 12
    found = steps(row)
    assert row.station == pytest.approx(40 * FOOT)
    assert row.demand == pytest.approx(-found["f_top"] + found["AF"] * M_l / (12**2 / 6) * KSI / 3)


@pytest.mark.slow
def test_appendix_a6_waits_for_the_framing_of_a_skewed_bridge():
    def pier(framing, live):
        keys = {"appendix_a6": True, "skew": "15 deg", "distribution": {"moment": live}}
        return rows(bridge(TWO_SPANS, construction={"framing": framing}, **keys))[PIER]

    assert (pier("contiguous", 0.55).status, pier("staggered", 0.55).status) == ("pass", "fail")
    assert pier(None, 0.55).reason == "needs construction.framing"
    assert (pier(None, 0.2).status, pier(None, 0.2).article[:6]) == ("pass", "6.10.8")


def test_an_interior_girder_shares_the_wind_until_the_deck_has_set():
    row = rows(bridge(one_span(top="12 x 1"), wind={"construction_speed": "115 mph"}), "G2")["wind", "span 1"]
    W = 2.56e-6 * 115**2 * 1.3 * (44.5 / 2 + 9.5) / 12
    assert steps(row)["M_w"] / KIP_FT == pytest.approx(W * 90**2 / (8 * 4), rel=5e-3)
    assert row.status == "fail"


def test_a_top_flange_under_hardened_concrete_is_continuously_braced():
    pours = [{"from": "0 ft", "to": "60 ft"}, {"from": "60 ft", "to": "90 ft"}]
    assert rows(bridge(ONE_SPAN, pours=pours), "G2")["construction.yielding", "span 1"].article == "6.10.3.2.3"


def test_a_narrow_continuous_unit_buckles_under_its_pier_moment():
    table = two_spans(span=("18 x 1.5", "42 x 0.5", "18 x 1.5"), pier=("18 x 1.5", "42 x 0.5", "18 x 1.5"))
    keys = {"girders": 2, "spacing": "4 ft", "distribution": {"moment": 0.5}, "loads": {"dc1": "4.5 klf"}}
    found = rows(
        bridge(table, **keys, pours=None, construction={"bracket_load": "0 plf", "finishing_machine": "0 kip"})
    )
    row = found["construction.global_buckling", "support 2"]
    M_gs = 2.0 * math.pi**2 * 48 * 29_000 / 1080**2 * math.sqrt(2 * 729 * (18 * 45**3 - 17.5 * 42**3) / 12)
    assert (row.demand / KIP_FT, row.capacity / KIP_FT) == pytest.approx((1.4 * 4.5 * 90**2 / 8, 0.7 * M_gs / 2 / 12))
    assert (row.status, found["construction.global_buckling", "span 1"].status) == ("fail", "pass")


def test_local_buckling_is_not_extrapolated_to_a_slender_flange():
    def hogging(left):
        loss = [{"plate": "bottom_flange", "from": "85 ft", "to": "95 ft", "loss": f"{1.25 - left} in"}]
        return next(row for (id, _), row in rows(bridge(TWO_SPANS, section_loss=loss)).items() if id == PIER[0])

    at_the_limit = 8 / (0.56 * math.sqrt(29_000 / 35))
    assert hogging(1.01 * at_the_limit).status == "fail"
    assert "slender" in hogging(0.99 * at_the_limit).reason


def test_steel_over_70_ksi_is_checked_in_stresses():
    row = rows(bridge(ONE_SPAN, steel="HPS 100W"))["flexure.sagging", "span 1"]
    assert (row.article, row.capacity) == ("6.10.7.2", pytest.approx(100 * KSI))


def test_a_noncomposite_girder_is_held_only_at_its_cross_frames():
    table = one_span("18 x 1.5", "42 x 0.625") | {"composite": False, "cross_frames": feet(45)}
    found = rows(bridge(table), "G2")
    r_t = 18 / math.sqrt(12 * (1 + 21 * 0.625 / (3 * 27)))
    row = found["flexure.sagging", "span 1"]
    assert steps(row)["r_t"] == pytest.approx(r_t * INCH)
    assert steps(row)["C_b"] == pytest.approx(1.3, abs=0.02)
    assert found["service", "span 1"].capacity == pytest.approx(40 * KSI)
    assert rows(bridge(table, appendix_a6=True), "G2")["flexure.sagging", "span 1"].ratio < row.ratio


def test_two_girders_can_buckle_together():
    table = one_span("18 x 1.5") | {"girders": 2, "spacing": "4 ft", "distribution": {"moment": 0.5}}
    row = rows(bridge(table, loads={"dc1": "2.5 klf"}))["construction.global_buckling", "span 1"]
    I_x = (18 * 45**3 - 17.5 * 42**3) / 12
    M_gs = 1.1 * math.pi**2 * 48 * 29_000 / 1080**2 * math.sqrt(2 * 729 * I_x)
    assert row.capacity == pytest.approx(0.7 * M_gs / 2 * KIP * INCH)
    assert row.status == "fail"
    assert ("construction.global_buckling", "span 1") not in rows(bridge(table, wind={"lateral_bracing": True}))


@pytest.mark.parametrize(
    ("table", "ids"),
    [
        (one_span(bottom="12 x 0.625"), {"flexure.sagging", "service", "construction.tension", "wind"}),
        (one_span(web="42 x 0.25"), {"proportions.web", "proportions.least_thickness"}),
        (one_span(web="42 x 0.1875"), {"construction.web"}),
        (one_span(top="20 x 0.75"), {"proportions.flange_slenderness"}),
        (one_span(top="6.5 x 1"), {"proportions.flange_width", "proportions.flange_ratio"}),
        (one_span(web="42 x 1"), {"proportions.flange_thickness"}),
        (one_span(flanges="HPS 100W"), {"proportions.hybrid"}),
        (one_span(top="12 x 0.75"), {"construction.yielding", "construction.buckling", "construction.lateral_bending"}),
        (one_span(bottom="30 x 3"), {"ductility"}),
        (ONE_SPAN | {"steel": "HPS 100W", "distribution": {"moment": 2.5}}, {"flexure.deck"}),
        (ONE_SPAN | {"construction": ONE_SPAN["construction"] | {"skew_stress": "25 ksi"}}, {"lateral_bending"}),
        (two_spans(pier=("14 x 1.125", "42 x 0.3125", "16 x 1.25")), {"service.web", "flexure.hogging"}),
    ],
)
def test_each_check_can_fail(table, ids):
    assert ids <= failing(bridge(table))
