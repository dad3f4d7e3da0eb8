"""Whatever the reader passes over or decides, where that may change a section, the run says so."""

import math

import pytest
from ezdxf.math import Matrix44
from ezdxf.xclip import XClip

from bim_bridge.model.errors import InputError
from tests.support.dxf_drawings import GIRDER_AREA, Draft, corners, girder_points


@pytest.fixture
def draft(tmp_path):
    return Draft(tmp_path)


def areas(sheet):
    return [region.outline.polygon.area for region in sheet.regions]


def said(draft, **options):
    return " ".join(draft.read(**options).warnings)


def dimensioned(draft, text="<>", factor=1, length=1250):
    draft.box(0, 0, length, 400)
    draft.space.add_linear_dim((0, -99), (0, 0), (length, 400), text=text, override={"dimlfac": factor}).render()


TEXTS = ["1250", "1,250", "1 250", "1250 mm", "1.25m", "1,25 m", "125cm", "B=1250", "(1250)", "1250 (TYP.)", "1250 TYP"]
TEXTS += ["5@250=1250", r"{\fArial|b1;1250}", "１２５０", "1250%%p5", "4'-1 1/4\"", "4'-1\\S1/4;\"", "1250\\XFLANGE"]


@pytest.mark.slow
@pytest.mark.parametrize("text", TEXTS)
def test_typed_text_is_held_against_the_lines(tmp_path, text):
    true, half = Draft(tmp_path), Draft(tmp_path)
    dimensioned(true, text)
    dimensioned(half, text, length=625)
    assert not said(true)
    assert "state about 2" in said(half)


@pytest.mark.parametrize(("text", "factor"), [("<>", -10), ("VARIES", 2), ("PL 400x20", 1), (" ", 1), ("49 in", 1)])
def test_a_dimension_that_contradicts_nothing_gives_no_warning(draft, text, factor):
    dimensioned(draft, text, factor)
    assert not said(draft)


def test_a_diameter_and_a_scaled_block_are_held_against_the_lines_too(tmp_path):
    tube, detail = Draft(tmp_path), Draft(tmp_path)
    tube.space.add_circle((0, 0), 125)
    tube.space.add_diameter_dim((0, 0), radius=125, angle=30, text="%%c500").render()
    assert "state about 2 times" in said(tube)
    detail.space = detail.document.blocks.new("DETAIL")
    dimensioned(detail)
    detail.document.modelspace().add_blockref("DETAIL", (0, 0)).set_scale(4)
    assert "state about 0.25 times" in said(detail)


def test_a_wide_polyline_round_a_plain_area_is_a_question_that_a_hatch_answers(draft):
    draft.space.add_lwpolyline(corners(0, 0, 1000, 1000), close=True, dxfattribs={"const_width": 20})
    with pytest.raises(InputError, match="20 mm wide, so it may be the walls"):
        draft.read()
    draft.space.add_hatch().paths.add_polyline_path(corners(0, 0, 1000, 1000))
    assert (areas(draft.read()), "20 mm wide" in said(draft)) == ([1e6], True)


def test_a_bold_outline_is_warned_of_and_a_bold_frame_is_not(draft):
    draft.box(-2000, -1000, 2000, 2500, default_start_width=9, default_end_width=9)
    girder = draft.girder()
    assert "wide" not in said(draft)
    girder.dxf.default_start_width = 4
    assert (areas(draft.read()), "4 mm wide" in said(draft)) == (pytest.approx([GIRDER_AREA]), True)


def test_a_bar_drawn_as_a_filled_donut_has_its_whole_diameter(draft):
    draft.box(0, 0, 2000, 300)
    for x in (100, 300):
        draft.space.add_lwpolyline([(x - 8, 80, 1), (x + 8, 80, 1)], "xyb", close=True, dxfattribs={"const_width": 16})
    assert [bar[2] for bar in draft.read().regions[0].bars] == pytest.approx([32, 32])


def clipped_pair(draft, window):
    """A girder, and beside it a slab in loose lines with a void at its far end, in a block moved by 100."""
    draft.space = draft.document.blocks.new("BOTH")
    draft.girder()
    draft.lines(corners(2000, 0, 5000, 900), close=True)
    draft.box(4000, 200, 4500, 700)
    XClip(insert := draft.document.modelspace().add_blockref("BOTH", (100, 100))).set_block_clipping_path(window)
    return XClip(insert)


