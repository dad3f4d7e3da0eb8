"""Curved and flared bridges read from models, held against the circles and lines that the models were drawn with."""

import math
from dataclasses import replace

import numpy as np
import pytest

from bim_bridge.model import Geometry
from bim_bridge_calc.reconciliation import reconcile
from bim_bridge_calc.systems import Merger
from bim_bridge_calc.systems.girder.steel_i.assemble import assemble
from bim_bridge_calc.systems.girder.steel_i.reliance import reliance
from tests.support.memory_models import (
    DETAILED,
    PLAIN,
    along,
    box,
    bridges,
    element,
    elements,
    girders,
    i_shape,
    moved,
    only,
    parts,
    sizes,
    slab,
    turned,
)
from tests.support.typed_bridges import changed, typed

pytestmark = pytest.mark.slow

LENGTH, OFFSETS, PLATES = 60e3, (3000, 0, -3000), (400, 25, 1400, 14, 500, 32)
REVERSE = [{"to": "15 m"}, {"to": "30 m", "radius": "-90 m"}, {"to": "44 m", "radius": "150 m"}]
FLARES = [{"at": "10 m"}, {"at": "44 m", "spacing": "3.6 m", "overhang": "1.3 m"}]


def swept(section, start=0.0, end=LENGTH, step=2000.0):
    return along(section, start, end, math.ceil((end - start) / step))


def girder(y, crossfall=0.0, **stretch):
    return swept([(a, z + crossfall * y) for a, z in i_shape(y, 1400, (400, 25), 14, (500, 32))], **stretch)


def deck(right=-4000, left=4000, crossfall=0.0, **stretch):
    corners = ((right, 60), (left, 60), (left, 280), (right, 280))
    return element(swept([(y, z + crossfall * y) for y, z in corners], **stretch), name="Deck", ifc_class="IfcSlab")


def bearing(x, y, crossfall=0.0):
    foot = crossfall * y - 1532
    return element(box((x - 150, x + 150), (y - 200, y + 200), (foot, foot + 100)), name="Bearing")


def straight(crossfall=0.0, step=2000.0):
    """G1 to G3, the deck, and three bearings under each girder. The spans are 29.7 m."""
    return [
        *(element(girder(y, crossfall, step=step)) for y in OFFSETS),
        deck(crossfall=crossfall, step=step),
        *(bearing(x, y, crossfall) for y in OFFSETS for x in (300, 30e3, 59.7e3)),
    ]


def bent(items, radius=100e3, grade=0.0):
    """X becomes the arc of the centre line, which begins at the origin."""
    return moved(
        items,
        lambda x, y, z: ((radius - y) * np.sin(x / radius), radius - (radius - y) * np.cos(x / radius), z + grade * x),
    )


def held(found):
    return reconcile(reliance(found.structure, found, Geometry()), found.structure)


def merged(found, table):
    merger = Merger("Main", found, (), assume=False)
    return assemble(found.structure, typed(table), Geometry(), merger), merger.findings


@pytest.mark.parametrize(
    ("plan", "turn"),
    [
        ({"radius": "-80 m", "skew": "40 deg"}, 0.7),
        ({"curves": REVERSE, "skew": ["25 deg", "0 deg", "-10 deg"]}, -0.4),
        ({"flares": FLARES}, 1.9),
        ({"radius": "120 m", "flares": [{"at": "44 m", "spacing": "3.6 m"}]}, 0.2),
    ],
)
def test_an_authored_bridge_reads_back_as_it_was_typed(plan, turn):
    table = changed(DETAILED, plan)
    found = only(turned(elements(parts(table, plates="radius" in plan)), turn, (4e8, -5e9, 2e5)))
    ours, theirs = found.structure, typed(table)
    assert not (found.not_covered or found.gaps or found.warnings)
    assert found.summary["curved"] == theirs.is_curved
    assert ours.spans == pytest.approx(theirs.spans, rel=1e-4)
    assert (ours.radius or 0) == pytest.approx(theirs.radius or 0, rel=1e-3)
    for key in ("curves", "flares"):
        for one, other in zip(getattr(ours, key) or (), getattr(theirs, key) or (), strict=True):
            for name, value in other.model_dump(exclude_none=True).items():
                assert np.array(getattr(one, name)) == pytest.approx(
                    np.resize(value, np.shape(getattr(one, name))), 1e-3
                )
    assert not merged(found, table)[1]
    assert not held(found).findings


