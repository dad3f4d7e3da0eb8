"""A W33x130 with a cover plate, against closed forms in kips and inches."""

import numpy as np
import pytest

import bim_bridge
from bim_bridge.model import FOOT, INCH, KIP, KSI
from bim_bridge.model.working import symbols_of
from bim_bridge_calc.systems.girder.aashto.steel_i import fatigue, flexure
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.case import FlexuralSection
from bim_bridge_calc.systems.girder.aashto.steel_i.rating import rate
from bim_bridge_calc.systems.girder.steel_i.consistency import problems
from bim_bridge_calc.systems.girder.steel_i.girder import steel_girder
from bim_bridge_calc.systems.system import Context
from tests.support.detail_checks import CODES, Run
from tests.support.rolled_bridge import OVER_A_PIER, PLATE, project, stringers
from tests.support.typed_bridges import typed

A, I, D, COVER, SLAB = 38.3, 6710, 33.1, 10.5 * 0.625, 88 * 7.25  # The first three as AISC tabulates them.
BEAM, PLATED, DECK = (A, 0, I), (COVER, -(D + 0.625) / 2, 0), (SLAB / 9, (D + 7.25) / 2, SLAB / 9 * 7.25**2 / 12)
END = "girder.fatigue.cover_plate"


def together(*parts):
    """The height of the axis above the middle of the beam, and the inertia."""
    axis = sum(area * y for area, y, _ in parts) / sum(area for area, _, _ in parts)
    return axis, sum(own + area * (y - axis) ** 2 for area, y, own in parts)


def beam(**changes):
    return typed(stringers(**changes))


def girder(**changes):
    return steel_girder(beam(**changes), "G2")


def at(g, feet):
    return g.sides(feet * FOOT)[0]


def test_the_section_is_that_of_beam_plate_and_slab():
    g = girder()
    for section, parts in ((g.steel, (BEAM, PLATED)), (g.short_term, (BEAM, PLATED, DECK))):
        axis, inertia = together(*parts)
        assert section.I[at(g, 32.5)] / INCH**4 == pytest.approx(inertia, rel=1e-3)
        assert section.S_bottom[at(g, 32.5)] / INCH**3 == pytest.approx(inertia / (axis + D / 2 + 0.625), rel=1e-3)
    assert g.steel.I[at(g, 15.25)] / INCH**4 == pytest.approx(I, rel=1e-3)  # the end of the terminal length


def test_the_plastic_moment_has_the_plates_force():
    g, slab, web = girder(), 0.85 * 3 * SLAB, 31.39 * 0.58
    assert slab > 36 * (2 * 11.5 * 0.855 + web + COVER)
    forces = [(36 * (2 * 11.5 * 0.855 + web), D / 2 + 7.25), (36 * COVER, D + 0.3125 + 7.25)]
    block = 7.25 * sum(force for force, _ in forces) / slab
    M_p = sum(force * (depth - block / 2) for force, depth in forces)
    assert g.plastic_sagging.M_p[at(g, 32.5)] / (KIP * INCH) == pytest.approx(M_p, rel=1e-6)


def test_the_plate_weighs_on_its_own_length():
    plain, plated = girder(cover_plates=[]), girder()
    w = COVER * INCH**2 * plated.section.unit_weight
    added = plated.moments.dc1[at(plated, 32.5)] - plain.moments.dc1[at(plain, 32.5)]
    assert added == pytest.approx(w * 38 * (2 * 65 - 38) / 8 * FOOT**2)


def test_plates_over_a_pier_draw_moment_to_it():
    """By the flexibility of one span, built in at the pier, under a uniform load."""
    g, x = girder(**OVER_A_PIER), np.linspace(0, 1, 100_001)
    stiffness = np.where(x > 58 / 65, I + 2 * COVER * PLATED[1] ** 2, I)
    M_pier = (x**2 * (1 - x) / 2 / stiffness).sum() / (x**2 / stiffness).sum()
    assert g.line.contraflexure[0] / (65 * FOOT) == pytest.approx(1 - 2 * M_pier, rel=1e-3)
    light = girder(**OVER_A_PIER, loads={"includes_steel": True})
    assert light.moments.dc1[at(light, 65)] / (0.7 * 65**2 * KIP * FOOT) == pytest.approx(-M_pier, rel=1e-3)


