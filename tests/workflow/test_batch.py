import csv
import json
import os
import re
import shutil
import threading
import time
from dataclasses import replace
from urllib.parse import unquote

import pytest

from bim_bridge.workflow import batch
from bim_bridge.workflow.batch import rows
from bim_bridge.workflow.batch.pools import on_cluster, on_processes
from bim_bridge.workflow.options import Options
from tests.support.project_folders import SAMPLES, brief_text, command, edited, typed_project

pytestmark = pytest.mark.slow


@pytest.fixture
def inventory(tmp_path):
    folder = tmp_path / "bridges"
    shutil.copytree(SAMPLES / "girder-1994", folder / "old")
    (folder / "=sound.toml").write_text(brief_text("girder"), encoding="utf-8")
    (folder / "unknown load.toml").write_text(edited(brief_text("girder"), {"sidewalks = []\n": ""}), encoding="utf-8")
    (folder / "cut & short.ifc").write_bytes((folder / "old" / "model.ifc").read_bytes()[:9000])
    return folder


def table(out):
    with (out / "summary.csv").open(encoding="utf-8-sig", newline="") as file:
        return [(row["Bridge"], row["Status"]) for row in csv.DictReader(file)]


def links(out):
    return [out / unquote(link) for link in re.findall('href="(.*?)"', (out / "summary.html").read_text("utf-8"))]


def test_worst_first_a_bad_file_costs_one_row_and_a_rerun_skips_what_is_unchanged(inventory):
    out = inventory / "results"
    assert command("batch", inventory, "--out", out, "--workers", 2).status == 1
    first = table(out)
    assert first == [
        ("old/project.toml", "fail"),
        ("cut & short.ifc", "error"),
        ("unknown load.toml", "incomplete"),
        ("'=sound.toml", "pass"),
    ]
    assert "cut &amp; short.ifc" in (out / "summary.html").read_text(encoding="utf-8")
    assert (out / "bridges" / "=sound.toml" / "results.json").exists()
    reports = [out / "bridges" / name / "report.html" for name in ("old/project.toml", "unknown load.toml")]
    assert links(out) == reports == sorted(out.rglob("report.html"))

    (inventory / "cut & short.ifc").unlink()
    assert "3 unchanged" in command("batch", inventory, "--out", out).out
    assert table(out) == first[:1] + first[2:]
    assert links(out) == reports

    (inventory / "old" / "model.ifc").write_text("no longer a model")
    ran = command("batch", inventory, "--out", out)
    assert (ran.status, table(out)[0]) == (3, ("old/project.toml", "error"))
    assert "2 unchanged" in ran.out
    assert not (out / "bridges" / "old" / "project.toml" / "results.json").exists()
    assert links(out) == reports[1:] == list(out.rglob("report.html"))


def test_a_row_is_not_kept_past_a_change_of_the_program_or_of_the_settings(tmp_path, monkeypatch):
    (tmp_path / "thin.toml").write_text(edited(brief_text("girder"), {"rows = 5": "rows = 4"}), encoding="utf-8")
    order = rows.Order("thin.toml", tmp_path / "thin.toml", tmp_path / "out", rows.Settings("check", Options(), ()))
    assert rows.work(order) == rows.stored_row(order)
    assert not rows.stored_row(replace(order, settings=replace(order.settings, job="rate")))
    monkeypatch.setattr(rows, "_program", lambda: "corrected")
    assert not rows.stored_row(order)


@pytest.mark.parametrize(
    ("words", "sought"),
    [(["check"], True), (["check", "--no-remedies"], False), (["batch"], False), (["batch", "--remedies"], True)],
)
def test_remedies_are_sought_for_one_bridge_and_for_many_on_request(tmp_path, words, sought):
    project = typed_project(tmp_path, "girder", {"rows = 5": "rows = 4"})
    assert (
        command(*words, project if "check" in words else tmp_path, "--out", tmp_path / "out", "--write", "json").status
        == 1
    )
    assert not list(tmp_path.rglob("report.html"))
    (written,) = (tmp_path / "out").rglob("results.json")
    assert any(check.get("remedy") for check in json.loads(written.read_bytes())["checks"]) == sought


def test_a_dead_worker_costs_only_the_item_that_killed_it():
    sources = ["1", "__import__('os')._exit(9)", "2", "3"]
    assert sorted(on_processes(eval, sources, lambda source: -1, workers=2)) == [-1, 1, 2, 3]


def test_what_stopped_a_worker_reaches_its_item():
    sources = ["__import__('os')._exit(9)", "__import__('sys').exit('no licence')", "lambda: 0"]
    said = dict(on_processes(eval, sources, str, 1, lambda source, cause: (source, cause)))
    assert "worker died" in said[sources[0]]
    assert "SystemExit: no licence" in said[sources[1]]
    assert "<lambda>" in said[sources[2]]


@pytest.fixture
def in_this_process(monkeypatch):
    monkeypatch.setattr(batch, "on_processes", lambda work, orders, *_: map(work, orders))


