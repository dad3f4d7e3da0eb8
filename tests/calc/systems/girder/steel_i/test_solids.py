import math

import numpy as np
import pytest

from bim_bridge.model.girder.bridge import GirderBridge
from bim_bridge.model.girder.studs import Studs
from bim_bridge.model.outline import flatten
from bim_bridge_calc.systems.girder.steel_i.patterns import stud_rows
from bim_bridge_calc.systems.girder.steel_i.solids import solids
from tests.support.detailed_bridges import large, small
from tests.support.typed_bridges import example2


def volume(parts):
    return sum(
        prism.outline.polygon.area * abs(np.cross(prism.x_axis, prism.y_axis) @ prism.sweep) * len(part.copies)
        for part in parts
        for prism in part.prisms
    )


def bounds(part):
    corners = np.concatenate(
        [
            prism.origin + flatten(prism.outline.outer) @ [prism.x_axis, prism.y_axis] + np.multiply(prism.sweep, end)
            for prism in part.prisms
            for end in (0, 1)
        ]
    )
    return corners.min(axis=0) + np.min(part.copies, axis=0), corners.max(axis=0) + np.max(part.copies, axis=0)


def of_kind(parts, *kinds):
    return [part for part in parts if part.kind in kinds]


def test_beams_and_plates_hold_the_same_steel():
    field, pier = 325 * 20 + 925 * 11 + 400 * 22, 400 * 22 + 925 * 14 + 400 * 35
    expected = 4 * (field * (2 * 18800 + 2 * 304.8 - 5) + pier * (16400 - 5))
    assert volume(of_kind(solids(small()), "beam")) == pytest.approx(expected)
    assert volume(of_kind(solids(small(), plates=True), "flange", "web")) == pytest.approx(expected)


def test_a_rolled_shape_has_its_fillets_and_is_never_plates():
    rolled = {"to": "54 m", "top_flange": "300 x 24 mm", "web": "850 x 16 mm", "bottom_flange": "300 x 24 mm"}
    parts = solids(example2(segments=[{**rolled, "fillet": "20 mm"}], splices=[]), plates=True)
    area = of_kind(parts, "beam")[0].prisms[0].outline.polygon.area
    assert area == pytest.approx(2 * 300 * 24 + 850 * 16 + (4 - math.pi) * 20**2, rel=1e-4)
    assert not of_kind(parts, "flange")


def test_g1_is_on_the_left_and_leads_on_a_positive_skew():
    bearings = {part.name: np.mean(bounds(part), axis=0) for part in of_kind(solids(small(skew="30 deg")), "bearing")}
    lead = 4500 * math.tan(math.radians(30))
    assert bearings["G1 bearing 2"][:2] == pytest.approx([27000 + lead, 4500])
    assert bearings["G4 bearing 2"][:2] == pytest.approx([27000 - lead, -4500])


def test_a_hybrid_piece_keeps_the_steel_of_each_plate():
    plates = {part.name: part.material for part in solids(large()) if part.assembly == "G1-2"}
    assert plates["G1-2 top flange 1"].yield_strength == pytest.approx(482.6, abs=0.1)
    assert plates["G1-2 web 1"].yield_strength == pytest.approx(344.7, abs=0.1)


def test_every_stud_and_bolt_is_there_and_studs_stand_on_their_flange():
    parts = solids(small())
    studs = of_kind(parts, "stud")[0].copies
    assert len(studs) == 3 * (1 + 30 + 50 + 55 + 1 + 41 + 30)
    assert {z for x, _, z in studs if 18800 < x < 35200} == {-50 + 22}
    assert [len(part.copies) for part in of_kind(parts, "bolt")[:3]] == [32, 32, 48]


def test_no_two_plates_of_a_girder_share_any_room():
    kinds = ("flange", "web", "splice_plate", "filler", "stiffener")
    boxes = np.array([bounds(part) for part in of_kind(solids(small(), plates=True), *kinds) if part.name[:2] == "G1"])
    common = np.minimum(boxes[:, None, 1], boxes[None, :, 1]) - np.maximum(boxes[:, None, 0], boxes[None, :, 0])
    assert (common > 1e-6).all(axis=2).sum() == len(boxes) > 25


def test_the_filler_lies_on_the_thinner_flange():
    filler = next(part for part in solids(small()) if part.name.startswith("G1 splice 1 bottom flange filler"))
    low, high = bounds(filler)
    assert (low[0], high[2] - low[2]) == pytest.approx((35205, 35 - 22))


def test_staggered_cross_frames_run_square_to_the_girders():
    shift = 3000 * math.tan(math.radians(30))
    lines = [{"girders": "G2", "cross_frames": ["0 m", f"{9000 + shift} mm", "27 m"]}]
    bridge = small(girders=2, skew="30 deg", cross_frames=["0 m", "9 m", "27 m"], lines=lines)
    lengths = [np.ptp(bounds(part), axis=0)[0] for part in of_kind(solids(bridge), "brace")]
    assert lengths[1] == pytest.approx(80)
    assert min(lengths[0], lengths[2]) > 1500


def test_what_is_unknown_is_left_out():
    assert solids(GirderBridge()) == ()
    assert {part.kind for part in solids(example2(deck=None))} == {"beam", "bearing", "brace"}


@pytest.mark.parametrize(
    ("zones", "rows"),
    [
        ([{"to": 250, "pitch": 100}], [(0, 2), (100, 2), (200, 2), (250, 2)]),
        ([{"to": 100, "pitch": 100}, {"to": 200, "pitch": 100, "per_row": 3}], [(0, 2), (100, 3), (200, 3)]),
        ([{"to": 100, "pitch": 100}, {"to": 900, "pitch": 100, "per_row": 0}], [(0, 2), (100, 2)]),
    ],
)
def test_stud_rows(zones, rows):
    assert list(stud_rows(Studs(per_row=2, zones=zones))) == rows
