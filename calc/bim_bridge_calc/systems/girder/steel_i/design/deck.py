"""The deck's thickness and bars. Each trial is judged by the deck's own checks."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from bim_bridge.model import INCH, Check, Dim, Outcome, shown
from bim_bridge.model.girder import GirderBridge
from bim_bridge.model.superstructure import BarLayer, Bars, Deck
from bim_bridge_calc.core import CheckLog
from bim_bridge_calc.recognition import unite
from bim_bridge_calc.superstructure import representatives
from bim_bridge_calc.systems import Catalogue, Context, bar_area, defaulted, edited, up, value_at
from ...aashto import deck as checks
from ..girder import identical_groups
from .errors import CannotDesignError, account
from .layout import Layout

ACROSS = ("top_bars", "bottom_bars", "overhang_bars")
_ALONG = ("deck.distribution", "deck.shrinkage", "deck.pier", "deck.empirical.steel", "deck.empirical.spacing")
_STRONGER_BARS = 'deck.bar_strength = "420 MPa" or "60 ksi"'
_REMEDIES = {
    "deck.barrier": "Give a stronger deck.barrier.",
    "deck.barrier.height": "Give a taller barrier, or a lower deck.barrier.test_level.",
    "deck.strength": 'Type a deck.strength of at least "28 MPa" or "4 ksi".',
    "deck.cover": "Give more cover, or leave it out.",
    "deck.pier.bar_strength": f"Use stronger bars, and type {_STRONGER_BARS}.",
    "deck.empirical.materials": f'Type deck.method = "strip", or a greater deck.strength or {_STRONGER_BARS}.',
}
"""For the failures that no thicker deck would mend."""
_TRIES = 40
_THICKEST = 320.0
_ANCHORAGE = 600.0


def bars_that_govern(check: Check) -> str | None:
    """The key of the bars across the deck that a check rests on."""
    if check.id.startswith("deck.sagging"):
        return "bottom_bars"
    if check.id.startswith(("deck.hogging", "deck.overhang")):
        return "top_bars" if check.location == "inner girders" else "overhang_bars"
    return None


def bar_layer(area: float, depth: float, start: float | None = None, end: float | None = None) -> BarLayer:
    return BarLayer.model_validate({"area": area, "depth": depth, "from": start, "to": end})


def check_deck(bridge: GirderBridge, context: Context) -> Outcome:
    log = CheckLog(bridge.name or "")
    checks.check(representatives(identical_groups(bridge, context)), log)
    return log.outcome()


def first_deck(bridge: GirderBridge, catalogue: Catalogue) -> GirderBridge:
    """The least that the brief leaves open. The bars along the bridge are still to be laid."""
    deck, inch = bridge.deck or Deck(), catalogue.inch
    lightest = next(bars for bars in catalogue.bars if bars.spacing == 10 * inch)
    usual = max(8 * inch, (max(bridge.spacing or (0.0,)) + 3000) / 30)
    choices = {
        "thickness": deck.structural_thickness or up(usual, catalogue.fine),
        "method": "strip",
        "exposure_class": 1,
        "top_cover": 2 * inch,
        "bottom_cover": inch,
        "end_zone_factor": 2.0 if deck.method == "empirical" else None,
    }
    deck = defaulted(deck, choices)
    across = {key: bars if (bars := getattr(deck, key)) and bar_area(bars) else lightest for key in ACROSS}
    if deck.overhang_bars is None:
        across["overhang_bars"] = across["top_bars"]
    return edited(bridge, {"deck": edited(deck, across)})


@dataclass(eq=False)
class DeckDesigner:
    """Bars that the brief gives are kept while they pass. A thickness that it gives is kept in any case."""

    given: Deck
    framing: Layout
    context: Context
    along: tuple[float, float] = (0.0, 0.0)
    """The least areas of the top and bottom bars along the bridge."""
    over_piers: list[tuple[float, float]] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.keeps_layers = bool(self.given.bars)
        rounded = self.framing.rounded
        self.over_piers = [(rounded(x - 0.35 * a), rounded(x + 0.35 * b)) for x, a, b in self.framing.piers]

    def laid(self, bridge: GirderBridge) -> GirderBridge:
        """With the bars along the bridge: two layers throughout, and more on top over the piers."""
        deck, catalogue = bridge.deck or Deck(), self.framing.catalogue
        options = [bars for bars in catalogue.bars if bars.size in catalogue.bar_sizes[:1]]
        if self.keeps_layers:
            usual = {"deck.bar_diameter": options[0].bar_diameter, "deck.bar_spacing": 8 * catalogue.inch}
            return defaulted(bridge, usual)

        def enough(area: float) -> Bars:
            return next((bars for bars in options if bar_area(bars) >= area - 1e-9), options[-1])

        t_s, d = deck.structural_thickness or deck.thickness or 0.0, options[0].bar_diameter or 0.0
        (top, bottom), step = map(enough, self.along), INCH / 8 if catalogue.units == "us" else 1.0
        high, low = (
            up(value_at(deck, f"{face}_cover") + value_at(deck, f"{face}_bars").bar_diameter + d / 2, step)
            for face in ("top", "bottom")
        )
        layers = [BarLayer(area=bar_area(top), depth=high), BarLayer(area=bar_area(bottom), depth=t_s - low)]
        added = enough(max(0.01 * t_s * 2 / 3, 0.01 * t_s - bar_area(bottom)) * 1.001 - bar_area(top))
        layers += [bar_layer(bar_area(added), high, a, b) for a, b in unite(self.over_piers) if bridge.composite]
        spacing = max(top.spacing or 0.0, bottom.spacing or 0.0)
        changes = {"bars": tuple(layers), "bar_diameter": d, "bar_spacing": spacing, "pier_bar_spacing": None}
        return edited(bridge, {"deck": edited(deck, changes)})

    def passing(self, bridge: GirderBridge, *, piers: bool) -> GirderBridge:
        """Without ``piers`` the spans are taken as simple, which spares the girders' analysis."""
        simple = {} if piers else {"joints": tuple(range(2, len(self.framing.supports)))}
        for _ in range(_TRIES):
            bridge = self.laid(bridge)
            outcome = check_deck(edited(bridge, simple), self.context)
            failing = [row for row in outcome.checks if row.status == "fail" and row.id != "deck.empirical.connectors"]
            if not failing:
                return bridge
            bridge = edited(bridge, {"deck": self._stronger(bridge.deck or Deck(), failing, outcome)})
        raise self._refusal(failing[0])

    def _stronger(self, deck: Deck, failing: Sequence[Check], outcome: Outcome) -> Deck:
        changes: dict[str, Any] = {}
        for row in sorted(failing, key=lambda row: row.ratio or 0.0):
            if row.id.startswith(_ALONG) and row.id != "deck.pier.bar_strength":
                self._lay_more(row, outcome)
            elif (key := bars_that_govern(row)) and (bars := self._heavier(getattr(deck, key), row)):
                changes[key] = max(bars, changes.get(key, bars), key=bar_area)
            else:
                return self._thicker(deck, row)
        return edited(deck, changes)

    def _heavier(self, bars: Bars, row: Check) -> Bars | None:
        if row.id.endswith("most_steel"):
            return None
        closer = row.id.endswith(("cracks", "spacing"))
        least = bar_area(bars) * (1.001 if closer else min(row.ratio or 1.0, 1.3))
        options = (each for each in self.framing.catalogue.bars if bar_area(each) > least)
        return next((each for each in options if (each.spacing or 0) <= (bars.spacing or 0) + 1), None)

    def _thicker(self, deck: Deck, row: Check) -> Deck:
        fixed = self.given.thickness or self.given.structural_thickness
        if fixed or (deck.thickness or 0) > _THICKEST or row.id in _REMEDIES:
            raise self._refusal(row)
        lighter = {key: getattr(self.given, key) for key in ACROSS}
        deck = edited(deck, {"thickness": (deck.thickness or 0) + self.framing.catalogue.fine, **lighter})
        return first_deck(GirderBridge(deck=deck), self.framing.catalogue).deck or deck

    def _lay_more(self, row: Check, outcome: Outcome) -> None:
        self.keeps_layers, (top, bottom), demand = False, self.along, row.demand or 0.0
        if row.id == "deck.distribution":
            self.along = top, max(bottom, demand)
        elif row.id.endswith(("shrinkage.steel", "empirical.steel")):
            self.along = max(top, demand), max(bottom, demand)
        elif row.id.endswith("spacing"):
            self.along = 1.1 * max(top, 0.7), 1.1 * max(bottom, 0.7)
        elif row.id.startswith("deck.pier"):
            starts, ends = ([v.value for v in outcome.values if v.id == f"deck.pier.{end}"] for end in ("from", "to"))
            length, rounded = float(self.framing.supports[-1]), self.framing.rounded
            for start, end in zip(starts, ends, strict=True):
                self.over_piers.append((max(rounded(start - _ANCHORAGE), 0.0), min(rounded(end + _ANCHORAGE), length)))

    def _refusal(self, row: Check) -> CannotDesignError:
        remedy = _REMEDIES.get(row.id, "Give a thicker deck or a narrower overhang, or leave them out.")
        cause = f"no deck was found: {account(row)}"
        if row.id in ("deck.strength", "deck.pier.bar_strength", "deck.empirical.materials"):
            least, given = (shown(value, Dim.STRESS, self.context.stock) for value in (row.demand, row.capacity))
            cause += f", as {row.article} asks for at least {least} and the brief gives {given}"
        return CannotDesignError(cause, remedy)
