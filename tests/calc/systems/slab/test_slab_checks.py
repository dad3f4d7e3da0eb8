"""Every check can fail, and none passes on what is unknown."""

from functools import cache

import numpy as np
import pytest

import bim_bridge
from bim_bridge_adapters.svg.plot import render_plot
from bim_bridge_adapters.svg.sheet import render_drawing
from bim_bridge_calc.systems.slab.check import CHECKS
from bim_bridge_calc.systems.slab.check.strength import failure
from bim_bridge_calc.systems.slab.section import Section
from bim_bridge_calc.systems.slab.system import SLAB
from tests.support.project_folders import command, failing, ratios
from tests.support.slab_bridges import SOLID, TWO_SPANS, WINGED, checked, slab

pytestmark = pytest.mark.slow

IDS = {f"slab.{id}" for ids in CHECKS.values() for id in ids} | {"slab.bearing.obtuse_corner"}
OF_TENDONS = {id for id in IDS if not id.startswith(("slab.bearing", "slab.transverse"))} - {
    "slab.torsion.crushing",
    "slab.torsion.transverse",
}
CONTRACT = """format = 1
[[slabs]]
spans = ["18 m"]
width = "8.4 m"
depth = "900 mm"
support_angle = "60 deg"
webs = 8
void_diameter = "600 mm"
end_beam = "600 mm"
bearings = { webs = [1, 3, 6, 8], stiffness = "1e6 kN/m" }
concrete = { strength = "36 MPa", modulus = "29.8 GPa", unit_weight = "24.5 kN/m3" }
"""
sample = cache(checked)


def rated(outcome):
    return {check.id for check in outcome.checks if check.ratio is not None}


def reasons(outcome):
    return {check.id: check.reason for check in outcome.checks if check.status == "not_checked"}


def test_the_sample_passes_every_check_with_its_working_and_cautions():
    assert rated(sample()) == IDS
    assert not failing(sample())
    for check in {check.id: check for check in sample().checks if check.ratio is not None}.values():
        assert check.cautions
        assert check.combination
        worked = [pytest.approx(step.result.value) for step in check.explain()]
        assert check.demand in worked or check.capacity in worked
    assert set(reasons(sample())) == {
        f"slab.{id}"
        for id in ("detailing", "horizontal", "anchorage", "support_beam", "top_flange", "transverse_shear")
    }


def test_a_slab_turned_end_for_end_has_the_same_ratios():
    found = ratios(sample())
    for (web, id, place), ratio in found.items():
        if web:
            other = {"support 1": "support 2", "support 2": "support 1"}.get(place, place)
            assert found[f"W{9 - int(web[1:])}", id, other] == pytest.approx(ratio, abs=0.01)


def test_each_check_can_fail():
    heavy = checked(
        loads__surfacing="40 kPa",
        bearings__size="200 mm",
        bars__transverse_top="300 mm2/m",
        bars__transverse_bottom="300 mm2/m",
    )
    eager = checked(
        tendons=[{"count": 6, "heights": "120 mm"}], prestress__jacking_stress="1560 MPa", prestress__anchor_set="0 mm"
    )
    slack = checked(
        prestress__transfer_stress="1300 MPa",
        prestress__effective_stress="1250 MPa",
        support_angle="40 deg",
        prestress__area="150 mm2",
    )
    assert IDS - failing(heavy) - failing(eager) - failing(slack) == set()


def test_uplift_at_the_acute_corner():
    changes = {"support_angle": "45 deg", "spans": "30 m", "tendons": [], "bearings__webs": [1, 8]}
    lifted = [c for c in checked(**changes).checks if (c.id, c.status) == ("slab.bearing.uplift", "fail")]
    assert {("W1", "support 1"), ("W8", "support 2")} <= {
        (c.element, c.location) for c in lifted if "acute" in c.combination
    }
    assert "bearings.hold_down" in reasons(checked(**changes, bearings__hold_down=None))["slab.bearing.uplift"]
    assert "slab.bearing.uplift" not in failing(checked(**changes, bearings__hold_down="900 kN"))


