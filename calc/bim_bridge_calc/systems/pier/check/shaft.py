"""How near a pier comes to yielding between its hinges."""

from typing import NamedTuple

import numpy as np

from bim_bridge.model.geometry import Floats
from bim_bridge.model.units import Dim
from bim_bridge_calc.codes.jra.seismic import demands
from bim_bridge_calc.core.dimensions import Real
from bim_bridge_calc.core.functions import maximum, minimum, where
from bim_bridge_calc.core.steps import named
from bim_bridge_calc.mechanics.dynamic_frame import GAUSS_POINTS, LinearForm
from bim_bridge_calc.systems.pier.analyse.column import Column
from bim_bridge_calc.systems.pier.analyse.plane import FramedColumn
from bim_bridge_calc.systems.pier.analyse.section import Point
from bim_bridge_calc.systems.pier.analyse.time_history import Run
from bim_bridge_calc.systems.pier.check.means import extremes, mean_over
from bim_bridge_calc.systems.pier.check.motions import Group


class Curvatures(NamedTuple):
    stations: Floats
    reached: Real
    at_yield: Real


def curvatures(pier: FramedColumn, group: Group, *, linear: bool) -> Curvatures:
    """At the Gauss points by their curvature, and at the members' ends by that which their moment needs."""
    places, gauges, is_moment = zip(*_places(pier, linear=linear), strict=True)
    z = np.array(places)
    sides = [_skeleton(pier.column, side, z) for side in (0, 1)]

    def ductility(peak: Floats, cracking: Point, design: Point) -> Real:
        (phi_cr, M_cr), (phi_y, M_y) = cracking, design
        if linear:
            return demands.linear_ductility(M_max=peak, M_y=M_y)
        needed = demands.curvature_on_skeleton(M_max=peak, M_cr=M_cr, M_y=M_y, phi_cr=phi_cr, phi_y=phi_y)
        return demands.curvature_ductility(phi_max=where(np.array(is_moment), needed, peak), phi_y=phi_y)

    def worse_side(run: Run) -> Real:
        greatest, least = extremes(run, gauges)
        return maximum(ductility(greatest, *sides[0]), ductility(-least, *sides[1]))

    phi_y = minimum(*(design.curvature for _, design in sides))
    mu_phi = mean_over(group, worse_side, "mu_phi", Dim.NONE)
    return Curvatures(z, demands.shaft_curvature(mu_phi=mu_phi, phi_y=phi_y), phi_y)


def _places(pier: FramedColumn, *, linear: bool) -> list[tuple[float, LinearForm, bool]]:
    """Station, gauge, and whether that reads a moment."""
    places: list[tuple[float, LinearForm, bool]] = []
    for bottom, top, bending, _ in (member for member in pier.members if member.in_shaft):
        places += [(z, moment, True) for z, moment in zip((bottom, top), bending.moments, strict=True)]
        inside = zip(GAUSS_POINTS, bending.curvatures, strict=True)
        places += [] if linear else [(bottom + at * (top - bottom), curvature, False) for at, curvature in inside]
    return sorted(places, key=lambda place: place[0])


def _skeleton(column: Column, side: int, z: Floats) -> tuple[Point, Point]:
    """Cracking and yield at each station, between those of the two ends."""
    H = column.clear_height
    base, top = column.curves[0.0][side], column.curves[H][side]

    def point(name: str, at_base: Point, at_top: Point) -> Point:
        phi = demands.curvature_between(phi_base=at_base.curvature, phi_top=at_top.curvature, z=z, H=H)
        M = demands.moment_between(M_base=at_base.moment, M_top=at_top.moment, z=z, H=H)
        return Point(named(phi, f"phi_{name}"), named(M, f"M_{name}"))

    return point("cr", base.cracking, top.cracking), point("y", base.design, top.design)
