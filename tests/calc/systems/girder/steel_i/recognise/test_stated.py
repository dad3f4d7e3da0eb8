"""Sizes and materials that a model states."""

import random
from dataclasses import replace

import numpy as np
import pytest

from bim_bridge.model import Material
from bim_bridge.model.geometry import Scaled
from bim_bridge_calc.recognition import concrete_of, material_kind, steel_of
from bim_bridge_calc.recognition.stated_plates import BOTTOM, TOP, WEB, statements
from tests.support.memory_models import DETAILED, box, element, elements, girders, only, parts, sizes, slab

ROUNDED = {"depth": 1370.0, "web": 10.0, "top": (410, 20), "bottom": (460, 40)}


def stating(properties, *, rounding=10.0, plates=ROUNDED, **fields):
    items = [replace(each, properties=properties, **fields) for each in girders(**plates)]
    return only(items, rounding=rounding)


def taken(found):
    return {key.removeprefix("segments."): value for girder, key, value in found.stated if girder == "G1"}


def findings(found):
    return {(each.key, each.model, each.other) for each in found.conflicts}


@pytest.mark.parametrize(
    ("properties", "expected"),
    [
        ({"A.Dimension": "0.5625x54"}, {"web.width": 1371.6, "web.thickness": 14.2875}),
        ({"A.Web": 'PL 9/16" × 54"'}, {"web.width": 1371.6, "web.thickness": 14.2875}),
        ({"A.Size": "1372*12,5"}, {"web.width": 1372, "web.thickness": 12.5}),
        ({"A.TopFlange": "PL20x410x20000"}, {"top_flange.width": 410, "top_flange.thickness": 20}),
        ({"Bottom flange.Thickness": "1 1/2 in"}, {"bottom_flange.thickness": 38.1}),
        ({"A.web_thickness_in": 0.5}, {"web.thickness": 12.7}),
        ({"A.tw": Scaled.of(0.014, 1000)}, {"web.thickness": 14}),
        ({"A.Web Thickness": 0.01}, {}),  # it may be rounded, as the coordinates are
        ({"A.Web Thickness": 0.5625}, {}),  # 14.3 mm if in inches, and 5.6 mm if in centimetres
        ({"A.Web Thickness": 0.5625, "A.Web Depth": 54.0}, {"web.thickness": 14.2875, "web.width": 1371.6}),
        ({"A.Flange Thickness": "22 mm"}, {}),  # it fits one flange, and does not say that it means that one
        ({"A.Stiffener Size": "0.5625x54", "A.Web splice thickness": "12 mm", "A.Note": "12x1372"}, {}),
    ],
)
def test_a_size_that_the_geometry_bears_out_is_taken(properties, expected):
    found = stating(properties)
    assert (taken(found), found.conflicts) == (pytest.approx(expected), ())
    plates = found.structure.line("G1").segments[0]
    assert all(getattr(getattr(plates, key.split(".")[0]), key.split(".")[1]) == x for key, x in taken(found).items())


def test_the_source_names_the_element_and_the_property():
    found = stating({"General.Dimension": "0.5625x54"}, name="Girder")
    assert (
        found.stated["G1", "segments.web.thickness", 14.2875]
        == 'General.Dimension of IfcBuildingElementProxy #1 "Girder"'
    )


@pytest.mark.parametrize(
    ("properties", "rounding", "finding"),
    [
        ({"A.Dimension": "1x54"}, 10, ("segments.web", 10, 25.4)),
        ({"A.Dimension": "12x1370"}, 0, ("segments.web", 10, 12)),
        ({"A.Bottom flange width": "20 in"}, 10, ("segments.bottom_flange", 460, 508)),
        ({"A.Dimension": "12x1370", "A.Web thickness": "16 mm"}, 10, ("segments.web", 12, 16)),
    ],
)
def test_a_size_that_it_does_not_bear_out_is_a_finding(properties, rounding, finding):
    found = stating(properties, rounding=rounding)
    assert findings(found) == {finding}
    assert "web.thickness" not in taken(found)