def test_unknown_tendons_leave_everything_unchecked_and_a_reinforced_slab_is_not_checked_as_prestressed():
    unknown, reinforced = checked(tendons=None), checked(tendons=[])
    assert not rated(unknown)
    assert all(reasons(unknown)[id] == "needs tendons" for id in IDS)
    assert rated(reinforced) == IDS - OF_TENDONS
    assert all("reinforced" in reasons(reinforced)[id] for id in OF_TENDONS)


def test_what_is_past_the_method_is_not_checked():
    assert "unbonded" in reasons(checked(prestress__bonded=False))["slab.flexure.sagging"]
    assert "30 to 60 MPa" in reasons(checked(concrete__strength="70 MPa"))["slab.service.tension"]
    unsure = checked(code=None, bearings__stiffness=None)
    assert not rated(unsure)
    assert reasons(unsure)["slab.shear.tension"] == "needs code; needs bearings.stiffness"
    assert any(row.id == "slab.reaction.self_weight" for row in unsure.values)
    assert not any(id.startswith(("slab.shear", "slab.bearing")) for id in rated(checked(analysis__grid="parallel")))
    part = checked(tendons=[{"count": 2, "webs": [1, 2, 3, 5, 6, 7, 8], "heights": ["450 mm", "200 mm", "450 mm"]}])
    assert {c.element for c in part.checks if c.id == "slab.flexure.sagging" and c.ratio is None} == {"W4"}


def test_a_deep_block_leaves_the_tendons_elastic():
    web, area = Section(slab(**SOLID)).webs[3], 20_000.0
    found = failure(web, 1, np.array([200.0]), np.array([area]), np.array([1000.0]), (36, 1860))
    x = max(np.roots([0.85 * 36 * 1050 * 0.8, -area * (1000 - 700), -area * 700 * 700]))
    assert np.ravel(found) == pytest.approx((x, 700, 0.4 * x), rel=1e-4)


def test_a_continuous_slab_with_cantilevers_is_checked_span_by_span_and_drawn():
    outcome = checked(**WINGED | TWO_SPANS, loads__traffic="hl-93")
    assert rated(outcome) == IDS
    assert {"slab.cantilever", "slab.restraint"} <= set(reasons(outcome))
    hogging = [c for c in outcome.checks if (c.id, c.element) == ("slab.flexure.hogging", "W3")]
    assert [(c.location, c.station) for c in hogging] == [
        ("span 1", pytest.approx(18e3)),
        ("span 2", pytest.approx(18e3)),
    ]
    assert "HL-93" in " ".join(hogging[0].cautions)
    text = "".join(
        [
            *(render_drawing(each, units="us", title_block={}) for each in outcome.drawings),
            *(render_plot(each, units="us") for each in outcome.plots),
        ]
    )
    assert all(words in text for words in ("flexure.hogging", "obtuse", "W5", "kip"))


def test_a_typed_slab_alone_is_analysed_and_incomplete(tmp_path):
    (tmp_path / "p.toml").write_text(CONTRACT)
    results = bim_bridge.check(tmp_path / "p.toml")
    reactions = [
        (row.element, row.station, row.value) for row in results.values if row.id == "slab.reaction.self_weight"
    ]
    assert len(reactions) == 8
    assert reactions[3] == ("W8", 0, pytest.approx(526_690, rel=1e-4))
    for id in ("slab.moment", "slab.deflection", "slab.plate.moment", "slab.plate.deflection"):
        assert sum(row.id == f"{id}.self_weight" for row in results.diagrams) == 8
    assert results.status == "incomplete"
    assert any("W1 support 1 (+19%)" in warning for warning in results.warnings)


