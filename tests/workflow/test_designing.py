import re
import shutil

import pytest

import bim_bridge
from bim_bridge.model.errors import InputError
from bim_bridge.workflow import designing
from bim_bridge.workflow.options import Options
from bim_bridge.workflow.reading import read_inputs
from tests.support.design_briefs import random_brief, short_brief
from tests.support.project_folders import command, failing, typed_project

pytestmark = pytest.mark.slow

SHORT = 'spans = ["14 m"]\nroadway = "7 m"\n'
BARE = f"[[girder_bridges]]\n{SHORT}"
ONLY_THE_GIRDERS_LOADS = """
[[girder_bridges]]
code = "aashto-lrfd-1994"
spans = ["14 m"]
girders = 4
spacing = "3 m"
overhang = "1040 mm"
roadway = "10.2 m"
stiffeners = []
steel = { yield_strength = "345 MPa", tensile_strength = "485 MPa" }
traffic = { adtt = 2000 }
loads = { dc1 = "20.09 kN/m", dc2 = "3.763 kN/m", dw = "3.053 kN/m", includes_steel = true }
lines = [{ girders = ["G1", "G4"], loads = { dc1 = "17.4 kN/m" } }]
studs = { diameter = "19 mm", height = "130 mm", per_row = 3, tensile_strength = "400 MPa" }
design = { max_depth = "0.8 m" }
deck = { thickness = "215 mm", haunch = "50 mm", strength = "28 MPa", bar_strength = "400 MPa" }
"""


def design(folder, text, *flags, out="out"):
    (folder / "brief.toml").write_text(text, encoding="utf-8")
    return command("design", folder / "brief.toml", "--out", folder / out, *flags)


@pytest.fixture(scope="module")
def done(tmp_path_factory):
    folder = tmp_path_factory.mktemp("design")
    assert design(folder, random_brief(2)).status == 0
    return folder


def test_it_writes_a_folder_that_passes(done):
    assert {path.name for path in (done / "out").iterdir()} == {
        "project.toml",
        "model.ifc",
        "section.dxf",
        "details.dxf",
        "figures",
        ".bim-bridge-record",
    }
    results = bim_bridge.check(done / "out" / "project.toml")
    assert results.status == "pass"
    assert {row.origin for row in results.inputs if row.key.startswith(("segments", "studs.zones"))} == {"model"}


def test_the_same_brief_gives_the_same_files(done):
    design(done, random_brief(2), out="again")
    for name in ("project.toml", "model.ifc", "section.dxf", "details.dxf", ".bim-bridge-record"):
        assert (done / "again" / name).read_bytes() == (done / "out" / name).read_bytes()


def copied(done, folder, *, record=True):
    """Without its record, a design is as release 0.1.0 wrote them."""
    shutil.copytree(done / "out", folder / "out", ignore=None if record else shutil.ignore_patterns(".*"))
    (folder / "brief.toml").write_text(random_brief(2), encoding="utf-8")
    return folder / "out"


def is_free(brief, out):
    try:
        designing.require_free(read_inputs([brief], Options()), Options(), out)
    except InputError:
        return False
    return True


@pytest.mark.parametrize("record", [True, False])
def test_a_design_is_replaced_only_by_its_own_brief_and_only_while_it_is_unedited(done, tmp_path, record):
    out, brief, other = copied(done, tmp_path, record=record), tmp_path / "brief.toml", tmp_path / "other.toml"
    assert is_free(brief, out)
    other.write_text(re.sub(r"(?m)^spans = .*", 'spans = ["15 m"]', random_brief(2)), encoding="utf-8")
    assert not is_free(other, out)
    other.write_text(random_brief(2), encoding="utf-8")
    assert is_free(other, out)
    edits = [
        ("project.toml", rb"adtt = \d+", b"adtt = 17"),
        ("project.toml", rb"\Z", b"# agreed with the county\n"),
        ("model.ifc", b"2000-01-01", b"2031-05-06"),
        ("section.dxf", rb"2451545\.0", b"2461000.5"),
    ]
    for name, old, new in edits:
        before = (out / name).read_bytes()
        (out / name).write_bytes(re.sub(old, new, before))
        assert not is_free(brief, out), name
        (out / name).write_bytes(before)


