"""Slabs from models and drawings, and what is not one."""

import math
from dataclasses import replace

import numpy as np
import pytest

import bim_bridge
from bim_bridge.model.geometry import Material, Part, Prism
from bim_bridge.model.outline import Outline, circle, rectangle, ring
from bim_bridge.workflow.assembly import assemble_structures
from bim_bridge.workflow.options import Options
from bim_bridge.workflow.reading import read_inputs
from bim_bridge_adapters.dxf.sheets import write_outlines
from bim_bridge_adapters.ifc.author import author
from bim_bridge_calc.systems.slab.layout import Layout
from bim_bridge_calc.systems.slab.recognise import candidates
from bim_bridge_calc.systems.slab.section import Section
from bim_bridge_calc.systems.slab.solids import outlines, solids
from tests.support.corpus import CORPUS, needs_corpus
from tests.support.project_folders import SAMPLES, ratios
from tests.support.slab_bridges import SOLID, SQUARE, TWO_SPANS, WINGED, checked, slab

CONCRETE = Material("Concrete")


def box(kind, low, high, name="Part"):
    prism = Prism(
        Outline(rectangle(*low[:2], *high[:2])), (0, 0, low[2]), (1, 0, 0), (0, 1, 0), (0, 0, high[2] - low[2])
    )
    return Part(name, kind, (prism,), CONCRETE)


def seen(folder, parts=None, typed=None, drawn=None, edit=None, **placing):
    """The slabs that are understood from some parts, the keys of a project file, and outlines by layer."""
    contents = {
        "m.ifc": parts and (edit or bytes)(author(parts, **placing)),
        "p.toml": typed is not None and f"format = 1\n[[slabs]]\n{typed}".encode(),
        "s.dxf": drawn and write_outlines(drawn, units="si"),
    }
    for name, content in contents.items():
        (folder / name).write_bytes(content or b"")
    inputs = read_inputs([folder / name for name, content in contents.items() if content], Options())
    return [item for item in assemble_structures(inputs, Options()) if item.structure.kind == "slab"]


def assert_same(found, expected):
    ours, theirs = Layout(found), Layout(expected)
    assert ours.spans == pytest.approx(theirs.spans, abs=1)
    assert ours.skews == pytest.approx(theirs.skews, abs=1e-4)
    assert np.array(ours.section.holes) == pytest.approx(np.array(theirs.section.holes), abs=1)
    assert ours.section.inertias == pytest.approx(theirs.section.inertias, rel=2e-3)
    assert [each.y for each in ours.bearings] == pytest.approx([each.y for each in theirs.bearings], abs=1)
    assert [ours.beam(n) for n in (0, 1)] == pytest.approx([theirs.beam(n) for n in (0, 1)], abs=1)


@pytest.mark.slow
def test_the_sample_from_its_model_is_the_typed_slab():
    results = bim_bridge.check(SAMPLES / "slab" / "project.toml")
    assert results.status == "pass"
    assert ratios(results) == pytest.approx(ratios(checked()), abs=2e-3)
    assert {row.status for row in results.coverage} == {"pass"}
    corner = next(
        subject for subject in results.subjects if getattr(subject.source, "name", "") == "Bearing W8, support 1"
    )
    assert {(check.id, check.element, check.location) for check in corner.checks} == {
        (f"slab.bearing.{id}", "W8", "support 1") for id in ("reaction", "uplift", "obtuse_corner")
    }
    assert [subject.element for subject in results.subjects if subject.role == "web"] == [f"W{n}" for n in range(1, 9)]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("changes", "placing"),
    [
        ({"support_angle": "115 deg"}, {"meshes": True, "unit": "m", "turn": 0.6, "origin": (5e8, -3e8, 4e4)}),
        (WINGED | TWO_SPANS | {"pier_beam": "1500 mm"}, {"unit": "ft", "turn": 2.0}),
        (SOLID | {"bearings__webs": None, "bearings__offsets": ["1 m", "3 m", "7 m"]}, {"unit": "in", "turn": -0.5}),
        (SOLID | SQUARE | {"spans": ["7 m"]}, {}),
    ],
)
def test_a_model_in_any_place_and_unit(tmp_path, changes, placing):
    expected = slab(**changes)
    (item,) = seen(tmp_path, solids(expected), **placing)
    assert not (item.found.not_covered or item.found.gaps or item.findings)
    assert_same(item.structure, expected)
    assert [(each.heights, each.count) for each in item.structure.tendons] == [
        (pytest.approx(expected.tendons[0].heights, abs=1), 2)
    ]


