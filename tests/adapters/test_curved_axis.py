"""Every writer places things by the axis. The member here follows a quarter circle of radius 40 m."""

import math
from dataclasses import replace

import ezdxf
import numpy as np
import pytest

from bim_bridge.model.axis import Axis, Curve
from bim_bridge.model.geometry import Part, Prism, Sheet, Solid
from bim_bridge.model.outline import Outline
from bim_bridge.model.plans import Plan
from bim_bridge.model.results import Profile, Proposal
from bim_bridge.model.units import Dim
from bim_bridge.workflow.place_fasteners import with_fasteners
from bim_bridge_adapters.bcf.camera import aim
from bim_bridge_adapters.dxf.annotate import annotate
from bim_bridge_adapters.report.bands import CELLS, Bands, on_chord
from tests.support.report_results import box, check, modelled

R = 40e3
LENGTH = math.pi * R / 2
AXIS = Axis((0.0, 0.0, 0.0), (1.0, 0.0, 0.0), (Curve(0.0, LENGTH, R),))
STATIONS = np.linspace(0, LENGTH, 181)
PEAK = LENGTH * 5 / 6
RATIOS = np.maximum(1.2 - abs(STATIONS - PEAK) / 5e3, 0.3)


def on_circle(station, offset=0.0):
    return (R - offset) * math.sin(station / R), R - (R - offset) * math.cos(station / R)


def results():
    """The member is 400 wide and 1,000 deep, in 90 pieces, with its top on the axis."""
    pieces = [box((at, -200, -1000), (LENGTH / 90, 400, 1000)) for at in STATIONS[:-1:2]]
    solids = tuple(Solid(np.array([(*on_circle(x, y), z) for x, y, z in each.vertices]), each.faces) for each in pieces)
    made = modelled([("beam", solids[0], [check("beam.shear", 1.2, station=PEAK)])])
    subject = replace(made.subjects[0], source=replace(made.elements[0], solids=solids), axis=AXIS)
    profile = Profile("beam.shear", "Main", "G1", "Strength I", Dim.FORCE, STATIONS, RATIOS, np.ones(181))
    return made.model_copy(update={"subjects": (subject,), "profiles": (profile,)})


def test_the_camera_looks_at_the_station():
    camera = aim([results().subjects[0].source], AXIS, PEAK + 100, np.zeros(3))
    assert camera.target == pytest.approx([*on_circle(PEAK + 100), -500], abs=1)


def test_the_colour_of_a_point_is_that_of_its_station():
    found = results()
    start, chord, ratios = on_chord(Bands(found.profiles).of(found.checks), AXIS)
    for station, ratio in ((PEAK, 1.2), (PEAK - 3e3, 0.6), (LENGTH / 6, 0.3)):
        share = (np.array([*on_circle(station), 0]) - start) @ chord / (chord @ chord)
        assert ratios[int(share * CELLS)] == pytest.approx(ratio, abs=0.06)


def test_a_fastener_stands_at_its_station_and_turns_with_the_axis():
    found = results()
    bolt = Prism(Outline(((0, 0), (9, 0), (0, 9))), (0, 0, 0), (1, 0, 0), (0, 0, 1), (0, 50, 0))
    part = Part("bolt", "bolt", (bolt,), copies=((LENGTH / 3, 100.0, -20.0), (PEAK, 0.0, 0.0)))
    proposal = Proposal("Main", "G1", found.subjects[0].role, 0.0, lambda: [part])
    placed = [each.part for each in with_fasteners(found.model_copy(update={"proposals": (proposal,)})).fasteners]
    early = min(placed, key=lambda each: each.copies[0][0])
    assert len(placed) == 2
    assert early.copies[0] == pytest.approx((*on_circle(LENGTH / 3, 100), -20))
    assert early.prisms[0].sweep == pytest.approx((-25, 25 * math.sqrt(3), 0))


def test_the_cloud_on_a_plan_follows_the_curve(tmp_path):
    document = ezdxf.new()
    document.modelspace().add_arc((0, 40), 40, -90, 0)
    document.saveas(tmp_path / "plan.dxf")
    points = [{"at": (0, 0), "station": 0.0}, {"at": (40, 40), "station": LENGTH}]
    plan = Plan(file="plan.dxf", view="plan", points=points)
    (tmp_path / "marked.dxf").write_bytes(annotate(tmp_path / "plan.dxf", Sheet("plan.dxf", ()), results(), [plan]))
    arcs = np.array(
        [arc.dxf.center.vec2 for arc in ezdxf.readfile(tmp_path / "marked.dxf").modelspace().query("ARC")[1:]]
    )
    assert np.hypot(*(arcs - (0, 40)).T) == pytest.approx(40, abs=2)
    assert np.hypot(*(arcs - np.array(on_circle(PEAK)) / 1000).T).max() < 5
