"""Profiles, sweeps, Breps, mapped items and booleans, against closed forms and against IfcOpenShell."""

import math
import sys

import numpy as np
import pytest
from pytest import approx

from bim_bridge_adapters.ifc.read import kernel, limits
from tests.support.step_files import Raw, StepWriter, assert_kernel_agrees, enum, indices, is_closed, typed, volume
from tests.support.step_shapes import CUBE, SIDES, cut, girder, half_space, shell


@pytest.fixture
def f(tmp_path):
    return StepWriter(tmp_path)


def agrees(f, **tolerances):
    assert_kernel_agrees(f.text(), f.read().elements, **tolerances)


def arc(f, centre, radius, start, end, forwards=True):
    trims = ([typed("ParameterValue", math.radians(angle))] for angle in (start, end))
    return f.TrimmedCurve(f.Circle(f.axes2(centre), radius), *trims, forwards, enum("PARAMETER"))


def composite(f, *curves, sense=True):
    return f.CompositeCurve([f.CompositeCurveSegment(enum("CONTINUOUS"), sense, each) for each in curves], False)


SPANDREL = 1 - math.pi / 4
PARAMETRIC = [
    ("IShape", (100, 200, 5.6, 8.5, 12, None, None), 2848.4),  # IPE 200, from the section tables
    ("AsymmetricIShape", (400, 967, 11, 22, None, 325, 20, *[None] * 5), 400 * 22 + 325 * 20 + 925 * 11),
    ("TShape", (200, 150, 10, 12, 8, *[None] * 4), 150 * 12 + 1880 + 2 * 64 * SPANDREL),
    ("LShape", (150, 90, 10, 12, 6, None), 2300 + (144 - 72) * SPANDREL),
    ("UShape", (300, 100, 10, 16, 15, None, None), 3200 + 2680 + 2 * 225 * SPANDREL),
    ("CShape", (200, 80, 4, 20, 4), 4 * (200 + 2 * 72 + 2 * 20) - 4 * (64 - 16) * SPANDREL),
    ("ZShape", (200, 80, 6, 10, 8, None), 1600 + 1080 + 2 * 64 * SPANDREL),
    ("Rectangle", (300, 20), 6000),
    ("RoundedRectangle", (300, 200, 50), 60000 - 1e4 * SPANDREL),
    ("RectangleHollow", (200, 100, 8, 8, 16), 20000 - 184 * 84 - 4 * (256 - 64) * SPANDREL),
    ("Circle", (400,), math.pi * 400**2),
    ("CircleHollow", (250, 6), math.pi * (250**2 - 244**2)),
    ("Ellipse", (300, 200), math.pi * 6e4),
    ("Trapezium", (400, 200, 300, 50), 90000),
]


@pytest.mark.parametrize(("kind", "sizes", "area"), PARAMETRIC)
def test_parametric_profile(f, kind, sizes, area):
    solid = f.solid(f.extrusion(f.profile(kind, f.axes2((30, -70), (3, 4)), *sizes)))
    assert volume(solid) == approx(area * 1000, rel=1e-3)
    assert solid.sweep.profiles[0].polygon.area == approx(area, rel=1e-3)
    if kind != "ZShape":  # IfcOpenShell measures a Z's flange from the middle of its web
        agrees(f)


@pytest.mark.parametrize(
    ("kind", "sizes", "area"),
    [
        ("IShape", (90, 200, 7.5, 11.3, 7.5, 4.5, math.atan(0.14)), 3340),  # IPN 200
        ("UShape", (200, 75, 8.5, 11.5, 11.5, 6, math.atan(0.08)), 3220),  # UPN 200
    ],
)
def test_sloping_flanges_give_the_tabled_area(f, kind, sizes, area):
    assert volume(f.solid(f.extrusion(f.profile(kind, None, *sizes)))) == approx(area * 1000, rel=0.005)


def test_fillets_are_kept_as_arcs(f):
    (outline,) = f.solid(f.extrusion(f.profile("IShape", None, 100, 200, 5.6, 8.5, 12))).sweep.profiles
    assert outline.outer[outline.outer[:, 2] != 0, 2] == approx([-math.tan(math.pi / 8)] * 4)


