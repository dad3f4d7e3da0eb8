"""Precast bridges from models and drawings."""

import shutil
from dataclasses import replace

import numpy as np
import pytest

import bim_bridge
from bim_bridge.model import Material, Outline, Part, Prism, circle, rectangle
from bim_bridge_adapters.dxf.sheets import write_outlines
from bim_bridge_calc.systems.girder.precast.shape import shape_of
from tests.support.corpus import ROOT
from tests.support.precast_bridges import MODELLED, SAMPLE, checked, from_model, ids, project_file, ratios, typed
from tests.support.typed_bridges import changed

pytestmark = pytest.mark.slow
G2 = "G2 span 1"


def edit(name, change):
    return lambda parts: [new for part in parts for new in (change(part) if part.name == name else [part])]


def failing(results):
    return {
        (row.id.removeprefix("prestressed."), row.element, row.location)
        for row in results.checks
        if row.status == "fail"
    }


def assert_as_typed(results, table=SAMPLE):
    assert (results.status, results.findings) == ("pass", ())
    assert ratios(results) == pytest.approx(ratios(checked(table)), rel=1e-3, abs=1e-4)


@pytest.mark.parametrize(
    "options", [{"unit": "ft"}, {"unit": "m", "meshes": True, "turn": 0.6, "origin": (4e8, 2e9, 3e4)}]
)
def test_the_model_gives_the_typed_results_in_any_unit_form_and_place(options, tmp_path):
    assert_as_typed(from_model(tmp_path, **options))


def test_a_drawn_section_gives_the_typed_results(tmp_path):
    (tmp_path / "girder.dxf").write_bytes(
        write_outlines({"Girder": [shape_of(typed(SAMPLE).outline).outline]}, units="us")
    )
    assert_as_typed(
        bim_bridge.check(project_file(tmp_path, changed(SAMPLE, {"outline": None, "section": "girder.dxf"})))
    )


def test_a_typical_section_gives_the_layout_too(tmp_path):
    shutil.copy(ROOT / "samples/prestressed/section.dxf", tmp_path)
    table = changed(
        SAMPLE, dict.fromkeys(("outline", "girders", "spacing", "overhang", "barriers")) | {"deck": {"thickness": None}}
    )
    assert_as_typed(bim_bridge.check(project_file(tmp_path, table, 'drawings = ["section.dxf"]')))


def test_typing_all_that_the_model_shows_contradicts_nothing(tmp_path):
    assert_as_typed(from_model(tmp_path, keys=MODELLED))


def test_simple_spans_run_between_their_bearings(tmp_path):
    simple = {
        "continuous_for": "nothing",
        "pier_bearing_offset": None,
        "spans": ["66 ft", "72 ft"],
        "harp_point": "28 ft",
    }
    bars = {"deck": {"bars": SAMPLE["deck"]["bars"][:2]}, "continuous_for": "nothing", "lifting": None, "hauling": None}
    results = from_model(tmp_path, modelled=changed(MODELLED, simple), keys=bars)
    assert_as_typed(results, changed(changed(SAMPLE, simple), bars))


def test_two_strands_fewer_fail_that_girder_alone(tmp_path):
    results = from_model(tmp_path, edit(f"{G2} strand, row 3", lambda part: [replace(part, copies=part.copies[1:-1])]))
    assert failing(results) == {("service.tension", "G2", "span 1"), ("longitudinal", "G2", "span 1")}


def test_a_lower_release_strength_fails_that_girder_before_it_leaves_the_yard(tmp_path):
    key = "Pset_PrecastConcreteElementGeneral.ReleaseStrength"
    results = from_model(
        tmp_path, edit("G1 span 2", lambda part: [replace(part, stresses={**part.stresses, key: 25.0})])
    )
    assert failing(results) == {("release.compression", "G1", "span 2"), ("lifting.compression", "G1", "span 2")}


def test_typed_strands_cannot_hide_fewer_in_the_model(tmp_path):
    fewer = edit(f"{G2} strand, row 3", lambda part: [replace(part, copies=part.copies[2:])])
    results = from_model(tmp_path, fewer, keys={"strands": MODELLED["strands"], "harp_point": "36 ft"})
    assert (results.status, [(each.key, each.element) for each in results.findings]) == (
        "incomplete",
        [("by_span[1].strands", "G2")],
    )


def test_a_strand_that_is_drawn_twice_counts_once(tmp_path):
    assert_as_typed(from_model(tmp_path, edit(f"{G2} strand, row 1", lambda part: [part, part])))


def test_a_girder_without_tendons_is_not_checked_even_on_typical_values(tmp_path):
    from_model(tmp_path, lambda parts: [part for part in parts if not part.name.startswith(f"{G2} strand")])
    results = bim_bridge.check(tmp_path / "project.toml", assume_typical=True)
    assert {row.element for row in results.checks if row.reason == "needs strands"} == {"G2"}


def test_a_run_of_missing_stirrups_fails(tmp_path):
    def thinned(part):
        return [replace(part, copies=tuple(each for each in part.copies if not 2500 < each[0] < 3600))]

    assert ("stirrups.spacing", "G2", "span 1") in failing(from_model(tmp_path, edit(f"{G2} stirrup", thinned)))


