"""The limits of one pad, under typed demands. The expected values are worked from the articles."""

import math

import pytest
from pytest import approx

from bim_bridge.model import INCH, KSI
from bim_bridge_calc.recognition.superstructure.bearings import PAD_CHECKS as CLAIMED
from bim_bridge_calc.recognition.superstructure.notes import AT_SUPPORTS
from bim_bridge_calc.systems.girder.aashto.bearings import ANCHORAGE, MOVEMENT, RESTRAINT
from bim_bridge_calc.systems.girder.aashto.bearings.limits import PAD_CHECKS
from bim_bridge_calc.systems.girder.aashto.bearings.remedy import remedy
from bim_bridge_calc.systems.girder.system import GIRDER_BRIDGE
from tests.support.bearings import PAD, checked, row, steel_girders, value
from tests.support.project_folders import command
from tests.support.typed_bridges import changed, typed
from tests.verification import section_bearings

DEMANDS = {
    "dead": "600 kN",
    "live": "400 kN",
    "movement": "30 mm",
    "rotation": "0.004 rad",
    "live_rotation": "0.002 rad",
}
DEAD, LIVE, GS = 600e3 / 135e3, 400e3 / 135e3, 0.85 * 7.5


def table(code="aashto-lrfd-10", **changes):
    return {"code": code, "bearings": [changed(PAD | {"demands": DEMANDS}, changes)]}


def pad(**changes):
    return checked(table(**changes))


def ids(outcome, status):
    return {each.id.removeprefix("bearing.") for each in outcome.checks if each.status == status}


@pytest.mark.parametrize("name", section_bearings.NAMES)
def test_the_worked_examples(name):
    for id, printed, _, tolerance, ours in section_bearings.figures(name):
        assert ours == approx(printed, abs=tolerance), id


def test_method_b():
    outcome = pad()
    assert {each.status for each in outcome.checks} == {"pass"}
    assert value(outcome, "shape_factor") == approx(7.5)
    assert value(outcome, "force") == approx(1.15 * 135e3 * 30 / 73)
    assert row(outcome, "compression").ratio == approx(1.4 * DEAD / GS / 3)
    assert row(outcome, "shear").ratio == approx(60 / 73)
    static, cyclic = 1.4 * DEAD / GS + 0.5 * 625 * 0.009 / 6 + 30 / 73, 1.4 * LIVE / GS + 0.5 * 625 * 0.002 / 6
    assert row(outcome, "strain").demand == approx(static + 1.75 * cyclic)
    A, B = 1.92 * 73 / 300 / math.sqrt(1 + 600 / 450), 2.67 / (9.5 * (1 + 300 / 1800))
    assert row(outcome, "stability").capacity == approx(GS / (2 * A - B))
    assert row(pad(fixity="fixed"), "stability").capacity == approx(GS / (A - B))


def test_the_rotation_across_a_wide_pad_can_govern():
    strain = row(pad(demands={"rotation_across": "0.02 rad"}), "strain")
    assert strain.demand == approx(1.4 * (DEAD + 1.75 * LIVE) / GS + 0.5 * 37.5**2 * 0.025 / 6)
    assert "across" in strain.reason


def test_a_hardness_alone_means_method_a():
    keys = {"shear_modulus": None, "hardness": 50}
    limit = 1.25 * 0.095 * KSI * 7.5
    assert row(pad(**keys), "compression").ratio == approx((DEAD + LIVE) / limit)
    assert row(pad(**keys, fixity="fixed"), "compression").capacity == approx(1.1 * limit)
    assert row(pad(**keys), "stability").ratio == approx(91 / 100)
    assert row(pad(**keys, method="B"), "strain").cautions


def test_a_round_pad():
    keys, area = {"length": None, "width": None, "diameter": "480 mm"}, math.pi * 240**2
    assert value(pad(**keys), "shape_factor") == approx(10)
    assert row(pad(**keys), "compression").demand == approx(600e3 / area / 8.5)
    assert row(pad(**keys, method="A"), "stability").capacity == approx(120)


def test_pads_side_by_side_share_the_load():
    assert row(pad(pads=2), "compression").ratio == approx(row(pad(), "compression").ratio / 2)
    assert value(pad(pads=2), "force") == approx(2 * value(pad(), "force"))


LIFTING = {"demands": {"dead": "100 kN", "live": "50 kN", "movement": "5 mm", "rotation": "0.03 rad"}}
FAULTS = {
    "compression": {"demands": {"dead": "1900 kN"}},
    "shear": {"demands": {"movement": "-37 mm"}},
    "strain": {"demands": {"live_rotation": "0.03 rad"}},
    "stability": {"layers": 14, "length": "250 mm"},
    "shims": {"shim": "2 mm", "demands": {"dead": "1600 kN"}},
    "shim_size": {"shim": "1.8 mm"},
    "cover": {"cover": "9 mm"},
    "deflection": {"layers": 20, "fixity": "fixed"},
    "slip": {"anchorage": "0 kN", "demands": {"dead": "300 kN"}},
    "anchorage": {"anchorage": "50 kN"},
    "lift_off": LIFTING | {"bonded": False, "anchorage": "0 kN"},
}


@pytest.mark.parametrize("name", FAULTS)
def test_each_check_can_fail_and_has_a_remedy(name):
    bridge = typed(table(**FAULTS[name]))
    failed = row(remedy(bridge, pad(**FAULTS[name]), steel_girders), name)
    assert failed.status == "fail"
    assert failed.remedy_change[0] == "the pad's "
    assert failed.remedy_ratio <= 1


