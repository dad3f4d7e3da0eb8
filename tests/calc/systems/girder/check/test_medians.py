"""A barrier within the roadway, against statics."""

import numpy as np
import pytest

from bim_bridge.model import FOOT
from bim_bridge_calc.core import CheckLog
from bim_bridge_calc.mechanics.moving_loads import on_all_roadways
from bim_bridge_calc.systems import Context
from bim_bridge_calc.systems.girder.aashto.deck import strip
from bim_bridge_calc.systems.girder.aashto.deck.slab import DeckSlab
from bim_bridge_calc.systems.girder.aashto.medians import note_limits
from bim_bridge_calc.systems.girder.aashto.steel_i.rating import rate
from bim_bridge_calc.systems.girder.steel_i.consistency import problems
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder, steel_analysis
from tests.support.hinged_bridges import MEDIAN, PLATES, metres
from tests.support.typed_bridges import brief, typed

MIDDLE = {"width": "600 mm", "weight": "8 kN/m"}


def bridge(*medians, **changes):
    """One span of 20 m. The girders are 2.9 m apart, and the kerbs 9.8 m."""
    plain = {"spans": metres(20), "segments": [{"to": "20 m", **PLATES}], "cross_frames": metres(0, 10, 20)}
    plain |= {"stiffeners": [], "splices": [], "pours": [], "studs": None, "deck": {"bars": []}, "bearings": None}
    return typed(brief("girder", **plain | changes, medians=list(medians)))


def girders(*medians, **changes):
    analysis = steel_analysis(bridge(*medians, **changes))
    return [SteelGirder.of(analysis, name) for name in analysis.framing.names]


def test_its_weight_goes_to_the_nearest_girders():
    found = girders(MEDIAN | {"weight": "8 kN/m", "sharing": "nearest"})
    shares = np.array([0, 1950, 950, 0]) / 2900
    assert [g.beam.dead.dc2 for g in found] == pytest.approx(7.423 / 2 + 8 * shares)
    assert found[0].beam.dead.dw == pytest.approx(1.2e-3 * 9200 / 4)
    assert len(found[0].analysis.identical_groups()) == 4


@pytest.mark.parametrize(("sharing", "shares"), [("equal", [2, 2, 2, 2]), ("exterior", [0, 4, 4, 0])])
def test_by_default_it_is_shared_as_the_barriers_are(sharing, shares):
    assert [g.beam.dead.medians for g in girders(MIDDLE, analysis={"barrier_sharing": sharing})] == pytest.approx(
        shares
    )


@pytest.mark.parametrize(("offset", "count"), [("0 m", 0), ("2.8 m", 1), ("-2.8 m", 1), ("4.2 m", 0)])
def test_a_strip_that_may_be_a_footway_is_not_passed_over(offset, count):
    note_limits(girders(MIDDLE | {"offset": offset})[0], log := CheckLog(""))
    assert ["1.8 m" in row.reason and row.status for row in log.outcome().checks] == ["not_checked"] * count


@pytest.mark.slow
def test_a_rating_says_what_it_takes_of_it():
    said = " ".join(map(str, rate(bridge(MIDDLE, loads={"dc2": "4 kN/m"}), Context()).premises))
    assert "No traffic crosses a median" in said
    assert "within loads.dc2" in said


def test_each_roadway_has_its_own_lanes():
    wide = {"girders": 5, "overhang": "1.3 m"}  # 13.3 m is three lanes, and two roadways of 6.35 m are four.
    assert [girders(*each, **wide)[0].live.distribution().lanes for each in ([], [MIDDLE])] == [3, 4]


def test_trucks_keep_clear_of_it():
    exterior, interior, *_ = (g.live.distribution() for g in girders(MIDDLE))
    trucks = np.array([4900, -300]) - 5 * FOOT
    assert exterior.rigid_section(2) == pytest.approx(2 / 4 + 4350 * trucks.sum() / (2 * (4350**2 + 1450**2)))
    near, far = 1450 - 300 - 2 * FOOT, 1450 + 300 + 2 * FOOT  # From G2 to the wheel on each side of the median.
    wheels = 1 - near / 2900 + 1 - (6 * FOOT - near) / 2900 + 1 - far / 2900
    assert interior.lever_rule(2) == pytest.approx(wheels / 2)


def test_lanes_are_chosen_from_all_the_roadways():
    assert on_all_roadways([[5.0, 6.0], [3.0, 5.0]]) == [5, 8, 10, 11]


def test_the_deck_carries_it():
    def dead(*medians):
        return strip.Strip(DeckSlab(girders(*medians), None), np.array([4350.0]), 1).moments(0.0).dc

    # The middle of three equal spans under a point load, less what spreading it over 600 mm takes off.
    assert dead(MIDDLE) - dead() == pytest.approx(8 * (0.175 * 2900 - 600 / 8), rel=0.01)


@pytest.mark.slow
def test_the_refined_analysis_keeps_traffic_off_it():
    refined = {"analysis": {"method": "refined"}}
    plain, parted = girders(**refined), girders(MIDDLE | {"width": "2 m"}, **refined)
    for case, more in (("dc2", 8 * 20e3), ("dw", -1.2e-3 * 2000 * 20e3)):
        assert sum(
            getattr(b.reactions, case).sum() - getattr(a.reactions, case).sum()
            for a, b in zip(plain, parted, strict=True)
        ) == pytest.approx(more, rel=1e-3)
    inner = [each[1].moments.live_max.max() for each in (plain, parted)]
    assert 0.6 * inner[0] < inner[1] < 0.97 * inner[0]
    assert parted[2].moments.live_max.max() == pytest.approx(inner[1], rel=0.01)


@pytest.mark.parametrize(
    ("medians", "said"),
    [([MIDDLE | {"offset": "5 m"}], "outside"), ([MIDDLE, MIDDLE], "in another"), ([{"width": "6 m"}], "no room")],
)
def test_bad_input(medians, said):
    assert said in problems(bridge(*medians))[0][1]
