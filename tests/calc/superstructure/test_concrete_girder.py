"""A second girder type, a rectangular concrete beam, on the shared superstructure alone."""

import subprocess
import sys
from dataclasses import replace
from functools import cached_property, partial

import numpy as np
import pytest

from bim_bridge.model.fields import TYPED, Size
from bim_bridge.model.superstructure.bridge import Superstructure
from bim_bridge.model.units import FOOT, INCH, KIP, KSI
from bim_bridge_calc.core.check_log import CheckLog
from bim_bridge_calc.mechanics.i_section import Piece
from bim_bridge_calc.superstructure.analysis import analyse
from bim_bridge_calc.superstructure.effects import LoadCase, LoadFactor
from bim_bridge_calc.superstructure.framing import Framing
from bim_bridge_calc.superstructure.girder import representatives
from bim_bridge_calc.superstructure.rating import rate_groups
from bim_bridge_calc.superstructure.section import Extent, GirderSection
from bim_bridge_calc.systems.girder.aashto import deck, rating
from bim_bridge_calc.systems.girder.aashto.editions import EDITIONS
from bim_bridge_calc.systems.girder.aashto.girder import LrfdGirder


class BeamBridge(Superstructure):
    width: Size
    depth: Size


class Rectangle(GirderSection):
    E, unit_weight = 5000 * KSI, 0.15 * KIP / FOOT**3
    segment_ends = property(lambda self: [self.line.length])
    segment_inertia = property(lambda self: np.array([self.line.bridge.width * self.line.bridge.depth**3 / 12]))

    @cached_property
    def extent(self):
        b, h = (np.full(len(self.line.stations), size) for size in (self.line.bridge.width, self.line.bridge.depth))
        return Extent(top_width=b, web_thickness=b, depth_below=h / 2, haunch_base=h / 2)

    @cached_property
    def pieces(self):
        return [Piece(self.extent.top_width * self.line.bridge.depth, 0.0, self.line.bridge.depth)]


def flexure(girder):
    """14 in² of Grade 60 bars 4 in above the soffit, with the stress block in the deck."""
    T, d = 14 * INCH**2 * 60 * KSI, girder.slab.top + girder.section.extent.depth_below - 4 * INCH
    M_n = T * (d - T / (0.85 * girder.slab.f_c * girder.slab.width) / 2)
    return girder.strength_limit("beam.flexure", "5.6.3.2", "moment", "max", 0.9 * M_n)


BARS = {"size": "#5", "spacing": "6 in"}
DECK = {"thickness": "8 in", "haunch": "2 in", "strength": "4 ksi", "modulus": "4000 ksi", "bar_strength": "60 ksi"}
DECK |= {"method": "strip", "exposure_class": 1, "top_cover": "2 in", "bottom_cover": "1 in"}
KEYS = {"code": "aashto-lrfd-10", "spans": "50 ft", "girders": 5, "spacing": "8 ft", "overhang": "3 ft"}
KEYS |= {"skew": "0 deg", "width": "18 in", "depth": "42 in", "sidewalks": [], "rating": {"condition": "good"}}
KEYS |= {"barriers": [{"weight": "0.5 klf", "width": "18 in"}], "deck": DECK | {"top_bars": BARS, "bottom_bars": BARS}}
KEYS |= {"loads": {"forms": "0 ksf", "details": "0 klf", "wearing_surface": "0.025 ksf"}}

