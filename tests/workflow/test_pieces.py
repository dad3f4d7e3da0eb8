"""Each piece of a member carries the result of its own stretch."""

import io
from contextlib import redirect_stdout
from dataclasses import replace
from types import SimpleNamespace

import ifcopenshell.util.element
import numpy as np
import pytest

import bim_bridge
from bim_bridge.cli.summary import print_results
from bim_bridge.model import Claim, Dim, Element, ElementResult, Location, Recognition, Ref, element_status, own_checks
from bim_bridge.model.girder import GirderBridge
from bim_bridge.workflow.coverage import subjects_of
from bim_bridge_adapters.ifc.annotate import annotate
from bim_bridge_calc.core import CheckLog
from tests.support.bcf_files import checked
from tests.support.corpus import CORPUS, needs_corpus
from tests.support.project_folders import modelled_project
from tests.support.review_results import opened

X = np.array([0, 1, 2, 3, 3, 4, 5]) * 1000.0
"""A plate changes at 3 m."""


def log_of(*ratios, **fields):
    log = CheckLog("Main").for_element("G1")
    fields = {"stations": X, "location": Location("span", 1)} | fields
    for each in ratios:
        log.check("girder.shear", np.array(each), 1.0, Dim.FORCE, "6.10.9", **fields)
    return log


def piece(log, start, end):
    whole = ElementResult(Ref("model.ifc", 1), None, "Main", "G1", "girder", "fail", log.outcome().checks)
    own = own_checks(replace(whole, stretch=(start, end)))
    return element_status(own, incomplete=False), own[0].ratio


@pytest.mark.parametrize(
    ("start", "end", "expected"),
    [
        (-300, 1000, ("pass", 0.6)),
        (0, 1100, ("fail", 1.1)),  # the ratio may pass 1 anywhere between 1 m and 2 m
        (1200, 1300, ("fail", 1.1)),
        (2000, 3000, ("fail", 1.3)),
        (3005, 4000, ("pass", 0.8)),  # the thicker plate
        (3500, 3600, ("pass", 0.8)),
        (2900, 4000, ("fail", 1.3)),
        (2990, 3010, ("fail", 1.3)),  # a stiffener on the change
        (5100, 5300, ("pass", 0.2)),
    ],
)
@pytest.mark.parametrize("kind", ["span", "support"])
def test_a_piece_fails_if_a_failing_stretch_may_touch_it(start, end, expected, kind):
    assert piece(log_of([0.1, 0.6, 1.1, 1.3, 0.8, 0.5, 0.2], location=Location(kind, 1)), start, end) == expected


def test_a_piece_fails_under_a_combination_that_governs_nowhere_else():
    log = log_of([2, 0, 0, 0, 0, 0, 0], [0, 0, 0, 0, 0, 0, 1.1])
    assert [piece(log, *ends)[0] for ends in ((0, 1000), (1000, 4000), (4000, 5000))] == ["fail", "pass", "fail"]


@pytest.mark.parametrize("stations", [None, 100.0])
def test_a_failure_of_a_whole_span_is_that_of_every_piece(stations):
    log = log_of([2, 0, 0, 0, 0, 0, 0])
    log.check("girder.shear", 1.5, 1.0, Dim.FORCE, "6.10.9", stations=stations, location=Location("span", 1))
    assert piece(log, 4000, 5000)[0] == "fail"


def test_a_failure_at_a_support_is_that_of_the_pieces_near_it():
    log = log_of([0.5] * 7)
    log.check("bearing.uplift", 1.5, 1.0, Dim.FORCE, "14.6", stations=0.0, location=Location("support", 1))
    assert [piece(log, *ends) for ends in ((300, 2000), (2000, 5000))] == [("fail", 1.5), ("pass", 0.5)]


@pytest.mark.parametrize(
    "doubt",
    [
        {"proposed": True},
        {"gap": (X > 4000, "no forces")},
        {"stand_in": "a rule", "at_best": 1.5},
        {"inconclusive": np.where(X > 4000, "needs a key", "")},
    ],
    ids=lambda doubt: next(iter(doubt)),
)
def test_no_piece_passes_where_a_failing_row_is_also_unsettled(doubt):
    last = 0.5 if "proposed" in doubt else 1.2
    assert piece(log_of([2, 0, 0, 0, 0, 0.5, last], **doubt), 4000, 5000)[0] != "pass"


