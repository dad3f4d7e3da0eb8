"""A splice is checked as given: each fault fails its own check, and what is unknown is named."""

import re

import pytest

from bim_bridge.model.parsing import parse_quantity, parse_sizes
from bim_bridge.model.units import INCH, KIP, KSI, Dim
from bim_bridge_calc.systems.girder.aashto.steel_i.needs import needs
from tests.support.printed_workings import is_true
from tests.support.published_splices import example3, handbook, run, symbols_of, with_splice
from tests.support.typed_bridges import changed, typed

AT = "splice 1"


def today():
    """The handbook's first example, with a light fatigue load, as the case gives none."""
    table = handbook("splice-ch14-ex1")
    fatigue = {"moment": {"fatigue_max": "600 kip*ft", "fatigue_min": "-300 kip*ft"}}
    fatigue["shear"] = {"fatigue_max": "5 kip", "fatigue_min": "-35 kip"}
    traffic = {"adtt": 2000, "single_lane_fraction": 0.85}
    return table | {"forces": [changed(table["forces"][0], fatigue)], "traffic": traffic}


def having(table, status):
    return {id for (id, _), row in run(table)[0].items() if row.status == status}


def loaded(table, kind, **effects):
    return table | {"forces": [changed(row, {kind: effects}) for row in table["forces"]]}


@pytest.mark.parametrize("table", [example3(), today()], ids=["1994", "10th"])
def test_a_published_splice_passes_and_prints_true(table):
    rows, (detail,) = run(table)
    assert {id: row.reason for id, row in rows.items() if row.status != "pass"} == {}
    assert all(is_true(step, units) for row in rows.values() for step in row.explain() for units in ("si", "us"))
    assert (detail.location, detail.proposed) == (AT, False)
    assert detail.splice.bolts.hole == pytest.approx(24, abs=0.2)


def test_the_second_handbook_example_passes_although_its_flanges_slip():
    rows, _ = run(handbook("splice-ch14-ex2"))
    assert not [id for id, row in rows.items() if row.status == "fail"]
    assert symbols_of(rows["web.slip", AT].explain())["H_w"] > 1800 * KIP


@pytest.mark.parametrize(
    ("table", "part", "rows"),
    [
        (example3(), "top_flange", 2),
        (example3(), "bottom_flange", 3),
        (today(), "bottom_flange", 6),
    ],
)
def test_a_row_of_bolts_less_fails_bolt_shear(table, part, rows):
    failing = having(with_splice(table, **{part: {"rows": rows}}), "fail")
    assert f"{part}.bolt_shear" in failing
    assert failing <= {f"{part}.{name}" for name in ("bolt_shear", "bearing", "block_shear")}


FAULTS = [
    ("top_flange.spacing", {"top_flange": {"pitch": "60 mm"}}),
    ("top_flange.sealing", {"top_flange": {"pitch": "180 mm"}}),
    ("top_flange.edge_distance", {"top_flange": {"end": "25 mm"}}),
    ("top_flange.edge_distance", {"top_flange": {"end": "130 mm"}}),
    ("top_flange.edge_distance", {"gap": "60 mm"}),
    ("top_flange.fit", {"top_flange": {"inner_plates": "200 x 20 mm"}}),
    ("top_flange.fit", {"top_flange": {"filler": "5 mm"}}),
    ("top_flange.plate_yield", {"top_flange": {"outer_plate": "400 x 6 mm", "inner_plates": "170 x 7 mm"}}),
    ("top_flange.plate_fracture", {"top_flange": {"outer_plate": "400 x 8 mm", "inner_plates": "170 x 9 mm"}}),
    ("top_flange.bearing", {"top_flange": {"end": "14 mm", "pitch": "30 mm"}}),
    ("top_flange.block_shear", {"top_flange": {"rows": 1}}),
    ("bottom_flange.fatigue", {"bottom_flange": {"outer_plate": "400 x 6 mm", "inner_plates": "170 x 7 mm"}}),
    ("top_flange.thickness", {"top_flange": {"inner_plates": "170 x 7 mm"}}),
    ("web.thickness", {"web": {"plates": "1700 x 7 mm"}}),
    ("web.spacing", {"web": {"gauge": "60 mm"}}),
    ("web.sealing", {"web": {"gauge": "170 mm"}}),
    ("web.edge_distance", {"web": {"end": "20 mm"}}),
    ("web.fit", {"top_flange": {"inner_plates": "160 x 90 mm"}}),
    ("web.plate_yield", {"web": {"plates": "1700 x 2 mm"}}),
    ("web.plate_fracture", {"web": {"plates": "1700 x 3 mm"}}),
    ("web.block_shear", {"web": {"plates": "1700 x 2 mm"}}),
    ("web.bearing", {"web": {"plates": "1700 x 1 mm"}}),
    ("web.bolt_shear", {"web": {"rows": 4}}),
    ("web.slip", {"bolts": {"pretension": "40 kN"}}),
    ("holes", {"bolts": {"hole": "28 mm"}}),
]


