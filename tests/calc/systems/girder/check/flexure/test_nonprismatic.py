"""Buckling where the section changes between the braces, and values typed in place of the computed ones."""

import math

import numpy as np
import pytest
from pydantic import ValidationError
from scipy.linalg import eigh

from bim_bridge.model.units import FOOT, KSI
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.case import FlexuralCase
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.lrfd_9_10.resistance import Flanges
from bim_bridge_calc.systems.girder.aashto.steel_i.rating import rate
from bim_bridge_calc.systems.girder.steel_i.girder import steel_girder
from bim_bridge_calc.systems.system import Context
from tests.support.flexure_checks import ONE_SPAN, TWO_SPANS, bridge, feet, rows, segment
from tests.support.printed_workings import is_true

PIER = ("flexure.hogging", "support 2")
CURRENT = ["aashto-lrfd-9", "aashto-lrfd-10"]


def stepped(start, span=("16 x 1", "16 x 1.25"), pier=("16 x 1.5", "16 x 1.75"), brace=65):
    """Two spans of 90 ft whose pier section starts at ``start``, within the unbraced length from ``brace``."""
    thin, thick = ((top, "42 x 0.5", bottom) for top, bottom in (span, pier))
    return TWO_SPANS | {
        "segments": [segment(start, *thin), segment(180 - start, *thick), segment(180, *thin)],
        "cross_frames": feet(0, 22, 44, brace, 90, 180 - brace, 136, 158, 180),
    }


def first_bay(step, thin, thick, M_0):
    """A bare doubly symmetric length of 30 ft that steps at a part of it, under a moment from ``M_0`` to 1."""
    plates = [segment(to, f"16 x {t}", "60 x 0.5", f"16 x {t}") for to, t in ((30 * step, thin), (90, thick))]
    girder = steel_girder(bridge(ONE_SPAN, segments=plates, cross_frames=feet(0, 30, 60, 90)), "G2")
    M = 1e9 * np.interp(girder.stations, (0, 30 * FOOT), (M_0, 1))
    return girder, Flanges(FlexuralCase.on_steel(girder, "", "max", M))


def ritz_buckling_ratio(girder, M):
    """By sine series for the sway and the twist of a doubly symmetric length, without St Venant stiffness."""
    L, terms = 30 * FOOT, np.arange(1, 16)[:, None]
    x = (np.arange(600) + 0.5) * L / 600
    at = np.searchsorted(girder.stations, x) - 1
    I_y = (girder.top.thickness * girder.top.width**3 / 6)[at]
    h = (girder.web.width + girder.top.thickness)[at]
    shape = np.sin(terms * np.pi * x / L)
    curvature = shape * (terms * np.pi / L) ** 2
    warping = (curvature * girder.E * I_y * h**2 / 4) @ curvature.T
    work = (shape * np.interp(x, girder.stations, M) ** 2 / (girder.E * I_y)) @ shape.T
    return 1 / math.sqrt(eigh(work, warping, eigvals_only=True)[-1])


@pytest.mark.parametrize("M_0", [0.0, 0.5, 0.9])
@pytest.mark.parametrize("step", [0.23, 0.3, 0.5, 0.8])
def test_the_elastic_buckling_load_is_below_that_of_an_energy_solution(step, M_0):
    girder, flanges = first_bay(step, 1, 1.75, M_0)
    ours = float(flanges.F_cr[0] / flanges.f_bu[0])
    assert 0.6 < ours / ritz_buckling_ratio(girder, flanges.case.M) < 1.03


def test_method_a_as_worked_from_its_equations():
    _, flanges = first_bay(0.4, 1, 1.75, 0.2)

    def section(t):
        S = (16 * (60 + 2 * t) ** 3 - 15.5 * 60**3) / 12 / (30 + t)
        r_t = 16 / math.sqrt(12 * (1 + 30 * 0.5 / (3 * 16 * t)))
        return S, math.pi**2 * 29_000 / (360 / r_t) ** 2

    (S_1, F_1), (S_2, F_2) = section(1), section(1.75)
    r_A, r_B, r_C, r_max = 0.4 / (S_1 * F_1), 0.6 / (S_1 * F_1), 0.8 / (S_2 * F_2), 1 / (S_2 * F_2)
    assert r_max > 0.52 / (S_1 * F_1)
    F_e = 12.5 * r_max / (2.5 * r_max + 3 * r_A + 4 * r_B + 3 * r_C) * F_2
    r_t = 360 / math.pi * math.sqrt(F_e / 29_000)
    L_p, L_r = 1.1 * r_t * math.sqrt(29_000 / 50), math.pi * r_t * math.sqrt(29_000 / 25)
    end = flanges.case.girder.sides(30 * FOOT)[0]
    assert flanges.F_cr[end] / KSI == pytest.approx(F_e)
    assert flanges.lateral_buckling[end] / KSI == pytest.approx(50 - 25 * (360 - L_p) / (L_r - L_p))


