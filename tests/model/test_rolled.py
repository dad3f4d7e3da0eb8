import csv
from importlib.resources import files

import pytest

from bim_bridge.model import INCH, KSI, steel_grade
from bim_bridge.model.girder import Segment
from bim_bridge.model.rolled import rolled_shape


def inertias(shape):
    D, fillets = shape.d - 2 * shape.t_f, 0.8584 * shape.r**2
    I_x = (shape.b * shape.d**3 - (shape.b - shape.t_w) * D**3) / 12 + fillets * (D / 2 - 0.2234 * shape.r) ** 2
    return I_x, (2 * shape.t_f * shape.b**3 + D * shape.t_w**3) / 12


def test_the_plates_of_every_american_shape_have_its_published_properties():
    """The published sizes have three figures, and the rounded toes of an S shape are not among them."""
    for row in csv.DictReader((files("bim_bridge.model.rolled") / "shapes.csv").read_text().splitlines()):
        if row["A"]:
            shape = rolled_shape(row["name"])
            assert shape.area / INCH**2 == pytest.approx(float(row["A"]), rel=0.015), row
            I_x, I_y = (each / INCH**4 for each in inertias(shape))
            assert I_x == pytest.approx(float(row["I_x"]), rel=0.02), row
            assert I_y == pytest.approx(float(row["I_y"]), rel=0.05 if shape.name[0] == "S" else 0.03), row


@pytest.mark.parametrize(
    ("spellings", "name", "area"),
    [
        (["W33x130", "w 33 X 130", "W33×130", "33WF130", "33 W 130", "WF33x130"], "W33x130", 38.3 * INCH**2),
        (["IPE 600", "ipe-600"], "IPE600", 156e2),
        (["HE 600 B", "HEB 600", "HE-B600"], "HEB600", 270e2),
        (["H-918x303x19x37", "Ｈ－918×303×19×37"], "H-918x303x19x37", 387.4e2),
    ],
)
def test_the_usual_spellings(spellings, name, area):
    (shape,) = set(map(rolled_shape, spellings))
    assert (shape.name, shape.area) == (name, pytest.approx(area, rel=1e-3))


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("W33x131", "such as W33x130, W33x141, W33x118"),
        ("W840x193", "such as W33x130"),
        ("HE600", "HEA600, HEB600, HEM600"),
        ("", "such as W33x130, S24x80"),
        ("H-900x300x28x16", "H-depth x width x web x flange"),
    ],
)
def test_an_unknown_name_is_answered_with_near_ones(text, said):
    with pytest.raises(ValueError, match=said):
        Segment(to=1e4, shape=text)


def test_a_shape_with_another_plate_is_no_longer_called_by_its_name():
    assert Segment(to=1e4, shape="33WF130").shape_name == "W33x130"
    assert Segment(to=1e4, shape="W33x130", bottom_flange="11.5 x 1 in").shape_name is None


def test_withdrawn_steels():
    names = ("A7", "ASTM A7-49T", "A373-58T", "A441")
    assert [steel_grade(name).yield_strength(0.855 * INCH) / KSI for name in names] == pytest.approx([33, 33, 32, 46])
    assert steel_grade("Bridge over the A7") is None
    assert steel_grade("ASTM A709 50W").name == "A709 50W"
