"""Containers, schemas, units, properties and limits."""

import subprocess
import sys
import zipfile

import numpy as np
import pytest
from pytest import approx

from bim_bridge.model.errors import InputError
from bim_bridge.model.geometry import Material, Ref
from bim_bridge_adapters.ifc.read import classes, limits, read_model, step_bytes
from tests.support.memory_models import loft
from tests.support.step_files import Raw, StepWriter, enum, typed, volume
from tests.support.step_shapes import CUBE, girder, property_set, shell


@pytest.fixture
def f(tmp_path):
    return StepWriter(tmp_path)


@pytest.mark.parametrize(
    "schema", ["IFC2X3", "IFC4", "IFC4X1", "IFC4X2", "IFC4X3", "IFC4X3_RC1", "IFC4X3_TC1", "IFC4X3_ADD1", "IFC4X3_ADD2"]
)
def test_every_schema_keeps_every_element(tmp_path, schema):
    f = StepWriter(tmp_path, schema)
    for kind in ("PlateStandardCase", "Bearing", "Element", "Girderoid", "OpeningElement", "Annotation", "Site"):
        f.element(f.box(), kind=kind)
    model = f.read()
    assert [each.ifc_class for each in model.elements] == [
        "IfcPlateStandardCase",
        "IfcBearing",
        "IfcElement",
        "IfcGirderoid",
    ]
    assert (model.file, model.schema, model.exporter) == ("model.ifc", schema, "Test")
    opening, bodies = model.warnings
    assert "opening belongs to no element" in opening and "not of an element, are not read" in bodies


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3_ADD2"])
def test_the_table_of_elements_is_the_schemas(schema):
    import ifcopenshell

    def family(declaration):
        return {declaration.name()}.union(*map(family, declaration.subtypes()))

    find = ifcopenshell.schema_by_name(schema).declaration_by_name
    elements = family(find("IfcElement")) - family(find("IfcFeatureElementSubtraction"))
    assert set(classes.ELEMENTS.values()) & family(find("IfcProduct")) - {"IfcProxy"} == elements