def test_a_narrow_plate_lowers_the_radius_of_gyration():
    g = girder(composite=False, cover_plates=[PLATE | {"flange": "top", "size": "6 x 1.5 in"}])
    bending, here = FlexuralSection.of(g, "max"), at(g, 32.5)
    area = 11.5 * 0.855 + 9 + bending.D_c[here] / INCH * 0.58 / 3
    assert bending.r_t[here] / INCH == pytest.approx(((0.855 * 11.5**3 + 1.5 * 6**3) / 12 / area) ** 0.5)


def test_its_end_is_of_category_e_prime_on_the_section_without_it():
    run = Run(beam(), fatigue)
    row, (axis, inertia), x = run.row(END), together(BEAM, DECK), 13.5
    truck = 12 * x / 65 * (32 * (65 - x) + 32 * (35 - x) + 8 * (21 - x))
    g = run.girder.live.factor("moment", single=True)[at(run.girder, x)]
    assert row.demand / KSI == pytest.approx(0.8 * 1.15 * g * truck * (axis + D / 2) / inertia, rel=2e-3)
    assert row.capacity / KSI == pytest.approx((3.9e8 / (365 * 75 * 850)) ** (1 / 3))
    assert (row.reason, row.status, row.station) == ("category E'", "fail", pytest.approx(x * FOOT))


@pytest.mark.parametrize(
    ("plate", "category"),
    [({}, "E"), ({"size": "13 x 0.5 in"}, "E'"), ({"size": "13 x 0.5 in", "end_weld": True}, "E")],
)
def test_on_a_thin_flange_it_is_of_category_e(plate, category):
    bridge = beam(segments=[{"to": "65 ft", "shape": "W33x118"}], cover_plates=[PLATE | plate])
    assert Run(bridge, fatigue).row(END).reason == f"category {category}"


def test_a_wide_plate_on_a_thick_flange_needs_its_end_weld():
    wide = [PLATE | {"size": "13 x 0.5 in", "from": "1 ft", "to": "64 ft"}]
    assert "not_checked" in {row.status for row in Run(beam(cover_plates=wide), fatigue).rows(END)}


def test_a_weaker_plate_weakens_its_flange_but_is_no_butt_splice():
    run = Run(beam(cover_plates=[PLATE | {"steel": "A7"}]), fatigue)
    assert run.girder.bottom.F_y[[0, at(run.girder, 32.5)]] / KSI == pytest.approx([36, 33])
    assert not run.rows("girder.fatigue.butt_splice")


def test_a_short_thick_plate_fails_its_proportions():
    run = Run(beam(cover_plates=[PLATE | {"size": "8 x 2 in", "from": "30 ft", "to": "36 ft"}]), flexure)
    ratios = [run.row(f"girder.proportions.cover_plate_{size}").ratio for size in ("length", "thickness")]
    assert ratios == pytest.approx([(2 * D + 36) / 72, 2 / 1.71])


def test_a_plate_cut_off_too_soon_governs_the_rating_there():
    def inventory(**changes):
        return next(row for row in rate(beam(**changes), Context()).ratings if row.element == "G2")

    short = inventory(cover_plates=[PLATE | {"from": "22 ft", "to": "43 ft"}])
    assert min(short.station, 65 * FOOT - short.station) == pytest.approx(22 * FOOT + 21 * INCH)
    assert inventory(cover_plates=[]).factor < short.factor < inventory().factor


