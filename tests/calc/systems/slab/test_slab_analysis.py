"""Closed forms, equilibrium and symmetry."""

import numpy as np
import pytest

from bim_bridge.model.slab import Prestress
from bim_bridge_calc.mechanics.outline_properties import properties
from bim_bridge_calc.systems.slab.analyse.prestress import stress_along
from bim_bridge_calc.systems.slab.analyse.record import comparisons
from bim_bridge_calc.systems.slab.section import Section
from tests.support.slab_bridges import SOLID, SQUARE, TWO_SPANS, WINGED, at, deck, slab

L = 18_000
NO_LOSSES = {"prestress__transfer_stress": "1000 MPa", "prestress__effective_stress": "1000 MPa"}
P = 2369e3
STIFF = {"bearings__webs": [1, 8], "bearings__stiffness": "1e3 kN/m", "support_angle": "90 deg"}
"""On soft bearings the slab moves as a rigid body, so that reactions follow from statics."""


def whole(deck, values, station):
    return sum(at(deck, values, web, station) for web in range(1, len(deck.section.webs) + 1))


@pytest.mark.parametrize(
    "void", [{}, {"height": "400 mm"}, {"height": "500 mm", "radius": "100 mm"}, {"radius": "0 mm"}]
)
def test_the_webs_add_up_to_the_outline(void):
    section = Section(slab(**WINGED | {"voids": [WINGED["voids"][0] | void]}))
    exact = properties(section.outline())
    assert (section.areas.sum(), section.axis, section.inertias.sum()) == pytest.approx(
        (exact.area, exact.centroid[1], exact.ixx)
    )
    assert [web.layers.sum() for web in section.webs] == pytest.approx(section.areas, rel=2e-3)
    assert section.core == (1400, 7000)
    assert [web.thickness for web in section.webs] == [700, 600, 600, 600, 700]