@pytest.mark.slow
@pytest.mark.parametrize("table", [example3(), today()], ids=["1994", "10th"])
@pytest.mark.parametrize(("id", "fault"), FAULTS)
def test_each_fault_fails_its_check(table, id, fault):
    assert id in having(with_splice(table, **fault), "fail")


@pytest.mark.parametrize(
    ("id", "table"),
    [
        ("bottom_flange.slip", with_splice(example3(), bolts={"pretension": "90 kN"})),
        ("bottom_flange.service", with_splice(example3(), bottom_flange={"outer_plate": "375 x 6 mm"})),
        ("top_flange.net_section", with_splice(example3(), top_flange={"lines": 6, "gauge": "40 mm"})),
        ("web.plate_bending", with_splice(example3(), web={"plates": "1880 x 7 mm"})),
        ("web.service", with_splice(example3(), web={"plates": "1880 x 1.5 mm"})),
        ("web.fatigue", loaded(example3(), "moment", fatigue_max="2800 kN*m")),
        ("top_flange.rows", with_splice(today(), top_flange={"rows": 1})),
        ("web.rows", with_splice(today(), web={"columns": 1})),
        ("web.plate_depth", with_splice(today(), web={"plates": "43 x 0.5 in", "rows": 9})),
        ("bottom_flange.net_section", loaded(today(), "moment", live_max="6500 kip*ft")),
        ("clearance", changed(today(), {"cross_frames": ["1215 in"]})),
        ("clearance", today() | {"splices": [*today()["splices"], today()["splices"][0] | {"at": "1230 in"}]}),
        ("web.slip", loaded(today(), "moment", casting="3200 kip*ft")),
    ],
)
def test_checks_of_one_method_fail(id, table):
    assert id in having(table, "fail")


def capacity(table, id):
    return run(table)[0][id, AT].capacity


@pytest.mark.parametrize(
    ("id", "change", "factor"),
    [
        ("top_flange.bolt_shear", {"bolts": {"threads": "included"}}, 0.45 / 0.56),
        ("top_flange.bolt_shear", {"bolts": {"grade": "A490"}}, 150 / 120),
        ("top_flange.bolt_shear", {"top_flange": {"rows": 14}}, 0.83 * 14 / 3),
        ("top_flange.bolt_shear", {"top_flange": {"rows": 13}}, 13 / 3),
        ("web.bolt_shear", {"bolts": {"web_threads": "excluded"}}, 0.56 / 0.45),
        ("web.slip", {"bolts": {"surface_class": "A"}}, 0.3 / 0.5),
        ("web.slip", {"bolts": {"surface_class": "C"}}, 0.8 * 0.3 / 0.5),
        ("web.slip", {"bolts": {"hole": "1.0625 in"}}, 0.85),
        ("web.plate_fracture", {"bolts": {"punched": True}}, 0.9),
    ],
)
def test_the_codes_factors(id, change, factor):
    assert capacity(with_splice(today(), **change), id) == pytest.approx(factor * capacity(today(), id))


def test_creep_of_galvanizing_came_with_the_10th_edition():
    table = with_splice(today(), bolts={"galvanized": True})
    assert capacity(table, "web.slip") == pytest.approx(0.8 * capacity(table | {"code": "aashto-lrfd-9"}, "web.slip"))


def test_unequal_plates_share_by_area():
    row = run(with_splice(today(), top_flange={"outer_plate": "16 x 1 in"}))[0]["top_flange.bolt_shear", AT]
    assert row.demand / KIP == pytest.approx(722.1 * 16 / (16 + 9.625), rel=1e-3)


def test_the_web_takes_the_sagging_moment_that_flange_and_deck_leave():
    """In closed form: 1163.2 kip on 69 + 0.5 + 2 + 4.5 in, and the rest on 34.5 + 2 + 4.5 in."""
    row = run(loaded(today(), "moment", live_max="4500 kip*ft"))[0]["web.bolt_shear", AT]
    moment = 12 * (1.25 * 298 + 1.5 * 52 + 1.75 * 4500)
    assert symbols_of(row.explain())["H_w"] / KIP == pytest.approx((moment - 1163.2 * 76) / 41, rel=2e-3)