@pytest.mark.parametrize(
    ("detail", "height"),
    [
        ({"plate": "bottom_flange"}, -D / 2),
        ({"plate": "web"}, -31.39 / 2),
        ({"plate": "web", "depth": "20 in"}, -4.305),
    ],
)
def test_any_detail_is_checked_at_its_place(detail, height):
    run = Run(beam(fatigue_details=[detail | {"at": "13.5 ft", "category": "E′", "name": "gusset"}]), fatigue)
    row, (axis, _) = run.row("girder.fatigue.detail"), together(BEAM, DECK)
    assert row.ratio == pytest.approx(run.row(END).ratio * (axis - height) / (axis + D / 2), rel=1e-3)
    assert row.reason == "category E'; gusset"


def test_a_detail_that_runs_on_is_checked_where_it_is_worst():
    rivets = {"at": "0 ft", "to": "12 ft", "plate": "bottom_flange", "category": "D"}
    assert Run(beam(fatigue_details=[rivets]), fatigue).row("girder.fatigue.detail").station == pytest.approx(12 * FOOT)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"cover_plates": [PLATE, PLATE]}, "overlap"),
        ({"splices": [{"at": "20 ft"}]}, "across the splice"),
        ({"cover_plates": [PLATE | {"to": "90 ft"}]}, "off the girder"),
        ({"cover_plates": [PLATE | {"flange": "top", "size": "10 x 3 in"}]}, "deep in the slab"),
        ({"fatigue_details": [{"at": "9 ft", "plate": "web", "depth": "40 in", "category": "C"}]}, "below the web"),
    ],
)
def test_what_cannot_be_built_is_refused(changes, cause):
    assert any(cause in said for _, said, _ in problems(beam(**changes)))


@pytest.mark.slow
@pytest.mark.parametrize("code", CODES)
def test_plates_over_a_pier_lower_its_ratio_and_have_their_ends_checked(code):
    plain, plated = (
        Run(beam(**OVER_A_PIER | more, code=code), flexure, fatigue) for more in ({"cover_plates": []}, {})
    )
    ratios = [max(row.ratio for row in run.rows("girder.flexure.hogging")) for run in (plated, plain)]
    assert ratios[0] < ratios[1]
    assert {row.location for row in plated.rows(END)} == {"span 1", "span 2"}


@pytest.mark.slow
def test_the_refined_analysis_has_the_plates_stiffness():
    bracing = {"type": "x", "depth": "24 in", "chords": {"area": "3 in2"}, "diagonals": {"area": "3 in2"}}

    def gain(**more):
        pair = (girder(**OVER_A_PIER | plates, **more) for plates in ({}, {"cover_plates": []}))
        return np.divide(*(g.moments.dc1[at(g, 65)] for g in pair))

    assert gain(analysis={"method": "refined"}, bracing=bracing) == pytest.approx(gain(), rel=0.01)


@pytest.mark.slow
def test_the_remedy_for_its_end_is_a_longer_plate(tmp_path):
    results = bim_bridge.check(project(tmp_path, stringers(deck={"strength": "4 ksi"})), remedies=True)
    assert all("cover plates from" in str(row.remedy) for row in results.checks if row.id == END)


@pytest.mark.slow
def test_the_remedy_for_a_rolled_shape_is_a_heavier_one(tmp_path):
    light = stringers(cover_plates=None, segments=[{"to": "65 ft", "shape": "W33x118"}], deck={"strength": "4 ksi"})
    failures = [row for row in bim_bridge.check(project(tmp_path, light), remedies=True).checks if row.status == "fail"]
    assert failures
    assert all("in place of W33x118" in str(row.remedy) for row in failures)


@pytest.mark.slow
def test_a_working_traces_the_size_of_a_plate_to_its_key(tmp_path):
    results = bim_bridge.check(project(tmp_path, stringers()), remedies=False)
    row = next(row for row in results.checks if (row.id, row.element) == ("girder.flexure.sagging", "G2"))
    depth = next(x for step in row.explain() for x in symbols_of(step.expression) if x.name == "D_t")
    assert "cover_plates" in {part.name for part in depth.source.parts}
    assert "untraced" not in {part.kind for part in depth.source.parts}
