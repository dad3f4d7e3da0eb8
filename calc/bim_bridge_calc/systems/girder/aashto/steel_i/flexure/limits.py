"""The limits of flexure, which know the section, the sense and the flange that they are for."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from bim_bridge.model import Dim, Flags
from bim_bridge.model.superstructure import Construction, Wind
from bim_bridge_calc.core import CannotCheckError, Real
from bim_bridge_calc.core.limit import Limit, Mask, Texts, exceeds
from bim_bridge_calc.systems.girder.steel_i.girder import Flange, SteelGirder
from .case import FlexuralCase
from .transitions import Transitions
from .unbraced_lengths import NEEDS_GRADIENT, UnbracedLengths

FLEXURE = {"max": "girder.flexure.sagging", "min": "girder.flexure.hogging"}
SERVICE = "girder.service"
DUCTILITY = "girder.ductility"
WIND = "girder.wind"
NEEDS_RATIO = (
    "a flange steps too far between the braces for Method A of Appendix D6.6; give a buckling_ratio in unbraced_lengths"
)
Row = tuple[str, str]
"""An id and a location."""


@dataclass(frozen=True, eq=False)
class FlexuralLimit:
    """A demand and its capacity at each station."""

    id: str
    article: str
    case: FlexuralCase
    demand: Real
    capacity: Real
    flange: Flange | None = None
    """The flange whose stress decides where the limit acts; None if the moment does."""
    dim: Dim = Dim.STRESS
    holds: Real = True
    """Where the section is of the kind that the limit is for."""
    lateral: Real = 0.0
    """The part of the demand that is lateral bending."""
    rated: Real = None
    """What a load rating takes as the capacity for the moment or the flange's stress; None if it takes nothing."""
    rated_where: Real = None
    """Where a load rating takes that capacity, if not where the limit holds."""
    at_best: Real = None
    """The capacity under the kindest moment gradient, if that matters to it."""
    reason: Texts = ""
    """What its row says: one text, or one for each station."""
    remedy: Real = ""
    """What its row adds if it fails."""
    limited_by: Flange | None = None
    """The flange whose resistance a limit on the moment is."""
    lacking: str = ""
    """The excuse for a failure, where an unknown key could raise the capacity."""

    @cached_property
    def by_stand_in(self) -> Flags:
        """Where buckling rests on a safe-side bound, as the flanges step too far for Appendix D6.6."""
        girder, bending = self.case.girder, self.case.bending
        if self.at_best is None or girder.code.examples_only:
            return np.zeros(len(girder.stations), dtype=bool)
        typed = UnbracedLengths.of(girder).typed("buckling_ratio", bending.compression, bare=bending.bare)
        return np.asarray(~Transitions.of(girder).gentle & np.isnan(typed))

    @cached_property
    def applies(self) -> Flags:
        return np.asarray(self.holds & self.case.acts(self.flange))

    @cached_property
    def fails(self) -> Flags:
        return np.asarray(self.applies & exceeds(self.demand, self.capacity))

    @cached_property
    def failing(self) -> bool:
        """Whether it fails anywhere."""
        return bool(self.fails.any())

    def as_limit(self, inconclusive: Texts = "") -> Limit:
        case, gap, more = self.case, self.case.girder.effects.gap, dict[str, Any]()
        if gap:
            more["gap"] = np.isnan(case.M_u) & np.isnan(self.demand + self.capacity), gap
        if self.failing and self.by_stand_in.any():
            more |= {"stand_in": NEEDS_RATIO, "at_best": np.where(self.by_stand_in, self.at_best, self.capacity)}
        reason: Texts = (
            np.where(self.fails, _joined(self.reason, self.remedy), self.reason) if self.failing else self.reason
        )
        more |= {"stations": case.girder.stations, "location": case.bending.locations, "applies": self.applies}
        if self.id == FLEXURE["min"] and (flange := self.flange or self.limited_by):
            more["part"] = f"{flange} flange"
        said = self.dim, self.article, case.name or None, reason
        return Limit(self.demand, self.capacity, *said, id=self.id, inconclusive=inconclusive, **more)


