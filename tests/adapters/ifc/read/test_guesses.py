"""The standard's fine print is followed, and what is ignored or guessed is said, with the element's name."""

import math
import textwrap

import numpy as np
import pytest
from pytest import approx

from bim_bridge.model.errors import InputError
from bim_bridge_adapters.ifc.read import in_one_frame
from tests.support.step_files import StepWriter, enum, typed, volume
from tests.support.step_shapes import CUBE, SIDES, at, girder, property_set, sectioned, shell


@pytest.fixture
def f(tmp_path):
    return StepWriter(tmp_path)


def test_an_omitted_second_axis_is_y_and_may_mirror(f):
    down = f.CartesianTransformationOperator3D(None, None, f.point(0, 0, 0), None, f.Direction((0, 0, -1)))
    solid = f.solid(f.MappedItem(f.source(f.box(200, 1500, 5000, (0, 750, 0))), down))
    assert solid.bounds == approx(np.array([(-100, 0, -5000), (100, 1500, 0)]))
    assert volume(solid) == approx(1.5e9)


@pytest.mark.parametrize("distance", [50_000, 50_000.001])
def test_at_a_corner_the_segment_before_it_governs(f, distance):
    bent = f.line((0, 0, 0), (50_000, 0, 0), (100_000, 50_000, 0))
    solid = f.solid(f.box(), placement=f.LinearPlacement(None, at(f, bent, distance, left=5000), None))
    assert [*solid.sweep.path[0], *solid.sweep.x_axis] == approx([50_000, 5000, 0, 1, 0, 0])


@pytest.mark.parametrize(("heading", "said"), [(0, False), (30, True), (-30, True)])
def test_a_skew_that_has_two_readings_is_said(f, heading, said):
    def towards(degrees):
        return math.cos(math.radians(degrees)), math.sin(math.radians(degrees)), 0

    where = at(f, f.line((0, 0, 0), np.multiply(towards(heading), 1e5)), 0, axis=(0, 0, 1), reference=towards(20))
    f.element(f.box(), placement=f.LinearPlacement(None, where, None), name="Diaphragm")
    assert ["check its skew (Diaphragm" in each for each in f.read().warnings] == [True] * said


@pytest.mark.parametrize("width", [7, 11, 20, 72])
@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_a_line_may_end_anywhere(f, width, end):
    f.element(f.box(origin=(1000, 0, 0)), name="Girder")
    f.records = [end.join(textwrap.wrap(each, width)) for each in f.records]
    (element,) = (model := f.read()).elements
    assert element.solids[0].bounds == approx(np.array([(900, -50, 0), (1100, 50, 1000)]))
    assert (element.name, model.warnings) == ("Girder", ())


def test_a_space_inside_a_number_does_not_make_two(f):
    f.element(f.extrusion(f.rectangle(1234, 100)))
    assert "not valid STEP" in f.read(f.text().replace("1234.", "12 34.")).elements[0].unread


def test_cone_and_pyramid(f):
    f.element(f.CsgSolid(f.RightCircularCone(f.axes(), 1000, 500)))
    f.element(f.CsgSolid(f.RectangularPyramid(f.axes((10, 0, 0)), 600, 400, 900)))
    cone, pyramid = (each.solids[0] for each in f.read().elements)
    assert (volume(cone), volume(pyramid)) == approx((math.pi * 500**2 * 1000 / 3, 600 * 400 * 300), rel=1e-3)
    assert pyramid.bounds == approx(np.array([(10, 0, 0), (610, 400, 900)]))


def test_a_misspelt_unit_is_named(f):
    f.element(f.box())
    text = f.text().replace(".METRE.", ".METER.")
    with pytest.raises(InputError, match="MILLI METER, cannot be read: IFC spells it METRE"):
        f.read(text)
    assert volume(*f.read(text, unit="mm").elements[0].solids) == approx(2e7)


def rigid(f, east):
    system = f.ProjectedCRS("EPSG:6677", None, None, None, None, None, f.si("LENGTH", "METRE"))
    f.RigidOperation(f.context, system, typed("LengthMeasure", east / 1000), typed("LengthMeasure", 0), None)


