import json
import os
import re
import subprocess
import sys

import pytest

import bim_bridge
from bim_bridge.workflow import checking
from tests.support.project_folders import SAMPLES, command, typed_project

pytestmark = pytest.mark.slow

SAMPLE = SAMPLES / "girder-1994"
QUICK_CHECK = ("check", SAMPLE / "project.toml", "--write", "json", "--no-remedies")


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_a_new_users_first_run(tmp_path):
    assert command("sample", "girder", tmp_path / "demo").status == 0
    before = contents(tmp_path / "demo")
    ran = command("check", tmp_path / "demo" / "project.toml", "--out", tmp_path / "out")
    assert ran.status == 0
    assert "aashto-lrfd-10" in ran.out
    assert "gusset" in ran.out.splitlines()[-1]
    written = contents(tmp_path / "out")
    assert {"results.json", "model.checked.ifc", "section.annotated.dxf", "details.dxf"} < written.keys()
    assert sum(name.startswith("figures/") for name in written) > 3
    assert contents(tmp_path / "demo") == before


def test_the_same_input_gives_the_same_files_in_any_process(tmp_path):
    for seed in "12":
        arguments = [sys.executable, "-m", "bim_bridge", "check", SAMPLE / "project.toml", "--out", tmp_path / seed]
        narrow = {"PYTHONHASHSEED": seed, "PYTHONIOENCODING": "ascii", "SOURCE_DATE_EPOCH": "0"}
        ran = subprocess.run(arguments, env=os.environ | narrow, capture_output=True, check=False)
        assert (ran.returncode, ran.stderr) == (1, b"")
    assert contents(tmp_path / "1") == contents(tmp_path / "2")
    text = (tmp_path / "1" / "results.json").read_text(encoding="utf-8")
    results = bim_bridge.Results.model_validate_json(text)
    assert any(check.remedy for check in results.checks)
    assert results.model_dump(mode="json") == json.loads(text)


def test_us_units_change_what_is_shown_and_not_the_results(tmp_path):
    ran = {units: command(*QUICK_CHECK, "--out", tmp_path / units, "--units", units) for units in ("si", "us")}
    assert "MPa" in ran["si"].out
    assert "ksi" in ran["us"].out
    assert "MPa" not in ran["us"].out
    assert contents(tmp_path / "si") == contents(tmp_path / "us")


def test_the_worst_checks_come_first_and_then_what_was_not_checked(tmp_path):
    out = command(*QUICK_CHECK, "--out", tmp_path).out
    shown = [float(ratio) for ratio in re.findall(r"(?m)^ (\d\.\d{3}) +fail", out)]
    assert shown == sorted(shown, reverse=True)
    assert shown[-1] == 1.008
    assert out.index("Worst checks") < out.index("Not checked") < out.index("FAIL")


def test_results_read_back_whole_and_give_each_inputs_origin(tmp_path):
    command(*QUICK_CHECK, "--out", tmp_path)
    text = (tmp_path / "results.json").read_text()
    results = bim_bridge.Results.model_validate_json(text)
    assert results.model_dump(mode="json") == json.loads(text)
    origins = {row.key: (row.origin, row.source) for row in results.inputs}
    line = (SAMPLE / "project.toml").read_text(encoding="utf-8").splitlines().index("deck.modular_ratio = 8") + 1
    assert origins["deck.modular_ratio"] == ("project", f"line {line}")
    assert origins["deck.thickness"][0] == "model"
    assert origins["deck.thickness"][1] in (SAMPLE / "model.ifc").read_text()


def test_init_asks_for_just_what_is_missing_and_only_once(tmp_path):
    project = tmp_path / "new" / "project.toml"
    assert command("init", SAMPLE / "model.ifc", "--out", project).status == 0
    head, body = project.read_text(encoding="utf-8").split("[[girder_bridges]]")
    asked = set(re.findall(r"(?m)^# ([\w.]+) =", body))
    assert {"code", "traffic.adtt", "barriers"} <= asked
    assert not asked & {"spans", "segments", "steel.yield_strength", "deck.strength"}
    assert asked == {row["key"] for row in command("inspect", project, "--json").json["missing"]}
    assert bim_bridge.check(project, remedies=False).status == "incomplete"
    project.write_text(head + "[[girder_bridges]]" + re.sub(r"(?m)^# ", "", body), encoding="utf-8")
    assert command("inspect", project, "--json").json["missing"] == []
    results = bim_bridge.check(project, remedies=False)
    assert not [check for check in results.checks if (check.reason or "").startswith("needs")]
    assert results.status != "pass"
    assert [row.key for row in results.inputs if row.origin == "project"] == ["start"]