def test_typical_values_answer_all_but_the_tendons(tmp_path):
    (tmp_path / "p.toml").write_text(CONTRACT + 'tendons = [{ area = "2369 mm2", heights = "300 mm" }]')
    assert command("check", tmp_path / "p.toml", "--assume-typical", "--write", "json", "--out", tmp_path).status in (
        1,
        3,
    )
    assert '"needs' not in (tmp_path / "results.json").read_text()
    assert [each.typical for each in SLAB.check.needs(slab(tendons=None))] == [False]


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"skew": "30 deg"}, "skew"),
        ({"support_angle": "0 deg"}, "support_angle"),
        ({"support_angle": ["60 deg"] * 3}, "support_angle"),
        ({"void_diameter": "900 mm"}, "void_diameter"),
        ({"webs": 14}, "void_diameter"),
        ({"bearings__webs": [1, 9]}, "bearings.webs"),
        ({"bearings__webs": []}, "bearings.webs"),
        ({"bearings__webs": [4]}, "bearings"),
        ({"bearings__webs": None, "bearings__offsets": ["1 m", "9 m"]}, "bearings"),
        ({"roadway": "9 m"}, "roadway"),
        ({"spans": ["1 m"]}, "spans"),
        ({"overrun": "4 m"}, "overrun"),
        ({"bars__stirrups": ["1 mm2/mm"] * 2}, "bars.stirrups"),
        ({"tendons": [{"heights": "950 mm"}]}, "tendons"),
        ({"tendons": [{"heights": ["450 mm"] * 2}]}, "tendons"),
        ({"tendons": [{"heights": ["450 mm"] * 2, "at": ["5 m", "1 m"]}]}, "tendons"),
        ({"prestress__jacking_stress": "1900 MPa"}, "prestress.jacking_stress"),
        (WINGED | {"width": "9 m"}, "outline"),
        (WINGED | {"webs": 8}, "webs"),
        (SOLID | {"webs": None}, "webs"),
    ],
)
def test_a_slab_at_odds_with_itself_is_refused(changes, key):
    assert SLAB.problems(slab(**changes))[0][0] == key


def row(outcome, id, element="W4", location="span 1"):
    (found,) = (c for c in outcome.checks if (c.id, c.element, c.location) == (f"slab.{id}", element, location))
    return found


def test_each_caution_is_a_sentence_that_names_its_rule():
    cautions = {text for check in sample().checks for text in check.cautions}
    assert all(text[0].isupper() and text.endswith(".") for text in cautions)
    shear = " ".join(row(sample(), "shear.tension").cautions)
    assert all(words in shear for words in ("concrete carries", "combinations", "Live load B", "losses"))
    assert "punching" not in shear


def test_wide_strips_carry_a_caution():
    coarse = checked(**SOLID, webs=2, bearings__webs=[1, 2], bars__stirrups="5 mm2/mm")
    assert "give more webs" in " ".join(row(coarse, "shear.tension", "W1").cautions)


def test_only_a_solid_rectangle_has_the_higher_compression_limit():
    rectangle, winged = checked(**SOLID), checked(**WINGED | SOLID | {"voids": None, "webs": 5})
    assert [row(each, "service.compression").capacity for each in (rectangle, winged)] == pytest.approx([13.8, 12.8])


def test_the_grade_of_the_bars():
    plain, strong = (checked(bars__yield_strength=f"{grade} MPa") for grade in (235, 490))
    assert [row(each, "transverse.bar_stress").capacity for each in (plain, sample())] == [140, 180]
    assert row(strong, "torsion.longitudinal").demand == row(sample(), "torsion.longitudinal").demand


def test_the_obtuse_bearing_is_rated_for_the_greater_of_the_two_models():
    steps = {
        step.result.name: step.result.value for step in row(sample(), "bearing.reaction", "W8", "support 1").explain()
    }
    assert steps["R_c"] / steps["R"] == pytest.approx(542.9 / 526.7, rel=0.005)


def test_the_obtuse_corner_is_named_when_it_cannot_be_checked():
    assert reasons(checked(bearings__size=None))["slab.bearing.obtuse_corner"] == "needs bearings.size"
    assert "slab.bearing.obtuse_corner" not in reasons(checked(bearings__size=None, support_angle="90 deg"))


def test_an_effective_stress_above_that_at_transfer_is_not_believed():
    outcome = checked(prestress__jacking_stress="1120 MPa", prestress__effective_stress="1100 MPa")
    assert "just after transfer" in reasons(outcome)["slab.service.tension"]
    assert "slab.service.tension" not in rated(outcome)


def test_a_bearing_under_an_open_void_and_the_strip_that_carries_it_are_not_checked():
    seats = {"bearings__webs": None, "bearings__offsets": ["525 mm", "4200 mm", "7875 mm"]}
    open_, filled = reasons(checked(**seats, end_beam="0 mm")), reasons(checked(**seats))
    assert "under a void" in open_["slab.bearing.punching"]
    assert open_.keys() - filled.keys() == {"slab.bearing.punching", "slab.support_strip"}
    assert "slab.support_beam" not in open_
