"""Composite action has to be stated or earned. The bridge is 50 ft of W33x130 beams, which needs it for HL-93."""

import math

import pytest

from bim_bridge.model.units import FOOT, KIP
from bim_bridge_calc.systems.girder.aashto import steel_i
from bim_bridge_calc.systems.girder.aashto.steel_i import rating
from bim_bridge_calc.systems.girder.aashto.steel_i.needs import for_rating, needs
from bim_bridge_calc.systems.girder.steel_i import premises
from bim_bridge_calc.systems.girder.steel_i.girder import steel_girder
from bim_bridge_calc.systems.merging import fill
from bim_bridge_calc.systems.system import Context
from tests.support.flexure_checks import ONE_SPAN, TWO_SPANS, bridge, feet, rows, segment
from tests.support.typed_bridges import changed, typed

BEAMS = {
    "name": "Main",
    "code": "aashto-lrfd-9",
    "sidewalks": [],
    "rating": {"condition": "good"},
    "traffic": {"adtt": 500},
    "loads": {"wearing_surface": "25 psf", "forms": "0 psf", "details": "0.02 klf"},
    "spans": feet(50),
    "girders": 6,
    "spacing": "6 ft",
    "overhang": "2 ft",
    "skew": "0 deg",
    "steel": "A709 36",
    "deck": {"thickness": "7 in", "haunch": "0.855 in", "strength": "3 ksi"},
    "barriers": [{"weight": "0.3 klf", "width": "18 in", "height": "32 in"}],
    "cross_frames": feet(0, 25, 50),
    "segments": [segment(50, "11.5 x 0.855", "31.39 x 0.58", "11.5 x 0.855") | {"fillet": "0.7 in"}],
    "stiffeners": [],
    "bearing_stiffeners": [],
}


def beams(**changes):
    return typed(changed(BEAMS, changes))


def rated(**changes):
    return rating.rate(beams(**changes), Context())


def studs(pitch, per_row):
    sizes = {"diameter": "3/4 in", "height": "4 in", "tensile_strength": "60 ksi"}
    return sizes | {"per_row": per_row, "zones": [{"to": "50 ft", "pitch": f"{pitch} in"}]}


def factors(outcome, vehicle="HL-93", level="inventory"):
    return {row.element: row.factor for row in outcome.ratings if (row.vehicle, row.level) == (vehicle, level)}


def test_unstated_composite_action_is_not_counted():
    unstated, alone = rated(), rated(composite=False)
    assert min(factors(alone).values()) < 1 < min(factors(rated(composite=True)).values())
    assert not factors(unstated)
    assert factors(unstated, "SU4", "legal") == factors(alone, "SU4", "legal")
    assert all(row.reason.startswith("needs composite") for row in unstated.checks)
    assert len(unstated.checks) == 6
    assert all("Some girders" in row.cautions[-1] for row in unstated.ratings if row.level == "operating")
    assert "fatigue" in {row.limit_state for row in unstated.unchecked}


def test_unstated_composite_action_leaves_no_doubt_where_it_changes_nothing():
    def plates(flange):
        return [segment(50, flange, "31.39 x 0.58", flange)]

    assert not rated(segments=plates("16 x 1.5")).checks
    hopeless = rated(segments=plates("8 x 0.5"), loads={"wearing_surface": "150 psf"})
    assert max(factors(hopeless, "EV3", "legal").values()) < 1


@pytest.mark.slow
def test_studs_earn_composite_action_only_if_they_are_enough():
    assert factors(rated(studs=studs(6, 2))) == factors(rated(composite=True))
    few = rated(studs=studs(60, 1), composite=True)
    assert factors(few) == factors(rated(composite=False))
    E_c = 120_000 * 0.145**2 * 3**0.33
    share = 5.5 * 0.85 * 0.5 * math.pi * 0.75**2 / 4 * math.sqrt(3 * E_c) / (0.85 * 3 * 72 * 7)
    assert any(f"give {int(100 * share)} %" in premise.text for premise in few.premises)
    half = rated(studs=studs(8, 1))
    assert not factors(half)
    assert "partial action" in half.checks[0].reason


