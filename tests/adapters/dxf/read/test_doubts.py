"""Lines that may change a section are asked about, and are never passed over with a mere warning."""

import math

import pytest

from bim_bridge.model.errors import InputError
from tests.support.dxf_drawings import GIRDER_AREA, Draft, corners


def slab_with_dashed_void(folder, **attributes):
    draft = Draft(folder)
    draft.document.layers.add("VOIDS", linetype="DASHED")
    draft.box(0, 0, 3000, 900, layer="SLAB")
    draft.space.add_circle((1500, 450), 300, dxfattribs=attributes)
    return draft


def areas(sheet):
    return [region.outline.polygon.area for region in sheet.regions]


@pytest.mark.parametrize("attributes", [{"layer": "VOIDS"}, {"layer": "OTHER", "linetype": "DASHED"}])
def test_a_dashed_void_is_a_question_that_the_layers_answer(tmp_path, attributes):
    draft = slab_with_dashed_void(tmp_path, **attributes)
    with pytest.raises(InputError, match="dashed outline lies inside a section"):
        draft.read()
    assert areas(draft.read(layers=["SLAB"])) == [2.7e6]
    voided = draft.read(layers=["SLAB", attributes["layer"]])
    assert areas(voided) == pytest.approx([2.7e6 - math.pi * 300**2], rel=1e-3)
    assert not voided.warnings


def test_a_pitch_circle_is_no_void(tmp_path):
    assert areas(slab_with_dashed_void(tmp_path, linetype="CENTER").read()) == [2.7e6]


def test_a_dashed_outline_under_a_hatch_lies_behind_the_cut(tmp_path):
    draft = slab_with_dashed_void(tmp_path, layer="VOIDS")
    draft.space.add_hatch().paths.add_polyline_path(corners(0, 0, 3000, 900))
    assert areas(draft.read()) == [2.7e6]


def test_a_dashed_girder_under_the_slab_is_a_question(tmp_path):
    draft = Draft(tmp_path)
    draft.box(-1000, 1650, 4000, 1850)
    draft.girder()
    draft.girder(3000, linetype="DASHED")
    with pytest.raises(InputError, match="dashed outline lies against a section"):
        draft.read()


def test_a_web_that_has_lost_a_line_is_refused_with_its_ends(tmp_path):
    draft = Draft(tmp_path)
    draft.box(-300, 0, 300, 30)
    draft.box(-200, 1630, 200, 1650)
    draft.lines([(-6, 30), (-6, 1630)])
    with pytest.raises(InputError, match=r"open: the web from \(-6, 30\) to \(-6, 1630\)"):
        draft.read()
    draft.lines([(6, 30), (6, 1630)])
    assert areas(draft.read()) == pytest.approx([GIRDER_AREA])


def test_studs_and_bars_in_open_lines_leave_the_slab_whole(tmp_path):
    draft = Draft(tmp_path)
    draft.box(-1000, 1650, 1000, 1850, layer="SLAB")
    draft.girder(layer="STEEL")
    draft.lines(corners(-11, 1800, 11, 1650)[3:] + corners(-11, 1800, 11, 1650)[:3], layer="STUD")
    draft.lines([(-950, 1700), (-950, 1820), (950, 1820), (950, 1700)], layer="BARS")
    assert areas(draft.read()) == pytest.approx([GIRDER_AREA + 4e5])
