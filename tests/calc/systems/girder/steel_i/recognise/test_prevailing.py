"""Local differences leave the prevailing girders and deck as they are read; reconciliation finds them."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from bim_bridge.model.geometry import Material
from bim_bridge_calc.systems import edited
from tests.support.memory_models import along, box, element, girders, i_shape, loft, only, sizes, slab

SPAN = (0, 20e3)
CONCRETE = (Material("Concrete", compressive_strength=30.0),)
FIRST_CUT, MIDDLE_CUT = 860, 9700
"""Where recognition happens to cut a girder, and the deck."""


def concrete(x, y, z):
    return element(box(x, y, z), materials=CONCRETE)


def barriers():
    return [concrete(SPAN, y, (220, 1120)) for y in ((-4000, -3600), (3600, 4000))]


@cache
def sound():
    return only([*girders(), slab(), *barriers()]).structure


def stepped(start, end, section):
    """G2 as one shell, with another outline of as many points between two stations."""
    whole = i_shape()
    rings = [(0, whole), (start, whole), (start, section), (end, section), (end, whole), (20e3, whole)]
    rings = rings[2:] if start == 0 else rings
    return element(loft(*([(x, *point) for point in outline] for x, outline in rings)))


def plated(start, end, web=(), top=((-150, 150),), bottom=((-200, 200),)):
    """G2 as plates, of which only these are left between two stations."""
    ends = [x for x in ((0, start), (end, 20e3)) if x[1] > x[0]]
    whole = [element(along(i_shape(), *x)) for x in ends]
    left = [((-6, 6), z) for z in web] + [(y, (0, 20)) for y in top] + [(y, (-1030, -1000)) for y in bottom]
    return whole + [element(box((start, end), y, z)) for y, z in left]


def slotted(start, end, depth):
    """With the bottom flange gone, and all of the web but ``depth``."""
    return [stepped(start, end, i_shape(depth=depth, bottom=(12, 1)))]


DEFECTS = {
    "web opening": lambda x: plated(x - 300, x + 300, web=((-1000, -700), (-300, 0))),
    "whole web gone": lambda x: plated(x - x / 10, x + x / 10),
    "slot": lambda x: slotted(x - 200, x + 200, 400),
    "edge notch": lambda x: plated(x - 200, x + 200, web=((-1000, 0),), bottom=((-200, 60),)),
    "notches in both edges": lambda x: [stepped(x - 50, x + 50, i_shape(bottom=(150, 30)))],
    "cope": lambda x: slotted(0, x / 4, 300),
    "cut through": lambda x: plated(x - 100, x + 100, top=(), bottom=()),
}


@pytest.mark.slow
@pytest.mark.parametrize("at", [3420, MIDDLE_CUT])
@pytest.mark.parametrize("defect", DEFECTS)
def test_a_girder_is_read_past_a_local_defect(defect, at):
    found = only([*girders(offsets=(3000, -3000)), *DEFECTS[defect](at), slab(), *barriers()])
    assert (found.not_covered, found.gaps) == ((), ())
    assert found.structure == sound()
    assert any(warning.startswith("G2 has") for warning in found.warnings)


def test_a_slot_in_the_first_cut_does_not_move_the_girder():
    found = only([*girders(offsets=(3000, -3000)), *slotted(FIRST_CUT - 50, FIRST_CUT + 50, 200), slab(), *barriers()])
    assert found.structure == sound()


def test_a_thinner_stretch_is_a_segment():
    thinner = stepped(9000, 9400, i_shape(bottom=(400, 22)))
    segments = only([*girders(offsets=(3000, -3000)), thinner]).structure.line("G2").segments
    assert [(each.to, sizes(each)[5]) for each in segments] == [(9000, 30), (9400, 22), (20e3, 30)]


def deck_with(start, end, *left):
    """Of which only these offsets and levels are left between two stations."""
    pieces = [box(x, (-4000, 4000), (20, 220)) for x in ((0, start), (end, 20e3))]
    return element(*pieces, *(box((start, end), y, z) for y, z in left))


@pytest.mark.slow
@pytest.mark.parametrize(
    "left",
    [
        [((-4000, -2500), (20, 220)), ((-500, 4000), (20, 220))],
        [((-4000, -1000), (20, 220)), ((1000, 4000), (20, 220))],
        [((-4000, 3200), (20, 220))],
        [((-4000, 4000), (20, 150))],
        [((-4000, 4000), (20, 500))],
    ],
    ids=["opening in a bay", "opening over a girder", "notch in an edge", "recess", "thicker patch"],
)
def test_a_deck_is_read_past_a_local_difference(left):
    found = only([*girders(), deck_with(MIDDLE_CUT - 600, MIDDLE_CUT + 600, *left), *barriers()])
    doubted = {"deck.strength": None} if "deck.strength" in found.uncertain_keys else {}  # a barrier lies in the patch
    assert (found.not_covered, found.gaps, edited(found.structure, doubted)) == ((), (), sound())


def planters(y):
    return [concrete((x, x + 2000), y, (220, 1420)) for x in range(500, 18_000, 3000)]


CARRIED = {
    "planters against a barrier": lambda: planters((2400, 3600)),
    "planters over a girder": lambda: planters((-600, 600)),
    "a wall on a barrier throughout": lambda: [concrete(SPAN, (3800, 4000), (1120, 2300))],
    "a wall over most of the span": lambda: [concrete((0, 14e3), (3800, 4000), (1120, 5000))],
    "a block beside a barrier": lambda: [concrete((0, 14e3), (3000, 3600), (220, 1000))],
    "a pipe along a barrier": lambda: [replace(concrete(SPAN, (3300, 3600), (220, 520)), ifc_class="IfcPipeSegment")],
    "a patch of asphalt": lambda: [replace(slab((8e3, 12e3), (-3600, 3600), (220, 300)), name="Asphalt")],
    "a patch of concrete": lambda: [concrete((6e3, 13e3), (-3600, 3600), (220, 400))],
}


@pytest.mark.slow
@pytest.mark.parametrize("thing", CARRIED)
def test_what_the_deck_carries_is_not_its_cross_section(thing):
    bridge = [*girders(), slab(), *barriers()]
    found = only([*bridge, *CARRIED[thing]()])
    assert found.structure == sound()
    assert max(claim.ref.id for claim in found.claims) == len(bridge)


def test_a_rail_on_a_barrier_and_a_barrier_in_units_are_barrier():
    units = [
        concrete((x, x + 1900), y, (220, 1120)) for x in range(0, 20_000, 2000) for y in ((-4000, -3600), (3600, 4000))
    ]
    rails = [concrete(SPAN, y, (1300, 1400)) for y in ((-3850, -3750), (3750, 3850))]
    found = only([*girders(), slab(), *units, *rails])
    assert (found.structure.barriers[0].height, found.structure.roadway) == (1180, 7200)
    assert sum(claim.role == "barrier" for claim in found.claims) == 22
    assert not any("load" in (claim.reason or "") for claim in found.claims)


def test_a_lower_length_of_barrier_is_a_doubt():
    left = [concrete(x, (3600, 4000), (220, top)) for x, top in (((0, 7e3), 920), ((7e3, 20e3), 1120))]
    found = only([*girders(), slab(), barriers()[0], *left])
    assert [(doubt.key, doubt.model, doubt.other) for doubt in found.conflicts] == [("barriers.height", 900, 700)]


def haunch_of(*deck, girder="G2"):
    bridge = only([*girders(), *deck]).structure
    (segment,) = bridge.line(girder).segments
    return segment.haunch or bridge.deck.haunch, segment.greatest_haunch


def raised(stations, rises):
    corners = ((-4000, 20), (4000, 20), (4000, 220), (-4000, 220))
    return element(loft(*([(x, y, z + rise) for y, z in corners] for x, rise in zip(stations, rises, strict=True))))


@pytest.mark.parametrize("girder", ["G1", "G2", "G3"])
def test_the_haunch_is_measured_between_all_vertices(girder):
    assert haunch_of(raised(SPAN, (0, 500)), girder=girder) == pytest.approx((20, 520), abs=0.01)
    hump = raised((0, 14_300, 14_600, 14_900, 20e3), (40, 40, 160, 10, 40))
    assert haunch_of(hump, girder=girder) == pytest.approx((30, 180), abs=0.05)


def test_the_thinnest_and_the_weakest_piece_of_a_deck_give_its_strength():
    weaker = (Material("Concrete", compressive_strength=24.0),)
    pieces = [concrete((0, 18e3), (-4000, 4000), (20, 220))]
    found = only([*girders(), *pieces, replace(concrete((18e3, 20e3), (-4000, 4000), (20, 180)), materials=weaker)])
    deck = found.structure.deck
    assert (deck.thickness, deck.structural_thickness, deck.strength) == (200, 160, 24)


def test_a_pair_of_stiffeners_has_the_weaker_steel():
    steel = [replace(each, materials=(Material("S355J2"),)) for each in girders()]
    pair = [
        element(box((5000, 5012), y, (-1000, 0)), materials=(Material(name),))
        for y, name in (((6, 156), "S355J2"), ((-156, -6), "S235JR"))
    ]
    for plates in (pair, pair[::-1]):
        assert only([*steel, *plates]).structure.line("G2").stiffeners[0].plate.steel.grade == "S235"


def test_taller_studs_that_may_lack_cover_are_a_gap():
    def studs(tall):
        places = np.arange(500, 20e3, 500)
        return [element(box((x - 10, x + 10), (-10, 10), (20, tall if x == 7000 else 140))) for x in places]

    assert not only([*girders(), slab(), *studs(165)]).gaps
    assert "only 20 mm of cover, as at 7.00 m" in only([*girders(), slab(), *studs(200)]).gaps[0]


def test_connectors_that_are_not_read_are_named():
    channels = [element(box((x, x + 50), (-120, 120), (20, 120))) for x in range(500, 20_000, 500)]
    assert any("G2 has 39 parts on its top flange" in each for each in only([*girders(), slab(), *channels]).warnings)


def test_connectors_in_the_mesh_of_a_girder_are_named():
    steps = ((0, 20), (0, 140), (20, 140), (20, 20))
    rings = [(0, 20), *((x + step, top) for x in range(1000, 20_000, 1000) for step, top in steps), (20e3, 20)]
    girder = element(loft(*([(x, *point) for point in i_shape(top=(300, top))] for x, top in rings)))
    assert any("one mesh with it" in each for each in only([girder]).warnings)


def test_a_long_taper_in_plan_is_named():
    girder = element(loft(*([(x, *point) for point in i_shape(top=(b, 20))] for x, b in ((0, 300), (20e3, 500)))))
    assert any("checked as its narrow end" in each for each in only([girder]).warnings)
