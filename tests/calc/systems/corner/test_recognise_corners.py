from dataclasses import replace

import pytest

import bim_bridge
from bim_bridge.model.outline import Outline, rectangle, ring
from bim_bridge_adapters.dxf.sheets import write_outlines
from bim_bridge_adapters.ifc.author import author
from bim_bridge_calc.recognition.superstructure import walls
from bim_bridge_calc.systems.corner.analyse import Section
from bim_bridge_calc.systems.corner.solids import outlines, profile, solids
from tests.support.corners_and_tube_bases import CORNER_TEXT, PLACINGS, block, project, row, shifted, shown
from tests.support.project_folders import command, failing

GIRDER, WALL, *STUDS = solids(shown("corner"), pocket=False)
PLATES = {"top_flange": [400, 32], "web": [1463, 19], "bottom_flange": [400, 32]}
WIDTH = (-4055, 4055)


def structures(folder, parts, **placing):
    (folder / "m.ifc").write_bytes(author(parts, **placing))
    return command("inspect", folder / "m.ifc", "--json").json["structures"]


@pytest.mark.slow
def test_the_sample_passes_and_fails_when_its_model_alone_is_shortened(tmp_path):
    assert command("sample", "corner", tmp_path).status == 0
    assert command("check", tmp_path / "project.toml", "--out", tmp_path / "out").status == 0
    assert "BimBridge_Result" in (tmp_path / "out" / "model.checked.ifc").read_text()
    (tmp_path / "model.ifc").write_bytes(author(solids(shown("corner", {'"1660 mm"': '"800 mm"'}))))
    results = bim_bridge.check(tmp_path / "project.toml")
    assert {"corner.moment", "corner.studs"} <= failing(results)
    assert [finding.key for finding in results.findings] == ["embedment"]


@pytest.mark.slow
@pytest.mark.parametrize(("pocket", "placing"), [(False, PLACINGS[0]), (True, PLACINGS[1]), (False, PLACINGS[2])])
def test_any_placing_gives_the_same_ratios(tmp_path, pocket, placing):
    results = bim_bridge.check(project(tmp_path, "corner", solids(shown("corner"), pocket=pocket), **placing))
    assert results.status == "pass"
    assert row(results, "corner.moment").ratio == pytest.approx(0.445653, rel=1e-4)
    assert row(results, "corner.studs").ratio == pytest.approx(83.1711 / 85, rel=1e-4)
    assert row(results, "corner.studs.gauge").capacity == 100
    assert {each.status for each in results.coverage} == {"pass"}


def test_a_long_stub_is_no_bridge(tmp_path):
    stub = replace(GIRDER, prisms=(replace(GIRDER.prisms[0], sweep=(13060, 0, 0)),))
    (found,) = structures(tmp_path, [stub, WALL])
    assert (found["kind"], found["embedment"], found["plates"], found["studs"]) == ("corner", 1660, PLATES, None)


def test_loose_plates_and_concrete_with_no_materials(tmp_path):
    sizes = [((-200, 200), (731.5, 763.5)), ((-9.5, 9.5), (-731.5, 731.5)), ((-200, 200), (-763.5, -731.5))]
    plates = [block((0, 4000), y, z, kind="beam", material=None) for y, z in sizes]
    (found,) = structures(tmp_path, [*plates, replace(WALL, kind="beam", material=None)], meshes=True)
    assert (found["embedment"], found["plates"], found["tributary_width"]) == (1660, PLATES, 4055)


def test_a_rolled_girder_keeps_its_fillets(tmp_path):
    rolled = shown("corner", {'yield_strength = "355': 'fillet = "18 mm", yield_strength = "355'})
    results = bim_bridge.check(project(tmp_path, "corner", solids(rolled, pocket=False)[:2]))
    assert {v.id: v.value for v in results.values}["corner.bearing_width"] == pytest.approx(19 + 64 + 36, abs=0.5)
    assert row(results, "corner.studs").reason == "needs studs.diameter"


def test_girders_side_by_side_share_the_wall(tmp_path):
    (found,) = structures(tmp_path, [*shifted([GIRDER], (0, -2800, 0), (60, 0, 0), (0, 2800, 0)), WALL])
    assert (found["embedment"], found["tributary_width"]) == (1600, 1400 + 1255)


def test_a_girder_on_a_grade_with_a_stiffener_in_the_wall(tmp_path):
    rising = replace(GIRDER.prisms[0], y_axis=(-0.04, 0, 0.99919968), sweep=(3996.79872, 0, 160))
    stiffener = block((1610, 1635), (9.5, 190), (-660, 790), kind="stiffener", material=GIRDER.material)
    (found,) = structures(tmp_path, [replace(GIRDER, prisms=(rising,)), stiffener, WALL], meshes=True)
    assert found["plates"] == {key: pytest.approx(sizes, abs=0.1) for key, sizes in PLATES.items()}
    assert 1625 < found["embedment"] < 1660


