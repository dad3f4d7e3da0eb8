"""Bridges that IfcOpenShell writes in the manners of other exporters are read as they were designed."""

from dataclasses import replace

import numpy as np
import pytest

from bim_bridge.model.geometry import Geometry
from bim_bridge.model.girder.bridge import GirderBridge
from bim_bridge_adapters.ifc.read import read_model
from bim_bridge_calc.systems.girder.steel_i.recognise import recognise
from tests.support.foreign_bridge_models import HEAVY, LIGHT, Design, export
from tests.support.memory_models import box, element, girders, only, sizes, slab

SMALL = Design(girders=2, stud_pitch=1200)
W36 = (305, 24, 866, 15.2, 305, 24)


def found_in(folder, *designs, typed=(), **manner):
    return recognise(Geometry((read_model(export(folder / "model.ifc", *designs, **manner)),)), typed)


def assert_as_designed(found, design):
    bridge, line = found.structure, found.structure.line("G2")
    near = 1 + 6e4 * design.grade**2  # spans are measured in plan
    assert (found.not_covered, found.gaps, found.conflicts, found.uncertain_keys) == ((), (), (), ())
    assert bridge.spans == pytest.approx(design.spans, abs=near)
    assert np.degrees(bridge.skew) == pytest.approx(design.skew, abs=0.01)
    assert (bridge.deck.thickness, *bridge.overhang) == pytest.approx((225, 1000, 1000), abs=0.5)
    assert [sizes(each) for each in line.segments] == [plates for _, plates in design.segments]
    assert [each.to for each in line.segments] == pytest.approx([end for end, _ in design.segments], abs=near)
    (stiffener,), (bearing,), (splice,) = line.stiffeners, line.bearing_stiffeners, line.splices
    assert stiffener.at == pytest.approx(design.stiffeners, abs=near)
    assert (stiffener.plate.width, stiffener.plate.thickness, stiffener.sides) == (150, 14, 2)
    assert (bearing.plate.width, bearing.plate.thickness, bearing.clip) == (180, 22, 25)
    assert len(bearing.supports) == len(design.spans) + 1
    assert (line.studs.diameter, line.studs.height, line.studs.per_row) == pytest.approx((22, 150, 2), abs=0.2)
    assert [zone.pitch for zone in line.studs.zones] == pytest.approx([1200], abs=2)
    for flange in (splice.top_flange, splice.bottom_flange):
        assert (flange.lines, flange.rows, flange.pitch) == pytest.approx((4, 4, 75), abs=0.02)
    assert (splice.web.rows, splice.web.columns, splice.web.plates.width, splice.bolts.diameter) == (9, 2, 1080, 22)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("design", "manner"),
    [
        ({}, {"schema": "IFC2X3", "unit": "in", "bolts": "groups", "studs": "headed", "deck": "separate"}),
        ({}, {"schema": "IFC4X3", "unit": "m", "girder": "plates", "gap": 0, "turn": 33, "origin": (5e8, 4e9, 0)}),
        ({"grade": 0.05}, {"studs": "grouped", "inner_plates": False}),
        ({"grade": 0.03, "skew": 20}, {"girder": "fused", "shapes": "brep", "deck": "flat"}),
        ({"camber": 100, "fall": 0.025, "skew": -40}, {"shapes": "mesh", "supports": "piers", "fillers": False}),
        ({"spans": (12e3, 15e3, 13e3, 12e3, 8e3), "stiffeners": (6e3,), "overrun": 900}, {"supports": "piers"}),
    ],
)
def test_it_is_read_as_designed(tmp_path, design, manner):
    design = replace(SMALL, **design)
    assert_as_designed(*found_in(tmp_path, design, **manner), design)


@pytest.mark.slow
def test_typed_spans_number_the_bearing_stiffeners_of_a_model_with_no_supports(tmp_path):
    (found,) = found_in(tmp_path, SMALL, typed=[GirderBridge(spans=SMALL.spans)], supports="none")
    assert_as_designed(found, SMALL)


@pytest.mark.slow
def test_typed_spans_that_do_not_fit_leave_the_bearing_stiffeners_unknown(tmp_path):
    (found,) = found_in(tmp_path, SMALL, typed=[GirderBridge(spans=(30e3, 29.8e3))], supports="none")
    assert (found.structure.spans, found.structure.line("G1").bearing_stiffeners) == ((60_600,), None)


@pytest.mark.slow
def test_a_weaker_twin_in_the_same_file_is_told_apart(tmp_path):
    thinner = (*HEAVY[:5], 38)
    weak = replace(SMALL, stud_pitch=1500, segments=((22e3, LIGHT), (38e3, thinner), (60e3, LIGHT)))
    lines = [each.structure.line("G1") for each in found_in(tmp_path, SMALL, weak)]
    assert [(sizes(line.segments[1]), line.studs.zones[0].pitch) for line in lines] == [(HEAVY, 1200), (thinner, 1500)]


