"""The pier against the paper, a separate computation, OpenSeesPy and closed forms."""

import json

import numpy as np
import pytest

from bim_bridge.model.units import GRAVITY
from bim_bridge_calc.systems.pier.analyse import plane as planes
from bim_bridge_calc.systems.pier.analyse.column import column_of
from bim_bridge_calc.systems.pier.analyse.pushover import capacity_of
from bim_bridge_calc.systems.pier.analyse.strength import shear_strength
from bim_bridge_calc.systems.pier.analyse.time_history import dynamics_of
from bim_bridge_calc.systems.pier.layout import Direction
from tests.support.corpus import needs_corpus
from tests.support.pier_frames import SPRING_RULES, frame, peer_bridges, peer_motion, plane_of, with_rule
from tests.verification import section_pier

PEER = json.loads((section_pier.HERE / "pier_opensees.json").read_text(encoding="utf-8"))
HOOPS = {"area": "387 mm2", "yield_strength": "345 MPa", "pitch": "150 mm", "effective_length": "1000 mm"}


def test_every_figure_is_within_its_tolerance():
    ours = section_pier.computed()
    outside = [
        id for id, each in section_pier.FIGURES.items() if section_pier.difference(id, ours[id]) > each["tolerance"]
    ]
    assert outside == []
    assert "too little to reproduce" in section_pier.markdown()


@pytest.mark.slow
@needs_corpus
def test_the_kept_responses_are_what_the_records_give():
    kept = json.loads(section_pier.RECORDED.read_text(encoding="utf-8"))
    assert section_pier.with_records() == pytest.approx(kept, rel=2e-3)


@pytest.mark.parametrize("name", PEER)
def test_moments_and_periods_agree_with_opensees(name):
    plane = with_rule(plane_of(*peer_bridges()[name]), "elastic")
    curve = plane.piers[0].column.hinges[0].weaker.curve.fibres
    assert np.interp(PEER[name]["curvatures"], *curve) == pytest.approx(PEER[name]["moments"], rel=0.02)
    assert plane.modes.periods[:5] == pytest.approx(PEER[name]["periods"], rel=0.005)


@pytest.mark.slow
@pytest.mark.parametrize("name", PEER)
@pytest.mark.parametrize("rule", SPRING_RULES)
def test_peaks_agree_with_opensees_and_energy_balances(name, rule):
    plane = with_rule(plane_of(*peer_bridges()[name]), rule)
    response = dynamics_of(plane).respond(peer_motion(), 0.002, stride=100)
    peaks = [response.peak(pier.top) for pier in plane.piers]
    assert peaks == pytest.approx(PEER[name][rule]["displacements"], rel=0.01 if rule == "elastic" else 0.03)
    assert response.energy.error < 0.01


def test_a_section_turned_a_quarter_is_the_same_bent_the_other_way():
    rows = frame().all_piers.pipes.model_dump()
    swapped = {
        key: [{"offset": f"{r['offset']} mm", "count": r["count"]} for r in rows[other]]
        for key, other in (("rows", "rows_across"), ("rows_across", "rows"))
    }
    keys = {"depth": "6.5 m", "width": "5 m", "pipes": swapped, "strand": {"effective_length_across": "6200 mm"}}
    along, across = column_of(frame(), 0, Direction.ALONG), column_of(frame(all_piers=keys), 0, Direction.ACROSS)
    assert across.ends[0].positive == pytest.approx(along.ends[0].positive)


def test_an_ordinary_section_has_the_strength_of_the_stress_block_and_no_reduction():
    bars = {"layers": [{"offset": "900 mm", "area": "30000 mm2"}, {"offset": "-900 mm", "area": "30000 mm2"}]}
    keys = {"depth": "2 m", "width": "4 m", "pipes": [], "strand": None, "hoops": HOOPS, "bars": bars, "load": "8 MN"}
    top = column_of(frame(all_piers=keys), 0, Direction.ALONG).hinges[1].weaker
    block = 8e6 / (0.85 * 30 * 4000)
    assert top.curve.design.moment == pytest.approx(30000 * 345 * 1800 + 8e6 * (1000 - block / 2), rel=0.04)


def test_a_round_pier_is_the_square_of_its_area_in_shear_and_is_better_confined():
    keys = {"depth": "3 m", "width": "3 m", "pipes": [], "strand": None, "hoops": HOOPS}
    square, round_ = (
        column_of(frame(all_piers=keys | more), 0, Direction.ALONG).section for more in ({}, {"corner_radius": "1.5 m"})
    )
    assert shear_strength(round_, 1).b_e == pytest.approx(3000 * np.sqrt(np.pi) / 2)
    assert round_.fibres.groups[0].areas.sum() == pytest.approx(np.pi * 1500**2, rel=1e-3)
    assert round_.confined.sigma_cc - 30 == pytest.approx(5 * (square.confined.sigma_cc - 30))


def test_a_pier_that_stands_alone_has_the_period_of_a_cantilever():
    keys = {"top": "pinned", "load": "500 MN", "depth": "9 m", "width": "9 m", "concrete": {"unit_weight": "10 kN/m3"}}
    keys["bars"] = {"spacing": "60 mm"}
    plane = plane_of(frame(spans=[], piers=[{"height": "40 m"}], all_piers=keys))
    (column, spring), h = (plane.piers[0].column, plane.piers[0].column.hinges[0].skeleton), 40e3
    flexibility = h**2 / spring.first_stiffness + (h - column.hinge_length) ** 3 / (3 * column.yield_rigidity)
    mass = (column.load + 0.23 * column.weight * h) / GRAVITY
    assert plane.period == pytest.approx(2 * np.pi * np.sqrt(mass * flexibility), rel=0.005)


def test_pushover_ends_at_the_load_of_the_plastic_mechanism():
    plane = plane_of(frame(piers=[{"height": "50 m"}] * 2))
    capacity, columns = capacity_of(plane), [pier.column for pier in plane.piers]
    resisted = sum(hinge.weaker.curve.design.moment for column in columns for hinge in column.hinges) / 50e3
    weight = 280 * 217e3 + sum(column.weight for column in columns) * 25e3
    assert capacity.coefficients[-1] == pytest.approx(resisted / weight, rel=1e-3)
    assert len(capacity.yields) == 4


def test_p_delta_takes_the_dead_loads_moment_from_the_mechanism():
    plain, second = (plane_of(frame(analysis={"p_delta": on})) for on in (False, True))
    lost = 1 / plain.period**2 - 1 / second.period**2
    assert lost * 4 * np.pi**2 == pytest.approx(GRAVITY / 52.5e3, rel=0.25)


def test_takeda_shafts_hardly_change_with_three_times_the_members(monkeypatch):
    def peaks():
        plane = plane_of(frame())
        response, pier = dynamics_of(plane).respond(peer_motion(0.005), 0.005, stride=100), plane.piers[0]
        return [response.peak(gauge) for gauge in (pier.top, *(each.deformation for each in pier.springs.values()))]

    coarse = peaks()
    monkeypatch.setitem(planes._SHAFT_MEMBERS, "takeda", 24)
    assert coarse == pytest.approx(peaks(), rel=0.03)
