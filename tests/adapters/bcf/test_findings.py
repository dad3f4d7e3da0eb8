"""The BCF as another program reads it, over a review's revisions."""

import io
import math
import zipfile
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from bim_bridge.model.errors import InputError
from bim_bridge.model.results import Finding
from bim_bridge.model.units import Dim, Quantity
from bim_bridge_adapters.bcf.camera import Camera
from bim_bridge_adapters.bcf.write import write_bcf
from tests.support.bcf_files import assert_valid, checked, edited, vector
from tests.support.project_folders import SAMPLES, command
from tests.support.review_results import AWKWARD_NAMES, ORIGIN, TURN, given, rated, row, run_of, weakened

FAILING = run_of(row(1.2), row(1.1, "G2"), row(0.5, "G3"))
PASSING = run_of(row(0.9), row(0.9, "G2"), row(0.5, "G3"))
THICKNESS = Finding(key="deck.thickness", structure="Main", model=200.0, project=215.0, dim=Dim.LENGTH)


def test_a_topic_a_cause_with_numbers_article_place_and_remedy(path):
    remedy = ("a web of ", Quantity(12.7, Dim.LENGTH))
    rows = [row(1.0004, f"G{n}", remedy_label=remedy) for n in (10, 2)]
    rows += [row(1.3, id="girder.flexure.sagging"), row(1.4, id="girder.flexure.hogging"), row(0.99, id="studs.pitch")]
    results = run_of(*rows, ratings=(rated(0.999), rated(0.5, "HL-93", "inventory")), findings=(THICKNESS,), units="us")
    topics = [each.topic for each in checked(path, results)]
    assert [topic.title for topic in topics] == [
        "Flexure, negative moment (girder.flexure.hogging) fails, ratio 1.400, with 1 related check: G1",
        "Web shear (girder.shear) fails, ratio 1.001: G2, G10",
        "Legal loads rate below 1, least 0.99: G2",
        "The sources disagree on deck.thickness: Main",
    ]
    said = "G2, G10, span 1, at 19'-8 1/4\": ratio 1.001, 224.9 kip against 224.8 kip (article 6.10.9.1, Strength I)"
    assert said in topics[1].description
    assert 'Remedy for girder.shear (G2, G10): a web of 1/2"' in topics[1].description
    assert_valid(path)


def test_hundreds_of_failures_are_one_short_topic(path):
    rows = [row(1 + n / 100 + span, f"G{n}", location=f"span {span}") for n in range(1, 21) for span in range(10)]
    (only,) = checked(path, run_of(*rows))
    assert len(only.topic.description.splitlines()) < 20
    assert "and 188 more" in only.topic.description


def test_with_nothing_to_say_it_is_an_empty_valid_file(path):
    assert checked(path, PASSING) == []
    assert_valid(path)


def test_the_same_input_gives_the_same_bytes_and_a_later_run_changes_nothing(path, monkeypatch):
    results = weakened()[1]
    first = write_bcf(results, path)
    assert write_bcf(results, path) == first
    path.write_bytes(first)
    monkeypatch.delenv("SOURCE_DATE_EPOCH")
    assert write_bcf(results, path) == first


def test_the_viewpoint_selects_the_girders_and_looks_at_the_place(path):
    results = weakened()[1]
    (topic,) = checked(path, results)
    view = topic.viewpoints["viewpoint.bcfv"]
    failing = [check for check in results.checks if check.status == "fail"]
    over_the_pier = {
        each.source.guid for each in results.subjects if each.stretch and each.stretch[0] < 30e3 < each.stretch[1]
    }
    assert set(view.get_selected_guids()) == {guid for check in failing for guid in check.guids} - over_the_pier
    worst = max(failing, key=lambda check: check.ratio)
    on_web = complex(worst.station, {"G1": 4350, "G4": -4350}[worst.element]) * complex(math.cos(TURN), math.sin(TURN))
    place = np.add(ORIGIN, (on_web.real, on_web.imag, -675)) / 1000
    camera = view.visualization_info.perspective_camera
    sight, ahead = place - vector(camera.camera_view_point), vector(camera.camera_direction)
    assert 3 < sight @ ahead < 12
    assert np.linalg.norm(np.cross(sight, ahead)) < 0.05
    hidden = {each.ifc_guid for each in view.visualization_info.components.visibility.exceptions.component}
    assert next(element.guid for element in results.elements if element.name == "Deck") in hidden
    picture = np.asarray(Image.open(io.BytesIO(view.snapshot)), dtype=int)
    assert (picture[240:320, 410:490] @ (1, -1, -1) > 80).mean() > 0.6
    assert_valid(path)
    assert f"{topic.guid}/" in zipfile.ZipFile(path).namelist()


def test_the_field_of_view_spans_the_width_of_the_snapshot(path):
    (topic,) = checked(path, weakened()[1])
    view = topic.viewpoints["viewpoint.bcfv"]
    half = math.radians(view.visualization_info.perspective_camera.field_of_view / 2)
    width, height = Image.open(io.BytesIO(view.snapshot)).size
    northward = Camera(np.zeros(3), np.array([0.0, 1, 0]), exact=False)
    column, _, depth = northward.project(np.array([math.sin(half), math.cos(half), 0]), width, height)
    assert column / depth == pytest.approx(width, abs=1)


