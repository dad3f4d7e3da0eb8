import json
import subprocess
import sys
import tomllib

import numpy as np
import pytest

from bim_bridge.model.units import FOOT, INCH, KIP, KSI
from bim_bridge_calc.systems.girder.aashto import steel_i
from bim_bridge_calc.systems.girder.aashto.steel_i import rating
from bim_bridge_calc.systems.girder.aashto.steel_i.needs import for_rating, needs
from bim_bridge_calc.systems.girder.steel_i.consistency import problems
from bim_bridge_calc.systems.girder.steel_i.girder import identical_groups
from bim_bridge_calc.systems.system import Context
from tests.support.corpus import ROOT
from tests.support.plain_bridge import PLAIN, PLATES, SIMPLE, plain
from tests.support.typed_bridges import changed, typed

SHAPE = {key: PLAIN[key] for key in ("spans", "girders", "spacing", "segments")}
DIAGRAMS = (
    "moment.dc1 moment.dc2 moment.dw moment.hl93_max moment.hl93_min shear.hl93_max shear.hl93_min moment.strength_max "
    "moment.strength_min distribution.moment distribution.shear inertia.steel inertia.short_term inertia.long_term "
    "plastic_moment.sagging plastic_moment.hogging"
)


def run(bridge):
    assert not problems(bridge)
    return steel_i.check(bridge, Context())


def with_typical_values(table, needs):
    for _ in range(100):
        missing = next(iter(needs(typed(table))), None)
        if missing is None:
            return table
        assert missing.typical, missing
        table = changed(table, tomllib.loads(f"{missing.key} = {missing.example}"))
    raise AssertionError(f"{missing.key} is asked for again and again")


def test_every_girder_has_every_diagram_and_schedules_stand_for_all():
    outcome = run(plain(splices=[]))
    assert {(f"G{n}", f"girder.{id}") for n in range(1, 6) for id in DIAGRAMS.split()} <= {
        (diagram.element, diagram.id) for diagram in outcome.diagrams
    }
    assert {"Reactions of G1, G5", "Camber of G2, G3, G4", "Load factors"} <= {each.title for each in outcome.schedules}
    assert json.loads(outcome.model_dump_json())["checks"]


def test_the_camber_of_a_simple_span_is_its_closed_form():
    outcome = run(plain(**SIMPLE, splices=[], analysis={"stiffness": "composite"}))
    found = {diagram.id: max(diagram.values) for diagram in outcome.diagrams if diagram.element == "G2"}
    loads = 16 / found["girder.inertia.steel"] + 5 / found["girder.inertia.long_term"]
    assert found["girder.camber"] == pytest.approx(5 * 30e3**4 * loads / (384 * 29000 * KSI))


@pytest.mark.slow
@pytest.mark.parametrize(
    "key", [None, "code", "spans", "girders", "spacing", "overhang", "segments", "deck", "steel", "skew"]
)
def test_a_partly_known_bridge_names_what_it_lacks(key):
    bridge = plain(**{key: None}, splices=[]) if key else typed({})
    for task in (steel_i.check, rating.rate):
        outcome = task(bridge, Context())
        assert any(f"needs {key or 'code'}" in (row.reason or "") for row in outcome.checks)


def test_a_section_without_spans_still_has_its_properties():
    outcome = run(typed({"segments": [{"to": "1 m", **PLATES}], "steel": "A709 50"}))
    assert {value.id: value.value for value in outcome.values}["girder.area"] == 45700


@pytest.mark.parametrize("keys", [{}, {"code": "aashto-lrfd-1994"}, {"code": "aashto-lrfd-9", "skew": "30 deg"}])
def test_typical_values_leave_no_check_in_need(keys):
    for task, ask in ((steel_i.check, needs), (rating.rate, for_rating)):
        bridge = typed(with_typical_values(SHAPE | keys, ask))
        assert not problems(bridge)
        assert not [
            row.reason for row in task(bridge, Context()).checks if "needs " in (row.reason or "") and row.ratio is None
        ]


def test_the_shape_of_a_bridge_is_never_typical():
    assert {missing.key for missing in needs(typed({})) if not missing.typical} >= set(SHAPE)


@pytest.mark.parametrize(
    ("changes", "groups"),
    [
        ({}, "G1 G5, G2 G3 G4"),
        ({"overhang": ["1 m", "1.1 m"]}, "G1, G2 G3 G4, G5"),
        ({"analysis": {"barrier_sharing": "outer_two"}}, "G1 G5, G2 G4, G3"),
        ({"barriers": [{"side": "left", "weight": "5 kN/m"}]}, "G1, G2 G3 G4, G5"),
        ({"lines": [{"girders": "G2", "loads": {"dw": "4 kN/m"}}]}, "G1, G2, G3 G4, G5"),
        ({"skew": ["0 deg", "0 deg", "10 deg"]}, "G1, G2, G3, G4, G5"),
    ],
)
def test_only_girders_that_are_the_same_are_worked_out_once(changes, groups):
    assert (
        ", ".join(" ".join(g.name for g in group) for group in identical_groups(plain(**changes), Context())) == groups
    )


def test_section_loss_fails_the_checks_of_that_length_alone():
    loss = [{"plate": "web", "from": "0 m", "to": "2 m", "loss": "5 mm"}]
    sound, corroded = (
        {(row.id, row.location): row.ratio for row in run(plain(splices=[], **keys)).checks if row.element == "G2"}
        for keys in ({"stiffeners": []}, {"stiffeners": [], "section_loss": loss})
    )
    assert sound["girder.shear", "span 1"] < 1 < corroded["girder.shear", "span 1"]
    assert corroded["girder.shear", "span 2"] == pytest.approx(sound["girder.shear", "span 2"])


def test_an_owners_rule_shows_in_the_results():
    outcome = run(plain(**SIMPLE, splices=[], owner={"load_factors": [{"combination": "Strength I", "live": 2.0}]}))
    assert any("owner.load_factors" in warning for warning in outcome.warnings)
    factors = next(schedule for schedule in outcome.schedules if schedule.name == "load-factors")
    assert factors.rows[0] == ("Strength I", "1", "1.25", "0.9", "1.5", "0.65", "2", "0", "owner")


def test_the_same_bridge_in_us_units_has_the_same_ratios():
    us = {
        "spans": [f"{30e3 / FOOT!r} ft"] * 2,
        "spacing": f"{2500 / INCH!r} in",
        "loads": {"dw": f"{2 * FOOT / KIP!r} klf"},
    }
    ratios = [[row.ratio for row in run(plain(splices=[], **keys)).checks] for keys in ({}, us)]
    assert np.array(ratios[0], dtype=float) == pytest.approx(np.array(ratios[1], dtype=float), rel=1e-6, nan_ok=True)


@pytest.mark.slow
def test_checking_loads_no_scipy():
    code = "import sys, bim_bridge_calc.systems.girder.system; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True, cwd=ROOT).stdout
    assert "scipy" not in loaded.split()