@pytest.fixture(scope="module")
def thin_at_the_pier(tmp_path_factory):
    """The sample, with too light a bottom flange on the pieces over the pier, from 22 m to 38 m."""
    folder = tmp_path_factory.mktemp("pieces")
    project = modelled_project(folder, "girder", model={'"500 x 40 mm"': '"450 x 35 mm"', 'filler = "5 mm", ': ""})
    return folder, bim_bridge.check(project, remedies=False)


@pytest.mark.slow
def test_the_checked_model_and_the_topics_mark_only_the_pieces_that_fail(thin_at_the_pier):
    folder, results = thin_at_the_pier
    model = opened(annotate((folder / "model.ifc").read_bytes(), "model.ifc", results))
    found = {}
    for subject in (each for each in results.subjects if (each.role, each.element) == ("girder", "G2")):
        found[subject.source.guid] = own = ifcopenshell.util.element.get_pset(
            model.by_id(subject.ref.id), "BimBridge_Result"
        )
        is_at_pier = abs(np.concatenate([solid.bounds for solid in subject.source.solids])[:, 0].mean() - 30e3) < 8e3
        assert (own["Status"], own["Ratio"] > 1, "Failing" in own) == (
            "fail" if is_at_pier else "pass",
            *[is_at_pier] * 2,
        )
    assert {own["Status"] for own in found.values()} == {"pass", "fail"}
    topic = next(each for each in checked(folder / "findings.bcf", results) if "girder.flexure" in each.topic.title)
    selected = set(topic.viewpoints["viewpoint.bcfv"].get_selected_guids())
    assert selected & found.keys() == {guid for guid, own in found.items() if own["Status"] == "fail"}
    assert "; over 1 at 30 m" in topic.topic.description


@pytest.mark.slow
@needs_corpus
def test_of_a_real_model_in_192_pieces_only_those_with_the_thin_flange_fail_its_limit():
    results = bim_bridge.check(CORPUS / "ifc" / "midas_steel_composite_40m.ifc", assume_typical=True)
    pieces = [each for each in results.subjects if each.role == "girder"]
    limits = ([row for row in own_checks(each) if row.id == "girder.proportions.flange_thickness"] for each in pieces)
    failing = [any(row.status == "fail" for row in rows) for rows in limits]
    assert failing == [each.stretch[1] < 7001 or each.stretch[0] > 32999 for each in pieces]
    assert (len(pieces), sum(failing)) == (192, 68)


@pytest.mark.slow
def test_studs_fail_only_where_their_pitch_does_and_the_terminal_says_where(tmp_path):
    project = modelled_project(tmp_path, "girder", project={"adtt = 1500": "adtt = 20000"})
    results = bim_bridge.check(project, remedies=False)
    failing = [ends for row in results.checks if (row.element, row.id) == ("G1", "studs.pitch") for ends in row.failing]
    studs = [each for each in results.subjects if (each.role, each.element) == ("stud", "G1")]
    for stud in studs:
        x = stud.source.solids[0].bounds[:, 0].mean()
        away = min(max(start - x, x - end) for start, end in failing)
        assert stud.status == ("fail" if away <= 0 else "pass") or 0 < away < 2500
    assert {stud.status for stud in studs} == {"pass", "fail"}
    with redirect_stdout(io.StringIO()) as said:
        print_results(results, [], [])
    assert "Studs: pitch for fatigue (studs.pitch), G1, G4: 0 m to " in said.getvalue()


@pytest.mark.parametrize(
    ("role", "element", "own", "other"),
    [
        ("deck", "Deck", "deck.", "prestressed.pier.cracking"),
        ("deck bar", "Deck", "deck.", "girder.fatigue.bars"),
        ("bearing", "G1", "bearing.shear", "bearing.uplift"),
        ("bearing stiffener", "G1", "stiffeners.", "welds.stiffener.shear"),
        ("cover plate", "G1", "girder.service", "girder.construction.tension"),
    ],
)
def test_a_part_fails_with_a_check_of_its_girder_that_lies_in_it(role, element, own, other):
    item = SimpleNamespace(name="Main", findings=(), found=Recognition(GirderBridge()))
    source = Element(Ref("model.ifc", 1), "", "IfcPlate")

    def status(**ratios):
        log = CheckLog("Main")
        for name, ratio in ratios.items():
            log.for_element(element if name == own else "G1").check(name, ratio, 1.0, Dim.FORCE, "6")
        claims = [Claim(source.ref, role, element, (own,))]
        return next(subjects_of(item, claims, log.outcome(), {source.ref: source}, ())).status

    assert status(**{own: 0.5, other: 1.2}) == "fail"
    assert status(**{own: 0.5, other: 0.9}) == "pass"
    assert status(**{other: 0.9}) == "not_checked"