def zipped(path, **members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(f"{name}.ifc", content)
    return path


def test_ifczip_gives_the_text_unchanged(f, tmp_path):
    f.element(f.box())
    data = f.text().replace("\n", "\r\n").encode()
    path = zipped(tmp_path / "a.ifczip", inner=data)
    assert step_bytes(path) == data
    assert read_model(path).elements[0].ref.file == "a.ifczip"


def test_bad_zip_files(f, tmp_path, monkeypatch):
    with pytest.raises(InputError, match=r"holds 2 \.ifc files"):
        step_bytes(zipped(tmp_path / "a.ifczip", a=f.text(), b=f.text()))
    path = zipped(tmp_path / "b.ifczip", a=f.text() + " " * 2**21)
    monkeypatch.setattr(limits, "FILE_BYTES", 2**20)
    with pytest.raises(InputError, match="Unzipped, the model is 2 MB"):
        step_bytes(path)
    path.write_bytes(path.read_bytes()[:-60])
    with pytest.raises(InputError, match="truncated"):
        step_bytes(path)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"<?xml version='1.0'?>", "XML"),
        (b"  0\r\nSECTION\r\n", "DXF"),
        (bytes(range(256)), "not an IFC file"),
        (b"ISO-10303-21;HEADER;ENDSEC;DATA;#1=IFCBEAM('END-ISO-10303-21;',$", "truncated"),
        (b"ISO-10303-21;HEADER;FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));ENDSEC;END-ISO-10303-21;", "AUTOMOTIVE_DESIGN"),
        (b"ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4'));ENDSEC;DATA;ENDSEC;END-ISO-10303-21;", "no entities"),
        (None, "cannot be opened"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(f, content, cause):
    if content is not None:
        f.path.write_bytes(content)
    with pytest.raises(InputError, match=cause):
        read_model(f.path)


@pytest.mark.parametrize(("limit", "said"), [("FILE_BYTES", "MB"), ("ENTITIES", "entities"), ("VERTICES", "points")])
def test_size_limits(f, monkeypatch, limit, said):
    f.element(f.box())
    monkeypatch.setattr(limits, limit, 5)
    with pytest.raises(InputError, match=f"limit of.* {said}|{said}.* limit of"):
        f.read()


@pytest.mark.parametrize(("levels", "copies", "cause"), [(30, 2, "400,000 solids"), (40, 1, "nested deeper")])
def test_mapped_items_are_limited(f, levels, copies, cause):
    item = f.box()
    for _ in range(levels):
        item = f.mapped(f.source(*[item] * copies))
    f.element(item)
    with pytest.raises(InputError, match=cause):
        f.read()


def test_a_mapped_item_that_contains_itself(f):
    origin = f.axes()
    f.element(f.MappedItem(f.RepresentationMap(origin, f.shape(f.ahead(3))), origin))
    with pytest.raises(InputError, match="contains itself"):
        f.read()


def test_placements_may_be_deep_but_not_circular(f):
    step, last = f.axes((1, 0, 0)), None
    for _ in range(2000):
        last = f.LocalPlacement(last, step)
    assert f.solid(f.box(), placement=last).sweep.path[0] == approx([2000, 0, 0])
    f.element(f.box(), placement=f.LocalPlacement(f.LocalPlacement(f.ahead(2), step), step))
    with pytest.raises(InputError, match="relative to itself"):
        f.read()


@pytest.mark.parametrize(
    ("units", "size"),
    [
        (lambda f: [f.si("LENGTH", "METRE")], 1000),
        (lambda f: [f.si("LENGTH", "METRE", "DECI")], 100),
        (lambda f: [f.converted("LENGTH", "inch", 0.0254, "METRE")], 25.4),
        (lambda f: [f.converted("LENGTH", "US survey foot", 1200 / 3937, "METRE")], 304.80061),
    ],
)
def test_the_projects_unit_rules_and_a_stray_one_does_not(tmp_path, units, size):
    f = StepWriter(tmp_path, units=lambda f: [f.UnitAssignment([f.si("LENGTH", "METRE", "KILO")]), *units(f)][1:])
    f.element(f.box(200 / size, 100 / size, 1000 / size))
    model = f.read()
    assert (model.unit, volume(*model.elements[0].solids)) == approx((size, 2e7))
    assert "unit assignment" in model.warnings[0]


@pytest.mark.parametrize(
    ("units", "scale", "meant"),
    [
        (lambda f: [], 1, "mm"),
        (lambda f: [f.si("LENGTH", "METRE")], 1, "mm"),
        (lambda f: [f.si("LENGTH", "METRE", "MILLI")], 1000, "m"),
        (lambda f: [f.si("LENGTH", "METRE", "MILLI"), f.si("LENGTH", "METRE")], 1, "mm"),
        (lambda f: [f.converted("LENGTH", "inch", 25.4, "METRE")], 25.4, "in"),
    ],
    ids=["absent", "too large", "too small", "two", "misdefined"],
)
def test_a_doubtful_unit_is_asked_for(tmp_path, units, scale, meant):
    f = StepWriter(tmp_path, units=units)
    f.element(f.box(30000 / scale, 400 / scale, 1500 / scale))
    with pytest.raises(InputError, match="--file-unit"):
        f.read()
    assert np.ptp(f.read(unit=meant).elements[0].solids[0].bounds, axis=0) == approx([30000, 400, 1500])


@pytest.mark.parametrize(
    ("prefix", "decimals", "turn", "step"),
    [
        *((None, 2, 0, 10), (None, 2, 0.5, 10), (None, 3, 0.5, 1), (None, 3, 0, 0), (None, 6, 0.5, 0)),
        *(("MILLI", 0, 0, 0), ("MILLI", 0, 0.5, 1), ("MILLI", -1, 0.5, 10)),
    ],
)
def test_rounded_coordinates(tmp_path, prefix, decimals, turn, step):
    f = StepWriter(tmp_path, prefix=prefix)
    web = CUBE * (27430, 14.3, 1372) @ [[np.cos(turn), np.sin(turn), 0], [-np.sin(turn), np.cos(turn), 0], [0, 0, 1]]
    f.element(f.FacetedBrep(shell(f, (web / (1 if prefix else 1000)).round(decimals))))
    model = f.read()
    assert (model.rounding, len(model.warnings)) == (step, bool(step))


@pytest.mark.parametrize(("decimals", "step"), [(4, 0), (-1, 10)])
def test_sizes_in_tens_of_millimetres_are_rounded_only_if_a_stud_is_too(tmp_path, decimals, step):
    f = StepWriter(tmp_path, prefix="MILLI")
    f.element(f.FacetedBrep(shell(f, CUBE * (27430.0, 20, 1370))))
    turns = np.arange(12) * np.pi / 6
    stud = loft(*(np.column_stack([17 * np.cos(turns), 17 * np.sin(turns), 0 * turns + z]) for z in (0, 150)))
    points = f.CartesianPointList3D(stud.vertices.round(decimals).tolist())
    f.element(f.TriangulatedFaceSet(points, None, None, (stud.faces + 1).tolist(), None))
    assert f.read().rounding == step


def test_properties_of_elements_and_types(f):
    shared = property_set(f, "Set", Span=typed("LengthMeasure", 27), Own=typed("Boolean", True))
    inherited = property_set(f, "Set", Span=typed("LengthMeasure", 1), Grade=typed("Label", "50W"))
    girders = [f.element(f.box(), name=name) for name in ("G1", "G2")]
    kind = f.rooted("BeamType", None, [inherited], None, None, None, enum("GIRDER_SEGMENT"), name="Plate girder")
    f.rooted("RelDefinesByType", girders, kind)
    f.rooted("RelDefinesByProperties", girders, shared)
    width = f.QuantityLength("Width", None, f.si("LENGTH", "METRE"), 0.4, None)
    f.rooted("RelDefinesByProperties", girders[1:], f.rooted("ElementQuantity", None, [width], name="Qto"))
    whole = f.element(kind="ElementAssembly", more=(enum("FACTORY"), enum("GIRDER")))
    f.rooted("RelAggregates", whole, girders)
    first, second, assembly = f.read(unit="cm").elements
    assert first.properties == {"Set.Span": 270, "Set.Own": True, "Set.Grade": "50W"}
    assert second.properties == {**first.properties, "Qto.Width": 400}
    assert (first.type_name, first.predefined_type) == ("Plate girder", "GIRDER_SEGMENT")
    assert first.parent == assembly.ref == Ref("model.ifc", int(whole[1:]))
    assert (assembly.predefined_type, assembly.unread) == ("GIRDER", None)


@pytest.mark.parametrize(
    "through",
    [
        lambda f, m: m,
        lambda f, m: f.MaterialList([m]),
        lambda f, m: f.MaterialLayerSetUsage(f.MaterialLayerSet([f.MaterialLayer(m, 20)])),
        lambda f, m: f.MaterialProfileSetUsage(f.MaterialProfileSet(None, None, [f.MaterialProfile(None, None, m)])),
        lambda f, m: f.MaterialConstituentSet(None, None, [f.MaterialConstituent(None, None, m)]),
    ],
)
def test_materials_in_psi(tmp_path, through):
    f = StepWriter(
        tmp_path, units=lambda f: [f.si("LENGTH", "METRE", "MILLI"), f.converted("PRESSURE", "psi", 6894.757, "PASCAL")]
    )
    steel = f.Material("A709 50W", None, None)
    stated = [
        f.PropertySingleValue("YieldStress", None, typed("PressureMeasure", 50000), None),
        f.PropertySingleValue("UltimateStress", None, typed("Real", 485), f.si("PRESSURE", "PASCAL", "MEGA")),
        f.PropertySingleValue("YoungModulus", None, typed("Real", 29000), None),  # in no known unit
    ]
    f.MaterialProperties("Pset_MaterialSteel", None, stated, steel)
    f.rooted("RelAssociatesMaterial", [f.element(f.box())], through(f, steel))
    (element,) = f.read().elements
    assert element.materials == (Material("A709 50W", approx(344.738, abs=1e-3), 485),)
    assert element.properties["Pset_MaterialSteel.YoungModulus"] == 29000


def test_ifc2x3_material_on_a_type(tmp_path):
    f = StepWriter(tmp_path, "IFC2X3")
    steel, kind = f.Material("S355"), f.rooted("BeamType", None, None)
    f.MechanicalSteelMaterialProperties(steel, None, 210e9, None, None, None, 355e6, 490e6)
    f.rooted("RelAssociatesMaterial", [kind], steel)
    f.rooted("RelDefinesByType", [f.element(f.box())], kind)
    assert f.read().elements[0].materials == (Material("S355", approx(355), approx(490), None, approx(210e3)),)


@pytest.mark.parametrize(
    ("raw", "name"),
    [
        (r"\X2\4E3B6841\X0\ Tr\X\E4ger Stra\S\_e \\", "主桁 Träger Straße \\"),
        ("10''-6\" /* #5=A; */", "10'-6\" /* #5=A; */"),
        *(
            (text.encode(code).decode("latin-1"), text)
            for text, code in [("主桁", "utf-8"), ("主桁", "cp932"), ("Längsträger", "cp1252")]
        ),
    ],
)
def test_names(f, raw, name):
    f.element(f.box(), name=Raw(f"/* a comment; */ '{raw}'"))
    assert f.read().elements[0].name == name


def test_reading_loads_neither_scipy_nor_the_kernel(f):
    f.element(girder(f))
    f.read()
    script = (
        "import sys, pathlib; from bim_bridge_adapters.ifc.read import read_model;"
        "read_model(pathlib.Path(sys.argv[1])); print({'scipy', 'ifcopenshell'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script, f.path], text=True).strip() == "set()"
