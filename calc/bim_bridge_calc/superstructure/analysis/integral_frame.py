"""Girders that are built into their abutments: each is the beam of a plane frame, with four more load cases."""

from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from bim_bridge.model import Floats
from bim_bridge_calc.core import CannotCheckError, cached_method, need
from bim_bridge_calc.mechanics.beam import Beam
from bim_bridge_calc.mechanics.portal_frame import Earth, Portal, Restraint
from ..abutments import Abutments
from ..effects import Component, LoadCase, LoadEffects, SectionStage, Sense
from ..line_beam import Actions, LineBeam, When
from .imported_forces import has_imported_forces
from .line_girder import LineGirderAnalysis

RESTRAINT_CASES = {"EH": "earth", "LS": "surcharge", "TU": "temperature", "SH": "shrinkage"}
"""The name of each load case that a frame adds, and its cause."""
_NO_EARTH = Earth(0.0, 0.0)


class IntegralFrame(LineGirderAnalysis):
    @cached_method
    def beam(self, name: str) -> "FrameBeam":
        return FrameBeam(self.section(name))

    @cached_method
    def effects(self, name: str) -> LoadEffects:
        """The stresses of all four restraint cases are taken on the long-term section."""
        if has_imported_forces(self.framing.bridge, name):
            raise CannotCheckError("a designer's forces are not taken for a frame")
        beam = self.beam(name)
        restraints = {case: LoadCase("long_term", partial(beam.restraint, case)) for case in RESTRAINT_CASES}
        return replace(super().effects(name).with_cases(restraints), thrust=lambda: beam.portal("bare").thrust)


class FrameBeam(LineBeam):
    """Each restraint load has several states, of which the worst is taken at each station."""

    @cached_property
    def abutments(self) -> Abutments:
        return need(self.line.abutments, "corners")

    def relative_stiffness(self, stage: SectionStage) -> Floats:
        return self.stiffness(stage)

    def model(self, inertia: Floats, when: When = "service") -> Beam:
        frame = super().model(inertia)
        if when == "erection" or (when == "casting" and not self.abutments.carries_the_deck):
            return Beam(frame.nodes, frame.rigidity, frame.supports)
        return frame

    def _under_dc1(self, inertia: Floats) -> Actions:
        dead = self.dead
        return self.with_added("dc1", dead.dc1 - dead.concrete, inertia) + self.solve(dead.concrete, inertia)

    def portal(self, stage: SectionStage) -> Portal:
        return Portal(
            self.line.nodes, self.stiffness(stage)[self.line.after], self.line.supports, legs=self.section.legs
        )

    def _earth(self, side: int, which: int, *, surcharge: bool = False) -> Earth:
        """The earth on one leg, with the least coefficient or the greatest, from the top of the deck down."""
        abutments = self.abutments
        K = sorted(abutments.need(side, "frame.backfill.coefficients"))[which]
        width = K * abutments.width(side, self.line.cross_section.tributary(self.line.position))
        above = float(self.section.slab.top[-side])
        if surcharge:
            return Earth(width * abutments.need(side, "frame.backfill.surcharge"), 0.0, above)
        return Earth(0.0, width * abutments.need(side, "frame.backfill.unit_weight"), above)

    @cached_property
    def _states(self) -> dict[str, list[Restraint]]:
        lasting, brief = self.portal("long_term"), self.portal("short_term")
        rise, fall, shrinkage = (
            max(self.abutments.need(side, f"frame.{key}") for side in (0, 1))
            for key in ("temperature_rise", "temperature_fall", "shrinkage")
        )
        traffic = [(_NO_EARTH, self._earth(side, -1, surcharge=True)) for side in (0, 1)]
        degree = self.section.E * self.section.expansion * self.line.length
        return {
            "EH": [lasting.imposed(earth=(self._earth(0, which), self._earth(1, which))) for which in (0, -1)],
            "LS": [brief.imposed(earth=(one, other)) for one in traffic[0] for other in traffic[1]],
            "TU": [brief.imposed(stretch=degree * change) for change in (rise, -fall)],
            "SH": [lasting.imposed(), self._shrunk(lasting, shrinkage)],
        }

    def _shrunk(self, portal: Portal, strain: float) -> Restraint:
        """A deck that shrinks shortens the girder and makes it sag."""
        E, composite, after = self.section.E, self.section.long_term, self.line.after
        shortening = (1 - self.section.bare.A / composite.A)[after] @ portal.lengths
        curvature = np.asarray(composite.Q_deck / composite.I)[after]
        return portal.imposed(stretch=-E * strain * shortening, curvature=E * strain * curvature)

    def _effect(self, state: Restraint, component: Component) -> Floats:
        shear = (state.moment[-1] - state.moment[0]) / self.line.length
        if component == "reaction":
            return np.array([shear, -shear])
        along = {"moment": state.moment[self.line.node], "shear": shear, "axial": state.axial}[component]
        return np.broadcast_to(along, self.line.stations.shape)

    def restraint(self, case: str, component: Component, sense: Sense) -> Floats:
        effects = np.array([self._effect(state, component) for state in self._states[case]])
        return np.asarray(effects.max(axis=0) if sense == "max" else effects.min(axis=0))
