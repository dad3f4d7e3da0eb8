from dataclasses import replace

import numpy as np
import pytest

from bim_bridge.model.units import FOOT, KIP
from bim_bridge_calc.core.check_log import CannotCheckError, explain
from bim_bridge_calc.superstructure.effects import LoadCase
from bim_bridge_calc.systems.girder.steel_i.girder import steel_girder
from tests.support.plain_bridge import FROM_GEOMETRY, PLATES, SIMPLE, at, girder, plain
from tests.support.typed_bridges import example2

POURS = [
    {"from": "0 m", "to": "24 m"},
    {"from": "36 m", "to": "60 m"},
    {"from": "24 m", "to": "36 m"},
]


def test_stations_lie_on_both_sides_of_all_that_changes():
    g = steel_girder(example2(stiffeners=[{"at": ["1.9 m"]}]), "G2")
    for x in (1900, 11100, 18800, 27000, 35200):
        before, after = g.sides(x)
        assert (after, g.stations[before], g.stations[after]) == (before + 1, x, x)
    assert [at(g, g.web.thickness, 18.8, side) for side in (0, 1)] == [11, 14]
    assert [at(g, g.locations, 27, side) for side in (0, 1)] == ["span 1", "span 2"]
    assert g.stations[g.unbraced.points[2]] == pytest.approx(np.linspace(22200, 27000, 5))
    assert [at(g, g.unbraced.L_b, 22.2, side) for side in (0, 1)] == [11100, 4800]


def test_too_many_stations_are_refused():
    with pytest.raises(CannotCheckError, match="more than 4000 stations"):
        _ = girder(stiffeners=[{"at": [f"{x} mm" for x in range(20, 60000, 20)]}]).stations


@pytest.mark.parametrize(
    ("changes", "part", "key"),
    [
        ({"spans": None}, lambda g: g.stations, "spans"),
        ({"code": None}, lambda g: g.moments.live_max, "code"),
        ({"steel": None}, lambda g: g.plastic_sagging, "steel.yield_strength"),
        ({"deck": {"bars": None}}, lambda g: g.cracked, "deck.bars"),
        ({"loads": {"dc2": None}}, lambda g: g.moments.dc2, "barriers"),
        ({"loads": {"dw": None}}, lambda g: g.moments.dw, "loads.wearing_surface"),
        ({"skew": None}, lambda g: g.shears.live_max, "skew"),
        ({"sidewalks": None, "roadway": "8 m"}, lambda g: g.moments.live_max, "sidewalks"),
    ],
)
def test_each_part_names_the_key_that_it_lacks(changes, part, key):
    with pytest.raises(CannotCheckError, match=f"^needs {key}$"):
        part(girder(**changes))


def test_a_part_needs_only_its_own_inputs():
    g = girder(deck=None, steel=None, girders=None, name="G1")
    assert at(g, g.moments.dc1, 30) == pytest.approx(-16 * 30e3**2 / 8)
    assert at(g, g.live.design_lane("moment", "min"), 30) < 0


def test_permanent_loads_take_the_factor_that_harms():
    g = girder(load_modifier=1.05)
    strength, dead = g.combinations["Strength I"], -(30e3**2) / 8
    assert at(g, g.moment(strength, "max"), 30) == pytest.approx((0.9 * 19 + 0.65 * 2) * dead / 1.05)
    live = at(g, g.moments.live_min, 30)
    assert at(g, g.moment(strength, "min"), 30) == pytest.approx(1.05 * ((1.25 * 19 + 1.5 * 2) * dead + 1.75 * live))
    assert g.combinations["Service II"].eta == 1


def test_stresses_add_up_by_stage_and_keep_their_working():
    g = girder()
    service, M = g.combinations["Service II"], g.moments
    bottom, top = g.stress(g.staged(service, "max"), "bottom"), g.stress(g.staged(service, "min"), "top")
    staged = M.dc1 / g.steel.S_bottom + (M.dc2 + M.dw) / g.long_term.S_bottom + 1.3 * M.live_max / g.short_term.S_bottom
    assert at(g, bottom, 12) == pytest.approx(at(g, staged, 12))
    cracked = -M.dc1 / g.steel.S_top - (M.dc2 + M.dw + 1.3 * M.live_min) / g.cracked.S_top
    assert at(g, top, 30) == pytest.approx(at(g, cracked, 30))
    steps = [step.result.name for step in explain(g.stations.shape, g.sides(30e3)[0], top)]
    assert {"K_g", "g", "M_lane", "M_LL", "M_D1"} < set(steps)