@pytest.mark.parametrize("grid", ["orthogonal", "parallel"])
def test_square_spans_are_a_continuous_beam(grid):
    two = deck(**SQUARE | TWO_SPANS, analysis__grid=grid)
    q, own = 24.5e-6 * two.section.areas[0], two.self_weight.effects
    assert own.reaction[::8] == pytest.approx(np.array([3, 10, 3]) / 8 * q * L)
    on_pier = (two.stations.web == 3) & (two.stations.at == L)
    assert own.moment[on_pier] == pytest.approx([-q * L**2 / 8] * 2)
    assert own.shear[on_pier] == pytest.approx([-5 / 8 * q * L, 5 / 8 * q * L])


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_reactions_sum_to_the_load_and_mirrored_skew_mirrors_them(seed):
    random = np.random.default_rng(seed)
    spans = random.uniform(12, 22, 1 + seed % 3).round(1)
    skews = random.uniform(-8, 8, len(spans) + 1) + random.uniform(-45, 45)
    keys = [{}, SOLID, WINGED][seed // 2] | {"spans": [f"{span} m" for span in spans], "support_angle": None}
    keys |= {"bearings__webs": None, "bearings__offsets": ["1.9 m", "4.2 m", "6.5 m"]}
    one, other = (deck(**keys, skew=[f"{way * skew} deg" for skew in skews]) for way in (1, -1))
    lengths = one.grid.supports[-1] - one.grid.supports[0]
    weight = 24.5e-6 * one.section.areas @ lengths
    for reactions, slack in (
        (lambda d: d.self_weight.effects.reaction, 1e-8),
        (lambda d: d.plate.bending.reactions, 1e-3),
    ):
        assert reactions(one).sum() == pytest.approx(weight, rel=slack)
        assert reactions(one).reshape(-1, 3) == pytest.approx(reactions(other).reshape(-1, 3)[:, ::-1], rel=1e-6)
    last = len(one.section.webs)
    for force, sign in (("moment", 1), ("shear", 1), ("torque", -1)):
        ours, theirs = (at(d, getattr(d.self_weight.effects, force), web, 5000) for d, web in ((one, 1), (other, last)))
        assert ours == pytest.approx(sign * theirs, rel=1e-6)


@pytest.mark.parametrize("changes", [SOLID, WINGED, TWO_SPANS, {"spans": ["9 m"], "support_angle": "40 deg"}])
def test_the_two_models_agree_on_moments(changes):
    rows = [row for row in comparisons(deck(**changes)) if row.what == "moment"]
    assert abs(np.median([row.difference for row in rows])) < 0.1


def test_a_slight_skew_is_nearly_square():
    square, *others = (deck(support_angle=f"{angle} deg").self_weight.effects.reaction for angle in (90, 89.999, 89.7))
    for reactions in others:
        assert reactions == pytest.approx(square, rel=0.02)


def test_dead_load_is_all_the_concrete_and_all_that_stands_on_it():
    sample, length = deck(), L + 600 / np.sin(np.pi / 3)
    concrete = 8400 * 900 * length - 8 * np.pi * 300**2 * (L - 600 / np.sin(np.pi / 3))
    assert sample.dead.reaction.sum() == pytest.approx(24.5e-6 * concrete + (1.8e-3 * 7200 + 2 * 6) * length)


def test_an_edge_load_acts_at_its_own_place():
    one = deck(**STIFF, loads__edges=["10 kN/m", "0 kN/m"], loads__surfacing="0 kPa")
    left, right = (one.dead.reaction - one.structure.reaction).reshape(2, 2).sum(axis=0)
    assert (left, right) == pytest.approx(10 * (L + 600) * np.array([7575, -225]) / 7350)


def test_prestress_has_no_secondary_effect_in_a_square_span_and_sums_to_nothing_in_a_skew_one():
    square, skew = deck(**SQUARE, **NO_LOSSES), deck()
    assert np.abs(square.final.secondary.moment).max() < 1
    assert at(square, square.final.moment(), 2, L / 2) == pytest.approx(-P * 250)
    assert at(square, square.final.shear(), 2, 0) == pytest.approx(P * np.sin(np.arctan(1000 / L)), rel=1e-3)
    assert skew.final.secondary.reaction.sum() == pytest.approx(0, abs=1e-3)


def test_a_parabolic_tendon_is_an_upward_load():
    skew = deck(**NO_LOSSES | SQUARE | {"support_angle": "60 deg"})
    share = -8 * P * 250 / L**2 / (24.5e-6 * skew.section.areas[0])
    own = skew.self_weight.effects
    assert skew.final.moment() + skew.final.secondary.moment == pytest.approx(share * own.moment, rel=1e-6, abs=100)
    assert skew.final.secondary.torque == pytest.approx(share * own.torque, rel=1e-6, abs=100)


def test_a_straight_tendon_over_two_spans_has_a_secondary_moment_of_one_and_a_half_times_its_own():
    two = deck(**SQUARE, **NO_LOSSES, spans=["18 m"] * 2, tendons=[{"count": 2, "heights": "250 mm"}])
    assert at(two, two.final.secondary.moment, 4, L) == pytest.approx(1.5 * P * 200)


def test_friction_and_anchor_set():
    x = np.linspace(0, 60e3, 601)
    given = Prestress(jacking_stress=1400, stressed_from="start", anchor_set=0)
    assert stress_along(x, np.tan(0.2 * x / 60e3), given).stress[-1] == pytest.approx(1400 * np.exp(-0.06 - 0.24))
    for end, short in (("start", 1), ("end", 1), ("both", 1), ("start", 0.05)):
        free, locked = (
            stress_along(short * x, 0 * x, given.model_copy(update=change)).stress
            for change in ({"stressed_from": end, "anchor_set": draw_in} for draw_in in (0, 6))
        )
        assert np.trapezoid(free - locked, short * x) / 200e3 == pytest.approx(12 if end == "both" else 6)
        assert free[-1 if end == "end" else 0] == 1400


def test_long_term_losses_in_closed_form():
    square = deck(**SQUARE, prestress__transfer_stress="1200 MPa")
    A, I, n, M = 662_257, 5.74258e10, 200 / 29.8, at(square, square.dead.moment, 4, L / 2)
    sigma_cpt = 1200 * 2369 * (1 / A + 250**2 / I)
    loss = (n * 2.6 * (sigma_cpt - M * 250 / I) + 40) / (1 + n * sigma_cpt / 1200 * 2.3) + 60
    assert at(square, np.asarray(square.final.stress), 4, L / 2) == pytest.approx(1200 - loss, rel=1e-4)


def test_elastic_shortening_in_closed_form():
    square = deck(**SQUARE, prestress__friction=0.0, prestress__wobble="0 1/m", prestress__anchor_set="0 mm")
    M = at(square, square.structure.moment, 4, L / 2)
    sigma_cpg = 1350 * 2369 * (1 / 662_257 + 250**2 / 5.74258e10) - M * 250 / 5.74258e10
    assert at(square, np.asarray(square.transfer.stress), 4, L / 2) == pytest.approx(
        1350 - 100 / 29.8 * sigma_cpg, 1e-5
    )


def lever(y):
    """The share of the left bearings of STIFF."""
    return (7875 - y) / 7350


def test_live_load_b_on_a_rigid_body():
    """With no torsional stiffness, the reaction's surface is the product of two lever rules."""
    soft = deck(
        **STIFF | {"bearings__stiffness": "rigid"}, analysis__torsion_factor=0.01, spans=["18 m"], roadway="6.3 m"
    )
    width = 5500 * lever(1050 + 2750) + 800 * lever(6950) / 2
    expected = width * (12e-3 * 10e3 * (1 - 5 / 18) + 3.5e-3 * L / 2) * (1 + 10 / 43)
    assert soft.live[1].reaction[0] == pytest.approx(expected, rel=0.04)


NARROW = SOLID | SQUARE | {"width": "3.6 m", "webs": 3, "bearings__webs": [1, 2, 3], "bars__stirrups": "0 mm2/m"}


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, 3000 * (10e-3 * 10e3 * (L / 4 - 1250) + 3.5e-3 * L**2 / 8) * (1 + 10 / 43)),
        ({"loads__traffic": "hl-93"}, 1.2 * (1.33 * (145e3 * 4500 + 180e3 * 2350) + 9.3 * L**2 / 8)),
        ({"spans": ["6 m"]}, 200e3 * 1500 * (6 / 32 + 7 / 8) * (1 + 20 / 56)),
    ],
)
def test_the_webs_of_a_narrow_slab_together_carry_a_beams_traffic_moment(changes, expected):
    narrow = deck(**NARROW | changes, roadway="3 m")
    found = whole(narrow, narrow.live[1].moment, narrow.layout.spans[0] / 2)
    assert (
        expected * 0.99 < found < expected * (1.12 if "spans" in changes else 1.02)
    )  # each web has its own worst place