@pytest.mark.parametrize("radius", [100e3, -150e3])
def test_each_girder_has_its_own_arc_whatever_the_grade_and_the_crossfall(radius):
    found = only(bent(straight(crossfall=-math.copysign(0.06, radius)), radius, grade=0.05))
    assert (found.structure.radius, found.structure.superelevation) == pytest.approx((radius, 0.06), rel=1e-4)
    assert found.structure.spans == pytest.approx((29_700, 29_700), abs=0.5)
    for name, y in zip(("G1", "G2", "G3"), OFFSETS, strict=True):
        line, axis = found.structure.line(name), found.axes[name]
        assert line.spans == pytest.approx([29_700 * (1 - y / radius)] * 2, abs=0.5)
        assert [sizes(each) for each in line.segments] == [pytest.approx(PLATES, abs=0.02)]
        pier = (radius - y) * math.sin(30e3 / radius), radius - (radius - y) * math.cos(30e3 / radius)
        assert axis.point(line.spans[0])[:2] == pytest.approx(pier, abs=1)
    assert not held(found).findings


@pytest.mark.parametrize("apart", [40e3, 500e3])
def test_a_ramp_is_read_alike_with_another_near_it_or_remote(apart):
    ramp, other = bent(straight()), turned(bent(straight(), -150e3), -0.3, (5e3, -apart, 0))
    found = bridges(turned(ramp + other, 0.1, (4e8, -5e9, 0)))
    assert sorted(each.structure.radius for each in found) == pytest.approx([-150e3, 100e3], rel=1e-4)
    for each in found:
        assert each.structure.spans == pytest.approx((29_700, 29_700), abs=0.5)
        assert len({claim.ref for claim in each.claims}) == len(ramp)
        assert not (each.gaps or held(each).findings)


def test_a_misplaced_deck_is_named_however_remote_it_and_the_next_bridge_are():
    items = straight(step=LENGTH)
    stray = turned([items.pop(3)], 0, (0, 600e3, 0))
    first, second = bridges(items + stray + turned(straight(step=LENGTH), 0, (0, -500e3, 0)))
    assert not first.warnings
    assert any("600.00 m from the girders; check its placement" in each for each in second.warnings)


def test_from_its_other_end_a_curve_turns_the_other_way():
    assert only(turned(bent(straight()), math.pi)).structure.radius == pytest.approx(-100e3, rel=1e-4)


def test_rounded_coordinates_give_one_segment_whose_sizes_are_asked_for():
    exact = turned(bent(straight(-0.06, step=1500), 150e3, grade=0.031), 0.5)
    found = only(moved(exact, lambda *xyz: np.round(xyz, -1)), rounding=10.0)
    assert found.structure.radius == pytest.approx(150e3, rel=2e-3)
    assert "segments.web" in found.uncertain_keys
    for line in found.structure.lines:
        assert [sizes(each) for each in line.segments] == [pytest.approx(PLATES, abs=2.5)]
    assert not (found.not_covered or held(found).findings or merged(found, {"radius": "150 m"})[1])


def test_chords_are_named_and_are_refused_when_they_stray_too_far():
    near, far = (only(bent(straight(step=step))) for step in (5000, 10_000))
    assert any("chords" in each and "32 mm" in each for each in near.warnings)  # 5150² / (8 x 103000)
    assert not near.not_covered
    assert "kinked" in far.not_covered[0]


def test_a_girder_that_wanders_from_the_others_is_named():
    items = straight()
    items[1:2] = moved(items[1:2], lambda x, y, z: (x, y + 150 * np.sin(x * np.pi / 4000), z))
    assert only(bent(items)).not_covered


def test_splayed_girders_under_a_parallel_deck_have_a_flare():
    found = only([*moved(girders(), lambda x, y, z: (x, y + np.round(y / 3000) * x / 100, z)), slab()])
    (flare,) = found.structure.flares
    assert (flare.at, *flare.spacing, *flare.overhang) == pytest.approx((20e3, 3200, 3200, 800, 800), abs=0.5)
    assert not found.summary["curved"]


@pytest.mark.parametrize(
    ("plan", "keys", "key"),
    [
        ({"radius": "100 m"}, {"radius": "101 m"}, "radius"),
        ({"radius": "100 m"}, {"radius": "-100 m"}, "radius"),
        ({"radius": "100 m"}, {"radius": "0 m"}, "radius"),
        ({"radius": "100 m"}, {"curves": [{"to": "20 m", "radius": "100 m"}, {"to": "44 m", "radius": "100 m"}]}, None),
        ({"curves": REVERSE}, {"radius": "150 m"}, "radius"),
        ({}, {"radius": "500 m"}, "radius"),
        ({}, {"flares": FLARES}, "flares"),
        ({"flares": FLARES}, {"flares": []}, "flares"),
    ],
)
def test_a_typed_plan_wins_and_is_a_finding_if_the_model_differs(plan, keys, key):
    bridge, findings = merged(only(elements(parts(PLAIN, **plan))), keys)
    assert [each.key for each in findings] == [key] * bool(key)
    assert not (bridge.radius and bridge.curves)
    assert all(getattr(bridge, name) == getattr(typed(keys), name) for name in keys)


