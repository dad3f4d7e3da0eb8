"""The girders, supports and cross-frames in plan. A curve is drawn with its chord level, and measured in tables."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from bim_bridge.model import Dim, Label, Quantity, circle
from bim_bridge.model.drawing import CentreLine, Chain, Item, Leader, Line, Measure, Point, Table, View
from bim_bridge_calc.superstructure import Framing
from bim_bridge_calc.superstructure.deck_plan import DeckPlan
from ..arrangement import PlacedGirder
from . import words
from .elevation import Window, spans_shown, stops_of, windows

_LONGEST_PLAN = 170e3
_PAST_THE_GIRDERS = 1000.0
"""How far a support line is drawn beyond the outer girders where the deck's edges are unknown."""


def plans(framing: Framing, girders: Sequence[PlacedGirder]) -> Iterator[View]:
    first = girders[0]
    if not first.supports or framing.offsets is None:
        return
    drawn = [each for each in girders if len(each.supports) == len(first.supports)]
    for window in windows(first.supports, _LONGEST_PLAN):
        supports = [number for number, at in enumerate(first.supports) if window.holds(at)]
        items = tuple(_PlanView(DeckPlan(framing), drawn, supports).items())
        yield View("Framing plan" + spans_shown(first, window), items, group="plan")


@dataclass(frozen=True)
class _PlanView:
    deck: DeckPlan
    girders: Sequence[PlacedGirder]
    supports: Sequence[int]
    """Those that it shows, counted from zero."""

    @cached_property
    def _chord(self) -> complex:
        chord = self.deck.support(self.supports[-1])[0] - self.deck.support(self.supports[0])[0]
        return chord / abs(chord)

    def _seen(self, point: complex) -> Point:
        point /= self._chord
        return point.real, point.imag

    def _line(self, corners: Sequence[tuple[float, float, float]]) -> list[tuple[float, float, float]]:
        return [(*self._seen(complex(x, y)), bulge) for x, y, bulge in corners]

    def _on(self, girder: PlacedGirder, station: float) -> Point:
        return self._seen(girder.path.at(station)[0])

    def _shown(self, girder: PlacedGirder) -> Window:
        return Window(stops_of(girder)[self.supports[0]], stops_of(girder)[self.supports[-1]])

    def items(self) -> Iterator[Item]:
        framing, first = self.deck.framing, self.girders[0]
        if framing.deck_edges:
            yield Line(self._line(self.deck.outline(0.0, self.supports[0], self.supports[-1])), "hidden", closed=True)
        yield from map(self._support, self.supports)
        for girder in self.girders:
            yield from self._girder(girder)
        for left, right in pairwise(self.girders):
            for here, there in framing.cross_frames(left.name, right.name):
                if self._shown(left).holds(here):
                    yield Line((self._on(left, here), self._on(right, there)), "brace")
        if framing.bridge.is_curved:
            yield from self._arcs()
            return
        if braced := [at for at in first.line.cross_frames or () if self._shown(first).holds(at)]:
            stops = (first.x + at for at in (*braced, *self._shown(first)))
            yield Chain.through("top", stops, first.y if framing.is_straight else None)
        yield Chain.through("left", (self._on(each, self._shown(each).start)[1] for each in self.girders))
        if not framing.is_straight:
            yield Chain.through("right", (self._on(each, self._shown(each).end)[1] for each in self.girders))
        middles = tuple(self.deck.support(number)[0].real for number in self.supports)
        yield Chain("bottom", middles, tuple(f"Span {number + 1} = " for number in self.supports[:-1]), base=0.0)

    def _support(self, number: int) -> CentreLine:
        deck, framing = self.deck, self.deck.framing
        beyond, across = _PAST_THE_GIRDERS * (not framing.deck_edges), deck.support(number)[1]
        left, right = (edge.at(deck.meets(edge, number))[0] for edge in deck.edges)
        skew, is_curved = framing.drawn_skews[number : number + 1], framing.bridge.is_curved
        angle: words.Words = ("\nradial",) * (is_curved and framing.bridge.skew is not None)
        if any(skew):
            angle = ("\nskew ", Quantity(skew[0], Dim.ANGLE), " from radial" * is_curved)
        ends = self._seen(left + beyond * across), self._seen(right - beyond * across)
        return CentreLine(*ends, (f"CL bearings {number + 1}", *angle))

    def _girder(self, girder: PlacedGirder) -> Iterator[Item]:
        shown, offsets = self._shown(girder), self.deck.framing.deck_edges or (self.girders[0].y, self.girders[-1].y)
        tick = max((offsets[0] - offsets[1]) / 40, (shown.end - shown.start) / 400)
        yield Line(self._line(girder.path.corners(*shown)))
        yield Leader(self._on(girder, shown.end), girder.name)
        for x, y in (self._on(girder, each.at) for each in girder.line.splices or () if shown.holds(each.at)):
            yield Line(((x - tick, y), (x, y - tick), (x + tick, y), (x, y + tick)), "plate", closed=True)
        for x, y in (self._on(girder, at) for at in girder.hinges if shown.holds(at)):
            yield Line(circle(x, y, 2 * tick).tolist(), "plate", closed=True)

    def _arcs(self) -> Iterator[Item]:
        """The centre line, with the length of each span and the radius of each curve."""
        centre, spans = self.deck.centre, self.deck.framing.plan.spans
        start, end = (sum(spans[:number]) for number in (self.supports[0], self.supports[-1]))
        yield Line(self._line(centre.corners(start, end)), "centre")
        for number in self.supports[:-1]:
            middle = self._seen(centre.at(sum(spans[:number]) + spans[number] / 2)[0])
            yield Leader(middle, (f"Span {number + 1} = ", words.station(spans[number])), "top")
        for leg, near, far in centre.between(start, end):
            label = ("R = ", words.station(abs(1 / leg.curvature))) if leg.curvature else ("Tangent",)
            stretch = ("\nfrom ", words.station(near), " to ", words.station(far)) * (len(centre.legs) > 1)
            yield Leader(self._seen(centre.at(0.6 * near + 0.4 * far)[0]), (*label, *stretch), "bottom")


def curve_tables(framing: Framing, girders: Sequence[PlacedGirder]) -> Iterator[Table]:
    """What straight dimensions cannot show of a curved bridge."""
    if framing.is_straight or not framing.bridge.is_curved:
        return
    rows: list[tuple[Label, ...]] = []
    for girder in girders:
        radii = dict.fromkeys(round(abs(1 / leg.curvature)) for leg in girder.path.legs if leg.curvature)
        spans = [end - start for start, end in pairwise(girder.supports)]
        frames = (Measure(round(at), exact=False) for at in girder.line.cross_frames or ())
        lengths = (words.series(words.station(round(each)) for each in cell) for cell in (radii, spans))
        rows.append((girder.name, *lengths, words.series(frames)))
    yield Table("Along each girder's own arc", ("Girder", "Radius", "Spans", "Cross-frames at"), tuple(rows))