def test_start_turns_the_slab_round(tmp_path):
    parts = solids(slab(bearings__webs=[1, 2, 8], tendons=None))
    (item,) = seen(tmp_path, parts, 'start = ["18 m", "0 m"]')
    assert item.structure.bearings.webs == (1, 7, 8)
    assert item.structure.tendons is None


def test_a_slab_on_a_grade(tmp_path):
    def raised(prism):
        x, y, z = prism.origin
        return replace(
            prism, origin=(x, y, z + 0.04 * x), sweep=(*prism.sweep[:2], prism.sweep[2] + 0.04 * prism.sweep[0])
        )

    expected = slab(support_angle="90 deg")
    (item,) = seen(tmp_path, [replace(part, prisms=tuple(map(raised, part.prisms))) for part in solids(expected)])
    assert_same(item.structure, expected)
    assert item.structure.tendons[0].heights == pytest.approx((450, 200, 450), abs=1)


def test_voids_as_openings(tmp_path):
    def as_openings(text):
        import ifcopenshell

        file = ifcopenshell.file.from_string(text.decode())
        for bar in file.by_type("IfcReinforcingBar"):
            opening = file.createIfcOpeningElement(
                bar.GlobalId, ObjectPlacement=bar.ObjectPlacement, Representation=bar.Representation
            )
            file.createIfcRelVoidsElement(
                ifcopenshell.guid.new(), None, None, None, file.by_type("IfcSlab")[0], opening
            )
            file.remove(bar)
        return file.to_string().encode()

    places = (1200, 2400, 3600, 4800)
    tubes = [Prism(Outline(circle(y, 450, 600)), (800, 0, 0), (0, 1, 0), (0, 0, 1), (14_400, 0, 0)) for y in places]
    parts = [box("slab", (0, 0, 0), (16_000, 6000, 900)), *(Part("Void", "bar", (tube,)) for tube in tubes)]
    (item,) = seen(tmp_path, parts, edit=as_openings)
    assert np.array(Section(item.structure).holes) == pytest.approx(
        np.array([(y, 450, 600, 600, 300) for y in places]), abs=1
    )
    assert (item.structure.end_beam, item.structure.spans, item.structure.skew) == (800, None, (0,))


def test_a_tendon_that_is_no_parabola(tmp_path):
    harped = {
        "at": ["0 m", "4.5 m", "13.5 m", "18 m"],
        "heights": ["450 mm", "150 mm", "150 mm", "450 mm"],
        "webs": [2],
    }
    (tendon,) = seen(tmp_path, solids(slab(tendons=[harped])))[0].structure.tendons
    assert tendon.webs == (2,)
    assert np.interp([2250, 4500, 9000], tendon.at, tendon.heights) == pytest.approx([300, 150, 150], abs=2)


@pytest.mark.slow
def test_typed_values_that_contradict_the_model_are_findings(tmp_path):
    parts = solids(slab())
    same = 'support_angle = "60 deg"\nbearings.offsets = ["525 mm", "2625 mm", "5775 mm", "7875 mm"]\n'
    same += 'tendons = [{ count = 2, heights = ["450 mm", "200 mm", "450 mm"] }]'
    assert not seen(tmp_path, parts, same)[0].findings
    other = (
        same.replace("60 deg", "70 deg").replace("2625", "3675").replace("200 mm", "150 mm")
        + '\nvoid_diameter = "500 mm"'
    )
    keys = {finding.key for finding in seen(tmp_path, parts, other)[0].findings}
    assert keys == {"support_angle", "bearings.offsets", "tendons.heights", "void_diameter"}


