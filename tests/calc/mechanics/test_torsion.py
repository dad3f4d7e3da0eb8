import math

import numpy as np
import pytest

from bim_bridge.model.outline import Outline, circle, rectangle, ring
from bim_bridge_calc.mechanics.torsion import torsion_constant
from tests.support.known_outlines import i_outline, moved, voided_slab


def by_series(long, short):
    terms = sum(math.tanh(n * math.pi * long / (2 * short)) / n**5 for n in range(1, 30, 2))
    return long * short**3 / 3 * (1 - 192 * short / (math.pi**5 * long) * terms)


def ellipse(a, b):
    return ring((a * math.cos(angle), b * math.sin(angle)) for angle in np.arange(720) * math.tau / 720)


CLOSED_FORMS = {
    "circle": (Outline(circle(0, 0, 2)), math.pi / 2),
    "thin tube": (Outline(circle(0, 0, 2000), (circle(0, 0, 1988),)), math.pi * (2000**4 - 1988**4) / 32),
    "square": (Outline(rectangle(0, 0, 1, 1)), by_series(1, 1)),
    "slab": (Outline(rectangle(0, 0, 4000, 900)), by_series(4000, 900)),
    "web": (Outline(rectangle(0, 0, 9, 3000)), by_series(3000, 9)),
    "triangle": (Outline(ring([(0, 0), (1, 0), (0.5, math.sqrt(3) / 2)])), math.sqrt(3) / 80),
    "hollow ellipse": (Outline(ellipse(3, 1), (ellipse(1.5, 0.5),)), math.pi * 27 / 10 * (1 - 0.5**4)),
    "thin box": (Outline(rectangle(-1, -1, 2001, 1001), (rectangle(1, 1, 1999, 999),)), 4 * 2e6**2 * 2 / 6000),
}


@pytest.mark.parametrize("name", CLOSED_FORMS)
def test_closed_forms(name):
    outline, exact = CLOSED_FORMS[name]
    assert torsion_constant(outline) == pytest.approx(exact, rel=0.005)
    assert torsion_constant(moved(outline, 0.7, (1e8, -1e8))) == pytest.approx(exact, rel=0.005)


@pytest.mark.parametrize(("outline", "peer"), [(i_outline(), 7.2306e6), (voided_slab(), 1.5361e12)])
def test_against_sectionproperties(outline, peer):
    """The figures are from its finest meshes in benchmarks/sections.py."""
    assert torsion_constant(outline) == pytest.approx(peer, rel=0.005)


def test_a_closer_tolerance_is_met():
    assert torsion_constant(Outline(rectangle(0, 0, 2, 1)), 1e-5) == pytest.approx(by_series(2, 1), rel=1e-5)


def test_an_outline_that_crosses_itself_has_none():
    assert torsion_constant(Outline(ring([(0, 0), (2, 0), (0, 1), (1, 1)]))) is None
