"""The checks of the web, of fatigue and of studs give the same ratios however a bridge is typed."""

import re
import tomllib

import pytest

from bim_bridge.model.units import unit
from bim_bridge_calc.systems.girder.aashto.steel_i.needs import needs
from tests.support.detail_checks import CODES, DETAILS, SPLICE, Run, uniform, zones
from tests.support.printed_workings import is_true
from tests.support.typed_bridges import brief, changed, typed

LENGTH = 57_000
SECTIONS = [("400 x 22 mm", "1500 x 11 mm", "450 x 28 mm"), ("450 x 32 mm", "1500 x 13 mm", "520 x 40 mm")]
ZONES = [(6000, 150), (37_850, 175), (38_550, 700), (40_650, 150), (LENGTH, 218)]
US = {"mm": "in", "m": "ft", "MPa": "ksi", "kN/m": "kip/ft", "kN": "kip"}


def table(code, mirrored=False):
    def at(*stations):
        return [f"{x} mm" for x in sorted(LENGTH - x if mirrored else x for x in stations)]

    order = -1 if mirrored else 1
    ends = [*at(23_000, 38_200), f"{LENGTH} mm"]
    starts = [0, *(to for to, _ in ZONES[:-1])]
    backwards = [(LENGTH - start, pitch) for start, (_, pitch) in zip(starts, ZONES, strict=True)][::-1]
    return changed(
        brief("girder-1994", **DETAILS),
        {
            "code": code,
            "spans": ["31 m", "26 m"][::order],
            "segments": [uniform(*SECTIONS[n % 2], to=to)[0] for n, to in enumerate(ends)],
            "cross_frames": at(7000, 15_000, 25_000, 36_000, 44_000, 51_000),
            "stiffeners": [{"at": at(1800, 5000, 24_000, 28_000, 34_500, 55_000), "plate": "140 x 12 mm", "sides": 1}],
            "splices": [SPLICE[0] | {"at": at(38_200)[0]}],
            "studs": {"zones": zones(*(backwards if mirrored else ZONES))},
        },
    )


def in_us_units(value):
    if isinstance(value, dict):
        return {key: in_us_units(item) for key, item in value.items()}
    if isinstance(value, list):
        return [in_us_units(item) for item in value]
    if isinstance(value, str) and (match := re.fullmatch(r"([\d. x]+) (\S+)", value)) and match[2] in US:
        scale = unit(match[2]).size / unit(US[match[2]]).size
        return " x ".join(repr(float(number) * scale) for number in match[1].split(" x ")) + f" {US[match[2]]}"
    return value


@pytest.mark.parametrize("code", CODES)
def test_a_mirrored_bridge_gives_the_same_ratios(code):
    other = {"span 1": "span 2", "span 2": "span 1", "support 1": "support 3", "support 3": "support 1"}
    ahead, behind = (Run(typed(table(code, mirrored))).ratios() for mirrored in (False, True))
    assert len(ahead) > 50
    assert {(id, other.get(place, place)): ratio for (id, place), ratio in behind.items()} == pytest.approx(ahead)


@pytest.mark.parametrize("code", CODES)
def test_us_units_give_the_same_ratios(code):
    us = in_us_units(table(code))
    assert us["spacing"].endswith("ft")
    assert Run(typed(us), units="us").ratios() == pytest.approx(Run(typed(table(code))).ratios())


@pytest.mark.parametrize("code", CODES)
def test_every_working_is_true_as_printed(code):
    steps = {step for row in Run(typed(table(code))).checks for step in row.explain()}
    assert len(steps) > 100
    assert not [step.text(system) for step in steps for system in ("si", "us") if not is_true(step, system)]


@pytest.mark.parametrize("fillet", ["0 mm", "20 mm"])
@pytest.mark.parametrize("code", CODES)
def test_typical_values_leave_nothing_needed(code, fillet):
    unknown = dict.fromkeys(("stiffeners", "bearing_stiffeners", "welds", "studs", "traffic"))
    given = changed(table(code), unknown | {"steel": {"tensile_strength": None}})
    given["segments"] = [segment | {"fillet": fillet} for segment in given["segments"]]
    assert Run(typed(given)).ids("not_checked")
    while missing := [each for each in needs(typed(given)) if each.key.startswith((*unknown, "steel", "segments"))]:
        given = changed(given, tomllib.loads("\n".join(f"{each.key} = {each.example}" for each in missing)))
    run = Run(typed(given))
    assert not run.ids("not_checked")
    assert not {id for id in run.ids("fail") if id.startswith(("stiffeners", "welds", "studs"))}