def test_other_live_loads_and_redistribution_leave_the_girder_as_it_was():
    g = girder()
    strength = g.combinations["Strength I"]
    before = g.moment(strength, "max")
    assert replace(g, redistribution=1e8).moment(strength, "max") == pytest.approx(before + 1e8)
    unloaded = replace(g, effects=g.effects.with_cases({"design": LoadCase("short_term", lambda *_: 0.0)})).moment(
        strength, "max"
    )
    assert unloaded == pytest.approx(before - 1.75 * g.moments.live_max, abs=1)
    assert (g.moment(strength, "max") == before).all()


def test_dead_loads_from_the_geometry_add_up_to_the_whole_bridge():
    barriers = [{"side": "left", "weight": "8 kN/m"}, {"side": "right", "weight": "6 kN/m"}]
    bridge = plain(
        loads=FROM_GEOMETRY,
        barriers=barriers,
        spacing=["2 m", "3 m", "2.5 m", "2.5 m"],
        deck={"unit_weight": "24 kN/m3"},
    )
    dead = [steel_girder(bridge, name).beam.dead for name in bridge.girder_names]
    steel, concrete = 5 * 45700 * 0.490 * KIP / FOOT**3, 24e-6 * (12000 * 220 + 5 * 400 * 50)
    assert sum(each.dc1[0] for each in dead) == pytest.approx(steel + concrete + 0.7e-3 * (10000 - 1600) + 1.5)
    assert sum(each.dw for each in dead) == pytest.approx(1.2 * 11)
    for sharing, expected in (("equal", [2.8] * 5), ("outer_two", [4, 4, 0, 3, 3]), ("exterior", [8, 0, 0, 0, 6])):
        bridge = plain(loads=FROM_GEOMETRY, barriers=barriers, analysis={"barrier_sharing": sharing})
        assert [steel_girder(bridge, name).beam.dead.dc2 for name in bridge.girder_names] == pytest.approx(expected)


def test_a_pour_of_one_span_sags_more_than_the_whole_deck_and_then_acts_with_the_steel():
    g = girder(pours=POURS)
    first, second, last = (stage for stage in g.placement.stages if not stage.is_front)
    assert at(g, first.moment, 12) > 1.15 * at(g, g.moments.dc1, 12)
    assert not first.hardened.any()
    assert (at(g, second.hardened, 12), at(g, second.hardened, 48)) == (True, False)
    assert at(g, last.bare_moment, 12) == pytest.approx(at(g, first.moment, 12))
    assert last.reaction.sum() == pytest.approx(16 * 60e3)


def test_one_pour_is_the_deck_cast_at_once():
    g = girder(pours=[{"from": "0 m", "to": "30 m", "stage": 1}, {"from": "30 m", "to": "60 m", "stage": 1}])
    (only,) = (stage for stage in g.placement.stages if not stage.is_front)
    assert only.moment == pytest.approx(g.moments.dc1, abs=1)


def test_a_joint_makes_two_simple_spans():
    jointed, simple = girder(joints=[2]), girder(**SIMPLE)
    assert jointed.moments.live_max.max() == pytest.approx(simple.moments.live_max.max())
    assert not jointed.moments.live_min.any()
    assert jointed.reactions.live_max == pytest.approx(np.tile(simple.reactions.live_max, 2))


def test_a_bridge_turned_end_for_end_has_the_mirrored_forces():
    heavy = {**PLATES, "bottom_flange": "600 x 50 mm"}
    spans, frames = ["22 m", "37 m", "29 m"], ["0 m"]
    one = girder(spans=spans, cross_frames=frames, segments=[{"to": "30 m", **heavy}, {"to": "88 m", **PLATES}])
    other = girder(spans=spans[::-1], cross_frames=frames, segments=[{"to": "58 m", **PLATES}, {"to": "88 m", **heavy}])
    strength = one.combinations["Strength I"]
    assert one.moment(strength, "min") == pytest.approx(other.moment(strength, "min")[::-1], abs=1e3)
    assert one.shear(strength, "max") == pytest.approx(-other.shear(strength, "min")[::-1], abs=1)


def test_unequal_skews_give_each_girder_its_own_spans_and_stations():
    studs = {"zones": [{"to": "60 m", "pitch": "300 mm"}]}
    bridge = plain(
        skew=["0 deg", "0 deg", "45 deg"], studs=studs, lines=[{"girders": "G5", "splices": [{"at": "45 m"}]}]
    )
    left, right = steel_girder(bridge, "G1"), steel_girder(bridge, "G5")
    assert (*left.spans, *right.spans) == pytest.approx((30e3, 35e3, 30e3, 25e3))
    assert left.keys.cross_frames[-2:] == pytest.approx((58e3, 65e3))
    assert (left.keys.segments[-1].to, left.keys.studs.zones[0].pitch) == pytest.approx((65e3, 325))
    assert right.keys.splices[0].at == 45e3


