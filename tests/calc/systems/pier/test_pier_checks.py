import functools

import numpy as np
import pytest

import bim_bridge
from bim_bridge.model.errors import InputError
from bim_bridge.model.pier import Site
from bim_bridge_calc.mechanics import dynamics
from bim_bridge_calc.systems.pier.analyse.time_history import generated
from bim_bridge_calc.systems.pier.check import check
from bim_bridge_calc.systems.pier.consistency import problems
from bim_bridge_calc.systems.pier.needs import needs
from bim_bridge_calc.systems.system import Context
from tests.support.pier_frames import SMALL, checked, frame, project_text, row, value
from tests.support.project_folders import command, failing

HOOPS = {"area": "387 mm2", "yield_strength": "345 MPa", "pitch": "150 mm", "effective_length": "1000 mm"}
ALONG_ONLY = {"lateral_inertia": None}
SIX = [{"type": kind, "synthetic": number} for kind in (1, 2) for number in (1, 2, 3)]
WAVE = generated(Site(ground=2, zone_factor=1.0), 2, 1).accelerations / 10


def along(**changes):
    return checked(frame(deck=ALONG_ONLY, **changes), wave=WAVE, copy=WAVE[:-50] * 0.99)


def scaled(factor):
    return [{"type": 2, "synthetic": 1, "scale": factor}]


def reasons(outcome, id):
    return " ".join(each.reason for each in outcome.checks if each.id == id and each.status == "not_checked")


@functools.cache
def usual():
    return checked(frame())


@pytest.mark.slow
def test_three_motions_of_each_type_are_averaged_and_leave_nothing_unchecked():
    told = []
    bridge = frame(motions=SIX, site={"ground": 1})
    outcome = check(bridge, Context(progress=lambda *step: told.append(step)))
    assert {each.status for each in outcome.checks} == {"pass"}
    assert told[:7] == [("Motions along the bridge", done, 6) for done in range(7)]
    peaks = [np.abs(history.columns[2][2]).max() for history in outcome.histories[3:6]]
    assert value(outcome, "pier.peak_displacement.type2", "P1") == pytest.approx(np.mean(peaks), rel=2e-3)
    assert all(any("Synthetic" in caution for caution in each.cautions) for each in outcome.checks)
    assert list(needs(bridge)) == []


def test_one_motion_gives_ratios_with_their_working_but_no_whole_answer():
    rotation = row(usual(), "pier.rotation", location="base")
    assert rotation.capacity == value(usual(), "pier.allowable_rotation.type2", "P1", "base")
    assert [step.result.name for step in rotation.explain()][-2:] == ["mu_theta", "theta_ua"]
    assert row(usual(), "pier.residual").capacity == 500
    assert row(usual(), "pier.across.rotation", location="base").ratio > 0
    assert "motions has 0" in row(usual(), "pier.motions", None, "Type I").reason
    assert "motions has 1" in row(usual(), "pier.motions", None, "Type II").reason


def test_one_record_counts_once_however_it_is_named_scaled_or_cut():
    motions = [{"type": 2, "file": "wave"}, {"type": 2, "file": "wave", "scale": -1.1}, {"type": 2, "file": "copy"}]
    assert "Type II motions, and motions has 1" in reasons(along(motions=motions), "pier.motions")


@pytest.mark.parametrize("fit", [None, "scale", "match"])
def test_a_weak_motion_is_no_pass_unless_it_is_fitted(fit):
    entry = {"type": 2, "file": "weak", **({"fit": fit} if fit else {})}
    outcome = checked(frame(deck=ALONG_ONLY, motions=[entry]), weak=WAVE / 10)
    assert ("reaches 10% of the Level 2 spectrum" in reasons(outcome, "pier.motions")) == (fit is None)
    assert value(outcome, "pier.motion_level", None, "motion 1: weak") == pytest.approx(1 if fit else 0.1, rel=0.03)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("id", "changes"),
    [
        ("pier.rotation", {"motions": scaled(4)}),
        ("pier.shear", {"all_piers": {"strand": {"pitch": "900 mm"}}, "piers": [{"height": "35 m"}] * 2}),
        (
            "pier.web_crushing",
            {"all_piers": {"pipes": [], "void": {"depth": "3.8 m", "width": "5.85 m"}, "bars": {"cover": "100 mm"}}},
        ),
        ("pier.residual", {"motions": [{"type": 2, "file": "pulse"}]}),
        ("pier.outside_hinges", {"motions": scaled(3), "piers": [{"height": "120 m"}] * 2}),
    ],
)
def test_each_check_can_fail(id, changes):
    pulse = np.r_[0, np.full(75, 500.0), np.zeros(20)]
    assert id not in failing(usual())
    assert id in failing(checked(frame(deck=ALONG_ONLY, **changes), pulse=pulse))


def test_the_checks_across_the_bridge_can_fail():
    assert {"pier.across.rotation", "pier.across.shear"} <= failing(checked(frame(motions=scaled(6.0))))


@pytest.mark.slow
@pytest.mark.parametrize(
    "keys",
    [
        {"pipes": None},
        {"pipes": [], "strand": None, "hoops": HOOPS},
        {"strand": None, "hoops": HOOPS},
        {"pipes": {"diameter": "300 mm", "thickness": "6 mm"}},
    ],
)
def test_only_pipes_in_strand_earn_the_ductilities_of_6_and_12(keys):
    outcome = along(all_piers=keys)
    steps = {step.result.name: step for step in row(outcome, "pier.rotation", location="base").explain()}
    assert steps["mu_theta"].article == "JRA V, 9.2"
    assert not any("6 and 12" in caution for each in outcome.checks for caution in each.cautions)


