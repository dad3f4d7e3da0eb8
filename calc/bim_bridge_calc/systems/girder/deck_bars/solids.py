"""The typed bars of a deck as solids, for the IFC author. Bars across the deck are square or radial."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Outline, circle
from bim_bridge.model.geometry import Material, Part, Prism
from bim_bridge.model.superstructure import BarLayer, Bars, Deck
from bim_bridge_calc.superstructure import Framing, map_stations
from bim_bridge_calc.superstructure.deck_plan import DeckPlan
from bim_bridge_calc.superstructure.paths import vector
from .development import development_lengths

_UP = (0.0, 0.0, 1.0)
_SIDE_COVER = 50.0
_LAP = 1.3  # In development lengths.
_INTO_THE_BAY = 0.25  # The bars of an overhang are lapped with the top bars from this share of the outer bay.
_SHIFTS = np.arange(48) / 48  # The places tried for a layer among others at its level, in its own spacings.
_ROUNDED = 1.01  # A typed area may be this much more than its bars have.


def bar_parts(framing: Framing, overrun: float, soffit: float = 0.0) -> list[Part]:
    """One part for each layer; none unless all the keys of the bars are known, with no flare and no cantilever."""
    deck = framing.bridge.deck or Deck()
    across = [deck.top_bars, deck.bottom_bars, deck.overhang_bars or deck.top_bars]
    known = deck.thickness, deck.bars, deck.bar_spacing, deck.top_cover, deck.bottom_cover, framing.deck_edges
    if (
        framing.bridge.flares
        or any(framing.lines[0].keys.cantilever_lengths)
        or not all(known)
        or not all(each and each.bar_diameter and each.spacing for each in across)
    ):
        return []
    return list(_Mats(framing, deck, overrun, soffit).parts())


class _Laid(NamedTuple):
    """A layer of bars along the deck, from end to end of its bars."""

    level: float
    start: float
    end: float
    offsets: list[float]


class _Mats:
    def __init__(self, framing: Framing, deck: Deck, overrun: float, soffit: float) -> None:
        self.plan, self.deck, self.soffit = DeckPlan(framing), deck, soffit
        self.top = soffit + min(filter(None, (deck.structural_thickness, deck.thickness)))
        self.finish = soffit + (deck.thickness or 0.0)
        self.girders, self.reach = framing.offsets or (), overrun - _SIDE_COVER
        left, right = framing.deck_edges or (0.0, 0.0)
        self.left, self.right = left - _SIDE_COVER, right + _SIDE_COVER
        self.supports = np.cumsum([0.0, *(framing.bridge.spans or framing.lines[0].spans)])
        self._laid: list[_Laid] = []

    def parts(self) -> Iterator[Part]:
        deck, girders = self.deck, self.girders
        assert deck.top_bars and deck.bottom_bars and deck.top_cover and deck.bottom_cover
        whole, top = [(self.left, self.right)], self.top - deck.top_cover
        yield self._across("Bottom bars across", deck.bottom_bars, self.soffit + deck.bottom_cover, 1, whole)
        if deck.overhang_bars in (None, deck.top_bars) or len(girders) < 2:
            yield self._across("Top bars across", deck.top_bars, top, -1, whole)
        else:
            assert deck.overhang_bars
            lap = _LAP * self._development(deck.overhang_bars.bar_diameter or 0.0, self.finish - top)
            left, right = (a + _INTO_THE_BAY * (b - a) for a, b in (girders[:2], girders[:-3:-1]))
            aside = ((deck.top_bars.bar_diameter or 0.0) + (deck.overhang_bars.bar_diameter or 0.0)) / 2
            inner = [(left + lap / 2, right - lap / 2)]
            outer = [(self.left, left - lap / 2), (right + lap / 2, self.right)]
            yield self._across("Top bars across", deck.top_bars, top, -1, inner)
            yield self._across("Overhang bars", deck.overhang_bars, top, -1, outer, aside)
        for number, layer in enumerate(deck.bars or (), 1):
            if layer.area:
                yield self._along(f"Bars along, layer {number}", layer)

    def _part(self, name: str, prisms: Sequence[Prism], diameter: float, area: float) -> Part:
        steel = Material("Reinforcing steel", self.deck.bar_strength)
        return Part(name, "bar", tuple(prisms), steel, nominal=(diameter, area))

    def _development(self, diameter: float, cover: float) -> float:
        return float(development_lengths(self.deck, np.array([diameter]), np.array([cover]))[0])

    def _supports_at(self, offset: float) -> list[float]:
        """The stations of the centre line opposite which each support crosses an offset."""
        return [self.plan.meets(self.plan.centre, number, offset) for number in range(len(self.supports))]

    def _across(
        self,
        name: str,
        bars: Bars,
        face: float,
        upward: int,
        reaches: Sequence[tuple[float, float]],
        aside: float = 0.0,
    ) -> Part:
        """Bars that meet a skewed end are cut to it. On a curve the spacing is that at the outer edge."""
        diameter, spacing = bars.bar_diameter or 0.0, bars.spacing or 0.0
        outline, level, prisms = Outline(circle(0, 0, diameter)), face + upward * diameter / 2, []
        offsets = np.linspace(self.right, self.left, 9)
        first, last = np.array([self._supports_at(each) for each in offsets.tolist()]).T[[0, -1]]
        stretch = max(1 - leg.curvature * edge for leg in self.plan.centre.legs for edge in (self.left, self.right))
        fine = np.linspace(self.right, self.left, 400)
        start, end = np.interp(fine, offsets, first) - self.reach, np.interp(fine, offsets, last) + self.reach
        for station in np.arange(start.min() + aside, end.max(), spacing / stretch).tolist():
            inside = fine[(start <= station + 1e-6) & (station <= end)].tolist() or [0.0]
            point, heading = self.plan.centre.at(station)
            for left, right in ((min(left, inside[-1]), max(right, inside[0])) for left, right in reaches):
                if left - right > _SIDE_COVER:
                    origin, sweep = vector(point + 1j * heading * right, level), vector(1j * heading * (left - right))
                    prisms.append(Prism(outline, origin, _UP, vector(heading), sweep))
        return self._part(name, prisms, diameter, bars.bar_area or 0.0)

    def _along(self, name: str, layer: BarLayer) -> Part:
        """As few bars in each ``bar_spacing`` as have the area. They run on past the layer until they are developed."""
        deck = self.deck
        largest = Bars(diameter=deck.bar_diameter or (deck.top_bars or Bars()).bar_diameter).bar_area or 0.0
        count = math.ceil(layer.area * (deck.bar_spacing or 0.0) / largest / _ROUNDED)
        spacing = (deck.bar_spacing or 0.0) / count
        area = layer.area * spacing
        diameter = round(math.sqrt(4 * area / math.pi), 1)
        level = self.top - layer.depth
        run_on = self._development(diameter, min(self.finish - level, level - self.soffit) - diameter / 2)
        low = -math.inf if layer.start is None else layer.start - run_on
        high = math.inf if layer.to is None else layer.to + run_on
        beside = (each for each in self._laid if abs(each.level - level) < diameter)
        others = [offset for each in beside if each.start < high and low < each.end for offset in each.offsets]
        offsets = self._offsets(spacing, diameter, 0.0 if (layer.start, layer.to) == (None, None) else 0.5, others)
        self._laid.append(_Laid(level, low, high, offsets))
        outline, prisms = Outline(circle(0, 0, diameter)), []
        for offset in offsets:
            supports = self._supports_at(offset)
            own = map_stations(layer, lambda at, supports=supports: float(np.interp(at, self.supports, supports)))  # type: ignore[misc]
            start = (
                supports[0] - self.reach if own.start is None else own.start - self._turned(run_on, own.start, offset)
            )
            end = supports[-1] + self.reach if own.to is None else own.to + self._turned(run_on, own.to, offset)
            for leg, near, far in self.plan.centre.between(start, end):
                (point, heading), stretch = leg.at(near), 1 - leg.curvature * offset
                origin, sweep = vector(point + 1j * heading * offset, level), vector(heading * (far - near) * stretch)
                prisms.append(Prism(outline, origin, vector(1j * heading), _UP, sweep, leg.curvature / stretch))
        return self._part(name, prisms, diameter, area)

    def _offsets(self, spacing: float, diameter: float, usual: float, others: Sequence[float]) -> list[float]:
        """Where a layer's bars lie: at the ``usual`` share of a spacing, unless they would be in ``others``."""

        def room(shift: float) -> float:
            return min((abs(math.remainder(each - shift * spacing, spacing)) for each in others), default=math.inf)

        shift = usual if room(usual) >= diameter else max(_SHIFTS.tolist(), key=room)
        first, last = math.ceil(self.right / spacing - shift), math.floor(self.left / spacing - shift)
        return [(number + shift) * spacing for number in range(first, last + 1)]

    def _turned(self, length: float, station: float, offset: float) -> float:
        """A length of bar, in the stations of the centre line."""
        return length / (1 - self.plan.centre.leg_at(station).curvature * offset)