def test_a_brief_edited_in_place_is_the_same_bridge_unless_it_gets_another_title(done, tmp_path):
    out, brief = copied(done, tmp_path), tmp_path / "brief.toml"
    brief.write_text(re.sub(r"(?m)^spans = .*", 'spans = ["15 m"]', random_brief(2)), encoding="utf-8")
    assert is_free(brief, out)
    brief.write_text(f'title = "Mill Lane"\n{random_brief(2)}', encoding="utf-8")
    ran = command("design", brief, "--out", out)
    assert (ran.status, "another bridge" in ran.error) == (2, True)


def test_an_edit_that_leaves_no_sign_on_a_design_without_a_record_is_kept_in_a_backup(done, tmp_path):
    out = copied(done, tmp_path, record=False)
    theirs = (out / "model.ifc").read_bytes().replace(b"'Site'", b"'Mill Lane'")
    (out / "model.ifc").write_bytes(theirs)
    assert command("design", tmp_path / "brief.toml", "--out", out).status == 0
    assert {path.name: path.read_bytes() for path in out.glob("*.bak")} == {"model.ifc.bak": theirs}


def test_a_model_is_designed_anew_but_never_over_itself(done):
    project = done / "out" / "project.toml"
    refused = command("design", project, "--out", done / "out")
    assert (refused.status, "would be overwritten" in refused.error) == (2, True)
    assert command("design", project, "--out", done / "anew").status == 0


def test_a_spliced_bridge_with_a_sidewalk_on_supports_that_are_not_parallel(tmp_path):
    keys = 'spans = ["11 m", "13 m"]\nroadway = "5 m"\ndesign.shipping_length = "18 m"\n'
    keys += 'skew = ["0 deg", "10 deg", "20 deg"]\nsidewalks = [{ side = "left", width = "1.5 m", weight = "6 kN/m" }]'
    ran = design(tmp_path, short_brief(keys))
    assert (ran.status, "field splice" in ran.out) == (0, True)
    assert not re.search("(?m)^(skew|cross_frames)", (tmp_path / "out" / "project.toml").read_text(encoding="utf-8"))


@pytest.mark.parametrize(("roadway", "skew"), [(12, -50), (17, 45)])
def test_a_deck_so_wide_and_skew_that_no_square_cut_crosses_it_reads_back(tmp_path, roadway, skew):
    assert design(tmp_path, short_brief(f'spans = ["14 m"]\nroadway = "{roadway} m"\nskew = "{skew} deg"')).status == 0


def test_a_long_span_gets_one_more_girder_where_that_is_lighter_and_says_what_holds_its_depth(tmp_path):
    ran = design(tmp_path, short_brief('spans = ["65 m"]\nroadway = "12 m"'))
    assert (ran.status, "5 girders" in ran.out, "stiffness Kg" in " ".join(ran.out.split())) == (0, True, True)


@pytest.mark.parametrize(("allowance", "is_raised"), [("0 kN/m", True), ("0.4 kN/m", False)])
def test_a_design_carries_the_weight_of_its_own_details(tmp_path, allowance, is_raised):
    ran = design(tmp_path, short_brief(SHORT).replace('details = "0.4 kN/m"', f'details = "{allowance}"'))
    assert (ran.status, "loads.details was raised" in ran.out) == (0, is_raised)
    project = tmp_path / "out" / "project.toml"
    assert (f'loads.details = "{allowance}"' in project.read_text(encoding="utf-8")) != is_raised
    assert "model.weight" not in {finding.key for finding in bim_bridge.check(project).negligible}


def test_a_brief_in_feet_gets_inch_plates_and_old_sheets_are_named(tmp_path):
    (tmp_path / "out" / "figures").mkdir(parents=True)
    (tmp_path / "out" / "figures" / "splice-1.svg").touch()
    ran = design(tmp_path, '[[girder_bridges]]\nspans = ["45 ft"]\nroadway = "24 ft"', "--assume-typical")
    assert 'stock = "us"' in (tmp_path / "out" / "project.toml").read_text(encoding="utf-8")
    assert "splice-1.svg" in "".join(ran.out.partition("Left by an earlier run")[2].split())