def test_a_girder_that_is_not_composite_carries_all_on_its_steel():
    g = girder(composite=False)
    service = g.combinations["Service II"]
    assert g.stress(g.staged(service, "max"), "bottom") == pytest.approx(g.moment(service, "max") / g.steel.S_bottom)
    assert g.plastic_hogging.M_p == pytest.approx(g.plastic_sagging.M_p)
    assert g.plastic_hogging.D_cp + g.plastic_sagging.D_cp == pytest.approx(1300)


def test_section_loss_weakens_a_length_and_leaves_the_forces():
    loads = {"includes_steel": False}
    g = girder(loads=loads, section_loss=[{"plate": "bottom_flange", "from": "10 m", "to": "14 m", "loss": "5 mm"}])
    sound, thin = girder(loads=loads), girder(segments=[{"to": "60 m", **PLATES, "bottom_flange": "500 x 30 mm"}])
    assert [at(g, g.bottom.thickness, 10, side) for side in (0, 1)] == [35, 30]
    assert at(g, g.plastic_sagging.M_p, 12) == pytest.approx(thin.plastic_sagging.M_p[0])
    assert at(g, g.moments.dc1, 12) == pytest.approx(at(sound, sound.moments.dc1, 12))
    assert g.section.plates_at(g.sides(12e3)[0]).bottom_flange.thickness == 30


def test_a_plate_takes_the_bridges_tensile_strength_only_if_it_is_the_same_steel():
    def flange(F_y):
        plate = {"size": "500 x 35 mm", "steel": {"yield_strength": F_y}}
        return girder(segments=[{"to": "60 m", **PLATES, "bottom_flange": plate}]).bottom

    assert flange("345 MPa").F_u[0] == girder().bottom.F_u[0]
    with pytest.raises(CannotCheckError, match=r"segments\.bottom_flange\.steel\.tensile_strength"):
        _ = flange("250 MPa").F_u


def test_the_owner_can_change_factors_and_vehicles():
    crane = {"name": "Crane", "axles": ["1000 kN"]}
    owner = {"load_factors": [{"combination": "Strength I", "live": 2.0}], "permit_vehicles": [crane]}
    usual, g = girder(**SIMPLE), girder(**SIMPLE, owner=owner | {"live_load_scale": 1.25})
    assert (g.combinations["Strength I"].live, "Strength II" in usual.combinations) == (2, False)
    assert g.moments.live_max == pytest.approx(1.25 * usual.moments.live_max)
    assert g.moments.fatigue_max == pytest.approx(usual.moments.fatigue_max)
    factor, axle = at(g, g.live.factor("moment"), 15), 1.33 * 1e6 * 30e3 / 4
    assert at(g, g.moments.live("permit", "max"), 15) == pytest.approx(factor * axle)
    heavier = girder(**SIMPLE, owner={"design_vehicles": [crane], "lane_load": "8 kN/m"})
    assert at(heavier, heavier.moments.live_max, 15) == pytest.approx(factor * (axle + 30e3**2), rel=1e-4)


def test_a_designers_forces_are_interpolated_only_between_close_stations():
    forces = [
        {"at": f"{x} m", "moment": {"dc1": f"{M} kN*m"}, "shear": {"dc1": f"{V} kN"}}
        for x, M, V in ((12, 900, 10), (15, 600, -40), (27, -1000, -250), (30, -1800, -300))
    ]
    g = girder(forces=forces)
    assert at(g, g.moments.dc1, 13.5) == pytest.approx(750e6)
    assert np.isnan([at(g, g.moments.dc1, x) for x in (9, 21, 33)]).all()
    assert [at(g, g.moments.dc1, 30, side) for side in (0, 1)] == [-1800e6] * 2
    assert [at(g, g.shears.dc1, 30, side) for side in (0, 1)] == pytest.approx([-300e3, np.nan], nan_ok=True)
    with pytest.raises(CannotCheckError, match=r"needs forces\.moment\.live_max"):
        _ = g.moments.live_max


def test_a_pier_given_twice_has_a_shear_on_each_side():
    g = girder(forces=[{"at": "30 m", "shear": {"dw": shear}} for shear in ("-30 kN", "35 kN")])
    assert [at(g, g.shears.dw, 30, side) for side in (0, 1)] == [-30e3, 35e3]


def test_a_thickened_overhang_weighs_on_the_exterior_girder():
    def added(name):
        thick, thin = (
            girder(name, loads=FROM_GEOMETRY, deck={"overhang_thickness": sizes}).beam.dead.dc1[0]
            for sizes in (["240 mm", "320 mm"], None)
        )
        return thick - thin

    concrete = girder().slab.unit_weight
    assert [added(name) for name in ("G1", "G2", "G5")] == pytest.approx([60e3 * concrete, 0, 60e3 * concrete])
