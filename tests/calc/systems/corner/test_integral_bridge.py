import tomllib

import numpy as np
import pytest

import bim_bridge
from bim_bridge.model.corner import Corner
from bim_bridge.model.fields import TYPED
from bim_bridge.model.keys import toml_entries
from bim_bridge_adapters.ifc.author import author
from bim_bridge_calc.superstructure.abutments import held_by
from bim_bridge_calc.systems.corner.needs import needs
from bim_bridge_calc.systems.girder.aashto.steel_i.fatigue.bars import stresses
from bim_bridge_calc.systems.girder.aashto.steel_i.fatigue.ranges import Fibre
from bim_bridge_calc.systems.girder.aashto.steel_i.web import welds
from bim_bridge_calc.systems.girder.steel_i.girder import steel_girder
from bim_bridge_calc.systems.girder.steel_i.solids import solids
from bim_bridge_calc.systems.girder.system import GIRDER_BRIDGE
from bim_bridge_calc.systems.system import Context
from bim_bridge_calc.systems.table import CORNER
from tests.support.corners_and_tube_bases import block, rows
from tests.support.project_folders import command
from tests.support.typed_bridges import brief, changed, typed

L, H, T, S = 24e3, 7e3, 1400.0, 2900.0
SPAN = {
    "spans": ["24 m"],
    "pours": [],
    "splices": [],
    "cross_frames": ["0 m", "4 m", "12 m", "20 m", "24 m"],
    "stiffeners": [{"at": ["4 m", "12 m", "20 m"], "plate": "150 x 14 mm", "sides": 2}],
    "segments": [{"to": "24 m", "top_flange": "450 x 32 mm", "web": "1200 x 16 mm", "bottom_flange": "550 x 40 mm"}],
    "studs": {"zones": [{"to": "24 m", "pitch": "150 mm"}]},
    "deck": {"bars": [{"area": "1700 mm2/m", "depth": "75 mm"}, {"area": "800 mm2/m", "depth": "165 mm"}]},
}
FRAME = """
abutment = { base = "pinned", stiffness = 0.5 }
studs = { diameter = "22 mm", height = "150 mm", tensile_strength = "400 MPa", casting = "B", count = 60 }
frame.sequence = "corner_first"
frame.backfill = { unit_weight = "19 kN/m3", coefficients = [0.3, 0.5], surcharge = "10 kPa" }
frame.temperature_rise = "30 degC"
frame.temperature_fall = "20 degC"
frame.shrinkage = 0.0002
"""
WALL = {
    "embedment": "1200 mm",
    "tributary_width": "2.45 m",
    "concrete": {"strength": "30 MPa"},
    "abutment": {"height": "7 m", "thickness": "1.4 m"},
}


def bridge(sample="girder", **changes):
    return typed(changed(brief(sample, **SPAN), changes))


def corners(**changes):
    table = changed(changed(tomllib.loads(FRAME), WALL), changes)
    return tuple(Corner.model_validate({"name": f"A{n}", "support": n} | table, context=TYPED) for n in (1, 2))


def girder(**changes):
    return steel_girder(bridge(), "G2", Context(others=corners(**changes)))


def hinged(one, carrier):
    """Kleinlogel's 2k + 3, and the beam's rigidity."""
    EI = one.E * one.section.inertia(carrier)[0]
    return 2 * EI / (0.5 * 28e3 * S * T**3 / 12) * H / L + 3, EI


def test_the_frame_carries_the_wet_deck_only_if_the_corners_come_first():
    first, last = girder(), girder(frame={"sequence": "deck_first"})
    corner = -first.beam.dead.concrete[0] * L**2 / (4 * hinged(first, "bare")[0])
    assert first.moments.dc1[[0, -1]] == pytest.approx(corner, rel=1e-5)
    assert first.moments.dc1.max() == pytest.approx(first.beam.dead.dc1[0] * L**2 / 8 + corner, rel=1e-5)
    assert (last.moments.dc1[0], last.moments.dc1.max()) == pytest.approx((0, last.beam.dead.dc1[0] * L**2 / 8))
    assert last.moments.dw[0] == pytest.approx(-last.beam.dead.dw * L**2 / (4 * hinged(last, "long_term")[0]), rel=1e-5)