def test_a_hole_in_a_web_is_a_finding(tmp_path):
    def holed(part):
        (prism,), cut = part.prisms, Outline(rectangle(-200, 500, 200, 900)).polygon
        start, pieces = np.array(prism.origin), []
        for a, b, outlines in (
            (0, 3e3, [prism.outline]),
            (3e3, 3.4e3, map(Outline.of, prism.outline.polygon.difference(cut).geoms)),
            (3.4e3, prism.sweep[0], [prism.outline]),
        ):
            pieces += [
                replace(prism, outline=each, origin=tuple(np.add(start, (a, 0, 0)).tolist()), sweep=(b - a, 0.0, 0.0))
                for each in outlines
            ]
        return [replace(part, prisms=tuple(pieces))]

    results = from_model(tmp_path, edit(G2, holed))
    assert results.status == "incomplete"
    assert {(each.key, each.element) for each in results.findings} == {("model.missing", "G2")}


def test_a_wall_on_the_deck_becomes_a_load(tmp_path):
    prism = Prism(
        Outline(rectangle(1200, 266.7, 1600, 1800)), (9e3, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0), (4e3, 0.0, 0.0)
    )
    results = from_model(
        tmp_path,
        lambda parts: [*parts, Part("Planter", "wall", (prism,), Material("Concrete", compressive_strength=30))],
    )
    assert ("service.tension", "G2", "span 1") in failing(results)


def test_a_missing_bearing_is_named(tmp_path):
    results = from_model(tmp_path, edit(f"{G2} bearing", lambda part: [part] * (part.prisms[0].origin[0] > 1e3)))
    assert results.status == "incomplete"
    assert "G2 has no bearing at support 1" in results.model_dump_json()


def test_a_project_of_steel_girders_keeps_its_reading_of_a_precast_model(tmp_path):
    (tmp_path / "project.toml").write_text('[[girder_bridges]]\ncode = "aashto-lrfd-9"\n', encoding="utf-8")
    results = bim_bridge.check(tmp_path / "project.toml", ROOT / "samples/prestressed/model.ifc")
    assert ([each.kind for each in results.structures], ids(results, "not_checked")) == (
        ["girder_bridge"],
        {"girder.scope"},
    )
    assert "prestressed_bridges" in results.checks[0].reason


def _in_two(part, gap, at):
    (prism,) = part.prisms
    first = replace(prism, sweep=(at - gap / 2 - prism.origin[0], 0.0, 0.0))
    rest = prism.sweep[0] - first.sweep[0] - gap
    return [
        replace(part, prisms=(first, replace(prism, origin=(at + gap / 2, *prism.origin[1:]), sweep=(rest, 0.0, 0.0))))
    ]


def _moved(part, by):
    return replace(part, copies=tuple(tuple(np.add(each, by).tolist()) for each in part.copies))


def _redrawn(part, **fields):
    return [replace(part, prisms=tuple(replace(prism, **fields) for prism in part.prisms))]


ROW = f"{G2} strand, row 1"
DAMAGE = {
    "a joint in the deck over the pier": edit("Deck", lambda part: _in_two(part, 100, 27432)),
    "strands that are cut": edit(ROW, lambda part: _in_two(part, 20, 13e3)),
    "strands that leave the concrete": edit(
        ROW,
        lambda part: _redrawn(
            part, origin=(-228, part.prisms[0].origin[1] - 400, part.prisms[0].origin[2]), sweep=(27508.0, 800.0, 0.0)
        ),
    ),
    "strands thinner than stated": edit(ROW, lambda part: _redrawn(part, outline=Outline(circle(0, 0, 9.5)))),
    "strands of mild steel": edit(ROW, lambda part: [replace(part, material=Material("Steel", 400, 550))]),
    "a near copy for a missing strand": edit(
        ROW,
        lambda part: [replace(part, copies=part.copies[2:]), _moved(replace(part, copies=part.copies[2:4]), (0, 5, 0))],
    ),
    "stirrups thinner than stated, twice": edit(
        f"{G2} stirrup",
        lambda part: [
            _moved(each, (by, 0, 0)) for each in _redrawn(part, outline=Outline(circle(0, 0, 11))) for by in (0, 4)
        ],
    ),
    "stirrups that stop above the bulb": edit(f"{G2} stirrup", lambda part: [_moved(part, (0, 0, 300))]),
    "low bearings": edit(f"{G2} bearing", lambda part: [_moved(part, (0, 0, -120))]),
    "bearings off centre": edit(f"{G2} bearing", lambda part: [_moved(part, (0, 320, 0))]),
}


@pytest.mark.parametrize("name", DAMAGE)
def test_local_damage_never_passes(name, tmp_path):
    assert from_model(tmp_path, DAMAGE[name]).status != "pass"


def test_a_deck_that_floats_above_the_girders_is_a_finding(tmp_path):
    results = from_model(
        tmp_path,
        lambda parts: [_moved(part, (0, 0, 150)) if part.kind in ("slab", "barrier") else part for part in parts],
    )
    assert "model.contact" in {each.key for each in results.findings}


@pytest.mark.parametrize(("part", "key"), [("strand", "strands"), ("stirrup", "stirrups")])
def test_typed_steel_does_not_fill_one_empty_girder_in_silence(part, key, tmp_path):
    results = from_model(
        tmp_path, lambda parts: [each for each in parts if not each.name.startswith(f"{G2} {part}")], keys=MODELLED
    )
    assert [(each.key, each.element) for each in results.findings] == [(key, "G2")]


def test_a_failure_over_the_pier_reaches_the_girders_on_both_sides_and_tendons_get_their_results(tmp_path):
    results = from_model(tmp_path, keys={"pier_connection": {"area": "1 in2"}})
    row = next(row for row in results.checks if (row.id, row.element) == ("prestressed.pier.connection", "G2"))
    assert (row.status, len(row.guids)) == ("fail", 2)
    statuses = {each.name.split(",")[0]: each.status for each in results.coverage}
    assert (statuses[G2], statuses[f"{G2} strand"]) == ("fail", "pass")