@pytest.mark.parametrize(
    "changes", [{}, WINGED, WINGED | {"voids": [WINGED["voids"][0] | {"height": "500 mm", "radius": "100 mm"}]}]
)
def test_a_drawing_with_typed_spans(tmp_path, changes):
    expected = slab(**changes)
    typed = f'spans = "18 m"\nskew = "-30 deg"\nend_beam = "600 mm"\nbearings.webs = {list(expected.bearings.webs)}'
    assert_same(seen(tmp_path, typed=typed, drawn=outlines(expected))[0].structure, expected)


def test_a_drawing_is_held_against_the_model(tmp_path):
    (item,) = seen(tmp_path, solids(slab(tendons=None)), drawn=outlines(slab(void_diameter="650 mm")))
    assert [(f.key, f.model, f.project) for f in item.findings] == [("void_diameter", 600, 650)]


def test_a_plain_outline_or_slab_is_a_bridge_only_if_one_is_typed(tmp_path):
    for shown in ({"drawn": outlines(slab(**SOLID))}, {"parts": [box("slab", (0, 0, 0), (18e3, 8400, 900))]}):
        assert not seen(tmp_path, **shown)
        assert seen(tmp_path, typed="", **shown)[0].structure.depth == 900


def test_a_slab_on_walls_is_recognised_but_incomplete(tmp_path):
    walls = [box("wall", (x, 0, -4000), (x + 800, 8000, 0)) for x in (0, 12e3)]
    (item,) = seen(tmp_path, [box("slab", (0, 0, 0), (12_800, 8000, 700)), *walls])
    assert (item.structure.spans, item.structure.bearings) == ((12e3,), None)
    assert "no bearings" in item.found.gaps[0]


def columns(top):
    return [box("column", (x, y, -4000), (x + 500, y + 500, top)) for x in (0, 7500, 15_000) for y in (0, 7500)]


@pytest.mark.parametrize(
    "parts",
    [
        [box("slab", (0, 0, 0), (15_500, 8000, 250)), *columns(0)],
        [
            box("slab", (0, 0, 0), (30e3, 8000, 420)),
            *(box("beam", (0, y, -1500), (30e3, y + 500, 0)) for y in (500, 3750, 7000)),
        ],
        [box("slab", (0, 0, 0), (15_500, 8000, 1000)), *columns(0), box("column", (6e3, 3e3, 1000), (8e3, 5e3, 9000))],
    ],
    ids=["a floor", "a deck on girders", "a pile cap"],
)
def test_what_is_not_a_slab_bridge_is_left_alone(tmp_path, parts):
    assert not seen(tmp_path, parts)


def on_bearings(*parts, rows=(0, 20e3)):
    return [
        *parts,
        *(box("bearing", (x - 200, y - 200, -100), (x + 200, y + 200, 0)) for x in rows for y in (2000, 6000)),
    ]


def along(outline, start=-400, end=20_400):
    return Part("Deck", "slab", (Prism(outline, (start, 0, 0), (0, 1, 0), (0, 0, 1), (end - start, 0, 0)),), CONCRETE)


def curved():
    turns = np.linspace(-0.17, 0.17, 12)
    edges = [
        (10e3 + r * math.sin(t), r * math.cos(t) - 55_200) for r, way in ((56e3, 1), (64e3, -1)) for t in turns[::way]
    ]
    return Part("Deck", "slab", (Prism(Outline(ring(edges)), (0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 900)),), CONCRETE)


