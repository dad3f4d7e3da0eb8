"""The Python API: projects as dicts, models that are read once, and results that travel."""

import copy
import json
import os
import pickle
import re
import runpy
import shutil
import subprocess
import sys
import tomllib
from inspect import signature
from pathlib import Path
from unittest import mock
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bim_bridge
from bim_bridge import InputError, Results
from bim_bridge.model.project import Project
from bim_bridge_adapters.ifc import read as ifc
from bim_bridge_adapters.ifc.author import author
from bim_bridge_adapters.project.dicts import from_dict
from bim_bridge_calc.systems.girder.steel_i import recognise
from tests.support.corpus import ROOT
from tests.support.memory_models import parts
from tests.support.project_folders import SAMPLES, command
from tests.support.rolled_bridge import stringers

SPAN = ROOT / "examples" / "simple_span.toml"
BASE = SAMPLES / "cft-base" / "project.toml"
KIP_FOOT = 4448.2216152605 * 304.8


@pytest.fixture(scope="module")
def span():
    return bim_bridge.check(SPAN, remedies=False)


def sagging(rows):
    return next(row for row in rows if (row["id"], row["element"]) == ("girder.flexure.sagging", "G2"))


def test_the_public_names_and_their_arguments():
    options = ["code", "units", "assume_typical", "layers", "file_unit"]
    calls = {
        "load": ["path"],
        "check": ["files", *options, "remedies"],
        "rate": ["files", *options],
        "design": ["files", *options],
        "inspect": ["files", "layers", "file_unit"],
        "diff": ["old", "new"],
        "clear_cache": [],
    }
    types = (
        "Check Coverage Design Diagram Finding Input InputError InputFile LimitFactor Place Premise Problem Rating "
        "Results StructureRow Unchecked Value Weighing"
    )
    assert sorted(bim_bridge.__all__) == sorted([*calls, *types.split(), "__version__"])
    assert {name: list(signature(getattr(bim_bridge, name)).parameters) for name in calls} == calls
    assert [getattr(bim_bridge, name).__name__ for name in types.split()] == types.split()
    assert [list(signature(each).parameters) for each in (Results.write, Results.to_records, Results.load)] == [
        ["self", "folder", "formats", "colour"],
        ["self", "units", "table"],
        ["path"],
    ]
    page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    assert not [name for name in (*calls, *types.split()) if not re.search(rf"`{name}\b", page)]


def test_a_dict_gives_the_results_of_its_file_and_is_left_alone(span):
    project = bim_bridge.load(SPAN)
    assert project == tomllib.loads(SPAN.read_text(encoding="utf-8"))
    project["girder_bridges"][0] |= {"girders": np.int64(4), "spans": ("30 m",), "wind": None}
    before = copy.deepcopy(project)
    results = bim_bridge.check(project, remedies=False)
    assert (results.checks, results.diagrams, results.status) == (span.checks, span.diagrams, span.status)
    assert {row.source for row in results.inputs if row.origin == "project"} == {"project dict"}
    assert project == before


def test_every_path_of_a_loaded_project_holds_in_another_directory(tmp_path, monkeypatch):
    text = """defaults = ["office.toml"]
        models = ["a.ifc", { file = 'sub\\b.ifc' }]
        drawings = "c.dxf"
        girder_bridges = [{ name = "d.dxf", segments = [{ to = "9 m", section = "d.dxf" }] }]
        pier_frames = [{ motions = [{ file = "../e.txt", type = 2 }] }]""".replace("        ", "")
    (tmp_path / "project.toml").write_text(text)
    monkeypatch.chdir(tmp_path)
    project = bim_bridge.load("project.toml")
    monkeypatch.chdir(ROOT)
    assert project["models"] == [str(tmp_path / "a.ifc"), {"file": str(tmp_path / "sub" / "b.ifc")}]
    read = from_dict(project, Project)
    assert (read.path.parent, read.content.defaults, read.content.drawings[0].file) == (
        tmp_path,
        ("office.toml",),
        "c.dxf",
    )
    assert read.content.girder_bridges[0].name == read.content.girder_bridges[0].segments[0].section == "d.dxf"
    assert read.content.pier_frames[0].motions[0].file == "../e.txt"


