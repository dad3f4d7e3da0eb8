from dataclasses import replace

import pytest

import bim_bridge
from bim_bridge.model.outline import Outline, circle
from bim_bridge_adapters.dxf.sheets import write_outlines
from bim_bridge_adapters.ifc.author import author
from bim_bridge_calc.systems.cft_base.solids import outlines, solids
from tests.support.corners_and_tube_bases import BASE_TEXT, PLACINGS, block, project, row, shifted, shown
from tests.support.project_folders import command, failing

TUBE, FILL, FOOTING = solids(shown("cft-base"), pocket=False)
PLAN = (-1000, 1000), (-1000, 1000)


def bases(folder, parts, **placing):
    (folder / "m.ifc").write_bytes(author(parts, **placing))
    return [s for s in command("inspect", folder / "m.ifc", "--json").json["structures"] if s["kind"] == "cft_base"]


@pytest.mark.slow
def test_the_sample_passes_and_fails_when_its_model_alone_is_shortened(tmp_path):
    assert command("sample", "cft-base", tmp_path).status == 0
    assert command("check", tmp_path / "project.toml", "--out", tmp_path / "out").status == 0
    assert "BimBridge_Result" in (tmp_path / "out" / "model.checked.ifc").read_text()
    (tmp_path / "model.ifc").write_bytes(author(solids(shown("cft-base", {'embedment = "500': 'embedment = "400'}))))
    results = bim_bridge.check(tmp_path / "project.toml")
    assert {"cft_base.stronger_than_column", "cft_base.embedment"} <= failing(results)
    assert "embedment" in {finding.key for finding in results.findings}


@pytest.mark.slow
@pytest.mark.parametrize("pocket", [True, False])
@pytest.mark.parametrize("placing", PLACINGS)
def test_any_placing_gives_the_same_ratio(tmp_path, pocket, placing):
    results = bim_bridge.check(project(tmp_path, "cft-base", solids(shown("cft-base"), pocket=pocket), **placing))
    check = row(results, "cft_base.stronger_than_column")
    assert (results.status, check.cautions, len(check.guids)) == ("pass", (), 3)
    assert check.ratio == pytest.approx(90.4953 / 94.8456, rel=1e-4)


def test_each_tube_is_measured_by_itself(tmp_path):
    columns = shifted([TUBE, FILL], (3000, 0, 120), (0, 0, 0))
    found = bases(tmp_path, [*columns, block((-1000, 4000), (-1000, 1000), (-1500, 0), kind="footing")])
    assert [(each["name"], each["embedment"]) for each in found] == [("C1", 500), ("C2", 380)]


def test_ground_with_no_material_adds_nothing(tmp_path):
    (found,) = bases(tmp_path, [TUBE, FILL, FOOTING, block(*PLAN, (0, 600), "Ground", "beam", None)])
    assert found["embedment"] == 500


def test_a_raked_tube_is_measured_on_its_shallow_side(tmp_path):
    lean = {"x_axis": (0.995, 0, -0.0998749), "origin": (0, 0, -600), "sweep": (249.687, 0, 2487.5)}
    raked = [replace(part, prisms=(replace(part.prisms[0], **lean),)) for part in (TUBE, FILL)]
    (found,) = bases(tmp_path, [*raked, FOOTING], meshes=True)
    assert (found["diameter"], found["thickness"]) == pytest.approx((500, 6), abs=0.05)
    assert 570 < found["embedment"] < 580


@pytest.mark.slow
@pytest.mark.parametrize(
    "concrete",
    [
        [block(*PLAN, (-1500, -500))],  # it stands on the footing
        [block(*PLAN, (1500, 2500))],  # a pile under its cap
        [FOOTING, block(*PLAN, (0, 2000))],  # a pipe inside a concrete pier
        [block((-1000, 0), (-1000, 1000), (-1500, 0))],  # against a wall
    ],
)
def test_other_tubes_are_left_alone(tmp_path, concrete):
    assert not bases(tmp_path, [TUBE, FILL, *concrete])


def test_a_wide_pocket_or_nothing_underneath_is_never_a_pass(tmp_path):
    under, around = solids(shown("cft-base"))[2].prisms
    wide = replace(around, outline=Outline(around.outline.outer, (circle(0, 0, 700),)))
    for prisms, words in (((under, wide), "pocket"), ((around,), "under the tube")):
        results = bim_bridge.check(project(tmp_path, "cft-base", [TUBE, FILL, replace(FOOTING, prisms=prisms)]))
        assert results.status == "incomplete"
        assert words in " ".join(results.incomplete)


def test_a_tube_with_no_fill_asks_for_it(tmp_path):
    results = bim_bridge.check(project(tmp_path, "cft-base", [TUBE, FOOTING]))
    assert row(results, "cft_base.stronger_than_column").reason == "needs fill.strength"


@pytest.mark.parametrize("units", ["si", "us"])
def test_a_drawing_alone_gives_the_sizes(tmp_path, units):
    (tmp_path / "s.dxf").write_bytes(write_outlines(outlines(shown("cft-base")), units=units))
    keys = BASE_TEXT.replace('diameter = "50 cm", thickness = "6 mm", ', "").replace('embedment = "50 cm"', "")
    (tmp_path / "p.toml").write_text(f'drawings = ["s.dxf"]\n[[cft_bases]]{keys}')
    results = bim_bridge.check(tmp_path / "p.toml")
    assert results.status == "pass"
    assert row(results, "cft_base.stronger_than_column").ratio == pytest.approx(90.4953 / 94.8456, rel=1e-4)


def test_a_tube_that_stands_on_its_footing_is_not_passed_with_its_neighbour(tmp_path):
    columns = shifted([TUBE, FILL], (0, 0, 0), (3000, 0, 500))
    footing = block((-1000, 4000), (-1000, 1000), (-1500, 0), kind="footing")
    results = bim_bridge.check(project(tmp_path, "cft-base", [*columns, footing]))
    assert "no footing holds it" in " ".join(results.incomplete)
