"""An office's defaults fill what is missing, and never take the place of the model or the project file."""

import re

import pytest

import bim_bridge
from bim_bridge.model import KSI, InputError
from bim_bridge.workflow.assembly import assemble_structures
from bim_bridge.workflow.options import Options
from bim_bridge.workflow.reading import read_inputs
from tests.support.project_folders import SAMPLES, command, ratios

HEAD = 'defaults = ["office.toml"]\n'


def project(folder, office, keys="", head=HEAD, kind="girder_bridges"):
    (folder / "office.toml").write_text(f"[{kind}]\n{office}", encoding="utf-8")
    (folder / "project.toml").write_text(f"{head}[[{kind}]]\n{keys}", encoding="utf-8")
    return folder / "project.toml"


def assembled(path):
    return assemble_structures(read_inputs([path], Options()), Options())[0]


def with_model(sample):
    return f'{HEAD}models = ["{(SAMPLES / sample / "model.ifc").as_posix()}"]\n'


def test_a_default_fills_only_what_is_missing_and_names_its_line(tmp_path):
    item = assembled(project(tmp_path, 'wind.speed = "100 km/h"\nwind.exposure = "C"', 'wind.exposure = "B"'))
    rows = {row.key: (row.value, row.origin, row.source) for row in item.inputs}
    assert rows["wind.speed"] == (pytest.approx(1e8 / 3600), "project", "office.toml, line 2")
    assert rows["wind.exposure"] == ("B", "project", "line 3")
    assert (item.structure.wind.exposure, len(item.inputs)) == ("B", 2)


def test_a_later_file_overrides_an_earlier(tmp_path):
    path = project(tmp_path, "traffic.adtt = 1\nload_modifier = 1.05", head='defaults = ["office.toml", "job.toml"]\n')
    (tmp_path / "job.toml").write_text("[girder_bridges]\ntraffic.adtt = 2")
    bridge = assembled(path).structure
    assert (bridge.traffic.adtt, bridge.load_modifier) == (2, 1.05)


@pytest.mark.slow
@pytest.mark.parametrize(("sample", "kind"), [("girder", "girder_bridges"), ("prestressed", "prestressed_bridges")])
def test_keys_give_the_same_ratios_from_the_office_as_from_the_project(tmp_path, sample, kind):
    text = (SAMPLES / sample / "project.toml").read_text(encoding="utf-8")
    keys = text.partition('name = "Main"\n')[2].replace(f"[[{kind}]]", "")
    typed = bim_bridge.load(SAMPLES / sample / "project.toml")
    typed[kind][0]["loads"].pop("details", None)  # the model gives it, so the office's value is not taken
    whole = bim_bridge.check(typed, remedies=False)
    results = bim_bridge.check(project(tmp_path, keys, head=with_model(sample), kind=kind), remedies=False)
    assert ratios(results) == pytest.approx(ratios(whole))
    assert results.status == whole.status
    assert "office.toml" in {file.name for file in results.files}


@pytest.mark.slow
def test_a_default_that_the_model_rules_out_is_a_finding(tmp_path):
    office = 'cover_plates = [{ flange = "bottom", size = "300 x 25 mm", from = "2 m", to = "20 m" }]'
    findings = assembled(project(tmp_path, office, head=with_model("girder"))).findings
    assert [(row.key, row.element, row.model, row.source) for row in findings] == [
        ("cover_plates", name, "none", "office.toml, line 2") for name in ("G1", "G2", "G3", "G4")
    ]


@pytest.mark.slow
def test_no_default_hides_the_model(tmp_path):
    office = """steel = { yield_strength = "690 MPa", tensile_strength = "760 MPa" }
        deck = { thickness = "400 mm", strength = "60 MPa", modular_ratio = 5 }
        loads = { dc1 = "1 kN/m", dc2 = "0 kN/m" }
        studs = { diameter = "25 mm", per_row = 5 }
        bolts = { diameter = "30 mm", hole = "32 mm" }
        girders = 9
        spans = ["10 m"]
        radius = "500 m"
        joints = [2]
        roadway = "4 m"
        composite = false
        barriers = []
        stiffeners = []
        splices = []
        cross_frames = ["1 m"]"""
    item = assembled(project(tmp_path, office, head=with_model("girder")))
    assert [row.key for row in item.inputs if row.origin != "model"] == []
    assert item.structure == assembled(project(tmp_path, "", head=with_model("girder"))).structure
    assert not item.findings
    assert any("office.toml: loads.dc2 is not taken" in warning for warning in item.found.warnings)


