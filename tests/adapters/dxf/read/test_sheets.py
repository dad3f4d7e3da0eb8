"""Sections among all else that a sheet holds, and typical sections of many parts."""

import math

import pytest

from bim_bridge.model.errors import InputError
from bim_bridge_calc.mechanics.outline_properties import properties
from bim_bridge_calc.recognition.shapes import fit_i
from tests.support.dxf_drawings import GIRDER_AREA, Draft, corners, girder_points

GIRDERS = (1000, 4000, 7000)
SLAB_AREA, HAUNCH_AREA = 8000 * 220, 400 * 50


@pytest.fixture
def draft(tmp_path):
    return Draft(tmp_path)


def areas(sheet):
    return [properties(region.outline).area for region in sheet.regions]


def part_areas(region):
    return sorted(round(properties(part).area) for part in region.parts)


def add_frame(draft, loose):
    """A double border with a title block, a table and a bubble, all on layer 0."""
    draw = (lambda *box: draft.lines(corners(*box), close=True)) if loose else draft.box
    draw(-3000, -4000, 13000, 6000)
    draw(-2800, -3800, 12800, 5800)
    if loose:
        draft.lines([(9000, -3800), (9000, -3000), (12800, -3000)])
        draft.lines([(9000, -3400), (12800, -3400)])
    else:
        draw(9000, -3800, 12800, -3400)
        draw(9000, -3400, 12800, -3000)
    draft.text("TYPICAL SECTION", 9100, -3300, 150)
    for row in range(2):
        draw(9500, 4000 + 300 * row, 10800, 4300 + 300 * row)
        draft.text("SM490Y", 9600, 4080 + 300 * row, 150)
    draft.space.add_circle((-1500, 3000), 200)
    draft.text("A", -1570, 2920, 160)


@pytest.mark.parametrize("loose", [False, True])
def test_a_girder_on_a_full_sheet_with_everything_on_one_layer(draft, loose):
    add_frame(draft, loose)
    draft.lines(girder_points(), close=True) if loose else draft.girder()
    draft.space.add_hatch().paths.add_polyline_path(girder_points())
    draft.lines([(0, -200), (0, 1850)])
    draft.space.add_leader([(6, 800), (600, 1100), (900, 1100)])
    draft.space.add_linear_dim((0, -400), (-300, 0), (300, 0), override={"dimtxt": 80, "dimlfac": 1}).render()
    exploded = draft.space.add_linear_dim((-900, 0), (-300, 0), (-200, 1650), angle=90)
    exploded.update({"dimexo": 30, "dimexe": 50, "dimasz": 60, "dimblk": "CLOSED", "dimtsz": 0, "dimtxt": 80})
    exploded.render()
    exploded.dimension.explode()
    sheet = draft.read()
    assert areas(sheet) == pytest.approx([GIRDER_AREA])
    assert any("frame" in warning for warning in sheet.warnings)


def test_a_plain_border_round_a_labelled_girder_is_a_frame(draft):
    draft.box(-2000, -1000, 2000, 2500)
    draft.girder()
    draft.text("G1", -100, -500, 100)
    assert areas(draft.read()) == pytest.approx([GIRDER_AREA])


@pytest.mark.parametrize("size", [(2970, 2100), (6000, 2000)])
def test_a_hollow_rectangle_with_a_label_is_no_frame(draft, size):
    draft.box(0, 0, *size)
    draft.box(500, 500, 1500, 1500)
    draft.text("PIER", 1700, 900, 100)
    draft.space.add_linear_dim((0, -400), (0, 0), (size[0], 0)).render()
    assert areas(draft.read()) == pytest.approx([size[0] * size[1] - 1e6])


