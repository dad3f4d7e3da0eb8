"""The real models of precast girders."""

import functools

import pytest

import bim_bridge
from bim_bridge.model import INCH, KSI, Geometry
from bim_bridge_adapters.ifc.read import read_model
from bim_bridge_calc.systems.girder.precast.recognise import recognise
from bim_bridge_calc.systems.girder.precast.shape import shape_of
from tests.support.corpus import CORPUS, needs_corpus
from tests.support.precast_bridges import CASES, at, checked, project_file, ratios
from tests.support.typed_bridges import changed

pytestmark = [pytest.mark.slow, needs_corpus]
ONE_SPAN, THREE_SPANS = "ifc/pgsuper_prestressed_1span.ifc", "ifc/pgsuper_prestressed_3span_strands.ifc"
LAYOUTS = {
    ONE_SPAN: (5, 1828.8, [39014.4], "single web"),
    "ifc/pgsuper_prestressed_4x1.ifc": (5, 1828.8, [39014.4], "single web"),
    "ifc/pgsuper_prestressed_add1.ifc": (5, 1828.8, [39007.9], "single web"),
    THREE_SPANS: (4, 2470.2, [20217.5, 23340.8, 21665.1], "single web"),
    "ifc-more/twingen_bridge.ifc": (4, 2830, [28400, 28400], "single web"),
    "ifc-more/civilpy_ps_i.ifc": (5, 2438.4, [27432 - 2 * 254], "single web"),
    "ifc-more/civilpy_adjacent_box.ifc": (8, 1219.2, [18288 - 2 * 152.4], "box"),
}
"""Girders, spacing, spans and form. CivilPy's spans are its girders' lengths, less their ends past the bearings."""


@functools.cache
def found(file):
    (bridge,) = recognise(Geometry((read_model(CORPUS / file),)))
    return bridge


@pytest.mark.parametrize("file", LAYOUTS)
def test_the_layout_is_read_and_gets_its_forces(file):
    (girders, spacing, spans, form), summary = LAYOUTS[file], found(file).summary
    assert (summary["girders"], summary["spacing"]) == (girders, pytest.approx([spacing] * (girders - 1), rel=0.01))
    assert summary["spans"] == pytest.approx(spans, rel=0.003)
    assert shape_of(found(file).structure.precast("G1", 1).outline).form == form
    results = bim_bridge.check(CORPUS / file, assume_typical=True)
    assert results.status != "pass"
    assert at(results, "moment.strength_max", spans[0] / 2) > at(results, "moment.dc1", spans[0] / 2) > 0
    assert any(row.id == "prestressed.force_needed" for row in results.values) == (file != THREE_SPANS)


def test_a_tendon_is_a_whole_group_of_strands_whose_harp_points_need_not_be_symmetric():
    units = found(THREE_SPANS).structure.line("G2").by_span
    counts = [
        [sum(row.count for row in unit.strands if bool(row.end_height) == is_harped) for is_harped in (0, 1)]
        for unit in units
    ]
    assert counts == [[18, 2], [24, 4], [20, 2]]
    assert [unit.concrete.release_strength / KSI for unit in units] == pytest.approx([4.5, 5.5, 5])
    assert (units[0].strand.area / INCH**2, units[0].strand.initial_stress / KSI) == pytest.approx(
        (0.217, 202.5), rel=1e-4
    )
    first, last = units[0].strands[-1].harp_point
    assert (first / units[0].length, 1 - last / units[0].length) == pytest.approx((0.407, 0.505), abs=1e-3)


def test_the_one_span_model_with_the_strands_of_its_case_gives_that_cases_results(tmp_path):
    case = CASES["wf66g-harped"]["inputs"]
    table = changed(case, dict.fromkeys(("outline", "spans", "girders", "spacing", "overhang", "skew", "roadway")))
    results = bim_bridge.check(project_file(tmp_path, table), CORPUS / ONE_SPAN)
    ours, theirs = (
        {key: ratio for key, ratio in ratios(each).items() if key[1] == "G2" and ratio is not None}
        for each in (results, checked(case))
    )
    assert ours == pytest.approx(theirs, rel=1e-3, abs=1e-4)
    assert {each.key for each in results.findings} == {"concrete.strength", "concrete.release_strength"}


def test_four_beams_under_a_far_wider_slab_are_not_checked():
    assert "past the outer girder" in found("ifc/revit_precast_frame_skew.ifc").not_covered[0]
