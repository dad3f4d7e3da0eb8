"""Steel and deck in files with different map conversions."""

import math

import pytest

import bim_bridge
from bim_bridge_adapters.ifc.read import in_one_frame, read_model
from tests.support.foreign_bridge_models import Design, export

BARE = Design(girders=2, stiffeners=(), splices=())
EAST, NORTH, HEIGHT = 500_000.0, 5_400_000.0, 120.0


def on_map(east, north, height, degrees):
    c, s = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return {"Eastings": east, "Northings": north, "OrthogonalHeight": height, "XAxisAbscissa": c, "XAxisOrdinate": s}


@pytest.mark.parametrize(
    "deck",
    [
        {"conversion": on_map(EAST, NORTH, HEIGHT, 30)},
        {"conversion": on_map(EAST, NORTH, HEIGHT - 0.1, 30), "origin": (0, 0, 100)},
        {"conversion": on_map(EAST + 7, NORTH - 9, 0.0, 90), "origin": (9e3, 7e3, 120e3), "turn": -60, "unit": "ft"},
        {"origin": (1e3 * EAST, 1e3 * NORTH, 1e3 * HEIGHT), "turn": 30, "unit": "m"},
        {},
    ],
)
def test_the_deck_comes_to_lie_on_the_steel(tmp_path, deck):
    where = on_map(EAST, NORTH, HEIGHT, 30)
    steel = read_model(export(tmp_path / "steel.ifc", BARE, parts=("steel",), studs="none", conversion=where))
    moved, kept = in_one_frame([read_model(export(tmp_path / "deck.ifc", BARE, parts=("deck",), **deck)), steel])
    (solid,) = moved.elements[0].solids
    assert kept is steel
    assert solid.bounds.ravel() == pytest.approx((-300, -2450, 32, 60_300, 2450, 300), abs=0.01)
    assert solid.sweep.path[:, 0] == pytest.approx((-300, 60_300), abs=0.01)
    assert any("is moved" in each for each in moved.warnings) == ("origin" in deck)
    assert any("taken to share their coordinates" in each for each in moved.warnings) == (not deck)


def test_a_run_takes_steel_and_deck_for_one_bridge(tmp_path):
    steel = export(
        tmp_path / "steel.ifc", BARE, parts=("steel",), studs="none", conversion=on_map(EAST, NORTH, HEIGHT, 30)
    )
    deck = export(tmp_path / "deck.ifc", BARE, parts=("deck",), origin=(1e3 * EAST, 1e3 * NORTH, 1e3 * HEIGHT), turn=30)
    assert "deck.thickness" in {row.key for row in bim_bridge.check(steel, deck).inputs if row.origin == "model"}