def test_people_on_a_sidewalk():
    with_people, without = (deck(**NARROW, roadway="2.5 m", loads__sidewalks=walks) for walks in ("0.5 m", []))
    added = whole(with_people, with_people.live[1].moment - without.live[1].moment, L / 2)
    assert added == pytest.approx(3.5e-3 * 1000 * L**2 / 8, rel=0.01)


def test_two_trucks_govern_over_a_pier():
    two = deck(**NARROW | TWO_SPANS | {"spans": ["30 m"] * 2}, roadway="3 m", loads__traffic="hl-93")
    x = np.arange(0, 60e3 + 1, 100.0)
    near = np.minimum(x, 60e3 - x)
    line = near * (30e3**2 - near**2) / (4 * 30e3**2)
    truck = 35e3 * line[86:] + 145e3 * (line[43:-43] + line[:-86])
    pair = max(truck[a] + truck[a + 236 :].max() for a in range(len(truck) - 236))
    expected = 1.2 * 0.9 * (1.33 * pair + 9.3 * 30e3**2 / 8)
    assert whole(two, two.live[-1].moment, 30e3) == pytest.approx(expected, rel=0.02)


def test_a_tendon_carries_no_shear_on_an_inner_support_where_its_parabolas_meet_in_a_cusp():
    two = deck(**SQUARE | TWO_SPANS, prestress__transfer_stress="1200 MPa")
    found = [at(two, two.transfer.shear(), 4, x) for x in (0, 0.9 * L, L, 1.1 * L)]
    slopes = np.array([1250, -1450, 0, 1450]) / L  # of the parabola through 450, 200 and 700 mm
    assert found == pytest.approx(1200 * 2369 * np.sin(np.arctan(slopes)), rel=2e-3, abs=1)
