"""Real exports against their ground truth."""

from functools import cache
from statistics import median

import pytest

from bim_bridge.model.geometry import Geometry
from bim_bridge_adapters.ifc.read import read_model
from bim_bridge_calc.recognition.members import describe_members
from bim_bridge_calc.systems.girder.steel_i.recognise import recognise
from tests.support.corpus import CORPUS, ground_truth, needs_corpus
from tests.support.memory_models import sizes

pytestmark = needs_corpus
FILES = {entry["file"]: entry for entry in ground_truth("ifc").get("files", [])}
CHECKED = ("midas_steel_composite_40m.ifc", "openbrim_steel_2span_skew.ifc", "constructivity_steel_curved_full.ifc")
OWN_LENGTHS = {("xbim_steel_box_plates.ifc", 152): 21_535}
"""The ground truth gives 22 m along the girder line; this web lies on the inside of the curve, and is shorter."""


@cache
def read(file):
    entry = FILES[file]
    wrong_unit = entry["length_unit_mm"] != entry.get("plausible_length_unit_mm", entry["length_unit_mm"])
    return read_model(CORPUS / "ifc" / file, unit="mm" if wrong_unit else None)


@cache
def found(file):
    return recognise(Geometry((read(file),)), ())


@pytest.mark.slow
@pytest.mark.parametrize("file", [file for file, entry in FILES.items() if entry["bridge"]])
def test_the_summary_matches(file):
    truth, bridge = FILES[file]["bridge"], found(file)[0]
    summary = bridge.summary
    measured = {
        "girder_lines": summary["girders"],
        "spacing_mm": median(summary["spacing"] or [0]),
        "span_lengths_mm": summary["spans"],
        "deck_thickness_mm": summary["deck_thickness"],
        "skew_deg": abs(summary["skew_deg"][0]),
        "curved": summary["curved"],
    }
    for key, value in measured.items():
        if truth[key] is not None and key not in truth["uncertain"]:
            assert value == pytest.approx(truth[key], rel=0.005, abs=0.1), key
    assert truth["span_basis"] in (None, "cross_girders", summary["span_basis"])
    assert bool(bridge.not_covered) == (file not in CHECKED)


@pytest.mark.slow
@pytest.mark.parametrize("file", [file for file, entry in FILES.items() if not entry["bridge"]])
def test_no_other_file_is_checked_as_a_girder_bridge(file):
    assert all(each.not_covered for each in found(file))


@pytest.mark.parametrize(("file", "overrun"), list(zip(CHECKED[:2], (0, 150), strict=True)))
def test_the_plates_change_where_they_do(file, overrun):
    (bridge,) = found(file)
    truth, segments = FILES[file]["bridge"]["girder_sections"], bridge.structure.line("G1").segments
    runs = [run.sizes[:6] for run in bridge.surveys[0].girders[0].runs]  # as measured, whatever the model states
    assert runs == [tuple(each["i_shape"].values()) for each in truth]
    assert [sizes(each) for each in segments] == [pytest.approx(each, abs=bridge.tolerance / 2) for each in runs]
    assert [each.to + overrun for each in segments[:-1]] == pytest.approx(
        [each["to_mm"] for each in truth[:-1]], abs=10
    )
    assert not bridge.gaps
    # The OpenBrIM girders have bearings, but their ends lie inside the solids of the abutments.
    assert [doubt.key for doubt in bridge.conflicts] == ["girder_ends"] * ("openbrim" in file)


def test_midas_has_frames_every_four_metres():
    (bridge,) = found(CHECKED[0])
    assert bridge.structure.line("G2").cross_frames == tuple(range(0, 40_001, 4000))
    assert (bridge.structure.overhang, bridge.structure.steel, bridge.uncertain_keys) == ((1437.5, 1437.5), None, ())


def test_openbrim_gives_materials_and_the_sizes_that_it_states():
    (bridge,) = found(CHECKED[1])
    stated = {(key, value) for _, key, value in bridge.stated if key.startswith(("segments", "deck.th"))}
    assert {(key, round(value / 25.4, 5)) for key, value in stated if "steel" not in key} == {
        ("segments.web.width", 54),
        ("segments.web.thickness", 0.5625),
        ("segments.top_flange.width", 18),
        ("segments.bottom_flange.width", 18),
        ("deck.thickness", 8),
    }
    assert (bridge.structure.steel.grade, round(bridge.structure.deck.strength, 1)) == ("A709 50W", 27.6)
    assert ("segments.web" in bridge.uncertain_keys, bridge.tolerance) == (True, 10)
    assert bridge.summary["skew_deg"] == pytest.approx([-18] * 3, abs=0.01)


@pytest.mark.parametrize("file", [file for file, entry in FILES.items() if entry["members"]])
def test_the_members_match(file):
    truths = {each["step_id"]: each for each in FILES[file]["members"] if not each["uncertain"]}
    model = read(file)
    listed = type(model)(model.file, tuple(each for each in model.elements if each.ref.id in truths))
    members = describe_members(listed)
    assert len(members) == len(truths)
    for member in members:
        truth, section = truths[member["step_id"]], member["section"]
        plates = [size for plate in section.get("plates", {}).values() for size in plate]
        length = OWN_LENGTHS.get((file, member["step_id"]), truth["length_mm"])
        expected = [
            length,
            truth["midspan_area_mm2"],
            truth["depth_mm"],
            truth["width_mm"],
            *(truth["i_shape"] or {}).values(),
        ]
        measured = [member["length"], section["area"], section["depth"], section["width"], *plates]
        assert measured == pytest.approx(expected, rel=truth["tolerance_pct"] / 100), member["step_id"]


@pytest.mark.slow
def test_a_real_curved_bridge_is_an_arc_and_then_a_splayed_tangent():
    (bridge,) = (each.structure for each in found(CHECKED[2]))
    assert bridge.curves[0].radius == pytest.approx(-(9051 + 9393) / 2 * 25.4, rel=0.005)  # the outer girders' own
    assert (bridge.curves[-1].radius, bridge.curves[-2].to) == (0, pytest.approx(2966 * 25.4, rel=0.02))
    assert bridge.line("G3").spans == pytest.approx(FILES[CHECKED[2]]["bridge"]["span_lengths_mm"], rel=0.002)
    assert min(bridge.flares[-1].spacing) > max(bridge.spacing) + 150
