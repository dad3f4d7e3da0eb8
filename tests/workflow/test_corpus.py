"""The whole road on real exported files."""

import json
import re

import pytest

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
        "check",
        path,
        "--assume-typical",
        "--out",
        tmp_path,
        *unit,
        *["--write", "json,ifc,dxf,bcf"] * (path.name == CURVED),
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
    if path == OPENBRIM:
        origins = {(row["key"].partition("].")[2], row["origin"]) for row in results["inputs"]}
        assert {each for each in origins if each[0] in ("web.thickness", "top_flange.thickness")} == {
            ("web.thickness", "model"),
            ("top_flange.thickness", "assumed"),
        }