def test_a_deck_cast_in_pours_ends_with_the_same_corner_moment_as_at_once():
    poured = steel_girder(bridge(pours=[{"from": "0 m", "to": "24 m"}]), "G2", Context(others=corners()))
    assert poured.placement.stages[-1].moment[0] == pytest.approx(girder().moments.dc1[0])


def test_lane_load_temperature_and_shrinkage_have_their_closed_forms():
    one = girder()
    (brief_k, EI), (lasting_k, lasting_EI) = hinged(one, "short_term"), hinged(one, "long_term")
    assert one.live.envelope("moment", None, "min")[0] == pytest.approx(-(L**2) / (4 * brief_k), rel=1e-3)
    for sense, degrees in (("min", 30), ("max", -20)):
        expected = -3 * EI * 11.7e-6 * degrees / (H * brief_k)
        assert one.effects.of("TU", "moment", sense) == pytest.approx(expected, rel=1e-5)
    slab = S * 215 / (3 * one.slab.n)
    curvature = 2e-4 * slab * (one.slab.centre - one.long_term.y_na)[0] / one.long_term.I[0]
    expected = -3 * lasting_EI * (curvature - 2e-4 * slab / one.long_term.A[0] / H) / lasting_k
    assert one.effects.of("SH", "moment", "min") == pytest.approx(expected, rel=1e-5)


def test_the_thrust_balances_a_pinned_leg():
    """Moments about the foot of a leg: the corner moment, the thrust and the earth."""
    one = girder(frame={"backfill": {"coefficients": 0.5, "surcharge": "0 kPa"}, "shrinkage": 0})
    strength, depth = one.combinations["Strength I"], H + one.slab.top[0]
    earth = 1.5 * 0.5 * 19e-6 * S * depth**3 / 6
    assert one.factored("axial", strength, "min")[0] * H == pytest.approx(
        one.moment(strength, "min")[0] - earth, rel=1e-5
    )
    assert sum(one.staged(strength, "min")) == pytest.approx(one.moment(strength, "min"))


def test_stiff_walls_give_a_fixed_beams_deflection():
    fixed = girder(abutment={"base": "fixed", "thickness": "60 m"})
    assert fixed.live.deflections[1].max() == pytest.approx(
        steel_girder(bridge(), "G2").live.deflections[1].max() / 5, rel=0.01
    )


@pytest.mark.slow
@pytest.mark.parametrize("code", ["aashto-lrfd-10", "aashto-lrfd-1994"])
def test_the_girder_is_checked_in_hogging_at_its_ends(code):
    main = bridge(code=code)
    framed, simple = (GIRDER_BRIDGE.check.run(main, Context(others=others)) for others in (corners(), ()))
    assert not rows(simple, "girder.flexure.hogging")
    assert all(each.ratio > 0.2 and each.station in (0, L) for each in rows(framed, "girder.flexure.hogging"))
    assert (len(rows(framed, "girder.flexure.hogging")), len(rows(framed, "girder.axial"))) == (8, 4)
    assert rows(framed, "deck.pier.steel")
    open_ids = [{each.id for each in run.checks if each.status == "not_checked"} for run in (framed, simple)]
    assert open_ids[0] <= open_ids[1]
    assert "braking" in " ".join(framed.warnings)


@pytest.mark.slow
@pytest.mark.parametrize("code", ["aashto-lrfd-10", "aashto-lrfd-1994"])
@pytest.mark.parametrize(("pitch", "status"), [("150 mm", "pass"), ("550 mm", "fail")])
def test_the_decks_studs_are_checked(code, pitch, status):
    main = bridge(code=code, studs={"zones": [{"to": "24 m", "pitch": pitch}]})
    outcome = GIRDER_BRIDGE.check.run(main, Context(others=corners()))
    assert {each.status for id in ("studs.count", "studs.pitch") for each in rows(outcome, id)} == {status}