@pytest.mark.parametrize(
    ("steel", "F_y", "F_u"), [('"A709 36"', 36, 58), ('{ yield_strength = "36 ksi" }', 36, None), ("{}", 50, 70)]
)
def test_the_office_steel_does_not_mix_with_another(tmp_path, steel, F_y, F_u):
    office = 'steel = { yield_strength = "50 ksi", tensile_strength = "70 ksi" }'
    taken = assembled(project(tmp_path, office, f"steel = {steel}")).structure.steel
    assert (taken.yield_at(20), taken.tensile) == pytest.approx((F_y * KSI, F_u and F_u * KSI))


def test_a_layer_of_bars_is_not_mixed_with_another(tmp_path):
    office, own = 'deck.top_bars = { diameter = "25 mm", spacing = "100 mm" }', 'deck.top_bars.size = "15M"'
    assert assembled(project(tmp_path, office, own)).structure.deck.top_bars.bar_area == 200


def test_usual_stud_sizes_do_not_prove_a_bridge_composite(tmp_path):
    assert "give composite" in assembled(project(tmp_path, 'studs.diameter = "22 mm"')).found.gaps[0]
    assert not assembled(project(tmp_path, 'studs.diameter = "22 mm"', "composite = true")).found.gaps


def test_what_the_office_assumes_is_assumed_only_where_it_is_taken(tmp_path):
    office = 'traffic.adtt = 9\nassumed = ["traffic.adtt"]'
    assert [row.origin for row in assembled(project(tmp_path, office)).inputs] == ["assumed"]
    item = assembled(project(tmp_path, office, "traffic.adtt = 9"))
    assert ([row.origin for row in item.inputs], item.found.gaps) == (["project"], ())


@pytest.mark.parametrize(
    ("office", "words"),
    [
        (None, r"project.toml.*line 1.*office.toml does not exist"),
        ("[girder_bridges]\nwnd.speed = 3", r'office.toml.*line 2.*Did you mean "wind"'),
        ("[girder_bridges]\nwind.speed = ", r"office.toml.*not valid TOML"),
        ("[[girder_bridges]]\ntraffic.adtt = 3", r"office.toml.*single square brackets"),
        ('[girder_bridges]\naccept = [{ key = "girders", model = 4 }]', r"office.toml.*accept speaks of one bridge"),
        ('[girder_bridges]\ndeck.structural_thickness = "300 mm"', r"office.toml.*line 2, deck.structural_thickness"),
    ],
)
def test_a_bad_file_is_refused_by_name_and_line(tmp_path, office, words):
    path = project(tmp_path, "", 'deck.thickness = "200 mm"')
    (tmp_path / "office.toml").write_text(office) if office else (tmp_path / "office.toml").unlink()
    with pytest.raises(InputError) as refused:
        assembled(path)
    assert re.search(words, str(refused.value.problems[0]))


@pytest.mark.slow
@pytest.mark.parametrize("is_named", [True, False])
def test_a_batch_sees_a_change_of_the_defaults_and_takes_them_for_no_bridge(tmp_path, is_named):
    (folder := tmp_path / "in").mkdir()
    project(folder, 'code = "aashto-lrfd-9"', head=HEAD * is_named)
    flags = () if is_named else ("--defaults", folder / "office.toml")
    words = ("batch", folder, "--out", tmp_path / "out", "--workers", 1, "--write", "json", *flags)
    assert "1 incomplete; 0 unchanged" in command(*words).out
    assert "1 incomplete; 1 unchanged" in command(*words).out
    (folder / "office.toml").write_text('[girder_bridges]\ncode = "aashto-lrfd-10"')
    assert "1 incomplete; 0 unchanged" in command(*words).out
    assert "aashto-lrfd-10" in (tmp_path / "out" / "summary.csv").read_text(encoding="utf-8")
