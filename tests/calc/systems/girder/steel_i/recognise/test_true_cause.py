"""What is missing or cannot be right is named, and what is no bridge is not taken for one."""

import pytest

from bim_bridge.model.geometry import Geometry
from bim_bridge_adapters.ifc.read import read_model
from bim_bridge_calc.systems.girder.steel_i.recognise import recognise
from tests.support.corpus import CORPUS, needs_corpus
from tests.support.memory_models import box, bridges, element, elements, girders, moved, only, parts, slab

STIFFENED = {"bearing_stiffeners": [{"plate": "160 x 22 mm"}]}


def lacking(*names, **changes):
    items = elements(parts(**changes))
    kept = [item for item in items if item.name not in names]
    assert len(kept) == len(items) - len(names)
    return only(kept)


@pytest.mark.slow
@pytest.mark.parametrize("skew", ["0 deg", "40 deg"])
@pytest.mark.parametrize(("girder", "number", "at"), [("G1", 1, "0.00"), ("G2", 2, "20.00"), ("G3", 3, "44.00")])
def test_a_missing_bearing_is_named_and_moves_no_station(girder, number, at, skew):
    found = lacking(f"{girder} bearing {number}", skew=skew)
    (gap,) = found.gaps
    assert gap.startswith(f"{girder} has no bearing at support {number} (at {at} m)")
    assert (found.not_covered, found.structure) == ((), lacking(skew=skew).structure)


def test_a_bearing_missing_from_a_pier_is_named():
    pier = element(box((19_500, 20_500), (-5000, 5000), (-6000, -1225)))
    items = [item for item in elements(parts()) if item.name != "G2 bearing 2"]
    assert "G2 has no bearing at support 2" in only([*items, pier]).gaps[0]


def test_stiffeners_show_where_a_whole_row_of_end_bearings_belongs():
    found = lacking(*(f"G{n} bearing 1" for n in (1, 2, 3)), **STIFFENED)
    assert (found.structure.spans, len(found.gaps)) == ((20e3, 24e3), 3)
    assert "no bearing or seat at support 1 (at 0.00 m)" in found.gaps[0]


def test_a_support_that_most_girders_lack_is_placed_in_words():
    (reason,) = lacking("G1 bearing 2", "G2 bearing 2").not_covered
    assert reason.endswith("G1, G2 at 0.00 m, 44.00 m; G3 at 0.00 m, 20.00 m, 44.00 m")


@pytest.mark.parametrize(
    ("pieces", "said"),
    [
        (
            [(7e3, 20e3)],
            "G2 is 7.00 m shorter than the other girders, as if a piece were missing from the model at its start",
        ),
        ([(0, 13e3)], "at its end"),
        ([(0, 7e3), (10e3, 20e3)], "G2 has no web from 7.00 m to 10.00 m, where a piece is missing"),
    ],
)
def test_a_missing_piece_is_named(pieces, said):
    middle = [each for piece in pieces for each in girders(*piece, offsets=(0,))]
    assert said in only([*girders(offsets=(3000, -3000)), *middle, slab()]).not_covered[0]


def test_girders_that_all_but_coincide_are_not_understood():
    found = only([*girders(offsets=(3000, 150, 0, -3000)), slab()])
    assert "the layout is not understood: G2 and G3 read as 150 mm apart" in found.not_covered


@pytest.mark.slow
@pytest.mark.parametrize(("skews", "understood"), [((31, -7, -39), False), ((0, 15, 30), True)])
def test_supports_that_fan_too_widely_are_not_understood(skews, understood):
    found = lacking(skew=[f"{each} deg" for each in skews])
    said = "the layout is not understood: the supports read as skewed by 31°, -7°, -39°"
    assert found.not_covered == (() if understood else (said,))


def columns(top):
    return [
        element(box((x - 150, x + 150), (y - 150, y + 150), (-6000, top)))
        for x in (0, 10e3, 20e3)
        for y in (3000, 0, -3000)
    ]


def test_a_floor_on_beams_that_frame_into_columns_is_no_bridge():
    assert bridges([*girders(), slab(), *columns(20)]) == ()
    assert only([*girders(), slab(), *columns(-1030)]).structure.spans[0] == pytest.approx(10e3, abs=150)


def test_the_cap_of_a_pier_is_no_bridge():
    cap = girders(0, 12e3, offsets=(500, -500))
    column = element(box((5000, 7000), (-700, 700), (-8000, -1030)))
    pads = [element(box((x, x + 400), (-600, 600), (20, 120))) for x in (500, 11e3)]
    assert bridges([*cap, column, *pads]) == ()
    assert bridges(moved(cap, lambda x, y, z: (x * 0.37, y, z))) == ()
    assert only(cap).structure.girders == 2


@pytest.mark.slow
@needs_corpus
@pytest.mark.parametrize(
    ("file", "bridge"),
    [("tekla_gg", False), ("ibis_pier_steel", False), ("twingen_bridge", True), ("civilpy_adjacent_box", True)],
)
def test_real_files_are_not_misread_in_silence(file, bridge):
    found = recognise(Geometry((read_model(CORPUS / "ifc-more" / f"{file}.ifc"),)), ())
    assert [("not understood" in each.not_covered[-1], each.summary["girders"]) for each in found] == [
        (True, None)
    ] * bridge
