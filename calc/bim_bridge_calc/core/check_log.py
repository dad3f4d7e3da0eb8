"""Where a system records its results. It holds the rules that every check row obeys."""

import copy
import functools
import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from itertools import chain
from typing import Any, NamedTuple, TypeVar

import numpy as np

from bim_bridge.model import Check, Dim, Drawing, Finding, Location, Outcome, Plot, Rating, Working, format_ratio
from bim_bridge.model.results import Datum, Diagram, Input, Premise, Profile, Schedule, Unchecked, Value, ratio_of
from .dimensions import Real
from .following import entered
from .governing import Worst, compare, failing_stretches
from .limit import Limit, Mask, as_labels
from .provenance import cautions_at
from .sources import explain as explain
from .sources import explain_limit
from .stretches import Compared

T = TypeVar("T")
NO_NUMBER = "its formulas give no finite number here"
_MANY_LOCATIONS = 3  # With more, a limit's cautions are first sought in all of them at once, as few are ever new.
_Key = tuple[str | None, str, str | None]
"""Element, id and location."""


class CannotCheckError(Exception):
    """A check cannot be made: an input is unknown, or a limit of the method is passed. The message says which."""


def need(value: T | None, key: str) -> T:
    """``value``, unless it is unknown: then the checks being attempted are not checked, and name ``key``."""
    if value is None:
        raise CannotCheckError(f"needs {key}")
    return value


def _typed(location: str | None) -> Location | None:
    return location if isinstance(location, Location) else None


class _Entry(NamedTuple):
    """The worst that has been entered under one key. Most are soon outdone, so it becomes a row only at the end."""

    ratio: float
    worst: Worst
    limit: Limit
    reason: str | None
    explain: Callable[[], tuple[Working, ...]]
    cautions: tuple[str, ...]
    proposed: bool
    compared: tuple[tuple[Limit, Worst], ...]
    """All that have been entered under the key, this one among them."""

    def merged(self, later: "_Entry") -> "_Entry":
        """The worse of the two, with the cautions and limits of both, and proposed if either is."""
        worse = later if later.ratio > self.ratio else self
        cautions, proposed = tuple(dict.fromkeys(self.cautions + later.cautions)), self.proposed or later.proposed
        return worse._replace(cautions=cautions, proposed=proposed, compared=self.compared + later.compared)

    def row(self, structure: str, element: str | None, id: str) -> Check:
        return Check(
            id=id,
            structure=structure,
            element=element,
            location=self.worst.location,
            place=_typed(self.worst.location),
            station=None if math.isnan(self.worst.station) else self.worst.station,
            article=self.limit.article,
            combination=self.limit.combination,
            demand=self.worst.demand,
            capacity=self.worst.capacity,
            unit=self.limit.dim.internal,
            ratio=self.ratio,
            status="fail" if self.ratio > 1 else "proposed" if self.proposed else "pass",
            reason=self.reason,
            cautions=tuple(dict.fromkeys(self.cautions)),
            failing=failing_stretches(self.compared) if self.ratio > 1 else (),
            between=Compared(self.compared),
            dim=self.limit.dim,
            explain=self.explain,
        )


class _StandInFailure(NamedTuple):
    """The worst ratio that only a stand-in rule has put above 1, under one key."""

    ratio: float
    article: str
    stand_in: str

    def row(self, structure: str, key: _Key) -> Check:
        element, id, location = key
        return Check(
            id=id,
            structure=structure,
            element=element,
            location=location,
            place=_typed(location),
            article=self.article,
            status="not_checked",
            reason=f"a stand-in rule on the safe side gives the ratio {format_ratio(self.ratio)}: {self.stand_in}",
        )


