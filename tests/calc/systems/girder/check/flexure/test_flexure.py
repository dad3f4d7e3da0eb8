"""What holds in every edition."""

import re
import tomllib

import numpy as np
import pytest

from bim_bridge.model.units import Dim, unit
from bim_bridge_calc.systems.girder.aashto.steel_i import flexure
from bim_bridge_calc.systems.girder.aashto.steel_i.needs import needs
from bim_bridge_calc.systems.girder.steel_i.girder import steel_girder
from tests.support.flexure_checks import ONE_SPAN, THREE_SPANS, TWO_SPANS, bridge, failing, feet, outcome, rows, segment
from tests.support.printed_workings import is_true
from tests.support.typed_bridges import changed, typed

CODES = ("aashto-lrfd-1994", "aashto-lrfd-9", "aashto-lrfd-10")


def random_bridge(seed, *, mirrored=False):
    """Unequal spans, with plates that change and cross-frames that stand anywhere."""
    random = np.random.default_rng(seed)
    spans = random.uniform(60, 110, random.integers(2, 4))
    length = spans.sum()
    ends, frames = np.sort(random.uniform(5, length - 5, 4)), random.uniform(0, length, 14)
    flanges = [f"{random.integers(12, 22)} x {random.uniform(0.8, 2):.2f}" for _ in range(10)]
    sections = [(flanges[n], f"48 x {random.uniform(0.4, 0.7):.2f}", flanges[n + 5]) for n in range(5)]
    if mirrored:
        spans, ends, frames, sections = spans[::-1], length - ends[::-1], length - frames, sections[::-1]
    return TWO_SPANS | {
        "code": CODES[seed % 3],
        "composite": seed % 4 != 3,
        "appendix_a6": seed % 2 == 0 and seed % 3 > 0,
        "analysis": {"redistribution": seed % 5 < 3},
        "spans": feet(*spans),
        "cross_frames": feet(*np.sort(frames)),
        "segments": [segment(to, *section) for to, section in zip([*ends, length], sections, strict=True)],
    }


def ratio_of(row):
    """A row that only a stand-in rule fails gives its ratio in words."""
    return row.ratio if row.status != "not_checked" else float(re.search(r"gives the ratio ([\d.]+):", row.reason)[1])


def worst(table, name="G1"):
    ratios = {}
    for row in outcome(typed(table), name).checks:
        ratios[row.id] = max(ratios.get(row.id, 0), ratio_of(row))
    return ratios


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(9))
def test_a_mirrored_bridge_gives_the_same_ratios(seed):
    assert worst(random_bridge(seed, mirrored=True)) == pytest.approx(worst(random_bridge(seed)), rel=2e-3)


def in_si(value):
    metric = {"ft": "m", "in": "mm", "in2/ft": "mm2/m", "ksi": "MPa", "klf": "kN/m", "kip": "kN", "mph": "km/h"}
    if isinstance(value, dict):
        return {key: in_si(item) for key, item in value.items()}
    if isinstance(value, list):
        return [in_si(item) for item in value]
    if isinstance(value, str) and (match := re.fullmatch(r"([\d. x]+) (\S+)", value)) and match[2] in metric:
        scale = unit(match[2]).size / unit(metric[match[2]]).size
        return " x ".join(repr(float(size) * scale) for size in match[1].split("x")) + f" {metric[match[2]]}"
    return value


