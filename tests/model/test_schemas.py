"""The schemas are held against the reader: what it takes they take, and the slips that it refuses they refuse."""

import json
import tomllib
from pathlib import Path

import pytest
from jsonschema import Draft7Validator
from pydantic import ValidationError

from bim_bridge.model.added_loads import AddedLoad
from bim_bridge.model.fields import TYPED, Frozen
from bim_bridge.model.girder import Segment
from bim_bridge.model.project import Project
from bim_bridge.model.schemas import SHORTHANDS
from tests.support.project_folders import SAMPLES, command
from tests.support.review_results import given, rated, row, run_of

BRIDGE, PIER = "[[girder_bridges]]\n", "[[pier_frames]]\n[[pier_frames.piers]]\n"
FILES = [Path(__file__).with_name("every_system.toml"), *sorted(SAMPLES.glob("*/project.toml"))]


@pytest.fixture(scope="module")
def schemas(tmp_path_factory):
    folder = tmp_path_factory.mktemp("schemas")
    assert command("schema", folder).status == 0
    return {name: json.loads((folder / f"{name}.schema.json").read_bytes()) for name in ("project", "results")}


def faults(schema, document):
    return [error.message for error in Draft7Validator(schema).iter_errors(document)]


def test_both_are_valid_schemas(schemas):
    for schema in schemas.values():
        assert not faults(Draft7Validator.META_SCHEMA, schema)


@pytest.mark.parametrize(
    "text",
    [
        *(pytest.param(path.read_text(encoding="utf-8"), id=path.parent.name) for path in FILES),
        pytest.param((SAMPLES / "briefs" / "girder.toml").read_text(encoding="utf-8"), id="typed girder"),
        'models = "a.ifc"\ndrawings = { file = "a.dxf", layers = "STEEL" }',
        '[girder_bridges]\nspans = "90\'-6\\""\nspacing = ["3 m", "２．５ｍ"]',
        BRIDGE + 'steel = "A709 50W"\nstart = ["0 m", "1 m"]',
        BRIDGE + 'segments = [{ to = "9 m", web = "925×11mm", top_flange = { size = "400 x 35 mm", steel = "S355" } }]',
        BRIDGE + 'segments = [{ to = "9 m", web = { width = "925 mm", thickness = "11 mm" } }]',
        PIER + 'pipes = []\nbase = { horizontal = "5e6 kN/m" }',
        '[[slabs]]\nbearings = { webs = 1, stiffness = "rigid" }',
    ],
)
def test_what_the_reader_takes_is_valid(schemas, text):
    Project.model_validate(tomllib.loads(text), context=TYPED)
    assert not faults(schemas["project"], tomllib.loads(text))


@pytest.mark.parametrize(
    "text",
    [
        'modles = ["a.ifc"]',
        "models = 3",
        '[girder_bridges]\nspasn = "27 m"',
        'drawings = [{ layers = ["STEEL"] }]',
        BRIDGE + 'deck.thicknes = "215 mm"',
        BRIDGE + "deck.thickness = 215",
        BRIDGE + 'deck.thickness = "215"',
        BRIDGE + "spans = [27, 27]",
        BRIDGE + "spans = []",
        BRIDGE + 'start = ["0 m"]',
        BRIDGE + 'girders = "4"',
        BRIDGE + 'code = "eurocode"',
        BRIDGE + 'segments = [{ to = "9 m", web = "925 mm" }]',
        BRIDGE + 'segments = [{ to = "9 m", web = { steel = "S355" } }]',
        PIER + "pipes = [3]",
    ],
)
def test_a_slip_that_the_reader_refuses_is_invalid(schemas, text):
    with pytest.raises(ValidationError):
        Project.model_validate(tomllib.loads(text), context=TYPED)
    assert faults(schemas["project"], tomllib.loads(text))


def test_every_class_that_reads_a_shorthand_has_it_in_the_schema():
    def heirs(owner):
        return [heir for child in owner.__subclasses__() for heir in (child, *heirs(child))]

    rewriting = {
        owner
        for owner in heirs(Frozen)
        if any(each.info.mode == "before" for each in owner.__pydantic_decorators__.model_validators.values())
        and not issubclass(owner, AddedLoad | Segment)  # they take a table alone, and only fill their own keys
    }
    assert rewriting == {owner for owner in heirs(Frozen) if issubclass(owner, tuple(SHORTHANDS))}


def test_every_key_is_described_for_an_editor(schemas):
    tables = [schemas["project"], *schemas["project"]["$defs"].values()]
    assert not [key for table in tables for key, entry in table["properties"].items() if not entry["description"]]
    assert "mm or in" in schemas["project"]["$defs"]["Deck"]["properties"]["thickness"]["description"]


@pytest.mark.slow
@pytest.mark.parametrize("sample", ["corner", "cft-base"])
def test_the_results_of_a_run_are_valid(schemas, tmp_path, sample):
    command("check", SAMPLES / sample / "project.toml", "--out", tmp_path, "--write", "json")
    results = json.loads((tmp_path / "results.json").read_bytes())
    assert results["checks"]
    assert not faults(schemas["results"], results)


@pytest.mark.slow
def test_the_results_of_a_load_rating_are_valid(schemas, tmp_path):
    command("rate", SAMPLES / "briefs" / "girder-us.toml", "--out", tmp_path, "--write", "json")
    results = json.loads((tmp_path / "results.json").read_bytes())
    assert results["ratings"]
    assert not faults(schemas["results"], results)


def test_results_with_a_key_missing_or_an_unknown_status_are_invalid(schemas):
    results = run_of(row(0.9), row(None), ratings=(rated(1.1),), inputs=(given("spans", (1.0, 2.0)),))
    document = results.model_dump(mode="json")
    assert not faults(schemas["results"], document)
    assert faults(schemas["results"], document | {"status": "ok"})
    del document["checks"][0]["ratio"]
    assert faults(schemas["results"], document) == ["'ratio' is a required property"]
