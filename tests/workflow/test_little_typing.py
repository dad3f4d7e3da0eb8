"""Two real models reach a complete verdict, with one office file that names neither."""

import json
import re
import tomllib

import pytest

from bim_bridge.workflow.adopting import adopt
from bim_bridge.workflow.options import Options
from bim_bridge.workflow.reading import read_inputs
from tests.support.corpus import CORPUS, needs_corpus
from tests.support.project_folders import command

pytestmark = [needs_corpus, pytest.mark.slow]
OFFICE = """
format = 1

[girder_bridges]
code = "aashto-lrfd-10"
composite = true
loads = { forms = "0.72 kPa", wearing_surface = "1.2 kPa" }
barriers = [{ side = "both", weight = "7 kN/m", width = "380 mm", height = "1070 mm", centroid = "150 mm" }]
wind = { speed = "185 km/h", exposure = "C", height = "10 m", construction_speed = "32 km/h", lateral_bracing = false }
construction = { load = "1.5 kN/m", bracket_load = "4 kN/m", finishing_machine = "13 kN" }
welds = { flange = "8 mm", strength = "485 MPa", stiffener = "8 mm", clip = "25 mm", butt_splices = "ground" }
studs = { diameter = "22 mm", per_row = 3, tensile_strength = "415 MPa" }
bolts = { diameter = "22 mm", grade = "A325", threads = "excluded", surface_class = "B" }

[girder_bridges.deck]
method = "strip"
top_cover = "50 mm"
bottom_cover = "25 mm"
exposure_class = 1
bar_strength = "420 MPa"
top_bars = { size = "15M", spacing = "125 mm" }
bottom_bars = { size = "15M", spacing = "180 mm" }
bars = [{ area = "1.5 mm2/mm", depth = "75 mm" }, { area = "1.0 mm2/mm", depth = "150 mm" }]
bar_spacing = "200 mm"
bar_diameter = "19 mm"
barrier = { test_level = "TL-4", base_moment = "80 kN*m/m", wall_moment = "95 kN*m" }
"""
OPENBRIM_PLANS = {
    "true_sizes.top_flange": [1, 1, 1.5, 2.125, 3, 2.125, 1.5, 1, 1],
    "true_sizes.bottom_flange": [1, 1.375, 1.375, 2, 3, 2, 1.375, 1.375, 1],
}
"""Thicknesses in inches that its mesh allows. The plans themselves are not at hand."""
ACCEPT = """accept = [
  { key = "girder_ends", model = "on bearings" },
  { key = "model.contact", model = "8530 mm", what = "a cross-frame and what holds it", worst = 140 },
]
"""
"""Its girders end inside the abutments, and the members of its cross-frames stop short of their gussets."""


def answered(folder, model, answers):
    """The project file that ``init`` writes, with each question answered, by default with its example; and the keys."""
    (folder / "office.toml").write_text(OFFICE, encoding="utf-8")
    project = folder / "project.toml"
    assert command("init", CORPUS / "ifc" / model, "--defaults", folder / "office.toml", "--out", project).status == 0
    text = project.read_text(encoding="utf-8").partition("\nexamples = ")[0]
    asked = dict(re.findall(r"(?m)^# ([\w.]+) = (.*)", text))
    assert answers.keys() <= asked.keys()
    typed = "".join(f"{key} = {value}\n" for key, value in (asked | answers).items())
    project.write_text(f"{text}\n{typed}", encoding="utf-8")
    return project, typed


def count(value):
    values = value.values() if isinstance(value, dict) else value if isinstance(value, list) else None
    return 1 if values is None else max(sum(map(count, values)), 1)


def adopted(project):
    """The results of the first run, which ``adopt`` makes too; and the project file that it writes."""
    options, path = Options(remedies=False), project.with_name("adopted.toml")
    return adopt(read_inputs([project], options), options, path).results, path


def assert_complete(project):
    ran = command("check", project, "--write", "json", "--no-remedies", "--out", project.parent / "results")
    assert ran.status in (0, 1), ran.error
    results = json.loads((project.parent / "results" / "results.json").read_text(encoding="utf-8"))
    rows = [row for row in results["checks"] if not (row["id"].startswith("bracing.") and row["excluded"])]
    assert {row["status"] for row in rows} <= {"pass", "fail"}
    assert not [row for row in results["inputs"] if row["origin"] == "assumed"]
    assert not [row for row in results["findings"] if not row["accepted"]]
    assert not results["incomplete"]
    return results


def test_midas_needs_at_most_twelve_values(tmp_path):
    project, typed = answered(tmp_path, "midas_steel_composite_40m.ifc", {})
    assert count(tomllib.loads(typed)) == 10
    assert_complete(adopted(project)[1])


def test_openbrim_needs_two_runs_and_nothing_that_it_states(tmp_path):
    answers = {key: json.dumps([f"{each} in" for each in sizes]) for key, sizes in OPENBRIM_PLANS.items()}
    project, typed = answered(tmp_path, "openbrim_steel_2span_skew.ifc", answers)
    assert count(tomllib.loads(typed)) == 25
    first, project = adopted(project)
    assert [each.key for each in first.findings] == ["girder_ends", "model.contact"]
    accepting = project.read_text(encoding="utf-8").replace('name = "Main"\n', f'name = "Main"\n{ACCEPT}', 1)
    project.write_text(accepting, encoding="utf-8")
    results = assert_complete(project)
    stated = r"segments\[\d+\]\.(web\.\w+|\w+\.width)|steel\.grade|deck\.(thickness|strength)|bracing\.\w+\.angle\.\w+"
    rows = [row for row in results["inputs"] if re.fullmatch(stated, row["key"])]
    assert len(rows) == 5 * 9 * 4 + 3 + 6
    assert all(row["origin"] == "model" and re.fullmatch(r".+\..+ of Ifc\w+ #\d+ .+", row["source"]) for row in rows)