@pytest.mark.parametrize("label", ["", "P2"])
def test_a_plain_rectangle_round_pipes_is_no_frame_though_it_has_the_shape_of_paper(draft, label):
    draft.box(-3250, -2500, 3250, 2500)
    for centre in [(x, y) for x in (-2000, 0, 2000) for y in (-1250, 1250)]:
        draft.space.add_circle(centre, 750)
        draft.space.add_circle(centre, 731)
    if label:
        draft.text(label, -100, -50, 100)
    sheet = draft.read()
    assert max(region.outline.polygon.envelope.area for region in sheet.regions) == pytest.approx(6500 * 5000)
    assert not any("frame" in warning for warning in sheet.warnings)


def test_centre_lines_trimmed_to_a_hollow_section_change_nothing(draft):
    draft.lines(corners(0, 0, 3000, 2000), close=True)
    draft.space.add_circle((1500, 1000), 300)
    draft.lines([(1500, 0), (1500, 2000)])
    draft.lines([(0, 1000), (3000, 1000)])
    assert areas(draft.read()) == pytest.approx([6e6 - math.pi * 300**2])


def test_dashed_lines_and_annotation_layers_are_passed_over_unless_named(draft):
    draft.girder()
    draft.box(-1000, 1650, 1000, 1870, linetype="DASHED")
    draft.box(2000, 0, 2500, 400, layer="S-ANNO-DIMS")
    sheet = draft.read()
    assert areas(sheet) == pytest.approx([GIRDER_AREA])
    assert "S-ANNO-DIMS" in sheet.warnings[0]
    assert areas(draft.read(layers=["s-anno-dims"])) == pytest.approx([200_000])


def test_a_typical_section_keeps_every_part(draft):
    draft.box(0, 1700, 8000, 1920, layer="DECK")
    draft.closed([(0, 1920), (400, 1920), (200, 2720), (0, 2720)], layer="BARRIER")
    for x in GIRDERS:
        draft.girder(x, layer="STEEL")
        draft.box(x - 200, 1650, x + 200, 1700, layer="DECK")
    draft.box(1006, 200, 3994, 300, layer="CROSS-FRAME")
    draft.closed([(1006, 300), (3994, 1400), (3994, 1500), (1006, 400)], layer="CROSS-FRAME")
    (section,) = draft.read().regions
    assert part_areas(section) == sorted([SLAB_AREA, 240_000, *[GIRDER_AREA, HAUNCH_AREA] * 3, *[298_800] * 2])
    assert [girder.top_flange.thickness for girder in filter(None, map(fit_i, section.parts))] == [20] * 3
    assert len(section.outline.holes) == 2


def test_a_typical_section_in_loose_lines_with_single_line_bracing(draft):
    draft.lines(corners(0, 1700, 8000, 1920), close=True)
    for x in GIRDERS:
        draft.lines(girder_points(x), close=True)
        for side in (-200, 200):
            draft.lines([(x + side, 1650), (x + side, 1700)])
    for start, end in ((200, 200), (200, 1400), (1400, 200)):
        draft.lines([(1006, start), (3994, end)])
    sheet = draft.read()
    assert [part_areas(section) for section in sheet.regions] == [sorted([SLAB_AREA, *[GIRDER_AREA, HAUNCH_AREA] * 3])]
    assert any("taken as empty" in warning for warning in sheet.warnings)


def test_a_slab_and_girder_in_one_outline_are_parted_at_the_line_between(draft):
    points = girder_points()
    draft.closed([*points[:6], *corners(-1000, 1650, 1000, 1870)[1:], (-1000, 1650), *points[6:]])
    draft.lines([(-200, 1650), (200, 1650)])
    assert part_areas(draft.read().regions[0]) == [GIRDER_AREA, 440_000]


def test_a_flange_cast_into_the_slab_keeps_its_own_outline(draft):
    draft.girder()
    draft.box(-1000, 1630, 1000, 1870)
    sheet = draft.read()
    assert part_areas(sheet.regions[0]) == [GIRDER_AREA, 480_000]
    assert areas(sheet) == pytest.approx([GIRDER_AREA + 480_000 - 8000])


