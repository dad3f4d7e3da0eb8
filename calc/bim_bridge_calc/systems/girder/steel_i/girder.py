"""A steel I girder as its checks see it.

girder = steel_girder(bridge, "G2", context)
with log.attempt("girder.shear"):
    demands = {row.name: girder.shear(row, "max") for row in girder.strength}
    log.record(*girder.limits("girder.shear", demands, V_r, Dim.FORCE, "6.10.9.1"))
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Literal, cast

import numpy as np

from bim_bridge.model import Flags
from bim_bridge.model.girder import GirderBridge, Line
from bim_bridge.model.superstructure import Superstructure
from bim_bridge_calc.codes.aashto import composite_section, inclined_flange, loads
from bim_bridge_calc.core import CannotCheckError, Real, cached_method, forwarded, where
from bim_bridge_calc.superstructure import SENSES, Combination, Editions, Framing, Sense
from bim_bridge_calc.superstructure.analysis import analyse
from bim_bridge_calc.superstructure.analysis.base import Analysis
from bim_bridge_calc.systems import Context
from ..aashto.combinations import Staged
from ..aashto.editions import EDITIONS
from ..aashto.girder import LrfdGirder
from .patterns import Run, flange_bolts, stud_runs
from .section import SteelSection

if TYPE_CHECKING:
    from ..aashto.steel_i.rules import SteelRules

Flange = Literal["top", "bottom"]
Hogging = Literal["cracked", "uncracked", "steel"]
"""What carries the later loads where together they hog: steel and bars, the whole slab, or the steel alone."""
LONGEST_GAP = 2500.0
"""Only a splice plate that is known to be about as long explains a longer space between two rows."""
BESIDE_PLATE = 600.0
"""A gap may be this much longer than the splice plate."""


@dataclass(frozen=True, eq=False)
class SteelGirder(LrfdGirder):
    bridge: GirderBridge
    section: SteelSection
    keys: Line = field(init=False)
    redistribution: Real = None
    """The factored moment that redistribution adds to ``moment``, and to the long-term part of ``staged``."""

    segments = forwarded("section", SteelSection.segments)
    segment_sizes = forwarded("section", SteelSection.segment_sizes)
    top = forwarded("section", SteelSection.top)
    web = forwarded("section", SteelSection.web)
    bottom = forwarded("section", SteelSection.bottom)
    fillet = forwarded("section", SteelSection.fillet)
    depth = forwarded("section", SteelSection.depth)
    E = forwarded("section", SteelSection.E)
    steel = forwarded("section", SteelSection.bare)
    long_term = forwarded("section", SteelSection.long_term)
    short_term = forwarded("section", SteelSection.short_term)
    cracked = forwarded("section", SteelSection.cracked)
    plastic_steel = forwarded("section", SteelSection.plastic_steel)
    plastic_sagging = forwarded("section", SteelSection.plastic_sagging)
    plastic_hogging = forwarded("section", SteelSection.plastic_hogging)

    @cached_property
    def rules(self) -> "SteelRules":
        """The edition's checks. They are imported late, as they are written against this class."""
        from ..aashto.steel_i import rules

        given = {
            "a web of varying depth (end_web_depth)": self.section.varies_in_depth,
            "longitudinal_stiffeners": self.keys.longitudinal_stiffeners,
        }
        if self.code.examples_only and (names := " or ".join(name for name, has in given.items() if has)):
            raise CannotCheckError(f"the 1994 edition is not covered for {names}; name a current edition as the code")
        return cast(rules.SteelRules, getattr(rules, self.code.steel_i))

    def moment(self, combination: Combination, sense: Sense) -> Real:
        elastic = super().moment(combination, sense)
        return (
            elastic
            if self.redistribution is None
            else loads.redistributed_moment(M_e=elastic, M_rd=self.redistribution)
        )

    def staged(self, combination: Combination, sense: Sense) -> Staged:
        elastic = super().staged(combination, sense)
        if self.redistribution is None:
            return elastic
        return elastic._replace(M_D2=loads.redistributed_long_term_moment(M_D2=elastic.M_D2, M_rd=self.redistribution))

    def stress(self, moments: Staged, flange: Flange, hogging: Hogging = "cracked") -> Real:
        """The stress at the outer face of a flange, under the moments that ``staged`` gives."""
        key = f"S_{flange}"
        S_NC, S_LT, S_ST = (getattr(section, key) for section in (self.steel, self.long_term, self.short_term))
        if hogging != "uncracked" and (cracks := moments.deck_in_tension).any():
            S = getattr(self.cracked if hogging == "cracked" else self.steel, key)
            S_LT, S_ST = where(cracks, S, S_LT), where(cracks, S, S_ST)
        rule = composite_section.top_stress if flange == "top" else composite_section.bottom_stress
        return rule(S_NC=S_NC, S_LT=S_LT, S_ST=S_ST, **moments._asdict())

    def flange_force(self, combination: Combination, sense: Sense) -> Real:
        """The horizontal force in the bottom flange; tension is positive."""
        return self.force_at(self.stress(self.staged(combination, sense), "bottom"))

    def force_at(self, f_bot: Real) -> Real:
        return inclined_flange.horizontal_force(f_bot=f_bot, A_f=self.bottom.area, slope=self.section.slope)

    def shear(self, combination: Combination, sense: Sense) -> Real:
        """In the web: with what an inclined bottom flange adds, and without what it takes away."""
        V = super().shear(combination, sense)
        if not self.section.varies_in_depth:
            return V
        return self.on_web(V, 1 if sense == "max" else -1, *(self.flange_force(combination, each) for each in SENSES))

    def on_web(self, V: Real, sign: Real, P_max: Real, P_min: Real) -> Real:
        added = inclined_flange.web_shear(V=V, P_max=P_max, P_min=P_min, slope=self.section.slope, sign=sign)
        return where(self.section.tapers, added, V)

    def for_flow(self, V: Real, sense: Sense, M_max: Real, M_min: Real) -> Real:
        """The shear that gives the flow into the deck or a flange, where a change of depth adds to that."""
        sizes = {"slope": self.section.slope, "d": self.depth, "sign": 1 if sense == "max" else -1}
        return where(self.section.tapers, inclined_flange.shear_for_flow(V=V, M_max=M_max, M_min=M_min, **sizes), V)

    def connectors_over_piers(self) -> Iterator[float]:
        """The gap at a splice is let pass."""
        if self.keys.studs is None or self.keys.studs.zones is None:
            raise CannotCheckError("the studs over the piers are not given as zones")
        hogging = self.line.element[self.hogging]
        starts, ends = self.line.nodes[hogging], self.line.nodes[hogging + 1]
        for run in stud_runs(self.keys.studs):
            if ((starts < run.end) & (ends > run.start)).any() and not is_left_for_a_splice(self, run):
                yield run.per_row / run.pitch