def test_a_deck_that_would_crush_is_not_counted():
    table = loaded(today(), "moment", live_max="4500 kip*ft") | {"effective_width": "30 in"}
    moment = 12 * (1.25 * 298 + 1.5 * 52 + 1.75 * 4500)
    H_w = symbols_of(run(table)[0]["web.bolt_shear", AT].explain())["H_w"]
    assert H_w / KIP == pytest.approx((moment - 722.1 * 70) / (69 / 4), rel=2e-3)


def test_a_pattern_given_in_part_names_all_that_it_lacks():
    rows, details = run(with_splice(today(), top_flange={"pitch": None, "edge": None}))
    assert rows["top_flange", AT].reason == "needs splices.top_flange.pitch, splices.top_flange.edge"
    assert rows["web.slip", AT].status == "not_checked"
    assert rows["bottom_flange.bolt_shear", AT].status == "pass"
    assert details == ()


def test_the_bolts_of_a_given_pattern_are_never_guessed_even_beside_a_proposal():
    table = with_splice(changed(today(), {"bolts": {"threads": None}}), web=None)
    rows, details = run(table)
    assert rows["top_flange.bolt_shear", AT].reason == "needs bolts.threads"
    assert rows["web.bolt_shear", AT].status == "proposed"
    assert details[0].proposed
    assert "bolts.threads" in {missing.key for missing in needs(typed(table))}


def test_a_pattern_is_drawn_though_its_bolts_are_known_only_by_diameter():
    unknown = dict.fromkeys(("grade", "threads", "surface_class"))
    rows, (detail,) = run(changed(today(), {"bolts": unknown}))
    assert rows["top_flange.bolt_shear", AT].status == "not_checked"
    assert (detail.proposed, detail.pretension, detail.splice.bolts.grade) == (False, None, None)
    assert run(changed(today(), {"bolts": {"diameter": None}}))[1] == ()


@pytest.mark.parametrize("table", [example3(), today()], ids=["1994", "10th"])
def test_an_outer_plate_alone_takes_the_whole_force_in_single_shear(table):
    both, (alone, (_,)) = run(table)[0], run(with_splice(table, top_flange={"inner_plates": None}))
    assert not [id for id, row in alone.items() if row.status == "not_checked"]
    row = alone["top_flange.bolt_shear", AT]
    assert row.status == "fail"
    assert symbols_of(row.explain())["share"] == 1
    assert row.demand == pytest.approx(alone["top_flange.plate_yield", AT].demand)
    assert row.capacity == pytest.approx(both["top_flange.bolt_shear", AT].capacity)
    assert any("acts alone" in text for text in row.cautions)


def test_an_outer_plate_alone_has_one_slip_plane():
    """Twelve bolts of 0.5 x 39 kip, at 70 in, leave the rest of the casting moment to the web."""
    table = with_splice(loaded(today(), "moment", casting="3200 kip*ft"), top_flange={"inner_plates": None})
    H_w = symbols_of(run(table)[0]["web.slip", AT].explain())["H_w"]
    assert H_w / KIP == pytest.approx((1.4 * 3200 * 12 - 12 * 19.5 * 70) / (69 / 4))


def test_a_galvanized_joint_is_of_category_d_on_its_net_section():
    plain, zinc = (run(with_splice(today(), bolts={"galvanized": is_it}))[0] for is_it in (False, True))
    assert plain["bottom_flange.fatigue", AT].capacity / KSI == pytest.approx(16)
    row = zinc["bottom_flange.fatigue", AT]
    assert row.capacity / KSI == pytest.approx((22e8 / (365 * 75 * 1700)) ** (1 / 3))
    working = symbols_of(row.explain())
    assert row.demand == pytest.approx(working["f_range"] * working["A_g"] / working["A_n"])


def test_a_pretension_above_the_codes_carries_a_caution():
    assert run(with_splice(today(), bolts={"pretension": "49 kip"}))[0]["web.slip", AT].cautions
    assert not run(with_splice(today(), bolts={"pretension": "39 kip"}))[0]["web.slip", AT].cautions


def test_a_cross_frame_whose_plate_would_raise_the_design_shear_gives_a_caution():
    def doubted(table):
        return any("cross-frame" in text for text in run(table)[0]["web.bolt_shear", AT].cautions)

    assert doubted(today() | {"stiffeners": [], "cross_frames": ["1140 in", "1260 in"]})
    assert not doubted(today())


