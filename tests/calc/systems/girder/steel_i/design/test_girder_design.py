import tomllib
from itertools import pairwise

import numpy as np
import pytest

from bim_bridge.model.materials import KILOGRAM
from bim_bridge.model.units import FOOT, INCH
from bim_bridge_calc.systems.editing import edited
from bim_bridge_calc.systems.girder.steel_i.design import design
from bim_bridge_calc.systems.girder.steel_i.design.brief import brief_of, cross_sections
from bim_bridge_calc.systems.girder.steel_i.design.errors import CannotDesignError
from bim_bridge_calc.systems.girder.steel_i.design.layout import Layout
from bim_bridge_calc.systems.girder.steel_i.design.plates import Choice, PlateCatalogue, RatioModel
from bim_bridge_calc.systems.girder.steel_i.design.take_off import (
    details_weight,
    take_off,
    wanted_allowance,
    with_allowance,
)
from bim_bridge_calc.systems.girder.steel_i.design.trial import T_WEB
from bim_bridge_calc.systems.girder.system import GIRDER_BRIDGE
from bim_bridge_calc.systems.stock import CATALOGUES
from bim_bridge_calc.systems.system import Context
from tests.support.design_briefs import short_brief
from tests.support.typed_bridges import brief, typed

SI = CATALOGUES["si"]


def of(keys):
    return typed(tomllib.loads(short_brief(keys))["girder_bridges"][0])


def designed(bridge, units="si"):
    result = design(brief_of(bridge, CATALOGUES[units]), Context(stock=units))
    rows = GIRDER_BRIDGE.check.run(result, Context()).checks
    assert {row.status for row in rows} == {"pass"}
    return result, rows


def depth(bridge):
    return max(s.top_flange.thickness + s.web.width + s.bottom_flange.thickness for s in bridge.segments)


@pytest.mark.slow
@pytest.mark.parametrize(("sample", "units", "grid"), [("girder", "si", 1.0), ("girder-us", "us", INCH / 16)])
def test_no_heavier_and_no_deeper_than_a_sample(sample, units, grid):
    given = typed(brief(sample))
    result, _ = designed(given, units)
    assert take_off(result).weight < take_off(given).weight
    assert depth(result) <= depth(given) + 1e-6
    assert result.cross_frames == pytest.approx(given.cross_frames)
    steps = np.array([[s.top_flange.thickness, s.web.thickness, s.bottom_flange.width] for s in result.segments]) / grid
    assert steps == pytest.approx(steps.round())


@pytest.mark.parametrize(
    ("joints", "second", "webs"), [("[]", 12, [12, 12]), ("[]", 14, [10, 14]), ("[2]", 12, [10, 12])]
)
def test_spliced_webs_need_no_filler_under_a_sixteenth_of_an_inch(joints, second, webs):
    """Nothing loads this girder, so only the splice can make the first web thicker than the thinnest."""
    keys = f'spans = ["25 m", "25 m"]\njoints = {joints}\ndeck.haunch = "75 mm"\nroadway = "9 m"'
    framing = Layout(of(keys), SI)
    sizes = np.tile([400.0, 25.0, 1000.0, 10.0, 400.0, 25.0], (len(framing.lengths), 1))
    floors = np.zeros(sizes.shape)
    floors[framing.pieces[-1], T_WEB] = second
    forecasts = [RatioModel(np.zeros(0), np.zeros((0, 6)), row) for row in sizes]
    chosen = Choice(PlateCatalogue(of(keys), framing), forecasts, floors, 1.3, lambda *_: 0.0).best(np.array([1000.0]))
    assert [chosen[piece[0], T_WEB] for piece in framing.pieces] == webs


@pytest.mark.parametrize("keys", ['spans = ["14 m", "14 m"]', 'spans = ["14 m"]\ndeck.method = "empirical"'])
def test_weak_bars_are_refused_with_what_to_type(keys):
    weak = edited(of(f'{keys}\ngirders = 4\nspacing = "2.4 m"\noverhang = "1.1 m"'), {"deck.bar_strength": 400.0})
    with pytest.raises(CannotDesignError, match=r"at least 413\.7 MPa and the brief gives 400 MPa") as refusal:
        design(brief_of(weak, SI), Context())
    assert 'deck.bar_strength = "420 MPa"' in refusal.value.remedy


def test_the_take_off_in_closed_form():
    steel = take_off(typed(brief("girder")))
    volume = 4 * (44e3 * (400 * 22 + 1200 * 12 + 450 * 35) + 16e3 * (450 * 32 + 1200 * 14 + 500 * 40))
    assert steel.plates == pytest.approx(volume * 7850e-9 * KILOGRAM)
    assert (steel.shop_splices, steel.stiffeners) == (0, 4 * (16 + 6))


def test_the_weight_of_the_details_in_closed_form():
    """Each span has four cross-frames in three bays, of 80 x 6 mm tubes. Those at the supports load no span."""
    plain = edited(typed(brief("girder")), {"splices": (), "studs": None, "bracing": None})
    braces = 3 * (80**2 - 68**2) * 2 * (2900 - 120 + np.hypot(2900, 1200 - 240) - 120)
    volume = 4 * (braces + 4 * 2 * 150 * 14 * 1200)
    assert details_weight(plain) == pytest.approx(volume * 7850e-9 * KILOGRAM / (4 * 30e3))


