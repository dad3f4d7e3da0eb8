import base64
import json
import zlib
from dataclasses import replace

import numpy as np
import pytest

from bim_bridge.model.axis import Axis
from bim_bridge.model.geometry import Solid
from bim_bridge.model.results import Profile
from bim_bridge.model.units import Dim
from bim_bridge_adapters.report import meshes
from bim_bridge_adapters.report.html import write_html
from bim_bridge_adapters.report.scene import scene_of
from tests.support.report_results import box, check, modelled, results_of


def unpacked(results):
    """The scene, what it says of its parts, and the vertices of each in mm."""
    scene = scene_of(results)
    document, numbers = (zlib.decompress(base64.b64decode(blob)) for blob in (scene.parts, scene.numbers))
    document, numbers, points = json.loads(document), np.frombuffer(numbers, "<f4"), {}
    for vertices, faces, copies, _ in document["shapes"]:
        local, _, places, numbers = np.split(numbers, np.cumsum([3 * vertices, 3 * faces, 4 * copies]))
        for part, *place in places.reshape(-1, 4):
            points[document["parts"][int(part)][0]] = 1000 * (local.reshape(-1, 3) + place)
    return scene, document, points


def rough_ground(side):
    x, y = np.meshgrid(*[np.linspace(0, 50_000, side)] * 2)
    vertices = np.column_stack([x.ravel(), y.ravel(), np.random.default_rng(1).uniform(0, 200, side**2)])
    a = np.arange(side**2).reshape(side, side)[:-1, :-1].ravel()
    return Solid(vertices, np.r_[np.c_[a, a + 1, a + side], np.c_[a + 1, a + side + 1, a + side]])


def test_copies_share_a_shape_and_keep_their_places_far_from_the_origin():
    far = np.array([7.1e8, 4.3e9, 2e5])
    parts = [(f"stud {n}", box(far + np.array([150.5 * n, 0, 0]), (20, 20, 150)), []) for n in range(50)]
    scene, document, points = unpacked(modelled(parts))
    assert (len(document["shapes"]), scene.note) == (1, "")
    np.testing.assert_allclose(points["stud 49"] - points["stud 0"], [[49 * 150.5, 0, 0]] * 8, atol=0.1)


@pytest.mark.slow
def test_a_huge_mesh_is_coarsened_and_that_is_said():
    results = modelled(
        [("ground", rough_ground(500), []), ("beam", box((0, 0, 0), (9e3, 20, 900)), [check("a.b", 1.1)])]
    )
    scene, _, points = unpacked(results)
    assert "1 part drawn simplified" in scene.note
    np.testing.assert_allclose(np.ptp(points["ground"], axis=0)[:2], 50_000, rtol=0.02)
    np.testing.assert_allclose(np.ptp(points["beam"], axis=0), (9e3, 20, 900), atol=0.1)
    assert len(write_html(results)) < 3e6


def test_of_too_many_parts_the_small_ones_are_left_out_and_counted(monkeypatch):
    monkeypatch.setattr(meshes, "MOST_DRAWN", 12 * 10)
    bolts = [(f"bolt {n}", box((50 * n, 0, 0), (20, 20, 60)), []) for n in range(30)]
    scene, _, points = unpacked(modelled([*bolts, ("beam", box((0, 0, 0), (9e3, 20, 900)), [check("a.b", 0.5)])]))
    assert "beam" in points
    assert (len(points), "21 parts left out" in scene.note) == (10, True)


def test_a_part_of_two_structures_shows_the_checks_of_both_and_the_worse_status():
    results = modelled([("beam", box((0, 0, 0), (9e3, 20, 900)), [check("beam.shear", 1.2)])])
    rows = (check("corner.moment", None, structure="A1", reason="needs forces"),)
    second = replace(results.subjects[0], structure="A1", status="not_checked", checks=rows)
    _, document, _ = unpacked(results.model_copy(update={"subjects": (*results.subjects, second)}))
    assert document["groups"][0]["status"] == "fail"
    assert [row[3] or row[2] for row in document["rows"]] == ["beam.shear", "corner.moment"]


def test_the_colours_along_a_member_follow_its_axis():
    stations = np.array([0.0, 10_000])
    profile = Profile("beam.shear", "Main", "G1", "Strength I", Dim.FORCE, stations, stations / 1e4, np.ones(2))
    results = modelled([("beam", box((7e6, 5e5, 0), (20, 1e4, 900)), [check("beam.shear", 1.0, station=1e4)])])
    backwards = replace(results.subjects[0], axis=Axis((7e6, 5.1e5, 0), (0, -1, 0)))
    _, document, points = unpacked(results.model_copy(update={"subjects": (backwards,), "profiles": (profile,)}))
    *direction, offset = document["groups"][0]["along"]["plane"]
    by_y = points["beam"][np.argsort(points["beam"][:, 1])]
    np.testing.assert_allclose(by_y / 1000 @ direction + offset, [1] * 4 + [0] * 4, atol=1e-5)


def test_a_slab_and_a_surfacing_hide_things_and_a_plate_does_not():
    slab, plate = meshes.shapes_of([(0, box((0, 0, 0), (2e4, 1e4, 200))), (1, box((0, 0, 0), (2e4, 600, 75)))])
    (surfacing,) = meshes.shapes_of([(0, box((0, 0, 0), (2e4, 1e4, 50)))])
    assert (slab.is_massive, plate.is_massive, plate.is_broad, surfacing.is_broad) == (True, False, False, True)


def test_without_a_model_the_page_carries_no_viewer():
    assert len(write_html(results_of(check("a.b", 0.5)))) < 40_000
