"""Models of curved and flared bridges, held against the circles and lines that their keys describe."""

import math

import numpy as np
import pytest

from bim_bridge_adapters.ifc.author import author
from bim_bridge_adapters.ifc.read import read_model
from bim_bridge_calc.systems.girder.steel_i.solids import solids
from samples.make import modelled

KEYS = """
spans = ["30 m", "30 m"]
girders = 3
spacing = "3 m"
overhang = "1 m"
deck = { thickness = "200 mm", haunch = "75 mm" }
barriers = [{ width = "400 mm", height = "900 mm" }]
segments = [{ to = "60 m", top_flange = "400 x 25 mm", web = "1400 x 14 mm", bottom_flange = "500 x 30 mm" }]
stiffeners = [{ at = ["15 m"], plate = "150 x 12 mm", sides = 2 }]
"""


def read_back(folder, keys, **options):
    (folder / "model.ifc").write_bytes(author(solids(modelled(KEYS + keys)), **options))
    elements = read_model(folder / "model.ifc").elements
    return {each.name: np.concatenate([solid.vertices for solid in each.solids]) for each in elements if each.solids}


@pytest.mark.parametrize(("radius", "meshes"), [(80e3, False), (-80e3, False), (-80e3, True)])
def test_girders_deck_and_barriers_lie_on_their_circles(tmp_path, radius, meshes):
    found = read_back(tmp_path, f'radius = "{radius} mm"\nskew = "25 deg"', meshes=meshes)

    def offsets(name):
        to_the_left = radius - math.copysign(1, radius) * np.hypot(found[name][:, 0], found[name][:, 1] - radius)
        return to_the_left.min(), to_the_left.max()

    assert offsets("G1") == pytest.approx((2750, 3250), abs=0.01)
    assert offsets("G3 haunch") == pytest.approx((-3200, -2800), abs=0.01)
    assert offsets("G3 stiffener 1L") == pytest.approx((-2993, -2843), abs=0.01)
    assert offsets("Deck") == pytest.approx((-4000, 4000), abs=0.01)
    assert offsets("Barrier, right") == pytest.approx((-4000, -3600), abs=0.01)
    turn = 60e3 / radius
    last = complex(radius * math.sin(turn), radius * (1 - math.cos(turn)))
    for name in ("G1", "G3", "Deck"):
        past = (found[name][:, :2] @ (1, 1j) - last) * np.exp(-1j * (turn - math.radians(25)))
        assert 250 < past.real.max() < 450


def test_a_flared_girder_is_straight_and_the_deck_widens_with_it(tmp_path):
    found = read_back(tmp_path, 'skew = "0 deg"\nflares = [{ at = "60 m", spacing = "3.6 m" }]')
    for name, beside in (("G1", 250), ("Deck", 1000)):
        x, y, _ = found[name].T
        assert (y - 3000 - x / 100).max() == pytest.approx(beside, abs=0.1)


def test_a_reverse_curve_ends_parallel_to_its_start(tmp_path):
    curves = 'curves = [{ to = "30 m", radius = "100 m" }, { to = "60 m", radius = "-100 m" }]\nskew = "0 deg"'
    x, y, _ = read_back(tmp_path, curves)["G2"].T
    assert x.max() == pytest.approx(200e3 * math.sin(0.3) + 304.8, abs=2)
    assert y.max() == pytest.approx(200e3 * (1 - math.cos(0.3)) + 250, abs=1)
