import pytest

from bim_bridge.model.formatting import format_factor, format_quantity, format_ratio
from bim_bridge.model.units import Dim, Quantity


@pytest.mark.parametrize(("ratio", "text"), [(1.004, "1.004"), (1.0000001, "1.001"), (1.0, "1.000"), (0.6052, "0.606")])
def test_a_ratio_is_never_rounded_down(ratio, text):
    assert format_ratio(ratio) == text


@pytest.mark.parametrize(("factor", "text"), [(0.9999999999, "0.99"), (1.0, "1.00"), (1.279, "1.27")])
def test_a_rating_factor_is_never_rounded_up(factor, text):
    assert format_factor(factor) == text


@pytest.mark.parametrize(
    ("value", "dim", "si", "us"),
    [
        (469.9, Dim.DISTANCE, "0.4699 m", "1'-6 1/2\""),
        (34.925, Dim.LENGTH, "34.925 mm", '1 3/8"'),
        (35.56, Dim.LENGTH, "35.56 mm", "1.4 in"),
        (1.355818e9, Dim.MOMENT, "1356 kN·m", "1000 kip·ft"),
        (344.7379, Dim.STRESS, "344.7 MPa", "50 ksi"),
    ],
)
def test_quantities_in_the_readers_units(value, dim, si, us):
    assert [format_quantity(Quantity(value, dim), system) for system in ("si", "us")] == [si, us]


@pytest.mark.parametrize(
    ("value", "si", "us"), [(35.56, "36 mm", '1 3/8"'), (-0.3, "0 mm", '0"'), (-9.4, "-9 mm", '-3/8"')]
)
def test_a_camber_is_in_whole_millimetres_or_sixteenths(value, si, us):
    assert [format_quantity(Quantity(value, Dim.LENGTH, rounded=True), system) for system in ("si", "us")] == [si, us]


def test_a_plate_is_given_by_its_mass():
    assert [format_quantity(Quantity(980.665, Dim.WEIGHT), system) for system in ("si", "us")] == ["100 kg", "220.5 lb"]
