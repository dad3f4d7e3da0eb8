"""Damaged files end in a result that names the damage, or in a refusal."""

import random
import re

import numpy as np
import pytest
from pytest import approx

from bim_bridge.model.errors import InputError
from bim_bridge_adapters.ifc.read import limits
from tests.support.step_files import StepWriter, indices, typed, volume
from tests.support.step_shapes import CUBE, SIDES, at, cut, girder, half_space, property_set, road, sectioned, shell


@pytest.fixture
def f(tmp_path):
    return StepWriter(tmp_path)


@pytest.mark.parametrize(
    ("pattern", "damage", "said"),
    [
        ("'G1'", "'G1 10'-6'", "not valid STEP"),
        (r"777\.", "NaN", "not finite"),
        (r"777\.", "1.E999", "not finite"),
        (r"777\.", "'deep'", "invalid values"),
        (r"777\.", ",777.", "not valid STEP"),
        (r"#\d+(?=,777)", "#4", "invalid values"),
        (r"777\.", "0.", "no depth"),
        (r"#\d+(?=,777)", "#99999", "#99999 is missing"),
        (r"#\d+=IFCBEAM.*'G1'.*", "spilt ink;", "is missing"),
        (r"(.*)777\.(.*)", r"\g<0>\n\g<1>778.\2", "defined twice"),
    ],
)
def test_a_damaged_element_is_reported_and_the_rest_is_read(f, pattern, damage, said):
    beams = [f.element(f.box(height=777), name="G1"), f.element(f.box(), name="G2")]
    f.rooted("RelContainedInSpatialStructure", beams, f.rooted("Site"))
    elements = {each.ref.id: each for each in f.read(re.sub(pattern, damage, f.text())).elements}
    damaged, sound = (elements[int(each[1:])] for each in beams)
    assert said in damaged.unread
    assert sound.unread is None and volume(*sound.solids) == approx(2e7)


def test_an_element_cannot_be_part_of_itself(f):
    a, b = f.element(f.box()), f.element(f.box())
    f.rooted("RelAggregates", a, [b])
    f.rooted("RelAggregates", b, [a])
    assert sum(each.parent is None for each in f.read().elements) == 1


def varied_model(f):
    curve = road(f)
    f.rooted("Alignment", None, f.placed(), f.ProductDefinitionShape(None, None, [f.shape(curve, name="Axis")]), None)
    triangles = indices(np.array(SIDES)[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3) + 1)
    parts = [
        f.element(cut(f, girder(f), half_space(f, (0, 0, 5500), (1, 0, 2)))),
        f.element(f.mapped(f.source(f.box())), placement=f.LinearPlacement(None, at(f, curve, 900), None)),
        f.element(sectioned(f, [f.polygon((0, 0), (90, 0), (0, 90)), f.rectangle(300, 900)], [0, 2e3], curve=curve)),
        f.element(f.TriangulatedFaceSet(f.CartesianPointList3D(CUBE * 500), None, True, triangles, None)),
        f.element(f.FacetedBrep(shell(f, CUBE * 500)), f.SweptDiskSolid(f.line((0, 0, 0), (900, 0, 0)), 8)),
    ]
    steel = f.Material("S355")
    f.MaterialProperties("P", None, [f.PropertySingleValue("YieldStress", None, typed("PressureMeasure", 3e8))], steel)
    f.rooted("RelAssociatesMaterial", parts, f.MaterialList([steel]))
    f.rooted("RelDefinesByType", parts, f.rooted("BeamType", None, [property_set(f, "A", B=typed("Real", 1))]))
    f.rooted("RelAggregates", f.element(kind="ElementAssembly"), parts)
    return f.text()


def mutated(text, chance):
    if chance.random() < 0.05:
        return text[: chance.randrange(1, len(text))]
    for _ in range(chance.randint(1, 6)):
        token = chance.choice(list(re.finditer(r"#\d+|-?\d+\.\d*|\$|'[^'\n]*'|\.[A-Z]+\.|IFC\w+|[();]", text)))
        other = chance.choice(re.findall(r"#\d+(?==)", text)), chance.choice(re.findall(r"IFC\w+", text))
        values = (
            "$",
            "()",
            "NaN",
            "0.",
            "-1.",
            "1.E300",
            "1.E-300",
            "1.E9",
            "#99999",
            "'x'",
            ".T.",
            "",
            "'",
            "(1.,2.)",
        )
        text = text[: token.start()] + chance.choice([*values, *other * 4]) + text[token.end() :]
    return text


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(4))
def test_mutated_files_end_in_a_result_or_a_refusal(f, monkeypatch, seed):
    monkeypatch.setattr(limits, "KERNEL_FAILURES", 0)
    text, chance, results = varied_model(f), random.Random(seed), 0
    assert not any(element.unread for element in f.read(text).elements)
    for _ in range(60):
        try:
            model = f.read(mutated(text, chance))
        except InputError:
            continue
        results += 1
        for solid in (solid for element in model.elements for solid in element.solids):
            assert np.isfinite(solid.vertices[solid.faces]).all()
    assert results > 30
