"""A refusal names the true cause, and a fault of the model is not blamed on the project file."""

import pytest

import bim_bridge
from bim_bridge.model.errors import InputError
from bim_bridge_adapters.ifc.author import author
from tests.support.memory_models import parts

POURS = 'pours = [{ from = "0 m", to = "44 m" }]'


def run(folder, keys, lacking=()):
    kept = [
        part for part in parts(cross_frames=["0 m", "10 m", "20 m", "32 m", "44 m"]) if not part.name.endswith(lacking)
    ]
    (folder / "model.ifc").write_bytes(author(kept))
    (folder / "project.toml").write_text(f"[[girder_bridges]]\n{keys}\n", encoding="utf-8")
    return bim_bridge.check(folder / "model.ifc", folder / "project.toml")


def test_a_missing_end_bearing_is_named_and_the_pours_are_not_blamed(tmp_path):
    results = run(tmp_path, POURS, "G1 bearing 1")
    assert results.status == "incomplete"
    assert any("G1 has no bearing at support 1" in reason for reason in results.incomplete)


def test_a_model_in_doubt_that_does_not_fit_the_project_file_is_not_refused(tmp_path):
    (check,) = run(tmp_path, POURS, "bearing 3").checks
    assert check.reason.startswith("G1 has no support under an end")
    assert "does not fit the typed pours" in check.reason


def test_a_key_that_does_not_fit_a_sound_model_is_refused_with_the_models_value(tmp_path):
    with pytest.raises(InputError, match=r"does not fit the model, which gives spans = 20(\.0+)? m, 24(\.0+)? m"):
        run(tmp_path, POURS.replace("44 m", "40 m"))


def test_a_contradiction_is_not_blamed_on_what_follows_from_it(tmp_path):
    results = run(tmp_path, 'roadway = "9 m"\noverhang = "500 mm"')
    assert results.status == "incomplete"
    assert "contradicts the model in overhang" in results.checks[0].reason


@pytest.mark.slow
def test_a_key_that_is_wrong_in_itself_is_refused_as_before(tmp_path):
    with pytest.raises(InputError, match="a pour ends before it begins"):
        run(tmp_path, 'pours = [{ from = "44 m", to = "0 m" }]', "bearing 3")
