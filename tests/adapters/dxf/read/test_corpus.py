"""Every drawing of the corpus against its ground truth."""

import pytest

from bim_bridge.model.errors import InputError
from bim_bridge_adapters.dxf.read import read_sheet
from bim_bridge_calc.recognition.shapes import describe
from tests.support.corpus import CORPUS, ground_truth, needs_corpus

pytestmark = needs_corpus
REAL, AWKWARD = ground_truth("dxf"), ground_truth("dxf-awkward")


def measured(sheet):
    entries = [describe(region.outline, torsion=False) for region in sheet.regions]
    return [entry[key] for entry in entries for key in ("area", "ixx", "width", "depth", "holes")]


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name, truth in REAL.items() if not truth["refuse"]])
def test_a_real_drawing(name):
    truth = REAL[name]
    sheet = read_sheet(CORPUS / "dxf" / name, layers=truth["layers"] or (), unit=None if truth["unit_mm"] else "mm")
    powers = {"area": 2, "ixx_c": 4, "width": 1, "depth": 1, "holes": 0}
    unit = truth["unit_mm"] or 1
    expected = [section[key] * unit**power for section in truth["sections"] for key, power in powers.items()]
    assert measured(sheet) == pytest.approx(expected, rel=2e-4)


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name, truth in AWKWARD.items() if not truth["refuse"]])
def test_an_awkward_drawing(name):
    truth = AWKWARD[name]
    keys = ("area_mm2", "ixx_mm4", "width_mm", "depth_mm", "holes")
    expected = [section[key] for section in truth["each"] for key in keys]
    for layers in ((), truth["outline_layers"]):
        sheet = read_sheet(CORPUS / "dxf-awkward" / name, layers=layers, unit=truth["unit"])
        assert measured(sheet) == pytest.approx(expected, rel=5e-4)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("dxf/open_triangle_binary_r12.dxf", "is open: there is a gap of 53"),
        ("dxf-awkward/open_outline.dxf", r"is open.* \(-250, 0\) and \(250, 0\)"),
        ("dxf-awkward/self_crossing.dxf", r"crosses itself at \(500, 500\)"),
        ("dxf-awkward/r12_unitless.dxf", "no usable unit.*--file-unit"),
        ("dxf/bridge_box_girder_by_layer.dxf", "on top of one another.*--layer"),
    ],
)
def test_a_refusal_names_its_cause(name, words):
    with pytest.raises(InputError, match=words):
        read_sheet(CORPUS / name)


def test_bars_are_not_voids():
    (column,) = read_sheet(CORPUS / "dxf" / "rc_round_column_with_bars.dxf").regions
    assert (len(column.outline.holes), len(column.bars)) == (0, 23)


def test_a_slab_on_girders_keeps_its_parts():
    (deck,) = read_sheet(CORPUS / "dxf" / "bridge_deck_two_u_girders.dxf").regions
    assert [part.polygon.area for part in deck.parts] == pytest.approx([2.8672e6, 918919, 918919], rel=1e-5)


def test_a_drawing_at_half_size_is_warned_of():
    sheet = read_sheet(CORPUS / "dxf" / "bridge_pylon_hollow.dxf")
    assert any("2 times the length drawn" in warning for warning in sheet.warnings)
