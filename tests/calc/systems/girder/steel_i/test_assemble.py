import math

import pytest

import bim_bridge
from bim_bridge_adapters.ifc.author import author
from bim_bridge_calc.superstructure.framing import Framing
from bim_bridge_calc.systems.girder.steel_i.arrangement import END_OVERRUN
from bim_bridge_calc.systems.girder.steel_i.solids import solids
from samples.make import halves
from tests.support.project_folders import modelled_project, ratios, typed_project
from tests.support.typed_bridges import example2

pytestmark = pytest.mark.slow


@pytest.fixture
def unsupported(tmp_path):
    """Example 2 with no bearings: its girders run past where the end bearings were."""
    parts = [part for part in solids(halves("girder-1994")[1]) if part.kind != "bearing"]
    (tmp_path / "model.ifc").write_bytes(author(parts))
    return tmp_path / "model.ifc"


def with_spans(model, spans):
    project = model.with_name("project.toml")
    project.write_text(halves("girder-1994")[0] + f"spans = {spans}\n", encoding="utf-8")
    return bim_bridge.check(model, project, remedies=False)


def test_typed_spans_that_add_up_to_the_girders_contradict_nothing(unsupported):
    assert not with_spans(unsupported, [f"{27000 + END_OVERRUN} mm"] * 2).findings


def test_girders_longer_than_the_typed_spans_overrun_both_ends_equally(unsupported, tmp_path):
    results = with_spans(unsupported, ["27 m", "27 m"])
    assert [finding.key for finding in results.findings] == ["spans"]
    assert ratios(results) == pytest.approx(
        ratios(bim_bridge.check(typed_project(tmp_path, "girder-1994"), remedies=False)), rel=1e-3
    )


def test_one_typed_span_contradicts_two_equal_measured_ones(tmp_path):
    (tmp_path / "model.ifc").write_bytes(author(solids(halves("girder-1994")[1])))
    (tmp_path / "project.toml").write_text('[[girder_bridges]]\nspans = ["54 m"]\n')
    assert "spans" in {finding.key for finding in bim_bridge.check(*tmp_path.iterdir(), remedies=False).findings}


def test_a_skew_drawn_at_a_limit_of_the_code_is_not_read_as_past_it(tmp_path):
    project = modelled_project(tmp_path, "girder-1994", model={'"0 deg"': '"20 deg"'}, turn=0.3)
    (skew,) = (row.value for row in bim_bridge.check(project, remedies=False).inputs if row.key == "skew")
    assert skew == pytest.approx((math.radians(20),), abs=1e-12)


def test_cross_frames_fan_out_between_supports_that_are_not_parallel():
    framing = Framing(example2(skew=["0 deg", "15 deg", "30 deg"]))
    assert len(framing.cross_frames("G1", "G2")) == 7