def looped():
    table = {}
    table["job"] = table
    return table


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: bim_bridge.check(), "no file was given"),
        (lambda: bim_bridge.check(None), "a file cannot be None"),
        (lambda: bim_bridge.check(b"a.ifc"), "Give a path"),
        (lambda: bim_bridge.check("a\0.ifc"), "Give a path"),
        (lambda: bim_bridge.check([SPAN]), "an argument of its own"),
        (lambda: bim_bridge.check({}), "holds no keys"),
        (lambda: bim_bridge.check({"title": "a"}, {"title": "b"}), "2 dicts"),
        (lambda: bim_bridge.check({"title": "a"}, SPAN), "second project file"),
        (lambda: bim_bridge.check(looped()), "hold itself"),
        (lambda: bim_bridge.check({1: 2}), "the key 1 is not text"),
        (lambda: bim_bridge.check({"title": "\udc80"}), "title: .* not valid Unicode"),
        (lambda: bim_bridge.check({"models": ["absent.ifc"]}), "absent.ifc does not exist"),
        (lambda: bim_bridge.check({"girder_bridges": [{"spasing": "3 m"}]}), r'\[1\].spasing: .*mean "spacing"'),
        (lambda: bim_bridge.check({"girder_bridges": [{"spans": {"3 m"}}]}), r"\[1\].spans: it cannot be"),
        (lambda: bim_bridge.check({"girder_bridges": [stringers(spans=["40 ft"])]}), r"^project dict, \w+: "),
        (lambda: bim_bridge.check(SPAN, remedy=False), "unexpected keyword argument 'remedy'"),
        (lambda: bim_bridge.check(SPAN, remedies="no"), "remedies cannot be 'no'"),
        (lambda: bim_bridge.check(SPAN, assume_typical="False"), "assume_typical cannot"),
        (lambda: bim_bridge.check(SPAN, code=["a"]), "code cannot"),
        (lambda: bim_bridge.check(SPAN, code="eurocode"), "there is no code"),
        (lambda: bim_bridge.rate(SPAN, layers=3), "layers cannot"),
        (lambda: bim_bridge.inspect(SPAN, file_unit=["mm"]), "file_unit cannot"),
        (lambda: bim_bridge.design(SPAN, units="metric"), "units cannot"),
        (lambda: bim_bridge.load(), "missing a required argument"),
        (lambda: bim_bridge.load(BASE.with_name("model.ifc")), "not a project file"),
        (lambda: bim_bridge.load("x" * 300 + ".toml"), "cannot be read|does not exist"),
        (lambda: bim_bridge.diff({}, SPAN), "old cannot"),
        (lambda: Results.load(SPAN), "not valid JSON"),
        (lambda: Results.load("x" * 300), "cannot be read|does not exist"),
        (lambda: Results(status="pass").to_records("imperial"), "units cannot"),
        (lambda: Results(status="pass").to_records(table="rows"), "table cannot"),
        (lambda: Results(status="pass").write(3), "folder cannot"),
        (lambda: Results(status="pass").write(SPAN, "json"), "is a file"),
        (lambda: Results(status="pass").write("x" * 300, "json"), "cannot be written"),
        (lambda: Results(status="pass").write("unused", np.array(3)), "formats cannot be 3"),
        (lambda: bim_bridge.inspect("absent.dxf", layers=None), "absent.dxf does not exist"),
        (lambda: Results(status="pass").write("unused", ["docx"]), "formats cannot be 'docx'"),
        (lambda: Results(status="pass").write("unused", []), "formats cannot"),
    ],
)
def test_a_wrong_argument_is_an_input_error_that_names_it(call, words):
    with pytest.raises(InputError, match=words):
        call()


ANYTHING = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=4) | st.binary(max_size=2),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from(["to", "file", "at", 0]), inner),
    max_leaves=3,
)


