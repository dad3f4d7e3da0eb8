"""The keys that the bars of a model give. Expected values follow from where each bar was put."""

import math

import numpy as np
import pytest

from bim_bridge.model import Material, Solid
from bim_bridge_calc.recognition.reinforcement import bar_grade
from tests.support.deck_bar_models import EDGE, LENGTH, TYPED, across, along, bar, layers, read
from tests.support.memory_models import box, element, loft

# 5.10.8.2.1 for an epoxy-coated 16 mm bar of 420 MPa in concrete of 30 MPa, with a cover of over three diameters.
DEVELOPMENT = 2.4 * 16 * (420 / 6.894757) / math.sqrt(30 / 6.894757) * 1.2 * 0.4


def keys_across(deck):
    return [(each.size, each.spacing) for each in (deck.top_bars, deck.overhang_bars, deck.bottom_bars)]


def keys_along(deck):
    return [(layer.area, layer.depth, layer.start, layer.to) for layer in deck.bars]


def assert_sound(found):
    deck = found.deck
    assert not found.findings
    assert keys_across(deck) == [("15M", 150), ("15M", 150), ("15M", 200)]
    assert (deck.top_cover, deck.bottom_cover, deck.bar_diameter, deck.bar_spacing) == (50, 25, 16, 250)
    assert deck.bar_strength == 420
    cut_off = [pytest.approx(at, abs=10) for at in (7200 + DEVELOPMENT, 16800 - DEVELOPMENT)]
    assert keys_along(deck) == [(0.8, 74, None, None), (0.8, 171, None, None), (0.8, 74, *cut_off)]


def test_every_key_is_read_and_no_bar_is_meshed():
    found = read(layers())
    assert_sound(found)
    rows = {row.key: row for row in found.merger.inputs}
    assert rows["deck.top_bars.size"].origin == "model"
    assert len({rows[f"deck.{key}"].source for key in ("top_cover", "bottom_cover", "bars[1].area")}) == 3


def tube(path, diameter):
    along = (path[-1] - path[0]) / np.linalg.norm(path[-1] - path[0])
    turns = np.arange(8)[:, None] * np.pi / 4
    ring = diameter / 2 * (np.cos(turns) * np.cross(along, (0, 0, 1)) + np.sin(turns) * (0, 0, 1))
    return loft(*(point + ring for point in path))


def open_tube(path, diameter):
    whole = tube(path, diameter)
    return Solid(whole.vertices, whole.faces[:16])


@pytest.mark.slow
@pytest.mark.parametrize("shape", [tube, open_tube])
def test_bars_that_are_meshes_with_ends_that_are_open_or_inside_out(shape):
    assert_sound(read(layers(), shape=shape))


def dowels():
    legs = ((3700, -700), (3700, 180), (3400, 180))
    return [bar(*((x, side * y, z) for y, z in legs)) for x in range(50, 24000, 200) for side in (1, -1)]


def lapped(bars, lap):
    return [
        bar((x[0], each.y + aside, each.points[0, 2]), (x[1], each.y + aside, each.points[0, 2]))
        for each in bars
        for x, aside in (((0, 4000 + lap), 0), ((4000, LENGTH), 16))
    ]


HARMLESS = {
    "the dowels of the barriers": {"other": dowels()},
    "bars in a barrier": {"other": [bar((0, 3700, z), (LENGTH, 3700, z), diameter=25.2) for z in (-100, -400)]},
    "bars in the haunches": {"other": [bar((0, y, 245), (LENGTH, y, 245), diameter=25.2) for y in (-3e3, 0, 3e3)]},
    "the bars of a diaphragm": {"other": across(100, 95, 25.2, x=(11800, 12200), y=(-3400, 3400))},
    "bars drawn twice": {"again": layers()["top"] + layers()["pier"]},
    "one bar a little out of place": {"top": [each.moved(x=40 * (each.x == 6000)) for each in layers()["top"]]},
}


@pytest.mark.parametrize("name", HARMLESS)
def test_what_changes_no_key(name):
    assert_sound(read(layers(**HARMLESS[name])))
    assert not read(layers(**HARMLESS[name]), TYPED).findings


def test_a_lap_counts_once_and_a_short_one_is_a_finding():
    found = read(layers(bottom_along=lapped(layers()["bottom_along"], 700)))
    assert not found.findings
    assert [area for area, depth, *_ in keys_along(found.deck) if depth == 171] == [pytest.approx(0.8, rel=0.01)]
    assert "32 short laps in the bottom, as of 200 mm" in read(layers(bottom_along=lapped(along(250, 171), 200))).said


def test_a_deck_on_a_grade_and_a_crossfall():
    found = read(layers(), fall=0.04)
    assert not found.findings
    read_keys = found.deck.top_cover, found.deck.bottom_cover, found.deck.top_bars.spacing, found.deck.bars[0].depth
    assert read_keys == pytest.approx((50, 25, 150, 74), abs=0.5)