@pytest.mark.slow
@pytest.mark.parametrize("kept", [lambda x: x < 250, lambda x: abs(x) < 250])
def test_a_row_left_out_of_a_bolt_group_shows(tmp_path, kept):
    (found,) = found_in(tmp_path, SMALL, bolts="groups", keep_bolt=lambda place, x: place != "bottom" or kept(x))
    (splice,) = found.structure.line("G1").splices
    assert (splice.top_flange.rows, splice.bottom_flange.rows) == (4, 3)


def test_a_rolled_shape_on_a_grade_keeps_its_fillets(tmp_path):
    (found,) = found_in(tmp_path, replace(SMALL, segments=((60e3, W36),), splices=(), fillet=19, grade=0.04))
    (segment,) = found.structure.line("G1").segments
    assert (*sizes(segment), segment.fillet) == pytest.approx((*W36, 19), abs=0.1)


def test_tapered_flanges_are_a_little_weaker_than_the_tabulated_shape(tmp_path):
    """AISC's S24x100: 29.3 in², 2390 in⁴ and 47.4 in⁴. Plates of its mean thickness would have 55 in⁴."""
    s24 = tuple(25.4 * each for each in (7.25, 0.87, 22.26, 0.745, 7.25, 0.87))
    design = replace(SMALL, segments=((60e3, s24),), splices=(), stiffeners=(), fillet=15, flange_slope=1 / 6)
    (found,) = found_in(tmp_path, design, studs="none")
    b, t, d, w, _, _ = (each / 25.4 for each in sizes(found.structure.line("G1").segments[0]))
    ours = 2 * b * t + d * w, (b * (d + 2 * t) ** 3 - (b - w) * d**3) / 12, (2 * t * b**3 + d * w**3) / 12
    assert ours == pytest.approx((29.3, 2390, 47.4), rel=0.025)
    assert ours[1] < 2390
    assert not found.not_covered
    assert any("taper" in warning for warning in found.warnings)


def test_one_plate_through_the_web_is_a_pair():
    plates = [element(box((x - 10, x + 10), (-156, 156), (-1000, 0))) for x in (10, 5000)]
    line = only([*girders(), slab(), *plates]).structure.line("G2")
    assert [(each.at, each.plate.width, each.sides) for each in line.stiffeners] == [((5000,), 150, 2)]
    assert [(each.plate.width, each.clip) for each in line.bearing_stiffeners] == [(150, 0)]


def test_a_closure_pour_does_not_part_a_bridge():
    strips = [slab(y=y) for y in ((-4000, -1700), (-1700, -1200), (-1200, 4000))]
    assert only([*girders(), *strips]).structure.girders == 3


def test_sheets_under_the_slab_are_forms():
    found = only([*girders(), slab(), element(box((0, 20e3), (200, 2800), (19, 20)))])
    assert (found.gaps, "form" in {claim.role for claim in found.claims}) == ((), True)


def test_studs_drawn_into_the_flange_count_for_what_stands_clear():
    studs = [element(box((x - 10, x + 10), (-10, 10), (10, 160))) for x in range(500, 20_000, 500)]
    assert only([*girders(), slab(), *studs]).structure.line("G2").studs.height == 140


def test_a_bearing_is_in_the_middle_of_a_seat_that_runs_on_past_the_girder():
    seats = [element(box((x - 500, x + 500), (-4500, 4500), (-6000, -1130))) for x in (300, 19_700)]
    assert only([*girders(), slab(), *seats]).structure.spans == (19_400,)


def test_precast_beams_that_are_parted_at_the_middle_keep_their_form():
    beams = [*girders(0, 19_200, web=160, top=(900, 150)), *girders(19_500, 40e3, web=160, top=(900, 150))]
    found = only([*beams, slab(x=(0, 40e3), z=(150, 350))])
    assert found.summary["form"] == "precast concrete girders"


def test_splice_plates_in_the_mesh_of_a_girder_are_not_taken_for_a_thicker_flange():
    pieces = [*girders(0, 9000), *girders(9000, 9700, top=(300, 45), bottom=(400, 60)), *girders(9700, 20e3)]
    found = only([*pieces, slab(z=(45, 245))])
    assert [sizes(each) for each in found.structure.line("G1").segments] == [(300, 20, 1000, 12, 400, 30)]
    assert "G1 is thicker from 9.00 m to 9.70 m" in found.gaps[0]