def test_profile_with_arcs_and_voids(f):
    segments = [typed("LineIndex", indices([1, 2])), typed("ArcIndex", indices([2, 3, 4]))]
    points = f.CartesianPointList2D([(0, 0), (2000, 0), (2300, 900), (2000, 1000), (0, 1000)], None)
    outer = f.IndexedPolyCurve(points, [*segments, typed("LineIndex", indices([4, 5, 1]))], False)
    voids = [f.Circle(f.axes2((500, 500)), 300), f.loop((1200, 200), (1600, 200), (1600, 700))]
    solid = f.solid(f.extrusion(f.ArbitraryProfileDefWithVoids(enum("AREA"), None, outer, voids)))
    assert volume(solid) == approx((2e6 + math.pi * (500**2 / 2 - 300**2) - 1e5) * 1000, rel=1e-3)
    agrees(f)


@pytest.mark.parametrize("sense", [True, False])
def test_segments_are_joined_whatever_sense_is_stated(f, sense):
    curve = composite(f, f.line((0, 0), (500, 0)), arc(f, (0, 0), 500, 0, 90), f.line((0, 500), (0, 0)), sense=sense)
    solid = f.solid(f.extrusion(f.profile("ArbitraryClosed", curve)))
    assert len(solid.sweep.profiles[0].outer) == 3
    assert volume(solid) == approx(math.pi * 500**2 / 4 * 1000, rel=1e-3)


def test_derived_and_mirrored_profiles(f):
    angle = f.profile("LShape", f.axes2((200, 0)), 150, 90, 10, 12, None, None)
    turn = f.CartesianTransformationOperator2D(f.Direction((0, 1)), f.Direction((-1, 0)), f.point(10, 20), 2)
    f.element(f.extrusion(f.profile("Derived", angle, turn, None)))
    f.element(f.extrusion(f.profile("Mirrored", angle, Raw("*"), None)))
    (derived,), (mirrored,) = (element.solids for element in f.read().elements)
    assert derived.bounds[:, :2] == approx(np.array([(-140, 330), (160, 510)]))
    assert mirrored.bounds[:, 0] == approx([-245, -155])
    assert volume(derived) == approx(4 * volume(mirrored), rel=1e-3)


def test_composite_profile_gives_a_solid_for_each_part(f):
    parts = [f.profile("Rectangle", f.axes2((0, y)), *size) for y, size in ((0, (10, 900)), (460, (300, 20)))]
    f.element(f.extrusion(f.profile("Composite", parts, None)))
    assert [volume(solid) for solid in f.read().elements[0].solids] == approx([9e6, 6e6])


def test_centre_line_profile(f):
    line = composite(
        f, f.line((200, -300), (200, 0)), arc(f, (0, 0), 200, 0, 90), f.line((0, 200), (-90, 200), (-90, 400))
    )
    solid = f.solid(f.extrusion(f.profile("CenterLine", line, 8)))
    assert volume(solid) == approx(8 * (590 + 100 * math.pi) * 1000, rel=1e-3)


def test_oblique_extrusion_far_from_the_origin(f):
    site = f.placed((3.5e9, 5.8e9, 4e4), (0, 0, 1), (3, 4, 0))
    item = f.extrusion(f.rectangle(400, 14.3), 1300, f.axes((0, 0, 0), (1, 0, 0), (0, 1, 0)), (0, 5, 12))
    solid = f.solid(item, placement=f.placed((100, 0, 0), parent=site))
    assert volume(solid) == approx(400 * 14.3 * 1200, rel=1e-6)
    assert solid.sweep.path - (3.5e9, 5.8e9, 4e4) == approx(np.array([(60, 80, 0), (780, 1040, 500)]), abs=1e-5)
    assert solid.sweep.x_axis == approx([-0.8, 0.6, 0])
    agrees(f)


def test_tapered_extrusion(f):
    ends = [f.profile("IShape", None, 300, depth, 10, 20, None, None, None) for depth in (1000, 1600)]
    solid = f.solid(f.ExtrudedAreaSolidTapered(ends[0], f.axes(), f.Direction((0, 0, 1)), 5000, ends[1]))
    assert volume(solid) == approx((12000 + 12600) * 5000)
    assert [outline.polygon.area for outline in solid.sweep.profiles] == approx([21600, 27600])


