from xml.etree import ElementTree

from bim_bridge.model.results import Finding
from bim_bridge_adapters.junit.write import write_junit
from tests.support.review_results import AWKWARD_NAMES, rated, row, run_of


def counts(results):
    root = ElementTree.fromstring(write_junit(results))
    return [int(root.get(key)) for key in ("tests", "failures", "errors", "skipped")]


def test_only_a_whole_pass_is_green():
    assert counts(run_of(row(1.0), row(None, "G2", excluded="elsewhere"))) == [3, 0, 0, 1]
    assert counts(run_of(row(1.0001))) == [2, 1, 0, 0]
    assert counts(run_of(row(0.5), row(None, "G2"), incomplete=("1 check not made",))) == [3, 0, 1, 1]
    assert counts(run_of(row(0.5, status="proposed"))) == [2, 0, 1, 1]
    assert counts(run_of()) == [1, 0, 1, 0]


def test_legal_ratings_fail_and_open_findings_are_errors():
    finding = Finding(key="girders", structure="Main", model=4, project=5)
    assert counts(run_of(ratings=(rated(0.99), rated(0.5, "HL-93", "inventory")), findings=(finding,))) == [4, 1, 1, 0]


def test_a_failure_says_its_numbers_and_names_stay_text():
    root = ElementTree.fromstring(write_junit(run_of(*(row(1.2, name) for name in AWKWARD_NAMES))))
    assert [case.get("classname") for case in root[0]] == [f"Main.{name}" for name in AWKWARD_NAMES]
    assert root[0][0].get("name") == "girder.shear, span 1"
    assert root[0][0].find("failure").get("message") == "ratio 1.200, 1200 kN against 1000 kN"