def test_the_remedy_for_shear_is_the_least_number_of_layers():
    changes = {"demands": {"movement": "45 mm", "dead": "700 kN"}}
    outcome = remedy(typed(table(**changes)), pad(**changes), steel_girders)
    assert row(outcome, "shear").remedy.startswith("the pad's layers 5 → 7 gives 0.928")


@pytest.mark.parametrize(
    ("changes", "name", "key"),
    [
        ({"demands": {"dead": "300 kN"}}, "slip", "bearings.anchorage"),
        (LIFTING, "lift_off", "bearings.bonded"),
        ({"shim_strength": None}, "shims", "bearings.shim_strength"),
        ({"demands": {"live_rotation": None}}, "strain", "bearings.demands"),
        ({"shear_modulus": "1.5 MPa"}, "method", "1.21 MPa"),
        ({"method": "A", "layer": "7 mm"}, "compression", "S²/n is under 22"),
    ],
)
def test_what_is_unknown_or_out_of_range_is_not_checked(changes, name, key):
    assert ids(pad(**changes), "not_checked") >= {name}
    assert key in row(pad(**changes), name).reason


def test_a_bonded_pad_whose_edge_lifts_is_checked_for_tension():
    theta, strain = 0.035 + 1.75 * 0.002, 187.5e3 / 135e3 / (4.8 * 0.85 * 7.5**2)
    alpha = strain * 6 / (7.5 * theta)
    C = 4 / 3 * ((alpha**2 + 1 / 3) ** 1.5 - alpha * (1 - alpha**2))
    assert row(pad(**LIFTING, bonded=True), "lift_off").ratio == approx(3 * 7.5**3 * theta / 6 * C / 2.25)


def test_the_editions_differ_in_covers_and_shims():
    assert ids(pad(cover="3 mm", shim="1.7 mm", demands={"movement": "9 mm"}), "fail") == {"cover", "shim_size"}
    assert not ids(pad(code="aashto-lrfd-9", cover="3 mm", shim="1.7 mm", demands={"movement": "9 mm"}), "fail")
    assert row(pad(code="aashto-lrfd-9"), "shim_size").demand == approx(INCH / 16)
    assert "1994" in row(pad(code="aashto-lrfd-1994"), "shear").cautions[0]


def test_later_entries_override_and_each_named_bearing_is_checked():
    entries = [PAD | {"demands": DEMANDS}, {"girders": ["G3"], "supports": [2], "diameter": "240 mm"}]
    outcome = checked({"code": "aashto-lrfd-10", "bearings": entries})
    assert value(outcome, "shape_factor", "G3", 2) == approx(5)
    assert {(each.element, each.location) for each in outcome.checks if each.status == "fail"} == {("G3", "support 2")}


@pytest.mark.parametrize(
    "entry", [{"girders": []}, {"spans": [3]}, {"supports": [4]}, {"diameter": "400 mm", "width": "400 mm"}]
)
def test_an_entry_at_odds_with_the_bridge_is_refused(entry):
    bridge = typed({"spans": ["30 m", "30 m"], "bearings": [entry]})
    assert [key for key, _, _ in GIRDER_BRIDGE.problems(bridge)] == ["bearings"]


def test_every_check_speaks_for_the_pad_or_for_its_girder():
    assert all(id.startswith(CLAIMED) for id in PAD_CHECKS)
    assert {ANCHORAGE, MOVEMENT, RESTRAINT} <= set(AT_SUPPORTS)


@pytest.mark.slow
def test_a_pad_alone_is_checked_and_drawn_from_the_command_line(tmp_path):
    lines = [f"{key} = {each!r}" for key, each in PAD.items()] + [f"demands.{k} = {x!r}" for k, x in DEMANDS.items()]
    head = '[[girder_bridges]]\ncode = "aashto-lrfd-10"\n[[girder_bridges.bearings]]\n'
    (tmp_path / "pad.toml").write_text(head + "\n".join(lines), encoding="utf-8")
    assert command("check", tmp_path / "pad.toml", "--out", tmp_path / "out", "--write", "json,svg").status == 3
    (sheet,) = (tmp_path / "out").rglob("*pad-eb1*.svg")
    assert "6 shims" in sheet.read_text(encoding="utf-8")


def test_a_hole_takes_area_and_adds_an_edge():
    area = 135e3 - 2 * math.pi * 40**2
    S = area / (12 * (1500 + 2 * math.pi * 80))
    assert row(pad(holes=["80 mm", "80 mm"]), "compression").demand == approx(1.4 * 600e3 / area / (0.85 * S))
    ring = pad(length=None, width=None, diameter="480 mm", holes="120 mm")
    assert value(ring, "shape_factor") == approx((480 - 120) / (4 * 12))
    assert "bearings.holes" in row(pad(holes="450 mm"), "compression").reason


def test_method_a_holds_for_a_small_rotation_alone():
    keys = {"shear_modulus": None, "hardness": 60}
    small = pad(**keys)
    assert not (ids(small, "not_checked") & {"method"} or row(small, "strain").cautions)
    assert any("0.02 rad" in each.text for each in small.premises)
    for demands in ({"rotation": "0.0131 rad"}, {"live_rotation": "0.0111 rad"}, {"rotation_across": "0.0151 rad"}):
        assert 'it is 0.0201 rad; use method = "B"' in row(pad(**keys, demands=demands), "method").reason
    assert "would fail" in row(pad(**keys, demands={"live_rotation": "0.05 rad"}), "strain").cautions[0]
    assert "too little is known" in row(pad(**keys, demands={"live_rotation": None}), "strain").cautions[0]