def test_a_cut_through_the_outer_girder_is_found_at_its_own_station():
    items = straight()
    items[2] = element(girder(-3000, end=40e3), girder(-3000, start=40.2e3))
    items += [element(box((40e3, 40.2e3), (-3007, -2993), (-1400, 0)))]
    findings = {each.what: each for each in held(only(bent(items))).findings}
    (place,) = findings["bottom flange"].places
    assert (place.element, place.start, place.end) == ("G3", pytest.approx(40_891, abs=3), pytest.approx(41_097, abs=3))
    assert place.point[:2] == pytest.approx((103e3 * math.sin(0.401), 100e3 - 103e3 * math.cos(0.401)), abs=5)


def test_an_opening_in_the_deck_is_found_at_its_station_on_the_centre_line():
    items = straight()
    around = deck(end=20e3), deck(start=22e3), deck(-1000, 4000, start=20e3, end=22e3)
    items[3:4] = [*around, deck(-4000, -2000, start=20e3, end=22e3)]
    (finding,) = held(only(bent(items))).findings
    (place,) = finding.places
    assert (finding.element, place.start, place.end) == (
        "Deck",
        pytest.approx(19_700, abs=2),
        pytest.approx(21_700, abs=2),
    )
    assert finding.model == pytest.approx(2000 * 1000 * 220, rel=0.02)


def test_a_load_on_the_outside_of_a_curve_has_its_true_weight_and_the_girders_own_stations():
    wall = replace(deck(-3200, -2800, start=10e3, end=20e3), name="Planter", ifc_class="IfcFurniture")
    wall = replace(wall, materials=elements(parts(PLAIN))[-1].materials)
    loads = held(only(bent([*straight(), *moved([wall], lambda x, y, z: (x, y, 3 * z + 100))], 40e3))).loads
    assert sum(load.force for load in loads) == pytest.approx(400 * 660 * 10e3 * 43 / 40 * 24.5e-6, rel=0.005)
    own = [load for load in loads if load.carrier == "G3"]
    assert (own[0].start, own[-1].end) == pytest.approx((9700 * 43 / 40, 19_700 * 43 / 40), abs=60)


def test_bearings_that_miss_their_girders_still_place_a_support_and_are_named():
    items = straight()
    items[5::3] = [bearing(30e3, y + 900) for y in OFFSETS]
    found = only(bent(items))
    assert found.structure.spans == pytest.approx((29_700, 29_700), abs=1)
    assert any("0.90 m" in each for each in found.gaps)
    assert "the middle of a bearing and its web" in {each.what for each in held(found).findings}


def test_in_a_flare_a_load_over_a_girder_is_wholly_that_girders():
    items = moved(straight(), lambda x, y, z: (x, y + np.clip(np.round(y / 3000), -1, 1) * x / 50, z))
    block = element(box((4000, 6000), (2900, 3300), (280, 1280)), materials=elements(parts(PLAIN))[-1].materials)
    loads = held(only([*items, block])).loads
    on_first = sum(load.force for load in loads if load.carrier == "G1")
    assert on_first == pytest.approx(2000 * 400 * 1000 * 24.5e-6, rel=0.005)


def test_the_skewed_end_of_a_deck_on_a_tight_curve_covers_its_studs():
    studs = DETAILED["studs"] | {"first": "0 m", "zones": [{"to": "44 m", "pitch": "2 m"}]}
    found = only(elements(parts(PLAIN, radius="50 m", skew="25 deg", girders=4, spacing="3.4 m", studs=studs)))
    assert not held(found).findings


@pytest.mark.parametrize("angle", [0.0, 0.4])
def test_rounding_makes_no_faults_of_splices_stiffeners_and_studs(angle):
    at_stiffeners = ["0 m", "20 m", "44 m"]
    exact = turned(elements(parts(DETAILED, radius="150 m", cross_frames=at_stiffeners)), angle, (3.3, 7.7, 3.3))
    found = only(moved(exact, lambda *xyz: np.round(xyz, -1)), rounding=10.0)
    assert found.structure.radius == pytest.approx(150e3, rel=2e-3)
    assert not (found.gaps or found.not_covered or held(found).findings)
    assert not [each for each in found.warnings if "bolts" in each]
