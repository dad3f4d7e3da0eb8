"""The take-down, the tenth points and the vehicles against closed forms; and the workings of Mp and of both flanges."""

import numpy as np
import pytest

from bim_bridge.model import FOOT, KIP
from bim_bridge_calc.core import CheckLog, following
from bim_bridge_calc.core.check_log import explain
from bim_bridge_calc.systems.girder.aashto.schedules import record_schedules
from bim_bridge_calc.systems.girder.aashto.steel_i import flexure
from bim_bridge_calc.systems.girder.steel_i.girder import steel_girder
from tests.support.plain_bridge import FROM_GEOMETRY, PLATES, SIMPLE, girder, plain

L = 30e3
BARRIERS = [{"side": "both", "weight": "6 kN/m", "width": "500 mm"}]
PIPE = [{"name": "Pipe", "case": "dw", "weight": "1 kN/m", "from": "10 m", "to": "20 m"}]


def tables(beam):
    log = CheckLog("Main")
    record_schedules(beam, log, [beam.name])
    return {each.name.removesuffix(f"-{beam.name}"): each.rows for each in log.schedules}


def numbers(*cells):
    return [part.value for cell in cells for part in cell if not isinstance(part, str)]


def test_the_dead_loads_are_taken_down_item_by_item():
    rows = tables(girder(**SIMPLE, loads=FROM_GEOMETRY, barriers=BARRIERS, added_loads=PIPE))["dead-loads"]
    concrete, steel = 0.150 * KIP / FOOT**3, 0.490 * KIP / FOOT**3
    dc1 = {"Girder": steel * 45_700, "Deck": concrete * 220 * 2500, "Haunch": concrete * 400 * 50}
    dc1 |= {"Forms": 0.7e-3 * 2100, "Details": 0.3}
    cases = {"DC1": dc1, "DC2": {"Barriers": 12 / 5}, "DW": {"Surfacing": 1.2e-3 * 11e3 / 5, "Pipe": 1 / 3}}
    expected = {
        (case, item): load * L
        for case, items in cases.items()
        for item, load in (items | dict.fromkeys(("Total", "Sum of the reactions"), sum(items.values()))).items()
    }
    assert {row[:2]: numbers(row[-1])[0] for row in rows} == pytest.approx(expected, rel=1e-5)


def test_the_tenth_points_of_a_simple_span():
    beam = girder(**SIMPLE)
    found, x = tables(beam), 0.3 * L
    assert numbers(*found["moments"][3][1:5]) == pytest.approx([x, *(w * x * (L - x) / 2 for w in (16, 3, 2))])
    assert numbers(*found["shears"][10][2:5]) == pytest.approx([-w * L / 2 for w in (16, 3, 2)])
    sag = 5 * 16 * L**4 / (384 * beam.E * beam.steel.I[0])
    assert numbers(found["deflections"][5][2]) == pytest.approx([sag], abs=0.01)


@pytest.mark.parametrize(("span", "vehicle"), [(30e3, "design truck"), (8e3, "design tandem")])
def test_the_governing_vehicle_stands_where_it_gives_its_moment(span, vehicle):
    sizes = {"spans": span, "segments": [{"to": span, **PLATES}], "cross_frames": [0.0, span]}
    beam = girder(**SIMPLE).in_bridge(type(plain()).model_validate(dict(plain()) | sizes))
    row = next(row for row in tables(beam)["vehicles-moment"] if row[0] == "span 1, 0.4")
    axles = {"design truck": [8, 32, 32], "design tandem": [25, 25]}[vehicle]
    ordinates = np.interp(numbers(row[4]), [0, 0.4 * span, span], [0, 0.24 * span, 0])
    assert row[3] == vehicle
    assert numbers(row[5]) == pytest.approx([KIP * ordinates @ axles], rel=2e-3)


def test_two_trucks_govern_over_the_pier_and_stand_one_in_each_span():
    row = next(row for row in tables(girder())["vehicles-moment"] if (row[0], row[2]) == ("span 1, 1.0", "min"))
    a = L - np.abs(np.array(numbers(row[4])) - L)
    assert (row[3], sum(x < L for x in numbers(row[4]))) == ("two design trucks", 3)
    assert numbers(row[5]) == pytest.approx([-KIP * (a * (L**2 - a**2) / (4 * L**2)) @ ([8, 32, 32] * 2)], rel=2e-3)


@pytest.mark.parametrize(
    ("which", "deck", "place"),
    [
        ("plastic_sagging", {}, "top flange"),
        ("plastic_sagging", {"strength": "45 MPa"}, "slab"),
        ("plastic_hogging", {}, "web"),
        ("plastic_steel", {}, "web"),
    ],
)
def test_the_plastic_moment_is_worked_force_by_force(which, deck, place):
    with following():
        M_p = getattr(steel_girder(plain(deck=deck), "G2"), which).M_p
    steps = explain(M_p.shape, 3, M_p)
    assert (steps[-1].result.name, steps[-1].result.value) == ("M_p", pytest.approx(M_p[3]))
    assert any(f"lies in the {place}" in step.title for step in steps)


def test_a_row_at_a_pier_works_the_flange_that_does_not_govern_too():
    log = CheckLog("Main")
    flexure.check(girder(), log)
    row = next(row for row in log.outcome().checks if row.id == "girder.flexure.hogging" and row.ratio)
    results = {step.result.name: step.result.value for step in row.explain()}
    assert {"f_top", "f_bot", "F_nc,LTB"} <= results.keys()
    assert 0.5 * row.ratio < results["ratio"] < row.ratio
