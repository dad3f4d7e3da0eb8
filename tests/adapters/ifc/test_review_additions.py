"""Colours, proposed fasteners and the geometry hash in a checked model, as IfcOpenShell sees them."""

import cmath
import re
import shutil

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.element
import numpy as np
import pytest

import bim_bridge
from bim_bridge.model.geometry import Part, Prism, Ref
from bim_bridge.model.outline import Outline, circle
from bim_bridge.model.results import Coverage, Fasteners
from bim_bridge.workflow.place_fasteners import with_fasteners
from bim_bridge.workflow.writing import write
from bim_bridge_adapters.ifc.annotate import annotate, without_ours
from bim_bridge_adapters.ifc.earlier import geometry_hash, staleness, without_proposals
from bim_bridge_adapters.ifc.read import read_model
from tests.support.project_folders import SAMPLES, brief_text, command, modelled_project, typed_project
from tests.support.review_results import errors, opened, run_of, weakened, without_remedies
from tests.support.step_files import Raw, StepWriter, enum

pytestmark = pytest.mark.slow

TURN, GRADE, ORIGIN = 0.7, 0.04, (2e8, 5e8, 3e4)


def shape_of(element):
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    shape = ifcopenshell.geom.create_shape(settings, element)
    used = {shape.geometry.materials[index].diffuse for index in set(shape.geometry.material_ids)}
    return np.reshape(shape.geometry.verts, (-1, 3)) * 1000, {(round(c.r(), 2), round(c.g(), 2)) for c in used}


def shared_and_styled(folder, schema):
    """Three beams that map one blue solid, and a fourth with a solid of its own."""
    file = StepWriter(folder, schema)
    profile = file.RectangleProfileDef(enum("AREA"), None, file.Axis2Placement2D(file.point(0, 0), None), 100, 200)
    solid, own = (file.ExtrudedAreaSolid(profile, file.axes(), file.Direction((0, 0, 1)), 5000) for _ in range(2))
    blue = file.SurfaceStyleRendering(file.ColourRgb(None, 0, 0, 1), *[None] * 7, enum("FLAT"))
    style = file.SurfaceStyle("Blue", enum("BOTH"), [blue])
    file.StyledItem(solid, [file.PresentationStyleAssignment([style]) if schema == "IFC2X3" else style], None)
    mapped_shape = file.ShapeRepresentation(file.context, "Body", "SweptSolid", [solid])
    source = file.RepresentationMap(file.axes(), mapped_shape)
    mapped = file.MappedItem(
        source, file.CartesianTransformationOperator3D(None, None, file.point(0, 0, 0), None, None)
    )
    for name, items in (("Solids (#1);", [solid, own]), ("Shapes", [mapped_shape]), ("Mapped", [mapped])):
        file.PresentationLayerAssignment(name, None, items, None)
    beams = []
    for number, item in enumerate((mapped, mapped, mapped, own)):
        kind = "SweptSolid" if item is own else "MappedRepresentation"
        shape = file.ProductDefinitionShape(None, None, [file.ShapeRepresentation(file.context, "Body", kind, [item])])
        place = file.LocalPlacement(None, file.axes((1000 * number, 0, 0)))
        beams.append(file.rooted("Beam", None, place, shape, None, *[None] * (schema != "IFC2X3")))
    file.OwnerHistory(None, None, None, enum("NOCHANGE"), None, None, None, Raw(0))
    file.read()
    return file.path.read_bytes(), [int(beam[1:]) for beam in beams]


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3_ADD2"])
def test_colours_and_fasteners_show_in_every_schema_and_can_be_undone(tmp_path, schema):
    text, beams = shared_and_styled(tmp_path, schema)
    statuses = zip(beams, ("pass", "fail", "not_checked", "incomplete"), strict=True)
    coverage = tuple(Coverage(guid="", name="", status=status, file="model.ifc", step_id=id) for id, status in statuses)
    shank = Prism(Outline(circle(0, 0, 22)), (0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 150))
    studs = Fasteners("Main", "G1", Ref("model.ifc", beams[0]), Part("stud", "stud", (shank,), copies=((7, 8, 5000),)))
    results = run_of(coverage=coverage, fasteners=(studs,))
    written = annotate(text, "model.ifc", results, colour=True)
    model = opened(written)
    assert [shape_of(model.by_id(id))[1] for id in beams] == [
        {(0.22, 0.62)},
        {(0.86, 0.15)},
        {(0.74, 0.76)},
        {(0.96, 0.68)},
    ]
    layers = {each.Name: each.AssignedItems for each in model.by_type("IfcPresentationLayerAssignment")}
    for beam in beams[:3]:
        (item,) = model.by_id(beam).Representation.Representations[0].Items
        shape = item.MappingSource.MappedRepresentation
        assert (item in layers["Mapped"], shape in layers["Shapes"]) == (True, True)
        assert shape.Items[0] in layers["Solids (#1);"]
    points, _ = shape_of(*model.by_type("IfcMechanicalFastener"))
    assert [*points.min(axis=0), *points.max(axis=0)] == pytest.approx([-4, -3, 5000, 18, 19, 5150], abs=0.5)
    assert not errors(written) - errors(text)
    assert annotate(written, "model.ifc", results, colour=True) == written
    assert without_ours(written) == text
    before = geometry_hash(read_model(tmp_path / "model.ifc").elements)
    (tmp_path / "model.ifc").write_bytes(written)
    assert geometry_hash(without_proposals(read_model(tmp_path / "model.ifc")).elements) == before