def test_a_web_that_leans_on_a_proposed_flange_is_proposed():
    rows, (detail,) = run(with_splice(today(), top_flange=None))
    assert (rows["web.slip", AT].status, rows["web.spacing", AT].status) == ("proposed", "pass")
    assert detail.proposed


def test_unknown_stiffeners_do_not_lower_the_design_shear():
    assert run(changed(today(), {"stiffeners": None}))[0]["web.bolt_shear", AT].reason == "needs stiffeners"


def test_unknown_casting_leaves_slip_partly_checked():
    rows, _ = run(loaded(loaded(today(), "moment", casting=None), "shear", casting=None))
    assert rows["web.slip", f"part of {AT}"].reason == "needs forces.moment.casting"


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"top_flange": {"lines": 3}}, "must be even"),
        ({"top_flange": {"lines": 0}}, "must be even"),
        ({"bolts": {"diameter": "18 mm"}}, "no bolt of this diameter"),
        ({"bolts": {"hole": "20 mm"}}, "no larger"),
        ({"at": "300 ft"}, "between the end bearings"),
        ({"at": "200 ft"}, "do not reach"),
    ],
)
def test_what_cannot_be_checked_says_why(change, words):
    assert any(words in (row.reason or "") for row in run(with_splice(today(), **change))[0].values() if not row.ratio)


@pytest.mark.parametrize("table", [example3(), today()], ids=["1994", "10th"])
@pytest.mark.parametrize("change", [{"top_flange": {"rows": 0}}, {"web": {"rows": 0}}, {"web": {"columns": 0}}])
def test_no_bolts_never_pass(table, change):
    assert run(with_splice(table, **change))[0][f"{next(iter(change))}.bolt_shear", AT].status != "pass"


_SI = {"in": Dim.LENGTH, "ft": Dim.LENGTH, "kip": Dim.FORCE, "kip*ft": Dim.MOMENT, "ksi": Dim.STRESS}
_SI["in2/ft"] = Dim.AREA_PER_WIDTH


def in_si(value):
    if isinstance(value, dict):
        return {key: in_si(item) for key, item in value.items()}
    if isinstance(value, list):
        return [in_si(item) for item in value]
    if not isinstance(value, str) or (unit := value.rpartition(" ")[2]) not in _SI:
        return value
    if " x " in value:
        return "{:.10g} x {:.10g} mm".format(*parse_sizes(value))
    return f"{parse_quantity(value, _SI[unit]):.10g} {_SI[unit].internal}"


def ratios(table, **options):
    return {key: row.ratio for key, row in run(table, **options)[0].items()}


def test_the_same_ratios_in_either_units():
    assert not re.search(r"\d (in|kip|ft)", str(in_si(today())))
    assert ratios(in_si(today()), units="si") == pytest.approx(ratios(today(), units="us"), rel=1e-8)


def mirrored(table):
    """End for end: the segments change places, and each shear changes its sign."""
    length = 2 * parse_quantity(table["spans"][0], Dim.LENGTH)

    def flip(station):
        return f"{length - parse_quantity(station, Dim.LENGTH)} mm"

    def reverse(row):
        swap = {"max": "min", "min": "max"}
        shear = {
            re.sub("max|min", lambda match: swap[match[0]], key): f"{-parse_quantity(value, Dim.FORCE)} N"
            for key, value in row["shear"].items()
        }
        return row | {"at": flip(row["at"]), "shear": shear}

    (first, second), at = table["segments"], flip(table["splices"][0]["at"])
    return with_splice(table, at=at) | {
        "segments": [second | {"to": at}, first | {"to": second["to"]}],
        "stiffeners": [{"at": [flip(x) for x in reversed(each["at"])]} for each in table["stiffeners"]],
        "forces": [reverse(row) for row in reversed(table["forces"])],
    }


@pytest.mark.parametrize("table", [example3(), today()], ids=["1994", "10th"])
def test_the_same_ratios_end_for_end(table):
    assert ratios(mirrored(table)) == pytest.approx(ratios(table), rel=1e-8)


def test_a_plate_change_a_little_off_the_joint_is_still_at_it():
    table = today()
    moved = table | {"segments": [table["segments"][0] | {"to": f"{1200 * INCH + 20} mm"}, table["segments"][1]]}
    moved["forces"] = [table["forces"][0], table["forces"][0] | {"at": "1210 in"}]
    assert ratios(moved) == pytest.approx(ratios(table), rel=1e-6)
