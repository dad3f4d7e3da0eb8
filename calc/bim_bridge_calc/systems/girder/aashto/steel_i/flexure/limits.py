"""A limit that a girder must meet, and how limits become rows of the ledger."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from bim_bridge.model.units import Dim
from bim_bridge_calc.core.check_log import CannotCheckError, CheckLog
from bim_bridge_calc.core.provision import Real
from bim_bridge_calc.mechanics.beam import Flags
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.case import FlexuralCase
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.transitions import Transitions
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.unbraced_lengths import UnbracedLengths
from bim_bridge_calc.systems.girder.steel_i.girder import Flange, Girder

FLEXURE = {"max": "girder.flexure.sagging", "min": "girder.flexure.hogging"}
SERVICE = "girder.service"
DUCTILITY = "girder.ductility"
WIND = "girder.wind"
NEEDS_RATIO = (
    "a flange steps too far between the braces for Method A of Appendix D6.6; give a buckling_ratio in unbraced_lengths"
)


@dataclass(frozen=True, eq=False)
class Limit:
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
    """Where it does so, if that is not where the limit holds."""
    at_best: Real = None
    """The capacity under the kindest moment gradient, if that matters to it."""
    reason: Real = ""
    """What its row says: one text, or one for each station."""
    remedy: Real = ""
    """What its row adds if it fails."""

    @cached_property
    def by_stand_in(self) -> Flags:
        """Where buckling rests on a safe-side bound, as the flanges step too far for Appendix D6.6."""
        girder, bending = self.case.girder, self.case.bending
        if self.at_best is None or girder.edition.examples_only:
            return np.zeros(len(girder.stations), dtype=bool)
        typed = UnbracedLengths.of(girder).typed("buckling_ratio", bending.compression, bare=bending.bare)
        return np.asarray(~Transitions.of(girder).gentle & np.isnan(typed))

    @cached_property
    def applies(self) -> Flags:
        return np.asarray(self.holds & self.case.acts(self.flange))

    @cached_property
    def fails(self) -> Flags:
        return np.asarray(self.applies & (np.abs(self.demand) > np.maximum(self.capacity, 0) * (1 + 1e-12)))

    @cached_property
    def failing(self) -> bool:
        """Whether it fails anywhere."""
        return bool(self.fails.any())


def on_flange(
    id: str,
    article: str,
    case: FlexuralCase,
    flange: Flange,
    capacity: Real,
    *,
    demand: Real = None,
    lateral: Real = 0.0,
) -> Limit:
    """A limit on a flange's stress; ``demand`` is that stress with its ``lateral`` part, if it has one."""
    demand = case.stress[flange] if demand is None else demand
    return Limit(id, article, case, demand, capacity, flange, lateral=lateral, rated=capacity)


def on_moment(
    id: str, article: str, case: FlexuralCase, capacity: Real, *, demand: Real = None, lateral: Real = 0.0
) -> Limit:
    demand = case.M_u if demand is None else demand
    return Limit(id, article, case, demand, capacity, dim=Dim.MOMENT, lateral=lateral, rated=capacity)


def only(where: Real, limits: Iterable[Limit]) -> Iterator[Limit]:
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


def explained(limits: Iterable[Limit], reason: Real, remedy: Callable[[], Real]) -> Iterator[Limit]:
    """Limits with more to say. The remedy is worked out only if one fails."""
    limits = list(limits)
    try:
        advice = remedy() if any(limit.failing for limit in limits) else ""
    except CannotCheckError as error:
        advice = f"moments are elastic; to tell whether they may be redistributed it {error}"
    for limit in limits:
        yield replace(limit, reason=_joined(limit.reason, reason), remedy=_joined(limit.remedy, advice))


def enter(log: CheckLog, limits: list[Limit], excuses: list[Real]) -> None:
    """Enter limits. Each has an excuse, or one for each station: what is unknown and could mend a failure there.

    An excused failure is not checked, and nothing passes in its place under the same id and location.
    """
    doubts: dict[str, list[str]] = {}
    for limit, excuse in zip(limits, excuses, strict=True):
        if limit.failing:
            texts, locations = np.where(limit.fails, excuse, ""), limit.case.bending.locations
            for location, text in dict.fromkeys(zip(locations[texts != ""].tolist(), texts[texts != ""], strict=True)):
                log.not_checked(limit.id, str(text), location=location, article=limit.article)
                doubts.setdefault(limit.id, []).append(location)
    for limit, excuse in zip(limits, excuses, strict=True):
        applies = limit.applies
        if limit.id in doubts:
            doubtful = np.isin(limit.case.bending.locations, doubts[limit.id])
            applies = np.where(limit.fails, np.asarray(excuse) == "", applies & ~doubtful)
        _enter(log, limit, applies)


def _enter(log: CheckLog, limit: Limit, applies: Flags) -> None:
    case, locations = limit.case, limit.case.bending.locations
    if case.girder.line.forces:
        unloaded = applies & np.isnan(case.M_u) & np.isnan(limit.demand + limit.capacity)
        for location in dict.fromkeys(locations[unloaded].tolist()):
            log.not_checked(limit.id, "needs forces for this stretch", location=location, article=limit.article)
        applies = applies & ~unloaded
    doubt: dict[str, Real] = {}
    if limit.failing and limit.by_stand_in.any():
        doubt = {"stand_in": NEEDS_RATIO, "at_best": np.where(limit.by_stand_in, limit.at_best, limit.capacity)}
    for reason, here in _reasons(limit, applies):
        log.check(
            limit.id,
            demand=limit.demand,
            capacity=limit.capacity,
            dim=limit.dim,
            article=limit.article,
            combination=case.name or None,
            stations=case.girder.stations,
            location=locations,
            applies=here,
            reason=reason or None,
            **doubt,
        )


def _reasons(limit: Limit, applies: Flags) -> list[tuple[str, Flags]]:
    """Each thing that the limit's rows say, and where."""
    if isinstance(limit.reason, str) and not limit.failing:
        return [(limit.reason, applies)]
    reasons: Real = np.where(limit.fails, _joined(limit.reason, limit.remedy), limit.reason)
    return [(reason, applies & (reasons == reason)) for reason in dict.fromkeys(reasons[applies].tolist())]


@dataclass(frozen=True)
class Task:
    """Limits that stand or fall with the same inputs."""

    ids: tuple[str, ...]
    """The checks that are not checked if an input is lacking."""
    limits: Callable[[Girder], Iterable[Limit]]
    rated: bool = False
    """Whether a load rating takes them."""
