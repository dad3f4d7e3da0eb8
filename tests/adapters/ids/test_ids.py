"""The IDS files as IfcOpenShell's ifctester runs them, and the templates against the sets that are written."""

import re

import ifcopenshell
import pytest
from ifctester import ids

from bim_bridge_adapters.ifc.annotate import annotate
from tests.support.project_folders import SAMPLES, command
from tests.support.review_results import errors, opened, sound, weakened

pytestmark = pytest.mark.slow

MODEL = SAMPLES / "girder" / "model.ifc"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ids")
    assert command("ids", folder).status == 0
    return folder


def unmet(path, text):
    specifications = ids.open(str(path), validate=True)
    specifications.validate(opened(text))
    return [each.name for each in specifications.specifications if not each.status]


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (b"'YieldStress'", b"'Other'", ["Steel states its yield strength"]),
        (rb"MEASURE\(345\.\)", b"MEASURE(50.)", ["Steel states its yield strength"]),
        (b"'UltimateStress'", b"'Other'", ["Studs state their tensile strength"]),
        (b"'CompressiveStrength'", b"'Other'", ["Concrete states its strength"]),
        (
            rb"#\d+=IFCRELASSOCIATESMATERIAL.*\n",
            b"",
            ["Members have a shape and a material", "Studs and bolts have a shape and a material"],
        ),
    ],
)
def test_each_lack_in_a_model_is_found(folder, old, new, expected):
    text = re.sub(old, new, MODEL.read_bytes())
    assert unmet(folder / "model-requirements.ids", text) == expected


@pytest.mark.parametrize("model", sorted(SAMPLES.glob("*/model.ifc")), ids=lambda path: path.parent.name)
def test_every_sample_meets_the_requirements_and_names_a_view_of_its_schema(folder, model):
    assert unmet(folder / "model-requirements.ids", model.read_bytes()) == []
    assert b"(('ViewDefinition [ReferenceView]')" in model.read_bytes()[:200]


def test_the_standard_cases_of_ifc4_are_members(folder):
    model = ifcopenshell.file(schema="IFC4")
    classes = {f"Ifc{name}StandardCase" for name in ("Beam", "Column", "Plate", "Slab")}
    for name in (*classes, "IfcBeamType", "IfcWallStandardCase"):
        model.create_entity(name)
    specifications = ids.open(str(folder / "model-requirements.ids"))
    specifications.validate(model)
    assert {each.is_a() for each in specifications.specifications[0].failed_entities} == classes


def test_property_sets_of_materials_are_not_asked_of_ifc2x3_which_has_none(folder):
    for each in ids.open(str(folder / "model-requirements.ids")).specifications:
        assert ("IFC2X3" in each.ifcVersion) == ("Pset_Material" not in each.instructions)


def test_the_checked_sample_passes_and_the_weakened_and_the_unchecked_do_not(folder):
    path, both = folder / "results-pass.ids", ["Every checked element passes", "The run as a whole passes"]
    assert unmet(path, annotate(MODEL.read_bytes(), MODEL.name, sound())) == []
    assert unmet(path, annotate(weakened()[0], MODEL.name, weakened()[1])) == both
    assert unmet(path, (SAMPLES / "girder-1994" / "model.ifc").read_bytes()) == both


def test_the_template_is_valid_and_has_every_property_that_is_written(folder):
    text = (folder / "property-set-templates.ifc").read_bytes()
    assert not errors(text)
    library = opened(text)
    (template,) = (each for each in library.by_type("IfcPropertySetTemplate") if each.Name == "BimBridge_Result")
    model = opened(annotate(weakened()[0], MODEL.name, weakened()[1]))
    sets = [each for each in model.by_type("IfcPropertySet") if each.Name == template.Name]
    written = {(item.Name, item.NominalValue.is_a()) for each in sets for item in each.HasProperties}
    declared = {(item.Name, item.PrimaryMeasureType) for item in template.HasPropertyTemplates}
    assert declared ^ written == {("NotChecked", "IfcText"), ("Remedy", "IfcText"), ("RestsOn", "IfcText")}
