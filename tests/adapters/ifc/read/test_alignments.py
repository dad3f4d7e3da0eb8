"""Alignments, and what is swept or placed along them."""

import math

import numpy as np
import pytest
from pytest import approx

from tests.support.step_files import StepWriter, assert_kernel_agrees, enum, typed, volume
from tests.support.step_shapes import RADIUS, TRANSITION, A, at, height, on_clothoid, road, sectioned, segment


@pytest.fixture
def f(tmp_path):
    return StepWriter(tmp_path)


def test_solid_along_a_clothoid_and_a_crest(f):
    angle = f.polygon((0, 0), (900, 0), (900, 200), (0, 600))
    solid = f.solid(sectioned(f, [angle] * 2, [5e3, 50e3], curve=road(f)))
    assert solid.sweep.path[-1] == approx([*on_clothoid(50e3), height(50e3)], abs=0.05)
    assert volume(solid) == approx(360000 * 45e3, rel=1e-3)
    assert_kernel_agrees(f.text(), f.read().elements, gap=2)


def test_linear_placement(f):
    solid = f.solid(f.box(), placement=f.LinearPlacement(None, at(f, road(f), 40e3, left=2000), None))
    heading = 40e3**2 / (2 * A**2)
    left = np.array([-math.sin(heading), math.cos(heading)])
    assert solid.sweep.path[0] == approx([*(on_clothoid(40e3) + 2000 * left), height(40e3)], abs=0.05)
    assert solid.sweep.y_axis == approx([*left, 0], abs=1e-6)
    assert_kernel_agrees(f.text(), f.read().elements)


@pytest.mark.parametrize("reference", [(1, 0, 0), (0.6, 0.8, 0)], ids=["in the curve's axes", "in the model's"])
def test_reference_direction_is_understood_either_way(f, reference):
    place = at(f, f.line((0, 0, 0), (6000, 8000, 0)), 5000, axis=(0, 0, 1), reference=reference)
    assert f.solid(f.box(), placement=f.LinearPlacement(None, place, None)).sweep.x_axis == approx([0.6, 0.8, 0])


def test_offset_curve(f):
    basis = f.CompositeCurve([segment(f, (0, 0), 0, -50e3, f.Circle(f.axes2(), 100e3))], False)
    offsets = [f.PointByDistanceExpression(typed("LengthMeasure", 0), 4000, -500, None, basis)]
    curve = f.OffsetCurveByDistances(basis, offsets, None)
    path = f.solid(sectioned(f, [f.rectangle(300, 900)] * 2, [0, 50e3], curve=curve)).sweep.path
    assert np.linalg.norm(path - (0, -100e3, -500), axis=1) == approx(104e3, abs=0.01)


def test_voided_slab_with_skewed_ends(f):
    skew = math.radians(30)
    voids = [f.Circle(f.axes2((x, 0)), 300) for x in (-900, 900)]
    outer = f.loop((-2000, -450), (2000, -450), (2000, 450), (-2000, 450))
    slab = f.ArbitraryProfileDefWithVoids(enum("AREA"), None, outer, voids)
    solid = f.solid(sectioned(f, [slab] * 2, [0, 18000], [(math.cos(skew), math.sin(skew), 0)] * 2))
    assert volume(solid) == approx((3.6e6 - 2 * math.pi * 9e4) * 18000 * math.cos(skew), rel=1e-3)
    assert solid.bounds[:, 0] == approx([-1000, 19000])


@pytest.mark.parametrize("start", range(6))
@pytest.mark.parametrize("sense", [1, -1])
def test_sections_with_unequal_point_counts(f, start, sense):
    deeper = [(0, -300), (400, -300), (1000, -300), (1000, 500), (700, 500), (0, 500)][::sense]
    plain = f.polygon((0, 0), (1000, 0), (1000, 500), (0, 500))
    solid = f.solid(sectioned(f, [plain, f.polygon(*deeper[start:], *deeper[:start]), plain], [0, 4000, 10000]))
    assert volume(solid) == approx(650000 * 10000, rel=1e-6)


