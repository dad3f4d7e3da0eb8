"""Local edits of the samples, whose sizes and weights are worked out from the edits themselves."""

import math

import numpy as np
import pytest

import bim_bridge
from tests.damage.editing import Manner, Model, box, rod
from tests.damage.trial import MANNERS, added_weight, checked, findings, held
from tests.support.corpus import CORPUS, needs_corpus
from tests.support.project_folders import SAMPLES

pytestmark = pytest.mark.slow

LIGHT = "girder-1994"
"""It has no studs or bolts, and is quickly read."""


def with_opening(length=3000, start=10_000, manner=Manner()):  # noqa: B008
    model = Model(LIGHT, manner)
    model.cut(model.pieces("Deck"), box((start, start + length), (-1000, 1000), (-100, 400)))
    return model


@pytest.mark.parametrize("sample", sorted(path.parent.name for path in SAMPLES.glob("*/project.toml")))
def test_a_sample_is_what_its_calculation_counts_on(sample):
    item = held(SAMPLES / sample / "project.toml")
    assert not item.findings
    assert not getattr(item.structure, "added_loads", None)
    assert item.weights
    assert all(0 < row.model <= row.calculation for row in item.weights)


def test_the_weight_of_the_slab_sample_is_that_of_its_section():
    voids, solid_ends = 7.0 * math.pi * 300**2 + math.pi * 300**2, 600 / math.cos(math.radians(30))
    volume = 8400 * 900 * 18_000 - voids * (18_000 - solid_ends)
    (row,) = held(SAMPLES / "slab" / "project.toml").weights
    assert row.model == pytest.approx(24.5e-6 * volume, rel=0.003)
    assert row.calculation == pytest.approx(24.5e-6 * volume + (1.8e-3 * 7200 + 2 * 6) * 18_000, rel=0.003)


@pytest.mark.parametrize("manner", MANNERS, ids=str)
def test_an_opening_has_its_place_and_size_in_any_export(tmp_path, manner):
    (finding,) = findings(with_opening(manner=manner), tmp_path)
    assert (finding.key, finding.element, finding.unit) == ("model.missing", "Deck", "mm3")
    assert finding.model == pytest.approx(3000 * 2000 * 202, rel=1e-3)
    assert [(place.start, place.end) for place in finding.places] == [pytest.approx((10_000, 13_000), abs=1)]


ACCEPT = 'accept = [{ key = "model.missing", element = "Deck", model = "1.22 m3", from = "10 m", to = "13 m" }]'


@pytest.mark.parametrize(
    ("length", "start", "is_closed"),
    [(3000, 10_000, True), (2600, 10_200, True), (3100, 10_000, False), (3000, 11_000, False)],
)
def test_an_acceptance_lapses_when_the_difference_grows_or_moves(tmp_path, length, start, is_closed):
    (finding,) = findings(with_opening(length, start), tmp_path, ACCEPT)
    assert finding.accepted == is_closed


def test_one_acceptance_closes_one_finding(tmp_path):
    model = with_opening()
    model.cut(model.pieces("G2"), box((11_000, 11_500), (1400, 1600), (-700, -300)))
    found = findings(model, tmp_path, 'accept = [{ key = "model.missing", model = "1.22 m3" }]')
    assert {finding.element: finding.accepted for finding in found} == {"Deck": True, "G2": False}


def test_holes_in_a_flange_are_one_finding_and_the_net_section_is_checked(tmp_path):
    model = Model("girder")
    model.cut(
        model.pieces("G1-1"), *(box((12_980, 13_020), (y, y + 40), (-1400, -1260)) for y in (4150, 4230, 4430, 4510))
    )
    results = checked(model, tmp_path)
    (finding,) = results.findings
    assert (finding.element, len(finding.places)) == ("G1", 4)
    assert finding.model == pytest.approx(4 * 40 * 40 * 35, rel=1e-3)
    (loss,) = (row.value for row in results.inputs if row.key.endswith("section_loss[1].loss"))
    assert loss == pytest.approx(35 * 160 / 450, rel=0.01)
    rows = {
        check.element: check for check in results.checks if (check.id, check.location) == ("girder.service", "span 1")
    }
    assert rows["G1"].station == pytest.approx(13_000, abs=20)
    assert 1.2 < rows["G1"].ratio / rows["G4"].ratio < 450 / (450 - 160)


def test_a_web_opening_stops_no_check(tmp_path):
    model = Model(LIGHT)
    model.cut(model.pieces("G2"), box((11_000, 12_500), (1400, 1600), (-700, -300)))
    results, sound = checked(model, tmp_path), bim_bridge.check(SAMPLES / LIGHT / "project.toml", remedies=False)
    assert [finding.model for finding in results.findings] == [pytest.approx(1500 * 400 * 11, rel=1e-3)]
    assert [check.ratio for check in results.checks] == [check.ratio for check in sound.checks]


