"""Every cut is made, closed and right by volume, or else it is said."""

import math

import numpy as np
import pytest
import shapely
from pytest import approx
from scipy.spatial.transform import Rotation

from bim_bridge_adapters.ifc.read import carving
from tests.support.step_files import StepWriter, indices, is_closed, volume
from tests.support.step_shapes import CUBE, SIDES, cut, girder, half_space, shell

TRIANGLES = np.array(SIDES)[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
GIRDER = shapely.union_all(
    [shapely.box(*each) for each in ((-225, 0, 225, 35), (-6, 0, 6, 1235), (-200, 1235, 200, 1257))]
)
SECTIONS = {
    "girder": GIRDER,
    "deck": shapely.box(-5350, 0, 5350, 225),
    "tube": shapely.Point(0, 0).buffer(250, quad_segs=12) - shapely.Point(0, 0).buffer(244, quad_segs=12),
    "voided slab": shapely.box(-2000, 0, 2000, 900)
    - shapely.MultiPoint([(x, 450) for x in (-1050, 0, 1050)]).buffer(300, quad_segs=8),
}
LENGTH = 20_000.0


@pytest.fixture
def f(tmp_path):
    return StepWriter(tmp_path)


def opening(f, host, *items, placement=None, name="Hole"):
    added = f.element(*items, kind="OpeningElement", placement=placement, name=name)
    f.rooted("RelVoidsElement", host, added)
    return added


def mesh(f, vertices, faces):
    return f.TriangulatedFaceSet(f.CartesianPointList3D(vertices, None), None, True, indices(faces + 1), None)


def area(solid):
    a, b, c = solid.vertices[solid.faces.T]
    return np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2


def prism(f, section, unit=1.0):
    rings = [f.loop(*(np.array(ring.coords[:-1]) / unit)) for ring in (section.exterior, *section.interiors)]
    return f.extrusion(f.profile("ArbitraryClosed", rings[0], rings[1:] or None), LENGTH / unit)


def random_cut(folder, seed):
    """A block or a bore through a prism, turned and far away. The cut solid, and its volume and area by sections.

    A block's sides are often flush with the host's faces, and a bore's volume is summed over thin slices.
    """
    random = np.random.default_rng(seed)
    section, unit = list(SECTIONS.values())[seed % 4], (1.0, 304.8)[seed // 4 % 2]
    turn = Rotation.random(rng=random).as_matrix() if seed // 8 % 2 else np.eye(3)
    origin = random.uniform(-1e6, 1e6, 3)
    f = StepWriter(folder, units=lambda f: [f.converted("LENGTH", "unit", unit / 1000, "METRE")])

    def place():
        return f.placed(origin / unit, tuple(turn[:, 2]), tuple(turn[:, 0]))

    if seed // 16 % 3:
        plain = StepWriter(folder)
        solid = plain.solid(prism(plain, section))
        points, faces = np.round((solid.vertices @ turn.T + origin) / unit, 6), solid.faces
        if seed // 16 % 3 == 2:
            points, faces = points[faces].reshape(-1, 3), np.arange(faces.size).reshape(-1, 3)
        host = f.element(mesh(f, points, faces))
    else:
        host = f.element(prism(f, section, unit), placement=place())
    corners, z = shapely.get_coordinates(section), random.uniform(1000, LENGTH - 3000)
    x, y = shapely.get_coordinates(section.boundary.interpolate(random.random(), normalized=True))[0]
    if random.random() < 0.3:
        radius = random.uniform(110, 400)
        bore = f.axes(np.array([x, -2000, z]) / unit, (0, 1, 0))
        opening(f, host, f.extrusion(f.profile("Circle", None, radius / unit), 5000 / unit, bore), placement=place())
        angles = (np.arange(200) + 0.5) * math.pi / 200
        half = radius * np.sin(angles)
        slices = shapely.area(shapely.intersection(section, shapely.box(x - half, -2000, x + half, 3000)))
        return f.read(), (slices * half).sum() * math.pi / 200, None, section
    low, high = np.array([x, y]) - random.uniform(20, 500, 2), np.array([x, y]) + random.uniform(20, 500, 2)
    if random.random() < 0.6 and len(corners) < 20:
        low, high = np.transpose([np.sort(random.choice(np.unique(each), 2, replace=False)) for each in corners.T])
    length, window = random.uniform(40, 2000), shapely.box(*low, *high)
    opening(
        f, host, f.Block(f.axes(np.array([*low, z]) / unit), *((high - low) / unit), length / unit), placement=place()
    )
    taken, left = (section & window).area, section - window
    surface = section.length * (LENGTH - length) + left.length * length + 2 * (section.area + taken)
    return f.read(), taken * length, surface, section


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(48))
def test_random_openings_are_cut_cleanly(tmp_path, seed):
    model, taken, surface, section = random_cut(tmp_path, seed)
    (element,) = model.elements
    (solid,) = element.solids
    assert element.unread is None and is_closed(solid) and bool(model.warnings) == (taken == 0)
    rounding = 5e-4 * section.length * LENGTH
    assert section.area * LENGTH - volume(solid) == approx(taken, rel=0.007, abs=rounding)
    assert surface is None or area(solid) == approx(surface, abs=1000)


def test_openings_after_a_cope_that_is_flush_with_the_web(f):
    beam = f.extrusion(f.profile("IShape", None, 300, 900, 16, 28, 18, None, None), 6000)
    cope = f.extrusion(f.rectangle(56, 200), 400, f.axes((8, -450, 100), (1, 0, 0), (0, 0.707106781, 0.707106781)))
    where = f.placed((12345.6, 7890.1, 3000), (1, 0, 0), (0, 0, 1))
    f.element(coped := cut(f, beam, cope), placement=where)
    host = f.element(coped, placement=where)
    for profile, at in ((f.rectangle(500, 1000), 3000), (f.profile("Circle", None, 150), 5000)):
        opening(f, host, f.extrusion(profile, 600, f.axes((-300, 0, at), (1, 0, 0), (0, 1, 0))), placement=where)
    whole, holed = (each.solids[0] for each in f.read().elements)
    assert volume(whole) - volume(holed) == approx(16 * (500_000 + math.pi * 150**2), rel=1e-3)
    assert is_closed(holed)


def test_an_opening_that_stops_a_hair_short_leaves_no_film(f):
    opening(f, f.element(girder(f)), f.box(9.99, 400, 1000, (0, 0, 2000)))
    solid = f.solid()
    assert area(solid) == approx(6000 * 3180 + 2 * 21600 - 2 * 400_000 + 10 * 2800, rel=1e-4)


def test_an_outline_that_runs_back_along_itself_is_clipped(f):
    """A trough on a plate, as one outline."""
    plate = [(-100, 240), (-150, 0), (300, 0), (300, -16), (-300, -16), (-300, 0), (-158, 0)]
    trough = f.polygon(*plate, (-106, 248), (106, 248), (158, 0), (150, 0), (100, 240))
    solid = f.solid(cut(f, f.extrusion(trough, 5000), half_space(f, (0, 0, 4000), (0, 0, 1))))
    assert volume(solid) == approx(4000 * (600 * 16 + 264 * 248 - 250 * 240))
    assert not f.read().warnings


def test_overlapping_shells_of_one_mesh_are_each_clipped(f):
    both = mesh(f, np.vstack([CUBE * 1000, CUBE * 1000 + (500, 300, 0)]), np.vstack([TRIANGLES, TRIANGLES + 8]))
    assert volume(f.solid(cut(f, both, half_space(f, (0, 0, 400), (0, 0, 1))))) == approx(2 * 4e8)


def flawed_cubes(f):
    yield "faces turned", [mesh(f, CUBE * 1000, np.vstack([TRIANGLES[:7], TRIANGLES[7:, ::-1]]))]
    yield "in two items", [mesh(f, CUBE * 1000, TRIANGLES[:5]), mesh(f, CUBE * 1000, TRIANGLES[5:])]
    corners = np.vstack([CUBE, (0.5, 0, 1)]) * 1000
    yield "a corner on an edge", [f.FacetedBrep(shell(f, corners, [SIDES[0], (4, 8, 5, 6, 7), *SIDES[2:]]))]
    halves = np.vstack([CUBE * (500, 1000, 1000), CUBE * (500, 1000, 1000) + (500.5, 0, 0)])
    yield "one shell inside out", [mesh(f, halves, np.vstack([TRIANGLES, TRIANGLES[:, ::-1] + 8]))]


@pytest.mark.parametrize("flaw", ["faces turned", "in two items", "a corner on an edge", "one shell inside out"])
def test_a_mesh_that_can_be_mended_is_weighed_and_cut(f, flaw):
    items = dict(flawed_cubes(f))[flaw]
    f.element(*items)
    opening(f, f.element(*items), f.box(200, 100, 3000, (200, 500, -1000)))
    model = f.read()
    assert [volume(*each.solids) for each in model.elements] == approx([1e9, 0.98e9])
    assert is_closed(model.elements[1].solids[0]) and not model.warnings


@pytest.mark.parametrize("sense", [1, -1])
def test_a_void_in_a_mesh_stays_a_void(f, sense):
    faces = np.vstack([TRIANGLES, TRIANGLES[:, ::-1] + 8])[:, ::sense]
    opening(
        f, f.element(mesh(f, np.vstack([CUBE * 1000, CUBE * 600 + 200]), faces)), f.box(100, 100, 1000, (500, 500, 0))
    )
    assert volume(f.solid()) == approx(1e9 - 600**3 - 1e4 * 400)


@pytest.mark.parametrize(
    ("host", "tool", "said"),
    [
        (lambda f: mesh(f, CUBE * 1000, TRIANGLES[2:]), lambda f: f.box(), "the solid is not a closed mesh"),
        (girder, lambda f: mesh(f, CUBE * 300, TRIANGLES[2:]), "cutting solid is not a closed mesh"),
        (girder, lambda f: f.BoundingBox(f.point(0, 0, 0), 100, 100, 100), "its shape is not a solid"),
        (girder, lambda f: f.box(height=0), "has no depth"),
        (girder, lambda f: f.box(2000, 2000, 9000, (0, 0, -1000)), "leave nothing"),
    ],
)
def test_a_cut_that_cannot_be_made_leaves_the_element_unread(f, host, tool, said):
    opening(f, f.element(host(f)), tool(f))
    assert said in f.read().elements[0].unread


@pytest.mark.parametrize("wrong", [lambda a, b: (a ^ b, a), lambda a, b: (a - a, a), lambda a, b: (b, a - b)])
def test_a_cut_that_does_not_add_up_is_refused(f, monkeypatch, wrong):
    class Faulty:
        def __init__(self, body):
            self.volume, self.split = body.volume, lambda cutter: wrong(body, cutter)

    split = carving._split
    monkeypatch.setattr(carving, "_split", lambda piece, cutter: split(Faulty(piece), cutter))
    opening(f, f.element(girder(f)), f.box(100, 400, 1000, (0, 0, 2000)))
    assert "do not agree" in f.read().elements[0].unread


def test_an_opening_that_takes_nothing_is_said_and_the_sweep_is_kept(f):
    host = f.element(girder(f), name="G1")
    opening(f, host, f.box(100, 400, 1000, (55, 0, 2000)), name="Beside")
    opening(f, host, name="Shapeless")
    model = f.read()
    missed, shapeless = model.warnings
    assert "meets no material" in missed and "Beside" in missed and "G1" in missed
    assert "has no shape" in shapeless and model.elements[0].solids[0].sweep is not None


def test_an_opening_of_an_outer_assembly_cuts_its_parts(f):
    parts = [f.element(girder(f)), f.element(f.box(origin=(5000, 0, 0)))]
    inner, outer = f.element(kind="ElementAssembly"), f.element(kind="ElementAssembly")
    f.rooted("RelAggregates", inner, parts)
    f.rooted("RelAggregates", outer, [inner])
    opening(f, outer, f.box(100, 400, 1000, (0, 0, 2000)))
    model = f.read()
    assert volume(*model.elements[0].solids) == approx(21600 * 6000 - 4e6) and not model.warnings


def test_an_opening_for_reference_is_cut_if_its_host_lacks_it(f):
    tool = f.box(100, 400, 1000, (0, 0, 2000))
    for body in (girder(f), cut(f, girder(f), tool)):
        shape = f.ProductDefinitionShape(None, None, [f.shape(tool, name="Reference")])
        f.rooted("RelVoidsElement", f.element(body), f.rooted("OpeningElement", None, f.placed(), shape, None, None))
    model = f.read()
    assert [volume(*each.solids) for each in model.elements] == approx([21600 * 6000 - 4e6] * 2)
    assert not model.warnings
