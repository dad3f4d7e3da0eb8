"""Girder sections and typical sections on drawings."""

import pytest

from bim_bridge.model.errors import InputError
from bim_bridge.model.geometry import Geometry
from bim_bridge_calc.recognition.superstructure.sheets import section_of
from bim_bridge_calc.systems.girder.steel_i.recognise import recognise
from tests.support.memory_models import girders, i_shape, only, outline, plate, sheet, sizes, slab

SIZES = (300, 20, 1000, 12, 400, 30)


def beam(y=0.0, **changes):
    return outline(i_shape(y, **changes))


def typical(thickness=200, **options):
    """As seen along the stations, with the wider overhang and the only thicker web on the left."""
    beams = [beam(0, web=14), beam(2500), beam(5500)]
    haunches = [plate((y - 200, y + 200), (20, 60)) for y in (0, 2500, 5500)]
    top = 60 + thickness
    barriers = [plate(y, (top, top + 800)) for y in ((-1200, -800), (6000, 6400))]
    return sheet(*beams, *haunches, plate((-1200, 6400), (60, top)), *barriers, **options)


def drawn(*sheets):
    (found,) = recognise(Geometry(sheets=sheets), ())
    return found


def test_a_lone_section_has_no_range():
    found = drawn(sheet(beam()))
    (segment,) = found.structure.segments
    assert (found.structure.girders, segment.to, sizes(segment)) == (None, 1e7, SIZES)
    assert found.gaps == ("typical section with no range",)


@pytest.mark.parametrize("one_outline", [False, True])
def test_a_typical_section(one_outline):
    found = drawn(typical(one_outline=one_outline))
    bridge = found.structure
    assert (bridge.girders, bridge.spacing, bridge.overhang, bridge.roadway) == (3, (2500, 3000), (1200, 900), 6800)
    assert (bridge.deck.thickness, bridge.deck.haunch) == (200, 60)
    assert [bridge.line(name).segments[0].web.thickness for name in bridge.girder_names] == [14, 12, 12]
    assert sizes(bridge.line("G2").segments[0]) == SIZES
    assert bridge.barriers[0].weight == pytest.approx(400 * 800 * 23.56e-6, rel=1e-4)
    assert found.uncertain_keys == (("segments.top_flange",) if one_outline else ())


def test_placed_sheets_make_the_segments():
    field, pier = beam(), beam(bottom=(400, 45))
    sheets = [sheet(field, start=0.0, end=18e3), sheet(pier, start=18e3, end=35e3), sheet(field, start=35e3, end=54e3)]
    found = drawn(*sheets, sheet(beam(web=16), element="G2", start=10e3, end=20e3))
    assert [(each.to, each.bottom_flange.thickness) for each in found.structure.segments] == [
        (18e3, 30),
        (35e3, 45),
        (54e3, 30),
    ]
    assert [(each.to, each.web.thickness) for each in found.structure.line("G2").segments] == [
        (10e3, 12),
        (20e3, 16),
        (35e3, 12),
        (54e3, 12),
    ]
    assert not (found.gaps or found.conflicts)


def test_a_stretch_between_sheets_is_a_gap_and_an_overlap_a_doubt():
    first = sheet(beam(), start=0.0, end=10e3)
    parted = drawn(first, sheet(beam(), start=12e3, end=20e3))
    assert "from 10.00 m to 12.00 m" in parted.gaps[0]
    assert parted.structure.segments[1].web is None
    assert drawn(first, sheet(beam(web=10), start=8e3, end=20e3)).conflicts[0].key == "segments.web"


def test_beside_a_model_a_sheet_is_only_compared():
    items = [*girders(0, 10e3), *girders(10e3, 20e3, web=16), slab()]
    agreed = only(items, sheets=[sheet(beam(web=16))])
    assert (agreed.structure, agreed.conflicts, agreed.gaps) == (only(items).structure, (), ())
    assert any(claim.ref.file == "section.dxf" for claim in agreed.claims)
    (doubt,) = only(items, sheets=[sheet(beam(web=16), element="G2", start=0.0, end=10e3)]).conflicts
    assert (doubt.key, doubt.element, doubt.model, doubt.other) == (
        "segments.web",
        "G2",
        "1000 x 12 mm",
        "1000 x 16 mm",
    )
    keys = {doubt.key for doubt in only(items, sheets=[typical(230)]).conflicts}
    assert keys == {"spacing", "overhang", "deck.thickness", "segments.web"}


def test_section_of_three_touching_plates():
    plates = plate((-150, 150), (0, 20)), plate((-6, 6), (-1000, 0)), plate((-200, 200), (-1030, -1000))
    assert sizes(section_of(sheet(*plates))) == SIZES


@pytest.mark.parametrize(
    ("outlines", "cause"), [([beam(), beam(900)], "2 steel"), ([plate((0, 90), (0, 900))], "no steel")]
)
def test_section_of_refuses_any_other_number(outlines, cause):
    with pytest.raises(InputError, match=cause):
        section_of(sheet(*outlines))


def test_other_girders_are_not_covered_and_a_catalogue_is_no_bridge():
    assert "precast" in drawn(sheet(beam(top=(900, 180), web=180, bottom=(650, 220)))).not_covered[0]
    assert recognise(Geometry(sheets=(sheet(beam(), beam(2000, web=20)),)), ()) == ()