@pytest.mark.parametrize("name", ["Girder 2x30m", "1370x410", "UB1370*410*101", "Unit 3 x 20"])
def test_other_numbers_raise_no_alarm(name):
    assert stating({"A.Web depth": 1430.0, "A.Thickness": 3.0}, rounding=0, name=name).conflicts == ()


def test_a_shape_is_read_from_its_name():
    w36 = {"depth": 860.0, "web": 20.0, "top": (300, 20), "bottom": (300, 30)}
    found = stating({"Profile.Name": "W36X150"}, plates=w36)
    # The handbook gives d = 35.9, bf = 12.0, tw = 0.625 and tf = 0.940 in.
    expected = np.array([12, 0.94, 35.9 - 1.88, 0.625, 12, 0.94]) * 25.4
    assert sizes(found.structure.line("G1").segments[0]) == pytest.approx(expected)
    assert taken(stating({}, plates=w36, type_name="BH-912x305x16x25"))["web.width"] == 862
    assert ("segments.web", 20, 15.875) in findings(stating({"Profile.Name": "W36X150"}, plates=w36, rounding=0))


def test_one_thickness_is_not_taken_for_plates_that_differ():
    pieces = zip(girders(0, 10e3, web=10.0), girders(10e3, 20e3, web=20.0, top=(300, 30)), strict=True)
    stated = {"A.Top flange thickness": "25 mm"}
    found = only([element(*a.solids, *b.solids, properties=stated) for a, b in pieces], rounding=10.0)
    assert (taken(found), found.conflicts) == ({}, ())
    assert any("for plates that differ" in each for each in found.warnings)


def test_a_size_that_is_taken_is_always_the_true_one():
    chance = random.Random(18)
    for _ in range(300):
        true = {
            TOP: (chance.randint(12, 24), chance.randint(12, 40) / 16),
            WEB: (chance.randint(36, 96), chance.randint(7, 14) / 16),
        }
        true[BOTTOM] = chance.randint(12, 24), chance.randint(12, 40) / 16
        measured = {
            plate: {
                name: [round(x * 25.4 + chance.uniform(-4.9, 4.9), -1)]
                for name, x in zip(("width", "thickness"), own, strict=True)
            }
            for plate, own in true.items()
        }
        plate, scale = chance.choice(list(true)), chance.choice([1, 25.4, 2.54])
        text = "x".join(f"{x * scale:.5f}" for x in chance.sample(true[plate], 2))
        for each in statements(element(properties={"A.Size": text}), measured, 10.0):
            assert (each.plate, each.said.agrees) == (plate, True)
            assert each.said.value == pytest.approx(true[plate][each.size == "thickness"] * 25.4)


def test_the_deck_is_as_thick_as_it_states():
    def deck(properties, rounding=10.0):
        return only([*girders(), replace(slab(), ifc_class="IfcSlab", properties=properties)], rounding=rounding)

    assert deck({"A.Dimension": "8 x 787.4 x 315"}).structure.deck.thickness == 203.2
    assert deck({"Overlay.Thickness": "8 in", "Closure.Deck Thickness": 8.0}).structure.deck.thickness == 200
    assert findings(deck({"deck.thickness_in": "8.5"}, 0.0)) == {("deck.thickness", 200, 215.9)}


