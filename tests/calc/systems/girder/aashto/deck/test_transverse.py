"""The strip across the deck, against closed forms, the FHWA example and Table A4-1."""

import itertools

import numpy as np
import pytest

from bim_bridge.model.units import FOOT, INCH, KIP
from bim_bridge_calc.codes.aashto import deck_table
from bim_bridge_calc.mechanics import deck_strip
from bim_bridge_calc.systems.girder.aashto.deck.strip import Strip
from tests.support.deck_checks import nhi, slab_of
from tests.verification.sources import CASES


def test_uniform_load_on_three_equal_bays():
    moments = deck_strip.uniform(np.arange(4.0), np.array([0.4, 1, 1.5]), 0, 3)
    assert moments == pytest.approx([0.08, -0.1, 0.025])


def test_a_load_on_the_overhang_carries_over_a_quarter():
    moments = deck_strip.influence(np.arange(3.0), np.arange(3.0), np.array([-0.4, 2.4]))
    assert moments == pytest.approx(np.array([[-0.4, 0], [0.1, 0.1], [0, -0.4]]))


def test_unequal_bays():
    """By the three-moment equation: w (a³ + b³) / (8 (a + b))."""
    assert deck_strip.uniform(np.array([0.0, 2, 5]), np.array([2.0]), 0, 5) == pytest.approx(-35 / 40)


def test_trucks_are_placed_as_a_full_search_would():
    line = np.random.default_rng(1).normal(size=20)
    axles = line[:-3] + line[3:]
    places = [[at for at in itertools.combinations(range(17), n) if (np.diff(at) >= 5).all()] for n in (1, 2, 3)]
    best = [max(axles[list(at)].sum() for at in options) for options in places]
    assert deck_strip.trucks(line[None], 3, 5, 3)[:, 0] == pytest.approx(best)


def test_wheel_moments_of_the_fhwa_example():
    """Its Table 2-2: 36.76 kip-ft at 0.4 S in the first bay, and 29.40 beside the first inner girder."""
    slab, S = slab_of(nhi()), 9.75 * FOOT
    sagging = Strip(slab, np.array([0.4 * S]), 1).analysed_wheels() * 90.35 * INCH
    hogging = Strip(slab, np.array([S - 3 * INCH, S + 3 * INCH]), -1).analysed_wheels() * 77.25 * INCH
    assert sagging / 1.33 / KIP / FOOT == pytest.approx(36.76, rel=0.03)
    assert hogging.max() / 1.33 / KIP / FOOT == pytest.approx(29.40, rel=0.01)


@pytest.mark.parametrize("feet", [7, 9, 12, 15])
def test_the_analysis_lies_a_little_under_the_table_which_envelops_many_decks(feet):
    slab, S = slab_of(nhi(spacing=f"{feet} ft")), feet * FOOT
    sagging = Strip(slab, np.linspace(0, 4 * S, 81), 1).analysed_wheels().max()
    hogging = Strip(slab, np.arange(1, 4) * S, -1).analysed_wheels().max()
    assert 0.85 < sagging / deck_table.sagging_moment(S) < 1.01
    assert 0.85 < hogging / deck_table.hogging_moment(S, 0) < 1.01


def test_the_table_is_the_published_one_and_is_interpolated():
    for feet, sagging, *hogging in CASES["deck-table-a4-1"]["inputs"]["rows"]:
        ours = [deck_table.hogging_moment(feet * FOOT, x * INCH) / KIP for x in (0, 3, 6, 9, 12, 18, 24)]
        assert [deck_table.sagging_moment(feet * FOOT) / KIP, *ours] == pytest.approx([sagging, *hogging])
    assert deck_table.hogging_moment(9.875 * FOOT, 4.5 * INCH) / KIP == pytest.approx((6.65 + 5.8 + 6.99 + 6.13) / 4)


@pytest.mark.parametrize(
    ("spacings", "overhang"), [((15,), 3), ((6, 6), 3), ((3.9,) * 5, 2), ((8, 9), 3), ((8, 8), 5.1), ((8, 8), 1.7)]
)
def test_the_table_is_not_stretched(spacings, overhang):
    assert deck_table.table_applies((8 * FOOT,) * 2, (3 * FOOT,) * 2)
    assert not deck_table.table_applies(tuple(S * FOOT for S in spacings), (overhang * FOOT,) * 2)
