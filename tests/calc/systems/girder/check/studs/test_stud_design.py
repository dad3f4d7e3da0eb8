import itertools

import numpy as np
import pytest

from bim_bridge.model.units import INCH
from bim_bridge_calc.core.check_log import CheckLog
from bim_bridge_calc.systems.girder.aashto.steel_i import splices, studs
from bim_bridge_calc.systems.girder.aashto.steel_i.studs.design import ZONE_COST, cheapest_zones
from bim_bridge_calc.systems.girder.steel_i.girder import steel_girder
from bim_bridge_calc.systems.girder.steel_i.patterns import flange_bolts, stud_rows
from tests.support.detail_checks import CODES, SPLICE, Run, detailed, uniform


def random_bridge(seed):
    random = np.random.default_rng(seed)
    spans = random.uniform(20e3, 48e3, random.integers(1, 4))
    ends = np.cumsum(spans)
    depth, width = round(spans.max() / 25), random.choice([450, 500, 600])
    cuts = np.sort(np.r_[ends - 0.7 * spans, ends[-1]])
    plates = [(f"{width} x {25 + 5 * (n % 2)} mm", f"{depth} x 14 mm", f"{width} x 40 mm") for n in range(len(cuts))]
    return detailed(
        code=CODES[seed % 3],
        spans=[f"{span} mm" for span in spans],
        joints=[2] if len(spans) > 1 and seed % 4 == 0 else [],
        segments=[uniform(*sizes, to=f"{to} mm")[0] for sizes, to in zip(plates, cuts, strict=True)],
        cross_frames=[f"{x} mm" for x in np.arange(6000, ends[-1] - 2000, 6000)],
        splices=[SPLICE[0] | {"at": f"{x} mm"} for x in ends - random.uniform(0.22, 0.3) * spans],
        skew=f"{random.choice([0, 0, 25])} deg",
        traffic={"adtt": int(random.choice([20, 300, 2000, 15000]))},
        studs={"diameter": "22 mm", "height": "150 mm", "per_row": 4},
    )


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(24))
def test_a_proposal_passes_when_it_is_typed_back(seed):
    bridge, units, name = random_bridge(seed), ("si", "us")[seed % 2], ("G1", "G2")[seed // 2 % 2]
    proposal = Run(bridge, studs, units=units, name=name)
    assert proposal.layout.proposed
    assert {row.status for row in proposal.checks} == {"proposed"}
    typed_back = Run(bridge.model_copy(update={"studs": proposal.layout.studs}), studs, name=name)
    assert {row.status for row in typed_back.checks} == {"pass"}
    assert not typed_back.outcome.warnings
    zones = proposal.layout.studs.zones
    lengths, pitches = np.diff([0, *(zone.to for zone in zones)]), np.array([zone.pitch for zone in zones])
    for whole in (lengths / pitches, pitches / (10 if units == "si" else INCH / 2)):
        assert whole == pytest.approx(whole.round(), abs=1e-6)
    assert len(zones) <= 9 * len(bridge.spans)
    assert 0 <= proposal.girder.length - zones[-1].to + 1e-6 < 150
    assert (
        max(row.ratio for row in proposal.checks if row.id in ("studs.pitch", "studs.pitch_max", "studs.count")) > 0.9
    )


def test_rows_keep_clear_of_a_splice_plate_and_of_a_flange_transition():
    layout = Run(detailed(splices=SPLICE), studs).layout
    rows = np.array([x for x, _ in stud_rows(layout.studs)])
    assert abs(rows - 35200).min() >= 310 + 50
    assert abs(rows - 18800).min() >= 50


@pytest.mark.parametrize("code", CODES)
def test_rows_keep_clear_of_splices_that_are_proposed_too(code):
    girder, log = steel_girder(detailed(splices=None, code=code, studs={"diameter": "22 mm"}), "G2"), CheckLog("Main")
    (detail,) = splices.check(girder, CheckLog("Main"))
    layout = studs.check(girder, log, [detail])
    rows = np.array([x for x, _ in stud_rows(layout.studs)])
    assert abs(rows - detail.splice.at).min() >= flange_bolts(detail.splice.top_flange).length / 2 + 50
    assert {row.status for row in log.outcome().checks} == {"proposed"}


def test_a_gap_that_cannot_be_made_up_is_still_left_and_its_row_says_so():
    found = Run(detailed(splices=SPLICE, studs={"per_row": 2}), studs)
    assert min(abs(x - 35200) for x, _ in stud_rows(found.layout.studs)) >= 310 + 50
    row = found.row("studs.pitch", "splice 1")
    assert row.status == "fail"
    assert "more studs in a row" in row.reason


def test_studs_that_cannot_be_close_enough_fail():
    assert Run(detailed(studs={"per_row": 1}), studs).row("studs.pitch").status == "fail"


def least_cost(widest, least):
    """By trying every way to cut the length into spaces."""

    def layouts(start):
        if start == len(widest):
            yield ()
        for pitch in range(least, len(widest) - start + 1):
            if pitch <= widest[start : start + pitch].min():
                yield from ((pitch, *rest) for rest in layouts(start + pitch))

    return min((len(each) + ZONE_COST * len(list(itertools.groupby(each))) for each in layouts(0)), default=0)


@pytest.mark.parametrize("seed", range(12))
def test_the_zones_are_the_cheapest_there_are(seed):
    random = np.random.default_rng(seed)
    widest = np.repeat(random.integers(3, 8, 3), random.integers(6, 12, 3))
    zones = cheapest_zones(widest, 3, np.ones(len(widest) + 1), (0, 0))
    assert sum(zone.spaces + ZONE_COST for zone in zones) == least_cost(widest, 3)
    assert all(zone.pitch <= widest[zone.start : zone.end].min() for zone in zones)


@pytest.mark.slow
@pytest.mark.parametrize("units", ["si", "us"])
@pytest.mark.parametrize(
    ("spans", "joints"), [([24000], []), ([31337], []), ([36000], [18000]), ([27000, 27000], [19000, 35000])]
)
def test_a_symmetric_girder_gets_symmetric_studs_that_pass(spans, joints, units):
    length = sum(spans)
    bridge = detailed(
        spans=[f"{span} mm" for span in spans],
        segments=uniform("500 x 25 mm", "1300 x 14 mm", "500 x 40 mm", to=f"{length} mm"),
        cross_frames=[f"{x} mm" for x in np.linspace(0, length, 6)],
        splices=[SPLICE[0] | {"at": f"{x} mm"} for x in joints],
        skew="15 deg",
        studs={"diameter": "22 mm", "height": "150 mm", "per_row": 4},
    )
    proposal = Run(bridge, studs, units=units)
    rows = np.array([x for x, _ in stud_rows(proposal.layout.studs)])
    assert rows == pytest.approx(length - rows[::-1], abs=0.5)
    assert {row.status for row in proposal.checks} == {"proposed"}
    assert all(abs(rows - x).min() >= 310 + 50 for x in joints)
