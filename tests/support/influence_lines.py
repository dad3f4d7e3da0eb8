"""A property that the influence lines of every beam have."""

import numpy as np
import pytest

from bim_bridge_calc.mechanics import influence


def assert_lines_integrate_to_the_direct_solution(beam, random):
    load = random.uniform(0, 30, len(beam.lengths))
    points, weights = np.polynomial.legendre.leggauss(2)
    positions = (beam.nodes[:-1, None] + np.outer(beam.lengths, (points + 1) / 2)).ravel()
    forces, response = np.outer(load * beam.lengths, weights / 2).ravel(), beam.solve(load)
    for lines, expected in (
        (influence.moment_lines(beam, beam.nodes), response.moment),
        (influence.shear_lines(beam, beam.nodes[:-1], beam.span_of), response.shear_at_start),
        (influence.shear_lines(beam, beam.nodes[1:], beam.span_of), response.shear_at_end),
        (influence.reaction_lines(beam), response.reactions),
        (influence.deflection_lines(beam, beam.nodes), response.deflection),
    ):
        effects = lines.at(np.tile(positions, (len(expected), 1))) @ forces
        assert effects == pytest.approx(expected, abs=1e-8 * np.abs(expected).max())
