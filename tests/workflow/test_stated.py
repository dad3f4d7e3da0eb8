"""``properties``, ``true_sizes`` and the weight of details, from a model to an assembled bridge."""

import random
from dataclasses import replace
from functools import cache

import pytest

from bim_bridge.model import Geometry, InputError, Material
from bim_bridge.model.geometry import Scaled
from bim_bridge.model.project import Project
from bim_bridge.workflow.assembly import assemble_structures
from bim_bridge.workflow.options import Options
from bim_bridge.workflow.reading import Inputs, read_defaults
from bim_bridge.workflow.reconciling import reconciled
from bim_bridge_adapters.project.read import content_of, read_project
from tests.support.memory_models import PLAIN, elements, girders, model, parts, slab

STRENGTH = '{ property = "Mix.Design", key = "deck.strength", unit = "psi" }'


def inputs(items, keys="", defaults=(), **fields):
    project = content_of(f"[[girder_bridges]]\n{keys}", Project)
    return Inputs(project, None, Geometry((model(items, **fields),)), {}, {}, (), defaults)


def assembled(*arguments, **fields):
    (item,) = assemble_structures(inputs(*arguments, **fields), Options())
    return item


def decked(*mixes, **fields):
    length = 20e3 / len(mixes)
    pieces = (
        replace(
            slab(x=(n * length, (n + 1) * length)),
            name=f"Pour {n}",
            properties={"Mix.Design": mix} if mix else {},
            **fields,
        )
        for n, mix in enumerate(mixes)
    )
    return [*girders(), *pieces]


def rows(item, key):
    return {(row.value, row.origin, row.source) for row in item.inputs if row.key == key}


@pytest.mark.parametrize("value", ["4500", 4500.0, "4.5 ksi", Scaled.of(4500, 1e-6)])
def test_a_mapped_property_gives_its_key(value):
    ((strength, origin, source),) = rows(assembled(decked(value), f"properties = [{STRENGTH}]"), "deck.strength")
    assert (strength, origin) == (pytest.approx(31.026, abs=1e-3), "model")
    assert source == 'Mix.Design of IfcBuildingElementProxy #4 "Pour 0"'


@pytest.mark.parametrize(
    ("mixes", "said"),
    [(("4500", "4000"), "disagree"), (("4500", ""), "lacks it"), (("QC2",), "not a number"), (("45",), "too small")],
)
def test_a_mapping_that_gives_no_one_value_is_said(mixes, said):
    item = assembled(decked(*mixes), f"properties = [{STRENGTH}]")
    assert item.structure.deck.strength is None
    assert [said in gap for gap in item.found.gaps] == [True]
    assert not assembled(decked(*mixes), f'properties = [{STRENGTH}]\ndeck.strength = "28 MPa"').found.gaps


def test_a_mapping_may_choose_its_elements_and_says_if_it_matches_none():
    keys = f"properties = [{STRENGTH[:-1]}, elements = {{}} }}]".replace("{}", '"pour 1"')
    assert assembled(decked("4500", "4000"), keys).structure.deck.strength == pytest.approx(27.579, abs=1e-3)
    assert any("gives nothing" in each for each in assembled(decked("4500"), keys).found.warnings)


def test_a_mapped_value_is_held_against_the_model_and_the_project_file():
    (finding,) = assembled(decked("4500"), f'properties = [{STRENGTH}]\ndeck.strength = "35 MPa"').findings
    assert (finding.key, round(finding.model), finding.project) == ("deck.strength", 31, 35)
    item = assembled(decked("4500", materials=(Material("C25/30"),)), f"properties = [{STRENGTH}]")
    assert (item.structure.deck.strength, [each.key for each in item.findings]) == (25, ["deck.strength"])


def test_an_office_maps_plates_grades_and_counts(tmp_path):
    (tmp_path / "office.toml").write_text(
        """[girder_bridges]
        properties = [
          { property = "P7", key = "segments.web.thickness", unit = "in" },
          { property = "P8", key = "segments.web.width" },
          { property = "P9", key = "steel.grade" },
          { property = "Trucks", key = "traffic.adtt" },
          { property = "Weld", key = "welds.flange", unit = "mm" },
        ]"""
    )
    stated = {"X.P7": 0.5625, "X.P8": "39.5", "X.P9": "A709 50W", "X.Trucks": "1500", "X.Weld": 8.0}
    items = [replace(each, properties=stated) for each in girders(web=10.0)]
    bridge = assembled(items, "", (read_defaults(tmp_path / "office.toml"),), rounding=10.0).structure
    line = bridge.line("G2")
    assert (line.segments[0].web.width, line.segments[0].web.thickness) == (1003.3, 14.2875)
    assert (bridge.steel.grade, bridge.traffic.adtt, line.welds.flange) == ("A709 50W", 1500, 8)
    assert line.segments[0].top_flange is None