def test_an_allowance_is_raised_only_where_it_falls_short():
    own = [{"girders": ["G1"], "loads": {"details": "0.1 kN/m"}}, {"girders": ["G2"], "loads": {"details": "0.5 kN/m"}}]
    ample = typed(brief("girder") | {"loads": {"details": "1 kN/m"}, "lines": own})
    short = edited(ample, {"loads.details": 0.0})
    assert wanted_allowance(ample, SI) is wanted_allowance(edited(short, {"loads.dc1": 20.0}), SI) is None
    wanted = wanted_allowance(short, SI)
    assert details_weight(short) < wanted < 0.5
    raised = with_allowance(short, wanted)
    assert [raised.line(name).loads.details for name in raised.girder_names] == [wanted, 0.5, wanted, wanted]


@pytest.mark.slow
def test_dear_shop_work_buys_heavier_plates_and_a_margin_is_kept():
    keys = 'spans = ["26 m"]\nroadway = "9 m"\ndesign.max_ratio = 0.9\n'
    light, rows = designed(of(keys))
    prices = 'design.objective = "cost"\ndesign.shop_splice_price = "5 t"\ndesign.stiffener_price = "1 t"'
    plain, _ = designed(of(keys + prices))
    assert 0.85 < max(row.ratio for row in rows if row.id.startswith("girder.") and row.combination) <= 0.9
    assert take_off(light).weight < take_off(plain).weight
    assert take_off(light).shop_splices > take_off(plain).shop_splices == 0
    assert take_off(light).stiffeners > take_off(plain).stiffeners


@pytest.mark.slow
def test_a_short_end_span_is_held_down():
    result, _ = designed(of('spans = ["9 m", "26 m"]\ngirders = 4\nspacing = "2.5 m"'))
    assert [tie.supports for tie in result.hold_downs] == [(1,)]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ('spans = ["40 m"]\ngirders = 4\nspacing = "3 m"\ndesign.max_depth = "0.5 m"', "within a depth of 500 mm"),
        ('spans = ["20 m"]\ngirders = 2\nspacing = "4 m"', "distribution factors need"),
        ('spans = ["20 m"]\nroadway = "9 m"\ndeck.thickness = "140 mm"', "deck.thickness"),
        ('spans = ["20 m"]\nroadway = "9 m"\ndeck.haunch = "150 mm"\nstuds.height = "100 mm"', "studs reaching"),
    ],
)
def test_a_brief_that_cannot_be_met(keys, said):
    with pytest.raises(CannotDesignError, match=said):
        design(brief_of(of(keys), SI), Context())


@pytest.mark.parametrize("seed", range(20))
def test_framing_keeps_to_the_shipping_length(seed):
    draw = np.random.default_rng(seed)
    spans, longest = draw.uniform(12e3, 70e3, draw.integers(1, 6)).round(), draw.uniform(18e3, 40e3)
    framing = Layout(typed({}).model_validate({"spans": spans.tolist(), "design": {"shipping_length": longest}}), SI)
    assert all(b - a <= longest for a, b in pairwise([0, *framing.splices, spans.sum()]))
    assert all(abs(x - frame) >= framing.room - 1 for x in framing.splices for frame in framing.cross_frames)
    assert set(framing.splices) <= set(framing.cuts.tolist())
    assert np.diff(framing.cross_frames).max() <= 25 * FOOT


@pytest.mark.parametrize("roadway", [5, 7.3, 10, 14.6, 25])
def test_the_girders_carry_the_roadway(roadway):
    for bridge in cross_sections(of(f'spans = ["30 m"]\nroadway = "{roadway} m"'), SI):
        assert (bridge.girders - 1) * bridge.spacing[0] + 2 * (bridge.overhang[0] - 450) == pytest.approx(roadway * 1e3)
        assert 1100 <= bridge.spacing[0] <= 3700
        assert -300 <= bridge.overhang[0] - 450 <= 910


@pytest.mark.slow
def test_a_design_carries_added_loads_and_reaches_the_slab_at_the_greatest_haunch():
    keys = 'spans = ["18 m"]\ngirders = 4\nspacing = "2.8 m"\ndeck.haunch = "60 mm"\ndeck.greatest_haunch = "130 mm"\n'
    result, _ = designed(of(keys + 'added_loads = [{ case = "dc2", weight = "300 kN", at = "9 m", girders = ["G2"] }]'))
    assert result.added_loads
    assert result.studs.height + min(segment.top_flange.thickness for segment in result.segments) >= 130 + 2 * INCH


@pytest.mark.slow
def test_where_no_web_splice_fits_the_flanges_grow_and_the_web_does_not():
    """So few girders are spliced near their greatest moment. Shear alone asks for a web of 16 mm."""
    result, _ = designed(of('spans = ["65 m"]\nroadway = "12 m"\ngirders = 4'))
    assert max(segment.web.thickness for segment in result.segments) <= 18


@pytest.mark.parametrize(
    "key",
    ['radius = "900 m"', 'flares = [{ at = "30 m", spacing = "3.2 m" }]', 'analysis.method = "refined"'],
)
def test_what_needs_more_than_straight_line_girders_is_refused_by_its_key(key):
    with pytest.raises(CannotDesignError) as refusal:
        brief_of(of(f'spans = ["30 m"]\ngirders = 4\nspacing = "2.8 m"\n{key}'), SI)
    assert key.split()[0] in refusal.value.cause


def test_what_strengthened_the_old_girders_is_not_counted_on_the_new_ones():
    old = of("""spans = ["30 m"]
girders = 4
spacing = "2.8 m"
cover_plates = [{ flange = "bottom", size = "250 x 16 mm", from = "5 m", to = "25 m" }]
""")
    brief = brief_of(old, SI)
    assert old.cover_plates
    assert (brief.cover_plates, brief.unbraced_lengths) == (None, None)
