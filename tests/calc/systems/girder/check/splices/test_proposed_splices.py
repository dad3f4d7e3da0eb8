"""A proposal is labelled, can be built from stock, and passes when it is typed back."""

import random
from itertools import pairwise

import numpy as np
import pytest

from bim_bridge.model.units import INCH
from bim_bridge_calc.systems.girder.aashto.steel_i.needs import needs
from bim_bridge_calc.systems.girder.aashto.steel_i.splices.locate import SHIPPING_LENGTH
from bim_bridge_calc.systems.girder.steel_i.girder import steel_girder
from bim_bridge_calc.systems.girder.steel_i.patterns import flange_bolts, web_bolts
from bim_bridge_calc.systems.stock import STOCK
from tests.support.published_splices import run, symbols_of
from tests.support.typed_bridges import example2

CODES = ("aashto-lrfd-1994", "aashto-lrfd-9", "aashto-lrfd-10")


def random_bridge(seed):
    """Two or three spans, with plates in proportion to them and heavier ones over the piers."""
    draw = random.Random(seed)
    span = draw.randrange(24, 52, 2)
    spans = draw.choice([[span, span], [0.8 * span, span, 0.8 * span]])
    depth, width = 25 * round(span * draw.uniform(1.5, 1.9)), 25 * round(span * draw.uniform(0.1, 0.2) + 12)
    web, flange = max(12, round(depth / draw.uniform(90, 140))), round(span * 0.45 + 18)

    def segment(to, more):
        plates = {"top_flange": (width + more, flange - 5 + more // 5), "web": (depth, web + more // 25)}
        plates["bottom_flange"] = (width + 75 + more, flange + more // 4)
        return {key: f"{b} x {t} mm" for key, (b, t) in plates.items()} | {"to": f"{to} m"}

    supports, more, segments = np.cumsum(spans), draw.choice([0, 25, 50, 75]), []
    for pier in supports[:-1]:
        segments += [segment(pier - 0.25 * span, 0), segment(pier + 0.25 * span, more)]
    return example2(
        code=CODES[seed % 3],
        spans=[f"{length} m" for length in spans],
        segments=[*segments, segment(supports[-1], 0)],
        cross_frames=[f"{x} m" for x in np.arange(3.1, supports[-1], 6.7)],
        splices=None,
        pours=[],
        lines=[],
        analysis={"redistribution": False},
        steel={"tensile_strength": draw.choice(["450 MPa", "485 MPa"])},
    )


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(24))
def test_a_proposal_passes_when_typed_back(seed):
    bridge, units = random_bridge(seed), ("si", "us")[seed % 2]
    rows, details = run(bridge, "G2", units)
    assert {key: (row.ratio, row.reason) for key, row in rows.items() if row.status != "proposed"} == {}
    ends = [0, *(detail.splice.at for detail in details), sum(bridge.spans)]
    assert max(b - a for a, b in pairwise(ends)) <= SHIPPING_LENGTH
    again, _ = run(bridge.model_copy(update={"splices": tuple(detail.splice for detail in details)}), "G2")
    assert {key: (row.ratio, row.reason) for key, row in again.items() if row.status != "pass"} == {}
    assert again.keys() == rows.keys()
    for splice in (detail.splice for detail in details):
        for group in (flange_bolts(splice.top_flange), web_bolts(splice.web), flange_bolts(splice.bottom_flange)):
            assert group.plate.thickness in STOCK[units].thicknesses
            sizes = np.array([group.length, group.plate.width, *group.along]) / {"si": 5, "us": INCH / 8}[units]
            assert sizes == pytest.approx(sizes.round())


def test_joints_are_proposed_near_contraflexure():
    bridge = example2(splices=None, pours=[])
    _, (detail,) = run(bridge, "G2")
    assert np.abs(steel_girder(bridge, "G2").contraflexure - detail.splice.at).min() < 1000


def test_a_long_simple_span_is_not_spliced_at_its_middle():
    plates = {"top_flange": "500 x 30 mm", "web": "2000 x 16 mm", "bottom_flange": "600 x 50 mm", "to": "50 m"}
    _, (detail,) = run(example2(spans="50 m", segments=[plates], cross_frames=[], splices=None), "G2")
    assert min(detail.splice.at, 50_000 - detail.splice.at) == pytest.approx(10_000)


@pytest.mark.parametrize("change", [{"splices": []}, {"splices": None, "joints": [2]}])
def test_no_splice_where_there_is_none_or_none_is_needed(change):
    assert run(example2(**change), "G2") == ({}, ())


def test_a_proposal_keeps_the_bolts_that_are_given():
    _, (detail,) = run(example2(bolts={"diameter": "24 mm", "threads": "excluded", "surface_class": "A"}), "G2")
    bolts = detail.splice.bolts
    assert (bolts.diameter, bolts.hole, bolts.threads, bolts.surface_class) == (24, 26, "excluded", "A")


def test_a_flange_too_narrow_to_splice_is_not_checked():
    plates = {"top_flange": "100 x 20 mm", "web": "925 x 11 mm", "bottom_flange": "400 x 22 mm", "to": "54 m"}
    rows, details = run(example2(segments=[plates]), "G2")
    assert "fits here" in rows["top_flange", "splice 1"].reason
    assert details == ()


def test_nothing_is_designed_without_the_tensile_strength():
    bridge = example2(steel={"tensile_strength": None})
    rows, details = run(bridge, "G2")
    assert {row.reason for row in rows.values()} == {"needs steel.tensile_strength"}
    assert details == ()
    assert {missing.key for missing in needs(bridge)} - {missing.key for missing in needs(example2())} == {
        "steel.tensile_strength"
    }


def test_redistribution_adds_to_the_sagging_moment_at_a_splice():
    def moment(chosen):
        bridge = example2(splices=[{"at": "39 m"}], analysis={"redistribution": chosen})
        return symbols_of(run(bridge, "G2")[0]["web.plate_bending", "splice 1"].explain())["M_u"]

    assert moment(True) > 1.02 * moment(False) > 0