@settings(max_examples=30, derandomize=True, deadline=None)
@given(st.sampled_from(list(stringers())), st.sampled_from(list(Project.model_fields)), ANYTHING)
def test_any_value_in_a_dict_is_taken_or_refused_by_its_key(key, top, value):
    for name, project in ((key, {"girder_bridges": [{key: value}]}), (top, {"title": "a", top: value})):
        try:
            from_dict(project, Project)
        except InputError as error:
            assert name in error.problems[0].place or "no keys" in str(error)


@pytest.mark.slow
def test_a_model_is_read_and_recognised_once_until_its_file_changes(tmp_path):
    def model(size):
        plates = [{"flange": "bottom", "size": size, "from": "13 ft", "to": "52 ft"}]
        return author(parts(stringers(cover_plates=plates)))

    def run(**changes):
        project = {"models": [path], "girder_bridges": [stringers(cover_plates=None, **changes)]}
        return bim_bridge.check(project, remedies=False)

    path, thick, thin = tmp_path / "model.ifc", model("250 x 24 mm"), model("250 x 12 mm")
    path.write_bytes(thick)
    with (
        mock.patch.object(ifc, "read_model", wraps=ifc.read_model) as reading,
        mock.patch.object(recognise, "steel_bridges", wraps=recognise.steel_bridges) as recognising,
    ):
        first = run()
        heavier = run(loads={"dw": "0.4 kip/ft"})
        assert (reading.call_count, recognising.call_count) == (1, 1)
        bim_bridge.clear_cache()
        assert run(loads={"dw": "0.4 kip/ft"}) == heavier != first
        stamp = path.stat()
        path.write_bytes(thin)
        os.utime(path, ns=(stamp.st_atime_ns, stamp.st_mtime_ns))
        assert sagging(run().to_records())["ratio"] > 1.1 * sagging(first.to_records())["ratio"]
        assert reading.call_count == 3
    for results in (first, pickle.loads(pickle.dumps(first))):
        with pytest.raises(InputError, match=r"model.ifc: it (has )?changed"):
            results.write(tmp_path / "out", "ifc")


@pytest.mark.slow
def test_pickled_results_write_what_the_command_does(tmp_path, monkeypatch):
    folder = shutil.copytree(BASE.parent, tmp_path / "in")
    formats = "json,ifc,dxf,svg,html,bcf,xlsx,junit"
    command("check", folder / "project.toml", "--out", tmp_path / "command", "--write", formats)
    monkeypatch.chdir(folder)
    results = bim_bridge.check("project.toml")
    pickled = pickle.dumps(results)
    monkeypatch.chdir(tmp_path)
    (folder / "project.toml").write_text("a script has moved on")
    bim_bridge.clear_cache()
    assert pickle.loads(pickled) == copy.deepcopy(results) == results
    for name, each in (("live", results), ("pickled", pickle.loads(pickled))):
        written = {path.relative_to(tmp_path / name) for path in each.write(name, formats)}
        assert written == {x.relative_to("command") for x in Path("command").rglob("[!.]*.*")}
        for file in ("results.json", "report.html", "junit.xml"):
            assert Path(name, file).read_bytes() == Path("command", file).read_bytes()


def test_a_row_pickles_by_itself(span):
    row = span.checks[0]
    assert pickle.loads(pickle.dumps(row)) in {row}


def test_a_pickle_is_refused_if_its_run_now_gives_other_numbers(span, tmp_path):
    rows = tuple(row.model_copy(update={"ratio": row.ratio and row.ratio / 2}) for row in span.checks)
    with pytest.raises(InputError, match="now gives"):
        pickle.loads(pickle.dumps(span.model_copy(update={"checks": rows}))).write(tmp_path, "html")


def test_loaded_results_write_their_rows_and_say_what_they_cannot(span, tmp_path):
    first = span.write(tmp_path / "first", ["json", "junit"])
    loaded = Results.load(tmp_path / "first" / "results.json")
    assert loaded == span
    assert loaded.write(tmp_path / "second", "junit, json")[-1].read_bytes() == first[-1].read_bytes()
    assert sagging(loaded.to_records("us")) == sagging(span.to_records("us"))
    with pytest.raises(InputError, match=r"cannot write ifc, html\. Write json or junit"):
        loaded.write(tmp_path / "third", ["json", "html", "ifc"])
    assert not (tmp_path / "third").exists()