class CheckLog:
    """The results of one structure. ``for_element`` gives a view of it for one element."""

    def __init__(self, structure: str) -> None:
        self.structure = structure
        self.element: str | None = None
        self.drawings: list[Drawing] = []
        self.plots: list[Plot] = []
        self.schedules: list[Schedule] = []
        self.ratings: list[Rating] = []
        self.warnings: list[str] = []
        self.contradictions: list[Finding] = []
        self._checked: dict[_Key, _Entry] = {}
        self._unchecked: dict[_Key, Check] = {}
        self._stand_in_failures: dict[_Key, _StandInFailure] = {}
        self._parts: dict[_Key, list[Limit]] = {}
        self._left_out: list[str] = []
        self._premises: list[str] = []
        self._profiles: list[Profile] = []
        self._values: list[Value] = []
        self._diagrams: list[Diagram] = []
        self._defaults: dict[str, Input] = {}

    def for_element(self, element: str | None) -> "CheckLog":
        view = copy.copy(self)
        view.element = element
        return view

    def check(
        self,
        id: str,
        demand: Real,
        capacity: Real,
        dim: Dim,
        article: str,
        combination: str | None = None,
        **fields: Any,
    ) -> None:
        """Record one limit, given by its fields."""
        self.record(Limit(demand, capacity, dim, article, combination, id=id, **fields))

    def record(self, *limits: Limit) -> None:
        """Record limits that rest on the same inputs: one row for each id and location, at its worst station.

        Recording an id again keeps the worse row, so combinations may come one by one. Where a number is NaN, the
        location is not checked.
        """
        unsettled: dict[str, list[str]] = {}
        for limit in limits:
            for location, reason in limit.locations_of(limit.applies & limit.gap[0], limit.gap[1]) if limit.gap else ():
                self.not_checked(limit.id, reason, location=location, article=limit.article)
        for limit in limits:
            if isinstance(limit.inconclusive, np.ndarray) or limit.inconclusive:
                for location, reason in limit.locations_of(
                    limit.fails & (limit.inconclusive != ""), limit.inconclusive
                ):
                    self.not_checked(limit.id, reason, location=location, article=limit.article)
                    unsettled.setdefault(limit.id, []).append(location)
        for limit in limits:
            applies = limit.is_known
            if limit.id in unsettled:
                settled = ~np.isin(as_labels(limit.location), unsettled[limit.id])
                applies = np.where(limit.fails, limit.inconclusive == "", applies & settled)
            if isinstance(reasons := limit.reason, np.ndarray):
                for reason in dict.fromkeys(reasons[np.broadcast_to(applies, reasons.shape)].tolist()):
                    self.compare(limit, applies & (reasons == reason), reason or None)
            else:
                self.compare(limit, applies, reasons or None)

    def compare(self, limit: Limit, applies: Mask, reason: str | None) -> None:
        """Keep the worst station of each location, among those that ``applies`` marks."""
        id, demand, capacity, article = limit.id, limit.demand, limit.capacity, limit.article
        if limit.stand_in:
            excused = (np.abs(demand) > capacity) & (np.abs(demand) <= limit.at_best) & np.isfinite(demand)
            for worst in compare(limit, np.logical_and(applies, excused)).worst:
                failure = _StandInFailure(ratio_of(worst.demand, worst.capacity), article, limit.stand_in)
                key = (self.element, id, worst.location)
                self._stand_in_failures[key] = max(failure, self._stand_in_failures.get(key, failure))
            applies = np.logical_and(applies, ~excused)
        found, unsound, along = compare(limit, applies)
        for place in unsound:
            self.not_checked(id, NO_NUMBER, location=place, article=article)
        anywhere = None
        if len(found) > _MANY_LOCATIONS:
            everywhere = np.concatenate([worst.among for worst in found])
            anywhere = set(chain(*(cautions_at(value, found[0].shape, everywhere) for value in (demand, capacity))))
        parts = self._parts.setdefault((self.element, id, limit.combination), []) if limit.part else []
        parts.append(limit)
        for worst in found:
            key = (self.element, id, worst.location)
            is_known = anywhere is not None and key in self._checked and anywhere.issubset(self._checked[key].cautions)
            said = () if is_known else (cautions_at(value, worst.shape, worst.among) for value in (demand, capacity))
            working = functools.partial(explain_limit, limit, worst, parts)
            ratio = ratio_of(worst.demand, worst.capacity)
            entry = _Entry(
                ratio,
                worst,
                limit,
                reason,
                working,
                tuple(chain(limit.cautions, *said)),
                limit.proposed,
                ((limit, worst),),
            )
            self._checked[key] = self._checked[key].merged(entry) if key in self._checked else entry
        if along and limit.stations is not None:
            self._profiles.append(Profile(id, self.structure, self.element, limit.combination, limit.dim, *along))

    def not_checked(
        self,
        id: str,
        reason: str,
        *,
        location: str | None = None,
        article: str | None = None,
        excluded: str | None = None,
    ) -> None:
        """``excluded`` says why the project file does not ask for the check, so that it leaves the verdict alone."""
        key = (self.element, id, location)
        if (earlier := self._unchecked.get(key)) and earlier.reason:
            reason = earlier.reason if reason in earlier.reason else f"{earlier.reason}; {reason}"
        self._unchecked[key] = Check(
            id=id,
            structure=self.structure,
            element=self.element,
            location=location,
            place=_typed(location),
            article=article,
            status="not_checked",
            reason=reason,
            excluded=excluded if earlier is None or earlier.excluded else None,
        )

    def leave_out(self, *limit_states: str) -> None:
        """Name limit states that apply to the structure and that no check covers, such as "fatigue of the bars"."""
        self._left_out += limit_states

    def premise(self, text: str) -> None:
        """State what the calculation takes to be true, such as "The girders are continuous over support 2"."""
        self._premises.append(text)

    @contextmanager
    def attempt(self, *ids: str, location: str | None = None, article: str | None = None) -> Iterator[None]:
        """If the block cannot be finished, each of ``ids`` is not checked, with the reason."""
        try:
            yield
        except CannotCheckError as error:
            for id in ids:
                self.not_checked(id, str(error), location=location, article=article)

    def value(
        self, id: str, value: Real, dim: Dim, *, station: float | None = None, location: str | None = None
    ) -> None:
        entered(value, id, self.element, station)
        self._values.append(
            Value(
                id=id,
                structure=self.structure,
                element=self.element,
                location=location,
                station=station,
                value=float(value),
                unit=dim.internal,
                dim=dim,
            )
        )

    def diagram(self, id: str, stations: Real, values: Real, dim: Dim) -> None:
        """Enter a diagram. A station is repeated only where the value jumps; stations without a number are left out."""
        entered(values, id, self.element, stations)
        x, y = np.broadcast_arrays(np.asarray(stations, dtype=float), np.asarray(values, dtype=float))
        x, y = x[np.isfinite(y)], y[np.isfinite(y)]
        if not x.size:
            return
        keep = np.ones(x.size, dtype=bool)
        keep[1:] = (x[1:] != x[:-1]) | (np.abs(y[1:] - y[:-1]) > 1e-9 * np.abs(y).max())
        self._diagrams.append(
            Diagram(
                id=id,
                structure=self.structure,
                element=self.element,
                unit=dim.internal,
                stations=x[keep].tolist(),
                values=y[keep].tolist(),
                dim=dim,
            )
        )

    def default(self, key: str, value: Datum, dim: Dim = Dim.NONE, *, source: str) -> None:
        """Note a value that was taken because nothing gave it, and the article or reason that allows that."""
        self._defaults[key] = Input(
            key=key, structure=self.structure, value=value, unit=dim.internal, origin="default", source=source, dim=dim
        )

    def repeat(self, source: str) -> None:
        """Enter for this element all that was entered for another, which is the same in every way."""
        change = {"element": self.element}
        self._checked |= {(self.element, *key[1:]): each for key, each in self._checked.items() if key[0] == source}
        unchecked = [(key, row) for key, row in self._unchecked.items() if key[0] == source]
        self._unchecked |= {(self.element, *key[1:]): row.model_copy(update=change) for key, row in unchecked}
        self._stand_in_failures |= {
            (self.element, *key[1:]): each for key, each in self._stand_in_failures.items() if key[0] == source
        }
        self._values += [row.model_copy(update=change) for row in self._values if row.element == source]
        self._diagrams += [row.model_copy(update=change) for row in self._diagrams if row.element == source]
        self._profiles += [replace(row, element=self.element) for row in self._profiles if row.element == source]

    def outcome(self) -> Outcome:
        """All that was entered. What could not be checked beside a checked row gets a location of its own."""
        rows = {key: entry.row(self.structure, *key[:2]) for key, entry in self._checked.items()}
        for key, failure in self._stand_in_failures.items():
            if key not in rows or rows[key].status != "fail":
                rows[key] = failure.row(self.structure, key)
            else:  # where the stand-in leaves it undecided, no stretch of it may pass
                rows[key] = rows[key].model_copy(update={"between": None})
        beside = [
            row.model_copy(update={"location": f"part of {row.location or 'it'}"}) if key in rows else row
            for key, row in self._unchecked.items()
        ]
        return Outcome(
            checks=(*rows.values(), *beside),
            ratings=tuple(self.ratings),
            values=tuple(self._values),
            diagrams=tuple(self._diagrams),
            inputs=tuple(self._defaults.values()),
            warnings=tuple(dict.fromkeys(self.warnings)),
            unchecked=tuple(Unchecked(structure=self.structure, limit_state=x) for x in dict.fromkeys(self._left_out)),
            premises=tuple(Premise(structure=self.structure, text=text) for text in dict.fromkeys(self._premises)),
            contradictions=tuple(self.contradictions),
            profiles=tuple(self._profiles),
            schedules=tuple(self.schedules),
            drawings=tuple(self.drawings),
            plots=tuple(self.plots),
        )


def need_all(prefix: str, values: Mapping[str, object]) -> None:
    """Name every one of these keys that is unknown."""
    if missing := [f"{prefix}.{key}" for key, value in values.items() if value is None]:
        raise CannotCheckError(f"needs {', '.join(missing)}")