# Worked for an interior girder at midspan, in kips and feet.
M_DC = (0.15 * (1.5 * 3.5 + 8 * 8 / 12 + 1.5 * 2 / 12) + 2 * 0.5 / 5) * 50**2 / 8
M_DW = 0.025 * 35 / 5 * 50**2 / 8
M_LANE = 1.33 * (32 * 12.5 + 32 * 5.5 + 8 * 5.5) + 0.64 * 50**2 / 8
K_G = 5000 / 4000 * (18 * 42**3 / 12 + 18 * 42 * (21 + 2 + 4) ** 2)
G = 0.075 + (8 / 9.5) ** 0.6 * (8 / 50) ** 0.2 * (K_G / (12 * 50 * 8**3)) ** 0.1
M_R = 0.9 * 840 * (48 - 840 / (0.85 * 4 * 96) / 2) / 12
# At 0.45 of the span, which governs: uniform loads give 99 %, and the axles stand at other ordinates.
M_DEAD = 0.99 * (1.25 * M_DC + 1.5 * M_DW)
M_LIVE = 1.75 * G * (1.33 * (32 * 12.375 + 32 * 6.075 + 8 * 4.675) + 0.99 * 0.64 * 50**2 / 8)


def groups(editions=EDITIONS, **changes):
    framing = Framing(BeamBridge.model_validate(KEYS | changes, context=TYPED))
    return LrfdGirder.identical_groups(analyse(framing, Rectangle, editions))


def at_midspan(girder, moments):
    return moments[girder.sides(25 * FOOT)[0]] / (KIP * FOOT)


def test_dead_load_hl93_and_distribution_factors():
    _, (inner, *_) = groups()
    moments = inner.moments
    assert at_midspan(inner, moments.dc1 + moments.dc2) == pytest.approx(M_DC)
    assert at_midspan(inner, moments.dw) == pytest.approx(M_DW)
    assert inner.live.factor("moment") / G == pytest.approx(1)
    assert at_midspan(inner, moments.live_max) == pytest.approx(G * M_LANE, rel=1e-4)


@pytest.mark.parametrize(("spacing", "status"), [("6 in", "pass"), ("14 in", "fail")])
def test_deck_checks(spacing, status):
    log, bars = CheckLog("Main"), {"top_bars": BARS, "bottom_bars": BARS | {"spacing": spacing}}
    deck.check(representatives(groups(deck=DECK | bars)), log)
    assert {row.id: row.status for row in log.outcome().checks}["deck.sagging.flexure"] == status


def test_one_limit_serves_the_check_and_the_rating():
    def rate(girder, log, names):
        rater = rating.Rater(girder, {"beam.rating": flexure})
        return rating.least_factors(girder, log, names, partial(rater.rate, log, rating.general_cautions(girder, log)))

    log = CheckLog("Main")
    log.record(*flexure(groups()[1][0]))
    (row,) = log.outcome().checks
    assert (row.number_of("span"), row.combination) == (1, "Strength I")
    assert row.ratio == pytest.approx((M_DEAD + M_LIVE) / M_R, rel=1e-4)
    ratings = rate_groups(groups(rating.RATING_EDITIONS), CheckLog("Main"), rate).ratings
    factors = {(each.vehicle, each.level): each.factor for each in ratings if each.element == "G3"}
    assert len(factors) == 12
    assert factors["HL-93", "inventory"] == pytest.approx((M_R - M_DEAD) / M_LIVE, rel=1e-4)


def test_a_girder_type_may_add_a_load_case():
    plain, log = groups()[1][0], CheckLog("Main")
    effects = plain.effects.with_cases({"PS": LoadCase("bare", lambda *_: np.full(len(plain.stations), -1e8))})
    girder, service = replace(plain, effects=effects), plain.combinations["Service I"]
    with_prestress = service.with_factors(PS=LoadFactor(1.0, 0.9))
    assert girder.moment(with_prestress, "max") == pytest.approx(plain.moment(service, "max") - 0.9e8)
    on_bare_girder = girder.staged(with_prestress, "min").M_D1
    assert on_bare_girder == pytest.approx(plain.moments.dc1 - 1e8)
    with log.attempt("beam.service"):
        girder.moment(service, "max")
    assert log.outcome().checks[0].reason == "Service I has no factor for the load PS"


@pytest.mark.slow
def test_nothing_of_the_steel_girder_is_imported():
    code = f"import runpy, sys; runpy.run_path({__file__!r}); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "bim_bridge_calc.systems.girder.aashto.rating" in modules
    assert [name for name in modules if "steel_i" in name] == []
