"""Small changes to seeded random bridges have small effects, and more steel is no weaker."""

import re

import numpy as np
import pytest

from bim_bridge.model.units import FOOT, KIP
from bim_bridge_calc.core.check_log import CheckLog
from bim_bridge_calc.systems.girder.aashto.steel_i import fatigue, flexure, web
from bim_bridge_calc.systems.girder.steel_i.girder import steel_girder
from tests.support.flexure_checks import TWO_SPANS, bridge, feet, rows, segment

pytestmark = pytest.mark.slow

CODES = ("aashto-lrfd-10", "aashto-lrfd-9", "aashto-lrfd-1994")
SEEDS = range(6)
MATTERS = 0.5
"""A ratio below this decides nothing, so its change is measured against this."""


class Sample:
    """A girder of the usual proportions. Its plates change near the braces and near a fifth of their spacing."""

    def __init__(self, seed, spans):
        self.random = random = np.random.default_rng(seed)
        self.span, self.length = (span := random.uniform(80, 100)), span * spans
        count = random.integers(4, 6)
        self.braces = np.linspace(0, self.length, count * spans + 1)
        first, last = (count - 1, count + 1) if spans == 2 else (1, count - 1)
        shifts = random.choice([0, 0.2, random.uniform(-0.6, 0.6)], 2) * span / count
        self.ends = [self.braces[first] + shifts[0], self.braces[last] - shifts[1], self.length]
        usual = np.array([[16, 1], [46, 0.5625], [18, 1.25]])
        heavier = usual * [[1, random.uniform(1, 1.8)], [1, random.choice([1, 1.1])], [1, random.uniform(1.2, 1.8)]]
        self.plates = np.array([usual, heavier, usual])
        self.keys = {
            "code": CODES[seed % 3],
            "composite": seed % 5 != 4,
            "appendix_a6": seed % 2 == 1 and seed % 3 != 2,
            "spans": feet(*[span] * spans),
            "traffic": {"adtt": 1000, "single_lane_fraction": 1.0},
            "steel": "A709 50W",
            "welds": {"flange": "5/16 in", "stiffener": "5/16 in", "clip": "1 in", "strength": "70 ksi"},
        }

    def rows(self, plates=None, braces=None, **changes):
        sizes = [[f"{b} x {t}" for b, t in each] for each in (self.plates if plates is None else plates)]
        segments = [segment(to, *each) for to, each in zip(self.ends, sizes, strict=True)]
        frames = feet(*(self.braces if braces is None else braces))
        girder = steel_girder(bridge(TWO_SPANS, **self.keys, segments=segments, cross_frames=frames, **changes), "G1")
        log = CheckLog("Main")
        for part in (flexure, web, fatigue):
            part.check(girder, log)
        return {(row.id, row.location): row for row in log.outcome().checks if ratio_of(row) is not None}


def ratio_of(row):
    stand_in = re.search(r"gives the ratio ([\d.]+):", row.reason or "")
    return float(stand_in[1]) if stand_in else row.ratio


def changes(before, after):
    """By row, the growth of the ratio. A row whose article changes has crossed a limit that the code states."""
    same = (key for key in before.keys() & after.keys() if _rule(before[key]) == _rule(after[key]))
    pairs = {key: (ratio_of(before[key]), ratio_of(after[key])) for key in same}
    return {key: (new - old) / max(old, MATTERS) for key, (old, new) in pairs.items() if min(old, new) < 1.5}


def _rule(row):
    return re.match(r"A6|6\.10\.\d+(\.[23](?=\.))?|", row.article)[0]


def moved_brace(seed):
    sample = Sample(seed, spans=1 + seed % 2)
    braces = sample.braces.copy()
    near = np.abs(braces - sample.ends[0]) + 1e3 * (np.round(braces / sample.span, 6) % 1 == 0)
    braces[near.argmin()] += sample.random.choice([-30, 30]) / FOOT
    return changes(sample.rows(), sample.rows(braces=braces))


def lost_web(seed):
    sample = Sample(seed, spans=2 - seed % 2)
    start = sample.random.uniform(0.3, 0.98) * sample.span
    loss = [{"plate": "web", "from": f"{start} ft", "to": f"{start + 300 / FOOT} ft", "loss": "1 mm"}]
    return changes(sample.rows(), sample.rows(section_loss=loss))


def thickened(seed):
    sample = Sample(seed, spans=1)
    plates = sample.plates.copy()
    plates[sample.random.integers(3), sample.random.integers(3), 1] += 1 / 8
    found = changes(sample.rows(), sample.rows(plates=plates))
    return {key: change for key, change in found.items() if not re.search("proportions|welds|ductility", key[0])}


@pytest.mark.parametrize("seed", SEEDS)
def test_moving_a_brace_30_mm_moves_no_ratio_by_a_twentieth(seed):
    found = moved_brace(seed)
    assert len(found) > 10
    assert not {key: change for key, change in found.items() if abs(change) > 0.05}


@pytest.mark.parametrize("seed", SEEDS)
def test_losing_1_mm_over_300_mm_of_web_moves_no_ratio_by_a_twentieth(seed):
    found = lost_web(seed)
    assert len(found) > 5
    assert not {key: change for key, change in found.items() if abs(change) > 0.05}


@pytest.mark.parametrize("seed", SEEDS)
def test_a_thicker_plate_in_a_simple_span_raises_no_ratio_but_by_the_codes_own_rules(seed):
    """Those are the limits on proportions, welds and ductility, and the depth of web in compression."""
    found = thickened(seed)
    assert len(found) > 5
    assert not {key: change for key, change in found.items() if change > (0.12 if "web" in key[0] else 0.03)}


@pytest.mark.parametrize("code", CODES)
def test_a_loss_of_web_counts_in_full_if_it_is_long_or_yields(code):
    def resistance(length, loss, thickness=0.5):
        lost = [{"plate": "web", "from": "45 ft", "to": f"{45 + length} ft", "loss": f"{loss} in"}]
        plates = [segment(180, "16 x 1", f"42 x {thickness}", "18 x 1.5")]
        girder = steel_girder(bridge(TWO_SPANS, code=code, segments=plates, section_loss=lost), "G2")
        return web.shear_resistance(girder)[girder.sides(45 * FOOT)[1]] / KIP

    assert resistance(3, 0.1) == pytest.approx(resistance(3, 0, thickness=0.4))
    assert resistance(3, 0.1) < 0.6 * resistance(0.13, 0.1) < 0.6 * resistance(3, 0)
    assert resistance(0.13, 0.2, thickness=1) == pytest.approx(0.58 * 50 * 42 * 0.8)


def test_a_slight_loss_of_web_beside_a_pier_does_not_bar_redistribution_but_a_notch_in_a_flange_does():
    def pier(plate, loss):
        lost = [{"plate": plate, "from": "81 ft", "to": "82 ft", "loss": loss}]
        given = bridge(TWO_SPANS, analysis={"redistribution": True}, section_loss=lost)
        return rows(given)["flexure.hogging", "support 2"]

    sound, thinner = pier("web", "0 mm"), pier("web", "1 mm")
    assert sound.ratio < thinner.ratio < 1.05 * sound.ratio
    assert "a flange has lost section" in pier("top_flange", "6 mm").reason
