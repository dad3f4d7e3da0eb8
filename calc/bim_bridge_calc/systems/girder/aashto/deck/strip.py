"""The slab between the girders, by the strip method (4.6.2.1)."""

import functools
from dataclasses import dataclass

import numpy as np

from bim_bridge.model import FOOT, Dim, Floats
from bim_bridge_calc.codes.aashto import deck as code
from bim_bridge_calc.codes.aashto import deck_table
from bim_bridge_calc.codes.aashto.distribution import multiple_presence
from bim_bridge_calc.codes.aashto.vehicles import IMPACT
from bim_bridge_calc.core import CannotCheckError, Real, analysed, as_array, need
from bim_bridge_calc.mechanics import deck_strip
from .section import Section, check_section
from .slab import DeckSlab, Moments

LONGEST_SPAN = 4600.0
"""Beyond it, the lane load and more than the wheels of one axle act on a strip, 3.6.1.3.3."""
_STEPS = 12  # Positions of a truck in each foot.
_SECTIONS = 40  # In each bay.


@dataclass(frozen=True, eq=False)
class Strip:
    """Some sections across the deck, and the sense of the moment that is sought there: 1 sagging, -1 hogging."""

    slab: DeckSlab
    sections: Floats
    sense: int

    def _point(self, at: float) -> Floats:
        return self.sense * deck_strip.influence(self.slab.across.girders, self.sections, np.array([at]))[:, 0]

    def _uniform(self, start: float, end: float) -> Floats:
        return self.sense * deck_strip.uniform(self.slab.across.girders, self.sections, start, end)

    def moments(self, wheels: Real) -> Moments:
        slab, across = self.slab, self.slab.across
        dc = (slab.first.slab.unit_weight * slab.thickness + slab.forms) * self._uniform(0, across.girders[-1])
        pedestrians = np.zeros(len(self.sections))
        for number, inward in enumerate((1, -1)):
            edge, start = slab.edge(number), across.edges[number]
            dc = dc + slab.overhang_weight * self._uniform(start, start + inward * edge.overhang)
            centroids = (0.0, edge.face) if edge.barrier_centroid is None else (edge.barrier_centroid,)
            dc += edge.barrier_weight * np.max([self._point(start + inward * x) for x in centroids], axis=0)
            if edge.kerb > edge.face:
                sidewalk = self._uniform(start + inward * edge.face, start + inward * edge.kerb)
                dc += edge.sidewalk_weight / (edge.kerb - edge.face) * sidewalk
                pedestrians += slab.first.code.design_load.pedestrians * np.maximum(sidewalk, 0)
        for at, median in across.medians:
            under = self._uniform(at - median.width / 2, at + median.width / 2)
            dc = dc + need(median.weight, "medians.weight") / median.width * under
        paved = sum(self._uniform(*each) for each in across.between_medians(*across.kerbs))
        dc, dw = analysed((dc, slab.surfacing * paved), "the deck as a continuous strip")
        return Moments(dc, dw, wheels, pedestrians)

    @property
    def spans(self) -> Floats:
        """The span that sets each section's strip: its own bay, or in hogging the shorter beside the girder."""
        girders, bays = self.slab.across.girders, self.slab.across.bays
        if self.sense > 0:
            return bays[np.clip(np.searchsorted(girders, self.sections) - 1, 0, len(bays) - 1)]
        nearest = np.abs(self.sections[:, None] - girders).argmin(axis=1)
        return as_array(np.minimum(np.append(np.inf, bays), np.append(bays, np.inf))[nearest])

    def analysed_wheels(self) -> Real:
        """The worst of any number of trucks, each anywhere across the roadway, as if it had no median."""
        across, rules = self.slab.across, self.slab.rules
        left, right = across.barrier_faces + np.array([2, -2]) * rules.foot
        steps = np.arange(0, right - left + 1e-6, rules.foot / _STEPS)
        width, count = float(np.ptp(across.barrier_faces)), self.slab.first.code.distribution.lanes
        lanes = max(count(width)[0], sum(count(own)[0] for _, own in across.roadways(across.barrier_faces, width)))
        lines = (
            self.sense * deck_strip.influence(across.girders, self.sections, at) for at in (left + steps, right - steps)
        )
        sums = np.maximum(*(deck_strip.trucks(line, 6 * _STEPS, 10 * _STEPS, lanes) for line in lines))
        if not len(sums):
            raise CannotCheckError("the roadway is too narrow for a design truck")
        m = as_array([multiple_presence(count + 1) for count in range(len(sums))])
        worst = (m[:, None] * sums).argmax(axis=0)
        width = (rules.sagging_strip if self.sense > 0 else rules.hogging_strip)(S=self.spans)
        X = analysed(np.maximum(sums[worst, np.arange(len(worst))], 0), "wheels on the strip's influence line")
        return code.wheel_moment(P=rules.wheel, X=X, E=width, m=m[worst], IM=IMPACT)


def uses_table(slab: DeckSlab) -> bool:
    across = slab.across
    if across.bays.max() > (15 * FOOT + 0.01 if slab.rules.has_table else LONGEST_SPAN):
        raise CannotCheckError("the strip method with wheel loads alone stops at a girder spacing of 15 ft (4.6 m)")
    return slab.rules.has_table and deck_table.table_applies(tuple(across.bays), tuple(across.overhangs))


def sagging(slab: DeckSlab) -> Moments:
    girders = slab.across.girders
    strip = Strip(slab, np.linspace(girders[:-1], girders[1:], _SECTIONS + 1)[1:-1].ravel(), 1)
    tabulated = uses_table(slab)
    return strip.moments(deck_table.sagging_moment(slab.across.bays.max()) if tabulated else strip.analysed_wheels())


def over_inner_girders(slab: DeckSlab) -> Moments:
    girders, offsets = slab.across.girders[1:-1], as_array([each.section.deck_support for each in slab.girders[1:-1]])
    strip = Strip(slab, np.concatenate([girders - offsets, girders + offsets]), -1)
    if uses_table(slab):
        return strip.moments(deck_table.hogging_moment(slab.across.bays.max(), offsets.min()))
    return strip.moments(strip.analysed_wheels())


def over_outer_girders(slab: DeckSlab) -> Moments:
    """On their inner sides, which Table A4-1 does not cover."""
    uses_table(slab)
    left, right = (slab.girders[side].section.deck_support for side in (0, -1))
    strip = Strip(slab, np.array([left, slab.across.girders[-1] - right]), -1)
    return strip.moments(strip.analysed_wheels())


def check(slab: DeckSlab) -> None:
    places = [
        ("deck.sagging", "between girders", lambda: slab.bottom, sagging),
        ("deck.hogging", "outer girders", lambda: slab.overhang_bars, over_outer_girders),
    ]
    if slab.across.count > 2:
        places.append(("deck.hogging", "inner girders", lambda: slab.top, over_inner_girders))
    for prefix, location, bars, moments in places:
        section = functools.cache(lambda bars=bars: Section(slab, bars(), slab.t_s))
        check_section(slab, prefix, location, section, functools.cache(functools.partial(moments, slab)))
    S = slab.across.bays.max()
    slab.log.value("deck.strip.sagging", slab.rules.sagging_strip(S=S), Dim.LENGTH)
    slab.log.value("deck.strip.hogging", slab.rules.hogging_strip(S=S), Dim.LENGTH)
