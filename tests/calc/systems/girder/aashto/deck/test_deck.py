"""The deck's checks: sound decks pass, each fault fails its own check, and what is unknown is named."""

import functools
import tomllib

import numpy as np
import pytest

from bim_bridge.model.units import FOOT, KIP, KSI
from bim_bridge_calc.systems.girder.aashto import deck
from bim_bridge_calc.systems.girder.steel_i.premises import outside_the_checks
from tests.support.deck_checks import girders_of, nhi, outcome, run
from tests.support.printed_workings import is_true
from tests.support.published_splices import example3, symbols_of
from tests.support.typed_bridges import brief, changed, typed

LEFT, RIGHT = "left overhang", "right overhang"
STUDS = {"zones": [{"to": "54 m", "pitch": "300 mm"}]}


def empirical(**changes):
    return changed(brief("girder-1994", studs=STUDS, deck={"exposure_class": 1}), changes)


def continuous(**changes):
    """The same two spans, to the 10th edition."""
    keys = {"bar_strength": "60 ksi", "bar_diameter": "0.75 in"}
    return changed(empirical(code="aashto-lrfd-10", deck=keys), changes)


def having(table, status):
    return {id for (id, _), row in run(table).items() if row.status == status}


def test_the_fhwa_deck_passes_and_prints_true():
    rows = run(nhi())
    assert {key: (row.ratio, row.reason) for key, row in rows.items() if row.status != "pass"} == {}
    assert all(is_true(step, units) for row in rows.values() for step in row.explain() for units in ("si", "us"))


def test_the_1994_deck_passes_but_for_its_collision():
    assert having(empirical(), "fail") == set()
    assert having(empirical(), "not_checked") == {"overhang.collision"}


def test_the_wheel_on_the_fhwa_overhang():
    """Its Case 3A, in kip-ft/ft: 0.96 + 2.10 + 0.11 of dead load and 11.66 of live."""
    assert run(nhi())["overhang.flexure", LEFT].demand / KIP == pytest.approx(14.83, abs=0.02)


def test_a_continuous_barrier_takes_a_line_load_for_the_wheel():
    row = run(nhi(deck={"barrier": {"continuous": True}}))["overhang.flexure", LEFT]
    assert symbols_of(row.explain())["M_LL"] / KIP == pytest.approx(1.2 * 1.33 * 1.25)


def bars(size, spacing):
    return {"size": size, "spacing": f"{spacing} in", "area": None}


def layers(top, bottom, **extent):
    return [{"area": f"{top} mm2/mm", "depth": "75 mm", **extent}, {"area": f"{bottom} mm2/mm", "depth": "154 mm"}]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("id", "table"),
    [
        ("thickness", nhi(deck={"structural_thickness": "6.9 in"})),
        ("sagging.flexure", nhi(deck={"bottom_bars": bars("#5", 9)})),
        ("hogging.flexure", nhi(deck={"top_bars": bars("#5", 8)})),
        ("sagging.least_steel", nhi(deck={"bottom_bars": bars("#3", 10)})),
        ("hogging.most_steel", nhi(deck={"top_bars": bars("#9", 3)})),
        ("hogging.cracks", nhi(deck={"exposure_class": 2, "top_bars": bars("#6", 9)})),
        ("sagging.spacing", nhi(deck={"bottom_bars": bars("#8", 13)})),
        ("distribution", nhi(deck={"bars": layers(0.5, 0.6)})),
        ("shrinkage.steel", nhi(deck={"bars": layers(0.2, 0.8)})),
        ("shrinkage.spacing", nhi(deck={"bar_spacing": "19 in"})),
        ("overhang.flexure", nhi(deck={"overhang_bars": bars("#5", 8)})),
        ("overhang.collision", nhi(deck={"overhang_bars": None})),
        ("overhang.collision", nhi(deck={"overhang_bars": bars("#3", 18)})),
        ("overhang.vertical_collision", nhi(deck={"barrier": {"vertical_force": "200 kip"}})),
        ("barrier", nhi(deck={"barrier": {"test_level": "TL-5"}})),
        ("sagging.flexure", nhi(owner={"live_load_scale": 1.25})),
        ("sagging.flexure", nhi(owner={"permit_vehicles": [{"name": "P", "axles": ["60 kip"]}]})),
        ("empirical.span", empirical(spacing="4.3 m", deck={"thickness": "260 mm", "structural_thickness": None})),
        ("empirical.slenderness", empirical(spacing="3.9 m")),
        ("empirical.slenderness", empirical(spacing="1.3 m", roadway=None)),
        ("empirical.core", empirical(deck={"top_cover": "80 mm"})),
        ("empirical.overhang", empirical(overhang="1000 mm")),
        ("empirical.materials", empirical(deck={"strength": "25 MPa"})),
        ("empirical.connectors", empirical(studs={"per_row": 1, "zones": [{"to": "54 m", "pitch": "400 mm"}]})),
        ("empirical.steel", empirical(deck={"bottom_bars": {"spacing": "360 mm"}})),
        ("empirical.steel", empirical(deck={"bars": [*layers(1.7, 0.3, to="40 m"), *layers(0.3, 0.4)]})),
        ("empirical.spacing", empirical(deck={"bar_spacing": "460 mm"})),
        ("empirical.end_zones", empirical(skew="30 deg", deck={"end_zone_factor": 1})),
        ("overhang.flexure", empirical(deck={"overhang_bars": None})),
        ("overhang.cracks", empirical(deck={"exposure_class": 2})),
        ("overhang.least_steel", empirical(deck={"overhang_bars": {"size": "10M"}})),
        ("pier.steel", empirical(deck={"bars": layers(1.4, 0.6)})),
        ("pier.top_layer", empirical(deck={"bars": layers(1.2, 1.0)})),
        ("pier.bar_size", empirical(deck={"bar_diameter": "25 mm"})),
        ("pier.bar_strength", empirical(deck={"bar_strength": "300 MPa"})),
        ("pier.spacing", continuous(deck={"bar_spacing": "13 in"})),
    ],
)
def test_each_fault_fails_its_check(id, table):
    assert id in having(table, "fail")


