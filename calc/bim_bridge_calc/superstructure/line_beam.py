"""One girder as a continuous beam, under any line load, point load or vehicle."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from bim_bridge.model import Floats
from bim_bridge_calc.core import CannotCheckError, Real, analysed, cached_method
from bim_bridge_calc.mechanics import influence
from bim_bridge_calc.mechanics.beam import Beam
from bim_bridge_calc.mechanics.moving_loads import Envelope, Vehicle, envelopes, grid_step, placing
from .dead_loads import DeadLoads
from .design_code import TrafficModel
from .effects import PERMANENT, Component, PermanentCase, SectionStage, Sense
from .section import GirderSection

When = Literal["erection", "casting", "service"]
"""When a load comes on. It matters only where the girder's ends are cast in on the way."""


@dataclass(frozen=True, eq=False)
class Actions:
    """What one load does: at each station, and at each bearing."""

    moment: Floats
    shear: Floats
    reaction: Floats
    deflection: Floats
    """The downward deflection, times E."""
    lateral: Floats | float = 0.0
    """The lateral moment in the top and the bottom flange (rows), from a refined analysis."""

    def __add__(self, other: "Actions") -> "Actions":
        return Actions(*(ours + theirs for ours, theirs in zip(vars(self).values(), vars(other).values(), strict=True)))


class LineBeam:
    def __init__(self, section: GirderSection) -> None:
        self.section, self.line, self.dead = section, section.line, DeadLoads(section)
        self._envelopes: dict[tuple[Component, Vehicle | None], Envelope] = {}

    @cached_property
    def traffic(self) -> TrafficModel:
        return self.section.any_edition.traffic(self)

    def stiffness(self, stage: SectionStage) -> Floats:
        """The inertia at each station, in the analysis of a load that the section of this stage carries."""
        return self.section.inertia("short_term" if self.line.bridge.analysis.stiffness == "composite" else stage)

    def relative_stiffness(self, stage: SectionStage) -> Floats:
        """Any inertia that gives the right forces. Simple spans need none, and a prismatic girder needs no deck."""
        try:
            return self.stiffness(stage)
        except CannotCheckError:
            if self.line.continuous.any() and not self.section.is_prismatic:
                raise
            return np.ones(len(self.line.stations))

    def model(self, inertia: Floats, when: When = "service") -> Beam:
        """The beam with this inertia at each station. Its deflections are times E."""
        return self._model(inertia[self.line.after].tobytes())

    @cached_method
    def _model(self, inertia: bytes) -> Beam:
        """Many loads act on the same section, and share the beam's solution."""
        return self.section.beam_model(self.line.nodes, np.frombuffer(inertia))

    def solve(self, load: Real, inertia: Floats, when: When = "casting", *, points: Floats | float = 0.0) -> Actions:
        """The effects of a line load, given at each station, and of point loads, given at each node."""
        line = self.line
        response = self.model(inertia, when).solve(np.broadcast_to(load, line.stations.shape)[line.after], points)
        shear = np.where(line.after, response.shear_at_start[line.element], response.shear_at_end[line.element])
        found = Actions(response.moment[line.node], shear, response.reactions, response.deflection[line.node])
        return analysed(found, "the girder as a beam")

    def with_added(self, case: PermanentCase, load: Real, inertia: Floats) -> Actions:
        """The effects of a line load and of the added loads of a case. Those of DC1 are on before the deck is cast."""
        line, points = self.dead.added(case)
        return self.solve(load + line, inertia, "erection" if case == "dc1" else "service", points=points)

    @cached_method
    def permanent(self, case: PermanentCase) -> Actions:
        if case == "dc1":
            return self._under_dc1(self.relative_stiffness("bare"))
        return self.with_added(case, getattr(self.dead, case), self.relative_stiffness(PERMANENT[case]))

    def _under_dc1(self, inertia: Floats) -> Actions:
        return self.with_added("dc1", self.dead.dc1, inertia)

    def moving(self, component: Component, beam: Beam, vehicles: Sequence[Vehicle]) -> list[Envelope]:
        """The envelope of each vehicle on a model of the girder and, last, of a unit line load on adverse lengths."""
        line = self.line
        if component == "reaction":
            lines = influence.reaction_lines(beam)
            return envelopes(lines.rows, len(lines.anchors), beam, vehicles)
        if component == "shear":
            _, first, spread = np.unique(line.node + line.interval, return_index=True, return_inverse=True)
            x, spans = line.stations[first], line.interval[first]
            found = envelopes(lambda rows: influence.shear_lines(beam, x[rows], spans[rows]), len(x), beam, vehicles)
        else:
            lines_at = {"moment": influence.moment_lines, "deflection": influence.deflection_lines}[component]
            x, spread = line.nodes, line.node
            found = envelopes(lambda rows: lines_at(beam, x[rows]), len(x), beam, vehicles)
        return [Envelope(envelope.max[spread], envelope.min[spread]) for envelope in found]

    @cached_method
    def placing(self, component: Component, vehicle: Vehicle, sense: Sense, at: int) -> tuple[float, ...]:
        """The stations of the axles that give one side of a vehicle's envelope, at one station or bearing."""
        beam, here = self.model(self.relative_stiffness("short_term")), slice(at, at + 1)
        if component == "reaction":
            line = influence.reaction_lines(beam).rows(here)
        elif component == "shear":
            line = influence.shear_lines(beam, np.array(self.line.stations[here]), self.line.interval[here])
        else:
            line = influence.moment_lines(beam, np.array(self.line.stations[here]))
        step = float(grid_step(beam, [vehicle]))
        return placing(line, vehicle, 1.0 if sense == "max" else -1.0, step, beam.peaks.tolist())

    def envelope(self, component: Component, vehicle: Vehicle | None, usual: Sequence[Vehicle]) -> Envelope:
        """The envelope of a vehicle on the finished bridge, or for None that of a unit line load.

        The ``usual`` vehicles are worked out with the first that is asked for, which is quicker than one by one.
        """
        for key, wanted in ((None, usual), (vehicle, [vehicle] if vehicle else [])):
            if (component, key) not in self._envelopes:
                found = self.moving(component, self.model(self.relative_stiffness("short_term")), wanted)
                for each, envelope in zip((*wanted, None), found, strict=True):
                    self._envelopes.setdefault((component, each), envelope)
        return self._envelopes[component, vehicle]
