"""Enters checks web by web, with the cautions that the method calls for."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from bim_bridge.model import Location
from bim_bridge_calc.codes.jra.concrete import LOSSES_CAUTION
from bim_bridge_calc.codes.jra.loads import LIVE_LOAD_CAUTION
from bim_bridge_calc.codes.jra.materials import MODULUS
from bim_bridge_calc.core import CannotCheckError, CheckLog, Limit, Mask
from ..analyse.deck import Deck
from ..analyse.record import Comparison

_TESTED_SKEW = math.radians(45.01)
_LARGE_VOID = 0.75
_OBLIQUE = "a grid parallel to skew supports misses the obtuse reaction, the edge shear and the transverse moments"
_DIFFERS = "The plate differs from the grillage by more than 10 % here, under self weight."
_FOREIGN = "HL-93 is checked with the factors and limits of the JRA specifications."


def _is_oblique(deck: Deck) -> bool:
    return deck.grid.choices.grid == "parallel" and bool(np.abs(deck.layout.skews).max() > 0.01)


def cautions_of_method(deck: Deck) -> Iterator[str]:
    holes, skew = deck.section.holes, np.abs(deck.layout.skews).max()
    if holes and len(deck.section.inner_holes) <= 3:
        yield "With three voids or fewer, one cut does not give the transverse stiffness reliably."
    if any(not hole.is_round or hole.height > _LARGE_VOID * deck.section.depth for hole in holes):
        yield "The voids are large or not round, and neither model lets them distort in shear."
    widest = max(web.core for web in deck.section.webs)
    if not holes and widest > min(3 * deck.section.depth, deck.layout.spans.min() / 4):
        yield "The strips are wider than three depths or a quarter of a span, so peaks are evened out; give more webs."
    if skew > _TESTED_SKEW:
        yield "The skew is over 45 degrees, and the method was tested at 30."
    if _is_oblique(deck):
        yield f"{_OBLIQUE.capitalize()}."


class WebChecks:
    """Records the limits of one slab. ``compared`` says where the plate and the grillage differ."""

    def __init__(self, deck: Deck, compared: list[Comparison], log: CheckLog) -> None:
        self.deck, self.log = deck, log
        self.cautions = tuple(cautions_of_method(deck))
        self.spans = np.array([Location("span", n + 1) for n in range(deck.layout.last)], dtype=object)
        self._differing = {(row.element, row.location) for row in compared if row.differs and row.what != "deflection"}

    def record(self, web: int, limit: Limit, places: list[str], *, traffic: bool) -> None:
        """A limit of one web, with the cautions of the method and of the ``places`` that it speaks for."""
        if limit.id.startswith(("shear.", "bearing.", "transverse.")) and _is_oblique(self.deck):
            raise CannotCheckError(_OBLIQUE)
        name, loads = f"W{web + 1}", self.deck.slab.loads
        cautions = [*self.cautions, *[_DIFFERS] * any((name, place) in self._differing for place in places)]
        if traffic and loads:
            cautions.append(_FOREIGN if loads.traffic == "hl-93" else LIVE_LOAD_CAUTION)
        given = self.deck.slab.prestress
        if self.deck.slab.tendons and given and not (given.transfer_stress and given.effective_stress):
            cautions.append(LOSSES_CAUTION)
        if self.deck.concrete.modulus is None:
            cautions.append(MODULUS.caution)
        self.log.for_element(name).record(replace(limit, id=f"slab.{limit.id}", cautions=cautions))

    def webs(self, id: str, *said: Any, applies: Mask = True, traffic: bool = True, **fields: Any) -> None:
        """A limit at the stations of every web. ``said`` are its fields from the demand to the combination."""
        stations = self.deck.stations
        limit = Limit(*said, id=id, stations=stations.at, location=self.spans[stations.span], **fields)
        for web in range(len(self.deck.section.webs)):
            self.record(
                web, replace(limit, applies=(stations.web == web) & applies), self.spans.tolist(), traffic=traffic
            )

    def gaps(self, id: str, where: Mask, reason: str) -> None:
        """Enter as not checked each span of a web in which ``where`` holds."""
        stations = self.deck.stations
        for web, span in dict.fromkeys(zip(stations.web[where], stations.span[where], strict=True)):
            self.log.for_element(f"W{web + 1}").not_checked(f"slab.{id}", reason, location=str(self.spans[span]))