def test_voids_may_start_at_a_step_but_not_grow_from_nothing(f):
    full, hollow = f.rectangle(1000, 800), f.profile("RectangleHollow", None, 1000, 800, 200, None, None)
    f.element(sectioned(f, [full, full, hollow, hollow], [0, 1000, 1000, 5000]))
    f.element(sectioned(f, [full, hollow], [0, 5000]))
    stepped, growing = f.read().elements
    assert volume(*stepped.solids) == approx(8e5 * 5000 - 24e4 * 4000)
    assert "numbers of voids" in growing.unread


def test_a_deck_keeps_its_thickness_where_its_cross_fall_turns(f):
    def deck(fall):
        return f.polygon((-5000, -fall), (0, 0), (5000, fall), (5000, fall + 200), (-5000, 200 - fall))

    assert volume(f.solid(sectioned(f, [deck(100), deck(-200)], [0, 30000]))) == approx(2e6 * 30000, rel=0.003)


def test_sections_beyond_the_directrix_are_not_made_up(f):
    f.element(sectioned(f, [f.rectangle(300, 900)] * 2, [0, 70e3], curve=f.line((0, 0, 0), (30e3, 0, 0))))
    assert "beyond the end" in f.read().elements[0].unread


def test_alignment_from_its_design_parameters(f):
    def nest(whole, parameters):
        f.rooted("RelNests", whole, [f.rooted("AlignmentSegment", None, None, None, each) for each in parameters])

    alignment, plan, levels = (
        f.rooted(f"Alignment{part}", None, None, None) for part in ("", "Horizontal", "Vertical")
    )
    f.rooted("RelNests", alignment, [plan, levels])
    nest(
        plan,
        [f.AlignmentHorizontalSegment(None, None, f.point(0, 0), 0, 0, -RADIUS, TRANSITION, None, enum("CLOTHOID"))],
    )
    nest(levels, [f.AlignmentVerticalSegment(None, None, 0, TRANSITION, 500, 0.04, 0, None, enum("PARABOLICARC"))])
    (points,) = f.read().alignments
    assert points[-1] == approx([*on_clothoid(TRANSITION) * (1, -1), 1700], abs=0.05)


@pytest.mark.parametrize("schema", ["IFC4X1", "IFC4X2"])
def test_old_alignment(tmp_path, schema):
    f = StepWriter(tmp_path, schema)
    bend = f.TransitionCurveSegment2D(f.point(0, 0), 0, TRANSITION, None, RADIUS, True, True, enum("CLOTHOIDCURVE"))
    plan = f.Alignment2DHorizontal(None, [f.Alignment2DHorizontalSegment(True, None, None, bend)])
    grade = f.Alignment2DVerSegLine(True, None, None, 0, 20e3, 1000, 0.03)
    crest = f.Alignment2DVerSegParabolicArc(True, None, None, 20e3, 90e3, 1600, 0.03, 90e3 / 0.06, True)
    curve = f.AlignmentCurve(plan, f.Alignment2DVertical([grade, crest]), None)
    places = [f.DistanceExpression(station, None, -400, None, True) for station in (0, 50e3)]
    f.element(f.SectionedSolidHorizontal(curve, [f.rectangle(300, 900)] * 2, places, True))
    relative_to = [None] if schema == "IFC4X2" else []
    f.element(f.box(), placement=f.LinearPlacement(*relative_to, curve, places[1], None, None))
    (beam,), (post,) = (element.solids for element in f.read().elements)
    assert beam.sweep.y_axis == approx([0, 0, 1])
    for where in (beam.sweep.path[-1], post.sweep.path[0]):
        assert where == approx([*on_clothoid(50e3), height(50e3) - 400], abs=0.05)