def test_a_built_in_girder_both_hogs_and_ends_at_its_supports():
    two_spans = steel_girder(typed(brief("girder")), "G2")
    assert girder().continuous.tolist() == girder().ends_at.tolist() == [True, True]
    assert two_spans.ends_at.tolist() == [True, False, True]


def test_an_inner_girder_has_no_more_wall_than_its_spacing():
    wide, exact = (corners(tributary_width=width) for width in ("5 m", "2.9 m"))
    outcomes = [CORNER.check.run(start, Context(others=(bridge(), end))) for start, end in (wide, exact)]
    ours, expected = ({each.element: each.ratio for each in rows(o, "corner.moment")} for o in outcomes)
    assert ours["G2"] == pytest.approx(expected["G2"])
    assert ours["G1"] != pytest.approx(expected["G1"])
    assert "cut to the spacing" in " ".join(outcomes[0].warnings)


def test_earth_and_shrinkage_are_permanent_in_fatigue():
    light, heavy = (
        girder(frame={"backfill": {"coefficients": K}, "sequence": "deck_first"}, abutment={"height": "12 m"})
        for K in (0.1, 3)
    )
    more = heavy.effects.of("EH", "moment", "min") - light.effects.of("EH", "moment", "min")
    assert (more < 0).all()
    layer, bars = light.slab.bars[0], light.cracked.S_at(light.slab.bars[0].height)
    assert stresses(heavy, layer)[1] - stresses(light, layer)[1] == pytest.approx(more / bars)
    assert Fibre(heavy, 632.0).exempt.sum() < Fibre(light, 632.0).exempt.sum()
    assert heavy.permanent_hogging.sum() > heavy.hogging.sum()


def test_the_welds_carry_the_shear_of_unequal_walls():
    def flow(degrees):
        frame = {"temperature_rise": degrees, "temperature_fall": degrees}
        start, _ = corners(frame=frame)
        _, end = corners(frame=frame, abutment={"height": "3 m", "base": "fixed"})
        return rows(GIRDER_BRIDGE.check.run(bridge(), Context(others=(start, end))), welds.SHEAR)[0].demand

    assert flow("60 degC") > 1.05 * flow("0 degC")


def test_the_corner_takes_the_girders_forces():
    start, end = corners()
    outcome, one = CORNER.check.run(start, Context(others=(bridge(), end))), girder()
    (moment,) = (each for each in rows(outcome, "corner.moment") if each.element == "G2")
    assert moment.demand == pytest.approx(-1.1 * one.moment(one.combinations["Strength I"], "min")[0])
    assert {each.status for each in outcome.checks} == {"pass"}
    assert {each.element for each in outcome.checks} == {"G1", "G2", "G3", "G4"}


@pytest.mark.parametrize(
    ("reason", "main", "others"),
    [
        ("needs frame.sequence of corner A1", bridge(), corners(frame={"sequence": None})),
        ("needs abutment.base", bridge(), corners(abutment={"base": None})),
        ("one corner at each end", bridge(), corners()[:1]),
        ("one corner at each end of G2", bridge(), corners(girders=["G1"])),
        ("which bridge", bridge(), corners(bridge="Other")),
        ("needs support", bridge(), corners(support=3)),
        ("single span", typed(brief("girder")), corners()),
        ("redistribution", bridge(analysis={"redistribution": True}), corners()),
    ],
)
def test_without_its_end_moments_the_girder_is_not_checked(reason, main, others):
    outcome = GIRDER_BRIDGE.check.run(main, Context(others=others))
    assert {each.status for each in outcome.checks} == {"not_checked"}
    assert all("built into its abutments" in each.reason and reason in each.reason for each in outcome.checks)
    assert not GIRDER_BRIDGE.rate.run(main, Context(others=others)).ratings
    assert (
        rows(CORNER.check.run(others[0], Context(others=(main, *others[1:]))), "corner.moment")[0].status
        == "not_checked"
    )


def test_a_corner_says_when_its_plates_are_not_the_bridges():
    for web, differs in (("1200 x 16 mm", False), ("1200 x 25 mm", True)):
        start, end = corners(girder={"web": web})
        found = rows(CORNER.check.run(start, Context(others=(bridge(), end))), "corner.section")
        assert [row.status for row in found] == ["not_checked"] * differs


