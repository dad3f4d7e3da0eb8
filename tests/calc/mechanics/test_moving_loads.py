import math
from dataclasses import replace

import numpy as np
import pytest

from bim_bridge_calc.codes.aashto.vehicles import HL93_SI, HL93_US, LEGAL_TRUCKS
from bim_bridge_calc.mechanics import influence
from bim_bridge_calc.mechanics.beam import Beam
from bim_bridge_calc.mechanics.moving_loads import Vehicle, envelopes


def beam_of(spans, rigidity):
    supports = np.concatenate([[0.0], np.cumsum(spans)])
    return Beam(supports, np.array(rigidity, dtype=float), supports)


def envelope(beam, lines, vehicle):
    return np.array(envelopes(lines.rows, len(lines.anchors), beam, [vehicle])[0])


def by_trial(beam, lines, vehicle, gaps):
    """Every placing, 20 mm apart and just either side of the peak."""
    most = np.zeros((2, len(lines.anchors)))
    for gap in gaps:
        offsets = vehicle.offsets + gap * (np.arange(len(vehicle.axles)) > vehicle.variable)
        for train in (offsets, -offsets):
            sweep = np.tile(np.arange(-offsets[-1], beam.supports[-1] + offsets[-1], 20.0), (len(lines.anchors), 1))
            fronts = np.hstack([sweep, *(lines.anchors[:, None] - train + hair for hair in (-1e-4, 1e-4))])
            effects = np.array([axle * lines.at(fronts + at) for axle, at in zip(vehicle.axles, train, strict=True)])
            for side, sign in enumerate((1, -1)):
                counted = np.maximum(sign * effects, 0) if vehicle.drops_axles else sign * effects
                most[side] = np.maximum(most[side], counted.sum(axis=0).max(axis=1))
    return most * [[1], [-1]]


def test_the_truck_agrees_with_pycba():
    """Its figures, in kN and m, for rear spacings every 100 mm."""
    beam, truck = beam_of([6000, 9000], [1, 1.5]), replace(HL93_SI.truck, drops_axles=False)
    moments = envelope(beam, influence.moment_lines(beam, np.array([2400.0, 6000, 11400])), truck) / 1e6
    assert moments == pytest.approx(np.array([[179.6, 0, 306.9], [-75.8, -219.4, -33.5]]), abs=0.1)
    shears = envelope(beam, influence.shear_lines(beam, np.array([6000.0, 6000]), np.array([0, 1])), truck) / 1e3
    assert shears == pytest.approx(np.array([[0, 236.4], [-200.5, 0]]), abs=0.1)
    reactions = envelope(beam, influence.reaction_lines(beam), truck) / 1e3
    assert reactions == pytest.approx(np.array([[173.4, 273.1, 208.2], [-31.6, 0, -9.3]]), abs=0.1)


@pytest.mark.slow
@pytest.mark.parametrize(
    "vehicle",
    [
        HL93_US.truck,
        HL93_SI.two_trucks,
        LEGAL_TRUCKS["NRL"],
        LEGAL_TRUCKS["Type 3S2"],
        Vehicle((6e4, 9e4, 9e4, 1.2e5), (3517.3, 1371.7, 8123.9), drops_axles=False),
        Vehicle((1e5,), ()),
    ],
)
def test_no_placing_beats_the_envelope_and_one_comes_close(vehicle):
    random = np.random.default_rng(len(vehicle.axles))
    beam = beam_of(random.uniform(7e3, 22e3, 3), random.uniform(1, 2, 3))
    x = np.array([0.43 * beam.spans[0], beam.supports[1], beam.supports[1] + 0.31 * beam.spans[1]])
    gaps = np.linspace(0, 15e3 if math.isinf(vehicle.slack) else vehicle.slack, 33 if vehicle.slack else 1)
    for lines in (influence.moment_lines(beam, x), influence.shear_lines(beam, x, np.array([0, 0, 1]))):
        tried = by_trial(beam, lines, vehicle, gaps)
        assert envelope(beam, lines, vehicle) == pytest.approx(tried, abs=1e-3 * np.abs(tried).max())


def test_a_line_load_lies_on_the_adverse_lengths_alone():
    beam = beam_of([10e3, 10e3], [1, 1])
    lines = influence.shear_lines(beam, np.array([0.0]), np.array([0]))
    lane = envelopes(lines.rows, 1, beam, [HL93_SI.truck])[-1]
    assert (lane.max[0], lane.min[0]) == pytest.approx((7 / 16 * 10e3, -1 / 16 * 10e3), rel=2e-4)
