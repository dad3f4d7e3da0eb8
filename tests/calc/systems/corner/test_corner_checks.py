from collections import Counter

import numpy as np
import pytest

import bim_bridge
from bim_bridge.model.drawing import Symbols
from bim_bridge.model.sections import Plate
from bim_bridge_calc.systems.corner.analyse import Section
from bim_bridge_calc.systems.corner.layout import Room, groups_of
from tests.support.corners_and_tube_bases import CORNER_TEXT, checked, corner, row, rows, values
from tests.support.project_folders import command, failing
from tests.verification import section_corner

STUDS = {"diameter": "19 mm", "height": "150 mm", "tensile_strength": "500 MPa", "casting": "B"}
SERVICE = {"limit_state": "service", "axial": "-3900 kN"}


def ultimate(moment=-5700, shear=1900, axial=-4286.1):
    case = {"moment": f"{moment} kN*m", "shear": f"{shear} kN", "axial": f"{axial} kN"}
    return [{"limit_state": "ultimate", **case}, SERVICE]


def with_studs(**keys):
    return corner().model_copy(update={"studs": corner(studs=None).model_validate({"studs": STUDS | keys}).studs})


def grid(face="top", along=(100, 400), across=(-100, 100)):
    return {"groups": [{"face": face, "along": along, "across": across}]}


def test_published_figures():
    ours = section_corner.computed()
    for figure in section_corner.FIGURES:
        assert ours[figure["id"]] == pytest.approx(figure["recomputed"], rel=1e-3), figure["id"]
    assert "**outside**" not in section_corner.markdown()
    assert section_corner.springs_against_closed_form() < 1e-3


def test_typed_alone_it_passes(tmp_path):
    (tmp_path / "p.toml").write_text(f"[[corners]]{CORNER_TEXT}")
    results = bim_bridge.check(tmp_path / "p.toml")
    assert results.status == "pass"
    assert [round(row(results, f"corner.{id}").ratio, 2) for id in ("moment", "shear", "studs")] == [0.45, 0.37, 0.98]
    assert {"M_d", "b_e", "sigma_m", "h_0", "M_Rd"} <= {s.result.name for s in row(results, "corner.moment").explain()}


def test_the_stud_factors_default_to_the_codes_and_are_printed():
    outcome = checked(corner(factors=None))
    assert row(outcome, "corner.studs").status == "fail"
    assert {each.key: each.value for each in outcome.inputs}["factors.stud_steel"] == 1.3
    assert "γc 1.3, γs 1.3" in outcome.schedules[0].title


def test_studs_are_counted_for_every_slip_limit():
    found = values(checked(corner()))
    assert [found[f"studs_for.{key}"] for key in ("ultimate", "slip_a", "slip_b", "slip_c")] == [40, 72, 84, 120]


@pytest.mark.parametrize(
    ("id", "changed"),
    [
        ("moment", corner(embedment="800 mm")),
        ("moment", corner(forces=ultimate(moment=13000))),
        ("bearing", corner(forces=ultimate(moment=-11000, shear=5000))),
        ("shear", corner(forces=ultimate(shear=-5200))),
        ("studs", with_studs(count=83)),
        ("studs", with_studs(count=0)),
        ("studs", corner(forces=ultimate(axial=9300))),
        ("studs", with_studs(count=71, casting=None)),
        ("studs.room", with_studs(count=1500)),
        ("studs.pitch", with_studs(**grid(along=(100, 190)))),
        ("studs.gauge", with_studs(**grid(across=(0, 45)))),
        ("studs.widest_pitch", with_studs(**grid(along=(100, 750)))),
        ("studs.edge", with_studs(**grid(across=(170,)))),
        ("studs.cover", with_studs(**grid(along=(1620,)))),
        ("studs.seat", with_studs(**grid("bottom", along=(400, 800, 1200)))),
        ("studs.head_cover", corner(abutment={"above": "180 mm"})),
    ],
)
def test_each_check_can_fail(id, changed):
    assert row(checked(changed), f"corner.{id}").status == "fail"


def test_bearing_is_eq_8_at_the_forces_own_arm():
    outcome = checked(corner(notional_cantilever="6 m"))
    assert row(outcome, "corner.bearing").ratio == pytest.approx(row(outcome, "corner.moment").ratio)


def test_the_embedment_needed_just_suffices():
    outcome = checked(corner(embedment=f"{values(checked(corner()))['embedment_needed']} mm"))
    assert max(row(outcome, f"corner.{id}").ratio for id in ("moment", "bearing")) == pytest.approx(1)


@pytest.mark.parametrize(
    ("id", "reason", "changed"),
    [
        ("moment", "needs notional_cantilever", corner(notional_cantilever=None)),
        ("moment", "needs forces.moment", corner(forces=[SERVICE])),
        ("shear", "needs forces", corner(forces=None)),
        ("studs", "in a service case", corner(forces=ultimate()[:1])),
        ("studs", "taller than 4 diameters", with_studs(count=85, height="75 mm")),
        ("studs", "needs studs.casting", with_studs(count=85, casting=None)),
    ],
)
def test_what_cannot_be_checked_says_why(id, reason, changed):
    assert any(reason in (check.reason or "") for check in rows(checked(changed), f"corner.{id}"))