SECTION = Outline(rectangle(0, 0, 8000, 900))


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        (on_bearings(along(Outline(rectangle(0, 0, 8000, 1500), (rectangle(500, 200, 7500, 1250),)))), "box girder"),
        (on_bearings(curved(), rows=(700, 19_300)), "curved"),
        (on_bearings(along(SECTION, end=10e3), along(Outline(rectangle(0, 0, 8000, 1100)), start=10e3)), "varies"),
        (on_bearings(along(SECTION), box("column", (9500, 3e3, -5000), (10_500, 5e3, 0))), "frame"),
        (on_bearings(along(SECTION), rows=(0, 9600, 10_400, 20e3)), "joint"),
        (on_bearings(along(SECTION), along(Outline(circle(4000, 450, 500)), 1000, 19e3)), "void formers"),
        (on_bearings(along(SECTION), rows=(0, 15e3)), "cantilever span"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_the_method_does_not_cover_is_said(tmp_path, parts, words):
    (item,) = seen(tmp_path, parts)
    assert words in " ".join(item.found.not_covered)


@needs_corpus
def test_the_voided_slab_of_the_corpus():
    (item,) = assemble_structures(
        read_inputs([CORPUS / "dxf-awkward" / "voided_slab_metres.dxf"], Options()), Options()
    )
    section = Section(item.structure)
    assert (len(section.webs), section.areas.sum(), section.inertias.sum()) == pytest.approx(
        (6, 4340846.38, 455270649300)
    )


@pytest.mark.slow
def test_a_slab_among_its_abutments_and_furniture(tmp_path):
    tilted = WINGED["outline"] | {
        "soffit": ["700 mm", "592 mm", "42 mm", "210 mm", "760 mm", "952 mm"],
        "top": ["900 mm", "942 mm", "942 mm", "1110 mm", "1110 mm", "1152 mm"],
    }
    expected = slab(**WINGED | {"outline": tilted, "support_angle": "90 deg"})
    around = [
        *(box("wall", (x - 700, -4200, -5000), (x + 700, 4200, -60)) for x in (0, 18e3)),
        *(box("wall", (x, -4200, -60), (x + 350, 4200, 1000)) for x in (-700, 18_350)),
        box("slab", (-5700, -4200, 700), (-700, 4200, 1000), "Approach"),
        box("barrier", (-300, 3800, 912), (18_300, 4200, 1900)),
        box("surfacing", (-300, -3600, 1140), (18_300, 3600, 1220)),
    ]
    (item,) = seen(tmp_path, [*solids(expected), *around])
    assert not (item.found.not_covered or item.found.gaps)
    assert_same(item.structure, expected)
    assert item.structure.tendons[0].heights == pytest.approx((450, 200, 450), abs=1)
    assert Section(expected).inertias == pytest.approx(Section(slab(**WINGED)).inertias, rel=0.12)


@pytest.mark.slow
def test_a_tendon_that_is_a_swept_disk(tmp_path):
    def swept(text):
        import ifcopenshell

        file = ifcopenshell.file.from_string(text.decode())
        path = [
            file.createIfcCartesianPoint((18e3 * t, 3675.0, 450 - 1000 * t * (1 - t)))
            for t in np.linspace(0, 1, 31).tolist()
        ]
        (shape,) = file.by_type("IfcTendon")[0].Representation.Representations
        shape.Items = [file.createIfcSweptDiskSolid(file.createIfcPolyline(path), 40.0)]
        return file.to_string().encode()

    parts = solids(slab(support_angle="90 deg", tendons=[{"heights": "300 mm", "webs": 1}]))
    (tendon,) = seen(tmp_path, parts, edit=swept)[0].structure.tendons
    assert (tendon.webs, tendon.heights) == ((1,), pytest.approx((450, 200, 450), abs=2))


def test_a_drawing_with_square_voids_is_a_slab_and_no_box_girder(tmp_path):
    voids = [{"at": [f"{1050 * n} mm" for n in range(1, 8)], "width": "600 mm", "height": "500 mm", "radius": "0 mm"}]
    (tmp_path / "s.dxf").write_bytes(write_outlines(outlines(slab(void_diameter=None, voids=voids)), units="si"))
    (item,) = assemble_structures(read_inputs([tmp_path / "s.dxf"], Options()), Options())
    assert (item.structure.kind, item.structure.webs, item.found.not_covered) == ("slab", 8, ())


def test_a_rib_that_is_turned_in_plan_is_not_looked_at(tmp_path, monkeypatch):
    looked = []
    monkeypatch.setattr(candidates, "candidates", lambda *given: looked.append(given) or [])
    seen(tmp_path, [box("slab", (0, 0, 0), (30e3, 300, 300))], turn=0.7)
    assert not looked
    seen(tmp_path, [box("slab", (0, 0, 0), (3000, 2000, 300))], turn=0.7)
    assert looked
