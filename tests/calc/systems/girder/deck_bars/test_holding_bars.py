"""Bars that differ from the rest of the deck or from the project file: what is a finding, and what is not."""

import pytest

from bim_bridge.model import Material
from tests.support.deck_bar_models import BASIC, EDGE, LENGTH, TYPED, across, along, layers, read

SOUND = layers()


def cut(first, gap, x=(0, LENGTH)):
    return [
        each for own in ((x[0], 12e3 - gap / 2), (12e3 + gap / 2, x[1])) for each in along(250, 74, x=own, first=first)
    ]


def moved(name, **by):
    return {name: [each.moved(**by) for each in SOUND[name]]}


LOCAL = {
    "one bar left out": ({"top": [x for x in SOUND["top"] if x.x != 6000]}, "top_bars", "86 % of the bars over G2"),
    "a metre of bars left out": (
        {"bottom": [x for x in SOUND["bottom"] if not 6000 < x.x < 7000]},
        "bottom_bars",
        "none that are developed between G1 and G2 from 6.00 m to 7.00 m",
    ),
    "a slightly wider spacing for 2 m": (
        {"top": across(150, 58, x=(0, 6000)) + across(160, 58, x=(6160, 8080)) + across(150, 58, x=(8230, LENGTH))},
        "top_bars",
        "94 % of the bars",
    ),
    "bars sunk for a metre": (
        {"top": [x.moved(down=20 * (5000 < x.x < 6000)) for x in SOUND["top"]]},
        "top_cover",
        "70 mm over G2",
    ),
    "bars that rise out of the slab": (
        {"top": [x.moved(down=-80 * (5000 < x.x < 6000)) for x in SOUND["top"]]},
        "top_bars",
        "none that are developed",
    ),
    "one overhang bare": ({"top": across(150, 58, y=(-EDGE, 3200))}, "overhang_bars", "in the left overhang"),
    "both overhangs bare": ({"top": across(150, 58, y=(-3150, 3150))}, "overhang_bars", "over 0 % of the deck"),
    "all top bars cut 20 mm short of the pier": (
        {"top_along": cut(-3875, 40), "pier": cut(-3750, 40, (7200, 16800))},
        "bars",
        "none in the top across the deck from 11.",
    ),
}


@pytest.mark.parametrize("keys", [None, TYPED], ids=["read", "typed"])
@pytest.mark.parametrize("name", LOCAL)
def test_a_local_lack_is_a_finding_with_its_place(name, keys):
    changes, key, words = LOCAL[name]
    findings = read(layers(**changes), keys).findings
    assert [each for each in findings if each.key == f"deck.{key}" and words in each.model]


def test_one_space_wider_than_the_code_allows():
    """1.5 times the slab of 220 mm is 330 mm."""

    def said(shift):
        return read(layers(bottom=[x.moved(x=shift * (x.x == 6000)) for x in across(250, 187)])).said

    assert said(90).startswith("a space of 340 mm between G1 and G2 from 5.75 m to 6.09 m")
    assert not said(70)


AGAINST_THE_TYPED = {
    "a wider spacing": ({"top": across(160, 58)}, "top_bars"),
    "a smaller bar in one bay": (
        {"bottom": across(200, 187, y=(-EDGE, 300)) + across(200, 187, 11.3, y=(-300, EDGE))},
        "bottom_bars",
    ),
    "twice the steel": ({"bottom": across(100, 187)}, "bottom_bars"),
    "top bars sunk": (moved("top", down=6), "top_cover"),
    "too little cover": (moved("bottom", down=4), "bottom_cover"),
    "bars along it sunk": (moved("top_along", down=30), "bars"),
    "no bars added over the pier": ({"pier": []}, "bars"),
    "the added bars too short": ({"pier": along(250, 74, x=(9e3, 15e3), first=-3750)}, "bars"),
    "the added bars cut over the pier": ({"pier": cut(-3750, 100, (7200, 16800))}, "bars"),
    "larger bars over the pier": ({"pier": along(250, 74, 25.2, (6e3, 18e3), -3750)}, "bar_diameter"),
    "no bottom bars across": ({"bottom": []}, "bottom_bars"),
    "no top bars along": ({"top_along": [], "pier": []}, "bars"),
    "bottom bars in one span only": ({"bottom": across(200, 187, x=(0, 11e3)), "bottom_along": []}, "bottom_bars"),
    "the top mat above the slab": (moved("top", down=-80) | moved("top_along", down=-90) | {"pier": []}, "top_bars"),
}