def test_what_a_clipping_boundary_hides_is_left_out_while_it_is_switched_on(draft):
    clip = clipped_pair(draft, [(-310, -10), (310, 1660)])
    assert areas(draft.read()) == pytest.approx([GIRDER_AREA])
    assert ("is left out" in said(draft), "read whole" in said(draft)) == (True, False)
    clip.disable_clipping()
    assert (areas(draft.read()), said(draft)) == (pytest.approx([2.45e6, GIRDER_AREA]), "")


def test_a_figure_that_a_clipping_boundary_cuts_keeps_its_far_side_and_its_void(draft):
    clipped_pair(draft, [(1900, -50), (3000, 1000)])
    assert (areas(draft.read()), "read whole" in said(draft)) == (pytest.approx([2.45e6]), True)


def test_an_inverted_clipping_boundary_hides_what_is_inside_it(draft):
    clipped_pair(draft, corners(-400, -50, 400, 1700)).invert_clipping_path(ignore_acad_compatibility=True)
    assert areas(draft.read()) == pytest.approx([2.45e6])


@pytest.mark.parametrize("form", ["polyline", "lines", "block"])
def test_a_tilted_section_is_warned_of(draft, form):
    space = draft.space
    if form == "block":
        draft.space = draft.document.blocks.new("GIRDER")
        space.add_blockref("GIRDER", (0, 0))
    draft.lines(girder_points(), close=True) if form == "lines" else draft.girder()
    for entity in space:
        entity.transform(Matrix44.x_rotate(math.radians(30)))
    assert "30° out of the XY plane" in said(draft)


def test_a_raised_or_mirrored_section_is_not_tilted(draft):
    draft.girder(extrusion=(0, 0, -1), elevation=(0, 0, 500))
    assert not said(draft)


def test_hidden_lines_are_named_unless_they_are_annotation_or_layers_were_chosen(draft):
    draft.box(0, 0, 3000, 900, layer="SLAB")
    for layer in ("VOIDS", "DIMS"):
        draft.document.layers.add(layer).off()
        draft.box(200, 200, 700, 700, layer=layer)
    draft.box(900, 200, 1400, 700, layer="DUCTS", invisible=1)
    assert 'not read: on "DUCTS", "VOIDS".' in said(draft)
    assert not said(draft, layers=["SLAB"])


def test_a_section_in_paper_space_is_named_and_a_border_there_is_not(draft):
    draft.girder()
    draft.space = draft.document.layout("Layout1")
    draft.box(0, 0, 420, 297)
    assert not said(draft)
    draft.girder()
    assert 'paper space are not read: in the layout(s) "Layout1"' in said(draft)


@pytest.mark.parametrize(
    ("void", "boundaries", "words"),
    [
        (True, [(0, 0, 3000, 900), (200, 200, 700, 700)], ""),
        (False, [(0, 0, 3000, 900), (200, 200, 700, 700)], "A gap in hatching"),
        (True, [(200, 200, 700, 700)], "A hatched void"),
        (False, [(0, 0, 3500, 900)], "Hatching that runs"),
    ],
)
def test_a_hatch_that_shows_other_material_than_the_lines_is_warned_of(draft, void, boundaries, words):
    for box in [(0, 0, 3000, 900), *[(200, 200, 700, 700)] * void]:
        draft.box(*box)
    hatch = draft.space.add_hatch()
    for box in boundaries:
        hatch.paths.add_polyline_path(corners(*box))
    assert [warning[: len(words)] for warning in draft.read().warnings] == [words] * bool(words)


def test_a_wipeout_is_warned_of_unless_it_only_backs_a_label(draft):
    draft.box(0, 0, 3000, 900)
    draft.space.add_wipeout([(100, 100), (400, 200)])
    assert not said(draft)
    draft.space.add_wipeout([(2000, -10), (3010, 910)])
    assert "wipeout" in said(draft)


def test_circles_on_a_reinforcement_layer_that_count_for_nothing_are_named(draft):
    draft.box(0, 0, 3000, 900)
    draft.space.add_circle((500, 450), 50, dxfattribs={"layer": "REBAR"})
    draft.space.add_circle((500, 1450), 12, dxfattribs={"layer": "REBAR"})
    assert ("neither bars nor voids: at (550, 450)" in said(draft), "in no section" in said(draft)) == (True, True)


def test_a_stated_unit_that_is_implausible_is_taken_with_a_warning(draft):
    draft.girder()
    assert "600 wide and 1650 deep, which is implausible" in said(draft, unit="m")