@pytest.mark.slow
def test_stiffeners_splices_and_braces_state_their_sizes():
    frames = {"type": "x", "depth": "800 mm", "chords": {"angle": "100 x 100 x 10 mm"}}
    items = elements(parts(DETAILED, studs=None, bracing=frames | {"diagonals": frames["chords"]}))

    def named(names, rounding):
        def name(item):
            return next((text for word, text in names.items() if word in item.name.lower()), "")

        return only([replace(each, type_name=name(each)) for each in items], rounding=rounding)

    wrong = named({"bearing stiff": "PL25x160", "web plate": "PL14", "diagonal": "L100x100x12"}, 0.0)
    assert findings(wrong) == {
        ("bearing_stiffeners", 22, 25),
        ("splices", 10, 14),
        ("bracing.diagonals", "100 x 100 x 10 mm", "100 x 100 x 12 mm"),
    }
    right = named({"bearing stiff": "PL22x160", "web plate": "PL10", "diagonal": "L100x100x10"}, 10.0)
    assert right.conflicts == ()
    assert taken(right) == {"bearing_stiffeners.plate.width": 160, "bearing_stiffeners.plate.thickness": 22}


def of(properties, *names, **fields):
    return element(box((0, 1), (0, 1), (0, 1)), properties=properties, materials=tuple(map(Material, names)), **fields)


def test_a_grade_may_stand_beside_its_specification():
    steel = of({"X_mat.grade": "50", "X_mat.spec": "ASTM A709"})
    assert (steel_of(steel, []).grade, material_kind(of({"X_mat.spec": "concrete"}))) == ("A709 50", "concrete")
    assert steel_of(of({"X_mat.grade": "50", "Other.spec": "ASTM A709"}), []) is None
    assert steel_of(of({}, name="S355"), []) is None
    assert steel_of(of({}, name="PL20x400 S355J2"), []).grade == "S355"


def test_each_plate_has_the_steel_that_is_stated_for_it():
    hybrid = {"A.Stiffener Material": "HPS 100W", "A.Bottom Flange Material": "HPS 70W", "A.Material": "A709 50W"}
    found = stating(hybrid, rounding=0)
    segment = found.structure.line("G1").segments[0]
    assert (found.structure.steel.grade, segment.top_flange.steel, found.conflicts) == ("A709 50W", None, ())
    assert segment.bottom_flange.steel.grade == "HPS 70W"


@pytest.mark.parametrize(
    ("properties", "strength", "warning"),
    [
        ({"X.fc_psi": "4500"}, 31.026, ""),
        ({"X.f'c": "4 ksi"}, 27.579, ""),
        ({"X.ConcreteStrength (MPa)": 32.0}, 32, ""),
        ({"X.fc": 30.0}, None, "no unit"),
        ({"X.fci_psi": "3500", "Overlay.fc_psi": "6000"}, None, ""),
        ({"X.Material": "Default concrete 4000 psi"}, None, "looks like a default"),
    ],
)
def test_a_strength_needs_its_unit(properties, strength, warning):
    warnings = []
    assert concrete_of(of(properties), warnings)[0] == pytest.approx(strength, abs=1e-3)
    assert [warning in each for each in warnings] == [True] * bool(warning)


def test_a_default_material_gives_no_strength():
    warnings = []
    assert steel_of(replace(of({}), materials=(Material("Steel_Undefined", 345.0),)), warnings) is None
    assert "looks like a default" in warnings[0]


def test_a_weaker_material_that_is_also_stated_is_a_finding():
    steel = [replace(x, properties={"A.Grade": "A36"}, materials=(Material("A709 50W"),)) for x in girders()]
    deck = replace(slab(), materials=(Material("C25/30", compressive_strength=35.0),))
    assert findings(only([*steel, deck])) == {("steel.grade", "A709 50W", "A709 36"), ("deck.strength", 35, 25)}


def yields(properties, *names, **fields):
    """Of the top flange, the web and the bottom flange, in ksi."""
    girder = of(properties, *names, **fields)
    steels = (steel_of(girder, [], plate) for plate in ("top flange", "web", "bottom flange"))
    return tuple(steel and round(steel.yield_at(0) / 6.895) for steel in steels)


