"""One bridge gives the same ratios in whatever form it comes."""

import functools
import math
import re

import pytest

import bim_bridge
from bim_bridge.model.keys import toml_entries
from bim_bridge.model.project import Project
from bim_bridge_adapters.project.read import read_project
from samples.make import files, halves
from tests.support.printed_workings import is_true
from tests.support.project_folders import SAMPLES, brief_text, modelled_project, ratios, typed_project

pytestmark = pytest.mark.slow

FORMS = {
    "profiles": {},
    "plates": {"plates": True},
    "meshes in feet, turned and far away": {
        "meshes": True,
        "unit": "ft",
        "turn": math.radians(37),
        "origin": (5e8, 4e9, 3e5),
    },
}


@functools.cache
def typed_whole(sample):
    return bim_bridge.check(SAMPLES / "briefs" / f"{sample}.toml", remedies=False)


def assert_same(results, sample):
    assert not results.findings
    assert results.status == typed_whole(sample).status
    assert ratios(results) == pytest.approx(ratios(typed_whole(sample)), rel=1e-3)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("sample", ["girder-1994", "girder"])
def test_an_ifc_in_any_form(tmp_path, sample, form):
    assert_same(bim_bridge.check(modelled_project(tmp_path, sample, **FORMS[form]), remedies=False), sample)


@pytest.mark.parametrize(("sample", "status"), [("girder-1994", "fail"), ("girder", "pass"), ("girder-us", "pass")])
def test_the_shipped_samples(sample, status):
    results = bim_bridge.check(SAMPLES / sample / "project.toml", remedies=False)
    assert results.status == status
    assert_same(results, sample)
    assert (
        (SAMPLES / sample / "project.toml")
        .read_text(encoding="utf-8")
        .endswith(halves(sample)[0].split("format = 1\n")[1])
    )


def test_the_curved_sample_passes_from_its_model_alone_as_it_does_typed():
    results = bim_bridge.check(SAMPLES / "curved" / "project.toml", remedies=False)
    assert (results.status, results.findings) == ("pass", ())
    assert {"bracing.compression", "bearing.strain", "girder.frame_spacing"} <= {check.id for check in results.checks}
    # One row of studs stands at the greatest moment, and may count on either side of it.
    assert ratios(results) == pytest.approx(ratios(typed_whole("curved")), rel=0.01, abs=1e-3)


def test_drawings_and_a_project_file(tmp_path):
    """The typical section gives the girders, their spacing, the deck and the span plates; a second gives the pier's."""
    from bim_bridge_adapters.dxf.sheets import write_outlines
    from bim_bridge_calc.systems.girder.steel_i.draw import typical_outlines

    bridge = halves("girder-1994")[1]
    (tmp_path / "section.dxf").write_bytes(files("girder-1994")["section.dxf"])
    pier = typical_outlines(
        bridge.model_copy(update={"segments": (bridge.segments[1].model_copy(update={"to": 54e3}),)})
    )
    girders = next(outlines for layer, outlines in pier.items() if "GIRDER" in layer.upper())
    (tmp_path / "pier.dxf").write_bytes(write_outlines({"GIRDER": girders[:1]}, units="si"))
    text = re.sub(r"(?m)^(girders|spacing|overhang|deck.thickness|deck.haunch) = .*\n", "", brief_text("girder-1994"))
    drawings = """drawings = [
        { file = "section.dxf", to = "18.8 m" },
        { file = "pier.dxf", from = "18.8 m", to = "35.2 m" },
        { file = "section.dxf", from = "35.2 m", to = "54 m" },
    ]
    """
    (tmp_path / "project.toml").write_text(drawings + text[: text.index("segments = [")], encoding="utf-8")
    assert_same(bim_bridge.check(tmp_path / "project.toml", remedies=False), "girder-1994")

    plates = 'top_flange = "400 x 22 mm", web = "925 x 14 mm", bottom_flange = "400 x 35 mm"'
    assert_same(
        bim_bridge.check(typed_project(tmp_path, "girder-1994", {plates: 'section = "pier.dxf"'}), remedies=False),
        "girder-1994",
    )


@pytest.mark.parametrize(("sample", "system"), [("girder-us", "si"), ("girder", "us"), ("girder-1994", "us")])
def test_typed_in_the_other_units(tmp_path, sample, system):
    project = read_project(SAMPLES / "briefs" / f"{sample}.toml", Project).content
    (tmp_path / "other.toml").write_text("\n".join(toml_entries(project, system)), encoding="utf-8")
    assert ratios(bim_bridge.check(tmp_path / "other.toml", remedies=False)) == pytest.approx(
        ratios(typed_whole(sample)), rel=1e-6
    )


@pytest.mark.parametrize("sample", ["girder-1994", "girder-us"])
def test_the_printed_working_of_every_check_is_true_in_both_systems(sample):
    steps = {step for check in typed_whole(sample).checks if check.element != "G3" for step in check.explain()}
    assert len(steps) > 500
    assert not [step.text(system) for step in steps for system in ("si", "us") if not is_true(step, system)]
