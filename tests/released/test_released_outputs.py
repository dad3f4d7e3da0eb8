"""The files beside this were written by release 0.1.0.

Its results and topics come from two failures, a rating and a finding, its checked model from the tube base sample, and
its surface from ``public_surface`` and the ids in the results of its samples.
"""

import json
import shutil
from pathlib import Path

import pytest

import bim_bridge
from bim_bridge.model.drawing import Chain, Drawing, Face, Leader, View
from bim_bridge.model.outline import Outline, circle, rectangle
from bim_bridge.model.results import Finding
from bim_bridge.model.units import Dim, Quantity
from bim_bridge.workflow.comparing import compare, read_results
from bim_bridge_adapters.ifc.read import read_model
from bim_bridge_adapters.svg.sheet import render_drawing
from tests.support.bcf_files import checked, edited
from tests.support.project_folders import SAMPLES
from tests.support.public_surface import surface
from tests.support.review_results import given, row, run_of

HERE = Path(__file__).parent
RELEASED = json.loads((HERE / "surface-0.1.0.json").read_text(encoding="utf-8"))


def test_its_results_load_and_compare_with_a_new_run():
    old = read_results(HERE / "results-0.1.0.json")
    finding = Finding(key="deck.thickness", structure="Main", model=200.0, project=215.0, unit="mm")
    changes = compare(old, run_of(row(1.2), row(0.9, "G2", id="girder.service"), findings=(finding,)))
    assert [[each["id"] for each in changes[group]] for group in ("fixed", "still_failing")] == [
        ["girder.service"],
        ["girder.shear"],
    ]
    assert changes["findings"] == changes["closed_findings"] == []


def test_its_topics_are_known_again_and_keep_what_a_person_added(tmp_path):
    path = Path(shutil.copy(HERE / "findings-0.1.0.bcf", tmp_path / "findings.bcf"))
    edited(path, "In progress")
    before = checked(path)
    now = run_of(row(1.2), row(0.9, "G2", id="girder.service"), inputs=(given("deck.thickness", 200.0),))
    after = checked(path, now)
    assert [each.guid for each in after] == [each.guid for each in before]
    assert [each.topic.topic_status for each in after] == [before[0].topic.topic_status, "Closed", "Closed", "Open"]
    assert "厚くする" in [comment.comment for each in after for comment in each.comments]


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["flags", "keys", "fields", "exports"])
def test_all_that_it_offered_is_still_offered(kind):
    assert set(RELEASED[kind]) - set(surface()[kind]) == set()


def test_the_keys_of_a_girder_bridge_keep_their_order():
    old = [key for key in RELEASED["keys"] if key.startswith("girder_bridges.") and key.count(".") == 1]
    assert [key for key in surface()["keys"] if key in old] == old


@pytest.mark.slow
@pytest.mark.slow
@pytest.mark.parametrize("sample", RELEASED["ids"])
def test_its_samples_keep_their_verdicts_and_all_their_ids(sample):
    results = bim_bridge.check(SAMPLES / sample / "project.toml")
    assert results.status == ("fail" if sample == "girder-1994" else "pass")  # as in the release
    assert (
        set(RELEASED["ids"][sample]) - {row.id for row in (*results.checks, *results.values, *results.diagrams)}
        == set()
    )


def test_its_checked_model_reads_as_in_its_manual_and_checks_again(tmp_path):
    model = read_model(HERE / "checked-0.1.0.ifc", unit="mm")
    rows = [(each.ref.id, each.ifc_class, each.name, len(each.solids), each.unread) for each in model.elements]
    assert rows
    assert all(solids and not unread for *_, solids, unread in rows)
    folder = shutil.copytree(SAMPLES / "cft-base", tmp_path / "base")
    shutil.copy(HERE / "checked-0.1.0.ifc", folder / "model.ifc")
    assert bim_bridge.check(folder / "project.toml").status == "pass"


def test_the_drawing_of_its_manual_renders():
    section = View(
        "Section",
        (
            Face(Outline(rectangle(0, 0, 1200, 900), (circle(600, 450, 500),)), "concrete", fill="concrete"),
            Chain("bottom", (0, 350, 850, 1200)),
            Chain("bottom", (0, 1200)),
            Leader((1200, 450), ("Moment ", Quantity(8.1e8, Dim.MOMENT)), role="pass"),
        ),
    )
    drawing = Drawing("section", "Typical section", "Main", views=(section,), notes=("Bars are not shown.",))
    svg = render_drawing(drawing, units="si", title_block={"Project": "Mill Creek"})
    assert all(text in svg for text in ("Mill Creek", "Moment 810", "Bars are not shown."))