@pytest.mark.slow
@pytest.mark.parametrize("appendix_a6", [False, True])
@pytest.mark.parametrize("code", CURRENT)
def test_no_cliff_where_a_plate_change_leaves_the_fifth_that_may_be_ignored(code, appendix_a6):
    found = [rows(bridge(stepped(start), code=code, appendix_a6=appendix_a6), "G2")[PIER] for start in (70, 70.1, 72)]
    assert found[0].ratio <= found[1].ratio < 1.02 * found[0].ratio < found[2].ratio
    said = [" ".join(row.cautions) for row in found]
    assert ("interpolated" in said[0], "interpolated" in said[1], "D6.6" in said[2]) == (False, True, True)
    assert all(is_true(step, units) for step in found[1].explain() for units in ("si", "us"))


@pytest.mark.slow
@pytest.mark.parametrize("appendix_a6", [False, True])
@pytest.mark.parametrize("code", CURRENT)
def test_a_thicker_tension_flange_over_the_pier_makes_it_no_weaker(code, appendix_a6):
    def ratio(top):
        table = stepped(78, span=("16 x 1.25", "16 x 1.5"), pier=(top, "16 x 1.5"))
        return rows(bridge(table, code=code, appendix_a6=appendix_a6), "G2")[PIER].ratio

    assert ratio("16 x 1.375") < 1.02 * ratio("16 x 1.25"), "the stiffer pier draws a little more moment"


def abrupt(**changes):
    return bridge(stepped(76, span=("16 x 1.25", "13 x 1.5"), pier=("16 x 1.5", "18 x 1.75")), **changes)


@pytest.mark.slow
def test_a_step_past_the_limit_of_method_a_is_settled_by_a_typed_ratio():
    row = rows(abrupt())[PIER]
    assert (row.status, "buckling_ratio" in row.reason) == ("not_checked", True)
    assert any("buckling_ratio" in row.reason for row in rate(abrupt(composite=True), Context()).checks)
    typed = [{"at": "90 ft", "flange": "bottom", "buckling_ratio": ratio} for ratio in (9.0, 1.5)]
    assert [rows(abrupt(unbraced_lengths=[each]))[PIER].status for each in typed] == ["pass", "fail"]
    assert rows(abrupt(loads={"dc1": "3 klf"}))[PIER].status == "fail"


@pytest.mark.parametrize("appendix_a6", [False, True])
def test_a_low_typed_ratio_is_elastic_buckling(appendix_a6):
    typed = [{"at": "90 ft", "flange": "bottom", "buckling_ratio": 0.3}]
    row = rows(bridge(stepped(60), unbraced_lengths=typed, appendix_a6=appendix_a6), "G2")[PIER]
    assert row.ratio == pytest.approx(1 / 0.3, rel=0.04)


@pytest.mark.parametrize("code", ["aashto-lrfd-1994", *CURRENT])
def test_a_typed_moment_gradient_serves_its_own_length_flange_and_stage(code):
    table = ONE_SPAN | {"code": code, "cross_frames": feet(0, 30, 60, 90)}

    def buckling(**entry):
        typed = [{"at": "45 ft", "flange": "top", "casting": True, "moment_gradient": 1.07} | entry]
        return rows(bridge(table, unbraced_lengths=typed), "G2")["construction.buckling", "span 1"]

    unchanged = buckling(casting=False).ratio
    assert buckling().ratio < unchanged == buckling(flange="bottom").ratio == buckling(at="10 ft").ratio


@pytest.mark.parametrize("appendix_a6", [False, True])
def test_a_typed_ratio_for_casting_does_not_make_the_lighter_idle_steel_buckle(appendix_a6):
    def found(ratio):
        typed = [{"at": "45 ft", "flange": "top", "casting": True, "buckling_ratio": ratio}] if ratio else []
        return rows(bridge(ONE_SPAN, unbraced_lengths=typed, appendix_a6=appendix_a6))

    assert found(None)["wind.idle", "span 1"].ratio <= found(2.0)["wind.idle", "span 1"].ratio < 1
    assert found(0.9)["construction.buckling", "span 1"].status == "fail"


def test_an_entry_takes_one_value():
    with pytest.raises(ValidationError, match="either moment_gradient or buckling_ratio"):
        bridge(ONE_SPAN, unbraced_lengths=[{"at": "45 ft", "flange": "top"}])


@pytest.mark.parametrize("code", ["aashto-lrfd-1994", *CURRENT])
def test_a_short_hole_counts_at_its_own_station_and_hardly_beyond(code):
    def pier(at, loss):
        hole = [{"plate": "bottom_flange", "from": f"{at} ft", "to": f"{at + 0.13} ft", "loss": f"{loss} in"}]
        return rows(bridge(stepped(60, brace=72), code=code, section_loss=hole), "G2")[PIER]

    sound, far, near = pier(73, 0), pier(73, 0.4), pier(88, 0.7)
    assert far.ratio == pytest.approx(sound.ratio, rel=0.02)
    assert near.ratio > 1.15 * sound.ratio
    assert 88 <= near.station / FOOT <= 88.14