def test_a_block_is_a_load_where_it_stands(tmp_path):
    """Two thirds of the way from G2 to G1, so that the lever rule gives G1 two thirds of it."""
    model = Model(LIGHT)
    model.add("IfcFurniture", "Planter", box((8000, 10_000), (3000, 4000), (215, 1415)), material="Concrete")
    results, sound = checked(model, tmp_path), bim_bridge.check(SAMPLES / LIGHT / "project.toml", remedies=False)
    weight = 24.5e-6 * 2000 * 1000 * 1200
    assert not results.findings
    assert added_weight(results) == pytest.approx(weight, rel=1e-3)
    assert results.weights[0].model - sound.weights[0].model == pytest.approx(weight, rel=0.01)

    def step_in_shear(girder):
        """The change of the slope of the moment across the block."""
        x, after, before = (
            np.array(getattr(next(d for d in each.diagrams if (d.id, d.element) == ("girder.moment.dc2", girder)), key))
            for each, key in ((results, "stations"), (results, "values"), (sound, "values"))
        )
        old = next(d for d in sound.diagrams if (d.id, d.element) == ("girder.moment.dc2", girder)).stations
        at = np.array([0, 5400, 13_500, 27_000])
        slopes = np.diff(np.interp(at, x, after) - np.interp(at, old, before)) / np.diff(at)
        return slopes[0] - slopes[2]

    assert [step_in_shear(name) / weight for name in ("G1", "G2", "G3")] == pytest.approx([2 / 3, 1 / 3, 0], abs=0.005)
    assert "its weight is a load" in next(row.reason for row in results.coverage if row.name == "Planter")


def test_an_unknown_unit_weight_is_asked_for_and_then_used(tmp_path):
    model = Model(LIGHT)
    model.add("IfcBuildingElementProxy", "Statue", box((8000, 9000), (0, 1000), (215, 3215)), material="Granite")
    (finding,) = findings(model, tmp_path)
    assert finding.key == "model.weight"
    assert 'unit_weights = [{ name = "Granite"' in finding.description
    item = held(model.save(tmp_path, 'unit_weights = [{ name = "granite", weight = "27 kN/m3" }]'))
    assert not item.findings
    assert sum(load.weight * (load.to - load.start) for load in item.structure.added_loads) == pytest.approx(
        81e3, rel=1e-3
    )


def test_a_pipe_may_be_full_of_water(tmp_path):
    model = Model(LIGHT)
    pipe = model.add("IfcPipeSegment", "Main", box((0, 20_000), (-400, 400), (-900, -100)), material="Steel")
    model.hollow(pipe, box((-10, 20_010), (-390, 390), (-890, -110)))
    (finding,) = findings(model, tmp_path)
    assert finding.model == pytest.approx(9.81e-6 * 780**2 * 20_000, rel=1e-3)


@pytest.mark.parametrize(("depth", "excess"), [(80, None), (500, (22e-6 * 500 - 1.8e-3) * 7200 * 18_000)])
def test_surfacing_is_held_against_the_typed_load(tmp_path, depth, excess):
    model, lean = Model("slab"), 3600 * math.tan(math.radians(30))
    outline = [(-lean, 3600), (lean, -3600), (18_000 + lean, -3600), (18_000 - lean, 3600)]
    model.add("IfcCovering", "Surfacing", (outline, 2, (900, 900 + depth)), material="Asphalt")
    item = held(model.save(tmp_path))
    assert [finding.model for finding in item.findings] == ([pytest.approx(excess, rel=0.01)] if excess else [])
    assert not item.structure.added_loads


def test_a_frame_that_stops_short_is_a_gap(tmp_path):
    model = Model(LIGHT)
    frame = model.pieces("Cross-frame G1-G2 2")[0]
    model.cut([frame], box((frame.low[0] - 10, frame.high[0] + 10), (1000, 2000), (-2000, 100)))
    (finding,) = findings(model, tmp_path)
    assert (finding.key, finding.element) == ("model.contact", "G1-G2")
    assert finding.model == pytest.approx(2000 - 1500 - 11 / 2, abs=2)
    assert finding.places[0].start == pytest.approx(11_100, abs=50)


@pytest.mark.parametrize(("diameter", "matters"), [(100, False), (400, True)])
def test_a_drain_is_listed_and_a_manhole_is_a_finding(tmp_path, diameter, matters):
    model = Model(LIGHT)
    model.cut(model.pieces("Deck"), rod((7000, 3000), diameter, 2, (-100, 500)))
    item = held(model.save(tmp_path))
    said = [[each for each in rows if each.key == "model.missing"] for rows in (item.negligible, item.findings)]
    assert not said[not matters]
    assert [each.model for each in said[matters]] == [pytest.approx(math.pi * diameter**2 / 4 * 202, rel=0.02)]


@pytest.mark.parametrize("filling", [None, "Polystyrene", "C12/15", "C50/60"])
def test_only_concrete_as_strong_makes_good_a_void(tmp_path, filling):
    model, void = Model("corner"), box((500, 900), (1000, 1400), (-200, 200))
    model.cut(model.pieces("Abutment"), void)
    if filling:
        model.add("IfcBuildingElementProxy", "Plug", void, material=filling)
    places = [(place.start, place.end, place.size) for each in findings(model, tmp_path) for place in each.places]
    assert places == ([] if filling == "C50/60" else [(500, 900, pytest.approx(400**3))])


@needs_corpus
@pytest.mark.parametrize(
    ("file", "unit", "keys"),
    [
        ("ifc/midas_steel_composite_40m.ifc", None, []),
        ("ifc/openbrim_steel_2span_skew.ifc", None, ["model.contact"]),
        ("ifc-more/malme_girder.ifc", "m", ["model.contact"]),
        ("ifc-more/civilpy_steel_2span_details.ifc", None, []),
    ],
)
def test_a_real_model_has_only_its_true_findings(file, unit, keys):
    """The members of the cross-frames of two of them end short of their gussets and webs."""
    item = held(CORPUS / file, file_unit=unit, assume_typical=True)
    assert [finding.key for finding in item.findings if finding.places] == keys