def test_init_keeps_the_code_that_it_is_given(tmp_path):
    command("init", SAMPLE / "model.ifc", "--out", tmp_path / "project.toml", "--code", "aashto-lrfd-9")
    assert '\ncode = "aashto-lrfd-9"' in (tmp_path / "project.toml").read_text(encoding="utf-8")


def test_init_and_sample_overwrite_nothing(tmp_path):
    (tmp_path / "project.toml").write_text("# mine")
    assert command("init", SAMPLE / "model.ifc", "--out", tmp_path / "project.toml").status == 2
    assert command("sample", "girder", tmp_path).status == 2
    assert contents(tmp_path) == {"project.toml": b"# mine"}


def test_inspect_shows_and_draws_the_bridge_as_understood(tmp_path):
    ran = command("inspect", SAMPLE / "model.ifc", "--out", tmp_path)
    assert ran.status == 0
    assert "spans: 27 m, 27 m" in ran.out
    assert any("325" in path.read_text(encoding="utf-8") for path in tmp_path.glob("*.svg"))
    (structure,) = command("inspect", SAMPLE / "model.ifc", "--json").json["structures"]
    assert [structure[key] for key in ("girders", "spacing", "spans", "skew_deg", "curved", "deck_thickness")] == [
        *(4, [3000] * 3, [27000] * 2, [0, 0, 0], False, 215)
    ]


def test_rate_writes_its_factors_to_the_results_and_the_model(tmp_path):
    ran = command("rate", SAMPLES / "girder-us" / "project.toml", "--out", tmp_path)
    assert ran.status == 0
    assert "tons" in ran.out
    ratings = json.loads((tmp_path / "results.json").read_text())["ratings"]
    assert {"HL-93", "SU7", "EV3"} <= {rating["vehicle"] for rating in ratings}
    assert b"'HL-93 inventory'" in (tmp_path / "model.checked.ifc").read_bytes()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["nowhere.ifc"], "does not exist"),
        ([SAMPLE], "is a folder"),
        ([SAMPLES / "make.py"], "not read"),
        ([SAMPLE / "project.toml", SAMPLES / "briefs" / "girder.toml"], "second project file"),
        ([SAMPLE / "model.ifc", SAMPLES / "girder" / "model.ifc"], "same name"),
        ([SAMPLE / "project.toml", "--code", "eurocode"], "aashto-lrfd-10"),
        ([SAMPLE / "project.toml", "--units", "metric"], "si, us"),
        ([SAMPLE / "project.toml", "--write", "json,doc"], "cannot make doc"),
        ([SAMPLE / "project.toml", "--fast"], "--fast"),
    ],
)
def test_bad_input_or_usage_writes_nothing(tmp_path, arguments, words):
    ran = command("check", *arguments, "--out", tmp_path / "out")
    assert ran.status == 2
    assert words in ran.error
    assert not (tmp_path / "out").exists()


def test_a_bridge_at_odds_with_itself_is_refused_by_line(tmp_path):
    project = typed_project(tmp_path, "girder-1994", {'to = "54 m"': 'to = "50 m"'})
    ran = command("check", project, "--out", tmp_path / "out")
    assert ran.status == 2
    assert re.search(r"typed.toml, line \d+, segments", ran.error)


def test_a_fault_of_ours_is_never_taken_for_a_verdict(tmp_path, monkeypatch):
    monkeypatch.setattr(checking, "run", lambda *_: 1 / 0)
    monkeypatch.delenv("BIM_BRIDGE_DEBUG", raising=False)
    ran = command("check", SAMPLES / "briefs" / "girder.toml", "--out", tmp_path / "out")
    assert ran.status == 4
    assert "Traceback" not in ran.error


def test_help_loads_no_heavy_library():
    probe = (
        "import sys, bim_bridge.cli; print(*{'numpy', 'pydantic', 'ezdxf', 'ifcopenshell', 'rich'} & set(sys.modules))"
    )
    assert subprocess.run([sys.executable, "-c", probe], capture_output=True, check=True).stdout.strip() == b""


@pytest.mark.parametrize("name", sorted({path.stem for path in (SAMPLES / "briefs").glob("*.toml")} - {"pier"}))
def test_a_brief_is_a_whole_project_file(name):
    ran = command("inspect", SAMPLES / "briefs" / f"{name}.toml", "--json")
    assert (ran.status, len(ran.json["structures"])) == (0, 1)
