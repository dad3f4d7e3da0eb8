"""After ``adopt`` nothing is proposed, and no ratio has moved."""

import re
import tomllib

import pytest

import bim_bridge
from bim_bridge_adapters.project.editing import ProjectText
from tests.support.project_folders import brief_text, command, ratios


def without_details(sample):
    text = re.sub(r"(?s)studs.zones = \[.*?\n\]\n", "", brief_text(sample)).partition("[[girder_bridges.splices]]")[0]
    return re.sub(r"(?m)^studs.(first|gauge) .*\n", "", text)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("sample", "more"),
    [
        ("girder", 'splices = [{ at = "22 m" }, { at = "38 m" }]  # by the fabricator'),
        ("girder-us", 'lines = [{ girders = ["G1"], loads.details = "0.03 klf" }]'),
    ],
)
def test_adopted_details_are_no_longer_proposed_and_keep_their_ratios(tmp_path, sample, more):
    old, new = tmp_path / "old.toml", tmp_path / "new.toml"
    old.write_text(text := without_details(sample) + more, encoding="utf-8")
    assert command("adopt", old, "--out", old).status == 2
    assert command("adopt", old, "--out", new).status == 0
    before, after = (bim_bridge.check(path, remedies=False) for path in (old, new))
    assert {"studs", "splice"} == {row.id.partition(".")[0] for row in before.checks if row.status == "proposed"}
    assert after.status == "pass"
    assert ratios(after) == pytest.approx({row: ratios(before)[row] for row in ratios(after)})
    gone = {id for _, id, _ in ratios(before).keys() - ratios(after).keys()}
    assert gone <= {"girder.fatigue.butt_splice"}  # a bolted joint takes the place of the weld at a plate change
    assert old.read_text(encoding="utf-8") == text
    assert all(comment in new.read_text(encoding="utf-8") for comment in re.findall("# .*", text))


@pytest.mark.parametrize("asked", [False, True])
@pytest.mark.parametrize(
    "lines",
    [
        'lines = [{ girders = "G1" }]  # mine',
        'lines = [\n  { girders = "G1" }  # mine, }\n]',
        'lines = [\n  { girders = "G1" },  # mine\n]',
        '[[girder_bridges.lines]]\ngirders = "G1"  # mine\n[girder_bridges.deck]\nbars = []',
    ],
)
def test_entries_join_the_lines_that_are_there_however_they_are_written(lines, asked):
    text = ProjectText(f'[[girder_bridges]]\n{lines}\n[[corners]]\n[[girder_bridges]]\nname = "B"')
    text.add_lines(("girder_bridges", 0), [{"girders": '"G2"', "splices": "[\n]"}], "Ours.", asked=asked)
    first, second = tomllib.loads(re.sub("(?m)^# ", "", str(text)))["girder_bridges"]
    assert [line["girders"] for line in first["lines"]] == (["G2", "G1"] if asked else ["G1", "G2"])
    assert second == {"name": "B"}
    assert "# mine" in str(text)
