import numpy as np
import pytest

from bim_bridge.model.units import FOOT, KIP
from bim_bridge_calc.codes.aashto.distribution import DISTRIBUTION, DISTRIBUTION_1994
from bim_bridge_calc.core.check_log import CannotCheckError
from bim_bridge_calc.core.provenance import has_cautions
from tests.support.plain_bridge import PLATES, SIMPLE, at, girder


def test_lanes():
    assert [DISTRIBUTION.lanes(feet * FOOT)[0] for feet in (11, 19.9, 20, 24, 35.9, 36)] == [1, 1, 2, 2, 2, 3]
    assert DISTRIBUTION_1994.lanes(6600) == (2, 3300)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"spacing": "1 m", "girders": 9, "roadway": "9 m"}, "girder spacing"),
        ({"spans": ["80 m"], "segments": [{"to": "80 m", **PLATES}]}, "the span"),
        ({"deck": {"thickness": "320 mm"}}, "slab thickness"),
        ({"segments": [{"to": "60 m", **PLATES, "web": "4000 x 30 mm"}]}, "Kg"),
        ({"overhang": "2.5 m", "roadway": "14 m"}, "overhang de"),
        ({"skew": "65 deg"}, "60°"),
        ({"girders": 2, "roadway": "4 m"}, "3 or more girders"),
        ({"girders": 3, "roadway": "6 m", "code": "aashto-lrfd-1994"}, "4 or more girders"),
        ({"spacing": "5 m", "roadway": "21 m", "code": "aashto-lrfd-1994"}, "girder spacing"),
    ],
)
def test_outside_its_range_a_factor_must_be_given(changes, words):
    g = girder("G1", **changes)
    with pytest.raises(CannotCheckError, match=words):
        _ = g.moments.live_max, g.shears.live_max
    given = girder("G1", distribution={"moment": 0.9, "shear": 1.1}, **changes)
    assert given.shears.live_max == pytest.approx(1.1 * given.live.design_lane("shear", "max"))


def test_girders_of_unlike_stiffness_are_cautioned():
    def uncertain_keys(web):
        lines = [{"girders": ["G1"], "segments": [{"to": "60 m", **PLATES, "web": web}]}]
        return has_cautions(girder("G3", lines=lines).live.factor("moment"))

    assert uncertain_keys("1700 x 14 mm")
    assert not uncertain_keys("1400 x 14 mm")


def test_wide_spacings_take_the_lever_rule():
    """Two trucks, with wheels 0, 6, 4 and 10 ft from the girder."""
    g = girder("G3", spacing="18 ft", overhang="3 ft", roadway="75 ft")
    assert g.live.distribution().lever_rule(2) == pytest.approx((4 - 20 / 18) / 2)
    assert g.live.factor("moment") == pytest.approx((4 - 20 / 18) / 2)


def test_three_girders_take_the_lever_rule_for_shear_and_at_most_that_for_moment():
    g = girder(girders=3, spacing="10 ft", overhang="3 ft", roadway="24 ft")
    assert g.live.factor("shear") == pytest.approx((1 + 0.4 + 0.6) / 2)
    assert g.live.factor("moment") == pytest.approx(g.live.distribution().formula("moment", many=True))


def test_only_hogging_near_a_pier_takes_the_mean_span():
    g = girder(spans=["24 m", "36 m"])
    sagging, hogging = g.live.distribution(), g.live.distribution(hogging=True)
    assert [at(g, hogging.L, x) for x in (6, 22.8, 25.8, 48)] == [24e3, 30e3, 30e3, 36e3]
    assert [at(g, sagging.L, x) for x in (22.8, 25.8)] == [24e3, 36e3]


def test_skew_raises_shear_and_lowers_moment_only_by_choice():
    square, skewed = girder(), girder(skew="45 deg")
    K = square.live.distribution().K[0]
    assert skewed.live.factor("shear")[0] == pytest.approx(square.live.factor("shear") * (1 + 0.2 * K**-0.3))
    assert skewed.live.factor("moment") == pytest.approx(square.live.factor("moment"))
    for skew, reduction in (
        ("45 deg", 0.25 * K**0.25 * (2.5 / 30) ** 0.5),
        ("25 deg", 0),
        (["45 deg", "30 deg", "45 deg"], 0),
    ):
        reduced = girder("G3", skew=skew, analysis={"skew_reduction": True})
        assert reduced.live.factor("moment")[0] == pytest.approx(square.live.factor("moment")[0] * (1 - reduction))


def test_what_is_not_confirmed_or_not_regular_carries_a_caution():
    assert not has_cautions(girder(skew="20 deg").shears.live_max)
    assert has_cautions(girder(skew="20 deg", code="aashto-lrfd-1994").shears.live_max)
    assert has_cautions(girder(spacing=["2 m", "3 m", "3 m", "2 m"]).moments.live_max)


def test_barriers_and_sidewalks_place_the_roadway():
    keys = {"roadway": None, "barriers": [{"width": "400 mm"}], "sidewalks": [{"side": "left", "width": "1.5 m"}]}
    left, right = (girder(name, **keys) for name in ("G1", "G5"))
    assert left.cross_section.roadway == 9700
    assert (left.live.distribution().d_e, right.live.distribution().d_e) == (-900, 600)


def test_a_sidewalk_carries_pedestrians_or_a_truck_that_mounts_it():
    def exterior(mountable):
        sidewalks = [{"side": "left", "width": "1.5 m", "mountable": mountable}]
        return girder("G1", **SIMPLE, roadway=None, barriers=[{"width": "400 mm"}], sidewalks=sidewalks)

    guarded, lane = exterior(False), girder(**SIMPLE).live.design_lane("moment", "max").max()
    walkers = 0.075 * KIP / FOOT**2 * 1500 * (2500 - 150) / 2500 * 30e3**2 / 8
    assert guarded.moments.live_max.max() == pytest.approx(
        np.max(guarded.live.factor("moment")) * lane + walkers, rel=1e-4
    )
    bare = girder("G1", **SIMPLE, roadway=None, barriers=[{"width": "400 mm"}])
    assert exterior(True).moments.live_max.max() == pytest.approx(bare.moments.live_max.max())
    assert bare.moments.live_max.max() > guarded.moments.live_max.max()
