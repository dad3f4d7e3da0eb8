from dataclasses import replace

import numpy as np
import pytest

import bim_bridge
from bim_bridge.model.geometry import Geometry, Material
from bim_bridge.model.outline import Outline, circle
from bim_bridge.model.pier import PierFrame
from bim_bridge.workflow.assembly import assemble_structures, with_typical_values
from bim_bridge.workflow.options import Options
from bim_bridge.workflow.reading import read_inputs
from bim_bridge_adapters.dxf.read import read_sheet
from bim_bridge_adapters.dxf.sheets import write_outlines
from bim_bridge_adapters.ifc.author import author
from bim_bridge_adapters.ifc.read import read_model
from bim_bridge_calc.mechanics.rounded import Rounded
from bim_bridge_calc.systems.pier.layout import Direction, has_pipes, piers_of
from bim_bridge_calc.systems.pier.needs import needs
from bim_bridge_calc.systems.pier.recognise import recognise
from bim_bridge_calc.systems.pier.shape import layers_of
from bim_bridge_calc.systems.pier.solids import outlines, solids
from samples import make_motions
from tests.support.corpus import CORPUS, needs_corpus
from tests.support.pier_frames import SMALL, frame, project_text
from tests.support.project_folders import SAMPLES

pytestmark = pytest.mark.slow

BRIDGE = frame(all_piers={"rigid_length": "2.5 m"})
PLAIN = frame(all_piers={"pipes": [], "corner_radius": "2.5 m", "void": {"depth": "2 m", "width": "3 m"}})


def in_model(folder, parts, typed=(), **placing):
    (folder / "model.ifc").write_bytes(author(parts, **placing))
    return recognise(Geometry((read_model(folder / "model.ifc"),)), typed)


def in_drawing(folder, layers, typed=()):
    (folder / "section.dxf").write_bytes(write_outlines(layers, units="si"))
    return recognise(Geometry(sheets=(read_sheet(folder / "section.dxf"),)), typed)


def table(rows):
    return np.array([list(row.model_dump().values()) for row in rows])


def assert_same_section(found, pier):
    assert (found.depth, found.width, found.corner_radius) == (pier.depth, pier.width, 0)
    assert (found.pipes.diameter, found.pipes.thickness) == pytest.approx((1500, 19), abs=0.11)
    for way in Direction:
        assert table(getattr(found.pipes, way.key("rows"))) == pytest.approx(
            table(getattr(pier.pipes, way.key("rows")))
        )
        assert table(layers_of(found, way)) == pytest.approx(table(layers_of(pier, way)), rel=5e-3, abs=0.2)


@pytest.mark.parametrize("placing", [{}, {"meshes": True, "unit": "ft", "turn": 1.1, "origin": (4e8, -2e8, 3e5)}])
def test_a_model_gives_back_the_frame_that_it_was_made_from(tmp_path, placing):
    (found,) = in_model(tmp_path, solids(BRIDGE, bars=True), **placing)
    read, deck = found.structure, found.structure.deck
    assert (read.spans, found.gaps, found.not_covered) == (BRIDGE.spans, (), ())
    assert (deck.area, deck.inertia, deck.lateral_inertia, deck.self_weight) == pytest.approx(
        (9e6, 35e12, 55e12, 220.5), rel=1e-3
    )
    for pier, made in zip(read.piers, piers_of(BRIDGE), strict=True):
        assert (pier.name, pier.height, pier.rigid_length, pier.top) == (made.name, made.height, 2500, None)
        assert (pier.concrete.strength, pier.pipes.yield_strength, pier.bars.yield_strength) == (30, 315, 345)
        assert_same_section(pier, made)


def test_lifts_are_one_pier_whether_or_not_the_pipes_are_cut_out_and_filled(tmp_path):
    parts = []
    for part in solids(BRIDGE):
        (prism,) = part.prisms
        if "pipe" in part.name:
            parts.append(
                replace(
                    part,
                    prisms=(replace(prism, outline=Outline(prism.outline.holes[0])),),
                    material=Material("Concrete"),
                )
            )
        elif part.kind == "column":
            lift = prism.sweep[2] / 10
            solid = replace(prism, outline=Outline(prism.outline.outer), sweep=(0, 0, lift))
            part = replace(part, prisms=(solid,), copies=tuple((0, 0, n * lift) for n in range(10)))
        parts.append(part)
    (found,) = in_model(tmp_path, parts)
    assert [(pier.height, table(pier.pipes.rows)[:, 1].sum()) for pier in found.structure.piers] == [
        (50e3, 6),
        (55e3, 6),
    ]


