"""Webs of varying depth, against closed forms in N and mm."""

import math

import pytest

import bim_bridge
from bim_bridge.model import KSI
from bim_bridge_calc.systems.girder.aashto.steel_i import fatigue, flexure, splices, web
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.case import FlexuralCase
from bim_bridge_calc.systems.girder.aashto.steel_i.rating import rate
from bim_bridge_calc.systems.girder.aashto.steel_i.web.shear import Shear, rated_limits
from bim_bridge_calc.systems.girder.steel_i.consistency import problems
from bim_bridge_calc.systems.girder.steel_i.girder import steel_girder
from bim_bridge_calc.systems.girder.steel_i.soffits import bends, soffits_of
from bim_bridge_calc.systems.system import Context
from tests.support.detail_checks import FIRST, Run
from tests.support.haunched_bridge import FIELD, PIER, haunched, segments
from tests.support.rolled_bridge import project
from tests.support.typed_bridges import typed

BEND, DEPTH = "girder.flange_bend", "girder.varying_depth"
FLANGES, A_F, E = {"top_flange": "500 x 40 mm", "bottom_flange": "500 x 40 mm"}, 20_000, 29_000 * KSI
LOADS = {"dc1": "30 kN/m", "dc2": "0 kN/m", "dw": "0 kN/m", "includes_steel": True}


def one_span(ends, middle, t_w=14, **changes):
    """20 m with no composite deck, whose web changes its depth evenly from each end to the middle."""
    halves = [
        FLANGES | {"to": to, "web": f"{first} x {t_w} mm", "end_web_depth": f"{last} mm"}
        for to, first, last in (("10 m", ends, middle), ("20 m", middle, ends))
    ]
    keys = {"spans": ["20 m"], "segments": halves, "composite": False, "stiffeners": [], "loads": LOADS}
    return typed(haunched(**keys | {"cross_frames": [f"{5 * n} m" for n in range(5)]} | changes))


def short_haunch(length=3, **keys):
    rising = PIER | {"to": "40 m", "end_web_depth": "2400 mm"} | keys
    falling = rising | {"to": f"{40 + length} m", "web": "2400 x 18 mm", "end_web_depth": "1400 mm"}
    return [FIELD | {"to": f"{40 - length} m"}, rising, falling, FIELD | {"to": "80 m"}]


def modulus(D):
    return (500 * (D + 80) ** 3 - 486 * D**3) / 12 / (D / 2 + 40)


def at(girder, x):
    return girder.sides(x)[0]


def unchecked(run, id):
    return " ".join(row.reason for row in run.rows(id) if row.status == "not_checked")


def test_an_inclined_flange_has_a_greater_stress_along_itself():
    g = steel_girder(one_span(2000, 1000), "G2")
    case, here = FlexuralCase.of(g, g.strength[0], "max"), at(g, 5e3)
    assert case.stress["top"][here] == pytest.approx(-case.M_u[here] / modulus(1500))
    assert case.stress["bottom"][here] == pytest.approx(case.M_u[here] / modulus(1500) * math.hypot(1, 0.1))


@pytest.mark.parametrize(("ends", "middle", "share"), [(2000, 1000, 0.1), (1000, 2000, 0.0)])
def test_the_flange_adds_to_the_shear_in_the_web_and_never_relieves_it(ends, middle, share):
    g = steel_girder(one_span(ends, middle), "G2")
    here, strength = at(g, 5e3), g.strength[0]
    added = g.shear(strength, "max") - g.factored("shear", strength, "max")
    assert added[here] == pytest.approx(share * g.moment(strength, "max")[here] * A_F / modulus(1500), abs=1e-3)


def test_a_rating_takes_that_shear_too():
    g = steel_girder(one_span(2000, 1000), "G2")
    dead = max(limit.by_load.dc[at(g, 5e3)] for limit in rated_limits(g))
    assert dead == pytest.approx(30 * 5e3 + 0.1 * 30 * 5e3 * 15e3 / 2 * A_F / modulus(1500))


def test_a_steep_flange_reverses_the_shear_while_the_deck_is_cast():
    idle = {"load": "0 kN/m", "bracket_load": "0 kN/m", "finishing_machine": "0 kN"}
    run = Run(one_span(600, 2000, construction=idle), web)
    shears = Shear(run.girder, None).casting_shears()
    vertical = 0.14 * 30 * 20e3**2 / 8 * A_F / modulus(2000)
    assert max(each[at(run.girder, 10e3)] for each in shears.values()) == pytest.approx(1.4 * vertical)


def test_a_panel_buckles_as_its_deep_end_does():
    pair = {"at": ["2 m", "18 m"], "plate": "170 x 16 mm", "sides": 2}
    g = steel_girder(one_span(2000, 1000, 10, stiffeners=[pair]), "G2")
    C = 1.57 / 200**2 * E * (5 + 5) / 345
    assert web.shear_resistance(g)[at(g, 2e3)] == pytest.approx(C * 0.58 * 345 * 1800 * 10)