def old(f, east):
    property_set(f, "ePSet_MapConversion", Eastings=typed("LengthMeasure", east), Northings=typed("LengthMeasure", 0))


@pytest.mark.parametrize("conversion", [rigid, old])
def test_other_kinds_of_map_conversion_part_two_files(tmp_path, conversion):
    models = []
    for east in (35e6, 35.01e6):
        f = StepWriter(tmp_path)
        f.element(f.box())
        conversion(f, east)
        models.append(f.read())
    first, second = (each.elements[0].solids[0].bounds[0] for each in in_one_frame(models))
    assert second - first == approx([10_000, 0, 0])


def joined_lines(f, *lines):
    return f.CompositeCurve([f.CompositeCurveSegment(enum("CONTINUOUS"), True, f.line(*each)) for each in lines], False)


def bar(f, end):
    return f.SweptDiskSolid(joined_lines(f, [(0, 0, 0), (900, 0, 0)], [(900, 0, 0), (900, 600, 0)]), 8, None, 0, end)


def outline(f, *lines):
    return f.extrusion(f.profile("ArbitraryClosed", joined_lines(f, *lines)))


GUESSES = {
    "not closed": lambda f: f.FacetedBrep(shell(f, CUBE * 900, SIDES[2:])),
    "crosses itself": lambda f: f.extrusion(f.polygon((0, 0), (900, 300), (900, 0), (0, 600))),
    "do not meet": lambda f: outline(f, [(0, 0), (900, 0)], [(900, 0), (900, 300)], [(850, 300), (0, 0)]),
    "left open": lambda f: outline(f, [(0, 0), (900, 0)], [(900, 0), (0, 600)]),
    "ends part way": lambda f: bar(f, 1),
    "read as sharp": lambda f: f.SweptDiskSolidPolygonal(f.line((0, 0), (900, 0), (900, 600)), 8, None, None, None, 40),
    "unequal numbers": lambda f: sectioned(f, [f.polygon((0, 0), (90, 0), (0, 90)), f.rectangle(300, 900)], [0, 2e3]),
    "beyond the end": lambda f: sectioned(f, [f.rectangle(30, 90)] * 2, [0, 9500], curve=f.line((0, 0), (9000, 0))),
    "across its curve": lambda f: sectioned(f, [f.rectangle(30, 90)] * 2, [0, 9000], [(0, 1, 0)] * 2),
    "include its web": lambda f: f.extrusion(f.profile("ZShape", None, 200, 80, 8, 10, None, None)),
    "top flange": lambda f: f.extrusion(f.profile("AsymmetricIShape", None, 500, 900, 14, 40, None, 400)),
    "bounding boxes": lambda f: f.mapped(f.source(f.box(), f.BoundingBox(f.point(0, 0, 0), 100, 100, 100))),
}


@pytest.mark.parametrize("said", GUESSES)
def test_a_guess_is_said_with_its_element(f, said):
    f.element(girder(f), name="Sound")
    f.element(GUESSES[said](f), name="Doubtful")
    model = f.read()
    (warning,) = model.warnings
    assert said in warning and "Doubtful" in warning and "Sound" not in warning
    assert not any(each.unread for each in model.elements)


@pytest.mark.parametrize("end", [2, 1500])
def test_a_sweep_to_the_end_of_a_compound_curve_is_no_guess(f, end):
    f.element(bar(f, end))
    assert not f.read().warnings


def test_a_tube_with_no_wall_is_not_read_as_solid(f):
    f.element(f.extrusion(f.profile("CircleHollow", None, 250, None)))
    assert "missing or not positive" in f.read().elements[0].unread


def test_a_strength_in_no_unit_is_said(f):
    steel = f.Material("S355", None, None)
    f.MaterialProperties("P", None, [f.PropertySingleValue("YieldStress", None, typed("Real", 355), None)], steel)
    f.rooted("RelAssociatesMaterial", [f.element(f.box())], steel)
    (warning,) = f.read().warnings
    assert "YieldStress" in warning and "S355" in warning
