"""What every kind of analysis gives."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import ClassVar

from bim_bridge_calc.core import CannotCheckError, CheckLog, Real, cached_method
from ..dead_loads import LineLoads
from ..design_code import Editions
from ..effects import LoadCase, LoadEffects, MovingLoad
from ..framing import Framing
from ..line_beam import LineBeam
from ..section import GirderSection


@dataclass(frozen=True, eq=False)
class Analysis(ABC):
    """The analysis of a whole bridge. Reading an effect whose inputs are unknown raises ``CannotCheckError``."""

    is_refined: ClassVar[bool] = False
    """Whether it gives the flanges' lateral moments, the frames' forces and the bearings' horizontal effects."""

    framing: Framing
    girder_type: type[GirderSection]
    editions: Editions

    @abstractmethod
    def effects(self, name: str) -> LoadEffects:
        """The load cases of one girder."""

    @abstractmethod
    def moving(self, name: str, load: MovingLoad) -> LoadCase:
        """What one more moving load does to a girder."""

    def applies_loads(self, name: str) -> bool:
        """Whether the girder's effects come from its dead loads and distribution factors, which are then reported."""
        return True

    def identical_groups(self) -> list[list[str]]:
        """The girders from the left, in groups whose results are the same in every way."""
        return [[name] for name in self.framing.names]

    def check_coverage(self, name: str, log: CheckLog, least_moment: Callable[[], Real]) -> None:
        """Record where the effects do not cover a girder. ``least_moment`` gives its factored lower envelope."""
        return

    def state_premises(self, names: Sequence[str], log: CheckLog) -> None:
        """Record what the analysis of these girders takes to be true."""
        return

    def wanted_stations(self, name: str) -> Sequence[float]:
        """The stations that the analysis needs on a girder, besides those that every girder has."""
        return ()

    @cached_method
    def section(self, name: str) -> GirderSection:
        return self.girder_type.on_line(self.framing, name, self.editions, self.wanted_stations(name))

    @cached_method
    def beam(self, name: str) -> LineBeam:
        """The girder alone, for loads that a check applies itself."""
        return LineBeam(self.section(name))

    def line_loads(self, name: str) -> LineLoads | None:
        """The permanent loads that are applied to a girder; None if its spans are unknown. Nothing is analysed."""
        try:
            nodes = self.section(name).line.nodes
        except CannotCheckError:
            return None
        return LineLoads(nodes, self.beam(name).dead.by_item() if self.applies_loads(name) else {})