def test_revolved_beam(f):
    hinge = f.Axis1Placement(f.point(20000, 0, 0), f.Direction((0, 1, 0)))
    solid = f.solid(f.RevolvedAreaSolid(f.rectangle(300, 600), f.axes((5, 6, 7), (1, 0, 0), (0, 1, 0)), hinge, 0.5))
    assert volume(solid) == approx(180000 * 10000, rel=1e-3)
    agrees(f)


def test_bent_bar(f):
    bar = composite(f, f.line((200, -900), (200, 0)), arc(f, (0, 0), 200, 0, 90), f.line((0, 200), (-500, 200)))
    assert volume(f.solid(f.SweptDiskSolid(bar, 16, None, None, None))) == approx(
        math.pi * 256 * (1400 + 100 * math.pi), rel=0.007
    )


def test_corners_of_a_directrix_are_mitred(f):
    path = f.line((0, 0, 0), (1000, 0, 0), (1000, 2000, 0), (9000, 2000, 0))
    ends = [typed("ParameterValue", value) for value in (0, 2)]
    solid = f.solid(
        f.FixedReferenceSweptAreaSolid(f.rectangle(300, 100), f.axes(), path, *ends, f.Direction((0, 0, 1)))
    )
    assert volume(solid) == approx(30000 * 3000)
    assert solid.bounds == approx(np.array([(0, -50, -150), (1050, 2000, 150)]))


def test_profile_swept_on_a_plane(f):
    profile = f.profile("LShape", None, 150, 90, 10, None, None, None)
    f.solid(f.SurfaceCurveSweptAreaSolid(profile, f.axes(), arc(f, (0, 0), 5000, 0, 40), None, None, f.Plane(f.axes())))
    agrees(f)


def test_brep_with_a_void_and_one_inside_out(f):
    f.element(f.FacetedBrepWithVoids(shell(f, CUBE * 1000), [shell(f, CUBE * 500 + 100)]))
    f.element(f.ShellBasedSurfaceModel([shell(f, CUBE * 1000, [side[::-1] for side in SIDES])]))
    assert [volume(*element.solids) for element in f.read().elements] == approx([0.875e9, 1e9])


def test_polygonal_faces_with_inner_loops(f):
    points = f.CartesianPointList3D([*(CUBE * 1000), *(CUBE * (200, 200, 1000) + (300, 300, 0))], None)
    sides = np.array(SIDES) + 1
    faces = [f.IndexedPolygonalFaceWithVoids(indices(side), indices([side + 8])) for side in sides[:2]]
    faces += [f.IndexedPolygonalFace(indices(side)) for side in (*sides[2:], *(sides[2:, ::-1] + 8))]
    assert volume(f.solid(f.PolygonalFaceSet(points, True, faces, None))) == approx(0.96e9)


def test_triangles_with_a_point_index(f):
    points = f.CartesianPointList3D([(9e5, 0, 0), (0, 0, 600), (0, 0, 0), (600, 0, 0), (0, 600, 0)], None)
    faces = indices([(1, 3, 2), (1, 2, 4), (2, 3, 4), (3, 1, 4)])
    solid = f.solid(f.TriangulatedFaceSet(points, None, True, faces, indices([3, 4, 5, 2])))
    assert (volume(solid), solid.bounds.max()) == approx((36e6, 600))


def advanced_face(f, surface, edges, same_sense=True):
    loop = f.EdgeLoop([f.OrientedEdge(Raw("*"), Raw("*"), edge, forwards) for edge, forwards in edges])
    return f.AdvancedFace([f.FaceOuterBound(loop, True)], surface, same_sense)


def test_advanced_brep_of_planes_needs_no_kernel(f, monkeypatch):
    monkeypatch.setattr(limits, "KERNEL_FAILURES", 0)
    points = [f.point(*each) for each in CUBE * 500]
    corners = [f.VertexPoint(each) for each in points]

    def edge(a, b):
        low, high = sorted((a, b))
        return f.EdgeCurve(corners[low], corners[high], f.Polyline([points[low], points[high]]), True), a < b

    faces = [advanced_face(f, f.Plane(f.axes()), [edge(side[i - 1], side[i]) for i in range(4)]) for side in SIDES]
    assert volume(f.solid(f.AdvancedBrep(f.ClosedShell(faces)))) == approx(1.25e8)