@pytest.mark.parametrize(("web", "in_doubt"), [("1200 x 16 mm", True), ("600 x 16 mm", False)])
def test_a_corner_that_names_no_support_leaves_a_like_girders_ends_in_doubt(web, in_doubt):
    forces = [{"limit_state": "ultimate", "moment": "-900 kN*m"}]
    loose = corners(frame=None, girder={"web": web}, forces=forces)[0].model_copy(update={"support": None})
    outcome = GIRDER_BRIDGE.check.run(bridge(), Context(others=(loose,)))
    assert [row.status for row in rows(outcome, "girder.ends")] == ["not_checked"] * 4 * in_doubt
    assert all(row.ratio for row in rows(outcome, "girder.shear"))


def test_the_far_corner_is_not_asked_for_the_frame_again():
    start, end = corners(frame=None)
    assert "frame.sequence" in {missing.key for missing in needs(start)}
    assert not list(needs(end))


def test_a_large_thrust_is_not_neglected():
    outcome = GIRDER_BRIDGE.check.run(bridge(), Context(others=corners(frame={"backfill": {"coefficients": 4}})))
    assert {each.status for each in rows(outcome, "girder.axial")} == {"not_checked"}


def test_a_sharp_skew_is_beyond_plane_frames():
    outcome = GIRDER_BRIDGE.check.run(bridge(skew="30 deg"), Context(others=corners()))
    assert [each.status for each in rows(outcome, "girder.frame")] == ["not_checked"]


def test_a_start_at_the_far_end_turns_a_models_corners_round():
    measured = Corner(support=1, girders=("G1",), position=(0.0, 4350.0))
    assert held_by(measured, bridge(start=["0 m", "0 m"]))[1:] == (1, ("G1",))
    assert held_by(measured, bridge(start=["24 m", "0 m"]))[1:] == (2, ("G4",))


def modelled_bridge(folder, *, bearings=False, **placing):
    main = bridge(studs=None, stiffeners=[], bearing_stiffeners=[], cross_frames=["4 m", "12 m", "20 m"])
    parts = [part for part in solids(main) if bearings or part.kind != "bearing"]
    walls = [block(x, (-5350, 5350), (-7675, 225)) for x in ((-600, 800), (L - 800, L + 600))]
    (folder / "m.ifc").write_bytes(author([*parts, *walls], **placing))
    return folder / "m.ifc"


@pytest.mark.slow
def test_a_modelled_bridge_is_tied_to_its_corners(tmp_path):
    model = modelled_bridge(tmp_path, turn=0.4, origin=(1e6, 2e6, 0))
    main, *ends = command("inspect", model, "--json").json["structures"]
    assert [(end["name"], end["support"], len(end["holds"])) for end in ends] == [("A1", 1, 4), ("A2", 2, 4)]
    assert [end["embedment"] for end in ends] == pytest.approx([800 + 304.8] * 2)
    assert main["spans"] == pytest.approx([L - 800 + 304.8])
    assert "built into its abutments" in rows(bim_bridge.check(model), "girder.shear")[0].reason
    keys = "\n".join(
        line for line in toml_entries(bridge()) if line.startswith(("code", "loads", "sidewalks", "pours"))
    )
    tables = "".join(f'[[corners]]\nname = "A{n}"{FRAME}' for n in (1, 2))
    (tmp_path / "p.toml").write_text(f"[[girder_bridges]]\n{keys}\n{tables}")
    results = bim_bridge.check(model, tmp_path / "p.toml")
    assert np.isfinite([each.ratio for each in rows(results, "corner.moment")]).sum() == 8
    assert {each.key: each.value for each in results.inputs}["abutment.height"] == pytest.approx(H)


def test_bearings_inside_the_concrete_are_a_finding(tmp_path):
    results = bim_bridge.check(modelled_bridge(tmp_path, bearings=True))
    assert [each.kind for each in results.structures] == ["girder_bridge"]
    assert "girder_ends" in {finding.key for finding in results.findings}