def test_a_web_of_two_lines_joins_its_flanges(draft):
    draft.box(-300, 0, 300, 30)
    draft.box(-200, 1630, 200, 1650)
    for x in (-6, 6):
        draft.lines([(x, 30), (x, 1630)])
    assert areas(draft.read()) == pytest.approx([GIRDER_AREA])


def test_the_cell_of_a_box_of_loose_plates_is_empty(draft):
    for y in (0, 1020):
        draft.lines(corners(-100, y, 1100, y + 20), close=True)
    for x in (0, 12, 988, 1000):
        draft.lines([(x, 20), (x, 1020)])
    assert areas(draft.read()) == pytest.approx([2 * 1200 * 20 + 2 * 1000 * 12])


def test_plates_on_a_cross_fall_still_touch(draft):
    for box in ((-300, 0, 300, 30), (-6, 30.02, 6, 1630), (-200, 1630, 200, 1650)):
        draft.box(*box).rotate_z(0.02).translate(5e6, 5e6, 0)
    (girder,) = draft.read().regions
    assert fit_i(girder.outline).web.thickness == pytest.approx(12, abs=0.01)


def test_bars_are_told_from_voids_by_their_size(draft):
    draft.box(0, 0, 2000, 800)
    draft.space.add_circle((1000, 400), 200)
    for x in (100, 1900):
        draft.space.add_circle((x, 80), 12.5)
    draft.lines([(60, 700), (60, 60), (1940, 60), (1940, 700)], layer="REBAR")
    (slab,) = draft.read().regions
    assert len(slab.outline.holes) == 1
    assert [value for bar in sorted(slab.bars) for value in bar] == pytest.approx([100, 80, 25, 1900, 80, 25])


def test_two_versions_on_top_of_each_other_are_refused(draft):
    draft.box(0, 0, 2000, 800, layer="REV A")
    draft.box(0, 0, 2000, 900, layer="REV B")
    with pytest.raises(InputError, match=r'"REV A", "REV B".*on top of one another'):
        draft.read()
    assert areas(draft.read(layers=["REV A"])) == pytest.approx([1.6e6])


def test_what_is_not_read_is_named(draft):
    draft.girder()
    draft.space.add_3dface([(0, 0), (1, 0), (1, 1)])
    draft.document.add_xref_def("deck.dwg", "DECK")
    draft.space.add_blockref("DECK", (0, 0))
    assert '1 × 3DFACE, 1 × external or missing block "DECK"' in draft.read().warnings[0]


def test_a_flange_buried_in_the_slab_is_no_void(draft):
    for box in ((-300, 0, 300, 30), (-6, 30, 6, 1630), (-200, 1630, 200, 1650), (-1000, 1600, 1000, 1850)):
        draft.box(*box)
    assert part_areas(draft.read().regions[0]) == [8000, 18_000, 19_200, 500_000]


def test_a_bare_border_round_a_girder_is_a_frame(draft):
    draft.box(-2000, -1000, 2000, 2500)
    draft.girder(layer="CENTER GIRDER")
    assert areas(draft.read()) == pytest.approx([GIRDER_AREA])


def test_lines_across_a_void_and_beside_a_web_are_warned_of(draft):
    draft.box(2000, 0, 5000, 2000)
    draft.box(2300, 300, 4700, 1700)
    draft.lines([(3400, 300), (3400, 1700)])
    draft.girder()
    draft.lines([(150, 30), (150, 1630)])
    sheet = draft.read()
    assert part_areas(sheet.regions[1]) == [GIRDER_AREA, 144 * 1600]
    assert ["Areas closed by" in sheet.warnings[0], "Lines across" in sheet.warnings[1]] == [True, True]


def test_a_flange_may_fill_most_of_its_haunch(draft):
    draft.box(-200, 1600, 200, 1640, layer="STEEL")
    draft.box(-200, 1600, 200, 1660, layer="DECK")
    draft.box(-1500, 1660, 1500, 1880, layer="DECK")
    assert part_areas(draft.read().regions[0]) == [16_000, 24_000, 660_000]
