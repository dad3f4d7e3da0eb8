"""Shedding a tenth of the pier moments into the spans, 6.10.2.2 of the first edition."""

from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from bim_bridge_calc.codes.aashto.flexure import lrfd_1994 as code
from bim_bridge_calc.core import Real, analysed, cached_method
from bim_bridge_calc.superstructure import PERMANENT, Component, Sense
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder
from ..case import FlexuralSection, nearest_pier
from ..unbraced_lengths import UnbracedLengths
from .resistance import Compactness


def _shed(girder: SteelGirder, piers: tuple[int, ...], case: str, component: Component, sense: Sense) -> Real:
    """The effect of one load case, whose moment is redistributed by itself."""
    elastic = girder.effects.of(case, component, sense)
    if component != "moment":
        return elastic
    hogging, ends = (
        elastic if case in PERMANENT else girder.effects.of(case, component, "min"),
        np.zeros(len(girder.supports)),
    )
    for pier in piers:
        ends[pier] = min(np.max(hogging[list(girder.sides(girder.supports[pier]))]), 0)
    line = analysed(np.interp(girder.stations, girder.supports, ends), "the factored moments at the piers")
    # Away from the pier the hogging envelope comes from lighter loading, and gains a tenth of itself at most.
    return code.redistributed(
        M_e=elastic, M_pier=line if case in PERMANENT or sense == "max" else np.maximum(line, elastic)
    )


@dataclass(frozen=True, eq=False)
class Redistribution:
    elastic: SteelGirder

    @staticmethod
    @cached_method
    def of(girder: SteelGirder) -> "Redistribution":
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
        steel += ["the girder has hinges or cantilevers"] * girder.line.is_articulated
        return {int(pier): steel + sections.faults(int(pier)) for pier in np.flatnonzero(girder.continuous)}

    @cached_property
    def girder(self) -> SteelGirder:
        """With the moments that strength and Service II are checked for."""
        if not self.chosen:
            return self.elastic
        for pier in (pier for pier, faults in self.faults.items() if faults):
            UnbracedLengths.of(self.elastic).require_moments_beside(pier)
        piers = tuple(pier for pier, faults in self.faults.items() if not faults)
        effects = self.elastic.effects
        shed = {
            name: case._replace(effect=partial(_shed, self.elastic, piers, name))
            for name, case in effects.cases.items()
        }
        return replace(self.elastic, effects=effects.with_cases(shed))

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
