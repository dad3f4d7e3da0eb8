"""A demand against a capacity: what every check gives, and what rating, sizing and remedies take."""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from bim_bridge.model import Dim, Flags
from .dimensions import Real

Mask = bool | np.bool_ | Flags
"""One flag for all stations, or one for each."""
Texts = str | NDArray[Any]
"""One text for all stations, or one for each."""


class DemandByLoad(NamedTuple):
    """The unfactored parts of a demand. Each is positive where it adds, and negative where it relieves."""

    dc: Real
    dw: Real
    live: Real
    fixed: Real = 0.0
    """The part that no load factor multiplies."""


@dataclass(frozen=True, eq=False)
class Limit:
    """A demand and its capacity, at one station or at many. The fields broadcast together.

    The demand counts by its magnitude, so ``applies`` must leave out the stations where its sign makes it harmless.
    Where a size must reach a minimum, the minimum is the demand and the size is the capacity.
    """

    demand: Real
    capacity: Real
    dim: Dim
    article: str
    combination: str | None = None
    reason: Texts | None = None
    """What its row says, such as which part or case governs."""
    cautions: Sequence[str] = ()
    _: KW_ONLY
    id: str = ""
    stations: Real = None
    location: Texts | None = None
    """Each location gets one row, at its worst station. Spans, supports and splices are ``Location`` values."""
    applies: Mask = True
    proposed: bool = False
    stand_in: str | None = None
    """Says that the capacity is a safe-side stand-in for a rule that we lack, and what would settle it. A pass stands.
    A failure is not checked, unless the demand exceeds ``at_best`` too."""
    at_best: Real = math.inf
    """The most that the true rule could give. At stations where no stand-in is used, that is the capacity itself."""
    inconclusive: Texts = ""
    """Names the unknown input that could cure a failure; empty where a failure stands. Such a failure is not checked,
    and nothing passes in its place under the same id and location."""
    gap: tuple[Mask, str] | None = None
    """The stations for which the analysis has no effects, and why."""
    part: str = ""
    """Which of several parts it is for, such as "top flange". A row's working shows the others at its station."""
    by_load: DemandByLoad | None = None
    """The demand load by load, if the limit is one that a load rating takes."""

    @property
    def ratio(self) -> float:
        """The ratio of a limit at a single station."""
        return abs(float(self.demand)) / float(self.capacity) if self.capacity > 0 else math.inf

    @cached_property
    def is_known(self) -> Mask:
        """Where the limit applies and the analysis has its effects."""
        return self.applies if self.gap is None else np.logical_and(self.applies, np.logical_not(self.gap[0]))

    @cached_property
    def fails(self) -> Flags:
        return np.asarray(self.is_known & exceeds(self.demand, self.capacity))

    def locations_of(self, stations: Mask, texts: Texts | None) -> list[tuple[Any, Any]]:
        """Each pair of location and text among some stations, once."""
        arrays = np.broadcast_arrays(stations, as_labels(self.location), as_labels(texts))
        chosen, locations, said = map(np.atleast_1d, arrays)
        return list(dict.fromkeys(zip(locations[chosen].tolist(), said[chosen].tolist(), strict=True)))


def exceeds(demand: Real, capacity: Real) -> Flags:
    """Where a demand is above its capacity by more than rounding."""
    return np.asarray(np.abs(demand) > np.maximum(capacity, 0) * (1 + 1e-12))


def as_labels(texts: Texts | None) -> NDArray[Any]:
    """An array of the texts themselves, in which a ``Location`` keeps its type."""
    return texts if isinstance(texts, np.ndarray) else np.array(texts, dtype=object)