@pytest.mark.parametrize(
    ("entry", "said"),
    [
        ('key = "deck.strenght"', "no key"),
        ('key = "deck"', "is a table"),
        ('key = "barriers.weight"', "lies in a list"),
        ('key = "deck.strength", unit = "mm"', "wrong dimension"),
        ('key = "traffic.adtt", unit = "mm"', "has no unit"),
        ('key = "name"', "cannot give"),
    ],
)
def test_a_bad_mapping_is_refused_with_its_line(tmp_path, entry, said):
    (tmp_path / "project.toml").write_text(f'[[girder_bridges]]\nproperties = [{{ property = "A", {entry} }}]\n')
    with pytest.raises(InputError, match=f"line 2.*{said}"):
        read_project(tmp_path / "project.toml", Project)


def rounded(keys):
    stated = {"A.Size": "0.5625x39.5", "A.Top flange width": "12 in", "A.Bottom flange width": "16 in"}
    return assembled([replace(each, properties=stated) for each in girders(web=10.0)], keys, rounding=10.0)


def test_only_the_thicknesses_that_a_model_does_not_state_are_asked_for():
    item = rounded("")
    asked = [each.key for each in item.missing(item.system.check) if each.key.startswith(("true", "lines", "segm"))]
    assert asked == ["true_sizes.top_flange", "true_sizes.bottom_flange"]
    item = rounded(
        'true_sizes = { top_flange = "7/8 in", bottom_flange = ["1 in"] }\nassumed = ["true_sizes.top_flange"]'
    )
    assert (item.structure.line("G3").segments[0].top_flange.area, item.findings) == (pytest.approx(304.8 * 22.225), ())
    assert rows(item, "segments[1].top_flange.thickness") == {(22.225, "assumed", "true_sizes.top_flange")}
    assert rows(item, "segments[1].bottom_flange.thickness") == {(25.4, "project", "true_sizes.bottom_flange")}


@pytest.mark.parametrize(
    ("keys", "key"),
    [
        ('true_sizes.top_flange = "32 mm"', "true_sizes.top_flange"),
        ('true_sizes.top_flange = ["20 mm", "20 mm"]', "true_sizes.top_flange"),
        ('true_sizes.web = "16 mm"', "true_sizes.web"),
        ('segments = [{ to = "20 m", web = "1000 x 16 mm" }]', "segments[1].web.thickness"),
        ('segments = [{ to = "20 m", web = "1000 x 14 mm" }]', None),
    ],
)
def test_a_typed_size_is_held_against_the_mesh_or_what_is_stated(keys, key):
    assert {each.key for each in rounded(keys).findings} == {key} - {None}


ANGLE = {"angle": "100 x 100 x 10 mm"}
FRAMED = {
    **PLAIN,
    "spans": ["20 m"],
    "spacing": "3 m",
    "segments": [{**PLAIN["segments"][0], "to": "20 m"}],
    "cross_frames": ["0 m", "5 m", "10 m", "15 m", "20 m"],
    "bracing": {"type": "x", "depth": "800 mm", "chords": ANGLE, "diagonals": ANGLE},
    "stiffeners": [{"at": ["5 m", "10 m", "15 m"], "plate": "150 x 14 mm", "sides": 2}],
    "bearing_stiffeners": [{"plate": "160 x 22 mm"}],
}


@cache
def framed():
    return parts(FRAMED)


def details(item):
    return [item.structure.line(name).loads and item.structure.line(name).loads.details for name in ("G1", "G2", "G3")]


@pytest.mark.slow
def test_details_weigh_what_their_solids_do_and_count_once():
    given = inputs(elements(framed()))
    (item,) = reconciled(assemble_structures(given, Options()), given.geometry, "si")
    prisms = [
        (x, len(part.copies)) for part in framed() if part.kind in ("stiffener", "brace", "gusset") for x in part.prisms
    ]
    total = 77e-6 * sum(x.outline.polygon.area * sum(v * v for v in x.sweep) ** 0.5 * count for x, count in prisms)
    outer, inner, other = details(item)
    assert total / 20e3 <= outer + inner + other <= total / 20e3 + 0.03
    assert outer == other < inner
    assert {origin for _, origin, _ in rows(item, "loads.details")} == {"model"}
    assert not item.structure.added_loads
    assert not [each for each in (*item.findings, *item.negligible) if each.key == "model.weight"]
    assert any("no studs" in each for each in item.found.warnings)