def test_curved_advanced_brep_goes_to_the_kernel(tmp_path):
    """A round column as Revit writes it, in feet."""
    f = StepWriter(tmp_path, "IFC4", units=lambda f: [f.converted("LENGTH", "FOOT", 0.3048, "METRE")])
    points = [[f.point(x, 0, z) for x in (1, -1)] for z in (0, 10)]
    ends = [[f.VertexPoint(each) for each in level] for level in points]
    circles = [f.Circle(f.axes((0, 0, z)), 1) for z in (0, 10)]
    low, high = ([f.EdgeCurve(ends[k][i], ends[k][1 - i], circles[k], True) for i in (0, 1)] for k in (0, 1))
    seams = [f.EdgeCurve(ends[0][i], ends[1][i], f.Polyline([points[0][i], points[1][i]]), True) for i in (0, 1)]
    wall = f.CylindricalSurface(f.axes(), 1)
    faces = [
        advanced_face(f, wall, [(low[i], True), (seams[1 - i], True), (high[i], False), (seams[i], False)])
        for i in (0, 1)
    ]
    faces.append(advanced_face(f, f.Plane(f.axes((0, 0, 0), (0, 0, -1))), [(low[1], False), (low[0], False)]))
    faces.append(advanced_face(f, f.Plane(f.axes((0, 0, 10))), [(high[0], True), (high[1], True)]))
    assert volume(f.solid(f.AdvancedBrep(f.ClosedShell(faces)))) == approx(math.pi * 10 * 304.8**3, rel=0.005)


def test_mapped_item_scaled_and_mirrored(f):
    source = f.source(f.extrusion(f.polygon((0, 0), (100, 0), (0, 50))))
    axes = f.Direction((-1, 0, 0)), f.Direction((0, 1, 0))
    target = f.CartesianTransformationOperator3DnonUniform(*axes, f.point(10, 0, 0), 2, f.Direction((0, 0, 1)), 3, 0.5)
    solid = f.solid(f.mapped(f.source(f.MappedItem(source, target)), (0, 0, 7)))
    assert volume(solid) == approx(2500 * 1000 * 3)
    assert solid.bounds == approx(np.array([(-190, 0, 7), (10, 150, 507)]))
    assert (solid.sweep.profiles[0].polygon.area, *solid.sweep.x_axis) == approx((15000, -1, 0, 0))
    agrees(f)


def test_mapping_origin(f):
    source = f.RepresentationMap(f.axes((100, 200, 0), (0, 0, 1), (0, 1, 0)), f.shape(f.box()))
    assert f.solid(f.mapped(source, (5, 0, 0))).bounds[0] == approx([55, 100, 0])
    agrees(f)


def test_mapped_items_share_their_faces(f):
    stud = f.source(f.extrusion(f.profile("Circle", None, 9.5), 130))
    for x in range(3):
        f.element(f.mapped(stud), kind="MechanicalFastener", placement=f.placed((x * 200, 0, 0)))
    first, _, last = (element.solids[0] for element in f.read().elements)
    assert last.faces is first.faces and last.sweep.profiles is first.sweep.profiles
    assert last.bounds[:, 0] == approx([390.5, 409.5])


def test_skew_ends_are_clipped_without_the_kernel(f, monkeypatch):
    monkeypatch.setattr(limits, "KERNEL_FAILURES", 0)
    ends = half_space(f, (0, 0, 5500), (1, 0, 2)), half_space(f, (0, 0, 500), (0, 1, 4), True)
    solid = f.solid(cut(f, girder(f), *ends))
    assert volume(solid) == approx(21600 * 5000)
    assert solid.sweep is None
    agrees(f)


@pytest.mark.parametrize("seed", range(12))
def test_the_two_sides_of_a_plane_add_up(f, seed):
    random = np.random.default_rng(seed)
    tube = f.extrusion(f.profile("RectangleHollow", None, 400, 300, 50, None, None), 600)
    # Every other plane passes through corners, edges or whole faces.
    origin = (150, 100, 600 * (seed % 4 == 1)) if seed % 2 else random.uniform(50, 100, 3)
    normal = (1, *random.integers(-1, 2, 2)) if seed % 2 else tuple(random.normal(size=3))
    for side in (True, False):
        f.element(cut(f, tube, half_space(f, origin, normal, side)))
    halves = [solid for element in f.read().elements for solid in element.solids]
    assert len(halves) == 2 and all(map(is_closed, halves))
    assert volume(*halves) == approx(60000 * 600)


