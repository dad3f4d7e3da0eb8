"""Precast girders carry themselves and the wet deck as simple spans, whether or not they are made continuous later."""

from typing import cast

import numpy as np

from bim_bridge.model import Floats
from bim_bridge.model.prestressed import PrecastLine
from bim_bridge_calc.core import Real, analysed, need
from bim_bridge_calc.mechanics.beam import Beam
from bim_bridge_calc.superstructure import LineBeam
from bim_bridge_calc.superstructure.effects import SectionStage
from bim_bridge_calc.superstructure.line_beam import Actions
from .section import PrecastSection


class PrecastBeam(LineBeam):
    section: PrecastSection

    def stiffness(self, stage: SectionStage) -> Floats:
        """The spans may be of different concretes, so the inertia is that in the first one's."""
        return np.asarray(self.section.inertia(stage) * self.section.E / self.section.E[0])

    def relative_stiffness(self, stage: SectionStage) -> Floats:
        """Only the deflections depend on the stiffness of simple spans, or of continuous ones that are alike."""
        if self.line.continuous.any() and not self.section.is_prismatic:
            return self.stiffness(stage)
        return np.ones(len(self.line.stations))

    def on_simple_spans(self, load: Real, points: Floats | float = 0.0) -> Actions:
        """The effects of loads from bearing to bearing. What lies over a pier goes straight into its bearings.

        The deflections are those of a unit rigidity.
        """
        line = self.line
        nodes, loads = line.nodes, np.broadcast_to(load, line.stations.shape)[line.after]
        forces = np.array(np.broadcast_to(points, nodes.shape))
        moment, deflection = np.zeros((2, len(nodes)))
        shears, reactions = np.zeros((2, len(loads))), np.zeros(len(line.bearings))
        for unit in self.section.units:
            start, first, last, end = (
                int(np.abs(nodes - at).argmin())
                for at in (line.supports[unit.span], *unit.bearings, line.supports[unit.span + 1])
            )
            own, x = slice(first, last + 1), nodes[first : last + 1] - nodes[first]
            response = Beam(x, np.ones(last - first), x[[0, -1]]).solve(loads[first:last], forces[own])
            moment[own], deflection[own] = response.moment, response.deflection
            shears[:, first:last] = response.shear_at_start, response.shear_at_end
            forces[own] = 0.0
            beside = [
                loads[a:b] @ np.diff(nodes[a : b + 1]) + forces[a : b + 1].sum()
                for a, b in ((start, first), (last, end))
            ]
            forces[start : end + 1] = 0.0
            at = np.searchsorted(line.bearings, unit.span + 1)
            reactions[[at - 1, at]] += response.reactions + beside
        shear = np.where(line.after, shears[0, line.element], shears[1, line.element])
        return analysed(Actions(moment[line.node], shear, reactions, deflection[line.node]), "the simple spans")

    def later_moment(self) -> Floats:
        """The permanent moment on the composite section."""
        return self.permanent("dc2").moment + self.permanent("dw").moment

    def _under_dc1(self, inertia: Floats) -> Actions:
        if self.dead.given.dc1 is None:
            need(cast(PrecastLine, self.line.keys).diaphragms, "diaphragms")
        added, points = self.dead.added("dc1")
        return self.on_simple_spans(self.dead.dc1 + added, points)
