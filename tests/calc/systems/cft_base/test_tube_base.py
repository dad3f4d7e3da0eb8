import math

import numpy as np
import pytest

import bim_bridge
from bim_bridge_calc.systems.cft_base.analyse import MODELS, Column, Socket
from tests.support.corners_and_tube_bases import BASE_TEXT, base, checked, row, values
from tests.support.project_folders import command
from tests.verification import section_cft_base

STRONGER = "cft_base.stronger_than_column"


def test_published_figures():
    ours = section_cft_base.computed()
    for figure in (each for each in section_cft_base.FIGURES if each["tolerance"]):
        assert ours[figure["id"]] == pytest.approx(figure["recomputed"], rel=1e-3), figure["id"]
        assert ours[figure["id"]] == pytest.approx(figure["printed"] or figure["recomputed"], rel=figure["tolerance"])
    assert section_cft_base.markdown().count("**outside**") == 2  # the two fixity indices, which it explains


def test_typed_alone_it_passes_within_the_tested_range(tmp_path):
    (tmp_path / "p.toml").write_text(f"[[cft_bases]]{BASE_TEXT}")
    results = bim_bridge.check(tmp_path / "p.toml")
    assert results.status == "pass"
    assert row(results, STRONGER).ratio == pytest.approx(90.4953 / 94.8456, rel=1e-4)
    assert not row(results, STRONGER).cautions
    assert [step.result.name for step in row(results, STRONGER).explain()][-3:] == ["F", "x", "M_u"]


def test_plastic_moment_agrees_with_fibres():
    column = Column(800, 12, 350, 40)
    y = np.linspace(-400, 400, 40001)
    whole, fill = (2 * np.sqrt(np.maximum(radius**2 - y**2, 0)) * 0.02 for radius in (400, 388))
    for axis in (-395, -200, 0, 250, 395):
        force = np.where(y > axis, 350 * (whole - fill) + 40 * fill, -350 * (whole - fill))
        assert column.moment(force.sum()) == pytest.approx(force @ y, rel=1e-3)


def test_the_mechanism_is_in_equilibrium_and_grows_with_depth():
    random = np.random.default_rng(2)
    for _ in range(30):
        D, f_a, L = random.uniform(300, 2000), random.uniform(20, 50), random.uniform(1e3, 1e4)
        N, depths = random.uniform(0, 1) * f_a * math.pi * D**2 / 4, np.sort(random.uniform(0.05, 3, 3)) * D
        for model in MODELS:
            states = [Socket(D, d, f_a, N).pushed_at(L, model) for d in depths]
            for d, (P, F, x, M_u) in zip(depths, states, strict=True):
                assert M_u == pytest.approx(P * L)
                assert f_a * D * (x - (d - x)) == pytest.approx(P + F)
                assert x <= d * (1 + 1e-12)
            assert states[0].M_u < states[1].M_u < states[2].M_u


def test_the_least_embedment_just_develops_the_column():
    least = values(checked(base()))["embedment_needed"]
    assert row(checked(base(embedment=f"{least} mm")), STRONGER).ratio == pytest.approx(1)


@pytest.mark.parametrize(
    ("id", "changes"),
    [
        (STRONGER, {"embedment": "45 cm"}),
        (STRONGER, {"embedment": "5 cm"}),
        (STRONGER, {"overstrength": 1.13}),
        (STRONGER, {"forces": [{"compression": "211.2 tf"}, {"compression": "0 tf"}]}),
        ("cft_base.embedment", {"embedment": "49 cm"}),
        ("cft_base.pressure", {"forces": [{"compression": "480 tf"}]}),
        ("cft_base.column.axial", {"forces": [{"compression": "1060 tf"}]}),
        ("cft_base.column.moment", {"forces": [{"compression": "211.2 tf", "moment": "-91 tf*m"}]}),
        ("cft_base.moment", {"forces": [{"compression": "211.2 tf", "moment": "80 tf*m", "shear": "-120 tf"}]}),
        ("cft_base.shear", {"forces": [{"compression": "211.2 tf", "moment": "0 tf*m", "shear": "400 tf"}]}),
    ],
)
def test_each_check_can_fail(id, changes):
    assert row(checked(base(**changes)), id).status == "fail"


