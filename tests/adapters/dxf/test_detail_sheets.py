import io
import os
import shutil
import subprocess
import sys

import ezdxf
import numpy as np
import pytest
from ezdxf import bbox

from bim_bridge.model.outline import Outline, circle, rectangle
from bim_bridge_adapters.dxf.sheets import write_details, write_outlines
from bim_bridge_calc.systems.girder.steel_i import draw
from tests.support.corpus import ROOT
from tests.support.detailed_bridges import as_checked, crowded, small


def opened(data):
    return ezdxf.read(io.StringIO(data.decode()))


def written(units):
    return write_details(draw.details(small(), as_checked(small())), units=units, title_block={"Project": "Creek"})


@pytest.fixture(scope="module", params=[("si", 1, 4), ("us", 25.4, 1)], ids=["si", "us"])
def details(request):
    units, unit, code = request.param
    return opened(written(units)), unit, code


@pytest.mark.slow
def test_it_is_sound_and_states_its_unit(details):
    document, _, code = details
    audit = document.audit()
    assert (audit.errors, audit.fixes, document.header["$INSUNITS"]) == ([], [], code)
    assert not document.modelspace().query('*[layer=="0"]')


def test_dimensions_measure_full_size_and_none_is_overtyped(details):
    document, unit, _ = details
    dimensions = document.modelspace().query("DIMENSION")
    assert all(each.dxf.text.endswith("<>") for each in dimensions)
    zone = next(each for each in dimensions if each.dxf.text.startswith("55 spaces @ "))
    assert zone.get_measurement() * unit == pytest.approx(13750)
    (shown,) = zone.get_geometry_block().query("TEXT")
    assert shown.plain_text().endswith("= 13750" if unit == 1 else "= 45'-1 5/16\"")
    assert document.dimstyles.get(zone.dxf.dimstyle).dxf.dimlunit == (2 if unit == 1 else 4)
    assert all(each.get_measurement() == pytest.approx(each.dxf.actual_measurement) for each in dimensions)


def test_studs_and_bolts_are_blocks(details):
    document, unit, _ = details
    counts = [len(document.modelspace().query(f'INSERT[name=="{name}"]')) for name in ("STUD_PLAN", "BOLT")]
    assert counts == [624, 112]
    assert bbox.extents(document.blocks["STUD_ELEVATION"]).size.y * unit == pytest.approx(130)


def test_each_sheet_is_a_layout_whose_viewports_show_each_thing_once(details):
    document, *_ = details
    assert document.layout_names_in_taborder() == ["Model", "studs-G1", "splice-FS1"]
    windows = []
    for paper in map(document.layouts.get, ("studs-G1", "splice-FS1")):
        assert {"NOT FOR CONSTRUCTION", "Creek"} <= {text.dxf.text for text in paper.query("TEXT")}
        windows += [viewport.get_modelspace_limits() for viewport in paper.viewports()[1:]]
    for entity in document.modelspace().query("TEXT INSERT"):
        x, y, _ = entity.dxf.insert
        assert sum(left < x < right and bottom < y < top for left, bottom, right, top in windows) == 1


def test_no_text_overlaps_by_the_outlines_of_its_letters(details):
    document, *_ = details
    texts = list(document.modelspace().query("TEXT"))
    texts += [each.get_geometry_block().query("TEXT")[0] for each in document.modelspace().query("DIMENSION")]
    boxes = np.array([[box.extmin.vec2, box.extmax.vec2] for box in bbox.multi_flat(texts, fast=True)])
    common = np.minimum(boxes[:, None, 1], boxes[None, :, 1]) - np.maximum(boxes[:, None, 0], boxes[None, :, 0])
    assert (common > 0).all(axis=2).sum() == len(boxes) > 200


@pytest.mark.slow
def test_the_same_input_gives_the_same_bytes_in_another_process():
    script = f"import sys, runpy; sys.stdout.buffer.write(runpy.run_path({__file__!r})['written']('si'))"
    environment = os.environ | {"PYTHONHASHSEED": "7"}
    other = subprocess.run([sys.executable, "-c", script], cwd=ROOT, env=environment, capture_output=True, check=True)
    assert other.stdout == written("si")


@pytest.mark.slow
def test_users_text_stays_that_text():
    words = (r"{\P}", "<script>", "主桁", "a<>b")
    document = opened(write_details([crowded(3, words)] * 2, units="si", title_block={}))
    assert not document.audit().has_errors
    assert set(words) <= {text.plain_text() for text in document.modelspace().query("TEXT")}
    dimensions = document.modelspace().query("DIMENSION")
    shown = " ".join(each.get_geometry_block().query("TEXT")[0].plain_text() for each in dimensions)
    assert r"{\P}" in shown
    assert all(each.dxf.text.count("<>") == 1 for each in dimensions)


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("ogrinfo"), reason="GDAL's ogrinfo is absent")
def test_gdal_reads_it(tmp_path):
    (tmp_path / "details.dxf").write_bytes(written("si"))
    run = subprocess.run(
        ["ogrinfo", "-al", tmp_path / "details.dxf"], capture_output=True, encoding="utf-8", check=True
    )
    assert run.stderr == ""
    assert "55 spaces @ 250 = 13750" in run.stdout


def test_outlines_keep_their_arcs_and_holes():
    outline = Outline(rectangle(0, 0, 254, 508), (circle(127, 127, 50.8),))
    outer, hole = opened(write_outlines({"DECK": [outline]}, units="us")).modelspace()
    assert (outer.dxf.layer, outer.closed, outer.get_points("xy")[2]) == ("DECK", True, (10, 20))
    assert np.array(hole.get_points("xyb")) == pytest.approx(np.array([(6, 5, 1), (4, 5, 1)]))