def test_shared_keys_lend_no_pipes_to_a_pier_that_the_model_shows_without(tmp_path):
    piers = [{"height": "50 m"}, {"height": "55 m", "pipes": []}]
    (tmp_path / "model.ifc").write_bytes(author(solids(frame(piers=piers))))
    (tmp_path / "p.toml").write_text(project_text(SMALL.replace("motions =", "# "), 'models = ["model.ifc"]'))
    keys = {finding.key for finding in bim_bridge.check(tmp_path / "p.toml").findings}
    assert "piers[2].pipes.rows" in keys
    assert "piers[1].pipes.rows" not in keys


def test_a_cap_is_said_to_weigh_nothing(tmp_path):
    def shortened(part):
        (prism,) = part.prisms
        return replace(part, prisms=(replace(prism, sweep=(0, 0, prism.sweep[2] - 2000)),))

    (found,) = in_model(tmp_path, [shortened(part) if "P1" in part.name else part for part in solids(BRIDGE)])
    assert any("rigid and weightless" in warning for warning in found.warnings)


def test_piers_without_pipes_are_left_alone_unless_asked_for(tmp_path):
    assert in_model(tmp_path, solids(PLAIN)) == in_drawing(tmp_path, outlines(PLAIN)) == ()
    for (found,) in (
        in_model(tmp_path, solids(PLAIN), [PierFrame()]),
        in_drawing(tmp_path, outlines(PLAIN), [PierFrame()]),
    ):
        pier = found.structure.piers[0]
        assert (pier.depth, pier.corner_radius, pier.void.width, pier.pipes) == (5000, 2500, 3000, None)


@pytest.mark.parametrize(
    ("name", "change", "said"),
    [
        ("P1 pipe 1", {"sweep": (0, 0, 30e3)}, "P1: it has several hollows, or one off its centre"),
        ("P1 pipe 1", {"outline": Outline(circle(-2000, -1250, 1500), (circle(-2000, -1250, 1450),))}, "one size"),
        ("Deck", {"sweep": (100e3, 0, 0)}, "without a joint over every pier"),
        ("P2", {"x_axis": (0.02, -0.9998, 0), "y_axis": (0.9998, 0.02, 0)}, "square to the bridge"),
    ],
)
def test_what_the_frame_cannot_model_is_not_covered(tmp_path, name, change, said):
    parts = [replace(p, prisms=(replace(p.prisms[0], **change),)) if p.name == name else p for p in solids(BRIDGE)]
    (found,) = in_model(tmp_path, parts)
    assert said in found.not_covered[0]


def test_without_a_deck_no_height_is_made_up(tmp_path):
    (found,) = in_model(tmp_path, solids(BRIDGE)[1:])
    assert (found.structure.spans, found.structure.piers[0].height, found.structure.piers[0].depth) == (
        None,
        None,
        5000,
    )


def test_a_drawing_gives_pipes_and_bars_and_is_turned_to_fit_the_typed_pier(tmp_path):
    (found,) = in_drawing(tmp_path, outlines(BRIDGE))
    assert_same_section(found.structure.piers[0], piers_of(BRIDGE)[0])
    turned = {
        layer: [Outline(each.outer[:, (1, 0, 2)], tuple(h[:, (1, 0, 2)] for h in each.holes)) for each in listed]
        for layer, listed in outlines(BRIDGE).items()
    }
    (found,) = in_drawing(tmp_path, turned, [BRIDGE])
    assert_same_section(found.structure.piers[1], piers_of(BRIDGE)[1])


def test_bare_tubes_and_voided_slabs_are_no_piers(tmp_path):
    assert in_drawing(tmp_path, {"0": outlines(BRIDGE)["PIPES"]}, [BRIDGE]) == ()
    slab = Outline(
        np.array([(0, 0, 0), (8400, 0, 0), (8400, 900, 0), (0, 900, 0.0)]),
        (circle(3e3, 450, 600), circle(5e3, 450, 600)),
    )
    assert in_drawing(tmp_path, {"0": [slab]}, [BRIDGE]) == ()


def understood(folder, text, head=""):
    (folder / "project.toml").write_text(project_text(text, head), encoding="utf-8")
    (item,) = assemble_structures(read_inputs([folder / "project.toml"], Options()), Options())
    return item


