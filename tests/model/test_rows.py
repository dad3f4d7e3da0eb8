import json

from bim_bridge.model import Check, Job, Results
from bim_bridge.model.project import Project

ROW = {"id": "girder.shear", "structure": "Main", "element": "G2", "location": "span 2", "status": "pass"}


def test_a_row_of_an_older_file_gains_its_title():
    results = Results.model_validate({"status": "pass", "checks": [ROW]})
    (row,) = json.loads(results.model_dump_json())["checks"]
    assert (row["title"], row["failing"]) == ("Web shear", [])
    assert Results.model_validate_json(results.model_dump_json()) == results


def test_an_anchor_is_made_of_the_place_alone_and_tells_like_names_apart():
    assert Check(**ROW).anchor == Check(**ROW, ratio=0.5, station=3).anchor == "Main:G2:girder.shear:span-2"
    names = ["A 1", "A-1", "A_1", "A:1", "a 1", "本線", "支線", '"><b>']
    anchors = {Check(**ROW | {"structure": name}).anchor for name in names}
    assert len(anchors) == len(names)
    assert all(anchor.isascii() and not set(anchor) & set(' "<>#%') for anchor in anchors)


def test_a_job_takes_numbers_as_text_and_captions_what_is_given():
    job = Project.model_validate({"job": {"number": 2417, "checked_by": "The checker"}}).job
    assert job.captions() == {"Job": "2417", "Checked by": "The checker"}
    assert Job().captions() == {}