@pytest.fixture(scope="module")
def proposed(tmp_path_factory):
    """The 1994 sample, whose stud pitches and splice are left to us, in feet, turned, and on a grade."""
    folder = tmp_path_factory.mktemp("proposed")
    project = modelled_project(folder, "girder-1994", unit="ft", meshes=True, turn=TURN, origin=ORIGIN)
    model = ifcopenshell.open(folder / "model.ifc")
    for points in model.by_type("IfcCartesianPointList3D"):
        points.CoordList = [(x, y, z + GRADE * x) for x, y, z in points.CoordList]
    model.write(folder / "model.ifc")
    checked_with_fasteners(project)
    return folder


def checked_with_fasteners(project):
    inputs, results = without_remedies(project)
    write(with_fasteners(results), inputs, project.with_name("out"), ["ifc", "json"])
    return results


def test_proposed_studs_stand_on_the_flange_and_bolts_at_the_splice(proposed):
    elements = read_model(proposed / "out" / "model.checked.ifc").elements

    def local(name):
        bounds = np.array([each.solids[0].bounds for each in elements if each.name == f"Proposed: {name}"]) - ORIGIN
        plan = bounds[:, :, :2].mean(axis=1) @ (1, 1j) * cmath.exp(-1j * TURN)
        return plan.real, plan.imag, bounds[:, :, 2] - GRADE * plan.real[:, None]

    x, y, z = local("G2 stud")
    assert np.unique(np.round(y - 1500)).sum() == 0 < abs(y - 1500).max() < 150
    assert z[:, 0] == pytest.approx(np.where(abs(x - 27000) < 8200, -28, -30), abs=0.5)
    assert (x.min(), x.max()) == pytest.approx((0, 54000), abs=300)
    x, y, z = local("G4 splice 1 web bolt")
    assert (x.mean(), z.mean()) == pytest.approx((35200, -50 - 925 / 2), abs=1)
    assert abs(y + 4500).max() < 25
    assert not errors((proposed / "out" / "model.checked.ifc").read_bytes())


def test_our_fasteners_are_replaced_and_never_read_as_the_designers(proposed, tmp_path):
    checked = (proposed / "out" / "model.checked.ifc").read_bytes()
    resaved = opened(checked)
    theirs, *ours = resaved.by_type("IfcRelContainedInSpatialStructure")
    for relation in ours:
        theirs.RelatedElements += relation.RelatedElements
        resaved.remove(relation)
    resaved.write(tmp_path / "model.ifc")
    shutil.copy(proposed / "project.toml", tmp_path)
    assert any("an earlier run proposed" in each for each in checked_with_fasteners(tmp_path / "project.toml").warnings)
    first, again = (
        bim_bridge.Results.model_validate_json((each / "out" / "results.json").read_bytes())
        for each in (proposed, tmp_path)
    )
    assert again.checks == first.checks
    assert {check.status for check in again.checks if check.id == "studs.pitch"} == {"proposed"}
    assert len(list(ifcopenshell.open(tmp_path / "out" / "model.checked.ifc"))) == len(list(opened(checked)))


def test_fasteners_with_no_model_to_stand_on_are_named(tmp_path):
    project = typed_project(
        tmp_path, "girder", {re.search(r"studs.zones = .*?\n]\n", brief_text("girder"), re.S)[0]: ""}
    )
    ran = command("check", project, "--out", tmp_path, "--write", "ifc", "--fasteners")
    assert "The fasteners proposed for Main G1" in ran.out


def test_inspect_warns_of_stale_results_only_when_shapes_or_strengths_change(tmp_path):
    command("check", SAMPLES / "cft-base" / "project.toml", "--out", tmp_path, "--write", "ifc", "--colour")
    path = tmp_path / "model.checked.ifc"
    checked = path.read_bytes()

    def is_stale(text):
        assert text != checked
        path.write_bytes(text)
        return any(staleness(read_model(path)))

    assert not is_stale(opened(checked.replace(b"'Site'", b"'Place'")).to_string().encode() + b"\n")
    assert is_stale(re.sub(rb"('YieldStress',\$,IFCPRESSUREMEASURE\()", rb"\g<1>1", checked))
    assert is_stale(re.sub(rb"(IFCEXTRUDEDAREASOLID\(.*\.)\)", rb"\g<1>5)", checked, count=1))
    assert any("stale" in warning for warning in command("inspect", path, "--json").json["warnings"])


def test_load_ratio_leaves_out_limits_of_size_and_spacing():
    text, results = weakened()
    model = opened(annotate(text, "model.ifc", results))
    rows = [check for check in results.checks if check.element == "G2"]
    worst = max(
        (check for check in rows if check.combination or check.unit in ("N", "N*mm")), key=lambda check: check.ratio
    )
    written = ifcopenshell.util.element.get_pset(model.by_guid(rows[0].guids[0]), "BimBridge_Result")
    assert (written["Ratio"], written["LoadRatio"], written["LoadCheck"]) == (1, worst.ratio, worst.id)
    assert worst.ratio < 1