@pytest.mark.parametrize(
    ("key", "expected"),
    [
        *((key, (50, 50, 70)) for key in ("A.Bot Flg Material", "A.BF_Grade", "A.FlangeBottomMaterial")),
        *((key, (50, 50, 70)) for key in ("Flange.Bottom Material", "A.Untergurt Werkstoff", "A.下フランジ材質")),
        ("A.Top and Bottom Flange Grade", (70, 50, 70)),
        ("A.Tension Flange Material", (50, 50, 50)),
    ],
)
def test_a_stronger_grade_holds_only_where_it_is_named(key, expected):
    assert yields({key: "HPS 70W"}, "A709 50") == expected


@pytest.mark.parametrize(
    "part", ["Cross Frame", "Diaphragm", "Shear Connector", "Sole Plate", "Pier Section", "Compression Flange"]
)
def test_the_steel_of_a_part_is_not_that_of_the_whole_girder(part):
    assert yields({f"A.{part} Material": "HPS 70W"}) == (None,) * 3


@pytest.mark.parametrize(
    ("properties", "names", "expected"),
    [
        ({"A.Web Material": "Q235"}, ["HPS 70W"], (70, None, 70)),
        ({"A.Web Material": "A36"}, ["Q235"], (None, 36, None)),
        ({"Bottom flange.YieldStress": 485.0}, [], (None, None, 70)),
        ({"Bolts.YieldStress": 640.0, "A.Pier Fy": "70 ksi", "A.Tension flange.Fy": "70 ksi"}, [], (None,) * 3),
        ({}, ["HPS 70W bottom flange"], (None, None, 70)),
        ({}, ["S460", "Q235"], (None,) * 3),
        *(({}, [x], (None,) * 3) for x in ("HPS 70W/50W", "S460/355", "A709 Gr 50/36", "Hybrid HPS 70W", "S460+Q345")),
        *(({}, [x], (50,) * 3) for x in ("A709 Gr 50/345", "A709/A709M Grade 50W", "A709 50W / CSA 350W")),
        *(({}, [x], (51,) * 3) for x in ("S355 (St 52)", "S355J2/1.0577", "S355/20")),
    ],
)
def test_a_grade_beside_a_lesser_or_unknown_one_is_not_taken_for_all(properties, names, expected):
    assert yields(properties, *names) == expected


def test_a_weaker_steel_that_holds_somewhere_is_a_finding():
    found = stating({"A.Compression Flange Material": "A36"}, rounding=0, materials=(Material("A709 50"),))
    assert findings(found) == {("steel.grade", "A709 50", "A709 36")}


def test_a_concrete_of_two_strengths_has_the_lesser():
    assert concrete_of(of({}, "C45/55 beams, C25/30 deck"), [])[0] == 25


def test_the_size_of_a_cover_plate_is_not_that_of_its_flange():
    assert taken(stating({}, name="G1 with cover PL 45x460")) == {}


@pytest.mark.slow
def test_a_fitting_does_not_take_the_girders_steel_unsaid():
    items = elements(parts(DETAILED, studs=None, splices=None, steel="HPS 70W"))

    def with_stiffeners_of(*names):
        own = tuple(map(Material, names))
        return only([replace(x, materials=own) if "bearing stiff" in x.name.lower() else x for x in items])

    assert findings(with_stiffeners_of("Q235")) == {("bearing_stiffeners.plate.steel.grade", "HPS 70W", "Q235")}
    assert any("girders' steel (bearing stiffeners)" in each for each in with_stiffeners_of().warnings)


@pytest.mark.slow
def test_cross_frames_of_an_unlisted_steel_are_a_finding():
    frames = {"type": "x", "depth": "800 mm", "chords": {"angle": "100 x 100 x 10 mm"}}
    items = elements(parts(DETAILED, studs=None, splices=None, bracing=frames | {"diagonals": frames["chords"]}))
    found = only([replace(x, materials=(Material("Q235"),)) if "diagonal" in x.name.lower() else x for x in items])
    assert findings(found) == {("bracing.steel.grade", "A709 50W", "Q235")}
