"""One girder as its checks see it: its line, its section and its load effects, under a design code."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, reduce
from typing import Any, ClassVar, Self, TypeVar

import numpy as np

from bim_bridge.model import Dim, Flags, Outcome
from bim_bridge.model.superstructure import Deck, Superstructure, SuperstructureLine
from bim_bridge_calc.core import CannotCheckError, CheckLog, Limit, Real, as_labels, cached_method, forwarded
from .analysis import analyse
from .analysis.base import Analysis
from .deck_placement import DeckPlacement
from .deck_section import DeckCrossSection, girder_names
from .effects import Combination, Component, ComponentEffects, LoadEffects, Sense
from .line_beam import LineBeam
from .section import GirderSection
from .stations import Stations

G = TypeVar("G", bound="Girder")


@dataclass(frozen=True, eq=False)
class Girder:
    """``dataclasses.replace`` gives the same girder under other loads, and shares all that has been worked out.

    A part whose inputs are unknown raises ``CannotCheckError`` when it is read, so checks run in ``log.attempt``. Where
    the effects have a gap they are NaN, which must reach the log: write ``applies=~(M_u <= 0)``, not ``M_u > 0``.
    """

    prefix: ClassVar[str] = "girder"
    """The first word of the ids of its checks and diagrams."""

    analysis: Analysis
    bridge: Superstructure
    section: GirderSection
    effects: LoadEffects
    rated_under: Mapping[str, Combination] | None = None
    """The combinations of a load rating, which replace those of design."""

    @classmethod
    def of(cls, analysis: Analysis, name: str) -> Self:
        return _girder(analysis, cls, name)

    @classmethod
    def identical_groups(cls, analysis: Analysis) -> list[list[Self]]:
        """All girders from the left, in groups of which the first can be worked out for all."""
        return [[cls.of(analysis, name) for name in group] for group in analysis.identical_groups()]

    def in_bridge(self, bridge: Superstructure) -> Self:
        """The girder of the same name in a changed bridge, analysed afresh."""
        old = self.analysis
        return self.of(analyse(replace(old.framing, bridge=bridge), old.girder_type, old.editions), self.name)

    def __post_init__(self) -> None:
        line = self.section.line
        shared = {key: getattr(line, key) for key in ("name", "keys", "deck", "cross_section", "position", "exterior")}
        vars(self).update(shared, line=line, composite=self.bridge.composite)

    line: Stations = field(init=False)
    name: str = field(init=False)
    keys: SuperstructureLine = field(init=False)
    deck: Deck = field(init=False)
    cross_section: DeckCrossSection = field(init=False)
    position: int = field(init=False)
    exterior: bool = field(init=False)
    composite: bool = field(init=False)

    spans = forwarded("line", Stations.spans)
    supports = forwarded("line", Stations.supports)
    length = forwarded("line", Stations.length)
    ends = forwarded("line", Stations.ends)
    piece_ends = forwarded("line", Stations.piece_ends)
    skews = forwarded("line", Stations.skews)
    continuous = forwarded("line", Stations.continuous)
    ends_at = forwarded("line", Stations.ends_at)
    bearings = forwarded("line", Stations.bearings)
    support_locations = forwarded("line", Stations.support_locations)
    bearing_locations = forwarded("line", Stations.bearing_locations)
    stations = forwarded("line", Stations.stations)
    locations = forwarded("line", Stations.locations)
    span = forwarded("line", Stations.span)
    segment = forwarded("line", Stations.segment)
    after = forwarded("line", Stations.after)
    inside = forwarded("line", Stations.inside)
    contraflexure = forwarded("line", Stations.contraflexure)
    hogging = forwarded("line", Stations.hogging)
    in_continuous_span = forwarded("line", Stations.in_continuous_span)
    unbraced = forwarded("line", Stations.unbraced)

    def sides(self, station: float) -> tuple[int, int]:
        return self.line.sides(station)

    def within(self, start: float | None, end: float | None) -> Flags:
        return self.line.within(start, end)

    @property
    def beam(self) -> LineBeam:
        return self.analysis.beam(self.name)

    @cached_property
    def moments(self) -> ComponentEffects:
        return ComponentEffects(self.effects, "moment")

    @cached_property
    def shears(self) -> ComponentEffects:
        return ComponentEffects(self.effects, "shear")

    @cached_property
    def reactions(self) -> ComponentEffects:
        return ComponentEffects(self.effects, "reaction")

    @property
    def placement(self) -> DeckPlacement:
        return self.effects.placement

    @cached_property
    def combinations(self) -> Mapping[str, Combination]:
        return self.rated_under or self.section.code.combinations_for(self.line)

    @cached_property
    def strength(self) -> tuple[Combination, ...]:
        """The strength combinations. Those with wind have a ``wind`` factor; the effects here leave the wind out."""
        return tuple(row for row in self.combinations.values() if row.is_strength)

    @property
    def along(self) -> dict[str, Any]:
        """The fields of a limit that holds at every station."""
        return {"stations": self.stations, "location": self.locations}

    def record_defaults(self, log: CheckLog) -> None:
        for key, (value, dim, article) in self.line.defaults.items():
            log.default(key, value, dim, source=article)

    def check_coverage(self, log: CheckLog) -> None:
        """Record where the analysis does not cover the girder."""
        with suppress(CannotCheckError):
            self.analysis.check_coverage(self.name, log, lambda: self.moment(self.strength[0], "min"))

    def factored(self, component: Component, combination: Combination, sense: Sense) -> Real:
        """One side of the elastic envelope of a combination."""
        return self.section.code.factored(self.effects, component, combination, sense)

    def moment(self, combination: Combination, sense: Sense) -> Real:
        return self.factored("moment", combination, sense)

    def shear(self, combination: Combination, sense: Sense) -> Real:
        return self.factored("shear", combination, sense)

    def reaction(self, combination: Combination, sense: Sense) -> Real:
        return self.factored("reaction", combination, sense)

    def limits(
        self,
        id: str,
        demands: Mapping[Any, Real],
        capacity: Real,
        dim: Dim,
        article: str,
        *,
        unknown: str | None = None,
        at_best: Real = np.inf,
        **fields: Any,
    ) -> list[Limit]:
        """A limit for the demand of each combination, by default at all the girder's stations.

        ``unknown`` is a key that could only raise the capacity, to ``at_best`` at most. A location that fails is then
        inconclusive, unless it fails even that.
        """
        fields = {**self.along, "applies": True, **fields}
        worst = reduce(np.maximum, map(np.abs, demands.values()))
        if self.effects.gap:
            fields["gap"] = np.isnan(worst + capacity), self.effects.gap
        if unknown:
            is_hopeless = fields["applies"] & (worst > np.maximum(at_best, capacity))
            is_hopeless, places = np.broadcast_arrays(is_hopeless, as_labels(fields["location"]))
            fields["inconclusive"] = np.where(np.isin(places, places[is_hopeless]), "", f"needs {unknown}")
        return [Limit(demand, capacity, dim, article, name, id=id, **fields) for name, demand in demands.items()]


@cached_method
def _girder(analysis: Analysis, kind: type[G], name: str) -> G:
    return kind(analysis, analysis.framing.bridge, analysis.section(name), analysis.effects(name))


def representatives(groups: Sequence[Sequence[G]]) -> list[G]:
    """For each girder from the left, the first of its group."""
    firsts = {girder.position: group[0] for group in groups for girder in group}
    return [firsts[position] for position in sorted(firsts)]


def sort_by_girder(outcome: Outcome, bridge: Superstructure) -> Outcome:
    """The same rows, girder by girder in their order across the deck, and then the rest."""
    places = {name: place for place, name in enumerate(girder_names(bridge))}
    rows = {
        name: tuple(sorted(getattr(outcome, name), key=lambda row: places.get(row.element, len(places))))
        for name in ("checks", "values", "diagrams")
    }
    return outcome.model_copy(update=rows)
