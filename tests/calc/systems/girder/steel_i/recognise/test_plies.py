"""Plates and slabs that are split through their thickness are one; what only lies on them is not."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from bim_bridge.model.geometry import Geometry, Material
from bim_bridge_calc.systems.girder.steel_i.recognise import recognise
from tests.support.memory_models import box, element, girders, moved, only, plate, sheet, sizes, slab, turned

SPAN = (0, 20e3)
WHOLE = (300, 20, 1000, 12, 400, 30)
STEEL, CONCRETE = (Material("S355J2"),), (Material("Concrete", compressive_strength=30.0),)


def extents(y, top=(0, 20), web=(-6, 6), bottom=(-1030, -1000)):
    """Of the plies of a girder, which are parted at these levels and offsets."""
    return [
        *(((y - 150, y + 150), z) for z in pairwise(top)),
        *(((y + a, y + b), (-1000, 0)) for a, b in pairwise(web)),
        *(((y - 200, y + 200), z) for z in pairwise(bottom)),
    ]


def plies(pieces=1, materials=(), **partings):
    found = (each for y in (3000, 0, -3000) for each in extents(y, **partings))
    return [element(box(SPAN, y, z, pieces), materials=materials) for y, z in found]


HALVES = {"top": (0, 10, 20), "web": (-6, 0, 6), "bottom": (-1030, -1015, -1000)}


@pytest.mark.parametrize(
    "partings",
    [
        {"web": HALVES["web"]},
        {"bottom": HALVES["bottom"]},
        HALVES,
        {"top": (0, 8, 20), "web": (-6, -2, 2, 6), "materials": STEEL},
    ],
)
def test_a_split_plate_is_one_plate(partings):
    items = [*plies(**partings), slab()]
    found = only(turned(items, 0.4, (5e8, 4e9, 0)))
    assert [sizes(each) for each in found.structure.line("G2").segments] == [WHOLE]
    assert (found.gaps, found.not_covered, found.structure.overhang) == ((), (), (1000, 1000))
    assert len({claim.ref for claim in found.claims}) == len(items)


def test_cambered_plies_are_one_plate():
    items = moved(plies(10, STEEL, **HALVES), lambda x, y, z: (x, y, z + 100 * np.sin(x * np.pi / 20e3)))
    assert [sizes(each) for each in only(items).structure.line("G1").segments] == [pytest.approx(WHOLE, abs=0.1)]


def test_a_split_stiffener_is_one_plate():
    halves = [element(box(x, (6, 156), (-1000, 0))) for x in ((4993, 5000), (5000, 5007))]
    (stiffener,) = only([*girders(), *halves]).structure.line("G2").stiffeners
    assert (stiffener.at, stiffener.plate.thickness) == ((5000,), 14)


def test_a_plate_has_the_steel_of_its_weakest_ply():
    items = plies(materials=STEEL, bottom=HALVES["bottom"])
    items[3] = replace(items[3], materials=(Material("S235JR"),))
    assert only(items).structure.line("G1").segments[0].bottom_flange.steel.grade == "S235"


@pytest.mark.parametrize(
    ("x", "y", "name"), [((4e3, 16e3), (-200, 200), ""), (SPAN, (-170, 170), ""), (SPAN, (-200, 200), "Cover plate")]
)
def test_a_cover_plate_is_still_a_cover_plate(x, y, name):
    cover = element(box(x, y, (-1060, -1030)), materials=STEEL, name=name)
    (plate,) = only([*plies(materials=STEEL), cover]).structure.line("G2").cover_plates
    assert (plate.flange, plate.start, plate.to, plate.width, plate.thickness) == ("bottom", *x, 2 * y[1], 30)


def test_a_haunch_as_thick_as_its_flange_is_no_ply():
    haunches = [element(box(SPAN, (y - 150, y + 150), (20, 40))) for y in (3000, 0, -3000)]
    bridge = only([*plies(), *haunches, slab(z=(40, 240))]).structure
    assert (sizes(bridge.line("G2").segments[0]), bridge.deck.haunch) == (WHOLE, 40)


def test_a_drawing_of_split_plates():
    (found,) = recognise(Geometry((), (sheet(*(plate(y, z) for y, z in extents(0, **HALVES))),)), ())
    assert [sizes(each) for each in found.structure.segments] == [WHOLE]


def layers(*levels, y=(-4000, 4000), x=SPAN, materials=CONCRETE):
    return [element(box(x, y, z), materials=materials) for z in pairwise(levels)]


@pytest.mark.parametrize(
    "deck",
    [
        lambda: layers(20, 185, 220),
        lambda: layers(20, 70, 150, 220),
        lambda: layers(20, 120, 220, materials=()),
        lambda: layers(20, 185) + layers(185, 220, y=(-4000, 100)) + layers(185, 220, y=(100, 4000)),
        lambda: [each for x in range(0, 20_000, 1000) for each in layers(20, 185, 220, x=(x, x + 1000))],
    ],
    ids=["two layers", "three", "halves of no material", "a layer in strips", "layers in pieces"],
)
def test_a_layer_of_the_decks_own_concrete_is_deck(deck):
    found = only([*girders(), *deck()])
    bridge = found.structure
    assert (bridge.deck.thickness, bridge.deck.structural_thickness, bridge.deck.haunch) == (200, None, 20)
    assert (bridge.loads, bridge.line("G2").segments[0].greatest_haunch) == (None, None)
    assert sum(claim.role == "deck" for claim in found.claims) == len(deck())


@pytest.mark.parametrize("name", ["Asphalt", "Lean concrete"])
def test_a_layer_of_another_material_is_surfacing(name):
    bridge = only([*girders(), *layers(20, 220), *layers(220, 270, materials=(Material(name),))]).structure
    assert (bridge.deck.thickness, bridge.loads.wearing_surface) == (200, pytest.approx(50 * 22e-6))
