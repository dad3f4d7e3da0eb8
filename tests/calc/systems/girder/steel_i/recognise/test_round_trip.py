"""A typed bridge, built as solids, must read back as it was typed, however it is written and wherever it lies."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from bim_bridge.model.geometry import Geometry
from bim_bridge.model.girder.bridge import GirderBridge
from bim_bridge_adapters.ifc.author import author
from bim_bridge_adapters.ifc.read import read_model
from bim_bridge_calc.systems.girder.steel_i.patterns import stud_rows
from bim_bridge_calc.systems.girder.steel_i.recognise import recognise
from tests.support.memory_models import (
    DETAILED,
    PLAIN,
    bridges,
    elements,
    model,
    moved,
    one_mesh,
    only,
    parts,
    sizes,
    slab,
    turned,
)
from tests.support.typed_bridges import typed

TYPED = typed(DETAILED)


@cache
def detailed():
    return elements(parts(DETAILED))


@cache
def reference():
    return only(detailed())


def numbers(found):
    return found.structure.model_dump(exclude={"start"})


def leaves(value):
    if isinstance(value, dict | tuple):
        return [leaf for each in (value.values() if isinstance(value, dict) else value) for leaf in leaves(each)]
    return [value] if isinstance(value, int | float) else []


def test_the_layout_is_as_typed():
    found = reference()
    bridge = found.structure
    assert (bridge.name, bridge.girders, bridge.spans, bridge.joints) == ("Main", 3, (20e3, 24e3), ())
    assert (bridge.spacing, bridge.overhang, bridge.skew) == ((2800, 3100), (900, 1100), (0, 0, 0))
    assert (bridge.deck.thickness, bridge.deck.haunch, bridge.deck.strength) == (220, 60, 30)
    assert bridge.steel.grade == "A709 50W"
    assert found.summary["span_basis"] == "bearings"
    assert not (found.gaps or found.not_covered or found.conflicts or found.uncertain_keys or found.warnings)


def test_a_barrier_weighs_as_its_trapezium():
    bridge = reference().structure
    (barrier,) = bridge.barriers
    assert (barrier.side, barrier.width, barrier.height) == ("both", 400, 900)
    assert barrier.weight == pytest.approx((400 + 200) / 2 * 900 * 23.56e-6, rel=1e-4)
    assert barrier.centroid == pytest.approx((400**2 + 400 * 200 + 200**2) / (3 * 600), abs=0.01)
    assert bridge.roadway == 7900 - 800


@pytest.mark.parametrize("girder", ["G1", "G2", "G3"])
def test_each_girder_is_as_typed(girder):
    line = reference().structure.line(girder)
    assert [(each.to, sizes(each)) for each in line.segments] == [(each.to, sizes(each)) for each in TYPED.segments]
    assert line.cross_frames == TYPED.cross_frames
    assert line.stiffeners == TYPED.stiffeners
    assert line.bearing_stiffeners == (TYPED.bearing_stiffeners[0].model_copy(update={"supports": (1, 2, 3)}),)
    assert line.splices == (TYPED.splices[0].model_copy(update={"bolts": TYPED.bolts}),)
    assert (line.studs.diameter, line.studs.height, line.studs.gauge, line.studs.tensile_strength) == (
        19,
        130,
        120,
        400,
    )
    assert stud_rows(line.studs) == stud_rows(TYPED.studs)


def test_every_element_is_claimed_for_what_it_is():
    claims = {claim.ref.id: claim for claim in reference().claims}
    roles = {"stud": "stud", "bolt": "bolt", "filler": "filler", "plate": "splice plate", "Cross-frame": "cross-frame"}
    for number, item in enumerate(detailed(), 1):
        claim = claims[number]
        assert claim.role == next((role for word, role in roles.items() if word in item.name), claim.role)
        assert claim.minor == (claim.role in ("stud", "bolt"))
        assert claim.location == "splice 1" or "splice" not in item.name
        assert claim.element == item.name[:2] or not claim.checks or claim.role in ("deck", "cross-frame")
        assert claim.checks or claim.reason


def test_what_is_not_modelled_is_unknown():
    bridge = only(elements(parts())).structure
    line = bridge.line("G2")
    assert (line.studs, line.stiffeners, line.bearing_stiffeners, line.splices, line.cross_frames) == (None,) * 5
    assert (bridge.barriers, bridge.sidewalks, bridge.roadway, bridge.loads) == (None,) * 4


@pytest.mark.slow
@pytest.mark.parametrize(
    ("plates", "options"),
    [(False, {}), (True, {"unit": "ft", "meshes": True, "turn": 0.6, "origin": (5.4e8, 4.1e9, 3e5)})],
)
def test_profiles_and_meshes_in_a_file_give_the_same_numbers(tmp_path, plates, options):
    path = tmp_path / "model.ifc"
    path.write_bytes(author(parts(DETAILED, plates=plates), **options))
    (found,) = recognise(Geometry((read_model(path),)), ())
    read, in_memory = numbers(found), numbers(reference())
    tubes, bars = read.pop("bracing"), in_memory.pop("bracing")  # A model in memory has no holes.
    assert read == in_memory
    assert (tubes["type"], tubes["depth"]) == (bars["type"], bars["depth"])
    assert tubes["chords"]["area"] == pytest.approx(80**2 - 68**2, rel=0.005)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_any_position_and_order_give_the_same_numbers(seed):
    random = np.random.default_rng(seed)
    angle, origin = random.uniform(-math.pi, math.pi), random.uniform(-6e9, 6e9, 3) * (1, 1, 1e-4)
    items = turned(detailed(), angle, origin)
    random.shuffle(items)
    found = only(items, [GirderBridge(start=tuple(origin[:2]))])
    assert numbers(found) == numbers(reference())
    assert found.axes["G1"].direction == pytest.approx((math.cos(angle), math.sin(angle), 0), abs=1e-8)


@pytest.mark.slow
def test_all_studs_in_one_mesh_and_bolts_in_groups():
    rest = [item for item in detailed() if not item.name.endswith(("stud", "bolt"))]
    names = sorted({item.name for item in detailed()} - {item.name for item in rest})
    grouped = [one_mesh([item for item in detailed() if item.name == name]) for name in names]
    assert numbers(only(rest + grouped)) == numbers(reference())


def test_steel_and_deck_in_separate_files():
    concrete = [item for item in detailed() if item.materials and item.materials[0].name == "Concrete"]
    steel = [item for item in detailed() if item not in concrete]
    (found,) = recognise(Geometry((model(steel, "steel.ifc"), model(concrete, "deck.ifc"))), ())
    assert numbers(found) == numbers(reference())
    assert found.sources["deck"].startswith("deck.ifc")


def test_with_no_names_and_no_materials():
    found = only([replace(item, name="", materials=()) for item in detailed()])
    line, expected = found.structure.line("G2"), reference().structure.line("G2")
    assert (found.structure.steel, found.uncertain_keys) == (None, ("spans",))
    assert (line.spans, line.segments, line.stiffeners) == (expected.spans, expected.segments, expected.stiffeners)
    assert line.splices[0].top_flange == expected.splices[0].top_flange
    assert not (found.gaps or found.not_covered)


SHAPES = {
    "grade set out upright": (lambda x, y, z: (x, y, z + 0.05 * x), 1e-3),
    "grade": (
        lambda x, y, z: (x * math.cos(0.04) - z * math.sin(0.04), y, x * math.sin(0.04) + z * math.cos(0.04)),
        0.01,
    ),
    "camber": (lambda x, y, z: (x, y, z + 120 * np.sin(x * math.pi / 44e3)), 0.01),
    "cross fall": (
        lambda x, y, z: (x, y * math.cos(0.02) - z * math.sin(0.02), y * math.sin(0.02) + z * math.cos(0.02)),
        0.02,
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("plates", [False, True])
def test_on_a_grade_cambered_or_tilted(shape, plates):
    move, tolerance = SHAPES[shape]
    items = elements(parts(DETAILED, plates=plates, girders=2, spacing="3 m"), step=2000)
    deck = [item for item in items if item.name == "Deck"]
    if shape == "camber":
        items = [item for item in items if item not in deck] + [slab((-305, 44305), (-2600, 2400), (0, 220), 22)]
    found = only(moved(items, move))
    line, expected = found.structure.line("G2"), reference().structure.line("G2")
    assert not (found.gaps or found.not_covered)
    for segment, wanted in zip(line.segments, expected.segments, strict=True):
        assert sizes(segment) == pytest.approx(sizes(wanted), abs=0.06)
        assert segment.to == pytest.approx(wanted.to, rel=3e-3)
    for key in ("spans", "splices", "stiffeners", "bearing_stiffeners", "cross_frames"):
        ours, theirs = (leaves(each.model_dump()[key]) for each in (line, expected))
        assert ours == pytest.approx(
            theirs, rel=tolerance, abs=30 if key == "stiffeners" and shape == "grade" else 1.5
        ), key
    assert [count for _, count in stud_rows(line.studs)] == [count for _, count in stud_rows(expected.studs)]
    assert (line.studs.diameter, line.studs.height) == pytest.approx((19, 130), rel=0.01)
    assert found.structure.deck.haunch == pytest.approx(60, abs=3)


@pytest.mark.parametrize("degrees", [-50, 25])
def test_skew_is_positive_with_the_left_end_ahead(degrees):
    found = only(elements(parts(skew=f"{degrees} deg", cross_frames=["0 m", "10 m", "20 m", "44 m"])))
    bridge = found.structure
    assert bridge.skew == pytest.approx([math.radians(degrees)] * 3, abs=1e-5)
    assert (bridge.spans, bridge.overhang, bridge.line("G3").segments[0].to) == ((20e3, 24e3), (900, 1100), 14e3)
    assert bridge.line("G1").cross_frames == (0, 10e3, 20e3, 44e3)
    assert (found.axes["G1"].origin[0] > found.axes["G3"].origin[0]) == (degrees > 0)
    assert not found.gaps


def test_girders_that_are_not_continuous_over_a_pier():
    found = only(elements(parts(joints=[2])))
    assert (found.structure.joints, found.structure.spans, found.not_covered) == ((2,), (20e3, 24e3), ())


def test_rolled_shapes_keep_their_fillets():
    rolled = {"to": "44 m", "top_flange": "305 x 24 mm", "web": "860 x 16 mm", "bottom_flange": "305 x 24 mm"}
    (segment,) = only(elements(parts(segments=[{**rolled, "fillet": "19 mm"}]))).structure.line("G1").segments
    assert (*sizes(segment), segment.fillet) == (305, 24, 860, 16, 305, 24, 19)


def test_a_plate_of_another_steel_is_told_apart():
    first, second = PLAIN["segments"]
    hybrid = {**second, "bottom_flange": {"size": "450 x 35 mm", "steel": "HPS 70W"}}
    bridge = only(elements(parts(segments=[first, hybrid]))).structure
    segment = bridge.line("G1").segments[1]
    assert (bridge.steel.grade, segment.web.steel, segment.bottom_flange.steel.grade) == ("A709 50W", None, "HPS 70W")


def test_stations_run_with_x_unless_an_alignment_or_a_start_says_otherwise():
    items = turned(elements(parts()), math.pi)
    westward = np.array([(1e4, 0, 0), (-1e5, 0, 0)])
    plain, aligned = only(items).structure, only(items, alignments=(westward,)).structure
    started = only(items, [GirderBridge(start=(-44e3, 0))], alignments=(westward,)).structure
    assert (plain.spans, plain.spacing, plain.overhang) == ((24e3, 20e3), (3100, 2800), (1100, 900))
    assert (aligned.spans, aligned.spacing) == ((20e3, 24e3), (2800, 3100))
    assert started == plain
    assert only(turned(items, -1.2)).structure.spans == (20e3, 24e3)


def test_twin_bridges_are_parted_by_their_decks_and_named_in_order():
    items = elements(parts())
    both = turned(items, 0, (0, 7950, 0)) + items
    first, second = bridges(both)
    assert [each.structure.name for each in (first, second)] == ["Bridge 1", "Bridge 2"]
    assert first.structure.start[1] + 7950 == second.structure.start[1]
    assert first.structure.overhang == second.structure.overhang == (900, 1100)
    assert not {claim.ref for claim in first.claims} & {claim.ref for claim in second.claims}
    named = bridges(both, [GirderBridge(name="North", start=(0, 8000))])
    assert [each.structure.name for each in named] == ["Bridge 1", "North"]
