"""Gauging and weighing against closed forms."""

import numpy as np
import pytest

from bim_bridge.model.geometry import Solid
from bim_bridge_calc.recognition.bodies import Scene
from bim_bridge_calc.reconciliation.contact import clearances, widest_steps
from bim_bridge_calc.reconciliation.declared import Carrier
from bim_bridge_calc.reconciliation.solids import Solids, Space
from bim_bridge_calc.reconciliation.spans import Spans, Weights, by_span
from bim_bridge_calc.reconciliation.weighing import Scales
from tests.support.memory_models import box, element, model

WORLD = Space(np.zeros(3), np.eye(3))


def solids_of(*meshes):
    return Solids(Scene(model([element(mesh) for mesh in meshes]).elements))


def weighed(*meshes, space=WORLD):
    solids = solids_of(*meshes)
    return Scales(solids, ()).weigh(solids.bodies, np.ones(len(solids.bodies)), space)


@pytest.mark.parametrize("seed", range(5))
def test_a_box_has_its_volume_and_centroid_in_any_axes(seed):
    rng = np.random.default_rng(seed)
    axes, origin = np.linalg.qr(rng.normal(size=(3, 3)))[0], rng.uniform(-1e5, 1e5, 3)
    found = weighed(box((0, 3000), (0, 2000), (0, 1000)), space=Space(origin, axes))
    along, across, _ = (np.array([1500, 1000, 500]) - origin) @ axes
    assert found.force.sum() == pytest.approx(6e9, rel=0.02)
    assert np.average((found.start + found.end) / 2, weights=found.force) == pytest.approx(along, abs=10)
    assert np.average(found.offset, weights=found.force) == pytest.approx(across, abs=10)


def test_what_two_bodies_share_counts_once():
    first, second = box((0, 3000), (0, 1000), (0, 1000)), box((2000, 4000), (0, 1000), (500, 1500))
    assert weighed(first, second).force.sum() == pytest.approx(4.5e9)
    assert weighed(*[box((0, 100), (0, 100), (0, 100))] * 2).force.sum() == pytest.approx(1e6)


@pytest.mark.parametrize("size", [400.0, 4000.0])
def test_a_closed_hollow_is_not_material(size):
    outer, inner = box(*[(0, size)] * 3), box(*[(size / 4, 3 * size / 4)] * 3)
    hollow = Solid(
        np.r_[outer.vertices, inner.vertices], np.r_[outer.faces, inner.faces[:, ::-1] + len(outer.vertices)]
    )
    assert weighed(hollow).force.sum() == pytest.approx(7 / 8 * size**3)


def test_faces_that_point_any_way_weigh_the_same():
    whole = box((0, 500), (0, 400), (0, 300))
    faces = np.where(np.arange(len(whole.faces))[:, None] % 3 == 0, whole.faces[:, ::-1], whole.faces)
    assert weighed(Solid(whole.vertices, faces)).force.sum() == pytest.approx(6e7)


def test_a_clearance_is_zero_inside_and_infinite_past_a_body():
    solids = solids_of(box((0, 1000), (0, 1000), (100, 300)))
    points = np.array([(900, 500, 200), (500, 500, 40), (100, 500, 301), (1500, 500, 0)], dtype=float)
    assert clearances(solids, solids.bodies, WORLD, points).tolist() == [0, 60, np.inf, np.inf]


def test_the_widest_step_is_that_of_the_best_way():
    boxes = np.array([[(start, 0, 0), (end, 1, 1)] for start, end in ((0, 10), (100, 110), (15, 60), (90, 99))])
    assert widest_steps(boxes.astype(float)).tolist() == [0, 30, 5, 30]


@pytest.mark.parametrize("seed", range(5))
def test_sharing_keeps_the_weight_and_its_moment_across_a_skew_deck(seed):
    rng = np.random.default_rng(seed)
    offsets = np.array([3000.0, 0.0, -2000.0])
    spans = Spans([Carrier("G", y, np.array([0, 20e3, 50e3]) + 0.4 * y) for y in offsets], by_lever=True)
    start, across, force = rng.uniform(2000, 40e3, 30), rng.uniform(-2000, 3000, 30), rng.uniform(1, 9, 30)
    shared = by_span(spans.spread(Weights(start, start + rng.uniform(0, 5000, 30), across, force, np.zeros(30, int))))
    assert shared.sum() == pytest.approx(force.sum())
    assert shared.sum(axis=1) @ offsets == pytest.approx(force @ across)
