"""Point and part-length loads, the greatest haunch, and the loads by item, against closed forms."""

import numpy as np
import pytest

from bim_bridge_calc.systems.girder.steel_i.consistency import problems
from bim_bridge_calc.systems.girder.steel_i.girder import identical_groups, steel_analysis
from bim_bridge_calc.systems.girder.system import GIRDER_BRIDGE
from bim_bridge_calc.systems.system import Context
from tests.support.plain_bridge import FROM_GEOMETRY, SIMPLE, at, girder, plain
from tests.support.typed_bridges import brief, typed

L, P = 30e3, 68e3
NO_DW = {"dw": "0 kN/m"}


def point(metres, case="dw", **keys):
    return {"case": case, "weight": "68 kN", "at": f"{metres} m", **keys}


def test_a_point_load_on_a_simple_span():
    g, a, b = girder(**SIMPLE, loads=NO_DW, added_loads=[point(11.3)]), 11.3e3, 18.7e3
    assert at(g, g.moments.dw, 11.3) == pytest.approx(P * a * b / L)
    assert [at(g, g.shears.dw, 11.3, side) for side in (0, 1)] == pytest.approx([P * b / L, -P * a / L])
    assert g.reactions.dw == pytest.approx([P * b / L, P * a / L])
    sag = P * a**2 * b**2 / (3 * g.E * g.long_term.I[0] * L)
    assert at(g, g.placement.deflections()["DW"], 11.3) == pytest.approx(sag)


def test_a_point_load_on_two_spans():
    g, a = girder(loads=NO_DW, added_loads=[point(11.3)]), 11.3e3
    assert at(g, g.moments.dw, 30) == pytest.approx(-P * a * (L**2 - a**2) / (4 * L**2))
    assert g.reactions.dw.sum() == pytest.approx(P)


def test_a_load_over_part_of_a_span():
    wall = {"case": "dw", "weight": "18.8 kN/m", "to": "22.1 m"}
    g, w, a = girder(**SIMPLE, loads=NO_DW, added_loads=[wall]), 18.8, 22.1e3
    far = w * a**2 / (2 * L)
    assert g.reactions.dw == pytest.approx([w * a - far, far])
    assert at(g, g.moments.dw, 22.1) == pytest.approx(far * (L - a))


def test_what_stands_over_a_support_or_past_the_end_goes_into_the_bearing():
    past = {"case": "dw", "weight": "10 kN/m", "from": "60 m", "to": "60.4 m"}
    g = girder(loads=NO_DW, joints=[2], added_loads=[point(0), point(30), past])
    assert g.reactions.dw == pytest.approx([P, P / 2, P / 2, 4e3])
    assert np.abs(g.shears.dw).max() < 1e-6


@pytest.mark.parametrize("pours", [[], [{"from": "0 m", "to": "12 m"}, {"from": "12 m", "to": "30 m"}]])
def test_an_added_dc1_is_on_the_steel_at_every_stage(pours):
    without, loaded = (girder(**SIMPLE, pours=pours, added_loads=loads) for loads in ([], [point(15, "dc1")]))
    for before, after in zip(without.placement.stages, loaded.placement.stages, strict=True):
        assert at(loaded, after.bare_moment, 15) - at(without, before.bare_moment, 15) == pytest.approx(P * L / 4)


def test_added_loads_are_added_to_a_designers_forces():
    forces = [{"at": "15 m", "moment": {"dc2": "100 kN*m"}}]
    g = girder(**SIMPLE, forces=forces, added_loads=[point(15, "dc2")])
    assert at(g, g.moments.dc2, 15) == pytest.approx(100e6 + P * L / 4)


@pytest.mark.parametrize(
    ("loaded", "groups"),
    [
        (["G1"], [["G1"], ["G2", "G3", "G4"], ["G5"]]),
        (["G1", "G3", "G5"], [["G1", "G5"], ["G2", "G4"], ["G3"]]),
    ],
)
def test_girders_are_twins_only_under_the_same_added_loads(loaded, groups):
    found = identical_groups(plain(added_loads=[point(12, girders=loaded)]), Context())
    assert [[each.name for each in group] for group in found] == groups


@pytest.mark.parametrize(
    ("load", "cause"),
    [
        (point(70), "is off G1"),
        (point(5, girders=["G6"]), 'entry 1 is on "G6"'),
        (point(5, girders=[]), "names no girder"),
        ({"case": "dw", "weight": "1 kN/m", "from": "60.5 m"}, "is off G1"),
    ],
)
def test_a_load_that_is_on_no_girder_is_refused(load, cause):
    ((key, found, _),) = problems(plain(added_loads=[load]))
    assert key == "added_loads"
    assert cause in found


def test_the_greatest_haunch_gives_the_weight_and_the_least_the_section():
    keys = {"loads": FROM_GEOMETRY, "deck": {"unit_weight": "24 kN/m3"}}
    even, varying = girder(**keys), girder(**keys | {"deck": keys["deck"] | {"greatest_haunch": "175 mm"}})
    assert varying.beam.dead.dc1 - even.beam.dead.dc1 == pytest.approx(24e-6 * 400 * 100)
    assert pytest.approx(even.short_term.I) == varying.short_term.I
    assert pytest.approx(girder(deck={"haunch": "175 mm"}).short_term.I) == varying.section.deepened.short_term.I
    assert (varying.live.factor("moment") > even.live.factor("moment")).all()
    assert even.section.at_each_haunch == (even.section,)
    assert problems(plain(deck={"greatest_haunch": "50 mm"}))[0][0] == "deck.greatest_haunch"


def test_line_loads_by_item():
    given = steel_analysis(plain()).line_loads("G2")
    assert {item: given.weight(item, 0, L) for item in given.items} == pytest.approx(
        {"dc1": 16 * L, "dc2": 3 * L, "dw": 2 * L}
    )
    worked = steel_analysis(plain(loads=FROM_GEOMETRY, deck={"unit_weight": "24 kN/m3"})).line_loads("G2")
    assert worked.weight("deck") == pytest.approx(24e-6 * 2500 * 220 * 2 * L)
    assert worked.weight("surfacing") == pytest.approx(1.2e-3 * 11e3 / 5 * 2 * L)
    assert (worked.weight("barriers"), worked.weight("sidewalks")) == (None, 0)


@pytest.mark.slow
def test_an_added_load_lowers_a_rating_as_the_same_typed_load_does():
    def factors(**changes):
        bridge = typed(brief("girder", **changes))
        return {
            (row.element, row.vehicle, row.level): row.factor
            for row in GIRDER_BRIDGE.rate.run(bridge, Context()).ratings
        }

    added = factors(loads={"dw": "2 kN/m"}, added_loads=[{"case": "dw", "weight": "6 kN/m"}])
    assert added == pytest.approx(factors(loads={"dw": "8 kN/m"}))
    assert added != pytest.approx(factors(loads={"dw": "2 kN/m"}))
