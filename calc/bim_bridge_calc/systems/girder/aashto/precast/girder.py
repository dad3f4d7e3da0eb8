"""A line of precast girders under AASHTO LRFD, as its checks see it."""

from functools import cached_property
from typing import ClassVar, cast

import numpy as np

from bim_bridge.model import Dim, Floats
from bim_bridge.model.prestressed import PrestressedBridge
from bim_bridge_calc.codes.aashto.prestress import strength
from bim_bridge_calc.codes.aashto.prestress.details import PrestressRules
from bim_bridge_calc.core import CannotCheckError, Real, cached_method, minimum, need
from bim_bridge_calc.superstructure import SENSES, Combination, Component, Editions, Framing, PermanentCase, Sense
from bim_bridge_calc.superstructure.analysis import wants_refinement
from bim_bridge_calc.superstructure.analysis.base import Analysis
from bim_bridge_calc.superstructure.analysis.line_girder import LineGirderAnalysis
from bim_bridge_calc.superstructure.design_code import TrafficModel
from ...precast.analysis import PrecastBeam
from ...precast.layout import PrecastUnit, as_analysed
from ...precast.section import PrecastSection
from ...precast.strands import Places
from ..combinations import factors_on
from ..editions import EDITIONS
from ..girder import LrfdGirder
from .distribution import PrecastLiveLoads
from .prestress import Prestress


class LrfdPrecastBeam(PrecastBeam):
    @cached_property
    def traffic(self) -> TrafficModel:
        return PrecastLiveLoads(self)

    @cached_property
    def prestress(self) -> Prestress:
        """The prestress rests on the permanent loads alone, so every loading of a rating shares it."""
        return Prestress(self)


class PrecastAnalysis(LineGirderAnalysis):
    @cached_method
    def beam(self, name: str) -> LrfdPrecastBeam:
        return LrfdPrecastBeam(self.section(name))


class PrecastGirder(LrfdGirder):
    prefix: ClassVar[str] = "prestressed"

    bridge: PrestressedBridge
    section: PrecastSection

    @property
    def beam(self) -> LrfdPrecastBeam:
        return cast(LrfdPrecastBeam, self.analysis.beam(self.name))

    @property
    def prestress(self) -> Prestress:
        return self.beam.prestress

    def dead_deflection(self, case: PermanentCase) -> Real:
        """DC1 acts on the simple spans. Here it has the girder's own weight, and no prestress."""
        beam, section = self.beam, self.section
        if case == "dc1":
            return beam.permanent(case).deflection / (section.E * section.as_built.I)
        return beam.with_added(case, getattr(beam.dead, case), beam.stiffness("long_term")).deflection / section.E[0]

    @property
    def places(self) -> Places:
        return self.prestress.places

    @property
    def units(self) -> tuple[PrecastUnit, ...]:
        return self.section.units

    @property
    def rules(self) -> PrestressRules:
        return need(self.code.prestress, "code, an edition that covers prestressed girders")

    @cached_property
    def f_c(self) -> Real:
        return self.section.per(self.section.f_c)

    @cached_property
    def lambda_c(self) -> Real:
        return self.section.per(self.section.lambda_c)

    @cached_property
    def service3_factor(self) -> float:
        usual = 1.0 if self.bridge.losses and self.bridge.losses.elastic_gains else 0.8
        given = self.bridge.analysis.service3_factor
        return self.line.value_or_default(given, "analysis.service3_factor", usual, Dim.NONE, "Table 3.4.1-4")

    def factored(self, component: Component, combination: Combination, sense: Sense) -> Real:
        """The moments of the simple spans relieve the later negative moment, so they take their least factor."""
        usual = super().factored(component, combination, sense)
        if component != "moment" or sense == "max" or not (combination.is_strength and self.continuous.any()):
            return usual
        M, live = self.moments, self.moments.live(combination.live_load, sense) if combination.live else 0.0
        early, late = factors_on(combination, -M.dc1, -M.dw), factors_on(combination, -M.dc2, -M.dw)
        apart = strength.negative_moment(
            gamma_1=early.gamma_DC,
            M_DC1=M.dc1,
            gamma_2=late.gamma_DC,
            M_DC2=M.dc2,
            gamma_DW=late.gamma_DW,
            M_DW=M.dw,
            gamma_LL=late.gamma_LL,
            M_LL=live,
        )
        return minimum(apart, usual)

    @cached_property
    def governing_combinations(self) -> tuple[Combination, ...]:
        """The strength combinations, but for those that only add wind, and those that Strength I always exceeds."""
        usual = {"Strength III", "Strength V"} - {row.combination for row in self.line.owner.load_factors or ()}
        first, *others = (row for row in self.strength if row.name not in usual)
        components: tuple[Component, ...] = ("moment", "shear")

        def envelope(row: Combination) -> Floats:
            return np.array(
                [
                    sign * self.factored(each, row, sense)
                    for each in components
                    for sign, sense in zip((1, -1), SENSES, strict=True)
                ]
            )

        return first, *(row for row in others if (envelope(row) > np.maximum(envelope(first), 0) + 1).any())

    @cached_property
    def between_bearings(self) -> Real:
        first, last = self.section.per(lambda unit: unit.bearings).T
        return np.asarray((self.inside > first) & (self.inside < last))

    def connectors_over_piers(self) -> Real:
        raise CannotCheckError("the empirical method is not covered over the piers of precast girders; use strips")


def precast_analysis(bridge: PrestressedBridge, editions: Editions = EDITIONS) -> Analysis:
    lines = PrecastAnalysis(Framing(as_analysed(bridge)), PrecastSection, editions)
    if not wants_refinement(lines):
        return lines
    from .refined import RefinedPrecastAnalysis

    return RefinedPrecastAnalysis(lines.framing, PrecastSection, editions)