def test_bars_that_are_bent_up_over_the_girders_count_in_both_faces():
    bay = ((700, 58), (830, 187), (2170, 187), (2300, 58))
    side = [*((-y, z) for y, z in bay[::-1]), *bay]
    bent = [bar(*((x, y, z) for y, z in ((-EDGE, 58), *side, (EDGE, 58)))) for x in range(150, 24000, 300)]
    found = read(layers(top=across(300, 58), bottom=across(300, 187), bent=bent))
    assert not found.findings
    assert keys_across(found.deck) == [("15M", 150)] * 3


def test_the_lighter_bay_gives_the_key():
    bottom = across(200, 187, y=(-EDGE, 300)) + across(200, 187, 11.3, y=(-300, EDGE))
    assert keys_across(read(layers(bottom=bottom)).deck)[2] == ("10M", 200)


def test_a_bar_that_is_left_out_along_the_deck_lowers_the_area_and_widens_the_spacing():
    deck = read(layers(bottom_along=[each for each in along(250, 171) if each.y != 1375])).deck
    assert deck.bar_spacing == 500
    assert keys_along(deck)[1][0] == pytest.approx(5 * 200 / 1500, rel=1e-3)  # five bars in the middle half of the bay


def test_bars_that_are_cut_over_the_pier_count_on_each_side_only_where_developed():
    pier = along(250, 74, x=(7200, 11950), first=-3750) + along(250, 74, x=(12050, 16800), first=-3750)
    _, _, before, after = read(layers(pier=pier)).deck.bars
    assert (before.to, after.start) == pytest.approx((11950 - DEVELOPMENT, 12050 + DEVELOPMENT), abs=10)


def test_covers_and_depths_are_below_the_sacrificial_surface():
    deck = read(layers(), {"structural_thickness": "205 mm"}).deck
    assert (deck.top_cover, deck.bottom_cover, deck.bars[0].depth) == (35, 25, 59)


@pytest.mark.parametrize(("skew", "share"), [(20, 1.0), (40, math.cos(math.radians(40)) ** 2)])
def test_bars_that_follow_a_skew_count_in_full_up_to_25_degrees(skew, share):
    def sheared(way):
        lean = way * math.tan(math.radians(skew))
        return {
            name: [each._replace(points=each.points + np.outer(each.points[:, 1], (lean, 0, 0))) for each in own]
            for name, own in layers().items()
        }

    found = read(sheared(1), skew=skew)
    assert not found.findings
    assert (found.deck.top_bars.bar_area, found.deck.top_bars.spacing) == pytest.approx((200 * share, 150), rel=1e-3)
    assert found.deck.bars[2].start == pytest.approx(7200 + DEVELOPMENT, abs=10)


@pytest.mark.parametrize(
    ("stated", "area", "is_finding"),
    [
        ({"NominalDiameter": 15.875}, 0.31 * 25.4**2, False),
        ({"NominalDiameter": 0.016}, 200, False),
        ({"NominalDiameter": 12.7 - 0.001}, 0.20 * 25.4**2, True),
        ({"NominalDiameter": 25.0}, 200, True),
        ({"CrossSectionArea": 154.0}, 154, False),
        ({"CrossSectionArea": 2000.0}, 200, False),
    ],
)
def test_of_a_stated_and_a_drawn_size_the_lesser_counts(stated, area, is_finding):
    found = read(layers(), properties={f"Attributes.{name}": value for name, value in stated.items()})
    assert found.deck.top_bars.bar_area == pytest.approx(area)
    assert found.keys == ({"deck.bar_diameter"} if is_finding else set())


@pytest.mark.parametrize(
    ("name", "strength"),
    [("A615 Grade 60", 413.7), ("B500B", 500), ("400W", 400), ("SD345", 345), ("Concrete C30/37", None)],
)
def test_grades(name, strength):
    assert bar_grade(name) == (strength and pytest.approx(strength, abs=0.1))


@pytest.mark.parametrize("keys", [None, TYPED])
def test_bars_of_fibre_are_not_taken_for_steel(keys):
    assert read(layers(), keys, materials=(Material("GFRP bar"),)).keys == {"deck.bar_strength"}


def test_a_mesh_that_is_drawn_as_a_sheet_is_named_and_not_counted():
    sheet = element(box((0, LENGTH), (-EDGE, EDGE), (100, 112)), ifc_class="IfcReinforcingMesh", name="Mat")
    found = read(layers(bottom=[]), others=[sheet])
    assert found.deck.bottom_bars is None
    assert "1 reinforcing element could not be read as bars" in found.warnings
    assert "Mat" in found.warnings