@pytest.mark.parametrize("name", AGAINST_THE_TYPED)
def test_a_model_that_is_weaker_than_typed(name):
    changes, key = AGAINST_THE_TYPED[name]
    assert f"deck.{key}" in read(layers(**changes), TYPED).keys


def test_a_lower_grade_than_typed():
    assert read(layers(), TYPED, materials=(Material("Grade 40"),)).keys == {"deck.bar_strength"}


def test_typed_bars_that_agree_give_no_word():
    found = read(layers(), TYPED | {"overhang_bars": TYPED["top_bars"]})
    assert (found.findings, found.warnings) == ([], "")


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"top": across(125, 58)}, "top_bars"),
        ({"bottom_along": along(200, 171)}, "bars"),
        (moved("top", down=-10), "top_cover"),
    ],
)
def test_a_model_on_the_safe_side_is_a_warning_and_the_typed_value_stands(changes, key):
    found = read(layers(**changes), TYPED)
    assert not found.findings
    assert f"on the safe side: for deck.{key} the model has" in found.warnings
    assert getattr(found.deck, key) == getattr(read({}, TYPED).deck, key)


def test_a_typed_layer_that_ends_where_its_bars_do_is_a_warning():
    found = read(layers(pier=along(250, 74, x=(8e3, 16e3), first=-3750)), TYPED)
    assert not found.findings
    assert "from 8.00 m to 8.54 m, from 15.46 m to 16.00 m, where the model has them but" in found.warnings


@pytest.mark.parametrize(
    "bars",
    [
        {"top": across(150, 58, x=(6e3, 7e3)), "bottom": across(200, 187, x=(6e3, 7e3)), "along": along(250, 74)[:3]},
        {"top": SOUND["top"], "bottom": SOUND["bottom"]},
    ],
    ids=["a few typical bars", "only the bars across"],
)
def test_a_model_that_shows_only_some_bars_leaves_the_typed_ones_standing(bars):
    found = read(bars, TYPED)
    assert not found.findings
    assert "The model has only some of the deck's bars" in found.warnings
    assert read(bars).deck.bars is None


def test_typical_bars_that_are_lighter_than_typed():
    assert "deck.top_bars" in read({"top": across(200, 58, x=(6e3, 7e3))}, TYPED).keys


@pytest.mark.parametrize("reach", [(8e3, 16e3), (4e3, 20e3)])
def test_top_bars_that_are_typed_and_drawn_only_over_the_pier(reach):
    bars = layers(top_along=[], pier=along(250, 74, x=(reach[0] - 800, reach[1] + 800)))
    keys = TYPED | {"bars": [BASIC[1], BASIC[0] | {"from": f"{reach[0]} mm", "to": f"{reach[1]} mm"}]}
    assert not read(bars, keys).findings


@pytest.mark.parametrize(("area", "keys"), [(1600, set()), (1800, {"deck.bars"})])
def test_one_typed_layer_may_stand_for_both_faces(area, keys):
    assert read(layers(pier=[]), TYPED | {"bars": [{"area": f"{area} mm2/m", "depth": "122 mm"}]}).keys == keys


@pytest.mark.parametrize(("area", "keys"), [(800, set()), (900, {"deck.bars"})])
def test_a_deck_with_bars_along_it_in_one_face_only(area, keys):
    bars = layers(top_along=[], pier=[])
    assert read(bars, TYPED | {"bars": [BASIC[1] | {"area": f"{area} mm2/m"}]}).keys == keys


def test_end_zones_that_are_typed_as_doubled_must_be_so():
    keys = TYPED | {"method": "empirical", "end_zone_factor": 2}
    added = across(200, 187, x=(100, 3e3)) + across(200, 187, x=(21100, LENGTH))
    assert read(layers(), keys).keys == {"deck.end_zone_factor"}
    assert not read(layers(added=added), keys).findings
