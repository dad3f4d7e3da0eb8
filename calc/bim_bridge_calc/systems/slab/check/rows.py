"""Enters checks web by web, with the cautions that the method calls for."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from bim_bridge.model.units import Dim
from bim_bridge_calc.codes.jra.concrete import LOSSES_CAUTION
from bim_bridge_calc.codes.jra.loads import LIVE_LOAD_CAUTION
from bim_bridge_calc.codes.jra.materials import MODULUS
from bim_bridge_calc.core.check_log import CannotCheckError, CheckLog
from bim_bridge_calc.core.provision import Real
from bim_bridge_calc.systems.slab.analyse.deck import Deck
from bim_bridge_calc.systems.slab.analyse.record import Comparison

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


class Rows:
    """A ledger for the checks of one slab. ``compared`` says where the plate and the grillage differ."""

    def __init__(self, deck: Deck, compared: list[Comparison], log: CheckLog) -> None:
        self.deck, self.log = deck, log
        self.cautions = tuple(cautions_of_method(deck))
        self.spans = np.array([f"span {n + 1}" for n in range(deck.layout.last)])
        self._differing = {(row.element, row.location) for row in compared if row.differs and row.what != "deflection"}

    def enter(self, web: int, id: str, places: list[str], *, traffic: bool, **check: Any) -> None:
        if id.startswith(("shear.", "bearing.", "transverse.")) and _is_oblique(self.deck):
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
        self.log.for_element(name).check(f"slab.{id}", cautions=cautions, **check)

    def webs(
        self,
        id: str,
        demand: Real,
        capacity: Real,
        dim: Dim,
        article: str,
        combination: str,
        *,
        applies: Real = True,
        traffic: bool = True,
        stand_in: str | None = None,
        at_best: Real = math.inf,
    ) -> None:
        """A check at the stations of every web."""
        stations = self.deck.stations
        for web in range(len(self.deck.section.webs)):
            self.enter(
                web,
                id,
                self.spans.tolist(),
                traffic=traffic,
                demand=demand,
                capacity=capacity,
                dim=dim,
                article=article,
                combination=combination,
                stations=stations.at,
                location=self.spans[stations.span],
                applies=(stations.web == web) & applies,
                stand_in=stand_in,
                at_best=at_best,
            )

    def gaps(self, id: str, where: Real, reason: str) -> None:
        """Enter as not checked each span of a web in which ``where`` holds."""
        stations = self.deck.stations
        for web, span in dict.fromkeys(zip(stations.web[where], stations.span[where], strict=True)):
            self.log.for_element(f"W{web + 1}").not_checked(f"slab.{id}", reason, location=str(self.spans[span]))