@pytest.fixture
def bases(tmp_path, in_this_process):
    for name in ("a", "b"):
        shutil.copytree(SAMPLES / "cft-base", tmp_path / "in" / name)
    assert command("batch", tmp_path / "in", "--out", tmp_path / "out", "--write", "json,html,svg").status == 0
    return tmp_path / "in", tmp_path / "out"


def shown(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("[!.]*") if path.is_file()}


def test_no_report_of_a_pass_stays_beside_a_failure(bases):
    folder, out = bases
    project = folder / "a" / "project.toml"
    project.write_text(re.sub(r'compression = "[\d.]+', 'compression = "90000', project.read_text("utf-8")), "utf-8")
    assert command("batch", folder, "--out", out).status == 1
    names = {"results.json", "batch-record.json", "report.html"}
    assert shown(out / "bridges" / "a") == {f"project.toml/{name}" for name in names}
    assert ">FAIL<" in (out / "bridges" / "a" / "project.toml" / "report.html").read_text("utf-8")
    assert (out / "bridges" / "b" / "project.toml" / "report.html").exists()


def test_a_bridge_that_has_gone_loses_our_outputs_and_keeps_the_users_files(bases):
    folder, out = bases
    (folder / "a").rename(folder / "c")
    (folder / "b").rename(folder / "d")
    (out / "bridges" / "b" / "project.toml" / "report.html").write_text("signed")
    ran = command("batch", folder, "--out", out)
    assert not (out / "bridges" / "a").exists()
    assert shown(out / "bridges" / "b") == {"project.toml/report.html"}
    assert "b/project.toml (kept: report.html)" in ran.out


def test_a_bridge_whose_worker_died_loses_its_outputs(bases, monkeypatch):
    folder, out = bases
    monkeypatch.setattr(batch, "on_processes", lambda work, orders, lost, *_: map(lost, orders))
    assert command("batch", folder, "--out", out, "--rate").status == 4
    assert shown(out) == {"summary.csv", "summary.html"}


def test_a_batch_that_is_stopped_leaves_no_earlier_summary(bases, monkeypatch):
    def stopped(work, orders, *_):
        yield work(orders[0])
        raise RuntimeError

    monkeypatch.setattr(batch, "on_processes", stopped)
    assert command("batch", bases[0], "--out", bases[1], "--rate").status == 4
    assert not list(bases[1].glob("summary.*"))


def test_a_users_file_stops_one_bridge_and_a_users_summary_stops_the_batch(bases):
    folder, out = bases
    (out / "bridges" / "a" / "project.toml" / "results.json").write_text("mine")
    assert command("batch", folder, "--out", out, "--write", "json,html,svg").status == 3
    assert table(out) == [("a/project.toml", "error"), ("b/project.toml", "pass")]
    assert shown(out / "bridges" / "a") == {"project.toml/results.json"}
    (out / "summary.csv").write_text("mine")
    assert (command("batch", folder, "--out", out).status, (out / "summary.csv").read_text()) == (2, "mine")


def test_a_cluster_that_loses_a_worker_gives_the_same_table(inventory, tmp_path):
    distributed = pytest.importorskip("distributed", reason="the cluster extra is not installed")
    for adtt in range(1000, 1004):
        (inventory / f"{adtt}.toml").write_text(edited(brief_text("girder"), {"= 1500": f"= {adtt}"}), encoding="utf-8")
    command("batch", inventory, "--out", tmp_path / "local")
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(**options, local_directory=str(tmp_path / "dask")) as cluster:
        killed = []

        def kill_one_midway():
            deadline = time.monotonic() + 120
            while not any((tmp_path / "cluster").rglob("results.json")) and time.monotonic() < deadline:
                time.sleep(0.02)
            killed.append(not (tmp_path / "cluster" / "summary.csv").exists())
            os.kill(next(iter(cluster.workers.values())).pid, 9)

        killer = threading.Thread(target=kill_one_midway)
        killer.start()
        ran = command("batch", inventory, "--out", tmp_path / "cluster", "--scheduler", cluster.scheduler_address)
        killer.join()
    assert (ran.status, killed) == (1, [True])
    assert (tmp_path / "cluster" / "summary.csv").read_bytes() == (tmp_path / "local" / "summary.csv").read_bytes()


def test_a_cluster_that_loses_every_worker_gives_up_the_rest(tmp_path):
    distributed = pytest.importorskip("distributed", reason="the cluster extra is not installed")
    options = {"n_workers": 1, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(**options, local_directory=str(tmp_path)) as cluster:
        found = on_cluster(abs, range(-9, 0), lambda item: "lost", cluster.scheduler_address, patience=1)
        (said,) = on_cluster(int, ["x"], str, cluster.scheduler_address, failed=lambda item, cause: cause)
        assert "ValueError" in said
        first = next(found)
        cluster.sync(next(iter(cluster.workers.values())).close)
        rest = list(found)
    assert (first > 0, len(rest), rest[-1]) == (True, 8, "lost")


def test_an_empty_folder_is_no_pass(tmp_path):
    assert command("batch", tmp_path, "--out", tmp_path / "out").status == 2
