"""What the panel lists, which needs no Blender."""

import hashlib
import importlib
import sys
from types import ModuleType

from bim_bridge.model.results import InputFile
from tests.support.corpus import ROOT
from tests.support.model_differences import severed
from tests.support.review_results import row, run_of


def test_open_findings_follow_the_failures_and_a_failure_names_what_it_rests_on(tmp_path, monkeypatch):
    package = ModuleType("add_in")  # its own __init__ imports Blender
    package.__path__ = [str(ROOT / "adapters" / "bonsai" / "bim_bridge_bonsai")]
    monkeypatch.setitem(sys.modules, "add_in", package)
    (tmp_path / "m.ifc").write_bytes(b"model")
    files, cut = (InputFile(name="m.ifc", sha256=hashlib.sha256(b"model").hexdigest()),), severed()
    checks = (row(0.5, "G2"), row(None, "G3"), row(1.2, rests_on=("steel",)))
    results = run_of(*checks, files=files, findings=(severed(accepted=True), cut), supply_first=("steel",))
    (tmp_path / "results.json").write_text(results.model_dump_json(), encoding="utf-8")
    shown = importlib.import_module("add_in.results").Results(tmp_path / "results.json", tmp_path / "m.ifc")
    assert [each.status for each in shown.rows] == ["fail", "open", "not_checked", "accepted", "pass"]
    failure, finding = shown.rows[:2]
    assert ("Rests on assumed values: steel" in failure.details, shown.supply_first) == (True, "steel")
    assert (finding.title, finding.guids) == ("G2, model.missing", list(cut.guids))
    assert "From 13.00 m (42.65 ft) to 13.40 m" in finding.details
