"""Bars that are read all at once are those that are read one by one, whatever the exporter's manner."""

import math
import pickle
import re
from dataclasses import asdict, replace

import numpy as np
import pytest

from bim_bridge.model import Rod, centre_line, centre_lines
from bim_bridge_adapters.ifc.read import bars, model, records
from tests.support.step_files import StepWriter, assert_kernel_agrees, enum, indices, typed, volume

HOOK = [
    (0, 0, 0),
    (1000, 0, 0),
    (1000 + 50 * math.sqrt(0.5), 0, 50 - 50 * math.sqrt(0.5)),
    (1050, 0, 50),
    (1050, 0, 200),
]
HOOK_LENGTH = 1000 + 25 * math.pi + 150


def disk(f, curve, radius=8, start=None, end=None):
    return f.SweptDiskSolid(curve, radius, None, start, end)


def indexed_hook(f):
    parts = [("LineIndex", (1, 2)), ("ArcIndex", (2, 3, 4)), ("LineIndex", (4, 5))]
    return f.IndexedPolyCurve(f.CartesianPointList3D(HOOK), [typed(kind, indices(on)) for kind, on in parts], False)


def composite_hook(f, gap=0):
    circle = f.Circle(f.axes((1000, 0, 50), (0, -1, 0), (0, 0, -1)), 50)
    trims = ([typed("ParameterValue", angle)] for angle in (0, math.pi / 2))
    parts = [
        f.line(*HOOK[:2]),
        f.TrimmedCurve(circle, *trims, True, enum("PARAMETER")),
        f.line((1050, 0, 50 + gap), HOOK[4]),
    ]
    return f.CompositeCurve([f.CompositeCurveSegment(enum("CONTINUOUS"), True, each) for each in parts], False)


def bar(f, *items, size=16, **options):
    more = ("B500", size, None, 1200, enum("MAIN"), None)
    return f.element(
        *items, kind="ReinforcingBar", name=f"Bar 'n\\X2\\00B0\\X0\\' {len(f.records)}", more=more, **options
    )


def turned(f, random, parent=None):
    return f.placed(random.uniform(-9e4, 9e4, 3), *map(tuple, random.normal(size=(2, 3))), parent=parent)


def usual_bars(f, random):
    def polyline():
        return f.line(*np.cumsum(random.uniform(10, 900, (random.integers(2, 6), 3)), axis=0))

    def operator():
        x, y, z = (f.Direction(each) for each in np.diag(random.choice([-1, 1], 3))[random.permutation(3)])
        return f.CartesianTransformationOperator3D(x, y, f.point(*random.uniform(0, 900, 3)), 1, z)

    parent = turned(f, random)
    source = f.RepresentationMap(f.axes((5, 6, 7), (0, 1, 0)), f.shape(disk(f, indexed_hook(f)), disk(f, polyline())))
    straight = f.source(f.extrusion(f.profile("Circle", f.axes2((30, 40)), 10)))
    for items in [
        [disk(f, polyline())],
        [disk(f, polyline(), 6, 0, 9), disk(f, polyline())],
        [f.SweptDiskSolidPolygonal(polyline(), 5, None, None, None, None)],
        [disk(f, indexed_hook(f))],
        [disk(f, composite_hook(f), 8, 0, 2 + math.pi / 2)],
        [disk(f, composite_hook(f), 8, 0, HOOK_LENGTH)],
        [disk(f, composite_hook(f), 8, 0, 1)],
        [disk(f, composite_hook(f, gap=30))],
        [disk(f, f.line((0, 0, 0), (0, 0, 0), (900, 0, 0)))],
        [disk(f, f.line((0, 0, 0), (900, 0, 0), (900, 900, 0)), 8, 0.5, 1.5)],
        [f.MappedItem(source, operator()), f.MappedItem(source, operator()), f.mapped(straight, (0, 150, 0))],
        [f.mapped(source, (1, 2, 3))],
    ]:
        yield bar(f, *items, placement=turned(f, random, parent), size=random.choice([12, 16]))
    shapes = [f.shape(polyline(), name="Axis"), f.shape(disk(f, polyline()))]
    more = (None, None, 16, None, None, enum("MAIN"), None)
    yield f.rooted("ReinforcingBar", None, parent, f.ProductDefinitionShape(None, None, shapes), *more)


def unusual_bars(f):
    line = f.line((0, 0, 0), (900, 0, 0))
    doubled = f.CartesianTransformationOperator3D(None, None, f.point(0, 0, 0), 2, None)
    for items in [
        [f.box()],
        [disk(f, line), f.box()],
        [disk(f, line), line],
        [disk(f, line, 0)],
        [disk(f, f.ahead(10**6))],
        [disk(f, f.line((0, 0, 0), (0, 0, 0)))],
        [disk(f, f.line((0, 0, 0), (900, 0, 0), (100, 0, 0)))],
        [disk(f, f.line((0, 0, 0), (1e15, 0, 0)))],
        [f.SweptDiskSolid(line, 8, 4, None, None)],
        [f.MappedItem(f.source(disk(f, line)), doubled)],
        [f.mapped(f.source(f.mapped(f.source(disk(f, line)))))],
        [],
    ]:
        bar(f, *items)
    bar(f, disk(f, line), placement=f.ahead(10**6))
    bar(f, disk(f, line), placement=f.placed((0, 0, 0), (0, 0, 0)))


