"""Hinges and cantilevers in steel girders, against statics."""

import numpy as np
import pytest

import bim_bridge
from bim_bridge_calc.core import CannotCheckError
from bim_bridge_calc.systems.girder.aashto import supports
from bim_bridge_calc.systems.girder.aashto.bearings.vertical import GirderActions
from bim_bridge_calc.systems.girder.aashto.rating_loads import loadings
from bim_bridge_calc.systems.girder.aashto.steel_i import flexure, hinges, studs
from bim_bridge_calc.systems.girder.aashto.steel_i.fatigue.resistance import traffic
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.case import FlexuralCase
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.lrfd_9_10.prismatic import Prismatic
from bim_bridge_calc.systems.girder.aashto.steel_i.studs.strength import stud_strength
from bim_bridge_calc.systems.girder.aashto.steel_i.web.panels import panels_of
from bim_bridge_calc.systems.girder.steel_i.consistency import problems
from bim_bridge_calc.systems.girder.steel_i.girder import steel_girder
from tests.support.detail_checks import CODES, FIRST, Run
from tests.support.hinged_bridges import PLATES, gerber, metres, overhanging
from tests.support.rolled_bridge import project
from tests.support.typed_bridges import typed

LOADS = {"dc1": "20 kN/m", "dc2": "4 kN/m", "dw": "0 kN/m", "includes_steel": True}


def girder(table):
    return steel_girder(typed(table), "G2")


def at(g, values, *stations):
    return [np.asarray(values)[g.sides(1e3 * x)[1]] for x in stations]


@pytest.fixture(scope="module")
def suspended():
    return girder(gerber(loads=LOADS))


def test_the_hinge_carries_half_the_suspended_span(suspended):
    forces = hinges.forces(suspended)
    assert forces["dc1"] == pytest.approx([200e3, 200e3])
    truck = 4448.222 * (32 + 32 * (1 - 4267.2 / 20e3) + 8 * (1 - 8534.4 / 20e3))
    g = 0.2 + 2900 / 3657.6 - (2900 / 10668) ** 2
    assert forces["live_max"] == pytest.approx(2 * [g * (1.33 * truck + 9.340 * 10e3)], rel=1e-4)
    assert forces["live_min"] == pytest.approx([0, 0], abs=1)


def test_a_suspended_span_is_a_simple_span(suspended):
    plain = {"stiffeners": [], "cross_frames": metres(0, 20), "studs": None, "hinges": None, "loads": LOADS}
    simple = girder(gerber(spans=metres(20), segments=[{"to": "20 m", **PLATES}], **plain))
    assert at(suspended, suspended.moments.live_max, 39) == pytest.approx(
        at(simple, simple.moments.live_max, 10), rel=1e-4
    )
    assert at(suspended, suspended.in_continuous_span, 10, 26, 39) == [True, True, False]
    assert at(suspended, suspended.live.at_piers("moment", "min"), 10, 23, 26, 39) == [False, True, True, False]


def test_cantilevers_take_five_cycles(suspended):
    assert at(suspended, traffic(suspended).n, 12, 22.8, 26, 39) == [1, 5, 5, 1]
    g = girder(overhanging())
    assert at(g, traffic(g).n, -2, 12, 27) == [5, 1, 5]


def test_studs_are_counted_up_to_each_hinge(suspended):
    regions = list(stud_strength(suspended, suspended.keys.studs).regions())
    assert [(x.start, x.end) for x in regions[2:6]] == [(24e3, 29e3), (29e3, 39e3), (39e3, 49e3), (49e3, 54e3)]
    slab = 30 * 2900 * 215
    assert [x.force for x in regions[2:4]] == pytest.approx([0.45 * slab, 0.85 * slab])


def test_the_panel_beside_a_hinge_is_an_end_panel():
    g = girder(gerber(stiffeners=[{"at": metres(26, 27.5, 28.8, 29.2, 30.5, 32), "plate": "150 x 14 mm"}]))
    assert at(g, panels_of(g).interior, 26, 27.5, 29.2, 30.5) == [True, False, False, True]
    assert all(at(g, panels_of(g).stiffened, 27.5, 28.8, 29, 29.2))


def test_the_rotation_over_a_bearing_follows_the_kink(suspended):
    g, L = suspended, 24e3
    turn = 0.0
    for w, stage in ((20, "bare"), (4, "long_term")):
        M = w * (5e3 * 10e3 + 5e3**2 / 2)
        turn += (M * L / 3 - w * L**3 / 24) / (g.E * g.section.inertia(stage)[0])
    assert GirderActions(g).bending_rotation()[1] == pytest.approx(abs(turn), rel=2e-3)


