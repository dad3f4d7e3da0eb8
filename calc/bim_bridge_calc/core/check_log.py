"""Where a system records its results. It holds the rules that every check row obeys."""

import copy
import functools
import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

import numpy as np

from bim_bridge.model.drawing import Drawing
from bim_bridge.model.formatting import format_ratio
from bim_bridge.model.plot import Plot
from bim_bridge.model.ratios import ratio_of
from bim_bridge.model.results import (
    Check,
    Datum,
    Diagram,
    Input,
    Outcome,
    Premise,
    Profile,
    Rating,
    Schedule,
    Unchecked,
    Value,
)
from bim_bridge.model.units import Dim
from bim_bridge.model.working import Working
from bim_bridge_calc.core.governing import Worst, compare
from bim_bridge_calc.core.provenance import cautions_at, workings_at
from bim_bridge_calc.core.provision import Real

T = TypeVar("T")
_Key = tuple[str | None, str, str | None]
"""Element, id and location."""


class CannotCheckError(Exception):
    """A check cannot be made: an input is unknown, or a limit of the method is passed. The message says which."""


def need(value: T | None, key: str) -> T:
    """``value``, unless it is unknown: then the checks being attempted are not checked, and name ``key``."""
    if value is None:
        raise CannotCheckError(f"needs {key}")
    return value


def explain(shape: tuple[int, ...], position: int, *results: Real) -> tuple[Working, ...]:
    """The working of some results at one position, each step once."""
    return tuple(dict.fromkeys(step for result in results for step in workings_at(result, shape, position)))


class _Entry(NamedTuple):
    """The worst that has been entered under one key. Most are soon outdone, so it becomes a row only at the end."""

    ratio: float
    worst: Worst
    dim: Dim
    article: str
    combination: str | None
    reason: str | None
    explain: Callable[[], tuple[Working, ...]]
    cautions: tuple[str, ...]
    proposed: bool

    def merged(self, later: "_Entry") -> "_Entry":
        """The worse of the two, with the cautions of both, and proposed if either is."""
        worse = later if later.ratio > self.ratio else self
        cautions, proposed = tuple(dict.fromkeys(self.cautions + later.cautions)), self.proposed or later.proposed
        if (cautions, proposed) == (worse.cautions, worse.proposed):
            return worse
        return worse._replace(cautions=cautions, proposed=proposed)

    def row(self, structure: str, element: str | None, id: str) -> Check:
        return Check(
            id=id,
            structure=structure,
            element=element,
            location=self.worst.location,
            station=None if math.isnan(self.worst.station) else self.worst.station,
            article=self.article,
            combination=self.combination,
            demand=self.worst.demand,
            capacity=self.worst.capacity,
            unit=self.dim.internal,
            ratio=self.ratio,
            status="fail" if self.ratio > 1 else "proposed" if self.proposed else "pass",
            reason=self.reason,
            cautions=tuple(dict.fromkeys(self.cautions)),
            dim=self.dim,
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
        self._checked: dict[_Key, _Entry] = {}
        self._unchecked: dict[_Key, Check] = {}
        self._stand_in_failures: dict[_Key, _StandInFailure] = {}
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
        *,
        demand: Real,
        capacity: Real,
        dim: Dim,
        article: str,
        combination: str | None = None,
        stations: Real = None,
        location: Any = None,
        applies: Real = True,
        cautions: Sequence[str] = (),
        proposed: bool = False,
        reason: str | None = None,
        stand_in: str | None = None,
        at_best: Real = math.inf,
    ) -> None:
        """Enter a check: one row for each location, at its worst station.

        The arguments broadcast together; ``location`` is a string, or an array of them beside ``stations``. The demand
        counts by its magnitude, so leave out with ``applies`` the stations where its sign makes it harmless. A limit
        that a size must reach is the demand, and the size the capacity. Entering an id again keeps the worse row, so
        combinations may be entered one by one. Where a number is NaN the stretch is not checked.

        ``stand_in`` says that the capacity is a safe-side stand-in for a rule that we lack, and which rule or key would
        settle it. A pass then stands. A location that fails is not checked, unless its demand also exceeds ``at_best``,
        the most that the true rule could give. At stations where no stand-in is used, that is the capacity itself.
        """
        xs = np.nan if stations is None else stations
        if stand_in:
            excused = (np.abs(demand) > capacity) & (np.abs(demand) <= at_best) & np.isfinite(demand)
            for worst in compare(demand, capacity, xs, location, np.logical_and(applies, excused)).worst:
                failure = _StandInFailure(ratio_of(worst.demand, worst.capacity), article, stand_in)
                key = (self.element, id, worst.location)
                self._stand_in_failures[key] = max(failure, self._stand_in_failures.get(key, failure))
            applies = np.logical_and(applies, ~excused)
        shape, found, unsound, along = compare(demand, capacity, xs, location, applies)
        for place in unsound:
            self.not_checked(id, "its formulas give no finite number here", location=place, article=article)
        for worst in found:
            said = (*cautions, *cautions_at(demand, shape, worst.among), *cautions_at(capacity, shape, worst.among))
            working = functools.partial(explain, shape, worst.position, demand, capacity)
            ratio = ratio_of(worst.demand, worst.capacity)
            entry = _Entry(ratio, worst, dim, article, combination, reason, working, said, proposed)
            key = (self.element, id, worst.location)
            self._checked[key] = self._checked[key].merged(entry) if key in self._checked else entry
        if along and stations is not None:
            self._profiles.append(Profile(id, self.structure, self.element, combination, dim, *along))

    def not_checked(self, id: str, reason: str, *, location: str | None = None, article: str | None = None) -> None:
        key = (self.element, id, location)
        if (earlier := self._unchecked.get(key)) and earlier.reason:
            reason = earlier.reason if reason in earlier.reason else f"{earlier.reason}; {reason}"
        self._unchecked[key] = Check(
            id=id,
            structure=self.structure,
            element=self.element,
            location=location,
            article=article,
            status="not_checked",
            reason=reason,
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
            profiles=tuple(self._profiles),
            schedules=tuple(self.schedules),
            drawings=tuple(self.drawings),
            plots=tuple(self.plots),
        )
