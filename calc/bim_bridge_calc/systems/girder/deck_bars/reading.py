"""What is gathered as the keys of a deck are read from its bars."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from bim_bridge.model import Dim, listed
from bim_bridge.model.superstructure import Deck
from bim_bridge_calc.recognition.superstructure.deck_bars import Face
from bim_bridge_calc.recognition.superstructure.deck_site import DeckSite
from bim_bridge_calc.systems import Merger

SHOWN_WHOLE = 0.5
"""A layer that covers less of the deck is only some typical bars."""
_MORE_THAN_TYPICAL = 0.1
"""Beside layers that are drawn whole, one that covers more of the deck is no typical bars but a layer with a hole."""
SAME_LEVEL = 3.0
"""Bars that are this far from their level lose about 2 % of their lever arm."""
LEAST_COVER = 24.5
"""The least that any exposure allows, 25 mm, as it may be drawn."""
ELSEWHERE = "the rest of the deck"
_DEVELOPED = (
    "A deck bar that is cut off counts only where it is developed, as an epoxy-coated bar by the current editions; "
    "that rule is not confirmed against the text of AASHTO LRFD. Bars that end at an edge or a joint are taken as "
    "anchored, and a lap as long as the development length of a bare bar is taken as enough."
)


class PartialLayer(NamedTuple):
    """A layer that the model has over less than half of the deck."""

    key: str
    face: Face
    name: str
    share: float
    counted: str | None
    """In words, the bars that the calculation counts in it, if any."""


@dataclass
class Reading:
    site: DeckSite
    typed: Deck
    usual: Deck
    """The typed deck, with what the office's defaults will give it."""
    merger: Merger
    sacrificial: float
    """How far the structural top, from which the keys are measured, lies below the top of the concrete."""
    structural: float
    shift: float
    """The station of the site at which the bridge's own begin."""
    ends: Sequence[float]
    """The stations at which the deck is parted, its ends among them."""
    piers: Mapping[float, float]
    """The stations of the piers over which the girders are continuous, each with the shorter span beside it."""
    counts_top_spacing: bool
    """Whether the spacing over a pier is that of the top layer, as for crack control, or the wider of the two."""
    taken: dict[str, Any] = field(default_factory=dict)
    whole: dict[tuple[bool, Face], None] = field(default_factory=dict)
    """The layers that the model shows over most of the deck."""
    partial: list[PartialLayer] = field(default_factory=list)
    safe: list[str] = field(default_factory=list)
    """How the model differs from the project file on the safe side."""

    def contradict(self, key: str, model: str, other: str, source: str | None = None) -> None:
        """``other`` is the project file's value if the key is typed, and else what the rest of the deck has."""
        source = source or (ELSEWHERE if getattr(self.typed, key) is None else None)
        self.merger.contradict(f"deck.{key}", None, model, other, Dim.NONE, source)

    def differ_safely(self, key: str, model: str, typed: str) -> None:
        self.safe.append(f"for deck.{key} the model has {model} and the project file {typed}")

    def hold_partial_layers(self, outside: set[Face]) -> None:
        """A model may show a few typical bars, or one mat of two. One that shows more than that lacks the others."""
        typical = []
        for layer in self.partial:
            shown = f"{layer.name} over {100 * layer.share:.0f} %"
            stops_short = layer.key == "overhang_bars" and (False, "top") in self.whole
            is_drawn = stops_short or layer.share > _MORE_THAN_TYPICAL
            if layer.counted and layer.face in outside:
                self.contradict(layer.key, f"bars outside the {layer.face} of the slab", layer.counted)
            elif layer.counted and len(self.whole) >= (1 if is_drawn else 3):
                self.contradict(layer.key, f"{shown} of the deck", layer.counted)
            else:
                typical.append(shown)
        if typical:
            self.merger.warnings.append(
                f"The model has only some of the deck's bars: {listed(typical, 5)} of the deck. These layers give no "
                "key, and the model does not confirm those of the project file."
            )

    def explain(self) -> None:
        if self.safe:
            self.merger.warnings.append(f"The typed bars are used, which is on the safe side: {'; '.join(self.safe)}.")
        if self.taken.keys() - {"bar_strength"}:
            self.merger.warnings.append(_DEVELOPED)