def test_strand_in_an_ordinary_pier_carries_no_more_than_a_hoop():
    steps = {
        step.result.name: step.result.value for step in row(along(all_piers={"pipes": []}), "pier.shear").explain()
    }
    assert steps["S_s"] == pytest.approx(2 * 138.7 * 345 * 4850 / (1.15 * 100))


def test_a_step_that_never_converges_is_reported_and_never_passes(monkeypatch):
    monkeypatch.setattr(dynamics.Dynamics, "respond", functools.partialmethod(dynamics.Dynamics.respond, iterations=1))
    monkeypatch.setattr(dynamics, "HALVINGS", 1)
    outcome = along()
    assert {each.status for each in outcome.checks} == {"not_checked"}
    assert "did not converge" in reasons(outcome, "pier.rotation")


@pytest.mark.slow
def test_a_mirrored_bridge_under_the_reversed_motion_gives_the_same():
    def bridge(sign):
        areas = {2350 * sign: 60000, -2350 * sign: 30000}
        keys = {"bars": {"layers": [{"offset": f"{y} mm", "area": f"{a} mm2"} for y, a in areas.items()]}}
        keys["initial_moments"] = {"top": f"{-2 * sign}e5 kN*m", "base": f"{sign}e5 kN*m"}
        piers = [{"name": "P1", "height": "50 m"}, {"name": "P2", "height": "55 m"}]
        return along(spans=["56 m", "102 m", "59 m"][::sign], piers=piers[::sign], all_piers=keys, motions=scaled(sign))

    one, other = ({(c.id, c.element, c.location): c.ratio for c in bridge(sign).checks if c.ratio} for sign in (1, -1))
    assert one == pytest.approx(other, rel=1e-4)


def test_initial_moments_are_where_the_response_starts_and_are_asked_for():
    outcome = along(all_piers={"initial_moments": {"top": "-2e5 kN*m", "base": "1e5 kN*m"}})
    first = {name: values[0] for name, _, values in outcome.histories[0].columns}
    assert (first["P1 top moment"], first["P1 base moment"], first["P1 base shear"]) == pytest.approx(
        (-2e11, 1e11, -6e6)
    )
    assert "needs initial_moments" in reasons(along(all_piers={"initial_moments": None}), "pier.initial_moments")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"motions": None}, "needs motions"),
        ({"site": None}, "needs site.ground"),
        ({"all_piers": {"top": "sliding"}}, "nothing holds the deck"),
        ({"all_piers": {"base": {"horizontal": "1e7 kN/m"}}}, "needs base.rotation"),
        ({"all_piers": {"load": "900 MN"}}, "crushes before the bars yield"),
        ({"all_piers": {"pipes": [], "bars": {"diameter": "10 mm"}}}, "too little steel"),
        ({"all_piers": {"initial_moments": {"top": "9e5 kN*m", "base": "0 kN*m"}}}, "initial moment yields"),
        ({"all_piers": {"concrete": {"strength": "50 MPa"}}}, "21 to 40 MPa"),
        ({"piers": [{"height": "50 m"}, {}]}, "P2 is part of the frame: needs height"),
    ],
)
def test_what_cannot_be_checked_says_why(changes, said):
    assert said in row(along(**changes), "pier.shear").reason


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"spans": ["50 m"] * 4}, "4 spans need 3"),
        ({"all_piers": {"width": "4.4 m"}}, "pipes do not fit"),
        ({"all_piers": {"void": {"depth": "5 m", "width": "3 m"}}}, "no wall"),
        ({"all_piers": {"bars": {"layers": [{"offset": "2 m", "area": "100 cm2"}]}}}, "both sides"),
        ({"all_piers": {"pipes": {"rows_across": [{"offset": "0 m", "count": 2}]}}}, "count differs"),
        ({"motions": [{"type": 1}]}, "either file or synthetic"),
    ],
)
def test_a_frame_at_odds_with_itself_is_refused(changes, said):
    assert list(problems(frame())) == []
    assert any(said in cause for _, cause, _ in problems(frame(**changes)))


def test_a_slip_in_the_springs_is_named(tmp_path):
    (tmp_path / "p.toml").write_text(project_text(SMALL.replace('"fixed"', '{ horizontl = "1e7 kN/m" }')))
    with pytest.raises(InputError, match='no key "horizontl"') as refusal:
        bim_bridge.check(tmp_path / "p.toml")
    assert len(refusal.value.problems) == 1


@pytest.mark.slow
def test_a_typed_frame_writes_its_results_plots_and_histories(tmp_path):
    (tmp_path / "wave.txt").write_text("".join(f"{n * 0.02:.2f} {a:.2f}\n" for n, a in enumerate(WAVE)))
    text = SMALL.replace("synthetic = 1", 'file = "wave.txt", unit = "gal"')
    (tmp_path / "p.toml").write_text(project_text(text))
    assert command("check", tmp_path / "p.toml", "--out", tmp_path / "out", "--write", "json,svg,csv").status == 3
    written = {path.name for path in (tmp_path / "out").glob("*/*")}
    names = ("curvature-across-p1", "loops-along-p2", "history-along-type2", "moment-along", "section-p1")
    assert {f"main-{name}.svg" for name in names} | {"main-along-1-wave-txt.csv"} <= written
    (tmp_path / "p.toml").write_text(project_text(text.replace(', unit = "gal"', "")))
    assert command("check", tmp_path / "p.toml", "--out", tmp_path / "other").status == 2
