"""How the peaks of several motions become one demand, and what must not thin it out."""

import functools

import numpy as np
import pytest

import bim_bridge
from bim_bridge.model.pier import Site
from bim_bridge_calc.systems.pier.analyse.time_history import generated
from tests.support.pier_frames import SMALL, checked, frame, plane_of, row, value
from tests.support.printed_workings import is_true
from tests.support.project_folders import command

WAVE = generated(Site(ground=2, zone_factor=1.0), 2, 1).accelerations / 10
HOOPS = {"area": "387 mm2", "yield_strength": "345 MPa", "pitch": "150 mm", "effective_length": "1000 mm"}
ORDINARY = {"pipes": [], "strand": None, "hoops": HOOPS}
SLIDING = [{"height": "50 m"}, {"height": "18 m", "top": "sliding"}]
TYPED_ONCE = """format = 1
[[pier_frames]]
spans = ["56 m", "102 m", "59 m"]
deck = { weight = "280 kN/m", modulus = "31 GPa", area = "9 m2", inertia = "35 m4" }
motions = [{ file = "wave.txt", unit = "gal", step = "0.02 s", type = 2, scale = 1.0 }]
analysis = { members = "linear", step = "0.01 s" }
[[pier_frames.piers]]
name = "P1"
height = "50 m"
""" + SMALL.partition("[all_piers]")[2].replace("[all_piers.", "[pier_frames.piers.")


def along(records=None, **changes):
    return checked(frame(deck={"lateral_inertia": None}, **changes), **records or {})


def synthetic(*numbers, scale=1.0):
    return [{"type": 2, "synthetic": number, "scale": scale} for number in numbers]


@functools.cache
def under(*numbers, members="takeda"):
    return along(motions=synthetic(*numbers), analysis={"members": members})


@pytest.mark.slow
@pytest.mark.parametrize("members", ["takeda", "linear"])
@pytest.mark.parametrize(
    ("id", "location", "symbol"),
    [
        ("pier.rotation", "base", "theta"),
        ("pier.shear", None, "S"),
        ("pier.web_crushing", None, "S"),
        ("pier.residual", None, "delta_R"),
        ("pier.outside_hinges", None, "mu_phi"),
    ],
)
def test_each_demand_can_be_followed_from_the_peak_of_each_motion(id, location, symbol, members):
    check = row(under(1, 2, 3, members=members), id, location=location)
    steps = {step.result.name: step for step in check.explain()}
    assert steps[symbol].formula == f"({symbol}_1 + {symbol}_2 + {symbol}_3) / 3"
    assert all(f"synthetic {number}" in steps[f"{symbol}_{number}"].title for number in (1, 2, 3))
    assert all(is_true(step, system) for step in check.explain() for system in ("si", "us"))
    results = [step.result.value for step in check.explain()]
    assert pytest.approx(check.demand) in results
    assert pytest.approx(check.capacity) in results


@pytest.mark.slow
def test_the_demand_is_the_mean_of_the_motions_run_alone():
    alone = [row(under(number), "pier.rotation", location="base").demand for number in (1, 2, 3)]
    assert row(under(1, 2, 3), "pier.rotation", location="base").demand == pytest.approx(np.mean(alone))


def test_milder_runs_of_one_record_do_not_thin_out_the_mean():
    padded = along(motions=synthetic(1, 2, 3) + synthetic(1, 1, 2, scale=0.3))
    for id, location in (("pier.rotation", "base"), ("pier.shear", None)):
        wanted = row(under(1, 2, 3), id, location=location).demand
        assert row(padded, id, location=location).demand == pytest.approx(wanted)


def test_a_record_that_is_delayed_or_matched_is_still_one_record():
    rough = np.convolve(WAVE, np.ones(20) / 5, "same")
    motions = [{"type": 2, "file": "a"}, {"type": 2, "file": "b"}, {"type": 2, "file": "a", "fit": "match"}]
    outcome = along({"a": rough, "b": np.r_[np.zeros(77), rough]}, motions=motions)
    assert "motions has 1" in row(outcome, "pier.motions", None, "Type II").reason


@pytest.mark.parametrize("fit", [None, "scale"])
def test_a_motion_must_reach_the_spectrum_at_a_sliding_piers_own_period(fit):
    frequencies = np.fft.rfftfreq(len(WAVE), 0.02)
    slow = np.fft.irfft(np.fft.rfft(WAVE) * np.where(frequencies < 1.5, 1.2, 0.3), len(WAVE))
    outcome = along({"slow": slow}, piers=SLIDING, motions=[{"type": 2, "file": "slow", "fit": fit}])
    assert ("of the Level 2 spectrum near 0." in row(outcome, "pier.motions", None, "Type II").reason) == (fit is None)


def test_a_tall_sliding_pier_beside_a_stiff_frame_is_not_overdamped():
    plane = plane_of(frame(piers=[{"height": "20 m"}, {"height": "90 m", "top": "sliding"}]))
    omega, (a_0, a_1) = 2 * np.pi / plane.modes.periods[0], plane.rayleigh
    assert plane.modes.periods[0] > 2 * plane.period
    assert a_0 / (2 * omega) + a_1 * omega / 2 == pytest.approx(0.025, abs=0.005)


def test_an_ordinary_pier_is_held_to_the_codes_estimate_of_residual_displacement():
    outcome = along(all_piers=ORDINARY, motions=synthetic(1, scale=2.0))
    assert row(outcome, "pier.residual").demand == value(outcome, "pier.estimated_residual.type2", "P1") > 0


def test_a_crack_cuts_no_more_ties_than_the_height_holds():
    wall = {"depth": "12 m", "width": "2 m", "top": "pinned", "initial_moments": None, "bars": {"spacing": "150 mm"}}
    outcome = along(all_piers=ORDINARY | wall, piers=[{"height": "8 m"}] * 2)
    steps = {step.result.name: step.result.value for step in row(outcome, "pier.shear").explain()}
    assert steps["S_s"] == pytest.approx(2 * 387 * 345 * 8000 / 150)


@pytest.mark.slow
def test_sparse_ties_give_a_caution():
    def warned(outcome):
        return any("mm apart" in caution for caution in row(outcome, "pier.rotation", location="base").cautions)

    assert warned(along(all_piers={"strand": {"pitch": "400 mm"}}))
    assert not warned(under(1))


@pytest.fixture
def project(tmp_path):
    (tmp_path / "wave.txt").write_text("about 0.25\n" + "".join(f"{each:.2f}\n" for each in WAVE))
    (tmp_path / "p.toml").write_text(TYPED_ONCE)
    return tmp_path / "p.toml"


def test_one_pier_typed_for_two_supports_gives_ratios_and_says_what_it_assumed(project):
    results = bim_bridge.check(project)
    assert row(results, "pier.rotation", location="base").ratio > 0
    assert "taken to be the same" in row(results, "pier.description", "P2").reason
    assert any('wave.txt: line 1, "about 0.25"' in warning for warning in results.warnings)


def test_a_huge_scale_is_analysed_and_fails(project):
    project.write_text(TYPED_ONCE.replace("scale = 1.0", "scale = 50.0"))
    assert command("check", project, "--out", project.parent / "out", "--write", "json").status == 1
