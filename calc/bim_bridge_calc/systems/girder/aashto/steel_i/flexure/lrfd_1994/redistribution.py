"""Shedding a tenth of the pier moments into the spans, 6.10.2.2 of the first edition."""

import copy
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bim_bridge_calc.codes.aashto.flexure import lrfd_1994 as code
from bim_bridge_calc.codes.aashto.loads import LiveLoad
from bim_bridge_calc.core.cache import cached_method
from bim_bridge_calc.core.provision import Real
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.case import FlexuralSection, nearest_pier
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.lrfd_1994.resistance import Compactness
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.unbraced_lengths import UnbracedLengths
from bim_bridge_calc.systems.girder.steel_i.girder import Effects, Girder, Sense


@dataclass(frozen=True, eq=False)
class _ShedMoments(Effects):
    """The moments of ``girder``, each load's redistributed by itself."""

    piers: tuple[int, ...] = ()

    def _line(self, moments: Real) -> Real:
        """The hogging moments at the piers that shed, joined by straight lines."""
        girder, ends = self.girder, np.zeros(len(self.girder.supports))
        for pier in self.piers:
            ends[pier] = min(np.max(moments[list(girder.sides(girder.supports[pier]))]), 0)
        return np.interp(girder.stations, girder.supports, ends)

    def _permanent(self, load: str) -> Real:
        elastic = getattr(self.girder.moments, load)
        return code.redistributed(M_e=elastic, M_pier=self._line(elastic))

    def live(self, load: LiveLoad, sense: Sense) -> Real:
        """Away from the pier the hogging envelope comes from lighter loading, and gains a tenth of itself at most."""
        elastic, line = self.girder.moments.live(load, sense), self._line(self.girder.moments.live(load, "min"))
        return code.redistributed(M_e=elastic, M_pier=line if sense == "max" else np.maximum(line, elastic))


@dataclass(frozen=True, eq=False)
class Redistribution:
    elastic: Girder

    @staticmethod
    @cached_method
    def of(girder: Girder) -> "Redistribution":
        return Redistribution(girder)

    @property
    def chosen(self) -> bool:
        return self.elastic.bridge.analysis.redistribution and bool(self.elastic.continuous.any())

    @cached_property
    def faults(self) -> dict[int, list[str]]:
        """For each pier, why it may not shed moment."""
        girder, sections = self.elastic, Compactness(FlexuralSection.of(self.elastic, "min"))
        strongest = max(plate.F_y.max() for plate in (girder.top, girder.web, girder.bottom))
        steel = ["the steel is stronger than 345 MPa"] if strongest > code.STRONGEST_TO_REDISTRIBUTE + 1e-6 else []
        return {int(pier): steel + sections.faults(int(pier)) for pier in np.flatnonzero(girder.continuous)}

    @cached_property
    def girder(self) -> Girder:
        """With the moments that strength and Service II are checked for."""
        if not self.chosen:
            return self.elastic
        for pier in (pier for pier, faults in self.faults.items() if faults):
            UnbracedLengths.of(self.elastic).require_moments_beside(pier)
        girder = copy.copy(self.elastic)
        piers = tuple(pier for pier, faults in self.faults.items() if not faults)
        girder.moments = _ShedMoments(self.elastic, "moment", piers=piers)
        return girder

    def _by_pier(self, allowed: str, barred: str) -> Real:
        texts = [""] * len(self.elastic.supports)
        for pier, faults in self.faults.items():
            texts[pier] = f"{barred}: {', '.join(faults)}" if faults else allowed
        return np.array(texts)[nearest_pier(self.elastic)]

    def reason(self) -> Real:
        """What the rows of each pier say."""
        if not self.chosen:
            return ""
        return self._by_pier("10 % of the pier moment is redistributed (6.10.2.2)", "6.10.2.2 bars redistribution")

    def remedy(self) -> Real:
        if self.chosen:
            return ""
        allowed = "moments are elastic; 6.10.2.2 allows 10 % redistribution here: set analysis.redistribution = true"
        return self._by_pier(allowed, "moments are elastic, and 6.10.2.2 bars redistribution")
