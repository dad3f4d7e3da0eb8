"""Each rule of the verdict, on the sample that otherwise passes."""

import re

import pytest

import bim_bridge
from tests.support.project_folders import SAMPLES, brief_text, command, failing, modelled_project, typed_project

pytestmark = pytest.mark.slow

STUD_ZONES = re.search(r"studs.zones = \[.*?\n\]\n", brief_text("girder"), re.S)[0]
WIND = re.search(r"wind = .*\n", brief_text("girder"))[0]
NAME = 'name = "Main"\n'


def run(project, *flags):
    return command("check", project, "--out", project.parent / "out", "--write", "json", *flags)


def results_in(folder):
    return bim_bridge.Results.model_validate_json((folder / "out" / "results.json").read_bytes())


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        ({'"450 x 35 mm"': '"450 x 30 mm"', 'filler = "5 mm"': 'filler = "10 mm"'}, {"girder.fatigue.stiffener"}),
        ({'pitch = "240 mm"': 'pitch = "400 mm"'}, {"studs.pitch", "studs.count"}),
        ({"rows = 5": "rows = 4"}, {"splice.bottom_flange.bolt_shear"}),
    ],
    ids=["a thinner flange", "a wider stud pitch", "a row of bolts removed"],
)
def test_a_weakness_in_the_model_alone_fails_just_the_expected_checks(tmp_path, edit, expected):
    assert run(modelled_project(tmp_path, "girder", model=edit)).status == 1
    assert failing(results_in(tmp_path)) == expected


@pytest.mark.parametrize(
    ("left_out", "key"),
    [
        ('wearing_surface = "1.2 kPa", ', "loads.wearing_surface"),
        (re.search(r"barriers = .*\n", brief_text("girder"))[0], "barriers"),
        ("sidewalks = []\n", "sidewalks"),
        ('code = "aashto-lrfd-10"\n', "code"),
        ('steel = "A709M 345W"\n', "steel.yield_strength"),
    ],
)
def test_an_unknown_is_named_and_never_passes(tmp_path, left_out, key):
    ran = run(typed_project(tmp_path, "girder", {left_out: ""}))
    assert ran.status == 3
    assert key in ran.out
    assert any(check.status == "not_checked" and key in check.reason for check in results_in(tmp_path).checks)


def test_zero_means_none(tmp_path):
    assert run(typed_project(tmp_path, "girder", {'"1.2 kPa"': '"0 kPa"'})).status == 0


def test_proposed_studs_never_pass(tmp_path):
    assert run(typed_project(tmp_path, "girder", {STUD_ZONES: ""})).status == 3
    assert {check.status for check in results_in(tmp_path).checks if check.id == "studs.pitch"} == {"proposed"}


def test_an_assumed_value_never_passes(tmp_path):
    assert run(typed_project(tmp_path, "girder", {"sidewalks = []\n": ""}), "--assume-typical").status == 3
    results = results_in(tmp_path)
    assert {check.status for check in results.checks} == {"pass"}
    assert [row.key for row in results.inputs if row.origin == "assumed"] == ["sidewalks"]


def test_an_exclusion_closes_what_was_not_checked(tmp_path):
    unchecked = {
        check.id
        for check in bim_bridge.check(typed_project(tmp_path, "girder", {WIND: ""})).checks
        if check.ratio is None
    }
    assert "girder.wind" in unchecked
    exclude = ", ".join(f'{{ check = "{id}", reason = "in the bracing calculation" }}' for id in unchecked)
    ran = run(typed_project(tmp_path, "girder", {WIND: "", "format = 1\n": f"exclude = [{exclude}]\n"}))
    assert ran.status == 0
    assert "in the bracing calculation" in ran.out


def test_a_failure_cannot_be_excluded(tmp_path):
    edits = {"rows = 5": "rows = 4", "format = 1\n": 'exclude = [{ check = "splice", reason = "elsewhere" }]\n'}
    assert run(typed_project(tmp_path, "girder", edits)).status == 1


