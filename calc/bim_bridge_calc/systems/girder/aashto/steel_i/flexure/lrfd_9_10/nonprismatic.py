"""Lateral-torsional buckling of whole unbraced lengths, whose section may change between the braces.

Each of three rules is on the safe side, and a length has the greatest resistance that any of them gives:

- Method A of Appendix D6.6;
- its weakest section throughout, with the moment gradient, as more steel is no weaker;
- the same, without a short end that the code lets it ignore.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bim_bridge.model import Flags
from bim_bridge_calc.codes.aashto.flexure import appendix_d6, buckling
from bim_bridge_calc.core import Real, cautioned, minimum, where
from ..case import FlexuralCase
from ..transitions import Transitions
from ..unbraced_lengths import UnbracedLengths
from .prismatic import Buckling, Prismatic

_AS_WEAKEST = (
    "The section changes between the braces, and is taken to be no weaker than its weakest would be throughout, with "
    "the moment gradient; that is reasoning, not a rule of the code."
)
_IN_PART = (
    "A plate changes just beyond the length that buckling may ignore, and the resistance is interpolated up to that "
    "with the change ignored; that is not a rule of the code."
)
_TIE = 1 + 1e-9
_LEAST_FACTOR = 1.25  # On the dead load of a pour, in any combination from which a typed buckling ratio can have come.


@dataclass(frozen=True, eq=False)
class Weakest:
    """Each length as if its weakest counted section ran throughout."""

    sections: Prismatic
    counted: Flags
    weight: Real = 1.0

    @cached_property
    def _f_w(self) -> Real:
        """The flange stress that the loads would then cause."""
        case = self.sections.case
        S = case.bending.moduli(case.bending.compression).S_NC
        return case.f_c * np.maximum(S / self.sections.lengths.least(S, self.counted), 1)

    @cached_property
    def C_b(self) -> Real:
        return self.sections.moment_gradient(self._f_w)

    @cached_property
    def own(self) -> Buckling:
        return self.sections.buckling(self.C_b, self.sections.case.bending.r_t)

    def least(self, values: Real) -> Real:
        return self.sections.lengths.least(values, self.counted)

    def as_stress(self, values: Real) -> Real:
        """The least of a limit on each section, as a limit on the greatest true stress."""
        sections, F_w = self.sections, self.least(values)
        f_bu, f_w = sections.f_bu, sections.lengths.greatest(self._f_w)
        heavier = sections.is_loaded & (f_w > f_bu * _TIE)
        return where(heavier, appendix_d6.referred(F_w=F_w, f_bu=f_bu, f_w=f_w), F_w) if heavier.any() else F_w


@dataclass(frozen=True, eq=False)
class NonprismaticLengths:
    sections: Prismatic
    """With any loss of section evened out."""
    transitions: Transitions

    @property
    def lengths(self) -> UnbracedLengths:
        return self.transitions.lengths

    @cached_property
    def whole(self) -> Weakest:
        return Weakest(self.sections, np.ones(len(self.lengths.bay), dtype=bool))

    @cached_property
    def _relieved(self) -> list[Weakest]:
        return [Weakest(self.sections, *relief) for relief in self.transitions.reliefs(self.sections.case.M)]

    @cached_property
    def C_b(self) -> Real:
        C_b = self.whole.C_b
        for each in self._relieved:
            C_b = where(each.weight == 1, each.C_b, C_b)
        return C_b

    def bounded(self, by_method_a: Real, own: Real) -> Real:
        """No change of section makes a length stronger than its strongest section would be throughout."""
        return where(self.sections.is_loaded, minimum(by_method_a, self.lengths.worst(own)), self.lengths.least(own))

    def greatest(
        self,
        rule: Callable[[Weakest], Real],
        otherwise: Real,
        between: Callable[..., Real] = appendix_d6.stress_between,
    ) -> Real:
        """The greatest of ``otherwise`` and what ``rule`` gives for the weakest section. A tie goes to the code's."""
        weakest = rule(self.whole)
        found = where(weakest > otherwise * _TIE, cautioned(weakest, _AS_WEAKEST), otherwise)
        for each in self._relieved:
            ignored = rule(each)
            if ((each.weight > 0) & (each.weight < 1)).any():
                in_part = between(R_0=found, R_1=ignored, w=each.weight)
                found = where((each.weight > 0) & (ignored > found * _TIE), cautioned(in_part, _IN_PART), found)
            found = where((each.weight == 1) & (ignored * _TIE >= found), ignored, found)
        return found

    @cached_property
    def buckling(self) -> Buckling:
        found = self._computed()
        if not self.is_typed.any():
            return found
        typed = self._by_ratio(self.typed_ratio)
        return Buckling(*(where(self.is_typed, *both) for both in zip(typed, found, strict=True)))

    def _computed(self) -> Buckling:
        own, varied = self.whole.own, self.transitions.varied
        prismatic = Buckling(
            where(self.sections.is_short, own.F_nc, self.whole.least(own.F_nc)), self.whole.least(own.F_cr)
        )
        if not varied.any():
            return prismatic
        by_method_a = self._by_ratio(self._computed_ratio)

        def best(part: int) -> Real:
            otherwise = self.bounded(by_method_a[part], own[part])
            return where(varied, self.greatest(lambda each: each.as_stress(each.own[part]), otherwise), prismatic[part])

        return Buckling(best(0), best(1))

    @cached_property
    def _computed_ratio(self) -> Real:
        case = self.sections.case
        F_e = buckling.elastic_buckling(C_b=1.0, R_b=1.0, E=case.girder.E, L_b=self.lengths.L_b, r_t=case.bending.r_t)
        return self.method_a(F_e)

    def method_a(self, F_e: Real) -> Real:
        """The buckling ratio, given each section's buckling stress under uniform moment.

        A quarter point takes its own moment on the worst section near it.
        """
        case, lengths, transitions = self.sections.case, self.lengths, self.transitions
        r, M_e = case.f_c / F_e, F_e * case.bending.moduli(case.bending.compression).S_NC
        r_A, r_B, r_C = (
            np.abs(lengths.at(r, point)) * lengths.greatest(1 + near * (lengths.at(M_e, point) / M_e - 1))
            for point, near in transitions.nearness.items()
        )
        r_max = lengths.greatest(case.f_c_positive / F_e)
        if (unbraced := case.girder.unbraced).loose:
            r_A, r_B, r_C = (np.where(unbraced.is_cantilever, r_max, each) for each in (r_A, r_B, r_C))
        return appendix_d6.buckling_ratio(
            chi=appendix_d6.geometry_factor(d_S=transitions.d_S, L_b=lengths.L_b),
            C_be=appendix_d6.gradient(r_max=r_max, r_A=r_A, r_B=r_B, r_C=r_C),
            r_max=r_max,
            gentle=transitions.gentle,
        )

    def _by_ratio(self, gamma_e: Real) -> Buckling:
        """6.10.8.2.3c. Each section is taken to be as near its yield as the one that is nearest."""
        sections, lengths, case = self.sections, self.lengths, self.sections.case
        F_max = sections.R_b * sections.R_h * case.bending.c.F_y
        F_e = appendix_d6.buckling_stress(gamma_e=gamma_e, f_bu=lengths.greatest(case.f_c_positive / F_max) * F_max)
        r_t = appendix_d6.equivalent_radius(L_b=lengths.L_b, F_e=F_e, E=case.girder.E)
        F_cr = appendix_d6.buckling_stress(gamma_e=gamma_e, f_bu=sections.f_bu, R_b=lengths.least(sections.R_b))
        return Buckling(sections.buckling(1.0, r_t).F_nc, F_cr)

    @cached_property
    def typed_ratio(self) -> Real:
        """NaN where none is typed. That of Strength I serves the other loads with the same buckling stress."""
        case, bending = self.sections.case, self.sections.case.bending
        gamma_e = self.lengths.typed("buckling_ratio", bending.compression, bare=bending.bare)
        designed = case.girder.of(case.girder.analysis, case.girder.name)
        if bending.bare and np.isfinite(gamma_e).any():
            return self._while_casting(gamma_e)
        if np.isnan(gamma_e).all():
            return gamma_e
        f_bu = self.lengths.greatest(FlexuralCase.of(designed, designed.combinations["Strength I"], bending.sense).f_c)
        return np.where(f_bu > 0, gamma_e * f_bu / self.sections.f_bu, np.nan)

    def _while_casting(self, gamma_e: Real) -> Real:
        """A load lighter than the heaviest pour has the buckling stress of that pour, or its own if lower."""
        case, f_bu = self.sections.case, self.sections.f_bu
        heaviest = f_bu
        for stage in case.girder.placement.stages:
            f_c = FlexuralCase.on_steel(case.girder, stage.name, case.bending.sense, _LEAST_FACTOR * stage.moment).f_c
            free = ~stage.hardened | (case.bending.compression == "bottom")
            heaviest = np.fmax(heaviest, self.lengths.greatest(np.where(self.lengths.throughout(free), f_c, 0.0)))
        return np.maximum(gamma_e, np.minimum(gamma_e * heaviest / f_bu, self._computed_ratio))

    @cached_property
    def is_typed(self) -> Flags:
        return np.asarray(np.isfinite(self.typed_ratio) & self.sections.is_loaded)

    @cached_property
    def is_special(self) -> Flags:
        """Where the rules for a prismatic length do not serve."""
        return np.asarray(self.transitions.varied | self.is_typed)
