"""However an outline is drawn, it is the same outline."""

import math
import random

import pytest
from ezdxf.math import Matrix44

from bim_bridge.model.errors import InputError
from bim_bridge_adapters.dxf.read import read_sheet
from bim_bridge_calc.mechanics.outline_properties import properties
from bim_bridge_calc.recognition.shapes import describe, fit_i
from tests.support.dxf_drawings import GIRDER_AREA, Draft, corners, girder_points
from tests.support.known_outlines import i_outline

ROLLED = i_outline((300, 24), (652, 13), (300, 24), root=28)
ROLLED_AREA = 2 * 300 * 24 + 652 * 13 + (4 - math.pi) * 28**2


@pytest.fixture
def draft(tmp_path):
    return Draft(tmp_path)


def areas(sheet):
    return [properties(region.outline).area for region in sheet.regions]


@pytest.mark.parametrize("form", ["asc", "bin"])
@pytest.mark.parametrize("version", ["R12", "R2000", "R2007", "R2018"])
def test_arcs_are_exact_in_every_version(tmp_path, version, form):
    draft = Draft(tmp_path, version)
    draft.closed(ROLLED.outer.tolist())
    sheet = read_sheet(draft.save(fmt=form), unit="mm")
    assert areas(sheet) == pytest.approx([ROLLED_AREA], rel=1e-12)
    assert (sheet.file, sheet.regions[0].ref) == ("sheet.dxf", ("sheet.dxf", 0))
    assert fit_i(sheet.regions[0].outline).fillet == 28


@pytest.mark.parametrize("seed", range(6))
def test_loose_shuffled_doubled_and_jittered_in_any_position(draft, seed):
    chance = random.Random(seed)
    polyline = draft.closed(ROLLED.outer.tolist())
    pieces = list(polyline.virtual_entities())
    draft.space.delete_entity(polyline)
    pieces += [piece.copy() for piece in chance.sample(pieces, 4)]
    chance.shuffle(pieces)
    matrix = Matrix44.scale(chance.choice((1, -1)), 1, 1) @ Matrix44.z_rotate(chance.uniform(0, 6))
    for piece in pieces:
        piece.transform(matrix).translate(1e8 + chance.uniform(0, 0.01), -3e7 + chance.uniform(0, 0.01), 0)
        draft.space.add_entity(piece)
    assert areas(draft.read()) == pytest.approx([ROLLED_AREA], rel=1e-3)


def test_a_small_gap_is_closed_at_the_true_corner_and_said(draft):
    draft.lines([(1, 0), (2000, 0), (2000, 500), (0, 500), (0, 0.5)])
    sheet = draft.read()
    assert areas(sheet) == pytest.approx([1e6], rel=1e-12)
    assert "1.1 mm, at (0, 0)" in sheet.warnings[0]


def test_lines_that_overlap_in_part_make_one_outline(draft):
    draft.lines([(0, 0), (1200, 0)])
    draft.lines([(800, 0), (2000, 0), (2000, 500), (0, 500), (0, 0)])
    assert areas(draft.read()) == pytest.approx([1e6])


def test_an_outline_may_lie_on_several_layers(draft):
    draft.lines([(0, 0), (2000, 0), (2000, 500)], layer="A")
    draft.lines([(2000, 500), (0, 500), (0, 0)], layer="B")
    assert draft.read().regions[0].layers == ("A", "B")


def test_unequal_scales_make_an_ellipse(draft):
    draft.document.blocks.new("DISC").add_circle((0, 0), 100)
    draft.space.add_blockref("DISC", (0, 0), {"xscale": -3, "yscale": 2, "rotation": 30})
    assert areas(draft.read()) == pytest.approx([math.pi * 300 * 200], rel=1e-4)


def test_a_grid_of_mirrored_inserts_takes_the_layer_of_the_insert(draft):
    draft.document.blocks.new("BEAM").add_lwpolyline(ROLLED.outer.tolist(), format="xyb", close=True)
    insert = draft.space.add_blockref("BEAM", (0, 0), {"xscale": -1, "layer": "主桁"}).grid((1, 3), (0, 2000))
    draft.box(0, 5000, 900, 5900)
    sheet = draft.read(layers=["主桁"])
    assert areas(sheet) == pytest.approx([ROLLED_AREA] * 3)
    assert sheet.regions[2].handles == (insert.dxf.handle,)


def test_a_polyline_that_runs_out_to_its_void_and_back(draft):
    draft.closed(
        [*corners(0, 0, 1000, 1000), (0, 0), *corners(200, 200, 800, 800)[:1], *corners(200, 200, 800, 800)[::-1]]
    )
    assert areas(draft.read()) == pytest.approx([640_000])


def test_a_polyline_of_two_vertices_is_a_circle(draft):
    draft.closed([(0, 0, 1), (500, 0, 1)])
    entry = describe(draft.read().regions[0].outline, torsion=False)
    assert (entry["shape"], entry["area"]) == ("circle", pytest.approx(math.pi * 250**2, rel=1e-12))


def test_a_hatch_that_fills_a_tube_is_a_part(draft):
    for radius in (300, 288):
        draft.space.add_circle((0, 0), radius)
    draft.space.add_hatch().paths.add_edge_path().add_arc((0, 0), 288)
    (column,) = draft.read().regions
    expected = [math.pi * (300**2 - 288**2), math.pi * 288**2]
    assert sorted(properties(part).area for part in column.parts) == pytest.approx(expected)
    assert not column.outline.holes


@pytest.mark.parametrize("missing", range(12))
def test_any_missing_side_is_refused_even_beside_a_whole_section(draft, missing):
    points = girder_points()
    draft.lines(points[missing:] + points[:missing])
    draft.box(2000, 0, 8000, 900)
    with pytest.raises(InputError, match="is open") as refusal:
        draft.read()
    for x, y in (points[missing], points[missing - 1]):
        assert f"({x + 0.0:g}, {y:g})" in str(refusal.value)


def test_an_open_void_is_refused(draft):
    draft.box(0, 0, 12000, 1000)
    draft.space.add_arc((3000, 500), 150, 0, 350)
    with pytest.raises(InputError, match=r"is open.*\(3150, 500\)"):
        draft.read()


def test_an_outline_with_a_gap_at_every_corner_is_refused(draft):
    draft.girder(5000)
    for line in ([(5, 0), (995, 0)], [(1000, 5), (1000, 995)], [(995, 1000), (5, 1000)], [(0, 995), (0, 5)]):
        draft.lines(line)
    with pytest.raises(InputError, match=r"is open: there is a gap of 7\.07"):
        draft.read()


def test_loose_lines_that_cross_are_refused(draft):
    draft.lines([(0, 0), (900, 0), (0, 600), (900, 600)], close=True)
    with pytest.raises(InputError, match=r"crosses itself at \(450, 300\)"):
        draft.read()


def test_a_leader_on_a_corner_and_a_break_line_are_warned_of(draft):
    draft.lines(girder_points(), close=True)
    draft.lines([(200, 1650), (500, 1900), (900, 1900)])
    draft.lines([(-500, 800), (-50, 800), (-25, 900), (25, 700), (50, 800), (500, 800)])
    sheet = draft.read()
    assert areas(sheet) == pytest.approx([GIRDER_AREA])
    assert "annotation: at (-500, 800), (200, 1650)" in sheet.warnings[0]
