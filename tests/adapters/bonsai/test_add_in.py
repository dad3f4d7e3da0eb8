"""The add-in in real Blender with no window, calling the real command."""

import json
import os
import runpy
import shutil
import subprocess
import sysconfig
import tomllib
import zipfile
from pathlib import Path

import numpy as np
import pytest

import bim_bridge
from bim_bridge_adapters.ifc.read import read_model
from tests.support.corpus import ROOT
from tests.support.project_folders import SAMPLES

PYTHON = os.environ.get("BIM_BRIDGE_BPY_PYTHON")
build = runpy.run_path(str(ROOT / "adapters" / "bonsai" / "build.py"))["build"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return Path(shutil.copytree(SAMPLES / "girder-1994", tmp_path_factory.mktemp("blender") / "橋 model"))


@pytest.fixture(scope="module")
def elements(folder):
    return [
        {"id": each.ref.id, "guid": each.guid, "name": f"e{each.ref.id}", "vertices": (points / 1000).tolist()}
        for each in read_model(folder / "model.ifc").elements
        if each.solids and len(points := np.vstack([solid.bounds for solid in each.solids]))
    ]


@pytest.fixture(scope="module")
def seen(folder, elements):
    if not PYTHON:
        pytest.skip("BIM_BRIDGE_BPY_PYTHON does not name a Python with bpy (Blender as a module)")
    (folder / "elements.json").write_text(json.dumps(elements), encoding="utf-8")
    (folder / "faulty.toml").write_text("spans = 3", encoding="utf-8")
    (folder / "other.toml").write_text('models = ["another.ifc"]', encoding="utf-8")
    command = shutil.which("bim-bridge", path=sysconfig.get_path("scripts"))
    files = [folder / name for name in ("model.ifc", "elements.json", "seen.json")]
    (folder / "blender").mkdir()
    ran = subprocess.run(
        [PYTHON, Path(__file__).with_name("in_blender.py"), build(folder), command, *files],
        env={**os.environ, "BLENDER_USER_RESOURCES": str(folder / "blender")},
        capture_output=True,
        text=True,
        timeout=600,
    )
    assert files[-1].exists(), ran.stdout + ran.stderr
    assert "Traceback" not in ran.stderr
    return json.loads(files[-1].read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def results(seen, folder):
    return bim_bridge.Results.model_validate_json((folder / "model-bim-bridge" / "results.json").read_bytes())


def says(panel, words):
    return any(words in line for line in panel)


def test_the_zip_has_the_programs_version_and_the_same_bytes_each_time(tmp_path):
    with zipfile.ZipFile(build(tmp_path / "a")) as archive:
        assert tomllib.loads(archive.read("blender_manifest.toml").decode())["version"] == bim_bridge.__version__
    assert build(tmp_path / "a").read_bytes() == build(tmp_path / "b").read_bytes()


def test_it_installs_without_bonsai_and_leaves_nothing_when_disabled(seen):
    assert says(seen["without_bonsai"]["panel"], "Open an IFC file in Bonsai")
    assert not seen["without_bonsai"]["can_check"]
    assert not seen["left_behind"]


def test_check_waits_until_the_model_is_saved(seen):
    assert (seen["edited"]["can_check"], says(seen["edited"]["panel"], "Save model.ifc")) == (False, True)
    assert (seen["saved"]["can_check"], says(seen["saved"]["panel"], "Save model.ifc")) == (True, False)


def test_the_button_returns_while_the_check_runs_and_can_cancel_it(seen):
    assert "Checking…" in seen["running"]["panel"]
    assert (seen["running"]["timer"], seen["running"]["again"], seen["cancelled"]["timer"]) == (True, False, False)
    assert "Check" in seen["cancelled"]["panel"]


def test_the_list_has_every_check_with_the_worst_failure_first(seen, results):
    worst = max(results.checks, key=lambda check: check.ratio or 0)
    assert "FAIL" in seen["done"]
    assert len(seen["rows"]) == len(results.checks)
    assert seen["rows"][0] == ", ".join(filter(None, (worst.element, worst.id, worst.location)))
    assert 0 <= float(seen["done"][-2]) - worst.ratio < 0.001


def test_failing_elements_turn_red_and_get_their_own_colours_back(seen, results):
    red = {name for name, (r, g, b, _) in seen["coloured"]["colours"].items() if r > 0.5 and g + b < 0.1}
    assert red == {f"e{row.step_id}" for row in results.coverage if row.status == "fail" and row.step_id} != set()
    assert seen["coloured"]["shading"] == "OBJECT"
    assert seen["uncoloured"] == seen["own"]


def test_zoom_selects_and_frames_the_failing_element(seen, results, elements):
    worst = max(results.checks, key=lambda check: check.ratio or 0)
    own = [element for element in elements if element["guid"] in worst.guids]
    points = np.vstack([element["vertices"] for element in own])
    assert set(seen["zoomed"]["selected"]) == {element["name"] for element in own}
    assert seen["zoomed"]["centre"] == pytest.approx((points.min(axis=0) + points.max(axis=0)) / 2, abs=1e-3)
    assert 1 < seen["zoomed"]["distance"] / np.ptp(points, axis=0).max() < 2


def test_what_goes_wrong_is_said_and_no_earlier_result_stays_on_show(seen):
    assert says(seen["no_command"], "was not found")
    assert says(seen["bad_input"]["panel"], "faulty.toml")
    assert seen["bad_input"]["colours"] == seen["own"]["colours"]
    assert says(seen["other_model"], "names other models")
    assert says(seen["stale"], "stale")
    assert "FAIL" in seen["loaded"]
    assert "FAIL" not in [*seen["bad_input"]["panel"], *seen["other_model"], *seen["stale"]]