def on_flange(
    id: str,
    article: str,
    case: FlexuralCase,
    flange: Flange,
    capacity: Real,
    *,
    demand: Real = None,
    lateral: Real = 0.0,
) -> FlexuralLimit:
    """A limit on a flange's stress; ``demand`` is that stress with its ``lateral`` part, if it has one."""
    demand = case.stress[flange] if demand is None else demand
    return FlexuralLimit(id, article, case, demand, capacity, flange, lateral=lateral, rated=capacity)


def on_moment(
    id: str, article: str, case: FlexuralCase, capacity: Real, *, demand: Real = None, lateral: Real = 0.0
) -> FlexuralLimit:
    demand = case.M_u if demand is None else demand
    return FlexuralLimit(id, article, case, demand, capacity, dim=Dim.MOMENT, lateral=lateral, rated=capacity)


def only(where: Mask, limits: Iterable[FlexuralLimit]) -> Iterator[FlexuralLimit]:
    """Limits narrowed to some stations. They are not worked out if there are none."""
    where = np.asarray(where)
    if where.all():
        yield from limits
    elif where.any():
        yield from (replace(limit, holds=limit.holds & where) for limit in limits)


def _joined(first: Real, second: Real) -> Real:
    if isinstance(first, str) and isinstance(second, str):
        return "; ".join(filter(None, (first, second)))
    gap = np.where((np.asarray(first) != "") & (np.asarray(second) != ""), "; ", "")
    return np.char.add(np.char.add(first, gap), second)


def explained(limits: Iterable[FlexuralLimit], reason: Texts, remedy: Callable[[], Real]) -> Iterator[FlexuralLimit]:
    """Limits with more to say. The remedy is worked out only if one fails."""
    limits = list(limits)
    try:
        advice = remedy() if any(limit.failing for limit in limits) else ""
    except CannotCheckError as error:
        advice = f"moments are elastic; to tell whether they may be redistributed it {error}"
    for limit in limits:
        yield replace(limit, reason=_joined(limit.reason, reason), remedy=_joined(limit.remedy, advice))


@dataclass(frozen=True)
class Task:
    """Limits that stand or fall with the same inputs."""

    ids: tuple[str, ...]
    """The checks that are not checked if an input is lacking."""
    limits: Callable[[SteelGirder], Iterable[FlexuralLimit]]
    rated: bool = False
    """Whether a load rating takes them."""


def inconclusive_reasons(girder: SteelGirder, task: Task, limits: list[FlexuralLimit]) -> list[Real]:
    """For each of a task's limits, the excuse at each station; it is empty where a failure stands."""
    keys = _deciding_inputs(girder, task, _failures(limits))
    return [_reason(limit, keys) if limit.failing else "" for limit in limits]


def _failures(limits: Iterable[FlexuralLimit]) -> set[Row]:
    failing = (limit for limit in limits if limit.failing)
    return {(limit.id, str(place)) for limit in failing for place in limit.case.bending.locations[limit.fails]}


def _deciding_inputs(girder: SteelGirder, task: Task, failures: set[Row]) -> dict[Row, str]:
    """The task is run again with each unknown key at its kindest, to see which rows then pass."""
    construction, wind = girder.bridge.construction or Construction(), girder.bridge.wind or Wind()
    hopes: dict[str, dict[str, object]] = {}
    if construction.framing is None and any(girder.bridge.skew or ()):
        hopes["construction.framing"] = {"construction": construction.model_copy(update={"framing": "contiguous"})}
    if wind.lateral_bracing is None and not task.rated:
        hopes["wind.lateral_bracing"] = {"wind": wind.model_copy(update={"lateral_bracing": True})}
    keys: dict[Row, str] = {}
    hopeful = girder
    for key, change in hopes.items() if failures else ():
        hopeful = replace(hopeful, bridge=hopeful.bridge.model_copy(update=change))
        keys = dict.fromkeys(failures - _failures(task.limits(hopeful)), f"needs {key}") | keys
    return keys


def _reason(limit: FlexuralLimit, keys: dict[Row, str]) -> Texts:
    girder = limit.case.girder
    by_key = np.array([keys.get((limit.id, place), limit.lacking) for place in limit.case.bending.locations.tolist()])
    if not girder.effects.gap or limit.at_best is None:
        return by_key
    gaps = ~UnbracedLengths.of(girder).throughout(np.isfinite(limit.case.M))
    return np.where(gaps & (np.abs(limit.demand) <= limit.at_best), NEEDS_GRADIENT, by_key)