def test_a_design_check_does_not_pass_flexure_on_too_few_studs():
    def statuses(**changes):
        return {row.id: row.status for row in steel_i.check(beams(**changes), Context()).checks if row.element == "G2"}

    few = statuses(studs=studs(60, 1))
    assert (few["studs.count"], few["girder.flexure.sagging"]) == ("fail", "not_checked")
    enough = statuses(studs=studs(6, 2))
    assert enough["girder.flexure.sagging"] == "pass"
    assert "studs.composite" not in enough
    assert statuses()["studs.composite"] == "not_checked"


def test_composite_is_asked_for_until_it_is_answered():
    def asked(bridge):
        return ["composite" in {missing.key for missing in ask(bridge)} for ask in (needs, for_rating)]

    assert asked(beams()) == [True, True]
    assert asked(beams(studs=studs(6, 2))) == asked(fill(beams(), typed({"composite": True}))) == [False, False]


@pytest.mark.slow
@pytest.mark.parametrize("code", ["aashto-lrfd-1994", "aashto-lrfd-9"])
def test_a_sound_deck_braces_the_flange_in_a_rating_alone(code):
    keys = {"code": code, "composite": False}
    braced = keys | {"rating": {"deck_braces_flange": True}}
    closely = factors(rated(**keys, appendix_a6=True, cross_frames=feet(*range(0, 51, 2))))
    assert factors(rated(**braced)) == pytest.approx(closely, rel=5e-3)
    assert factors(rated(**keys))["G2"] < 0.95 * closely["G2"]
    with_key, without = (rows(beams(**each))["flexure.sagging", "span 1"].ratio for each in (braced, keys))
    assert with_key == without


def test_a_braced_beam_is_rated_at_service_or_without_appendix_a6_at_its_yield_moment():
    keys = {"composite": False, "rating": {"deck_braces_flange": True}}
    moments = steel_girder(beams(**keys), "G2").moments
    dc, dw, live = (float(M.max()) / (KIP * FOOT) for M in (moments.dc1 + moments.dc2, moments.dw, moments.live_max))
    M_y = 36 * 406 / 12  # Sx of a W33x130 is 406 in³
    assert factors(rated(**keys))["G2"] == pytest.approx((0.8 * M_y - dc - dw) / (1.3 * live), rel=0.01)
    at_yield = (M_y - 1.25 * dc - 1.5 * dw) / (1.75 * live)
    assert factors(rated(**keys, appendix_a6=False))["G2"] == pytest.approx(at_yield, rel=0.01)


@pytest.mark.slow
def test_continuity_and_shipping_in_one_piece_are_stated_and_asked():
    def said(table, **changes):
        given = bridge(table, **changes)
        words = " ".join(premise.text for premise in steel_i.check(given, Context()).premises)
        return "taken as continuous" in words, "one piece" in words, [row.key for row in premises.confirmations(given)]

    assert said(TWO_SPANS, splices=None) == (True, False, ["joints"])
    assert said(ONE_SPAN, splices=None) == (False, True, ["splices"])
    assert said(TWO_SPANS, joints=[]) == (False, False, [])


@pytest.mark.parametrize(("unit_weight", "diameters"), [("0.150 kcf", 5), ("0.115 kcf", 7)])
def test_a_stud_in_lightweight_concrete_is_seven_diameters_tall(unit_weight, diameters):
    given = beams(code="aashto-lrfd-10", studs=studs(6, 2), deck={"unit_weight": unit_weight})
    row = next(row for row in steel_i.check(given, Context()).checks if row.id == "studs.height")
    assert row.ratio == pytest.approx(diameters * 0.75 / 4)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("words", "absent", "given"),
    [
        ("deck.structural_thickness", {}, {"deck": {"structural_thickness": "6 in"}}),
        ("held against twisting", {"cross_frames": feet(25)}, {}),
    ],
)
def test_a_rating_states_what_helps_it_by_being_left_out(words, absent, given):
    stated = [any(words in each.text for each in rated(composite=True, **keys).premises) for keys in (absent, given)]
    assert stated == [True, False]
