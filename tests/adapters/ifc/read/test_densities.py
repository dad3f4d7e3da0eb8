"""Unit weights from the densities of materials and elements."""

import pytest
from pytest import approx

from tests.support.step_files import Raw, StepWriter, enum, typed
from tests.support.step_shapes import property_set

CONCRETE = 2400 * 9.80665e-9


def metric(f):
    return [f.si("LENGTH", "METRE", "MILLI"), f.si("MASS", "GRAM", "KILO")]


def pounds_and(length, size):
    return lambda f: [f.converted("LENGTH", length, size, "METRE"), f.converted("MASS", "pound", 453.59237, "GRAM")]


def tonnes_per_cubic_metre(f):
    parts = [(f.si("MASS", "GRAM", "MEGA"), Raw(1)), (f.si("LENGTH", "METRE"), Raw(-3))]
    return f.DerivedUnit([f.DerivedUnitElement(*each) for each in parts], enum("MASSDENSITYUNIT"), None)


def read(f, number, name="C30", unit=None):
    material = f.Material(name, None, None)
    stated = f.PropertySingleValue("MassDensity", None, typed("MassDensityMeasure", number), unit)
    f.MaterialProperties("Pset_MaterialCommon", None, [stated], material)
    f.rooted("RelAssociatesMaterial", [f.element(f.box(60, 60, 60))], material)
    model = f.read()
    return model.elements[0].materials[0].unit_weight, model.warnings


@pytest.mark.parametrize(
    ("units", "number"),
    [
        (None, 2400),
        (metric, 2400),
        (metric, 2.4e-6),
        (lambda f: [*metric(f), tonnes_per_cubic_metre(f)], 2.4),
        (pounds_and("foot", 0.3048), 149.827),
        (pounds_and("inch", 0.0254), 0.0867055),
    ],
)
def test_a_density_is_read_in_the_files_units(tmp_path, units, number):
    assert read(StepWriter(tmp_path, units=units), number) == (approx(CONCRETE, rel=1e-5), ())


def test_a_propertys_own_unit_rules(tmp_path):
    f = StepWriter(tmp_path, units=metric)
    assert read(f, 2.4, unit=tonnes_per_cubic_metre(f)) == (approx(CONCRETE), ())


@pytest.mark.parametrize(("name", "number"), [("C30", 0), ("C30", -2400), ("C30", 25), ("C30", 2.4e6), ("Steel", 490)])
def test_an_absurd_density_is_left_out_and_said(tmp_path, name, number):
    weight, (warning,) = read(StepWriter(tmp_path), number, name)
    assert weight is None and "implausible" in warning and name in warning


def test_of_two_possible_units_the_heavier_is_taken_and_said(tmp_path):
    weight, (warning,) = read(StepWriter(tmp_path, units=pounds_and("foot", 0.3048)), 490, "A36")
    assert weight == approx(7849.05 * 9.80665e-9) and "no unit of density" in warning


def test_ifc2x3_general_properties(tmp_path):
    f = StepWriter(tmp_path, "IFC2X3")
    material = f.Material("C30")
    f.GeneralMaterialProperties(material, None, None, 2400)
    f.rooted("RelAssociatesMaterial", [f.element(f.box())], material)
    assert f.read().elements[0].materials[0].unit_weight == approx(CONCRETE)


def test_an_elements_own_set_gives_a_density_only_if_typed_as_one(tmp_path):
    f = StepWriter(tmp_path)
    for kind in ("MassDensityMeasure", "Real"):
        f.rooted("RelDefinesByProperties", [f.element(f.box())], property_set(f, "Model", Density=typed(kind, 2400)))
    stated, untyped = f.read().elements
    assert (stated.materials[0].unit_weight, untyped.materials) == (approx(CONCRETE), ())
