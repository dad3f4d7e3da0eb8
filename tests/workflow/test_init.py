"""``init`` asks in order and once, keeps what the user wrote, and lets no example pass for a fact."""

import re
import tomllib

import pytest

import bim_bridge
from bim_bridge.model import Missing
from bim_bridge_adapters.project.questions import in_units
from tests.support.project_folders import command, typed_project

SHAPE = """spans = ["20 m"]  # from the survey
girders = 4
spacing = "2.5 m"
segments = [{ to = "20 m", top_flange = "400 x 25 mm", web = "1000 x 14 mm", bottom_flange = "450 x 35 mm" }]
"""
STYLES = {
    "braces": 'deck = { thickness = "225 mm", barrier = { test_level = "TL-4" } }  # mine',
    "dots": 'deck.thickness = "225 mm"  # mine\ndeck.barrier = { test_level = "TL-4" }\nwind = {}',
    "headings": '\n# mine\n[girder_bridges.deck]\nthickness = "225 mm"\n[girder_bridges.wind]\nexposure = "B"',
    "inner heading": 'deck.thickness = "225 mm" # mine\n[girder_bridges.deck.barrier]\ntest_level = "TL-4"\n',
}


def asked(text):
    return re.findall(r"(?m)^# ([\w.]+) =", text)


def answered(text):
    return re.sub(r"(?m)^# (?=[\w.]+ =)", "", text)


def init(folder, text, *flags, name="new.toml"):
    (folder / "old.toml").write_text(text, encoding="utf-8")
    ran = command("init", folder / "old.toml", "--out", folder / name, *flags)
    assert (ran.status, ran.error) == (0, "")
    return (folder / name).read_text(encoding="utf-8")


def missing(folder, text):
    (folder / "asked.toml").write_text(text, encoding="utf-8")
    return command("inspect", folder / "asked.toml", "--json").json["missing"]


@pytest.mark.slow
@pytest.mark.parametrize("style", STYLES)
def test_a_project_file_keeps_its_values_and_comments_and_takes_every_answer(tmp_path, style):
    old = f"# Job 7\n[[girder_bridges]]\n{SHAPE}{STYLES[style]}"
    new = init(tmp_path, old)
    assert all(comment in new for comment in ("# Job 7\n", '"20 m"]  # from the survey', "# mine"))
    before, after = (tomllib.loads(text)["girder_bridges"][0] for text in (old, new))
    assert after.pop("examples")
    assert after == {key: value for key, value in before.items() if value != {}}
    assert missing(tmp_path, answered(new)) == []
    assert init(tmp_path, new, name="again.toml") == new


@pytest.mark.slow
@pytest.mark.parametrize(("units", "foreign"), [("si", "in|ft|kip|ksi|psf|mph"), ("us", "mm|m|kN|MPa|kPa|km")])
def test_the_girders_come_first_in_one_system_of_units_and_nothing_is_asked_twice(tmp_path, units, foreign):
    new = init(tmp_path, f"[[girder_bridges]]\n{SHAPE}", "--units", units)
    first = asked(new.split("\n### ")[1])
    assert {"code", "steel.yield_strength", "barriers"} <= set(first)
    assert not [key for key in first if key.startswith(("wind", "welds", "studs", "traffic", "deck.top"))]
    assert len(set(asked(new))) == len(asked(new))
    assert not {"roadway", "deck.barrier.weight", "deck.barrier.height"} & set(asked(new))
    assert not re.findall(rf"(?m)^# .*\d ({foreign})\b", new)
    assert missing(tmp_path, answered(new)) == []


@pytest.mark.parametrize(
    ("example", "units", "expected"),
    [("345 MPa", "us", "50 ksi"), ("22 mm", "us", "0.875 in"), ("1371.6 mm", "us", "54 in"), ("2 in", "si", "50 mm")],
)
def test_an_example_becomes_the_usual_size_of_the_other_system(example, units, expected):
    assert in_units(Missing("key", f'"{example}"'), units).example == f'"{expected}"'


@pytest.mark.slow
def test_a_rating_is_asked_only_for_what_it_needs(tmp_path):
    new = init(tmp_path, f"[[girder_bridges]]\n{SHAPE}", "--rate")
    assert "rating.condition" in asked(new)
    assert not [key for key in asked(new) if key.startswith(("wind", "studs", "deck.top", "deck.barrier", "splices"))]
    (tmp_path / "new.toml").write_text(answered(new), encoding="utf-8")
    results = bim_bridge.rate(tmp_path / "new.toml")
    assert results.ratings
    assert results.status != "pass"


@pytest.mark.slow
def test_an_example_is_assumed_until_it_is_changed_or_confirmed(tmp_path):
    lacking = typed_project(tmp_path, "girder", {"traffic.adtt = 1500\n": "joints = []\n"}).read_text(encoding="utf-8")
    example = answered(init(tmp_path, lacking))

    def verdict(text):
        (tmp_path / "new.toml").write_text(text, encoding="utf-8")
        results = bim_bridge.check(tmp_path / "new.toml", remedies=False)
        return results.status, next(row.origin for row in results.inputs if row.key == "traffic.adtt")

    assert verdict(example) == ("incomplete", "assumed")
    assert verdict(example.replace("adtt = 2000", "adtt = 1500")) == ("pass", "project")
    assert verdict(re.sub(r'"traffic.adtt \w+",', "", example)) == ("pass", "project")


@pytest.mark.slow
def test_an_office_file_is_written_and_what_it_gives_is_not_asked_again(tmp_path):
    office = tmp_path / "standards" / "office.toml"
    assert command("init", "--office", "--out", office).status == 0
    office.write_text(answered(office.read_text(encoding="utf-8")), encoding="utf-8")
    new = init(tmp_path, f"[[girder_bridges]]\n{SHAPE}", "--defaults", office)
    assert tomllib.loads(new)["defaults"] == ["standards/office.toml"]
    assert not {"code", "barriers", "wind.speed", "deck.top_cover"} & set(asked(new))
    moved = init(tmp_path, new, name="standards/moved.toml")
    assert tomllib.loads(moved)["defaults"] == ["office.toml"]
    rows = bim_bridge.check(tmp_path / "new.toml").inputs
    assert {row.origin for row in rows if (row.source or "").startswith("office.toml")} == {"assumed"}