@pytest.mark.parametrize(
    ("edit", "keys"),
    [
        (("", ""), set()),
        (('"19 mm"', '"22 mm"'), {"piers[1].pipes.thickness", "piers[2].pipes.thickness"}),
        (('"55 m"', '"54 m"'), {"piers[2].height"}),
        (('"280 kN/m"', '"180 kN/m"'), {"deck.weight"}),
        (('"300 mm"', '"200 mm"'), {f"piers[{n}].bars.layers{way}" for n in (1, 2) for way in ("", "_across")}),
    ],
)
def test_a_typed_value_that_contradicts_the_files_is_a_finding(tmp_path, edit, keys):
    in_model(tmp_path, solids(BRIDGE)), in_drawing(tmp_path, outlines(BRIDGE))
    text = SMALL.replace('torsion_constant = "50 m4"', "").replace(*edit)
    item = understood(tmp_path, text, 'models = ["model.ifc"]\ndrawings = ["section.dxf"]')
    assert {finding.key for finding in item.findings} == keys


def test_a_pier_may_name_its_own_drawing(tmp_path):
    in_drawing(tmp_path, outlines(BRIDGE))
    item = understood(tmp_path, '\nspans = []\npiers = [{ section = "section.dxf" }]')
    assert_same_section(item.structure.piers[0], piers_of(BRIDGE)[0])


def test_typical_values_answer_all_that_the_samples_model_lacks():
    inputs = read_inputs([SAMPLES / "pier" / "model.ifc"], Options())
    (item,) = assemble_structures(inputs, Options())
    filled = with_typical_values(item, item.system.check).structure
    assert list(needs(filled)) == []
    assert [(has_pipes(pier), bool(pier.strand)) for pier in piers_of(filled)] == [(False, False)] + [(True, True)] * 5


def test_the_sample_passes_with_every_pier_and_its_section_accounted_for():
    results = bim_bridge.check(SAMPLES / "pier" / "project.toml")
    assert (results.status, results.findings) == ("pass", ())
    piers = {subject.element: subject.status for subject in results.subjects if subject.role == "pier"}
    assert piers == {f"P{number}": "pass" for number in range(1, 7)}
    assert {subject.element for subject in results.subjects if subject.role == "pier section"} == piers.keys() - {"P1"}
    assert all(check.guids for check in results.checks)


def test_the_samples_motions_are_those_that_are_generated_and_say_so():
    for file, text in make_motions.files().items():
        shipped = (SAMPLES / "pier" / file).read_text(encoding="utf-8").splitlines()
        assert "SYNTHETIC" in shipped[0]
        assert np.loadtxt(shipped) == pytest.approx(np.loadtxt(text.splitlines()), abs=1)


@needs_corpus
def test_no_drawing_of_the_corpus_is_taken_for_a_pier_unasked():
    for name in (
        "dxf/four_hatched_rings",
        "dxf/bridge_pylon_hollow",
        "dxf-awkward/island_in_void",
        "dxf-awkward/voided_slab_metres",
    ):
        assert recognise(Geometry(sheets=(read_sheet(CORPUS / f"{name}.dxf"),))) == ()


def test_a_line_of_strand_round_the_pipes_is_no_hollow(tmp_path):
    strand = Outline(Rounded(4800, 6300, 100).ring)
    (found,) = in_drawing(tmp_path, {**outlines(BRIDGE), "STRAND": [strand]})
    (pier,) = found.structure.piers
    assert (pier.depth, pier.void.depth, pier.pipes.rows) == (5000, 0, BRIDGE.all_piers.pipes.rows)


def in_three_lifts(part, start, end, outline):
    (prism,) = part.prisms
    levels = zip((0, start, end), (start, end, prism.sweep[2]), (prism.outline, outline, prism.outline), strict=True)
    x, y, z = prism.origin
    lifts = (replace(prism, outline=each, origin=(x, y, z + a), sweep=(0, 0, b - a)) for a, b, each in levels)
    return replace(part, prisms=tuple(lifts))


@pytest.mark.parametrize(("start", "end", "local"), [(1000, 2000, True), (23e3, 24.5e3, True), (10e3, 30e3, False)])
@pytest.mark.parametrize("defect", ["hole", "recess"])
def test_a_local_hole_or_recess_leaves_the_pier_as_it_is_elsewhere(tmp_path, defect, start, end, local):
    def damaged(part):
        outline = part.prisms[0].outline
        if defect == "hole":
            return in_three_lifts(part, start, end, Outline(outline.outer, (*outline.holes, circle(1000, 0, 500))))
        return in_three_lifts(part, start, end, Outline(outline.outer * (1, 0.9, 1), outline.holes))

    (found,) = in_model(tmp_path, [damaged(part) if part.name == "P1" else part for part in solids(BRIDGE)])
    assert bool(found.not_covered) != local
    assert not local or (found.structure.piers[0].depth, found.structure.piers[0].void.depth) == (5000, 0)
