"""Girders that deepen over their pier against OpenSeesPy, typed and then read back from IFC."""

import functools

import numpy as np

from tests.support.haunched_bridge import STIFFENER, haunched, segments, typed_and_read
from tests.verification.read_back import comparison

TOLERANCE = 1e-3
_INTRODUCTION = """\
## Webs of varying depth

{within} of {total} figures are within 0.1 % of OpenSeesPy 3.7.1, both as typed and as read from IFC.

Two spans of 40 m have webs that deepen from 1400 mm to 2400 mm over the last 12 m before the pier. Girder G2 carries
30 kN/m on the steel alone (DC1), and 30 kN/m on the long-term composite section (DC2). The OpenSeesPy model has 800
elastic beam elements, each with the inertia at its middle. The program writes the IFC model itself.
"""
_FIGURES = (
    ("DC1 moment over the pier", "kN·m", 1e6, "girder.moment.dc1", 40e3),
    ("DC1 moment at 16 m", "kN·m", 1e6, "girder.moment.dc1", 16e3),
    ("DC1 shear at the end", "kN", 1e3, "girder.shear.dc1", 0.0),
    ("DC2 moment over the pier", "kN·m", 1e6, "girder.moment.dc2", 40e3),
    ("DC2 moment at 16 m", "kN·m", 1e6, "girder.moment.dc2", 16e3),
    ("Deflection at 16 m under both", "mm", 1.0, "girder.camber", 16e3),
)
OPENSEES = {
    "straight": (-8391.15, 2403.54, 390.221, -7977.39, 2569.04, 65.8114 + 38.8461),
    "parabolic": (-8019.47, 2552.21, 399.513, -7622.76, 2710.90, 71.2090 + 41.6641),
}


@functools.cache
def results(soffit):
    """Those of the typed bridge, and those of its model."""
    loads = {"dc1": "30 kN/m", "dc2": "30 kN/m", "dw": "0 kN/m", "includes_steel": True}
    loads |= dict.fromkeys(("details", "forms", "wearing_surface"))
    return typed_and_read(haunched(segments=segments(soffit), longitudinal_stiffeners=[STIFFENER], loads=loads))


def _at(found, id, station):
    diagram = next(each for each in found.diagrams if (each.id, each.element) == (id, "G2"))
    return float(np.interp(station, diagram.stations, diagram.values))


def figures(soffit):
    """Each figure's name and unit, with its value by OpenSeesPy, as typed and as read."""
    return [
        (name, unit, theirs, *(_at(found, id, station) / size for found in results(soffit)))
        for (name, unit, size, id, station), theirs in zip(_FIGURES, OPENSEES[soffit], strict=True)
    ]


def markdown():
    lines, within = [], []
    for soffit in OPENSEES:
        lines += ["", f"### A {soffit} soffit", ""]
        rows, met = comparison("OpenSeesPy", figures(soffit), TOLERANCE)
        lines += rows
        within += met
    return _INTRODUCTION.format(within=sum(within), total=len(within)) + "\n".join(lines)