def test_a_flange_pulls_on_the_web_at_a_bend():
    run = Run(one_span(2000, 1000), web)
    row, g = run.row(BEND), run.girder
    pull = 0.2 * g.moment(g.strength[0], "max")[at(g, 10e3)] * A_F / modulus(1000)
    assert (abs(row.demand), row.capacity) == pytest.approx((pull, 5 * 48 * 14 * 345))


@pytest.mark.parametrize(("sides", "status"), [(1, "fail"), (2, "pass")])
def test_only_a_pair_of_stiffeners_carries_a_bend(sides, status):
    plates = [{"at": ["37 m", "43 m"], "plate": "250 x 25 mm", "sides": sides}]
    assert Run(typed(haunched(segments=short_haunch(), stiffeners=plates)), web).row(BEND).status == status


def test_over_a_bearing_only_a_pull_beyond_the_reaction_counts():
    assert not Run(typed(haunched()), web).rows(BEND)
    run = Run(typed(haunched(segments=short_haunch(2.8))), web)
    g, row = run.girder, run.row(BEND, "support 2")
    combination = g.combinations[row.combination]
    pull = -2 * 1000 / 2800 * g.flange_force(combination, "min")[at(g, 40e3)]
    assert row.demand == pytest.approx(pull - g.reaction(combination, "max")[1])


@pytest.mark.parametrize(
    ("plates", "cause"),
    [
        (short_haunch(2), "more than 20°"),
        (short_haunch(6, soffit="parabolic", bottom_flange="700 x 40 mm"), "curves so sharply"),
        ([*segments()[:2], PIER | {"to": "52 m"}, FIELD | {"to": "80 m"}], "in a step"),
    ],
)
def test_what_beam_theory_does_not_cover_is_not_checked(plates, cause):
    assert cause in unchecked(Run(typed(haunched(segments=plates)), web), DEPTH)


@pytest.mark.slow
def test_a_rating_names_what_it_does_not_cover():
    outcome = rate(typed(haunched(segments=short_haunch(2))), Context())
    assert DEPTH in {row.id for row in outcome.checks if row.status == "not_checked"}
    assert "the web at bends in the bottom flange" in str(outcome.model_dump(exclude={"ratings", "diagrams"}))


def test_a_step_between_webs_of_one_depth_each_is_named():
    plates = [FIELD | {"to": "30 m"}, PIER | {"to": "50 m", "web": "2000 x 18 mm"}, FIELD | {"to": "80 m"}]
    assert "across a step" in str(Run(typed(haunched(segments=plates)), web).outcome.model_dump(exclude={"checks"}))


def test_the_first_edition_passes_nothing():
    run = Run(typed(haunched(code=FIRST)), flexure, web, fatigue)
    assert {row.status for row in run.checks} == {"not_checked"}
    assert "1994 edition is not covered" in unchecked(run, "girder.shear")


def test_a_parabola_runs_on_through_a_change_of_plates():
    first, rising, *rest = segments()
    halves = [rising | {"to": "34 m", "end_web_depth": "1650 mm"}, rising | {"web": "1650 x 20 mm"}]
    soffits = soffits_of(typed(haunched(segments=[first, *halves, *rest])).segments)
    assert soffits[2].depth(37e3) == pytest.approx(1400 + 1000 * 0.75**2)
    assert bends(soffits) == [40e3]


def test_a_splice_on_a_slope_has_less_room_and_none_lies_at_a_bend():
    plates = {"plates": "1860 x 12 mm", "rows": 15, "columns": 2, "pitch": "110 mm", "gauge": "75 mm"}
    splice = {"at": "34 m", "gap": "10 mm", "web": plates | {"end": "40 mm", "first_column": "55 mm"}}
    bolts = {"diameter": "22 mm", "grade": "A325"}
    keys = {"segments": segments("straight"), "stiffeners": [], "bolts": bolts}
    run = Run(typed(haunched(**keys, splices=[splice, {"at": "52 m"}])), splices)
    assert run.row("splice.web.fit", "splice 1").capacity == pytest.approx(20 - 170 / 12)
    assert "at a bend" in unchecked(run, "splice.web")


@pytest.mark.parametrize(
    ("change", "cause"), [({"soffit": "parabolic"}, "only one depth"), ({"end_web_depth": "2.4 mm"}, "less deep")]
)
def test_a_soffit_that_makes_no_sense_is_refused(change, cause):
    assert any(cause in said for _, said, _ in problems(typed(haunched(segments=[FIELD | {"to": "80 m"} | change]))))


def test_design_refuses_it(tmp_path):
    with pytest.raises(bim_bridge.InputError, match="only webs of one depth"):
        bim_bridge.design(project(tmp_path, haunched()))


@pytest.mark.slow
def test_a_remedy_is_found_though_the_thickest_web_would_be_too_stiff_to_check(tmp_path):
    table = haunched(segments=segments(web=13))
    rows = [row for row in bim_bridge.check(project(tmp_path, table)).checks if row.id == "girder.service.web"]
    assert all("web 13 → 14 mm from 28 to 52 m" in str(row.remedy) for row in rows if row.status == "fail")
    assert "fail" in {row.status for row in rows}