def steel_analysis(bridge: Superstructure, context: Context | None = None, editions: Editions = EDITIONS) -> Analysis:
    context = context or Context()
    return analyse(Framing(bridge, context.others, context.stock), SteelSection, editions)


def steel_girder(bridge: GirderBridge, name: str, context: Context | None = None) -> SteelGirder:
    return SteelGirder.of(steel_analysis(bridge, context), name)


def identical_groups(bridge: Superstructure, context: Context) -> list[list[SteelGirder]]:
    return SteelGirder.identical_groups(steel_analysis(bridge, context))


def is_left_for_a_splice(girder: SteelGirder, run: Run) -> bool:
    """Whether it is one space, over a splice whose top plate explains its length."""
    plates = [flange_bolts(each.top_flange) for each in girder.keys.splices or () if run.start <= each.at <= run.end]
    return run.spaces == 1 and any(
        run.pitch <= max(LONGEST_GAP, plate.length + BESIDE_PLATE if plate else 0.0) for plate in plates
    )


@cached_method
def unstudded(girder: SteelGirder) -> Flags:
    """At each station: in a zone without studs, in one long space, or beyond the zones that are given."""
    studs, found = girder.keys.studs, np.zeros(len(girder.stations), dtype=bool)
    if studs is None or studs.zones is None:
        return found
    runs = stud_runs(studs)
    ends = [(girder.ends[0], runs[0].start), (runs[-1].end, girder.ends[1])] if runs else [girder.ends]
    bare = [(start, end) for start, end in ends if end - start > LONGEST_GAP]
    bare += [(run.start, run.end) for run in runs if run.pitch > LONGEST_GAP and not is_left_for_a_splice(girder, run)]
    for start, end in bare:
        found |= girder.within(start, end)
    return found