def test_records_are_flat_and_in_the_units_that_they_name(span):
    inner, si, us = (sagging(rows) for rows in (span.model_dump()["checks"], span.to_records(), span.to_records("us")))
    assert (si["unit"], si["station_unit"], us["unit"], us["station_unit"]) == ("kN*m", "m", "kip*ft", "ft")
    assert (si["demand"] * 1e6, us["demand"] * KIP_FOOT) == pytest.approx([inner["demand"]] * 2)
    assert (si["station"], us["station"], us["ratio"]) == pytest.approx((15, 15 / 0.3048, inner["ratio"]))
    assert next(x["value"] for x in span.to_records("us", "inputs") if x["key"] == "deck.haunch") == 50 / 25.4
    for table in ("checks", "values", "diagrams", "inputs"):
        cells = {type(cell) for record in span.to_records(table=table) for cell in record.values()}
        assert cells <= {str, float, int, bool, type(None)}


def test_results_print_briefly_and_keep_the_users_text_as_text():
    name = '<img src=x onerror="a&b">'
    rows = [bim_bridge.Check(id="girder.shear", structure=name, status="fail", ratio=1.0004)] * 99
    results = Results(status="fail", checks=rows, incomplete=(name,), title=name)
    assert repr(results) == "<Results: fail, 99 checks, 99 failing, worst ratio 1.001>"
    assert len(str(results).splitlines()) == 7
    page = ElementTree.fromstring(results._repr_html_())
    assert page.find(".//img") is None
    assert [cell.text for cell in page.findall(".//td")[:4]] == ["1.001", "fail", "Web shear", name]


@pytest.mark.slow
def test_inspect_and_diff_give_what_their_commands_print(span, tmp_path):
    assert bim_bridge.inspect(BASE) == json.loads(command("inspect", BASE, "--json").out)
    other = bim_bridge.check(BASE)
    old, new = (each.write(tmp_path / name, "json")[0] for name, each in (("old", span), ("new", other)))
    assert (
        bim_bridge.diff(span, other) == bim_bridge.diff(old, new) == json.loads(command("diff", old, new, "--json").out)
    )


@pytest.mark.slow
def test_a_design_from_a_dict_writes_a_folder_that_gives_its_results(tmp_path):
    brief = {"code": "aashto-lrfd-10", "spans": ["15 m"], "roadway": "7 m"}
    design = pickle.loads(pickle.dumps(bim_bridge.design({"girder_bridges": [brief]}, assume_typical=True)))
    assert tmp_path / "details.dxf" in design.write(tmp_path)
    assert any((tmp_path / "figures").iterdir())
    assert bim_bridge.check(tmp_path / "project.toml", remedies=False) == design.results
    assert design.segments[-1]["to"] == 15000


@pytest.mark.slow
def test_the_code_of_the_manual_runs(tmp_path, monkeypatch, capsys):
    shutil.copy(SPAN, tmp_path)
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "python.md").read_text(encoding="utf-8"), re.S)
    (tmp_path / "page.py").write_text("\n".join(blocks), encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    runpy.run_path("page.py")
    assert {"ksi", "HL-93"} <= set(capsys.readouterr().out.split())
    assert (tmp_path / "out" / "report.html").is_file()


@pytest.mark.slow
def test_the_sweep_runs_and_a_thicker_flange_lowers_each_ratio(tmp_path):
    script = [sys.executable, ROOT / "examples" / "flange_sweep.py", tmp_path / "plot.png"]
    lines = subprocess.run(script, capture_output=True, text=True, check=True).stdout.splitlines()
    ratios = np.array([line.split()[1:] for line in lines], dtype=float)
    assert (np.diff(ratios) < 0).all()
    assert ratios.max(axis=0)[0] > 1 > ratios.max(axis=0)[-1]
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")