@pytest.mark.slow
def test_a_bridge_typed_in_either_units_gives_the_same_ratios():
    assert in_si(THREE_SPANS)["spans"][0].endswith(" m")
    assert worst(in_si(THREE_SPANS)) == pytest.approx(worst(THREE_SPANS), rel=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize(
    ("id", "flange", "composite"),
    [
        ("girder.flexure.sagging", 2, True),
        ("girder.service", 2, True),
        ("girder.construction.buckling", 0, True),
        ("girder.flexure.sagging", 0, False),
    ],
)
def test_thickening_the_flange_that_governs_lowers_its_ratio(code, id, flange, composite):
    def ratio(thickness):
        plates = ["16 x 1", "42 x 0.5", "18 x 1.5"]
        plates[flange] = f"16 x {thickness}"
        return worst(ONE_SPAN | {"code": code, "composite": composite, "segments": [segment(90, *plates)]}, "G2")[id]

    ratios = [ratio(thickness) for thickness in (0.75, 1.0, 1.25, 1.5)]
    assert ratios == sorted(ratios, reverse=True)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_the_rating_limits_add_up_to_the_design_check(seed):
    table = random_bridge(seed) | {"skew": f"{30 * (seed % 2)} deg"}
    girder = steel_girder(bridge(table, construction={"framing": "staggered"}), "G2")
    found, ratios = rows(girder.bridge, "G2"), {}
    for limit in flexure.limits(girder):
        dc, dw, live = (1.0, 1.0, 1.3) if limit.combination == "Service II" else (1.25, 1.5, 1.75)
        whole = dc * limit.by_load.dc + dw * limit.by_load.dw + live * limit.by_load.live + limit.by_load.fixed
        ratios[limit.id] = max(ratios.get(limit.id, 0), (whole / limit.capacity)[limit.applies].max(initial=0))
    for id in ("flexure.sagging", "flexure.hogging", "service"):
        design = max(ratio_of(row) for (name, _), row in found.items() if name == id)
        assert ratios[f"girder.{id}"] == pytest.approx(design, rel=1e-4 if design != round(design, 3) else 1e-2)


@pytest.mark.slow
@pytest.mark.parametrize("table", [THREE_SPANS, TWO_SPANS | {"analysis": {"redistribution": True}}, random_bridge(0)])
def test_each_rows_working_is_true_and_ends_in_its_numbers(table):
    for row in outcome(typed(table)).checks:
        working = row.explain()
        assert all(is_true(step, system) for step in working for system in ("si", "us"))
        if row.id.startswith(("girder.flexure", "girder.service", "girder.wind")):
            results = np.abs([step.result.value for step in working if step.result.dim in (Dim.STRESS, Dim.MOMENT)])
            assert np.isclose(results, row.demand).any()
            is_bare_yield_strength = row.article == "6.10.5.7" and row.dim is Dim.STRESS
            assert is_bare_yield_strength or np.isclose(results, row.capacity).any()


@pytest.mark.parametrize("code", CODES)
def test_once_the_keys_that_it_asks_for_are_given_nothing_is_lacking(code):
    table = changed(TWO_SPANS, {"code": code, "skew": "30 deg", "wind": None, "construction": None})

    def asked():
        return [missing for missing in needs(typed(table)) if missing.key.startswith(("wind", "construction"))]

    assert asked()
    for missing in asked():
        table = changed(table, tomllib.loads(f"{missing.key} = {missing.example}"))
    assert not asked()
    assert worst(table)


@pytest.mark.parametrize("key", ["code", "cross_frames", "steel", "loads", "segments", "spans"])
@pytest.mark.parametrize("code", CODES[::2])
def test_an_unknown_is_named_and_never_passes(code, key):
    found = outcome(bridge(TWO_SPANS, **{"code": code} | {key: None})).checks
    assert not any(row.id == "girder.flexure.hogging" and row.ratio for row in found)
    assert any(row.id.startswith("girder.flexure") and f"needs {key}" in (row.reason or "") for row in found)


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize(("eta", "growth"), [(1.05, 1.05), (0.95, 1.0)])
def test_a_load_modifier_raises_the_casting_loads_and_never_lowers_them(code, eta, growth):
    plain, modified = (worst(ONE_SPAN | {"code": code, "load_modifier": each}) for each in (1.0, eta))
    assert modified["girder.construction.tension"] == pytest.approx(growth * plain["girder.construction.tension"])


def test_a_weaker_exterior_girder_fails_unless_widening_is_ruled_out():
    lines = [{"girders": ["G4"], "segments": [segment(90, "16 x 1", "42 x 0.5", "18 x 1.375")]}]
    assert failing(bridge(ONE_SPAN, lines=lines), "G4") == {"exterior_capacity"}
    assert not failing(bridge(ONE_SPAN, lines=lines), "G1")
    assert not failing(bridge(ONE_SPAN, lines=lines, construction={"widening": False}), "G4")


def test_a_joint_takes_no_hogging():
    segments = [segment(180, "16 x 1", "42 x 0.5", "18 x 1.5")]
    found = rows(bridge(TWO_SPANS, joints=[2], segments=segments))
    assert not any(location and location.startswith("support") for _, location in found)
    assert found["flexure.sagging", "span 2"].ratio == pytest.approx(
        rows(bridge(ONE_SPAN))["flexure.sagging", "span 1"].ratio
    )


@pytest.mark.parametrize(("live", "status"), [(-500, "pass"), (-1300, "not_checked"), (-2500, "fail")])
def test_forces_at_the_pier_alone_fail_only_if_no_moment_gradient_could_help(live, status):
    moments = {"dc1": -1000, "dc2": -200, "dw": -150, "live_max": 0, "live_min": live}
    forces = [{"at": "90 ft", "moment": {load: f"{value} kip*ft" for load, value in moments.items()}}]
    found = rows(bridge(TWO_SPANS, forces=forces, cross_frames=feet(30, 70, 110, 150)), "G2")
    assert found[("flexure.hogging", "support 2")].status == status
    assert any(id == "flexure.hogging" and row.status == "not_checked" for (id, _), row in found.items())