def test_a_folder_of_designs_is_a_clean_batch(done, tmp_path):
    assert command("batch", done / "out", "--out", tmp_path).status == 0


def test_all_that_is_missing_is_asked_at_once(tmp_path):
    ran = design(tmp_path, "[[girder_bridges]]\n")
    assert ran.status == 2
    for key in ("spans", "roadway", "code", "steel.yield_strength", "deck.strength", "barriers", "wind.speed"):
        assert f"needs {key}." in ran.error
    assert not (tmp_path / "out").exists()


@pytest.fixture(scope="module")
def typical(tmp_path_factory):
    folder = tmp_path_factory.mktemp("typical")
    ran = design(folder, BARE, "--assume-typical")
    assert (ran.status, "INCOMPLETE" in ran.out) == (3, True)
    return folder / "out"


def assumed(results):
    return {row.key for row in results.inputs if row.origin == "assumed"}


def test_a_design_on_typical_values_passes_only_once_they_are_confirmed(typical):
    results = bim_bridge.check(typical / "project.toml")
    assert (results.status, {check.status for check in results.checks}) == ("incomplete", {"pass"})
    assert {"code", "steel.yield_strength", "deck.strength", "traffic.adtt", "barriers[1].weight"} <= assumed(results)
    assert all("ASSUMED" in drawing.warning for drawing in results.drawings if drawing.name.startswith("studs"))
    text = (typical / "project.toml").read_text(encoding="utf-8")
    (typical / "confirmed.toml").write_text(re.sub("(?m)^assumed = .*", "", text), encoding="utf-8")
    assert bim_bridge.check(typical / "confirmed.toml").status == "pass"


def test_the_model_of_a_design_states_nothing_that_was_assumed(typical):
    missing = {row["key"] for row in command("inspect", typical / "model.ifc", "--json").json["missing"]}
    assert {"steel.yield_strength", "deck.strength", "barriers"} <= missing


def test_a_design_keeps_the_assumptions_of_its_brief(tmp_path):
    keys = 'assumed = ["traffic", "lines.studs.diameter", "segments.web"]\n'
    assert design(tmp_path, short_brief(SHORT + keys)).status == 3
    assert assumed(bim_bridge.check(tmp_path / "out" / "project.toml")) == {"traffic.adtt", "studs.diameter"}
    assert 'assumed = ["traffic", "studs.diameter"]' in (tmp_path / "out" / "project.toml").read_text(encoding="utf-8")


def test_what_only_the_deck_needs_is_asked_in_the_project_file(tmp_path):
    assert design(tmp_path, ONLY_THE_GIRDERS_LOADS).status == 3
    assert "\n# deck.barrier.weight = " in (tmp_path / "out" / "project.toml").read_text(encoding="utf-8")
    results = bim_bridge.check(tmp_path / "out" / "project.toml")
    assert not failing(results)
    assert {row.element for row in results.checks if row.status != "pass"} == {"Deck"}


def test_a_brief_that_cannot_be_met_writes_nothing(tmp_path):
    ran = design(tmp_path, random_brief(4))
    assert (ran.status, "cannot be met" in ran.error, (tmp_path / "out").exists()) == (2, True, False)


def test_check_shows_remedies_in_the_readers_units_and_ignores_the_brief(tmp_path):
    edits = {'welds.flange = "10 mm"': 'welds.flange = "5 mm"\ndesign = { max_depth = "0.5 m" }'}
    ran = command(
        "check", typed_project(tmp_path, "girder", edits), "--out", tmp_path, "--write", "json", "--units", "us"
    )
    assert ran.status == 1
    assert "): flange welds 0.19685 → 0.31496 in gives 0.993" in ran.out.replace("->", "→")
    assert "flange welds 5 \\u2192 8 mm gives 0.993" in (tmp_path / "results.json").read_text(encoding="utf-8")