def test_enough_studs_for_any_casting_pass_without_it():
    assert row(checked(with_studs(count=120, casting=None)), "corner.studs").status == "pass"


def test_studs_outside_the_concrete_do_not_count():
    check = row(checked(with_studs(**grid(along=(1400, 1700)))), "corner.studs")
    assert check.capacity == pytest.approx(2 * 46891, rel=1e-4)


def test_studs_that_are_not_given_are_proposed_and_all_drawn():
    outcome = checked(with_studs())
    assert row(outcome, "corner.studs").status == "proposed"
    (drawing,) = outcome.drawings
    assert drawing.warning == "PROPOSED"
    heads = [item for view in drawing.views for item in view.items if isinstance(item, Symbols)]
    assert [len(item.at) for item in heads if item.name == "STUD_PLAN"] == [12, 32, 9]


@pytest.mark.slow
def test_every_layout_keeps_the_rules():
    random, laid = np.random.default_rng(1), 0
    for _ in range(25):
        flange, web = (
            Plate(width=random.uniform(150, 700), thickness=30),
            Plate(width=random.uniform(400, 2500), thickness=16),
        )
        d, diameter, count = (
            random.uniform(650, 2500),
            random.choice([16, 19, 22.225, 25]),
            int(random.integers(1, 200)),
        )
        if studs := Room(Section(flange, web, flange, 0.0), d, diameter, 40, 600).lay_out(count):
            plates = {"top_flange": flange, "web": web, "bottom_flange": flange}
            given = with_studs(diameter=float(diameter), groups=groups_of(studs))
            changed = given.model_copy(update={"embedment": d, "girder": given.girder.model_copy(update=plates)})
            assert not {id for id in failing(checked(changed)) if id.startswith("corner.studs.")}
            faces = Counter(stud.face for stud in studs)
            assert len(set(studs)) >= count
            assert faces["left"] == faces["right"]
            laid += 1
    assert laid > 15


def test_a_wider_flange_draws_the_reversal_toward_its_end():
    plates = {"top_flange": "400 x 32 mm", "web": "1463 x 19 mm", "bottom_flange": "700 x 32 mm"}
    hogging, sagging = (values(checked(corner(girder=plates, forces=ultimate(M)))) for M in (-5700, 5700))
    assert hogging["elastic.reversal"] > sagging["elastic.reversal"] + 100


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("friction = 0.6", 'bearing_width = "500 mm"', "bearing_width"),
        ("friction = 0.6", "friction = 6", "friction"),
        ("count = 85", 'count = 85, groups = [{ face = "top", along = "1 m", across = "0 m" }]', "count says 85"),
    ],
)
def test_bad_input_is_refused(tmp_path, old, new, words):
    (tmp_path / "p.toml").write_text("[[corners]]" + CORNER_TEXT.replace(old, new))
    ran = command("check", tmp_path / "p.toml", "--out", tmp_path / "out")
    assert ran.status == 2
    assert words in ran.error


def test_moment_and_shear_in_cases_of_their_own_still_act_together():
    apart = [{"limit_state": "ultimate", **force} for force in ({"moment": "-5700 kN*m"}, {"shear": "1900 kN"})]
    expected = 1.1 * (5700e6 + 1900e3 * (0.75 * 1660 + 0.6 * 1527)) / (830 + 0.6 * 1527)
    assert row(checked(corner(forces=apart)), "corner.bearing").demand == pytest.approx(expected)


def test_the_bearing_fails_without_a_notional_cantilever():
    outcome = checked(corner(notional_cantilever=None, embedment="600 mm"))
    assert [row(outcome, f"corner.{id}").status for id in ("moment", "bearing")] == ["not_checked", "fail"]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"friction": 0.9}, "The friction is more"),
        ({"bearing_strength": "400 MPa"}, "12 times"),
        ({"forces": ultimate(moment=-10450)}, "plastic moment"),  # the plates give 10 403 kN*m
    ],
)
def test_what_flatters_the_moment_is_a_caution(changes, words):
    assert words in " ".join(row(checked(corner(**changes)), "corner.moment").cautions)
    assert words not in " ".join(row(checked(corner(forces=ultimate(moment=-10350))), "corner.moment").cautions)


def test_what_a_corner_leaves_out_is_named():
    outcome = checked(corner())
    assert "the girder outside the concrete" in [each.limit_state for each in outcome.unchecked]
    assert "abutment.above" in " ".join(each.text for each in outcome.premises)
    assert not checked(corner(abutment={"above": "300 mm"})).premises


def test_studs_on_the_top_flange_need_the_concrete_over_it():
    assert row(checked(with_studs(**grid())), "corner.studs.head_cover").reason == "needs abutment.above"
    assert not rows(checked(with_studs(**grid("bottom"))), "corner.studs.head_cover")