def test_a_cantilever_has_its_own_limit_of_deflection():
    thin = [{"to": "30 m", "top_flange": "250 x 14 mm", "web": "600 x 12 mm", "bottom_flange": "250 x 14 mm"}]
    for changes, status in (({}, "pass"), ({"segments": thin}, "fail")):
        row = Run(typed(overhanging(**changes)), supports).row("girder.deflection.cantilever")
        assert (row.station, row.capacity, row.status) == (30e3, pytest.approx(6000 / 300), status)


def test_long_cantilevers_lift_the_far_bearing():
    table = overhanging(cantilevers=metres(0, 20), segments=[{"to": "44 m", **PLATES}], cross_frames=[], studs=None)
    assert Run(typed(table), supports).row("bearing.uplift", "support 1").status == "fail"


def test_an_unbraced_cantilever_has_no_moment_gradient():
    for braces, is_one in (((0, 6, 12, 18, 24), True), ((0, 6, 12, 18, 24, 30), False)):
        g = girder(overhanging(cross_frames=metres(*braces)))
        case = FlexuralCase.of(g, g.strength[0], "min")
        assert (at(g, Prismatic(case).moment_gradient(case.f_c), 27) == [1]) == is_one


def test_what_is_not_checked_is_named():
    run = Run(typed(gerber(cross_frames=metres(0, 12, 24, 39, 49, 54, 66, 78))), hinges)
    found = [(row.id, row.location) for row in run.checks if row.status == "not_checked"]
    assert found == [("girder.hinge", "hinge 1"), ("girder.hinge", "hinge 2"), ("girder.support_bracing", "hinge 1")]
    assert "pin, hanger or seat" in run.checks[0].reason
    assert "reverses" not in run.checks[0].reason
    assert "reverses" in Run(typed(gerber(hinges=metres(39))), hinges).checks[0].reason


@pytest.mark.slow
@pytest.mark.parametrize("code", CODES[::2])
def test_no_moment_is_redistributed(code):
    run = Run(typed(gerber(code=code, analysis={"redistribution": True})), flexure)
    assert "the girder has hinges or cantilevers" in run.row("girder.flexure.hogging", "support 2").reason


@pytest.mark.parametrize("code", [FIRST, CODES[2]])
def test_proposed_studs_reach_the_tips(code):
    run = Run(typed(overhanging(code=code, studs={"zones": None, "first": None})), studs)
    assert run.layout.studs.first == -3900
    assert run.layout.studs.zones[-1].to == pytest.approx(29.9e3, abs=50)
    assert max(row.ratio for row in run.checks) <= 1


@pytest.mark.parametrize("changes", [{"analysis": {"method": "refined"}}, {"radius": "2000 m"}])
def test_the_refined_analysis_and_curves_refuse_them(changes):
    with pytest.raises(CannotCheckError, match="neither hinges nor cantilevers"):
        _ = girder(gerber(**changes)).moments.dc1


@pytest.mark.parametrize(
    ("table", "said"),
    [
        (gerber(hinges=metres(10, 20)), "mechanism"),
        (gerber(joints=[2]), "mechanism"),
        (overhanging(hinges=metres(12)), "mechanism"),
        (overhanging(hinges=metres(27)), "not between the end supports"),
        (gerber(hinges=metres(24)), "at a support"),
        (gerber(hinges=metres(29, 29)), "same place"),
        (gerber(splices=[{"at": "29 m"}]), "has a splice at it"),
        (gerber(lines=[{"girders": ["G1"], "hinges": []}]), "differ in their number"),
        (overhanging(segments=[{"to": "24 m", **PLATES}]), "tip of the cantilever"),
        (overhanging(pours=[{"from": "0 m", "to": "30 m"}]), "in no pour"),
    ],
)
def test_bad_input(table, said):
    assert said in problems(typed(table))[0][1]


def test_an_arm_is_too_short_for_a_lower_dynamic_allowance():
    legal = next(each for each in loadings(girder(gerber(rating={"impact": 0.1}))) if each.level == "legal")
    assert "over 40 ft" in legal.cautions[0]


@pytest.mark.slow
def test_a_rating_names_the_hinge(tmp_path):
    results = bim_bridge.rate(project(tmp_path, gerber(rating={"legal_vehicles": []})))
    assert results.status == "incomplete"
    assert {row.id for row in results.checks} == {"girder.rating.hinge"}
