import numpy as np

from bim_bridge.model.units import Dim
from bim_bridge_calc.core.check_log import CheckLog

SETTLED_BY = "give cb, or check it by Appendix D6.6"
STATIONS = np.array([0.0, 1.0, 2.0, 3.0])
SPANS = np.array(["span 1", "span 1", "span 2", "span 2"])


def enter(log, demand, **more):
    along = {"stations": STATIONS, "location": SPANS}
    log.check("beam.flexure", demand=np.array(demand), capacity=10.0, dim=Dim.FORCE, article="1", **along, **more)


def rows_of(log):
    return {(row.element, row.location): row for row in log.outcome().checks}


def test_where_only_a_stand_in_fails_the_row_is_not_checked_and_a_pass_by_it_stands():
    log = CheckLog("Main").for_element("G1")
    enter(log, [5, -12, 8, 9], stand_in=SETTLED_BY)
    enter(log, [5, 11, 8, 9], stand_in=SETTLED_BY)
    log.for_element("G2").repeat("G1")
    rows = rows_of(log)
    assert len(rows) == 4
    for girder in ("G1", "G2"):
        doubted, sound = rows[girder, "span 1"], rows[girder, "span 2"]
        assert (doubted.status, doubted.ratio, sound.status, sound.ratio) == ("not_checked", None, "pass", 0.9)
        assert "1.20" in doubted.reason
        assert SETTLED_BY in doubted.reason


def test_a_stand_in_excuses_no_failure_that_the_true_rule_would_give_too():
    log = CheckLog("Main")
    enter(log, [16, 12, 14, 11], stand_in=SETTLED_BY, at_best=np.array([15, 15, 15, 10]))
    assert [(row.status, row.ratio) for row in log.outcome().checks] == [("fail", 1.6), ("fail", 1.1)]


def test_a_single_number_may_rest_on_a_stand_in():
    log = CheckLog("Main")
    log.check("beam.shear", demand=3.0, capacity=2.0, dim=Dim.FORCE, article="1", stand_in=SETTLED_BY)
    assert [row.status for row in log.outcome().checks] == ["not_checked"]


def test_premises_and_limit_states_left_out_are_kept_once_for_the_structure():
    log = CheckLog("Main")
    for girder in ("G1", "G2"):
        log.for_element(girder).premise("The girders are continuous over support 2")
        log.for_element(girder).leave_out("earthquake", "collision")
    outcome = log.outcome()
    assert [(row.structure, row.text) for row in outcome.premises] == [
        ("Main", "The girders are continuous over support 2")
    ]
    assert [row.limit_state for row in outcome.unchecked] == ["earthquake", "collision"]


def test_a_failure_has_the_extent_of_all_its_combinations_and_cases():
    log, x = CheckLog("Main"), np.arange(10.0)
    along = {"capacity": 10.0, "dim": Dim.FORCE, "article": "1", "stations": x}
    cases = np.where(x < 2, "compact", "slender")
    log.check("beam.flexure", np.array([9, 11, -12, 10, 9, 9, 9, 11, 99, 11]), reason=cases, applies=x != 8, **along)
    log.check("beam.flexure", np.array([9, 9, 9, 11, 9, 11, 9, 9, 9, 9]), **along)
    log.check("beam.shear", np.full(10, 10.0), **along)
    log.check("beam.bearing", 11.0, 10.0, Dim.FORCE, "1", stations=4.0)
    log.check("beam.cover", 11.0, 10.0, Dim.LENGTH, "1")
    assert [row.failing for row in log.outcome().checks] == [((1, 3), (5, 5), (7, 7), (9, 9)), (), ((4, 4),), ()]