def related(f, elements):
    f.rooted("RelAssociatesMaterial", elements[::2], f.Material("B500", None, None))
    values = f.rooted("PropertySet", [f.PropertySingleValue("Mark", None, typed("Label", "A"), None)], name="Set")
    f.rooted("RelDefinesByProperties", elements[::3], values)
    f.rooted("RelAggregates", f.element(kind="ElementAssembly"), elements[3:6])


def assert_same(f, text, monkeypatch):
    """Gives the ids of the bars that were read at once."""
    taken = {}
    with monkeypatch.context() as patch:
        patch.setattr(model, "read_bars", lambda *given: taken.update(bars.read_bars(*given)) or taken)
        patch.setattr(bars, "_BATCH", 16)
        ours = f.read(text)
        patch.setattr(model, "read_bars", lambda *given: {})
        patch.setattr(records, "_RUN", re.compile(b"(?!)"))
        plain = f.read(text)
    assert sorted(ours.warnings) == sorted(plain.warnings)
    for one, other in zip(ours.elements, plain.elements, strict=True):
        assert asdict(replace(one, solids=())) == asdict(replace(other, solids=()))
        for a, b in zip(one.solids, other.solids, strict=True):
            np.testing.assert_allclose(a.vertices, b.vertices, rtol=0, atol=1e-6)
            if line := centre_line(b):
                np.testing.assert_allclose(centre_line(a)[0], line[0], rtol=0, atol=1e-6)
                assert centre_line(a)[1] == pytest.approx(line[1])
    return {f"#{number}" for number in taken}


LAYOUTS = {
    "plain": lambda text: text,
    "spaced": lambda text: re.sub(r",(?=[#$\d-])", ", ", text).replace("=IFC", "= IFC").replace("\n", "\r\n"),
    "wrapped at commas, on one line": lambda text: text.replace(";\n", ";").replace(",#", ",\n  #"),
    "commented": lambda text: text.replace(";\n#", "; /* = ; */\n#", 200),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_bars_read_at_once_are_those_read_one_by_one(tmp_path, monkeypatch, layout):
    f = StepWriter(tmp_path)
    usual = list(usual_bars(f, np.random.default_rng(len(layout))))
    related(f, usual)
    unusual_bars(f)
    assert assert_same(f, LAYOUTS[layout](f.text()), monkeypatch) == set(usual)


@pytest.mark.slow
def test_damage_has_the_same_effect_on_both(tmp_path, monkeypatch):
    f, random = StepWriter(tmp_path), np.random.default_rng(1)
    related(f, list(usual_bars(f, random)))
    lines = f.text().split("\n")
    damages = [
        ("^.*", ""),
        (r"\d+\.", "NaN"),
        (r"(?<=[(,])#\d+", "$"),
        (r"^#\d+", "#60"),
        (r"=IFC\w+", "=IFCX"),
        (r"\)", ""),
    ]
    for _ in range(6):
        damaged = list(lines)
        for at in random.integers(16, len(lines) - 3, 6):
            damaged[at] = re.sub(*damages[random.integers(len(damages))], damaged[at], count=1)
        assert_same(f, "\n".join(damaged), monkeypatch)


def test_a_hook_has_its_length_and_bounds_with_no_mesh(tmp_path):
    f = StepWriter(tmp_path)
    bar(f, disk(f, indexed_hook(f)), placement=f.placed((0, 500, 0)))
    bar(f, f.box())
    bar(f, f.extrusion(f.profile("Circle", f.axes2((30, 40)), 10), 700))
    elements = pickle.loads(pickle.dumps(f.read().elements))
    lines, others = centre_lines(elements)
    assert (lines.owners.tolist(), lines.radii.tolist(), [owner for owner, _ in others]) == ([0, 2], [8, 10], [1])
    assert lines.lengths == pytest.approx([HOOK_LENGTH, 700], abs=0.2)
    expected = [[(0, 492, -8), (1058, 508, 200)], [(20, 30, 0), (40, 50, 700)]]
    np.testing.assert_allclose(lines.bounds, expected, atol=0.05)
    (rod,) = elements[0].solids
    assert isinstance(rod, Rod) and "mesh" not in vars(rod)
    assert volume(rod) == pytest.approx(64 * math.pi * HOOK_LENGTH, rel=0.006)


def test_the_bounds_of_a_rod_are_those_of_its_mesh(tmp_path):
    f = StepWriter(tmp_path)
    list(usual_bars(f, np.random.default_rng(2)))
    for rod in (solid for element in f.read().elements for solid in element.solids):
        np.testing.assert_allclose(rod.bounds, [rod.vertices.min(axis=0), rod.vertices.max(axis=0)], rtol=0, atol=0.7)


def test_rods_are_the_bars_that_ifcopenshell_meshes(tmp_path):
    f = StepWriter(tmp_path)
    list(usual_bars(f, np.random.default_rng(3)))
    # IfcOpenShell sweeps the whole of a trimmed polyline, and turns mirrored items inside out.
    *whole, trimmed, mirrored, mapped, with_axis = f.read().elements
    assert_kernel_agrees(f.text(), [*whole, mapped, with_axis], share=0.006, gap=0.7)
    assert centre_lines([trimmed])[0].lengths == pytest.approx([450 + 450])
    assert centre_lines([mirrored])[0].lengths[[0, 2, 4]] == pytest.approx([HOOK_LENGTH, HOOK_LENGTH, 1000], abs=0.2)