def test_a_long_chain_of_planes_that_miss_keeps_the_sweep(f):
    assert f.solid(cut(f, girder(f), *[half_space(f, (0, 0, 6000), (0, 0, 1))] * 1500)).sweep is not None


def test_copes_bolt_holes_and_other_booleans(f, monkeypatch):
    """As Tekla writes them: bounded half spaces, and openings for the holes."""
    monkeypatch.setattr(limits, "KERNEL_FAILURES", 0)
    for reach in (400, -900):
        outline = f.loop((-900, reach), (900, reach), (900, 900), (-900, 900))
        cope = f.PolygonalBoundedHalfSpace(f.Plane(f.axes((0, 0, 5800))), False, f.axes(), outline)
        f.element(cut(f, girder(f), cope))
    for operator in ("UNION", "INTERSECTION"):
        f.element(cut(f, f.box(), f.box(origin=(50, 0, 500)), operator=operator))
    where = f.placed((1e6, 2e6, 0), (0, 1, 0), (1, 0, 0))
    plate = f.element(f.box(600, 400, 12), kind="Plate", placement=where)
    for x in (-200, 0, 200):
        bolt = f.extrusion(f.profile("Circle", None, 12), 12)
        f.rooted(
            "RelVoidsElement",
            plate,
            f.element(bolt, kind="OpeningElement", placement=f.placed((x, 0, 0), parent=where)),
        )
    elements = f.read().elements
    expected = [21600 * 6000 - 6800 * 200, 21600 * 5800, 4e7 - 7.5e6, 7.5e6, 12 * (240000 - 3 * math.pi * 144)]
    assert [volume(*element.solids) for element in elements] == approx(expected, rel=1e-4)
    assert all(is_closed(element.solids[0]) and not element.unread for element in elements)
    assert_kernel_agrees(f.text(), elements)


def test_holes_through_a_plate_join_its_profile(f, monkeypatch):
    monkeypatch.setattr(limits, "KERNEL_FAILURES", 0)
    bolt = f.profile("Circle", None, 12)
    holes = [f.extrusion(bolt, 50, f.axes((x, 30, 40), (0, 0, -1))) for x in (-80, 80)]
    (outline,) = f.solid(cut(f, f.box(300, 200, 20), *holes)).sweep.profiles
    assert np.array([hole[:, :2].mean(axis=0) for hole in outline.holes]) == approx(np.array([(-80, 30), (80, 30)]))
    agrees(f)


def test_blind_slanting_and_edge_holes_are_not_taken_as_plain(f):
    for origin, along in (((0, 0, 10), (0, 0, 1)), ((0, 0, -10), (1, 0, 2)), ((150, 0, -10), (0, 0, 1))):
        f.element(cut(f, f.box(300, 200, 20), f.extrusion(f.rectangle(40, 40), 50, f.axes(origin), along)))
    solids = [element.solids[0] for element in f.read().elements]
    assert [1.2e6 - volume(solid) for solid in solids] == approx([16000, 32000, 16000], rel=1e-3)
    assert not any(solid.sweep for solid in solids)


def test_tools_that_overlap_are_not_cut_twice(f):
    tools = [f.box(100, 100, 20, (x, 0, 0)) for x in (-300, 0, 50, 300)]
    assert volume(f.solid(cut(f, f.box(1000, 400, 20), *tools))) == approx(20 * (4e5 - 35000), rel=1e-5)


@pytest.mark.parametrize(("fault", "said"), [("os._exit(1)", "crashed"), ("time.sleep(60)", "took more than 0.2 s")])
def test_a_failing_kernel_spoils_only_its_elements(f, monkeypatch, fault, said):
    script = f"import os, time; print('ready', flush=True); input(); {fault}"
    monkeypatch.setattr(kernel, "COMMAND", [sys.executable, "-c", script])
    monkeypatch.setattr(limits, "KERNEL_SECONDS", 0.2 if "sleep" in fault else 30)
    monkeypatch.setattr(limits, "KERNEL_FAILURES", 2)
    for _ in range(3):
        f.element(f.Sphere(f.axes(), 500))
    f.element(f.box())
    first, second, third, sound = f.read().elements
    assert said in first.unread and said in second.unread and "too often" in third.unread
    assert sound.unread is None and volume(*sound.solids) == approx(2e7)