def test_a_recheck_closes_what_passes_and_keeps_what_people_added(path):
    (before,) = checked(path, FAILING)
    edited(path)
    ours, theirs = checked(path, PASSING)
    assert (ours.guid, ours.topic.topic_status, ours.topic.assigned_to) == (before.guid, "Closed", "b@example.com")
    assert [comment.author for comment in ours.comments] == ["a@example.com", "bim-bridge"]
    assert ours.comments[0].comment == "厚くする"
    assert (theirs.topic.title, theirs.topic.topic_status, theirs.comments) == ("Drainage", "Open", [])
    assert len(checked(path, PASSING)[0].comments) == 2
    assert checked(path, FAILING)[0].topic.topic_status == "Open"
    assert_valid(path)


@pytest.mark.parametrize(
    "later",
    [
        [run_of(row(0.9))],
        [run_of(row(0.9), row(None, "G2", reason="needs steel"))],
        [run_of(row(0.9), row(None, "G2", excluded="elsewhere"))],
        [run_of(row(0.9), row(0.9, "G2", status="proposed"))],
        [run_of(*PASSING.checks, row(None, "G2", location="part of span 1"))],
        [run_of(*PASSING.checks, inputs=(given("steel.yield_strength", 485.0, "assumed"),))],
        [run_of(*PASSING.checks, findings=(THICKNESS,))],
        [run_of(row(1.05)), run_of(row(0.9))],
        [run_of(ratings=(rated(1.5),))],
    ],
    ids=["gone", "unchecked", "excluded", "proposed", "in part", "assumed", "disputed", "gone earlier", "rated only"],
)
def test_what_is_not_shown_to_pass_is_never_closed(path, later):
    ours = checked(path, FAILING, *later, later[-1])[0]
    assert ours.topic.topic_status == "Open"
    assert sum("not shown to be in order" in comment.comment for comment in ours.comments) == 1
    assert checked(path, PASSING)[0].topic.topic_status == "Closed"


def test_a_persons_disposition_stands_until_the_numbers_change(path):
    checked(path, FAILING)
    edited(path, "Closed")
    assert checked(path, FAILING.model_copy(update={"units": "us"}))[0].topic.topic_status == "Closed"
    ours = checked(path, run_of(row(1.3), row(1.1, "G2")))[0]
    assert ours.topic.topic_status == "Open"
    assert "ratio 1.200" in ours.comments[-1].comment


def test_a_finding_closes_when_accepted_but_not_when_the_model_is_left_out(path):
    inputs = (given("deck.thickness", 215.0),)
    modelled = weakened()[1].model_copy(update={"checks": (), "inputs": inputs, "findings": (THICKNESS,)})
    (topic,) = checked(path, modelled)
    deck = [element.guid for element in modelled.elements if element.name == "Deck"]
    assert topic.viewpoints["viewpoint.bcfv"].get_selected_guids() == deck
    assert checked(path, run_of(inputs=inputs))[0].topic.topic_status == "Open"
    accepted = modelled.model_copy(update={"findings": (THICKNESS.model_copy(update={"accepted": True}),)})
    assert checked(path, accepted)[0].topic.topic_status == "Closed"


def test_a_new_viewpoint_comes_first_and_the_one_commented_on_stays(path):
    results = weakened()[1]
    checked(path, results)
    edited(path)
    moved = tuple(check.model_copy(update={"station": 3000.0}) for check in results.checks)
    ours = checked(path, results.model_copy(update={"checks": moved}))[0]
    new, old = ours.markup.viewpoints
    assert (new.viewpoint, new.snapshot, old.guid) == (
        "viewpoint.bcfv",
        "snapshot.png",
        ours.comments[0].viewpoint.guid,
    )
    assert len({view.snapshot for view in ours.viewpoints.values()}) == 2
    assert_valid(path)


@pytest.mark.parametrize("name", AWKWARD_NAMES)
def test_peoples_text_stays_text(path, name):
    (topic,) = checked(path, run_of(row(1.2, name, structure=f"{name}\x00"), name=f"{name}\x00"))
    assert topic.topic.title.endswith(f": {name}")
    assert f"- {name}, span 1" in topic.topic.description


@pytest.mark.parametrize(
    "members",
    [None, {"bcf.version": '<Version VersionId="3.0"/>'}, {"a/markup.bcf": "<Markup>"}, {"a/markup.bcf": "<Markup/>"}],
)
def test_an_earlier_file_that_cannot_be_read_is_not_overwritten(path, members):
    path.write_bytes(b"PK not a zip")
    if members:
        with zipfile.ZipFile(path, "w") as archive:
            for name, content in members.items():
                archive.writestr(name, content)
    with pytest.raises(InputError, match="comments in them would be lost"):
        write_bcf(FAILING, path)


@pytest.mark.slow
def test_the_command_reads_the_earlier_file_in_its_out_folder(path):
    checked(path, run_of(row(1.2, None, "cft_base.stronger_than_column", None, structure="C1"), name="C1"))
    assert command("check", SAMPLES / "cft-base" / "project.toml", "--out", path.parent, "--write", "bcf").status == 0
    assert [each.topic.topic_status for each in checked(path)] == ["Closed"]


def test_ids_that_are_not_globalids_still_give_a_valid_file(path):
    girder = next(subject for subject in weakened()[1].subjects if subject.role == "girder")
    subject = replace(girder, source=replace(girder.source, guid="G-1"))
    results = run_of(row(1.2, girder.element, guids=("G-1",)), subjects=(subject,), elements=(subject.source,))
    (component,) = (
        checked(path, results)[0].viewpoints["viewpoint.bcfv"].visualization_info.components.selection.component
    )
    assert (component.ifc_guid, component.authoring_tool_id) == (None, "G-1")
    assert_valid(path)
