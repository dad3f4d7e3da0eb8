import numpy as np
import pytest

from bim_bridge.model.results import NO_CAPACITY
from bim_bridge.model.units import FOOT, INCH, Dim
from bim_bridge_calc.core.check_log import CheckLog, need
from bim_bridge_calc.core.dimensions import Area, Force, Length, Ratio, Stress
from bim_bridge_calc.core.functions import let, minimum, pi, sqrt, where
from bim_bridge_calc.core.provenance import cautioned, take
from bim_bridge_calc.core.provisions import provision
from tests.support.printed_workings import is_true


@provision("1", symbol="A")
def area(*, d: Length) -> Area:
    """Area of a shank."""
    return pi * d**2 / 4


@provision("2", symbol="Q")
def resistance(*, d: Length, f_c: Stress, E_c: Stress, F_u: Stress) -> Force:
    """Resistance of a stud."""
    crushing = let("f", 0.5 * sqrt(f_c * E_c), Dim.STRESS)
    return area(d=d) * where(crushing < F_u, crushing, F_u)


@provision("3", symbol="g", published="us", units={"S": "ft", "return": "in"}, caution="recalled")
def strip(*, S: Length) -> Length:
    """An empirical width."""
    return 26 + 6.6 * S


@provision("4", symbol="x")
def hides_a_unit(*, t: Length) -> Ratio:
    """A formula with a constant in millimetres."""
    return t / 25


def rows(**check):
    log = CheckLog("Main")
    log.for_element("G1").check("a.b", dim=Dim.FORCE, article="1", **check)
    return log.outcome().checks


def test_the_working_is_that_of_the_governing_station_and_shows_only_the_branch_taken():
    capacity = resistance(d=np.array([22.0, 19.0]), f_c=28, E_c=25400, F_u=400)
    (row,) = rows(demand=1e5, capacity=capacity, stations=[0, 500])
    assert (row.station, row.status) == (500, "pass")
    assert [step.text("si") for step in row.explain()] == [
        "A = π × d^2 / 4 = π × 19^2 / 4 = 283.529 mm²",
        "f = 0.5 × sqrt(f_c × E_c) = 0.5 × sqrt(28 × 25400) = 421.663 MPa",
        "Q = A × F_u = 283.529 × 400 = 113411 N, as f ≥ F_u (421.663 ≥ 400)",
    ]


def test_an_empirical_formula_works_and_prints_in_its_published_units():
    width = strip(S=9.75 * FOOT)
    assert width == pytest.approx(90.35 * INCH)
    (row,) = rows(demand=1.0, capacity=width)
    assert row.explain()[0].text("si") == "g = 26 + 6.6 × S = 26 + 6.6 × 9.75 = 90.35 in"


def test_a_hidden_unit_constant_prints_false_working_in_the_other_system():
    (step,) = rows(demand=hides_a_unit(t=20.0), capacity=1.0)[0].explain()
    assert is_true(step, "si")
    assert not is_true(step, "us")


def test_a_caution_reaches_only_the_rows_that_rest_on_it():
    capacity = where(np.array([True, False, False]), strip(S=3000.0), 9e9)
    first, second = rows(demand=1.0, capacity=capacity, location=np.array(["span 1", "span 1", "span 2"]))
    assert (first.cautions, second.cautions) == (("recalled",), ())
    assert rows(demand=1.0, capacity=take(capacity, 0))[0].cautions == ("recalled",)
    assert rows(demand=1.0, capacity=minimum(cautioned(2.0, "why"), 3.0))[0].cautions == ("why",)


def test_nan_never_passes():
    checked, unchecked = rows(demand=[1.0, np.nan], capacity=2.0, location="span 1")
    assert (checked.status, unchecked.status, unchecked.ratio) == ("pass", "not_checked", None)
    assert unchecked.location != checked.location


@pytest.mark.parametrize(("demand", "capacity", "ratio"), [(-3, 2, 1.5), (1, 0, NO_CAPACITY), (1, -5, NO_CAPACITY)])
def test_no_sign_turns_a_failure_into_a_pass(demand, capacity, ratio):
    (row,) = rows(demand=demand, capacity=capacity)
    assert (row.status, row.ratio) == ("fail", ratio)


def test_an_unknown_names_its_key():
    log = CheckLog("Main")
    with log.attempt("a.b"):
        need(None, "deck.strength")
    (row,) = log.outcome().checks
    assert (row.status, row.reason) == ("not_checked", "needs deck.strength")


def test_one_station_gives_the_same_row_as_the_worst_of_several():
    rng = np.random.default_rng(3)
    for _ in range(200):
        demands, capacities = rng.choice([-2.0, 0.0, 1.0, 3.0], 4), rng.choice([-1.0, 0.0, 2.0, 3.0], 4)
        together, apart = CheckLog("B"), CheckLog("B")
        together.check("x", demand=demands, capacity=capacities, dim=Dim.FORCE, article="1")
        for demand, capacity in zip(demands, capacities, strict=True):
            apart.check("x", demand=demand, capacity=capacity, dim=Dim.FORCE, article="1")
        (one,), (other,) = together.outcome().checks, apart.outcome().checks
        assert (one.ratio, one.status) == (other.ratio, other.status)


@pytest.mark.parametrize(("demand", "capacity"), [(np.nan, 1.0), (1.0, np.nan), (1.0, np.inf), (np.inf, 1.0)])
def test_a_single_number_that_is_not_finite_is_not_checked(demand, capacity):
    log = CheckLog("B")
    log.check("x", demand=demand, capacity=capacity, dim=Dim.FORCE, article="1")
    assert [row.status for row in log.outcome().checks] == ["not_checked"]
