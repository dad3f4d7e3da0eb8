"""A change in the model must show in what is read, and never for the better."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from bim_bridge.model.geometry import Material
from bim_bridge_calc.recognition.bodies import Slice
from bim_bridge_calc.recognition.cuts import edges_of
from bim_bridge_calc.recognition.superstructure.plates import read_i
from bim_bridge_calc.systems.girder.steel_i.patterns import stud_rows
from bim_bridge_calc.systems.girder.steel_i.recognise.splices import pattern
from tests.support.memory_models import (
    DETAILED,
    along,
    box,
    element,
    elements,
    girders,
    i_shape,
    loft,
    moved,
    only,
    parts,
    plate,
    sizes,
    slab,
)


@cache
def detailed():
    return elements(parts(DETAILED, girders=2, spacing="3 m"))


def without(name, where):
    def centre(item):
        return item.solids[0].bounds.mean(axis=0)

    kept = [item for item in detailed() if not (item.name == name and where(*centre(item)))]
    assert len(kept) < len(detailed())
    return only(kept)


def test_a_row_of_bolts_removed_on_one_side_shows():
    found = without("G1 splice 1 bottom flange bolt", lambda x, y, z: x > 14_280)
    rows = [found.structure.line(girder).splices[0].bottom_flange.rows for girder in ("G1", "G2")]
    assert (rows, found.gaps) == ([3, 4], ())
    assert "weaker side" in found.warnings[0]


def test_a_middle_row_removed_is_irregular_and_fewer():
    found = without("G1 splice 1 bottom flange bolt", lambda x, y, z: abs(x - 14_130) < 1)
    assert found.structure.line("G1").splices[0].bottom_flange.rows == 3
    assert "not a regular pattern" in found.gaps[0]


def test_a_top_row_of_web_bolts_removed_is_off_centre():
    found = without("G2 splice 1 web bolt", lambda x, y, z: z > -250)
    assert found.structure.line("G2").splices[0].web.rows == 6
    assert "off the middle" in found.gaps[0]


def test_a_flange_bolted_on_one_side_only_is_not_checked():
    assert "not bolted" in without("G1 splice 1 top flange bolt", lambda x, y, z: x > 14e3).not_covered[0]


def test_plates_without_bolts_leave_the_pattern_unknown():
    splice = only([item for item in detailed() if "bolt" not in item.name]).structure.line("G1").splices[0]
    assert (splice.bolts, splice.web.rows, splice.top_flange.rows, splice.web.plates.thickness) == (
        None,
        None,
        None,
        10,
    )


def test_a_parted_girder_without_plates_is_a_splice_to_design():
    (splice,) = only([item for item in detailed() if "splice" not in item.name]).structure.line("G1").splices
    assert (splice.at, splice.gap, splice.web) == (14e3, 10, None)


@pytest.mark.parametrize("seed", range(40))
def test_a_pattern_never_has_more_bolts_than_there_are(seed):
    random = np.random.default_rng(seed)
    full = [(50 + 75.0 * row, y) for row in range(5) for y in (-160.0, -70.0, 70.0, 160.0)]
    bolts = [full[n] for n in random.choice(20, random.integers(1, 20), replace=False)]
    found = pattern(bolts, halves=True)
    assert found.total <= len(bolts)
    assert not found.regular or found.total == len(bolts)


def test_missing_studs_widen_the_pitch_or_thin_the_row():
    found = without("G1 stud", lambda x, y, z: abs(x - 2000) < 1 or 30e3 < x < 36e3 or (x == 5000 and y > 1500))
    studs = found.structure.line("G1").studs
    assert [(zone.to, zone.pitch, zone.per_row) for zone in studs.zones[:4]] == [
        (1500, 500, None),
        (2500, 1000, None),
        (4500, 500, None),
        (5500, 500, 1),
    ]
    assert not [at for at, _ in stud_rows(studs) if 30e3 < at < 36e3]


def test_a_flange_that_tapers_in_width_counts_as_its_narrow_end():
    widths = ((0, 300), (9000, 300), (9500, 500), (20e3, 500))
    beams = [element(loft(*([(x, *p) for p in i_shape(y, top=(b, 20))] for x, b in widths))) for y in (0, 3000)]
    segments = only(beams).structure.line("G1").segments
    assert [(each.to, each.top_flange.width) for each in segments] == [(9500, 300), (20e3, 500)]


def test_a_web_drawn_into_its_flanges_has_its_clear_depth():
    plates = [((-150, 150), (0, 20)), ((-6, 6), (-1015, 10)), ((-200, 200), (-1030, -1000)), ((-150, 150), (0, 70))]
    items = [element(box((0, 20e3), (y + a, y + b), z)) for y in (0, 3000) for (a, b), z in plates]
    found = only([*items, slab(y=(-1000, 4000), z=(70, 270))])
    assert sizes(found.structure.line("G2").segments[0]) == (300, 20, 1000, 12, 400, 30)
    assert (found.structure.deck.haunch, found.gaps, found.not_covered) == (70, (), ())


def test_short_pieces_that_are_one_solid_with_the_slab_have_a_doubtful_flange():
    def tee(y):
        points = i_shape(y)
        return [*points[:6], (y + 1500, 20), (y + 1500, 220), (y - 1500, 220), (y - 1500, 20), *points[6:]]

    found = only([element(along(tee(y), x, x + 1000)) for y in (0, 3000) for x in range(0, 12_000, 1000)])
    assert sizes(found.structure.line("G1").segments[0]) == (300, 20, 1000, 12, 400, 30)
    assert (found.structure.deck.thickness, found.structure.overhang) == (200, (1500, 1500))
    assert found.uncertain_keys == ("segments.top_flange",)


def test_supports_come_from_piers_where_there_are_no_bearings():
    walls = [element(box(x, (-4500, 4500), (-6000, -1130))) for x in ((-1000, 600), (11_400, 12_600), (19_400, 21e3))]
    found = only([*girders(), slab(), *walls])
    assert (found.structure.spans, found.summary["span_basis"]) == ((12_000, 8000), "substructure")
    assert "piers and abutments" in found.warnings[0]


def test_a_bare_end_beyond_the_last_bearing_is_a_gap():
    pads = [element(box((x, x + 400), (y - 200, y + 200), (-1130, -1030))) for x in (0, 14e3) for y in (3000, 0, -3000)]
    assert "no support under an end" in only([*girders(), slab(), *pads]).gaps[0]


def test_a_pipe_or_a_gusset_under_the_girders_is_no_support():
    pipe = element(box((9700, 10_300), (-4000, 4000), (-1630, -1030)))
    gussets = [element(box((5000, 5400), (y - 300, y + 300), (-1042, -1030))) for y in (3000, 0, -3000)]
    assert only([*girders(), slab(), pipe, *gussets]).structure.spans == (20e3,)


def test_bracing_in_plan_does_not_brace_the_section():
    struts = [element(box((x, x + 100), (50, 2950), (-990, -890))) for x in (5000, 10e3)]
    diaphragm = element(box((14_990, 15_010), (10, 2990), (-800, -200)))
    bridge = only([*girders(), slab(), *struts, diaphragm]).structure
    assert [bridge.line(name).cross_frames for name in ("G1", "G2", "G3")] == [(15e3,), (15e3,), None]


def test_welds_give_their_leg():
    corners = [[(6 * s, z), (14 * s, z), (6 * s, z + 8 * up)] for s in (1, -1) for z, up in ((0, -1), (-1000, 1))]
    found = only([*girders(offsets=(0, 3000)), *(element(along(each, 0, 20e3)) for each in corners)])
    assert (found.structure.line("G2").welds.flange, found.gaps, found.not_covered) == (8, (), ())


def test_surfacing_sidewalks_and_a_median():
    on_deck = [((-4000, -3600), 1120), ((3600, 4000), 1120), ((2100, 3600), 420), ((-3600, 2100), 300)]
    items = [*girders(), slab(), *(slab(y=y, z=(220, top)) for y, top in on_deck)]
    bridge = only(items).structure
    (sidewalk,) = bridge.sidewalks
    assert (sidewalk.side, sidewalk.width, bridge.barriers[0].width, bridge.roadway) == ("left", 1500, 400, 5700)
    assert sidewalk.weight == pytest.approx(1500 * 200 * 23.56e-6, rel=1e-4)
    assert bridge.loads.wearing_surface == pytest.approx(80 * 22e-6)
    divided = only([*items, slab(y=(-1000, -400), z=(220, 1000))])
    (median,) = divided.structure.medians
    assert (median.offset, median.width) == (-700, 600)
    assert median.weight == pytest.approx(600 * 780 * 23.56e-6, rel=1e-3)
    assert divided.structure.model_copy(update={"medians": None}) == bridge
    screened = only([*items, slab(y=(-800, -700), z=(220, 1000))])
    assert screened.structure == bridge
    assert "away from its edges" in screened.warnings[-1]


def test_a_crowned_deck_keeps_its_thickness_and_haunch():
    section = [(-4000, -20), (0, 60), (4000, -20), (4000, 180), (0, 260), (-4000, 180)]
    bridge = only(
        [
            *moved(girders(offsets=(3000, -3000)), lambda x, y, z: (x, y, z - 60)),
            *girders(offsets=(0,)),
            element(along(section, 0, 20e3)),
        ]
    ).structure
    assert (bridge.deck.thickness, bridge.deck.haunch, bridge.barriers) == (200, 60, None)
    assert [bridge.line(name).segments[0].haunch for name in bridge.girder_names] == [None] * 3


def test_an_implausible_strength_is_a_warning_and_not_an_input():
    found = only([replace(item, materials=(Material("Steel", 0.248),)) for item in girders()])
    assert found.structure.steel is None
    assert "cannot be meant" in found.warnings[0]


def test_a_plate_of_unknown_steel_does_not_take_another_girders():
    first, *others = girders()
    bridge = only([replace(first, materials=(Material("S355J2"),)), *others]).structure
    assert bridge.steel is None
    assert [bridge.line(name).segments[0].web.steel is None for name in bridge.girder_names] == [False, True, True]


def test_properties_that_contradict_the_geometry_are_doubts():
    stated = {"Plates.Web Thickness": 0.014, "Plates.Top Flange Width": 11.811}
    found = only([replace(item, properties=stated, materials=(Material("A709 36", 345.0),)) for item in girders()])
    conflicts = {(doubt.key, doubt.model, round(doubt.other)) for doubt in found.conflicts}
    assert conflicts == {("segments.web", 12, 14), ("steel.yield_strength", 345, 248)}


def test_rounded_coordinates_make_the_plates_doubtful():
    found = only(girders(), rounding=10.0)
    assert ("segments.web" in found.uncertain_keys, found.tolerance) == (True, 10)
    assert "rounded to 10 mm" in found.warnings[-1]


def test_a_slab_that_encases_the_web_is_a_gap():
    assert "reaches below" in only([*girders(), slab(z=(-150, 200))]).gaps[0]


def test_a_cap_on_columns_is_a_pier():
    cap = element(box((9700, 10_300), (-4000, 4000), (-1630, -1030)))
    columns = [element(box((9700, 10_300), (y, y + 600), (-6000, -1630))) for y in (-1800, 1200)]
    found = only([*girders(), slab(), cap, *columns])
    assert found.structure.spans == (10e3, 10e3)
    assert {claim.role for claim in found.claims} == {"girder", "deck"}


def test_bolt_holes_leave_the_plates_whole():
    holed = [
        ((-150, 50), (0, 20)),
        ((74, 150), (0, 20)),
        ((-6, 6), (-476, 0)),
        ((-6, 6), (-1000, -500)),
        ((-200, 200), (-1030, -1000)),
    ]
    cuts = [
        Slice(owner, np.concatenate([edges_of(plate(*holed[n])) for n in own]))
        for owner, own in enumerate(((0, 1), (2, 3), (4,)))
    ]
    assert read_i(cuts, {1}).sizes[:6] == (300, 20, 1000, 12, 400, 30)


def test_a_stiffener_drawn_into_the_web_projects_from_its_face():
    plates = [element(box((5000, 5012), y, (-1000, 0))) for y in ((-6, 156), (-156, 0))]
    (stiffener,) = only([*girders(), *plates]).structure.line("G2").stiffeners
    assert (stiffener.at, stiffener.plate.width, stiffener.sides) == ((5006,), 150, 2)
