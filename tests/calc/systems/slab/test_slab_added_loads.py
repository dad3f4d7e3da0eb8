"""Point and part-length loads, against closed forms and equilibrium."""

import re

import numpy as np
import pytest

from bim_bridge_calc.systems.slab.system import SLAB
from tests.support.slab_bridges import SQUARE, TWO_SPANS, WINGED, at, checked, deck, slab

L, P = 18_000, 50e3


def point(station, **keys):
    return {"weight": "50 kN", "at": f"{station} mm", **keys}


def sides(loaded, values, station):
    """Just before and just past a point load on W3."""
    return values[(loaded.stations.web == 2) & (loaded.stations.at == station)][[-2, -1]]


@pytest.mark.parametrize("a", [4321, 5400, 900])  # between stations, on a node, in the middle of a member
def test_a_point_load_on_every_web_is_one_on_a_simple_beam(a):
    loaded = deck(**SQUARE, added_loads=[point(a)])
    effects, deflections = loaded.added
    assert sides(loaded, effects.moment, a) == pytest.approx(P * a * (L - a) / L, rel=1e-5)
    assert sides(loaded, effects.shear, a) == pytest.approx([P * (L - a) / L, -P * a / L], rel=1e-5)
    assert effects.reaction == pytest.approx(np.repeat([P * (L - a) / L, P * a / L], 8), rel=1e-5)
    sag = P * a * (3 * L**2 - 4 * a**2) / (48 * 29.8e3 * loaded.section.inertias[2])
    assert at(loaded, deflections, 3, L / 2) == pytest.approx(sag, rel=1e-4)


def test_a_line_load_over_part_of_a_simple_beam():
    w, a, b = 12.0, 2345, 7890
    loaded = deck(**SQUARE, added_loads=[{"weight": "12 kN/m", "from": f"{a} mm", "to": f"{b} mm"}])
    far = w * (b - a) * (a + b) / 2 / L
    x = loaded.grid.stations_on(2)
    covered = np.clip(x, a, b) - a
    exact = (w * (b - a) - far) * x - w * covered * (x - a - covered / 2)
    assert {a, b} <= set(x)
    assert loaded.added.effects.moment[loaded.stations.web == 2] == pytest.approx(exact, abs=50)
    assert loaded.added.effects.shear[loaded.stations.web == 2] == pytest.approx(w * (b - a - covered) - far, abs=0.1)


def test_a_point_load_on_one_of_two_spans_gives_the_moment_of_three_moments():
    a = 7000
    loaded = deck(**SQUARE | TWO_SPANS, added_loads=[point(a)])
    assert at(loaded, loaded.added.effects.moment, 3, L) == pytest.approx(-P * a * (L**2 - a**2) / (4 * L**2), rel=1e-5)


def test_grillage_and_plate_are_in_equilibrium_with_loads_anywhere_on_a_skew_slab():
    loads = [point(5000, offset="200 mm"), {"weight": "9 kN/m", "from": "11 m", "webs": [4]}, point(L, webs=[2])]
    loaded = deck(**WINGED, added_loads=loads)
    layout, lines = loaded.layout, loaded.section.lines
    x0 = layout.supports_at(lines)[0]
    weights = np.array([P, 63e3, P])
    places = np.array([(1, x0[0] + 5000, 200), (1, x0[3] + 14_500, lines[3]), (1, x0[1] + L, lines[1])])
    seats = np.array([(1, layout.supports_at(each.y)[each.support], each.y) for each in layout.bearings])
    assert loaded.added.effects.reaction @ seats == pytest.approx(weights @ places, rel=1e-6)
    assert loaded.plate_added.bending.reactions @ seats == pytest.approx(weights @ places, rel=1e-3)


def test_the_plate_carries_the_static_moment():
    loaded = deck(**SQUARE, added_loads=[{"weight": "12 kN/m", "to": "9 m"}])
    plate = loaded.plate_added
    moments = [np.interp(12_000, *plate.over_web(plate.bending.m_x, web)) for web in range(8)]
    assert sum(moments) == pytest.approx(8 * 12 * 9000 / 4 * 6000, rel=5e-3)


def test_only_an_early_load_acts_at_transfer():
    bare = deck(**SQUARE)
    for case, share in (("dc1", 1), ("dc2", 0), ("dw", 0)):
        loaded = deck(**SQUARE, added_loads=[point(L / 2, case=case)])
        for name, expected in (("structure", share), ("dead", 1)):
            more = at(loaded, getattr(loaded, name).moment, 3, L / 2) - at(bare, getattr(bare, name).moment, 3, L / 2)
            assert more == pytest.approx(expected * P * L / 4, abs=100)


@pytest.mark.slow
def test_light_loads_change_little_and_a_heavy_one_fails_the_slab_where_it_stands():
    def ratios(outcome):
        return {(row.id, row.element, row.location): row.ratio for row in outcome.checks if row.ratio is not None}

    light = [{"weight": "1 N", "at": f"{station} mm"} for station in range(-300, L + 300, 1111)]
    assert ratios(checked(added_loads=light)) == pytest.approx(ratios(checked()), abs=0.02)
    heavy = checked(added_loads=[{"name": "Plinth", "weight": "900 kN", "at": "8.6 m", "webs": [4]}])
    row = next(row for row in heavy.checks if (row.id, row.element) == ("slab.service.tension", "W4"))
    assert (row.status, row.station) == ("fail", 8600)
    for id in ("slab.reaction.added", "slab.plate.reaction.added"):
        assert sum(value.value for value in heavy.values if value.id == id) == pytest.approx(900e3, rel=1e-6)
    assert next(each for each in heavy.schedules if each.title == "Added loads").rows[0][:3] == ("Plinth", "dc2", "W4")


@pytest.mark.parametrize(
    ("load", "cause"),
    [
        (point(19_000), "load 1 lies off the slab, on W1"),
        ({"weight": "1 kN/m", "from": "-2 m", "webs": [3], "name": "Pipe"}, r'load 1 \("Pipe"\) lies off .* W3'),
        ({"weight": "1 kN/m", "from": "20 m"}, "lies off the slab"),
        (point(1000, webs=[9]), "Name webs from 1 to 8"),
        (point(1000, webs=[]), "Name webs from 1 to 8"),
        (point(1000, offset="9 m"), "beside the slab"),
        (point(1000, offset="1 m", webs=[1]), "both webs and an offset"),
    ],
)
def test_a_load_that_is_not_on_the_slab_is_refused(load, cause):
    ((key, *words),) = SLAB.problems(slab(added_loads=[load]))
    assert key == "added_loads"
    assert re.search(cause, " ".join(words))