def test_the_empirical_bars_are_not_passed_where_the_method_does_not_hold():
    assert "empirical.steel" in having(empirical(spacing="3.9 m"), "not_checked")
    assert "slab" in having(empirical(composite=False), "not_checked")


def test_bars_typed_only_for_the_girders_section_are_not_taken_for_all_there_are():
    assert "empirical.steel" in having(empirical(deck={"bars": layers(1.7, 1.0, to="40 m")}), "not_checked")
    rows = run(empirical(deck={"bars": [{"area": "2.7 mm2/mm", "depth": "104 mm"}]}))
    assert (rows["pier.steel", "support 2"].status, rows["pier.top_layer", None].status) == ("pass", "not_checked")


def test_the_strip_method_stops_at_fifteen_feet():
    assert "15 ft" in run(nhi(spacing="15.1 ft"))["sagging.flexure", "between girders"].reason


def test_two_girders_and_unequal_bays_are_analysed():
    for table in (nhi(girders=2), nhi(spacing=["8 ft", "9 ft", "9.75 ft", "8 ft"])):
        row = run(table)["sagging.flexure", "between girders"]
        assert "4.6.2.1" in {step.article for step in row.explain()}


def test_the_same_ratios_from_either_side():
    sidewalk = {"width": "5 ft", "weight": "0.5 klf"}
    spacings, overhangs = ["8 ft", "9 ft", "9.75 ft", "7 ft"], ["3 ft", "4.5 ft"]
    one = run(nhi(spacing=spacings, overhang=overhangs, sidewalks=[sidewalk | {"side": "right"}]))
    other = run(nhi(spacing=spacings[::-1], overhang=overhangs[::-1], sidewalks=[sidewalk | {"side": "left"}]))
    swap = {LEFT: RIGHT, RIGHT: LEFT}
    turned = {(id, swap.get(place, place)): row.ratio for (id, place), row in other.items()}
    assert turned == pytest.approx({key: row.ratio for key, row in one.items()})


def test_yield_lines_of_a_barrier():
    """In closed form: Lc = 1.75 + √(1.75² + 3.5 × 70 / 18) = 5.833 ft at a joint, and Rw = 2 Mc Lc / H = 60 kip."""
    given = {"base_moment": "18 kip*ft/ft", "wall_moment": "70 kip*ft", "resistance": None, "length": None}
    assert "cantilever_moment" in run(nhi(deck={"barrier": given}))["barrier", LEFT].cautions[0]
    row = run(nhi(deck={"barrier": given | {"cantilever_moment": "18 kip*ft/ft"}}))["barrier", LEFT]
    assert (row.capacity / KIP, row.reason, row.cautions) == (pytest.approx(60, rel=1e-3), "at a joint", ())
    assert run(nhi())["barrier", LEFT].cautions


def test_no_barrier_no_collision():
    assert not [id for id, _ in run(nhi(barriers=[])) if "collision" in id]


def test_the_extent_of_the_bars_over_a_pier_is_where_the_deck_would_crack():
    table = continuous()
    ends = {value.id: value.value for value in outcome(table).values}
    start, end = ends["deck.pier.from"], ends["deck.pier.to"]
    assert start + end == pytest.approx(54_000, abs=1)
    tensions = []
    for girder in girders_of(table):
        moment = girder.moments.dc2 + girder.moments.dw + 1.3 * girder.moments.live_min
        stress = moment / girder.short_term.S_at(girder.slab.top) / 8
        tensions.append(np.interp(start, girder.stations, stress))
    assert max(tensions) == pytest.approx(0.9 * 0.24 * np.sqrt(28 * KSI))

    def cut(short):
        extent = {"from": f"{start + short} mm", "to": f"{end + 100} mm"}
        return having(continuous(deck={"bars": [*layers(1.0, 1.0, **extent)[:1], *layers(0.7, 1.0)]}), "fail")

    assert "pier.steel" in cut(100) - cut(-100)