@pytest.mark.parametrize(
    "text", ["[[girder_bridges]]\n", 'exclude = [{ check = "girder", reason = "all" }]\n[[girder_bridges]]\n']
)
def test_checking_nothing_is_no_pass(tmp_path, text):
    (tmp_path / "project.toml").write_text(text)
    assert run(tmp_path / "project.toml").status == 3
    assert "nothing was checked" in results_in(tmp_path).incomplete


def test_a_contradiction_is_open_until_the_models_value_is_accepted(tmp_path):
    typed = NAME + 'deck.thickness = "230 mm"\n'
    project = modelled_project(tmp_path, "girder", project={NAME: typed})
    ran, text = run(project), project.read_text(encoding="utf-8")
    (finding,) = results_in(tmp_path).findings
    assert (ran.status, finding.key, finding.model, finding.project) == (3, "deck.thickness", 225, 230)
    assert '{ key = "deck.thickness", model = "225 mm" }' in ran.out
    for accepted, status in (("225 mm", 0), ("230 mm", 3)):
        accept = f'accept = [{{ key = "deck.thickness", model = "{accepted}" }}]\n'
        project.write_text(text.replace(NAME, NAME + accept), encoding="utf-8")
        assert run(project).status == status


@pytest.mark.parametrize(
    ("edit", "key"),
    [
        ({'"450 x 32 mm"': '"450 x 30 mm"'}, "segments[2].top_flange.thickness"),
        ({'steel = "A709M 345W"': 'steel = "A709 36"'}, "steel.yield_strength"),
        ({'pitch = "240 mm"': 'pitch = "300 mm"'}, "studs.zones[1].pitch"),
        ({"rows = 5": "rows = 4"}, "splices[1].bottom_flange.rows"),
        ({'"18 m", "25 m", "30 m"': '"18 m", "30 m"'}, "cross_frames"),
        ({'at = ["6 m", ': "at = ["}, "stiffeners"),
    ],
)
def test_last_months_project_file_cannot_hide_a_weaker_model(tmp_path, edit, key):
    modelled_project(tmp_path, "girder", model=edit)
    results = bim_bridge.check(typed_project(tmp_path, "girder"), tmp_path / "model.ifc")
    assert results.status == "incomplete"
    assert key in {finding.key for finding in results.findings}


def test_a_project_file_that_repeats_the_model_has_no_findings():
    results = bim_bridge.check(SAMPLES / "briefs" / "girder-us.toml", SAMPLES / "girder-us" / "model.ifc")
    assert (results.status, results.findings) == ("pass", ())


def test_a_typical_section_with_no_range_is_no_pass(tmp_path):
    text = brief_text("girder")
    project = typed_project(tmp_path, "girder", {re.search(r"segments = \[.*?\n\]\n", text, re.S)[0]: ""})
    results = bim_bridge.check(project, SAMPLES / "girder" / "section.dxf")
    assert any("no range" in reason for reason in results.incomplete)


@pytest.mark.parametrize(("ifc_class", "status"), [("IFCBEAM", "incomplete"), ("IFCRAILING", "pass")])
def test_an_unread_element_matters_if_it_may_be_a_main_member(tmp_path, ifc_class, status):
    broken = (
        "#900001=IFCSHAPEREPRESENTATION($,'Body','SweptSolid',(#999999));\n"
        "#900002=IFCPRODUCTDEFINITIONSHAPE($,$,(#900001));\n"
        f"#900003={ifc_class}('0000000000000000000001',$,'Lost',$,$,$,#900002,$,$);\nENDSEC;"
    )
    head, _, tail = (SAMPLES / "girder" / "model.ifc").read_text().rpartition("ENDSEC;")
    (tmp_path / "model.ifc").write_text(head + broken + tail)
    results = bim_bridge.check(SAMPLES / "briefs" / "girder.toml", tmp_path / "model.ifc")
    assert results.status == status
    assert any(row.name == "Lost" and "could not be read" in row.reason for row in results.coverage)


def test_no_remedy_is_offered_on_assumed_values(tmp_path):
    project = typed_project(tmp_path, "girder", {"rows = 5": "rows = 4", "sidewalks = []\n": ""})
    results = bim_bridge.check(project, assume_typical=True)
    assert (results.status, {check.remedy for check in results.checks}) == ("fail", {None})
    assert any("No remedies" in warning for warning in results.warnings)
