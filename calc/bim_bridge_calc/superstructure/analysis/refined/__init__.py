"""The whole bridge in three dimensions: webs and deck as shells, flanges as beams, and cross-frames as trusses."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, partial
from typing import ClassVar

import numpy as np

from bim_bridge.model import Floats
from bim_bridge.model.superstructure import Construction
from bim_bridge_calc.core import CannotCheckError, CheckLog, Real, cached_method
from bim_bridge_calc.mechanics.spatial.model import AT_BEARINGS, Responses
from ...design_code import TrafficModel
from ...effects import PERMANENT, Component, LoadCase, LoadEffects, MovingLoad, PermanentCase, Sense
from ...framing import Framing
from ..base import Analysis
from ..line_girder import LIVE_CASES
from .loads import SpatialLoads
from .mesh import Mesh
from .placement import RefinedPlacement
from .restraint import thermal_restraint, why_it_arches
from .structure import SpatialBridge

_MOST_HOGGING = 0.25
"""The factored hogging of a simple span that is let pass, as a part of its sagging under DC1 as a line girder."""


@dataclass(frozen=True, eq=False)
class RefinedAnalysis(Analysis):
    is_refined: ClassVar[bool] = True
    prefix: ClassVar[str] = "girder"
    """The first word of the ids of the girders' checks."""

    fineness: float = 1.0
    """Multiplies the number of elements, for studies of convergence."""

    @cached_property
    def mesh(self) -> Mesh:
        if self.framing.bridge.girders == 1:
            raise CannotCheckError("the refined analysis needs two girders or more")
        if any(line.is_articulated for line in self.framing.lines):
            raise CannotCheckError(
                "the refined analysis covers neither hinges nor cantilevers, which need straight, parallel line girders"
            )
        sections = [self.section(name) for name in self.framing.names]
        _ = sections[0].line.skews  # the plan takes a skew that is unknown as none
        return Mesh(self.framing.plan, sections, self.fineness)

    @cached_property
    def structure(self) -> SpatialBridge:
        return SpatialBridge(self.mesh)

    @cached_property
    def loads(self) -> SpatialLoads:
        return SpatialLoads(self.structure, [self.beam(name).dead for name in self.framing.names])

    def read(self, name: str, responses: Responses, kind: str) -> Floats:
        """One kind of response at a girder's stations or bearings; for "bars", the forces of all the frames."""
        if kind == "bars":
            return responses[kind]
        girder = self.framing.names.index(name)
        values = responses[kind][..., girder]
        return values if kind in AT_BEARINGS else self.mesh.at_stations(girder, values)

    @cached_method
    def traffic(self, name: str) -> TrafficModel:
        return self.section(name).code.traffic_on_surfaces(self, name)

    def permanent(self, name: str, case: PermanentCase, component: Component, _: Sense = "max") -> Real:
        return self.read(name, self.loads.permanent(case), component)

    @cached_method
    def effects(self, name: str) -> LoadEffects:
        def live(case: str, component: Component, sense: Sense) -> Real:
            return self.traffic(name).cases[case].effect(component, sense)

        cases = {str(case): LoadCase(stage, partial(self.permanent, name, case)) for case, stage in PERMANENT.items()}
        cases |= {case: LoadCase("short_term", partial(live, case)) for case in LIVE_CASES}
        return LoadEffects(cases, RefinedPlacement(self, name))

    def moving(self, name: str, load: MovingLoad) -> LoadCase:
        """It is for a rating, which must not count on arching."""
        if reason := why_it_arches(self.loads):
            raise CannotCheckError(reason)
        return self.traffic(name).case_of(load)

    def check_coverage(self, name: str, log: CheckLog, least_moment: Callable[[], Real]) -> None:
        for part in (self._cover_restraint, partial(self._cover_hogging, least_moment=least_moment)):
            with suppress(CannotCheckError):
                part(name, log)

    def _cover_hogging(self, name: str, log: CheckLog, least_moment: Callable[[], Real]) -> None:
        """A simple span is checked in sagging alone, but the inside of a sharp curve or an obtuse corner may hog."""
        line, usual = self.section(name).line, np.abs(self.beam(name).permanent("dc1").moment).max()
        hogs = (least_moment() < -_MOST_HOGGING * usual) & ~line.in_continuous_span
        for location in dict.fromkeys(line.locations[hogs].tolist()):
            log.not_checked(
                f"{self.prefix}.flexure.hogging",
                "the simple span hogs, and is checked only in sagging",
                location=location,
            )

    def _cover_restraint(self, name: str, log: CheckLog) -> None:
        section = self.section(name)
        if reason := why_it_arches(self.loads):
            log.not_checked(f"{self.prefix}.axial", reason)
        for location, reason in thermal_restraint(self.loads, section).items():
            log.not_checked(f"{self.prefix}.axial", reason, location=location)

    def state_premises(self, names: Sequence[str], log: CheckLog) -> None:
        log.premise("The bridge is analysed in three dimensions, to first order, with its deck uncracked and level")
        with suppress(CannotCheckError):
            if reason := self.structure.why_not_held:
                log.premise("In plan the bridge is taken as held at two bearings of G1 alone, one fixed and one guided")
                log.not_checked("bearing.fixity", reason, article="4.6.3.3")
        if (wind := self.framing.bridge.wind) and wind.lateral_bracing:
            reason = "the truss in plan is not in the refined analysis, though it would share the girders' torsion"
            log.not_checked("bracing.lateral", reason, article="6.7.5")
        if unused := list(_unused_keys(self.framing)):
            log.warnings.append(f"The refined analysis works these out itself, and does not use: {', '.join(unused)}.")


def _unused_keys(framing: Framing) -> Iterator[str]:
    choices, construction = framing.bridge.analysis, framing.bridge.construction or Construction()
    given = {
        "analysis.stiffness": choices.stiffness != "staged",
        "analysis.barrier_sharing": choices.barrier_sharing != "equal",
        "analysis.skew_reduction": choices.skew_reduction,
        "construction.bracket_share": construction.bracket_share is not None,
        "construction.skew_stress": construction.skew_stress is not None,
        "distribution": any(line.keys.distribution for line in framing.lines),
    }
    return (key for key, is_given in given.items() if is_given)
