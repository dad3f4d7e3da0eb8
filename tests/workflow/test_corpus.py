"""The whole road on real exported files."""

import json
import re

import pytest

import bim_bridge
from bim_bridge_adapters.ifc.step_text import statements
from tests.support.corpus import CORPUS, ground_truth, needs_corpus
from tests.support.project_folders import command

pytestmark = needs_corpus
MODELS = ground_truth("ifc").get("files", [])
OPENBRIM = CORPUS / "ifc" / "openbrim_steel_2span_skew.ifc"
STEEL = {"midas_steel_composite_40m.ifc", OPENBRIM.name}
CURVED = "constructivity_steel_curved_full.ifc"
"""Its splices have plates and no bolts, which are asked for."""
PRECAST = {"dynamo_flores_proxies.ifc", *(truth["file"] for truth in MODELS if truth["file"].startswith("pgsuper"))}


@pytest.mark.slow
@pytest.mark.parametrize("truth", MODELS, ids=lambda truth: truth["file"])
def test_every_model_is_checked_or_accounted_for(tmp_path, truth):
    path = CORPUS / "ifc" / truth["file"]
    unit = [] if truth["length_unit_mm"] == truth["plausible_length_unit_mm"] else ["--file-unit", "mm"]
    ran = command(
        "check", path, "--assume-typical", "--out", tmp_path, *unit, *["--no-remedies"] * (path.name == CURVED)
    )
    assert ran.status in (1, 3), ran.error
    results = json.loads((tmp_path / "results.json").read_text())
    classes = re.compile("|".join(f"{name}(STANDARDCASE)?" for name in truth["counts"]).upper().encode())
    structural = {statement.id for statement in statements(path.read_bytes()) if classes.fullmatch(statement.kind)}
    assert len(structural) == sum(truth["counts"].values())
    assert structural <= {row["step_id"] for row in results["coverage"]}
    assert all(row["reason"] for row in results["coverage"])
    assert any(check["ratio"] is not None for check in results["checks"]) == (
        truth["file"] in STEEL | PRECAST | {CURVED}
    )
    written = iter((tmp_path / f"{path.stem}.checked.ifc").read_bytes().splitlines())
    assert all(line in written for line in path.read_bytes().splitlines())
    if truth["file"] in STEEL:
        assert (tmp_path / "details.dxf").exists()
        assert not [check for check in results["checks"] if (check["reason"] or "").startswith("needs")]


@pytest.mark.slow
def test_the_plate_sizes_of_a_rounded_mesh_are_asked_for_or_marked_as_assumed(tmp_path):
    assert all(
        check.ratio is None
        for check in bim_bridge.check(OPENBRIM, code="aashto-lrfd-10").checks
        if check.element != "Deck"
    )
    assumed = bim_bridge.check(OPENBRIM, assume_typical=True)
    assert {row.origin for row in assumed.inputs if row.key.endswith("web.thickness")} == {"assumed"}
    assert any("rounded" in warning for warning in assumed.warnings)

    assert command("init", OPENBRIM, "--out", tmp_path / "project.toml").status == 0
    questions = (tmp_path / "project.toml").read_text(encoding="utf-8").split("[[girder_bridges]]")
    answered = re.sub(r"(?m)^# ", "", questions[1])
    answered = re.sub(r'web = "1370 x \d+ mm"', 'web = "54 x 9/16 in"', answered)
    (tmp_path / "project.toml").write_text(f"{questions[0]}[[girder_bridges]]{answered}", encoding="utf-8")
    results = bim_bridge.check(tmp_path / "project.toml", remedies=False)
    assert not [finding for finding in results.findings if finding.key.startswith("segments")]
    assert not [check for check in results.checks if (check.reason or "").startswith("needs")]