@pytest.mark.parametrize(
    ("words", "changes"),
    [
        ("embedment over diameter", {"embedment": "1 m"}),
        ("wall thickness", {"tube": {"diameter": "50 cm", "thickness": "12 mm", "yield_strength": "235 MPa"}}),
        ("squash load", {"forces": [{"compression": "300 tf"}]}),
        ("height over diameter", {"height": "6 m"}),
        ("beside the tube", {"footing": {"strength": "24 MPa", "beside": "200 mm"}}),
    ],
)
def test_outside_the_tested_range_the_ratio_has_a_caution(words, changes):
    check = row(checked(base(**changes)), STRONGER)
    assert check.ratio
    assert [words in caution for caution in check.cautions] == [True]


@pytest.mark.parametrize(
    ("reason", "changes"),
    [
        ("tension", {"forces": [{"compression": "-10 tf"}]}),
        ("crushes", {"forces": [{"compression": "480 tf"}]}),
        ("needs forces.compression", {"forces": [{"moment": "10 tf*m"}]}),
        ("needs forces", {"forces": []}),
        ("needs height", {"height": None}),
        ("needs fill.strength", {"fill": None}),
    ],
)
def test_what_cannot_be_checked_says_why(reason, changes):
    check = row(checked(base(**changes)), STRONGER)
    assert check.status == "not_checked"
    assert reason in check.reason


def test_fixity_is_the_tests_unless_the_tube_is_too_shallow_for_them():
    assert values(checked(base()))["fixity_index"] == 0.96
    assert values(checked(base(forces=[{"compression": "20 tf"}])))["fixity_index"] == 1.78
    assert "fixity_index" not in values(checked(base(embedment="40 cm")))


def test_a_wall_thicker_than_a_tube_can_have_is_refused(tmp_path):
    (tmp_path / "p.toml").write_text("[[cft_bases]]" + BASE_TEXT.replace('"6 mm"', '"60 cm"'))
    ran = command("check", tmp_path / "p.toml", "--out", tmp_path / "out")
    assert ran.status == 2
    assert "tube.thickness" in ran.error


def test_the_interaction_diagram_has_the_load_points():
    (plot,) = checked(base(forces=[{"compression": "1000 kN", "moment": "-400 kN*m"}])).plots
    series = {each.label: each for each in plot.series}
    assert (series["Design forces"].x, series["Design forces"].y) == ([4e8], [1e6])
    assert max(series["Column, fully plastic"].y) == pytest.approx(1056.1 * 9806.65, rel=1e-3)


def test_a_compression_between_two_cases_that_pass_may_fail():
    cases = [{"compression": f"{N} tf"} for N in (55, 470)]
    assert all(row(checked(base(overstrength=1.07, forces=[case])), STRONGER).status == "pass" for case in cases)
    both = row(checked(base(overstrength=1.07, forces=cases)), STRONGER)
    assert (both.status, both.combination) == ("fail", "between the cases")
    assert row(checked(base(forces=cases)), STRONGER).combination == "case 1"


@pytest.mark.parametrize(("shear", "cautions"), [("25 tf", 0), ("60 tf", 1)])
def test_a_point_of_contraflexure_below_the_height_is_a_caution(shear, cautions):
    case = {"compression": "211.2 tf", "moment": "50 tf*m", "shear": shear}
    assert len(row(checked(base(forces=[case])), STRONGER).cautions) == cautions


def test_what_a_base_leaves_unknown_is_named_and_a_thin_wall_is_cautioned():
    outcome = checked(base(tube={"thickness": "3 mm"}))
    assert "forces.moment" in " ".join(each.limit_state for each in outcome.unchecked)
    assert "no overstrength" in " ".join(each.text for each in outcome.premises)
    assert "may buckle" in " ".join(row(outcome, "cft_base.column.axial").cautions)
    assert not row(checked(base()), "cft_base.column.axial").cautions
