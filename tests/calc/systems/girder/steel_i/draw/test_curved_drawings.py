import math

import numpy as np
import pytest

from bim_bridge.model import Diagram, flatten, ring
from bim_bridge.model.drawing import Chain, Line
from bim_bridge_adapters.layout.lettering import wording
from bim_bridge_calc.systems.girder.steel_i import draw
from samples.make import modelled

KEYS = """
spans = ["30 m", "30 m"]
girders = 3
spacing = "3 m"
overhang = "1 m"
cross_frames = ["0 m", "15 m", "30 m", "45 m", "60 m"]
segments = [{ to = "60 m", top_flange = "400 x 25 mm", web = "1400 x 14 mm", bottom_flange = "500 x 30 mm" }]
"""
R = 100e3
CENTRE = complex(R * math.sin(0.3), R * math.cos(0.3))
"""Of the curve, on a plan whose chord is level."""


def lines(view, role):
    return [ring(item.points) for item in view.items if isinstance(item, Line) and item.role == role]


def test_the_plan_has_true_arcs_and_radial_frames_on_a_skew():
    sheet = draw.understood(modelled(KEYS + 'radius = "100 m"\nskew = "20 deg"\nbracing.layout = "square"'))[0]
    for line, radius in zip(lines(sheet.views[0], "steel"), (97e3, 100e3, 103e3), strict=True):
        assert abs(flatten(line) @ (1, 1j) - CENTRE) == pytest.approx(radius)
    ends = np.array([each[:, :2] @ (1, 1j) - CENTRE for each in lines(sheet.views[0], "brace")])
    assert (abs(np.angle(ends[:, 0] / ends[:, 1])) < 1e-6).tolist() == [False, True, False, True, False] * 2


def test_lengths_are_those_of_each_arc_and_are_said_to_be():
    plan, elevations, _ = draw.understood(modelled(KEYS + 'radius = "100 m"\nskew = "0 deg"'))
    outer = [wording(cell, "si") for cell in plan.tables[0].rows[-1]]
    assert outer == ["G3", "103 m", "30.9 m, 30.9 m", "0, 15450, 30900, 46350, 61800"]
    assert any("drawn developed" in wording(note, "si") for note in elevations.notes)


def test_the_section_of_a_skewed_curve_is_radial():
    girders = draw.typical_outlines(modelled(KEYS + 'radius = "100 m"\nskew = "40 deg"'))["GIRDERS"]
    assert [each.polygon.centroid.x for each in girders] == pytest.approx([-3000, 0, 3000], abs=1e-6)


def test_a_flare_has_its_spacing_at_both_ends():
    view = draw.understood(modelled(KEYS + 'skew = "0 deg"\nflares = [{ at = "60 m", spacing = "4 m" }]'))[0].views[0]
    stops = {item.side: item.stops for item in view.items if isinstance(item, Chain)}
    assert (*stops["left"], *stops["right"]) == pytest.approx((-3000, 3000, -4000, 4000))


def test_lateral_stresses_have_a_plot():
    stress = Diagram(
        id="girder.lateral_stress.bottom.live",
        structure="Main",
        element="G1",
        unit="MPa",
        stations=(0.0, 10e3),
        values=(0.0, 25.0),
    )
    (plot,) = draw.plots("Main", [stress], [])
    assert (plot.name, plot.series[0].label, list(plot.series[0].y)) == (
        "lateral-G1",
        "Bottom flange, live load",
        [0, 25],
    )
