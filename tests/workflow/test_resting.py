"""What a row says that it rests on."""

import io
from functools import cache
from xml.etree import ElementTree

import openpyxl
import pytest
from pydantic import BaseModel

import bim_bridge
from bim_bridge.cli.summary import print_results
from bim_bridge.model.keys import key_of, stated
from bim_bridge.model.revisions import row_key
from bim_bridge.model.structure import is_among
from bim_bridge.model.verdict import supply_first
from bim_bridge.workflow.assembly import assemble_structures
from bim_bridge.workflow.comparing import compare
from bim_bridge.workflow.options import Options
from bim_bridge.workflow.reading import read_inputs
from bim_bridge_adapters.bcf.topics import topics_of
from bim_bridge_adapters.ifc.property_sets import property_sets
from bim_bridge_adapters.junit.write import write_junit
from bim_bridge_adapters.report.html import write_html
from bim_bridge_adapters.tables.workbook import write_workbook
from bim_bridge_calc.systems.dependence import CHECK_GROUPS, behind, group_of
from bim_bridge_calc.systems.system import Context
from tests.support.corpus import CORPUS, needs_corpus
from tests.support.project_folders import SAMPLES, command
from tests.support.report_results import box, modelled
from tests.support.review_results import rated, row, run_of

WEB = "segments.web.thickness"


def scaled(value, keys, key=""):
    """A structure with every measure under these keys a tenth larger."""
    if isinstance(value, BaseModel):
        inner = {
            name: f"{key}.{key_of(type(value), name)}".lstrip(".").removeprefix("lines.") for name in stated(value)
        }
        return value.model_copy(update={name: scaled(getattr(value, name), keys, at) for name, at in inner.items()})
    if isinstance(value, tuple):
        return tuple(scaled(item, keys, key) for item in value)
    if key == "traffic.adtt" and is_among(key, keys):
        return value // 10  # fewer trucks than give infinite life
    is_station = key.endswith((".at", ".to", ".from"))
    return 1.1 * value if isinstance(value, float) and is_among(key, keys) and not is_station else value


@cache
def ratios(sample, keys=()):
    item = understood(sample)
    outcome = item.system.check.run(scaled(item.structure, keys), Context())
    return {row_key(check): check.ratio for check in outcome.checks}


@cache
def understood(sample):
    return assemble_structures(read_inputs([SAMPLES / sample / "project.toml"], Options()), Options())[0]


@pytest.mark.slow
@pytest.mark.parametrize("sample", ["girder", "girder-1994", "slab"])
def test_no_check_moves_with_a_key_that_it_is_said_not_to_rest_on(sample):
    before = {key: ratio for key, ratio in ratios(sample).items() if group_of(key.id).apart}
    after = {key: ratios(sample, group_of(key.id).apart).get(key) for key in before}
    assert before
    assert after == before, "take the key out of `apart` of these checks in systems/dependence.py"


def test_the_change_of_keys_in_that_test_does_move_the_checks_that_rest_on_them():
    before, after = ratios("girder"), ratios("girder", CHECK_GROUPS["girder.shear"].apart)
    assert {"deck.barrier", "welds.flange.size"} <= {key.id for key in before if after.get(key) != before[key]}


def test_a_key_or_a_check_that_the_table_does_not_know_is_listed():
    assert behind("girder.shear", ["traffic.adtt", "novel", "lines.segments.web.width", WEB]) == (
        WEB,
        "lines.segments.web.width",
        "novel",
    )
    assert behind("novel.check", ["traffic.adtt"]) == ("traffic.adtt",)
    assert behind("girder.shear", ["traffic.adtt", "rating.condition"], rating=True) == (
        "traffic.adtt",
        "rating.condition",
    )


@pytest.mark.slow
def test_rows_name_the_keys_that_the_project_file_lists_as_assumed(tmp_path):
    text = (SAMPLES / "girder" / "project.toml").read_text(encoding="utf-8")
    text = text.replace("[[girder_bridges]]", '[[girder_bridges]]\nassumed = ["traffic", "deck.strength"]', 1)
    for path in (SAMPLES / "girder").iterdir():
        (tmp_path / path.name).write_bytes(text.encode() if path.name == "project.toml" else path.read_bytes())
    found = {check.id: check.rests_on for check in bim_bridge.check(tmp_path / "project.toml").checks}
    assert (found["girder.fatigue.stiffener"], found["girder.shear"]) == (
        ("traffic", "deck.strength"),
        ("deck.strength",),
    )
    assert all("traffic" in rating.rests_on for rating in bim_bridge.rate(tmp_path / "project.toml").ratings)


@pytest.fixture(scope="module")
def mixed():
    guessed = [row(2.8, rests_on=(WEB, "code")), row(1.3, id="deck.distribution", rests_on=("deck.bars.area", "code"))]
    checks = [*guessed, row(1.1, id="girder.ductility"), row(0.5, id="girder.fatigue", rests_on=("traffic.adtt",))]
    return modelled([("Beam", box((0, 0, 0), (1000, 50, 1000)), checks)], supply_first=supply_first(checks))


def test_the_verdict_counts_failures_on_assumed_values_apart_and_says_what_to_supply(mixed, capsys):
    print_results(mixed, (), ())
    said = " ".join(capsys.readouterr().out.split())
    assert "FAIL: 1 check failing; 2 checks failing on assumed values; 1 check passing." in said
    assert f"Supply first: {WEB}, deck.bars.area." in said
    assert "2.800 fail (assumed) Web shear (girder.shear)" in said
    assert "1.100 fail Ductility in positive moment (girder.ductility)" in said


def test_a_legal_load_that_rates_below_one_on_assumed_values_says_so(capsys):
    ratings = (rated(0.8).model_copy(update={"rests_on": (WEB,)}),)
    print_results(run_of(ratings=ratings, supply_first=supply_first((), ratings)), (), ())
    assert f"below 1 on assumed values.\nSupply first: {WEB}." in capsys.readouterr().out


def test_every_output_names_the_keys_beside_the_failure(mixed):
    keys = f"{WEB}, code"
    page = write_html(mixed).decode()
    assert "1 check fails, and 2 checks fail on assumed values." in page
    assert f"Rests on assumed values:</b> {keys}" in page
    assert keys in next(ElementTree.fromstring(write_junit(mixed)).iter("failure")).text
    header, worst, *_ = openpyxl.load_workbook(io.BytesIO(write_workbook(mixed)))["Checks"].values
    assert worst[header.index("Rests on")] == keys
    topic = topics_of(mixed)[0]
    assert ("on assumed values" in topic.title, keys in topic.description) == (True, True)
    assert ("RestsOn", "IFCTEXT", keys) in next(property_sets(mixed.subjects, mixed, ""))[1]
    assert compare(run_of(), mixed)["newly_failing"][0]["rests_on"] == [WEB, "code"]


@pytest.mark.slow
@needs_corpus
def test_a_real_bridge_that_fails_on_a_guessed_plate_says_so(tmp_path):
    model = CORPUS / "ifc" / "openbrim_steel_2span_skew.ifc"
    run = command("check", model, "--assume-typical", "--write", "json", "--out", tmp_path)
    assert run.status == 1
    assert "Supply first: bearing_stiffeners.plate.thickness" in run.out  # it states its web, but not this plate