def test_a_later_pour_lengthens_it():
    def start(pours):
        table = continuous(pours=pours, loads={"dc1": "45 kN/m"})
        return next(value.value for value in outcome(table).values if value.id == "deck.pier.from")

    assert start([{"from": "0 m", "to": "27 m"}, {"from": "27 m", "to": "54 m"}]) < start([]) - FOOT


@pytest.mark.parametrize("code", ["aashto-lrfd-1994", "aashto-lrfd-10"])
@pytest.mark.parametrize("method", [None, "empirical"])
def test_typical_values_leave_nothing_needed_and_nothing_failing(code, method):
    table = brief("girder-1994", code=code, skew="30 deg", barriers=None, loads={"dw": None}, deck=None)
    table["deck"] = {"thickness": "205 mm", "haunch": "50 mm"} | ({"method": method} if method else {})
    for _ in range(3):
        for missing in deck.needs(typed(table)):
            value = tomllib.loads(f"v = {missing.example}")["v"]
            table = changed(
                table, functools.reduce(lambda inner, key: {key: inner}, missing.key.split(".")[::-1], value)
            )
    assert not list(deck.needs(typed(table)))
    assert {
        key: row.reason for key, row in run(table).items() if "needs" in (row.reason or "") or row.status == "fail"
    } == {}


def test_nothing_known_nothing_passed():
    rows = run({"code": "aashto-lrfd-10", "girders": 4})
    assert rows
    assert {row.status for row in rows.values()} == {"not_checked"}


def test_a_thin_overhang_fails_the_least_thickness():
    row = run(empirical(deck={"overhang_thickness": "180 mm"}))["thickness", None]
    assert (row.status, row.capacity) == ("fail", 180 - 13)


def test_cover_below_what_any_exposure_allows_fails():
    assert "cover" in having(empirical(deck={"bottom_cover": "20 mm"}), "fail")
    assert "cover" in having(empirical(deck={"top_cover": "15 mm"}), "pass")


def test_a_splice_does_not_excuse_a_pier_without_studs():
    zones = [{"to": "20 m", "pitch": "250 mm"}, {"to": "36 m", "pitch": "1 m", "per_row": 0}, *STUDS["zones"]]
    assert "empirical.connectors" in having(empirical(studs={"zones": zones}), "fail")


def test_a_limit_typed_in_other_units_is_met():
    assert "empirical.steel" in having(empirical(deck={"strength": "4.061056656 ksi"}), "pass")


def test_unknown_pours_could_lengthen_the_bars_over_a_pier():
    bars = [
        {"area": "0.6 mm2/mm", "depth": "150 mm"},
        {"area": "2 mm2/mm", "depth": "75 mm", "from": "9 m", "to": "45 m"},
    ]
    assert run(continuous(pours=None, deck={"bars": bars}))["pier.steel", None].reason == "needs pours"
    assert "pier.steel" not in having(continuous(pours=None), "not_checked")


def test_with_forces_alone_the_deck_names_all_that_it_needs():
    reason = run(example3() | {"girders": 4})["slab", None].reason
    assert {"deck.method", "spacing", "deck.top_bars", "loads.wearing_surface"} <= set(
        reason.removeprefix("needs ").split(", ")
    )


def test_one_warning_names_what_is_outside_the_checks():
    warning = outside_the_checks(typed(empirical()))
    assert warning.startswith("Outside these checks: distortion-induced fatigue, fracture toughness")


@pytest.mark.parametrize("sample", ["girder", "curved"])
def test_lateral_bending_at_a_splice_is_named_on_a_curve(sample):
    warning = outside_the_checks(typed(brief(sample, splices=[{"at": "20 m"}])))
    assert ("lateral bending of the flanges at field splices" in warning) == (sample == "curved")


@pytest.mark.parametrize(("height", "status"), [("32 in", "pass"), ("810 mm", "pass"), ("800 mm", "fail")])
def test_a_barrier_may_meet_the_metric_height_of_its_test_level(height, status):
    table = nhi(barriers=[{"weight": "0.53 klf", "width": "17.25 in", "height": height}])
    assert run(changed(table, {"deck": {"barrier": {"test_level": "TL-4"}}}))["barrier.height", LEFT].status == status


def test_the_blow_at_a_joint_is_worked_back_from_that_within_a_segment():
    """The barrier of the test of yield lines: within a segment Lc = 12.33 ft, and Rw = 2 Mc Lc / H = 126.8 kip."""
    L_c = 1.75 + (1.75**2 + 8 * 3.5 * 70 / 18) ** 0.5
    given = {"resistance": f"{2 * 18 * L_c / 3.5} kip", "length": f"{L_c} ft"}
    row = run(nhi(deck={"barrier": given}))["barrier", LEFT]
    assert (row.capacity / KIP, row.reason) == (pytest.approx(60, rel=1e-3), "at a joint")
    uncertain_keys = run(nhi(deck={"barrier": given | {"transverse_force": "80 kip"}}))["barrier", LEFT]
    assert (uncertain_keys.status, "end_resistance" in uncertain_keys.reason) == ("not_checked", True)
