"""The topics of differences between model and calculation, over a review's revisions."""

import io

import numpy as np
import pytest
from PIL import Image

from tests.support.bcf_files import assert_valid, checked, edited, vector
from tests.support.model_differences import SEVERED, damaged, differing, severed, void


def statuses(topics):
    return {each.guid: each.topic.topic_status for each in topics}


def unseen(*findings, **more):
    """With no shapes to photograph, which is quicker."""
    return differing(*findings, **{"elements": ()} | more)


@pytest.mark.slow
def test_each_open_difference_is_a_topic_that_looks_at_its_place_and_selects_its_element(path):
    topics = checked(path, damaged())
    assert_valid(path)
    assert SEVERED in topics[0].topic.description
    for topic, finding in zip(topics, damaged().findings[:2], strict=True):
        (view,) = topic.viewpoints.values()
        camera, shown = view.visualization_info.perspective_camera, view.visualization_info.components
        towards = np.array(finding.places[0].point) / 1000 - vector(camera.camera_view_point)
        assert towards / np.linalg.norm(towards) == pytest.approx(vector(camera.camera_direction), abs=1e-4)
        assert [each.ifc_guid for each in shown.selection.component] == list(finding.guids)
        hidden = shown.visibility.exceptions.component if shown.visibility.exceptions else []
        assert not {each.ifc_guid for each in hidden} & set(finding.guids)
        assert len(view.visualization_info.lines.line) == 12
        image = Image.open(io.BytesIO(view.snapshot))
        red, green, blue = image.getpixel((image.width // 2, image.height // 2))
        assert min(red, blue) > green - 20 and red > green + 40, "the mark shows, even inside the deck"


def test_a_topic_follows_its_difference_as_that_grows_and_others_appear_before_it(path):
    (first,) = checked(path, unseen(severed()))
    assert [each.guid for each in checked(path.with_name("afresh.bcf"), unseen(severed(size=9e6)))] == [first.guid]
    edited(path, "Resolved")
    assert statuses(checked(path, unseen(severed())))[first.guid] == "Resolved"
    topics = checked(path, unseen(severed(3000.0), severed(12900.0, 900.0, 9e6)))
    same, new = (each for each in topics if each.topic.title.startswith("model."))
    assert (same.guid, same.topic.topic_status) == (first.guid, "Open")
    assert ("near 12.9 m" in same.topic.title, "near 3 m" in new.topic.title) == (True, True)
    assert "厚くする" in [each.comment for each in same.comments]


def test_a_topic_closes_when_its_difference_is_accepted_or_gone_and_opens_when_it_is_back(path):
    all_three = unseen(severed(), severed(30000.0), void())
    checked(path, all_three)
    assert list(statuses(checked(path, unseen(severed(accepted=True), void()))).values()) == [
        "Closed",
        "Closed",
        "Open",
    ]
    assert list(statuses(checked(path, all_three)).values()) == ["Open"] * 3


def test_leaving_the_model_out_closes_nothing(path):
    (topic,) = checked(path, unseen(severed()), unseen(subjects=()))
    assert topic.topic.topic_status == "Open"
    assert "not shown to be in order" in topic.comments[-1].comment
