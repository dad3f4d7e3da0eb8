"""Cuts, bodies and members, against closed forms."""

import math

import numpy as np
import pytest

from bim_bridge.model.geometry import Solid
from bim_bridge_calc.recognition.bodies import Scene
from bim_bridge_calc.recognition.cuts import bands, cut, layers, region
from bim_bridge_calc.recognition.members import describe_members
from tests.support.memory_models import along, box, element, i_shape, model, moved, one_mesh, turned

AREA = 300 * 20 + 1000 * 12 + 400 * 30
PLATES = {"top_flange": [300, 20], "web": [1000, 12], "bottom_flange": [400, 30]}


def member(item):
    (found,) = describe_members(model([item]))
    return found


def test_a_cut_through_an_i_is_three_bands():
    solid = along(i_shape(), 0, 5000)
    edges = cut(solid.vertices, solid.faces, 1234.5)
    assert sorted((band.width, band.height) for band in bands(edges)) == [(12, 1000), (300, 20), (400, 30)]
    assert layers(edges, 100) == [(-1030, -1000), (0, 20)]
    assert region([edges]).area == pytest.approx(AREA)


def test_shells_that_touch_stay_apart_and_loose_faces_are_joined():
    touching = one_mesh([element(box((0, 500), (0, 500), z)) for z in ((0, 20), (20, 60))])
    solid = box((0, 500), (0, 500), (0, 20))
    soup = element(Solid(solid.vertices[solid.faces].reshape(-1, 3), np.arange(36).reshape(-1, 3)))
    assert [body.form.thickness for body in Scene([touching, soup]).bodies] == pytest.approx([20, 40, 20])


@pytest.mark.parametrize("seed", range(5))
def test_a_beam_is_the_same_in_any_position(seed):
    random = np.random.default_rng(seed)
    c, s = math.cos(grade := random.uniform(-0.3, 0.3)), math.sin(grade)
    sloped = moved([element(along(i_shape(), 0, 9000))], lambda x, y, z: (c * x - s * z, y, s * x + c * z))
    found = member(turned(sloped, random.uniform(0, 7), random.uniform(-5e9, 5e9, 3))[0])
    assert (found["length"], found["section"]["area"]) == pytest.approx((9000, AREA), rel=1e-5)
    assert np.array(list(found["section"]["plates"].values())) == pytest.approx(
        np.array(list(PLATES.values())), abs=0.01
    )


def test_skewed_ends_do_not_turn_the_axis():
    (skewed,) = moved([element(box((0, 30e3), (-5000, 5000), (0, 200)))], lambda x, y, z: (x + 0.4 * y, y, z))
    found = member(skewed)
    assert (found["length"], found["section"]["area"]) == pytest.approx((34e3, 2e6))


def test_a_curved_member_is_cut_square_to_its_tangent():
    radius = 20e3
    (bent,) = moved(
        [element(along(i_shape(), 0, 25e3, 60))],
        lambda x, y, z: ((radius + y) * np.sin(x / radius), (radius + y) * np.cos(x / radius), z),
    )
    found = member(bent)
    assert (found["length"], found["section"]["area"]) == pytest.approx((25e3, AREA), rel=0.005)


def test_overlapping_solids_count_once():
    found = member(element(box((0, 5000), (0, 300), (0, 400)), box((0, 5000), (200, 500), (0, 400))))
    assert found["section"]["area"] == pytest.approx(500 * 400)


def test_a_steel_i_keeps_its_plates_under_a_slab():
    section = member(element(along(i_shape(), 0, 9000), box((0, 9000), (-1500, 1500), (20, 220))))["section"]
    assert (section["plates"], section["area"]) == (PLATES, pytest.approx(AREA + 3000 * 200))


def test_members_that_differ_by_a_turn_in_plan_are_described_alike():
    beam = [element(along(i_shape(), 0, 9000))]
    first, second = describe_members(model([*beam, *turned(beam, 2.0, (5e6, 0, 0))]))
    assert (second["length"], second["section"]["plates"]) == (9000, first["section"]["plates"])
