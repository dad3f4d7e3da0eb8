"""What a tendon does between two of the grid's stations is checked too."""

import pytest

from tests.support.slab_bridges import SQUARE, checked, deck

pytestmark = pytest.mark.slow


def tendon(*points, count=2):
    """From pairs of a station and a height, in millimetres."""
    return {"count": count, "at": [f"{x} mm" for x, _ in points], "heights": [f"{y} mm" for _, y in points]}


def sagging(*tendons):
    found = checked(**SQUARE, tendons=list(tendons)).checks
    return [row for row in found if (row.id, row.element) == ("slab.flexure.sagging", "W3")]


@pytest.mark.parametrize(("gap", "is_whole"), [(0, True), (100, False), (400, False)])
def test_a_gap_between_two_tendons_is_found(gap, is_whole):
    found = sagging(tendon((0, 450), (6000, 200), (9200, 200)), tendon((9200 + gap, 200), (12000, 200), (18000, 450)))
    assert any("no tendon passes" in (row.reason or "") for row in found) != is_whole


def test_a_web_is_checked_just_past_the_anchor_of_a_short_tendon():
    through = tendon((0, 200), (18000, 200))
    (alone,), (helped,) = (
        sagging(through),
        sagging(through, tendon((0, 200), (9100, 200)), tendon((9500, 200), (18000, 200))),
    )
    assert helped.ratio == pytest.approx(alone.ratio, rel=0.02)


def test_a_tendon_that_rises_between_two_stations_loses_its_lever_arm():
    (level,), (kinked,) = (
        sagging(tendon((0, 200), (9050, 200), (9250, y), (9450, 200), (18000, 200))) for y in (200, 400)
    )
    assert kinked.ratio > 700 / 500 * 0.95 * level.ratio


def test_a_smooth_tendon_adds_no_station():
    curve = tendon(*((x, 200 + 250 * (x / 9000 - 1) ** 2) for x in range(0, 18001, 250)))
    assert len(deck(**SQUARE, tendons=[curve]).stations.at) == len(deck(**SQUARE).stations.at)