@pytest.mark.slow
def test_typed_details_keep_their_meaning_and_typed_stiffeners_are_weighed():
    item = assembled(elements(framed()), 'lines = [{ girders = ["G1"], loads.details = "0.9 kN/m" }]')
    assert (details(item)[0], item.findings) == (0.9, ())
    bare = elements(part for part in framed() if part.kind != "stiffener")
    plates = 'stiffeners = [{ at = ["2 m", "4 m", "6 m", "8 m"], plate = "200 x 30 mm", sides = 2 }]'
    more = details(assembled(bare, plates))[1] - details(assembled(bare))[1]
    assert more == pytest.approx(8 * 200 * 30 * 1050 * 77e-6 / 20e3, abs=0.01)


@pytest.mark.slow
def test_frames_that_the_model_lacks_do_not_weigh_nothing():
    assert details(assembled(elements(part for part in framed() if part.kind not in ("brace", "gusset")))) == [None] * 3
    stations = ", ".join(f'"{x} m"' for x in sorted(random.Random(3).sample(range(21), 8)))
    assert details(assembled(elements(framed()), f"cross_frames = [{stations}]")) == [None] * 3


@pytest.mark.slow
def test_lateral_bracing_that_the_model_lacks_does_not_weigh_nothing(tmp_path):
    (tmp_path / "office.toml").write_text("[girder_bridges]\nwind.lateral_bracing = true\n")
    items, office = elements(framed()), (read_defaults(tmp_path / "office.toml"),)
    assert details(assembled(items, "wind.lateral_bracing = true")) == [None] * 3
    assert details(assembled(items, "", office)) == [None] * 3
    assert all(details(assembled(items, "wind.lateral_bracing = false", office)))


def test_the_strength_of_another_part_is_not_mapped_to_the_deck():
    items = [*(replace(each, properties={"Mix.Design": "8000"}) for each in girders()), slab()]
    item = assembled(items, f"properties = [{STRENGTH}]")
    assert item.structure.deck.strength is None
    assert ["only other parts have it" in gap for gap in item.found.gaps] == [True]


def test_choosing_the_stronger_pour_is_a_finding():
    def findings(pour):
        keys = f'properties = [{STRENGTH[:-1]}, elements = "Pour {pour}" }}]'
        return [(x.key, round(x.model), round(x.project)) for x in assembled(decked("4500", "4000"), keys).findings]

    assert (findings(0), findings(1)) == ([("deck.strength", 31, 28)], [])


def test_an_offices_steel_does_not_stand_for_one_that_the_model_names(tmp_path):
    (tmp_path / "office.toml").write_text('[girder_bridges]\nsteel = "A709 50W"\n')

    def steel(name, keys=""):
        items = [replace(each, materials=(Material(name),)) for each in girders()]
        return assembled(items, keys, (read_defaults(tmp_path / "office.toml"),)).structure.steel

    assert (steel("Steel").grade, steel("Q235B"), steel("A572 Gr 42")) == ("A709 50W", None, None)
    assert steel("Q235B", 'steel.yield_strength = "235 MPa"').yield_at(10) == 235


def test_an_offices_strengths_do_not_hide_those_that_a_model_states_in_part(tmp_path):
    (tmp_path / "office.toml").write_text('[girder_bridges]\nsteel = "A709 50W"\ndeck.strength = "35 MPa"\n')
    office, (*steel, first, second) = (read_defaults(tmp_path / "office.toml"),), decked("", "")
    assert assembled([*steel, first, second], "", office).structure.deck.strength == 35
    weak = [*steel, replace(first, materials=(Material("C20/25"),)), second]
    item = assembled(weak, "", office)
    assert item.structure.deck.strength is None
    assert "deck.strength" in [each.key for each in item.missing(item.system.check)]
    assert [each.key for each in assembled(weak, 'deck.strength = "35 MPa"').findings] == ["deck.strength"]
    unitless = [replace(each, properties={"A.Fy": 36.0, "A.fc": 3.0}) for each in (*steel, first, second)]
    bridge = assembled(unitless, "", office).structure
    assert (bridge.steel, bridge.deck.strength) == (None, None)
    mapped = '{ property = "fc", key = "deck.strength", unit = "ksi" }'
    mapped += ', { property = "Fy", key = "steel.yield_strength", unit = "ksi" }'
    bridge = assembled(unitless, f"properties = [{mapped}]", office).structure
    assert (bridge.steel.yield_strength, bridge.deck.strength) == pytest.approx((248.2, 20.68), rel=1e-3)


def test_a_code_that_covers_no_structure_is_said():
    (item,) = assemble_structures(inputs(girders()), Options(code="jra-2012"))
    assert any("jra-2012 covers none" in each for each in item.found.warnings)
