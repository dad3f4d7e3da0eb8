from dataclasses import replace

import ifcopenshell
import ifcopenshell.util.element
import pytest

import bim_bridge
from bim_bridge_adapters.ifc.annotate import annotate
from tests.support.corpus import CORPUS, needs_corpus
from tests.support.project_folders import SAMPLES, modelled_project
from tests.support.review_results import errors, opened

MODEL = SAMPLES / "girder-1994" / "model.ifc"


@pytest.fixture(scope="module")
def results():
    return bim_bridge.check(MODEL.with_name("project.toml"))


@pytest.fixture(scope="module")
def checked(results):
    return annotate(MODEL.read_bytes(), MODEL.name, results)


@pytest.mark.slow
def test_each_girder_has_its_governing_check_as_typed_properties(results, checked):
    model = opened(checked)
    worst = max((c for c in results.checks if c.element == "G2" and c.ratio is not None), key=lambda check: check.ratio)
    sets = ifcopenshell.util.element.get_psets(model.by_guid(worst.guids[0]))
    result = sets["BimBridge_Result"]
    assert [result[key] for key in ("Status", "Ratio", "Check", "Article", "Station", "Code")] == [
        *("fail", worst.ratio, "girder.service", "6.10.3.2", 27000, "aashto-lrfd-1994")
    ]
    assert sets["BimBridge_GirderShear"]["Ratio"] == pytest.approx(0.8284, abs=0.002)
    types = {item.Name: item.NominalValue.is_a() for item in model.by_id(result["id"]).HasProperties}
    assert [types[key] for key in ("Status", "Ratio", "Station")] == ["IfcLabel", "IfcRatioMeasure", "IfcLengthMeasure"]
    assert not errors(checked)


def test_a_failing_girder_carries_its_remedies(results, checked):
    failing = [c for c in results.checks if c.element == "G1" and c.status == "fail"]
    worst = max(failing, key=lambda check: check.ratio)
    model = opened(checked)
    sets = ifcopenshell.util.element.get_psets(model.by_guid(worst.guids[0]))
    assert sets["BimBridge_Result"]["Remedy"].startswith(f"{worst.id}: {worst.remedy}")
    assert " → " in sets["BimBridge_GirderFlexure"]["Remedy"]
    assert "Remedy" not in sets["BimBridge_GirderShear"]


def test_an_element_of_two_structures_has_one_result_which_is_the_worse(results):
    own = next(each for each in results.subjects if each.element == "G2" and each.status == "fail")
    sound = tuple(check for check in own.checks if check.status == "pass")
    other = replace(own, structure="A1", status="pass", checks=sound)
    model = opened(annotate(MODEL.read_bytes(), MODEL.name, results.model_copy(update={"subjects": (other, own)})))
    sets = [each.RelatingPropertyDefinition for each in model.by_id(own.ref.id).IsDefinedBy]
    (result,) = (each for each in sets if each.Name == "BimBridge_Result")
    found = ifcopenshell.util.element.get_property_definition(result)
    assert (found["Status"], found["Structure"]) == ("fail", f"A1, {own.structure}")


def test_a_second_run_on_the_copy_gives_the_same_bytes(results, checked):
    assert annotate(checked, MODEL.name, results) == checked


def test_our_sets_are_replaced_after_another_program_has_saved_the_file(results, checked):
    again = opened(annotate(opened(checked).to_string().encode(), MODEL.name, results))
    assert len(list(again)) == len(list(opened(checked)))


def test_with_no_results_the_original_comes_back(results, checked):
    assert annotate(checked, "another.ifc", results) == MODEL.read_bytes()


def test_windows_line_endings_and_a_file_on_one_line(results):
    windows = annotate(MODEL.read_bytes().replace(b"\n", b"\r\n"), MODEL.name, results)
    assert windows.count(b"\n") == windows.count(b"\r\n")
    assert opened(annotate(MODEL.read_bytes().replace(b"\n", b""), MODEL.name, results)).by_type("IfcPropertySet")


@pytest.mark.slow
def test_users_text_stays_text(tmp_path):
    name = "主桁'); #1=IFCWALL( \\X2\\ 🌉 /*"
    project = modelled_project(tmp_path, "girder-1994", project={'"Main"': '"' + name.replace("\\", "\\\\") + '"'})
    model = opened(
        annotate((tmp_path / "model.ifc").read_bytes(), "model.ifc", bim_bridge.check(project, remedies=False))
    )
    assert ifcopenshell.util.element.get_pset(model.by_type("IfcBeam")[0], "BimBridge_Result", "Structure") == name


@pytest.mark.slow
@needs_corpus
@pytest.mark.parametrize("name", ["midas_steel_composite_40m.ifc", "openbrim_steel_2span_skew.ifc"])
def test_a_real_model_gains_no_validation_error(name):
    path = CORPUS / "ifc" / name
    written = annotate(path.read_bytes(), name, bim_bridge.check(path, assume_typical=True))
    assert b"BimBridge_Result" in written
    assert not errors(written) - errors(path.read_bytes())
