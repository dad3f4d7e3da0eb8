"""A short set of tests that uses every dependency, through the command of an installed wheel."""

import json
import subprocess
import sys

import pytest


def run(folder, line, status=0):
    ran = subprocess.run(
        [sys.executable, "-m", "bim_bridge", *line.split()], cwd=folder, capture_output=True, text=True
    )
    assert ran.returncode == status, ran.stdout + ran.stderr
    return ran.stdout + ran.stderr


def test_help_and_a_usage_error(tmp_path):
    assert "--assume-typical" in run(tmp_path, "check --help")
    assert "--nonsense" in run(tmp_path, "check --nonsense", status=2)


def test_a_model_is_read_and_asked_about(tmp_path):
    run(tmp_path, "sample girder-us .")
    run(tmp_path, "init model.ifc --out asked.toml")
    assert "# traffic.adtt" in (tmp_path / "asked.toml").read_text(encoding="utf-8")
    run(tmp_path, "check project.toml --write json,ifc,dxf")


def test_every_output_is_written(tmp_path):
    run(tmp_path, "sample corner .")
    run(tmp_path, "check project.toml --out out --write json,ifc,dxf,svg,html,bcf,pdf,xlsx,junit")
    suffixes = {path.suffix for path in (tmp_path / "out").rglob("*.*")}
    assert suffixes >= {".json", ".ifc", ".dxf", ".svg", ".html", ".bcf", ".pdf", ".xlsx", ".xml"}


@pytest.mark.parametrize("sample", ["slab", "pier"])
def test_the_solvers_pass_their_samples(tmp_path, sample):
    run(tmp_path, f"sample {sample} .")
    run(tmp_path, "check project.toml --out out --write json")
    checks = json.loads((tmp_path / "out" / "results.json").read_bytes())["checks"]
    assert 0.9 < max(row["ratio"] or 0 for row in checks) <= 1


def test_results_pickle_and_bad_input_is_named(tmp_path):
    import pickle

    import bim_bridge

    run(tmp_path, "sample cft-base .")
    results = bim_bridge.check(bim_bridge.load(tmp_path / "project.toml"))
    assert pickle.loads(pickle.dumps(results)).to_records("us") == results.to_records("us") != []
    (tmp_path / "bad.toml").write_bytes("# 主桁の間隔を入力してください\nspacing = 3".encode("shift_jis"))
    with pytest.raises(bim_bridge.InputError, match="line 2, spacing"):
        bim_bridge.load(tmp_path / "bad.toml")