def test_a_skew_face_counts_at_the_shorter_edge(tmp_path):
    plan = Outline(rectangle(-340, -2000, 1660, 2000) + [[-500, 0, 0], [-500, 0, 0], [500, 0, 0], [500, 0, 0]])  # noqa: RUF005
    wall = block((0, 1), (0, 1), (-5000, 1100))
    (found,) = structures(tmp_path, [GIRDER, replace(wall, prisms=(replace(wall.prisms[0], outline=plan),))])
    assert found["embedment"] == pytest.approx(1660 - 200 / 4, abs=0.1)


@pytest.mark.parametrize(
    "concrete",
    [
        [block((-900, 1660), WIDTH, (-5000, -900)), block((-900, -100), WIDTH, (-900, 1100))],  # a seat and back wall
        [block((-340, 1660), WIDTH, (-5000, -940)), block((-340, 1660), WIDTH, (-900, 1100))],  # a diaphragm on pads
        [block((-340, 1660), WIDTH, (-5000, 0))],  # only half the depth
        [block((-340, 6000), WIDTH, (-5000, 1100))],  # wholly encased
    ],
)
def test_other_girder_ends_are_no_corners(tmp_path, concrete):
    assert "corner" not in [each["kind"] for each in structures(tmp_path, [GIRDER, *concrete])]


def test_a_bare_top_flange_is_never_a_pass(tmp_path):
    low = block((-340, 1660), WIDTH, (-5000, 763.5))
    results = bim_bridge.check(project(tmp_path, "corner", [GIRDER, low, *STUDS]))
    assert results.status != "pass"
    assert "no concrete over the top flange" in " ".join(results.incomplete)


@pytest.mark.slow
def test_a_typed_count_or_width_that_the_model_lacks_is_a_finding(tmp_path):
    edits = {"friction = 0.6": 'tributary_width = "5 m"\nstuds.count = 90'}
    results = bim_bridge.check(project(tmp_path, "corner", [GIRDER, WALL, *STUDS], edits))
    assert {finding.key for finding in results.findings} == {"tributary_width", "studs.count"}
    edits = {"friction = 0.6": 'tributary_width = "3 m"'}
    assert bim_bridge.check(project(tmp_path, "corner", [GIRDER, WALL, *STUDS], edits)).status == "pass"


@pytest.mark.parametrize("way", ["sections", "linked", "cast in", "plain"])
def test_a_drawing_gives_the_section(tmp_path, way):
    steel, plates = (
        profile(Section.of(shown("corner"))),
        CORNER_TEXT[CORNER_TEXT.index("top_flange") :].partition("yield")[0],
    )
    layers = {
        "sections": outlines(shown("corner")),
        "linked": {"STEEL": [steel]},
        "plain": {"STEEL": [steel]},
        "cast in": {
            "STEEL": [steel],
            "CONCRETE": [Outline(ring([(-2000, -3000), (2000, -3000), (1500, 1100), (-1500, 1100)]))],
        },
    }[way]
    (tmp_path / "s.dxf").write_bytes(write_outlines(layers, units="si"))
    keys = CORNER_TEXT.replace(plates, 'section = "s.dxf", ' * (way == "linked"))
    keys = keys.replace('embedment = "1660 mm"', "") if way == "sections" else keys
    (tmp_path / "p.toml").write_text('drawings = ["s.dxf"]\n' * (way != "linked") + f"[[corners]]{keys}")
    results = bim_bridge.check(tmp_path / "p.toml")
    assert (results.status, len(results.structures)) == ("pass", 1)
    assert row(results, "corner.moment").ratio == pytest.approx(0.445653, rel=1e-4)


def test_a_plain_section_is_a_bridge_where_no_corner_is_typed(tmp_path):
    (tmp_path / "s.dxf").write_bytes(write_outlines({"STEEL": [profile(Section.of(shown("corner")))]}, units="si"))
    assert [each.kind for each in bim_bridge.check(tmp_path / "s.dxf").structures] == ["girder_bridge"]


def test_a_girder_that_stops_at_the_face_is_not_passed_with_its_neighbour(tmp_path):
    girders = shifted([GIRDER], (0, -2000, 0), (1660, 2000, 0))
    results = bim_bridge.check(project(tmp_path, "corner", [*girders, WALL]))
    assert "the abutment does not hold it" in " ".join(results.incomplete)


@pytest.mark.parametrize("side", [1, -1])
def test_like_girders_have_the_least_cover_of_any(tmp_path, side):
    girders = shifted([GIRDER], (0, -2000 * side, 0), (0, 2000 * side, 100))
    wall = block((-340, 1660), WIDTH, (-5000, 1063.5))
    results = bim_bridge.check(project(tmp_path, "corner", [*girders, wall]))
    assert {each.key: each.value for each in results.inputs}["abutment.above"] == pytest.approx(200)


def test_concrete_and_a_lone_plate_in_it_are_not_measured(tmp_path, monkeypatch):
    plate = block((200, 454), (-10, 10), (-400, 0), "Plate", GIRDER.kind, GIRDER.material)
    cheek = block((0, 3000), (1000, 1100), (-500, 500), "Cheek wall", "wall", None)
    monkeypatch.setattr(walls, "chain", lambda stems: pytest.fail("the whole model was measured"))
    assert "corner" not in [each["kind"] for each in structures(tmp_path, [WALL, plate, cheek])]
